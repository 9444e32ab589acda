"""Puts the Limits page together."""

from typing import Any

from components.cache import remember
from components.page import Page
from components.state import BAG_LIMIT, MAX_SIZE, MIN_SIZE, State
from components.view import View
from engine import limits
from engine.data import limits_input
from engine.limits.predictions import masked_size_warnings

from . import answer, catch_figures, curves, maps, settings
from .results import MEASURES, Results, scales


def view(state: State, tab: str) -> View:
    fishery = remember(("fishery", state.data.fingerprint), lambda: limits_input(state.data))
    # The axes follow the data set's own values, so that they hold still while an assumption moves.
    bag_scale, size_scale, _ = remember(
        ("scales", state.original.fingerprint), lambda: scales(limits_input(state.original))
    )
    bag, size = state.value(BAG_LIMIT, bag_scale.current), state.value(MIN_SIZE, size_scale.current)
    rules = bag_scale.values(bag), size_scale.values(size), state.value(MAX_SIZE, fishery.current.max_size)
    scenario, measure = settings.scenario_of(state, fishery), state.choice("show", MEASURES)

    def compute() -> tuple[Results, Any, Any]:
        results = Results.of(fishery, scenario, limits.grid(fishery, *rules, scenario), pounds=state.pounds)
        return results, answer.sentence(results), answer.key_figures(results, size_scale.step)

    results, sentence, key_figures = remember(
        ("limits", state.data.fingerprint, rules, scenario, state.pounds), compute
    )
    blocks: list[Any]
    if tab == "map":
        blocks = [maps.harvest_map(results, measure), *catch_figures.lengths_and_bags(results)]
    elif tab == "alone":
        blocks = [curves.bag_alone(results, state.data.setting("small_fish_size")), curves.size_alone(results)]
    elif tab == "joint":
        blocks = maps.joint_and_multiplied(results)
    else:
        blocks = [maps.grid_table(results, measure)]
    return View(
        sentence,
        key_figures,
        blocks,
        "lead" if tab == "map" else "row",
        caution=answer.caution(results),
        warnings=[*fishery.warnings, *masked_size_warnings(fishery, results.rules.min_sizes)],
        facts=results.rules.facts,
        axes=results.rules.axes,
        cell=results.rules.cell(bag, size),
    )


LIMITS = Page(
    name="limits",
    path="/",
    title="Limits",
    method="limits",
    tabs={"map": "Map", "alone": "One limit at a time", "joint": "Together or multiplied", "table": "Table"},
    controls=settings.sidebar,
    toolbar=settings.toolbar,
    view=view,
    assumptions=settings.ASSUMPTIONS,
)
