"""The controls that the Limits and Options pages share, and the conditions and target that they stand for."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from dash import html

from baglimit.components.reports.limits.conditions import Conditions
from baglimit.components.reports.limits.results import scales
from baglimit.components.reports.rule_map import Scale
from baglimit.components.store.cache import remember
from baglimit.engine import InputError
from baglimit.engine.data import options_input
from baglimit.engine.data.inputs.derived import worked_out
from baglimit.engine.data.inputs.limits import scaled_to_harvest
from baglimit.engine.data.schema import SETTINGS, Setting
from baglimit.engine.data.schema import options as declared
from baglimit.engine.data.schema.limits import (
    BAG_LIMIT,
    LARGE_LIMIT,
    LARGE_SIZE,
    MAX_SIZE,
    MIN_SIZE,
    PROTECTED_FROM,
    PROTECTED_TO,
    SCENARIO,
)
from baglimit.engine.data.schema.trips import SCENARIO as OF_TRIPS
from baglimit.engine.limits import Rule, Scenario
from baglimit.engine.options import Bounds, Study, Target
from baglimit.engine.options.seasons import MONTH_NAMES, Months, as_months
from baglimit.engine.options.study import RANGED, REACTIONS, UNMEASURED, assumed, unused
from baglimit.engine.units import KG_PER_POUND

from . import controls, stock_year
from .state import State

_BEHAVIOUR = (
    "bag_noncompliance",
    "release_mortality",
    "stop_at_limit",
    "high_grading",
    "undersize_retention",
    "bag_shape",
)
_SIZE_OF_FISHERY = ("trips", "exploitation_rate", "harvest_number", "smallest_size", "party_size")
ASSUMPTIONS = (*_BEHAVIOUR, *_SIZE_OF_FISHERY, *(setting.name for setting in declared.SETTINGS))
MONTHS = {str(number): name[:3] for number, name in enumerate(MONTH_NAMES, 1)}
TARGET = Setting(name="target", label="Target change", kind="share", low=-1, high=100,
                 help="Below 0 is a cut, and above 0 is room to grow.", when_absent="None")  # fmt: skip
_EFFORT, _CATCH_RATE, _NONCOMPLIANCE = SCENARIO
_TARGETS = {"harvest": "Fish kept", "dead": "Fish kept or dead after release"}
_MEASURES = {"weight": "Weight", "number": "Number of fish"}
_NUMBER_TARGET = Setting(name="target_number", label="Or a number of fish", low=0, high=1e13,
                         help="If given, this is the target.", when_absent="None")  # fmt: skip
OTHER_LIMITS = {
    PROTECTED_FROM: "Protected slot: from",
    PROTECTED_TO: "Protected slot: up to",
    LARGE_LIMIT: "Large fish: at most",
    LARGE_SIZE: "Large fish: from",
    OF_TRIPS[0]: "Boat limit",
}
"""With labels that fit beside a box."""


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
    ignoring = float(original_study(state).fishery.anglers.noncompliance)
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


def other_limits_of(state: State) -> Rule:
    """A slot, or a limit on large fish, that is only half typed is left as it is now, with a notice."""
    fishery = original_study(state).fishery
    rule = fishery.current.other_limits
    settings = list(OTHER_LIMITS)
    for group in (settings[4:], *((settings[:2], settings[2:4]) if fishery.classes.are_measured else ())):
        try:
            rule = replace(rule, **{each.name: state.value(each, getattr(rule, each.name)) for each in group})
        except InputError as error:
            text = f"{error.problems[0].message} {error.problems[0].remedy} Until then it is left as it is now."
            state.pass_over(text, *(each.name for each in group))
    return rule


def other_limit_controls(state: State, title: str = "More kinds of limit") -> Any:
    fishery = original_study(state).fishery
    shown = list(OTHER_LIMITS.items())[0 if fishery.classes.are_measured else 4 :]
    boxes = [controls.limit_box(state, each, label, getattr(fishery.current, each.name)) for each, label in shown]
    if fishery.anglers.records is None:
        boxes.append(controls.assumption(state, "party_size", slider=False))
    title = title if fishery.classes.are_measured else "A boat limit"
    return controls.folded(title, boxes, is_open=other_limits_of(state) != Rule())


def limit_controls(state: State) -> list[Any]:
    """A slider for each limit that the data can speak to, and the closed months."""
    each = zip((BAG_LIMIT, MIN_SIZE, MAX_SIZE), scales_of(state), strict=True)
    months = [controls.several(state, "closed", "Closed months", MONTHS, "None")] if has_months(state) else []
    return [*(controls.limit(state, setting, scale) for setting, scale in each if not scale.is_fixed), *months]


def limits_of(state: State) -> tuple[Any, Any, Any]:
    """The chosen bag limit, minimum size and maximum size, which need not yet make a rule."""
    found = []
    for setting, scale in zip((BAG_LIMIT, MIN_SIZE, MAX_SIZE), scales_of(state), strict=True):
        value = state.value(setting, scale.current)
        if scale.is_fixed and value != scale.current:
            text = "No fish lengths are in these data, so the size limits are left as they are now."
            state.pass_over(text, MIN_SIZE.name, MAX_SIZE.name)
        found.append(scale.current if scale.is_fixed else value)
    return found[0], found[1], found[2]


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
    if (number := state.value(_NUMBER_TARGET, None)) is not None:
        return Target(number=number, of=of)
    measure: Any = "number" if state.choice("target_in", _MEASURES) == "number" else None
    return None if (change := state.value(TARGET, default)) is None else Target(change=change, of=of, measure=measure)


def target_controls(state: State, default: float | None, *, weighed: bool | None = None) -> list[Any]:
    weighed = original_study(state).fishery.classes.are_weighed if weighed is None else weighed
    by_weight = [
        controls.select(state, "target_in", "The change is in", _MEASURES),
        controls.number(state, _weight_target(state), None),
    ]
    return [
        controls.number(state, TARGET, default, (-80, 50, 1)),
        *(by_weight if weighed else []),
        controls.number(state, _NUMBER_TARGET, None),
        controls.select(state, "target_of", "The target counts", _TARGETS),
    ]


def condition_controls(state: State) -> list[Any]:
    """The stock, what else may change with the rule, the assumptions, and how sure they are."""
    study = original_study(state)
    fishery, anglers = study.fishery, study.fishery.anglers
    stocks = {name: name if i else f"{name} (current)" for i, name in enumerate(fishery.stocks)}
    what_if = [*scenario_controls(state), *stock_year.year_controls(state)]
    used, idle = assumed(fishery) | worked_out(state.original, fishery), unused(fishery)
    scale = ["exploitation_rate", *({"harvest_number"} & set(state.query))] if fishery.stocks else ["harvest_number"]
    if anglers.records is not None:
        scale = ["harvest_number"]
    sizes = (
        []
        if "smallest_size" in idle
        else [controls.assumption(state, "smallest_size", anglers.smallest_size, slider=False)]
    )
    assumptions = [
        *(
            controls.assumption(state, name, used.get(name))
            for name in (*_BEHAVIOUR, "trips", *scale)
            if name not in idle
        ),
        *sizes,
        controls.number(state, declared.RESPONSE[2], study.response.elasticity, (0, 1, 0.05)),
        *([controls.assumption(state, "moved_trip_share")] if has_months(state) else []),
        *([controls.linked_note(state, "month_shares")] if "month_shares" in state.query else []),
    ]
    linked = any(state.source_of(name) for name in ASSUMPTIONS)
    return [
        *([controls.select(state, "stock", "Stock", stocks)] if len(stocks) > 1 else []),
        controls.folded("What if fishing changes?", what_if, is_open=stock_year.YEAR.name in state.query),
        controls.folded("Assumptions", assumptions, is_open=linked),
        controls.folded("How sure are they?", _spread_controls(state, study)),
    ]


def to_stock_page(state: State, label: str, rule: Mapping[str, str]) -> list[Any]:
    """A link that projects the stock under a rule, with these assumptions, if the data set has a stock."""
    if not stock_year.has_stock(state.data):
        return []
    takes = ["bag_limit", "min_size", "max_size", "closed", *ASSUMPTIONS]
    takes += [setting.name for setting in (*OTHER_LIMITS, *SCENARIO)]
    return [controls.hand_over(label, "/stock", {"data": state.key, "by": "rule", **rule}, takes=takes)]


def _spread_controls(state: State, study: Study) -> list[Any]:
    """The year, then the ranges that nobody measured, and then any others."""
    idle, unmeasured, data = unused(study.fishery), study.spreads.unmeasured, state.original

    def aside(text: str) -> html.Small:
        return html.Small(text, className="aside")

    def ends(name: str) -> Any:
        settings = [SETTINGS[f"{name}_{end}"] for end in ("low", "high")]
        own = unmeasured.get(name) or [data.setting(each.name) for each in settings]
        source = next(filter(None, (data.sources.get(each.name) for each in settings)), "")
        return controls.range_boxes(
            state, SETTINGS[name], dict(zip(settings, own, strict=True)), source, belongs_to=name
        )

    def highest(name: str) -> Any:
        follows = UNMEASURED[name] if name in unmeasured and f"{name}_high" not in data.settings else ""
        return controls.number(state, SETTINGS[f"{name}_high"], unmeasured.get(name, (0, 0))[1], belongs_to=follows)

    ranged = [name for name in RANGED if name not in idle]
    year_note = f"For next year's interval. Left empty, it is taken {study.spreads.years.basis}."
    return [
        controls.number(
            state, SETTINGS["year_cv"], data.setting("year_cv"), note=year_note * ("year_cv" not in data.settings)
        ),
        aside("Nobody measured the next few, so each is drawn evenly over its range. The estimate does not move."),
        *(ends(name) for name in ranged if name in unmeasured),
        *(highest(name) for name in REACTIONS if name not in idle),
        aside("The trips, bags and fish that were seen are resampled. Add any other CV or 90% range here."),
        *(controls.assumption(state, setting.name, slider=False) for setting in declared.UNCERTAINTY[:2]),
        *(ends(name) for name in ranged if name not in unmeasured),
    ]


def bounds_of(state: State) -> Bounds:
    bag, lowest, highest, chance = (state.value(setting, None) for setting in declared.BOUNDS)
    if lowest is not None and highest is not None and lowest > highest:
        sizes = (setting.name for setting in declared.BOUNDS[1:3])
        state.pass_over("The least minimum size is above the most, so neither was used.", *sizes)
        lowest = highest = None
    return Bounds(
        least_bag_limit=bag or 0,
        lowest_min_size=lowest,
        highest_min_size=highest,
        open_months=as_months(map(int, state.several("open", MONTHS))),
        least_chance=chance or 0.0,
    )


def bound_controls(state: State, *, sizes: bool = True, months: bool = True) -> list[Any]:
    """The least chance, and a fold of the bounds on the rule."""
    bag, lowest, highest, chance = declared.BOUNDS
    boxes = [controls.number(state, each, None, note=None) for each in (bag, *((lowest, highest) if sizes else ()))]
    boxes += [controls.several(state, "open", "Months that must stay open", MONTHS, "None")] if months else []
    is_set = any(name in state.query for name in (bag.name, lowest.name, highest.name, "open"))
    return [
        controls.number(state, chance, None),
        controls.folded("What is ruled out", boxes, is_open=is_set),
    ]


def has_months(state: State) -> bool:
    return original_study(state).has_months or bool(state.data.setting("month_shares"))
