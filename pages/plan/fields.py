"""A plan in the address: a field for each group that is changed, with its parts in a fixed order."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from baglimit.components.reports import words
from baglimit.components.reports.plan.answer import shown_name
from baglimit.components.ui.state import State
from baglimit.engine import InputError
from baglimit.engine.caveats import critical
from baglimit.engine.data.proposal import LIMIT_NAMES, changed, part_text, parts_of, read_part
from baglimit.engine.errors import listed, quoted
from baglimit.engine.plan import Group, GroupedFishery, Regulation
from baglimit.engine.plan.group_grid import group_result
from baglimit.engine.plan.groups import Plan

PREFIX, BETWEEN = "g.", "_"
PARTS = ("bag_limit", "min_size", "opens", "closes", "locked", *LIMIT_NAMES[2:], "closed_from", "closed_to")
"""Links hold this order, so add only to its end. A blank part is as it is now."""
CLOSURE = "closed_for_all"
"""The field of a closure for every group: its first and last day."""
UNREAD = "g.!"
"""The field that says what was passed over in a plan that was loaded. It is cleared along with the plan."""
_TOGETHER = (
    ("bag_limit",), ("min_size", "max_size"), ("protected_from", "protected_to"), ("large_size", "large_limit"),
    ("boat_limit",), ("opens", "closes"), ("closed_from", "closed_to"),
)  # fmt: skip


def field_of(group: Group) -> str:
    return PREFIX + group.name


def texts_of(state: State, group: Group) -> dict[str, str]:
    texts = state.query.get(field_of(group), "").split(BETWEEN)
    return {name: text.strip() for name, text in zip(PARTS, texts, strict=False) if text.strip()}


def plan_of(state: State, fishery: GroupedFishery, *, with_closure: bool = True) -> dict[str, Regulation]:
    closure = _closure(state) if with_closure else {}
    return {
        group.name: _regulation(state, fishery, group, texts_of(state, group) | closure) for group in fishery.groups
    }


def locked_of(state: State, fishery: GroupedFishery) -> tuple[str, ...]:
    return tuple(group.name for group in fishery.groups if "locked" in texts_of(state, group))


def _closure(state: State) -> dict[str, str]:
    """One that is only half typed is no closure yet."""
    texts = dict(zip(_TOGETHER[-1], state.query.get(CLOSURE, "").split(BETWEEN), strict=False))
    try:
        days = {name: read_part(name, text, state.unit) for name, text in texts.items() if text.strip()}
    except InputError as error:
        fault = error.problems[0]
        state.pass_over(f"The closure for every group is not used. {fault.message} {fault.remedy}", CLOSURE)
        return {}
    return texts if len(days) == 2 and all(days.values()) else {}


def _regulation(state: State, fishery: GroupedFishery, group: Group, texts: Mapping[str, str]) -> Regulation:
    """A part that cannot be read, or that has no result, is left as it is now, with a notice."""
    if not texts:
        return group.current

    def attempt(start: Regulation, names: Collection[str]) -> Regulation:
        found = changed(start, {name: read_part(name, texts[name], state.unit) for name in names if name in texts})
        group_result(fishery, group, found)
        return found

    try:
        return attempt(group.current, [name for name in PARTS if name != "locked"])
    except InputError:
        found = group.current
    for names in _TOGETHER:
        try:
            found = attempt(found, names)
        except InputError as error:
            fault = replace(error.problems[0], message=error.problems[0].message.removeprefix(f"{group.name}: "))
            state.pass_over(
                words.on_page(f"{shown_name(group.name)}: {fault.message} {fault.remedy} Until then it is as now.")
            )
    return found


def written(fishery: GroupedFishery, plan: Plan, locked: Collection[str]) -> dict[str, str | None]:
    """The field of each group, or None where it needs none."""
    found: dict[str, Any] = {}
    for group in fishery.groups:
        now, new = parts_of(group.current), parts_of(plan[group.name])
        texts = {name: part_text(name, value) for name, value in new.items() if value != now[name]}
        texts |= {"locked": "yes"} if group.name in locked else {}
        found[field_of(group)] = BETWEEN.join(texts.get(name, "") for name in PARTS).rstrip(BETWEEN) or None
    return found


def unused(state: State, fishery: GroupedFishery) -> list[str]:
    """Warnings of what the address holds of a plan, and this one does not use."""
    names = [name.removeprefix(PREFIX) for name in state.query if name.startswith(PREFIX) and name != UNREAD]
    others = listed((quoted(name) for name in names if name not in fishery.current), 3)
    found = [f"The rules set for {others} are not used, since the fishery is split another way."] * bool(others)
    return found + [critical(f"Part of the loaded plan was not read. {state.query.get(UNREAD, '')[:300]}")] * (
        UNREAD in state.query
    )
