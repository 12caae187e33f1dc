"""What interaction does to a plan: the groups of each rule, assessed, and the worst of them for each anomaly."""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from piperel._checks import Array
from piperel.assess.inspection.boxes import Assessed
from piperel.assess.inspection.f101 import weakest_runs
from piperel.assess.inspection.groups import due_together, find_groups, group_sizes
from piperel.assess.inspection.parameters import DigRules
from piperel.assess.inspection.rates import MeasuredRates, rates_of_groups

Assess = Callable[[pd.DataFrame, MeasuredRates | None], Assessed]


class Grouping(NamedTuple):
    """The groups of one rule, each taken as one box."""

    groups: np.ndarray  # of each anomaly, from 1; 0 for none
    length_mm: Array  # of each group's box
    assessed: Assessed


def groups_by_rule(anomalies: pd.DataFrame, rules: DigRules, clock_at: str) -> list[np.ndarray]:
    """By the rule in walls, and for the method dnv by its own too. Each group lies within one of the last rule's."""
    by_f101 = [False, True] if rules.method == "dnv" else [False]
    return [find_groups(anomalies, rules.interaction, clock_at=clock_at, by_f101=each) for each in by_f101]


def assess_groups(
    anomalies: pd.DataFrame, by_rule: Sequence[np.ndarray], rates: MeasuredRates | None, assess: Assess
) -> list[Grouping]:
    found: list[Grouping] = []
    for groups in by_rule:
        boxes = group_sizes(anomalies, groups)
        if found and len(boxes):
            boxes = weakest_runs(anomalies, groups, boxes)
        assessed = assess(boxes, rates_of_groups(rates, groups))
        found.append(Grouping(groups, boxes.length_mm.to_numpy(float), assessed))
    return found


def due_with(alone: Array, groupings: Sequence[Grouping]) -> Array:
    return reduce(lambda due, each: due_together(due, each.assessed.due, each.groups), groupings, alone)


def governing(groupings: Sequence[Grouping]) -> Grouping:
    """The widest groups. Each has the results of the box in it that is due first, and the highest hazards of any."""
    widest = groupings[-1]
    if len(groupings) == 1:
        return widest
    owners = []
    for each in groupings:
        owners.append(owner := np.zeros(len(each.length_mm), dtype=int))
        owner[each.groups[each.groups > 0] - 1] = widest.groups[each.groups > 0] - 1
    owner, parts = np.concatenate(owners), [each.assessed for each in groupings]
    columns = pd.concat([pd.DataFrame(part.columns) for part in parts], ignore_index=True)
    order = np.lexsort((columns.burst_mpa, np.concatenate([part.due for part in parts]), owner))
    first = np.flatnonzero(np.diff(owner[order], prepend=-1))
    tables = {
        name: np.concatenate([getattr(part, name) for part in parts], axis=-1)
        for name in Assessed._fields[1:]
        if getattr(widest.assessed, name) is not None
    }
    chosen: dict[str, Any] = {name: table[..., order[first]] for name, table in tables.items()}
    chosen["yearly"] = np.maximum.reduceat(tables["yearly"][:, order], first, axis=1)
    chosen["columns"] = {name: column.to_numpy()[order[first]] for name, column in columns.items()}
    length_mm = np.concatenate([each.length_mm for each in groupings])[order[first]]
    return Grouping(widest.groups, length_mm, widest.assessed._replace(**chosen))


def due_if_clock_at_start(
    anomalies: pd.DataFrame,
    rules: DigRules,
    groupings: Sequence[Grouping],
    alone: Array,
    rates: MeasuredRates | None,
    assess: Assess,
) -> Array:
    """The due years under the other convention. Only the groups that differ are assessed again."""
    due = due_with(alone, groupings)
    if anomalies.reindex(columns=["width_mm", "clock_h"]).isna().any(axis=1).all():
        return due
    others = groups_by_rule(anomalies, rules, "start")
    pairs = zip(groupings, others, strict=True)
    differs = np.any([_leader(each.groups) != _leader(groups) for each, groups in pairs], axis=0)
    # A group that only loses a member keeps its leader, so the change is followed through both sets of groups.
    for widest in (groupings[-1].groups, others[-1]):
        differs |= np.isin(widest, widest[differs]) & (widest > 0)
    again = [np.unique(np.r_[0, groups * differs], return_inverse=True)[1][1:] for groups in others]
    return np.where(differs, due_with(alone, assess_groups(anomalies, again, rates, assess)), due)


def _leader(groups: np.ndarray) -> np.ndarray:
    """The first row of each anomaly's group, or its own."""
    _, first, which = np.unique(groups, return_index=True, return_inverse=True)
    return np.where(groups > 0, first[which], np.arange(len(groups)))
