"""Monte Carlo and FORM beside OpenTURNS, and the cost and accuracy of `failure_probability`."""

import numpy as np
import openturns as ot
from scipy import stats

from benchmarks._timing import best_seconds
from exact import TRUSS, truss
from harder import HARDER
from piperel import reliability
from piperel.reliability.problems import PROBLEMS

RP8, SAMPLES, SEEDS = PROBLEMS["RP8"], 1_000_000, 10
LOAD_MEANS = np.linspace(40, 60, 1000)  # of x5, for the batch
FORMULA = ot.SymbolicFunction(list(RP8.variables), ["x1 + 2*(x2 + x3) + x4 - 5*(x5 + x6)"])


def joint(load_mean=50):
    moments = 4 * [(120, 12)] + [(load_mean, 10), (40, 8)]
    return ot.JointDistribution([ot.LogNormalMuSigma(*pair).getDistribution() for pair in moments])


def peer_monte_carlo(formula, distribution, block):
    event = ot.ThresholdEvent(ot.CompositeRandomVector(formula, ot.RandomVector(distribution)), ot.Less(), 0)
    algorithm = ot.ProbabilitySimulationAlgorithm(event, ot.MonteCarloExperiment())
    algorithm.setBlockSize(block)
    algorithm.setMaximumOuterSampling(SAMPLES // block)
    algorithm.setMaximumCoefficientOfVariation(0)
    algorithm.run()


def peer_form(problems):
    """The bare optimiser, without the sensitivities that the FORM class adds. The problems are set up already."""
    betas = []
    for problem in problems:
        solver = ot.AbdoRackwitz(problem)
        solver.setStartingPoint([0] * 6)
        for kind in (
            "Absolute",
            "Relative",
            "Residual",
            "Constraint",
        ):  # at its default, some cases never stop
            getattr(solver, f"setMaximum{kind}Error")(1e-3)
        solver.run()
        betas.append(solver.getResult().getOptimalPoint().norm())
    return np.array(betas)


def race(name, margin, variables, formula, distribution):
    blocks = 1000, 10_000, 100_000
    peer = min(
        best_seconds(lambda b=block: peer_monte_carlo(formula, distribution, b), 3) for block in blocks
    )
    ours = best_seconds(lambda: reliability.monte_carlo(margin, variables, SAMPLES, rng=1))
    print(f"1e6 samples of {name}: {ours:.3f} s, OpenTURNS {peer:.3f} s, ratio {peer / ours:.1f} (target 2)")


def speed():
    race("RP8", RP8.margin, RP8.variables, FORMULA, joint())

    maps = (joint(mean).getInverseIsoProbabilisticTransformation() for mean in LOAD_MEANS)
    problems = [ot.NearestPointProblem(ot.ComposedFunction(FORMULA, inverse), 0) for inverse in maps]
    peer, expected = best_seconds(lambda: peer_form(problems), 3), peer_form(problems)
    batch = RP8.variables | {"x5": reliability.lognormal(LOAD_MEANS, 10)}
    for starts, remark in [(None, "the default; target 5"), (1, "like the peer"), (9, "for every case")]:
        ours = best_seconds(lambda s=starts: reliability.form(RP8.margin, batch, starts=s))
        gap = np.abs(reliability.form(RP8.margin, batch, starts=starts).beta - expected).max()
        print(
            f"1,000 FORM solves, starts={starts}: {ours:.4f} s, OpenTURNS {peer:.3f} s, ratio {peer / ours:.1f} "
            f"({remark}); beta agrees within {gap:.0e}"
        )


def families():
    """Three variables of each, and a margin that costs next to nothing."""
    gumbel, weibull = reliability.gumbel(10, 2), reliability.weibull(10, 2)
    pairs = {
        "normal": (stats.norm(10, 2), ot.Normal(10, 2)),
        "lognormal": (reliability.lognormal(10, 2), ot.LogNormalMuSigma(10, 2).getDistribution()),
        "Gumbel": (gumbel, ot.GumbelMuSigma(10, 2).getDistribution()),
        "Weibull": (weibull, ot.WeibullMinMuSigma(10, 2, 0).getDistribution()),
        "uniform": (stats.uniform(5, 10), ot.Uniform(5, 15)),
        "gamma": (stats.gamma(25, scale=0.4), ot.Gamma(25, 2.5)),
        "gamma, shape 0.5": (stats.gamma(0.5), ot.Gamma(0.5, 1)),
        "beta": (stats.beta(2, 5), ot.Beta(2, 5, 0, 1)),
        "beta, U-shaped": (stats.beta(0.5, 0.5), ot.Beta(0.5, 0.5, 0, 1)),
        "truncated normal": (stats.truncnorm(-1, 2, 10, 2), ot.TruncatedNormal(10, 2, 8, 14)),
        "truncated normal, a tail": (stats.truncnorm(2, 6), ot.TruncatedNormal(0, 1, 2, 6)),
    }
    formula = ot.SymbolicFunction(["a", "b", "c"], ["a + b - c"])
    for name, (mine, theirs) in pairs.items():
        variables = dict.fromkeys("abc", mine)
        race(name, lambda a, b, c: a + b - c, variables, formula, ot.JointDistribution(3 * [theirs]))

    a, b, c = "(p1 + p6)", "(p2 + p5)", "(p3 + p4)"
    text = f"0.12 - (36*{a} + 100*{b} + 140*{c})/(e1*a1) - sqrt(2)*(2*{a} + 6*{b} + 10*{c})/(e2*a2)"
    kinds = 4 * [ot.LogNormalMuSigma] + 6 * [ot.GumbelMuSigma]
    theirs = [
        kind(v.mean(), v.std()).getDistribution() for kind, v in zip(kinds, TRUSS.values(), strict=True)
    ]
    race("the truss", truss, TRUSS, ot.SymbolicFunction(list(TRUSS), [text]), ot.JointDistribution(theirs))


def accuracy(title, problems, seeds):
    print(f"\nfailure_probability on {title}, {seeds} seeds each: median calls, worst error")
    held, calls = [], []
    for name, problem in problems.items():
        runs = [
            reliability.failure_probability(problem.margin, problem.variables, rng=seed)
            for seed in range(seeds)
        ]
        held += [run.interval[0] <= problem.pf <= run.interval[1] for run in runs]
        calls += [run.calls for run in runs]
        worst = max(abs(run.pf / problem.pf - 1) for run in runs)
        print(f"{name:28} {np.median(calls[-seeds:]):9,.0f} {worst:6.1%}")
    print(
        f"calls: median {np.median(calls):,.0f}, most {max(calls):,}; "
        f"intervals that hold the truth: {np.mean(held):.1%}"
    )


if __name__ == "__main__":
    families()
    speed()
    accuracy("the benchmark problems", PROBLEMS, SEEDS)
    accuracy("harder problems", HARDER, SEEDS // 2)
