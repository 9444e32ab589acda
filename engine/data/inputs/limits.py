"""A data set as the limits model's `Fishery`."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from ... import bags
from ...arrays import Floats
from ...bag_sizes import share_over
from ...caveats import critical, note
from ...errors import InputError, Problem, quoted, refuse
from ...limits.back_calculation import ObservedHarvest, from_harvest, to_harvest_number
from ...limits.fishery import Anglers, Classes, Fishery, MeasuredCatch, PopulationCatch, Scope
from ...limits.model import fates
from ...limits.size_limit import legal_shares
from ...results import applicable
from ...rules import RuleArray
from ..dataset import DataSet
from ..subsets import baseline, baseline_warnings
from . import records
from .bags import angler_bags
from .lengths import (
    SIZE_SETTINGS,
    by_class,
    check_lengths,
    current_rule,
    kept_at_length,
    length_classes,
    released_at_length,
)
from .weights import with_weights

MOST_STOCKS = 200
_NO_CATCH = PopulationCatch({})


def limits_input(data: DataSet) -> Fishery:
    """The input of the limits model, with whatever the data set leaves out worked out from its tables.

    Parameters
    ----------
    data : DataSet
        With records of parties, bags of single anglers, or settings that describe the bags. Lengths are optional, as
        measured fish or as a stock at length.

    Returns
    -------
    limits.Fishery
        In fish and kg a year, and the data set's unit of length.
    """
    return fishery_and_harvest(data)[0]


def fishery_and_harvest(data: DataSet) -> tuple[Fishery, ObservedHarvest | None]:
    """The fishery, and in the measured form the harvest from which its catch was worked out."""
    data, left_out = baseline(data), baseline_warnings(data)
    refuse(_missing(data))
    table, current = data.tables.get("lengths"), current_rule(data)
    classes, warnings = Classes.unmeasured(data.setting("length_unit")), [_NO_LENGTHS]
    if table is not None:
        classes, warnings = with_weights(data, length_classes(data))
    catch, fish = _NO_CATCH, np.ones(1)
    if table is not None and "population" in table:
        catch = data.once("catch", ("exploitation_rate", *SIZE_SETTINGS), lambda: _population_catch(data, classes))
        fish = next(iter(catch.by_stock.values()))
    elif table is not None:
        fish = kept_at_length(data, classes)

    from_records = records.has_records(data)
    totals = (
        records.yearly_totals(data) if from_records else _totals(data, None if catch.by_stock else float(fish.sum()))
    )
    data, fitted = _with_fitted_bags(data)
    anglers = _anglers(data, classes, fish)
    if anglers.records is not None and anglers.records.fit is not None:
        fitted = [*records.parties_input(data).warnings, *records.fit_warnings(data, anglers.records.fit)]
    warnings = [*totals.warnings, *fitted, *warnings]
    if "release_mortality" not in data.settings:
        warnings.append("Every released fish is taken to survive, since release_mortality is not set.")
    fishery = Fishery(
        classes, catch, totals.trips, anglers, current, data.setting("release_mortality"), (), totals.scope
    )

    harvest = None
    if not catch.by_stock:
        harvest = _harvest(data, classes, fish, totals)
        if np.isnan(anglers.bag_shape):
            fishery, solved = _with_shape_from_empty_trips(data, fishery, harvest)
            warnings.append(solved)
        fishery = from_harvest(fishery, harvest)[0]
        warnings += _measured_warnings(data, fishery, harvest)
    elif from_records:
        fishery = to_harvest_number(fishery, totals.kept)[0]
    return replace(fishery, warnings=(*left_out, *warnings)), harvest


_NO_LENGTHS = "No fish lengths are in the data, so the results are for limits on number alone, in numbers of fish."


def _missing(data: DataSet) -> list[Problem]:
    table, has_bags = data.tables.get("lengths", pd.DataFrame()), "bags" in data.tables
    of_population, problems = "population" in table, []
    if not records.has_records(data):
        shape_known = has_bags or ("empty_trip_share" in data.settings and not of_population)
        needed = {
            "trips": of_population or not (has_bags or "trips" in data.tables),
            "bag_shape": not shape_known,
            "exploitation_rate": of_population,
            "harvest_number": table.empty and not (has_bags or "trips" in data.tables),
        }
        problems = data.lacks(settings=tuple(name for name, is_needed in needed.items() if is_needed))
        if table.empty and not has_bags and len(problems) == 3:
            return data.lacks(tables=("trips", "lengths"))
        if any(problem.setting == "bag_shape" for problem in problems):
            message = "Nothing says how the fish are shared among trips."
            remedy = "Add a table of trips or of bags, or set empty_trip_share (the trips that keep no fish) or this."
            problems = [replace(p, message=message, remedy=remedy) if p.setting == "bag_shape" else p for p in problems]
    if of_population != ("selectivity" in table) and (of_population or "kept" not in table):
        column = "selectivity" if of_population else "population"
        remedy = "Give both population and selectivity, or else only measured fish, in a column called kept."
        problems.append(Problem("This column is missing.", remedy, "lengths", column=column))
    return problems


def _totals(data: DataSet, measured: float | None) -> records.YearlyTotals:
    """With fitted bags: the settings, and for one that is missing, the fish per trip that were seen."""
    trips, kept = data.setting("trips"), data.setting("harvest_number")
    if trips and (kept or measured is None):
        return records.YearlyTotals(trips, kept or 0.0, None, "trips", Scope(), ())
    seen, seen_kept = 0.0, 0.0
    if "bags" in data.tables:
        counted = angler_bags(data)
        under_this_limit = counted.limit == current_rule(data).bounds[0]
        counts = counted.trips * (under_this_limit if under_this_limit.any() else 1)
        seen, seen_kept = float(counts.sum()), float(np.dot(counts, counted.kept))
    elif "trips" in data.tables:
        recorded = records.yearly_totals(data)
        if not trips:
            return recorded
        seen, seen_kept = recorded.trips, recorded.kept

    warning: str
    if trips and measured and "lengths" in data.tables and not (seen and measured < 0.5 * trips * seen_kept / seen):
        kept, is_sample = measured, "kept" not in data.tables["lengths"] or measured < 0.25 * trips
        warning = (critical if is_sample else str)(
            f"No harvest_number is set, so the {kept:,.0f} fish in the lengths table are taken as the whole year's "
            f"harvest: {kept / trips:.2g} fish a trip." + " If they are a sample, the result is wrong." * is_sample
        )
    elif not seen_kept:
        raise InputError(*data.lacks(settings=("trips", "harvest_number")))
    elif trips or kept:
        scale = trips / seen if trips else kept / seen_kept
        trips, kept = scale * seen, scale * seen_kept
        warning = f"At the {kept / trips:.3g} fish a trip that were seen, {trips:,.0f} trips keep {kept:,.0f} fish."
    else:
        return records.YearlyTotals(seen, seen_kept, None, "trips", Scope(is_sample=True), (records.NO_SCALE,))
    return records.YearlyTotals(trips, kept, None, "trips", Scope(), (warning,))


def _harvest(data: DataSet, classes: Classes, kept: Floats, totals: records.YearlyTotals) -> ObservedHarvest:
    """Records give the number of fish released, and any that were measured give their lengths."""
    scale = totals.kept / kept.sum()
    released = released_at_length(data, classes) if "released" in data.tables.get("lengths", ()) else None
    if released is None or (totals.released and not released.any()):
        return ObservedHarvest(scale * kept, None, totals.released)
    return ObservedHarvest(scale * kept, released * (totals.released / released.sum() if totals.released else scale))


def scaled_to_harvest(data: DataSet) -> DataSet:
    """A stock at length, with the exploitation rate at which the current rule keeps `harvest_number`."""
    if records.has_records(data):
        return data
    scale = float(to_harvest_number(limits_input(data), data.setting("harvest_number"))[1])
    if not 0 < (rate := data.setting("exploitation_rate") * scale) <= 1:
        message = "The stock in the lengths table is too small to supply that harvest."
        raise InputError(Problem(message, "Check that both are of the same fishery.", setting="harvest_number"))
    return data.with_settings({"exploitation_rate": rate}, "Solved from the fish kept a year")


def fitted_settings(data: DataSet) -> list[str]:
    """The settings that come from the bags table, since the data set does not give them."""
    names = ("bag_shape", "bag_noncompliance") if "bags" in data.tables else ()
    return [name for name in names if name not in data.settings]


def _with_shape_from_empty_trips(data: DataSet, fishery: Fishery, harvest: ObservedHarvest) -> tuple[Fishery, str]:
    """V at which the share of trips that keep none is `empty_trip_share`. That share rises with V."""
    wanted, total = data.setting("empty_trip_share"), ObservedHarvest(harvest.kept.sum(keepdims=True))

    def under(shape: float) -> Fishery:
        return replace(fishery, anglers=replace(fishery.anglers, bag_shape=shape))

    def surplus(shape: float) -> float:
        mean = fates(from_harvest(replace(under(shape), classes=Classes.unmeasured("cm")), total)[0]).mean_bag
        return float(1 - share_over(0, mean, shape) - wanted)

    if not surplus(1) <= 0 <= surplus(1000):
        message = (
            f"With {harvest.kept.sum() / fishery.trips:.2g} fish a trip, from {surplus(1) + wanted:.0%} to "
            f"{surplus(1000) + wanted:.0%} of trips keep none, so it cannot be {wanted:.0%}."
        )
        raise InputError(Problem(message, "Check it, and check trips and harvest_number.", setting="empty_trip_share"))
    shape = brentq(surplus, 1, 1000, xtol=1e-10)
    return under(shape), note(f"From the trips that keep no fish, the unevenness of bags is {shape:.3g}.")


def _with_fitted_bags(data: DataSet) -> tuple[DataSet, list[str]]:
    """Both are always fitted together, so that setting one never moves the other."""
    if not (names := fitted_settings(data)):
        return data, []
    found = data.once("bag fit", ("current_bag_limit",), lambda: bags.estimate(angler_bags(data)))
    values = {name: value for name in names if (value := getattr(found, name)) is not None}
    shown = " and ".join(f"{name} {value:.3g}" for name, value in values.items())
    return data.with_settings(values), [
        *([note(f"Fitted from the bags table: {shown}.")] if values else []),
        *found.warnings,
    ]


def _anglers(data: DataSet, classes: Classes, fish: Floats) -> Anglers:
    smallest, grading = data.setting("smallest_size"), data.setting("high_grading")
    recorded = records.recorded_bags(data) if records.has_records(data) else None
    return Anglers(
        bag_shape=(data.setting("bag_shape") or np.nan) if recorded is None else 1 + recorded.rate / recorded.size,
        noncompliance=(data.setting("bag_noncompliance") or 0.0) if recorded is None else recorded.noncompliance,
        undersize_retention=data.setting("undersize_retention"),
        smallest_size=2 / 3 * float(classes.lengths[fish > 0][0]) if smallest is None else smallest,
        stop_at_limit=data.setting("stop_at_limit"),
        high_grading=float(recorded is None) if grading is None else grading,
        party_size=int(data.setting("party_size")) if recorded is None else 1,
        records=recorded,
    )


def _population_catch(data: DataSet, classes: Classes) -> PopulationCatch:
    table = data.tables["lengths"]
    # Records give the scale of the catch, so with them any small rate will do.
    caught = (data.setting("exploitation_rate") or 1e-3) * table["selectivity"] * table["population"]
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


def _measured_warnings(data: DataSet, fishery: Fishery, harvest: ObservedHarvest) -> list[str]:
    catch, kept, current = fishery.catch, harvest.kept, fishery.current
    assert isinstance(catch, MeasuredCatch)
    (bag_limit, min_size, max_size), per_trip = current.bounds, kept.sum() / fishery.trips
    illegal = kept @ (legal_shares(fishery.classes, RuleArray.of(current), 0.0) == 0) / kept.sum()
    measured = measured_count(data) if fishery.anglers.records is not None and fishery.classes.are_measured else None
    doubts = {
        critical(f"Only {measured or 0:.0f} kept fish were measured, so what a size limit does is very uncertain."):
            measured is not None and measured < 30,
        critical(f"The harvest is {per_trip:,.1f} fish a trip, above the bag limit. Check trips and harvest_number."):
            per_trip > bag_limit > 0,
        critical(f"{illegal:.0%} of the kept fish are outside the current size limits. Check those limits."):
            illegal > 0.2,
        "No released fish is outside the current size limits, so a looser limit adds nothing to the harvest.":
            catch.has_releases and not np.any(catch.released_size) and (min_size > 0 or max_size < np.inf),
        "The stock column is not used with measured lengths, so its rows were added together.":
            "stock" in data.tables.get("lengths", ()),
        "Anglers who stop at the limit also release fewer fish of illegal size. With no released column, the "
        "changes in releases and dead fish leave that out.":
            not fishery.counts_releases and data.setting("stop_at_limit") > 0,
    }  # fmt: skip
    return applicable(doubts)


def measured_count(data: DataSet) -> float | None:
    """How many kept fish were measured. Fractions have been scaled, and do not say."""
    table = data.tables["lengths"]
    if "kept" not in table:
        return float(len(table))
    return None if (table["kept"] % 1).any() else float(table["kept"].sum())
