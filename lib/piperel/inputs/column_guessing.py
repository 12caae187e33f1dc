"""Which columns could be a field that no header names for certain, by their words, units and first values."""

import re
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

import numpy as np

from piperel import InputError
from piperel._checks import Array
from piperel._files.numbers import BLANKS, parse, tidy
from piperel._units import BY_SYMBOL
from piperel.inputs.headers import Column, Field
from piperel.inputs.layout import Layout
from piperel.inputs.units import has_factor, split_unit
from piperel.inputs.vocabulary import words

_SAMPLE_ROWS = 3000
# Words of columns that no reader wants under another name.
_NEVER = (
    "easting northing east north lat latitude lon longitude utm coord coordinate width tolerance tol accuracy "
    "velocity speed number id index erf rpr burst safe pburst psafe"
)
_JOINT_M = 6, 25  # a single random length, to a double joint
_WALL_MM = 2, 60
_MOST_DEPTH_PCT = 65  # of the typical anomaly of a line that is still in use
_MOST_GAP_MM = 3000  # under a span
_POSITIONS = "distance", "position", "start", "end"
_STEEL_MPA = 100, 1500, "MPa psi ksi"
# The range of a typical value, in mm, %, MPa or °C; and the units to try for a column that states none.
_POSSIBLE = {
    "depth": (0.01, 100, "% fraction mil"),
    "length": (1, 3e6, "mm m"),
    "wall": (1, 100, "mm in mil"),
    "diameter": (20, 2500, "mm in m"),
    "pressure": (0.1, 150, "MPa psi kPa"),
    "height": (-1.1e7, 9e6, "m ft"),
    "temperature": (-70, 45, "°C °F K"),
    **dict.fromkeys(["smys", "uts", "strength", "yield"], _STEEL_MPA),
}
_LONGEST_ANOMALY_MM = 26_000


@dataclass(frozen=True)
class Candidate:
    column: Column
    first: list[str]  # its first values
    by_name: bool  # its header speaks of the field; otherwise only its unit and its values fit
    likely: bool  # enough to be filled in, if it is the only one


class Sample:
    """The first rows of each column, as text."""

    def __init__(self, layout: Layout, count: int = _SAMPLE_ROWS) -> None:
        self._rows: list[list[object]] = []
        with suppress(InputError):  # a fault of its own, which reading the rows will name
            self._rows.extend(cells for _, cells in islice(layout.body(), count))

    def filled(self, column: Column) -> list[str]:
        return [text for row in self._rows if (text := tidy(row[column.index])).casefold() not in BLANKS]

    def numbers(self, column: Column) -> Array:
        """Nothing, unless most values are numbers. The decimal mark may be wrong: these only rank columns."""
        texts = self.filled(column)
        values = [parse(text, "," if parse(text, ".") is None else ".") for text in texts]
        found = np.array([value for value in values if value is not None])
        return found if 2 * len(found) > len(texts) else found[:0]


def candidates(layout: Layout, key: str, sample: Sample) -> list[Candidate]:
    """Those whose header speaks of the field, if there are any; or else those whose unit and values fit."""
    field = layout.fields[key]
    own = {column.index for column in layout.columns[key]}
    found = []
    for column in [*layout.columns[key], *layout.unclaimed()]:
        name, first = split_unit(column.header)[0], sample.filled(column)[:3]
        by_name = column.index in own or field.is_mentioned_in(name)
        if column.index not in own and field.words_of(name) & set(f"{_NEVER} {field.unlike}".split()):
            continue
        if _is_longitude(column, layout):
            continue
        values = sample.numbers(column)
        if not by_name and (not first or _is_of_another(layout, key, column, values)):
            continue
        if field.form:
            fits = column.index in own or (bool(first) and all(re.match(field.form, text) for text in first))
        elif not field.units:
            fits = by_name
        elif not len(values):
            fits = column.index in own
        else:
            usual = column.unit is None or column.unit.symbol in field.units.split()
            fits = usual or (by_name and field.measures(column.unit))
            fits = fits and (column.index in own or _is_possible(key, field, column, values))
            fits = fits and _values_fit(key, field, column, values, by_name)
        if fits:
            likely = by_name or bool(field.form) or _can_be_guessed(key, field, column, values)
            found.append(Candidate(column, first, by_name, likely))
    named = [each for each in found if each.by_name]
    found = named or [each for each in found if each.column.unit] or found
    found = [each for each in named if field.prefers(each.column.header)] or found
    return sorted(found, key=lambda each: not _abbreviates(each.column.header, key))


def _is_of_another(layout: Layout, key: str, column: Column, values: Array) -> bool:
    """Its header speaks of another field. In PK_DPT, that is a misreading: the values are no kilometre points."""
    name = split_unit(column.header)[0]
    others = [(other, each) for other, each in layout.fields.items() if other != key and each.units]
    return bool(re.fullmatch("(?i)[xyz]", name)) or any(
        each.is_mentioned_in(name)
        and not (len(values) and _abbreviates(name, key) and not _abbreviates(name, other))
        for other, each in others
    )


def _abbreviates(header: str, key: str) -> bool:
    """
    >>> _abbreviates("PK_DPT", "depth"), _abbreviates("LNGTH", "length"), _abbreviates("DOC", "depth")
    (True, True, False)
    """
    pattern = key[0] + "".join(f"{letter}?" for letter in key[1:])
    return any(len(word) > 2 and re.fullmatch(pattern, word) for word in words(header))


def _is_possible(key: str, field: Field, column: Column, values: Array) -> bool:
    """Whether the typical value can be that of the field: in the column's unit, or else in any usual one."""
    if key not in _POSSIBLE or (key == "depth" and "%" not in field.units):  # or it is that of water
        return True
    if column.unit is None and (has_factor(column.header) or field.prefers(column.header)):
        return True  # it may be in tenths
    low, high, usual = _POSSIBLE[key]
    units = [column.unit] if column.unit else [BY_SYMBOL[symbol] for symbol in usual.split()]
    typical = float(np.median(values[values != 0])) if values.any() else 0
    return any(low <= (typical - unit.zero) * unit.size <= high for unit in units)


def _is_longitude(column: Column, layout: Layout) -> bool:
    """In Spanish, one word is both that and the length."""
    bare = column.unit is None and re.fullmatch(r"(?i)long(itud)?\.?", column.header)
    return bool(bare) and any(re.match(r"(?i)lat(itud|\b)", header) for header in layout.headers)


def _can_be_guessed(key: str, field: Field, column: Column, values: Array) -> bool:
    """Of a column whose header we do not know. An abbreviation, such as POD or DOC, may stand for anything."""
    name = split_unit(column.header)[0]
    if column.unit is None or re.fullmatch(r"[A-Z]{2,3}|[a-zA-Z]{2}|\w(?i:max|min)", name):
        return False
    typical = float(np.median(values)) * column.unit.size
    if field.required and len(values) > 2 and np.ptp(values) == 0:
        return False
    if key == "depth":
        return typical < _MOST_DEPTH_PCT  # or it is what remains of the wall
    if key == "height":  # under water, a number above 0 counts downwards
        return typical < 0 or not re.search("(?i)sea|bed|bottom|bathy", name)
    if key == "length" and "mm" not in field.units.split():
        return typical > _MOST_GAP_MM
    return key not in _POSITIONS or values[0] == 0 or "length" not in field.words_of(name)  # or of each piece


def _values_fit(key: str, field: Field, column: Column, values: Array, by_name: bool) -> bool:
    size_mm = column.unit.size if column.unit else None
    typical, steps = float(np.median(np.abs(values))), np.diff(values)
    in_order = max(np.sum(steps >= 0), np.sum(steps <= 0)) >= 0.9 * len(steps)
    if key in _POSITIONS:
        # A map's coordinate starts far from 0, and stays there.
        on_a_map = np.abs(values).min() > max(1e5, 2 * np.ptp(values)) and size_mm in (None, 1e3, 304.8)
        if not by_name and size_mm is not None and size_mm < 100 and np.abs(values).max() * size_mm < 2000:
            return False  # the size of an anomaly
        if re.fullmatch("(?i)[xy]?", split_unit(column.header)[0]) or not by_name:
            return bool(in_order and values[-1] > values[0] >= 0 and not on_a_map)
        return bool(
            in_order or np.ptp(values) * (size_mm or 304.8) / 1e3 > _JOINT_M[1]
        )  # or it counts from a weld
    if key == "length" and np.median(values) < 0:
        return False
    if key == "length" and "mm" in field.units.split():  # of an anomaly, as a span may well be 12 m long
        if typical * (size_mm or 1) > _LONGEST_ANOMALY_MM:
            return False
        return not _like_joints(values, size_mm) and (by_name or not _like_walls(values, size_mm))
    if key == "wall":
        return by_name or _like_walls(values, size_mm)
    if key == "depth" and column.unit and column.unit.dimension == "length":
        return by_name and typical * column.unit.size < _WALL_MM[1]  # or it is that of the pipe's cover
    if key == "temperature":  # rain and snow are mostly 0
        return by_name or bool(np.ptp(values) > 0 and np.mean(values == 0) < 0.3)
    if key == "diameter":
        return by_name or (np.ptp(values) == 0 and len(values) > 2 and 100 < typical * (size_mm or 1) < 1500)
    return True


def _like_joints(values: Array, size_mm: float | None) -> bool:
    sizes_m = [1.0, 0.3048, 1e-3] if size_mm is None else [size_mm / 1e3]
    typical = np.median(values)
    alike = np.mean(np.abs(values - typical) <= 0.1 * typical) > 0.5
    return bool(alike and any(_JOINT_M[0] < typical * size < _JOINT_M[1] for size in sizes_m))


def _like_walls(values: Array, size_mm: float | None) -> bool:
    few_kinds = len(np.unique(values)) <= max(1, min(6, len(values) // 2))
    return bool(few_kinds and _WALL_MM[0] < np.median(values) * (size_mm or 1) < _WALL_MM[1])
