"""The Stock page's controls, and the future that they stand for."""

from collections.abc import Mapping
from typing import Any

from dash import html

from baglimit.components.reports.rule_map import round_step
from baglimit.components.reports.stock.fields import CHANCE, F_MULTIPLIER, PROFILES, YEARS
from baglimit.components.reports.stock.rules import MAPS
from baglimit.components.reports.stock.standing import LIMITS, Management
from baglimit.components.ui import controls, rule_projection
from baglimit.components.ui import limits_settings as limits
from baglimit.components.ui.state import State
from baglimit.components.ui.stock_fits import FURTHER_SETTINGS, accepted
from baglimit.engine import InputError
from baglimit.engine.data import stock_input
from baglimit.engine.data.inputs.accepted import fleet_names, has_accepted, recreational_fleets
from baglimit.engine.data.methods import METHODS
from baglimit.engine.data.schema import SETTINGS, Setting
from baglimit.engine.options.study import assumed
from baglimit.engine.stock.operating import DEFAULT_YEARS, MOST_CATCH_T, USUAL_TARGET

RUNS = {"sensitivity": "Other assumptions", "retrospective": "Fewer years of data"}
POSTERIORS = {"figures": "Figures", "parameters": "Parameters"}
REFERENCE_POINTS = ("target_share", *LIMITS)
OF_ACCEPTED = ("recreational_fleet", "future_recruits", "recruit_sd", "spawning_cv")
_WAYS = {"catch": "Like the other fleets", "rule": "By bag and size limits"}
_HELD = {"catch": "A steady catch", "f": "Steady fishing mortality (F)"}
_FUTURE_RECRUITS = {"curve": "On the stock-recruit curve", "recent": "Like the last ten years'"}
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


def _usually_held(state: State) -> str:
    return "f" if has_accepted(state.data) else "catch"


def management(state: State, last_catch_t: Mapping[str, float]) -> Management:
    if state.choice("hold", _HELD, _usually_held(state)) == "f" or not last_catch_t:
        return Management({}, state.value(F_MULTIPLIER, 1.0))
    last = enumerate(last_catch_t.items(), 1)
    return Management({fleet: state.value(_catch(i, fleet, tonnes), tonnes) for i, (fleet, tonnes) in last})


def lacks_for_rules(state: State) -> str:
    """What no setting can stand in for: "anglers" if nothing is known of them, "fleets" if none is marked, or ""."""
    if not METHODS["limits"].applies_to(state.data):
        return "anglers"
    return "fleets" if has_accepted(state.data) and not accepted(state).recreational else ""


def is_by_rule(state: State, tab: str) -> bool:
    return not lacks_for_rules(state) and (tab == "rules" or state.choice("by", _WAYS) == "rule")


def _rule_controls(state: State) -> tuple[list[Any], str | None]:
    """The choice of catch or rule, the limits, and their assumptions; and the fleet that they act on."""
    try:
        fleet = rule_projection.projector(state).fleet
    except InputError:
        return [], None  # The Rules tab says what is missing.
    is_pooled = rule_projection.projector(state).is_pooled
    to_plan = controls.hand_over("Set each group's rule on the Plan page", "/plan", {"data": state.key})
    sliders = [to_plan] if is_pooled else limits.limit_controls(state)
    for name in rule_projection.plan_of(state):
        remove = controls.button(
            "Remove", "reset", title="Remove the plan", set=dict.fromkeys(rule_projection.PLAN_FIELDS)
        )
        foot = html.Div(
            [html.Small("It is projected first, beside the other rules."), remove], className="control-foot"
        )
        others = [controls.field(each, None, [], "") for each in rule_projection.PLAN_FIELDS[1:]]
        sliders.insert(0, controls.field("plan", None, [html.Strong(name), foot, *others]))
    names = {key: scenario.name for key, scenario in rule_projection.saved_rules(state).items()}
    if names and not is_pooled:
        sliders.append(controls.several(state, "rules", "Saved rules to compare", names, "Choose", rebuilds=[]))
    else:  # A button sets it, once a rule has been saved from this page.
        sliders.append(controls.field("rules", None, [], "", rebuilds=[]))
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
    groups = [controls.folded("Anglers", assumptions, is_open="trip_trend" in state.query)]
    if not is_pooled:
        what_if = controls.folded("What if fishing changes?", limits.scenario_controls(state))
        groups = [limits.other_limit_controls(state), what_if, *groups]
    way = controls.select(state, "by", f"Manage the {fleet.name} fishing", _WAYS)
    return [
        controls.shown_when({"tab": ["rules"]}, [way], otherwise=True),
        controls.shown_when(_BY_RULE, sliders),
        controls.shown_when(_BY_RULE, groups),
    ], fleet.name


def sidebar(state: State) -> list[Any]:
    if is_accepted := has_accepted(state.data):
        last_catch_t, usual_t, assumptions = accepted(state).last_catch_t, 0.0, _accepted_assumptions(state)
    else:
        stock = stock_input(state.original)
        last_catch_t, usual_t, assumptions = (
            stock.last_catch_t,
            stock.catch_t.sum(axis=1).mean(),
            _fit_assumptions(state),
        )
    rule_controls, limited_fleet = _rule_controls(state)
    sliders = []
    for i, (fleet, last) in enumerate(last_catch_t.items(), 1):
        top = max(2.5 * last, 0.5 * usual_t, 1)
        step = round_step(top, 100)
        slider = controls.number(
            state, _catch(i, fleet, last), float(f"{last:.7g}"), (0, round(top / step) * step, step)
        )
        sliders.append(controls.shown_when(_BY_RULE, [slider], otherwise=True) if fleet == limited_fleet else slider)
    return [
        *([_fleet_picker(state)] if is_accepted else []),
        *rule_controls[:2],
        controls.select(
            state,
            "hold",
            "Fleets with no rule keep" if rule_controls else "The fleets keep",
            _HELD,
            _usually_held(state),
        ),
        controls.shown_when({"hold": ["catch"]}, sliders),
        controls.shown_when({"hold": ["f"]}, [controls.number(state, F_MULTIPLIER, 1.0, (0, 250, 5))]),
        controls.number(state, YEARS, DEFAULT_YEARS, (1, 50, 1)),
        *rule_controls[2:],
        _reference_points(state),
        controls.folded("Assumptions", assumptions),
    ]


def _fleet_picker(state: State) -> Any:
    names = fleet_names(state.original)
    own = recreational_fleets(state.original, names)
    return controls.several(
        state,
        "recreational_fleet",
        "Recreational fleets",
        dict(zip(names, names, strict=True)),
        "Choose",
        own,
        rebuilds=["catch_1", "catch_2"],
    )


def _reference_points(state: State) -> Any:
    has_bmsy = not has_accepted(state.data) or state.data.setting("spawning_biomass_msy")
    target = state.original.setting("target_share") or (None if has_bmsy else USUAL_TARGET)
    parts = [
        controls.number(state, SETTINGS["target_share"], target, (5, 80, 1), resting=USUAL_TARGET),
        *(controls.number(state, SETTINGS[name], state.original.setting(name)) for name in LIMITS),
        controls.number(state, CHANCE, 0.5, (5, 95, 5)),
    ]
    return controls.folded("Target and limits", parts, is_open=any(name in state.query for name in REFERENCE_POINTS))


def _accepted_assumptions(state: State) -> list[Any]:
    future = SETTINGS["future_recruits"]
    return [
        controls.select(state, future.name, future.label, _FUTURE_RECRUITS, state.original.setting(future.name)),
        *(controls.assumption(state, name, slider=False) for name in ("recruit_sd", "spawning_cv")),
    ]


def _fit_assumptions(state: State) -> list[Any]:
    recruitment = SETTINGS["recruitment"]
    return [
        *(controls.assumption(state, name, slider=False) for name in ("natural_mortality", "steepness")),
        controls.select(
            state, recruitment.name, recruitment.label, _RECRUITMENT, state.original.setting("recruitment")
        ),
        *(controls.assumption(state, name, slider=False) for name in FURTHER_SETTINGS),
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
