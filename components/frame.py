"""The frame that every answer is shown in, and the one callback that fills it."""

import hashlib
from collections.abc import Mapping, Sequence
from enum import StrEnum
from typing import Any

import dash_mantine_components as dmc
from dash import ALL, ClientsideFunction, Dash, Input, Output, dcc, html, no_update
from dash import State as Held
from flask import abort, current_app
from plotly.io.json import to_json_plotly

from engine import BaglimitError

from . import blocks, controls, forms, jobs, scenarios
from .by_rule import to_json
from .header import header
from .links import address
from .page import Action, Page, Reply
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


FAULT = "This could not be worked out, through a fault in baglimit."
_AFTER_A_FAULT = "Nothing that you stored is affected. The server's log has the details: please report them."
_REGIONS = (Ids.NOTICES, Ids.KEY_FIGURES, Ids.PANEL, Ids.NOTES)


def layout(pages: Sequence[Page], page: Page, query: Mapping[str, Any]) -> html.Div:
    state = page.state(query, full=False)
    try:
        sidebar, toolbar = page.controls(state), page.toolbar(state)
    except BaglimitError:
        sidebar, toolbar = [], []  # The view meets the same fault, and explains it.
    tab = state.choice("tab", page.tabs)
    content, regions = _render(page, state)
    tab_list = dmc.TabsList([dmc.TabsTab(label, value=name) for name, label in page.tabs.items()])
    tabs = controls.field(
        "tab", next(iter(page.tabs)), [dmc.Tabs(tab_list, id=controls.control_id("tab", "choice"), value=tab)], "tabs"
    )
    under = html.P([blocks.slot("remark"), " ", blocks.slot("caution", className="caution")], className="remark")
    words = [blocks.slot("sentence", html.H1), under]
    main = [
        html.Div(regions[0], id=Ids.NOTICES, role="alert"),
        html.Div([html.Div(words, role="status"), *(_sharing() if page.method else [])], className="answer"),
        html.Dl(regions[1], id=Ids.KEY_FIGURES),
        html.Div([*sidebar, html.Div(regions[3], id=Ids.NOTES)], className="sidebar"),
        html.Div([tabs, *toolbar] if len(page.tabs) > 1 else list(toolbar), className="toolbar"),
        html.Div(regions[2], id=Ids.PANEL, tabIndex=0, role="region", **blocks.named("Details")),
    ]
    query = state.query | ({"data": state.key} if page.method else {})
    about: dict[str, Any] = {"data-start": to_json({"page": page.name, "root": address("/"), "query": query})}
    stores = [
        dcc.Store(Ids.REQUEST),
        dcc.Store(Ids.VIEW, data=f"[0,{content}]"),
        dcc.Store(Ids.SHAPES, data=_shapes(regions)),
    ]
    body = html.Main(main, className="frame" if page.method else "frame plain")
    return html.Div([header(pages, page, state), body, *stores], className="page", **about)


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
        ways = [html.A("Add to your data, or mend it, on the Data page", href=address("/data"))]
        if set(state.query) - {"data", "tab"}:
            ways.insert(0, html.A("Start again with the data set's own values", href=f"?data={state.key}"))
        return View("There is no answer until this is mended.", blocks=[blocks.message(blocks.problems(error), *ways)])
    except Exception:
        current_app.logger.exception("The %s page failed", page.name)
        return View(FAULT, blocks=[blocks.message(_AFTER_A_FAULT, html.A("Start again", href=address(page.path)))])


def _render(page: Page, state: State, go: str = "") -> tuple[str, list[Any]]:
    """What the browser draws, as JSON, and the components of each region."""
    view = _view(page, state)
    plots = {block.name: block.figure for block in view.blocks if isinstance(block, Chart)}
    job = next((block for block in view.blocks if isinstance(block, jobs.Unfinished)), None)
    content: dict[str, Any] = {"text": blocks.texts(view, job), "plots": plots, "axes": view.axes, "cell": view.cell}
    content |= {"progress": job and job.share, "more": state.has_more, "go": go}
    warnings = blocks.notes([*view.warnings, *state.data.warnings] if page.method else [])
    regions = [blocks.notices(state.notices), blocks.key_figures(view), blocks.panel(view), [*view.links, *warnings]]
    return to_json(content), regions


def _shapes(regions: list[Any]) -> list[str]:
    """A hash of each region, so that one whose components are unchanged is not sent again."""
    return [hashlib.sha256(to_json_plotly(region).encode()).hexdigest()[:16] for region in regions]


def _act(page: Page, state: State, fields: Mapping[str, Any]) -> Reply:
    def save(state: State, fields: Mapping[str, str]) -> Reply:
        """Any other field, such as a row's number, is laid over the page's state."""
        state = page.state(
            state.query | {name: text for name, text in fields.items() if name not in ("action", "name")}
        )
        name = scenarios.save(scenarios.Scenario.of(fields.get("name", ""), page, state)).name
        return Reply(f"Saved as “{name}”. Compare it on the Options page, under Saved scenarios.")

    actions: dict[str, Action] = {
        "cancel": lambda state, fields: jobs.cancel(fields.get("job", "")[:64]),
        "retry": lambda state, fields: jobs.forget(fields.get("job", "")[:64]),
        "save-scenario": save,
        **page.actions,
    }
    texts = {str(name): str(value) for name, value in fields.items()}
    try:
        return (actions.get(texts.get("action", "")) or abort(400))(state, texts) or Reply()
    except BaglimitError as error:
        return Reply(str(error))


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
    def answer(request: Any, before: Any) -> list[Any]:
        match request:
            case {"page": str(name), "query": dict(query), "serial": int(serial)} if name in by_name:
                page = by_name[name]
            case _:
                abort(400)
        reply = _act(page, page.state(query), action) if isinstance(action := request.get("action"), dict) else Reply()
        state = page.state(query, full=bool(request.get("full")))
        state.notices += [reply.notice] if reply.notice else []
        content, regions = _render(page, state, reply.go)
        shapes = _shapes(regions)
        seen = dict(enumerate(before)) if isinstance(before, list) else {}
        changed = [no_update if seen.get(i) == shapes[i] else region for i, region in enumerate(regions)]
        return [f"[{serial:d},{content}]", shapes, *changed]

    app.clientside_callback(
        ClientsideFunction("baglimit", "controlMoved"),
        Input(controls.control_id(ALL, ALL), "value"),
        prevent_initial_call=True,
    )
    # Dash calls this for a page's first view only if it has an output. It never writes to it.
    app.clientside_callback(
        ClientsideFunction("baglimit", "viewArrived"), Output(Ids.VIEW, "clear_data"), Input(Ids.VIEW, "data")
    )
