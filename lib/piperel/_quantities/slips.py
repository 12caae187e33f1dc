"""The units in which a value is often typed by mistake, the likeliest first."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from piperel._quantities.doubts import listed, number


class Slip(NamedTuple):
    unit: str
    size: float  # of that unit, in ours
    zero: float = 0.0  # where our scale starts, in that unit

    def mended(self, typed: float) -> float:
        return (typed - self.zero) * self.size


_PSI_MPA = 0.006894757

MM = (
    Slip("inches", 25.4),
    Slip("metres", 1000),
    Slip("centimetres", 10),
    Slip("thousandths of an inch", 0.0254),
)
FINE_MM = Slip("micrometres", 1e-3), Slip("inches", 25.4), Slip("metres", 1000)
METRES = Slip("feet", 0.3048), Slip("millimetres", 1e-3), Slip("kilometres", 1000)
KM = (Slip("metres", 1e-3),)
PRESSURE = (
    Slip("bar", 0.1),
    Slip("psi", _PSI_MPA),
    Slip("kPa", 1e-3),
    Slip("Pa", 1e-6),
    Slip("ksi", 1e3 * _PSI_MPA),
)
STRESS = (
    Slip("ksi", 1e3 * _PSI_MPA),
    Slip("psi", _PSI_MPA),
    Slip("bar", 0.1),
    Slip("kPa", 1e-3),
    Slip("Pa", 1e-6),
    Slip("GPa", 1000),
)
CELSIUS = Slip("kelvin", 1, 273.15), Slip("°F", 1 / 1.8, 32)
DEGREES = Slip("kelvin as a temperature", 1, 273.15), Slip("°F", 1 / 1.8)  # of a difference
FRACTION = (Slip("per cent", 0.01),)
PER_CENT = (Slip("fractions of 1", 100),)
SALT = *PER_CENT, Slip("g/kg or g/L", 0.1), Slip("ppm or mg/L", 1e-4)
MM_YR = Slip("mils a year", 0.0254), Slip("inches a year", 25.4), Slip("mm a day", 365)
M_S = Slip("cm/s", 0.01), Slip("km/h", 1 / 3.6), Slip("ft/s", 0.3048), Slip("knots", 0.5144)
KG_S = Slip("kg/h", 1 / 3600), Slip("t/h", 1 / 3.6)
DENSITY = Slip("g/cm³", 1000), Slip("lb/ft³", 16.018)
VISCOSITY = Slip("centipoise", 1e-3), Slip("µPa s", 1e-6)
WATER = Slip("lb per million ft³", 16.018), Slip("g/m³", 1000)
CONDUCTIVITY = (Slip("mW/(m K)", 1e-3),)
EXPANSION = (Slip("millionths", 1e-6),)
KILO = (Slip("thousands", 1000),)


def suspect(typed: float, slips: Sequence[Slip], fits: Callable[[float], bool], subject: str = "it") -> str:
    """Ask about each slip that would explain a value; nothing, if none does.

    >>> suspect(24, MM, lambda mm: 500 < mm < 2000)
    ' Is it in inches? If so, give 609.6.'
    """
    likely = [slip for slip in slips if fits(slip.mended(typed))][:3]
    if not likely:
        return ""
    which = "so" if len(likely) == 1 else likely[0].unit
    units = listed([slip.unit for slip in likely], "or")
    return f" Is {subject} in {units}? If {which}, give {number(likely[0].mended(typed))}."
