"""The units in which a value is often typed by mistake, the likeliest first."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from piperel._units import BY_SYMBOL
from piperel._wording import listed, number


class UnitError(NamedTuple):
    unit: str
    size: float  # of that unit, in ours
    zero: float = 0.0  # where our scale starts, in that unit

    def mended(self, typed: float) -> float:
        return (typed - self.zero) * self.size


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
PRESSURE = _mistaken_for("MPa", "bar", "psi", "kPa", "Pa", "ksi")
STRESS = _mistaken_for("MPa", "ksi", "psi", "bar", "kPa", "Pa", "GPa")
CELSIUS = _mistaken_for("°C", "K", "°F")
DEGREES = CELSIUS[0]._replace(unit="kelvin as a temperature"), CELSIUS[1]._replace(zero=0)  # of a difference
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


def suspect(
    typed: float, slips: Sequence[UnitError], fits: Callable[[float], bool], subject: str = "it"
) -> str:
    """Ask about each slip that would explain a value; nothing, if none does.

    >>> suspect(24, MM, lambda mm: 500 < mm < 2000)
    ' Is it in inches? If so, give 609.6, unless you typed a unit.'
    """
    likely = [slip for slip in slips if fits(slip.mended(typed))][:3]
    if not likely:
        return ""
    which = "so" if len(likely) == 1 else likely[0].unit
    units = listed([slip.unit for slip in likely], "or")
    return f" Is {subject} in {units}? If {which}, give {number(likely[0].mended(typed))}, unless you typed a unit."
