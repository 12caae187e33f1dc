"""What a user can choose from to have a file read otherwise: its sheets, its columns and their units."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from piperel import InputError
from piperel._files.sheets import read_sheets
from piperel.inputs import column, column_hints, elevation, listing, specimens, survey, weather_columns
from piperel.inputs.column_guessing import Sample
from piperel.inputs.headers import Column, Field, named_columns
from piperel.inputs.layout import Layout
from piperel.inputs.table_search import distance_by_its_unit, find_layout
from piperel.inputs.units import split_unit

# The fields of each kind of file, and its reader's own rules for a header.
_READERS: dict[str, tuple[Mapping[str, Field], Callable[[Layout], None]]] = {
    "listing": (listing.FIELDS, distance_by_its_unit),
    "earlier_listing": (listing.FIELDS, distance_by_its_unit),
    "survey": ({**survey.FIELDS, "gap": survey.GAP}, lambda _: None),
    "elevation": (elevation.FIELDS, elevation.tell_x_from_an_easting),
    "specimens": (specimens.FIELDS, lambda _: None),
    "weather": (weather_columns.FIELDS, weather_columns.choose),
}
_MOST_COLUMNS, _SAMPLE_ROWS, _VALUES_SHOWN = 300, 200, 3


@dataclass(frozen=True)
class Quantity:
    key: str  # as in `columns`
    units: list[str]
    required: bool
    found: str  # the name of its one column; empty if it has none, or several


@dataclass(frozen=True)
class Outline:
    columns: dict[str, list[str]]  # the first values of each, by the name that `columns` or `column` takes
    quantities: list[Quantity]


def sheets_of(path: Path) -> list[str]:
    """None for a text file, or for one that cannot be opened."""
    try:
        return [sheet.name for sheet in read_sheets(path) if sheet.name]
    except InputError:
        return []


def outline(kind: str, path: Path, sheet: str | None, columns: Mapping[str, str] | None) -> Outline:
    """Of the table that the reader of this kind would take. Empty if there is none, or if the sheet is in doubt."""
    try:
        if kind == "data":
            return Outline({header: [] for header in column.headers_of(path, sheet)}, [])
        fields, adjust = _READERS[kind]
        known = {key: header for key, header in (columns or {}).items() if key in fields}
        layout = find_layout(path, fields, sheet, known, adjust, as_printed=kind == "weather")
    except InputError:
        return Outline({}, [])
    sample = Sample(layout, _SAMPLE_ROWS)
    names, offered = {}, {}
    for each in layout.all_columns[:_MOST_COLUMNS]:
        first = sample.filled(each)[:_VALUES_SHOWN]
        if each.header or first:
            names[each.index] = _name(layout, each)
            offered[names[each.index]] = first
    quantities = []
    for key, field in fields.items():
        found = [only] if (only := layout.only_column(key)) else layout.columns[key]
        name = names.get(found[0].index, "") if len(found) == 1 else ""
        quantities.append(Quantity(key, field.units.split(), field.required, name))
    return Outline(offered, quantities)


def _name(layout: Layout, chosen: Column) -> str:
    """One that means this column alone, with any unit added. "Depth" does not, if "Depth [mm]" stands beside it."""
    name = column_hints.name_of(layout, chosen)
    others = [each for each in layout.all_columns if each != chosen]
    stems = {split_unit(each.header)[0].casefold().replace(" ", "") for each in others}
    alone = [each.index for each in named_columns(layout.all_columns, name)] == [chosen.index]
    if alone and name.casefold().replace(" ", "") not in {*stems, "none"}:
        return name
    return f"#{chosen.index + 1}"
