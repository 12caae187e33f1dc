# %% [markdown]
# # Wall sizing: how thick for a given reliability?
#
# ## The question
#
# A design code sizes a pipe's wall with a fixed factor of safety, and does not say how safe the result is. Yet a line
# is thousands of tubes, each a little different, and it fails if one of them does. How thick must the wall be for a
# whole section to hold with a chosen probability?
#
# This chapter recomputes a paper by E. Bouali, N. Abdelbaki, R. Bouzid and M. Gaceb (2007), which sizes a large gas
# line that way. You will learn:
#
# - how the **interference** of load and strength gives a probability, and how that becomes a set of coefficients;
# - why a tube is weaker than a specimen, and a section weaker than a tube;
# - how to check a wall by FORM and importance sampling, and how much of the answer rests on the tails.

# %%
from dataclasses import replace
from typing import Optional

import numpy as np
from scipy import stats

from piperel import inputs, reliability, report
from piperel.assess import wall as sizing
from piperel.inputs import File
from piperel.physics import wall
from piperel.report import sci
from piperel_book.wall_sizing import answer, claims, figures, risk
from piperel_book.wall_sizing import specimens as tensile

report.setup()

# %% tags=["lesson", "hide-input"]
figures.sketch()

# %% [markdown]
# ## Parameters
#
# The defaults are the published case, with 75 kgf/cm² converted. Values marked *assumed* are not in the source. Each
# `_cov` is a coefficient of variation: a standard deviation over its mean.

# %% tags=["parameters"] tables="walls tails"
diameter_mm: float = 1220.0  # outside diameter
pressure_mpa: float = 7.3549875  # working pressure (gauge)
test_pressure_mpa: Optional[float] = None  # test pressure (gauge); none: 1.3 times that
section_length_km: float = 40.0  # length of the section
tube_length_m: float = 12.0  # length of one tube
section_reliability: float = 0.99  # required probability that no tube of the section ruptures
strength_mpa: float = 525.9  # mean tensile strength of specimens
yield_mpa: float = 441.1  # their mean yield strength
strength_cov: float = 0.0495  # of the tensile strength
wall_cov: float = 0.01795  # of the wall
bore_cov: float = 0.00196  # of the inside diameter
pressure_cov: float = 0.0  # of the working pressure (assumed)
specimen_mm: float = 300.0  # side of a square specimen
tests: Optional[int] = None  # specimens behind the mean and scatter; none: very many (assumed)
specimens: Optional[File] = None  # table of tensile tests; it sets strength, yield, scatter and tests
sheet: Optional[str] = None  # sheet of a workbook; none: the only one that holds such tests
columns: Optional[dict[str, str]] = None  # headers that are not recognised, as in {strength: "Rm [MPa]"}
confidence: float = 0.95  # in the strength, if tests is given (assumed)
temperature_change_c: float = 40.0  # in operation, less when laid; negative if the line is cooled
test_temperature_change_c: float = 0.0  # in the pressure test, less when laid (assumed: cold water)
bend_radius_m: Optional[float] = None  # radius of elastic bending; none: straight (assumed)
concentration: float = 1.0  # stress concentration at the seam (assumed)
weld_angle_deg: float = 0.0  # between the seam and the pipe's axis
modulus_mpa: float = 206_000.0  # Young's modulus (assumed)
expansion_per_c: float = 1.2e-5  # thermal expansion (assumed)
poisson: float = 0.3  # Poisson's ratio (assumed)
smys_mpa: float = 359.0  # specified minimum yield strength, for the design-factor rule (X52)
design_factor: float = 0.72  # of that rule (assumed)
combined_stress_factor: float = 0.9  # share of the SMYS that the combined stress may reach (assumed)
surge_cov: float = 0.05  # of the highest pressure, in the comparison of tails (assumed)
check_wall_mm: Optional[float] = None  # a wall of your own, to check beside the others
trials: int = 20_000  # of importance sampling, for each wall
seed: int = 1  # of the random numbers
confirmed: Optional[list[str]] = None  # parameters that are at their defaults on purpose

# %% [markdown]
# The parameters are gathered into a `case`, which refuses any that cannot be. If you give a file of your own
# `specimens`, the steel is taken from that.

# %%
inputs.checked("seed", seed, at_least=0)
tested, steel = None, None
if specimens is not None:
    tested = inputs.read_specimens(specimens, sheet, columns)
    steel = sizing.summarise_specimens(tested)
    strength_mpa, strength_cov, tests = steel.strength_mpa, steel.strength_cov, steel.tests
    if steel.yield_mpa is not None:
        yield_mpa = steel.yield_mpa

case = sizing.WallCase(
    diameter_mm=diameter_mm,
    pressure_mpa=pressure_mpa,
    test_pressure_mpa=test_pressure_mpa,
    section_length_km=section_length_km,
    tube_length_m=tube_length_m,
    section_reliability=section_reliability,
    strength_mpa=strength_mpa,
    yield_mpa=yield_mpa,
    strength_cov=strength_cov,
    wall_cov=wall_cov,
    bore_cov=bore_cov,
    pressure_cov=pressure_cov,
    specimen_mm=specimen_mm,
    tests=tests,
    confidence=confidence,
    temperature_change_c=temperature_change_c,
    test_temperature_change_c=test_temperature_change_c,
    bend_radius_m=bend_radius_m,
    concentration=concentration,
    weld_angle_deg=weld_angle_deg,
    modulus_mpa=modulus_mpa,
    expansion_per_c=expansion_per_c,
    poisson=poisson,
    smys_mpa=smys_mpa,
    design_factor=design_factor,
    combined_stress_factor=combined_stress_factor,
    surge_cov=surge_cov,
    check_wall_mm=check_wall_mm,
    confirmed=confirmed,
)

# %% tags=["figure", "report-inputs", "hide-input"]
tensile.reading(tested, steel)

# %% [markdown]
# ## The model
#
# ### The stress in a tube
#
# A pressure $p$ gives a hoop stress $\sigma_h$ in a wall $t$ around a bore $d = D - 2t$. The soil keeps the pipe from
# changing its length, so there is a stress $\sigma_l$ along it too:
#
# $$\sigma_h = \frac{p\,d}{2\,t}, \qquad \sigma_l = \nu\,\sigma_h + \sigma_0, \qquad
# \sigma_0 = E\,\alpha\,\Delta T + \frac{E\,D}{2\,r}.$$
#
# Here $\nu$ is Poisson's ratio and $E$ Young's modulus. The part $\sigma_0$ comes from thermal expansion $\alpha$ and
# from bending to a radius $r$, and no wall lessens it. The source combines the two stresses by their strain
# energy, and raises the result at a seam with a stress concentration $k_c$, at an angle $\theta$ to the axis:
#
# $$\sigma = k_c \cos^2\!\theta\,\sqrt{\sigma_h^2 + \sigma_l^2 - 2\,\nu\,\sigma_h\,\sigma_l}.$$
#
# We keep $k_c \cos^2\theta$ at 1 or more, since the steel beside the seam must hold too. A tube of strength $S$
# ruptures if the margin $g = S - \sigma$ is negative.


# %% tags=["lesson"]
sigma_0 = case.section.restraint_mpa
seam = max(concentration * np.cos(np.radians(weld_angle_deg)) ** 2, 1)


def stress(p, d, t):
    hoop = p * d / (2 * t)
    along = poisson * hoop + sigma_0
    return seam * np.sqrt(hoop**2 + along**2 - 2 * poisson * hoop * along)


def margin(S, p, d, t):
    return S - stress(p, d, t)


# %% [markdown]
# ### Interference
#
# Stress and strength both scatter. The tube fails if the stress takes some value $x$ and the strength is below it.
# Summing over $x$, with a density $f$ and a distribution function $F$,
#
# $$p_f = \int f_\sigma(x)\,F_S(x)\,\mathrm{d}x.$$
#
# If both are normal, so is $g$, and $p_f = \Phi(-\beta)$. The **safety characteristic** $\beta$, which other chapters
# call the reliability index, is the mean of $g$ over its standard deviation. With the **reserve**
# $\eta = \bar S/\bar\sigma$ of the two means, and coefficients of variation $V$,
#
# $$\beta = \frac{\eta - 1}{\sqrt{\eta^2\,V^2 + V_p^2}}, \qquad V^2 = V_S^2 + V_t^2 + V_d^2.$$
#
# This is the source's Eq. 21, which counts the scatter of wall and bore with that of the strength. It turns a target
# probability into a reserve. No reserve, however large, lifts $\beta$ above $1/V$.
#
# ### From specimen to tube to section
#
# A tube holds as much steel as $n$ specimens, and is as strong as the weakest. It survives a stress $x$ with the
# probability $[1 - F_S(x)]^n$. Setting that to one half gives the **scale coefficient** $k_e$. The source lowers the
# strength once more, by a **homogeneity coefficient** $k_h$ that depends on the required reliability $R$:
#
# $$k_e = 1 - V_S\,\Phi^{-1}\!\left(0.5^{1/n}\right), \qquad k_h = 1 - V_S\,\Phi^{-1}(R).$$
#
# If mean and scatter come from few tests, $\Phi^{-1}(R)$ gives way to a larger **tolerance factor**. Last, a section
# of $N$ tubes survives only if each does, so a tube needs $\beta = \Phi^{-1}(R^{1/N})$.
#
# ### What the specimens must show
#
# The mean $\bar S$ and the coefficient of variation $V_S$ come from tensile tests, and the source makes two checks on
# them. First, $V^2$ above adds the variances of strength and wall, which is right only if the two are independent. So
# it fits two **regression lines**: one that predicts the strength from the wall, and one that predicts the wall from
# the strength. With both measured in standard deviations from their means, each line has the correlation as its
# slope against its own predictor. On one pair of axes, independence makes one level and the other upright (its Figure 5).
#
# Second, a thicker specimen holds more steel, so by the weakest-link argument it should be weaker. That shifts the
# distribution function of its strength to the left (its Figure 6). The two checks pull against each other, so a size
# effect must be slight within the range of walls that you pool.

# %% tags=["source-check", "hide-input"]
tensile.made_up()

# %% tags=["figure", "hide-input"]
tensile.show(steel)

# %% [markdown]
# ### Two readings of the last step
#
# The source does not say in full how it goes from the design strength $\bar S\,k_e\,k_h$ to its walls. We give two
# readings.
#
# - **Working pressure.** The design strength is $\eta$ times the stress at the working pressure, with $\eta$ from
#   Eq. 21. This follows the source's equations.
# - **Test pressure.** The design strength equals the stress at the test pressure, taken on the outside diameter. This
#   follows its worked example. It was picked from many readings for being near the printed walls, so its
#   agreement with them proves nothing. A line is tested with cold water before it is put to work, so $\Delta T$ is 0
#   here, unless you give a `test_temperature_change_c`.
#
# The result `wall_mm` is the **thicker of the two**, because the pipe must stand both pressures.
#
# One call of the library does all this. It also checks the wall, as "Beyond the source" explains.

# %%
design = sizing.design_wall(case, trials=trials, rng=seed)

# %% [markdown]
# ## Results
#
# ### The wall, step by step

# %% tags=["figure", "hide-input"]
figures.by_reliability(design)
figures.steps(design)

# %% [markdown]
# ### Load against strength
#
# The overlap is easiest to see at the test pressure. Here the stress is taken as normal, with the scatter of wall and
# bore, and the strength is that of a tube. The figure is after the source's Figures 1 to 4.

# %% tags=["figure", "hide-input"]
figures.interference(design)

# %% [markdown]
# A factor of safety says little until you know which values it compares.
#
# ### The price of size, and of few tests

# %% tags=["lesson", "hide-input"]
figures.size_and_tests(case)

# %% [markdown]
# ### From reserve to reliability
#
# The source plots against a reserve on yield, $\eta_y$: the specimens' mean yield strength $\bar S_y$ over the stress
# away from the seam. Then $\eta = \kappa\,\eta_y$, with $\kappa = k_e\,k_h\,\bar S/(\bar S_y\,k_c \cos^2\theta)$. These
# curves take $k_h = 1$.

# %% tags=["lesson", "hide-input"]
figures.reserve_on_yield(design)

# %% [markdown]
# ## Beyond the source
#
# ### What each wall really gives
#
# The coefficients stand in for a probability that can be computed directly. Give a tube a normal strength with the
# mean $k_e\,\bar S$, and a normal wall, bore and pressure. There is no $k_h$ now. It allows for weak steel, and so does
# the distribution: the first reading counts that scatter twice. Nor is there an allowance for few `tests`.
#
# [FORM](form.ipynb) finds the likeliest way for a tube to fail, and [importance sampling](rare_events.ipynb) around
# that point checks it. With so few variables the library can also integrate the probability, and solve for the wall
# that just meets the target.

# %% tags=["lesson"]
tube_mpa = case.section.scale * strength_mpa
strength = stats.norm(tube_mpa, strength_cov * tube_mpa)
pressure = reliability.from_moments("normal", pressure_mpa, pressure_cov * pressure_mpa)


def tube(t):
    """The variables of one tube with a nominal wall t."""
    d = diameter_mm - 2 * t
    return {
        "S": strength,
        "p": pressure,
        "d": reliability.from_moments("normal", d, bore_cov * d),
        "t": reliability.from_moments("normal", t, wall_cov * t),
    }


def any_tube(pf):
    return -np.expm1(case.section.tubes * np.log1p(-pf))  # 1 − (1 − pf)^N, without rounding


variables = tube(design.exact_wall_mm)
point = reliability.form(margin, variables)
report.say(
    f"For the wall that just meets the target, FORM gives {sci(point.pf)} for one tube, and "
    f"{sci(any_tube(point.pf))} for the section. That is the first row of the library's table."
)

# %% tags=["figure", "report-main", "hide-input"]
answer.walls(design)

# %% [markdown]
# ### What if the wall were thinner?

# %% tags=["figure", "hide-input"]
risk.wall_slider(design)

# %% [markdown]
# ### Partial factors from the design point
#
# A code gives each variable its own factor. The source's Eq. 8 moves each by the whole $\beta$: the strength's factor
# is $1 - \beta\,V_S$, and so on. But all are unlikely to be at their worst together. At FORM's design point each has
# moved by only $\alpha_i\,\beta$ standard deviations, where the $\alpha_i^2$ add up to 1.

# %% tags=["figure", "hide-input"]
risk.partial_factors(design, variables, point)

# %% [markdown]
# ### Heating is compression
#
# With a misprint mended, the source adds $E\,\alpha\,\Delta T$ to the lengthwise stress as a tension. But a heated pipe
# that cannot lengthen is *compressed*. Its strain along the axis is $(\sigma_l - \nu\,\sigma_h)/E + \alpha\,\Delta T$, and the soil holds that
# at 0, so
#
# $$\sigma_l = \nu\,\sigma_h - E\,\alpha\,\Delta T.$$
#
# The source's criterion cannot tell: multiplied out it is $\sigma^2 = (1 - \nu^2)\,\sigma_h^2 + \sigma_0^2$, whichever
# the sign of $\sigma_0$. Steel can. It yields by shear, which is half the difference between the largest and the
# smallest stress, and so is greatest when one pulls and the other pushes. **Tresca's criterion** takes that
# difference as the **combined stress**. The stress through the wall is about 0, so
#
# $$\sigma_c = \max\big(|\sigma_h - \sigma_l|,\ |\sigma_h|,\ |\sigma_l|\big).$$
#
# Take $\sigma_h$ = 280 MPa in X65 steel, whose specified minimum yield strength (SMYS) is 448 MPa, and heat it by
# 100 °C. Then $\sigma_l = 84 - 247 = -163$ MPa, and $\sigma_c$ = 443 MPa. The hoop stress is a modest 62 % of the SMYS,
# and the combined stress is 99 %. Codes usually allow 90 % (quoted from memory: check your own), and that is the
# default `combined_stress_factor`. They take the hoop stress on the outside diameter.

# %% tags=["lesson"]
sigma_h = pressure_mpa * diameter_mm / (2 * design.wall_mm)
sigma_l = poisson * sigma_h - modulus_mpa * expansion_per_c * temperature_change_c
sigma_c = max(abs(sigma_h - sigma_l), abs(sigma_h), abs(sigma_l))
report.say(
    f"In the method's wall, $\\sigma_c$ is {sigma_c:.0f} MPa, or {sigma_c / smys_mpa:.0%} of the SMYS. That is the "
    "first row of the library's table, which also adds the stress of any bend."
)

# %% tags=["figure", "hide-input"]
answer.stresses(design)

# %% [markdown]
# ### The tails decide
#
# The target asks about one tube in a great many. No test programme reaches that far, so the answer rests on the shape
# assumed for the tails. The first three strengths below have the same mean and standard deviation. The fourth is the
# weakest of $n$ normal specimens, with no scale coefficient. Each is tried with the working pressure as above, and with
# a highest pressure that has the same mean and scatters by `surge_cov`.

# %% tags=["figure", "hide-input"]
risk.tails(design)
answer.steel(design)

# %% [markdown]
# ### A passed test cuts off the weak tail
#
# Those walls take no credit for the pressure test. Yet a section goes into service only once it has passed, and then
# holds no tube too weak for the test. Let $q_t$ be a tube's probability of failing the test, and $q$ that of failing
# in service. The tubes that fail the milder load are among those that fail the harsher one. So, given that it passed,
# a tube fails with the probability
#
# $$\frac{\max(q - q_t,\ 0)}{1 - q_t}.$$
#
# This is 0 for as long as service stresses the wall less than the test did. The strength's far tail then decides how
# many tubes burst *in the test*, which costs money. Safety in service rests on the load's tail instead, and on all
# that weakens a wall after the test.
#
# Here is the method's wall under the Gumbel surge. All tubes share the pressure, so the library applies the formula at
# each pressure, combines the $N$ tubes, and only then averages over the pressure. The test helps most where the weak tail
# is long. It hardly helps the weakest of $n$, which scatters so little that only a surge above the test bursts it. And
# the help has its price: a long tail also makes the test itself likely to fail.

# %% tags=["lesson"]
highest = reliability.gumbel(pressure_mpa, surge_cov * pressure_mpa)
t = design.wall_mm

untested, passed = [], []
for model in sizing.STRENGTH_MODELS:
    q_t = sizing.tube_probability(case.test_section, t, case.test_mpa, strength=model)
    q_t = min(q_t, 0.999)  # if no tube passed, there would be no section
    untested.append(sizing.section_probability(case.section, t, highest, strength=model))
    passed.append(sizing.section_probability(case.section, t, highest, strength=model, test_pf=q_t))
answer.after_the_test(untested, passed)

# %% [markdown]
# ### What to conclude

# %% tags=["hide-input"]
answer.show(design, steel)
answer.save(design)
report.results(
    safety_characteristic=design.sizing.beta,
    wall_mm=design.wall_mm,
    wall_working_mm=design.sizing.working_mm,
    wall_test_mm=design.sizing.test_mm,
    scale_coefficient=case.section.scale,
    homogeneity_coefficient=design.sizing.homogeneity,
    exact_wall_mm=design.exact_wall_mm,
    design_factor_wall_mm=design.design_factor_wall_mm,
    section_pf=design.section_pf,
    section_pf_under_test=design.section_pf_under_test,
    steel_saved_t=design.steel_saved_t,
    design_factor_of_wall=design.stresses.design_factor,
    longitudinal_stress_mpa=design.stresses.longitudinal_mpa,
    combined_stress_mpa=design.stresses.combined_mpa,
    combined_stress_over_smys=design.stresses.combined_factor,
)

# %% [markdown]
# The method shows what a factor of safety buys, and that a long section needs safer tubes than a short one. Any steel
# that it saves comes from using the measured tensile strength where a code uses the specified yield strength. That
# holds only for the mill and the steel that were measured.
#
# The probabilities are for **rupture of sound, new pipe**. Corrosion, cracks, diggers and ground movement are not in
# them, and a code's factor must cover those too. Nor are buckling or the least wall that can be handled and
# welded. Use the method to compare designs, and not to go below a code.

# %% [markdown] tags=["source-check"]
# ## Against the source
#
# The paper sizes four sections, with reliabilities from 0.95 to 0.9999. It gives no stress concentration, scatter of
# the load, number of tests, bend radius or elastic constants, so those are as assumed above. We read a text conversion
# without the figures, and some faults in the equations may be the conversion's. This part always uses the published
# inputs.

# %% tags=["source-check", "hide-input"]
claims.four_walls()

# %% tags=["source-check", "hide-input"]
claims.show()

# %% [markdown] tags=["exercise"]
# ## Exercises
#
# All use the published section, `published`, and its two pressures, `working` and `testing`.

# %% tags=["exercise"]
published = sizing.WallCase().section
working = 75 * 0.0980665  # from kgf/cm² to MPa
testing = 97.5 * 0.0980665

# %% [markdown] tags=["exercise"]
# **1. By hand.** Find the safety characteristic that a tube needs for a reliability of 0.99 over 4, 40 and 400 km.
# Use $1 - R^{1/N} \approx (1 - R)/N$. What does ten times the length cost in reserve?

# %% tags=["solution", "hide-cell"]
kilometres = np.array([4, 40, 400])
betas = stats.norm.isf(0.01 / (1000 * kilometres / 12))
etas = 1 / (1 - betas * published.resistance_cov)  # Eq. 21, with no scatter in the pressure
report.table(
    {"km": kilometres, "β": betas, "η": etas}, "For a reliability of 0.99.", formats={"β": ".2f", "η": ".3f"}
)
report.say(f"About **{etas[2] / etas[1] - 1:.0%}**: a normal tail falls so fast that length is cheap.")

# %% [markdown] tags=["exercise"]
# **2. Test more, or buy more steel?** Size the wall for a reliability of 0.99 if the strength is known from 5, 10, 30
# or 100 specimens, at 95 % confidence. How much steel does going from 10 tests to 100 save?

# %% tags=["solution", "hide-cell"]
numbers = [5, 10, 30, 100]
walls_mm = []
for n in numbers:
    sized = sizing.size(published, 0.99, pressure_mpa=working, test_pressure_mpa=testing, tests=n)
    walls_mm.append(float(sized.wall_mm))
tonnes = 40 * wall.steel_mass(diameter_mm=1220, wall_mm=walls_mm)
report.table({"tests": numbers, "wall (mm)": walls_mm}, "The method's wall.", formats={"wall (mm)": ".1f"})
report.say(
    f"Ninety more tests save **{sci(tonnes[1] - tonnes[3])} t**, if they confirm the mean and the scatter."
)

# %% [markdown] tags=["exercise"]
# **3. One pressure for all.** Let the pressure be Gumbel, with the working pressure as its mean and a coefficient of
# variation of 0.1. For a wall of 14.8 mm, find one tube's probability by FORM, and from it the section's, as if tubes
# were independent. Compare with `sizing.section_probability`. Why do they differ?

# %% tags=["solution", "hide-cell"]
surge = reliability.gumbel(working, 0.1 * working)
mean_mpa = published.scale * 525.9
one_tube = {
    "S": stats.norm(mean_mpa, 0.0495 * mean_mpa),
    "p": surge,
    "t": stats.norm(14.8, 0.01795 * 14.8),
}


def tube_margin(S, p, t):
    return S - published.stress(t, p)


one = reliability.form(tube_margin, one_tube)
independent = 1 - (1 - one.pf) ** published.tubes
together = sizing.section_probability(published, 14.8, surge)
report.say(
    f"One tube has {sci(one.pf)}, so independent tubes give **{independent:.2f}**. The section really has "
    f"**{together:.3f}**. The pressure is {one.importance['p']:.0%} of a tube's variance, and the section "
    "draws it once, not once for each tube."
)

# %% [markdown] tags=["exercise"]
# **4. Stronger steel, or steadier steel?** Which thins the exact wall more, at a reliability of 0.99: a mean strength
# 10 % higher, or a coefficient of variation of 0.03 in place of 0.0495?

# %% tags=["solution", "hide-cell"]
before = sizing.exact_wall(published, 0.99, working)
stronger = sizing.exact_wall(replace(published, strength_mpa=1.1 * 525.9), 0.99, working)
steadier = sizing.exact_wall(replace(published, strength_cov=0.03), 0.99, working)
report.say(
    f"From {before:.1f} mm, the stronger steel gives **{stronger:.1f} mm** and the steadier **{steadier:.1f} mm**. "
    "Scatter costs twice: in the scale coefficient, and in the tail. A fixed design factor rewards only strength."
)

# %% [markdown]
# ## Sources
#
# - E. Bouali, N. Abdelbaki, R. Bouzid and M. Gaceb (2007), "Semi-probabilistic approach to the sizing of hydrocarbons
#   canalisation", *Journal of Engineering and Applied Sciences* 2(1), 256–262. It writes $R$ for the strength, $S$ or
#   $C$ for the stress, $\delta$ for the wall and $\gamma$ for the safety characteristic.
# - The design-factor rule and the limit on the combined stress are the usual forms of the pipeline codes, which we did
#   not open.
