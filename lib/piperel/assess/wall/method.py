"""A section of tubes, and its wall by the coefficients of Bouali and others (2007). Equation numbers are theirs."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats
from scipy.special import ndtri

from piperel._checks import Array, checked, checked_count, require
from piperel._quantities import fields_of, refusing, warn_of
from piperel.physics import wall


def tube_target(section_reliability: ArrayLike, tubes: ArrayLike) -> Array:
    """The probability of failure that each of N independent tubes may have, 1 − P^(1/N).

    Args:
        section_reliability (no unit): P, the required probability that no tube fails
        tubes (no unit): N, the number of tubes, at least 1

    Returns:
        the probability of failure of one tube

    >>> print(f"{tube_target(0.81, 2):.2f}")
    0.10
    """
    survival = checked("section_reliability", section_reliability, above=0, below=1)
    return -np.expm1(np.log(survival) / checked("tubes", tubes, at_least=1))


def safety_characteristic(reserve: ArrayLike, strength_cov: ArrayLike, load_cov: ArrayLike = 0) -> Array:
    """β = (η − 1) / √(η² V_S² + V_L²), for a reserve η of mean strength over mean load (Eqs. 6 and 21).

    It is exact for a normal strength and load, and never reaches 1 / V_S.

    Args:
        reserve (no unit): η, the mean strength over the mean load
        strength_cov (no unit): the coefficient of variation of the strength
        load_cov (no unit): the coefficient of variation of the load

    Returns:
        β, the reliability index, with no unit

    >>> print(f"{safety_characteristic(2, 0.1, 0.15):.1f}")
    4.0
    """
    eta, v = checked("reserve", reserve, above=0), checked("strength_cov", strength_cov, above=0)
    return (eta - 1) / np.hypot(eta * v, checked("load_cov", load_cov, at_least=0))


def required_reserve(beta: ArrayLike, strength_cov: ArrayLike, load_cov: ArrayLike = 0) -> Array:
    """`safety_characteristic` solved for the reserve (Eq. 24).

    Args:
        beta (no unit): the safety characteristic to reach, below 1 / `strength_cov`
        strength_cov (no unit): the coefficient of variation of the strength
        load_cov (no unit): the coefficient of variation of the load

    Returns:
        the mean strength over the mean load, with no unit; it raises `InputError` if none is enough

    >>> print(f"{required_reserve(4, 0.1, 0.15):.1f}")
    2.0
    """
    b, v = checked("beta", beta, at_least=0), checked("strength_cov", strength_cov, above=0)
    require(
        b * v < 1,
        "no wall meets the target: it needs a safety characteristic of {:.2f}, and a strength that scatters by "
        "{:.3g} of its mean allows less than {:.2f}",
        b,
        v,
        1 / v,
    )
    load, room = checked("load_cov", load_cov, at_least=0), 1 - (b * v) ** 2
    return (1 + b * np.sqrt(v**2 + room * load**2)) / room


def scale_coefficient(strength_cov: ArrayLike, specimens: ArrayLike) -> Array:
    """The median strength of the weakest of n normal specimens, over their mean: 1 − V Φ⁻¹(0.5^(1/n)) (Eq. 13).

    Args:
        strength_cov (no unit): the coefficient of variation of the strength
        specimens (no unit): n, how many specimens hold as much steel as one tube

    Returns:
        k_e, with no unit

    >>> scale_coefficient(0.05, [1, 500]).round(2)
    array([1.  , 0.85])
    """
    shortfall = -ndtri(tube_target(0.5, checked("specimens", specimens, at_least=1)))
    return _coefficient(strength_cov, shortfall)


def _coefficient(strength_cov: ArrayLike, deviations: Array) -> Array:
    v = checked("strength_cov", strength_cov, above=0)
    require(
        deviations * v < 1,
        "no wall meets the target: with a strength_cov of {:g}, no strength is left {:.1f} standard deviations "
        "below the mean",
        v,
        deviations,
    )
    return 1 - deviations * v


def tolerance_factor(share: ArrayLike, tests: ArrayLike | None = None, confidence: ArrayLike = 0.95) -> Array:
    """The k for which a `share` of a normal population lies above mean − k sd.

    It is Φ⁻¹(share) if mean and sd are known. If they come from a number of `tests`, it is the one-sided tolerance
    factor at that `confidence`, from the non-central t distribution. Eq. 15 approximates this.

    Args:
        share (no unit): the share of the population, between 0 and 1
        tests (whole number): how many specimens were tested, at least 2; None for very many
        confidence (no unit): the confidence in the strength if `tests` is given, from 0.5 to under 1

    Returns:
        k, in standard deviations

    >>> print(f"{tolerance_factor(0.99):.3f}, {tolerance_factor(0.99, tests=10):.3f}")
    2.326, 3.981
    """
    z = ndtri(checked("share", share, above=0, below=1))
    level = checked("confidence", confidence, at_least=0.5, below=1)
    if tests is None:
        return z
    n = checked("tests", tests, at_least=2, at_most=1e5)
    return stats.nct.ppf(level, n - 1, z * np.sqrt(n)) / np.sqrt(n)


@dataclass(frozen=True, kw_only=True)
class Section:
    """A length of line, made of tubes whose strength, wall and bore are normal and independent.

    Each `_cov` is a coefficient of variation; the defaults are those of the source's Table 1.
    """

    diameter_mm: float  # the outside diameter
    section_length_km: float  # the length of the section
    strength_mpa: float  # mean tensile strength of specimens
    tube_length_m: float = 12.0  # the length of one tube
    specimen_mm: float = 300.0  # side of a square specimen of the full wall
    strength_cov: float = 0.0495  # the coefficient of variation of the strength
    wall_cov: float = 0.01795  # the coefficient of variation of the wall
    bore_cov: float = 0.00196  # the coefficient of variation of the bore
    restraint_mpa: float = 0.0  # lengthwise stress; see `physics.wall.restraint_stress`
    poisson: float = 0.3  # Poisson's ratio
    concentration: float = 1.0  # the factor of stress concentration at the seam
    weld_angle_deg: float = 0.0  # between the seam and the pipe's axis

    def __post_init__(self) -> None:
        with refusing(fields_of(self)):
            self._check()

    def _check(self) -> None:
        for name in ["diameter_mm", "section_length_km", "strength_mpa", "tube_length_m", "specimen_mm"]:
            checked(name, getattr(self, name), above=0)
        # The integration of `tube_probability` is accurate within these limits.
        checked("strength_cov", self.strength_cov, at_least=0.01, at_most=0.3)
        checked("wall_cov", self.wall_cov, at_least=0, at_most=0.1)
        checked("bore_cov", self.bore_cov, at_least=0, at_most=0.01)
        require(
            self.tubes >= 1,
            "section_length_km must hold at least one tube of {:g} m; got {:g}",
            self.tube_length_m,
            self.section_length_km,
        )
        require(self.specimens >= 1, "specimen_mm must be smaller than a tube; got {:g}", self.specimen_mm)

    @property
    def tubes(self) -> float:
        """How many tubes the section holds; not rounded."""
        return 1000 * self.section_length_km / self.tube_length_m

    @property
    def specimens(self) -> float:
        """How many specimens hold as much steel as one tube."""
        return np.pi * self.diameter_mm * 1000 * self.tube_length_m / self.specimen_mm**2

    @property
    def scale(self) -> float:
        """k_e, the `scale_coefficient` of one tube."""
        return float(scale_coefficient(self.strength_cov, self.specimens))

    @property
    def resistance_cov(self) -> float:
        """Strength, wall and bore together, as in Eq. 21."""
        return float(np.linalg.norm([self.strength_cov, self.wall_cov, self.bore_cov]))

    @property
    def weld_factor(self) -> float:
        """k_c cos²θ, but at least 1: the steel beside a spiral seam must hold too."""
        seam = wall.weld_stress(
            equivalent_mpa=1, concentration=self.concentration, weld_angle_deg=self.weld_angle_deg
        )
        return max(float(seam), 1.0)

    def stress(
        self, wall_mm: ArrayLike, pressure_mpa: ArrayLike, diameter_mm: ArrayLike | None = None
    ) -> Array:
        """The stress in MPa that the strength must exceed, from the hoop stress on the bore.

        Args:
            wall_mm (mm): the nominal wall
            pressure_mpa (MPa): the gauge pressure
            diameter_mm (mm): the outside diameter; None for the section's

        Returns:
            the equivalent stress times `weld_factor`, in MPa

        >>> section = Section(diameter_mm=1220, section_length_km=40, strength_mpa=525.9)
        >>> print(f"{section.stress(12, 7.355):.1f}")
        349.6
        """
        outside = self.diameter_mm if diameter_mm is None else diameter_mm
        hoop = wall.hoop_stress(pressure_mpa=pressure_mpa, diameter_mm=outside, wall_mm=wall_mm, warn=False)
        return self.weld_factor * wall.equivalent_stress(
            hoop_mpa=hoop, restraint_mpa=self.restraint_mpa, poisson=self.poisson
        )

    def wall_for(
        self, stress_mpa: ArrayLike, pressure_mpa: ArrayLike, on: str = "bore", warn: bool = True
    ) -> Array:
        """The wall in mm at which `stress` has this value.

        Args:
            stress_mpa (MPa): the stress that is allowed
            pressure_mpa (MPa): the gauge pressure
            on: the diameter that the pressure acts on, "bore" or "outside"
            warn: whether to give a `RangeWarning` outside the range

        Returns:
            the wall in mm

        >>> section = Section(diameter_mm=1220, section_length_km=40, strength_mpa=525.9)
        >>> print(f"{section.wall_for(350, 7.355):.1f}")
        12.0
        """
        return wall.required_wall(
            pressure_mpa=pressure_mpa,
            diameter_mm=self.diameter_mm,
            allowable_mpa=np.asarray(stress_mpa) / self.weld_factor,
            restraint_mpa=self.restraint_mpa,
            poisson=self.poisson,
            on=on,
            warn=warn,
        )


@dataclass(frozen=True)
class Sizing:
    """The source's method, step by step, in two readings of its last step."""

    beta: Array  # the safety characteristic that each tube needs
    homogeneity: Array  # k_h, the coefficient for the scatter of the strength
    design_strength_mpa: Array  # the mean strength times both coefficients, S k_e k_h
    reserve: Array  # of that strength over the stress, by Eq. 21
    working_mm: Array  # the wall that keeps that reserve at the working pressure, on the bore
    #: the wall that has the design strength as its stress at the test pressure, on the outside diameter
    test_mm: Array

    @property
    def wall_mm(self) -> Array:
        """The thicker of the two, since the pipe must stand both pressures."""
        return np.maximum(self.working_mm, self.test_mm)


def size(
    section: Section,
    section_reliability: ArrayLike,
    *,
    pressure_mpa: ArrayLike,
    test_pressure_mpa: ArrayLike,
    pressure_cov: ArrayLike = 0,
    tests: int | None = None,
    confidence: float = 0.95,
    test_restraint_mpa: float | None = None,
) -> Sizing:
    """The wall by Eqs. 13 to 24. `tests` is the number of specimens behind the strength; None means very many.

    `test_restraint_mpa` is the lengthwise stress of temperature and bending in the test. None takes the section's, as
    if the test were as hot as operation; `design_wall` tests cold.

    Args:
        section: a `Section`: the tubes and their steel
        section_reliability (no unit): the required probability that no tube ruptures, from 0.5 to under 1
        pressure_mpa (MPa): the working pressure, gauge
        test_pressure_mpa (MPa): the test pressure, gauge; at least the working pressure
        pressure_cov (no unit): the coefficient of variation of the working pressure
        tests (whole number): how many specimens were tested, at least 2; None for very many
        confidence (no unit): the confidence in the strength if `tests` is given, from 0.5 to under 1
        test_restraint_mpa (MPa): the lengthwise stress in the test; None for the section's

    Returns:
        a `Sizing`, with each step and `wall_mm` in mm

    >>> section = Section(diameter_mm=1220, section_length_km=40, strength_mpa=525.9, restraint_mpa=98.88)
    >>> sizing = size(section, 0.99, pressure_mpa=7.355, test_pressure_mpa=9.561)
    >>> print(f"{sizing.beta:.3f}, {sizing.working_mm:.1f} mm, {sizing.test_mm:.1f} mm")
    4.525, 14.7 mm, 14.5 mm
    """
    target = checked("section_reliability", section_reliability, at_least=0.5, below=1)
    p, test = checked_pressures(pressure_mpa, test_pressure_mpa)
    given = {"pressure_mpa": p, "test_pressure_mpa": test, "pressure_cov": pressure_cov}
    warn_of(fields_of(section) | given)
    count = None if tests is None else checked_count("tests", tests, 2)
    beta = -ndtri(tube_target(target, section.tubes))
    reserve = required_reserve(
        beta, section.resistance_cov, checked("pressure_cov", pressure_cov, at_least=0)
    )
    homogeneity = _coefficient(section.strength_cov, tolerance_factor(target, count, confidence))
    strength = section.strength_mpa * section.scale * homogeneity
    tested = section if test_restraint_mpa is None else replace(section, restraint_mpa=test_restraint_mpa)
    walls = section.wall_for(strength / reserve, p), tested.wall_for(strength, test, on="outside")
    return Sizing(beta, homogeneity, strength, reserve, *walls)


def checked_pressures(pressure_mpa: ArrayLike, test_pressure_mpa: ArrayLike) -> tuple[Array, Array]:
    p, test = checked("pressure_mpa", pressure_mpa, above=0), checked("test_pressure_mpa", test_pressure_mpa)
    require(test >= p, "test_pressure_mpa must be at least pressure_mpa ({:g}); got {:g}", p, test)
    return p, test
