"""The answer, and the tables and sentences behind it."""

from collections.abc import Sequence

import numpy as np

from piperel import report
from piperel._checks import Array
from piperel._wording import number
from piperel.assess.wall import Steel, WallDesign, limits
from piperel.assess.wall.limits import at_least
from piperel.physics import wall
from piperel.report import sci

STRENGTHS = ["normal", "lognormal", "Weibull", "weakest of n"]  # the titles of `STRENGTH_MODELS`


def probability(pf: float) -> str:
    return report.chance(pf, 1e-20)


def steel_t(design: WallDesign, wall_mm: float) -> float:
    case = design.case
    return float(wall.steel_mass(diameter_mm=case.diameter_mm, wall_mm=wall_mm)) * case.section_length_km


def tail_walls_mm(design: WallDesign) -> np.ndarray:
    return design.tails.drop(columns="strength").to_numpy().ravel()


def show(design: WallDesign, tested: Steel | None = None) -> None:
    case, tails_mm = design.case, tail_walls_mm(design)
    tails = f"for the same target, in {tails_mm.size} models of strength and pressure"
    if np.isnan(tails_mm).any():
        tails += f"; in {np.isnan(tails_mm).sum()} no wall is enough"
    test = "hot" if case.test_temperature_change_c > 0 else "cold"
    numbers = {
        "wall by the method of coefficients": at_least(design.wall_mm),
        f"probability of a rupture in that wall at {number(case.pressure_mpa, 3)} MPa; the target is "
        f"{sci(case.target_pf)}": probability(design.section_pf),
        f"probability of a rupture in that wall in the {test} test, at {number(case.test_mpa, 3)} MPa": probability(
            design.section_pf_under_test
        ),
        tails: f"{np.nanmin(tails_mm):.1f} to {at_least(np.nanmax(tails_mm), 1)}",
        f"wall by a design factor of {case.design_factor:g}": at_least(design.design_factor_wall_mm),
        f"along the method's wall if the line is restrained; its combined stress is "
        f"{design.stresses.combined_factor:.0%} of SMYS": _signed(design.stresses.longitudinal_mpa),
    }
    not_covered = (
        "Anything but rupture of sound, new pipe: corrosion, cracks, diggers, ground movement, yielding and buckling. "
        "A code's factor covers those too, so this is no ground for going below it."
    )
    if case.tests is not None:
        not_covered += (
            f" The method's wall allows for having only {case.tests:,} tests; the probabilities do not."
        )
    finding = f"{_on_the_method(design)} {_on_the_rule(design)}"
    if np.isfinite(design.governing_wall_mm):
        governing = at_least(design.governing_wall_mm)
        numbers = {"governing wall, for the target, the test and the limits on stress": governing, **numbers}
        finding = f"The governing wall is {governing}. {finding}"
    else:
        finding = f"No wall satisfies every criterion. {finding}"
    if design.check_wall_pf is not None:
        pf, at = probability(design.check_wall_pf), f"at {number(case.pressure_mpa, 3)} MPa"
        numbers = {f"probability of a rupture in your wall {at}": pf, **numbers}
        fact = "has" if design.check_wall_meets_target else "is too thin, with"
        finding = (
            f"Your wall of {case.check_wall_mm:g} mm {fact} a rupture probability of {pf} {at}. {finding}"
        )
    notices = [*design.notices, *(tested.notices if tested else ())]
    report.answer(finding, numbers, not_covered=not_covered, warnings=notices, verdict=design.numbers_verdict)


def _thickness(wall_mm: float) -> str:
    return at_least(wall_mm).removesuffix(" mm")


def _signed(stress_mpa: float) -> str:
    return f"{stress_mpa:+.0f} MPa".replace("-", "−")


def _on_the_method(design: WallDesign) -> str:
    case, method = design.case, f"the method gives a wall of {at_least(design.wall_mm)}"
    target = (
        f"a reliability of {case.section_reliability:.12g} against rupture over {case.section_length_km:g} km"
    )
    text = f"For {target}, with a normally distributed strength, {method}."
    if not design.meets_target:
        text += f" That reliability takes at least {at_least(design.exact_wall_mm)} at the working pressure."
    if not design.meets_target_under_test:
        needed_mm = design.exact_test_wall_mm
        takes = f"takes {at_least(needed_mm)}" if np.isfinite(needed_mm) else "is beyond any wall"
        text += f" In the pressure test, that reliability {takes}."
    return text


def _on_the_rule(design: WallDesign) -> str:
    combined_mm, rule_mm = design.combined_stress_wall_mm, design.design_factor_wall_mm
    if np.isnan(combined_mm):
        return "Temperature and bending alone exceed the limit on the combined stress, whatever the wall."
    rule = "limit on the combined stress" if combined_mm > rule_mm else "design-factor rule"
    return f"The {rule} asks for {at_least(max(combined_mm, rule_mm))}: do not go below your code."


def save(design: WallDesign) -> None:
    report.save_table("walls", design.walls)
    report.save_table("tails", design.tails)


def walls(design: WallDesign) -> None:
    case = design.case
    methods = {"form": "FORM", "sampling": "Sampling", "integrated": "Integrated", "under_test": "Under test"}
    report.table(
        design.walls.rename(columns={"wall": "Wall", "wall_mm": "Thickness (mm)", **methods}),
        "The probability that the section fails at the working pressure, by three methods, and under test. The "
        f"target is {sci(case.target_pf)}.",
        formats={"Thickness (mm)": _thickness, **dict.fromkeys(methods.values(), probability)},
    )
    text = (
        f"At the working pressure **{at_least(design.exact_wall_mm, 1)}** meets the target, and the method's "
        f"{at_least(design.wall_mm)} gives {probability(design.section_pf)}. Under test, the expected number of "
        f"ruptured tubes at that wall is {probability(design.ruptures_under_test)}. "
    )
    if np.isfinite(design.exact_test_wall_mm):
        text += f"To meet the target under test as well takes **{at_least(design.exact_test_wall_mm, 1)}**. "
    report.say(
        f"{text}A rupture in a water test costs a repair but removes a weak tube, so a test may have a looser target."
    )
    if case.pressure_cov > 0:
        report.note(
            "FORM and sampling treat the tubes as independent here, which gives an upper bound: all tubes feel the "
            "same pressure. The integration allows for that."
        )


def stresses(design: WallDesign) -> None:
    case = design.case
    walls_mm = {"the method's": design.wall_mm, "design-factor rule": design.design_factor_wall_mm}
    if design.combined_stress_wall_mm < case.diameter_mm / 2:
        walls_mm["combined-stress limit"] = design.combined_stress_wall_mm
    if case.check_wall_mm is not None:
        walls_mm["yours"] = case.check_wall_mm
    found = [limits.stresses(case, wall_mm) for wall_mm in walls_mm.values()]
    report.table(
        {
            "Wall": list(walls_mm),
            "Thickness (mm)": list(walls_mm.values()),
            "Hoop (MPa)": [each.hoop_mpa for each in found],
            "Lengthwise (MPa)": [each.longitudinal_mpa for each in found],
            "Hoop over SMYS": [each.design_factor for each in found],
            "Combined over SMYS": [each.combined_factor for each in found],
        },
        "Stresses at the working pressure, if the line is restrained. A negative one is compression. The limits "
        f"of the last two columns are {case.design_factor:g} and {case.combined_stress_factor:g}. Each rule's "
        "wall is the thinnest within its own limit, and a wall must be within both.",
        formats={
            "Hoop (MPa)": ".0f",
            "Lengthwise (MPa)": "+.0f",
            "Thickness (mm)": _thickness,
            **dict.fromkeys(["Hoop over SMYS", "Combined over SMYS"], ".2f"),
        },
    )


def steel(design: WallDesign) -> None:
    case, rule_mm = design.case, design.design_factor_wall_mm
    rule_t = steel_t(design, rule_mm)
    if any(each.level == "assumption" and "smys_mpa" in each.names for each in design.notices):
        report.note(
            "The steel is not compared with the design-factor rule until smys_mpa is that of your grade."
        )
        return

    def saving(tonnes: float) -> str:
        return f"{abs(tonnes):,.0f} t {'less' if tonnes >= 0 else 'more'} ({abs(tonnes) / rule_t:.0%})"

    report.say(
        f"The design-factor rule, $t = p\\,D/(2 \\times {case.design_factor:g}\\,\\text{{SMYS}})$, gives "
        f"{at_least(rule_mm, 1)}, or {rule_t:,.0f} t of steel. The method's wall takes "
        f"**{saving(design.steel_saved_t)}**, and the wall that just meets the target "
        f"{saving(rule_t - steel_t(design, design.exact_wall_mm))}. The "
        f"method's wall amounts to a design factor of {case.design_factor * rule_mm / design.wall_mm:.2f}."
    )
    outside_mpa = case.test_mpa * case.diameter_mm / (2 * design.wall_mm)
    text = (
        f"Under test its hoop stress is {outside_mpa / case.smys_mpa:.0%} of the specified minimum yield strength on "
        f"the outside diameter, as in that rule, and {design.test_hoop_mpa / case.smys_mpa:.0%} on the bore."
    )
    if outside_mpa > case.smys_mpa:
        text += " A tube that only just meets its grade may yield in the test, and stay stretched."
    report.say(text)


def after_the_test(untested: Sequence[Array], passed: Sequence[Array]) -> None:
    report.table(
        {"Strength": STRENGTHS, "Untested": untested, "Test passed": passed},
        "The probability of a rupture in the section. What is left after the test comes from surges above the test's "
        "stress.",
        formats={"Untested": probability, "Test passed": probability},
    )
