"""Time and peak memory for a long, made-up record of the weather. Linux only."""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

MEASURE = """
import re, sys, time
from piperel.assess.winterization import design_load
from piperel.inputs import read_weather

def peak_mb():
    return int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]) * 1024 / 1e6

before_mb, start = peak_mb(), time.process_time()
design_load(read_weather(sys.argv[1]))
print(time.process_time() - start, peak_mb() - before_mb)
"""
LAYOUTS = {  # the rows, the header, and a row from its time and temperature
    "2 columns, ISO times": (2_600_000, "time,T [C]", "{},{:.1f}".format),
    "2 columns, compact times": (2_600_000, "time,T [C]", lambda t, c: f"{t.translate(NO_MARKS)},{c:.0f}"),
    "30 columns": (500_000, "time,T [C]" + ",x" * 28, ("{},{:.1f}" + ",1.5" * 28).format),
}
NO_MARKS = str.maketrans("", "", "-T:")

print("| Record | Rows | File (MB) | Seconds | Memory (MB) | Times the file |\n|---|---|---|---|---|---|")
for name, (count, header, row) in LAYOUTS.items():
    steps = np.arange(count)
    times = np.datetime_as_string(np.datetime64("1975-07-01T00:00") + 10 * steps).tolist()
    air_c = 5 + 12 * np.cos(2 * np.pi * steps / 144 / 365.25) + np.random.default_rng(1).normal(0, 2, count)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "air.csv")
        path.write_text("\n".join([header, *map(row, times, air_c.tolist())]))
        seconds, mb = map(float, subprocess.check_output([sys.executable, "-c", MEASURE, path]).split())
        size_mb = path.stat().st_size / 1e6
    print(f"| {name} | {count:,} | {size_mb:.0f} | {seconds:.0f} | {mb:.0f} | {mb / size_mb:.1f} |")
