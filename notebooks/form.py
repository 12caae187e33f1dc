# %% [markdown]
# # FORM: the most likely way to fail
#
# ## The question
#
# A pipe that is designed to a code may fail once in a million years. [Sampling](sampling.ipynb) would need a hundred
# million runs to say so. But nearly all of those rare failures look alike: somewhat weak steel, a somewhat thin wall
# and a very high pressure. The **first-order reliability method** (FORM) finds that one most likely combination, in a
# few dozen runs, and reads the probability from it.
#
# You will learn:
#
# - what standard space is, and how an iteration finds the design point in it;
# - how the design point ranks the variables, and gives the partial factors of a design code;
# - what correlation and curvature change, and how to recognise the problems on which FORM is wrong.

# %%
from typing import Optional

import numpy as np

from piperel import inputs, reliability, report
from piperel_book.form import answer, figures

report.setup()

# %% tags=["lesson", "hide-input"]
figures.sketch()

# %% [markdown]
# ## Parameters
#
# The pipe of the first primer, with a thicker wall. The numbers are made up.

# %% tags=["parameters"]
diameter_mm: float = 610.0  # outside diameter
wall_mm: float = 8.7  # mean wall thickness
wall_sd_mm: float = 0.35  # its standard deviation
strength_mpa: float = 450.0  # mean yield strength
strength_sd_mpa: float = 35.0  # its standard deviation
pressure_mpa: float = 7.0  # mean of the highest pressure in a year
pressure_sd_mpa: float = 0.5  # its standard deviation
correlation: float = 0.0  # Pearson correlation of strength and wall
target_pf: float = 1e-6  # yearly probability for which the wall is designed
seed: int = 1  # of the sampling that checks FORM
confirmed: Optional[list[str]] = None  # parameters that are at their defaults on purpose

# %% tags=["hide-input"]
given = {
    "diameter_mm": diameter_mm,
    "wall_mm": wall_mm,
    "wall_sd_mm": wall_sd_mm,
    "strength_mpa": strength_mpa,
    "strength_sd_mpa": strength_sd_mpa,
    "pressure_mpa": pressure_mpa,
    "pressure_sd_mpa": pressure_sd_mpa,
    "correlation": correlation,
    "target_pf": target_pf,
}
doubts = inputs.review(given, example=answer.EXAMPLE, confirmed=confirmed)  # a wrong unit, perhaps
for doubt in doubts:
    report.warning(doubt)

inputs.checked("diameter_mm", diameter_mm, above=0)
inputs.checked("wall_mm", wall_mm, above=0, below=diameter_mm / 2)
inputs.checked("wall_sd_mm", wall_sd_mm, above=0, at_most=wall_mm / 8)
inputs.checked("strength_mpa", strength_mpa, above=0)
inputs.checked("strength_sd_mpa", strength_sd_mpa, above=0, at_most=strength_mpa / 2)
inputs.checked("pressure_mpa", pressure_mpa, above=0)
inputs.checked("pressure_sd_mpa", pressure_sd_mpa, above=0)
inputs.checked("target_pf", target_pf, at_least=1e-12, below=0.5)
inputs.checked("seed", seed, at_least=0)
rng = np.random.default_rng(seed)

# %% [markdown]
# ## The model
#
# The margin is again the yield pressure less the year's highest pressure, $g = 2\,S\,t/D - p$.

# %%
variables = {
    "S": reliability.lognormal(mean=strength_mpa, sd=strength_sd_mpa),
    "t": reliability.normal(mean=wall_mm, sd=wall_sd_mm),
    "p": reliability.gumbel(mean=pressure_mpa, sd=pressure_sd_mpa),
}


def margin(S, t, p):
    return 2 * S * t / diameter_mm - p


# %% [markdown]
# ### Standard space
#
# "Nearest" means nothing while one axis is in megapascals and another in millimetres. So each variable $x$ is
# replaced by the standard normal variable $u$ that has the same probability below it:
#
# $$\Phi(u) = F(x), \qquad x = F^{-1}(\Phi(u)).$$
#
# In this **standard space** the density depends only on the distance from the origin. A plane at distance $\beta$
# then has exactly $\Phi(-\beta)$ beyond it, whichever way it faces. FORM takes
#
# $$\beta = \min_{g(u) = 0} \lVert u \rVert, \qquad p_f \approx \Phi(-\beta),$$
#
# with $\beta$ negative if the origin itself fails. The point $u^*$ that gives the minimum is the **design point**.
#
# To draw this, hold the wall at its mean for now. That leaves two variables.

# %% tags=["lesson"]
space = reliability.StandardSpace({"S": variables["S"], "t": wall_mm, "p": variables["p"]})


def g(u):
    return margin(**space.to_physical(u))


# %% [markdown]
# ### Finding the design point
#
# At the current point $u$, replace $g$ by its tangent plane, jump to the point of that plane that is nearest to the
# origin, and repeat. With $\alpha$ the unit vector towards failure, this is the iteration of Hasofer, Lind, Rackwitz
# and Fiessler:
#
# $$\alpha = -\frac{\nabla g}{\lVert \nabla g \rVert}, \qquad
# u_\text{next} = \left(\alpha \cdot u + \frac{g(u)}{\lVert \nabla g \rVert}\right) \alpha.$$

# %% tags=["lesson"]
u = np.zeros(2)
step = 1e-6
path = [u]
for _ in range(6):
    gradient = (g(u[:, None] + step * np.eye(2)) - g(u)) / step  # by forward differences
    slope = np.linalg.norm(gradient)
    alpha = -gradient / slope
    u = (alpha @ u + g(u) / slope) * alpha
    path.append(u)

# %% tags=["lesson", "hide-input"]
figures.iteration(margin, space, path, rng)

# %% [markdown]
# ### What if the wall were thicker?

# %% tags=["figure", "hide-input"]
figures.wall_slider(margin, variables)

# %% [markdown]
# ## Results
#
# The library's `form` is this loop with safeguards: it shortens a step that does not help, it starts from several
# points, and it scatters a few more to look for failures that it has missed. Here it is on all three variables.

# %%
pair = {("S", "t"): correlation}
result = reliability.form(margin, variables, correlation=pair)
result

# %% [markdown]
# ### Importance factors and partial factors
#
# The squares of the components of $\alpha$ add up to 1. Each is an **importance factor**: that variable's share of the
# variance of the linearised margin. It says where better data would pay.
#
# The design point also explains a design code. A code takes a **characteristic value** $x_k$ of each variable, a
# cautious fractile, and applies a **partial factor** $\gamma$: it multiplies a load, and divides a resistance. If the
# factors carry each $x_k$ to the design point $x^*$, then a pipe that just passes the check has just this $\beta$:
#
# $$\gamma_p = p^*/p_k, \qquad \gamma_S = S_k/S^*, \qquad \gamma_t = t_k/t^*.$$

# %% tags=["figure"]
fractiles = {"S": 0.05, "t": 0.5, "p": 0.98}
x_k = {name: variables[name].ppf(fractiles[name]) for name in variables}
x_star = result.design_point
gamma = {"S": x_k["S"] / x_star["S"], "t": x_k["t"] / x_star["t"], "p": x_star["p"] / x_k["p"]}
answer.partial_factors(result, fractiles, x_k, gamma)

# %% [markdown]
# ### Designing to a target
#
# FORM is cheap and smooth, so it can be run backwards, to find the wall that meets a target. An array as a parameter
# solves many cases at once.


# %%
def analyse(wall, correlation=pair):
    t = reliability.normal(wall, wall * wall_sd_mm / wall_mm)
    return reliability.form(
        margin, {"S": variables["S"], "t": t, "p": variables["p"]}, correlation=correlation
    )


just_yields_mm = pressure_mpa * diameter_mm / (2 * strength_mpa)
between_mm = just_yields_mm, 12 * just_yields_mm
needed_mm = reliability.design_value(analyse, target_pf, between_mm, name="wall_mm")

# %% tags=["figure"]
walls_mm = np.linspace(just_yields_mm, 1.15 * max(needed_mm, wall_mm), 60)
batch = analyse(walls_mm, correlation=None)
figures.design(walls_mm, batch, needed_mm, target_pf)

# %% [markdown]
# ### Correlation
#
# Thin plate is rolled harder, so strength and wall may be correlated. The **Nataf model** keeps each variable's own
# distribution, and correlates the normal variables behind them. Their correlation is not quite that of the physical
# variables, and the library solves for it.

# %% tags=["figure", "hide-input"]
figures.correlation(margin, variables)

# %% [markdown]
# ### Curvature: SORM
#
# The **second-order method** fits a paraboloid in place of the plane. With its principal curvatures $\kappa_i$, the
# formula of Hohenbichler and Rackwitz is
#
# $$p_f \approx \Phi(-\beta) \prod_i \frac{1}{\sqrt{1 + \psi\,\kappa_i}}, \qquad \psi = \frac{\varphi(\beta)}{\Phi(-\beta)},$$
#
# where $\varphi$ is the standard normal density. Neither method knows its own error, so check with one that does.

# %%
second = reliability.sorm(margin, variables, correlation=pair)
check = reliability.importance_sampling(margin, variables, n=100_000, correlation=pair, rng=seed)

# %% tags=["figure", "report-main", "hide-input"]
answer.three_methods(result, second, check)

# %% tags=["hide-input"]
answer.show(result, second, check, target_pf, needed_mm, doubts)
report.results(
    beta=result.beta, pf=result.pf, pf_sorm=second.pf, pf_sampled=check.pf, needed_wall_mm=needed_mm
)

# %% [markdown]
# ## Where FORM goes wrong
#
# FORM assumes one design point, on a smooth and nearly flat limit state. These four benchmark problems each break one
# part of that.

# %% tags=["lesson", "hide-input"]
figures.traps()

# %% [markdown]
# A fifth trap cannot be drawn. With many variables, slight curvatures multiply, and FORM fails even at the right point.

# %% tags=["lesson", "hide-input"]
figures.many_variables()

# %% [markdown]
# ## What to conclude
#
# Use FORM to understand a problem and to design: it is fast, smooth, and says which variables matter. Before you
# report its probability, check one case by [a sampling method](rare_events.ipynb). Treat any `min` or `max` in a margin
# as a sign of several design points or a corner. Give each way to fail a function of its own, and join them with
# `reliability.series`: `form` then searches each, and warns if more than one matters.

# %% [markdown] tags=["exercise"]
# ## Exercises
#
# **1. An exact case.** Resistance and load are lognormal, with means 12 and 7 MPa and coefficients of variation 0.08
# and 0.10. Show that the limit state is a plane in standard space, find $\beta$ by hand, and compare.

# %% tags=["solution", "hide-cell"]
two = {"r": reliability.lognormal(12, 12 * 0.08), "s": reliability.lognormal(7, 7 * 0.10)}
by_hand = np.log(two["r"].median() / two["s"].median()) / np.sqrt(np.log1p(0.08**2) + np.log1p(0.10**2))
report.say(
    r"$r < s$ is the same as $\ln r - \ln s < 0$, and each logarithm is linear in its $u$. By hand "
    f"**{by_hand:.4f}**; by FORM **{reliability.form(lambda r, s: r - s, two).beta:.4f}**."
)

# %% [markdown] tags=["exercise"]
# **2. One limit state, two margins.** The margins $r - s$ and $r/s - 1$ fail together. For each, divide its mean by its
# standard deviation, and then run FORM. Which measure would you put in a code?


# %% tags=["solution", "hide-cell"]
def difference(r, s):
    return r - s


def quotient(r, s):
    return r / s - 1


x = reliability.sample(two, 2**16, points="sobol", rng=1)
rows = {"margin": ["r − s", "r / s − 1"], "mean / sd": [], "FORM": []}
for written in [difference, quotient]:
    rows["mean / sd"].append(written(**x).mean() / written(**x).std())
    rows["FORM"].append(reliability.form(written, two).beta)
report.table(rows, "Two measures of reliability.", formats={"mean / sd": ".2f", "FORM": ".2f"})
report.say(
    "FORM's. It depends only on the failure region, and not on how somebody chose to write the formula."
)

# %% [markdown] tags=["exercise"]
# **3. What may be ignored?** Fix each variable of the chapter's pipe at its median in turn. Theory says that $\beta$
# then grows by about $1/\sqrt{1 - \alpha_i^2}$. How good is that rule?

# %% tags=["solution", "hide-cell"]
full = reliability.form(margin, variables)
rows = {"fixed": list(variables), "by the rule": [], "by FORM": []}
for name in variables:
    one_fixed = dict(variables)
    one_fixed[name] = variables[name].median()
    rows["by the rule"].append(full.beta / np.sqrt(1 - full.importance[name]))
    rows["by FORM"].append(reliability.form(margin, one_fixed).beta)
caption = f"Reliability index; with all three random it is {full.beta:.2f}."
report.table(rows, caption, formats={"by the rule": ".2f", "by FORM": ".2f"})
report.say(
    "It is good for a variable of small importance, which is the only kind that you would want to fix."
)
