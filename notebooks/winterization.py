# %% [markdown]
# # Winterization: how much protection does a cold line need?
#
# ## The question
#
# A small line carries wet gas across an Arctic site, above ground and in the wind. The gas may enter little warmer
# than its hydrate temperature. Insulation, electric heat tracing and methanol can each protect it, and each costs money.
# How likely is hydrate, is that acceptable, and how much of each is enough?
#
# This chapter recomputes chapter 3 and Appendix A of D. Herath's thesis (2016). You will learn:
#
# - how a probability and a **risk matrix** become a required number of degrees, and then a dose or a wattage;
# - how two limit states for one event give very different answers, and how to tell which is right;
# - why a design must be made for the wall, and must count the hydrate model's own error;
# - how to carry the probability along the pipe, and find the cheapest mix that meets a target.

# %%
from dataclasses import replace
from typing import Optional

import numpy as np
import pandas as pd
from scipy import stats

from piperel import inputs, reliability, report
from piperel.assess import hydrate_error, winterization
from piperel.inputs import File
from piperel.physics import heat, hydrate, hydrate_rules
from piperel.report import sci
from piperel_book.winterization import answer, claims, figures
from piperel_book.winterization import weather as winters

report.setup()

# %% tags=["lesson", "hide-input"]
figures.sketch()

# %% [markdown]
# ## Parameters
#
# Down to `insulation_w_m_k` the defaults are the published case, but for `bound_sd`, which is inferred from its printed
# bounds. The Prandtl number is that of methane, and the thesis recommends 10 to 20 mm of insulation. The hydrate model's
# error is measured. The rest are made up: put in your own length and prices.

# %% tags=["parameters"] tables="tracing profile mixes winters:weather"
gas: dict[str, float] = {"CH4": 0.99, "C2H6": 0.01}  # dry analysis, in mole fractions or per cent
operating_temperature_c: float = 12.5  # mean of the gas at the inlet, where it is measured
temperature_sd_c: float = 1.5  # its standard deviation
operating_pressure_mpa: float = 7.067  # mean (absolute); the default is 1,025 psi
pressure_sd_mpa: float = 0.4137  # its standard deviation; the default is 60 psi
ambient_temperature_c: float = -28.5  # mean of the air in the design cold spell
ambient_sd_c: float = 1.2  # its standard deviation
weather: Optional[File] = None  # table of air temperatures; it sets the air's mean and scatter
sheet: Optional[str] = None  # sheet of a workbook; none: the only one that holds such a record
columns: Optional[dict[str, str]] = None  # headers that are not recognised, as in {temperature: "TT [°C]"}
cold_spell_hours: Optional[float] = None  # with weather: how long the design spell lasts; none: one reading
bound_sd: float = 3.0  # standard deviations from the mean to the extremes of air and pressure
severity: float = 4.0  # of the consequences of hydrate, from 0 to 10
target_pohf: float = 0.001  # the highest acceptable probability of hydrate formation
wind_m_s: float = 20.0  # mean speed across the pipe
velocity_m_s: float = 4.6  # of the gas
bore_mm: float = 77.978  # inside diameter; the default is 3.07 in
diameter_mm: float = 88.9  # outside diameter of the steel; the default is 3.5 in
steel_w_m_k: float = 43.0  # thermal conductivity
insulation_w_m_k: float = 0.04  # thermal conductivity
gas_prandtl: float = 0.88  # Prandtl number of the gas, which hardly matters under insulation
meg_wt_pct: float = 0.0  # monoethylene glycol that is in the water already, up to 50
hydrate_error_sd_c: float = 0.6  # of the hydrate model, unless the measured error is larger; 0: no error
insulation_mm: float = 15.0  # thickness to try
length_m: float = 1000.0  # of the exposed line
wind_cov: float = 0.5  # standard deviation of the wind over its mean, for the random wind
insulation_price_m3_yr: float = 200.0  # installed, as a cost for each year
cladding_price_m_yr: float = 2.0  # for each metre that has any insulation
cable_price_m_yr: float = 2.0  # for each metre that has any tracing
power_price_kwh: float = 0.15  # in the same currency
methanol_price_kg: float = 0.6  # delivered, and not recovered
cold_days: float = 180.0  # days a year on which tracing and methanol run
water_kg_day: float = 200.0  # free water in the line
vapour_loss_mg_m3: float = 16.0  # methanol lost to each standard m³ of gas, for each wt% in the water
seed: int = 1  # of the random numbers
confirmed: Optional[list[str]] = None  # parameters that are at their defaults on purpose

# %% [markdown]
# The library takes these as a line, its prices, and what is asked of it, and checks them. Given a record
# of the `weather`, it first finds the air's mean and standard deviation, as "The design cold spell" explains.

# %%
inputs.checked("seed", seed, at_least=0)
if cold_spell_hours is not None:
    inputs.checked("cold_spell_hours", cold_spell_hours, at_least=1, at_most=2200)
record, load = None, None
if weather is not None:
    record = inputs.read_weather(weather, sheet, columns)
    load = winterization.design_load(record, cold_spell_hours)
    ambient_temperature_c, ambient_sd_c = load.ambient_temperature_c, load.ambient_sd_c

line = winterization.Line(
    gas=gas,
    operating_temperature_c=operating_temperature_c,
    temperature_sd_c=temperature_sd_c,
    operating_pressure_mpa=operating_pressure_mpa,
    pressure_sd_mpa=pressure_sd_mpa,
    ambient_temperature_c=ambient_temperature_c,
    ambient_sd_c=ambient_sd_c,
    wind_m_s=wind_m_s,
    wind_cov=wind_cov,
    velocity_m_s=velocity_m_s,
    length_m=length_m,
    bore_mm=bore_mm,
    diameter_mm=diameter_mm,
    steel_w_m_k=steel_w_m_k,
    insulation_w_m_k=insulation_w_m_k,
    gas_prandtl=gas_prandtl,
    meg_wt_pct=meg_wt_pct,
    hydrate_error_sd_c=hydrate_error_sd_c,
)
prices = winterization.Prices(
    insulation_price_m3_yr=insulation_price_m3_yr,
    cladding_price_m_yr=cladding_price_m_yr,
    cable_price_m_yr=cable_price_m_yr,
    power_price_kwh=power_price_kwh,
    methanol_price_kg=methanol_price_kg,
    cold_days=cold_days,
    water_kg_day=water_kg_day,
    vapour_loss_mg_m3=vapour_loss_mg_m3,
)
basis = winterization.DesignBasis(
    line=line,
    prices=prices,
    bound_sd=bound_sd,
    severity=severity,
    target_pohf=target_pohf,
    insulation_mm=insulation_mm,
    confirmed=confirmed,
)

# %% tags=["figure", "report-inputs", "hide-input"]
answer.reading(line)
winters.reading(record, load)

# %% [markdown]
# ## The model
#
# ### The design cold spell
#
# The load on this line is the cold, and a load has a size and a duration. One cold hour does little to a thickly
# insulated pipe, while a cold week reaches any pipe. The thesis (section 3.3.2) asks for twenty years of hourly
# readings, averaged over an interval of your choice. It does not say which of the averages to keep. We keep each
# winter's lowest, as is usual for a design load. With a reading $T_j$ for each hour $j$, and a spell of $n$ hours,
#
# $$T_a = \min_{k\ \text{in one winter}}\ \frac{1}{n} \sum_{j = k - n + 1}^{k} T_j.$$
#
# For readings of −20, −26, −30, −24 and −22 °C and $n = 2$, the averages are −23, −28, −27 and −23, so $T_a$ is −28 °C.
# Each winter gives one such value. If you give a record as `weather`, their mean and standard deviation become the air's
# normal distribution in the rest of this chapter. The thesis prints none, so **this one is made up** and used only here.

# %% tags=["source-check"]
made_up = winters.made_up_record()
air_c = pd.Series(made_up.temperature_c, index=made_up.time)
spells_c = air_c.rolling(24).mean()
coldest_spells_c = spells_c.resample("YS-JUL").min()  # years from July, so that no winter is cut in two
report.say(f"The mean is {answer.degrees(coldest_spells_c.mean())} °C. The library's `design_load` agrees:")
winters.show(winterization.design_load(made_up, cold_spell_hours=24))

# %% [markdown]
# The library also minds gaps in a record. Without one, the results use `ambient_temperature_c` and `ambient_sd_c`.
# Every probability below is for a moment in the design spell, which comes once a winter.
#
# A longer spell is milder, so choose it no longer than the line takes to cool. That time is about $C/K$: the heat that a
# metre of line stores for each kelvin, over the heat that it loses for each kelvin. A 3-inch steel pipe stores about
# 5,000 J/(m K), and under 15 mm of insulation it loses 0.8 W/(m K). It follows the air within two hours, so a day's
# average is too mild for it. Unless you give `cold_spell_hours`, each winter's coldest reading is used.

# %% tags=["figure", "hide-input"]
winters.show(load)

# %% [markdown]
# ### The thesis's limit state
#
# The gas temperature $T$, the pressure $p$ and the air temperature $T_a$ are independent and normal. The thesis asks
# whether the gas is far enough above the air. What is enough comes from two extremes, the coldest air and the highest
# pressure, and from the hydrate temperature $T_\text{hyd}$ of [an earlier chapter](hydrate_profile.ipynb):
#
# $$g = (T - T_a) - \Delta T_\text{min}, \qquad \Delta T_\text{min} = T_\text{hyd}(p_\text{max}) - T_{a,\text{min}}.$$
#
# The difference $T - T_a$ is normal, with a mean $\mu$ and a standard deviation $\sigma$. So the **probability of
# hydrate formation**, PoHF, is a normal tail. Protection adds degrees to the margin, and the thesis calls their number
# its **efficacy** $W_e$. For a target with the reliability index $\beta = -\Phi^{-1}(\text{target})$,
#
# $$\text{PoHF} = \Phi\left(\frac{\Delta T_\text{min} - \mu}{\sigma}\right), \qquad W_e = \Delta T_\text{min} - \mu + \beta\,\sigma.$$
#
# The thesis puts both differences in absolute values. That changes nothing while the air is the coldest of the three,
# and does not hold otherwise, so we keep the signs.

# %% tags=["lesson"]
highest_mpa = operating_pressure_mpa + bound_sd * pressure_sd_mpa
coldest_c = ambient_temperature_c - bound_sd * ambient_sd_c
least_c = hydrate.equilibrium_temperature(gas, highest_mpa, meg_wt_pct=meg_wt_pct) - coldest_c

mu = operating_temperature_c - ambient_temperature_c
sigma = np.hypot(temperature_sd_c, ambient_sd_c)
beta = -stats.norm.ppf(target_pohf)
pohf = stats.norm.cdf((least_c - mu) / sigma)
efficacy_c = max(least_c - mu + beta * sigma, 0)
report.say(f"The PoHF is {answer.chance(pohf)}, and the efficacy is {efficacy_c:.1f} K.")

# %% [markdown]
# ### The direct limit state
#
# Hydrate is stable when the gas is colder than its hydrate temperature. Where the gas temperature is measured, the air
# has already had its say on the gas, and need not appear:
#
# $$g = T - T_\text{hyd}(p).$$
#
# The thesis gives this form too, as its Eq. 3-4, but computes with the other. With $p$ random it is a job for the
# [first-order method](form.ipynb). The library sums the normal tail of $T$ over $p$, with no sampling error.
# The results call this probability `pohf_direct`, and the thesis's `pohf`. Figures and tables label the thesis's limit
# state "by extremes". Both are about the gas; we come to the wall below.

# %% tags=["lesson"]
table_mpa = np.geomspace(0.1, 1.01 * operating_pressure_mpa + 10 * pressure_sd_mpa, 400)
table_c = hydrate.equilibrium_temperature(gas, table_mpa, meg_wt_pct=meg_wt_pct, warn=False)


def margin(T, p):
    return T - np.interp(p, table_mpa, table_c)


variables = {
    "T": reliability.normal(operating_temperature_c, temperature_sd_c),
    "p": reliability.from_moments("normal", operating_pressure_mpa, pressure_sd_mpa),
}

# %% [markdown]
# ### From degrees to methanol
#
# Methanol lowers $T_\text{hyd}$. The thesis sets Hammerschmidt's depression equal to the efficacy, and solves for the
# dose $w$ in wt% of the water phase, with $M$ = 32.04 g/mol:
#
# $$w = \frac{100\,M\,W_e}{1297 + M\,W_e}.$$
#
# The thesis gives the constant 1297 for methanol only. With the molar mass of monoethylene glycol (MEG), 62.07 g/mol,
# the formula is a rough guide to that inhibitor too, and we show it so. The design itself takes both from the full
# hydrate model. Any `meg_wt_pct` that is in the water already lowers $T_\text{hyd}$ throughout this chapter.
#
# ### From degrees to watts
#
# A metre of pipe loses $K\,(T - T_a)$ watts. Its conductance $K$ is that of four resistances in series: the gas film,
# the steel, the insulation and the air film.
#
# $$\frac{1}{K} = \frac{1}{\pi d\,h_\text{in}} + \frac{\ln(D/d)}{2\pi k_\text{steel}}
# + \frac{\ln(D_i/D)}{2\pi k_\text{ins}} + \frac{1}{\pi D_i\,h_\text{out}}.$$
#
# Here $d$ is the bore, $D$ the steel's outside diameter and $D_i$ that over the insulation, as in the sketch. Each $k$ is a
# thermal conductivity. Each film coefficient $h$ is a Nusselt number times the fluid's conductivity, over the diameter. Inside, Dittus and Boelter
# give $Nu = 0.023\,Re^{0.8} Pr^{0.3}$. Outside, Churchill and Bernstein give
#
# $$Nu = 0.3 + \frac{0.62\,Re^{1/2} Pr^{1/3}}{\left[1 + (0.4/Pr)^{2/3}\right]^{1/4}}
# \left[1 + \left(\frac{Re}{282{,}000}\right)^{5/8}\right]^{4/5}.$$
#
# The air's properties are taken half-way between its own temperature and that of the surface, which depends on $K$. So
# we guess the surface, find $K$, correct the surface, and repeat. The thesis then sizes the cable as $q = K\,W_e$.

# %% tags=["lesson"]
methanol_wt_pct = hydrate_rules.hammerschmidt_dose(efficacy_c)
path = line.heat_path(insulation_mm)
tracing_w_m = path.conductance_w_m_k * efficacy_c

passes = ", ".join(answer.degrees(surface_c, 3) for surface_c in path.surfaces_c[:4])
report.say(
    f"Under {insulation_mm:g} mm the passes put the surface at {passes} °C. The efficacy then takes "
    f"{tracing_w_m:.1f} W/m of tracing, or {methanol_wt_pct:.1f} wt% of methanol."
)

# %% [markdown]
# ### Along the pipe
#
# A mass flow $\dot m$ of heat capacity $c_p$ obeys $\dot m\,c_p\,\mathrm{d}T/\mathrm{d}x = s\,q - K\,(T - T_a)$. Here $s$ is the
# share of the cable's power that reaches the gas. It is the share of the resistance that lies outside the steel, and so
# is nearly 1 under insulation. Then
#
# $$T(x) = T_\infty + (T(0) - T_\infty)\,e^{-K x/(\dot m c_p)}, \qquad T_\infty = T_a + s\,q/K.$$
#
# This is the thesis's Eq. 3-19, with the cable added. Put into the direct limit state, it gives the probability at any
# distance $x$, and here the air does count. The pressure is taken as constant: for a line that loses much of it, use
# [the full profile](hydrate_profile.ipynb).
#
# ### The cold wall
#
# The heat that the line loses must first cross the film of slow gas on the inside of the pipe. So the wall is colder
# than the gas. It is also where water collects, and so where hydrate forms first.
#
# The same flow of heat, $K\,(T - T_a)$, passes through all four resistances. Across the film it takes a drop in
# temperature of $K\,(T - T_a)\,R_\text{film}$, with $R_\text{film} = 1/(\pi d\,h_\text{in})$. Write
# $f = K R_\text{film}$ for the film's share of the whole resistance. Then
#
# $$T_\text{wall} = T - f\,(T - T_a).$$
#
# The published pipe, left bare, has $K$ = 18.7 W/(m K), $d$ = 0.078 m and $h_\text{in}$ = 1,050 W/(m² K). So
# $f = 18.7/(\pi \times 0.078 \times 1050) = 0.073$. With gas at 12.5 °C and air at −28.5 °C, the wall is at
# 12.5 − 0.073 × 41 = 9.5 °C. That is *below* the hydrate temperature of 10.1 °C, though the gas is above it. So the air
# does matter at the inlet, after all. Insulation makes $f$ small. A cable on the steel supplies $s\,q$ of the heat in
# place of the gas. Only $K\,(T - T_a) - s\,q = K\,(T - T_\infty)$ then crosses the film, so $T_\infty$ takes the place of
# $T_a$ in the formula.
#
# ### The limit state for a design
#
# One doubt is left: the hydrate temperature itself. From [measurements](hydrate_profile.ipynb), we allow the model a
# normal error $e$ of 0 ± 0.6 K for natural gas. With either inhibitor we allow 0.8 ± 1.6 K, since hydrate then tends to
# form warmer than computed. That is as large as the scatter of the gas, so a dose that ignored it would miss its target
# many times over. We design with
#
# $$g = \min(T_\text{wall},\,T) - T_\text{hyd}(p) - e.$$
#
# The minimum is there because a strong cable, or warm air, makes the wall the warmer of the two. Which is the colder
# hardly depends on the small scatter of the temperatures. So for one pressure and one wind we take the margin that is
# likelier to fail. It is a sum of normal variables, and its probability is still a normal tail. At the inlet of the bare
# line, the results call that `pohf_wall`. The library's methods use this margin if you pass `design=True`.
#
# Now size a dose for the published inlet. The wall is 0.6 K too cold, and scatters by 1.39 K; the pressure moves
# $T_\text{hyd}$ by 0.54 K. For 0.001, the depression must be
#
# $$0.6 + 0.8 + 3.09\,\sqrt{1.39^2 + 0.54^2 + 1.6^2} = 8.2\ \text{K}.$$

# %% tags=["lesson"]
f = float(line.heat_path(0).film_share)
error = hydrate_error.measured(gas, meg_wt_pct=meg_wt_pct)
wall_c = operating_temperature_c - f * (operating_temperature_c - ambient_temperature_c)
wall_sd_c = np.hypot((1 - f) * temperature_sd_c, f * ambient_sd_c)

mean_g = margin(wall_c, operating_pressure_mpa) - error.bias_c
sd_g = np.hypot(wall_sd_c, error.sd_c)
report.say(
    f"The bare wall is at {answer.degrees(wall_c)} ± {wall_sd_c:.1f} °C. If the pressure were steady, the probability "
    f"of hydrate on it would be {answer.chance(stats.norm.cdf(-mean_g / sd_g))}."
)

# %% [markdown]
# One call does all of this, by each limit state and in a steady wind. It also lets the wind vary, and finds the
# cheapest mix of the three protections: the last part of the chapter explains how.

# %%
plan = winterization.plan_protection(basis)

# %% [markdown]
# ## Results

# %% tags=["hide-input"]
answer.show(plan, load)
answer.save(plan, load)

# %% [markdown]
# ### At the inlet
#
# The risk matrix is the thesis's own.

# %% tags=["figure", "hide-input"]
figures.risk_matrix(plan)
answer.inlet(plan)

# %% [markdown]
# The first-order method, given the margin written out above, checks the library's sum.

# %% tags=["cross-check"]
if 1e-9 < plan.pohf_direct < 0.999:
    try:
        check = reliability.form(margin, variables, step=0.05)
        report.say(
            f"At the inlet, the first-order method gives {sci(check.pf)} for the direct limit state, and puts "
            f"{check.importance['T']:.0%} of the variance down to temperature."
        )
    except reliability.ConvergenceError:  # the table has a corner at each row, where the search can stall
        low, high = reliability.failure_probability(margin, variables, rng=seed).interval
        report.say(f"At the inlet, sampling gives {sci(low)} to {sci(high)} for the direct limit state.")

# %% [markdown]
# ### The wall and the gas

# %% tags=["figure", "hide-input"]
figures.cold_wall(plan)

# %% [markdown]
# ### Insulation against tracing
#
# This is the trade of the thesis's Figure 3-8, whose rule for the cable is $K\,W_e$.

# %% tags=["figure", "hide-input"]
figures.insulation_against_tracing(plan)

# %% [markdown]
# ### What if the cable were stronger?
#
# The slider starts at the thesis's rule.

# %% tags=["figure", "hide-input"]
figures.tracing_slider(plan)

# %% [markdown] tags=["source-check"]
# ## Against the source
#
# The thesis rounds as it goes, and the result is sensitive to that. So each step here starts from the printed values of
# the step before. Its example names the second gas C₂H₄, and its Table 3-1 C₂H₆; we take ethane.

# %% tags=["source-check", "hide-input"]
claims.appendix()

# %% tags=["source-check", "hide-input"]
claims.show()

# %% [markdown]
# ## Beyond the source
#
# ### Why the two limit states differ
#
# Write out the thesis's margin, and gather its terms:
#
# $$g = \underbrace{T - T_\text{hyd}(p)}_\text{the direct margin} - \underbrace{\left[T_\text{hyd}(p_\text{max}) - T_\text{hyd}(p)\right]}_\text{pressure at its extreme}
# - \underbrace{\left[T_a - T_{a,\text{min}}\right]}_\text{air against its extreme}.$$
#
# The first bracket is a hidden safety margin. The second has no physical meaning: it makes *warmer* air more dangerous,
# while the mean air temperature drops out altogether. Both grow with `bound_sd`, which is a free choice.

# %% tags=["figure", "hide-input"]
figures.two_limit_states(plan)

# %% [markdown]
# ### Random wind
#
# The thesis leaves this to future work. Let the wind follow a Weibull distribution, as is usual, with the same mean.
# For any one wind the outlet temperature is normal, so the library sums over the wind as it does over the pressure.

# %% tags=["figure", "hide-input"]
figures.random_wind(plan)

# %% [markdown]
# Wind acts on the air film alone. On a bare pipe of fast, compressed gas that film is most of the resistance, and a design must be made for the
# storm. Under insulation it is a small part, and the mean wind will do.
#
# ### The cheapest mix
#
# The thesis also leaves out cost. Count it for a year:
#
# - **Insulation** costs by volume, and its cladding by length.
# - **Tracing** costs by length, and by the energy that it uses on the cold days.
# - **Methanol** costs by mass. A dose $w$ takes $w/(100 - w)$ kg for each kg of water, and more is lost into the gas.
#
# Every point of the line must meet the target, by the limit state for a design and in the random wind. The gas temperature
# moves one way along the pipe, so it is enough to check the two ends. The inlet sets the least dose. For each thickness
# and each larger dose, the outlet sets the tracing.
# The function `winterization.cheapest_mixes` does that search. The plan holds its table as `plan.mixes`, and the
# cheapest row as `plan.best`. MEG is usually recovered, so its cost is that of a plant, and we do not price it. The plan
# gives the MEG that could replace the cheapest mix's methanol, as `plan.best_meg_wt_pct`.

# %% tags=["figure", "report-main", "hide-input"]
figures.cheapest_mix(plan)

# %% [markdown]
# To check that mix, write out the margin at the outlet, and sample all five variables.


# %% tags=["cross-check"]
def outlet_margin(T, p, air, wind, z):
    path = line.heat_path(plan.best.insulation_mm, wind)
    outlet_c = heat.temperature_along(
        length_m,
        inlet_c=T,
        ambient_c=air,
        conductance_w_m_k=path.conductance_w_m_k,
        capacity_w_k=line.capacity_w_k,
        tracing_w_m=plan.best.tracing_w_m * path.tracing_share,
    )
    far_c = air + plan.best.tracing_w_m * path.tracing_share / path.conductance_w_m_k
    wall_c = outlet_c - path.film_share * (outlet_c - far_c)
    hydrate_c = np.interp(p, table_mpa, dosed_table_c) + bias_c + sd_c * z
    return np.minimum(wall_c, outlet_c) - hydrate_c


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
    low, high = reliability.failure_probability(outlet_margin, all_five, cov=0.05, rng=seed).interval
    report.say(
        f"With the cheapest mix, the sum gives {sci(plan.best_pohf[1])} for the outlet. Sampling all five "
        f"variables gives {sci(low)} to {sci(high)}, with 95 % confidence."
    )

# %% [markdown]
# ### What to conclude
#
# The thesis's chain from risk to degrees to hardware is a good one, and two of its links need mending. Its limit state
# contains a safety margin. Its rule for the cable is unsafe downstream, because the loss of heat is set by the whole
# difference from the air. Use the direct limit state, at the wall and with the model's error, and check it at both ends
# of the line.
#
# All this is for a line that flows. When the flow stops, the gas settles at $T_a + s\,q/K$, however warm it came in, so a
# shutdown needs its own plan. The probability is that of being in the hydrate region at one place, at one moment of the
# cold spell. It is not that of a plug, nor a rate for a year.

# %% [markdown] tags=["exercise"]
# ## Exercises
#
# All use the published case, which is the line `published`. Change it with `replace(published, name=value)`.

# %% tags=["exercise"]
published = claims.published_line()

# %% [markdown] tags=["exercise"]
# **1. By hand.** Near 1,025 psi the hydrate temperature is 10.1 °C, and rises by 0.009 K for each psi. Take the direct
# margin as normal. Find its mean and standard deviation, the probability of hydrate, and the degrees needed for 0.001.

# %% tags=["solution", "hide-cell"]
mean_c = 12.5 - 10.1
sd_c = np.hypot(1.5, 0.009 * 60)
report.say(
    f"The mean is {mean_c:.1f} K and the standard deviation {sd_c:.2f} K, so $\\beta$ = {mean_c / sd_c:.2f} and the "
    f"probability is **{stats.norm.cdf(-mean_c / sd_c):.3f}**, beside the exact {published.probability(0):.3f}. It needs "
    f"**{stats.norm.isf(0.001) * sd_c - mean_c:.1f} K**, where the thesis asks for 8.933."
)

# %% [markdown] tags=["exercise"]
# **2. The model errs too.** Size the dose for 0.001 at the inlet from the gas alone, with an exact hydrate model. Under
# 50 mm of insulation, what probability does that dose really leave? What does 0.001 take, in methanol and in MEG?

# %% tags=["solution", "hide-cell"]
hopeful = published.methanol_needed(0.001)
really = published.probability(0, 50, 0, hopeful, design=True)
methanol = published.methanol_needed(0.001, 0, 50, design=True)
meg = published.meg_needed(0.001, 0, 50, design=True)
report.say(
    f"The gas alone asks for {hopeful:.1f} wt%, which leaves **{really:.3f}**. Under that much insulation the wall is "
    "hardly colder than the gas, so nearly all of the difference is the model's error. It takes "
    f"**{methanol:.1f} wt%** of methanol, or **{meg:.1f} wt%** of MEG. This is the place for caution: a named doubt, "
    "with a size that measurements can test."
)

# %% [markdown] tags=["exercise"]
# **3. Turn it down.** Find the dose with which 1,000 m under 50 mm of insulation meets 0.001 without tracing. Then halve
# the flow. What is the probability at the outlet now, and what tracing would restore it?

# %% tags=["solution", "hide-cell"]
dose = published.methanol_needed(0.001, distance_m=1000, insulation_mm=50, design=True)
slow = replace(published, velocity_m_s=2.3)
report.say(
    f"The dose is **{dose:.1f} wt%**. At half the flow the gas spends twice as long in the cold, and the probability is "
    f"**{slow.probability(1000, 50, 0, dose, design=True):.2f}**. It takes "
    f"**{slow.tracing_needed(0.001, 50, dose, design=True):.1f} W/m**. "
    "Design for the lowest flow."
)

# %% [markdown] tags=["exercise"]
# **4. A stopped line.** Under 50 mm of insulation and with no methanol, what tracing keeps a line that has stopped to
# 0.001? Take it as a line so long that the gas forgets its inlet.

# %% tags=["solution", "hide-cell"]
stopped_w_m = replace(published, length_m=1e5).tracing_needed(0.001, 50, design=True)
by_rule_w_m = 8.933 * published.heat_path(50).conductance_w_m_k
report.say(
    f"**{stopped_w_m:.1f} W/m**, where the thesis's rule gives {by_rule_w_m:.1f}. Still gas has a poorer inside film, "
    "but the cable sits outside that film, so the answer does not depend on it."
)

# %% [markdown]
# ## Sources
#
# - D. B. Herath (2016), *A Probabilistic Approach to Assess Hydrate Formation and Design Preventive Measures*, M.Eng.
#   thesis, Memorial University of Newfoundland, chapter 3 and Appendix A. The chapter is joint work with F. Khan and
#   M. Yang. It writes $L$ for the air temperature, and $U \pi D_3$ for $K$.
# - Quoted second-hand, from the thesis: the correlations of Churchill and Bernstein (1977) and of Dittus and Boelter,
#   and Hammerschmidt's formula. The library's tests compare the heat transfer with the package `ht`, and the
#   properties of air and methane with CoolProp.
