"""A section of line to be sized."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from scipy import stats

from piperel import InputError, reliability
from piperel._checks import checked, checked_count
from piperel._quantities import fields_of, refusing
from piperel.assess.wall.method import Section, checked_pressures
from piperel.physics import wall
from piperel.reliability.distributions import Distribution

_TEST_OVER_WORKING = 1.3


@dataclass(frozen=True, kw_only=True)
class WallCase:
    """A section of line to be sized. The defaults are those of the chapter `wall_sizing`.

    Pressures are gauge. Each `_cov` is a coefficient of variation.
    """

    diameter_mm: float = 1220.0  # the outside diameter
    pressure_mpa: float = 7.3549875  # working pressure
    test_pressure_mpa: float | None = None  # in the pressure test; None: 1.3 times that
    section_length_km: float = 40.0  # the length of the section
    tube_length_m: float = 12.0  # the length of one tube
    section_reliability: float = 0.99  # required probability that no tube ruptures
    strength_mpa: float = 525.9  # mean tensile strength of specimens
    yield_mpa: float = 441.1  # their mean yield strength
    strength_cov: float = 0.0495  # the coefficient of variation of the strength
    wall_cov: float = 0.01795  # the coefficient of variation of the wall
    bore_cov: float = 0.00196  # the coefficient of variation of the bore
    pressure_cov: float = 0.0  # the coefficient of variation of the working pressure
    specimen_mm: float = 300.0  # side of a square specimen
    tests: int | None = None  # specimens behind the mean and scatter; None: very many
    confidence: float = 0.95  # in the strength, if tests is given
    temperature_change_c: float = 40.0  # in operation, less when laid
    test_temperature_change_c: float = 0.0  # in the pressure test, less when laid
    bend_radius_m: float | None = None  # of elastic bending; None: straight
    concentration: float = 1.0  # of stress at the seam
    weld_angle_deg: float = 0.0  # between the seam and the pipe's axis
    modulus_mpa: float = 206_000.0  # Young's modulus of the steel
    expansion_per_c: float = 1.2e-5  # the steel's coefficient of thermal expansion
    poisson: float = 0.3  # Poisson's ratio
    smys_mpa: float = 359.0  # specified minimum yield strength, for the design-factor rule
    design_factor: float = 0.72  # the share of the SMYS that the hoop stress may reach
    combined_stress_factor: float = 0.9  # the share of the SMYS that the combined stress may reach
    surge_cov: float = 0.05  # of the highest pressure, in the table of tails
    check_wall_mm: float | None = None  # a wall of your own, to check beside the others
    confirmed: Sequence[str] | None = None  # fields that are at their defaults on purpose

    def __post_init__(self) -> None:
        with refusing(fields_of(self)):
            self._check()

    def _check(self) -> None:
        checked("strength_mpa", self.strength_mpa, above=0)
        for name in ["yield_mpa", "smys_mpa"]:
            if not 0 < getattr(self, name) <= self.strength_mpa:
                raise InputError(
                    f"{name} must be above 0 and at most strength_mpa ({self.strength_mpa:g}); "
                    f"got {getattr(self, name):g}"
                )
        checked("pressure_cov", self.pressure_cov, at_least=0, at_most=0.3)
        checked("surge_cov", self.surge_cov, above=0, at_most=0.3)
        section = self.section  # which checks the pipe
        if self.check_wall_mm is not None:
            checked("check_wall_mm", self.check_wall_mm, above=0, below=self.diameter_mm / 2)
        checked("section_reliability", self.section_reliability, at_least=0.5, below=1)
        checked_pressures(self.pressure_mpa, self.test_mpa)
        if self.tests is not None:
            checked("tests", checked_count("tests", self.tests, 2), at_least=2, at_most=1e5)
        checked("confidence", self.confidence, at_least=0.5, below=1)
        _ = section.weld_factor  # which checks the seam
        checked("poisson", self.poisson, at_least=0, at_most=0.5)
        checked("design_factor", self.design_factor, above=0, at_most=1)
        checked("combined_stress_factor", self.combined_stress_factor, above=0, at_most=1)
        checked("test_temperature_change_c", self.test_temperature_change_c)

    def restraint_mpa(self, temperature_change_c: float) -> float:
        """The lengthwise stress of bending and of this change of temperature, without its sign.

        Args:
            temperature_change_c (°C): the temperature less that when the line was laid

        Returns:
            the stress in MPa

        >>> print(f"{WallCase().restraint_mpa(40):.2f}")
        98.88
        """
        return float(
            wall.restraint_stress(
                diameter_mm=self.diameter_mm,
                temperature_change_c=temperature_change_c,
                bend_radius_m=self.bend_radius_m,
                modulus_mpa=self.modulus_mpa,
                expansion_per_c=self.expansion_per_c,
            )
        )

    @cached_property
    def section(self) -> Section:
        """Its tubes, with the stress of temperature and bending."""
        return Section(
            diameter_mm=self.diameter_mm,
            section_length_km=self.section_length_km,
            tube_length_m=self.tube_length_m,
            strength_mpa=self.strength_mpa,
            specimen_mm=self.specimen_mm,
            strength_cov=self.strength_cov,
            wall_cov=self.wall_cov,
            bore_cov=self.bore_cov,
            restraint_mpa=self.restraint_mpa(self.temperature_change_c),
            poisson=self.poisson,
            concentration=self.concentration,
            weld_angle_deg=self.weld_angle_deg,
        )

    @cached_property
    def test_section(self) -> Section:
        """The same tubes in the pressure test, which is made with cold water unless the case says otherwise."""
        return replace(self.section, restraint_mpa=self.restraint_mpa(self.test_temperature_change_c))

    @property
    def test_mpa(self) -> float:
        """The test pressure, given or not."""
        if self.test_pressure_mpa is None:
            return _TEST_OVER_WORKING * self.pressure_mpa
        return self.test_pressure_mpa

    @property
    def target_pf(self) -> float:
        """The probability allowed for a rupture anywhere in the section."""
        return 1 - self.section_reliability

    @cached_property
    def pressure(self) -> Distribution:
        """The working pressure: normal, or a number if it has no scatter."""
        return reliability.from_moments("normal", self.pressure_mpa, self.pressure_cov * self.pressure_mpa)

    @cached_property
    def tube_strength(self) -> Distribution:
        """Normal, with the specimens' mean lowered by the scale coefficient."""
        mean_mpa = self.section.scale * self.strength_mpa
        return stats.norm(mean_mpa, self.strength_cov * mean_mpa)
