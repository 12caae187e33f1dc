"""The first failures of many rare years at once, as on a safe pipe.

    f(k) = P(fails in year k) × P(held in all earlier years | that)

The first factor is that of the plain margin, which a search can follow much further down than that of a new failure.
Its failure regions move little from year to year, so only some years are searched. The years between two of them are
sampled from both their densities. The second factor is at most 1, so the first is always an upper bound.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import logsumexp, ndtri

from piperel._checks import Array
from piperel.reliability.automatic import Estimator
from piperel.reliability.first_failure import MOST_CALLS, SCOUTS, Chance, first_failure, tighter
from piperel.reliability.limit_state import UNDEFINED, LimitState
from piperel.reliability.mixture import Mixture
from piperel.reliability.results import relative_interval
from piperel.reliability.sampling import chunk_size
from piperel.reliability.years import Life, OneYear, TwoYears

_BETA_APART, _AGE_RATIO = 1.0, 4  # the most by which two searched years may differ
_FIRST_POINTS, _MOST_POINTS, _MOST_IF_NEGLIGIBLE = 2000, 100_000, 4000  # for each year
_FEWEST_EFFECTIVE = 30  # with fewer, the sample variance of the weights says little
_DEEP = 1e-15  # a search that ends above this has lost its way, and bounds nothing
_SLACK = 10  # for the error of a search's own last level


class _Search(NamedTuple):
    density: Mixture | None  # None if it found no failure
    pf: float  # or else a bound


def first_failures(life: Life, years: Sequence[int], cov: float, negligible: float) -> dict[int, Chance]:
    """f for each of `years`, which rise from 2 or later."""
    searched: dict[int, _Search] = {}
    found: dict[int, Chance] = {}

    def search(year: int) -> _Search:
        if year not in searched:
            searched[year] = _search(life, life.g.view(life.g.event, OneYear(life, year)))
        return searched[year]

    def settle(run: Sequence[int]) -> None:
        ends = search(run[0]), search(run[-1])
        densities = [end.density for end in ends if end.density]
        if len(run) <= 2:  # each has a search of its own
            found.update({year: _bounded(search(year).pf) for year in run if not search(year).density})
        elif not densities and (bound := _bound_of_all(life, run)).high < 1:
            found.update(dict.fromkeys(run, bound))
        elif len(densities) < 2 or not _alike(life, run, *ends):
            settle(run[: len(run) // 2 + 1])
            settle(run[len(run) // 2 :])
        if left := [year for year in run if year not in found]:
            found.update(_sampled(life, left, densities, cov, negligible))

    settle(years)
    for year, chance in found.items():
        # A year too rare for any search would only be searched again in vain.
        if (
            not chance.within(cov)
            and chance.high - chance.value > negligible
            and (chance.value or chance.high > _DEEP)
        ):
            found[year] = tighter(chance, first_failure(life, range(year, year + 1), cov))
    return found


def _search(life: Life, g: LimitState, years: int = 1) -> _Search:
    estimator = Estimator(g, life.rng, give_up_below=1, most_scouts=SCOUTS * min(years, 10))
    result = estimator.estimate(0.2, g.calls + MOST_CALLS)
    if not result.pf:
        return _Search(None, years * result.interval[1])
    plain = Mixture.around(np.eye(g.dimension)[:, :1], np.zeros((g.dimension, 1)), np.ones(1))
    return _Search(estimator.plan.density or plain, years * result.pf)


def _bounded(unseen: float) -> Chance:
    return Chance(0, 0, _SLACK * unseen if unseen < 100 * _DEEP else 1)


def _bound_of_all(life: Life, run: Sequence[int]) -> Chance:
    """From one search, in which the year is a variable too."""
    years = range(run[0], run[-1] + 1)
    whole = _search(life, TwoYears(life, years).failing(), len(years))
    return _bounded(1 if whole.density else whole.pf)


def _alike(life: Life, run: Sequence[int], first: _Search, last: _Search) -> bool:
    """Whether the years between need no search. A margin that takes the year may do anything in any of them."""
    near = abs(ndtri(first.pf) - ndtri(last.pf)) <= _BETA_APART and run[-1] <= _AGE_RATIO * run[0]
    return bool(near) and not life.takes_year


def _sampled(
    life: Life, years: Sequence[int], densities: Sequence[Mixture], cov: float, negligible: float
) -> dict[int, Chance]:
    """Importance sampling, in rounds, until each year is known to `cov` or has had its share of points."""
    n, more = np.zeros(len(years), dtype=int), np.full(len(years), _FIRST_POINTS)
    sums = np.zeros((5, len(years)))
    while more.any():
        which, chunk = (
            life.rng.permutation(np.repeat(np.arange(len(years)), more)),
            4 * chunk_size(life.g.dimension),
        )
        for start in range(0, len(which), chunk):
            sums += _tallies(life, np.array(years), which[start : start + chunk], densities)
        n += more
        chances = [_chance(column, count) for column, count in zip(sums.T, n, strict=True)]
        more = np.array([_more(*each, cov, negligible) for each in zip(chances, n, strict=True)])
    for undefined, chance in zip(sums[4] / n, chances, strict=True):
        life.g.require_defined(undefined, chance.value)
    return dict(zip(years, chances, strict=True))


def _tallies(life: Life, years: np.ndarray, which: np.ndarray, densities: Sequence[Mixture]) -> Array:
    """A point for each of `years[which]`. For each year: Σw and Σw² of its failures, the same of those that are
    the first, and Σw of the first failures at which the margin is undefined.
    """
    sizes = np.bincount(life.rng.integers(len(densities), size=len(which)), minlength=len(densities))
    u = np.hstack(
        [each.sample(int(size), life.rng) for each, size in zip(densities, sizes, strict=True) if size]
    )
    x = OneYear(life, years[which]).to_physical(u)
    value = life.g.at(x)
    fails = value < 0
    u, which, levels = u[:, fails], which[fails], {name: x[name][fails] for name in life.processes}
    if not len(which):
        return np.zeros((5, len(years)))
    weights = len(densities) * np.exp(-logsumexp([-each.log_weight(u) for each in densities], axis=0))
    first = weights * life.held_until(years[which], u, levels, last_known=True, start=years[which].max())
    parts = weights, weights**2, first, first**2, first * (value[fails] == UNDEFINED)
    return np.array([np.bincount(which, part, len(years)) for part in parts])


def _chance(sums: Array, n: int) -> Chance:
    failing, failing_squares, first, first_squares, _ = sums
    if failing**2 <= _FEWEST_EFFECTIVE * failing_squares:
        return Chance(first / n, 0, 1)
    most = relative_interval(failing / n, 2 * np.sqrt(failing_squares) / failing)[1]
    if first**2 <= _FEWEST_EFFECTIVE * first_squares:
        return Chance(first / n, 0, most)
    return Chance(first / n, *relative_interval(first / n, 2 * np.sqrt(first_squares) / first))


def _more(chance: Chance, n: int, cov: float, negligible: float) -> int:
    """How many further points a year gets."""
    shortfall = np.log(chance.high / chance.value) / 2 / cov if chance.low else 2
    left = (_MOST_IF_NEGLIGIBLE if chance.high <= negligible else _MOST_POINTS) - n
    return int(max(min(n * (1.1 * shortfall**2 - 1), 4 * n, left), 0)) if shortfall > 1 else 0
