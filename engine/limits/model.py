"""The joint model: size limit, then bags, then bag limit, over arrays with axes for rules and for draws."""

import math
from dataclasses import replace
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, divide
from ..rules import Rule, RuleArray
from .bag_limit import Fates, apply_bag_limit
from .coverage import without_result
from .excess import trip_shares
from .fishery import AS_NOW, Anglers, Fishery, Scenario, with_abundance
from .size_clustering import SizeClustering
from .size_limit import sort_by_size
from .trips_affected import share_affected

Totals = dict[str, Floats]
"""An array for each field of `Prediction`, with NaN where the data cannot say."""

_TODAY: WeakKeyDictionary[Fishery, Totals] = WeakKeyDictionary()
"""One answer makes many models of one fishery, and all have the same baseline."""
_CELLS_AT_ONCE = 500_000
_CHANGES = {
    "harvest_change": "harvest_weight_kg",
    "harvest_number_change": "harvest_number",
    "dead_change": "dead_weight_kg",
    "dead_number_change": "dead_number",
}
_ADDED = {
    "released_number_added": "released_number",
    "dead_number_added": "dead_number",
    "dead_weight_added_kg": "dead_weight_kg",
}


def anglers_under(fishery: Fishery, scenario: Scenario) -> Anglers:
    if scenario.noncompliance is None:
        return fishery.anglers
    return replace(fishery.anglers, noncompliance=scenario.noncompliance)


def fates(
    fishery: Fishery, rules: RuleArray | None = None, scenario: Scenario = AS_NOW, measures: Floats | None = None
) -> Fates:
    """The catch by its fate, under these rules or the current one: at length, or as sums of `measures`."""
    current, scale = RuleArray.of(fishery.current), scenario.effort * scenario.catch_rate
    rules = rules or current
    catch = sort_by_size(fishery, rules, scenario.stock).times(scale)
    trips, anglers = np.multiply(fishery.trips, scenario.effort), anglers_under(fishery, scenario)
    reaction = anglers.reaction
    if reaction and (reaction.bag_thinning.any() or reaction.whole_bag_share.any()):
        legal_now = scale * sort_by_size(fishery, current, scenario.stock).keepable.sum(axis=-1)
        factor = divide(catch.keepable.sum(axis=-1), legal_now, 1.0)
        anglers = replace(anglers, bag_shape=reaction.bag_shape(anglers.bag_shape, factor))
        trips = trips * reaction.trips_with_fish(factor)

    def under(bag_limit: Floats, others: Rule) -> Fates:
        return apply_bag_limit(fishery.classes, catch, trips, bag_limit, anglers, others, measures)

    found = under(rules.bag_limit, rules.other_limits)
    if reaction is None or scenario.noncompliance is not None:
        return found
    lapsing, bag_limit, others = reaction.lapsing(anglers.noncompliance, fishery.current, rules)
    return found.mixed_with(under(bag_limit, others), lapsing) if lapsing.any() else found


def trips_factor(kept_per_trip: ArrayLike, kept_per_trip_now: ArrayLike, elasticity: float) -> Floats:
    """Ours: (fish kept per trip ÷ those kept now) ^ elasticity, or 1 where none are kept now.

    Within a year a trip's catch does not depend on how many trips are made. So this is already the point at which
    the trips and the catch per trip agree with each other, and it needs no iteration.
    """
    kept, now = np.maximum(kept_per_trip, 0.0), np.asarray(kept_per_trip_now, dtype=float)
    if not elasticity:
        return np.ones_like(kept)
    # Rounding error must not make the current rule change the trips.
    return np.round(np.where(now > 0, kept / np.where(now > 0, now, 1), 1.0) ** elasticity, 12)


def change_from(value: Floats, now: Floats) -> Floats:
    """NaN where nothing is taken now. Rounding error must not make the current rule look like a cut."""
    return np.round(value / np.where(now > 0, now, np.nan) - 1, 10) + 0.0


class Model:
    """Any rules against the current rule today. Each draw's changes are taken from that draw's own current rule.

    `abundance` multiplies the catch of each length class, and `elasticity` is the trips' response to the fishing.
    """

    def __init__(
        self, fishery: Fishery, scenario: Scenario = AS_NOW, abundance: ArrayLike = 1.0, elasticity: float = 0.0
    ) -> None:
        self.fishery, self.changed = fishery, with_abundance(fishery, abundance)
        self.scenario, self.elasticity = scenario, elasticity

    @property
    def now(self) -> Totals:
        """Numbers and weights under the current rule today, with unknown releases left out, and the mean bag."""
        if (found := _TODAY.get(self.fishery)) is None:
            sums, mean = _sums(self.fishery, RuleArray.of(self.fishery.current), AS_NOW)
            found = _TODAY[self.fishery] = sums | {"mean_bag": mean}
        return found

    def totals(self, rules: RuleArray, open_share: ArrayLike = 1.0, closed_share: ArrayLike = 0.0) -> Totals:
        """Every figure of a prediction, with the trips.

        `open_share` of the catch is left after closed months, in which `closed_share` of today's trips fall.
        """
        count, step = rules.shape[-1] if rules.shape else 1, self._step(rules)
        if count > step:
            shares = [np.broadcast_to(share, count) for share in (open_share, closed_share)]
            pieces = [slice(start, start + step) for start in range(0, count, step)]
            parts = [self.totals(rules.last_axis(piece), *(share[piece] for share in shares)) for piece in pieces]
            return {name: np.concatenate([part[name] for part in parts], axis=-1) for name in parts[0]}
        values = self.amounts(rules, open_share)
        anglers, blank = anglers_under(self.fishery, self.scenario), 0 * values["harvest_number"]
        mean = np.nan_to_num(values["mean_bag"])
        at_limit, over_limit = trip_shares(anglers, mean, rules.bag_limit, rules.other_limits)
        affected = share_affected(self.changed, rules, self.scenario)
        return values | {
            "noncompliant_trip_share": over_limit + blank,
            "trips_at_limit_share": at_limit + blank,
            "trips_affected_share": affected + np.multiply(closed_share, 1 - affected) + blank,
        }

    def amounts(self, rules: RuleArray, open_share: ArrayLike = 1.0) -> Totals:
        """The numbers, weights and changes alone. Where the fishery has draws, the rules need a last axis for them."""
        (sums, mean), now = _sums(self.changed, rules, self.scenario), self.now
        reaction, classes = self.fishery.anglers.reaction, self.fishery.classes
        if reaction and reaction.whole_bag_share.any() and classes.are_measured and classes.are_weighed:
            sums = self._with_size_clustering(sums, rules, mean)
        response = trips_factor(sums["harvest_number"] / self.scenario.effort, now["harvest_number"], self.elasticity)
        factor = np.multiply(open_share, response)
        values = {name: value * factor for name, value in sums.items()}
        values |= {change: change_from(values[name], now[name]) for change, name in _CHANGES.items()}
        values |= {added: values[name] - now[name] for added, name in _ADDED.items()}
        values |= {"mean_bag": mean + 0 * factor, "trips": self.fishery.trips * self.scenario.effort * factor}
        same = self.changed is self.fishery and self.scenario.catch_rate == 1
        unknown = _unknown(self.fishery, (factor * self.scenario.effort != 1) | (not same))
        no_result = without_result(self.fishery, rules)
        for name, value in values.items():
            if np.any(blank := no_result | unknown.get(name, False)):
                values[name] = np.where(blank, np.nan, value)
        return values

    @cached_property
    def _size_clustering(self) -> SizeClustering:
        return SizeClustering(self.fishery, anglers_under(self.fishery, self.scenario), self.now["mean_bag"])

    def _with_size_clustering(self, sums: Totals, rules: RuleArray, mean: Floats) -> Totals:
        """The weight that is no longer kept is released."""
        gain = sums["harvest_weight_kg"] * (self._size_clustering.weight_factor(rules, mean) - 1)
        dead = sums["dead_weight_kg"] + gain * (1 - self.fishery.release_mortality)
        return sums | {"harvest_weight_kg": sums["harvest_weight_kg"] + gain, "dead_weight_kg": dead}

    def _step(self, rules: RuleArray) -> int:
        return math.ceil(_CELLS_AT_ONCE / (math.prod(rules.shape[:-1]) * len(self.fishery.classes.lengths)))


def _sums(fishery: Fishery, rules: RuleArray, scenario: Scenario) -> tuple[Totals, Floats]:
    """Numbers and weights over all lengths, and the mean bag."""
    weights, dying = fishery.classes.weights_kg, fishery.release_mortality
    fate = fates(fishery, rules, scenario, np.column_stack([np.ones_like(weights), np.nan_to_num(weights)]))
    (kept, kept_kg), (released, released_kg) = np.moveaxis(fate.kept, -1, 0), np.moveaxis(fate.released, -1, 0)
    if (unmeasured := getattr(fishery.catch, "released_unmeasured", None)) is not None:
        released = np.maximum(released + unmeasured * scenario.effort * scenario.catch_rate * fate.caught_share, 0)
    # A limit of 0 that all obey leaves exactly none, and not a rounding error.
    any_kept = np.abs(kept) > 1e-12 * released
    kept, kept_kg = kept * any_kept, kept_kg * any_kept + 0 * weights[0]
    return {
        "harvest_number": kept,
        "harvest_weight_kg": kept_kg,
        "released_size_number": fate.released_size[..., 0],
        "released_bag_number": fate.released_bag[..., 0],
        "released_other_number": fate.released_other[..., 0],
        "released_number": released,
        "dead_number": kept + dying * released,
        "dead_weight_kg": kept_kg + dying * released_kg,
    }, fate.mean_bag


def _unknown(fishery: Fishery, scaled: np.ndarray) -> dict[str, np.ndarray | bool]:
    """Where each figure needs releases that were not recorded. Their changes are known, unless today's are `scaled`."""
    if fishery.knows_releases:
        return {}
    dying = np.greater(fishery.release_mortality, 0)
    unknown: dict[str, np.ndarray | bool] = {f"released_{why}_number": True for why in ("size", "bag", "other")}
    unknown["dead_weight_added_kg"] = scaled & dying
    if fishery.counts_releases:
        return unknown | dict.fromkeys(("dead_weight_kg", "dead_change"), bool(dying.any()))
    totals = ("released_number", "dead_number", "dead_weight_kg", "dead_change", "dead_number_change")
    return (
        unknown | dict.fromkeys(totals, True) | {"released_number_added": scaled, "dead_number_added": scaled & dying}
    )
