"""Where round the pipe an anomaly lies, in hours from the top. What is unreadable is unknown, with a note."""

import re
from typing import Any

import numpy as np

from piperel._checks import Array
from piperel._files.numbers import BLANKS, parse, tidy
from piperel.inputs.headers import Column
from piperel.inputs.table import Table

_TIME = re.compile(r"(\d{1,2}) ?[:hч] ?(\d\d)")
_PLAIN = re.compile(r"(?i)(.*\d) ?(?:h|°|o'?clock|uhr)?")
_NOT_OF_AN_ANOMALY = {"seam", "weld", "sw", "bend", "tool", "spring"}


def read_clock_h(table: Table, is_anomaly: np.ndarray) -> Array:
    unknown = np.full(len(table), np.nan)
    if not table.columns["clock"]:
        _note_a_near_miss(table)
        return unknown
    column = table.columns["clock"][0]
    plain = table.convert(column, _plain, float)
    symbol = column.unit.symbol if column.unit else ""
    if symbol == "°":
        plain = plain / 30
    elif np.any(is_anomaly & np.isfinite(plain) & ((plain >= 24) | (plain < -12))):
        table.notes.append(
            f"Column {column.header!r} is not read: it is no clock, and does not say that it is in degrees. If it "
            f'is, give columns: {{clock: "{column.header} [deg]"}}.'
        )
        return unknown
    elif symbol != "decimal h" and _are_minutes(table, column, plain[is_anomaly]):
        minutes, whole = np.modf(plain)
        plain = whole + minutes / 0.6
    hours = (
        np.where(np.isinf(plain), table.convert(column, _time, float), plain)
        if np.isinf(plain).any()
        else plain
    )
    if (unreadable := is_anomaly & np.isinf(hours)).any():
        table.notes.append(f"Clock positions that cannot be read are unknown: {table.which(unreadable)}.")
    table.used["clock"] = [column]
    return np.where(np.isinf(hours), np.nan, hours) % 12


def _plain(cell: Any) -> float:
    """NaN for a blank, and infinity for what is no plain number."""
    text = str(cell)
    if text.replace(".", "", 1).isdecimal():
        return float(text)
    if tidy(text).casefold() in BLANKS:
        return np.nan
    number = _PLAIN.fullmatch(tidy(text))
    value = parse(number[1].replace(",", "."), ".") if number else None
    return np.inf if value is None else value


def _time(cell: Any) -> float:
    time = _TIME.search(str(cell))
    return int(time[1]) + int(time[2]) / 60 if time else np.inf


def _are_minutes(table: Table, column: Column, plain: Array) -> bool:
    """Whether 1,36 is 1:36. Among decimal hours, four in ten have .60 or more."""
    hundredths = 100 * (plain[np.isfinite(plain)] % 1)
    whole = np.round(hundredths)
    if not whole.any() or np.any(whole >= 60) or not np.allclose(hundredths, whole):
        return False
    if column.unit and column.unit.symbol == "hh:mm":
        return True
    two_digits = np.any(whole % 10) or any(
        re.search(r"[.,]\d0$", str(cell)) for cell in table.distinct(column)
    )
    if not np.any(whole % 25) or not (two_digits or len(np.unique(whole)) > 5):
        return False
    table.notes.append(
        f"In {column.header!r}, no value has .60 or more, so 1.36 is read as 1:36. To settle it, name the column as "
        "clock in columns, with the unit [hh:mm] or [decimal h]."
    )
    return True


def _note_a_near_miss(table: Table) -> None:
    field = table.layout.fields["clock"]
    for column in [] if "clock" in table.layout.given else table.layout.unclaimed():
        if field.is_mentioned_in(column.header) and not field.words_of(column.header) & _NOT_OF_AN_ANOMALY:
            table.notes.append(
                f"Column {column.header!r} is not read. If it is where an anomaly lies round the pipe, name it as "
                "clock in columns; if not, give columns: {clock: none}."
            )
