"""Lengths and bags under a grid of rules, in bins that suit a figure."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, divide
from ..bag_sizes import share_over
from ..rules import Rule, RuleArray
from .coverage import without_result
from .excess import excess
from .fishery import AS_NOW, Fishery, Scenario
from .model import anglers_under, fates
from .size_limit import large_classes, sort_by_size

_FATES = ("kept", "released_size", "released_bag", "released_other")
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
    """The share of angler trips that keep this many fish, with a party's shared evenly among its anglers."""
    bags_now: Floats


def kept_length_at(fishery: Fishery, share: float) -> float:
    """The length below which this share of the legal catch lies, under the current rule."""
    now = fates(fishery, RuleArray.of(replace(fishery.current, bag_limit=None)))
    running = np.cumsum(now.kept if now.kept.any() else now.released)
    return float(fishery.classes.lengths[np.searchsorted(running, share * running[-1])])


def rare_bag(fishery: Fishery, share: float = 0.01) -> int:
    """The bag that only this share of trips would pass, with no bag limit."""
    if (records := fishery.anglers.records) is not None:
        angler_days = records.angler_days[records.kind]
        trips = records.weights.sum(axis=(0, 1)) * angler_days
        return math.ceil(np.quantile(records.legal / angler_days, 1 - share, weights=trips, method="inverted_cdf"))
    return int(
        np.count_nonzero(share_over(np.arange(1000), fates(fishery).mean_bag, fishery.anglers.bag_shape) > share)
    )


def profiles(fishery: Fishery, rules: RuleArray, scenario: Scenario = AS_NOW, today: Fishery | None = None) -> Profiles:
    """`rules` are a grid, and `today` is the baseline, where they act on another year's stock."""
    today, current = today or fishery, RuleArray.of(fishery.current)
    known, now = np.where(without_result(fishery, rules), np.nan, 1.0)[..., None], fates(today)
    lengths, width = fishery.classes.lengths, fishery.classes.width if fishery.classes.are_measured else 1.0
    caught = np.cumsum(now.kept + now.released)
    first, last = lengths[np.searchsorted(caught, [1e-9 * caught[-1], 0.998 * caught[-1]])]
    width = _bin_width(last + width - first, width)
    first = first if width == fishery.classes.width else math.floor(first / width + 1e-6) * width
    count = int((last - first) / width + 1e-6) + 1
    in_bin = (np.clip(np.floor((lengths - first) / width + 1e-6), 0, count - 1)[:, None] == np.arange(count)) * 1.0

    then = fates(fishery, rules, scenario, in_bin)
    top = int(rules.bag_limit[np.isfinite(rules.bag_limit)].max(initial=0)) + 1
    step = math.ceil(top / _MOST_BINS)
    starts = np.arange(0, top + step, step, dtype=float)
    return Profiles(
        length_edges=first + width * np.arange(count + 1),
        lengths={name: getattr(then, name) * known for name in _FATES},
        lengths_now={name: getattr(now, name) @ in_bin for name in _FATES},
        bag_starts=starts,
        bags=bag_shares(fishery, rules, starts, scenario) * known,
        bags_now=bag_shares(today, current, starts),
    )


def _bin_width(span: float, class_width: float) -> float:
    """The classes' own, or else a round width. Converted lengths fall unevenly into multiples of theirs."""
    if span / class_width <= 1.2 * _MOST_BINS and round(8 * class_width, 6) % 1 == 0:
        return class_width
    rough = max(span / _MOST_BINS, class_width)
    return next(width for power in range(-2, 6) for width in (10.0**power * k for k in (1, 2, 5)) if width >= rough)


def bag_shares(fishery: Fishery, rules: RuleArray, starts: Floats, scenario: Scenario = AS_NOW) -> Floats:
    """The share of angler trips by fish kept, in bins along a new last axis. The last bin has no end.

    The share who keep x fish or more is the fish per trip that a bag limit of x allows and one of x − 1 does not.
    """
    keepable, large = (
        sort_by_size(fishery, rules, scenario.stock).keepable,
        large_classes(fishery.classes, rules.other_limits),
    )
    mean = keepable.sum(axis=-1)[..., None] * scenario.catch_rate / fishery.trips
    large_share = None if large is None else divide(keepable @ large, keepable.sum(axis=-1))[..., None]
    anglers = anglers_under(fishery, scenario)
    limits, order = np.unique(np.r_[starts[1:] - 1, starts[1:]], return_inverse=True)

    def at_least(others: Rule, share: Floats | None, *, all_obey: bool = False) -> Floats:
        kept = mean * excess(anglers, mean, limits, others, share, all_obey=all_obey).kept
        fewer, more = np.split(kept[..., order], 2, axis=-1)
        return more - fewer

    obeying = at_least(Rule(), None)
    ignoring = at_least(Rule(), None, all_obey=True) - obeying
    obeying = obeying if rules.other_limits == Rule() else at_least(rules.other_limits, large_share)
    shares = ignoring + obeying * (starts[1:] <= rules.bag_limit[..., None])
    return np.maximum(-np.diff(shares, prepend=1.0, append=0.0), 0)
