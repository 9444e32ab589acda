"""Pieces that the results of several methods share."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .errors import InputError, Problem

DEFAULT_SEED = 1999
Z_95 = 1.6448536269514722
"""The 95th percentile of the standard normal, so that ±Z_95 bounds a 90% interval."""

Progress = Callable[[float, str], None]
"""Told the share of the work done (0 to 1) and the step under way. It may raise, to cancel."""


def no_progress(share: float, step: str) -> None:
    """The default `Progress`, which reports to nobody."""


def applicable(warnings: Mapping[str, object]) -> list[str]:
    """The warnings whose conditions are true."""
    return [message for message, applies in warnings.items() if applies]


def check_draws(draws: int, fewest: int, most: int) -> None:
    if not isinstance(draws, int | np.integer) or not fewest <= draws <= most:
        remedy = f"Use a whole number from {fewest:,} to {most:,}."
        raise InputError(Problem(f"It cannot be {draws}.", remedy, setting="draws"))


@dataclass(frozen=True)
class Uncertain:
    """An estimate with its 90% interval, all in one unit.

    Attributes
    ----------
    estimate : float
        The best value.
    low : float
        The 5th percentile.
    high : float
        The 95th percentile.
    """

    estimate: float
    low: float
    high: float

    @classmethod
    def from_draws(cls, draws: ArrayLike, estimate: float | None = None) -> "Uncertain":
        """Summarise draws. The estimate is their median unless one is given."""
        low, median, high = np.percentile(np.asarray(draws, dtype=float), [5, 50, 95])
        return cls(float(median if estimate is None else estimate), float(low), float(high))
