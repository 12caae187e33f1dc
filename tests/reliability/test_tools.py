"""Systems, design, sensitivity and fitting."""

import numpy as np
import pytest
from scipy import integrate, stats

from piperel import reliability
from piperel.reliability import form

XYZ = dict.fromkeys("xyz", stats.norm())


def test_the_bounds_of_two_planes_close_on_the_exact_value():
    modes = [form(lambda x, y, z: 3 * np.sqrt(3) - x - y - z, XYZ), form(lambda x, y, z: 3 - z, XYZ)]
    exact = 0.0025756  # problem RP33
    assert reliability.series_bounds(modes) == pytest.approx((exact, exact), rel=1e-4)
    assert reliability.parallel_bounds(modes)[1] == pytest.approx(2 * stats.norm.sf(3) - exact, rel=1e-3)


def test_bounds_enclose_three_modes_with_a_common_load():
    variables = XYZ | {"s": stats.norm()}
    margins = [lambda x, s: 4 - x - s, lambda y, s: 4 - y - s, lambda z, s: 4 - z - s]
    modes = [form(reliability.series(margin), variables) for margin in margins]
    for combine, bounds, given_load in [
        (reliability.series, reliability.series_bounds, lambda s: 1 - stats.norm.cdf(4 - s) ** 3),
        (reliability.parallel, reliability.parallel_bounds, lambda s: stats.norm.sf(4 - s) ** 3),
    ]:
        exact = integrate.quad(lambda s, f=given_load: f(s) * stats.norm.pdf(s), -9, 9)[0]
        wide, narrow = bounds([mode.pf for mode in modes]), bounds(modes)
        assert wide[0] < narrow[0] <= exact <= narrow[1] < wide[1]
        assert reliability.failure_probability(combine(*margins), variables, rng=1).pf == pytest.approx(
            exact, rel=0.1
        )


def test_a_design_value_meets_its_target():
    def analyse(mean):
        return form(lambda r, s: r - s, {"r": stats.norm(mean, 3), "s": stats.norm(10, 4)})

    assert reliability.design_value(analyse, 1e-6, (10, 60)) == pytest.approx(10 + 5 * stats.norm.isf(1e-6))
    with pytest.raises(ValueError, match="no wall_mm between 10 and 20 meets a target_pf of 1e-06"):
        reliability.design_value(analyse, 1e-6, (10, 20), name="wall_mm")


def test_sobol_indices_of_the_ishigami_function():
    variables = dict.fromkeys("xyz", stats.uniform(-np.pi, 2 * np.pi))
    indices = reliability.sobol_indices(
        lambda x, y, z: np.sin(x) * (1 + 0.1 * z**4) + 7 * np.sin(y) ** 2, variables, rng=1
    )
    assert list(indices.first.values()) == pytest.approx([0.3139, 0.4424, 0], abs=0.02)
    assert list(indices.total.values()) == pytest.approx([0.5576, 0.4424, 0.2437], abs=0.02)


@pytest.mark.parametrize("family", ["normal", "lognormal", "gumbel", "weibull", "gamma"])
def test_the_true_family_ranks_first(family):
    data = getattr(reliability, family)(10, 6).rvs(5000, random_state=1)
    best = reliability.fit(data)[0]
    assert best.family == family
    assert best.distribution.mean() == pytest.approx(10, abs=0.3)


def test_measures_of_fit_in_closed_form():
    data = np.array([1.0, 2, 3, 5, 9])
    (result,) = reliability.fit(data, ["exponential"])
    assert result.aic == pytest.approx(2 + 2 * 5 * (np.log(4) + 1))
    assert result.anderson == pytest.approx(
        stats.goodness_of_fit(stats.expon, data, known_params={"loc": 0}, n_mc_samples=9).statistic
    )


@pytest.mark.parametrize("data", [[1, 2], [3] * 9, [1, 2, 3, 4, np.nan]])
def test_data_that_cannot_be_fitted(data):
    with pytest.raises(ValueError, match="data must"):
        reliability.fit(data)


def test_chi_square_is_pearsons_on_classes_of_equal_counts():
    data = np.arange(1.0, 21)
    (fitted,) = reliability.fit(data, ["normal"])
    expected = 20 * np.diff(fitted.distribution.cdf([-np.inf, 5.5, 10.5, 15.5, np.inf]))
    assert fitted.chi_square == pytest.approx(stats.chisquare([5, 5, 5, 5], expected).statistic)
