"""Saved scenarios: the list, and the chosen ones side by side."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from dash import html

from baglimit.components import blocks, controls, forms, scenarios, theme, words
from baglimit.components.links import PATHS, address
from baglimit.components.page import Action, Fields, Reply
from baglimit.components.scenarios import Scenario
from baglimit.components.state import State
from baglimit.components.view import Chart, Table
from baglimit.engine import InputError

MOST_COMPARED = 8
_MOST_CHARTS = 4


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
        forms.upload(address("/scenarios"), "Import", ".json", "button quiet"),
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
            href=address(PATHS[scenario.page], scenario.query),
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
    return blocks.item(name, [*blocks.rich(about), html.Span(scenario.data_status, className="caution")], buttons, tick)


def _numbers(compared: Sequence[Scenario]) -> pd.DataFrame:
    rows = [
        (each.name, each.data["name"], each.data["label"], label, *values)
        for each in compared
        for label, values in each.measures.items()
    ]
    columns = ["scenario", "scenario_fishery", "scenario_data", "measure", "estimate", "low", "high"]
    return pd.DataFrame(rows, columns=columns).astype(dict.fromkeys(columns[4:], float))


def _cell(estimate: float | None, low: float | None, high: float | None) -> str:
    def write(value: Any) -> str:
        return words.count(value) if abs(value) >= 1e4 else words.amount(value)

    if estimate is None:
        return words.UNKNOWN
    return write(estimate) + (
        "" if low is None or high is None or write(low) == write(high) else f" ({words.span(low, high, write)})"
    )


def sources(compared: Sequence[Scenario]) -> str:
    return (
        "Made from: "
        + "; ".join(dict.fromkeys(f"{each.data['name']} ({each.data['label']})" for each in compared))
        + "."
    )


def comparison(compared: Sequence[Scenario]) -> list[Any]:
    if not compared:
        return []
    counts = Counter(label for each in compared for label in each.measures)
    rows = [["Data", *(f"{each.data['name']} ({each.data['label']})" for each in compared)]]
    rows += [[label, *(_cell(*each.measures.get(label, [None] * 3)) for each in compared)] for label in counts]
    rows.append(
        [
            "Assumptions",
            *(next((fact for fact in each.facts if "ssumptions:" in fact), "").partition(": ")[2] for each in compared),
        ]
    )
    shown, numbers = pd.DataFrame(rows, columns=["Scenario", *(each.name for each in compared)]), _numbers(compared)
    how = (
        "The figures as they were when each was saved, with 90% intervals in brackets. They do not move if the "
        "data change."
    )
    charts = [_chart(i, label, numbers) for i, (label, _) in enumerate(counts.most_common(_MOST_CHARTS), 1)]
    return [Table("scenarios", "Side by side", how, shown, numbers), *charts]


def _chart(number: int, label: str, numbers: pd.DataFrame) -> Chart:
    rows = numbers[numbers["measure"] == label]
    names = [theme.wrapped(name, 24) for name in rows["scenario"]]
    places = np.arange(len(rows))
    trace = theme.bars(
        rows["estimate"],
        places,
        label,
        theme.SKY,
        orientation="h",
        hovertemplate="%{x:,.4r}<extra></extra>",
        error_x=theme.whiskers(rows["estimate"], rows["low"], rows["high"]),
    )
    figure = theme.figure(
        [trace],
        theme.axis(label, showgrid=True, rangemode="tozero"),
        theme.axis("", tickvals=places, ticktext=names, autorange="reversed", showgrid=False),
        showlegend=False,
        bargap=0.35,
        margin={"l": 160, "r": 16, "t": 8, "b": 42},
        meta={"height": 70 + 38 * max(len(rows), 3)},
    )
    return Chart(
        f"scenarios-{number}", label, "Each bar is a saved scenario, with its 90% interval if it has one.", figure, rows
    )


def _rename(state: State, fields: Fields) -> Reply | None:
    scenarios.rename(fields.get("key", ""), fields.get("name", ""))
    return None


def _delete(state: State, fields: Fields) -> Reply:
    scenarios.STORE.delete(fields.get("key", ""))
    return Reply("The scenario was deleted.")


ACTIONS: dict[str, Action] = {"rename": _rename, "delete": _delete}
