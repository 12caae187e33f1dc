"""Gas, water and hydrate, against measurements, CoolProp and closed forms."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from hypothesis import given
from hypothesis import strategies as st

from piperel import RangeWarning
from piperel.inputs import hydrate_measurements
from piperel.physics import gas, hydrate, hydrate_rules, water

LEAN = {"CH4": 0.99, "C2H6": 0.01}
RUAN = {"C1": 90.52, "C2": 6.249, "C3": 0.45, "nC4": 0.08, "N2": 1.57, "CO2": 1.13, "H2S": 0.001}
MEASURED = hydrate_measurements()
pressures = st.floats(1, 25)


# Mean absolute errors in K of version 1, whose dissolved CO2 knew no pressure, on the same points.
@pytest.mark.parametrize(
    ("group", "before"), {"lean": 0.33, "other": 0.47, "inhibited": 1.13, "sour": 0.63}.items()
)
def test_no_group_of_measurements_is_met_worse_than_in_version_1(group, before):
    rows = MEASURED[MEASURED.group == group]
    ours = [
        hydrate.equilibrium_temperature(
            dict(r["CH4":"C5+"]), r.pressure_mpa, r.methanol_wt_pct, r.meg_wt_pct, warn=False
        )
        for _, r in rows.iterrows()
    ]
    assert (ours - rows.temperature_c).abs().mean() <= before + 0.05


def test_schroeters_gases_have_seven_per_cent_of_propane():
    rows = MEASURED[MEASURED.source.str.startswith("Schroeter")]
    assert rows.C3H8.tolist() == pytest.approx([0.07] * 6, abs=0.005)
    hydrate.equilibrium_temperature(dict(rows.iloc[-1]["CH4":"C5+"]), 1.4)  # 32 % of H2S, and no warning


@pytest.mark.parametrize(
    ("name", "fluid", "pressure_mpa"),
    [("CH4", "Methane", 8), ("CO2", "CO2", 3), ("CO2", "CO2", 12), ("C3", "Propane", 0.3)],
)
def test_srk_is_that_of_coolprop(name, fluid, pressure_mpa):
    ours = gas.properties({name: 1}, 15, pressure_mpa)
    theirs = [PropsSI(key, "T", 288.15, "P", 1e6 * pressure_mpa, f"SRK::{fluid}") for key in ("Z", "C")]
    assert [ours.z, ours.cp_j_kg_k] == pytest.approx(theirs, rel=0.005)


@pytest.mark.parametrize("temperature_c", [0, 30, 80])
@pytest.mark.parametrize(("pressure_mpa", "density_error"), [(1, 0.02), (8, 0.02), (20, 0.06)])
def test_properties_are_near_those_of_real_methane(temperature_c, pressure_mpa, density_error):
    ours = gas.properties({"CH4": 1}, temperature_c, pressure_mpa)
    real = [
        PropsSI(key, "T", temperature_c + 273.15, "P", 1e6 * pressure_mpa, "Methane")
        for key in ("D", "C", "d(T)/d(P)|Hmass", "V")
    ]
    assert ours.density_kg_m3 == pytest.approx(real[0], rel=density_error)
    assert [ours.cp_j_kg_k, ours.joule_thomson_c_mpa / 1e6, ours.viscosity_pa_s] == pytest.approx(
        real[1:], rel=0.1
    )


def test_condensation_starts_at_the_dew_point_of_coolprop():
    dew_mpa = PropsSI("P", "T", 263.15, "Q", 1, "HEOS::Methane[0.7]&Propane[0.3]") / 1e6
    assert gas.condenses({"C1": 70, "C3": 30}, -10, [0.9 * dew_mpa, 1.1 * dew_mpa]).tolist() == [False, True]
    assert not gas.condenses(RUAN, 0, np.linspace(0.1, 30, 50)).any()


def test_vapour_pressure_is_that_of_coolprop():
    t = np.array([1, 25, 100, 230])
    assert water.vapour_pressure(t) == pytest.approx(
        PropsSI("P", "T", t + 273.15, "Q", 0, "Water") / 1e6, rel=1e-4
    )


@given(st.floats(-15, 150), pressures)
def test_dew_point_undoes_water_content(temperature_c, pressure_mpa):
    assert water.dew_point(water.water_content(temperature_c, pressure_mpa), pressure_mpa) == pytest.approx(
        temperature_c, abs=1e-6
    )


def test_water_at_low_pressure_is_raoults_law():
    ideal_mg_m3 = 2339.3 / 101325 * 101325 / (8.314462 * 293.15) * 18015  # saturated at 20 °C and 1 atm
    assert water.water_content(20, 0.101325) == pytest.approx(ideal_mg_m3, rel=0.01)


@given(pressures, st.floats(0, 40), st.floats(0.5, 10), st.sampled_from(["methanol_wt_pct", "meg_wt_pct"]))
def test_more_inhibitor_never_raises_the_temperature(pressure_mpa, dose, more, name):
    less, most = hydrate.equilibrium_temperature(
        RUAN, pressure_mpa, **{name: [dose, dose + more]}, warn=False
    )
    assert most < less or (most == pytest.approx(less) and less < 0)  # over ice, a weak dose does nothing


@given(st.permutations(list(RUAN.items())), pressures)
def test_the_order_of_components_does_not_matter(items, pressure_mpa):
    assert hydrate.equilibrium_temperature(dict(items), pressure_mpa) == hydrate.equilibrium_temperature(
        RUAN, pressure_mpa
    )


def test_pressure_and_dose_undo_temperature():
    p = np.geomspace(1, 25, 12)
    t = hydrate.equilibrium_temperature(RUAN, p)
    assert np.all(np.diff(t) > 0)
    assert hydrate.equilibrium_pressure(RUAN, t) == pytest.approx(p)
    for name in hydrate.INHIBITORS:
        dose = hydrate.inhibitor_dose(RUAN, p, [[0], [8]], name)
        assert hydrate.equilibrium_temperature(RUAN, p, **{f"{name}_wt_pct": dose}) == pytest.approx(
            t - [[0], [8]], abs=1e-6
        )


def test_methane_over_ice():
    # By Clapeyron, the slope of ln P against 1/T changes at 0 °C by the heat of melting about six waters a guest.
    t = np.array([-6, -2, 1, 5])
    slopes = (np.diff(np.log(hydrate.equilibrium_pressure({"CH4": 1}, t))) / np.diff(-1 / (t + 273.15)))[::2]
    z = gas.properties({"CH4": 1}, [-4, 3], [2.3, 3.5]).z
    assert np.diff(slopes * z)[0] * 8.314 / 6010 == pytest.approx(6, rel=0.1)


def test_names_as_users_write_them():
    spelt = {
        "Methane": 95,
        "C₂H₆": 2,
        "i-Butane": 0.5,
        "carbon dioxide": 2,
        "n-C5": 0.25,
        "hexanes+": 0.25,
        "h2s": 0,
    }
    assert gas.composition(spelt) == pytest.approx(
        {"CH4": 0.95, "C2H6": 0.02, "iC4": 0.005, "CO2": 0.02, "C5+": 0.005}
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (({"CH4": 0.9, "Xe": 0.1}, 5), "unknown component. 'Xe'"),
        (({"CH4": 0.9}, 5), "add up to 1 or to 100"),
        (({"CH4": 50, "c1": 50}, 5), "CH4 twice"),
        (({"CH4": 1.1, "N2": -0.1}, 5), "share of N2"),
        (("methane", 5), "gas must map"),
        ((LEAN, np.nan), "pressure_mpa"),
        ((LEAN, 5, 60, 50), "less than 100"),
        ((LEAN, [5, 6], [1, 2, 3]), "equally long"),
        (({"C5+": 1}, 5), "no hydrate temperature"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(ValueError, match=message):
        hydrate.equilibrium_temperature(*arguments)


def test_no_root_raises():
    with pytest.raises(ValueError, match="no hydrate pressure"):
        hydrate.equilibrium_pressure(LEAN, 60)
    with pytest.raises(ValueError, match="no dose of meg"):
        hydrate.inhibitor_dose(LEAN, 5, 80, "meg")


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ((LEAN, 40), "30 MPa"),
        ((LEAN, 0.5), "below"),
        (({"C1": 95, "H2": 5}, 5), "hydrogen"),
        (({"CO2": 1}, 8), "condenses"),
        ((LEAN, 25, 0, 52), "50 wt%"),
    ],
)
def test_outside_the_range_it_warns(arguments, reason):
    with pytest.warns(RangeWarning, match=reason):
        hydrate.equilibrium_temperature(*arguments)


def test_the_water_limit_leaves_the_dew_point_on_the_hydrate_curve():
    t = hydrate.equilibrium_temperature(LEAN, 8) + np.array([5, 0, -5])
    assert hydrate.water_limit(LEAN, t, 8)[:2] == pytest.approx(water.water_content(t, 8, gas=LEAN)[:2])
    assert hydrate.water_limit(LEAN, t, 8)[2] < 0.95 * water.water_content(t, 8, gas=LEAN)[2]


def test_the_rules_of_thumb_are_near_the_model():
    model = hydrate.equilibrium_temperature(RUAN, 6, [0, 15])
    for rule in (hydrate_rules.motiee, hydrate_rules.towler_mokhatab):
        assert rule(gas.gravity(RUAN), 6) == pytest.approx(model[0], abs=2.5)
    assert hydrate_rules.hammerschmidt(15) == pytest.approx(1297 * 15 / (32.04 * 85))
    assert hydrate_rules.nielsen_bucklin(15) == pytest.approx(model[0] - model[1], abs=1)
