"""Finished runs as the rows of one table, with a column for each run."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from piperel.runner.outcome import SAID, in_brief
from piperel.runner.parameters import as_text
from piperel.serve.run import Run

ABSENT = "–"
_LONGEST_INPUT = 200


@dataclass(frozen=True)
class Row:
    label: str
    cells: list[str]
    differs: bool  # in the whole values, which the cells may round or cut short


def key_figures(runs: Sequence[Run]) -> list[Row]:
    figures = [{label: value for label, value in run.answer.numbers} if run.answer else {} for run in runs]
    return _rows(figures, figures)


def inputs(runs: Sequence[Run]) -> list[Row]:
    """Those that differ, and those that any run has set."""
    values = [_inputs(run) for run in runs]
    typed = [each | run.given.as_typed for run, each in zip(runs, values, strict=True)]
    texts = [{name: _shortened(as_text(value)) for name, value in each.items()} for each in typed]
    rows = _rows(values, texts)
    shown = [row for row in rows if row.differs or any(row.label in run.given for run in runs)]
    return sorted(shown, key=lambda row: not row.differs)


def results(runs: Sequence[Run]) -> list[Row]:
    values = [{name: value for name, value in run.results.items() if name not in SAID} for run in runs]
    return _rows(values, [{name: in_brief(name, value) for name, value in each.items()} for each in values])


def _inputs(run: Run) -> dict[str, Any]:
    """Two files may have one name."""
    files = run.form.files.items()
    return run.values | {kind: f"{upload.name} (SHA-256 {upload.checksum[:12]}…)" for kind, upload in files}


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_INPUT else f"{text[:_LONGEST_INPUT]}…"


def _rows(values: Sequence[Mapping[str, Any]], texts: Sequence[Mapping[str, str]]) -> list[Row]:
    rows = []
    for label in dict.fromkeys(label for each in values for label in each):
        whole = [each.get(label, ABSENT) for each in values]
        cells = [each.get(label, ABSENT) for each in texts]
        rows.append(Row(label, cells, any(value != whole[0] for value in whole)))
    return rows
