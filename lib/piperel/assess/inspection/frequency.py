"""Expected failures per km and year: the mean of the line, and its worst kilometre."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from piperel._checks import Array


class GroupHazards(NamedTuple):
    """The groups of one interaction rule."""

    groups: np.ndarray  # of each anomaly, from 1; 0 for none
    yearly: Array  # a row for each year, and a column for each group
    yearly_leak: Array


def line_frequencies(
    anomalies: pd.DataFrame,
    yearly: Array,
    yearly_leak: Array,
    rules: Sequence[GroupHazards],
    due: Array,
    line_km: float,
) -> pd.DataFrame:
    """A row for each year. Expected numbers add up whether or not the anomalies are independent."""
    unrepaired = ~anomalies.repaired.to_numpy()
    windows, rows = _Windows(anomalies.distance_m.to_numpy(float), line_km), []
    for year, (hazard, leak) in enumerate(_with_groups(anomalies, yearly, yearly_leak, rules), 1):
        alone, waits = yearly[year - 1] * unrepaired, year < due
        total, (worst, start_m) = hazard.sum(), windows.worst(hazard)
        leaks = np.clip(leak.sum(), 0, total)
        counts = {
            "failures_km_yr": alone.sum(),
            "after_digs_km_yr": alone @ waits,
            "with_groups_km_yr": total,
            "with_groups_after_digs_km_yr": hazard @ waits,
            "leaks_km_yr": leaks,
            "ruptures_km_yr": total - leaks,
        }
        rows.append(
            {"year": year, **{name: count / line_km for name, count in counts.items()}}
            | {"worst_km_failures_km_yr": worst, "worst_km_start_m": start_m}
            | {"worst_km_after_digs_km_yr": windows.worst(hazard * waits)[0]}
        )
    return pd.DataFrame(rows)


def _with_groups(
    anomalies: pd.DataFrame, yearly: Array, yearly_leak: Array, rules: Sequence[GroupHazards]
) -> Iterator[tuple[Array, Array]]:
    """Year by year, the hazard of each unrepaired anomaly, and that of a leak.

    A group stands in for its members in any year in which it gives more than they do, and its deepest gets the excess.
    """
    unrepaired = ~anomalies.repaired.to_numpy()
    depth_ratio = (anomalies.depth_mm / anomalies.wall_mm).to_numpy()
    deepest = [_deepest(rule.groups * unrepaired, depth_ratio) for rule in rules]
    for row in range(len(yearly)):
        hazard, leak = yearly[row] * unrepaired, yearly_leak[row] * unrepaired
        for rule, rows in zip(rules, deepest, strict=True):
            live = rule.groups[rows]
            excess = rule.yearly[row, live - 1] - np.bincount(rule.groups, hazard)[live]
            of_leaks = rule.yearly_leak[row, live - 1] - np.bincount(rule.groups, leak)[live]
            hazard[rows] += np.maximum(excess, 0)
            leak[rows] += np.where(excess > 0, of_leaks, 0)
        yield hazard, leak


def _deepest(groups: np.ndarray, depth: Array) -> np.ndarray:
    members = np.flatnonzero(groups)
    order = members[np.lexsort((-depth[members], groups[members]))]
    return order[np.diff(groups[order], prepend=0) > 0]


class _Windows:
    """A kilometre that starts at each anomaly; no other holds more. A shorter line is one window of its length."""

    def __init__(self, distance_m: Array, line_km: float) -> None:
        self.order = np.argsort(distance_m, kind="stable")
        self.start_m, self.length_km = distance_m[self.order], min(line_km, 1)
        self.end = np.searchsorted(self.start_m, self.start_m + 1000, "right")

    def worst(self, hazard: Array) -> tuple[float, float]:
        """The most failures per km, and where that window starts."""
        hazard = hazard[self.order]
        passed = np.r_[0, np.cumsum(hazard)]
        sums = np.where(hazard > 0, passed[self.end] - passed[:-1], 0)
        return float(sums.max() / self.length_km), float(self.start_m[sums.argmax()])
