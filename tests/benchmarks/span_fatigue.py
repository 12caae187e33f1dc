"""The whole command on a long survey, as a ratio to that on one span."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

SPANS = 10_000


def seconds(out, *options):
    start = time.perf_counter()
    command = [sys.executable, "-m", "piperel", "run", "span_fatigue", "-o", out, *options]
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - start


if __name__ == "__main__":
    rng = np.random.default_rng(1)
    spans = {
        "start_m": 100 * np.arange(SPANS),
        "length_m": rng.uniform(5, 40, SPANS),
        "gap_m": rng.random(SPANS),
    }
    with tempfile.TemporaryDirectory() as scratch:
        survey = Path(scratch, "survey.csv")
        pd.DataFrame(spans).to_csv(survey, index=False)
        print(
            f"piperel run span_fatigue: {SPANS:,} spans, each of its own length and gap. Target: ratio 3 or less"
        )
        print("one span (s)  survey (s)  ratio")
        for _ in range(3):
            one = seconds(Path(scratch, "one"))
            many = seconds(Path(scratch, "many"), "-p", "survey", survey)
            print(f"{one:12.1f} {many:11.1f} {many / one:6.2f}")
