"""A data set as the limits model's `Fishery`."""

import numpy as np
import pandas as pd

from ... import bags
from ...arrays import Floats
from ...errors import InputError, Problem, quoted, refuse
from ...limits.fishery import Anglers, Classes, Fishery, MeasuredCatch, PopulationCatch
from ...limits.measured import mean_bag_for, undo_current_rule
from ...limits.model import fates
from ...limits.size_limit import retention
from ...results import applicable
from ...units import CM_PER_UNIT
from ..dataset import DataSet
from .bags import bags_input
from .lengths import (
    SIZE_SETTINGS,
    by_class,
    check_lengths,
    current_rule,
    kept_at_length,
    length_classes,
    released_at_length,
)

MOST_STOCKS = 200


def limits_input(data: DataSet) -> Fishery:
    """The fishery, from either form of the lengths table."""
    table = data.tables.get("lengths", pd.DataFrame())
    of_population = "population" in table
    needed = ("weight_a", "weight_b", "trips", *["bag_shape"] * ("bags" not in data.tables))
    needed += ("exploitation_rate",) * of_population
    problems = data.lacks(tables=("lengths",), settings=needed)
    if of_population != ("selectivity" in table) and (of_population or "kept" not in table):
        column = "selectivity" if of_population else "population"
        remedy = "Give both population and selectivity, or else only measured fish, in a column called kept."
        problems.append(Problem("This column is missing.", remedy, "lengths", column=column))
    refuse(problems)

    classes, current = length_classes(data), current_rule(data)
    data, warnings = _with_fitted_bags(data)
    warnings += _weight_warnings(data, classes)
    catch: PopulationCatch | MeasuredCatch
    if of_population:
        catch = data.once("catch", ("exploitation_rate", *SIZE_SETTINGS), lambda: _population_catch(data, classes))
        anglers = _anglers(data, classes, next(iter(catch.by_stock.values())))
    else:
        kept = kept_at_length(data, classes)
        anglers = _anglers(data, classes, kept)
        scale = (data.setting("harvest_number") or kept.sum()) / kept.sum()
        released = scale * released_at_length(data, classes) if "released" in table else None
        catch = undo_current_rule(classes, scale * kept, released, data.setting("trips"), anglers, current)
        warnings += _measured_warnings(data, classes, scale * kept, catch)
    if "release_mortality" not in data.settings:
        warnings.append("Every released fish is taken to survive, since release_mortality is not set.")
    return Fishery(
        classes, catch, data.setting("trips"), anglers, current, data.setting("release_mortality"), tuple(warnings)
    )


def scaled_to_harvest(data: DataSet) -> DataSet:
    """A stock at length, with the exploitation rate at which the current rule keeps `harvest_number`."""
    fishery = limits_input(data)
    bounds = fishery.current.bounds
    wanted = mean_bag_for(data.setting("harvest_number"), fishery.trips, bounds[0], fishery.anglers)
    rate = data.setting("exploitation_rate") * wanted / (float(fates(fishery, *bounds).mean_bag) or np.nan)
    if not rate <= 1:
        message = "The stock in the lengths table is too small to supply that harvest."
        raise InputError(Problem(message, "Check that both are of the same fishery.", setting="harvest_number"))
    return data.with_settings({"exploitation_rate": rate}, "Solved from the fish kept a year")


def fitted_settings(data: DataSet) -> list[str]:
    """The settings that come from the bags table, since the data set does not give them."""
    names = ("bag_shape", "bag_noncompliance") if "bags" in data.tables else ()
    return [name for name in names if name not in data.settings]


def _with_fitted_bags(data: DataSet) -> tuple[DataSet, list[str]]:
    """Both are always fitted together, so that setting one never moves the other."""
    if not (names := fitted_settings(data)):
        return data, []
    found = data.once("bag fit", ("current_bag_limit",), lambda: bags.estimate(bags_input(data)))
    values = {name: value for name in names if (value := getattr(found, name)) is not None}
    shown = " and ".join(f"{name} {value:.3g}" for name, value in values.items())
    return data.with_settings(values), [*([f"Fitted from the bags table: {shown}."] if values else []), *found.warnings]


def _anglers(data: DataSet, classes: Classes, fish: Floats) -> Anglers:
    smallest = data.setting("smallest_size")
    return Anglers(
        bag_shape=data.setting("bag_shape"),
        noncompliance=data.setting("bag_noncompliance") or 0.0,
        undersize_retention=data.setting("undersize_retention"),
        smallest_size=2 / 3 * float(classes.lengths[fish > 0][0]) if smallest is None else smallest,
        stop_at_limit=data.setting("stop_at_limit"),
    )


def _population_catch(data: DataSet, classes: Classes) -> PopulationCatch:
    table = data.tables["lengths"]
    caught = data.setting("exploitation_rate") * table["selectivity"] * table["population"]
    stocks = table.groupby(table["stock"] if "stock" in table else pd.Series("current", table.index), sort=False)
    if stocks.ngroups > MOST_STOCKS:
        message = f"There are {stocks.ngroups:,} stocks, and the limit is {MOST_STOCKS}."
        raise InputError(Problem(message, "Keep those that you want to compare.", "lengths", column="stock"))
    by_stock = {str(name): by_class(classes, rows, caught[rows.index]) for name, rows in stocks}
    problems = [
        Problem(f"No fish of stock {quoted(name)} can be caught.", "Check its population and selectivity.", "lengths")
        for name, fish in by_stock.items()
        if not fish.any()
    ]
    if len(too_many := table.index[caught > table["population"] * (1 + 1e-9)]):
        message = "Selectivity × exploitation_rate is above 1, which would catch more fish than there are."
        problems.append(
            Problem(message, "Scale selectivity to be near 1 at most.", "lengths", too_many[0], "selectivity")
        )
    refuse(problems)
    check_lengths(data, caught, kept=False)
    return PopulationCatch(by_stock)


def _weight_warnings(data: DataSet, classes: Classes) -> list[str]:
    """From eels to sunfish, a fish weighs between 0.05% and 10% of a cube of water of its length."""
    middle = len(classes.lengths) // 2
    length, grams = classes.lengths[middle], 1000 * classes.weights_kg[middle]
    cube = (length * CM_PER_UNIT[classes.unit]) ** 3
    if 0.0005 * cube <= grams <= 0.1 * cube:
        return []
    return [
        f"A fish of {length:g} {classes.unit} would weigh {grams:,.3g} g, which is unlikely. Check that weight_a "
        f"and weight_b give grams from lengths in {classes.unit}."
    ]


def _measured_warnings(data: DataSet, classes: Classes, kept: Floats, catch: MeasuredCatch) -> list[str]:
    current, per_trip = current_rule(data), kept.sum() / data.setting("trips")
    bag_limit, min_size, max_size = current.bounds
    illegal = kept @ (retention(classes, min_size, max_size, 0.0) == 0) / kept.sum()
    doubts = {
        f"No harvest_number is set, so the {kept.sum():,.0f} fish in the lengths table are taken as the whole year's "
        f"harvest: {per_trip:.2g} fish a trip.": data.setting("harvest_number") is None,
        f"The harvest is {per_trip:,.1f} fish a trip, above the bag limit. Check trips and harvest_number.":
            per_trip > bag_limit > 0,
        f"{illegal:.0%} of the kept fish are outside the current size limits. Check those limits.": illegal > 0.2,
        "No released fish is outside the current size limits, so a looser limit adds nothing to the harvest.":
            catch.has_releases and not np.any(catch.released_size) and (min_size > 0 or max_size < np.inf),
        "The stock column is not used with measured lengths, so its rows were added together.":
            "stock" in data.tables["lengths"],
        "Anglers who stop at the limit also release fewer fish of illegal size. With no released column, the "
        "changes in releases and dead fish leave that out.":
            not catch.has_releases and data.setting("stop_at_limit") > 0,
    }  # fmt: skip
    return applicable(doubts)
