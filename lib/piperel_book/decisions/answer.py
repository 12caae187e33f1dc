"""The answer, and its tables."""

from collections.abc import Mapping, Sequence
from functools import partial

from scipy import stats

from piperel import report
from piperel._wording import rounded_down, rounded_up
from piperel.assess.decisions import InspectionValue
from piperel.assess.primers import DecisionCase
from piperel.reliability import Estimate
from piperel.report import chance, sci

# The tentative targets of the JCSS Probabilistic Model Code (2001), for one year; quoted second-hand.
_JCSS = {"high": (3.1, 3.3, 3.7), "normal": (3.7, 4.2, 4.4), "low": (4.2, 4.4, 4.7)}

check = partial(DecisionCase._reviewed, report.warning)  # for notebooks that were downloaded from version 2


def show(
    walls_mm: Mapping[str, float],
    sampled: Estimate,
    tubes: int,
    worth: InspectionValue,
    given: DecisionCase | Mapping,
    doubts: Sequence[str] = (),
) -> None:
    """`walls_mm` has the `cheapest`, the one `at_target` and the `chosen`; `sampled` is for one joint of the last."""
    case = DecisionCase._of(given)
    found = case.judge(walls_mm["chosen"], sampled, tubes)
    governs = "cost" if walls_mm["cheapest"] > walls_mm["at_target"] else "the target"
    pays = "pays" if worth.pays(case.inspection_price) else "does not pay"
    report.answer(
        f"For a target of {sci(case.target_pf)} per kilometre and year, the mean wall is {walls_mm['chosen']:.1f} mm, "
        f"governed by {governs}. For the suspected defect, an inspection {pays} in money alone.",
        {
            "the wall of least cost": f"{walls_mm['cheapest']:.1f} mm",
            "the wall at the target, by FORM": f"{rounded_up(walls_mm['at_target']):.1f} mm",
            "at most, for a kilometre in a year": chance(min(tubes * sampled.interval[1], 1), 1e-12),
            "the most that the inspection is worth": sci(rounded_down(worth.value, digits=3), 3),
        },
        not_covered="Any failure of the new pipe but its first yield under inner pressure: corrosion, dents and "
        "digging cause most real ones. A code's own least wall. Whether a defect that is left meets any target.",
        warnings=[*doubts, *found.notices],
        verdict=found.numbers_verdict,
    )


def acts(worth: InspectionValue, defect_probability: float) -> None:
    report.table(
        {
            "What is known": ["no inspection", "an alarm", "no alarm"],
            "Probability of the defect": [defect_probability, worth.pf_after_alarm, worth.pf_after_clear],
            "The cheaper act": [worth.act_without, worth.act_after_alarm, worth.act_after_clear],
        },
        "The suspected defect. Hold any probability that is left against your own target.",
        formats={"Probability of the defect": chance},
    )


def jcss_targets() -> None:
    rows = {"Cost of more safety": list(_JCSS)}
    for place, consequence in enumerate(["Minor", "Moderate", "Large"]):
        betas = [each[place] for each in _JCSS.values()]
        rows[f"{consequence} consequences"] = [f"{beta} ({sci(stats.norm.sf(beta), 1)})" for beta in betas]
    report.table(
        rows, "The target index for one year, with its probability, by the JCSS (quoted second-hand)."
    )
