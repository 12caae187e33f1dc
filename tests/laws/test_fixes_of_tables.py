"""Law 3, for the columns of every reader: a proposed fix, applied as written, gives the right reading."""

import re
from functools import partial

import numpy as np
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from piperel import InputError, inputs
from weather_files import EXPORTS, MINIMA_C

read_listing = partial(inputs.read_listing, diameter_mm=610, strength_mpa=414, pressure_mpa=7)
# For each reader: its columns, as a key, a header, a unit and values; and what it must give back.
TABLES = {
    "listing": (
        [
            ("distance", "Distance", "m", [100, 250, 900]),
            ("depth", "Depth", "mm", [2, 4, 6]),
            ("length", "Length", "mm", [30, 75, 140]),
            ("wall", "Wall thickness", "mm", [10, 10, 10]),
        ],
        read_listing,
        lambda found: found.anomalies[["distance_m", "depth_mm", "length_mm", "wall_mm"]].T,
    ),
    "survey": (
        [("length", "Span length", "m", [14, 31, 22])],
        inputs.read_survey,
        lambda found: [found.length_m],
    ),
    "elevation": (
        [("distance", "Distance", "km", [0, 2, 5]), ("height", "Elevation", "m", [52, 61, 49])],
        inputs.read_elevation,
        lambda found: [found.distance_km, found.height_m],
    ),
    "specimens": (
        [
            ("strength", "Tensile strength", "MPa", [560, 571, 583]),
            ("yield", "Yield", "MPa", [470, 482, 491]),
        ],
        inputs.read_specimens,
        lambda found: [found.strength_mpa, found.yield_mpa],
    ),
    "weather": (
        [("temperature", "Min temperature", "°C", [-4, -5, 3])],
        inputs.read_weather,
        lambda found: [found.temperature_c],
    ),
}
# Each way to write a header, with what one step of its values is worth.
HEADERS = {
    "{name} [{unit}]": 1,
    "{name}": 1,
    "{name} as logged [{unit}]": 1,
    "{name} [0.1 {unit}]": 0.1,
    "{name} (1/10 {unit})": 0.1,
    "{name} (0,01 {unit})": 0.01,
    "{name} in tenths of {unit}": 0.1,
    "{name} 0.1 {unit}": 0.1,
    "{name} [10^-1 {unit}]": 0.1,
    "{name} x10 [{unit}]": 0.1,
    "{name} [{unit}] (x10)": 0.1,
    "{name} [{unit}*10]": 0.1,
    "{name} [{unit}/10]": 0.1,
    "{name} (tenths) [{unit}]": 0.1,
    "{name}_tenths_{unit}": 0.1,
}


def after_its_fix(read, path, units):
    """The reading, once any fix is applied. `units` fill its blanks, as a user who knows the file would."""
    try:
        return read(path)
    except InputError as error:
        assert yaml.safe_load(str(error).rpartition("\n\n")[2]) == error.fix
        columns = {
            key: header.replace("[?]", f"[{units.get(key)}]") for key, header in error.fix["columns"].items()
        }
    return read(path, columns=columns)


def check(path, kind, forms):
    columns, read, taken = TABLES[kind]
    cells, units = [["Date", "2020-01-01", "2020-01-02", "2020-01-03"]] * (kind == "weather"), {}
    for (key, name, unit, values), form in zip(columns, forms, strict=False):
        cells.append(
            [form.format(name=name, unit=unit), *(f"{value / HEADERS[form]:.0f}" for value in values)]
        )
        units[key] = unit if HEADERS[form] == 1 else f"{HEADERS[form]} {unit}"
    path.write_text("\n".join(map("\t".join, zip(*cells, strict=True))), "utf-8")
    np.testing.assert_allclose(taken(after_its_fix(read, path, units)), [values for *_, values in columns])


@pytest.mark.parametrize("kind", TABLES)
def test_a_fix_keeps_the_factor_of_a_header(tmp_path, kind):
    for form in HEADERS:
        if (
            "as logged" not in form or kind != "specimens"
        ):  # an optional column with an unknown word is not read
            check(tmp_path / "a.txt", kind, [form] * 4)


@given(
    st.sampled_from(["listing", "elevation"]),
    st.lists(st.sampled_from(list(HEADERS)), min_size=4, max_size=4),
)
def test_one_fix_mends_every_column(tmp_path_factory, kind, forms):
    check(tmp_path_factory.mktemp("law") / "a.txt", kind, forms)


@pytest.mark.parametrize("service", EXPORTS)
def test_the_fix_for_a_weather_services_export(tmp_path, service):
    text, unit = EXPORTS[service]
    (path := tmp_path / "a.csv").write_text(text, "utf-8")
    read = after_its_fix(inputs.read_weather, path, {"temperature": unit})
    np.testing.assert_allclose(read.temperature_c, np.array(MINIMA_C, float))


@pytest.mark.parametrize(
    ("values", "wrong", "right"), [((-105, -200), "°C", "0.1°C"), ((-10.5, -20), "0.1°C", "°C")]
)
def test_a_wrong_answer_about_tenths_is_asked_again(tmp_path, values, wrong, right):
    (path := tmp_path / "a.csv").write_text("DATE,TMIN\n20200101,{}\n20200102,{}".format(*values))
    read = partial(inputs.read_weather, columns={"temperature": f"TMIN [{wrong}]"})
    assert after_its_fix(read, path, {"temperature": right}).temperature_c.tolist() == [-10.5, -20]


@pytest.mark.parametrize("title", ["", "Line A\n"])
@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize("kind", ["listing", "elevation", "specimens", "weather"])
def test_a_file_with_no_header_is_told_to_add_one(tmp_path, kind, separator, title):
    columns, read, taken = TABLES[kind]
    cells = [["Date", "2020-01-01", "2020-01-02", "2020-01-03"]] * (kind == "weather")
    cells += [
        [f"{name} [{unit}]", *(f"{value:.1f}" for value in values)] for _, name, unit, values in columns
    ]
    header, *rows = map(separator.join, zip(*cells, strict=True))
    (path := tmp_path / "a.csv").write_text(title + "\n".join(rows), "utf-8")
    with pytest.raises(InputError, match=f"no header: line {1 + bool(title)} holds values"):
        read(path)
    path.write_text(title + "\n".join([header, *rows]), "utf-8")
    np.testing.assert_allclose(taken(read(path)), [values for *_, values in columns])


@given(
    st.lists(
        st.sampled_from(["Mean,571.4", "Specified minimum,520", "Std dev,9", ",571.4"]),
        min_size=1,
        unique=True,
    )
)
@pytest.mark.parametrize("read", [inputs.read_column, inputs.read_specimens])
def test_deleting_the_rows_that_are_named_leaves_the_measurements(tmp_path_factory, read, summaries):
    values, path = [560, 571, 583, 566, 577], tmp_path_factory.mktemp("law") / "a.csv"
    rows = ["No,UTS [MPa]", *(f"{place},{value}" for place, value in enumerate(values, 1)), *summaries]
    for _ in range(2):  # first those with a label, and then any other
        path.write_text("\n".join(rows))
        try:
            read(path)
        except InputError as error:
            named = set(map(int, re.findall(r"line (\d+)", str(error))))
            rows = [row for line, row in enumerate(rows, 1) if line not in named]
    path.write_text("\n".join(rows))
    assert read(path).lines.tolist() == [2, 3, 4, 5, 6]
