"""Each chapter's rerun and the whole build, beside a bare papermill run; and a case of a sweep, beside a rerun."""

import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import nbformat
import psutil

from piperel.runner.chapters import all_chapters
from piperel.runner.jobs import Job, describe_code, run_job
from piperel.runner.parameters import resolve
from piperel.runner.warm import WarmKernels

FURTHER_CASES = 20


def seconds(folder, *arguments, repeats=2):
    """The best time by the clock, and the best of the processor, for a command with all that it starts."""
    clock, processor = [], []
    for _ in range(repeats):
        start, used = time.perf_counter(), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        subprocess.run(
            [sys.executable, "-m", *map(str, arguments)], cwd=folder, check=True, capture_output=True
        )
        clock.append(time.perf_counter() - start)
        processor.append(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - used)
    return min(clock), min(processor)


def further_case(chapter, cases=FURTHER_CASES):
    """CPU seconds of a case in a warm kernel, with the runner's share; and the MB of both after each case."""
    job, kernels = (
        Job(chapter.name, resolve(chapter, [], None), {}, {}, describe_code(chapter)),
        WarmKernels(),
    )
    used, memory = [], []
    try:
        for _ in range(cases + 2):  # the first imports the libraries, and the second freezes them
            outcome = run_job(job, {}, kernels, lambda: False)
            assert isinstance(outcome, dict), outcome
            both = [psutil.Process(), *psutil.Process().children()]
            used.append(sum(sum(process.cpu_times()[:2]) for process in both))
            memory.append(sum(process.memory_info().rss for process in both) / 1e6)
    finally:
        kernels.close()
    return (used[-1] - used[1]) / cases, memory[2:]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        bare = nbformat.v4.new_notebook(
            cells=[nbformat.v4.new_code_cell("import numpy, scipy.stats, seaborn")]
        )
        bare.metadata.kernelspec = {"name": "python3", "display_name": "Python 3", "language": "python"}
        nbformat.write(bare, Path(folder) / "bare.ipynb")
        peer, _ = seconds(folder, "papermill", "bare.ipynb", "out.ipynb", repeats=5)
        print(f"bare papermill: {peer:.1f} s")
        for name, chapter in all_chapters().items():
            ours, cold = seconds(folder, "piperel", "run", name)
            warm, _ = further_case(chapter)
            print(
                f"{name:20} {ours:5.1f} s, {ours / peer:.1f} times (target 4); CPU {cold:.1f} s, and "
                f"{warm:.2f} s for a further case of a sweep: 1/{cold / warm:.0f}"
            )
        ours, _ = seconds(folder, "piperel", "build", repeats=1)
        print(f"{'the whole build':20} {ours:5.1f} s, {ours / peer:.0f} times")
    _, memory = further_case(all_chapters()["corrosion"], 1000)
    print(
        "a sweep of corrosion:",
        ", ".join(f"{memory[n - 1]:.0f} MB after {n:,} cases" for n in (10, 100, 1000)),
    )
