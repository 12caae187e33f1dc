"""Units as headers spell them."""

import re
from functools import lru_cache

from piperel._units import BY_SYMBOL, UNITS, Unit

_BRACKETS = re.compile(r"[\[({（]([^\[\](){}（）]*)[\])}）]")
_BREAKS = re.compile(r"(?:[,;:/\s_-]|(?<=[a-z]{2})(?=[A-Z])|(?<=\w\w\.))+|(?=%)")
_OF_WALL = re.compile(
    r"(?:%|pct|percent|percentage)(?:of|der|del?|da|от)?(?:the|l['’])?(?:nom|nominal)?"
    r"(?:n?wt|t|wall|wallthickness|wd|wanddicke|wandstärke|[eé]p|[eé]paisseur|esp|espesor|espessura|толщины|(?:толщины)?стенки)?"
    r"(?:(?<!%)(?:/|or|,)%?o?d)?|%o?d/%?n?wt"  # of the wall for metal loss, and of the diameter for a dent
)
_DATUM = re.compile(r"(?:(?<=^m)|(?<=^ft))(?:lat|a?msl|asl|aod|nap|ngf|ü?nh?n)$")  # as in "m LAT"
_HOURS_AND_MINUTES = re.compile(r"(?:hh?|hrs?|hours?|std|ч|чч|час)(?::|,|/|and)(?:mm?|mins?|minutes?|мм|мин)")
_IN_WORDS = {
    "tenth": 0.1,
    "zehntel": 0.1,
    "hundredth": 0.01,
    "thousandth": 1e-3,
    "hundred": 100,
    "thousand": 1e3,
}
_WITH_FACTOR = re.compile(
    r"(?:in )?[x×*]? ?(?:(?P<plain>0?[.,]0{0,3}1|10{1,6})(?![\d^/.,e])"
    r"|1/(?P<divisor>10{1,4})|(?:10\^|1e)(?P<power>-?\d)"
    rf"|(?P<word>{'|'.join(_IN_WORDS)})s?(?: of(?: an?)?)?) ?(?P<unit>\D.*)"
)
# Apart from its unit, a factor may multiply or divide: "°C x 10" is in tenths, and "psi x 1000" in thousands.
_ANY_FACTOR = re.compile(
    r"(?i)(?<![^\W_])(?<![.±])(?:0[.,]0*1(?!\d)|1e-?\d|10(?:\^|⁻|²|³)|10+ ?[x×*](?![a-z]))"
    rf"|(?:(?<![a-z])x|[×*/]) ?10+(?!\d)|(?:{'|'.join(_IN_WORDS)})s?"
)


def find_unit(text: str) -> Unit | None:
    """The unit that the text spells, if any. A power of ten before it is part of it.

    >>> [find_unit(text).symbol for text in ["[ft.]", "per cent of wall", "1/10 mm", "tenths of degrees C"]]
    ['ft', '%', '0.1 mm', '0.1°C']
    """
    return _plain_unit(text) or _scaled_unit(text)


def has_factor(header: str) -> bool:
    """Whether the header speaks of a factor, such as tenths."""
    return _ANY_FACTOR.search(header) is not None


def _scaled_unit(text: str) -> Unit | None:
    found = _WITH_FACTOR.fullmatch(text.casefold().strip(" []()"))
    unit = _plain_unit(found["unit"]) if found else None
    if found is None or unit is None or unit.dimension == "clock":
        return None
    if found["plain"]:
        factor = float(found["plain"].replace(",", "."))
    elif found["word"]:
        factor = _IN_WORDS[found["word"]]
    else:
        factor = 1 / int(found["divisor"]) if found["divisor"] else 10.0 ** int(found["power"])
    symbol = f"{factor:.10g}{' ' * (unit.symbol[0] != '°')}{unit.symbol}"
    return Unit(symbol, unit.dimension, factor * unit.size, unit.zero / factor)


def _plain_unit(text: str) -> Unit | None:
    spelling = re.sub(r"[\s._\[\]()]", "", text.casefold().strip().removeprefix("in "))
    spelling = _DATUM.sub("", spelling)
    if _HOURS_AND_MINUTES.fullmatch(spelling):
        return UNITS["hh:mm"]
    return UNITS["%"] if _OF_WALL.fullmatch(spelling) or spelling == "wt%" else UNITS.get(spelling)


@lru_cache(maxsize=4096)
def split_unit(header: str) -> tuple[str, Unit | None]:
    """A header's name and its unit, which stands in brackets or at the end. Words after it are remarks.

    A factor that is no part of the unit leaves the unit unknown.

    >>> [(name, unit.symbol) for name, unit in map(split_unit, ["Depth, %WT/OD", "wall_mm", "OD (in.) nom."])]
    [('Depth', '%'), ('wall', 'mm'), ('OD nom.', 'in')]
    """
    name, unit = _split(" ".join(header.split()))
    if (unit is None or unit.symbol in BY_SYMBOL) and has_factor(header):
        return _split(" ".join(_ANY_FACTOR.sub("", header).replace("()", "").split()))[0], None
    return name, unit


def _split(header: str) -> tuple[str, Unit | None]:
    for find in (_plain_unit, _scaled_unit):  # in "Temperature (10 m) [°C]", the first is a height
        for bracket in _BRACKETS.finditer(header):
            if unit := find(bracket[1]):
                after = _BRACKETS.sub("", header[bracket.end() :])
                return " ".join(f"{header[: bracket.start()]} {after}".split()), unit
    if (unit := _plain_unit(header)) and unit.dimension == "length":
        return "", unit
    for gap in _BREAKS.finditer(header):
        rest = header[gap.end() :]
        find = find_unit if has_factor(rest) else _plain_unit
        if gap.start() and (unit := find(rest)):
            return header[: gap.start()], unit
    if share := re.match(r"(?i)%|per ?cent\b", header):
        return header[share.end() :].strip(), UNITS["%"]
    return header, None
