"""Neither the unit of a mode, nor the order of the modes or the variables, may change an answer."""

from contextlib import nullcontext
from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from piperel import AccuracyWarning, reliability
from piperel.reliability import parallel, series

N = stats.norm
BETAS = {"a": 3.0, "b": 3.3, "c": 5.0}
SERIES_PF = 1 - np.prod(N.cdf(list(BETAS.values())))
scales = st.lists(st.floats(-9, 9).map(lambda power: 10**power), min_size=3, max_size=3)
orders = st.permutations(list(BETAS))


def modes(order, factors, shift=0):
    def mode(name, factor):
        return lambda **x: factor * (BETAS[name] - shift - x[name])

    return [mode(name, factor) for name, factor in zip(order, factors, strict=True)]


def agrees(pf, interval, truth):
    """With the interval twice as wide, since a few in a hundred true ones miss."""
    low, high = interval
    return pf * (low / pf) ** 2 <= truth <= pf * (high / pf) ** 2


@pytest.mark.parametrize("method", [reliability.form, reliability.sorm])
@settings(max_examples=15)
@given(scales, orders, orders)
def test_the_design_point(method, factors, mode_order, variable_order):
    with pytest.warns(AccuracyWarning, match="design point"):  # the second mode matters too
        result = method(series(*modes(mode_order, factors)), dict.fromkeys(variable_order, N()))
    assert result.beta == pytest.approx(3, abs=1e-3)


SAMPLERS = [
    partial(reliability.monte_carlo, n=200_000),
    reliability.importance_sampling,
    reliability.subset_simulation,
    reliability.failure_probability,
    reliability.active_learning,
]


@pytest.mark.parametrize("method", SAMPLERS)
@pytest.mark.slow
@settings(max_examples=6)
@given(scales, orders, orders)
def test_a_series_system(method, factors, mode_order, variable_order):
    result = method(series(*modes(mode_order, factors)), dict.fromkeys(variable_order, N()), rng=1)
    assert agrees(result.pf, result.interval, SERIES_PF)


@pytest.mark.parametrize("method", SAMPLERS)
@pytest.mark.slow
@settings(max_examples=4)
@given(scales, orders, orders)
def test_a_parallel_system(method, factors, mode_order, variable_order):
    no_design_point = method is reliability.importance_sampling
    with pytest.warns(AccuracyWarning, match="no design point") if no_design_point else nullcontext():
        result = method(parallel(*modes(mode_order, factors, 2.8)), dict.fromkeys(variable_order, N()), rng=1)
    assert agrees(result.pf, result.interval, np.prod(N.sf([0.2, 0.5, 2.2])))


@pytest.mark.slow
@settings(max_examples=6)
@given(scales, orders, orders)
def test_updating_and_ageing(factors, mode_order, variable_order):
    margin, variables = series(*modes(mode_order, factors)), dict.fromkeys(variable_order, N())
    update = reliability.updated_probability(
        margin, variables, survived=[lambda a: factors[0] * (2 - a)], rng=1
    )
    assert agrees(update.pf, update.interval, 1 - N.cdf(3.3) * N.cdf(5))
    life = reliability.lifetime(margin, variables, [3], renewed=["b"], rng=1)
    assert agrees(life.pf[0], life.interval[0], 1 - N.cdf(3) * N.cdf(3.3) ** 3 * N.cdf(5))
