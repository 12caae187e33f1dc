"""A comparison as text for the terminal."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from piperel._files.text import printable
from piperel._notices import Notice
from piperel._unit_systems import UnitSystem
from piperel.compare import rows
from piperel.compare.digs import SIDES, DigChanges
from piperel.compare.saved import SavedRun

_MOST_ROWS = 200


def as_text(
    first: SavedRun, second: SavedRun, digs: DigChanges | None, units: UnitSystem, output: Path | None
) -> str:
    """The summary comes last, where a long table leaves it in sight."""
    runs, parts = [first, second], []
    for title, found in [("Inputs", rows.inputs(runs, units)), ("Results", rows.results(runs))]:
        differing = [[row.label, *row.cells] for row in found if row.differs]
        table = [f"{title} that differ", *_aligned([["", *SIDES], *differing])]
        parts.append(table if differing else [f"No {title.lower()} differ."])
    if digs and len(changed := digs.rows[digs.rows.change != "unchanged"]):
        table = _aligned(digs.table(changed.head(_MOST_ROWS)))
        if more := len(changed[_MOST_ROWS:]):
            table.append(f"  ... and {more:,} more, in {output or 'the file that -o writes'}")
        parts.append(["Excavations that change", *table])
    for side, run in zip(SIDES, runs, strict=True):
        status = run.answer.headline if run.answer else f"{run.status.capitalize()}."
        heading = f"The {side} run, of {run.chapter.name}, in {run.folder}"
        parts.append([heading, f"  {status}", *(f"  {line}" for line in _notices(run.notices, units))])
    if digs:
        parts.append([digs.summary, *_notices(digs.notices, units)])
    if output:
        parts.append([f"Open {output}"])
    return printable("\n\n".join(map("\n".join, parts)))


def _notices(notices: Iterable[Notice], units: UnitSystem) -> list[str]:
    return [f"{each.level.title()}: {each.us if units.is_us else each}" for each in notices]


def _aligned(cells: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return [f"  {'  '.join(map(str.ljust, row, widths))}".rstrip() for row in cells]
