"""A data set as an `AcceptedAssessment`."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ...arrays import Floats, Integers
from ...errors import InputError, Problem, listed, quoted, refuse, suggest
from ...growth import mean_lengths
from ...stock.accepted import checks
from ...stock.accepted.assessment import AcceptedAssessment, AtAge, Fleets, Past, StockRecruit
from ...stock.accepted.dynamics import spawning_per_recruit
from ...units import CM_PER_UNIT
from ..dataset import DataSet
from ..schema.accepted import MOST_FLEETS
from ..words import key
from .notes import too_many

MAIN_TABLES = ("stock_at_age", "fishing_at_age", "stock_history")
_GROWTH = ("growth_linf", "growth_k", "growth_t0")
_WORKED_BACK_TOLERANCE = 0.1
"""Numbers that are worked back a year are only near the assessment's own, in the two oldest ages."""


def has_accepted(data: DataSet) -> bool:
    """Whether its stock is an accepted assessment. One is used in place of our own fit, where there could be both."""
    return any(name in data.tables for name in MAIN_TABLES)


def has_stock(data: DataSet) -> bool:
    return "catch" in data.tables or has_accepted(data)


def accepted_input(data: DataSet) -> AcceptedAssessment:
    """Build an accepted assessment from a data set, and check it against its own figures.

    Parameters
    ----------
    data : DataSet
        Read from a Stock Synthesis `Report.sso` or a BAM or ASAP `.rdat`, or with the same tables filled in by hand.

    Returns
    -------
    AcceptedAssessment
        For the projections of `engine.stock` and `engine.outlook`.

    Raises
    ------
    InputError
        With every fault that was found, or if the self-check fails.
    """
    problems = data.lacks(tables=MAIN_TABLES, settings=("unfished_recruits",))
    if "steepness" not in data.settings:
        remedy = "Give the assessment's own, or 1 if its recruits do not depend on the stock."
        problems.append(Problem("An accepted assessment needs it.", remedy, setting="steepness"))
    refuse(problems)
    table = _in_order(data, "stock_at_age", "age")
    biology = _biology(data, table)
    fleets, numbers = _fleets(data, biology), table["numbers"].to_numpy(float)
    recruits, past = data.setting("unfished_recruits"), _past(data, fleets.names)
    unfished = data.setting("unfished_spawning_biomass") or float(recruits * spawning_per_recruit(biology))
    is_worked_back = "last_numbers" not in table
    curve = StockRecruit(recruits, unfished, *map(data.setting, ("steepness", "bias_factor", "recruit_sd")))
    last_numbers = _worked_back(numbers, biology, fleets) if is_worked_back else table["last_numbers"].to_numpy(float)
    stock = AcceptedAssessment(
        biology, fleets, curve, past, numbers, last_numbers, recreational_fleets(data, fleets.names),
        data.setting("spawning_biomass_msy"), data.setting("msy"), data.setting("f_msy"), data.setting("spawning_cv"),
        unit=data.setting("spawning_unit") or "", program=data.setting("assessed_with") or "",
        recent_recruits=data.setting("future_recruits") == "recent",
    )  # fmt: skip
    own = checks.own_checks(stock)
    own = own[(own["check"] != checks.AGED) | (not is_worked_back)]
    own = own[(own["check"] != checks.UNFISHED) | ("unfished_spawning_biomass" in data.settings)]
    remedy = "Check that numbers and recruits are in thousands, weights in kg, and all of the same year and run."
    problems = checks.failures(own, remedy, _WORKED_BACK_TOLERANCE if is_worked_back else checks.TOLERANCE)
    if stock.recent_recruits and not stock.recent.any():
        message = "The history gives no recruits for its last ten years."
        problems.append(Problem(message, "Add a recruits column, or use curve.", setting="future_recruits"))
    refuse(problems)
    stock = replace(stock, checks=pd.concat([own, data.tables.get("self_check")], ignore_index=True)[checks.COLUMNS])
    warnings = checks.warnings_of(stock, data.setting("assessed_areas"))
    if "catch" in data.tables:
        warnings.append("The data set has an accepted assessment, so its catch table is not fitted.")
    return replace(stock, warnings=tuple(warnings))


def _in_order(data: DataSet, name: str, column: str) -> pd.DataFrame:
    """A table with one row for each age or year."""
    table = data.tables[name].sort_values(column, kind="stable")
    steps = np.diff(table[column].to_numpy())
    if (steps != 1).any():
        place = int(np.argmax(steps != 1))
        before = int(table[column].iloc[place])
        message = f"{before} comes twice." if steps[place] == 0 else f"There is no row for {before + 1}."
        raise InputError(Problem(message, f"Give one row for every {column}.", name, table.index[place + 1], column))
    return table


def _biology(data: DataSet, table: pd.DataFrame) -> AtAge:
    ages, time, problems = table["age"].to_numpy(np.int64), data.setting("spawn_time"), []
    if ages[0] > 1 or len(ages) < 3:
        message = f"The ages run from {ages[0]} to {ages[-1]}."
        problems.append(Problem(message, "Give at least three, from 0 or 1.", "stock_at_age", column="age"))
    if ages[0] == 0 and time:
        message = "Fish of age 0 are counted from the start of the year, so they cannot be spawned later in it."
        problems.append(Problem(message, "Start the ages at 1, or spawn at 0.", setting="spawn_time"))
    for column in ("numbers", "weight", "spawning_output"):
        if not table[column].iloc[1:].any():
            problems.append(
                Problem("It is 0 at every age.", "Give the assessment's values.", "stock_at_age", column=column)
            )
    refuse(problems)
    lengths = table["length_cm"].to_numpy(float) if "length_cm" in table else None
    if lengths is None and None not in (growth := [data.setting(name) for name in _GROWTH]):
        lengths = mean_lengths(ages + 0.5, *growth) * CM_PER_UNIT[data.setting("length_unit")]
    cv = table["length_cv"].to_numpy(float) if "length_cv" in table else data.setting("length_cv")
    mortality, weights, output = table[["natural_mortality", "weight", "spawning_output"]].to_numpy(float).T
    return AtAge(ages, mortality, weights, output, time, lengths, None if cv is None else cv * np.ones(len(ages)))


def _names(table: pd.DataFrame) -> "pd.Series[str]":
    """A comma would split a name in a list of fleets."""
    return table["fleet"].astype(str).str.replace(",", "")


def fleet_names(data: DataSet) -> tuple[str, ...]:
    refuse(data.lacks(tables=("fishing_at_age",)))
    return tuple(_names(data.tables["fishing_at_age"]).unique())


def _fleets(data: DataSet, biology: AtAge) -> Fleets:
    table = data.tables["fishing_at_age"]
    fleet, names = pd.factorize(_names(table))
    refuse(too_many("fishing_at_age", "fleet", len(names), MOST_FLEETS, "fleets", "Join some together."))
    age = _places(table, "fishing_at_age", "age", biology.ages, "stock_at_age")
    counts = np.zeros((len(names), len(biology.ages)))
    np.add.at(counts, (fleet, age), 1)
    for own, place in np.argwhere(counts != 1)[:1]:
        message = f"{quoted(names[own])} has {counts[own, place]:.0f} rows for age {biology.ages[place]}."
        raise InputError(
            Problem(message, "Give one, with an f of 0 if it catches none.", "fishing_at_age", column="age")
        )
    f, weights = np.zeros_like(counts), np.tile(biology.weights_kg, (len(names), 1))
    f[fleet, age] = table["f"]
    weights[fleet, age] = table.get("catch_weight", weights[fleet, age])
    return Fleets(tuple(names), f, weights)


def _places(table: pd.DataFrame, name: str, column: str, known: Integers, other: str) -> Integers:
    places = table[column].to_numpy(np.int64) - known[0]
    for row in table.index[(places < 0) | (places >= len(known))][:1]:
        message = f"{table[column][row]:.0f} is not in {other}, which runs from {known[0]} to {known[-1]}."
        raise InputError(Problem(message, "Use the same in both.", name, row, column))
    return places


def _past(data: DataSet, fleets: tuple[str, ...]) -> Past:
    table, catch = _in_order(data, "stock_history", "year"), data.tables.get("dead_catch")
    years = table["year"].to_numpy(np.int64)
    dead, kept = np.full((2, len(years), len(fleets)), np.nan)
    if catch is not None:
        year, fleet = (
            _places(catch, "dead_catch", "year", years, "stock_history"),
            pd.Index(fleets).get_indexer(_names(catch)),
        )
        for row in catch.index[fleet < 0][:1]:
            message = f"{quoted(catch['fleet'][row])} is not in fishing_at_age."
            raise InputError(Problem(message, suggest(catch["fleet"][row], fleets), "dead_catch", row, "fleet"))
        for tonnes, column in ((dead, "dead_weight"), (kept, "kept_weight")):
            if column in catch:
                tonnes[year.min() :] = 0
                np.add.at(tonnes, (year, fleet), catch[column].to_numpy(float))
    spawning, recruits, f = table.reindex(columns=["spawning_biomass", "recruits", "f"]).to_numpy(float).T
    return Past(years, spawning, recruits, f, dead, kept)


def _worked_back(numbers: Floats, biology: AtAge, fleets: Fleets) -> Floats:
    """The plus group is split as it would be in a steady stock."""
    survival = np.exp(-biology.natural_mortality - fleets.f.sum(axis=0))
    return np.concatenate(
        [numbers[1:-1] / survival[:-2], [numbers[-1] * (1 - survival[-1]) / survival[-2]], numbers[-1:]]
    )


def recreational_fleets(data: DataSet, fleets: tuple[str, ...]) -> tuple[str, ...]:
    """Those that the user marked or, with none marked, those whose names start with recreational."""
    if not (given := data.setting("recreational_fleet")):
        return tuple(name for name in fleets if key(name).startswith("recreational"))
    if given.lower() == "none":
        return ()
    known = {plain(name): name for plain in (key, str.casefold, str) for name in fleets}
    names = [name.strip() for name in given.replace(";", ",").split(",") if name.strip()]
    found = [known.get(name) or known.get(name.casefold()) or known.get(key(name)) for name in names]
    refuse(
        Problem(
            f"No fleet is called {quoted(name)}.", f"Use any of: {listed(fleets, 30)}.", setting="recreational_fleet"
        )
        for name, fleet in zip(names, found, strict=True)
        if fleet is None
    )
    return tuple(name for name in fleets if name in found)
