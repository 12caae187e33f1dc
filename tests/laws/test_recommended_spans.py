"""A span, a time or a setting that is recommended meets the target when it is entered as printed."""

import re
from dataclasses import replace
from unittest import mock

import numpy as np
import pandas as pd
import pytest
from hypothesis import Phase, example, given, settings
from hypothesis import strategies as st

from piperel.assess.span import SpanCase, screen_spans
from piperel.assess.span_fatigue import FatigueCase, assess_fatigue
from piperel.inputs import Survey
from piperel.runner.outcome import in_brief
from piperel_book.free_span import answer as of_screening
from piperel_book.span_fatigue import answer as of_fatigue

QUICK = settings(max_examples=5, phases=[Phase.explicit, Phase.generate])
BARE = {"diameter_mm": 508, "wall_mm": 25, "concrete_mm": 0}
PIPES = st.sampled_from([{}, BARE, {"diameter_mm": 406.4, "wall_mm": 15.9, "concrete_mm": 50}])
SITES = st.fixed_dictionaries(
    {
        "soil": st.sampled_from(["medium sand", "dense sand", "soft clay"]),
        "temperature_change_c": st.floats(0, 20),
        "target_pf": st.sampled_from([1e-4, 1e-3, 1e-2]),
    }
)


def shown(answer, found):
    """The headline, and the tiles."""
    with mock.patch.object(answer.report, "answer") as show:
        answer.show(found)
    return show.call_args.args


def in_results(found, name):
    """As in results.json, and as the terminal prints it."""
    value = float(getattr(found, name))
    return {value, float(in_brief(name, value))}


def survey(length_m, gap_m):
    count = len(gap_m)
    lengths_m = np.broadcast_to(length_m, count).astype(float)
    return Survey(
        lengths_m, 500.0 * np.arange(count), np.arange(count) + 2, pd.DataFrame(), gap_m=np.array(gap_m)
    )


@QUICK
@given(PIPES, SITES, st.floats(0.4, 0.9))
@example({}, {"soil": "soft clay"}, 0.684)
@example({}, {"target_pf": 0.05}, 0.684)
@example(BARE, {}, 0.684)
def test_the_limit_that_screening_recommends_meets_the_target(pipe, site, current_m_s):
    case = SpanCase(**pipe, **site, current_m_s=current_m_s, allowable_span_m=60, span_mean_m=5, span_sd_m=1)
    found = screen_spans(case, rng=1)
    headline, tiles = shown(of_screening, found)
    printed = {
        float(re.search(r"shorten it to ([\d.]+) m", headline)[1]),
        float(next(iter(tiles.values()))[:-2]),
    }
    for length_m in printed | in_results(found, "covered_span_m"):
        assert screen_spans(replace(case, allowable_span_m=length_m), rng=1).status == "meets target"
    for length_m in in_results(found, "span_at_target_m"):
        assert screen_spans(replace(case, allowable_span_m=length_m), rng=1).numbers_verdict == "meets"


@pytest.mark.parametrize("soil", ["very soft clay", "soft clay"])
def test_the_end_constant_that_screening_recommends_lifts_its_notice(soil):
    case = SpanCase(soil=soil, allowable_span_m=20)
    (notice,) = [each for each in screen_spans(case, rng=1).notices if "end_constant" in each.names]
    given = float(re.search(r"end_constant of ([\d.]+),", notice)[1])
    assert not screen_spans(replace(case, end_constant=given), rng=1).ends_are_too_stiff


@QUICK
@given(PIPES, SITES, st.floats(0.18, 0.3), st.floats(0.05, 0.8))
@example(BARE, {}, 0.21, 0.3)
def test_the_span_that_fatigue_recommends_meets_the_target(pipe, site, scale_m_s, gap_m):
    case = FatigueCase(**pipe, **site, current_scale_m_s=scale_m_s, gap_m=gap_m)
    found = assess_fatigue(case)
    printed = re.findall(r"may be up to ([\d.]+) m", shown(of_fatigue, found)[0])
    assert printed
    for length_m in {*map(float, printed), *in_results(found, "covered_span_m")}:
        assert assess_fatigue(replace(case, span_m=length_m)).status == "meets target"
    for length_m in in_results(found, "allowable_span_m"):
        assert assess_fatigue(replace(case, span_m=length_m)).numbers_verdict == "meets"


@QUICK
@given(st.floats(22.5, 25))
def test_the_time_that_fatigue_recommends_meets_the_target(span_m):
    found = assess_fatigue(FatigueCase(span_m=span_m))
    printed = float(re.search(r"within ([\d.]+) years", shown(of_fatigue, found)[0])[1])
    for years in {printed, *in_results(found, "target_reached_yr")}:
        assert assess_fatigue(replace(found.case, years=years)).status == "meets target"


def test_the_allowable_span_holds_at_every_gap_and_a_longer_cleared_span_is_explained():
    gaps_m = np.linspace(0.02, 0.5, 25)
    found = assess_fatigue(FatigueCase(), survey(10, gaps_m))
    assert "own gap" not in shown(of_fatigue, found)[0]
    assert assess_fatigue(FatigueCase(), survey(found.allowable_span_m, gaps_m)).status == "meets target"
    longer = assess_fatigue(FatigueCase(), survey(found.allowable_span_m + 0.2, gaps_m))
    cleared = (longer.spans.action == "none").sum()
    assert 1 < cleared < 25
    assert f"{cleared} longer spans meet the target at their own gaps" in shown(of_fatigue, longer)[0]


def test_the_examples_damping_does_not_clear_a_pipe_with_no_concrete():
    case = FatigueCase(**BARE)
    at_least = assess_fatigue(replace(case, damping_ratio=0.01))
    found = assess_fatigue(replace(case, span_m=at_least.allowable_span_m + 2))
    assert (found.numbers_verdict, found.status) == ("meets", "inconclusive")
    assert found.covered_span_m == at_least.covered_span_m
    (advice,) = [each for each in found.notices if each.names == ("damping_ratio",)]
    assert "0.005 for the structure, plus 0.005 to 0.02 for the soil" in advice
    (left,) = [each for each in found.notices if each.level == "assumption"]
    assert {"strength_mpa", "gap_m", "damping_ratio", "sn_curve"} <= set(left.names)
    assert assess_fatigue(replace(found.case, damping_ratio=0.01)).status == "misses target"
    assert assess_fatigue(replace(found.case, confirmed=["damping_ratio"])).status == "meets target"
    assert list(assess_fatigue(case, survey([10, found.case.span_m], [0.3, 0.3])).spans.action) == [
        "assess",
        "none",
    ]
