"""Puts the Limits page together."""

from typing import Any

from baglimit.components.reports import words
from baglimit.components.reports.by_rule import ByRule
from baglimit.components.reports.limits import answer, catch_figures, curves, maps
from baglimit.components.reports.limits.results import MEASURES, Results, Steps
from baglimit.components.reports.view import KeyFigure, Text, View
from baglimit.components.store.cache import remember
from baglimit.components.ui import controls, limits_settings
from baglimit.components.ui.page import Page
from baglimit.components.ui.state import State
from baglimit.engine import InputError
from baglimit.engine.data.schema.limits import BAG_LIMIT, MAX_SIZE, MIN_SIZE
from baglimit.engine.limits.predictions import masked_size_warnings
from baglimit.engine.options import Intervals, Option, Target
from baglimit.engine.options.outcomes import response_warnings
from baglimit.engine.rules import Rule, as_ceiling


def _sureness(
    state: State, key: tuple[object, ...], results: Results, figures: list[KeyFigure], target: Target | None
) -> tuple[Intervals | None, list[KeyFigure], Text, list[str]]:
    """The intervals, the key figures and the remark with them, and their warnings. They follow the plain answer."""
    if not results.conditions.are_uncertain:
        return None, figures, "", []

    def compute() -> Intervals | InputError:
        try:
            return results.conditions.intervals(results.limits, results.rules.closed_months, target=target)
        except InputError as error:
            return error

    found = state.deferred((*key, target), compute)
    if isinstance(found, InputError):
        return None, figures, "", [f"There are no intervals. {found}"]
    notes = [*([words.varied(found.varied)] if found.varied else []), *found.warnings] if found else []
    return found, *answer.with_intervals(figures, results, found), notes


def view(state: State, tab: str) -> View:
    conditions, closed = limits_settings.conditions_of(state), limits_settings.closed_months_of(state)
    study = conditions.study
    bag_scale, size_scale, _ = limits_settings.scales_of(state)
    bag, size = state.value(BAG_LIMIT, bag_scale.current), state.value(MIN_SIZE, size_scale.current)
    largest = state.value(MAX_SIZE, study.fishery.current.max_size)
    limits = bag_scale.values(bag), size_scale.values(size), largest
    measure, target = state.choice("show", MEASURES), limits_settings.target_of(state, None)

    def compute() -> tuple[Results, Steps]:
        results = Results.of(conditions, limits, closed, pounds=state.pounds)
        return results, results.steps(size_scale.step)

    key = ("limits", *conditions.key, limits, closed, state.pounds)
    results, steps = remember(key, compute)
    intervals, key_figures, remark, notes = _sureness(state, key, results, answer.key_figures(results, steps), target)
    blocks: list[Any]
    if tab == "map":
        blocks = [maps.harvest_map(results, measure, target), *catch_figures.lengths_and_bags(results)]
    elif tab == "alone":
        blocks = [curves.bag_alone(results, state.data.setting("small_fish_size")), curves.size_alone(results)]
    elif tab == "joint":
        blocks = maps.joint_and_multiplied(results)
    else:
        blocks = [maps.grid_table(results, measure)]
    masked = masked_size_warnings(study.fishery, results.rules.min_sizes)
    return View(
        answer.sentence(results),
        key_figures,
        blocks,
        "lead" if tab == "map" else "row",
        remark=remark,
        caution=answer.caution(results),
        warnings=[*study.fishery.warnings, *masked, *response_warnings(study, [closed]), *notes],
        facts=[*results.rules.facts, *notes[:1]],
        axes=results.rules.axes,
        cell=results.rules.cell(bag, size),
        links=limits_settings.to_stock_page(state, "Project the stock under this rule", {}),
        short_name=ByRule(results.rules.names),
        option=Option(Rule(bag, size, largest), closed) if (size or 0) < as_ceiling(largest) else None,
        measures=answer.measures(results, intervals),
    )


def sidebar(state: State) -> list[Any]:
    limits = (BAG_LIMIT, MIN_SIZE, MAX_SIZE)
    months = controls.several(state, "closed", "Closed months", limits_settings.MONTHS, "None")
    return [
        *(
            controls.limit(state, setting, scale)
            for setting, scale in zip(limits, limits_settings.scales_of(state), strict=True)
        ),
        *([months] if limits_settings.has_months(state) else []),
        controls.button("Back to the current rule", set=dict.fromkeys([*(each.name for each in limits), "closed"])),
        *limits_settings.condition_controls(state),
        controls.folded("Draw a target", limits_settings.target_controls(state, None)),
    ]


def toolbar(state: State) -> list[Any]:
    show = controls.on_tabs(["map", "table"], [controls.segments(state, "show", "Show on the map", MEASURES)])
    return [show, controls.weights(state)]


PAGE = Page(
    name="limits",
    path="/",
    title="Limits",
    order=10,
    method="limits",
    tabs={"map": "Map", "alone": "One limit at a time", "joint": "Together or multiplied", "table": "Table"},
    controls=sidebar,
    toolbar=toolbar,
    view=view,
    assumptions=limits_settings.ASSUMPTIONS,
)
