"""Lengths and bags under a grid of rules, in bins that suit a figure."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..bag_sizes import kept_shares, share_over
from ..rules import as_ceiling
from .bag_limit import Fates
from .fishery import AS_NOW, Fishery, Scenario
from .model import anglers_under, fates
from .size_limit import beyond_the_data

_MOST_BINS = 50


@dataclass(frozen=True, eq=False)
class Profiles:
    """Arrays under `rules` are bag limit by minimum size by bin, with NaN where the data cannot say."""

    length_edges: Floats
    """The last bin also holds the few fish beyond it."""
    lengths: dict[str, Floats]
    """Fish in each bin, by the names of the counts in `Fates`."""
    lengths_now: dict[str, Floats]
    bag_starts: Floats
    """The last bin has no end."""
    bags: Floats
    """The share of trips that keep this many fish."""
    bags_now: Floats


def kept_length_at(fishery: Fishery, share: float) -> float:
    """The length below which this share of the legal catch lies, under the current rule."""
    now = fates(fishery, np.inf, *fishery.current.bounds[1:])
    running = np.cumsum(now.kept if now.kept.any() else now.released)
    return float(fishery.classes.lengths[np.searchsorted(running, share * running[-1])])


def rare_bag(fishery: Fishery, share: float = 0.01) -> int:
    """The bag that only this share of trips would pass, with no bag limit."""
    mean = fates(fishery, *fishery.current.bounds).mean_bag
    return int(np.count_nonzero(share_over(np.arange(1000), mean, fishery.anglers.bag_shape) > share))


def profiles(
    fishery: Fishery,
    bag_limits: Sequence[int | None],
    min_sizes: Sequence[float | None],
    max_size: float | None,
    scenario: Scenario = AS_NOW,
    today: Fishery | None = None,
) -> Profiles:
    """`today` is the baseline, where the rules act on another year's stock."""
    bags = np.array([as_ceiling(bag) for bag in bag_limits])[:, None]
    sizes, largest = np.array([size or 0.0 for size in min_sizes]), as_ceiling(max_size)
    fate, now = fates(fishery, bags, sizes, largest, scenario), fates(today or fishery, *fishery.current.bounds)
    known = np.where(beyond_the_data(fishery, sizes, largest) | (sizes >= largest), np.nan, 1.0)[:, None]

    lengths, width = fishery.classes.lengths, fishery.classes.width
    caught = np.cumsum(now.kept + now.released)
    first, last = lengths[np.searchsorted(caught, [1e-9 * caught[-1], 0.998 * caught[-1]])]
    width *= math.ceil((last + width - first) / width / _MOST_BINS)
    count = int((last - first) / width + 1e-6) + 1
    in_bin = np.clip(np.floor((lengths - first) / width + 1e-6), 0, count - 1)[:, None] == np.arange(count)

    def binned(of: Fates) -> dict[str, Floats]:
        return {name: fish @ in_bin.astype(float) for name, fish in vars(of).items() if name != "mean_bag"}

    top = max(limit or 0 for limit in bag_limits) + 1
    step = math.ceil(top / _MOST_BINS)
    starts = np.arange(0, top + step, step, dtype=float)
    anglers, shape = anglers_under(fishery, scenario), fishery.anglers.bag_shape
    return Profiles(
        length_edges=first + width * np.arange(count + 1),
        lengths={name: fish * known for name, fish in binned(fate).items()},
        lengths_now=binned(now),
        bag_starts=starts,
        bags=kept_shares(starts, bags, fate.mean_bag[:1], shape, anglers.noncompliance) * known,
        bags_now=kept_shares(starts, fishery.current.bounds[0], now.mean_bag, shape, fishery.anglers.noncompliance),
    )
