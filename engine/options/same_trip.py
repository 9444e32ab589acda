"""Ours: one trip under two rules.

Negative binomials of the same V add up to another. So a trip's fish split into three independent counts that give the
model's own bags under both rules: C are of legal size under both, L only now, and G only under the new rule.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..bag_sizes import share_over
from ..errors import InputError, Problem
from ..limits.fishery import Fishery, Scenario
from ..limits.model import anglers_under
from ..limits.size_limit import sort_by_size
from .outcomes import CELLS_AT_ONCE

MOST_FISH_A_TRIP = 2**15
_NEGLIGIBLE = 1e-11


def split_means(fishery: Fishery, min_size: ArrayLike, max_size: ArrayLike, scenario: Scenario) -> Floats:
    """The means of C, L and G, along the first axis."""
    now = sort_by_size(fishery, *fishery.current.bounds[1:], scenario.stock).keepable
    new = sort_by_size(fishery, min_size, max_size, scenario.stock).keepable
    common = np.minimum(now, new)
    fish = np.array([part.sum(axis=-1) for part in (common, now - common, new - common)])
    return fish * scenario.catch_rate / fishery.trips


def bag_count(fishery: Fishery, scenario: Scenario) -> int:
    """How many sizes of bag, from 0, cover all but a negligible share of the trips under the current sizes."""
    mean = split_means(fishery, *fishery.current.bounds[1:], scenario)[0]
    counts = np.ceil(np.geomspace(8, MOST_FISH_A_TRIP, 49))
    enough = counts[share_over(counts - 1, mean, fishery.anglers.bag_shape) < _NEGLIGIBLE]
    if not len(enough):
        message = f"Some trips would catch over {MOST_FISH_A_TRIP:,} fish, which is too many to follow bag by bag."
        raise InputError(Problem(message, "Check that trips counts every angler's day.", setting="trips"))
    return int(enough[0])


def probabilities(mean: Floats, shape: float, count: int) -> Floats:
    """P(X = 0) up to P(X = count − 1) along a new last axis, each from the one before."""
    spread, bags, m = shape - 1, np.arange(count - 1), mean[..., None]
    first = -m * (math.log1p(spread) / spread if spread else 1)
    steps = np.log(np.maximum(m + bags * spread, 1e-300) / ((bags + 1) * shape))
    return np.exp(np.cumsum(np.concatenate([first, steps], axis=-1), axis=-1))


def at_most(chances: Floats, bag: np.ndarray) -> Floats:
    """P(X ≤ bag) along the last axis, for bags that may be negative or infinite."""
    running = np.cumsum(np.insert(chances, 0, 0.0, axis=-1), axis=-1)
    return np.take_along_axis(running, np.clip(bag + 1, 0, chances.shape[-1]).astype(int), axis=-1)


def share_keeping_fewer(fishery: Fishery, bounds: Floats, scenario: Scenario) -> Floats:
    """For each column of `bounds`, the share of trips that keep fewer fish than they would under the current rule."""
    anglers, limit_now = anglers_under(fishery, scenario), fishery.current.bounds[0]
    bags = np.arange(bag_count(fishery, scenario))
    parts: list[Floats] = []
    step = math.ceil(CELLS_AT_ONCE / max(len(bags), len(fishery.classes.lengths)))
    for start in range(0, bounds.shape[1], step):
        limit, smallest, largest = bounds[:, start : start + step]
        means = split_means(fishery, smallest, largest, scenario)
        common, lost, gained = probabilities(means, anglers.bag_shape, len(bags))
        # By G, the trips with L > G; and by L, the trips with G ≥ L.
        worse = gained * (1 - np.cumsum(lost, axis=1))
        no_worse = lost * (1 - np.cumsum(gained, axis=1) + gained)
        obeying = np.where(
            limit < limit_now,
            1 - (no_worse * at_most(common, limit[:, None] - bags)).sum(axis=1),
            (worse * at_most(common, limit_now - 1 - bags[None])).sum(axis=1),
        )
        parts.append(anglers.noncompliance * worse.sum(axis=1) + (1 - anglers.noncompliance) * obeying)
    return np.clip(np.concatenate(parts), 0, 1)
