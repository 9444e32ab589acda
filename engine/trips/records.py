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
class Stock:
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
    """Recorded trips, with those that are alike added up. `engine.data.trips_input` builds it from a data set."""

    fleets: tuple[str, ...]
    years: tuple[str, ...]
    fleet: Integers
    """This and `year` are positions in the names above."""
    year: Integers
    anglers: Floats
    kept: Floats
    """This and `released` are for the whole party."""
    released: Floats
    expansion: Floats
    """The real trips that each stands for."""
    current: Rule
    current_boat_limit: int | None = None
    legal_share: LegalShare = "published"
    stock: Stock | None = None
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
