"""The inhibitor or the drying that brings sampled lines to their target."""

from collections.abc import Callable
from functools import cache

import numpy as np
from scipy.optimize import brentq

from piperel.assess.hydrate_line.case import TRACE_MG_M3
from piperel.assess.hydrate_line.lines import SampledLines
from piperel.physics import hydrate

NO_SALT = {"nacl_wt_pct": 0.0, "kcl_wt_pct": 0.0, "cacl2_wt_pct": 0.0, "mgcl2_wt_pct": 0.0}


def dose_needed(lines: SampledLines, name: str, **changes: float) -> float | None:
    """The value of `methanol_wt_pct` or `meg_wt_pct` that meets the target, beside the case's other inhibitor."""
    of_the_other = lines.case.solutes._replace(**{name: 0}).inhibitor_wt_pct
    most = hydrate.MAX_DOSE_WT_PCT - of_the_other
    return _just_enough(lambda dose: lines.spare_c(**{name: dose}, **changes), 0, most)


def dryness_needed(lines: SampledLines) -> float | None:
    """The water content in mg/m³ that meets the target, with the case's inhibitors."""
    as_it_is = np.log(lines.case.modelled_water_mg_m3)
    log_content = _just_enough(
        lambda log: lines.spare_c(water_mg_m3=np.exp(log)), as_it_is, np.log(TRACE_MG_M3)
    )
    return None if log_content is None else float(np.exp(log_content))


def _just_enough(spare: Callable[[float], float], none: float, most: float) -> float | None:
    """The weakest remedy between `none` and `most` that meets the target; None if even the most does not."""
    spare = cache(spare)  # the search starts by trying both ends again
    if spare(none) >= 0:
        return none
    return brentq(spare, none, most, xtol=0.005) if spare(most) > 0 else None
