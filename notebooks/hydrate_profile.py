# %% [markdown]
# # Hydrate along a line: where will it start?
#
# ## The question
#
# Natural gas enters a pipeline warm, and cools towards the ground or the sea around it. At some point it drops liquid
# water. If it is then cold enough for its pressure, water and gas freeze together into **hydrate**, an ice-like solid
# that is stable well above 0 °C and can plug the line. The inlet's pressure, temperature and flow all vary. How likely
# is hydrate at each point along the way?
#
# This chapter recomputes a study by Ruan, Hou, Lu and Shi. You will learn:
#
# - how a hydrate curve, the water in the gas and a flow model combine into one limit state;
# - why a dried gas can form hydrate with no liquid water, and what methanol, glycol and salt do;
# - how Latin hypercube sampling, and a quick stand-in for the solver (POD), give a probability at every node;
# - which uncertainties matter most, and how much inhibitor or drying a target takes, once the model's own error is
#   counted.

# %%
from typing import Optional

import numpy as np
from scipy.optimize import brentq

from piperel import inputs, reliability, report
from piperel.assess import hydrate_error, hydrate_line
from piperel.inputs import File
from piperel.physics import flow, hydrate, water
from piperel_book.hydrate_profile import accuracy, answer, claims, figures, fluids, lesson, source

report.setup()

# %% tags=["lesson", "hide-input"]
lesson.sketch()
# fmt: off

# %% [markdown]
# ## Parameters
#
# The defaults are the published case, but for its hills: the figure that shows them is missing from our copy of the
# paper, so the default line is flat. The uncertainties of the ground, the heat transfer and the two curves are ours,
# and enter only beyond the source. Give `gas` as the laboratory wrote it: the table below the case says how it was read.

# %% tags=["parameters"] tables="profile"
inlet_pressure_mpa: float = 6.0  # mean, absolute
inlet_temperature_c: float = 30.0  # mean
flow_kg_s: float = 67.6  # mean mass flow
length_km: Optional[float] = None  # of the line; none: as far as the elevation file goes, or else 100
ground_temperature_c: float = 7.0  # of the ground or sea around the line
gas: dict[str, float] = {"C1": 90.52, "C2": 6.249, "C3": 0.45, "nC4": 0.08, "N2": 1.57, "CO2": 1.13, "H2S": 0.001}  # dry, in mole fractions or per cent
water_mg_m3: float = 300.0  # water in the gas at the inlet, per cubic metre at 20 °C and 1 atm
methanol_wt_pct: float = 0.0  # in the free water
meg_wt_pct: float = 0.0  # monoethylene glycol in the free water; with the methanol, up to 50
diameter_mm: float = 660.0  # outside diameter
wall_mm: float = 7.0  # wall thickness
roughness_mm: float = 0.015  # of the bore
heat_transfer_w_m2_k: float = 1.5  # overall coefficient, on the outside diameter
nacl_wt_pct: float = 0.0  # in a brine that flows with the gas, before any inhibitor; all salts, up to 22
kcl_wt_pct: float = 0.0  # in that brine
cacl2_wt_pct: float = 0.0  # in that brine
mgcl2_wt_pct: float = 0.0  # in that brine
brine_mixes: bool = False  # true drops the warning on condensed water, which has no salt; no number changes
elevation: Optional[File] = None  # CSV or Excel file of distance and height; none: flat
sheet: Optional[str] = None  # sheet of a workbook; none: the only one that holds a profile
columns: Optional[dict[str, str]] = None  # headers that are not recognised, as in {height: "Korkeus [m]"}
inlet_pressure_sd_mpa: float = 0.9  # standard deviation; 0 makes an input constant
inlet_temperature_sd_c: float = 1.0  # standard deviation
flow_sd_kg_s: float = 1.0  # standard deviation
pressure_distribution: str = "normal"  # or lognormal, gumbel, exponential, rayleigh, uniform, weibull, gamma
temperature_distribution: str = "normal"  # the same choice; those that start at 0 do so at 0 K
flow_distribution: str = "normal"  # the same choice
samples: int = 10_000  # size of the Latin hypercube
seed: int = 1  # of the random numbers
target_probability: float = 0.01  # of hydrate anywhere along the line, for the dose and the dryness
ground_temperature_sd_c: float = 2.0  # standard deviation, normal
heat_transfer_cov: float = 0.2  # coefficient of variation, lognormal
hydrate_error_sd_c: float = 0.6  # of the hydrate model, unless the measured error is larger; 0: no error
dew_point_error_sd_c: float = 1.0  # error of the dew point and the frost point, normal
confirmed: Optional[list[str]] = None  # parameters that are at their defaults on purpose

# %% [markdown]
# The parameters make a case. It checks them, and refuses a mean flow that the line cannot carry.

# %%
route = None
if elevation is not None:
    route = inputs.read_elevation(elevation, sheet, columns)

case = hydrate_line.WetGasLine(
    inlet_pressure_mpa=inlet_pressure_mpa,
    inlet_temperature_c=inlet_temperature_c,
    flow_kg_s=flow_kg_s,
    length_km=length_km,
    ground_temperature_c=ground_temperature_c,
    gas=gas,
    water_mg_m3=water_mg_m3,
    methanol_wt_pct=methanol_wt_pct,
    meg_wt_pct=meg_wt_pct,
    nacl_wt_pct=nacl_wt_pct,
    kcl_wt_pct=kcl_wt_pct,
    cacl2_wt_pct=cacl2_wt_pct,
    mgcl2_wt_pct=mgcl2_wt_pct,
    brine_mixes=brine_mixes,
    diameter_mm=diameter_mm,
    wall_mm=wall_mm,
    roughness_mm=roughness_mm,
    heat_transfer_w_m2_k=heat_transfer_w_m2_k,
    elevation=route,
    inlet_pressure_sd_mpa=inlet_pressure_sd_mpa,
    inlet_temperature_sd_c=inlet_temperature_sd_c,
    flow_sd_kg_s=flow_sd_kg_s,
    pressure_distribution=pressure_distribution,
    temperature_distribution=temperature_distribution,
    flow_distribution=flow_distribution,
    samples=samples,
    seed=seed,
    target_probability=target_probability,
    ground_temperature_sd_c=ground_temperature_sd_c,
    heat_transfer_cov=heat_transfer_cov,
    hydrate_error_sd_c=hydrate_error_sd_c,
    dew_point_error_sd_c=dew_point_error_sd_c,
    confirmed=confirmed,
)

# %% tags=["figure", "report-inputs", "hide-input"]
# fmt: on
answer.reading(case, route)

# %% [markdown]
# ## The model
#
# ### When hydrate is stable
#
# Hydrate is a lattice of water whose cages hold gas molecules. Empty, the lattice is less stable than liquid water or
# ice, by an amount $W$ (a chemical potential, in units of $RT$). Guests stabilise it. In the model of van der Waals
# and Platteeuw they fill the cages as a gas adsorbs on a surface, and gain
#
# $$H = \sum_c \nu_c \ln\Big(1 + \sum_i C_{ci}(T)\,f_i\Big).$$
#
# Here $\nu_c$ counts the cages of kind $c$ for each water molecule, and $C_{ci}$ says how well guest $i$ fits them.
# The **fugacity** $f_i$ is the guest's partial pressure, corrected for a real gas by the equation of state of Soave, Redlich and Kwong (SRK). The
# **hydrate temperature** $T_\text{hyd}(p)$ is where $H = W$, for whichever of the two lattices, structure I or II,
# gets there first. Pentanes and heavier molecules are too large for the cages, and helium and hydrogen too small to be
# held. The model lets them only dilute the guests, and treats traces of oxygen, argon and carbon monoxide likewise.
#
# ### What methanol, glycol and salt do
#
# The lattice takes in water alone. Whatever is dissolved in the liquid therefore makes the liquid more stable, and
# not the hydrate, just as salt melts the ice on a road. The measure of that is the **activity** of the water, $a_w$: the
# pressure of its vapour over the solution, as a share of that over pure water. It lowers the liquid's chemical
# potential by $-\ln a_w$, so $W$ becomes $W - \ln a_w$.
#
# The gas must now be colder before $H$ makes up for $W$. How much colder follows from the heat of melting hydrate,
# $\Delta h \approx$ 9 kJ for a mole of its water. Each kelvin of cooling raises $H - W$ by $\Delta h/(RT^2)$, which near
# 280 K is 1/72. So the hydrate temperature falls by a **depression** of
#
# $$\Delta T \approx -72\ \text{K} \times \ln a_w.$$
#
# For methanol this is known as Nielsen and Bucklin's formula. In a weak solution $a_w$ is about the mole fraction of water, so what counts is the *number* of dissolved particles.
# Take 100 g of solution, of which 10 g are the solute and 90 g, or 5.00 mol, are water:
#
# | Solute | g/mol | Particles (mol) | $a_w$ | $\Delta T$ (K) |
# |---|---|---|---|---|
# | methanol | 32.0 | 0.312 | 5.00/5.312 = 0.941 | 4.4 |
# | monoethylene glycol, **MEG** | 62.1 | 0.161 | 5.00/5.161 = 0.969 | 2.3 |
# | common salt, NaCl, as two ions | 58.4 | 0.342 | 5.00/5.342 = 0.936 | 4.8 |
#
# Methanol and MEG are the usual **inhibitors**, and are injected; salt comes with the water of the reservoir, as a
# **brine**. Strong solutions depart from the simple count, so the library takes $\ln a_w$ from fitted polynomials in
# the mole fraction, and solves $H = W - \ln a_w$ in full.

# %% tags=["source-check", "hide-input"]
fluids.depressions()

# %% [markdown]
# ### How much water a gas holds
#
# A gas is **saturated** when its water has the same fugacity as liquid water. In the gas that is $y\,\varphi\,p$, for a
# mole fraction $y$. The **fugacity coefficient** $\varphi$ is 1 in an ideal gas, and less where the other molecules
# attract water. In the liquid it is the vapour pressure $p_\text{sat}(T)$, raised a little because the liquid, of molar
# volume $v$ = 18 cm³/mol, is compressed. Set the two equal:
#
# $$y = \frac{p_\text{sat}}{\varphi\,p}\,\exp\frac{v\,(p - p_\text{sat})}{RT}.$$
#
# A standard cubic metre of gas is 41.6 mol, and a mole of water is 18.0 g, so the saturated **water content** is
# $Q_\text{sat} = 749{,}000\,y$ mg/m³. For methane at 4 °C and 7 MPa, $p_\text{sat}$ is 813 Pa, the exponential is 1.056,
# and SRK gives $\varphi$ = 0.756. So $y$ = 1.623×10⁻⁴, and $Q_\text{sat}$ = 121.6 mg/m³.
#
# A gas holds less as it cools. Its **dew point** $T_\text{dew}(p)$ is where the water that it came in with, $Q$, is
# all that it can hold. Through $\varphi$, that depends on the gas:

# %% tags=["source-check", "hide-input"]
fluids.water_contents()

# %% [markdown]
# ### Hydrate straight from the vapour
#
# On a clear night, frost grows on grass that never gets wet. A solid that is more stable than the liquid has a lower
# vapour pressure, so the air is saturated for ice before it is for dew. Hydrate does the same in a pipe.
#
# Vapour with a content $Q$ has the activity $a_w = Q/Q_\text{sat}$, so drying a gas acts as a solute would. Hydrate is
# stable if $H > W - \ln(Q/Q_\text{sat})$, that is, if the content is above
#
# $$Q_\text{hyd} = Q_\text{sat}\,e^{-(H - W)}.$$
#
# At the hydrate temperature $H = W$, and the two contents agree. Below it, $Q_\text{hyd}$ is the smaller. Our methane at
# 4 °C is 5.6 K below its hydrate temperature, so $H - W \approx$ 5.6/72 = 0.078, and $Q_\text{hyd}$ is 112.5 mg/m³. A gas
# with 118 mg/m³ drops no liquid there, and still forms hydrate.
#
# The **frost point** $T_\text{frost}(p)$, also called the hydrate dew point, is where a cooling gas first meets either
# limit. For a wet gas, which meets $Q_\text{sat}$ while it is too warm for hydrate, it is just the dew point.

# %% tags=["source-check", "hide-input"]
fluids.frost_and_dew()

# %% [markdown]
# ### How the gas flows
#
# Friction and height take pressure. Heat goes through the wall, and the gas also cools as it expands, by the
# Joule-Thomson coefficient $\mu$, and as it climbs:
#
# $$\frac{\mathrm{d}p}{\mathrm{d}x} = -\frac{\lambda\,G^2}{2\,\rho\,d} - \rho\,g_0\,\frac{\mathrm{d}z}{\mathrm{d}x},$$
#
# $$\frac{\mathrm{d}T}{\mathrm{d}x} = -\frac{U \pi D}{\dot m\,c_p}\,(T - T_\text{ground})
# + \mu\,\frac{\mathrm{d}p}{\mathrm{d}x} - \frac{g_0}{c_p}\,\frac{\mathrm{d}z}{\mathrm{d}x}.$$
#
# $G$ is the mass flow $\dot m$ over the area of the bore $d$, $D$ the outside diameter, $z$ the height,
# $\rho$ and $c_p$ the gas's density and heat capacity, $\lambda$ Colebrook's friction factor, $U$ the heat-transfer
# coefficient and $g_0$ gravity. The flow is steady, and the little liquid in it is ignored. The solver gives $p$ and $T$
# at about a hundred points along the line, its **nodes**.
#
# ### The limit state
#
# The source multiplies $T_\text{hyd} - T$ by a switch that is 1 where there is free water, and counts hydrate where the
# product is positive. That is the same event as a negative value of $T - \min(T_\text{hyd}, T_\text{dew})$, a margin that has no jump. This **rule of free water** suits
# the wet gas that the source is about, and we keep it to check the source's claims. To cover dried gas too, every result
# of this chapter puts the frost point in place of the dew point:
#
# $$g(x) = T - \min\big(T_\text{hyd}(p),\; T_\text{frost}(p)\big).$$
#
# A brine is free water from the inlet on, however dry the gas, so then only $T_\text{hyd}$ counts. In the code,
# `solutes` holds the inhibitors and salts by name, and `modelled_water_mg_m3` is the given water content, or a trace if
# that is 0: a gas with no water has no frost point.

# %% tags=["lesson"]
x_km, z_m = case.nodes()


def solve(**changes):
    """Pressure and temperature along the line: a row for each case, NaN for one that the line cannot carry."""
    values = case.means()
    values.update(changes)
    return flow.steady_profile(gas, x_km, height_m=z_m, **values, strict=False)


solutes = case.solutes.keywords()


def margin(p, T, solutes=solutes, content=case.modelled_water_mg_m3, hydrate_error_c=0, frost_error_c=0):
    T_hyd = hydrate_line.hydrate_temperature(gas, p, **solutes) + hydrate_error_c
    if case.solutes.salt_wt_pct > 0:
        return T - T_hyd
    T_frost = hydrate_line.frost_point(gas, p, content) + frost_error_c
    return T - np.minimum(T_hyd, T_frost)


# %% [markdown]
# ### The same limit state in pressure
#
# A hydrate curve can be read along either axis. At the gas's temperature, the **hydrate pressure** $p_\text{hyd}(T)$ is
# the lowest at which hydrate is stable, and the source offers a second margin (its Eq. 2.2, with our sign):
#
# $$g_p(x) = p_\text{hyd}(T) - p.$$
#
# The curve rises, so gas that is colder than $T_\text{hyd}(p)$ also has a pressure above $p_\text{hyd}(T)$. Hence
# $g_p$ and $T - T_\text{hyd}$ are negative at the same places, and give the same probability. They answer different questions: how many degrees the gas
# may cool, and by how much its pressure may rise. The second suits a line that is being packed with gas. It has no
# value where the gas is so warm that no pressure in the model's range gives hydrate.

# %% tags=["lesson"]
mean_line = case.mean_profile()
p_out, T_out = mean_line.pressure_mpa[-1], mean_line.temperature_c[-1]
g_T = T_out - hydrate_line.hydrate_temperature(gas, p_out, **solutes)
g_p = hydrate_line.hydrate_pressure(gas, T_out, **solutes) - p_out
lesson.two_margins(case, float(g_T), float(g_p))

# %% [markdown]
# ### Sampling the inlet
#
# A **Latin hypercube** of $M$ samples cuts the probabilities from 0 to 1 into $M$ slices, and draws one number from
# each. The [inverse transform](sampling.ipynb) turns those into values of any distribution:
#
# $$v_i = \frac{i - 1 + r_i}{M}, \qquad x_i = F^{-1}(v_i), \qquad r_i \text{ uniform between 0 and 1}.$$
#
# Each variable's values are then shuffled separately, so that they pair at random.


# %% tags=["lesson"]
def latin_hypercube(variables, M):
    rng = np.random.default_rng(seed)
    drawn = {}
    for name, variable in variables.items():
        if np.isscalar(variable):  # an input with no spread is a plain number
            drawn[name] = np.full(M, variable)
        else:
            v = (np.arange(M) + rng.random(M)) / M
            drawn[name] = rng.permutation(variable.ppf(v))
    return drawn


spread_mpa = inlet_pressure_sd_mpa
if spread_mpa == 0:
    spread_mpa = 0.1 * inlet_pressure_mpa  # or there would be nothing to draw
families = {}
for family in ["normal", "lognormal", "gumbel", "exponential", "rayleigh", "uniform"]:
    families[family] = reliability.from_moments(family, inlet_pressure_mpa, spread_mpa)
lesson.histograms(families, latin_hypercube(families, 1000))

# %% [markdown]
# One call of the library takes the case through all the steps of this chapter: the line at the mean inlet, the
# probability at every node, and the inhibitor or the drying that the target takes.

# %%
found = hydrate_line.locate_hydrate(case)

# %% [markdown]
# ## Results

# %% tags=["hide-input"]
answer.show(found)
answer.save(found)

# %% [markdown]
# ### At the mean inlet

# %% tags=["figure", "hide-input"]
answer.at_the_mean(found)
figures.path(found)

# %% [markdown]
# ### The probability along the line
#
# Solve the line once for each sample of the inlet, and count at each node the share with $g < 0$. Some samples are no
# flow at all: too little pressure cannot push the gas to the outlet. They are counted apart.

# %% tags=["lesson"]
lines = solve(**latin_hypercube(case.inlet(), 1000))
g = margin(lines.pressure_mpa[lines.carried], lines.temperature_c[lines.carried])
probability = np.mean(g < 0, axis=0)
report.say(
    f"Of the {len(g):,} samples that flow, {np.sum(g[:, -1] < 0):,} have hydrate at the outlet: a probability of "
    f"{answer.chance(probability[-1], len(g))}. The library does the same with {samples:,} samples of its own, so the two differ by sampling error."
)

# %% tags=["figure", "report-main", "hide-input"]
figures.along_the_line(found)
answer.with_a_random_inlet(found)

# %% [markdown]
# ### How many samples, and which family?

# %% tags=["figure", "hide-input"]
figures.samples_and_families(case)

# %% [markdown]
# With one input, a Latin hypercube of $M$ samples errs by about $1/M$, where random samples err by up to
# $1/\sqrt{M}$. At the same mean and standard deviation, families differ mainly at the foot and the shoulder of the curve.

# %% [markdown]
# ### A stand-in for the solver: POD
#
# The source's solver is too slow for thousands of runs, so it uses **proper orthogonal decomposition**. Solve the line
# for a few inlets, and stack these profiles, the **snapshots**, as the rows of a matrix. Its singular value
# decomposition gives shapes $\varphi_j(x)$, the **modes**, of which a handful describe every profile:
#
# $$T(x) \approx \bar T(x) + \sum_{j=1}^{5} c_j\,\varphi_j(x).$$
#
# Only the five numbers $c_j$ depend on the inlet, and a smooth surface through their values at the snapshots
# (cubic radial basis functions) gives them for any other. The same goes for the pressure. A stand-in must be tested on solves that it has not seen, and never be used outside the range of its snapshots.
# Here 100 `inlets` fill a box around the mean inlet, corners included, and 200 `fresh` inlets test the result.

# %% tags=["lesson"]
inlets, fresh = lesson.inlets_in_a_box(case, solve)
snapshots = solve(**inlets)
pod_p = reliability.Pod(inlets, snapshots.pressure_mpa, modes=5)
pod_t = reliability.Pod(inlets, snapshots.temperature_c, modes=5)

truth = solve(**fresh)
miss_mpa = pod_p(fresh) - truth.pressure_mpa
miss_c = pod_t(fresh) - truth.temperature_c
hydrate_by_pod = margin(pod_p(fresh), pod_t(fresh)) < 0
hydrate_by_solver = margin(truth.pressure_mpa, truth.temperature_c) < 0

# %% tags=["lesson", "hide-input"]
same_verdict = hydrate_by_pod == hydrate_by_solver
lesson.pod_modes_and_errors(case, inlets, (pod_p, pod_t), (miss_mpa, miss_c), same_verdict)

# %% [markdown]
# Now use it as the source does. Draw a Latin hypercube of inlets, take each one's profile from POD and not from the
# solver, and count the share with $g < 0$. A few inlets lie outside the box, where POD must not be trusted. They are
# the extreme ones, and may not be dropped, so the solver does those.

# %% tags=["lesson"]
sample = latin_hypercube(case.inlet(), 2000)
inside = pod_p.covers(sample)
in_box = {name: values[inside] for name, values in sample.items()}
beyond_box = {name: values[~inside] for name, values in sample.items()}

margins = []
if inside.any():
    margins.append(margin(pod_p(in_box), pod_t(in_box)))
if not inside.all():
    rest = solve(**beyond_box)
    margins.append(margin(rest.pressure_mpa[rest.carried], rest.temperature_c[rest.carried]))
through_pod = np.mean(np.vstack(margins) < 0, axis=0)

solved = solve(**sample)
by_solver = np.mean(
    margin(solved.pressure_mpa[solved.carried], solved.temperature_c[solved.carried]) < 0, axis=0
)
lesson.through_pod(x_km, through_pod, by_solver, inside)

# %% [markdown]
# Our solver takes all samples at once, and is fast enough that the chapter's results come from it alone.
# The [guide](../book/guide/performance.md) compares the two speeds.

# %% [markdown]
# ## Beyond the source

# %% [markdown] tags=["source-check"]
# ### A dried gas, by both rules
#
# On the published line the two rules give nearly the same onset, since its gas is wet. Gas for sale is dried first.
# Here is a **made-up** line of such gas, with 110 mg/m³ of water, in ground at 4 °C.

# %% tags=["source-check"]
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
by_free_water = hydrate_line.probability(
    dried.gas, dried_km, dried_inlet, water_mg_m3=110, samples=1000, rng=1, free_water_only=True
)
fluids.two_rules(hydrate_line.locate_hydrate(dried), by_free_water.probability)

# %% [markdown] tags=["source-check"]
# Such hydrate grows slowly, since the gas brings little water. But the gas flows for years. A dew point that is just
# below the coldest ground is therefore not dry enough.
#
# ### How wrong is the hydrate model?
#
# A design for a probability of 0.001 means nothing if the hydrate curve may be off by more than the margin. So compare
# the model with measurements, and call the measured temperature less the computed one its **error** $e$. The mean of
# $e$ is the **bias**.

# %% tags=["source-check", "hide-input"]
accuracy.parity()

# %% [markdown] tags=["source-check"]
# The model is best for natural gas, though few of those points have propane. It is about twice as uncertain for sour
# gas, which holds H₂S. With an inhibitor it scatters most, and credits the dose with too much.
#
# A design takes $e$ as normal, with the bias and the standard deviation of the last column. That deviation is wider than
# the measured one, $s$, because $n$ points give only estimates of the mean and the scatter. One time in a thousand, a new
# point lies more than $t\,s\sqrt{1 + 1/n}$ above their mean, where $t$ comes from **Student's distribution** with $n - 1$
# degrees of freedom. A normal variable does so at $3.09\,\sigma$. Set the two equal. The 30 points with an inhibitor are
# taken together, and have a mean of 0.75 K and $s$ = 1.38 K. With $t$ = 3.40, that gives
# $\sigma = 3.40 \times 1.38 \times 1.017/3.09 = 1.54$ K, and both are rounded up. For salt we use a less favourable set
# than the figure's: 41 points up to 39 MPa by Burgass and others (2023) and Jibril and others (2025), with an error of
# 0.35 ± 0.75 K, and a mean absolute one of 0.67 K.
#
# Nothing in the model is fitted to these points. Where secondary sources disagree on a constant, however, such data
# decided, so only the panel for salt is a blind test.
#
# The water content was compared with 35 measurements from 25 to 50 °C. It errs on average by 3 % for CO₂, and is 11 % low
# for H₂S and nitrogen, which is the safe side. For methane it errs by 16 %, as often high as low; but there, two
# measurements at nearly one pressure differ by 14 %. If all of that were the model's, it would be about 2 K of frost
# point. To allow for so much, set `dew_point_error_sd_c` to 2.
#
# **No measurement here checks:**
#
# - the frost point, or any water content below 25 °C. For gas without H₂S or much CO₂ the frost point is within 1.5 K of NeqSim's, and we
#   assume an error of 1 K. In dense CO₂ it is several kelvin warmer than NeqSim's;
# - salt with any gas but CO₂, or MgCl₂ as more than a small part of a brine;
# - salt together with an inhibitor, or methanol together with MEG. Their effects are added, and a run warns of it;
# - helium, hydrogen, oxygen, argon and carbon monoxide, of which a run warns above 3 %; and more than a trace of C5+.

# %% [markdown]
# ### What the inlet leaves out
#
# Far from the inlet, the gas has forgotten its inlet temperature, and takes that of the ground. The ground changes with
# the season. The heat-transfer coefficient depends on soil and burial, and both curves have an error of their own. So
# add these four, and follow one number: the least margin along the line. More scatter moves a probability towards one
# half. So it *lowers* that of a line that fails at its mean, and raises that of a safe one.
#
# The hydrate model's error changes with what is in the water. So we draw a standard normal $u$ for each line, and
# give it the error $e = \text{bias} + \sigma u$ of its fluid.

# %% tags=["lesson"]
variables = case.inlet()
variables["ground_temperature_c"] = reliability.from_moments(
    "normal", ground_temperature_c, ground_temperature_sd_c
)
variables["heat_transfer_w_m2_k"] = reliability.from_moments(
    "lognormal", heat_transfer_w_m2_k, heat_transfer_cov * heat_transfer_w_m2_k
)
variables["u"] = reliability.normal(0, 1)
variables["frost_error_c"] = reliability.from_moments("normal", 0, dew_point_error_sd_c)

drawn = latin_hypercube(variables, 3000)
u = drawn.pop("u")  # the errors belong to the margin, and the rest to the solver
frost_errors_c = drawn.pop("frost_error_c")
sampled = solve(**drawn)


def least_margin(solutes=solutes, content=case.modelled_water_mg_m3):
    """One value for each sample that the line carries."""
    error = hydrate_error.measured(gas, **solutes)
    hydrate_errors_c = error.bias_c + error.sd_c * u
    flows = sampled.carried
    g = margin(
        sampled.pressure_mpa[flows],
        sampled.temperature_c[flows],
        solutes,
        content,
        hydrate_errors_c[flows, np.newaxis],  # the same at every node
        frost_errors_c[flows, np.newaxis],
    )
    return g.min(axis=1)


report.say(
    f"The least margin is negative in {np.sum(least_margin() < 0):,} of these {sampled.carried.sum():,} samples."
)

# %% tags=["figure", "hide-input"]
figures.everything_uncertain(found)

# %% [markdown]
# ### Methanol, MEG, or drier gas
#
# An inhibitor moves the hydrate curve to the left, and drying moves the frost point. Either is enough. The target is
# met when the least margin's quantile at `target_probability` is 0.


# %% tags=["lesson"]
def spare_with_methanol(dose):
    dosed = dict(solutes, methanol_wt_pct=dose)
    return np.quantile(least_margin(dosed), target_probability)


def spare_with_meg(dose):
    dosed = dict(solutes, meg_wt_pct=dose)
    return np.quantile(least_margin(dosed), target_probability)


def spare_with_drying(content):
    return np.quantile(least_margin(content=content), target_probability)


def just_enough(spare, none, most):
    """The weakest remedy between none and most that meets the target; None if even the most does not."""
    if spare(none) >= 0:
        return none
    if spare(most) <= 0:
        return None
    return brentq(spare, none, most, xtol=0.005)


methanol = just_enough(spare_with_methanol, 0, hydrate.MAX_DOSE_WT_PCT - meg_wt_pct)
meg = just_enough(spare_with_meg, 0, hydrate.MAX_DOSE_WT_PCT - methanol_wt_pct)
content = just_enough(spare_with_drying, case.modelled_water_mg_m3, 0.1)
report.table(
    {
        "Samples": ["ours", "the library's"],
        "Methanol (wt%)": [methanol, found.methanol_needed_wt_pct],
        "MEG (wt%)": [meg, found.meg_needed_wt_pct],
        "Water (mg/m³)": [content, found.dry_to_mg_m3],
    },
    "The two differ by sampling error: a small quantile rests on few samples. The answer rounds a dose up, and "
    "the water down to two digits.",
    formats={"Methanol (wt%)": ".1f", "MEG (wt%)": ".1f", "Water (mg/m³)": ".0f"},
)

# %% tags=["figure", "hide-input"]
answer.remedies(found)

# %% [markdown]
# For a small target, the first few per cent of an inhibitor only pay for the larger error that comes with it. They cannot do harm, so the
# library never counts a dose as worse than none. It also takes `hydrate_error_sd_c` if that is above the measured error.
#
# Methanol evaporates, travels with the gas and condenses with the water, so much of it is lost. MEG takes a larger dose,
# but stays in the liquid and can be recovered. For the same reason it protects only the water that it reaches. A dried
# gas has no free water of its own. A dose then means an injected solution of that strength, which must wet the cold wall
# to draw the vapour into itself. Drying further is the surer remedy there.
#
# Salt, too, protects only the water that carries it. A brine runs along the bottom of the pipe, while water that condenses on the cold top is fresh. The
# results take the salt to be in all the water, and a run warns if fresh water would miss the target. Set `brine_mixes`
# only if waves of liquid or spray wash the whole wall, and then give the salts as they are once diluted.
#
# ### What if there were more inhibitor?

# %% tags=["figure", "hide-input"]
figures.methanol_slider(found)

# %% [markdown]
# ### What to conclude
#
# The probability is that the conditions for hydrate exist, not that the line plugs: growth takes time. It holds for
# steady flow, and a shut-in line cools all the way to the ground's temperature. Get that temperature right before you
# refine a distribution at the inlet. A dose is the inhibitor that stays in the water; more must be injected, since some
# evaporates. Dry a gas by its frost point, not by its dew point.
#
# The flow is that of one gas phase. Most CO₂ lines run as a liquid or a dense fluid, which this flow model does not
# cover, and a run says so. The functions for hydrate and water content still serve for a single point of such a line.

# %% [markdown] tags=["source-check"]
# ## Against the source
#
# The paper does not say where its hydrate curve and its dew point come from, so these are ours. Everything in this part
# uses the paper's own rule, that hydrate needs free water.
#
# ### The paper's five families
#
# Its Table 5.2 gives each input five distributions. We read $G(\mu, \sigma)$ as location and scale, $Ln(\mu, \sigma^2)$
# as the moments of the logarithm, $R(\mu)$ as the scale and $E(\mu)$ as the shift, all as in its Table 3.1. The
# exponential's rate is not printed, but follows from the paper's statement that the families share their means.

# %% tags=["source-check", "hide-input"]
runs = source.run_families()
source.five_families(runs)

# %% [markdown] tags=["source-check"]
# ### The claims
#
# Our copy has no figures, so the claims are the tables and the statements in the text. The effect of an input is
# measured as the area, in km, between its probability curve and the step that no uncertainty gives. The paper's
# hills are lost with its figures. So no node's number can be checked, and a statement counts as reproduced only if it
# holds both on the flat line and over made-up hills.

# %% tags=["source-check", "hide-input"]
claims.show(runs)

# %% [markdown] tags=["exercise"]
# ## Exercises
#
# The published line is the default case, `paper`. Its gas is `paper.gas`.

# %% tags=["exercise"]
paper = hydrate_line.WetGasLine()
paper_km, flat_m = paper.nodes()

# %% [markdown] tags=["exercise"]
# **1. By hand.** Without expansion, the gas approaches the ground's temperature as $e^{-x/\ell}$, with
# $\ell = \dot m\,c_p/(U \pi D)$. Take $c_p$ = 2,500 J/(kg K) and a hydrate temperature of 12.5 °C. Where would hydrate
# start, and why does it start sooner?

# %% tags=["solution", "hide-cell"]
decay_km = 67.6 * 2500 / (1.5 * np.pi * 0.66) / 1000
by_hand_km = decay_km * np.log((30 - 7) / (12.5 - 7))

at_the_mean = hydrate_line.probability(paper.gas, paper_km, paper.means(), water_mg_m3=300, samples=1)
by_solver_km = paper_km[at_the_mean.probability > 0][0]
report.say(
    f"$\\ell$ = {decay_km:.0f} km, which gives **{by_hand_km:.0f} km**, against about {by_solver_km:.0f} km from "
    "the solver. The difference is the cooling by expansion. Near the onset the gas cools by only "
    f"{(12.5 - 7) / decay_km:.1f} °C a kilometre, so one degree is worth several kilometres."
)

# %% [markdown] tags=["exercise"]
# **2. A cold subsea line.** A made-up flowline of 324 × 16 mm takes 25 kg/s of the same gas, saturated with water, at
# 15 MPa and 60 °C. It rises 1,200 m in 40 km, through a sea at 4 °C. Where does hydrate start if the pipe is bare
# ($U$ = 20 W/(m² K)), coated (5) or a pipe-in-pipe (1)? How much methanol, or MEG, does each need?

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
subcooling = hydrate.equilibrium_temperature(paper.gas, subsea.pressure_mpa) - subsea.temperature_c
doses = hydrate.inhibitor_dose(paper.gas, subsea.pressure_mpa, np.maximum(subcooling, 0))
meg_doses = hydrate.inhibitor_dose(paper.gas, subsea.pressure_mpa, np.maximum(subcooling, 0), "meg")
rows = {
    "U (W/(m² K))": coefficients,
    "Onset (km)": [hydrate_line.onset(km, -row) for row in subcooling],
    "Methanol (wt%)": doses.max(axis=1),
    "MEG (wt%)": meg_doses.max(axis=1),
}
report.table(
    rows,
    "At the mean inlet, with no margin.",
    formats={"Onset (km)": ".1f", "Methanol (wt%)": ".0f", "MEG (wt%)": ".0f"},
)
report.say(
    "Saturated gas is wet from the start, so only the hydrate curve counts. For the whole report, rerun the chapter with "
    "these values, a `water_mg_m3` of 2,000 and an `elevation` file of two rows."
)

# %% [markdown] tags=["exercise"]
# **3. Over a hill.** Put a made-up ridge, 600 m high, between 30 and 70 km of the published line. Does hydrate start
# sooner or later? Does the probability still rise all the way?

# %% tags=["solution", "hide-cell"]
ridge_m = np.interp(paper_km, [30, 50, 70], [0, 600, 0])
random_inlet = paper.means()
random_inlet.update(paper.inlet())
options = {"water_mg_m3": 300, "samples": 1000, "rng": 1}
flat = hydrate_line.probability(paper.gas, paper_km, random_inlet, height_m=flat_m, **options)
hilly = hydrate_line.probability(paper.gas, paper_km, random_inlet, height_m=ridge_m, **options)
lesson.ridge(paper_km, flat.probability, hilly.probability)

# %% [markdown] tags=["exercise"]
# **4. A trace of propane.** Add 0, 0.5, 1, 2 and 5 % of propane to methane. What happens to the hydrate temperature at
# 6 MPa, and why is the first per cent worth the most?

# %% tags=["solution", "hide-cell"]
blends = [{"CH4": 100 - share, "C3H8": share} for share in (0, 0.5, 1, 2, 5)]
rows = {
    "propane (%)": [blend["C3H8"] for blend in blends],
    "hydrate temperature (°C)": [float(hydrate.equilibrium_temperature(blend, 6)) for blend in blends],
    "structure": [str(hydrate.structure(blend, 6)) for blend in blends],
}
report.table(rows, "Methane with propane.", formats={"hydrate temperature (°C)": ".1f"})
report.say(
    "Propane fits only the large cage of structure II, but fits it very well, and $H$ grows with the logarithm of its "
    "fugacity. So never round the heavy ends of an analysis away."
)

# %% [markdown] tags=["exercise"]
# **5. Dry enough, by hand.** The published gas is dried to a dew point of −5 °C at 7 MPa, where its hydrate temperature
# is 14.3 °C. Near −5 °C, $Q_\text{sat}$ grows by 7 % for each kelvin. Estimate its frost point. Is it safe in ground at
# −3 °C?

# %% tags=["solution", "hide-cell"]
report.say(
    r"At the frost point $Q = Q_\text{hyd}$, so $\ln(Q_\text{sat}/Q) = H - W$. The gas carries "
    r"$Q = Q_\text{sat}(-5)$, which makes the left side $0.07\,(T + 5)$. The right is about $(14.3 - T)/72$. Then "
    r"$5.04\,T + 25.2 = 14.3 - T$, and $T$ is **−1.8 °C**."
)
carried_mg_m3 = water.water_content(-5, 7, gas=paper.gas)
frost_c = hydrate.frost_point(paper.gas, 7, carried_mg_m3)
report.say(f"The full model gives {frost_c:.1f} °C, for {carried_mg_m3:.0f} mg/m³.".replace("-", "−"))
report.say(
    "So the gas is not safe at −3 °C, though it drops no liquid there. The frost point lies about a sixth of the way "
    "from the dew point to the hydrate temperature: the drier the gas, the wider the gap."
)

# %% [markdown]
# ## Sources
#
# - C. Ruan, Z. Hou, X. Lu and B. Shi, *Reliability-based approach to the assessment of hydrate formation probability in
#   deep-sea wet-gas pipelines*.
# - Quoted second-hand: the hydrate constants of J. Munck, S. Skjold-Jørgensen and P. Rasmussen (1988), *Chemical
#   Engineering Science* 43, 2661; the coefficients for inhibitors and salts, attributed to
#   [Hu, Sa, Lee and Sum](https://doi.org/10.1002/aic.16369); water's interaction with each gas, after Søreide and
#   Whitson; Bukacek's water content; and the viscosity of Lee, Gonzalez and Eakin.
# - The measurements are quoted second-hand too. `inputs.hydrate_measurements()` lists the papers of those without salt.
#   Those with salt come through NeqSim's test data, from
#   [Dholabhai, Kalogerakis and Bishnoi (1993)](https://doi.org/10.1021/je00012a045), who are in the figure,
#   [Burgass and others (2023)](https://doi.org/10.2516/stet/2023005) and
#   [Jibril and others (2025)](https://doi.org/10.1021/acs.jced.5c00173). The water contents are by Wiebe and Gaddy
#   (1941), Olds (1942), Selleck (1952) and Sanchez-Vicente (2022).
