"""The route at which a page asks for a new view. A pass through Dash's renderer each way would double the wait."""

from collections.abc import Mapping, Sequence
from typing import Any

from flask import Blueprint, Response, abort, request
from plotly.io.json import to_json_plotly

from baglimit.components.store import data_sets, jobs, scenarios
from baglimit.components.ui import frame, snapshot
from baglimit.components.ui.links import address
from baglimit.components.ui.page import Action, Page, Reply
from baglimit.components.ui.state import State, UnusedValueError, plain_query
from baglimit.engine import BaglimitError

from .throttle import Throttle


def _act(page: Page, state: State, fields: Mapping[str, Any]) -> Reply:
    def save(state: State, fields: Mapping[str, str]) -> Reply:
        """Any other field, such as a row's number, is laid over the page's state."""
        state = page.state(
            state.query | {name: text for name, text in fields.items() if name not in ("action", "name")}
        )
        name = scenarios.save(snapshot.scenario_of(fields.get("name", ""), page, state)).name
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
        return Reply(f"Not saved. {error}" if isinstance(error, UnusedValueError) else str(error))


def routes(pages: Sequence[Page]) -> Blueprint:
    blueprint, by_name, throttle = Blueprint("answers", __name__), {page.name: page for page in pages}, Throttle()

    @blueprint.post("/view")
    def answer() -> Response:
        """The view, and those regions whose components differ from the ones that the browser has."""
        match asked := request.get_json():
            case {"page": str(name), "query": dict(query), "shapes": dict(before)} if name in by_name:
                page = by_name[name]
            case _:
                abort(400)
        action, full = asked.get("action"), bool(asked.get("full"))
        try:
            state = page.state(query, full=full, on_screen=True)
        except data_sets.MissingError as error:
            # It went while the page was open. The page is built again, without the controls that were made for it.
            query = plain_query(query)
            view, regions = frame.render_missing(page, query, error, address(page.path, query))
        else:
            reply = _act(page, state, action) if isinstance(action, dict) else Reply()
            with throttle.slot() if asked.get("can_wait") else throttle.urgent() as has_time:
                if not has_time:
                    return Response("null", mimetype="application/json")
                state.notices += [reply.notice] if reply.notice else []
                state.is_moving = bool(asked.get("moving")) and not action
                view, regions = frame.render(page, state, reply.go, partial=not full)
        shapes = frame.shapes(regions)
        changed = to_json_plotly({name: region for name, region in regions.items() if before.get(name) != shapes[name]})
        content = f'{{"view":{view},"shapes":{to_json_plotly(shapes)},"regions":{changed}}}'
        return Response(content, mimetype="application/json")

    return blueprint
