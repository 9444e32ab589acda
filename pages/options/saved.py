"""Saved scenarios: the list, and the chosen ones side by side."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from dash import html

from baglimit.components.store import scenarios
from baglimit.components.store.scenarios import SavedScenario
from baglimit.components.ui import blocks, controls, forms
from baglimit.components.ui.links import address, page_address
from baglimit.components.ui.page import Action, Fields, Reply
from baglimit.components.ui.state import State
from baglimit.engine import InputError

MOST_COMPARED = 8


def chosen(state: State, own: Sequence[SavedScenario]) -> list[SavedScenario]:
    """Those named in the address, whoever saved them and whatever their data, or else the latest of one fishery.

    That is the open one, or if it has none, that of the latest.
    """
    if "saved" not in state.query:
        fisheries = [each.data["fingerprint"] for each in own]
        wanted = [state.original.fingerprint] if state.original.fingerprint in fisheries else fisheries[-1:]
        return [each for each in own if each.data["fingerprint"] in wanted][-MOST_COMPARED:]
    keys, found = [key for key in dict.fromkeys(state.query["saved"].split(",")) if key not in ("", "-")], []
    for key in keys[:MOST_COMPARED]:
        with suppress(InputError):
            found.append(scenarios.load(key))
    if len(found) < len(keys):
        state.pass_over(
            f"Some scenarios in this link are deleted or damaged, or are beyond the limit of {MOST_COMPARED} at once.",
            *([] if found else ["saved"]),
        )
    return found


def listing(own: Sequence[SavedScenario], compared: Sequence[SavedScenario]) -> html.Section:
    keys = [each.key for each in compared]
    files = [
        forms.upload(address("/scenarios"), "Import", "button quiet", endings=".json"),
        *([controls.button("Export all", "button quiet", download="scenarios.json")] if own else []),
    ]
    items = [_item(each, keys, is_own=True) for each in own]
    items += [_item(each, keys, is_own=False) for each in compared if each not in own]
    items += [_damaged_item(each) for each in scenarios.damaged(own)]
    return blocks.message(
        html.Div(
            [html.H2("Saved scenarios: tick those to compare"), html.Div(files, className="buttons")],
            className="spread",
        ),
        html.Ul(items, className="items")
        if items
        else "None yet. Press Save beside an option, or at the top of any page.",
    )


def _deleting(key: str, name: str, **more: Any) -> html.Button:
    action = {"action": "delete", "key": key}
    return controls.button("Delete", "button quiet", title=f"Delete: {name}", confirm=f"Delete “{name}”?",
                           action=action, **more)  # fmt: skip


def _damaged_item(damaged: scenarios.Damaged) -> html.Li:
    advice = "Its file cannot be read. Restore a backup on the Data page to mend it, or delete it."
    about = [f"Last written {damaged.saved}. ", html.Span(advice, className="caution")]
    return blocks.item(damaged.name, about, [_deleting(damaged.key, damaged.name)], html.Span(className="tick"))


def _item(scenario: SavedScenario, keys: list[str], *, is_own: bool) -> html.Li:
    key, name, ticked = scenario.key, scenario.name, scenario.key in keys
    after = [each for each in keys if each != key] if ticked else [*keys[-(MOST_COMPARED - 1) :], key]
    tick = controls.button("✓" if ticked else "", "button tick", title=f"Compare: {name}", pressed=ticked,
                           set={"saved": ",".join(after) or "-"})  # fmt: skip
    status = scenario.data_status
    label, link = "Open on today's data" if status else "Open", page_address(scenario.page, scenario.query)
    opening = html.A(label, href=link, className="button quiet", **blocks.named(f"{label}: {name}"))
    buttons: list[Any] = [
        *([] if status == scenarios.NO_DATA else [opening]),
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
            _deleting(key, name, **remaining),
        ]
    about = f"{scenario.sentence} {scenario.data['name']} ({scenario.data['label']}), saved {scenario.saved[:10]}. "
    caution = html.Span(blocks.rich(" ".join([*scenario.warnings, status])), className="caution")
    return blocks.item(name, [*blocks.rich(about), caution], buttons, tick)


def _rename(state: State, fields: Fields) -> Reply | None:
    scenarios.rename(fields.get("key", ""), fields.get("name", ""))
    return None


def _delete(state: State, fields: Fields) -> Reply:
    scenarios.STORE.delete(fields.get("key", ""))
    return Reply("The scenario was deleted.")


ACTIONS: dict[str, Action] = {"rename": _rename, "delete": _delete}
