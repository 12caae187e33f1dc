"""What an executed chapter has to say: its answer, its warnings and its results."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from nbformat import NotebookNode

from piperel.runner.cells import SHOWING_TAGS, tags

_PROBABILITY = re.compile(r"(^|_)(pf|pohf|probability|leak|rupture|interval)(_|$)|^risk$")
_LONGEST_LIST_SHOWN = 8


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


def in_brief(name: str, value: Any) -> str:
    """A result on one line. A probability of 0 never stands alone.

    >>> in_brief("depth_mm", [2.45, 7.86123])
    '[2.45, 7.861]'
    """
    shown = value[:_LONGEST_LIST_SHOWN] if isinstance(value, list) else [value]
    text = ", ".join(f"{item:.4g}" if isinstance(item, float) else str(item) for item in shown)
    if isinstance(value, list):
        text = f"[{text}{', ...' if len(value) > len(shown) else ''}]"
    if _PROBABILITY.search(name) and 0 in shown:
        text += "  (0 is less than this model can resolve, and no proof of safety)"
    return text


def _recorded(cells: list[NotebookNode], key: str) -> list[Any]:
    shown = [output.get("metadata", {}) for cell in cells for output in cell.get("outputs", [])]
    return [metadata[key] for metadata in shown if key in metadata]
