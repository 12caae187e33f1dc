import numpy as np
import pytest
from scipy import stats
from scipy.optimize import brentq

from piperel import RangeWarning
from piperel.assess import hydrate_line
from piperel.physics import flow, hydrate, water

GAS, X = {"CH4": 0.93, "C2H6": 0.06, "C3H8": 0.01}, np.linspace(0, 100, 11)
LINE = {
    "inlet_pressure_mpa": 6,
    "inlet_temperature_c": 30,
    "flow_kg_s": 67.6,
    "diameter_mm": 660,
    "wall_mm": 7,
}
LINE |= {"roughness_mm": 0.015, "heat_transfer_w_m2_k": 1.5, "ground_temperature_c": 7}


def test_tables_follow_the_models():
    p = np.append(np.random.default_rng(1).uniform(0.5, 30, 300), np.nan)
    exact = hydrate.equilibrium_temperature(GAS, p[:-1], 10, warn=False)
    assert hydrate_line.hydrate_temperature(GAS, p, 10) == pytest.approx(
        [*exact, np.nan], abs=0.05, nan_ok=True
    )
    assert hydrate_line.dew_point(300, p)[:-1] == pytest.approx(water.dew_point(300, p[:-1]), abs=1e-3)
    assert hydrate_line.frost_point(GAS, p, 90)[:-1] == pytest.approx(
        hydrate.frost_point(GAS, p[:-1], 90, warn=False), abs=0.01
    )


def test_one_random_input_against_its_distribution_function():
    def margin(inlet_c):
        line = flow.steady_profile(GAS, X, **LINE | {"inlet_temperature_c": inlet_c})
        p = line.pressure_mpa[7]
        limits_c = hydrate.equilibrium_temperature(GAS, p), hydrate.frost_point(GAS, p, 300)
        return line.temperature_c[7] - min(limits_c)

    inlet = stats.norm(30, 4)
    found = hydrate_line.probability(
        GAS, X, LINE | {"inlet_temperature_c": inlet}, water_mg_m3=300, samples=2000, rng=1
    )
    assert 0.1 < found.probability[7] < 0.9
    assert found.probability[7] == pytest.approx(inlet.cdf(brentq(margin, 10, 60)), abs=1 / 2000)  # one slice
    assert found.anywhere >= found.probability.max()


def test_samples_that_are_no_flow_are_counted():
    flows = stats.uniform(-20, 80)  # a quarter are negative
    found = hydrate_line.probability(GAS, X, LINE | {"flow_kg_s": flows}, water_mg_m3=40, samples=400, rng=1)
    assert (found.not_carried, found.anywhere) == (100, 0)
    assert found.upper == pytest.approx(0.25)
    with pytest.raises(ValueError, match="cannot carry any"):
        hydrate_line.probability(GAS, X, LINE | {"flow_kg_s": 500}, water_mg_m3=300, samples=5)


def test_thinning_a_dense_route_keeps_its_peaks():
    x = np.linspace(0, 100, 50_001)
    z = 100 * np.sin(x) + 300 * np.exp(-(((x - 33.3) / 0.05) ** 2))
    kept, heights = hydrate_line.nodes(100, 102, x, z)
    assert len(kept) <= 3 * 102 and (heights.min(), heights.max()) == (z.min(), z.max())


def test_a_blend_with_hydrogen_warns():
    with pytest.warns(RangeWarning, match="hydrogen"):
        hydrate_line.probability({"CH4": 95, "H2": 5}, X, LINE, water_mg_m3=300, samples=1)


@pytest.mark.parametrize("methanol_wt_pct", [0, 20])
def test_the_limit_state_in_pressure_is_that_in_temperature(methanol_wt_pct):
    gas, pressure_mpa = {"CH4": 0.95, "C3H8": 0.05}, np.array([2, 7, 20])
    hydrate_c = hydrate.equilibrium_temperature(gas, pressure_mpa, methanol_wt_pct)
    assert hydrate_line.hydrate_pressure(gas, hydrate_c, methanol_wt_pct) == pytest.approx(
        pressure_mpa, rel=2e-3
    )
