"""The checks on the case, and the answer."""

from collections.abc import Mapping, Sequence

from piperel import inputs, report
from piperel._quantities import review
from piperel.reliability import Lifetime
from piperel.report import chance, sci

EXAMPLE = {
    "diameter_mm": 610,
    "wall_mm": 9.5,
    "strength_mpa": 520,
    "strength_sd_mpa": 40,
    "pressure_mpa": 7,
    "pressure_sd_mpa": 0.4,
    "depth_mm": 1.5,
    "depth_rate_mm_yr": 0.1,
    "defects": 10,
}
_LEAST_PF = 1e-12
_LEAKS_FIRST = 0.25  # of the burst pressure of the intact pipe, of which 0.2 is left at a leak


def check(given: Mapping[str, float], seed: int, confirmed: Sequence[str] | None) -> list[str]:
    """Refuse what cannot be, and return what looks like a wrong unit."""
    doubts = inputs.review(given, example=EXAMPLE, confirmed=confirmed)
    # A rate in inches would pass for a slow one, so this chapter has narrower ranges of its own.
    doubts += [doubt for doubt in review(given) if doubt not in doubts]
    for doubt in doubts:
        report.warning(doubt)
    for name, value in given.items():
        inputs.checked(name, value, above=None if name == "depth_mm" else 0)
    inputs.checked("wall_mm", given["wall_mm"], below=given["diameter_mm"] / 2)
    inputs.checked("depth_mm", given["depth_mm"], at_least=0, below=given["wall_mm"])
    inputs.checked("strength_sd_mpa", given["strength_sd_mpa"], at_most=given["strength_mpa"] / 2)
    inputs.checked("pressure_sd_mpa", given["pressure_sd_mpa"], at_most=given["pressure_mpa"])
    inputs.checked("rate_cov", given["rate_cov"], at_most=2)
    rate = given["depth_rate_mm_yr"]
    inputs.checked("step_sd_mm", given["step_sd_mm"], at_least=rate / 100, at_most=10 * rate)
    inputs.checked("years", given["years"], at_least=2, at_most=100)
    inputs.checked("defects", given["defects"], at_most=1e6)
    inputs.checked("target_pf", given["target_pf"], at_least=1e-9, below=0.5)
    inputs.checked("seed", seed, at_least=0)
    return doubts


def show(life: Lifetime, safe_years: int, given: Mapping[str, float], doubts: Sequence[str]) -> None:
    defects, years = int(given["defects"]), int(life.times[-1])
    target = f"the target of {sci(given['target_pf'])} a year"
    line = "the defect" if defects == 1 else f"a line of {defects:,} such defects"
    if safe_years == 0:
        headline = f"Act now: even in the first year, {line} is not shown to meet {target}."
    elif safe_years == years:
        headline = f"For all {years} years that were computed, {line} meets {target}. Inspect again by then."
    else:
        headline = f"Inspect or repair by the end of year {safe_years}. Until then, {line} meets {target}."
    if safe_years and not life.converged:
        headline = f"The sampling fell short of its accuracy: see the warning. As computed: {headline}"
    if (
        given["pressure_mpa"]
        < _LEAKS_FIRST * 2 * given["strength_mpa"] * given["wall_mm"] / given["diameter_mm"]
    ):
        headline = f"Against bursting only, and not against a leak: {headline}"
        doubts = [
            *doubts,
            "At so low a pressure, a groove passes 80 % of the wall, which counts as a leak, about as soon as it "
            "bursts or sooner. A leak is likelier than any failure here; the chapter inspection counts both.",
        ]
    report.answer(
        headline,
        {
            "one defect's hazard in year 1": _told(life.hazard[0], life.hazard_interval[0, 1]),
            f"its hazard in year {years}": _told(life.hazard[-1], life.hazard_interval[-1, 1]),
            f"that it has failed by year {years}": _told(life.pf[-1], life.interval[-1, 1]),
        },
        not_covered="New defects, growth that speeds up, cracks, and the custom of counting a leak from 80 % of the "
        "wall, which at a low pressure comes first. Every defect is a long groove, and all are alike.",
        warnings=doubts,
    )


def _told(value: float, top: float) -> str:
    return chance(value, _LEAST_PF if value else max(top, _LEAST_PF))
