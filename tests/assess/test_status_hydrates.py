"""The status of the three hydrate chapters and of `development_length`, and the level of each kind of notice."""

from dataclasses import fields, replace
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from piperel import InputError, RangeWarning, report
from piperel._notices import caution, status_of
from piperel.assess import hydrate_point
from piperel.assess.development_length import FlowLoop, place_sensor
from piperel.assess.hydrate_line import WetGasLine, locate_hydrate
from piperel.assess.hydrate_paths import OperatingPoint, measure_nearness
from piperel.assess.winterization import DesignBasis, design_load, plan_protection
from piperel_book.winterization import answer

MEETS, MISSES, OPEN, NONE = "meets target", "misses target", "inconclusive", "no target"
SALES_GAS = {"C1": 92, "C2": 4, "C3": 1, "nC4": 0.3, "N2": 1.2, "CO2": 1.5}
WARM = {"operating_temperature_c": 30, "ambient_temperature_c": 25}


def summary(result):
    """The status, and the level and the first name of each notice."""
    return result.status, {f"{each.level} {''.join(each.names[:1])}".strip() for each in result.notices}


def blocks(result):
    return [each for each in result.notices if each.level == "blocking"]


def profile(**changes):
    return locate_hydrate(WetGasLine(**{"samples": 200, "target_probability": 0.05} | changes))


def route(*notes):
    return SimpleNamespace(distance_km=np.array([0, 30.0]), height_m=np.zeros(2), notes=notes)


def basis(**changes):
    return DesignBasis(line=replace(DesignBasis().line, **{"wind_cov": 0, "pressure_sd_mpa": 0} | changes))


def weather(coldest_c, freq="6h", start="2000-07-01"):
    """A winter for each of `coldest_c`, with that as its lowest temperature."""
    time = pd.date_range(start, f"{2000 + len(coldest_c)}-06-30", freq=freq)
    lowest_c = np.asarray(coldest_c, dtype=float)[time.year - 2000 - (time.month < 7)]
    air_c = 35 - (35 - lowest_c) * (1 + np.cos(2 * np.pi * (time.day_of_year.to_numpy() - 15) / 365)) / 2
    return SimpleNamespace(time=time.to_numpy(), temperature_c=air_c)


@pytest.mark.parametrize(
    ("changes", "status", "notices"),
    [
        ({}, MISSES, set()),
        ({"water_mg_m3": 40}, MEETS, set()),
        ({"water_mg_m3": 40, "diameter_mm": 762}, MEETS, {"assumption inlet_pressure_mpa"}),
        ({"water_mg_m3": 40, "elevation": route()}, MEETS, {"assumption diameter_mm"}),
        ({"water_mg_m3": 40, "hydrate_error_sd_c": 0}, OPEN, {"blocking hydrate_error_sd_c"}),
        ({"water_mg_m3": 40, "gas": {"C1": 99.9, "H2O": 0.1}}, OPEN, {"blocking water_mg_m3"}),
        ({"water_mg_m3": 40, "gas": {"C1": 99.8, "benzene": 0.2}, "length_km": 5}, OPEN, {"blocking gas"}),
        ({"methanol_wt_pct": 15, "meg_wt_pct": 15}, OPEN, {"blocking meg_wt_pct"}),
        ({"nacl_wt_pct": 20}, OPEN, {"blocking nacl_wt_pct"}),
        ({"nacl_wt_pct": 20, "brine_mixes": True}, MEETS, set()),
    ],
)
def test_hydrate_profile(changes, status, notices):
    found = profile(**changes)
    # The example's flow is near what its line can carry, so a few samples are lost.
    assert (found.status, summary(found)[1] - {"note flow_kg_s", "caution flow_kg_s"}) == (status, notices)


def test_a_route_blocks_if_it_is_cut_short_and_its_notices_keep_their_levels():
    own = {"water_mg_m3": 40, "confirmed": [each.name for each in fields(WetGasLine)]}
    assert summary(profile(elevation=route(), length_km=10, **own)) == (OPEN, {"blocking length_km"})
    assert summary(profile(elevation=route(caution("Look.")), **own)) == (MEETS, {"caution"})
    assert summary(profile(elevation=route("No level."), **own)) == (OPEN, {"blocking"})


def test_samples_that_are_not_carried_count_against_the_target():
    wide = {"water_mg_m3": 20, "inlet_pressure_sd_mpa": 1.5, "samples": 2000}
    assert summary(profile(**wide, target_probability=0.2)) == (MEETS, {"caution flow_kg_s"})
    assert summary(profile(**wide, target_probability=0.01)) == (OPEN, {"caution flow_kg_s"})


@pytest.mark.parametrize(
    ("diameter_mm", "wall_mm", "flow_kg_s", "inlet_pressure_mpa", "length_km", "more"),
    [
        (168.3, 7.1, 3, 7, 15, {"water_mg_m3": 900, "inlet_temperature_c": 45}),
        (323.9, 12.7, 20, 10, 40, {"water_mg_m3": 600, "meg_wt_pct": 40, "heat_transfer_w_m2_k": 20}),
        (508, 9.5, 40, 7, 80, {"water_mg_m3": 65, "ground_temperature_c": 10}),
        (914.4, 15.9, 200, 9, 120, {"water_mg_m3": 110}),
        (1066.8, 30, 400, 15, 300, {"water_mg_m3": 30, "ground_temperature_c": 5}),
    ],
)
def test_an_ordinary_gas_line_is_not_blocked(
    diameter_mm, wall_mm, flow_kg_s, inlet_pressure_mpa, length_km, more
):
    pipe = {"diameter_mm": diameter_mm, "wall_mm": wall_mm, "length_km": length_km}
    found = profile(gas=SALES_GAS, flow_kg_s=flow_kg_s, inlet_pressure_mpa=inlet_pressure_mpa, **pipe, **more)
    assert not blocks(found)


@pytest.mark.parametrize(
    ("changes", "status", "notices"),
    [
        ({}, NONE, set()),
        ({"temperature_c": 5}, MISSES, {"caution temperature_c"}),
        ({"temperature_c": 7.1, "methanol_wt_pct": 10}, OPEN, set()),  # outside by less than the model's bias
        ({"temperature_c": 16, "confirmed": None}, NONE, {"assumption gas"}),
        ({"temperature_c": 25, "pressure_mpa": 20}, NONE, {"caution max_pressure_mpa"}),
        ({"temperature_c": 9, "nacl_wt_pct": 15}, OPEN, {"blocking nacl_wt_pct"}),
        ({"temperature_c": 150}, OPEN, {"blocking temperature_c"}),
        ({"hydrate_error_sd_c": 0}, OPEN, {"blocking hydrate_error_sd_c"}),
        ({"max_pressure_mpa": 35}, NONE, {"caution"}),  # only the far end of the curve is out of range
        ({"max_pressure_mpa": 35, "pressure_mpa": 33, "temperature_c": 40}, OPEN, {"blocking"}),
        ({"max_pressure_mpa": 35, "min_temperature_c": 29, "temperature_c": 40}, OPEN, {"blocking"}),
        ({"min_temperature_c": 25, "temperature_c": 22}, OPEN, {"blocking min_temperature_c"}),
    ],
)
def test_hydrate_paths(changes, status, notices):
    own = {"confirmed": ["gas", "min_temperature_c", "max_pressure_mpa"]}
    assert summary(measure_nearness(OperatingPoint(**own | changes))) == (status, notices)


@pytest.mark.parametrize(
    ("T", "p", "meg"), [(25, 7, 0), (4, 10, 40), (60, 20, 0), (10, 1.5, 0), (-5, 3, 30), (8, 12, 0)]
)
def test_an_ordinary_operating_point_is_not_blocked(T, p, meg):
    point = OperatingPoint(gas=SALES_GAS, temperature_c=T, pressure_mpa=p, meg_wt_pct=meg)
    assert not blocks(measure_nearness(point))


def test_a_point_has_the_plausible_ranges_of_a_wet_gas_line():
    with pytest.warns(RangeWarning, match="wet gas lines run at"):
        hydrate_point.probability({"CH4": 1}, 150, 8, temperature_sd_c=1, pressure_sd_mpa=0.1)
    assert any("0.2 to 35 MPa" in each for each in blocks(measure_nearness(OperatingPoint(pressure_mpa=80))))


def test_no_polynomial_may_be_given_as_none():
    assert measure_nearness(OperatingPoint(polynomial_degree=None)).status == NONE


@pytest.mark.parametrize(
    ("changes", "status", "notices"),
    [
        ({}, MISSES, set()),
        (WARM, MEETS, set()),
        (WARM | {"diameter_mm": 114.3, "bore_mm": 102.3}, MEETS, {"assumption gas"}),
        (WARM | {"hydrate_error_sd_c": 0}, OPEN, {"blocking hydrate_error_sd_c"}),
        ({"operating_temperature_c": 25}, MISSES, {"caution length_m"}),
        ({"operating_temperature_c": -20}, MISSES, {"caution", "caution operating_temperature_c"}),
        # Ice comes before hydrate at this pressure, which matters only if the line can freeze.
        (WARM | {"operating_pressure_mpa": 1.5}, MEETS, {"caution ambient_temperature_c"}),
        (
            {"operating_pressure_mpa": 1.5, "ambient_temperature_c": -5},
            OPEN,
            {"blocking ambient_temperature_c"},
        ),
    ],
)
def test_winterization(changes, status, notices):
    assert summary(plan_protection(basis(**changes))) == (status, notices)


def test_insulation_that_is_only_tried_does_not_meet_the_target():
    plan = plan_protection(replace(basis(operating_temperature_c=40, length_m=200), insulation_mm=100))
    assert plan.outlet_pohf_wall_insulated < 1e-3 < plan.outlet_pohf_wall_bare
    assert plan.status == MISSES


@pytest.mark.parametrize("pohf", [0.002, np.nan])
def test_a_line_that_does_not_pass_in_a_steady_wind_too_is_inconclusive(pohf):
    plan = plan_protection(basis(**WARM))
    assert replace(plan, profile=plan.profile.assign(pohf_wall_bare=pohf)).status == OPEN


@pytest.mark.parametrize(
    ("diameter_mm", "bore_mm", "gas_c", "mpa", "air_c"),
    [
        (60.3, 52.5, 20, 5, -20),
        (114.3, 102.3, 35, 8, -35),
        (168.3, 154.1, 45, 10, -10),
        (219.1, 202.7, 15, 4, -25),
        (323.9, 298.5, 60, 12, 0),
    ],
)
def test_an_ordinary_exposed_line_is_not_blocked(diameter_mm, bore_mm, gas_c, mpa, air_c):
    state = {"operating_temperature_c": gas_c, "operating_pressure_mpa": mpa, "ambient_temperature_c": air_c}
    line = basis(gas=SALES_GAS, diameter_mm=diameter_mm, bore_mm=bore_mm, length_m=300, **state)
    assert not blocks(plan_protection(line))


@pytest.mark.parametrize(
    ("record", "status", "notices"),
    [
        (weather([-20, -24] * 10), NONE, set()),
        (weather([-20, -24] * 11, start="2001-02-20"), NONE, {"caution weather"}),
        (weather([-20, -24] * 5), NONE, {"caution weather"}),
        (weather([-20, -24, -22] * 3), OPEN, {"blocking weather"}),
        (weather([-20, -21] * 10 + [-40]), OPEN, {"blocking weather"}),
        (weather([-20, -24] * 10, freq="D"), OPEN, {"blocking cold_spell_hours"}),
    ],
)
def test_a_weather_record(record, status, notices):
    assert summary(design_load(record)) == (status, notices)


@pytest.mark.parametrize(("pairs", "status"), [(10, MEETS), (2, OPEN)])
def test_the_notices_of_the_weather_count_in_the_plan_and_in_its_answer(pairs, status, monkeypatch):
    load = design_load(weather([24, 26] * pairs))
    air = {"ambient_temperature_c": load.ambient_temperature_c, "ambient_sd_c": load.ambient_sd_c}
    case = basis(operating_temperature_c=30, **air)
    plan, shown = plan_protection(case, load), []
    assert plan.status == status and "assumption diameter_mm" in summary(plan)[1]
    monkeypatch.setattr(
        report, "answer", lambda *_, **k: shown.append(status_of(k["verdict"], k["warnings"]))
    )
    answer.show(plan_protection(case), load)  # as a released notebook calls it
    assert shown == [status]
    with pytest.raises(InputError, match="ambient_temperature_c must be the load's"):
        plan_protection(basis(**WARM | {"ambient_temperature_c": 20}), load)


@pytest.mark.parametrize(
    ("changes", "status", "notices"),
    [
        ({}, NONE, set()),
        ({"diameter_mm": 25}, NONE, {"assumption slurry_velocity_m_s"}),
        ({"diameter_mm": 8}, OPEN, {"assumption slurry_velocity_m_s", "blocking diameter_mm"}),
        ({"liquid_viscosity_pa_s": 0.5, "void_fraction": 0}, OPEN, {"blocking slurry_velocity_m_s"}),
        ({"slurry_viscosity": "einstein"}, OPEN, {"blocking slurry_viscosity"}),
        ({"solid_fraction": 0.6, "slurry_velocity_m_s": 10}, OPEN, {"blocking solid_fraction"}),
    ],
)
def test_development_length(changes, status, notices):
    assert summary(place_sensor(FlowLoop(samples=1024, **changes))) == (status, notices)


@pytest.mark.parametrize(
    ("bore_mm", "m_s", "void", "solids"),
    [(19, 1.5, 0.3, 0.05), (25.4, 1, 0.2, 0.02), (76, 3, 0.7, 0.2), (102, 2, 0.1, 0.3), (300, 2.5, 0, 0.15)],
)
def test_an_ordinary_flow_loop_is_not_blocked(bore_mm, m_s, void, solids):
    assert not blocks(place_sensor(FlowLoop(bore_mm, m_s, void, solids, samples=1024)))


@pytest.mark.parametrize(
    ("make", "changes", "name"),
    [
        (WetGasLine, {"flow_kg_s": 300}, "flow_kg_s"),
        (WetGasLine, {"wall_mm": 330}, "wall_mm"),
        (WetGasLine, {"roughness_mm": 40}, "roughness_mm"),
        (WetGasLine, {"gas": {"CH4": 50}}, "gas"),
        (WetGasLine, {"elevation": route(), "length_km": 40}, "length_km"),
        (OperatingPoint, {"kcl_wt_pct": 23}, "kcl_wt_pct"),
        (OperatingPoint, {"methanol_wt_pct": 30, "meg_wt_pct": 30}, "methanol_wt_pct"),
        (basis, {"bore_mm": 100}, "bore_mm"),
    ],
)
def test_a_refusal_names_its_parameter(make, changes, name):
    with pytest.raises(InputError) as refusal:
        make(**changes)
    assert refusal.value.names[0] == name
