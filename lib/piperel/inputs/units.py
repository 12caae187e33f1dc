"""Units as headers spell them."""

import re
from dataclasses import dataclass
from functools import lru_cache

_PSI_MPA = 0.006894757293168361


@dataclass(frozen=True)
class Unit:
    symbol: str
    dimension: str
    size: float  # in mm, MPa, per cent, hours or kelvin


_SPELLINGS = {
    Unit("mm", "length", 1): "mm millimeter millimeters millimetre millimetres мм 毫米",
    Unit("cm", "length", 10): "cm centimeters centimetres см",
    Unit("µm", "length", 1e-3): "μm um micron microns мкм",
    Unit("dm", "length", 100): "dm дм",
    Unit("yd", "length", 914.4): "yd yds yard yards",
    Unit("m", "length", 1e3): "m meter meters metre metres mètres metros м 米",
    Unit("km", "length", 1e6): "km kilometer kilometers kilometre kilometres км",
    Unit("mil", "length", 0.0254): "mil mils thou",
    Unit(
        "in", "length", 25.4
    ): 'in ins inch inches " zoll pouce pouces pulg pulgada pulgadas pol polegada polegadas дюйм дюймы',
    Unit("ft", "length", 304.8): "ft feet foot ' fuss pieds pies pés фут футы",
    Unit("mi", "length", 1_609_344): "mi mile miles",
    Unit("%", "share", 1): "%",
    Unit("fraction", "share", 100): "fraction",
    Unit("MPa", "pressure", 1): "mpa mpag n/mm2 n/mm² мпа",
    Unit("kPa", "pressure", 1e-3): "kpa kpag",
    Unit("bar", "pressure", 0.1): "bar barg бар",
    Unit("kgf/cm²", "pressure", 0.0980665): "kgf/cm² kgf/cm2 kg/cm² kg/cm2 кгс/см² кгс/см2",
    Unit("psi", "pressure", _PSI_MPA): "psi psig",
    Unit("ksi", "pressure", 1e3 * _PSI_MPA): "ksi",
    Unit("°C", "temperature", 1): "°c ºc ℃ c degc degreec degreesc celsius",
    Unit("°F", "temperature", 1 / 1.8): "°f ºf ℉ f degf degreef degreesf fahrenheit",
    Unit("K", "temperature", 1): "k kelvin",
    Unit("h", "clock", 1): "h hr hrs hour hours uhr std heures horas ч час часы",
    Unit("hh:mm", "clock", 1): "hh:mm hhmm hmm hh,mm h,mm hh:mm:ss",
    Unit("decimal h", "clock", 1): "decimalh decimalhours",
    Unit("°", "clock", 1 / 30): "° deg degree degrees grad degrés grados graus град",
}
UNITS = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}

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
