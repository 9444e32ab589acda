"""The rules that the Stock page, or a briefing, projects."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from baglimit.components.reports import words
from baglimit.components.reports.options.briefing import BriefingRequest
from baglimit.components.reports.rule_map import RuleMap
from baglimit.components.reports.stock import outlook, rules
from baglimit.components.reports.stock.rules import RuleProjector
from baglimit.components.reports.view import Chart, Table
from baglimit.components.store import jobs, scenarios
from baglimit.components.store.cache import remember
from baglimit.engine.caveats import critical
from baglimit.engine.options import Option
from baglimit.engine.outlook import RuleProjection
from baglimit.engine.stock.operating import DEFAULT_YEARS

from . import limits_settings as limits
from .state import State
from .stock_fits import Fits, fits

MOST_RULES = 5


def projector(state: State) -> RuleProjector:
    scenario = limits.scenario_of(state)
    return remember(("limited", state.data.fingerprint, scenario), lambda: RuleProjector.of(state.data, scenario))


def chosen(state: State) -> Option:
    bag_limit, min_size, max_size = limits.limits_of(state)
    rule = replace(limits.other_limits_of(state), bag_limit=bag_limit, min_size=min_size, max_size=max_size)
    return Option(rule, limits.closed_months_of(state))


def saved_rules(state: State) -> dict[str, scenarios.Scenario]:
    """The visitor's scenarios that have a rule, and any that the address names."""
    named = (key for key in state.query.get("rules", "").split(",")[:MOST_RULES] if scenarios.STORE.find(key))
    found = {each.key: each for each in scenarios.own()}
    found |= {key: scenarios.load(key) for key in named if key not in found}
    return {key: each for key, each in found.items() if each.rule}


def compared(state: State, option: Option) -> dict[str, Option]:
    """The chosen rule first, then the saved ones that were picked, then the current one."""
    fleet, saved = projector(state), saved_rules(state)
    picked = state.several("rules", saved)
    if len(picked) > MOST_RULES:
        state.notice(f"Only the first {MOST_RULES} saved rules are shown.")
    names = {option: fleet.name(option)}
    for key in picked[:MOST_RULES]:
        names.setdefault(saved[key].option(state.unit) or option, saved[key].name)
    names[fleet.current] = f"{names.get(fleet.current, fleet.name(fleet.current))} (now)"
    return {name: each for each, name in names.items()}


def futures(
    state: State, fit: Fits, options: Mapping[str, Option], catches: Mapping[str, float], years: int
) -> dict[str, RuleProjection]:
    fleet = projector(state)

    def one(option: Option) -> RuleProjection:
        key = (
            "rule",
            state.data.fingerprint,
            fleet.scenario,
            fit.posterior is not None,
            option,
            fleet.others(catches),
            years,
        )
        return remember(key, lambda: fleet.project(fit.basis, option, catches, years))

    return {name: one(option) for name, option in options.items()}


def rule_map(state: State, fit: Fits, option: Option, catches: Mapping[str, float], year: int) -> tuple[Any, RuleMap]:
    """The map, or the job that it waits for, and the rules on it."""
    fleet, rule = projector(state), option.rule
    bags, sizes, _ = limits.scales_of(state)
    asked = (bags.values(rule.bag_limit), sizes.values(rule.min_size), year, rule.max_size, fleet.others(catches))
    on_map = RuleMap(
        tuple(asked[0]),
        tuple(asked[1]),
        rule.max_size,
        fleet.current.rule,
        state.unit,
        option.closed_months,
        rule.other_limits,
    )
    key, grid = (
        ("rule map", state.data.fingerprint, fleet.scenario, asked, option.closed_months, rule.other_limits),
        fleet.grid(option),
    )
    if state.choice("map", rules.MAPS) == "status" or not fit.posterior:
        return rules.status_map(on_map, remember(key, lambda: grid(fit.best, fleet.fleet, *asked)), "status"), on_map
    try:
        found = jobs.result("The chance for every rule", key, grid, lambda: (fit.posterior, fleet.fleet, *asked))
    except jobs.Unfinished as job:
        return job, on_map
    return rules.status_map(on_map, found, "chance"), on_map


def briefing_request(state: State) -> BriefingRequest:
    year = state.query.get("stock_year")
    return BriefingRequest(state.data, state.original, state.changes, year, partial(_stock_section, state))


def _stock_section(state: State, options: list[Option]) -> tuple[str, list[Chart | Table], list[str]]:
    """A paragraph, figures and warnings on where these options, and the current rule, take the stock."""
    fleet, fit = projector(state), fits(state)
    if fit.waiting:
        raise fit.waiting[0]
    named = {fleet.name(option): option for option in options if option != fleet.current}
    named[f"{fleet.name(fleet.current)} (now)"] = fleet.current
    found = futures(state, fit, named, fit.best.stock.last_catch_t, DEFAULT_YEARS)
    (name, first), uncertain = next(iter(found.items())), fit.posterior is not None
    text = (
        f"{outlook.status_sentence(fit.best, fit.posterior)} "
        f"{outlook.future_sentence(first, name, uncertain=uncertain)}"
    )
    biology = [f"{words.setting_change(*each, state.unit)}" for each in outlook.assumed(state.data)]
    text += (
        " B_MSY is the biomass that gives the greatest lasting catch. The assessment's settings include "
        f"{'; '.join(biology)}."
    )
    warnings = [
        *([critical(fit.caution)] if fit.caution else []),
        *fit.best.warnings,
        *(fit.posterior.warnings if fit.posterior else ()),
        *first.warnings,
    ]
    return text, [rules.summary(found, uncertain=uncertain), rules.statuses(found), rules.harvests(found)], warnings
