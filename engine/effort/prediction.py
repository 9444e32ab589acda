"""The pieces of a day's prediction, from a fitted model (sections 3.3.1 and 3.4.3)."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logsumexp

from ..arrays import Floats, Integers
from .conditions import Days, levels_seen
from .posterior import GlmmPosterior
from .survey import DAY_TYPES, WIND_DIRECTIONS, WIND_SPEEDS

_LOGIT_AS_PROBIT = (16 * np.sqrt(3) / (15 * np.pi)) ** 2
_LARGEST_LOG = 100.0


@dataclass(frozen=True, eq=False)
class DayParts:
    """What a day's conditions add to the linear predictor. The last axis runs over the draws."""

    time: Floats
    """By month of the fishing year and day type."""
    wind: Floats
    """By speed and direction."""
    flattening: Floats
    """By month and day type: what multiplies a logit, to average the share over the hours and the noise."""
    unevenness: Floats
    """By month and day type: the variance that the noise gives a day's boats, over their mean squared."""


def day_parts(model: GlmmPosterior, random: np.random.Generator) -> DayParts:
    hours, months = levels_seen(model.counts, "hour") or [0], model.survey.calendar.months
    hourly = (
        model.term("hour × month × day_type", hours, months, DAY_TYPES, random=random)
        + model.term("hour × day_type", hours, DAY_TYPES)[:, None]
        + model.term("hour", hours)[:, None, None]
        + model.term("month × day_type", months, DAY_TYPES, random=random)
        + model.term("month", months, random=random)[:, None]
        + model.term("day_type", DAY_TYPES)
    )
    speeds = nearest_speeds(levels_seen(model.counts, "wind_speed"))
    wind = (
        model.term("wind_speed × wind_direction", speeds, WIND_DIRECTIONS)
        + model.term("wind_speed", speeds)[:, None]
        + model.term("wind_direction", WIND_DIRECTIONS)
    )
    variance, ones = model.noise**2, np.ones(hourly.shape[1:3])
    if model.response.trials is None:
        daily = logsumexp(hourly, axis=0)
        unevenness = np.expm1(variance) * np.exp(2 * (hourly - daily)).sum(axis=0).mean(axis=-1)
        return DayParts(daily + variance / 2, wind, ones, unevenness)
    # Each hour counts as much as its boats do.
    boats = model.counts.groupby("hour")["known"].mean().to_numpy() if "hour" in model.counts else None
    daily = np.average(hourly, axis=0, weights=boats)
    variances = variance + np.average((hourly - daily) ** 2, axis=0, weights=boats).mean(axis=-1)
    return DayParts(daily, wind, (1 + _LOGIT_AS_PROBIT * variances) ** -0.5, 0 * ones)


def nearest_speeds(seen: list[str]) -> list[str]:
    """For each wind class, the nearest that was surveyed."""
    positions = [WIND_SPEEDS.index(speed) for speed in seen or WIND_SPEEDS]
    return [WIND_SPEEDS[min(positions, key=lambda other: abs(other - own))] for own in range(len(WIND_SPEEDS))]


def sites(
    model: GlmmPosterior, rates: dict[str, Floats], ramps: dict[str, str], years: Integers, random: np.random.Generator
) -> Iterator[Floats]:
    """Each ramp's linear predictor by year and draw, averaged over the tide. `ramps` gives their regions."""
    wanted, tides = years.tolist(), levels_seen(model.counts, "tide") or [""]
    yearly = model.term("intercept") + model.term("year", wanted, random=random)
    for ramp, region in ramps.items():
        tide = model.term("tide", tides) + model.term("tide × ramp", tides, [ramp], random=random)[:, 0]
        yield (
            yearly
            + (years - model.design.middle_year)[:, None] * rates[region]
            + model.log_population(region, years)[:, None]
            + model.term("ramp", [ramp], random=random)
            + model.term("year × ramp", wanted, [ramp], random=random)[:, 0]
            + (np.log(np.exp(tide).mean(axis=0)) if model.response.trials is None else tide.mean(axis=0))
        )


def bounded_exp(logs: Floats) -> Floats:
    """A trend from two years, carried over a century, must not overflow."""
    return np.exp(np.clip(logs, -_LARGEST_LOG, _LARGEST_LOG))


def share_fishing(site: Floats, parts: DayParts) -> Floats:
    """By month, day type, wind speed, direction and draw, for one ramp in one year."""
    return expit((site + parts.time[:, :, None, None] + parts.wind) * parts.flattening[:, :, None, None, None])


def day_factors(parts: DayParts) -> Floats:
    """By month, day type, wind speed, direction and draw: what multiplies a ramp's own level."""
    return np.exp(parts.time[:, :, None, None] + parts.wind)


def month_factors(days: Days, factors: Floats) -> Floats:
    """`day_factors` summed over the days of each month, by year, month and draw."""
    tally = days.tally.reshape(len(days.tally), 12, -1).transpose(1, 0, 2)
    return (tally @ factors.reshape(12, -1, factors.shape[-1])).transpose(1, 0, 2)


def fishing_month_factors(days: Days, factors: Floats, share_site: Floats, share: DayParts) -> Floats:
    """`month_factors`, with each day multiplied by its share fishing at one ramp."""
    tally = days.tally.reshape(len(days.tally), 12, 1, -1)
    return np.array(
        [
            (year @ (factors * share_fishing(site, share)).reshape(12, -1, factors.shape[-1]))[:, 0]
            for year, site in zip(tally, share_site, strict=True)
        ]
    )
