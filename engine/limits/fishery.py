"""The typed inputs of the limits model."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from ..arrays import Floats
from ..errors import InputError, Problem, listed, quoted
from ..rules import Rule


@dataclass(frozen=True, eq=False)
class Classes:
    """Length classes. Each holds lengths from its label up to label + width, and is weighed at its label."""

    lengths: Floats
    width: float
    unit: str
    weights_kg: Floats


@dataclass(frozen=True)
class Anglers:
    """How anglers fish. The paper's symbols are V, π, φ and μ."""

    bag_shape: float
    noncompliance: float
    undersize_retention: float
    smallest_size: float
    stop_at_limit: float = 0.0


@dataclass(frozen=True, eq=False)
class PopulationCatch:
    """Fish caught at length in a year before any release, by stock. The first stock is the current one."""

    by_stock: Mapping[str, Floats]


@dataclass(frozen=True, eq=False)
class MeasuredCatch:
    """Fish at length in a year under the current rule, before the bag limit acts."""

    keepable: Floats
    released_size: Floats
    released_other: Floats
    has_releases: bool
    """Without them nothing is known of the fish outside the current size limits."""


@dataclass(frozen=True, eq=False)
class Fishery:
    """All that the model knows of one fishery. `engine.data.limits_input` builds it from a data set."""

    classes: Classes
    catch: PopulationCatch | MeasuredCatch
    trips: float
    anglers: Anglers
    current: Rule
    release_mortality: float = 0.0
    warnings: tuple[str, ...] = ()

    @property
    def stocks(self) -> tuple[str, ...]:
        return tuple(self.catch.by_stock) if isinstance(self.catch, PopulationCatch) else ()

    @property
    def knows_releases(self) -> bool:
        return isinstance(self.catch, PopulationCatch) or self.catch.has_releases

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
    """What else changes along with the rule. The baseline, the current rule today, stays as it is."""

    effort: float = 1.0
    """Multiplies the trips and the catch."""
    catch_rate: float = 1.0
    """Multiplies the catch alone."""
    noncompliance: float | None = None
    stock: str | None = None

    def __post_init__(self) -> None:
        for name in ("effort", "catch_rate"):
            if not 0 < getattr(self, name) < math.inf:
                raise InputError(Problem("It must be above 0.", "Use 1 for no change.", setting=name))
        if self.noncompliance is not None and not 0 <= self.noncompliance <= 1:
            raise InputError(Problem("It is a share.", "Use a number from 0 to 1.", setting="noncompliance"))


AS_NOW = Scenario()
