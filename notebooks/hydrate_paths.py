# %% [markdown]
# # Hydrate paths: how near is the hydrate region?
#
# ## The question
#
# A pipeline on the seabed carries natural gas with some liquid water. If the two get cold enough under pressure, they
# freeze together into hydrate, an ice-like solid that can plug the line. [The last chapter](hydrate_profile.ipynb)
# explains why. Here we need only its result: at each pressure $p$ there is a hydrate temperature $T_\text{hyd}(p)$,
# below which hydrate is stable. Its graph, the hydrate curve, rises with the pressure, and bounds the hydrate region
# of Figure 1. Methanol in the water moves the curve to the cold side.
#
# The temperature and pressure of the gas, at one place and time, are its **operating point**. That may be too warm
# for hydrate today. But the gas cools on its way, and a closed valve would raise its pressure. The operator knows the
# gas and one operating point, and has no record of how it varies. Can one number say how near the line is to trouble,
# and how much methanol helps?
#
# This chapter recomputes chapters 1 and 2 of the thesis of [Herath](../book/references.md#herath), which proposes
# such a number, by the method of the **shortest path of hydrate formation** (SPHF). The thesis calls the number a
# probability, and we call it the *index*. You will learn:
#
# - how to estimate a hydrate temperature and a dose of methanol by hand;
# - how the index is built from a curve, a safe point and a fan of straight paths;
# - how to get a probability for the same point, and what each number is good for.

# %%
from typing import Optional

import numpy as np
from scipy import stats

from piperel import reliability, report
from piperel.assess import hydrate_error, hydrate_paths, hydrate_point
from piperel.physics import hydrate, hydrate_rules
from piperel.report import sci
from piperel_book.hydrate_paths import (
    answer,
    case_studies,
    claims,
    figures,
    formulas,
    lesson,
    maps,
)
from piperel_book.hydrate_paths.parameters import Settings

report.setup()

# %% tags=["lesson", "hide-input"]
# Figure 1
figures.sketch()

# %% [markdown]
# ## Parameters
#
# The gas is that of the thesis's first case study. So are the coldest temperature and the highest pressure that the
# line can reach (a sea at 35 °F and a reservoir at 2,500 psi), and the two "safe distances" (50 °F and 1,000 psi),
# which say how far from the hydrate curve the index falls to 0. The
# thesis maps the index over all temperatures and pressures, so our one operating point is made up. It does not state
# `spacing`, `path_count` or `polynomial_degree`, which the steps below explain. The scatter of temperature and
# pressure is borrowed from its next chapter.
#
# The thesis works in degrees Fahrenheit and pounds per square inch (psi). A temperature in °F is 1.8 times that in
# °C, plus 32, so a *difference* of 1 K is 1.8 °F. One MPa is 145 psi, or about ten atmospheres.

# %% tags=["parameters"] tables="paths" cases="piperel.assess.hydrate_paths.OperatingPoint piperel_book.hydrate_paths.parameters.Settings"
# fmt: off
gas: dict[str, float] = {"CH4": 0.99, "C2H6": 0.01}  # dry gas analysis, in mole fractions or per cent
temperature_c: float = 15.0  # gas temperature [°C; at least -50, at most 200]
pressure_mpa: float = 8.0  # gas pressure [MPa absolute; at least 0.1, at most 100]
methanol_wt_pct: float = 0.0  # methanol in the free water [wt%; at least 0, at most 50]
meg_wt_pct: float = 0.0  # monoethylene glycol (MEG) in the free water [wt%; at least 0, at most 50]
min_temperature_c: float = 1.6667  # lowest line temperature [°C; at least -50, at most 50]
max_pressure_mpa: float = 17.237  # highest line pressure [MPa absolute; at least 0.5, at most 100]

# Less often changed
nacl_wt_pct: float = 0.0  # sodium chloride in the brine; all salts, up to 22 [wt%; at least 0]
kcl_wt_pct: float = 0.0  # potassium chloride in the brine [wt%; at least 0]
cacl2_wt_pct: float = 0.0  # calcium chloride in the brine [wt%; at least 0]
mgcl2_wt_pct: float = 0.0  # magnesium chloride in the brine [wt%; at least 0]
safe_distance_c: float = 27.778  # temperature rise from the curve's mean to the safe point [°C difference; at least 0]
safe_distance_mpa: float = 6.8948  # pressure drop from the curve's mean to the safe point [MPa difference; at least 0]
spacing: str = "temperature"  # what the ends of the paths are evenly spaced in [one of temperature or pressure]
path_count: int = 50  # paths from each operating point [at least 2, at most 1,000]
polynomial_degree: int = 0  # degree of a fitted p(T), up to 12; 0: the curve itself
temperature_sd_c: float = 1.5  # standard deviation of the temperature [°C difference; at least 0.05]
pressure_cov: float = 0.06  # coefficient of variation of the pressure [at least 0, at most 0.3]
hydrate_error_sd_c: float = 0.6  # standard deviation of the hydrate model's error, unless the measured one is larger; 0: no error [°C difference; at least 0]
seed: int = 1  # seed of the random numbers [at least 0]
confirmed: Optional[list[str]] = None  # defaults kept on purpose, or odd values that are right
# fmt: on

# %% [markdown]
# The library takes these as one case, and checks them. The gas is methane, CH₄, with a little ethane, C₂H₆.

# %%
Settings.from_parameters(globals())  # which checks the seed
point = hydrate_paths.OperatingPoint.from_parameters(globals())

# %% tags=["figure", "report-inputs", "hide-input"]
answer.reading(point)

# %% [markdown]
# ## The model
#
# ### The limit state, and the ways to reach it
#
# As in every chapter, we write a [margin](sampling.ipynb) that is negative on failure. Failure here means that
# hydrate is stable. We take it that liquid water is present, so the margin is the number of degrees by which the gas
# is too warm for hydrate:
#
# $$g = T - T_\text{hyd}(p). \tag{1}$$
#
# Equation (1) measures the distance to the curve in one direction, that of cooling at constant pressure. But a line
# has several ways to get there:
#
# - In normal flow, the sea takes heat from the gas and friction takes pressure. The point moves to the left and a
#   little down.
# - In a **shut-in**, the flow is stopped, and the gas cools to the temperature of the sea. The point moves far to the
#   left.
# - Through a **choke valve**, which throttles the flow, the gas loses pressure quickly, and cools as it expands. The
#   point moves down and to the left.
# - If a valve closes downstream, the well keeps filling the line. The point moves up.
#
# These moves have limits. The thesis takes the sea's temperature as the lowest that the gas can reach, and the
# pressure of the reservoir, the rock that the gas comes from, as the highest. Only the part of the curve within those
# limits counts. Behind a choke the gas can be colder than the sea, so lower the limit there.
#
# The idea of the index is to look at all these ways at once. It takes four steps: find the curve, choose a safe point
# far from it, draw the paths to it, and give each path a score.
#
# ### Step 1: the curve
#
# The thesis takes its curve from the program PVTsim, and we take ours from the model of the last chapter. Before
# either is at hand, an engineer wants an estimate, and the thesis reviews the usual hand formulas. [Sloan and
# Koh](../book/references.md#sloan) treat both kinds of method.
#
# Ethane and propane make hydrate form more readily than methane does, and they are heavier. So the weight of a gas
# says something about its curve. The **gas gravity** $\gamma$ is its molar mass over that of air, 28.96 g/mol. If
# component $i$ has the molar mass $M_i$, and the share $y_i$ of the molecules, its **mole fraction**, then
#
# $$\gamma = \frac{\sum_i y_i\,M_i}{28.96}. \tag{2}$$
#
# A **gas-gravity correlation** is a formula in $\gamma$ and $p$ alone. It is fitted to data, so it cannot be derived,
# and it holds only in its own units. With $T_\text{hyd}$ in °F and $p$ in psi, that of Towler and Mokhatab is
#
# $$\begin{aligned} T_\text{hyd} = {} & 13.47 \ln p + 34.27 \ln\gamma \\ & - 1.675 \ln p \ln\gamma - 20.35. \end{aligned} \tag{3}$$
#
# Motiee's, with $L = \log_{10} p$ and a misprint in the thesis corrected, is
#
# $$\begin{aligned} T_\text{hyd} = {} & -238.24469 + 78.99667\,L \\ & - 5.352544\,L^2 + 349.473877\,\gamma \\ & - 150.854675\,\gamma^2 \\ & - 27.604065\,\gamma\,L. \end{aligned} \tag{4}$$

# %% tags=["lesson"]
published = {"CH4": 0.99, "C2H6": 0.01}  # the thesis's gas
molar_mass = 0.99 * 16.04 + 0.01 * 30.07
gravity = molar_mass / 28.96  # equation (2)

ln_p, ln_g = np.log(8 * 145), np.log(gravity)  # at 8 MPa
towler_f = 13.47 * ln_p + 34.27 * ln_g - 1.675 * ln_p * ln_g - 20.35  # equation (3)
towler_c = (towler_f - 32) / 1.8

model_c = hydrate.equilibrium_temperature(published, 8)

# %% tags=["lesson", "remove-input"]
report.say(rf"""
The thesis's gas has a molar mass of {molar_mass:.2f} g/mol, so $\gamma$ = {gravity:.3f}. At 8 MPa, or {8 * 145:,} psi, $\ln p$ =
{ln_p:.3f} and $\ln\gamma$ = −{-ln_g:.3f}. Equation (3) then gives {13.47 * ln_p:.1f} − {-34.27 * ln_g:.1f} +
{-1.675 * ln_p * ln_g:.1f} − 20.35 = {towler_f:.1f} °F, which is {towler_c:.1f} °C. The library's `towler_mokhatab` gives the same,
{hydrate_rules.towler_mokhatab(gravity, 8):.1f} °C. Equation (4) gives {hydrate_rules.motiee(gravity, 8):.1f} °C, and the full model
{model_c:.1f} °C. So a hand formula can be several degrees off.
""")

# %% [markdown]
# The left panel of Figure 2 compares them at all pressures. A gravity cannot say *which* molecules make a gas heavy,
# and this gas has none of the propane of a usual natural gas. The results of this chapter therefore come from the
# full model.
#
# For ease of calculation, the thesis goes on to fit a polynomial $p(T)$ to its curve. The right panel shows that a
# low degree is poor at low pressure. We keep the curve itself, unless `polynomial_degree` asks for a polynomial.

# %% tags=["lesson"]
# Figure 2
plane = point.plane(warn=False)  # the curve within the limits, and its safe point
figures.curve(point, plane)

# %% [markdown]
# ### How far methanol moves the curve
#
# Methanol dilutes the liquid water, which makes the water less ready to leave the liquid for the hydrate. [The last
# chapter](hydrate_profile.ipynb) shows that the hydrate temperature then falls by 72 K times minus the logarithm of
# the water's share of the molecules. If methanol has the mole fraction $x$, that share is $1 - x$. So the fall, or
# depression, is given by the **Nielsen–Bucklin equation**:
#
# $$\Delta T = -72\ \text{K} \times \ln(1 - x). \tag{5}$$
#
# A dose is measured by weight, however. A solution of $w$ per cent by weight (wt%) has, in each 100 g, $w/M$ moles of
# an inhibitor of molar mass $M$, and $(100 - w)/18.015$ moles of water. Hence
#
# $$x = \frac{w/M}{w/M + (100 - w)/18.015}. \tag{6}$$
#
# An older formula takes the weight directly. Write $r = x/(1 - x)$ for the moles of inhibitor to each mole of water.
# Then $-\ln(1 - x) = \ln(1 + r)$, which for a weak solution is nearly $r$. By equation (6),
# $r = 18.015\,w/(M\,(100 - w))$, and 72 × 18.015 = 1297. So equation (5) becomes the **Hammerschmidt equation**:
#
# $$\Delta T = \frac{1297\,w}{M\,(100 - w)}. \tag{7}$$

# %% tags=["lesson"]
w, M = 10, 32.04  # 10 wt% of methanol
x = (w / M) / (w / M + (100 - w) / 18.015)  # equation (6)
nielsen_bucklin_c = -72 * np.log(1 - x)  # equation (5)
hammerschmidt_c = 1297 * w / (M * (100 - w))  # equation (7)

dosed_c = hydrate.equilibrium_temperature(published, 8, methanol_wt_pct=w)

# %% tags=["lesson", "remove-input"]
report.say(rf"""
With {w} wt% of methanol, 100 g hold {w / M:.3f} mol of it and {(100 - w) / 18.015:.3f} mol of water. So $x$ = {x:.4f}, far less than
the share by weight, because methanol is the heavier molecule. Equation (5) gives {nielsen_bucklin_c:.2f} K, and equation (7) gives
{hammerschmidt_c:.2f} K. At 8 MPa, the full model gives {model_c - dosed_c:.2f} K.
""")

# %% [markdown]
# The thesis gives the constant of equation (7) for methanol alone. Equation (5) was made for methanol too, though
# nothing in it depends on the inhibitor. As given, neither takes salt. The full model also takes glycol (MEG) and
# salt, which is taken to be in all the water. Water that condenses from the gas has none, so with salt the answer
# gives that water's margin as well.
#
# ### Step 2: the safe point
#
# The index is to be 1 on the curve, and it needs a place at which it is 0. Warm gas at low pressure is safe, so the
# thesis chooses a **safe point** $(T_s, p_s)$ on that side. It takes $n$ points $(T_i, p_i)$ of the curve, and asks
# that the safe point be warmer than them by a chosen distance $\Delta T_s$ on average (its Eq. 2-1). The mean of
# $T_s - T_i$ is $T_s$ less the mean of the $T_i$, so
#
# $$T_s = \frac{1}{n}\sum_{i=1}^n T_i + \Delta T_s. \tag{8}$$
#
# In the same way, its pressure is to be lower by $\Delta p_s$ on average (its Eq. 2-2):
#
# $$p_s = \frac{1}{n}\sum_{i=1}^n p_i - \Delta p_s. \tag{9}$$
#
# The thesis also asks that no part of the curve be warmer than $T_s$ or below $p_s$. The library moves the point if
# it breaks that rule, or if $p_s$ is negative. Each gas and each dose has its own curve, and so its own safe point.
# The mean also depends on whether the points are spaced evenly in temperature or in pressure, which `spacing`
# chooses.
#
# We shall follow a made-up case by hand. Its curve is five points joined by straight lines, its safe distances are 20
# K and 7 MPa, and its operating point is at 12 °C and 6 MPa.

# %% tags=["lesson"]
curve_c = np.array([2, 6, 10, 14, 18])
curve_mpa = np.array([3, 4, 7, 12, 19])
T, p = 12, 6

T_s = curve_c.mean() + 20  # equation (8)
p_s = curve_mpa.mean() - 7  # equation (9)

# %% tags=["lesson", "remove-input"]
report.say(rf"""
The mean of the five points is at {curve_c.mean():g} °C and {curve_mpa.mean():g} MPa. By equations (8) and (9), the safe point is at
{T_s:g} °C and {p_s:g} MPa, which obeys the rule.
""")

# %% [markdown]
# ### Step 3: the paths
#
# A real line would reach the curve along some bent track. The thesis takes the shortest one to each point of the
# curve, a straight line, and calls it a path.
#
# Not every point can be reached so. The hydrate region bulges towards the operating point, and hides its own far
# parts, as the Earth hides what is beyond the horizon. The two tangents from the operating point $(T, p)$ bound the
# part that is in view. To find them, give each point of the curve a bearing $\theta_i$, the angle of its path above
# the direction of pure cooling:
#
# $$\tan\theta_i = \frac{p_i - p}{T - T_i}. \tag{10}$$
#
# If the point of the curve is warmer than the gas, $T_i > T$, the path leans to the right: add 180° to the angle that
# a calculator gives.
#
# Walk along the curve. At a tangent the bearing stops falling and starts to rise, or the reverse. So the part in view
# runs from the point of lowest bearing to that of the highest. If a tangent would touch beyond a limit of the line,
# the end of the curve takes its place. The angles depend on the units of the axes, but their order does not.

# %% tags=["lesson"]
# Figure 3
bearings = np.degrees(np.arctan2(curve_mpa - p, T - curve_c))  # equation (10)
first, last = bearings.argmin(), bearings.argmax()
ends_c = curve_c[first : last + 1]
ends_mpa = curve_mpa[first : last + 1]

# The same curve and safe point for the library, with its limits and four paths.
small = hydrate_paths.Plane(curve_c, curve_mpa, T_s, p_s, 2, 19, "temperature", 4)
lesson.fan(small, T, p)

# %% tags=["lesson", "remove-input"]
listed = ", ".join(f"{answer.degrees(bearing)}°" for bearing in bearings)
report.say(rf"""
Our five bearings are {listed}. The lowest is that of the point at {curve_c[first]} °C, so the tangent touches there, and the
coldest point is hidden behind it. The highest is that of the curve's end. That leaves the {len(ends_c)} paths of Figure 3.
""")

# %% [markdown]
# On a smooth curve, the library spreads the ends of `path_count` paths evenly over the part in view. All paths count
# alike. The thesis notes that they are not really equally likely, and leaves their weights to future work. For a few
# gases the curve has a corner, where the hydrate changes its crystal structure. A small move of the operating point
# can then bring a long stretch of the curve into view at once, and the index changes in a step.
#
# ### Step 4: the scores
#
# Think of a journey from the safe point to a path's end $(T_i, p_i)$. How much of it has the operating point already
# made? The whole journey cools the gas by $T_s - T_i$, and $T_s - T$ of that is done. The share in temperature is
# therefore
#
# $$a_i = \min\left(\frac{T_s - T}{T_s - T_i},\; 1\right). \tag{11}$$
#
# It is held at 1 because a gas that is already colder than the path's end has no cooling left to do. The share in
# pressure is made in the same way:
#
# $$b_i = \min\left(\frac{p - p_s}{p_i - p_s},\; 1\right). \tag{12}$$
#
# Hydrate needs both cold and pressure, so a path's score is the product of its two shares. The **SPHF index** is the
# mean score of the $m$ paths:
#
# $$I = \frac{1}{m}\sum_{i=1}^m a_i\,b_i. \tag{13}$$
#
# This is a definition, and no law of nature stands behind it. The thesis first writes it without the two caps (its
# Eq. 2-3), and then with them, as three cases (its Eq. 2-4). They are the three regions of Figure 3:
#
# - In region 1 the path loses pressure, so $b_i = 1$, and only temperature counts.
# - In region 2 it needs both more cold and more pressure, and both shares count.
# - In region 3 it gains warmth, so $a_i = 1$, and only pressure counts.
#
# Inside the hydrate region, $I = 1$. Beyond the safe point a share would be negative. The thesis is silent there, and
# we take 0.


# %% tags=["lesson"]
def share(done, whole):
    if done <= 0:
        return 0
    if done >= whole:
        return 1
    return done / whole


def score(T, p, T_i, p_i, T_s, p_s):
    a = share(T_s - T, T_s - T_i)  # equation (11)
    b = share(p - p_s, p_i - p_s)  # equation (12)
    return a * b


scores = []
for T_i, p_i in zip(ends_c, ends_mpa, strict=True):
    scores.append(score(T, p, T_i, p_i, T_s, p_s))
index = np.mean(scores)  # equation (13)

# %% tags=["lesson", "hide-input"]
lesson.scores(small, T, p)

# %% tags=["lesson", "remove-input"]
terms = " + ".join(f"{each:.3f}" for each in scores)
report.say(rf"""
By equation (13), the index is ({terms})/{len(scores)} = {index:.3f}. The library gives {small.index(T, p):.3f} for the same curve.
The paths that need a great rise in pressure score lowest.
""")

# %% [markdown]
# One call takes all four steps for the real curve. It also gives the margin of equation (1), and a probability that
# is explained under "Beyond the source".

# %%
near = hydrate_paths.measure_nearness(point)

# %% [markdown]
# ## Results

# %% tags=["hide-input"]
answer.show(near)
answer.save(near)
report.results(
    index=near.index, equilibrium_temperature_c=near.equilibrium_temperature_c, margin_c=near.margin_c
)
if near.plane.reachable:
    report.results(safe_temperature_c=near.plane.safe_c, safe_pressure_mpa=near.plane.safe_mpa)
report.results(probability=near.probability, probability_with_error=near.probability_with_error)
if point.solutes.salt_wt_pct > 0:
    report.results(fresh_margin_c=near.fresh_margin_c)

# %% [markdown]
# ### The paths from the operating point
#
# Figure 4 is Figure 3 again, for the real curve. Read its right panel from the bottom up. The score rises at first,
# as the paths' ends get warmer and less cooling is left to do. It falls once they need more pressure than the gas
# has. The index is the mean of it all.

# %% tags=["figure", "hide-input"]
# Figure 4
answer.in_both_units(near)
maps.paths(near)

# %% [markdown]
# ### The whole plane
#
# The same steps from every point give the map of Figure 5, which is the thesis's main result (its Figs. 2-5 and 2-6).
# A line of equal index is a *contour*. The index is high where the gas is cold and compressed, as it should be. With
# methanol, the hydrate region shrinks, and the operating point lies in a paler band.

# %% tags=["figure", "report-main", "hide-input"]
# Figure 5
maps.whole_plane(near)

# %% [markdown]
# ### What if there were more inhibitor?
#
# Equation (11) holds only *differences* of temperature. If methanol moved the whole curve to the left by $\Delta T$,
# equation (8) would move the safe point as far. A gas that is $\Delta T$ colder would have the same shares as before,
# so every contour would move by $\Delta T$ too.
#
# But the line's lowest temperature stays where it is, and cuts off the cold, low end of the moved curve. The points
# that remain are on average warmer, and at a higher pressure. So in Figure 5 the safe point moves only about half as
# far as the curve, and it also rises. The first change raises the index and the second lowers it, and the contours
# still move by roughly $\Delta T$. Watch this with the slider of Figure 6.

# %% tags=["figure", "hide-input"]
# Figure 6
maps.methanol_slider(near)

# %% [markdown] tags=["source-check"]
# ### Along a line
#
# The thesis's second case study follows the index along a deep-water **flowline**, the pipe that carries the
# untreated stream from a well, as described by Notz (1994). We lack its data, so *the line and the gas of Figure 7
# are made up*. They have the same story: the gas leaves the well hot, is cooled by the deep sea, and warms again in
# the shallows.
#
# The index turns the line's track through the plane into one profile, which shows where to look. Notice that it stays
# at 1 however deep the line goes into the hydrate region, so it cannot size a dose.

# %% tags=["source-check", "hide-input"]
# Figure 7
case_studies.show_flowline()

# %% [markdown]
# ## Beyond the source
#
# ### Which choices matter?
#
# The index rests on choices that physics does not make for us. The table gives the same operating point under others.
# The thesis itself offers the last, the curve's corner, as a simpler safe point.

# %% tags=["figure", "hide-input"]
figures.choices(near)

# %% [markdown]
# Neither the polynomial nor the number of paths matters much. The safe point does. As it moves away, both terms of
# each fraction in equations (11) and (12) grow by the same amount, and the shares rise towards 1. In pressure that
# soon ends, since the safe point cannot go below 0. So two rows of the table use a safe point that the library has
# moved, as step 2 describes. With the distances doubled, it is held at a pressure of 0. With them halved, it is held
# at the curve's lowest pressure.
#
# A more cautious choice of what is safe raises the index of the very same gas. Two indices can be compared only if
# they were made with the same choices.
#
# ### A probability for the same point
#
# Nothing in equation (13) is random, so it cannot say how *often* anything happens. A probability needs an event, and
# something uncertain. Let the event be that the gas is in the hydrate region at a given moment, so that the margin of
# equation (1) is negative. Let temperature and pressure be independent and normal around the operating point
# $(\bar T, \bar p)$, with the standard deviations $\sigma_T$ and $V_p\,\bar p$. Here $V_p$ is the pressure's
# coefficient of variation.
#
# The curve is uncertain too. Against measurements, it has [an error](hydrate_profile.ipynb) $e$: the measured hydrate
# temperature less the computed one, so that a positive error is the dangerous kind. We take it as normal, with a mean
# $\mu_e$, its bias, and a standard deviation $\sigma_e$. The margin is then
#
# $$g = T - e - T_\text{hyd}(p). \tag{14}$$
#
# *By hand.* Over a small range, the curve is nearly straight. Let it rise by $k$ kelvin for each unit of $\ln p$, so
# that a pressure that is higher by a small share raises $T_\text{hyd}$ by $k$ times that share. The pressure then
# adds a scatter of $k\,V_p$ kelvin. Equation (14) has become a sum of normal variables, whose variances add, as in
# [the first estimate of the primer](sampling.ipynb). The reliability index $\beta$, which has nothing to do with $I$,
# is its mean over its standard deviation, and $p_f = \Phi(-\beta)$:
#
# $$\beta = \frac{\bar T - \mu_e - T_\text{hyd}(\bar p)}{\sqrt{\sigma_T^2 + \sigma_e^2 + (k\,V_p)^2}}. \tag{15}$$

# %% tags=["source-check", "remove-input"]
higher_c = hydrate.equilibrium_temperature(gas, 1.1 * pressure_mpa) - near.equilibrium_temperature_c
k = higher_c / np.log(1.1)
of_model = hydrate_error.measured(gas)
spread_c = np.sqrt(temperature_sd_c**2 + of_model.sd_c**2 + (k * pressure_cov) ** 2)
beta = (near.margin_c - of_model.bias_c) / spread_c
report.say(rf"""
At our operating point, a tenth more pressure raises the hydrate temperature by {higher_c:.2f} K, so $k$ = {higher_c:.2f}/ln 1.1 =
{k:.1f} K. With $V_p$ = {pressure_cov:g}, the pressure is worth {k * pressure_cov:.2f} K. For natural gas, the model has a bias of
{of_model.bias_c:g} and $\sigma_e$ = {of_model.sd_c:g} K. With $\sigma_T$ = {temperature_sd_c:g} K, the root in equation (15) is
{spread_c:.2f} K. The margin is {near.margin_c:.2f} K, so $\beta$ = {beta:.2f} and $p_f$ = {sci(stats.norm.sf(beta))}.
""")

# %% [markdown]
# *Without the straight line.* Suppose that we knew the pressure. Then only $T - e$ would be left in equation (14), a
# normal variable, and the probability would be a normal tail. We do not know it, so we average over the pressure, by
# the [law of total probability](sampling.ipynb):
#
# $$p_f = \operatorname{E}\left[\Phi\left(\frac{T_\text{hyd}(p) + \mu_e - \bar T}{\sqrt{\sigma_T^2 + \sigma_e^2}}\right)\right]. \tag{16}$$
#
# The average is a weighted sum over a row of pressures, which is quick enough to repeat over a whole plane.

# %% tags=["lesson"]
# The hydrate temperature is slow to solve for, so it is tabulated,
# 7 standard deviations to each side.
solutes = point.solutes.keywords()
lowest = max(0.1 / pressure_mpa, 1 - 7 * pressure_cov)
highest = 1.01 + 7 * pressure_cov
table_mpa = pressure_mpa * np.geomspace(lowest, highest, 200)
table_c = hydrate.equilibrium_temperature(gas, table_mpa, **solutes, warn=False)


def margin(T, p):
    return T - np.interp(p, table_mpa, table_c)  # equation (1)


def probability(bias_c, sd_c):
    u = np.linspace(-7, 7, 701)
    weights = stats.norm.pdf(u) / stats.norm.pdf(u).sum()
    pressures = pressure_mpa * (1 + pressure_cov * u)
    mean_g = margin(temperature_c, pressures) - bias_c
    tails = stats.norm.cdf(-mean_g / np.hypot(temperature_sd_c, sd_c))
    return weights @ tails  # equation (16)


error = hydrate_error.measured(gas, **solutes)
with_error = probability(error.bias_c, error.sd_c)
exact_curve = probability(0, 0)

# %% tags=["lesson", "remove-input"]
report.say(rf"""
Equation (16) gives {answer.chance(with_error)}, and the library's `probability_with_error`, which the answer quotes, is
{answer.chance(near.probability_with_error)}. If the curve is taken as exact, our sum gives {answer.chance(exact_curve)}. The results
call that one `probability`, and sampling the margin checks it:
""")

# %% tags=["cross-check"]
if 1e-7 < near.probability < 0.999:
    sd_mpa = pressure_cov * pressure_mpa
    variables = {
        "T": reliability.normal(temperature_c, temperature_sd_c),
        "p": reliability.from_moments("normal", pressure_mpa, sd_mpa),
    }
    low, high = reliability.failure_probability(margin, variables, rng=seed).interval
    report.say(
        "With an exact curve, the sum over the pressure gives a probability of "
        f"{sci(near.probability)}. Sampling gives {sci(low)} to {sci(high)}, "
        "with 95 % confidence."
    )

# %% [markdown]
# Figure 8 sets the two numbers side by side. Both fall as the gas gets warmer, but on quite different scales. The
# probability's scale is the scatter, a few kelvin. That of the index is the distance to the safe point.

# %% tags=["figure", "hide-input"]
# Figure 8
maps.index_and_probability(near)

# %% [markdown]
# ### What to conclude
#
# | | The index | The probability |
# |---|---|---|
# | It needs | a safe point, chosen by the analyst | the scatter, from operating records |
# | It answers | how far along is this point? | how often is the gas in the hydrate region? |
# | It sees a shut-in or other large upset | as one path among many | only if the scatter includes it |
# | It can be compared between gases or doses | loosely: each has its own zero | yes |
# | It can be multiplied by a cost, or held to a target | no | yes |
#
# Use the index to rank the points of one line when there are no records, which is the situation that the thesis had
# in mind, and quote the margin in kelvin beside it. For a [decision about risk](decisions.ipynb), use a probability,
# as the [next chapter](winterization.ipynb) does. Neither says that a plug will form. That also takes free water,
# time, and some **subcooling**: a temperature some degrees below the curve.

# %% [markdown] tags=["source-check"]
# ## Against the source
#
# ### The hand formulas
#
# The thesis offers equations (3), (4), (5) and (7) as approximations (its Eqs. 1-3, 1-4, 1-2 and 1-1), and warns that
# those in gravity are not highly accurate. It prints the first constant of equation (4) as −283.24469. We have used
# the value that public programs use and the measurements bear out.
#
# It prints no test, so Figure 9 uses measurements. They bear the warning out: both formulas in gravity are a few
# kelvin off for natural gas. For gases without propane, which neither is made for, Towler and Mokhatab's is further
# off, and Motiee's is not. The thesis promises no better. The two formulas for an inhibitor follow the trend of the
# measurements, but credit the strongest dose with too much.

# %% tags=["source-check", "hide-input"]
# Figure 9
measured = formulas.against_measurements()
formulas.show(measured)

# %% tags=["source-check", "remove-input"]
report.say(rf"""
The thesis states no accuracy, so the claims below give each formula's error and no verdict, except for the misprint. For scale, it
says that hydrate starts to form at a subcooling of {formulas.NUCLEATION_F} °F ({formulas.NUCLEATION_F / 1.8:.1f} K).
A measured depression is here the model's temperature without
inhibitor, less the measured one with it. The formulas are for liquid water, so points at which the former is below 0 °C are left out.
""")

# %% [markdown] tags=["source-check"]
# ### The thesis's own test
#
# The thesis had no records of a line to test its index against. It uses instead the property that we saw in Figure 6:
# methanol should shift each contour by as much as it shifts the curve. That tests whether the index follows its
# curve. It cannot show that the index is a probability, since the plain margin of equation (1) would pass too.

# %% tags=["source-check", "remove-input"]
report.say(rf"""
For 10 wt% of methanol, the thesis finds a mean shift of {case_studies.MEAN_SHIFT_F} °F, and compares it with
{case_studies.FORMULA_SHIFT_F} °F from equation (5). But we found {nielsen_bucklin_c:.2f} K for that dose, which is
{1.8 * nielsen_bucklin_c:.2f} °F. The thesis's value comes out if $x$ is 0.10: the formula then gives {-1.8 * 72 * np.log(0.9):.3f} °F.
So the share by weight seems to have been put in where the formula wants the mole fraction, and Figure 10 tries both doses. With 10 wt%
our shifts are far from the printed ones, however the points are spaced. With 10 mol% they are near them, so the thesis's curve seems to
have had that dose too.
""")

# %% tags=["source-check", "hide-input"]
# Figure 10
study = case_studies.first()
case_studies.show_shifts(study)

# %% [markdown] tags=["source-check"]
# ### The claims
#
# Our text of the thesis has no figures, so the claims are its tables and the statements in its text. A bare number
# under a claim, such as 2.4, is a section of the thesis.

# %% tags=["source-check", "hide-input"]
claims.show(measured, study)

# %% [markdown] tags=["exercise"]
# ## Exercises
#
# **1. Three paths (pencil and paper).** Take the thesis's safe point, 106 °F and 277.8 psi, and an operating point at
# 60 °F and 1,200 psi. Three paths end at (44 °F, 700 psi), (57 °F, 1,550 psi) and (63 °F, 2,300 psi). Find each one's
# region and score, and the index. What would the mean be without the caps of equations (11) and (12)?

# %% [markdown] tags=["solution"]
# A share is a ratio of two differences, so the units cancel, and we can stay in °F and psi. The first path ends at a
# lower pressure than the gas has, so it is in region 1. The third ends warmer, so it is in region 3. The second needs
# both cold and pressure, and is in region 2. The numerators of equations (11) and (12) are the same for all three
# paths, so work them out first.

# %% tags=["solution", "hide-cell"]
capped, cooled, compressed = [], [], []
for T_i, p_i in [(44, 700), (57, 1550), (63, 2300)]:
    capped.append(score(60, 1200, T_i, p_i, 106, 277.8))
    cooled.append((106 - 60) / (106 - T_i))
    compressed.append((1200 - 277.8) / (p_i - 277.8))
uncapped = np.multiply(cooled, compressed)

# %% tags=["solution", "remove-input"]
report.say(rf"""
The numerators are {106 - 60} °F and {1200 - 277.8:.1f} psi.

- The first path has the ratios {106 - 60}/{106 - 44} = {cooled[0]:.3f} and {1200 - 277.8:.1f}/{700 - 277.8:.1f} = {compressed[0]:.3f}.
  The second ratio is held at 1, so the score is {capped[0]:.2f}.
- The second has {106 - 60}/{106 - 57} = {cooled[1]:.3f} and {1200 - 277.8:.1f}/{1550 - 277.8:,.1f} = {compressed[1]:.3f}, and scores {capped[1]:.2f}.
- The third has {106 - 60}/{106 - 63} = {cooled[2]:.3f}, which is held at 1, and {1200 - 277.8:.1f}/{2300 - 277.8:,.1f} =
  {compressed[2]:.3f}. It scores {capped[2]:.2f}.

The index is their mean, {np.mean(capped):.2f}. Without the caps the first path would score {uncapped[0]:.2f}, and the mean would be
{np.mean(uncapped):.2f}. Only the caps keep every score within 1.
""")

# %% [markdown] tags=["exercise"]
# **2. The price of a unit.** A line with the thesis's gas, at 10 MPa, needs its hydrate temperature lowered by 13.66
# °F. You take 10 wt% for a mole fraction of 0.10, and inject 10 wt% of methanol. How far short are you, and what dose
# was needed? How much MEG, of molar mass 62.07 g/mol, would do the same?

# %% [markdown] tags=["solution"]
# Turn the depression into kelvin, and solve equation (5) for the mole fraction: $x = 1 - e^{-\Delta T/72}$. A mole of
# the solution then holds $x\,M$ grams of inhibitor and $18.015\,(1 - x)$ grams of water, which gives the dose by
# weight. Check it with the full model.
#
# $$w = \frac{100\,x\,M}{x\,M + 18.015\,(1 - x)}$$

# %% tags=["solution", "hide-cell"]
wanted_c = 13.66 / 1.8
x = 1 - np.exp(-wanted_c / 72)
masses = np.array([32.04, 62.07])  # of methanol and MEG
by_hand_wt_pct = 100 * x * masses / (x * masses + 18.015 * (1 - x))

without_c, with_c = hydrate.equilibrium_temperature(published, 10, [0, 10])
needed_wt_pct = hydrate.inhibitor_dose(published, 10, wanted_c)
of_meg_wt_pct = hydrate.inhibitor_dose(published, 10, wanted_c, "meg")

# %% tags=["solution", "remove-input"]
report.say(rf"""
You need {wanted_c:.2f} K, so $x$ = {x:.3f}. That is {by_hand_wt_pct[0]:.1f} wt% of methanol, or {by_hand_wt_pct[1]:.1f} wt% of MEG. The
full model asks a little less, {needed_wt_pct:.1f} and {of_meg_wt_pct:.1f} wt%, before any allowance for its own error. By that model,
10 wt% gives only {without_c - with_c:.1f} K, so you are {wanted_c - (without_c - with_c):.1f} K short. Always ask whether a per cent
is by weight or by mole.
""")

# %% [markdown] tags=["exercise"]
# **3. Equal margins.** Three points are each 3 K warmer than the curve of the thesis's gas, at 2, 5 and 15 MPa. The
# first would be too cold for this line, so lower its limit to −10 °C. Compare their indices, and their probabilities
# for a scatter of 1.5 K in the temperature alone.

# %% [markdown] tags=["solution"]
# With no scatter in the pressure and no error in the curve, equation (15) is exact, and keeps only the margin and
# $\sigma_T$. These are the same at all three points, and so is the probability. The index also asks how far the
# pressure would have to rise, and how much of the curve is in view, so it has no reason to be the same.

# %% tags=["solution", "hide-cell"]
at_mpa = np.array([2, 5, 15])
at_c = hydrate.equilibrium_temperature(published, at_mpa) + 3
indices = hydrate_paths.plane(published, min_temperature_c=-10).index(at_c, at_mpa)
scatter = {"temperature_sd_c": 1.5, "pressure_sd_mpa": 0}
probabilities = hydrate_point.probability(published, at_c, at_mpa, **scatter)

# %% tags=["solution", "remove-input"]
report.say(rf"""
Each point has $\beta$ = 3/1.5 = {3 / 1.5:g}, and $p_f$ = {stats.norm.sf(3 / 1.5):.3f}. The library confirms it, with
{probabilities[0]:.3f}, {probabilities[1]:.3f} and {probabilities[2]:.3f}. The indices are {indices[0]:.2f}, {indices[1]:.2f} and
{indices[2]:.2f}. One probability goes with three indices, so no table can turn an index into a probability.
""")

# %% [markdown] tags=["exercise"]
# **4. A margin for a target (pencil and paper).** A line of the thesis's gas runs at 8 MPa, where $T_\text{hyd}$ =
# 11.3 °C and $k$ = 9 K. It has $\sigma_T$ = 1.5 K and $V_p$ = 0.06. The model's error has no bias, and $\sigma_e$ =
# 0.6 K. How warm must the gas be for a probability of 0.001, which is $\beta$ = 3.09? And how warm with 10 wt% of
# methanol, which gives a depression of 4.7 K, but has $\mu_e$ = 0.8 K and $\sigma_e$ = 1.6 K?

# %% [markdown] tags=["solution"]
# Solve equation (15) for the mean temperature, and write $\sigma_g$ for its root. With methanol, the hydrate
# temperature falls by the depression, but the bias and the root both grow.
#
# $$\bar T = T_\text{hyd} + \mu_e + \beta\,\sigma_g$$

# %% tags=["solution", "hide-cell"]
plain_sd_c = np.sqrt(1.5**2 + 0.6**2 + (9 * 0.06) ** 2)
dosed_sd_c = np.sqrt(1.5**2 + 1.6**2 + (9 * 0.06) ** 2)
plain_c = 11.3 + 3.09 * plain_sd_c
with_dose_c = 11.3 - 4.7 + 0.8 + 3.09 * dosed_sd_c

checks = []
for warm_c, dose in [(plain_c, 0), (with_dose_c, 10)]:
    tried = hydrate_paths.OperatingPoint(temperature_c=warm_c, methanol_wt_pct=dose)
    checks.append(hydrate_paths.measure_nearness(tried).probability_with_error)

# %% tags=["solution", "remove-input"]
report.say(rf"""
Without methanol, the variance is {1.5**2:.2f} + {0.6**2:.2f} + {(9 * 0.06) ** 2:.2f} = {plain_sd_c**2:.2f} K², so $\sigma_g$ =
{plain_sd_c:.2f} K and the gas must be at {plain_c:.1f} °C. With it, the variance is {dosed_sd_c**2:.2f} K², $\sigma_g$ = {dosed_sd_c:.2f} K,
and the gas must be at 11.3 − 4.7 + 0.8 + {3.09 * dosed_sd_c:.1f} = {with_dose_c:.1f} °C. The library gives probabilities of {sci(checks[0])}
and {sci(checks[1])} there. Of the 4.7 K that the methanol promises, only {plain_c - with_dose_c:.1f} K can be counted on. The rest pays for
the doubt about what it does.
""")

# %% [markdown]
# ## Sources and further reading
#
# - The study is chapters 1 and 2 of [Herath](../book/references.md#herath), an M.Eng. thesis of 2016 at Memorial
#   University of Newfoundland. Our text of it lacks the figures.
# - Its chapter 2 also appeared as D. Herath, F. Khan, S. Rathnayaka and M. A. Rahman (2015), [*Journal of Petroleum
#   Science and Engineering* 135, 32–38](https://doi.org/10.1016/j.petrol.2015.08.007), which we have not seen.
# - Quoted second-hand, from the thesis: the formulas of Towler and Mokhatab (2005), Motiee (1991), Hammerschmidt
#   (1934), and Nielsen and Bucklin (1983), and the flowline of Notz (1994).
# - The measurements are quoted second-hand too; `inputs.hydrate_measurements()` lists their papers.
# - For hydrates and their prevention, see [Sloan and Koh](../book/references.md#sloan), and for subsea lines, [Guo
#   and others](../book/references.md#guo).
