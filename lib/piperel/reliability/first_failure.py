"""The probability f that the first failure comes in a given year, where that is too rare to count."""

from typing import NamedTuple

import numpy as np

from piperel._checks import Array
from piperel.reliability.automatic import Estimator
from piperel.reliability.results import Estimate, relative_interval
from piperel.reliability.years import Life, TwoYears

MOST_CALLS, SCOUTS = 1_000_000, 4000  # for one year


class Chance(NamedTuple):
    value: float
    low: float
    high: float

    def within(self, cov: float) -> bool:
        return self.high <= self.value * np.exp(2.3 * cov)


def first_failure(life: Life, years: range, cov: float, beside: float = 0) -> Chance:
    """f, summed over some years. Less precision is needed `beside` a larger sum."""
    if years[0] > 1 and not life.changes:
        return Chance(0, 0, 0)
    best = Chance(0, 0, 1)
    # If the failures that are new since last year elude the search, any failure will do: the earlier years sift them.
    for last_year_known in [True, False] if years[0] > 1 else [False]:
        found = _searched(TwoYears(life, years), cov, beside, last_year_known=last_year_known)
        if found.value or not last_year_known:
            best = tighter(best, found)
        if best.value and best.high < 2 * best.value:
            break
    return best


def tighter(one: Chance, other: Chance) -> Chance:
    """The better of two estimates of one probability. One that saw no failure cannot overrule one that did."""
    if bool(one.value) != bool(other.value):
        return one if one.value else other
    return min(one, other, key=lambda each: each.high / (each.value or 1))


def _searched(space: TwoYears, cov: float, beside: float, *, last_year_known: bool) -> Chance:
    count, g = len(space.years), space.newly_failing() if last_year_known else space.failing()
    limit, give_up_below = (
        g.calls + MOST_CALLS,
        1 if last_year_known else max(1e-20, 10.0 ** (1 - g.most_levels)),
    )
    estimator = Estimator(
        g, space.life.rng, keep=True, give_up_below=give_up_below, most_scouts=SCOUTS * count
    )
    rare = estimator.estimate(0.9 * cov, limit, beside / count)
    if not rare.pf:
        return Chance(0, 0, min(count * rare.interval[1], 1))

    for attempt in range(3):
        u, weights = estimator.hits()
        chance = _sifted(rare, weights, space.first_time(u, last_year_known=last_year_known))
        total = chance.value + beside / count
        shortfall = np.sqrt(chance.value / (total or 1)) * _error(chance) / cov if chance.value else 0
        if shortfall < 1.1 or attempt == 2 or g.calls >= limit:
            break
        rare = estimator.follow(_error(Chance(rare.pf, *rare.interval)) / min(1.05 * shortfall, 10), limit)
    return Chance(*(min(count * part, 1) for part in chance))


def _error(chance: Chance) -> float:
    """The standard error, over the value."""
    return float(np.log(chance.high / chance.value) / 2)


def _sifted(rare: Estimate, weights: Array, first_time: np.ndarray) -> Chance:
    """The part of a probability whose points had not failed before."""
    if not rare.pf:
        return Chance(0, *rare.interval)
    weights, error = weights / weights.sum(), _error(Chance(rare.pf, *rare.interval))
    kept = weights[first_time]
    # A weighted sample is worth 1 / Σ w² plain points, or fewer if its points come from chains.
    dependence = max(error**2 / (weights @ weights), 1)
    if not kept.sum():
        return Chance(0, 0, rare.interval[1] * min(3.7 * dependence * (weights @ weights), 1))
    added = dependence * max(kept @ kept / kept.sum() ** 2 - weights @ weights, 0)
    value = rare.pf * float(kept.sum())
    return Chance(value, *relative_interval(value, 2 * np.sqrt(error**2 + added)))
