"""Lines with everything uncertain, and the margin along each."""

from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from piperel import reliability
from piperel._checks import Array
from piperel.assess import hydrate_error
from piperel.assess.hydrate_line.case import WetGasLine
from piperel.assess.hydrate_line.curves import frost_point, hydrate_temperature
from piperel.assess.hydrate_line.sampling import LineProbability, probability
from piperel.physics import flow, hydrate
from piperel.physics.analysis import composition
from piperel.physics.solutes import Solutes
from piperel.reliability.sampling import binomial_interval

_FEWEST_SAMPLES, _SAMPLES_IN_THE_TAIL = 2000, 30


@dataclass(frozen=True, eq=False)
class SampledLines:
    """A row for each sample that the line carries, and a column for each node."""

    case: WetGasLine
    carried: NDArray[np.bool_]  # of all the samples
    pressure_mpa: Array
    temperature_c: Array
    hydrate_error_c: Array  # with pure water; with solutes it is as many standard deviations of their error
    dew_error_c: Array

    def margin_c(
        self, *, methanol_wt_pct: float | None = None, water_mg_m3: float | None = None, **wt_pct: float
    ) -> Array:
        """Negative where hydrate forms; with the case's inhibitors, salts and water, unless others are given."""
        if methanol_wt_pct is not None:
            wt_pct["methanol_wt_pct"] = methanol_wt_pct
        hydrate_c = self._hydrate_c(self.case.solutes._replace(**wt_pct)) if wt_pct else self._own_hydrate_c
        water_c = self.water_below_c if water_mg_m3 is None else self._water_below_c(water_mg_m3)
        return self.temperature_c - np.minimum(hydrate_c, water_c)

    def spare_c(self, **remedy: float) -> float:
        """The least margin's quantile at the target probability. The target is missed if it is below 0."""
        return float(np.quantile(self.margin_c(**remedy).min(axis=1), self.case.target_probability))

    def sure_spare_c(self, **remedy: float) -> float:
        """The same with sampling error: at 0 or more, the upper end of the 95 % interval is within the target.

        If no remedy can achieve that, because too many samples cannot be judged, it is that of the other samples.
        """
        least_c = self.margin_c(**remedy).min(axis=1)
        allowed = self._most_failures - (self._unjudged if self.can_be_confirmed else 0)
        return float(np.sort(least_c)[min(allowed, len(least_c) - 1)])

    @property
    def can_be_confirmed(self) -> bool:
        """Whether the samples that cannot be judged, which count as hydrate, leave room within the target."""
        return self._unjudged <= self._most_failures

    @cached_property
    def outside_range(self) -> int:
        """How many samples are wet at a pressure above the range of the hydrate model."""
        wet = self.temperature_c < self.water_below_c
        return int(np.any(wet & (self.pressure_mpa > hydrate.MAX_PRESSURE_MPA), axis=1).sum())

    @property
    def _unjudged(self) -> int:
        return int(np.sum(~self.carried)) + self.outside_range

    @cached_property
    def _most_failures(self) -> int:
        count, target = len(self.carried), self.case.target_probability
        return (
            bisect_right(range(count), target, key=lambda failures: binomial_interval(failures, count)[1]) - 1
        )

    @cached_property
    def water_below_c(self) -> Array:
        """The temperature below which there is water for hydrate: the frost point; or, with a brine, infinity."""
        return self._water_below_c(self.case.modelled_water_mg_m3)

    def _water_below_c(self, water_mg_m3: float) -> Array:
        if self.case.solutes.salt_wt_pct:
            return np.full((1, 1), np.inf)
        return frost_point(self.case.gas, self.pressure_mpa, water_mg_m3) + self.dew_error_c

    @cached_property
    def _pure_hydrate_c(self) -> Array:
        return hydrate_temperature(self.case.gas, self.pressure_mpa) + self.hydrate_error_c

    @cached_property
    def _own_hydrate_c(self) -> Array:
        return self._hydrate_c(self.case.solutes)

    def _hydrate_c(self, solutes: Solutes) -> Array:
        ways = hydrate_error.ways_to_count(self.case.gas, solutes, self.case.hydrate_error_sd_c)
        pure_sd_c = ways.pop(Solutes()).sd_c
        deviations = self.hydrate_error_c / (pure_sd_c or 1)
        lowest_c = self._pure_hydrate_c
        for water, error in ways.items():
            # The wider error is never a gain, or a trace of inhibitor would seem to help the luckier samples.
            error_c = np.maximum(error.bias_c + error.sd_c * deviations, self.hydrate_error_c)
            computed_c = hydrate_temperature(self.case.gas, self.pressure_mpa, **water.keywords())
            lowest_c = np.minimum(lowest_c, computed_c + error_c)
        return lowest_c


def random_inputs(case: WetGasLine) -> dict[str, Any]:
    """Those of the inlet, the surroundings and the two curves' errors that are not constant."""
    heat = case.heat_transfer_w_m2_k
    pure = hydrate_error.allowed_for(case.gas, Solutes(), case.hydrate_error_sd_c)
    variables = {
        **case.inlet(),
        "ground_temperature_c": reliability.from_moments(
            "normal", case.ground_temperature_c, case.ground_temperature_sd_c
        ),
        "heat_transfer_w_m2_k": reliability.from_moments("lognormal", heat, case.heat_transfer_cov * heat),
        "hydrate_error_c": reliability.from_moments("normal", 0, pure.sd_c),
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


def vary_the_inlet(case: WetGasLine, **remedy: float) -> LineProbability:
    """The probability with only the inlet random, and with the case's water and inhibitors unless others are given."""
    distance_km, height_m = case.nodes()
    fluid: dict[str, Any] = {"water_mg_m3": case.modelled_water_mg_m3, **case.solutes.keywords(), **remedy}
    return probability(
        composition(case.gas),
        distance_km,
        {**case.means(), **case.inlet()},
        height_m=height_m,
        samples=case.samples,
        rng=case.seed,
        warn=False,  # the ranges are checked at the mean inlet
        **fluid,
    )


def sample_lines(case: WetGasLine) -> SampledLines:
    """A Latin hypercube of all random inputs, large enough to find the quantile at the target."""
    count = int(max(_FEWEST_SAMPLES, _SAMPLES_IN_THE_TAIL / case.target_probability))
    variables = random_inputs(case)
    drawn = reliability.sample(variables, count, points="lhs", rng=case.seed) if variables else {}
    return solve_lines(case, count, drawn)
