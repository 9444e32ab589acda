"""The frame that every answer is shown in, and the one callback that fills it."""

import hashlib
from collections.abc import Mapping, Sequence
from enum import StrEnum
from typing import Any

import dash_mantine_components as dmc
from dash import ALL, ClientsideFunction, Dash, Input, Output, dcc, get_relative_path, html, no_update
from dash import State as Held
from plotly.io.json import to_json_plotly

from engine import BaglimitError

from . import blocks, controls, library, words
from .by_rule import to_json
from .page import Page
from .state import State
from .view import Chart, View


class Ids(StrEnum):
    REQUEST = "request"
    VIEW = "view"
    SHAPES = "shapes"
    NOTICES = "notices"
    KEY_FIGURES = "key-figures"
    PANEL = "panel"
    NOTES = "notes"


_REGIONS = (Ids.NOTICES, Ids.KEY_FIGURES, Ids.PANEL, Ids.NOTES)


def header(pages: Sequence[Page], page: Page, state: State) -> html.Header:
    methods = next((entry.methods for entry in library.entries() if entry.key == state.key), ())
    links = []
    for other in pages:
        about: dict[str, Any] = {"aria-current": "page"} if other is page else {}
        if other.method in methods:
            about["data-shares"] = state.key
        links.append(html.A(other.title, href=get_relative_path(other.path), **about))
    brand = html.A(
        [html.Img(src=get_relative_path("/assets/logo.svg"), alt=""), "baglimit"],
        href=get_relative_path("/"),
        className="brand",
    )
    return html.Header([brand, html.Nav(links), _picker(page, state)], className="top")


def _picker(page: Page, state: State) -> html.Div:
    entries = library.entries(page.method)
    if state.key not in [entry.key for entry in entries]:
        entries.insert(0, library.Entry(state.key, state.original.name, ()))
    groups = [
        {
            "group": title,
            "items": [{"value": entry.key, "label": entry.title} for entry in entries if entry.is_example == kind],
        }
        for title, kind in (("Your data", False), ("Examples", True))
    ]
    picker = dmc.Select(
        id=controls.control_id("data", "choice"),
        value=state.key,
        data=[group for group in groups if group["items"]],
        allowDeselect=False,
        size="sm",
        **{"aria-label": "Data set"},
    )
    label = html.Span(words.capital(state.data.label), className="origin", title=state.data.sources.get("origin", ""))
    return controls.field("data", state.key, [picker, label], "picker")


def layout(pages: Sequence[Page], page: Page, query: Mapping[str, Any]) -> html.Div:
    state = page.state(query)
    try:
        sidebar, toolbar = page.controls(state), page.toolbar(state)
    except BaglimitError:
        sidebar, toolbar = [], []  # The view meets the same fault, and explains it.
    content, regions = _render(page, state)
    tab = state.choice("tab", page.tabs)
    tab_list = dmc.TabsList([dmc.TabsTab(label, value=name) for name, label in page.tabs.items()])
    tabs = dmc.Tabs(tab_list, id=controls.control_id("tab", "choice"), value=tab)
    answer = [
        html.Div(
            [blocks.slot("sentence", html.H1), blocks.slot("caution", html.P, className="caution")], role="status"
        ),
        controls.button("Copy link", link="copy"),
    ]
    main = [
        html.Div(regions[0], id=Ids.NOTICES, role="alert"),
        html.Div(answer, className="answer"),
        html.Dl(regions[1], id=Ids.KEY_FIGURES),
        html.Aside([*sidebar, html.Div(regions[3], id=Ids.NOTES)], className="sidebar"),
        html.Div([controls.field("tab", next(iter(page.tabs)), [tabs], "tabs"), *toolbar], className="toolbar"),
        html.Div(regions[2], id=Ids.PANEL),
    ]
    start = to_json({"page": page.name, "root": get_relative_path("/"), "query": state.query | {"data": state.key}})
    about: dict[str, Any] = {"data-start": start}
    stores = [
        dcc.Store(Ids.REQUEST),
        dcc.Store(Ids.VIEW, data=f"[0,{content}]"),
        dcc.Store(Ids.SHAPES, data=_shapes(regions)),
    ]
    return html.Div(
        [header(pages, page, state), html.Main(main, className="frame"), *stores], className="page", **about
    )


def _render(page: Page, state: State) -> tuple[str, list[Any]]:
    """What the browser draws, as JSON, and the components of each region."""
    try:
        view = page.show(state)
    except BaglimitError as error:
        back = html.A("Start again with the data set's own values", href=f"?data={state.key}")
        view = View("There is no answer until this is mended.", blocks=[blocks.message(blocks.problems(error), back)])
    plots = {block.name: block.figure for block in view.blocks if isinstance(block, Chart)}
    content = to_json({"text": blocks.texts(view), "plots": plots, "axes": view.axes, "cell": view.cell})
    warnings = blocks.notes([*view.warnings, *state.data.warnings])
    return content, [blocks.notices(state.notices), blocks.key_figures(view), blocks.panel(view), warnings]


def _shapes(regions: list[Any]) -> list[str]:
    """A hash of each region, so that one whose components are unchanged is not sent again."""
    return [hashlib.sha256(to_json_plotly(region).encode()).hexdigest()[:16] for region in regions]


def connect(app: Dash, pages: Sequence[Page]) -> None:
    by_name = {page.name: page for page in pages}

    @app.callback(
        Output(Ids.VIEW, "data"),
        Output(Ids.SHAPES, "data"),
        *(Output(region, "children") for region in _REGIONS),
        Input(Ids.REQUEST, "data"),
        Held(Ids.SHAPES, "data"),
        prevent_initial_call=True,
    )
    def answer(request: dict[str, Any], before: list[str]) -> list[Any]:
        page = by_name[request["page"]]
        content, regions = _render(page, page.state(request["query"]))
        shapes = _shapes(regions)
        changed = [
            no_update if old == new else region for region, old, new in zip(regions, before, shapes, strict=True)
        ]
        return [f"[{int(request['serial'])},{content}]", shapes, *changed]

    app.clientside_callback(
        ClientsideFunction("baglimit", "controlMoved"),
        Input(controls.control_id(ALL, ALL), "value"),
        prevent_initial_call=True,
    )
    # Dash calls this for a page's first view only if it has an output. It never writes to it.
    app.clientside_callback(
        ClientsideFunction("baglimit", "viewArrived"), Output(Ids.VIEW, "clear_data"), Input(Ids.VIEW, "data")
    )
