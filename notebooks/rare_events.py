# %% [markdown]
# # Rare events: sampling where it matters
#
# ## The question
#
# [Monte Carlo](sampling.ipynb) is honest but slow, and [FORM](form.ipynb) is fast but cannot tell when it is wrong. A
# corroded pipe can fail in two ways, each perhaps once in a hundred thousand times. Can we have that probability with
# an error bar, from thousands of runs of the model and not millions?
#
# You will learn:
#
# - how importance sampling and subset simulation reach rare events, and how each can be fooled;
# - how ways to fail combine into series and parallel systems;
# - which method to use, from a trial of every method on problems with known answers.

# %%
import warnings
from typing import Optional

import numpy as np
from scipy import stats

from piperel import AccuracyWarning, reliability, report
from piperel.assess import primers
from piperel.physics import burst
from piperel.report import sci
from piperel_book.rare_events import answer, comparison, figures, guards

report.setup()

# %% [markdown]
# ## Parameters
#
# The case is one patch of corrosion, called a defect, in a made-up pipe. The tensile strength is the stress at which
# its steel tears, which is above the yield strength. A gauge pressure is counted from that of the air outside.

# %% tags=["parameters"] cases="piperel.assess.primers.RareEventCase"
# fmt: off
diameter_mm: float = 610.0  # outside diameter [mm OD; above 0]
wall_mm: float = 9.5  # wall thickness [mm; above 0]
strength_mpa: float = 520.0  # tensile strength [MPa; above 0]
pressure_mpa: float = 7.0  # operating pressure [MPa gauge; above 0]
length_mm: float = 100.0  # axial length of the defect [mm; at least 0]
depth_mm: float = 4.4  # measured depth of the defect [mm; at least 0, at most wall_mm]
depth_sd_mm: float = 0.75  # standard deviation of the true depth about the measured one [mm; above 0]

# Less often changed
model_cov: float = 0.16  # coefficient of variation of the burst model error [above 0, at most 1]
samples: int = 2000  # points of importance sampling or a subset level [at least 100, at most 100,000]
seed: int = 1  # seed of the random numbers [at least 0]
confirmed: Optional[list[str]] = None  # defaults kept on purpose, or odd values that are right
# fmt: on

# %% tags=["hide-input"]
# Refuse what cannot be, and question what looks like a wrong unit.
case = primers.RareEventCase.from_parameters(globals())
notices = case.review()
for notice in notices:
    report.warning(notice)

# %% [markdown]
# ## The model
#
# Corrosion has eaten a patch of depth $a$ into a wall of thickness $t$. The depth was measured with an error, so we
# take it as normal about the reading. There are two **failure modes**, or ways to fail.
#
# The pipe *leaks* if the patch is nearly through the wall. The custom is to count that from 80 % of the wall. The
# pipe *ruptures*, or tears open, if the pressure $p$ passes the burst pressure $P(a)$, which falls as the patch
# deepens. The [corrosion chapter](corrosion.ipynb) derives a formula for $P$; here it is just a function that we
# call. Real pipes burst somewhat above or below any formula, so we multiply it by a lognormal variable $X$ with a
# mean of 1, called a **model error**. Written as shares, the two margins are
#
# $$g_\text{leak} = 1 - \frac{a}{0.8\,t}, \qquad g_\text{rupture} = \frac{X\,P(a)}{p} - 1. \tag{1}$$
#
# The pipe has failed if either is negative, and that is so exactly when the lesser of them is negative:
#
# $$g = \min(g_\text{leak},\; g_\text{rupture}). \tag{2}$$
#
# As in FORM, we work in standard space, where the two variables are independent standard normal ones with the density
# $\varphi(u)$.

# %%
variables = {
    "a": reliability.normal(depth_mm, depth_sd_mm),
    "X": reliability.lognormal(1, model_cov),
}
pipe = {"diameter_mm": diameter_mm, "wall_mm": wall_mm, "strength_mpa": strength_mpa}


def leak(a, X):
    return 1 - a / (0.8 * wall_mm)  # equation (1)


def rupture(a, X):
    a = guards.within_range(a, wall_mm)  # the formula ends at 85 % of the wall
    P = burst.failure_pressure("dnv", **pipe, length_mm=length_mm, depth_mm=a)
    return X * P / pressure_mpa - 1  # equation (1)


margin = reliability.series(leak, rupture)  # equation (2)
space = reliability.StandardSpace(variables)


def g(u):
    x = space.to_physical(u)
    return margin(a=x["a"], X=x["X"])


# %% [markdown]
# ## Importance sampling
#
# Monte Carlo wastes its points because it draws them near the origin, where nothing fails. Why not draw them where
# the failures are? Then too many would fail. But we know exactly how much we have favoured each point, and can count
# it for that much less. This is **importance sampling**, and Figure 1 shows it in one dimension.

# %% tags=["lesson", "hide-input"]
# Figure 1
figures.sketch()

# %% [markdown]
# Let $q(u)$ be the density that we choose to draw from. It must be above 0 wherever the pipe fails. Multiply and
# divide by it inside the integral for the probability of failure:
#
# $$p_f = \int_{g < 0} \varphi(u)\,\mathrm{d}u = \int_{g < 0} \frac{\varphi(u)}{q(u)}\,q(u)\,\mathrm{d}u. \tag{3}$$
#
# An integral of something times $q$ is the mean of that something, for points drawn from $q$. So equation (3) says:
# draw $n$ points $u^{(j)}$ from $q$, and give each the weight
#
# $$w_j = \begin{cases} \varphi(u^{(j)})/q(u^{(j)}) & \text{if it fails,} \\ 0 & \text{if not.} \end{cases} \tag{4}$$
#
# The estimate is their mean. Like any mean of independent values, its standard error $s$ is their standard deviation
# $s_w$ over $\sqrt n$:
#
# $$\hat p_f = \frac{1}{n} \sum_j w_j, \qquad s = \frac{s_w}{\sqrt n}. \tag{5}$$
#
# With $q = \varphi$, every weight is 0 or 1, and we are back at plain Monte Carlo. A good $q$ makes many points fail,
# with weights that are much alike. [Rubinstein and Kroese](../book/references.md#rubinstein) treat the choice in
# full. The usual one is the standard normal density, moved to the design point.
#
# ### One case by hand
#
# In Figure 1, failure is $u > 4$, and $q$ is centred on 4. The weight is $e^{-u^2/2}/e^{-(u - 4)^2/2} = e^{8 - 4u}$.
# Suppose that we draw just four points: 3.2, 3.9, 4.2 and 4.6.

# %% tags=["lesson", "remove-input"]
drawn = np.array([3.2, 3.9, 4.2, 4.6])
few = np.where(drawn > 4, np.exp(8 - 4 * drawn), 0)
report.say(rf"""
The first two are safe, and weigh 0. The others weigh {sci(few[2])} and {sci(few[3])}. By equation (5), the mean of all
four is {sci(few.mean())}. The exact answer is $\Phi(-4)$ = {sci(stats.norm.sf(4))}. Four points have found its order of
magnitude, where plain Monte Carlo would wait about {sci(1 / stats.norm.sf(4), 1)} points for its first failure.
""")

# %% [markdown]
# ### The pipe
#
# Our pipe has two modes, so it has two design points. FORM finds each, and we draw half of the points around one and
# half around the other. The density $q$ is then the mean of two shifted densities, which is called a **mixture**.

# %%
with guards.explaining_no_design_point(pressure_mpa, model_cov):
    modes = [reliability.form(leak, variables), reliability.form(rupture, variables)]
centres = np.array([mode.beta * mode.alpha for mode in modes])

# %% tags=["lesson"]
rng = np.random.default_rng(seed)
chosen = rng.integers(2, size=samples)  # for each point, one of the two centres
points = centres[chosen] + rng.standard_normal((samples, 2))

phi = stats.multivariate_normal([0, 0]).pdf
q = (phi(points - centres[0]) + phi(points - centres[1])) / 2
weights = np.where(g(points.T) < 0, phi(points) / q, 0)  # equation (4)
estimate = weights.mean()  # equation (5)
error = weights.std() / np.sqrt(samples)
print(f"{report.chance(estimate, digits=3)}, with a standard error of {sci(error)}")

# %% [markdown]
# ### What if the densities were moved less, or more?
#
# Move the slider of Figure 2, and watch the standard error. With too little shift, few points fail. With too much,
# nearly all fail, but so far out that they weigh almost nothing, and the estimate hangs on the few that stray back.

# %% tags=["lesson", "hide-input"]
# Figure 2
figures.shift_slider(g, centres, samples, seed)

# %% [markdown]
# ## Subset simulation
#
# Importance sampling had to be told where the failures are. With many variables, or a margin that is not smooth, FORM
# may be unable to tell it. The second idea feels its way there. It is **subset simulation**, due to [Au and
# Beck](../book/references.md#aubeck).
#
# A rare event is the last of a chain of events that are each not rare. Choose thresholds
# $b_1 > b_2 > \dots > b_m > 0$ for the margin. A pipe with $g < b_2$ also has $g < b_1$, so the rule for conditional
# probability gives $\Pr(g < b_2) = \Pr(g < b_1)\,\Pr(g < b_2 \mid g < b_1)$, where the bar is read "given that".
# Going on in the same way,
#
# $$\begin{aligned} p_f = {} & \Pr(g < b_1)\,\Pr(g < b_2 \mid g < b_1) \\ & \cdots \Pr(g < 0 \mid g < b_m). \end{aligned} \tag{6}$$
#
# If each factor is about a tenth, each is cheap to count, and six of them reach one in a million.
#
# The first factor is plain Monte Carlo. Draw 1,000 points and sort them by their margin. Let $b_1$ be the hundredth
# smallest, so that $\Pr(g < b_1)$ is about a tenth.
#
# For the next factor we need 1,000 points *given* that $g < b_1$. Drawing new points and discarding nine in ten would
# gain nothing over plain Monte Carlo. But we hold 100 such points already, and we can start a **Markov chain** from
# each: a random walk in which every step depends only on the point before it. From $u$, propose
#
# $$u' = \rho\,u + \sqrt{1 - \rho^2}\;\varepsilon, \tag{7}$$
#
# where $\varepsilon$ is a fresh standard normal number for each variable. This is how the last primer built
# correlated variables. The variance of $u'$ is $\rho^2 + (1 - \rho^2) = 1$, so $u'$ is standard normal if $u$ is, and
# with $\rho = 0.8$ it lies near $u$. If $g(u') < b_1$, move there. Otherwise stay, and count $u$ again.
#
# Why is that right? Call each chain's current point a walker. Equation (7) looks one-sided, but all that it makes is
# two standard normal variables with the correlation $\rho$, and that description does not say which came first. So
# among many walkers, as many step from any place to another as step back. Refusing the steps that leave the region
# does not upset this balance inside it. The walkers therefore stay spread over the region as the normal density is,
# which is what "given that $g < b_1$" means. This is **Markov chain Monte Carlo** (MCMC).
#
# The 100 starting points and nine steps from each make our 1,000 points. Their hundredth smallest margin is $b_2$,
# and so on, until the next threshold would be below 0. After $m$ thresholds, equation (6) gives
#
# $$\hat p_f = 0.1^m \times \text{the share that fails}, \tag{8}$$
#
# where the share is counted among the last set of points. The code takes the number of points from the parameter
# `samples`, and always keeps a tenth of them.


# %% tags=["lesson"]
def subset(rng):
    u = rng.standard_normal((2, samples))  # a column for each point
    levels = [u]
    b = np.quantile(g(u), 0.1)
    while b > 0 and len(levels) < 15:
        walkers = u[:, g(u) <= b]  # the worst tenth
        visited = [walkers]
        for _ in range(9):
            noise = rng.standard_normal(walkers.shape)
            proposed = 0.8 * walkers + 0.6 * noise  # equation (7)
            walkers = np.where(g(proposed) <= b, proposed, walkers)  # move, or stay
            visited.append(walkers)
        u = np.hstack(visited)
        levels.append(u)
        b = np.quantile(g(u), 0.1)
    share = np.mean(g(u) < 0)
    return 0.1 ** (len(levels) - 1) * share, levels  # equation (8)


pf, levels = subset(rng)

# %% tags=["lesson", "remove-input"]
repeats = [subset(np.random.default_rng(run))[0] for run in range(10)]
least = 0.1 ** len(levels) / samples
report.say(rf"""
This run passed {len(levels) - 1} thresholds, and a share of {pf * 10 ** (len(levels) - 1):.2f} of its last points
fail. So equation (8) gives {report.chance(pf, least)}, where importance sampling gave {report.chance(estimate)}.

Why do the two differ? Neighbours in a chain are correlated, and some are the same point counted again, so they carry
less information than independent points. The errors of all the factors also multiply. Ten more runs, with other seeds,
give values from {report.chance(min(repeats), least)} to {report.chance(max(repeats), least)}. That scatter is the price
of needing no design point.
""")

# %% [markdown]
# ## Results
#
# Figure 3 sets the two methods side by side.

# %% tags=["figure", "hide-input"]
# Figure 3
figures.two_methods(g, centres, points, levels)

# %% [markdown]
# The library's versions add an interval, and search each mode of a `series` by itself. The last one,
# `failure_probability`, joins the two ideas. It finds failures by subset simulation and by trying points far out in
# all directions, fits a mixture of normal densities to them, and uses that as $q$. The three estimates are each
# random, so compare their intervals and not their digits.

# %%
with guards.for_comparison():  # the answer does not rest on these two
    weighted = reliability.importance_sampling(margin, variables, n=samples, rng=seed)
    by_levels = reliability.subset_simulation(margin, variables, n=samples, rng=seed)
best = reliability.failure_probability(margin, variables, rng=seed)

# %% tags=["figure", "report-main", "hide-input"]
answer.three_methods([weighted, by_levels, best])

# %% tags=["hide-input"]
answer.show(best, modes, notices)
report.results(
    pf=best.pf, interval=best.interval, method=best.method, pf_leak=modes[0].pf, pf_rupture=modes[1].pf
)

# %% [markdown]
# ## Systems
#
# A **series system** fails if any of its modes does, like a chain. Our defect is one, and so is a line of many
# defects. A **parallel system** fails only if all its modes do, like a door with two locks. A pipe with a valve that
# lets off excess pressure is one: it bursts only if a surge comes *and* the valve sticks. Often we know the
# probability $p_i$ of each mode, and want that of the system.
#
# For two modes, adding $p_1$ and $p_2$ counts twice the pipes that fail both ways. Call the probability of that
# $p_{12}$. Then
#
# $$p_\text{series} = p_1 + p_2 - p_{12}, \qquad p_\text{parallel} = p_{12}. \tag{9}$$
#
# If the modes are independent, $p_{12} = p_1\,p_2$. But they seldom are: here a deep defect brings both nearer. All
# that is sure is that $p_{12}$ lies between 0 and the lesser of $p_1$ and $p_2$. Putting those extremes into
# equation (9) gives the **simple bounds**, which hold for any number of modes and any dependence:
#
# $$\max_i p_i \le p_\text{series} \le \sum_i p_i. \tag{10}$$
#
# ### Narrower bounds, from pairs
#
# Take the modes one at a time, the likeliest first, and ask what each adds. Mode $i$ adds its own $p_i$, less its
# overlap with the earlier modes. That overlap is at least the largest of the pairs $p_{ij}$ with an earlier mode $j$,
# and at most their sum. Nor can a mode add less than nothing. Summing over the modes gives **Ditlevsen's bounds**:
#
# $$\begin{aligned} p_\text{series} &\le \sum_i \Big(p_i - \max_{j < i} p_{ij}\Big), \\ p_\text{series} &\ge \sum_i \max\Big(0,\; p_i - \sum_{j < i} p_{ij}\Big). \end{aligned} \tag{11}$$
#
# For two modes, both lines of equation (11) are equation (9). [Ditlevsen and Madsen](../book/references.md#ditlevsen)
# take this further.
#
# FORM can estimate the pairs. Each mode $i$ has an index $\beta_i$ and a whole vector $\alpha^{(i)}$ of its own. On
# its tangent plane, it fails when the standard normal variable $\alpha^{(i)} \cdot u$ passes $\beta_i$. The
# correlation of two such variables is the mean of their product, which is $\alpha^{(i)} \cdot \alpha^{(j)}$. So
# $p_{ij}$ is the probability that two correlated normal variables both pass their limits, which a library can look
# up.
#
# But these are then the probabilities of the *planes*, and not of the pipe. The table shows what that costs.

# %% tags=["lesson"]
sampled = {
    "leak": reliability.failure_probability(leak, variables, rng=seed),
    "rupture": reliability.failure_probability(rupture, variables, rng=seed),
    "either": best,
    "both": reliability.failure_probability(reliability.parallel(leak, rupture), variables, rng=seed),
}
either_by_planes = reliability.series_bounds(modes)[1]  # equation (11)
both_by_planes = reliability.parallel_bounds(modes)[1]
answer.planes_and_pipe(modes, either_by_planes, both_by_planes, sampled)

# %% [markdown]
# Each column obeys equations (9) and (10) by itself, the sampled one to within its intervals. Figure 4 shows why the
# columns differ. The rupture limit bends towards the origin, so its plane misses some failures, and the series system
# inherits that modest error. But the pipes that fail *both* ways lie in a corner far from where the plane touches,
# and there the plane is badly off. Trust FORM's pairs for a series system, where they are a small correction. For a
# parallel system, sample. (The rupture limit ends in a flat piece because the burst formula stops at a depth of 85 %
# of the wall, and we hold deeper defects there. They have leaked anyway.)

# %% tags=["lesson", "hide-input"]
# Figure 4
figures.planes(space, leak, rupture, modes)

# %% [markdown] tags=["source-check"]
# ## Every method on every problem
#
# How do the methods fare on other shapes? The problems below come from the TNO black-box reliability challenge and
# from the classic literature, as the package [otbenchmark](../book/references.md#otbenchmark) lists them (quoted
# second-hand). Their exact probabilities are known. Each method runs once, with its default settings; "automatic" is
# `failure_probability`. Read down a column to see what defeats a method.

# %% tags=["source-check", "hide-input"]
comparison.show()

# %% [markdown] tags=["source-check"]
# A sampling method that is far off has usually said so through a wide interval. FORM and SORM have no interval.

# %% [markdown]
# ## Which to use
#
# | If | Use |
# |---|---|
# | you want the probability, and can afford some tens of thousands of calls | `failure_probability` |
# | the model is cheap, and failure is not rare | `monte_carlo`: it assumes nothing |
# | you want importance or partial factors, or thousands of design cases | `form`, with one case checked by sampling |
# | calls are costly, and the limit state is smooth | `sorm`, then a short `importance_sampling` |
# | a call takes minutes | `active_learning`: see [surrogates](surrogates.ipynb) |
# | there are very many variables, and many ways to fail | `subset_simulation`, repeated with other seeds |
#
# No method can find a small, isolated failure region of which the margin gives no hint. List the ways in which the
# thing can fail before you compute anything, and give each a margin that falls steadily towards it. The guide to
# [your own limit state](../book/guide/limit_states.md) shows how. The next primer asks how a probability changes when
# [a test or an inspection](updating.ipynb) brings news.

# %% [markdown] tags=["exercise"]
# ## Exercises
#
# **1. How far to shift.** Estimate $\Pr(u > 4)$ from 10,000 points of a normal density with mean $m$, for $m$ from 0
# to 8. Which $m$ is best, and what happens to the stated error when $m$ is far too large?

# %% [markdown] tags=["solution"]
# By equation (4), a point that fails weighs $\varphi(u)/\varphi(u - m) = e^{m^2/2 - m\,u}$. The heaviest points are
# those just beyond the limit, and they carry most of the probability. A good shift is one that draws them often.

# %% tags=["solution", "hide-cell"]
shifts = [0, 2, 4, 6, 8]
noise = np.random.default_rng(1).standard_normal(10_000)
exact = stats.norm.sf(4)
ratios, errors = [], []
for m in shifts:
    u = m + noise
    w = np.where(u > 4, np.exp(m**2 / 2 - m * u), 0)
    ratios.append(w.mean() / exact)
    errors.append(w.std() / np.sqrt(len(w)) / exact)
rows = {"Shift m": shifts, "Estimate / exact": ratios, "Stated error / exact": errors}
report.table(rows, "Shifts of the density.", formats={"Estimate / exact": sci, "Stated error / exact": sci})

# %% [markdown] tags=["solution"]
# The design point is best. Too far is as bad as too near: the points that matter are seldom drawn, so the estimate
# hangs on a few of them. A run that happens to hold one comes out high, with a large stated error. A run that lacks
# them understates both the probability and its own error, and looks sound.

# %% [markdown] tags=["exercise"]
# **2. A forgotten mode.** Sample the chapter's pipe around the design point of rupture alone, with 300 points, and
# repeat that 200 times. How often does the 95 % interval hold the answer?

# %% [markdown] tags=["solution"]
# In theory nothing is wrong, since this $q$ is above 0 everywhere. But a point in the leak region is now very seldom
# drawn, and weighs a great deal when it is. Most runs will see none, and their $s_w$ in equation (5) cannot know of
# weights that never came up.

# %% tags=["solution", "hide-cell"]
rng = np.random.default_rng(1)
found, held = [], []
for _ in range(200):
    around_one = centres[1] + rng.standard_normal((300, 2))
    w = np.where(g(around_one.T) < 0, phi(around_one) / phi(around_one - centres[1]), 0)
    found.append(w.mean())
    held.append(abs(w.mean() - best.pf) < 1.96 * w.std() / np.sqrt(300))

# %% tags=["solution", "remove-input"]
report.say(rf"""
The interval holds the answer in {np.mean(held):.0%} of the runs. The median estimate is {sci(np.median(found))},
against {sci(best.pf)}. An interval speaks only of the region that was sampled.
""")

# %% [markdown] tags=["exercise"]
# **3. Units matter.** Multiply the rupture margin by 1,000. The failure region is the same. What happens to subset
# simulation, and to `failure_probability`, if the two modes are joined by `np.minimum` inside one function? And if
# they are joined by `series`?

# %% [markdown] tags=["solution"]
# Subset simulation sorts its points by the value of the margin. After the scaling, the lesser of the two margins in
# equation (2) is nearly always that of the leak, even for a pipe that is close to rupture. So the chains should all
# walk towards the leak, and miss much of the other mode.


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
by_subset, automatic = [], []
with warnings.catch_warnings(action="ignore", category=AccuracyWarning):
    for system in systems.values():
        runs = [reliability.subset_simulation(system, variables, n=1000, rng=i) for i in range(9)]
        by_subset.append(np.median([run.pf for run in runs]))
        automatic.append(reliability.failure_probability(system, variables, rng=1).pf)
rows = {"Margin": list(systems), "Subset, median of nine": by_subset, "Automatic": automatic}
report.table(rows, "Probability of failure.", formats={"Subset, median of nine": sci, "Automatic": sci})

# %% [markdown] tags=["solution"]
# So in one function, the unit of each mode steers subset simulation. The same goes for the search of FORM, and so for
# SORM and importance sampling. `series` keeps its modes apart, and each is searched by itself, in any unit. The far
# points of `failure_probability` ask only whether a pipe fails, which no unit can change.

# %% [markdown] tags=["exercise"]
# **4. Three modes (pencil and paper).** Three modes have the probabilities 0.005, 0.004 and 0.003. Their pairs have
# $p_{12}$ = 0.002, $p_{13}$ = 0.001 and $p_{23}$ = 0.0005. Bound the probability that any mode fails, first without
# the pairs and then with them.

# %% [markdown] tags=["solution"]
# Without the pairs, use equation (10). With them, use equation (11). The first mode adds $p_1$, and the second adds
# exactly $p_2 - p_{12}$. Only the third is in doubt: it adds at least $p_3 - p_{13} - p_{23}$, and at most $p_3$ less
# the larger of those two pairs.

# %% tags=["solution", "hide-cell"]
p1, p2, p3 = 0.005, 0.004, 0.003
p12, p13, p23 = 0.002, 0.001, 0.0005
simple = reliability.series_bounds([p1, p2, p3])
first_two = p1 + p2 - p12
lower = first_two + max(0, p3 - p13 - p23)
upper = first_two + p3 - max(p13, p23)

# %% tags=["solution", "remove-input"]
report.say(rf"""
The simple bounds are {simple[0]:g} and {simple[1]:g}. The first two modes together have {first_two:g}, and the third
adds from {lower - first_two:g} to {upper - first_two:g}. So Ditlevsen's bounds are {lower:g} and {upper:g}. What is
still unknown is the probability that all three fail together.
""")
