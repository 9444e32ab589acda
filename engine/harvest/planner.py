"""The precision to expect of another survey. After Hartill et al. (2007), section 2.2.

The paper simulated normal daily harvests. The variance of a two-stage sample gives the same thing directly.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ..arrays import Floats, Integers
from ..errors import InputError, Problem, listed, quoted, refuse
from ..names import position_of
from .estimates import Harvest

LEAST_DAYS = 2
"""The best split gives every stratum at least this many days, since one day shows no variance."""
_THIN_DAYS = 5


@dataclass(frozen=True, eq=False)
class Plan:
    """The precision to expect of a survey with so many days in each stratum.

    Attributes
    ----------
    measure : str
        The key of what is to be estimated.
    total_days : int
        The days to survey, over all strata.
    cv : float
        The total's standard error ÷ the total.
    surveyed_cv : float
        The same formula for the days that were surveyed, to compare with.
    strata : pandas.DataFrame
        The design's columns, with planned_days and variance_share.
    warnings : tuple of str
        What to know before relying on this. `rank_of` gives the rank of each.
    """

    measure: str
    total_days: int
    cv: float
    surveyed_cv: float
    strata: pd.DataFrame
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


def plan(harvest: Harvest, days: Sequence[int] | Mapping[str, int] | None = None, measure: str | None = None) -> Plan:
    """Work out the CV to expect from so many survey days in each stratum.

    Parameters
    ----------
    harvest : Harvest
        The last survey's estimates, which show how days differ.
    days : sequence of int or mapping of str to int, optional
        In the order of the rows of `harvest.design.strata`, or by their names. A stratum that is left out keeps its
        surveyed days.
    measure : str, optional
        A key of `harvest.measures`. By default its `main_measure`.

    Returns
    -------
    Plan
        The CV, and each stratum's share of the variance.

    Raises
    ------
    InputError
        If the survey found none of the measure, or cannot show how days differ.

    References
    ----------
    .. [1] Hartill, B., Watson, T., Cryer, M. and Armiger, H. (2007). Recreational marine harvest estimates of snapper
       and kahawai in the Hauraki Gulf in 2003–04. New Zealand Fisheries Assessment Report 2007/25. Section 2.2. We use
       the variance of a two-stage sample in place of its simulation.
    """
    strata, variance = harvest.design.strata, _variance(harvest, measure)
    chosen = _chosen_days(strata, {} if days is None else days)
    parts = variance.parts(chosen)
    table = strata.assign(planned_days=chosen, variance_share=parts / (parts.sum() or 1))
    now = variance.cv(strata["surveyed_days"].to_numpy())
    return Plan(variance.measure, int(chosen.sum()), variance.cv(chosen), now, table, variance.warnings)


def best_plan(harvest: Harvest, budget: int, measure: str | None = None, *, least_days: int = LEAST_DAYS) -> Plan:
    """Split a budget of survey days between the strata, so as to give the smallest CV.

    Parameters
    ----------
    harvest : Harvest
        The last survey's estimates, which show how days differ.
    budget : int
        Days in all, from `least_days` in each stratum to every day.
    measure : str, optional
        A key of `harvest.measures`. By default its `main_measure`.
    least_days : int, default 2
        The fewest days that any stratum may get, or all of its days if it has fewer.

    Returns
    -------
    Plan
        The days for each stratum, and their CV.

    References
    ----------
    .. [1] Hartill, B., Watson, T., Cryer, M. and Armiger, H. (2007). Recreational marine harvest estimates of snapper
       and kahawai in the Hauraki Gulf in 2003–04. New Zealand Fisheries Assessment Report 2007/25. Section 2.2.
    """
    least, order, _ = _best_order(harvest.design.strata, _variance(harvest, measure), least_days)
    if not least.sum() <= budget <= least.sum() + len(order) or budget % 1:
        remedy = (
            f"Use a whole number from {least.sum():,}, which is {least_days} days in each stratum, "
            f"to {least.sum() + len(order):,}, which is every day."
        )
        raise InputError(Problem(f"The budget cannot be {budget} days.", remedy, setting="budget"))
    best = plan(harvest, list(least + np.bincount(order[: int(budget) - least.sum()], minlength=len(least))), measure)
    days = best.strata["planned_days"]
    thin = best.strata[(days < _THIN_DAYS) & (best.strata["days"] > _THIN_DAYS * days)]
    if thin.empty:
        return best
    cases = [f"{row.planned_days} of {row.days} days to {row.stratum}" for row in thin.itertuples()]
    warning = (
        f"The best split gives only {listed(cases)}. One lost day could leave a stratum with no interval: consider "
        "raising the least days."
    )
    return replace(best, warnings=(*best.warnings, warning))


def budget_curve(harvest: Harvest, measure: str | None = None, *, least_days: int = LEAST_DAYS) -> pd.DataFrame:
    """Work out the CV of the best split of every possible budget.

    Parameters
    ----------
    harvest : Harvest
        The last survey's estimates, which show how days differ.
    measure : str, optional
        A key of `harvest.measures`. By default its `main_measure`.
    least_days : int, default 2
        The fewest days that any stratum may get, or all of its days if it has fewer.

    Returns
    -------
    pandas.DataFrame
        Columns days (the budget) and cv.

    References
    ----------
    .. [1] Hartill, B., Watson, T., Cryer, M. and Armiger, H. (2007). Recreational marine harvest estimates of snapper
       and kahawai in the Hauraki Gulf in 2003–04. New Zealand Fisheries Assessment Report 2007/25. Section 2.2.
    """
    variance = _variance(harvest, measure)
    least, _, gains = _best_order(harvest.design.strata, variance, least_days)
    squared = variance.cv(least) ** 2 - np.append(0, np.cumsum(gains))
    return pd.DataFrame({"days": least.sum() + np.arange(len(squared)), "cv": np.sqrt(np.maximum(squared, 0))})


def _best_order(strata: pd.DataFrame, variance: _Variance, least_days: int) -> tuple[Integers, Integers, Floats]:
    """The least days, then the stratum that should get each further day, and what that day gains.

    Each day in a stratum gains less than the one before, so taking the largest gains first is exactly the best.
    """
    if least_days < LEAST_DAYS or least_days % 1:
        remedy = f"Use a whole number of {LEAST_DAYS} or more, since one day cannot show how days differ."
        raise InputError(Problem(f"It cannot be {least_days}.", remedy, setting="least_days"))
    available = strata["days"].to_numpy()
    least = np.minimum(available, int(least_days))
    stratum = np.repeat(np.arange(len(least)), available - least)
    had = np.concatenate([np.arange(first, last) for first, last in zip(least, available, strict=True)])
    gains = variance.per_day[stratum] / (had * (had + 1))
    order = np.argsort(-gains, kind="stable")
    return least, stratum[order], gains[order]


def _variance(harvest: Harvest, measure: str | None) -> _Variance:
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
