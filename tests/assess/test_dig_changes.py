"""The matching of two dig plans, against a plain double loop."""

import time

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from piperel.assess._dig_changes import COLUMNS, count_changes, match_excavations, touches_any

OPPOSITE = {"gone": "new", "new": "gone", "later": "earlier", "earlier": "later", "unchanged": "unchanged"}


def plan(*rows):
    return pd.DataFrame(list(rows), columns=COLUMNS)


@st.composite
def plans(draw):
    """On whole metres, so that ends often meet; some excavations have no length."""
    steps = draw(st.lists(st.tuples(st.integers(1, 6), st.integers(0, 12), st.integers(0, 3)), max_size=7))
    numbers, rows, end_m = draw(st.permutations(range(1, len(steps) + 1))), [], -5
    for number, (gap_m, length_m, year) in zip(numbers, steps, strict=True):
        rows.append((number, end_m + gap_m, end_m := end_m + gap_m + length_m, year))
    return sorted(rows)


def pairs(rows):
    numbers = rows[["first_excavation", "second_excavation"]].fillna(0).to_numpy(int)
    return sorted((*map(int, pair), change) for pair, change in zip(numbers, rows.change, strict=True))


def change(before, after):
    return "unchanged" if before == after else "later" if after > before else "earlier"


@given(plans(), plans())
def test_every_excavation_is_matched_as_by_a_double_loop(first, second):
    found = [(a, b) for a in first for b in second if a[1] <= b[2] and b[1] <= a[2]]
    expected = [(a[0], b[0], change(a[3], b[3])) for a, b in found]
    expected += [(a[0], 0, "gone") for a in first if all(a != each for each, _ in found)]
    expected += [(0, b[0], "new") for b in second if all(b != each for _, each in found)]
    rows = match_excavations(plan(*first), plan(*second))
    assert pairs(rows) == sorted(expected)

    counts = dict.fromkeys(OPPOSITE, 0) | {"new": sum(each[2] == "new" for each in expected)}
    for a in first:
        years = [b[3] for each, b in found if each == a]
        counts[change(a[3], min(years)) if years else "gone"] += 1
    assert count_changes(rows) == counts


@settings(max_examples=15)
@given(plans(), plans())
def test_the_other_order_gives_the_opposite(first, second):
    forth, back = (
        match_excavations(plan(*first), plan(*second)),
        match_excavations(plan(*second), plan(*first)),
    )
    assert pairs(back) == sorted((b, a, OPPOSITE[what]) for a, b, what in pairs(forth))


@settings(max_examples=15)
@given(plans())
def test_new_numbers_alone_change_nothing(first):
    renumbered = [(100 - number, *rest) for number, *rest in first]
    expected = [(each[0], 100 - each[0], "unchanged") for each in first]
    assert pairs(match_excavations(plan(*first), plan(*renumbered))) == expected


@pytest.mark.parametrize("years", [(1, 8), (8, 1)])
def test_a_split_with_one_earlier_part_is_earlier(years):
    rows = match_excavations(plan((1, 0, 20, 3)), plan((1, 0, 2, years[0]), (2, 18, 20, years[1])))
    assert rows[["change", "match", "part"]].to_numpy().tolist() == [
        ["earlier", "split", 1],
        ["later", "split", 2],
    ]


def test_each_of_two_that_merge_keeps_its_own_change():
    rows = match_excavations(plan((1, 0, 2, 1), (2, 18, 20, 8)), plan((1, 0, 20, 1)))
    assert pairs(rows) == [(1, 1, "unchanged"), (2, 1, "earlier")] and set(rows.match) == {"merged"}


def test_a_long_stretch_is_not_hidden_by_shorter_ones_inside_it():
    start_m, end_m = np.array([[50.0, 200], [51, 201]])
    assert touches_any(start_m, end_m, np.array([10.0, 0]), np.array([11.0, 100])).tolist() == [True, False]


@pytest.mark.parametrize("as_one", [False, True])
def test_three_hundred_thousand_excavations_take_seconds(as_one):
    start_m = 10.0 * np.arange(300_000)
    many = pd.DataFrame(
        {"excavation": start_m / 10 + 1, "start_m": start_m, "end_m": start_m + 1, "due_year": 2}
    )
    began = time.process_time()
    counts = count_changes(
        match_excavations(many, plan((1, 0, 3e6, 1)) if as_one else many.assign(due_year=1))
    )
    assert counts["earlier"] == sum(counts.values()) == 300_000 and time.process_time() - began < 10
