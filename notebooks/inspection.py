# %% [markdown]
# # Inspection: which anomalies to dig, and when
#
# ## The question
#
# A buried pipe corrodes out of sight. So every few years its owner sends a measuring tool through it with the flow,
# as in Figure 1. The tool senses the thickness of the wall by ultrasound, or by the magnetic field that leaks out
# where steel is missing. Such an in-line inspection ends in a **listing**: a table of every weld, valve and patch of
# metal loss along the line. Each patch is an **anomaly**, the inspector's word for a possible defect. Patches that
# lie close together may be listed as one **cluster**. The line is made of tubes, each closed by a lengthwise weld,
# its **seam**, and joined to the next by a **girth weld** around the pipe.
#
# A listing may hold thousands of anomalies. To repair one, a crew must dig down to the pipe, and each dig is costly.
# Which must be dug at once, which can wait, and for how long? The answer is a **dig list**.
#
# This chapter has no source study. It takes the two limit states of the [corrosion chapter](corrosion.ipynb), adds
# what that model leaves out, and applies them to a whole listing. You will learn:
#
# - how the errors of the tool, the error of the burst formula and growth combine into a probability for each anomaly;
# - why a dig list should use the hazard, the yearly probability *given survival so far*;
# - how close neighbours weaken the wall together, and how anomalies are gathered into excavations;
# - how to state the risk of a line as expected leaks and ruptures per kilometre and year, and find its worst kilometre;
# - which threats a dig list for corrosion leaves out.

# %%
from typing import Optional

import numpy as np
import pandas as pd
from scipy import stats

from piperel import inputs, report
from piperel.assess import inspection
from piperel.inputs import File
from piperel.physics import burst
from piperel.report import sci
from piperel_book.inspection import answer, figures, lesson, maps
from piperel_book.inspection.parameters import Settings

report.setup()

# %% tags=["lesson", "hide-input"]
# Figure 1
figures.sketch()

# %% [markdown]
# ## Parameters
#
# The book's line is made up. Diameter, wall, strength and pressure come from the listing, unless you give them. See
# [Preparing files](../book/guide/files.md) for what a listing may look like.
#
# With `units` set to `us`, the results are shown in US customary units. The lessons and the saved files stay in SI.

# %% tags=["parameters"] tables="excavations anomalies dig_list years other_features" cases="piperel_book.inspection.parameters.Settings piperel.assess.inspection.DigRules piperel.assess.inspection.Uncertainty"
# fmt: off
listing: Optional[File] = None  # CSV file or workbook; none: the made-up example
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
seed: int = 1  # seed of the random numbers [at least 0]
confirmed: Optional[list[str]] = None  # defaults kept on purpose, or odd values that are right
# fmt: on

# %% [markdown]
# The library reads the listing into a table with a row for each anomaly. Some burst methods need the steel's
# specified minimum yield strength (SMYS) and others its ultimate tensile strength (UTS), so the call says which to
# look for.

# %%
model = burst.get_method(method)
settings = Settings.from_parameters(globals())
rules = inspection.DigRules.from_parameters(globals())
uncertainty = inspection.Uncertainty.from_parameters(globals())
with report.show_progress("Lines read") as progress:
    line = inputs.read_listing(
        listing,
        **vars(settings.rows),  # sheet, columns, words and only
        **vars(settings.overrides),  # metal_loss, and the pipe
        strength=model.strength,
        progress=progress,
    )

# %% tags=["lesson", "hide-input"]
lesson.first_rows(line)

# %% [markdown]
# The **clock position** says where an anomaly lies around the pipe, with 12 at the top and 6 at the bottom. Some
# anomalies lie in an earlier repair. A **sleeve** of steel or a wrap of composite strengthens the pipe, while a new
# coating only stops corrosion from outside.
#
# ## The model
#
# We follow one made-up anomaly through every step. The tool reports it as 4 mm deep and 100 mm long, in a pipe of 610
# × 9.5 mm with an SMYS of 414 MPa, at a pressure of 7 MPa. It has the default uncertainties, whatever the parameters
# say.
#
# ### The burst pressure, and the usual rule
#
# Here is what we need from the [corrosion chapter](corrosion.ipynb). A pipe has the outside diameter $D$, the wall
# $t$ and the strength $S$. An anomaly of depth $a$ and length $L$ lowers the pressure at which it bursts. Inspection
# vendors commonly report that pressure by the method called modified B31G, in the form that the library names
# `b31gmod_10ksi`:
#
# $$P = \frac{2\,(S + 68.95)\,t}{D}\,\frac{1 - 0.85\,a/t}{1 - 0.85\,a/(t\,M)}. \tag{1}$$
#
# The first fraction is the burst pressure of the sound pipe, with $S$ in MPa. The second is the share of it that is
# left. The bulging factor $M$ is 1 for a short pit, which costs no strength, and grows with the length. With
# $z = L^2/(D\,t)$, and up to $z = 50$,
#
# $$M = \sqrt{1 + 0.6275\,z - 0.003375\,z^2}. \tag{2}$$
#
# The anomaly ruptures if $P$ falls to the operating pressure $p$. It counts as leaking if its depth reaches a share
# $k$ of the wall, usually 0.8.
#
# The usual rule needs no probability. It multiplies $P$ by a **design factor** $k_d$, such as 0.72, to get the **safe
# pressure**, and accepts the anomaly as reported if
#
# $$k_d\,P \ge p \quad \text{and} \quad a < k\,t. \tag{3}$$
#
# Here $k_d$ is a share of the burst pressure. The design factor $F$ of the primer on [decisions](decisions.ipynb) is
# a share of the SMYS, and so of the lower pressure at which a sound pipe yields. In the plane of length and depth,
# the edge of equation (3) is the **acceptance curve**.
#
# The Norwegian practice DNV-RP-F101, which is the method `dnv`, allows separately for the error of its formula. Its
# safe pressure is $0.9\,k_d\,P$, where 0.9 is its **modelling factor**.

# %% tags=["lesson"]
pipe = {"diameter_mm": 610, "wall_mm": 9.5, "strength_mpa": 414}


def burst_pressure(a, L):
    """Of the example's pipe, in MPa."""
    z = L**2 / (610 * 9.5)
    M = np.sqrt(1 + 0.6275 * z - 0.003375 * z**2)  # equation (2)
    sound = 2 * (414 + 68.95) * 9.5 / 610
    lost = 0.85 * a / 9.5
    return sound * (1 - lost) / (1 - lost / M)  # equation (1)


# %% tags=["lesson", "remove-input"]
example_z = 100**2 / (610 * 9.5)
example_M = np.sqrt(1 + 0.6275 * example_z - 0.003375 * example_z**2)
example_P = burst_pressure(4, 100)
library_P = burst.failure_pressure("b31gmod_10ksi", **pipe, depth_mm=4, length_mm=100)
report.say(rf"""
The example's sound pipe bursts at {burst_pressure(0, 0):.2f} MPa. Its anomaly has $z$ = {example_z:.3f} and
$M$ = {example_M:.3f}, so equation (1) gives $P$ = {example_P:.2f} MPa, and the library the same {library_P:.2f}. The
safe pressure is {0.72 * example_P:.2f} MPa, above the 7 MPa that it carries, and the depth is {4 / 9.5:.0%} of the
wall. So the rule accepts it. But the rule does not say how safe it is, nor which of two accepted anomalies to dig
first, and a better tool would not change its margin. For that we must say what is uncertain.
""")

# %% [markdown]
# ### The true size
#
# The tool reports a depth $a_0$ and a length $L_0$. Each differs from the truth by a **sizing error**,
# $\varepsilon_a$ or $\varepsilon_L$. The anomaly then grows at unknown but steady rates, $r_a$ and $r_L$. After a
# time $\tau$ its true size is
#
# $$\begin{aligned} a &= a_0 + \varepsilon_a + r_a\,\tau, \\ L &= L_0 + \varepsilon_L + r_L\,\tau. \end{aligned} \tag{4}$$
#
# The depth is kept between 0 and the wall, and the length at 0 or more. The errors are normal, with a mean of 0. A
# vendor typically promises a depth "within 10 % of the wall, four times in five". That leaves one chance in ten on
# each side, so the standard deviation is
#
# $$\sigma_a = \frac{0.1\,t}{\Phi^{-1}(0.9)}, \tag{5}$$
#
# where $\Phi$ is the standard normal distribution function. To centre the truth on the reading like this assumes that
# we knew nothing of the depth beforehand. The primer on [updating](updating.ipynb) shows how such knowledge would
# change it.
#
# Each rate is uniform between a slowest and a fastest value. If we knew the rate, equation (4) would make the depth
# normal, with the mean $a_0 + r_a\,\tau$. We do not, so we average over the rate, by the law of total probability.
# The distribution function of the depth is then
#
# $$F_a(a) = \operatorname{E}\left[\Phi\left(\frac{a - a_0 - r_a\,\tau}{\sigma_a}\right)\right], \tag{6}$$
#
# and the probability of a leak is $1 - F_a(k\,t)$.

# %% tags=["lesson"]
sd_a = 0.078 * 9.5  # equation (5), rounded as in the parameters
rates = 0.01 + 0.29 * (np.arange(50) + 0.5) / 50  # evenly from 0.01 to 0.30 mm a year


def depth_cdf(a, tau):
    """The probability that the example is at most a deep, after tau years."""
    means = 4 + rates[:, None] * tau  # a row for each rate
    return stats.norm.cdf((a - means) / sd_a).mean(axis=0)  # equation (6)


# %% tags=["lesson", "remove-input"]
room = (0.8 * 9.5 - 4) / sd_a
report.say(rf"""
Equation (5) makes $\sigma_a$ {0.1 / stats.norm.ppf(0.9):.1%} of the wall, or {sd_a:.3f} mm. The example is
{0.8 * 9.5:.1f} − 4 = {0.8 * 9.5 - 4:.1f} mm short of the leak threshold, which is {room:.2f} standard deviations. So at
the inspection its probability of a leak is $\Phi$(−{room:.2f}) = {sci(stats.norm.sf(room))}. Ten years later,
equation (6) gives {sci(1 - depth_cdf(0.8 * 9.5, 10)[0])}.
""")

# %% [markdown]
# ### The true burst pressure
#
# Equation (1) is a fit, and real pipes scatter about it. The ratio of a pipe's true burst pressure to the predicted
# one is the **model error** $X$. With it, the two margins are
#
# $$\begin{aligned} g_\text{leak} &= k\,t - a, \\ g_\text{rupture} &= X\,P(a, L) - p, \end{aligned} \tag{7}$$
#
# and the anomaly has failed if either is at most 0. Diameter, wall, strength and pressure are taken as stated, with
# no loss of strength for temperature.
#
# The mean $\mu_X$ and the coefficient of variation $V_X$ of the model error come from the burst tests compiled by
# [Cai and others](../book/references.md#cai), quoted second-hand. A ratio cannot be negative, so we take it as
# lognormal. As the primer on [distributions](distributions.ipynb) shows, $\ln X$ is then normal, with a standard
# deviation $s$ and a mean $m$ given by
#
# $$s^2 = \ln(1 + V_X^2), \qquad m = \ln \mu_X - \frac{s^2}{2}. \tag{8}$$
#
# Suppose for a moment that we knew the true size, and so $P$. By equation (7), rupture means $X \le p/P$. Take
# logarithms, and its probability is
#
# $$q(a, L) = \Phi\left(\frac{\ln(p/P) - m}{s}\right). \tag{9}$$

# %% tags=["lesson"]
mean_X, cov_X = inspection.MODEL_ERROR["b31gmod_10ksi"]
s = np.sqrt(np.log(1 + cov_X**2))  # equation (8)
m = np.log(mean_X) - s**2 / 2


def rupture_given(a):
    """The probability of rupture at this true depth, and the reported length."""
    P = burst_pressure(a, L=100)
    return stats.norm.cdf((np.log(7 / P) - m) / s)  # equation (9)


# %% tags=["lesson", "remove-input"]
report.say(rf"""
For `b31gmod_10ksi`, $\mu_X$ = {mean_X:.2f} and $V_X$ = {cov_X:.2f}, so $s$ = {s:.4f} and $m$ = {m:.4f}. At its reported
size the example has $\ln(p/P)$ = −{np.log(example_P / 7):.4f}. That is {(np.log(example_P / 7) + m) / s:.2f} standard
deviations below $m$, and equation (9) gives {sci(rupture_given(4))}. At first, then, rupture is far likelier than a
leak, although the usual rule found a wide margin against it.
""")

# %% [markdown]
# ### The probability of failure
#
# Now average over the size as well. An anomaly that is deeper than $k\,t$ has failed for certain. One that is
# shallower has failed with the probability $q$. The two cases exclude each other, so their probabilities add. With
# $f_a$ the density of the depth, and the expectation taken over the length,
#
# $$\begin{aligned} p_f(\tau) = {} & 1 - F_a(k\,t) \\ & + \int_0^{k\,t} \operatorname{E}[q(a, L)]\,f_a(a)\,\mathrm{d}a. \end{aligned} \tag{10}$$
#
# Figure 2 shows the two factors under the integral. Time moves and widens the density of the depth, but leaves $q$
# nearly alone. The curve of $q$ rises so steeply that the deep side of the density counts far more than its middle.

# %% tags=["lesson", "hide-input"]
# Figure 2
lesson.depth_and_rupture(depth_cdf, rupture_given, leak_mm=0.8 * 9.5, wall_mm=9.5)

# %% [markdown]
# We could estimate equation (10) by counting failed trials. But most anomalies have very small probabilities, and as
# the primer on [sampling](sampling.ipynb) showed, that would take millions of trials for each anomaly and each year.
# With only depth and length left, a quadrature is far cheaper. Cut the depths into thin slices, and multiply the
# probability of each slice by $q$ at its middle. To keep the code short we hold the length at its reported value. The
# library sums over the length too.


# %% tags=["lesson"]
def failed_by(tau):
    """The probability that the example has failed after tau years."""
    edges = np.linspace(0, 0.8 * 9.5, 201)
    middles = (edges[:-1] + edges[1:]) / 2
    F = depth_cdf(edges, tau)
    leak = 1 - F[-1]
    rupture = np.sum(rupture_given(middles) * np.diff(F))
    return leak + rupture  # equation (10)


calendar = np.arange(11)
pf = np.array([failed_by(tau) for tau in calendar])

example = inspection.forecast(  # the library
    **pipe,
    pressure_mpa=7,
    depth_mm=4,
    length_mm=100,
    years=calendar,
)

# %% [markdown]
# ### The hazard
#
# The probability $p_f(\tau)$ is cumulative: it includes the chance that the anomaly had failed before the tool came
# by. But the line was standing when it was inspected, and that is evidence. Whatever would have burst by then did
# not. What a dig can prevent is a failure that is still to come.
#
# Count the years from the inspection. An anomaly never heals, so the probability that it fails *during* year $n$ is
# $p_f(n) - p_f(n - 1)$. The probability that it survives until that year begins is $1 - p_f(n - 1)$. The first event
# lies within the second, so their ratio is the probability of failing in year $n$, given survival so far:
#
# $$h_n = \frac{p_f(n) - p_f(n - 1)}{1 - p_f(n - 1)}. \tag{11}$$
#
# This is the **hazard**, also called the conditional failure rate, which the primer on [lifetime](lifetime.ipynb)
# introduced; see also [Melchers and Beck](../book/references.md#melchers). It suits a yearly target, because it does
# not depend on how far ahead we choose to look. An anomaly's **due year** is the first in which $h_n$ passes the
# target, `target_pf`. It should be dug before that year starts.

# %% tags=["lesson"]
hazard = np.diff(pf) / (1 - pf[:-1])  # equation (11)
over_target = calendar[1:][hazard > 1e-3]
due = over_target[0]

due_by_library = inspection.due_year(inspection.yearly_probability(example.pf), 1e-3)

# %% tags=["lesson", "hide-input"]
lesson.years(pf, hazard, example.pf)

# %% tags=["lesson", "remove-input"]
report.say(rf"""
Our sum is within {np.ceil(100 * np.max(np.abs(pf / example.pf - 1))):.0f} % of the library's in every year. It is a little lower, since
it leaves out the error and the growth of the length. For year {due}, equation (11) gives
({sci(pf[due], 3)} − {sci(pf[due - 1], 3)}) / {1 - pf[due - 1]:.4f} = {sci(hazard[due - 1])}. That is the first hazard
above a target of $10^{{-3}}$, so the example is due in year {due}. The library also finds year {due_by_library:.0f}.
""")

# %% [markdown]
# ### Where survival is no comfort
#
# Equation (11) can mislead. The pressure in our model is steady, so only growth can make a standing anomaly fail. One
# that does not grow has a hazard of 0, however bad it is. Besides, a line that stands has shown that it did not
# burst. It has not shown that no anomaly is past the leak threshold, which comes before a real hole.
#
# So two kinds of anomaly are due at once, whatever their hazard. One is more likely than not past the leak threshold
# at the inspection. The other has a safe pressure below the operating pressure. These are the two halves of the usual
# rule, equation (3), so the dig list holds every unrepaired anomaly that the rule rejects. The library also warns of
# any anomaly that is not on the list although its $p_f(0)$ is above the target.
#
# Year 1 starts at the inspection, so an anomaly that is due in year 1 cannot wait either. Only the reason differs:
# "at once" comes from the usual rule, and "year 1" from the hazard.
#
# ### Neighbours
#
# So far each anomaly has stood alone. But the thin wall over an anomaly bulges, and sheds its load to the steel at
# its ends. If the next anomaly begins there, that steel is only a narrow strip, and the two tear as one. This is
# **interaction**.
#
# The tool draws a **box** around each anomaly, with a length $L$ along the pipe and a width $W$ round it. A common
# rule joins two boxes if the gaps between their edges, $G_\text{along}$ and $G_\text{round}$, are both small:
#
# $$G_\text{along} < 6\,t \quad \text{and} \quad G_\text{round} < 6\,t. \tag{12}$$
#
# Some owners use $3\,t$. Boxes that overlap in one direction have no gap in it. Figure 3 shows the rule. If A joins
# B, and B joins a third box, all three are one **group**. It is assessed as one anomaly, of the group's whole length
# and its greatest depth. That counts the sound steel between the boxes as lost, which understates the burst pressure.
# Where an internal and an external anomaly overlap, both thin the same wall, so their depths are added.

# %% tags=["lesson", "hide-input"]
# Figure 3
lesson.neighbours(limit_mm=6 * 9.5)

# %% [markdown]
# Let A be our example, and B be 3 mm deep and 80 mm long, with a gap of 40 mm.

# %% tags=["lesson"]
group_length = 100 + 40 + 80
group_depth = max(4, 3)
group = inspection.forecast(
    **pipe,
    pressure_mpa=7,
    depth_mm=group_depth,
    length_mm=group_length,
    years=calendar,
)
group_due = inspection.due_year(inspection.yearly_probability(group.pf), 1e-3)

# %% tags=["lesson", "remove-input"]
report.say(rf"""
The gap is under $6\,t$ = {6 * 9.5:.0f} mm, so by equation (12) the two join. The group is {group_length} mm long, and
equation (1) gives {burst_pressure(group_depth, group_length):.2f} MPa where A alone had {burst_pressure(4, 100):.2f}. It
is due in year {group_due:.0f}, where A alone was due in year {due}.
""")

# %% [markdown]
# All members of a group are due when the group or any one of them is, so a group can only bring a dig forward. If the
# listing gives no width or no clock position, the gap round the pipe is unknown. The library then takes it as 0,
# which is the safe side, and says so. An anomaly under a sleeve or a wrap joins nothing, but one under a new coating
# does, since it is as weak as before.
#
# Vendors differ on what a clock position marks: the centre of the box, or the corner at which it starts. For a wide
# box that moves its edges by much, and changes which neighbours it reaches. Say which with `clock_at`. If you do not,
# the library takes the centre, tries the corner too, and says so if the digs differ.
#
# DNV-RP-F101 has an interaction rule of its own, which reaches further. It joins boxes that are less than
# $2\sqrt{D\,t}$ apart along the pipe, and less than $360\sqrt{t/D}$ degrees round it. In return it gives credit for the
# steel between them. Take a run of consecutive boxes, with the depths $a_i$ and the lengths $L_i$, which spans the
# length $L$ from end to end. It is assessed as one anomaly of that length and of the **effective depth**
#
# $$\bar a = \frac{1}{L} \sum_i a_i\,L_i, \tag{13}$$
#
# which has the same area of lost metal. Where two boxes overlap, only the deeper counts. Every run is tried, and the
# weakest governs. With the method `dnv`, the library applies both equation (12) and this rule, and takes the worse.

# %% tags=["lesson"]
steel = {"diameter_mm": 610, "wall_mm": 9.5, "strength_mpa": 455}  # a tensile strength
run_length = 100 + 60 + 100  # two boxes of 4 × 100 mm, 60 mm apart
effective_depth = (4 * 100 + 4 * 100) / run_length  # equation (13)
P_alone = burst.failure_pressure("dnv", **steel, depth_mm=4, length_mm=100)
P_run = burst.failure_pressure("dnv", **steel, depth_mm=effective_depth, length_mm=run_length)

# %% tags=["lesson", "remove-input"]
report.say(rf"""
Two boxes of 4 × 100 mm lie 60 mm apart. That is more than $6\,t$ = {6 * 9.5:.0f} mm, but less than $2\sqrt{{D\,t}}$ =
{2 * np.sqrt(610 * 9.5):.0f} mm, so only DNV's rule joins them. The run is {run_length} mm long, with an effective depth of
{effective_depth:.2f} mm. It bursts at {P_run:.2f} MPa, against {P_alone:.2f} for either box alone, and its safe pressure
is 0.9 × 0.72 × {P_run:.2f} = {0.9 * 0.72 * P_run:.2f} MPa.
""")

# %% [markdown]
# ### From anomalies to a line
#
# Owners and regulators ask about a kilometre of line, not about one anomaly. Let $I_i$ be 1 if anomaly $i$ fails in
# year $n$, and 0 if it does not. The number of failures is the sum of the $I_i$, and for an anomaly that has survived
# so far, the expectation of $I_i$ is its hazard, $h_{n,i}$. Expectations add, *whether or not the anomalies are
# independent*. So a line of length $\ell$ has the **failure frequency**
#
# $$\nu_n = \frac{1}{\ell} \sum_i h_{n,i}, \tag{14}$$
#
# in expected failures per kilometre and year. A dig removes its anomaly from the sum. The probability of at least one
# failure is never more than the expected number, so equation (14) bounds that too.
#
# Over a whole line, equation (14) is a mean, and a mean can hide one bad stretch among many sound ones. A target per
# kilometre protects the people beside *each* kilometre. So slide a window of $\ell$ = 1 km along the line, apply
# equation (14) to the anomalies in it, and keep the maximum. This **worst kilometre** is the number to compare with a
# target. It is enough to try the windows that start at an anomaly, since any other can slide forward to one without
# losing a hazard. For example, take hazards of 0.002, 0.005 and 0.004 at 0.1, 0.9 and 1.2 km of a 10 km line. The mean
# is 0.0011 per km, and the worst of the fixed kilometres, from 0 to 1, has 0.007. The window from 0.9 km has 0.009.
#
# Do not add $\nu_n$ over the years. Each year takes every anomaly as still sound, so the sum would let one anomaly
# fail several times. Over $n$ years an anomaly adds only $[p_f(n) - p_f(0)]/[1 - p_f(0)]$ expected failures, which is
# at most 1.
#
# ### Leak or rupture?
#
# A leak drips, and a rupture opens the pipe, so an owner wants their frequencies apart. An anomaly fails by whichever
# limit it reaches first. Write $p_\text{leak}(n) = 1 - F_a(k\,t)$ for the probability that it has passed the leak
# threshold after $n$ years. It leaks in year $n$ if it passes the threshold in that year, and has not burst on the
# way. By equation (9), the chance that it holds even at the depth $k\,t$ is $1 - q(k\,t, L)$. That depends on the
# model error, which is independent of the depth, so the two probabilities multiply:
#
# $$h_n^\text{leak} = \frac{p_\text{leak}(n) - p_\text{leak}(n - 1)}{1 - p_f(n - 1)}\,[1 - q(k\,t, L)]. \tag{15}$$
#
# The rest of the hazard, $h_n - h_n^\text{leak}$, is that of rupture. What decides is $q$ at the leak threshold. For
# a short pit it is small, so the pit leaks. For a long patch it is near 1, so the patch ruptures. The depth matters
# too: an anomaly that is too shallow to reach the threshold soon can fail only by rupture.

# %% tags=["lesson", "remove-input"]
holds = 1 - rupture_given(7.6)
passes = (depth_cdf(7.6, due - 1) - depth_cdf(7.6, due))[0] / (1 - pf[due - 1])
report.say(rf"""
For our example in year {due}, the first factor of equation (15) is {sci(passes)}, and the second {holds:.2f}. So
{sci(passes * holds)} of its hazard of {sci(hazard[due - 1])} is that of a leak.
""")

# %% [markdown]
# ### Where the target comes from
#
# The default target is our choice for screening, and no code's rule. A target should follow the harm that a failure
# would do, as the primer on [decisions](decisions.ipynb) explains. For scale, here are the figures of a draft of the
# Canadian standard CSA Z662, quoted second-hand from [Dynamic Risk](../book/references.md#dynamicrisk).

# %% tags=["lesson", "remove-input"]
report.say(rf"""
It allows from {sci(lesson.LAXEST_TARGET_KM_YR, 1)} failures per km and year, where the consequences are very low, down
to {sci(lesson.STRICTEST_TARGET_KM_YR, 1)} where they are extreme. Our default is the laxest of those figures, and it is
for *one anomaly*. By equation (14), ten on a kilometre, each just under it, make
{sci(10 * lesson.LAXEST_TARGET_KM_YR, 1)}. So lower `target_pf` until the failures that the digs leave in the
worst kilometre meet your own line's target.
""")

# %% [markdown]
# ### Threats that the dig list leaves out
#
# Everything so far is about blunt metal loss in the body of the pipe. A listing holds other threats, to which
# equation (1) does not apply:
#
# - A **crack** has a sharp tip, and fails by fracture at a far lower pressure than blunt corrosion of the same depth.
# - A **dent** flexes with every change of pressure, and so grows fatigue cracks. A plain, shallow dent is often
#   harmless. One with metal loss or a **gouge** in it, or one at a weld, can fail without warning.
# - A weld may have flaws of its own, and may be more brittle than the pipe. Corrosion along the seam can also form a
#   narrow groove that behaves as a crack.
# - A repair stops only some threats. A new coating (a **recoat**) restores no strength, and a composite wrap does not
#   stop corrosion from inside.
#
# An empty dig list says nothing about these. So the library accounts for every row of the listing. A row is assessed,
# or is known to be harmless, as a valve is, or goes into the table `other_features`. While any row there needs action,
# the line cannot meet its target. Some cannot wait: any leak or crack, a dent with metal loss or at a weld or deeper than 6 %
# of the diameter, and metal loss that is due now under a repair that may not stop it. If you have assessed a kind of
# row elsewhere, say so with the parameter `words`, as in `{Dent: assessed elsewhere}`, and the report records that.
#
# ### From a list to excavations
#
# A crew does not dig an anomaly. It opens a trench, strips the coating from a stretch of pipe, and repairs whatever
# it finds there. Most of the cost lies in getting to the pipe. So anomalies that are due, and lie within `dig_gap_m`
# of each other, share one **excavation**, which is due with the first of them. The tool's distances are out by metres
# on a long line, so the crew finds the girth weld upstream, and measures from that.
#
# One call of the library applies equations (10) to (14) to every anomaly and every group. It sets the repaired ones
# apart, and ranks the rest: the earliest due first, and within a year the one with the highest hazard in that year.
# Then it gathers them into excavations. The line misses the target if any anomaly falls due within the plan.

# %%
with report.show_progress("Anomalies assessed") as progress:
    plan = inspection.plan_digs(line, uncertainty, **vars(rules), progress=progress)

# %% [markdown]
# ## Results

# %% tags=["hide-input"]
answer.show(plan, made_up=listing is None, units=units)
answer.save(plan)
report.results(
    excavations=len(plan.excavations),
    worst_km_failures_km_yr=plan.worst_km_failures_km_yr,
    other_features_to_assess=plan.other_features.needs_action.sum(),
    anomalies=len(plan.anomalies),
    max_pf=plan.anomalies.pf.max(),
    max_group_pf=plan.anomalies.group_pf.max(),
    repaired=plan.anomalies.repaired.sum(),
    digs=len(plan.dig_list),
    digs_at_once=plan.digs_by_year[0],
    failures_km_yr=plan.years.failures_km_yr[0],
    leaks_km_yr=plan.years.leaks_km_yr[0],
    ruptures_km_yr=plan.years.ruptures_km_yr[0],
)

# %% [markdown]
# ### What was read
#
# A wrong column or unit would spoil everything that follows, so an assessment begins by checking what was read, and
# what was left out. MAOP is the **maximum allowable operating pressure**, which we take as the pressure $p$.

# %% tags=["figure", "report-inputs", "hide-input"]
answer.reading(line, plan, units=units)

# %% [markdown]
# ### Where the anomalies are
#
# Figure 4 unrolls the pipe into a map. Most anomalies are shallow and pale, and the few dark ones lie in crowds. A
# crowd along the bottom of the pipe points to water, which collects there.

# %% tags=["figure", "hide-input"]
# Figure 4
maps.line_map(plan, units=units)

# %% [markdown]
# ### How close they are to the limits
#
# Figure 5 sets the probabilities beside the usual rule. Its solid line is the acceptance curve of equation (3). The
# colours darken towards that curve, so the two methods agree on what is bad. But an anomaly can lie below the curve
# and still be dark, because the tool may have undersized it, and because it will grow.

# %% tags=["figure", "hide-input"]
# Figure 5
maps.limits(plan, units=units)

# %% [markdown]
# ### How the probabilities grow
#
# Figure 6 shows equations (10) and (11) for the most urgent anomalies. Read each one's due year on the right, where
# its hazard first lies above the target. A hazard can even fall in later years: if so deep an anomaly is still sound
# by then, it is probably growing slowly.

# %% tags=["figure", "hide-input"]
# Figure 6
figures.most_urgent(plan, units=units)

# %% [markdown]
# Figure 7 adds the hazards up, by equation (14). On the left, a few short stretches carry nearly all the risk, so the
# worst kilometre is far above the mean. On the right, the digs lower the frequency, but it still climbs: more and more
# anomalies approach the target without passing it.

# %% tags=["figure", "hide-input"]
# Figure 7
figures.expected_failures(plan, units=units)

# %% [markdown]
# ### The dig list
#
# The first table is what a crew needs. The second has the threats that need another method. The third has the anomalies
# behind the excavations. The deepest lead, but depth alone does not set the order: compare ranks 8 and 9, where a
# long, shallow one is due before a deeper, short one. The fourth is the plan of work, and shows what it buys. The
# last holds the repaired anomalies, whose records should be checked.

# %% tags=["figure", "report-main", "hide-input"]
answer.excavations(plan, units=units)
answer.threats(plan, units=units)
answer.dig_list(plan, units=units)
answer.groups(plan)
answer.digs_by_year(plan, units=units)
answer.repairs(plan, units=units)

# %% [markdown]
# Is the plan good enough? Set the failures that it leaves in the worst kilometre against a target for the line.

# %% tags=["lesson", "hide-input"]
lesson.judge(plan)

# %% [markdown]
# ### Leaks and ruptures, against the record
#
# The table gives the line's frequency for 1,000 km, splits it by equation (15), and sets it beside what operators in
# the United States have reported to their regulator, [PHMSA](../book/references.md#phmsa). The book's line is far
# worse than their average: it was made up to need digs. Never tune the model to make the two agree. That would make
# every line look average, the bad ones too.

# %% tags=["figure", "hide-input"]
answer.against_the_record(plan, units=units)

# %% [markdown]
# ### What if the target were stricter, or looser?
#
# The target is a choice. Move the slider of Figure 8 to see what each step costs in digs, and what it buys. The first
# few digs remove most of the risk, and each further one removes less.

# %% tags=["figure", "hide-input"]
# Figure 8
figures.target_slider(plan, units=units)

# %% [markdown]
# ## Checking the answer
#
# There are no published numbers to compare with. So we check the quadrature by a method that shares none of its
# algebra: draw every variable of equations (4) and (7), and count the trials that fail. We pick anomalies whose
# probabilities are large enough to count. The two should agree within about two standard errors.


# %% tags=["cross-check"]
def failed_trials(anomaly, tau, n, rng):
    """For each of n trials, whether the anomaly has failed after tau years."""
    t = anomaly.wall_mm
    r_a = rng.uniform(depth_rate_low_mm_yr, depth_rate_high_mm_yr, n)
    r_L = rng.uniform(length_rate_low_mm_yr, length_rate_high_mm_yr, n)
    widened = np.where(rng.random(n) < outlier_share, outlier_factor, 1)  # see below
    error_a = rng.normal(0, widened * depth_sd_pct / 100 * t)
    error_L = rng.normal(0, length_sd_mm, n)
    a = np.clip(anomaly.depth_mm + error_a + r_a * tau, 0, t)  # equation (4)
    L = np.maximum(anomaly.length_mm + error_L + r_L * tau, 0)

    mean, cov = uncertainty.model_error(method)
    s = np.sqrt(np.log(1 + cov**2))  # equation (8)
    X = rng.lognormal(np.log(mean) - s**2 / 2, s, n)
    P = burst.failure_pressure(
        method,
        diameter_mm=anomaly.diameter_mm,
        wall_mm=t,
        strength_mpa=anomaly.strength_mpa,
        depth_mm=a,
        length_mm=L,
        warn=False,
    )
    k = min(leak_fraction, model.max_depth_ratio)  # no deeper than the method covers
    g_leak = k * t - a  # equation (7)
    g_rupture = X * P - anomaly.pressure_mpa
    return (g_leak <= 0) | (g_rupture <= 0)


rng = np.random.default_rng(seed)
trials = 400_000
picked = figures.to_cross_check(plan)
counted = []
for anomaly in picked.itertuples():
    counted.append(failed_trials(anomaly, years, trials, rng).mean())
figures.cross_check(plan, picked, counted, trials)

# %% [markdown]
# ## What the answer rests on
#
# That check shows that the sums are right, and says nothing of the assumptions. The dig list is only as good as they
# are. In a **sensitivity study**, each is changed in turn. In the table, the median speaks for the many small
# anomalies, and the sum for the few large ones. On the book's line, the scatter of the model error moves the median
# by orders of magnitude and the sum only a little. The sum follows the depth error and the growth.

# %% tags=["figure", "hide-input"]
figures.assumptions(plan)

# %% tags=["lesson", "remove-input"]
report.say(rf"""
Why does the median follow the model error? With no metal loss at all, equation (9) still gives the example's pipe a
probability of {sci(rupture_given(0))}. The book's line is of that pipe, so much of its median is the lognormal tail
bursting undamaged steel, and says nothing of corrosion. It drops out of the hazard, since it does not grow.
""")

# %% [markdown]
# ### Sizing outliers
#
# The normal error of equation (5) makes a large miss all but impossible. Real tools do miss, for example a narrow pit
# inside a wide patch. A reading whose error is far larger than usual is an **outlier**. A simple model is a
# **mixture**: a share $w$ of the readings has an error that is $c$ times as wide. By total probability, any
# probability is then a weighted mean of two that we can already compute:
#
# $$p_f = (1 - w)\,p_f(\sigma_a) + w\,p_f(c\,\sigma_a). \tag{16}$$
#
# We assume $w$ = 0.05 and $c$ = 3; neither is fitted. Figure 9 shows that this hardly changes a small miss, and
# makes a large one far likelier.

# %% tags=["lesson", "hide-input"]
# Figure 9
lesson.outliers(share=0.05, factor=3)

# %% tags=["lesson", "remove-input"]
miss = (80 - 45) / 7.8
mixed = 0.95 * stats.norm.sf(miss) + 0.05 * stats.norm.sf(miss / 3)
report.say(rf"""
Take a reading of 45 % of the wall. To be past the leak threshold it must be out by {miss:.1f} standard deviations, which
has the probability {sci(stats.norm.sf(miss))}. Equation (16) gives {sci(mixed)}.
""")

# %% tags=["lesson", "hide-input"]
lesson.outliers_in_a_plan(share=0.05, factor=3)

# %% [markdown]
# Outliers matter most for anomalies that look safe. They add excavations, and above all they add to the risk that is
# left after the digs, since no list can name the anomaly that was badly undersized. They are off by default, because
# their share is not known. So run once with `outlier_share` at 0.05 as well. On the book's line, that alone
# multiplies what the digs leave in the worst kilometre, as the table shows.
#
# The growth rates are generic, and flaws from the pipe mill are given them too, although they do not grow. Nor does
# the list hold what the tool missed.
#
# ## What to conclude
#
# Give each anomaly a probability that includes the errors of the tool and of the formula. Schedule digs by the
# hazard, keep the usual rule as a floor, and let a group bring its members forward. Judge the plan by the failures
# that it leaves in the worst kilometre, and account for every threat that it does not assess.
# Trust the order of the list more than its small probabilities.
#
# The sizes measured in the first digs are the best check on the tool. Two inspections of the same line can replace
# the assumed growth with data, as the [next chapter](growth.ipynb) shows.
# For the wider subject, see [Timashev and Bushinskaya](../book/references.md#timashev).

# %% [markdown] tags=["exercise"]
# ## Exercises
#
# All use a 610 × 9.5 mm pipe with a yield strength of 414 MPa, at 7 MPa, and the default uncertainties.
#
# **1. Deep or long?** Anomaly A is 4 mm deep and 40 mm long; B is 3 mm deep and 300 mm long. Which is worse at the
# inspection, and which after 15 years? Why?

# %% [markdown] tags=["solution"]
# The two terms of equation (10) pull different ways. The leak term depends on the depth alone, so it is larger for A.
# The rupture term depends on the burst pressure, which equation (1) makes lower for the long anomaly B. So compute
# both terms at both times.

# %% tags=["solution", "hide-cell"]
both = inspection.forecast(
    **pipe,
    pressure_mpa=7,
    depth_mm=[4, 3],
    length_mm=[40, 300],
    years=[[0], [15]],  # a row for each time
)
rows = {
    "Anomaly": ["A", "B", "A", "B"],
    "Years": [0, 0, 15, 15],
    "Leak or rupture": both.pf.ravel(),
    "Leak": both.leak.ravel(),
}
formats = {"Leak or rupture": sci, "Leak": sci}
report.table(rows, "Probability of failure.", formats=formats)

# %% tags=["solution", "remove-input"]
report.say(rf"""
The burst pressures are {burst_pressure(4, 40):.1f} MPa for A and {burst_pressure(3, 300):.1f} MPa for B. At the
inspection both are far from the leak threshold, so rupture decides, and B is {both.pf[0, 1] / both.pf[0, 0]:.0f} times
as likely to have failed. In 15 years the fastest rate adds {15 * 0.3:.1f} mm, and A has only {7.6 - 4:.1f} mm to go.
It overtakes B, with {sci(both.pf[1, 0])} against {sci(both.pf[1, 1])}. A ranking holds for one date only.
""")

# %% [markdown] tags=["exercise"]
# **2. Lower the pressure.** A dig must wait. What does a cut of 20 % in pressure do for each of the two anomalies
# over five years?

# %% [markdown] tags=["solution"]
# Of the two margins in equation (7), only that of rupture holds the pressure. In equation (9), the cut adds $\ln 0.8$
# to the numerator, and so moves rupture further out into the tail. The probability of a leak stays as it was, and no
# cut can bring $p_f$ below it. For a whole listing, rerun the chapter with `pressure_factor` 0.8, and
# [compare the two runs](../book/guide/compare.md) dig by dig.

# %% tags=["solution", "hide-cell"]
lowered = inspection.forecast(
    **pipe,
    pressure_mpa=[[7], [5.6]],  # a row for each pressure
    depth_mm=[4, 3],
    length_mm=[40, 300],
    years=5,
)
full, cut = lowered.pf

# %% tags=["solution", "remove-input"]
report.say(rf"""
The cut is worth {-np.log(0.8):.3f} / {s:.3f} = {-np.log(0.8) / s:.2f} standard deviations of $\ln X$. It divides the
probability of B by {full[1] / cut[1]:.0f}, and that of A by only {full[0] / cut[0]:.1f}, because
{lowered.leak[0, 0] / full[0]:.0%} of A's probability is that of a leak. A lower pressure buys time for long anomalies,
and not for deep pits.
""")

# %% [markdown] tags=["exercise"]
# **3. The worth of a better tool.** In which year is anomaly A due, at a target of $10^{-3}$ a year, if the depth
# error has a standard deviation of 15.6, 7.8 or 3.9 % of the wall?

# %% [markdown] tags=["solution"]
# Once it has grown, A fails mostly by leak. Its hazard passes the target when the deep tail of equation (6) reaches
# the threshold, and a tail of that size lies some three standard deviations out. A wider error therefore uses up the
# room that growth would have needed years to cross. For each tool, find $p_f$ year by year and apply equation (11).

# %% tags=["solution", "hide-cell"]
tools_pct = [15.6, 7.8, 3.9]
due_years = []
for sd_pct in tools_pct:
    ahead = inspection.forecast(
        **pipe,
        pressure_mpa=7,
        depth_mm=4,
        length_mm=40,
        years=np.arange(31),
        uncertainty=inspection.Uncertainty(depth_sd_pct=sd_pct),
    )
    yearly = inspection.yearly_probability(ahead.pf)  # equation (11)
    due_years.append(int(inspection.due_year(yearly, 1e-3)))

# %% tags=["solution", "remove-input"]
report.say(rf"""
A is {7.6 - 4:.1f} mm short of the threshold. Three standard deviations take {3 * 0.156 * 9.5:.1f},
{3 * 0.078 * 9.5:.1f} and {3 * 0.039 * 9.5:.1f} mm of that, and the due years are {due_years[0]}, {due_years[1]} and
{due_years[2]}. The pipe and the reading are the same in all three. Knowing the pipe better is what buys the time.
""")

# %% [markdown] tags=["exercise"]
# **4. A dig list of two (pencil and paper).** A line of 2 km has two anomalies, and both pass the usual rule. At the
# inspection and after one, two and three years, C has a $p_f$ of 0.0200, 0.0204, 0.0210 and 0.0225. For D the values
# are 0.0001, 0.0006, 0.0030 and 0.0100. At a target of $10^{-3}$ a year, when is each due? What is the line's failure
# frequency in year 3, with no digs?

# %% [markdown] tags=["solution"]
# Apply equation (11) to each pair of neighbouring values: take their difference, and divide it by the probability of
# having survived. The first hazard above the target gives the due year. Then add the two hazards of year 3, and
# divide by the length, as in equation (14).

# %% tags=["solution", "hide-cell"]
hazard_C = inspection.yearly_probability([0.0200, 0.0204, 0.0210, 0.0225])
hazard_D = inspection.yearly_probability([0.0001, 0.0006, 0.0030, 0.0100])
due_C = inspection.due_year(hazard_C, 1e-3)
due_D = inspection.due_year(hazard_D, 1e-3)
frequency = (hazard_C[2] + hazard_D[2]) / 2  # equation (14)

# %% tags=["solution", "remove-input"]
report.say(rf"""
For C, $h_1$ = (0.0204 − 0.0200) / (1 − 0.0200) = {hazard_C[0]:.5f}, and then come {hazard_C[1]:.5f} and
{hazard_C[2]:.5f}. It is due in year {due_C:.0f}. For D the hazards are {hazard_D[0]:.5f}, {hazard_D[1]:.5f} and
{hazard_D[2]:.5f}, so it is due in year {due_D:.0f}. In year 3 the line has
({hazard_C[2]:.5f} + {hazard_D[2]:.5f}) / 2 = {frequency:.4f} failures per km.

C has the larger $p_f$ at every date, and yet D is dug first. Most of C's probability is that of a failure that would
have happened already. That comfort is real only if such a failure would have been noticed, so C still deserves a look.
""")

# %% [markdown] tags=["exercise"]
# **5. Which boxes join (pencil and paper)?** Three boxes are each 60 mm long and 40 mm wide, and 4 mm deep. E starts
# at 100.00 m and is centred on 6:00. F starts at 100.10 m at 6:30, and G at 100.18 m at 6:40. Find the groups by the
# rules $6\,t$ and $3\,t$, and their lengths.

# %% [markdown] tags=["solution"]
# Along the pipe, a gap runs from the end of one box to the start of the next. Round it, an hour of the clock is a
# twelfth of the circumference, $\pi D/12$, and the gap is the distance between the centres less half of each width.
# Equation (12) needs both gaps under the limit.

# %% tags=["solution", "hide-cell"]
boxes = pd.DataFrame({"distance_m": [100, 100.1, 100.18], "clock_h": [6, 6.5, 6 + 2 / 3]})
boxes = boxes.assign(length_mm=60, width_mm=40, wall_mm=9.5, diameter_mm=610)
by_6t = inspection.find_groups(boxes, "6t")  # 0 is no group
by_3t = inspection.find_groups(boxes, "3t")

# %% tags=["solution", "remove-input"]
hour = np.pi * 610 / 12
report.say(rf"""
An hour is {hour:.0f} mm. From E to F the gaps are {100 - 60} mm along and {hour / 2 - 40:.0f} mm round. From F to G they
are {80 - 60} mm along and none round, since the boxes overlap in that direction. With the limit of {6 * 9.5:.0f} mm both
pairs join, so all {np.count_nonzero(by_6t)} are one group of {180 + 60} mm, although E and G are far apart. With
{3 * 9.5:.1f} mm only {np.count_nonzero(by_3t)} join, F and G, over {80 + 60} mm. The burst pressures are
{burst_pressure(4, 240):.1f} and {burst_pressure(4, 140):.1f} MPa, against {burst_pressure(4, 60):.1f} for one box. So ask
a vendor which rule made its clusters.
""")

# %% [markdown]
# ## Sources
#
# - [Cai and others](../book/references.md#cai), for the burst tests behind the model error.
# - [Dynamic Risk](../book/references.md#dynamicrisk), for the targets of the draft standard, which we did not open.
# - [PHMSA](../book/references.md#phmsa), for the incident rates, which are counted second-hand.
# - The rules of interaction are common practice, stated from memory, as is the limit of 6 % for a plain dent. We have
#   not read DNV-RP-F101: its modelling factor and axial limit are as quoted by others, and its angle is from memory.
# - The burst methods are those of the [corrosion chapter](corrosion.ipynb), and their standards are quoted
#   second-hand.
