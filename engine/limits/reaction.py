"""Ours: what anglers may do under a new rule, that nothing measured under the current one can show.

Those who newly break a stricter rule still keep to the current one. So the current rule and looser ones are untouched,
and a slightly stricter rule has a slightly different harvest.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, divide
from ..rules import Rule, RuleArray, as_ceiling


@dataclass(frozen=True, eq=False)
class Reaction:
    """Each has an axis of draws. All are 0 in the estimate."""

    noncompliance_rise: Floats
    """Added to π under a stricter limit on number."""
    stricter_size_retention: Floats
    """φ among the fish that a size limit newly protects, where that is above the anglers' own."""
    bag_thinning: Floats
    """From 0, where a size limit leaves V as it is, to 1, where it takes fish from each bag at random."""
    whole_bag_share: Floats
    """With records: from 0, where it takes fish at random, to 1, where a party's fish all go or all stay."""

    def trips_with_fish(self, legal_factor: Floats) -> Floats:
        """What multiplies the trips that share the legal catch, once a size limit has multiplied that."""
        return np.maximum(legal_factor, 1e-6) ** self.whole_bag_share

    def bag_shape(self, shape: Floats | float, legal_factor: Floats) -> Floats:
        """V once a size limit has multiplied the legal catch."""
        return shape + self.bag_thinning * (shape - 1) * (legal_factor - 1)

    def lapsing(self, noncompliance: Floats | float, current: Rule, rules: RuleArray) -> tuple[Floats, Floats, Rule]:
        """The share of those who obey now that break each rule, and the bag limit and other limits that they keep."""
        share = np.minimum(divide(self.noncompliance_rise, 1 - np.asarray(noncompliance)), 1)
        others, limit_now = rules.other_limits, np.asarray(current.bounds[0])
        milder = others
        if is_stricter(others, current, "boat_limit"):
            milder = replace(milder, boat_limit=current.boat_limit)
        if is_stricter(others, current, "large_size", "large_limit"):
            milder = replace(milder, large_size=current.large_size, large_limit=current.large_limit)
        if milder == others:
            return share * (rules.bag_limit < limit_now), limit_now, others
        return share, np.maximum(rules.bag_limit, limit_now), milder


def is_stricter(rule: Rule, current: Rule, *limits: str) -> bool:
    """Whether any of these ceilings is lower."""
    return any(as_ceiling(getattr(rule, name)) < as_ceiling(getattr(current, name)) for name in limits)
