"""`active_learning` beside OpenTURNS's, in calls of the margin, over ten seeds."""

import contextlib
import io
import warnings

import numpy as np
import openturns as ot
from openturns import experimental
from scipy.stats import qmc

from exact import LEARNING
from piperel import reliability

SEEDS, MOST_CALLS = 10, 150


def peer(problem, seed):
    """AK-MCS in standard space, with the U function. Returns its pf after each call, by the number of calls."""
    space = reliability.StandardSpace(problem.variables)
    d = len(space.names)
    g = ot.PythonFunction(d, 1, func_sample=lambda u: problem.margin(**space.to_physical(np.array(u).T))[:, None])
    event = ot.ThresholdEvent(ot.CompositeRandomVector(g, ot.RandomVector(ot.Normal(d))), ot.Less(), 0)
    design = ot.Sample((2 * qmc.LatinHypercube(d, rng=seed).random(max(12, d + 4)) - 1) * min(4.5, 8 / d**0.5))
    kernel = ot.MaternModel([3.0] * d, 2.5)
    fitter = ot.GaussianProcessFitter(design, g(design), kernel, ot.LinearBasisFactory(d).build())
    fitter.setOptimizationBounds(ot.Interval([0.3] * d, [100.0] * d))
    if problem.pf > 1e-4:  # 400 failures, so that its own noise is 5 %, or more where that is cheap
        simulation, samples = ot.ProbabilitySimulationAlgorithm(event, ot.MonteCarloExperiment()), 400 / problem.pf
    else:
        simulation, samples = ot.SubsetSampling(event), 0
    simulation.setBlockSize(1000)
    simulation.setMaximumOuterSampling(max(int(samples / 1000), 30))
    simulation.setMaximumCoefficientOfVariation(0)
    algorithm = experimental.ActiveLearningReliabilityAlgorithm(
        fitter, simulation, experimental.ActiveLearningUFunction(0, 2)
    )
    algorithm.setConvergenceCriterion(algorithm.PROBABILITY_UNCERTAINTY)
    algorithm.setConvergenceCriterionThreshold(0.2)
    algorithm.setMaximumIterations(MOST_CALLS - len(design))
    algorithm.setSimulationAlgorithmSeed(seed)
    algorithm.run()
    return algorithm
