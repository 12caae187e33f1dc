"""A further anomaly never improves a dig plan, wherever it lies and whatever covers it."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from piperel.assess.inspection import plan_digs
from piperel.inputs import read_listing

PIPE = {"diameter_mm": 610, "wall_mm": 9.5, "strength_mpa": 455, "pressure_mpa": 6}
HEADER = "Distance [m],Event,Depth [%],Length [mm],Width [mm],Clock [h],ID/OD"
REPAIRS = [
    f"{place + end},{word} {kind},,,,,"
    for place, kind in [(19, "recoat"), (29, "composite wrap"), (39, "sleeve")]
    for end, word in [(0, "Start"), (3, "End")]
]
FROM_WORST = ["misses target", "inconclusive", "meets target"]

anomaly = st.builds(
    lambda place, ahead_mm, *rest: "{},Metal loss,{},{},{},{},{}".format(place + ahead_mm / 1000, *rest),
    st.sampled_from([10, 20, 30, 40]),
    st.integers(0, 300),
    st.sampled_from([10, 20, 35, 50, 85]),
    st.integers(10, 300),
    st.integers(10, 400),
    st.integers(4, 7),
    st.sampled_from(["Internal", "External", ""]),
)


@settings(max_examples=40, derandomize=True)
@given(st.lists(anomaly, min_size=2, max_size=5), st.sampled_from(["b31gmod_10ksi", "dnv"]))
def test_a_further_anomaly_improves_no_status_date_or_frequency(tmp_path_factory, rows, method):
    path, plans = tmp_path_factory.mktemp("line") / "line.csv", []
    for some in (rows[:-1], rows):
        path.write_text("\n".join([HEADER, "0,Valve,,,,,", *REPAIRS, "2000,Valve,,,,,", *some]))
        plans.append(plan_digs(read_listing(path, **PIPE), method=method))
    before, after = plans
    assert FROM_WORST.index(after.status) <= FROM_WORST.index(before.status)
    assert np.all(after.due_years(1e-3)[:-1] <= before.due_years(1e-3))
    assert after.years.failures_km_yr[0] >= before.years.failures_km_yr[0]
    due = after.anomalies[after.anomalies.due_year.notna()]
    stopped = (due.repair == "sleeve") | ((due.repair == "wrap") & (due.side == "external"))
    assert set(due.line[~stopped]) == {*after.dig_list.line, *after.other_features.line}
