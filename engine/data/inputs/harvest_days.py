"""A harvest survey's days and strata."""

import numpy as np
import pandas as pd

from ...caveats import critical
from ...errors import Problem, listed, quoted
from ...harvest.survey import stratum_name
from ...weekends import Weekends
from ..dataset import DataSet
from ..vocabulary import day_type_named
from .notes import Notes, positions, too_many

MOST_STRATA = 200
_STRATUM = ["season", "day_type"]


def days_and_strata(data: DataSet, weekends: Weekends, notes: Notes) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Every listed day (date, stratum, surveyed), and the strata (season, day_type, days). An unknown stratum is −1."""
    dates = pd.concat([data.tables[name]["date"] for name in ("flights", "interviews")]).drop_duplicates()
    days = _listed_days(data, dates, weekends, notes)
    days = days.assign(surveyed=days["date"].isin(dates))
    if "strata" in data.tables:
        strata = _given_strata(data, days, notes)
    else:
        strata = days[days["surveyed"]].groupby(_STRATUM, sort=False).size().reset_index(name="days")
        notes.warnings.append(critical("There is no strata table, so the totals cover the surveyed days only."))
    pairs = "pairs of season and day type"
    notes.problems += too_many("days", None, len(strata), MOST_STRATA, pairs, "Join some of them.")
    # A table of every day in the strata is a calendar, and its other days were never meant to be surveyed.
    if len(days) != strata["days"].sum():
        notes.doubt(
            "days", ~days["surveyed"], "left out {rows} with neither a flight nor an interview. If no boat was out "
            "on such a day, add a flight with 0 boats.",
        )  # fmt: skip
    days["stratum"] = positions(_keys(days), _keys(strata))
    return days[["date", "stratum", "surveyed"]].sort_values("date"), strata.reset_index(drop=True)


def _keys(table: pd.DataFrame) -> pd.Series:
    return table["season"] + "\n" + table["day_type"]


def _listed_days(data: DataSet, dates: pd.Series, weekends: Weekends, notes: Notes) -> pd.DataFrame:
    if "days" in data.tables:
        days = data.tables["days"].drop_duplicates()
        notes.fault(
            "days", "date", days["date"].duplicated(), "A date is given a second stratum in {rows}.", "Keep one row."
        )
        for name in ("flights", "interviews"):
            own = data.tables[name]["date"]
            absent = ~own.isin(days["date"])
            shown = listed((f"{date:%Y-%m-%d}" for date in own[absent].unique()), 5)
            message = f"The date is not in the days table in {{rows}}: {shown}."
            notes.fault(name, "date", absent, message, "Add it there with its season and day type, or correct it.")
        days = days.drop_duplicates("date")
    else:
        days = pd.DataFrame({"date": dates.to_numpy(), "season": "all", "day_type": "all"})
        if "strata" in data.tables:
            strata = data.tables["strata"]
            days = days.assign(season=strata["season"].iloc[0], day_type=strata["day_type"].iloc[0])
            if (given := _strata_on_rows(data, dates, notes)) is not None:
                days = days.assign(**{name: given[name].to_numpy() for name in given})
            elif strata["season"].nunique() == 1 and set(strata["day_type"].str.casefold()) <= {"weekday", "weekend"}:
                days = days.drop(columns="day_type")
            elif len(strata) > 1:
                notes.problems += data.lacks(tables=("days",))
    if "day_type" not in days:
        days = days.assign(day_type=np.where(weekends.include(days["date"]), "weekend", "weekday"))
    return days


def _strata_on_rows(data: DataSet, dates: pd.Series, notes: Notes) -> pd.DataFrame | None:
    """Each date's day type and season as the flights and interviews give them, if that places it in a stratum."""
    rows = pd.concat([data.tables[name].reindex(columns=["date", *_STRATUM]) for name in ("flights", "interviews")])
    rows = rows.reset_index(drop=True)
    strata, found = data.tables["strata"], {}
    for name in (name for name in _STRATUM if strata[name].nunique() > 1):
        known = {day_type_named(text): text for text in strata[name]} | {text.casefold(): text for text in strata[name]}
        known.pop(None, None)
        given = rows[name].dropna().astype(str)
        meanings = {text: known.get(text.casefold(), known.get(day_type_named(text), text)) for text in given.unique()}
        labels = given.map(meanings).groupby(rows["date"][given.index].to_numpy())
        found[name] = labels.first().reindex(dates)
        if not found[name].isin(strata[name]).all() or (labels.nunique() > 1).any():
            if len(labels):
                notes.warnings.append(
                    critical(
                        f"The {name} of the flights and interviews was not used, since it does not give every date "
                        f"one of those in the strata table: {listed(map(quoted, strata[name].unique()))}. Recode it, "
                        "or add a days table."
                    )
                )
            return None
    return pd.DataFrame(found) if found else None


def _given_strata(data: DataSet, days: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    strata = data.tables["strata"][[*_STRATUM, "days"]]
    repeated = _keys(strata).str.casefold().duplicated()
    notes.fault("strata", None, repeated, "A season and day type are given again in {rows}.", "Keep one row for each.")
    strata = strata[~repeated]
    if "days" not in data.tables and any(problem.table == "days" for problem in notes.problems):
        return strata
    stratum = positions(_keys(days), _keys(strata))[days["surveyed"]]
    missing = days.loc[stratum.index[stratum < 0]].drop_duplicates(_STRATUM)[:20]
    for season, day_type in zip(missing["season"], missing["day_type"], strict=True):
        message = f"There is no row for the season {quoted(season)} and the day type {quoted(day_type)}."
        notes.problems.append(Problem(message, "Add one, or put those dates in another in the days table.", "strata"))
    surveyed = np.bincount(stratum[stratum >= 0], minlength=len(strata))
    for (row, season, day_type, available), count in zip(strata[:MOST_STRATA].itertuples(), surveyed, strict=False):
        name = quoted(stratum_name(season, day_type))
        if count > available:
            message = f"The stratum {name} has {available} days, yet {count} were surveyed."
            notes.problems.append(Problem(message, "Give all of its days, surveyed or not.", "strata", row, "days"))
        elif available and not count:
            remedy = "Add its flights and interviews, join it to another stratum, or delete the row to leave it out."
            notes.problems.append(Problem(f"The stratum {name} has no surveyed day.", remedy, "strata", row))
    return strata[strata["days"] > 0]
