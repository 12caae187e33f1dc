import numpy as np
import pytest

from piperel import InputError
from piperel.reliability import ConvergenceError, calibrate, form, lognormal, normal

SHARES = np.array([0.2, 0.5, 0.8])
START = {"dead": 1.2, "live": 1.5}


def three_cases(dead, live):
    r, g, q = dead * (1 - SHARES) + live * SHARES, 1 - SHARES, SHARES
    return form(
        lambda r, g, q: r - g - q,
        {"r": normal(r, 0.08 * r), "g": normal(g, 0.05 * g), "q": normal(q, 0.2 * q)},
    )


def test_one_case_against_its_closed_form():
    def analyse(ratio):
        return form(lambda r, s: r - s, {"r": lognormal(ratio, 0.1 * ratio), "s": lognormal(1, 0.2)})

    exact = np.exp(3.8 * np.sqrt(np.log(1.01 * 1.04))) * np.sqrt(1.01 / 1.04)
    assert calibrate(analyse, {"ratio": 2}, 3.8).factors["ratio"] == pytest.approx(exact, rel=1e-4)


@pytest.mark.parametrize("start", [START, {"live": 0.1, "dead": 10}])
def test_three_cases_against_the_closed_form_of_beta(start):
    result = calibrate(three_cases, start, 3.8)
    assert dict(result.factors) == pytest.approx({"dead": 1.39540, "live": 1.91107}, rel=1e-4)
    assert result.beta == pytest.approx([3.7608, 3.8957, 3.7419], abs=2e-4)
    assert result.spread == pytest.approx(np.sqrt(np.mean(np.square([0.0392, 0.0957, 0.0581]))), abs=2e-4)


def test_a_case_of_no_weight_is_reported_and_not_fitted():
    result = calibrate(three_cases, START, 3.8, weights=[1, 0, 5])
    assert result.beta[[0, 2]] == pytest.approx(3.8, abs=1e-3) and result.beta[1] > 3.9


@pytest.mark.parametrize(
    ("analyse", "target", "message"),
    [
        (lambda dead, live: three_cases(dead * live, dead * live), 3.8, "product"),
        (lambda dead, live: three_cases(dead, dead), 3.8, "does not change with live"),
        (three_cases, 13, "reach"),  # a normal strength with a cov of 8 % cannot pass 12.5
    ],
)
def test_no_answer_is_passed_off_as_one(analyse, target, message):
    with pytest.raises(ConvergenceError, match=message):
        calibrate(analyse, START, target)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"target_beta": 1e-4}, "norm.isf"),
        ({"weights": [1, 2]}, "each case"),
        ({"factors": [1, 2]}, "each name"),
    ],
)
def test_bad_input_is_named(change, message):
    with pytest.raises(InputError, match=message):
        calibrate(**{"analyse": three_cases, "factors": START, "target_beta": 3.8} | change)


def test_the_cases_may_come_as_a_list():
    def analyse(ratio):
        return 2 * [form(lambda r, s: r - s, {"r": lognormal(ratio, 0.1 * ratio), "s": lognormal(1, 0.2)})]

    rule = calibrate(analyse, {"ratio": 2}, 3.8)
    assert rule.factors["ratio"] == pytest.approx(2.28873, rel=1e-4)  # closed form
    assert rule.beta == pytest.approx([3.8, 3.8], abs=1e-4)
