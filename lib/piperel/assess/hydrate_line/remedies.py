"""Lines with everything uncertain, and the methanol or the drying that brings them to a target."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq

from piperel import reliability
from piperel._checks import Array
from piperel.assess.hydrate_line.case import TRACE_MG_M3, WetGasLine
from piperel.assess.hydrate_line.curves import dew_point, hydrate_temperature
from piperel.physics import flow, hydrate, water
from piperel.physics.analysis import composition

_FEWEST_SAMPLES, _SAMPLES_IN_THE_TAIL = 2000, 30


@dataclass(frozen=True, eq=False)
class SampledLines:
    """A row for each sample that the line carries, and a column for each node."""

    case: WetGasLine
    carried: NDArray[np.bool_]  # of all the samples
    pressure_mpa: Array
    temperature_c: Array
    hydrate_error_c: Array
    dew_error_c: Array

    def margin_c(self, *, methanol_wt_pct: float | None = None, water_mg_m3: float | None = None) -> Array:
        """Negative where hydrate forms; with the case's methanol and water, unless others are given."""
        case = self.case
        dose = case.methanol_wt_pct if methanol_wt_pct is None else methanol_wt_pct
        content = case.modelled_water_mg_m3 if water_mg_m3 is None else water_mg_m3
        hydrate_c = hydrate_temperature(composition(case.gas), self.pressure_mpa, dose) + self.hydrate_error_c
        dew_c = dew_point(content, self.pressure_mpa) + self.dew_error_c
        return self.temperature_c - np.minimum(hydrate_c, dew_c)

    def spare_c(self, **remedy: float) -> float:
        """The least margin's quantile at the target probability. The target is met if it is at least 0."""
        return float(np.quantile(self.margin_c(**remedy).min(axis=1), self.case.target_probability))


def random_inputs(case: WetGasLine) -> dict[str, Any]:
    """Those of the inlet, the surroundings and the two curves' errors that are not constant."""
    heat = case.heat_transfer_w_m2_k
    variables = {
        **case.inlet(),
        "ground_temperature_c": reliability.from_moments(
            "normal", case.ground_temperature_c, case.ground_temperature_sd_c
        ),
        "heat_transfer_w_m2_k": reliability.from_moments("lognormal", heat, case.heat_transfer_cov * heat),
        "hydrate_error_c": reliability.from_moments("normal", 0, case.hydrate_error_sd_c),
        "dew_error_c": reliability.from_moments("normal", 0, case.dew_point_error_sd_c),
    }
    return {name: variable for name, variable in variables.items() if hasattr(variable, "ppf")}


def solve_lines(case: WetGasLine, count: int, drawn: Mapping[str, Array]) -> SampledLines:
    """Solve `count` lines. An input that is not among the `drawn` stays at its mean."""
    inputs = {**case.means(), "inlet_pressure_mpa": np.full(count, case.inlet_pressure_mpa), **drawn}
    hydrate_error_c = inputs.pop("hydrate_error_c", np.zeros(count))
    dew_error_c = inputs.pop("dew_error_c", np.zeros(count))
    distance_km, height_m = case.nodes()
    lines = flow.steady_profile(composition(case.gas), distance_km, height_m=height_m, **inputs, strict=False)
    return SampledLines(
        case,
        lines.carried,
        lines.pressure_mpa[lines.carried],
        lines.temperature_c[lines.carried],
        hydrate_error_c[lines.carried, None],
        dew_error_c[lines.carried, None],
    )


def sample_lines(case: WetGasLine) -> SampledLines:
    """A Latin hypercube of all random inputs, large enough to find the quantile at the target."""
    count = int(max(_FEWEST_SAMPLES, _SAMPLES_IN_THE_TAIL / case.target_probability))
    variables = random_inputs(case)
    drawn = reliability.sample(variables, count, points="lhs", rng=case.seed) if variables else {}
    return solve_lines(case, count, drawn)


def find_remedies(lines: SampledLines) -> tuple[float | None, float | None, float | None]:
    """The methanol in wt%; the water content in mg/m³; and, if drying is needed, that which spares the vapour too."""
    dose = _just_enough(lambda dose: lines.spare_c(methanol_wt_pct=dose), 0, hydrate.MAX_DOSE_WT_PCT)
    as_it_is = np.log(lines.case.modelled_water_mg_m3)
    log_content = _just_enough(
        lambda log: lines.spare_c(water_mg_m3=np.exp(log)), as_it_is, np.log(TRACE_MG_M3)
    )
    if log_content is None:
        return dose, None, None
    content = float(np.exp(log_content))
    if dose == 0 or log_content == as_it_is:
        return dose, content, None
    return dose, content, content * _vapour_share(lines, content)


def _just_enough(spare: Callable[[float], float], none: float, most: float) -> float | None:
    """The weakest remedy between `none` and `most` that meets the target; None if even the most does not."""
    if spare(none) >= 0:
        return none
    return brentq(spare, none, most, xtol=0.005) if spare(most) > 0 else None


def _vapour_share(lines: SampledLines, water_mg_m3: float) -> float:
    """The share of saturation at which hydrate grows from the vapour: in the sample at the target, at its worst."""
    margin_c = lines.margin_c(water_mg_m3=water_mg_m3)
    sample = np.argmin(np.abs(margin_c.min(axis=1)))
    node = margin_c[sample].argmin()
    state = lines.temperature_c[sample, node], lines.pressure_mpa[sample, node]
    return float(hydrate.water_limit(composition(lines.case.gas), *state) / water.water_content(*state))
