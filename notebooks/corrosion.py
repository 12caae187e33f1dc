# %% [markdown]
# # Corrosion: will this defect leak or burst?
#
# ## The question
#
# Steel rusts. Where the coating of a buried pipe is torn, or where water lies inside it, corrosion eats a hollow into
# the wall. Such a patch of **metal loss** is called a **defect**. To find defects, the owner sends a measuring tool
# through the pipe, which is an **in-line inspection**. For each defect it reports the greatest depth and the length
# along the pipe, as in Figure 1.
#
# Neither is exact, the steel is not exactly as specified, and the defects keep growing. What is the probability that
# one of them has failed, now or on some other day? And will it fail by a small hole, or by tearing the pipe open?
#
# This chapter recomputes an example by [Possokhov](../book/references.md#pipenostics): a buried pipe that carries hot
# water to heat the buildings of a town. It comes from the manual of *pipenostics*, a free library for the programming
# language R, on the page for its function `mepof`. We call that page the source; you need no R. You need the primer
# on [sampling](sampling.ipynb), and will learn:
#
# - how a defect fails in two ways, by leak and by rupture, and what decides between them;
# - why the source makes every variable uniform, and what that choice hides;
# - how conditional Monte Carlo gets the same answer as plain Monte Carlo from far fewer trials.

# %%
from typing import Optional

import numpy as np
from scipy import stats

from piperel import reliability, report
from piperel.assess import corrosion
from piperel.assess.inspection import MODEL_ERROR
from piperel.inputs import PerDefect
from piperel.physics import burst
from piperel.report import sci
from piperel_book.corrosion import answer, beyond, claims, figures, lesson
from piperel_book.corrosion.parameters import Settings

report.setup()

# %% tags=["lesson", "hide-input"]
# Figure 1
figures.sketch()

# %% [markdown]
# ## Parameters
#
# The defaults are the published case: a wide pipe that carries hot water at a low pressure, with four defects.
# Pressures are **gauge pressures**, measured from that of the air, since only the difference loads the wall. Each
# `scatter_` value is the half-width of a uniform distribution.
#
# Along a real line the wall changes at crossings, and pressure and temperature fall. So, as in the source, each
# defect may have a pipe of its own: give a list in brackets, such as `[10, 10, 12.7, 12.7]`, in place of one number.
#
# With `units` set to `us`, the results are shown in US customary units. The lessons and the saved files stay in SI.

# %% tags=["parameters"] tables="defects" cases="piperel.assess.corrosion.Case piperel_book.corrosion.parameters.Settings"
# fmt: off
depth_mm: list[float] = [2.45, 7.86, 7.93, 8.15]  # measured depth of each defect [mm]
length_mm: list[float] = [200.0]  # axial length of each defect, or one for all [mm]
diameter_mm: PerDefect = 762.0  # outside diameter; or a list, one per defect [mm OD; above 0]
wall_mm: PerDefect = 10.0  # nominal wall thickness; or a list, one per defect [mm; above 0]
strength_mpa: PerDefect = 434.3697  # SMYS for the b31g methods, tensile strength (UTS) for the others; or a list, one per defect [MPa SMYS or UTS; above 0]
pressure_mpa: PerDefect = 0.588399  # internal pressure; or a list, one per defect [MPa gauge; at least 0]
temperature_c: PerDefect = 95.0  # temperature of the steel; or a list, one per defect [°C; above -273.15]
days: float = 0.0  # time after the inspection; negative looks back [days]
method: str = "dnv"  # burst method [one of b31g, b31gmod, b31gmod_10ksi, dnv, pcorrc or shell92]
units: str = "si"  # units of the report; the saved files stay in SI [one of si or us]

# Less often changed
leak_fraction: float = 0.8  # fraction of the wall that counts as a leak [above 0, at most 1]
depth_rate_low_mm_yr: float = 0.01  # minimum growth rate in depth (assumed) [mm/year; at least 0]
depth_rate_high_mm_yr: float = 0.3  # maximum growth rate in depth (assumed) [mm/year; at least depth_rate_low_mm_yr]
length_rate_low_mm_yr: float = 0.01  # minimum growth rate in length (assumed) [mm/year; at least 0]
length_rate_high_mm_yr: float = 0.3  # maximum growth rate in length (assumed) [mm/year; at least length_rate_low_mm_yr]
rate_distribution: str = "uniform"  # distribution of both growth rates [one of uniform, gamma or lognormal]
scatter_depth_pct: float = 10.0  # half-width of the depth, over the remaining wall [%; at least 0, below 100]
scatter_length_pct: float = 5.0  # half-width of the defect's length [%; at least 0, below 100]
scatter_diameter_pct: float = 0.06  # half-width of the diameter [%; at least 0, below 100]
scatter_wall_pct: float = 3.3  # half-width of the wall thickness [%; at least 0, below 100]
scatter_strength_pct: float = 3.3  # half-width of the strength [%; at least 0, below 100]
scatter_pressure_pct: float = 0.6  # half-width of the pressure [%; at least 0, below 100]
scatter_temperature_c: float = 2.0  # half-width in temperature [°C difference; at least 0, below 100]
trials: int = 1_000_000  # trials of the Monte Carlo cross-check [at least 1,000, at most 10,000,000]
seed: int = 1  # seed of the random numbers [at least 0]
confirmed: Optional[list[str]] = None  # defaults kept on purpose, or odd values that are right
# fmt: on

# %% [markdown]
# The parameters go into a `case`, which refuses any that are impossible. Its table `by_defect` has a row for each
# defect, with its size and the pipe around it.

# %%
Settings.from_parameters(globals())  # which checks them
case = corrosion.Case.from_parameters(globals())

# %% [markdown]
# ## The model
#
# ### The burst pressure of a sound pipe
#
# In a pipe of outside diameter $D$ and wall thickness $t$, a pressure $p$ causes a hoop stress
# $\sigma = p\,D/(2\,t)$, which pulls around the pipe. The primer on [sampling](sampling.ipynb) derived this, and
# stopped where the steel first yields. But steel hardens as it stretches, and tears only later. The highest stress
# that it carries in a tensile test is its **ultimate tensile strength** (UTS). A grade of pipe is ordered by the
# yield strength that the mill guarantees, the **specified minimum yield strength** (SMYS).
#
# A wall tears at about a stress $S_f$ between yield and the UTS, called the **flow stress**. Set the hoop stress
# equal to it, and the **burst pressure** of the sound pipe is
#
# $$P_0 = \frac{2\,S_f\,t}{D}. \tag{1}$$
#
# ### What a defect takes away
#
# Now let a defect have the greatest depth $a$ and the length $L$. Its mean depth is some share $c$ of $a$: that
# **shape factor** is 1 for a flat bottom, and 2/3 for a parabola. The steel that is left under it, of mean thickness
# $t - c\,a$, is the **ligament**.
#
# Each millimetre along a sound pipe carries the hoop force $\sigma\,t$. The lost metal used to carry $\sigma\,c\,a$
# of it, and that must now go elsewhere. Some passes round the ends of the defect, through the full wall, as on the
# left of Figure 2. Call that share $1/M$. All the rest stays in the ligament, whose stress is its force over its
# thickness:
#
# $$\sigma_\text{lig} = \frac{\sigma\,t - \sigma\,c\,a/M}{t - c\,a}. \tag{2}$$
#
# The ligament tears when this reaches $S_f$. Put $\sigma = P\,D/(2\,t)$ into equation (2), divide above and below by
# $t$, and use equation (1). With the relative depth $x = a/t$, the burst pressure of the damaged pipe is
#
# $$P = P_0\,\frac{1 - c\,x}{1 - c\,x/M}. \tag{3}$$
#
# Try the two extremes. Round a very short pit all the force can pass, so $M = 1$ and $P = P_0$: the pit costs no
# strength, however deep it is. Round an endless groove none can, so $M = \infty$ and $P = P_0\,(1 - c\,x)$, as if the
# whole wall were thinner.
#
# Between them, a balance of forces cannot give $M$. Equation (2) is a way to read the formula, and no proof of it.
# The weak patch bulges outwards, and $M$ comes from the theory of thin shells, adjusted to burst tests. It is called
# the **bulging factor**, or **Folias factor**. A local bulge in a cylinder dies away over a distance of about
# $\sqrt{D\,t}$, so that is the scale on which a defect is short or long. The usual form has one constant, $b$:
#
# $$M = \sqrt{1 + b\,z}, \qquad z = \frac{L^2}{D\,t}. \tag{4}$$
#
# The right of Figure 2 shows the result. The first few multiples of $\sqrt{D\,t}$ do most of the harm, and after that
# only depth matters.

# %% tags=["lesson", "hide-input"]
# Figure 2
lesson.load_paths()

# %% [markdown]
# ### Six burst methods
#
# Equation (3) is thus part mechanics and part fit, and the industry has several fits. They differ in the flow stress,
# the shape and the bulging. **B31G** is the American standard, and DNV-RP-F101 the Norwegian one; [Timashev and
# Bushinskaya](../book/references.md#timashev) is a textbook on their use. In the table, $S$ is the strength that the
# method takes, in MPa.
#
# | `method` | $S$ | $P_0$ | $c$ | $b$ |
# |---|---|---|---|---|
# | `b31g` | SMYS | $2.2\,S\,t/D$ | 2/3 | 0.8 |
# | `b31gmod` | SMYS | $2.2\,S\,t/D$ | 0.85 | see below |
# | `b31gmod_10ksi` | SMYS | $2\,(S + 68.95)\,t/D$ | 0.85 | see below |
# | `dnv` | UTS | $2\,S\,t/(D - t)$ | 1 | 0.31 |
# | `shell92` | UTS | $1.8\,S\,t/D$ | 1 | 0.805 |
#
# The flow stress of `b31gmod_10ksi` is the SMYS plus 10 ksi, or ten thousand pounds per square inch, which is 68.95
# MPa. For long defects, above $z = 20$, `b31g` takes $c = 1$ and $M = \infty$. The two forms of **modified B31G**
# replace equation (4) by
#
# $$M = \sqrt{1 + 0.6275\,z - 0.003375\,z^2} \tag{5}$$
#
# up to $z = 50$, and by $M = 0.032\,z + 3.3$ above that. The sixth method, `pcorrc`, takes the UTS and has a form of
# its own. It too falls from $P_0$ for a pit to $P_0\,(1 - x)$ for a groove:
#
# $$\begin{aligned} P &= \frac{2\,S\,t}{D}\left[1 - x\,(1 - \exp(-y))\right], \\ y &= \frac{0.16\,L}{\sqrt{D\,(t - a)/2}}. \end{aligned} \tag{6}$$
#
# Hot steel is weaker. So in every method, $S$ loses 0.6 MPa for each degree between 50 and 100 °C, and 0.4 MPa for
# each above. This is called **de-rating**.
#
# A fit can be trusted only for defects like those that were tested, so each method has a range. The results flag any
# defect that is outside it. A depth outside the range does no harm, since too deep a defect counts as a leak. A grade
# above the range does, because the flow stress may then exceed the UTS, and so the answer is marked inconclusive.

# %% tags=["lesson", "hide-input"]
lesson.ranges()

# %% [markdown]
# ### Two limit states
#
# A margin $g$, or limit-state function, is positive while the pipe is sound. A defect has two. It fails by
# **rupture** when its burst pressure falls to the pressure in the pipe:
#
# $$g_\text{rupture} = P(a, L) - p. \tag{7}$$
#
# A short pit never does that, but in the end it goes through the wall, and the pipe has a **leak**. Neither the tool
# nor the formulas can be trusted for a very thin ligament. So a defect is counted as leaking once it reaches a share
# $k$ of the wall, usually 0.8:
#
# $$g_\text{leak} = k\,t - a. \tag{8}$$
#
# The difference matters. A small leak can often be found and mended, while a rupture lets out the contents at once.
# In this book "rupture" is any burst of the ligament; how far the tear then runs is a further question. The defect
# has failed if it has passed either limit:
#
# $$p_f = \Pr(g_\text{leak} \le 0 \text{ or } g_\text{rupture} \le 0). \tag{9}$$
#
# ### Which limit comes first?
#
# Both margins fall as the defect deepens, so each limit is reached at one depth. For a leak it is $k\,t$. For a
# rupture, write $\lambda = p/P_0$ for the share of the sound pipe's strength that is in use, and set $P = p$ in
# equation (3). That gives $\lambda\,(1 - c\,x/M) = 1 - c\,x$. Collect the terms in $x$, and the **critical depth** is
#
# $$a_\text{rupture} = t\,\frac{1 - \lambda}{c\,(1 - \lambda/M)}. \tag{10}$$
#
# The defect fails at whichever depth it reaches first:
#
# $$a^* = \min(k\,t,\ a_\text{rupture}). \tag{11}$$
#
# At a low pressure $\lambda$ is small, $a_\text{rupture}$ is nearly the whole wall, and every defect leaks first.
# That is so in the published pipe. To see the two limits compete, we need a pipe that works harder.
#
# Take a made-up gas line of 610 × 9.5 mm, with a UTS of 531 MPa, at 10 MPa. It has three defects, all 5 mm deep: A is
# 40 mm long, B is 90 mm, and C is 200 mm. We use the method `dnv`, for which $c = 1$.


# %% tags=["lesson"]
def critical_depth(L, D, t, S, p):
    """The depth in mm at which a defect ruptures, by the method dnv."""
    P0 = 2 * S * t / (D - t)
    M = np.sqrt(1 + 0.31 * L**2 / (D * t))  # equation (4)
    in_use = p / P0
    return t * (1 - in_use) / (1 - in_use / M)  # equation (10)


gas = corrosion.Case(
    depth_mm=[5, 5, 5],
    length_mm=[40, 90, 200],
    diameter_mm=610,
    wall_mm=9.5,
    strength_mpa=531,
    pressure_mpa=10,
    temperature_c=15,
    method="dnv",
    days=15 * 365,  # for the probabilities, further on
    length_rate_low_mm_yr=0,  # these defects grow only in depth
    length_rate_high_mm_yr=0,
)
ruptures_at = critical_depth(np.array(gas.length_mm), D=610, t=9.5, S=531, p=10)

# %% tags=["lesson", "remove-input"]
gas_P0 = 2 * 531 * 9.5 / (610 - 9.5)
gas_z = 200**2 / (610 * 9.5)
gas_M = np.sqrt(1 + 0.31 * gas_z)
gas_pipe = {"diameter_mm": 610, "wall_mm": 9.5, "strength_mpa": 531}
by_library = burst.critical_depth("dnv", **gas_pipe, length_mm=200, pressure_mpa=10)
gas_P = gas_P0 * (1 - 5 / 9.5) / (1 - 5 / 9.5 / gas_M)
report.say(rf"""
Work defect C by hand. The sound pipe bursts at $P_0$ = 2 × 531 × 9.5 / (610 − 9.5) = {gas_P0:.2f} MPa, so
$\lambda$ = {10 / gas_P0:.3f}. Equation (4) gives $z$ = {gas_z:.2f} and $M$ = {gas_M:.3f}. With $x$ = {5 / 9.5:.3f},
equation (3) gives a burst pressure of {gas_P:.2f} MPa, so the defect holds for now. By equation (10) it ruptures at
a depth of 9.5 × {1 - 10 / gas_P0:.3f} / {1 - 10 / gas_P0 / gas_M:.3f} = {ruptures_at[2]:.2f} mm, and the library's
`burst.critical_depth` gives the same {by_library:.2f} mm. That is well short of the leak threshold,
$k\,t$ = {0.8 * 9.5:.2f} mm.

Defect A would rupture only at {ruptures_at[0]:.2f} mm, so it reaches the leak threshold first. For B the critical
depth is {ruptures_at[1]:.2f} mm, which is too close to call.
""")

# %% [markdown]
# Figure 3 draws equation (11) for every length. Short defects leak and long ones rupture. Near the crossing of the
# two lines, the answer depends on things that we do not know exactly, and so we turn to probability.

# %% tags=["lesson", "hide-input"]
# Figure 3
lesson.which_limit(gas)

# %% [markdown]
# ### Nine uncertain variables
#
# The margins have seven inputs: depth, length, diameter, wall, strength, pressure and temperature. All are uncertain,
# and so is growth. The source lets a defect grow at steady but unknown rates, $r_a$ in depth and $r_L$ in length. If
# it had the true size $a_i$ by $L_i$ at the inspection, then a time $\tau$ later
#
# $$a = a_i + r_a\,\tau, \qquad L = L_i + r_L\,\tau. \tag{12}$$
#
# A negative $\tau$ looks back. That makes nine variables, which the source takes as independent. Each is uniform
# between two limits. The rates have their limits given, the temperature is within a few degrees, and most others are
# within a few per cent of their nominal values. The depth is special: it lies within $e$ of the measured depth $a_0$,
# where $e$ is by default a tenth of the wall that remains,
#
# $$e = 0.1\,(t_0 - a_0), \tag{13}$$
#
# and $t_0$ is the nominal wall.
#
# ### Why uniform? The principle of maximum entropy
#
# Often all that is known of a quantity is a tolerance: it lies in some range of width $w$. Any peak that we drew
# within that range would claim knowledge that we do not have. To make this precise, measure how spread out a density
# $f$ is by its **entropy**, with the integral over all values $v$ of the quantity:
#
# $$H = -\int f(v) \ln f(v)\,\mathrm{d}v. \tag{14}$$
#
# A narrow, tall density has a large $\ln f$, and so a low entropy. The **principle of maximum entropy** says: of all
# distributions that fit what you know, take the one with the largest $H$.
#
# The uniform density is $f = 1/w$, and equation (14) gives it $H = \ln w$. No other density on that range does
# better. Since $f$ integrates to 1, we may take $\ln w$ inside the integral. Then use $\ln y \le y - 1$, which holds
# for every positive $y$:
#
# $$\begin{aligned} H - \ln w &= \int f \ln\frac{1}{w\,f}\,\mathrm{d}v \\ &\le \int \left(\frac{1}{w} - f\right)\mathrm{d}v = 1 - 1 = 0. \end{aligned} \tag{15}$$
#
# Equation (15) is an equality only if $w\,f = 1$ everywhere, which is the uniform density. The code below draws all
# nine variables so. One draw of each is a **trial**: one pipe that might be ours.


# %% tags=["lesson"]
def near(value, half_width_pct, n, rng):
    """n values, uniform within so many per cent of this one."""
    return value * (1 + half_width_pct / 100 * rng.uniform(-1, 1, n))


def growth(rate, days, n, rng):
    if np.isscalar(rate):  # its two limits are equal
        return days / 365 * rate
    return days / 365 * rate.rvs(n, random_state=rng)


def draw(case, row, n, rng):
    """n trials of one defect of a case, on the day asked for."""
    defect = case.by_defect.iloc[row]
    scatter = case.scatter
    a_0 = defect.depth_mm
    e = scatter.depth_pct / 100 * (defect.wall_mm - a_0)  # equation (13)
    a = rng.uniform(max(a_0 - e, 0), a_0 + e, n)
    L = near(defect.length_mm, scatter.length_pct, n, rng)
    a = a + growth(case.depth_rate_mm_yr, case.days, n, rng)  # equation (12)
    L = L + growth(case.length_rate_mm_yr, case.days, n, rng)
    return {
        "a": np.clip(a, 0, defect.wall_mm),
        "L": np.maximum(L, 0),
        "D": near(defect.diameter_mm, scatter.diameter_pct, n, rng),
        "t": near(defect.wall_mm, scatter.wall_pct, n, rng),
        "S": near(defect.strength_mpa, scatter.strength_pct, n, rng),
        "p": near(defect.pressure_mpa, scatter.pressure_pct, n, rng),
        "T": defect.temperature_c + scatter.temperature_c * rng.uniform(-1, 1, n),
    }


# %% [markdown]
# ### Plain Monte Carlo
#
# The source draws $n$ trials, and counts those that fail by equation (9). As in [the primer](sampling.ipynb), the
# share that fails estimates $p_f$, with a standard error of $\sqrt{p_f\,(1 - p_f)/n}$. Each further digit so costs a
# hundred times as many trials.
#
# Two details keep the count honest. A defect that is deeper than the burst method covers has failed, and so has one
# that is through the nominal wall.


# %% tags=["lesson"]
def failed_trials(case, row, n, rng):
    """For each of n trials, whether the defect has leaked or ruptured."""
    trial = draw(case, row, n, rng)
    P = burst.failure_pressure(  # equation (3) or (6)
        case.method,
        diameter_mm=trial["D"],
        wall_mm=trial["t"],
        strength_mpa=trial["S"] - burst.derating(trial["T"], warn=False),
        depth_mm=np.minimum(trial["a"], trial["t"]),
        length_mm=trial["L"],
        warn=False,  # the results say which defects are outside the method's range
    )
    k = min(case.leak_fraction, burst.get_method(case.method).max_depth_ratio)
    leaks_at = np.minimum(k * trial["t"], case.by_defect.wall_mm[row])
    g_rupture = P - trial["p"]  # equation (7)
    g_leak = leaks_at - trial["a"]  # equation (8)
    return (g_leak <= 0) | (g_rupture <= 0)


n = 20_000
gas_rng = np.random.default_rng(1)
outcomes = failed_trials(gas, 1, n, gas_rng)  # row 1 is defect B, after 15 years

# %% [markdown]
# ### Conditional Monte Carlo
#
# A line has thousands of defects, and each must be assessed for many dates, so a million trials apiece is slow. It is
# also wasteful. A trial answers only yes or no, although we know exactly how each variable is distributed.
#
# After many years, the variable that matters most is the rate $r_a$. So draw every variable *except* that one. Those
# values fix the depth at the inspection, $a_i$, and the failing depth $a^*$ of equation (11). By equation (12), the
# defect has failed if $r_a \ge (a^* - a_i)/\tau$. Now $r_a$ is uniform from $r_\text{low}$ to $r_\text{high}$, and
# the probability is the share of that range which is fast enough:
#
# $$q = \frac{r_\text{high} - (a^* - a_i)/\tau}{r_\text{high} - r_\text{low}}, \tag{16}$$
#
# cut off at 0 and at 1. This is the probability of failure *given* the other variables. By the law of total
# probability, $p_f$ is its average over them, which we estimate from $n$ trials:
#
# $$p_f = \operatorname{E}[q] \approx \frac{1}{n} \sum_{j=1}^{n} q_j. \tag{17}$$
#
# To sample some variables and integrate exactly over the rest is called **conditional Monte Carlo**; see [Rubinstein
# and Kroese](../book/references.md#rubinstein). It can never scatter more than counting. A variance is the mean
# square less the squared mean, and $q^2 \le q$ for a number between 0 and 1. So
#
# $$\begin{aligned} \operatorname{Var}[q] &= \operatorname{E}[q^2] - p_f^2 \\ &\le \operatorname{E}[q] - p_f^2 = p_f\,(1 - p_f), \end{aligned} \tag{18}$$
#
# and the last expression is the variance of a yes or a no. The gain is large if the variables that we integrate are
# those that matter most.

# %% tags=["lesson", "remove-input"]
report.say(rf"""
Here is one trial of defect B by hand, with rates from 0.01 to 0.30 mm a year. Suppose that the pipe comes out at its
nominal values, so that $a^*$ = {0.8 * 9.5:.2f} mm, and that $a_i$ is 5.2 mm. To fail within 15 years, the defect must
grow by {7.6 - 5.2:.2f} mm, or {2.4 / 15:.2f} mm a year. Equation (16) gives
$q$ = (0.30 − {2.4 / 15:.2f}) / (0.30 − 0.01) = {(0.30 - 2.4 / 15) / 0.29:.2f}.
""")

# %% tags=["lesson"]
trial = draw(gas, 1, n, gas_rng)
a_rupture = critical_depth(trial["L"], trial["D"], trial["t"], trial["S"], trial["p"])
a_leak = 0.8 * trial["t"]
a_star = np.minimum(a_leak, a_rupture)  # equation (11)
e = 0.1 * (9.5 - 5)  # equation (13)
a_i = gas_rng.uniform(5 - e, 5 + e, n)
q = np.clip((0.30 - (a_star - a_i) / 15) / (0.30 - 0.01), 0, 1)  # equation (16)
conditional = q.mean()  # equation (17)

on_gas_line = corrosion.assess_defects(gas)  # the library

# %% tags=["lesson", "remove-input"]
report.say(rf"""
From {n:,} trials, counting gives {outcomes.mean():.4f} with a standard error of {outcomes.std() / n**0.5:.4f}.
Equation (17) gives {conditional:.4f}, with {q.std() / n**0.5:.4f}. The library gives
{on_gas_line.defects.pf[1]:.4f}, with {on_gas_line.defects.error[1]:.4f}. They agree, and as equation (18)
promised, conditioning has the smaller error. Counting would need {outcomes.var() / q.var():.0f} times as many trials
to match it.
""")

# %% [markdown]
# The library goes a step further, and integrates over the depth $a_i$ as well. Each value of $a_i$ shifts the flat
# density of the growth, and the density of the sum is the average of all those shifted copies. It is flat where they
# all overlap, and falls in a straight line at each end, where fewer and fewer do. That is the trapezoid of Figure 4,
# and $q$ is now its area beyond $a^*$.
#
# What is left varies little and smoothly from trial to trial. That suits Sobol points, which fill space more evenly
# than random ones. The library adds such points until its own estimate of the error is small enough.

# %% tags=["lesson", "hide-input"]
# Figure 4
lesson.trapezoid(start_mm=(5 - e, 5 + e), growth_mm=(15 * 0.01, 15 * 0.30), limit_mm=7.6)

# %% [markdown]
# ### Leak or burst on the gas line
#
# We can now answer the question of the title. In each trial, compare the two depths of equation (11): the smaller one
# says how that pipe fails. Two ways to fail, of which only the first to arrive is seen, are called **competing
# risks**.

# %% tags=["lesson"]
first = {"Defect": ["A", "B", "C"], "Leak first": [], "Rupture first": []}
for row in range(3):
    pipe = draw(gas, row, n, gas_rng)
    bursts_at = critical_depth(pipe["L"], pipe["D"], pipe["t"], pipe["S"], pipe["p"])
    leaks_at = 0.8 * pipe["t"]
    has_failed = pipe["a"] >= np.minimum(leaks_at, bursts_at)  # equation (11)
    first["Leak first"].append(np.mean(has_failed & (leaks_at <= bursts_at)))
    first["Rupture first"].append(np.mean(has_failed & (bursts_at < leaks_at)))
first["Either, by the library"] = on_gas_line.defects.pf

# %% tags=["lesson", "hide-input"]
lesson.modes(first, n)

# %% tags=["lesson", "remove-input"]
share_B = np.mean(a_rupture < a_leak)
so_far_B = first["Rupture first"][1] / (first["Rupture first"][1] + first["Leak first"][1])
report.say(rf"""
The three defects were measured equally deep, and yet their futures differ. A fails only by leak. C fails only by
rupture, and is the likeliest to fail, since it has the least way to grow. For B the two compete. Its nominal values
said "leak", but ruptures are about {10 * so_far_B:.0f} in 10 of its failures in the table. Once every trial has failed they will be
{share_B:.0%}, a little less, since a trial that ruptures has less far to grow and so fails early.
""")

# %% [markdown]
# Figure 5 follows B through time. Growth decides *when* it fails, while its length, the steel and the pressure decide
# *how*, so the two bands keep nearly the same proportion. "Leak first" is no promise of a harmless end, either: the
# threshold is not yet a hole, and a defect that is left to grow past it may still burst.

# %% tags=["lesson", "hide-input"]
# Figure 5
rates = gas.depth_rate_mm_yr.rvs(n, random_state=gas_rng)
lesson.competition(a_star, a_rupture < a_leak, a_i, rates)

# %% [markdown]
# ## Results
#
# We return to the case of the parameters, which in the book is the source's heating pipe. One call assesses all its
# defects.

# %%
found = corrosion.assess_defects(case, seed=seed)

# %% tags=["hide-input"]
answer.show(found, units=units)
report.save_table("defects", found.defects)
report.results(
    pf=found.defects.pf,
    max_pf=found.max_pf,
    leak=found.defects.leak,
    rupture=found.defects.rupture,
    error=found.defects.error,
    pipe_pf_upper=found.pipe_pf_upper,
)

# %% [markdown]
# The table gives each defect. Its columns "Leak" and "Rupture" are the probabilities of being past each limit,
# regardless of which came first. A defect can be past both, so they need not add up to "Either". "Ruled out" means
# that even the worst combination of the inputs, within their limits, does not fail that way. Where that cannot be
# shown, and yet no trial fails, the table gives an upper bound from the error of the run.

# %% tags=["figure", "report-main", "hide-input"]
answer.defects(found, units=units)

# %% [markdown]
# Figure 6 explains these numbers. At the low pressure of the published pipe, the rupture limit lies close to the full
# wall, far above the leak threshold. The shallow defect is far from both lines, and the other three sit almost on the
# threshold. But the threshold is a share of an uncertain wall, and here scatters more than their depths do. So on the
# right each trial is measured from its own limit, and the share of the dots above 0 estimates the probability of
# failure.

# %% tags=["figure"]
# Figure 6
rng = np.random.default_rng(seed)
clouds = {}
for row in figures.followed(found):  # up to five, from the safest to the worst
    clouds[row] = draw(case, row, 200, rng)
figures.limits(case, clouds, units=units)

# %% [markdown]
# ### What if the defects are left to grow?
#
# Equation (12) carries the answer to other dates. In Figure 7, notice how fast a defect near the threshold goes from
# unlikely to likely. Before you move the slider of Figure 8, guess how long the shallow defect can wait: divide its
# distance from the threshold by the fastest rate of growth.

# %% tags=["figure", "hide-input"]
# Figure 7
figures.over_time(found, units=units)

# %% tags=["figure", "hide-input"]
# Figure 8
figures.waiting_slider(found, units=units)

# %% [markdown]
# ### Do the two estimators agree?
#
# The results came from conditional Monte Carlo, and the source counts. So we count too. In Figure 9 the count wanders
# at first, and then settles on the conditional value, inside a band of two standard errors.

# %% tags=["cross-check"]
# Figure 9
failed = {}
for row in figures.followed(found):
    failed[row] = failed_trials(case, row, trials, rng)
figures.convergence(found, failed)
figures.cross_check(found, failed)

# %% [markdown]
# ## Beyond the source
#
# ### What the uniform distribution hides
#
# The principle of maximum entropy is only as good as what you claim to know. Given two limits, it chooses the uniform
# distribution. Given a standard deviation and no limits, the same principle chooses the normal one.
#
# The limits matter too. By equation (13), the deeper a defect is, the better it is taken to be measured. No tool
# promises that. In fact an inspection vendor gives no limits at all. A usual specification is "within 10 % of the
# wall, four times in five". For a normal error, that leaves one chance in ten on each side, so the standard deviation
# is
#
# $$\sigma_a = \frac{0.1\,t}{\Phi^{-1}(0.9)}, \tag{19}$$
#
# where $\Phi$ is the standard normal distribution function.

# %% tags=["lesson", "remove-input"]
report.say(rf"""
Since $\Phi^{{-1}}(0.9)$ = {stats.norm.ppf(0.9):.3f}, equation (19) gives {0.1 / stats.norm.ppf(0.9):.1%} of the wall.
Figure 10 tries four distributions of the depth error, with all else as before. On its right, look at the depths where
the uniform curve has dropped out of sight and the tool's specification still gives a large probability.
""")

# %% tags=["lesson", "hide-input"]
# Figure 10
rest = draw(case, found.worst, 2000, rng)
beyond.depth_errors(found, rest, growth(case.depth_rate_mm_yr, days, 2000, rng))

# %% [markdown]
# ### The burst formula is uncertain too
#
# The source lets the steel vary by a few per cent, and takes equation (3) as exact. To test that, burst a corroded
# pipe in a laboratory, and divide the pressure that it held by the one predicted. This ratio $X$ is the **model
# error**. It would be 1 every time for a perfect formula. The table gives its mean and its coefficient of variation
# (standard deviation over mean) in the tests compiled by [Cai and others](../book/references.md#cai), quoted
# second-hand.

# %% tags=["lesson", "hide-input"]
beyond.model_error(case)

# %% tags=["lesson", "remove-input"]
error_mean, error_cov = MODEL_ERROR["dnv"]
model_error = reliability.lognormal(mean=error_mean, sd=error_cov * error_mean)
report.say(rf"""
There are {beyond.BURST_TESTS} tests behind these figures, and their scatter changes the picture. Defect C of the gas
line has a predicted burst pressure of {gas_P:.2f} MPa, and carries 10. It bursts if $X$ is below {10 / gas_P:.2f},
and a lognormal $X$ gives that a probability of {model_error.cdf(10 / gas_P):.2f}, before any growth or error of
measurement. The model error also blurs the rupture limit of Figure 3, so that far more lengths than B's can go either
way.
""")

# %% [markdown]
# ### A pipe is more than its worst defect
#
# The source gives the pipe the probability of its worst defect. But a pipe is a series system, as in the primer on
# [rare events](rare_events.ipynb): it fails if any defect does. Let defect $i$ have the probability $p_i$. The pipe
# is at least as likely to fail as any one of them, so the largest $p_i$ is a lower bound. It is exact only if the
# others never fail without the worst one.
#
# If the defects fail independently, the pipe survives only when each does, and those probabilities multiply. Defects
# that share steel and pressure tend to fail together, and lie between the two cases:
#
# $$\max_i p_i \le p_\text{pipe} \le 1 - \prod_i (1 - p_i). \tag{20}$$

# %% tags=["lesson"]
pf = found.defects.pf
lower = pf.max()
upper = 1 - np.prod(1 - pf)  # equation (20)

# %% tags=["lesson", "remove-input"]
if lower > 0:
    bounds = f"For this pipe the probability lies between {sci(lower, 3)} and {sci(max(upper, lower), 3)}."
else:
    bounds = "No trial fails for this pipe, so this model can give neither bound."
report.say(rf"""
{bounds} The gap widens with the number of defects: a hundred, each with 0.01, give bounds of 0.01 and
{1 - 0.99**100:.2f}.
""")

# %% [markdown]
# ### What to conclude
#
# Short defects leak, and long ones rupture if the pressure is high enough. The source's model ranks defects that are
# close to a limit, and shows how fast they approach it. It cannot show that a defect is safe: its zeros come from
# narrow limits and an exact burst formula. For small probabilities, use normal sizing errors and a model error, as
# the [next chapter](inspection.ipynb) does for a whole line.

# %% [markdown] tags=["source-check"]
# ## Against the source
#
# The manual page prints the probabilities of four defects on three days, each from a million trials. Its comments
# keep a second run of the same example. A printed value counts as reproduced if ours is within three standard errors,
# those of both estimates combined.
#
# The page leaves out most of the model. The limits of the variables, the burst formulas and the de-rating are those
# of version 0.3.0 of the package. This part always uses the published inputs.

# %% tags=["source-check", "hide-input"]
claims.show()

# %% [markdown] tags=["exercise"]
# ## Exercises
#
# The first four use the published pipe, in which a defect is 200 mm long.

# %% tags=["exercise"]
published = {
    "length_mm": 200,
    "diameter_mm": 762,
    "wall_mm": 10,
    "strength_mpa": 434.3697,
    "temperature_c": 95,
    "length_rate_mm_yr": stats.uniform(0.01, 0.29),  # from 0.01 to 0.30
    "method": "dnv",
}
published_pressure_mpa = 0.588399
uniform_rate = stats.uniform(0.01, 0.29)

# %% [markdown] tags=["exercise"]
# **1. A leak at the inspection (pencil and paper).** At the inspection, the 7.86 mm defect can only leak. Its depth
# is uniform within 0.214 mm of that value, and the threshold $0.8\,t$ is uniform within 0.264 mm of 8 mm. Sketch the
# rectangle of the two, find the share of it in which $a \ge 0.8\,t$, and compare with the printed value.

# %% [markdown] tags=["solution"]
# Put the threshold on the horizontal axis and the depth on the vertical one. The two are independent and uniform, so
# every part of the rectangle is equally likely, and a probability is a share of its area. The defect leaks above the
# line on which depth equals threshold.
#
# That line has a slope of 1, and cuts off the corner with the deepest defect and the lowest threshold. The corner is
# a right triangle with two equal sides $s$, where $s$ is the greatest depth less the lowest threshold. With the
# half-widths $e_1$ and $e_2$,
#
# $$p_f = \frac{s^2/2}{(2\,e_1)\,(2\,e_2)}.$$

# %% tags=["solution", "hide-cell"]
side_mm = (7.86 + 0.214) - (8 - 0.264)
rectangle = (2 * 0.214) * (2 * 0.264)
by_hand = side_mm**2 / 2 / rectangle

# %% tags=["solution", "remove-input"]
report.say(rf"""
The side is {7.86 + 0.214:.3f} − {8 - 0.264:.3f} = {side_mm:.3f} mm. That is less than either side of the rectangle,
so the corner is indeed a triangle. Its area is {side_mm**2 / 2:.5f} mm², out of {rectangle:.5f} mm², and so
$p_f$ = {by_hand:.4f}. The page prints {claims.printed(7.86)}, with a standard error of
{np.sqrt(by_hand * (1 - by_hand) / 1e6):.4f}. Of the nine variables, only two played any part.
""")

# %% [markdown] tags=["exercise"]
# **2. Make it burst.** Take a 5 mm defect in the published pipe. At what pressure does its probability of rupture
# reach 1 %, and at what pressure 99 %? Is so narrow a range believable?

# %% [markdown] tags=["solution"]
# The probability of rupture at a pressure $p$ is $\Pr(P \le p)$, the distribution function of the burst pressure. So
# we are asked for two of its quantiles. Find the nominal burst pressure from equation (3), with the strength
# de-rated, and then step through the pressures around it.

# %% tags=["solution", "hide-cell"]
nominal_mpa = burst.failure_pressure(
    "dnv",
    diameter_mm=762,
    wall_mm=10,
    strength_mpa=434.3697 - burst.derating(95),
    depth_mm=5,
    length_mm=200,
)
pressures_mpa = np.linspace(6, 10, 401)
result = corrosion.failure_probability(
    **published,
    depth_mm=5,
    pressure_mpa=pressures_mpa,
    depth_rate_mm_yr=uniform_rate,
    rng=1,
)
low = pressures_mpa[result.rupture >= 0.01].min()
high = pressures_mpa[result.rupture >= 0.99].min()

# %% tags=["solution", "remove-input"]
report.say(rf"""
The nominal burst pressure is {nominal_mpa:.1f} MPa. The probability rises from 1 % at {low:.1f} MPa to 99 % at
{high:.1f} MPa, a range of ± {(high - low) / (high + low):.0%}. That is less than one standard deviation of the model
error ({MODEL_ERROR["dnv"][1]:.0%}), so it is not believable: real pipes scatter far more.
""")

# %% [markdown] tags=["exercise"]
# **3. A tail on the growth rate.** Replace the uniform rate of growth in depth by a lognormal one with the same mean
# and variance. What happens to the 2.45 mm defect after 10, 15 and 40 years?

# %% [markdown] tags=["solution"]
# With limits on everything, there is a first day on which failure is possible. The deepest start, by equation (13),
# must reach the lowest threshold at the fastest rate. A lognormal rate has no fastest value, so it has no such day.
# Its parameters follow from the mean and the standard deviation, as in the primer on
# [distributions](distributions.ipynb).

# %% tags=["solution", "hide-cell"]
deepest_mm = 2.45 + 0.1 * (10 - 2.45)
lowest_mm = 0.8 * 10 * (1 - 0.033)
first_year = (lowest_mm - deepest_mm) / 0.30

lognormal_rate = reliability.lognormal(uniform_rate.mean(), uniform_rate.std())
years = np.array([10, 15, 40])
rows = {"Years": years}
for family, rate in [("Uniform", uniform_rate), ("Lognormal", lognormal_rate)]:
    result = corrosion.failure_probability(
        **published,
        depth_mm=2.45,
        pressure_mpa=published_pressure_mpa,
        depth_rate_mm_yr=rate,
        days=365 * years,
        target_error=1e-5,
        rng=1,
    )
    rows[family] = [answer.probability(pf) for pf in result.pf]
report.table(rows, "Probability of failure, with two distributions of the rate.")

# %% tags=["solution", "remove-input"]
report.say(rf"""
With the uniform rate, nothing can fail before ({lowest_mm:.3f} − {deepest_mm:.3f}) / 0.30 = {first_year:.1f} years.
With the lognormal, the probability is already {rows["Lognormal"][1]} at 15 years. Early failures come from the tail
alone, and the uniform has none. Late on, the mean matters most, and the two are close.
""")

# %% [markdown] tags=["exercise"]
# **4. A zero that is not safe (pencil and paper).** Find the probability of a leak at the inspection for a 7 mm
# defect in the 10 mm wall, with $k$ = 0.8. Use first the source's model, in which the wall is within 3.3 % of its
# nominal value, and then the tool specification of equation (19) with an exact wall.

# %% [markdown] tags=["solution"]
# In the source's model, compare the deepest defect that equation (13) allows with the lowest threshold. If it falls
# short, no trial can fail. With the specification, the depth is normal about the measured value $a_0$, so
#
# $$p_f = \Phi\left(-\frac{k\,t - a_0}{\sigma_a}\right).$$

# %% tags=["solution", "hide-cell"]
bounded = corrosion.failure_probability(
    **published,
    depth_mm=7,
    pressure_mpa=published_pressure_mpa,
    depth_rate_mm_yr=uniform_rate,
    rng=1,
)
sd_mm = 0.1 * 10 / stats.norm.ppf(0.9)  # equation (19)
specified = stats.norm.cdf(-(8 - 7) / sd_mm)

# %% tags=["solution", "remove-input"]
report.say(rf"""
The deepest trial is {7 + 0.1 * (10 - 7):.1f} mm and the lowest threshold {lowest_mm:.2f} mm, so in the source's model
a leak is {answer.probability(bounded.leak)}. The specification gives $\sigma_a$ = {sd_mm:.2f} mm and
$p_f$ = {specified:.2f}. No table is needed for that. The defect is 10 % of the wall short of the threshold, and the
tool errs by more than that one time in five, half of them too shallow.
""")

# %% [markdown] tags=["exercise"]
# **5. The longest defect that leaks first (pencil and paper).** Find the length at which the two limits of Figure 3
# cross, for the gas line at its nominal values. To what pressure must the line be lowered for every defect, however
# long, to reach the leak threshold first?

# %% [markdown] tags=["solution"]
# Set $a_\text{rupture} = k\,t$ in equation (10), with $c = 1$. Then $k\,(1 - \lambda/M) = 1 - \lambda$. Solve this
# for $M$, and equation (4) for $L$:
#
# $$M = \frac{k\,\lambda}{k + \lambda - 1},$$
#
# $$L = \sqrt{\frac{(M^2 - 1)\,D\,t}{0.31}}.$$
#
# As $\lambda$ falls to $1 - k$, the denominator of $M$ vanishes, and the crossing moves off to an infinite length.

# %% tags=["solution", "hide-cell"]
sound_mpa = 2 * 531 * 9.5 / (610 - 9.5)
in_use = 10 / sound_mpa
M = 0.8 * in_use / (0.8 + in_use - 1)
crossing_mm = np.sqrt((M**2 - 1) * 610 * 9.5 / 0.31)
depth_there = critical_depth(crossing_mm, D=610, t=9.5, S=531, p=10)

# %% tags=["solution", "remove-input"]
heating_mpa = 2 * (published["strength_mpa"] - burst.derating(95)) * 10 / (762 - 10)
report.say(rf"""
With $\lambda$ = {in_use:.3f}, we get $M$ = {M:.3f} and $L$ = {crossing_mm:.0f} mm. The critical depth there is
{depth_there:.2f} mm, which is the leak threshold, as it should be. Every defect leaks first below
0.2 × {sound_mpa:.2f} = {0.2 * sound_mpa:.2f} MPa. The published pipe has
$\lambda$ = {published_pressure_mpa / heating_mpa:.3f}, far below $1 - k$. That is why none of its defects can burst
before it counts as leaking.
""")

# %% [markdown]
# ## Sources
#
# - [Possokhov](../book/references.md#pipenostics), the manual page of `mepof`. It follows [Timashev and
#   Bushinskaya](../book/references.md#timashev), which is quoted second-hand, as are the standards behind the burst
#   methods.
# - [Cai and others](../book/references.md#cai), for the burst tests.
