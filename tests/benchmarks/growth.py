"""Two runs: how near the truth the answer comes, and how the time of the whole command grows with the line."""

import tempfile
from pathlib import Path

import numpy as np

import two_runs
from benchmarks.inspection import command, cpu_seconds
from made_up_runs import Truth, make
from piperel.assess.growth import measure_growth

PAIRS = 20
KINDS = {
    "as the book's": {},
    "poor tools": {"error_cov": 0.3, "place_error_mm": 30, "mill_flaws": 0.04},
    "no mill flaws": {"mill_flaws": 0},
}
LONG = Truth(joints=42_600, pits=147_000, seed=2)  # 500 km, with 100,000 anomalies in the earlier run


def accuracy(name, change, folder):
    rng, rows = np.random.default_rng(1), []
    for seed in range(PAIRS):
        truth = Truth(
            **change, mean_rate_mm_yr=rng.uniform(0, 0.2), bias_pct=rng.uniform(-5, 5), seed=100 + seed
        )
        pair = make(truth)
        found = measure_growth(
            *two_runs.read(folder, pair.earlier, pair.later), truth.years, order_confirmed=True
        )
        fit, (low, high) = found.fit, found.fit.mean_rate_interval_mm_yr
        errors = fit.depth_bias_pct - truth.bias_pct, fit.mean_rate_mm_yr - truth.mean_rate_mm_yr
        naive = fit.naive_rate_mm_yr - truth.mean_rate_mm_yr
        marks = two_runs.precision_and_recall(found.matches, pair.truth)
        rows.append([*marks, *np.abs([*errors, naive]), low <= truth.mean_rate_mm_yr <= high])
    least, most = np.min(rows, axis=0), np.max(rows, axis=0)
    errors = f"{most[2]:6.1f} {most[3]:7.3f} {most[4]:7.3f}"
    print(f"{name:14} {least[0]:9.3f} {least[1]:7.3f} {errors} {np.sum(rows, axis=0)[5]:6.0f} of {PAIRS}")


def long_lines(folder):
    print("    km  anomalies of each run  seconds  ratio  peak MB  matching and fit: CPU s  ratio")
    first = None
    for share in (10, 1):
        pair = make(Truth(joints=LONG.joints // share, pits=LONG.pits // share, seed=LONG.seed))
        files = two_runs.write(folder, pair.earlier, pair.later)
        options = ["-p", "earlier_listing", files[0], "-p", "years_between", str(LONG.years)]
        seconds, _, peak_mb = command(files[1], folder / str(share), "growth", options)
        runs = two_runs.read_runs(*files)
        alone = cpu_seconds(lambda runs=runs: measure_growth(*runs, LONG.years), 1)
        first = first or (seconds, alone)
        sizes = f"{runs[0].end_m / 1000:6.0f} {len(runs[0].anomalies):10,} {len(runs[1].anomalies):11,}"
        print(
            f"{sizes} {seconds:8.0f} {seconds / first[0]:6.1f} {peak_mb:8.0f} {alone:24.0f} {alone / first[1]:6.1f}"
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print(
            f"growth: the worst of {PAIRS} made-up pairs. Targets: 0.96, 0.95, 2 % of the wall, 0.03 mm a year"
        )
        print("pairs          precision  recall   bias    rate   naive  rate in its interval")
        for kind, changed in KINDS.items():
            accuracy(kind, changed, Path(scratch))
        print("\npiperel run growth. Target: ratio 12 or less, under 2,000 MB")
        long_lines(Path(scratch))
