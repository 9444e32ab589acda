"""Each draw's catch before the current rule acts: `limits.measured`, for many draws at once."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..arrays import Booleans, Floats
from ..errors import InputError, Problem
from ..limits.fishery import Fishery, MeasuredCatch, PopulationCatch
from ..limits.size_limit import retention, sort_by_size
from .draws import Draws
from .outcomes import sums_now
from .quick_bags import kept_per_trip
from .study import Sample, Study

_LARGEST_MEAN_BAG = 1e7
_MOST_STEPS = 200
_TOLERANCE = 1e-12


@dataclass(frozen=True, eq=False)
class Fisheries:
    """A fishery for each draw."""

    fishery: Fishery
    """Its catch, and its undersize retention if that varies, may have a row for each draw."""
    values: dict[str, Floats]
    """As in `Draws`."""
    scale: Floats
    """Multiplies each draw's catch."""
    possible: Booleans
    """False where the trips could not keep the harvest under the current limit. Such a draw's figures mean nothing."""


def fisheries(study: Study, draws: Draws) -> Fisheries:
    fishery, values = study.fishery, draws.values
    phi: Any = values["undersize_retention"][:, None]
    if np.ptp(phi):
        fishery = replace(fishery, anglers=replace(fishery.anglers, undersize_retention=phi))
    trips, scale = fishery.trips * values["trips"], values["harvest"]
    if isinstance(fishery.catch, PopulationCatch) and not study.spreads.harvest_cv:
        return Fisheries(fishery, values, scale, np.ones(len(scale), dtype=bool))

    harvest = sums_now(study.fishery)["harvest_number"] * scale
    mean, possible = _mean_bag(harvest / trips, fishery.current.bounds[0], values)
    if isinstance(fishery.catch, PopulationCatch):
        # The exploitation rate is that at which the current rule keeps the draw's harvest.
        keepable = sort_by_size(fishery, *fishery.current.bounds[1:]).keepable.sum(axis=-1)
        scale = np.where(harvest > 0, mean * trips / np.maximum(keepable, 1e-100), scale)
        return Fisheries(fishery, values, scale, possible & ((keepable > 0) | (harvest == 0)))
    if study.sample is None:
        message = "The study does not hold the lengths that were measured."
        raise InputError(Problem(message, "Build it with options_input.", "lengths"))
    catch = _measured_catch(fishery, study.sample, draws, np.maximum(mean * trips / harvest - 1, 0))
    return Fisheries(replace(fishery, catch=catch), values, scale, possible)


def _mean_bag(kept: Floats, bag_limit: float, values: dict[str, Floats]) -> tuple[Floats, Booleans]:
    """The mean bag at which a trip keeps this many fish, and whether there is one.

    The fish kept rise with the mean ever more slowly, so secants from below reach the root without passing it.
    """
    shape, ignoring, limit = values["bag_shape"], values["bag_noncompliance"], np.array([bag_limit])
    most = min(bag_limit, _LARGEST_MEAN_BAG)
    possible = (kept < most + ignoring * (_LARGEST_MEAN_BAG - most)) | (kept == 0)
    wanted = np.where(possible, kept, 0.0)
    mean, last_mean, last_kept = wanted, np.zeros_like(kept), np.zeros_like(kept)
    for _ in range(_MOST_STEPS):
        reached = kept_per_trip(limit, mean, shape, ignoring)[0]
        going = (wanted - reached > _TOLERANCE * wanted) & (reached > last_kept)
        if not going.any():
            break
        step = (wanted - reached) * (mean - last_mean) / np.where(going, reached - last_kept, np.inf)
        mean, last_mean, last_kept = mean + step, mean, reached
    return np.where(possible, mean, kept), possible


def _measured_catch(fishery: Fishery, sample: Sample, draws: Draws, over: Floats) -> MeasuredCatch:
    """`over` is the fish over the limit for each fish kept."""
    classes, stopping = fishery.classes, draws.values["stop_at_limit"]
    kept = np.tile(sample.kept, (len(over), 1)) if draws.kept is None else draws.kept
    released = sample.released if draws.released is None else draws.released
    present, swapped = sample.kept > 0, np.zeros_like(kept)
    distance = (classes.lengths[present] - fishery.anglers.smallest_size) ** 2
    swapped[:, present] = _swapped(kept[:, present], distance, (1 - stopping) * over)
    not_stopped = (1 - stopping * over / (1 + over))[:, None]
    others = np.zeros_like(kept) if released is None else np.maximum(released - swapped, 0) / not_stopped
    outside = retention(classes, *fishery.current.bounds[1:], fishery.anglers.undersize_retention) < 1
    return MeasuredCatch((kept + swapped) / not_stopped, others * outside, others * ~outside, released is not None)


def _swapped(kept: Floats, distance: Floats, per_fish_kept: Floats) -> Floats:
    """kept ÷ (exp(distance/θ) − 1), with each draw's θ solved by Newton's method on the log of their sum.

    That is convex and falling in 1/θ. The start, as if every fish were at the mean distance, is below the root.
    """
    some, harvest = per_fish_kept > _TOLERANCE, kept.sum(axis=1)
    if not some.any():
        return np.zeros_like(kept)
    ratio = np.where(some, per_fish_kept, 1.0)
    steepness = np.log1p(1 / ratio) * harvest / (kept @ distance)
    for _ in range(_MOST_STEPS):
        odds = 1 / np.expm1(np.minimum(steepness[:, None] * distance, 600))
        swapped = kept * odds
        total = swapped.sum(axis=1)
        gap = np.log(total / (ratio * harvest))
        if gap.max() < _TOLERANCE:
            break
        steepness += np.maximum(gap, 0) * total / ((swapped * (1 + odds)) @ distance)
    return swapped * some[:, None]
