"""The controls that the Limits and Options pages share, and the conditions and target that they stand for."""

from collections.abc import Mapping
from typing import Any

from dash import html

from baglimit.components.reports.limits.conditions import Conditions
from baglimit.components.reports.limits.results import scales
from baglimit.components.reports.rule_map import Scale
from baglimit.components.store.cache import remember
from baglimit.engine.data import options_input
from baglimit.engine.data.inputs.limits import scaled_to_harvest
from baglimit.engine.data.schema import Setting
from baglimit.engine.data.schema import options as declared
from baglimit.engine.data.schema.limits import SCENARIO
from baglimit.engine.limits import Scenario
from baglimit.engine.options import Study, Target
from baglimit.engine.options.seasons import MONTH_NAMES, Months, as_months
from baglimit.engine.units import KG_PER_POUND

from . import controls, stock_year
from .state import State

_BEHAVIOUR = ("bag_noncompliance", "release_mortality", "stop_at_limit", "undersize_retention", "bag_shape")
_SIZE_OF_FISHERY = ("trips", "exploitation_rate", "harvest_number", "smallest_size")
ASSUMPTIONS = (*_BEHAVIOUR, *_SIZE_OF_FISHERY, *(setting.name for setting in declared.SETTINGS))
MONTHS = {str(number): name[:3] for number, name in enumerate(MONTH_NAMES, 1)}
TARGET = Setting(name="target", label="Target change", kind="share", low=-1, high=100,
                 help="Below 0 is a cut, and above 0 is room to grow.", when_absent="None")  # fmt: skip
_EFFORT, _CATCH_RATE, _NONCOMPLIANCE = SCENARIO
_TARGETS = {"harvest": "Fish kept", "dead": "Fish kept or dead after release"}


def original_study(state: State) -> Study:
    """Under the data set's own values, which the controls and the map's axes follow."""
    return remember(("study", state.original.fingerprint), lambda: options_input(state.original))


def scales_of(state: State) -> tuple[Scale, Scale, Scale]:
    return remember(("scales", state.original.fingerprint), lambda: scales(original_study(state).fishery))


def _study(state: State) -> Study:
    data = state.data
    if "population" in data.tables.get("lengths", ()) and data.setting("harvest_number") != state.original.setting(
        "harvest_number"
    ):
        data = scaled_to_harvest(data)
    return remember(("study", data.fingerprint), lambda: options_input(data))


def scenario_of(state: State, stock: str | None = None) -> Scenario:
    return Scenario(**{setting.name: state.assumption(setting, setting.default) for setting in SCENARIO}, stock=stock)


def scenario_controls(state: State) -> list[Any]:
    ignoring = original_study(state).fishery.anglers.noncompliance
    return [
        controls.number(state, _EFFORT, 1.0, (25, 200, 5)),
        controls.number(state, _CATCH_RATE, 1.0, (25, 200, 5)),
        controls.number(state, _NONCOMPLIANCE, None, (0, 100, 1), resting=ignoring),
    ]


def conditions_of(state: State) -> Conditions:
    study = _study(state)
    fishery = study.fishery
    stock = state.choice("stock", fishery.stocks) if fishery.stocks else None
    if stock == fishery.stock_named(None):
        stock = None
    elif (change := f"stock: {stock}") not in state.changes:
        state.changes.append(change)
    scenario = scenario_of(state, stock)
    year, abundance = stock_year.abundance(state, fishery)
    return Conditions(study, scenario, abundance, (state.data.fingerprint, scenario, year))


def closed_months_of(state: State) -> Months:
    return as_months(map(int, state.several("closed", MONTHS)))


def _weight_target(state: State) -> Setting:
    """In the data set's usual unit, so that it does not change with the unit shown."""
    unit = "lb" if state.usual_weights == "pounds" else "t"
    return Setting(name="target_weight", label="Or a weight a year", unit=unit, low=0, high=1e12,
                   help="If given, this is the target.", when_absent="None")  # fmt: skip


def target_of(state: State, default: float | None) -> Target | None:
    of: Any = state.choice("target_of", _TARGETS)
    setting = _weight_target(state)
    if (weight := state.value(setting, None)) is not None:
        return Target(weight_kg=weight * (1000 if setting.unit == "t" else KG_PER_POUND), of=of)
    return None if (change := state.value(TARGET, default)) is None else Target(change=change, of=of)


def target_controls(state: State, default: float | None) -> list[Any]:
    return [
        controls.number(state, TARGET, default, (-80, 50, 1)),
        controls.number(state, _weight_target(state), None),
        controls.select(state, "target_of", "The target counts", _TARGETS),
    ]


def condition_controls(state: State) -> list[Any]:
    """The stock, what else may change with the rule, the assumptions, and how sure they are."""
    study = original_study(state)
    fishery, anglers = study.fishery, study.fishery.anglers
    stocks = {name: name if i else f"{name} (current)" for i, name in enumerate(fishery.stocks)}
    what_if = [*scenario_controls(state), *stock_year.year_controls(state)]
    used = {"bag_noncompliance": anglers.noncompliance, "bag_shape": anglers.bag_shape}
    scale = ["exploitation_rate", *({"harvest_number"} & set(state.query))] if fishery.stocks else ["harvest_number"]
    assumptions = [
        *(controls.assumption(state, name, used.get(name)) for name in (*_BEHAVIOUR, "trips", *scale)),
        controls.assumption(state, "smallest_size", anglers.smallest_size, slider=False),
        controls.number(state, declared.RESPONSE[2], study.response.elasticity, (0, 1, 0.05)),
        *([controls.assumption(state, "moved_trip_share")] if has_months(state) else []),
        *([controls.linked_note(state, "month_shares")] if "month_shares" in state.query else []),
    ]
    note = html.Small(
        "Intervals come from these, from a bags table, and from resampling measured fish.", className="aside"
    )
    spreads = [controls.assumption(state, setting.name, slider=False) for setting in declared.UNCERTAINTY[:2]]
    spreads += [
        controls.number(state, setting, state.original.setting(setting.name), note=_source(state, setting))
        for setting in declared.RANGES
    ]
    linked = any(state.source_of(name) for name in ASSUMPTIONS)
    return [
        *([controls.select(state, "stock", "Stock", stocks)] if len(stocks) > 1 else []),
        controls.folded("What if fishing changes?", what_if, is_open=stock_year.YEAR.name in state.query),
        controls.folded("Assumptions", assumptions, is_open=linked),
        controls.folded("How sure are they?", [note, *spreads]),
    ]


def to_stock_page(state: State, label: str, rule: Mapping[str, str]) -> list[Any]:
    """A link that projects the stock under a rule, with these assumptions, if the data set has a stock."""
    if "catch" not in state.data.tables:
        return []
    takes = ["bag_limit", "min_size", "max_size", "closed", *ASSUMPTIONS, *(setting.name for setting in SCENARIO)]
    return [controls.hand_over(label, "/stock", {"data": state.key, "by": "rule", **rule}, takes=takes)]


def _source(state: State, setting: Setting) -> str:
    source = state.original.sources.get(setting.name)
    return "Of a 90% range." + (f" Source: {source}." if source else "")


def has_months(state: State) -> bool:
    return "months" in state.data.tables or bool(state.data.setting("month_shares"))
