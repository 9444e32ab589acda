"""Each limit on its own, and what is lost by multiplying the two (Gilbert & Bradford 1999, section 5 and Figure 19)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..rules import Rule, RuleArray
from .coverage import without_result
from .excess import excess
from .fishery import AS_NOW, Anglers, Fishery, Scenario
from .model import fates
from .size_limit import retention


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
    bag_limits: ArrayLike, mean_bag: float, anglers: Anglers, groups: SizeGroups, *, all_obey: bool = False
) -> Shares:
    """Section 5.1: shares of the harvest with no bag limit, when small fish are released first."""
    released = excess(anglers, np.asarray(mean_bag), bag_limits, Rule(), all_obey=all_obey).over_cap
    small = np.minimum(released, groups.small_share)
    mean_weight = groups.small_share * groups.small_weight_kg + (1 - groups.small_share) * groups.large_weight_kg
    lost = small * groups.small_weight_kg + (released - small) * groups.large_weight_kg
    return Shares(1 - released, 1 - lost / mean_weight)


def size_groups(fishery: Fishery, boundary: float | None = None, stock: str | None = None) -> SizeGroups:
    """Split the current rule's harvest at `boundary`, or else at its median length.

    Like the paper, this takes fish measured after the bag limit to stand for those before it.
    """
    classes = fishery.classes
    now = fates(fishery, None, Scenario(stock=stock))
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
    kept = fates(fishery, None, scenario).kept
    sizes = np.asarray(min_sizes, dtype=float)
    left = retention(fishery.classes, sizes, np.inf, 0.0) * kept
    lower = sizes < fishery.current.bounds[1]
    number, weight = (
        np.where(lower, np.nan, left @ each / (kept @ each or np.nan))
        for each in (np.ones_like(kept), fishery.classes.weights_kg)
    )
    return Shares(number, weight)


def multiplied_harvest(fishery: Fishery, rules: RuleArray, each_fish: Floats, scenario: Scenario = AS_NOW) -> Floats:
    """Figure 19: H(ψ, λ₀)·H(ψ₀, λ)/H(ψ₀, λ₀) for a grid of rules. A fish counts for `each_fish`, by class."""
    bag_now, size_now, _ = map(np.asarray, fishery.current.bounds)
    by_bag, by_size, neither = (
        fates(fishery, replace(rules, bag_limit=bag_limit, min_size=min_size), scenario).kept @ each_fish
        for bag_limit, min_size in ((rules.bag_limit, size_now), (bag_now, rules.min_size), (bag_now, size_now))
    )
    return np.where(without_result(fishery, rules), np.nan, by_bag * by_size / (neither or np.nan))
