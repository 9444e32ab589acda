"""The briefing, and scenarios as files."""

from functools import partial

from flask import Blueprint, Response

from baglimit.components.reports import words
from baglimit.components.reports.options import figures
from baglimit.components.reports.options.briefing import briefing, offered
from baglimit.components.reports.options.choice import Choice
from baglimit.components.server import briefings
from baglimit.components.server.downloads import attachment, uploaded_files
from baglimit.components.store import scenarios
from baglimit.components.ui.limits_settings import ASSUMPTIONS
from baglimit.components.ui.links import address
from baglimit.components.ui.rule_projection import stock_section
from baglimit.components.ui.state import State

from . import saved, settings
from .current_rule import current_rules

EXAMPLE = "whole-fishery"
ROUTES = Blueprint("options", __name__)
_MOST_OFFERED = 12


def _asked(of_rule: bool) -> tuple[State, Choice, list[scenarios.SavedScenario]]:
    """A briefing from Options is on the option chosen, and one from Limits on the rule that is set there."""
    state = State(briefings.query("option"), "limits", ASSUMPTIONS, None if of_rule else EXAMPLE)
    # Unless some were ticked, only those about this data set belong in its briefing.
    compared = saved.chosen(state, [each for each in scenarios.own() if each.query.get("data") == state.key])
    return state, settings.rule_of(state) if of_rule else settings.choice_of(state), compared


@ROUTES.get("/briefing/form", defaults={"of_rule": False})
@ROUTES.get("/rule/briefing/form", defaults={"of_rule": True})
def form(of_rule: bool) -> str:
    state, choice, compared = _asked(of_rule)
    sections = offered(state.data, choice, compared)
    if of_rule:
        return briefings.form(state, sections, f"It is on the rule that is set here: {choice.name}.")
    rows = choice.decision.rows.iloc[figures.leading_places(choice, _MOST_OFFERED)]
    rules = {row.rank: f"{figures.tag(row.rank)} · {row.rule}, {words.change(row.change)}" for row in rows.itertuples()}
    return briefings.form(state, sections, f"It asks which rules {choice.decision.aim}.", rules, choice.row["rank"])


@ROUTES.route(f"/briefing.{briefings.ENDINGS}", methods=["GET", "POST"], defaults={"of_rule": False})
@ROUTES.route(f"/rule/briefing.{briefings.ENDINGS}", methods=["GET", "POST"], defaults={"of_rule": True})
def paper(ending: str, of_rule: bool) -> Response:
    state, choice, compared = _asked(of_rule)
    asked, project = briefings.request_of(state, "/" if of_rule else "/compare"), partial(stock_section, state)
    make = partial(briefing, asked, choice, project, compared, current_rules(compared), state.query.get("stock_year"))
    return briefings.reply(make, "briefing", ending)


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
