"""A data set as the `RecreationalFleet` that puts a rule into the stock's projection."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...errors import InputError, Problem, listed, quoted, suggest
from ...limits.fishery import Fishery, MeasuredCatch, Scope
from ...outlook.fleet import RecreationalFleet
from ...results import applicable
from ...stock.stock import Stock
from ..dataset import DataSet
from ..subsets import baseline
from ..words import key
from .lengths import by_class
from .limits import limits_input
from .stock import stock_input

_Part = TypeVar("_Part")


def outlook_input(data: DataSet) -> RecreationalFleet:
    """Join a data set's limits model to one of the fleets of its stock.

    Parameters
    ----------
    data : DataSet
        With the tables of both the limits model and the stock assessment.

    Returns
    -------
    RecreationalFleet
        For `engine.outlook.project` and `engine.outlook.grid`.

    Raises
    ------
    InputError
        With every fault that was found.
    """
    problems = data.lacks(tables=("lengths",), settings=("length_cv",))

    def attempt(build: Callable[[], _Part]) -> _Part | None:
        try:
            return build()
        except InputError as error:
            problems.extend(error.problems)
            return None

    fishery, name = attempt(lambda: limits_input(data)), attempt(lambda: _fleet_name(data, stock_input(data)))
    data = baseline(data) if fishery else data
    selectivity = attempt(lambda: _selectivity(data, fishery)) if fishery and "lengths" in data.tables else None
    if fishery and fishery.classes.are_measured and not fishery.classes.are_weighed:
        problems += data.lacks(settings=("weight_a", "weight_b"))
    if fishery and fishery.scope != Scope():
        message = "The records cover part of the fishery or of the year, and the stock's catch covers all of both."
        problems.append(Problem(message, "Set the angler trips in a whole year.", setting="trips"))
    if problems or fishery is None or name is None:
        raise InputError(*dict.fromkeys(problems))
    return RecreationalFleet(
        name, fishery, data.setting("length_cv"), selectivity, data.setting("recreational_catch"),
        data.setting("trip_trend"), data.setting("trip_elasticity"), tuple(_warnings(data, fishery, name, selectivity)),
    )  # fmt: skip


def _fleet_name(data: DataSet, stock: Stock) -> str:
    catches, given = stock.last_catch_t, data.setting("recreational_fleet")
    names = {key(name): name for name in catches}
    name = names.get(key(given or "recreational"), next(iter(catches)) if len(catches) == 1 and not given else None)
    if name is None and given:
        message = f"No fleet with a catch is called {quoted(given)}."
        raise InputError(Problem(message, suggest(given, catches), setting="recreational_fleet"))
    if name is None:
        message = "No fleet is called recreational, so it is not known which one the limits apply to."
        raise InputError(Problem(message, f"Set it to one of: {listed(catches, 12)}.", setting="recreational_fleet"))
    if not catches[name]:
        message = f"{quoted(name)} caught nothing in {stock.years[-1]}, so the rule has no catch to start from."
        row = data.tables["catch"]["year"].idxmax()
        raise InputError(Problem(message, "Give its catch in the last year.", "catch", row, name))
    return name


def _selectivity(data: DataSet, fishery: Fishery) -> Floats | None:
    """Rows of one length are averaged by their fish. The current stock's rows come before those of other stocks."""
    table, classes = data.tables["lengths"], fishery.classes
    if "selectivity" not in table:
        return None
    every = pd.Series(1.0, table.index)
    current = every * (table["stock"] == table["stock"].iloc[0]) if fishery.stocks and "stock" in table else every
    selectivity = np.zeros(len(classes.lengths))
    for weights in (every, current, current * table["population" if fishery.stocks else "kept"]):
        total = by_class(classes, table, weights)
        np.divide(by_class(classes, table, weights * table["selectivity"]), total, out=selectivity, where=total > 0)
    if isinstance(fishery.catch, MeasuredCatch) and not selectivity @ fishery.catch.keepable:
        remedy = "Give the relative chance of being caught at each length, or remove the column."
        raise InputError(Problem("It is 0 wherever fish were kept.", remedy, "lengths", column="selectivity"))
    return selectivity


def _warnings(data: DataSet, fishery: Fishery, name: str, selectivity: Floats | None) -> list[str]:
    doubts = {
        "The lengths table has no selectivity column, so selectivity is taken as the measured catch ÷ the assessed "
        "stock at each length in the last year of catch. It is as rough as that sample of lengths.":
            selectivity is None,
        f"The catch of {quoted(name)} is taken to include the released fish that die. If it is the fish kept alone, "
        "set recreational_catch to harvest.":
            fishery.release_mortality > 0 and "recreational_catch" not in data.settings,
    }  # fmt: skip
    return applicable(doubts)
