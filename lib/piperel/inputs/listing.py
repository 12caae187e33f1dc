"""The feature listing of an in-line inspection, read into one checked table of metal-loss anomalies."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from piperel._checks import Array, checked, one_of
from piperel._files.numbers import parse, tidy
from piperel._paths import NOTEBOOKS
from piperel._quantities import (
    Doubt,
    questioning,
)
from piperel._quantities.doubts import number
from piperel._quantities.slips import suspect
from piperel._quantities.table import look_up
from piperel.inputs import features
from piperel.inputs.table import Column, Field, Progress, Table, naming, read_table

EXAMPLE = NOTEBOOKS / "data" / "example_listing.csv"

_OF_ANOMALY = (
    "anomaly feature defect metal loss ml corrosion max maximum peak measured reported predicted of deepest"
)
_OF_PIPE = "pipe nominal nom local"
FIELDS = {
    "distance": Field(
        "distance|dist|chainage|odometer|odo|wheel count|station|stationing|kp|kilometre point|milepost",
        "log logged absolute abs ili tool feature anomaly defect from start launcher launch along the line "
        "pipeline reading cumulative",
        units="m ft km mi",
        required=True,
    ),
    # Tools measure depth as a share of the wall; a depth in inches is rounded from that.
    "depth": Field(
        "depth|d|wall loss|metal loss", f"{_OF_ANOMALY} / t wt", units="% fraction mm in mil", required=True
    ),
    "length": Field("length|len|l", f"{_OF_ANOMALY} axial longitudinal", units="mm in cm", required=True),
    "wall": Field("wall|wt|t|nwt|thickness|thk", f"{_OF_PIPE} reference ref", units="mm in mil"),
    "diameter": Field("diameter|dia|diam|od", f"{_OF_PIPE} outside outer external", units="mm in cm m"),
    "smys": Field("smys|yield|strength", "pipe specified minimum min stress", units="MPa psi ksi"),
    "uts": Field("uts|smts|tensile|strength", "pipe specified minimum min ultimate", units="MPa psi ksi"),
    "pressure": Field(
        "pressure|mop|maop",
        "evaluation assessment analysis operating working max maximum allowable local",
        units="MPa bar psi kPa",
    ),
    "depth_tolerance": Field("depth tolerance|depth tol|depth accuracy", f"{_OF_ANOMALY} sizing", units="%"),
    "clock": Field("clock|oclock|orientation", "anomaly feature position pos circumferential o"),
    "kind": Field(
        "event|feature|type|kind|description|identification|anomaly", "defect name desc ident classification"
    ),
    "comment": Field("comment|comments|remark|remarks|note|notes"),
}
_TIME = re.compile(r"(\d{1,2}):(\d\d)")
# The factor by which a parameter may differ from its column. A pressure is often changed on purpose, and a steel is
# often taken a grade up or down.
_FAR = {"diameter_mm": 1.05, "wall_mm": 1.15, "strength_mpa": 1.2, "pressure_mpa": 1.5}
_PIPE_UNITS = {"diameter_mm": "mm", "wall_mm": "mm", "strength_mpa": "MPa", "pressure_mpa": "MPa"}


@dataclass(frozen=True)
class Listing:
    """What was read, and how.

    `anomalies` keeps the listing's order. Its columns are `line` (of the file), `distance_m`, `clock_h` (NaN
    if unknown), `kind`, `depth_mm`, `length_mm`, `wall_mm`, `diameter_mm`, `strength_mpa`, `pressure_mpa`,
    `repaired`, `repair` (sleeve, wrap, recoat, repair or empty) and `comment`.
    """

    anomalies: pd.DataFrame
    other_rows: pd.DataFrame  # `kind` and `rows`: what is not assessed
    reading: pd.DataFrame  # `quantity`, `read from` and `unit`
    start_m: float  # the stretch that the rows cover
    end_m: float
    depth_tolerance_pct: float | None  # the median of those that the listing states
    notes: tuple[str, ...]  # what a user should know about the file, as plain text
    source: str = ""  # the sheet, or the encoding, that was read
    strength: str = ""  # what strength_mpa is, SMYS or UTS; empty for a number that was given without saying


def read_listing(
    listing: str | Path | None = None,
    *,
    sheet: str | int | None = None,
    columns: Mapping[str, str] | None = None,
    strength: str = "SMYS",
    diameter_mm: float | None = None,
    wall_mm: float | None = None,
    strength_mpa: float | None = None,
    pressure_mpa: float | None = None,
    metal_loss: Collection[str] | None = None,
    progress: Progress | None = None,
) -> Listing:
    """Read a CSV file or a workbook; with no `listing`, the made-up example that comes with the book.

    Diameter, wall, strength (SMYS or UTS, as `strength` says) and gauge pressure come from the listing unless
    they are given here; the `notes` name one that is far from its column. `columns` names headers that are not
    recognised, with a unit if they lack one: `{"depth": "Tiefe [mm]"}`.
    `metal_loss` names the kinds of row to assess, in place of the usual ones.
    What cannot be read for certain raises `ValueError`, with the line and the cure. For a long file,
    `progress(done, total)` is told how many lines are read.

    >>> read_listing().anomalies.diameter_mm.unique()
    array([610.])
    """
    one_of("strength", strength, ["SMYS", "UTS"])
    given = dict(zip(_PIPE_UNITS, [diameter_mm, wall_mm, strength_mpa, pressure_mpa], strict=True))
    for name, value in given.items():
        if value is not None:
            checked(name, value, above=0)
    path = EXAMPLE if listing is None else Path(listing)
    with questioning(given), naming("listing", path):
        return _interpret(read_table(path, FIELDS, sheet, columns, progress), given, strength, metal_loss)


def _interpret(
    table: Table, given: Mapping[str, float | None], strength: str, metal_loss: Collection[str] | None
) -> Listing:
    kinds, comments = table.text("kind"), table.text("comment")
    is_anomaly = _find_anomalies(table, kinds, metal_loss)
    others = pd.Series(kinds[~is_anomaly], dtype=str).replace("", "(no kind)").value_counts()
    if not is_anomaly.any():
        found = f", only {', '.join(map(repr, others.index[:20]))}" if len(others) else ""
        cure = ". List the kinds to assess in metal_loss, or give columns: {kind: none}"
        raise ValueError(
            f"it has no row of metal loss, corrosion or a cluster{found}{cure * bool(table.columns['kind'])}"
        )

    table.refuse_totals(is_anomaly)

    def read(key: str, unit: str) -> Array:
        column = table.pick(key)
        assert column is not None  # a required field
        return table.numbers(column, "%" if _is_share(column) else unit, strict=is_anomaly)

    distance_m, depth, length_mm = read("distance", "m"), read("depth", "mm"), read("length", "mm")
    pipe = _pipe(table, given, strength, distance_m, is_anomaly)
    depth_mm = depth / 100 * pipe["wall_mm"] if _is_share(table.used["depth"][0]) else depth
    repair, unpaired = features.find_repairs(distance_m, kinds, comments)
    sized = ~is_anomaly & (depth > 0)
    table.refuse_totals(sized)
    table.refuse(sized & (kinds == ""), "it has a depth but no kind; say what it is")
    rows = (
        {"line": table.lines, "distance_m": distance_m, "clock_h": _clock_h(table), "kind": kinds}
        | {"depth_mm": depth_mm, "length_mm": length_mm, **pipe}
        | {"repaired": repair != "", "repair": repair, "comment": comments}
    )
    notes: list[str] = [*_far_from_columns(table, given, strength)]
    try:
        _check(table, rows, is_anomaly)
    except ValueError as error:
        raise ValueError(". ".join([str(error), *notes])) from None
    _refuse_fractions(table, depth, is_anomaly)

    if unpaired:
        lines = ", ".join(map(str, table.lines[unpaired][:20]))
        notes.append(f"Repair markers without their other end mark nothing as repaired: line {lines}.")
    if sized.any():
        names = "; ".join(pd.unique(kinds[sized])[:20])
        notes.append(f"Rows that give a depth but are not assessed: {sized.sum():,} ({names}).")
    if len(others) and not table.columns["kind"]:
        lines = ", ".join(map(str, table.lines[~is_anomaly][:20]))
        notes.append(f"Rows with neither depth nor length are not assessed: {others.sum():,} (line {lines}).")
    tolerance_pct = _depth_tolerance_pct(table, is_anomaly)
    return Listing(
        anomalies=pd.DataFrame({name: values[is_anomaly] for name, values in rows.items()}),
        other_rows=others.rename_axis("kind").reset_index(name="rows"),
        reading=_reading(table, given),
        start_m=float(np.nanmin(distance_m)),
        end_m=float(np.nanmax(distance_m)),
        depth_tolerance_pct=tolerance_pct,
        notes=tuple(notes),
        source=table.sheet.description,
        strength="" if given["strength_mpa"] is not None and strength == "SMYS" else strength,
    )


def _find_anomalies(table: Table, kinds: np.ndarray, metal_loss: Collection[str] | None) -> np.ndarray:
    if metal_loss is not None:
        if not table.columns["kind"]:
            raise ValueError('metal_loss needs a column of kinds; name it, as in columns: {kind: "header"}')
        wanted = {
            tidy(kind).casefold() for kind in ([metal_loss] if isinstance(metal_loss, str) else metal_loss)
        }
        return features.each(
            lambda kind: bool(wanted & {kind.casefold(), *kind.casefold().split(", ")}), kinds
        )
    if table.columns["kind"]:
        return features.each(features.is_metal_loss, kinds)
    # With no column of kinds, whatever has a size is an anomaly; a weld or a footer has none.
    sizes = table.columns["depth"] + table.columns["length"]
    return np.any(
        [table.convert(column, lambda cell: tidy(cell).strip("-–—") != "", bool) for column in sizes], axis=0
    )


def _is_share(column: Column) -> bool:
    return column.unit is not None and column.unit.dimension == "share"


def _refuse_fractions(table: Table, depth: Array, is_anomaly: np.ndarray) -> None:
    """A spreadsheet shows 0.4 as 40 %. Taken for 0.4 %, a deep anomaly would pass as safe."""
    (column,) = table.used["depth"]
    if column.unit is None or column.unit.symbol != "%":
        return
    small = is_anomaly & (depth > 0) & (depth <= 1)
    if small.any():
        small &= table.convert(column, lambda cell: "%" not in str(cell), bool)
    if small.any() and depth[is_anomaly].max() <= 1:
        raise ValueError(
            f"no depth in {column.header!r} is above 1 %, so they look like fractions, as in cells that are "
            f'formatted as per cent. If 0.2 means 20 %, give columns: {{depth: "{column.header} [fraction]"}}'
        )
    if table.sheet.name is not None:
        message = "the depth is {0:g} %, or {0:.0%} in a cell that is formatted as per cent"
        table.refuse(
            small & (depth < 1),
            f"{message}; store 40 % as the plain number 40, and 0.4 % as text with its sign",
            depth,
        )


def _pipe(
    table: Table, given: Mapping[str, float | None], strength: str, distance_m: Array, is_anomaly: np.ndarray
) -> dict[str, Array]:
    """Diameter, wall, strength and pressure on every row."""
    pipe, missing = {}, []
    for name, value in given.items():
        if value is not None:
            pipe[name] = np.full(len(distance_m), float(value))
            continue
        column = table.pick(_key(name, strength))
        values = table.numbers(column, _PIPE_UNITS[name], strict=np.ones_like(is_anomaly)) if column else None
        if values is None or np.isnan(values).all():
            missing.append(f"{name} (the {strength})" if name == "strength_mpa" else name)
            continue
        table.refuse(
            np.isnan(distance_m) & ~np.isnan(values) & ~is_anomaly,
            f"it gives {name} but no distance from which that holds",
        )
        # A value on a weld or a fitting holds downstream. One on an anomaly says nothing of the next.
        order = np.lexsort((is_anomaly, distance_m))
        upstream = pd.Series(np.where(is_anomaly, np.nan, values)[order], index=order).ffill().sort_index()
        pipe[name] = np.where(np.isnan(values), upstream, values)
    if missing:
        raise ValueError(
            f"{', '.join(missing)}: not in the listing and not given. "
            "Give each as a parameter, or name its header in columns"
        )
    return pipe


def _key(name: str, strength: str) -> str:
    return strength.lower() if name == "strength_mpa" else name.split("_")[0]


def _far_from_columns(table: Table, given: Mapping[str, float | None], strength: str) -> list[Doubt]:
    """A parameter wins over its column. If the two are far apart, one of them is wrong."""
    doubts = []
    for name, value in given.items():
        if value is None:
            continue
        for column in table.usable(_key(name, strength)):
            stated = table.numbers(column, _PIPE_UNITS[name], strict=np.zeros(len(table.lines), dtype=bool))
            stated = stated[stated > 0]
            far = np.maximum(stated / value, value / stated) > _FAR[name]
            if far.any():
                doubts.append(_far_from(name, value, column.header, stated[far], len(stated)))
                break
    return doubts


def _far_from(name: str, value: float, header: str, stated: Array, rows: int) -> Doubt:
    quantity = look_up(name)
    assert quantity is not None
    low, high = stated.min(), stated.max()
    hint = suspect(
        value, quantity.slips, lambda mended: low / _FAR[name] <= mended <= high * _FAR[name], name
    )
    says = " to ".join(dict.fromkeys([number(low), number(high)]))
    where = "" if len(stated) == rows else f" on {len(stated):,} of its {rows:,} rows"
    return Doubt(
        f"{name} is {number(value)}, but it overrides the listing's column {header!r}, which has {says} "
        f"{_PIPE_UNITS[name]}{where}.{hint}",
        [name],
    )


def _check(table: Table, rows: Mapping[str, np.ndarray], is_anomaly: np.ndarray) -> None:
    def refuse(bad: np.ndarray, message: str, *names: str) -> None:
        table.refuse(bad & is_anomaly, message, *(rows[name] for name in names))

    for name in ["distance_m", *_PIPE_UNITS, "depth_mm", "length_mm"]:
        refuse(~np.isfinite(rows[name]), f"the anomaly has no {name}")
    for name in _PIPE_UNITS:
        refuse(rows[name] <= 0, f"{name} must be above 0; got {{:g}}", name)
    for name in ["depth_mm", "length_mm"]:
        refuse(rows[name] < 0, f"{name} must be at least 0; got {{:g}}", name)
    message = "depth_mm must be at most wall_mm ({:g}); got {:g}"
    refuse(rows["depth_mm"] > rows["wall_mm"], message, "wall_mm", "depth_mm")
    message = "wall_mm must be less than half of diameter_mm ({:g}); got {:g}"
    refuse(2 * rows["wall_mm"] >= rows["diameter_mm"], message, "diameter_mm", "wall_mm")


def _clock_h(table: Table) -> Array:
    """Hours from the top of the pipe. They only place dots on the map, so what is unreadable is unknown."""
    unknown = np.full(len(table.lines), np.nan)
    if not table.columns["clock"]:
        return unknown
    column = table.columns["clock"][0]
    size_h = column.unit.size if column.unit and column.unit.dimension == "clock" else 1

    def read(cell: Any) -> float:
        if time := _TIME.search(str(cell)):
            return int(time[1]) + int(time[2]) / 60
        value = parse(str(cell).replace(",", "."), ".")
        return np.nan if value is None else min(value * size_h, 24)

    hours = table.convert(column, read, float)
    if np.any((hours >= 24) | (hours < -12)):  # degrees, but not declared: no hour can be trusted
        return unknown
    table.used["clock"] = [column]
    return hours % 12


def _depth_tolerance_pct(table: Table, is_anomaly: np.ndarray) -> float | None:
    table.used["depth_tolerance"] = [c for c in table.columns["depth_tolerance"] if _is_share(c)][:1]
    for column in table.used["depth_tolerance"]:
        stated = table.numbers(column, "%", strict=np.zeros_like(is_anomaly))[is_anomaly]
        if not np.isnan(stated).all():
            return float(np.nanmedian(stated))
    return None


def _reading(table: Table, given: Mapping[str, float | None]) -> pd.DataFrame:
    rows = table.reading().to_numpy().tolist()
    rows += [
        (name.split("_")[0], f"the parameter {name}", _PIPE_UNITS[name])
        for name, value in given.items()
        if value is not None
    ]
    return pd.DataFrame(rows, columns=["quantity", "read from", "unit"])
