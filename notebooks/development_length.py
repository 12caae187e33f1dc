# %% [markdown]
# # Development length: where does the first sensor go?
#
# ## The question
#
# In a cold pipeline, gas and water can join into a hydrate, a solid like ice that plugs the pipe; [an earlier
# chapter](hydrate_profile.ipynb) explains when. To study how that happens, a laboratory pumps gas, water and sand
# round a closed pipe, called a **flow loop**. Hydrate shows itself by a change in pressure, so the pressure must be
# read where nothing else is changing it.
#
# Near the inlet something else is. The flow there is still settling into its pattern, as Figure 1 shows, and the
# pressure falls faster than it does further on. A laboratory is short, so every metre counts. How far in must the
# first sensor be?
#
# This chapter recomputes chapter 4 and Appendix B of the thesis of [Herath](../book/references.md#herath). You will
# learn:
#
# - why a flow needs a length of pipe to settle, and how that follows from the Reynolds number;
# - how gas, liquid and solids are treated as one fluid;
# - why the length hardly moves while the flow is turbulent, and jumps when it turns laminar;
# - how to place a sensor when the inputs, the formula's accuracy and even the choice of formula are uncertain.
#
# You need the primers on [distributions](distributions.ipynb) and [sampling](sampling.ipynb). The fluid mechanics is
# taught here; [White](../book/references.md#white) is a textbook on it.

# %%
from typing import Optional

import numpy as np
from scipy import stats

from piperel import reliability, report
from piperel.assess import development_length
from piperel.physics import slurry
from piperel.report import sci
from piperel_book.development_length import answer, claims, figures, lesson

report.setup()

# %% tags=["lesson", "hide-input"]
# Figure 1
figures.sketch()

# %% [markdown]
# ## Parameters
#
# The thesis does not state the case that it computes, only by how many per cent the settling length changes when an
# input does. We chose water, sand and a gas to fit those changes. The gas that fits is no real one: it has
# the density of methane at 1 atm, and the viscosity of air. The bore (the pipe's inside diameter) is assumed. The
# scatter, from `flow_cov` on, is made up. Each `_cov` is a coefficient of variation: a standard deviation over a
# mean.

# %% tags=["parameters"] tables="viscosities" cases="piperel.assess.development_length.FlowLoop"
# fmt: off
diameter_mm: float = 50.0  # bore of the pipe (inside diameter) [mm; above 0]
slurry_velocity_m_s: float = 2.0  # slurry's volume flow over the bore's area [m/s; above 0]
void_fraction: float = 0.5  # volume fraction of gas in the pipe [at least 0, below 1]
solid_fraction: float = 0.1  # volume fraction of solids in the slurry [at least 0, below 1]
liquid_density_kg_m3: float = 1000.0  # density of the liquid alone [kg/m³; above 0]
liquid_viscosity_pa_s: float = 0.001  # dynamic viscosity of the liquid alone [Pa s; above 0]
solid_density_kg_m3: float = 2650.0  # density of the particles [kg/m³; above 0]
gas_density_kg_m3: float = 0.68  # density of the gas at the pressure in the pipe [kg/m³; above 0]

# Less often changed
gas_viscosity_pa_s: float = 1.8e-05  # dynamic viscosity of the gas [Pa s; above 0]
slurry_viscosity: str = "thomas"  # formula; liquid ignores the solids [one of thomas, einstein or liquid]
mixture_viscosity: str = "mcadams"  # formula for gas with slurry [one of mcadams, cicchitti, dukler or beattie_whalley]
transition_reynolds: float = 2300.0  # Reynolds number where laminar flow ends (assumed) [above 0]
flow_cov: float = 0.1  # coefficient of variation of each flow, of gas and of slurry [at least 0, at most 2]
solid_cov: float = 0.2  # coefficient of variation of the ratio of solids to liquid [at least 0, at most 2]
viscosity_cov: float = 0.2  # coefficient of variation of the liquid's viscosity [at least 0, at most 2]
model_cov: float = 0.2  # coefficient of variation of the true length over the correlation's [at least 0, at most 2]
developed_probability: float = 0.95  # required probability that the flow is developed at the sensor [at least 0.5, at most 0.999]
samples: int = 32_768  # number of trials, as Sobol points [at least 1,024, at most 2,097,152]
seed: int = 1  # seed of the random numbers [at least 0]
confirmed: Optional[list[str]] = None  # defaults kept on purpose, or odd values that are right
# fmt: on

# %% [markdown]
# The parameters make a case, which checks them.

# %%
loop = development_length.FlowLoop.from_parameters(globals())

# %% [markdown]
# ## The model
#
# ### Why a flow must develop
#
# A fluid sticks to a solid, so its speed at the wall is zero. This is the **no-slip condition**. The still fluid
# drags on the layer next to it, and that on the next. If the speed $v$ changes with the distance $z$ from the wall,
# the drag on each square metre between layers is the shear stress
#
# $$\tau = \mu\,\frac{\mathrm{d}v}{\mathrm{d}z}. \tag{1}$$
#
# Equation (1) defines the **viscosity** $\mu$, in pascal seconds. Honey has a high one and water a low one.
#
# Fluid enters the pipe at one speed across the whole bore. The slowed region at the wall, called the **boundary
# layer**, starts thin and grows inwards. Since the same amount passes every section, the core speeds up to make room.
# Once the layer has reached the axis, the graph of speed across the bore, or **velocity profile**, soon settles. The
# flow is then **fully developed**, and the distance $L$ that this takes is the **development length**, also called
# the entrance length.
#
# Within that length the pressure has two extra jobs. It must accelerate the core, and it must overcome a higher
# friction, because a thin layer means a steep gradient in equation (1). Figure 2 shows the result. A sensor there
# reads a slope that does not belong to the rest of the pipe.

# %% tags=["lesson", "hide-input"]
# Figure 2
lesson.pressure_near_the_inlet()

# %% [markdown]
# ### The Reynolds number
#
# Take a fluid of density $\rho$, with the mean speed $u$ in a bore $d$. The momentum that it carries through each
# square metre in a second is about $\rho\,u^2$. By equation (1), the viscous stress is about $\mu\,u/d$. Their ratio
# has no unit, and is the **Reynolds number**:
#
# $$\mathrm{Re} = \frac{\rho\,u\,d}{\mu}. \tag{2}$$
#
# When it is small, viscosity damps every disturbance, and the fluid slides in smooth layers. That is **laminar
# flow**. When it is large, disturbances grow into eddies that stir the fluid across the pipe, which is **turbulent
# flow**. The change comes somewhere between about 2,300 and 4,000, depending on how quiet the inlet is.
#
# ### The length in laminar flow
#
# We can estimate how fast the layer grows. Let it have the thickness $\delta$ at the distance $x$ from the inlet. The
# fluid has then spent the time $x/u$ in the pipe, under a stress of about $\mu\,u/\delta$ from the wall. Force times
# time is the momentum that it has lost, which is about $\rho\,u\,\delta$ for each square metre of wall. So, apart
# from a constant,
#
# $$\frac{\mu\,u}{\delta}\,\frac{x}{u} \approx \rho\,u\,\delta. \tag{3}$$
#
# Solved for the distance, equation (3) gives $x \approx \rho\,u\,\delta^2/\mu$. The flow is developed when $\delta$
# reaches $d/2$. So $L$ is proportional to $\rho\,u\,d^2/\mu$, and $L/d$ to the Reynolds number.
#
# Such an argument gives the form of a law, but not its constant. That comes from a **correlation**, which here means
# a formula fitted to experiments or to detailed computations. The thesis takes that of Durst and others:
#
# $$\frac{L}{d} = \left[0.619^{1.6} + (0.0567\,\mathrm{Re})^{1.6}\right]^{1/1.6}. \tag{4}$$
#
# For all but the slowest flows, the second term rules, and $L/d = 0.0567\,\mathrm{Re}$, as we expected. The first
# term says that even a creeping flow needs over half a bore.
#
# ### The length in turbulent flow
#
# Eddies carry the wall's drag inwards far faster than viscosity does, so a turbulent layer grows almost in proportion
# to the distance. Measurements on flat plates follow, roughly,
#
# $$\frac{\delta}{x} \approx 0.16\left(\frac{\mu}{\rho\,u\,x}\right)^{1/7}. \tag{5}$$
#
# Put $\delta = d/2$ and $x = L$ into equation (5). The bracket is then $d/(L\,\mathrm{Re})$, and gathering the powers
# leaves $(L/d)^{6/7} = \mathrm{Re}^{1/7}/0.32$. Raise both sides to the power 7/6, and $L/d$ goes with the *sixth
# root* of the Reynolds number. The usual correlation for pipes, which the thesis uses, has just that form:
#
# $$\frac{L}{d} = 4.4\,\mathrm{Re}^{1/6}. \tag{6}$$


# %% tags=["lesson"]
def length_in_bores(Re, transition=2300):
    if Re < transition:
        return (0.619**1.6 + (0.0567 * Re) ** 1.6) ** (1 / 1.6)  # equation (4)
    return 4.4 * Re ** (1 / 6)  # equation (6)


# %% tags=["lesson", "remove-input"]
fast, slow = 1000 * 1 * 0.05 / 0.001, 1000 * 0.04 * 0.05 / 0.001
report.say(rf"""
Our estimate makes the constant {(1 / 0.32) ** (7 / 6):.1f}, which is close for so rough an argument. Now try the two formulas on
water, with $\rho$ = 1,000 kg/m³ and $\mu$ = 0.001 Pa s, in a bore of 0.05 m. At 1 m/s, equation (2) gives Re =
{fast:,.0f}, whose sixth root is {fast ** (1 / 6):.2f}. So the flow needs {length_in_bores(fast):.1f} bores, or
{0.05 * length_in_bores(fast):.2f} m. At 0.04 m/s, Re is {slow:,.0f} and the flow is laminar. It needs
{length_in_bores(slow):.0f} bores, or {0.05 * length_in_bores(slow):.1f} m. The slower flow takes much the longer pipe.
""")

# %% [markdown]
# Both correlations are for one fluid in a smooth pipe. Our loop has three **phases**: gas, liquid and solid. The
# thesis finds no correlation for those, so it makes one fluid of them, in two steps, and takes that fluid's Reynolds
# number.
#
# ### Liquid and solids make a slurry
#
# A liquid that carries particles is a **slurry**. Let the solids fill the share $C$ of its volume, the **solid
# fraction**. A cubic metre holds the mass $C\,\rho_\text{solid}$ of solids and $(1 - C)\,\rho_l$ of liquid, so the
# slurry's density is
#
# $$\rho_s = C\,\rho_\text{solid} + (1 - C)\,\rho_l. \tag{7}$$
#
# A particle cannot shear, so the liquid between the particles must shear the more, and the slurry is more viscous
# than the liquid. For spheres too far apart to disturb each other, Einstein calculated the factor $1 + 2.5\,C$.
# **Thomas's equation** extends that by a fit to measurements:
#
# $$\begin{aligned} \frac{\mu_s}{\mu_l} = 1 &+ 2.5\,C + 10.05\,C^2 \\ &+ 0.00273\,e^{16.6\,C}. \end{aligned} \tag{8}$$
#
# The term in $C^2$ is for pairs of spheres that meet. The last one takes over as they begin to touch. Equal spheres
# jam at about $C = 0.64$, and then nothing flows.

# %% tags=["lesson"]
C = solid_fraction
rho_s = C * solid_density_kg_m3 + (1 - C) * liquid_density_kg_m3  # equation (7)
thicker = 1 + 2.5 * C + 10.05 * C**2 + 0.00273 * np.exp(16.6 * C)  # equation (8)
mu_s = thicker * liquid_viscosity_pa_s

# %% tags=["lesson", "remove-input"]
report.say(rf"""
With $C$ = {C:g}, our slurry has $\rho_s$ = {C * solid_density_kg_m3:,.0f} + {(1 - C) * liquid_density_kg_m3:,.0f} =
{rho_s:,.0f} kg/m³. The terms of equation (8) are 1 + {2.5 * C:.3f} + {10.05 * C**2:.3f} +
{0.00273 * np.exp(16.6 * C):.3f} = {thicker:.3f}, so $\mu_s$ = {sci(mu_s, 3)} Pa s. The sand makes the water
{rho_s / liquid_density_kg_m3 - 1:.0%} heavier, but {thicker - 1:.0%} more viscous.
""")

# %% [markdown]
# ### Slurry and gas make a mixture
#
# The gas fills a share $\alpha$ of the pipe, the **void fraction**. A flow meter gives each phase's volume a second,
# and dividing that by the area of the whole bore gives its **superficial velocity** $j$: the speed that it would have
# if it were alone in the pipe. Its true speed $u$ is higher, since it has only its share of the area:
#
# $$u_g = \frac{j_g}{\alpha}, \qquad u_s = \frac{j_s}{1 - \alpha}. \tag{9}$$
#
# Through each square metre of the bore pass the masses $\rho_g\,j_g$ and $\rho_s\,j_s$ a second. The gas's share of
# them is called the **quality**:
#
# $$y = \frac{\rho_g\,j_g}{\rho_g\,j_g + \rho_s\,j_s}. \tag{10}$$
#
# Gas is light, so the two shares are very different, as Figure 3 shows.

# %% tags=["lesson", "hide-input"]
# Figure 3
lesson.shares(loop)

# %% [markdown]
# To link them, write equation (10) as $(1 - y)/y = \rho_s\,j_s/(\rho_g\,j_g)$. By equation (9),
# $j_s/j_g = (1 - \alpha)/(\alpha\,S)$, where $S = u_g/u_s$ is the **slip ratio**. Put the second into the first, and
# solve for the void fraction:
#
# $$\alpha = \left(1 + S\,\frac{1 - y}{y}\,\frac{\rho_g}{\rho_s}\right)^{-1}. \tag{11}$$
#
# In a real pipe the gas tends to run ahead, so that $S > 1$. The **homogeneous model** supposes that the phases are
# so well mixed that none slips past another: $S = 1$. Both speeds in equation (9) are then one speed $u$, so
# $j_g = \alpha\,u$ and $j_s = (1 - \alpha)\,u$. Add these:
#
# $$u = j_g + j_s = \frac{j_s}{1 - \alpha}. \tag{12}$$
#
# The density is a mean by volume, as in equation (7):
#
# $$\rho = \alpha\,\rho_g + (1 - \alpha)\,\rho_s. \tag{13}$$
#
# ### The viscosity of the mixture
#
# Mass and volume add up, but viscosity does not. It depends on how the phases are arranged. Imagine them in flat
# layers. If the layers slide over each other, each carries the same stress, and by equation (1) their changes of
# speed add: we must average $1/\mu$, and the thin fluid rules. If they lie side by side and are sheared alike, their
# forces add: we must average $\mu$, and the thick fluid rules.
#
# A real mixture is neither, and so there are rival formulas. The thesis lists four, and uses **McAdams's formula**,
# which averages $1/\mu$ by mass:
#
# $$\frac{1}{\mu} = \frac{y}{\mu_g} + \frac{1 - y}{\mu_s}. \tag{14}$$
#
# | Formula of | The mixture's viscosity | It is a mean of |
# |---|---|---|
# | McAdams | equation (14) | $1/\mu$, by mass |
# | Cicchitti | $y\,\mu_g + (1 - y)\,\mu_s$ | $\mu$, by mass |
# | Dukler | $\alpha\,\mu_g + (1 - \alpha)\,\mu_s$ | $\mu$, by volume |
# | Beattie and Whalley | $\alpha\,\mu_g + (1 - \alpha)(1 + 2.5\,\alpha)\,\mu_s$ | the same, with bubbles as Einstein's spheres |
#
# The thesis writes Dukler's in terms of the quality, which comes to the same when there is no slip. Figure 4 draws
# both steps. On the left, Einstein's line serves only for a thin slurry. On the right, the four formulas do not even
# agree on whether a little gas makes the slurry thicker or thinner.

# %% tags=["lesson", "hide-input"]
# Figure 4
lesson.viscosities(loop)

# %% [markdown]
# We now have all that equation (2) needs.

# %% tags=["lesson"]
d = diameter_mm / 1000
alpha = void_fraction
rho_g = gas_density_kg_m3
j_s = slurry_velocity_m_s
u = j_s / (1 - alpha)  # equation (12)
j_g = alpha * u
y = rho_g * j_g / (rho_g * j_g + rho_s * j_s)  # equation (10)
rho = alpha * rho_g + (1 - alpha) * rho_s  # equation (13)
mu = 1 / (y / gas_viscosity_pa_s + (1 - y) / mu_s)  # equation (14)
Re = rho * u * d / mu  # equation (2)
ratio = length_in_bores(Re, transition_reynolds)

# %% [markdown]
# With McAdams's formula, all this comes to something simple. The product $\rho\,u$ is the whole flow of mass, of
# which the share $y$ is $\rho_g\,j_g$ and the rest is $\rho_s\,j_s$. So multiply equation (14) by $\rho\,u\,d$:
#
# $$\mathrm{Re} = \frac{\rho_g\,j_g\,d}{\mu_g} + \frac{\rho_s\,j_s\,d}{\mu_s}. \tag{15}$$
#
# Each phase has the Reynolds number that it would have alone in the pipe, and the two add up.

# %% tags=["lesson", "remove-input"]
of_gas = rho_g * j_g * d / gas_viscosity_pa_s
of_slurry = rho_s * j_s * d / mu_s
report.say(rf"""
By hand, the gas gives {rho_g:g} × {j_g:g} × {d:g} / ({sci(gas_viscosity_pa_s)}) = {sci(of_gas, 3)}, and the slurry
{rho_s:,.0f} × {j_s:g} × {d:g} / ({sci(mu_s, 4)}) = {sci(of_slurry, 3)}. Their sum is {sci(of_gas + of_slurry, 3)}, and the code's
longer way gives {sci(Re, 3)}. The flow is turbulent, so equation (6) gives 4.4 × {Re ** (1 / 6):.2f} = {ratio:.1f} bores.
""")

# %% [markdown]
# The library does the same for any of the formulas, and for many cases at once. We wrap its two functions for later
# use. Its `place_sensor` also allows for what is uncertain, as "Beyond the source" explains.


# %% tags=["lesson"]
def bores(base, transition, **changes):
    """L/d for the mixture `base`, with some inputs changed."""
    mixture = base.copy()
    mixture.update(changes)
    flow = slurry.three_phase_flow(**mixture, warn=False)
    return slurry.length_ratio(flow.reynolds, transition, warn=False)


# %%
place = development_length.place_sensor(loop)

# %% tags=["lesson", "remove-input"]
report.say(rf"""
The library gives {place.length_ratio:.1f} bores, as we did.
""")

# %% [markdown]
# ## Results
#
# ### The length by each mixture viscosity
#
# Figure 5 draws equations (4) and (6), and marks our case by each of the four formulas. Their viscosities differ by
# more than a factor of two, as the table shows, and yet the marks lie at almost one height. Notice also the cliff at
# the transition.

# %% tags=["figure", "hide-input"]
# Figure 5
figures.correlations(place)
answer.viscosities(place)

# %% [markdown]
# ### One input at a time
#
# The thesis varies one input at a time, and plots the length against the slurry's velocity. The first five panels of
# Figure 6 repeat those studies, its Figs. 4-3 to 4-7, around our case. Equation (15) explains each of them. A wider
# bore, a denser liquid and a faster flow raise the slurry's term, and a more viscous liquid lowers it. The void
# fraction acts only through $j_g = j_s\,\alpha/(1 - \alpha)$, and so does little until it nears 1.

# %% tags=["figure", "hide-input"]
# Figure 6
figures.one_at_a_time(loop)

# %% [markdown] tags=["source-check"]
# The thesis prints six changes in length, which the table sets beside ours. Those for the void fraction agree, though
# the first was used to infer the fluids. For the viscosity, the first agrees at a void fraction that we assume, and
# the second does not. It is still off if the void fraction is tuned to match the first exactly, as the claims do.
# Those for the solids have the opposite sign, so we look at them next. The second of them is only formal, since such
# a slurry would jam.

# %% tags=["source-check", "hide-input"]
claims.percentages()

# %% [markdown]
# ### What if there were more solids?
#
# Solids change the slurry in two ways. Dense ones make it heavier, which raises the Reynolds number. All make it more
# viscous, which lowers it. Guess which wins, and then move the slider of Figure 7. The viscosity wins, and the length
# falls. Here the gas's term in equation (15) keeps the flow turbulent throughout. With less gas or a smaller bore, a
# thick slurry would turn laminar, and the length would leap.

# %% tags=["figure", "hide-input"]
# Figure 7
figures.solids_slider(loop)

# %% [markdown]
# ## Beyond the source
#
# ### A limit state for the sensor
#
# So far we have one number, and the true length may as well be longer as shorter. A sensor placed at that number
# would be too early about half of the time. So treat it as a problem of reliability. As in [the
# primer](sampling.ipynb), we write a limit-state function that is negative on failure. Here failure breaks nothing,
# but spoils the reading:
#
# $$g = x - m\,L. \tag{16}$$
#
# The sensor is at the distance $x$ from the inlet. The factor $m$ is the true length over the computed one, and is
# called the **model error**, or model uncertainty. Three kinds of doubt enter, and the size of each is assumed.
#
# - *The inputs.* The flows of gas and slurry, the solids and the liquid's viscosity each get a lognormal factor of
#   mean 1, since none can be negative.
# - *The correlation.* The model error is such a factor too. The flow may also stay laminar anywhere up to a Reynolds
#   number of 4,000, so we draw the transition uniformly from its range.
# - *The formula.* Nothing here says which mixture viscosity is right, so each trial picks one of the four, with equal
#   chances. This is **model averaging**. It moves the sensor further from the inlet if the other formulas give longer
#   lengths than the one that we chose, and towards the inlet if they give shorter ones.
#
# Equation (16) is positive when the random length $m\,L$ is below $x$. If that must hold with a probability $P$, then
# $x$ is the quantile of $m\,L$ at $P$.
#
# ### An estimate by hand
#
# Which doubt matters? In turbulent flow, take the logarithm of equation (6):
#
# $$\ln\frac{m\,L}{d} = \ln 4.4 + \ln m + \tfrac16 \ln \mathrm{Re}. \tag{17}$$
#
# A small change in a logarithm is a relative change, so the standard deviation of each logarithm is about the
# coefficient of variation $V$ of its quantity. The variances of independent terms add, and so
#
# $$V^2 \approx V_m^2 + \left(\frac{V_\mathrm{Re}}{6}\right)^2. \tag{18}$$
#
# The model error enters in full, and the inputs only by a sixth. A lognormal variable with the mean $L$ has a
# logarithm with a mean of about $\ln L - V^2/2$. Its quantile lies $\Phi^{-1}(P)$ standard deviations above that:
#
# $$x \approx L\,\exp\left(\Phi^{-1}(P)\,V - \tfrac12 V^2\right). \tag{19}$$

# %% tags=["lesson", "remove-input"]
V_Re = np.hypot(flow_cov, viscosity_cov)
V = np.hypot(model_cov, V_Re / 6)
above = stats.norm.ppf(developed_probability)
by_hand = ratio * np.exp(above * V - V**2 / 2)
report.say(rf"""
The slurry's term rules equation (15), so take only the scatter of its flow, {flow_cov:g}, and of its viscosity,
{viscosity_cov:g}. Together they give $V_\mathrm{{Re}}$ = {V_Re:.3f}, of which a sixth is {V_Re / 6:.3f}. With $V_m$ =
{model_cov:g}, equation (18) gives $V$ = {V:.3f}: the inputs add almost nothing. For $P$ = {developed_probability:g},
$\Phi^{{-1}}(P)$ is {above:.3f}, and equation (19) gives {ratio:.1f} × {by_hand / ratio:.3f} = {by_hand:.1f} bores.
""")

# %% [markdown]
# ### The same by sampling
#
# That estimate knows one formula, and fails near the transition, where the length jumps. Sampling has neither limit.
# First we list the seven random variables. The last is uniform from 0 to 4, and its whole part picks the formula.


# %% tags=["lesson"]
def factor(cov):
    return reliability.from_moments("lognormal", 1, cov)


transition_range = max(4000 - transition_reynolds, 1)
variables = {
    "gas_flow": factor(flow_cov),
    "slurry_flow": factor(flow_cov),
    "solids": factor(solid_cov),
    "viscosity": factor(viscosity_cov),
    "m": factor(model_cov),
    "transition": stats.uniform(transition_reynolds, transition_range),
    "formula": stats.uniform(0, 4),
}

# %% [markdown]
# The factors act on the flows, and the fractions follow from those. A factor on a fraction itself could push it above
# 1.


# %% tags=["lesson"]
def true_bores(gas_flow, slurry_flow, solids, viscosity, m, transition, formula):
    gas_m_s = gas_flow * j_g
    slurry_m_s = slurry_flow * j_s
    changes = {
        "slurry_velocity_m_s": slurry_m_s,
        "void_fraction": gas_m_s / (gas_m_s + slurry_m_s),  # equation (12)
        "solid_fraction": solids * C / (solids * C + 1 - C),
        "liquid_viscosity_pa_s": viscosity * liquid_viscosity_pa_s,
    }
    by_formula = []
    for name in slurry.MIXTURE_VISCOSITIES:
        changes["mixture_viscosity"] = name
        by_formula.append(bores(loop.mixture(), transition, **changes))
    picked = np.minimum(formula, 3).astype(int)  # 0, 1, 2 or 3, each as likely
    return m * np.choose(picked, by_formula)  # the random length of equation (16)


trials = reliability.sample(variables, samples, points="sobol", rng=seed)
lengths = true_bores(**trials)
sensor_ratio = np.quantile(lengths, developed_probability)

# %% tags=["lesson", "remove-input"]
report.say(rf"""
We drew Sobol points, which cover the variables more evenly than random ones. The quantile is {sensor_ratio:.1f} bores,
and the library's call gave {place.sensor_ratio:.1f}. It is a little further than our {by_hand:.1f} by hand, mainly because
Dukler's formula gives a longer length than that of McAdams, and now has its share of the trials.
""")

# %% [markdown]
# Figure 8 switches on one doubt at a time. As equation (18) foretold, the correlation's curve lies almost on that of
# all three. Better flow meters would gain little here, whereas one measurement of the length itself would gain much.

# %% tags=["figure", "report-main", "hide-input"]
# Figure 8
figures.doubts(place)

# %% [markdown]
# Fresh random trials check the place. They should find it too early with the probability $1 - P$.


# %% tags=["cross-check"]
def margin(**trial):
    return place.sensor_ratio - true_bores(**trial)  # equation (16), in bores


fresh = reliability.monte_carlo(margin, variables, samples, rng=seed + 1)
answer.fresh_trials(place, fresh)

# %% [markdown]
# ### What to conclude

# %% tags=["hide-input"]
answer.show(place)
answer.save(place)

# %% tags=["source-check", "remove-input"]
pressed = development_length.FlowLoop(gas_density_kg_m3=55, gas_viscosity_pa_s=1.3e-5)
report.say(rf"""
That place is for gas at 1 atm, where no hydrate forms. A loop for hydrate runs under pressure, and its denser gas raises the
Reynolds number. With the gas of exercise 2, at 7 MPa, the sensor must be {development_length.place_sensor(pressed).sensor_m:.2f} m
from the inlet, not {place.sensor_m:.2f} m. So give the gas's density and viscosity at the pressure of your own test.
""")

# %% [markdown]
# In turbulent flow the sixth root forgives poor inputs. Check first whether the flow can turn laminar, as a thick
# slurry in a small pipe will. Then allow for the correlation, which was made for one phase, and which the thesis does
# not test on three.
#
# The result is the length in which a *well-mixed* fluid settles. But the phases need not stay mixed. Gas may gather
# at the top of the pipe, sand may form a bed, and the liquid may travel in long plugs, called slugs, with gas between
# them. Such **flow patterns** may take far longer to settle, and no factor in equation (16) covers them. Look through
# a window in the pipe before you trust the result.

# %% [markdown] tags=["source-check"]
# ## Against the source
#
# This part always uses the default case. The text that we have lacks the figures, so only the printed percentages and
# statements can be checked. The thesis's Eqs. 4-5 and 4-12 are our equation (11), with and without slip. Its Eqs.
# 4-10 and 4-14 are our equation (12), its Eq. 4-13 is our equation (14), and its Eq. 4-16 is our equation (8).
#
# How can a case be inferred from percentages? By equations (6) and (15), a ratio of two turbulent lengths depends on
# neither bore nor velocity, only on the ratio of the gas's Reynolds number to the slurry's. Exercise 1 finds that
# ratio from the first percentage, and the default fluids are one set that gives it. No real gas that we tried does,
# as the note below the claims shows.
#
# The one difference that matters is in the solids. The thesis names Thomas's equation, but its gains match those of a
# slurry that keeps the liquid's viscosity, as exercise 4 shows by hand.

# %% tags=["source-check", "hide-input"]
claims.show()

# %% [markdown] tags=["exercise"]
# ## Exercises
#
# All use the default case, which is in the dictionary `published`.

# %% tags=["exercise"]
published = development_length.FlowLoop().mixture()

# %% [markdown] tags=["exercise"]
# **1. Two percentages (pencil and paper).** At a void fraction of 0.5, let $r$ be the gas's Reynolds number over the
# slurry's. Show that, at a fixed superficial velocity of the slurry, a rise in void fraction from 0.1 to 0.6
# multiplies a turbulent length by $[(1 + 1.5\,r)/(1 + r/9)]^{1/6}$. Find $r$ from the printed gain of 0.99 %, and
# with it predict the gain from 0.6 to 0.9.

# %% [markdown] tags=["solution"]
# In equation (15) the slurry's term is fixed. The gas's term is proportional to $j_g = j_s\,\alpha/(1 - \alpha)$, and
# the fraction there is 1 at $\alpha = 0.5$. So
#
# $$\mathrm{Re} \propto 1 + r\,\frac{\alpha}{1 - \alpha}.$$
#
# The fraction is 1/9 at 0.1, 1.5 at 0.6 and 9 at 0.9. Equation (6) takes the sixth root, which gives the formula. Now
# call the sixth power of the printed factor $k$. Then $1 + 1.5\,r = k\,(1 + r/9)$, and so
#
# $$r = \frac{k - 1}{1.5 - k/9}.$$

# %% tags=["solution", "hide-cell"]
k = 1.0099**6
r = (k - 1) / (1.5 - k / 9)
gain = ((1 + 9 * r) / (1 + 1.5 * r)) ** (1 / 6) - 1

# %% tags=["solution", "remove-input"]
report.say(rf"""
Here $k$ = {k:.4f}, so $r$ = {k - 1:.4f} / {1.5 - k / 9:.3f} = {r:.4f}. From 0.6 to 0.9 the Reynolds number grows by the factor
{1 + 9 * r:.3f} / {1 + 1.5 * r:.3f} = {(1 + gain) ** 6:.3f}, whose sixth root is a gain of {gain:.1%}. The thesis prints
{claims.BY_VOID[1]} %. So its two percentages agree with each other, whatever the fluids were.
""")

# %% [markdown] tags=["exercise"]
# **2. Under pressure.** Hydrate needs pressure. At 7 MPa the gas has a density of 55 kg/m³ and a viscosity of
# $1.3 \times 10^{-5}$ Pa s. What is the length by each mixture viscosity?

# %% [markdown] tags=["solution"]
# The compressed gas is still far lighter than the slurry, so the mixture's density in equation (13) hardly changes.
# The formulas that average $\mu$ hardly change either, since the slurry rules them. But in equation (15), which is
# McAdams's, the gas's term is proportional to $\rho_g/\mu_g$, and that grows about a hundredfold.

# %% tags=["solution", "hide-cell"]
compressed = {"gas_density_kg_m3": 55, "gas_viscosity_pa_s": 1.3e-5}
low, high = [], []
for name in ["mcadams", "cicchitti", "dukler", "beattie_whalley"]:
    low.append(bores(published, 2300, mixture_viscosity=name))
    high.append(bores(published, 2300, mixture_viscosity=name, **compressed))
titles = ["McAdams", "Cicchitti", "Dukler", "Beattie-Whalley"]
rows = {"Formula": titles, "At 1 atm": low, "At 7 MPa": high}
formats = {"At 1 atm": ".1f", "At 7 MPa": ".1f"}
report.table(rows, "Development length in bores.", formats=formats)

# %% tags=["solution", "remove-input"]
dense = 55 * j_g * d / 1.3e-5
growth = (dense + of_slurry) / (of_gas + of_slurry)
report.say(rf"""
The gas's Reynolds number goes from {sci(of_gas, 3)} to {sci(dense, 3)}, beside the slurry's {sci(of_slurry, 3)}. The sum grows
by the factor {growth:.1f}, and the length by its sixth root, {growth ** (1 / 6):.2f}. Only McAdams's formula responds so much.
It averages $1/\mu$, so a small mass of thin gas counts for a great deal. Under pressure, the choice of formula matters.
""")

# %% [markdown] tags=["exercise"]
# **3. Slower is not shorter.** Replace the water by an oil of 0.02 Pa s. The test section is 5 m long. Which slurry
# velocities between 0.1 and 3 m/s leave the flow undeveloped at its end?

# %% [markdown] tags=["solution"]
# At a fixed void fraction, equation (15) is proportional to the slurry's velocity. In laminar flow, so is the length,
# by equation (4). It therefore grows with the velocity until it passes the end of the section, and goes on growing
# until the flow turns turbulent. There it drops to the short length of equation (6). The bad velocities lie between
# those two events.

# %% tags=["solution", "hide-cell"]
tried = np.linspace(0.1, 3, 291)
oil = {"liquid_viscosity_pa_s": 0.02, "slurry_velocity_m_s": tried}
length_m = 0.05 * bores(published, 2300, **oil)
too_long = tried[length_m > 5]

# %% tags=["solution", "remove-input"]
for_each = (of_gas + of_slurry * liquid_viscosity_pa_s / 0.02) / j_s
report.say(rf"""
With the oil, Re is {for_each:,.0f} for each m/s. The section is {5 / 0.05:.0f} bores long, which a laminar flow needs at Re =
{5 / 0.05:.0f} / 0.0567 = {5 / 0.05 / 0.0567:,.0f}, or {5 / 0.05 / 0.0567 / for_each:.2f} m/s. The transition comes at
{2300 / for_each:.2f} m/s. The code agrees: it finds {too_long[0]:.2f} to {too_long[-1]:.2f} m/s. At 3 m/s the length is only
{length_m[-1]:.1f} m. Size a loop for its whole range of flows, not for the fastest.
""")

# %% [markdown] tags=["exercise"]
# **4. Heavier or thicker (pencil and paper).** Sand of 2,650 kg/m³ is carried by water of 1,000 kg/m³, in turbulent
# flow. Neglect the gas. By what factor does the length change when the solid fraction goes from 0.2 to 0.4 at the
# same velocity? What would you get if you forgot that sand changes the viscosity?

# %% [markdown] tags=["solution"]
# Only the slurry's term of equation (15) is left, and in it only $\rho_s$ and $\mu_s$ change. Find each from
# equations (7) and (8) at both fractions. With a prime for the new values, equation (6) gives
#
# $$\frac{L'}{L} = \left(\frac{\rho_s'/\rho_s}{\mu_s'/\mu_s}\right)^{1/6}.$$

# %% tags=["solution", "hide-cell"]
fractions = np.array([0.2, 0.4])
densities = fractions * 2650 + (1 - fractions) * 1000
viscosities = slurry.relative_viscosity(fractions)
heavier = densities[1] / densities[0]
stickier = viscosities[1] / viscosities[0]

# %% tags=["solution", "remove-input"]
report.say(rf"""
The density goes from {densities[0]:,.0f} to {densities[1]:,.0f} kg/m³, a factor of {heavier:.3f}. The viscosity goes from
{viscosities[0]:.2f} to {viscosities[1]:.2f} times the water's, a factor of {stickier:.2f}. So the length is multiplied by
{(heavier / stickier) ** (1 / 6):.3f}, and *falls*. With the density alone it would gain {heavier ** (1 / 6) - 1:.1%}, which is
close to the {claims.BY_SOLIDS[0]} % that the thesis prints.
""")

# %% [markdown]
# ## Sources and further reading
#
# - [Herath](../book/references.md#herath), *A Probabilistic Approach to Assess Hydrate Formation and Design
#   Preventive Measures*, is the source: an M.Eng. thesis of Memorial University of Newfoundland. Its chapter 4 is
#   joint work with S. Rathnayaka, M. A. Rahman and F. Khan. It writes $D$ for the bore and $x$ for the quality.
# - Quoted second-hand, from the thesis: the laminar length of Durst and others (2005), the turbulent length, the
#   slurry viscosities of Einstein and of Thomas (1965), and the mixture viscosities of McAdams and others (1942),
#   Cicchitti and others (1959), Dukler and others (1964), and Beattie and Whalley (1982). The library's tests compare
#   the last four with the package `fluids`.
# - For more, see [White](../book/references.md#white) on boundary layers and flow in pipes, and [Melchers and
#   Beck](../book/references.md#melchers) on model uncertainty. Equation (5) is the one-seventh-power law for a flat
#   plate. It serves only to explain the sixth root, and no result rests on it.
