"""A reading as text for the terminal."""

from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd

from piperel._files.text import printable
from piperel.check.readings import Reading

_FIRST_ROWS, _MOST_LEFT_OUT, _WIDEST_CELL = 5, 40, 50


def as_text(name: str, kind: str, reading: Reading) -> str:
    rows = reading.rows
    measured = rows.drop(columns="line").select_dtypes(["number", "datetime"]).dropna(axis=1, how="all")
    ranges = [[name, values.min(), values.median(), values.max()] for name, values in measured.items()]
    # What is the same on every row is in the ranges.
    shown = [
        name for name in rows if rows[name].nunique() > 1 or (len(rows) == 1 and rows[name].notna().all())
    ]
    first = rows[list(dict.fromkeys(["line", *shown]))].head(_FIRST_ROWS)
    left_out = list(reading.left_out)
    if len(left_out) > _MOST_LEFT_OUT:
        left_out[_MOST_LEFT_OUT - 10 : -10] = [f"... and {len(left_out) - _MOST_LEFT_OUT:,} more kinds"]
    if reading.unread:
        left_out.append(f"Columns that are not read: {', '.join(map(repr, reading.unread))}")
    parts = {
        "What was read as what": _aligned(
            [reading.columns.columns.tolist(), *reading.columns.to_numpy().tolist()]
        ),
        "Ranges": _aligned([["", "least", "median", "greatest"], *ranges]),
        "First rows": _aligned([first.columns.tolist(), *first.itertuples(index=False)]),
        "Left out, and other notes": left_out or ["nothing"],
    }
    lines = [f"{name} is read as {'an' if kind[0] in 'aeiou' else 'a'} {kind} file: {reading.summary}."]
    for title, body in parts.items():
        lines += ["", title, *(f"  {line}" for line in body)]
    if reading.warnings:
        lines += ["", *(f"Warning: {text}" for text in reading.warnings)]
    return printable("\n".join(lines))


def _aligned(rows: Iterable[Sequence[Any]]) -> list[str]:
    cells = [[_cell(value) for value in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]


def _cell(value: Any) -> str:
    if pd.isna(value):
        return ""
    text = f"{value:.7g}" if isinstance(value, float) else str(value)
    return text if len(text) <= _WIDEST_CELL else text[: _WIDEST_CELL - 3] + "..."
