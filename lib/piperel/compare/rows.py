"""Finished runs as the rows of one table, with a column for each run."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import PureWindowsPath
from typing import Any

import numpy as np

from piperel._unit_systems import SI, US, UnitSystem
from piperel.compare.plans import PIPE
from piperel.compare.saved import SavedRun
from piperel.runner.outcome import in_brief, labelled, own_results
from piperel.runner.parameters import as_text

ABSENT = "–"
_LONGEST_INPUT = 200
# What may differ between two labels of one figure: a number, or a unit of length.
_VARIABLE = re.compile(r"([-+−]?\d(?:[\d,.]*\d)?(?:×10[⁻⁰¹²³⁴-⁹]+)?|\b(?:km|mile|m|ft)\b)")


@dataclass(frozen=True)
class Row:
    name: str
    label: str
    cells: list[str]
    differs: bool  # in the whole values, which the cells may round or cut short


def units_of(runs: Sequence[SavedRun]) -> UnitSystem:
    """US customary units, if any of the runs asked for them."""
    return US if any(run.values.get("units") == "us" for run in runs) else SI


def key_figures(runs: Sequence[SavedRun]) -> list[Row]:
    """A label may hold numbers of its own, such as an interval. Labels that differ only in those share a row."""
    figures = [_by_pattern(run.answer.numbers if run.answer else []) for run in runs]
    rows = []
    for pattern in dict.fromkeys(pattern for each in figures for pattern in each):
        found = [each.get(pattern) for each in figures]
        pieces = zip(*(_VARIABLE.split(label) for label, _ in filter(None, found)), strict=True)
        shared = "".join(piece[0] if len(set(piece)) == 1 else "…" for piece in pieces)
        cells = [ABSENT if not each else each[1] + f" {each[0]}" * (each[0] != shared) for each in found]
        rows.append(Row(shared, shared, cells, len(set(cells)) > 1))
    return rows


def inputs(runs: Sequence[SavedRun], units: UnitSystem) -> list[Row]:
    """Those that differ, those that any run has set, and the pipe that a listing gave."""
    by_checksum = {name for run in runs for name in run.files if all(name in each.checksums for each in runs)}
    values, texts = [], []
    for run in runs:
        found = {name: _input(run, name, units, name in by_checksum) for name in run.values}
        values.append({name: value for name, (value, _) in found.items()})
        texts.append({name: _shortened(text) for name, (_, text) in found.items()})
    rows = [row for row in _rows(values, texts) if row.differs or any(_is_own(run, row.name) for run in runs)]
    return sorted(rows, key=lambda row: not row.differs)


def results(runs: Sequence[SavedRun]) -> list[Row]:
    values = [own_results(run.results) for run in runs]
    rows = _rows(values, [{name: in_brief(name, value) for name, value in each.items()} for each in values])
    labels = {"labels": {name: text for run in runs for name, text in run.results.get("labels", {}).items()}}
    return [replace(row, label=labelled(row.name, labels)) for row in rows]


def _by_pattern(numbers: Sequence[Sequence[str]]) -> dict[tuple[object, ...], tuple[str, str]]:
    """Of two labels with one pattern, as for two periods of years, the second keeps to the second."""
    seen: Counter[tuple[str, ...]] = Counter()
    found: dict[tuple[object, ...], tuple[str, str]] = {}
    for label, value in numbers:
        seen[words := tuple(_VARIABLE.split(label)[::2])] += 1
        found[*words, seen[words]] = label, value
    return found


def _is_own(run: SavedRun, name: str) -> bool:
    parameter = run.chapter.parameters.get(name)
    is_changed = parameter is not None and run.values.get(name, parameter.default) != parameter.default
    return is_changed or name in run.typed or (run.plan is not None and name in PIPE)


def _input(run: SavedRun, name: str, units: UnitSystem, by_checksum: bool) -> tuple[Any, str]:
    """What to compare, and what to show."""
    value, parameter = run.values[name], run.chapter.parameters.get(name)
    if name in run.files and value:  # two files may have one name, and one file may have moved
        checksum = run.checksums.get(name, "")
        text = PureWindowsPath(value).name + f" (SHA-256 {checksum[:12]}…)" * bool(checksum)
        return (checksum, text) if by_checksum else (value, text if checksum else value)
    unit = parameter.unit.partition(" ")[0] if parameter and "difference" not in parameter.unit else ""
    text = run.typed.get(name) or as_text(value)
    if name not in run.typed and isinstance(value, float):
        text = (
            units.of_parameter(value, unit)
            if units.to_convert(f"({unit})")
            else as_text(float(f"{value:.8g}"))
        )
    if run.plan is None or name not in PIPE or run.plan.anomalies.empty:
        return value, text
    used = run.plan.anomalies[name].to_numpy()
    low, high = float(used.min()), float(used.max())
    shown = units.joined("to", dict.fromkeys([low, high]), unit, ".4g", ".5g")
    factor = run.values.get("pressure_factor", 1) if name == "pressure_mpa" else 1
    times = f", times {as_text(factor)}" * (factor != 1)
    if value is None:
        shown += f" (from the listing{times})"
    elif not (isinstance(value, float) and np.allclose([low, high], value, rtol=1e-9)):
        shown += f" (given as {text}{times})"
    return (low, high, _typical(used)), shown


def _typical(used: np.ndarray) -> float:
    """Two lines may have one range of walls, in other proportions."""
    return float(f"{used.mean():.9g}")


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_INPUT else f"{text[:_LONGEST_INPUT]}…"


def _rows(values: Sequence[Mapping[str, Any]], texts: Sequence[Mapping[str, str]]) -> list[Row]:
    rows = []
    for label in dict.fromkeys(label for each in values for label in each):
        whole = [each.get(label, ABSENT) for each in values]
        cells = [each.get(label, ABSENT) for each in texts]
        rows.append(Row(label, label, cells, not all(_same(value, whole[0]) for value in whole)))
    return rows


def _same(one: Any, other: Any) -> bool:
    """But for the last digits, which differ from one processor to the next."""
    if isinstance(one, float) and isinstance(other, float):
        return bool(np.isclose(one, other, rtol=1e-12, atol=0))
    return bool(one == other)
