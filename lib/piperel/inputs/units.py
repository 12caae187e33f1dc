"""Units as headers spell them."""

import re
from functools import lru_cache

from piperel._units import UNITS, Unit

_BRACKETS = re.compile(r"[\[({（]([^\[\](){}（）]*)[\])}）]")
_BREAKS = re.compile(r"(?:[,;:/\s_-]|(?<=[a-z]{2})(?=[A-Z])|(?<=\w\w\.))+|(?=%)")
_OF_WALL = re.compile(
    r"(?:%|pct|percent|percentage)(?:of|der|del?|da|от)?(?:the|l['’])?(?:nom|nominal)?"
    r"(?:n?wt|t|wall|wallthickness|wd|wanddicke|wandstärke|[eé]p|[eé]paisseur|esp|espesor|espessura|толщины|(?:толщины)?стенки)?"
    r"(?:(?<!%)(?:/|or|,)%?o?d)?|%o?d/%?n?wt"  # of the wall for metal loss, and of the diameter for a dent
)
_DATUM = re.compile(r"(?:(?<=^m)|(?<=^ft))(?:lat|a?msl|asl|aod|nap|ngf|ü?nh?n)$")  # as in "m LAT"
_HOURS_AND_MINUTES = re.compile(r"(?:hh?|hrs?|hours?|std|ч|чч|час)(?::|,|/|and)(?:mm?|mins?|minutes?|мм|мин)")


def find_unit(text: str) -> Unit | None:
    """The unit that the text spells, if any.

    >>> find_unit("[ft.]").symbol, find_unit("per cent of wall").symbol
    ('ft', '%')
    """
    spelling = re.sub(r"[\s._\[\]()]", "", text.casefold().strip().removeprefix("in "))
    spelling = _DATUM.sub("", spelling)
    if _HOURS_AND_MINUTES.fullmatch(spelling):
        return UNITS["hh:mm"]
    return UNITS["%"] if _OF_WALL.fullmatch(spelling) or spelling == "wt%" else UNITS.get(spelling)


@lru_cache(maxsize=4096)
def split_unit(header: str) -> tuple[str, Unit | None]:
    """A header's name and its unit, which stands in brackets or at the end. Words after it are remarks.

    >>> [(name, unit.symbol) for name, unit in map(split_unit, ["Depth, %WT/OD", "wall_mm", "OD (in.) nom."])]
    [('Depth', '%'), ('wall', 'mm'), ('OD nom.', 'in')]
    """
    header = " ".join(header.split())
    for bracket in _BRACKETS.finditer(header):
        if unit := find_unit(bracket[1]):
            after = _BRACKETS.sub("", header[bracket.end() :])
            return " ".join(f"{header[: bracket.start()]} {after}".split()), unit
    if (unit := find_unit(header)) and unit.dimension == "length":
        return "", unit
    for gap in _BREAKS.finditer(header):
        if gap.start() and (unit := find_unit(header[gap.end() :])):
            return header[: gap.start()], unit
    if share := re.match(r"(?i)%|per ?cent\b", header):
        return header[share.end() :].strip(), UNITS["%"]
    return header, None
