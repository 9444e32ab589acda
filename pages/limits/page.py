"""Puts the Limits page together."""

from dataclasses import replace
from typing import Any

from baglimit.components.reports.by_rule import ByRule, Cell
from baglimit.components.reports.limits import answer, catch_figures, curves, maps, sureness
from baglimit.components.reports.limits.conditions import Limits
from baglimit.components.reports.limits.results import Results, Steps, measures_of
from baglimit.components.reports.view import View
from baglimit.components.store.cache import remember
from baglimit.components.ui import controls, limits_settings
from baglimit.components.ui.blocks import message
from baglimit.components.ui.page import Page
from baglimit.components.ui.state import State
from baglimit.engine import InputError
from baglimit.engine.data.schema.limits import BAG_LIMIT, MAX_SIZE, MIN_SIZE
from baglimit.engine.limits.coverage import gap_warnings
from baglimit.engine.limits.predictions import boat_warnings
from baglimit.engine.options import Intervals, Option, Target
from baglimit.engine.options.outcomes import response_warnings
from baglimit.engine.rules import as_ceiling

_NO_LENGTHS = (
    "No fish lengths are in these data, so there is no size limit to set beside the bag limit.",
    "Add a table of measured fish on the Data page.",
)


def _intervals(
    state: State, key: tuple[object, ...], results: Results, cell: Cell, target: Target | None
) -> Intervals | InputError | None:
    """Those of the whole map follow the plain answer. Until then there are the chosen rule's, if they are quick."""

    def compute(limits: Limits) -> Intervals | InputError:
        try:
            return results.conditions.intervals(limits, results.rules.closed_months, target=target)
        except InputError as error:
            return error

    found = state.deferred((*key, target), lambda: compute(results.limits))
    if found is None and results.conditions.are_quick_to_draw and not results.unknown[cell]:
        bags, sizes = results.rules.bag_limits, results.rules.min_sizes
        return compute(
            results.limits._replace(bag_limits=[bags[cell[0]]] if len(sizes) > 1 else bags, min_sizes=[sizes[cell[1]]])
        )
    return found


def view(state: State, tab: str) -> View:
    conditions, closed = limits_settings.conditions_of(state), limits_settings.closed_months_of(state)
    study = conditions.study
    bag_scale, size_scale, _ = limits_settings.scales_of(state)
    (bag, size, largest), others = limits_settings.limits_of(state), limits_settings.other_limits_of(state)
    limits = Limits(bag_scale.values(bag), size_scale.values(size), largest, others)
    measure, target = state.choice("show", measures_of(study.fishery)), limits_settings.target_of(state, None)
    by_number, has_lengths = (
        measure == "number" or bool(target and target.is_by_number),
        study.fishery.classes.are_measured,
    )

    def compute() -> tuple[Results, Steps]:
        results = Results.of(conditions, limits, closed, pounds=state.pounds, by_number=by_number)
        return results, results.steps(size_scale.step)

    key = ("limits", *conditions.key, limits, closed, state.pounds, by_number)
    results, steps = remember(key, compute)
    cell = results.rules.cell(bag, size)
    state.is_sketch = state.is_moving and tab == "map"
    found = None if state.is_sketch else _intervals(state, key, results, cell, target)
    intervals = found if isinstance(found, Intervals) else None
    notes = [f"There are no intervals. {found}"] if isinstance(found, InputError) else []
    notes += [sureness.basis(study, intervals), *intervals.warnings] if intervals else []
    blocks: list[Any]
    if tab == "map":
        blocks = [maps.harvest_map(results, measure, target)]
        blocks += [] if state.is_sketch else catch_figures.lengths_and_bags(results)
    elif tab == "alone":
        blocks = [curves.bag_alone(results, state.data.setting("small_fish_size"))]
        blocks += [curves.size_alone(results)] if has_lengths else []
    elif tab == "joint":
        blocks = maps.joint_and_multiplied(results) if has_lengths else [message(*_NO_LENGTHS)]
    else:
        blocks = [maps.grid_table(results, measure)]
    masked = [*gap_warnings(study.fishery, results.rule_array), *boat_warnings(study.fishery, [others])]
    return View(
        answer.sentence(results),
        answer.with_intervals(answer.key_figures(results, steps), results, intervals),
        blocks,
        "lead" if tab == "map" else "row",
        remark=answer.how_sure(results, intervals) if intervals else "",
        rule_warning=answer.rule_warning(results),
        warnings=[*study.fishery.warnings, *masked, *response_warnings(study, [closed]), *notes],
        facts=[*results.rules.facts, *notes[:1]],
        axes=results.rules.axes,
        cell=cell,
        links=limits_settings.to_stock_page(state, "Project the stock under this rule", {}),
        short_name=ByRule(results.rules.names),
        option=Option(replace(others, bag_limit=bag, min_size=size, max_size=largest), closed)
        if (size or 0) < as_ceiling(largest)
        else None,
        measures=answer.measures(results, intervals),
    )


def sidebar(state: State) -> list[Any]:
    limits = [each.name for each in (BAG_LIMIT, MIN_SIZE, MAX_SIZE, *limits_settings.OTHER_LIMITS)]
    return [
        *limits_settings.limit_controls(state),
        controls.button("Back to the current rule", set=dict.fromkeys([*limits, "closed"])),
        limits_settings.other_limit_controls(state),
        *limits_settings.condition_controls(state),
        controls.folded("Draw a target", limits_settings.target_controls(state, None)),
    ]


def toolbar(state: State) -> list[Any]:
    fishery = limits_settings.original_study(state).fishery
    measures = measures_of(fishery)
    show = controls.on_tabs(["map", "table"], [controls.segments(state, "show", "Show on the map", measures)])
    return [
        show,
        *([controls.weights(state)] if fishery.classes.are_weighed else []),
        controls.briefing("rule/briefing"),
    ]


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
