"""The typed inputs of the limits model.

A fishery may stand for many draws at once. Its numbers then have an axis of draws: the last, or the one before length.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..errors import InputError, Problem, listed, quoted
from ..rules import Rule
from .reaction import Reaction
from .recorded_bags import RecordedBags


@dataclass(frozen=True, eq=False)
class Classes:
    """Length classes. Each holds lengths from its label up to label + width, and is weighed at its label."""

    lengths: Floats
    width: float
    unit: str
    weights_kg: Floats
    """NaN where no weight is known."""

    @classmethod
    def unmeasured(cls, unit: str) -> "Classes":
        """One class for all fish, where none were measured."""
        return cls(np.zeros(1), math.inf, unit, np.full(1, np.nan))

    @property
    def are_measured(self) -> bool:
        return self.width < math.inf

    @property
    def are_weighed(self) -> bool:
        return not np.isnan(self.weights_kg[0])


@dataclass(frozen=True)
class Anglers:
    """How anglers fish. The paper's symbols are V, π, φ and μ."""

    bag_shape: Floats | float
    noncompliance: Floats | float
    undersize_retention: Floats | float
    smallest_size: float
    stop_at_limit: Floats | float = 0.0
    high_grading: Floats | float = 1.0
    """Of the fish released for the bag, the share that follows the paper's curve."""
    party_size: int = 1
    """Anglers who pool their bags, where bags are fitted."""
    records: RecordedBags | None = None
    """If given, they are the source of bags, in place of `bag_shape` and `party_size`."""
    reaction: Reaction | None = None
    """Only draws have one."""

    @property
    def is_drawn(self) -> bool:
        return np.ndim(self.stop_at_limit) > 0

    def party_moments(self, mean: Floats) -> tuple[Floats, Floats | float]:
        """The mean and the variance ÷ mean of a party's fitted bag. Its anglers share one catch rate."""
        return self.party_size * mean, 1 + self.party_size * (self.bag_shape - 1)


@dataclass(frozen=True, eq=False)
class PopulationCatch:
    """Fish caught at length in a year before any release, by stock. The first stock is the current one."""

    by_stock: Mapping[str, Floats]

    def times(self, by_draw: Floats) -> "PopulationCatch":
        return PopulationCatch({name: fish * by_draw[..., None] for name, fish in self.by_stock.items()})


@dataclass(frozen=True, eq=False)
class MeasuredCatch:
    """Fish at length in a year under the current rule, before the bag limit acts."""

    keepable: Floats
    released_size: Floats
    released_other: Floats
    has_releases: bool
    """Without them nothing is known of the fish outside the current size limits."""
    released_unmeasured: Floats | None = None
    """Releases that were counted and not measured, less those that the model puts down to the bag limit."""


@dataclass(frozen=True)
class Scope:
    """What a fishery's totals cover."""

    months: tuple[int, ...] = ()
    """From 1 for January, where that is only part of the year."""
    is_sample: bool = False
    """Whether they are those of the interviews alone, with nothing to scale them up to the fishery."""


@dataclass(frozen=True, eq=False)
class Fishery:
    """All that the model knows of one fishery. `engine.data.limits_input` builds it from a data set.

    Parameters
    ----------
    classes : Classes
        The length classes, and their weights in kg.
    catch : PopulationCatch or MeasuredCatch
        Fish at length in a year, before the bag limit.
    trips : float
        Angler trips a year.
    anglers : Anglers
        Their bags, fitted or recorded, and how they behave.
    current : Rule
        The rule in force.
    release_mortality : float, default 0
        The share of released fish that die.
    warnings : tuple of str
        Doubts about the input.
    scope : Scope
        What the totals cover, if not the whole fishery for a whole year.
    """

    classes: Classes
    catch: PopulationCatch | MeasuredCatch
    trips: float
    anglers: Anglers
    current: Rule
    release_mortality: float = 0.0
    warnings: tuple[str, ...] = ()
    scope: Scope = Scope()

    @property
    def stocks(self) -> tuple[str, ...]:
        """The names of the stock scenarios, the current one first."""
        return tuple(self.catch.by_stock) if isinstance(self.catch, PopulationCatch) else ()

    @property
    def knows_releases(self) -> bool:
        """Whether the lengths of the released fish are known."""
        return isinstance(self.catch, PopulationCatch) or self.catch.has_releases

    @property
    def counts_releases(self) -> bool:
        """Whether their number is known."""
        return self.knows_releases or getattr(self.catch, "released_unmeasured", None) is not None

    def stock_named(self, name: str | None) -> str | None:
        """The stock of this name in any case, or the current one."""
        if name is None:
            return next(iter(self.stocks), None)
        for stock in self.stocks:
            if stock.casefold().replace("–", "-") == name.strip().casefold().replace("–", "-"):
                return stock
        remedy = (
            f"Use one of: {listed(self.stocks, 20)}." if self.stocks else "Measured lengths have no stock scenarios."
        )
        raise InputError(Problem(f"There is no stock called {quoted(name)}.", remedy, setting="stock"))


@dataclass(frozen=True)
class Scenario:
    """What else changes along with the rule. The baseline, the current rule today, stays as it is.

    Parameters
    ----------
    effort : float, default 1
        Multiplies the trips and the catch.
    catch_rate : float, default 1
        Multiplies the catch alone.
    noncompliance : float, optional
        The share of anglers who would ignore the new limit, if not as now.
    stock : str, optional
        One of `Fishery.stocks`.
    """

    effort: float = 1.0
    catch_rate: float = 1.0
    noncompliance: float | None = None
    stock: str | None = None

    def __post_init__(self) -> None:
        for name in ("effort", "catch_rate"):
            if not 0 < getattr(self, name) < math.inf:
                raise InputError(Problem("It must be above 0.", "Use 1 for no change.", setting=name))
        if self.noncompliance is not None and not 0 <= self.noncompliance <= 1:
            raise InputError(Problem("It is a share.", "Use a number from 0 to 1.", setting="noncompliance"))


AS_NOW = Scenario()


def with_abundance(fishery: Fishery, abundance: ArrayLike) -> Fishery:
    """The fishery with the catch of each length class multiplied. With no change, it is the same object."""
    factor, count, catch = np.asarray(abundance, dtype=float), len(fishery.classes.lengths), fishery.catch
    if factor.shape not in ((), (count,)) or not np.all((factor >= 0) & (factor <= 1e9)):
        remedy = f"Give one multiplier from 0 to a billion, or one for each of the {count:,} length classes."
        raise InputError(Problem("It cannot multiply the catch at length.", remedy, setting="abundance"))
    if np.all(factor == 1):
        return fishery
    if isinstance(catch, PopulationCatch):
        return replace(fishery, catch=PopulationCatch({name: fish * factor for name, fish in catch.by_stock.items()}))
    keepable, unmeasured = catch.keepable * factor, catch.released_unmeasured
    if unmeasured is not None:
        unmeasured = unmeasured * keepable.sum(axis=-1) / catch.keepable.sum(axis=-1)
    parts = keepable, catch.released_size * factor, catch.released_other * factor
    return replace(fishery, catch=MeasuredCatch(*parts, catch.has_releases, unmeasured))
