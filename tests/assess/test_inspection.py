import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import dense
import plain
from contrived import allow_implausible
from piperel.assess import inspection
from piperel.physics import burst

PIPE = {"diameter_mm": 610, "wall_mm": 9.5, "strength_mpa": 414, "pressure_mpa": 7}


def test_matches_an_independent_quadrature():
    # Computed apart from this library, and confirmed with 2e7 trials.
    expected = [[7.2e-6, 1.76e-5, 9.76e-4, 0.0326], [8.2e-6, 3.73e-4, 4.19e-3, 0.199]]
    result = inspection.forecast(
        **PIPE, depth_mm=[1.5, 4, 3, 6], length_mm=[30, 40, 300, 150], years=[[0], [5]]
    )
    np.testing.assert_allclose(result.pf, expected, rtol=0.01)


@pytest.mark.parametrize("method", burst.METHODS)
@pytest.mark.parametrize(("depth", "length", "years"), [(1, 20, 0), (3, 340, 5), (6.5, 15, 12), (2, 1500, 1)])
def test_matches_importance_sampling(method, depth, length, years):
    case = PIPE | {"depth_mm": depth, "length_mm": length, "years": years, "method": method}
    mean, cov = inspection.MODEL_ERROR[method]
    expected, error = plain.inspection_probability(
        np.random.default_rng(1), 400_000, **case, model_mean=mean, model_cov=cov
    )
    assert error < 0.06 * expected
    assert inspection.forecast(**case).pf == pytest.approx(expected, abs=4 * error)


def test_with_no_pressure_it_is_the_normal_tail_of_the_depth():
    depths = np.array([3.5, 5, 7, 9])
    result = inspection.forecast(**PIPE | {"pressure_mpa": 0}, depth_mm=depths, length_mm=50)
    np.testing.assert_allclose(result.pf, stats.norm(depths, 0.078 * 9.5).sf(7.6), rtol=1e-3)


@given(st.sampled_from(list(burst.METHODS)), st.floats(0, 9.5), st.floats(0, 2000))
@allow_implausible
def test_probability_is_bounded_and_grows_with_time(method, depth, length):
    result = inspection.forecast(**PIPE, depth_mm=depth, length_mm=length, years=[0, 3, 30], method=method)
    assert np.all((result.leak >= 0) & (result.leak <= result.pf) & (result.pf <= 1))
    assert np.all(result.pf[1:] >= result.pf[:-1] * (1 - 1e-3))


def test_a_constant_hazard_is_recovered():
    np.testing.assert_allclose(inspection.yearly_probability(1 - 0.7 * 0.99 ** np.arange(5)), 0.01)


def test_nan_is_never_safe():
    with pytest.raises(ValueError, match="depth_mm"):
        inspection.forecast(**PIPE, depth_mm=[1, np.nan], length_mm=50)
    with pytest.raises(ValueError, match="yearly"):
        inspection.due_year([[np.nan]], 1e-3)


@pytest.mark.parametrize("method", burst.METHODS)
@pytest.mark.parametrize("model_cov", [0.21, 0.1])
@pytest.mark.parametrize(("depth", "length"), [(3.5, 120), (0.5, 8), (6, 335)])
@allow_implausible
def test_one_grid_for_all_years_matches_a_dense_sum(method, model_cov, depth, length):
    case = PIPE | {"depth_mm": depth, "length_mm": length, "method": method}
    expected = [dense.probability(**case, years=years, model_error=(1.2, model_cov)) for years in (0, 10)]
    uncertainty = inspection.Uncertainty(model_mean=1.2, model_cov=model_cov)
    result = inspection.forecast(**case, years=[0, 10], uncertainty=uncertainty)
    np.testing.assert_allclose(result.pf, expected, rtol=5e-4, atol=1e-12)


@pytest.mark.parametrize("method", burst.METHODS)
@pytest.mark.parametrize("model_cov", [0.05, 0.01, 0])
def test_with_little_model_error_a_mixed_line_matches_a_dense_sum(method, model_cov):
    # Leaks only, the change from leak to rupture, and ruptures: each needs another grid.
    lengths = [900, 10, 70, 335, 45, 110]
    case = PIPE | {"pressure_mpa": 11, "depth_mm": 4.5, "years": 4, "method": method}
    expected = [dense.probability(**case, length_mm=length, model_error=(1, model_cov)) for length in lengths]
    uncertainty = inspection.Uncertainty(model_mean=1, model_cov=model_cov)
    result = inspection.forecast(**case, length_mm=lengths, uncertainty=uncertainty)
    np.testing.assert_allclose(result.pf, expected, rtol=1e-3)


@pytest.mark.parametrize("model_cov", [0.2, 0])
def test_progress_counts_up_through_a_long_line(model_cov):
    told = []
    inspection.forecast(
        **PIPE,
        depth_mm=3,
        length_mm=np.geomspace(5, 900, 25_000),
        uncertainty=inspection.Uncertainty(model_cov=model_cov),
        progress=lambda done, total: told.append((done // 10_000, total)),
    )
    assert told == [(1, 25_000), (2, 25_000)]


@pytest.mark.parametrize("length_sd_mm", [7.8, 0])
def test_years_broadcast_along_any_axis(length_sd_mm):
    case = PIPE | {"length_mm": 90, "uncertainty": inspection.Uncertainty(length_sd_mm=length_sd_mm)}
    depths, years = np.array([2.0, 4, 6]), np.array([0, 3, 9])
    alone = np.array([[inspection.forecast(**case, depth_mm=d, years=y).pf for d in depths] for y in years])
    np.testing.assert_allclose(inspection.forecast(**case, depth_mm=depths, years=years[:, None]).pf, alone)
    np.testing.assert_allclose(inspection.forecast(**case, depth_mm=depths[:, None], years=years).pf, alone.T)
    np.testing.assert_allclose(inspection.forecast(**case, depth_mm=depths, years=years).pf, alone.diagonal())


def test_each_anomaly_may_have_its_own_range_of_depth_rates():
    pipe = {"diameter_mm": 610, "wall_mm": 9.5, "strength_mpa": 414, "pressure_mpa": 7, "length_mm": 100}
    rates = inspection.Uncertainty(depth_rate_low_mm_yr=np.array([0.01, 0.1]))
    found = inspection.forecast(**pipe, depth_mm=[4, 5], years=5, uncertainty=rates)
    assert found.pf == pytest.approx([0.00108347, 0.02533933], rel=1e-5)  # as version 0.1.0 gave
    with pytest.raises(ValueError, match="must be at least depth_rate_low_mm_yr"):
        inspection.Uncertainty(depth_rate_low_mm_yr=np.array([0.01, 0.4]))
