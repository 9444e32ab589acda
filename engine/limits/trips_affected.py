"""Ours: one trip under two rules. It is affected if the new rule allows it fewer fish than the current one does.

Anglers who are expected to ignore a rule count too: a rule is not milder for being broken.

With fitted bags, negative binomials of the same V add up to another. So a trip's fish split into three independent
counts that give the model's own bags under both rules: C are of legal size under both, L only now, and G only under the
new rule. With records, each party's fish are thinned, or added to, by the change in the legal catch.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from ..arrays import Floats, divide
from ..bag_sizes import MOST_FISH, largest_bag, probabilities
from ..bags.parties import party_cap
from ..errors import InputError, Problem
from ..rules import Rule, RuleArray, as_ceiling
from .fishery import Fishery, Scenario
from .recorded_bags import MOST_FISH_FOLLOWED, RecordedBags
from .size_limit import large_classes, sort_by_size


@dataclass(frozen=True, eq=False)
class Split:
    """A scenario's legal fish per angler trip, under the current sizes and the new ones."""

    common: Floats
    lost: Floats
    gained: Floats
    large_share: Floats | None
    """Under the new rule, if its limit on large fish is stricter than the current one."""

    @classmethod
    def of(cls, fishery: Fishery, rules: RuleArray, scenario: Scenario) -> "Split":
        current, others = fishery.current, rules.other_limits
        now, new = (sort_by_size(fishery, each, scenario.stock).keepable for each in (RuleArray.of(current), rules))
        common, scale = np.minimum(now, new), scenario.catch_rate / fishery.trips
        both, lost, gained = (scale * part.sum(axis=-1) for part in (common, now - common, new - common))
        large = large_classes(fishery.classes, others)
        stricter = any(
            as_ceiling(vars(others)[n]) < as_ceiling(vars(current)[n]) for n in ("large_size", "large_limit")
        )
        return cls(
            both, lost, gained, divide(new @ large, new.sum(axis=-1)) if stricter and large is not None else None
        )

    @property
    def now(self) -> float:
        return float((self.common + self.lost).flat[0])

    @property
    def factor(self) -> Floats:
        return np.round(divide(self.common + self.gained, self.now, 1.0), 11)


def share_affected(fishery: Fishery, rules: RuleArray, scenario: Scenario) -> Floats:
    """The share of angler trips. Both rules meet the same scenario. NaN if bags are too large to follow."""
    split = Split.of(fishery, rules, scenario)
    if fishery.anglers.records is not None:
        return _of_parties(parties_of(fishery, split), fishery.current, rules, split.factor, split.large_share)
    found = _of_fitted(fishery, rules, split)
    if split.large_share is None:
        return found
    # The limit on large fish takes the same share of the remaining trips as it does when each trip's fish are thinned.
    parties = parties_of(fishery, split)
    without, within = (_of_parties(parties, fishery.current, rules, split.factor, q) for q in (None, split.large_share))
    return 1 - (1 - found) * divide(1 - within, 1 - without)


def parties_of(fishery: Fishery, split: Split) -> RecordedBags:
    """The parties, by the legal fish that they meet under the current sizes in the scenario."""
    anglers = fishery.anglers
    if anglers.records is not None:
        return anglers.records.scaled(split.now / float(anglers.records.mean_now))
    mean, shape = anglers.party_moments(np.asarray(max(split.now, 1e-9)))
    count = int(np.minimum(largest_bag(mean, shape, 1e-9), MOST_FISH_FOLLOWED)) + 1
    trips, ignoring = np.r_[0, probabilities(mean, shape, count)] / anglers.party_size, float(anglers.noncompliance)
    return RecordedBags(
        np.array([float(anglers.party_size)]), np.ones(1), np.array([0, count + 1]), np.r_[0, np.arange(count)],
        np.array([[(1 - ignoring) * trips], [ignoring * trips]]), float(mean) / anglers.party_size,
        float(mean / max(shape - 1, 1e-4)), ignoring,
    )  # fmt: skip


def chance_of_fewer(
    parties: RecordedBags, current: Rule, bag_limits: Floats, others: Rule, factor: float, large_share: float | None
) -> Floats:
    """By cell and bag limit, the chance that a party is allowed fewer fish than it is now."""
    allowed = np.minimum(
        parties.legal, parties.caps(np.array([current.bounds[0]]), current.boat_limit)[parties.kind, 0]
    )
    allowed, factor = allowed.astype(np.int64), max(factor, 1e-9)
    if large_share is None:
        enough = special.bdtrc(allowed - 1, parties.legal, min(factor, 1))
    else:
        enough = np.empty(len(allowed))
        for kind, cells, chances in parties.transitions(factor, parties.reach(factor) + 1):
            bags, row = np.unique(allowed[cells], return_inverse=True)
            fish, large_cap = np.arange(chances.shape[1]), int(parties.angler_days[kind] * (others.large_limit or 0))
            small = special.bdtrc(np.clip(bags[:, None] - large_cap - 1, -1, fish), fish, 1 - large_share)
            enough[cells] = (chances * (small * (fish >= bags[:, None]))[row]).sum(axis=1)
        enough[enough > 1 - 1e-8] = 1
    return 1 - enough[:, None] * (parties.caps(bag_limits, others.boat_limit)[parties.kind] >= allowed[:, None])


def _of_parties(parties: RecordedBags, current: Rule, rules: RuleArray, factor: Floats, large: Floats | None) -> Floats:
    bag_limits, column = np.unique(rules.bag_limit, return_inverse=True)
    sizes, row = np.unique(factor + 1j * (0 if large is None else large), return_inverse=True)
    trips = parties.weights.sum(axis=(0, 1)) * parties.angler_days[parties.kind]
    table = [
        trips
        @ chance_of_fewer(parties, current, bag_limits, rules.other_limits, t.real, None if large is None else t.imag)
        for t in sizes
    ]
    return np.clip(np.array(table)[row.reshape(factor.shape), column.reshape(rules.bag_limit.shape)], 0, 1)


def bag_count(fishery: Fishery, split: Split) -> int:
    """How many sizes of fitted bag, from 0, cover all but a negligible share of the trips under the current sizes."""
    most = largest_bag(*fishery.anglers.party_moments(np.asarray(split.now)), 1e-11)
    if most > MOST_FISH:
        message = f"Some trips would catch over {MOST_FISH:,} fish, which is too many to follow bag by bag."
        raise InputError(Problem(message, "Check that trips counts every angler's day.", setting="trips"))
    return int(most) + 1


def split_probabilities(fishery: Fishery, split: Split, count: int) -> Floats:
    """Those of C, L and G, for a party."""
    return probabilities(*fishery.anglers.party_moments(np.array([split.common, split.lost, split.gained])), count)


def at_most(chances: Floats, bag: np.ndarray) -> Floats:
    """P(X ≤ bag) along the last axis, for bags that may be negative or infinite."""
    running = np.cumsum(np.concatenate([0 * chances[..., :1], chances], axis=-1), axis=-1)
    running = running.reshape((1,) * (bag.ndim - running.ndim) + running.shape)
    places = np.clip(bag + 1, 0, chances.shape[-1]).astype(int)
    return np.take_along_axis(running, places.reshape((1,) * (running.ndim - bag.ndim) + bag.shape), axis=-1)


def _of_fitted(fishery: Fishery, rules: RuleArray, split: Split) -> Floats:
    size, current = fishery.anglers.party_size, fishery.current
    cap = party_cap(size, 1, rules.bag_limit, rules.other_limits.boat_limit)
    cap_now = float(party_cap(size, 1, current.bounds[0], current.boat_limit))
    try:
        count = int(cap_now) + 1 if cap_now <= 100 else bag_count(fishery, split)
    except InputError:
        return np.full(rules.shape, np.nan)
    common, lost, gained = split_probabilities(fishery, split, count)
    # By G, the trips with L > G; and by L, the trips with G ≥ L.
    worse, no_worse = gained * (1 - np.cumsum(lost, axis=-1)), lost * (1 - np.cumsum(gained, axis=-1) + gained)
    bags = np.arange(count)
    found = (worse * at_most(common, cap_now - 1 - bags)).sum(axis=-1) + np.zeros(rules.shape)
    if (lower := cap < cap_now).any():
        under = bags[: int(cap[lower].max()) + 1]
        unharmed = (no_worse[..., under] * at_most(common, cap[..., None] - under)).sum(axis=-1)
        found = np.where(lower, 1 - unharmed, found)
    return np.where(found > 1e-11, np.minimum(found, 1), 0.0)
