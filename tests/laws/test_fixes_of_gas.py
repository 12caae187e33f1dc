"""The analysis that a refusal proposes is accepted as written, and is the gas that was meant."""

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from piperel import InputError
from piperel.assess.hydrate_paths import OperatingPoint
from piperel.physics.gas import composition

MEANT = {"CH4": 90.938, "C2H6": 5.05, "C3H8": 1, "N2": 1, "CO2": 2, "H2S": 0.002, "C5+": 0.01}
# For each component, ways to write its per cent; a name with ppm takes its value in that unit.
WRITTEN = {
    "CH4": [{"C1": 90.938}, {"metahne": 90.938}],
    "C2H6": [{"C2": 5.05}, {"Ethane (C2)": 5, "ethylene": 0.05}],
    "C3H8": [{"propane": 1}, {"proppane": 1}],
    "N2": [{"N2": 1}, {"nitrogne": 1}],
    "CO2": [{"CO2": 2}, {"C02": 2}],
    "H2S": [{"H2S (ppm)": 20}, {"H2S ppmv": 20}, {"hydrogen sulfide [ppm mol]": 20}],
    "C5+": [{"2,2-dimethylbutane": 0.01}, {"benzene ppm": 100}],
}


@given(st.tuples(*map(st.sampled_from, WRITTEN.values())), st.sampled_from([1, 0.01]))
def test_the_proposed_analysis_is_the_one_that_was_meant(parts, scale):
    typed = {name: share * (1 if "ppm" in name else scale) for part in parts for name, share in part.items()}
    with pytest.raises(InputError) as refused:
        OperatingPoint(gas=typed)
    assert yaml.safe_load(str(refused.value).partition("If so, give ")[2]) == refused.value.fix
    fixed = composition(OperatingPoint(**refused.value.fix).gas)
    assert fixed == pytest.approx({name: share / 100 for name, share in MEANT.items()})


@pytest.mark.parametrize("other", [{"SO2": 1}, {"butene": 1}, {"ethylene": 1}, {"H2S ppmw": 9}, {"C4+": 1}])
def test_no_analysis_is_proposed_where_the_gas_would_be_a_guess(other):
    with pytest.raises(InputError) as refused:
        composition({"C1": 98, "C02": 1, **other})
    assert not refused.value.fix
