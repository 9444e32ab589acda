"""The Stock page's controls, and the future that they stand for."""

from typing import Any

from baglimit.components.reports.rule_map import round_step
from baglimit.components.reports.stock.fields import CHANCE, PROFILES, YEARS
from baglimit.components.reports.stock.rules import MAPS
from baglimit.components.ui import controls, rule_projection
from baglimit.components.ui import limits_settings as limits
from baglimit.components.ui.state import State
from baglimit.components.ui.stock_fits import FURTHER_SETTINGS
from baglimit.engine import InputError
from baglimit.engine.data import stock_input
from baglimit.engine.data.schema import SETTINGS, Setting
from baglimit.engine.options.study import assumed
from baglimit.engine.stock import Stock
from baglimit.engine.stock.operating import DEFAULT_YEARS, MOST_CATCH_T

RUNS = {"sensitivity": "Other assumptions", "retrospective": "Fewer years of data"}
POSTERIORS = {"figures": "Figures", "parameters": "Parameters"}
_WAYS = {"catch": "Its catch", "rule": "Bag and size limits"}
_BY_RULE = {"by": ["rule"], "tab": ["rules"]}
_ANGLERS = ("trip_trend", "release_mortality", "bag_noncompliance", "trip_elasticity")
_RECRUITMENT = {
    "constant": "All alike",
    "temperature": "Follow temperature",
    "free": "Each estimated",
    "free+temperature": "Estimated, with temperature",
}


def _catch(place: int, fleet: str, last: float) -> Setting:
    return Setting(name=f"catch_{place}", label=f"Catch: {fleet}", unit="t", low=0, high=MOST_CATCH_T,
                   help=f"Last year: {last:,.5g} t.")  # fmt: skip


def catches(state: State, stock: Stock) -> dict[str, float]:
    last = stock.last_catch_t.items()
    return {fleet: state.value(_catch(i, fleet, tonnes), tonnes) for i, (fleet, tonnes) in enumerate(last, 1)}


def is_by_rule(state: State, tab: str) -> bool:
    return "lengths" in state.data.tables and (tab == "rules" or state.choice("by", _WAYS) == "rule")


def _rule_controls(state: State) -> tuple[list[Any], str | None]:
    """The choice of catch or rule, the limits, and their assumptions; and the fleet that they act on."""
    try:
        fleet = rule_projection.projector(state).fleet
    except InputError:
        return [], None  # The Rules tab says what is missing.
    sliders = limits.limit_controls(state)
    if saved := rule_projection.saved_rules(state):
        names = {key: scenario.name for key, scenario in saved.items()}
        sliders.append(controls.several(state, "rules", "Saved rules to compare", names, "Choose"))
    used = assumed(fleet.fishery)
    names_shown = dict.fromkeys(
        [*_ANGLERS, *(name for name in limits.ASSUMPTIONS if name in state.query and name != "party_size")]
    )
    assumptions = [
        controls.linked_note(state, name)
        if name == "month_shares"
        else controls.assumption(state, name, used.get(name), slider=False)
        for name in names_shown
    ]
    groups = [
        limits.other_limit_controls(state),
        controls.folded("What if fishing changes?", limits.scenario_controls(state)),
        controls.folded("Anglers", assumptions, is_open="trip_trend" in state.query),
    ]
    way = controls.select(state, "by", f"Manage the {fleet.name} fleet by", _WAYS)
    return [
        controls.shown_when({"tab": ["rules"]}, [way], otherwise=True),
        controls.shown_when(_BY_RULE, sliders),
        controls.shown_when(_BY_RULE, groups),
    ], fleet.name


def sidebar(state: State) -> list[Any]:
    stock = stock_input(state.original)
    rule_controls, limited_fleet = _rule_controls(state)
    sliders = []
    for i, (fleet, last) in enumerate(stock.last_catch_t.items(), 1):
        top = max(2.5 * last, 0.5 * stock.catch_t.sum(axis=1).mean(), 1)
        step = round_step(top, 100)
        slider = controls.number(state, _catch(i, fleet, last), last, (0, round(top / step) * step, step))
        sliders.append(controls.shown_when(_BY_RULE, [slider], otherwise=True) if fleet == limited_fleet else slider)
    recruitment = SETTINGS["recruitment"]
    assumptions = [
        *(controls.assumption(state, name, slider=False) for name in ("natural_mortality", "steepness")),
        controls.select(
            state, recruitment.name, recruitment.label, _RECRUITMENT, state.original.setting("recruitment")
        ),
        *(controls.assumption(state, name, slider=False) for name in FURTHER_SETTINGS),
    ]
    return [
        *rule_controls[:2],
        *sliders,
        controls.number(state, YEARS, DEFAULT_YEARS, (1, 50, 1)),
        controls.number(state, CHANCE, 0.5, (5, 95, 5)),
        *rule_controls[2:],
        controls.folded("Assumptions", assumptions),
    ]


def toolbar(state: State) -> list[Any]:
    choices = {
        "rules": ("map", MAPS),
        "profiles": ("profile", PROFILES),
        "posterior": ("posterior", POSTERIORS),
        "sensitivity": ("runs", RUNS),
    }
    return [
        controls.on_tabs([tab], [controls.segments(state, name, "Show", options)])
        for tab, (name, options) in choices.items()
    ]
