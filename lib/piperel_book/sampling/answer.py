"""The answer."""

from collections.abc import Sequence

from scipy import stats

from piperel import report
from piperel.assess.primers import SamplingCase
from piperel.reliability import Estimate
from piperel.report import drawing, sci

EXAMPLE = SamplingCase._example()  # for notebooks that were downloaded from version 2
_SMALLEST_PF = 1e-12  # the integral stops at 8 standard deviations, which leaves out about 1e-15


def show(result: Estimate, exact_pf: float, doubts: Sequence[str] = ()) -> None:
    """`doubts` are the notices of the pipe, on which nothing else in the judgement depends."""
    failures = round(result.pf * result.calls)
    told = sci(exact_pf, 3) if exact_pf >= _SMALLEST_PF else f"less than {sci(_SMALLEST_PF, 1)}"
    numbers = {
        "samples fail": f"{failures:,} of {result.calls:,}",
        "the 95 % interval of the probability, from those samples": drawing.interval(result.interval),
    }
    if _SMALLEST_PF <= exact_pf < 1:
        numbers["reliability index β"] = f"{stats.norm.isf(exact_pf):.2f}".replace("-", "−")
    report.answer(
        f"The probability that the pipe yields in a year is {told}, by integration.",
        numbers,
        not_covered="Any failure but the first yield of a sound pipe under inner pressure: bursting, corrosion, dents "
        "and outside loads. The tails of the three distributions are assumed, and decide the answer.",
        warnings=[*doubts, *SamplingCase().judge(result).notices],
    )
