"""The units in which a value is often typed by mistake, the likeliest first."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from piperel._quantities.stated import stated
from piperel._units import BY_SYMBOL
from piperel._wording import listed, number

_RARER = 0.5


class UnitError(NamedTuple):
    unit: str
    size: float  # of that unit, in ours
    zero: float = 0.0  # where our scale starts, in that unit
    whole: bool = False  # our unit is counted

    def converted(self, typed: float) -> float:
        """As it is printed."""
        value = (typed - self.zero) * self.size
        return round(value) if self.whole else float(number(value))


def _mistaken_for(ours: str, *symbols: str) -> tuple[UnitError, ...]:
    units = [BY_SYMBOL[symbol] for symbol in symbols]
    return tuple(
        UnitError(_IN_WORDS.get(u.symbol, u.symbol), u.size / BY_SYMBOL[ours].size, u.zero) for u in units
    )


_IN_WORDS = {
    "in": "inches",
    "ft": "feet",
    "mil": "thousandths of an inch",
    "µm": "micrometres",
    "mm": "millimetres",
    "cm": "centimetres",
    "m": "metres",
    "km": "kilometres",
    "K": "kelvin",
    "%": "per cent",
    "fraction": "fractions of 1",
    "g/kg": "g/kg or g/L",
    "ppmw": "ppm or mg/L",
    "mpy": "mils a year",
    "in/year": "inches a year",
    "mm/day": "mm a day",
    "cP": "centipoise",
    "lb/MMscf": "lb per million ft³",
}

MM = _mistaken_for("mm", "in", "m", "cm", "mil")
FINE_MM = _mistaken_for("mm", "µm", "in", "m")
METRES = _mistaken_for("m", "ft", "mm", "km")
KM = _mistaken_for("km", "m")
PRESSURE = _mistaken_for("MPa", "psi", "bar", "kPa", "Pa", "ksi", "GPa")
STRESS = _mistaken_for("MPa", "ksi", "psi", "kPa", "bar", "Pa", "GPa")
CELSIUS = _mistaken_for("°C", "K", "°F")
DEGREES = (  # of a difference
    CELSIUS[0]._replace(unit="kelvin as a temperature"),
    CELSIUS[1]._replace(zero=0),
    CELSIUS[1]._replace(unit="°F as a temperature"),
)
FRACTION = _mistaken_for("fraction", "%")
PER_CENT = _mistaken_for("%", "fraction")
SALT = *PER_CENT, *_mistaken_for("wt%", "g/kg", "ppmw")
MM_YR = _mistaken_for("mm/year", "mpy", "in/year", "mm/day")
M_S = _mistaken_for("m/s", "cm/s", "km/h", "ft/s", "knots")
KG_S = _mistaken_for("kg/s", "kg/h", "t/h")
DENSITY = _mistaken_for("kg/m³", "g/cm³", "lb/ft³")
VISCOSITY = _mistaken_for("Pa s", "cP", "µPa s")
WATER = _mistaken_for("mg/m³", "lb/MMscf", "g/m³")
CONDUCTIVITY = _mistaken_for("W/(m K)", "mW/(m K)")
EXPANSION = (UnitError("millionths", 1e-6),)
KILO = (UnitError("thousands", 1000),)


class Conversion(NamedTuple):
    unit: str
    value: float  # in our unit, as it is printed


def conversions(
    typed: float,
    slips: Sequence[UnitError],
    fits: Callable[[float], bool],
    oddness: Callable[[float], float] = lambda _: 0,
) -> list[Conversion]:
    """Every unit in which a value would fit, the likeliest first.

    `oddness` is minus the logarithm of how likely a value is. Each unit is somewhat less likely than the one before.
    """
    found = [Conversion(slip.unit, slip.converted(typed)) for slip in slips]
    ranked = [
        (oddness(each.value) + _RARER * place, each) for place, each in enumerate(found) if fits(each.value)
    ]
    return [each for _, each in sorted(ranked)]


def question(
    found: Sequence[Conversion], subject: str = "it", given: Callable[[Conversion], str] | None = None
) -> str:
    """Ask about each conversion; nothing, if there is none. `given` words what to give, if that is not one number."""
    if not found:
        return ""
    values = [given(each) if given else number(each.value) for each in found]
    first = f"If {found[0].unit if found[1:] else 'so'}, give {values[0]}"
    others = [f"if {each.unit}, {value}" for each, value in zip(found[1:], values[1:], strict=True)]
    return f" Is {subject} in {listed([each.unit for each in found], 'or')}? {'; '.join([first, *others])}."


def suspect(
    typed: float, slips: Sequence[UnitError], fits: Callable[[float], bool], subject: str = "it"
) -> str:
    """Ask about each unit that would explain a value; nothing if none does, or if the `subject` was typed with one.

    >>> suspect(24, MM, lambda mm: 200 < mm < 2000)
    ' Is it in inches or centimetres? If inches, give 609.6; if centimetres, 240.'
    """
    return "" if stated().has_unit(subject) else question(conversions(typed, slips, fits), subject)
