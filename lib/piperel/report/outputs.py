"""What a chapter leaves for programs to read. Outside `piperel run` and `piperel build`, nothing is written."""

import json
import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from piperel._files.text import no_formula
from piperel._paths import OUTPUT_VARIABLE, UNSEEN_VARIABLE

_BLOCK_ROWS = 50_000


def output_file(name: str) -> Path | None:
    """Where the runner wants a file of this name, if it is the runner that executes the chapter."""
    folder = os.environ.get(OUTPUT_VARIABLE)
    return Path(folder) / name if folder else None


def results(**values: Any) -> None:
    """Add numbers, text or lists of them to `results.json`. NaN and infinity are refused.

    Args:
        **values: each result under its name, which carries its unit

    >>> results(max_pf=0.25, worst_mode="leak", depth_mm=[2.45, 7.86])
    """
    plain = {name: np.asarray(value).tolist() for name, value in values.items()}
    for name, value in plain.items():
        items = value if isinstance(value, list) else [value]
        if not all(isinstance(i, str) or (isinstance(i, int | float) and np.isfinite(i)) for i in items):
            raise ValueError(
                f"the result {name} must be text, a finite number or a list of them; got {value}"
            )
    _add_to_results(plain)


def label_results(**labels: str) -> None:
    """Add a few words to results whose names could mislead. The first that is named is shown first."""
    _add_to_results({"labels": labels})


def _add_to_results(values: Mapping[str, Any]) -> None:
    if path := output_file("results.json"):
        earlier = json.loads(path.read_text("utf-8")) if path.exists() else {}
        path.write_text(json.dumps({**earlier, **values}, indent=2) + "\n", "utf-8")


def save_table(
    name: str, rows: pd.DataFrame | Mapping[str, Any], progress: Callable[[int, int], None] | None = None
) -> None:
    """Save a table as `name`.csv. Text that a spreadsheet would run as a formula gets a leading apostrophe.

    Args:
        name: the name of the file, without ".csv"
        rows: a DataFrame, or a mapping from headers to columns
        progress: a function `progress(done, total)` that is told of the rows written, or None

    >>> save_table("defects", {"depth_mm": [2.45, 7.86], "pf": [0, 0.25]})
    """
    path = output_file(f"{name}.csv")
    if path and not os.environ.get(UNSEEN_VARIABLE):
        frame = pd.DataFrame(rows)
        with path.open("w", encoding="utf-8", newline="") as file:
            file.write(",".join(_cell(str(header)) for header in frame.columns) + "\n")
            for start in range(0, len(frame), _BLOCK_ROWS):
                if progress and start:
                    progress(start, len(frame))
                columns = [_cells(column) for _, column in frame.iloc[start : start + _BLOCK_ROWS].items()]
                file.writelines((",".join(row) or '""') + "\n" for row in zip(*columns, strict=True))


def _cells(column: pd.Series) -> list[str]:
    """Each distinct value is formatted once, which is several times as fast as `to_csv`."""
    if column.dtype == object:  # may hold lists, or both 1 and True
        return ["" if blank else _cell(value) for value, blank in zip(column, column.isna(), strict=True)]
    places, distinct = pd.factorize(column)
    texts = map("{:.12g}".format if column.dtype.kind == "f" else _cell, distinct.tolist())
    return np.array([*texts, ""], dtype=object)[places].tolist()  # a blank has the place -1


def _cell(value: Any) -> str:
    if isinstance(value, int | float | np.number):
        return str(value)
    text = no_formula(str(value))
    return '"' + text.replace('"', '""') + '"' if any(mark in text for mark in ',"\r\n') else text
