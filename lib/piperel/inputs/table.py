"""Find the header of a user's table, and read its columns in our units."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from itertools import islice
from operator import itemgetter
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from piperel._checks import Array, one_of
from piperel._files.numbers import BLANKS, find_decimal_mark, is_number, parse, tidy
from piperel._files.sheets import HEADER_WITHIN_ROWS, Row, Sheet, read_sheets
from piperel.inputs.headers import Column, Field, known_columns, named_columns, units_row, words
from piperel.inputs.units import UNITS, Unit, find_unit, split_unit

__all__ = ["Column", "Field", "Table", "naming", "read_table", "words"]

Progress = Callable[[int, int], None]  # told how much is done, and of how much

_BLOCK_ROWS = 50_000
_STATION = {"ft": re.compile(r"(\d+)\+(\d\d(?:[.,]\d*)?)"), "m": re.compile(r"(\d+)\+(\d{3}(?:[.,]\d*)?)")}
_TOTAL = re.compile(
    r"(?i)(grand |sub)?(totals?|sum|summe|gesamt|итого|mean|average|max(imum)?|min(imum)?)[.:]?"
)
_WITH_UNIT = re.compile(r"(.*\d) ?(\D+)")


class Table:
    """The rows under a header, with the columns that could be each field.

    A column is kept as its distinct cells and each row's place among them, so that a cell is parsed once.
    """

    def __init__(
        self, sheet: Sheet, rows: list[Row], fields: Mapping[str, Field], named: Mapping[str, str]
    ) -> None:
        """`rows` are the header and the row after it, if there is one."""
        self.sheet, self._fields = sheet, fields
        self.headers = [tidy(cell) for cell in rows[0][1]]
        units = units_row([tidy(cell) for cell in rows[1][1]]) if len(rows) > 1 else {}
        self._heading = rows[: 1 + bool(units)]
        self._named = {key: header for key, header in named.items() if header.casefold() != "none"}
        self.columns = {
            key: [] if key in named else known_columns(self.headers, units, field)
            for key, field in fields.items()
        } | {key: named_columns(self.headers, units, header) for key, header in self._named.items()}
        # What the user names wins: over another meaning of that column, and over what it makes up for.
        taken = {column.index for key in self._named for column in self.columns[key]}
        for key in fields.keys() - named.keys():
            replaced = fields[key].instead and self._named.keys() >= set(fields[key].instead.split())
            self.columns[key] = [c for c in self.columns[key] if c.index not in taken and not replaced]
        self.used: dict[str, list[Column]] = {}
        self.lines = np.empty(0, dtype=int)  # of the file, for each row; empty rows are no rows
        self._totals: list[int] = []
        self._cells: dict[int, tuple[np.ndarray, list[Any]]] = {}

    @property
    def missing(self) -> list[str]:
        wanted = [key for key, field in self._fields.items() if field.required or key in self._named]
        return [key for key in wanted if not self.columns[key] and not self._made_up_for(key)]

    def _made_up_for(self, key: str) -> bool:
        others = self._fields[key].instead.split()
        return key not in self._named and bool(others) and all(self.columns[other] for other in others)

    @cached_property
    def faults(self) -> tuple[int, int, bool]:
        """How unlike a header this row is: fields that it lacks, units that it lacks, and holding a number."""
        return len(self.missing), len(self._without_unit()), any(map(is_number, self.headers))

    def load(self, progress: Progress | None = None) -> None:
        """Read the rows under the header."""
        indices = sorted({column.index for columns in self.columns.values() for column in columns})
        places: dict[int, list[np.ndarray]] = {index: [np.empty(0, int)] for index in indices}
        distinct: dict[int, list[Any]] = {index: [] for index in indices}
        lines, rows = [self.lines], self._body()
        while block := list(islice(rows, _BLOCK_ROWS)):
            lines.append(np.fromiter(map(itemgetter(0), block), int, len(block)))
            self._totals += [line for line, row in block if _is_total(row)]
            body = list(map(itemgetter(1), block))
            for index in indices:
                cells = list(map(itemgetter(index), body))
                if self.sheet.separator is None:  # TRUE equals 1, but is no number
                    cells = [str(cell) if type(cell) is bool else cell for cell in cells]
                codes, found = pd.factorize(np.array(cells, dtype=object), use_na_sentinel=False)
                places[index].append(codes + len(distinct[index]))
                distinct[index] += found.tolist()
            if progress and len(block) == _BLOCK_ROWS:
                progress(block[-1][0], self.sheet.last_line)
        self.lines = np.concatenate(lines)
        self._cells = {index: (np.concatenate(places[index]), distinct[index]) for index in indices}

    def _body(self) -> Iterator[Row]:
        width, heading = len(self.headers), [cells for _, cells in self._heading]
        for line, cells in islice(self.sheet.rows(self._heading[0][0]), len(heading), None):
            if cells in heading:  # repeated at the top of each printed page
                continue
            if len(cells) != width:
                if any(map(tidy, cells[width:])):
                    raise ValueError(
                        f"line {line} has {len(cells)} cells, but the header has {width}; "
                        f"put quotation marks round any cell that holds a {self.sheet.separator!r}"
                    )
                cells += [""] * (width - len(cells))
            yield line, cells

    @cached_property
    def _decimal_mark(self) -> str:
        columns = [c for key, field in self._fields.items() if field.units for c in self.columns[key]]
        cells = (cell for column in columns for cell in self._cells[column.index][1] if isinstance(cell, str))
        return find_decimal_mark(cells, self.sheet.separator)

    def convert(self, column: Column, function: Callable[[Any], Any], dtype: type = object) -> np.ndarray:
        """A function of each cell of the column."""
        places, cells = self._cells[column.index]
        return np.fromiter(map(function, cells), dtype, len(cells))[places]

    def text(self, key: str) -> np.ndarray:
        """Each row's text in the field's columns, joined."""
        self.used[key] = self.columns[key]
        joined = np.full(len(self.lines), "", dtype=object)
        for column in self.columns[key]:
            part = self.convert(column, tidy)
            both = (joined != "") & (part != "") & (part != joined)
            part[both] = joined[both] + ", " + part[both]
            joined = np.where(part == "", joined, part)
        return joined

    def numbers(self, column: Column, unit: str, *, strict: np.ndarray) -> Array:
        """The column in this unit; NaN where it is blank. Text in one of the `strict` rows is an error."""
        stated, mark = column.unit, self._decimal_mark
        assert stated is not None
        values = self.convert(column, lambda cell: _number(cell, stated, mark), float)
        if (bad := np.isinf(values) & strict).any():
            places, cells = self._cells[column.index]
            raise ValueError(
                f"line {self.lines[bad][0]}: {column.header!r} must be a number in {stated.symbol}, "
                f"with {mark!r} as its decimal mark; got {tidy(cells[places[bad][0]])!r:.200}"
            )
        return np.where(np.isinf(values), np.nan, values) * (stated.size / UNITS[unit.casefold()].size)

    def complete(self, key: str, unit: str) -> Array:
        """A field that must have a number on every row."""
        column = self.pick(key)
        assert column is not None
        if not len(self.lines):
            raise ValueError("it has no rows under its header")
        self.refuse_totals()
        values = self.numbers(column, unit, strict=np.ones(len(self.lines), dtype=bool))
        self.refuse(~np.isfinite(values), f"it has no {key}; fill in the cell or delete the row")
        return values

    def refuse(self, bad: np.ndarray, message: str, *values: np.ndarray) -> None:
        """Raise `ValueError` for the first bad row, with its `values` formatted into `message`."""
        if len(rows := np.flatnonzero(bad)):
            more = f" (and {len(rows) - 1:,} more like it)" if len(rows) > 1 else ""
            cause = message.format(*(value[rows[0]] for value in values))
            raise ValueError(f"line {self.lines[rows[0]]}: {cause}{more}")

    def refuse_totals(self, among: np.ndarray | bool = True) -> None:
        """A row of totals would pass for one more item."""
        self.refuse(np.isin(self.lines, self._totals) & among, "it sums up the other rows; delete it")

    def reading(self) -> pd.DataFrame:
        """Which column was read as what, and in which unit."""
        rows = [
            (key, column.header, column.unit.symbol if column.unit else "")
            for key in self._fields
            for column in self.used.get(key, [])
        ]
        return pd.DataFrame(rows, columns=["quantity", "read from", "unit"])

    def require_units(self, *keys: str) -> None:
        """Refuse fields whose columns lack a usable unit, all in one message. By default, the required ones."""
        if lacking := self._without_unit(*keys):
            units = {key: self._fields[key].units.split() for key in lacking}
            needs = "; ".join(
                f"{head!r} needs a unit ({', '.join(units[key])})" for key, head in lacking.items()
            )
            cure = ", ".join(f'{key}: "{head} [{units[key][0]}]"' for key, head in lacking.items())
            raise ValueError(f"column {needs}. Write the unit in the header, or give columns: {{{cure}}}")

    def _without_unit(self, *keys: str) -> dict[str, str]:
        keys = keys or tuple(key for key, field in self._fields.items() if field.required and field.units)
        return {
            key: self.columns[key][0].header for key in keys if self.columns[key] and not self.usable(key)
        }

    def usable(self, key: str) -> list[Column]:
        """The field's columns that have one of its units."""
        return [c for c in self.columns[key] if c.unit and c.unit.symbol in self._fields[key].units.split()]

    def pick(self, key: str) -> Column | None:
        """The field's one column. Of one heading in several units, that in the field's first unit."""
        if not self.columns[key]:
            return None
        self.require_units(key)
        usable, allowed = self.usable(key), self._fields[key].units.split()
        headings = {words(split_unit(column.header)[0]) for column in usable}
        if len(headings) > 1 or len({column.unit for column in usable}) < len(usable):
            headers = [column.header for column in usable]
            cure = (
                f'Name one, as in columns: {{{key}: "{headers[0]}"}}'
                if len(set(headers)) > 1
                else "Rename one"
            )
            raise ValueError(f"{key} could be any of {', '.join(map(repr, headers))}. {cure}")
        column = min(usable, key=lambda column: allowed.index(column.unit.symbol) if column.unit else 0)
        self.used[key] = [column]
        return column


def _is_total(cells: list[Any]) -> bool:
    label = cells[0] or next(filter(None, cells), "")
    return type(label) is str and label[:1].isalpha() and _TOTAL.fullmatch(label.strip()) is not None


def _number(cell: Any, unit: Unit, mark: str) -> float:
    """NaN for a blank, and infinity for what is no number in this unit."""
    if type(cell) is not str:
        return cell if type(cell) in (int, float) else np.inf
    if cell.replace(mark, "", 1).isdecimal():  # nearly every cell
        return float(cell.replace(",", "."))
    text = tidy(cell)
    if text.casefold() in BLANKS:
        return np.nan
    if (suffixed := _WITH_UNIT.fullmatch(text)) and find_unit(suffixed[2]) == unit:
        text = suffixed[1]
    if unit.symbol in _STATION and (station := _STATION[unit.symbol].fullmatch(text)):
        text = station[1] + station[2]
    value = parse(text, mark)
    return np.inf if value is None or "%" in text else value


@contextmanager
def naming(what: str, path: str | Path) -> Iterator[None]:
    """Begin each error with the file that it is about."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{what} {Path(path).name}: {error}") from None


def read_table(
    path: Path,
    fields: Mapping[str, Field],
    sheet: str | int | None,
    columns: Mapping[str, str] | None,
    progress: Progress | None = None,
) -> Table:
    """The one table of the file that has the required fields. `columns` maps fields to the user's headers."""
    named = {str(key).strip().casefold(): str(header) for key, header in (columns or {}).items()}
    for key in named:
        one_of("each key of columns", key, fields)
    expected = [word for header in named.values() for word in words(split_unit(header)[0])]
    sheets = read_sheets(path, sheet, expected)
    candidates = [table for each in sheets if (table := _best_table(each, fields, named))]
    if not candidates:
        raise ValueError("it is empty, or holds no table")
    complete = [table.sheet.name for table in candidates if table.sheet.name and not table.missing]
    if len(complete) > 1:
        raise ValueError(
            f"several sheets could be meant: {', '.join(map(repr, complete))}. Give one as sheet"
        )
    table = min(candidates, key=_rank)
    if table.missing:
        wanted = ", ".join(f"{key} ({named[key]!r})" if key in named else key for key in table.missing)
        where = f" of {table.sheet.description}" if table.sheet.name else ""
        raise ValueError(
            f"no column was found for {wanted} among the headers{where} {[h for h in table.headers if h]!s:.2000}. "
            f'Name it, as in columns: {{{table.missing[0]}: "header [unit]"}}'
        )
    table.require_units()
    table.load(progress)
    return table


def _rank(table: Table) -> tuple[int, ...]:
    return *table.faults, -sum(map(bool, table.headers))


def _best_table(sheet: Sheet, fields: Mapping[str, Field], named: Mapping[str, str]) -> Table | None:
    """The header is the first row that names every required field with its unit; failing that, the nearest."""
    head, misses = sheet.head(), []
    for top in range(min(len(head), HEADER_WITHIN_ROWS)):
        table = Table(sheet, head[top : top + 2], fields, named)
        if not any(table.faults):
            return table
        misses.append(table)
    return min(misses, key=_rank, default=None)
