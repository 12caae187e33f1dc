"""Values that still describe the book's example, in a case that describes another pipe."""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np

from piperel._quantities.wording import Leftover, listed, number

# A standard deviation in a unit belongs with its mean, and stops fitting once that has moved by this factor.
SPREADS = {
    "wall_mm": "wall_sd_mm",
    "strength_mpa": "strength_sd_mpa",
    "pressure_mpa": "pressure_sd_mpa",
    "operating_pressure_mpa": "pressure_sd_mpa",
    "inlet_pressure_mpa": "inlet_pressure_sd_mpa",
    "flow_kg_s": "flow_sd_kg_s",
}
_MOVED = 1.5


def unchanged(value: Any, example: Any) -> bool:
    """Whether a value is the example's: for numbers, in every item."""
    if value is None or example is None or isinstance(example, Mapping):
        return bool(value == example)
    if np.size(example) > 1 and np.shape(value) != np.shape(example):
        return False
    return bool(np.all(np.equal(value, example)))


def left_behind(
    values: Mapping[str, Any],
    example: Mapping[str, Any],
    groups: Mapping[str, str],
    confirmed: Collection[str] | None,
) -> list[Leftover]:
    """One warning, or none. `groups` maps parameters to those that belong with them, each with spaces between.

    If any of the first has changed or is `confirmed`, those of the second that are neither are named.

    >>> example = {"diameter_mm": 762, "wall_mm": 10}
    >>> left_behind({"diameter_mm": 508, "wall_mm": 10}, example, {"diameter_mm": "wall_mm"}, [])[0][:88]
    "This is not the pipe of the book's example, but it still has that pipe's wall_mm (10). S"
    """
    confirmed = [confirmed] if isinstance(confirmed, str) else confirmed or []

    def is_left(name: str) -> bool:
        return name not in confirmed and unchanged(values[name], example[name])

    left: dict[str, Any] = {}
    for leaders, members in groups.items():
        if not all(map(is_left, leaders.split())):
            belonging = [*members.split(), *_outgrown_spreads(values, example)]
            left |= {name: example[name] for name in belonging if is_left(name)}
    if not left:
        return []
    names = [
        f"{name} ({number(value)})" if isinstance(value, float | int) else name
        for name, value in left.items()
    ]
    return [
        Leftover(
            f"This is not the pipe of the book's example, but it still has that pipe's {listed(names)}. "
            "Set your own, or name in confirmed any that fits."
        )
    ]


def _outgrown_spreads(values: Mapping[str, Any], example: Mapping[str, Any]) -> list[str]:
    return [
        spread
        for mean, spread in SPREADS.items()
        if mean in example and spread in example and not 1 / _MOVED <= values[mean] / example[mean] <= _MOVED
    ]
