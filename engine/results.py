"""Pieces that the results of several methods share."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

DEFAULT_SEED = 1999

Progress = Callable[[float, str], None]
"""Told the share of the work done (0 to 1) and the step under way. It may raise, to cancel."""


def no_progress(share: float, step: str) -> None:
    """The default `Progress`, which reports to nobody."""


@dataclass(frozen=True)
class Uncertain:
    """An estimate with its 5th and 95th percentiles."""

    estimate: float
    low: float
    high: float

    @classmethod
    def from_draws(cls, draws: ArrayLike, estimate: float | None = None) -> "Uncertain":
        """Summarise draws. The estimate is their median unless one is given."""
        low, median, high = np.percentile(np.asarray(draws, dtype=float), [5, 50, 95])
        return cls(float(median if estimate is None else estimate), float(low), float(high))
