"""Tables along a route: a survey of free spans, and an elevation profile."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from piperel._checks import Array
from piperel.inputs.table import Field, naming, read_table

_POSITION = "kp pk chainage station stationing distance dist position pos location kilometre point milepost"
_SPAN = "span spans free freespan unsupported of the"
SURVEY = {
    "length": Field(
        "length|lengths|len|l|span|spans|freespan",
        f"{_SPAN} measured surveyed observed",
        units="m ft km",
        required=True,
        instead="start end",
    ),
    "start": Field("start|from|begin|beginning", f"{_SPAN} {_POSITION}", units="m ft km mi"),
    "end": Field("end|to|stop|finish", f"{_SPAN} {_POSITION}", units="m ft km mi"),
}
PROFILE = {
    "distance": Field(
        "distance|dist|chainage|odometer|station|stationing|kp|pk|kilometre point|milepost|position|x",
        "log absolute abs cumulative from start inlet along the line route pipe pipeline",
        units="km m ft mi",
        required=True,
    ),
    "height": Field(
        "elevation|elev|height|altitude|alt|z|level",
        "pipe pipeline centreline centerline ground terrain seabed route above mean sea asl amsl msl datum",
        units="m ft km",
        required=True,
        instead="depth",
    ),
    # A bare "depth" is as often the depth of cover.
    "depth": Field("water depth|sea depth|seabed depth|wd", "below mean level msl lat", units="m ft"),
}


@dataclass(frozen=True)
class Survey:
    """The free spans of a survey, in the file's order."""

    length_m: Array
    start_m: Array | None  # None if the file does not say where each span starts
    lines: np.ndarray  # of the file
    columns: pd.DataFrame  # `quantity`, `read from` and `unit`


@dataclass(frozen=True)
class Elevation:
    """The height of a line along its route."""

    distance_km: Array  # strictly rising
    height_m: Array  # upwards, so negative under water
    lines: np.ndarray  # of the file
    columns: pd.DataFrame  # `quantity`, `read from` and `unit`


def read_survey(
    path: str | Path, sheet: str | int | None = None, columns: Mapping[str, str] | None = None
) -> Survey:
    """Read a table of span lengths, or of the positions where spans start and end.

    `columns` names headers that are not recognised, under the keys `length`, `start` and `end`:
    `{"length": "Spannweite [m]"}`. A bad row raises `ValueError`, with its line.
    """
    with naming("survey", path):
        table = read_table(Path(path), SURVEY, sheet, columns)
        start_m = table.complete("start", "m") if table.columns["start"] else None
        if table.columns["length"]:
            length_m = table.complete("length", "m")
        else:
            assert start_m is not None
            # Rounded, or a span of exactly the allowable length could exceed it by a rounding error.
            length_m = np.round(table.complete("end", "m") - start_m, 6)
        table.refuse(length_m <= 0, "the length of a span must be above 0; got {:g} m", length_m)
        return Survey(length_m, start_m, table.lines, table.reading())


def read_elevation(
    path: str | Path, sheet: str | int | None = None, columns: Mapping[str, str] | None = None
) -> Elevation:
    """Read a table of distances with heights, or with water depths, which count downwards.

    `columns` names headers that are not recognised, under the keys `distance`, and `height` or `depth`:
    `{"height": "Höhe [m]"}`. A bad row raises `ValueError`, with its line.
    """
    with naming("elevation", path):
        table = read_table(Path(path), PROFILE, sheet, columns)
        distance_km = table.complete("distance", "km")
        if table.columns["height"]:
            height_m = table.complete("height", "m")
        else:
            depth_m = table.complete("depth", "m")
            message = "water depth counts downwards and must be at least 0; got {:g} m"
            table.refuse(depth_m < 0, f"{message}. If these are heights, name the column as height", depth_m)
            height_m = 0 - depth_m
        if len(distance_km) < 2:
            raise ValueError("a profile needs at least 2 rows; it has 1")
        before_km = np.r_[-np.inf, distance_km[:-1]]
        message = "the distance must rise from row to row; got {:g} km after {:g} km"
        table.refuse(distance_km <= before_km, message, distance_km, before_km)
        return Elevation(distance_km, height_m, table.lines, table.reading())
