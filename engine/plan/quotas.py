"""Ours: the day on which the running harvest reaches a quota."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Booleans, Floats, Integers, divide
from ..caveats import critical
from ..errors import InputError, Problem
from ..options.seasons import months_in_words
from ..options.simulation import DEFAULT_DRAWS
from ..options.targets import within
from ..results import DEFAULT_SEED
from .group_grid import group_grid, group_result
from .groups import GroupedFishery, Plan, completed, places_of
from .seasons import IN_MONTH, MONTH_OF_DAY, MONTH_STARTS, date_of
from .uncertainty import plan_draws


@dataclass(frozen=True, eq=False)
class QuotaOutcome:
    """A plan under a quota. Days count from 1 for the first of the fishing year, and None is a quota never reached.

    Parameters
    ----------
    fish : float
        The quota.
    dates : tuple of str
        Each day of the fishing year, as MM-DD.
    running : numpy.ndarray
        The fish kept by the end of each day, if the fishery never closed.
    last_day : int or None
        The last on which that is within the quota. It is 0 if the first day passes it.
    days_open, days_in_season : int
        The days on which any group is in season: up to then, and in the whole year.
    days_for_one_fish_less : int or None
        The days that are added if every bag limit above 1 is a fish lower. None if there is no such limit.
    has_data : numpy.ndarray
        For each day, False if it is open and its month has no records. Its harvest is then unknown, and is not counted.
    low, high : numpy.ndarray or None
        The 5th and 95th percentiles of `running` next year. None with no draws, as are the rest.
    earliest_day, latest_day : int or None
        Those of `last_day`.
    chance_of_lasting : float or None
        That next year's harvest stays within the quota to the end.
    warnings : tuple of str
        Doubts about the quota.
    """

    fish: float
    dates: tuple[str, ...]
    running: Floats
    last_day: int | None
    days_open: int
    days_in_season: int
    days_for_one_fish_less: int | None
    has_data: Booleans
    low: Floats | None = None
    high: Floats | None = None
    earliest_day: int | None = None
    latest_day: int | None = None
    chance_of_lasting: float | None = None
    warnings: tuple[str, ...] = ()


def quota(
    fishery: GroupedFishery,
    plan: Plan | None,
    fish: float,
    *,
    species: str | None = None,
    draws: int = DEFAULT_DRAWS,
    seed: int = DEFAULT_SEED,
) -> QuotaOutcome:
    """When the fishery must close to stay within a quota. Each month's harvest is spread evenly over its open days.

    Parameters
    ----------
    fishery : GroupedFishery
        From `engine.data.plan_input`.
    plan : mapping of Regulation, or None
        By the group's name. A group that is left out keeps its current rule and season.
    fish : float
        The most that all groups together may keep in a year.
    species : str, optional
        The one that the quota is on. By default it counts every fish.
    draws : int, default 1000
        Sets of inputs to draw for next year's interval, or 0 for none.
    seed : int, optional
        The same seed gives the same draws.

    Returns
    -------
    QuotaOutcome
        In fish and days.
    """
    if not 0 <= fish < math.inf:
        raise InputError(Problem(f"It cannot be {fish:g}.", "Use 0 or more fish.", setting="quota"))
    chosen, places, days = completed(fishery, plan), places_of(fishery, species), _days(fishery)
    groups = [fishery.groups[place] for place in places]

    def daily(of: Plan) -> Floats:
        return np.array([group_result(fishery, group, of[group.name]).daily_harvest[0, 0, days] for group in groups])

    by_group, is_open = daily(chosen), _open_days(fishery, chosen, places)
    running = by_group.sum(axis=0).cumsum()
    last, lower = int(_last_days(running, fish)), _one_fish_less(chosen, [group.name for group in groups])
    days_open, bought = int(is_open[:last].sum()), None
    if lower != chosen:
        bought = int(is_open[: _last_days(daily(lower).sum(axis=0).cumsum(), fish)].sum()) - days_open
    recorded = np.any([group.months.trips > 0 for group in groups if group.months], axis=0)
    if any(group.months and group.months.parties for group in groups):
        has_data = ~is_open | recorded[MONTH_OF_DAY[days]] | (by_group.sum(axis=0) > 0)
    else:
        has_data = np.ones(365, dtype=bool)
    found = QuotaOutcome(
        fish, tuple(map(date_of, days.tolist())), running, _reached(last), days_open, int(is_open.sum()), bought,
        has_data, warnings=_warnings(fishery, days[:last][~has_data[:last]]),
    )  # fmt: skip
    if not draws:
        return found

    drawn = plan_draws(fishery, chosen, draws, seed)
    factors = divide(drawn.values["harvest_number"][places], by_group.sum(axis=1, keepdims=True))
    next_year = (factors * drawn.years[species and groups[0].species]).T @ by_group.cumsum(axis=1)
    low, high = np.percentile(next_year, [5, 95], axis=0)
    low, high = np.minimum(low, running), np.maximum(high, running)
    return replace(
        found, low=low, high=high, earliest_day=_reached(_last_days(high, fish)),
        latest_day=_reached(_last_days(low, fish)), chance_of_lasting=float(within(next_year[:, -1], fish).mean()),
    )  # fmt: skip


def days_open_grid(
    fishery: GroupedFishery, plan: Plan, fish: float, bag_limits: Sequence[int | None],
    min_sizes: Sequence[float | None], species: str | None = None, locked: Collection[str] = (),
) -> tuple[Floats, Floats, Floats]:  # fmt: skip
    """The days open, the last day and the fish kept with no quota, if the unlocked groups all take each rule."""
    places, daily = places_of(fishery, species), np.zeros((len(bag_limits), len(min_sizes), 365))
    for group in (fishery.groups[place] for place in places):
        regulation = plan[group.name]
        if group.study is None or group.name in locked:
            daily += group_result(fishery, group, regulation).daily_harvest
        else:
            sizes = min_sizes if group.study.fishery.classes.are_measured else [regulation.rule.min_size]
            daily += group_grid(fishery, group, regulation, bag_limits, sizes).daily_harvest
    last = _last_days(daily[..., _days(fishery)].cumsum(axis=-1), fish)
    blank = 0 * daily[..., 0]
    return np.r_[0, _open_days(fishery, plan, places).cumsum()][last] + blank, last + blank, daily.sum(axis=-1)


def _days(fishery: GroupedFishery) -> Integers:
    """Those of the calendar, in the order of the fishing year."""
    return np.roll(np.arange(365), -MONTH_STARTS[fishery.year_start_month - 1])


def _open_days(fishery: GroupedFishery, plan: Plan, places: Sequence[int]) -> Booleans:
    return np.any([plan[fishery.groups[place].name].season.is_open for place in places], axis=0)[_days(fishery)]


def _last_days(running: Floats, fish: float) -> Integers:
    return within(running, fish).sum(axis=-1)


def _reached(last: Integers | int) -> int | None:
    return None if last == 365 else int(last)


def _one_fish_less(plan: Plan, names: Collection[str]) -> Plan:
    lowered = {
        name: replace(each, rule=replace(each.rule, bag_limit=each.rule.bag_limit - 1))
        for name, each in plan.items()
        if name in names and each.rule.bag_limit and each.rule.bag_limit > 1
    }
    return {**plan, **lowered}


def _warnings(fishery: GroupedFishery, unknown_days: Integers) -> tuple[str, ...]:
    found = []
    if months := tuple((1 + np.flatnonzero(IN_MONTH[:, unknown_days].any(axis=1))).tolist()):
        found.append(
            f"There are no records for {months_in_words(months)}. Any fish kept then would use up the quota sooner."
        )
    if fishery.scope.is_sample:
        found.append(
            "The quota is held against the interviews alone. For a real closing day, set trips or harvest_number."
        )
    return tuple(map(critical, found))
