"""A fishing rule."""

import math
from dataclasses import dataclass

from .errors import InputError, Problem


@dataclass(frozen=True)
class Rule:
    """A bag limit in fish, and sizes in the data set's unit. None is no limit.

    Fish under `min_size`, and fish of `max_size` or more, must be released.
    """

    bag_limit: int | None = None
    min_size: float | None = None
    max_size: float | None = None

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if value is not None and not 0 <= value < math.inf:
                raise InputError(Problem(f"It cannot be {value}.", "Use 0 or more, or none.", setting=name))
        if self.bag_limit is not None and self.bag_limit % 1:
            raise InputError(Problem(f"It cannot be {self.bag_limit}.", "Use a whole number.", setting="bag_limit"))
        if self.max_size is not None and self.max_size <= (self.min_size or 0):
            message = f"The maximum size, {self.max_size:g}, is not above the minimum size, {self.min_size or 0:g}."
            raise InputError(Problem(message, "Raise max_size or lower min_size.", setting="max_size"))

    @property
    def bounds(self) -> tuple[float, float, float]:
        """The three limits as numbers, with no limit as 0 for the minimum and infinity for the others."""
        return as_ceiling(self.bag_limit), self.min_size or 0.0, as_ceiling(self.max_size)


def as_ceiling(limit: float | None) -> float:
    return math.inf if limit is None else float(limit)
