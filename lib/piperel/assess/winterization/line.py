"""The probability of hydrate along a cold line, and what each protection must do to meet a target."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import CubicSpline
from scipy.optimize.elementwise import find_root
from scipy.special import ndtr, ndtri

from piperel import reliability
from piperel._checks import Array, checked, common_shape
from piperel._quantities import fields_of, refusing, warn_of
from piperel.assess.hydrate_point import LEAST_SD_C, normal_nodes, pressure_nodes
from piperel.physics import heat, hydrate
from piperel.physics.components import Gas
from piperel.physics.gas import properties


@dataclass(frozen=True, kw_only=True)
class Line:
    """A line above ground, from the point at which its temperature and absolute pressure are measured.

    Both are normal, and so is the ambient temperature. The wind is Weibull, or steady if `wind_cov` is 0. All four
    are independent. The pressure is the same all along, and the gas keeps the properties that it enters with.
    """

    gas: Gas
    operating_temperature_c: float
    temperature_sd_c: float
    operating_pressure_mpa: float
    pressure_sd_mpa: float
    ambient_temperature_c: float
    ambient_sd_c: float
    wind_m_s: float
    wind_cov: float = 0
    velocity_m_s: float
    length_m: float
    bore_mm: float
    diameter_mm: float
    steel_w_m_k: float
    insulation_w_m_k: float
    gas_prandtl: float = 0.88

    def __post_init__(self) -> None:
        with refusing(fields_of(self)):
            self._check()

    def _check(self) -> None:
        checked("operating_temperature_c", self.operating_temperature_c, at_least=-70, at_most=200)
        checked("ambient_temperature_c", self.ambient_temperature_c, at_least=-90, at_most=60)
        checked("operating_pressure_mpa", self.operating_pressure_mpa, at_least=0.1, at_most=100)
        checked("pressure_sd_mpa", self.pressure_sd_mpa, at_least=0, at_most=self.operating_pressure_mpa / 2)
        checked("wind_cov", self.wind_cov, at_least=0, at_most=1)
        for name in ("temperature_sd_c", "ambient_sd_c"):
            checked(name, getattr(self, name), at_least=LEAST_SD_C, at_most=30)
        for name in ("wind_m_s", "length_m", "gas_prandtl"):
            checked(name, getattr(self, name), above=0)
        self.heat_path(0)  # checks the rest

    @cached_property
    def inside_w_m2_k(self) -> float:
        flow: dict[str, Any] = {
            "velocity_m_s": self.velocity_m_s,
            "bore_mm": self.bore_mm,
            "prandtl": self.gas_prandtl,
        }
        return float(heat.inside_coefficient(*self._state, **flow))

    @cached_property
    def flow_kg_s(self) -> float:
        area_m2 = np.pi / 4 * (self.bore_mm / 1e3) ** 2
        return float(properties(*self._state).density_kg_m3 * self.velocity_m_s * area_m2)

    @cached_property
    def capacity_w_k(self) -> float:
        """ṁ cp: the power that warms the stream by one degree."""
        return self.flow_kg_s * float(properties(*self._state).cp_j_kg_k)

    def heat_path(self, insulation_mm: ArrayLike, wind_m_s: ArrayLike | None = None) -> heat.HeatPath:
        """The resistances at the mean temperatures, in the mean wind unless another is given."""
        return heat.heat_path(
            bore_mm=self.bore_mm,
            diameter_mm=self.diameter_mm,
            insulation_mm=insulation_mm,
            steel_w_m_k=self.steel_w_m_k,
            insulation_w_m_k=self.insulation_w_m_k,
            inside_w_m2_k=self.inside_w_m2_k,
            wind_m_s=self.wind_m_s if wind_m_s is None else wind_m_s,
            gas_temperature_c=self.operating_temperature_c,
            ambient_temperature_c=self.ambient_temperature_c,
            warn=wind_m_s is None,
        )

    def temperature(
        self,
        distance_m: ArrayLike,
        insulation_mm: ArrayLike = 0,
        tracing_w_m: ArrayLike = 0,
        wind_m_s: ArrayLike | None = None,
    ) -> tuple[Array, Array]:
        """The gas temperature's mean and standard deviation in a steady wind. It is normal, as a sum of normals."""
        path = self.heat_path(insulation_mm, wind_m_s)
        K = path.conductance_w_m_k
        mean = heat.temperature_along(
            distance_m,
            inlet_c=self.operating_temperature_c,
            ambient_c=self.ambient_temperature_c,
            conductance_w_m_k=K,
            capacity_w_k=self.capacity_w_k,
            tracing_w_m=checked("tracing_w_m", tracing_w_m, at_least=0) * path.tracing_share,
        )
        kept = np.exp(-K * np.asarray(distance_m) / self.capacity_w_k)
        return mean, np.hypot(kept * self.temperature_sd_c, (1 - kept) * self.ambient_sd_c)

    def probability(
        self,
        distance_m: ArrayLike,
        insulation_mm: ArrayLike = 0,
        tracing_w_m: ArrayLike = 0,
        methanol_wt_pct: ArrayLike = 0,
    ) -> Array:
        """Pr(T < T_hyd) at a distance, summed over pressure and wind, so with no sampling error."""
        warn_of(fields_of(self))
        given = {
            "distance_m": checked("distance_m", distance_m, at_least=0),
            "insulation_mm": checked("insulation_mm", insulation_mm, at_least=0),
            "tracing_w_m": checked("tracing_w_m", tracing_w_m, at_least=0),
        }
        dose = checked("methanol_wt_pct", methanol_wt_pct, at_least=0, at_most=hydrate.MAX_DOSE_WT_PCT)
        common_shape(**given, methanol_wt_pct=dose)
        (winds, wind_weights), (hydrate_c, pressure_weights) = self._winds, self._hydrate
        mean, sd = self.temperature(**{name: x[..., None] for name, x in given.items()}, wind_m_s=winds)
        shortfall = (hydrate_c(dose)[..., None, :] - mean[..., None]) / sd[..., None]
        return np.minimum(ndtr(shortfall) @ pressure_weights @ wind_weights, 1)

    def warming_needed(self, target_pohf: float) -> float:
        """The least number of degrees by which the gas must enter warmer, without methanol, to meet the target."""
        warn_of(fields_of(self))
        hydrate_c, weights = self._hydrate
        shortfall_c = hydrate_c(0) - self.operating_temperature_c

        def probability(warming: Array) -> Array:
            return np.minimum(ndtr((shortfall_c - warming[..., None]) / self.temperature_sd_c) @ weights, 1)

        return float(_least(probability, target_pohf, 500))

    def methanol_needed(
        self, target_pohf: float, distance_m: ArrayLike = 0, insulation_mm: ArrayLike = 0
    ) -> Array:
        """The least wt% that meets the target at a distance, without tracing; infinite if 50 wt% does not."""
        return _least(
            lambda dose, x, layer: self.probability(x, layer, 0, dose),
            target_pohf,
            hydrate.MAX_DOSE_WT_PCT,
            distance_m,
            insulation_mm,
        )

    def tracing_needed(
        self, target_pohf: float, insulation_mm: ArrayLike = 0, methanol_wt_pct: ArrayLike = 0
    ) -> Array:
        """The least W/m that meets the target at the outlet. No tracing helps the inlet."""
        path = self.heat_path(insulation_mm)
        # A q that reaches the gas warms the outlet by at least q / (K + ṁ cp / L), so this is ample in any wind.
        ample = 1000 * (path.conductance_w_m_k + self.capacity_w_k / self.length_m) / path.tracing_share
        return _least(
            lambda q, layer, dose: self.probability(self.length_m, layer, q, dose),
            target_pohf,
            ample,
            insulation_mm,
            methanol_wt_pct,
        )

    @property
    def _state(self) -> tuple[Gas, float, float]:
        return self.gas, self.operating_temperature_c, self.operating_pressure_mpa

    @cached_property
    def _winds(self) -> tuple[Array, Array]:
        if self.wind_cov < 1e-3:
            return np.array([self.wind_m_s]), np.ones(1)
        u, weights = normal_nodes(0.25)
        return reliability.weibull(self.wind_m_s, self.wind_cov * self.wind_m_s).isf(ndtr(-u)), weights

    @cached_property
    def _hydrate(self) -> tuple[CubicSpline, Array]:
        """T_hyd at each pressure of the sum, as a function of the dose; and the weights of those pressures."""
        least_sd_c = 1 / np.hypot(1 / self.temperature_sd_c, 1 / self.ambient_sd_c)  # anywhere along the line
        pressures, weights = pressure_nodes(
            np.asarray(self.operating_pressure_mpa), np.asarray(self.pressure_sd_mpa), least_sd_c
        )
        doses = np.linspace(0, hydrate.MAX_DOSE_WT_PCT, 26)
        table = hydrate.equilibrium_temperature(self.gas, pressures, doses[:, None], warn=False)
        return CubicSpline(doses, table), weights


def _least(probability: Callable[..., Array], target_pohf: float, most: ArrayLike, *args: ArrayLike) -> Array:
    """The least x from 0 to `most` at which a falling probability(x, *args) meets the target; else infinity."""
    target = float(checked("target_pohf", target_pohf, at_least=1e-9, at_most=0.5))

    def excess(x: Array, *args: Array) -> Array:
        return np.clip(ndtri(probability(x, *args)), -40, 40) - ndtri(target)

    high, *rest = (np.array(x, dtype=float) for x in np.broadcast_arrays(most, *args))
    root = find_root(excess, (0 * high, high), args=tuple(rest), tolerances={"xatol": 1e-6})
    enough = np.where(root.success, np.minimum(root.x + 2e-6, high), np.inf)  # on the safe side of the root
    return np.where(excess(0 * high, *rest) <= 0, 0, enough)[()]
