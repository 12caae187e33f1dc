"""Probabilities of hydrate at a point and along a cold line, against closed forms, sampling and a plain search."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from contrived import allow_implausible
from piperel import reliability
from piperel.assess import hydrate_point, winterization
from piperel.physics import hydrate

GAS = {"CH4": 0.99, "C2H6": 0.01}
LINE = winterization.Line(
    gas=GAS,
    operating_temperature_c=12.5,
    temperature_sd_c=1.5,
    operating_pressure_mpa=7.067,
    pressure_sd_mpa=0.414,
    ambient_temperature_c=-28.5,
    ambient_sd_c=1.2,
    wind_m_s=20,
    wind_cov=0.5,
    velocity_m_s=4.6,
    length_m=1000,
    bore_mm=78,
    diameter_mm=88.9,
    steel_w_m_k=43,
    insulation_w_m_k=0.04,
)
PRICES = winterization.Prices(
    insulation_price_m3_yr=200,
    cladding_price_m_yr=2,
    cable_price_m_yr=2,
    power_price_kwh=0.1,
    methanol_price_kg=0.6,
    cold_days=180,
    water_kg_day=200,
    vapour_loss_mg_m3=16,
)


@cache
def curve(dose):
    p = np.geomspace(1, 15, 300)
    return p, hydrate.equilibrium_temperature(GAS, p, dose, warn=False)


def hydrate_c(p, dose=0):
    return np.interp(p, *curve(dose))


def test_a_steady_pressure_has_a_closed_form():
    T = np.array([5, 12, 18])
    ours = hydrate_point.probability(GAS, T, 7, temperature_sd_c=1.5, pressure_sd_mpa=0)
    assert ours == pytest.approx(stats.norm(T, 1.5).cdf(hydrate.equilibrium_temperature(GAS, 7)))


@pytest.mark.parametrize(("T", "sd_c", "sd_mpa"), [(12.5, 1.5, 0.414), (18, 1.5, 0.414), (13, 0.1, 1)])
def test_the_sum_over_pressure_agrees_with_sampling(T, sd_c, sd_mpa):
    variables = {"T": stats.norm(T, sd_c), "p": stats.norm(7.067, sd_mpa)}
    sampled = reliability.failure_probability(lambda T, p: T - hydrate_c(p), variables, cov=0.01, rng=1)
    ours = hydrate_point.probability(GAS, T, 7.067, temperature_sd_c=sd_c, pressure_sd_mpa=sd_mpa)
    assert ours == pytest.approx(sampled.pf, rel=0.04)


@pytest.mark.parametrize(("insulation_mm", "tracing_w_m"), [(0, 800), (15, 24)])
def test_the_outlet_agrees_with_sampling_in_a_random_wind(insulation_mm, tracing_w_m):
    def margin(inlet, air, p, wind):
        film, steel, layer, outside = LINE.heat_path(insulation_mm, wind).resistances_m_k_w
        K, far = 1 / (film + steel + layer + outside), air + tracing_w_m * (layer + outside)
        return far + (inlet - far) * np.exp(-K * 1000 / LINE.capacity_w_k) - hydrate_c(p, 7)

    variables = {"inlet": stats.norm(12.5, 1.5), "air": stats.norm(-28.5, 1.2), "p": stats.norm(7.067, 0.414)}
    variables["wind"] = reliability.weibull(20, 10)
    sampled = reliability.monte_carlo(margin, variables, 2**16, points="sobol", rng=1)
    assert 0.01 < sampled.pf < 0.5
    assert LINE.probability(1000, insulation_mm, tracing_w_m, 7) == pytest.approx(sampled.pf, rel=0.05)


@pytest.mark.parametrize("design", [False, True])
@given(st.floats(0, 100), st.floats(0, 60), st.floats(0, 40))
def test_an_end_is_the_worst_point_and_every_measure_helps(design, insulation_mm, tracing_w_m, dose):
    along = LINE.probability(np.linspace(0, 1000, 11), insulation_mm, tracing_w_m, dose, design=design)
    assert along.max() <= max(along[0], along[-1]) * (1 + 1e-9)
    more = LINE.probability(
        1000, *(np.array([[insulation_mm], [tracing_w_m], [dose]]) + np.eye(3)), design=design
    )
    assert np.all(more <= along[-1] * (1 + 1e-9))


@pytest.mark.parametrize(("insulation_mm", "tracing_w_m"), [(0, 900), (15, 26)])
def test_a_design_agrees_with_sampling_the_walls_heat_balance(insulation_mm, tracing_w_m):
    def margin(inlet, air, p, wind, error):
        film, steel, layer, outside = LINE.heat_path(insulation_mm, wind).resistances_m_k_w
        K, far = 1 / (film + steel + layer + outside), air + tracing_w_m * (layer + outside)
        gas = far + (inlet - far) * np.exp(-K * 1000 / LINE.capacity_w_k)
        inner, outer = film + steel, layer + outside
        under_cable = (gas / inner + air / outer + tracing_w_m) / (1 / inner + 1 / outer)
        wall = gas + (under_cable - gas) * film / inner
        return np.minimum(wall, gas) - hydrate_c(p, 12) - error

    variables = {"inlet": stats.norm(12.5, 1.5), "air": stats.norm(-28.5, 1.2), "p": stats.norm(7.067, 0.414)}
    variables |= {"wind": reliability.weibull(20, 10), "error": stats.norm(0.8, 1.6)}
    sampled = reliability.monte_carlo(margin, variables, 2**16, points="sobol", rng=1)
    assert 0.003 < sampled.pf < 0.5
    ours = LINE.probability(1000, insulation_mm, tracing_w_m, 12, design=True)
    assert ours == pytest.approx(sampled.pf, rel=0.06)


def test_the_dose_of_meg_meets_the_target_when_it_is_given():
    dose = float(LINE.meg_needed(1e-3, 1000, 50, design=True))
    assert replace(LINE, meg_wt_pct=dose).probability(1000, 50, design=True) == pytest.approx(1e-3, rel=1e-3)
    assert LINE.meg_needed(1e-3, 1000, 0, design=True) == np.inf


def test_the_warming_needed_has_a_closed_form():
    steady = replace(LINE, pressure_sd_mpa=0)
    exact = hydrate.equilibrium_temperature(GAS, 7.067) + 3.0902 * 1.5 - 12.5
    assert (steady.warming_needed(1e-3), steady.warming_needed(0.5)) == pytest.approx((exact, 0), abs=1e-4)


@pytest.mark.parametrize("velocity_m_s", [0.1, 4.6])
@allow_implausible
def test_tracing_for_a_long_line_is_the_loss_from_the_steel_outwards(velocity_m_s):
    long = replace(LINE, length_m=1e6, velocity_m_s=velocity_m_s, wind_cov=0, pressure_sd_mpa=0)
    lift = hydrate.equilibrium_temperature(GAS, 7.067) + 3.0902 * 1.2 + 28.5
    assert long.tracing_needed(1e-3, 20) == pytest.approx(
        lift / long.heat_path(20).resistances_m_k_w[2:].sum(), rel=1e-4
    )


@pytest.mark.parametrize("power_price_kwh", [0.01, 1])
def test_no_mix_on_a_grid_is_cheaper(power_price_kwh):
    prices = replace(PRICES, power_price_kwh=power_price_kwh)
    (best,) = winterization.cheapest_mixes(LINE, prices, 1e-3, [40]).itertuples()
    assert LINE.probability([0, 1000], 40, best.tracing_w_m, best.methanol_wt_pct, design=True).max() <= 1e-3
    q, w = np.linspace(0, 20, 41)[:, None], np.linspace(0, 24, 97)
    meets = (
        np.maximum(LINE.probability(0, 40, 0, w, design=True), LINE.probability(1000, 40, q, w, design=True))
        <= 1e-3
    )
    gas_m3_day = LINE.flow_kg_s * 86400 / 0.6727  # the ideal gas at 20 °C and 1 atm
    cost = 1000 * (200 * np.pi / 4 * (0.1689**2 - 0.0889**2) + 2 + 2 * (q > 0) + power_price_kwh * q * 4.32)
    cost = cost + 0.6 * 180 * (200 * w / (100 - w) + 16e-6 * w * gas_m3_day)
    assert 0.97 * cost[meets].min() < best.cost <= cost[meets].min()
    assert (best.tracing_w_m > 0) == (power_price_kwh < 0.1)


def test_a_warm_line_costs_nothing_and_a_frozen_inlet_has_no_mix():
    warm = replace(LINE, operating_temperature_c=30, ambient_temperature_c=25)
    assert winterization.cheapest_mixes(warm, PRICES, 1e-3, [0]).cost.tolist() == [0]
    assert winterization.cheapest_mixes(replace(LINE, operating_temperature_c=-40), PRICES, 1e-3, [0]).empty


def test_the_risk_matrix_of_the_thesis_has_inclusive_upper_bounds():
    levels = winterization.risk_level([0.94, 0.001, 0.0011, 0.001, 0, 1], [4, 4, 4, 4.1, 10, 0])
    assert levels.tolist() == ["high", "low", "medium", "medium", "high", "medium"]


def test_impossible_input_is_named():
    with pytest.raises(ValueError, match=r"^severity must"):
        winterization.risk_level(0.1, 11)
    with pytest.raises(ValueError, match=r"^pohf must"):
        winterization.risk_level(np.nan, 4)
    with pytest.raises(ValueError, match=r"^methanol_wt_pct must"):
        LINE.probability(0, methanol_wt_pct=60)
    with pytest.raises(ValueError, match=r"^bore_mm must"):
        replace(LINE, bore_mm=100)
    with pytest.raises(ValueError, match=r"^cold_days must"):
        replace(PRICES, cold_days=400)
