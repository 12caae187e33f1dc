"""Values that are each plausible, and not together."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

# Outside diameters of the small standard sizes, which alone are made with very thick walls.
_SMALL_SIZES_MM = (
    50.8,
    60.3,
    63.5,
    73.0,
    76.1,
    88.9,
    101.6,
    114.3,
    127.0,
    141.3,
    152.4,
    168.3,
    219.1,
    273.1,
    323.9,
)
_STRONGEST_GRADE_MPA = 830  # the yield strength of X120

Values = Mapping[str, Any]


@dataclass(frozen=True)
class Combination:
    names: tuple[str, ...]  # the likeliest to be wrong first
    measure: Callable[..., Any]  # of their values, in that order
    holds: Callable[..., Any]  # of the measure, and then of their values
    what: str  # the measure in words, with {} for its value
    reason: str
    unless: str = ""  # a parameter with which a better check applies
    by_largest: bool = False  # one item that holds is enough
    possible: bool = True  # if not, it cannot be confirmed

    def fits(self, values: Values) -> Any:
        given = [values[name] for name in self.names]
        with np.errstate(all="ignore"):
            return self.holds(self.measure(*given), *given)


def _ratio(name: str, other: str, low: float, high: float, reason: str) -> Combination:
    return Combination(
        (name, other),
        lambda first, second: first / second,
        lambda ratio, first, _: (first == 0) | ((low <= ratio) & (ratio <= high)),
        "their ratio is {}",
        reason,
    )


def _is_made(slenderness: Any, diameter_mm: Any, _: Any) -> Any:
    small_size = np.isclose(np.expand_dims(diameter_mm, -1), _SMALL_SIZES_MM, atol=0.2).any(axis=-1)
    return (slenderness >= np.where(small_size, 4.4, 8)) & (slenderness <= 250)


def _slenderness(wall: str) -> Combination:
    return Combination(
        ("diameter_mm", wall),
        lambda diameter_mm, wall_mm: diameter_mm / wall_mm,
        _is_made,
        "the diameter is {} times the wall",
        "line pipe has 8 to 250, and small standard sizes down to 4.4",
    )


def _hoop(pressure: str, wall: str, strength: str) -> Combination:
    return Combination(
        (pressure, "diameter_mm", wall, strength),
        lambda p, diameter_mm, wall_mm, strength_mpa: p * diameter_mm / (2 * wall_mm) / strength_mpa,
        lambda share, *_: share <= 1,
        "the hoop stress is {} times the strength",
        "even the intact pipe could not work at that pressure",
        possible=False,
    )


COMBINATIONS = (
    _slenderness("wall_mm"),
    _slenderness("check_wall_mm"),
    Combination(
        ("bore_mm", "diameter_mm"),
        lambda bore_mm, diameter_mm: bore_mm / diameter_mm,
        lambda share, *_: (share >= 0.54) & (share <= 0.992),
        "the bore is {} of the diameter",
        "line pipe has 0.54 to 0.992",
    ),
    Combination(
        ("diameter_mm",),
        lambda diameter_mm: diameter_mm,
        lambda diameter_mm, _: (diameter_mm > 60) | (diameter_mm % 1 != 0),
        "{} mm is no standard size",
        "the smallest line pipe is 60.3 mm across",
        unless="wall_mm bore_mm void_fraction",
    ),
    _hoop("pressure_mpa", "wall_mm", "strength_mpa"),
    Combination(
        ("inlet_pressure_mpa", "diameter_mm", "wall_mm"),
        lambda p, diameter_mm, wall_mm: p * diameter_mm / (2 * wall_mm),
        lambda hoop_mpa, *_: hoop_mpa <= _STRONGEST_GRADE_MPA,
        "the hoop stress is {} MPa",
        f"the strongest line pipe yields at {_STRONGEST_GRADE_MPA} MPa",
        possible=False,
    ),
    Combination(
        ("depth_mm", "wall_mm"),
        lambda depth_mm, wall_mm: 100 * depth_mm / wall_mm,
        lambda pct, *_: pct >= 4,
        "the deepest defect is {} % of the wall",
        "tools hardly see one under 4 %",
        by_largest=True,
    ),
    Combination(
        ("length_mm", "depth_mm"),
        lambda length_mm, depth_mm: length_mm / depth_mm,
        lambda ratio, length_mm, _: (ratio >= 3) | (length_mm == 0),
        "no defect is over {} times as long as it is deep",
        "all but pinholes are at least 3 times as long",
        unless="years plan_years",  # a listing has pinholes
        by_largest=True,
    ),
    _ratio("yield_mpa", "strength_mpa", 0.5, 0.99, "line pipe yields at 0.5 to 0.99 of its tensile strength"),
    _ratio(
        "yield_mpa", "smys_mpa", 1, 1.9, "steel is delivered with 1 to 1.9 times its specified yield strength"
    ),
    _ratio(
        "test_pressure_mpa", "pressure_mpa", 1, 3, "a line is tested at 1 to 3 times its working pressure"
    ),
    _ratio(
        "pressure_sd_mpa", "pressure_mpa", 0.002, 0.35, "a pressure scatters by 0.002 to 0.35 of its mean"
    ),
    _ratio(
        "pressure_sd_mpa",
        "operating_pressure_mpa",
        0.002,
        0.35,
        "a pressure scatters by 0.002 to 0.35 of its mean",
    ),
    _ratio(
        "inlet_pressure_sd_mpa",
        "inlet_pressure_mpa",
        0.002,
        0.35,
        "a pressure scatters by 0.002 to 0.35 of its mean",
    ),
    _ratio("flow_sd_kg_s", "flow_kg_s", 0, 0.5, "a flow scatters by up to half of its mean"),
    _ratio("span_sd_m", "span_mean_m", 0, 2, "spans scatter by up to twice their mean"),
    Combination(
        ("flow_kg_s", "diameter_mm", "wall_mm", "inlet_pressure_mpa"),
        # Natural gas weighs about 8 kg/m³ for each MPa.
        lambda kg_s, diameter_mm, wall_mm, p: (
            kg_s / (8 * p * np.pi / 4 * ((diameter_mm - 2 * wall_mm) / 1000) ** 2)
        ),
        lambda m_s, *_: (m_s >= 0.05) & (m_s <= 40),
        "the gas enters at about {} m/s",
        "gas lines run at 0.05 to 40 m/s",
    ),
)
