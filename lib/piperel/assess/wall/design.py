"""From a line's pressure and steel to a wall, and to what that wall and its rivals really give."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import stats

from piperel import reliability
from piperel._checks import Array, checked, checked_count
from piperel.assess import _warnings
from piperel.assess.wall.method import Section, Sizing, checked_pressures, size
from piperel.assess.wall.probability import STRENGTH_MODELS, exact_wall, section_probability, tube_probability
from piperel.physics import wall
from piperel.reliability.distributions import Distribution
from piperel.reliability.space import Rng

_TEST_OVER_WORKING = 1.3
_THINNEST_MM = 2


@dataclass(frozen=True, kw_only=True)
class WallCase:
    """A section of line to be sized. The defaults are those of the chapter `wall_sizing`.

    Pressures are gauge. Each `_cov` is a coefficient of variation.
    """

    diameter_mm: float = 1220.0  # outside
    pressure_mpa: float = 7.3549875  # working pressure
    test_pressure_mpa: float | None = None  # None: 1.3 times that
    section_length_km: float = 40.0
    tube_length_m: float = 12.0
    section_reliability: float = 0.99  # required probability that no tube ruptures
    strength_mpa: float = 525.9  # mean tensile strength of specimens
    yield_mpa: float = 441.1  # their mean yield strength
    strength_cov: float = 0.0495
    wall_cov: float = 0.01795
    bore_cov: float = 0.00196
    pressure_cov: float = 0.0
    specimen_mm: float = 300.0  # side of a square specimen
    tests: int | None = None  # specimens behind the mean and scatter; None: very many
    confidence: float = 0.95  # in the strength, if tests is given
    temperature_change_c: float = 40.0  # between laying and operation
    bend_radius_m: float | None = None  # of elastic bending; None: straight
    concentration: float = 1.0  # of stress at the seam
    weld_angle_deg: float = 0.0  # between the seam and the pipe's axis
    modulus_mpa: float = 206_000.0
    expansion_per_c: float = 1.2e-5
    poisson: float = 0.3
    smys_mpa: float = 359.0  # specified minimum yield strength, for the design-factor rule
    design_factor: float = 0.72
    surge_cov: float = 0.05  # of the highest pressure, in the table of tails
    check_wall_mm: float | None = None  # a wall of your own, to check beside the others

    def __post_init__(self) -> None:
        checked("strength_mpa", self.strength_mpa, above=0)
        for name in ["yield_mpa", "smys_mpa"]:
            if not 0 < getattr(self, name) <= self.strength_mpa:
                raise ValueError(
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

    @cached_property
    def section(self) -> Section:
        """Its tubes, with the stress of temperature and bending."""
        restraint_mpa = wall.restraint_stress(
            diameter_mm=self.diameter_mm,
            temperature_change_c=self.temperature_change_c,
            bend_radius_m=self.bend_radius_m,
            modulus_mpa=self.modulus_mpa,
            expansion_per_c=self.expansion_per_c,
        )
        return Section(
            diameter_mm=self.diameter_mm,
            section_length_km=self.section_length_km,
            tube_length_m=self.tube_length_m,
            strength_mpa=self.strength_mpa,
            specimen_mm=self.specimen_mm,
            strength_cov=self.strength_cov,
            wall_cov=self.wall_cov,
            bore_cov=self.bore_cov,
            restraint_mpa=float(restraint_mpa),
            poisson=self.poisson,
            concentration=self.concentration,
            weld_angle_deg=self.weld_angle_deg,
        )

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


@dataclass(frozen=True, eq=False)
class WallDesign:
    """The wall, and what it gives. The two tables are the CSV files of the chapter `wall_sizing`.

    Each probability is that of a rupture anywhere in the section, with a normal strength and no allowance for few
    `tests`. In `walls`, form and sampling are NaN where there is no design point. In `tails`, NaN is no wall at all.
    """

    case: WallCase = field(repr=False)
    wall_mm: float  # by the coefficients: the thicker of their two readings
    section_pf: float  # of that wall, at the working pressure
    section_pf_under_test: float
    ruptures_under_test: float  # the expected number of tubes
    test_hoop_mpa: float  # in that wall, under test
    exact_wall_mm: float  # just meets the target at the working pressure
    exact_test_wall_mm: float  # just meets it under test; NaN if none does
    design_factor_wall_mm: float  # by the codes' usual rule
    steel_saved_t: float  # by wall_mm against that rule; negative if it takes more
    check_wall_pf: float | None  # of the case's check_wall_mm, at the working pressure
    sizing: Sizing = field(repr=False)  # the coefficients, step by step
    walls: pd.DataFrame = field(repr=False)  # each wall's probability by three methods, and under test
    tails: pd.DataFrame = field(repr=False)  # the exact wall for four strengths (rows) and three pressures
    warnings: tuple[str, ...]  # read these before acting

    @property
    def meets_target(self) -> bool:
        """Whether `wall_mm` does, at the working pressure."""
        return self.section_pf <= self.case.target_pf

    @property
    def meets_target_under_test(self) -> bool:
        """The same at the test pressure."""
        return self.section_pf_under_test <= self.case.target_pf

    @property
    def check_wall_meets_target(self) -> bool | None:
        """Whether the case's `check_wall_mm` does, at the working pressure; None if it has none."""
        return None if self.check_wall_pf is None else self.check_wall_pf <= self.case.target_pf

    @property
    def too_thin_to_build(self) -> bool:
        """Whether handling and welding will govern, and not pressure."""
        return self.wall_mm < _THINNEST_MM

    @property
    def thickest_in_range_mm(self) -> float:
        """The formulas are those of a thin wall, and hold up to this."""
        return self.case.diameter_mm / wall.MIN_DIAMETER_RATIO


def design_wall(case: WallCase, *, trials: int = 20_000, rng: Rng = None) -> WallDesign:
    """Size the wall in mm by the coefficients, then find the probability of rupture that it really gives.

    The same is found for the wall that just meets the target, that of the design-factor rule, and the case's own.
    The probabilities are integrated; FORM and `trials` of importance sampling check them in the table `walls`, and
    nothing else is sampled. `tails` shows how far the wall rests on the shapes assumed for strength and pressure.

    The result's `warnings` say where it cannot be trusted. None is raised as a Python warning. If no wall meets the
    target, it raises `ValueError`.

    >>> design = design_wall(WallCase(check_wall_mm=12), rng=1)
    >>> round(design.wall_mm, 1), design.meets_target, design.check_wall_meets_target
    (14.7, True, False)
    """
    checked("trials", trials, at_least=1000, at_most=1e7)
    section = case.section
    with _warnings.collected() as warnings:
        sizing = size(
            section,
            case.section_reliability,
            pressure_mpa=case.pressure_mpa,
            test_pressure_mpa=case.test_mpa,
            pressure_cov=case.pressure_cov,
            tests=case.tests,
            confidence=case.confidence,
        )
        wall_mm = float(sizing.wall_mm)
        if wall_mm < _THINNEST_MM:
            warnings.append(
                f"Pressure needs a wall of under {_THINNEST_MM} mm. Handling and welding will govern, and are not "
                "checked."
            )

        exact_mm = exact_wall(section, case.section_reliability, case.pressure)
        rule_mm = _design_factor_wall_mm(case)
        candidates_mm = {
            "just meets the target": exact_mm,
            "working-pressure reading": float(sizing.working_mm),
            "test-pressure reading": float(sizing.test_mm),
            "design-factor rule": rule_mm,
        }
        if case.check_wall_mm is not None:
            candidates_mm["your wall"] = case.check_wall_mm
        walls = _compare(case, candidates_mm, trials, rng)
        section_pf = float(section_probability(section, wall_mm, case.pressure))
        exact_test_mm = _exact_wall_if_any(case, case.test_mpa)
        if section_pf > case.target_pf:
            warnings.append(
                f"The method's wall of {wall_mm:.1f} mm misses the target. It takes {exact_mm:.1f} mm."
            )

        tails = _tails(case)
        test_hoop_mpa = float(
            wall.hoop_stress(pressure_mpa=case.test_mpa, diameter_mm=case.diameter_mm, wall_mm=wall_mm)
        )
        if test_hoop_mpa > case.yield_mpa:
            warnings.append(
                "Under test, the hoop stress in the method's wall is above the mean yield strength."
            )

    rule_t, method_t = (
        wall.steel_mass(diameter_mm=case.diameter_mm, wall_mm=[rule_mm, wall_mm]) * case.section_length_km
    )
    return WallDesign(
        case=case,
        wall_mm=wall_mm,
        section_pf=section_pf,
        section_pf_under_test=float(section_probability(section, wall_mm, case.test_mpa, warn=False)),
        ruptures_under_test=float(
            section.tubes * tube_probability(section, wall_mm, case.test_mpa, warn=False)
        ),
        test_hoop_mpa=test_hoop_mpa,
        exact_wall_mm=exact_mm,
        exact_test_wall_mm=exact_test_mm,
        design_factor_wall_mm=rule_mm,
        steel_saved_t=float(rule_t - method_t),
        check_wall_pf=None if case.check_wall_mm is None else float(walls.integrated.iloc[-1]),
        sizing=sizing,
        walls=walls,
        tails=tails,
        warnings=tuple(warnings),
    )


def _design_factor_wall_mm(case: WallCase) -> float:
    return float(
        wall.design_factor_wall(
            pressure_mpa=case.pressure_mpa,
            diameter_mm=case.diameter_mm,
            smys_mpa=case.smys_mpa,
            design_factor=case.design_factor,
        )
    )


def _compare(case: WallCase, candidates_mm: dict[str, float], trials: int, rng: Rng) -> pd.DataFrame:
    section, walls_mm = case.section, np.array(list(candidates_mm.values()))
    integrated = section_probability(section, walls_mm, case.pressure)
    by_form, by_sampling = np.full((2, len(walls_mm)), np.nan)
    for row, wall_mm in enumerate(walls_mm):
        # Far outside this range there is no design point to find, and no need of one.
        if integrated[row] > 1e-60 and tube_probability(section, wall_mm, case.pressure_mpa) < 0.999:
            by_form[row], by_sampling[row] = _by_form_and_sampling(case, wall_mm, trials, rng)
    return pd.DataFrame(
        {
            "wall": list(candidates_mm),
            "wall_mm": walls_mm,
            "form": by_form,
            "sampling": by_sampling,
            "integrated": integrated,
            "under_test": section_probability(section, walls_mm, case.test_mpa),
        }
    )


def _by_form_and_sampling(case: WallCase, wall_mm: float, trials: int, rng: Rng) -> list[float]:
    """As if the tubes were independent: an upper bound, if the pressure that they share scatters."""
    section, bore_mm = case.section, case.diameter_mm - 2 * wall_mm
    weld_factor = section.weld_factor
    tube = {
        "S": case.tube_strength,
        "p": case.pressure,
        "d": reliability.from_moments("normal", bore_mm, case.bore_cov * bore_mm),
        "t": reliability.from_moments("normal", wall_mm, case.wall_cov * wall_mm),
    }

    def margin(S: Array, p: Array, d: Array, t: Array) -> Array:
        # Not `Section.stress`, which refuses the negative values that a normal variable takes far out.
        hoop = p * d / (2 * t)
        along = case.poisson * hoop + section.restraint_mpa
        return S - weld_factor * np.sqrt(hoop**2 + along**2 - 2 * case.poisson * hoop * along)

    estimates = reliability.form(margin, tube), reliability.importance_sampling(margin, tube, trials, rng=rng)
    return [-np.expm1(section.tubes * np.log1p(-estimate.pf)) for estimate in estimates]


def _tails(case: WallCase) -> pd.DataFrame:
    surge_sd_mpa = case.surge_cov * case.pressure_mpa
    pressures = {
        "as above": case.pressure,
        "normal surge": reliability.normal(case.pressure_mpa, surge_sd_mpa),
        "Gumbel surge": reliability.gumbel(case.pressure_mpa, surge_sd_mpa),
    }
    tails = pd.DataFrame({"strength": STRENGTH_MODELS})
    for name, pressure in pressures.items():
        tails[name] = [_exact_wall_if_any(case, pressure, strength) for strength in STRENGTH_MODELS]
    return tails


def _exact_wall_if_any(case: WallCase, pressure: Distribution, strength: str = "normal") -> float:
    """NaN if there is none: a wall that is only for comparison must not refuse the case."""
    try:
        return exact_wall(case.section, case.section_reliability, pressure, strength=strength)
    except ValueError:
        return np.nan
