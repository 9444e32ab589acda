"""The steady change in fishing trips over the surveyed years."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..arrays import Floats
from ..results import Uncertain


@dataclass(frozen=True)
class Trend:
    """The trend beneath the weather and the chance of single years. A change of 0.02 is a rise of 2%.

    Attributes
    ----------
    first_year : int
        The first fishing year with counts.
    last_year : int
        The last.
    rate : Uncertain
        The model's rate: the yearly change in the log of trips per person, or of trips if there is no population.
    per_person_change : Uncertain
        The rate as a change a year.
    population_change : float or None
        The population's change a year. None if there is no population table.
    yearly_change : Uncertain
        In trips a year, with the growth of the population.
    total_change : Uncertain
        In trips, from the first year to the last.
    chance_of_rise : float
        The share of draws in which trips are rising.
    """

    first_year: int
    last_year: int
    rate: Uncertain
    per_person_change: Uncertain
    population_change: float | None
    yearly_change: Uncertain
    total_change: Uncertain
    chance_of_rise: float

    @property
    def direction(self) -> Literal["rising", "falling", "unclear"]:
        """Unclear if the interval of the yearly change holds 0."""
        return "rising" if self.yearly_change.low > 0 else "falling" if self.yearly_change.high < 0 else "unclear"


def trend(first_year: int, last_year: int, rate: Floats, growth: float | None) -> Trend:
    """From draws of the rate, and the yearly change in the log of the population."""
    trips = rate + (growth or 0.0)
    return Trend(
        first_year,
        last_year,
        Uncertain.from_draws(rate),
        Uncertain.from_draws(np.expm1(rate)),
        None if growth is None else float(np.expm1(growth)),
        Uncertain.from_draws(np.expm1(trips)),
        Uncertain.from_draws(np.expm1(trips * (last_year - first_year))),
        float((trips > 0).mean()),
    )
