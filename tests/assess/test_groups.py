"""Groups, excavations, the two modes and outliers, against brute force and closed forms."""

import dataclasses
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import plain
from piperel import InputError
from piperel.assess.inspection import MeasuredRates, Uncertainty, find_groups, forecast, plan_digs
from piperel.inputs import read_listing

PIPE = {"diameter_mm": 610, "wall_mm": 10, "strength_mpa": 414, "pressure_mpa": 7}
HEADER = "Distance [m],Event,Depth [%],Length [mm],Width [mm],Clock [h],Joint no."


@pytest.fixture
def line(tmp_path):
    """A row is a text, or an anomaly's distance, depth, length, width and clock position."""

    def make(*rows, **pipe):
        texts = [row if isinstance(row, str) else "{},Metal loss,{},{},{},{},".format(*row) for row in rows]
        (tmp_path / "line.csv").write_text("\n".join([HEADER, *texts, "1000,Valve,,,,,"]))
        return read_listing(tmp_path / "line.csv", **PIPE | pipe)

    return make


def crowd(seed, count=60):
    rng = np.random.default_rng(seed)
    boxes = {
        "distance_m": rng.uniform(0, rng.choice([0.3, 2, 8]), count),
        "length_mm": rng.lognormal(3.5, 1, count).round() + 10,
        "width_mm": np.where(rng.random(count) < 0.03, np.nan, rng.lognormal(3.5, 0.7, count)),
        "clock_h": np.where(rng.random(count) < 0.03, np.nan, rng.uniform(0, 12, count)),
        "depth_mm": rng.uniform(1, 5, count),
        "wall_mm": rng.choice([8.0, 10.0], count),
    }
    return pd.DataFrame(PIPE | boxes).assign(line=np.arange(count) + 2, repaired=False, repair="")


def as_sets(labels):
    return {frozenset(np.flatnonzero(labels == label)) for label in set(labels) - {0}}


@given(st.integers(0, 10_000), st.sampled_from([3, 6]))
def test_the_groups_are_those_of_trying_every_pair(seed, walls):
    boxes = crowd(seed)
    labels = np.arange(len(boxes)) + 1
    for a, b in combinations(boxes.itertuples(), 2):
        starts = 1000 * a.distance_m, 1000 * b.distance_m
        along = max(starts[0] - starts[1] - b.length_mm, starts[1] - starts[0] - a.length_mm)
        hours = abs(a.clock_h - b.clock_h)
        around = min(hours, 12 - hours) / 12 * np.pi * 610 - a.width_mm / 2 - b.width_mm / 2
        if max(along, np.nan_to_num(around)) < walls * max(a.wall_mm, b.wall_mm):
            labels[labels == labels[b.Index]] = labels[a.Index]
    assert as_sets(find_groups(boxes, f"{walls}t")) == {rows for rows in as_sets(labels) if len(rows) > 1}


@settings(max_examples=10)
@given(st.integers(0, 10_000))
def test_a_group_only_brings_digs_forward_and_leaves_the_other_columns(seed):
    listing = dataclasses.replace(read_listing(), anomalies=crowd(seed))
    alone, joined = plan_digs(listing, interaction="none"), plan_digs(listing)
    due = [plan.anomalies.due_year.fillna(99) for plan in (alone, joined)]
    assert (due[1] <= due[0]).all() and (due[1].groupby(joined.anomalies.group).nunique() == 1).all()
    assert joined.anomalies.due_year_alone.equals(alone.anomalies.due_year)
    assert ((joined.anomalies.group_due_because != "") == (due[1] < due[0])).all()
    same = ["burst_mpa", "pf", "pf_at_inspection", "leak", "yearly_pf", "due_because", "in_range"]
    pd.testing.assert_frame_equal(joined.anomalies[same], alone.anomalies[same])
    assert joined.years.failures_km_yr.equals(alone.years.failures_km_yr)
    assert (joined.years.with_groups_km_yr >= joined.years.failures_km_yr).all()
    strict = plan_digs(listing, target_pf=1e-5)
    assert joined.with_target(1e-5)[0].tolist() == strict.digs_by_year.tolist()
    assert joined.excavations_by_year(1e-5).sum() == len(strict.excavations)


def test_a_group_is_one_anomaly_of_its_whole_length_and_greatest_depth(line):
    plan = plan_digs(line((10, 55, 90, 30, 11.9), (10.13, 30, 120, 30, 0.1), (10.3, 20, 100, 30, 0.1)))
    whole = plan_digs(line((10, 55, 400, 30, 0))).anomalies
    assert plan.anomalies.group_burst_mpa.tolist() == pytest.approx(
        3 * [plain.burst_pressure("b31gmod_10ksi", 610, 10, 414, 5.5, 400)]
    )
    assert plan.anomalies.group_pf.tolist() == pytest.approx(3 * [whole.pf[0]])
    assert plan.anomalies.due_year.tolist() == [0, 0, 0] and plan.anomalies.due_year_alone[0] > 0
    assert set(plan.anomalies.group_due_because) == {"safe pressure"} == set(plan.excavations.due_because)


@pytest.mark.parametrize(("width", "clock", "said"), [("", 9, "no width"), (30, "", "no clock position")])
def test_with_no_width_or_clock_neighbours_join_and_the_plan_says_so(line, width, clock, said):
    first = 10, 40, 100, 30, 3
    assert plan_digs(line(first, (10.12, 20, 200, 30, 9))).anomalies.group.isna().all()
    plan = plan_digs(line(first, (10.12, 20, 200, width, clock)))
    assert plan.anomalies.group.tolist() == [1, 1] and said in plan.warnings[0]
    assert said in plan_digs(line(first, (20, 20, 200, width, clock))).notes[0]


@pytest.mark.parametrize(("repair", "joins"), [("sleeve", False), ("recoat", True)])
def test_a_neighbour_under_a_sleeve_is_harmless_and_one_under_a_recoat_is_not(line, repair, joins):
    covered = f"9,Start {repair},,,,,", (10, 70, 300, 30, 6), f"10.31,End {repair},,,,,"
    assert len(plan_digs(line(*covered, (10.32, 12, 30, 30, 6))).dig_list) == joins


def test_no_interaction_is_warned_of_and_an_unknown_rule_refused(line):
    assert "assessed alone" in plan_digs(line((10, 20, 30, 30, 6)), interaction="none").warnings[0]
    with pytest.raises(InputError, match="interaction must be one of 6t, 3t, none; got '4t'"):
        plan_digs(line((10, 20, 30, 30, 6)), interaction="4t")


def test_excavations_are_stretches_with_their_weld_and_their_earliest_year(line):
    pits = [
        (at, depth, 50, 30, 6) for at, depth in [(1, 60), (13, 45), (15, 10), (17, 85), (23, 45), (500, 10)]
    ]
    listing = line(*pits, "12,Girth weld,,,,,20", "22,Seam weld,,,,,", "24,Girth weld,,,,,30")
    plan = plan_digs(listing)
    digs = plan.excavations
    assert digs.start_m.tolist() == [13, 1, 23] and digs.end_m.tolist() == pytest.approx([17.05, 1.05, 23.05])
    assert digs.upstream_weld_m.fillna(-1).tolist() == [12, -1, 12]
    assert digs.upstream_weld_number.tolist() == ["20", "", "20"]
    assert (digs.anomalies.tolist(), digs.anomalies_not_due.tolist(), digs.lines[0]) == (
        [2, 1, 1],
        [1, 0, 0],
        "5 3",
    )
    assert digs.due_year.tolist() == plan.dig_list.groupby("excavation").due_year.min().tolist()
    assert digs.due_year[0] == 0
    assert len(plan_digs(listing, dig_gap_m=6).excavations) == 2
    assert plan_digs(line((500, 10, 50, 30, 6))).excavations.columns.equals(digs.columns)


@pytest.mark.parametrize("length_mm", [30, 150, 260, 900])
def test_leaks_and_ruptures_are_those_of_following_sampled_anomalies(line, length_mm):
    rng, n = np.random.default_rng(1), 400_000
    fixed = Uncertainty(length_rate_low_mm_yr=0, length_rate_high_mm_yr=0)
    plan = plan_digs(line("0,Valve,,,,,", (10, 60, length_mm, 30, 6)), fixed)
    first, rate = rng.normal(6, 0.78, n), rng.uniform(0.01, 0.3, n)
    length = np.maximum(rng.normal(length_mm, 7.8, n), 0)
    factor = rng.lognormal(np.log(1.18 / np.sqrt(1 + 0.21**2)), np.sqrt(np.log1p(0.21**2)), n)

    def bursts(depth):
        return factor * plain.burst_pressure("b31gmod_10ksi", 610, 10, 414, np.clip(depth, 0, 8), length) <= 7

    before, after = first + 4 * rate, first + 5 * rate
    sound = (before < 8) & ~bursts(before)
    leaks, ruptures = np.mean(((after >= 8) & ~bursts(after))[sound]), np.mean(bursts(after)[sound])
    year = plan.years.iloc[4]
    assert (year.leaks_km_yr, year.ruptures_km_yr) == pytest.approx((leaks, ruptures), rel=0.04, abs=2e-4)


def test_outliers_are_a_mixture_of_two_normal_tails():
    pipe = PIPE | {"pressure_mpa": 0.05}
    found = forecast(**pipe, depth_mm=4.5, length_mm=20, uncertainty=Uncertainty(outlier_share=0.05))
    miss = 35 / 7.8
    assert found.pf == pytest.approx(0.95 * stats.norm.sf(miss) + 0.05 * stats.norm.sf(miss / 3), rel=1e-3)
    with pytest.raises(InputError, match="outlier_share"):
        Uncertainty(outlier_share=5)


def test_measured_rates_bring_a_dig_forward_and_replace_the_assumed_ones_only_if_told_to(line):
    listing = line((10, 40, 20, 20, 6), (20, 40, 20, 20, 6), pressure_mpa=0.05)
    edges = np.array([0, 0.05, 0.999, 1.001])
    rates = MeasuredRates((0, 0.06), edges, np.array([[1, 0, 0], [0.0, 0, 1]]))
    assumed, kept = plan_digs(listing).anomalies, plan_digs(listing, rates=rates).anomalies
    holds = stats.norm(4 + np.arange(11), 0.78).cdf(8)
    fast = 1 + np.argmax(1 - holds[1:] / holds[:-1] > 1e-3)
    assert kept.due_year.tolist() == [assumed.due_year[0], fast] and kept.growth.tolist() == [
        "assumed",
        "own",
    ]
    replaced = plan_digs(listing, rates=dataclasses.replace(rates, replace_assumed=True)).anomalies
    assert replaced.due_year.tolist() == [pd.NA, fast] and replaced.growth.tolist() == ["line", "own"]
    with pytest.raises(InputError, match="this listing's 1 anomalies; got 2"):
        plan_digs(line((10, 40, 20, 20, 6)), rates=rates)
    with pytest.raises(InputError, match="add up to 1"):
        MeasuredRates((0, 0.06), edges, np.zeros((2, 3)))


def test_a_chain_of_pits_counts_as_the_rupture_that_it_would_be(line):
    chain = line("0,Valve,,,,,", *((10 + 0.06 * place, 55, 30, 30, 6) for place in range(10)))
    alone, joined = (plan_digs(chain, interaction=rule).years.iloc[0] for rule in ("none", "6t"))
    whole = plan_digs(line("0,Valve,,,,,", (10, 55, 570, 30, 6))).years.iloc[0]
    assert alone.ruptures_km_yr < alone.leaks_km_yr / 100
    assert (joined.leaks_km_yr, joined.ruptures_km_yr) == pytest.approx(
        (whole.leaks_km_yr, whole.ruptures_km_yr)
    )


def test_internal_corrosion_under_a_recoat_is_warned_of(line):
    plan = plan_digs(line("9,Start recoat,,,,,", "10,Internal corrosion,55,30,30,6,", "11,End recoat,,,,,"))
    assert plan.dig_list.empty and plan.status == "inconclusive" and "under a recoat" in plan.warnings[0]
