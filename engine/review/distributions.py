"""Bags and lengths before a change, as predicted, and as observed after it."""

import math

import numpy as np
import pandas as pd

from ..arrays import Floats, divide
from ..limits import profiles
from ..limits.fishery import Fishery
from ..limits.model import fates
from ..rules import RuleArray
from . import observed
from .history import RuleChange

_MOST_BINS = 25
_WIDTHS = tuple(10.0**power * step for power in range(-1, 6) for step in (1, 2, 5))


def bags(change: RuleChange, fishery: Fishery | None) -> pd.DataFrame:
    """Shares of the angler trips. `fishery` is None where there is no prediction."""
    before, after = change.before.parties, change.after.parties
    usual = max(np.quantile(each.kept / each.angler_days, 0.995) for each in (before, after))
    top = max(math.ceil(usual), min(after.current.bag_limit or 0, 2 * math.ceil(usual))) + 1
    step = math.ceil(top / _MOST_BINS)
    starts = np.arange(0, top + step, step, dtype=float)
    predicted = np.nan if fishery is None else profiles.bag_shares(fishery, RuleArray.of(after.current), starts)
    return pd.DataFrame({
        "kept": starts.astype(int), "before": observed.bag_shares(before, starts), "predicted": predicted,
        "observed": observed.bag_shares(after, starts),
    })  # fmt: skip


def lengths(change: RuleChange, fishery: Fishery | None) -> pd.DataFrame:
    """Shares of the kept fish, in bins that meet at the new minimum size. The end bins hold the few fish beyond."""
    rule, sides = change.after.parties.current, {"before": change.before.fish, "observed": change.after.fish}
    fish = {name: (each.classes, each.at_length) for name, each in sides.items() if each is not None}
    if not fish:
        return pd.DataFrame(columns=["length", "width", "before", "predicted", "observed"], dtype=float)
    ends = [
        np.quantile(own.lengths, [0.002, 0.995], weights=counts, method="inverted_cdf") for own, counts in fish.values()
    ]
    first, last = float(np.min(ends)), float(np.max(ends))
    coarsest = max(classes.width for classes, _ in fish.values())
    width = next(width for width in _WIDTHS if width >= max((last - first) / _MOST_BINS, coarsest) - 1e-9)
    # Bins that held now one class and now two would show teeth that are not there.
    width = coarsest * math.ceil(width / coarsest - 1e-6) if width < 4 * coarsest else width
    anchor = rule.min_size or 0.0
    first = anchor + width * math.floor((first - anchor) / width + 1e-6)
    count = int((last - first) / width + 1e-6) + 1
    if fishery is not None and fishery.classes.are_measured:
        fish["predicted"] = fishery.classes, fates(fishery, RuleArray.of(rule)).kept

    def shares(name: str) -> Floats:
        if name not in fish:
            return np.full(count, np.nan)
        classes, counts = fish[name]
        bins = np.clip(np.floor((classes.lengths - first) / width + 1e-6), 0, count - 1).astype(int)
        return divide(np.bincount(bins, counts, count), counts.sum(), np.nan)

    columns = {name: shares(name) for name in ("before", "predicted", "observed")}
    return pd.DataFrame({"length": (first + width * np.arange(count)).round(6), "width": width, **columns})
