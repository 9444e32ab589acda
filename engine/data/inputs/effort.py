"""A data set as the effort models' `Survey`."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ...effort.survey import ALL, MOST_YEARS, WIND_DIRECTIONS, FishingCalendar, Survey, wind_class
from ...errors import InputError, Problem, listed, quoted, refuse
from ..dataset import DataSet
from .effort_counts import COUNTED, camera_days, camera_regions, count_problems, interview_counts
from .notes import Notes
from .weekends import read_weekends


def effort_input(data: DataSet) -> Survey:
    """Build the input of the effort models from a data set.

    Parameters
    ----------
    data : DataSet
        With a counts or camera table, and any weather, population and holidays.

    Returns
    -------
    Survey
        For `engine.effort.fit_effort`.

    Raises
    ------
    InputError
        With every fault that was found.
    """
    if not any(name in data.tables for name in COUNTED):
        remedy = "Add counts.csv (date, ramp, fishing) or camera.csv (date, ramp, boats), or a sheet of that name."
        raise InputError(Problem("This table is missing, and so is camera.", remedy, "counts"))
    notes, tables = Notes(), _one_spelling(data.tables)
    calendar = FishingCalendar(data.setting("year_start_month"), read_weekends(data, notes))
    if "camera" in tables:
        tables["camera"] = camera_regions(tables["camera"], tables.get("counts"), notes)
    counted = {name: tables[name] for name in COUNTED if name in tables}
    for name, table in counted.items():
        notes.problems += count_problems(name, table, calendar)
    weather, population = (_by_region(name, tables, counted, notes) for name in ("weather", "population"))
    notes.problems += _population_problems(population, counted) + _year_problems(data, calendar)
    refuse(notes.problems)

    if any(days["date"].duplicated().any() for days in weather.values()):
        notes.warnings.append(
            "Table weather has several rows for some days, which take their mean speed and usual direction."
        )
    return Survey(
        interview_counts(tables["counts"], notes) if "counts" in tables else None,
        camera_days(tables["camera"], notes) if "camera" in tables else None,
        {region: _daily_wind(days) for region, days in weather.items()},
        {region: years.groupby("year")["population"].first() for region, years in population.items()},
        calendar,
        data.setting("reference_year"),
        data.setting("latitude"),
        tuple(notes.warnings),
    )


def _one_spelling(given: Mapping[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    """Ramps and regions match between tables whatever their capitals."""
    tables = {name: given[name] for name in (*COUNTED, "weather", "population") if name in given}
    for column in ("ramp", "region"):
        spellings: dict[str, str] = {}
        for name, table in tables.items():
            if column in table:
                names = {text: spellings.setdefault(text.casefold(), text) for text in table[column].unique()}
                tables[name] = table.assign(**{column: table[column].map(names)})
    return tables


def _regions(counted: Mapping[str, pd.DataFrame]) -> set[str]:
    return {name for table in counted.values() for name in (table["region"].unique() if "region" in table else [ALL])}


def _by_region(
    name: str, tables: Mapping[str, pd.DataFrame], counted: Mapping[str, pd.DataFrame], notes: Notes
) -> dict[str, pd.DataFrame]:
    """The rows of each region that has counts."""
    if name not in tables:
        return {}
    table, regions = tables[name], _regions(counted)
    if "region" not in table or (ALL in regions and table["region"].nunique() == 1):
        return {ALL: table}
    given = set(table["region"].unique())
    if ALL in regions - given:
        remedy = "Add a region column to the counts, or keep one region's rows with --where region=NAME."
        notes.problems.append(
            Problem("It has several regions, but the counts have none.", remedy, name, column="region")
        )
    elif not given & {*regions, ALL}:
        message = f"None of its regions ({listed(map(quoted, sorted(given)))}) has counts."
        remedy = f"Use the counts' regions ({listed(map(quoted, sorted(regions)))}), or remove the column."
        notes.problems.append(Problem(message, remedy, name, column="region"))
    else:
        return {str(region): rows for region, rows in table[table["region"].isin([*regions, ALL])].groupby("region")}
    return {}


def _population_problems(population: Mapping[str, pd.DataFrame], counted: Mapping[str, pd.DataFrame]) -> list[Problem]:
    problems = []
    if population and ALL not in population and (missing := sorted(_regions(counted) - set(population))):
        remedy = "Add them, or remove the region column to use one population for all."
        message = f"There are no rows for {listed(map(quoted, missing))}."
        problems.append(Problem(message, remedy, "population", column="region"))
    for table in population.values():
        distinct = table.drop_duplicates(["year", "population"])
        if len(rows := distinct.index[distinct["year"].duplicated()]):
            message = f"{table.loc[rows[0], 'year']} has another population in an earlier row."
            problems.append(Problem(message, "Give one row for each year and region.", "population", rows[0], "year"))
    return problems


def _year_problems(data: DataSet, calendar: FishingCalendar) -> list[Problem]:
    dated = {name: data.tables[name]["date"] for name in (*COUNTED, "weather") if name in data.tables}
    dates = pd.concat(dated)
    first, last = calendar.years([dates.min(), dates.max()])
    problems = []
    if last - first >= MOST_YEARS:
        name, row = (dates - dates.median()).abs().idxmax()
        message = f"The dates run from {first} to {last}, and the limit is {MOST_YEARS} years."
        problems.append(Problem(message, "Check this date, which is the furthest from the rest.", name, row, "date"))
    reference = data.setting("reference_year")
    if reference is not None and not first <= reference <= last:
        message = f"{reference} is outside the years of the counts and the weather."
        problems.append(Problem(message, f"Use a year from {first} to {last}.", setting="reference_year"))
    return problems


def _daily_wind(table: pd.DataFrame) -> pd.DataFrame:
    directions = table.get("wind_direction", pd.Series(None, table.index, dtype=object))
    coded = directions.map({name: float(code) for code, name in enumerate(WIND_DIRECTIONS)}).astype(float)
    days = pd.DataFrame({"speed": table["wind_speed"], "direction": coded}).groupby(table["date"]).mean()
    classes = {"wind_speed": wind_class(days["speed"]), "wind_direction": days["direction"].round().fillna(-1)}
    return pd.DataFrame(classes, days.index).astype(np.int8)
