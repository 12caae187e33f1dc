"""From a line's pressure and steel to a wall, and to what that wall and its rivals really give."""

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from piperel import InputError, reliability
from piperel._checks import Array, checked
from piperel._quantities import fields_of, left_behind, questioning
from piperel.assess import _warnings
from piperel.assess.wall.case import WallCase
from piperel.assess.wall.limits import Stresses, breaches, combined_stress_wall_mm, stresses
from piperel.assess.wall.method import Section, Sizing, size
from piperel.assess.wall.probability import STRENGTH_MODELS, exact_wall, section_probability, tube_probability
from piperel.physics import wall
from piperel.reliability.distributions import Distribution
from piperel.reliability.space import Rng

_THINNEST_MM = 2
_BELONG_TOGETHER = {
    "diameter_mm": "pressure_mpa section_length_km temperature_change_c strength_mpa yield_mpa smys_mpa strength_cov "
    "wall_cov",
    "strength_mpa yield_mpa smys_mpa": "strength_mpa yield_mpa smys_mpa strength_cov",
}


@dataclass(frozen=True, eq=False)
class WallDesign:
    """The wall, and what it gives. The two tables are the CSV files of the chapter `wall_sizing`.

    Each probability is that of a rupture anywhere in the section, with a normal strength and no allowance for few
    `tests`. In `walls`, form and sampling are NaN where there is no design point. In `tails`, NaN is no wall at all.
    """

    case: WallCase = field(repr=False)  # the case that was assessed
    wall_mm: float  # by the coefficients: the thicker of their two readings
    section_pf: float  # the probability of rupture of that wall, at the working pressure
    section_pf_under_test: float  # the same at the test pressure
    ruptures_under_test: float  # the expected number of tubes that rupture in the test
    test_hoop_mpa: float  # the hoop stress in that wall, under test
    exact_wall_mm: float  # just meets the target at the working pressure
    exact_test_wall_mm: float  # just meets it under test; NaN if none does
    design_factor_wall_mm: float  # by the codes' usual rule
    combined_stress_wall_mm: float  # by their usual limit on the combined stress; NaN if no wall is enough
    stresses: Stresses  # in wall_mm, with their signs, if the line is restrained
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

    The pressure test is cold, unless the case gives a `test_temperature_change_c`. The method takes no account of the
    sign of the lengthwise stress, so `stresses` gives it, and a wall outside the codes' usual limits is warned of.

    The result's `warnings` say where it cannot be trusted. None is raised as a Python warning. If no wall meets the
    target, it raises `InputError`.

    Args:
        case: a `WallCase`: the pipe, its steel, its loads and the target
        trials (whole number): the points of importance sampling for each wall, from 1,000 to ten million
        rng: a seed or a numpy `Generator`; None gives new numbers each time

    Returns:
        a `WallDesign`, with `wall_mm` in mm, its `section_pf`, `meets_target` and `warnings`

    >>> design = design_wall(WallCase(check_wall_mm=12), rng=1)
    >>> round(design.wall_mm, 1), design.meets_target, design.check_wall_meets_target
    (14.7, True, False)
    """
    checked("trials", trials, at_least=1000, at_most=1e7)
    with questioning(fields_of(case)) as doubts:
        design = _design(case, trials, rng)
    left = left_behind(fields_of(case), fields_of(WallCase()), _BELONG_TOGETHER, case.confirmed)
    return replace(design, warnings=(*doubts, *left, *design.warnings))


def _design(case: WallCase, trials: int, rng: Rng) -> WallDesign:
    section, tested = case.section, case.test_section
    with _warnings.collected() as warnings:
        sizing = size(
            section,
            case.section_reliability,
            pressure_mpa=case.pressure_mpa,
            test_pressure_mpa=case.test_mpa,
            pressure_cov=case.pressure_cov,
            tests=case.tests,
            confidence=case.confidence,
            test_restraint_mpa=tested.restraint_mpa,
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
        exact_test_mm = _exact_wall_if_any(tested, case.section_reliability, case.test_mpa)
        if section_pf > case.target_pf:
            warnings.append(
                f"The method's wall of {wall_mm:.1f} mm misses the target. It takes {exact_mm:.1f} mm."
            )

        warnings += breaches(case, "The method's wall", wall_mm, rule_mm)
        if case.check_wall_mm is not None:
            warnings += breaches(case, "Your wall", case.check_wall_mm, rule_mm)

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
        section_pf_under_test=float(section_probability(tested, wall_mm, case.test_mpa, warn=False)),
        ruptures_under_test=float(
            section.tubes * tube_probability(tested, wall_mm, case.test_mpa, warn=False)
        ),
        test_hoop_mpa=test_hoop_mpa,
        exact_wall_mm=exact_mm,
        exact_test_wall_mm=exact_test_mm,
        design_factor_wall_mm=rule_mm,
        combined_stress_wall_mm=combined_stress_wall_mm(case),
        stresses=stresses(case, wall_mm),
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
            "under_test": section_probability(case.test_section, walls_mm, case.test_mpa),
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
        tails[name] = [
            _exact_wall_if_any(case.section, case.section_reliability, pressure, strength)
            for strength in STRENGTH_MODELS
        ]
    return tails


def _exact_wall_if_any(
    section: Section, section_reliability: float, pressure: Distribution, strength: str = "normal"
) -> float:
    """NaN if there is none: a wall that is only for comparison must not refuse the case."""
    try:
        return exact_wall(section, section_reliability, pressure, strength=strength)
    except InputError:
        return np.nan
