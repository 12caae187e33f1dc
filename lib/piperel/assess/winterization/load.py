"""The design cold spell, from a record of the weather (Herath 2016, section 3.3.2)."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np
import pandas as pd

from piperel import InputError
from piperel._checks import Array, checked
from piperel._notices import Judged, Notice, blocking, caution
from piperel._quantities import example_of, replaced_by
from piperel.assess.hydrate_point import LEAST_SD_C
from piperel.assess.winterization.line import Line

_FEWEST_WINTERS, _ENOUGH_WINTERS = 3, 20  # the thesis asks for twenty years
_TRUSTED_WINTERS = 10  # with fewer, the standard deviation is itself uncertain by a quarter or more
LONGEST_SPELL_HOURS = 2200
_LEAST_COVER = 0.9  # of a spell, and of the three coldest months of a winter
_CLOCK_CHANGES = 0.001  # of the times: the end of summer time repeats an hour a year
_LONGEST_STEP_HOURS = 6
_TOO_SHORT = f"weather must cover at least {_FEWEST_WINTERS} winters"
_HOUR = pd.Timedelta(hours=1)


class Weather(Protocol):
    """What is needed of an `inputs.Weather`."""

    @property
    def time(self) -> np.ndarray: ...
    @property
    def temperature_c(self) -> Array: ...


@dataclass(frozen=True, eq=False)
class DesignLoad(Judged):
    """The air in a winter's coldest spell. The first two are the fields of `Line` with those names."""

    ambient_temperature_c: float  # the mean over the winters that are used
    ambient_sd_c: float  # the standard deviation between those winters
    cold_spell_hours: float  # the length of the spell that was used
    #: a row for each: its coldest spell, its cover, and whether it is used
    winters: pd.DataFrame = field(repr=False)
    warnings: tuple[str, ...]  # read these before acting

    numbers_verdict = None  # it has no target


def design_load(
    weather: Weather, cold_spell_hours: float | None = None, *, replacing: Mapping[str, float] | None = None
) -> DesignLoad:
    """The mean and standard deviation of each winter's lowest average temperature over `cold_spell_hours`.

    None takes the time between the readings, which gives the coldest load that the record can show.
    A year runs from the start of the record's warmest month, so that no winter is cut in two, in either hemisphere.
    A winter with readings for under 90 % of its three coldest months may have missed its coldest spell. It is left
    out with a warning, unless it is colder than the mean of the others even so. At least three must remain.

    Args:
        weather: a `Weather`, from `inputs.read_weather`
        cold_spell_hours (hours): the time to average over, from 1 to 2,200 and no shorter than that between readings
        replacing: the values of `Line` that the result will take the place of; a warning names any that you had set

    Returns:
        a `DesignLoad`, with the mean and the standard deviation in °C, and `warnings`

    >>> from types import SimpleNamespace
    >>> time = pd.date_range("2001-07-01", "2004-06-30", freq="D")
    >>> depth_c = time.shift(-181).year - 1981  # 20, 21 and 22
    >>> air_c = -depth_c * np.cos(2 * np.pi * (time.day_of_year - 15) / 365)
    >>> load = design_load(SimpleNamespace(time=time.to_numpy(), temperature_c=air_c.to_numpy()))
    >>> print(f"{load.ambient_temperature_c:.1f} ± {load.ambient_sd_c:.1f}")
    -21.0 ± 1.0
    """
    if cold_spell_hours is not None:
        checked("cold_spell_hours", cold_spell_hours, at_least=1, at_most=LONGEST_SPELL_HOURS)
    readings = pd.Series(
        np.asarray(weather.temperature_c, dtype=float), pd.DatetimeIndex(weather.time)
    ).dropna()
    checked("temperature_c", readings, at_least=-90, at_most=60)
    at_each_time = readings.groupby(level=0)
    readings, in_dispute = at_each_time.min(), at_each_time.max() > at_each_time.min()
    # By the hour, so that a spell with more readings has no more weight.
    hourly = readings.groupby(pd.DatetimeIndex(readings.index).floor("h")).mean()
    time = pd.DatetimeIndex(hourly.index)
    if len(time) < 2 or (time[-1] - time[0]).days < 2 * 365:
        raise InputError(f"{_TOO_SHORT}; it has under two years of readings", names=["weather"])
    step_hours = float(np.median((time[1:] - time[:-1]) / _HOUR))
    hours = step_hours if cold_spell_hours is None else float(cold_spell_hours)
    if hours < step_hours:
        least = f"at least the {step_hours:g} hours between the readings of weather"
        raise InputError(f"cold_spell_hours must be {least}; got {hours:g}", names=["cold_spell_hours"])
    fewest = int(np.ceil(_LEAST_COVER * np.floor(hours / step_hours)))
    spells_c = hourly.rolling(hours * _HOUR, min_periods=fewest).mean()

    winters = _winters(hourly, spells_c, step_hours)
    covered = (winters.cover >= _LEAST_COVER) & winters.coldest_c.notna()
    winters["used"] = covered | (winters.coldest_c < winters.coldest_c[covered].mean())
    used_c = winters.coldest_c[winters.used]
    if covered.sum() < _FEWEST_WINTERS:
        each = f"each for {100 * _LEAST_COVER:g} % of its three coldest months"
        raise InputError(f"{_TOO_SHORT}, {each}; got {covered.sum()}", names=["weather"])
    mean_c, sd_c = float(used_c.mean()), max(float(used_c.std()), LEAST_SD_C)
    remarks = [*getattr(weather, "notes", ()), *_on_winters(winters, mean_c, sd_c)]
    found = {"ambient_temperature_c": mean_c, "ambient_sd_c": sd_c}
    lost = {name: value for name, value in (replacing or {}).items() if found.get(name, value) != value}
    remarks += replaced_by("weather", lost, example_of(Line))
    if in_dispute.mean() > _CLOCK_CHANGES:
        text = (
            f"In the weather, {in_dispute.sum():,} times have several different temperatures, and the coldest"
        )
        remarks.append(
            caution(f"{text} of each is used. Does the file hold several stations? Keep one.", "weather")
        )
    if cold_spell_hours is None and step_hours > _LONGEST_STEP_HOURS:
        text = (
            f"The weather has a reading only every {step_hours:g} hours. Unless each is the lowest of its period, a "
            f"small line gets colder. If it is, or your line takes as long to cool, set cold_spell_hours to {hours:g}."
        )
        remarks.append(blocking(text, "cold_spell_hours", "weather"))
    return DesignLoad(mean_c, sd_c, hours, winters, tuple(remarks))


def _winters(hourly: pd.Series, spells_c: pd.Series, step_hours: float) -> pd.DataFrame:
    time = pd.DatetimeIndex(hourly.index)
    by_month = hourly.groupby(time.month).mean().sort_values()
    year = np.where(time.month < by_month.index[-1], time.year - 1, time.year)
    in_the_cold = time.month.isin(by_month.index[:3])
    cold_hours = 24 * sum(pd.Period(f"2001-{month}").days_in_month for month in by_month.index[:3])
    rows = []
    for start in range(year[in_the_cold].min(), year[in_the_cold].max() + 1):
        own = spells_c[year == start].dropna()
        cover = np.sum(in_the_cold & (year == start)) * step_hours / cold_hours
        rows.append(
            {
                "winter": f"{start}/{start + 1}",
                "coldest_c": own.min(),
                "ended": f"{own.idxmin():%Y-%m-%d %H:%M}" if len(own) else "",
                "cover": min(float(cover), 1),
            }
        )
    return pd.DataFrame(rows)


def _on_winters(winters: pd.DataFrame, mean_c: float, sd_c: float) -> Iterator[Notice]:
    left_out, count = winters.winter[~winters.used].tolist(), winters.used.sum()
    if left_out:  # none of them is known to be cold, and a record of calendar years starts and ends with one
        names = ", ".join(left_out[:6]) + (", and more" if len(left_out) > 6 else "")
        text = f"Winters of the weather with too many gaps are left out: {len(left_out)} ({names})."
        yield caution(text, "weather")
    if count < _ENOUGH_WINTERS:
        level = blocking if count < _TRUSTED_WINTERS else caution
        text = f"The design cold spell rests on only {count} winters, and should have {_ENOUGH_WINTERS}."
        yield level(f"{text} A colder one than the record suggests is likely.", "weather")
    if (coldest_c := winters.coldest_c.min()) < mean_c - 3 * sd_c:
        text = (
            f"The coldest spell of the weather, {coldest_c:.1f} °C, is over three standard deviations below"
        )
        yield blocking(f"{text} the mean. A normal distribution makes such a winter too rare.", "weather")
