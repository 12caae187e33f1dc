"""The cold test, the signed stress of a restrained line, and what a passed test is worth."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from contrived import allow_implausible
from piperel.assess import wall
from piperel.assess.wall import WallCase, design_wall
from piperel.assess.wall.limits import combined_stress_wall_mm, stresses
from piperel.physics.wall import combined_stress

HOT_LINE = {
    "diameter_mm": 323.9,
    "pressure_mpa": 15,
    "temperature_change_c": 100,
    "strength_mpa": 600,
    "yield_mpa": 500,
    "smys_mpa": 448,
    "confirmed": ["section_length_km", "strength_cov", "wall_cov"],
}


def design(**changes):
    return design_wall(WallCase(**HOT_LINE | changes), trials=1000, rng=1)


def test_the_test_is_cold_unless_the_case_says_otherwise():
    cold, hot = design(), design(test_temperature_change_c=100)
    assert cold.wall_mm == hot.wall_mm
    assert cold.section_pf_under_test < 1e-9 and 0.02 < hot.section_pf_under_test < 0.04
    never_heated = WallCase(**HOT_LINE | {"temperature_change_c": 0}).section
    assert cold.section_pf_under_test == wall.section_probability(never_heated, cold.wall_mm, 19.5)


def test_a_heated_line_is_compressed_and_its_combined_stress_is_warned_of():
    found = design()
    hoop_mpa = 15 * 323.9 / (2 * found.wall_mm)
    assert found.stresses.longitudinal_mpa == pytest.approx(0.3 * hoop_mpa - 247.2)
    assert (found.stresses.design_factor, found.stresses.combined_factor) == pytest.approx(
        (0.62, 0.99), abs=0.005
    )
    (warning,) = found.warnings
    assert "99 % of the SMYS" in warning and "design-factor rule" not in warning
    assert design(temperature_change_c=-60).stresses.longitudinal_mpa > 0


def test_your_own_wall_is_held_to_both_limits():
    thin = [text for text in design(check_wall_mm=7).warnings if text.startswith("Your wall")]
    assert "design-factor rule" in thin[0] and "Tresca" in thin[0]
    assert not [text for text in design(check_wall_mm=12.7).warnings if text.startswith("Your wall")]


@given(st.floats(-500, 500), st.floats(-500, 500))
def test_tresca_is_the_spread_of_the_principal_stresses(hoop_mpa, along_mpa):
    found = combined_stress(hoop_mpa=hoop_mpa, longitudinal_mpa=along_mpa)
    assert found == pytest.approx(np.ptp([hoop_mpa, along_mpa, 0]))


@given(st.floats(-100, 120), st.sampled_from([None, 400]))
def test_the_wall_for_the_combined_stress_is_at_its_limit(change_c, bend_radius_m):
    case = WallCase(**HOT_LINE | {"temperature_change_c": change_c, "bend_radius_m": bend_radius_m})
    assert stresses(case, combined_stress_wall_mm(case)).combined_factor == pytest.approx(0.9)


@allow_implausible  # a section of one tube
def test_a_passed_test_against_counting_the_tubes_that_pass():
    section = wall.Section(
        diameter_mm=1220, section_length_km=0.012, strength_mpa=500, wall_cov=0, bore_cov=0, poisson=0
    )
    rng = np.random.default_rng(1)
    strength_mpa = 500 * section.scale * rng.normal(1, section.strength_cov, 400_000)
    burst_mpa, pressure = strength_mpa * 2 * 12 / 1196, stats.norm(8, 0.5)
    passed = burst_mpa > 8.3
    counted = np.mean(burst_mpa[passed] < pressure.rvs(passed.sum(), rng))
    test_pf = float(wall.tube_probability(section, 12, 8.3))
    assert wall.section_probability(section, 12, pressure, test_pf=test_pf) == pytest.approx(
        counted, rel=0.03
    )
    assert wall.section_probability(section, 12, 8, test_pf=test_pf) == 0
