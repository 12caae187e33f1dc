# %% [markdown]
# # Winterization: how much protection does a cold line need?
#
# ## The question
#
# A small pipe carries natural gas across an Arctic site, above ground and in the wind. The gas is wet: some liquid
# water travels with it. Under pressure, cold water and gas join into a hydrate, a solid like ice that forms well
# above 0 °C and can plug the pipe. [An earlier chapter](hydrate_profile.ipynb) explains why; all that we need of it
# is repeated below.
#
# Making equipment fit for the cold is called **winterization**. Figure 1 shows three ways. **Insulation** is a jacket
# that slows the loss of heat. **Heat tracing** is an electric cable along the steel, which makes up for the loss.
# Methanol, pumped into the line, is an antifreeze. Each costs money. How likely is hydrate, is that acceptable, and
# how much of each is enough?
#
# This chapter recomputes chapter 3 and Appendix A of the thesis of [Herath](../book/references.md#herath). You will
# learn:
#
# - how a probability and a risk matrix become a number of degrees, and then a dose or a wattage;
# - how heat leaves a pipe, and how the gas cools along it;
# - how two limit states for one event give very different answers, and how to tell which is right;
# - why a design must be made for the wall, and must count the hydrate model's own error;
# - how to find the cheapest mix that meets a target.
#
# You need the primers on [sampling](sampling.ipynb) and [FORM](form.ipynb). The heat transfer is taught here.

# %%
from dataclasses import replace
from typing import Optional

import numpy as np
import pandas as pd
from scipy import stats

from piperel import inputs, reliability, report
from piperel.assess import hydrate_error, winterization
from piperel.inputs import File
from piperel.physics import heat, hydrate
from piperel.physics.gas import molar_mass
from piperel.report import sci
from piperel_book.winterization import answer, claims, figures, lesson
from piperel_book.winterization import weather as winters
from piperel_book.winterization.parameters import Settings

report.setup()

# %% tags=["lesson", "hide-input"]
# Figure 1
figures.sketch()

# %% [markdown]
# ## Parameters
#
# The gas and its speed, the air and the mean wind, the diameters, the conductivities, the severity and the target are
# the published case. We infer `bound_sd`: the thesis prints a coldest air and a highest pressure, and this is how many
# standard deviations they lie from their means. The Prandtl number, a property of the gas that is explained with the
# heat transfer, is that of methane. The thickness of insulation lies in the range that the thesis recommends. The
# hydrate model's error is measured. The rest are made up: put in your own length and prices. A difference of
# temperature is given in kelvins (K), which are as large as degrees Celsius. In the thesis's units, the pressure is
# 1,025 psi with a standard deviation of 60 psi, and the diameters are 3.07 and 3.5 in.

# %% tags=["parameters"] tables="tracing profile mixes winters:weather" cases="piperel.assess.winterization.DesignBasis piperel_book.winterization.parameters.Settings piperel.inputs.parameters.TableFile"
# fmt: off
gas: dict[str, float] = {"CH4": 0.99, "C2H6": 0.01}  # dry gas analysis, in mole fractions or per cent
operating_temperature_c: float = 12.5  # mean inlet temperature [°C; at least -70, at most 200]
temperature_sd_c: float = 1.5  # standard deviation of the inlet temperature [°C difference; at least 0.05, at most 30]
operating_pressure_mpa: float = 7.067  # mean pressure [MPa absolute; at least 0.1, at most 100]
pressure_sd_mpa: float = 0.4137  # standard deviation of the pressure [MPa difference; at least 0]
ambient_temperature_c: float = -28.5  # mean design air temperature [°C; at least -90, at most 60]
ambient_sd_c: float = 1.2  # standard deviation of the air temperature [°C difference; at least 0.05, at most 30]
length_m: float = 1000.0  # length of the exposed line [m; above 0]
diameter_mm: float = 88.9  # outside diameter of the steel [mm OD; above 0]
bore_mm: float = 77.978  # inside diameter [mm; above 0, below diameter_mm]
insulation_mm: float = 15.0  # insulation to try; the status is that of the bare line [mm; at least 0, at most 1,000]
weather: Optional[File] = None  # record of air temperatures, which sets the cold spell
cold_spell_hours: Optional[float] = None  # cold spell in the weather; none: one reading [hours; at least 1, at most 2,200]
sheet: Optional[str] = None  # sheet of a workbook; none: the only one that holds such a table
columns: Optional[dict[str, str]] = None  # headers that are not recognised, as in {quantity: header}

# Less often changed
wind_m_s: float = 20.0  # mean wind speed across the pipe [m/s; above 0]
wind_cov: float = 0.5  # coefficient of variation of the wind [at least 0, at most 1]
velocity_m_s: float = 4.6  # velocity of the gas [m/s; above 0]
steel_w_m_k: float = 43.0  # thermal conductivity of the steel [W/(m K); above 0]
insulation_w_m_k: float = 0.04  # thermal conductivity of the insulation [W/(m K); above 0]
gas_prandtl: float = 0.88  # Prandtl number of the gas [above 0]
meg_wt_pct: float = 0.0  # monoethylene glycol (MEG) in the free water [wt%; at least 0, at most 50]
hydrate_error_sd_c: float = 0.6  # standard deviation of the hydrate model's error, unless the measured one is larger; 0: no error [°C difference; at least 0]
insulation_price_m3_yr: float = 200.0  # annual cost of installed insulation [per m³ and year; at least 0]
cladding_price_m_yr: float = 2.0  # annual cost of cladding, wherever there is insulation [per m and year; at least 0]
cable_price_m_yr: float = 2.0  # annual cost of the cable, wherever there is tracing [per m and year; at least 0]
power_price_kwh: float = 0.15  # price of electricity for tracing [per kWh; at least 0]
methanol_price_kg: float = 0.6  # price of methanol, delivered and not recovered [per kg; at least 0]
cold_days: float = 180.0  # days a year on which tracing and methanol run [days; at least 0, at most 366]
water_kg_day: float = 200.0  # free water in the line, which takes the dose [kg/day; at least 0]
vapour_loss_mg_m3: float = 16.0  # methanol lost to a standard m³ of gas, per wt% in the water [mg/m³; at least 0]
bound_sd: float = 3.0  # standard deviations from a mean to its extreme [at least 0, at most 6]
severity: float = 4.0  # severity of the consequences of hydrate [at least 0, at most 10]
target_pohf: float = 0.001  # highest acceptable probability of hydrate [at least 1e-09, at most 0.5]
seed: int = 1  # seed of the random numbers [at least 0]
confirmed: Optional[list[str]] = None  # defaults kept on purpose, or odd values that are right
# fmt: on

# %% [markdown]
# The library takes these as a line, its prices, and what is asked of it, and checks them. The table below the code
# lists the gas, which is nearly pure methane.

# %%
Settings.from_parameters(globals())  # which checks them
record, load = None, None
if weather is not None:
    record = inputs.read_weather(weather, sheet, columns)
    air = {"ambient_temperature_c": ambient_temperature_c, "ambient_sd_c": ambient_sd_c}
    load = winterization.design_load(record, cold_spell_hours, replacing=air)
    ambient_temperature_c, ambient_sd_c = load.ambient_temperature_c, load.ambient_sd_c

basis = winterization.DesignBasis.from_parameters(globals())
line, prices = basis.line, basis.prices

# %% tags=["figure", "report-inputs", "hide-input"]
answer.reading(line)
winters.reading(record, load)

# %% [markdown]
# ## The model
#
# ### The direct limit state
#
# At each pressure $p$, a gas has a hydrate temperature $T_\text{hyd}(p)$, below which hydrate is stable. It rises
# with the pressure, and its graph is the hydrate curve, which the library computes from the gas's composition. The
# gas is safe while its own temperature $T$ is higher. So the limit-state function, negative on failure, is
#
# $$g = T - T_\text{hyd}(p). \tag{1}$$
#
# We call this the *direct* limit state. Temperature and pressure are measured at the inlet, and vary as the plant
# runs; we take them as independent and normal. The probability that $g < 0$ is the **probability of hydrate
# formation**, which the thesis shortens to PoHF. On the left of Figure 2 it is the share of the points that lie
# beyond the curve.

# %% tags=["lesson", "hide-input"]
# Figure 2
lesson.margins(basis)

# %% tags=["lesson"]
top_mpa = 1.01 * operating_pressure_mpa + 10 * pressure_sd_mpa
table_mpa = np.geomspace(0.1, top_mpa, 400)
table_c = hydrate.equilibrium_temperature(gas, table_mpa, meg_wt_pct=meg_wt_pct, warn=False)


def hydrate_temperature(p):
    return np.interp(p, table_mpa, table_c)  # a table is quicker than the model


def margin(T, p):
    return T - hydrate_temperature(p)  # equation (1)


variables = {
    "T": reliability.normal(operating_temperature_c, temperature_sd_c),
    "p": reliability.from_moments("normal", operating_pressure_mpa, pressure_sd_mpa),
}

# %% [markdown]
# Over the width of the cloud the curve is nearly straight, with some slope $b$ in kelvins for each megapascal. Then
# $g$ is a sum of normal variables, and so is normal itself. Write $\mu$ for a mean and $\sigma$ for a standard
# deviation. The pressure adds $(b\,\sigma_p)^2$ to the variance, and the probability is a normal tail:
#
# $$\text{PoHF} \approx \Phi\left(-\frac{\mu_T - T_\text{hyd}(\mu_p)}{\sqrt{\sigma_T^2 + (b\,\sigma_p)^2}}\right). \tag{2}$$
#
# Exercise 1 puts numbers into equation (2). The library needs no straight line: it finds the normal tail of $T$ at
# each of many pressures, and averages them by the law of total probability, with no sampling error.
#
# ### The design cold spell
#
# The load on this line is the cold, and a load has a size and a duration. A few cold minutes do little to an
# insulated pipe, while a cold week reaches any pipe. The thesis asks for twenty years of hourly readings, averaged
# over an interval of your choice. It does not say which of the averages to keep. We keep each winter's lowest, as is
# usual for a design load, and call that the **design cold spell**. With a reading $T_j$ for each hour $j$, and a
# spell of $n$ hours that ends at the hour $k$, the air's temperature is
#
# $$T_a = \min_k\ \frac{1}{n} \sum_{j = k - n + 1}^{k} T_j. \tag{3}$$

# %% tags=["lesson", "remove-input"]
readings_c = pd.Series([-20, -26, -30, -24, -22])
averages_c = readings_c.rolling(2).mean().dropna()
listed = ", ".join(answer.degrees(average_c, 0) for average_c in averages_c)
report.say(rf"""
For readings of −20, −26, −30, −24 and −22 °C and $n = 2$, these **moving averages** are {listed} °C, so $T_a$ is
{answer.degrees(averages_c.min(), 0)} °C. Each winter gives one such value. Their mean and standard deviation over the
winters define a normal distribution for the air.
""")

# %% [markdown]
# The thesis prints that distribution, but no record. So the record of Figure 3 is *made up*, and is used only to show
# the method. Notice that the winters differ by several degrees, and that a normal curve may miss the coldest of them.
# For a site of your own, give its hourly readings or daily minima as the parameter `weather`. Daily means would hide
# the cold of the night. The library allows for gaps, and names any reading that seems false.

# %% tags=["source-check"]
# Figure 3
made_up = winters.made_up_record()
air_c = pd.Series(made_up.temperature_c, index=made_up.time)
spells_c = air_c.rolling(24).mean()
# Years run from July, so that no winter is cut in two.
coldest_spells_c = spells_c.resample("YS-JUL").min()  # equation (3)
winters.show(winterization.design_load(made_up, cold_spell_hours=24))

# %% tags=["source-check", "remove-input"]
report.say(rf"""
Our code gives a mean of {answer.degrees(coldest_spells_c.mean())} °C, as the library's `design_load` does in the figure.
From here on we use the thesis's air, of {answer.degrees(ambient_temperature_c)} °C with a standard deviation of
{ambient_sd_c:g} K. Every probability below is for a moment in the design spell, which comes once a winter.
""")

# %% tags=["figure", "hide-input"]
winters.show(load)

# %% [markdown]
# ### The limit state by extremes
#
# The thesis gives equation (1) too, for a steady pressure. But it computes with a form that brings in the air, shown
# on the right of Figure 2. It asks whether the gas is far enough above the air. What is enough comes from two
# extremes, the coldest air $T_{a,\text{min}}$ and the highest pressure $p_\text{max}$, each of which lies `bound_sd`
# standard deviations from its mean:
#
# $$\Delta T_\text{min} = T_\text{hyd}(p_\text{max}) - T_{a,\text{min}}. \tag{4}$$
#
# The margin is what the actual difference has over that fixed one:
#
# $$g = (T - T_a) - \Delta T_\text{min}. \tag{5}$$
#
# We call this the limit state *by extremes*. The thesis puts both differences in absolute values. That changes
# nothing while the air is the coldest of the three temperatures, and does not hold otherwise, so we keep the signs.
#
# Gas and air are independent and normal. Their difference $T - T_a$ is then normal, with the mean
# $\mu = \mu_T - \mu_a$ and the variance $\sigma^2 = \sigma_T^2 + \sigma_a^2$, and so
#
# $$\text{PoHF} = \Phi\left(\frac{\Delta T_\text{min} - \mu}{\sigma}\right). \tag{6}$$
#
# ### From a risk to a number of degrees
#
# Whether a probability is acceptable depends on what hydrate would do. [The primer on decisions](decisions.ipynb)
# defined risk as probability times consequence. When consequences are hard to price, engineers grade them instead,
# here by a **severity** from 0 to 10. A **risk matrix** is a table with a column for each range of severity and a row
# for each range of probability, whose cells say how high the risk is held to be. The thesis's matrix, which we shall
# see in Figure 5, has five columns of two grades each. To get a target, go down the line's column to the first cell
# marked "low", and read the probability at its top. The two most severe columns have no such cell: there the
# consequences must be reduced, since no probability makes the risk low.
#
# Every protection adds degrees to the margin, by warming the gas or by lowering its hydrate temperature. The thesis
# calls their number the **winterization efficacy** $W_e$. With it, the mean $\mu$ in equation (6) becomes
# $\mu + W_e$. The target is met when the argument of $\Phi$ equals $-\beta$, where
# $\beta = -\Phi^{-1}(\text{target})$ is the reliability index. Solve for the efficacy:
#
# $$W_e = \Delta T_\text{min} - \mu + \beta\,\sigma. \tag{7}$$
#
# The first two terms bring the mean margin up to zero, and the last pays for the scatter.

# %% tags=["lesson"]
highest_mpa = operating_pressure_mpa + bound_sd * pressure_sd_mpa
coldest_c = ambient_temperature_c - bound_sd * ambient_sd_c
least_c = hydrate_temperature(highest_mpa) - coldest_c  # equation (4)

mu = operating_temperature_c - ambient_temperature_c
sigma = np.hypot(temperature_sd_c, ambient_sd_c)
pohf = stats.norm.cdf((least_c - mu) / sigma)  # equation (6)
beta = -stats.norm.ppf(target_pohf)
efficacy_c = max(least_c - mu + beta * sigma, 0)  # equation (7)

# %% tags=["lesson", "remove-input"]
report.say(rf"""
By hand: the highest pressure is {highest_mpa:.2f} MPa, where $T_\text{{hyd}}$ is
{answer.degrees(least_c + coldest_c, 2)} °C. The coldest air is {answer.degrees(coldest_c)} °C, so $\Delta T_\text{{min}}$ =
{least_c:.2f} K. The actual difference has $\mu$ = {mu:g} K and $\sigma$ = {sigma:.2f} K. It falls short by
{(least_c - mu) / sigma:.2f} standard deviations on average, and the PoHF is {answer.chance(pohf)}. A target of
{target_pohf:g} has $\beta$ = {beta:.2f}, so $W_e$ = {least_c - mu:.2f} + {beta:.2f} × {sigma:.2f} = {efficacy_c:.1f} K.
""")

# %% tags=["source-check", "remove-input"]
z_99 = stats.norm.ppf(0.995)
printed_sd = (ambient_temperature_c - claims.COLDEST_C) / ambient_sd_c
report.say(rf"""
Why {bound_sd:g} standard deviations? The thesis takes its extremes from 99 % intervals, which reach {z_99:.2f} of them to each
side, and put the coldest air at {answer.degrees(ambient_temperature_c - z_99 * ambient_sd_c)} °C. But it rounds that outwards to
{answer.degrees(claims.COLDEST_C, 0)} °C, which is {printed_sd:.1f} of them, and the pressure likewise. Our default follows the values
that it computes with.
""")

# %% [markdown]
# ### From degrees to methanol
#
# Methanol dissolves in the water and lowers $T_\text{hyd}$, as salt lowers the freezing point. Such an additive is an
# inhibitor, and the drop $\Delta T$ is its depression; see [Sloan and Koh](../book/references.md#sloan). In a weak
# solution, the depression is proportional to the number of dissolved molecules for each gram of water. A dose of $w$
# per cent by weight (wt%) has $w/M$ moles in $100 - w$ grams of water, where $M$ is the molar mass, 32.04 g/mol for
# methanol. With a constant from experiments, that is **Hammerschmidt's formula**:
#
# $$\Delta T = \frac{1297\,w}{M\,(100 - w)}. \tag{8}$$
#
# Set $\Delta T = W_e$ in equation (8), multiply out, and gather the terms in $w$:
#
# $$w = \frac{100\,M\,W_e}{1297 + M\,W_e}. \tag{9}$$


# %% tags=["lesson"]
def dose_for(depression_c, M=32.04):
    return 100 * M * depression_c / (1297 + M * depression_c)  # equation (9)


methanol_wt_pct = dose_for(efficacy_c)

# %% tags=["lesson", "remove-input"]
report.say(rf"""
Here $M\,W_e$ = {32.04 * efficacy_c:.0f}, so the dose is 100 × {32.04 * efficacy_c:.0f} / {1297 + 32.04 * efficacy_c:,.0f} =
{methanol_wt_pct:.1f} wt%.
""")

# %% [markdown]
# The thesis gives the constant for methanol only. With the molar mass of monoethylene glycol (MEG), 62.07 g/mol, the
# formula is a rough guide to that inhibitor too, and we show it so. Our own design takes both from the full hydrate
# model. Any MEG that is in the water already lowers $T_\text{hyd}$ throughout this chapter.
#
# ### How heat leaves a pipe
#
# To turn degrees into watts, we need the flow of heat $H$ out of each metre of pipe. It crosses four layers: a film
# of slow gas at the wall, the steel, the insulation, and a film of slow air. [Incropera and
# others](../book/references.md#incropera) is a textbook on all that follows.
#
# In a solid, heat moves by **conduction**. By **Fourier's law**, the flow through each square metre is the fall of
# temperature per metre, times the material's **thermal conductivity** $k$. In a steady state the same $H$ crosses
# every radius $r$, where a metre of pipe has the area $2\pi r$. So $H = -2\pi r\,k\,\mathrm{d}T/\mathrm{d}r$. Divide
# by $r$ and integrate across a layer, from the diameter $D_1$ to $D_2$:
#
# $$T_1 - T_2 = H\,\frac{\ln(D_2/D_1)}{2\pi k}. \tag{10}$$
#
# Between a surface and a moving fluid, heat moves by **convection**. The flow through each square metre is the
# difference of their temperatures, times a **film coefficient** $h$. A surface of diameter $D_1$ has the area
# $\pi D_1$, so across its film
#
# $$T_1 - T_2 = H\,\frac{1}{\pi D_1\,h}. \tag{11}$$
#
# Equations (10) and (11) both look like Ohm's law, with temperature for voltage and heat for current. The factor on
# $H$ is called a **thermal resistance** $R$. The four drops add up to the whole difference between gas and air, so
# the resistances add, as in an electric circuit:
#
# $$H = K\,(T - T_a), \tag{12}$$
#
# where the **thermal conductance** $K$ of a metre of pipe is given by
#
# $$\begin{aligned} \frac{1}{K} = {} & \frac{1}{\pi d\,h_\text{in}} + \frac{\ln(D/d)}{2\pi k_\text{steel}} \\ & + \frac{\ln(D_\text{ins}/D)}{2\pi k_\text{ins}} + \frac{1}{\pi D_\text{ins}\,h_\text{out}}. \end{aligned} \tag{13}$$
#
# Here $d$ is the bore (inside diameter), $D$ the steel's outside diameter and $D_\text{ins}$ that over the
# insulation, as in Figure 1. Take care to tell the italic $K$, the conductance, from the upright K of a unit, the
# kelvin.
#
# ### The two film coefficients
#
# A faster flow scours the film thinner, and so raises $h$. There is no exact formula, but experiments with many
# fluids and sizes fall on one curve when written in three pure numbers. Take a fluid of density $\rho$, viscosity
# $\eta$ (its resistance to shearing, elsewhere written $\mu$), heat capacity $c_p$ and conductivity $k$, which flows
# at the speed $u$ in or around a pipe of diameter $D_1$.
#
# - The **Reynolds number** $\mathrm{Re} = \rho\,u\,D_1/\eta$ compares the flow's inertia with its friction. When it
#   is large, the flow is turbulent, which means full of eddies.
# - The **Prandtl number** $\mathrm{Pr} = \eta\,c_p/k$ compares how readily the fluid passes on motion and heat. It is
#   near 1 for gases.
# - The **Nusselt number** $\mathrm{Nu} = h\,D_1/k$ is the film coefficient, as a multiple of conduction through still
#   fluid one diameter thick.
#
# A curve fitted to such experiments is called a correlation. For turbulent gas that is cooled in a pipe, the
# **Dittus–Boelter correlation** is
#
# $$\mathrm{Nu} = 0.023\,\mathrm{Re}^{0.8}\,\mathrm{Pr}^{0.3}. \tag{14}$$
#
# For wind across a pipe, the **Churchill–Bernstein correlation** is
#
# $$\begin{aligned} \mathrm{Nu} = 0.3 &+ \frac{0.62\,\mathrm{Re}^{1/2}\,\mathrm{Pr}^{1/3}}{\left[1 + (0.4/\mathrm{Pr})^{2/3}\right]^{1/4}} \\ &\times \left[1 + \left(\frac{\mathrm{Re}}{282{,}000}\right)^{5/8}\right]^{4/5}. \end{aligned} \tag{15}$$
#
# The air's properties are taken half-way between its own temperature and that of the surface. But the surface's
# temperature depends on $K$, which we are trying to find. So we guess it, find $K$, correct the guess, and repeat.

# %% tags=["lesson"]
d = bore_mm / 1000  # all lengths in metres
D = diameter_mm / 1000
D_ins = D + 2 * insulation_mm / 1000
h_in = line.inside_w_m2_k  # equation (14), with the properties of the compressed gas
R_film = 1 / (np.pi * d * h_in)  # equation (11)
R_steel = np.log(D / d) / (2 * np.pi * steel_w_m_k)  # equation (10)
R_insulation = np.log(D_ins / D) / (2 * np.pi * insulation_w_m_k)

surface_c = (operating_temperature_c + ambient_temperature_c) / 2  # a first guess
surfaces_c = []
for _ in range(4):
    surfaces_c.append(surface_c)
    film = heat.air((surface_c + ambient_temperature_c) / 2)
    Re = film.density_kg_m3 * wind_m_s * D_ins / film.viscosity_pa_s
    Nu = heat.churchill_bernstein(Re, film.prandtl)  # equation (15)
    h_out = Nu * film.conductivity_w_m_k / D_ins
    R_air = 1 / (np.pi * D_ins * h_out)
    K = 1 / (R_film + R_steel + R_insulation + R_air)  # equation (13)
    H = K * (operating_temperature_c - ambient_temperature_c)  # equation (12)
    surface_c = ambient_temperature_c + H * R_air

# %% tags=["lesson", "remove-input"]
passes = ", ".join(answer.degrees(each_c, 3) for each_c in surfaces_c)
by_library = float(line.heat_path(insulation_mm, wind_m_s).conductance_w_m_k)
report.say(rf"""
The passes put the surface at {passes} °C, so they settle at once. Outside, Re = {sci(float(Re))} and Nu = {Nu:.0f},
which makes $h_\text{{out}}$ = {h_out:.0f} W/(m² K). Inside, the gas is dense, and $h_\text{{in}}$ = {sci(h_in, 3)} W/(m² K).
Under {insulation_mm:g} mm of insulation, the four resistances of equation (13) are {R_film:.4f}, {R_steel:.4f},
{R_insulation:.4f} and {R_air:.4f} m K/W. Their sum is {1 / K:.3f}, so $K$ = {K:.3f} W/(m K); the library gives
{by_library:.3f}. Each metre at the inlet loses {K:.3f} × {mu:g} = {H:.1f} W.
""")

# %% [markdown]
# Figure 4 shows what the resistances do. The steel hardly counts. Insulation takes nearly the whole drop, and if
# there is none, the air film takes most of it.

# %% tags=["lesson", "hide-input"]
# Figure 4
lesson.through_the_wall(line, insulation_mm)

# %% [markdown]
# ### From degrees to watts
#
# By equation (12), gas that is $W_e$ degrees warmer loses $K\,W_e$ more watts from each metre. The thesis sizes the
# cable's power $q$, in watts a metre, to supply them:
#
# $$q = K\,W_e. \tag{16}$$
#
# The conductance also tells us how long a cold spell to choose. Take a pipe whose flow has stopped. A metre of it
# stores some heat $C$ for each kelvin, and loses $K$ a second for each kelvin. So it goes most of the way (63 %) to a
# new air temperature in the time $C/K$, its **time constant**. A flowing line settles sooner still. A longer spell is
# milder, so choose it no longer than the time constant.

# %% tags=["lesson", "remove-input"]
stored = 7850 * 470 * np.pi / 4 * (D**2 - d**2)
report.say(rf"""
Take steel to weigh 7,850 kg/m³ and to store 470 J/(kg K). Then our pipe has $C$ = {sci(stored)} J/(m K), and under its
insulation $C/K$ is {stored / K / 3600:.1f} hours. A day's average would be too mild for it. That is why the library takes each
winter's coldest single reading, unless it is given `cold_spell_hours`.
""")

# %% [markdown]
# ### How the gas cools along the pipe
#
# First, how much of the cable's power helps the gas? The cable lies on the steel. Call the resistance inside it
# $R_\text{in}$, for gas film and steel, and that outside it $R_\text{out}$. The gas's heat $H$ crosses both, and the
# cable's only the outer one, so $T - T_a = H R_\text{in} + (H + q)\,R_\text{out}$. Solve for $H$, and write
# $s = K R_\text{out}$ for the outer share of the resistance, which is nearly 1 under insulation:
#
# $$H = K\,(T - T_a) - s\,q. \tag{17}$$
#
# The gas stops losing heat when $H = 0$. That happens at the temperature
#
# $$T_\infty = T_a + \frac{s\,q}{K}, \tag{18}$$
#
# and with this, equation (17) becomes $H = K\,(T - T_\infty)$. Now make an **energy balance** on a short piece of
# pipe, of length $\mathrm{d}x$. Each second a mass $\dot m$ of gas passes through, and gives up the heat
# $H\,\mathrm{d}x$. A kilogram cools by one kelvin for each $c_p$ joules that it loses, so
#
# $$\dot m\,c_p\,\frac{\mathrm{d}T}{\mathrm{d}x} = -K\,(T - T_\infty). \tag{19}$$
#
# The difference $T - T_\infty$ shrinks at a rate proportional to itself, so it decays exponentially from its value at
# the inlet, where the gas has the temperature $T_0$:
#
# $$T(x) = T_\infty + (T_0 - T_\infty)\,e^{-x/\ell}. \tag{20}$$
#
# The gas forgets its inlet over the length $\ell = \dot m\,c_p/K$. Equation (20) is the thesis's Eq. 3-19, with the
# cable added. It is linear in $T_0$ and $T_a$, so $T(x)$ is normal too. Put into equation (1), it gives the
# probability of hydrate at any distance. The pressure is taken as constant: for a line that loses much of it, use
# [the full profile](hydrate_profile.ipynb).

# %% tags=["lesson"]
decay_m = line.capacity_w_k / K  # the capacity is the mass flow times c_p
s = K * (R_insulation + R_air)


def gas_temperature(x, q):
    far_c = ambient_temperature_c + s * q / K  # equation (18)
    lead_c = operating_temperature_c - far_c
    return far_c + lead_c * np.exp(-x / decay_m)  # equation (20)


# %% tags=["lesson", "remove-input"]
kept = np.exp(-length_m / decay_m)
by_library_c = float(line.temperature(length_m, insulation_mm, 0, wind_m_s)[0])
report.say(rf"""
Our line carries {line.flow_kg_s:.2f} kg/s, and $\dot m\,c_p$ = {line.capacity_w_k:,.0f} W/K. Dividing by $K$ gives
$\ell$ = {decay_m:,.0f} m. After {length_m:,g} m without tracing, the gas keeps the share {kept:.3f} of its {mu:g} K over
the air. It leaves at {answer.degrees(gas_temperature(length_m, 0))} °C, and the library gives
{answer.degrees(by_library_c)} °C. That is far below its hydrate temperature: insulation only delays the cooling.
""")

# %% [markdown]
# ### The cold wall
#
# Look again at the first step of Figure 4. The heat must cross the gas film, so the wall is colder than the gas. The
# wall is also where water collects, and so where hydrate forms first. By equation (11), the drop across that film is
# $H$ times its resistance $R_\text{film}$. Put in $H = K\,(T - T_\infty)$, and write $f = K R_\text{film}$ for the
# film's share of the whole resistance:
#
# $$T_\text{wall} = T - f\,(T - T_\infty). \tag{21}$$
#
# Without a cable, $T_\infty$ is the air's temperature. So the air matters even at the inlet, where the gas's
# temperature is measured. Insulation makes $f$ small.

# %% tags=["lesson"]
bare = line.heat_path(0, wind_m_s)
f = bare.conductance_w_m_k * R_film
lead_c = operating_temperature_c - ambient_temperature_c
wall_c = operating_temperature_c - f * lead_c  # equation (21)
# The wall is (1 - f) parts gas and f parts air, and their variances add.
wall_sd_c = np.hypot((1 - f) * temperature_sd_c, f * ambient_sd_c)

# %% tags=["lesson", "remove-input"]
at_mean_c = float(hydrate_temperature(operating_pressure_mpa))
report.say(rf"""
Left bare, our pipe has $K$ = {bare.conductance_w_m_k:.1f} W/(m K), so $f$ = {bare.conductance_w_m_k:.1f} × {R_film:.4f} =
{f:.3f}. The wall at the inlet is then at {operating_temperature_c:g} − {f:.3f} × {lead_c:g} = {answer.degrees(wall_c)} °C.
That is *below* the hydrate temperature of {answer.degrees(at_mean_c)} °C, though the gas is above it.
""")

# %% [markdown]
# ### The limit state for a design
#
# One doubt is left: the hydrate temperature itself comes from a model. We add a normal **model error** $e$, which is
# the measured hydrate temperature less the computed one. Its size comes from the [comparison with
# measurements](hydrate_profile.ipynb). The thesis has neither this term nor the wall, but a design needs both:
#
# $$g = \min(T_\text{wall},\,T) - T_\text{hyd}(p) - e. \tag{22}$$
#
# The minimum is there because a strong cable, or warm air, makes the wall the warmer of the two. Which is the colder
# hardly depends on the small scatter of the temperatures. So for one pressure and one wind we take the margin that is
# likelier to fail. It is a sum of normal variables, and its probability is still a normal tail.
#
# To size a dose, reason as for equation (7). The depression must bring the mean margin up to zero, and then add
# $\beta$ standard deviations:
#
# $$\begin{aligned} \Delta T = {} & T_\text{hyd}(\mu_p) + \mu_e - \mu_\text{wall} \\ & + \beta\,\sqrt{\sigma_\text{wall}^2 + (b\,\sigma_p)^2 + \sigma_e^2}. \end{aligned} \tag{23}$$

# %% tags=["lesson", "remove-input"]
plain, dosed = hydrate_error.measured(gas), hydrate_error.measured(gas, methanol_wt_pct=1)
ends_c = hydrate_temperature(operating_pressure_mpa + pressure_sd_mpa * np.array([-1, 1]))
by_pressure_c = (ends_c[1] - ends_c[0]) / 2
all_sd_c = np.linalg.norm([wall_sd_c, by_pressure_c, dosed.sd_c])
depression_c = max(at_mean_c + dosed.bias_c - wall_c + beta * all_sd_c, 0)
report.say(rf"""
For this gas, $e$ has a mean of {plain.bias_c:g} and a standard deviation of {plain.sd_c:g} K. With either inhibitor we allow
{dosed.bias_c:g} and {dosed.sd_c:g} K, since hydrate then tends to form warmer than computed. That is as large as the scatter
of the gas, so a dose that ignored it would miss its target many times over. At the bare inlet the wall is
{at_mean_c - wall_c:.1f} K too cold. It scatters by {wall_sd_c:.2f} K and the pressure moves $T_\text{{hyd}}$ by
{by_pressure_c:.2f} K, so the root in equation (23) is {all_sd_c:.2f} K. The depression must be
{at_mean_c - wall_c:.1f} + {dosed.bias_c:g} + {beta:.2f} × {all_sd_c:.2f} = {depression_c:.1f} K, for which equation (9)
asks {dose_for(depression_c):.1f} wt%.
""")

# %% [markdown]
# One call of the library does all of this, by each limit state and in a steady wind. It also lets the wind vary, and
# finds the cheapest mix of the three protections, as "Beyond the source" explains.

# %%
plan = winterization.plan_protection(basis, load)

# %% tags=["lesson", "remove-input"]
report.say(rf"""
By extremes, it gives a PoHF of {answer.chance(plan.pohf)}, an efficacy of {plan.efficacy_c:.1f} K and a dose of
{plan.methanol_wt_pct:.1f} wt%, as we found. For the wall it asks {plan.methanol_wall_wt_pct:.1f} wt%. That differs a little from
our figure by hand, because it takes the depression from the full hydrate model.
""")

# %% [markdown]
# ## Results
#
# ### At the inlet
#
# Figure 5 is the thesis's risk matrix, with the inlet marked by each of our three limit states: by extremes in
# equation (5), direct for the gas in equation (1), and direct for the wall in equation (22). All three lie far above
# the target, but they disagree widely on how far. The table turns each into degrees and doses.

# %% tags=["figure", "hide-input"]
# Figure 5
figures.risk_matrix(plan)
answer.inlet(plan)

# %% tags=["source-check", "remove-input"]
report.say(rf"""
The first row is the thesis's example. The thesis rounds its extremes to {answer.degrees(claims.COLDEST_C, 0)} °C and
{claims.HIGHEST_PSI:,} psi (pounds per square inch), and its hydrate temperature to {claims.HYDRATE_C} °C. It then gets a PoHF
of {claims.POHF}, which is a high risk, and an efficacy of {claims.EFFICACY_C} K. For methanol it takes a milder target of
{claims.DOSE_TARGET}, which needs {claims.DOSE_EFFICACY_C} K. Equation (9) turns that into
{dose_for(claims.DOSE_EFFICACY_C):.1f} wt%, and it prints {claims.DOSE_WT_PCT}.
""")

# %% [markdown]
# [FORM](form.ipynb), which replaces the limit state by its tangent at the likeliest point of failure, checks the
# second row from the margin that we wrote out above.

# %% tags=["cross-check"]
if 1e-9 < plan.pohf_direct < 0.999:
    try:
        check = reliability.form(margin, variables, step=0.05)
        report.say(
            f"At the inlet, the first-order method gives {sci(check.pf)} for the "
            f"direct limit state, and puts {check.importance['T']:.0%} of the "
            "variance down to temperature."
        )
    except reliability.ConvergenceError:
        # The table has a corner at each row, where the search can stall.
        check = reliability.failure_probability(margin, variables, rng=seed)
        low, high = check.interval
        report.say(
            f"At the inlet, sampling gives {sci(low)} to {sci(high)} for the direct limit state.",
        )

# %% [markdown]
# ### The wall and the gas
#
# Figure 6 follows equation (21) as the insulation thickens. The first few millimetres bring the wall close to the
# gas. The gap that remains on the right is mostly the model's error, which no insulation removes.

# %% tags=["figure", "hide-input"]
# Figure 6
figures.cold_wall(plan)

# %% [markdown]
# ### Insulation against tracing
#
# More insulation means a smaller $K$, and so a weaker cable by equation (16). The solid curve on the right of
# Figure 7 is that trade, which is the thesis's Fig. 3-8. It falls steeply and then flattens. The left panel shows
# why: once the insulation is most of the resistance, it takes twice as much or more to halve the loss again. We come
# to the dashed curve next.

# %% tags=["figure", "hide-input"]
# Figure 7
figures.insulation_against_tracing(plan)

# %% tags=["source-check", "remove-input"]
report.say(rf"""
From the bend of the solid curve, the thesis recommends {claims.RECOMMENDED_MM[0]} to {claims.RECOMMENDED_MM[1]} mm of
insulation, with the matching cable.
""")

# %% [markdown]
# ## Beyond the source
#
# ### What if the cable were stronger?
#
# Equation (16) pays for the *extra* loss of warmer gas. But by equation (12) the pipe loses heat on its whole
# difference from the air, and nothing pays for the rest. Put $q = K\,W_e$ into equation (18): the gas heads for
# $T_a + s\,W_e$, at most $W_e$ above the air, and far below its hydrate temperature. To hold the gas at a
# temperature, the cable must make up the whole loss, which is the dashed curve of Figure 7.
#
# The slider of Figure 8 starts at the thesis's rule. Move it until the outlet meets the target, and notice that the
# inlet still does not.

# %% tags=["figure", "hide-input"]
# Figure 8
figures.tracing_slider(plan)

# %% [markdown]
# ### Why the two limit states differ
#
# Put equation (4) into equation (5), add and subtract $T_\text{hyd}(p)$, and gather the terms:
#
# $$\begin{aligned} g = {} & T - T_\text{hyd}(p) \\ & - \left[T_\text{hyd}(p_\text{max}) - T_\text{hyd}(p)\right] \\ & - \left[T_a - T_{a,\text{min}}\right]. \end{aligned} \tag{24}$$
#
# The first line of equation (24) is the direct margin. The second is a hidden safety margin, for a pressure that is
# nearly always lower than its extreme. The third has no physical meaning: it makes *warmer* air more dangerous, while
# the mean air temperature drops out altogether. Both brackets grow with the distance to the extremes, which is a free
# choice. Figure 9 shows that this choice alone can move the PoHF from near the direct value to nearly 1.

# %% tags=["figure", "hide-input"]
# Figure 9
figures.two_limit_states(plan)

# %% [markdown]
# In fairness, the thesis's caution is not wasted. In the table of the inlet, its dose is close to the one that the
# wall needs. But that is by chance, so count the wall and the model's error in its place.
#
# ### Random wind
#
# The thesis takes a steady wind, and leaves a random one to future work. Let the wind follow a [Weibull
# distribution](distributions.ipynb), as is usual, with the same mean. For any one wind, $K$ is fixed and the outlet's
# temperature is normal. So the library averages the probability over the wind, as it does over the pressure. The
# table compares the mean wind with a storm that is passed one time in a hundred.

# %% tags=["figure", "hide-input"]
figures.random_wind(plan)

# %% [markdown]
# Wind acts on the last term of equation (13) alone. On a bare pipe of fast, compressed gas, that film is most of the
# resistance, and a design must be made for the storm. Under insulation it is a small part, and the mean wind will do.
# The random wind can even ask for a shade *less* there, because a calm lowers $K$ by more than a storm raises it.
#
# ### The cheapest mix
#
# The thesis also leaves cost to future work. Count it for a year:
#
# - Insulation costs by volume, and its metal cladding by length.
# - Tracing costs by length, and by the energy that it uses on the cold days.
# - Methanol costs by mass. A dose $w$ takes $w/(100 - w)$ kg for each kg of water, and more evaporates into the gas.
#   That loss is proportional to the dose, and to the gas's flow in standard cubic metres: the volume that it would
#   fill at 20 °C and 1 atm.
#
# We want the least sum with which every point of the line meets the target, by equation (22) and in the random wind.
# By equation (20) the temperature moves one way along the pipe, so it is enough to check the two ends. The search has
# four steps.
#
# 1. Choose a thickness of insulation.
# 2. Find the least dose with which the inlet meets the target. The cable gets no credit there.
# 3. For that dose and several larger ones, find the tracing with which the outlet meets the target, and keep the
#    cheapest pair.
# 4. Repeat for the other thicknesses.
#
# The function `winterization.cheapest_mixes` does this. The plan holds its table as `plan.mixes`, and the cheapest
# row as `plan.best`. In Figure 10 the total first falls, as insulation saves heat and methanol, and then rises with
# the insulation's own cost.

# %% tags=["figure", "report-main", "hide-input"]
# Figure 10
figures.cheapest_mix(plan)

# %% tags=["lesson", "remove-input"]
if plan.best is not None:
    best = plan.best
    volume_m3 = length_m * np.pi * best.insulation_mm * (diameter_mm + best.insulation_mm) / 1e6
    in_water_kg = water_kg_day * best.methanol_wt_pct / (100 - best.methanol_wt_pct - meg_wt_pct)
    standard_kg_m3 = molar_mass(gas) * 101.325 / (8.314 * 293.15)  # of an ideal gas
    gas_m3_day = 86400 * line.flow_kg_s / standard_kg_m3
    report.say(
        f"To follow that cost by hand: the insulation is a ring of {volume_m3:.1f} m³ at {insulation_price_m3_yr:g} "
        f"each, and with its cladding costs {best.insulation_cost:,.0f}. The {water_kg_day:g} kg of water a day take "
        f"{in_water_kg:.1f} kg of methanol. A standard m³ of the gas weighs {standard_kg_m3:.3f} kg, so "
        f"{line.flow_kg_s:.2f} kg/s is {sci(gas_m3_day, 3)} of them a day. Each carries off {vapour_loss_mg_m3:g} × "
        f"{best.methanol_wt_pct:.1f} mg, which makes {best.methanol_kg_day - in_water_kg:.1f} kg more. Over "
        f"{cold_days:g} days at {methanol_price_kg:g} a kilogram, the {best.methanol_kg_day:.1f} kg a day cost "
        f"{best.methanol_cost:,.0f}. Tracing costs {best.tracing_cost:,.0f}."
    )

# %% [markdown]
# MEG is usually recovered and used again, so its cost is that of a plant, and we do not price it. The plan gives the
# MEG that could replace the methanol, as `plan.best_meg_wt_pct`.
#
# To check the mix, write out the margin at the outlet, and sample all five variables. The last of them, `z`, is the
# model's error in standard deviations.


# %% tags=["cross-check"]
def outlet_margin(T, p, air, wind, z):
    path = line.heat_path(plan.best.insulation_mm, wind)
    K = path.conductance_w_m_k
    far_c = air + path.tracing_share * plan.best.tracing_w_m / K  # equation (18)
    kept = np.exp(-K * length_m / line.capacity_w_k)
    outlet_c = far_c + (T - far_c) * kept  # equation (20)
    wall_c = outlet_c - path.film_share * (outlet_c - far_c)  # equation (21)
    hydrate_c = np.interp(p, table_mpa, dosed_table_c) + bias_c + sd_c * z
    return np.minimum(wall_c, outlet_c) - hydrate_c  # equation (22)


if plan.best is not None and plan.needs_protection and plan.best_pohf[1] > 1e-7:
    doses = {"methanol_wt_pct": plan.best.methanol_wt_pct, "meg_wt_pct": meg_wt_pct}
    dosed_table_c = hydrate.equilibrium_temperature(gas, table_mpa, **doses, warn=False)
    bias_c, sd_c, _ = hydrate_error.measured(gas, **doses)
    sd_c = max(sd_c, hydrate_error_sd_c)
    if hydrate_error_sd_c == 0:
        bias_c, sd_c = 0, 0
    all_five = {
        "T": variables["T"],
        "p": variables["p"],
        "air": reliability.normal(ambient_temperature_c, ambient_sd_c),
        "wind": reliability.weibull(wind_m_s, max(wind_cov, 1e-3) * wind_m_s),
        "z": reliability.normal(0, 1),
    }
    found = reliability.failure_probability(outlet_margin, all_five, cov=0.05, rng=seed)
    low, high = found.interval
    report.say(
        f"With the cheapest mix, the sum gives {sci(plan.best_pohf[1])} for the "
        f"outlet. Sampling all five variables gives {sci(low)} to {sci(high)}, "
        "with 95 % confidence."
    )

# %% [markdown]
# ### What to conclude

# %% tags=["hide-input"]
answer.show(plan, load)
answer.save(plan, load)

# %% [markdown]
# The thesis's chain from risk to degrees to hardware is a good one, and two of its links need mending. Its limit
# state contains a safety margin. Its rule for the cable is unsafe downstream, because the loss of heat is set by the
# whole difference from the air. Use the direct limit state, at the wall and with the model's error, and check it at
# both ends of the line.
#
# All this is for a line that flows. When the flow stops, the gas settles at the temperature of equation (18), however
# warm it came in, so a shutdown needs its own plan. The probability is that of being in the hydrate region at one
# place, at one moment of the cold spell. It is not that of a plug, nor a rate for a year. In a rerun's results, the
# inlet's three probabilities are named `pohf` (by extremes), `pohf_direct` and `pohf_wall`.

# %% [markdown] tags=["source-check"]
# ## Against the source
#
# This part always uses the published inputs. The thesis rounds as it goes, and the result is sensitive to that. So
# each step here starts from the printed values of the step before. Its example names the second gas C₂H₄, and its
# Table 3-1 C₂H₆; we take ethane.
#
# ### The wattages
#
# Its Appendix A lists the cable's power for each thickness, by equation (16). It prints that formula with the
# perimeter $2\pi D_\text{ins}$, where a circle has $\pi D_\text{ins}$; the listed values are near the smaller one, so
# the slip seems to be in the text alone. Even so, Figure 11 shows that the stated inputs do not give the list. We
# asked which inputs would, and two changes are enough: a poorer insulation, and an inside film like that of gas that
# is not compressed. That is a diagnosis, and no claim is computed with it.

# %% tags=["source-check", "hide-input"]
# Figure 11
claims.appendix()

# %% [markdown] tags=["source-check"]
# ### The claims
#
# Its Eq. 3-1 is our equation (5), its Eq. 3-4 our equation (1), and its Table 3-1 holds our default parameters.

# %% tags=["source-check", "hide-input"]
claims.show()

# %% [markdown] tags=["exercise"]
# ## Exercises
#
# All use the published case, which is the line `published`. Change it with `replace(published, name=value)`. The
# solutions use these methods of a line:
#
# - `probability(distance_m, insulation_mm, tracing_w_m, methanol_wt_pct)` is the PoHF at that distance.
# - `methanol_needed(target, distance_m, insulation_mm)` is the least dose that meets a target there, and `meg_needed`
#   is the same for MEG.
# - `tracing_needed(target, insulation_mm, methanol_wt_pct)` is the least power that meets it at the outlet.
#
# Each uses the gas's margin, equation (1). With `design=True` it uses that for a design, equation (22).

# %% tags=["exercise"]
published = claims.published_line()

# %% [markdown] tags=["exercise"]
# **1. The direct margin (pencil and paper).** The gas has a mean temperature of 12.5 °C with a standard deviation of
# 1.5 K, and a mean pressure of 1,025 psi with 60 psi. Near that pressure the hydrate temperature is 10.1 °C, and
# rises by 0.009 K for each psi. Take the direct margin as normal. Find its mean and standard deviation, the
# probability of hydrate, and the degrees needed for 0.001, for which $\beta$ = 3.09.

# %% [markdown] tags=["solution"]
# This is equation (2). The slope turns the scatter of the pressure into kelvins, and the two variances add. For the
# degrees, reason as for equation (7): the mean margin $\mu_g$ must be raised to $\beta$ standard deviations.
#
# $$W_e = \beta\,\sigma_g - \mu_g$$

# %% tags=["solution", "hide-cell"]
mean_c = 12.5 - 10.1
sd_c = np.hypot(1.5, 0.009 * 60)
by_hand = stats.norm.cdf(-mean_c / sd_c)
needed_c = 3.09 * sd_c - mean_c
exact = published.probability(0)

# %% tags=["solution", "remove-input"]
report.say(rf"""
The mean is 12.5 − 10.1 = {mean_c:.1f} K. The pressure adds 0.009 × 60 = {0.009 * 60:.2f} K of scatter, and with the gas's 1.5 K
that makes {sd_c:.2f} K. The mean is {mean_c / sd_c:.2f} standard deviations above zero, so the probability is
{by_hand:.3f}, beside the exact {exact:.3f}. The target needs 3.09 × {sd_c:.2f} − {mean_c:.1f} = {needed_c:.1f} K, where the
thesis asks for {claims.EFFICACY_C}. The choice of limit state matters far more than the method of solving it.
""")

# %% [markdown] tags=["exercise"]
# **2. The model errs too.** Size the dose for 0.001 at the inlet from the gas alone, with an exact hydrate model.
# Under 50 mm of insulation, what probability does that dose really leave? What does 0.001 take, in methanol and in
# MEG?

# %% [markdown] tags=["solution"]
# The first dose comes from equation (1), and the real probability from equation (22). Under so much insulation $f$ is
# tiny, and the wall is hardly colder than the gas. Nearly all of the difference is then the model's error, which
# enters equation (23) twice: its mean uses up part of the depression, and its scatter widens the root.

# %% tags=["solution", "hide-cell"]
hopeful = published.methanol_needed(0.001)
really = published.probability(0, 50, 0, hopeful, design=True)
methanol = published.methanol_needed(0.001, 0, 50, design=True)
meg = published.meg_needed(0.001, 0, 50, design=True)

# %% tags=["solution", "remove-input"]
left_c, wider_c = 3.09 * sd_c - dosed.bias_c, np.hypot(sd_c, dosed.sd_c)
report.say(rf"""
The gas alone asks for {hopeful:.1f} wt%, which lifts the mean margin of exercise 1 to {3.09 * sd_c:.2f} K. The error cuts that
to {left_c:.2f} K, and widens the standard deviation to {wider_c:.2f} K. So the index is only {left_c / wider_c:.2f}, and the
library finds a probability of {really:.3f}. The target takes {methanol:.1f} wt% of methanol, or {meg:.1f} wt% of MEG. This is the
place for caution: a named doubt, with a size that measurements can test.
""")

# %% [markdown] tags=["exercise"]
# **3. Turn it down.** Find the dose with which 1,000 m under 50 mm of insulation meets 0.001 without tracing. Then
# halve the flow. What is the probability at the outlet now, and what tracing would restore it?

# %% [markdown] tags=["solution"]
# Under insulation, $K$ hardly depends on the flow. So half the flow halves the length $\ell = \dot m\,c_p/K$ in
# equation (20). The gas spends twice as long in the cold, and cools by nearly twice as much. A dose that was sized
# for the full flow has no allowance for that.

# %% tags=["solution", "hide-cell"]
dose = published.methanol_needed(0.001, distance_m=1000, insulation_mm=50, design=True)
slow = replace(published, velocity_m_s=2.3)
slow_pohf = slow.probability(1000, 50, 0, dose, design=True)
slow_w_m = slow.tracing_needed(0.001, 50, dose, design=True)

# %% tags=["solution", "remove-input"]
full_c, half_c = published.temperature(1000, 50)[0], slow.temperature(1000, 50)[0]
report.say(rf"""
At the full flow the gas leaves at {full_c:.1f} °C, and the dose is {dose:.1f} wt%. At half the flow it leaves at
{half_c:.1f} °C. Those {full_c - half_c:.1f} K raise the probability to {slow_pohf:.2f}, and it takes {slow_w_m:.1f} W/m to
restore the target. Design for the lowest flow.
""")

# %% [markdown] tags=["exercise"]
# **4. A stopped line.** Under 50 mm of insulation and with no methanol, what tracing keeps a line that has stopped to
# 0.001? Take it as a line so long that the gas forgets its inlet.

# %% [markdown] tags=["solution"]
# Gas and wall both settle at $T_\infty$, so the scatter of the air takes the place of the gas's. $T_\infty$ must
# stand $\beta$ standard deviations of the margin above the hydrate temperature. Solve equation (18) for the power:
#
# $$q = \frac{K}{s}\left[T_\text{hyd}(\mu_p) + \beta\,\sigma_g - \mu_a\right].$$
#
# Still gas has a poorer inside film. But $K/s = 1/R_\text{out}$ holds only the resistance outside the cable, so the
# answer does not depend on that film.

# %% tags=["solution", "hide-cell"]
very_long = replace(published, length_m=1e5)
stopped_w_m = very_long.tracing_needed(0.001, 50, design=True)
path = published.heat_path(50)
outer_w_m_k = path.conductance_w_m_k / path.tracing_share

# %% tags=["solution", "remove-input"]
stopped_sd_c = np.linalg.norm([published.ambient_sd_c, 0.009 * 60, plain.sd_c])
bracket_c = 10.1 + 3.09 * stopped_sd_c - published.ambient_temperature_c
report.say(rf"""
Air, pressure and model error together give $\sigma_g$ = {stopped_sd_c:.2f} K. With the hydrate temperature of exercise 1,
the bracket is {bracket_c:.1f} K. Times $K/s$ = {outer_w_m_k:.3f} W/(m K), that makes {outer_w_m_k * bracket_c:.1f} W/m, and the
library gives {stopped_w_m:.1f}. Equation (16) would give only {claims.EFFICACY_C * path.conductance_w_m_k:.1f} W/m.
""")

# %% [markdown] tags=["exercise"]
# **5. How far the gas gets (pencil and paper).** A pipe of 100 mm outside diameter has 50 mm of insulation, with $k$
# = 0.04 W/(m K). Neglect the other resistances. Gas with $\dot m\,c_p$ = 4,000 W/K enters at 20 °C, the air is at −30
# °C, and hydrate forms at 10 °C. Without a cable, how far does the gas get before it is that cold? What cable would
# keep it above 10 °C on a line of any length?

# %% [markdown] tags=["solution"]
# Only the third term of equation (13) is left, so $K = 2\pi k/\ln(D_\text{ins}/D)$. Without a cable, $T_\infty = T_a$. Set
# $T(x) = T_\text{hyd}$ in equation (20), and take logarithms:
#
# $$x = \ell\,\ln\frac{T_0 - T_a}{T_\text{hyd} - T_a}.$$
#
# For a line of any length, equation (18) must give $T_\infty = T_\text{hyd}$, and here $s = 1$.

# %% tags=["solution", "hide-cell"]
conductance = 2 * np.pi * 0.04 / np.log(200 / 100)
ell_m = 4000 / conductance
reach_m = ell_m * np.log((20 + 30) / (10 + 30))
cable_w_m = conductance * (10 + 30)

# %% tags=["solution", "remove-input"]
report.say(rf"""
The insulation doubles the diameter, so $K$ = {2 * np.pi * 0.04:.4f} / ln 2 = {conductance:.3f} W/(m K), and $\ell$ =
{sci(ell_m, 3)} m. The logarithm is ln(50/40) = {np.log(50 / 40):.3f}, so the gas gets {sci(reach_m, 3)} m. The cable needs
{conductance:.3f} × 40 = {cable_w_m:.1f} W/m. These are mean values, at which hydrate is as likely as not; a design adds
$\beta$ standard deviations.
""")

# %% [markdown]
# ## Sources and further reading
#
# - [Herath](../book/references.md#herath), *A Probabilistic Approach to Assess Hydrate Formation and Design
#   Preventive Measures*, is the source: an M.Eng. thesis of Memorial University of Newfoundland. Its chapter 3 is
#   joint work with F. Khan and M. Yang. It writes $L$ for the air temperature, and $U \pi D_3$ for $K$.
# - Quoted second-hand, from the thesis: the correlations of Churchill and Bernstein (1977) and of Dittus and Boelter,
#   and Hammerschmidt's formula. The library's tests compare the heat transfer with the package `ht`, and the
#   properties of air and methane with CoolProp.
# - For more, see [Incropera and others](../book/references.md#incropera) on heat transfer, and [Sloan and
#   Koh](../book/references.md#sloan) on hydrates and their prevention.
