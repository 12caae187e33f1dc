# %% [markdown]
# # Wall sizing: how thick for a given reliability?
#
# ## The question
#
# Steel is a large part of the cost of a pipeline, and the wall sets how much is needed. A design code sizes the wall
# with a fixed factor of safety, and does not say how safe the result is. Yet a line is welded together from thousands
# of tubes, each a little different, and it fails if one of them does. How thick must the wall be for a whole section
# of line to hold with a chosen probability?
#
# This chapter recomputes a paper by [Bouali and others](../book/references.md#bouali), which sizes a large gas line
# that way. We call it the source. Its method is **semi-probabilistic design**: probability is used once, to set a few
# coefficients, and the wall then comes from an ordinary formula. Figure 1 shows the three sizes of steel that it must
# connect. You will learn:
#
# - what stresses act in a buried pipe, and how they are combined into one;
# - how the interference of load and strength gives a probability, and how that becomes a set of coefficients;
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
from piperel_book.wall_sizing import answer, claims, figures, lesson, risk
from piperel_book.wall_sizing import specimens as tensile
from piperel_book.wall_sizing.parameters import Settings

report.setup()

# %% tags=["lesson", "hide-input"]
# Figure 1
figures.sketch()

# %% [markdown]
# ## Parameters
#
# The defaults are the published case, with its pressure converted from kgf/cm². That older unit is the weight of a
# kilogram on a square centimetre, about one atmosphere. Values marked *assumed* are not in the source. Each `_cov` is
# a coefficient of variation (CoV): a standard deviation over its mean.
#
# The answer's status is that of the method's wall at the working pressure. If you give `check_wall_mm`, it is that of
# your wall, which must then also stand the pressure test and keep within the codes' limits on stress.

# %% tags=["parameters"] tables="walls tails" cases="piperel.assess.wall.WallCase piperel_book.wall_sizing.parameters.Settings"
# fmt: off
diameter_mm: float = 1220.0  # outside diameter [mm OD; above 0]
section_length_km: float = 40.0  # length of the section [km; above 0]
tube_length_m: float = 12.0  # length of one pipe joint (tube) [m; above 0]
strength_mpa: float = 525.9  # mean tensile strength of specimens [MPa; above 0]
strength_cov: float = 0.0495  # CoV of the tensile strength [at least 0.01, at most 0.3]
wall_cov: float = 0.01795  # CoV of the wall thickness [at least 0, at most 0.1]
yield_mpa: float = 441.1  # mean yield strength of specimens [MPa; above 0, at most strength_mpa]
smys_mpa: float = 359.0  # specified minimum yield strength [MPa SMYS; above 0, at most strength_mpa]
pressure_mpa: float = 7.3549875  # working pressure [MPa gauge; above 0]
test_pressure_mpa: Optional[float] = None  # test pressure; none: 1.3 times pressure_mpa [MPa gauge; at least pressure_mpa]
temperature_change_c: float = 40.0  # how much warmer the line runs than it was laid; negative if cooled [°C difference]
section_reliability: float = 0.99  # required probability that no pipe joint of the section ruptures [at least 0.5, below 1]
check_wall_mm: Optional[float] = None  # a wall of your own, for the status to judge [mm; above 0]
specimens: Optional[File] = None  # table of tensile tests; sets strength_mpa, yield_mpa, strength_cov and tests
sheet: Optional[str] = None  # sheet of a workbook; none: the only one that holds such a table
columns: Optional[dict[str, str]] = None  # headers that are not recognised, as in {quantity: header}

# Less often changed
bore_cov: float = 0.00196  # CoV of the inside diameter [at least 0, at most 0.01]
specimen_mm: float = 300.0  # side of a square specimen of the full wall [mm; above 0]
poisson: float = 0.3  # Poisson's ratio (assumed) [at least 0, at most 0.5]
concentration: float = 1.0  # stress concentration factor at the seam (assumed) [at least 1]
weld_angle_deg: float = 0.0  # angle between the seam and the pipe's axis [degrees; at least 0, at most 90]
pressure_cov: float = 0.0  # CoV of the working pressure (assumed) [at least 0, at most 0.3]
tests: Optional[int] = None  # number of specimens; none: very many (assumed) [at least 2, at most 100,000]
confidence: float = 0.95  # confidence level, if tests is given (assumed) [at least 0.5, below 1]
test_temperature_change_c: float = 0.0  # how much warmer the line is in the test than it was laid (assumed: cold water) [°C difference]
bend_radius_m: Optional[float] = None  # radius of elastic bending; none: straight (assumed) [m; above 0]
modulus_mpa: float = 206_000.0  # Young's modulus of the steel (assumed) [MPa; above 0]
expansion_per_c: float = 1.2e-05  # coefficient of thermal expansion (assumed) [1/K; at least 0]
design_factor: float = 0.72  # allowed hoop stress over SMYS (assumed) [above 0, at most 1]
combined_stress_factor: float = 0.9  # allowed Tresca stress over SMYS (assumed) [above 0, at most 1]
surge_cov: float = 0.05  # CoV of the peak pressure, for tails.csv (assumed) [above 0, at most 0.3]
trials: int = 20_000  # trials of importance sampling for each wall [at least 1,000, at most 10,000,000]
seed: int = 1  # seed of the random numbers [at least 0]
confirmed: Optional[list[str]] = None  # defaults kept on purpose, or odd values that are right
# fmt: on

# %% [markdown]
# The parameters are gathered into a `case`, which refuses any that cannot be. If you give a file of your own
# `specimens`, the steel is taken from that.

# %%
settings = Settings.from_parameters(globals())
tested, steel = None, None
if specimens is not None:
    tested = inputs.read_specimens(specimens, sheet, columns)
    steel = sizing.summarise_specimens(tested, replacing=globals())
measured = steel.parameters if steel else {}
case = sizing.WallCase.from_parameters(globals(), **measured)

# %% tags=["figure", "report-inputs", "hide-input"]
tensile.reading(tested, steel)

# %% [markdown]
# ## The model
#
# ### The usual rule
#
# Steel is tested by pulling a **specimen** cut from the wall. It stretches for good once the stress passes its yield
# strength, and it breaks at a higher stress, its **tensile strength** $S$. A grade of pipe is ordered by the yield
# strength that the mill guarantees, the specified minimum yield strength (SMYS). The grade X52 has 52,000 pounds per
# square inch.
#
# As the primer on [sampling](sampling.ipynb) showed, a pressure $p$ causes a hoop stress of $p\,D/(2\,t)$ in a pipe
# of outside diameter $D$ and wall $t$. A code lets that stress reach a share $k_d$ of the SMYS, the **design
# factor**. Solved for the wall, this is
#
# $$t = \frac{p\,D}{2\,k_d\,\text{SMYS}}. \tag{1}$$
#
# Equation (1) gives the same wall for one kilometre as for a thousand, and for a careful mill as for a careless one.
# To do better, we need the stress, the strength, and the scatter of each. The worked numbers of this part are always
# those of the published case, `paper`.
#
# ### The stresses in a buried pipe
#
# The pressure really acts on the bore (inside diameter), $d = D - 2\,t$. So the hoop stress is
#
# $$\sigma_h = \frac{p\,d}{2\,t}. \tag{2}$$
#
# There is also a **longitudinal stress** $\sigma_l$, along the pipe, as in Figure 2. To find it, ask how the pipe
# would change its length if it were free.

# %% tags=["lesson", "hide-input"]
# Figure 2
lesson.stresses()

# %% [markdown]
# Strain is a change of length as a share of the length. By Hooke's law, the stress $\sigma_l$ causes the strain
# $\sigma_l/E$, where $E$ is **Young's modulus**. Steel that is stretched one way also shrinks the other way, by a
# share $\nu$ of that strain, called **Poisson's ratio**. So the hoop stress shortens the pipe. Heating it by
# $\Delta T$ lengthens it by $\alpha\,\Delta T$, where $\alpha$ is the coefficient of thermal expansion. Together, the
# strain along the pipe is
#
# $$\varepsilon_l = \frac{\sigma_l - \nu\,\sigma_h}{E} + \alpha\,\Delta T. \tag{3}$$
#
# But the soil grips a long pipe, and keeps it from moving. Such a **restrained pipe** has $\varepsilon_l = 0$; see
# [Palmer and King](../book/references.md#palmer). Then equation (3) gives
#
# $$\sigma_l = \nu\,\sigma_h - E\,\alpha\,\Delta T. \tag{4}$$
#
# A pipe may also be bent to follow the ground, to a radius $r$. The outside of the bend lies at $r + D/2$, so it is
# longer than the centre line by the share $D/(2\,r)$, and the inside is shorter by as much. On one of the two sides,
# that stress adds to the thermal one. Their sum, which no thickness of wall can lessen, has the size
#
# $$\sigma_0 = E\,\alpha\,|\Delta T| + \frac{E\,D}{2\,r}, \tag{5}$$
#
# and on that side $\sigma_l = \nu\,\sigma_h \pm \sigma_0$.
#
# ### One stress in place of two
#
# A specimen feels one stress, and the wall two. To compare them we need a **failure criterion**, which turns the two
# into one **equivalent stress** $\sigma_e$. The source's criterion, which is Beltrami's, says that steel fails when
# it has stored a certain elastic energy.
#
# As in a spring, the energy in a unit of volume is half the stress times the elastic strain. The hoop stress acts
# through $(\sigma_h - \nu\,\sigma_l)/E$, and the longitudinal one through $(\sigma_l - \nu\,\sigma_h)/E$. Add the two
# products, and set the energy equal to a specimen's $\sigma_e^2/(2\,E)$:
#
# $$\sigma_e^2 = \sigma_h^2 + \sigma_l^2 - 2\,\nu\,\sigma_h\,\sigma_l. \tag{6}$$
#
# Now put in $\sigma_l = \nu\,\sigma_h \pm \sigma_0$. The terms in $\sigma_h\,\sigma_0$ cancel, whichever the sign,
# and leave
#
# $$\sigma_e^2 = (1 - \nu^2)\,\sigma_h^2 + \sigma_0^2. \tag{7}$$
#
# A tube is rolled from plate and closed by a welded **seam**. The shape of the weld raises the stress there by a
# **stress concentration factor** $k_c$. If the seam runs at an angle $\theta$ to the axis, as in Figure 2, one factor
# $\cos\theta$ turns the hoop force to lie across it, and another spreads that force over the longer seam. That
# argument is for the hoop stress alone. The source applies it to the whole of $\sigma_e$, as an approximation:
#
# $$\sigma = k_c \cos^2\!\theta\;\sigma_e. \tag{8}$$
#
# This misses the pull of $\sigma_l$ across a slanting seam. We keep $k_c \cos^2\theta$ at 1 or more, since the steel
# beside the seam must hold too. A tube ruptures if its margin $g = S - \sigma$ is negative.
#
# A designer needs these steps backwards. Given the $\sigma_e$ that is allowed, equation (7) gives the hoop stress
# that is allowed. Equation (2), with $d = D - 2\,t$, then gives the wall:
#
# $$\begin{aligned} \sigma_h &= \sqrt{\frac{\sigma_e^2 - \sigma_0^2}{1 - \nu^2}}, \\ t &= \frac{p\,D}{2\,(\sigma_h + p)}. \end{aligned} \tag{9}$$


# %% tags=["lesson"]
def equivalent_stress(p, d, t, sigma_0, nu):
    sigma_h = p * d / (2 * t)  # equation (2)
    return np.sqrt((1 - nu**2) * sigma_h**2 + sigma_0**2)  # equation (7)


def allowed_hoop(sigma_e, sigma_0, nu):
    return np.sqrt((sigma_e**2 - sigma_0**2) / (1 - nu**2))  # equation (9)


paper = sizing.WallCase()  # its defaults are the published case
D, p, nu = paper.diameter_mm, paper.pressure_mpa, paper.poisson
strain = paper.expansion_per_c * paper.temperature_change_c
sigma_0 = paper.modulus_mpa * strain  # equation (5), for a straight pipe

# %% tags=["lesson", "remove-input"]
trial_hoop = p * (D - 30) / 30
report.say(rf"""
Try a wall of 15 mm, with $D$ = {D:,.0f} mm and $p$ = {p:.3f} MPa. The bore is {D - 30:,.0f} mm, so
$\sigma_h$ = {trial_hoop:.1f} MPa. Heating by {paper.temperature_change_c:g} °C gives $\sigma_0$ = {sigma_0:.1f} MPa.
With $\nu$ = {nu:g}, equation (7) gives $\sigma_e$ = {equivalent_stress(p, D - 30, 15, sigma_0, nu):.1f} MPa, and the
library the same {paper.section.stress(15, p):.1f}. So here the hoop stress is nearly the whole story.
""")

# %% [markdown]
# ### Interference of stress and strength
#
# Stress and strength both scatter, as in Figure 3. The stress lies in a narrow range $\mathrm{d}x$ around $x$ with
# the probability $f_\sigma(x)\,\mathrm{d}x$, where $f_\sigma$ is its density. The tube then fails if its strength is
# below $x$, and the distribution function $F_S(x)$ gives the probability of that. If the two are independent, we
# multiply, and sum over all $x$:
#
# $$p_f = \int f_\sigma(x)\,F_S(x)\,\mathrm{d}x. \tag{10}$$
#
# This is the **interference integral**, or convolution integral; see [Melchers and
# Beck](../book/references.md#melchers). It is the law of total probability once more. Notice in Figure 3 that the
# failures come from between the two means: a rather high stress meets a rather weak tube.

# %% tags=["lesson"]
# Figure 3
some_strength = stats.norm(450, 24)  # made up, in MPa
some_stress = stats.norm(360, 18)
x, dx = np.linspace(250, 550, 601, retstep=True)
integral = np.sum(some_stress.pdf(x) * some_strength.cdf(x)) * dx  # equation (10)
lesson.interference(some_strength, some_stress)

# %% [markdown]
# If both are normal, no integral is needed. The margin $g = S - \sigma$ is then normal too, and $p_f = \Phi(-\beta)$,
# where $\Phi$ is the standard normal distribution function. The reliability index $\beta$ is the margin's mean over
# its standard deviation. The source calls it the **safety characteristic**. With means $\mu$ and coefficients of
# variation $V$,
#
# $$\beta = \frac{\mu_S - \mu_\sigma}{\sqrt{(V_S\,\mu_S)^2 + (V_\sigma\,\mu_\sigma)^2}}. \tag{11}$$

# %% tags=["lesson", "remove-input"]
some_beta = (450 - 360) / np.hypot(24, 18)
report.say(rf"""
In Figure 3 the means are 450 and 360 MPa, and the standard deviations 24 and 18 MPa. So
$\beta$ = {450 - 360} / {np.hypot(24, 18):.0f} = {some_beta:.0f}, and $p_f$ = {sci(stats.norm.sf(some_beta), 3)}. The
sum for equation (10) gave the same {sci(integral, 3)}.
""")

# %% [markdown]
# ### From a probability to a factor of safety
#
# The ratio of the two means, $\eta = \mu_S/\mu_\sigma$, is the **central factor of safety**, which the source calls
# the **reserve**. Divide equation (11) above and below by $\mu_\sigma$, and only $\eta$ and the coefficients of
# variation are left.
#
# Before that, the source regroups the variables. The stress is nearly $p\,d/(2\,t)$, so the tube holds if $2\,S\,t/d$
# exceeds $p$. Strength, wall and bore then make up the resistance, and the pressure alone is the load. For a product
# or a quotient of independent variables, small coefficients of variation add as squares, as in the primer on
# [sampling](sampling.ipynb). So the resistance has
#
# $$V = \sqrt{V_S^2 + V_t^2 + V_d^2}. \tag{12}$$
#
# With $V_p$ for the pressure, equation (11) becomes
#
# $$\beta = \frac{\eta - 1}{\sqrt{\eta^2\,V^2 + V_p^2}}. \tag{13}$$
#
# For design we know $\beta$ and want $\eta$. Squaring equation (13) gives the quadratic
# $(1 - \beta^2 V^2)\,\eta^2 - 2\,\eta + 1 - \beta^2 V_p^2 = 0$, whose larger root is
#
# $$\eta = \frac{1 + \beta\sqrt{V^2 + V_p^2 - \beta^2 V^2 V_p^2}}{1 - \beta^2\,V^2}. \tag{14}$$
#
# For a steady pressure, $V_p = 0$, this is simply $\eta = 1/(1 - \beta\,V)$. It grows without limit as $\beta$ nears
# $1/V$. No reserve can do better, because a normal resistance has the probability $\Phi(-1/V)$ of being below zero.
#
# ### A section is weaker than a tube
#
# Which $\beta$ do we need? The owner asks for a **reliability** $R$, the probability that no tube of the section
# ruptures. A section of $N$ tubes is a series system, as in the primer on [rare events](rare_events.ipynb). If the
# tubes are independent, and each survives with the probability $\Phi(\beta)$, then $R = \Phi(\beta)^N$. So each needs
#
# $$\beta = \Phi^{-1}\!\left(R^{1/N}\right). \tag{15}$$
#
# Since $R$ is near 1, this nearly shares the allowed probability out in equal parts: a tube may have $(1 - R)/N$.
#
# ### A tube is weaker than a specimen
#
# The same argument works inside a tube. Think of its wall as $n$ pieces, each as large as a specimen. So $n$ is the
# ratio of their volumes. A square specimen of side $b$ is as thick as the wall, so the thickness cancels, and a tube
# of length $\ell$ has $n = \pi\,D\,\ell/b^2$. In the **weakest-link model**, the pieces are independent, and the tube
# breaks when any one does. If $F_S$ is the distribution of a specimen's strength, the tube fails at a stress $x$ with
# the probability
#
# $$F_\text{tube}(x) = 1 - \left[1 - F_S(x)\right]^n. \tag{16}$$
#
# That a large piece is weaker than a small one is called the **size effect**. The source measures it at the median,
# where equation (16) is one half, and so $1 - F_S(x) = 0.5^{1/n}$. For a normal strength, that $x$ lies
# $\Phi^{-1}(0.5^{1/n})$ standard deviations below the mean. As a share of the mean, it is the **scale coefficient**
#
# $$k_e = 1 - V_S\,\Phi^{-1}\!\left(0.5^{1/n}\right). \tag{17}$$
#
# The tube's strength is then taken as normal, with the mean $k_e\,\mu_S$ and the specimens' $V_S$. The left of
# Figure 4 compares that with equation (16). They cross at one half, as they should, but the true weakest link has the
# steeper curve: the least of many values scatters less than one value does.

# %% tags=["lesson", "hide-input"]
# Figure 4
figures.size_and_tests(case)

# %% [markdown]
# ### Weak steel, and few tests
#
# Half of all tubes are weaker than the median. So the source lowers the strength once more, by $k$ standard
# deviations. This gives its **homogeneity coefficient**,
#
# $$k_h = 1 - k\,V_S. \tag{18}$$
#
# We take $k$ so that a share $R$ of the steel is stronger. If the mean $\mu_S$ and the standard deviation $s$ are
# known exactly, that is $k = z$, with $z = \Phi^{-1}(R)$.
#
# But they come from some number $m$ of tests, which give only the estimates $\hat\mu$ and $\hat s$. A lucky sample
# would flatter the steel. So we ask that the value we use, $\hat\mu - k\,\hat s$, be below the true $\mu_S - z\,s$ in
# a share $\gamma$ of all samples. That share is the confidence. Move the terms of this inequality about, and multiply
# by $\sqrt{m}/\hat s$:
#
# $$\frac{\sqrt{m}\,(\hat\mu - \mu_S)/s + z\,\sqrt{m}}{\hat s/s} \le k\,\sqrt{m}. \tag{19}$$
#
# A mean of $m$ tests has the standard deviation $s/\sqrt{m}$, so the first term on top is standard normal. The ratio
# $\hat s/s$ below it scatters about 1, in a way that depends only on $m$. So the left side has a distribution that
# depends only on $m$ and $z$, and not on the steel. It is called the **non-central t distribution** (no relation to
# the wall $t$), and software takes it by the two numbers $m - 1$ and $z\,\sqrt{m}$. If $c_\gamma$ is the value that
# this stays below with the probability $\gamma$, then equation (19) gives the **tolerance factor**
#
# $$k = \frac{c_\gamma}{\sqrt{m}}. \tag{20}$$
#
# The right of Figure 4 shows the price of ignorance: $k$ is large for a handful of tests, and falls only slowly
# towards $z$.

# %% tags=["lesson"]
R = paper.section_reliability
z = stats.norm.ppf(R)
m = 10
k = stats.nct.ppf(0.95, m - 1, z * np.sqrt(m)) / np.sqrt(m)  # equation (20)

# %% tags=["lesson", "remove-input"]
report.say(rf"""
For $R$ = {R:g}, very many tests give $k = z$ = {z:.3f}. Ten tests, at 95 % confidence, give $k$ = {k:.3f}, and the
library's `tolerance_factor` the same {sizing.tolerance_factor(R, m):.3f}. The source does not give its number of tests,
so we assume very many.
""")

# %% [markdown]
# ### The wall
#
# The two coefficients turn the specimens' mean into a **design strength**,
#
# $$S_d = k_e\,k_h\,\mu_S. \tag{21}$$
#
# A new line must stand two pressures. Before it is put to work, it is filled with water and taken to a test pressure,
# well above the working pressure. This is the **hydrostatic test**. The source does not say in full how it goes from
# $S_d$ to its walls, so we give two readings, one for each pressure.
#
# - At the *working pressure*, the stress may be $S_d/\eta$, with $\eta$ from equation (14). This follows the source's
#   equations.
# - At the *test pressure*, the stress may be $S_d$ itself, with the hoop stress taken on the outside diameter. This
#   follows its worked example. It was picked from many readings for being near the printed walls, so its agreement
#   with them proves nothing. The water is cold, so $\Delta T$ is 0 here, unless you give a
#   `test_temperature_change_c`.
#
# The result `wall_mm` is the thicker of the two. Here is the whole method, for a straight pipe with a steady pressure
# and no stress concentration.

# %% tags=["lesson"]
N = 1000 * paper.section_length_km / paper.tube_length_m
beta = stats.norm.ppf(R ** (1 / N))  # equation (15)
V_S, V_t, V_d = paper.strength_cov, paper.wall_cov, paper.bore_cov
V = np.sqrt(V_S**2 + V_t**2 + V_d**2)  # equation (12)
eta = 1 / (1 - beta * V)  # equation (14), for a steady pressure

n = np.pi * D * 1000 * paper.tube_length_m / paper.specimen_mm**2
k_e = 1 - V_S * stats.norm.ppf(0.5 ** (1 / n))  # equation (17)
k_h = 1 - z * V_S  # equation (18)
S_d = k_e * k_h * paper.strength_mpa  # equation (21)

hoop_working = allowed_hoop(S_d / eta, sigma_0, nu)
t_working = p * D / (2 * (hoop_working + p))  # equation (9)
hoop_test = allowed_hoop(S_d, 0, nu)
t_test = paper.test_mpa * D / (2 * hoop_test)  # on the outside diameter

# %% tags=["lesson", "remove-input"]
by_library = sizing.size(
    paper.section, R, pressure_mpa=p, test_pressure_mpa=paper.test_mpa, test_restraint_mpa=0
)
report.say(rf"""
Follow it with a calculator.

1. The section has $N$ = {N:,.0f} tubes, so each may fail with {sci(1 - R ** (1 / N))}, and $\beta$ = {beta:.3f}.
2. With $V$ = {V:.4f}, the reserve is $\eta$ = 1 / (1 − {beta:.3f} × {V:.4f}) = {eta:.3f}.
3. A tube holds $n$ = {n:.0f} specimens, so $k_e$ = 1 − {V_S:g} × {(1 - k_e) / V_S:.3f} = {k_e:.3f}.
4. With $k_h$ = 1 − {z:.3f} × {V_S:g} = {k_h:.3f} and $\mu_S$ = {paper.strength_mpa:g} MPa, the design strength is
   {S_d:.1f} MPa.
5. At work, $\sigma_e$ may be {S_d / eta:.1f} MPa, so $\sigma_h$ may be {hoop_working:.1f} MPa, and the wall is
   {t_working:.2f} mm.
6. In the test, at {paper.test_mpa:.3f} MPa, $\sigma_h$ may be {hoop_test:.1f} MPa, and the wall is {t_test:.2f} mm.

The library's `size` gives the same {by_library.working_mm:.2f} and {by_library.test_mm:.2f} mm.
""")

# %% [markdown]
# ### What the specimens must show
#
# All this rests on the tensile tests, and the source makes two checks on them. First, equation (12) is right only if
# strength and wall are independent. So it fits two **regression lines**, by least squares: one that predicts the
# strength from the wall, and one that predicts the wall from the strength. Measure both in standard deviations from
# their means, and each line has the correlation as its slope against its own predictor. With no correlation, neither
# helps to predict the other, so on one pair of axes one line is level and the other upright.
#
# Second, a specimen twice as thick has the volume of two thin ones, so by equation (16) with $n = 2$ it should be
# weaker. That shifts the distribution function of its strength to the left. The two checks pull against each other,
# so a size effect must be slight within the range of walls that you pool. Figure 5 makes both checks, after the
# source's Figs. 5 and 6.

# %% tags=["source-check", "hide-input"]
# Figure 5
tensile.made_up()

# %% tags=["figure", "hide-input"]
tensile.show(steel)

# %% [markdown]
# ## Results
#
# One call of the library sizes the wall for the case of the parameters. It also checks that wall, as "Beyond the
# source" explains.

# %%
design = sizing.design_wall(case, trials=trials, rng=seed, steel=steel)

# %% [markdown]
# ### The wall, step by step
#
# Figure 6 repeats the method for other targets. Its curves are nearly straight, so each factor of ten in the
# probability costs about the same small step in the wall.

# %% tags=["figure", "hide-input"]
# Figure 6
figures.by_reliability(design)
figures.steps(design)

# %% [markdown]
# ### Load against strength
#
# Figure 7 shows the interference for this wall, after the source's Figs. 1 to 4. The overlap is easiest to see at the
# test pressure. Here the stress is taken as normal, with the scatter of wall and bore, and the strength is that of a
# tube.
#
# The dots mark a low strength and a high stress. Codes often compare such cautious values in place of the means, and
# the same tube then has a smaller reserve. A factor of safety says little until you know which values it compares.

# %% tags=["figure", "hide-input"]
# Figure 7
figures.interference(design)

# %% [markdown]
# ### From reserve to reliability
#
# Engineers are used to a factor of safety on yield. So the source plots against a reserve on yield, $\eta_y$: the
# specimens' mean yield strength $\mu_y$ over the equivalent stress away from the seam. It is not the reserve $\eta$
# of equation (14), which the method applies to the design strength and the stress at the seam. By equations (8) and
# (21), the two are related by
#
# $$\eta = \frac{k_e\,k_h\,\mu_S}{\mu_y\,k_c \cos^2\theta}\;\eta_y. \tag{22}$$
#
# Figure 8 puts equation (22) into equation (13). It takes $k_h = 1$, since equation (13) already allows for weak
# steel, and since that gives the source's printed value. Read it from the top down: a reserve gives a $\beta$, that
# gives a tube's probability, and $N$ tubes give the section's reliability.

# %% tags=["lesson", "hide-input"]
# Figure 8
figures.reserve_on_yield(design)

# %% tags=["source-check", "remove-input"]
printed = claims.PRINTED_FOR_99
on_yield = eta * paper.yield_mpa / (k_e * paper.strength_mpa)
report.say(rf"""
For a reliability of {R:g}, the source prints a scale coefficient of {printed["scale"]}, a safety characteristic of
{printed["beta"]} and a reserve on yield of {printed["reserve_on_yield"]}. We found {k_e:.3f}, {beta:.3f} and
{on_yield:.3f}, which agree within the rounding of its steps. Its wall is {printed["wall_mm"]} mm, and ours
{max(t_working, t_test):.2f} mm. Our wall was sized with $k_h$ = {k_h:.3f} as well, so its own reserve on yield is larger:
{on_yield:.3f} / {k_h:.3f} = {on_yield / k_h:.2f}.
""")

# %% [markdown]
# ## Beyond the source
#
# ### What each wall really gives
#
# The coefficients stand in for a probability that can be computed directly. Give a tube a normal strength with the
# mean $k_e\,\mu_S$, and a normal wall, bore and pressure. There is no $k_h$ now. It allows for weak steel, and so
# does the distribution: the first reading counts that scatter twice, once in $k_h$ and once in $\eta$. Nor is there
# an allowance for few `tests`.
#
# [FORM](form.ipynb) finds the likeliest way for a tube to fail, its design point, and replaces the limit state by a
# plane there. [Importance sampling](rare_events.ipynb) draws trials around that point, and so checks it. With so few
# variables the library can also integrate the probability, and solve for the wall that just meets the target. We try
# FORM on that wall.

# %% tags=["lesson"]
tube_mpa = case.section.scale * case.strength_mpa
strength = stats.norm(tube_mpa, case.strength_cov * tube_mpa)
pressure_sd = pressure_cov * pressure_mpa
pressure = reliability.from_moments("normal", pressure_mpa, pressure_sd)


def tube(t):
    """The variables of one tube with a nominal wall t."""
    d = diameter_mm - 2 * t
    return {
        "S": strength,
        "p": pressure,
        "d": reliability.from_moments("normal", d, bore_cov * d),
        "t": reliability.from_moments("normal", t, wall_cov * t),
    }


def margin(S, p, d, t):
    sigma_e = equivalent_stress(p, d, t, case.section.restraint_mpa, poisson)
    return S - case.section.weld_factor * sigma_e  # equation (8)


variables = tube(design.exact_wall_mm)
point = reliability.form(margin, variables)
# This is 1 − (1 − pf)^N, written so that a tiny pf is not rounded away.
any_tube = -np.expm1(case.section.tubes * np.log1p(-point.pf))

# %% tags=["lesson", "remove-input"]
report.say(rf"""
FORM gives {report.chance(point.pf)} for one tube, and {report.chance(any_tube)} for the section. That is the first row
of the library's table.
""")

# %% tags=["figure", "report-main", "hide-input"]
answer.walls(design)

# %% [markdown]
# In the published case the three methods agree, since the limit state is nearly flat. The method's wall is far safer
# at work than was asked, because of the scatter that it counts twice. The test is another matter. The second reading
# keeps no reserve for the number of tubes, so with this normal strength some tube is likely to burst under test.

# %% tags=["lesson", "remove-input"]
in_test = {}
for model in ["normal", "weakest_link"]:
    in_test[model] = sizing.section_probability(paper.test_section, t_working, paper.test_mpa, strength=model)
report.say(rf"""
That verdict rests on the wide tail of the scaled normal strength in Figure 4. For the wall of {t_working:.2f} mm it
gives the test a probability of failure of {sci(in_test["normal"])}. The true weakest link, equation (16), gives
{sci(in_test["weakest_link"])}, which *meets* the target of {1 - R:.2f}. No tests reach far enough into the tail
to choose between the two, so the results give the more cautious figure.
""")

# %% [markdown]
# ### What if the wall were thinner?
#
# Guess first: how far apart must the densities of stress and strength be, for thousands of tubes to hold? Then move
# the slider of Figure 9.

# %% tags=["figure", "hide-input"]
# Figure 9
risk.wall_slider(design)

# %% [markdown]
# ### Partial factors from the design point
#
# A code gives each variable a factor of its own, a partial factor. The source's Eq. 8 moves each variable by the
# whole $\beta$ standard deviations: the strength's factor is $1 - \beta\,V_S$, and the load's $1 + \beta\,V_p$. But
# all are unlikely to be at their worst together.
#
# The design point lies at a distance $\beta$ from the means, in a direction with the components $\alpha_i$, whose
# squares add up to 1. So variable $i$ has moved by only $\alpha_i\,\beta$ standard deviations, and if it is normal,
# its design value $x_i^*$ is
#
# $$\frac{x_i^*}{\mu_i} = 1 + \alpha_i\,\beta\,V_i. \tag{23}$$
#
# Here $\alpha_i$ is FORM's usual symbol, and has nothing to do with the thermal expansion $\alpha$. It is negative
# for a variable that resists. The table compares equation (23) with the source's rule. They nearly agree for a
# variable that holds most of the variance, and for the others the source's is more cautious than it need be.

# %% tags=["figure", "hide-input"]
risk.partial_factors(design, variables, point)

# %% [markdown]
# ### Heating is compression
#
# With a misprint mended, the source adds $E\,\alpha\,\Delta T$ to the longitudinal stress as a tension. But by
# equation (4), a heated pipe that cannot lengthen is *compressed*. The source's criterion cannot tell, since
# equation (7) is the same for both signs.
#
# Steel can. It yields by shear, as planes of atoms slide over each other. The greatest shear stress is half the
# difference between the largest and the smallest stress, and so is worst when one pulls and the other pushes.
# **Tresca's criterion** takes that difference as the **combined stress**. The third stress, through the wall, is
# about 0, so there are three differences to try:
#
# $$\sigma_c = \max\big(|\sigma_h - \sigma_l|,\ |\sigma_h|,\ |\sigma_l|\big). \tag{24}$$
#
# Codes usually let it reach 90 % of the SMYS (quoted from memory: check your own), and that is the default
# `combined_stress_factor`. They take the hoop stress on the outside diameter.

# %% tags=["lesson"]
sigma_h = pressure_mpa * diameter_mm / (2 * design.wall_mm)
thermal = modulus_mpa * expansion_per_c * temperature_change_c
sigma_l = poisson * sigma_h - thermal  # equation (4)
sigma_c = max(abs(sigma_h - sigma_l), abs(sigma_h), abs(sigma_l))  # equation (24)

# %% tags=["lesson", "remove-input"]
hot_mpa = paper.modulus_mpa * paper.expansion_per_c * 100
hot_combined = 280 - (nu * 280 - hot_mpa)
report.say(rf"""
In the method's wall, $\sigma_c$ is {sigma_c:.0f} MPa, or {sigma_c / smys_mpa:.0%} of the SMYS. That is the first row of
the library's table, which also adds the stress of any bend.

The sign matters most on a hot line. Take $\sigma_h$ = 280 MPa in X65 steel, whose SMYS is 448 MPa, and heat it by
100 °C. Then $\sigma_l$ = {nu * 280:.0f} − {hot_mpa:.0f} = −{hot_mpa - nu * 280:.0f} MPa, and
$\sigma_c$ = {hot_combined:.0f} MPa. The hoop stress is a modest {280 / 448:.0%} of the SMYS, and the combined stress is
{hot_combined / 448:.0%}.
""")

# %% tags=["figure", "hide-input"]
answer.stresses(design)

# %% [markdown]
# ### The tails decide
#
# The target asks about one tube in a great many. No test programme reaches that far, so the answer rests on the shape
# assumed for the tails. Figure 10 tries four strengths. The first three, from the primer on
# [distributions](distributions.ipynb), have the same mean and standard deviation. The fourth is the weakest link of
# equation (16), with no scale coefficient.
#
# Each is tried with the working pressure as above, and with a **surge**: a highest pressure that has the same mean,
# and scatters by `surge_cov`. A surge needs care, because all tubes feel the same one, and so they are no longer
# independent. They are independent once the pressure is *given*. So let $q(p)$ be one tube's probability of failure
# at the pressure $p$. Combine the $N$ tubes first, and only then average over the pressure:
#
# $$p_\text{section} = \operatorname{E}\left[1 - \big(1 - q(p)\big)^N\right]. \tag{25}$$
#
# Look at how far the marks of Figure 10 spread. A few dozen tests could hardly tell these models apart.

# %% tags=["figure", "hide-input"]
# Figure 10
risk.tails(design)
answer.steel(design)

# %% [markdown]
# ### A passed test cuts off the weak tail
#
# Those walls take no credit for the hydrostatic test. Yet a section goes into service only once it has passed, and
# then holds no tube too weak for the test. It is a proof load, as in the primer on [updating](updating.ipynb).
#
# Let $q_t$ be a tube's probability of failing the test, and $q$ that of failing in service. The tubes that fail the
# milder load are among those that fail the harsher one. So the share that passes the test and yet fails in service is
# $q - q_t$, if that is positive, and otherwise 0. Divide by the share that passes, and a tested tube fails with the
# probability
#
# $$q_\text{passed} = \frac{\max(q - q_t,\ 0)}{1 - q_t}. \tag{26}$$
#
# This is 0 for as long as service stresses the wall less than the test did. The strength's far tail then decides how
# many tubes burst *in the test*, which costs money. Safety in service rests on the load's tail instead, and on all
# that weakens a wall after the test.
#
# Here is the method's wall under the Gumbel surge. The library puts equation (26) in place of $q$ in equation (25).

# %% tags=["lesson"]
highest = reliability.gumbel(pressure_mpa, surge_cov * pressure_mpa)
section = case.section
t = design.wall_mm

untested, passed = [], []
for model in sizing.STRENGTH_MODELS:
    q_t = sizing.tube_probability(case.test_section, t, case.test_mpa, strength=model)
    q_t = min(q_t, 0.999)  # if no tube passed, there would be no section
    pf = sizing.section_probability(section, t, highest, strength=model)
    untested.append(pf)
    pf = sizing.section_probability(section, t, highest, strength=model, test_pf=q_t)
    passed.append(pf)
answer.after_the_test(untested, passed)

# %% [markdown]
# The test helps most where the weak tail is long. It hardly helps the weakest of $n$, which scatters so little that
# only a surge above the test bursts it. And the help has its price: a long tail also makes the test itself likely to
# fail.
#
# ### What to conclude

# %% tags=["hide-input"]
answer.show(design)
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
# As we saw, the published case misses its target in the test with the normal strength, and meets it with the true
# weakest link.
#
# The method shows what a factor of safety buys, and that a long section needs safer tubes than a short one. Any steel
# that it saves comes from using the measured tensile strength where a code uses the specified yield strength. That
# holds only for the mill and the steel that were measured.
#
# The probabilities are for *rupture of sound, new pipe*. [Corrosion](corrosion.ipynb), cracks, diggers and ground
# movement are not in them, and a code's factor must cover those too. Nor are buckling or the least wall that can be
# handled and welded. Use the method to compare designs, and not to go below a code.

# %% [markdown] tags=["source-check"]
# ## Against the source
#
# The paper sizes four sections, each for another reliability. It gives no stress concentration, scatter of the load,
# number of tests, bend radius or elastic constants, so those are as assumed above. We read a text conversion without
# the figures, and some faults in the equations may be the conversion's. This part always uses the published inputs.
#
# The first table sets its walls beside our two readings and two more. One makes the test as hot as service, and the
# other keeps the whole reserve $\eta$ at the test pressure. The second table gives what the printed walls achieve.

# %% tags=["source-check", "hide-input"]
claims.four_walls()

# %% [markdown] tags=["source-check"]
# In place of equation (20), the paper has an approximation, its Eq. 15. With $z_\gamma = \Phi^{-1}(\gamma)$, it
# prints
#
# $$k = z\left(1 + \frac{z_\gamma}{\sqrt{m}} - \frac{5\,z_\gamma^2 + 10}{12\,m}\right). \tag{27}$$
#
# The next table shows that equation (27) falls short of the exact factor, and that a plus before its last term brings
# it close, except for the very fewest tests. The table after that restates the paper's data, in which the standard
# deviation of the strength does not fit the two numbers beside it.

# %% tags=["source-check", "hide-input"]
lesson.few_tests()
lesson.table_1()

# %% [markdown] tags=["source-check"]
# Two more slips are in the print. The thermal term of equation (5) appears as $\alpha\,\ell\,\Delta T$, with the
# tube's length for $E$. And the $N$-th root of equation (15) appears as a square root. The claims below cite the
# paper's own numbers, which match ours as follows.
#
# | In the paper | Subject | Here |
# |---|---|---|
# | Eqs. 1 to 5 | interference | equations (10) and (11) |
# | Eqs. 6, 7 and 21 | reserve | equations (13) and (22) |
# | Eqs. 9 to 11 | reserve between cautious values | the dots of Figure 7 |
# | Eqs. 12 and 13 | size effect | equations (16), (17) and (21) |
# | Eqs. 14 to 16 | homogeneity | equations (18) and (27) |
# | Eqs. 19 and 20 | stresses | equations (5), (6) and (8) |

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
# **1. The price of length (pencil and paper).** Find the safety characteristic that a tube of 12 m needs for a
# reliability of 0.99 over 4, 40 and 400 km. Use $1 - R^{1/N} \approx (1 - R)/N$. What does ten times the length cost
# in reserve, at a steady pressure and with $V$ = 0.0527? The normal tail $\Phi(-\beta)$ is $3.2 \times 10^{-5}$ at
# $\beta$ = 4, $3.4 \times 10^{-6}$ at 4.5, and $2.9 \times 10^{-7}$ at 5.

# %% [markdown] tags=["solution"]
# Count the tubes, and share the allowed probability of 0.01 out among them. Each share is close to one of the three
# tails that are given, so $\beta$ can be read off. For a steady pressure, equation (14) then becomes
#
# $$\eta = \frac{1}{1 - \beta\,V}.$$

# %% tags=["solution", "hide-cell"]
kilometres = np.array([4, 40, 400])
tubes = 1000 * kilometres / 12
shares = 0.01 / tubes
betas = stats.norm.isf(shares)
etas = 1 / (1 - betas * 0.0527)

# %% tags=["solution", "remove-input"]
report.say(rf"""
The sections have {tubes[0]:,.0f}, {tubes[1]:,.0f} and {tubes[2]:,.0f} tubes, so a tube may have {sci(shares[0])},
{sci(shares[1])} and {sci(shares[2])}. That makes $\beta$ = {betas[0]:.1f}, {betas[1]:.1f} and {betas[2]:.1f}. The
reserves are {etas[0]:.2f}, {etas[1]:.2f} and {etas[2]:.2f}, so ten times the length costs about
{etas[2] / etas[1] - 1:.0%}. A normal tail falls so fast that length is cheap.
""")

# %% [markdown] tags=["exercise"]
# **2. Test more, or buy more steel?** Size the wall for a reliability of 0.99 if the strength is known from 5, 10, 30
# or 100 specimens, at 95 % confidence. How much steel does going from 10 tests to 100 save?

# %% [markdown] tags=["solution"]
# The number of tests enters in one place only. It sets the tolerance factor of equation (20), and through that $k_h$,
# the design strength and the wall. A ring of mean diameter $D - t$ has the area $\pi\,(D - t)\,t$, which times the
# length and the density of steel gives the mass.

# %% tags=["solution", "hide-cell"]
numbers = [5, 10, 30, 100]
walls_mm = []
for count in numbers:
    sized = sizing.size(
        published,
        0.99,
        pressure_mpa=working,
        test_pressure_mpa=testing,
        tests=count,
    )
    walls_mm.append(float(sized.wall_mm))
factors = sizing.tolerance_factor(0.99, numbers)
tonnes = 40 * wall.steel_mass(diameter_mm=1220, wall_mm=walls_mm)  # in 40 km

rows = {"Specimens": numbers, "Tolerance factor": factors, "Wall (mm)": walls_mm}
formats = {"Tolerance factor": ".2f", "Wall (mm)": ".1f"}
report.table(rows, "The method's wall.", formats=formats)

# %% tags=["solution", "remove-input"]
report.say(rf"""
From 10 tests to 100, $k$ falls from {factors[1]:.2f} to {factors[3]:.2f}, so $k_h$ rises from
{1 - factors[1] * V_S:.3f} to {1 - factors[3] * V_S:.3f}. The wall thins by {walls_mm[1] - walls_mm[3]:.1f} mm. Ninety
more tests so save {sci(tonnes[1] - tonnes[3])} t of steel, if they confirm the mean and the scatter.
""")

# %% [markdown] tags=["exercise"]
# **3. One pressure for all.** Let the pressure be Gumbel, with the working pressure as its mean and a coefficient of
# variation of 0.1. For a wall of 14.8 mm, find one tube's probability by FORM, and from it the section's, as if tubes
# were independent. Compare with `sizing.section_probability`. Why do they differ?

# %% [markdown] tags=["solution"]
# FORM gives one tube's probability averaged over the pressure, $\operatorname{E}[q]$. To treat the tubes as
# independent is to average first and take the power $N$ afterwards, as below. Equation (25) takes the power first and
# averages afterwards. The two are equal only if the pressure does not scatter.
#
# $$p_\text{independent} = 1 - \big(1 - \operatorname{E}[q]\big)^N$$

# %% tags=["solution", "hide-cell"]
surge = reliability.gumbel(working, 0.1 * working)
mean_mpa = published.scale * published.strength_mpa
one_tube = {
    "S": stats.norm(mean_mpa, published.strength_cov * mean_mpa),
    "p": surge,
    "t": stats.norm(14.8, published.wall_cov * 14.8),
}


def tube_margin(S, p, t):
    return S - published.stress(t, p)


one = reliability.form(tube_margin, one_tube)
independent = 1 - (1 - one.pf) ** published.tubes
together = sizing.section_probability(published, 14.8, surge)  # equation (25)

# %% tags=["solution", "remove-input"]
report.say(rf"""
One tube has {sci(one.pf)}, so independent tubes give {independent:.2f}. The section really has {together:.3f}. The
pressure is {one.importance["p"]:.0%} of a tube's variance, and the section draws it once, not once for each tube. Most
sections never meet a high surge, and the few that do lose many tubes at once.
""")

# %% [markdown] tags=["exercise"]
# **4. Stronger steel, or steadier steel?** Which thins the exact wall more, at a reliability of 0.99: a mean strength
# 10 % higher, or a coefficient of variation of 0.03 in place of 0.0495?

# %% [markdown] tags=["solution"]
# Estimate it first. Without $k_h$, equations (14) and (21) allow the stress below, and the wall is roughly in inverse
# proportion to it. A higher mean raises it in proportion. A smaller $V_S$ raises both $k_e$, by equation (17), and
# the last bracket.
#
# $$\sigma = \mu_S\,k_e\,(1 - \beta\,V)$$

# %% tags=["solution", "hide-cell"]
stronger_steel = replace(published, strength_mpa=1.1 * published.strength_mpa)
steadier_steel = replace(published, strength_cov=0.03)
before = sizing.exact_wall(published, 0.99, working)
stronger = sizing.exact_wall(stronger_steel, 0.99, working)
steadier = sizing.exact_wall(steadier_steel, 0.99, working)

# %% tags=["solution", "remove-input"]
bracket = 1 - beta * steadier_steel.resistance_cov
report.say(rf"""
With the steadier steel, $k_e$ rises from {k_e:.3f} to {steadier_steel.scale:.3f}, and $1 - \beta\,V$ from
{1 / eta:.3f} to {bracket:.3f}. Together they allow {steadier_steel.scale * bracket * eta / k_e - 1:.0%} more stress,
against 10 % for the stronger steel. The exact walls bear that out. From {before:.1f} mm, the stronger steel gives
{stronger:.1f} mm and the steadier {steadier:.1f} mm. Scatter costs twice: in the scale coefficient, and in the tail. A
fixed design factor rewards only strength.
""")

# %% [markdown]
# ## Sources
#
# - [Bouali and others](../book/references.md#bouali) write $R$ for the strength, $S$ or $C$ for the stress, $\delta$
#   for the wall, $\alpha$ for the seam's angle too, and $\gamma$ for the safety characteristic.
# - The design-factor rule and the limit on the combined stress are the usual forms of the pipeline codes, which we
#   did not open.
