# %% [markdown]
# # Free spans: how long is too long?
#
# ## The question
#
# A pipeline at sea is a long tube of welded steel, laid on the seabed. The seabed is uneven, and currents dig the
# sand away, so here and there the pipe bridges a hollow. Such a stretch is a **free span** (Figure 1). It bends under
# its own weight. It also stands in the current, which can make it vibrate, as the wind does a wire. Each swing
# stresses the welds a little, and after enough swings they crack. That is **fatigue**.
#
# So the operator sets an allowable length, surveys the line with an underwater vehicle, and props up every span that
# is longer. Each support needs a ship. How many will there be, and is the limit the right one?
#
# This chapter recomputes a dissertation by [Selvadurai](../book/references.md#selvadurai) on a line in Malaysian
# waters, which we call "the source". You will learn:
#
# - how a pipe bends as a beam, and at what frequency it vibrates;
# - why a current excites it, and from what length of span;
# - how to count the spans over a limit, and test a fit to a survey by chi-square;
# - how to set the limit from a target probability, when a span can fail in several ways.
#
# You need the primers on [distributions](distributions.ipynb) and [sampling](sampling.ipynb), and the series systems
# of [rare events](rare_events.ipynb). The mechanics is derived here.

# %%
from dataclasses import replace
from typing import Optional

import numpy as np

from piperel import inputs, reliability, report
from piperel.assess.span import SpanCase, capacity, screen_spans
from piperel.inputs import File
from piperel.physics import seabed, span
from piperel.report import sci
from piperel_book.free_span import answer, claims, figures, lesson, source, tails
from piperel_book.free_span.parameters import MomentAndStress, Settings

report.setup()

# %% tags=["lesson", "hide-input"]
# Figure 1
figures.sketch()

# %% [markdown]
# ## Parameters
#
# The defaults give the published numbers. Values marked *inferred* are worked back from the source's results, as
# "Against the source" explains. Values marked *assumed* are not in it. X52 is a grade of steel whose yield strength
# is at least 52,000 pounds per square inch. For a line of your own, replace both kinds, and give its survey as
# described in [Preparing files](../book/guide/files.md). A coefficient of variation (CoV) is a standard deviation over
# its mean. The model takes the yield strength as a mean, so the specified minimum (SMYS) is a conservative choice.
#
# The answer's status judges the operator's limit and, if you give a survey, every span in it.

# %% tags=["parameters"] tables="modes fits:survey spans:survey" cases="piperel.assess.span.SpanCase piperel_book.free_span.parameters.Settings piperel_book.free_span.parameters.MomentAndStress"
# fmt: off
diameter_mm: float = 323.9  # outside diameter of the steel (inferred) [mm OD; above 0]
wall_mm: float = 7.3  # wall thickness, less any corrosion allowance (inferred) [mm; above 0]
concrete_mm: float = 35.0  # thickness of the concrete coating (inferred) [mm; at least 0]
pressure_mpa: float = 7.7  # internal pressure, with nothing taken off for the sea [MPa gauge; at least 0]
temperature_change_c: float = 0.0  # how much warmer the line runs than it was laid (assumed) [°C difference]
soil: str = "medium sand"  # seabed soil [one of loose sand, medium sand, dense sand, very soft clay, soft clay or firm clay]
current_m_s: float = 0.684  # design current across the pipe (inferred) [m/s; above 0]
wave_m_s: float = 0.456  # what design waves add to the current (inferred) [m/s; at least 0]
allowable_span_m: float = 14.0  # the operator's limit on the length of a span [m; above 0]
span_mean_m: float = 14.0  # mean length of the spans; not used with a survey [m; above 0]
span_sd_m: float = 5.91608  # standard deviation of spans; not used with a survey [m; above 0]
span_distribution: str = "normal"  # distribution of the spans; a survey's best fit replaces it [one of normal or weibull]
survey: Optional[File] = None  # table of spans; none: use the lengths typed here
sheet: Optional[str] = None  # sheet of a workbook; none: the only one that holds such a table
columns: Optional[dict[str, str]] = None  # headers that are not recognised, as in {quantity: header}
words: Optional[dict[str, str]] = None  # what unknown labels of rows mean, as in {label: meaning}
only: Optional[dict[str, str]] = None  # one of several runs or lines in the table, as in {year: 2023}

# Less often changed
strength_mpa: float = 359.0  # yield strength (assumed: X52 steel) [MPa SMYS; above 0]
coating_mm: float = 5.5  # corrosion coating, with any insulation (inferred) [mm; at least 0]
contents_kg_m3: float = 38.0  # density of the gas or liquid inside (inferred) [kg/m³; at least 0]
damping_ratio: float = 0.02  # fraction of critical damping (inferred) [at least 0, below 1]
lay_tension_kn: float = 0.0  # effective tension left from laying (assumed) [kN; at least 0]
growth_mm: float = 0.0  # thickness of the marine growth [mm; at least 0]
steel_kg_m3: float = 7850.0  # density of the steel (assumed) [kg/m³; above 0]
coating_kg_m3: float = 1280.0  # density of the corrosion coating (inferred) [kg/m³; at least 0]
concrete_kg_m3: float = 3044.0  # density of the concrete [kg/m³; at least 0]
growth_kg_m3: float = 1025.0  # density of the marine growth (assumed) [kg/m³; at least 0]
water_kg_m3: float = 1025.0  # density of the seawater (assumed) [kg/m³; above 0]
modulus_mpa: float = 207_000.0  # Young's modulus of the steel [MPa; above 0]
end_constant: float = 15.4  # 9.87 for pinned ends, 22.4 for clamped ones (inferred) [above 0]
return_years: float = 100.0  # return period of the design storm (assumed) [years; at least 2, at most 100,000]
drag_coefficient: float = 1.0  # drag coefficient, on the coated diameter (assumed) [above 0]
current_cov: float = 0.2  # CoV of the annual maximum current (assumed) [above 0, at most 0.5]
end_constant_cov: float = 0.15  # CoV of the end constant (assumed) [at least 0, at most 0.5]
mass_cov: float = 0.1  # CoV of the effective mass (assumed) [at least 0, at most 0.5]
load_cov: float = 0.15  # CoV of weight, drag and compression (assumed) [at least 0, at most 0.5]
strength_cov: float = 0.05  # CoV of the yield strength (assumed) [at least 0, at most 0.5]
target_pf: float = 0.001  # annual probability allowed for one span to fail in any mode (assumed) [at least 1e-07, at most 0.5]
added_mass: float = 1.29  # added mass over that of the displaced water (inferred) [at least 0]
in_line_reduced_velocity: float = 1.75  # reduced velocity at in-line onset [above 0]
cross_flow_reduced_velocity: float = 4.69  # reduced velocity at cross-flow onset [above 0]
onset: str = "dnv"  # which reduced velocities set the allowable span [one of dnv or given]
strouhal: float = 0.2  # Strouhal number (assumed) [above 0]
trials: int = 100_000  # Monte Carlo trials for each point [at least 1,000, at most 10,000,000]
load_n_m: float = 367.422  # mode 2, bending: load on the span (inferred) [N/m; above 0]
moment_sd_n_m: float = 24_800.0  # mode 2: standard deviation of the moment [N m; above 0]
allowable_moment_n_m: Optional[float] = None  # mode 2: limit; none: the moment at allowable_span_m [N m; above 0]
stress_span_m: list[float] = [10.0, 14.0, 20.0, 25.0, 36.0]  # mode 3: span lengths [m; above 0]
stress_mean_mpa: list[float] = [9.83, 11.9, 14.0, 17.3, 21.6]  # mode 3: mean stress from vibration in each span [MPa; above 0]
stress_sd_mpa: list[float] = [3.44, 4.7, 3.55, 4.12, 6.32]  # mode 3: standard deviation of the stress in each span [MPa; above 0]
allowable_stress_mpa: float = 13.8  # mode 3: allowable stress from vibration [MPa; above 0]
seed: int = 1  # seed of the random numbers [at least 0]
confirmed: Optional[list[str]] = None  # defaults kept on purpose, or odd values that are right
# fmt: on

# %% [markdown]
# The parameters are gathered into a `case`, which refuses any that cannot be. The source's bending moment and stress
# (its modes 2 and 3, explained below) stand apart, since they do not describe the pipe.

# %%
case = SpanCase.from_parameters(globals())
modes_2_and_3 = MomentAndStress.from_parameters(globals())
doubts = Settings.from_parameters(globals()).review() + modes_2_and_3.review()
surveyed = None
if survey is not None:
    surveyed = inputs.read_survey(survey, sheet=sheet, columns=columns, words=words, only=only)

# %% tags=["figure", "report-inputs", "hide-input"]
answer.reading(surveyed)

# %% [markdown]
# ## The model
#
# ### What a metre of pipe weighs
#
# The steel has an outside diameter $D$ and a wall thickness $t$, which leaves a bore (inside diameter) $d = D - 2t$.
# Around it lie a thin coating against corrosion, a thick one of concrete to keep the pipe on the bottom, and perhaps
# shellfish and weed. The diameter over all these is $D_c$. Each layer is a ring, and a metre of a ring of density
# $\rho$ between the diameters $D_1$ and $D_2$ has the mass
#
# $$m_\text{ring} = \rho\,\frac{\pi}{4}\left(D_2^2 - D_1^2\right). \tag{1}$$
#
# Add the rings and the contents, and call the sum $m_p$. The pipe displaces a mass $m_w = \rho_w\,\pi D_c^2/4$ of sea
# water, whose density is $\rho_w$. That water acts in two opposite ways. By Archimedes' principle it buoys the pipe
# up, so that its **submerged weight** is only
#
# $$w = (m_p - m_w) \times 9.81\ \text{m/s}^2. \tag{2}$$
#
# But a pipe that accelerates must also accelerate the water around it, and so feels heavier. The extra is called
# **added mass**, and is written as a coefficient $C_a$ times the displaced mass. $C_a$ is 1 for a cylinder in open
# water, and more near the seabed. What vibrates is the **effective mass**:
#
# $$m = m_p + C_a\,m_w. \tag{3}$$
#
# The table gives the parts for our pipe. Notice how little of the effective mass is steel.

# %% tags=["figure", "hide-input"]
figures.masses(case)

# %% [markdown]
# ### How a span bends
#
# A span is a beam, and we need to know how stiff it is. Bend a short piece into an arc of radius $r$, as on the left
# of Figure 2. The inside of the bend shortens and the outside stretches. Between them lies the **neutral axis**,
# which keeps its length. A fibre at a distance $y$ outside that axis follows an arc of radius $r + y$, so it is
# longer by the share $y/r$. By Hooke's law, stress is that share times **Young's modulus** $E$:
#
# $$\sigma = E\,\frac{y}{r}. \tag{4}$$

# %% tags=["lesson", "hide-input"]
# Figure 2
lesson.bending()

# %% [markdown]
# Each small area $\mathrm{d}A$ of the cross-section then carries a force $\sigma\,\mathrm{d}A$, on a lever $y$. Their
# turning effects add up to the **bending moment**:
#
# $$M = \int \sigma\,y\,\mathrm{d}A = \frac{E\,I}{r}. \tag{5}$$
#
# Here $I = \int y^2\,\mathrm{d}A$ is the **second moment of area**, and the product $E\,I$ is the **bending
# stiffness**. Around a thin ring of radius $a$, the mean of $y^2$ is $a^2/2$, and the ring's area is
# $2\pi a\,\mathrm{d}a$. Adding the rings from the bore to the outside gives
#
# $$I = \int_{d/2}^{D/2} \pi a^3\,\mathrm{d}a = \frac{\pi}{64}\left(D^4 - d^4\right). \tag{6}$$
#
# We count only the steel as stiff. Its stress is greatest at the surface, where $y = D/2$. Eliminate $r$ between
# equations (4) and (5), and this **bending stress** is
#
# $$\sigma_b = \frac{M\,D}{2\,I}. \tag{7}$$
#
# What is the moment in a span of length $L$, with a load $q$ on each metre? First let the ends be *pinned*, which
# means free to tilt. Each end carries half of the load, $q\,L/2$. Cut the span at a distance $x$ from one end, and
# take moments about the cut. The support has the lever $x$, and the load $q\,x$ on that piece has the lever $x/2$:
#
# $$M(x) = \frac{q\,L}{2}\,x - \frac{q\,x^2}{2}. \tag{8}$$
#
# This parabola peaks in the middle at $q\,L^2/8$, and its mean is $q\,L^2/12$. Now let the ends be *clamped*, so that
# both stay level. The clamps add a constant moment. Along an arc of radius $r$, the slope changes by $1/r$ in each
# metre, and that rate is called the **curvature**. The slope must come back to where it began, so the curvature, and
# by equation (5) also $M$, must average to zero. The parabola therefore drops by its mean, as on the right of
# Figure 2, and the greatest moment is $q\,L^2/12$, at the ends. A seabed is neither a pin nor a clamp, and the custom
# is to take a value between the two:
#
# $$M = \frac{q\,L^2}{10}. \tag{9}$$
#
# ### The natural frequency
#
# Pull a span aside and let go, and it swings at a rate of its own, the **natural frequency** $f_n$. To find it, let
# $z(x)$ be the sag. Its slope is $\mathrm{d}z/\mathrm{d}x$, so for gentle slopes the curvature $1/r$ is
# $-\mathrm{d}^2z/\mathrm{d}x^2$. Differentiating equation (8) twice gives $\mathrm{d}^2M/\mathrm{d}x^2 = -q$, which
# says that each short slice is in balance, and so holds for an uneven load too. Put equation (5) into it, and we have
# the **Euler–Bernoulli beam equation**:
#
# $$E\,I\,\frac{\mathrm{d}^4 z}{\mathrm{d}x^4} = q. \tag{10}$$
#
# In a free swing, the only load that varies is the pipe's own inertia. If each point moves as a sine of time, its
# acceleration is $-(2\pi f_n)^2 z$, and by Newton's second law it acts on the beam like a load
# $q = m\,(2\pi f_n)^2 z$. For pinned ends, try the shape $z = \sin(\pi x/L)$, which has neither sag nor moment at the
# ends. Four differentiations multiply it by $(\pi/L)^4$, so it satisfies equation (10) if
# $E\,I\,(\pi/L)^4 = m\,(2\pi f_n)^2$. Solve for the frequency, and write $C$ for $\pi^2$:
#
# $$f_n = \frac{C}{2\pi L^2}\sqrt{\frac{E\,I}{m}}. \tag{11}$$
#
# Other ends give other shapes, but the same formula with another **end constant** $C$, as Figure 3 shows. The main
# lesson is the square: twice the span has a quarter of the frequency.

# %% tags=["lesson", "hide-input"]
# Figure 3
lesson.mode_shapes()

# %% [markdown]
# ### Why a steady current shakes a pipe
#
# Water cannot follow the back of a cylinder. It breaks away and rolls up into eddies, or vortices, which leave the
# top and the bottom in turn. This is **vortex shedding**. A pair leaves each time that a current of speed $U$ has
# travelled about five diameters, so the frequency of the pairs is
#
# $$f_s = \mathrm{St}\,\frac{U}{D_c}. \tag{12}$$
#
# The **Strouhal number** St is found by experiment, and is near 0.2 over a wide range of speeds and sizes. Such a
# range is stated by the **Reynolds number**, which is $U D_c$ over the water's kinematic viscosity, a measure of its
# internal friction.
#
# Each vortex tugs at the pipe as it leaves. A top one and a bottom one pull opposite ways across the current, so the
# *cross-flow* force has the frequency $f_s$. Both pull the same way along the current, so the *in-line* force has the
# frequency $2 f_s$. When either comes near $f_n$, each tug arrives in time to add to the swing, as when one pushes a
# child. This is **resonance**. The moving pipe then sets the pace of the vortices itself, which is called
# **lock-in**, and the motion persists over a band of speeds. The whole effect is **vortex-induced vibration**;
# [Blevins](../book/references.md#blevins) is the standard book on it.
#
# What matters, then, is the ratio $f_s/f_n$. It is usual to leave out the constant St, and to call the rest the
# **reduced velocity**:
#
# $$V = \frac{U}{f_n\,D_c}. \tag{13}$$
#
# By equation (12), the cross-flow force is in tune at $V = 1/\mathrm{St}$, and the in-line force at half of that.
# Each motion starts somewhat sooner, at a value called its onset, which Figure 4 marks.

# %% tags=["lesson", "hide-input"]
# Figure 4
lesson.response()

# %% [markdown]
# Friction in the pipe and the soil resists the motion. It is measured by the **damping ratio** $\zeta$: a free swing
# loses about the share $2\pi\zeta$ of its amplitude in each cycle. By the definition of $\zeta$, the damping force on
# a metre is $2\,\zeta\,m\,(2\pi f_n)$ times the pipe's speed. A swing of amplitude $A$ has the top speed
# $2\pi f_n A$, so that force is proportional to $\zeta\,m\,f_n^2\,A$.
#
# The swing grows until damping takes out what the vortices put in. Their force is proportional to the pressure of the
# flow, $\rho_w U^2/2$, times the width $D_c$. At a given $V$, equation (13) makes that proportional to
# $\rho_w D_c^3 f_n^2$. Set the two forces equal, and $f_n$ cancels: $A/D_c$ is proportional to
# $\rho_w D_c^2/(\zeta\,m)$. The inverse of this, with a customary factor, is the **stability parameter**:
#
# $$K_s = \frac{4\pi\,\zeta\,m}{\rho_w\,D_c^2}. \tag{14}$$
#
# A heavy, well damped pipe is hard to excite. The industry's recommended practice,
# [DNV-RP-F105](../book/references.md#dnvf105), puts the in-line onset at $V = 0.6 + K_s$, kept between 1 and 2.2, and
# the cross-flow onset at $V = 3$. We quote these second-hand, and without their safety factors. The source has onsets
# of its own, which we use to reproduce it.
#
# ### The critical length
#
# A longer span has a lower frequency, and so a higher reduced velocity in the same current. The **critical length**
# $L_c$ is the span at which $V$ reaches an onset. Equation (13) says that the frequency has then fallen to
# $U/(V D_c)$. Put that into equation (11) and solve for the length, as [Guo and others](../book/references.md#guo)
# do:
#
# $$L_c = \sqrt{\frac{C\,V\,D_c}{2\pi\,U}\sqrt{\frac{E\,I}{m}}}. \tag{15}$$

# %% tags=["lesson", "remove-input"]
pipe = case.pipe
root = np.sqrt(pipe.stiffness_n_m2 / pipe.effective_kg_m)
onset_hz = current_m_s / (in_line_reduced_velocity * pipe.outer_mm / 1000)
squared_m2 = end_constant * root / (2 * np.pi * onset_hz)
report.say(rf"""
Take our pipe by hand. With $D$ = {diameter_mm / 1000:.4f} m and $d$ = {pipe.bore_mm / 1000:.4f} m, equation (6) gives
$I$ = {sci(float(pipe.inertia_m4), 4)} m⁴, so $E\,I$ = {sci(float(pipe.stiffness_n_m2), 4)} N m². Dividing by
$m$ = {pipe.effective_kg_m:.1f} kg/m and taking the root gives {root:.1f} m²/s. In-line motion starts when the
frequency is down to {current_m_s:g} / ({in_line_reduced_velocity:g} × {pipe.outer_mm / 1000:.4f}) = {onset_hz:.3f} Hz.
So $L_c^2$ = {end_constant:g} × {root:.1f} / (2π × {onset_hz:.3f}) = {squared_m2:.0f} m², and
$L_c$ = {np.sqrt(squared_m2):.1f} m.
""")

# %% [markdown]
# The source finds three such lengths: in-line and cross-flow in the current, and cross-flow when waves add their
# speed to the current's.

# %% tags=["lesson"]
D = diameter_mm / 1000  # all lengths in metres
d = D - 2 * wall_mm / 1000
D_c = case.pipe.outer_mm / 1000
inertia = np.pi / 64 * (D**4 - d**4)  # equation (6)
EI = modulus_mpa * 1e6 * inertia
m = case.pipe.effective_kg_m  # equation (3), from the table above
shedding_hz = strouhal * current_m_s / D_c  # equation (12)


def critical_length(U, V, C=end_constant, m=m):
    return np.sqrt(C * V * D_c / (2 * np.pi * U) * np.sqrt(EI / m))  # equation (15)


in_line_m = critical_length(current_m_s, in_line_reduced_velocity)
cross_flow_m = critical_length(current_m_s, cross_flow_reduced_velocity)
with_waves_m = critical_length(current_m_s + wave_m_s, cross_flow_reduced_velocity)

# %% [markdown]
# One call of the library finds the same three lengths, and everything else that this chapter needs.

# %%
screening = screen_spans(case, surveyed, rng=seed)

# %% tags=["lesson", "remove-input"]
report.say(rf"""
Our code gives {in_line_m:.2f}, {cross_flow_m:.2f} and {with_waves_m:.2f} m. The library gives
{screening.in_line_span_m:.2f}, {screening.cross_flow_span_m:.2f} and {screening.cross_flow_wave_span_m:.2f} m.
""")

# %% [markdown]
# ### Three limit states
#
# So far nothing is random. Recall from [the primer on sampling](sampling.ipynb) that a limit-state function, or
# margin, $g$ is negative on failure. The source writes one for each of three **failure modes**, or ways to fail. Each
# compares a fixed allowable value, marked $a$, with one random variable. In mode 1 that is the length of a span
# picked at random from the line, in mode 2 its bending moment, and in mode 3 the stress from its vibration:
#
# $$\begin{aligned} g_1 &= L_a - L, \\ g_2 &= M_a - M, \\ g_3 &= \sigma_a - \sigma. \end{aligned} \tag{16}$$
#
# The moment is normal, with the mean of equation (9). The stress is normal too, and its mean and standard deviation
# are listed for a few lengths, without a formula. So modes 2 and 3 follow their own parameters, and not those of the
# pipe.
#
# With only one random variable $X$, the probability of failure is the area of its tail beyond the allowable value
# $x_a$. If $X$ is normal, with the mean $\mu_X$ and the standard deviation $\sigma_X$, that area is
#
# $$p_f = \Pr(X > x_a) = \Phi\left(\frac{\mu_X - x_a}{\sigma_X}\right). \tag{17}$$

# %% tags=["lesson", "remove-input"]
tail = reliability.normal(10, 5).sf(14)
report.say(rf"""
For example, let the spans have a mean of 10 m and a standard deviation of 5 m, and let the limit be 14 m. Then the
argument of $\Phi$ is (10 − 14)/5 = −{(14 - 10) / 5:.1f}, and a table of the normal distribution gives {tail:.3f}. Of 100
spans, about {100 * tail:.0f} need a support. The source counts failures in Monte Carlo trials instead, so we do both.
""")

# %% tags=["lesson"]
rng = np.random.default_rng(seed)


def exceeds(allowable, load):
    """The probability of g < 0: exactly, and by Monte Carlo."""

    def g(x):
        return allowable - x  # equation (16)

    exact = load.sf(allowable)  # the tail of equation (17), for any distribution
    counted = reliability.monte_carlo(g, {"x": load}, n=trials, rng=rng)
    return exact, counted.pf


# %% [markdown]
# ## Results
#
# ### Where motion starts
#
# Figure 5 draws equation (11). Follow the curve from the left, as if a hollow were growing under the pipe. The first
# level that it meets is an in-line one, long before the frequency has fallen to that of the shedding. Notice too that
# the onset of DNV-RP-F105 gives a shorter span than the source's.

# %% tags=["figure", "hide-input"]
# Figure 5
figures.frequencies(screening, shedding_hz)

# %% tags=["source-check", "remove-input"]
printed_m = source.CRITICAL_LENGTHS_M
report.say(rf"""
The source prints {printed_m[0]}, {printed_m[1]} and {printed_m[2]} m. The first two agree with ours, as they should,
since the current was inferred from them. For the third it gives no reduced velocity, and we have kept that of the second.
""")

# %% [markdown]
# ### How many spans are too long?
#
# This is mode 1. The source holds the standard deviation of the spans fixed, and moves their mean from far below the
# limit to far above it. That gives the right of Figure 6, which is its Graph 1. The Monte Carlo dots lie on the curve
# of equation (17), and a Weibull distribution with the same mean and standard deviation gives nearly the same curve.

# %% tags=["figure"]
# Figure 6
pf_exact, pf_counted = exceeds(allowable_span_m, screening.span_lengths)
tails.too_long(screening, exceeds)
tails.share(screening, pf_counted, trials)

# %% [markdown]
# ### Which distribution do the spans follow?
#
# A survey gives a list of lengths, and we must choose a family for them. [The first primer](distributions.ipynb)
# fitted families by maximum likelihood, and ranked them by Akaike's criterion (AIC) and by the Kolmogorov-Smirnov and
# Anderson-Darling distances. The source ranks them by an older measure, **Pearson's chi-square**, which compares a
# histogram with the fit; see [Ang and Tang](../book/references.md#angtang).
#
# Sort the $n$ lengths into classes. Class $i$ holds an observed number $O_i$ of them. If the fit gives that class the
# probability $p_i$, it expects $E_i = n\,p_i$. Even if the fit is right, the count is binomial, with the variance
# $n\,p_i\,(1 - p_i)$, which is about $E_i$ for a narrow class. So we measure each squared miss against that variance,
# and add:
#
# $$\chi^2 = \sum_i \frac{(O_i - E_i)^2}{E_i}. \tag{18}$$
#
# A right fit adds about 1 for each class. More exactly, the sum averages the number of classes, less one because the
# counts must total $n$, and less about one for each fitted parameter. That number is called the **degrees of
# freedom**. The sum's variance is twice that number. So a sum that is more than about two standard deviations above
# its average speaks against the family.

# %% tags=["lesson", "remove-input"]
terms = (np.array([14, 6]) - 10) ** 2 / 10
report.say(rf"""
Suppose that two classes hold 14 and 6 spans, where 10 and 10 are expected. Each misses by {14 - 10}, so
equation (18) gives {terms[0]:.1f} + {terms[1]:.1f} = {terms.sum():.1f}. The value depends on the classes. The library makes about
$2\,n^{{0.4}}$ of them, with about equally many spans in each, and uses the same ones for every family. All the longest
spans then fall in one class, so $\chi^2$ says little about the tail, which is what matters here.
""")

# %% [markdown]
# The source prints neither its lengths nor its classes, so we try the method on a made-up survey. The library fits
# seven families, and takes the best by AIC, in which a gap under 2 means little. The best of seven may still be poor,
# so look at the probability plots of Figure 7: a good fit puts the sorted lengths on the diagonal, right up to the
# longest.

# %% tags=["figure", "hide-input"]
tails.fits(screening)

# %% tags=["source-check", "hide-input"]
# Figure 7
if survey is None:
    tails.made_up_fits(case, seed)

# %% [markdown]
# ### Bending and stress
#
# Figure 8 applies equation (17) to modes 2 and 3, and gives the source's Graphs 2 and 3. A longer span has a greater
# mean moment and stress, so both curves rise.

# %% tags=["figure", "hide-input"]
# Figure 8
tails.moment_and_stress(case, modes_2_and_3, exceeds)

# %% tags=["source-check", "remove-input"]
by_length, by_moment, by_stress = source.AT_ONE_HALF_M
report.say(rf"""
The source compares its modes by the span at which each probability reaches one half. It reads {by_length} m for the
length, {by_moment} m for the moment and {by_stress} m for the stress. From the last it concludes that a span may be used
up to {by_stress} m, and that the limit of {source.INFERRED.allowable_span_m:g} m is too stringent.
""")

# %% [markdown]
# ## Beyond the source
#
# That conclusion needs another kind of analysis, for three reasons. First, equation (17) is one half wherever the
# mean equals the allowable value, whatever the scatter. A reading at one half thus makes no use of probability, and
# no operator would accept such odds. Second, a span must survive *all* its modes, so the shortest of the lengths
# counts, and not the longest. Third, the margins of equation (16) take the allowable values as given, so they cannot
# say whether those are right.

# %% tags=["lesson", "hide-input"]
tails.no_span_at_all(case, modes_2_and_3)

# %% [markdown]
# ### The span at which the steel yields
#
# Let us ask instead at what length something happens to the pipe. Equation (15) gives two such lengths, for the two
# motions. The third is where the steel first yields, and so takes a lasting bend. From here on, the failure modes are
# in-line, cross-flow, bending and, in the next section, buckling. They replace the source's numbered ones. Its
# mode 2 is about bending too,
# but stops at the moment of a span at the operator's limit, long before the steel yields.
#
# Two forces bend the span. Its submerged weight, from equation (2), acts downwards. The **drag** of the water acts
# sideways: it is the pressure $\rho_w U^2/2$ of the flow on the width $D_c$, times a measured drag coefficient $C_D$.
# The two are at right angles, so the load is
#
# $$q = \sqrt{w^2 + \left(\tfrac12\,\rho_w\,C_D\,D_c\,U^2\right)^2}. \tag{19}$$
#
# The pressure $p$ in the pipe has already used up part of the yield strength $S$. It causes the hoop stress of [the
# primer](sampling.ipynb), here on the mean diameter: $\sigma_h = p\,(D - t)/(2t)$. If the pipe is free to lengthen, as
# we assume for now, the pressure on its closed ends also pulls it lengthwise,
# with a force of about $p\,\pi D^2/4$ on an area of steel $\pi D\,t$, and that stress is half of $\sigma_h$. Bending
# adds to it on one side of the pipe and takes from it on the other, so the lengthwise stress is
# $\sigma_l = \sigma_h/2 \pm \sigma_b$. Tests show that steel under two stresses at right angles yields when their
# **von Mises stress** $\sigma_e$ reaches $S$:
#
# $$\sigma_e^2 = \sigma_h^2 - \sigma_h\,\sigma_l + \sigma_l^2. \tag{20}$$
#
# Put in $\sigma_l$ and multiply out. The terms in $\sigma_h\,\sigma_b$ cancel, and
# $\sigma_e^2 = \tfrac34\,\sigma_h^2 + \sigma_b^2$ is left. Setting $\sigma_e = S$ in equation (20) therefore leaves
# $\sigma_b = \sqrt{S^2 - \tfrac34\,\sigma_h^2}$ for bending. Equation (7) turns that stress into a moment, and
# equation (9) the moment into a length:
#
# $$L_\text{bending} = \sqrt{\frac{20\,I}{q\,D}\sqrt{S^2 - \tfrac34\,\sigma_h^2}}. \tag{21}$$
#
# ### The span that buckles
#
# The source's pipe carries no force along its axis. But a long line is held fast by the friction of the seabed.
# When heat tries to lengthen it, it goes into compression, and the pressure inside adds to that. A compressed beam bows out once it is long
# enough, as a ruler does between two hands. This is **buckling**. [The next chapter](span_fatigue.ipynb) derives the
# force $F$, which is negative in compression, and shows that a span with the bending stiffness $B$ buckles at
#
# $$L_e = 2\pi\sqrt{\frac{B}{-F}}. \tag{22}$$
#
# Here $B$ is $E\,I$ and a little more for the concrete. The *effective length* $L_e$ is the span and some metres of
# the pipe on each side, where the soil gives way. The span that belongs to equation (22) is our fourth length,
# $L_\text{buckling}$. The force follows the pressure inside, whatever that of the sea. So we take nothing off for the
# sea, which errs on the safe side for bending.

# %% tags=["lesson", "remove-input"]
hot = replace(SpanCase(), temperature_change_c=60).at_sea
cold_m = SpanCase().at_sea.critical_lengths()["buckling"]
report.say(rf"""
Under its pressure alone, the published pipe buckles at a span of {cold_m:.0f} m, long after it has begun to vibrate. If it ran
60 °C warmer than it was laid, it would buckle at {hot.critical_lengths()["buckling"]:.1f} m. Heat does harm before that, too. It uses up
some of the steel's strength. And the span loses its stiffness by degrees, so that it swings more slowly and bends
further: in-line motion would start at {hot.least_length():.1f} m, and not at {hot.critical_lengths()["in-line"]:.1f}. The library allows for these
effects of heat. It makes no such allowance for the pressure. The end constant and the moment of equation (9) are rough
values for a line at work, and we take them to include it; the report warns where the end constant is clearly too high.
""")

# %% [markdown]
# ### An allowable span from a target probability
#
# A span fails if it is longer than any of the four lengths. That is a [series system](rare_events.ipynb), like a
# chain, and its margin is that of the weakest mode:
#
# $$\begin{aligned} g = \min(&L_\text{in-line},\ L_\text{cross-flow}, \\ &L_\text{bending},\ L_\text{buckling}) - L. \end{aligned} \tag{23}$$
#
# The roles have changed since equation (16). The span $L$ is now a known length, and the critical lengths are
# random. We multiply five inputs by random factors, and *all five distributions are assumed*. The end constant, the
# mass, the load and the strength each get a lognormal factor of mean 1; that on the load scales the compression
# too. The year's worst storm gets a Gumbel factor,
# which scales current and waves together. Design speeds are those of a rare storm, so this factor exceeds 1 only once
# in the return period, and its mean is well below 1. Because it is a yearly maximum, $p_f$ is a probability for one
# span in one year.
#
# In-line motion answers to the current; cross-flow motion and drag answer to current and waves together. The onsets
# are those of DNV-RP-F105, unless the parameter `onset` asks for the given ones.
#
# Equation (23) is negative when the least of the lengths is below $L$. So $p_f$ is that least length's
# distribution function at $L$, and the **allowable span** is its quantile at the target probability.
#
# We can estimate it by hand for the in-line mode. Call the factors on the end constant, the storm and the mass $X_C$,
# $X_U$ and $X_m$, and the critical length at the design values $L_d$. Equation (15) is a product of powers, so its
# logarithm is a sum:
#
# $$\begin{aligned} \ln L_c = \ln L_d &+ \tfrac12 \ln X_C \\ &- \tfrac12 \ln X_U - \tfrac14 \ln X_m. \end{aligned} \tag{24}$$
#
# The standard deviation of a factor's logarithm is about its coefficient of variation, and the variances of
# independent terms add. If we pretend that the sum is normal, its quantile lies $\beta$ standard deviations below its
# mean, where $\beta$ is the reliability index of the target.

# %% tags=["lesson", "remove-input"]
design_m = float(case.at_sea.critical_lengths()["in-line"])
mean_storm = case.at_sea.variables["storm"].mean()
usual_m = design_m / np.sqrt(mean_storm)
spread = np.linalg.norm([end_constant_cov / 2, current_cov / 2, mass_cov / 4])
index = reliability.normal(0, 1).isf(target_pf)
rare = reliability.gumbel(1, 1).isf(1 / return_years) - 1
by_hand_m = usual_m * np.exp(-index * spread)
report.say(rf"""
Our pipe has $K_s$ = {case.stability:.2f} by equation (14), and an onset of {case.at_sea.in_line_onset:.2f}, for which
$L_d$ = {design_m:.1f} m. A Gumbel variable's {return_years:g}-year value lies {rare:.2f} standard deviations above its
mean. The storm factor is 1 there, so its mean is 1 / (1 + {rare:.2f} × {current_cov:g}) = {mean_storm:.3f}, and in a usual year motion starts at
{design_m:.1f} / √{mean_storm:.3f} = {usual_m:.1f} m. The three random terms of equation (24) have standard deviations of
{end_constant_cov / 2:.3f}, {current_cov / 2:.3f} and {mass_cov / 4:.3f}, which combine to {spread:.3f}. A target of
{sci(target_pf)} has $\beta$ = {index:.2f}. The allowable span is then about
{usual_m:.1f} × exp(−{index:.2f} × {spread:.3f}) = {by_hand_m:.1f} m.
""")

# %% [markdown]
# Sampling needs no such pretence, and takes in all four modes. `case.at_sea` holds the five random factors and the
# two onsets. The published line is not heated, so this cell leaves heat out.

# %% tags=["lesson"]
sea = case.at_sea
X = reliability.sample(sea.variables, 2**16, points="sobol", rng=seed)
storm = np.maximum(X["storm"], 1e-6)  # a Gumbel variable can be negative
current = storm * current_m_s
flow = storm * (current_m_s + wave_m_s)
ends = X["fixity"] * end_constant
mass = X["mass"] * m
L_in_line = critical_length(current, sea.in_line_onset, ends, mass)
L_cross_flow = critical_length(flow, sea.cross_flow_onset, ends, mass)

drag = 0.5 * water_kg_m3 * drag_coefficient * D_c * flow**2
q = X["load"] * np.hypot(case.pipe.weight_n_m, drag)  # equation (19)
S = X["strength"] * strength_mpa
hoop_mpa = pressure_mpa * (diameter_mm - wall_mm) / (2 * wall_mm)
spare_mpa = np.sqrt(np.maximum(S**2 - 0.75 * hoop_mpa**2, 0))
L_bending = np.sqrt(20 * inertia / (q * D) * spare_mpa * 1e6)  # equation (21)

F = X["load"] * seabed.axial_force(case.pipe, pressure_mpa=pressure_mpa)
L_buckling = seabed.buckling_length(case.pipe, soil=soil, axial_force_kn=F)

lengths_m = [L_in_line, L_cross_flow, L_bending, L_buckling]
least_m = np.min(lengths_m, axis=0)  # equation (23)
sampled_m = np.quantile(least_m, target_pf)

# %% tags=["lesson", "remove-input"]
report.say(rf"""
The sample gives {sampled_m:.1f} m, and the library {screening.span_at_target_m:.1f} m. The library uses importance
sampling, with every variable spread wider than it is, so that it can reach much smaller targets too. The estimate by
hand, {by_hand_m:.1f} m, left out the other modes, and gave the storm a lognormal tail in place of the longer Gumbel
one. The table shows each mode alone. The system's span can be no longer than the shortest in its last column.
""")

# %% tags=["figure", "report-main", "hide-input"]
answer.long_spans(screening)
answer.modes(screening)

# %% [markdown]
# To check the library's span, write out its margin and give it to the general solver. It should return the target,
# within the error of sampling.


# %% tags=["cross-check"]
def margin(**factors):
    weakest_m = case.at_sea.least_length(**factors)
    return weakest_m - screening.span_at_target_m  # equation (23)


if screening.span_at_target_m > 0:  # on a very hot line, no span may do
    check = reliability.failure_probability(margin, case.at_sea.variables, rng=seed)
    report.say(
        f"At a target of {sci(target_pf)} a year the allowable span is "
        f"**{screening.span_at_target_m:.1f} m**, "
        f"and the **{screening.governing_mode}** mode governs. "
        "A separate estimate for that span, by the general solver, "
        f"gives {sci(check.pf)}."
    )

# %% [markdown]
# ### What if the current is stronger?
#
# Guess from equation (15) what twice the current does to the allowable span, then move the slider of Figure 9. See
# also how steep the curves are: a few metres of span change the probability a hundredfold. In the weakest current the
# waves matter most, and the cross-flow mode takes over.

# %% tags=["figure", "hide-input"]
# Figure 9
figures.current_slider(screening, seed)

# %% [markdown]
# ### What to conclude

# %% tags=["source-check", "hide-input"]
source.about_the_defaults()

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
if np.isfinite(screening.buckling_span_m):
    report.results(buckling_span_m=screening.buckling_span_m)
if survey is not None:
    report.results(
        spans=len(screening.spans),
        spans_over_limit=screening.spans.over_limit.sum(),
        spans_over_target=screening.spans.over_target.sum(),
        expected_over_limit=len(screening.spans) * screening.pf_span,
    )
report.results(covered_span_m=screening.covered_span_m)

# %% [markdown]
# Keep two questions apart. How many spans exceed the limit is a matter of the survey, and sets the cost of repair.
# Whether the limit is safe is a matter of the pipe and the sea, and needs a small target probability and the weakest
# mode. [The primer on decisions](decisions.ipynb) shows how to choose a target.
#
# This is **screening**: a simple test that sorts out the spans which need a closer look. A span that starts to
# vibrate has not broken. How long it may stay is the question of [the next chapter](span_fatigue.ipynb). Left out
# here are the gap under the pipe, neighbouring spans, fishing trawls, and the sideways buckling of a whole line. The
# soil enters only the buckling length, and the check on the end constant.

# %% tags=["lesson", "remove-input"]
report.say(rf"""
The beam itself has a limit. A span of more than about {span.MAX_SLENDERNESS:g} diameters, which is
{screening.longest_beam_m:.0f} m for this pipe, sags so far that it hangs partly like a cable. Any longer length in this
chapter is rough.
""")

# %% [markdown] tags=["source-check"]
# ## Against the source
#
# This part always uses the published inputs. The dissertation prints its working, which is why so much of it can be
# checked.
#
# ### Which pipe?

# %% tags=["source-check", "remove-input"]
report.say(rf"""
The top of its Table 4 describes a pipe of {source.size(source.STATED)}. The rows below are meant to follow from that,
by formulas like our equations (1) to (3), but their bore alone is wider than that pipe. They can be solved for the pipe
that they do describe: bore and second moment give the steel, and each further diameter and mass gives a layer.
""")

# %% tags=["source-check", "hide-input"]
source.which_pipe()
source.too_stringent()

# %% [markdown] tags=["source-check"]
# ### Which distribution?
#
# Its Table 5 names a Weibull distribution for the span, and its Table 6 a normal one for the moment. Its Appendices 1
# and 2 list the probabilities that it found from them. Take each model's exact probability from the printed one, and
# only sampling error should be left. Figure 10 shows where more is left than that.

# %% tags=["source-check", "hide-input"]
# Figure 10
source.which_distribution()

# %% [markdown] tags=["source-check"]
# ### Which fit?
#
# The source sorts its fits by chi-square. First comes a negative binomial distribution, which gives only whole
# numbers, and then the Weibull that it chooses. Its best values are far below the degrees of freedom that counts
# would usually give in equation (18), so its program seems to use shares in place of counts. If so, that changes the
# scale, and not the order.

# %% tags=["source-check", "hide-input"]
source.which_fit()

# %% [markdown] tags=["source-check"]
# ### The claims
#
# Two formulas are misprinted, with no effect on the results. Its Eq. 4, for the in-line critical length, multiplies
# by the natural frequency where equation (11), solved for $L$, divides by it. Its Eq. 5 is our equation (9) without
# the square.
#
# The graphs themselves were not in the text that we read; their data are in the appendices. The survey's lengths are
# not printed, only their statistics. Its Tables 5 to 7 list diameter or wall as random, but no limit state contains
# them.

# %% tags=["source-check", "hide-input"]
claims.show()

# %% [markdown] tags=["exercise"]
# ## Exercises
#
# The published case is `published`. It has the inferred pipe, with its current and end constant.

# %% tags=["exercise"]
published = SpanCase()

# %% [markdown] tags=["exercise"]
# **1. The ends (pencil and paper).** In-line motion starts at 24.08 m with an end constant of 15.4. Where does it
# start with pinned ends (9.87), and with clamped ones (22.4)? By how much would the current have to rise to do as
# much harm as pinning the ends?

# %% [markdown] tags=["solution"]
# Write equation (15) for the new case, marked with a prime, and divide it by the same for the old. The pipe's
# stiffness, mass and diameter cancel, and so does the onset:
#
# $$\frac{L_c'}{L_c} = \sqrt{\frac{C'}{C}\,\frac{U}{U'}}.$$
#
# Only the ratio $C/U$ counts. So dividing $C$ by some factor does the same as multiplying $U$ by it.

# %% tags=["solution", "hide-cell"]
pinned_m = 24.08 * np.sqrt(span.PINNED / 15.4)
clamped_m = 24.08 * np.sqrt(span.CLAMPED / 15.4)
current_factor = 15.4 / span.PINNED

# %% tags=["solution", "remove-input"]
report.say(rf"""
Pinned ends multiply the length by √(9.87/15.4) = {pinned_m / 24.08:.3f}, which gives {pinned_m:.1f} m. Clamped ends multiply
it by √(22.4/15.4) = {clamped_m / 24.08:.2f}, which gives {clamped_m:.1f} m. The current would have to grow by the factor
15.4/9.87 = {current_factor:.2f}, or by {current_factor - 1:.0%}. The ends deserve as much care as the sea.
""")

# %% [markdown] tags=["exercise"]
# **2. The tail.** The source's survey has a mean of 9.25 m and a standard deviation of 6.65 m. With those, find the
# share of spans over 14, 24 and 40 m for a normal, a Weibull and a lognormal distribution. When does the choice
# matter?

# %% [markdown] tags=["solution"]
# Each family has two parameters, so the mean and the standard deviation fix it. The share over a length is then its
# tail, $1 - F$. For the normal family that is equation (17); the other two are skewed, and have more of their area
# far to the right.

# %% tags=["solution", "hide-cell"]
over_m = [14, 24, 40]
rows = {"Longer than (m)": over_m}
formats = {}
for family in ["Normal", "Weibull", "Lognormal"]:
    rows[family] = reliability.from_moments(family.lower(), 9.25, 6.65).sf(over_m)
    formats[family] = sci
report.table(rows, "Share of the spans.", formats=formats)

# %% tags=["solution", "remove-input"]
report.say(rf"""
The first length is (14 − 9.25)/6.65 = {(14 - 9.25) / 6.65:.2f} standard deviations above the mean, and there the
families differ little. The last is {(40 - 9.25) / 6.65:.1f} above it, and there they differ by orders of magnitude. The
longest surveyed span is {source.SURVEY_LONGEST_M} m, so the last row says more about the family than about the seabed.
""")

# %% [markdown] tags=["exercise"]
# **3. What should be measured?** Use [FORM](form.ipynb) on the in-line mode of a 16 m span of the published pipe,
# with an onset at 1.14 and the assumed distributions. Which variables matter? Which of them could a survey measure,
# and how long may the span be then, at a target of $10^{-3}$?

# %% [markdown] tags=["solution"]
# FORM's importance factors share the variance of the margin among the variables. Equation (24) says what to expect:
# load and strength do not enter, and the mass has only a fourth root. Next year's storm cannot be measured. The ends
# can, for a recording of the span's natural frequency gives $C$ through equation (11). Suppose that it confirms the
# mean, and set that factor's scatter to zero. We leave out the waves, to look at the in-line mode alone.

# %% tags=["solution", "hide-cell"]
line = replace(published.at_sea, in_line_onset=1.14, wave_m_s=0)


def in_line_margin(**factors):
    return line.critical_lengths(**factors)["in-line"] - 16


shares = reliability.form(in_line_margin, line.variables).importance
measured = replace(line, end_constant_cov=0)
before_m = capacity(line, rng=1).length_m(1e-3)
after_m = capacity(measured, rng=1).length_m(1e-3)

# %% tags=["solution", "remove-input"]
report.say(rf"""
The storm has {shares["storm"]:.0%} of the variance, the ends {shares["fixity"]:.0%} and the mass {shares["mass"]:.0%}.
With the ends known, the allowable span grows from {before_m:.1f} to {after_m:.1f} m. A measurement can win back only the
part of the scatter that comes from our ignorance, and not the part that comes from the weather.
""")

# %% [markdown] tags=["exercise"]
# **4. More concrete.** Does doubling the concrete of the published pipe lengthen or shorten the span at which in-line
# motion starts, by the rule $0.6 + K_s$? And the span at which it yields?

# %% [markdown] tags=["solution"]
# Concrete leaves $E\,I$ alone in our model, and raises both $m$ and $D_c$. Keep only what changes in equations (15)
# and (21):
#
# $$L_c \propto \frac{\sqrt{V\,D_c}}{m^{1/4}}, \qquad L_\text{bending} \propto \frac{1}{\sqrt{q}}.$$
#
# More mass lowers the frequency, but a wider pipe sheds vortices more slowly, so the two work against each other. The
# weight in $q$ has no such counterpart.

# %% tags=["solution", "hide-cell"]
thin = replace(published, concrete_mm=35)
thick = replace(published, concrete_mm=70)
thin_m = thin.at_sea.critical_lengths()
thick_m = thick.at_sea.critical_lengths()

# %% tags=["solution", "remove-input"]
heavier = thick.pipe.effective_kg_m / thin.pipe.effective_kg_m
wider = thick.pipe.outer_mm / thin.pipe.outer_mm
later = thick.at_sea.in_line_onset / thin.at_sea.in_line_onset
report.say(rf"""
The mass grows by the factor {heavier:.2f}, whose fourth root is {heavier**0.25:.3f}. The diameter grows by {wider:.2f} and
the onset by {later:.2f}, and the root of their product is {np.sqrt(wider * later):.3f}. The two nearly cancel: the in-line
length goes from {thin_m["in-line"]:.2f} to {thick_m["in-line"]:.2f} m. But the submerged weight grows by the factor
{thick.pipe.weight_n_m / thin.pipe.weight_n_m:.1f}, and the length at yield falls from {thin_m["bending"]:.1f} to
{thick_m["bending"]:.1f} m. Concrete is no cure for a span.
""")

# %% [markdown] tags=["exercise"]
# **5. One support (pencil and paper).** A span of 30 m has a natural frequency of 0.6 Hz. The pipe is 0.4 m across
# its coatings, the current is 0.6 m/s, and the onsets are 1.2 in-line and 3 cross-flow. Does it vibrate? Does one
# support in the middle cure it, if the end constant stays the same?

# %% [markdown] tags=["solution"]
# Find the reduced velocity from equation (13), and compare it with each onset. The support halves the span. By
# equation (11) that makes the frequency four times as high, and so divides the reduced velocity by four. By
# equation (9) it divides the bending moment by four as well.

# %% tags=["solution", "hide-cell"]
V_before = 0.6 / (0.6 * 0.4)  # equation (13)
V_after = V_before * (15 / 30) ** 2

# %% tags=["solution", "remove-input"]
report.say(rf"""
Before, $V$ = 0.6/(0.6 × 0.4) = {V_before:.1f}. That is past the in-line onset and short of the cross-flow one, so the span
vibrates along the current. After, $V$ = {V_after:.3f}, and the current would have to be {1.2 / V_after:.1f} times as fast to
start it again. In practice a support acts more like a pin than the seabed does, so check the halves with a lower $C$.
""")

# %% [markdown]
# ## Sources and further reading
#
# - [Selvadurai](../book/references.md#selvadurai), *Reliability Assessment of Free Spanning Offshore Pipeline*, is
#   the source: a B.Eng. dissertation of Universiti Teknologi PETRONAS. Its formulas for vibration are from [Guo and
#   others](../book/references.md#guo), whom we quote second-hand.
# - [DNV-RP-F105](../book/references.md#dnvf105) gives the onsets of motion, and the fatigue assessment that follows a
#   screening; quoted second-hand.
# - The opening page of [Søreide, Paulsen and Nielsen](../book/references.md#soreide) gives the length up to which a
#   span acts as a beam.
# - For more, see [Palmer and King](../book/references.md#palmer) on subsea pipelines, and
#   [Blevins](../book/references.md#blevins) on vibration in a flow.
