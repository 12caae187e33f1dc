import dataclasses
import tracemalloc
import warnings
from functools import partial

import numpy as np
import pytest
from scipy import stats

from harder import HARDER
from piperel import AccuracyWarning, reliability
from piperel.reliability import failure_probability, importance_sampling, monte_carlo, subset_simulation
from piperel.reliability.problems import PROBLEMS

X = {"x": stats.norm()}
POINTS = ["random", "lhs", "sobol"]
SAMPLERS = [monte_carlo, importance_sampling, subset_simulation, failure_probability]


def holds(result, truth):
    return result.interval[0] <= truth <= result.interval[1]


@pytest.mark.slow
def test_the_benchmark_problems_are_all_met():
    held = []
    for name, (margin, variables, truth, _) in PROBLEMS.items():
        for seed in range(5):
            result = failure_probability(margin, variables, rng=seed)
            assert result.pf == pytest.approx(truth, rel=0.1), (name, seed)
            assert result.calls < 100_000
            held.append(holds(result, truth))
    assert np.mean(held) >= 0.9


@pytest.mark.parametrize("name", HARDER)
@pytest.mark.slow
def test_so_are_harder_ones(name):
    assert failure_probability(*HARDER[name][:2], rng=1).pf == pytest.approx(HARDER[name].pf, rel=0.1)


@pytest.mark.parametrize("max_calls", [1, 500, 4000, 30_000])
def test_it_keeps_to_its_budget_and_says_if_that_was_too_small(max_calls):
    with pytest.warns(AccuracyWarning, match="did not give"):
        result = failure_probability(*PROBLEMS["RP107"][:2], cov=0.005, max_calls=max_calls, rng=1)
    assert result.calls <= max_calls and not result.converged
    assert result.interval[1] > 0.8 * PROBLEMS["RP107"].pf


@pytest.mark.parametrize("points", POINTS)
@pytest.mark.parametrize(("name", "n"), [("R-S", 1000), ("RP8", 2000), ("RP55", 4096)])
def test_monte_carlo_intervals_hold_the_truth(points, name, n):
    margin, variables, truth, _ = PROBLEMS[name]
    runs = [monte_carlo(margin, variables, n, points=points, rng=seed) for seed in range(100)]
    assert np.mean([holds(run, truth) for run in runs]) >= 0.9
    assert {run.calls for run in runs} == {n}


@pytest.mark.parametrize("method", [partial(subset_simulation, n=2000), partial(importance_sampling, n=1000)])
def test_rare_event_intervals_hold_the_truth_and_are_not_idle(method):
    margin, variables, truth, _ = PROBLEMS["RP107"]
    with warnings.catch_warnings(action="ignore", category=AccuracyWarning):
        runs = [method(margin, variables, rng=seed) for seed in range(100)]
    assert np.mean([holds(run, truth) for run in runs]) >= 0.9
    assert np.median([run.interval[1] / run.interval[0] for run in runs]) < 5


@pytest.mark.parametrize("points", POINTS)
def test_no_failure_is_a_bound_and_never_zero_plus_or_minus_zero(points):
    result = monte_carlo(lambda x: 5 - x, X, 10_000, points=points, rng=1)
    assert result.pf == result.interval[0] == 0
    assert result.interval[1] == pytest.approx(1 - 0.025 ** (1 / 10_000), rel=0.01)


@pytest.mark.parametrize("method", SAMPLERS)
def test_an_impossible_failure_gives_zero_with_its_bound(method):
    with warnings.catch_warnings(action="ignore", category=AccuracyWarning):
        result = method(lambda r, s: r - s, {"r": stats.uniform(2, 1), "s": stats.uniform()}, rng=1)
    assert result.pf == 0 and 0 < result.interval[1] < 1e-3


@pytest.mark.parametrize("method", [monte_carlo, subset_simulation, failure_probability])
def test_a_certain_failure_gives_one(method):
    assert method(lambda x: x - 5000, X, rng=1).pf == 1


def test_importance_sampling_if_the_origin_fails():
    assert holds(importance_sampling(lambda x: x - 3, X, rng=1), stats.norm.cdf(3))


@pytest.mark.parametrize("method", [*SAMPLERS, reliability.form, reliability.sorm])
def test_nan_is_an_error_that_names_a_point(method):
    with pytest.raises(ValueError, match="NaN at x = -"):
        method(lambda x: np.sqrt(x) - 0.5, {"x": stats.norm(1, 1)})


@pytest.mark.parametrize("margin", [lambda x: x > 1, lambda x: x[:3], lambda x: None])
def test_a_margin_that_is_no_margin_is_refused(margin):
    with pytest.raises(ValueError, match="a number for each point"):
        monte_carlo(margin, X)


@pytest.mark.parametrize("method", SAMPLERS)
def test_results_are_repeatable_frozen_and_count_their_calls(method):
    seen = []

    def margin(x, y):
        seen.append(len(x))
        return 6 - x - y

    options = {
        "variables": {"x": stats.norm(), "y": stats.norm()},
        "correlation": {("x", "y"): 0.9},
        "rng": 3,
    }
    result = method(margin, **options)
    assert result.calls == sum(seen)
    assert result == method(margin, **options)
    assert result.pf == pytest.approx(stats.norm.sf(6 / np.sqrt(3.8)), rel=0.3)
    assert result.method in result._repr_html_()
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.pf = 0


@pytest.mark.parametrize("points", POINTS)
def test_memory_is_bounded(points):
    tracemalloc.start()
    monte_carlo(*PROBLEMS["RP8"][:2], n=3e6, points=points, rng=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 12e6
