"""The answer, and the tables behind it."""

from collections.abc import Mapping, Sequence

from piperel import report
from piperel.assess.primers import RareEventCase
from piperel.reliability import Estimate, FormResult
from piperel.report import chance, drawing, sci
from piperel.report.outputs import label_results

EXAMPLE = RareEventCase._example()  # for notebooks that were downloaded from version 2


def show(best: Estimate, modes: Sequence[FormResult], doubts: Sequence[str] = ()) -> None:
    """`doubts` are the notices of the pipe, on which the verdict does not depend."""
    leak, rupture = modes
    if best.pf:
        mode = "leak" if leak.beta < rupture.beta else "rupture"
        headline = f"The defect has a probability of {sci(best.pf)} of failing, most likely by {mode}."
    else:
        headline = f"No sample failed. That shows only that the probability is below {sci(best.interval[1])}."
    numbers = {"the 95 % interval of that probability, by sampling": drawing.interval(best.interval)}
    for name, pf in [("leak", leak.pf), ("rupture", rupture.pf)]:
        numbers[f"{name} alone, by FORM"] = chance(pf)
    if leak.pf + rupture.pf < best.pf or max(leak.pf, rupture.pf) > best.interval[1]:
        headline += (
            " The two parts are by FORM, an approximation, so they do not add up to it: go by the whole."
        )
    label_results(pf="by sampling", pf_leak="by FORM", pf_rupture="by FORM")
    report.answer(
        headline,
        numbers,
        not_covered="Growth of the defect, and any other defect. Only its depth and the error of the burst formula "
        "are uncertain: pressure, wall, strength and length are taken as exact.",
        warnings=doubts,
        verdict=RareEventCase().judge(best).numbers_verdict,
    )


def three_methods(estimates: Sequence[Estimate]) -> None:
    report.table(
        {
            "Method": [estimate.method for estimate in estimates],
            "Probability": [_sampled(estimate) for estimate in estimates],
            "95 % interval": [drawing.interval(estimate.interval) for estimate in estimates],
            "Runs of the model": [estimate.calls for estimate in estimates],
        },
        "The pipe, by three methods.",
        formats={"Runs of the model": sci},
    )
    if pf := estimates[-1].pf:
        report.say(
            f"Plain Monte Carlo would need {sci((1 - pf) / pf / 0.025**2, 1)} calls to match the last row."
        )


def planes_and_pipe(
    modes: Sequence[FormResult], either_pf: float, both_pf: float, sampled: Mapping[str, Estimate]
) -> None:
    leak, rupture = modes
    report.table(
        {
            "Event": ["leak", "rupture", "either (series)", "both (parallel)"],
            "The planes, by FORM": [chance(pf) for pf in (leak.pf, rupture.pf, either_pf, both_pf)],
            "The pipe, by sampling": [drawing.interval(estimate.interval) for estimate in sampled.values()],
        },
        f"Probabilities of the modes and the systems. "
        f"The planes have a correlation of {leak.alpha @ rupture.alpha:z.2f}.",
    )


def _sampled(estimate: Estimate) -> str:
    return sci(estimate.pf) if estimate.pf else f"none seen: {chance(0, estimate.interval[1])}"
