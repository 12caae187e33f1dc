"""A mixture of normal densities in standard space: what importance sampling draws from."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.cluster.vq import kmeans2
from scipy.linalg import solve_triangular
from scipy.special import logsumexp, ndtri
from scipy.stats import qmc

from piperel._checks import Array

_LEAST_VARIANCE = 0.1
_THIN_VARIANCE = 0.005
_WIDE_SHARE = 0.3


@dataclass(frozen=True)
class Mixture:
    """Normal components in the directions that matter; in all others, the standard normal density itself."""

    basis: Array  # those directions, as orthonormal columns
    shares: Array
    means: Array  # a row per component
    factors: Array  # the Cholesky factors of their covariances

    def sample(self, n: int, rng: np.random.Generator) -> Array:
        """Scrambled Sobol points: the first coordinate picks the component, and the others the place in it."""
        points = qmc.Sobol(1 + self.basis.shape[1], rng=rng).random_base2((n - 1).bit_length())[:n]
        component = np.searchsorted(np.cumsum(self.shares)[:-1], points[:, 0])
        v = ndtri(np.maximum(points[:, 1:], 2.0**-32)).T
        for k in np.unique(component):
            v[:, component == k] = self.means[k, :, None] + self.factors[k] @ v[:, component == k]
        rest = rng.standard_normal((len(self.basis), n))
        return rest + self.basis @ (v - self.basis.T @ rest)

    def log_weight(self, u: Array) -> Array:
        """ln(φ / q): how much likelier each point is in truth than under this mixture."""
        v = self.basis.T @ u
        log_q = [
            np.log(share / np.prod(np.diag(factor)))
            - (solve_triangular(factor, v - mean[:, None], lower=True, check_finite=False) ** 2).sum(axis=0)
            / 2
            for share, mean, factor in zip(self.shares, self.means, self.factors, strict=True)
        ]
        return -(v**2).sum(axis=0) / 2 - logsumexp(log_q, axis=0)

    def blend(self, other: "Mixture", share: float) -> "Mixture":
        """This mixture, with `share` of it given over to another on the same basis."""
        shares = np.concatenate([(1 - share) * self.shares, share * other.shares])
        return Mixture(
            self.basis, shares, np.vstack([self.means, other.means]), np.vstack([self.factors, other.factors])
        )

    @classmethod
    def around(cls, basis: Array, points: Array, shares: Array, sd: float = 1) -> "Mixture":
        """Round normal densities, centred on the columns of `points`."""
        factors = np.tile(sd * np.eye(basis.shape[1]), (len(shares), 1, 1))
        return cls(basis, shares / shares.sum(), points.T @ basis, factors)

    @classmethod
    def fit(
        cls, basis: Array, u: Array, weights: Array, clusters: int, rng: np.random.Generator
    ) -> "Mixture":
        """Cluster weighted points, and give each cluster two components: one that fits it, and a wider one.

        The wider one is at least as wide as φ in every direction, which keeps the variance of the weights finite.
        A cluster that is a thin sheet, as a resonance or a precise measurement makes, gets a flat copy of each too.
        """
        v = basis.T @ u
        with warnings.catch_warnings(action="ignore"):  # an empty cluster is simply left out
            labels = kmeans2(v.T, clusters, minit="++", rng=rng)[1] if clusters > 1 else np.zeros(u.shape[1])
        shares, means, factors = [], [], []
        for label in np.unique(labels[weights > 0]):
            members = labels == label
            mean, covariance = _moments(v[:, members], weights[members])
            variances, axes = np.linalg.eigh(covariance)
            fitted, wide = (axes * np.maximum(variances, least) @ axes.T for least in (_LEAST_VARIANCE, 1))
            parts = [(1 - _WIDE_SHARE, fitted), (_WIDE_SHARE, wide)]
            thin = _thin(v[:, members], weights[members], fitted)
            if thin is not None:
                flat_and_wide = _thin(v[:, members], weights[members], wide, 3)
                parts = [(0.4, thin), (0.25, flat_and_wide), (0.2, fitted), (0.15, wide)]
            for share, part in parts:
                shares.append(share * weights[members].sum() / weights.sum())
                means.append(mean)
                factors.append(np.linalg.cholesky(part))
        return cls(basis, np.array(shares), np.array(means), np.array(factors))


def _thin(u: Array, weights: Array, covariance: Array, slack: float = 1.5) -> Any:
    """The covariance, flattened to the thickness of the points if they lie in a thin sheet; if not, None."""
    if weights.sum() ** 2 < (len(u) + 3) * (weights @ weights):
        return None
    variances, axes = np.linalg.eigh(np.atleast_2d(np.cov(u, aweights=weights)))
    across = variances < _THIN_VARIANCE
    if not across.any() or variances[0] < 1e-14:  # copies of a few points show no shape
        return None
    along = axes[:, ~across] @ axes[:, ~across].T
    return along @ covariance @ along + axes[:, across] * slack**2 * variances[across] @ axes[:, across].T


def _moments(u: Array, weights: Array) -> tuple[Array, Array]:
    """Mean and covariance. With few points for the dimension, the covariance leans on a simple shape."""
    weights, dimension = weights / weights.sum(), len(u)
    mean, count = u @ weights, 1 / (weights**2).sum()
    spread = u - mean[:, None]
    covariance = (count * (spread * weights) @ spread.T + np.eye(dimension)) / count
    # The simple shape has one variance along the mean, and one for all directions across it.
    along = np.outer(mean, mean) / max(mean @ mean, 1e-300)
    across = np.eye(dimension) - along
    simple = np.sum(covariance * along) * along + np.sum(covariance * across) / max(dimension - 1, 1) * across
    trust = count / (count + 3 * dimension**2)
    return mean, trust * covariance + (1 - trust) * simple
