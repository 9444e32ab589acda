"""Year class strengths (YCS) under the four recruitment structures. Gilbert & Phillips (2003), §2.1."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Booleans, Floats, Integers
from .stock import Stock


@dataclass(frozen=True, eq=False)
class YearClassCalendar:
    """The years that have a year class, which may run past those of the catch, and what decides each."""

    years: Integers
    warmth: Floats
    """Temperature less `mean_temperature`, and 0 where it is unknown or not used."""
    mean_temperature: float
    temperature_spread: float
    has_temperature: Booleans
    free: Booleans
    averaged: Booleans
    """The year classes whose mean is 1, and from which a stochastic projection resamples."""
    first_catch: int
    """The position of the first year of catch."""
    sums_to_one: bool = True
    """Whether the free year classes are scaled to a mean of 1."""

    @property
    def predicted(self) -> Booleans:
        """The year classes that follow from temperature alone."""
        return self.has_temperature & ~self.free


def calendar_of(stock: Stock) -> YearClassCalendar:
    recruitment = stock.recruitment
    used = slice(None if recruitment.uses_temperature else 0)
    known, temperatures = recruitment.temperature_years[used], recruitment.temperatures[used]
    first = min(int(stock.years[0]), recruitment.first_year)
    years = np.arange(first, known.max(initial=stock.years[-1]) + 1)
    has_temperature = np.isin(years, known)
    period = (years >= recruitment.first_year) & (years <= recruitment.last_year)
    mean, spread = (float(temperatures.mean()), float(temperatures.std())) if len(known) else (0.0, 1.0)
    warmth = np.zeros(len(years))
    warmth[known[known >= first] - first] = temperatures[known >= first] - mean
    averaged = period & has_temperature if recruitment.structure == "temperature" else period
    free = period & recruitment.is_free
    scaled = recruitment.averages_one or recruitment.structure != "free"
    first_catch = int(stock.years[0]) - first
    return YearClassCalendar(years, warmth, mean, spread, has_temperature, free, averaged, first_catch, scaled)


def strengths(
    calendar: YearClassCalendar, slope: Floats, log_scale: Floats, deviations: Floats
) -> tuple[Floats, Floats]:
    """ln YCS as draws × years, and ln α at the mean temperature. With no free year class, α follows from the mean."""
    logs = np.zeros((len(slope), len(calendar.years)))
    if calendar.free.any():
        logs[:, calendar.free] = deviations - calendar.sums_to_one * _log_mean_exp(deviations)[:, None]
    elif calendar.has_temperature.any():
        log_scale = -_log_mean_exp(slope[:, None] * calendar.warmth[calendar.averaged])
    logs[:, calendar.predicted] = log_scale[:, None] + slope[:, None] * calendar.warmth[calendar.predicted]
    return logs, log_scale


def strength_gradients(calendar: YearClassCalendar, ycs: Floats, by_log: Floats) -> tuple[Floats, Floats, Floats]:
    """Turn a gradient by ln YCS into gradients by the slope, by ln α and by the free deviations."""
    predicted, free, averaged = calendar.predicted, calendar.free, calendar.averaged
    by_scale, by_slope = by_log[:, predicted].sum(axis=1), by_log[:, predicted] @ calendar.warmth[predicted]
    if free.any():
        through_mean = calendar.sums_to_one * by_log[:, free].mean(axis=1, keepdims=True) * ycs[:, free]
        return by_slope, by_scale, by_log[:, free] - through_mean
    return by_slope - by_scale * (ycs[:, averaged] * calendar.warmth[averaged]).mean(axis=1), by_scale, by_log[:, free]


def _log_mean_exp(logs: Floats) -> Floats:
    greatest = logs.max(axis=1)
    return greatest + np.log(np.exp(logs - greatest[:, None]).mean(axis=1))
