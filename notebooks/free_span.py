# %% [markdown]
# # Free spans: how long is too long?
#
# ## The question
#
# A pipe on an uneven seabed bridges the hollows. Each such **free span** bends under its own weight, and sheds
# vortices in the current. If they come near its natural frequency it vibrates, and its welds tire. The operator
# sets an allowable length, surveys the line, and props up every span that is longer. How many will there be, and
# is the limit the right one?
#
# This chapter recomputes a dissertation by R. Selvadurai (2014), on a line in Malaysian waters. You will learn:
#
# - how mass, stiffness and current give a span its **critical lengths**;
# - how to fit a distribution to a survey, and count the spans over a limit;
# - how to set that limit from a target probability, when several modes of failure act **in series**.

# %%
from dataclasses import replace
from typing import Optional

import numpy as np

from piperel import inputs, reliability, report
from piperel.assess.span import SpanCase, capacity, screen_spans
from piperel.inputs import File
from piperel.physics import span
from piperel.report import sci
from piperel_book.free_span import answer, claims, figures, source, tails

report.setup()

# %% tags=["lesson", "hide-input"]
figures.sketch()

# %% [markdown]
# ## Parameters
#
# The defaults give the published numbers. The source states one pipe and computes with another, so values marked
# *inferred* are worked back from its results. Values marked *assumed* are not in it: replace them with your own.
#
# A `survey` is a CSV file or workbook with a column of span lengths, or columns of start and end positions. See
# [Preparing files](../book/guide/files.md).

# %% tags=["parameters"] tables="modes fits:survey spans:survey"
allowable_span_m: float = 14.0  # the operator's limit
span_mean_m: float = 14.0  # mean length of the spans; not used with a survey
span_sd_m: float = 5.91608  # their standard deviation; not used with a survey
span_distribution: str = "normal"  # normal or weibull; with a survey, the best fit is used
survey: Optional[File] = None  # CSV file or workbook of spans; none: use the three values above
sheet: Optional[str] = None  # sheet of a workbook; none: the only one that holds a survey
columns: Optional[dict[str, str]] = None  # headers that are not recognised, as in {length: "Pituus [m]"}
words: Optional[dict[str, str]] = None  # words for rows that are not known, as in {Vapaa: span}
only: Optional[dict[str, str]] = None  # one of several surveys in the table, as in {year: 2023}
target_pf: float = 1e-3  # yearly probability allowed for one span to vibrate or yield (assumed)
diameter_mm: float = 323.9  # outside diameter of the steel (inferred)
wall_mm: float = 7.3  # wall thickness, less any corrosion allowance (inferred)
coating_mm: float = 5.5  # corrosion coating (inferred)
concrete_mm: float = 35.0  # concrete coating (inferred)
growth_mm: float = 0.0  # marine growth
steel_kg_m3: float = 7850.0  # density of the steel (assumed)
coating_kg_m3: float = 1280.0  # of the corrosion coating (inferred)
concrete_kg_m3: float = 3044.0  # of the concrete
growth_kg_m3: float = 1025.0  # of the marine growth (assumed)
contents_kg_m3: float = 38.0  # of the gas or liquid inside (inferred)
water_kg_m3: float = 1025.0  # of the sea (assumed)
added_mass: float = 1.29  # water that moves with the pipe, over the water displaced (inferred)
modulus_mpa: float = 207_000.0  # Young's modulus
strength_mpa: float = 359.0  # mean yield strength (assumed: the minimum for X52)
pressure_mpa: float = 7.7  # operating pressure, less that of the sea
current_m_s: float = 0.684  # design current across the pipe (inferred)
wave_m_s: float = 0.456  # what design waves add to it at the pipe (inferred)
strouhal: float = 0.2  # Strouhal number (assumed)
end_constant: float = 15.4  # 9.87 for pinned ends, 22.4 for clamped ones (inferred)
damping_ratio: float = 0.02  # share of critical damping (inferred)
in_line_reduced_velocity: float = 1.75  # at which in-line motion is taken to start
cross_flow_reduced_velocity: float = 4.69  # the same for cross-flow motion
load_n_m: float = 367.422  # mode 2, bending: load on the span (inferred)
moment_sd_n_m: float = 24_800.0  # mode 2: standard deviation of the moment
allowable_moment_n_m: Optional[float] = None  # mode 2; none: the moment at allowable_span_m
stress_span_m: list[float] = [10.0, 14.0, 20.0, 25.0, 36.0]  # mode 3: spans whose stress is known
stress_mean_mpa: list[float] = [9.83, 11.9, 14.0, 17.3, 21.6]  # mode 3: mean stress from vibration
stress_sd_mpa: list[float] = [3.44, 4.7, 3.55, 4.12, 6.32]  # mode 3: its standard deviation
allowable_stress_mpa: float = 13.8  # mode 3
onset: str = "dnv"  # reduced velocities for the allowable span: dnv, or given (the two above)
return_years: float = 100.0  # return period of the design current and waves (assumed)
drag_coefficient: float = 1.0  # of the pipe (assumed)
current_cov: float = 0.2  # coefficient of variation of the year's worst current (assumed)
end_constant_cov: float = 0.15  # of the end constant (assumed)
mass_cov: float = 0.1  # of the effective mass (assumed)
load_cov: float = 0.15  # of the bending moment, for its load and its ends (assumed)
strength_cov: float = 0.05  # of the yield strength (assumed)
trials: int = 100_000  # trials of Monte Carlo for each point
seed: int = 1  # of the random numbers
confirmed: Optional[list[str]] = None  # parameters that are at their defaults on purpose

# %% [markdown]
# The parameters are gathered into a `case`, which refuses any that cannot be. The source's bending moment and
# stress (its modes 2 and 3, explained below) stand apart, since they do not describe the pipe.

# %%
inputs.checked("trials", trials, at_least=1000, at_most=1e7)
inputs.checked("seed", seed, at_least=0)
inputs.checked("strouhal", strouhal, above=0)
case = SpanCase(
    allowable_span_m=allowable_span_m,
    span_mean_m=span_mean_m,
    span_sd_m=span_sd_m,
    span_distribution=span_distribution,
    target_pf=target_pf,
    diameter_mm=diameter_mm,
    wall_mm=wall_mm,
    coating_mm=coating_mm,
    concrete_mm=concrete_mm,
    growth_mm=growth_mm,
    steel_kg_m3=steel_kg_m3,
    coating_kg_m3=coating_kg_m3,
    concrete_kg_m3=concrete_kg_m3,
    growth_kg_m3=growth_kg_m3,
    contents_kg_m3=contents_kg_m3,
    water_kg_m3=water_kg_m3,
    added_mass=added_mass,
    modulus_mpa=modulus_mpa,
    strength_mpa=strength_mpa,
    pressure_mpa=pressure_mpa,
    current_m_s=current_m_s,
    wave_m_s=wave_m_s,
    end_constant=end_constant,
    damping_ratio=damping_ratio,
    in_line_reduced_velocity=in_line_reduced_velocity,
    cross_flow_reduced_velocity=cross_flow_reduced_velocity,
    onset=onset,
    return_years=return_years,
    drag_coefficient=drag_coefficient,
    current_cov=current_cov,
    end_constant_cov=end_constant_cov,
    mass_cov=mass_cov,
    load_cov=load_cov,
    strength_cov=strength_cov,
    confirmed=confirmed,
)
modes_2_and_3 = tails.MomentAndStress(
    load_n_m=load_n_m,
    moment_sd_n_m=moment_sd_n_m,
    allowable_moment_n_m=allowable_moment_n_m,
    stress_span_m=stress_span_m,
    stress_mean_mpa=stress_mean_mpa,
    stress_sd_mpa=stress_sd_mpa,
    allowable_stress_mpa=allowable_stress_mpa,
)
doubts = inputs.review({"strouhal": strouhal}) + modes_2_and_3.warnings
surveyed = None
if survey is not None:
    surveyed = inputs.read_survey(survey, sheet=sheet, columns=columns, words=words, only=only)

# %% tags=["figure", "report-inputs", "hide-input"]
answer.reading(surveyed)

# %% [markdown]
# ## The model
#
# ### Mass and stiffness
#
# Only the steel is stiff. With an outside diameter $D$ and a wall $t$, its second moment of area is
# $I = \pi\,[D^4 - (D - 2t)^4]/64$. Everything has mass: steel, coatings, contents, and the **added mass** of water
# that must move when the pipe does. Their sum is the effective mass $m$ of a metre of pipe.

# %% tags=["figure", "hide-input"]
figures.masses(case)

# %% [markdown]
# ### When a span starts to vibrate
#
# A current $U$ sheds vortices at a frequency $f_s$, and a span of length $L$ has a natural frequency $f_n$:
#
# $$f_s = \mathrm{St}\,\frac{U}{D_c}, \qquad f_n = \frac{C}{2\pi L^2}\sqrt{\frac{E\,I}{m}}.$$
#
# $D_c$ is the diameter over the coatings, St the Strouhal number and $E$ Young's modulus. The end constant $C$ says how
# firmly the seabed holds the ends. What matters is the ratio of the two frequencies, usually written as the
# **reduced velocity** $V = U/(f_n D_c)$. They are equal at $V = 1/\mathrm{St}$, but motion starts sooner. In-line
# motion comes first, since each vortex of a pair gives its own push along the current. Setting $V$ to its value at
# the onset gives the **critical length**:
#
# $$L_c = \sqrt{\frac{C\,V\,D_c}{2\pi\,U}\sqrt{\frac{E\,I}{m}}}.$$
#
# The source finds three: in-line and cross-flow in the current, and cross-flow in current and waves together.

# %% tags=["lesson"]
D_c = case.pipe.outer_mm / 1000
EI = case.pipe.stiffness_n_m2
m = case.pipe.effective_kg_m
shedding_hz = strouhal * current_m_s / D_c


def critical_length(U, V):
    return np.sqrt(end_constant * V * D_c / (2 * np.pi * U) * np.sqrt(EI / m))


in_line_m = critical_length(current_m_s, in_line_reduced_velocity)
cross_flow_m = critical_length(current_m_s, cross_flow_reduced_velocity)
with_waves_m = critical_length(current_m_s + wave_m_s, cross_flow_reduced_velocity)
report.say(f"They are {in_line_m:.1f}, {cross_flow_m:.1f} and {with_waves_m:.1f} m.")

# %% [markdown]
# ### The source's three limit states
#
# A limit state is a margin $g$ that is negative on failure. Each of the source's compares a fixed allowable value
# with one random variable: the length of a span, its bending moment $M$, or its stress $\sigma$ from vibration.
#
# $$g_1 = L_a - L, \qquad g_2 = M_a - M, \qquad g_3 = \sigma_a - \sigma.$$
#
# The moment is normal, with the mean $q\,L^2/10$ for a load $q$ on each metre. The stress is normal too, and is given
# for a few lengths without a formula. So modes 2 and 3 follow their own parameters, not those of the pipe.
#
# The source counts failures in Monte Carlo trials. With one variable, the exact answer is at hand as well: $p_f$ is
# the area of the distribution's tail, which is $\Phi((\text{mean} - \text{allowable})/\text{sd})$ for a normal one.

# %% tags=["lesson"]
rng = np.random.default_rng(seed)


def exceeds(allowable, load):
    """The probability of g < 0: exactly, and by Monte Carlo."""

    def g(x):
        return allowable - x

    counted = reliability.monte_carlo(g, {"x": load}, n=trials, rng=rng)
    return load.sf(allowable), counted.pf


# %% [markdown]
# One call of the library finds the three critical lengths, and the exact probability of mode 1. It also finds the
# allowable span that "Beyond the source" derives.

# %%
screening = screen_spans(case, surveyed, rng=seed)

# %% [markdown]
# ## Results
#
# ### Where motion starts

# %% tags=["figure", "hide-input"]
figures.frequencies(screening, shedding_hz)

# %% [markdown]
# ### How many spans are too long?
#
# This is mode 1. The right panel is the source's Graph 1. The helpers in `tails` only draw and describe the result.

# %% tags=["figure"]
pf_exact, pf_counted = exceeds(allowable_span_m, screening.span_lengths)
tails.too_long(screening, exceeds)
tails.share(screening, pf_counted, trials)

# %% [markdown]
# ### Bending and stress
#
# These are the source's Graphs 2 and 3. It reads its limits where the curves cross one half. That is where the mean
# equals the allowable value, whatever the scatter, so the reading makes no use of probability.

# %% tags=["figure", "hide-input"]
tails.moment_and_stress(case, modes_2_and_3, exceeds)

# %% tags=["lesson", "hide-input"]
tails.no_span_at_all(case, modes_2_and_3)

# %% [markdown]
# ## Beyond the source
#
# ### An allowable span from the physics
#
# The source's limit states take the allowable span as given. To find it, ask instead at what length something happens
# to the pipe. There are three such lengths: the onsets of in-line and of cross-flow motion, and first yield. For
# yield, weight and drag give the load $q$, and the hoop stress $\sigma_h$ uses up part of the strength $S$:
#
# $$\frac{q\,L_\text{bending}^2}{10}\,\frac{D}{2I} = \sqrt{S^2 - \tfrac34\,\sigma_h^2}.$$
#
# The span fails if it passes any of them. That is a **series system**, and its margin is that of the weakest mode:
#
# $$g = \min(L_\text{in-line},\; L_\text{cross-flow},\; L_\text{bending}) - L.$$
#
# Five inputs are now random, and **all five distributions are assumed**. The year's worst storm is Gumbel, scales
# current and waves together, and exceeds their design values once in `return_years`. End constant, mass, load and
# strength are lognormal. So $p_f$ is a probability for one span in one year.
#
# Unless `onset` is `given`, the reduced velocities are those of DNV-RP-F105, without safety factors. Cross-flow motion
# starts at 3. In-line motion starts at $0.6 + K_s$, kept between 1 and 2.2, where the **stability parameter**
# $K_s = 4\pi\,\zeta\,m/(\rho\,D_c^2)$ has the damping ratio $\zeta$ and the density $\rho$ of the sea.
#
# `screen_spans` calls `capacity`, which samples the three lengths once. The allowable span is the length
# that the least of them falls short of with the probability `target_pf`.

# %% tags=["figure", "report-main", "hide-input"]
answer.long_spans(screening)
answer.modes(screening)

# %% [markdown]
# To check that span, write out its margin and give it to the general solver. It should return the target.
# `case.at_sea` holds the five random `variables`, and gives the three lengths for any values of them, the `factors`.


# %% tags=["cross-check"]
def margin(**factors):
    lengths_m = case.at_sea.critical_lengths(**factors)
    weakest_m = np.min(list(lengths_m.values()), axis=0)
    return weakest_m - screening.span_at_target_m


check = reliability.failure_probability(margin, case.at_sea.variables, rng=seed)
report.say(
    f"At a target of {sci(target_pf)} a year the allowable span is **{screening.span_at_target_m:.1f} m**, "
    f"and the **{screening.governing_mode}** mode governs. "
    f"A separate estimate for that span, by the general solver, gives {sci(check.pf)}."
)

# %% [markdown]
# ### What if the current is stronger?

# %% tags=["figure", "hide-input"]
figures.current_slider(screening, seed)

# %% [markdown]
# ### Fitting a survey
#
# With a `survey`, seven families of distributions are fitted to its lengths by maximum likelihood. They are ranked by
# **Akaike's criterion** (AIC), which rewards likelihood and charges for each parameter. Less is better, and a gap
# under 2 means little. The Kolmogorov-Smirnov (KS) and Anderson-Darling (AD) statistics measure the distance from the
# data, the second with more weight on the tails.
#
# The source ranks its fits by **Pearson's chi-square**, so the table gives that ranking too. Sort the $n$ lengths into
# classes. If class $i$ holds $O_i$ of them, and the fit gives it the probability $p_i$, then $E_i = n\,p_i$ are
# expected, and
#
# $$\chi^2 = \sum_i \frac{(O_i - E_i)^2}{E_i}.$$
#
# A count scatters by about $\sqrt{E_i}$, so each class adds about 1 if the fit is right. For counts of 14 and 6 where 10
# and 10 are expected, $\chi^2 = 1.6 + 1.6 = 3.2$. The value depends on the classes. For $n$ spans we make up to
# $2\,n^{0.4}$, or about 20 for 341. They hold about equally many spans, and are the same for every family; the source does not give its own. All the longest spans fall in one class, so
# $\chi^2$ says little about the tail, which is what matters here.
#
# The best of seven may still be poor, so look at the **probability
# plots**: a good fit puts the sorted lengths on the diagonal.

# %% tags=["figure", "hide-input"]
tails.fits(screening)

# %% tags=["source-check", "hide-input"]
if survey is None:
    tails.made_up_fits(case, seed)

# %% [markdown]
# ### What to conclude

# %% tags=["hide-input"]
answer.show(screening, doubts)
answer.save(screening)
report.results(
    in_line_span_m=screening.in_line_span_m,
    cross_flow_span_m=screening.cross_flow_span_m,
    cross_flow_wave_span_m=screening.cross_flow_wave_span_m,
    pf_span=screening.pf_span,
    span_family=screening.span_family,
    span_at_target_m=screening.span_at_target_m,
    governing_mode=screening.governing_mode,
    pf_at_allowable_span=screening.pf_at_allowable_span,
)
if survey is not None:
    report.results(
        spans=len(screening.spans),
        spans_over_limit=screening.spans.over_limit.sum(),
        spans_over_target=screening.spans.over_target.sum(),
        expected_over_limit=len(screening.spans) * screening.pf_span,
    )

# %% [markdown]
# Keep two questions apart. How many spans exceed the limit is a matter of the survey, and sets the cost of repair.
# Whether the limit is safe is a matter of the pipe and the sea, and needs a small target probability and the weakest
# mode.
#
# This is **screening**. A span that starts to vibrate has not broken: one that fails here needs a fatigue assessment,
# such as that of DNV-RP-F105. Left out are axial force, the stiffness of the soil, the gap under the pipe, neighbouring
# spans, fatigue from waves, and trawls. A hot line in compression has a lower frequency than this model gives it.

# %% [markdown] tags=["source-check"]
# ## Against the source
#
# This part always uses the published inputs.
#
# ### Which pipe?
#
# The top of the source's Table 4 describes a pipe of 168.3 × 8 mm. The rows below it are meant to follow by the
# formulas of Table 3, but their bore alone is wider than that pipe. They can be solved for the pipe that they do
# describe: bore and second moment give the steel, and each further diameter and mass gives a layer.

# %% tags=["source-check", "hide-input"]
source.which_pipe()
source.too_stringent()

# %% [markdown] tags=["source-check"]
# ### Which distribution?
#
# Table 5 names a Weibull distribution for the span, and Table 6 a normal one for the moment. Take each model's exact
# probability from the printed one, and only sampling error should be left.

# %% tags=["source-check", "hide-input"]
source.which_distribution()

# %% [markdown] tags=["source-check"]
# ### Which fit?
#
# The source sorts its fits by chi-square. First comes a negative binomial distribution, which gives only whole numbers,
# and then the Weibull that it chooses. Its best values, about 0.1, are far below what counts would usually give, so its
# program seems to use shares in place of counts. If so, that changes the scale, and not the order.

# %% tags=["source-check", "hide-input"]
source.which_fit()

# %% [markdown] tags=["source-check"]
# ### The claims
#
# The graphs themselves were not in the text that we read; their data are in the appendices. The survey's lengths are
# not printed, only their statistics. Tables 5 to 7 list diameter and wall as random, but no limit state contains them.

# %% tags=["source-check", "hide-input"]
claims.show()

# %% [markdown] tags=["exercise"]
# ## Exercises
#
# The published case is `published`. It has the inferred pipe, with its current and end constant.

# %% tags=["exercise"]
published = SpanCase()

# %% [markdown] tags=["exercise"]
# **1. By hand.** In-line motion starts at 24.08 m with an end constant of 15.4. Where does it start with pinned ends,
# and with clamped ones? By how much would the current have to rise to do as much harm as pinning the ends?

# %% tags=["solution", "hide-cell"]
pinned_m = 24.08 * np.sqrt(span.PINNED / 15.4)
clamped_m = 24.08 * np.sqrt(span.CLAMPED / 15.4)
report.say(
    f"$L_c$ goes with $\\sqrt{{C/U}}$: **{pinned_m:.1f} m** and **{clamped_m:.1f} m**. The current would have to rise "
    f"by {15.4 / span.PINNED - 1:.0%}. The ends deserve as much care as the sea."
)

# %% [markdown] tags=["exercise"]
# **2. The tail.** The source's survey has a mean of 9.25 m and a standard deviation of 6.65 m. With those, find the
# share of spans over 14, 24 and 40 m for a normal, a Weibull and a lognormal distribution. When does the choice matter?

# %% tags=["solution", "hide-cell"]
over_m = [14, 24, 40]
rows = {"over (m)": over_m}
formats = {}
for family in ["normal", "weibull", "lognormal"]:
    rows[family] = reliability.from_moments(family, 9.25, 6.65).sf(over_m)
    formats[family] = sci
report.table(rows, "Share of the spans.", formats=formats)
report.say(
    "Little near the mean, and by orders of magnitude far from it. The longest surveyed span is 30 m, so the last row "
    "says more about the family than about the seabed."
)

# %% [markdown] tags=["exercise"]
# **3. What should be measured?** Use FORM on the in-line mode of a 16 m span of the published pipe, with an onset at
# 1.14 and the assumed distributions. Which variables matter? Which of them could a survey measure, and how
# long may the span be then, at a target of $10^{-3}$?

# %% tags=["solution", "hide-cell"]
line = replace(published.at_sea, in_line_onset=1.14, wave_m_s=0)


def in_line_margin(**factors):
    return line.critical_lengths(**factors)["in-line"] - 16


in_line = reliability.form(in_line_margin, line.variables)
shares = []
for name, share in in_line.importance.items():
    if share > 0.005:
        shares.append(f"{name} {share:.0%}")

measured = replace(line, end_constant_cov=0)
before_m = capacity(line, rng=1).length_m(1e-3)
after_m = capacity(measured, rng=1).length_m(1e-3)
report.say(
    f"The shares of the variance are: {', '.join(shares)}. Next year's storm cannot be measured, but the "
    "ends can: record the span's natural frequency. If that confirms the mean, the allowable span grows "
    f"from {before_m:.1f} to **{after_m:.1f} m**."
)

# %% [markdown] tags=["exercise"]
# **4. More concrete.** Does doubling the concrete of the published pipe lengthen or shorten the span at which in-line
# motion starts, by the rule $0.6 + K_s$? And the span at which it yields?

# %% tags=["solution", "hide-cell"]
for thickness_mm in (35, 70):
    coated = replace(published, concrete_mm=thickness_mm, wave_m_s=0)
    found = coated.at_sea.critical_lengths()
    report.say(
        f"With {thickness_mm} mm: in-line at {found['in-line']:.1f} m, yield at {found['bending']:.1f} m."
    )
report.say(
    "Mass lowers the frequency, but a wider pipe sheds vortices more slowly, and the two nearly cancel. Weight has no "
    "such counterpart, so yield comes much sooner."
)

# %% [markdown]
# ## Sources
#
# - R. Selvadurai (2014), *Reliability Assessment of Free Spanning Offshore Pipeline*, B.Eng. dissertation, Universiti
#   Teknologi PETRONAS. Its formulas for vibration are from B. Guo and others (2005), *Offshore Pipelines*, which is
#   quoted second-hand.
# - DNV-RP-F105, *Free Spanning Pipelines*, for the onsets of motion; quoted second-hand.
# - T. Søreide, G. Paulsen and F. G. Nielsen (2001), "Parameter study of long free spans", *Proceedings of the Eleventh
#   International Offshore and Polar Engineering Conference*, whose opening page gives the length up to which a span acts as a beam.
