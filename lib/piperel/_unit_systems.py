"""The units in which an answer is shown: SI, or US customary. What is computed and saved is always in SI."""

from dataclasses import dataclass
from typing import Any

from piperel._units import UNITS

# For each unit of ours, the US one, and how many of that make one of ours.
_US = {
    "mm": ("in", 1 / UNITS["in"].size),
    "m": ("ft", UNITS["m"].size / UNITS["ft"].size),
    "km": ("mi", UNITS["km"].size / UNITS["mi"].size),
    "MPa": ("psi", 1 / UNITS["psi"].size),
    "mm/year": ("mpy", 1 / UNITS["mil"].size),
    "°C": ("°F", 1.8),
}


@dataclass(frozen=True)
class UnitSystem:
    is_us: bool

    def unit(self, ours: str) -> str:
        return _US[ours][0] if self.is_us else ours

    def value(self, value: Any, ours: str) -> Any:
        """A number, an array or a column. °C is a temperature, and not a difference."""
        return value * _US[ours][1] + 32 * (ours == "°C") if self.is_us else value

    def text(self, value: float, ours: str, si: str = "g", us: str = "") -> str:
        """With its unit, in the format `si`, or in `us` if the US unit needs another.

        >>> SI.text(7, "MPa", ".2f", ",.0f"), US.text(7, "MPa", ".2f", ",.0f")
        ('7.00 MPa', '1,015 psi')
        """
        return f"{self.value(value, ours):{us if self.is_us and us else si}} {self.unit(ours)}"


SI, US = UnitSystem(is_us=False), UnitSystem(is_us=True)
SYSTEMS = {"si": SI, "us": US}
