"""The rules that the Stock page, or a briefing, projects."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from baglimit.components.reports.rule_map import RuleMap
from baglimit.components.reports.stock import outlook, rules
from baglimit.components.reports.stock.rules import RuleProjector
from baglimit.components.reports.stock.standing import Management, Standing
from baglimit.components.reports.view import Chart, Table
from baglimit.components.store import jobs, scenarios
from baglimit.components.store.cache import remember
from baglimit.engine import InputError
from baglimit.engine.caveats import critical
from baglimit.engine.data.inputs.pooled import has_several_rules
from baglimit.engine.limits.fishery import AS_NOW
from baglimit.engine.options import Option
from baglimit.engine.outlook import LengthRatios, RuleProjection
from baglimit.engine.stock.operating import DEFAULT_YEARS

from . import limits_settings as limits
from .state import State
from .stock_fits import assessed

MOST_RULES = 5
PLAN_FIELDS = ("plan", "plan_lengths", "plan_kept", "plan_dead")
_MOST_LENGTHS = 200


def projector(state: State) -> RuleProjector:
    scenario = AS_NOW if has_several_rules(state.data) else limits.scenario_of(state)
    return remember(("limited", state.data.fingerprint, scenario), lambda: RuleProjector.of(state.data, scenario))


def chosen(state: State) -> Option:
    if has_several_rules(state.data):
        return projector(state).current
    bag_limit, min_size, max_size = limits.limits_of(state)
    rule = replace(limits.other_limits_of(state), bag_limit=bag_limit, min_size=min_size, max_size=max_size)
    return Option(rule, limits.closed_months_of(state))


def saved_rules(state: State) -> dict[str, scenarios.SavedScenario]:
    """The visitor's scenarios that have a rule, and any that the address names."""
    found = {each.key: each for each in scenarios.own()}
    for key in state.query.get("rules", "").split(",")[:MOST_RULES]:
        with suppress(InputError):  # It is then no choice, and gets that notice.
            found[key] = scenarios.load(key)
    return {key: each for key, each in found.items() if each.rule}


def plan_query(name: str, ratios: LengthRatios) -> dict[str, str]:
    """Fields that hand the Stock page a change in the catch at length, to project beside the rules."""
    places = np.unique(np.linspace(0, len(ratios.lengths) - 1, _MOST_LENGTHS).round().astype(int))
    texts = [",".join(f"{each[place]:.5g}" for place in places) for each in vars(ratios).values()]
    return dict(zip(PLAN_FIELDS, [name, *texts], strict=True)) | {"by": "rule"}


def plan_of(state: State) -> dict[str, LengthRatios]:
    """The plan that the address holds, by its name, if it holds one."""
    if not (name := state.query.get(PLAN_FIELDS[0], "")[: scenarios.LONGEST_NAME]):
        return {}
    try:
        return {
            name: LengthRatios(*(tuple(map(float, state.query.get(each, "").split(","))) for each in PLAN_FIELDS[1:]))
        }
    except (InputError, ValueError):
        state.pass_over("The plan in this link is damaged, so it was not used.", *PLAN_FIELDS)
        return {}


def compared(state: State, option: Option) -> dict[str, Option | LengthRatios]:
    """Any plan first, then the chosen rule, then the saved ones that were picked, then the current one."""
    fleet, saved = projector(state), saved_rules(state)
    picked = [] if fleet.is_pooled else state.several("rules", saved)
    if len(picked) > MOST_RULES:
        state.notice(f"Only the first {MOST_RULES} saved rules are shown.")
    names = {option: fleet.name(option)}
    for key in picked[:MOST_RULES]:
        names.setdefault(saved[key].option(state.unit) or option, saved[key].name)
    names[fleet.current] = f"{names.get(fleet.current, fleet.name(fleet.current))} (now)"
    return {**plan_of(state), **{name: each for each, name in names.items()}}


def _key(state: State, now: Standing, management: Management) -> tuple[object, ...]:
    fleet = projector(state)
    return state.data.fingerprint, fleet.scenario, now.drawn is None, management.without(fleet.fleet.name)


def futures(
    state: State, now: Standing, options: Mapping[str, Option | LengthRatios], management: Management, years: int
) -> dict[str, RuleProjection]:
    fleet, key = projector(state), _key(state, now, management)

    def one(option: Option | LengthRatios) -> RuleProjection:
        return remember(("rule", key, option, years), lambda: fleet.project(now, option, management, years))

    return {name: one(option) for name, option in options.items()}


def rule_map(state: State, now: Standing, option: Option, management: Management, year: int) -> tuple[Any, RuleMap]:
    """The map, or the job that it waits for, and the rules on it."""
    fleet, rule = projector(state), option.rule
    bags, sizes, _ = limits.scales_of(state)
    asked = (bags.values(rule.bag_limit), sizes.values(rule.min_size), year, rule.max_size)
    on_map = RuleMap(
        tuple(asked[0]),
        tuple(asked[1]),
        rule.max_size,
        fleet.current.rule,
        state.unit,
        option.closed_months,
        rule.other_limits,
    )
    key = ("rule map", _key(state, now, management), asked, option.closed_months, rule.other_limits)
    grid = fleet.grid(now, option, management)
    if state.choice("map", rules.MAPS) == "status" or not now.quotes_chances:
        return rules.status_map(
            now, on_map, remember(key, lambda: grid(now.best, fleet.fleet, *asked)), "status"
        ), on_map
    try:
        found = jobs.result("The chance for every rule", key, grid, lambda: (now.drawn, fleet.fleet, *asked))
    except jobs.Unfinished as job:
        return job, on_map
    return rules.status_map(now, on_map, found, "chance"), on_map


def stock_section(state: State, options: list[Option]) -> tuple[str, list[Chart | Table], list[str]]:
    """A paragraph, figures and warnings on where these options, and the current rule, take the stock."""
    fleet, (now, fit) = projector(state), assessed(state)
    if fit and fit.waiting:
        raise fit.waiting[0]
    named = {fleet.name(option): option for option in options if option != fleet.current}
    named[f"{fleet.name(fleet.current)} (now)"] = fleet.current
    as_last_year = Management(fit.best.stock.last_catch_t) if fit else Management({}, 1.0)
    found = futures(state, now, named, as_last_year, DEFAULT_YEARS)
    name, first = next(iter(found.items()))
    sentences = (
        outlook.status_sentence(now),
        outlook.future_sentence(now, first, name),
        outlook.limits_sentence(now, first),
        outlook.basis_sentence(now, state.data),
    )
    warnings = [*([critical(fit.caution)] if fit and fit.caution else []), *now.warnings, *first.warnings]
    parts: list[Chart | Table] = [rules.summary(now, found), rules.statuses(now, found), rules.harvests(found)]
    return " ".join(filter(None, sentences)), parts, warnings
