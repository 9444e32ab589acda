"""Interviews scaled up to days, and days to strata. Hartill et al. (2007), equations 11 to 17."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, divide
from .counts import SurveyTally

Values = Callable[[slice], Floats]
"""Gives whatever is to be scaled up, with a row for each of these spells."""


@dataclass(frozen=True, eq=False)
class Expansion:
    """Each array's last two axes are the area and the value."""

    values: Values
    sums: Floats
    """By day, of the interviewed boats and their copies."""
    days: Floats
    """By day, of all boats. It is 0 where the area was not surveyed, which `mean_days` leaves out."""
    per_boat: Floats
    """By stratum, the total per boat fishing at a flight, over its usable days."""
    mean_days: Floats
    """By stratum."""


def expand(tally: SurveyTally, values: Values) -> Expansion:
    sums = np.zeros((*tally.flights.shape, values(slice(0, 0)).shape[1]))
    for day, area in np.argwhere(tally.has_interviews):
        rows = tally.rows(day, area)
        sums[day, area] = tally.spells.weight[rows] @ values(rows)
    scale = tally.scaling
    per_boat = divide(by_stratum(tally, sums * scale.usable[..., None]), by_stratum(tally, scale.lent)[..., None])
    days = scale.ratio[..., None] * sums + scale.borrowed[..., None] * per_boat[tally.stratum]
    return Expansion(values, sums, days, per_boat, by_stratum(tally, days) / surveyed_days(tally)[..., None])


def by_stratum(tally: SurveyTally, by_day: np.ndarray) -> Floats:
    return np.array([by_day[tally.stratum == stratum].sum(axis=0) for stratum in tally.survey.strata.index], float)


def surveyed_days(tally: SurveyTally) -> Floats:
    """By stratum and area."""
    return by_stratum(tally, tally.surveyed)


def day_weights(tally: SurveyTally) -> Floats:
    """By day and area, the days of its stratum that it stands for: N ÷ m of equation 17."""
    return (tally.survey.strata["days"].to_numpy()[:, None] / surveyed_days(tally))[tally.stratum] * tally.surveyed
