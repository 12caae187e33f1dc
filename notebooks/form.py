# %% [markdown]
# # FORM: the most likely way to fail
#
# ## The question
#
# A pipe that is designed to a code may fail once in a million years. [Sampling](sampling.ipynb) would need a hundred
# million runs of the model to say so, and nearly all of them would be wasted on pipes that are nowhere near failing.
# But the rare pipes that do fail look alike: somewhat weak steel, a somewhat thin wall and a very high pressure. The
# **first-order reliability method** (FORM) finds that one most likely combination, and reads the probability from it.
# The search takes a few dozen runs, or some hundreds with safeguards, however rare the failure is.
#
# You will learn:
#
# - what standard space is, and how an iteration finds the design point in it;
# - how the design point ranks the variables, and gives the partial factors of a design code;
# - what correlation and curvature change, and how to recognise the problems on which FORM is wrong.
#
# You need the [primer on sampling](sampling.ipynb), and vectors. The dot product and the gradient are explained where
# they arise.

# %%
from typing import Optional

import numpy as np
from scipy import stats

from piperel import reliability, report
from piperel.assess import primers
from piperel.report import sci
from piperel_book.form import answer, figures

report.setup()

# %% [markdown]
# ## Parameters
#
# The pipe is like that of the last primer, with a thicker wall. The numbers are made up.

# %% tags=["parameters"] cases="piperel.assess.primers.FormCase"
# fmt: off
diameter_mm: float = 610.0  # outside diameter [mm OD; above 0]
strength_mpa: float = 450.0  # mean yield strength [MPa; above 0]
strength_sd_mpa: float = 35.0  # standard deviation of the yield strength [MPa; above 0]
pressure_mpa: float = 7.0  # mean of the annual maximum pressure [MPa gauge; above 0]
pressure_sd_mpa: float = 0.5  # standard deviation of the annual maximum pressure [MPa difference; above 0]
wall_mm: float = 8.7  # mean wall thickness [mm; above 0]
wall_sd_mm: float = 0.35  # standard deviation of the wall thickness [mm; above 0]
correlation: float = 0.0  # Pearson correlation of strength and wall thickness [above -1, below 1]
target_pf: float = 1e-06  # maximum allowable annual probability of failure [at least 1e-12, below 0.5]

# Less often changed
seed: int = 1  # seed of the random numbers [at least 0]
confirmed: Optional[list[str]] = None  # defaults kept on purpose, or odd values that are right
# fmt: on

# %% tags=["hide-input"]
# Refuse what cannot be, and question what looks like a wrong unit.
case = primers.FormCase.from_parameters(globals())
notices = case.review()
for notice in notices:
    report.warning(notice)
rng = np.random.default_rng(seed)

# %% [markdown]
# ## The model
#
# The limit-state function is again the pressure at which the pipe yields, less the year's highest pressure $p$. With
# the yield strength $S$, the wall $t$ and the diameter $D$, it is
#
# $$g = \frac{2\,S\,t}{D} - p. \tag{1}$$

# %%
variables = {
    "S": reliability.lognormal(mean=strength_mpa, sd=strength_sd_mpa),
    "t": reliability.normal(mean=wall_mm, sd=wall_sd_mm),
    "p": reliability.gumbel(mean=pressure_mpa, sd=pressure_sd_mpa),
}


def margin(S, t, p):
    return 2 * S * t / diameter_mm - p  # equation (1)


# %% [markdown]
# ### Standard space
#
# Which is more unusual: steel that is weak by a few megapascals, or a wall that is thin by a tenth of a millimetre?
# To compare them we need a common scale, and probability is one. Replace each variable $x$, with the distribution
# function $F$, by the standard normal variable $u$ that has the same probability below it:
#
# $$\Phi(u) = F(x), \quad \text{so} \quad x = F^{-1}(\Phi(u)). \tag{2}$$
#
# The median of any variable goes to $u = 0$. For a normal variable, equation (2) is just $x = \mu + \sigma\,u$, so
# $u$ counts standard deviations. For a lognormal one it is $\ln x = \lambda + \zeta\,u$, where $\lambda$ and $\zeta$
# are the mean and standard deviation of $\ln x$. The space of the vector $u = (u_1, u_2, \dots)$ is called **standard
# normal space**, or standard space for short.
#
# The variables are independent, so their densities multiply. Each is proportional to $e^{-u_i^2/2}$, and the
# exponents add up to the square of the distance $\lVert u \rVert$ from the origin:
#
# $$f(u) \propto e^{-(u_1^2 + u_2^2 + \dots)/2} = e^{-\lVert u \rVert^2/2}. \tag{3}$$
#
# So the density is the same in every direction, and falls very fast with distance. Of all the points that fail, the
# most likely is the one nearest to the origin. It is called the **design point**, $u^*$, and Figure 1 shows it.

# %% tags=["lesson", "hide-input"]
# Figure 1
figures.sketch()

# %% [markdown]
# ### The probability beyond a plane
#
# Suppose for a moment that the limit state is flat: a line in two dimensions, or a plane in more. Let $\beta$ be its
# distance from the origin, and $\alpha$ the vector of length 1 that points from the origin straight at it. The dot
# product $\alpha \cdot u = \alpha_1 u_1 + \alpha_2 u_2 + \dots$ measures how far a point $u$ has gone in that
# direction, so the point fails if $\alpha \cdot u > \beta$.
#
# Now $\alpha \cdot u$ is a sum of independent normal variables, so it is normal. Its mean is 0, and its variance is
# $\alpha_1^2 + \alpha_2^2 + \dots = 1$. It is a standard normal variable, and so
#
# $$p_f = \Pr(\alpha \cdot u > \beta) = \Phi(-\beta). \tag{4}$$
#
# The distance to the plane *is* the reliability index of the last primer. A real limit state is curved. But by
# equation (3) nearly all the probability of failure lies close to the design point, and there a smooth surface is
# close to its tangent plane. So FORM takes
#
# $$\beta = \lVert u^* \rVert, \qquad p_f \approx \Phi(-\beta), \tag{5}$$
#
# with a negative $\beta$ if the origin itself fails. This distance is the **Hasofer–Lind index**, after [Hasofer and
# Lind](../book/references.md#hasofer). [Ditlevsen and Madsen](../book/references.md#ditlevsen) give the whole theory.
#
# ### Finding the design point
#
# An integral has become a search for a nearest point. We search as Newton's method does: replace $g$ by a linear
# function, solve that easy problem, and repeat. Near the current point $u$, the margin at another point $v$ is about
#
# $$g(v) \approx g(u) + \nabla g \cdot (v - u). \tag{6}$$
#
# Here $\nabla g$ is the **gradient**: the vector of the slopes of $g$ at $u$, each taken with one variable moving and
# the others held still. For $g = u_1^2 - 3\,u_2$, say, it is $(2\,u_1, -3)$. So equation (6) says that each
# variable's move, times its slope, adds to $g$. A move at right angles to the gradient has a dot product of 0 with
# it, and changes nothing. A move along it raises $g$ fastest. Failure lies the opposite way, so
#
# $$\alpha = -\frac{\nabla g}{\lVert \nabla g \rVert}. \tag{7}$$
#
# The linear function of equation (6) does not change at right angles to $\alpha$, so it is 0 on a whole plane that
# faces that way. The point of that plane nearest to the origin lies along $\alpha$: it is $v = \beta\,\alpha$, for
# some distance $\beta$. To find that, put this $v$ into equation (6), write
# $\nabla g = -\lVert \nabla g \rVert\,\alpha$, and use $\alpha \cdot \alpha = 1$:
#
# $$0 = g(u) - \lVert \nabla g \rVert\,(\beta - \alpha \cdot u). \tag{8}$$
#
# Solving equation (8) for $\beta$ gives the next point:
#
# $$\beta = \alpha \cdot u + \frac{g(u)}{\lVert \nabla g \rVert}, \qquad u_\text{next} = \beta\,\alpha. \tag{9}$$
#
# Start at the origin, and repeat equations (7) and (9) until the point stops moving. This is the **HL–RF iteration**,
# after Hasofer, Lind, Rackwitz and Fiessler.
#
# ### One case by hand
#
# A resistance is normal with mean 10 MPa and standard deviation 0.6 MPa, and a load is normal with 7 and 0.8 MPa. By
# equation (2) they are $10 + 0.6\,u_1$ and $7 + 0.8\,u_2$.

# %% tags=["lesson", "remove-input"]
means, slopes = np.array([10, 7]), np.array([0.6, -0.8])
at_origin, length = means[0] - means[1], np.linalg.norm(slopes)
towards = -slopes / length
nearest = at_origin / length * towards
report.say(rf"""
Their difference is $g = {at_origin} + {slopes[0]}\,u_1 - {-slopes[1]}\,u_2$. Its gradient is
$({slopes[0]}, {slopes[1]})$, whose length is {length:g}, so equation (7) gives
$\alpha = ({towards[0]:g}, {towards[1]:g})$. At the origin, $g$ = {at_origin} and $\alpha \cdot u = 0$, so equation (9)
gives $\beta$ = {at_origin / length:g} and the point $({nearest[0]:.1f}, {nearest[1]:.1f})$. There the resistance is
{means[0] + slopes[0] * nearest[0]:.2f} MPa, and so is the load: we are on the limit state, and a second step would not
move. The margin was linear, so one step was enough. The index is the one that exercise 1 of the last primer found.
""")

# %% [markdown]
# ### The same in code
#
# Our pipe's limit state is not linear in $u$, and needs several steps. So that we can draw them, we hold the wall at
# its mean for now, which leaves two variables. Each slope comes from a **finite difference**: move one variable by a
# tiny step, and divide the change in $g$ by that step.

# %% tags=["lesson"]
space = reliability.StandardSpace({"S": variables["S"], "t": wall_mm, "p": variables["p"]})


def g(u):
    x = space.to_physical(u)  # equation (2), for each variable
    return margin(x["S"], x["t"], x["p"])


u = np.array([0.0, 0.0])
step = 1e-6
path = [u]
for _ in range(6):
    here = g(u)
    slope_1 = (g(u + np.array([step, 0])) - here) / step
    slope_2 = (g(u + np.array([0, step])) - here) / step
    gradient = np.array([slope_1, slope_2])
    length = np.linalg.norm(gradient)
    alpha = -gradient / length  # equation (7)
    beta = alpha @ u + here / length  # equation (9); @ is the dot product
    u = beta * alpha
    path.append(u)

# %% [markdown]
# Follow the steps in Figure 2 and in the table under it. The first one blames weak steel too much and high pressure
# too little. That is because the Gumbel pressure grows ever faster with its $u$, which the slope at the origin cannot
# know. The later steps slide along the limit state, and the margin goes to 0.

# %% tags=["lesson", "hide-input"]
# Figure 2
figures.iteration(margin, space, path, rng)

# %% tags=["lesson", "remove-input"]
two = reliability.form(margin, {"S": variables["S"], "t": wall_mm, "p": variables["p"]})
report.say(rf"""
Our {len(path) - 1} steps took {3 * (len(path) - 1)} runs of the model, and end at $\beta$ = {beta:.3f}. The library's
`form` gives {two.beta:.3f} for the same two variables.
""")

# %% [markdown]
# ### What if the wall were thicker?
#
# Figure 3 shows how a design decision looks in standard space. The circles of equal density stay where they are, and
# only the limit state moves.

# %% tags=["figure", "hide-input"]
# Figure 3
figures.wall_slider(margin, variables)

# %% [markdown]
# ## Results
#
# Now let the wall be uncertain again. The library's `form` is our loop with safeguards: it shortens a step that does
# not help, it starts from several points, and it scatters a few more to look for failures that it has missed. That is
# why it makes many more calls than we did. The argument `correlation` is explained further on, and is 0 here.

# %%
pair = {("S", "t"): correlation}
result = reliability.form(margin, variables, correlation=pair)
result

# %% [markdown]
# ### Importance factors
#
# FORM gives more than a probability. At the design point, where $g = 0$ and $\alpha \cdot u^* = \beta$, equation (6)
# becomes
#
# $$g \approx \lVert \nabla g \rVert\,(\beta - \alpha_1 u_1 - \alpha_2 u_2 - \dots). \tag{10}$$
#
# Each $u_i$ has a variance of 1, so in equation (10) variable $i$ adds a variance in proportion to $\alpha_i^2$, and
# these squares add up to 1. Thus $\alpha_i^2$ is that variable's share of the margin's variance. It is called its
# **importance factor**, and it says where better data would pay. The sign says something too: $\alpha_i$ is positive
# for a load and negative for a resistance.
#
# ### Partial factors
#
# The design point also explains a design code. Its users compute no probability. They take a **characteristic value**
# $x_k$ of each variable, which is a cautious quantile, or fractile: say the strength that only one pipe in twenty
# falls short of. Then they make it worse by a **partial factor** $\gamma$, which multiplies a load and divides a
# resistance, and check that
#
# $$\frac{2}{D}\,\frac{S_k}{\gamma_S}\,\frac{t_k}{\gamma_t} \ge \gamma_p\,p_k. \tag{11}$$
#
# Which factors should the code ask for? Turn the design point back into physical values $S^*$, $t^*$ and $p^*$ by
# equation (2). These lie on the limit state, so $2\,S^*\,t^*/D = p^*$. That is equation (11) with an equals sign, if
#
# $$\gamma_S = \frac{S_k}{S^*}, \quad \gamma_t = \frac{t_k}{t^*}, \quad \gamma_p = \frac{p^*}{p_k}. \tag{12}$$
#
# With these factors, a pipe like ours that just passes the check has just our $\beta$. The primer on
# [decisions](decisions.ipynb) finds factors that serve many pipes at once.

# %% tags=["figure"]
fractiles = {"S": 0.05, "t": 0.5, "p": 0.98}
x_k = {name: variables[name].ppf(fractiles[name]) for name in variables}
x_star = result.design_point
gamma = {  # equation (12)
    "S": x_k["S"] / x_star["S"],
    "t": x_k["t"] / x_star["t"],
    "p": x_star["p"] / x_k["p"],
}
answer.partial_factors(result, fractiles, x_k, gamma)

# %% [markdown]
# ### Designing to a target
#
# A designer asks the question backwards: which wall gives the probability that I am allowed? FORM has no sampling
# noise, so its answer is a smooth function of the wall, and a root finder can home in on the target. We search
# between a wall that yields at the mean pressure and one many times as thick. Figure 4 shows the curve on which the
# answer lies.


# %%
def analyse(wall, correlation=pair):
    t = reliability.normal(wall, wall * wall_sd_mm / wall_mm)  # the scatter stays in proportion
    changed = {"S": variables["S"], "t": t, "p": variables["p"]}
    return reliability.form(margin, changed, correlation=correlation)


just_yields_mm = pressure_mpa * diameter_mm / (2 * strength_mpa)
between_mm = just_yields_mm, 12 * just_yields_mm
needed_mm = reliability.design_value(analyse, target_pf, between_mm, name="wall_mm")

# %% tags=["figure"]
# Figure 4
walls_mm = np.linspace(just_yields_mm, 1.15 * max(needed_mm, wall_mm), 60)
batch = analyse(walls_mm, correlation=None)  # an array solves many cases at once
figures.design(walls_mm, batch, needed_mm, target_pf)

# %% [markdown]
# ### Correlation
#
# Equation (3) needed independent variables. But strength and wall may be related. Thin plate is rolled harder, which
# strengthens it; or a careless mill may make pipes that are both thin and weak. The **correlation coefficient**
# $\rho$ measures that: it is the mean product of the two variables' deviations from their means, divided by both
# standard deviations. It runs from −1 to 1.
#
# We can build two correlated standard normal variables, $z_1$ and $z_2$, from independent ones by letting the second
# share a part of the first:
#
# $$z_1 = u_1, \qquad z_2 = \rho_0\,u_1 + \sqrt{1 - \rho_0^2}\;u_2. \tag{13}$$
#
# The variance of $z_2$ is $\rho_0^2 + (1 - \rho_0^2) = 1$. The mean of $z_1 z_2$ is $\rho_0$, since $u_1^2$ averages
# 1 and $u_1 u_2$ averages 0. So their correlation is $\rho_0$. Now put each $z$ in place of $u$ in equation (2).
# Every variable keeps its own distribution, they rise and fall together, and the margin is still a function of the
# independent $u$. This is the **Nataf model**, also called the Gaussian copula. We try it on the careless mill, with
# a positive correlation.


# %% tags=["lesson"]
def correlated_margin(u1, u2, p, rho_0):
    z1 = u1  # equation (13)
    z2 = rho_0 * u1 + np.sqrt(1 - rho_0**2) * u2
    S = np.exp(np.log(variables["S"].median()) + zeta * z1)  # equation (2), lognormal
    t = wall_mm + wall_sd_mm * z2  # equation (2), normal
    return margin(S, t, p)


zeta = np.sqrt(np.log(1 + (strength_sd_mpa / strength_mpa) ** 2))
independent = {"u1": stats.norm(), "u2": stats.norm(), "p": variables["p"], "rho_0": 0.5}
by_hand = reliability.form(correlated_margin, independent)
by_library = reliability.form(margin, variables, correlation={("S", "t"): 0.5})
print(f"Index by equation (13): {by_hand.beta:.4f}, by the library: {by_library.beta:.4f}")

# %% [markdown]
# The two differ slightly, because equation (2) bends a variable that is not normal, and bending changes a correlation
# a little. We set the correlation $\rho_0$ of the $z$. The library adjusts $\rho_0$ until strength and wall
# themselves have the $\rho$ that was asked for. Figure 5 shows how much the correlation matters.

# %% tags=["figure", "hide-input"]
# Figure 5
figures.correlation(margin, variables)

# %% [markdown]
# ### Curvature: SORM
#
# Look at Figure 1 again. The limit state bends away from the origin, so the tangent counts a sliver of safe pipes as
# failed. The **second-order reliability method** (SORM) corrects for that, with a parabola in place of the line.
#
# Turn the axes so that one points along $\alpha$, and call the sideways one $w$. The density of equation (3) is
# round, so the turned variables are still independent and standard normal. At a sideways distance $w$, failure begins
# at $\beta + \kappa\,w^2/2$ and not at $\beta$. The **curvature** $\kappa$ is positive where the limit state bends
# away from the origin. Apply equation (4) for each $w$, and average over the standard normal $w$:
#
# $$p_f = \operatorname{E}\left[\Phi\left(-\beta - \tfrac12\,\kappa\,w^2\right)\right]. \tag{14}$$
#
# The normal tail falls nearly exponentially. The slope of $\ln \Phi(-\beta)$ against $\beta$ is $-\psi$, where
# $\psi = \varphi(\beta)/\Phi(-\beta)$ and $\varphi$ is the standard normal density. So going further out by a little,
# $\varepsilon$, multiplies the tail by about $e^{-\psi\,\varepsilon}$. With $\varepsilon = \kappa\,w^2/2$,
# equation (14) becomes
#
# $$p_f \approx \Phi(-\beta) \int \frac{e^{-(1 + \psi\kappa)\,w^2/2}}{\sqrt{2\pi}}\,\mathrm{d}w. \tag{15}$$
#
# The integrand of equation (15) is a normal density with the standard deviation $1/\sqrt{1 + \psi\kappa}$, except
# that it lacks the division by that number. So the integral equals that number. With more variables there is one
# sideways direction for each but the first, and each gives such a factor:
#
# $$p_f \approx \Phi(-\beta) \prod_i \frac{1}{\sqrt{1 + \psi\,\kappa_i}}. \tag{16}$$
#
# This is the formula of Hohenbichler and Rackwitz. Far out, $\psi$ is close to $\beta$, and with $\beta$ in its place
# it is known as **Breitung's formula**.
#
# Neither FORM nor SORM knows its own error. So we check both by importance sampling, which the [next
# primer](rare_events.ipynb) explains. For now, take it as a kind of Monte Carlo that can reach rare events, and that
# gives an interval.

# %%
second = reliability.sorm(margin, variables, correlation=pair)
check = reliability.importance_sampling(margin, variables, n=100_000, correlation=pair, rng=seed)

# %% tags=["figure", "report-main", "hide-input"]
answer.three_methods(result, second, check)

# %% tags=["lesson", "remove-input"]
psi = np.exp(stats.norm.logpdf(result.beta) - stats.norm.logsf(result.beta))
factor = np.prod(np.maximum(1 + psi * second.curvatures, 1e-9) ** -0.5)
curvatures = " and ".join(f"{kappa:z.4f}" for kappa in second.curvatures).replace("-", "−")
report.say(rf"""
Here $\psi$ = {psi:.2f}, and finite differences give the curvatures {curvatures}. By equation (16), they multiply
FORM's probability by {factor:.3f}. A factor near 1 means that the limit state is almost flat. A negative curvature
bends it *towards* the origin, unlike that of Figure 1, and FORM is then on the unsafe side.
""")

# %% [markdown]
# FORM's own wall sits exactly on the target, where an approximation cannot confirm it. So the wall that we recommend
# is the next thicker one, in hundredths of a millimetre, for which all three methods meet the target.


# %% tags=["hide-input"]
def three_methods(wall):
    changed = {"S": variables["S"], "t": reliability.normal(wall, wall_sd_mm), "p": variables["p"]}
    second = reliability.sorm(margin, changed, correlation=pair)
    check = reliability.importance_sampling(margin, changed, n=100_000, correlation=pair, rng=seed)
    return second.form, second, check


recommended_mm = case.recommended_wall_mm(needed_mm, three_methods)
answer.show(result, second, check, target_pf, needed_mm, notices, recommended_mm)
report.results(
    beta=result.beta, pf=result.pf, pf_sorm=second.pf, pf_sampled=check.pf, needed_wall_mm=needed_mm
)
if recommended_mm:
    report.results(recommended_wall_mm=recommended_mm)

# %% [markdown]
# ## Where FORM goes wrong
#
# FORM assumes one design point, on a smooth and nearly flat limit state. Each panel of Figure 6 breaks one part of
# that. The problems come from a public collection of test cases, and the names in brackets are theirs.
#
# - The iteration settles on a point that is nearer than its neighbours, while a much nearer one lies elsewhere.
# - There are several ways to fail at like distances, and one plane sees only one of them.
# - The limit state bends so sharply that the plane takes in a great deal that is safe.
# - The nearest point is a corner, where there is no gradient, and the iteration jumps from side to side.

# %% tags=["lesson", "hide-input"]
# Figure 6
figures.traps()

# %% [markdown]
# A fifth trap cannot be drawn. With many variables, equation (16) has many factors. Each may be near 1 while their
# product is far from it, and then FORM fails even at the right point.

# %% tags=["lesson", "hide-input"]
figures.many_variables()

# %% [markdown]
# ## What to conclude
#
# Use FORM to understand a problem and to design: it is fast, it is smooth, and it says which variables matter. The
# chapters on [free spans](free_span.ipynb) and [wall sizing](wall_sizing.ipynb) use it so. Before you report its
# probability, check one case by [a sampling method](rare_events.ipynb). Treat any `min` or `max` in a margin as a
# sign of several design points or a corner. Give each way to fail a function of its own, and join them with
# `reliability.series`: `form` then searches each, and warns if more than one matters.

# %% [markdown] tags=["exercise"]
# ## Exercises
#
# **1. An exact case (pencil and paper).** A resistance $r$ and a load $s$ are lognormal, with means 12 and 7 MPa and
# coefficients of variation 0.08 and 0.10. Show that the limit state is a straight line in standard space, and find
# $\beta$ and the importance factors. Recall that a lognormal variable with mean $\mu$ and coefficient of variation
# $V$ has $\zeta^2 = \ln(1 + V^2)$ and $\lambda = \ln \mu - \zeta^2/2$.

# %% [markdown] tags=["solution"]
# Both variables are positive, so $r < s$ is the same as $\ln r - \ln s < 0$. By equation (2) each logarithm is linear
# in its $u$, so we may take as the margin
#
# $$g = \lambda_r - \lambda_s + \zeta_r\,u_1 - \zeta_s\,u_2.$$
#
# That is linear, and its gradient is $(\zeta_r, -\zeta_s)$. One step of equation (9) from the origin is exact, and
# equation (7) gives the importance:
#
# $$\beta = \frac{\lambda_r - \lambda_s}{\sqrt{\zeta_r^2 + \zeta_s^2}}, \qquad \alpha_s^2 = \frac{\zeta_s^2}{\zeta_r^2 + \zeta_s^2}.$$

# %% tags=["solution", "hide-cell"]
two = {"r": reliability.lognormal(12, 12 * 0.08), "s": reliability.lognormal(7, 7 * 0.10)}
found = reliability.form(lambda r, s: r - s, two)

# %% tags=["solution", "remove-input"]
var_r, var_s = np.log(1 + 0.08**2), np.log(1 + 0.10**2)
lam_r, lam_s = np.log(12) - var_r / 2, np.log(7) - var_s / 2
spread = np.sqrt(var_r + var_s)
report.say(rf"""
The variances are $\zeta_r^2$ = {var_r:.5f} and $\zeta_s^2$ = {var_s:.5f}, and the means are $\lambda_r$ = {lam_r:.4f}
and $\lambda_s$ = {lam_s:.4f}. So $\beta$ = {lam_r - lam_s:.4f} / {spread:.4f} = {(lam_r - lam_s) / spread:.3f}, and
$p_f$ = {sci(stats.norm.sf((lam_r - lam_s) / spread))}. The load has an importance of {var_s / spread**2:.2f}, and the
resistance has the rest. The library finds {found.beta:.3f} and {found.importance["s"]:.2f}, though it was given $r - s$
and not the logarithms. The next exercise shows why that makes no difference.
""")

# %% [markdown] tags=["exercise"]
# **2. One limit state, two margins.** The margins $r - s$ and $r/s - 1$ fail together. For each, divide its mean by
# its standard deviation, as the last primer did, and then run FORM. Which measure would you put in a code?

# %% [markdown] tags=["solution"]
# A mean and a standard deviation depend on the values of the margin everywhere, and so on how the formula is written.
# The design point depends only on *where* the margin is 0, which is the same for both. So we expect two different
# ratios, and one index by FORM.


# %% tags=["solution", "hide-cell"]
def difference(r, s):
    return r - s


def quotient(r, s):
    return r / s - 1


x = reliability.sample(two, 2**16, points="sobol", rng=1)
ratios, indices = [], []
for written in [difference, quotient]:
    values = written(x["r"], x["s"])
    ratios.append(values.mean() / values.std())
    indices.append(reliability.form(written, two).beta)
rows = {"Margin": ["r − s", "r / s − 1"], "Mean / sd": ratios, "FORM": indices}
report.table(rows, "Two measures of reliability.", formats={"Mean / sd": ".2f", "FORM": ".2f"})

# %% [markdown] tags=["solution"]
# A code needs FORM's. Two engineers who describe the same failure must get the same safety. This property is called
# invariance, and it is why Hasofer and Lind proposed their index.

# %% [markdown] tags=["exercise"]
# **3. What may be ignored?** Show from equation (10) that fixing variable $i$ at its median raises the index to about
# $\beta/\sqrt{1 - \alpha_i^2}$. Try the rule on each variable of the chapter's pipe. How good is it?

# %% [markdown] tags=["solution"]
# The median is $u_i = 0$, so that term drops out of equation (10). The bracket still has the mean $\beta$, but its
# variance falls from 1 to $1 - \alpha_i^2$. The bracket is normal, so the new index is its mean over its standard
# deviation, which is the rule.

# %% tags=["solution", "hide-cell"]
full = reliability.form(margin, variables)
by_rule, by_form = [], []
for name in variables:
    one_fixed = dict(variables)
    one_fixed[name] = variables[name].median()
    by_rule.append(full.beta / np.sqrt(1 - full.importance[name]))
    by_form.append(reliability.form(margin, one_fixed).beta)
rows = {"Fixed": ["strength", "wall", "pressure"], "By the rule": by_rule, "By FORM": by_form}
caption = f"Reliability index; with all three random it is {full.beta:.2f}."
report.table(rows, caption, formats={"By the rule": ".2f", "By FORM": ".2f"})

# %% [markdown] tags=["solution"]
# The rule is good for a variable of small importance, which is the only kind that you would want to fix. Fixing an
# important one moves the design point a long way, to where the old tangent plane no longer fits. Either way the index
# rises: to ignore an uncertainty errs on the unsafe side.

# %% [markdown] tags=["exercise"]
# **4. One step of the iteration (pencil and paper).** In standard space, $g = 3 - u_2 + 0.1\,u_1^2$. Find the design
# point, starting from the origin. Then find the curvature, and correct FORM's probability by Breitung's formula.

# %% [markdown] tags=["solution"]
# The gradient is $(0.2\,u_1, -1)$, which is $(0, -1)$ at the origin. So equation (7) gives $\alpha = (0, 1)$, and
# equation (9) gives $\beta = g(0)$. At the new point $g = 0$ and the gradient is the same, so that is the design
# point. Failure begins at $u_2 = 3 + 0.1\,u_1^2$. Compare that with $\beta + \kappa\,w^2/2$: the curvature is twice
# the coefficient of $u_1^2$.

# %% tags=["solution", "hide-cell"]
standard = {"u1": stats.norm(), "u2": stats.norm()}
sampled = reliability.monte_carlo(lambda u1, u2: 3 - u2 + 0.1 * u1**2, standard, n=4_000_000, rng=1)

# %% tags=["solution", "remove-input"]
kappa = 2 * 0.1
breitung = (1 + 3 * kappa) ** -0.5
report.say(rf"""
With $\beta = 3$, FORM gives {sci(stats.norm.sf(3), 3)}. With $\kappa$ = {kappa}, the factor is
$1/\sqrt{{{1 + 3 * kappa:g}}}$ = {breitung:.3f}, so SORM gives {sci(breitung * stats.norm.sf(3), 3)}. Monte Carlo gives
{sci(sampled.interval[0], 3)} to {sci(sampled.interval[1], 3)}, so most of the error is gone. The limit state bends away from the origin, so FORM was
on the cautious side.
""")
