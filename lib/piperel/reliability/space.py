"""Standard space: every method works with independent standard normal variables u, and maps them to the user's.

The map is x = F⁻¹(Φ(z)) for each variable, with z = L u. The matrix L gives the z the correlation that makes the
x have the one asked for. This is the Nataf model.
"""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq
from scipy.special import log_ndtr, ndtr, roots_hermitenorm

from piperel import InputError
from piperel._checks import Array, checked, common_shape, require

Margin = Callable[..., ArrayLike]
Variables = Mapping[str, Any]
Correlation = Mapping[tuple[str, str], float] | None
Rng = np.random.Generator | int | None

# F⁻¹(Φ(z)) at location 0 and scale 1, where it has a closed form: fast, and exact far into both tails.
_CLOSED_FORMS: dict[str, Callable[..., Array]] = {
    "norm": lambda z: z,
    "lognorm": lambda z, s: np.exp(s * z),
    "uniform": ndtr,
    "gumbel_r": lambda z: -np.log(-log_ndtr(z)),
    "weibull_min": lambda z, c: (-log_ndtr(-z)) ** (1 / c),
    "expon": lambda z: -log_ndtr(-z),
    "rayleigh": lambda z: np.sqrt(-2 * log_ndtr(-z)),
}


class _Marginal:
    """One variable's map from z. Its parameters may be arrays, with a value for each case of a batch."""

    def __init__(self, name: str, distribution: Any) -> None:
        if not hasattr(distribution, "dist"):
            raise InputError(
                f"{name} must be a frozen distribution, as in scipy.stats.norm(0, 1), or a number"
            )
        self._family = distribution.dist
        order = [*(self._family.shapes or "").replace(",", " ").split(), "loc", "scale"]
        given = dict(zip(order, distribution.args, strict=False)) | distribution.kwds
        self.parameters = {key: checked(f"the {key} of {name}", given[key]) for key in order if key in given}
        valid = ~np.isnan(distribution.support()[0])
        shown = ", ".join(f"{key} {{:g}}" for key in self.parameters)
        require(
            valid,
            f"{name} needs valid parameters, with an sd above 0; got {shown}",
            *self.parameters.values(),
        )

    def __call__(self, z: Array, pick: Callable[[Array], Array] = np.asarray) -> Array:
        given = {key: pick(value) for key, value in self.parameters.items()}
        if closed_form := _CLOSED_FORMS.get(self._family.name):
            return given.pop("loc", 0.0) + given.pop("scale", 1.0) * closed_form(z, **given)
        # Φ(z) rounds to 1 in the upper tail, so each half is taken from its own end.
        x, tail = np.empty(z.shape), ndtr(-np.abs(z))
        for half, quantile in [(z <= 0, self._family.ppf), (z > 0, self._family.isf)]:
            x[half] = quantile(tail[half], **{k: v[half] if v.ndim else v for k, v in given.items()})
        return x


class StandardSpace:
    """The map from standard space to `variables`. `correlation` gives Pearson's for pairs of names.

    >>> from scipy import stats
    >>> StandardSpace({"p": stats.norm(7, 0.5), "t": 9.5}).to_physical([[0, 2]])
    {'p': array([7., 8.]), 't': array([9.5, 9.5])}
    """

    def __init__(self, variables: Variables, correlation: Correlation = None) -> None:
        random = {name: v for name, v in variables.items() if hasattr(v, "ppf") or hasattr(v, "icdf")}
        if not random:
            raise InputError(f"variables must hold at least one distribution; got {dict(variables)!r}")
        self.names = list(random)  # of the random variables: one row of u each
        self._order = list(variables)
        self._marginals = {name: _Marginal(name, distribution) for name, distribution in random.items()}
        self._constants = {name: checked(name, v) for name, v in variables.items() if name not in random}
        arrays = {
            f"{n}.{key}": v
            for n, marginal in self._marginals.items()
            for key, v in marginal.parameters.items()
        }
        self.shape = common_shape(**arrays, **self._constants)  # of the batch; () for one case
        self.cholesky = self._nataf(correlation) if correlation else None

    def to_physical(self, u: ArrayLike, case: np.ndarray | None = None) -> dict[str, Array]:
        """The variables at the points `u`, a column each. In a batch, `case` says which case each column is."""
        u = np.asarray(u, dtype=float)
        z = u if self.cholesky is None else self.cholesky @ u

        def pick(value: Array) -> Array:
            if value.ndim and value.shape != self.shape:
                value = np.broadcast_to(value, self.shape)
            return value.ravel()[case] if value.ndim else value

        x = {name: self._marginals[name](row, pick) for name, row in zip(self.names, z, strict=True)}
        x |= {name: np.full(z.shape[1:], pick(value)) for name, value in self._constants.items()}
        return {name: x[name] for name in self._order}

    def require_one_case(self) -> None:
        if self.shape:
            raise InputError(
                f"variables must have single numbers as parameters, except in form; got shape {self.shape}"
            )

    def _nataf(self, correlation: Mapping[tuple[str, str], float]) -> Array:
        matrix, seen = np.eye(len(self.names)), set()
        for pair, rho in correlation.items():
            if len(set(pair) & set(self.names)) != 2 or len(pair) != 2 or frozenset(pair) in seen:
                raise InputError(
                    f"correlation takes each pair of {', '.join(self.names)} at most once; got {pair!r}"
                )
            seen.add(frozenset(pair))
            i, j = map(self.names.index, pair)
            matrix[i, j] = matrix[j, i] = self._normal_correlation(pair, rho)
        try:
            return np.asarray(np.linalg.cholesky(matrix), dtype=float)
        except np.linalg.LinAlgError:
            raise InputError(
                f"correlation must be positive definite; these contradict each other: {correlation}"
            ) from None

    def _normal_correlation(self, pair: tuple[str, str], rho: float) -> float:
        """The correlation of two z that gives their x the correlation `rho`."""
        first, second = (self._marginals[name] for name in pair)
        if any(value.ndim for marginal in (first, second) for value in marginal.parameters.values()):
            raise InputError(f"the correlated variables {pair} must have single numbers as parameters")
        nodes, weights = roots_hermitenorm(48)
        z1, z2 = (grid.ravel() for grid in np.meshgrid(nodes, nodes))
        weight = np.outer(weights, weights).ravel()

        def pearson(rho_z: float) -> float:
            c = np.cov(first(z1), second(rho_z * z1 + np.sqrt(1 - rho_z**2) * z2), aweights=weight)
            return float(c[0, 1] / np.sqrt(c[0, 0] * c[1, 1]))

        low, high = round(pearson(-1), 9), round(pearson(1), 9)
        checked(
            f"the correlation of {pair[0]} and {pair[1]}, with these distributions,",
            rho,
            above=low,
            below=high,
        )
        return float(brentq(lambda rho_z: pearson(rho_z) - rho, -1, 1))


class LimitState:
    """A margin as a function g(u) in standard space. It counts its calls, and never lets NaN pass as safe."""

    def __init__(
        self, margin: Margin, variables: Variables, correlation: Correlation, *, batch: bool = False
    ) -> None:
        self.space = StandardSpace(variables, correlation)
        if not batch:
            self.space.require_one_case()
        self.dimension = len(self.space.names)
        self.calls = 0
        self._margin = margin

    def __call__(self, u: Array, case: np.ndarray | None = None, *, allow_nan: bool = False) -> Array:
        self.calls += u.shape[1]
        with np.errstate(all="ignore"):  # what matters among these shows up as NaN below
            g = np.asarray(self._margin(**self.space.to_physical(u, case)))
        if g.dtype.kind not in "fiu" or g.shape not in (u.shape[1:], ()):
            raise InputError(
                f"margin must return a number for each point, negative for failure; got {g.dtype} of shape {g.shape}"
            )
        g = np.full(u.shape[1], g, dtype=float)
        if not allow_nan and np.isnan(g).any():
            first = np.argmax(np.isnan(g))
            point = ", ".join(
                f"{name} = {x[first]:.6g}" for name, x in self.space.to_physical(u, case).items()
            )
            raise InputError(
                f"margin is NaN at {point}; make it return a negative number there if that is a failure"
            )
        return g
