"""Ours: the model run backwards, from the lengths of kept fish to the catch before the bag limit."""

import numpy as np
from scipy.optimize import brentq

from ..arrays import Floats
from ..bag_sizes import fish_over
from ..errors import InputError, Problem
from ..rules import Rule
from .fishery import Anglers, Classes, MeasuredCatch
from .size_limit import retention

_LARGEST_MEAN_BAG = 1e7


def undo_current_rule(
    classes: Classes, kept: Floats, released: Floats | None, trips: float, anglers: Anglers, current: Rule
) -> MeasuredCatch:
    """The catch from which the current rule gives back `kept` exactly. Counts are fish a year."""
    harvest = float(kept.sum())
    bag_limit, min_size, max_size = current.bounds
    mean = mean_bag_for(harvest, trips, bag_limit, anglers)
    over = (1 - anglers.noncompliance) * trips * float(fish_over(bag_limit, mean, anglers.bag_shape))
    swapped = _swapped(classes.lengths, kept, (1 - anglers.stop_at_limit) * over, anglers.smallest_size)
    not_stopped = 1 - anglers.stop_at_limit * over / (mean * trips)
    others = np.zeros_like(kept) if released is None else np.maximum(released - swapped, 0) / not_stopped
    outside = retention(classes, min_size, max_size, anglers.undersize_retention) < 1
    return MeasuredCatch((kept + swapped) / not_stopped, others * outside, others * ~outside, released is not None)


def mean_bag_for(harvest: float, trips: float, bag_limit: float, anglers: Anglers) -> float:
    """The mean bag before the limit at which the trips keep the harvest."""
    per_trip = harvest / trips

    def surplus(mean: float) -> float:
        return mean - (1 - anglers.noncompliance) * float(fish_over(bag_limit, mean, anglers.bag_shape)) - per_trip

    if surplus(per_trip) >= 0:
        return per_trip
    if surplus(_LARGEST_MEAN_BAG) <= 0 or (anglers.noncompliance == 0 and per_trip >= bag_limit):
        raise InputError(
            Problem(
                f"{trips:,.0f} trips cannot keep {harvest:,.0f} fish under a bag limit of {bag_limit:g}: "
                f"that is {per_trip:,.1f} fish a trip.",
                "Check that trips counts every angler's day, and check harvest_number and bag_noncompliance.",
                setting="trips",
            )
        )
    return float(brentq(surplus, per_trip, _LARGEST_MEAN_BAG, xtol=1e-300, rtol=1e-14, maxiter=500))


def _swapped(lengths: Floats, kept: Floats, total: float, smallest_size: float) -> Floats:
    """The fish at length that were high-graded: kept·g/(1 − g), where g = exp(−(l − μ)²/θ)."""
    present = kept > 0
    smallest_kept = lengths[present][0]
    if smallest_size >= smallest_kept:
        message = f"It is {smallest_size:g}, but fish of {smallest_kept:g} were kept, so not all of those are swapped."
        remedy = f"Use a size under {smallest_kept:g}, or leave it out."
        raise InputError(Problem(message, remedy, setting="smallest_size"))
    swapped = np.zeros_like(kept)
    if total <= 1e-12 * kept.sum():
        return swapped
    distance = (lengths[present] - smallest_size) ** 2

    def at(log_steepness: float) -> Floats:
        return kept[present] / np.expm1(np.minimum(distance * np.exp(log_steepness), 700))

    swapped[present] = at(brentq(lambda x: at(x).sum() - total, -100, 60, xtol=1e-14, maxiter=500))
    return swapped
