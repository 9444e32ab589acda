"""Saved scenarios: the list, and the chosen ones side by side."""

from collections.abc import Sequence
from typing import Any

from dash import html

from baglimit.components.store import scenarios
from baglimit.components.store.scenarios import Scenario
from baglimit.components.ui import blocks, controls, forms
from baglimit.components.ui.links import address, page_address
from baglimit.components.ui.page import Action, Fields, Reply
from baglimit.components.ui.state import State
from baglimit.engine import InputError

MOST_COMPARED = 8


def chosen(state: State, own: Sequence[Scenario]) -> list[Scenario]:
    """Those named in the address, whoever saved them, or else the visitor's latest."""
    if "saved" not in state.query:
        return list(own[-MOST_COMPARED:])
    found = []
    for key in list(dict.fromkeys(state.query["saved"].split(",")))[:MOST_COMPARED]:
        try:
            found += [] if key == "-" else [scenarios.load(key)]
        except InputError:
            continue
    if len(found) < len(set(state.query["saved"].split(",")) - {"-"}):
        state.notice(
            f"Some scenarios in this link have been deleted, or are beyond the limit of {MOST_COMPARED} at once."
        )
    return found


def listing(own: Sequence[Scenario], compared: Sequence[Scenario]) -> html.Section:
    keys = [each.key for each in compared]
    files = [
        forms.upload(address("/scenarios"), "Import", "button quiet", endings=".json"),
        *([controls.button("Export all", "button quiet", download="scenarios.json")] if own else []),
    ]
    items = [_item(each, keys, is_own=True) for each in own]
    items += [_item(each, keys, is_own=False) for each in compared if each not in own]
    return blocks.message(
        html.Div(
            [html.H2("Saved scenarios: tick those to compare"), html.Div(files, className="buttons")],
            className="spread",
        ),
        html.Ul(items, className="items")
        if items
        else "None yet. Press Save beside an option, or at the top of any page.",
    )


def _item(scenario: Scenario, keys: list[str], *, is_own: bool) -> html.Li:
    key, name, ticked = scenario.key, scenario.name, scenario.key in keys
    after = [each for each in keys if each != key] if ticked else [*keys[-(MOST_COMPARED - 1) :], key]
    tick = controls.button("✓" if ticked else "", "button tick", title=f"Compare: {name}", pressed=ticked,
                           set={"saved": ",".join(after) or "-"})  # fmt: skip
    buttons: list[Any] = [
        html.A(
            "Open",
            href=page_address(scenario.page, scenario.query),
            className="button quiet",
            **blocks.named(f"Open: {name}"),
        ),
        controls.button("Export", "button quiet", title=f"Export: {name}", download=f"scenarios/{key}.json"),
    ]
    if is_own:
        new_name = forms.text("name", "New name", name, maxLength=scenarios.LONGEST_NAME)
        remaining: dict[str, Any] = {"set": {"saved": ",".join(after) or None}} if ticked else {}
        buttons += [
            blocks.menu(
                "Rename",
                f"Rename: {name}",
                [forms.form("rename", [new_name, forms.submit("Rename it")], key=key)],
                "renaming",
            ),
            controls.button(
                "Delete",
                "button quiet",
                title=f"Delete: {name}",
                confirm=f"Delete “{name}”?",
                action={"action": "delete", "key": key},
                **remaining,
            ),
        ]
    about = f"{scenario.sentence} {scenario.data['name']} ({scenario.data['label']}), saved {scenario.saved[:10]}. "
    caution = html.Span(blocks.rich(" ".join([*scenario.warnings, scenario.data_status])), className="caution")
    return blocks.item(name, [*blocks.rich(about), caution], buttons, tick)


def _rename(state: State, fields: Fields) -> Reply | None:
    scenarios.rename(fields.get("key", ""), fields.get("name", ""))
    return None


def _delete(state: State, fields: Fields) -> Reply:
    scenarios.STORE.delete(fields.get("key", ""))
    return Reply("The scenario was deleted.")


ACTIONS: dict[str, Action] = {"rename": _rename, "delete": _delete}
