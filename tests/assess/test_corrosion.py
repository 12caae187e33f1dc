import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import plain
from contrived import allow_implausible
from piperel.assess.corrosion import failure_probability
from piperel.physics import burst

REFERENCE = pd.read_csv(Path(__file__).parents[1] / "data" / "corrosion_probabilities.csv")
RATE = stats.uniform(0.01, 0.29)
RATES = {"depth_rate_mm_yr": RATE, "length_rate_mm_yr": RATE}
CASE = {
    "depth_mm": 5,
    "length_mm": 250,
    "diameter_mm": 610,
    "wall_mm": 9.5,
    "strength_mpa": 359,
    "pressure_mpa": 8,
    "temperature_c": 20,
}


@pytest.mark.parametrize("row", list(REFERENCE.itertuples()), ids=REFERENCE.id)
def test_matches_pipenostics(row):
    def rate(size):
        low, high = (getattr(row, f"{size}_rate_{end}_mm_yr") for end in ("low", "high"))
        return stats.uniform(low, high - low)

    given = {name: getattr(row, name) for name in [*CASE, "days", "leak_fraction", "method"]}
    result = failure_probability(
        **given, depth_rate_mm_yr=rate("depth"), length_rate_mm_yr=rate("length"), rng=1
    )
    assert result.in_range != np.isnan(row.pf)
    if np.isnan(row.pf):
        assert 0 <= result.pf <= 1
    else:
        assert abs(result.pf - row.pf) <= 4 * np.hypot(result.error, row.standard_error)


@pytest.mark.parametrize("method", burst.METHODS)
@pytest.mark.parametrize("days", [-1500, 3000])
def test_each_mode_matches_plain_trials_with_a_lognormal_rate(method, days):
    rate, n = stats.lognorm(0.7, scale=0.15), 400_000
    case = CASE | {"method": method, "days": days, "temperature_c": 70, "depth_mm": 7.8 if days < 0 else 5}
    case["pressure_mpa"] = plain.burst_pressure(method, 610, 9.5, 347, 6.8, 250)
    leak, rupture = plain.corrosion_trials(
        np.random.default_rng(1), n, **case, depth_rate=lambda rng, n: rate.rvs(n, random_state=rng)
    )
    result = failure_probability(**case, depth_rate_mm_yr=rate, length_rate_mm_yr=RATE, rng=1)
    assert 0.05 < result.pf < 0.95
    for ours, trials in [(result.pf, leak | rupture), (result.leak, leak), (result.rupture, rupture)]:
        assert ours == pytest.approx(trials.mean(), abs=4 * np.hypot(trials.std() / np.sqrt(n), 3e-4))


def test_the_stated_error_is_the_real_one():
    # Two uniform variables overlap in a triangle, so this leak probability is known exactly.
    exact = (0.214 + 0.264 - 0.14) ** 2 / 2 / (4 * 0.214 * 0.264)
    case = CASE | RATES | {"depth_mm": 7.86, "wall_mm": 10, "pressure_mpa": 0, "method": "dnv"}
    runs = [failure_probability(**case, rng=seed) for seed in range(60)]
    real = np.sqrt(np.mean([(run.pf - exact) ** 2 for run in runs]))
    assert real < 4e-4
    assert 0.5 < real / np.sqrt(np.mean([run.error**2 for run in runs])) < 2


@pytest.mark.parametrize("method", burst.METHODS)
def test_a_hole_has_failed(method):
    case = CASE | RATES | {"depth_mm": 9.5, "pressure_mpa": 0.1}
    assert failure_probability(**case, leak_fraction=1, method=method).pf == 1


def test_what_the_source_refuses_gets_a_number():
    case = CASE | {"depth_mm": [0.5, 5], "temperature_c": -5, "pressure_mpa": 2}
    result = failure_probability(**case, depth_rate_mm_yr=0, length_rate_mm_yr=0, days=365)
    assert result.pf.tolist() == [0, 0]
    assert result.in_range.tolist() == [False, True]


@given(st.sampled_from(list(burst.METHODS)), st.floats(0, 9.5), st.floats(0, 12))
@allow_implausible
def test_bounds_and_growth_with_time(method, depth, pressure):
    case = CASE | RATES | {"depth_mm": depth, "pressure_mpa": pressure, "method": method}
    result = failure_probability(**case, days=[-2000, 0, 2000], rng=1)
    assert np.all((result.pf >= 0) & (result.pf <= 1))
    assert np.all(np.diff(result.pf) >= -2e-3)
    assert np.all(np.maximum(result.leak, result.rupture) <= result.pf + 1e-12)
    assert np.all(result.pf <= result.leak + result.rupture + 1e-12)


def test_memory_does_not_grow_with_trials_times_defects():
    tracemalloc.start()
    failure_probability(**CASE | RATES | {"depth_mm": np.linspace(4.5, 5.5, 3000)}, method="b31gmod", rng=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 30e6


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("pressure_mpa", np.nan),
        ("leak_fraction", 1.2),
        ("method", "b31"),
        ("depth_rate_mm_yr", -0.1),
        ("days", np.inf),
    ],
)
def test_bad_input_is_named(name, value):
    with pytest.raises(ValueError, match=name):
        failure_probability(**CASE | RATES | {name: value})
