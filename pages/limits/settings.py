"""The Limits page's controls, and the scenario that they stand for."""

from typing import Any

from components import controls
from components.state import BAG_LIMIT, MAX_SIZE, MIN_SIZE, State
from engine.data import limits_input
from engine.data.schema.limits import SCENARIO
from engine.limits import Fishery, Scenario

from .results import MEASURES, scales

ASSUMPTIONS = (
    "bag_noncompliance",
    "release_mortality",
    "stop_at_limit",
    "undersize_retention",
    "bag_shape",
    "trips",
    "exploitation_rate",
    "harvest_number",
    "smallest_size",
)
_EFFORT, _CATCH_RATE, _NONCOMPLIANCE = SCENARIO


def scenario_of(state: State, fishery: Fishery) -> Scenario:
    stock = state.choice("stock", fishery.stocks) if fishery.stocks else None
    if stock == fishery.stock_named(None):
        stock = None
    elif (change := f"stock: {stock}") not in state.changes:
        state.changes.append(change)
    return Scenario(**{setting.name: state.assumption(setting, setting.default) for setting in SCENARIO}, stock=stock)


def sidebar(state: State) -> list[Any]:
    fishery = limits_input(state.original)
    limits = (BAG_LIMIT, MIN_SIZE, MAX_SIZE)
    return [
        *(controls.limit(state, setting, scale) for setting, scale in zip(limits, scales(fishery), strict=True)),
        controls.button("Back to the current rule", set={setting.name: None for setting in limits}),
        *conditions(state, fishery),
    ]


def conditions(state: State, fishery: Fishery) -> list[Any]:
    """The stock, what else may change with the rule, and the assumptions."""
    anglers = fishery.anglers
    stocks = {name: name if i else f"{name} (current)" for i, name in enumerate(fishery.stocks)}
    what_if = [
        controls.number(state, _EFFORT, 1.0, (25, 200, 5)),
        controls.number(state, _CATCH_RATE, 1.0, (25, 200, 5)),
        controls.number(state, _NONCOMPLIANCE, None, (0, 100, 1), resting=anglers.noncompliance),
    ]
    assumptions = [
        controls.assumption(state, "bag_noncompliance", anglers.noncompliance),
        *(controls.assumption(state, name) for name in ("release_mortality", "stop_at_limit", "undersize_retention")),
        controls.assumption(state, "bag_shape", anglers.bag_shape),
        controls.assumption(state, "trips"),
        controls.assumption(state, "exploitation_rate" if fishery.stocks else "harvest_number"),
        controls.assumption(state, "smallest_size", anglers.smallest_size, slider=False),
    ]
    return [
        *([controls.select(state, "stock", "Stock", stocks)] if len(stocks) > 1 else []),
        controls.folded("What if fishing changes?", what_if),
        controls.folded("Assumptions", assumptions),
    ]


def toolbar(state: State) -> list[Any]:
    return [controls.segments(state, "show", "Show on the map", MEASURES), controls.weights(state)]
