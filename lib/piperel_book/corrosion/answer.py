"""The answer, and the table of defects."""

import numpy as np

from piperel import report
from piperel.assess.corrosion import Assessment, Case
from piperel.physics import burst
from piperel.report import sci


def when(case: Case) -> str:
    if not case.days:
        return "at the inspection"
    days = f"{abs(case.days):g} {'day' if abs(case.days) == 1 else 'days'}"
    return f"{days} {'after' if case.days > 0 else 'before'} the inspection"


def leak_depth_mm(case: Case) -> float:
    return min(case.leak_fraction, burst.get_method(case.method).max_depth_ratio) * case.wall_mm


def show(found: Assessment) -> None:
    case, defects = found.case, found.defects
    worst = defects.iloc[found.worst]
    numbers = {}
    if found.worst_mode is None:
        headline = (
            f"No trial fails {when(case)}. That follows from the limits put on the inputs, and is no proof of "
            "safety: this model cannot give a small probability."
        )
    else:
        which = f"Defect {worst.defect}" if len(defects) > 1 else "The defect"
        rank = " is the worst. It" if len(defects) > 1 else ""
        headline = (
            f"{which} ({worst.depth_mm:g} mm deep, {worst.length_mm:g} mm long){rank} has a probability of "
            f"{sci(found.max_pf, 3)} of having leaked or ruptured {when(case)}, most likely by {found.worst_mode}."
        )
        bounds = dict.fromkeys(sci(pf, 3) for pf in (found.max_pf, found.pipe_pf_upper))
        numbers["probability that the pipe has failed at any defect"] = " to ".join(bounds)
    numbers |= {
        "defects fail in some trials": f"{np.sum(defects.pf > 0):,} of {len(defects):,}",
        f"of the wall is lost at the deepest, as measured; a leak is {leak_depth_mm(case) / case.wall_mm:.0%}": (
            f"{defects.depth_mm.max() / case.wall_mm:.1%}"
        ),
        f"the lowest burst pressure as measured; the pipe carries {case.pressure_mpa:.3g} MPa": (
            f"{defects.burst_mpa.min():.2f} MPa"
        ),
    }
    not_covered = (
        "Cracks, dents, and neighbouring defects that weaken the wall together. The burst formula is taken as exact, "
        "and the tool's errors as bounded, so a defect that fails in no trial may still be unsafe. For small "
        "probabilities and a dig list, use piperel run inspection."
    )
    report.answer(headline, numbers, not_covered=not_covered, warnings=found.warnings)


def defects(found: Assessment) -> None:
    titles = {
        "defect": "Defect",
        "depth_mm": "Depth (mm)",
        "length_mm": "Length (mm)",
        "burst_mpa": "Burst (MPa)",
        "leak": "Leak",
        "rupture": "Rupture",
        "pf": "Either",
        "error": "Its error",
        "in_range": "In range",
    }
    ranked = found.defects.sort_values(["pf", "depth_mm"], ascending=False)
    report.table(
        ranked.rename(columns=titles),
        f"The probability that each defect has failed {when(found.case)}, worst first, with its standard error. The "
        "burst pressure is that of the defect as measured. The last column says whether the method covers it.",
        formats={"Burst (MPa)": ".2f", **dict.fromkeys(["Leak", "Rupture", "Either", "Its error"], ".4f")},
    )
