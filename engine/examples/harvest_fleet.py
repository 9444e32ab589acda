"""A year of made-up boat trips, for the simulated harvest survey to sample."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Floats

# Each area's share of the boats, the share of its trailer boats that use surveyed ramps, and its relative catch rate.
AREAS = {
    "Inner gulf": (0.52, 0.42, 1.0),
    "Northern coast": (0.2, 0.2, 0.8),
    "Eastern firth": (0.18, 0.3, 1.25),
    "Outer islands": (0.1, 0.2, 1.1),
}
RAMPS = ("Town Basin", "North Beach", "River Mouth", "East Landing", "Point Jetty")
# Each kind's share of the boats, and its fishers against a trailer boat's. Only trailer boats use ramps.
BOAT_TYPES = {"trailer": (0.8, 1.0), "launch": (0.14, 1.3), "yacht": (0.045, 1.1), "charter": (0.015, 4.0)}
# Each stratum's relative boats on a calm day, and its relative catch rate.
STRATA = {
    ("summer", "weekend"): (1.0, 1.0),
    ("summer", "weekday"): (0.4, 1.0),
    ("winter", "weekend"): (0.3, 0.45),
    ("winter", "weekday"): (0.1, 0.45),
}
HOLIDAYS = pd.to_datetime(
    ["2023-12-25", "2023-12-26", "2024-01-01", "2024-01-02", "2024-01-29", "2024-02-06", "2024-03-29", "2024-04-01",
     "2024-04-25", "2024-06-03", "2024-10-28"]
)  # fmt: skip
_FISHERS_A_BOAT = 2.6


@dataclass(frozen=True)
class Species:
    """A simulated species, and what the interviewers record of it. Lengths are in cm, and lognormal."""

    name: str
    catch_rate: float
    """Fish kept per fisher hour in summer, in the main area."""
    median_length: float
    weight_a: float
    weight_b: float
    length_spread: float = 0.18
    weighed_share: float = 0.0
    """The share of interviewed boats whose catch is weighed."""
    measured_fish: int = 0
    other_methods_share: float = 0.0
    shore_share: float = 0.0
    contest_fish: int = 0

    @property
    def mean_kg(self) -> float:
        stretch = np.exp((self.weight_b * self.length_spread) ** 2 / 2)
        return float(self.weight_a * self.median_length**self.weight_b * stretch / 1000)


def calendar(random: np.random.Generator) -> pd.DataFrame:
    """A southern year from December: date, season, day_type, stratum, wind_speed, and relative `boats`."""
    dates = pd.date_range("2023-12-01", "2024-11-30")
    winter, weekday = dates >= "2024-05-01", (dates.day_of_week < 5) & ~dates.isin(HOLIDAYS)
    stratum, wind = 2 * winter + weekday, random.gamma(5, 2.4, len(dates)).round(1)
    calm = np.array([boats for boats, _ in STRATA.values()])[stratum]
    days = pd.DataFrame(np.array(list(STRATA))[stratum], columns=["season", "day_type"])
    boats = calm / (1 + (wind / 15) ** 4) * random.lognormal(0, 0.2, len(dates))
    return days.assign(date=dates, stratum=stratum, wind_speed=wind, boats=boats)


def ramp_share() -> float:
    """The share of all boats that come back to a surveyed ramp."""
    return BOAT_TYPES["trailer"][0] * sum(share * at_ramps for share, at_ramps, _ in AREAS.values())


def fleet(days: pd.DataFrame, boats: Floats, species: Sequence[Species], random: np.random.Generator) -> pd.DataFrame:
    """A row for each boat in each area, given the boats to expect each day. Times are minutes; ramp −1 is none."""
    shares, at_ramps, rates = np.array(list(AREAS.values())).T
    expected = boats[:, None] * shares * random.lognormal(-0.02, 0.2, (len(days), len(AREAS)))
    day, area = np.divmod(np.repeat(np.arange(expected.size), random.poisson(expected).ravel()), len(AREAS))
    count, (type_shares, scalars) = len(day), np.array(list(BOAT_TYPES.values())).T
    kind = random.choice(len(BOAT_TYPES), count, p=type_shares)
    evening = random.random(count) < 0.12
    start = np.clip(60 * random.normal(np.where(evening, 17, 9), np.where(evening, 1.6, 2.0)), 270, 1320).astype(int)
    end = start + np.clip(random.gamma(5, np.where(evening, 36, 52)), 30, 720).astype(int)
    trips = pd.DataFrame({"boat": np.arange(count), "day": day, "area": area, "kind": kind, "start": start, "end": end})
    trips["fishers"] = 1 + random.poisson(_FISHERS_A_BOAT * scalars[kind] - 1)
    surveyed = (kind == 0) & (random.random(count) < at_ramps[area])
    trips["ramp"] = np.where(surveyed, area + random.integers(2, size=count), -1)
    trips["returned"], trips["trip_share"] = end + random.integers(10, 45, count), 1.0

    moves, middle = random.random(count) < 0.04, (start + end) // 2
    # Boats move only between areas whose boats use the ramps equally, or the ramps' share would change through the day.
    moves &= area % 2 == 1
    second = trips[moves].assign(area=4 - area[moves], start=middle[moves], trip_share=0.5)
    trips.loc[moves, "end"], trips.loc[moves, "trip_share"] = middle[moves], 0.5
    trips = pd.concat([trips, second], ignore_index=True)

    trips["boat_hours"] = (trips["end"] - trips["start"]) / 60
    trips["fisher_hours"] = trips["boat_hours"] * trips["fishers"]
    by_season = np.array([rate for _, rate in STRATA.values()])[days["stratum"]]
    for each in species:
        by_day = by_season * random.lognormal(-0.03, 0.245, len(days))
        mean = each.catch_rate * by_day[trips["day"]] * rates[trips["area"]] * trips["fisher_hours"].to_numpy()
        fish = trips[each.name] = random.poisson(mean * random.gamma(1.2, 1 / 1.2, len(trips)))
        evenness = 1 / np.expm1((each.weight_b * each.length_spread) ** 2)
        trips[f"{each.name}_kg"] = random.gamma(evenness * fish, each.mean_kg / evenness)
    return trips
