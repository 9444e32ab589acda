"""Ours: the model run backwards, from the fish kept under the current rule to the catch before it, for every draw."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Booleans, Floats, divide
from ..bags.parties import party_cap
from ..errors import InputError, Problem
from ..rules import RuleArray
from .bag_limit import Fates, apply_bag_limit
from .excess import excess
from .fishery import Fishery, MeasuredCatch, PopulationCatch
from .high_grading import graded_away
from .size_limit import Sorted, large_classes, legal_shares, sort_by_size

_LARGEST_MEAN_BAG = 1e7
_MOST_STEPS = 200
_TOLERANCE = 1e-13
_MOST_LARGE_STEPS, _LARGEST_LOG_FACTOR, _NUDGE = 40, 4.0, 1e-4


@dataclass(frozen=True, eq=False)
class ObservedHarvest:
    """Fish a year under the current rule."""

    kept: Floats
    """At length."""
    released: Floats | None = None
    """At length, where they were measured."""
    released_number: Floats | float | None = None
    """Where they were counted and not measured."""

    def times(self, factor: Floats | float) -> "ObservedHarvest":
        by_length = np.asarray(factor)[..., None]
        released = None if self.released is None else self.released * by_length
        return ObservedHarvest(
            self.kept * by_length, released, None if self.released_number is None else self.released_number * factor
        )


def from_harvest(fishery: Fishery, harvest: ObservedHarvest) -> tuple[Fishery, Booleans]:
    """The fishery with the catch from which its current rule gives back the harvest, and the draws that have one.

    Its own catch is not used. With no draws, a harvest that the rule could not give is refused.
    """
    classes, anglers, kept = fishery.classes, fishery.anglers, harvest.kept
    smallest_kept = classes.lengths[kept.reshape(-1, kept.shape[-1]).any(axis=0)][0]
    if classes.are_measured and anglers.smallest_size >= smallest_kept:
        size = anglers.smallest_size
        message = f"It is {size:g}, but fish of {smallest_kept:g} were kept, so not all of those are swapped."
        remedy = f"Use a size under {smallest_kept:g}, or leave it out."
        raise InputError(Problem(message, remedy, setting="smallest_size"))

    per_trip = kept.sum(axis=-1) / fishery.trips
    mean, possible = _mean_bag(fishery, per_trip, None)
    over = np.maximum(1 - per_trip / mean, 0)
    caught = 1 - anglers.stop_at_limit * over
    grading = np.asarray(anglers.high_grading) * classes.are_measured
    swapped = graded_away(
        classes.lengths, anglers.smallest_size, kept, (1 - anglers.stop_at_limit) * over / caught, grading
    )
    keepable = (kept + swapped) / np.asarray(caught)[..., None]
    if (large := large_classes(classes, fishery.current)) is not None:
        keepable, fate, settled = _before_the_large_limit(fishery, kept, keepable, large)
        swapped, caught, possible = fate.released_bag, fate.caught_share, possible & settled
        fishery = _with_large_now(fishery, keepable, large)

    others, unmeasured = np.zeros_like(keepable), None
    if harvest.released is not None:
        others = np.maximum(harvest.released - swapped, 0) / np.asarray(caught)[..., None]
    elif harvest.released_number is not None:
        unmeasured = (harvest.released_number - swapped.sum(axis=-1)) / caught
    outside = legal_shares(classes, RuleArray.of(fishery.current), anglers.undersize_retention) < 1
    catch = MeasuredCatch(keepable, others * outside, others * ~outside, harvest.released is not None, unmeasured)
    return replace(fishery, catch=catch), possible


def to_harvest_number(fishery: Fishery, number: Floats | float) -> tuple[Fishery, Floats, Booleans]:
    """A stock at length, caught at the rate at which the current rule keeps this many fish.

    Also gives what multiplied the catch, and the draws in which the trips could keep so many.
    """
    assert isinstance(fishery.catch, PopulationCatch)
    keepable = sort_by_size(fishery, RuleArray.of(fishery.current)).keepable
    total, large = keepable.sum(axis=-1), large_classes(fishery.classes, fishery.current)
    large_share = None if large is None else divide(keepable @ large, total)
    mean, possible = _mean_bag(fishery, np.divide(number, fishery.trips), large_share)
    scale = np.where(np.greater(number, 0), divide(mean * fishery.trips, total), 1.0)
    catch = fishery.catch.times(scale)
    if large is not None:
        fishery = _with_large_now(fishery, keepable * scale[..., None], large)
    return replace(fishery, catch=catch), scale, possible & (scale > 0)


def _mean_bag(fishery: Fishery, per_trip: Floats, large_share: Floats | None) -> tuple[Floats, Booleans]:
    """The mean bag before the limits at which a trip keeps this many fish, and whether there is one.

    The fish kept rise with the mean ever more slowly, so secants from below reach the root without passing it.
    """
    anglers, current = fishery.anglers, fishery.current
    if anglers.records is not None and large_share is None:
        return anglers.records.mean + 0 * per_trip, np.ones(np.shape(per_trip), dtype=bool)
    cap = party_cap(anglers.party_size, 1, current.bounds[0], current.boat_limit) / anglers.party_size
    most = _LARGEST_MEAN_BAG if anglers.records else min(float(cap), _LARGEST_MEAN_BAG)
    possible = (per_trip < most + anglers.noncompliance * (_LARGEST_MEAN_BAG - most)) | (per_trip == 0)
    wanted = np.where(possible, per_trip, 0.0)
    mean, last_mean, last_kept = wanted, np.zeros_like(wanted), np.zeros_like(wanted)
    for _ in range(_MOST_STEPS):
        kept = mean * excess(anglers, mean, current.bounds[0], current.other_limits, large_share).kept
        going = (wanted - kept > _TOLERANCE * wanted) & (kept > last_kept) & (mean < _LARGEST_MEAN_BAG)
        if not going.any():
            break
        step = (wanted - kept) * (mean - last_mean) / np.where(going, kept - last_kept, np.inf)
        mean, last_mean, last_kept = mean + step, mean, kept
    possible = possible & (wanted - kept <= 1e-6 * wanted)
    if not anglers.is_drawn and not possible:
        limit = f"a bag limit of {most:g}" if most == current.bag_limit else "the current limits"
        raise InputError(
            Problem(
                f"{fishery.trips:,.0f} trips cannot keep {per_trip * fishery.trips:,.0f} fish under {limit}: "
                f"that is {per_trip:,.1f} fish a trip.",
                "Check that trips counts every angler's day, and check harvest_number and bag_noncompliance.",
                setting="trips",
            )
        )
    return np.where(possible, mean, per_trip), possible


def _before_the_large_limit(
    fishery: Fishery, kept: Floats, keepable: Floats, large: Floats
) -> tuple[Floats, Fates, Booleans]:
    """The catch, its fates, and whether they give back `kept`, starting from the catch under the caps alone.

    Newton's method finds what multiplies the small and the large fish. Each step also matches the lengths within both.
    """
    current, groups = fishery.current, np.array([1 - large, large])
    wanted, start = kept @ groups.T, keepable.sum(axis=-1)

    def attempt(catch: Floats) -> tuple[Fates, Floats]:
        sorted_catch = Sorted(catch, 0 * catch, 0 * catch)
        fate = apply_bag_limit(
            fishery.classes, sorted_catch, fishery.trips, current.bounds[0], fishery.anglers, current
        )
        return fate, np.log(np.maximum(divide(wanted, fate.kept @ groups.T, 1.0), 1e-300))

    for _ in range(_MOST_LARGE_STEPS):
        fate, miss = attempt(keepable)
        by_class = divide(kept, fate.kept, 1.0)
        error = np.abs(fate.kept - kept).sum(axis=-1) / kept.sum(axis=-1)
        going = (error > 1e-10) & (keepable.sum(axis=-1) < start * np.exp(_LARGEST_LOG_FACTOR))
        if not going.any():
            break
        slopes = np.stack([miss - attempt(keepable * np.exp(_NUDGE * each))[1] for each in groups], axis=-1) / _NUDGE
        step = np.linalg.solve(slopes + 1e-6 * np.eye(2), miss[..., None])[..., 0]
        step *= np.minimum(1, 0.7 / np.maximum(np.abs(step).max(axis=-1, keepdims=True), 1e-300))
        keepable = np.where(going[..., None], keepable * by_class * np.exp((step - miss) @ groups), keepable)
    if not fishery.anglers.is_drawn and error > 1e-6:
        message = (
            f"{wanted[1] / wanted.sum():.0%} of the kept fish are {current.large_size:g} {fishery.classes.unit} or "
            f"more, which is more than anglers could keep under a limit of {current.large_limit} such fish each."
        )
        remedy = "Check current_large_size and current_large_limit, or set bag_noncompliance."
        raise InputError(Problem(message, remedy, setting="current_large_limit"))
    return keepable, fate, error <= 1e-4


def _with_large_now(fishery: Fishery, keepable: Floats, large: Floats) -> Fishery:
    if (records := fishery.anglers.records) is None:
        return fishery
    total = keepable.sum(axis=-1)
    records = records.with_large_now(total / fishery.trips, divide(keepable @ large, total), fishery.current)
    return replace(fishery, anglers=replace(fishery.anglers, records=records))
