"""The briefing, and scenarios as files."""

from flask import Blueprint, Response, request

from baglimit.components import jobs, scenarios
from baglimit.components.downloads import XLSX, attachment, uploaded_files
from baglimit.components.export import file_name
from baglimit.components.links import address
from baglimit.components.state import State
from baglimit.pages.limits.settings import ASSUMPTIONS

from . import saved, settings
from .briefing import Briefing

EXAMPLE = "whole-fishery"
ROUTES = Blueprint("options", __name__)


@ROUTES.get("/briefing.<any(html, xlsx):ending>")
def briefing(ending: str) -> Response:
    state = State(request.args, "limits", ASSUMPTIONS, EXAMPLE)
    decision = settings.decision_of(state)
    own = scenarios.own()
    # Unless some were ticked, only those about this data set belong in its briefing.
    compared = saved.chosen(state, [each for each in own if each.query.get("data") == state.key])
    link = request.host_url.rstrip("/") + address("/compare", state.query | {"data": state.key})
    paper = jobs.patiently(lambda: Briefing.of(state, decision, settings.chosen_place(state, decision), compared, link))
    name = f"{file_name(state.data, 'briefing')}.{ending}"
    return attachment(paper.html(), name, "text/html") if ending == "html" else attachment(paper.xlsx(), name, XLSX)


@ROUTES.get("/scenarios.json")
@ROUTES.get("/scenarios/<key>.json")
def export(key: str | None = None) -> Response:
    chosen = [scenarios.load(key)] if key else scenarios.own()
    return attachment(scenarios.to_file(chosen), "baglimit-scenarios.json", "application/json")


@ROUTES.post("/scenarios")
def bring_in() -> Response:
    files = uploaded_files(scenarios.MOST_FILE_BYTES).values()
    scenarios.bring_in([each for content in files for each in scenarios.from_file(content)])
    return Response(address("/compare", {"tab": "saved"}), mimetype="text/plain")
