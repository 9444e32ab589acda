"""The typed input of the bag fit."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Booleans, Floats, Integers

LARGEST_BAG = 5000
MOST_SURVEYS = 2000
MOST_TRIPS = 1e9
MOST_BAG_SIZES = 100_000
"""Summed over the surveys, the sizes from 0 up to each one's largest bag."""


@dataclass(frozen=True, eq=False)
class Bags:
    """Trips counted by survey, bag limit and fish kept. `engine.data.bags_input` builds it from a data set.

    The arrays run in step, sorted in that order. Every count is above 0, and no limit is infinity.
    """

    surveys: tuple[str, ...]
    survey: Integers
    """A position in `surveys`."""
    limit: Floats
    kept: Integers
    trips: Floats
    warnings: tuple[str, ...] = ()

    @property
    def at_limit(self) -> Booleans:
        return self.kept == self.limit

    @property
    def over_limit(self) -> Booleans:
        return self.kept > self.limit

    def by_survey(self, values: Floats) -> Floats:
        return np.bincount(self.survey, values, len(self.surveys)).astype(float)
