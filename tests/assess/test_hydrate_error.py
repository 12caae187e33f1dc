"""The error that a design allows for is that of the measurements."""

import numpy as np
import pytest
from scipy import stats

from piperel.assess import hydrate_error
from piperel.assess._fluid import analysis_table, notices_on
from piperel.physics.solutes import Solutes
from piperel_book.hydrate_profile.accuracy import measured_and_computed


@pytest.fixture(scope="module")
def points():
    points = measured_and_computed()
    return points.assign(error_c=points.temperature_c - points.ours_c)


@pytest.mark.parametrize(
    ("group", "allowed"),
    [
        ("lean", hydrate_error.NATURAL_GAS),
        ("other", hydrate_error.OTHER_GAS),
        ("sour", hydrate_error.SOUR_GAS),
        ("inhibited", hydrate_error.INHIBITED),
    ],
)
def test_each_allowance_is_the_widened_scatter_rounded_up(points, group, allowed):
    error_c = points.error_c[points.group == group]
    widening = stats.t.isf(0.001, len(error_c) - 1) * np.sqrt(1 + 1 / len(error_c)) / stats.norm.isf(0.001)
    expected = np.ceil(10 * np.array([max(error_c.mean(), 0), widening * error_c.std()])) / 10
    assert allowed[:2] == pytest.approx(expected)


def test_each_measurement_is_within_the_allowance_for_its_own_fluid(points):
    for _, row in points.select_dtypes("number").fillna({"CO2": 1}).fillna(0).iterrows():
        error = hydrate_error.measured(
            dict(row["CH4":"C5+"]), **{name: row.get(name, 0) for name in Solutes._fields}
        )
        assert row.error_c < error.bias_c + stats.norm.isf(0.001) * error.sd_c


def test_salt_with_an_inhibitor_has_both_errors():
    both = hydrate_error.measured({"CH4": 1}, meg_wt_pct=20, kcl_wt_pct=3)
    assert both[:2] == pytest.approx((1.2, np.hypot(1.6, 0.9)), abs=0.01)


def test_the_report_says_what_became_of_each_line_of_an_analysis():
    gas = {"Methane": 97.9, "He": 1, "toluene": 1, "H2O": 0.1, "Argon": 0, "Total": 100}
    table = analysis_table(gas)
    assert table.Given.tolist() == list(gas)
    assert [fate.partition(":")[0] for fate in table["Taken as"]] == ["CH4", "He", "C5+", *["left out"] * 3]
    assert table["Mol% of the dry gas"].sum() == pytest.approx(100)


def test_heavy_molecules_that_form_hydrate_are_warned_of_unless_propane_outweighs_them():
    assert notices_on({"CH4": 99, "cyclopentane": 1}, Solutes())
    assert not notices_on({"CH4": 97, "C3": 2, "cyclopentane": 1}, Solutes())
    assert not notices_on({"CH4": 99, "toluene": 1}, Solutes())
