"""The source's printed values, and what becomes of each. Always at the published inputs."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import integrate, stats

from piperel import report
from piperel.assess import wall as sizing
from piperel.physics import wall
from piperel.report import Claim, sci
from piperel_book.wall_sizing import findings

_PUBLISHED, _COLD = sizing.WallCase().section, sizing.WallCase().test_section
_WORKING_MPA, _TEST_MPA = 75 * 0.0980665, 97.5 * 0.0980665  # from kgf/cm²
_TARGETS = 0.95, 0.99, 0.999, 0.9999
_PRINTED = "13.7", "14.8", "15.4", "16.0"
_PRINTED_MM = tuple(map(float, _PRINTED))
PRINTED_FOR_99 = {"scale": "0.85", "beta": "4.5", "reserve_on_yield": "1.28", "wall_mm": _PRINTED[1]}
_OF_THE_RESERVES = "Results, Fig. 8; with the scale coefficient as the only one, and a steady pressure"


def eq_15(share: float, tests: ArrayLike, confidence: float, sign: int = -1) -> np.ndarray:
    """The source's tolerance factor. It prints a minus before the last term."""
    z, n = stats.norm.ppf(confidence), np.asarray(tests)
    return stats.norm.ppf(share) * (1 + z / np.sqrt(n) + sign * (5 * z**2 + 10) / (12 * n))


def _sized(pressure_mpa: float = _WORKING_MPA, test_restraint_mpa: float | None = 0) -> sizing.Sizing:
    return sizing.size(
        _PUBLISHED,
        _TARGETS,
        pressure_mpa=pressure_mpa,
        test_pressure_mpa=_TEST_MPA,
        test_restraint_mpa=test_restraint_mpa,
    )


def _in_service() -> np.ndarray:
    """The section's probability, for each printed wall."""
    return sizing.section_probability(_PUBLISHED, _PRINTED_MM, _WORKING_MPA)


def _under_test(strength: str) -> np.ndarray:
    return sizing.section_probability(_COLD, _PRINTED_MM, _TEST_MPA, strength=strength)


def four_walls() -> None:
    ours = _sized()
    walls = {
        "Working pressure": ours.working_mm,
        "Cold test": ours.test_mm,
        "Test as hot as service": _sized(test_restraint_mpa=None).test_mm,
        "Full reserve in the test": _sized(_TEST_MPA).working_mm,
    }
    report.table(
        {"Reliability": _TARGETS, "β": ours.beta, "Printed": _PRINTED_MM, **walls},
        "The four walls in mm, by four readings of the last step. None gives all four.",
        formats={"Printed": ".1f", **dict.fromkeys(["β", *walls], ".2f")},
    )
    risks = {
        "Allowed": 1 - np.array(_TARGETS),
        "At the working pressure": _in_service(),
        "In a cold test": _under_test("normal"),
        "The same, by weakest link": _under_test("weakest_link"),
    }
    report.table(
        {"Printed wall (mm)": _PRINTED_MM, **risks},
        "The probability that the section fails. The last column makes a tube the weakest of its specimens, as the "
        "paper's Eq. 12 does. The others keep the wider scatter of one specimen, so the verdict uses the last, which "
        "is kinder to the paper.",
        formats={"Printed wall (mm)": ".1f", **dict.fromkeys(risks, sci)},
    )


def show() -> None:
    report.show_claims(
        [*_identities(), *_formulas(), *_specimens(), *_reserves(), *_walls()], holds=findings.HOLDS
    )


def _identities() -> list[Claim]:
    """Tried on the paper's tube strength, against a stress of 380 ± 19 MPa."""
    strength, stress = stats.norm(447, 0.0495 * 447), stats.norm(380, 19)
    index = (447 - 380) / np.hypot(strength.std(), stress.std())
    overlap = integrate.quad(lambda x: stress.pdf(x) * strength.sf(x), 200, 600)[0]
    by_eq_6 = sizing.safety_characteristic(447 / 380, 0.0495, 0.05)
    by_eq_10 = 447 / 380 * (1 - 1.645 * 0.0495) / (1 + 1.645 * 0.05)
    between_quantiles = strength.ppf(stats.norm.cdf(-1.645)) / stress.ppf(stats.norm.cdf(1.645))

    def equal(title: str, where: str, one: float, other: float, digits: int = 4, rtol: float = 1e-5) -> Claim:
        both = f"{one:.{digits}f} and {other:.{digits}f}"
        return Claim.statement(title, where, "equal", both, holds=bool(np.isclose(one, other, rtol=rtol)))

    by_eq_5, of_quantiles = (
        stats.norm.cdf(index),
        "The reserve between quantiles follows from that between means",
    )
    return [
        equal(
            "The interference integral is the normal probability", "Eqs. 1 to 5", overlap, by_eq_5, 5, 1e-7
        ),
        equal("The safety characteristic follows from the reserve", "Eqs. 5 to 7", float(by_eq_6), index),
        equal(of_quantiles, "Eqs. 9 to 11", by_eq_10, between_quantiles),
    ]


def _formulas() -> list[Claim]:
    thermal_mpa, elongation_mm = _PUBLISHED.restraint_mpa, 1.2e-5 * 12_000 * 40
    printed_k, exact_k = float(eq_15(0.99, 10, 0.95)), float(sizing.tolerance_factor(0.99, 10))
    lengthwise_mpa = (
        0.3 * wall.hoop_stress(pressure_mpa=_WORKING_MPA, diameter_mm=1220, wall_mm=14.8) + thermal_mpa
    )
    across_girth_mpa = wall.weld_stress(
        equivalent_mpa=_PUBLISHED.stress(14.8, _WORKING_MPA), weld_angle_deg=90
    )
    linear_mm = _PUBLISHED.wall_for(_PUBLISHED.scale * 525.9 / _sized().reserve, _WORKING_MPA)
    nonlinear_mm = [sizing.exact_wall(_PUBLISHED, target, _WORKING_MPA) for target in _TARGETS]
    gaps_pct = 100 * (linear_mm / nonlinear_mm - 1)
    return [
        Claim.value(
            "Scale coefficient", "Application, Eqs. 12 and 13", PRINTED_FOR_99["scale"], _PUBLISHED.scale
        ),
        Claim.statement(
            "Eq. 15 gives the tolerance factor for a small sample",
            "Eq. 15, tried for 10 tests, a reliability of 0.99 and 95 % confidence",
            f"{printed_k:.2f}, by Eq. 15 as printed",
            f"{exact_k:.2f}",
            holds=abs(printed_k - exact_k) <= 0.05,
            finding=findings.SIGN,
            cause=f"With a plus before its last term it gives {eq_15(0.99, 10, 0.95, +1):.2f}. The minus overrates the "
            "steel, most of all when tests are few.",
        ),
        Claim.statement(
            "Thermal stress at 40 °C",
            "Eq. 19",
            f"α l ΔT, which comes to {elongation_mm:.1f} mm",
            f"α E ΔT: {thermal_mpa:.0f} MPa",
            holds=bool(np.isclose(elongation_mm, thermal_mpa, rtol=0.1)),
            finding=findings.THERMAL_TERM,
            cause="With the tube's length l, the term is an elongation and not a stress. It needs Young's modulus.",
        ),
        Claim.not_checkable(
            "Eq. 20 gives the stress across a weld",
            "Eq. 20",
            "for a seam at an angle to the axis",
            missing="The range of angles. The paper uses it for lengthwise seams only. Do not take it to a weld "
            "around the pipe: "
            f"it gives {across_girth_mpa:.0f} MPa there, whatever the lengthwise stress. By the paper's Eq. 19, which "
            f"takes heating as tension, that stress is {lengthwise_mpa:.0f} MPa.",
        ),
        Claim.not_checkable(
            "The margin may be linearised",
            "Results, Eq. 21",
            "justified",
            missing="How small an error is meant. For the four reliabilities, linearising changes the wall by "
            f"{', '.join(f'{gap:+.2f}' for gap in gaps_pct)} %, so by more the stricter the target.",
        ),
    ]


def _specimens() -> list[Claim]:
    return [
        Claim.value(
            "Standard deviation of the strength (10⁴ N/cm²)",
            "Table 1",
            "0.0258",
            0.0495 * 5.259,
            finding=findings.DECIMAL_POINT,
            cause="It is about a tenth of what the mean and the coefficient of variation beside it give. The scale "
            "coefficient of 0.85 agrees with the coefficient of variation, so we use that.",
        ),
        Claim.value(
            "Coefficient of variation of the wall",
            "Table 1",
            "0.01795",
            0.2135 / 11.89,
            margin=0.01795 * (0.00005 / 0.2135 + 0.005 / 11.89),
            margin_from="that of the mean and standard deviation",
        ),
        Claim.value("Coefficient of variation of the bore", "Table 1", "0.00196", 2.343 / 1196),
        Claim.value(
            "Diameter of the tested tubes, from bore and wall (mm)",
            "Results, Table 1",
            "1220",
            1196 + 2 * 11.89,
        ),
    ]


def _reserves() -> list[Claim]:
    cov, kappa = _PUBLISHED.resistance_cov, _PUBLISHED.scale * 525.9 / 441.1
    beta_for_90 = stats.norm.isf(sizing.tube_target(0.9, _PUBLISHED.tubes))
    for_90 = float(sizing.required_reserve(beta_for_90, cov)) / kappa
    as_printed, least = sizing.required_reserve([4.5, 4.45], cov) / (np.array([0.85, 0.855]) * 525.9 / 441.1)
    at_unity = sizing.safety_characteristic(kappa, cov)
    return [
        Claim.value("Tubes in a section", "Application", "3.3e3", _PUBLISHED.tubes),
        Claim.value(
            "Safety characteristic for a reliability of 0.99",
            "Results, Fig. 8",
            PRINTED_FOR_99["beta"],
            _sized().beta[1],
        ),
        Claim.value(
            "The printed formula for a tube's probability gives that characteristic",
            "Application",
            "4.5",
            stats.norm.ppf(np.sqrt(0.99)),
            finding=findings.ROOT,
            cause="It shows a square root where the N-th root is meant. The index may have been lost in the "
            "conversion.",
        ),
        Claim.value(
            "Reserve on yield for a reliability of 0.99",
            _OF_THE_RESERVES,
            PRINTED_FOR_99["reserve_on_yield"],
            as_printed,
            margin=as_printed - least,
            margin_from="that of the 4.5 and the 0.85 that it follows from",
        ),
        Claim.statement(
            "A reserve on yield of 1 is enough for a reliability of 0.90",
            _OF_THE_RESERVES,
            "1",
            f"{for_90:.2f}",
            holds=for_90 <= 1,
            finding=findings.RESERVE_OF_ONE,
            cause=f"At a reserve of 1, Eq. 21 gives a safety characteristic of {at_unity:.2f}: "
            f"{100 * stats.norm.sf(at_unity):.0f} % of the tubes rupture.",
        ),
    ]


def _walls() -> list[Claim]:
    ours, allowed = _sized(), 1 - np.array(_TARGETS)
    in_service, under_test = _in_service(), _under_test("weakest_link")
    code_mm = wall.design_factor_wall(pressure_mpa=_WORKING_MPA, diameter_mm=1220, smys_mpa=359)
    no_data = "The specimens' data are not printed."
    claims = [
        Claim.not_checkable(
            f"Wall for a reliability of {target:g} (mm)",
            "Application",
            _PRINTED[i],
            missing=f"The last step is not fully stated. The working pressure gives {ours.working_mm[i]:.1f} mm, and "
            f"a cold test {ours.test_mm[i]:.1f} mm.",
        )
        for i, target in enumerate(_TARGETS)
    ]
    return [
        *claims,
        Claim.not_checkable(
            "The four walls give their reliabilities at the working pressure",
            "Application",
            "0.95 to 0.9999",
            missing="The scatter of the pressure, and the stress concentration at the seam. With neither, "
            f"{np.sum(in_service <= allowed)} of the 4 do, each with {1 - in_service.max():.5f} or more.",
        ),
        Claim.statement(
            "The four walls give their reliabilities at the test pressure",
            "Application",
            "0.95 to 0.9999",
            ", ".join(f"{1 - pf:.{max(2, int(-np.log10(pf)) + 1)}f}" for pf in under_test),
            holds=all(under_test <= allowed),
            finding=findings.THINNEST_WALL,
            cause=f"Of the 4 walls, {np.sum(under_test > allowed)} falls short. Whatever the paper leaves open is "
            "taken in its favour: a cold test, no stress concentration, and the strength of Eq. 12.",
        ),
        Claim.not_checkable(
            "The walls are thinner than by certain codes",
            "Conclusion",
            "20 %",
            missing=f"No code is named. A design factor of 0.72 on X52 gives {code_mm:.1f} mm, and the four walls are "
            f"{100 * (1 - _PRINTED_MM[0] / code_mm):.0f} to "
            f"{100 * (1 - _PRINTED_MM[-1] / code_mm):.0f} % thinner.",
        ),
        Claim.not_checkable("Strength and wall are independent", "Fig. 5", "no correlation", missing=no_data),
        Claim.not_checkable("Thicker specimens are weaker", "Fig. 6", "a visible shift", missing=no_data),
    ]
