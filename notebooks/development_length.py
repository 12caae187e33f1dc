# %% [markdown]
# # Development length: where does the first sensor go?
#
# ## The question
#
# A laboratory loop carries gas, water and sand, to study how hydrate forms. Hydrate shows itself by a change in
# pressure, so the pressure must be read where nothing else is changing it. Near the inlet the velocity profile is
# still forming, and the pressure falls faster than it does further on. How far in must the first sensor be?
#
# This chapter recomputes chapter 4 and Appendix B of D. Herath's thesis (2016). You will learn:
#
# - how three phases become one **homogeneous** fluid, with one Reynolds number;
# - why the length hardly moves while the flow is turbulent, and jumps when it turns laminar;
# - how to place a sensor when the inputs, the correlation and even the choice of formula are uncertain.

# %%
from typing import Optional

import numpy as np
from scipy import stats

from piperel import reliability, report
from piperel.assess import development_length
from piperel.physics import slurry
from piperel.report import sci
from piperel_book.development_length import answer, claims, figures

report.setup()

# %% tags=["lesson", "hide-input"]
figures.sketch()

# %% [markdown]
# ## Parameters
#
# The thesis does not state its base case. The default fluids and solids are inferred from the percentages that it
# prints, and the bore is assumed. The scatter, from `flow_cov` on, is made up. Each `_cov` is a standard deviation
# over a mean.

# %% tags=["parameters"] tables="viscosities"
diameter_mm: float = 50.0  # bore of the pipe
slurry_velocity_m_s: float = 2.0  # superficial: the volume flow of slurry over the area of the bore
void_fraction: float = 0.5  # the gas's share of the volume
solid_fraction: float = 0.1  # the solids' share of the slurry's volume
liquid_density_kg_m3: float = 1000.0  # water
liquid_viscosity_pa_s: float = 0.001  # water
solid_density_kg_m3: float = 2650.0  # sand
gas_density_kg_m3: float = 0.68  # at the pressure in the pipe; the default is methane at 1 atm
gas_viscosity_pa_s: float = 1.8e-5  # at the pressure in the pipe
slurry_viscosity: str = "thomas"  # thomas, einstein, or liquid to ignore the solids
mixture_viscosity: str = "mcadams"  # mcadams, cicchitti, dukler or beattie_whalley
transition_reynolds: float = 2300.0  # below it the flow is laminar (assumed)
flow_cov: float = 0.1  # of the flows of gas and of slurry, each
solid_cov: float = 0.2  # of the volume of solids for each volume of liquid
viscosity_cov: float = 0.2  # of the liquid's viscosity
model_cov: float = 0.2  # of the true length over that of the correlation
developed_probability: float = 0.95  # how sure it must be that the flow is developed at the sensor
samples: int = 32768  # Sobol points for the sensor's place
seed: int = 1  # of the random numbers
confirmed: Optional[list[str]] = None  # parameters that are at their defaults on purpose

# %% [markdown]
# The parameters make a case, which checks them.

# %%
loop = development_length.FlowLoop(
    diameter_mm=diameter_mm,
    slurry_velocity_m_s=slurry_velocity_m_s,
    void_fraction=void_fraction,
    solid_fraction=solid_fraction,
    liquid_density_kg_m3=liquid_density_kg_m3,
    liquid_viscosity_pa_s=liquid_viscosity_pa_s,
    solid_density_kg_m3=solid_density_kg_m3,
    gas_density_kg_m3=gas_density_kg_m3,
    gas_viscosity_pa_s=gas_viscosity_pa_s,
    slurry_viscosity=slurry_viscosity,
    mixture_viscosity=mixture_viscosity,
    transition_reynolds=transition_reynolds,
    flow_cov=flow_cov,
    solid_cov=solid_cov,
    viscosity_cov=viscosity_cov,
    model_cov=model_cov,
    developed_probability=developed_probability,
    samples=samples,
    seed=seed,
    confirmed=confirmed,
)

# %% [markdown]
# ## The model
#
# ### One phase
#
# For one fluid in a smooth pipe, the length in bores depends only on the Reynolds number $Re = \rho\,u\,d/\mu$:
#
# $$\frac{L}{d} = \left[0.619^{1.6} + (0.0567\,Re)^{1.6}\right]^{1/1.6} \text{ if laminar}, \qquad
# \frac{L}{d} = 4.4\,Re^{1/6} \text{ if turbulent}.$$
#
# The thesis finds no such correlation for three phases. So it makes one fluid of them, in two steps.
#
# ### Liquid and solids make a slurry
#
# With a solid fraction $C$, the slurry's density is $\rho_s = C\,\rho_\text{solid} + (1 - C)\,\rho_l$. Its viscosity
# is that of Thomas:
#
# $$\frac{\mu_s}{\mu_l} = 1 + 2.5\,C + 10.05\,C^2 + 0.00273\,e^{16.6\,C}.$$
#
# The first two terms are Einstein's, for spheres too far apart to disturb each other. The last one takes over as they
# begin to touch. Equal spheres jam at about $C = 0.64$.
#
# ### Slurry and gas make a mixture
#
# The gas fills a share $\alpha$ of the pipe, the **void fraction**, and carries a share $y$ of the mass, the
# **quality**. A phase's **superficial velocity** is its volume flow over the whole bore: $j_g = \alpha\,u_g$ and
# $j_s = (1 - \alpha)\,u_s$. The two mass flows are in the ratio $y/(1 - y) = \rho_g\,j_g/(\rho_s\,j_s)$, so
#
# $$\alpha = \left(1 + S\,\frac{1 - y}{y}\,\frac{\rho_g}{\rho_s}\right)^{-1}, \qquad S = \frac{u_g}{u_s}.$$
#
# The homogeneous model lets no phase slip past another: $S = 1$. Then
#
# $$\rho = \alpha\,\rho_g + (1 - \alpha)\,\rho_s, \qquad u = j_g + j_s = \frac{j_s}{1 - \alpha}.$$
#
# Mass and volume add up, but viscosity does not, and there are rival formulas. The thesis lists four and uses the first.
#
# | `mixture_viscosity` | $\mu$ | It is a mean of |
# |---|---|---|
# | `mcadams` | $\left[y/\mu_g + (1 - y)/\mu_s\right]^{-1}$ | $1/\mu$, by mass |
# | `cicchitti` | $y\,\mu_g + (1 - y)\,\mu_s$ | $\mu$, by mass |
# | `dukler` | $\rho\left[y\,\mu_g/\rho_g + (1 - y)\,\mu_s/\rho_s\right]$ | $\mu$, by volume |
# | `beattie_whalley` | $\alpha\,\mu_g + (1 - \alpha)(1 + 2.5\,\alpha)\,\mu_s$ | the same, with bubbles as Einstein's spheres |


# %% tags=["lesson"]
def bores(base, transition, **changes):
    """L/d for the mixture `base`, with some inputs changed."""
    mixture = base.copy()
    mixture.update(changes)
    flow = slurry.three_phase_flow(**mixture, warn=False)
    return slurry.length_ratio(flow.reynolds, transition, warn=False)


report.say(f"Here the length is {bores(loop.mixture(), transition_reynolds):.1f} bores.")

# %% [markdown]
# With McAdams's formula all this comes to something simple. Each phase has the Reynolds number that it would have
# alone in the pipe, and the two add up:
#
# $$Re = \frac{\rho_s\,j_s\,d}{\mu_s} + \frac{\rho_g\,j_g\,d}{\mu_g}.$$

# %% tags=["lesson"]
d = diameter_mm / 1000
C = solid_fraction
j_s = slurry_velocity_m_s
j_g = j_s * void_fraction / (1 - void_fraction)
rho_s = C * solid_density_kg_m3 + (1 - C) * liquid_density_kg_m3
mu_s = liquid_viscosity_pa_s * slurry.relative_viscosity(C, slurry_viscosity, warn=False)
of_slurry = rho_s * j_s * d / mu_s
of_gas = gas_density_kg_m3 * j_g * d / gas_viscosity_pa_s
report.say(f"Here the slurry gives {sci(of_slurry, 3)} and the gas {sci(of_gas, 3)}.")

# %% [markdown]
# One call of the library gives the length by each formula. It also places the sensor, with an allowance for what is
# uncertain, which is worked out under "Beyond the source".

# %%
place = development_length.place_sensor(loop)

# %% [markdown]
# ## Results

# %% tags=["hide-input"]
answer.show(place)
answer.save(place)

# %% [markdown]
# ### The length by each mixture viscosity

# %% tags=["figure", "hide-input"]
figures.correlations(place)
answer.viscosities(place)

# %% [markdown]
# ### One input at a time
#
# The first five panels are the studies of the thesis's Figures 4-3 to 4-7, around this case.

# %% tags=["figure", "hide-input"]
figures.one_at_a_time(loop)

# %% [markdown]
# ### What if there were more solids?
#
# Solids change the slurry in two ways. Dense ones make it heavier, which raises $Re$. All make it thicker, which lowers it.

# %% tags=["figure", "hide-input"]
figures.solids_slider(loop)

# %% [markdown]
# ## Beyond the source
#
# ### A place that is safe enough
#
# The true length may as well be longer than the computed one as shorter. Make it a limit state: the reading is spoilt if
#
# $$g = x - m\,L < 0,$$
#
# where $x$ is the sensor's distance from the inlet and $m$ the error of the correlation. Three kinds of doubt enter.
#
# - **Inputs.** The flows of gas and slurry, the solids and the liquid's viscosity each get a lognormal factor of mean 1.
# - **The correlation.** So does $L$. The flow may also stay laminar anywhere up to $Re = 4000$.
# - **The formula.** Nothing here says which mixture viscosity is right, so each trial picks one of the four.
#   If the chosen one gives the longest length, this doubt moves the sensor nearer.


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


def true_bores(gas_flow, slurry_flow, solids, viscosity, m, transition, formula):
    changes = {
        "slurry_velocity_m_s": slurry_flow * j_s,
        "void_fraction": gas_flow * j_g / (gas_flow * j_g + slurry_flow * j_s),
        "solid_fraction": solids * C / (solids * C + 1 - C),
        "liquid_viscosity_pa_s": viscosity * liquid_viscosity_pa_s,
    }
    by_formula = []
    for name in slurry.MIXTURE_VISCOSITIES:
        by_formula.append(bores(loop.mixture(), transition, mixture_viscosity=name, **changes))
    picked = np.minimum(formula, 3).astype(int)  # 0, 1, 2 or 3, each as likely
    return m * np.choose(picked, by_formula)


# %% [markdown]
# The margin is $x$ less a random length, so the best $x$ is a quantile of that length, and one sample gives it.

# %% tags=["lesson"]
trials = reliability.sample(variables, samples, points="sobol", rng=seed)
lengths = true_bores(**trials)
sensor_ratio = np.quantile(lengths, developed_probability)
report.say(f"The quantile is {sensor_ratio:.1f} bores, and the library's call gave {place.sensor_ratio:.1f}.")

# %% tags=["figure", "report-main", "hide-input"]
figures.doubts(place)

# %% [markdown]
# Fresh random trials check the place.


# %% tags=["cross-check"]
def margin(**trial):
    return place.sensor_ratio - true_bores(**trial)


fresh = reliability.monte_carlo(margin, variables, samples, rng=seed + 1)
answer.fresh_trials(place, fresh)

# %% [markdown]
# ### What to conclude
#
# In turbulent flow the sixth root forgives poor inputs. Check first whether the flow can turn laminar, as a thick
# slurry in a small pipe will. Then allow for the correlation, which was made for one phase, and which the thesis does not
# test on three. The result is the length in which a *well-mixed* fluid settles. It says nothing of slugs that grow, gas that
# gathers at the top, or sand that forms a bed, which may take far longer: look through a window before you trust it.

# %% [markdown] tags=["source-check"]
# ## Against the source
#
# The text that we have lacks the figures, so only the printed percentages and statements can be checked. In turbulent
# flow a percentage depends on neither bore nor velocity, only on the ratio of the gas's Reynolds number to the
# slurry's. The default fluids are a plausible set that gives the ratio which the first percentage needs.

# %% tags=["source-check", "hide-input"]
claims.show()

# %% [markdown] tags=["exercise"]
# ## Exercises
#
# All use the default case, which is in the dictionary `published`.

# %% tags=["exercise"]
published = development_length.FlowLoop().mixture()

# %% [markdown] tags=["exercise"]
# **1. By hand.** At a void fraction of 0.5, let $r$ be the gas's Reynolds number over the slurry's. Show that a rise
# in void fraction from 0.1 to 0.6 multiplies the length by $[(1 + 1.5\,r)/(1 + r/9)]^{1/6}$. Find $r$ from the
# printed 0.99 %, and with it predict the gain from 0.6 to 0.9.

# %% tags=["solution", "hide-cell"]
k = 1.0099**6  # at a fixed slurry velocity, Re is proportional to 1 + r α / (1 − α)
r = (k - 1) / (1.5 - k / 9)
gain = ((1 + 9 * r) / (1 + 1.5 * r)) ** (1 / 6) - 1
report.say(
    f"$r$ = {r:.4f}, which predicts **{gain:.1%}**, as printed. So the two percentages agree with each other, "
    "whatever the fluids were."
)

# %% [markdown] tags=["exercise"]
# **2. Under pressure.** Hydrate needs pressure. At 7 MPa the gas has a density of 55 kg/m³ and a viscosity of
# $1.3 \times 10^{-5}$ Pa s. What is the length by each mixture viscosity?

# %% tags=["solution", "hide-cell"]
compressed = {"gas_density_kg_m3": 55, "gas_viscosity_pa_s": 1.3e-5}
rows = {"formula": ["McAdams", "Cicchitti", "Dukler", "Beattie-Whalley"], "at 1 atm": [], "at 7 MPa": []}
for name in ["mcadams", "cicchitti", "dukler", "beattie_whalley"]:
    rows["at 1 atm"].append(bores(published, 2300, mixture_viscosity=name))
    rows["at 7 MPa"].append(bores(published, 2300, mixture_viscosity=name, **compressed))
report.table(rows, "Development length in bores.", formats={"at 1 atm": ".1f", "at 7 MPa": ".1f"})
report.say(
    "Only McAdams's formula responds much. It averages $1/\\mu$, so a small mass of thin gas counts for a great deal."
)

# %% [markdown] tags=["exercise"]
# **3. Slower is not shorter.** Replace the water by an oil of 0.02 Pa s. The test section is 5 m long. Which slurry
# velocities between 0.1 and 3 m/s leave the flow undeveloped at its end?

# %% tags=["solution", "hide-cell"]
tried = np.linspace(0.1, 3, 291)
length_m = 0.05 * bores(published, 2300, liquid_viscosity_pa_s=0.02, slurry_velocity_m_s=tried)
too_long = tried[length_m > 5]
report.say(
    f"Those from **{too_long[0]:.2f}** to **{too_long[-1]:.2f} m/s**, just short of turbulence. At 3 m/s the length "
    f"is only {length_m[-1]:.1f} m. Size a loop for its whole range of flows, not for the fastest."
)

# %% [markdown]
# ## Sources
#
# - D. B. Herath (2016), *A Probabilistic Approach to Assess Hydrate Formation and Design Preventive Measures*, M.Eng.
#   thesis, Memorial University of Newfoundland, chapter 4 and Appendix B. The chapter is joint work with
#   S. Rathnayaka, M. A. Rahman and F. Khan. It writes $D$ for the bore and $x$ for the quality.
# - Quoted second-hand, from the thesis: the laminar length of Durst and others (2005), the slurry viscosities of
#   Einstein and of Thomas (1965), and the mixture viscosities of McAdams and others (1942), Cicchitti and others
#   (1959), Dukler and others (1964), and Beattie and Whalley (1982). The library's tests compare the last four with
#   the package `fluids`.
