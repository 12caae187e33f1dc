"""Habits of drawing that several chapters share. Not public: only `piperel_book` uses them."""

from collections.abc import Iterable
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator
from numpy.typing import ArrayLike

from piperel.report.figures import COLORS, WIDTH_INCHES
from piperel.report.text import chance, sci

# Series differ in more than colour, for print and for the colour-blind.
LINE_STYLES = "-", "--", "-.", ":"
MARKERS = "o", "s", "D", "^", "v"

Point = tuple[float, float] | np.ndarray


def panel(height: float = 3.8) -> tuple[Figure, Axes]:
    """A figure as wide as the page, so many inches high."""
    return plt.subplots(figsize=(WIDTH_INCHES, height))


def panels(
    height: float = 3.8, *, rows: int = 1, columns: int = 2, **options: Any
) -> tuple[Figure, list[Axes]]:
    """The same with several axes, in reading order. The `options` are those of `plt.subplots`."""
    fig, axes = plt.subplots(rows, columns, figsize=(WIDTH_INCHES, height), squeeze=False, **options)
    return fig, list(axes.flat)


def sketch(
    height: float, x: tuple[float, float], y: tuple[float, float], *, to_scale: bool = False
) -> tuple[Figure, Axes]:
    """A blank sheet that spans these ranges."""
    fig, ax = panel(height)
    ax.set(xlim=x, ylim=y, aspect="equal" if to_scale else "auto")
    ax.axis("off")
    return fig, ax


def arrow(ax: Axes, start: Point, end: Point, color: str = "k", **look: Any) -> None:
    """An arrow with its head at `end`."""
    head, tail = (float(end[0]), float(end[1])), (float(start[0]), float(start[1]))
    ax.annotate("", head, tail, arrowprops={"arrowstyle": "->", "color": color, **look})


def dimension(ax: Axes, start: Point, end: Point) -> None:
    """An arrow with two heads, which touch the two points."""
    arrow(ax, start, end, arrowstyle="<->", shrinkA=0, shrinkB=0)


def legend_below(fig: Figure, columns: int, of: Axes | None = None) -> None:
    """One legend under the figure: of all its axes, or `of` one that stands for the others."""
    entries = of.get_legend_handles_labels() if of else ()
    fig.legend(*entries, loc="outside lower center", ncols=columns)


def legend_beside(fig: Figure, **options: Any) -> None:
    fig.legend(loc="outside right upper", **options)


def target_line(ax: Axes, level: float, label: str = "target") -> None:
    ax.axhline(level, color="k", linestyle="--", label=label)


def shade_failure(ax: Axes, x: ArrayLike, y: ArrayLike, margin: ArrayLike, *, outline: bool = True) -> None:
    """Shade the part of a plane where the margin is below 0."""
    ax.contourf(x, y, margin, [-np.inf, 0], colors=[COLORS.red], alpha=0.2)
    if outline:
        ax.contour(x, y, margin, [0], colors=[COLORS.red])


def decades(axis: Axis) -> None:
    """Label a logarithmic axis at powers of ten, in plain text, which is drawn far faster. Set its limits first."""
    low, high = axis.get_view_interval()
    axis.set_major_locator(LogLocator(subs=[1] if high > 30 * low else [1, 2, 5], numticks=9))
    axis.set_major_formatter(lambda value, _: sci(value, 1 if high > 10 * low else 3).removeprefix("1×"))
    axis.set_minor_locator(NullLocator())


def whole_numbers(axis: Axis) -> None:
    """Ticks for a count, or for years."""
    axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))


def interval(ends: Iterable[float], digits: int = 2) -> str:
    """A range in words; with more digits, if the two ends would print alike; only its top, if it starts at 0.

    >>> interval([0.011, 0.023]), interval([0.0101, 0.0102])
    ('0.011 to 0.023', '0.0101 to 0.0102')
    """
    low, high = ends
    if low == 0:
        return chance(0, least=max(high, 1e-300))
    digits = next((n for n in range(digits, 10) if sci(low, n) != sci(high, n)), digits)
    return " to ".join(dict.fromkeys([sci(low, digits), sci(high, digits)]))
