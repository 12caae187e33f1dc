"""One column of numbers, of any quantity and in any unit."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from piperel import InputError
from piperel._checks import Array
from piperel._files.errors import describe_error, is_error
from piperel._files.numbers import BLANKS, find_decimal_mark, is_number, parse, tidy
from piperel._files.sheets import Row, Sheet, read_sheets
from piperel._notices import blocking, caution, note
from piperel.inputs.naming import naming
from piperel.inputs.table import is_total
from piperel.inputs.table_search import several_sheets
from piperel.inputs.units import find_unit

_LIKE_A_VALUE = re.compile(r"[<>≤≥~=±]* ?[-+−]?[.,]?\d[\d.,:/ -]*\S{0,5}")
_A_LABEL = re.compile(r"(?i)(year|date|time|day|no|nr|number|id|index|row|item|specimen|sample|test|#|)\.?")
_LINES_NAMED = 10


@dataclass(frozen=True)
class NumberColumn:
    """The numbers of one column, in the file's order."""

    values: Array  # in the file's own unit
    header: str  # of the column; empty if the file has none
    lines: np.ndarray  # of the file, for each value
    notes: tuple[str, ...] = ()  # what a user should know about the file before acting
    remarks: tuple[str, ...] = ()  # lesser notes, which put no result in doubt
    unread: tuple[str, ...] = ()  # the headers of the other columns


class _Start(NamedTuple):
    sheet: Sheet
    headers: list[str]  # empty, if the file starts with its values
    above: list[Row]
    below: list[Row]  # the first few rows of values


def read_column(path: str | Path, sheet: str | int | None = None, column: str | None = None) -> NumberColumn:
    """Read a column of numbers from a text file or a workbook. No unit is converted.

    A blank cell is left out with a note. Any other cell that is no number raises `InputError`, with its line.

    Args:
        path: the file
        sheet: the name of the sheet, if a workbook has several with numbers
        column: the header of the column, if several hold numbers

    Returns:
        the values, with their lines and what is to be said of the file

    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     _ = (Path(folder) / "peaks.csv").write_text("Year;Peak (MPa)\\n2024;7,1\\n2025;6,85\\n")
    ...     print(read_column(Path(folder) / "peaks.csv").values)
    [7.1  6.85]
    """
    with naming("data", path):
        sheets = read_sheets(Path(path), sheet, (column or "").casefold().split())
        start = _find_start(sheets, column)
        index = _find_column(start, column)
        rows = list(start.sheet.rows(start.below[0][0]))
        repeats = {line for line, cells in rows if list(map(tidy, cells)) == start.headers}
        rows = [(line, cells) for line, cells in rows if line not in repeats]
        if not rows:
            raise InputError("it has no rows under its header")
        texts = (cell for _, cells in rows for cell in cells if isinstance(cell, str))
        mark = find_decimal_mark(texts, start.sheet.separator)
        values = np.array([_value(start, row, index, mark) for row in rows])
    lines, blank = np.array([line for line, _ in rows]), np.isnan(values)
    header = start.headers[index] if start.headers else ""
    unread = tuple(other for place, other in enumerate(start.headers) if other and place != index)
    notes: list[str] = []
    remarks: list[str] = []
    missing = lines[blank]
    if not unread:  # in a single column, an empty line is a missing value
        missing = np.setdiff1d(np.arange(lines[0], lines[-1] + 1), [*lines[~blank], *repeats])
    if len(missing):
        risk = "If the missing ones were extreme, so that they could not be measured, the answer is on the unsafe side."
        notes.append(blocking(f"The file has no value on {_named(missing)}. {risk}", "data"))
    if start.above:
        said = f"{header!r:.80} is read as the header. Left out, as a title or a unit: "
        said += f"{_named([line for line, _ in start.above])}."
        # Under a title, a first value that is text could pass for the header of a single column.
        kept, level = (remarks, note) if unread or column else (notes, caution)
        kept.append(level(said, "data", "column"))
    return NumberColumn(values[~blank], header, lines[~blank], tuple(notes), tuple(remarks), unread)


def headers_of(path: Path, sheet: str | None) -> list[str]:
    """What `column` can be."""
    return [header for header in _find_start(read_sheets(path, sheet), None).headers if header]


def _find_start(sheets: list[Sheet], column: str | None) -> _Start:
    starts = [start for sheet in sheets if (start := _start(sheet, column))]
    if column is not None and not starts:
        headers = [header for header in _find_start(sheets, None).headers if header]
        cause = f"it has no column {column!r} with values; its headers are {headers or 'missing'}"
        raise InputError(cause, names=["column"])
    if not starts:
        raise InputError("it is empty, or holds no numbers")
    if starts[0].sheet.name:
        if len(starts) > 1:
            raise several_sheets([start.sheet.name for start in starts])
        return starts[0]
    # A text file comes once for each separator. The comma is tried last, as it may be a decimal mark.
    for start in sorted(starts, key=lambda start: start.sheet.separator == ","):
        if len(start.below[0][1]) > 1 and len(start.headers) != 1:
            return start
    return starts[0]


def _start(sheet: Sheet, column: str | None) -> _Start | None:
    head = sheet.head()
    texts = [[tidy(cell) for cell in cells] for _, cells in head]
    if column is None:
        first = next((place for place, row in enumerate(texts) if any(map(_is_value, row))), None)
        if first is None:
            return None
        top = first - 1
        if top > 0 and _are_units(texts[top]):
            top -= 1
    else:
        wanted = tidy(column).casefold()
        top = next((place for place, row in enumerate(texts) if wanted in map(str.casefold, row)), len(head))
        first = top + 2 if any(map(_are_units, texts[top + 1 : top + 2])) else top + 1
    if first >= len(head):
        return None
    above = [row for place, row in enumerate(head[:first]) if place != top]
    return _Start(sheet, texts[top] if top >= 0 else [], above, head[first:])


def _is_value(text: str) -> bool:
    """Or what stands in a value's place, which must not pass for a header."""
    stands_in = is_error(text) or text.casefold() in BLANKS - {""}
    return stands_in or is_number(text) or bool(_LIKE_A_VALUE.fullmatch(text))


def _are_units(row: list[str]) -> bool:
    return not any(map(is_number, row)) and any(find_unit(text.strip("()[]")) for text in row if text)


def _find_column(start: _Start, column: str | None) -> int:
    headers, rows = start.headers, [[tidy(cell) for cell in cells] for _, cells in start.below]
    if not headers:
        if any(any(row[1:]) for row in rows):
            raise InputError("it has no header, and may have several columns; add a row that names each")
        return 0
    digits_only = all(text.isdecimal() for row in rows for text in row)
    if start.sheet.separator == "," and len(headers) == 2 and digits_only and find_unit(headers[1]):
        raise InputError(
            "its commas may part two columns, or be decimal marks; put the header's unit in brackets"
        )
    if column is not None:
        wanted = tidy(column).casefold()
        found = [place for place, header in enumerate(headers) if header.casefold() == wanted]
        if len(found) > 1:
            raise InputError(f"{len(found)} columns have the header {column!r}; rename all but one")
        return found[0]
    if len(headers) == 1 and headers[0].casefold() not in ("year", "date"):
        return 0
    with_numbers = {
        place for row in rows for place, text in enumerate(row[: len(headers)]) if is_number(text)
    }
    found = sorted(place for place in with_numbers if not _A_LABEL.fullmatch(headers[place]))
    if len(found) != 1:
        names = ", ".join(repr(headers[place]) for place in found or range(len(headers)))
        raise InputError(f"which column is meant? Give one of {names} as column", names=["column"])
    return found[0]


def _value(start: _Start, row: Row, index: int, mark: str) -> float:
    """NaN for a blank."""
    line, cells = row
    if any(map(tidy, cells[max(len(start.headers), 1) :])):
        raise InputError(f"line {line} has more cells than the header")
    if is_total(next(filter(None, cells), "")):
        raise InputError(f"line {line}: it sums up the other rows; delete it")
    cell: Any = cells[index] if index < len(cells) else ""
    if error := describe_error(start.sheet, line, index, cell):
        raise InputError(error)
    if tidy(cell).casefold() in BLANKS:
        return np.nan
    value = cell if type(cell) in (int, float) else parse(tidy(cell), mark)
    if value is None or not np.isfinite(value):
        raise InputError(
            f"line {line} must hold a number, with {mark!r} as its decimal mark; got {tidy(cell)!r:.100}"
        )
    return float(value)


def _named(lines: Any) -> str:
    more = f" and {len(lines) - _LINES_NAMED:,} more" if len(lines) > _LINES_NAMED else ""
    return f"line {', '.join(map(str, lines[:_LINES_NAMED]))}{more}"
