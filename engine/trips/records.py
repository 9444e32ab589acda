"""The typed inputs of the trip records method."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..arrays import Booleans, Floats, Integers
from ..rules import Rule, as_ceiling

MOST_FLEETS = 100
MOST_YEARS = 200

LegalShare = Literal["published", "conditional"] | float

_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class StockAtAge:
    """The stock at age, from an assessment. Lengths are in the data set's unit."""

    ages: Floats
    abundance: Floats
    discard_selectivity: Floats
    """Used only for young ages, and may be NaN for the others."""
    young: Booleans
    """Ages that are never of legal size."""
    mean_lengths: Floats
    length_cv: float


@dataclass(frozen=True, eq=False)
class KeptLengths:
    """Measured fish that were kept. Each class holds lengths from its label up to label + width."""

    lengths: Floats
    width: float
    fish: Floats

    def share_from(self, size: float) -> float:
        """The share at or above a size, linear between class edges."""
        above = np.clip((self.lengths + self.width - size) / self.width, 0, 1)
        return float(self.fish @ above / self.fish.sum())


@dataclass(frozen=True, eq=False)
class Records:
    """Recorded trips, with those that are alike added up. `engine.data.trips_input` builds it from a data set.

    Attributes
    ----------
    fleets : tuple of str
        The fleets' names.
    years : tuple of str
        The years' names, or "all" alone if the trips have no year.
    fleet : numpy.ndarray of int
        Each trip's position in `fleets`.
    year : numpy.ndarray of int
        Each trip's position in `years`.
    anglers : numpy.ndarray
        The anglers in each party.
    kept : numpy.ndarray
        Fish kept by the whole party.
    released : numpy.ndarray
        Fish released by the whole party.
    expansion : numpy.ndarray
        The real trips that each stands for.
    current : Rule
        The rule under which the trips fished.
    current_boat_limit : int or None
        The most fish that one trip may keep now. None is no limit.
    legal_share : {"published", "conditional"} or float
        How to find the share of legal fish among those released on trips at the limit, or that share itself.
    stock : StockAtAge or None
        The stock at age, which says how large the released fish were.
    lengths : KeptLengths or None
        Measured fish that were kept, which a higher minimum size needs.
    unit : str
        Of all lengths: "cm", "mm" or "in".
    warnings : tuple of str
        What to know before relying on this. `rank_of` gives the rank of each.
    months : tuple of int
        Those that the records cover, where January is 1. Empty for a whole year, or if unknown.
    """

    fleets: tuple[str, ...]
    years: tuple[str, ...]
    fleet: Integers
    year: Integers
    anglers: Floats
    kept: Floats
    released: Floats
    expansion: Floats
    current: Rule
    current_boat_limit: int | None = None
    legal_share: LegalShare = "published"
    stock: StockAtAge | None = None
    lengths: KeptLengths | None = None
    unit: str = "cm"
    warnings: tuple[str, ...] = ()
    months: tuple[int, ...] = ()

    @property
    def allowed(self) -> Floats:
        """The fish that each trip may keep now."""
        return np.minimum(self.anglers * as_ceiling(self.current.bag_limit), as_ceiling(self.current_boat_limit))

    @property
    def at_limit(self) -> Booleans:
        """Trips that reached the current limit or passed it."""
        return self.kept >= self.allowed - _ROUNDING

    @property
    def over_limit(self) -> Booleans:
        return self.kept > self.allowed + _ROUNDING

    @property
    def shares_at_limit(self) -> Floats:
        """h for each fleet, with the years pooled."""
        return self.by_fleet(self.at_limit) / self.by_fleet(1.0)

    def by_fleet(self, values: Floats | Booleans | float) -> Floats:
        """The expanded total of a value that each trip has."""
        return np.bincount(self.fleet, self.expansion * values, len(self.fleets)).astype(float)
