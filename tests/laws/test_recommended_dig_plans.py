"""The target and the sizing error that a dig plan advises do what it says, when they are entered as printed."""

import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from piperel.assess.growth.diagnostics import judge_sizing
from piperel.assess.inspection import MeasuredRates, Uncertainty, plan_digs
from piperel.inputs import read_listing
from piperel_book.inspection import lesson
from two_runs import measured_example

SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


def deepest(listing, count):
    return replace(listing, anomalies=listing.anomalies.nlargest(count, "depth_mm"))


def advice(notices):
    said = [each for each in notices if each.level == "blocking" and "depth_sd_pct" in each.names]
    return [float(re.search(r"depth_sd_pct (?:should be )?(\d+(?:\.\d+)?)", each)[1]) for each in said]


@settings(max_examples=5, derandomize=True)
@given(st.floats(2e-3, 3e-2))
def test_the_advised_target_brings_every_kilometre_within_the_lines(target_pf):
    listing, said = deepest(read_listing(), 200), []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(lesson.report, "say", said.append)
        lesson.judge(plan_digs(listing, target_pf=target_pf))
    printed = re.search(r"`target_pf` to (\S+),", said[0])[1]
    advised = float(printed.translate(SUPERSCRIPTS).replace("×10", "e"))
    assert plan_digs(listing, target_pf=advised).years.worst_km_after_digs_km_yr.max() <= 1e-3


@settings(max_examples=10, derandomize=True)
@given(st.floats(11, 30))
def test_the_sizing_error_of_a_stated_tolerance(tolerance_pct):
    listing = replace(deepest(read_listing(), 3), depth_tolerance_pct=tolerance_pct)
    (advised,) = advice(plan_digs(listing).notices)
    assert not advice(plan_digs(listing, Uncertainty(depth_sd_pct=advised)).notices)


@pytest.mark.xdist_group("growth")
@settings(max_examples=10, derandomize=True)
@given(st.floats(11, 30), st.floats(9, 25))
def test_two_runs_and_a_tolerance_give_one_advice(tolerance_pct, error_pct):
    _, later, growth = measured_example()
    listing = replace(deepest(later, 1), depth_tolerance_pct=tolerance_pct)
    fit = replace(growth.fit, error_pct=error_pct)

    def notices(sd_pct):
        warnings = tuple(judge_sizing(fit, listing, sd_pct))
        rates = MeasuredRates((0, 0.1), np.array([0, 0.1]), np.ones((1, 1)), warnings=warnings)
        return plan_digs(listing, Uncertainty(depth_sd_pct=sd_pct), rates=rates).notices

    (advised,) = advice(notices(7.8))
    assert not advice(notices(advised))
