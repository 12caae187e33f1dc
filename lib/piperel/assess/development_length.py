"""Where the first pressure sensor of a three-phase flow loop must be, for the flow there to be developed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from piperel import reliability
from piperel._checks import Array, checked, checked_count
from piperel._quantities import fields_of, left_behind, questioning, refusing
from piperel.assess._warnings import collected
from piperel.physics import slurry

__all__ = ["FlowLoop", "SensorPlace", "place_sensor"]

_SURELY_TURBULENT_REYNOLDS = 4000
_BELONG_TOGETHER = {"diameter_mm": "slurry_velocity_m_s void_fraction solid_fraction gas_density_kg_m3"}
_DOUBTS = {
    "inputs": ("gas_flow", "slurry_flow", "solids", "viscosity"),
    "correlation": ("model", "transition"),
    "formula": ("formula",),
}


@dataclass(frozen=True)
class FlowLoop:
    """A case for `place_sensor`, with the names and defaults of the chapter `development_length`.

    Each `_cov` is a standard deviation over a mean. A value out of bounds raises `InputError`.
    """

    diameter_mm: float = 50.0  # the bore
    slurry_velocity_m_s: float = 2.0  # superficial: the slurry's flow by volume, over the area of the bore
    void_fraction: float = 0.5  # the gas's share of the volume
    solid_fraction: float = 0.1  # the solids' share of the slurry's volume
    liquid_density_kg_m3: float = 1000.0  # of the liquid alone
    liquid_viscosity_pa_s: float = 0.001  # dynamic, of the liquid alone
    solid_density_kg_m3: float = 2650.0  # of the particles
    gas_density_kg_m3: float = 0.68  # at the pressure in the pipe
    gas_viscosity_pa_s: float = 1.8e-5  # dynamic, of the gas alone
    slurry_viscosity: str = "thomas"  # one of slurry.SLURRY_VISCOSITIES
    mixture_viscosity: str = "mcadams"  # one of slurry.MIXTURE_VISCOSITIES
    transition_reynolds: float = 2300.0  # below it the flow is laminar
    flow_cov: float = 0.1  # of the flows of gas and of slurry, each
    solid_cov: float = 0.2  # of the volume of solids for each volume of liquid
    viscosity_cov: float = 0.2  # of the liquid's viscosity
    model_cov: float = 0.2  # of the true length over that of the correlation
    developed_probability: float = 0.95  # how sure it must be that the flow is developed at the sensor
    samples: int = 32768  # how many trials, as Sobol points
    seed: int = 1  # the seed of the random numbers
    confirmed: Sequence[str] | None = None  # fields that are at their defaults on purpose

    def __post_init__(self) -> None:
        with refusing(fields_of(self)):
            self._check()

    def _check(self) -> None:
        checked("developed_probability", self.developed_probability, at_least=0.5, at_most=0.999)
        checked("samples", self.samples, at_least=1024, at_most=2**21)
        checked_count("samples", self.samples, 1024)
        checked_count("seed", self.seed, 0)
        for name in ("flow_cov", "solid_cov", "viscosity_cov", "model_cov"):
            checked(name, getattr(self, name), at_least=0, at_most=2)
        # The models refuse what they cannot use.
        slurry.length_ratio(_flow(self).reynolds, self.transition_reynolds, warn=False)

    def mixture(self) -> dict[str, Any]:
        """The keywords of `slurry.three_phase_flow`."""
        return {
            "diameter_mm": self.diameter_mm,
            "slurry_velocity_m_s": self.slurry_velocity_m_s,
            "void_fraction": self.void_fraction,
            "solid_fraction": self.solid_fraction,
            "liquid_density_kg_m3": self.liquid_density_kg_m3,
            "liquid_viscosity_pa_s": self.liquid_viscosity_pa_s,
            "solid_density_kg_m3": self.solid_density_kg_m3,
            "gas_density_kg_m3": self.gas_density_kg_m3,
            "gas_viscosity_pa_s": self.gas_viscosity_pa_s,
            "slurry_viscosity": self.slurry_viscosity,
            "mixture_viscosity": self.mixture_viscosity,
        }


@dataclass(frozen=True, eq=False)
class SensorPlace:
    """The development length, and the sensor's distance from the inlet. Each `_ratio` is a length in bores."""

    loop: FlowLoop = field(repr=False)  # the case that was assessed
    flow: slurry.Flow = field(repr=False)  # by the chosen formulas, with no scatter
    regime: str  # of that flow: laminar or turbulent
    length_ratio: float  # its development length
    length_m: float  # the same, as a length
    sensor_ratio: float  # with scatter, the flow is developed here with the developed_probability
    sensor_m: float  # the same, as a distance from the inlet: the answer
    outside_share: float  # of the trials: laminar, or with solids beyond the packing of spheres
    in_range: bool  # no model or input in doubt, and an outside_share of at most 1 − developed_probability
    viscosities: pd.DataFrame = field(repr=False)  # by each mixture viscosity: the chapter's viscosities.csv
    trial_ratios: Array = field(repr=False)  # the development length of each trial
    warnings: tuple[str, ...]  # read these before acting

    def by_doubt(self) -> dict[str, Array]:
        """`trial_ratios` with only the "inputs", only the "correlation" or only the "formula" in doubt."""
        trials = _draw(self.loop)
        exact: dict[str, Any] = dict.fromkeys(trials, 1)
        exact["transition"] = self.loop.transition_reynolds
        exact["formula"] = slurry.MIXTURE_VISCOSITIES.index(self.loop.mixture_viscosity)
        ratios = {}
        for doubt, names in _DOUBTS.items():
            ratios[doubt], _ = _develop(self.loop, exact | {name: trials[name] for name in names})
        return ratios


def place_sensor(loop: FlowLoop) -> SensorPlace:
    """Find how far from the inlet the flow is developed with a probability of `developed_probability`.

    Gas, liquid and solids are taken as one fluid, whose Reynolds number gives the length. In each of `samples`
    trials, the two flows, the solids, the liquid's viscosity and the length get a lognormal factor of mean 1; the
    flow turns turbulent anywhere from `transition_reynolds` to 4000; and one of the four mixture viscosities is
    picked. The sensor goes at the quantile of those lengths, so it does not depend on `mixture_viscosity`.

    The result's `warnings` are about the flow with no scatter. None is raised as a Python warning. Read `in_range`
    too: it is also False if so many trials are outside the model that they could decide the quantile.

    Args:
        loop: a `FlowLoop`: the pipe, the three phases, and their scatter

    Returns:
        a `SensorPlace`, with the distance `sensor_m` in m, `in_range` and `warnings`

    >>> place = place_sensor(FlowLoop(samples=4096))
    >>> print(f"{place.regime} {place.length_m:.1f} {place.sensor_m:.1f} {place.in_range}")
    turbulent 1.5 2.1 True
    """
    with questioning(fields_of(loop)) as doubts:
        return _place(loop, doubts)


def _place(loop: FlowLoop, doubts: Sequence[str]) -> SensorPlace:
    with collected() as warnings:
        flow = slurry.three_phase_flow(**loop.mixture())
        length_ratio = float(slurry.length_ratio(flow.reynolds, loop.transition_reynolds))
    trial_ratios, outside = _develop(loop, _draw(loop))
    sensor_ratio = float(np.quantile(trial_ratios, loop.developed_probability))
    bore_m, outside_share = loop.diameter_mm / 1000, float(outside.mean())
    left = left_behind(fields_of(loop), fields_of(FlowLoop()), _BELONG_TOGETHER, loop.confirmed)
    return SensorPlace(
        loop=loop,
        flow=flow,
        regime="laminar" if flow.reynolds < loop.transition_reynolds else "turbulent",
        length_ratio=length_ratio,
        length_m=length_ratio * bore_m,
        sensor_ratio=sensor_ratio,
        sensor_m=sensor_ratio * bore_m,
        outside_share=outside_share,
        in_range=not (doubts or warnings) and outside_share <= 1 - loop.developed_probability,
        viscosities=_by_viscosity(loop),
        trial_ratios=trial_ratios,
        warnings=(*doubts, *warnings, *left),
    )


def _flow(loop: FlowLoop, **changes: Any) -> slurry.Flow:
    return slurry.three_phase_flow(**loop.mixture() | changes, warn=False)


def _by_viscosity(loop: FlowLoop) -> pd.DataFrame:
    flows = [_flow(loop, mixture_viscosity=name) for name in slurry.MIXTURE_VISCOSITIES]
    reynolds = np.array([flow.reynolds for flow in flows])
    ratios = slurry.length_ratio(reynolds, loop.transition_reynolds, warn=False)
    return pd.DataFrame(
        {
            "mixture_viscosity": slurry.MIXTURE_VISCOSITIES,
            "viscosity_pa_s": [float(flow.viscosity_pa_s) for flow in flows],
            "reynolds": reynolds,
            "length_ratio": ratios,
            "length_m": ratios * (loop.diameter_mm / 1000),
        }
    )


def _draw(loop: FlowLoop) -> dict[str, Array]:
    def factor(cov: float) -> Any:
        return reliability.from_moments("lognormal", 1, cov)

    first = loop.transition_reynolds
    variables = {
        "gas_flow": factor(loop.flow_cov),
        "slurry_flow": factor(loop.flow_cov),
        "solids": factor(loop.solid_cov),
        "viscosity": factor(loop.viscosity_cov),
        "model": factor(loop.model_cov),
        "transition": stats.uniform(first, max(_SURELY_TURBULENT_REYNOLDS - first, 1)),
        "formula": stats.uniform(0, len(slurry.MIXTURE_VISCOSITIES)),
    }
    return reliability.sample(variables, loop.samples, points="sobol", rng=loop.seed)


def _develop(loop: FlowLoop, trials: Mapping[str, Any]) -> tuple[Array, np.ndarray]:
    """Each trial's development length in bores, and whether the trial is outside the model."""
    nominal_gas_m_s = loop.slurry_velocity_m_s * loop.void_fraction / (1 - loop.void_fraction)
    gas_m_s = trials["gas_flow"] * nominal_gas_m_s
    slurry_m_s = trials["slurry_flow"] * loop.slurry_velocity_m_s
    solids = trials["solids"] * loop.solid_fraction
    changes = {
        "slurry_velocity_m_s": slurry_m_s,
        "void_fraction": gas_m_s / (gas_m_s + slurry_m_s),
        "solid_fraction": solids / (solids + 1 - loop.solid_fraction),
        "liquid_viscosity_pa_s": trials["viscosity"] * loop.liquid_viscosity_pa_s,
    }
    by_formula = [
        _flow(loop, mixture_viscosity=name, **changes).reynolds for name in slurry.MIXTURE_VISCOSITIES
    ]
    reynolds = np.choose(np.minimum(trials["formula"], len(by_formula) - 1).astype(int), by_formula)
    ratios = trials["model"] * slurry.length_ratio(reynolds, trials["transition"], warn=False)
    return ratios, (reynolds < trials["transition"]) | (changes["solid_fraction"] > slurry.PACKING_FRACTION)
