"""Puts the Options page together."""

from dataclasses import replace
from typing import Any

from baglimit.components.reports import words
from baglimit.components.reports.options import comparison, figures
from baglimit.components.reports.options.decision import Decision
from baglimit.components.reports.view import Arrangement, Table, View
from baglimit.components.store import scenarios
from baglimit.components.ui import blocks, controls
from baglimit.components.ui.limits_settings import ASSUMPTIONS, original_study, to_stock_page
from baglimit.components.ui.page import Page
from baglimit.components.ui.state import State
from baglimit.engine import InputError
from baglimit.engine.data.settings import setting_text

from . import saved, settings
from .routes import EXAMPLE, ROUTES

_NOTHING_VARIES = (
    "No input has a stated uncertainty, so there is no chance to show.",
    "Give one a range or a CV under “How sure are they?”, or hand them over from the Bag sizes or Harvest survey page.",
)


def _choosing(table: Table, place: int) -> Table:
    buttons = [
        [
            controls.button(label, "row-name", pressed=i == place, set={"option": str(i + 1)}),
            controls.button("Save", "button quiet", title=f"Save option {i + 1}",
                            action={"action": "save-scenario", "option": i + 1, "tab": "options"}),
        ]
        for i, label in enumerate(table.shown["Rule"])
    ]  # fmt: skip
    return replace(table, buttons=buttons)


def _saved_view(state: State) -> View:
    own = scenarios.own(state.notice)
    compared = saved.chosen(state, own)
    count = words.plural(len(compared), "saved scenario")
    return View(
        f"{count}, side by side." if compared else "Save options, or the answer on any page, to compare them here.",
        blocks=[saved.listing(own, compared), *comparison.side_by_side(compared)],
        arrangement="report",
        warnings=comparison.warnings(compared),
        facts=[comparison.sources(compared)] if compared else [],
        is_of_the_data=False,
    )


def _link(state: State, decision: Decision, place: int) -> list[Any]:
    option = decision.listed[place]
    current = vars(decision.conditions.study.fishery.current)
    named = {"bag_limit", "min_size", "max_size"} | {
        name for name, value in vars(option.rule).items() if value != current[name]
    }
    rule = {name: setting_text(value) for name, value in vars(option.rule).items() if name in named}
    rule["closed"] = ",".join(map(str, option.closed_months))
    kept = {name: text for name, text in state.query.items() if name != "tab"}
    query = {"target": str(settings.USUAL_TARGET), **kept, "data": state.key, **rule}
    return [
        controls.hand_over(f"Open option {place + 1} on the Limits page", "/", query),
        *to_stock_page(state, f"Project the stock under option {place + 1}", rule),
    ]


def view(state: State, tab: str) -> View:
    if tab == "saved":
        return _saved_view(state)
    decision = settings.decision_of(state)
    place = settings.chosen_place(state, decision)
    option = decision.listed[place]
    results = figures.results_for(decision, option)
    arrangement: Arrangement = "row"
    parts: list[Any]
    try:
        if tab == "options":
            parts, arrangement = (
                [_choosing(figures.table(decision), place), figures.target_map(decision, results)],
                "lead",
            )
        elif tab == "chance" and decision.intervals:
            parts = [figures.chance_map(decision, results), figures.ranges(decision)]
        elif tab == "chance":
            parts = [blocks.message(*_NOTHING_VARIES)]
        else:
            parts = figures.affected(decision, option) if tab == "who" else [figures.tornado(decision, option)]
    except InputError as error:
        parts = [blocks.message(blocks.problems(error))]
    name = words.capital(decision.name(option))
    row, shown = decision.rows.iloc[place], decision.quantity
    outcome = shown.effect(row[shown.change()], row[shown.field()])
    return View(
        decision.sentence,
        figures.key_figures(decision, place),
        parts,
        arrangement,
        remark=decision.remark,
        warnings=decision.warnings,
        facts=[f"Chosen: option {place + 1}, {decision.name(option)}. Current rule: {results.rules.current_name}.",
               *(decision.warnings[:1] if decision.intervals else ())],
        cell=results.rules.cell(option.rule.bag_limit, option.rule.min_size),
        links=_link(state, decision, place),
        short_name=name,
        summary=f"{name} {outcome}.",
        option=option,
        measures=figures.measures(decision, place),
    )  # fmt: skip


def toolbar(state: State) -> list[Any]:
    return [
        *([controls.weights(state)] if original_study(state).fishery.classes.are_weighed else []),
        controls.button("Download the briefing", "button primary quiet", download="briefing.html"),
        controls.button("Its numbers", "button quiet", title="Its numbers (xlsx)", download="briefing.xlsx"),
    ]


PAGE = Page(
    name="options",
    path="/compare",
    title="Options", order=20,
    method="limits",
    tabs={"options": "Options", "chance": "How sure", "who": "Who is affected", "assumptions": "What matters",
          "saved": "Saved scenarios"},
    controls=settings.sidebar,
    toolbar=toolbar,
    view=view,
    assumptions=ASSUMPTIONS,
    actions=saved.ACTIONS,
    routes=ROUTES,
    example=EXAMPLE,
)  # fmt: skip
