import numpy as np
import pytest
from scipy import stats

from exact import AGEING, RS
from piperel import AccuracyWarning, InputError
from piperel.reliability import GammaProcess, failure_probability, lifetime


def live(name, seed=1):
    problem = AGEING[name]
    return lifetime(problem.margin, problem.variables, problem.times, **problem.options, rng=seed)


def corroding(r, s, t):
    return r - t - s


@pytest.mark.parametrize("name", [name for name in AGEING if name != "a thousand joints"])
@pytest.mark.slow
def test_exact_answers(name):
    result = live(name)
    assert result.pf == pytest.approx(AGEING[name].pf, rel=0.1)
    assert result.hazard == pytest.approx(AGEING[name].hazard, rel=0.1)


@pytest.mark.parametrize("name", ["corroding wall", "gamma process"])
@pytest.mark.slow
def test_intervals_hold_the_truth(name):
    runs, truth = [live(name, seed) for seed in range(6)], np.append(AGEING[name].pf, AGEING[name].hazard)
    low, high = np.array([np.vstack([run.interval, run.hazard_interval]) for run in runs]).transpose(2, 0, 1)
    assert np.mean((low <= truth) & (truth <= high)) >= 0.88


def test_times_keep_their_order_and_the_result_is_frozen():
    result = lifetime(corroding, RS, [10, 1, 10], renewed=["s"], cov=0.1, rng=1)
    assert list(result.times) == [10, 1, 10] and result.pf[0] == result.pf[2] > result.pf[1]
    assert "year 10" in result._repr_html_()
    with pytest.raises(ValueError, match="read-only"):
        result.pf[0] = 0


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"times": [0]}, "times"),
        ({"times": [2.5]}, "whole years"),
        ({"renewed": ["load"]}, "among r, s"),
        ({"variables": RS | {"t": 9.5}}, "t is the year"),
    ],
)
def test_bad_input_is_named(change, message):
    with pytest.raises(InputError, match=message):
        lifetime(**{"margin": corroding, "variables": RS, "times": [2]} | change)


def test_it_warns_if_nothing_ages():
    with pytest.warns(AccuracyWarning, match="nothing changes"):
        lifetime(lambda r, s: r - s, RS, [10], cov=0.1, rng=1)


def test_a_gamma_process_has_its_moments_and_needs_a_year():
    process = GammaProcess(0.5, 0.3, power=0.5)
    assert (process.at(16).mean(), process.at(16).var()) == pytest.approx((0.5 * 4, 0.09 * 4))
    with pytest.raises(InputError, match="lifetime"):
        failure_probability(lambda d: 8 - d, {"d": process})


def test_a_year_under_another_name_is_pointed_out():
    variables = {"r": stats.norm(13, 1.2), "s": stats.norm(10, 1)}
    with pytest.warns(AccuracyWarning, match="year stays at its default.* name it t"):
        lifetime(lambda r, s, year=0: r - 0.1 * year - s, variables, [2], renewed=["s"], cov=0.1, rng=1)
    lifetime(lambda r, s, t_mm=0: r - t_mm - s, variables, [2], renewed=["s"], cov=0.1, rng=1)
