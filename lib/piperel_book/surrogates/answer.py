"""The answer, and the table behind it."""

from collections.abc import Mapping, Sequence
from functools import partial

from piperel import report
from piperel.assess.primers.surrogates import LEAST_PF, SurrogateCase
from piperel.reliability import Learned
from piperel.report import chance, drawing, sci

check = partial(SurrogateCase._reviewed, report.warning)  # for notebooks that were downloaded from version 2


def show(
    learned: Learned, integrated_pf: float, given: SurrogateCase | Mapping, doubts: Sequence[str] = ()
) -> None:
    case = SurrogateCase._of(given)
    found = case.judge(learned, integrated_pf)
    report.answer(
        f"With no axial force and no waves, the probability that the span starts to vibrate in a year is "
        f"{_told(learned)}. The target is {sci(case.target_pf)}.",
        {
            "the 95 % interval of that probability": _interval(learned),
            "calls of the model": f"{learned.calls}",
            "by integration of the full model": chance(integrated_pf, LEAST_PF),
        },
        not_covered="Axial force: a hot or pressurised line is compressed, vibrates sooner, and may buckle. Waves, "
        "marine growth, a seabed close below, neighbouring spans, bending stress and fatigue.",
        warnings=[*doubts, *found.notices],
        verdict=found.numbers_verdict,
    )


def table(learned: Learned, integrated_pf: float, integration_calls: int) -> None:
    report.table(
        {
            "Method": ["active learning", "integration of the full model"],
            "Probability": [_told(learned), chance(integrated_pf, LEAST_PF)],
            "95 % interval": [_interval(learned), "none"],
            "Calls of the model": [learned.calls, integration_calls],
        },
        "The surrogate, and a check that does not use it.",
    )


def _told(learned: Learned) -> str:
    if not learned.pf and not learned.converged:
        return "not known"
    return chance(learned.pf, LEAST_PF if learned.pf else max(learned.interval[1], LEAST_PF))


def _interval(learned: Learned) -> str:
    return drawing.interval(learned.interval) if learned.interval[1] > LEAST_PF else chance(0, LEAST_PF)
