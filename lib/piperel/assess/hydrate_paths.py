"""The shortest-path index of Herath (2016): how near an operating point is to the hydrate region, from 0 to 1.

The thesis calls it a probability, but nothing in it is random: for one, see `hydrate_point`. Pressures are absolute.
`measure_nearness` gives both for one operating point.

>>> lean = plane({"CH4": 0.99, "C2H6": 0.01})
>>> lean.index([5, 20, 40], 8).round(1)
array([1. , 0.5, 0. ])
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from piperel import InputError
from piperel._checks import Array, checked, checked_count, common_shape, one_of
from piperel._quantities import fields_of, left_behind, questioning, refusing, warn_of
from piperel.assess import _fluid, hydrate_error, hydrate_point
from piperel.assess._warnings import collected
from piperel.physics import hydrate
from piperel.physics.analysis import composition
from piperel.physics.components import Gas
from piperel.physics.hydrate_rules import PSI_PER_MPA
from piperel.physics.solutes import Solutes

__all__ = ["Nearness", "OperatingPoint", "Paths", "Plane", "measure_nearness", "plane"]

_CURVE_POINTS = 240
_BELONG_TOGETHER = {"min_temperature_c max_pressure_mpa": "gas min_temperature_c max_pressure_mpa"}
_LOWEST_MPA = 0.02
_BLOCK = 512  # operating points at a time, which bounds the memory


class Paths(NamedTuple):
    """Where each path meets the curve, and the two factors of its score. The paths lie along the last axis."""

    temperature_c: Array  # at the end of each path
    pressure_mpa: Array  # at the end of each path, absolute
    temperature_factor: Array  # the share of the way already gone in temperature, from 0 to 1
    pressure_factor: Array  # the same in pressure


@dataclass(frozen=True, eq=False)
class Plane:
    """The part of a hydrate curve that a line can reach, and its safe point. Make one with `plane`.

    If no part can be reached, the curve is empty, the safe point is NaN and the index is 0 everywhere.
    """

    curve_c: Array  # the temperatures of the curve's points
    curve_mpa: Array  # their pressures
    safe_c: float  # the temperature of the safe point
    safe_mpa: float  # its pressure
    min_temperature_c: float  # the coldest that the line can get
    max_pressure_mpa: float  # the highest pressure that it can reach
    spacing: str  # what the paths' ends are even in, "temperature" or "pressure"
    path_count: int  # how many paths, from 2 to 1,000

    @property
    def reachable(self) -> bool:
        """Whether the line can reach any part of the curve."""
        return bool(self.curve_c.size)

    def inside(self, temperature_c: ArrayLike, pressure_mpa: ArrayLike) -> np.ndarray:
        """Whether a point is in the hydrate region, or on its edge.

        Args:
            temperature_c (°C): of the point, at least `min_temperature_c`
            pressure_mpa (MPa): of the point, absolute, at most `max_pressure_mpa`

        Returns:
            True for each point that is

        >>> plane({"CH4": 1}).inside([5, 20], 8)
        array([ True, False])
        """
        T, p = self._point(temperature_c, pressure_mpa)
        if not self.reachable:
            return np.zeros(T.shape, dtype=bool)
        return np.less_equal(T, np.interp(p, self.curve_mpa, self.curve_c, left=-np.inf))

    def paths(self, temperature_c: ArrayLike, pressure_mpa: ArrayLike) -> Paths:
        """The straight paths from a point outside the hydrate region to the part of the curve that it can see.

        A factor is the share of the way from the safe point to the path's end that the point has already gone. It is
        held at 1 past the end, as in the thesis, and at 0 beyond the safe point, of which the thesis says nothing.

        Args:
            temperature_c (°C): of the point, at least `min_temperature_c`
            pressure_mpa (MPa): of the point, absolute, at most `max_pressure_mpa`

        Returns:
            a `Paths`, with `path_count` values for each point

        >>> plane({"CH4": 1}, path_count=5).paths(20, 8).temperature_c.shape
        (5,)
        """
        if not self.reachable:
            raise InputError("there are no paths: the hydrate curve lies beyond min_temperature_c")
        T, p = (x[..., None] for x in self._point(temperature_c, pressure_mpa))
        # Seen from the point, the tangents are the lowest and the highest bearing of the curve, in any units.
        bearing = np.arctan2(self.curve_mpa - p, T - self.curve_c)
        end_c, end_mpa = _spread(
            self.curve_c,
            self.curve_mpa,
            bearing.argmin(-1),
            bearing.argmax(-1),
            self.spacing,
            self.path_count,
        )
        return Paths(
            end_c,
            end_mpa,
            _share(self.safe_c - T, self.safe_c - end_c),
            _share(p - self.safe_mpa, end_mpa - self.safe_mpa),
        )

    def index(self, temperature_c: ArrayLike, pressure_mpa: ArrayLike) -> Array:
        """The mean over the paths of the product of their factors; 1 inside the hydrate region.

        Args:
            temperature_c (°C): of the point, at least `min_temperature_c`
            pressure_mpa (MPa): of the point, absolute, at most `max_pressure_mpa`

        Returns:
            the index of each point, from 0 to 1

        >>> plane({"CH4": 1}).index([5, 40], 8)
        array([1., 0.])
        """
        T, p = self._point(temperature_c, pressure_mpa)
        index = np.zeros(T.shape)
        for start in range(0, T.size if self.reachable else 0, _BLOCK):
            block = slice(start, start + _BLOCK)
            paths = self.paths(T.flat[block], p.flat[block])
            index.flat[block] = np.mean(paths.temperature_factor * paths.pressure_factor, axis=-1)
        return np.where(self.inside(T, p), 1.0, index)[()]

    def _point(self, temperature_c: ArrayLike, pressure_mpa: ArrayLike) -> tuple[Array, Array]:
        T = checked("temperature_c", temperature_c, at_least=self.min_temperature_c)
        p = checked("pressure_mpa", pressure_mpa, above=0, at_most=self.max_pressure_mpa)
        shape = common_shape(temperature_c=T, pressure_mpa=p)
        return np.broadcast_to(T, shape), np.broadcast_to(p, shape)


def _share(gone: Array, whole: Array) -> Array:
    between = (gone > 0) & (gone < whole)
    return np.where(between, gone / np.where(between, whole, 1), gone > 0)


def _spread(
    T: Array, p: Array, first: ArrayLike, last: ArrayLike, spacing: str, n: int
) -> tuple[Array, Array]:
    """n points of the curve, from its point number `first` to number `last`."""
    along, other = (T, p) if spacing == "temperature" else (p, T)
    even = np.linspace(along[np.asarray(first)], along[np.asarray(last)], n, axis=-1)
    matching = np.interp(even, along, other)
    return (even, matching) if spacing == "temperature" else (matching, even)


def plane(
    gas: Gas,
    methanol_wt_pct: float = 0,
    *,
    min_temperature_c: float = (35 - 32) / 1.8,
    max_pressure_mpa: float = 2500 / PSI_PER_MPA,
    safe_distance_c: float = 50 / 1.8,
    safe_distance_mpa: float = 1000 / PSI_PER_MPA,
    spacing: str = "temperature",
    path_count: int = 50,
    polynomial_degree: int | None = None,
    warn: bool = True,
    **wt_pct: float,
) -> Plane:
    """The plane of one gas and one water, which may also hold `meg_wt_pct` and the salts.

    The first four options default to the thesis's values.

    The safe point lies the two distances from the mean of the curve's points. It is moved if need be to obey the
    thesis's rule, that no part of the curve is warmer or at a lower pressure; nor can its pressure be negative.

    The thesis does not state the rest. Points are spread evenly in "temperature" or in "pressure". The curve is the
    model's own, or a polynomial p(T) fitted to it.

    Args:
        gas: maps components to mole fractions or per cent, as in `{"CH4": 0.9, "C2H6": 0.1}`
        methanol_wt_pct (wt%): the methanol in the water
        min_temperature_c (°C): the coldest that the line can get
        max_pressure_mpa (MPa): the highest pressure that it can reach
        safe_distance_c (°C): how much warmer the safe point is than the curve's mean
        safe_distance_mpa (MPa): how much lower its pressure is
        spacing: what the paths' ends are even in, "temperature" or "pressure"
        path_count (whole number): how many paths, from 2 to 1,000
        polynomial_degree (whole number): of the fitted curve, from 1 to 12; None keeps the model's own
        warn: whether to give a `RangeWarning` outside the range
        **wt_pct (wt%): `meg_wt_pct`, `nacl_wt_pct`, `kcl_wt_pct`, `cacl2_wt_pct` and `mgcl2_wt_pct`, each one number

    Returns:
        a `Plane`, whose `index` scores any operating point

    >>> print(f"{plane({'CH4': 0.99, 'C2H6': 0.01}).index(15, 8):.1f}")
    0.7
    """
    _check_choices(safe_distance_c, safe_distance_mpa, spacing, path_count, polynomial_degree)
    solutes = _fluid.checked_solutes(methanol_wt_pct=methanol_wt_pct, **wt_pct).keywords()
    away_c, away_mpa = float(safe_distance_c), float(safe_distance_mpa)
    coldest = float(checked("min_temperature_c", min_temperature_c, at_least=-70))
    highest = float(checked("max_pressure_mpa", max_pressure_mpa, above=_LOWEST_MPA, at_most=100))
    settings = coldest, highest, spacing, int(path_count)
    if warn:
        limits = {"min_temperature_c": coldest, "max_pressure_mpa": highest, **solutes}
        warn_of({**limits, "safe_distance_c": away_c, "safe_distance_mpa": away_mpa})

    if hydrate.equilibrium_temperature(gas, highest, **solutes, warn=False) <= coldest + 1e-6:
        return Plane(np.empty(0), np.empty(0), np.nan, np.nan, *settings)
    p = np.geomspace(
        hydrate.equilibrium_pressure(gas, coldest, **solutes, warn=False), highest, _CURVE_POINTS
    )
    # Where a gas condenses the curve can lean back. Taking it as upright there errs towards hydrate.
    T = np.maximum.accumulate(hydrate.equilibrium_temperature(gas, p, **solutes, warn=warn))
    if polynomial_degree is not None:
        p = np.polynomial.Polynomial.fit(T, p, int(polynomial_degree))(T)
        if p[0] <= 0 or np.any(np.diff(p) < 0):
            raise InputError(
                "polynomial_degree must give a curve that is positive and rises all the way, so try a higher one or "
                f"none; got {polynomial_degree}"
            )
    mean_c, mean_mpa = np.mean(_spread(T, p, 0, -1, spacing, _CURVE_POINTS), axis=-1)
    safe_c, safe_mpa = max(mean_c + away_c, T[-1]), np.clip(mean_mpa - away_mpa, 0, p[0])
    return Plane(T, p, float(safe_c), float(safe_mpa), *settings)


def _check_choices(away_c: float, away_mpa: float, spacing: str, path_count: int, degree: int | None) -> None:
    one_of("spacing", spacing, ["temperature", "pressure"])
    checked("safe_distance_c", away_c, at_least=0)
    checked("safe_distance_mpa", away_mpa, at_least=0)
    checked("path_count", checked_count("path_count", path_count, 2), at_most=1000)
    if degree is not None:
        checked("polynomial_degree", checked_count("polynomial_degree", degree, 1), at_most=12)


@dataclass(frozen=True, kw_only=True)
class OperatingPoint:
    """A wet gas at one temperature and absolute pressure, the limits of its line, and the choices of the index.

    The defaults are those of the chapter `hydrate_paths`. The function `plane` explains the choices.
    """

    #: maps components to mole fractions or per cent, as in `{"CH4": 0.9, "C2H6": 0.1}`
    gas: Gas = field(default_factory=lambda: {"CH4": 0.99, "C2H6": 0.01})
    temperature_c: float = 15.0  # the temperature of the gas
    pressure_mpa: float = 8.0  # the absolute pressure
    methanol_wt_pct: float = 0.0  # in the water
    meg_wt_pct: float = 0.0  # the monoethylene glycol (MEG) in the water
    nacl_wt_pct: float = 0.0  # sodium chloride in the brine
    kcl_wt_pct: float = 0.0  # potassium chloride in the brine
    cacl2_wt_pct: float = 0.0  # calcium chloride in the brine
    mgcl2_wt_pct: float = 0.0  # magnesium chloride in the brine
    min_temperature_c: float = 1.6667  # the coldest that the line can get
    max_pressure_mpa: float = 17.237  # the highest that it can get
    safe_distance_c: float = 27.778  # how much warmer the safe point is than the curve's mean
    safe_distance_mpa: float = 6.8948  # how much lower its pressure is
    spacing: str = "temperature"  # what the paths' ends are even in, "temperature" or "pressure"
    path_count: int = 50  # how many paths, from 2 to 1,000
    polynomial_degree: int = 0  # of a polynomial fitted to the curve; 0 keeps the curve itself
    temperature_sd_c: float = 1.5  # standard deviation of the temperature, for the probability only
    pressure_cov: float = 0.06  # coefficient of variation of the pressure, for the probability only
    #: of the hydrate model, at least; the measured error is used if larger; 0: none
    hydrate_error_sd_c: float = 0.6
    confirmed: Sequence[str] | None = None  # fields that are at their defaults on purpose

    def __post_init__(self) -> None:
        with refusing(fields_of(self)):
            self._check()

    def _check(self) -> None:
        checked("temperature_c", self.temperature_c, at_least=-50, at_most=200)
        checked("pressure_mpa", self.pressure_mpa, at_least=0.1, at_most=100)
        checked("min_temperature_c", self.min_temperature_c, at_least=-50, at_most=50)
        checked("max_pressure_mpa", self.max_pressure_mpa, at_least=0.5, at_most=100)
        checked("pressure_cov", self.pressure_cov, at_least=0, at_most=0.3)
        checked("hydrate_error_sd_c", self.hydrate_error_sd_c, at_least=0)
        _fluid.solutes_of(self)
        _check_choices(
            self.safe_distance_c,
            self.safe_distance_mpa,
            self.spacing,
            self.path_count,
            self.polynomial_degree or None,
        )
        composition(self.gas)
        checked("temperature_sd_c", self.temperature_sd_c, at_least=hydrate_point.LEAST_SD_C)
        object.__setattr__(self, "gas", dict(self.gas))  # so that the caller's later edits do not reach it

    @property
    def solutes(self) -> Solutes:
        """What the water holds; `**solutes.keywords()` passes it to a function."""
        return _fluid.solutes_of(self)

    def plane(self, *, warn: bool = True) -> Plane:
        """The plane of this gas and water. A limit that the point lies beyond is moved out to it.

        Args:
            warn: whether to give a `RangeWarning` outside the range

        Returns:
            a `Plane`

        >>> OperatingPoint().plane().reachable
        True
        """
        return plane(
            self.gas,
            **self.solutes.keywords(),
            min_temperature_c=min(self.min_temperature_c, self.temperature_c),
            max_pressure_mpa=max(self.max_pressure_mpa, self.pressure_mpa),
            safe_distance_c=self.safe_distance_c,
            safe_distance_mpa=self.safe_distance_mpa,
            spacing=self.spacing,
            path_count=self.path_count,
            polynomial_degree=self.polynomial_degree or None,
            warn=warn,
        )


@dataclass(frozen=True, eq=False)
class Nearness:
    """How near an operating point is to the hydrate region. `paths` is the CSV file of the chapter `hydrate_paths`."""

    point: OperatingPoint = field(repr=False)  # the case that was assessed
    plane: Plane = field(repr=False)  # its hydrate curve and safe point
    equilibrium_temperature_c: float  # at the point's pressure, with its inhibitors and salts
    margin_c: float  # the gas's temperature less that; below 0, hydrate is stable
    index: float  # from 0 at the safe point to 1 in the hydrate region
    probability: float  # of being in the hydrate region at a given moment; only rough below about 1e-10
    #: whether it is in the hydrate region, by the margin or by the plane's curve: a polynomial or a gas that
    #: condenses can part the two
    inside: bool
    #: a row for each; None inside the curve, or out of its reach
    paths: pd.DataFrame | None = field(repr=False)
    in_range: bool  # whether the hydrate model covers the point and the curve
    warnings: tuple[str, ...]  # read these before acting
    #: with the hydrate model's own error too: hold this one to a target
    probability_with_error: float = np.nan
    fresh_margin_c: float = np.nan  # margin_c for water that has condensed, and so has no salt


def measure_nearness(point: OperatingPoint) -> Nearness:
    """How near an operating point is to the hydrate region: as a margin in K, as the index, and as a probability.

    The margin is the gas's temperature less its hydrate temperature. The index is the mean score of the straight
    paths from the point to the part of the curve that the line can reach. It ranks the points of one line, and is 0
    if no part can be reached. The probability takes temperature and pressure as normal and independent around the
    point, whatever the line's limits, and is the only one of the three that can be held to a target. For that, use
    `probability_with_error`. Any salt is taken to be in all the water, with a warning if fresh water forms hydrate.

    The result's `warnings` say where it cannot be trusted. None is raised as a Python warning.

    Args:
        point: an `OperatingPoint`: the gas, its state, and the limits of its line

    Returns:
        a `Nearness`, with `margin_c` in K, the `index`, `probability_with_error` and `warnings`

    >>> near = measure_nearness(OperatingPoint(temperature_c=15, pressure_mpa=8))
    >>> print(f"{near.margin_c:.1f} K, index {near.index:.1f}, probability {near.probability:.2f}")
    3.7 K, index 0.7, probability 0.01
    """
    with questioning(fields_of(point)) as doubts:
        near = _measure(point, doubts)
    left = left_behind(fields_of(point), fields_of(OperatingPoint()), _BELONG_TOGETHER, point.confirmed)
    return replace(near, warnings=(*near.warnings, *left))


def _measure(point: OperatingPoint, doubts: Sequence[str]) -> Nearness:
    gas, T, p, solutes = point.gas, point.temperature_c, point.pressure_mpa, point.solutes
    with collected() as out_of_range:
        here = point.plane()
        hydrate_c = float(hydrate.equilibrium_temperature(gas, p, **solutes.keywords()))
    with collected() as at_limit:
        if not here.reachable:  # that rests on the hydrate temperature at the highest pressure
            hydrate.equilibrium_temperature(gas, here.max_pressure_mpa, **solutes.keywords())
    fresh_c = float(hydrate.equilibrium_temperature(gas, p, **solutes.without_salt().keywords(), warn=False))
    ways = hydrate_error.ways_to_count(gas, solutes, point.hydrate_error_sd_c)

    inside_curve = bool(here.inside(T, p))
    warnings = list(doubts)
    if point.min_temperature_c > T or p > point.max_pressure_mpa:
        warnings.append(
            "The operating point lies beyond min_temperature_c or max_pressure_mpa, so the limits are moved out to "
            "it. Set them to what this line can reach."
        )
    warnings += [*out_of_range, *_fluid.remarks_on(gas, solutes)]
    if solutes.salt_wt_pct and fresh_c >= T:
        warnings.append(
            "The salt is taken to be in all the water. Water that condenses from the gas has none, and is in the "
            f"hydrate region here, by {fresh_c - T:.1f} K."
        )
    if inside_curve:
        warnings.append("The operating point is inside the hydrate region. It needs no path to get there.")
    return Nearness(
        point=point,
        plane=here,
        equilibrium_temperature_c=hydrate_c,
        margin_c=T - hydrate_c,
        index=float(here.index(T, p)),
        probability=_probability(point, solutes, hydrate_error.allowed_for(gas, solutes, 0)),
        probability_with_error=min(_probability(point, water, error) for water, error in ways.items()),
        fresh_margin_c=T - fresh_c,
        inside=inside_curve or hydrate_c >= T,
        paths=_scored(here.paths(T, p), T, p) if here.reachable and not inside_curve else None,
        in_range=not (out_of_range or at_limit),
        warnings=tuple(warnings),
    )


def _probability(point: OperatingPoint, solutes: Solutes, error: hydrate_error.ModelError) -> float:
    found = hydrate_point.probability(
        point.gas,
        point.temperature_c - error.bias_c,
        point.pressure_mpa,
        temperature_sd_c=np.hypot(point.temperature_sd_c, error.sd_c),
        pressure_sd_mpa=point.pressure_cov * point.pressure_mpa,
        warn=False,
        **solutes.keywords(),
    )
    return float(found)


def _scored(paths: Paths, T: float, p: float) -> pd.DataFrame:
    """A path of region 1 loses pressure, one of region 3 gains warmth, and one of region 2 does neither."""
    return pd.DataFrame(paths._asdict()).assign(
        region=np.select([paths.pressure_mpa <= p, paths.temperature_c <= T], [1, 2], 3),
        score=paths.temperature_factor * paths.pressure_factor,
    )
