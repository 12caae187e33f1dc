"""The answer, and the tables behind it."""

from collections.abc import Mapping, Sequence
from typing import Any

from piperel import report
from piperel.reliability import Estimate, FormResult, SormResult
from piperel.report import chance, drawing, sci

EXAMPLE = {
    "diameter_mm": 610,
    "wall_mm": 8.7,
    "strength_mpa": 450,
    "pressure_mpa": 7,
    "wall_sd_mm": 0.35,
    "strength_sd_mpa": 35,
    "pressure_sd_mpa": 0.5,
}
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
) -> None:
    estimates = [first.pf, second.pf, *sampled.interval]
    target = f"the target of {sci(target_pf)}"
    if min(estimates) > target_pf:
        verdict = f"The pipe misses {target}"
    elif max(estimates) <= target_pf and sampled.converged:
        verdict = f"The pipe meets {target}"
    else:
        verdict = f"The methods do not settle whether the pipe meets {target}"
    told = f"about {sci(sampled.pf)}" if sampled.pf >= _LEAST_PF else chance(0, _LEAST_PF)
    main = max(first.importance, key=first.importance.__getitem__)
    report.answer(
        f"{verdict}: its probability of yielding in a year is {told}, by sampling.",
        {
            "the mean wall that just meets the target, by FORM": f"{needed_mm:.2f} mm",
            "reliability index β, by FORM": f"{first.beta:.2f}".replace("-", "−"),
            f"of the margin's variance comes from the {NAMES[main]}": f"{first.importance[main]:.0%}",
        },
        not_covered="Any failure but the first yield of a sound pipe under inner pressure: bursting, corrosion, dents "
        "and outside loads. The tails of the three distributions are assumed, and decide the answer.",
        warnings=doubts,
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
    columns = {
        "Importance": (result.importance, ".2f"),
        "Fractile": (fractiles, ".0%"),
        "Characteristic": (characteristic, ".4g"),
        "Design point": (result.design_point, ".4g"),
        "Partial factor": (factors, ".2f"),
    }
    rows: dict[str, Any] = {"Variable": [f"{NAMES[name]} ({_UNITS[name]})" for name in NAMES]}
    for title, (values, _) in columns.items():
        rows[title] = [values[name] for name in NAMES]
    report.table(
        rows,
        "From the design point to partial factors. The fractiles are a usual choice, not those of a particular code.",
        formats={title: style for title, (_, style) in columns.items()},
    )
