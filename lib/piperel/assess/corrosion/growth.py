"""Growth of defects at a rate that is a number or any distribution, shared by all or one per defect."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import stats

from piperel._checks import Array, checked, require

_TAIL = 1e-9  # an unbounded rate is taken to end here when bounds are needed

FAMILIES = "uniform", "gamma", "lognormal"


def like_uniform(low: float, high: float, family: str) -> Any:
    """A rate of this family with the mean and variance of a uniform one; a number, if the limits are equal."""
    if low == high:
        return low
    mean, cov = (low + high) / 2, (high - low) / (high + low) / np.sqrt(3)
    if family == "gamma":
        return stats.gamma(1 / cov**2, scale=mean * cov**2)
    if family == "lognormal":
        return stats.lognorm(np.sqrt(np.log1p(cov**2)), scale=mean / np.sqrt(1 + cov**2))
    return stats.uniform(low, high - low)


class Rate:
    """A growth rate in mm a year. `low` and `high` bound it, and have the shape of its parameters."""

    def __init__(self, name: str, rate: Any) -> None:
        self._distribution = rate
        if not hasattr(rate, "ppf"):
            self.low = self.high = checked(name, rate, at_least=0)
            self.is_uniform = True  # of no width
            return
        self.is_uniform = getattr(getattr(rate, "dist", None), "name", "") == "uniform"
        tail = 0 if self.is_uniform else _TAIL
        with np.errstate(invalid="ignore"):
            self.low, self.high = np.asarray(rate.ppf(tail), float), np.asarray(rate.ppf(1 - tail), float)
        require(
            np.isfinite(self.low + self.high),
            f"{name} must be a number or a distribution with valid parameters; its quantiles are {{:g}}",
            self.low + self.high,
        )

    def sampler(self, u: Array, shape: tuple[int, ...]) -> Callable[[np.ndarray], Array]:
        """A function from rows of the flattened defects of this `shape` to their rates at quantiles `u`."""
        rate = self._distribution

        def sample(rows: np.ndarray) -> Array:
            def pick(value: Any) -> Any:
                return np.broadcast_to(value, shape).flat[rows][:, None] if np.ndim(value) else value

            if self.is_uniform:
                return pick(self.low) + (pick(self.high) - pick(self.low)) * u
            return rate.dist.ppf(u, *map(pick, rate.args), **{key: pick(v) for key, v in rate.kwds.items()})

        if self.is_uniform or self.low.ndim:
            return sample
        shared = rate.ppf(u)  # once for all defects: a general quantile function is slow
        return lambda rows: shared
