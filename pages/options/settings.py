"""The Options page's controls, and the question that they ask."""

from typing import Any

from baglimit.components.reports.options.decision import MOST_LISTED, Decision, SearchRequest, usual_limits
from baglimit.components.store.cache import remember
from baglimit.components.ui import controls
from baglimit.components.ui import limits_settings as shared
from baglimit.components.ui.state import State
from baglimit.engine.data.schema import Setting
from baglimit.engine.options import RANKINGS, Target, target_line

USUAL_TARGET = -0.2
_LIMITS = {
    "both": "Bag limit and minimum size",
    "all": "Those, and a maximum size",
    "bag": "Bag limit alone",
    "size": "Minimum size alone",
}
_MAY_CHANGE = {
    "both": ("bag_limit", "min_size"),
    "all": ("bag_limit", "min_size", "max_size"),
    "bag": ("bag_limit",),
    "size": ("min_size",),
}
_LOOSEN = {"growth": "Only if the target is growth", "yes": "Yes, if another tightens"}
_CLOSURE = Setting(name="closure", label="Months to close, at most", kind="whole", low=0, high=11,
                   help="Every run of up to this many months is tried.")  # fmt: skip
_OPTION = Setting(name="option", label="Option", kind="whole", low=1, high=MOST_LISTED, help="")


def decision_of(state: State) -> Decision:
    conditions = shared.conditions_of(state)
    target = shared.target_of(state, USUAL_TARGET) or Target(change=USUAL_TARGET)
    line = target_line(conditions.study.fishery, target)
    loosen = state.choice("loosen", _LOOSEN) == "yes" or line.ceiling > line.now
    may_change = _MAY_CHANGE[state.choice("limits", _LIMITS)]
    bags, smallest, largest = usual_limits(shared.original_study(state).fishery, may_change, loosen=loosen)
    closure = state.value(_CLOSURE, 0)
    if closure and not conditions.study.has_months:
        state.notice("No month was closed, because these data do not say how the harvest falls by month.")
        closure = 0
    question = SearchRequest(
        target,
        bags,
        smallest,
        largest,
        closure,
        state.choice("rank", RANKINGS),
        other_limits=shared.other_limits_of(state),
    )
    key = ("decision", *conditions.key, question, state.pounds)
    return remember(key, lambda: Decision.of(conditions, question, pounds=state.pounds))


def chosen_place(state: State, decision: Decision) -> int:
    return int(min(state.value(_OPTION, 1), len(decision.listed))) - 1


def sidebar(state: State) -> list[Any]:
    change, *other_targets = shared.target_controls(state, USUAL_TARGET)
    has_lengths = shared.original_study(state).fishery.classes.are_measured
    closure = [controls.number(state, _CLOSURE, 0, (0, 6, 1))] if shared.has_months(state) else []
    return [
        change,
        controls.select(state, "rank", "Rank by", RANKINGS),
        *([controls.select(state, "limits", "What may change", _LIMITS)] if has_lengths else []),
        *closure,
        controls.folded(
            "More on the target",
            [*other_targets, controls.select(state, "loosen", "May a limit be loosened?", _LOOSEN)],
        ),
        shared.other_limit_controls(state, "Limits that every option has"),
        *shared.condition_controls(state),
    ]
