"""The frame that every answer is shown in. `components.server.view_route` refills it."""

import hashlib
import json
import secrets
from collections.abc import Mapping, Sequence
from enum import StrEnum
from typing import Any

import dash_mantine_components as dmc
from dash import ALL, ClientsideFunction, Dash, Input, Output, dcc, html
from dash.development.base_component import Component
from flask import current_app
from plotly.io.json import to_json_plotly

from baglimit.components.reports.by_rule import to_json
from baglimit.components.reports.view import Chart, View
from baglimit.components.store import data_sets, jobs, scenarios
from baglimit.engine import BaglimitError
from baglimit.engine.data.methods import METHODS, Method
from baglimit.engine.examples import EXAMPLES

from . import blocks, controls, forms
from .header import header
from .links import address
from .missing import missing_view
from .page import Page
from .state import State, plain_query


class Ids(StrEnum):
    VIEW = "view"
    NOTICES = "notices"
    KEY_FIGURES = "key-figures"
    PANEL = "panel"
    CRITICAL = "critical"
    NOTES = "notes"


Rendered = tuple[str, dict[str, Any]]
"""What the browser draws, as JSON, and the components of each region."""
FAULT = "This could not be worked out, through a fault in baglimit."
_AFTER_A_FAULT = "Nothing that you stored is affected. The server's log has the details: please report them."


def layout(pages: Sequence[Page], page: Page, query: Mapping[str, Any]) -> html.Div:
    try:
        state = page.state(query, full=False, on_screen=True)
    except data_sets.MissingError as error:
        query = plain_query(query)
        start = {"query": query, "missing": True}
        return _framed(pages, page, None, start, render_missing(page, query, error))
    try:
        sidebar, toolbar = page.controls(state), page.toolbar(state)
    except BaglimitError:
        sidebar, toolbar = [], []  # The view meets the same fault, and explains it.
    _defer_folds(sidebar)
    tab = state.choice("tab", page.tabs_of(state))
    rendered = render(page, state, partial=True)
    tab_list = dmc.TabsList([dmc.TabsTab(label, value=name) for name, label in page.tabs_of(state).items()])
    tabs = controls.field(
        "tab", next(iter(page.tabs)), [dmc.Tabs(tab_list, id=controls.control_id("tab", "choice"), value=tab)], "tabs"
    )
    query = state.query | ({"data": state.key} if page.method else {})
    start = {"query": query, "unasked": "data" not in state.query and state.key in EXAMPLES}
    toolbar = [tabs, *toolbar] if len(page.tabs) > 1 else toolbar
    return _framed(pages, page, state if page.method else None, start, rendered, sidebar, toolbar)


def _framed(
    pages: Sequence[Page],
    page: Page,
    state: State | None,
    start: dict[str, Any],
    rendered: Rendered,
    sidebar: Sequence[Any] = (),
    toolbar: Sequence[Any] = (),
) -> html.Div:
    """`start` is what the browser's scripts begin from. With no state, there is no data set, sidebar or saving."""
    content, regions = rendered
    under = html.P([blocks.slot("remark"), " ", blocks.slot("caution", className="caution")], className="remark")
    under.children += [" ", blocks.slot("borrowed", html.Strong, className="caution")]
    words = [blocks.slot("sentence", html.H1), under]
    main = [
        html.Div(regions[Ids.NOTICES], id=Ids.NOTICES, role="alert"),
        html.Div([html.Div(words, role="status"), *(_sharing() if state else [])], className="answer"),
        html.Div(regions[Ids.CRITICAL], id=Ids.CRITICAL, role="status"),
        html.Dl(regions[Ids.KEY_FIGURES], id=Ids.KEY_FIGURES),
        html.Div([*sidebar, html.Div(regions[Ids.NOTES], id=Ids.NOTES)], className="sidebar"),
        html.Div(list(toolbar), className="toolbar"),
        html.Div(
            regions[Ids.PANEL],
            id=Ids.PANEL,
            tabIndex=0,
            role="tabpanel" if toolbar and len(page.tabs) > 1 else "region",
            **blocks.named("Details"),
        ),
    ]
    start |= {"page": page.name, "root": address("/"), "shapes": shapes(regions), "build": secrets.token_hex(4)}
    start["pages"] = [address(other.path) for other in pages]
    # A new key makes React build the page anew, with nothing left of the last one.
    about: dict[str, Any] = {"data-start": to_json(start), "key": start["build"]}
    body = html.Main(main, className="frame" if state else "frame plain")
    return html.Div([header(pages, page, state), body, dcc.Store(Ids.VIEW, data=content)], className="page", **about)


def _defer_folds(parts: Sequence[Any]) -> None:
    """What is folded away takes as long to build as the rest of the page, so the browser builds it after the answer."""
    for part in parts:
        if isinstance(part, html.Details) and not getattr(part, "open", False):
            summary, *folded = part.children
            later: dict[str, Any] = {"id": secrets.token_hex(4), "data-later": to_json_plotly(folded)}
            part.children = [summary, html.Div(className="fold", **later)]
        elif isinstance(part, html.Div) and isinstance(part.children, list):
            _defer_folds(part.children)


def _sharing() -> list[Any]:
    name = forms.text("name", "Name of this scenario", placeholder="Optional", maxLength=scenarios.LONGEST_NAME)
    save = forms.form("save-scenario", [name, forms.submit("Save scenario")])
    return [blocks.menu("Save", "Save this as a scenario", [save], "saving"), controls.button("Copy link", link="copy")]


def _view(page: Page, state: State) -> View:
    try:
        return page.show(state)
    except jobs.Unfinished as job:
        return View(f"{job.title} {'did not finish' if job.share is None else 'is under way'}.", blocks=[job])
    except BaglimitError as error:
        if page.method and page.method not in data_sets.methods_of(state.original):
            return _lacking(page, METHODS[page.method], state, error)
        ways = [html.A("Add to your data, or mend it, on the Data page", href=address("/data"))]
        if set(state.query) - {"data", "tab"}:
            ways.insert(0, html.A("Start again with the data set's own values", href=f"?data={state.key}"))
        return View("There is no answer until this is mended.", blocks=[blocks.message(blocks.problems(error), *ways)])
    except Exception:
        current_app.logger.exception("The %s page failed", page.name)
        return View(FAULT, blocks=[blocks.message(_AFTER_A_FAULT, html.A("Start again", href=address(page.path)))])


def add_files(state: State) -> Any:
    if data_sets.STORE.is_own(state.key):
        return forms.upload(address("/data/upload", {"data": state.key}), "Add files to this data set")
    return html.A("Add your own on the Data page", href=address("/data"), className="button")


def _lacking(page: Page, method: Method, state: State, error: BaglimitError) -> View:
    """The data set stays open, and the page says what it would need."""
    ways = [
        html.A("See this page with an example", href=address(page.path), className="button primary"),
        add_files(state),
        controls.button("Download a template", download=f"data/templates/{method.name}.xlsx"),
    ]
    needs = html.H2(f"It needs: {method.needs[0].lower()}{method.needs[1:]}")
    details = forms.fold("lacks", "The tables and settings, in full", [blocks.problems(error)])
    card = blocks.message(needs, html.Div(ways, className="buttons lacking"), details)
    return View(f"{state.data.name} has no data for this page.", blocks=[card])


def render(page: Page, state: State, go: str = "", *, partial: bool = False) -> Rendered:
    """A partial view, as while a slider moves, has only the chosen rule's parts. The browser then asks for more."""
    view = _view(page, state)
    if state.is_sketch and view.axes:
        return _sketch(view), {}
    warnings = [*view.warnings, *(state.data.warnings if view.is_of_the_data else ())] if page.method else []
    notices = blocks.notices(state.notices, state.unused)
    return _rendered(view, go, notices, warnings, state.borrowed, more=state.has_more, partial=partial)


def _sketch(view: View) -> str:
    """The browser lays it over the view that it has, whose other parts stay until the next reply."""
    text = {name: part for name, part in blocks.texts(view, None).items() if not name.startswith(("remark", "spread"))}
    content = {"text": text, "plots": _plots(view), "axes": view.axes | {"asks": True}, "cell": view.cell}
    return to_json(content | {"sketch": True}, view.cell)


def _plots(view: View) -> dict[str, Any]:
    return {block.name: block.figure for block in view.blocks if isinstance(block, Chart)}


def render_missing(page: Page, query: Mapping[str, str], error: data_sets.MissingError, go: str = "") -> Rendered:
    return _rendered(missing_view(page, query, error), go)


def _rendered(
    view: View,
    go: str,
    notices: Sequence[Any] = (),
    warnings: Sequence[str] = (),
    borrowed: str = "",
    *,
    more: bool = False,
    partial: bool = False,
) -> Rendered:
    job = next((block for block in view.blocks if isinstance(block, jobs.Unfinished)), None)
    text = blocks.texts(view, job) | {"borrowed": borrowed}
    content: dict[str, Any] = {"text": text, "plots": _plots(view), "axes": view.axes, "cell": view.cell}
    content |= {"progress": job and job.share, "more": more, "go": go}
    if brief := partial and bool(view.axes) and not view.axes.get("asks"):
        content |= {"axes": view.axes | {"asks": True}, "more": True}
    regions: dict[str, Any] = {
        Ids.NOTICES.value: list(notices),
        Ids.KEY_FIGURES.value: blocks.key_figures(view),
        Ids.PANEL.value: blocks.panel(view),
        Ids.NOTES.value: [*view.links, *blocks.notes(warnings)],
        Ids.CRITICAL.value: [*blocks.critical(warnings), *blocks.rule_warning(view)],
    }
    return to_json(content, view.cell if brief else None), regions


def shapes(regions: Mapping[str, Any]) -> dict[str, str]:
    """A hash of each region, so that one whose components are unchanged is not sent again."""
    texts = {name: json.dumps(region, default=_properties) for name, region in regions.items()}
    return {name: hashlib.sha256(text.encode()).hexdigest()[:16] for name, text in texts.items()}


def _properties(part: Any) -> Any:
    """Those that were given. Dash's own JSON looks for every one that a component could have, which takes longer."""
    if not isinstance(part, Component):
        return to_json_plotly(part)
    return [type(part).__name__, [item for item in vars(part).items() if not item[0].startswith(("_", "available_"))]]


def connect(app: Dash) -> None:
    # Sliders and boxes are watched in the page itself, since each pass through Dash costs a frame or two.
    app.clientside_callback(
        ClientsideFunction("baglimit", "choiceMade"),
        Input(controls.control_id(ALL, "choice"), "value"),
        Input(controls.control_id(ALL, "many"), "value"),
        prevent_initial_call=True,
    )
    # Dash calls this for a page's first view only if it has an output. It never writes to it.
    app.clientside_callback(
        ClientsideFunction("baglimit", "firstView"), Output(Ids.VIEW, "clear_data"), Input(Ids.VIEW, "data")
    )
