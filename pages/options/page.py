"""Puts the Options page together."""

from dataclasses import replace
from typing import Any

from baglimit.components.reports import words
from baglimit.components.reports.options import comparison, figures, uncertainty
from baglimit.components.reports.options.choice import Choice
from baglimit.components.reports.view import Arrangement, Table, View
from baglimit.components.store import scenarios
from baglimit.components.store.cache import remember
from baglimit.components.ui import blocks, controls
from baglimit.components.ui.limits_settings import ASSUMPTIONS, original_study, to_stock_page
from baglimit.components.ui.page import Page
from baglimit.components.ui.state import State
from baglimit.engine import InputError
from baglimit.engine.data.settings import setting_text
from baglimit.engine.options import Intervals

from . import saved, settings
from .current_rule import current_rules
from .routes import EXAMPLE, ROUTES


def _choosing(choice: Choice, *, opened: bool) -> Table:
    table, decision = figures.table(choice, opened=opened), choice.decision
    firsts, buttons = {group[0] for group in decision.groups}, []
    for place, label in table.shown["Rule"].items():
        rank, look = int(decision.rows["rank"].iloc[place]), "row-name" if place in firsts else "row-name similar"
        saving = {"action": "save-scenario", "option": rank, "tab": "options"}
        buttons.append([
            controls.button(label, look, pressed=place == choice.place, set={"option": str(rank)}),
            controls.button("Save", "button quiet", title=f"Save {Choice(decision, place).label}", action=saving),
        ])  # fmt: skip
    return replace(table, how_to_read=f"{decision.remark} {table.how_to_read}", buttons=buttons)


def _saved_view(state: State) -> View:
    own = scenarios.own()
    compared = saved.chosen(state, own)
    count = words.plural(len(compared), "saved scenario")
    return View(
        f"{count}, side by side." if compared else "Save options, or the answer on any page, to compare them here.",
        blocks=[saved.listing(own, compared), *comparison.side_by_side(compared, current_rules(compared))],
        arrangement="report",
        warnings=comparison.warnings(compared),
        facts=[comparison.sources(compared)] if compared else [],
        is_of_the_data=False,
    )


def _link(state: State, choice: Choice) -> list[Any]:
    option, decision = choice.option, choice.decision
    current = vars(decision.conditions.study.fishery.current)
    named = {"bag_limit", "min_size", "max_size"} | {
        name for name, value in vars(option.rule).items() if value != current[name]
    }
    rule = {name: setting_text(value) for name, value in vars(option.rule).items() if name in named}
    rule["closed"] = ",".join(map(str, option.closed_months))
    kept = {name: text for name, text in state.query.items() if name != "tab"}
    query = {"target": str(settings.USUAL_TARGET), **kept, "data": state.key, **rule}
    return [
        controls.hand_over(f"Open {choice.label} on the Limits page", "/", query),
        *to_stock_page(state, f"Project the stock under {choice.label}", rule),
    ]


def _map_intervals(state: State, choice: Choice, *, now: bool) -> Intervals | None:
    """Unless they are needed `now`, they follow the plain answer."""
    decision, months = choice.decision, choice.option.closed_months
    if decision.intervals is None:
        return None
    limits = choice.results.limits._replace(other_limits=choice.option.rule.other_limits)
    key = ("map intervals", *decision.conditions.key, limits, months, decision.question.target)
    return remember(key, choice.map_intervals) if now else state.deferred(key, choice.map_intervals)


def _parts(state: State, tab: str, choice: Choice, of_map: Intervals | None) -> tuple[list[Any], Arrangement]:
    if tab == "options":
        return [_choosing(choice, opened="option" in state.query), figures.target_map(choice)], "lead"
    if tab == "who":
        return [figures.trade_off(choice), *figures.affected(choice)], "lead"
    if tab == "assumptions":
        return [uncertainty.sources(choice), uncertainty.tornado(choice)], "row"
    if of_map is None:
        return [blocks.message(choice.decision.basis)], "row"
    return [uncertainty.chance_map(choice, of_map), uncertainty.ranges(choice)], "row"


def view(state: State, tab: str) -> View:
    if tab == "saved":
        return _saved_view(state)
    choice = settings.choice_of(state)
    decision, of_map = choice.decision, _map_intervals(state, choice, now=tab == "chance")
    try:
        parts, arrangement = _parts(state, tab, choice, of_map)
    except InputError as error:
        parts, arrangement = blocks.in_place_of_tab(error), "row"
    name, row, shown = words.capital(choice.name), choice.row, decision.quantity
    return View(
        choice.sentence,
        choice.key_figures,
        parts,
        arrangement,
        remark=choice.chances(of_map) if decision.search.met and decision.intervals else decision.remark,
        warnings=choice.warnings,
        facts=[f"Chosen: {choice.label}, {choice.name}. Current rule: {choice.results.rules.current_name}.",
               decision.remark, decision.basis],
        cell=choice.cell,
        links=_link(state, choice),
        short_name=name,
        summary=f"{name} {shown.effect(row[shown.change()], row[shown.field()])}.",
        option=choice.option,
        measures=choice.measures,
    )  # fmt: skip


def toolbar(state: State) -> list[Any]:
    return [
        *([controls.weights(state)] if original_study(state).fishery.classes.are_weighed else []),
        controls.briefing("briefing"),
    ]


PAGE = Page(
    name="options",
    path="/compare",
    title="Options", order=20,
    method="limits",
    tabs={"options": "Options", "chance": "How sure", "who": "Trade-offs", "assumptions": "What matters",
          "saved": "Saved scenarios"},
    controls=settings.sidebar,
    toolbar=toolbar,
    view=view,
    assumptions=ASSUMPTIONS,
    actions=saved.ACTIONS,
    routes=ROUTES,
    example=EXAMPLE,
)  # fmt: skip
