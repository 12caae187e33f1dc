"""Which unit a user means, among those that a parameter can take."""

import re
import unicodedata
from functools import cache

from piperel._units import BY_SYMBOL, UNITS, Unit
from piperel.runner.chapters import Parameter

NUMERIC_KINDS = "float", "PerDefect", "int", "list[float]", "list[int]"
_BASIS = re.compile(r"(.*?) ?\b(gauge|absolute|difference|OD|SMYS or UTS|SMYS|UTS|)")
# Parameters with no unit that are a fraction of something, and so may be typed in per cent.
_A_FRACTION = re.compile(
    r"(\w+_)?(cov|fraction|share|ratio|factor|probability|reliability|confidence|pf|pohf|discount_rate)"
)
_SYNONYMS = {
    "s": "sec secs second seconds",
    "min": "mins minute minutes",
    "h": "hr hrs hour hours",
    "d": "day days",
    "weeks": "week wk",
    "months": "month mo",
    "yr": "a y yrs year years annum",
    "lb": "lbs lbm lbf pound pounds",  # the parameter tells a mass from a force
    "kip": "kips",
    "t": "tonne tonnes te",
    "ton": "tons",
    "knots": "knot kt kts",
    "rad": "radian radians",
    "deg": "degree degrees",
    "r": "rankine",
    "cp": "centipoise",
    "bar": "bars",
    "%": "percent pct",
    "/": "per",
    "": "and",
}
_WORDS = {word: usual for usual, words in _SYNONYMS.items() for word in words.split()}
_WORDS |= {
    w: u.symbol.casefold().strip("°") for w, u in UNITS.items() if u.dimension in ("length", "temperature")
}
_OTHER_SPELLINGS = {
    "mpy": "mil/yr",
    "mm/year": "mmpy",
    "in/year": "ipy",
    "mph": "mi/h",
    "km/h": "kph",
    "knots": "kn",
    "degrees": "°",
    "ft/s": "fps",
    "wt%": "%, % wt, % w/w, mass%, weight%",
    "ppmw": "ppm",
    "kgf/cm²": "kg/cm2",
    "psi": "lb/in2",
    "psf": "lb/ft2",
    "lb/ft³": "pcf",
    "lb/gal": "ppg",
    "g/cm³": "g/cc, g/ml",
    "µPa s": "uPa s",
    "lbf ft": "ft lb",
    "lbf in": "in lb",
    "kip ft": "ft kip",
    "MMscfd": "MMscf/d, MMcfd, MMcf/d",
    "Bscfd": "Bscf/d, Bcfd, Bcf/d",
    "scfd": "scf/d",
    "MSm³/d": "MMSm3/d, MMscmd",
    "lb/MMscf": "lb/MMcf",
    "W/(m K)": "W/(m C)",
    "W/(m² K)": "W/(m2 C)",
    "Btu/(h ft² °F)": "Btu/(ft2 h F)",
    "Btu/(h ft °F)": "Btu/(ft h F)",
}
_MILLI_OR_MEGA = re.compile(r"(?i)m(m(?![sbcp])|pa|n|w|g|sm)")
_GAUGE_OR_ABSOLUTE = re.compile(r"(?i)(.+?)[ ,-]*\(?(g|gauge|gage|a|abs|absolute)\.?\)?")


@cache
def _own(name: str, kind: str, stated: str) -> tuple[Unit | None, str]:
    if kind not in NUMERIC_KINDS:
        return None, ""
    found = _BASIS.fullmatch(stated)
    symbol, basis = found.groups() if found else (stated, "")
    return BY_SYMBOL.get(symbol or "fraction" * bool(_A_FRACTION.fullmatch(name))), basis


def own_unit(parameter: Parameter) -> tuple[Unit | None, str]:
    """The unit of a bare number, and its basis, such as "gauge". None if the parameter is no physical quantity."""
    return _own(parameter.name, parameter.kind, parameter.unit)


@cache
def alternatives(own: Unit) -> list[Unit]:
    """The units that can be converted to this one. A flow in kg/s is that of a gas."""
    dimensions = [own.dimension, *["gas flow"] * (own.symbol == "kg/s")]
    return [unit for unit in BY_SYMBOL.values() if unit.dimension in dimensions]


def find_unit(text: str, own: Unit) -> tuple[Unit | None, str]:
    """The alternative that the text spells; and "gauge" or "absolute", if it says so.

    >>> unit, basis = find_unit("bar(g)", BY_SYMBOL["MPa"])
    >>> unit.symbol, basis, find_unit("mPa", BY_SYMBOL["MPa"])
    ('bar', 'gauge', (None, ''))
    """
    unit, basis = _spellings(own).get(_key(text)), ""
    if unit is None and own.dimension == "pressure" and (found := _GAUGE_OR_ABSOLUTE.fullmatch(text)):
        unit, basis = _spellings(own).get(_key(found[1])), "gauge" if found[2][0] in "gG" else "absolute"
    # Letters that are all of one case tell nothing. Among others, m is milli and M is mega.
    tells = _MILLI_OR_MEGA.match(text) and not (text.islower() or text.isupper())
    return (None, "") if unit is None or (tells and text[0] != unit.symbol[0]) else (unit, basis)


@cache
def _spellings(own: Unit) -> dict[str, Unit]:
    return {
        _key(spelling): unit
        for unit in alternatives(own)
        for spelling in [unit.symbol, *filter(None, _OTHER_SPELLINGS.get(unit.symbol, "").split(", "))]
    }


def _key(text: str) -> str:
    """What all spellings of a unit have in common.

    >>> _key("W/(m² K)"), _key("w/m^2/K"), _key("deg F"), _key("Inches per year")
    ('w/m2k', 'w/m2k', 'f', 'in/yr')
    """
    text = re.sub("[º˚]", "°", re.sub("[\"″”]|''", " in ", text))
    text = re.sub("['′’]", " ft ", unicodedata.normalize("NFKC", text).casefold().replace("per cent", "%"))
    text = re.sub(r"(°|deg(rees?)?)[ ._]*(?=([cfkr]|celsius|fahrenheit|kelvin|rankine)\b)", " ", text)
    text = re.sub(r"[^\W\d_]+", lambda word: _WORDS.get(word[0], word[0]), text)
    above, slash, below = re.sub(r"[\s·⋅*^().-]", "", text).partition("/")
    return ("" if above == "1" else above) + slash + below.replace("/", "")
