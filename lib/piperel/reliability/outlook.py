"""What the surrogates say: the probability of failure, how unsure it is, and which call would teach most."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np
from scipy import stats
from scipy.special import ndtr

from piperel._checks import Array
from piperel.reliability.automatic import Estimator
from piperel.reliability.calling import Model
from piperel.reliability.limit_state import Event, LimitState, Mode, combine, each_mode
from piperel.reliability.plan import resample
from piperel.reliability.space import StandardSpace
from piperel.reliability.surrogate import Surrogate, P

_CANDIDATES, _PATHS = 500, 400


def stand_in(event: Event, dimension: int, value_of: Callable[[Mode, Array], Array]) -> LimitState:
    """The event, with each mode replaced by a function of u."""
    normals = {f"u{i}": stats.Normal() for i in range(dimension)}

    def replaced(mode: Mode) -> Mode:
        return replace(mode, model=Model(lambda **u: value_of(mode, np.array(list(u.values()))), normals))

    return LimitState(each_mode(event, replaced), StandardSpace(normals))


class Outlook:
    def __init__(
        self, event: Event, surrogates: Mapping[Mode, Surrogate], dimension: int, rng: np.random.Generator
    ) -> None:
        def pessimistic(mode: Mode, u: Array) -> Array:
            mean, sd = surrogates[mode].predict(u)
            return mean - P('K',2.5) * surrogates[mode].caution * sd

        # The pool: weighted points that may fail.
        estimator = Estimator(stand_in(event, dimension, pessimistic), rng, keep=True, give_up_below=1, most_scouts=3000)
        self.pool_pf = estimator.estimate(0.04, 20_000).pf
        u, weights = estimator.hits()
        self.pf, self.error, self.ratios = 0.0, np.inf, np.ones(1)
        self.failing, self.candidates, self.gains = u[:, :0], u[:, :0], np.empty(0)
        if not self.pool_pf:
            return
        weights = weights * self.pool_pf / weights.sum()
        scores = {}
        for mode, surrogate in surrogates.items():
            mean, sd = surrogate.predict(u)
            scores[mode] = mean / (surrogate.caution * sd)
        score = combine(event, scores.__getitem__)
        self.pf = float(weights[score < 0].sum())
        self.failing = u[:, resample(weights * (score < 0), 50, rng)]
        doubt = ndtr(-np.abs(score))
        interest = np.sqrt(doubt) + 1e-6
        chosen, counts = np.unique(resample(weights * interest, _CANDIDATES, rng), return_counts=True)
        w = counts / _CANDIDATES * (weights @ interest) / interest[chosen]
        self.candidates, h = u[:, chosen], score[chosen]
        paths, self.gains = {}, np.zeros(len(chosen))
        for mode, surrogate in surrogates.items():
            covariance = surrogate.covariance(self.candidates)
            sd = np.sqrt(np.maximum(np.diag(covariance), 1e-300))
            correlation = covariance / np.outer(sd, sd)
            paths[mode] = scores[mode][chosen, None] + _root(correlation) @ rng.standard_normal((len(sd), _PATHS))
            a = w * stats.norm.pdf(h) * (scores[mode][chosen] == h)
            c = np.clip(correlation, -1, 1)
            np.fill_diagonal(c, 0)
            self.gains += (a @ c) ** 2 + P('B',1) * ((a * h) @ c**2) ** 2 / 2 + P('C',0)*(a@c**2)**2
        changes = w @ ((combine(event, paths.__getitem__) < 0) - 1.0 * (h < 0)[:, None])
        if self.pf:
            self.ratios = np.maximum(1 + changes / self.pf, 0)
            self.error = float(np.sqrt(np.mean((changes / self.pf) ** 2)))
        self.wrong = float(weights @ doubt / self.pf) if self.pf else np.inf


def _root(correlation: Array) -> Array:
    try:
        return np.linalg.cholesky(correlation + 1e-4 * np.eye(len(correlation)))
    except np.linalg.LinAlgError:  # rounding, where the process is all but certain
        variances, axes = np.linalg.eigh(np.clip(correlation, -1, 1))
        return axes * np.sqrt(np.maximum(variances, 0))
