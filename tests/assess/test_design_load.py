"""From a record of the weather to the design cold spell."""

import statistics
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from piperel.assess.winterization import design_load
from piperel.inputs import read_weather

SPELLS_C = [-20, -26, -23, -31]


def record(start="2000-07-01", freq="h"):
    """Four years between 15 and −5 °C, each with one spell of 24 hours in the middle of its winter."""
    time = pd.date_range(start, pd.Timestamp(start) + pd.Timedelta(days=4 * 365), freq=freq)
    days = ((time - time[0]) / pd.Timedelta(days=1)).to_numpy()
    air_c = 5 + 10 * np.cos(2 * np.pi * days / 365)
    for year, spell_c in enumerate(SPELLS_C):
        air_c[np.floor(days) == 365 * year + 183] = spell_c
    return pd.Series(air_c, time)


def load(air_c, hours=24):
    return design_load(SimpleNamespace(time=air_c.index.to_numpy(), temperature_c=air_c.to_numpy()), hours)


@pytest.mark.parametrize("start", ["2000-07-01", "2000-01-01"], ids=["north", "south"])
@pytest.mark.parametrize("freq", ["h", "3h", "D"])
def test_each_winter_gives_its_coldest_spell(start, freq):
    found = load(record(start, freq).sample(frac=1, random_state=1))
    assert found.winters.coldest_c.tolist() == pytest.approx(SPELLS_C)
    assert (found.ambient_temperature_c, found.ambient_sd_c) == pytest.approx(
        (-25, statistics.stdev(SPELLS_C))
    )
    (warning,) = found.warnings
    assert "only 4 winters" in warning


def test_by_default_the_coldest_reading_counts_and_a_coarse_record_is_warned_of():
    air_c = record()
    air_c["2001-01-10 05:00"] = -40
    assert load(air_c, None).winters.coldest_c.tolist() == [-40, *SPELLS_C[1:]]
    assert "only every 24 hours" in load(record(freq="D"), None).warnings[-1]


def test_daily_minima_need_no_cold_spell_and_daily_means_do(tmp_path):
    def blocks(header):
        record(freq="D").rename(header).to_csv(tmp_path / "air.csv", index_label="Date")
        found = design_load(read_weather(tmp_path / "air.csv"))
        return any(each.level == "blocking" and "cold_spell_hours" in each.names for each in found.notices)

    assert not blocks("Min temp [°C]") and blocks("Mean temp [°C]")


def test_a_coldest_spell_in_summer_blocks_and_still_counts():
    air_c = record()
    air_c["2001-07-20"] = -28
    found = load(air_c)
    assert found.winters.coldest_c[1] == -28
    assert [each.level for each in found.notices if "2001-07-20" in each] == ["blocking"]


def test_a_second_station_does_not_warm_the_first():
    found = load(pd.concat([record(), record() + 20]))
    assert found.ambient_temperature_c == pytest.approx(-25) and "several stations" in found.warnings[-1]


def test_a_longer_spell_is_milder():
    assert load(record(), 48).ambient_temperature_c == pytest.approx((-25 - 5) / 2, abs=0.01)


def test_a_gap_never_makes_the_design_milder_in_silence():
    air_c = record()
    air_c["2000-12-15":"2001-01-15"] = np.nan  # which hides that winter's spell
    found = load(air_c)
    assert found.ambient_temperature_c == pytest.approx(np.mean(SPELLS_C[1:]))
    assert "left out: 1 (2000/2001)" in found.warnings[0]
    air_c = record()
    air_c["2004-01-05":"2004-01-30"] = np.nan  # the coldest winter still counts
    assert load(air_c).ambient_temperature_c == pytest.approx(-25)


def test_a_short_or_coarse_record_is_refused():
    with pytest.raises(ValueError, match="at least 3 winters"):
        load(record()[:"2002-08-01"])
    with pytest.raises(ValueError, match="cold_spell_hours must be at least the 24 hours"):
        load(record(freq="D"), 6)


@pytest.mark.parametrize(
    "text",
    [
        "Date/Time,Temp (°C)\n2020-01-31 18:00,-40\n2020-01-31 19:00,\n",
        "Date;Time;Air temperature [K]\n31.01.2020;18:00;233,15\n31.01.2020;19:00;\n",
        "Date,Temp (°C)\n31-Jan-2020 18:00,-40\n31 January 2020 19:00,\n",
        "Date,Temperature (°F)\n1/31/2020 6:00 PM,-40\n1/31/2020 7:00 PM,\n",
    ],
)
def test_a_record_as_stations_save_it(tmp_path, text):
    (tmp_path / "air.csv").write_text(text, "utf-8")
    read = read_weather(tmp_path / "air.csv")
    assert list(read.time) == list(pd.to_datetime(["2020-01-31 18:00", "2020-01-31 19:00"]))
    np.testing.assert_allclose(read.temperature_c, [-40, np.nan])


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("2020-01-31,-999", "missing reading"),
        ("2020-01-31,cold", "must be a number in °C; got 'cold'"),
        ("2020-01-31,#REF!", "B2 holds the error"),
        ("20201331,-5", "line 2.*'20201331'"),
        ("2020-01-31 25:00,-5", "line 2"),
        ("2020-01-31,253", "Check the unit"),
        ("2020-02-31,-5", "line 2"),
        ("1/2/2020,-5", "day or the month"),
    ],
)
def test_a_bad_record_is_refused(tmp_path, row, words):
    (tmp_path / "air.csv").write_text(f"Date,Temperature [°C]\n{row}\n", "utf-8")
    with pytest.raises(ValueError, match=words):
        read_weather(tmp_path / "air.csv")


@pytest.mark.slow
@pytest.mark.xdist_group("warm")
def test_the_chapter_takes_its_air_from_the_file(tmp_path, warm):
    record(freq="D").rename("Temperature [°C]").to_csv(tmp_path / "air.csv", index_label="Date")
    from_file = warm.run("winterization", weather=tmp_path / "air.csv")
    typed = warm.run("winterization", ambient_temperature_c=-25, ambient_sd_c=statistics.stdev(SPELLS_C))
    for name, value in typed.items():
        if isinstance(value, float):
            assert from_file[name] == pytest.approx(value), name
    assert any("only 4 winters" in text for text in from_file["warnings"])
