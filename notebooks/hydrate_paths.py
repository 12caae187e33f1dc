# %% [markdown]
# # Hydrate paths: how near is the hydrate region?
#
# ## The question
#
# A subsea line carries wet gas. It may run too warm for hydrate today, but it cools on its way, and a closed valve would
# raise its pressure. The operator knows the gas and one operating point, and has no record of how either varies. Can
# one number say how near the line is to trouble, and how much methanol helps?
#
# This chapter recomputes chapters 1 and 2 of D. Herath's thesis (2016), which proposes such a number: the
# *shortest path of hydrate formation*, or SPHF. The thesis calls it a probability, and we call it the **index**. You
# will learn:
#
# - how far the hand formulas for hydrate temperature and inhibitors can be trusted;
# - how the index is built from a curve, a safe point and a fan of straight paths;
# - how an index differs from a probability, and what each is good for.

# %%
from typing import Optional

import numpy as np

from piperel import inputs, reliability, report
from piperel.assess import hydrate_paths, hydrate_point
from piperel.physics import hydrate
from piperel.report import sci
from piperel_book.hydrate_paths import answer, case_studies, claims, figures, formulas, maps

report.setup()

# %% tags=["lesson", "hide-input"]
figures.sketch()

# %% [markdown]
# ## Parameters
#
# The gas, the limits and the safe distances are those of the thesis's first case study. It maps the whole plane, so
# the operating point is made up. It does not state `spacing`, `path_count` or `polynomial_degree`. The scatter is
# borrowed from its next chapter.

# %% tags=["parameters"] tables="paths"
gas: dict[str, float] = {"CH4": 0.99, "C2H6": 0.01}  # dry analysis, in mole fractions or per cent
temperature_c: float = 15.0  # at the operating point
pressure_mpa: float = 8.0  # at the operating point (absolute)
methanol_wt_pct: float = 0.0  # in the water, up to 50
meg_wt_pct: float = 0.0  # monoethylene glycol in the water; with the methanol, up to 50
nacl_wt_pct: float = 0.0  # in the water, before any inhibitor; all salts, up to 22
kcl_wt_pct: float = 0.0  # likewise
cacl2_wt_pct: float = 0.0  # likewise
mgcl2_wt_pct: float = 0.0  # likewise
min_temperature_c: float = 1.6667  # the coldest that the line can get; the default is a sea at 35 °F
max_pressure_mpa: float = 17.237  # the highest that it can get; the default is a reservoir at 2,500 psi
safe_distance_c: float = 27.778  # from the curve's mean up to the safe point; the default is 50 °F
safe_distance_mpa: float = 6.8948  # from the curve's mean down to it; the default is 1,000 psi
spacing: str = "temperature"  # points on the curve are evenly spaced in temperature, or in pressure
path_count: int = 50  # paths from each operating point
polynomial_degree: int = 0  # of a polynomial p(T) that stands in for the curve; 0 keeps the curve itself
temperature_sd_c: float = 1.5  # standard deviation of the temperature, for the probability only
pressure_cov: float = 0.06  # standard deviation of the pressure over its mean, for the probability only
hydrate_error_sd_c: float = 0.6  # of the hydrate model, unless the measured error is larger; 0: no error
seed: int = 1  # of the random numbers
confirmed: Optional[list[str]] = None  # parameters that are at their defaults on purpose

# %% [markdown]
# The library takes these as one case, and checks them.

# %%
inputs.checked("seed", seed, at_least=0)
point = hydrate_paths.OperatingPoint(
    gas=gas,
    temperature_c=temperature_c,
    pressure_mpa=pressure_mpa,
    methanol_wt_pct=methanol_wt_pct,
    meg_wt_pct=meg_wt_pct,
    nacl_wt_pct=nacl_wt_pct,
    kcl_wt_pct=kcl_wt_pct,
    cacl2_wt_pct=cacl2_wt_pct,
    mgcl2_wt_pct=mgcl2_wt_pct,
    min_temperature_c=min_temperature_c,
    max_pressure_mpa=max_pressure_mpa,
    safe_distance_c=safe_distance_c,
    safe_distance_mpa=safe_distance_mpa,
    spacing=spacing,
    path_count=path_count,
    polynomial_degree=polynomial_degree,
    temperature_sd_c=temperature_sd_c,
    pressure_cov=pressure_cov,
    hydrate_error_sd_c=hydrate_error_sd_c,
    confirmed=confirmed,
)

# %% tags=["figure", "report-inputs", "hide-input"]
answer.reading(point)

# %% [markdown]
# ## The model
#
# ### Step 1: the curve
#
# The hydrate temperature $T_\text{hyd}(p)$ divides the plane. The thesis takes it from the program PVTsim, and we take
# it from the model of the [last chapter](hydrate_profile.ipynb). Only the part between the line's lowest temperature
# and its highest pressure counts. The thesis then fits a polynomial to it, for ease of calculation.
#
# For a first estimate the thesis lists two formulas that need only the gas gravity $\gamma$, the molar mass over that
# of air. In °F and psi, with $\ell = \log_{10} p$, Towler and Mokhatab's and Motiee's are
#
# $$T_\text{hyd} = 13.47 \ln p + 34.27 \ln\gamma - 1.675 \ln p \ln\gamma - 20.35,$$
#
# $$\begin{aligned} T_\text{hyd} = {} & -238.24469 + 78.99667\,\ell - 5.352544\,\ell^2 \\
# & + 349.473877\,\gamma - 150.854675\,\gamma^2 - 27.604065\,\gamma\,\ell. \end{aligned}$$
#
# Methanol moves the curve to the cold side. Hammerschmidt's formula takes the dose $w$ in wt% of the water phase and
# the molar mass $M$ in g/mol. Nielsen and Bucklin's takes the *mole* fraction $x$. In kelvin,
#
# $$\Delta T = \frac{1297\,w}{M\,(100 - w)}, \qquad \Delta T = -72 \ln(1 - x).$$
#
# The thesis gives the constant 1297 for methanol alone. Nielsen and Bucklin's formula was made for methanol too, though
# nothing in it depends on the inhibitor. As given, neither takes salt. So this chapter's results come from the full model, which
# also takes glycol (MEG) and brine. Salt is taken to be in all the water. Water that condenses from the gas has none, so
# with a brine the answer gives that water's margin as well.

# %% tags=["lesson"]
plane = point.plane(warn=False)  # the curve within the line's limits; it also holds the safe point of step 2
figures.curve(point, plane)

# %% [markdown]
# ### Step 2: the safe point
#
# The index needs a zero. The thesis takes $n$ points $(T_i, p_i)$ of the curve, and goes a chosen distance from their
# mean, towards warmth and low pressure:
#
# $$T_s = \frac{1}{n}\sum_i T_i + \Delta T_s, \qquad p_s = \frac{1}{n}\sum_i p_i - \Delta p_s.$$
#
# It also asks that no part of the curve be warmer than $T_s$ or below $p_s$. We move the point if it breaks that rule,
# or if $p_s$ is negative. Each gas and each dose has its own safe point.
#
# ### Step 3: the paths
#
# A path is a straight line from the operating point $(T, p)$ to the curve. The two tangents bound the part of the
# curve that such lines can meet. If a tangent would touch beyond a limit, the curve's end takes its place. The ends of
# the paths are spread evenly over that part, and all paths count alike. Where the hydrate changes its
# structure the curve has a dent, from which much of it is in view. There the index can fall in a step.
#
# ### Step 4: the scores
#
# Think of a journey from the safe point to a path's end $(T_i, p_i)$. How much of it has the operating point already
# made, in temperature and in pressure? The score is the product of the two shares, and the index is the mean score:
#
# $$I = \frac{1}{n}\sum_{i=1}^n \min\left(\frac{T_s - T}{T_s - T_i}, 1\right)\,\min\left(\frac{p - p_s}{p_i - p_s}, 1\right).$$
#
# The two caps give the thesis's three regions. On a path that loses pressure (region 1) only temperature counts, on
# one that gains warmth (region 3) only pressure, and between them (region 2) both. Inside the hydrate region $I = 1$.
# Beyond the safe point a share would be negative. The thesis is silent there, and we take 0.


# %% tags=["lesson"]
def score(T, p, T_i, p_i, T_s, p_s):
    if T_s <= T or p <= p_s:
        return 0
    cooled = 1 if T_i >= T else (T_s - T) / (T_s - T_i)
    compressed = 1 if p_i <= p else (p - p_s) / (p_i - p_s)
    return cooled * compressed


if plane.reachable and not plane.inside(temperature_c, pressure_mpa):
    ends = plane.paths(temperature_c, pressure_mpa)
    scores = []
    for T_i, p_i in zip(ends.temperature_c, ends.pressure_mpa, strict=True):
        scores.append(score(temperature_c, pressure_mpa, T_i, p_i, plane.safe_c, plane.safe_mpa))
    report.say(f"The mean of the {len(scores)} scores is {np.mean(scores):.2f}.")

# %% [markdown]
# One call takes all four steps. It also gives the margin in kelvin, and a probability that is explained near the end
# of the chapter.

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
# Here are the four steps for this operating point.

# %% tags=["figure", "hide-input"]
answer.in_both_units(near)
maps.paths(near)

# %% [markdown]
# ### The whole plane
#
# The same steps from every point give a map, as in the thesis's Figures 2-5 and 2-6.

# %% tags=["figure", "report-main", "hide-input"]
maps.whole_plane(near)

# %% [markdown]
# ### What if there were more inhibitor?

# %% tags=["figure", "hide-input"]
maps.methanol_slider(near)

# %% [markdown] tags=["source-check"]
# ## Against the source
#
# ### The hand formulas
#
# The thesis offers them as approximations, and warns that those in gravity are not highly accurate. It prints no test,
# so we use measurements. They bear the warning out: a formula in gravity is a few kelvin off for natural gas, and more
# for gases without propane, which it is not made for. The thesis promises no better.
#
# We count a formula as a usable approximation if its mean error is below 5 °F (2.8 K), the subcooling at which the
# thesis says that hydrate starts to form. A measured depression is here the model's temperature without inhibitor, less
# the measured one with it. The formulas are for liquid water, so points at which the former is below 0 °C are left out.

# %% tags=["source-check", "hide-input"]
measured = formulas.against_measurements()
formulas.show(measured)

# %% [markdown] tags=["source-check"]
# ### Case study I, and the thesis's own test
#
# Methanol shifts the curve by a known amount. The thesis checks that it shifts each contour of the index by as much,
# and lists the shifts in its Table 2-1. It takes the known amount from Nielsen and Bucklin, but puts in 0.10 for
# 10 wt%, where the formula wants a mole fraction. So we try both doses.

# %% tags=["source-check", "hide-input"]
study = case_studies.first()
case_studies.show_shifts(study)

# %% tags=["source-check", "hide-input"]
claims.show(measured, study)

# %% [markdown] tags=["source-check"]
# ### Case study II
#
# The thesis follows the index along a 50-mile flowline described by Notz (1994). We lack its data, so **this line and
# its gas are made up**. It has the same story: hot from the well, cooled by the deep sea, warmed again in the shallows.

# %% tags=["source-check", "hide-input"]
case_studies.show_flowline()

# %% [markdown]
# ## Beyond the source
#
# ### Which choices matter?
#
# The index rests on choices that physics does not make for us. Here is the same operating point under others. The
# thesis offers the last, the curve's corner, as a simpler safe point.

# %% tags=["figure", "hide-input"]
figures.choices(near)

# %% [markdown]
# ### A probability for the same point
#
# A probability needs an event and something uncertain. Let the event be that the gas is in the hydrate region at a
# given moment, and let temperature and pressure be normal around the operating point. The limit state is
#
# $$g = T - T_\text{hyd}(p), \qquad p_f = \Pr(g < 0).$$

# %% tags=["lesson"]
# The hydrate temperature is slow to solve for, so it is tabulated, 7 standard deviations to each side.
lowest = max(0.1 / pressure_mpa, 1 - 7 * pressure_cov)
highest = 1.01 + 7 * pressure_cov
table_mpa = pressure_mpa * np.geomspace(lowest, highest, 200)
table_c = hydrate.equilibrium_temperature(gas, table_mpa, **point.solutes.keywords(), warn=False)


def margin(T, p):
    return T - np.interp(p, table_mpa, table_c)


# %% [markdown]
# At any one pressure this is a normal tail, so $p_f = \operatorname{E}[\Phi((T_\text{hyd}(p) - \bar T)/\sigma_T)]$. The
# library sums that over the pressure, which is quick enough for a whole plane. Sampling the margin checks it.
#
# That takes the curve as exact, and the results call it `probability`. But the curve has
# [a measured error](hydrate_profile.ipynb), a normal variable with a bias $b$ and a standard deviation $\sigma_e$. A
# difference of normal variables is normal, so it is enough to put $\bar T - b$ for $\bar T$, and
# $\sqrt{\sigma_T^2 + \sigma_e^2}$ for $\sigma_T$. That gives `probability_with_error`, which the answer quotes.

# %% tags=["cross-check"]
if 1e-7 < near.probability < 0.999:
    variables = {
        "T": reliability.normal(temperature_c, temperature_sd_c),
        "p": reliability.from_moments("normal", pressure_mpa, pressure_cov * pressure_mpa),
    }
    low, high = reliability.failure_probability(margin, variables, rng=seed).interval
    report.say(
        f"With an exact curve, the sum over the pressure gives a probability of {sci(near.probability)}. "
        f"Sampling gives {sci(low)} to {sci(high)}, with 95 % confidence."
    )

# %% tags=["figure", "hide-input"]
maps.index_and_probability(near)

# %% [markdown]
# ### What to conclude
#
# | | The index | The probability |
# |---|---|---|
# | It needs | a safe point, chosen by the analyst | the scatter, from operating records |
# | It answers | how far along is this point? | how often is the gas in the hydrate region? |
# | It sees a shutdown or other large upset | as one path among many | only if the scatter includes it |
# | It can be compared between gases or doses | loosely: each has its own zero | yes |
# | It can be multiplied by a cost, or held to a target | no | yes |
#
# Use the index to rank the points of one line when there are no records, and quote the margin in kelvin beside it. For
# a decision about risk, use a probability, as the [next chapter](winterization.ipynb) does. Neither says that a plug
# will form: that also takes free water, some subcooling, and time.

# %% [markdown] tags=["exercise"]
# ## Exercises
#
# All use the thesis's gas, `published`.

# %% tags=["exercise"]
published = {"CH4": 0.99, "C2H6": 0.01}

# %% [markdown] tags=["exercise"]
# **1. By hand.** Take the printed safe point, 106 °F and 277.8 psi, and an operating point at 60 °F and 1,200 psi.
# Three paths end at (44 °F, 700 psi), (57 °F, 1,550 psi) and (63 °F, 2,300 psi). Find each one's region and score. What
# would the mean be without the two caps, as in the thesis's Eq. 2-3?

# %% tags=["solution", "hide-cell"]
capped, uncapped = [], []
for T_i, p_i in [(44, 700), (57, 1550), (63, 2300)]:
    capped.append(score(60, 1200, T_i, p_i, 106, 277.8))
    uncapped.append((106 - 60) / (106 - T_i) * (1200 - 277.8) / (p_i - 277.8))
report.say(
    f"They are in regions 1, 2 and 3, and score {capped[0]:.2f}, {capped[1]:.2f} and {capped[2]:.2f}, so the index is "
    f"**{np.mean(capped):.2f}**. Without the caps the first scores {uncapped[0]:.2f}, and the mean is "
    f"{np.mean(uncapped):.2f}. Only the caps keep every score below 1."
)

# %% [markdown] tags=["exercise"]
# **2. The price of a unit.** A line at 10 MPa needs its hydrate temperature lowered by 13.66 °F. Trusting the thesis,
# you inject 10 wt% of methanol. How far short are you, and what dose was needed? How much MEG would do the same?

# %% tags=["solution", "hide-cell"]
wanted_c = 13.66 / 1.8
without_c, with_c = hydrate.equilibrium_temperature(published, 10, methanol_wt_pct=[0, 10])
gained_c = without_c - with_c
needed_wt_pct = hydrate.inhibitor_dose(published, 10, wanted_c)
of_meg_wt_pct = hydrate.inhibitor_dose(published, 10, wanted_c, "meg")
report.say(
    f"You are **{wanted_c - gained_c:.1f} K** short. It takes **{needed_wt_pct:.1f} wt%** of methanol, or "
    f"**{of_meg_wt_pct:.1f} wt%** of MEG, before any allowance for the model's error."
)

# %% [markdown] tags=["exercise"]
# **3. Equal margins.** Three points are each 3 K warmer than the curve, at 2, 5 and 15 MPa. The first would be too cold
# for this line, so lower its limit to −10 °C. Compare their indices, and their probabilities for a scatter of 1.5 K alone.

# %% tags=["solution", "hide-cell"]
at_mpa = np.array([2, 5, 15])
at_c = hydrate.equilibrium_temperature(published, at_mpa) + 3
indices = hydrate_paths.plane(published, min_temperature_c=-10).index(at_c, at_mpa)
probabilities = hydrate_point.probability(published, at_c, at_mpa, temperature_sd_c=1.5, pressure_sd_mpa=0)
report.table(
    {"Pressure (MPa)": at_mpa, "Index": indices, "Probability": probabilities},
    "Three points with one margin.",
    formats={"Index": ".2f", "Probability": ".3f"},
)
report.say(
    "The probability is $\\Phi(-2)$ each time. The index differs, because it also asks how far the pressure would have "
    "to rise, and how much of the curve is in view."
)

# %% [markdown]
# ## Sources
#
# - D. B. Herath (2016), *A Probabilistic Approach to Assess Hydrate Formation and Design Preventive Measures*, M.Eng.
#   thesis, Memorial University of Newfoundland, chapters 1 and 2. Our text of it lacks the figures.
# - Its chapter 2 also appeared as D. Herath, F. Khan, S. Rathnayaka and M. A. Rahman (2015), [*Journal of Petroleum
#   Science and Engineering* 135, 32–38](https://doi.org/10.1016/j.petrol.2015.08.007), which we have not seen.
# - Quoted second-hand, from the thesis: the formulas of Towler and Mokhatab (2005), Motiee (1991), Hammerschmidt, and
#   Nielsen and Bucklin (1983), and the flowline of Notz (1994). Motiee's constant is corrected to the value that public
#   programs use and the measurements bear out.
# - The measurements are quoted second-hand too; `inputs.hydrate_measurements()` lists their papers.
