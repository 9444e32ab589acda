"""A shared target as changes to the address, a plan as a table and back, and its briefing."""

from typing import Any

from flask import Blueprint, Response, request

from baglimit.components.reports import words
from baglimit.components.reports.export import Provenance, file_name, with_provenance
from baglimit.components.reports.plan.answer import PlanAnswer
from baglimit.components.reports.plan.briefing import briefing
from baglimit.components.server.downloads import XLSX, attachment, uploaded_files
from baglimit.components.ui.links import address
from baglimit.components.ui.state import State
from baglimit.engine.data import read_proposal
from baglimit.engine.data.proposal import proposal_table
from baglimit.engine.data.species import for_every_species
from baglimit.engine.data.writer import to_csv
from baglimit.engine.plan import Regulation

from . import fields, settings

ROUTES = Blueprint("plan", __name__)
_MOST_PROPOSAL_BYTES = 2_000_000


def _state(**more: str) -> State:
    state = State({**request.args, **more}, "plan", settings.ASSUMPTIONS, settings.EXAMPLE)
    state.data = for_every_species(state.data)
    return state


@ROUTES.get("/plan/shared/<any(same, equal, least):way>")
def shared(way: str) -> dict[str, Any]:
    state = _state()
    asked = settings.request_of(state)
    sharing, typed = asked.shared(way), fields.plan_of(state, asked.fishery, with_closure=False)
    plan = {name: Regulation(each.rule, typed[name].season) for name, each in sharing.plan.items()}
    return {
        "fields": fields.written(asked.fishery, plan, asked.locked),
        "notice": words.on_page(" ".join(sharing.warnings)),
    }


@ROUTES.get("/plan/proposal.csv")
def download() -> Response:
    state = _state()
    asked = settings.request_of(state)
    table = with_provenance(proposal_table(asked.fishery, asked.plan, asked.locked), Provenance(state.data))
    return attachment(to_csv(table).encode("utf-8-sig"), f"{file_name(state.data, 'proposal')}.csv", "text/csv")


@ROUTES.post("/plan/proposal")
def upload() -> Response:
    """The address of the page with this plan in place of its own, and the fishery split as the plan needs."""
    state = _state()
    proposal = read_proposal(uploaded_files(_MOST_PROPOSAL_BYTES), state.unit)
    by = ",".join(name for name in proposal.by if name != "species")
    if by in settings.splits(state.original)[0]:
        state = _state(by=by)
    fishery = settings.fishery_of(state)
    loaded = fields.written(fishery, proposal.plan(fishery), proposal.locked(fishery))
    query = {name: text for name, text in state.query.items() if not name.startswith((fields.PREFIX, fields.CLOSURE))}
    query |= {"data": state.key} | {name: text for name, text in loaded.items() if text}
    query |= {fields.UNREAD: " ".join(proposal.warnings)} if proposal.warnings else {}
    return Response(address("/plan", query), mimetype="text/plain")


@ROUTES.get("/plan/briefing.<any(html, xlsx):ending>")
def paper(ending: str) -> Response:
    state = _state()
    answer = PlanAnswer.of(settings.request_of(state))
    link = request.host_url.rstrip("/") + address("/plan", state.query | {"data": state.key})
    quota = settings.quota_of(state, answer.fishery)
    found = briefing(answer, state.data, state.original, state.changes, *quota, link)
    name = f"{file_name(state.data, 'plan-briefing')}.{ending}"
    return attachment(found.html(), name, "text/html") if ending == "html" else attachment(found.xlsx(), name, XLSX)
