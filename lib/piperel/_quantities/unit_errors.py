"""The units in which a value is often typed by mistake, the likeliest first."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from piperel._wording import listed, number


class UnitError(NamedTuple):
    unit: str
    size: float  # of that unit, in ours
    zero: float = 0.0  # where our scale starts, in that unit

    def mended(self, typed: float) -> float:
        return (typed - self.zero) * self.size


_PSI_MPA = 0.006894757

MM = (
    UnitError("inches", 25.4),
    UnitError("metres", 1000),
    UnitError("centimetres", 10),
    UnitError("thousandths of an inch", 0.0254),
)
FINE_MM = UnitError("micrometres", 1e-3), UnitError("inches", 25.4), UnitError("metres", 1000)
METRES = UnitError("feet", 0.3048), UnitError("millimetres", 1e-3), UnitError("kilometres", 1000)
KM = (UnitError("metres", 1e-3),)
PRESSURE = (
    UnitError("bar", 0.1),
    UnitError("psi", _PSI_MPA),
    UnitError("kPa", 1e-3),
    UnitError("Pa", 1e-6),
    UnitError("ksi", 1e3 * _PSI_MPA),
)
STRESS = (
    UnitError("ksi", 1e3 * _PSI_MPA),
    UnitError("psi", _PSI_MPA),
    UnitError("bar", 0.1),
    UnitError("kPa", 1e-3),
    UnitError("Pa", 1e-6),
    UnitError("GPa", 1000),
)
CELSIUS = UnitError("kelvin", 1, 273.15), UnitError("°F", 1 / 1.8, 32)
DEGREES = UnitError("kelvin as a temperature", 1, 273.15), UnitError("°F", 1 / 1.8)  # of a difference
FRACTION = (UnitError("per cent", 0.01),)
PER_CENT = (UnitError("fractions of 1", 100),)
SALT = *PER_CENT, UnitError("g/kg or g/L", 0.1), UnitError("ppm or mg/L", 1e-4)
MM_YR = UnitError("mils a year", 0.0254), UnitError("inches a year", 25.4), UnitError("mm a day", 365)
M_S = (
    UnitError("cm/s", 0.01),
    UnitError("km/h", 1 / 3.6),
    UnitError("ft/s", 0.3048),
    UnitError("knots", 0.5144),
)
KG_S = UnitError("kg/h", 1 / 3600), UnitError("t/h", 1 / 3.6)
DENSITY = UnitError("g/cm³", 1000), UnitError("lb/ft³", 16.018)
VISCOSITY = UnitError("centipoise", 1e-3), UnitError("µPa s", 1e-6)
WATER = UnitError("lb per million ft³", 16.018), UnitError("g/m³", 1000)
CONDUCTIVITY = (UnitError("mW/(m K)", 1e-3),)
EXPANSION = (UnitError("millionths", 1e-6),)
KILO = (UnitError("thousands", 1000),)


def suspect(
    typed: float, slips: Sequence[UnitError], fits: Callable[[float], bool], subject: str = "it"
) -> str:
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
