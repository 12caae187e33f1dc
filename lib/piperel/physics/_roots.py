"""Roots at many points at once."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize.elementwise import find_root

from piperel._checks import Array

_BLOCK = 8192  # points at a time, which bounds the memory
_HOTTEST_K, _COLDEST_K = 622.15, 124.15
_STEEPEST_K = (
    8000  # no ln(water content) falls faster with 1/T: the heat of water's sublimation, over R, is 6,150 K
)


def solve(force: Callable[..., Array], low: ArrayLike, high: ArrayLike, *args: Array) -> Array:
    """The root of force(x, *args) at each point; NaN where the bracket holds none."""
    arrays = np.broadcast_arrays(low, high, *args)
    roots = np.empty(arrays[0].shape)
    for start in range(0, roots.size, _BLOCK):
        lows, highs, *rest = (array.flat[start : start + _BLOCK] for array in arrays)
        found = find_root(force, (lows, highs), args=tuple(rest), tolerances={"xatol": 1e-8})
        roots.flat[start : start + _BLOCK] = np.where(found.success, found.x, np.nan)
    return roots


def first_root(force: Callable[..., Array], steps: Array, *args: Array) -> Array:
    """Where the force first turns positive on a walk along `steps`; NaN if it never does."""
    first = np.ones(args[0].shape, dtype=int)
    for number in range(len(steps) - 1, 0, -1):
        first[force(np.full(first.shape, steps[number]), *args) > 0] = number
    return solve(force, *np.sort([steps[first - 1], steps[first]], axis=0), *args)


def saturation_temperature(
    holds_mg_m3: Callable[[Array, Array], Array], P: Array, water_mg_m3: Array
) -> Array:
    """The highest T in K at which a gas holds(T, P) no more than its water; NaN if there is none.

    CO2 holds more once it has condensed, so there can be several roots. The walk comes from the warm side, in steps
    too short to pass one, or else of 0.25 K.
    """

    def room(T: Array, P: Array, water_mg_m3: Array) -> Array:
        return np.log(holds_mg_m3(T, P) / water_mg_m3)

    shape = np.broadcast_shapes(P.shape, water_mg_m3.shape)
    P, water_mg_m3 = (np.broadcast_to(array, shape).ravel() for array in (P, water_mg_m3))
    warm, cold = np.full(P.size, _HOTTEST_K + 1), np.full(P.size, _HOTTEST_K)
    going = np.arange(P.size)
    while going.size:
        left = room(cold[going], P[going], water_mg_m3[going])
        goes_on = (left > 0) & (cold[going] > _COLDEST_K)
        going, left = going[goes_on], left[goes_on]
        warm[going] = cold[going]
        cold[going] = np.clip(1 / (1 / warm[going] + left / _STEEPEST_K), _COLDEST_K, warm[going] - 0.25)
    return solve(room, cold, warm, P, water_mg_m3).reshape(shape)[()]
