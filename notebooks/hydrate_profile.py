# %% [markdown]
# # Hydrate along a line: where will it start?
#
# ## The question
#
# Natural gas enters a pipeline warm, and cools towards the ground or the sea around it. It carries some water as
# vapour, and at some point it drops that water as a liquid. If it is then cold enough for its pressure, water and gas
# freeze together into an ice-like solid, called hydrate, which can plug the line. Figure 1 shows the sequence. The
# pressure, temperature and flow at the inlet all vary. How likely is hydrate at each point along the way?
#
# This chapter recomputes a study by [Ruan, Hou, Lu and Shi](../book/references.md#ruan). It needs the primer on
# [sampling](sampling.ipynb), and no chemistry beyond the mole. You will learn:
#
# - what a hydrate is, when it is stable, and what methanol, glycol, salt and drying do to it;
# - how pressure and temperature change along a line;
# - how these make one limit state, and a probability at every point.
#
# A first reading can stop there, at the end of "Results". The rest teaches a quick stand-in for a slow solver (POD),
# the error of the hydrate model, which uncertainties matter most (Sobol indices), and how much inhibitor or drying a
# target takes.

# %%
from typing import Optional

import numpy as np
from scipy import stats
from scipy.optimize import brentq

from piperel import inputs, reliability, report
from piperel.assess import hydrate_error, hydrate_line
from piperel.inputs import File
from piperel.physics import flow, hydrate, water
from piperel.physics.gas import fugacities, properties
from piperel_book.hydrate_profile import (
    accuracy,
    answer,
    claims,
    figures,
    fluids,
    lesson,
    physics,
    source,
)

report.setup()

# %% tags=["lesson", "hide-input"]
# Figure 1
lesson.sketch()
# fmt: off

# %% [markdown]
# ## Parameters
#
# The defaults are the published case, a long buried line, but for its hills: the figure that shows them is missing
# from our copy of the paper, so the default line is flat. The paper lets only the inlet vary. The last four
# uncertainties in the list, of the surroundings and of the model, are our own addition, and the section "Beyond the
# source" explains them. Pressures are absolute, and 1 MPa is about ten atmospheres. A standard deviation of 0
# makes an input constant.

# %% tags=["parameters"] tables="profile" cases="piperel.assess.hydrate_line.WetGasLine piperel.inputs.parameters.TableFile"
# fmt: off
inlet_pressure_mpa: float = 6.0  # mean inlet pressure [MPa absolute; above 0.101325]
inlet_temperature_c: float = 30.0  # mean temperature of the gas at the inlet [°C; at least -100, at most 700]
flow_kg_s: float = 67.6  # mean mass flow [kg/s; above 0]
length_km: Optional[float] = None  # length of the line; none: the whole route, or else 100 [km; above 0]
ground_temperature_c: float = 7.0  # mean temperature of the ground or sea [°C; at least -100, at most 350]
gas: dict[str, float] = {"C1": 90.52, "C2": 6.249, "C3": 0.45, "nC4": 0.08, "N2": 1.57, "CO2": 1.13, "H2S": 0.001}  # dry gas analysis, in mole fractions or per cent
water_mg_m3: float = 300.0  # water in the gas at the inlet; m³ at 20 °C and 1 atm [mg/m³; at least 0]
methanol_wt_pct: float = 0.0  # methanol in the free water [wt%; at least 0, at most 50]
meg_wt_pct: float = 0.0  # monoethylene glycol (MEG) in the free water [wt%; at least 0, at most 50]
diameter_mm: float = 660.0  # outside diameter [mm OD; above 0]
wall_mm: float = 7.0  # wall thickness [mm; at least 0]
heat_transfer_w_m2_k: float = 1.5  # overall heat transfer coefficient, on the OD [W/(m² K); at least 0]
elevation: Optional[File] = None  # route: distance and height; none: flat
sheet: Optional[str] = None  # sheet of a workbook; none: the only one that holds such a table
columns: Optional[dict[str, str]] = None  # headers that are not recognised, as in {quantity: header}

# Less often changed
nacl_wt_pct: float = 0.0  # sodium chloride in the brine; all salts, up to 22 [wt%; at least 0]
kcl_wt_pct: float = 0.0  # potassium chloride in the brine [wt%; at least 0]
cacl2_wt_pct: float = 0.0  # calcium chloride in the brine [wt%; at least 0]
mgcl2_wt_pct: float = 0.0  # magnesium chloride in the brine [wt%; at least 0]
brine_mixes: bool = False  # true if the brine mixes with all condensed water
roughness_mm: float = 0.015  # roughness of the inner wall [mm; at least 0]
inlet_pressure_sd_mpa: float = 0.9  # standard deviation of the inlet pressure [MPa difference; at least 0, at most 15]
inlet_temperature_sd_c: float = 1.0  # standard deviation of the inlet temperature [°C difference; at least 0, at most 30]
flow_sd_kg_s: float = 1.0  # standard deviation of the mass flow [kg/s; at least 0]
pressure_distribution: str = "normal"  # distribution of the inlet pressure [one of normal, lognormal, gumbel, weibull, gamma, uniform, exponential or rayleigh]
temperature_distribution: str = "normal"  # distribution of the absolute temperature at the inlet [one of normal, lognormal, gumbel, weibull, gamma, uniform, exponential or rayleigh]
flow_distribution: str = "normal"  # distribution of the mass flow [one of normal, lognormal, gumbel, weibull, gamma, uniform, exponential or rayleigh]
samples: int = 10_000  # size of the Latin hypercube of inlets [at least 10, at most 2,000,000]
target_probability: float = 0.01  # allowed probability of hydrate [at least 0.001, at most 0.5]
ground_temperature_sd_c: float = 2.0  # standard deviation of the ground temperature [°C difference; at least 0, at most 12]
heat_transfer_cov: float = 0.2  # coefficient of variation of heat transfer [at least 0, at most 2]
hydrate_error_sd_c: float = 0.6  # standard deviation of the hydrate model's error, unless the measured one is larger; 0: no error [°C difference; at least 0]
dew_point_error_sd_c: float = 1.0  # standard deviation of the error in the dew and frost points [°C difference; at least 0]
seed: int = 1  # seed of the random numbers [at least 0]
confirmed: Optional[list[str]] = None  # defaults kept on purpose, or odd values that are right
# fmt: on

# %% [markdown]
# The parameters make a case. It checks them, and refuses a mean flow that the line cannot carry.

# %%
route = None
if elevation is not None:
    route = inputs.read_elevation(elevation, sheet, columns)

case = hydrate_line.WetGasLine.from_parameters(globals(), elevation=route)

# %% tags=["source-check", "remove-input"]
report.say(rf"""
In words: {flow_kg_s:g} kg of gas a second enter a pipe {diameter_mm:g} mm across and {case.nodes()[0][-1]:g} km long, at
{inlet_pressure_mpa:g} MPa and {inlet_temperature_c:g} °C. The ground around it is at {ground_temperature_c:g} °C.
""")

# %% [markdown]
# Natural gas is a mixture, given here as shares of its molecules. C1 is methane, C2 ethane, C3 propane and nC4
# butane, after their numbers of carbon atoms. For a gas of your own, give `gas` as the laboratory wrote it, and check
# in this table how it was read.

# %% tags=["figure", "report-inputs", "hide-input"]
# fmt: on
answer.reading(case, route)

# %% [markdown]
# ## The model
#
# ### What a hydrate is
#
# Water molecules can join into a crystal lattice of hollow cages, like the one on the left of Figure 2. Empty, the
# lattice would collapse. But a small **guest molecule** of gas can sit in each cage and prop it open. The result is a
# **gas hydrate**. It looks like packed snow, and under pressure it is stable well above 0 °C.
#
# Two lattices are common, each with small and large cages. Methane alone forms **structure I hydrate**. Propane fits
# only the larger cage of **structure II hydrate**, and a little of it makes a gas form that one. Pentanes and heavier
# molecules are too large for either, and helium and hydrogen too small to be held at a pipeline's pressures.
# Our model lets them only dilute
# the guests, and treats traces of oxygen, argon and carbon monoxide likewise. [Sloan and
# Koh](../book/references.md#sloan) is the standard book on the subject.
#
# At each pressure $p$ there is a **hydrate temperature** $T_\text{hyd}(p)$, below which gas and water are stable as
# hydrate. Its graph is the **hydrate curve**, on the right of Figure 2. To its left lies the **hydrate region**, and
# the number of degrees by which a gas is inside it is the **subcooling**. Notice that at the temperature of a deep
# sea, about 4 °C, a few megapascals are enough.

# %% tags=["lesson", "hide-input"]
# Figure 2
physics.cage_and_curve()

# %% [markdown]
# ### Where the hydrate curve comes from
#
# Heat flows to where the temperature is lowest. In the same way, water moves to the form in which its **chemical
# potential** is lowest. This is an energy per mole, and we measure it in units of $RT$, where $R$ = 8.314 J/(mol K)
# is the gas constant and $T$ is in kelvin.
#
# At a fixed temperature, raising the pressure by $\mathrm{d}p$ adds to the potential the volume of a mole times
# $\mathrm{d}p$: the extra work of pushing that mole into place. A mole of ideal gas has the volume $RT/p$, so it
# gains $RT\,\mathrm{d}p/p$. In our units that is $\mathrm{d}p/p$, the change in $\ln p$. A real gas obeys the same
# rule if we replace its pressure by a corrected one, the **fugacity**. For a component with the share $y$ of the
# molecules, its **mole fraction**, the fugacity is
#
# $$f = y\,\varphi\,p. \tag{1}$$
#
# The **fugacity coefficient** $\varphi$ is 1 in an ideal gas, and less where molecules attract each other. The
# library takes it from the equation of state of Soave, Redlich and Kwong (SRK), a refinement of the ideal gas law.
# All that we need is this: *a potential changes as the logarithm of the fugacity.*
#
# *The cost of the lattice.* Water in an empty lattice has a higher potential than liquid water, by an amount $W$. At
# $T_0$ = 273.15 K and no pressure, the excess is $\Delta G_0$. Melting the lattice takes a heat $\Delta h_0$, and
# thermodynamics says that each kelvin of warming then adds $\Delta h_0/(RT^2)$ to $W$. The lattice is also bulkier
# than the liquid by $\Delta v$, which costs the work $p\,\Delta v$. Integrate over the temperature, and add the
# three:
#
# $$W = \frac{\Delta G_0}{R\,T_0} + \frac{\Delta h_0}{R}\Big(\frac{1}{T_0} - \frac{1}{T}\Big) + \frac{p\,\Delta v}{R\,T}. \tag{2}$$
#
# *The gain from the guests.* Let a share $\theta$ of the cages be full. Guests enter the empty ones at a rate
# proportional to $f\,(1 - \theta)$, and leave the full ones at a rate proportional to $\theta$. The rates balance
# when $\theta = C f\,(1 - \theta)$, where the **Langmuir constant** $C$ says how well the guest fits the cage. So
#
# $$\theta = \frac{C f}{1 + C f}. \tag{3}$$
#
# In any mixture, if the potential of one component rises, that of the other falls, in the ratio of their amounts (the
# Gibbs–Duhem relation). With $\nu$ cages for each water molecule there are $\nu\,\theta$ guests, so raising $\ln f$
# by $\mathrm{d}f/f$ lowers the water's potential by $\nu\,\theta\,\mathrm{d}f/f$. Put in equation (3), and integrate
# from $f = 0$: the gain is $\nu \ln(1 + C f)$. With several kinds of cage $c$, and several guests $i$ that compete
# for them, the gain is
#
# $$H = \sum_c \nu_c \ln\Big(1 + \sum_i C_{ci}\,f_i\Big). \tag{4}$$
#
# Hydrate is stable if the gain exceeds the cost, $H > W$, and the hydrate temperature is where they are equal. This
# is the **van der Waals–Platteeuw model**.
#
# Take methane. In structure I, every 23 molecules of water make 1 small cage and 3 large ones, so $\nu$ is 1/23 and
# 3/23. The constants are those of [Munck and others](../book/references.md#munck), which we have second-hand:
# $\Delta G_0$ = 1,264 J/mol, $\Delta h_0$ = 4,858 J/mol and $\Delta v$ = 4.6 cm³/mol. Each Langmuir constant has the
# form $C = (a/T)\,e^{b/T}$, for $f$ in atmospheres, with the two numbers $a$ and $b$ that the code gives for each
# cage.

# %% tags=["lesson"]
R, T_0 = 8.314, 273.15
methane = {"CH4": 1}


def cost(T_c, p_mpa):
    """W of structure I, by equation (2)."""
    T = T_c + T_0
    excess, heat, volume = 1264, 4858, 4.6  # J/mol, J/mol and cm³/mol
    warming = heat / R * (1 / T_0 - 1 / T)
    return excess / (R * T_0) + warming + p_mpa * volume / (R * T)


def fillings(T_c, p_mpa):
    """C f of methane, in the small cage and in the large one."""
    T = T_c + T_0
    f_atm = fugacities(methane, T_c, p_mpa)["CH4"] / 0.101325  # equation (1)
    small = 0.7228e-3 / T * np.exp(3187 / T) * f_atm
    large = 23.35e-3 / T * np.exp(2653 / T) * f_atm
    return small, large


def gain(T_c, p_mpa):
    """H by equation (4): 23 molecules of water make 1 small cage and 3 large."""
    small, large = fillings(T_c, p_mpa)
    return 1 / 23 * np.log(1 + small) + 3 / 23 * np.log(1 + large)


ours_c = brentq(lambda T_c: gain(T_c, 7) - cost(T_c, 7), 0, 30)  # where H = W
methane_hydrate_c = hydrate.equilibrium_temperature(methane, 7)

# %% tags=["lesson", "remove-input"]
small, large = fillings(4, 7)
surplus = gain(4, 7) - cost(4, 7)
report.say(rf"""
Take methane at 4 °C and 7 MPa. Its fugacity is {fugacities(methane, 4, 7)["CH4"]:.2f} MPa, and $Cf$ is {small:.1f} in the
small cage and {large:.1f} in the large one. By equation (3), {small / (1 + small):.0%} and {large / (1 + large):.0%} of them
are full. Equation (4) gives $H$ = (ln {1 + small:.1f} + 3 ln {1 + large:.1f})/23 = {gain(4, 7):.3f}, and equation (2) gives
$W$ = {cost(4, 7):.3f}. So hydrate is stable. Figure 3 shows that warming lowers $H$ and raises $W$, until they meet at
{ours_c:.1f} °C. The library gives {methane_hydrate_c:.1f} °C, because it also lets $\Delta h_0$ change with the temperature.
It tries both structures, and ice as well as liquid water.
""")

# %% tags=["lesson", "hide-input"]
# Figure 3
physics.balance(gain, cost, 7)

# %% [markdown]
# The two lines of Figure 3 are nearly straight, which gives a rule for work by hand. Their gap grows by
# $\Delta h/(RT^2)$ for each kelvin of cooling, where $\Delta h \approx$ 9 kJ is the heat that melts a full hydrate,
# for a mole of its water. Near 280 K that makes
#
# $$H - W \approx \frac{T_\text{hyd} - T}{72\ \text{K}}. \tag{5}$$
#
# ### What methanol, glycol and salt do
#
# The lattice takes in water alone. Whatever is dissolved in the liquid therefore makes the liquid more stable, and
# not the hydrate, just as salt melts the ice on a road. Operators inject methanol or **monoethylene glycol** (MEG)
# for this purpose, and call them **inhibitors**. Salt comes with the water of the reservoir, as a **brine**.
#
# The measure of the effect is the **activity of water**, $a_w$: its fugacity in the solution, as a share of that in
# pure water. The liquid's potential changes by $\ln a_w$, which is negative, so the cost of the lattice rises to
# $W - \ln a_w$. The balance is now $H - W = -\ln a_w$. By equation (5), it is reached at a temperature that is lower
# by
#
# $$\Delta T \approx -72\ \text{K} \times \ln a_w. \tag{6}$$
#
# This is the **hydrate depression**. In a weak solution $a_w$ is about the mole fraction of the water (**Raoult's
# law**), so what counts is the *number* of dissolved particles. A dose is given in per cent by weight, wt%. In 100 g
# of a solution with the dose $w$, there are $w/M$ moles of a solute of molar mass $M$, and $(100 - w)/18$ of water:
#
# $$a_w \approx \frac{(100 - w)/18}{(100 - w)/18 + w/M}. \tag{7}$$
#
# The table works through equations (7) and (6) for 10 wt%. Common salt, NaCl, splits into two ions, and so counts
# twice.

# %% tags=["lesson", "hide-input"]
physics.solutes_by_hand(10, 7)

# %% [markdown]
# Strong solutions depart from the simple count. So the library takes $\ln a_w$ from fitted polynomials, attributed to
# [Hu and others](../book/references.md#hu), and solves the balance in full. Figure 4 shows the result: for the same
# depression, it takes a good deal more MEG than methanol.

# %% tags=["source-check", "hide-input"]
# Figure 4
fluids.depressions()

# %% [markdown]
# ### How much water a gas holds
#
# So far we have assumed that liquid water is there. But gas enters a line with its water as vapour, and can hold only
# so much. In a **saturated gas** the water has the same fugacity as liquid water, so that none moves either way.
#
# In the gas, that fugacity is given by equation (1). In the liquid, it is the **vapour pressure** $p_\text{sat}(T)$,
# at which water boils at that temperature, but raised a little because the liquid is compressed. The work on its
# molar volume, $v_w$ = 18 cm³/mol, adds $v_w\,(p - p_\text{sat})/(RT)$ to its potential, and so to the logarithm of
# its fugacity. Set the two fugacities equal, and solve for the mole fraction of water:
#
# $$y = \frac{p_\text{sat}}{\varphi\,p}\,\exp\frac{v_w\,(p - p_\text{sat})}{RT}. \tag{8}$$
#
# Engineers quote the **water content** $Q$, in milligrams for each cubic metre that the gas would fill at 20 °C and 1
# atm. That much gas is 41.6 mol, and a mole of water is 18.0 g. So a saturated gas holds
# $Q_\text{sat} = 749{,}000\,y$ mg/m³.

# %% tags=["lesson"]
p_sat = water.vapour_pressure(4)  # in MPa, at 4 °C
phi = physics.water_fugacity_coefficient(4, 7)  # in methane at 7 MPa, by SRK
compression = np.exp(18 * (7 - p_sat) / (R * (4 + T_0)))
y = p_sat / (phi * 7) * compression  # equation (8)
Q_sat = 749_000 * y

# %% tags=["lesson", "remove-input"]
growth = np.log(water.water_content(5, 7, gas=methane) / water.water_content(4, 7, gas=methane))
report.say(rf"""
For our methane at 4 °C and 7 MPa, $p_\text{{sat}}$ is {1e6 * p_sat:.0f} Pa, the exponential is {compression:.3f}, and SRK gives
$\varphi$ = {phi:.3f}. So $y$ = {report.sci(y, 4)}, and $Q_\text{{sat}}$ = {Q_sat:.1f} mg/m³. The library's `water_content`
gives {water.water_content(4, 7, gas=methane):.1f}. The vapour pressure is steep in the temperature, so each kelvin of cooling
takes about {growth:.0%} off this.
""")

# %% [markdown]
# A cooling gas therefore reaches a temperature at which the water that it came in with is all that it can hold. This
# is its **dew point**, $T_\text{dew}(p)$. Below it, liquid condenses, and is called **free water**. A gas that drops
# it in the line is a **wet gas**. Figure 5 shows that the pressure matters too, as the $1/p$ of equation (8) says,
# and through $\varphi$ so does the kind of gas.

# %% tags=["source-check", "hide-input"]
# Figure 5
fluids.water_contents()

# %% [markdown]
# ### Hydrate straight from the vapour
#
# Is a gas safe as long as it stays above its dew point? Not quite. On a clear night, frost grows on grass that never
# gets wet. A solid that is more stable than the liquid can draw water from air that is too dry for dew. Hydrate does
# the same in a pipe.
#
# By equation (1), the fugacity of the vapour is proportional to its content. So it has the activity
# $a_w = Q/Q_\text{sat}$, and drying a gas acts as a solute would. Hydrate is stable if $H > W - \ln(Q/Q_\text{sat})$.
# Solved for $Q$, this says that the content must be above
#
# $$Q_\text{hyd} = Q_\text{sat}\,e^{-(H - W)}. \tag{9}$$
#
# At the hydrate temperature $H = W$, and the two contents agree. Below it, $Q_\text{hyd}$ is the smaller, as Figure 6
# shows. The **frost point** $T_\text{frost}(p)$, also called the hydrate dew point, is where a cooling gas first
# meets either limit. For a wet gas, which meets $Q_\text{sat}$ while it is too warm for hydrate, it is just the dew
# point.

# %% tags=["lesson", "remove-input"]
subcooled = methane_hydrate_c - 4
Q_hyd = Q_sat * np.exp(-subcooled / 72)
report.say(rf"""
Our methane at 4 °C is {subcooled:.1f} K below its hydrate temperature, so equation (5) gives $H - W \approx$ {subcooled / 72:.3f}.
By equation (9), $Q_\text{{hyd}}$ is {Q_hyd:.1f} mg/m³, and the library's `water_limit` gives {hydrate.water_limit(methane, 4, 7):.1f}.
A gas with {(Q_hyd + Q_sat) / 2:.0f} mg/m³ drops no liquid there, and still forms hydrate.
""")

# %% tags=["source-check", "hide-input"]
# Figure 6
fluids.frost_and_dew()

# %% [markdown]
# ### Pressure and temperature along the line
#
# We now know at which pressures and temperatures hydrate forms. Next we need those of the gas, at each distance $x$
# from the inlet. Take the slice of Figure 7, of length $\mathrm{d}x$. The pipe has the outside diameter $D$, and a
# bore (inside diameter) $d$ of area $A = \pi d^2/4$. The flow is steady, so the same mass $\dot m$ passes every
# section in a second. Gas of density $\rho$ then has the speed $v = \dot m/(\rho A)$. We ignore the little liquid in
# it, and its slight acceleration.

# %% tags=["lesson", "hide-input"]
# Figure 7
physics.slice_of_pipe()

# %% [markdown]
# *Forces.* The wall drags on the gas with a stress $\tau = \lambda\,\rho\,v^2/8$. This defines the **friction
# factor** $\lambda$, a pure number that is about 0.01 in a large gas line. Take it as given: the library finds it
# from the flow and the wall's roughness, by an empirical formula (Colebrook's; see
# [White](../book/references.md#white)). The drag on the slice is $\tau\,\pi d\,\mathrm{d}x$. If the pipe rises by
# $\mathrm{d}z$, gravity $g_0$ pulls back with $\rho\,g_0 A\,\mathrm{d}z$. The difference of the pressures on the two
# faces, a force $-A\,\mathrm{d}p$, must balance both. Divide by $A\,\mathrm{d}x$:
#
# $$\frac{\mathrm{d}p}{\mathrm{d}x} = -\frac{\lambda\,\rho\,v^2}{2\,d} - \rho\,g_0\,\frac{\mathrm{d}z}{\mathrm{d}x}. \tag{10}$$
#
# *Energy.* Each square metre of the pipe's surface loses the heat $U\,(T - T_\text{ground})$ in a second. The
# **overall heat-transfer coefficient** $U$ stands for wall, coating and soil together; see [Incropera and
# others](../book/references.md#incropera). This heat, and the work of lifting the gas, come out of its **enthalpy**
# $h$, the energy that a kilogram of flowing gas carries:
#
# $$\begin{aligned} \dot m\,\mathrm{d}h = {} & -U\,\pi D\,(T - T_\text{ground})\,\mathrm{d}x \\ & - \dot m\,g_0\,\mathrm{d}z. \end{aligned} \tag{11}$$
#
# In an ideal gas $\mathrm{d}h = c_p\,\mathrm{d}T$, with the heat capacity $c_p$. A real gas also cools as it expands,
# because its molecules must be pulled apart. This is **Joule-Thomson cooling**, of $\mu_\text{JT}$ kelvin for each
# unit of pressure lost, and it makes $\mathrm{d}h = c_p\,(\mathrm{d}T - \mu_\text{JT}\,\mathrm{d}p)$. Put that into
# equation (11), and divide by $\dot m\,c_p\,\mathrm{d}x$:
#
# $$\begin{aligned} \frac{\mathrm{d}T}{\mathrm{d}x} = {} & -\frac{T - T_\text{ground}}{\ell} \\ & + \mu_\text{JT}\,\frac{\mathrm{d}p}{\mathrm{d}x} - \frac{g_0}{c_p}\,\frac{\mathrm{d}z}{\mathrm{d}x}. \end{aligned} \tag{12}$$
#
# Here $\ell = \dot m\,c_p/(U \pi D)$ is a length. With the first term alone, the excess over the ground's temperature
# falls in proportion to itself, and so decays exponentially from that at the inlet:
#
# $$T - T_\text{ground} = (T_\text{in} - T_\text{ground})\,e^{-x/\ell}. \tag{13}$$
#
# In full, equations (10) and (12) are solved in steps, since $\rho$, $c_p$ and $\mu_\text{JT}$ change on the way. The
# code takes steps of one kilometre along the published line, which we take as flat.

# %% tags=["lesson"]
paper = hydrate_line.WetGasLine()  # the published line, whatever the parameters
D = paper.diameter_mm / 1000
d = D - 2 * paper.wall_mm / 1000


def one_kilometre(p_mpa, T_c):
    """The changes in pressure and temperature, and the values behind them."""
    state = properties(paper.gas, T_c, p_mpa)
    rho = state.density_kg_m3
    speed = paper.flow_kg_s / (rho * np.pi * d**2 / 4)
    reynolds = rho * speed * d / state.viscosity_pa_s  # only for the friction factor
    friction = flow.friction_factor(reynolds, paper.roughness_mm / 1000 / d)
    dp_mpa = -friction * rho * speed**2 / (2 * d) * 1000 / 1e6  # equation (10)
    loss = paper.heat_transfer_w_m2_k * np.pi * D
    ell_km = paper.flow_kg_s * state.cp_j_kg_k / loss / 1000
    to_ground = (T_c - paper.ground_temperature_c) / ell_km
    dT = -to_ground + state.joule_thomson_c_mpa * dp_mpa  # equation (12)
    return dp_mpa, dT, (state, speed, friction, ell_km)


p_mpa, T_c = paper.inlet_pressure_mpa, paper.inlet_temperature_c
for _ in range(100):
    dp_mpa, dT, _ = one_kilometre(p_mpa, T_c)
    p_mpa += dp_mpa
    T_c += dT

by_library = paper.mean_profile()

# %% tags=["lesson", "remove-input"]
dp_mpa, dT, (state, speed, friction, ell_km) = one_kilometre(
    paper.inlet_pressure_mpa, paper.inlet_temperature_c
)
excess_c = paper.inlet_temperature_c - paper.ground_temperature_c
report.say(rf"""
Follow the first step by hand. The gas enters at {paper.inlet_pressure_mpa:g} MPa and {paper.inlet_temperature_c:g} °C, where
$\rho$ = {state.density_kg_m3:.1f} kg/m³. A flow of {paper.flow_kg_s:g} kg/s in a bore of {d:.3f} m has $v$ = {speed:.2f} m/s.
With $\lambda$ = {friction:.4f}, equation (10) takes {-1000 * dp_mpa:.1f} kPa in a kilometre. Next, $c_p$ =
{state.cp_j_kg_k:,.0f} J/(kg K), $U$ = {paper.heat_transfer_w_m2_k:g} W/(m² K) and $D$ = {D:g} m make $\ell$ = {ell_km:.1f} km.
The gas is {excess_c:g} K warmer than the ground, so it loses {excess_c:g}/{ell_km:.1f} = {excess_c / ell_km:.2f} K to it. With
$\mu_\text{{JT}}$ = {state.joule_thomson_c_mpa:.1f} K/MPa, expansion takes another {-state.joule_thomson_c_mpa * dp_mpa:.2f} K.

After the last step the gas is at {p_mpa:.2f} MPa and {T_c:.2f} °C. The library's solver, whose steps are more accurate, gives
{by_library.pressure_mpa[-1]:.2f} MPa and {by_library.temperature_c[-1]:.2f} °C.
""")

# %% [markdown]
# ### The limit state
#
# The solver gives $p$ and $T$ at about a hundred points along the line, its *nodes*. At each we need a
# [margin](sampling.ipynb), a function $g$ that is negative on failure. Here failure means that hydrate is stable,
# which takes both cold and water.
#
# The study takes the subcooling $T_\text{hyd} - T$, multiplies it by a switch that is 1 where there is free water and
# 0 elsewhere, and counts hydrate where the product is positive (its Eqs. 2.1 and 2.3). So the gas must be below both
# its hydrate temperature and its dew point, which is to say below the lower of the two. That gives a margin for the
# same event, with no jump in it:
#
# $$g = T - \min\big(T_\text{hyd}(p),\; T_\text{dew}(p)\big). \tag{14}$$
#
# This rule of free water suits the wet gas that the study is about, and we keep it to check the study's claims. To
# cover dried gas too, our own results put the frost point in place of the dew point:
#
# $$g = T - \min\big(T_\text{hyd}(p),\; T_\text{frost}(p)\big). \tag{15}$$
#
# Check equation (15) on the rows of this table. At the first place the gas is warm and dry. At the second it has
# dropped water, but is still too warm for hydrate. At the third, it is below both temperatures.

# %% tags=["lesson", "hide-input"]
physics.three_places(paper, [20, 60, 90])

# %% [markdown]
# A brine is free water from the inlet on, however dry the gas, so then only $T_\text{hyd}$ counts. In the code,
# `solutes` holds the inhibitors and salts by name. The water content is the given one, or a trace if that is 0, since
# a gas with no water has no frost point. The two errors stay at 0 until we go beyond the source.

# %% tags=["lesson"]
x_km, z_m = case.nodes()
solutes = case.solutes.keywords()
given_content = case.modelled_water_mg_m3


def solve(**changes):
    """p and T along the line: a row for each inlet, NaN if it cannot flow."""
    values = case.means()
    values.update(changes)
    return flow.steady_profile(gas, x_km, height_m=z_m, **values, strict=False)


def margin(p, T, solutes=solutes, content=given_content, errors_c=(0, 0)):
    T_hyd = hydrate_line.hydrate_temperature(gas, p, **solutes) + errors_c[0]
    if case.solutes.salt_wt_pct > 0:
        return T - T_hyd
    T_frost = hydrate_line.frost_point(gas, p, content) + errors_c[1]
    return T - np.minimum(T_hyd, T_frost)  # equation (15)


# %% [markdown]
# ### The same limit state in pressure
#
# A hydrate curve can be read along either axis. At the gas's temperature, the **hydrate pressure** $p_\text{hyd}(T)$
# is the lowest at which hydrate is stable, and the study offers a second margin (its Eq. 2.2, with our sign):
#
# $$g_p = p_\text{hyd}(T) - p. \tag{16}$$
#
# The curve rises, so gas that is colder than $T_\text{hyd}(p)$ also has a pressure above $p_\text{hyd}(T)$. Hence
# equation (16) and $T - T_\text{hyd}$ change sign at the same place, as Figure 8 shows, and give the same
# probability. One says by how much the gas may cool, and the other by how much its pressure may rise. The second
# suits a line that is being packed with more gas than it delivers.

# %% tags=["lesson"]
# Figure 8
mean_line = solve()
p_out, T_out = mean_line.pressure_mpa[-1], mean_line.temperature_c[-1]
g_T = T_out - hydrate_line.hydrate_temperature(gas, p_out, **solutes)
g_p = hydrate_line.hydrate_pressure(gas, T_out, **solutes) - p_out  # equation (16)
lesson.two_margins(case, float(g_T), float(g_p))

# %% [markdown]
# ### From one line to a probability
#
# The study takes the inlet's pressure, temperature and flow as random. It draws them as a [Latin
# hypercube](sampling.ipynb), which cuts the probabilities from 0 to 1 into $n$ equal slices, and takes one value from
# each. For an input with the distribution function $F$, and with $r_k$ uniform between 0 and 1, the value from slice
# $k$ is
#
# $$X_k = F^{-1}\Big(\frac{k - 1 + r_k}{n}\Big). \tag{17}$$
#
# Each input's values are then shuffled separately, so that they pair at random. The study knows of no accepted
# distribution for an inlet, so it tries several of the [usual families](distributions.ipynb). Among them is the
# **Rayleigh distribution**, a Weibull distribution of shape 2. Figure 9 shows that equation (17) serves for them all.


# %% tags=["lesson"]
# Figure 9
def latin_hypercube(variables, n):
    rng = np.random.default_rng(seed)
    drawn = {}
    for name, variable in variables.items():
        if np.isscalar(variable):  # an input with no spread is a plain number
            drawn[name] = np.full(n, variable)
        else:
            slices = (np.arange(n) + rng.random(n)) / n
            drawn[name] = rng.permutation(variable.ppf(slices))  # equation (17)
    return drawn


spread_mpa = inlet_pressure_sd_mpa
if spread_mpa == 0:
    spread_mpa = 0.1 * inlet_pressure_mpa  # or there would be nothing to draw
families = {}
for name in ["normal", "lognormal", "gumbel", "exponential", "rayleigh", "uniform"]:
    families[name] = reliability.from_moments(name, inlet_pressure_mpa, spread_mpa)
lesson.histograms(families, latin_hypercube(families, 1000))

# %% [markdown]
# Now solve the line once for each inlet. Some inlets are no flow at all, because too little pressure cannot push the
# gas to the outlet. We say that the line does not *carry* them, and count them apart. If it carries $n$ inlets, and
# $k(x)$ of those have a negative margin at the distance $x$, the probability of hydrate there is
#
# $$\hat p_f(x) = \frac{k(x)}{n}. \tag{18}$$
#
# One plug stops the whole line, so the nodes form a [series system](rare_events.ipynb), which fails if any part does.
# Its margin is the least along the line, and the probability of hydrate anywhere is that of a negative value of
#
# $$g_\text{min} = \min_x g(x). \tag{19}$$


# %% tags=["lesson"]
def margins_of(lines):
    """A row for each inlet that the line carries, and a column for each node."""
    flows = lines.carried
    return margin(lines.pressure_mpa[flows], lines.temperature_c[flows])


g = margins_of(solve(**latin_hypercube(case.inlet(), 1000)))
probability = np.mean(g < 0, axis=0)  # equation (18)
anywhere = np.mean(g.min(axis=1) < 0)  # equation (19)

# %% [markdown]
# One call of the library takes the case through these steps, with more samples, and through those that come later in
# the chapter.

# %%
found = hydrate_line.locate_hydrate(case)

# %% tags=["lesson", "remove-input"]
report.say(rf"""
Of our {len(g):,} samples that flow, {np.sum(g[:, -1] < 0):,} have hydrate at the outlet, and the probability of hydrate
anywhere is {answer.chance(anywhere, len(g))}. The library draws {samples:,} of its own, and finds
{answer.chance(found.inlet_only.anywhere, answer.carried(found.inlet_only))}. The two differ by sampling error.
""")

# %% [markdown]
# ## Results
#
# The answer gives two probabilities. The first is the one to act on: it counts all uncertainties, including those of
# the ground and of the model. The second is the study's, and has inlet uncertainty only. "Beyond the source" explains
# the first, and the remedies.

# %% tags=["hide-input"]
answer.show(found)
answer.save(found)

# %% [markdown]
# ### At the mean inlet
#
# Figure 10 puts the line on the plane of the hydrate curve. Follow it from the inlet, on the right. The gas loses
# heat much faster than pressure, so it moves almost straight to the left. It crosses the frost point first, which for
# so wet a gas is the dew point, and then the hydrate curve. The marks crowd together as the gas nears the ground's
# temperature, as equation (13) says.

# %% tags=["figure", "hide-input"]
# Figure 10
answer.at_the_mean(found)
figures.path(found)

# %% [markdown]
# ### The probability along the line
#
# The upper panel of Figure 11 shows the same crossing against distance, and the lower one shows equation (18). Notice
# at how shallow an angle the gas meets its hydrate temperature. A small change in either moves the onset a long way,
# and so a random inlet spreads the step into a slope. The pressure does most, because it moves the hydrate
# temperature along the whole line. A change in the inlet's temperature has mostly died away before it matters.
# The thick curve adds the uncertainties that the study leaves out, to which we return in "Beyond the source".

# %% tags=["figure", "report-main", "hide-input"]
# Figure 11
figures.along_the_line(found)
answer.with_a_random_inlet(found)

# %% tags=["source-check", "remove-input"]
node = int(np.searchsorted(x_km, 65))
tried_mpa = np.linspace(5, 8, 31)
critical_mpa = np.interp(0, -margins_of(solve(inlet_pressure_mpa=tried_mpa))[:, node], tried_mpa)
deviations = (critical_mpa - inlet_pressure_mpa) / inlet_pressure_sd_mpa
report.say(rf"""
One point of the curve can be checked by hand. Let only the pressure vary. At {x_km[node]:.0f} km, the solver gives a margin of
0 for an inlet at {critical_mpa:.2f} MPa, and hydrate at higher pressures. That is
({critical_mpa:.2f} − {inlet_pressure_mpa:g})/{inlet_pressure_sd_mpa:g} = {deviations:.2f} standard deviations above the mean, so the
probability is $\Phi$(−{deviations:.2f}) = {stats.norm.sf(deviations):.2f}. With all three inputs random, the samples give
{found.table.probability[node]:.2f}.
""")

# %% [markdown]
# ### How many samples, and which family?
#
# With one random input, hydrate at a node means that the input is beyond some threshold. Every slice of equation (17)
# but one lies wholly on one side of it. So a Latin hypercube errs by at most $1/n$, where random samples stay only
# within about $1/\sqrt{n}$, and that 19 times in 20. That is why a hundred samples settle the curve on the left of
# Figure 12. On the right, families with the same mean and standard deviation give much the same curve, and
# differ most where it nears 1.

# %% tags=["figure", "hide-input"]
# Figure 12
figures.samples_and_families(case)

# %% [markdown]
# That completes the physics and the probability. If you stop here, read "What to conclude" below. Exercises 1 to 5
# need nothing more.
#
# ## A stand-in for the solver: POD
#
# The study's solver is too slow for thousands of runs. A [surrogate](surrogates.ipynb) is a cheap function, fitted to
# a few runs, that stands in for a slow model. But here one run gives a whole profile, with a value at every node.
# **Proper orthogonal decomposition** (POD) uses the fact that all the profiles look alike: each is nearly their mean,
# plus a few fixed shapes in varying amounts. Statisticians call it **principal component analysis**.
#
# ### Finding the shapes
#
# Solve the line for a few inlets, and call the profiles **snapshots**. Subtract their mean $\bar T$ from each. What
# is left of snapshot $k$ is a vector $a_k$, with an entry for each node. We look for the one shape $\psi$, a vector
# of length 1, whose multiples come closest to all of them.
#
# The multiple that is closest to $a_k$ is its projection, $c_k\,\psi$ with the dot product $c_k = a_k \cdot \psi$. By
# Pythagoras, the squared error that remains is $|a_k|^2 - c_k^2$. So the best shape makes $s^2 = \sum_k c_k^2$ as
# large as possible.
#
# With only two nodes, each $a_k = (a_{k1}, a_{k2})$ is a point in a plane, and a shape is a direction,
# $\psi = (\cos\alpha, \sin\alpha)$. Then $c_k = a_{k1}\cos\alpha + a_{k2}\sin\alpha$. Square that, and add over the
# snapshots:
#
# $$\begin{aligned} s^2 = {} & \cos^2\alpha \sum_k a_{k1}^2 + \sin^2\alpha \sum_k a_{k2}^2 \\ & + \sin 2\alpha \sum_k a_{k1}\,a_{k2}. \end{aligned} \tag{20}$$
#
# Turn $\alpha$ until equation (20) is largest, and $\psi$ points along the cloud of points. What it misses lies at
# right angles to it, and that direction is the second shape.
#
# With a hundred nodes the idea is the same: find the best direction, then the best at right angles to it, and so on.
# These shapes are the **POD modes** $\psi_j$, and the $s_j$ that go with them are the **singular values**. A standard
# routine, the **singular value decomposition** (SVD), finds them all at once from a table $A$ whose rows are the
# $a_k$. (If you know linear algebra: the modes are the eigenvectors of $A^\top A$.) With $m$ modes, a profile is
#
# $$T(x) \approx \bar T(x) + \sum_{j=1}^{m} c_j\,\psi_j(x). \tag{21}$$
#
# The squared error over all snapshots is the sum of the $s_j^2$ that were left out. Only the $m$ numbers $c_j$ depend
# on the inlet, so for a new inlet we interpolate those.
#
# Take a made-up case with two nodes. Inlets at 25, 30 and 35 °C give the temperatures (18, 9), (19, 13) and (23, 14).

# %% tags=["lesson"]
few = np.array([[18, 9], [19, 13], [23, 14]])
A = few - few.mean(axis=0)
_, s, modes = np.linalg.svd(A)  # modes[0] makes equation (20) largest
c = A @ modes[0]  # each snapshot's amount of the first mode
at_32 = few.mean(axis=0) + np.interp(32, [25, 30, 35], c) * modes[0]  # equation (21)


# %% tags=["lesson", "remove-input"]
def pair(values):
    return f"({physics.signed(values[0], '.0f')}, {physics.signed(values[1], '.0f')})"


product = A.T @ A
report.say(rf"""
Their mean is {pair(few.mean(axis=0))}, so the $a_k$ are {pair(A[0])}, {pair(A[1])} and {pair(A[2])}. The three sums of
equation (20) are {product[0, 0]:.0f}, {product[1, 1]:.0f} and {product[0, 1]:.0f}, so $s^2$ = {product[0, 0]:.0f} + {product[0, 1]:.0f} $\sin 2\alpha$.
That is largest at 45°, so the first mode is $(1, 1)/\sqrt{{2}}$, with $s^2$ = {s[0] ** 2:.0f}. At right angles to it is
$(1, -1)/\sqrt{{2}}$, with $s^2$ = {s[1] ** 2:.0f}. The first mode, in which both nodes warm together,
holds {s[0] ** 2 / np.sum(s**2):.0%} of the variation. Its amounts in the three snapshots are
{physics.signed(-abs(c[0]), ".2f")}, {abs(c[1]):.0f} and {abs(c[2]):.2f}. For an inlet at 32 °C we interpolate
$c$ = {np.interp(32, [25, 30, 35], abs(c)):.2f}, and equation (21) predicts {pair(at_32)} without a solve.
""")

# %% [markdown]
# ### POD on the line
#
# The library's `Pod` takes the same steps. With three inputs, it interpolates each $c_j$ by **radial basis
# functions**: a linear function of the inputs, plus a weighted sum of the cubed distances to the snapshots' inlets,
# with weights that make it pass through every snapshot.
#
# Here 100 `inlets` fill a box around the mean inlet, corners included, and we keep five modes each for pressure and
# temperature. Figure 13 shows how plain the first modes are: the first shifts the whole profile, the second tilts it,
# and the third bends it.

# %% tags=["lesson"]
# Figure 13
inlets, fresh = lesson.inlets_in_a_box(case, solve)
snapshots = solve(**inlets)
pod_p = reliability.Pod(inlets, snapshots.pressure_mpa, modes=5)
pod_t = reliability.Pod(inlets, snapshots.temperature_c, modes=5)
lesson.pod_shapes(x_km, snapshots.temperature_c, pod_t.modes)

# %% [markdown]
# A stand-in must be tested on solves that it has not seen, so we try 200 `fresh` inlets. In Figure 14 the singular
# values fall so steeply that five modes leave out almost nothing. The error that remains comes from the
# interpolation.

# %% tags=["lesson"]
# Figure 14
truth = solve(**fresh)
misses = pod_p(fresh) - truth.pressure_mpa, pod_t(fresh) - truth.temperature_c
hydrate_by_pod = margin(pod_p(fresh), pod_t(fresh)) < 0
hydrate_by_solver = margins_of(truth) < 0
same_verdict = hydrate_by_pod == hydrate_by_solver
lesson.pod_modes_and_errors(case, inlets, (pod_p, pod_t), misses, same_verdict)

# %% [markdown]
# Now use it as the study does: count by equation (18), but take each profile from POD. A few inlets lie outside the
# box, where an interpolation must never be trusted. They are the extreme ones, and may not be dropped, so the solver
# does those. In Figure 15 the two ways cannot be told apart.

# %% tags=["lesson"]
# Figure 15
sample = latin_hypercube(case.inlet(), 2000)
inside = pod_p.covers(sample)
in_box = {name: values[inside] for name, values in sample.items()}
beyond_box = {name: values[~inside] for name, values in sample.items()}

margins = []
if inside.any():
    margins.append(margin(pod_p(in_box), pod_t(in_box)))
if not inside.all():
    margins.append(margins_of(solve(**beyond_box)))
through_pod = np.mean(np.vstack(margins) < 0, axis=0)

by_solver = np.mean(margins_of(solve(**sample)) < 0, axis=0)
lesson.through_pod(x_km, through_pod, by_solver, inside)

# %% [markdown]
# Our solver takes all samples at once, and is fast enough that the chapter's results come from it alone. The
# [guide](../book/guide/performance.md) compares the two speeds.
#
# ## Beyond the source

# %% [markdown] tags=["source-check"]
# ### A dried gas, by both rules
#
# On the published line, equations (14) and (15) give nearly the same onset, since its gas is wet. But gas for sale is
# dried first. Figure 16 shows a *made-up* line of such gas, which settles between its dew point and its frost point.

# %% tags=["source-check"]
# Figure 16
dried = hydrate_line.WetGasLine(
    gas={"C1": 90, "C2": 5, "C3": 2, "iC4": 0.3, "nC4": 0.4, "N2": 1, "CO2": 1.3},
    water_mg_m3=110,
    inlet_pressure_mpa=7.5,
    inlet_pressure_sd_mpa=0.3,
    inlet_temperature_c=20,
    flow_kg_s=50,
    ground_temperature_c=4,
    heat_transfer_w_m2_k=10,
    samples=1000,
)
dried_km, _ = dried.nodes()
dried_inlet = dried.means()
dried_inlet.update(dried.inlet())
options = {"water_mg_m3": 110, "samples": 1000, "rng": 1, "free_water_only": True}
by_free_water = hydrate_line.probability(dried.gas, dried_km, dried_inlet, **options)
fluids.two_rules(hydrate_line.locate_hydrate(dried), by_free_water.probability)

# %% [markdown] tags=["source-check"]
# Such hydrate grows slowly, since the gas brings little water. But the gas flows for years. A dew point that is just
# below the coldest ground is therefore not dry enough.
#
# ### How wrong is the hydrate model?
#
# A design for a probability of 0.001 means nothing if the hydrate curve may be off by more than the margin. So
# compare the model with measurements, and call the measured temperature less the computed one the **model error**
# $e$. Its mean is the **bias**. Figure 17 is a **parity plot**, of computed against measured values, with a panel for
# each kind of fluid.

# %% tags=["source-check", "hide-input"]
# Figure 17
points = accuracy.measured_and_computed()
accuracy.parity(points)

# %% [markdown] tags=["source-check"]
# The model is best for natural gas, though few of those points have propane. It is about twice as uncertain for
# **sour gas**, which holds hydrogen sulphide, H₂S. With an inhibitor it scatters most, and credits the dose with too
# much.
#
# A design takes $e$ as normal, with the bias and the standard deviation $\sigma_e$ of the last column. That deviation
# is wider than the measured one, $s$, because $n$ points give only estimates. A new point differs from their mean by
# its own scatter and by that of the mean, so its variance is larger by the factor $1 + 1/n$. And since $s$ is
# uncertain too, the difference follows **Student's distribution** with $n - 1$ degrees of freedom, which is like the
# normal but has longer tails. Let $t$ be the value that it exceeds one time in a thousand; for a standard normal
# variable that is 3.09. We choose $\sigma_e$ so that the two reach equally far:
#
# $$3.09\,\sigma_e = t\,s\,\sqrt{1 + 1/n}. \tag{22}$$

# %% tags=["source-check", "remove-input"]
dosed = points[points.kind.isin(["methanol", "meg"])]
e = dosed.temperature_c - dosed.ours_c
t = stats.t.isf(0.001, len(e) - 1)
widening = np.sqrt(1 + 1 / len(e))
salt, wet = accuracy.SaltCheck(), accuracy.WaterCheck()
report.say(rf"""
The {len(e)} points with methanol or MEG are taken together, and have a mean of {e.mean():.2f} K and $s$ = {e.std():.2f} K.
Equation (22) gives $\sigma_e$ = {t:.2f} × {e.std():.2f} × {widening:.3f}/3.09 = {t * e.std() * widening / 3.09:.2f} K, and both are
rounded up. For salt we use a less favourable set than the figure's: {salt.points} points up to {salt.highest_mpa:g} MPa by
[Burgass and others](../book/references.md#burgass) and [Jibril and others](../book/references.md#jibril), with an error of
{salt.mean_c} ± {salt.sd_c} K, and a mean absolute one of {salt.mean_absolute_c} K.

Only the panel for salt is a blind test. We adjusted no constant to the other points, but where our sources gave different
values for one, we chose the value that agreed better with such measurements. So those panels may flatter the model a little.

The water content was compared with {wet.points} measurements from {wet.coldest_c:g} to {wet.warmest_c:g} °C. It errs on average
by {wet.co2:.0%} for CO₂, and is {wet.h2s_and_nitrogen:.0%} low for H₂S and nitrogen, which is the safe side. For methane it errs by
{wet.methane:.0%}, as often high as low; but there, two measurements at nearly one pressure differ by
{wet.between_measurements:.0%}. If all of that were the model's, it would be about {np.log1p(wet.methane) / growth:.0f} K of frost
point. To allow for so much, set `dew_point_error_sd_c` to {np.log1p(wet.methane) / growth:.0f}.

No measurement here checks:

- the frost point, or any water content below {wet.coldest_c:g} °C. For gas without H₂S or much CO₂ the frost point is within
  {wet.frost_from_neqsim_c} K of NeqSim's, and we assume an error of {paper.dew_point_error_sd_c:g} K. In dense CO₂ it is several
  kelvin warmer than NeqSim's;
- salt with any gas but CO₂, or MgCl₂ as more than a small part of a brine;
- salt together with an inhibitor, or methanol together with MEG. Their effects are added, and a run warns of it;
- helium, hydrogen, oxygen, argon and carbon monoxide, of which a run warns above 3 %; and more than a trace of pentanes and
  heavier molecules.
""")

# %% [markdown]
# ### Four more uncertain inputs
#
# Far from the inlet, equation (13) says that the gas takes the temperature of the ground, which changes with the
# season. The heat-transfer coefficient depends on soil and burial, and both the hydrate curve and the frost point
# have an error of their own. So we add these four inputs, and follow the least margin of equation (19).
#
# The hydrate model's error changes with what is in the water. So we draw a standard normal $u$ for each line, and
# give it the error $e = \text{bias} + \sigma_e\,u$ of its fluid.

# %% tags=["lesson"]
variables = case.inlet()
variables["ground_temperature_c"] = reliability.from_moments(
    "normal", ground_temperature_c, ground_temperature_sd_c
)
variables["heat_transfer_w_m2_k"] = reliability.from_moments(
    "lognormal", heat_transfer_w_m2_k, heat_transfer_cov * heat_transfer_w_m2_k
)
variables["u"] = reliability.normal(0, 1)
variables["frost"] = reliability.from_moments("normal", 0, dew_point_error_sd_c)

drawn = latin_hypercube(variables, 3000)
u = drawn.pop("u")  # the errors belong to the margin, and the rest to the solver
frost_errors_c = drawn.pop("frost")
sampled = solve(**drawn)


def least_margin(solutes=solutes, content=given_content):
    """One value for each sample that the line carries."""
    error = hydrate_error.measured(gas, **solutes)
    hydrate_errors_c = error.bias_c + error.sd_c * u
    flows = sampled.carried
    p, T = sampled.pressure_mpa[flows], sampled.temperature_c[flows]
    # A line has the same errors at every node.
    errors_c = hydrate_errors_c[flows, None], frost_errors_c[flows, None]
    return margin(p, T, solutes, content, errors_c).min(axis=1)  # equation (19)


least = least_margin()

# %% tags=["lesson", "remove-input"]
report.say(rf"""
The least margin is negative in {np.sum(least < 0):,} of these {len(least):,} samples. The probability of hydrate anywhere is
therefore {answer.chance(np.mean(least < 0), len(least))}, against {answer.chance(anywhere, len(g))} with only the inlet random.
More scatter moves a probability towards one half. So it *lowers* that of a line that fails at its mean, and raises that of a
safe one.
""")

# %% [markdown]
# ### Which input matters most? Sobol indices
#
# Seven inputs are now uncertain. Which is worth measuring better? The [importance factors of FORM](form.ipynb) answer
# that for a margin that is nearly linear. **Sobol indices** answer it for any output $Y$ of independent inputs
# $X_1, X_2, \ldots$, by asking how much of its variance each input causes. They share only their inventor with Sobol
# points. [Saltelli and others](../book/references.md#saltelli) is the usual textbook.
#
# Suppose that we learnt the value of $X_i$. Our best guess of $Y$ would be its mean over the other inputs,
# $m = \operatorname{E}[Y \mid X_i]$. Split the deviation of $Y$ from its overall mean into $m - \operatorname{E}[Y]$
# and $Y - m$, square the sum, and average. The cross term drops out, because at every value of $X_i$ the second part
# averages to 0. What is left is the **law of total variance**:
#
# $$\begin{aligned} \operatorname{Var} Y = {} & \operatorname{Var}\big(\operatorname{E}[Y \mid X_i]\big) \\ & + \operatorname{E}\big[\operatorname{Var}(Y \mid X_i)\big]. \end{aligned} \tag{23}$$
#
# The second term is the variance that would remain, on average, once $X_i$ is known. So the first is what knowing it
# would remove. As a share of the whole, that is the **first-order Sobol index**:
#
# $$S_i = \frac{\operatorname{Var}\big(\operatorname{E}[Y \mid X_i]\big)}{\operatorname{Var} Y}. \tag{24}$$
#
# An input may also act by changing the effect of another, which is called an **interaction**. To count that, suppose
# that we learnt all the inputs *except* $X_i$, written $X_{\sim i}$. Whatever variance remains needs $X_i$. Its share
# is the **total Sobol index**:
#
# $$S_i^\text{tot} = \frac{\operatorname{E}\big[\operatorname{Var}(Y \mid X_{\sim i})\big]}{\operatorname{Var} Y}. \tag{25}$$
#
# An input whose total index is near 0 may as well be held constant.
#
# To estimate equation (25), compute $Y$ for a sample. Then draw $X_i$ afresh, keep the rest, and compute $Y'$. With
# the rest given, $Y$ and $Y'$ are independent and have the same mean, so the mean square of their difference is twice
# their variance. Hence
#
# $$S_i^\text{tot} = \frac{\operatorname{E}\big[(Y - Y')^2\big]}{2\operatorname{Var} Y}. \tag{26}$$
#
# For a case by hand, take $Y = 2\,X_1 + X_1 X_2$, with both inputs standard normal.


# %% tags=["lesson"]
def toy(X1, X2):
    return 2 * X1 + X1 * X2


X1, X2, new_X1, new_X2 = np.random.default_rng(1).standard_normal((4, 100_000))
Y = toy(X1, X2)
total_1 = np.mean((Y - toy(new_X1, X2)) ** 2) / (2 * Y.var())  # equation (26)
total_2 = np.mean((Y - toy(X1, new_X2)) ** 2) / (2 * Y.var())

two = {"X1": stats.norm(), "X2": stats.norm()}
indices = reliability.sobol_indices(toy, two, rng=1)

# %% tags=["lesson", "remove-input"]
alone, together = 2**2, 1
whole = alone + together
report.say(rf"""
The two terms are uncorrelated, with the variances {alone} and {together}, so $\operatorname{{Var}} Y$ = {whole}.

- Given $X_1$, the mean of $Y$ is $2\,X_1$, whose variance is {alone}. By equation (24), $S_1$ = {alone / whole}.
- Given $X_2$, the mean of $Y$ is 0, whatever $X_2$ is. So $S_2$ = 0.
- Given $X_1$, the variance of $Y$ is $X_1^2$, whose mean is {together}. By equation (25), $S_2^\text{{tot}}$ = {together / whole}.
- Given $X_2$, the variance is $(2 + X_2)^2$, whose mean is {whole}. So $S_1^\text{{tot}}$ = {whole / whole:.0f}.

The second input does nothing alone, and yet it cannot be ignored. Our samples give total indices of {total_1:.2f} and
{total_2:.2f}, and the library gives {indices.total["X1"]:.2f} and {indices.total["X2"]:.2f}.
""")

# %% [markdown]
# ### What the inlet leaves out
#
# The left panel of Figure 18 shows what the four new inputs do: hydrate becomes possible much nearer to the inlet.
# The right one gives the total Sobol indices of the least margin. The ground's temperature leads, and the heat
# transfer counts for about as much as the inlet's pressure. The inlet's temperature and flow hardly count. These
# indices come from a small sample, so read them as a ranking. They also describe the whole scatter, and an input with
# a long tail can matter more to a rare failure than its index says.

# %% tags=["figure", "hide-input"]
# Figure 18
figures.everything_uncertain(found)

# %% [markdown]
# ### Methanol, MEG, or drier gas
#
# An inhibitor moves the hydrate curve to the left, and drying moves the frost point. By equation (15), either is
# enough. Let $q$ be the quantile of the least margin at the target probability $p_\text{target}$, so that
#
# $$\Pr(g_\text{min} < q) = p_\text{target}. \tag{27}$$
#
# For a target of 0.01, $q$ is the margin that only the worst hundredth of the samples fall below. The estimated
# probability is within the target if $q \ge 0$. So we strengthen the remedy until the $q$ of equation (27) is just 0,
# with the same samples at every try.
#
# That estimate has a sampling error, so such a dose is as likely to be too small as too large. The library therefore
# goes further. It strengthens the remedy until the upper end of the probability's 95 % confidence interval is within
# the target, and then rounds to the safe side. A rerun with that remedy meets the target.


# %% tags=["lesson"]
def spare_with_methanol(dose):
    dosed = dict(solutes, methanol_wt_pct=dose)
    return np.quantile(least_margin(dosed), target_probability)  # equation (27)


def spare_with_meg(dose):
    dosed = dict(solutes, meg_wt_pct=dose)
    return np.quantile(least_margin(dosed), target_probability)


def spare_with_drying(content):
    return np.quantile(least_margin(content=content), target_probability)


def just_enough(spare, none, most):
    """The weakest remedy that meets the target; None if even the most does not."""
    if spare(none) >= 0:
        return none
    if spare(most) <= 0:
        return None
    return brentq(spare, none, most, xtol=0.005)


strongest = hydrate.MAX_DOSE_WT_PCT
methanol = just_enough(spare_with_methanol, 0, strongest - meg_wt_pct)
meg = just_enough(spare_with_meg, 0, strongest - methanol_wt_pct)
content = just_enough(spare_with_drying, given_content, 0.1)

# %% tags=["lesson", "hide-input"]
report.table(
    {
        "Samples": ["ours", "the library's"],
        "Methanol (wt%)": [methanol, found.methanol_needed_wt_pct],
        "MEG (wt%)": [meg, found.meg_needed_wt_pct],
        "Water (mg/m³)": [content, found.dry_to_mg_m3],
    },
    "The library's remedies allow for sampling error, and ours do not. They also come from other samples, and a "
    "small quantile rests on few of them.",
    formats={"Methanol (wt%)": ".1f", "MEG (wt%)": ".1f", "Water (mg/m³)": ".0f"},
)

# %% tags=["figure", "hide-input"]
answer.remedies(found)

# %% [markdown]
# For a small target, the first few per cent of an inhibitor only pay for the larger error that comes with it. They
# cannot do harm, so the library never counts a dose as worse than none. It also takes `hydrate_error_sd_c` if that is
# above the measured error.
#
# Methanol evaporates, travels with the gas and condenses with the water, so much of it is lost. MEG takes a larger
# dose, but stays in the liquid and can be recovered. For the same reason it protects only the water that it reaches.
# A dried gas has no free water of its own. A dose then means an injected solution of that strength, which must wet
# the cold wall to draw the vapour into itself. Drying further is the surer remedy there.
#
# Salt, too, protects only the water that carries it. A brine runs along the bottom of the pipe, while water that
# condenses on the cold top is fresh. The probabilities take the salt to be in all the water, and a run warns if fresh
# water would miss the target. A dose takes no credit for the salt. Set `brine_mixes` only if waves of liquid or spray
# wash the whole wall, and then give the salts as they are once diluted.
#
# ### What if there were more inhibitor?
#
# Move the slider of Figure 19 until the hydrate temperature just clears the black line of the mean inlet. Then read
# how far the probability still is from the target.

# %% tags=["figure", "hide-input"]
# Figure 19
figures.methanol_slider(found)

# %% [markdown]
# ### What to conclude
#
# The probability is that the conditions for hydrate exist, not that the line plugs: growth takes time. It holds for
# steady flow, and a line that is shut in, with its flow stopped, cools all the way to the ground's temperature. Get
# that temperature right before you refine a distribution at the inlet. A dose is the inhibitor that stays in the
# water; more must be injected, since some evaporates. Dry a gas by its frost point, not by its dew point.
#
# The flow is that of one gas phase. A rich gas can drop hydrocarbon liquid, called **condensate**, as it cools or even
# as it loses pressure. Its heaviest molecules decide when, so a run tests for it with the hexanes and heavier kept
# apart, and says from where the line holds liquid. Most CO₂ lines run as a liquid or a dense fluid, which this flow
# model does not cover, and a run says so. The functions for hydrate and water content still serve for a single point
# of such a line.
#
# The [next chapter](hydrate_paths.ipynb) asks how near one operating point is to the hydrate region, and the one on
# [winterization](winterization.ipynb) weighs insulation and heating against methanol.

# %% [markdown] tags=["source-check"]
# ## Against the source
#
# The paper does not say where its hydrate curve and its dew point come from, so these are ours. Everything in this
# part uses the paper's own rule that hydrate needs free water, equation (14).
#
# ### The paper's five families
#
# The paper's Table 3.1 turns a uniform number $u$ into a value of each family, as follows. The symbols are the
# paper's: here $\mu$, $\sigma$ and $\lambda$ are only the family's parameters, and not always a mean or a standard
# deviation.
#
# | Family | Value, as the paper prints it |
# |---|---|
# | normal | $\mu + \sigma\sqrt{-2\ln u}\,\sin 2\pi u$ |
# | lognormal | the exponential of a normal value |
# | Gumbel | $\mu - \sigma \ln(-\ln u)$ |
# | exponential | $\mu - \ln(1 - u)/\lambda$ |
# | Rayleigh | $\sqrt{-2\mu^2 \ln(1 - u)}$ |
#
# The last three are inverse distribution functions. The first is the Box–Muller method, which needs two independent
# numbers where $u$ stands twice. Its Table 3.2 illustrates the sampling with the first table below. Its Table 5.2,
# the second below, gives the distributions of the case itself.

# %% tags=["source-check", "hide-input"]
source.printed_examples()
source.printed_families()

# %% [markdown] tags=["source-check"]
# We read these by the formulas above: $G(\mu, \sigma)$ as location and scale, $Ln(\mu, \sigma^2)$ as the moments of
# the logarithm, $R(\mu)$ as the scale and $E(\mu)$ as the shift. The exponential's rate $\lambda$ is not printed, so
# we choose it to give the mean that the paper says the families share. But $E(\mu)$ may also name the mean of an
# unshifted exponential, as in its Table 3.2, which is far wider. The claims try both readings.
#
# Figure 20 recomputes the paper's comparison of the families (its Figs. 5.7 to 5.9), from which it concludes that the
# exponential family has the greatest effect. The curves differ far more than those of Figure 12. The table below it
# shows why: these distributions differ widely in their spread, which the paper notes, and that matters more than
# their shapes. The exponential is narrow as drawn here, and the widest of all by the other reading, which gives the
# paper's ranking. Either way, fit the spread to data before you choose a family.

# %% tags=["source-check", "hide-input"]
# Figure 20
runs = source.run_families()
source.five_families(runs)

# %% [markdown] tags=["source-check"]
# ### The claims
#
# Our copy has no figures, so the claims are the tables and the statements in the text. The effect of an input is
# measured as the area, in km, between its probability curve and the step that no uncertainty gives. The paper's hills
# are lost with its figures. So no node's number can be checked, and a statement counts as reproduced only if it holds
# both on the flat line and over made-up hills.

# %% tags=["source-check", "hide-input"]
claims.show(runs)

# %% [markdown] tags=["exercise"]
# ## Exercises
#
# **1. The onset (pencil and paper).** The published line takes 67.6 kg/s of gas at 30 °C into ground at 7 °C, with
# $D$ = 0.66 m and $U$ = 1.5 W/(m² K). Take $c_p$ = 2,500 J/(kg K) and a hydrate temperature of 12.5 °C. Where would
# hydrate start by equation (13), and why does it start sooner?

# %% [markdown] tags=["solution"]
# The gas is wet, so hydrate starts where $T = T_\text{hyd}$. Put that into equation (13), take logarithms, and solve
# for the distance. The length is $\ell = \dot m\,c_p/(U \pi D)$.
#
# $$x = \ell\,\ln\frac{T_\text{in} - T_\text{ground}}{T_\text{hyd} - T_\text{ground}}$$

# %% tags=["solution", "hide-cell"]
decay_km = 67.6 * 2500 / (1.5 * np.pi * 0.66) / 1000
by_hand_km = decay_km * np.log((30 - 7) / (12.5 - 7))

paper_km = by_library.distance_km
hydrate_c = hydrate_line.hydrate_temperature(paper.gas, by_library.pressure_mpa)
by_solver_km = hydrate_line.onset(paper_km, by_library.temperature_c - hydrate_c)

# %% tags=["solution", "remove-input"]
report.say(rf"""
The flow carries 67.6 × 2,500 = {67.6 * 2500:,.0f} W/K, and each metre loses 1.5 × π × 0.66 = {1.5 * np.pi * 0.66:.2f} W/K. So $\ell$ =
{decay_km:.1f} km, and $x$ = {decay_km:.1f} × ln({30 - 7}/{12.5 - 7}) = {by_hand_km:.0f} km. The solver gives {by_solver_km:.0f} km,
because equation (13) leaves out the cooling by expansion. Near the onset the ground takes only {12.5 - 7}/{decay_km:.1f} =
{(12.5 - 7) / decay_km:.1f} K a kilometre, so one degree is worth several kilometres. An onset is never known sharply.
""")

# %% [markdown] tags=["exercise"]
# **2. A cold subsea line.** A made-up line with a diameter of 324 mm and a wall of 16 mm takes 25 kg/s of the same
# gas, saturated with water, at 15 MPa and 60 °C. It rises 1,200 m in 40 km, through a sea at 4 °C. Where does hydrate
# start if the pipe is bare, coated, or inside an insulating second pipe, with $U$ = 20, 5 and 1 W/(m² K)? How much
# methanol, or MEG, does each need?

# %% [markdown] tags=["solution"]
# Saturated gas drops water as soon as it cools, so only the hydrate curve counts. Solve equations (10) and (12) for
# each $U$, and find where the subcooling first becomes positive. Since $\ell$ is proportional to $1/U$, we expect the
# onset to move roughly so too. The dose must give a depression equal to the largest subcooling on the line.

# %% tags=["solution", "hide-cell"]
km = np.linspace(0, 40, 201)
coefficients = [20, 5, 1]
subsea = flow.steady_profile(
    paper.gas,
    km,
    height_m=30 * km,
    inlet_pressure_mpa=15,
    inlet_temperature_c=60,
    flow_kg_s=25,
    diameter_mm=324,
    wall_mm=16,
    roughness_mm=0.05,
    heat_transfer_w_m2_k=coefficients,
    ground_temperature_c=4,
)
p = subsea.pressure_mpa
subcooling = hydrate.equilibrium_temperature(paper.gas, p) - subsea.temperature_c
needed_c = np.maximum(subcooling, 0)
onsets_km = [hydrate_line.onset(km, -row) for row in subcooling]
doses = hydrate.inhibitor_dose(paper.gas, p, needed_c).max(axis=1)
meg_doses = hydrate.inhibitor_dose(paper.gas, p, needed_c, "meg").max(axis=1)

# %% tags=["solution", "remove-input"]
report.say(rf"""
In the bare pipe hydrate starts at {onsets_km[0]:.1f} km, and the subcooling reaches {subcooling[0].max():.1f} K. That takes
{doses[0]:.0f} wt% of methanol or {meg_doses[0]:.0f} wt% of MEG. The coating moves the onset to {onsets_km[1]:.1f} km, but the gas
still ends {subcooling[1].max():.1f} K too cold, and needs {doses[1]:.0f} or {meg_doses[1]:.0f} wt%. In the double pipe it stays
{-subcooling[2].max():.1f} K clear, and needs none. So insulation saves little inhibitor until $\ell$ is about as long as the line.

These values are for the mean inlet, with no margin. For a design, rerun the chapter with them, a `water_mg_m3` of 2,000 and an
`elevation` file of two rows.
""")

# %% [markdown] tags=["exercise"]
# **3. Over a hill.** Put a made-up ridge, 600 m high, between 30 and 70 km of the published line. Does hydrate start
# sooner or later? Does the probability still rise all the way?

# %% [markdown] tags=["solution"]
# Climbing does two things. By equation (10) it takes pressure, which lowers the hydrate temperature and helps. By
# equation (12) it cools the gas, both through that loss of pressure and through the work of lifting. For a rise
# $\Delta z$, the two terms of the cooling add up to
#
# $$\Delta T = -\Big(\mu_\text{JT}\,\rho\,g_0 + \frac{g_0}{c_p}\Big)\,\Delta z.$$

# %% tags=["solution", "hide-cell"]
# Figure 21
km, flat_m = paper.nodes()
ridge_m = np.interp(km, [30, 50, 70], [0, 600, 0])
inlet = paper.means()
inlet.update(paper.inlet())
options = {"water_mg_m3": 300, "samples": 1000, "rng": 1}
flat = hydrate_line.probability(paper.gas, km, inlet, height_m=flat_m, **options)
hilly = hydrate_line.probability(paper.gas, km, inlet, height_m=ridge_m, **options)
lesson.ridge(km, flat.probability, hilly.probability)

# %% tags=["solution", "remove-input"]
top = int(np.searchsorted(km, 50))
p_top = by_library.pressure_mpa[top]
there = properties(paper.gas, by_library.temperature_c[top], p_top)
lost_mpa = there.density_kg_m3 * 9.81 * 600 / 1e6
helps_c = -np.diff(hydrate_line.hydrate_temperature(paper.gas, [p_top, p_top - lost_mpa]))[0]
report.say(rf"""
With $\rho$ = {there.density_kg_m3:.0f} kg/m³, the climb takes {lost_mpa:.2f} MPa, which lowers the hydrate temperature by only
{helps_c:.1f} K. It cools the gas by {there.joule_thomson_c_mpa * lost_mpa:.1f} K through expansion, and by
{9.81 * 600 / there.cp_j_kg_k:.1f} K through lifting. So hydrate starts sooner. In Figure 21 the probability at the top is
{np.interp(50, km, hilly.probability):.2f}, where the flat line has next to none. The gas warms again on the way down, so hills
make the curve rise and fall, and the outlet need not be the worst place.
""")

# %% [markdown] tags=["exercise"]
# **4. A trace of propane.** Add 0, 0.5, 1, 2 and 5 % of propane to methane. What happens to the hydrate temperature
# at 6 MPa, and why is the first per cent worth the most?

# %% [markdown] tags=["solution"]
# Propane fits only the large cage of structure II, but fits it very well: its Langmuir constant there is far above
# methane's. So a trace of it soon rules that cage's sum in equation (4). From then on, $H$ grows with the logarithm
# of its fugacity. By equation (5), each *doubling* of the propane should then add about the same number of degrees.

# %% tags=["solution", "hide-cell"]
shares = [0, 0.5, 1, 2, 5]
temperatures_c, structures = [], []
for share in shares:
    blend = {"CH4": 100 - share, "C3H8": share}
    temperatures_c.append(float(hydrate.equilibrium_temperature(blend, 6)))
    structures.append(str(hydrate.structure(blend, 6)))
header = "Hydrate temperature (°C)"
rows = {"Propane (%)": shares, header: temperatures_c, "Structure": structures}
report.table(rows, "Methane with propane.", formats={header: ".1f"})

# %% tags=["solution", "remove-input"]
report.say(rf"""
The first per cent raises the hydrate temperature by {temperatures_c[2] - temperatures_c[0]:.1f} K, and changes the structure to
{structures[2]}. The second adds only {temperatures_c[3] - temperatures_c[2]:.1f} K, about as much as the doubling before it, which
added {temperatures_c[2] - temperatures_c[1]:.1f} K. So never round the heavier components of an analysis away.
""")

# %% [markdown] tags=["exercise"]
# **5. Dry enough (pencil and paper).** The published gas is dried to a dew point of −5 °C at 7 MPa, where its hydrate
# temperature is 14.3 °C. Near −5 °C, $Q_\text{sat}$ grows by 7 % for each kelvin. Estimate its frost point. Is it
# safe in ground at −3 °C?

# %% [markdown] tags=["solution"]
# At the frost point $Q = Q_\text{hyd}$, so equation (9) says that $\ln(Q_\text{sat}/Q) = H - W$. The gas carries what
# saturates it at −5 °C, so the left side grows from 0 there by 0.07 a kelvin. The right side is given by
# equation (5). With $T$ in °C,
#
# $$0.07\,(T + 5) = \frac{14.3 - T}{72}.$$

# %% tags=["solution", "hide-cell"]
ratio = 0.07 * 72
by_hand_c = (14.3 - 5 * ratio) / (1 + ratio)
carried_mg_m3 = water.water_content(-5, 7, gas=paper.gas)
frost_c = hydrate.frost_point(paper.gas, 7, carried_mg_m3)

# %% tags=["solution", "remove-input"]
report.say(rf"""
Multiply by 72: {ratio:.2f} $T$ + {5 * ratio:.1f} = 14.3 − $T$, so $T$ = {physics.signed(by_hand_c)} °C. The full model gives
{physics.signed(frost_c)} °C, for {carried_mg_m3:.0f} mg/m³. So the gas is not safe at −3 °C, though it drops no liquid there. The frost
point lies about one part in {1 + ratio:.0f} of the way from the dew point to the hydrate temperature: the drier the gas, the wider the gap.
""")

# %% [markdown] tags=["exercise"]
# **6. What to measure (pencil and paper).** Far along a made-up line, the margin in kelvin is
# $Y = T_\text{ground} - 1.5\,p - e$ plus a constant, with $p$ in MPa. The three inputs are independent, with standard
# deviations of 2 K, 0.8 MPa and 0.6 K. Find their Sobol indices. How far would the margin's standard deviation fall
# if the ground's temperature were known? And if the hydrate model were exact?

# %% [markdown] tags=["solution"]
# In a sum $Y = \sum_i b_i X_i$, knowing $X_i$ shifts the mean of $Y$ by $b_i X_i$, whose variance is
# $b_i^2\sigma_i^2$. That is also the variance that remains when all the others are known. So equations (24) and (25)
# agree: a sum has no interactions. By equation (23), knowing $X_i$ leaves the share $1 - S_i$ of the variance.
#
# $$S_i = S_i^\text{tot} = \frac{b_i^2\,\sigma_i^2}{\sum_j b_j^2\,\sigma_j^2}$$

# %% tags=["solution", "hide-cell"]
parts = np.array([2, 1.5 * 0.8, 0.6]) ** 2
by_hand = parts / parts.sum()
three = {"T": stats.norm(0, 2), "p": stats.norm(0, 0.8), "e": stats.norm(0, 0.6)}
indices = reliability.sobol_indices(lambda T, p, e: T - 1.5 * p - e, three, rng=1)

# %% tags=["solution", "remove-input"]
report.say(rf"""
The variance is {parts[0]:g} + {parts[1]:.2f} + {parts[2]:.2f} = {parts.sum():.1f} K², so the indices are {by_hand[0]:.2f}, {by_hand[1]:.2f}
and {by_hand[2]:.2f}. The library finds {indices.total["T"]:.2f}, {indices.total["p"]:.2f} and {indices.total["e"]:.2f}. The standard deviation
of {np.sqrt(parts.sum()):.2f} K would fall to {np.sqrt(parts.sum() - parts[0]):.2f} K with the ground known, but only to
{np.sqrt(parts.sum() - parts[2]):.2f} K with an exact model. A thermometer in the ground is worth more than a better theory. For a linear
margin of normal inputs, these indices are the importance factors of FORM.
""")

# %% [markdown]
# ## Sources and further reading
#
# - The study is by [Ruan, Hou, Lu and Shi](../book/references.md#ruan). For more on hydrates, see [Sloan and
#   Koh](../book/references.md#sloan), and on Sobol indices, [Saltelli and others](../book/references.md#saltelli).
# - Quoted second-hand: the hydrate constants of [Munck, Skjold-Jørgensen and Rasmussen](../book/references.md#munck);
#   the coefficients for inhibitors and salts, attributed to [Hu, Sa, Lee and Sum](../book/references.md#hu); water's
#   interaction with each gas, after Søreide and Whitson; Bukacek's water content; and the viscosity of Lee, Gonzalez
#   and Eakin.
# - The measurements are quoted second-hand too. `inputs.hydrate_measurements()` lists the papers of those without
#   salt. Those with salt come through NeqSim's test data, from [Dholabhai, Kalogerakis and
#   Bishnoi](../book/references.md#dholabhai), who are in Figure 17, [Burgass and
#   others](../book/references.md#burgass) and [Jibril and others](../book/references.md#jibril). The water contents
#   are by Wiebe and Gaddy (1941), Olds (1942), Selleck (1952) and Sanchez-Vicente (2022).
