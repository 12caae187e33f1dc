"""Tensile tests: what was read, and the paper's Figures 5 and 6."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from piperel import report
from piperel.assess.wall import Steel, summarise_specimens
from piperel.inputs import Specimens
from piperel.report import COLORS, drawing


def reading(tested: Specimens | None, steel: Steel | None) -> None:
    if tested is None or steel is None:
        return
    report.table(tested.columns, "Which column of the specimens was read as what. Check this first.")
    yields = "" if steel.yield_mpa is None else f", a yield_mpa of {steel.yield_mpa:.1f}"
    report.note(
        f"The {steel.tests:,} specimens give a strength_mpa of {steel.strength_mpa:.1f}{yields} and a strength_cov of "
        f"{steel.strength_cov:.4f}. These, and their number as tests, replace the parameters."
    )


def show(steel: Steel | None) -> None:
    if steel is None:
        return
    rows = steel.specimens
    if steel.correlation is None or steel.correlation_interval is None:
        fig, right = drawing.panel(3)
        _staircase(right, rows.strength_mpa, "specimens", "-")
        caption = "The share of the specimens below each strength."
    else:
        fig, (left, right) = drawing.panels(3.5)
        _regressions(left, rows, steel.correlation)
        for (_, group), style in zip(rows.groupby("group"), drawing.LINE_STYLES, strict=False):
            label = f"{group.wall_mm.mean():.1f} mm: {len(group)} tests"
            _staircase(right, group.strength_mpa, label, style)
        low, high = steel.correlation_interval
        caption = (
            f"Left: strength against wall. The correlation is {steel.correlation:.2f}, with a 95 % interval of "
            f"{low:.2f} to {high:.2f}. If it were 0, one regression line would be level and the other upright. Right: "
            "the share of the specimens below each strength, by their mean wall. A curve further left is weaker."
        ).replace("-", "−")
    right.set(xlabel="Tensile strength (MPa)", ylabel="Share of the specimens")
    right.legend(loc="lower right")
    report.figure(
        fig, caption, alt="The strengths of the specimens, and how they change with the wall, if it is given."
    )


def _staircase(ax: Axes, strength_mpa: pd.Series, label: str, style: str) -> None:
    ax.ecdf(strength_mpa, linestyle=style, label=label)


def _regressions(ax: Axes, rows: pd.DataFrame, correlation: float) -> None:
    """Both lines pass through the means. In standard deviations, each has the correlation as its slope."""
    wall, strength = rows.wall_mm, rows.strength_mpa
    ax.plot(wall, strength, ".", color="0.5", markersize=4)
    steps = np.array([-1.0, 1.0])
    along_wall = steps * np.abs(wall - wall.mean()).max() / wall.std()
    along_strength = steps * np.abs(strength - strength.mean()).max() / strength.std()
    for x, y, style, color, label in [
        (along_wall, correlation * along_wall, "-", COLORS.blue, "strength from wall"),
        (correlation * along_strength, along_strength, "--", COLORS.orange, "wall from strength"),
    ]:
        ax.plot(
            wall.mean() + x * wall.std(),
            strength.mean() + y * strength.std(),
            style,
            color=color,
            label=label,
        )
    ax.set(xlabel="Wall (mm)", ylabel="Tensile strength (MPa)")
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, frameon=False, columnspacing=1)


def made_up() -> None:
    rng = np.random.default_rng(1)
    wall_mm = np.repeat([11.9, 14.0, 16.0], 40) * rng.normal(1, 0.01, 120)
    strength_mpa = rng.normal(525.9 - 3 * (wall_mm - 11.9), 0.0495 * 525.9)
    report.note(
        "These 120 specimens are made up, since the paper prints none. They have its mean and scatter at 11.9 mm, and "
        "are given 3 MPa less for each further millimetre."
    )
    steel = summarise_specimens(Specimens(strength_mpa, None, wall_mm, np.arange(120), pd.DataFrame()))
    show(steel)
    assert steel.correlation is not None
    report.say(
        "Forty tests fix a mean only to about ± 8 MPa, so the 6 MPa between neighbouring walls is lost, and only the "
        f"thickest curve stands apart. The wall explains {steel.correlation**2:.0%} of the strength's variance, "
        "the square "
        "of the correlation. That is slight, so pooling these tests does little harm. For your own file, the "
        "report warns of a correlation that chance would give less than once in a hundred times."
    )
