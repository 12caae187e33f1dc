"""Law 2: what a primer recommends meets the target when it is entered as printed."""

import re

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from scipy import stats

from piperel.assess.primers import LifetimeCase
from piperel.reliability import Lifetime

in_a_kernel = pytest.mark.xdist_group("warm")


def between(low, high, decimals=2):
    return st.floats(low, high).map(lambda value: round(value, decimals))


def printed_mm(text):
    return float(re.search(r"([\d.]+) mm", text)[1])


@pytest.mark.slow
@in_a_kernel
@settings(max_examples=6)
@given(
    between(4, 12),
    between(0.1, 0.9),
    between(15, 60),
    between(0.1, 0.6),
    between(-0.5, 0.5),
    st.integers(3, 8),
)
@example(7, 0.5, 35, 0.35, 0, 6)
def test_the_wall_of_form(
    warm, pressure_mpa, pressure_sd_mpa, strength_sd_mpa, wall_sd_mm, correlation, power
):
    case = {name: value for name, value in locals().items() if name not in ("warm", "power")}
    case |= {"target_pf": 10.0**-power}
    results = warm.run("form", **case)
    wall_mm = printed_mm(warm.answer.numbers[0][1])
    assert wall_mm == results["recommended_wall_mm"]
    assert warm.run("form", **case, wall_mm=wall_mm)["status"] == "meets target"


@pytest.mark.slow
@in_a_kernel
@settings(max_examples=3)
@given(between(6, 8), between(0.05, 0.2))
@example(7.9, 0.1)
def test_the_years_of_lifetime(warm, pressure_mpa, depth_rate_mm_yr):
    case = {"pressure_mpa": pressure_mpa, "depth_rate_mm_yr": depth_rate_mm_yr}
    results = warm.run("lifetime", **case, years=12)
    if results["safe_years"]:
        assert f"end of year {results['safe_years']}." in results["headline"]
        assert warm.run("lifetime", **case, years=results["safe_years"])["status"] == "meets target"


@given(st.integers(0, 1000), st.floats(1.02, 1.5))
def test_the_years_of_lifetime_survive_other_random_numbers(seed, growth):
    def analyse(years):
        times = np.arange(1, years + 1)
        hazard = (
            1e-4 * growth ** (times - 12.0) * np.random.default_rng([seed, years]).lognormal(0, 0.05, years)
        )
        interval = np.outer(hazard, [0.9, 1.1])
        return Lifetime(times, hazard.cumsum(), interval.cumsum(axis=0), hazard, interval, calls=0)

    case = LifetimeCase()
    years = case.repeatable_years(analyse(25), analyse)
    assert not years or case.judge(analyse(years)).status == "meets target"


@pytest.mark.slow
@in_a_kernel
@settings(max_examples=4)
@given(between(5, 12), between(0.1, 0.9), between(0.01, 0.08), st.integers(4, 8))
def test_the_wall_of_decisions(warm, pressure_mpa, pressure_sd_mpa, wall_cov, power):
    """The chapter takes no wall, so a quadrature stands for entering it."""
    case = {"pressure_mpa": pressure_mpa, "pressure_sd_mpa": pressure_sd_mpa, "wall_cov": wall_cov}
    results = warm.run("decisions", **case, target_pf=10.0**-power)
    wall_mm = printed_mm(results["headline"])
    z, sigma = np.linspace(-9, 9, 361), np.sqrt(np.log1p((25 / 450) ** 2))
    weights, scale = stats.norm.pdf(z) * (z[1] - z[0]), pressure_sd_mpa * np.sqrt(6) / np.pi
    yields_mpa = 2 * np.outer(wall_mm * (1 + wall_cov * z), 450 * np.exp(sigma * z - sigma**2 / 2)) / 610
    pf = weights @ stats.gumbel_r(pressure_mpa - np.euler_gamma * scale, scale).sf(yields_mpa) @ weights
    assert wall_mm == results["wall_mm"] and 84 * pf <= 10.0**-power
