# %% [markdown]
# # Lifetime: when to inspect next
#
# ## The question
#
# An inspection has found some grooves of corrosion in a line. Today they are harmless. But they deepen, and each year
# brings a new highest pressure, so sooner or later a load will meet a resistance that has sunk to its level, as in
# Figure 1. The operator must come back before that becomes too likely. In which year?
#
# So far, each probability has been that of one year. This primer follows a pipe through its life. You will learn:
#
# - the difference between a cumulative probability and a hazard, and which of them a target limits;
# - why the years of one pipe are not independent, though their loads are;
# - how the gamma process describes damage that grows by uneven steps;
# - why a long line is less safe than a short one.
#
# You need the primer on [sampling](sampling.ipynb). The pipe is that of the primer on [updating](updating.ipynb).

# %%
from typing import Optional

import numpy as np
from scipy import stats

from piperel import reliability, report
from piperel.assess import decisions, primers
from piperel.report import sci
from piperel_book.lifetime import answer, figures

report.setup()

# %% tags=["lesson", "hide-input"]
# Figure 1
figures.sketch()

# %% [markdown]
# ## Parameters
#
# The line and its target are made up.

# %% tags=["parameters"] tables="years" cases="piperel.assess.primers.LifetimeCase"
# fmt: off
diameter_mm: float = 610.0  # outside diameter [mm OD; above 0]
strength_mpa: float = 520.0  # mean tensile strength [MPa; above 0]
strength_sd_mpa: float = 40.0  # standard deviation of the strength, with the burst formula's error [MPa; above 0]
pressure_mpa: float = 7.0  # mean of the annual maximum pressure [MPa gauge; above 0]
pressure_sd_mpa: float = 0.4  # standard deviation of the annual maximum pressure [MPa difference; above 0, at most pressure_mpa]
wall_mm: float = 9.5  # wall thickness [mm; above 0]
depth_mm: float = 1.5  # depth of each defect, as measured at the inspection [mm; at least 0]
depth_sd_mm: float = 0.5  # standard deviation of the true depth about the measured one [mm; above 0]
depth_rate_mm_yr: float = 0.1  # mean growth rate in depth [mm/year; above 0]
defects: int = 10  # number of defects in the line, all alike [above 0, at most 1,000,000]
years: int = 25  # how far to look ahead [years; at least 1, at most 100]
target_pf: float = 0.001  # maximum annual failure probability of the line [at least 1e-09, below 0.5]

# Less often changed
step_sd_mm: float = 0.1  # standard deviation of one year's growth [mm; above 0]
rate_cov: float = 0.3  # coefficient of variation of the mean growth rate [above 0, at most 2]
seed: int = 1  # seed of the random numbers [at least 0]
confirmed: Optional[list[str]] = None  # defaults kept on purpose, or odd values that are right
# fmt: on

# %% tags=["hide-input"]
# Refuse what cannot be, and question what looks like a wrong unit.
case = primers.LifetimeCase.from_parameters(globals())
for notice in case.review():
    report.warning(notice)

# %% [markdown]
# ## Two probabilities
#
# Number the years $n = 1, 2, \dots$ from the inspection. The **cumulative probability of failure** $P_n$ is the
# probability that the pipe has failed by the end of year $n$. It starts from $P_0 = 0$, and can only rise. What is
# left, $1 - P_n$, is the **survival function**.
#
# An operator in year $n$ knows something that $P_n$ leaves out: the pipe is still there. The first failure comes in
# that year with the probability $P_n - P_{n-1}$. Dividing by the probability of having got so far makes that
# conditional on survival:
#
# $$h_n = \frac{P_n - P_{n-1}}{1 - P_{n-1}}. \tag{1}$$
#
# This is the **hazard**, also called the failure rate. It is the danger of the coming year, as somebody who lives
# beside the line would mean it. So a target "per year" is a limit on the hazard.
#
# We can also go back. Equation (1) rearranges to $1 - P_n = (1 - P_{n-1})\,(1 - h_n)$: to survive $n$ years, survive
# all but the last, and then that one. Repeating this down to the first year,
#
# $$1 - P_n = (1 - h_1)\,(1 - h_2) \cdots (1 - h_n). \tag{2}$$
#
# For small hazards, equation (2) says that $P_n$ is nearly their sum. [Melchers and
# Beck](../book/references.md#melchers) treat all this as **time-dependent reliability**.
#
# ### One case by hand
#
# Of 1,000 like pipes, 100 fail in the first year, 180 in the second and 360 in the third.

# %% tags=["lesson", "remove-input"]
failing = np.array([100, 180, 360])
alive = 1000 - np.cumsum(failing) + failing
rates = failing / alive
report.say(rf"""
The second year starts with {alive[1]} pipes, and the third with {alive[2]}. So the hazards are
{failing[0]}/{alive[0]:,} = {rates[0]:g}, {failing[1]}/{alive[1]} = {rates[1]:g} and {failing[2]}/{alive[2]} = {rates[2]:g}.
Equation (2) gives a survival of {1 - rates[0]:g} × {1 - rates[1]:g} × {1 - rates[2]:g} = {np.prod(1 - rates):.2f}, and indeed
{1000 - failing.sum()} pipes are left. The cumulative probability is $P_3$ = {failing.sum() / 1000:g}.
""")

# %% [markdown]
# ## The model
#
# ### Damage that grows
#
# The simplest model gives each groove a rate, drawn once, and lets it grow along a straight line. But corrosion goes
# by fits and starts, with wet years and dry ones. So let each year add a step of its own, independent of the others,
# with the mean $\mu$ and the standard deviation $\sigma$. Steel never grows back, so a step cannot be negative.
#
# The gamma distribution suits that. With the shape $k$ and the scale $b$, its mean is $k\,b$ and its variance is
# $k\,b^2$. Setting these to $\mu$ and $\sigma^2$ gives
#
# $$k = \frac{\mu^2}{\sigma^2}, \qquad b = \frac{\sigma^2}{\mu}. \tag{3}$$
#
# Independent gamma variables of one scale add up to another, whose shape is the sum of theirs. So the growth $G_n$ in
# $n$ years is gamma too, with the shape $n\,k$. Its mean and standard deviation are
#
# $$\mu_G = n\,\mu, \qquad \sigma_G = \sqrt{n}\,\sigma. \tag{4}$$
#
# This is the **gamma process**; [van Noortwijk](../book/references.md#noortwijk) surveys its uses. Figure 2 compares
# it with the straight lines.

# %% tags=["lesson"]
# Figure 2
rng = np.random.default_rng(seed)
lives = 100_000
shape = (depth_rate_mm_yr / step_sd_mm) ** 2  # equation (3)
scale = step_sd_mm**2 / depth_rate_mm_yr
steps = rng.gamma(shape, scale, size=(lives, years))  # a row for each life
growth = np.cumsum(steps, axis=1)  # the running total along each row
figures.growth(growth)

# %% [markdown]
# There is a trap in equation (4). The scatter grows more slowly than the mean, as good and bad years partly cancel.
# As a share of the growth it is $\sigma/(\mu\sqrt n)$, which shrinks towards 0, as if we knew the long run exactly.
# But if we have the mean rate wrong, we have it wrong in *every* year, and that error never cancels. So we keep both
# models. The growth is multiplied by a lognormal factor $K$ with a mean of 1, which is drawn once.
#
# ### The margin of each year
#
# With the depth $a_0$ at the inspection, the groove in year $n$ has the depth $a_0 + K\,G_n$. As in the last primer,
# the steel under it bursts at the pressure
#
# $$R_n = \frac{2\,S\,(t - a_0 - K\,G_n)}{D}, \tag{5}$$
#
# where $S$ is the tensile strength, $t$ the wall and $D$ the diameter. With $p_n$ for that year's highest pressure (a
# small letter, and no probability), its margin is $R_n - p_n$. Taking the depth at the year's end is a little
# cautious.
#
# The variables now fall into three kinds, and to tell them apart is the main skill of this chapter. $S$, $a_0$ and
# $K$ are drawn once, and stay for life. $G_n$ grows. The pressure $p_n$ is a **renewed load**: it is drawn afresh
# each year.

# %%
variables = {
    "S": reliability.lognormal(mean=strength_mpa, sd=strength_sd_mpa),
    "a_0": reliability.normal(mean=depth_mm, sd=depth_sd_mm),
    "K": reliability.lognormal(mean=1, sd=rate_cov),
    "G": reliability.GammaProcess(mean=depth_rate_mm_yr, sd=step_sd_mm),
    "p": reliability.gumbel(mean=pressure_mpa, sd=pressure_sd_mpa),
}


def burst_pressure(S, a_0, K, G):
    return 2 * S * (wall_mm - a_0 - K * G) / diameter_mm  # equation (5)


def margin(S, a_0, K, G, p):
    return burst_pressure(S, a_0, K, G) - p


# %% [markdown]
# ### Why the years are not independent
#
# It is tempting to find each year's probability $q_n = \Pr(R_n < p_n)$ by itself, and to use it as the hazard in
# equation (2). That is wrong, because the years share their steel and their groove. A pipe that is weak enough to
# fail in one year would mostly fail in the next too, and $q_n$ counts it again each time, though it can fail only
# once. Put another way, every year that a pipe survives is a small [proof test](updating.ipynb), and the survivors
# are the stronger pipes.
#
# The cure is to fix first what the years share. *Given* one pipe's whole history $R_1, R_2, \dots$, only the
# pressures are left, and they really are independent. That pipe survives year $i$ with the probability $F_p(R_i)$,
# where $F_p$ is the distribution function of the pressure. So multiply along each life, and only then take the mean
# $\operatorname{E}$ over the lives:
#
# $$1 - P_n = \operatorname{E}\big[F_p(R_1)\,F_p(R_2) \cdots F_p(R_n)\big]. \tag{6}$$
#
# The tempting way takes the mean first and multiplies afterwards. Figure 3 shows the difference.

# %% tags=["lesson"]
once = (lives, 1)  # one column, which serves for all the years
S = variables["S"].rvs(once, random_state=rng)
a_0 = variables["a_0"].rvs(once, random_state=rng)
K = variables["K"].rvs(once, random_state=rng)
R = burst_pressure(S, a_0, K, growth)


def follow(R):
    """The cumulative probability and the hazard of each year."""
    with np.errstate(all="ignore"):  # a hopeless pipe simply gets a survival of 0
        holds = variables["p"].cdf(R)
        survival = np.cumprod(holds, axis=1).mean(axis=0)  # equation (6)
        before = np.append(1, survival[:-1])
        hazard = np.where(before > 0, (before - survival) / before, 1)  # equation (1)
    return 1 - survival, hazard, holds


cumulative, hazard, holds = follow(R)
as_independent = 1 - np.cumprod(holds.mean(axis=0))  # the tempting way

# %% tags=["lesson", "hide-input"]
# Figure 3
figures.three_curves(cumulative, hazard, as_independent)

# %% tags=["lesson", "remove-input"]
report.say(rf"""
By year {years}, the probability of failure is {report.chance(cumulative[-1])}. Independent years would make it
{report.chance(as_independent[-1])}. That mistake is cautious, and costs money. The opposite mistake is dangerous: to
draw the pressure once and keep it for life. The pipe then meets one year's luck and not the worst of many, as exercise 3
shows.
""")

# %% [markdown]
# ## The length effect
#
# A line has many defects, and fails if any does: it is a [series system](rare_events.ipynb). The argument of
# equation (6) works along a line just as it does through time, with the roles exchanged. We assume that each of $m$
# defects has its own steel, depth and rate, while all feel the same pressure. Given that pressure $p$, they are
# independent, and each fails with the probability $F_R(p)$ that its burst pressure is below $p$. Take the first year,
# in which there is no survival to allow for. The line's hazard is
#
# $$h_\text{line} = 1 - \operatorname{E}\Big[\big(1 - F_R(p)\big)^m\Big], \tag{7}$$
#
# where the mean is now over the pressure. In a later year the same holds very nearly, with $F_R$ for the defects that
# have survived until then. That a longer line is less safe is called the **length effect**. Figure 4 shows
# equation (7) between the two simple bounds: one defect's probability, and $m$ times that.

# %% tags=["lesson"]
# Figure 4
year = min(10, years)
still_there = np.prod(holds[:, : year - 1], axis=1)  # for each life, until that year
survivors = R[rng.random(lives) < still_there, year - 1]
p = variables["p"].rvs(5000, random_state=rng)
weaker = np.searchsorted(np.sort(survivors), p) / max(len(survivors), 1)  # the share below each p
counts = np.array([1, 3, 10, 30, 100, 300, 1000])
shared = np.array([1 - np.mean((1 - weaker) ** m) for m in counts])  # equation (7)
lines = {
    "the sum over the defects": np.minimum(counts * shared[0], 1),
    "with one pressure for all": shared,
    "one defect": np.full(len(counts), shared[0]),
}
figures.length_effect(counts, lines, year)

# %% [markdown]
# The sum is cautious, and not far off while the probability is small. If the defects shared their rate too, it would
# be more cautious still. So we use it, and give each defect an equal share of the line's target $h_\text{target}$.
# The rule for the next inspection is then: come back before the first year in which
#
# $$h_n > \frac{h_\text{target}}{m}. \tag{8}$$
#
# This is the core of **risk-based inspection**.
#
# ## Results
#
# Simulated lives serve well for the later years. In the first ones, failure is so rare that only a few of our lives
# come near it. The library's `lifetime` turns to the methods for rare events there, and gives each year an interval.
# It must be told which variables are renewed. A hazard far below the target needs no accuracy, so we also say what is
# negligible. For such a year an upper bound will do, and there is always one: a first failure is a failure, so it is
# no more probable than $q_n$.

# %%
allowed_pf = target_pf / defects


def analyse(years):
    every_year = np.arange(1, years + 1)
    return reliability.lifetime(
        margin, variables, every_year, renewed=["p"], cov=0.05, negligible=allowed_pf / 1000, rng=seed
    )


life = analyse(years)
safe_years = decisions.years_within(life, allowed_pf)  # equation (8)

# %% tags=["hide-input"]
safe_years = case.repeatable_years(life, analyse)  # fewer, if the last of them is too close to call
answer.show(life, safe_years, case)
report.results(safe_years=safe_years, pf=life.pf, hazard=life.hazard)
report.save_table(
    "years",
    {"year": life.times, "pf": life.pf, "hazard": life.hazard, "hazard_upper": life.hazard_interval[:, 1]},
)

# %% [markdown]
# Figure 5 shows where that year comes from.

# %% tags=["figure", "report-main", "hide-input"]
# Figure 5
figures.hazard(life, allowed_pf, safe_years)

# %% [markdown]
# Figure 6 shows what the hazards add up to, by equation (2). Over a long life that is far more than the target for
# one year.

# %% tags=["figure", "hide-input"]
# Figure 6
figures.cumulative(life, defects)

# %% tags=["lesson", "remove-input"]
report.say(rf"""
For year {year}, our own lives gave a hazard of {report.chance(hazard[year - 1])}, and the library's interval is
{report.chance(life.hazard_interval[year - 1, 0])} to {report.chance(life.hazard_interval[year - 1, 1])}. For year
{years}, ours is {report.chance(hazard[-1])}, against {report.chance(life.hazard_interval[-1, 0])} to
{report.chance(life.hazard_interval[-1, 1])}.
""")

# %% [markdown]
# ### What if the pressure were lowered?
#
# An operator who cannot inspect in time can turn the pressure down. Guess what a tenth less would buy, and then try
# it in Figure 7.

# %% tags=["lesson", "hide-input"]
# Figure 7
figures.pressure_slider(lambda factor: follow(R[:30_000] / factor)[1], pressure_mpa, allowed_pf)

# %% [markdown]
# ## What to conclude
#
# Sort the variables into those that stay, those that grow and those that are renewed. Compare the *hazard* with a
# yearly target, and share that target among the defects of the line. Be most careful with the mean rate of growth,
# for its error never averages out.
#
# At the next inspection, [update](updating.ipynb) the depth and the rate, and start again. The chapter on
# [inspection](inspection.ipynb) does this calculation for thousands of defects of different sizes, and the one on
# [wall sizing](wall_sizing.ipynb) meets the length effect in a new line. The [next primer](decisions.ipynb) asks
# where a target comes from.

# %% [markdown] tags=["exercise"]
# ## Exercises
#
# **1. Good and bad pipes (pencil and paper).** Nine pipes in ten are good, and fail with a probability of 0.01 in
# each year. The tenth is bad, and has 0.5. Nothing corrodes. For a pipe of unknown kind, find $P_1$, $P_2$ and the
# hazards $h_1$ and $h_2$. What would independent years give for $P_2$?

# %% [markdown] tags=["solution"]
# Use equation (6): multiply over the years for each kind of pipe, and then average over the kinds.
#
# $$1 - P_n = 0.9 \times 0.99^n + 0.1 \times 0.5^n$$
#
# Equation (1) then gives the hazards. Independent years would square the first year's survival.

# %% tags=["solution", "hide-cell"]
shares = np.array([0.9, 0.1])
yearly = np.array([0.99, 0.5])  # survival
P_1 = 1 - np.sum(shares * yearly)
P_2 = 1 - np.sum(shares * yearly**2)
h_2 = (P_2 - P_1) / (1 - P_1)

# %% tags=["solution", "remove-input"]
report.say(rf"""
After one year, {shares[0] * yearly[0]:.3f} + {shares[1] * yearly[1]:.3f} survive, so $P_1 = h_1$ = {P_1:.3f}. After two,
{shares[0] * yearly[0] ** 2:.4f} + {shares[1] * yearly[1] ** 2:.4f} do, so $P_2$ = {P_2:.4f} and $h_2$ = {h_2:.4f}.
Independent years would give {1 - (1 - P_1) ** 2:.4f}. The hazard *falls*, though no pipe improves: the bad ones are being
weeded out. Ageing later makes it rise again, and the two together give what is called the bathtub curve.
""")

# %% [markdown] tags=["exercise"]
# **2. Years to a limit (pencil and paper).** A groove grows as a gamma process, with $\mu$ = 0.2 mm and $\sigma$ =
# 0.2 mm a year. Find the shape and scale of a step, and the mean and standard deviation of the growth in 25 years.
# Taking that growth as normal, how probable is more than 8 mm? Will the true answer be higher or lower?

# %% [markdown] tags=["solution"]
# Equation (3) gives the step, and equation (4) the sum. The normal answer is $\Phi(-z)$, where $z$ counts the
# standard deviations from the mean up to the limit. A gamma distribution is skewed towards high values, so we expect
# the truth to be higher.

# %% tags=["solution", "hide-cell"]
k, b = 0.2**2 / 0.2**2, 0.2**2 / 0.2
exact = stats.gamma(25 * k, scale=b).sf(8)
process = {"G": reliability.GammaProcess(mean=0.2, sd=0.2)}
found = reliability.lifetime(lambda G: 8 - G, process, [25], rng=1)

# %% tags=["solution", "remove-input"]
mean_mm, sd_mm = 25 * 0.2, np.sqrt(25) * 0.2
report.say(rf"""
The shape is {k:g} and the scale {b:g} mm, so each step is exponential. The growth has a mean of {mean_mm:g} mm and a
standard deviation of {sd_mm:g} mm. So $z$ = {(8 - mean_mm) / sd_mm:g}, and the normal answer is
{sci(stats.norm.sf(8, mean_mm, sd_mm))}. The gamma distribution gives {sci(exact)}, and the library {sci(found.pf[0])}. Even
after so many steps, the central limit theorem is a poor guide to the tail.
""")

# %% [markdown] tags=["exercise"]
# **3. A load that is not renewed.** A pipe does not corrode. Its burst pressure is normal with a mean of 12 MPa and a
# standard deviation of 0.5 MPa, and the yearly maximum is Gumbel with 8 and 0.6 MPa. Find the probability of failure
# in 50 years. What would you get if you drew the pressure only once?

# %% [markdown] tags=["solution"]
# With one pressure for life, nothing changes after the first year, so the answer would be the probability for one
# year. In truth the pipe meets the largest of 50 pressures. Its distribution function is $F_p^{50}$, which is the
# product in equation (6).

# %% tags=["solution", "hide-cell"]
sound = {"R": reliability.normal(12, 0.5), "p": reliability.gumbel(8, 0.6)}
found = reliability.lifetime(lambda R, p: R - p, sound, [1, 50], renewed=["p"], rng=1)
draws = sound["R"].rvs(100_000, random_state=1)
by_product = 1 - np.mean(sound["p"].cdf(draws) ** 50)

# %% tags=["solution", "remove-input"]
report.say(rf"""
The product gives {sci(by_product)}, and the library {sci(found.pf[1])}. One pressure for life would give
{sci(found.pf[0])}, which is {found.pf[1] / found.pf[0]:.0f} times too low. Here the load is the main uncertainty, so the
years are nearly independent. Where the resistance is the main one, they are not.
""")

# %% [markdown] tags=["exercise"]
# **4. What would buy more years?** For the chapter's line, take away in turn the error of the measured depth, and the
# doubt about the mean rate. Which does more for the hazard in year 5? And in year 15?

# %% [markdown] tags=["solution"]
# The error of the depth is the same in every year. By equation (5), that of the rate is multiplied by the growth, so
# it starts at nothing and rises in step with time. We expect the first to matter early, and the second late.

# %% tags=["solution", "hide-cell"]
exact_depth, exact_rate = dict(variables), dict(variables)
exact_depth["a_0"] = depth_mm
exact_rate["K"] = 1
cases = {"as in the chapter": variables, "exact depth": exact_depth, "exact mean rate": exact_rate}
early, late = [], []
for changed in cases.values():
    found = reliability.lifetime(margin, changed, [5, 15], renewed=["p"], cov=0.05, rng=1)
    early.append(found.hazard[0])
    late.append(found.hazard[1])
rows = {"Case": list(cases), "Year 5": early, "Year 15": late}
report.table(rows, "Hazard of one defect.", formats={"Year 5": sci, "Year 15": sci})

# %% [markdown] tags=["solution"]
# A more accurate tool helps most in the near future. To plan far ahead one needs the rate, and that takes a second
# inspection, some years after the first.
