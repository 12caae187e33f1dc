# %% [markdown]
# # Span fatigue: how long may a span stay?
#
# ## The question
#
# A survey has found a free span of 24 m. The [last chapter](free_span.ipynb) says that a strong current will make it
# vibrate. But a support needs a ship, and a span that vibrates has not yet broken. Must the ship sail now, in five
# years, or never?
#
# A pipeline is made of tubes about 12 m long, joined by **girth welds** that run round the pipe. Each swing stresses
# those welds far below what they could bear once. Yet in every swing a tiny crack grows a little (Figure 1), and
# after enough swings the pipe leaks. This is **fatigue**. You will learn:
#
# - how tests of welds give an S-N curve, and how Miner's sum adds up unequal swings;
# - how soil and heat lower a span's frequency, and when it buckles;
# - how to add up the damage over all the currents of a year;
# - why a life of thousands of years can still be too short.
#
# You need the last chapter, and the primers on [distributions](distributions.ipynb) and [sampling](sampling.ipynb).
# This chapter has no source study.
#
# > **Before you rely on a number.** The model has the form of the industry's recommended practice,
# [DNV-RP-F105](../book/references.md#dnvf105), but *that standard was not opened*. The formulas for the span, the
# soil's stiffness, the response curves and the S-N curves are second-hand, from open programs that follow it. The
# scatter of welds is recalled, and the other scatter and the current are assumed. No safety factor is applied. *Waves
# are left out*: where they reach the seabed, the results may be on the unsafe side.

# %%
from dataclasses import replace
from typing import Optional

import numpy as np
from scipy import stats

from piperel import inputs, reliability, report
from piperel.assess.span_fatigue import (
    FatigueCase,
    assess_fatigue,
    fatigue_probability,
)
from piperel.inputs import File
from piperel.physics import fatigue, seabed
from piperel.report import sci
from piperel_book.span_fatigue import answer, figures, lesson
from piperel_book.span_fatigue.parameters import Settings

report.setup()

# %% tags=["lesson", "hide-input"]
# Figure 1
lesson.sketch()

# %% [markdown]
# ## Parameters
#
# The pipe is that of the last chapter. Its soil and its current are assumed, and it lies too deep for waves. For a
# line of your own, set all of these, and give its survey as described in [Preparing files](../book/guide/files.md).
# Values marked *inferred* were worked back from the last chapter's source. The yield strength serves only to warn of a
# span that yields, and the seed only for a cross-check. A coefficient of variation (CoV) is a standard deviation over
# its mean. If the line was laid under pressure, take that pressure off `pressure_mpa`.

# %% tags=["parameters"] tables="years spans:survey" cases="piperel.assess.span_fatigue.FatigueCase piperel_book.span_fatigue.parameters.Settings"
# fmt: off
diameter_mm: float = 323.9  # outside diameter of the steel (inferred) [mm OD; above 0]
wall_mm: float = 7.3  # wall thickness, less any corrosion allowance (inferred) [mm; above 0]
concrete_mm: float = 35.0  # thickness of the concrete coating (inferred) [mm; at least 0]
pressure_mpa: float = 7.7  # internal pressure, with nothing taken off for the sea [MPa gauge; at least 0]
temperature_change_c: float = 0.0  # how much warmer the line runs than it was laid (assumed) [°C difference]
soil: str = "medium sand"  # seabed soil [one of loose sand, medium sand, dense sand, very soft clay, soft clay or firm clay]
span_m: float = 24.0  # length of the span; not used with a survey [m; above 0, at most 3,000]
gap_m: float = 0.3  # gap under the middle of a span, unless a survey gives it [m; at least 0]
years: float = 25.0  # service life of the span, from when it formed [years; above 0, at most 1,000]
target_pf: float = 0.001  # failure probability allowed for one span over all the years (assumed) [at least 1e-08, at most 0.5]
current_scale_m_s: float = 0.21  # Weibull scale of the current across the pipe, over all hours [m/s; at least 0.0001]
current_shape: float = 2.0  # Weibull shape of the current [at least 0.5, at most 5]
wave_m_s: float = 0.0  # wave speed at the pipe; not modelled, so any blocks [m/s; at least 0]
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
sn_curve: str = "F1"  # S-N class of the welds [one of D, E, F, F1 or F3]
stress_concentration: float = 1.0  # stress concentration factor of a misaligned weld [at least 1]
frequency_cov: float = 0.1  # CoV of the natural frequencies (assumed) [at least 0, at most 0.3]
current_scale_cov: float = 0.1  # CoV of the current's scale (assumed) [at least 0, at most 0.3]
stress_cov: float = 0.2  # CoV of the stress (assumed) [at least 0, at most 0.3]
seed: int = 1  # seed of the random numbers [at least 0]
confirmed: Optional[list[str]] = None  # defaults kept on purpose, or odd values that are right
# fmt: on

# %% [markdown]
# The parameters are gathered into a `case`, and one call of the library assesses it. The rest of the chapter shows
# what that call does. Its calculations by hand use the defaults, which are in `example`.

# %%
case = FatigueCase.from_parameters(globals())
settings = Settings.from_parameters(globals())
surveyed = None
if survey is not None:
    rows = {"words": words, "only": only}
    surveyed = inputs.read_survey(survey, sheet, columns, gaps=True, **rows)
found = assess_fatigue(case, surveyed)
example = FatigueCase()

# %% tags=["figure", "report-inputs", "hide-input"]
answer.reading(surveyed)

# %% [markdown]
# ## How a weld wears out
#
# ### The S-N curve
#
# To learn how long a weld lasts, one clamps it in a machine that pulls and releases it until it breaks. One rise and
# fall is a **cycle**, and the difference between its greatest and least stress is the **stress range**
# $\Delta\sigma$. The mean stress hardly matters for a weld, because it shrank as it cooled, and so is under a high
# tension already. The machine counts the cycles to failure, $N$.
#
# On logarithmic axes, such tests fall along a straight line, as in Figure 2. It is called an **S-N curve**, for
# stress and number. A straight line there is a power law: $N$ is a constant over $\Delta\sigma^3$. Small ranges do
# even less harm than that, since they hardly open a young crack, and below a knee the power is 5. Both parts together
# are
#
# $$N = \max\left(\frac{C_3}{\Delta\sigma^3},\ \frac{C_5}{\Delta\sigma^5}\right). \tag{1}$$
#
# The constants depend on how well the weld is shaped, and [DNV-RP-C203](../book/references.md#dnvc203) sorts welds
# into classes. We assume class F1, a cautious choice for a girth weld that was made from the outside only. With
# $\Delta\sigma$ in MPa, it has $\log_{10} C_3 = 11.299$ and $\log_{10} C_5 = 14.832$. Class D is a better weld, and
# F3 a worse one. These values hold in sea water, for steel that is kept from rusting by blocks of a baser metal,
# which corrode in its place.

# %% tags=["lesson", "hide-input"]
# Figure 2
lesson.sn_curves()

# %% [markdown]
# Equation (1) is a **design curve**: it is drawn on the safe side of the tests. Their $\log_{10} N$ scatters with a
# standard deviation of about 0.2, and the curve lies two of those, or 0.4, below the mean. We shall need both numbers
# later.

# %% tags=["lesson"]
C3 = 10**11.299
C5 = 10**14.832


def cycles(range_mpa):
    return np.maximum(C3 / range_mpa**3, C5 / range_mpa**5)  # equation (1)


# %% tags=["lesson", "remove-input"]
report.say(rf"""
At a range of 100 MPa, the two terms are {sci(C3)}/10⁶ = {sci(cycles(100))} and {sci(C5)}/10¹⁰ = {sci(C5 / 1e10)}. The greater
counts. They are equal at the knee, where $\Delta\sigma^2 = C_5/C_3$, or $\Delta\sigma$ = {np.sqrt(C5 / C3):.0f} MPa. At 50 MPa the weld
lasts {sci(cycles(50))} cycles, and at 25 MPa it lasts 2⁵ = 32 times as many. A span that swings once a second makes 3.2×10⁷
cycles in a year. So even 25 MPa, a small part of the steel's strength, would use up the weld in {cycles(25) / 3.156e7:.1f} years.
""")

# %% [markdown]
# ### Miner's sum
#
# A test has one stress range, and the sea has many. Suppose that each cycle uses up the share $1/N$ of the weld's
# life, whatever came before it. Then $n_1$ cycles at one range use up $n_1/N_1$, and so on for the others. The total
# is called the **damage**, or **Miner's sum**, after [Miner](../book/references.md#miner):
#
# $$M = \sum_i \frac{n_i}{N_i}. \tag{2}$$
#
# The weld is taken to fail when $M$ reaches 1. If every year adds the same damage $\dot M$, that takes the **design
# life**
#
# $$T_d = \frac{1}{\dot M}. \tag{3}$$

# %% tags=["lesson", "remove-input"]
rare, common = 1000 / cycles(100), 100_000 / cycles(20)
report.say(rf"""
Say that a year brings 1,000 cycles of 100 MPa, and 100,000 of 20 MPa, for which $N$ is {sci(cycles(20))}. Equation (2) gives
$\dot M$ = {rare:.4f} + {common:.4f} = {rare + common:.4f}, and equation (3) a life of {1 / (rare + common):.0f} years. One cycle in a
hundred does {rare / (rare + common):.0%} of the damage. Fatigue is about the rare, large swings.
""")

# %% [markdown]
# The rule is a rough one, because the order of the cycles does matter somewhat. In tests with mixed ranges, the sum
# at failure scatters about 1; see [Schijve](../book/references.md#schijve).
#
# To use the rule, we need the span's cycles and their ranges. Its frequency gives the first. The second depends on
# how far it swings in each current, and how much stress a swing causes.
#
# ## The span on its soil
#
# The last chapter described the ends of a span by one guessed constant. A life is far too sensitive for that, so we
# now look at what holds the span: its **shoulders**, the pipe that rests on the soil at each side (Figure 3).

# %% tags=["figure", "hide-input"]
# Figure 3
figures.on_soil(found)

# %% [markdown]
# ### Mass and stiffness
#
# As before, $D$ is the steel's diameter, $t$ its wall, and $D_c$ the diameter over all coatings. The effective mass
# $m$ of a metre includes $C_a$ times the water that it displaces. Water must squeeze through the gap $e$ under the
# pipe, so a narrow gap raises that coefficient:
#
# $$C_a = \max\left(0.68 + \frac{1.6}{1 + 5\,e/D_c},\ 1\right). \tag{4}$$
#
# The concrete stiffens the pipe, though less than it would if it neither cracked nor slipped. Let $E_c I_c$ be its
# own bending stiffness, and $E\,I$ that of the steel. An empirical rule gives the stiffness of the two as
#
# $$\begin{aligned} B &= (1 + c)\,E\,I, \\ c &= 0.25\left(\frac{E_c I_c}{E\,I}\right)^{0.75}. \end{aligned} \tag{5}$$
#
# ### The effective length
#
# The soil acts like a row of springs. If a metre of pipe moves by $z$, the soil pushes back with the force $K z$.
# Sand is about ten times as stiff as soft clay. So the pipe is not clamped where the span begins, and its motion dies
# away over some metres of the shoulder. It behaves like a clamped beam that is somewhat longer than the span $L$.
# That beam's length is the **effective length** $L_e$.
#
# The ratio $L_e/L$ has no unit, so it can depend on $K$, $L$ and $B$ only through a combination that has none. $K$ is
# in N/m² and $B$ in N m², which leaves $K L^4/B$. Call its logarithm to base ten $b$. A curve that was fitted to
# computed beams on springs is
#
# $$\frac{L_e}{L} = \frac{4.73}{0.63 + 1.02\,b - 0.066\,b^2}. \tag{6}$$
#
# It holds for $b$ from 2.7 up. For shorter spans or softer soil, the denominator is $1 + 0.61\,b + 0.036\,b^2$.
#
# There are three values of $K$, and so three effective lengths. Two are for quick motion: sideways, and up and down.
# The third, *static* one is for a load that lasts. It is much the softest, since the soil then has time to give way.
#
# ### The axial force
#
# A long line cannot lengthen, because the seabed holds it by friction. Three things try to change its length. Warming
# by $\Delta T$ stretches it by the share $\alpha\,\Delta T$, where $\alpha$ is 1.17×10⁻⁵ for each °C. A lengthwise
# stress $\sigma_l$ stretches it by $\sigma_l/E$. And the hoop stress $\sigma_h$ shortens it by $\nu\,\sigma_h/E$, as
# a rubber band gets narrower when it is pulled; $\nu$ = 0.3 is Poisson's ratio. The three must cancel, so
#
# $$\sigma_l = \nu\,\sigma_h - E\,\alpha\,\Delta T. \tag{7}$$
#
# Multiply by the area of the steel, $A_s$, to get the force in the wall. With a pressure $p$, a thin wall has
# $\sigma_h = p\,D/(2t)$ and $A_s = \pi D\,t$. So $\sigma_h A_s$ is $2\,p\,A_b$, where $A_b$ is the area of the bore.
#
# So pressure puts the *wall* in tension. But it has a second effect. Where the pipe curves, the outside of the bend
# is longer than the inside, and gives the pressure more area to push on. The surplus is a load of $p\,A_b$ times the
# curvature, and it pushes the bend further out. That is just what a compression of $p\,A_b$ would do: think of the
# fluid as a column that is squeezed from its ends, and tries to bow out. What matters for bending is therefore the
# wall's force less $p\,A_b$, called the **effective axial force**. Add the tension $H$ that the laying ship left in
# the line, and it is
#
# $$\begin{aligned} F = H &- (1 - 2\nu)\,p\,A_b \\ &- E\,\alpha\,\Delta T\,A_s. \end{aligned} \tag{8}$$
#
# Tension is positive. The fluid outweighs the wall, since $2\nu$ is less than 1, and so both pressure and heat
# compress the line. Here $p$ is the rise of the pressure inside since the line was laid. The sea pressed on it then
# as it does now, and is part of $H$.
#
# ### Frequency and buckling
#
# A taut string is pulled back to the straight, in proportion to its curvature. In the same way, the force $F$ acts on
# a beam with the shape $z(x)$ like a load of $F$ times $\mathrm{d}^2z/\mathrm{d}x^2$. Add that to the last chapter's
# equation for a free swing at the frequency $f_n$:
#
# $$B\,\frac{\mathrm{d}^4 z}{\mathrm{d}x^4} - F\,\frac{\mathrm{d}^2 z}{\mathrm{d}x^2} = m\,(2\pi f_n)^2 z. \tag{9}$$
#
# For pinned ends, try $z = \sin(\pi x/L)$ again. Each two differentiations multiply it by $-(\pi/L)^2$, so
# equation (9) becomes
#
# $$m\,(2\pi f_n)^2 = B\,\frac{\pi^4}{L^4}\left(1 + \frac{F L^2}{\pi^2 B}\right). \tag{10}$$
#
# The bracket is the share of its stiffness that the beam has left. Tension raises the frequency, as in a guitar
# string, and compression lowers it. At a compression of $\pi^2 B/L^2$ the frequency is zero: a beam that is pushed
# aside no longer comes back. This is **buckling**, and that force is the **Euler load**.
#
# A clamped beam buckles in the shape $1 - \cos(2\pi x/L_e)$, which is level at both ends. Its wave is half as long,
# so equation (9) with $f_n = 0$ gives four times the load. We write the bracket as $1 + r$, with
#
# $$r = \frac{F L_e^2}{4\pi^2 B}. \tag{11}$$
#
# The span buckles if $r$ reaches −1, and it does so first on the static springs. Short of that, take the last
# chapter's frequency for clamped ends, whose constant is $22.4/(2\pi) = 3.56$, and give it the same bracket. This is
# very nearly exact:
#
# $$f_n = \frac{3.56}{L_e^2}\sqrt{\frac{B\,(1 + r)}{m}}. \tag{12}$$
#
# Equation (12) serves for in-line motion, which is along the current. Cross-flow motion is up and down, and there the
# sag $\delta$ helps: a sagging pipe must stretch to go any lower. That adds $0.4\,(\delta/D_c)^2$ to the bracket, by
# another fitted rule. A clamped beam of submerged weight $w$ sags by $w\,L_e^4/(384\,B)$. With the share $1 + r$ of
# its stiffness, it sags $1/(1 + r)$ times as far. Weight is a lasting load, so this takes the $L_e$ and the $r$ of
# the static springs.

# %% tags=["lesson"]
pipe = example.pipe  # its mass follows equation (4)
L = example.span_m
D_c = pipe.outer_mm / 1000  # all in metres, newtons and pascals
m = pipe.effective_kg_m
c = seabed.concrete_stiffening(pipe)
B = (1 + c) * pipe.stiffness_n_m2  # equation (5)

lateral, vertical, static = seabed.soil_stiffness(pipe, example.soil)
K = lateral * 1e6
b = np.log10(K * L**4 / B)
L_e = L * 4.73 / (0.63 + 1.02 * b - 0.066 * b**2)  # equation (6)

A_b = np.pi / 4 * (pipe.bore_mm / 1000) ** 2
F = -(1 - 2 * 0.3) * example.pressure_mpa * 1e6 * A_b  # equation (8): H = ΔT = 0
r = F * L_e**2 / (4 * np.pi**2 * B)  # equation (11)
f_n = 3.56 / L_e**2 * np.sqrt(B * (1 + r) / m)  # equation (12)

# %% tags=["lesson", "remove-input"]
beam = example.beam()
report.say(rf"""
Our pipe has $D_c$ = {D_c:.3f} m. Its gap gives $C_a$ = {seabed.added_mass(example.gap_m / D_c):.2f}, which is less than the last chapter took, and so $m$ = {m:.0f} kg/m.
With an $E_c$ of about 31,000 MPa, $c$ = {c:.3f} and $B$ = {sci(B, 3)} N m². Sideways, the sand has
$K$ = {sci(K, 3)} N/m². So $b$ = {b:.2f}, and the span of {L:g} m acts as one of {L_e:.1f} m. The pressure of {example.pressure_mpa:g} MPa, on a bore of
{A_b:.4f} m², compresses it with {-F / 1000:.0f} kN. That takes away {-r:.0%} of its stiffness, and leaves a frequency of
{f_n:.3f} Hz. The library gives {beam.in_line_hz:.3f} Hz.

The static springs have only $K$ = {sci(1e6 * static)} N/m². On them, $L_e$ = {beam.static_length_m:.1f} m and $r$ = −{-beam.axial_ratio:.2f}, so that the weight of
{pipe.weight_n_m:.0f} N/m makes the span sag by {beam.sag_m:.3f} m. Figure 4 shows what heat would do.
""")

# %% tags=["lesson", "hide-input"]
# Figure 4
lesson.softening(example)

# %% [markdown]
# The curves end before they reach zero, because the span buckles on the static springs while the stiffer ones for
# quick motion still hold it.
#
# ### The stress of a swing
#
# In the last chapter, the bending stress was $E$ times the curvature times the distance from the neutral axis. For
# the middle of the wall, that distance is $(D - t)/2$. The curvature follows from the shape of the swing. Let the
# middle move by one diameter $D_c$. In the shape $\tfrac12 D_c\,(1 - \cos(2\pi x/L_e))$, the curvature would be
# $2\pi^2 D_c/L_e^2$, or $19.7\,D_c/L_e^2$, both at the ends and in the middle. The exact solution of equation (9) for
# a swinging beam bends more at its clamps: it has 28.2 there in place of 19.7, and 17.2 in the middle. So the stress
# for an amplitude of one diameter is
#
# $$\sigma_D = \kappa\,(1 + c)\,E\,\frac{D_c\,(D - t)}{L_e^2}. \tag{13}$$
#
# Here $\kappa$ is half of those numbers: 8.6 in the middle, and 14.1 at a clamp. A shoulder is softer than a clamp,
# and gets $14.1\,(L/L_e)^2$. We take the greater, as if a weld lay at the worst place. The factor $1 + c$ is there
# because the concrete stops short of each weld, so that the bare steel must carry the concrete's share too.
#
# ## How far it swings
#
# A current of speed $U$ gives the reduced velocity $V = U/(f_n D_c)$. Nobody can derive the amplitude that follows,
# so it is read from a **response curve**, drawn round the results of tests in water. Write $a$ for the amplitude in
# diameters. Figure 5 shows $a$ against $V$ for both motions.
#
# The in-line curve starts at the last chapter's onset $V_0 = 0.6 + K_s$, where the stability parameter $K_s$ measures
# mass times damping. It first rises as
#
# $$a = \frac{V - V_0}{10}, \tag{14}$$
#
# and levels off near a tenth of a diameter. More damping delays and lowers it. Cross-flow motion grows to more than a
# whole diameter. Its usual onset of about 3 is where it has reached 0.15 diameters, so a fatigue analysis starts its
# curve sooner, at $V = 2$.
#
# The damping ratio is the sum of about 0.005 for the structure, 0.005 to 0.02 for the soil, and more for a concrete
# coating (DNV-RP-F105, from memory). Our 0.02 suits a pipe with concrete. If yours has none and you give no damping, a
# run also checks it at 0.01, and recommends the span that holds there.

# %% tags=["figure", "hide-input"]
# Figure 5
figures.response(found)

# %% [markdown]
# A swing goes to both sides, so the stress range is twice the amplitude's stress:
#
# $$\Delta\sigma = 2\,k_c\,\sigma_D\,a. \tag{15}$$
#
# The **stress concentration factor** $k_c$ allows for two tubes that are not quite in line. It is 1 in our example.
#
# ## The currents of a year
#
# The last chapter asked only for the year's worst current. Fatigue counts every hour, so we need the **long-term
# distribution**: the share of all time for which the current exceeds each speed $u$. It is fitted to the record of a
# current meter, and the custom is a Weibull distribution, with a scale $U_0$ and a shape $k$:
#
# $$\Pr(U > u) = \exp\left[-\left(\frac{u}{U_0}\right)^k\right]. \tag{16}$$
#
# Ours has $U_0$ = 0.21 m/s and $k$ = 2. Now cut the speeds into narrow bands. If a band has the probability $P_i$,
# and a year has $Y$ = 3.156×10⁷ seconds, the span makes $n_i = Y f_n P_i$ cycles in it. The band's speed gives $V$,
# and from there equations (14), (15) and (1) give $a$, $\Delta\sigma$ and $N_i$.

# %% tags=["lesson", "remove-input"]
band = lesson.bands(example).iloc[2]
onset = float(example.responses()[0].corners[0][0])
report.say(rf"""
Our span has $K_s$ = {onset - 0.6:.3f} and $V_0$ = {onset:.3f}, so it is at rest up to {onset:.3f} × {f_n:.3f} × {D_c:.3f} = {onset * f_n * D_c:.2f} m/s. Equation (13) gives it
$\sigma_D$ = {beam.in_line_stress_mpa:.0f} MPa. Take the band from {band.low:.2f} to {band.high:.2f} m/s. Equation (16) at its two ends differs by
{sci(band.seconds / fatigue.SECONDS_A_YEAR)}, which is {band.seconds:,.0f} seconds a year, or {band.cycles:,.0f} cycles. In its middle, $V$ = {band.velocity:.3f} and
$a$ = {band.amplitude:.4f}. That is a swing of only {1000 * band.amplitude * D_c:.0f} mm, but a range of {band.range_mpa:.1f} MPa, for which $N$ = {sci(band.allowed)}. The table
does the same for the other bands.
""")

# %% tags=["lesson", "hide-input"]
lesson.show_bands(example)

# %% [markdown]
# As the bands get narrower, $P_i$ becomes the density $f(u)$ of the current times $\mathrm{d}u$, and Miner's sum
# becomes an integral:
#
# $$\dot M = Y f_n \int_0^\infty \frac{f(u)}{N(u)}\,\mathrm{d}u. \tag{17}$$
#
# In-line motion stresses the sides of a weld, and cross-flow motion its top and bottom. So each has its own sum, and
# the greater governs.

# %% tags=["lesson"]
kappa = max(14.1 * (L / L_e) ** 2, 8.6)
E = example.modulus_mpa
mean_diameter = (example.diameter_mm - example.wall_mm) / 1000
sigma_D = kappa * (1 + c) * E * D_c * mean_diameter / L_e**2  # equation (13)

in_line, cross_flow = example.responses()
u = np.linspace(0, 2, 2001)
a = in_line.amplitude(u / (f_n * D_c))
moving = a > 0  # a span at rest takes no damage
range_mpa = 2 * sigma_D * a[moving]  # equation (15)

current = stats.weibull_min(example.current_shape, scale=example.current_scale_m_s)
integral = np.trapezoid(current.pdf(u[moving]) / cycles(range_mpa), u[moving])
M_dot = 3.156e7 * f_n * integral  # equation (17)
T_d = 1 / M_dot  # equation (3)

# %% tags=["lesson", "remove-input"]
report.say(rf"""
This gives $\dot M$ = {sci(M_dot)}, and a design life of {sci(T_d)} years. The library too gives
{sci(1 / example.yearly_damage()[0])}. The table's sum is a little too high, because the currents in a band lie mostly at its slow end,
and not in its middle. Cross-flow motion does next to nothing here, since the current hardly ever reaches its onset.
""")

# %% [markdown]
# Figure 6 draws the integrand of equation (17) beside the density of the current. The two hardly overlap. Ordinary
# currents do not move the span, and the very strongest are too rare to count. The damage comes from the far tail of
# the distribution, which is the part that a current meter knows least about.

# %% tags=["figure", "hide-input"]
# Figure 6
figures.damage(found)

# %% [markdown]
# ## Why a life is no probability
#
# A life of thousands of years sounds like an all-clear for a line that must last 25. But a design life is one number,
# computed as if we knew every input. It does not say how far the true life may fall short. For that we need a limit
# state.
#
# ### If only the weld were uncertain
#
# The real weld lasts $X_N$ times as many cycles as the design curve says, and fails at a Miner's sum of $X_M$, and
# not of exactly 1. Measured on the design curve, it can therefore take the damage $X_N X_M$. After $T$ years it has
# taken $T\dot M$, so the margin is
#
# $$g = \ln(X_N X_M) - \ln(T\dot M). \tag{18}$$
#
# We take both factors as lognormal. From the tests, $\log_{10} X_N$ has the mean 0.4 and the standard deviation 0.2.
# Multiply by $\ln 10$ for natural logarithms: 0.921 and 0.461. $X_M$ has the median 1 and a coefficient of variation
# of 0.3, so its logarithm has the mean 0 and the standard deviation $\sqrt{\ln(1 + 0.3^2)} = 0.294$. The first term
# of equation (18) is then normal, with the mean 0.921 and the standard deviation $\sqrt{0.461^2 + 0.294^2} = 0.546$.
# The probability that it is less than the second term is
#
# $$p_f = \Phi\left(\frac{\ln(T\dot M) - 0.921}{0.546}\right). \tag{19}$$

# %% tags=["lesson", "remove-input"]
index = (np.log(25 / T_d) - 0.921) / 0.546
report.say(rf"""
At the design life itself, $T\dot M = 1$, and equation (19) gives $\Phi(-1.69)$ = {stats.norm.cdf(-0.921 / 0.546):.3f}. After 25 years, $T\dot M$ is
{25 / T_d:.4f}, and the argument is −{-index:.1f}. If the load were known, this span would be safe beyond all doubt.
""")

# %% [markdown]
# ### The load is uncertain too
#
# But it is not known. The frequency rests on a guess at the soil, the current's scale on a short record, and the
# stress on a rough response curve. Give each a lognormal factor of mean 1. We assume coefficients of variation of
# 0.1, 0.1 and 0.2. These factors stand for our ignorance, so each is drawn once for the span's whole life. They do
# not average out over the years, as the hours of current do.
#
# Ten per cent seems little. See what it does.


# %% tags=["lesson"]
def design_life(**factors):
    in_line_damage, cross_flow_damage = example.yearly_damage(**factors)
    return 1 / max(in_line_damage, cross_flow_damage)


lower_frequency_yr = design_life(frequency=0.9)
stronger_current_yr = design_life(current=1.1)
higher_stress_yr = design_life(stress=1.2)

# %% tags=["lesson", "remove-input"]
report.say(rf"""
A frequency that is 10 % lower cuts the life from {sci(T_d)} years to {sci(lower_frequency_yr)}. A current that is 10 % stronger cuts it to
{sci(stronger_current_yr)}, and 20 % more stress to {sci(higher_stress_yr)}. The first two do so much because they move the onset towards the
bulk of equation (16), where the span swings for many more hours, and further. Each of the three is only one standard
deviation, and they can come together.
""")

# %% [markdown]
# For any given values of the three factors, we can compute $\dot M$, and equation (19) still holds. By the law of
# total probability, $p_f$ is its mean over the factors, written $\operatorname{E}[\,\cdot\,]$:
#
# $$p_f = \operatorname{E}\left[\Phi\left(\frac{\ln(T\dot M) - 0.921}{0.546}\right)\right]. \tag{20}$$
#
# The library finds that mean on a grid, with no sampling error. Figure 7 compares it with equation (19). Both curves
# belong to the same design life, so no design life can tell which of them we are on.

# %% tags=["lesson", "hide-input"]
# Figure 7
lesson.lives(example)

# %% [markdown]
# To check equation (20), draw all five variables, and count the spans for which equation (18) is negative.

# %% tags=["cross-check"]
rng = np.random.default_rng(seed)
n = 50_000


def factor(cov):
    return reliability.from_moments("lognormal", 1, cov).rvs(n, random_state=rng)


in_line_damage, cross_flow_damage = found.case.yearly_damage(
    frequency=factor(frequency_cov),
    current=factor(current_scale_cov),
    stress=factor(stress_cov),
)
damage = years * np.maximum(in_line_damage, cross_flow_damage)
X_N = 10 ** rng.normal(0.4, 0.2, n)
X_M = np.exp(rng.normal(0, 0.294, n))
limit = X_N * X_M
failed = limit < damage  # equation (18)
answer.sampled(found, failed)

# %% [markdown]
# Codes deal with this by a **design fatigue factor**: the design life must be several times the service life. Such a
# factor is right only for the scatter that it was calibrated on. Near the onset of vibration the scatter is far wider
# than that of the weld, so a code for spans needs further safety factors, on the frequency, the onset and the stress.
#
# ## Results
#
# ### By when?
#
# Equation (20) is a cumulative probability: that of failure at any time up to $T$. Its increase from one year to the
# next is the probability of failing in that year. While both are small, the increase is also the
# [hazard](lifetime.ipynb). Our target is for the cumulative one, and a span is due for support when it reaches that.

# %% tags=["figure", "report-main", "hide-input"]
answer.main(found)

# %% [markdown]
# ### How long a span?
#
# The allowable span is the length at which equation (20) first reaches the target. Guess how much longer a span may
# be if it has to stand for only one year, and then move the slider of Figure 8. The curves are so steep that a few
# metres count for as much as decades.

# %% tags=["figure", "hide-input"]
# Figure 8
figures.years_slider(found)

# %% [markdown]
# ### A whole survey
#
# Given a `survey`, the library does all this for every span, and ranks them. Here is a made-up one.

# %% tags=["source-check", "hide-input"]
answer.ranked(lesson.made_up_survey(example), "", 8)

# %% [markdown] tags=["source-check"]
# Compare the two spans of 24 m. The narrow gap gives more added mass, which lowers the frequency. By raising $K_s$ it
# also delays the onset, which wins back most of the loss, but not all. Then look at the spans of 17 and 18 m. Each
# alone would be safe. But only 2 m of seabed lie between them, which is no shoulder, so they may swing as one long
# span. The model cannot judge that, and says so.

# %% [markdown]
# ### What to conclude

# %% tags=["hide-input"]
answer.show(found)
answer.save(found)
report.results(
    in_line_hz=found.in_line_hz,
    cross_flow_hz=found.cross_flow_hz,
    life_yr=found.life_yr,
    pf=found.pf,
    target_reached_yr=found.target_reached_yr,
    allowable_span_m=found.allowable_span_m,
    covered_span_m=found.covered_span_m,
    buckles=found.buckles,
    in_range=found.in_range,
)
if not found.buckles:
    report.results(pf_in_last_year=found.by_year.increase.iloc[-1])
if survey is not None:
    report.results(
        spans=len(found.spans),
        spans_to_support=found.spans.needs_support.sum(),
        spans_to_assess=(found.spans.action == "assess").sum(),
        most_urgent_span_m=found.case.span_m,
    )

# %% [markdown]
# Never quote a fatigue life without its scatter. And count the years from when the span formed, which may be as early
# as the last survey that did not find it. A support stops further damage, but it does not undo what is done.
#
# The last chapter allowed this pipe a shorter span, although its target was milder: $10^{-3}$ in *each* year, where
# ours is for all 25. It asked that the span should not move at all, and we have asked only that it should not crack.
# Mind the kind of target that you are given. By the table above, our span would meet a yearly one of $10^{-3}$.
#
# ### Where the model ends
#
# Frequency and stress have been checked against a finite-element model of a beam on springs, which solves
# equation (9) piece by piece. For usual spans in compression, the frequencies agree within 2 %. The response curves
# and the soil's values have had no such check. In each of these cases the answer may be on the unsafe side, so a
# blocking notice says so, and the status cannot be *meets target*:
#
# - Waves reach the pipe. They add to the current, and they also rock the span directly, every few seconds.
# - $r$ is below −0.5, the sag is over 2.5 diameters, or the span is over 140 diameters long. The formulas then fail.
#   (With the sag allowed for, they reach a little further than the last chapter's.)
# - The steel yields under the static load.
# - The current of one day in 100 years also excites the beam's second shape of vibration, which is an S and is called
#   its second mode. Without this limit, a very long span would seem safe, since both curves of Figure 5 return to
#   zero.
# - $b$ is under 3, and the span may move. Its frequency then comes out up to a fifth too high.
# - The effective lengths of two spans overlap.
# - The wall is over 25 mm, since thick welds crack sooner. Or the pipe is not 1.2 to 2 times as heavy as the water
#   that it displaces, which is the range of the soil's values.
#
# It cannot warn of what it is not told. Corrosive contents shorten the life of a weld's inside. Strong cross-flow
# motion drives in-line motion too. Currents can dig away the sand and lengthen a span from one winter to the next.
# And equation (17) spreads the rare currents evenly over the years, whereas one storm can bring the share of several.

# %% [markdown] tags=["exercise"]
# ## Exercises
#
# **1. Miner's sum (pencil and paper).** A weld of class F1 sees 200 cycles of 120 MPa and 2 million cycles of 15 MPa
# each year. Take $C_3 = 2.0 \times 10^{11}$ and $C_5 = 6.8 \times 10^{14}$. Find its design life. What does it become
# if the tubes are out of line, so that $k_c = 1.3$?

# %% [markdown] tags=["solution"]
# The knee is at 58 MPa. So equation (1) gives $N = C_3/120^3$ for the large cycles, and $N = C_5/15^5$ for the small
# ones. Add $n/N$ for the two, as in equation (2), and take the inverse. With $k_c = 1.3$, neither range crosses the
# knee. So the first damage grows by $1.3^3$, and the second by $1.3^5$.

# %% tags=["solution", "hide-cell"]
large = 200 / (2.0e11 / 120**3)
small = 2e6 / (6.8e14 / 15**5)
aligned_yr = 1 / (large + small)
misaligned_yr = 1 / (large * 1.3**3 + small * 1.3**5)

# %% tags=["solution", "remove-input"]
report.say(rf"""
The two damages are {large:.5f} and {small:.5f} a year, so the life is {aligned_yr:.0f} years. Misalignment multiplies them by {1.3**3:.2f} and
{1.3**5:.2f}, which leaves {misaligned_yr:.0f} years. Thirty per cent more stress takes two thirds of the life.
""")

# %% [markdown] tags=["exercise"]
# **2. How hot? (pencil and paper).** On its static springs, our span has $L_e$ = 31.7 m. It has $B = 2.4 \times 10^7$
# N m², $A_s$ = 0.00726 m² and $E = 2.07 \times 10^{11}$ Pa, and the pressure compresses it with 231 kN. How much
# warmer than it was laid may the line run before the span buckles? And before $r$ reaches −0.5, where the model ends?

# %% [markdown] tags=["solution"]
# Set $r = -1$ in equation (11), and the buckling force is $4\pi^2 B/L_e^2$. The pressure has used some of it. By
# equation (8), each degree adds a compression of $E\,\alpha\,A_s$. Divide what is left by that. For $r = -0.5$, start
# from half of the buckling force.

# %% tags=["solution", "hide-cell"]
buckling_kn = 4 * np.pi**2 * 2.4e7 / 31.7**2 / 1000
each_degree_kn = 2.07e11 * 1.17e-5 * 0.00726 / 1000
buckles_c = (buckling_kn - 231) / each_degree_kn
halfway_c = (buckling_kn / 2 - 231) / each_degree_kn

# %% tags=["solution", "remove-input"]
report.say(rf"""
The buckling force is {buckling_kn:.0f} kN, and each degree adds {each_degree_kn:.1f} kN. So the span buckles at
({buckling_kn:.0f} − 231)/{each_degree_kn:.1f} = {buckles_c:.0f} °C, and leaves the model at {halfway_c:.0f} °C. Oil and gas often leave a well far hotter than
that. On such a line, look at buckling before fatigue.
""")

# %% [markdown] tags=["exercise"]
# **3. A design fatigue factor (pencil and paper).** How many times the service life must the design life be for
# $p_f = 10^{-3}$, if only the weld is uncertain? And if the natural logarithm of the life has the same mean, but a
# standard deviation of 2? Use $\Phi(-3.09) = 10^{-3}$.

# %% [markdown] tags=["solution"]
# Call the factor $\gamma = T_d/T$. By equation (3), $T\dot M = 1/\gamma$. Write $s$ for the standard deviation in
# equation (19), and set its argument to −3.09:
#
# $$\frac{-\ln\gamma - 0.921}{s} = -3.09.$$
#
# So $\gamma = \exp(3.09\,s - 0.921)$. The factor grows exponentially with the scatter.

# %% tags=["solution", "hide-cell"]
weld_only = np.exp(3.09 * 0.546 - 0.921)
with_the_load = np.exp(3.09 * 2 - 0.921)
ours = assess_fatigue(example)

# %% tags=["solution", "remove-input"]
report.say(rf"""
With $s$ = 0.546 the factor is {weld_only:.1f}, and with $s$ = 2 it is about {sci(with_the_load)}. Our span reaches the target after
{ours.target_reached_yr:.1f} years, so it needs a factor of about {sci(ours.life_yr / ours.target_reached_yr)}. No one factor serves every span.
""")

# %% [markdown] tags=["exercise"]
# **4. What should be measured?** An instrument on the span could give its frequency, a current meter the scale, and a
# strain gauge the stress. Suppose that each confirms the mean and removes the scatter. Which does most for the
# probability by year 25? Is one enough to meet the target?

# %% [markdown] tags=["solution"]
# Set one coefficient of variation at a time to zero, with `replace`, and evaluate equation (20) again. The lives that
# we found for one standard deviation of each factor say what to expect: the frequency and the current should each
# matter more than the stress.

# %% tags=["solution", "hide-cell"]
no_frequency = fatigue_probability(replace(example, frequency_cov=0))
no_current = fatigue_probability(replace(example, current_scale_cov=0))
no_stress = fatigue_probability(replace(example, stress_cov=0))
neither = fatigue_probability(replace(example, frequency_cov=0, current_scale_cov=0))

# %% tags=["solution", "remove-input"]
report.say(rf"""
The probability falls from {sci(ours.pf)} to {sci(no_frequency)} with the frequency known, to {sci(no_current)} with the current, and to
{sci(no_stress)} with the stress. None alone meets the target, but frequency and current together give
{sci(neither)}. The strain gauge is hardly worth its cost, and a current meter serves every span nearby. But a measurement may also bring bad news. [Decisions](decisions.ipynb) shows how to price one before it is made.
""")

# %% [markdown] tags=["exercise"]
# **5. A better weld, or a shorter span?** Find the probability by year 25 with a weld of class D. Then find it with
# class F1, and the span shortened by 2 m. Why does so small a change of length do so much?

# %% [markdown] tags=["solution"]
# Below the knee, class D has $\log_{10} C_5 = 15.606$, so it lasts $10^{15.606 - 14.832}$, or about six times as
# long. That only shifts the life. A shorter span has a higher frequency, by equation (12), and so moves the onset
# further into the tail of equation (16).

# %% tags=["solution", "hide-cell"]
better_weld = assess_fatigue(replace(example, sn_curve="D"))
shorter = assess_fatigue(replace(example, span_m=22))

# %% tags=["solution", "remove-input"]
report.say(rf"""
The better weld gives a design life of {sci(better_weld.life_yr)} years, and a probability of {sci(better_weld.pf)}. The shorter span gives
{sci(shorter.life_yr)} years and {sci(shorter.pf)}, although equation (13) gives it *more* stress for each diameter of swing. So two metres
of span are worth as much as three classes of weld. And once the line is laid, only the span can be changed.
""")

# %% [markdown]
# ## Sources and further reading
#
# - [DNV-RP-F105](../book/references.md#dnvf105), in its edition of 2006, gives the form of the model, and
#   [DNV-RP-C203](../book/references.md#dnvc203) the S-N curves. Neither was opened. The S-N constants and the
#   cross-flow onset are as in the open package [digitalmodel](../book/references.md#digitalmodel). The other formulas
#   are as in open programs that follow the standard. The soil's values come from only one of them, and they disagree
#   on the cross-flow curve, of which we take the highest.
# - The scatter of $N$ and of Miner's sum are customary values, given from memory. That of the load is assumed.
# - [Schijve](../book/references.md#schijve) is a textbook on fatigue, [Blevins](../book/references.md#blevins) on
#   vibration in a flow, and [Palmer and King](../book/references.md#palmer) on subsea pipelines and their axial
#   force.
