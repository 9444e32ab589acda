"""What the effort models are fitted to."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..arrays import Floats, Integers
from ..weekends import Weekends

Model = Literal["interview", "camera"]

ALL = "all"
"""The region of a table that has no region column."""
UNKNOWN = "not recorded"
"""The level of a count with no wind or tide. It has an effect of its own, which is not reported."""

DAY_TYPES = ("weekday", "weekend")
WIND_SPEEDS = ("0-11", "11-17", "17-22", "22+")
WIND_EDGES = (11, 17, 22)
WIND_DIRECTIONS = ("onshore", "offshore")

FEWEST_COUNTS = 10
MOST_COUNTS = 500_000
MOST_RAMPS = 1000
MOST_RAMP_YEARS = 20_000
MOST_REGIONS = 50
MOST_TIDES = 8
MOST_YEARS = 150


@dataclass(frozen=True, eq=False)
class FishingCalendar:
    """Fishing years and weekends, as the user defines them."""

    year_start_month: int
    weekends: Weekends

    @property
    def months(self) -> tuple[int, ...]:
        """In the order of the fishing year."""
        return tuple((self.year_start_month - 1 + step) % 12 + 1 for step in range(12))

    def years(self, dates: ArrayLike) -> Integers:
        """A fishing year is named after the calendar year in which it ends."""
        months = np.asarray(dates).astype("datetime64[M]").astype(np.int64)
        return (months + (13 - self.year_start_month) % 12) // 12 + 1970

    def day_types(self, dates: ArrayLike) -> Integers:
        """Positions in `DAY_TYPES`."""
        return self.weekends.include(dates).astype(np.int64)

    def month_starts(self, years: ArrayLike) -> np.ndarray:
        """The first day of each month, with a row for each fishing year."""
        first = (np.asarray(years) - 1970) * 12 - (13 - self.year_start_month) % 12
        return (first[:, None] + np.arange(12)).astype("datetime64[M]").astype("datetime64[s]")

    def days(self, years: Integers) -> pd.DatetimeIndex:
        """Every day of these fishing years."""
        starts = self.month_starts([years.min(), years.max() + 1])[:, 0].astype("datetime64[D]")
        days = np.arange(starts[0], starts[1]).astype("datetime64[s]")
        return pd.DatetimeIndex(days[np.isin(self.years(days), years)])


@dataclass(frozen=True, eq=False)
class Survey:
    """Counts of boats, with the weather and population behind them. `engine.data.effort_input` builds it.

    Attributes
    ----------
    interviews : pandas.DataFrame or None
        A row for each ramp and time: date, ramp, region and count (fishing boats, with their share of the unknown
        ones). Where the data have them: hour, tide, and known (boats whose activity is known) with fishing.
    camera : pandas.DataFrame or None
        A row for each ramp and day: date, ramp, region and count (all boats).
    weather : mapping of str to pandas.DataFrame
        By region, or under `ALL`: each date's position in `WIND_SPEEDS` and in `WIND_DIRECTIONS`, or −1.
    population : mapping of str to pandas.Series
        By region, or under `ALL`: people by year.
    calendar : FishingCalendar
        The fishing year, weekends and holidays.
    reference_year : int or None
        The year that effects and single days are given for. By default the last with counts.
    latitude : float or None
        In degrees, negative in the south. It gives the hours of daylight.
    warnings : tuple of str
        What to know before relying on this. `rank_of` gives the rank of each.
    """

    interviews: pd.DataFrame | None
    camera: pd.DataFrame | None
    weather: Mapping[str, pd.DataFrame]
    population: Mapping[str, pd.Series]
    calendar: FishingCalendar
    reference_year: int | None = None
    latitude: float | None = None
    warnings: tuple[str, ...] = ()

    @property
    def models(self) -> tuple[Model, ...]:
        """The models that these data allow, the more reliable first."""
        tables: dict[Model, pd.DataFrame | None] = {"interview": self.interviews, "camera": self.camera}
        return tuple(model for model, table in tables.items() if table is not None)

    def weather_of(self, region: str) -> pd.DataFrame | None:
        """The region's own weather, or else that given for all regions."""
        return self.weather.get(region, self.weather.get(ALL))

    def population_of(self, region: str) -> pd.Series | None:
        """The region's own population, or else that given for all regions."""
        return self.population.get(region, self.population.get(ALL))

    def log_population(self, region: str, years: ArrayLike) -> Floats:
        """Growth is steady between the years given, and goes on at its mean rate beyond them."""
        wanted, people = np.asarray(years, dtype=float), self.population_of(region)
        if people is None or len(people) < 2:
            return np.zeros_like(wanted)
        given, logs = people.index.to_numpy(float), np.log(people.to_numpy(float))
        beyond = wanted - np.clip(wanted, given[0], given[-1])
        return np.interp(wanted, given, logs) + beyond * (logs[-1] - logs[0]) / (given[-1] - given[0])


def wind_class(knots: ArrayLike) -> Integers:
    """Positions in `WIND_SPEEDS`. A class includes its lower edge."""
    return np.searchsorted(WIND_EDGES, np.asarray(knots), side="right")
