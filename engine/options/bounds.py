"""What a manager will not consider, whatever it would achieve."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from ..errors import InputError, Problem
from .seasons import Months, as_months


@dataclass(frozen=True, kw_only=True)
class Bounds:
    """The bounds of a search. By default there are none.

    Parameters
    ----------
    least_bag_limit : int, default 0
        In fish.
    lowest_min_size, highest_min_size : float, optional
        The range of the minimum size, in the data set's unit. No minimum counts as 0.
    open_months : tuple of int, optional
        Those that must stay open, from 1 for January.
    least_chance : float, default 0
        Of meeting the target next year, from 0 to under 1.
    """

    least_bag_limit: int = 0
    lowest_min_size: float | None = None
    highest_min_size: float | None = None
    open_months: Months = ()
    least_chance: float = 0.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "open_months", as_months(self.open_months))
        if not 0 <= self.least_chance < 1:
            remedy = "Use a share under 1, such as 0.75: no rule is certain to meet a target."
            raise InputError(Problem(f"It cannot be {self.least_chance:g}.", remedy, setting="chance"))
        if self._sizes[0] > self._sizes[1]:
            message = f"The lowest minimum size, {self._sizes[0]:g}, is above the highest, {self._sizes[1]:g}."
            raise InputError(Problem(message, "Swap the two.", setting="lowest_min_size"))

    @property
    def _sizes(self) -> tuple[float, float]:
        return self.lowest_min_size or 0.0, math.inf if self.highest_min_size is None else self.highest_min_size

    def bag_limits(self, candidates: Iterable[int | None]) -> list[int | None]:
        """Those that are allowed. It is an error if none is.

        Parameters
        ----------
        candidates : iterable
            In fish. None is no limit.

        Returns
        -------
        list
            In the same order.
        """
        if allowed := [bag for bag in candidates if bag is None or bag >= self.least_bag_limit]:
            return allowed
        message = f"None of the bag limits to try is {self.least_bag_limit:g} or more."
        raise InputError(Problem(message, "Lower it, or try higher bag limits.", setting="least_bag_limit"))

    def min_sizes(self, candidates: Iterable[float | None]) -> list[float | None]:
        """Those that are allowed. It is an error if none is.

        Parameters
        ----------
        candidates : iterable
            In the data set's unit. None is no limit.

        Returns
        -------
        list
            In the same order.
        """
        lowest, highest = self._sizes
        if allowed := [size for size in candidates if lowest <= (size or 0) <= highest]:
            return allowed
        message = "None of the minimum sizes to try is inside the range that is allowed."
        raise InputError(Problem(message, "Widen the range, or try other sizes.", setting="lowest_min_size"))

    def closures(self, candidates: Iterable[Months]) -> list[Months]:
        """Those that leave `open_months` open.

        Parameters
        ----------
        candidates : iterable of tuple of int
            Sets of closed months.

        Returns
        -------
        list of tuple of int
            In the same order.
        """
        return [months for months in candidates if not set(months) & set(self.open_months)]


NO_BOUNDS = Bounds()
