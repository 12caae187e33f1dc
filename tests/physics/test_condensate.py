"""Liquid drop-out, against CoolProp, and its notice in each chapter that takes a gas."""

import pytest
from CoolProp import CoolProp

from piperel.assess.hydrate_line import WetGasLine, locate_hydrate
from piperel.assess.hydrate_paths import OperatingPoint, measure_nearness
from piperel.physics import condensate

LIGHT = {
    "Ethane": 6,
    "n-Propane": 3,
    "IsoButane": 0.5,
    "n-Butane": 0.9,
    "Nitrogen": 0.8,
    "CarbonDioxide": 2.2,
}
RICH = {"Methane": 83.6, **LIGHT, "n-Pentane": 1, "n-Hexane": 0.6}
TIE_BACK = {
    **{"inlet_pressure_mpa": 15, "inlet_temperature_c": 70, "flow_kg_s": 40, "length_km": 60},
    **{"ground_temperature_c": 4, "diameter_mm": 355.6, "wall_mm": 17.5, "heat_transfer_w_m2_k": 15},
    **{"inlet_pressure_sd_mpa": 0.5, "samples": 100, "target_probability": 0.05, "water_mg_m3": 2500},
}


def state_of(gas, backend):
    state = CoolProp.AbstractState(backend, "&".join(gas))
    state.set_mole_fractions([share / sum(gas.values()) for share in gas.values()])
    return state


def on_liquid(found):
    return [each for each in found.notices if "hydrocarbon" in each]


@pytest.mark.parametrize("heavy", ["n-Heptane", "n-Octane", "n-Nonane", "n-Decane"])
@pytest.mark.parametrize(("temperature_c", "pressure_mpa"), [(3.5, 13.4), (30, 5)])
def test_the_liquid_is_that_of_another_flash(heavy, temperature_c, pressure_mpa):
    gas = RICH | {heavy: 1.4}
    state = state_of(gas, "SRK")
    state.update(CoolProp.PT_INPUTS, 1e6 * pressure_mpa, temperature_c + 273.15)
    # CoolProp's SRK has no interaction parameters.
    assert condensate.liquid_fraction(gas, temperature_c, pressure_mpa) == pytest.approx(
        1 - state.Q(), rel=0.06
    )


@pytest.mark.parametrize("gas", [{"Methane": 99.8, "n-Heptane": 0.2}, {"Methane": 99.95, "n-Octane": 0.05}])
def test_the_dew_point_is_that_of_a_multiparameter_equation_of_state(gas):
    state = state_of(gas, "HEOS")
    state.update(CoolProp.PQ_INPUTS, 3e6, 1)
    dew_c = state.T() - 273.15
    assert list(condensate.liquid_fraction(gas, [dew_c - 3, dew_c + 3], 3) > 0) == [True, False]


@pytest.mark.parametrize(
    ("name", "taken_as"),
    [
        *[("iC5", "C5+"), ("22-dim-C3", "C5+"), ("2-m-C5", "C6"), ("23-Mbutane", "C6"), ("C5+", "C7")],
        *[("Hexanes (C6+)", "C8"), ("C6 (benzene)", "C8"), ("toluene", "C8"), ("224-TM-C5", "C8")],
        *[("C7 plus", "C9"), ("124-MBenzene", "C9"), ("C7-C9", "C9"), ("n-C20", "C10"), ("C10+", "C10")],
    ],
)
def test_a_heavy_end_counts_by_its_carbon_atoms(name, taken_as):
    assert condensate.split({"C1": 99, name: 1}) == {"CH4": 0.99, taken_as: 0.01}


def test_a_condensate_line_blocks_and_a_leaner_one_does_not():
    found = locate_hydrate(WetGasLine(gas=RICH | {"C7+": 1.4}, **TIE_BACK))
    (notice,) = on_liquid(found)
    assert (notice.level, notice.names) == ("blocking", ("gas",)) and "from 0 km" in notice
    lean = {"Methane": 86, **LIGHT, "C5+": 0.6}
    assert not on_liquid(locate_hydrate(WetGasLine(gas=lean, **TIE_BACK)))


@pytest.mark.parametrize(("heavy", "status"), [(0.05, "meets target"), (0.5, "inconclusive")])
def test_a_trace_of_heavy_ends_is_only_noted(heavy, status):
    gas = {"C1": 95 - heavy, "C2": 5, "C7+": heavy}
    found = locate_hydrate(WetGasLine(gas=gas, water_mg_m3=40, samples=100, target_probability=0.05))
    assert (len(on_liquid(found)), found.status) == (1, status)


def test_an_operating_point_with_condensate_blocks():
    point = OperatingPoint(gas=RICH | {"C7+": 1.4}, temperature_c=40, pressure_mpa=15)
    found = measure_nearness(point)
    assert (found.status, len(on_liquid(found))) == ("inconclusive", 1)
