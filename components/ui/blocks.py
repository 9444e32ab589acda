"""A view as Dash components. Text and figures are left as slots, which the browser fills and refills."""

from collections.abc import Mapping, Sequence
from typing import Any

import dash_mantine_components as dmc
import pandas as pd
from dash import html

from baglimit.components.reports import words
from baglimit.components.reports.view import Chart, Table, View
from baglimit.components.store.jobs import Unfinished
from baglimit.engine import BaglimitError, InputError
from baglimit.engine.caveats import Rank, of_rank

from .controls import button

_ROWS_SHOWN, _WARNINGS_SHOWN = 500, 3


def slot(name: str, element: Any = html.Span, **options: Any) -> Any:
    return element(**{"data-text": name}, **options)


def rich(text: str) -> list[Any]:
    """Text with B_MSY set as it is printed."""
    first, *rest = words.on_page(text).split("B_MSY")
    return [first, *(part for after in rest for part in ("B", html.Sub("MSY"), after))]


def named(label: str) -> dict[str, Any]:
    return {"aria-label": label}


def texts(view: View, job: Unfinished | None) -> dict[str, Any]:
    """What goes in each text slot."""
    slots: dict[str, Any] = {
        "sentence": view.sentence,
        "caution": view.caution,
        "rule-warning": view.rule_warning,
        "remark": view.remark,
        "step": job.step if job else "",
    }
    for i, figure in enumerate(view.key_figures):
        slots |= {f"value-{i}": figure.value, f"detail-{i}": figure.detail, f"spread-{i}": figure.spread}
    return slots | dict(view.slots)


def key_figures(view: View) -> list[html.Div]:
    lines = {"value": "", "detail": "detail"}
    if any(figure.spread is not None for figure in view.key_figures):
        lines["spread"] = "detail"
    return [
        html.Div(
            [
                html.Dt(rich(figure.label)),
                *(slot(f"{name}-{i}", html.Dd, className=look) for name, look in lines.items()),
            ],
            className="" if figure.spread is None else "wide",
        )
        for i, figure in enumerate(view.key_figures)
    ]


def panel(view: View) -> html.Div:
    blocks = [
        card(block) if isinstance(block, Chart | Table) else _job(block) if isinstance(block, Unfinished) else block
        for block in view.blocks
    ]
    return html.Div(blocks, className=f"blocks {view.arrangement}")


def _job(job: Unfinished) -> html.Section:
    """The bar and the step are slots, so that the button stays put while they change."""
    if job.share is None:
        again = button("Start again", "button primary", action={"action": "retry", "job": job.job})
        return message(html.H2(f"{job.title} did not finish"), job.step, again)
    return message(
        html.H2(job.title),
        html.Progress(max="1", **named(job.title)),
        slot("step", html.P),
        html.Small("You can leave this page. The result will be here when you come back."),
        button("Cancel", action={"action": "cancel", "job": job.job}),
    )


def card(block: Chart | Table) -> html.Section:
    exports = [button("Picture (PNG or SVG)…", "menu-item", picture=[block.name, block.title])] * isinstance(
        block, Chart
    )
    if isinstance(block, Table) or block.columns:
        exports.append(button("Workbook (xlsx)", "menu-item", export=f"{block.name}.xlsx"))
    exports.append(button("Numbers (CSV)", "menu-item", export=f"{block.name}.csv"))
    head = [
        html.H2(rich(block.title)),
        menu(
            "?",
            f"How to read this: {block.title}",
            [html.H3("How to read this"), html.P(rich(block.how_to_read))],
            "help",
        ),
        menu("Export", f"Export: {block.title}", exports, "exports"),
    ]
    if isinstance(block, Table):
        body = (
            _with_buttons(block)
            if block.buttons
            else table(block.shown, block.title, "rule-table" if block.is_map else "")
        )
        return html.Section([html.Header(head), *(block.body or [body])], className="card table-card")
    about: dict[str, Any] = {"data-plot": block.name, "aria-label": f"{block.title}. {block.how_to_read}"}
    height = block.figure["layout"].get("meta", {}).get("height")
    plot = html.Div(className="plot", role="img", style={"minHeight": height} if height else None, **about)
    return html.Section([html.Header(head), plot], className="card")


def table(shown: pd.DataFrame, title: str, class_name: str = "") -> html.Div:
    rows = shown.head(_ROWS_SHOWN).astype(object).fillna("").astype(str).to_numpy().tolist()
    data: dict[str, Any] = {"head": [str(name).replace("B_MSY", "BMSY") for name in shown.columns], "body": rows}
    if len(shown) > _ROWS_SHOWN:
        data["caption"] = f"The first {_ROWS_SHOWN} of {len(shown):,} rows. The export has them all."
    wordy = [i for i, cells in enumerate(zip(*rows, strict=True), 1) if any(cell[:1].isalpha() for cell in cells)]
    classes = " ".join(["scroller", class_name, *(f"left-{i}" for i in wordy if i <= 12 and not class_name)])
    return html.Div(
        dmc.Table(data=data, stickyHeader=True), className=classes, tabIndex=0, role="group", **named(title)
    )


def _with_buttons(block: Table) -> html.Div:
    """The first cell of each row is a button that chooses it, and the last holds the row's other buttons."""
    rows = [
        html.Tr([html.Td(first), *map(html.Td, cells[1:]), html.Td(others)])
        for cells, (first, *others) in zip(block.shown.to_numpy().tolist(), block.buttons, strict=True)
    ]
    head = html.Tr([*(html.Th(rich(name)) for name in block.shown), html.Td()])
    body = html.Table([html.Thead(head), html.Tbody(rows)])
    return html.Div(body, className="scroller choosing", tabIndex=0, role="group", **named(block.title))


def menu(label: str, title: str, content: list[Any], class_name: str) -> html.Details:
    summary = html.Summary(label, title=title.partition(":")[0], **named(title))
    return html.Details([summary, html.Div(content, className="popup")], className=f"menu {class_name}")


def _bullets(warnings: Sequence[str]) -> html.Ul:
    return html.Ul([html.Li(rich(warning)) for warning in warnings])


def critical(warnings: Sequence[str]) -> list[html.P]:
    """The warnings that stand with the sentence."""
    return [html.P([html.Strong("Take care: "), *rich(each)]) for each in of_rank(warnings, Rank.CRITICAL)]


def rule_warning(view: View) -> list[html.P]:
    """Unseen while its slot is empty. It keeps its line, so that the map holds still under a slider."""
    parts = [html.Strong("Take care: "), slot("rule-warning")]
    return [html.P(parts, className="of-rule")] if view.rule_warning else []


def notes(warnings: Sequence[str]) -> list[Any]:
    """The other warnings: a few in sight, and the rest behind a fold."""
    advice, reading = of_rank(warnings, Rank.ADVISORY), of_rank(warnings, Rank.NOTE)
    more = advice[_WARNINGS_SHOWN:]
    folds = {f"{len(more)} more": more, f"How the files were read ({len(reading)})": reading}
    return [
        *([html.H2("Worth knowing"), _bullets(advice[:_WARNINGS_SHOWN])] if advice else []),
        *(html.Details([html.Summary(title), _bullets(rest)]) for title, rest in folds.items() if rest),
    ]


def notices(texts: Sequence[str], unused: Mapping[str, Sequence[str]]) -> list[html.P]:
    """One about fields that were passed over offers to take them out of the address."""
    offers = {
        text: button("Leave it out", "button quiet", set=dict.fromkeys(fields)) for text, fields in unused.items()
    }
    return [html.P([text, " ", offers[text]] if unused.get(text) else text, className="notice") for text in texts]


def problems(error: BaglimitError) -> html.Ul:
    if not isinstance(error, InputError):
        return html.Ul(html.Li(str(error)), className="problems")
    items = [
        html.Li(
            [
                html.Strong(f"{fault.place}: " if fault.place else ""),
                f"{fault.message} ",
                html.Em(words.on_page(fault.remedy)),
            ]
        )
        for fault in error.problems[:_ROWS_SHOWN]
    ]
    return html.Ul(items, className="problems")


def message(*children: Any) -> html.Section:
    """A card of words, for an empty or failed state."""
    return html.Section(
        [html.P(part) if isinstance(part, str) else part for part in children], className="card message"
    )


def in_place_of_tab(error: BaglimitError) -> list[Any]:
    """A job's progress, or what to mend, under an answer that still stands."""
    return [error if isinstance(error, Unfinished) else message(problems(error))]


def two_columns(left: Sequence[Any], right: Sequence[Any]) -> html.Div:
    return html.Div([html.Div(list(left)), html.Div(list(right))], className="two-columns")


def item(title: str, about: Any, buttons: Sequence[Any], *before: Any) -> html.Li:
    """One row of a list of stored things."""
    text = html.Div([html.Strong(title), html.Small(about)], className="about")
    return html.Li([*before, text, html.Div(list(buttons), className="buttons")])
