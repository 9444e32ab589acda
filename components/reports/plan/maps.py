"""The contour maps of a plan: one group's harvest, and the days that a quota lasts."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from baglimit.components.reports import rule_map, theme, words
from baglimit.components.reports.by_rule import ByRule, Cell
from baglimit.components.reports.limits.maps import NO_RELEASES
from baglimit.components.reports.limits.results import scales
from baglimit.components.reports.rule_map import RuleMap, Scale
from baglimit.components.reports.view import Chart, Columns
from baglimit.engine.arrays import Floats
from baglimit.engine.plan import Group, QuotaOutcome
from baglimit.engine.plan.group_grid import group_grid
from baglimit.engine.plan.groups import places_of, remembered
from baglimit.engine.plan.quotas import days_open_grid
from baglimit.engine.plan.seasons import day_in_words
from baglimit.engine.rules import Rule

from .answer import PlanAnswer, shown_name


@dataclass(frozen=True, eq=False)
class PlanMap:
    chart: Chart
    rules: RuleMap
    groups: tuple[str, ...]
    """Those whose rule a click sets."""
    cell: Cell = (0, 0)


def _scales(group: Group) -> tuple[Scale, Scale, Scale]:
    study = group.study
    assert study is not None
    return remembered(group, "scales", lambda: scales(study.fishery))


def _rules(groups: Sequence[Group], chosen: Rule, unit: str) -> RuleMap:
    """Axes that suit all of the groups."""
    axes = []
    for axis, limit in enumerate((chosen.bag_limit, chosen.min_size)):
        own = [_scales(group)[axis] for group in groups]
        own = [scale for scale in own if not scale.is_fixed] or own
        step = max(scale.step for scale in own)
        low, high = min(scale.low for scale in own) // step * step, max(scale.high for scale in own)
        axes.append(tuple(replace(own[0], low=low, high=high, step=step).values(limit)))
    return RuleMap(axes[0], axes[1], chosen.max_size, groups[0].current.rule, unit, (), chosen.other_limits)


def _figure(
    rules: RuleMap, values: Floats, now: float, label_format: str, axis: str, hover: ByRule,
    line: tuple[Floats, float, str] | None, *, chosen: bool = True, more_is_better: bool = False,
) -> theme.Figure:  # fmt: skip
    if len(rules.min_sizes) == 1:
        figure = rule_map.curve_figure(rules, values, theme.axis(axis, tickformat=label_format), hover, chosen=chosen)
        if line and np.nanmin(line[0]) <= line[1] <= np.nanmax(line[0]):
            known = ~np.isnan(values)
            height = [np.interp(line[1], line[0][known], values[known])] * 2
            figure["data"].insert(0, theme.line(rules.x[[0, -1]], height, line[2], theme.RED, "dash", hoverinfo="skip"))
        return figure
    traces = [rule_map.filled(rules, values, now, label_format, hover, more_is_better=more_is_better)]
    traces += rule_map.single_line(rules, *line, theme.RED, "dash") if line else []
    figure = rule_map.map_figure(rules, traces, np.isnan(values), NO_RELEASES, chosen=chosen)
    figure["layout"]["legend"]["font"] = {"size": 11}
    return figure


def _numbers(rules: RuleMap, **values: Floats) -> pd.DataFrame:
    table = pd.DataFrame(product(rules.bag_limits, rules.min_sizes), columns=["bag_limit", "min_size"], dtype=float)
    return table.assign(**{name: each.ravel() for name, each in values.items()})


def group_map(answer: PlanAnswer, group: Group) -> PlanMap:
    """The group must have a harvest."""
    fishery, shown, regulation = answer.fishery, answer.quantity, answer.outcome.plan[group.name]
    rules, row = _rules([group], regulation.rule, fishery.unit), answer.rows[group.name]
    totals = group_grid(fishery, group, regulation, rules.bag_limits, rules.min_sizes).totals
    amounts, whole = totals[shown.field()], answer.outcome.total
    change = np.round(amounts / row[f"current_{shown.field()}"] - 1, 10)
    overall = (whole[shown.field()] - row[shown.field()] + amounts) / whole[f"current_{shown.field()}"] - 1
    line = None
    for goal, taken in zip(answer.outcome.goals, answer.outcome.taken, strict=True):
        if fishery.groups.index(group) in goal.places:
            room = goal.line.ceiling - taken + row[goal.line.field]
            line = totals[goal.line.field], room, "Target"

    def hover(name: str, amount: float, own: float, of_all: float) -> str:
        if np.isnan(amount):
            return f"<b>{words.capital(name)}</b><br>No result"
        in_all = f"<br>Whole plan: {words.change(of_all)}" * (len(fishery.groups) > 1)
        return f"<b>{words.capital(name)}</b><br>{shown(amount)} ({words.change(own)}){in_all}"

    text = rules.each(hover, rules.names, amounts, change, overall)
    figure = _figure(rules, change, 0, ".1~%", "Change in harvest", text, line)
    how = (
        "Each point is a rule for this group, in its season as planned. Blue is less than now and orange is more. On "
        "the dashed line the whole plan just meets its target, with the other groups as they stand. Click to set "
        "the rule."
    )
    title = f"{shown_name(group.name)}: change in harvest"
    columns: Columns = {**rules.columns, "Harvest": (shown.field(), shown), "Change": ("change", words.change)}
    chart = Chart("map", title, how, figure, lambda cell: _numbers(rules, change=change, **totals), columns)
    return PlanMap(chart, rules, (group.name,), rules.cell(regulation.rule.bag_limit, regulation.rule.min_size))


def days_map(answer: PlanAnswer, found: QuotaOutcome, species: str | None) -> PlanMap | None:
    """None unless the groups that may change are of one species, and some rule for them all has a result."""
    fishery, plan, locked = answer.fishery, answer.outcome.plan, answer.request.locked
    groups = [fishery.groups[place] for place in places_of(fishery, species)]
    groups = [group for group in groups if group.study and group.name not in locked]
    if len({group.species for group in groups}) != 1:
        return None
    now, chosen = ({each[group.name].rule.bounds[:2] for group in groups} for each in (fishery.current, plan))
    first = plan[groups[0].name].rule
    rules = _rules(groups, Rule(first.bag_limit, first.min_size), fishery.unit)
    # At a limit of 0 the quota never runs out, and the contours on the way there would crowd out the rest.
    rules = replace(rules, bag_limits=tuple(bag for bag in rules.bag_limits if bag != 0 or first.bag_limit == 0))
    rules = rules if len(now) == 1 else replace(rules, current=Rule(bag_limit=10**6))
    days, last, harvest = days_open_grid(fishery, plan, found.fish, rules.bag_limits, rules.min_sizes, species, locked)
    if np.isnan(days).all():
        return None

    def hover(name: str, open_days: float, last_day: float) -> str:
        if np.isnan(open_days):
            return f"<b>{words.capital(name)}</b><br>No result"
        end = "the whole season" if last_day == 365 else f"to {day_in_words(found.dates[max(int(last_day), 1) - 1])}"
        return f"<b>{words.capital(name)}</b><br>{open_days:.0f} days, {end}"

    options: dict[str, Any] = {"chosen": len(chosen) == 1, "more_is_better": True}
    line = (harvest, found.fish, "Lasts the season") if len(rules.min_sizes) > 1 else None
    figure = _figure(
        rules, days, found.days_open, ".0f", "Days open", rules.each(hover, rules.names, days, last), line, **options
    )
    whose = "every group" + " that is not locked" * bool(locked) if len(fishery.groups) > 1 else "the fishery"
    how = f"The days that the quota lasts if {whose} has this rule{', in its season as planned' * answer.has_seasons}."
    if len(rules.min_sizes) > 1:
        how += f" Orange is shorter than under the plan{', and blue is longer' * bool((days > found.days_open).any())}."
    title = "Days open" + ", with one rule for all" * (len(groups) > 1)
    chart = Chart(
        "days",
        title,
        f"{how} Click to give them all the rule.",
        figure,
        lambda cell: _numbers(rules, days_open=days, last_day=last, harvest_number=harvest),
        {**rules.columns, "Days open": ("days_open", words.whole)},
    )
    return PlanMap(
        chart,
        rules,
        tuple(group.name for group in groups),
        rules.cell(first.bag_limit, first.min_size) if len(chosen) == 1 else (0, 0),
    )
