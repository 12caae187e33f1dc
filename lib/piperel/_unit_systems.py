"""The units in which an answer is shown: SI, or US customary. What is computed and saved is always in SI."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from piperel._units import UNITS
from piperel._wording import formatted, number


class _Customary(NamedTuple):
    symbol: str
    factor: float  # how many of it make one of ours
    style: str  # the decimals of a vendor's listing


_MILE_KM = UNITS["mi"].size / UNITS["km"].size
_MPY = _Customary("mpy", 1 / UNITS["mil"].size, ",.1f")
_US = {
    "mm": _Customary("in", 1 / UNITS["in"].size, ",.3f"),
    "m": _Customary("ft", UNITS["m"].size / UNITS["ft"].size, ",.2f"),
    "km": _Customary("mi", 1 / _MILE_KM, ",.2f"),
    "per km": _Customary("per mile", _MILE_KM, ".3g"),
    "km-years": _Customary("mile-years", 1 / _MILE_KM, ",.2f"),
    "MPa": _Customary("psi", 1 / UNITS["psi"].size, ",.0f"),
    "mm/year": _MPY,
    "mm a year": _MPY,
    "°C": _Customary("°F", 1 / UNITS["°f"].size, ",.0f"),
}
_IN_A_LABEL = re.compile(rf"(?<=\()(?:{'|'.join(_US)})(?=\))|per km")


@dataclass(frozen=True)
class UnitSystem:
    is_us: bool

    def unit(self, ours: str) -> str:
        return _US[ours].symbol if self.is_us else ours

    def value(self, value: Any, ours: str) -> Any:
        """A number, an array or a column. °C is a temperature, and not a difference."""
        return value * _US[ours].factor + 32 * (ours == "°C") if self.is_us else value

    def style(self, ours: str, si: str = "", us: str = "") -> str:
        """Significant digits suit any unit. Decimals do not, so a US unit has its own, unless `us` gives others."""
        return us or (si if si.endswith("g") else _US[ours].style) if self.is_us else si

    def number(self, value: float, ours: str, si: str = "g", us: str = "") -> str:
        return formatted(self.value(value, ours), self.style(ours, si, us))

    def text(self, value: float, ours: str, si: str = "g", us: str = "") -> str:
        """With its unit.

        >>> SI.text(7, "MPa", ".2f"), US.text(7, "MPa", ".2f"), US.text(9.525, "mm")
        ('7.00 MPa', '1,015 psi', '0.375 in')
        """
        return f"{self.number(value, ours, si, us)} {self.unit(ours)}"

    def of_parameter(self, value: float, ours: str) -> str:
        """A bare number is in the unit of the parameter's name, so only another unit is written out."""
        return self.text(value, ours, ".5g") if self.is_us and ours in _US else number(value)

    def joined(self, word: str, values: Iterable[float], ours: str, si: str = "g", us: str = "") -> str:
        """
        >>> US.joined("×", [609.6, 9.525], "mm")
        '24 × 0.375 in'
        """
        return f"{f' {word} '.join(self.number(each, ours, si, us) for each in values)} {self.unit(ours)}"

    def to_convert(self, label: str) -> str:
        """The unit in the label of a column or an axis, if this system has another for it."""
        found = _IN_A_LABEL.search(label) if self.is_us else None
        return found[0] if found else ""

    def label(self, label: str) -> str:
        """
        >>> US.label("Burst (MPa)"), US.label("Failures per km"), US.label("Depth (% of wall)")
        ('Burst (psi)', 'Failures per mile', 'Depth (% of wall)')
        """
        return _IN_A_LABEL.sub(lambda found: self.unit(found[0]), label)


SI, US = UnitSystem(is_us=False), UnitSystem(is_us=True)
SYSTEMS = {"si": SI, "us": US}
