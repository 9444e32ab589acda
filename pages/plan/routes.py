"""A shared target as changes to the address, a plan as a table and back, and its briefing."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from flask import Blueprint, Response, request

from baglimit.components.reports import words
from baglimit.components.reports.export import Provenance, file_name, with_provenance
from baglimit.components.reports.plan.answer import PlanAnswer
from baglimit.components.reports.plan.briefing import briefing, offered
from baglimit.components.server import briefings
from baglimit.components.server.downloads import attachment, uploaded_files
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


def _state(query: Mapping[str, str]) -> State:
    state = State(query, "plan", settings.ASSUMPTIONS, settings.EXAMPLE)
    state.data = for_every_species(state.data)
    return state


@ROUTES.get("/plan/shared/<any(same, equal, least):way>")
def shared(way: str) -> dict[str, Any]:
    state = _state(request.args)
    asked = settings.request_of(state)
    sharing, typed = asked.shared(way), fields.plan_of(state, asked.fishery, with_closure=False)
    plan = {name: Regulation(each.rule, typed[name].season) for name, each in sharing.plan.items()}
    return {
        "fields": fields.written(asked.fishery, plan, asked.locked),
        "notice": words.on_page(" ".join(sharing.warnings)),
    }


@ROUTES.get("/plan/proposal.csv")
def download() -> Response:
    state = _state(request.args)
    asked = settings.request_of(state)
    table = with_provenance(proposal_table(asked.fishery, asked.plan, asked.locked), Provenance(state.data))
    return attachment(to_csv(table).encode("utf-8-sig"), f"{file_name(state.data, 'proposal')}.csv", "text/csv")


@ROUTES.post("/plan/proposal")
def upload() -> Response:
    """The address of the page with this plan in place of its own, and the fishery split as the plan needs."""
    state = _state(request.args)
    proposal = read_proposal(uploaded_files(_MOST_PROPOSAL_BYTES), state.unit)
    by = ",".join(name for name in proposal.by if name != "species")
    if by in settings.splits(state.original)[0]:
        state = _state({**request.args, "by": by})
    fishery = settings.fishery_of(state)
    loaded = fields.written(fishery, proposal.plan(fishery), proposal.locked(fishery))
    query = {name: text for name, text in state.query.items() if not name.startswith((fields.PREFIX, fields.CLOSURE))}
    query |= {"data": state.key} | {name: text for name, text in loaded.items() if text}
    query |= {fields.UNREAD: " ".join(proposal.warnings)} if proposal.warnings else {}
    return Response(address("/plan", query), mimetype="text/plain")


def _asked() -> tuple[State, PlanAnswer, float | None, str | None]:
    state = _state(briefings.query())
    answer = PlanAnswer.of(settings.request_of(state))
    return state, answer, *settings.quota_of(state, answer.fishery)


@ROUTES.get("/plan/briefing/form")
def form() -> str:
    state, answer, quota, _ = _asked()
    return briefings.form(state, offered(answer, quota), f"It is on the plan as it stands here. {answer.sentence}")


@ROUTES.route(f"/plan/briefing.{briefings.ENDINGS}", methods=["GET", "POST"])
def paper(ending: str) -> Response:
    state, answer, quota, species = _asked()
    make = partial(briefing, briefings.request_of(state, "/plan"), answer, quota, species)
    return briefings.reply(make, "plan-briefing", ending)
