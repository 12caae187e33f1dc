"""The question about its unit that follows an odd value. The other values of the case help to rank the answers."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from piperel._checks import Array
from piperel._quantities.combinations import Combination
from piperel._quantities.stated import Stated
from piperel._quantities.table import Quantity, Rows, look_up
from piperel._quantities.unit_errors import Conversion, conversions, question
from piperel._wording import number

_MISFIT = 100  # more than any oddness: a unit that would only bring the next warning comes last
_LONGEST_LIST = 12


@dataclass(frozen=True)
class Hints:
    plausible: Mapping[str, Array]  # the case's values that are each plausible
    combinations: Sequence[Combination]
    said: Stated

    def alone(self, name: str, numbers: Array, quantity: Quantity, place: int) -> str:
        """For the item at `place`, which is implausible or impossible by itself."""
        typed = float(numbers.flat[place])
        found = self._ranked(name, typed, quantity, quantity.plausible.holds)
        return question(found, "it", _wording(numbers, typed, quantity))

    def together(
        self, combination: Combination, item: Mapping[str, Any], values: Mapping[str, Array], own: Rows | None
    ) -> str:
        """For each parameter that another unit would make fit the others, the likeliest first."""
        asked = []
        for place, name in enumerate(combination.names):
            quantity, typed = look_up(name, own), float(item[name])
            assert quantity is not None

            def fits(value: float, name: str = name, quantity: Quantity = quantity) -> bool:
                return bool(
                    quantity.plausible.holds(value) and combination.fits({**item, name: np.float64(value)})
                )

            if found := self._ranked(name, typed, quantity, fits):
                gain = quantity.oddness(typed) - self._oddness(name, quantity, found[0].value)
                if place == 0 or gain > 0:  # or it would turn a usual value into a less usual one
                    asked.append(
                        (place - gain, question(found, name, _wording(values[name], typed, quantity)))
                    )
        return "".join(text for _, text in sorted(asked))

    def _ranked(
        self, name: str, typed: float, quantity: Quantity, fits: Callable[[float], bool]
    ) -> list[Conversion]:
        if self.said.has_unit(name):
            return []
        return conversions(typed, quantity.slips, fits, lambda value: self._oddness(name, quantity, value))

    def _oddness(self, name: str, quantity: Quantity, value: float) -> float:
        changed, misfits = {**self.plausible, name: np.float64(value)}, 0
        for each in self.combinations:
            if name in each.names and changed.keys() >= set(each.names):
                with suppress(ValueError):  # lists of unequal length
                    misfits += not np.any(each.fits(changed))
        return quantity.oddness(value) + _MISFIT * misfits


def _wording(numbers: Array, typed: float, quantity: Quantity) -> Callable[[Conversion], str]:
    """A list is in one unit, so all of it is converted; unless that would spoil its other items."""

    def given(found: Conversion) -> str:
        if np.all(numbers == typed):
            return number(found.value)
        if numbers.size <= _LONGEST_LIST:
            slip = next(each for each in quantity.slips if each.unit == found.unit)
            whole = np.array([slip.converted(each) for each in numbers.flat])
            judged = whole.max() if quantity.by_largest else whole
            if np.all(quantity.plausible.holds(judged) | (judged == 0)):
                return f"[{', '.join(map(number, whole))}]"
            return f"{number(found.value)} for that item"
        return f"{number(found.value)} for {number(typed)}, and convert the other values too"

    return given
