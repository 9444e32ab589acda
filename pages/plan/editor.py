"""The table in which a plan is edited. It holds no result, so an edit changes only its slots' text.

`assets/plan.js` puts a box in each holder, and keeps it in step with one part of a field of the address.
"""

import json
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from dash import html
from plotly.io.json import to_json_plotly

from baglimit.components.reports import words
from baglimit.components.reports.plan.answer import TOTAL, PlanAnswer, shown_name
from baglimit.components.reports.view import Table
from baglimit.components.store.cache import remember
from baglimit.components.ui import blocks, controls
from baglimit.components.ui.limits_settings import OTHER_LIMITS
from baglimit.components.ui.state import State
from baglimit.engine.data.inputs.plan import group_name
from baglimit.engine.data.proposal import part_text, parts_of
from baglimit.engine.options import Option
from baglimit.engine.plan import Group
from baglimit.engine.plan.seasons import DATES

from .fields import CLOSURE, PARTS, field_of

_LABELS = {"bag_limit": "Bag limit", "min_size": "Minimum size", "opens": "Opens", "closes": "Closes", "locked": "Lock"}
_MORE = {"max_size": "Maximum size", **{each.name: label for each, label in OTHER_LIMITS.items()}}
_MORE |= {"closed_from": "Closed from", "closed_to": "Closed to"}


def _holder(element: Any, field: str, place: int, label: str, usual: str, kind: str, step: float = 1) -> Any:
    edits = json.dumps({"field": field, "place": place, "label": label, "usual": usual, "kind": kind, "step": step})
    return element(className=f"edit {kind}", **{"data-edit": edits})


def _kind(name: str) -> str:
    return "lock" if name == "locked" else "date" if name in DATES else "number"


def _box(element: Any, group: Group, name: str, unit: str) -> Any:
    usual = "" if name == "locked" else part_text(name, parts_of(group.current)[name])
    label = f"{(_LABELS | _MORE)[name]}: {shown_name(group.name)}"
    step = 10 if unit == "mm" and not name.endswith("limit") else 1
    return _holder(element, field_of(group), PARTS.index(name), label, usual, _kind(name), step)


def closure(state: State) -> html.Details:
    ends = [
        html.Div(
            [html.Span(label), _holder(html.Span, CLOSURE, place, f"{label}: every group", "", "date")],
            className="control-head",
        )
        for place, label in enumerate(("First closed day", "Last closed day"))
    ]
    field = controls.field(CLOSURE, None, [*ends, html.Small("Such as 1 Jun and 30 Jun. Both days are closed.")])
    return controls.folded("A closure for all", [field], is_open=CLOSURE in state.query)


def _results(row: str) -> list[Any]:
    return [blocks.slot(f"{row}-{column}", html.Td, className="result") for column in range(4)]


def slots(answer: PlanAnswer) -> dict[str, str]:
    rows = {f"group-{place}": row for place, row in enumerate(answer.rows.values())} | {"total": answer.outcome.total}
    found = {f"{name}-{i}": text for name, row in rows.items() for i, text in enumerate(answer.cells(row))}
    for place, group in enumerate(answer.fishery.groups):
        new, now = parts_of(answer.outcome.plan[group.name]), parts_of(group.current)
        found[f"group-{place}-more"] = " · more limits changed" * any(
            new[name] != now[name] for name in list(_MORE)[:-2]
        )
    return found


def _row(place: int, group: Group, chosen: Group, columns: Sequence[str], unit: str) -> html.Tr:
    name = controls.button(shown_name(group.name), "row-name", pressed=group is chosen, set={"group": group.name})
    now = f"now {words.option(Option(group.current.rule), unit)}"
    flag = " · thin" if group.borrowed else " · none kept" if group.study is None else ""
    about = html.Small([now, html.Span(flag, className="caution"), blocks.slot(f"group-{place}-more")])
    boxes = [_box(html.Td, group, name, unit) for name in columns]
    return html.Tr([html.Th([name, about], scope="row"), *boxes[:-1], *_results(f"group-{place}"), boxes[-1]])


def _body(answer: PlanAnswer, chosen: Group, title: str) -> list[Any]:
    fishery = answer.fishery
    is_measured = any(group.study.fishery.classes.are_measured for group in fishery.groups if group.study)
    columns = ["bag_limit", *["min_size"] * is_measured, *["opens", "closes"] * fishery.has_months, "locked"]
    labels = [f"Min. size ({fishery.unit})" if name == "min_size" else _LABELS[name] for name in columns]
    boxes = [
        html.Th(text, scope="col", className=f"edit {_kind(name)}") for name, text in zip(columns, labels, strict=True)
    ]
    results = [html.Th(text, scope="col", className="result") for text in answer.headings]
    head = html.Tr([html.Th("Group", scope="col"), *boxes[:-1], *results, boxes[-1]])
    rows = [_row(place, group, chosen, columns, fishery.unit) for place, group in enumerate(fishery.groups)]
    rows += [
        html.Tr([html.Th(group_name(each), scope="row"), html.Td("No records", colSpan=len(columns) - 1),
                 *(html.Td(words.UNKNOWN, className="result") for _ in range(4)), html.Td()])
        for each in fishery.unrecorded
    ]  # fmt: skip
    total = html.Tr([html.Th(TOTAL, scope="row", colSpan=len(columns)), *_results("total"), html.Td()])
    grid = html.Table([html.Thead(head), html.Tbody(rows), *[html.Tfoot(total)] * (len(rows) > 1)])
    more = [name for name in _MORE if (fishery.has_months if name in DATES else is_measured or name == "boat_limit")]
    others = [html.Div([html.Span(_MORE[name]), _box(html.Span, chosen, name, fishery.unit)]) for name in more]
    return [
        html.Div(grid, className="scroller plan-table", tabIndex=0, role="group", **blocks.named(title)),
        html.Details(
            [html.Summary(f"More limits for {shown_name(chosen.name)}"), html.Div(others)], className="more-limits"
        ),
    ]


def table(state: State, answer: PlanAnswer, chosen: Group) -> Table:
    """The body is cached as plain data, since its components take longer to build than the plan does to work out."""
    plain, key = answer.table(), ("plan table", state.data.fingerprint, answer.fishery.by, answer.headings, chosen.name)
    body = remember(key, lambda: json.loads(to_json_plotly(_body(answer, chosen, plain.title))))
    how = (
        "Type a limit or a date, or “none”, and empty a box to undo it. Sharing the target leaves a locked group alone."
    )
    return replace(plain, how_to_read=f"{how} {plain.how_to_read}", body=body)
