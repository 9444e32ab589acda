"""The Options page's controls, and the question that they ask."""

from dataclasses import replace
from typing import Any

from baglimit.components.reports.options.choice import Choice
from baglimit.components.reports.options.decision import (
    MOST_LISTED,
    Decision,
    SearchRequest,
    usual_large_limits,
    usual_limits,
    usual_slots,
)
from baglimit.components.store.cache import remember
from baglimit.components.ui import controls
from baglimit.components.ui import limits_settings as shared
from baglimit.components.ui.state import State
from baglimit.engine import InputError
from baglimit.engine.data.schema import Setting
from baglimit.engine.options import RANKINGS, Option, Target, target_line

USUAL_TARGET = -0.2
_LIMITS = {
    "both": "Bag limit and minimum size",
    "all": "Those, and a maximum size",
    "slot": "Those, and a protected slot",
    "large": "Those, and one large fish",
    "bag": "Bag limit alone",
    "size": "Minimum size alone",
}
_MAY_CHANGE = {
    "both": ("bag_limit", "min_size"),
    "all": ("bag_limit", "min_size", "max_size"),
    "slot": ("bag_limit", "min_size"),
    "large": ("bag_limit", "min_size"),
    "bag": ("bag_limit",),
    "size": ("min_size",),
}
_EXTRA_LIMITS = {"slot": usual_slots, "large": usual_large_limits}
_LOOSEN = {"growth": "Only if the target is growth", "yes": "Yes, if another tightens"}
_CLOSURE = Setting(name="closure", label="Months to close, at most", kind="whole", low=0, high=11,
                   help="Every run of up to this many months is tried.")  # fmt: skip
_OPTION = Setting(name="option", label="Option", kind="whole", low=0, high=MOST_LISTED, help="")


def _question(state: State) -> SearchRequest:
    conditions = shared.conditions_of(state)
    target = shared.target_of(state, USUAL_TARGET) or Target(change=USUAL_TARGET)
    line = target_line(conditions.study.fishery, target)
    loosen = state.choice("loosen", _LOOSEN) == "yes" or line.ceiling > line.now
    kinds, fishery = state.choice("limits", _LIMITS), shared.original_study(state).fishery
    bags, smallest, largest = usual_limits(fishery, _MAY_CHANGE[kinds], loosen=loosen)
    others, bounds = shared.other_limits_of(state), shared.bounds_of(state)
    closure = state.value(_CLOSURE, 0)
    if closure and not conditions.study.has_months:
        state.pass_over("No month was closed, because these data do not say how the harvest falls by month.", "closure")
        closure = 0
    return SearchRequest(
        target,
        bags,
        smallest,
        largest,
        closure,
        state.choice("rank", RANKINGS),
        other_limits=others,
        extra_limits=tuple(_EXTRA_LIMITS[kinds](fishery, others)) if kinds in _EXTRA_LIMITS else (),
        bounds=bounds,
        own_rule=_own_rule(state),
    )


def decision_of(state: State, question: SearchRequest | None = None) -> Decision:
    conditions, question = shared.conditions_of(state), question or _question(state)
    key = ("decision", *conditions.key, question, state.pounds)
    return remember(key, lambda: Decision.of(conditions, question, pounds=state.pounds))


def _set_rule(state: State) -> Option:
    bag, smallest, largest = shared.limits_of(state)
    rule = replace(shared.other_limits_of(state), bag_limit=bag, min_size=smallest, max_size=largest)
    return Option(rule, shared.closed_months_of(state) if shared.has_months(state) else ())


def _own_rule(state: State) -> Option | None:
    """The rule that was chosen on the Limits page, whose fields this page shares."""
    try:
        own = _set_rule(state)
    except InputError:
        return None
    return None if own == Option(shared.original_study(state).fishery.current) else own


def choice_of(state: State) -> Choice:
    """An option that is no longer listed gives way to the first."""
    decision = decision_of(state)
    return Choice(decision, decision.place_of(state.value(_OPTION, 1)) or 0)


def rule_of(state: State) -> Choice:
    """The rule of the Limits page: among the options if a target is drawn there, and otherwise alone."""
    own, measure = _set_rule(state), "number" if state.query.get("show") == "number" else None
    has_target = shared.target_of(state, None) is not None
    question = replace(_question(state), own_rule=own) if has_target else SearchRequest.without_target(own, measure)
    return Choice.of_own_rule(decision_of(state, question))


def sidebar(state: State) -> list[Any]:
    change, *other_targets = shared.target_controls(state, USUAL_TARGET)
    has_lengths = shared.original_study(state).fishery.classes.are_measured
    closure = [controls.number(state, _CLOSURE, 0, (0, 6, 1))] if shared.has_months(state) else []
    return [
        change,
        controls.select(state, "rank", "Rank by", RANKINGS),
        *([controls.select(state, "limits", "What may change", _LIMITS)] if has_lengths else []),
        *closure,
        *shared.bound_controls(state, sizes=has_lengths, months=bool(closure)),
        controls.folded(
            "More on the target",
            [*other_targets, controls.select(state, "loosen", "May a limit be loosened?", _LOOSEN)],
        ),
        shared.other_limit_controls(state, "Limits that every option has"),
        *shared.condition_controls(state),
    ]
