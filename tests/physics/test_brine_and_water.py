"""Salt, the water content of a given gas, and the frost point: against measurements, CoolProp and NeqSim."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from hypothesis import given, settings
from hypothesis import strategies as st

from piperel import RangeWarning
from piperel.inputs import brine_measurements
from piperel.physics import hydrate, water
from piperel.physics.solutes import log_activity

CO2 = {"CO2": 1}
SALES_GAS = {"C1": 90, "C2": 5, "C3": 2, "iC4": 0.3, "nC4": 0.4, "N2": 1, "CO2": 1.3}
SALTS = "nacl_wt_pct", "kcl_wt_pct", "cacl2_wt_pct", "mgcl2_wt_pct"
MG_M3 = 101325 / (8.314462 * 293.15) * 18015  # of pure vapour, as an ideal gas


def test_brines_are_within_0_8_k_of_measurements():
    rows = brine_measurements()
    ours = hydrate.equilibrium_temperature(
        CO2, rows.pressure_mpa, **{k: rows[k] for k in SALTS[:3]}, warn=False
    )
    assert (ours - rows.temperature_c).abs().mean() < 0.8


def test_brine_under_liquid_co2():
    # Burgass and others (2023), STET 78, 8, and Jibril and others (2025), JCED 70, 2869; both second-hand.
    mixed = dict(zip(SALTS, [10, 0.2, 3, 0.45], strict=True))
    assert hydrate.equilibrium_temperature(CO2, 19.477, nacl_wt_pct=15, warn=False) == pytest.approx(
        2.6, abs=0.8
    )
    assert hydrate.equilibrium_temperature(CO2, 24.711, **mixed, warn=False) == pytest.approx(4.4, abs=0.8)


@pytest.mark.parametrize(
    ("name", "fluid"), {"nacl": "MNA", "cacl2": "MCA", "mgcl2": "MMG", "meg": "MEG"}.items()
)
@pytest.mark.parametrize("wt_pct", [5, 10, 15])
def test_the_activity_is_that_at_which_coolprop_has_ice(name, fluid, wt_pct):
    T, T0 = PropsSI("T_freeze", "T", 280, "P", 1e5, f"INCOMP::{fluid}[{wt_pct / 100}]"), 273.15
    of_ice = (
        -((6009 - 38 * T0) * (1 / T - 1 / T0) - 38 * np.log(T / T0)) / 8.314
    )  # heat of melting, and its slope
    assert log_activity(**{f"{name}_wt_pct": wt_pct}) == pytest.approx(of_ice, abs=0.02)  # 1.4 K of hydrate


@settings(max_examples=20)
@given(st.sampled_from(SALTS), st.floats(0, 20), st.floats(3, 20))
def test_more_salt_lowers_the_temperature_and_the_other_functions_agree(name, wt_pct, pressure_mpa):
    less, more = hydrate.equilibrium_temperature(
        SALES_GAS, pressure_mpa, **{name: [wt_pct, wt_pct + 2]}, warn=False
    )
    assert more < less
    brine = {name: wt_pct}
    assert hydrate.driving_force(SALES_GAS, less, pressure_mpa, **brine).max() == pytest.approx(0, abs=1e-7)
    dose = hydrate.inhibitor_dose(SALES_GAS, pressure_mpa, 3, "meg", **brine, warn=False)
    dosed = hydrate.equilibrium_temperature(SALES_GAS, pressure_mpa, 0, dose, **brine, warn=False)
    assert dosed == pytest.approx(less - 3, abs=1e-6)


def test_the_hydrate_pressure_knows_salt():
    hydrate_c = hydrate.equilibrium_temperature(SALES_GAS, 7, cacl2_wt_pct=10)
    assert hydrate.equilibrium_pressure(SALES_GAS, hydrate_c, cacl2_wt_pct=10) == pytest.approx(7)


def test_too_much_salt_is_refused_and_salt_with_an_inhibitor_warns():
    with pytest.raises(ValueError, match=r"nacl_wt_pct plus cacl2_wt_pct must be at most 22.*got 23"):
        hydrate.equilibrium_temperature(SALES_GAS, 7, nacl_wt_pct=18, cacl2_wt_pct=5)
    with pytest.warns(RangeWarning, match="untested"):
        hydrate.equilibrium_temperature(SALES_GAS, 7, 10, nacl_wt_pct=5)
    with pytest.warns(RangeWarning, match="untested"):
        hydrate.inhibitor_dose(SALES_GAS, 7, 3, kcl_wt_pct=5)


# Wiebe and Gaddy (1941), second-hand: gas, liquid and above the critical point.
@pytest.mark.parametrize(
    ("temperature_c", "pressure_mpa", "mole_fraction"),
    [(25, 2.5331, 0.0016397), (25, 10.1325, 0.003311), (50, 15.1988, 0.0060596)],
)
def test_the_water_in_co2(temperature_c, pressure_mpa, mole_fraction):
    ours = water.water_content(temperature_c, pressure_mpa, gas=CO2)
    assert ours == pytest.approx(MG_M3 * mole_fraction, rel=0.15)


@given(st.floats(15, 100), st.floats(0.1, 20))
def test_methane_holds_what_bukacek_says(temperature_c, pressure_mpa):
    ours = water.water_content(temperature_c, pressure_mpa, gas={"CH4": 1})
    assert ours == pytest.approx(water.water_content(temperature_c, pressure_mpa), rel=0.1)


@pytest.mark.parametrize("water_mg_m3", [300, 450, 520, 600, 1500])
def test_the_dew_point_of_co2_is_the_warmest_of_its_roots(water_mg_m3):
    grid_c = np.linspace(60, -60, 12001)
    too_wet = water.water_content(grid_c, 5, gas=CO2, warn=False) < water_mg_m3
    assert water.dew_point(water_mg_m3, 5, gas=CO2, warn=False) == pytest.approx(
        grid_c[too_wet.argmax()], abs=0.011
    )


def test_the_frost_point_is_near_neqsims():
    by_neqsim = [[-14.83, -3.80, 0.52], [-7.12, 5.17, 9.98], [-3.38, 11.34, 17.04]]  # 3.26, CPA
    ours = hydrate.frost_point(SALES_GAS, [[3], [7.25], [20]], [40, 110, 160])
    assert np.abs(ours - by_neqsim).max() < 1.5


@settings(max_examples=20)
@given(st.floats(30, 2000), st.floats(2, 25))
def test_the_frost_point_lies_between_the_dew_point_and_the_hydrate_temperature(water_mg_m3, pressure_mpa):
    frost_c = hydrate.frost_point(SALES_GAS, pressure_mpa, water_mg_m3, warn=False)
    dew_c = water.dew_point(water_mg_m3, pressure_mpa, gas=SALES_GAS, warn=False)
    assert (
        dew_c - 1e-6 <= frost_c <= max(dew_c, hydrate.equilibrium_temperature(SALES_GAS, pressure_mpa)) + 1e-6
    )
