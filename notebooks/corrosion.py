# %% [markdown]
# # Corrosion: will this defect leak or burst?
#
# ## The question
#
# An inspection tool has passed through a steel pipe and found patches where corrosion has thinned the wall. It
# reports a depth and a length for each. Neither is exact, the steel is not exactly as specified, and the patches
# keep growing. What is the probability that one of them has failed, now or on some other day?
#
# This chapter recomputes the function `mepof` of the R package *pipenostics* by Yu. Possokhov, whose manual page
# works the question for a district-heating pipe. You will learn:
#
# - how a defect fails in two ways, by **leak** and by **rupture**, and how each becomes a limit state;
# - how plain Monte Carlo answers the question, and how a little algebra answers it with far fewer trials;
# - why the source makes every variable uniform, and what that choice hides.

# %%
from typing import Optional

import numpy as np
from scipy import stats

from piperel import inputs, report
from piperel.assess import corrosion
from piperel.assess.inspection import MODEL_ERROR
from piperel.inputs import PerDefect
from piperel.physics import burst
from piperel_book.corrosion import answer, beyond, claims, figures

report.setup()

# %% tags=["lesson", "hide-input"]
figures.sketch()

# %% [markdown]
# ## Parameters
#
# The defaults are the published case. Each `scatter_` value is the half-width of a uniform distribution.
#
# Along a real line the wall changes at crossings, and pressure and temperature fall. So, as in the source, each defect
# may have a pipe of its own: give a list in brackets, such as `[10, 10, 12.7, 12.7]`, in place of one number.

# %% tags=["parameters"] tables="defects"
depth_mm: list[float] = [2.45, 7.86, 7.93, 8.15]  # greatest depth of each defect, as measured
length_mm: list[float] = [200.0]  # length of each defect along the pipe, or one value for all
diameter_mm: PerDefect = 762.0  # outside diameter; this and the next four may be lists, like depth_mm
wall_mm: PerDefect = 10.0  # nominal wall thickness
strength_mpa: PerDefect = 434.3697  # yield strength (SMYS) for the b31g methods, tensile (UTS) for the others
pressure_mpa: PerDefect = 0.588399  # pressure that loads the wall (gauge)
temperature_c: PerDefect = 95.0  # temperature of the steel
days: float = 0.0  # days after the inspection; negative looks back
method: str = "dnv"  # b31g, b31gmod, b31gmod_10ksi, dnv, pcorrc or shell92
leak_fraction: float = 0.8  # share of the wall at which a defect counts as leaking
depth_rate_low_mm_yr: float = 0.01  # slowest growth in depth
depth_rate_high_mm_yr: float = 0.30  # fastest growth in depth
length_rate_low_mm_yr: float = 0.01  # slowest growth in length
length_rate_high_mm_yr: float = 0.30  # fastest growth in length
rate_distribution: str = "uniform"  # uniform; or gamma or lognormal, with the same mean and variance
scatter_depth_pct: float = 10.0  # of the wall that remains under the defect
scatter_length_pct: float = 5.0  # of the length
scatter_diameter_pct: float = 0.06  # of the diameter
scatter_wall_pct: float = 3.3  # of the wall
scatter_strength_pct: float = 3.3  # of the strength
scatter_pressure_pct: float = 0.6  # of the pressure
scatter_temperature_c: float = 2.0  # in degrees
trials: int = 1_000_000  # trials of plain Monte Carlo, for each defect that is cross-checked
seed: int = 1  # of the random numbers
confirmed: Optional[list[str]] = None  # parameters that are at their defaults on purpose

# %% [markdown]
# The parameters go into a **case**, which refuses any that are impossible. Its table `by_defect` has a row for
# each defect, with its size and the pipe around it.

# %%
inputs.checked("trials", trials, at_least=1000, at_most=1e7)
case = corrosion.Case(
    depth_mm=depth_mm,
    length_mm=length_mm,
    diameter_mm=diameter_mm,
    wall_mm=wall_mm,
    strength_mpa=strength_mpa,
    pressure_mpa=pressure_mpa,
    temperature_c=temperature_c,
    days=days,
    method=method,
    leak_fraction=leak_fraction,
    depth_rate_low_mm_yr=depth_rate_low_mm_yr,
    depth_rate_high_mm_yr=depth_rate_high_mm_yr,
    length_rate_low_mm_yr=length_rate_low_mm_yr,
    length_rate_high_mm_yr=length_rate_high_mm_yr,
    rate_distribution=rate_distribution,
    scatter=corrosion.Scatter(
        depth_pct=scatter_depth_pct,
        length_pct=scatter_length_pct,
        diameter_pct=scatter_diameter_pct,
        wall_pct=scatter_wall_pct,
        strength_pct=scatter_strength_pct,
        pressure_pct=scatter_pressure_pct,
        temperature_c=scatter_temperature_c,
    ),
    confirmed=confirmed,
)

# %% [markdown]
# ## The model
#
# ### Two ways to fail
#
# A **limit state** is a margin $g$ that is positive while the pipe is sound. A defect of depth $a$ and length $L$
# has two:
#
# $$g_\text{leak} = k\,t - a, \qquad g_\text{rupture} = P(a, L) - p.$$
#
# The first compares the depth with a share $k$ of the wall $t$. The second compares the pressure $p$ with the
# burst pressure $P$ of the damaged pipe. The probability of failure is that of either:
# $p_f = \Pr(g_\text{leak} \le 0 \text{ or } g_\text{rupture} \le 0)$.
#
# Five of the six burst methods share one form. With $x = a/t$ and $z = L^2/(D\,t)$,
#
# $$P = P_0\,\frac{1 - c\,x}{1 - c\,x/M}.$$
#
# $P_0$ is the burst pressure of the intact pipe, and $c$ describes the defect's shape (1 for a rectangle, 2/3 for a
# parabola). The bulging factor $M$ grows with length: a long defect gets less support from the steel around it.
#
# | `method` | Strength $S$ | $P_0$ | $c$ | $M$ |
# |---|---|---|---|---|
# | `b31g` | yield | $2.2\,S\,t/D$ | $2/3$ | $\sqrt{1 + 0.8\,z}$ |
# | `b31gmod` | yield | $2.2\,S\,t/D$ | $0.85$ | $\sqrt{1 + 0.6275\,z - 0.003375\,z^2}$ |
# | `b31gmod_10ksi` | yield | $2\,(S + 68.95\text{ MPa})\,t/D$ | $0.85$ | the same |
# | `dnv` | tensile | $2\,S\,t/(D - t)$ | $1$ | $\sqrt{1 + 0.31\,z}$ |
# | `shell92` | tensile | $1.8\,S\,t/D$ | $1$ | $\sqrt{1 + 0.805\,z}$ |
#
# For long defects, `b31g` takes $c = 1$ and $M = \infty$ above $z = 20$, and the two modified methods take
# $M = 0.032\,z + 3.3$ above $z = 50$. The sixth method, `pcorrc`, uses the tensile strength in
#
# $$P = \frac{2\,S\,t}{D}\left[1 - x\left(1 - e^{-0.16\,L/\sqrt{D\,(t - a)/2}}\right)\right].$$
#
# Hot steel is weaker: $S$ loses 0.6 MPa for each degree between 50 and 100 °C, and 0.4 MPa for each above.


# %% tags=["lesson"]
def margins(defect, a, L, D, t, S, p, T):
    """The leak margin in mm and the rupture margin in MPa."""
    # A defect that is deeper than the method covers has failed.
    k = min(leak_fraction, burst.get_method(method).max_depth_ratio)
    P = burst.failure_pressure(
        method,
        diameter_mm=D,
        wall_mm=t,
        strength_mpa=S - burst.derating(T, warn=False),
        depth_mm=np.minimum(a, t),
        length_mm=L,
        warn=False,  # the results say which defects are outside the method's range
    )
    return np.minimum(k * t, defect.wall_mm) - a, P - p


# %% [markdown]
# ### Nine uncertain variables
#
# Those seven inputs are uncertain, and so are the rates at which depth and length grow. The source takes all nine
# as independent, and as uniform between limits. Growth is linear in time. One **trial** draws each variable once.


# %% tags=["lesson"]
def near(value, half_width_pct, n, rng):
    return value * (1 + half_width_pct / 100 * rng.uniform(-1, 1, n))


def growth(rate, n, rng):
    if np.isscalar(rate):  # its two limits are equal
        return days / 365 * rate
    return days / 365 * rate.rvs(n, random_state=rng)


def draw(defect, n, rng):
    """n trials of one defect, a row of case.by_defect, on the day asked for."""
    depth = defect.depth_mm
    error = scatter_depth_pct / 100 * (defect.wall_mm - depth)
    a = rng.uniform(max(depth - error, 0), depth + error, n) + growth(case.depth_rate_mm_yr, n, rng)
    L = near(defect.length_mm, scatter_length_pct, n, rng) + growth(case.length_rate_mm_yr, n, rng)
    return {
        "a": np.clip(a, 0, defect.wall_mm),
        "L": np.maximum(L, 0),
        "D": near(defect.diameter_mm, scatter_diameter_pct, n, rng),
        "t": near(defect.wall_mm, scatter_wall_pct, n, rng),
        "S": near(defect.strength_mpa, scatter_strength_pct, n, rng),
        "p": near(defect.pressure_mpa, scatter_pressure_pct, n, rng),
        "T": defect.temperature_c + scatter_temperature_c * rng.uniform(-1, 1, n),
    }


# %% [markdown]
# ### Plain Monte Carlo
#
# The source draws $n$ trials and counts those that fail. The share that fails estimates $p_f$, with a standard
# error of $\sqrt{p_f\,(1 - p_f)/n}$. Each further digit so costs a hundred times as many trials.


# %% tags=["lesson"]
def failed_trials(defect, n, rng):
    g_leak, g_rupture = margins(defect, **draw(defect, n, rng))
    return (g_leak <= 0) | (g_rupture <= 0)


# %% [markdown]
# ### A faster estimator
#
# Burst pressure falls as depth grows. So once the other variables are drawn, there is one depth $a^*$ beyond which
# the defect has failed. Setting $P = p$, with $\rho = p/P_0$, gives
#
# $$a^* = t\,\min\left(k,\; \frac{1 - \rho}{c\,(1 - \rho/M)}\right).$$
#
# The depth is a uniform measurement plus a uniform growth. Such a sum has a trapezoid for its density, and
# $\Pr(a \ge a^*)$ is an area under that trapezoid, known exactly. What is left to sample is its average:
#
# $$p_f = \operatorname{E}\left[\Pr(a \ge a^* \mid L, D, t, S, p, T)\right].$$
#
# This is **conditional Monte Carlo**. A trial gives a smooth number between 0 and 1 in place of a yes or a no, and
# smooth functions suit Sobol points, which fill space more evenly than random ones. The library does just that, and
# adds points until its own error estimate is small enough.

# %%
found = corrosion.assess_defects(case, seed=seed)

# %% [markdown]
# ## Results

# %% tags=["hide-input"]
answer.show(found)
report.save_table("defects", found.defects)
report.results(
    pf=found.defects.pf,
    max_pf=found.max_pf,
    leak=found.defects.leak,
    rupture=found.defects.rupture,
    error=found.defects.error,
    pipe_pf_upper=found.pipe_pf_upper,
)

# %% tags=["figure", "hide-input"]
figures.over_time(found)

# %% tags=["figure", "report-main", "hide-input"]
answer.defects(found)

# %% [markdown]
# The limit states explain these numbers. Each is a line in the plane of depth and length.

# %% tags=["figure"]
rng = np.random.default_rng(seed)
clouds = {}
for i in figures.followed(found):  # up to five defects, from the safest to the worst
    clouds[i] = draw(case.by_defect.iloc[i], 200, rng)
figures.limits(case, clouds)

# %% [markdown]
# ### What if the defects are left to grow?

# %% tags=["figure", "hide-input"]
figures.waiting_slider(found)

# %% [markdown]
# ### Do the two estimators agree?

# %% tags=["cross-check"]
failed = {}
for i in figures.followed(found):
    failed[i] = failed_trials(case.by_defect.iloc[i], trials, rng)
figures.convergence(found, failed)
figures.cross_check(found, failed)

# %% [markdown]
# ## Beyond the source
#
# ### Why uniform, and what it hides
#
# The source follows the **principle of maximum entropy**: of all distributions that fit what you know, take the one
# that assumes least, which is the one with the largest entropy $H = -\int f \ln f\,\mathrm{d}x$. If all you know is
# that a variable lies in a range of width $w$, Jensen's inequality gives
#
# $$H = \operatorname{E}\left[\ln\frac{1}{f}\right] \le \ln \operatorname{E}\left[\frac{1}{f}\right] \le \ln w,$$
#
# and only the uniform density $f = 1/w$ reaches that bound. But the answer depends on what you claim to know. Given a
# standard deviation and no limits, the same principle chooses the normal distribution.
#
# The limits matter too. The source's depth error is a tenth of the wall that *remains*, so the deeper a defect, the
# better it is taken to be measured. No tool promises that.
#
# An inspection vendor does not give limits. A usual specification is "within 10 % of the wall, four times in five",
# which describes a normal error with a standard deviation of 7.8 % of the wall. Here are four readings of the depth
# error, with all else as before.

# %% tags=["lesson", "hide-input"]
rest = draw(case.by_defect.iloc[found.worst], 2000, rng)
beyond.depth_errors(found, rest, growth(case.depth_rate_mm_yr, 2000, rng))

# %% [markdown]
# ### The burst formula is uncertain too
#
# The source lets the steel vary by a few per cent and takes the formula as exact. Burst tests say otherwise. The table
# gives measured over predicted burst pressure for 87 tests compiled by Cai and others (2022), quoted second-hand.

# %% tags=["lesson", "hide-input"]
beyond.model_error(case)

# %% [markdown]
# ### A pipe is more than its worst defect
#
# The source gives the pipe the probability of its worst defect. A pipe is a **series system**: it fails if any defect
# does. The worst defect's value holds if all defects fail together, and is a lower bound. If they fail independently,
# the pipe survives only when each one does. Defects that share steel and pressure lie between the two:
#
# $$\max_i p_i \;\le\; p_\text{pipe} \;\le\; 1 - \prod_i (1 - p_i).$$

# %% tags=["lesson"]
pf = found.defects.pf
lower = pf.max()
upper = 1 - np.prod(1 - pf)
if lower > 0:
    report.say(f"For this pipe the probability lies between **{lower:.3g}** and **{upper:.3g}**.")
else:
    report.say("No trial fails for this pipe, so this model can give neither bound.")

# %% [markdown]
# ### What to conclude
#
# The model ranks defects that are close to a limit, and shows how fast they approach it. It cannot show that a defect
# is safe: its zeros come from narrow limits and an exact burst formula. For small probabilities, use normal sizing
# errors and a model error, as the [next chapter](inspection.ipynb) does for a whole line.

# %% [markdown] tags=["source-check"]
# ## Against the source
#
# The manual page prints the probabilities of four defects on three days, each from a million trials. Its comments
# keep a second run of the same example. A printed value counts as reproduced if ours is within three standard
# errors, those of both estimates combined.
#
# The page leaves out most of the model. The limits of the variables, the burst formulas and the de-rating are those
# of version 0.3.0 of the package. This part always uses the published inputs.

# %% tags=["source-check", "hide-input"]
claims.show()

# %% [markdown] tags=["exercise"]
# ## Exercises
#
# All use the published pipe, in which a defect is 200 mm long.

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
# **1. By hand.** At the inspection, the 7.86 mm defect can only leak. Its depth is uniform within 0.214 mm of that
# value, and the threshold $0.8\,t$ is uniform within 0.264 mm of 8 mm. Sketch the rectangle of the two, find the share
# of it in which $a \ge 0.8\,t$, and compare with the printed value.

# %% tags=["solution", "hide-cell"]
overlap_mm = (7.86 + 0.214) - (8 - 0.264)  # the failing corner is a right triangle with these two sides
by_hand = overlap_mm**2 / 2 / ((2 * 0.214) * (2 * 0.264))
report.say(f"The triangle covers **{by_hand:.5f}** of the rectangle. The page prints 0.253109.")

# %% [markdown] tags=["exercise"]
# **2. Make it burst.** Take a 5 mm defect in the published pipe. At what pressure does its probability of rupture
# reach 1 %, and at what pressure 99 %? Is so narrow a range believable?

# %% tags=["solution", "hide-cell"]
pressures_mpa = np.linspace(6, 10, 401)
result = corrosion.failure_probability(
    **published, depth_mm=5, pressure_mpa=pressures_mpa, depth_rate_mm_yr=uniform_rate, rng=1
)
first = pressures_mpa[result.rupture >= 0.01].min()
last = pressures_mpa[result.rupture >= 0.99].min()
report.say(
    f"From **{first:.1f}** to **{last:.1f} MPa**, or ± {(last - first) / (last + first):.0%}. That is less than "
    f"one standard deviation of the model error ({MODEL_ERROR['dnv'][1]:.0%}), so real pipes scatter far more."
)

# %% [markdown] tags=["exercise"]
# **3. A tail on the growth rate.** Replace the uniform rate of growth in depth by a lognormal one with the same mean
# and variance. What happens to the 2.45 mm defect after 10, 15 and 40 years?

# %% tags=["solution", "hide-cell"]
mean = uniform_rate.mean()
cov = uniform_rate.std() / mean
lognormal_rate = stats.lognorm(np.sqrt(np.log(1 + cov**2)), scale=mean / np.sqrt(1 + cov**2))

rows = {"years": np.array([10, 15, 40])}
for family, rate in [("uniform", uniform_rate), ("lognormal", lognormal_rate)]:
    result = corrosion.failure_probability(
        **published,
        depth_mm=2.45,
        pressure_mpa=published_pressure_mpa,
        depth_rate_mm_yr=rate,
        days=365 * rows["years"],
        target_error=1e-5,
        rng=1,
    )
    rows[family] = result.pf
report.table(
    rows, "Probability of failure.", formats={"uniform": answer.probability, "lognormal": answer.probability}
)
report.say(
    "Early failures come from the tail alone, and the uniform has none. Late on, the mean matters most."
)

# %% [markdown] tags=["exercise"]
# **4. A zero that is not safe.** Find the probability of a leak at the inspection for a 7 mm defect, first with the
# source's model, then with the tool specification above and an exact wall.

# %% tags=["solution", "hide-cell"]
bounded = corrosion.failure_probability(
    **published, depth_mm=7, pressure_mpa=published_pressure_mpa, depth_rate_mm_yr=uniform_rate, rng=1
).leak
specified = stats.norm(7, 1 / stats.norm.ppf(0.9)).sf(8)
report.say(
    f"In the source's model a leak is **{answer.probability(bounded)}**, since even its deepest trial is short of "
    f"the threshold. The specification gives **{specified:.2f}**. The defect is 10 % of the "
    "wall short of the threshold, and the tool errs by more than that one time in five, half of them too shallow."
)

# %% [markdown]
# ## Sources
#
# - Yu. Possokhov, *pipenostics*, R package, manual page of `mepof`. It follows S. Timashev and A. Bushinskaya,
#   [*Diagnostics and Reliability of Pipeline Systems*](https://doi.org/10.1007/978-3-319-25307-7), which is quoted
#   second-hand, as are the standards behind the burst methods.
# - J. Cai and others (2022), [*Journal of Marine Science and Application* 21(2),
#   115–132](https://doi.org/10.1007/s11804-022-00263-0), for the burst tests.
