"""`lifetime` on safe pipes, against a quadrature."""

import numpy as np
import pytest
from scipy import stats

import groove
from piperel import AccuracyWarning, InputError
from piperel.assess.decisions import years_within
from piperel.assess.primers import LifetimeCase
from piperel.reliability import Lifetime, lifetime, normal

SLOW = {"depth_rate_mm_yr": 0.03, "step_sd_mm": 0.03}
STEADY = {"pressure_sd_mpa": 0.05, "strength_sd_mpa": 15, "depth_sd_mm": 0.1, "rate_cov": 0.1}
LARGE = {
    "diameter_mm": 1067,
    "wall_mm": 14.8,
    "strength_mpa": 483,
    "pressure_mpa": 4.01,
    "pressure_sd_mpa": 0.205,
}
SAFE = {
    "thick": {"wall_mm": 12.7, **SLOW},
    "large": LARGE
    | {"depth_mm": 2.74, "depth_sd_mm": 0.64, "depth_rate_mm_yr": 0.0306, "step_sd_mm": 0.029}
    | {"defects": 1, "years": 40, "rate_cov": 0.451},
    "growth by jumps": {"wall_mm": 14, "depth_rate_mm_yr": 0.02},
    "beyond any search": {"wall_mm": 14, **SLOW, **STEADY},
}


def live(case):
    negligible, years = case.target_pf / case.defects / 1000, np.arange(1, case.years + 1)
    return lifetime(*groove.problem(case), years, renewed=["p"], cov=0.05, negligible=negligible, rng=1)


@pytest.mark.slow
@pytest.mark.parametrize("name", SAFE)
def test_a_safe_pipe_meets_the_target_with_close_bounds_that_hold(name):
    case = LifetimeCase(**SAFE[name])
    life = live(case)
    assert (years_within(life, case.target_pf / case.defects), case.judge(life).status) == (
        case.years,
        "meets target",
    )
    failing = groove.failing(case, life.times)
    # The hazard is at least the rise of that probability. 5 % is for the rare year outside a 95 % interval.
    top = life.hazard_interval[:, 1]
    assert (1.05 * top >= np.diff(failing, prepend=0)).all() and (1.05 * life.interval[:, 1] >= failing).all()
    assert (top <= np.maximum(1.5 * failing, 1e-13)).all()
    assert life.calls < 4_400_000  # twice those of the defaults


def test_a_margin_that_takes_the_year_is_searched_in_every_year():
    """Only year 3 has a second way to fail. The load is renewed, so the years are independent."""
    life = lifetime(
        lambda s, x, t: np.minimum(6 - s, 5 - x) if t == 3 else 6 - s,
        {"s": normal(0, 1), "x": normal(0, 1)},
        range(1, 5),
        renewed=["s", "x"],
        cov=0.05,
        rng=1,
    )
    assert life.hazard == pytest.approx(stats.norm.sf(6) + stats.norm.sf(5) * (life.times == 3), rel=0.15)


def test_only_a_negligible_bound_goes_without_a_warning():
    problem = lambda s: 30 - s, {"s": normal(0, 1)}, [1, 2, 3]
    with pytest.warns(AccuracyWarning, match="no failure was found"):
        assert not lifetime(*problem, renewed=["s"], rng=1).converged
    life = lifetime(*problem, renewed=["s"], negligible=1e-9, rng=1)
    assert life.converged and (life.hazard_interval[:, 1] > 0).all() and life.interval[-1, 1] < 1e-13
    with pytest.raises(InputError, match="negligible"):
        lifetime(*problem, renewed=["s"], negligible=-1)


@pytest.mark.parametrize(("years", "status"), [(25, "meets target"), (100, "inconclusive")])
def test_a_leak_blocks_only_if_a_groove_can_get_that_deep(years, status):
    """At 0.1 mm a year, the 14.5 mm to a leak take six times the mean rate in 25 years, and 1.45 times it in 100."""
    hazard = np.full(years, 1e-12)
    life = Lifetime(
        np.arange(1, years + 1), hazard, np.outer(hazard, [1, 1]), hazard, np.outer(hazard, [1, 1]), 0
    )
    assert LifetimeCase(wall_mm=20, years=years).judge(life).status == status
