"""Boats, fishers, catch and catch rate through the day. Hartill et al. (2007), section 2.6 and equations 2 to 12."""

import datetime
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Booleans, Floats, divide
from ..errors import InputError, Problem, listed, quoted
from ..names import position_of
from ..results import DEFAULT_SEED, Progress, check_draws, no_progress
from .bootstrap import FEWEST_DRAWS, most_draws, resample
from .counts import SurveyTally, tally_survey
from .days import STEPS_A_DAY
from .expansion import Expansion, expand
from .survey import Survey, number_key, weight_key

_STEP_HOURS = 24 / STEPS_A_DAY
_EFFORT = {"boats": "boat_hours", "fishers": "fisher_hours"}
_DRAWS_FOR_A_BAND = 0.9
"""A catch rate has an interval only where this share of the draws have anyone fishing."""


@dataclass(frozen=True, eq=False)
class Profile:
    """A day's fishing in steps of 15 minutes, scaled up to all boats. Fishing after midnight wraps round.

    Attributes
    ----------
    species : str
        Whose catch is shown.
    steps : pandas.DataFrame
        By series and `hour` (the step's start): estimate, and low and high, which are NaN without draws. The series are
        `boats` and `fishers` (the mean number fishing), `number` and `weight_kg` (kept in the step), and `number_rate`
        and `weight_kg_rate` (NaN while nobody fishes), so far as the data allow.
    rate_unit : str
        What the rates are per: a fisher hour, or a boat hour if fishers were not recorded.
    flights : pandas.DataFrame
        Columns date, area, hour, boats: the aerial counts behind the profile.
    flight_hours : tuple[float, float, float] or None
        The earliest, median and latest of their times, in hours after midnight. None if there was no flight.
    warnings : tuple of str
        What to know before relying on this. `rank_of` gives the rank of each.
    """

    species: str
    steps: pd.DataFrame
    rate_unit: str
    flights: pd.DataFrame
    flight_hours: tuple[float, float, float] | None
    warnings: tuple[str, ...] = ()


def day_profile(
    survey: Survey, date: str | datetime.date, *, area: str | None = None, species: str | None = None
) -> Profile:
    """Spread one surveyed day's boats, fishers and catch through the day.

    A day with too few interviews takes its stratum's shape.

    Parameters
    ----------
    survey : Survey
        From `engine.data.harvest_input`.
    date : str or datetime.date
        One of the survey's days. As text, it is written YYYY-MM-DD.
    area : str, optional
        One area. By default all are added up.
    species : str, optional
        By default the survey's first.

    Returns
    -------
    Profile
        Each series in steps of 15 minutes, with no intervals.

    References
    ----------
    .. [1] Hartill, B., Watson, T., Cryer, M. and Armiger, H. (2007). Recreational marine harvest estimates of snapper
       and kahawai in the Hauraki Gulf in 2003–04. New Zealand Fisheries Assessment Report 2007/25. Section 2.6 and
       equations 2 to 12.
    """
    dates = np.datetime_as_string(survey.days["date"].to_numpy(), "D")
    day = position_of(str(date)[:10], tuple(dates), "survey day")
    tally, areas = tally_survey(survey), _chosen(survey.areas, area, "area")
    name, series, expansion = _spread(tally, species)
    if not tally.surveyed[day, areas].any():
        raise InputError(Problem(f"{quoted(area)} was not surveyed on {dates[day]}.", "Choose another day or area."))
    cases = {
        "had too few interviews, and takes the shape of its stratum's other days": tally.unusable,
        "had no flight, so its scale is estimated from the interviews": tally.unflown,
        "was not surveyed, and is left out": ~tally.surveyed,
    }
    warnings = [
        f"On this day {listed(np.array(survey.areas)[cells[day] & areas])} {case}."
        for case, cells in cases.items()
        if (cells[day] & areas).any()
    ]
    estimate = expansion.days[day, areas].sum(axis=0)
    return _profile(survey, name, series, estimate, None, np.arange(len(dates)) == day, areas, warnings)


def mean_profile(
    survey: Survey,
    *,
    area: str | None = None,
    season: str | None = None,
    day_type: str | None = None,
    species: str | None = None,
    draws: int = 200,
    seed: int = DEFAULT_SEED,
    progress: Progress = no_progress,
) -> Profile:
    """Spread the mean day's boats, fishers and catch through the day.

    Parameters
    ----------
    survey : Survey
        From `engine.data.harvest_input`.
    area : str, optional
        One area. By default all are added up.
    season : str, optional
        One season. By default all.
    day_type : str, optional
        One day type. By default all.
    species : str, optional
        By default the survey's first.
    draws : int, default 200
        Of the bootstrap. With 0 there are no intervals.
    seed : int, optional
        Of the random numbers. The same seed gives the same result.
    progress : callable, optional
        Called with the share of the work done, from 0 to 1, and the step under way. It may raise, to cancel.

    Returns
    -------
    Profile
        Each series in steps of 15 minutes, with 90% intervals.

    References
    ----------
    .. [1] Hartill, B., Watson, T., Cryer, M. and Armiger, H. (2007). Recreational marine harvest estimates of snapper
       and kahawai in the Hauraki Gulf in 2003–04. New Zealand Fisheries Assessment Report 2007/25. Section 2.6, and
       Appendices 1 and 2.
    """
    tally, areas = tally_survey(survey), _chosen(survey.areas, area, "area")
    strata = np.flatnonzero(
        _chosen(tuple(survey.strata["season"]), season, "season")
        & _chosen(tuple(survey.strata["day_type"]), day_type, "day type")
    )
    if not len(strata):
        raise InputError(Problem(f"Season {quoted(season)} has no {quoted(day_type)} days.", "Choose another pair."))
    progress(0.0, "Spreading trips through the day")
    name, series, expansion = _spread(tally, species)
    days = survey.strata["days"].to_numpy()[strata]
    estimate, drawn = days @ expansion.mean_days[strata][:, areas].sum(axis=1) / days.sum(), None
    if draws:
        check_draws(draws, FEWEST_DRAWS, most_draws(tally, expansion.sums[0].size))
        found = resample(tally, expansion, list(strata), draws, np.random.default_rng(seed), progress)
        drawn = sum(n * each.mean_days[:, areas].sum(axis=1) for n, each in zip(days, found, strict=True)) / days.sum()
    return _profile(survey, name, series, estimate, drawn, np.isin(tally.stratum, strata), areas, [])


def step_shares(start: Floats, end: Floats) -> Floats:
    """The share of each spell that falls in each step. Each row sums to 1.

    Equation 7 gives a whole step's share to both the first step and the last, which inflates the catch.
    """
    edges = np.arange(2 * STEPS_A_DAY + 1) * _STEP_HOURS
    passed = np.clip((edges - start[:, None]) / np.maximum(end - start, 1e-9)[:, None], 0, 1)
    return np.diff(passed).reshape(len(start), 2, STEPS_A_DAY).sum(axis=1)


def _chosen(names: tuple[str, ...], name: str | None, what: str) -> Booleans:
    distinct = tuple(dict.fromkeys(names))
    return np.isin(names, distinct if name is None else distinct[position_of(name, distinct, what)])


def _spread(tally: SurveyTally, species: str | None) -> tuple[str, list[str], Expansion]:
    """The species, the series that the data allow, and their steps laid end to end and scaled up."""
    survey, spells, keys = tally.survey, tally.spells, list(tally.survey.measures)
    name = survey.species[0 if species is None else position_of(species, survey.species, "species")]
    sources = _EFFORT | {"number": number_key(name), "weight_kg": weight_key(name)}
    series = [each for each, key in sources.items() if key in keys]
    amounts = np.column_stack(
        [spells.values[:, keys.index(sources[each])] / (_STEP_HOURS if each in _EFFORT else 1) for each in series]
    )

    def values(rows: slice) -> Floats:
        shares = step_shares(spells.start[rows], spells.end[rows])
        return (amounts[rows, :, None] * shares[:, None]).reshape(len(shares), len(series) * STEPS_A_DAY)

    return name, series, expand(tally, values)


def _with_rates(series: list[str], flat: Floats) -> dict[str, Floats]:
    found = dict(zip(series, np.split(flat, len(series), axis=-1), strict=True))
    hours = found.get("fishers", found["boats"]) * _STEP_HOURS
    return found | {f"{each}_rate": divide(found[each], hours, np.nan) for each in series if each not in _EFFORT}


def _profile(
    survey: Survey,
    species: str,
    series: list[str],
    estimate: Floats,
    drawn: Floats | None,
    days: Booleans,
    areas: Booleans,
    warnings: list[str],
) -> Profile:
    tables, draws = [], {} if drawn is None else _with_rates(series, drawn)
    for name, values in _with_rates(series, estimate).items():
        band = np.full((2, STEPS_A_DAY), np.nan)
        if draws and (known := np.isfinite(draws[name]).mean(axis=0) >= _DRAWS_FOR_A_BAND).any():
            band[:, known] = np.nanpercentile(draws[name][:, known], [5, 95], axis=0)
        hours = np.arange(STEPS_A_DAY) * _STEP_HOURS
        tables.append(
            pd.DataFrame({"series": name, "hour": hours, "estimate": values, "low": band[0], "high": band[1]})
        )
    flown = survey.flights[days[survey.flights["day"]] & areas[survey.flights["area"]]]
    flights = pd.DataFrame(
        {
            "date": survey.days["date"].to_numpy()[flown["day"]],
            "area": np.array(survey.areas)[flown["area"]],
            "hour": flown["time"].to_numpy(),
            "boats": flown["boats"].to_numpy(),
        }
    )
    times = (float(flown["time"].min()), float(flown["time"].median()), float(flown["time"].max()))
    unit = "fisher hour" if "fishers" in series else "boat hour"
    return Profile(
        species, pd.concat(tables, ignore_index=True), unit, flights, times if len(flown) else None, tuple(warnings)
    )
