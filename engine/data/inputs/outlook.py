"""A data set as the `RecreationalFleet` that puts a rule into the stock's projection."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...caveats import critical
from ...errors import InputError, Problem, listed, quoted, suggest
from ...limits.fishery import Fishery, MeasuredCatch, Scope
from ...limits.model import fates
from ...outlook.fleet import RecreationalFleet
from ...outlook.lengths import accepted_key, mid_year_numbers
from ...results import applicable
from ...stock.accepted.assessment import RECREATIONAL, AcceptedAssessment
from ...stock.stock import Stock
from ..dataset import DataSet
from ..subsets import baseline
from ..words import key
from .accepted import accepted_input, has_accepted
from .lengths import by_class
from .limits import limits_input
from .stock import stock_input

_Part = TypeVar("_Part")


def outlook_input(data: DataSet) -> RecreationalFleet:
    """Join a data set's limits model to one of the fleets of its stock.

    Parameters
    ----------
    data : DataSet
        With the tables of the limits model, and those of our own assessment or of an accepted one.

    Returns
    -------
    RecreationalFleet
        For `engine.outlook.project` and `engine.outlook.grid`.

    Raises
    ------
    InputError
        With every fault that was found.
    """
    if has_accepted(data):
        return _of_accepted(data)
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


def _of_accepted(data: DataSet) -> RecreationalFleet:
    """Only changes in the limits model's catch are used, so its scale does not matter, and it needs no weights."""
    stock, fishery = accepted_input(data), limits_input(data)
    if not stock.recreational:
        message = "No fleet is marked as recreational, so it is not known which ones the limits apply to."
        remedy = f"Choose among {listed(stock.fleets.names, 20)}, with any fleets of their discards."
        raise InputError(Problem(message, remedy, setting="recreational_fleet"))
    if not stock.fleet_catch_t @ stock.members(RECREATIONAL):
        message = f"These fleets caught nothing in {stock.last_year}, so the rule has no fishing to change."
        raise InputError(Problem(message, "Mark others.", setting="recreational_fleet"))
    shares = accepted_key(stock, fishery.classes)
    if not (kept := fates(fishery).kept).sum() > 0:
        message = "Nothing is kept under the current rule, so no change from it can be worked out."
        raise InputError(Problem(message, "Check the current limits.", setting="current_bag_limit"))
    fish = mid_year_numbers(stock, stock.last_numbers)[:, None] * shares
    strange = kept @ (fish.sum(axis=0) < 1e-7 * fish.sum()) / kept.sum()
    warnings: dict[str, object] = {
        critical(
            f"{strange:.0%} of the kept fish are of lengths that the assessed stock hardly has. Check that both are "
            "of one species, and the unit of length."
        ): strange > 0.05,
        critical("The trips cover part of the year, and a rule is taken to do the same in the rest of it."):
            bool(fishery.scope.months),
    }  # fmt: skip
    if not fishery.classes.are_weighed:
        fishery = replace(fishery, classes=replace(fishery.classes, weights_kg=_weights_at_length(stock, fish)))
    trend, elasticity = data.setting("trip_trend"), data.setting("trip_elasticity")
    cv = 0.0 if stock.biology.length_cvs is None else float(stock.biology.length_cvs.mean())
    return RecreationalFleet(RECREATIONAL, fishery, cv, None, "dead", trend, elasticity, tuple(applicable(warnings)))


def _weights_at_length(stock: AcceptedAssessment, fish: Floats) -> Floats:
    """The mean weight of the ages in each class, from the fish as ages × classes."""
    marked = stock.members(RECREATIONAL)
    at_age = np.average(stock.fleets.weights_kg[marked], axis=0, weights=stock.fleets.f[marked] + 1e-100)
    return at_age @ (fish + 1e-250) / (fish + 1e-250).sum(axis=0)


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
