"""The answer, and the tables behind it."""

from collections.abc import Mapping, Sequence
from typing import Any

from piperel import report
from piperel._wording import rounded_up
from piperel.assess.primers import FormCase
from piperel.reliability import Estimate, FormResult, SormResult
from piperel.report import chance, drawing, sci
from piperel.report.outputs import label_results

EXAMPLE = FormCase._example()  # for notebooks that were downloaded from version 2
NAMES = {"S": "strength", "t": "wall", "p": "pressure"}
_LEAST_PF = 1e-15  # no data could bear out a tail beyond it
_UNITS = {"S": "MPa", "t": "mm", "p": "MPa"}


def show(
    first: FormResult,
    second: SormResult,
    sampled: Estimate,
    target_pf: float,
    needed_mm: float,
    doubts: Sequence[str] = (),
    recommended_mm: float | None = None,
) -> None:
    """`doubts` are the notices of the pipe, on which the verdict does not depend."""
    told = f"about {sci(sampled.pf)}" if sampled.pf >= _LEAST_PF else chance(0, _LEAST_PF)
    main = max(first.importance, key=first.importance.__getitem__)
    wall = {
        "the mean wall at the target, by FORM alone and not confirmed": f"{rounded_up(needed_mm, 2):.2f} mm"
    }
    if recommended_mm:
        wall = {"the mean wall that meets the target, by all three methods": f"{recommended_mm:.2f} mm"}
    label_results(beta="by FORM", pf="by FORM", needed_wall_mm="by FORM alone, and not confirmed")
    report.answer(
        f"The annual probability of yielding is {told}, by sampling. The target is {sci(target_pf)}.",
        {
            **wall,
            "reliability index β, by FORM": f"{first.beta:.2f}".replace("-", "−"),
            f"of the margin's variance comes from the {NAMES[main]}": f"{first.importance[main]:.0%}",
        },
        not_covered="Any failure but the first yield of a sound pipe under inner pressure: bursting, corrosion, dents "
        "and outside loads. The tails of the three distributions are assumed, and decide the answer.",
        warnings=doubts,
        verdict=FormCase(target_pf=target_pf).judge(first, second, sampled).numbers_verdict,
    )


def three_methods(first: FormResult, second: SormResult, sampled: Estimate) -> None:
    report.table(
        {
            "Method": [first.method, second.method, sampled.method],
            "Probability": [first.pf, second.pf, sampled.pf],
            "95 % interval": ["none", "none", drawing.interval(sampled.interval, 3)],
        },
        "Three answers to one question.",
        formats={"Probability": lambda pf: chance(pf, _LEAST_PF, 3)},
    )


def partial_factors(
    result: FormResult,
    fractiles: Mapping[str, float],
    characteristic: Mapping[str, Any],
    factors: Mapping[str, Any],
) -> None:
    columns = {"Importance": result.importance, "Fractile": fractiles, "Characteristic": characteristic}
    columns |= {"Design point": result.design_point, "Partial factor": factors}
    rows = {title: [values[name] for name in NAMES] for title, values in columns.items()}
    report.table(
        {"Variable": [f"{NAMES[name]} ({_UNITS[name]})" for name in NAMES], **rows},
        "From the design point to partial factors. The fractiles are a usual choice, not those of a particular code.",
        formats=dict(zip(rows, [".2f", ".0%", ".4g", ".4g", ".2f"], strict=True)),
    )
