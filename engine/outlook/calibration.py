"""Ours: the limits model on each draw's stock at length, scaled so that the current rule takes the last catch."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..errors import InputError, Problem, quoted
from ..limits.bag_limit import apply_bag_limit
from ..limits.fishery import Anglers, Fishery, PopulationCatch
from ..limits.size_limit import Sorted, legal_shares, sort_by_size
from ..rules import Rule, RuleArray
from ..stock import dynamics
from ..stock.operating import fleet_named
from ..stock.states import States
from ..stock.stock import Stock
from .fleet import RecreationalFleet
from .lengths import age_length_key, at_length

_MOST_STEPS = 60
_TOLERANCE = 1e-8
_LONGEST_STEP = 3.0
_LARGEST_MEAN_BAG = 1e6


@dataclass(frozen=True, eq=False)
class Catch:
    """A year's fishing by today's number of trips. The last axis of the counts is length."""

    kept: Floats
    dead: Floats
    mean_bag: Floats


@dataclass(frozen=True, eq=False)
class Calibration:
    """The fleet in the last year of catch. The first axis of the arrays after `key` is that of the draws."""

    key: Floats
    mid_year: Floats
    """Numbers at age."""
    stock_at_length: Floats
    catchability: Floats
    """The stock at length times this, times `by_size`, is the catch."""
    now: Catch


def by_size(fleet: RecreationalFleet, rules: RuleArray) -> Sorted:
    """The shape of the catch under each minimum size (a row): per fish in the stock, if selectivity is given."""
    fishery = fleet.fishery
    if fleet.selectivity is None:
        parts = vars(sort_by_size(fishery, rules)).values()
        return Sorted(*np.broadcast_arrays(*parts))
    legal = legal_shares(fishery.classes, rules, fishery.anglers.undersize_retention)
    by_choice = fleet.selectivity * _share_released_by_choice(fishery)
    wanted = fleet.selectivity - by_choice
    return Sorted(wanted * legal, wanted * (1 - legal), np.broadcast_to(by_choice, legal.shape))


def _share_released_by_choice(fishery: Fishery) -> Floats | float:
    catch = fishery.catch
    if isinstance(catch, PopulationCatch):
        return 0.0
    whole = catch.keepable + catch.released_other
    return catch.released_other / np.where(whole > 0, whole, 1)


def predict_catch(
    fishery: Fishery, anglers: Anglers, shape: Sorted, available: Floats, bag_limit: Floats | float, others: Rule
) -> Catch:
    """The limits model, on a catch of `shape` × `available`."""
    keepable, none = shape.keepable * available, np.zeros(1)
    fate = apply_bag_limit(fishery.classes, Sorted(keepable, none, none), fishery.trips, bag_limit, anglers, others)
    if not fishery.release_mortality:
        return Catch(fate.kept, fate.kept, fate.mean_bag)
    # Only stopping changes the other releases, and it changes every length alike.
    released = (shape.released_size + shape.released_other) * available * fate.caught_share[..., None]
    return Catch(fate.kept, fate.kept + fishery.release_mortality * (fate.released_bag + released), fate.mean_bag)


def calibrate(stock: Stock, states: States, fleet: RecreationalFleet) -> Calibration:
    """Solve each draw's A by the secant method on logarithms, in which the catch is close to a straight line."""
    fishery, position = fleet.fishery, fleet_named(stock, fleet.name)
    wanted_kg, weights = 1000 * stock.catch_t[-1, position], fishery.classes.weights_kg
    if not wanted_kg:
        message = f"{quoted(fleet.name)} caught nothing in {stock.years[-1]}, so the rule has no catch to start from."
        raise InputError(Problem(message, "Give its catch in the last year.", "catch", column=fleet.name))
    key = age_length_key(stock.biology.lengths, fishery.classes, fleet.length_cv)
    mid_year = states.previous_numbers * dynamics.half_year_survival(states.natural_mortality)
    fish = at_length(mid_year, key)
    bag_limit, min_size, max_size = fishery.current.bounds
    shape = by_size(fleet, RuleArray(np.array(bag_limit), np.array([min_size]), np.array(max_size), fishery.current))
    available = np.ones_like(fish) if fleet.selectivity is None else fish

    def attempt(log_scale: Floats, rows: slice) -> tuple[Catch, Floats]:
        catch = predict_catch(
            fishery, fishery.anglers, shape, available[rows] * np.exp(log_scale)[:, None], bag_limit, fishery.current
        )
        taken = (catch.dead if fleet.catch_counts == "dead" else catch.kept) @ weights
        return catch, np.log(np.maximum(taken, 1e-200) / wanted_kg)

    def solve(log_scale: Floats, slope: Floats, rows: slice) -> tuple[Floats, Floats, Catch]:
        catch, miss = attempt(log_scale, rows)
        for _ in range(_MOST_STEPS):
            if (unsettled := np.abs(miss) > _TOLERANCE).any() and catch.mean_bag.max() < _LARGEST_MEAN_BAG:
                step, before = unsettled * np.clip(-miss / slope, -_LONGEST_STEP, _LONGEST_STEP), miss
                log_scale = log_scale + step
                catch, miss = attempt(log_scale, rows)
                slope = np.clip(np.divide(miss - before, step, out=np.ones_like(step), where=unsettled), 1e-9, 1)
            elif not unsettled.any():
                return log_scale, slope, catch
        raise InputError(_out_of_reach(stock, fleet, wanted_kg / 1000))

    # With no bag limit the catch is proportional to A. The first draw shows the others how far the limit bends that.
    unbent = -_log_unlimited_kg(fleet, shape, available) + np.log(wanted_kg)
    if not np.isfinite(unbent).all():
        raise InputError(_out_of_reach(stock, fleet, wanted_kg / 1000))
    log_scale, slope, now = solve(unbent[:1], np.ones(1), slice(1))
    if len(fish) > 1:
        log_scale, _, now = solve(unbent + log_scale - unbent[0], slope, slice(None))
    catchability = np.exp(log_scale)[:, None] * available / fish
    return Calibration(key, mid_year, fish, catchability, now)


def _log_unlimited_kg(fleet: RecreationalFleet, shape: Sorted, available: Floats) -> Floats:
    dying = fleet.fishery.release_mortality * (fleet.catch_counts == "dead")
    counted = (shape.keepable + dying * (shape.released_size + shape.released_other))[0]
    kilos = available @ (counted * fleet.fishery.classes.weights_kg)
    return np.log(kilos, out=np.full_like(kilos, np.nan), where=kilos > 1e-50)


def _out_of_reach(stock: Stock, fleet: RecreationalFleet, tonnes: float) -> Problem:
    return Problem(
        f"Under the current rule, {fleet.fishery.trips:,.0f} trips cannot take the {tonnes:,.6g} t that "
        f"{quoted(fleet.name)} caught in {stock.years[-1]}.",
        "Check that the trips, the current limits, the lengths and that catch are all of the same fishery and year.",
        setting="trips",
    )
