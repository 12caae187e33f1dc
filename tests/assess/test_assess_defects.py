import dataclasses

import numpy as np
import pytest
from scipy import stats

import plain
from piperel.assess.corrosion import Case, assess_defects
from piperel.assess.corrosion.defects import cannot_rupture
from piperel.physics import burst

PUBLISHED = {
    "depth_mm": [2.45, 7.86, 7.93, 8.15],
    "length_mm": [200],
    "diameter_mm": 762,
    "wall_mm": 10,
    "strength_mpa": 434.3697,
    "pressure_mpa": 0.588399,
    "temperature_c": 95,
}
PRINTED = {
    0: [0, 0.253109, 0.368248, 0.771403],
    365: [0, 0.526926, 0.647812, 0.929434],
}  # by mepof's manual page


def assess(**changes):
    return assess_defects(Case(**PUBLISHED | changes))


def test_the_published_pipe():
    found = assess()
    assert found.defects.pf.tolist() == pytest.approx(PRINTED[0], abs=2e-3)
    assert (found.worst, found.worst_mode, found.warnings) == (3, "leak", ())
    assert found.max_pf == pytest.approx(PRINTED[0][3], abs=2e-3)
    assert found.pipe_pf_upper == pytest.approx(1 - 0.746891 * 0.631752 * 0.228597, abs=2e-3)
    np.testing.assert_allclose(
        found.on_days([0, 365], [1, 3]).pf, np.array([*PRINTED.values()])[:, 1::2], atol=2e-3
    )


def test_the_burst_pressure_is_that_of_hot_steel():
    expected = plain.burst_pressure("dnv", 762, 10, 434.3697 - 0.6 * 45, 7.86, 200)
    assert assess().defects.burst_mpa[1] == pytest.approx(expected)


def test_a_long_defect_that_bursts_is_worse_than_a_deeper_one_that_holds():
    pressure = plain.burst_pressure("dnv", 762, 10, 434.3697 - 27, 5, 900)
    found = assess(depth_mm=[7, 5], length_mm=[10, 900], pressure_mpa=pressure)
    assert (found.worst, found.worst_mode) == (1, "rupture")
    assert found.max_pf == pytest.approx(0.5, abs=0.02)


def test_if_no_trial_fails_the_deepest_is_the_worst_and_has_no_mode():
    found = assess(depth_mm=[1, 3, 2])
    assert (found.worst, found.worst_mode, found.max_pf, found.pipe_pf_upper) == (1, None, 0, 0)


def test_warnings_are_carried_and_not_raised():
    assert assess(temperature_c=200).warnings == ()
    doubt, curve, outside = assess(temperature_c=201).warnings
    assert doubt.startswith("temperature_c is 201")
    assert "ends at 200 °C" in curve and "for 4 of 4 defects" in outside
    (shallow,) = assess(method="b31g", strength_mpa=359, depth_mm=[0.5, 5]).warnings
    assert "for 1 of 2 defects" in shallow


@pytest.mark.parametrize("family", ["uniform", "gamma", "lognormal"])
def test_every_family_of_rates_has_the_moments_of_the_uniform(family):
    case = Case(**PUBLISHED, rate_distribution=family, length_rate_low_mm_yr=0.3)
    assert case.depth_rate_mm_yr.stats() == pytest.approx(stats.uniform(0.01, 0.29).stats())
    assert family.startswith(case.depth_rate_mm_yr.dist.name)
    assert case.length_rate_mm_yr == 0.3


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("depth_mm", []),
        ("depth_mm", [11]),
        ("depth_mm", [np.nan]),
        ("length_mm", [1, 2]),
        ("wall_mm", [10, 12]),
        ("pressure_mpa", -1),
        ("leak_fraction", 80),
        ("leak_fraction", [0.8, 0.9]),
        ("depth_rate_high_mm_yr", 0),
        ("rate_distribution", "normal"),
    ],
)
def test_an_impossible_case_is_refused_by_name(name, value):
    with pytest.raises(ValueError, match=name):
        Case(**PUBLISHED | {name: value})


def test_the_pipe_has_no_default():
    with pytest.raises(TypeError, match="pressure_mpa"):
        Case(depth_mm=[5], length_mm=[50], diameter_mm=610, wall_mm=9.5, strength_mpa=520, temperature_c=20)


def test_the_case_is_a_copy_and_the_result_is_frozen():
    depths = [7.86]
    found = assess(depth_mm=depths)
    depths[0] = 1
    assert found.case.depth_mm == (7.86,)
    with pytest.raises(dataclasses.FrozenInstanceError):
        found.max_pf = 0


def test_each_defect_may_have_a_pipe_of_its_own():
    own = {
        "depth_mm": [7.9, 5],
        "wall_mm": [10, 7.1],
        "diameter_mm": [762, 508],
        "strength_mpa": [434, 460],
        "pressure_mpa": [0.6, 6.5],
        "temperature_c": [95, 20],
    }
    together = assess(**own).defects
    assert together.pf.min() > 0 and together.pf.max() < 1
    for row in (0, 1):
        alone = assess(**{name: values[row] for name, values in own.items()}).defects
        assert together.iloc[row, 1:].tolist() == pytest.approx(alone.iloc[0, 1:].tolist())
    with pytest.raises(ValueError, match="wall_mm must hold 1 value or 4"):
        assess(wall_mm=[10, 12])
    (warning,) = assess(diameter_mm=[762, 762, 30, 762]).warnings
    assert warning.startswith("diameter_mm is 30 (item 3)")


@pytest.mark.parametrize("method", burst.METHODS)
@pytest.mark.parametrize("days", [-700, 0, 2000])
def test_a_rupture_that_is_ruled_out_happens_in_no_trial(method, days):
    pipe = {"diameter_mm": 610, "wall_mm": 9.5, "strength_mpa": 531, "temperature_c": 80, "pressure_mpa": 9}
    case = Case(depth_mm=np.linspace(1, 9, 60).tolist(), length_mm=[200], method=method, days=days, **pipe)
    holds = cannot_rupture(case)
    assert holds.any() and not holds.all()
    assert not assess_defects(case).defects.rupture[holds].any()
