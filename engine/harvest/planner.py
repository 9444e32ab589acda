"""The precision to expect of another survey. After Hartill et al. (2007), section 2.2.

The paper simulated normal daily harvests. The variance of a two-stage sample gives the same thing directly.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ..arrays import Floats, Integers
from ..errors import InputError, Problem, listed, quoted, refuse
from ..names import position_of

if TYPE_CHECKING:
    from .estimates import Harvest

LEAST_DAYS = 2
"""The best split gives every stratum this many days, since one day shows no variance."""


@dataclass(frozen=True, eq=False)
class Design:
    """What a survey showed of its strata. Arrays are by stratum and measure, with the areas summed."""

    strata: pd.DataFrame
    """stratum (its name), season, day_type, days, surveyed_days."""
    mean_days: Floats
    daily_variance: Floats
    """Between the estimates of the surveyed days. NaN for a stratum of one."""
    within_day_variance: Floats
    weight_variance: Floats
    """By measure, what the error in a mean weight adds to the variance of the total."""
    factors: Floats
    """By measure, what the adjustments multiply by."""


@dataclass(frozen=True, eq=False)
class Plan:
    """A survey with so many days in each stratum."""

    measure: str
    total_days: int
    cv: float
    surveyed_cv: float
    """The same formula for the days that were surveyed, to compare with."""
    strata: pd.DataFrame
    """The design's columns, with planned_days and variance_share."""
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class _Variance:
    """The squared CV of the total is Σ per_day ÷ n + Σ constant + fixed, for n days in each stratum."""

    measure: str
    per_day: Floats
    constant: Floats
    fixed: float
    warnings: tuple[str, ...]

    def parts(self, days: Integers) -> Floats:
        return np.maximum(self.per_day / days + self.constant, 0)

    def cv(self, days: Integers) -> float:
        return float(np.sqrt(self.parts(days).sum() + self.fixed))


def plan(harvest: "Harvest", days: Sequence[int] | Mapping[str, int] | None = None, measure: str | None = None) -> Plan:
    """The CV to expect from so many days in each stratum.

    `days` follows the rows of `harvest.design.strata`, or goes by their names. A stratum that it leaves out keeps its
    surveyed days. `measure` is by default the result's `main_measure`.
    """
    strata, variance = harvest.design.strata, _variance(harvest, measure)
    chosen = _chosen_days(strata, {} if days is None else days)
    parts = variance.parts(chosen)
    table = strata.assign(planned_days=chosen, variance_share=parts / (parts.sum() or 1))
    now = variance.cv(strata["surveyed_days"].to_numpy())
    return Plan(variance.measure, int(chosen.sum()), variance.cv(chosen), now, table, variance.warnings)


def best_plan(harvest: "Harvest", budget: int, measure: str | None = None) -> Plan:
    """The split of a budget of days that gives the smallest CV."""
    least, order, _ = _best_order(harvest.design.strata, _variance(harvest, measure))
    if not least.sum() <= budget <= least.sum() + len(order) or budget % 1:
        remedy = (
            f"Use a whole number from {least.sum():,}, which is {LEAST_DAYS} days in each stratum, "
            f"to {least.sum() + len(order):,}, which is every day."
        )
        raise InputError(Problem(f"The budget cannot be {budget} days.", remedy, setting="budget"))
    return plan(harvest, list(least + np.bincount(order[: int(budget) - least.sum()], minlength=len(least))), measure)


def budget_curve(harvest: "Harvest", measure: str | None = None) -> pd.DataFrame:
    """The CV of the best split of every possible budget: columns `days` and `cv`."""
    variance = _variance(harvest, measure)
    least, _, gains = _best_order(harvest.design.strata, variance)
    squared = variance.cv(least) ** 2 - np.append(0, np.cumsum(gains))
    return pd.DataFrame({"days": least.sum() + np.arange(len(squared)), "cv": np.sqrt(np.maximum(squared, 0))})


def _best_order(strata: pd.DataFrame, variance: _Variance) -> tuple[Integers, Integers, Floats]:
    """The least days, then the stratum that should get each further day, and what that day gains.

    Each day in a stratum gains less than the one before, so taking the largest gains first is exactly the best.
    """
    available = strata["days"].to_numpy()
    least = np.minimum(available, LEAST_DAYS)
    stratum = np.repeat(np.arange(len(least)), available - least)
    had = np.concatenate([np.arange(first, last) for first, last in zip(least, available, strict=True)])
    gains = variance.per_day[stratum] / (had * (had + 1))
    order = np.argsort(-gains, kind="stable")
    return least, stratum[order], gains[order]


def _variance(harvest: "Harvest", measure: str | None) -> _Variance:
    """N²·[(1/n − 1/N)·between + within/n] for each stratum of N days."""
    design, keys = harvest.design, tuple(harvest.measures)
    column = position_of(measure or harvest.main_measure, keys, "measure")
    total = harvest.totals[keys[column]].estimate
    mean, daily = design.mean_days[:, column], design.daily_variance[:, column]
    within, available = design.within_day_variance[:, column], design.strata["days"].to_numpy()
    if not mean.any():
        message = f"The survey found none of {quoted(keys[column])}, so it has no CV to plan for."
        raise InputError(Problem(message, "Choose another measure.", setting="measure"))

    warnings = []
    unknown, known = np.isnan(daily) & (available > 1), ~np.isnan(daily) & (mean > 0)
    if unknown.any():
        if not known.any():
            message = "No stratum has two surveyed days with any fishing, so nothing shows how much days differ."
            raise InputError(Problem(message, "Join strata in the days and strata tables.", "strata"))
        daily = np.where(unknown, mean**2 * np.mean(daily[known] / mean[known] ** 2), daily)
        warnings.append(
            f"With one surveyed day, {listed(design.strata['stratum'][unknown])} is taken to vary from day to day "
            "as the other strata do."
        )
    between = np.maximum(np.nan_to_num(daily) - within, 0)
    scale = (design.factors[column] / total) ** 2
    per_day, constant = scale * available**2 * (between + within), -scale * available * between
    return _Variance(keys[column], per_day, constant, scale * design.weight_variance[column], tuple(warnings))


def _chosen_days(strata: pd.DataFrame, days: Sequence[int] | Mapping[str, int]) -> Integers:
    names, chosen = tuple(strata["stratum"]), list(strata["surveyed_days"])
    if isinstance(days, Mapping):
        for name, count in days.items():
            chosen[position_of(name, names, "stratum")] = count
    elif len(chosen := list(days)) != len(names):
        remedy = f"Give one for each of: {listed(names, 20)}."
        raise InputError(Problem(f"There are {len(chosen)} numbers of days.", remedy, setting="days"))
    refuse(
        Problem(f"{quoted(name)} cannot have {count} days.", f"Use a whole number from 1 to {most:,}.", setting="days")
        for name, count, most in zip(names, chosen, strata["days"], strict=True)
        if not 1 <= count <= most or count % 1
    )
    return np.array(chosen, dtype=np.int64)
