"""The inhibitor or the drying with which a line meets its target, sampling error included.

A rerun with a remedy draws the same samples, so a remedy is sized by the test that the rerun will face.
"""

from collections.abc import Callable
from functools import cache

import numpy as np
from scipy.optimize import brentq

from piperel._wording import rounded_down, rounded_up
from piperel.assess.hydrate_line.case import TRACE_MG_M3
from piperel.assess.hydrate_line.lines import SampledLines, vary_the_inlet
from piperel.physics import hydrate

NO_SALT = {"nacl_wt_pct": 0.0, "kcl_wt_pct": 0.0, "cacl2_wt_pct": 0.0, "mgcl2_wt_pct": 0.0}
_TOLERANCE = 0.002


def dose_needed(lines: SampledLines, name: str) -> float | None:
    """The value of `methanol_wt_pct` or `meg_wt_pct` that meets the target, beside the case's other inhibitor.

    It takes no credit for salt, which condensed water lacks, and which is untested together with an inhibitor.
    """
    case = lines.case
    of_the_other = case.solutes._replace(**{name: 0}).inhibitor_wt_pct
    if case.brine_mixes and not of_the_other and _meets(lines, {name: 0}):
        return 0.0
    most = rounded_down(hydrate.MAX_DOSE_WT_PCT - of_the_other + 1e-9)
    dose = _just_enough(lambda dose: lines.sure_spare_c(**{name: dose}, **NO_SALT), 0, most)
    if dose is None:
        return None
    dose, step = rounded_up(dose), 0.1
    while not _meets(lines, {name: dose}, **NO_SALT):
        if dose >= most:
            return None
        dose, step = min(round(dose + step, 1), most), 2 * step
    return dose


def dryness_needed(lines: SampledLines) -> float | None:
    """The water content in mg/m³ that meets the target, with the case's inhibitors."""
    as_it_is = lines.case.modelled_water_mg_m3
    if _meets(lines, {}):
        return as_it_is
    log_content = _just_enough(
        lambda log: lines.sure_spare_c(water_mg_m3=np.exp(log)), np.log(as_it_is), np.log(TRACE_MG_M3)
    )
    if log_content is None:
        return None
    content, step = rounded_down(np.exp(log_content), digits=2), 0.01
    while not _meets(lines, {"water_mg_m3": content}):
        if content <= TRACE_MG_M3:
            return None
        content, step = max(rounded_down(content / (1 + step), digits=2), TRACE_MG_M3), 2 * step
    return content


def _meets(lines: SampledLines, remedy: dict[str, float], **for_the_margin: float) -> bool:
    """The samples of the inlet alone are others, and must be within the target too."""
    if lines.sure_spare_c(**remedy, **for_the_margin) < 0:
        return False
    return vary_the_inlet(lines.case, **remedy).anywhere <= lines.case.target_probability


def _just_enough(spare: Callable[[float], float], none: float, most: float) -> float | None:
    """The weakest remedy between `none` and `most` that leaves a margin; None if even the most does not."""
    spare = cache(spare)  # the search starts by trying both ends again
    if spare(none) >= 0:
        return none
    return brentq(spare, none, most, xtol=_TOLERANCE) if spare(most) > 0 else None
