"""A cheap stand-in for one mode of a slow margin, fitted to the calls made so far."""

from collections.abc import Collection
from itertools import product

import numpy as np

from piperel._checks import Array
from piperel.reliability.gaussian_process import GaussianProcess, rough, smooth
from piperel.reliability.space import StandardSpace, discrete_names
import os
P=lambda k,d: float(os.environ.get(k,d))


class Surrogate:
    """Several Gaussian processes compete, and the one that makes the known values likeliest speaks for the mode.

    They differ in the kernel; in whether they see the variables or their standard normal images, since a margin may
    be simple in either; and in whether large values are squeezed first, which leaves their signs as they are.
    """

    def __init__(self, space: StandardSpace, names: Collection[str]) -> None:
        self._space = space
        self._rows = [i for i, name in enumerate(space.names) if name in names] or [0]
        ends = StandardSpace.to_physical(space, self._decorrelated([-3, 0, 3]))
        low, self._middle, high = np.array([ends[space.names[i]] for i in self._rows]).T
        self._width = np.where(high > low, (high - low) / 6, 1)
        self._stepped = np.isin(space.names, discrete_names(space))[self._rows]
        z = self._decorrelated([-3, 1, 3])
        differ = not np.allclose(self._features(z, True), self._features(z, False))
        self._kinds = list(product([smooth, rough], [False, True][: 1 + differ], [False, True]))
        self._settings: dict[tuple, Array] = {}
        self._ranking = self._kinds
        self._ranked_at = 0
        self._surprises: list[float] = []
        self.caution = 1.0

    def _decorrelated(self, z: list[float]) -> Array:
        z_all = np.tile(np.array(z, dtype=float), (len(self._space.names), 1))
        return z_all if self._space.cholesky is None else np.linalg.solve(self._space.cholesky, z_all)

    def _features(self, u: Array, physical: bool) -> Array:
        """A row for each point, and a column for each variable that the mode takes."""
        z = (u if self._space.cholesky is None else self._space.cholesky @ u)[self._rows].T
        if not (physical or self._stepped.any()):
            return z
        x = self._space.to_physical(u)
        scaled = (np.array([x[self._space.names[i]] for i in self._rows]).T - self._middle) / self._width
        return np.where(physical | self._stepped, np.clip(scaled, -1e3, 1e3), z)

    def fit(self, u: Array, values: Array) -> None:
        finite = np.abs(values[np.isfinite(values)])
        values = np.clip(values, -2 * (finite.max(initial=0) or 1), 2 * (finite.max(initial=0) or 1))
        if self._ranked_at:
            mean, sd = self.predict(u[:, -1:])
            self._surprises.append(float(((self._squeezed(values[-1], self._squeeze) - mean) / sd)[0]))
        else:
            self._knee = float(np.percentile(np.abs(values), 25)) or 1.0
        afresh = len(values) >= 1.15 * self._ranked_at
        fits, losses = {}, {}
        for kind in self._kinds if afresh else self._ranking[:2]:
            kernel, physical, squeeze = kind
            x, y = self._features(u, physical), self._squeezed(values, squeeze)
            starts = [self._settings.get(kind), *([None] if afresh and kind in self._settings else [])]
            fits[kind] = min((GaussianProcess(x, y, kernel, s) for s in starts), key=lambda fit: fit.loss)
            self._settings[kind] = fits[kind].settings
            # Squeezing crowds the values, which must not count in its favour.
            crowding = np.log(np.hypot(1, values / self._knee)).mean() * (len(values) - 1) if squeeze else 0
            losses[kind] = fits[kind].loss + crowding + P('SM',0)*(kernel is smooth)
        self._ranking = sorted(losses, key=losses.__getitem__)
        self._ranked_at = len(values) if afresh else self._ranked_at
        self._process, (_, self._physical, self._squeeze) = fits[self._ranking[0]], self._ranking[0]
        # If the last few calls fell further from μ than σ allowed, σ is widened to match.
        recent = np.minimum(np.abs(self._surprises[-int(P('REC',8)):]), 4)
        self.caution = float(np.sqrt(max(np.mean(recent**2), 1))) if len(recent) else 1.0

    def _squeezed(self, values: Array, squeeze: bool) -> Array:
        return np.arcsinh(values / self._knee) if squeeze else values / self._knee

    def mean(self, u: Array) -> Array:
        return self._process.mean(self._features(u, self._physical))

    def predict(self, u: Array) -> tuple[Array, Array]:
        return self._process.predict(self._features(u, self._physical))

    def covariance(self, u: Array) -> Array:
        return self.caution**2 * self._process.covariance(self._features(u, self._physical))
