"""The table of a listing's dents, cracks and other threats: the size of each, and what it touches."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from piperel._checks import Array
from piperel._line_pipe import DEEP_DENT_PCT
from piperel.inputs import depths
from piperel.inputs.labels import Labels
from piperel.inputs.table import Table
from piperel.inputs.threats import BIT, Account, tell_of_a_repair
from piperel.inputs.vocabulary import COVERED, DECLARATIONS, THREATS, UNKNOWN, words

_COLUMNS = {"line": int, "distance_m": float, "clock_h": float, "kind": str, "comment": str, "threat": str}
_COLUMNS |= {"depth_pct": float, "depth_of": str, "length_mm": float, "width_mm": float, "metal_loss": bool}
_COLUMNS |= {"metal_loss_lines": str, "weld": str, "repair": str, "repaired": bool, "declared": str}

# Assumed: what "touches" allows for the error of a position, and the size of a feature that states none.
_NEAR_M = 0.05
_UNSTATED_M = 0.15
_UNSTATED_WIDTH_MM = 25  # of metal loss beside a seam
_LINES_NAMED = 5
_MOST_PAIRS = 5_000_000  # that are compared, of a feature and an anomaly

# The threat of each set of bits: the most urgent.
_THREAT = np.array(
    [next((t for t in THREATS if bits & BIT[t]), UNKNOWN) for bits in range(256)], dtype=object
)


def no_features() -> pd.DataFrame:
    return pd.DataFrame({name: pd.Series(dtype=dtype) for name, dtype in _COLUMNS.items()})


def reach_the_seam(table: Table, width_mm: Array) -> np.ndarray:
    """By a column of distances to the seam, which are taken from the middle of each feature."""
    if table.layout.only_column("seam_distance") is None:
        return np.zeros(len(table), dtype=bool)
    to_seam_mm = table.numbers(table.pick("seam_distance"), "mm", strict=False)
    return np.abs(to_seam_mm) <= np.nan_to_num(width_mm, nan=_UNSTATED_WIDTH_MM) / 2


def tabulate(
    table: Table,
    account: Account,
    kinds: Labels,
    comments: Labels,
    rows: Mapping[str, np.ndarray],
    stated_depth: Array,
    assessed: np.ndarray,
    welds: pd.DataFrame,
    on_seam: np.ndarray,
) -> pd.DataFrame:
    """`rows` are the columns of `Listing.anomalies`, for every row of the file."""
    at = account.rows
    if not len(at):
        return no_features()

    def said(*meanings: str) -> np.ndarray:
        any_of = [*meanings, *(COVERED + each for each in meanings)]
        return (kinds.have(*any_of) | comments.have(*any_of))[at]

    found = {name: rows[name][at] for name in _COLUMNS if name in rows}
    still_open, every = account.open[at], (account.open | account.covered)[at]
    found["threat"] = np.where(_THREAT[still_open] == UNKNOWN, _THREAT[every], _THREAT[still_open])
    found["threat"][said("leak") & (found["threat"] == "other flaw")] = "leak"
    found |= _depths(table, at, every, kinds, rows, stated_depth, assessed)

    touches, found["metal_loss_lines"] = _metal_loss(rows, at, assessed)
    found["metal_loss"] = (
        touches
        | said("metal loss")
        | (said("gouge") & (found["threat"] == "dent"))
        | (every & (BIT["metal loss"] | BIT["seam corrosion"]) > 0)
    )

    seam = said("seam", "seam corrosion") | on_seam[at]
    girth = _reach_a_weld(table, rows, at, welds) | said("weld")
    found["weld"] = np.where(seam & (~girth | (found["threat"] == "seam corrosion")), "seam", "").astype(
        object
    )
    found["weld"][girth & (found["weld"] == "")] = "girth"

    # A repair's own row may tell of a flaw in the repair.
    is_repair = kinds.have("repair", "recoat", "wrap", "sleeve") & ~kinds.have("damage", "metal loss")
    own = (is_repair & ~tell_of_a_repair(comments))[at]
    found["repaired"] = _is_repaired(found, every, girth) & ~own & ~said("leak")
    found["declared"] = np.array(["", *DECLARATIONS], dtype=object)[account.declared[at]]
    return pd.DataFrame({name: found[name] for name in _COLUMNS})


def _is_repaired(found: Mapping[str, np.ndarray], bits: np.ndarray, girth: np.ndarray) -> np.ndarray:
    """A wrap deals with a plain, shallow dent alone. A sleeve may carry no axial load, which a flaw round it needs."""
    round_the_pipe = (girth | (found["width_mm"] > found["length_mm"])) & (
        bits & (BIT["crack"] | BIT["weld anomaly"]) > 0
    )
    sleeved = (found["repair"] == "sleeve") & (found["threat"] != UNKNOWN) & ~round_the_pipe
    plain_dent = (bits == BIT["dent"]) & ~found["metal_loss"] & (found["weld"] == "")
    plain_dent &= ~(found["depth_pct"] > DEEP_DENT_PCT)
    return sleeved | ((found["repair"] == "wrap") & plain_dent)


def _depths(
    table: Table,
    at: np.ndarray,
    bits: np.ndarray,
    kinds: Labels,
    rows: Mapping[str, np.ndarray],
    stated: Array,
    assessed: np.ndarray,
) -> dict[str, np.ndarray]:
    column, diameter_mm = table.pick(depths.key_of(table)), rows["diameter_mm"][at]
    with np.errstate(divide="ignore", invalid="ignore"):
        depth_pct = 100 * rows["depth_mm"][at] / rows["wall_mm"][at]
        depth_of = np.full(len(at), "wall", dtype=object)
        if depths.key_of(table) == "depth":
            # A dent that shares the column of depths is measured against the diameter.
            header = set(words(column.header))
            shared = "od" in header or header.isdisjoint({"wt", "t", "wall", "loss"})
            dented = (
                (bits & BIT["dent"] > 0) & ~assessed[at] & ~kinds.have("metal loss", "crack", "gouge")[at]
            )
            depth_of[dented & shared] = "diameter"
            in_mm = np.where(dented & shared, 100 * stated[at] / diameter_mm, depth_pct)
            depth_pct = stated[at] if depths.is_share(column) else in_mm
        if of_dents := table.layout.only_column("dent_depth"):
            is_share = depths.is_share(table.pick("dent_depth"))
            dent = table.numbers(of_dents, "%" if is_share else "mm", strict=False)[at]
            depth_pct = np.where(dent > 0, dent if is_share else 100 * dent / diameter_mm, depth_pct)
            depth_of[dent > 0] = "diameter"
    known = np.isfinite(depth_pct) & (depth_pct > 0)
    return {"depth_pct": np.where(known, depth_pct, np.nan), "depth_of": np.where(known, depth_of, "")}


def _extent_m(rows: Mapping[str, np.ndarray], at: np.ndarray) -> tuple[Array, Array]:
    """A listing's distance may be a feature's start or its middle, so this spans both."""
    length_m = rows["length_mm"][at] / 1000
    length_m = np.where(length_m > 0, length_m, _UNSTATED_M)
    return rows["distance_m"][at] - length_m / 2, rows["distance_m"][at] + length_m


def _reach_a_weld(
    table: Table, rows: Mapping[str, np.ndarray], at: np.ndarray, welds: pd.DataFrame
) -> np.ndarray:
    start_m, end_m = _extent_m(rows, at)
    welds_m = welds.distance_m.to_numpy()
    reach = np.searchsorted(welds_m, end_m + _NEAR_M) > np.searchsorted(welds_m, start_m - _NEAR_M)
    if not len(welds_m):
        table.used["weld_distance"] = table.layout.usable("weld_distance")
        for column in table.used["weld_distance"]:
            away_m = np.abs(table.numbers(column, "m", strict=False)[at])
            reach |= away_m <= end_m - rows["distance_m"][at] + _NEAR_M
    return reach


def _metal_loss(
    rows: Mapping[str, np.ndarray], at: np.ndarray, assessed: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Whether each feature is or touches an assessed anomaly, and the lines of the first few."""
    anomalies = np.flatnonzero(assessed)
    first_m, last_m = _extent_m(rows, anomalies)
    order = np.argsort(first_m, kind="stable")
    anomalies, first_m, last_m = anomalies[order], first_m[order], last_m[order]
    start_m, end_m = _extent_m(rows, at)
    # The candidates of each feature are a range of the anomalies, and all features step through theirs together.
    place = np.searchsorted(np.maximum.accumulate(last_m), start_m - _NEAR_M)
    stop = np.searchsorted(first_m, end_m + _NEAR_M, "right")
    count, lines = assessed[at].astype(int), np.full(len(at), "", dtype=object)
    lines[count > 0] = rows["line"][at[count > 0]].astype(str)
    active, pairs = np.flatnonzero((place < stop) & (count == 0)), 0
    while len(active) and pairs < _MOST_PAIRS:
        other = anomalies[place[active]]
        hit = (last_m[place[active]] >= start_m[active] - _NEAR_M) & ~_apart_round_the_pipe(
            rows, at[active], other
        )
        hits = active[hit]
        names = np.where(count[hits] < _LINES_NAMED, rows["line"][other[hit]].astype(str), "...").astype(
            object
        )
        lines[hits] = np.where(count[hits] > 0, lines[hits] + ", " + names, names)
        count[hits] += 1
        place[active] += 1
        pairs += max(len(active), 1000)
        active = active[(place[active] < stop[active]) & (count[active] <= _LINES_NAMED)]
    count[active] += 1  # not settled, so taken to touch
    return count > 0, lines


def _apart_round_the_pipe(rows: Mapping[str, np.ndarray], one: np.ndarray, other: np.ndarray) -> np.ndarray:
    """Only if that is certain. A clock position may be a feature's middle or its edge."""
    hours = np.abs((rows["clock_h"][one] - rows["clock_h"][other] + 6) % 12 - 6)
    arc_mm = hours / 12 * np.pi * rows["diameter_mm"][other]
    unstated_mm = 1000 * _UNSTATED_M
    widths_mm = [np.nan_to_num(rows["width_mm"][one], nan=np.fmax(rows["length_mm"][one], unstated_mm))]
    widths_mm.append(np.nan_to_num(rows["width_mm"][other], nan=unstated_mm))
    return arc_mm > np.maximum(*widths_mm) + 1000 * _NEAR_M
