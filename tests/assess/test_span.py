from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, stats

from contrived import allow_implausible
from piperel import RangeWarning
from piperel.assess.span import MODES, Case, capacity
from piperel.physics import span

PIPE = span.section(diameter_mm=323.9, wall_mm=7.3, concrete_mm=40, contents_kg_m3=38)
CASE = Case(pipe=PIPE, current_m_s=0.7, wave_m_s=0.4, strength_mpa=359, pressure_mpa=7.7, in_line_onset=1.1)
# A Gumbel variable with a coefficient of variation of 0.2, which exceeds 1 once in 100 years.
_SCALE = 0.2 * np.sqrt(6) / np.pi
_DESIGN = 1 + _SCALE * (-np.log(-np.log(0.99)) - np.euler_gamma)
STORM = stats.gumbel_r((1 - np.euler_gamma * _SCALE) / _DESIGN, _SCALE / _DESIGN)


def test_with_only_the_storm_random_the_design_length_fails_once_in_the_return_period():
    case = replace(CASE, return_years=50, end_constant_cov=0, mass_cov=0, load_cov=0, strength_cov=0)
    found = capacity(case, rng=1)
    for mode, length in case.critical_lengths().items():
        assert found.pf(length, mode) == pytest.approx(1 / 50, 0.01)


@pytest.mark.parametrize("target", [0.5, 1e-2, 1e-4, 1e-7])
def test_the_in_line_span_matches_an_integral(target):
    # L² goes with fixity / (storm √mass), and fixity / √mass is lognormal.
    ends, mass = np.log1p(0.15**2), np.log1p(0.1**2)
    log_factor = stats.norm(-ends / 2 + mass / 4, np.sqrt(ends + mass / 4))
    design_m2 = 15.4 * 1.1 * 0.4039 / (2 * np.pi * 0.7) * np.sqrt(207e9 * 9.102e-5 / PIPE.effective_kg_m)
    x = np.linspace(-2, 2, 2001)

    def pf(length):
        return integrate.trapezoid(log_factor.pdf(x) * STORM.sf(np.exp(x) * design_m2 / length**2), x)

    length = capacity(CASE, rng=1).length_m(target, "in-line")
    assert pf(0.99 * length) < target < pf(1.01 * length)


def test_the_system_matches_plain_monte_carlo_where_modes_compete():
    case = replace(CASE, current_m_s=0.25, wave_m_s=0.4, pressure_mpa=15)
    rng, n = np.random.default_rng(1), 400_000
    covs = {"fixity": 0.15, "mass": 0.1, "load": 0.15, "strength": 0.05}
    factors = {k: rng.lognormal(-np.log1p(v**2) / 2, np.sqrt(np.log1p(v**2)), n) for k, v in covs.items()}
    lengths = case.critical_lengths(storm=STORM.rvs(n, random_state=rng), **factors)
    found = capacity(case, rng=1)
    assert found.pf(33) == pytest.approx(np.mean(np.min(list(lengths.values()), axis=0) < 33), 0.04)
    alone = [found.pf(33, mode) for mode in MODES]
    assert 1.05 * max(alone) < found.pf(33) < sum(alone)


@pytest.mark.parametrize(
    ("change", "mode"),
    [
        ({}, "in-line"),
        ({"wave_m_s": 2}, "cross-flow"),
        ({"current_m_s": 0.1, "pressure_mpa": 15.5}, "bending"),
    ],
)
def test_the_weakest_mode_governs(change, mode):
    found = capacity(replace(CASE, **change), rng=1)
    length, governing = found.allowable(1e-3)
    assert governing == mode
    assert found.pf(length) <= 1e-3 < found.pf(1.01 * length)


@allow_implausible
def test_a_target_that_no_span_meets_is_refused():
    with pytest.raises(ValueError, match="no span meets"):
        capacity(replace(CASE, pressure_mpa=19), rng=1).allowable(1e-3)


def test_an_allowable_span_beyond_the_beam_formulas_warns():
    with pytest.warns(RangeWarning):
        capacity(replace(CASE, current_m_s=0.05, wave_m_s=0), rng=1).allowable(1e-2)


@pytest.mark.parametrize(
    "bad", [{"current_m_s": 0}, {"mass_cov": np.nan}, {"return_years": 1}, {"wave_m_s": -1}]
)
def test_an_impossible_case_is_refused(bad):
    with pytest.raises(ValueError, match=next(iter(bad))):
        replace(CASE, **bad)


def test_a_target_beyond_the_trials_and_a_missing_length_are_refused():
    found = capacity(CASE, rng=1)
    with pytest.raises(ValueError, match="target_pf"):
        found.allowable(1e-12)
    with pytest.raises(ValueError, match="length_m"):
        found.pf([10, np.nan])
