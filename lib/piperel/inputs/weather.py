"""A weather station's record of the air's temperature."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from piperel import InputError
from piperel._checks import Array
from piperel._files.numbers import tidy
from piperel.inputs import limits
from piperel.inputs.headers import Column, Field
from piperel.inputs.naming import naming
from piperel.inputs.table import Table
from piperel.inputs.table_search import find_layout, load

_ZONE = "utc gmt lst local standard observation obs of day"
FIELDS = {
    "date": Field("date|datetime|timestamp|valid", f"{_ZONE} time / +", required=True, instead="time"),
    "time": Field("time|hour", _ZONE),
    "temperature": Field(
        "temperature|temp|tair|t",
        "air ambient outdoor dry bulb mean average avg hourly 2m",
        units="°C °F K",
        required=True,
        unlike="dew dewpoint wet chill soil ground sea water max maximum index apparent feels",
    ),
}
_COLDEST_C, _HOTTEST_C = -90, 60  # the records of the Earth are −89 and 57
_CLOCK = r"(?:[T ]+(?P<hour>\d{1,2})(?::(?P<minute>\d\d))?(?::\d\d(?:[.,]\d+)?)? ?(?P<half>[AP]M)?)?"
_MOMENT = re.compile(
    rf"(?i)^(?P<first>\d{{4}}|\d{{1,2}})(?P<mark>[-/.])(?P<second>\d{{1,2}})[-/.](?P<third>\d{{4}}|\d{{1,2}}){_CLOCK}"
    r" ?(?:Z|UTC|[+-]\d\d:?\d\d)?$"
)
_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec"
_NAMED_MONTH = re.compile(rf"(?i)^(\d{{1,2}})[- ]({_MONTHS.replace(' ', '|')})[a-z]*[- ](\d{{4}})")


@dataclass(frozen=True)
class Weather:
    """The readings, in the file's order."""

    time: np.ndarray  # of datetime64, by the file's own clock
    temperature_c: Array  # of the air; NaN where the file has a blank
    lines: np.ndarray  # the line of the file that each is from
    columns: pd.DataFrame  # what was read from which column: `quantity`, `read from` and `unit`
    notes: tuple[str, ...] = ()  # what a user should know about the file before acting
    remarks: tuple[str, ...] = ()  # lesser notes, which put no result in doubt
    unread: tuple[str, ...] = ()  # the headers of the columns that nothing was read from


def read_weather(
    path: str | Path, sheet: str | int | None = None, columns: Mapping[str, str] | None = None
) -> Weather:
    """Read a row for each reading: its date, with the time of day in the same column or the next, and the temperature.

    `columns` names headers that are not recognised, under the keys `date`, `time` and `temperature`:
    `{"temperature": "TT [°C]"}`. A blank temperature is a gap. A bad row raises `InputError`, with its line.

    Args:
        path: a CSV file or a workbook
        sheet: the name of a workbook's sheet; None finds it
        columns: maps a quantity to its header, where that is not recognised

    Returns:
        a `Weather`, with the temperatures in °C

    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "weather.csv")
    ...     _ = path.write_text("Date,Temperature [F]\\n2020-01-30,14\\n2020-01-31,-4\\n")
    ...     print(read_weather(path).temperature_c.round())
    [-10. -20.]
    """
    with naming("weather", path):
        table = load(find_layout(Path(path), FIELDS, sheet, columns))
        if not len(table.lines):
            raise InputError("it has no rows under its header")
        table.refuse_totals()
        column = table.pick("temperature")
        assert column.unit is not None
        as_stated = table.numbers(column, column.unit.symbol, strict=True)
        temperature_c = (as_stated - column.unit.zero) * column.unit.size
        table.refuse(
            (temperature_c < _COLDEST_C) | (temperature_c > _HOTTEST_C),
            f"the air is from {_COLDEST_C} to {_HOTTEST_C} °C; got {{:g}} {column.unit.symbol}. Check the unit, and "
            "leave a missing reading blank",
            as_stated,
        )
        times = _times(table)
        table.report("note", np.isnan(temperature_c), "Readings with no temperature are gaps")
        return Weather(times, temperature_c, *limits.account(table))


def _times(table: Table) -> np.ndarray:
    dates, clocks = table.columns["date"], table.columns["time"]
    key = "date" if dates else "time"
    table.used[key] = table.columns[key][:1]
    text = _text(table, table.columns[key][0])
    if dates and clocks:
        clock = _text(table, clocks[0])
        # A workbook gives a date its midnight.
        date = text.str.replace(r"[T ]00:00(:00)?$", "", regex=True)
        if not date.str.contains(":").any():
            text, table.used["time"] = (date + " " + clock).str.strip(), clocks[:1]

    parts = text.str.replace(_NAMED_MONTH, _in_numbers, regex=True).str.extract(_MOMENT)
    numbers = parts[["first", "second", "third", "hour", "minute"]].astype(float)
    message = "the date must read as 2020-01-31 06:00, 31.01.2020 06:00 or 1/31/2020 6:00 AM; got {!r:.60}"
    table.refuse(~(numbers[["first", "third"]].max(axis=1) > 1000).to_numpy(), message, text.to_numpy())
    year_first = numbers["first"] > 1000
    day_first = _day_comes_first(numbers[~year_first], parts.mark[~year_first])
    day, month = ("first", "second") if day_first else ("second", "first")
    calendar = {
        "year": numbers["first"].where(year_first, numbers["third"]),
        "month": numbers["second"].where(year_first, numbers[month]),
        "day": numbers["third"].where(year_first, numbers[day]),
    }
    hour, minute, half = numbers.hour.fillna(0), numbers.minute.fillna(0), parts.half.str.upper()
    bad = (hour > 24) | (minute > 59)
    hour = hour.where(half.isna(), hour % 12 + 12 * (half == "PM"))
    times = pd.to_datetime(pd.DataFrame(calendar), errors="coerce")
    times += pd.to_timedelta(60 * hour + minute, unit="min")
    table.refuse((times.isna() | bad).to_numpy(), message, text.to_numpy())
    return times.to_numpy()


def _in_numbers(date: re.Match[str]) -> str:
    return f"{date[3]}-{_MONTHS.split().index(date[2].lower()) + 1}-{date[1]}"


def _text(table: Table, column: Column) -> pd.Series:
    table.refuse_errors([column])
    return pd.Series(table.convert(column, tidy), dtype=object)


def _day_comes_first(numbers: pd.DataFrame, marks: pd.Series) -> bool:
    """Any record of more than twelve days shows it."""
    if (numbers["second"] > 12).any():
        return False
    if numbers.empty or (numbers["first"] > 12).any() or (marks == ".").all():
        return True
    raise InputError("no date shows whether the day or the month comes first; write dates as 2020-01-31")
