"""The answer."""

from collections.abc import Sequence

from scipy import stats

from piperel import report
from piperel.reliability import Estimate
from piperel.report import drawing, sci

EXAMPLE = {
    "diameter_mm": 610,
    "wall_mm": 6.4,
    "strength_mpa": 450,
    "pressure_mpa": 7,
    "wall_sd_mm": 0.25,
    "strength_sd_mpa": 25,
    "pressure_sd_mpa": 0.7,
}
_SMALLEST_PF = 1e-12  # the integral stops at 8 standard deviations, which leaves out about 1e-15
_FEWEST_FAILURES = 10


def show(result: Estimate, exact_pf: float, doubts: Sequence[str] = ()) -> None:
    failures = round(result.pf * result.calls)
    told = sci(exact_pf, 3) if exact_pf >= _SMALLEST_PF else f"less than {sci(_SMALLEST_PF, 1)}"
    numbers = {
        "samples fail": f"{failures:,} of {result.calls:,}",
        "the 95 % interval of the probability, from those samples": drawing.interval(result.interval),
    }
    if _SMALLEST_PF <= exact_pf < 1:
        numbers["reliability index β"] = f"{stats.norm.isf(exact_pf):.2f}".replace("-", "−")
    warnings = list(doubts)
    if result.pf * result.calls < _FEWEST_FAILURES:
        warnings.append(
            "Fewer than ten samples failed, so only the interval means anything. Raise samples, or see rare_events."
        )
    report.answer(
        f"The probability that the pipe yields in a year is {told}, by integration.",
        numbers,
        not_covered="Any failure but the first yield of a sound pipe under inner pressure: bursting, corrosion, dents "
        "and outside loads. The tails of the three distributions are assumed, and decide the answer.",
        warnings=warnings,
    )
