"""Puts the Review page together."""

from typing import Any

from dash import html

from baglimit.components.reports import words
from baglimit.components.reports.review import answer, figures, tables
from baglimit.components.reports.view import View
from baglimit.components.store.cache import remember
from baglimit.components.ui import controls
from baglimit.components.ui.links import page_address
from baglimit.components.ui.page import Page
from baglimit.components.ui.state import State
from baglimit.engine.data import review_input
from baglimit.engine.review import ChangeReview, Review, review

_ASSUMPTIONS = ("undersize_retention", "bag_noncompliance", "year_cv")


def _review(state: State) -> Review:
    return remember(("review", state.data.fingerprint), lambda: review(review_input(state.data)))


def _by_key(found: Review) -> dict[str, ChangeReview]:
    """The newest first."""
    return {f"{each.start}{f' {each.group}' * (each.group != 'all')}": each for each in reversed(found.changes)}


def view(state: State, tab: str) -> View:
    found = _review(state)
    changes, unit = _by_key(found), found.unit
    change = changes[state.choice("change", list(changes))]
    blocks: list[Any]
    if tab == "timeline":
        blocks = [figures.timeline(change, unit), figures.rule_or_year(change)]
    elif tab == "catch":
        blocks = [figures.bags(change), figures.lengths(change, unit)]
    elif tab == "compliance":
        blocks = [figures.compliance(change), tables.compliance(change)]
    else:
        blocks = [tables.changes(found), tables.years(change, unit)]
    blocks = [block for block in blocks if block]
    has_step = change.predicted_change_at_that_catch_rate is not None
    outcomes = {"Observed": change.observed_change, "Predicted": change.predicted_change}
    record = html.A("How we did on real changes of rule", href=page_address("guide", {"tab": "record"}))
    return View(
        answer.sentence(change, unit),
        answer.key_figures(change),
        blocks,
        "stack" if tab == "table" else "row",
        remark=answer.verdict(change),
        caution=answer.NOT_CLEAN if tab == "timeline" and has_step else "",
        warnings=(*change.warnings, *found.warnings),
        facts=[f"Change of {answer.name(change, unit)}."],
        links=[html.P(record)],
        short_name=answer.name(change, unit),
        measures={
            f"{name} change in fish kept a trip (%)": words.three(value, 100)
            for name, value in outcomes.items()
            if value
        },
    )


def sidebar(state: State) -> list[Any]:
    found = _review(state)
    changes, is_one_a_year = _by_key(found), len({each.year for each in found.changes}) == len(found.changes)
    names = {
        key: f"{each.year if is_one_a_year else answer.when(each)}: {answer.rule_name(each.rule_after, found.unit)}"
        for key, each in changes.items()
    }
    return [
        controls.select(state, "change", "Change of rule", names),
        controls.folded("Assumptions", [controls.assumption(state, name, slider=False) for name in _ASSUMPTIONS]),
    ]


PAGE = Page(
    name="review",
    path="/review",
    title="Review",
    order=68,
    menu="Surveys",
    method="review",
    tabs={"timeline": "Timeline", "catch": "Bags and lengths", "compliance": "Compliance", "table": "Tables"},
    controls=sidebar,
    view=view,
    assumptions=_ASSUMPTIONS,
)
