"""Simulates boat ramp surveys of any size, with their truth, and builds the example of the effort models.

The effects are like those that Bian & Hartill (2015) describe, and so is the survey's bias: most years were surveyed
mainly on fine weekends in summer. The truth is summed day by day here, without the code that fits it.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Floats
from .building import Example, Tables, settings_table

_HOURS = np.arange(7, 21)
_TIDES = ("high", "outgoing", "low", "incoming")
_HOLIDAYS = (101, 102, 206, 425, 1225, 1226)
_REGIONS = (("North", 130_000, 0.012, -0.026), ("Gulf", 700_000, 0.021, -0.019), ("Bay", 210_000, 0.017, -0.002))
"""Name, people in the first year, their growth, and the rate per person. Further regions repeat these."""
_NOISE, _SHARE_NOISE, _CAMERA_NOISE, _UNKNOWN_SHARE = 0.4, 0.3, 0.25, 0.15
_CAMERA_YEARS, _CAMERA_DAYS = 5, 60


@dataclass(frozen=True, eq=False)
class Truth:
    """What a fit of the simulated survey should find, in the shapes of `EffortFit`."""

    effects: dict[str, dict[str, float]]
    rates: dict[str, float]
    yearly_changes: dict[str, float]
    """In trips, with the growth of the population."""
    boats: pd.DataFrame
    """Fishing boats expected, with a row for each year of the weather record and a column for each region."""
    camera_ramp_boats: pd.DataFrame
    """The same at the ramps that have a camera."""
    month_shares: dict[int, float]


@dataclass(frozen=True, eq=False)
class SimulatedCounts:
    tables: Tables
    truth: Truth


@dataclass(frozen=True, eq=False)
class _Effects:
    """Logs, with an axis for each word of the name."""

    hour_month_day: Floats
    speed_direction: Floats
    year_ramp: Floats
    tide_ramp: Floats
    ramp: Floats
    share_ramp: Floats


def _draw_effects(random: np.random.Generator, ramps: int, years: int) -> _Effects:
    hours, months = _HOURS[:, None, None], np.arange(1, 13)[:, None]
    # Weekday boats come back in the evening, and weekend boats in the afternoon.
    daily = np.array([0, 0.85]) - 1.6 * (1 - np.exp(-0.5 * ((hours - np.array([17.5, 15])) / 4) ** 2))
    seasonal = 0.55 * np.cos(2 * np.pi * (months - 2) / 12) + random.normal(0, 0.05, (12, 2))
    return _Effects(
        daily + seasonal + random.normal(0, 0.08, (len(_HOURS), 12, 2)),
        np.array([0.6, 0.25, -0.2, -0.65])[:, None] + [-0.1, 0.1] + random.normal(0, 0.05, (4, 2)),
        random.normal(0, 0.06, (years, 1)) + random.normal(0, 0.1, (years, ramps)),
        random.normal(0, 0.03, (4, 1)) + random.normal(0, 0.05, (4, ramps)),
        random.normal(-0.1, 0.5, ramps),
        random.normal(0.8, 0.5, ramps),
    )


def simulate_survey(
    *,
    ramps: int = 18,
    years: int | Sequence[int] = 13,
    regions: int = 3,
    counts: int = 30_000,
    first_year: int | None = None,
    last_year: int | None = None,
    cameras: int = 0,
    hourly: bool = True,
    seed: int = 2015,
) -> SimulatedCounts:
    """A survey of a made-up coast whose fishing year starts in October.

    Parameters
    ----------
    ramps, regions
        How many there are of each.
    hourly
        Whether boats are counted by the hour, and not by the day.
    seed
        Of the random numbers.
    years
        The fishing years surveyed, or how many there are up to 2008.
    counts
        About how many hours were watched or, if not `hourly`, whole days. At most, every ramp is watched every day.
    first_year, last_year
        Of the weather record. By default it covers the surveyed years.
    cameras
        How many ramps have had a camera for the last five years of the record.
    """
    random = np.random.default_rng(seed)
    surveyed = np.arange(2009 - years, 2009) if isinstance(years, int) else np.array(years)
    record = np.arange(first_year or surveyed[0], (last_year or surveyed[-1]) + 1)
    dates = pd.date_range(f"{record[0] - 1}-10-01", f"{record[-1]}-09-30")
    text, month = dates.to_numpy().astype("datetime64[D]").astype(str), dates.month.to_numpy() - 1
    year = dates.year.to_numpy() + (month >= 9) - record[0]
    holiday = np.isin(100 * dates.month + dates.day, _HOLIDAYS)
    weekend = (holiday | (dates.day_of_week >= 5)).astype(int)

    kinds = [_REGIONS[number % 3] for number in range(regions)]
    names = np.array([kind[0] + (f" {number // 3 + 1}" if number > 2 else "") for number, kind in enumerate(kinds)])
    people, growth, rate = np.array([kind[1:] for kind in kinds]).T
    home = np.arange(ramps) % regions
    ramp_names = np.array([f"{names[region]} ramp {ramp // regions + 1}" for ramp, region in enumerate(home)])
    storms = random.normal(0, 0.06, len(record))[year] + random.normal(0, 0.35, len(dates))
    knots = (11.5 * np.exp(storms + random.normal(0, 0.25, (regions, len(dates))))).round(1)
    speed, offshore = np.digitize(knots, (11, 17, 22)), (random.random(knots.shape) < 0.55).astype(int)

    effects, since = _draw_effects(random, ramps, len(record)), record - surveyed[-1]
    # By day and ramp, without the hour and the tide.
    level = (effects.ramp + effects.year_ramp + since[:, None] * (rate + growth)[home])[year]
    level += effects.speed_direction[speed, offshore][home].T
    whole_day = np.exp(effects.hour_month_day).sum(axis=0)[month, weekend, None] * np.exp(effects.tide_ramp).mean(
        axis=0
    )
    boats = np.exp(level + _NOISE**2 / 2) * whole_day
    logit = effects.share_ramp + (0.25 * weekend + 0.2 * np.sin(2 * np.pi * month / 12) - 0.008 * since[year])[:, None]

    # Two years in the later part of the survey are sampled evenly, and more heavily.
    even = np.isin(record[year], surveyed[2 * len(surveyed) // 3 :][:2])
    favour = np.where(even, 1.0, np.where(month < 4, 0.6, 0.04) * np.where(weekend, 3, 0.15))[:, None]
    chance = (np.isin(record, surveyed)[year, None] * favour * np.where(speed[home].T > 1, 0.5, 1)).ravel()
    visits = min(counts // (6 if hourly else 1), int(np.count_nonzero(chance)))
    day, ramp = np.divmod(np.sort(random.choice(chance.size, visits, replace=False, p=chance / chance.sum())), ramps)
    if hourly:
        hour = np.clip(random.integers(-2, len(_HOURS) - 3, visits), 0, len(_HOURS) - 6)[:, None] + np.arange(6)
        day, ramp, hour = np.repeat(day, 6), np.repeat(ramp, 6), hour.ravel()
        tide = ((24 * day + hour + home[ramp]) / 12.42 * 4).astype(int) % 4
        logs = level[day, ramp] + effects.hour_month_day[hour, month[day], weekend[day]] + effects.tide_ramp[tide, ramp]
        when = {"hour": _HOURS[hour], "tide": np.array(_TIDES)[tide]}
    else:
        logs, when = np.log(boats[day, ramp]) - _NOISE**2 / 2, {}
    where = {"date": text[day], "ramp": ramp_names[ramp], "region": names[home[ramp]]}
    population = (people * np.exp(growth * (record - record[0])[:, None])).round().ravel()
    tables = {
        "settings": settings_table(
            name=("Boat ramp counts", ""),
            origin=("simulated", "A made-up coast, with effects like those in Bian & Hartill (2015)"),
            year_start_month=(10, "The fishing year in Bian & Hartill (2015)"),
        ),
        "counts": pd.DataFrame({**where, **when, **_interviewed(random, logs, logit[day, ramp])}),
        "weather": pd.DataFrame({
            "date": np.tile(text, regions), "region": np.repeat(names, len(dates)), "wind_speed": knots.ravel(),
            "wind_direction": np.where(offshore.ravel(), "offshore", "onshore"),
        }),
        "population": pd.DataFrame(
            {"year": np.repeat(record, regions), "region": np.tile(names, len(record)), "population": population}
        ),
        "holidays": pd.DataFrame({"date": text[holiday]}),
    }  # fmt: skip
    if cameras:
        # Every day of the first year is read, and a sample of days after it.
        age = year - max(len(record) - _CAMERA_YEARS, 0)
        read = (age == 0) | ((age > 0) & (random.random(len(dates)) < _CAMERA_DAYS / 365))
        day, ramp = np.nonzero(read[:, None] & (np.arange(ramps) < cameras))
        everyone = boats[day, ramp] * (1 + np.exp(_SHARE_NOISE**2 / 2 - logit[day, ramp]))
        seen = random.poisson(everyone * random.lognormal(-(_CAMERA_NOISE**2) / 2, _CAMERA_NOISE, len(day)))
        tables["camera"] = pd.DataFrame({"date": text[day], "ramp": ramp_names[ramp], "boats": seen})

    yearly = pd.DataFrame(boats).groupby(record[year]).sum().T
    by_month = np.bincount(month, boats.sum(axis=1) * ((surveyed[0] <= record) & (record <= surveyed[-1]))[year])
    truth = Truth(
        _canonical(effects, ramp_names, surveyed, surveyed - record[0], hourly=hourly),
        dict(zip(names.tolist(), rate.tolist(), strict=True)),
        dict(zip(names.tolist(), np.expm1(rate + growth).tolist(), strict=True)),
        yearly.groupby(names[home]).sum().T,
        yearly[:cameras].groupby(names[home[:cameras]]).sum().T,
        dict(enumerate((by_month / by_month.sum()).tolist(), start=1)),
    )
    return SimulatedCounts(tables, truth)


def _interviewed(random: np.random.Generator, logs: Floats, logit: Floats) -> dict[str, np.ndarray]:
    means = random.lognormal(logs, _NOISE)
    fishing, others = random.poisson([means, means * random.lognormal(-logit, _SHARE_NOISE)])
    missed = random.binomial([fishing, others], _UNKNOWN_SHARE)
    return {"fishing": fishing - missed[0], "not_fishing": others - missed[1], "unknown": missed.sum(axis=0)}


def _canonical(
    effects: _Effects, ramps: np.ndarray, years: np.ndarray, rows: np.ndarray, *, hourly: bool
) -> dict[str, dict[str, float]]:
    time, tides, sites = effects.hour_month_day, effects.tide_ramp, effects.year_ramp[rows]
    if not hourly:
        time, tides = np.log(np.exp(time).sum(axis=0, keepdims=True)), np.log(np.exp(tides).mean(axis=0, keepdims=True))
    margins = {
        "year": (years, sites.mean(axis=1)),
        "month": (range(1, 13), time.mean(axis=(0, 2))),
        "ramp": (ramps, effects.ramp + sites.mean(axis=0) + tides.mean(axis=0)),
        "day_type": (("weekday", "weekend"), time.mean(axis=(0, 1))),
        "wind_speed": (("0-11", "11-17", "17-22", "22+"), effects.speed_direction.mean(axis=1)),
        "wind_direction": (("onshore", "offshore"), effects.speed_direction.mean(axis=0)),
    }
    if hourly:
        margins |= {"hour": (_HOURS, time.mean(axis=(1, 2))), "tide": (_TIDES, tides.mean(axis=1))}
    logs = {factor: (levels, values - values.mean()) for factor, (levels, values) in margins.items()}
    if hourly:
        for position, day_type in enumerate(("weekday", "weekend")):
            logs[f"{day_type}_hour"] = (_HOURS, time[:, :, position].mean(axis=1) - time.mean())
    return {
        factor: dict(zip(map(str, levels), np.exp(values).tolist(), strict=True))
        for factor, (levels, values) in logs.items()
    }


def paper_scale(seed: int = 2015, times: int = 1) -> SimulatedCounts:
    """The paper's survey years, hours, ramps, cameras and weather record, or `times` its hours and ramps."""
    years = (1991, 1994, 1996, 1998, 1999, *range(2001, 2009))
    return simulate_survey(
        ramps=18 * times, years=years, counts=30_605 * times, first_year=1971, last_year=2009, cameras=4, seed=seed
    )


def ramp_counts() -> Tables:
    return paper_scale().tables


EXAMPLES = (
    Example("ramp-counts", "Boat ramp counts", "simulated", ("effort",),
            "30,600 hours at 18 ramps, four cameras and weather from 1970, after Bian & Hartill (2015).",
            ramp_counts, shipped=False),
)  # fmt: skip
