"""The conditions under which each count was made, and those of every day that the index covers."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Floats, Integers
from .survey import DAY_TYPES, UNKNOWN, WIND_DIRECTIONS, WIND_SPEEDS, Survey

_TIDES = ("high", "outgoing", "ebb", "falling", "low", "incoming", "flood", "rising")
_WINDS = (len(WIND_SPEEDS), len(WIND_DIRECTIONS))


def with_conditions(survey: Survey, counts: pd.DataFrame) -> pd.DataFrame:
    """The counts, with a categorical column for each factor. Its categories are the levels seen, in order."""
    calendar, dates = survey.calendar, counts["date"]
    wind = np.full((len(counts), 2), -1)
    for region, rows in counts.groupby("region", observed=True).indices.items():
        if (weather := survey.weather_of(region)) is not None:
            wind[rows] = weather.reindex(dates.iloc[rows], fill_value=-1).to_numpy()
    factors = {
        "year": pd.Categorical(calendar.years(dates)),
        "month": pd.Categorical(dates.dt.month, calendar.months),
        "day_type": pd.Categorical.from_codes(calendar.day_types(dates), DAY_TYPES),
        "wind_speed": pd.Categorical.from_codes(wind[:, 0], [*WIND_SPEEDS, UNKNOWN]).fillna(UNKNOWN),
        "wind_direction": pd.Categorical.from_codes(wind[:, 1], [*WIND_DIRECTIONS, UNKNOWN]).fillna(UNKNOWN),
        "ramp": counts["ramp"].array,
        "region": counts["region"].array,
    }
    if "hour" in counts:
        factors["hour"] = pd.Categorical(counts["hour"])
    if "tide" in counts:
        tides = sorted(counts["tide"].cat.categories, key=lambda tide: (*_TIDES, tide.lower()).index(tide.lower()))
        factors["tide"] = counts["tide"].array.set_categories([*tides, UNKNOWN]).fillna(UNKNOWN)
    return counts.assign(**{name: values.remove_unused_categories() for name, values in factors.items()})


def levels_seen(counts: pd.DataFrame, factor: str) -> list:
    """A factor's levels, without the one that stands for "not recorded"."""
    return [level for level in counts[factor].cat.categories.tolist() if level != UNKNOWN] if factor in counts else []


def daylight_hours(dates: pd.DatetimeIndex, latitude: float) -> Floats:
    """From sunrise to sunset, when the sun's centre is 0.833° below the horizon."""
    day = dates.day_of_year.to_numpy()
    longitude = 2 * np.pi * (day + 9.5) / 365.24 + 0.0334 * np.sin(2 * np.pi * (day - 3) / 365.24)
    declination, place = -np.arcsin(np.sin(np.radians(23.44)) * np.cos(longitude)), np.radians(latitude)
    cosine = (np.sin(np.radians(-0.833)) - np.sin(place) * np.sin(declination)) / (np.cos(place) * np.cos(declination))
    return 24 / np.pi * np.arccos(np.clip(cosine, -1, 1))


def day_length_ratio(dates: pd.DatetimeIndex, latitude: float | None, hours: int) -> Floats:
    """ρ of section 3.3.1: daylight ÷ the hours counted, and at least 1. Counts of whole days have no hours."""
    if latitude is None or not hours:
        return np.ones(len(dates))
    return np.maximum(daylight_hours(dates, latitude) / hours, 1)


@dataclass(frozen=True, eq=False)
class Days:
    """One region's days, tallied by the conditions that the models know."""

    tally: Floats
    """By year, month of the fishing year, day type, wind speed and direction. A day counts as its ρ."""
    weather_share: Floats
    """By year and month: the share of days that have weather."""


def index_years(survey: Survey, counts: pd.DataFrame) -> Integers:
    """The years with counts and, if any count has weather, those with weather."""
    years = [np.array(levels_seen(counts, "year"))]
    if levels_seen(counts, "wind_speed"):
        records = (survey.weather_of(region) for region in counts["region"].cat.categories)
        years += [survey.calendar.years(record.index) for record in records if record is not None]
    return np.unique(np.concatenate(years))


def tally_days(survey: Survey, counts: pd.DataFrame, region: str, years: Integers) -> Days:
    """Every day of the years, in the months and of the day types that were surveyed.

    A day with no weather is spread over the winds of its month in the rest of the record, so that a gap in the
    record is not a fall in effort.
    """
    calendar, weather = survey.calendar, survey.weather_of(region)
    dates = calendar.days(years)
    wind = np.full((len(dates), 2), -1) if weather is None else weather.reindex(dates, fill_value=-1).to_numpy()
    year, month = np.searchsorted(years, calendar.years(dates)), (dates.month - calendar.year_start_month) % 12
    # Position −1, where a missing wind falls, is one past the last class.
    found = np.zeros((len(years), 12, len(DAY_TYPES), _WINDS[0] + 1, _WINDS[1] + 1))
    ratio = day_length_ratio(dates, survey.latitude, len(levels_seen(counts, "hour")))
    np.add.at(found, (year, month, calendar.day_types(dates), *wind.T), ratio)

    usual = _usual_winds(survey, region)
    tally = found[..., :-1, :-1] + found[..., :-1, -1:] * usual / usual.sum(axis=1, keepdims=True)
    by_month = tally.sum(axis=(0, 2)) + 1e-6 * usual
    tally += found[..., -1:, -1:] * (by_month / by_month.sum(axis=(1, 2), keepdims=True))[:, None]
    tally[:, ~np.isin(calendar.months, levels_seen(counts, "month"))] = 0
    tally[:, :, ~np.isin(DAY_TYPES, levels_seen(counts, "day_type"))] = 0
    cell = year * 12 + month
    return Days(tally, (np.bincount(cell, wind[:, 0] >= 0) / np.bincount(cell)).reshape(-1, 12))


def _usual_winds(survey: Survey, region: str) -> Floats:
    """The share of days with each speed and direction, in the region's own record or else in all of them."""
    own = survey.weather_of(region)
    days = np.full(_WINDS, 1e-6)
    for record in survey.weather.values() if own is None else [own]:
        speed, direction = record.to_numpy().T
        np.add.at(days, (speed[direction >= 0], direction[direction >= 0]), 1)
        np.add.at(days, speed[direction < 0], 1 / _WINDS[1])
    return days / days.sum()
