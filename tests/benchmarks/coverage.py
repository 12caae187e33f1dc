"""How often the intervals of updating, ageing and active learning hold an exact answer, over seeds."""

import contextlib
import io
import warnings

import numpy as np

from exact import AGEING, MANY_MODES, UPDATING
from piperel import reliability


def updated(problem, seed):
    result = reliability.updated_probability(problem.margin, problem.variables, **problem.seen, rng=seed)
    return result.calls, [(problem.pf, result.pf, *result.interval)]


def aged(problem, seed):
    result = reliability.lifetime(
        problem.margin, problem.variables, problem.times, **problem.options, rng=seed
    )
    rows = [(problem.pf, result.pf, result.interval), (problem.hazard, result.hazard, result.hazard_interval)]
    return result.calls, np.vstack([np.column_stack(row) for row in rows])


def learned(problem, seed):
    with contextlib.redirect_stderr(io.StringIO()):
        result = reliability.active_learning(problem.margin, problem.variables, rng=seed)
    return result.calls, [(problem.pf, result.pf, *result.interval)]


def coverage(title, run, problems, seeds):
    print(f"\n{title}, {seeds} seeds each: median calls; of the runs with no warning, worst error")
    held, warned = [], 0
    for name, problem in problems.items():
        calls, errors = [], [0]
        for seed in range(seeds):
            with warnings.catch_warnings(record=True, action="always") as caught:
                count, rows = run(problem, seed)
            calls.append(count)
            warned += bool(caught)
            for truth, value, low, high in [] if caught else rows:
                held.append(low <= truth <= high)
                errors.append(abs(value / truth - 1))
        print(f"{name:32} {np.median(calls):12,.0f} {max(errors):6.1%}", flush=True)
    print(
        f"{sum(held)} of {len(held)} intervals hold the truth ({np.mean(held):.1%}); {warned} other runs warned"
    )


if __name__ == "__main__":
    coverage("updated_probability", updated, UPDATING, 20)
    coverage("lifetime, pf and hazard", aged, AGEING, 10)
    coverage("active_learning", learned, MANY_MODES, 10)
