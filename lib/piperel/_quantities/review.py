"""Inputs against the table of quantities."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import numpy as np

from piperel import InputError, RangeWarning
from piperel._checks import Array
from piperel._notices import Notice, blocking
from piperel._quantities.combinations import COMBINATIONS, Combination
from piperel._quantities.names import unit_of
from piperel._quantities.table import Quantity, Rows, look_up
from piperel._quantities.unit_errors import DEGREES, suspect
from piperel._unit_systems import US, UnitSystem
from piperel._wording import listed, number

_questioned = ContextVar("questioned", default=False)


def review(values: Mapping[str, Any], own: Rows | None = None) -> list[Notice]:
    """Raise `InputError` for an impossible value, and return a warning for each implausible one or combination.

    Names that the table lacks are passed over, and so is whatever is not made of finite numbers.

    >>> review({"diameter_mm": 24, "wall_mm": 9.5})[0]
    'diameter_mm is 24, but line pipe is 50 to 2,200 mm across. Is it in inches ...? If inches, give 609.6, unless ...'
    """
    refusals, doubts = _judge(values, own)
    if refusals:
        raise _refused(refusals, doubts)
    return doubts


@contextmanager
def refusing(values: Mapping[str, Any], own: Rows | None = None) -> Iterator[None]:
    """Around a case's own checks. If they refuse it, any slip is named too; if not, the table may refuse it."""
    with questioning(values, own, refuse=False):
        yield
    review(values, own)


@contextmanager
def questioning(
    values: Mapping[str, Any], own: Rows | None = None, *, refuse: bool = True
) -> Iterator[list[Notice]]:
    """Around an assessment: gives its doubts, adds them to a refusal, and keeps its steps from repeating them."""
    refusals, doubts = _judge(values, own)
    if refusals and refuse:
        raise _refused(refusals, doubts)
    token = _questioned.set(True)
    try:
        yield doubts
    except InputError as error:
        raise error._extended(after=[*refusals, *doubts]) from None
    finally:
        _questioned.reset(token)


def warn_of(values: Mapping[str, Any], own: Rows | None = None) -> None:
    """For a step with no result to carry warnings: refuse the impossible, and raise a `RangeWarning` for a doubt."""
    if not _questioned.get():
        for doubt in review(values, own):
            warnings.warn(RangeWarning(blocking(doubt.removesuffix("."), *doubt.names)), stacklevel=3)


def _refused(refusals: list[Notice], doubts: list[Notice]) -> InputError:
    return InputError(refusals[0], names=refusals[0].names, standalone=True)._extended(
        after=refusals + doubts
    )


def _judge(values: Mapping[str, Any], own: Rows | None) -> tuple[list[Notice], list[Notice]]:
    refusals, doubts = [], []
    sound: dict[str, Array] = {}
    for name, value in values.items():
        quantity = look_up(name, own)
        if quantity is None or (numbers := _numbers(value)) is None:
            continue
        if refusal := _refusal(name, numbers, quantity):
            refusals.append(blocking(refusal, name))
        elif doubt := _doubt(name, numbers, quantity):
            doubts.append(doubt)
        else:
            sound[name] = numbers
    for combination in COMBINATIONS:
        superseded = any(name in values for name in combination.unless.split())
        # A value that is in doubt already would only be blamed again.
        if sound.keys() >= set(combination.names) and not superseded:
            doubt = _odd_together(combination, sound, own)
            if doubt:
                doubts.append(doubt)
                del sound[combination.names[0]]
    return refusals, doubts


def _numbers(value: Any) -> Array | None:
    try:
        numbers = np.asarray(value.median() if hasattr(value, "ppf") else value, dtype=float)
    except (TypeError, ValueError):
        return None
    return numbers if numbers.size and np.isfinite(numbers).all() else None


def _first(bad: Any) -> tuple[int, str]:
    """The place of the first bad item, and in words which it is."""
    place = int(np.argmax(bad))
    if np.all(bad):
        return place, ""
    more = f", and {np.sum(bad) - 1:,} more" if np.sum(bad) > 1 else ""
    return place, f" (item {place + 1:,}{more})"


def _refusal(name: str, numbers: Array, quantity: Quantity) -> str:
    low, high, reason = quantity.possible
    bad = ~quantity.possible.holds(numbers)
    if not bad.any():
        return ""
    place, which = _first(bad)
    typed = float(numbers.flat[place])
    hint = suspect(typed, quantity.slips, quantity.plausible.holds)
    if typed < low == 0:
        return f"{name} cannot be negative; got {number(typed)}{which}."
    return f"{name} must be from {number(low)} to {number(high)}: {reason}; got {number(typed)}{which}.{hint}"


def _doubt(name: str, numbers: Array, quantity: Quantity) -> Notice | None:
    subject = name
    if quantity.by_largest and numbers.size > 1:
        subject, numbers = f"The largest {name}", np.asarray(numbers.max())
    bad = ~quantity.plausible.holds(numbers) & (numbers != 0)
    if not bad.any():
        return None
    place, which = _first(bad)
    typed = float(numbers.flat[place])
    hint = suspect(typed, quantity.slips, quantity.plausible.holds)
    unit = "" if quantity.slips == DEGREES else unit_of(name)  # a difference is no temperature
    given, low, high = (US.of_parameter(each, unit) for each in (typed, *quantity.plausible[:2]))
    in_us = f"{subject} is {given}{which}, but {low} to {high} is usual.{hint}" * (given != number(typed))
    return Notice(
        f"{subject} is {number(typed)}{which}, but {quantity.plausible.reason}.{hint}",
        "blocking",
        [name],
        in_us,
    )


def _odd_together(combination: Combination, sound: Mapping[str, Array], own: Rows | None) -> Notice | None:
    names = combination.names
    try:
        arrays = dict(zip(names, np.broadcast_arrays(*(sound[name] for name in names)), strict=True))
    except ValueError:  # lists of unequal length, which the case refuses in its own words
        return None
    bad = ~combination.fits(arrays)
    if not bad.any() or (combination.by_largest and not (bad.all() and arrays[names[0]].any())):
        return None
    with np.errstate(all="ignore"):
        measures = np.asarray(combination.measure(*arrays.values()))
    place, which = (int(np.argmax(measures)), "") if combination.by_largest else _first(bad)
    item = {name: array.flat[place] for name, array in arrays.items()}

    def given(u: UnitSystem) -> str:
        return listed([f"{name} {u.of_parameter(value, unit_of(name))}" for name, value in item.items()])

    what = combination.what.format(f"{float(f'{measures.flat[place]:.3g}'):g}")
    hint = _likeliest_slip(combination, item, own)
    return blocking(lambda u: f"With {given(u)}{which}, {what}: {combination.reason}.{hint}", *names)


def _likeliest_slip(combination: Combination, item: Mapping[str, Any], own: Rows | None) -> str:
    """For the first parameter that one slip would make both plausible and fit the others."""
    names: Sequence[str] = combination.names
    for name in names:
        quantity = look_up(name, own)
        assert quantity is not None

        def fits(mended: float, name: str = name, quantity: Quantity = quantity) -> bool:
            return bool(
                quantity.plausible.holds(mended) and combination.fits({**item, name: np.float64(mended)})
            )

        if hint := suspect(float(item[name]), quantity.slips, fits, name):
            return hint
    return ""
