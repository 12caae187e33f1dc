"""A line, its gas, and what is uncertain about them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

from piperel import InputError, reliability
from piperel._checks import Array, checked, checked_count
from piperel._quantities import fields_of, refusing
from piperel.assess._fluid import solutes_of
from piperel.assess._warnings import collected
from piperel.assess.hydrate_line.sampling import nodes
from piperel.physics import flow
from piperel.physics.analysis import composition
from piperel.physics.gas import ZERO_C
from piperel.physics.solutes import Solutes

EVEN_NODES = 102
TRACE_MG_M3 = 0.1  # a gas with no water has no dew point
_FLAT_LENGTH_KM = 100
_GAS = {"C1": 90.52, "C2": 6.249, "C3": 0.45, "nC4": 0.08, "N2": 1.57, "CO2": 1.13, "H2S": 0.001}


class Route(Protocol):
    """What a line needs of an `inputs.Elevation`."""

    @property
    def distance_km(self) -> Array: ...
    @property
    def height_m(self) -> Array: ...


@dataclass(frozen=True)
class WetGasLine:
    """A case for `locate_hydrate`, with the names and defaults of the chapter `hydrate_profile`.

    A standard deviation of 0 makes an input constant. A value out of bounds raises `InputError`, and so does a mean
    flow that the line cannot carry.
    """

    inlet_pressure_mpa: float = 6.0  # mean, absolute
    inlet_temperature_c: float = 30.0  # mean, of the gas
    flow_kg_s: float = 67.6  # mean mass flow
    length_km: float | None = None  # of the line; None: as far as the elevation goes, or else 100
    ground_temperature_c: float = 7.0  # mean, of the ground or sea around the line
    gas: Mapping[str, float] = field(default_factory=_GAS.copy)  # dry, in mole fractions or per cent
    water_mg_m3: float = 300.0  # at the inlet, per cubic metre at 20 °C and 1 atm
    methanol_wt_pct: float = 0.0  # in the free water
    meg_wt_pct: float = field(default=0.0, kw_only=True)  # in the free water
    diameter_mm: float = 660.0  # the outside diameter
    wall_mm: float = 7.0  # the thickness of the wall
    roughness_mm: float = 0.015  # of the inner wall
    heat_transfer_w_m2_k: float = 1.5  # mean, on the outside diameter
    #: sodium chloride in a brine that flows with the gas
    nacl_wt_pct: float = field(default=0.0, kw_only=True)
    kcl_wt_pct: float = field(default=0.0, kw_only=True)  # potassium chloride in it
    cacl2_wt_pct: float = field(default=0.0, kw_only=True)  # calcium chloride in it
    mgcl2_wt_pct: float = field(default=0.0, kw_only=True)  # magnesium chloride in it
    #: whether it mixes with all the water that condenses
    brine_mixes: bool = field(default=False, kw_only=True)
    elevation: Route | None = None  # from inputs.read_elevation; None: flat
    inlet_pressure_sd_mpa: float = 0.9  # standard deviation of the inlet's pressure
    inlet_temperature_sd_c: float = 1.0  # standard deviation of its temperature
    flow_sd_kg_s: float = 1.0  # standard deviation of the flow
    pressure_distribution: str = "normal"  # any family of reliability.from_moments
    temperature_distribution: str = "normal"  # likewise; those that start at 0 do so at 0 K
    flow_distribution: str = "normal"  # any family, as for the pressure
    samples: int = 10_000  # how many inlets to draw
    seed: int = 1  # the seed of the random numbers
    target_probability: float = 0.01  # of hydrate anywhere along the line
    ground_temperature_sd_c: float = 2.0  # standard deviation of the ground's temperature, which is normal
    heat_transfer_cov: float = 0.2  # coefficient of variation of the heat transfer, which is lognormal
    #: of the hydrate model, at least; the measured error is used if larger; 0: none
    hydrate_error_sd_c: float = 0.6
    dew_point_error_sd_c: float = 1.0  # error of the dew point and the frost point, normal
    confirmed: Sequence[str] | None = None  # fields that are at their defaults on purpose

    def __post_init__(self) -> None:
        with refusing(fields_of(self)):
            self._check()

    def _check(self) -> None:
        checked("samples", self.samples, at_least=10, at_most=2e6)
        checked_count("samples", self.samples, 10)
        checked_count("seed", self.seed, 0)
        checked("target_probability", self.target_probability, at_least=1e-3, at_most=0.5)
        for name, most in {
            "inlet_pressure_sd_mpa": 15,
            "inlet_temperature_sd_c": 30,
            "flow_sd_kg_s": None,
            "ground_temperature_sd_c": 12,
            "heat_transfer_cov": 2,
            "hydrate_error_sd_c": None,
            "dew_point_error_sd_c": None,
            "water_mg_m3": None,
        }.items():
            checked(name, getattr(self, name), at_least=0, at_most=most)
        solutes_of(self)
        # Each of these refuses what it cannot use. The warnings are for `locate_hydrate` to report.
        with collected():
            self.mean_profile()
        self.inlet()
        object.__setattr__(self, "gas", dict(self.gas))  # the caller's own may change later

    @property
    def solutes(self) -> Solutes:
        """What the free water holds; `**solutes.keywords()` passes it to a function."""
        return solutes_of(self)

    @property
    def modelled_water_mg_m3(self) -> float:
        """`water_mg_m3`, but at least a trace of 0.1, so that there is a dew point."""
        return max(self.water_mg_m3, TRACE_MG_M3)

    @property
    def unassessed_km(self) -> float:
        """How much of `elevation` lies beyond `length_km`; 0 if that is within rounding."""
        if self.elevation is None or self.length_km is None:
            return 0.0
        distance_km = self.elevation.distance_km
        beyond_km = float(distance_km[-1] - distance_km[0]) - self.length_km
        return beyond_km if beyond_km > 0.001 * self.length_km else 0.0

    def nodes(self) -> tuple[Array, Array]:
        """The nodes' distances from the inlet in km, and their heights in m."""
        if self.elevation is None:
            length_km = _FLAT_LENGTH_KM if self.length_km is None else self.length_km
            return nodes(length_km, EVEN_NODES, [0, length_km], [0, 0])
        from_inlet_km = self.elevation.distance_km - self.elevation.distance_km[0]
        covered_km = from_inlet_km[-1]
        length_km = covered_km if self.length_km is None else self.length_km
        if length_km > 1.001 * covered_km:
            raise InputError(
                f"length_km must be at most the {covered_km:g} km that elevation covers; got {length_km:g}"
            )
        return nodes(length_km, EVEN_NODES, from_inlet_km, self.elevation.height_m)

    def means(self) -> dict[str, Any]:
        """The keywords of `flow.steady_profile`, with every input at its mean."""
        return {
            "inlet_pressure_mpa": self.inlet_pressure_mpa,
            "inlet_temperature_c": self.inlet_temperature_c,
            "flow_kg_s": self.flow_kg_s,
            "diameter_mm": self.diameter_mm,
            "wall_mm": self.wall_mm,
            "roughness_mm": self.roughness_mm,
            "heat_transfer_w_m2_k": self.heat_transfer_w_m2_k,
            "ground_temperature_c": self.ground_temperature_c,
        }

    def mean_profile(self) -> flow.Profile:
        """Pressure and temperature at the nodes, with every input at its mean."""
        distance_km, height_m = self.nodes()
        return flow.steady_profile(composition(self.gas), distance_km, height_m=height_m, **self.means())

    def inlet(self) -> dict[str, Any]:
        """The inlet's pressure, temperature and flow, each as a frozen distribution, or a number if constant."""
        return {
            "inlet_pressure_mpa": reliability.from_moments(
                self.pressure_distribution,
                self.inlet_pressure_mpa,
                self.inlet_pressure_sd_mpa,
                name="pressure_distribution",
            ),
            "inlet_temperature_c": _in_celsius(
                self.temperature_distribution, self.inlet_temperature_c, self.inlet_temperature_sd_c
            ),
            "flow_kg_s": reliability.from_moments(
                self.flow_distribution, self.flow_kg_s, self.flow_sd_kg_s, name="flow_distribution"
            ),
        }


def _in_celsius(family: str, mean_c: float, sd_c: float) -> Any:
    """A temperature whose family applies in kelvin, so that a mean of 0 °C is no special case."""
    kelvin = reliability.from_moments(family, mean_c + ZERO_C, sd_c, name="temperature_distribution")
    if not sd_c:
        return mean_c
    shapes = kelvin.args[: kelvin.dist.numargs]
    unit = kelvin.dist(*shapes)
    return kelvin.dist(*shapes, loc=mean_c - sd_c * unit.mean() / unit.std(), scale=sd_c / unit.std())
