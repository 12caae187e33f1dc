"""`active_learning` beside OpenTURNS's, in calls of the margin, over ten seeds. It can take half an hour."""

import contextlib
import io
from itertools import product
from multiprocessing.pool import Pool

import numpy as np
import openturns as ot
from openturns import experimental
from scipy.stats import qmc

from exact import LEARNING
from piperel import reliability

SEEDS, MOST_CALLS, ACCURACY = 10, 120, 0.1


def fitter(u, values):
    d = u.getDimension()
    kernel, trend = ot.MaternModel([3.0] * d, 2.5), ot.LinearBasisFactory(d).build()
    algorithm = ot.GaussianProcessFitter(u, values, kernel, trend)
    algorithm.setOptimizationBounds(ot.Interval([0.3] * d, [100.0] * d))
    optimiser = ot.TNC()  # it finds likelier lengths than the default does
    optimiser.setCheckStatus(False)
    algorithm.setOptimizationAlgorithm(optimiser)
    return algorithm


def surrogate_pf(u, values):
    """That of the peer's surrogate, estimated closely, so that the noise of its own sampling is not held against it."""
    fit = fitter(u, values)
    fit.run()
    regression = ot.GaussianProcessRegression(fit.getResult())
    regression.run()
    model = regression.getResult().getMetaModel()
    normals = {f"u{i}": reliability.normal(0, 1) for i in range(u.getDimension())}
    return reliability.failure_probability(
        lambda **x: np.ravel(model(np.array(list(x.values())).T)), normals, cov=0.015, rng=0
    ).pf


def peer(name, seed, width):
    """The U function on subset samples, until μ ± 2σ give probabilities that differ by `width` times pf.

    Returns its calls, its error, and the calls from which on it was within 10 %, which only hindsight can tell.
    """
    ot.Log.Show(ot.Log.NONE)
    ot.TBB.Disable()
    problem = LEARNING[name]
    space = reliability.StandardSpace(problem.variables)
    d = len(space.names)
    g = ot.PythonFunction(
        d, 1, func_sample=lambda u: problem.margin(**space.to_physical(np.array(u).T))[:, None]
    )
    event = ot.ThresholdEvent(ot.CompositeRandomVector(g, ot.RandomVector(ot.Normal(d))), ot.Less(), 0)
    cube = qmc.LatinHypercube(d, rng=seed).random(max(12, d + 4))
    first = ot.Sample((2 * cube - 1) * min(4.5, 8 / d**0.5))
    simulation = ot.SubsetSampling(event)
    simulation.setBlockSize(1000)
    simulation.setMaximumOuterSampling(3)
    algorithm = experimental.ActiveLearningReliabilityAlgorithm(
        fitter(first, g(first)), simulation, experimental.ActiveLearningUFunction(0, 2)
    )
    algorithm.setConvergenceCriterion(algorithm.PROBABILITY_UNCERTAINTY)
    algorithm.setConvergenceCriterionThreshold(width)
    algorithm.setMaximumIterations(MOST_CALLS - len(first))
    algorithm.setSimulationAlgorithmSeed(seed)
    try:
        algorithm.run()
    except Exception as error:  # it raises several kinds
        print(f"OpenTURNS stopped on {name}, seed {seed}: {error}")
        return np.inf, np.inf, np.inf
    u = algorithm.getInputDoE()

    def error_after(calls):
        return abs(surrogate_pf(u[:calls], g(u[:calls])) / problem.pf - 1)

    if error_after(len(u)) > ACCURACY:
        return len(u), error_after(len(u)), np.inf
    last_miss = next(
        (n for n in range(len(u) - 1, len(first) - 1, -1) if error_after(n) > ACCURACY), len(first) - 1
    )
    return len(u), error_after(len(u)), last_miss + 1


def ours(name, seed):
    margin, variables, truth, _ = LEARNING[name]
    with contextlib.redirect_stderr(io.StringIO()):
        result = reliability.active_learning(margin, variables, rng=seed)
    return result.calls, abs(result.pf / truth - 1), result.interval[0] <= truth <= result.interval[1]


if __name__ == "__main__":
    from benchmarks import learning  # so that the workers can find the functions

    with Pool(2) as pool:
        for name in LEARNING:
            calls, errors, held = np.transpose(pool.starmap(learning.ours, product([name], range(SEEDS))))
            print(f"{name}: median {np.median(calls):g} calls, worst error {errors.max():.1%}, ", end="")
            print(f"{held.sum():.0f} of {SEEDS} intervals hold")
            for width in (0.2, 0.1):  # the narrower only if the wider is not enough
                runs = product([name], range(SEEDS), [width])
                calls, errors, hindsight = np.transpose(pool.starmap(learning.peer, runs, chunksize=1))
                errors = errors[np.isfinite(errors)]  # a run that raised has said so
                print(
                    f"  OpenTURNS, width {width}: median {np.median(calls):g} calls (stopped at {MOST_CALLS}), "
                    f"worst error {errors.max():.1%}; with hindsight, median {np.median(hindsight):g}, "
                    f"most {hindsight.max():g}",
                    flush=True,
                )
                if errors.max() <= ACCURACY:
                    break
