"""Each kind of file, read as its chapter reads it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from piperel import InputError, inputs
from piperel._quantities import review
from piperel._quantities.table import FEWEST_SPANS
from piperel.runner.kinds import READ_WITH
from piperel.runner.progress import Status


@dataclass(frozen=True)
class Reading:
    summary: str
    columns: pd.DataFrame  # `quantity`, `read from` and `unit`
    rows: pd.DataFrame  # as read, with the `line` of each
    left_out: Sequence[str]
    unread: Sequence[str]
    warnings: Sequence[str]


def _listing(values: Mapping[str, Any], show: Status) -> Reading:
    options = {name: values[name] for name in READ_WITH["listing"] if name != "method"}
    line = inputs.read_listing(
        values["listing"],
        strength=values.get("strength") or _strength(values["method"]),
        progress=lambda done, total: show(["Lines read", done, total]),
        **options,
    )
    show([])
    return _as_reading(line)


def _earlier_listing(values: Mapping[str, Any], show: Status) -> Reading:
    """It takes its pipe from the later run, if that is given."""
    own = ["sheet", "columns", "only"]
    if values["listing"] is None:
        return _listing({**values, **{name: values[f"earlier_{name}"] for name in ["listing", *own]}}, show)
    names = {"earlier_listing", "listing", *own, *READ_WITH["earlier_listing"]} - {"method"}
    options = {name: values[name] for name in names}
    return _as_reading(inputs.read_runs(**options, strength=_strength(values["method"]))[0])


def _as_reading(line: inputs.Listing) -> Reading:
    found = line.anomalies
    rows = found.drop(columns=["repaired", "comment", "manufacturing"])
    rows.insert(rows.columns.tolist().index("depth_mm"), "depth_pct", 100 * found.depth_mm / found.wall_mm)
    summary = (
        f"{_count(len(found), 'anomaly', 'anomalies')}, {found.repaired.sum():,} of them in a repair, on "
        f"{(line.end_m - line.start_m) / 1000:,.3f} km, from {line.source}"
    )
    others = [f"{kind}: {_count(count, 'row', 'rows')}" for kind, count in line.other_rows.to_numpy()]
    sizes = ["depth_mm", "length_mm", "diameter_mm", "wall_mm", "strength_mpa", "pressure_mpa"]
    doubts = review({name: found[name] for name in sizes})
    return Reading(summary, line.reading, rows, [*others, *line.remarks], line.unread, [*doubts, *line.notes])


def _strength(method: str) -> str:
    from piperel.physics import burst

    return burst.get_method(method).strength


def _survey(values: Mapping[str, Any], _: Status) -> Reading:
    options = {name: values[name] for name in READ_WITH["survey"]}
    try:
        spans = inputs.read_survey(values["survey"], **options, gaps=True)
        warnings = list(spans.notes)
    except InputError as error:
        spans = inputs.read_survey(values["survey"], **options)
        warnings = [*spans.notes, f"The file can be read, but span_fatigue cannot use its gaps: {error}"]
    rows = _frame(line=spans.lines, start_m=spans.start_m, length_m=spans.length_m, gap_m=spans.gap_m)
    if len(rows) < FEWEST_SPANS:
        warnings.append(f"The file can be read, but free_span needs at least {FEWEST_SPANS} spans.")
    return Reading(
        _count(len(rows), "span", "spans"), spans.columns, rows, spans.remarks, spans.unread, warnings
    )


def _elevation(values: Mapping[str, Any], _: Status) -> Reading:
    route = inputs.read_elevation(values["elevation"], values["sheet"], values["columns"])
    rows = _frame(line=route.lines, distance_km=route.distance_km, height_m=route.height_m)
    length_km = np.ptp(route.distance_km)
    warnings = [*review({"length_km": length_km}), *route.notes]
    summary = f"{len(rows):,} points on {length_km:,.3f} km"
    return Reading(summary, route.columns, rows, route.remarks, route.unread, warnings)


def _specimens(values: Mapping[str, Any], _: Status) -> Reading:
    from piperel.assess.wall import summarise_specimens

    tests = inputs.read_specimens(values["specimens"], values["sheet"], values["columns"])
    rows = _frame(
        line=tests.lines, strength_mpa=tests.strength_mpa, yield_mpa=tests.yield_mpa, wall_mm=tests.wall_mm
    )
    warnings = _in_use("wall_sizing", tests.notes, lambda: summarise_specimens(tests).warnings)
    return Reading(
        _count(len(rows), "test", "tests"), tests.columns, rows, tests.remarks, tests.unread, warnings
    )


def _weather(values: Mapping[str, Any], _: Status) -> Reading:
    from piperel.assess.winterization import design_load

    record = inputs.read_weather(values["weather"], values["sheet"], values["columns"])
    rows = _frame(line=record.lines, time=record.time, temperature_c=record.temperature_c)
    warnings = _in_use(
        "winterization", record.notes, lambda: design_load(record, values["cold_spell_hours"]).warnings
    )
    summary = _count(len(rows), "reading", "readings")
    return Reading(summary, record.columns, rows, record.remarks, record.unread, warnings)


def _data(values: Mapping[str, Any], _: Status) -> Reading:
    from piperel.assess.tails import estimate_tail

    found = inputs.read_column(values["data"], values["sheet"], values["column"])
    rows = _frame(line=found.lines, value=found.values)
    columns = pd.DataFrame(
        [{"quantity": "value", "read from": found.header or "the only column", "unit": "as given"}]
    )
    options = {name: values[name] for name in ["return_period", "tail", "limit"]}
    warnings = _in_use(
        "distributions",
        found.notes,
        lambda: [*found.notes, *estimate_tail(found.values, **options, rng=1).warnings],
    )
    return Reading(_count(len(rows), "value", "values"), columns, rows, found.remarks, found.unread, warnings)


def _in_use(chapter: str, notes: Sequence[str], first_step: Callable[[], Sequence[str]]) -> list[str]:
    """The warnings of the chapter's first step with the file, which include the `notes`."""
    try:
        return list(first_step())
    except InputError as error:
        return [*notes, f"The file can be read, but {chapter} cannot use it: {error}."]


def _frame(**columns: np.ndarray | None) -> pd.DataFrame:
    return pd.DataFrame({name: values for name, values in columns.items() if values is not None})


def _count(number: int, one: str, several: str) -> str:
    return f"{number:,} {one if number == 1 else several}"


READINGS = {
    "listing": _listing,
    "earlier_listing": _earlier_listing,
    "survey": _survey,
    "elevation": _elevation,
    "specimens": _specimens,
    "weather": _weather,
    "data": _data,
}
