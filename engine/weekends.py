"""Which days count as the weekend."""

from dataclasses import dataclass

import pandas as pd
from numpy.typing import ArrayLike

from .arrays import Booleans


@dataclass(frozen=True, eq=False)
class Weekends:
    """The user's weekend days and holidays. `engine.data.inputs.weekends` reads them from a data set."""

    days: tuple[int, ...]
    """Monday is 0."""
    holidays: pd.DatetimeIndex

    def include(self, dates: ArrayLike) -> Booleans:
        """A holiday counts as a weekend day."""
        found = pd.DatetimeIndex(dates)
        return found.day_of_week.isin(self.days) | found.isin(self.holidays)
