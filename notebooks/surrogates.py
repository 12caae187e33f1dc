# %% [markdown]
# # Surrogates: a probability from a few dozen runs
#
# ## The question
#
# On an uneven seabed a pipe bridges the hollows, and each such stretch is a **free span**. A current can make it
# vibrate until a weld cracks. Whether it will depends on the span's natural frequency, and a real project gets that
# from a computer model that may run for an hour. Even the methods for [rare events](rare_events.ipynb) ask for
# thousands of runs. We can afford a few dozen. FORM might just manage with so few, but it needs slopes, which a large
# model gives badly, and it cannot say when it is wrong.
#
# The way out is a **surrogate**, also called a metamodel or an emulator: a cheap formula that is fitted to a few
# runs, and then sampled in the model's place. You will learn:
#
# - how to fit a response surface, and why a good fit can give a bad probability;
# - how a Gaussian process predicts a value together with its own uncertainty;
# - how active learning spends each run where it teaches most;
# - when not to trust any of them.
#
# You need the standard space of the primer on [FORM](form.ipynb), and to multiply a matrix by a vector.

# %%
import contextlib
import io
from typing import Optional

import numpy as np
from scipy import stats

from piperel import reliability, report
from piperel.assess import primers
from piperel.physics import span
from piperel.report import sci
from piperel_book.surrogates import answer, beam, figures

report.setup()

# %% [markdown]
# ## Parameters
#
# The span is made up. The pipe is coated with concrete, to keep it on the bottom.

# %% tags=["parameters"] cases="piperel.assess.primers.SurrogateCase"
# fmt: off
diameter_mm: float = 406.4  # outside diameter of the steel [mm OD; above 0]
wall_mm: float = 12.7  # wall thickness [mm; above 0]
concrete_mm: float = 50.0  # thickness of the concrete coating [mm; at least 0]
contents_kg_m3: float = 800.0  # density of the contents [kg/m³; at least 0]
span_m: float = 19.0  # length of the span, as surveyed [m; above 0]
span_sd_m: float = 1.2  # standard deviation of the true span length about the surveyed one [m; above 0]
soil_mn_m2: float = 10.0  # mean soil stiffness: force per metre of pipe and metre of movement [MN/m²; above 0]
soil_cov: float = 0.5  # coefficient of variation of the soil stiffness [above 0, at most 2]
current_m_s: float = 0.5  # mean of the annual maximum current across the pipe [m/s; above 0]

# Less often changed
current_cov: float = 0.2  # coefficient of variation of the maximum current [above 0, at most 1]
in_line_onset: float = 1.0  # reduced velocity at which in-line vibration starts [above 0]
target_pf: float = 0.0001  # maximum annual probability of vibration [at least 1e-08, below 0.5]
max_calls: int = 100  # maximum number of model runs for the surrogate [at least 10, at most 300]
seed: int = 1  # seed of the random numbers [at least 0]
confirmed: Optional[list[str]] = None  # defaults kept on purpose, or odd values that are right
# fmt: on

# %% tags=["hide-input"]
# Refuse what cannot be, and question what looks like a wrong unit.
case = primers.SurrogateCase.from_parameters(globals())
for notice in case.review():
    report.warning(notice)

# %% [markdown]
# ## The model
#
# Water that flows past a pipe sheds whirls from its two sides in turn, and each gives the pipe a small push. The
# faster the current $U$, the quicker the pushes. When their rhythm reaches a certain share of the span's **natural
# frequency** $f_n$, the rate at which it would swing if plucked, the whirls fall into step with the span, and it
# starts to vibrate. Experiments show that this happens once the ratio $U/(f_n\,D)$, where $D$ is the diameter over
# the concrete, passes a value $V$. That ratio is the **reduced velocity**. So the span can stand a current of
# $V f_n\,D$, and its margin is
#
# $$g = V\,f_n(L, k)\,D - U. \tag{1}$$
#
# The frequency falls as the length $L$ grows, and rises with the stiffness $k$ of the soil at the two ends, which
# Figure 1 shows as springs. The chapter on [free spans](free_span.ipynb) derives a formula for simple ends. Here we
# use a **finite-element model**, which cuts the pipe into short beams and solves for their joint motion.

# %% tags=["lesson", "hide-input"]
# Figure 1
figures.sketch()

# %% [markdown]
# You need not know how that model works, and that is the point: it is a *black box*. Numbers go in, and one number
# comes out, for one span at a time. Ours takes only a moment, so that we can check our surrogates against the truth.
# But we shall count its calls as if each took an hour.

# %%
pipe = span.section(
    diameter_mm=diameter_mm, wall_mm=wall_mm, concrete_mm=concrete_mm, contents_kg_m3=contents_kg_m3
)
variables = {
    "L": reliability.lognormal(mean=span_m, sd=span_sd_m),
    "k": reliability.lognormal(mean=soil_mn_m2, sd=soil_cov * soil_mn_m2),
    "U": reliability.gumbel(mean=current_m_s, sd=current_cov * current_m_s),
}


def bearable_current(L, k):
    f_n = beam.lowest_frequency_hz(pipe, L, k)  # the black box
    return in_line_onset * f_n * float(pipe.outer_mm) / 1000


def margin(L, k, U):
    return bearable_current(L, k) - U  # equation (1)


# %% [markdown]
# So that we can draw the surrogates, we hold the soil at its mean until the results. That leaves two variables, $u_1$
# for the length and $u_2$ for the current, in standard space. We also draw one large set of random points. A
# surrogate's probability of failure will be the share of them at which it is negative.

# %% tags=["lesson"]
space = reliability.StandardSpace({"L": variables["L"], "U": variables["U"]})


def g(points):
    """The true margin. Each row of points is one call of the model."""
    x = space.to_physical(points.T)
    return np.array([margin(L, soil_mn_m2, U) for L, U in zip(x["L"], x["U"], strict=True)])


rng = np.random.default_rng(seed)
cloud = rng.standard_normal((100_000, 2))

# %% tags=["lesson", "remove-input"]
lengths_m = variables["L"].ppf(stats.norm.cdf(np.linspace(-5, 5, 201)))
bearable = [bearable_current(L, soil_mn_m2) for L in lengths_m]
in_cloud = space.to_physical(cloud.T)
true_share = np.mean(np.interp(in_cloud["L"], lengths_m, bearable) < in_cloud["U"])
least_pf = 3 / len(cloud)
report.say(rf"""
By the true model, a share of {report.chance(true_share, least_pf, 3)} of these points fail. That is the number to aim for.
""")

# %% [markdown]
# ## Response surfaces
#
# The oldest surrogate is a polynomial, called a **response surface**. With a hat for the surrogate, a quadratic in
# two variables is
#
# $$\begin{aligned} \hat g(u) = {} & c_0 + c_1 u_1 + c_2 u_2 \\ & + c_3 u_1^2 + c_4 u_2^2 + c_5 u_1 u_2. \end{aligned} \tag{2}$$
#
# We choose some points, which are called the **design of experiments**, and run the model at each. Call them
# $u^{(1)}, u^{(2)}, \dots$ Every run gives one linear equation for the six coefficients. With more runs than
# coefficients they cannot all hold, so we take the coefficients with the least sum of squared misses:
#
# $$\min_c \sum_j \big(\hat g(u^{(j)}) - g(u^{(j)})\big)^2. \tag{3}$$
#
# This is **least squares**, as for a straight line through data. The natural design is a small grid about the origin,
# where most spans are.


# %% tags=["lesson"]
def terms(points):
    u1, u2 = points[:, 0], points[:, 1]
    return np.column_stack([np.ones(len(points)), u1, u2, u1**2, u2**2, u1 * u2])


design = np.array([[u1, u2] for u1 in (-1, 0, 1) for u2 in (-1, 0, 1)], dtype=float)
results = g(design)
c = np.linalg.lstsq(terms(design), results)[0]  # equation (3)


def surface(points):
    return terms(points) @ c  # equation (2)


by_surface = np.mean(surface(cloud) < 0)

# %% tags=["lesson", "hide-input"]
# Figure 2
figures.response_surface(g, surface, design)

# %% tags=["lesson", "remove-input"]
unexplained = np.var(surface(design) - results) / np.var(results)
report.say(rf"""
At its own {len(design)} points the fit looks perfect: the usual score, which is 1 less the variance of the misses over that of the
margins, is {1 - unexplained:.3f}. That score is called R-squared. Yet its probability is {report.chance(by_surface, least_pf, 3)}, against the true
{report.chance(true_share, least_pf, 3)}. Figure 2 shows why. We fitted where spans are common, and used the fit where
they fail. Nothing in the method warned us.
""")

# %% [markdown]
# One cure is to move the design to the surface's own design point, and to fit again; see [Melchers and
# Beck](../book/references.md#melchers). A better one is a surrogate that can take any shape, and that knows where it
# is ignorant.
#
# ## Gaussian processes
#
# Before we run the model at a point, its margin there is unknown to us. So treat it as a random variable, just as the
# primer on [updating](updating.ipynb) treated the depth of a groove. Take it as normal, with a mean $m$ and a
# standard deviation $s$. We do know one thing more: the model is smooth, so nearby points have similar margins. Say
# that by a correlation that fades with the distance $d$ between two points:
#
# $$\rho = \exp\left(-\frac{d^2}{2\,\ell^2}\right). \tag{4}$$
#
# This function is the **kernel**, and $\ell$ is its **length scale**. A random function whose values are correlated
# normal variables, built from independent ones as in the Nataf model, is a **Gaussian process**. Prediction with one
# is also called **kriging**. [Rasmussen and Williams](../book/references.md#rasmussen) wrote the standard book.
#
# ### After one run
#
# Suppose that one run has given $g_1$, and we want the margin $g$ at a point whose correlation with it is $\rho$. The
# primer on FORM built a correlated normal variable from a shared part and a fresh one. In the same way, with
# $\varepsilon$ standard normal,
#
# $$g - m = \rho\,(g_1 - m) + s\,\sqrt{1 - \rho^2}\;\varepsilon. \tag{5}$$
#
# The first term is now known, and only the second is still random. So our prediction $\hat g$ and its standard
# deviation $\hat s$ are
#
# $$\hat g = m + \rho\,(g_1 - m), \qquad \hat s = s\,\sqrt{1 - \rho^2}. \tag{6}$$
#
# At the run itself, $\rho = 1$: the prediction is exact, and knows it. Far away, $\rho = 0$, and we are as ignorant
# as before.

# %% tags=["lesson", "remove-input"]
rho = np.exp(-(1**2) / (2 * 2**2))
report.say(rf"""
For example, take $m = 0$, $s = 1$ and $\ell = 2$, and let the run give $g_1 = 2$. One unit away, equation (4) gives
$\rho$ = {rho:.3f}. By equation (6) we predict {2 * rho:.2f} there, with a standard deviation of {np.sqrt(1 - rho**2):.2f}.
""")

# %% [markdown]
# ### After many runs
#
# With runs $g_1, \dots, g_n$, we again split the unknown margin into a known part and a fresh one. The known part is
# now a weighted sum:
#
# $$\hat g = m + \sum_j w_j\,(g_j - m). \tag{7}$$
#
# Which weights? What is left over, $g - \hat g$, must be independent of every run. For normal variables that is so if
# they are uncorrelated, which we test by their **covariance**: the mean product of their deviations from their means.
# For two of our margins, it is $s^2$ times their correlation. Let $r_i$ be the correlation of run $i$ with the new
# point, and $R_{ij}$ that between runs $i$ and $j$, all from equation (4). The leftover is
# $(g - m) - \sum_j w_j\,(g_j - m)$. Multiply it by $g_i - m$, and take the mean term by term:
#
# $$s^2\,r_i - s^2 \sum_j R_{ij}\,w_j = 0. \tag{8}$$
#
# Equation (8) must hold for each $i$. That makes $n$ linear equations for the $n$ weights, or with a matrix,
#
# $$R\,w = r. \tag{9}$$
#
# The two parts are uncorrelated, so their variances add up to $s^2$. Square the sum in equation (7) and take the
# mean, again term by term: the known part has the variance $s^2 \sum_i w_i \sum_j R_{ij}\,w_j$, which by equation (9)
# is $s^2\,w \cdot r$. The rest is what we still do not know:
#
# $$\hat s = s\,\sqrt{1 - w \cdot r}. \tag{10}$$
#
# With one run, $w = r = \rho$, and we have equation (6) again. In the code we take $m$ and $s$ from the runs
# themselves, and simply choose $\ell$. Figure 3 shows the result in one dimension.


# %% tags=["lesson"]
def kernel(a, b, length=2.5):
    """The correlation of each row of a with each row of b."""
    squared_distance = np.sum((a[:, None, :] - b[None, :, :]) ** 2, axis=2)
    return np.exp(-squared_distance / (2 * length**2))  # equation (4)


def predict(known, margins, new):
    m, s = margins.mean(), margins.std()
    R = kernel(known, known) + 1e-9 * np.eye(len(known))  # the tiny term guards against rounding
    r = kernel(known, new)  # a column for each new point
    w = np.linalg.solve(R, r)  # equation (9)
    mean = m + (margins - m) @ w  # equation (7)
    unexplained = np.maximum(1 - np.sum(w * r, axis=0), 1e-12)
    return mean, s * np.sqrt(unexplained)  # equation (10)


# %% tags=["lesson", "hide-input"]
# Figure 3
figures.gaussian_process(predict)

# %% [markdown]
# ## Active learning
#
# To count failures, we need only the *sign* of the margin. Where the surrogate is far from 0, even a large error does
# no harm. The number of standard deviations between a prediction and 0 is
#
# $$Z = \frac{\lvert \hat g \rvert}{\hat s}, \tag{11}$$
#
# and the probability that the sign is wrong is $\Phi(-Z)$. So run the model at the point of the cloud with the
# smallest $Z$. Then predict again, and repeat. Letting the surrogate choose its own data is **active learning**. This
# version is known as AK-MCS, after [Echard, Gayton and Lemaire](../book/references.md#echard), who call the ratio
# $U$. They stop when it is at least 2 everywhere. We make a fixed number of calls, so as to watch.

# %% tags=["lesson"]
known = np.array([[0, 0], [3, 0], [-3, 0], [0, 3], [0, -3]], dtype=float)
margins = g(known)
estimates = []
for _ in range(10):
    mean, sd = predict(known, margins, cloud)
    estimates.append(np.mean(mean < 0))
    Z = np.abs(mean) / sd  # equation (11)
    most_doubtful = cloud[[np.argmin(Z)]]
    known = np.vstack([known, most_doubtful])
    margins = np.append(margins, g(most_doubtful))  # one more call of the model
mean, sd = predict(known, margins, cloud)
estimates.append(np.mean(mean < 0))

# %% [markdown]
# ### What if we could afford another call?
#
# Step through Figure 4, and watch where the calls go.

# %% tags=["lesson", "hide-input"]
# Figure 4
figures.learning_slider(g, predict, known, margins, estimates, 3 / len(cloud))

# %% tags=["lesson", "remove-input"]
report.say(rf"""
After {len(design)} calls, as many as the response surface had, the estimate is
{report.chance(estimates[len(design) - 5], least_pf, 3)}. After {len(known)} it is
{report.chance(estimates[-1], least_pf, 3)}, against the true {report.chance(true_share, least_pf, 3)}.
""")

# %% [markdown]
# ## Results
#
# The library's `active_learning` has the same loop, with three changes. It finds a length scale for each variable by
# [maximum likelihood](distributions.ipynb). It draws its cloud by the methods for rare events, so that it can reach
# any probability. And it spends several calls far from all the others, in case it has overlooked something. Here it
# is on all three variables, with the soil uncertain again. It prints a line for each call, which we keep off the
# page.

# %%
with contextlib.redirect_stderr(io.StringIO()):
    learned = reliability.active_learning(margin, variables, max_calls=max_calls, rng=seed)

# %% [markdown]
# Because our model is in fact quick, we can check that without any surrogate. As in the primer on
# [sampling](sampling.ipynb), average the current's probability of exceedance over a grid of lengths and soils.

# %%
nodes, weights = np.polynomial.hermite_e.hermegauss(16)  # standard normal values, and their weights
weights = weights / weights.sum()
lengths_m = variables["L"].isf(stats.norm.sf(nodes))
soils = variables["k"].isf(stats.norm.sf(nodes))
integrated_pf = 0.0
for L, weight_of_L in zip(lengths_m, weights, strict=True):
    for k, weight_of_k in zip(soils, weights, strict=True):
        bearable = max(bearable_current(L, k), variables["U"].ppf(1e-12))
        integrated_pf += weight_of_L * weight_of_k * variables["U"].sf(bearable)

# %% tags=["hide-input"]
answer.show(learned, integrated_pf, case)
report.results(pf=learned.pf, interval=learned.interval, calls=learned.calls, integrated_pf=integrated_pf)

# %% tags=["figure", "report-main", "hide-input"]
answer.table(learned, integrated_pf, len(nodes) ** 2)

# %% [markdown]
# Always look at where the calls went, as in Figure 5. Some must have failed, or the surrogate has only guessed at the
# limit state.

# %% tags=["figure", "hide-input"]
# Figure 5
figures.calls(learned)

# %% [markdown]
# ## When not to trust a surrogate
#
# The standard deviation of equation (10) depends on where the runs are and on how widely their results scatter. It
# knows nothing of what lies between them. It is honest only if the model is as smooth as the kernel says, and
# Figure 6 shows what happens otherwise.

# %% tags=["lesson", "hide-input"]
# Figure 6
figures.hidden_failure(predict)

# %% [markdown]
# So be wary in these cases.
#
# - *Several ways to fail.* Give each a surrogate of its own, and join them with `reliability.series`.
# - *Steps, kinks or noise.* A pipe that touches down in the middle of its span has a sudden jump in frequency. A
#   solver that stops at a loose tolerance is noisy.
# - *Many variables.* Beyond about twenty, a few dozen points are all far from each other, and correlate with nothing.
# - *Another question.* A surrogate that was trained on one limit state is good only near it. A stronger current or
#   another onset needs new calls.
# - *A wrong model.* A surrogate can at best be as good as the black box. Ours knows no axial force and no waves.
#
# ## What to conclude
#
# Judge a surrogate near the limit state, and never by its overall fit. Let it choose its own points, and then check
# it with calls that it has not seen. If the model is cheap enough for [sampling](rare_events.ipynb), use no surrogate
# at all.
#
# This ends the primers, and the studies begin with [corrosion](corrosion.ipynb). The one on [hydrate along a
# line](hydrate_profile.ipynb) uses another kind of surrogate, which stands in for a whole curve and not for one
# number.

# %% [markdown] tags=["exercise"]
# ## Exercises
#
# **1. Between two runs (pencil and paper).** Take $m = 0$, $s = 1$ and $\ell = 1$. A run at $u = 0$ gave a margin of
# 1.0, and one at $u = 2$ gave 0.2. Predict the margin at $u = 1$, with its standard deviation. How probable is it
# that this point fails?

# %% [markdown] tags=["solution"]
# The new point is one unit from each run, so equation (4) gives both the same correlation, $r = e^{-1/2}$. The runs
# are two units apart, so theirs is $R_{12} = e^{-2}$. By symmetry the two weights are equal, and either line of
# equation (9) reads $w + R_{12}\,w = r$. So
#
# $$w = \frac{r}{1 + R_{12}}, \qquad \hat s = \sqrt{1 - 2\,w\,r}.$$
#
# Equation (7) gives the prediction, and equation (11) the probability.

# %% tags=["solution", "hide-cell"]
runs, new = np.array([[0.0], [2.0]]), np.array([[1.0]])
r = kernel(runs, new, length=1)[:, 0]
w = np.linalg.solve(kernel(runs, runs, length=1), r)
predicted = w @ np.array([1.0, 0.2])
doubt = np.sqrt(1 - w @ r)

# %% tags=["solution", "remove-input"]
report.say(rf"""
With $r$ = {r[0]:.4f} and $R_{{12}}$ = {np.exp(-2):.4f}, each weight is {w[0]:.4f}. The prediction is
{w[0]:.4f} × {1.0 + 0.2:g} = {predicted:.3f}, with a standard deviation of {doubt:.3f}. So $Z$ = {predicted / doubt:.2f}, and
the point fails with a probability of {stats.norm.sf(predicted / doubt):.2f}. Both runs were safe, and yet the surrogate
rightly asks for another between them.
""")

# %% [markdown] tags=["exercise"]
# **2. A parabola too far (pencil and paper).** The true margin is $g = 5 - e^{u/2}$. Pass a parabola through its
# values at $u$ = −1, 0 and 1. Find the reliability index by the parabola and by the truth, and compare the
# probabilities.

# %% [markdown] tags=["solution"]
# Write the parabola as $c_0 + c_1 u + c_2 u^2$. The middle point gives $c_0 = g(0)$. Subtracting and adding the other
# two gives
#
# $$c_1 = \frac{g(1) - g(-1)}{2}, \qquad c_2 = \frac{g(1) + g(-1)}{2} - g(0).$$
#
# The index is the root that is nearest to the origin. The true margin is 0 at $u = 2 \ln 5$.

# %% tags=["solution", "hide-cell"]
u = np.array([-1.0, 0.0, 1.0])
c_2, c_1, c_0 = np.polyfit(u, 5 - np.exp(u / 2), 2)
root = np.roots([c_2, c_1, c_0]).max()
true_root = 2 * np.log(5)

# %% tags=["solution", "remove-input"]
report.say(rf"""
The parabola is ${c_0:.0f} - {-c_1:.4f}\,u - {-c_2:.4f}\,u^2$, with its nearer root at {root:.2f}. The truth is
{true_root:.2f}. The probabilities are {sci(stats.norm.sf(root))} and {sci(stats.norm.sf(true_root))}, so the parabola is
{stats.norm.sf(true_root) / stats.norm.sf(root):.0f} times too low, on the unsafe side. A parabola cannot keep up with a
long-tailed load.
""")

# %% [markdown] tags=["exercise"]
# **3. A wider design.** Fit the chapter's response surface again, with its grid two, three and four times as wide.
# Why is R-squared always 1, and what happens to the probability?

# %% [markdown] tags=["solution"]
# Equation (1) is a function of the length, less a function of the current. The grid has three values of each, and a
# parabola passes through any three points. So the surface fits every one of these designs exactly, whatever the
# margin does between the points and beyond them.

# %% tags=["solution", "hide-cell"]
widths, explained, shares = [1, 2, 3, 4], [], []
for width in widths:
    points = width * design
    values = g(points)
    fitted = np.linalg.lstsq(terms(points), values)[0]
    explained.append(1 - np.var(terms(points) @ fitted - values) / np.var(values))
    shares.append(np.mean(terms(cloud) @ fitted < 0))
rows = {"Width": widths, "R-squared": explained, "Probability": shares}
report.table(rows, "Nine calls each.", formats={"R-squared": ".3f", "Probability": lambda pf: sci(pf, 3)})

# %% tags=["solution", "remove-input"]
report.say(rf"""
The truth is {sci(true_share, 3)}. A perfect score says nothing of which probability is best. A good
width is one that puts points near the limit state, which we could not have known beforehand. Active learning finds
that place by itself.
""")
