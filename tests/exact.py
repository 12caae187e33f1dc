"""Problems of updating, ageing and active learning, with answers that use nothing of the engine."""

from typing import NamedTuple

import numpy as np
from scipy import integrate, special, stats

from piperel.reliability import GammaProcess, gumbel, lognormal, normal, series
from piperel.reliability.problems import PROBLEMS, Problem

N, tail = stats.norm, stats.norm.sf
RS = {"r": normal(300, 30), "s": normal(200, 20)}


def quad(f, low, high):
    return integrate.quad(f, low, high, epsabs=0, epsrel=1e-8, limit=200)[0]


class Updating(NamedTuple):
    margin: object
    variables: dict
    seen: dict
    pf: float
    evidence: float


def measured(reading, error, rho=0.0):
    """r − s, with r measured: the normal distribution is its own conjugate."""
    prior = np.array([[900, rho * 600], [rho * 600, 400]])
    gain = prior[0] / (900 + error**2)
    mean, covariance = np.array([300, 200]) + gain * (reading - 300), prior - np.outer(gain, prior[0])
    pf = tail((mean[0] - mean[1]) / np.sqrt(covariance.trace() - 2 * covariance[0, 1]))
    seen = {"log_likelihood": lambda r: N.logpdf(reading, r, error), "correlation": [[1, rho], [rho, 1]]}
    return Updating(lambda r, s: r - s, RS, seen, pf, N.pdf(reading, 300, np.hypot(30, error)))


def hydrotest(level):
    r, s = lognormal(16, 2), gumbel(10, 0.6)
    pf = quad(lambda x: r.pdf(x) * s.sf(x), level, 40) / r.sf(level)
    return Updating(
        lambda r, s: r - s, {"r": r, "s": s}, {"survived": [lambda r: r - level]}, pf, r.sf(level)
    )


def many_readings(count):
    """Each of several standard normals is read as 0.5, with an error of 0.5: it becomes N(0.4, 0.2)."""
    seen = {"log_likelihood": lambda **x: sum(N.logpdf(0.5, value, 0.5) for value in x.values())}
    pf, evidence = tail((7 - 0.4 * count) / np.sqrt(0.2 * count)), N.pdf(0.5, 0, 1.25**0.5) ** count
    return Updating(lambda **x: 7 - sum(x.values()), {f"x{i}": N() for i in range(count)}, seen, pf, evidence)


def by_quadrature(log_likelihood, level):
    """4.5 − x − y, for standard normals; x was measured, and seen to be below `level`."""

    def density(x):
        return N.pdf(x) * np.exp(log_likelihood(x))

    evidence = quad(density, -8, level)
    pf = quad(lambda x: density(x) * tail(4.5 - x), -8, level) / evidence
    seen = {"log_likelihood": log_likelihood, "survived": [lambda x: 1000 * (level - x)]}
    return Updating(lambda x, y: 4.5 - x - y, {"x": N(), "y": N()}, seen, pf, evidence)


UPDATING = {
    "hydrotest": hydrotest(12.5),
    "dig": measured(280, 10),
    "clean inspection": Updating(
        lambda a: 6 - a, {"a": stats.expon()}, {"log_likelihood": lambda a: -a / 2}, np.exp(-9), 2 / 3
    ),
    "a test that most fail": hydrotest(21),
    "a precise reading": measured(280, 0.1),
    "a good surprise": measured(380, 10),
    "a bad surprise": measured(190, 5),
    "correlated": measured(280, 10, rho=0.5),
    "eight readings": many_readings(8),
    "a reading without its sign": by_quadrature(lambda x: N.logpdf(4, x**2, 0.5), 8),
    "a test and a reading": by_quadrature(lambda x: N.logpdf(1, x, 1), 1),
    "an unbounded likelihood": by_quadrature(lambda x: 1.0 * x, 8),
}


class Ageing(NamedTuple):
    margin: object
    variables: dict
    times: list
    options: dict
    failed_by: object  # the exact pf, as a function of the year

    @property
    def pf(self):
        return np.array([self.failed_by(t) for t in self.times])

    @property
    def hazard(self):
        before = np.array([self.failed_by(t - 1) if t > 1 else 0 for t in self.times])
        return (self.pf - before) / (1 - before)


def over_strength(strength, log_holds):
    """The pf by a year, where `log_holds(r, years)` is ln P(a year is survived), given the strength."""
    r = np.linspace(strength.ppf(1e-25), strength.isf(1e-12), 8001)

    def failed_by(t):
        with np.errstate(over="ignore"):
            logs = log_holds(r[:, None], np.arange(1, t + 1))
        return np.trapezoid(strength.pdf(r) * -np.expm1(np.broadcast_to(logs, (len(r), t)).sum(axis=1)), r)

    return failed_by


def wall(times, *, rate=0.1, mean=16, sd=1.2, load_sd=0.6):
    r, s = normal(mean, sd), gumbel(10, load_sd)
    exact = over_strength(r, lambda r, t: s.logcdf(r - rate * t))
    return Ageing(lambda r, s, t: r - rate * t - s, {"r": r, "s": s}, times, {"renewed": ["s"]}, exact)


def pit(times, mean, sd, power=1):
    def failed_by(t):
        return special.gammaincc((mean / sd) ** 2 * t**power, 8 * mean / sd**2)

    return Ageing(lambda d: 8 - d, {"d": GammaProcess(mean, sd, power)}, times, {}, failed_by)


def pit_under_load(t):
    """12 − d − s, by carrying the survivors' depths forward on a grid; d grows by exponential steps of mean 0.2."""
    step = 0.002
    depths = np.arange(0, 16, step)
    growth, alive, failed = (
        np.diff(stats.expon(0, 0.2).cdf(depths + step / 2), prepend=0),
        np.eye(1, len(depths))[0],
        0,
    )
    for _ in range(t):
        alive = np.convolve(alive, growth)[: len(depths)]
        failed += alive @ tail(12 - depths, 4, 0.8)
        alive = alive * N.cdf(12 - depths, 4, 0.8)
    return failed


AGEING = {
    "corroding wall": wall([1, 10, 25]),
    "gamma process": pit([10, 20, 30], 0.2, 0.2),
    "a wall that does not corrode": wall([2, 50], rate=0, load_sd=0.2),
    "a very safe wall": wall([5, 40], rate=0.03, mean=22, sd=1),
    "a wall that is lost": wall([30, 50, 65]),
    "a thousand joints": wall([1000], rate=0, mean=19, sd=0.5),
    "growth by jumps": pit([1, 15, 40], 0.05, 0.25),
    "growth that slows": pit([25, 60], 0.5, 0.3, 0.5),
    "a pit under load": Ageing(
        lambda d, s: 12 - d - s,
        {"s": normal(4, 0.8), "d": GammaProcess(0.2, 0.2)},
        [8, 20],
        {"renewed": ["s"]},
        pit_under_load,
    ),
    "a slow rate, nothing renewed": Ageing(
        lambda r, t: r - 0.005 * t, {"r": N(4)}, [3, 40], {}, lambda t: tail(4 - 0.005 * t)
    ),
    "one bad year": Ageing(
        lambda s, t: (3.5 if t == 7 else 5) - s,
        {"s": N()},
        [6, 20],
        {"renewed": ["s"]},
        lambda t: -np.expm1(sum(N.logcdf(3.5 if year == 7 else 5) for year in range(1, t + 1))),
    ),
    "leak or burst": Ageing(
        series(lambda r, t: r - 0.05 * t, lambda s: 1000 * (4.3 - s)),
        {"r": N(5), "s": N()},
        [4, 30],
        {"renewed": ["s"]},
        lambda t: -np.expm1(N.logcdf(5 - 0.05 * t) + t * N.logcdf(4.3)),
    ),
    "correlated": Ageing(
        lambda r, s: r - s,
        {"s": N(), "r": N(4)},
        [1, 20],
        {"renewed": ["s"], "correlation": [[1, 0.6], [0.6, 1]]},
        over_strength(N(4), lambda r, t: N.logcdf(r, 0.6 * (r - 4), 0.8)),
    ),
}


def oscillator(force):
    def margin(m, c, k, r, t, f):
        omega = np.sqrt((c + k) / m)
        return 3 * r - np.abs(2 * f * np.sin(omega * t / 2) / (m * omega**2))

    moments = {"m": (1, 0.05), "c": (1, 0.1), "k": (0.1, 0.01), "r": (0.5, 0.05), "t": (1, 0.2), "f": force}
    return margin, {name: normal(*pair) for name, pair in moments.items()}


def truss(e1, e2, a1, a2, p1, p2, p3, p4, p5, p6):
    a, b, c = p1 + p6, p2 + p5, p3 + p4
    return 0.12 - (36 * a + 100 * b + 140 * c) / (e1 * a1) - 2**0.5 * (2 * a + 6 * b + 10 * c) / (e2 * a2)


def four_branch(x, y):
    return np.minimum(3 + 0.1 * (x - y) ** 2 - np.abs(x + y) / 2**0.5, 6 / 2**0.5 - np.abs(x - y))


TRUSS = {
    name: lognormal(mean, mean / 10) for name, mean in dict(e1=2.1e11, e2=2.1e11, a1=2e-3, a2=1e-3).items()
}
TRUSS |= {f"p{i}": gumbel(5e4, 7.5e3) for i in range(1, 7)}

# The classics of active learning, with the probabilities that the literature gives (quoted second-hand).
LEARNING = {
    "four-branch": Problem(four_branch, {"x": N(), "y": N()}, 4.457e-3, ""),
    "oscillator": Problem(*oscillator((1, 0.2)), 2.859e-2, ""),
    "rare oscillator": Problem(*oscillator((0.45, 0.075)), 1.53e-8, ""),
    "truss": Problem(truss, TRUSS, 1.52e-3, ""),
}

MM_BAR = {"t": normal(12, 0.5), "d": normal(5, 1.2), "pb": normal(160, 15), "p": normal(100, 8)}
LEAK_OR_BURST = 1 - N.cdf(7 / 1.3) * N.cdf(60 / 17)
XY, XYZ = dict.fromkeys("xy", N()), dict.fromkeys("xyz", N())

# For active learning: modes that are easy to miss, in one function unless the name says otherwise.
MANY_MODES = {name: PROBLEMS[name] for name in ("RP33", "RP53", "RP60", "RP75", "RP89", "RP110")} | {
    "leak or burst": Problem(lambda t, d, pb, p: np.minimum(t - d, pb - p), MM_BAR, LEAK_OR_BURST, ""),
    "the same as a series": Problem(
        series(lambda t, d: t - d, lambda pb, p: pb - p), MM_BAR, LEAK_OR_BURST, ""
    ),
    "two sides in two units": Problem(lambda x, y: np.minimum(4 - x, 100 * (4 + x)), XY, 2 * tail(4), ""),
    "any of three": Problem(lambda x, y, z: 3.5 - np.max([x, y, z], axis=0), XYZ, 1 - N.cdf(3.5) ** 3, ""),
    "outside a circle": Problem(lambda x, y: 32 - x**2 - y**2, XY, np.exp(-16), ""),
}
