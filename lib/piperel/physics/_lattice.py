"""The two sides of the balance in `hydrate`, unchecked, in K and Pa."""

import numpy as np

from piperel._checks import Array
from piperel.physics.gas import ATMOSPHERE_MPA, ZERO_C, Mixture, R
from piperel.physics.solutes import WATER_G_MOL

# fmt: off
_CAGES_PER_WATER = np.array([1 / 23, 3 / 23, 2 / 17, 1 / 17])
_LANGMUIR = {  # 1000 a in K/atm, and b in K: small and large cage of structure I, then of II
    "CH4":  [(0.7228, 3187), (23.35, 2653), (0.2207, 3453), (100.0, 1916)],
    "C2H6": [(0, 0),         (3.039, 3861), (0, 0),         (240.0, 2967)],
    "C3H8": [(0, 0),         (0, 0),        (0, 0),         (5.455, 4638)],
    "iC4":  [(0, 0),         (0, 0),        (0, 0),         (189.3, 3800)],
    "nC4":  [(0, 0),         (0, 0),        (0, 0),         (30.51, 3699)],
    "N2":   [(1.617, 2905),  (6.078, 2431), (0.1742, 3082), (18.00, 1728)],
    "CO2":  [(0.2474, 3410), (42.46, 2813), (0.0845, 3615), (851.0, 2025)],
    "H2S":  [(0.0250, 4568), (16.34, 3737), (0.0298, 4878), (87.2, 2633)],
}
_NO_CAGE = [(0, 0)] * 4
# The empty lattice less water, for structures I and II: Δμ and Δh in J/mol, Δv in m³/mol, Δcp in J/(mol K).
_OVER_LIQUID = np.array([[1264, 883], [-4858, -5201], [4.6e-6, 5.0e-6], [-39.16, -39.16]])
_OVER_ICE =    np.array([[1264, 883], [1151, 808],    [3.0e-6, 3.4e-6], [0, 0]])
# fmt: on
_DISSOLVED_CO2_M3_MOL = 32e-6  # a round value, not checked against a source


def sides(mixture: Mixture, T: Array, P: Array, log_activity: Array) -> tuple[Array, Array, Array]:
    """H, and W over the liquid and over ice. The last axis holds the two structures."""
    f_atm = mixture.y * np.exp(mixture.fugacity_logs(T, P)[0]) * P[..., None] / (1e6 * ATMOSPHERE_MPA)
    T, P = T[..., None], P[..., None]
    a, b = np.array([_LANGMUIR.get(name, _NO_CAGE) for name in mixture.names]).T
    filling = np.einsum("...ci,...i->...c", a * np.exp(b / T[..., None]), f_atm) / (1e3 * T)
    cages = _CAGES_PER_WATER * np.log1p(filling)

    def lattice(mu: Array, h: Array, v: Array, cp: Array) -> Array:
        heat = (h - cp * ZERO_C) * (1 / T - 1 / ZERO_C) - cp * np.log(T / ZERO_C)
        return (mu / ZERO_C + heat + v * P / ((T + ZERO_C) / 2)) / R

    log_activity = log_activity[..., None]
    if "CO2" in mixture.names:
        # It dissolves enough to lower the water's activity: Henry's law, with Poynting's factor for the pressure.
        f_bar = 10 * ATMOSPHERE_MPA * f_atm[..., [mixture.names.index("CO2")]]
        mol_kg = 0.034 * f_bar * np.exp(2400 * (1 / T - 1 / 298.15) - _DISSOLVED_CO2_M3_MOL * P / (R * T))
        log_activity = log_activity - np.log1p(WATER_G_MOL / 1e3 * mol_kg)
    return cages[..., ::2] + cages[..., 1::2], lattice(*_OVER_LIQUID) - log_activity, lattice(*_OVER_ICE)


def forces(mixture: Mixture, T: Array, P: Array, log_activity: Array) -> Array:
    H, over_liquid, over_ice = sides(mixture, T, P, log_activity)
    return H - np.maximum(over_liquid, over_ice)  # the stabler form of water is the one to beat
