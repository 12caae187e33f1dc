# %% [markdown]
# # Growth: what two inspections say about corrosion
#
# ## The question
#
# The [last chapter](inspection.ipynb) turned one inspection into a dig list. To look ahead, it had to assume how fast
# each anomaly deepens. But a line is inspected every few years, and each inspection, or **run**, leaves a listing.
# Can we measure the growth instead?
#
# It sounds easy: find each anomaly in both listings, and subtract its depths. Figure 1 shows the first difficulty.
# Anomalies have no names, the two tools disagree about distance by metres, and each sees things that the other does
# not. The second difficulty is worse. A tool's error in depth is about as large as the growth of several years. You
# will learn:
#
# - four reasons why subtracting two depths misleads;
# - how to align two runs by their welds, and to pair their anomalies with a probability;
# - how maximum likelihood tells growth from the errors of the tools;
# - how far measured growth may change a dig list.
#
# You need the primers on [distributions](distributions.ipynb) and [updating](updating.ipynb). This chapter has no
# source study.

# %%
from dataclasses import replace
from typing import Optional

import numpy as np
import pandas as pd
from scipy import stats

from piperel import inputs, report
from piperel.assess import growth, inspection
from piperel.inputs import File
from piperel.physics import burst
from piperel_book.growth import answer, figures, lesson, made_up
from piperel_book.growth.parameters import Settings

report.setup()

# %% tags=["lesson", "hide-input"]
# Figure 1
lesson.sketch()

# %% [markdown]
# ## Parameters
#
# The book's two runs are made up, so we know the truth behind them. Your own need a row for each girth weld; see
# [Preparing files](../book/guide/files.md). `sheet`, `columns` and `only` are for the later run. The parameters
# from `method` on are those of the last chapter.
#
# With `units` set to `us`, the results are shown in US customary units. The lessons and the saved files stay in SI.

# %% tags=["parameters"] tables="matches changed_pipe excavations dig_list anomalies years other_features" cases="piperel_book.growth.parameters.Settings piperel.assess.inspection.DigRules piperel.assess.inspection.Uncertainty"
# fmt: off
earlier_listing: Optional[File] = None  # the earlier run; none: in the same file as listing, or the example
listing: Optional[File] = None  # the later run, as a CSV file or workbook; none: the made-up example
years_between: Optional[float] = None  # time between the runs; needed with your own files [years; at least 0.05, at most 100]
service_unchanged: bool = False  # service is as before, so measured rates replace assumed
order_confirmed: bool = False  # the order of the runs and years_between are certain
earlier_sheet: Optional[str] = None  # sheet of the earlier run; none: the only listing
earlier_columns: Optional[dict[str, str]] = None  # headers of the earlier run that are not recognised
earlier_only: Optional[dict[str, str]] = None  # the earlier of several runs in a table, as in {year: 2016}
sheet: Optional[str] = None  # sheet of a workbook; none: the only one that holds such a table
columns: Optional[dict[str, str]] = None  # headers that are not recognised, as in {quantity: header}
words: Optional[dict[str, str]] = None  # what unknown labels of rows mean, as in {label: meaning}
only: Optional[dict[str, str]] = None  # one of several runs or lines in the table, as in {year: 2023}
metal_loss: Optional[list[str]] = None  # kinds of row to assess; none: the usual ones
diameter_mm: Optional[float] = None  # outside diameter; none: from the listing [mm OD; above 0]
wall_mm: Optional[float] = None  # wall thickness; none: from the listing [mm; above 0]
strength_mpa: Optional[float] = None  # SMYS for the b31g methods, tensile strength (UTS) for the others; none: from the listing [MPa SMYS or UTS; above 0]
pressure_mpa: Optional[float] = None  # maximum allowable operating pressure (MAOP); none: from the listing [MPa gauge; above 0]
units: str = "si"  # units of the report; the saved files stay in SI [one of si or us]
method: str = "b31gmod_10ksi"  # burst method [one of b31g, b31gmod, b31gmod_10ksi, dnv, pcorrc or shell92]
plan_years: int = 10  # how far ahead to plan, if beyond years [years; at least 1, at most 100]
target_pf: float = 0.001  # annual probability above which a dig is due [above 0, below 1]
pressure_factor: float = 1.0  # multiplies every pressure; 0.8 lowers each by 20 % [above 0, at most 2]

# Less often changed
years: float = 5.0  # time from the inspection to the column pf [years; at least 0, at most 100]
design_factor: float = 0.72  # safe pressure over burst pressure; dnv adds its own factor of 0.9 [above 0, at most 1]
leak_fraction: float = 0.8  # fraction of the wall that counts as a leak [above 0, at most 1]
interaction: str = "6t"  # gap, in walls, under which anomalies interact [one of 6t, 3t or none]
clock_at: Optional[str] = None  # point of a box that its clock position gives; none: centre, checked against start [one of centre or start]
repairs_confirmed: bool = False  # the repair records show that each repair stops its anomalies
dig_gap_m: float = 5.0  # maximum gap between two anomalies of one excavation [m; at least 0]
depth_sd_pct: float = 7.8  # standard deviation of depth, over the wall [%; at least 0, at most 100]
length_sd_mm: float = 7.8  # standard deviation of the length error [mm; at least 0]
depth_rate_low_mm_yr: float = 0.01  # minimum growth rate in depth (assumed) [mm/year; at least 0]
depth_rate_high_mm_yr: float = 0.3  # maximum growth rate in depth (assumed) [mm/year; at least depth_rate_low_mm_yr]
length_rate_low_mm_yr: float = 0.01  # minimum growth rate in length (assumed) [mm/year; at least 0]
length_rate_high_mm_yr: float = 0.3  # maximum growth rate in length (assumed) [mm/year; at least length_rate_low_mm_yr]
model_mean: Optional[float] = None  # mean of true over predicted burst pressure; none: from tests [above 0]
model_cov: Optional[float] = None  # coefficient of variation of the model error; none: from tests [at least 0, at most 1]
outlier_share: float = 0.0  # fraction of depth readings that are outliers [at least 0, at most 0.5]
outlier_factor: float = 3.0  # error of an outlier over the usual error [at least 1, at most 10]
confirmed: Optional[list[str]] = None  # defaults kept on purpose, or odd values that are right
# fmt: on

# %% [markdown]
# ## Why subtracting fails
#
# Suppose for now that we know which anomaly is which. Tools give a depth in per cent of the wall $t$, and so will we.
# Let the two readings be $y_1$ and $y_2$, taken $T$ years apart. The obvious estimate of the growth, in millimetres a
# year, is the **naive rate**
#
# $$\hat r = \frac{t}{100\,T}\,(y_2 - y_1). \tag{1}$$
#
# To see what it measures, write each reading as the truth plus an error. Let $a$ be the true depth at the first run,
# and $\Delta$ the true growth between the runs. Then
#
# $$\begin{aligned} y_1 &= a + \varepsilon_1, \\ y_2 &= a + \Delta + b + \varepsilon_2. \end{aligned} \tag{2}$$
#
# The **sizing errors** $\varepsilon_1$ and $\varepsilon_2$ are independent, with a mean of 0 and a standard deviation
# $\sigma$. The **bias** $b$ is what the later tool reads more than the earlier, on every anomaly alike. It comes from
# other sensors, other software or another analyst. If both tools read too deep by the same amount, that cancels, and
# no comparison can reveal it.
#
# Until the results, we follow one simple case: a wall of 9.5 mm, runs 7 years apart, a mean rate of 0.10 mm a year,
# $\sigma$ = 5 % and $b$ = 3 %.
#
# ### Sizing error
#
# By equation (2), $y_2 - y_1 = \Delta + b + \varepsilon_2 - \varepsilon_1$. The variances of independent errors add,
# also in a difference. So the naive rate of one anomaly has the standard deviation
#
# $$\sigma_r = \frac{t}{100\,T}\,\sqrt{2}\,\sigma. \tag{3}$$

# %% tags=["lesson"]
per_pct = 9.5 / (100 * 7)  # mm a year, for each per cent between the runs
mean_delta = 0.10 / per_pct
sd_r = per_pct * np.sqrt(2) * 5  # equation (3)

# %% tags=["lesson", "remove-input"]
report.say(rf"""
In our case 1 % of the wall is {per_pct:.4f} mm a year, so the mean growth is {mean_delta:.1f} %. Equation (3) gives
{sd_r:.3f} mm a year, which is as large as the rate itself. Even with no bias, an anomaly that grows at the mean rate seems
to shrink with the probability $\Phi$(−0.10 / {sd_r:.3f}) = {stats.norm.cdf(-0.1 / sd_r):.2f}, where $\Phi$ is the standard
normal distribution function. And in a list sorted by naive rate, the top holds mostly the largest errors.
""")

# %% [markdown]
# ### Bias
#
# Over many anomalies the sizing errors average out. The bias does not. The mean of $y_2 - y_1$ is the mean growth
# *plus* $b$, however many anomalies there are. A later tool that reads deeper invents growth, and one that reads
# shallower hides it.
#
# ### The reporting threshold
#
# A vendor lists only the anomalies whose reading reaches a **reporting threshold** $c$, commonly 10 % of the wall.
# Most pits are shallow, and lie near it. Such a pit is far likelier to get into the earlier listing if its error
# $\varepsilon_1$ happened to be positive. By the later run it has grown, and is listed with almost any error. So
# among the pits that are listed twice, the first readings are too deep on average, and the differences too small.
# This is **selection bias**: the sample was chosen by the very quantity that is measured. Move the slider of Figure 2
# to see it.
#
# We can simulate it. The true depths are lognormal. The growth follows a gamma distribution, which is never negative,
# and has a tail of fast pits.

# %% tags=["lesson"]
rng = np.random.default_rng(1)
n = 20_000
a = rng.lognormal(np.log(12), 0.5, n)
delta = rng.gamma(2, mean_delta / 2, n)  # a shape of 2, and the mean mean_delta
y1 = a + rng.normal(0, 5, n)  # equation (2)
y2_unbiased = a + delta + rng.normal(0, 5, n)
y2 = y2_unbiased + 3


def naive_rate(first, second):
    return per_pct * np.mean(second - first)  # the mean of equation (1)


# %% tags=["lesson", "hide-input"]
# Figure 2
lesson.threshold_slider(y1, y2_unbiased, per_pct, per_pct * delta.mean())

# %% [markdown]
# ### Survivors
#
# Between the runs, the owner repairs the worst places. Pipe is cut out, or covered by a sleeve, and its anomalies
# leave the comparison. So do any that have leaked. Those that remain are the survivors, and they tend to be the slow
# ones. This is **survivorship bias**. To mimic it, we remove each pit that has grown past 40 %.

# %% tags=["lesson"]
listed = (y1 >= 10) & (y2 >= 10)
left = listed & (a + delta < 40)
rates = {
    "the true growth": naive_rate(a, a + delta),
    "sizing error": naive_rate(y1, y2_unbiased),
    "a bias of 3 %": naive_rate(y1, y2),
    "a threshold of 10 %": naive_rate(y1[listed], y2[listed]),
    "only survivors": naive_rate(y1[left], y2[left]),
}
lesson.naive_rates(rates)

# %% [markdown]
# Here the bias pushes the rate up, and the two kinds of selection pull it down. They may happen to cancel, but
# nothing makes them. With a later tool that read too shallow, all three would hide growth. The fit below allows for
# the first three effects. It cannot bring back what was cut out, so the rates that it finds are those of the
# survivors.
#
# ## Matching
#
# First we must know which anomaly is which. This is **run matching**, and it goes from coarse to fine: the welds,
# then the clock, then each anomaly.
#
# ### The welds
#
# A tool measures distance with a wheel, its **odometer**, which slips a little. After some kilometres two runs
# disagree by many metres. But both see the girth welds, and the piece of pipe between two welds, a **joint**, keeps
# its length. Joints are about 12 m long, no two quite alike, with a short one now and then. So the sequence of their
# lengths is a fingerprint of the line. We cannot simply count welds, since a tool overlooks one now and then, and a
# repair adds some.
#
# Call a weld of the earlier run $i$, and one of the later run $j$. An **alignment** is a chain of pairs $(i, j)$ that
# rises in both. A step from one pair to the next covers a length $\ell_1$ in the earlier run and $\ell_2$ in the
# later. We score the step by how well those agree:
#
# $$s = 3 - 2.5\,\ln\left(1 + \frac{z^2}{4}\right) - 3\,m. \tag{4}$$
#
# Here $z$ is $\ell_2 - \ell_1$ over its usual error, which is about 0.05 m for one joint, and $m$ counts the welds
# that the step passes over, in either run. A good step earns 3, and an overlooked weld costs as much. The logarithm
# keeps one bad length from ruining the whole chain. The constants are our choice.
#
# There are far too many chains to try them all. But the best chain that ends at $(i, j)$ must consist of one last
# step, and of the best chain that ends where that step begins. So its score $S$ obeys
#
# $$S(i, j) = \max_{i' < i,\; j' < j} \left[S(i', j') + s\right], \tag{5}$$
#
# where $s$ is the score of the step from $(i', j')$ to $(i, j)$. We fill a table of $S$ row by row, and trace the
# best entry back. A chain may also start afresh, with a score of 0. This is **dynamic programming**, the method by
# which biologists align two strands of DNA; see [Durbin and others](../book/references.md#durbin). Here it is for six
# welds, of which the later run overlooks one.

# %% tags=["lesson"]
earlier_m = [0.0, 12.1, 24.4, 29.0, 41.2, 52.9]
later_m = [3.0, 15.12, 32.05, 44.26, 55.98]

best = {}  # for each pair of welds: its score, and the chain that ends there
for i in range(len(earlier_m)):
    for j in range(len(later_m)):
        choices = [(0, [(i, j)])]
        for (i0, j0), (score, chain) in best.items():
            if i0 < i and j0 < j:
                misfit = (later_m[j] - later_m[j0]) - (earlier_m[i] - earlier_m[i0])
                m = (i - i0 - 1) + (j - j0 - 1)
                z = misfit / 0.05
                s = 3 - 2.5 * np.log(1 + z**2 / 4) - 3 * m  # equation (4)
                choices.append((score + s, [*chain, (i, j)]))
        best[i, j] = max(choices)  # equation (5)
score, chain = max(best.values())

aligned = growth.align_welds(earlier_m, later_m)  # the library

# %% tags=["lesson", "remove-input"]
ours = ", ".join(f"{earlier_m[i]:g}" for i, _ in chain)
report.say(rf"""
The best chain scores {score:.1f}. It pairs the earlier welds at {ours} m, and passes over the one at {earlier_m[2]} m: the
earlier joints of {earlier_m[2] - earlier_m[1]:.1f} and {earlier_m[3] - earlier_m[2]:.1f} m add up to the later one of
{later_m[2] - later_m[1]:.2f} m. The library pairs the same {aligned.welds_matched} welds.
""")

# %% [markdown]
# The library tries only pairs near a rough first guess, so that its time grows in step with the length of the line.
# It also tries the earlier run backwards, in case that tool went the other way. Between two paired welds it converts
# distances by interpolation. A stretch whose welds will not pair has probably been renewed. It is called changed
# pipe, and is left out of the matching.
#
# The clock position needs the same care, since a tool rolls as it travels, and finds the top of the pipe only
# roughly. In each joint the library tries every offset between the two clocks, and scores how well the anomalies then
# line up. Dynamic programming again finds the best sequence of offsets, with a price on each change from one joint to
# the next.
#
# ### The anomalies
#
# Now both runs lie on one map, with each anomaly as a box. Take an earlier box, and a later one whose centre lies $u$
# further along the pipe and $v$ further round it. Either they are one anomaly, or the later one is a stranger that
# happens to lie near.
#
# If they are one, $u$ and $v$ are errors of placing, with a density $f(u)\,f(v)$. A box is now and then badly placed,
# so we take for $f$ a bell with heavier tails than the normal. It is one of the family called **Student's t
# distribution**. Its scale $e$, a few centimetres, plays the part of the standard deviation:
#
# $$f(u) = \frac{3}{8\,e}\left(1 + \frac{u^2}{4\,e^2}\right)^{-5/2}. \tag{6}$$
#
# A stranger could lie anywhere. The chance of finding one in a given square millimetre is $\rho$, the number of later
# anomalies per square millimetre around there.
#
# Bayes' rule, from the primer on [updating](updating.ipynb), makes the probability of each explanation proportional
# to its prior probability times its likelihood. Divide that for "one anomaly" by that for "a stranger". The ratio of
# two such probabilities is called the **odds**: odds of 3 mean three chances to one, or a probability of 3/4. If the
# odds were $o$ before we looked at the place, they become
#
# $$w = o\,\frac{f(u)\,f(v)}{\rho}. \tag{7}$$
#
# We call $w$ the pair's weight, and the fraction its **likelihood ratio**. The same misfit proves much on clean pipe,
# and little in a crowd. A pair with no rivals is a match with the probability $w/(1 + w)$.
#
# With rivals, remember that no box can have two partners. So list every possible set of pairs. Start from the set
# with no pair, in which all are strangers, and give it the weight 1. Each pair that we add makes a set $w$ times as
# probable, so a set's weight is the product of those of its pairs. Then
#
# $$\Pr(\text{pair}) = \frac{\text{weight of the sets that hold it}}{\text{weight of all the sets}}. \tag{8}$$
#
# Take one later box, with two earlier ones 20 and 70 mm away along the pipe, and all at one clock position. Let $e$ =
# 20 mm and $o$ = 3, with 5 anomalies to a square metre.


# %% tags=["lesson"]
def f(u):
    return 3 / (8 * 20) * (1 + u**2 / (4 * 20**2)) ** -2.5  # equation (6)


rho = 5 / 1000**2
w_near = 3 * f(20) * f(0) / rho  # equation (7)
w_far = 3 * f(70) * f(0) / rho
all_sets = 1 + w_near + w_far  # no pair, the one, or the other
p_near = w_near / all_sets  # equation (8)
p_far = w_far / all_sets

# %% tags=["lesson", "remove-input"]
report.say(rf"""
The weights are {w_near:.0f} and {w_far:.1f}. Alone, the farther box would be a match with the probability
{w_far / (1 + w_far):.2f}. Against its rival it has only {p_far:.2f}, and the nearer has {p_near:.2f}.
""")

# %% [markdown]
# We accept a pair if its probability is above one half. A crowd has too many sets to list, so the library
# approximates equation (8) by **belief propagation** ([Williams and Lau](../book/references.md#williams)). It divides
# each weight by 1 plus the weights of its rivals, and then treats the pair as if it had none. In our case that is
# exact. The rivals have rivals too, so this is repeated until nothing changes. The library also fits $e$ and $o$ to
# the pairs that it finds, and counts a like size, and the same side of the wall, in a pair's favour.
#
# It never uses the depth to choose a pair. That would favour pairs of equal depth, and so find little growth whatever
# the truth.
#
# Any matcher finds some pairs, even in two unrelated lists. To see how many, we move one run by 0.7 m, so that no
# true pair lines up, and match again. These **chance matches** must be far fewer than the real ones. Their count
# overstates the false pairs, since in the real matching most boxes are taken by their true partners.
#
# ## Fitting the growth
#
# Rather than subtract, we write down how likely each pair of readings is, and choose the parameters that make the
# readings likeliest. This is the maximum likelihood of the primer on [distributions](distributions.ipynb).
#
# If we knew $a$ and $\Delta$, equation (2) would make the readings independent and normal. Write $\varphi_\sigma$ for
# the density of a sizing error. We know neither, so we sum over their values, on a grid of 1 % of the wall, each with
# its probability:
#
# $$\begin{aligned} p(y_1, y_2) = \sum_a \sum_\Delta {} & \Pr(a)\,\Pr(\Delta)\,\varphi_\sigma(y_1 - a) \\ & \times \varphi_\sigma(y_2 - a - \Delta - b). \end{aligned} \tag{9}$$
#
# We see a pair only if both readings reached the threshold. So we divide by the probability of that, as in any
# conditional probability. Over all the pairs, the log-likelihood is
#
# $$\ln L = \sum_\text{pairs} \ln \frac{p(y_1, y_2)}{\Pr(y_1 \ge c,\; y_2 \ge c)}. \tag{10}$$
#
# That division removes the selection bias. The denominator is the sum of equation (9) over all readings from $c$ up.
#
# In code, equation (9) is a product of three matrices, since such a product sums over the index that two neighbours
# share. The first leads from the reading $y_1$ to the depth $a$, the second from there to the depth $a + \Delta$, and
# the third to the reading $y_2$. To keep it short, we take the sizing error and the distribution of $a$ as known.

# %% tags=["lesson"]
depth = np.arange(100)  # the grid, for true depths and for readings
edges = np.arange(101) - 0.5
p_a = np.diff(stats.lognorm.cdf(edges, 0.5, scale=12))
change = depth[None, :] - depth[:, None]  # from the row's depth to the column's


def reading(bias):
    """A row for each true depth, and a column for each reading."""
    return np.exp(-((change - bias) ** 2) / (2 * 5**2)) / (5 * np.sqrt(2 * np.pi))


def grown(rate, shape):
    """A row for each first depth, and a column for each second one."""
    p_delta = np.diff(stats.gamma.cdf(edges, shape, scale=rate / per_pct / shape))
    return np.where(change >= 0, p_delta[change], 0)


def log_likelihood(pairs, growing, bias):
    p = (reading(0).T * p_a) @ growing @ reading(bias)  # equation (9)
    reported = p[10:, 10:].sum()
    return np.log(p[pairs[0], pairs[1]] / reported).sum()  # equation (10)


# %% [markdown]
# One difficulty is left. More growth and less bias give nearly the same readings. We need anomalies that *cannot*
# grow, since their change is bias alone. A listing has two kinds: flaws that the pipe has had since it left the mill,
# and outside corrosion that was already under a repair at the first run. We take 400 of the simulated pits, and add
# 100 **mill flaws**.
#
# We try a grid of mean rates and biases. The shape of the gamma distribution is not known either, so at each point we
# keep the best of several.


# %% tags=["lesson"]
def reported_twice(first, second, count):
    pairs = np.round([first, second]).astype(int)
    return pairs[:, pairs.min(axis=0) >= 10][:, :count]


pits = reported_twice(y1, y2, 400)
flaw = rng.lognormal(np.log(12), 0.5, n)  # its depth stays the same
errors = rng.normal(0, 5, (2, n))
flaws = reported_twice(flaw + errors[0], flaw + 3 + errors[1], 100)

trial_rates = np.linspace(0.02, 0.26, 25)
trial_biases = np.linspace(-8, 8, 17)
of_pits = np.zeros((len(trial_biases), len(trial_rates)))
of_flaws = np.zeros_like(of_pits)
for column, rate in enumerate(trial_rates):
    shapes = [grown(rate, shape) for shape in [0.7, 1.3, 2, 3, 5, 8, 13]]
    for row, bias in enumerate(trial_biases):
        tried = [log_likelihood(pits, each, bias) for each in shapes]
        of_pits[row, column] = max(tried)
        of_flaws[row, column] = log_likelihood(flaws, np.eye(100), bias)  # no growth

row, column = np.unravel_index(np.argmax(of_pits + of_flaws), of_pits.shape)
best_rate, best_bias = trial_rates[column], trial_biases[row]

# %% tags=["lesson", "hide-input"]
# Figure 3
lesson.ridge(of_pits, of_flaws, trial_rates, trial_biases, truth=(0.10, 3))

# %% [markdown]
# Figure 3 shows the result. Values whose $\ln L$ is within 3 of the peak are at least a twentieth as likely as the
# best, and the data cannot rule them out. With pits alone they form a long ridge, along which rate and bias trade
# against each other. It ends on the left only because growth cannot be negative, which limits how widely slow rates
# can scatter. The mill flaws measure the bias directly, and cut the ridge short.
#
# The library's model is this one with four additions. It fits the sizing errors of each tool, and lets them grow with
# the depth. It fits the distributions of depth and growth, and lets the mean rate vary from joint to joint, since a
# coating fails in places. It allows that a pair may be false. And it starts from a belief, which we assume, that the
# bias is 0 with a standard deviation of 3 %. The intervals come from how sharply $\ln L$ falls away from its peak.

# %% tags=["lesson"]
both = np.hstack([pits, flaws])
table = pd.DataFrame({"earlier_depth_pct": both[0], "depth_pct": both[1]})
table["wall_mm"] = 9.5
table["grows"] = ["yes"] * 400 + ["mill flaw"] * 100
fitted = growth.fit_growth(table, years_between=7)  # the library

# %% tags=["lesson", "remove-input"]
low, high = fitted.mean_rate_interval_mm_yr
report.say(rf"""
Our grid has its peak at {best_rate:.2f} mm a year and a bias of {best_bias:.1f} %. The library, which was told neither the
errors nor the distributions, finds {fitted.mean_rate_mm_yr:.2f} (from {low:.2f} to {high:.2f}) and
{fitted.depth_bias_pct:.0f} %. The truth is 0.10 and 3.
""")

# %% [markdown]
# ### Each anomaly's own rate
#
# The mean does not say which pit is fast. For that we have its two readings, which are noisy, and the distribution of
# rates on the line, which is a prior. Suppose for a moment that the line's rates are normal, with the mean $\mu$ and
# the standard deviation $\sigma_0$. Write $r'$ for the pit's naive rate with the bias taken off. Its error is normal
# too, with the $\sigma_r$ of equation (3).
#
# By Bayes' rule, the posterior density of the true rate $r$ is the product of these two bells. Its logarithm is, but
# for a constant, $-(r - \mu)^2/(2\sigma_0^2) - (r - r')^2/(2\sigma_r^2)$. Set the derivative to 0, and solve for the
# likeliest rate:
#
# $$r = \mu + \frac{\sigma_0^2}{\sigma_0^2 + \sigma_r^2}\,(r' - \mu). \tag{11}$$
#
# The estimate is pulled towards the mean of the line, and the more so the worse the tools. This is **shrinkage**.

# %% tags=["lesson", "remove-input"]
sd_0 = 0.10 / np.sqrt(2)
weight = sd_0**2 / (sd_0**2 + sd_r**2)
naive = per_pct * (45 - 20 - 3)
report.say(rf"""
Our simulated rates have $\sigma_0$ = {sd_0:.3f} mm a year, so the fraction in equation (11) is {weight:.2f}. A pit that reads 20 %
and then 45 % has, less the bias, a naive rate of {naive:.2f}. Its own rate is 0.10 + {weight:.2f} × ({naive:.2f} − 0.10) =
{0.1 + weight * (naive - 0.1):.2f} mm a year.
""")

# %% [markdown]
# Shrinkage makes the rates better on average, but it does understate a pit that is truly fast. So a dig list must use
# the whole posterior, and not just its middle.
#
# The library computes that posterior from the terms of equation (9), so no rate is negative. Its prior leans higher
# in a joint whose other pits are fast. A new anomaly gets a rate too: at the first run it was under the threshold, or
# was overlooked, which is taken to be as likely as that a deep anomaly goes missing, and at most one in ten. And lest
# a lone fast pit be explained away as an error, we assume that one anomaly in a hundred follows a much wider prior,
# with a mean of 0.5 mm a year.
#
# ### From rates to digs
#
# The last chapter gave the probability of failure $p_f$ for a rate that is uniform between two values. We now have
# three choices of rate for each anomaly:
#
# - *The assumed rates*, as before.
# - *The line's rates*: uniform between the 5 % and the 95 % quantile of the fitted distribution. For caution, that
#   distribution is first scaled up until its mean is the upper end of the mean's interval.
# - *The anomaly's own rate*, with the whole tail of its posterior.
#
# For the last, cut the rates into narrow bins. By total probability,
#
# $$p_f = \sum_\text{bins} \Pr(\text{bin})\,p_f(\text{rate in that bin}). \tag{12}$$
#
# Each choice gives a due year, and we take the earliest. So a measurement can only bring a dig forward.
#
# Why keep the assumed rates at all? Because what we measured is the past. A new product, a warmer line or a failing
# coating changes the rate. If you set `service_unchanged`, the first choice is dropped for matched anomalies, and the
# earlier of the other two decides. The others keep it, since their growth was not measured. Either way, the depth is
# the later run's reading with no bias taken off, since we cannot tell which tool was right.
#
# ### The library's calls

# %%
is_made_up = listing is None
if is_made_up and years_between is None:
    years_between = made_up.Truth.years
settings = Settings.from_parameters(globals())
rules = inspection.DigRules.from_parameters(globals())
uncertainty = inspection.Uncertainty.from_parameters(globals())

with report.show_progress("Lines read") as progress:
    earlier, later = inputs.read_runs(
        earlier_listing,
        listing,
        **vars(settings.earlier_rows),  # the sheet, the columns and the rows of each run
        **vars(settings.rows),
        **vars(settings.overrides),  # metal_loss, and the pipe
        strength=burst.get_method(method).strength,
        progress=progress,
    )

# %% [markdown]
# That has read both runs. One call now matches them and fits their growth, and a second plans the digs. The
# plan carries the notices of both, so its status is that of the whole answer.

# %%
with report.show_progress("Matched and fitted, in per cent") as progress:
    measured = growth.measure_growth(
        earlier,
        later,
        **vars(settings.comparison),  # years_between, and what you confirm
        depth_sd_pct=depth_sd_pct,
        progress=progress,
    )
with report.show_progress("Anomalies assessed") as progress:
    plan = inspection.plan_digs(
        later,
        uncertainty,
        rates=measured.rates,
        **vars(rules),
        progress=progress,
    )

# %% [markdown]
# ## Results
#
# These are for the two made-up listings, which have other errors and another bias than our simple case. A "line" with
# a number is a row of a file.

# %% tags=["hide-input"]
answer.show(measured, plan, made_up=is_made_up, units=units)
answer.save(measured, plan)
matches, fit, counts = measured.matches, measured.fit, measured.matches.counts.sum(axis=1)
report.results(
    welds_matched=matches.alignment.welds_matched,
    earlier_welds=matches.alignment.earlier_welds,
    matched=len(matches.pairs),
    new=counts["new"],
    missing=counts["missing"],
    shared=counts["shared"],
    not_compared=counts["changed pipe"] + counts["not covered"],
    chance_matches=matches.chance_matches,
    depth_bias_pct=fit.depth_bias_pct,
    depth_bias_interval_pct=fit.depth_bias_interval_pct,
    mean_rate_mm_yr=fit.mean_rate_mm_yr,
    mean_rate_interval_mm_yr=fit.mean_rate_interval_mm_yr,
    naive_rate_mm_yr=fit.naive_rate_mm_yr,
    excavations=len(plan.excavations),
    digs=len(plan.dig_list),
    digs_at_once=plan.digs_by_year[0],
    worst_km_failures_km_yr=plan.worst_km_failures_km_yr,
    other_features_to_assess=plan.other_features.needs_action.sum(),
)

# %% [markdown]
# ### What was read

# %% tags=["figure", "report-inputs", "hide-input"]
answer.reading(earlier, later, measured, plan, units=units)

# %% [markdown]
# ### The alignment
#
# Figure 4 shows what the matching has to undo. The odometers drift apart by tens of metres, which is a thousand times
# the error of placing a box within its joint. A cross marks changed pipe. If the curve jumps there, the new pipe is
# longer or shorter than the old. The clocks disagree too, by an amount that wanders, so no single offset would do.

# %% tags=["figure", "hide-input"]
# Figure 4
figures.drift(measured, units=units)

# %% [markdown]
# ### The matches
#
# Figure 5 unrolls one joint. Most boxes of the earlier run have a later one nearly on top of them. A later box that
# stands alone is new, which mostly means that it has grown past the threshold. An earlier one that stands alone is
# missing. Corrosion does not heal, so it was overlooked, or read under the threshold, or repaired.

# %% tags=["figure", "hide-input"]
# Figure 5
figures.joint(measured, units=units)

# %% [markdown]
# Every anomaly of both runs is accounted for. Where one tool drew a single box over several of the other's, one of
# those is matched and the rest are called shared. For the fit, the single box is then set against the deepest of the
# several, since it reports its own deepest point.

# %% tags=["figure", "hide-input"]
answer.statuses(measured)
answer.to_look_at(measured, units=units)

# %% [markdown]
# ### The growth
#
# Figure 6 plots depth against depth, which engineers call a **unity plot**. The anomalies that cannot grow scatter
# about the dashed line, and so give the bias. The others lie higher by their growth. The cloud's straight left edge
# is the earlier run's reporting threshold.

# %% tags=["figure", "hide-input"]
# Figure 6
figures.depths(measured)

# %% [markdown]
# Figure 7 shows the shrinkage. The naive rates run from below 0 to far above anything that the line bears out. The
# own rates are positive and lie closer together, yet some still stand out. Look for those, and for a stretch where
# the mean is high.

# %% tags=["figure", "hide-input"]
# Figure 7
figures.along_the_line(measured, depth_rate_high_mm_yr, units=units)

# %% [markdown]
# The rate is only as good as the bias. The table shows what it would be if the bias were otherwise.

# %% tags=["figure", "hide-input"]
answer.bias_and_rate(measured, units=units)

# %% [markdown]
# ### Against the truth
#
# Since the book's runs are made up, we can mark the answer. The **precision** of a matching is the share of its pairs
# that are true, and its **recall** is the share of the true pairs that it finds.

# %% tags=["figure", "hide-input"]
answer.against_the_truth(measured, is_made_up=is_made_up, units=units)

# %% [markdown]
# Do not expect as much of real runs. These were made by nearly the model that we fit, and real tools draw their boxes
# far less alike. The page on [performance](../book/guide/performance.md#growth) has the figures for three real runs
# of one line.
#
# ### The dig list
#
# This is the last chapter's plan for the later run, under the measured growth. The second table says which rates made
# each excavation due. On the book's line the mean rate is below that of the assumed range, and yet the measurement
# brings digs forward. It is the few fast pits that fail, and the assumed range has none.

# %% tags=["figure", "report-main", "hide-input"]
answer.dig_list(measured, plan, units=units)
answer.threats(plan, units=units)

# %% [markdown]
# ## What to conclude
#
# Align two runs by their welds, match by place and never by depth, and set the count beside that of chance. Fit the
# growth together with the errors, the bias and the threshold. Ask the vendor to list mill flaws and repaired
# anomalies, since they are what parts bias from growth.
#
# The result describes the years between the runs, and the anomalies that survived them. Nothing in this chapter shows
# that it predicts the years to come. That would take a third run, with the line in steady service. Until then, let a
# fast rate bring a dig forward, and be slow to let a low one put it back. For other models of growth, see the primer
# on [lifetime](lifetime.ipynb), and [Timashev and Bushinskaya](../book/references.md#timashev).

# %% [markdown] tags=["exercise"]
# ## Exercises
#
# All use a wall of 9.5 mm.
#
# **1. How long to wait (pencil and paper)?** Two tools each have $\sigma$ = 7.8 % of the wall, and no bias. A pit
# grows by 0.15 mm a year. How many years must lie between the runs before its naive rate is twice its own standard
# deviation? With runs 5 years apart, how many such pits must be averaged to know their mean rate within 0.02 mm a
# year, as one standard deviation? What bias would be as large as that?

# %% [markdown] tags=["solution"]
# Set equation (3) to half of the rate, and solve it for $T$. The mean of $n$ independent rates has the standard
# deviation $\sigma_r/\sqrt{n}$, so $n$ is the square of $\sigma_r$ over what is wanted. By equation (1), a bias $b$
# adds $t\,b/(100\,T)$ to every rate.

# %% tags=["solution", "hide-cell"]
error_mm = 9.5 / 100 * np.sqrt(2) * 7.8  # of a difference in depth
wait = error_mm / (0.15 / 2)  # equation (3)
pits_needed = np.ceil((error_mm / 5 / 0.02) ** 2)
equal_bias = 0.02 * 100 * 5 / 9.5  # equation (1)

# %% tags=["solution", "remove-input"]
report.say(rf"""
A difference of two depths is out by {error_mm:.2f} mm, so the wait is {error_mm:.2f} / 0.075 = {wait:.0f} years. After 5 years
$\sigma_r$ is {error_mm / 5:.3f} mm a year, and it takes {pits_needed:.0f} pits. But a bias of only {equal_bias:.1f} % of the wall
does as much harm. Beyond a hundred pits or so, it is the bias that limits what two runs can show.
""")

# %% [markdown] tags=["exercise"]
# **2. Two against two (pencil and paper).** The earlier boxes A and B lie near the later boxes P and Q. The weights
# are 40 for A with P, 30 for A with Q, 20 for B with P, and 1 for B with Q. The heaviest pair is A with P. Is it the
# likeliest?

# %% [markdown] tags=["solution"]
# There are seven sets in which no box has two partners: the empty one, the four single pairs, and two with two pairs
# each. The weight of a set is the product of the weights of its pairs. Add them all, and apply equation (8).

# %% tags=["solution", "hide-cell"]
AP, AQ, BP, BQ = 40, 30, 20, 1
total = 1 + AP + AQ + BP + BQ + AP * BQ + AQ * BP
p_AP = (AP + AP * BQ) / total  # equation (8)
p_AQ = (AQ + AQ * BP) / total
p_BP = (BP + AQ * BP) / total

# %% tags=["solution", "remove-input"]
report.say(rf"""
The sets of two weigh {AP * BQ} and {AQ * BP}, and all seven {total}. So A with P has the probability
({AP} + {AP * BQ}) / {total} = {p_AP:.2f}. A with Q has {p_AQ:.2f}, and B with P {p_BP:.2f}. Taking the best pair first would
leave B with a poor partner, and get both wrong. The pairs must be chosen together.
""")

# %% [markdown] tags=["exercise"]
# **3. Growth from nothing.** Simulate pits that do not grow at all, read by two tools with $\sigma$ = 5 % and no
# bias. An engineer takes the hundred that read deepest in the later run, and computes their naive rate. Another takes
# the hundred that read deepest in the earlier run. What does each find?

# %% [markdown] tags=["solution"]
# Use equation (2) with $\Delta = b = 0$. A pit is among the deepest readings of a run partly because it is deep, and
# partly because its error in that run was positive. Its error in the other run has no reason to be.

# %% tags=["solution", "hide-cell"]
first = a + rng.normal(0, 5, n)
second = a + rng.normal(0, 5, n)
by_later = np.argsort(second)[-100:]
by_earlier = np.argsort(first)[-100:]
rate_by_later = naive_rate(first[by_later], second[by_later])
rate_by_earlier = naive_rate(first[by_earlier], second[by_earlier])

# %% tags=["solution", "remove-input"]
report.say(rf"""
The first finds that the worst pits deepen by {rate_by_later:.3f} mm a year, and the second that they heal by
{-rate_by_earlier:.3f}. Neither is so. This is regression to the mean: what is extreme in one noisy measurement is less so
in the next. The threshold selects in the same way. Shrinkage, by equation (11), guards against it.
""")

# %% [markdown] tags=["exercise"]
# **4. What the measurement is worth.** Plan the digs of the book's later run in three ways: with the assumed rates
# alone, with the measured ones added, and with service declared unchanged. How many excavations fall due within five
# years, and within ten?

# %% [markdown] tags=["solution"]
# The second plan takes the earliest of three due years, so it can only add anomalies to the first. The third drops
# the assumed rates of matched anomalies, so it can only take away from the second. Whether it ends above or below the
# first depends on the tail of the measured rates, and not on their mean.

# %% tags=["solution", "hide-cell"]
steady = replace(measured.rates, replace_assumed=True)  # as service_unchanged does
within_5, within_10 = [], []
for choice in [None, measured.rates, steady]:
    by_year = inspection.plan_digs(later, rates=choice).excavations_by_year()
    within_5.append(by_year[:6].sum())
    within_10.append(by_year.sum())

# %% tags=["solution", "remove-input"]
report.say(rf"""
Within five years the three plans have {within_5[0]}, {within_5[1]} and {within_5[2]} excavations, and within ten
{within_10[0]}, {within_10[1]} and {within_10[2]}. The measured mean is {fit.mean_rate_mm_yr:.2f} mm a year, against
{(0.01 + 0.3) / 2:.3f} for the assumed range. But {(measured.table.rate_mm_yr > 0.3).sum()} anomalies have an
own rate above that range, and many more may have. A target of one in a thousand is set by such a tail, so measuring growth need not save digs.
""")

# %% [markdown]
# ## Sources
#
# - [Durbin and others](../book/references.md#durbin), for alignment by dynamic programming, and [Williams and
#   Lau](../book/references.md#williams), for belief propagation. We opened neither.
# - The scores, the priors and the shares that are marked as assumed are our own.
