"""Unpack a workbook in a process of its own, whose memory is capped.

A sheet is held as a full grid, so two cells in opposite corners ask for gigabytes, and the reader
aborts its process if it cannot have them. Here that costs only this process. It writes a pickle to standard output:
a message, or for each sheet its name, its last row and its pickled blocks of rows.
"""

import contextlib
import pickle
import sys
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook

_BLOCK_CELLS = 200_000


def _blocks(sheet: CalamineSheet) -> Iterator[bytes]:
    blank = [""] * sheet.width
    rows = ((line, row) for line, row in enumerate(sheet.iter_rows(), 1) if row != blank)
    while block := list(islice(rows, max(_BLOCK_CELLS // sheet.width, 1))):
        yield pickle.dumps(block)


def _unpack(path: str, wanted: str) -> Any:
    try:
        # As a stream, it is known by its content and not by its name.
        with Path(path).open("rb") as file:
            workbook = CalamineWorkbook.from_filelike(file)
        names = workbook.sheet_names
        if wanted:
            alike = [name for name in names if name.strip().casefold() == wanted.strip().casefold()]
            if not alike:
                return f"sheet must be one of {', '.join(map(repr, names))}; got {wanted!r}"
            names = alike
        sheets = map(workbook.get_sheet_by_name, names)
        return [(sheet.name, sheet.end[0] + 1, list(_blocks(sheet))) for sheet in sheets if sheet.end]
    except CalamineError as error:
        if "limit exceeded" in str(error):
            return (
                f"a sheet is too large: {error}. Delete any cell far from the table, or save the sheet as CSV"
            )
        return f"it is not a workbook that can be read ({error}); save it as xlsx or CSV, with no password"


if __name__ == "__main__":
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):  # a lower limit is in force, or none can be set
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (int(sys.argv[3]), int(sys.argv[3])))
    pickle.dump(_unpack(sys.argv[1], sys.argv[2]), sys.stdout.buffer)
