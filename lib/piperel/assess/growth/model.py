"""How likely two readings of one anomaly are. Depths and growth are in per cent of the wall, on a grid of 1 %."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.polynomial.hermite_e import hermegauss
from scipy.special import gammaincc, gammaln, ndtr, xlogy

from piperel._checks import Array

DEPTHS = np.arange(101)  # true or reported; the last stands for all that is deeper
_SCALED = np.arange(141)  # a true depth times the tool's factor
NODES, _WEIGHTS = hermegauss(9)  # of a joint's rate, in standard deviations of its logarithm
NODE_WEIGHTS = _WEIGHTS / _WEIGHTS.sum()


class Law(NamedTuple):
    """All that is fitted."""

    mean_rate_mm_yr: float
    bias_pct: float  # of the later tool
    shape: float  # of the gamma distribution of rates within a joint
    joint_sd: float  # of the logarithm of a joint's mean rate
    error_pct: float  # the standard deviation of a reading
    error_cov: float  # and its part that grows with the depth
    error_ratio: float  # the later tool's errors over the earlier one's
    median_pct: float  # of the true depths at the first run, which are lognormal
    depth_sd: float  # of their logarithm
    mill_median_pct: float  # the same two for mill flaws
    mill_depth_sd: float
    repaired_median_pct: float  # and for anomalies that were repaired before the first run
    repaired_depth_sd: float

    def tool(self, *, later: bool) -> tuple[float, float, float]:
        """The arguments of `readings`."""
        factor = self.error_ratio ** (0.5 if later else -0.5)
        return self.bias_pct if later else 0, factor * self.error_pct, factor * self.error_cov

    def joint_rates_mm_yr(self, nodes: Array = NODES) -> Array:
        return self.mean_rate_mm_yr * np.exp(self.joint_sd * nodes - self.joint_sd**2 / 2)


def _shares(below_edges: Array) -> Array:
    """From a distribution function at the edges between cells, to the cells."""
    shares = np.empty((*below_edges.shape[:-1], below_edges.shape[-1] + 1))
    shares[..., :-1], shares[..., -1] = below_edges, 1
    shares[..., 1:] -= below_edges
    return shares


def first_depths(median_pct: float, sd: float) -> Array:
    return _shares(ndtr(np.log((DEPTHS[:-1] + 0.5) / median_pct) / sd))


def readings(bias_pct: float, error_pct: float, error_cov: float) -> Array:
    """A row for each true depth, and a column for each reading: true × lognormal + normal."""
    offsets = np.arange(-_SCALED[-1], DEPTHS[-1])
    below = ndtr((offsets + 0.5 - bias_pct) / error_pct)[DEPTHS[:-1] - _SCALED[:, None] + _SCALED[-1]]
    return _scaled(error_cov) @ _shares(below)


@lru_cache(8)  # few steps of a search move it
def _scaled(error_cov: float) -> Array:
    ratios = np.log(_SCALED[:-1] + 0.5) - np.log(np.maximum(DEPTHS, 0.25))[:, None]
    return _shares(ndtr(ratios / error_cov + error_cov / 2))


def growths(mean_pct: Array, shape: float) -> Array:
    """Gamma distributions on the grid, along a new last axis. Each value is shared between its two neighbours,
    so the mean is kept even if it is far under 1 %."""
    mean = mean_pct[..., None]
    x = DEPTHS * shape / mean
    beyond = gammaincc(shape, x)
    excess = (mean - DEPTHS) * beyond + mean * np.exp(
        xlogy(shape, x) - x - gammaln(shape + 1)
    )  # E[(growth − d)⁺]
    return np.maximum(_shares(1 + np.diff(excess)), 0)


def transitions(growth: Array) -> Array:
    """From a first depth to a second, on the last two axes. Nothing grows beyond the wall."""
    padded = np.concatenate([np.zeros_like(growth[..., 1:]), growth], axis=-1)
    moves = sliding_window_view(padded, len(DEPTHS), axis=-1)[..., ::-1, :].copy()
    moves[..., -1] = np.cumsum(growth[..., ::-1], axis=-1)
    return moves


def by_growth(law: Law) -> Array:
    """The probability of both readings if the growth is known. Axes: first reading, second reading, growth."""
    first = first_depths(law.median_pct, law.depth_sd)[:, None] * readings(*law.tool(later=False))
    second = readings(*law.tool(later=True))[np.minimum(DEPTHS[:, None] + DEPTHS, DEPTHS[-1])]
    return np.tensordot(first, second, (0, 0)).transpose(0, 2, 1).copy()
