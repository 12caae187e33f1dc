"""The answer, and the table behind it."""

from collections.abc import Mapping, Sequence
from functools import partial

from piperel import report
from piperel._wording import listed
from piperel.assess.decisions import judge
from piperel.assess.primers import UpdatingCase
from piperel.reliability import Estimate, Update
from piperel.report import chance, drawing, sci

Given = UpdatingCase | Mapping[str, float]

_LEAST_PF = 1e-12
_AFTER = {"meets": "be within", "misses": "exceed", "undecided": "not be shown to be within"}

check = partial(UpdatingCase._reviewed, report.warning)  # for notebooks that were downloaded from version 2


def show(prior: Estimate, updates: Mapping[str, Update], given: Given, doubts: Sequence[str] = ()) -> None:
    case = UpdatingCase._of(given)
    found, target_pf, names = case.judge(prior, updates), case.target_pf, _evidence(case)
    headline = f"The target is {sci(target_pf)} a year. With no evidence, the probability is {_told(prior)}."
    for verdict, words in _AFTER.items():
        if which := [names[key] for key, update in updates.items() if judge(update, target_pf) == verdict]:
            headline += f" It would {words} the target after {listed(which, 'or')}."
    numbers = {"with no evidence": _told(prior)}
    numbers |= {f"after {names[key]}": _told(update) for key, update in updates.items()}
    report.answer(
        headline,
        numbers,
        not_covered="Growth after the evidence, any other defect, cracks, and the custom of counting a leak from 80 % "
        "of the wall. Each piece of evidence is taken alone, and counts only once it has really been seen.",
        warnings=[*doubts, *found.notices],
        verdict=found.numbers_verdict,
    )


def table(prior: Estimate, updates: Mapping[str, Update], given: Given) -> None:
    case, estimates = UpdatingCase._of(given), [prior, *updates.values()]
    report.table(
        {
            "Evidence": ["none", *(_evidence(case)[key] for key in updates)],
            "Probability in a year": [_told(estimate) for estimate in estimates],
            "95 % interval": [
                drawing.interval(each.interval) if each.interval[1] >= _LEAST_PF else _told(each)
                for each in estimates
            ],
            "Against the target": [judge(estimate, case.target_pf) for estimate in estimates],
        },
        f"What each piece of evidence buys. The test has a probability of "
        f"{chance(max(1 - updates['test'].evidence, 0), 1e-3)} of bursting the pipe.",
    )


def _evidence(case: UpdatingCase) -> dict[str, str]:
    return {
        "test": f"a test held at {case.test_pressure_mpa:g} MPa",
        "dig": f"a dig that measures {case.depth_mm:g} mm",
        "inspection": "a clean inspection",
    }


def _told(estimate: Estimate) -> str:
    return chance(estimate.pf, _LEAST_PF if estimate.pf else max(estimate.interval[1], _LEAST_PF))
