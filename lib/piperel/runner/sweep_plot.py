"""The plot of a sweep: a panel for each result that is a number and changes."""

import warnings
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from piperel.runner.cases import LABEL, Plan
from piperel.runner.chapters import Chapter
from piperel.runner.jobs import Outcome
from piperel.runner.outcome import own_results
from piperel.runner.parameters import as_text

_MOST_PANELS, _MOST_LINES, _MOST_TICKS = 12, 12, 20
_STYLE = {
    "text.parse_math": False,  # labels hold the user's text
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-3, 6),
    "grid.color": "0.92",
    "font.size": 9,
}


def draw(chapter: Chapter, plan: Plan, outcomes: Sequence[Outcome], path: Path) -> Figure:
    """Results against the parameter with the most values, with a line for each setting of the others."""
    good = [(n, _numbers(outcome)) for n, outcome in enumerate(outcomes) if isinstance(outcome, dict)]
    names = list(dict.fromkeys(name for _, results in good for name in results))
    said = {
        n: label for each in outcomes if isinstance(each, dict) for n, label in each.get("labels", {}).items()
    }
    changing = [name for name in names if len({results.get(name) for _, results in good}) > 1]
    names = [name for name in names if name in [*changing, *list(said)[:1]]] if changing else names
    across, places, ticks, labels = _layout(plan, [n for n, _ in good])
    failed, hidden = len(outcomes) - len(good), len(names[_MOST_PANELS:])
    title = f"{chapter.name}: {len(outcomes):,} cases" + f", {failed:,} failed" * bool(failed)

    with style.context(["default", "seaborn-v0_8-colorblind", _STYLE]):
        names = names[:_MOST_PANELS]
        columns = min(len(names), 2 if len(names) <= 4 else 3) or 1
        rows = -(-len(names) // columns) or 1
        fig = Figure(figsize=(max(3.6 * columns, 6.5), 2.7 * rows + 1.2), layout="constrained")
        fig.suptitle(title + f"; {hidden} more results are in sweep.csv" * bool(hidden))
        if not names:
            fig.text(0.5, 0.5, "No case gave a number to draw; see sweep.csv", ha="center")
        for number, name in enumerate(names, 1):
            ax = fig.add_subplot(rows, columns, number)
            lines = defaultdict(list)
            for n, results in good:
                if name in results:
                    lines[labels[n]].append((places[n], results[name]))
            _panel(ax, lines, list(dict.fromkeys(labels.values())), ticks)
            ax.set_xlabel(across)
            ax.set_ylabel(f"{name}\n({said[name]})" if name in said else name)
        legend = {line.get_label(): line for ax in fig.axes for line in ax.lines}
        if len(set(labels.values())) > 1 and legend:
            wide = max(len(str(label)) for label in legend) > 40
            fig.legend(
                legend.values(), map(str, legend), loc="outside lower center", ncols=1 if wide else columns
            )
        with warnings.catch_warnings(action="ignore", category=UserWarning):  # of letters that the font lacks
            fig.savefig(path, dpi=150)
    return fig


def _layout(plan: Plan, good: list[int]) -> tuple[str, dict[int, float], list[str], dict[int, str]]:
    """The name of the x axis, each case's place on it, its tick labels if it is not numeric, and its line."""
    shown = {
        name: {n: plan.cases[n].shown.get(name, as_text(plan.base[name])) for n in good}
        for name in plan.varied
    }
    values = {
        name: {n: _single((plan.base | plan.cases[n].values)[name]) for n in good} for name in plan.varied
    }
    numeric = {name for name in plan.varied if all(map(_is_number, values[name].values()))}
    changing = [name for name in plan.varied if len(set(shown[name].values())) > 1] or plan.varied
    across = max(changing, key=lambda name: (name in numeric, len(set(shown[name].values()))), default=LABEL)
    labels = {
        n: ", ".join(f"{name} {_short(shown[name][n])}" for name in changing if name != across) for n in good
    }
    lines = len(set(labels.values()))
    if across == LABEL or lines > _MOST_LINES or lines == len(good) > 1:  # no lines to follow
        texts = {n: plan.cases[n].shown.get(LABEL, str(n + 1)) for n in good}
        if len(good) > _MOST_TICKS:
            return "row of sweep.csv", {n: n + 1 for n in good}, [], dict.fromkeys(good, "")
        return LABEL, {n: i for i, n in enumerate(good)}, list(texts.values()), dict.fromkeys(good, "")
    if across in numeric:
        return across, values[across], [], labels
    ticks = list(dict.fromkeys(shown[across].values()))
    return across, {n: ticks.index(shown[across][n]) for n in good}, ticks, labels


def _panel(ax: Axes, lines: dict[str, list[tuple[float, float]]], order: list[str], ticks: list[str]) -> None:
    for label, points in lines.items():
        index = order.index(label)
        look = {"color": f"C{index % 6}", "marker": "osD^v<>pP*Xh"[index], "markersize": 4}
        line = "none" if ticks else "-" if index < 6 else "--"
        ax.plot(*zip(*sorted(points), strict=True), **look, linestyle=line, label=label)  # type: ignore[arg-type]
    xs, ys = zip(*(point for points in lines.values() for point in points), strict=True)
    for axis, scale, numbers in [(ax.xaxis, ax.set_xscale, xs), (ax.yaxis, ax.set_yscale, ys)]:
        if 0 < 100 * min(numbers) <= max(numbers):
            scale("log")
            axis.set_major_formatter("{x:g}")
            axis.set_minor_formatter("")
        elif all(float(number).is_integer() for number in numbers):
            axis.get_major_locator().set_params(integer=True, min_n_ticks=1)  # type: ignore[call-arg]
    if ticks:
        step = -(-len(ticks) // _MOST_TICKS)
        ax.set_xticks(range(0, len(ticks), step), map(_short, ticks[::step]), rotation=30, ha="right")
        ax.set_xlim(-0.5, len(ticks) - 0.5)


def _numbers(results: dict[str, Any]) -> dict[str, float]:
    return {
        name: _single(value) for name, value in own_results(results).items() if _is_number(_single(value))
    }


def _single(value: Any) -> Any:
    return value[0] if isinstance(value, list) and len(value) == 1 else value


def _is_number(value: Any) -> bool:
    return type(value) in (int, float)


def _short(text: str) -> str:
    return text if len(text) <= 28 else f"{text[:12]}…{text[-15:]}"
