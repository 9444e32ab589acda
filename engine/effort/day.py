"""Boats expected on a day of chosen conditions."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from ..arrays import Floats
from ..errors import Problem, listed, quoted, refuse
from ..results import DEFAULT_SEED, Uncertain
from .prediction import DayParts, bounded_exp
from .survey import DAY_TYPES, WIND_DIRECTIONS, WIND_SPEEDS

_DAYS_PER_DRAW = 10


@dataclass(frozen=True, eq=False)
class DayModel:
    """The draws that a day's prediction needs, in the reference year."""

    year: int
    choices: Mapping[str, tuple]
    """The values that each argument of `expected_boats` may take. A factor that the model lacks has none."""
    months: tuple[int, ...]
    regions: Mapping[str, str]
    """Each ramp's region, in the order of the rows of the sites."""
    sites: np.ndarray
    parts: DayParts
    share_sites: np.ndarray | None
    share_parts: DayParts | None
    usual_winds: Floats
    """Days in the record, by region, month, wind speed and direction."""
    day_length_ratios: Floats
    """By month."""


@dataclass(frozen=True)
class DayPrediction:
    """Fishing boats in the hours that were surveyed, or in the whole day where the counts are daily.

    Attributes
    ----------
    year : int
        The fit's reference year.
    ramps : int
        How many ramps are added up.
    expected : Uncertain
        The mean of many such days.
    single_day : Uncertain
        One such day: the median, and the range that holds nine days in ten.
    """

    year: int
    ramps: int
    expected: Uncertain
    single_day: Uncertain


def predict_day(model: DayModel, chosen: Mapping[str, object]) -> DayPrediction:
    """`chosen` has a value, or None for any, under each name of the model's choices."""
    refuse(_problems(model, chosen))
    rows = [
        row
        for row, (ramp, region) in enumerate(model.regions.items())
        if chosen["ramp"] in (None, ramp) and chosen["region"] in (None, region)
    ]
    month, day_type = model.months.index(chosen["month"]), DAY_TYPES.index(chosen["day_type"])
    homes = list(model.regions.values())
    regions = sorted({model.choices["region"].index(homes[row]) for row in rows})
    winds = (model.usual_winds[regions, month].sum(axis=0) + 1e-9) * np.outer(
        [chosen["wind_speed"] in (None, speed) for speed in WIND_SPEEDS],
        [chosen["wind_direction"] in (None, direction) for direction in WIND_DIRECTIONS],
    )
    cells = np.flatnonzero(winds)
    chances, draws = winds.ravel()[cells] / winds.sum(), model.sites.shape[1]

    def linear(sites: np.ndarray, parts: DayParts) -> Floats:
        return sites[rows, None].astype(float) + (parts.time[month, day_type] + parts.wind.reshape(-1, draws)[cells])

    boats = bounded_exp(linear(model.sites, model.parts)) * model.day_length_ratios[month]
    if model.share_sites is not None and model.share_parts is not None:
        boats *= expit(linear(model.share_sites, model.share_parts) * model.share_parts.flattening[month, day_type])
    total = boats.sum(axis=0)

    # The noise of all the hours and ramps is taken as one lognormal of the same variance.
    variances = np.log1p(model.parts.unevenness[month, day_type] * ((boats / total) ** 2).sum(axis=0))
    random = np.random.default_rng(DEFAULT_SEED)
    days = random.choice(len(cells), (_DAYS_PER_DRAW, draws), p=chances), np.arange(draws)
    means = total[days] * random.lognormal(-variances[days] / 2, np.sqrt(variances[days]))
    single = random.poisson(np.minimum(means, 1e15))
    return DayPrediction(model.year, len(rows), Uncertain.from_draws(chances @ total), Uncertain.from_draws(single))


def _problems(model: DayModel, chosen: Mapping[str, object]) -> list[Problem]:
    def remedy(allowed: Sequence[object]) -> str:
        return f"Choose one of: {listed(allowed, 20)}." if allowed else "The model lacks this factor, so leave it out."

    problems = [
        Problem(f"There is no prediction for {name} {quoted(value)}.", remedy(model.choices[name]))
        for name, value in chosen.items()
        if value not in model.choices[name] and (value is not None or name in ("month", "day_type"))
    ]
    if not problems and chosen["ramp"] and chosen["region"] not in (None, model.regions[str(chosen["ramp"])]):
        message = f"Ramp {quoted(chosen['ramp'])} is not in region {quoted(chosen['region'])}."
        problems.append(Problem(message, "Choose a ramp or a region, not both."))
    return problems
