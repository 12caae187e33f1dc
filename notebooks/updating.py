# %% [markdown]
# # Updating: what a test, a dig and an inspection buy
#
# ## The question
#
# An old pipe lies under wet ground where its coating, the plastic skin that keeps water from rusting the steel, may
# have failed. Nobody has seen the steel for decades, so its probability of failure is high mostly because we know so
# little. The operator can buy knowledge in three ways:
#
# - a **hydrotest**: fill the line with water, raise the pressure above that of service, and see whether it holds;
# - a *dig*: uncover the pipe, and measure the corrosion by hand;
# - an **in-line inspection**: send a measuring tool through the pipe, carried along by the flow.
#
# None of them adds any steel. How can they change a probability of failure, and by how much? You will learn:
#
# - Bayes' rule, for a few cases and for a continuous variable;
# - how a survived test, a measurement and the absence of a finding each become a likelihood;
# - how to update any limit state by weighting samples, and when the result should not be trusted.
#
# You need the primers on [distributions](distributions.ipynb) and [sampling](sampling.ipynb). The library's calls use
# the methods for [rare events](rare_events.ipynb), which you may take on trust.

# %%
from typing import Optional

import numpy as np
from scipy import stats

from piperel import reliability, report
from piperel.assess import primers
from piperel.report import sci
from piperel_book.updating import answer, figures

report.setup()

# %% [markdown]
# ## Parameters
#
# The pipe and all three pieces of evidence are made up. The three are alternatives: we ask what each would buy by
# itself.

# %% tags=["parameters"] cases="piperel.assess.primers.UpdatingCase"
# fmt: off
diameter_mm: float = 610.0  # outside diameter [mm OD; above 0]
strength_mpa: float = 520.0  # mean tensile strength [MPa; above 0]
strength_sd_mpa: float = 40.0  # standard deviation of the strength, with the burst formula's error [MPa; above 0]
pressure_mpa: float = 7.0  # mean of the annual maximum pressure [MPa gauge; above 0]
pressure_sd_mpa: float = 0.4  # standard deviation of the annual maximum pressure [MPa difference; above 0, at most pressure_mpa]
wall_mm: float = 9.5  # wall thickness [mm; above 0]
depth_mm: float = 3.5  # depth that the dig measures [mm; at least 0]
depth_mean_mm: float = 1.0  # prior mean depth of the corrosion [mm; above 0, below wall_mm]
test_pressure_mpa: float = 8.75  # pressure that the pipe holds in the hydrotest [MPa gauge; above 0]

# Less often changed
depth_sd_mm: float = 0.3  # standard deviation of the dig's measurement [mm; above 0]
detection_mm: float = 2.5  # depth that the inspection tool finds nine times in ten [mm; above 0]
target_pf: float = 0.0001  # maximum allowable annual probability of failure [at least 1e-12, below 0.5]
seed: int = 1  # seed of the random numbers [at least 0]
confirmed: Optional[list[str]] = None  # defaults kept on purpose, or odd values that are right
# fmt: on

# %% tags=["hide-input"]
# Refuse what cannot be, and question what looks like a wrong unit.
case = primers.UpdatingCase.from_parameters(globals())
for notice in case.review():
    report.warning(notice)

# %% [markdown]
# ## The model
#
# Take the corrosion as one long groove of depth $a$ in a wall of thickness $t$, as in Figure 1. The steel that is
# left, $t - a$, must carry the hoop stress alone. It tears when that stress reaches the **tensile strength** $S$, the
# most that the steel can bear. So Barlow's formula, from the primer on sampling, gives the burst pressure of a pipe
# of diameter $D$:
#
# $$R = \frac{2\,S\,(t - a)}{D}. \tag{1}$$
#
# This is cautious for a short patch, which the steel around it supports; the chapter on [corrosion](corrosion.ipynb)
# has better formulas. With $p$ for next year's highest pressure, the margin is
#
# $$g = R - p. \tag{2}$$

# %% tags=["lesson", "hide-input"]
# Figure 1
figures.sketch()

# %% [markdown]
# The strength is lognormal and the pressure is Gumbel, as before. Equation (1) is not exact, but an error that
# multiplies it acts just as a change of strength does, so we simply widen the strength's scatter to cover it. For the
# depth we have only experience of like lines: shallow grooves are common and deep ones rare. An exponential
# distribution with the mean $\mu_a$ says that. Its density is
#
# $$f(a) = \frac{1}{\mu_a}\,e^{-a/\mu_a}. \tag{3}$$
#
# Notice what kind of uncertainty this is. The groove has one definite depth, and the distribution describes our
# ignorance of it. The same goes for the strength. Evidence can therefore change both distributions. It cannot change
# that of next year's pressure, which has not happened yet.

# %%
variables = {
    "a": reliability.exponential(mean=depth_mean_mm),  # equation (3)
    "S": reliability.lognormal(mean=strength_mpa, sd=strength_sd_mpa),
    "p": reliability.gumbel(mean=pressure_mpa, sd=pressure_sd_mpa),
}


def burst_pressure(a, S):
    return 2 * S * (wall_mm - a) / diameter_mm  # equation (1)


def margin(a, S, p):
    return burst_pressure(a, S) - p  # equation (2)


before = reliability.failure_probability(margin, variables, rng=seed)
before

# %% [markdown]
# ## Bayes' rule
#
# Let $A$ be a statement about the pipe, such as "the groove is deep", and let $Z$ be what we have seen. The
# probability that both are true can be built in either order: as $\Pr(Z)\,\Pr(A \mid Z)$, or as
# $\Pr(A)\,\Pr(Z \mid A)$. The bar is read "given". Set the two equal and divide by $\Pr(Z)$, and you have **Bayes'
# rule**:
#
# $$\Pr(A \mid Z) = \frac{\Pr(Z \mid A)\,\Pr(A)}{\Pr(Z)}. \tag{4}$$
#
# Each part has a name. $\Pr(A)$ is the **prior**, our belief before. $\Pr(A \mid Z)$ is the **posterior**, our belief
# after. $\Pr(Z \mid A)$ is the **likelihood**: how probable the observation would be, if $A$ were true. The rule is
# useful because a likelihood is usually easy to state, being a property of the instrument. The denominator is the
# probability of seeing $Z$ at all, the **marginal likelihood**; many books, and our library, call this number the
# evidence. It is the sum of the numerators over all the alternatives to $A$ and $A$ itself, so it just makes the
# posterior add up to 1. [Benjamin and Cornell](../book/references.md#benjamin) teach this for engineers.
#
# ### One case by hand
#
# Suppose that a groove is shallow, middling or deep, with the prior probabilities 0.90, 0.09 and 0.01. A tool misses
# these with the probabilities 0.6, 0.1 and 0.02. It has found nothing. For each kind, multiply prior by likelihood,
# and then divide by the sum.

# %% tags=["lesson"]
prior = np.array([0.90, 0.09, 0.01])
likelihood = np.array([0.6, 0.1, 0.02])  # of finding nothing
product = prior * likelihood
posterior = product / product.sum()  # equation (4)

# %% tags=["lesson", "remove-input"]
rows = {
    "Groove": ["shallow", "middling", "deep"],
    "Prior": prior,
    "Likelihood": likelihood,
    "Product": product,
    "Posterior": posterior,
}
report.table(rows, "Bayes' rule as a table.", formats={"Posterior": lambda value: sci(value, 3)})
report.say(rf"""
The products add up to {product.sum():.4f}, which is the probability of finding nothing. A deep groove has become
{prior[2] / posterior[2]:.0f} times less probable, because the tool would hardly have missed it. It has not become impossible.
""")

# %% [markdown]
# ### For a continuous variable
#
# Cut the depths into ever more kinds, and the table becomes a density and the sum an integral. With $L(a)$ for the
# likelihood of what was seen if the depth is $a$, equation (4) becomes
#
# $$f(a \mid Z) = \frac{L(a)\,f(a)}{\int L(a)\,f(a)\,\mathrm{d}a}. \tag{5}$$
#
# In words: *posterior is proportional to likelihood times prior*. A constant factor in $L$ cancels. All that remains
# is to write $L$ for each kind of evidence.
#
# ## Three kinds of evidence
#
# ### A clean inspection
#
# A tool sees a deep groove more surely than a shallow one. Its **probability of detection** (POD) is measured by
# pulling it through pipes with known defects, and a common form for the result is
#
# $$\text{POD}(a) = 1 - e^{-a/\lambda}. \tag{6}$$
#
# Vendors quote the depth that is found nine times in ten. There $e^{-a/\lambda}$ is a tenth, so the scale $\lambda$
# is that depth over $\ln 10$. To find nothing is an observation too, and its likelihood is
# $L(a) = 1 - \text{POD}(a) = e^{-a/\lambda}$. Multiply that by the prior of equation (3), and the exponents add: the
# product is proportional to $e^{-a\,(1/\mu_a + 1/\lambda)}$. So the posterior is again exponential, with a smaller
# mean $\mu_a'$:
#
# $$\frac{1}{\mu_a'} = \frac{1}{\mu_a} + \frac{1}{\lambda}. \tag{7}$$
#
# Figure 2 has a logarithmic scale, on which an exponential density is a straight line. The inspection has made it
# steeper.

# %%
scale_mm = detection_mm / np.log(10)


def log_likelihood_of_nothing(a):
    return -a / scale_mm  # the logarithm of 1 − POD, from equation (6)


# %% tags=["lesson", "hide-input"]
# Figure 2
figures.bayes(
    variables["a"],
    lambda a: np.exp(log_likelihood_of_nothing(a)),
    wall_mm,
    f"A clean inspection lowers the mean depth from {depth_mean_mm:.2f} to "
    f"{1 / (1 / depth_mean_mm + 1 / scale_mm):.2f} mm. That is modest, but the far tail falls by a large factor.",
)

# %% [markdown]
# ### A dig
#
# A gauge reads a depth $r$, which is the true $a$ plus a normal error with the standard deviation $\sigma$. The
# likelihood is the density of that reading, seen as a function of $a$:
#
# $$L(a) \propto \exp\left(-\frac{(r - a)^2}{2\,\sigma^2}\right). \tag{8}$$
#
# Multiply by the prior again. The exponent is $-(r - a)^2/(2\sigma^2) - a/\mu_a$. Multiply that out, and collect the
# terms in $a$: apart from a constant it is $-(a - \bar a)^2/(2\sigma^2)$, where
#
# $$\bar a = r - \frac{\sigma^2}{\mu_a}. \tag{9}$$
#
# So the posterior is a normal density, cut off at 0, and it is centred a little *below* the reading. That is
# reasonable. There are more shallow grooves that could be read too deep than deep ones that could be read too
# shallow. With a good gauge, equation (9) hardly moves the reading, and the prior is forgotten, as in Figure 3.


# %%
def log_likelihood_of_reading(a):
    return -((depth_mm - a) ** 2) / (2 * depth_sd_mm**2)  # the logarithm of equation (8)


# %% tags=["lesson", "hide-input"]
# Figure 3
figures.bayes(
    variables["a"],
    lambda a: np.exp(log_likelihood_of_reading(a)),
    wall_mm,
    f"The dig reads {depth_mm:g} mm, and the posterior peaks at "
    f"{max(depth_mm - depth_sd_mm**2 / depth_mean_mm, 0):.2f} mm. Even a reading well above the prior mean can be good "
    "news, if it rules out the far tail.",
)

# %% [markdown]
# ### A hydrotest
#
# A pipe that has held the test pressure $p_t$ has shown that its burst pressure is at least that. Such a test is
# called a **proof load**. Its likelihood involves depth and strength together, and has only two values:
#
# $$L(a, S) = \begin{cases} 1 & \text{if } R \ge p_t, \\ 0 & \text{if not.} \end{cases} \tag{10}$$
#
# So the posterior is the prior with its weak tail cut off, and scaled up to an area of 1. The pipe can now fail only
# in a year whose pressure passes that of the test. The price is that the test itself may burst it. That is meant to
# happen, if at all, with water in the line and the public kept away.


# %%
def margin_in_test(a, S):
    return burst_pressure(a, S) - test_pressure_mpa  # equation (10): seen to be at least 0


# %% [markdown]
# ## From a posterior to a probability of failure
#
# We were lucky to find formulas for two of the posteriors. A general method needs none. The updated probability of
# failure is the part of the posterior in which $g < 0$. Write $x$ for all the variables, and put equation (5) into
# that integral:
#
# $$\Pr(g < 0 \mid Z) = \frac{\int_{g < 0} L(x)\,f(x)\,\mathrm{d}x}{\int L(x)\,f(x)\,\mathrm{d}x}. \tag{11}$$
#
# Both integrals are means over the *prior*. So draw pipes from the prior, as in plain Monte Carlo, and weigh each by
# its likelihood $L_j$. We need not draw the pressure. A pipe with the burst pressure $R_j$ fails with the probability
# $1 - F_p(R_j)$, where $F_p$ is the pressure's distribution function, and we can count it as that fraction of a
# failure:
#
# $$\Pr(g < 0 \mid Z) \approx \frac{\sum_j L_j\,\big(1 - F_p(R_j)\big)}{\sum_j L_j}. \tag{12}$$
#
# This is **likelihood weighting**. It is the table that we did by hand, with a row for each sample.

# %% tags=["figure"]
n = 1_000_000
rng = np.random.default_rng(seed)
a = variables["a"].rvs(n, random_state=rng)
S = variables["S"].rvs(n, random_state=rng)
R = burst_pressure(a, S)
with np.errstate(over="ignore"):  # a very weak pipe simply gets a probability of 1
    fails = variables["p"].sf(R)

# %% tags=["lesson"]
likelihoods = {
    "no evidence": np.ones(n),
    "hydrotest": np.where(margin_in_test(a, S) >= 0, 1.0, 0.0),
    "dig": np.exp(log_likelihood_of_reading(a)),
    "clean inspection": np.exp(log_likelihood_of_nothing(a)),
}
for name, L in likelihoods.items():
    if L.sum() > 0:
        pf = np.sum(L * fails) / np.sum(L)  # equation (12)
        print(f"{name}: {report.chance(pf)}")

# %% [markdown]
# ### What if the test were harder?
#
# Move the slider of Figure 4. Even a test at the usual pressure of service buys a good deal, since it finds the pipes
# that any year would burst. But it leaves those that a bad year would. Each step above that divides the probability
# again, and bursts more pipes.

# %% tags=["figure", "hide-input"]
# Figure 4
figures.hydrotest_slider(R, variables["p"], test_pressure_mpa)

# %% [markdown]
# ## Results
#
# Weighting has the weakness of plain Monte Carlo. If the evidence is sharp, or failure is very rare, only a handful
# of samples carry any weight. The library's `updated_probability` finds the two integrals of equation (11) by the
# methods for [rare events](rare_events.ipynb), in the way of [Straub and Papaioannou](../book/references.md#straub),
# and adds an interval. It takes the logarithm of the likelihood, since the likelihood itself can be too small for a
# computer. Compare its values with ours above: they differ only by the noise of the two samplings.


# %%
def update(**evidence):
    return reliability.updated_probability(margin, variables, **evidence, rng=seed)


updates = {
    "test": update(survived=[margin_in_test]),
    "dig": update(log_likelihood=log_likelihood_of_reading),
    "inspection": update(log_likelihood=log_likelihood_of_nothing),
}

# %% tags=["hide-input"]
answer.show(before, updates, case)
report.results(
    pf=before.pf,
    pf_after_test=updates["test"].pf,
    pf_after_dig=updates["dig"].pf,
    pf_after_inspection=updates["inspection"].pf,
    test_survival=updates["test"].evidence,
)

# %% tags=["figure", "report-main", "hide-input"]
answer.table(before, updates, case)

# %% [markdown]
# Figure 5 shows that the three reach their gains in different ways.

# %% tags=["figure", "hide-input"]
# Figure 5
figures.posteriors(variables["a"], updates, wall_mm)

# %% [markdown]
# ## Where updating goes wrong
#
# - *The prior is too sure of itself.* By equation (9), a hopeful prior with a small mean pulls a deep reading far
#   down, and makes bad news look harmless. If an observation would have been a great surprise under the prior, doubt
#   the prior.
# - *The same evidence is counted twice.* Likelihoods multiply only for independent observations. A tool that missed a
#   groove because of its shape will miss it again, so two clean runs are not worth $L^2$.
# - *The pipe has changed.* The evidence speaks of the day on which it was taken. The groove goes on growing, and the
#   next primer, on [lifetime](lifetime.ipynb), shows how fast the gain wears off.
#
# ## What to conclude
#
# Write down how probable the observation would be for each possible pipe, multiply the prior by that, and scale. A
# hydrotest speaks of the very thing that matters, the burst pressure, whatever the defect may be; but it says nothing
# of how much margin is left above the test. A dig gives a number, at one place. An inspection covers the whole line,
# less surely.
#
# Evidence can bring bad news too, and exercise 3 shows that on average it changes nothing. It is the repair after bad
# news that makes a line safer. The primer on [decisions](decisions.ipynb) puts a price on that.

# %% [markdown] tags=["exercise"]
# ## Exercises
#
# **1. An alarm (pencil and paper).** One length of pipe in a hundred has a dangerous groove. A tool raises an alarm
# on 90 % of those, and falsely on 5 % of the others. How probable is a dangerous groove after an alarm? And after
# none?

# %% [markdown] tags=["solution"]
# There are two alternatives, dangerous and sound. For the alarm, multiply each prior by the probability of an alarm,
# and divide the first product by the sum of both, as in equation (4). For silence, do the same with the probabilities
# of no alarm.

# %% tags=["solution", "hide-cell"]
prior = np.array([0.01, 0.99])  # dangerous, sound
alarm = np.array([0.90, 0.05])
with_alarm = prior * alarm
with_silence = prior * (1 - alarm)

# %% tags=["solution", "remove-input"]
report.say(rf"""
With an alarm, the products are {with_alarm[0]:g} and {with_alarm[1]:g}, so the posterior is
{with_alarm[0]:g} / {with_alarm.sum():g} = {with_alarm[0] / with_alarm.sum():.2f}. With none, they are {with_silence[0]:g} and
{with_silence[1]:g}, and the posterior is {with_silence[0] / with_silence.sum():.4f}. Most alarms are false, though the
tool is good, because sound pipe is so much more common. To overlook that is called the base-rate fallacy.
""")

# %% [markdown] tags=["exercise"]
# **2. A clean run (pencil and paper).** A pipe fails if its groove is deeper than 6 mm. The depth is exponential with
# a mean of 1 mm, and the tool has $\lambda$ = 2 mm. Find the probability of failure before an inspection, and after a
# clean one. How probable was a clean one?

# %% [markdown] tags=["solution"]
# An exponential variable passes a depth $d$ with the probability $e^{-d/\mu_a}$. Use that with the prior mean, and
# again with the posterior mean from equation (7). The probability of a clean run is the denominator of equation (5):
#
# $$\int_0^\infty e^{-a/\lambda}\,\frac{e^{-a/\mu_a}}{\mu_a}\,\mathrm{d}a = \frac{\mu_a'}{\mu_a}.$$

# %% tags=["solution", "hide-cell"]
groove = {"a": reliability.exponential(mean=1)}
clean = reliability.updated_probability(lambda a: 6 - a, groove, log_likelihood=lambda a: -a / 2, rng=1)

# %% tags=["solution", "remove-input"]
mean_after = 1 / (1 / 1 + 1 / 2)
report.say(rf"""
Before, the probability is $e^{{-6}}$ = {sci(np.exp(-6))}. The mean falls to {mean_after:.3f} mm, so afterwards it is
$e^{{-{6 / mean_after:g}}}$ = {sci(np.exp(-6 / mean_after))}. A clean run had the probability {mean_after:.2f}. The library
gives {sci(clean.pf)} and {clean.evidence:.2f}. The mean depth has hardly moved, and yet the probability of failure has
fallen {np.exp(6 / mean_after - 6):.0f}-fold.
""")

# %% [markdown] tags=["exercise"]
# **3. Does looking make a pipe safer?** Before the inspection of the chapter's pipe, we do not know its outcome. Find
# the probability of failure after a finding, and then average it with that after a clean run, each weighted by how
# probable it is. Explain the result.

# %% [markdown] tags=["solution"]
# The likelihood of a finding is $\text{POD}(a)$, and that of none is $1 - \text{POD}(a)$. Each posterior probability
# is a ratio, as in equation (11), whose denominator is the probability of that outcome. Weighting by it leaves the
# two numerators. Their likelihoods add up to 1, so their sum must be the prior probability.

# %% tags=["solution", "hide-cell"]
missed = np.exp(log_likelihood_of_nothing(a))
outcomes = {"nothing found": missed, "something found": 1 - missed}
chances = np.array([L.mean() for L in outcomes.values()])
afterwards = np.array([np.sum(L * fails) / np.sum(L) for L in outcomes.values()])
average = np.sum(chances * afterwards)

# %% tags=["solution", "remove-input"]
report.say(rf"""
The run is clean with a probability of {chances[0]:.2f}, and then gives {sci(afterwards[0])}. Otherwise it gives
{sci(afterwards[1])}. The average is {sci(average, 3)}, and the prior from the same samples is {sci(fails.mean(), 3)}.
Looking only sorts pipes into safer and less safe ones. The gain comes from mending the second kind.
""")

# %% [markdown] tags=["exercise"]
# **4. A hopeful prior.** A rough gauge, with $\sigma$ = 1 mm, reads 5 mm. Where is the posterior centred if the prior
# mean is 2 mm, and if it is 0.25 mm? How probable was so deep a reading under each prior?

# %% [markdown] tags=["solution"]
# Equation (9) gives the centre. For the second question, a reading is a depth from the prior plus an error. Draw many
# such sums, and count those that reach what was read. This is called a prior predictive check.

# %% tags=["solution", "hide-cell"]
rng = np.random.default_rng(1)
means_mm, centres_mm, shares = [2, 0.25], [], []
for mean_mm in means_mm:
    centres_mm.append(5 - 1**2 / mean_mm)  # equation (9)
    readings = stats.expon(scale=mean_mm).rvs(3_000_000, random_state=rng) + rng.normal(0, 1, 3_000_000)
    shares.append(np.mean(readings >= 5))
rows = {"Prior mean (mm)": means_mm, "Posterior centre (mm)": centres_mm, "So deep a reading": shares}
report.table(rows, "One reading, two priors.", formats={"So deep a reading": lambda share: sci(share, 1)})

# %% [markdown] tags=["solution"]
# The hopeful prior explains the reading away as a huge error of the gauge, and leaves a groove that looks harmless.
# The arithmetic is right, but the last column says that the prior is not to be believed. Bayes' rule never complains
# of a bad prior, so you must check for yourself. A rerun of this chapter makes that check, and warns.
