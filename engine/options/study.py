"""The typed inputs of the search for rules and of their uncertainty."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..bags import Bags
from ..errors import InputError, Problem
from ..limits.fishery import Fishery, MeasuredCatch, PopulationCatch
from ..rules import Rule
from .seasons import Months, Response, as_months

RANGED = ("bag_shape", "bag_noncompliance", "release_mortality", "stop_at_limit", "undersize_retention")
"""The settings that may be given a 90% range."""


@dataclass(frozen=True)
class Option:
    """A rule, and the months in which there is no fishing."""

    rule: Rule
    closed_months: Months = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "closed_months", as_months(self.closed_months))


@dataclass(frozen=True, eq=False)
class Sample:
    """Measured lengths, scaled up to fish a year."""

    kept: Floats
    released: Floats | None
    measured: float | None
    """How many kept fish were measured. None if that is not known, and the lengths are then not resampled."""


@dataclass(frozen=True, eq=False)
class Spreads:
    """How well each input is known. One that is not here is taken as exact."""

    ranges: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    """By setting, the 5th and 95th percentiles. The fishery's own value lies between them."""
    bags: Bags | None = None
    fitted: tuple[str, ...] = ()
    """Which of bag_shape and bag_noncompliance are drawn from the fit to `bags`."""
    harvest_cv: float = 0.0
    trips_cv: float = 0.0
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Study:
    """A fishery with its seasons and its uncertainty. `engine.data.options_input` builds it from a data set."""

    fishery: Fishery
    response: Response = field(default_factory=Response)
    spreads: Spreads = field(default_factory=Spreads)
    sample: Sample | None = None
    """The lengths from which the fishery's catch was worked out, in the measured form."""
    warnings: tuple[str, ...] = ()

    @property
    def has_months(self) -> bool:
        return self.response.month_shares is not None


def assumed(fishery: Fishery) -> dict[str, float]:
    """The fishery's own value of each setting in `RANGED`."""
    anglers = fishery.anglers
    values = anglers.bag_shape, anglers.noncompliance, fishery.release_mortality, anglers.stop_at_limit
    return dict(zip(RANGED, (*values, anglers.undersize_retention), strict=True))


def as_option(option: Option | Rule) -> Option:
    return option if isinstance(option, Option) else Option(option)


def bounds_of(options: Sequence[Option]) -> Floats:
    """Three rows: the bag limits, minimum sizes and maximum sizes, as `Rule.bounds` gives them."""
    return np.array([option.rule.bounds for option in options], dtype=float).reshape(-1, 3).T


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
    parts = catch.keepable * factor, catch.released_size * factor, catch.released_other * factor
    return replace(fishery, catch=MeasuredCatch(*parts, catch.has_releases))
