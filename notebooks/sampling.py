# %% [markdown]
# # Sampling: from load and resistance to a probability
#
# ## The question
#
# A pipe is made to hold a pressure. Its steel is a little stronger or weaker than ordered, its wall a little thicker
# or thinner, and in some years the pressure surges higher than in others. A safety factor says that the pipe is
# probably fine. Reliability analysis says *how* probably.
#
# This first primer needs only a first course in probability. You will learn:
#
# - what a limit state, a probability of failure and a reliability index are;
# - how to draw samples of any distribution, and how far to trust a Monte Carlo estimate;
# - what Latin hypercube and Sobol points gain, and when they gain nothing.

# %%
from typing import Optional

import numpy as np
from scipy import stats

from piperel import inputs, reliability, report
from piperel.report import sci
from piperel_book.sampling import answer, figures

report.setup()

# %% tags=["lesson", "hide-input"]
figures.sketch()

# %% [markdown]
# ## Parameters
#
# The pipe is made up. Its wall is thinner than a code would allow, so that failures are common enough to see.

# %% tags=["parameters"]
diameter_mm: float = 610.0  # outside diameter
wall_mm: float = 6.4  # mean wall thickness
wall_sd_mm: float = 0.25  # its standard deviation
strength_mpa: float = 450.0  # mean yield strength
strength_sd_mpa: float = 25.0  # its standard deviation
pressure_mpa: float = 7.0  # mean of the highest pressure in a year
pressure_sd_mpa: float = 0.7  # its standard deviation
samples: int = 100_000  # size of the main Monte Carlo run
seed: int = 1  # of the random numbers
confirmed: Optional[list[str]] = None  # parameters that are at their defaults on purpose

# %%
given = {
    "diameter_mm": diameter_mm,
    "wall_mm": wall_mm,
    "wall_sd_mm": wall_sd_mm,
    "strength_mpa": strength_mpa,
    "strength_sd_mpa": strength_sd_mpa,
    "pressure_mpa": pressure_mpa,
    "pressure_sd_mpa": pressure_sd_mpa,
}
doubts = inputs.review(given, example=answer.EXAMPLE, confirmed=confirmed)  # a wrong unit, perhaps
for doubt in doubts:
    report.warning(doubt)

inputs.checked("diameter_mm", diameter_mm, above=0)
inputs.checked("wall_mm", wall_mm, above=0, below=diameter_mm / 2)
inputs.checked("wall_sd_mm", wall_sd_mm, above=0, at_most=wall_mm / 8)
inputs.checked("strength_mpa", strength_mpa, above=0)
inputs.checked("strength_sd_mpa", strength_sd_mpa, above=0)
inputs.checked("pressure_mpa", pressure_mpa, above=0)
inputs.checked("pressure_sd_mpa", pressure_sd_mpa, above=0)
inputs.checked("samples", samples, at_least=1000, at_most=1e8)
inputs.checked("seed", seed, at_least=0)
rng = np.random.default_rng(seed)

# %% [markdown]
# ## The model
#
# ### Load, resistance and margin
#
# The pipe yields when the hoop stress reaches the yield strength $S$. In terms of pressure, the **resistance** is
# $2\,S\,t/D$ and the **load** is $p$. Their difference is the **margin**, or limit-state function:
#
# $$g = \frac{2\,S\,t}{D} - p.$$
#
# The surface $g = 0$ is the **limit state**, and $g < 0$ is failure. "Failure" means only that this limit is passed.
# Here it is the first yield, not a burst.
#
# Each uncertain input gets a distribution. A strength cannot be negative, so it is lognormal. A wall scatters evenly
# about its mean, so it is normal. The highest of a year's many pressures follows a Gumbel distribution, whose upper
# tail is long. Because the load is a yearly maximum, the probability is that of failing in a year.

# %%
variables = {
    "S": reliability.lognormal(mean=strength_mpa, sd=strength_sd_mpa),
    "t": reliability.normal(mean=wall_mm, sd=wall_sd_mm),
    "p": reliability.gumbel(mean=pressure_mpa, sd=pressure_sd_mpa),
}


def margin(S, t, p):
    return 2 * S * t / diameter_mm - p


# %% tags=["figure", "report-main"]
x = reliability.sample(variables, 2**16, points="sobol", rng=seed)
resistance = 2 * x["S"] * x["t"] / diameter_mm
figures.overlap(x["p"], resistance)

# %% [markdown]
# ### The probability of failure, and the reliability index
#
# The **probability of failure** is the integral of the inputs' joint density $f$ over the region that fails:
#
# $$p_f = \Pr(g < 0) = \int_{g(x) < 0} f(x)\,\mathrm{d}x.$$
#
# If the margin were normal, this would be $\Phi(-\mu_g/\sigma_g)$, where $\Phi$ is the standard normal distribution
# function. The ratio $\mu_g/\sigma_g$ counts the standard deviations between the mean and failure. For any margin, the
# **reliability index** is defined so as to keep that meaning:
#
# $$\beta = -\Phi^{-1}(p_f).$$

# %% tags=["lesson", "hide-input"]
figures.two_scales()

# %% [markdown]
# ### Drawing samples: the inverse transform
#
# A computer makes numbers $v$ that are uniform between 0 and 1. If $F$ is a distribution function, then
# $x = F^{-1}(v)$ has that distribution, because $\Pr(x \le a) = \Pr(v \le F(a)) = F(a)$. In scipy, $F^{-1}$ is `ppf`.

# %% tags=["lesson", "hide-input"]
figures.inverse_transform(variables["p"])

# %% [markdown]
# ### Monte Carlo
#
# Draw $n$ pipes, and count those that fail. That is the whole method:

# %% tags=["lesson"]
n = 10_000
S = variables["S"].ppf(rng.random(n))
t = variables["t"].ppf(rng.random(n))
p = variables["p"].ppf(rng.random(n))
failed = margin(S, t, p) < 0
if failed.any():
    report.say(f"{failed.sum():,} of {n:,} fail, so $p_f$ is about {sci(failed.mean())}.")
else:
    report.say(f"None of {n:,} fails. That shows only that $p_f$ is below about {sci(3 / n)}.")

# %% [markdown]
# The count is binomial. So the estimate's standard error, as a share of $p_f$ itself, is
#
# $$\delta = \sqrt{\frac{1 - p_f}{n\,p_f}} \approx \frac{1}{\sqrt{\text{number of failures}}}.$$
#
# This **coefficient of variation** does not depend on the number of variables or on the shape of the limit state,
# which is the method's strength. Its weakness is in the same formula: 10 % takes 100 failures, and 1 % takes 10,000,
# however rare they are.
#
# ## Results
#
# The library does the same count a chunk at a time, and adds an exact 95 % confidence interval.

# %%
result = reliability.monte_carlo(margin, variables, n=samples, rng=seed)
result

# %% [markdown]
# This problem is small enough to integrate as well. Given $S$ and $t$, the probability of failure is the Gumbel
# distribution's tail beyond the resistance, and its average over $S$ and $t$ is the exact answer.
# **Gauss–Hermite quadrature** takes such an average from a few well-placed values of a normal variable, each with a
# weight.


# %%
def integrated_pf(wall_factor=1):
    """The probability of failure, if the wall is so many times as thick."""
    nodes, weights = np.polynomial.hermite_e.hermegauss(200)
    kept = np.abs(nodes) < 8  # further out, the weights are too small to count
    v = stats.norm.cdf(nodes[kept])
    share = weights[kept] / weights.sum()
    S = variables["S"].ppf(v)[:, None]  # a row for each strength
    t = variables["t"].ppf(v)  # a column for each wall
    tail = variables["p"].sf(wall_factor * (2 * S * t / diameter_mm))
    return float(np.clip(share @ tail @ share, 1e-300, 1))


exact = integrated_pf()
answer.show(result, exact, doubts)
report.results(pf=result.pf, interval=result.interval, exact_pf=exact)

# %% tags=["lesson"]
g = margin(**x)
ratio = g.mean() / g.std()
report.say(
    f"Taking the margin as normal would give $\\mu_g/\\sigma_g$ = {ratio:.2f} and "
    f"a $p_f$ of {report.chance(stats.norm.sf(ratio))}: the tails matter."
)

# %% [markdown]
# With the exact answer in hand, we can test the intervals.

# %% tags=["lesson"]
runs = [reliability.monte_carlo(margin, variables, n=2000, rng=rng) for _ in range(60)]
figures.intervals(runs, exact)

# %% [markdown]
# ### What if the wall were thicker?

# %% tags=["figure", "hide-input"]
figures.wall_slider(variables, resistance, integrated_pf)

# %% [markdown]
# ### Points that are more even than random
#
# Random points leave clumps and holes. A **Latin hypercube** cuts each variable's range into $n$ equally likely
# slices, and puts one point in each. **Sobol points** go further, and spread evenly over combinations of variables
# too. Both are shuffled at random, so the estimate stays unbiased, and repeating it gives an interval.

# %% tags=["lesson", "hide-input"]
figures.even_points(rng)

# %% tags=["lesson", "hide-input"]
figures.gain_of_even_points(margin, variables, rng)

# %% [markdown]
# ## What to conclude
#
# Even points help most with smooth quantities, such as a mean. Failure is a yes or a no in a small corner, and there
# the gain is modest. No arrangement of $n$ equally weighted points can see an event much rarer than $1/n$.
#
# Use plain Monte Carlo whenever you can afford a few hundred failures, and always report the interval. For rarer
# events, go on to [FORM](form.ipynb) and to [sampling for rare events](rare_events.ipynb).

# %% [markdown] tags=["exercise"]
# ## Exercises
#
# **1. Two normal variables.** A resistance is normal with mean 10 MPa and standard deviation 0.6 MPa; a load is
# normal with 7 and 0.8 MPa. Find $\beta$ and $p_f$ by hand, and check by Monte Carlo.

# %% tags=["solution", "hide-cell"]
beta = (10 - 7) / np.hypot(0.6, 0.8)  # a difference of normal variables is normal, and their variances add
report.say(f"$\\beta$ = **{beta:.1f}** and $p_f$ = **{sci(stats.norm.sf(beta), 3)}**, to compare with:")
reliability.monte_carlo(
    lambda r, s: r - s, {"r": stats.norm(10, 0.6), "s": stats.norm(7, 0.8)}, n=1_000_000, rng=1
)

# %% [markdown] tags=["exercise"]
# **2. The price of a rare event.** How many samples give $p_f = 10^{-6}$ with a coefficient of variation of 10 %? How
# long would that take with a model that runs for one second?

# %% tags=["solution", "hide-cell"]
needed = (1 - 1e-6) / (1e-6 * 0.1**2)
report.say(f"**{sci(needed, 1)}** samples, or **{needed / 86400 / 365:.1f} years**.")

# %% [markdown] tags=["exercise"]
# **3. No failure.** A colleague runs 10,000 samples, sees none fail, and reports $p_f = 0$. What is the largest $p_f$
# at which that would happen at least one time in twenty?

# %% tags=["solution", "hide-cell"]
largest = 1 - 0.05 ** (1 / 10_000)  # from (1 − pf)ⁿ = 0.05
two_sided = reliability.monte_carlo(lambda u: 6 - u, {"u": stats.norm()}, n=10_000, rng=1).interval[1]
report.say(
    f"**{sci(largest)}**, which is close to $3/n$: the *rule of three*. The library's interval leaves only 2.5 % on "
    f"each side, so it reaches a little further, to {sci(two_sided)}."
)

# %% [markdown] tags=["exercise"]
# **4. The tail decides.** Keep the pressure's mean and standard deviation, but make it normal, then lognormal. Could a
# few years of pressure records tell the three apart?

# %% tags=["solution", "hide-cell"]
families = ["normal", "lognormal", "gumbel"]
once_in_ten, pfs = [], []
for family in families:
    load = reliability.from_moments(family, pressure_mpa, pressure_sd_mpa)
    changed = {"S": variables["S"], "t": variables["t"], "p": load}
    once_in_ten.append(load.ppf(0.9))
    pfs.append(reliability.monte_carlo(margin, changed, n=1_000_000, rng=1).pf)
rows = {"pressure": families, "passed once in 10 years (MPa)": once_in_ten, "pf": pfs}
report.table(rows, "Same moments, other tails.", formats={"passed once in 10 years (MPa)": ".2f", "pf": sci})
report.say(
    "Hardly: they differ beyond the data. The choice of a family is an assumption, and should be stated as one."
)
