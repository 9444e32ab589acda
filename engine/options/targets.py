"""What a manager wants of a rule: a ceiling on the harvest, or on all dead fish, by weight or by number."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Booleans, Floats
from ..errors import InputError, Problem
from ..limits.fishery import Fishery
from ..limits.model import Model

ROUNDING = 1e-9
"""An amount may pass a ceiling by this share of it, so that the current rule meets a target of no change."""


@dataclass(frozen=True, kw_only=True)
class Target:
    """The most that a rule may take. Give one of `change`, `weight_kg` and `number`.

    Parameters
    ----------
    change : float, optional
        From the current rule today: −0.2 is a 20% cut, and 0.1 allows 10% more.
    weight_kg : float, optional
        In kg a year.
    of : {"harvest", "dead"}
        Whether it counts the fish kept, or those that die after release too.
    number : float, optional
        In fish a year.
    measure : {"weight", "number"}, optional
        What a change is measured in. By default weight, where the data have weights.
    """

    change: float | None = None
    weight_kg: float | None = None
    of: Literal["harvest", "dead"] = "harvest"
    number: float | None = None
    measure: Literal["weight", "number"] | None = None

    def __post_init__(self) -> None:
        if sum(each is not None for each in (self.change, self.weight_kg, self.number)) != 1:
            message = "A target is a change, a weight or a number of fish."
            raise InputError(Problem(message, "Give one of the three.", setting="target"))
        if self.change is not None and not -1 <= self.change < math.inf:
            message = f"It cannot be {100 * self.change:g}%."
            raise InputError(Problem(message, "Use a change from −100% up.", setting="change"))
        for name in ("weight_kg", "number"):
            if (amount := getattr(self, name)) is not None and not 0 <= amount < math.inf:
                raise InputError(Problem(f"It cannot be {amount:g}.", "Use 0 or more.", setting=name))
        if self.of not in ("harvest", "dead"):
            raise InputError(Problem("It is not a known kind of target.", "Use harvest or dead.", setting="of"))
        if self.measure not in ("weight", "number", None):
            raise InputError(Problem("It is not a known measure.", "Use weight or number.", setting="measure"))

    @property
    def is_by_number(self) -> bool:
        """Whether it asks for numbers of fish, whatever the data."""
        return self.number is not None or (self.change is not None and self.measure == "number")

    def ceiling(self, now_kg: ArrayLike) -> Floats:
        """The most that may be taken.

        Parameters
        ----------
        now_kg : array_like
            What is taken today: in kg, or in fish for a target by number.

        Returns
        -------
        numpy.ndarray
            In the same unit.
        """
        now = np.asarray(now_kg, dtype=float)
        if self.change is None:
            return np.full_like(now, self.weight_kg if self.number is None else self.number)
        return now * (1 + self.change)


@dataclass(frozen=True)
class TargetLine:
    """A target in one fishery's own figures.

    Parameters
    ----------
    field : str
        The field of `Prediction` that the target is on.
    weight_kg, now_kg : float
        The ceiling, and what is taken today. NaN for a target by number.
    change : float or None
        None if nothing is taken now.
    warnings : tuple of str
        Doubts about the target.
    number, now_number : float
        The same in fish. NaN for a target by weight.
    """

    field: str
    weight_kg: float
    now_kg: float
    change: float | None
    warnings: tuple[str, ...] = ()
    number: float = math.nan
    now_number: float = math.nan

    @property
    def is_by_number(self) -> bool:
        """Whether `ceiling` and `now` are in fish, and not kg."""
        return self.field.endswith("number")

    @property
    def ceiling(self) -> float:
        """The most that may be taken, in the unit of `field`."""
        return self.number if self.is_by_number else self.weight_kg

    @property
    def now(self) -> float:
        """What is taken today, in the unit of `field`."""
        return self.now_number if self.is_by_number else self.now_kg

    @property
    def change_field(self) -> str:
        """The figure that holds the change in `field`."""
        return self.field.removesuffix("_weight_kg") + "_change"


def target_line(fishery: Fishery, target: Target) -> TargetLine:
    """The level at which to draw the target on a map of rules.

    Parameters
    ----------
    fishery : Fishery
        Its current rule is the baseline.
    target : Target
        What may be taken.

    Returns
    -------
    TargetLine
        In kg or fish a year.
    """
    weighed = fishery.classes.are_weighed
    asks_weight = target.weight_kg is not None or (target.change is not None and target.measure == "weight")
    if asks_weight and not weighed:
        remedy = "Give the target in numbers of fish, or add weighed fish, or set weight_a and weight_b."
        raise InputError(
            Problem("The data have no weights, so a target cannot be by weight.", remedy, setting="target")
        )
    counts_releases = target.of == "dead" and fishery.release_mortality > 0
    can_weigh = weighed and (fishery.knows_releases or not counts_releases)
    by_weight = asks_weight or (target.change is not None and target.measure is None and can_weigh)
    if counts_releases and not (fishery.knows_releases if by_weight else fishery.counts_releases):
        message = "Only kept fish were measured, so the data cannot say how many fish die in all."
        remedy = "Set the target on the harvest, or add a released column to the lengths table."
        if fishery.counts_releases:
            message, remedy = message.replace("how many fish die", "what weight dies"), "Give the target by number."
        raise InputError(Problem(message, remedy, "lengths", column="released"))
    field = ("dead" if counts_releases else "harvest") + ("_weight_kg" if by_weight else "_number")
    now = float(Model(fishery).now[field])
    if target.change is not None and not now > 0:
        message = "Nothing is taken under the current rule, so a change from it has no percentage."
        raise InputError(Problem(message, "Give the target as a weight or a number.", setting="change"))
    warnings: tuple[str, ...] = ()
    if target.of == "dead" and not counts_releases:
        warnings = ("With a release mortality of 0, a target for dead fish is the same as one for the harvest.",)
    ceiling = float(target.ceiling(now))
    change = ceiling / now - 1 if target.change is None and now > 0 else target.change
    if by_weight:
        return TargetLine(field, ceiling, now, change, warnings)
    return TargetLine(field, math.nan, math.nan, change, warnings, ceiling, now)


def within(amount: ArrayLike, ceiling: ArrayLike) -> Booleans:
    """False where the amount is not known."""
    return np.less_equal(amount, np.multiply(ceiling, 1 + ROUNDING))
