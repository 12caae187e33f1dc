"""What an executed chapter has to say: its answer, its warnings and its results."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from nbformat import NotebookNode

from piperel.runner.cells import SHOWING_TAGS, tags


@dataclass(frozen=True)
class Answer:
    headline: str
    numbers: list[list[str]]  # a few words, and a value with its unit
    not_covered: str


def read_answer(executed: NotebookNode) -> Answer | None:
    found = _recorded(executed.cells, "piperel_answer")
    return Answer(**found[0]) if found else None


def read_results(executed: NotebookNode, folder: Path) -> dict[str, Any]:
    """What the chapter left in `folder`, with the warnings that it showed about the case."""
    path = folder / "results.json"
    results = json.loads(path.read_text("utf-8")) if path.exists() else {}
    return results | {"warnings": read_warnings(executed.cells)}


def read_warnings(cells: list[NotebookNode]) -> list[str]:
    about_the_case = [cell for cell in cells if not tags(cell) & SHOWING_TAGS]
    return list(dict.fromkeys(_recorded(about_the_case, "piperel_warning")))


def _recorded(cells: list[NotebookNode], key: str) -> list[Any]:
    shown = [output.get("metadata", {}) for cell in cells for output in cell.get("outputs", [])]
    return [metadata[key] for metadata in shown if key in metadata]
