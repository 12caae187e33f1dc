"""A span, its pipe, its soil and its current; and what follows from them with nothing random."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from piperel._checks import Array, checked, require
from piperel._quantities import fields_of, refusing
from piperel.physics import fatigue, seabed, span

_DAYS_IN_A_CENTURY = 36_525


@dataclass(frozen=True, kw_only=True)
class FatigueCase:
    """A span, its pipe, its soil and its current. The defaults are those of the chapter `span_fatigue`.

    Each `_cov` is the coefficient of variation of a lognormal factor of mean 1, which holds for the span's whole life.
    """

    span_m: float = 24.0  # the length of the span; not used with a survey
    gap_m: float = 0.3  # under the middle of the span; with a survey, for spans that have none of their own
    years: float = 25.0  # how long the span is to stand, from the day when it formed
    target_pf: float = 1e-3  # probability allowed for one span to have failed by then
    current_scale_m_s: float = 0.21  # Weibull scale of the current across the pipe, over all hours
    current_shape: float = 2.0  # its Weibull shape
    wave_m_s: float = 0.0  # what design waves add at the pipe; not in the model, so any gives a warning
    soil: str = "medium sand"  # one of `physics.seabed.SOILS`
    temperature_change_c: float = 0.0  # how much warmer the line runs than it was laid
    lay_tension_kn: float = 0.0  # the effective tension that laying has left in it
    pressure_mpa: float = 7.7  # inside, less that inside when it was laid
    diameter_mm: float = 323.9  # outside the steel
    wall_mm: float = 7.3  # the thickness of the wall
    coating_mm: float = 5.5  # thickness of the corrosion coating and any insulation
    concrete_mm: float = 35.0  # thickness of the concrete
    growth_mm: float = 0.0  # thickness of the marine growth
    steel_kg_m3: float = 7850.0  # density of the steel
    coating_kg_m3: float = 1280.0  # density of the coating
    concrete_kg_m3: float = 3044.0  # density of the concrete
    growth_kg_m3: float = 1025.0  # density of the marine growth
    contents_kg_m3: float = 38.0  # density of what the pipe carries
    water_kg_m3: float = 1025.0  # density of the sea
    modulus_mpa: float = 207_000.0  # Young's modulus of the steel
    strength_mpa: float = 359.0  # yield strength; only to warn of a span that yields
    damping_ratio: float = 0.02  # the share of critical damping
    sn_curve: str = "F1"  # the class of the girth welds, one of `physics.fatigue.SN_CURVES`
    stress_concentration: float = 1.0  # what misalignment multiplies the stress at a weld by
    frequency_cov: float = 0.1  # of both natural frequencies
    current_scale_cov: float = 0.1  # of the current's scale
    stress_cov: float = 0.2  # of the stress
    confirmed: Sequence[str] | None = None  # fields that are at their defaults on purpose

    def __post_init__(self) -> None:
        with refusing(fields_of(self)):
            self._check()

    def _check(self) -> None:
        checked("span_m", self.span_m, above=0, at_most=3000)
        checked("years", self.years, above=0, at_most=1000)
        checked("target_pf", self.target_pf, at_least=1e-8, at_most=0.5)
        checked("current_scale_m_s", self.current_scale_m_s, at_least=1e-4)
        checked("current_shape", self.current_shape, at_least=fatigue.LEAST_SHAPE, at_most=fatigue.MOST_SHAPE)
        checked("wave_m_s", self.wave_m_s, at_least=0)
        checked("strength_mpa", self.strength_mpa, above=0)
        checked("stress_concentration", self.stress_concentration, at_least=1)
        for name in ["frequency_cov", "current_scale_cov", "stress_cov"]:
            checked(name, getattr(self, name), at_least=0, at_most=0.3)
        seabed.soil_name(self.soil)
        fatigue.curve_name(self.sn_curve)
        _ = self.axial_force_kn, self.responses()  # which check the rest

    @property
    def is_example(self) -> bool:
        """Whether the steel pipe is that of the defaults."""
        return (self.diameter_mm, self.wall_mm) == (FatigueCase.diameter_mm, FatigueCase.wall_mm)

    @cached_property
    def pipe(self) -> span.Section:
        """Its diameters, stiffness and masses, with the added mass that belongs to `gap_m`."""
        return self._pipe(self.gap_m)

    @cached_property
    def axial_force_kn(self) -> float:
        """The effective axial force if the line is fully restrained; negative in compression."""
        return float(
            seabed.axial_force(
                self.pipe,
                pressure_mpa=self.pressure_mpa,
                temperature_change_c=self.temperature_change_c,
                lay_tension_kn=self.lay_tension_kn,
            )
        )

    @property
    def century_current_m_s(self) -> float:
        """The speed that the current exceeds for one day in 100 years, all told."""
        return self.current_scale_m_s * float(np.log(_DAYS_IN_A_CENTURY)) ** (1 / self.current_shape)

    def beam(self, span_m: ArrayLike | None = None, gap_m: ArrayLike | None = None) -> seabed.SpanOnSoil:
        """The span on its soil: sag, frequencies and stresses.

        Args:
            span_m, gap_m (m): lengths and gaps; None takes those of the case

        Returns:
            a `physics.seabed.SpanOnSoil`, with frequencies in Hz

        >>> FatigueCase().beam([24, 30]).in_line_hz.round(2)
        array([1.19, 0.76])
        """
        return seabed.span_on_soil(
            self.pipe if gap_m is None else self._pipe(gap_m),
            length_m=self.span_m if span_m is None else span_m,
            soil=self.soil,
            axial_force_kn=self.axial_force_kn,
        )

    def responses(self, gap_m: ArrayLike | None = None) -> tuple[fatigue.Response, fatigue.Response]:
        """The amplitude against reduced velocity, in each direction.

        Args:
            gap_m (m): the gap under the pipe; None takes that of the case

        Returns:
            two of `physics.fatigue.Response`: in-line and cross-flow

        >>> print(f"{FatigueCase().responses()[0].amplitude(2):.3f}")
        0.091
        """
        pipe = self.pipe if gap_m is None else self._pipe(gap_m)
        stability = span.stability_parameter(pipe, damping_ratio=self.damping_ratio)
        require(
            np.max(stability) <= fatigue.MOST_STABILITY,
            f"damping_ratio must leave the stability parameter at most {fatigue.MOST_STABILITY:g}, where the "
            f"response curves end; got {self.damping_ratio:g}, which makes it {np.max(stability):.3g}",
        )
        gap_ratio = 1000 * np.asarray(self.gap_m if gap_m is None else gap_m) / pipe.outer_mm
        return fatigue.in_line_response(stability), fatigue.cross_flow_response(
            stability, gap_ratio=gap_ratio
        )

    def yearly_damage(
        self,
        span_m: ArrayLike | None = None,
        gap_m: ArrayLike | None = None,
        *,
        frequency: ArrayLike = 1,
        current: ArrayLike = 1,
        stress: ArrayLike = 1,
    ) -> tuple[Array, Array]:
        """Miner's sum for a year on the design curve, in each direction.

        Args:
            span_m, gap_m (m): lengths and gaps; None takes those of the case
            frequency, current, stress (no unit): factors on both frequencies, the current's scale and the stress

        Returns:
            the shares of the life that a year uses up, in-line and cross-flow; infinity where the span buckles

        >>> print(f"{1 / FatigueCase().yearly_damage(30)[0]:.0f} years")
        19 years
        """
        beam = self.beam(span_m, gap_m)
        in_line, cross_flow = self.responses(gap_m)

        def damage(response: fatigue.Response, frequency_hz: Array, stress_mpa: Array) -> Array:
            standing = fatigue.yearly_damage(
                response,
                frequency_hz=np.where(beam.buckles, 1, frequency_hz)
                * checked("frequency", frequency, above=0),
                stress_mpa=stress_mpa * self.stress_concentration * checked("stress", stress, above=0),
                outer_mm=self.pipe.outer_mm,
                current_scale_m_s=self.current_scale_m_s * checked("current", current, above=0),
                current_shape=self.current_shape,
                sn_curve=self.sn_curve,
            )
            return np.where(beam.buckles, np.inf, standing)

        return (
            damage(in_line, beam.in_line_hz, beam.in_line_stress_mpa),
            damage(cross_flow, beam.cross_flow_hz, beam.cross_flow_stress_mpa),
        )

    def _pipe(self, gap_m: ArrayLike) -> span.Section:
        names = (
            "diameter_mm wall_mm coating_mm concrete_mm growth_mm steel_kg_m3 coating_kg_m3 concrete_kg_m3 "
            "growth_kg_m3 contents_kg_m3 water_kg_m3 modulus_mpa"
        )
        layers = {name: getattr(self, name) for name in names.split()}
        gap_ratio = 1000 * checked("gap_m", gap_m, at_least=0) / span.section(**layers).outer_mm
        return span.section(**layers, added_mass=seabed.added_mass(gap_ratio))
