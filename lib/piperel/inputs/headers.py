"""Which column of a header holds which quantity, and in which unit."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from piperel._files.numbers import NARROW, is_number, tidy
from piperel.inputs.units import UNITS, Unit, find_unit, split_unit

_LONGEST_HEADER = 300
_IMPLIED_UNITS = {"kp": "km", "pk": "km", "kilometre": "km", "milepost": "mi"}


@lru_cache(maxsize=4096)
def words(text: str) -> tuple[str, ...]:
    """The words of a header or a label, in lower case.

    >>> words("GirthWeld"), words("Pipe Diameter (O.D.)"), words("O'clock")
    (('girth', 'weld'), ('pipe', 'diameter', 'od'), ('oclock',))
    """
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text.translate(NARROW)).casefold()
    text = re.sub(r"(?<=\b\w)[.'’`](?=\w)", "", text)
    return tuple(re.findall(r"[^\W_]+|[+/#]", text))


@dataclass(frozen=True)
class Field:
    """A quantity that a table may hold.

    A header names it if it has one of the `names` and no other words than `qualifiers`. So an unknown word
    always disqualifies: "joint length" is not the length, and nor is any look-alike that nobody foresaw.
    """

    names: str  # alternatives, split by "|"; each is one or more words
    qualifiers: str = ""
    units: str = ""  # the symbols it may come in; none for text
    required: bool = False
    instead: str = ""  # other fields that together make up for it

    @cached_property
    def _names(self) -> list[set[str]]:
        return [set(name.split()) for name in self.names.split("|")]

    @cached_property
    def _vocabulary(self) -> set[str]:
        return set(self.qualifiers.split()).union(*self._names)

    @cached_property
    def _run_together(self) -> re.Pattern[str]:
        return re.compile("|".join(sorted(map(re.escape, self._vocabulary), key=len, reverse=True)))

    def is_named_by(self, header: str) -> bool:
        found = {part for word in words(header) for part in self._split(word)}
        return found <= self._vocabulary and any(name <= found for name in self._names)

    def _split(self, word: str) -> list[str]:
        """Known words with no space between, as in WALLTHICKNESS. Single letters would match by chance."""
        parts = self._run_together.findall(word)
        return parts if "".join(parts) == word and min(map(len, parts)) > 1 else [word]


@dataclass(frozen=True)
class Column:
    index: int
    header: str
    unit: Unit | None


def units_row(cells: Sequence[str]) -> dict[int, Unit | None]:
    """The units of each column, if this is a row of units and so belongs to the header."""
    units = {index: find_unit(cell) for index, cell in enumerate(cells) if cell.strip("[(-–)] ")}
    known = sum(unit is not None for unit in units.values())
    return units if known and known >= min(len(units), 2) and not any(map(is_number, cells)) else {}


def known_columns(headers: Sequence[str], units: Mapping[int, Unit | None], field: Field) -> list[Column]:
    """The columns whose headers name the field."""
    found = []
    for index, header in enumerate(headers):
        if 0 < len(header) <= _LONGEST_HEADER:
            name, unit = split_unit(header)
            if field.is_named_by(name):
                implied = (UNITS[_IMPLIED_UNITS[word]] for word in words(name) if word in _IMPLIED_UNITS)
                found.append(
                    Column(index, header, _unit(header, unit, units.get(index)) or next(implied, None))
                )
    return found


def named_columns(headers: Sequence[str], units: Mapping[int, Unit | None], given: str) -> list[Column]:
    """The columns with the header that the user gave, who may have added a unit to it or left its unit out."""
    name, unit = split_unit(given)
    # Units are split off only from the end here, so that "Depth [%] [fraction]" corrects the unit of a header.
    if (added := re.fullmatch(r"(.+)\[([^\[\]]+)\]", tidy(given))) and find_unit(added[2]):
        name, unit = added[1], find_unit(added[2])
    columns = [
        Column(index, header, split_unit(header)[1] or units.get(index))
        for index, header in enumerate(headers)
        if 0 < len(header) <= _LONGEST_HEADER
    ]
    for matches in (
        lambda c: _key(c.header) == _key(given),
        lambda c: _key(c.header) == _key(name) and c.unit == unit,
        lambda c: _key(c.header) == _key(name),
        lambda c: _key(split_unit(c.header)[0]) == _key(name) and unit in (None, c.unit),
    ):
        if found := list(filter(matches, columns)):
            return [Column(column.index, column.header, unit or column.unit) for column in found]
    return []


def _key(header: str) -> str:
    return tidy(header).casefold().replace(" ", "")


def _unit(header: str, stated: Unit | None, below: Unit | None) -> Unit | None:
    if stated and below and stated != below:
        raise ValueError(
            f"column {header!r} is in {stated.symbol} by its header, but in {below.symbol} by the row of units; "
            "correct one, or name the column in columns"
        )
    return stated or below
