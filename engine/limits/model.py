"""The joint model: size limit, then bags, then bag limit, for any array of rules at once."""

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..bag_sizes import share_over
from .bag_limit import Fates, apply_bag_limit
from .fishery import AS_NOW, Anglers, Fishery, Scenario
from .size_limit import beyond_the_data, sort_by_size

Totals = dict[str, Floats]
"""An array for each field of `Prediction`, with NaN where the data cannot say."""


def anglers_under(fishery: Fishery, scenario: Scenario) -> Anglers:
    if scenario.noncompliance is None:
        return fishery.anglers
    return Anglers(**vars(fishery.anglers) | {"noncompliance": scenario.noncompliance})


def fates(
    fishery: Fishery, bag_limit: ArrayLike, min_size: ArrayLike, max_size: ArrayLike, scenario: Scenario = AS_NOW
) -> Fates:
    """The catch at length by its fate. The limits broadcast together, and are given as `Rule.bounds` gives them."""
    catch = sort_by_size(fishery, min_size, max_size, scenario.stock).times(scenario.effort * scenario.catch_rate)
    trips = fishery.trips * scenario.effort
    return apply_bag_limit(fishery.classes.lengths, catch, trips, bag_limit, anglers_under(fishery, scenario))


def sums(fishery: Fishery, fate: Fates) -> Totals:
    """Numbers and weights over all lengths."""
    weights = fishery.classes.weights_kg
    totals = {
        "harvest_number": fate.kept.sum(axis=-1),
        "harvest_weight_kg": fate.kept @ weights,
        "released_size_number": fate.released_size.sum(axis=-1),
        "released_bag_number": fate.released_bag.sum(axis=-1),
        "released_other_number": fate.released_other.sum(axis=-1),
    }
    released = totals["released_size_number"] + totals["released_bag_number"] + totals["released_other_number"]
    return totals | {
        "released_number": released,
        "dead_number": totals["harvest_number"] + fishery.release_mortality * released,
        "dead_weight_kg": totals["harvest_weight_kg"] + fishery.release_mortality * (fate.released @ weights),
    }


def totals(
    fishery: Fishery, bag_limit: ArrayLike, min_size: ArrayLike, max_size: ArrayLike, scenario: Scenario, now: Totals
) -> Totals:
    """Every figure of a prediction, with its change from `now`, the sums under the current rule."""
    fate = fates(fishery, bag_limit, min_size, max_size, scenario)
    anglers = anglers_under(fishery, scenario)
    values = sums(fishery, fate)
    weight, weight_now = values["harvest_weight_kg"], now["harvest_weight_kg"]
    values |= {
        # Rounding error must not make the current rule look like a cut.
        "harvest_change": np.round(weight / weight_now - 1, 12) + 0.0 if weight_now > 0 else weight * np.nan,
        "mean_bag": fate.mean_bag,
        "noncompliant_trip_share": anglers.noncompliance * share_over(bag_limit, fate.mean_bag, anglers.bag_shape),
        "trips_at_limit_share": share_over(np.subtract(bag_limit, 1), fate.mean_bag, anglers.bag_shape),
        "released_number_added": values["released_number"] - now["released_number"],
        "dead_number_added": values["dead_number"] - now["dead_number"],
        "dead_weight_added_kg": values["dead_weight_kg"] - now["dead_weight_kg"],
    }
    impossible = beyond_the_data(fishery, min_size, max_size) | np.greater_equal(min_size, max_size)
    unknown = _unknown(fishery, scenario)
    return {name: np.where(impossible | (name in unknown), np.nan, value) for name, value in values.items()}


def _unknown(fishery: Fishery, scenario: Scenario) -> set[str]:
    """Without measured releases only changes are known, and not even those if today's releases would scale."""
    if fishery.knows_releases:
        return set()
    names = {f"released{part}_number" for part in ("", "_size", "_bag", "_other")} | {"dead_number", "dead_weight_kg"}
    if scenario.effort * scenario.catch_rate != 1:
        names.add("released_number_added")
        if fishery.release_mortality:
            names |= {"dead_number_added", "dead_weight_added_kg"}
    return names
