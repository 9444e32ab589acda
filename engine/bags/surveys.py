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

    The arrays run in step, sorted in that order.

    Attributes
    ----------
    surveys : tuple of str
        The surveys' names.
    survey : numpy.ndarray of int
        A position in `surveys`.
    limit : numpy.ndarray
        The bag limit in force, in fish an angler. No limit is infinity.
    kept : numpy.ndarray of int
        Fish kept by one angler on one trip.
    trips : numpy.ndarray
        How many such bags were seen, always above 0.
    warnings : tuple of str
        What to know before relying on this. `rank_of` gives the rank of each.
    """

    surveys: tuple[str, ...]
    survey: Integers
    limit: Floats
    kept: Integers
    trips: Floats
    warnings: tuple[str, ...] = ()

    @property
    def at_limit(self) -> Booleans:
        """Rows with exactly the limit."""
        return self.kept == self.limit

    @property
    def over_limit(self) -> Booleans:
        """Rows with more than the limit."""
        return self.kept > self.limit

    def by_survey(self, values: Floats) -> Floats:
        """The sum, in each survey, of a value that each row has."""
        return np.bincount(self.survey, values, len(self.surveys)).astype(float)
