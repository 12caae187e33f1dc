"""The figures of the primer on surrogates. Points in standard space have a row each."""

from collections.abc import Callable, Sequence

import numpy as np
from matplotlib.axes import Axes

from piperel import report
from piperel._checks import Array
from piperel.reliability import Learned
from piperel.report import COLORS, chance, drawing

Function = Callable[[Array], Array]
Predict = Callable[[Array, Array, Array], tuple[Array, Array]]  # known points, their margins, new points

_REACH = 5


def sketch() -> None:
    x = np.linspace(0, 10, 400)
    hollow = np.where(np.abs(x - 5) < 2.6, -0.9 * np.sqrt(np.clip(1 - ((x - 5) / 2.6) ** 2, 0, 1)), 0)
    fig, ax = drawing.sketch(2.1, (0, 10), (-1.3, 1.3))
    ax.fill_between(x, -1.3, hollow, color="#e3d3b4")
    ax.plot(x, np.full_like(x, 0.13), color="0.45", linewidth=9, solid_capstyle="butt")
    for sign in (1, -1):
        ax.plot(x, 0.13 + sign * 0.45 * np.exp(-(((x - 5) / 1.9) ** 2)), "k:", linewidth=1)
    for at in [0.4, 1.1, 1.8, 8.2, 8.9, 9.6]:
        ax.plot(at + 0.1 * np.array([0, 1, -1, 1, -1, 1, -1, 0]), np.linspace(0, -0.7, 8), "k", linewidth=0.8)
    drawing.dimension(ax, (2.4, 0.85), (7.6, 0.85))
    ax.text(5, 0.95, "span $L$", ha="center")
    ax.text(1.1, -1.1, "soil, of stiffness $k$", ha="center")
    report.figure(
        fig,
        "A free span. The current flows across it, into the page. The soil on either side gives like "
        "springs, so the ends are neither free to turn nor firmly held.",
        alt="A pipe over a hollow in the seabed, with springs under both ends and its swing dotted.",
    )


def response_surface(g: Function, surface: Function, points: Array) -> None:
    fig, ax = drawing.panel(4)
    _true_plane(ax, g)
    _contour(ax, surface)
    ax.plot(*points.T, "o", color="k", label="calls of the model")
    drawing.legend_beside(fig)
    report.figure(
        fig,
        "A quadratic through points near the origin, and the true limit state. The two differ where it matters, since "
        "no call was made there.",
        alt="Nine points about the origin, a shaded failure region, and a dashed curve that misses its edge.",
    )


def gaussian_process(predict: Predict) -> None:
    def margin(u: Array) -> Array:
        return 0.9 - 0.3 * u[:, 0] + 0.35 * np.sin(1.1 * u[:, 0])

    known = np.array([[-3.0], [-1.0], [0.0], [4.5]])
    fig, axes = drawing.panels(3, sharey=True)
    for ax, points in zip(axes, [known, np.vstack([known, [[2.7]]])], strict=True):
        _band(ax, predict, margin, points)
        ax.set_title(f"{len(points)} calls")
    axes[0].set_ylabel("Margin")
    drawing.legend_below(fig, 4, of=axes[0])
    report.figure(
        fig,
        "A Gaussian process on a made-up margin. The band is two standard deviations either way. It closes at each "
        "call, and opens between them. One more call, where the band straddles 0, pins down the limit state.",
        alt="A wavy curve with a band that is pinched at four points, and then at five.",
    )


def learning_slider(
    g: Function, predict: Predict, points: Array, margins: Array, estimates: Sequence[float], least_pf: float
) -> None:
    first = len(points) - len(estimates) + 1
    fig, ax = drawing.panel(4)
    _true_plane(ax, g)
    ax.plot([], [], "--", color=COLORS.blue, label="the surrogate's limit")
    ax.plot([], [], "ko", label="calls of the model")
    ax.plot([], [], "*", color=COLORS.orange, markersize=13, label="the latest")
    drawing.legend_beside(fig)

    def after(calls: int) -> str:
        _contour(ax, lambda u: predict(points[:calls], margins[:calls], u)[0], label=None)
        ax.plot(*points[:calls].T, "ko", markersize=5)
        ax.plot(*points[calls - 1], "*", color=COLORS.orange, markersize=15)
        return f"After {calls} calls, the surrogate's probability is {chance(estimates[calls - first], least_pf)}."

    report.slider(
        fig,
        "Calls",
        range(first, len(points) + 1),
        after,
        "The calls gather along the limit state, where the sign of the margin is in doubt. Elsewhere the surrogate may "
        "stay wrong, at no cost.",
        alt="A dashed curve that closes in on the edge of the failure region as points are added along it.",
        start=0,
    )


def calls(learned: Learned) -> None:
    order = np.arange(1, len(learned.margins) + 1)
    fails = learned.margins < 0
    fig, (left, right) = drawing.panels(3.2)
    kinds = {"still": (~fails, "o", COLORS.blue), "vibrates": (fails, "X", COLORS.red)}
    for label, (chosen, marker, color) in kinds.items():
        left.plot(learned.points["L"][chosen], learned.points["U"][chosen], marker, color=color, label=label)
        right.plot(order[chosen], learned.margins[chosen], marker, color=color)
    left.set(xlabel="Span (m)", ylabel="Current (m/s)")
    right.axhline(0, color="k", linewidth=0.8)
    right.set(xlabel="Call", ylabel="Margin (m/s)")
    drawing.whole_numbers(right.xaxis)
    drawing.legend_below(fig, 2, of=left)
    report.figure(
        fig,
        "Every call of the model. The first ones spread out. Later ones either have a margin near 0, or are made far "
        "away on purpose, to look for another way to fail. A smooth margin needs so few of the first kind that most "
        "calls go to those precautions.",
        alt="The calls in the plane of span and current, and their margins in the order of the calls.",
    )


def hidden_failure(predict: Predict) -> None:
    def margin(u: Array) -> Array:
        return 1 - 0.26 * u[:, 0] - 2 * np.exp(-(((u[:, 0] + 2) / 0.25) ** 2))

    fig, ax = drawing.panel(3)
    _band(ax, predict, margin, np.array([[-4.5], [-3.0], [-1.0], [0.5], [2.0], [3.5], [4.5]]))
    ax.set_ylabel("Margin")
    drawing.legend_below(fig, 4)
    report.figure(
        fig,
        "Sure, and wrong. This made-up margin has a narrow dip, as a resonance might cause, and no call fell into it. "
        "The dip is far nearer to the origin than the failure that was found.",
        alt="A straight surrogate with a narrow band, and a true margin that dips below zero between two calls.",
    )


def _band(ax: Axes, predict: Predict, margin: Function, points: Array) -> None:
    u = np.linspace(-_REACH, _REACH, 400)[:, None]
    mean, sd = predict(points, margin(points), u)
    ax.plot(u, margin(u), color=COLORS.red, label="the true margin")
    ax.plot(u, mean, "--", color=COLORS.blue, label="the surrogate")
    ax.fill_between(u[:, 0], mean - 2 * sd, mean + 2 * sd, alpha=0.2, linewidth=0, label="its band")
    ax.plot(points, margin(points), "ko", label="calls")
    ax.axhline(0, color="k", linewidth=0.8)
    ax.set(xlabel="Standard normal variable $u$", xlim=(-_REACH, _REACH))


def _grid(size: int) -> tuple[Array, Array]:
    side = np.linspace(-_REACH, _REACH, size)
    return side, np.array(np.meshgrid(side, side)).reshape(2, -1).T


def _true_plane(ax: Axes, g: Function) -> None:
    side, u = _grid(21)
    drawing.shade_failure(ax, side, side, g(u).reshape(len(side), -1))
    ax.fill_between([], [], color=COLORS.red, alpha=0.2, label="truly fails")
    ax.set(xlabel="$u$ of the span", ylabel="$u$ of the current", aspect="equal")
    ax.set(xlim=(-_REACH, _REACH), ylim=(-_REACH, _REACH))


def _contour(ax: Axes, surrogate: Function, label: str | None = "the surrogate's limit") -> None:
    side, u = _grid(60)
    ax.contour(side, side, surrogate(u).reshape(len(side), -1), [0], colors=[COLORS.blue], linestyles="--")
    if label:
        ax.plot([], [], "--", color=COLORS.blue, label=label)
