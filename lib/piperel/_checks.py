"""Checks on arguments, with messages that name the argument, the value and what is allowed."""

from collections.abc import Collection, Sequence
from string import Formatter
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from piperel import InputError
from piperel._wording import formatted, number

Array = NDArray[np.float64]


def checked(
    name: str,
    value: ArrayLike,
    *,
    above: float | None = None,
    at_least: float | None = None,
    below: float | None = None,
    at_most: float | None = None,
) -> Array:
    """Return `value` as an array of floats, or raise `InputError` if any is not finite or out of bounds.

    Args:
        name: what an error message calls the value
        value (any unit): a number or a list of numbers
        above, at_least, below, at_most (the unit of `value`): the bounds; None for no bound

    Returns:
        an array of floats, in the shape and the unit of `value`

    >>> checked("wall_mm", [9.5, -1], above=0)
    Traceback (most recent call last):
    piperel.InputError: wall_mm must be a finite number above 0; got -1 (item 2)
    """
    try:
        numbers = np.asarray(value, dtype=float)
    except (TypeError, ValueError):
        raise InputError(
            f"{name} must be a number or a list of numbers; got {value!r}", names=[name]
        ) from None
    good = np.isfinite(numbers)
    limits = []
    for words, limit, holds in [
        ("above", above, np.greater),
        ("at least", at_least, np.greater_equal),
        ("below", below, np.less),
        ("at most", at_most, np.less_equal),
    ]:
        if limit is not None:
            good = good & holds(numbers, limit)
            limits.append(f" {words} {number(limit, 6)}")
    require(good, f"{name} must be a finite number{' and'.join(limits)}; got {{:g}}", numbers, names=[name])
    return numbers


def checked_count(name: str, value: float, at_least: int | None) -> int:
    """Return `value` as an integer, or raise `InputError`. A count may be written as 1e6."""
    count = checked(name, value, at_least=at_least)
    if count.ndim or count % 1:
        raise InputError(f"{name} must be a whole number; got {value!r}", names=[name])
    return int(count)


def checked_tube(diameter_mm: ArrayLike, wall_mm: ArrayLike) -> tuple[Array, Array]:
    """The outside diameter and the wall thickness as arrays, if they leave a bore."""
    d, t = checked("diameter_mm", diameter_mm, above=0), checked("wall_mm", wall_mm, above=0)
    common_shape(diameter_mm=d, wall_mm=t)
    require(
        2 * t < d, "wall_mm must be less than half of diameter_mm ({:g}); got {:g}", d, t, names=["wall_mm"]
    )
    return d, t


def require(good: ArrayLike, message: str, *values: ArrayLike, names: Sequence[str] = ()) -> None:
    """Raise `InputError` unless all is good, with the first offending `values` formatted into `message`."""
    if np.all(good):
        return
    flags, *arrays = np.broadcast_arrays(good, *values)
    first = int(np.argmin(flags))
    where = f" (item {first + 1})" if flags.size > 1 else ""
    raise InputError(_Plain().format(message, *(array.flat[first] for array in arrays)) + where, names=names)


class _Plain(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        return formatted(value, format_spec)


def require_sample(name: str, values: Array, fewest: int, items: str = "values") -> None:
    """Raise `InputError` unless a distribution can be fitted to the values: they are enough, and they differ."""
    if len(values) < fewest:
        raise InputError(f"{name} must hold at least {fewest} {items}; got {len(values)}", names=[name])
    if np.ptp(values) <= 1e-9 * np.abs(values).max():
        cause = f"{name} must hold {items} that are not all equal; all {len(values):,} are {values[0]:g}"
        raise InputError(cause, names=[name])


def one_of(name: str, value: Any, allowed: Collection[str]) -> None:
    """Raise `InputError` unless `value` is among the `allowed` words.

    Args:
        name: what an error message calls the value
        value: the word to check
        allowed: the words that it may be

    >>> one_of("strength", "yield", ["SMYS", "UTS"])
    Traceback (most recent call last):
    piperel.InputError: strength must be one of SMYS, UTS; got 'yield'
    """
    if not isinstance(value, str) or value not in allowed:
        raise InputError(
            f"{name} must be one of {', '.join(allowed)}; got {value!r}", names=[name], standalone=True
        )


def common_shape(**arrays: ArrayLike) -> tuple[int, ...]:
    """The shape that the arrays broadcast to; the error names those that do not fit."""
    shapes = {name: np.shape(array) for name, array in arrays.items()}
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        sizes = ", ".join(
            f"{name} has {' × '.join(map(str, shape))}"
            for name, shape in shapes.items()
            if np.prod(shape) != 1
        )
        raise InputError(
            f"lists must be equally long, or hold one value for all: {sizes}", names=list(arrays)
        ) from None
