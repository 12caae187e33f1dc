"""What becomes of each excavation of one dig plan in another. Their numbers change, so position matches them."""

import numpy as np
import pandas as pd

from piperel._checks import Array

CHANGES = "new", "earlier", "gone", "later", "unchanged"  # what calls for more digging comes first
COLUMNS = "excavation", "start_m", "end_m", "due_year"
_ROUNDING_M = 1e-6  # of a position that was saved as text


def match_excavations(first: pd.DataFrame, second: pd.DataFrame) -> pd.DataFrame:
    """A row for each pair of excavations that overlap, and for each excavation that overlaps none.

    Both tables have the `COLUMNS`, which return as `first_...` and `second_...`. If an excavation of the first plan
    splits, `part` numbers its rows, the most urgent first. So its own `change` is that of part 1, and the rows with a
    `part` of 1 hold each excavation of the first plan, and each new one, exactly once.

    >>> plan = lambda *rows: pd.DataFrame(rows, columns=COLUMNS)
    >>> match_excavations(plan((1, 0, 9, 2)), plan((1, 8, 9, 2), (2, 0, 1, 5), (3, 40, 41, 7))).change.tolist()
    ['new', 'later', 'unchanged']
    """
    first, second = (each.sort_values("start_m", ignore_index=True) for each in (first, second))
    left, right = overlapping(*_ends(first), *_ends(second))
    parts, sources = np.bincount(left, minlength=len(first)), np.bincount(right, minlength=len(second))
    split, merged = parts[left] > 1, sources[right] > 1
    match = np.array(["one to one", "split", "merged", "split and merged"], dtype=object)[split + 2 * merged]

    gone, new = np.flatnonzero(parts == 0), np.flatnonzero(sources == 0)
    left = np.concatenate([left, gone, np.full(len(new), -1)])
    right = np.concatenate([right, np.full(len(gone), -1), new])
    rows = pd.concat([_side(first, left, "first"), _side(second, right, "second")], axis=1)
    delay = (rows.second_due_year - rows.first_due_year).to_numpy(float, na_value=np.nan)
    rank = np.select([left < 0, delay < 0, right < 0, delay > 0], [0, 1, 2, 3], default=4)
    rows.insert(0, "change", np.array(CHANGES, dtype=object)[rank])
    rows["match"] = np.concatenate([match, np.full(len(gone) + len(new), "", dtype=object)])
    by_urgency = rows.sort_values(["second_due_year", "second_excavation"])
    rows["part"] = by_urgency.groupby("first_excavation").cumcount().fillna(0).astype(int) + 1

    due = rows[["first_due_year", "second_due_year"]].astype(float).min(axis=1)
    start_m = rows.second_start_m.fillna(rows.first_start_m)
    return rows.iloc[np.lexsort((start_m.to_numpy(), due.to_numpy(), rank))].reset_index(drop=True)


def count_changes(rows: pd.DataFrame) -> dict[str, int]:
    """Excavations, by their change. One that splits counts once, by its most urgent part."""
    counts = rows.change[rows.part == 1].value_counts()
    return {change: int(counts.get(change, 0)) for change in CHANGES}


def overlapping(
    start_m: Array, end_m: Array, other_start_m: Array, other_end_m: Array
) -> tuple[np.ndarray, np.ndarray]:
    """The indices of all pairs of stretches that overlap or touch. The others must be in order of their start."""
    low, high = _candidates(start_m, end_m, other_start_m, other_end_m)
    counts = np.maximum(high - low, 0)
    own = np.repeat(np.arange(len(start_m)), counts)
    other = np.arange(counts.sum()) + np.repeat(low - (np.cumsum(counts) - counts), counts)
    reaches = other_end_m[other] >= start_m[own] - _ROUNDING_M
    return own[reaches], other[reaches]


def touches_any(start_m: Array, end_m: Array, other_start_m: Array, other_end_m: Array) -> np.ndarray:
    """Whether each stretch overlaps any of the others, which may be in any order."""
    order = np.argsort(other_start_m)
    low, high = _candidates(start_m, end_m, other_start_m[order], other_end_m[order])
    return np.asarray(high > low)


def _candidates(
    start_m: Array, end_m: Array, other_start_m: Array, other_end_m: Array
) -> tuple[np.ndarray, np.ndarray]:
    """For each stretch, the first of the others that reaches it, and the first that starts beyond it."""
    low = np.searchsorted(np.maximum.accumulate(other_end_m), start_m - _ROUNDING_M)
    return low, np.searchsorted(other_start_m, end_m + _ROUNDING_M, "right")


def _ends(plan: pd.DataFrame) -> tuple[Array, Array]:
    return plan.start_m.to_numpy(float), plan.end_m.to_numpy(float)


def _side(plan: pd.DataFrame, places: np.ndarray, name: str) -> pd.DataFrame:
    """The place -1 gives an empty row."""
    types = {"excavation": "Int64", "start_m": "float64", "end_m": "float64", "due_year": "Int64"}
    rows = plan[list(COLUMNS)].astype(types).reindex(places)
    return rows.reset_index(drop=True).add_prefix(f"{name}_")
