"""The figures of the primer on lifetime. Arrays of lives have a row for each pipe and a column for each year."""

from collections.abc import Callable, Mapping

import numpy as np
from matplotlib.axes import Axes

from piperel import report
from piperel._checks import Array
from piperel.reliability import Lifetime
from piperel.report import COLORS, drawing

_YEAR = "Years after the inspection"
_FLOOR = 1e-300


def sketch() -> None:
    rng, years = np.random.default_rng(5), np.arange(1, 31)
    burst_mpa = 11.7 - np.cumsum(rng.gamma(1, 0.18, len(years)))
    peaks_mpa = rng.gumbel(6.8, 0.55, len(years))
    first = int(np.argmax(peaks_mpa > burst_mpa))
    years, burst_mpa, peaks_mpa = years[: first + 1], burst_mpa[: first + 1], peaks_mpa[: first + 1]
    fig, ax = drawing.panel(2.9)
    ax.step(years, burst_mpa, where="mid", color=COLORS.orange, label="burst pressure $R$")
    ax.vlines(years, 5, peaks_mpa, color=COLORS.blue, label="the year's highest pressure $p$")
    ax.plot(years[first], peaks_mpa[first], "X", color=COLORS.red, markersize=10, label="failure")
    ax.set(xlabel=_YEAR, ylabel="Pressure (MPa)", ylim=(5, 13))
    drawing.whole_numbers(ax.xaxis)
    ax.legend()
    report.figure(
        fig,
        "One made-up life. The resistance sinks by uneven steps, each year brings a new load, and the life ends when "
        "the two first meet.",
        alt="A falling staircase above a row of spikes, one of which reaches it.",
    )


def growth(paths_mm: Array) -> None:
    years = np.arange(paths_mm.shape[1] + 1)
    paths_mm = np.column_stack([np.zeros(len(paths_mm)), paths_mm])
    steady_mm = np.outer(paths_mm[:, -1], years / years[-1])
    fig, axes = drawing.panels(3, sharey=True)
    for ax, paths, title in [(axes[0], steady_mm, "A random rate"), (axes[1], paths_mm, "A gamma process")]:
        ax.plot(years, paths[:12].T, color=COLORS.blue, linewidth=0.9)
        ax.fill_between(years, *np.quantile(paths[:5000], [0.025, 0.975], axis=0), color="0.88")
        ax.set(xlabel=_YEAR, title=title)
    axes[0].set_ylabel("Growth in depth (mm)")
    report.figure(
        fig,
        "Two models that agree in the last year. The grey bands hold 95 % of the grooves. With a random rate, one "
        "exact measurement would tell a groove's whole future. With a gamma process, the future stays open.",
        alt="A fan of straight lines, and a fan of uneven rising paths.",
    )


def three_curves(cumulative: Array, hazard: Array, as_independent: Array) -> None:
    years = np.arange(1, len(hazard) + 1)
    fig, ax = drawing.panel(3.4)
    ax.plot(years, np.maximum(cumulative, _FLOOR), color=COLORS.blue, label="failed by the end of the year")
    label = "the same, if years were independent"
    ax.plot(years, np.maximum(as_independent, _FLOOR), ":", color=COLORS.red, label=label)
    ax.plot(years, np.maximum(hazard, _FLOOR), "--", color=COLORS.orange, label="hazard")
    _probability_axes(ax, hazard.min(), 1)
    ax.legend(loc="lower right")
    report.figure(
        fig,
        "One defect. The cumulative probability starts at the first year's hazard, and then draws away from it. "
        "Taking the years as independent counts the same weak pipe anew each year.",
        alt="Three rising curves on a logarithmic scale, the hazard lowest.",
    )


def length_effect(counts: Array, lines: Mapping[str, Array], year: int) -> None:
    fig, ax = drawing.panel(3.2)
    for (label, pf), style in zip(lines.items(), ["--", "-", ":"], strict=True):
        ax.loglog(counts, np.maximum(pf, 1e-15), style, label=label)
    ax.set(xlabel="Number of defects", ylabel=f"Hazard of the line in year {year}")
    drawing.decades(ax.xaxis)
    drawing.decades(ax.yaxis)
    ax.legend()
    report.figure(
        fig,
        "The length effect. Where the defects are far less certain than the pressure that they share, they are nearly "
        "independent, and the line follows the sum until its probability nears 1.",
        alt="Probability against the number of defects: a rising line, a curve just below it, and a level line.",
    )


def hazard(life: Lifetime, allowed_pf: float, safe_years: int) -> None:
    low, high = np.maximum(life.hazard_interval.T, _FLOOR)
    fig, ax = drawing.panel(3.4)
    ax.fill_between(life.times, low, high, alpha=0.3, linewidth=0, label="95 % interval")
    ax.plot(life.times, np.maximum(life.hazard, _FLOOR), ".-", label="hazard of one defect")
    drawing.target_line(ax, allowed_pf, "its share of the target")
    if safe_years:
        ax.axvline(safe_years, color=COLORS.green, linestyle=":", label="last year within it")
    _probability_axes(ax, min(life.hazard.min(), allowed_pf), max(high.max(), allowed_pf))
    drawing.legend_below(fig, 4)
    report.figure(
        fig,
        "The hazard, year by year. A year counts as within the target only if the top of its interval is.",
        alt="A hazard with its interval on a logarithmic scale, against a level target.",
    )


def cumulative(life: Lifetime, defects: int) -> None:
    fig, ax = drawing.panel(3)
    ax.plot(life.times, np.maximum(life.pf, _FLOOR), label="one defect")
    line_pf = np.minimum(defects * life.interval[:, 1], 1)
    ax.plot(life.times, np.maximum(line_pf, _FLOOR), "--", label=f"any of {defects:,}, at most")
    _probability_axes(ax, life.pf.min(), line_pf.max())
    ax.legend(loc="lower right")
    report.figure(
        fig,
        "The probability of having failed by each year, if nothing is repaired.",
        alt="Two rising curves on a logarithmic scale: one defect, and the whole line above it.",
    )


def pressure_slider(hazard_with: Callable[[float], Array], pressure_mpa: float, allowed_pf: float) -> None:
    """`hazard_with(factor)` is the hazard of each year, if all pressures are so many times as high."""
    now = hazard_with(1)
    years = np.arange(1, len(now) + 1)
    fig, ax = drawing.panel(3.2)
    ax.plot(years, np.maximum(now, _FLOOR), color="0.6", label="at today's pressure")
    ax.plot([], [], color=COLORS.blue, label="at the new one")
    drawing.target_line(ax, allowed_pf, "a defect's share of the target")
    _probability_axes(ax, allowed_pf / 100, 1)
    drawing.legend_below(fig, 3)

    def with_pressure(factor: float) -> str:
        changed = hazard_with(factor)
        ax.plot(years, np.maximum(changed, _FLOOR), color=COLORS.blue)
        over = years[changed > allowed_pf]
        outcome = f"for about {over[0] - 1} years" if len(over) else "for all the years shown"
        return f"With a mean yearly maximum of {factor * pressure_mpa:.2f} MPa, a defect keeps to its share {outcome}."

    report.slider(
        fig,
        "Pressure",
        np.linspace(0.7, 1.1, 9),
        with_pressure,
        "A lower pressure buys years, but does not stop the growth. These curves come from a short run of simulated "
        "lives, and understate a very small hazard.",
        alt="A hazard curve that moves to the right as the pressure is lowered.",
        start=4,
    )


def _probability_axes(ax: Axes, least: float, most: float) -> None:
    ax.set(xlabel=_YEAR, ylabel="Probability", yscale="log")
    ax.set_ylim(max(least, 1e-12) / 3, max(min(3 * most, 1.5), 1e-9))
    drawing.decades(ax.yaxis)
    drawing.whole_numbers(ax.xaxis)
