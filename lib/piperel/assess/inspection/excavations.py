"""A crew digs a stretch of pipe, and not an anomaly."""

from itertools import pairwise

import numpy as np
import pandas as pd


def find_excavations(dig_list: pd.DataFrame, gap_m: float) -> np.ndarray:
    """The excavation of each row, numbered from 1 in the order of the list. A gap up to `gap_m` is dug through."""
    order = np.argsort(dig_list.distance_m.to_numpy(), kind="stable")
    start_m = dig_list.distance_m.to_numpy()[order]
    reached_m = np.maximum.accumulate(start_m + dig_list.length_mm.to_numpy()[order] / 1000)
    stretch = np.zeros(len(order), dtype=int)
    stretch[order[1:]] = np.cumsum(start_m[1:] - reached_m[:-1] > gap_m)
    return pd.factorize(stretch)[0] + 1


def describe_excavations(
    dig_list: pd.DataFrame, anomalies: pd.DataFrame, welds: pd.DataFrame | None
) -> pd.DataFrame:
    """A row for each excavation. It is due when its most urgent anomaly is, which is its first in the list."""
    rows = dig_list.assign(
        end_m=dig_list.distance_m + dig_list.length_mm / 1000,
        pf=np.maximum(dig_list.pf, dig_list.group_pf),
    )
    by_dig, first = rows.groupby("excavation"), rows.drop_duplicates("excavation").set_index("excavation")
    start_m, end_m = by_dig.distance_m.min(), by_dig.end_m.max()
    unrepaired_m = np.sort(anomalies.distance_m[~anomalies.repaired])
    uncovered = np.searchsorted(unrepaired_m, end_m, "right") - np.searchsorted(unrepaired_m, start_m)

    upstream = pd.DataFrame({"distance_m": np.nan, "line": np.nan, "number": ""}, index=start_m.index)
    if welds is not None and len(welds):
        before = np.searchsorted(welds.distance_m, start_m, "right") - 1
        upstream = welds.reset_index(drop=True).reindex(before).set_axis(start_m.index)
    table = {
        "start_m": start_m,
        "end_m": end_m,
        "length_m": end_m - start_m,
        "upstream_weld_m": upstream.distance_m,
        "upstream_weld_line": upstream.line.astype("Int64"),
        "upstream_weld_number": upstream.number.fillna(""),
        "from_weld_m": start_m - upstream.distance_m,
        "anomalies": by_dig.size(),
        "due_year": first.due_year,
        "due_because": first.group_due_because.where(first.group_due_because != "", first.due_because),
        "depth_pct": by_dig.group_depth_pct.max(),
        "burst_mpa": by_dig.group_burst_mpa.min(),
        "pf": by_dig.pf.max(),
        "rupture_share": by_dig.rupture_share.max(),
        "anomalies_not_due": uncovered - by_dig.size(),
        "lines": _lines(dig_list),
    }
    return pd.DataFrame(table).reset_index()


def _lines(dig_list: pd.DataFrame) -> pd.Series:
    """The lines of the file that each excavation covers, as text."""
    order = np.argsort(dig_list.excavation.to_numpy(int), kind="stable")
    numbers, starts = np.unique(dig_list.excavation.to_numpy(int)[order], return_index=True)
    words = list(map(str, dig_list.line.to_numpy()[order].tolist()))
    texts = [" ".join(words[first:end]) for first, end in pairwise([*starts, len(words)])]
    return pd.Series(texts, pd.Index(numbers, dtype="Int64", name="excavation"), dtype=str)
