"""The table of units against Pint, and the sizes of pipe against `fluids`."""

import pint
import pytest
from fluids.piping import nearest_pipe

from piperel._line_pipe import GRADES_MPA, NPS_OF_DN, OUTSIDE_IN
from piperel._units import BY_SYMBOL, ENDINGS
from piperel.inputs.units import find_unit

PINT = pint.UnitRegistry()
for name, volume, temperature in [
    ("scf", "ft**3", "519.67 degR"),
    ("sm3", "m**3", "288.15 K"),
    ("nm3", "m**3", "273.15 K"),
    ("our_m3", "m**3", "293.15 K"),
]:
    moles = (PINT(f"atm * {volume} / molar_gas_constant") / PINT(temperature)).to("mol")
    PINT.define(f"{name} = {moles.magnitude!r} mol")

# Where Pint spells a unit otherwise. Its own Btu is the ISO one, its year has 365.25 days, and its mil is an angle.
IN_PINT = {
    "%": "percent", "fraction": "1", "wt%": "percent", "ppmw": "ppm", "mil": "thou", "psf": "lbf/ft**2",
    "h": "turn/12", "hh:mm": "turn/12", "decimal h": "turn/12", "°": "degree", "months": "common_year/12",
    "years": "common_year", "mpy": "thou/common_year", "short tons": "short_ton", "lb/lbmol": "g/mol",
    "per short ton": "1/short_ton", "per MMBtu": "1e-6/Btu_it", "tf": "force_metric_ton",
    "MMscfd": "1e6 scf/day", "Bscfd": "1e9 scf/day", "scfd": "scf/day", "MSm³/d": "1e6 sm3/day",
    "Sm³/d": "sm3/day", "Sm³/h": "sm3/hour", "Nm³/h": "nm3/hour", "mg/m³": "mg/our_m3", "g/m³": "g/our_m3",
    "mg/Sm³": "mg/sm3", "mg/Nm³": "mg/nm3", "lb/MMscf": "1e-6 lb/scf",
}  # fmt: skip


def in_pint(symbol):
    if symbol in IN_PINT:
        return PINT.Quantity(PINT(IN_PINT[symbol]))
    if symbol.startswith("per "):
        symbol = f"1/({symbol[4:].replace(' and ', ' ')})"
    for ours, theirs in {
        "°F": "degR",
        "°R": "degR",
        "°C": "K",
        "year": "common_year",
        "Btu": "Btu_it",
    }.items():
        symbol = symbol.replace(ours, theirs)
    return PINT.Quantity(PINT(symbol))


@pytest.mark.parametrize("unit", BY_SYMBOL.values(), ids=list(BY_SYMBOL))
def test_each_size_is_that_of_pint(unit):
    bases = (each.symbol for each in BY_SYMBOL.values() if (each.dimension, each.size) == (unit.dimension, 1))
    base = "kmol/s" if unit.dimension == "gas flow" else next(bases)
    ratio = (in_pint(unit.symbol) / in_pint(base)).to("dimensionless").magnitude
    assert unit.size == pytest.approx(ratio, rel=1e-10, abs=0)


@pytest.mark.parametrize(("ours", "theirs"), [("°F", "degF"), ("K", "K"), ("°R", "degR")])
def test_each_scale_of_temperature_is_that_of_pint(ours, theirs):
    assert BY_SYMBOL[ours].to(BY_SYMBOL["°C"], 300) == pytest.approx(PINT.Quantity(300, theirs).m_as("degC"))


@pytest.mark.parametrize("symbol", sorted(set(ENDINGS.values())))
def test_each_unit_of_a_name_has_an_alternative(symbol):
    assert sum(unit.dimension == BY_SYMBOL[symbol].dimension for unit in BY_SYMBOL.values()) > 1


@pytest.mark.parametrize(
    "text", ["psia", "bara", "Pa", "GPa", "atm", "mpy", "°R", "days", "s", "N", "kg", "rad"]
)
def test_a_header_takes_no_unit_that_only_parameters_have(text):
    assert find_unit(text) is None


@pytest.mark.parametrize("size", [size for size in OUTSIDE_IN if size <= 36])
def test_outside_diameters_are_those_of_fluids(size):
    outside_m = nearest_pipe(NPS=size, schedule="STD")[2]
    assert 0.0254 * OUTSIDE_IN[size] == pytest.approx(outside_m, rel=2e-3)  # it has rounded millimetres


def test_a_dn_is_about_25_times_its_nps():
    assert all(0.8 < 25 * nps / dn <= 1 for dn, nps in NPS_OF_DN.items())


@pytest.mark.parametrize(
    ("us", "metric"),
    list(
        zip(
            ["A25", "A", "B", "X42", "X46", "X52", "X56", "X60", "X65", "X70", "X80", "X90", "X100", "X120"],
            [175, 210, 245, 290, 320, 360, 390, 415, 450, 485, 555, 625, 690, 830],
            strict=True,
        )
    ),
)
def test_a_us_grade_is_just_below_its_metric_twin(us, metric):
    for strength in ("SMYS", "UTS"):
        assert 0.98 < GRADES_MPA[us][strength] / GRADES_MPA[f"L{metric}"][strength] < 1.001
