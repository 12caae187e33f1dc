"""Find the table in a user's file: its sheet, its separator and its header."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from piperel import InputError
from piperel._files.numbers import is_number, tidy
from piperel._files.sheets import HEADER_WITHIN_ROWS, Sheet, read_sheets
from piperel.inputs import column_hints
from piperel.inputs.headers import Column, Field
from piperel.inputs.layout import Layout
from piperel.inputs.naming import own
from piperel.inputs.table import Progress, Table
from piperel.inputs.units import split_unit
from piperel.inputs.vocabulary import telling_words, words


def find_layout(
    path: Path,
    fields: Mapping[str, Field],
    sheet: str | int | None,
    columns: Mapping[str, str] | None,
    adjust: Callable[[Layout], None] = lambda _: None,
) -> Layout:
    """The one table of the file that has the required fields, or else the nearest to it.

    `columns` maps fields to the user's headers. `adjust` applies a reader's own rules to each possible header.
    """
    named = {str(key).strip().casefold(): str(header) for key, header in (columns or {}).items()}
    if unknown := [key for key in named if key not in fields]:
        cause = f"each key of {own('columns')} must be one of {', '.join(fields)}; got {unknown[0]!r}"
        raise InputError(cause, names=["columns"])
    expected = [word for header in named.values() for word in words(split_unit(header)[0])]
    sheets = read_sheets(path, sheet, expected if not "".join(expected).isascii() else telling_words())
    candidates = [layout for each in sheets if (layout := _best(each, fields, named, adjust))]
    if not candidates:
        raise InputError("it is empty, or holds no table")
    complete = [layout.sheet.name for layout in candidates if layout.sheet.name and not layout.missing]
    if len(complete) > 1:
        raise several_sheets(complete)
    layout = min(candidates, key=_rank)
    if _is_data(layout):
        line, cells = layout.heading[0]
        wanted = [f"{key} [unit]" if field.units else key for key, field in fields.items() if field.required]
        raise InputError(
            f"it has no header: line {line} holds values ({', '.join(map(tidy, cells)):.80}). Add a header row above "
            f"them that names each column with its unit; these are needed: {', '.join(wanted)}"
        )
    return layout


def several_sheets(names: Sequence[str | None]) -> InputError:
    cause = f"several sheets could be meant: {', '.join(map(repr, names))}. Give one as {own('sheet')}"
    return InputError(cause, names=["sheet"])


def distance_by_its_unit(layout: Layout) -> None:
    """A header that is only a unit is the distance: km or mi anywhere, and m or ft in the first column."""
    if not layout.columns["distance"] and "distance" not in layout.given:
        bare = [c for c in layout.unclaimed() if c.unit and c.header and not split_unit(c.header)[0]]
        layout.columns["distance"] = [
            c
            for c in bare
            if c.unit and c.unit.symbol in (("km", "mi", "m", "ft") if c.index == 0 else ("km", "mi"))
        ]


def load(
    layout: Layout,
    optional: Sequence[str] = (),
    parameters: Mapping[str, str] | None = None,
    *,
    also: Sequence[Column] = (),
    progress: Progress | None = None,
) -> Table:
    """The rows, unless anything is lacking: a required field, or the unit of an `optional` one that is there.

    `parameters` are further fields that are needed, each with the parameter that can take its place.
    """
    parameters = parameters or {}
    required = [key for key, field in layout.fields.items() if field.required]
    needed = [each for key in required for each in layout.made_up_for(key) or [key]]
    needed += [*(key for key in optional if layout.columns[key]), *parameters, *layout.missing]
    lacking = [key for key in layout.fields if key in needed and _lacks(layout, key)]
    if lacking:
        raise column_hints.lacks(layout, lacking, parameters)
    return Table(layout, also, progress)


def _lacks(layout: Layout, key: str) -> bool:
    return layout.only_column(key) is None if layout.fields[key].units else not layout.columns[key]


def _is_data(layout: Layout) -> bool:
    """A header may hold a year or two, but a row of values is mostly numbers."""
    filled = [header for header in layout.headers if header]
    numbers = sum(is_number(header) or (header[0].isdecimal() and ":" in header) for header in filled)
    read = [column.header for key in layout.named for column in layout.columns[key]]
    named_by_values = bool(read) and all(map(is_number, read))
    return 2 * numbers >= len(filled) and (bool(layout.missing) or named_by_values)


def _rank(layout: Layout) -> tuple[int, ...]:
    return *layout.faults, -sum(map(bool, layout.headers))


def _best(
    sheet: Sheet, fields: Mapping[str, Field], named: Mapping[str, str], adjust: Callable[[Layout], None]
) -> Layout | None:
    """The header is the first row that names every required field with its unit; failing that, the first two rows
    that do so together; failing that, the nearest row."""
    head, misses = sheet.head(), []
    tops = range(min(len(head), HEADER_WITHIN_ROWS))
    of_words = [not any(is_number(tidy(cell)) for cell in cells) for _, cells in head]
    stacked = [(top, 2) for top in tops if of_words[top : top + 2] == [True, True]]
    for top, height in [*((top, 1) for top in tops), *stacked]:
        layout = Layout(sheet, head[top : top + 3], fields, named, height)
        adjust(layout)
        if not any(layout.faults):
            return layout
        if height == 1:
            misses.append(layout)
    return min(misses, key=_rank, default=None)
