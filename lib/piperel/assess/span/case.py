"""A subsea line: its limit, its spans, its pipe and its sea."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from piperel._checks import checked, one_of
from piperel._quantities import fields_of, refusing
from piperel.assess.span.lengths import Case
from piperel.physics import seabed, span


@dataclass(frozen=True, kw_only=True)
class SpanCase:
    """A subsea line: its limit, its spans, its pipe and its sea. The defaults are those of the chapter `free_span`.

    Each `_cov` is a coefficient of variation. See `physics.span.section` for the layers, and `Case` for the sea.
    """

    allowable_span_m: float = 14.0  # the operator's limit
    span_mean_m: float = 14.0  # mean length of the spans; this and the next two are not used with a survey
    span_sd_m: float = 5.91608  # the standard deviation of their lengths
    span_distribution: str = "normal"  # of their lengths: normal or weibull
    target_pf: float = 1e-3  # yearly probability allowed for one span to vibrate, yield or buckle
    diameter_mm: float = 323.9  # outside the steel
    wall_mm: float = 7.3  # the thickness of the wall
    coating_mm: float = 5.5  # thickness of the corrosion coating
    concrete_mm: float = 35.0  # thickness of the concrete
    growth_mm: float = 0.0  # thickness of the marine growth
    steel_kg_m3: float = 7850.0  # density of the steel
    coating_kg_m3: float = 1280.0  # density of the coating
    concrete_kg_m3: float = 3044.0  # density of the concrete
    growth_kg_m3: float = 1025.0  # density of the marine growth
    contents_kg_m3: float = 38.0  # density of what the pipe carries
    water_kg_m3: float = 1025.0  # density of the sea
    added_mass: float = 1.29  # water that moves with the pipe, over the water displaced
    modulus_mpa: float = 207_000.0  # Young's modulus of the steel
    strength_mpa: float = 359.0  # mean yield strength
    pressure_mpa: float = 7.7  # inside, with nothing taken off for the sea
    temperature_change_c: float = 0.0  # how much warmer the line runs than it was laid
    lay_tension_kn: float = 0.0  # the effective tension that laying has left in it
    soil: str = "medium sand"  # under the span's shoulders, one of `physics.seabed.SOILS`
    current_m_s: float = 0.684  # design current across the pipe
    wave_m_s: float = 0.456  # what design waves add to it
    end_constant: float = 15.4  # 9.87 for pinned ends, 22.4 for clamped ones
    damping_ratio: float = 0.02  # the share of critical damping
    in_line_reduced_velocity: float = 1.75  # at which in-line motion starts
    cross_flow_reduced_velocity: float = 4.69  # at which cross-flow motion starts
    onset: str = "dnv"  # reduced velocities for the span at the target: dnv, or given (the two above)
    return_years: float = 100.0  # the return period of the design current and waves
    drag_coefficient: float = 1.0  # on the diameter over all layers
    current_cov: float = 0.2  # of the year's worst current and waves
    end_constant_cov: float = 0.15  # of the end constant
    mass_cov: float = 0.1  # of the mass that vibrates
    load_cov: float = 0.15  # of the loads: weight, drag and compression
    strength_cov: float = 0.05  # of the strength
    confirmed: Sequence[str] | None = None  # fields that are at their defaults on purpose

    def __post_init__(self) -> None:
        with refusing(fields_of(self)):
            self._check()

    def _check(self) -> None:
        one_of("span_distribution", self.span_distribution, ["normal", "weibull"])
        one_of("onset", self.onset, ["dnv", "given"])
        checked("target_pf", self.target_pf, at_least=1e-7, at_most=0.5)
        for name in ["allowable_span_m", "span_mean_m", "span_sd_m"]:
            checked(name, getattr(self, name), above=0)
        for name in ["in_line_reduced_velocity", "cross_flow_reduced_velocity"]:
            checked(name, getattr(self, name), above=0)
        _ = self.at_sea  # which checks the pipe and the sea

    @property
    def is_example(self) -> bool:
        """Whether the steel pipe is that of the defaults."""
        return (self.diameter_mm, self.wall_mm) == (SpanCase.diameter_mm, SpanCase.wall_mm)

    def describes(self, *names: str) -> bool:
        """Whether these fields belong to this line. They do not if the pipe has changed and none of them has.

        Args:
            *names: names of fields

        Returns:
            True if the pipe is the default one, if any of the fields has changed, or if all are `confirmed`

        >>> SpanCase(diameter_mm=406.4).describes("span_mean_m")
        False
        """
        changed = any(getattr(self, name) != getattr(SpanCase, name) for name in names)
        return self.is_example or changed or set(names) <= set(self.confirmed or ())

    @cached_property
    def pipe(self) -> span.Section:
        """Its diameters, stiffness and masses."""
        return span.section(
            diameter_mm=self.diameter_mm,
            wall_mm=self.wall_mm,
            coating_mm=self.coating_mm,
            concrete_mm=self.concrete_mm,
            growth_mm=self.growth_mm,
            steel_kg_m3=self.steel_kg_m3,
            coating_kg_m3=self.coating_kg_m3,
            concrete_kg_m3=self.concrete_kg_m3,
            growth_kg_m3=self.growth_kg_m3,
            contents_kg_m3=self.contents_kg_m3,
            water_kg_m3=self.water_kg_m3,
            added_mass=self.added_mass,
            modulus_mpa=self.modulus_mpa,
        )

    @property
    def stability(self) -> float:
        """The stability parameter, mass times damping."""
        return float(span.stability_parameter(self.pipe, damping_ratio=self.damping_ratio))

    @cached_property
    def at_sea(self) -> Case:
        """The pipe in its sea, with the reduced velocities that `onset` chooses."""
        in_line, cross_flow = float(span.in_line_onset(self.stability)), span.CROSS_FLOW_ONSET
        if self.onset == "given":
            in_line, cross_flow = self.in_line_reduced_velocity, self.cross_flow_reduced_velocity
        return Case(
            pipe=self.pipe,
            current_m_s=self.current_m_s,
            wave_m_s=self.wave_m_s,
            return_years=self.return_years,
            strength_mpa=self.strength_mpa,
            pressure_mpa=self.pressure_mpa,
            soil=seabed.soil_name(self.soil),
            temperature_change_c=self.temperature_change_c,
            lay_tension_kn=self.lay_tension_kn,
            in_line_onset=in_line,
            cross_flow_onset=cross_flow,
            end_constant=self.end_constant,
            drag_coefficient=self.drag_coefficient,
            current_cov=self.current_cov,
            end_constant_cov=self.end_constant_cov,
            mass_cov=self.mass_cov,
            load_cov=self.load_cov,
            strength_cov=self.strength_cov,
        )
