"""The briefing, and scenarios as files."""

from flask import Blueprint, Response, request

from baglimit.components.reports.export import file_name
from baglimit.components.reports.options.briefing import Briefing
from baglimit.components.server.downloads import XLSX, attachment, uploaded_files
from baglimit.components.store import jobs, scenarios
from baglimit.components.ui.limits_settings import ASSUMPTIONS
from baglimit.components.ui.links import address
from baglimit.components.ui.rule_projection import briefing_request
from baglimit.components.ui.state import State

from . import saved, settings

EXAMPLE = "whole-fishery"
ROUTES = Blueprint("options", __name__)


@ROUTES.get("/briefing.<any(html, xlsx):ending>")
def briefing(ending: str) -> Response:
    state = State(request.args, "limits", ASSUMPTIONS, EXAMPLE)
    own = scenarios.own()
    # Unless some were ticked, only those about this data set belong in its briefing.
    compared = saved.chosen(state, [each for each in own if each.query.get("data") == state.key])
    link = request.host_url.rstrip("/") + address("/compare", state.query | {"data": state.key})
    choice = settings.choice_of(state)
    paper = jobs.wait_for(lambda: Briefing.of(briefing_request(state), choice, compared, link))
    name = f"{file_name(state.data, 'briefing')}.{ending}"
    return attachment(paper.html(), name, "text/html") if ending == "html" else attachment(paper.xlsx(), name, XLSX)


@ROUTES.get("/scenarios.json")
@ROUTES.get("/scenarios/<key>.json")
def export(key: str | None = None) -> Response:
    chosen = [scenarios.load(key)] if key else scenarios.own()
    return attachment(scenarios.to_file(chosen), "baglimit-scenarios.json", "application/json")


@ROUTES.post("/scenarios")
def import_all() -> Response:
    files = uploaded_files(scenarios.MOST_FILE_BYTES).values()
    scenarios.import_all([each for content in files for each in scenarios.from_file(content)])
    return Response(address("/compare", {"tab": "saved"}), mimetype="text/plain")
