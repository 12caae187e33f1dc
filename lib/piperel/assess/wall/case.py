"""A section of line to be sized."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from scipy import stats

from piperel import reliability
from piperel._checks import checked
from piperel._quantities import confirmed_param, param, values_of
from piperel.assess.wall.method import STEEL, Section, Tubes
from piperel.physics import wall
from piperel.reliability.distributions import Distribution

_TEST_OVER_WORKING = 1.3
_PRESSURES_MPA = 0.2, 35, "all but a few flowlines work at 0.2 to 35 MPa"


@dataclass(frozen=True, kw_only=True)
class WallCase(Tubes):
    """A section of line to be sized. The defaults are those of the chapter `wall_sizing`.

    Pressures are gauge. Each `_cov` is a coefficient of variation (CoV).
    """

    yield_mpa: float = param(
        441.1, "mean yield strength of specimens", "site", above=0, at_most="strength_mpa", follows=STEEL
    )
    smys_mpa: float = param(
        359.0,
        "specified minimum yield strength",
        "site",
        above=0,
        at_most="strength_mpa",
        basis="SMYS",
        follows=STEEL,
    )
    pressure_mpa: float = param(
        7.3549875, "working pressure", "site", above=0, basis="gauge", plausible=_PRESSURES_MPA
    )
    test_pressure_mpa: float | None = param(
        None, "test pressure; none: 1.3 times pressure_mpa", "main", at_least="pressure_mpa", basis="gauge"
    )
    temperature_change_c: float = param(
        40.0, "how much warmer the line runs than it was laid; negative if cooled", "site", basis="difference"
    )
    section_reliability: float = param(
        0.99, "required probability that no pipe joint of the section ruptures", "main", at_least=0.5, below=1
    )
    check_wall_mm: float | None = param(None, "a wall of your own, for the status to judge", "main", above=0)
    pressure_cov: float = param(0.0, "CoV of the working pressure (assumed)", at_least=0, at_most=0.3)
    tests: int | None = param(None, "number of specimens; none: very many (assumed)", at_least=2, at_most=1e5)
    confidence: float = param(0.95, "confidence level, if tests is given (assumed)", at_least=0.5, below=1)
    test_temperature_change_c: float = param(
        0.0,
        "how much warmer the line is in the test than it was laid (assumed: cold water)",
        basis="difference",
    )
    bend_radius_m: float | None = param(None, "radius of elastic bending; none: straight (assumed)", above=0)
    modulus_mpa: float = param(206_000.0, "Young's modulus of the steel (assumed)", above=0)
    expansion_per_c: float = param(1.2e-5, "coefficient of thermal expansion (assumed)", at_least=0)
    design_factor: float = param(0.72, "allowed hoop stress over SMYS (assumed)", above=0, at_most=1)
    combined_stress_factor: float = param(
        0.9, "allowed Tresca stress over SMYS (assumed)", above=0, at_most=1
    )
    surge_cov: float = param(0.05, "CoV of the peak pressure, for tails.csv (assumed)", above=0, at_most=0.3)
    confirmed: Sequence[str] | None = confirmed_param()

    def _check(self) -> None:
        _ = self.section  # which checks that a tube fits the section, and a specimen the tube
        if self.check_wall_mm is not None:
            checked("check_wall_mm", self.check_wall_mm, above=0, below=self.diameter_mm / 2)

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
        restraint_mpa = self.restraint_mpa(self.temperature_change_c)
        return Section.from_parameters(values_of(self), restraint_mpa=restraint_mpa)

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
