"""The search of `failure_probability`: find the failure regions, fit a density, and predict each method's cost."""

from typing import NamedTuple

import numpy as np
from scipy.special import logsumexp

from piperel._checks import Array
from piperel.reliability.exploration import Scouts, scout
from piperel.reliability.hlrf import gradients
from piperel.reliability.limit_state import UNDEFINED, LimitState
from piperel.reliability.mixture import Mixture
from piperel.reliability.subset import Descent, descend_each, walk

SUBSET_VARIANCE = 40  # subset simulation needs about this × levels² / cov² calls
MOST_SCOUTS = 40_000
_FIT_CALLS = 13  # at most this × n after the pilot, besides further scouts and trials
_POOR_VARIANCE = 30  # a fit that is worse is tried again
_HOPELESS_VARIANCE = 300


class Plan(NamedTuple):
    """What a search found. A variance is that of one call, over pf²: a method needs variance / cov² calls."""

    pf: float  # roughly
    levels: int
    scouts: Scouts | None = None
    subset_variance: float = np.inf
    importance_variance: float = np.inf
    density: Mixture | None = None
    unseen: float = 1.0  # if it found no failure, the probability down to which it followed the margin

    @property
    def counting_variance(self) -> float:
        return max(1 / self.pf - 1, 0) if self.pf else np.inf

    @property
    def least_variance(self) -> float:
        return min(self.counting_variance, self.subset_variance, self.importance_variance)


def pilot_size(g: LimitState, n: int, calls: int) -> int:
    """Points a level for each way to fail, so that the deepest descents would leave some of the calls."""
    branches = len(g.branches())
    return int(min(max(n / np.sqrt(branches), 300), n, 0.7 * calls / (g.most_levels * branches)))


def search(
    g: LimitState, n: int, max_calls: int, rng: np.random.Generator, earlier: Scouts | None, most_scouts: int
) -> Plan:
    """With about n points for each step. The `earlier` scouts of a smaller search count again."""
    pilot = descend_each(g, pilot_size(g, n, max_calls - g.calls), rng)
    if pilot.pf > 0.25:
        return Plan(pilot.pf, pilot.levels)
    n = min(n, (max_calls - g.calls) // (_FIT_CALLS + 3))
    # The rarer the failure, the smaller the region that could matter beside it.
    wanted = min(6 / max(pilot.pf, 1e-300), most_scouts, (max_calls - g.calls) // 6)
    scouts = scout(g, pilot.pf, int(max(wanted - (earlier.n if earlier else 0), 2 * n)), rng)
    scouts = scouts + earlier if earlier else scouts
    typical, heavy = _settle(g, scouts, n, rng)
    found = pilot.failed if len(g.branches()) == 1 else pilot.failed[:, resample(pilot.weights, n // 2, rng)]
    # Half of the scouts are kept back, to test whether the mixture covers what it was not fitted to.
    groups = [found, np.hstack([typical[:, ::2], heavy[:, ::2]])]
    known = np.hstack(groups)
    if not known.size:
        return Plan(0, pilot.levels, scouts, unseen=min(pilot.unseen, 1.0))
    heavy_share = scouts.weights.sum() / (scouts.weights.sum() + pilot.pf + 1e-300)
    weights = np.ones(known.shape[1])
    if heavy.size:
        count = heavy[:, ::2].shape[1]
        weights[-count:] = max(heavy_share**2 * found.shape[1] / count, 1)
    basis = _directions(g, groups, n, rng)
    while True:
        density, pf = _adapt(g, basis, known, weights, n, max_calls, rng)
        pf = pf or pilot.pf or float(scouts.weights.sum())
        if not pf:
            return Plan(0, pilot.levels, scouts)
        variance = _variance(
            density, np.hstack([found, typical[:, 1::2] if typical.shape[1] > 1 else known]), pf
        )
        if heavy.shape[1] > 1:
            variance = max(
                variance, min(scouts.weights.sum() / pf, 1) * _variance(density, heavy[:, 1::2], pf)
            )
        # A failure region may lie in a direction that was left out. Few variables can afford them all.
        if (
            variance < _HOPELESS_VARIANCE
            or not basis.shape[1] < g.dimension <= 10
            or g.calls + 10 * n > max_calls
        ):
            break
        basis = np.eye(g.dimension)
    return Plan(pf, pilot.levels, scouts, _subset_variance(g, pilot), variance, density)


def resample(weights: Array, n: int, rng: np.random.Generator) -> np.ndarray:
    """n indices, each about as often as its weight asks, in random order."""
    if not weights.sum():
        return np.empty(0, dtype=int)
    marks = (np.arange(n) + rng.random()) / n
    return rng.permutation(np.searchsorted(np.cumsum(weights / weights.sum())[:-1], marks))


def _subset_variance(g: LimitState, pilot: Descent) -> float:
    if not pilot.pf or pilot.unseen > 0.1 * pilot.pf:
        return np.inf
    return SUBSET_VARIANCE * pilot.levels**2 * len(g.branches())


def _variance(density: Mixture, failures: Array, pf: float) -> float:
    """That of importance sampling is the mean weight of true failures over pf, less 1."""
    log_weights = density.log_weight(failures)
    return float(np.expm1(min(logsumexp(log_weights) - np.log(len(log_weights) * pf), 700)))


def _settle(g: LimitState, scouts: Scouts, n: int, rng: np.random.Generator) -> tuple[Array, Array]:
    """Failing scouts, each walked to where its region is most probable: some as they came, and some by weight."""
    typical = np.flatnonzero(scouts.values != UNDEFINED)[: n // 8]
    chosen = np.concatenate([typical, resample(scouts.weights, n // 12, rng)])
    u = scouts.u[:, chosen]
    if len(chosen):
        u = walk(g, u, scouts.values[chosen], 0, 24 if g.dimension > 10 else 8, rng)[0][:, -len(chosen) :]
    return u[:, : len(typical)], u[:, len(typical) :]


def _directions(g: LimitState, groups: list[Array], n: int, rng: np.random.Generator) -> Array:
    """The directions in which the margin changes at failures. Often a few of many, and a fit needs only those."""
    count = min(g.dimension + 10, 50, n // (g.dimension + 1))
    if g.dimension < 5 or not count:
        return np.eye(g.dimension)
    u = np.hstack([rng.permutation(group, axis=1)[:, :count] for group in groups])
    with np.errstate(over="ignore", invalid="ignore"):
        slopes = gradients(g, u, g(u), np.zeros(u.shape[1], dtype=int), step=1e-4)
        sizes = np.linalg.norm(slopes, axis=0)
    usable = np.isfinite(sizes) & (sizes > 0)
    if usable.mean() < 0.9 or g.discrete:  # a step has no slope, and matters all the same
        return np.eye(g.dimension)
    axes, strengths, _ = np.linalg.svd(slopes[:, usable] / sizes[usable], full_matrices=False)
    axes = axes[:, strengths > 0.5]  # a direction that a single point showed has a strength of 1
    if not 0 < axes.shape[1] <= len(strengths) / 2:
        return np.eye(g.dimension)
    # Any rotation of the axes would do; this one is the same on every machine.
    basis, triangle = np.linalg.qr(axes @ axes.T @ rng.standard_normal(axes.shape))
    return basis * np.sign(np.diag(triangle))


def _adapt(
    g: LimitState,
    basis: Array,
    known: Array,
    weights: Array,
    n: int,
    max_calls: int,
    rng: np.random.Generator,
) -> tuple[Mixture, float]:
    """A mixture for the failure regions, and a rough pf. Only weighted points can tell how much each region matters."""
    # A broad density about the origin covers, thinly, whatever the fit leaves out.
    broad_sd = max(np.sqrt(np.median(np.mean((basis.T @ known) ** 2, axis=0))), 1)
    broad = Mixture.around(basis, 0 * known[:, :1], np.ones(1), broad_sd)
    density = first = _best_fit(basis, known, weights, rng).blend(broad, 0.2)
    failures, weights = known[:, :0], np.empty(0)
    drawn = 0
    for _ in range(4):
        u = density.sample(2 * n, rng)
        drawn += 2 * n
        u = u[:, g(u) < 0]
        fresh = np.exp(density.log_weight(u))
        failures, weights = np.hstack([failures, u]), np.append(weights, fresh)
        if np.count_nonzero(weights) >= 20:
            # Capped, so that one lucky point cannot draw the whole fit to itself.
            capped = np.minimum(weights / weights.mean(), np.sqrt(len(weights)))
            density = _best_fit(basis, failures, capped, rng).blend(first, 0.25)
        good = _POOR_VARIANCE * fresh.sum() ** 2 > 2 * n * (fresh @ fresh)
        if good or g.calls + 8 * n > max_calls:
            break
    return density, float(weights.sum() / drawn)


def _best_fit(basis: Array, u: Array, weights: Array, rng: np.random.Generator) -> Mixture:
    """Take the number of clusters whose fit to half the points best predicts the rest; if in doubt, fewer."""
    train = rng.permutation(u.shape[1]) % 2 == 0
    most = np.unique(u[:, train], axis=1).shape[1] // 6
    losses = {1: np.inf}
    for clusters in (k for k in (1, 2, 4, 8, 16, 32) if k <= most):
        fitted = Mixture.fit(basis, u[:, train], weights[train], clusters, rng)
        loss = logsumexp(fitted.log_weight(u[:, ~train]), b=weights[~train])
        losses[clusters] = float(loss) + 0.05 * np.log2(clusters)
    return Mixture.fit(basis, u, weights, min(losses, key=losses.__getitem__), rng)
