# %% [markdown]
# # Distributions: from a few measurements to a rare value
#
# ## The question
#
# A pipeline is a steel tube that carries gas or oil under pressure, often for hundreds of kilometres. The pressure is
# not steady: when a valve shuts or a pump trips, it surges. An operator has noted the highest pressure of each year,
# for some decades. The line must be strong enough for the pressure that comes once in a century. How high is that,
# when the record is shorter than a century? And how sure can we be?
#
# Every probability in this book rests on answers to questions like these. This first primer needs only a first course
# in probability. You will learn:
#
# - the usual families of distributions, and why each arises;
# - what a return period is, and what it is not;
# - how to fit a family by maximum likelihood, and how to judge the fit in its tail;
# - how much is left unknown by a short record;
# - how to let the record decide how long its tail is.
#
# Each chapter is also a program, whose code stands between the paragraphs. You can skip the code and lose no idea.
# Lines that only draw a figure or check an input are folded away.

# %%
from typing import Optional

import numpy as np
from scipy import optimize, stats

from piperel import reliability, report
from piperel.assess import primers, tails
from piperel.inputs import File
from piperel_book.distributions import answer, figures
from piperel_book.distributions.parameters import Settings

report.setup()

# %% [markdown]
# ## Parameters
#
# The parameters are what you change to [rerun a chapter](../book/guide/rerun.md) on your own case. Here that is any
# column of numbers, in any unit. To follow the lesson, you need none of them.

# %% tags=["parameters"] tables="fits" cases="piperel_book.distributions.parameters.Settings piperel.assess.primers.TailCase"
# fmt: off
data: Optional[File] = None  # file with your own values; none: the made-up record
sheet: Optional[str] = None  # sheet of a workbook, if several hold numbers
column: Optional[str] = None  # header of the column, if several hold numbers
values: Optional[list[float]] = None  # the values themselves, in place of a file
tail: str = "upper"  # upper for a load, lower for a strength [one of upper or lower]
return_period: float = 100  # mean number of values per exceedance [at least 2, at most 1,000,000,000]
limit: Optional[float] = None  # a level whose probability of exceedance is wanted

# Less often changed
seed: int = 1  # seed of the random numbers [at least 0]
# fmt: on

# %% [markdown]
# The lesson's record is made up by a random generator, and Figure 1 shows it. That has an advantage over real data:
# we know the truth, and can see how near we come to it. Pressures are in megapascals; 1 MPa is 1 N/mm², or about ten
# atmospheres.

# %%
truth = reliability.gumbel(mean=7, sd=0.5)
pressures = truth.rvs(size=30, random_state=3).round(2)  # rvs draws random values

# %% tags=["lesson", "hide-input"]
# Figure 1
figures.record(pressures)

# %% [markdown]
# ## Describing an uncertain quantity
#
# Next year's highest pressure is a **random variable**, $X$. All that can be said of it is in its **distribution
# function** $F$, the probability that it is at most $x$. The slope of $F$ is the **density** $f$:
#
# $$F(x) = \Pr(X \le x), \qquad f(x) = \frac{\mathrm{d}F}{\mathrm{d}x}. \tag{1}$$
#
# So probabilities are areas under the density. Reliability is mostly about $1 - F(x)$, the **probability of
# exceedance**, which is the area of the tail beyond $x$. We also read equation (1) backwards. The **quantile**
# $F^{-1}(q)$, or fractile, is the value that has the probability $q$ below it. Figure 2 shows both.

# %% tags=["lesson", "hide-input"]
# Figure 2
figures.three_views(truth)

# %% [markdown]
# The mean $\mu$ says where a distribution lies, and the standard deviation $\sigma$ how wide it is. Their ratio
# $V = \sigma/\mu$ is the **coefficient of variation**, which has no unit. But two numbers do not fix a shape. For
# that we choose a *family*: a formula for $F$, with parameters to be filled in. The best reason to choose one is the
# way in which the quantity comes about; see [Ang and Tang](../book/references.md#angtang).
#
# ## The usual families
#
# ### A sum gives the normal distribution
#
# A pipe is made of steel plate, which is squeezed thin between rollers in a factory called a mill. Its wall has the
# ordered thickness, plus many small, independent errors of that rolling. By the **central limit theorem**, such a sum
# is nearly normal, whatever the shapes of its terms. A variable with a **normal distribution** can be written as
#
# $$X = \mu + \sigma\,u, \qquad F(x) = \Phi\left(\frac{x - \mu}{\sigma}\right). \tag{2}$$
#
# Here $u$ is *standard* normal, with mean 0 and standard deviation 1. Its density is
# $\varphi(u) = e^{-u^2/2}/\sqrt{2\pi}$, and its distribution function $\Phi$ is in every table and calculator. The
# theorem is at its best near the mean, and promises little about the far tails.
#
# ### A product gives the lognormal distribution
#
# The strength of steel is changed by some per cent by each metal that is mixed into it, and by each pass through the
# rollers. These effects multiply. The logarithm of a product is a sum, so it is the logarithm that is normal, with
# some mean $\lambda$ and standard deviation $\zeta$. This is the **lognormal distribution**, which can never be
# negative:
#
# $$X = e^{\lambda + \zeta\,u}, \qquad F(x) = \Phi\left(\frac{\ln x - \lambda}{\zeta}\right). \tag{3}$$
#
# We usually know $\mu$ and $V$, and need $\lambda$ and $\zeta$. Completing the square shows that
# $e^{\zeta u}\,\varphi(u) = e^{\zeta^2/2}\,\varphi(u - \zeta)$. The last factor is a density and integrates to 1, so
# the mean of $e^{\zeta u}$ is $e^{\zeta^2/2}$. By equation (3), then, $\mu = e^{\lambda + \zeta^2/2}$. With $2\zeta$
# in place of $\zeta$, the mean of $X^2$ is $e^{2\lambda + 2\zeta^2} = \mu^2 e^{\zeta^2}$. For any variable, that mean
# is also $\mu^2 + \sigma^2 = \mu^2\,(1 + V^2)$. Comparing the two,
#
# $$\zeta^2 = \ln(1 + V^2), \qquad \lambda = \ln \mu - \frac{\zeta^2}{2}. \tag{4}$$
#
# For a small scatter, equation (4) makes $\zeta$ nearly equal to $V$.
#
# ### A largest value gives the Gumbel distribution
#
# A year has many surges, say $n$. Suppose that each further step in height makes a surge rarer by the same factor.
# Then a surge passes a height $x$ with the probability $e^{-x/a}$, for some scale $a$. This is the **exponential
# distribution**, whose mean and standard deviation are both $a$.
#
# The year's highest is at most $x$ only if *every* surge is. For independent surges the probabilities multiply. And
# for a small $\varepsilon$, we have $1 - \varepsilon \approx e^{-\varepsilon}$. So
#
# $$F(x) = \left(1 - e^{-x/a}\right)^n \approx \exp\left(-n\,e^{-x/a}\right). \tag{5}$$
#
# Write $n = e^{m/a}$, which defines a location $m$. The surges ride on a steady pressure, but adding that only shifts
# $m$. So with $x$ for the whole pressure, equation (5) becomes the **Gumbel distribution**:
#
# $$F(x) = \exp\left(-e^{-(x - m)/a}\right). \tag{6}$$
#
# Its mean is $m + 0.5772\,a$, and its standard deviation is $\pi\,a/\sqrt 6$. Figure 3 shows how soon the shape is
# reached. We need not know $n$, and the surges need not be exactly exponential: normal or lognormal ones lead to the
# same limit, more slowly. That is the main result of **extreme value theory**, for which see
# [Coles](../book/references.md#coles). It makes Gumbel's the first choice for a yearly maximum. Surges with a far
# longer tail, or with an upper bound, lead to two related families, to which we come back later.

# %% tags=["lesson", "hide-input"]
# Figure 3
figures.maxima()

# %% [markdown]
# ### A weakest link gives the Weibull distribution
#
# A weld is as strong as its worst flaw. Suppose that each of its $n$ flaws fails below a stress $x$ with a small
# probability $c\,x^k$, for some constants $c$ and $k$. The weld holds only if all of them do, with the probability
# $(1 - c\,x^k)^n \approx e^{-n\,c\,x^k}$. Writing $n\,c = b^{-k}$ gives the **Weibull distribution**, with the scale
# $b$ and the shape $k$:
#
# $$F(x) = 1 - e^{-(x/b)^k}. \tag{7}$$
#
# With a large $k$, equation (7) has a long *lower* tail, which suits strengths. With $k = 1$ it is the exponential
# distribution, and with $k = 2$ it is called Rayleigh's, which suits the heights of waves.
#
# ### Two more
#
# A sum of $k$ exponential variables, each with the mean $a$, has a **gamma distribution**, with the mean $k\,a$ and
# the variance $k\,a^2$. Its formula also serves for a $k$ that is not whole. It suits damage that piles up in
# positive steps, as in the primer on [lifetime](lifetime.ipynb). The **uniform distribution** makes every value
# between two limits equally likely. It claims that nothing lies beyond them, which the chapter on
# [corrosion](corrosion.ipynb) shows to be a strong claim.
#
# Does the choice matter? Figure 4 gives four families the same mean and standard deviation. On the left they look
# alike. The right shows their tails, and pipes fail in the tails.

# %% tags=["lesson", "hide-input"]
# Figure 4
figures.tails(truth.mean(), truth.std())

# %% [markdown]
# ## Return periods
#
# Suppose that a level $x$ is passed in any year with the probability $1 - F(x)$. In a long run of years it is then
# passed, on average, once in every
#
# $$T = \frac{1}{1 - F(x)} \tag{8}$$
#
# years. This is its **return period**. The level $x_T$ that belongs to a given period is the **return level**, and it
# is just the quantile $F^{-1}(1 - 1/T)$. For the Gumbel distribution, set equation (6) equal to $1 - 1/T$ and take
# the logarithm twice:
#
# $$x_T = m + a\,y, \qquad y = -\ln\left(-\ln\left(1 - \frac{1}{T}\right)\right). \tag{9}$$
#
# For a long period, $y \approx \ln T$. Each tenfold period then adds the same amount to the level.
#
# A return period is no timetable, and no promise of $T$ quiet years. If the years are independent, the probability
# that the level is passed at least once in a service life of $N$ years is
#
# $$1 - \left(1 - \frac{1}{T}\right)^N. \tag{10}$$

# %% tags=["lesson", "remove-input"]
true_a = truth.std() * np.sqrt(6) / np.pi
true_m = truth.mean() - np.euler_gamma * true_a
y_100 = -np.log(-np.log(1 - 1 / 100))
report.say(rf"""
Our made-up line has a mean of {truth.mean():g} MPa and a standard deviation of {truth.std():g} MPa. So
$a = \sigma\sqrt 6/\pi$ = {true_a:.3f} MPa and $m = \mu - 0.5772\,a$ = {true_m:.3f} MPa. For a century, equation (9) gives
$y$ = {y_100:.2f}, and a true return level of {truth.isf(1 / 100):.2f} MPa. By equation (10), a line that serves for
fifty years meets that pressure with a probability of {1 - 0.99**50:.2f}.
""")

# %% [markdown]
# ## Fitting by maximum likelihood
#
# Now forget the truth, and keep only the record of $n$ years, $x_1, \dots, x_n$. Which $m$ and $a$ should we take? We
# could match the record's mean and standard deviation, which is the **method of moments**. A more general idea
# usually makes better use of the data: take the parameters under which this very record would have been most
# probable.
#
# The values are independent, so the density of the whole record is the product of their densities. Seen as a function
# of the parameters, that product is the **likelihood** $L$. Its logarithm has its top at the same place, and is
# easier to work with:
#
# $$\ln L = \ln f(x_1) + \dots + \ln f(x_n). \tag{11}$$
#
# The parameters at the top are the **maximum likelihood** estimates.
#
# ### One case by hand
#
# Take three surges of 0.2, 0.5 and 1.1 MPa, and fit an exponential distribution. Its $F(x) = 1 - e^{-x/a}$ has the
# density $e^{-x/a}/a$, so equation (11) is
#
# $$\ln L = -n \ln a - \frac{x_1 + \dots + x_n}{a}. \tag{12}$$
#
# At the top, the slope against $a$ is 0. That slope is $-n/a + (x_1 + \dots + x_n)/a^2$, so the best $a$ is the mean
# of the values.

# %% tags=["lesson", "remove-input"]
surges = np.array([0.2, 0.5, 1.1])
scales = surges.mean() * np.array([0.5, 1, 2])
heights = -len(surges) * np.log(scales) - surges.sum() / scales
half, best, twice = (f"{height:.2f}".replace("-", "−") for height in heights)
report.say(rf"""
Here that is {surges.mean():.1f} MPa, where equation (12) gives $\ln L$ = {best}. Half of that scale gives {half}, as it
makes the large surge too unlikely. Twice that scale gives {twice}, as it spreads the density too thinly over the small ones.
""")

# %% [markdown]
# ### The Gumbel fit
#
# Differentiate equation (6), and write $z = (x - m)/a$. The density is $e^{-z}\exp(-e^{-z})/a$, so
#
# $$\ln L = \sum_i \left(-\ln a - z_i - e^{-z_i}\right). \tag{13}$$
#
# No formula gives the top of this one, so we let an optimiser climb to it. Figure 5 shows the hill that it climbs.


# %% tags=["lesson"]
def log_likelihood(m, a):
    z = (pressures - m) / a
    return np.sum(-np.log(a) - z - np.exp(-z))  # equation (13)


def to_minimise(parameters):  # an optimiser goes downhill, so turn the hill over
    return -log_likelihood(parameters[0], parameters[1])


start = [pressures.mean(), pressures.std()]
m, a = optimize.minimize(to_minimise, start, method="Nelder-Mead").x
y = -np.log(-np.log(1 - 1 / 100))
level = m + a * y  # equation (9)
print(f"m = {m:.2f} MPa and a = {a:.2f} MPa; once in 100 years, {level:.2f} MPa")

# %% tags=["lesson", "hide-input"]
# Figure 5
figures.likelihood(pressures, log_likelihood, m, a)

# %% [markdown]
# ## Judging a fit
#
# Maximum likelihood finds the best member of a family, even of a wrong family. To compare families, compare the
# heights of their tops. A family with more parameters can always bend closer to the data, so each parameter is
# charged a price. With $n_p$ of them, the **Akaike information criterion** is
#
# $$\text{AIC} = 2\,n_p - 2 \ln L. \tag{14}$$
#
# Less is better. A difference under 2 means little. By equation (14), a difference of 6 means that one family makes
# the record about twenty times as probable as another with as many parameters does.
#
# The best of several families may still be poor, so we also hold each against the data. Sort the record, and let
# $F_n(x)$ be the share of its values that are at most $x$. This staircase is the **empirical distribution function**.
# The **Kolmogorov–Smirnov statistic** is its widest gap from the fitted $F$. But in a tail both curves are close to 0
# or to 1, so the gap there is always small, however wrong the fit. The **Anderson–Darling statistic** mends that. The
# count of values below $x$ is binomial, so chance alone gives the gap a variance of $F\,(1 - F)/n$. Each squared gap
# is divided by that:
#
# $$A^2 = n \int \frac{(F_n - F)^2}{F\,(1 - F)}\,f(x)\,\mathrm{d}x. \tag{15}$$
#
# The denominator of equation (15) is small in the tails, so they count for more. The library's `fit` does all of this
# for several families, and its Gumbel fit is the one that we found.

# %% tags=["lesson"]
fits = reliability.fit(pressures, ["normal", "lognormal", "gumbel", "weibull"])
rows = {
    "Family": [answer.NAMES[fit.family] for fit in fits],
    "AIC": [fit.aic for fit in fits],
    "Kolmogorov–Smirnov": [fit.ks for fit in fits],
    "Anderson–Darling": [fit.anderson for fit in fits],
    "Once in 100 years (MPa)": [fit.distribution.ppf(0.99) for fit in fits],
}
report.table(rows, "Four fits to the record, the best first.", formats=dict.fromkeys(rows, ".2f"))

# %% [markdown]
# No single number replaces a look at the tail. Imagine one more year, to come. It is as likely to fall into any of
# the $n + 1$ gaps that the sorted values leave as into any other. So it passes the $j$-th largest value with the
# probability $j/(n + 1)$, and by equation (8) that value has a return period of about
#
# $$T_j = \frac{n + 1}{j}. \tag{16}$$
#
# Equation (16) is called a **plotting position**, and it needs no family. Now plot each value against the $y$ of its
# period. By equation (9), Gumbel data fall near a straight line. Figure 6 is such a **probability plot**. The last
# few points always wander, so look for a steady bend and not for one stray point.

# %% tags=["lesson"]
# Figure 6
ordered = np.sort(pressures)[::-1]  # the largest first
j = np.arange(1, len(pressures) + 1)
periods = (len(pressures) + 1) / j  # equation (16)
figures.probability_plot(periods, ordered, fits)

# %% [markdown]
# ## The uncertainty of few data
#
# There are two kinds of uncertainty here. Next year's pressure would be unknown even with perfect parameters: that is
# **aleatory uncertainty**, and the distribution describes it. But the parameters themselves are in doubt, since
# another run of years would have given another fit. That is **epistemic uncertainty**, or lack of knowledge, and more
# data can reduce it.
#
# ### What if the record were longer?
#
# Figure 7 fits many records of the same line. Move the slider, and watch the right end of the fan.

# %% tags=["lesson", "hide-input"]
# Figure 7
figures.length_slider(truth, 100)

# %% [markdown]
# ### The bootstrap
#
# To draw that fan we used the truth, which a real operator lacks. The **bootstrap** puts the fitted distribution in
# its place; see [Efron and Tibshirani](../book/references.md#efron). Make up many records from the fit, each as long
# as the real one. Fit each of them, and see how far those fits miss the level that they came from.
#
# If a record's values happen to lie close together, its fitted $a$ is too small. Then its level is too low, and so is
# the scatter that we would expect of that level. So we measure each miss in units of that record's own fitted scale.
# With a star for what is fitted to a made-up record, and $x_T$ for our own fit's level, the miss is
#
# $$w = \frac{x_T - x_T^*}{a^*}. \tag{17}$$
#
# Shifting or stretching all pressures would leave this ratio as it is. Its distribution is therefore the same
# whatever the true $m$ and $a$ are, and our real record's miss is just one more draw from it. If 95 % of the misses
# lie between $w_\text{low}$ and $w_\text{high}$, then with that confidence
#
# $$x_T + w_\text{low}\,a \;\le\; \text{the truth} \;\le\; x_T + w_\text{high}\,a. \tag{18}$$

# %% tags=["lesson"]
rng = np.random.default_rng(1)
misses = []
for _ in range(1000):
    made_up = stats.gumbel_r(m, a).rvs(len(pressures), random_state=rng)
    m_star, a_star = stats.gumbel_r.fit(made_up)  # scipy's own maximum likelihood
    level_star = m_star + a_star * y
    misses.append((level - level_star) / a_star)  # equation (17)
w_low, w_high = np.quantile(misses, [0.025, 0.975])
low, high = level + w_low * a, level + w_high * a  # equation (18)

# %% tags=["lesson", "remove-input"]
report.say(rf"""
The interval runs from {low:.2f} to {high:.2f} MPa, about our estimate of {level:.2f} MPa, and the truth is
{truth.isf(1 / 100):.2f} MPa. It reaches further up than down. A short record is more likely to have missed the great
surges than to have had too many.
""")

# %% [markdown]
# ## Longer tails: the generalised extreme value distribution
#
# That interval takes the Gumbel family as known, and with it that each tenfold period *adds* the same amount to the
# level. But suppose that a surge twice as high is always rarer by the same factor, as is often found for floods and
# heavy rain. Then each tenfold period *multiplies* the level. A Gumbel fit is too low for such a record, and its
# interval gives no hint of that. We need a family in which the length of the tail is a parameter too.
#
# Go back to equation (5), and let a surge exceed $x$ with a probability that falls as a power of $x$, with the
# exponent $-1/\xi$. The same steps then give the **generalised extreme value distribution** (GEV). With
# $z = (x - m)/a$ as before, and wherever $1 + \xi z > 0$,
#
# $$F(x) = \exp\left(-(1 + \xi z)^{-1/\xi}\right). \tag{19}$$
#
# The new **shape parameter** $\xi$ sets the tail. As $\xi$ tends to 0, $(1 + \xi z)^{-1/\xi}$ tends to $e^{-z}$, so
# equation (19) contains the Gumbel distribution. A positive $\xi$ gives a longer tail, and is called the Fréchet type.
# A negative $\xi$ gives an upper bound, at $m - a/\xi$, as a relief valve might. If the maximum of many independent
# values settles on a shape at all, it is one of these three; [Coles](../book/references.md#coles) outlines the proof.
#
# For the return level, set equation (19) equal to $1 - 1/T$ and take the logarithm. With the $y$ of equation (9), that
# gives $(1 + \xi z)^{-1/\xi} = e^{-y}$, and so $1 + \xi z = e^{\xi y}$:
#
# $$x_T = m + a\,\frac{e^{\xi y} - 1}{\xi}. \tag{20}$$
#
# Figure 8 shows how much the shape matters.

# %% tags=["lesson", "hide-input"]
# Figure 8
figures.shapes(true_m, true_a)

# %% tags=["lesson", "remove-input"]
longer, bounded = (np.expm1(shape * y_100) / shape for shape in (0.2, -0.2))
report.say(rf"""
By hand: for a century, $y$ = {y_100:.2f}, so Gumbel's level lies {y_100:.2f} scales above the location. With $\xi$ = 0.2,
$e^{{\xi y}}$ = {np.exp(0.2 * y_100):.2f}, and equation (20) makes that {longer:.2f} scales. With $\xi$ = −0.2 it is {bounded:.2f}.
""")

# %% [markdown]
# We fit it as before. Write $h = \ln(1 + \xi z)/\xi$, so that $F = \exp(-e^{-h})$. The slope of $h$ against $x$ is
# $e^{-\xi h}/a$, so differentiating $F$ and taking the logarithm gives
#
# $$\ln L = \sum_i \left(-\ln a - (1 + \xi)\,h_i - e^{-h_i}\right). \tag{21}$$
#
# We try it on a second made-up record, of sixty years, whose true shape is 0.25. Take care with other software:
# scipy's `genextreme` takes $-\xi$ as its shape.


# %% tags=["lesson"]
long_truth = stats.genextreme(-0.25, loc=6.8, scale=0.4)
long_tailed = long_truth.rvs(size=60, random_state=3)


def gev_to_minimise(parameters):
    m, a, xi = parameters
    stretched = 1 + xi * (long_tailed - m) / a
    if a <= 0 or stretched.min() <= 0:  # a value would be impossible
        return np.inf
    h = np.log(stretched) / xi
    return -np.sum(-np.log(a) - (1 + xi) * h - np.exp(-h))  # equation (21)


m_gev, a_gev, xi = optimize.minimize(gev_to_minimise, [m, a, 0.1], method="Nelder-Mead").x
level_gev = m_gev + a_gev * (np.exp(xi * y) - 1) / xi  # equation (20)
by_library = tails.estimate_tail(long_tailed, rng=1).fits.set_index("family")
print(
    f"shape {xi:.2f}; once in 100 years, {level_gev:.1f} MPa, and {by_library.level['gev']:.1f} by the library"
)

# %% tags=["lesson", "remove-input"]
by_gumbel, by_gev = by_library.loc["gumbel"], by_library.loc["gev"]
report.say(rf"""
The truth is {long_truth.isf(1 / 100):.1f} MPa. A Gumbel fit gives {by_gumbel.level:.1f} MPa, and its interval ends at
{by_gumbel.high:.1f} MPa. The GEV's interval runs from {by_gev.low:.1f} to {by_gev.high:.1f} MPa. Both fits are too
low for this record, but only the GEV's interval is wide enough to hold the truth.
""")

# %% [markdown]
# That width is the price of the third parameter: only the few largest values say much about $\xi$. And the ratio of
# equation (17) now depends on the true shape, so the library finds this interval in another way. It keeps every set
# of parameters whose $\ln L$ is within 1.92 of the maximum, and takes the lowest and the highest of their levels. This
# is the **profile likelihood** interval. For a long record, twice the fall in $\ln L$ at the true level is the square
# of a standard normal variable, so 95 % confidence allows a fall of $1.96^2/2 = 1.92$. With fewer than fifteen values
# the shape is little more than a guess, and the library does not fit it.
#
# ## Results
#
# The interval of equation (18) takes the family as known. The library's `estimate_tail` finds one for each of four
# two-parameter families, from more made-up records than we used, so its digits differ a little from ours. It rules out a family
# whose AIC is more than 6 above the best. If every value is above 0, it also rules out one that reaches below 0.
#
# Its *conservative level*, `cautious_level` in the results, is the worst end of the intervals that remain. The GEV fit
# counts with its level. It counts with its whole interval if the record shows a long tail, which is when its shape is
# positive and its AIC is the lowest of all. The library also checks for a drift, an outlier, and a period far beyond
# the record. Any of these makes the result's `status` inconclusive.

# %% tags=["hide-input"]
Settings.from_parameters(globals())
case = primers.TailCase.from_parameters(globals())
record, what, notes = answer.choose_record(pressures, data, sheet, column, values)
found = tails.estimate_tail(record, **vars(case), rng=seed, notices=notes)

answer.show(found, what)
report.save_table("fits", found.fits)
report.results(
    count=len(record),
    family=found.family,
    level=found.level,
    interval=found.interval,
    cautious_level=found.cautious_level,
)
if limit is not None:
    report.results(probability=found.probability, cautious_probability=found.cautious_probability)

# %% tags=["figure", "report-main", "hide-input"]
answer.fits(found)

# %% [markdown]
# Figure 9 shows the same as a picture, and Figure 10 is the look at the raw values with which any fit should start.

# %% tags=["figure", "hide-input"]
# Figure 9
figures.return_levels(found, what)

# %% tags=["figure", "hide-input"]
# Figure 10
figures.histogram(found)

# %% [markdown]
# ## What to conclude
#
# Choose a family for a physical reason, and let the data veto it. Fit by maximum likelihood, and look at the tail on
# a probability plot. Give an interval with every return level. Far beyond the record, the answer comes from the
# family and not from the data, so say which family you assumed.
#
# To try your own column of numbers, run `piperel run distributions -p data my_file.csv`. The [next
# primer](sampling.ipynb) joins several distributions into a probability of failure.

# %% [markdown] tags=["exercise"]
# ## Exercises
#
# **1. A design pressure (pencil and paper).** A line's yearly maxima have a mean of 6.0 MPa and a standard deviation
# of 0.4 MPa. Fit a Gumbel distribution by the method of moments, and find the pressure with a return period of 50
# years. How likely is that pressure to be passed in 50 years of service?

# %% [markdown] tags=["solution"]
# The Gumbel distribution has $\sigma = \pi\,a/\sqrt 6$ and $\mu = m + 0.5772\,a$. Solve the first for $a$, and then
# the second for $m$. Equation (9) gives the level, and equation (10) with $N = T$ gives the probability.
#
# $$a = \frac{\sigma\sqrt 6}{\pi}, \qquad m = \mu - 0.5772\,a$$

# %% tags=["solution", "hide-cell"]
fitted = reliability.gumbel(mean=6.0, sd=0.4)
level_50 = fitted.ppf(1 - 1 / 50)
in_service = 1 - (1 - 1 / 50) ** 50

# %% tags=["solution", "remove-input"]
a_50 = 0.4 * np.sqrt(6) / np.pi
m_50, y_50 = 6.0 - 0.5772 * a_50, -np.log(-np.log(1 - 1 / 50))
report.say(rf"""
So $a$ = {a_50:.3f} MPa and $m$ = {m_50:.3f} MPa. With $y$ = {y_50:.3f}, the level is
{m_50:.3f} + {a_50:.3f} × {y_50:.3f} = {m_50 + a_50 * y_50:.2f} MPa, and the library gives {level_50:.2f} MPa. It is passed
in service with a probability of {in_service:.2f}. A design for "the 50-year pressure" will more likely than not see it
passed, which is why a safety factor comes on top.
""")

# %% [markdown] tags=["exercise"]
# **2. A guaranteed strength (pencil and paper).** A steel's strength is lognormal, with a mean of 450 MPa and a
# coefficient of variation of 0.08. Which strength do only 5 % of the pipes fall short of? Use $\Phi(-1.645) = 0.05$.
# Compare with a normal distribution of the same mean and standard deviation.

# %% [markdown] tags=["solution"]
# Equation (4) gives $\zeta$ and $\lambda$. A larger $u$ always gives a larger $X$, so the quantile of $X$ comes from
# the same quantile of $u$. Put $u = -1.645$ into equation (3), and for the normal distribution into equation (2).

# %% tags=["solution", "hide-cell"]
as_lognormal = reliability.lognormal(mean=450, sd=0.08 * 450)
as_normal = reliability.normal(mean=450, sd=0.08 * 450)

# %% tags=["solution", "remove-input"]
zeta = np.sqrt(np.log(1 + 0.08**2))
lam = np.log(450) - zeta**2 / 2
report.say(rf"""
We get $\zeta$ = {zeta:.4f} and $\lambda$ = {lam:.4f}. The exponent is then {lam - 1.645 * zeta:.4f}, and the strength
{as_lognormal.ppf(0.05):.0f} MPa. The normal distribution gives {as_normal.ppf(0.05):.0f} MPa. So near the middle, the
family hardly matters. At one pipe in a million, the two give {as_lognormal.ppf(1e-6):.0f} and {as_normal.ppf(1e-6):.0f} MPa.
""")

# %% [markdown] tags=["exercise"]
# **3. The normal fit.** Write equation (11) for a normal distribution, and find the $\mu$ and $\sigma$ at its top.
# Check your formulas on the chapter's record.

# %% [markdown] tags=["solution"]
# By equation (2) the density is $\varphi((x - \mu)/\sigma)/\sigma$. Leaving out a constant,
#
# $$\ln L = -n \ln \sigma - \frac{\sum_i (x_i - \mu)^2}{2\,\sigma^2}.$$
#
# The slope against $\mu$ is $\sum_i (x_i - \mu)/\sigma^2$, which is 0 when $\mu$ is the mean of the values. The slope
# against $\sigma$ is $-n/\sigma + \sum_i (x_i - \mu)^2/\sigma^3$, which is 0 when $\sigma^2$ is the mean of the
# squared deviations.

# %% tags=["solution", "hide-cell"]
mu = pressures.sum() / len(pressures)
sigma = np.sqrt(np.sum((pressures - mu) ** 2) / len(pressures))
by_library = reliability.fit(pressures, ["normal"])[0].distribution

# %% tags=["solution", "remove-input"]
report.say(rf"""
The formulas give {mu:.3f} and {sigma:.3f} MPa, and the library {by_library.mean():.3f} and {by_library.std():.3f} MPa.
The variance has $n$ below the line, and not the familiar $n - 1$. Maximum likelihood makes a scatter a little too
small, which for few data errs on the unsafe side.
""")

# %% [markdown] tags=["exercise"]
# **4. The wrong family.** Make up 200 records of 15 years from the chapter's true distribution. How often does a
# normal fit have a better AIC than a Gumbel fit? When it does, what does it make of the pressure that comes once in
# 1,000 years?

# %% [markdown] tags=["solution"]
# The two families differ mainly in the upper tail, and a short record may hold no value from there. Such a record
# looks symmetric, so we expect the normal family to win now and then, and just in those cases to give a level that is
# far too low.

# %% tags=["solution", "hide-cell"]
rng = np.random.default_rng(1)
misled = []
for _ in range(200):
    winner = reliability.fit(truth.rvs(15, random_state=rng), ["normal", "gumbel"])[0]
    if winner.family == "normal":
        misled.append(winner.distribution.ppf(1 - 1 / 1000))

# %% tags=["solution", "remove-input"]
report.say(rf"""
The wrong family wins in {len(misled) / 200:.0%} of the records. Its median answer is then {np.median(misled):.1f} MPa,
where the truth is {truth.isf(1 / 1000):.1f} MPa. The lower of these pressures really comes once in
{1 / truth.sf(np.median(misled)):.0f} years. That is why a physical reason for a family outweighs a small gain in AIC.
""")
