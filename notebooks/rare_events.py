# %% [markdown]
# # Rare events: sampling where it matters
#
# ## The question
#
# [Monte Carlo](sampling.ipynb) is honest but slow, and [FORM](form.ipynb) is fast but cannot tell when it is wrong. A
# corroded pipe can fail in two ways, each perhaps once in a hundred thousand times. Can we have that probability with
# an error bar, from a few thousand runs of the model?
#
# You will learn:
#
# - how importance sampling and subset simulation reach rare events, and how each can be fooled;
# - how failure modes combine into series and parallel systems;
# - which method to use, from a table of every method on 18 problems with known answers.

# %%
import warnings
from typing import Optional

import numpy as np
from scipy import stats

from piperel import AccuracyWarning, InputError, inputs, reliability, report
from piperel.physics import burst
from piperel.report import sci
from piperel_book.rare_events import answer, comparison, figures

report.setup()

# %% tags=["lesson", "hide-input"]
figures.sketch()

# %% [markdown]
# ## Parameters
#
# One corrosion defect in a made-up pipe.

# %% tags=["parameters"]
diameter_mm: float = 610.0  # outside diameter
wall_mm: float = 9.5  # wall thickness
strength_mpa: float = 520.0  # tensile strength
pressure_mpa: float = 7.0  # operating pressure (gauge)
length_mm: float = 100.0  # length of the defect
depth_mm: float = 4.4  # its measured depth
depth_sd_mm: float = 0.75  # standard deviation of the true depth about that
model_cov: float = 0.16  # coefficient of variation of true over predicted burst pressure, whose mean is 1
samples: int = 2000  # points of importance sampling, and of each level of subset simulation
seed: int = 1  # of the random numbers
confirmed: Optional[list[str]] = None  # parameters that are at their defaults on purpose

# %%
given = {
    "diameter_mm": diameter_mm,
    "wall_mm": wall_mm,
    "strength_mpa": strength_mpa,
    "pressure_mpa": pressure_mpa,
    "length_mm": length_mm,
    "depth_mm": depth_mm,
    "depth_sd_mm": depth_sd_mm,
    "model_cov": model_cov,
}
doubts = inputs.review(given, example=answer.EXAMPLE, confirmed=confirmed)  # a wrong unit, perhaps
for doubt in doubts:
    report.warning(doubt)

pipe = {"diameter_mm": diameter_mm, "wall_mm": wall_mm, "strength_mpa": strength_mpa, "length_mm": length_mm}
burst.failure_pressure("dnv", **pipe, depth_mm=depth_mm)  # refuses a pipe or a defect that cannot exist
inputs.checked("pressure_mpa", pressure_mpa, above=0)
inputs.checked("depth_sd_mm", depth_sd_mm, above=0)
if 0.8 * wall_mm - depth_mm > 36 * depth_sd_mm:
    raise InputError(
        f"depth_sd_mm must be at least {(0.8 * wall_mm - depth_mm) / 36:.3g} for this defect; got {depth_sd_mm:g}. "
        "Its leak is too unlikely for FORM to find. The chapter inspection takes any defect."
    )
inputs.checked("model_cov", model_cov, above=0, at_most=1)
inputs.checked("samples", samples, at_least=100, at_most=100_000)
inputs.checked("seed", seed, at_least=0)
rng = np.random.default_rng(seed)

# %% [markdown]
# ## The model
#
# The defect leaks if its true depth $a$ passes 80 % of the wall. It ruptures if the pressure passes the burst pressure
# $P(a)$ times a model error $X$. The [corrosion chapter](corrosion.ipynb) explains both. Either is a failure, so the
# margin of the system is the lesser of the two:
#
# $$g = \min\left(1 - \frac{a}{0.8\,t},\; \frac{X\,P(a)}{p} - 1\right).$$

# %%
variables = {"a": reliability.normal(depth_mm, depth_sd_mm), "X": reliability.lognormal(1, model_cov)}


def leak(a, X):
    return 1 - a / (0.8 * wall_mm)


def within_range(a):
    """The burst formula ends at 85 % of the wall, so a deeper defect, which has leaked anyway, is held there."""
    deepest_mm, rounding_mm = 0.85 * wall_mm, 0.002 * wall_mm
    # The lesser of a and deepest_mm, with the corner rounded: the search of FORM cannot settle on a corner.
    held_mm = deepest_mm - rounding_mm * np.logaddexp(0, (deepest_mm - a) / rounding_mm)
    return np.maximum(held_mm, 0)


def rupture(a, X):
    P = burst.failure_pressure("dnv", **pipe, depth_mm=within_range(a))
    return X * P / pressure_mpa - 1


margin = reliability.series(leak, rupture)
space = reliability.StandardSpace(variables)


def g(u):
    return margin(**space.to_physical(u))


# %% [markdown]
# ### Importance sampling
#
# In standard space, multiply and divide the integrand by any density $q$ that covers the failure region:
#
# $$p_f = \int_{g < 0} \varphi(u)\,\mathrm{d}u = \int_{g < 0} \frac{\varphi(u)}{q(u)}\,q(u)\,\mathrm{d}u.$$
#
# So draw from $q$, and average the **weight** $\varphi/q$ of the points that fail, counting the others as 0. A good $q$
# is a standard normal density moved to each design point, in equal shares.

# %%
try:
    modes = [reliability.form(leak, variables), reliability.form(rupture, variables)]
except reliability.ConvergenceError:
    raise InputError(
        f"FORM finds no design point for rupture at a pressure_mpa of {pressure_mpa:g} and a model_cov of "
        f"{model_cov:g}: it is all but impossible, or all but certain. Check the units of the pipe and the pressure. "
        "The chapter inspection takes any defect."
    ) from None
centres = np.array([mode.beta * mode.alpha for mode in modes])

# %% tags=["lesson"]
points = centres[rng.integers(2, size=samples)] + rng.standard_normal((samples, 2))
phi = stats.multivariate_normal([0, 0]).pdf
q = (phi(points - centres[0]) + phi(points - centres[1])) / 2
weights = np.where(g(points.T) < 0, phi(points) / q, 0)
report.say(
    f"$p_f$ is {report.chance(weights.mean(), digits=3)}, with a standard error of {sci(stats.sem(weights))}."
)

# %% [markdown]
# ### Subset simulation
#
# The second idea needs no design point. A rare event is the last of a chain of events that are each not rare:
#
# $$p_f = \Pr(g < b_1)\,\Pr(g < b_2 \mid g < b_1) \cdots \Pr(g < 0 \mid g < b_m).$$
#
# Each threshold $b$ is set so that the worst tenth of the current points pass it. Those points then breed the next
# level, by a random walk that refuses any step back across the threshold. The step
# $u' = 0.8\,u + 0.6\,\varepsilon$, with $\varepsilon$ standard normal, keeps $u$ standard normal, because
# $0.8^2 + 0.6^2 = 1$.

# %% tags=["lesson"]
u = rng.standard_normal((2, samples))
levels = [u]
b = np.quantile(g(u), 0.1)
while b > 0 and len(levels) < 15:
    walkers = u[:, g(u) <= b]  # the worst tenth
    visited = [walkers]
    for _ in range(9):
        candidate = 0.8 * walkers + 0.6 * rng.standard_normal(walkers.shape)
        walkers = np.where(g(candidate) <= b, candidate, walkers)
        visited.append(walkers)
    u = np.hstack(visited)
    levels.append(u)
    b = np.quantile(g(u), 0.1)
pf = 0.1 ** (len(levels) - 1) * np.mean(g(u) < 0)
report.say(f"From {len(levels)} levels, $p_f$ is {report.chance(pf, least=0.1 ** len(levels) / samples)}.")

# %% [markdown]
# ## Results

# %% tags=["figure", "hide-input"]
figures.two_methods(g, centres, points, levels)

# %% [markdown]
# ### What if the densities were moved less, or more?

# %% tags=["lesson", "hide-input"]
figures.shift_slider(g, centres, samples, seed)

# %% [markdown]
# The library's versions add an interval, and search each mode of a `series` by itself. The last one,
# `failure_probability`, joins the two ideas: it finds failures by subset simulation and by widely scattered scouts,
# fits a mixture of normal densities to them, and uses that as $q$.

# %%
estimates = [
    reliability.importance_sampling(margin, variables, n=samples, rng=seed),
    reliability.subset_simulation(margin, variables, n=samples, rng=seed),
    reliability.failure_probability(margin, variables, rng=seed),
]
best = estimates[-1]

# %% tags=["figure", "report-main", "hide-input"]
answer.three_methods(estimates)

# %% tags=["hide-input"]
answer.show(best, modes, doubts)
report.results(
    pf=best.pf, interval=best.interval, method=best.method, pf_leak=modes[0].pf, pf_rupture=modes[1].pf
)

# %% [markdown]
# ### Systems
#
# A **series system** fails if any of its modes does, like a chain. A **parallel system** fails only if all do, like a
# pipe behind a relief valve. Whatever the dependence between the modes,
#
# $$\max_i p_i \le p_\text{series} \le \sum_i p_i, \qquad 0 \le p_\text{parallel} \le \min_i p_i.$$
#
# FORM knows more. The correlation of two linearised margins is $\alpha_i \cdot \alpha_j$, which gives the probability
# $p_{ij}$ that both fail. For two modes, $p_\text{series} = p_1 + p_2 - p_{12}$; for more, the pairs give Ditlevsen's
# bounds. They are bounds for the tangent planes, and inherit FORM's error. A sampled value can lie outside them,
# above all for a parallel system, whose corner is far from where the planes touch.

# %% tags=["lesson"]
both = reliability.failure_probability(reliability.parallel(leak, rupture), variables, rng=seed)
answer.systems(modes, best, both)

# %% [markdown] tags=["source-check"]
# ## Every method on every problem
#
# These 18 problems come from the TNO black-box reliability challenge and from the classic literature, as the package
# otbenchmark lists them (quoted second-hand). Their exact probabilities are known. Each method runs once, with its
# default settings.

# %% tags=["source-check", "hide-input"]
comparison.show()

# %% [markdown] tags=["source-check"]
# A sampling method that is off by more than 10 % has usually said so through a wide interval. FORM and SORM have no
# interval.

# %% [markdown]
# ## Which to use
#
# | If | Use |
# |---|---|
# | you want the probability, and can afford some tens of thousands of calls | `failure_probability` |
# | the model is cheap, and failure is not rare | `monte_carlo`: it assumes nothing |
# | you want importance or partial factors, or thousands of design cases | `form`, with one case checked by sampling |
# | calls are costly, and the limit state is smooth | `sorm`, then a short `importance_sampling` |
# | a call takes minutes | `active_learning`, which needs a few dozen |
# | there are very many variables, and many ways to fail | `subset_simulation`, repeated with other seeds |
#
# No method can find a small, isolated failure region of which the margin gives no hint. List the ways in which the
# thing can fail before you compute anything, and give each a margin that falls steadily towards it. The guide to
# [your own limit state](../book/guide/limit_states.md) shows how, and goes on to tests, ageing and partial factors.

# %% [markdown] tags=["exercise"]
# ## Exercises
#
# **1. How far to shift.** Estimate $\Pr(u > 4)$ from 10,000 points of a normal density with mean $m$, for $m$ from 0
# to 8. Which $m$ is best, and what happens to the stated error when $m$ is far too large?

# %% tags=["solution", "hide-cell"]
shifts = np.arange(0, 10, 2)
u = shifts[:, None] + np.random.default_rng(1).standard_normal(10_000)
weights = stats.norm.pdf(u) / stats.norm.pdf(u, shifts[:, None])
w = np.where(u > 4, weights, 0) / stats.norm.sf(4)
rows = {"m": shifts, "estimate / exact": w.mean(axis=1), "stated error / exact": stats.sem(w, axis=1)}
report.table(rows, "Shifts of the density.", formats={"estimate / exact": sci, "stated error / exact": sci})
report.say(
    "The design point is best. Too far is as bad as too near: the points that matter are seldom drawn, and a sample that "
    "lacks them usually understates both the probability and its own error."
)

# %% [markdown] tags=["exercise"]
# **2. A forgotten mode.** Sample the chapter's pipe around the design point of rupture alone, with 300 points, and
# repeat that 200 times. How often does the 95 % interval hold the answer?

# %% tags=["solution", "hide-cell"]
around_one = centres[1] + np.random.default_rng(1).standard_normal((200, 300, 2))
fails = g(np.moveaxis(around_one, 2, 0)) < 0
w = np.where(fails, phi(around_one) / phi(around_one - centres[1]), 0)
held = np.abs(w.mean(axis=1) - best.pf) < 1.96 * stats.sem(w, axis=1)
report.say(
    f"In **{held.mean():.0%}** of the runs. The median estimate is {sci(np.median(w.mean(axis=1)))}, against "
    f"{sci(best.pf)}. An interval speaks only of the region that was sampled."
)

# %% [markdown] tags=["exercise"]
# **3. Units matter.** Multiply the rupture margin by 1,000. The failure region is the same. What happens to subset
# simulation, and to `failure_probability`, if the two modes are joined by `np.minimum` inside one function? And if
# they are joined by `series`?


# %% tags=["solution", "hide-cell"]
def scaled_rupture(a, X):
    return 1000 * rupture(a, X)


def one_function(a, X):
    return np.minimum(leak(a, X), scaled_rupture(a, X))


systems = {
    "as in the chapter": margin,
    "rupture × 1,000, by np.minimum": one_function,
    "rupture × 1,000, by series": reliability.series(leak, scaled_rupture),
}
rows = {"margin": list(systems), "subset": [], "automatic": []}
with warnings.catch_warnings(action="ignore", category=AccuracyWarning):
    for system in systems.values():
        subset = [reliability.subset_simulation(system, variables, n=1000, rng=run).pf for run in range(9)]
        automatic = [reliability.failure_probability(system, variables, rng=run).pf for run in range(9)]
        rows["subset"].append(np.median(subset))
        rows["automatic"].append(np.median(automatic))
report.table(rows, "Median of nine runs.", formats={"subset": sci, "automatic": sci})
report.say(
    "In one function, subset simulation follows the smaller margin, so the unit of each mode steers it. The same goes "
    "for the search of FORM, and so for SORM and importance sampling. `series` keeps its modes apart, and each is "
    "searched by itself, in any unit. The scouts of `failure_probability` ask only whether a point fails."
)
