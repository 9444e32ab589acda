"""What a size limit does to the catch at length (Gilbert & Bradford 1999, Appendix 2, step 2)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..units import CM_PER_UNIT
from .fishery import Classes, Fishery, PopulationCatch

_SAME_LENGTH = 1e-7


@dataclass(frozen=True, eq=False)
class Sorted:
    """The catch after the size limit, before the bag limit. The last axis is length."""

    keepable: Floats
    released_size: Floats
    released_other: Floats

    def times(self, factor: float | Floats) -> "Sorted":
        return Sorted(self.keepable * factor, self.released_size * factor, self.released_other * factor)


def retention(classes: Classes, min_size: ArrayLike, max_size: ArrayLike, kept_per_cm: float) -> Floats:
    """The share of each class that anglers would keep under the size limits.

    It falls by the factor `kept_per_cm` (φ) with each cm outside them. No limit is a minimum of 0 or a
    maximum of infinity. The maximum, and limits between class edges, are our additions.
    """
    lengths, cm = classes.lengths, CM_PER_UNIT[classes.unit]

    def above(edge: Floats) -> Floats:
        return np.where(lengths < edge - _SAME_LENGTH, kept_per_cm ** (np.abs(edge - lengths) * cm), 1.0)

    def below(edge: Floats) -> Floats:
        outside = np.abs(lengths + classes.width - edge)
        return np.where(lengths >= edge - _SAME_LENGTH, kept_per_cm ** (outside * cm), 1.0)

    largest = np.minimum(max_size, lengths[-1] + 2 * classes.width)
    return _between_edges(classes, np.asarray(min_size, dtype=float), above) * _between_edges(classes, largest, below)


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


def sort_by_size(fishery: Fishery, min_size: ArrayLike, max_size: ArrayLike, stock: str | None = None) -> Sorted:
    """Split the year's catch by the size limits."""
    catch, phi = fishery.catch, fishery.anglers.undersize_retention
    share = retention(fishery.classes, min_size, max_size, phi)
    name = fishery.stock_named(stock)
    if isinstance(catch, PopulationCatch):
        caught = catch.by_stock[name or ""]
        return Sorted(caught * share, caught * (1 - share), np.zeros_like(caught))
    now = retention(fishery.classes, *fishery.current.bounds[1:], phi)
    lost = np.divide(now - share, now, out=np.zeros_like(share), where=share < now)
    gained = np.divide(share - now, 1 - now, out=np.zeros_like(share), where=share > now)
    moved = catch.released_size * gained - catch.keepable * lost
    return Sorted(catch.keepable + moved, catch.released_size - moved, catch.released_other)


def beyond_the_data(fishery: Fishery, min_size: ArrayLike, max_size: ArrayLike) -> np.ndarray:
    """Whether size limits would open sizes of which the data say nothing."""
    _, smallest, largest = fishery.current.bounds
    looser = np.less(min_size, smallest - _SAME_LENGTH) | np.greater(max_size, largest + _SAME_LENGTH)
    return looser & (not fishery.knows_releases)
