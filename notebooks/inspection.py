# %% [markdown]
# # Inspection: which anomalies to dig, and when
#
# ## The question
#
# An in-line inspection ends in a **listing**: a table of every weld, valve and patch of metal loss along the line.
# It may hold thousands of **anomalies**, and each excavation is costly. Which must be dug at once, which can wait,
# and for how long?
#
# This chapter has no source study. It takes the two limit states of the [corrosion chapter](corrosion.ipynb), adds
# what that model leaves out, and applies them to a whole listing. You will learn:
#
# - how sizing error, model error and growth combine into a probability for each anomaly;
# - why a dig list should use the yearly probability *given survival so far*;
# - how to state the risk of a line as expected failures per kilometre and year.

# %%
from typing import Optional

import numpy as np

from piperel import inputs, report
from piperel.assess import inspection
from piperel.inputs import File
from piperel.physics import burst
from piperel.report import sci
from piperel_book.inspection import answer, figures, maps

report.setup()

# %% tags=["lesson", "hide-input"]
figures.sketch()

# %% [markdown]
# ## Parameters
#
# Diameter, wall, strength and pressure come from the listing, unless you give them. See
# [Preparing files](../book/guide/files.md) for what a listing may look like.

# %% tags=["parameters"] tables="anomalies dig_list years"
listing: Optional[File] = None  # CSV file or workbook; none: the made-up example
sheet: Optional[str] = None  # sheet of a workbook; none: the only one that holds a listing
columns: Optional[dict[str, str]] = None  # headers that are not recognised, as in {depth: "Syvyys [mm]"}
metal_loss: Optional[list[str]] = None  # kinds of row to assess; none: metal loss, corrosion and clusters
words: Optional[dict[str, str]] = None  # words for rows that are not known, as in {Holkki: sleeve}
only: Optional[dict[str, str]] = None  # one of several runs or lines in the table, as in {year: 2023}
diameter_mm: Optional[float] = None  # outside diameter; none: from the listing
wall_mm: Optional[float] = None  # wall thickness; none: from the listing
strength_mpa: Optional[float] = None  # SMYS for the b31g methods, UTS for the others; none: from the listing
pressure_mpa: Optional[float] = None  # operating pressure (gauge); none: from the listing
method: str = "b31gmod_10ksi"  # b31g, b31gmod, b31gmod_10ksi, dnv, pcorrc or shell92
years: float = 5.0  # pf is the probability of failure by this many years after the inspection
plan_years: int = 10  # how far ahead the dig list looks (at least as far as years)
target_pf: float = 1e-3  # an anomaly is due when its yearly probability passes this
design_factor: float = 0.72  # safe pressure over burst pressure
leak_fraction: float = 0.8  # share of the wall at which an anomaly counts as leaking
depth_sd_pct: float = 7.8  # standard deviation of the depth error, in per cent of the wall
length_sd_mm: float = 7.8  # standard deviation of the length error
depth_rate_low_mm_yr: float = 0.01  # slowest growth in depth
depth_rate_high_mm_yr: float = 0.30  # fastest growth in depth
length_rate_low_mm_yr: float = 0.01  # slowest growth in length
length_rate_high_mm_yr: float = 0.30  # fastest growth in length
model_mean: Optional[float] = None  # mean of true over predicted burst pressure; none: from burst tests
model_cov: Optional[float] = None  # its coefficient of variation; none: from burst tests
seed: int = 1  # of the Monte Carlo cross-check; the results do not depend on it

# %% [markdown]
# The library reads the listing into a table with a row for each anomaly. Each burst method needs its own kind of
# strength, so the reader is told which to look for.

# %%
model = burst.get_method(method)
inputs.checked("seed", seed, at_least=0)
uncertainty = inspection.Uncertainty(
    depth_sd_pct=depth_sd_pct,
    length_sd_mm=length_sd_mm,
    depth_rate_low_mm_yr=depth_rate_low_mm_yr,
    depth_rate_high_mm_yr=depth_rate_high_mm_yr,
    length_rate_low_mm_yr=length_rate_low_mm_yr,
    length_rate_high_mm_yr=length_rate_high_mm_yr,
    model_mean=model_mean,
    model_cov=model_cov,
)
with report.show_progress("Lines read") as progress:
    line = inputs.read_listing(
        listing,
        sheet=sheet,
        columns=columns,
        metal_loss=metal_loss,
        words=words,
        only=only,
        strength=model.strength,
        diameter_mm=diameter_mm,
        wall_mm=wall_mm,
        strength_mpa=strength_mpa,
        pressure_mpa=pressure_mpa,
        progress=progress,
    )

# %% [markdown]
# ## The model
#
# The tool reports a depth $a_0$ and a length $L_0$. After a time $\tau$ the true ones are
#
# $$a = a_0 + \varepsilon_a + r_a\,\tau, \qquad L = L_0 + \varepsilon_L + r_L\,\tau,$$
#
# with normal sizing errors $\varepsilon$ and uniform growth rates $r$. The depth stays between 0 and the wall $t$. The
# true burst pressure is the formula's $P$ times a lognormal **model error** $X$, fitted to burst tests. So
#
# $$g_\text{leak} = k\,t - a, \qquad g_\text{rupture} = X\,P(a, L) - p,$$
#
# and $p_f(\tau)$ is the probability that either is at most 0. Diameter, wall, strength and pressure are taken as
# stated, with no de-rating for temperature. The function `failed_trials` writes this out for $n$ trials of one anomaly.


# %% tags=["lesson"]
def failed_trials(anomaly, tau, n, rng):
    D, t, S, p = anomaly.diameter_mm, anomaly.wall_mm, anomaly.strength_mpa, anomaly.pressure_mpa
    r_a = rng.uniform(depth_rate_low_mm_yr, depth_rate_high_mm_yr, n)
    r_L = rng.uniform(length_rate_low_mm_yr, length_rate_high_mm_yr, n)
    a = anomaly.depth_mm + rng.normal(0, depth_sd_pct / 100 * t, n) + r_a * tau
    L = anomaly.length_mm + rng.normal(0, length_sd_mm, n) + r_L * tau
    a, L = np.clip(a, 0, t), np.maximum(L, 0)

    mean, cov = uncertainty.model_error(method)
    X = mean / np.sqrt(1 + cov**2) * rng.lognormal(0, np.sqrt(np.log1p(cov**2)), n)
    P = burst.failure_pressure(
        method, diameter_mm=D, wall_mm=t, strength_mpa=S, depth_mm=a, length_mm=L, warn=False
    )
    k = min(leak_fraction, model.max_depth_ratio)
    return (k * t - a <= 0) | (X * P - p <= 0)


# %% [markdown]
# Most anomalies have very small probabilities, and counting would take millions of trials for
# each. But given $a$ and $L$, rupture means $X \le p/P$, and the lognormal distribution gives that probability exactly.
# What remains is an integral over depth and length, which the library does by quadrature, for every anomaly and year.
#
# The line was standing when it was inspected, and that is evidence: whatever would have burst by then did not. So
# digs are planned by the probability of failing in year $n$, given survival until it begins:
#
# $$h_n = \frac{p_f(n) - p_f(n - 1)}{1 - p_f(n - 1)}.$$
#
# An anomaly is **due** in the first year in which $h_n$ passes `target_pf`, and should be dug before that year starts.
# Survival is no comfort in two cases, which are due at once: the anomaly is more likely than not past the leak
# threshold, or its safe pressure (the design factor times $P$) is below the operating pressure.
#
# **Where the target comes from.** The default of $10^{-3}$ a year is our choice for screening, and no code's rule. A
# target should follow the harm that a failure would do. For scale, a draft of the Canadian standard CSA Z662 allows
# from $10^{-3}$ failures per km and year, where the consequences are very low, down to $3 \times 10^{-8}$ where they are
# extreme (quoted second-hand, from [Dynamic Risk, 2022](https://dynamicrisk.net/2022/05/ask-our-expert-blog-series-han-wu/)).
# Ours is the laxest of those figures, and it is for *one anomaly*: ten on a kilometre, each just under it, make
# $10^{-2}$. So lower `target_pf` until the failures per km that the digs leave meet your own line's target.
#
# Here is the rule for one made-up anomaly, 4 mm deep and 100 mm long, with the default uncertainties.

# %% tags=["lesson"]
pipe = {"diameter_mm": 610, "wall_mm": 9.5, "strength_mpa": 414}
pf = inspection.forecast(**pipe, pressure_mpa=7, depth_mm=4, length_mm=100, years=np.arange(11)).pf

for n in range(1, 11):
    h = (pf[n] - pf[n - 1]) / (1 - pf[n - 1])
    if h > 1e-3:
        report.say(f"It is due in year {n}, when $h_n$ = {sci(h)} passes a target of $10^{{-3}}$.")
        break

# %% [markdown]
# One call does this for every anomaly, sets the repaired ones apart, and ranks the rest: the earliest due first,
# and within a year the likeliest to fail.

# %%
with report.show_progress("Anomalies assessed") as progress:
    plan = inspection.plan_digs(
        line,
        uncertainty,
        method=method,
        years=years,
        plan_years=plan_years,
        target_pf=target_pf,
        design_factor=design_factor,
        leak_fraction=leak_fraction,
        progress=progress,
    )

# %% [markdown]
# ## Results

# %% tags=["hide-input"]
answer.show(plan, made_up=listing is None)
answer.save(plan)
report.results(
    anomalies=len(plan.anomalies),
    max_pf=plan.anomalies.pf.max(),
    repaired=plan.anomalies.repaired.sum(),
    digs=len(plan.dig_list),
    digs_at_once=plan.digs_by_year[0],
    failures_km_yr=plan.years.failures_km_yr[0],
)

# %% [markdown]
# ### What was read

# %% tags=["figure", "report-inputs", "hide-input"]
answer.reading(line, plan)

# %% [markdown]
# ### Where the anomalies are

# %% tags=["figure", "hide-input"]
maps.line_map(plan)

# %% [markdown]
# ### How close they are to the limits

# %% tags=["figure", "hide-input"]
maps.limits(plan)

# %% [markdown]
# ### How the probabilities grow

# %% tags=["figure", "hide-input"]
figures.most_urgent(plan)

# %% tags=["figure", "hide-input"]
figures.expected_failures(plan)

# %% [markdown]
# ### The dig list

# %% tags=["figure", "report-main", "hide-input"]
answer.dig_list(plan)
answer.digs_by_year(plan)
answer.repairs(plan)

# %% [markdown]
# ### What if the target were stricter, or looser?
#
# The target is a choice. Move it to see what each step costs in digs, and what it buys.

# %% tags=["figure", "hide-input"]
figures.target_slider(plan)

# %% [markdown]
# ## Checking the answer
#
# With no published numbers to compare with, the quadrature is checked against the plain trials written out above.

# %% tags=["cross-check"]
rng = np.random.default_rng(seed)
trials = 400_000
picked = figures.to_cross_check(plan)
counted = [failed_trials(anomaly, years, trials, rng).mean() for anomaly in picked.itertuples()]
figures.cross_check(plan, picked, counted, trials)

# %% [markdown]
# ## What the answer rests on
#
# The uncertainties are assumptions, and the dig list is only as good as they are. Here each is changed in turn.

# %% tags=["figure", "hide-input"]
figures.assumptions(plan)

# %% [markdown]
# The growth rates are generic, and manufacturing anomalies are given them too, although they do not grow. Anomalies
# that lie close together are not merged, beyond the clusters that the vendor has made. Two inspections of the same
# line, and the sizes measured in the first digs, are the best way to replace these assumptions with data.

# %% [markdown] tags=["exercise"]
# ## Exercises
#
# All use a 610 × 9.5 mm pipe with a yield strength of 414 MPa, at 7 MPa, and the default uncertainties.
#
# **1. Deep or long?** Anomaly A is 4 mm deep and 40 mm long; B is 3 mm deep and 300 mm long. Which is worse at the
# inspection, and which after 15 years? Why?

# %% tags=["solution", "hide-cell"]
pipe = {"diameter_mm": 610, "wall_mm": 9.5, "strength_mpa": 414}
both = inspection.forecast(**pipe, pressure_mpa=7, depth_mm=[4, 3], length_mm=[40, 300], years=[[0], [15]])
rows = {"anomaly": ["A", "B"] * 2, "years": [0, 0, 15, 15], "pf": both.pf.ravel(), "leak": both.leak.ravel()}
report.table(rows, "Probability of failure, and of a leak alone.", formats={"pf": sci, "leak": sci})
report.say(
    "B starts worse, because a long anomaly can rupture. A overtakes it as it nears the leak threshold."
)

# %% [markdown] tags=["exercise"]
# **2. Lower the pressure.** A dig must wait. What does a cut of 20 % in pressure do for each of the two anomalies
# over five years?

# %% tags=["solution", "hide-cell"]
full, cut = inspection.forecast(
    **pipe, pressure_mpa=[[7], [5.6]], depth_mm=[4, 3], length_mm=[40, 300], years=5
).pf
report.say(
    f"It divides the probability of A by **{full[0] / cut[0]:.1f}** and that of B by **{full[1] / cut[1]:.0f}**. "
    "Pressure is not in the leak limit state, so a cut helps only against rupture."
)

# %% [markdown] tags=["exercise"]
# **3. The worth of a better tool.** In which year is anomaly A due, at a target of $10^{-3}$ a year, if the depth error
# has a standard deviation of 15.6, 7.8 or 3.9 % of the wall?

# %% tags=["solution", "hide-cell"]
tools_pct, due_years = [15.6, 7.8, 3.9], []
for sd_pct in tools_pct:
    tool = inspection.Uncertainty(depth_sd_pct=sd_pct)
    pf = inspection.forecast(
        **pipe, pressure_mpa=7, depth_mm=4, length_mm=40, years=np.arange(31), uncertainty=tool
    ).pf
    due_years.append(int(inspection.due_year(inspection.yearly_probability(pf), 1e-3)))
report.table({"depth_sd_pct": tools_pct, "due_year": due_years}, "The same reading, from three tools.")
report.say("The pipe is the same in all three. Knowing it better is what buys the time.")
