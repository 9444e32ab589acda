"""What a manager wants of a rule: a ceiling on the weight of the harvest, or of all dead fish."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Booleans, Floats
from ..errors import InputError, Problem
from ..limits.fishery import Fishery
from ..limits.model import fates, sums

ROUNDING = 1e-9
"""A weight may pass a ceiling by this share of it, so that the current rule meets a target of no change."""


@dataclass(frozen=True, kw_only=True)
class Target:
    """Give `change` or `weight_kg`. A rule meets the target if it takes that much or less."""

    change: float | None = None
    """From the current rule today: −0.2 is a 20% cut, and 0.1 allows 10% more."""
    weight_kg: float | None = None
    of: Literal["harvest", "dead"] = "harvest"

    def __post_init__(self) -> None:
        if (self.change is None) == (self.weight_kg is None):
            raise InputError(Problem("A target is a change or a weight.", "Give one of the two.", setting="target"))
        if self.change is not None and not -1 <= self.change < math.inf:
            message = f"It cannot be {100 * self.change:g}%."
            raise InputError(Problem(message, "Use a change from −100% up.", setting="change"))
        if self.weight_kg is not None and not 0 <= self.weight_kg < math.inf:
            raise InputError(Problem(f"It cannot be {self.weight_kg:g}.", "Use 0 or more.", setting="weight_kg"))
        if self.of not in ("harvest", "dead"):
            raise InputError(Problem("It is not a known kind of target.", "Use harvest or dead.", setting="of"))

    def ceiling(self, now_kg: ArrayLike) -> Floats:
        """The most that may be taken, where `now_kg` is taken today."""
        now = np.asarray(now_kg, dtype=float)
        return np.full_like(now, self.weight_kg) if self.change is None else now * (1 + self.change)


@dataclass(frozen=True)
class TargetLine:
    """A target in one fishery's own figures."""

    field: str
    """The field of `Prediction` that the target is on."""
    weight_kg: float
    now_kg: float
    change: float | None
    """None if nothing is taken now."""
    warnings: tuple[str, ...] = ()


def target_line(fishery: Fishery, target: Target) -> TargetLine:
    """The level at which to draw the target on a map of rules."""
    counts_releases = target.of == "dead" and fishery.release_mortality > 0
    if counts_releases and not fishery.knows_releases:
        message = "Only kept fish were measured, so the data cannot say how many fish die in all."
        remedy = "Set the target on the harvest, or add a released column to the lengths table."
        raise InputError(Problem(message, remedy, "lengths", column="released"))
    field = "dead_weight_kg" if counts_releases else "harvest_weight_kg"
    now = float(sums(fishery, fates(fishery, *fishery.current.bounds))[field])
    if target.change is not None and not now > 0:
        message = "Nothing is taken under the current rule, so a change from it has no percentage."
        raise InputError(Problem(message, "Give the target as a weight.", setting="change"))
    warnings = []
    if target.of == "dead" and not counts_releases:
        warnings.append("With a release mortality of 0, a target for dead fish is the same as one for the harvest.")
    weight = float(target.ceiling(now))
    change = weight / now - 1 if target.change is None and now > 0 else target.change
    return TargetLine(field, weight, now, change, tuple(warnings))


def within(weight_kg: ArrayLike, ceiling_kg: ArrayLike) -> Booleans:
    """False where the weight is not known."""
    return np.less_equal(weight_kg, np.multiply(ceiling_kg, 1 + ROUNDING))
