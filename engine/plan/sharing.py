"""Ours: the limits by which groups share a target, with the fewest trips affected."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Literal

import numpy as np

from ..arrays import Floats
from ..caveats import critical
from ..errors import InputError, Problem, listed, suggest
from ..options.bounds import NO_BOUNDS, Bounds
from ..options.seasons import months_in_words
from ..options.simulation import DEFAULT_DRAWS
from ..options.targets import within
from ..results import DEFAULT_SEED
from ..rules import Rule, as_ceiling
from .goals import Goal, Targets, goals_of
from .group_grid import group_grid, group_result
from .groups import Group, GroupedFishery, Plan, Regulation, check_names, completed
from .knapsack import cheapest
from .seasons import IN_MONTH
from .uncertainty import plan_draws

WAYS = {"same": "One rule for all", "equal": "The same cut for each", "least": "Fewest trips affected"}
"""The ways to share a target, each with its name in words."""
MOST_RULES_A_GROUP = 2000

Limits = Sequence[float | None] | Mapping[str, Sequence[float | None]] | Literal["current"]
_TIE = 1e-9
"""The most that a tie-break may weigh, as a share of all trips."""
_MOST_ROUNDS = 8


@dataclass(frozen=True, eq=False)
class Sharing:
    """A plan that shares a target.

    Parameters
    ----------
    plan : mapping of Regulation
        That of every group, by its name.
    short : tuple of str
        The groups that cannot meet their part of the target, and take the strictest rule allowed.
    warnings : tuple of str
        What fell short.
    """

    plan: Plan
    short: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Candidates:
    """The choices of some groups that take one rule between them. They run from strict to mild."""

    groups: tuple[Group, ...]
    rules: Callable[[int], list[Rule]]
    """Each group's rule under one choice."""
    amounts: Floats
    trips_affected: Floats
    distance: Floats
    """From the limits that the groups have, from 0 to 1."""
    now: float


def share(
    fishery: GroupedFishery,
    target: Targets,
    way: str,
    bag_limits: Limits,
    min_sizes: Limits,
    *,
    plan: Plan | None = None,
    locked: Collection[str] = (),
    bounds: Bounds = NO_BOUNDS,
    draws: int = DEFAULT_DRAWS,
    seed: int = DEFAULT_SEED,
) -> Sharing:
    """Choose each group's bag limit and minimum size so that the fishery meets a target.

    Of the choices that meet it, each way takes that with the fewest trips affected. A group with no harvest keeps its
    rule, and one whose fish were not measured keeps its sizes.

    Parameters
    ----------
    fishery : GroupedFishery
        From `engine.data.plan_input`.
    target : options.Target or mapping of them
        One for the whole fishery, or one for each species by its name.
    way : {"same", "equal", "least"}
        One rule for every group of a species; the same change for each group; or a rule for each, whichever is best
        overall, which is a multiple-choice knapsack.
    bag_limits, min_sizes : sequence, mapping of them, or "current"
        Those to try, in fish and in the data set's unit, for all groups or for each by its name. None is no limit, and
        "current" holds a limit as `plan` has it.
    plan : mapping of Regulation, optional
        The seasons and other limits, which stay. By default, the current ones.
    locked : collection of str, optional
        Groups that stay as `plan` has them. The others make up the rest of the target.
    bounds : options.Bounds, optional
        What may not be chosen, and the least chance of meeting the target next year.
    draws : int, default 1000
        Sets of inputs to draw for that chance.
    seed : int, optional
        The same seed gives the same draws.

    Returns
    -------
    Sharing
        Give its `plan` to `evaluate`.
    """
    if way not in WAYS:
        raise InputError(Problem("It is not a known way to share.", suggest(way, WAYS), setting="share"))
    check_names(fishery, locked)
    chosen, short, warnings = completed(fishery, plan), list[str](), list[str]()
    for goal in goals_of(fishery, target):
        groups = [fishery.groups[place] for place in goal.places]
        free = [group for group in groups if group.study and group.name not in locked]
        sets = [[group] for group in free]
        if way == "same":
            sets = [[each for each in free if each.species == name] for name in dict.fromkeys(g.species for g in free)]
        lists = [candidates(fishery, goal, each, chosen, bag_limits, min_sizes, bounds) for each in sets]
        held = sum(_taken(fishery, goal, group, chosen) for group in groups if group not in free)
        ceiling, chance = goal.line.ceiling, 1.0
        for _ in range(_MOST_ROUNDS):
            rules, failing = _choose(lists, ceiling - held, alone=way == "equal")
            chosen |= {name: replace(chosen[name], rule=rule) for name, rule in rules.items()}
            if not bounds.least_chance:
                break
            ratios = plan_draws(fishery, chosen, draws, seed).against(goal)
            if (chance := float(within(ratios, 1).mean())) >= bounds.least_chance or len(failing) == len(free):
                break
            taken = sum(_taken(fishery, goal, group, chosen) for group in groups)
            over = float(np.quantile(ratios, bounds.least_chance, method="higher"))
            ceiling = min(taken, ceiling) / max(over, 1.002)
        short += failing
        if chance < bounds.least_chance:
            of = f" for {goal.species}" if goal.species else ""
            warnings.append(critical(f"No rules were found{of} with a {bounds.least_chance:.0%} chance next year."))
    if short:
        who = f"{listed(short, 6)} cannot meet the target, and take{'s' * (len(short) == 1)}"
        who = "No rule that is allowed meets the target, so this is" if len(fishery.groups) == 1 else who
        warnings.insert(0, critical(f"{who} the strictest rule allowed."))
    return Sharing(chosen, tuple(short), (*warnings, *_closed_against(fishery, chosen, bounds)))


def _taken(fishery: GroupedFishery, goal: Goal, group: Group, plan: Plan) -> float:
    return float(group_result(fishery, group, plan[group.name]).totals[goal.line.field].item())


def candidates(
    fishery: GroupedFishery, goal: Goal, groups: Sequence[Group], plan: Plan, bag_limits: Limits, min_sizes: Limits,
    bounds: Bounds = NO_BOUNDS,
) -> Candidates:  # fmt: skip
    bags = _to_try(bag_limits, groups, bounds.bag_limits, as_ceiling)
    sizes = _to_try(min_sizes, groups, bounds.min_sizes, lambda size: -(size or 0))
    shape = len(bags or [0]), len(sizes or [0])
    if shape[0] * shape[1] > MOST_RULES_A_GROUP:
        message = f"There are {shape[0] * shape[1]:,} rules for each group, and the limit is {MOST_RULES_A_GROUP:,}."
        raise InputError(Problem(message, "Narrow the range of bag limits or of minimum sizes."))
    sums, axes = np.zeros((3, *shape)), []
    for group in groups:
        rule = plan[group.name].rule
        is_measured = group.study is not None and group.study.fishery.classes.are_measured
        own = bags or [rule.bag_limit], (sizes if is_measured else None) or [rule.min_size]
        totals = group_grid(fishery, group, plan[group.name], *own).totals
        steps = np.add.outer(_steps(own[0], rule.bag_limit), _steps(own[1], rule.min_size))
        sums += np.array([totals[goal.line.field], totals["trips_affected"], steps / sum(shape) / len(groups)])
        axes.append((rule, list(product(own[0], own[1] * (shape[1] // len(own[1]))))))
    if np.isnan(sums[0] + sums[1]).all():
        message = f"None of the rules to try has a result for {listed(group.name for group in groups)}."
        raise InputError(Problem(message, "Try limits that are no looser than the current ones."))

    def rules(choice: int) -> list[Rule]:
        return [replace(rule, bag_limit=pairs[choice][0], min_size=pairs[choice][1]) for rule, pairs in axes]

    now = sum(_taken(fishery, goal, group, fishery.current) for group in groups)
    amounts, affected, distance = sums.reshape(3, -1)
    return Candidates(tuple(groups), rules, amounts + 0 * affected, affected, distance, now)


def _to_try(limits: Limits, groups: Sequence[Group], allowed: Callable, mildness: Callable) -> list | None:
    """From strict to mild, or None to hold the limit.

    Where each group has its own list, none is given a milder limit than its mildest, and a limit is held if all of
    its values are out of bounds.
    """
    if isinstance(limits, str):
        return None
    if not isinstance(limits, Mapping):
        return sorted(allowed(set(limits)), key=mildness)
    lists = [limits[group.name] for group in groups if limits.get(group.name)]
    mildest = min((max(map(mildness, each)) for each in lists), default=0)
    try:
        return sorted(allowed({limit for each in lists for limit in each if mildness(limit) <= mildest}), key=mildness)
    except InputError:
        return None


def _steps(limits: list, own: float | None) -> Floats:
    return np.abs(np.arange(len(limits)) - (limits.index(own) if own in limits else len(limits) - 1)).astype(float)


def _choose(lists: Sequence[Candidates], ceiling: float, *, alone: bool) -> tuple[dict[str, Rule], list[str]]:
    """Each group's rule, and the groups that fall short. With `alone`, each list meets its own part of the ceiling."""
    ratio = ceiling / (sum(each.now for each in lists) or 1)
    trips = sum(group.trips for each in lists for group in each.groups)
    costs = []
    for each in lists:
        # Of rules that affect as many trips, growth takes the nearest to its part, and a cut the nearest to today's.
        gap = np.minimum(np.abs(each.amounts / each.now - ratio), 1) if ratio > 1 else each.distance
        costs.append(each.trips_affected / trips + _TIE * (gap + 1e-3 * each.distance))
    parts = [([i], ratio * each.now) for i, each in enumerate(lists)] if alone else [(list(range(len(lists))), ceiling)]
    rules: dict[str, Rule] = {}
    short: list[str] = []
    for places, room in parts if lists else ():
        choices = cheapest([lists[i].amounts for i in places], [costs[i] for i in places], room)
        for n, each in enumerate(lists[i] for i in places):
            names = [group.name for group in each.groups]
            choice = choices[n] if choices else int(np.argmax(within(each.amounts, np.nanmin(each.amounts))))
            rules |= zip(names, each.rules(choice), strict=True)
            short += [] if choices else names
    return rules, short


def _closed_against(fishery: GroupedFishery, plan: Mapping[str, Regulation], bounds: Bounds) -> list[str]:
    closing = np.any([group.current.season.is_open & ~plan[group.name].season.is_open for group in fishery.groups], 0)
    months = tuple(month for month in bounds.open_months if (IN_MONTH[month - 1] & closing).any())
    return [critical(f"The plan closes days in {months_in_words(months)}, which must stay open.")] if months else []
