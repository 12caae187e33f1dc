# %% [markdown]
# # Sampling: from load and resistance to a probability
#
# ## The question
#
# A pipe is made to hold a pressure. Its steel is a little stronger or weaker than ordered, its wall a little thicker
# or thinner, and in some years the pressure surges higher than in others. A safety factor says that the pipe is
# probably fine. Reliability analysis says *how* probably.
#
# The [first primer](distributions.ipynb) described one uncertain quantity at a time. This one joins several of them
# into a probability of failure. You will learn:
#
# - what a limit state, a probability of failure and a reliability index are;
# - how to draw samples of any distribution, and how far to trust a Monte Carlo estimate;
# - what Latin hypercube and Sobol points gain, and when they gain nothing.

# %%
from typing import Optional

import numpy as np
from scipy import stats

from piperel import reliability, report
from piperel.assess import primers
from piperel.report import sci
from piperel_book.sampling import answer, figures

report.setup()

# %% [markdown]
# ## Parameters
#
# The pipe is made up. Its wall is thinner than a **design code**, the rule book that engineers must follow, would
# allow, so that failures are common enough to see. Pressures and stresses are in megapascals: 1 MPa is 1 N/mm², or 10
# bar.

# %% tags=["parameters"] cases="piperel.assess.primers.SamplingCase"
# fmt: off
diameter_mm: float = 610.0  # outside diameter [mm OD; above 0]
strength_mpa: float = 450.0  # mean yield strength [MPa; above 0]
strength_sd_mpa: float = 25.0  # standard deviation of the yield strength [MPa; above 0]
pressure_mpa: float = 7.0  # mean of the annual maximum pressure [MPa gauge; above 0]
pressure_sd_mpa: float = 0.7  # standard deviation of the annual maximum pressure [MPa difference; above 0]
wall_mm: float = 6.4  # mean wall thickness [mm; above 0]
wall_sd_mm: float = 0.25  # standard deviation of the wall thickness [mm; above 0]

# Less often changed
samples: int = 100_000  # size of the main Monte Carlo run [at least 1,000, at most 100,000,000]
seed: int = 1  # seed of the random numbers [at least 0]
confirmed: Optional[list[str]] = None  # defaults kept on purpose, or odd values that are right
# fmt: on

# %% tags=["hide-input"]
# Refuse what cannot be, and question what looks like a wrong unit.
case = primers.SamplingCase.from_parameters(globals())
notices = case.review()
for notice in notices:
    report.warning(notice)
rng = np.random.default_rng(seed)

# %% [markdown]
# ## The model
#
# ### What pressure does to a pipe
#
# Take one millimetre's length of a pipe with diameter $D$ and wall thickness $t$, and cut it in half lengthwise, as
# in Figure 1. The pressure $p$ inside pushes the two halves apart. Its sideways parts cancel, and what is left acts
# on the width $D$, with a force $p\,D$. Two cut walls hold the halves together, each with a force $\sigma_h\,t$. The
# stress $\sigma_h$ runs around the pipe like the hoop of a barrel, and is called the **hoop stress**. The forces
# balance when $2\,\sigma_h\,t = p\,D$, so
#
# $$\sigma_h = \frac{p\,D}{2\,t}. \tag{1}$$
#
# This is **Barlow's formula**. The wall is thin, so it matters little which diameter we take, and the custom is the
# outside one.

# %% tags=["lesson", "hide-input"]
# Figure 1
figures.sketch()

# %% [markdown]
# Steel springs back as long as the stress stays below its **yield strength** $S$. Beyond that, the pipe swells for
# good. Put $\sigma_h = S$ into equation (1) and solve for the pressure. The pipe can hold
#
# $$R = \frac{2\,S\,t}{D}. \tag{2}$$
#
# ### Load, resistance and margin
#
# We call $R$ the **resistance** and $p$ the **load**. Their difference is the **margin**, which most books call the
# **limit-state function**:
#
# $$g = R - p = \frac{2\,S\,t}{D} - p. \tag{3}$$
#
# The pipe is sound while $g$ is positive, and has failed when $g$ is negative. The boundary $g = 0$ is the **limit
# state**. "Failure" means only that this limit is passed: here it is the first yield, and not a burst. Every chapter
# of this book starts by writing such a function.
#
# Each uncertain input now gets a distribution, for the reasons that [the first primer](distributions.ipynb) gives. A
# strength is a product of many influences and cannot be negative, so it is lognormal. A wall scatters evenly about
# its mean, so it is normal. The highest of a year's many pressures follows a Gumbel distribution. Because that load
# is a yearly maximum, our probability is that of failing *in a year*. The three are taken as independent, and the
# diameter as exact.

# %%
variables = {
    "S": reliability.lognormal(mean=strength_mpa, sd=strength_sd_mpa),
    "t": reliability.normal(mean=wall_mm, sd=wall_sd_mm),
    "p": reliability.gumbel(mean=pressure_mpa, sd=pressure_sd_mpa),
}


def margin(S, t, p):
    return 2 * S * t / diameter_mm - p  # equation (3)


# %% [markdown]
# Figure 2 shows many pipes drawn at random from these distributions; we shall see shortly how that is done. On
# average the resistance is well above the load. But a weak pipe sometimes meets a high pressure, and so the margin
# has a thin tail below 0.

# %% tags=["figure", "report-main"]
# Figure 2
x = reliability.sample(variables, 2**16, points="sobol", rng=seed)
resistance = 2 * x["S"] * x["t"] / diameter_mm  # equation (2)
figures.overlap(x["p"], resistance)

# %% [markdown]
# ### The probability of failure, and the reliability index
#
# The area of that tail is the **probability of failure**, written $p_f$ by custom, though it is no pressure. Write
# $x = (S, t, p)$ for all the inputs, and $f(x)$ for their joint density, which for independent variables is the
# product of their three densities. Then we add up the probability of every combination that fails:
#
# $$p_f = \Pr(g < 0) = \int_{g(x) < 0} f(x)\,\mathrm{d}x. \tag{4}$$
#
# The integral means this: cut the space of the three inputs into small boxes, and add up density times volume over
# the boxes that fail. That region has a curved edge, and the sum has no formula. All the methods of this book are
# ways to get its value; [Melchers and Beck](../book/references.md#melchers) is the standard textbook on them.
#
# One case is easy. Suppose that the margin is normal, with mean $\mu_g$ and standard deviation $\sigma_g$. Then
# $(g - \mu_g)/\sigma_g$ is standard normal, with the distribution function $\Phi$, and $g < 0$ is the same as that
# variable being below $-\mu_g/\sigma_g$:
#
# $$p_f = \Phi\left(-\frac{\mu_g}{\sigma_g}\right). \tag{5}$$
#
# The ratio $\mu_g/\sigma_g$ counts the standard deviations between the mean and failure. Engineers find it a handier
# scale than a row of zeros, so they keep it for a margin of any shape. The **reliability index** is the number that
# would give the true $p_f$ in equation (5):
#
# $$\beta = -\Phi^{-1}(p_f). \tag{6}$$
#
# A larger index means a safer pipe. The table is worth learning by heart.

# %% tags=["lesson", "hide-input"]
figures.two_scales()

# %% [markdown]
# ### A first estimate by hand
#
# We can pretend that our margin is normal, and use equation (5). That needs $\mu_g$ and $\sigma_g$. If strength and
# wall are off their means by small shares $e_S$ and $e_t$, then their product is off by the share
# $(1 + e_S)(1 + e_t) - 1 \approx e_S + e_t$. The standard deviation of such a share is the coefficient of variation
# $V = \sigma/\mu$, and variances of independent terms add. So
#
# $$V_R \approx \sqrt{V_S^2 + V_t^2}. \tag{7}$$
#
# Variances add in the difference $R - p$ too, since a minus sign does not change a scatter:
#
# $$\frac{\mu_g}{\sigma_g} = \frac{\mu_R - \mu_p}{\sqrt{(V_R\,\mu_R)^2 + \sigma_p^2}}. \tag{8}$$
#
# This is the **first-order second-moment method** (FOSM): first order because the product was made linear, and second
# moment because it uses only means and variances.

# %% tags=["lesson", "remove-input"]
mean_R = 2 * strength_mpa * wall_mm / diameter_mm
V_S, V_t = strength_sd_mpa / strength_mpa, wall_sd_mm / wall_mm
V_R = np.hypot(V_S, V_t)
sd_g = np.hypot(V_R * mean_R, pressure_sd_mpa)
ratio = (mean_R - pressure_mpa) / sd_g
report.say(rf"""
For our pipe, equation (2) gives $\mu_R$ = 2 × {strength_mpa:g} × {wall_mm:g} / {diameter_mm:g} = {mean_R:.2f} MPa.
With $V_S$ = {V_S:.4f} and $V_t$ = {V_t:.4f}, equation (7) gives $V_R$ = {V_R:.4f}. The margin then has a mean of
{mean_R - pressure_mpa:.2f} MPa and a standard deviation of {sd_g:.3f} MPa. Their ratio in equation (8) is
{ratio:.2f}, and equation (5) makes the probability {report.chance(stats.norm.sf(ratio))}.
Keep that number in mind: we shall test it.
""")

# %% [markdown]
# ### Drawing samples: the inverse transform
#
# The estimate by hand ignored the shapes of the distributions. To respect them, we let a computer make up many pipes.
# It can only make numbers $v$ that are uniform between 0 and 1, for which $\Pr(v \le c) = c$. We want numbers with a
# distribution function $F$. The trick is to read $F$ backwards, as in Figure 3:
#
# $$x = F^{-1}(v). \tag{9}$$
#
# Why does this work? $F$ rises, so $x \le a$ happens exactly when $v \le F(a)$. The probability of that is $F(a)$,
# which is what it means for $x$ to have the distribution $F$. The method is called the **inverse transform**. In
# scipy, $F$ is `cdf`, $F^{-1}$ is `ppf`, and $1 - F$ is `sf`.

# %% tags=["lesson", "hide-input"]
# Figure 3
figures.inverse_transform(variables["p"])

# %% [markdown]
# ### Monte Carlo
#
# Now draw $n$ pipes, each with its own year's pressure, and count the number $k$ that fail. The share that fails
# estimates the probability, and the hat marks it as an estimate:
#
# $$\hat p_f = \frac{k}{n}. \tag{10}$$
#
# That is the whole of the **Monte Carlo** method.

# %% tags=["lesson"]
rng = np.random.default_rng(seed)  # the same seed gives the same random numbers
n = 10_000
S = variables["S"].ppf(rng.random(n))  # equation (9), for n pipes at once
t = variables["t"].ppf(rng.random(n))
p = variables["p"].ppf(rng.random(n))
k = np.count_nonzero(margin(S, t, p) < 0)
print(f"{k} of {n} pipes fail")

# %% [markdown]
# Another seed would give another count. How far off may it be? Each pipe fails with the probability $p_f$, whatever
# the others do, so $k$ is binomial: its mean is $n\,p_f$ and its variance $n\,p_f\,(1 - p_f)$. Dividing by $n$, the
# estimate of equation (10) has the mean $p_f$, so it is right on average, or **unbiased**. Its standard deviation is
# called its **standard error**:
#
# $$s = \sqrt{\frac{p_f\,(1 - p_f)}{n}}. \tag{11}$$
#
# For a small probability, what counts is the error as a share of $p_f$ itself. Since $1 - p_f$ is nearly 1 and
# $n\,p_f$ is about $k$, that share is
#
# $$\delta = \frac{s}{p_f} = \sqrt{\frac{1 - p_f}{n\,p_f}} \approx \frac{1}{\sqrt{k}}. \tag{12}$$
#
# Equation (12) knows nothing of the number of variables or the shape of the limit state, and that is the method's
# strength. Its weakness is in the same formula. An error of one part in ten takes a hundred *failures*, however rare
# they are, and each further digit takes a hundred times as many.
#
# A large count is nearly normal, so it falls within about two standard errors of its mean 19 times in 20. The range
# $\hat p_f \pm 2\,s$ is therefore a 95 % **confidence interval**: a range made by a recipe that catches the true
# value in 95 % of runs.

# %% tags=["lesson", "remove-input"]
if k:
    error = np.sqrt(k / n * (1 - k / n) / n)
    outcome = (
        f"Our count gives {sci(k / n)}. With that in place of $p_f$, equation (11) gives a standard error of "
        f"{sci(error)}, which is {error / (k / n):.0%} of the estimate."
    )
else:
    outcome = f"No pipe failed here. That shows only that $p_f$ is below about {sci(3 / n)}: see exercise 3."
report.say(rf"""
{outcome}
""")

# %% [markdown]
# ## Results
#
# The library does the same count with more samples. Its interval comes from the binomial distribution itself, so it
# holds even when few samples fail, or none. "Calls" are evaluations of the margin, the usual measure of what a method
# costs.

# %%
result = reliability.monte_carlo(margin, variables, n=samples, rng=seed)
result

# %% [markdown]
# ### An exact answer to check it by
#
# This problem is small enough to integrate as well. Suppose that we knew $S$ and $t$, and so the resistance $R$. Only
# the pressure would be left, and the pipe would fail with the probability $1 - F_p(R)$, where $F_p$ is the pressure's
# distribution function. We do not know them, so we average over their possible values. This is the **law of total
# probability**, and $\operatorname{E}$ stands for the average, or expectation:
#
# $$p_f = \operatorname{E}\left[1 - F_p\left(\frac{2\,S\,t}{D}\right)\right]. \tag{13}$$
#
# What is averaged here is smooth, where a count jumps between 0 and 1. A weighted sum over a grid of strengths and
# walls then gives many correct digits. Such a sum is a **quadrature**. We use the Gauss–Hermite rule, which supplies
# values of a standard normal variable and a weight for each; $\Phi$ turns each value into a $v$, and equation (9)
# turns that into a strength or a wall. A grid is no cure in general, for with ten variables even ten values of each
# make ten billion points.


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
    average = share @ tail @ share  # equation (13): weigh the rows, then the columns
    return float(np.clip(average, 1e-300, 1))


exact = integrated_pf()

# %% tags=["hide-input"]
answer.show(result, exact, notices)
report.results(pf=result.pf, interval=result.interval, exact_pf=exact)

# %% tags=["lesson", "remove-input"]
report.say(rf"""
The estimate by hand was {report.chance(stats.norm.sf(ratio))}, and the exact value is {report.chance(exact)}.
The mean and the standard deviation of the margin were close enough. The fault lies in equation (5): the margin is
not normal, because the Gumbel pressure has a far longer upper tail than a normal variable. Failure happens in the
tails, so their shapes matter.
""")

# %% [markdown]
# With the exact answer in hand, we can also test what "95 %" promises. Figure 4 repeats a short run many times.
# Notice how far the single estimates scatter: without its interval, any one of them would mislead.

# %% tags=["lesson"]
# Figure 4
runs = [reliability.monte_carlo(margin, variables, n=2000, rng=rng) for _ in range(60)]
figures.intervals(runs, exact)

# %% [markdown]
# ### What if the wall were thicker?
#
# Guess first: what does a tenth more steel do to the probability? Then move the slider of Figure 5.

# %% tags=["figure", "hide-input"]
# Figure 5
figures.wall_slider(variables, resistance, integrated_pf)

# %% [markdown]
# ## Points that are more even than random
#
# Part of Monte Carlo's error comes from clumps and holes among the random numbers $v$. By chance, one run has too
# many weak pipes and another too few. We can forbid that.
#
# A **Latin hypercube** of $n$ points cuts the range of each $v$ into $n$ equal slices, and puts one point in each
# slice. The slices of different variables are paired at random. With four points, the first variable takes its
# quarters in the order 1, 2, 3, 4, and the second in a shuffled order such as 3, 1, 4, 2. Each variable alone is then
# evenly covered, though pairs of them need not be.
#
# **Sobol points** go further. They are a sequence built so that each new point falls into a gap that the earlier ones
# left, in combinations of variables too. Their use is called **quasi-Monte Carlo**. Figure 6 compares them with
# random points and with a plain grid. Whichever is used, equation (9) turns the points into pipes as before.

# %% tags=["lesson", "hide-input"]
# Figure 6
figures.even_points(rng)

# %% [markdown]
# In both kinds the positions are scrambled at random, in a way that keeps them even, so the estimate stays unbiased;
# see [Rubinstein and Kroese](../book/references.md#rubinstein). But the points are no longer independent, so
# equation (11) no longer gives the error. We find it by repeating the run and measuring the scatter, as Figure 7
# does.

# %% tags=["lesson", "hide-input"]
# Figure 7
figures.gain_of_even_points(margin, variables, rng)

# %% [markdown]
# Even points help most with a smooth quantity, such as a mean, to which every point contributes. Failure is a yes or
# a no in one small corner, and there the gain is modest. No arrangement of $n$ equally weighted points can see an
# event much rarer than $1/n$.
#
# ## What to conclude
#
# Write the failure as a margin, give each input a distribution, and use plain Monte Carlo whenever you can afford a
# few hundred failures. Always report the interval, and never report a probability of 0. The interval covers the error
# of sampling only: a wrong distribution is not in it.
#
# For rarer events, go on to [FORM](form.ipynb) and to [sampling for rare events](rare_events.ipynb). The chapter on
# [corrosion](corrosion.ipynb) joins sampling with the averaging of equation (13).

# %% [markdown] tags=["exercise"]
# ## Exercises
#
# **1. Two normal variables (pencil and paper).** A resistance is normal with mean 10 MPa and standard deviation 0.6
# MPa. A load is normal with 7 and 0.8 MPa, and independent of it. Find $\beta$ and $p_f$. How would the answer change
# if the load were known exactly?

# %% [markdown] tags=["solution"]
# A difference of normal variables is normal, so equation (5) is exact here. The means subtract and the variances add,
# as in equation (8). If the load is exact, its variance drops out, and only the resistance's is left.
#
# $$\beta = \frac{\mu_R - \mu_p}{\sqrt{\sigma_R^2 + \sigma_p^2}}$$

# %% tags=["solution", "hide-cell"]
beta = (10 - 7) / np.sqrt(0.6**2 + 0.8**2)
two = {"r": reliability.normal(10, 0.6), "s": reliability.normal(7, 0.8)}
counted = reliability.monte_carlo(lambda r, s: r - s, two, n=1_000_000, rng=1)

# %% tags=["solution", "remove-input"]
report.say(rf"""
The margin has a mean of {10 - 7} MPa and a variance of {0.6**2:.2f} + {0.8**2:.2f} = {0.6**2 + 0.8**2:.0f} MPa².
So $\beta$ = {beta:.0f}, and $p_f = \Phi(-\beta)$ = {sci(stats.norm.sf(beta), 3)}. Monte Carlo confirms it, with an
interval from {sci(counted.interval[0], 3)} to {sci(counted.interval[1], 3)}. With an exact load,
$\beta$ = {(10 - 7) / 0.6:.0f} and $p_f$ = {sci(stats.norm.sf((10 - 7) / 0.6))}. The ratio of the means is the same in
both cases, so a safety factor alone does not say how safe a pipe is.
""")

# %% [markdown] tags=["exercise"]
# **2. The price of a rare event (pencil and paper).** How many samples give $p_f = 10^{-6}$ with a standard error of
# 10 % of that value? How long would that take with a model that runs for one second?

# %% [markdown] tags=["solution"]
# Square equation (12) and solve it for the number of samples. For a small probability the numerator is 1, so the cost
# grows as the inverse of the probability.
#
# $$n = \frac{1 - p_f}{\delta^2\,p_f}$$

# %% tags=["solution", "hide-cell"]
needed = (1 - 1e-6) / (0.1**2 * 1e-6)
years = needed / (365 * 24 * 3600)

# %% tags=["solution", "remove-input"]
report.say(rf"""
That is {sci(needed, 1)} samples, or {years:.1f} years of computing. Design codes ask for probabilities of this order,
which is why the next two primers exist.
""")

# %% [markdown] tags=["exercise"]
# **3. No failure (pencil and paper).** A colleague runs 10,000 samples, sees none fail, and reports $p_f = 0$. What
# is the largest $p_f$ at which that would happen at least one time in twenty?

# %% [markdown] tags=["solution"]
# Each sample survives with the probability $1 - p_f$, so all $n$ survive with $(1 - p_f)^n$. Set that to $1/20$ and
# take logarithms. For a small probability, $\ln(1 - p_f) \approx -p_f$, and so
#
# $$p_f \approx \frac{\ln 20}{n}.$$

# %% tags=["solution", "hide-cell"]
largest = 1 - (1 / 20) ** (1 / 10_000)  # with no approximation
never = reliability.monte_carlo(lambda u: 6 - u, {"u": stats.norm()}, n=10_000, rng=1)

# %% tags=["solution", "remove-input"]
report.say(rf"""
Since ln 20 = {np.log(20):.3f}, the answer is {sci(largest)}, which is close to $3/n$: the *rule of three*. The
colleague should report "below {sci(largest, 1)}". The library's interval leaves only one chance in forty on each side,
so it reaches a little further, to {sci(never.interval[1])}.
""")

# %% [markdown] tags=["exercise"]
# **4. The tail decides.** Keep the pressure's mean and standard deviation, but make it normal, then lognormal. What
# happens to $p_f$? Could ten years of pressure records tell the three families apart?

# %% [markdown] tags=["solution"]
# Ten yearly maxima reach to about the pressure that is passed once in ten years, which is $F^{-1}(0.9)$. So compare
# that value, which the records can show, with the probability of failure, which we want.

# %% tags=["solution", "hide-cell"]
families = ["normal", "lognormal", "gumbel"]
once_in_ten, pfs = [], []
for family in families:
    load = reliability.from_moments(family, pressure_mpa, pressure_sd_mpa)
    changed = {"S": variables["S"], "t": variables["t"], "p": load}
    once_in_ten.append(load.ppf(0.9))
    pfs.append(reliability.monte_carlo(margin, changed, n=1_000_000, rng=1).pf)
rows = {"Family": families, "Once in 10 years (MPa)": once_in_ten, "Probability": pfs}
formats = {"Once in 10 years (MPa)": ".2f", "Probability": sci}
report.table(rows, "The same mean and standard deviation, with other tails.", formats=formats)

# %% [markdown] tags=["solution"]
# The records could not tell them apart: the three agree where there are data, and part beyond them. The choice of a
# family is an assumption, and should be stated as one.
