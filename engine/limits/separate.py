"""Each limit on its own, and what is lost by multiplying the two (Gilbert & Bradford 1999, section 5 and Figure 19)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..bag_sizes import fish_over
from ..rules import as_ceiling
from .fishery import AS_NOW, Fishery, Scenario
from .model import fates
from .predictions import Grid
from .size_limit import beyond_the_data, retention


@dataclass(frozen=True, eq=False)
class Shares:
    """A harvest as a share of a reference harvest."""

    by_number: Floats
    by_weight: Floats


@dataclass(frozen=True)
class SizeGroups:
    """The catch as small and large fish, as in Table 3."""

    boundary: float
    small_share: float
    small_weight_kg: float
    large_weight_kg: float


def bag_limit_alone(
    bag_limits: ArrayLike, mean_bag: float, bag_shape: float, noncompliance: float, groups: SizeGroups
) -> Shares:
    """Section 5.1: shares of the harvest with no bag limit, when small fish are released first."""
    released = (1 - noncompliance) * fish_over(bag_limits, mean_bag, bag_shape) / mean_bag
    small = np.minimum(released, groups.small_share)
    mean_weight = groups.small_share * groups.small_weight_kg + (1 - groups.small_share) * groups.large_weight_kg
    lost = small * groups.small_weight_kg + (released - small) * groups.large_weight_kg
    return Shares(1 - released, 1 - lost / mean_weight)


def size_groups(fishery: Fishery, boundary: float | None = None, stock: str | None = None) -> SizeGroups:
    """Split the current rule's harvest at `boundary`, or else at its median length.

    Like the paper, this takes fish measured after the bag limit to stand for those before it.
    """
    classes = fishery.classes
    now = fates(fishery, *fishery.current.bounds, Scenario(stock=stock))
    caught = next(fish for fish in (now.kept, now.released) if fish.any())
    if boundary is None:
        boundary = float(classes.lengths[np.searchsorted(np.cumsum(caught), caught.sum() / 2)])
    small = classes.lengths < boundary
    weights = [
        float(np.average(classes.weights_kg[group], weights=caught[group])) if caught[group].any() else 0.0
        for group in (small, ~small)
    ]
    return SizeGroups(boundary, float(caught[small].sum() / caught.sum()), *weights)


def size_limit_alone(fishery: Fishery, min_sizes: Sequence[float], scenario: Scenario = AS_NOW) -> Shares:
    """Section 5.2: shares of the current rule's harvest that are at or above each higher minimum.

    Everyone complies, and the fish released are not replaced. A minimum under the current one gives NaN.
    """
    kept = fates(fishery, *fishery.current.bounds, scenario).kept
    sizes = np.asarray(min_sizes, dtype=float)
    left = retention(fishery.classes, sizes, np.inf, 0.0) * kept
    lower = sizes < fishery.current.bounds[1]
    number, weight = (
        np.where(lower, np.nan, left @ each / (kept @ each or np.nan))
        for each in (np.ones_like(kept), fishery.classes.weights_kg)
    )
    return Shares(number, weight)


def multiplied_weight_kg(fishery: Fishery, joint: Grid, scenario: Scenario = AS_NOW) -> Floats:
    """Figure 19: H(ψ, λ₀)·H(ψ₀, λ)/H(ψ₀, λ₀) for each rule of a grid, to set beside its joint harvest."""
    bag_now, size_now, _ = fishery.current.bounds
    largest = as_ceiling(joint.max_size)
    sizes = np.array([size or 0.0 for size in joint.min_sizes])

    def weight(bag_limit: ArrayLike, min_size: ArrayLike) -> Floats:
        return fates(fishery, bag_limit, min_size, largest, scenario).kept @ fishery.classes.weights_kg

    by_bag = weight([as_ceiling(bag) for bag in joint.bag_limits], size_now)
    by_size = np.where(beyond_the_data(fishery, sizes, largest) | (sizes >= largest), np.nan, weight(bag_now, sizes))
    return np.outer(by_bag, by_size) / (weight(bag_now, size_now) or np.nan)
