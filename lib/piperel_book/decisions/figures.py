"""The figures of the primer on decisions."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from piperel import report
from piperel._checks import Array
from piperel.assess.decisions import InspectionValue
from piperel.assess.primers import DecisionCase
from piperel.report import COLORS, chance, drawing, sci


def costs(walls_mm: Array, steel: Array, risk: Array, at_target_mm: float) -> None:
    fig, ax = _cost_axes(walls_mm, steel, risk)
    ax.plot(walls_mm, risk / 1000, ":", color=COLORS.red, label="risk")
    ax.plot(walls_mm, (steel + risk) / 1000, color=COLORS.blue, label="their sum")
    best = np.argmin(steel + risk)
    ax.plot(walls_mm[best], (steel + risk)[best] / 1000, "o", color=COLORS.blue)
    ax.axvline(at_target_mm, color="k", linewidth=0.8, label="the wall at the target")
    drawing.legend_below(fig, 4)
    report.figure(
        fig,
        f"The cost of a kilometre is least at {walls_mm[best]:.1f} mm (the dot). The valley is steep on the thin side "
        "and gentle on the thick one, so it is far cheaper to err towards too much steel.",
        alt="A rising line for steel, a steeply falling curve for risk, and their sum with its lowest point.",
    )


def consequence_slider(walls_mm: Array, steel: Array, risk: Array, pf: Array, failure_price: float) -> None:
    fig, ax = _cost_axes(walls_mm, steel, risk)
    ax.plot([], [], color=COLORS.blue, label="steel and risk")
    drawing.legend_below(fig, 2)

    def with_factor(factor: float) -> str:
        total = steel + factor * risk
        best = np.argmin(total)
        ax.plot(walls_mm, total / 1000, "-o", color=COLORS.blue, markevery=[best])
        return (
            f"If a failure costs {sci(factor * failure_price)}, the best wall is {walls_mm[best]:.1f} mm, with a "
            f"probability of {chance(pf[best])} for a kilometre in a year."
        )

    report.slider(
        fig,
        "Price of a failure",
        10.0 ** np.arange(-2, 4),
        with_factor,
        "Each tenfold consequence divides the best probability by about ten, and adds only a small step of steel.",
        alt="A valley of total cost that moves to thicker walls as a failure gets dearer.",
        start=2,
    )


def calibration(walls_mm: Array, betas: Mapping[str, Array], target_beta: float) -> None:
    fig, ax = drawing.panel(3.3)
    for (rule, beta), marker in zip(betas.items(), drawing.MARKERS, strict=False):
        ax.plot(walls_mm, beta, marker, markersize=5, label=rule)
    drawing.target_line(ax, target_beta)
    ax.set(xlabel="Wall by the traditional factor (mm)", ylabel=r"Reliability index $\beta$")
    drawing.legend_below(fig, 4)
    report.figure(
        fig,
        "Each point is one pipe, designed by one rule. A single factor leaves thin walls less safe than thick ones. "
        "An allowance in millimetres levels them.",
        alt="Reliability index against wall for three rules: two rising rows of points, and one nearly level.",
    )


def tree(worth: InspectionValue, given: DecisionCase | Mapping) -> None:
    case = DecisionCase._of(given)
    price = case.inspection_price
    fig, ax = drawing.sketch(3.6, (-0.3, 10), (-0.5, 5.5))

    def branch(start: drawing.Point, end: drawing.Point, label: str, chosen: bool = False) -> None:
        bend, width = start[0] + 0.4, 2.5 if chosen else 0.8
        ax.plot([start[0], bend, end[0]], [start[1], end[1], end[1]], color="k", linewidth=width)
        ax.text(bend + 0.1, end[1] + 0.12, label, fontsize=9)

    outcomes = [
        (4.5, case.defect_probability, worth.act_without),
        (2.5, worth.pf_after_alarm, worth.act_after_alarm),
        (0.5, worth.pf_after_clear, worth.act_after_clear),
    ]
    branch((0, 3), (5, 4.5), f"do not inspect: {sci(worth.cost_without, 3)} in all", not worth.pays(price))
    branch((0, 3), (2, 1.5), "inspect", worth.pays(price))
    ax.text(0.2, 0.75, f"{sci(price, 3)} + {sci(worth.cost_with, 3)}\nin all", fontsize=9)
    branch((2, 1.5), (5, 2.5), f"alarm: {sci(worth.alarm_probability, 3)}")
    branch((2, 1.5), (5, 0.5), f"no alarm: {sci(1 - worth.alarm_probability, 3)}")
    for y, probability, act in outcomes:
        branch((5, y), (8.3, y + 0.45), "repair", act == "repair")
        branch((5, y), (8.3, y - 0.45), f"leave: fails with {chance(probability)}", act == "leave")
        ax.text(8.45, y + 0.45, sci(case.repair_price, 3), va="center")
        ax.text(8.45, y - 0.45, sci(probability * case.failure_price, 3), va="center")
    ax.text(8.45, 5.4, "expected cost", fontsize=9, style="italic")
    ax.plot([0, 5, 5, 5], [3, 4.5, 2.5, 0.5], "s", color=COLORS.blue, markersize=11)
    ax.plot(2, 1.5, "o", color=COLORS.orange, markersize=13)
    report.figure(
        fig,
        "The decision tree. At a square we choose, and at the circle chance does. The thick branches are the cheaper "
        "acts. To inspect costs its own price, plus the mean cost of what follows the circle.",
        alt="A tree that branches into inspect or not, then alarm or none, then repair or leave, with costs.",
    )


def _cost_axes(walls_mm: Array, steel: Array, risk: Array) -> tuple[Figure, Axes]:
    fig, ax = drawing.panel(3.3)
    ax.plot(walls_mm, steel / 1000, "--", color="0.4", label="steel")
    best = np.argmin(steel + risk)
    ax.set(xlabel="Mean wall (mm)", ylabel="Cost of a kilometre (thousands)")
    ax.set(xlim=(0.7 * walls_mm[best], 1.5 * walls_mm[best]), ylim=(0, 2.2 * (steel + risk)[best] / 1000))
    return fig, ax
