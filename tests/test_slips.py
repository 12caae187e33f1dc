"""A value in the wrong unit never passes in silence, in any chapter."""

import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from piperel._quantities.table import QUANTITIES, look_up
from piperel.runner.chapters import all_chapters, get_chapter

# Counts, seeds and prices have no unit to slip on, and a record with its limit may be in any.
NO_QUANTITY = re.compile(
    r"seed|trials|samples|tests|defects|max_calls|path_count|polynomial_degree|\w*points|\w+_price\w*|values|limit"
)

# What is typed for a value of 1, by the end of the name. These are not taken from the table's own list.
SLIPS = {
    "_mm": [1 / 25.4, 1e-3, 0.1],
    "_mpa": [145.04, 0.14504, 10, 1e3, 1e6, 1e-3],
    "_km": [1e3],
    "_kn": [1e3, 1e-3],
    "_mn_m2": [1e3, 1e6],
    "period": [1e-4],  # its probability
    "_m": [3.281, 1e3, 1e-3],
    "_m_s": [100, 3.6],
    "_kg_s": [3600],
    "_kg_m3": [1e-3, 1 / 16.02],
    "_mg_m3": [1e-3, 1 / 16.02],
    "_pa_s": [1e3],
    "_mm_yr": [39.37, 1 / 25.4, 1 / 365],
    "_n_m": [1e-3],
    "_per_c": [1e6],
    "_pct": [0.01],
    "_deg": [np.pi / 180],
    "years": [365],
    "_between": [365, 12],
}
PER_CENT_FOR_A_FRACTION = [100]

# For a parameter whose default is 0 or none, and so has no unit either.
WHEN_GIVEN = {
    "bend_radius_m": 1500, "check_wall_mm": 18, "test_pressure_mpa": 10, "growth_mm": 50, "weld_angle_deg": 45,
    "allowable_moment_n_m": 7200, "methanol_wt_pct": 20, "meg_wt_pct": 30, "nacl_wt_pct": 10,
    "pressure_cov": 0.03, "correlation": 0.3, "days": 365,
    "model_cov": 0.1, "cold_spell_hours": 24, "years_between": 7, "outlier_share": 0.05,
    "lay_tension_kn": 200,
    "diameter_mm": 610, "wall_mm": 9.5, "strength_mpa": 414, "pressure_mpa": 7,
}  # fmt: skip


def numeric(chapter):
    kinds = ("float", "PerDefect", "int", "list[float]", "list[int]")
    return [p for p in chapter.parameters.values() if p.kind in kinds and not NO_QUANTITY.fullmatch(p.name)]


def slipped(parameter):
    name = parameter.name
    value = np.asarray(parameter.default or WHEN_GIVEN.get(name, 0), dtype=float)
    if name.endswith("_c") and not name.endswith("_per_c"):
        return [value + 273.15, 1.8 * value + 32]
    endings = sorted((end for end in SLIPS if name.endswith(end)), key=len)
    return [value * factor for factor in (SLIPS[endings[-1]] if endings else PER_CENT_FOR_A_FRACTION)]


def implausible(name):
    """For each parameter of a chapter, what a slip makes of it, where that is not a plausible value itself."""
    found = {}
    for parameter in numeric(get_chapter(name)):
        quantity = look_up(parameter.name, name)
        judged = [(typed, typed.max() if quantity.by_largest else typed) for typed in slipped(parameter)]
        values = [typed.tolist() for typed, each in judged if not np.all(quantity.plausible.holds(each))]
        if values:
            found[parameter.name] = values
    return found


def is_named(parameter, texts):
    # The warning on values that are left behind names parameters too, and must not pass for this one.
    return any(re.search(rf"\b{parameter}\b", text) for text in texts if "book's example" not in text)


@pytest.mark.parametrize("name", all_chapters())
def test_the_table_has_every_physical_parameter(name):
    assert not [p.name for p in numeric(get_chapter(name)) if look_up(p.name, name) is None]


def test_every_range_has_a_reason_and_the_plausible_is_possible():
    for quantity in QUANTITIES:
        possible, plausible = quantity.possible, quantity.plausible
        assert possible.low <= plausible.low < plausible.high <= possible.high, quantity.names
        assert possible.reason and plausible.reason


@pytest.mark.parametrize("name", all_chapters())
def test_the_table_is_narrow_enough_to_catch_a_slip_in_the_sizes_and_strengths(name):
    caught = implausible(name)
    for parameter in numeric(get_chapter(name)):
        if re.fullmatch(
            r"(diameter|wall|bore)_mm|(strength|yield|smys)_mpa|\w*temperature_c|\w+_cov", parameter.name
        ):
            assert slipped(parameter)[0].tolist() in caught[parameter.name], parameter.name


@pytest.mark.slow
@pytest.mark.xdist_group("warm")
@pytest.mark.parametrize("name", all_chapters())
@settings(max_examples=12)
@given(data=st.data())
def test_a_slip_is_refused_or_warned_of_by_name(name, warm, data):
    slips = implausible(name)
    parameter = data.draw(st.sampled_from(sorted(slips)))
    texts = warm.said(name, **{parameter: data.draw(st.sampled_from(slips[parameter]))})
    assert is_named(parameter, texts), texts
