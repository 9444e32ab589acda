"""Ours: a plan is the sum of its groups."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from ..arrays import divide
from ..caveats import critical
from ..errors import listed
from ..limits.extrapolation import far_warnings
from ..limits.fishery import AS_NOW
from ..limits.model import change_from
from ..limits.predictions import boat_warnings
from ..options.seasons import months_in_words
from ..options.targets import within
from .goals import Goal, Targets, goals_of
from .group_grid import AMOUNTS, group_result
from .groups import WHOLE, GroupedFishery, Plan, Regulation, completed, remembered
from .seasons import IN_MONTH

_CHANGES = {"harvest_change": "harvest_weight_kg", "harvest_number_change": "harvest_number"}


@dataclass(frozen=True, eq=False)
class PlanOutcome:
    """A year's fishing under a plan. A value is NaN where the data cannot say.

    Parameters
    ----------
    plan : mapping of Regulation
        That of every group, by its name.
    groups : pandas.DataFrame
        A row for each group, by its name: harvest_number, harvest_weight_kg, released_number, dead_number,
        dead_weight_kg and dead_released_number, each also under today's rules as current_<figure>; harvest_change (by
        weight), harvest_number_change and released_number_added; and trips, trips_affected and trips_affected_share.
    total : mapping of float
        The same figures for the whole fishery. With several species, a trip counts once for each.
    goals : tuple of Goal
        Each target, with its `species`, and a `line` that holds its ceiling in kg or fish.
    taken : tuple of float
        What the plan takes against each of those.
    warnings : tuple of str
        Doubts about the input and the plan.
    """

    plan: Plan
    groups: pd.DataFrame
    total: Mapping[str, float]
    goals: tuple[Goal, ...] = ()
    taken: tuple[float, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def met(self) -> tuple[bool, ...]:
        """Whether the plan is within each target."""
        return tuple(bool(within(taken, goal.line.ceiling)) for goal, taken in zip(self.goals, self.taken, strict=True))


def evaluate(fishery: GroupedFishery, plan: Plan | None = None, target: Targets | None = None) -> PlanOutcome:
    """The harvest, releases and trips affected in each group under a plan, and their sum.

    Parameters
    ----------
    fishery : GroupedFishery
        From `engine.data.plan_input`.
    plan : mapping of Regulation, optional
        By the group's name. A group that is left out keeps its current rule and season.
    target : options.Target or mapping of them, optional
        One for the whole fishery, or one for each species by its name.

    Returns
    -------
    PlanOutcome
        In fish, kg and angler trips a year.
    """
    chosen, rows = completed(fishery, plan), []
    for group in fishery.groups:
        new, now = (group_result(fishery, group, each).totals for each in (chosen[group.name], group.current))
        row = {name: values.item() for name, values in new.items()} | {"trips": group.trips}
        rows.append(row | {f"current_{name}": now[name].item() for name in AMOUNTS if not name.endswith("added")})
    columns = {name: np.array([*(row[name] for row in rows), sum(row[name] for row in rows)]) for name in rows[0]}
    for prefix in ("", "current_"):
        columns[f"{prefix}dead_released_number"] = fishery.release_mortality * columns[f"{prefix}released_number"]
    columns |= {change: change_from(columns[name], columns[f"current_{name}"]) for change, name in _CHANGES.items()}
    columns["trips_affected_share"] = divide(columns["trips_affected"], columns["trips"], np.nan)

    goals = goals_of(fishery, target) if target else []
    return PlanOutcome(
        chosen,
        pd.DataFrame({name: values[:-1] for name, values in columns.items()}, pd.Index(chosen, name="group")),
        {name: float(values[-1]) for name, values in columns.items()},
        tuple(goals),
        tuple(float(columns[goal.line.field][list(goal.places)].sum()) for goal in goals),
        (*_warnings(fishery, chosen), *(text for goal in goals for text in goal.line.warnings), *fishery.warnings),
    )


def _warnings(fishery: GroupedFishery, plan: dict[str, Regulation]) -> list[str]:
    found: list[str] = []
    unseen, far, closes, opens = list[str](), dict[str, list[str]](), False, False
    for group in (group for group in fishery.groups if plan[group.name] != group.current):
        rule, days, now = plan[group.name].rule, plan[group.name].season.is_open, group.current.season.is_open
        closes, opens = closes or bool((now & ~days).any()), opens or bool((days & ~now).any())
        if group.months and (empty := (IN_MONTH & now & ~days).any(axis=1) & (group.months.trips == 0)).any():
            months = months_in_words(tuple((1 + np.flatnonzero(empty)).tolist()))
            unseen.append(months if group.name == WHOLE else f"{group.name} in {months}")
        if group.study:
            found += boat_warnings(group.study.fishery, [rule])
            for text in remembered(group, ("far", rule), partial(far_warnings, group.study.fishery, rule, AS_NOW)):
                far.setdefault(text, []).append(group.name)
    if opens:
        rate = f"{fishery.opened_day_rate:.0%}"
        found.append(critical(f"Days that are closed now have no data. Each is taken as {rate} of a mean open day."))
    if unseen:
        found.append(
            f"What a closure saves is not known, and is left out, where there are no records: {listed(unseen, 4)}."
        )
    if closes and not fishery.moved_trip_share:
        found.append(
            "No trip on a closed day is taken to move to an open one. If some do, the closure saves less: set "
            "moved_trip_share."
        )
    if far:
        (text, names), *rest = far.items()
        more = listed((name for _, others in rest for name in others), 3)
        found.append(
            critical(f"{listed(names, 3)}: " * (names != [WHOLE]) + text + f" Also far outside: {more}." * bool(rest))
        )
    return list(dict.fromkeys(found))
