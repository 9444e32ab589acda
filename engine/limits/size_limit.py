"""What a size limit does to the catch at length (Gilbert & Bradford 1999, Appendix 2, step 2)."""

from collections.abc import Callable
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Booleans, Floats
from ..rules import Rule, RuleArray
from ..units import CM_PER_UNIT
from .fishery import Classes, Fishery, PopulationCatch

_SAME_LENGTH = 1e-7
_LEGAL_NOW: WeakKeyDictionary[Fishery, Floats] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Sorted:
    """The catch after the size limit, before the bag limit. The last axis is length."""

    keepable: Floats
    released_size: Floats
    released_other: Floats

    def times(self, factor: float | Floats) -> "Sorted":
        return Sorted(self.keepable * factor, self.released_size * factor, self.released_other * factor)


def retention(
    classes: Classes, min_size: ArrayLike, max_size: ArrayLike, kept_per_cm: Floats | float,
    protected: tuple[float, float] | None = None,
) -> Floats:  # fmt: skip
    """The share of each class that anglers would keep under the size limits.

    It falls by the factor `kept_per_cm` (φ) with each cm outside them, or inside a protected slot. No limit is a
    minimum of 0 or a maximum of infinity. The maximum, the slot and limits between class edges are our additions.
    """
    lengths, cm, phi = classes.lengths, CM_PER_UNIT[classes.unit], np.asarray(kept_per_cm)[..., None]
    if not classes.are_measured:
        return np.ones((*np.broadcast_shapes(np.shape(min_size), np.shape(max_size)), 1))

    def above(edge: Floats) -> Floats:
        return np.where(lengths < edge - _SAME_LENGTH, phi ** (np.abs(edge - lengths) * cm), 1.0)

    def below(edge: Floats) -> Floats:
        return np.where(lengths >= edge - _SAME_LENGTH, phi ** (np.abs(lengths + classes.width - edge) * cm), 1.0)

    largest = np.minimum(max_size, lengths[-1] + 2 * classes.width)
    share = _between_edges(classes, np.asarray(min_size, dtype=float), above)
    if np.ndim(max_size) or np.isfinite(max_size):
        share = share * _between_edges(classes, largest, below)
    if protected is None:
        return share
    start, end = np.asarray(protected, dtype=float)
    under, over = _between_edges(classes, np.asarray(start), below), _between_edges(classes, np.asarray(end), above)
    holds_both = (lengths < start) & (end < lengths + classes.width)
    return share * np.where(holds_both, 1 - (end - start) / classes.width * (1 - phi), np.maximum(under, over))


def legal_shares(classes: Classes, rules: RuleArray, kept_per_cm: Floats | float) -> Floats:
    return retention(classes, rules.min_size, rules.max_size, kept_per_cm, rules.other_limits.protected)


def large_classes(classes: Classes, others: Rule) -> Floats | None:
    """The share of each class that counts towards the limit on large fish, if there is one."""
    if others.large_size is None or not classes.are_measured:
        return None
    return retention(classes, others.large_size, np.inf, 0.0)


def _between_edges(classes: Classes, limit: Floats, on_edge: Callable[[Floats], Floats]) -> Floats:
    """Interpolate between the class edges on each side of the limit. Edges continue through gaps in the data."""
    lengths, width = classes.lengths, classes.width
    passed = np.searchsorted(lengths, limit + _SAME_LENGTH)
    anchor = lengths[np.maximum(passed - 1, 0)]
    lower = anchor + np.floor((limit + _SAME_LENGTH - anchor) / width) * width
    upper = np.minimum(lower + width, np.append(lengths, np.inf)[passed])
    along = np.where(limit - lower < _SAME_LENGTH, 0.0, (limit - lower) / (upper - lower))[..., None]
    start = on_edge(lower[..., None])
    return start + along * (on_edge(upper[..., None]) - start) if along.any() else start


def sort_by_size(fishery: Fishery, rules: RuleArray, stock: str | None = None) -> Sorted:
    """Split the year's catch by the size limits."""
    catch, phi = fishery.catch, fishery.anglers.undersize_retention
    share, name = legal_shares(fishery.classes, rules, phi), fishery.stock_named(stock)
    if (now := _LEGAL_NOW.get(fishery)) is None:
        now = _LEGAL_NOW[fishery] = legal_shares(fishery.classes, RuleArray.of(fishery.current), phi)
    if (reaction := fishery.anglers.reaction) and reaction.stricter_size_retention.any() and np.any(share < now):
        lax = legal_shares(fishery.classes, rules, reaction.stricter_size_retention)
        share = np.maximum(share, np.minimum(lax, now))
    if isinstance(catch, PopulationCatch):
        caught = catch.by_stock[name or ""]
        return Sorted(caught * share, caught * (1 - share), np.zeros_like(caught))
    lost = np.divide(now - share, now, out=np.zeros_like(share), where=share < now)
    gained = np.divide(share - now, 1 - now, out=np.zeros_like(share), where=share > now)
    moved = catch.released_size * gained - catch.keepable * lost
    return Sorted(catch.keepable + moved, catch.released_size - moved, catch.released_other)


def opens_sizes(current: Rule, rules: RuleArray) -> Booleans:
    """Whether a rule would let fish be kept at a size that is protected now."""
    _, smallest, largest = current.bounds
    looser = (rules.min_size < smallest - _SAME_LENGTH) | (rules.max_size > largest + _SAME_LENGTH)
    if current.protected is None:
        return looser
    low, high = np.maximum(rules.min_size, current.protected[0]), np.minimum(rules.max_size, current.protected[1])
    start, end = rules.other_limits.protected or (np.inf, np.inf)
    return looser | ((low < high) & ((low < start - _SAME_LENGTH) | (high > end + _SAME_LENGTH)))
