"""Two made-up inspections of a made-up line, and the truth behind them. No row comes from a real pipeline.

`python tests/made_up_runs.py` writes the book's pair.
"""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from piperel._checks import Array
from piperel.inputs.runs import EXAMPLES
from piperel_book.growth.made_up import TRUTH_FILE, Truth

_TITLE = "MADE-UP EXAMPLE: this pipeline does not exist\n"
_FIRST_LINE = 3  # after the title and the header
_DIAMETER_MM = 610
_MM_PER_H = np.pi * _DIAMETER_MM / 12


class Pair(NamedTuple):
    earlier: pd.DataFrame
    later: pd.DataFrame
    truth: pd.DataFrame  # `earlier_line`, `line`, `grows` and `growth_pct` of each anomaly that both report


def make(truth: Truth) -> Pair:
    rng = np.random.default_rng(truth.seed)
    lengths_m = rng.normal(12.1, truth.joint_sd_m, truth.joints)
    lengths_m = np.where(rng.random(truth.joints) < 0.05, rng.uniform(2, 11, truth.joints), lengths_m)
    weld_m = np.r_[0, np.cumsum(lengths_m)]
    pits = _pits(truth, weld_m, rng)

    # Between the runs, the worst pit is sleeved, and a stretch is cut out and renewed.
    sleeves_m = pits.at_m[pits.under_sleeve].round(0).unique()
    later_sleeves_m = np.r_[sleeves_m, pits[~pits.under_sleeve].nlargest(1, "depth_pct").at_m]
    first = truth.joints * 2 // 3
    start_m, end_m = weld_m[first], weld_m[first + truth.renewed_joints]
    new_welds_m = np.linspace(start_m, end_m, truth.renewed_joints + 3)[1:-1][: truth.renewed_joints * 2]
    later_weld_m = np.sort(np.r_[weld_m[(weld_m <= start_m) | (weld_m >= end_m)], new_welds_m])
    grown = pits.assign(depth_pct=pits.depth_pct + pits.growth_pct)[~pits.at_m.between(start_m, end_m)]

    earlier = _inspect(truth, pits, weld_m, sleeves_m, rng, later=False)
    later = _inspect(truth, grown, later_weld_m, later_sleeves_m, rng, later=True)
    lines = [
        pd.Series(run.index + _FIRST_LINE, run.pit)[run.pit.notna().to_numpy()] for run in (earlier, later)
    ]
    both = pd.concat(lines, axis=1, keys=["earlier_line", "line"], join="inner")
    both = both.join(pits[["grows", "growth_pct"]].round(2)).reset_index(drop=True)
    return Pair(earlier.drop(columns="pit"), later.drop(columns="pit"), both)


def _wall_mm(at_m: Array, line_m: float) -> Array:
    return np.where((at_m > 0.3 * line_m) & (at_m < 0.34 * line_m), 12.7, 9.5)  # thicker under a river


def _pits(truth: Truth, weld_m: Array, rng: np.random.Generator) -> pd.DataFrame:
    """Most lie in crowds near the bottom of a few joints, as under a failed coating."""
    count, flaws = truth.pits, int(truth.mill_flaws * truth.pits)
    crowds = max(count // 12, 1)
    crowd, crowded = rng.integers(crowds, size=count), rng.random(count) < 0.65
    mill = np.arange(count) < flaws
    crowded &= ~mill
    joint = np.where(
        crowded, rng.integers(truth.joints, size=crowds)[crowd], rng.integers(truth.joints, size=count)
    )
    share = np.where(
        crowded, rng.uniform(0.2, 0.8, crowds)[crowd] + rng.normal(0, 0.07, count), rng.random(count)
    )
    at_m = weld_m[joint] + (0.05 + 0.9 * np.clip(share, 0, 1)) * np.diff(weld_m)[joint]
    clock_h = np.where(
        crowded, rng.normal(6, 1, crowds)[crowd] + rng.normal(0, 1.2, count), 12 * rng.random(count)
    )
    depth_pct = np.minimum(rng.lognormal(np.log(13), 0.45, count), 50)
    sleeved = np.argsort(-np.where(mill, 0, depth_pct))[: count // 300]
    under_sleeve = np.isin(at_m.round(0), at_m[sleeved].round(0))

    grows = ~mill & ~under_sleeve
    of_joint = rng.lognormal(-(0.4**2) / 2, 0.4, truth.joints)
    rate_mm_yr = truth.mean_rate_mm_yr * of_joint[joint] * rng.gamma(3, 1 / 3, count) * grows
    growth_pct = 100 * rate_mm_yr * truth.years / _wall_mm(weld_m[joint], weld_m[-1])
    length_mm = np.minimum(8 + rng.lognormal(np.log(25), 0.65, count), 180)
    columns = {
        "at_m": at_m,
        "clock_h": clock_h,
        "depth_pct": depth_pct,
        "growth_pct": np.minimum(growth_pct, 75 - depth_pct),
        "length_mm": length_mm,
        "width_mm": length_mm * rng.lognormal(0, 0.3, count),
        "internal": ~crowded & ~under_sleeve & (rng.random(count) < 0.2),
        "mill": mill,
        "grows": grows,
        "under_sleeve": under_sleeve,
    }
    return pd.DataFrame(columns)


def _inspect(
    truth: Truth,
    pits: pd.DataFrame,
    weld_m: Array,
    sleeves_m: Array,
    rng: np.random.Generator,
    *,
    later: bool,
) -> pd.DataFrame:
    """What a tool reports. Its odometer and its clock wander, and it overlooks a weld now and then."""
    count, line_m = len(pits), weld_m[-1]
    slip = (0.002 if later else -0.001) + 0.002 * np.sin(weld_m[1:] / 700 + rng.uniform(0, 6))
    read_m = np.r_[0, np.cumsum(np.diff(weld_m) * (1 + slip) + rng.normal(0, 0.01, len(slip)))]
    turned_h = truth.turned_h * (1 + 0.7 * np.sin(pits.at_m / 900)) if later else 0

    reading_pct = pits.depth_pct * rng.lognormal(-(truth.error_cov**2) / 2, truth.error_cov, count)
    reading_pct += rng.normal(truth.bias_pct if later else 0, truth.error_pct, count)
    length_mm, width_mm = (
        np.round(pits[n] * rng.lognormal(0, 0.2, count)) for n in ["length_mm", "width_mm"]
    )
    along_mm, round_mm = truth.place_error_mm * rng.standard_normal((2, count))
    minutes = np.round(60 * (pits.clock_h + turned_h + round_mm / _MM_PER_H)).astype(int) % 720
    found = pd.DataFrame(
        {
            "Log distance [m]": np.interp(pits.at_m, weld_m, read_m) + (along_mm - length_mm / 2) / 1000,
            "Feature type": np.where(pits.mill, "Metal loss, manufacturing", "Metal loss"),
            "Depth [%]": np.minimum(reading_pct.round(), 85),
            "Length [mm]": length_mm,
            "Width [mm]": width_mm,
            "O'clock [hh:mm]": [f"{minute // 60:02}:{minute % 60:02}" for minute in minutes],
            "ID/OD": np.where(pits.internal, "Internal", "External"),
            "pit": pits.index,
        }
    )
    found = found[(found["Depth [%]"] >= truth.threshold_pct) & (rng.random(count) >= truth.missed)]

    wall_mm = _wall_mm(weld_m, line_m)
    seen = (rng.random(len(weld_m)) > 0.004) | (np.diff(wall_mm, prepend=0) != 0)
    welds = pd.DataFrame({"Log distance [m]": read_m, "Feature type": "Girth weld", "Wall [mm]": wall_mm})[
        seen
    ]
    welds.insert(1, "Joint no.", 10 * np.arange(1, len(welds) + 1))
    welds[["Diameter [mm]", "SMYS [MPa]", "MAOP [MPa]"]] = _DIAMETER_MM, 414, 7
    sleeves = {
        "Log distance [m]": np.interp(np.r_[sleeves_m - 0.65, sleeves_m + 0.65], weld_m, read_m),
        "Feature type": np.repeat(["Sleeve start", "Sleeve end"], len(sleeves_m)),
    }
    rows = pd.concat([welds, found, pd.DataFrame(sleeves)]).round(3)
    return rows.sort_values("Log distance [m]", kind="stable", ignore_index=True)


def write(rows: pd.DataFrame, path: Path) -> Path:
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write(_TITLE)
        rows.to_csv(file, index=False, float_format="%.10g", lineterminator="\n")
    return path


if __name__ == "__main__":
    for table, file_name in zip(make(Truth()), [*EXAMPLES, TRUTH_FILE], strict=True):
        write(table, file_name)
