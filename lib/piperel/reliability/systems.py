"""Systems of failure modes: a series system fails if any mode does, a parallel system if all do."""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

import numpy as np

from piperel import InputError
from piperel._checks import Array
from piperel.reliability.space import Margin
from piperel.reliability.user_functions import Signature


def series(*margins: Margin) -> Margin:
    """The margin of a series system: the least of them. Each is given only the variables that it names.

    The methods search each mode by itself, so the modes may be in any units, and none can hide another. That makes
    this safer than `np.minimum` inside one function.

    Args:
        *margins: one function for each mode, negative where that mode fails

    Returns:
        a margin, which any method takes

    >>> series(lambda t, a: t - a, lambda p: 7 - p)(t=10, a=4, p=5).item()
    2
    """
    return System(np.minimum, margins)


def parallel(*margins: Margin) -> Margin:
    """The margin of a parallel system: the greatest of them. Systems may be nested.

    Args:
        *margins: one function for each mode, negative where that mode fails

    Returns:
        a margin, which any method takes

    >>> parallel(lambda t, a: t - a, lambda p: 7 - p)(t=10, a=4, p=5).item()
    6
    """
    return System(np.maximum, margins)


class System:
    """A margin that remembers its modes."""

    def __init__(self, pick: Callable[[Array, Array], Array], modes: Sequence[Margin]) -> None:
        if not modes:
            raise InputError("a system needs at least one margin; got none")
        self.pick, self.modes = pick, tuple(modes)
        self._signatures = [Signature(mode) for mode in modes]

    def __call__(self, /, **x: Any) -> Array:
        pairs = zip(self.modes, self._signatures, strict=True)
        values = (mode(**{name: x[name] for name in signature.taken(x)}) for mode, signature in pairs)
        return reduce(self.pick, map(np.asarray, values))
