"""FORM and SORM are right, or they say so. The right values are products of normal probabilities, or quadrature."""

import warnings
from functools import partial

import numpy as np
import pytest
from scipy import stats

from piperel import AccuracyWarning
from piperel.reliability import (
    ConvergenceError,
    form,
    importance_sampling,
    monte_carlo,
    normal,
    parallel,
    sorm,
)
from piperel.reliability.problems import PROBLEMS

AB = dict.fromkeys("ab", normal(20, 2))
METHODS = [form, sorm, partial(importance_sampling, rng=1)]


def right_or_said(method, margin, variables, pf, factor):
    with warnings.catch_warnings(record=True, action="always") as said:
        try:
            ratio = method(margin, variables).pf / pf
        except ConvergenceError:
            return True
    return bool(said) or 1 / factor < ratio < factor


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("a_below", "b_below"), [(15, 20.2), (15, 21), (15, 15), (12, 20.5), (22, 23), (19, 21)]
)
def test_an_intersection(method, a_below, b_below):
    pf = AB["a"].cdf(a_below) * AB["b"].cdf(b_below)
    assert right_or_said(method, parallel(lambda a: a - a_below, lambda b: b - b_below), AB, pf, 1.2)
    assert right_or_said(method, lambda a, b: np.maximum(a - a_below, b - b_below), AB, pf, 1.3)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", PROBLEMS)
def test_the_benchmarks(method, name):
    assert right_or_said(method, *PROBLEMS[name][:2], PROBLEMS[name].pf, 1.6)


@pytest.mark.parametrize("name", ["R-S", "axial-beam", "RP107", "RP8", "RP14", "RP22", "RP60"])
def test_a_mild_curvature_gives_no_warning(name):
    with warnings.catch_warnings(action="error"):
        form(*PROBLEMS[name][:2]), sorm(*PROBLEMS[name][:2])


def test_only_too_low_a_probability_blocks():
    margin, variables = PROBLEMS["RP63"][:2]
    for sign, level in [(1, "caution"), (-1, "blocking")]:
        with pytest.warns(AccuracyWarning) as said:
            form(lambda sign=sign, **x: sign * margin(**x), variables)
        assert [getattr(each.message.args[0], "level", "blocking") for each in said] == [level]


def test_a_batch_names_the_case():
    with pytest.warns(AccuracyWarning, match="case 2 of the batch looks too high"):
        form(parallel(lambda a, c: a - c, lambda b, d: b - d), AB | {"c": [16, 15], "d": [30, 20.2]})


@pytest.mark.parametrize(("limit", "shown"), [(9, "above 2.67"), (-9, "below -2.67")])
def test_beta_is_shown_as_a_bound_if_no_sample_fails_or_all_do(limit, shown):
    """With no hit in 1,000, the 95 % interval ends at 1 − 0.025^(1/1000), which is Φ(−2.6799)."""
    assert shown in repr(monte_carlo(lambda x: limit - x, {"x": stats.norm()}, n=1000, rng=1))
