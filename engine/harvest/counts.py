"""Aerial counts set against the interviewed boats, for each day and area.

Hartill et al. (2007), sections 2.4 and 2.5, and equation 4.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Booleans, Floats, Integers, divide
from ..errors import Problem, quoted, refuse
from .boats import Spells, copied_boats, fishing_spells
from .survey import Survey

UNUSABLE_RATIO = 30
_HOURS_BETWEEN_CELLS = 64


@dataclass(frozen=True, eq=False)
class SurveyTally:
    """A survey made ready to scale up. Arrays from `flights` on are by day and area."""

    survey: Survey
    copies: pd.DataFrame
    spells: Spells
    sightings: Floats
    """By spell, the flights at which its boat was fishing."""
    edges: Integers
    """Where each day and area begins among the spells."""
    times: pd.DataFrame
    """day, area, time: the flights, with the usual time standing in where there was none."""
    flights: Integers
    counted: Floats
    """Boats counted from the air, summed over the flights."""
    seen: Floats
    """Interviewed boats and their copies fishing at those times, summed likewise."""
    surveyed: Booleans
    slope: Floats
    """Counted ÷ interviewed boats, by regression over the season's flights in the area."""

    @property
    def stratum(self) -> Integers:
        return self.survey.days["stratum"].to_numpy()

    def rows(self, day: int, area: int) -> slice:
        cell = day * len(self.survey.areas) + area
        return slice(self.edges[cell], self.edges[cell + 1])

    @property
    def has_interviews(self) -> Booleans:
        return np.diff(self.edges).reshape(self.flights.shape) > 0

    @property
    def scaling(self) -> "Scaling":
        return scaling(self.flights, self.counted, self.seen, self.slope)

    @property
    def unflown(self) -> Booleans:
        return self.surveyed & (self.flights == 0)

    @property
    def unusable(self) -> Booleans:
        return (self.flights > 0) & ~self.scaling.usable & ((self.counted > 0) | self.has_interviews)


@dataclass(frozen=True, eq=False)
class Scaling:
    """How a day's total follows: `ratio` × its own interviews + `borrowed` × its stratum's total per boat."""

    ratio: Floats
    borrowed: Floats
    usable: Booleans
    """Whether the day's interviews go into its stratum's total per boat."""
    lent: Floats
    """The boats at a mean flight that they then stand for."""


def scaling(flights: Integers, counted: Floats, seen: Floats, slope: Floats) -> Scaling:
    """Equation 4, with the criteria of section 2.5. The arguments broadcast."""
    flown, counts = flights > 0, np.maximum(flights, 1)
    usable = (seen > 0) & (counted < UNUSABLE_RATIO * seen)
    ratio = np.where(flown, usable * np.maximum(divide(counted, seen), 1), np.maximum(np.nan_to_num(slope), 1))
    return Scaling(ratio, ~usable * counted / counts, usable, usable * seen / counts)


def tally_survey(survey: Survey) -> SurveyTally:
    """Refuses a survey in which some stratum has nothing to scale up."""
    copies = copied_boats(survey.interviews)
    spells = fishing_spells(survey, copies)
    shape = len(survey.days), len(survey.areas)

    def by_cell(day: Integers, area: Integers, amounts: Floats | None = None) -> np.ndarray:
        return np.bincount(day * shape[1] + area, amounts, shape[0] * shape[1]).reshape(shape)

    flown = survey.flights
    flights, counted = by_cell(flown["day"], flown["area"]), by_cell(flown["day"], flown["area"], flown["boats"])
    season = seasons_of_days(survey)
    times = _with_usual_times(flown, season, flights == 0)
    sightings = _sightings(spells, times, shape[1])
    seen = by_cell(spells.day, spells.area, sightings * spells.weight).astype(float)

    products, squares = regression_terms(flights, counted, seen)
    slope = np.empty(shape)
    for days in (season == each for each in np.unique(season)):
        slope[days] = divide(products[days].sum(axis=0), squares[days].sum(axis=0), np.nan)
    interviewed = by_cell(spells.day, spells.area)
    surveyed = (flights > 0) | (interviewed > 0) | (_ramps_were_staffed(survey) & ~np.isnan(slope))
    edges = np.append(0, np.cumsum(interviewed))
    tally = SurveyTally(survey, copies, spells, sightings, edges, times, flights, counted, seen, surveyed, slope)
    refuse(_empty_strata(tally))
    return tally


def seasons_of_days(survey: Survey) -> Integers:
    return pd.factorize(survey.strata["season"])[0][survey.days["stratum"]]


def regression_terms(flights: Integers, counted: Floats, seen: Floats) -> tuple[Floats, Floats]:
    """Each usable flown day's x·y and x², for the regression through the origin of Figure 6."""
    interviewed = scaling(flights, counted, seen, np.zeros(1)).lent * (flights > 0)
    return interviewed * divide(counted, flights), interviewed**2


def _with_usual_times(flights: pd.DataFrame, season: Integers, unflown: Booleans) -> pd.DataFrame:
    usual = flights.groupby([season[flights["day"]], "area"])["time"].median()
    day, area = np.nonzero(unflown)
    missed = pd.DataFrame({"day": day, "area": area})
    missed["time"] = usual.reindex(pd.MultiIndex.from_arrays([season[day], area])).to_numpy()
    return pd.concat([flights[["day", "area", "time"]], missed.dropna()]).sort_values(["day", "area", "time"])


def _sightings(spells: Spells, times: pd.DataFrame, areas: int) -> Floats:
    """A boat is fishing at a flight if start ≤ time < end, and counts once even if its rows overlap."""
    moments = ((times["day"] * areas + times["area"]) * _HOURS_BETWEEN_CELLS + times["time"]).to_numpy()
    visit = spells.boat * areas + spells.area
    covered = pd.Series(spells.end).groupby(visit).cummax().groupby(visit).shift(fill_value=0.0).to_numpy()
    origin = (spells.day * areas + spells.area) * _HOURS_BETWEEN_CELLS
    first, last = (np.searchsorted(moments, origin + time) for time in (np.maximum(spells.start, covered), spells.end))
    return np.maximum(last - first, 0).astype(float)


def _ramps_were_staffed(survey: Survey) -> Booleans:
    """By day and area, whether any boat was logged at a ramp that the area's boats are known to use."""
    interviews = survey.interviews
    served = interviews.loc[interviews["status"] == "interviewed", ["ramp", "area"]].drop_duplicates()
    sessions = interviews[["day", "ramp"]].drop_duplicates().merge(served)
    staffed = np.zeros((len(survey.days), len(survey.areas)), dtype=bool)
    staffed[sessions["day"], sessions["area"]] = True
    return staffed


def _empty_strata(tally: SurveyTally) -> list[Problem]:
    survey, problems = tally.survey, []
    usable, unusable, no_slope = tally.scaling.usable, tally.unusable, tally.unflown & np.isnan(tally.slope)
    for stratum in survey.strata.index:
        days = tally.stratum == stratum
        faults = (
            (~tally.surveyed[days].any(axis=0), "flights",
             "was never surveyed: it has no flight and no interview.",
             "Add its flights, with 0 where no boat was seen, or join it to another stratum."),
            (unusable[days].any(axis=0) & ~usable[days].any(axis=0), "interviews",
             f"has no usable day: no interviewed boat was fishing at a flight, or only one in {UNUSABLE_RATIO} or "
             "fewer of those counted.",
             "Add its interviews, or join it to another stratum in the days and strata tables."),
            (no_slope[days].any(axis=0), "flights",
             "has a day with no flight, and its season has no usable flown day to estimate the count from.",
             "Add the flights, or join the season to another."),
        )  # fmt: skip
        problems += [
            Problem(f"The stratum {quoted(survey.stratum_name(stratum))} in area {quoted(survey.areas[area])} {fault}",
                    remedy, table)
            for areas, table, fault, remedy in faults
            for area in np.flatnonzero(areas)
        ]  # fmt: skip
    return problems[:50]
