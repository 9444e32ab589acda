"""Puts the Bag sizes page together."""

from typing import Any

from baglimit.components.reports import words
from baglimit.components.reports.bags import figures, lengths
from baglimit.components.reports.view import KeyFigure, View
from baglimit.components.store.cache import remember
from baglimit.components.ui import blocks, controls
from baglimit.components.ui.links import handed_over
from baglimit.components.ui.page import Page
from baglimit.components.ui.state import State
from baglimit.engine import InputError, bags
from baglimit.engine.data import bags_input
from baglimit.engine.data.inputs.bag_lengths import tied_lengths

_SCALES = {"plain": "Plain scale", "log": "Log scale, for large bags"}


def _fit(state: State) -> bags.BagFit:
    return remember(("bags", state.data.fingerprint), lambda: bags.fit(bags_input(state.data)))


def view(state: State, tab: str) -> View:
    fit = _fit(state)
    shape, share = fit.bag_shape, fit.bag_noncompliance
    shown = state.choice("survey", ["each", *fit.means]) if len(fit.means) > 1 else "each"
    names = list(fit.means)[: figures.MOST_SHOWN] if shown == "each" else [shown]
    parts: list[Any] = [figures.surveys_table(fit)]
    warnings = list(fit.warnings)
    if tab == "bags":
        parts = [
            figures.observed_and_fitted(fit, name, logarithmic=state.choice("scale", _SCALES) == "log")
            for name in names
        ]
    elif tab == "means":
        parts = [figures.means(fit)]
    elif tab == "lengths":
        try:
            tied = tied_lengths(state.data)
            parts, warnings = lengths.charts(tied), [*lengths.warnings(tied), *warnings]
        except InputError as error:
            parts = blocks.in_place_of_tab(error)
    ignoring = "Of those who catch more"
    return View(
        figures.sentence(fit),
        [
            KeyFigure("Trips over the limit", words.tenths(fit.over_limit_share), "of all trips seen"),
            KeyFigure(ignoring, f"{words.percent(share.estimate)} ignore it", words.interval(share, words.percent))
            if share
            else KeyFigure(ignoring, words.UNKNOWN, "not known"),
            KeyFigure.of("Unevenness of bags", shape, words.amount),
            KeyFigure("Trips seen", f"{fit.trips:,.0f}", f"in {words.plural(len(fit.means), 'survey')}"),
            KeyFigure("Trips that the fit misplaces", words.tenths(fit.goodness.misfit_share), "0% is a perfect fit"),
        ],
        parts,
        "grid" if len(parts) > 3 else "row",
        caution=f"The first {len(names)} surveys are drawn. Choose any other from the list."
        if tab == "bags" and 1 < len(names) < len(fit.means)
        else "",
        remark=figures.compliance(fit),
        warnings=warnings,
        links=[_link(state, fit)] if "bags" in state.data.tables else [],
        measures={"Unevenness of bags": words.three(shape)}
        | ({"Anglers who ignore the limit (%)": words.three(share, 100)} if share else {}),
    )


def _link(state: State, fit: bags.BagFit) -> Any:
    values: dict[str, float] = {}
    for name in ("bag_shape", "bag_noncompliance"):
        if value := getattr(fit, name):
            values |= {name: value.estimate, f"{name}_low": value.low, f"{name}_high": value.high}
    query = handed_over(state, "the bag fit", "limits", **values)
    note = "Sets the unevenness of bags and the share who ignore the limit, with their intervals."
    return controls.hand_over("Use these values on the Limits page", "/", query, note)


def sidebar(state: State) -> list[Any]:
    names = _fit(state).means
    surveys = {"each": "Each survey"} | {name: name for name in names}
    own_limits = "bag_limit" in state.data.tables.get("bags", ())
    return [
        *(
            [controls.on_tabs(["bags"], [controls.select(state, "survey", "Survey", surveys)])]
            if len(names) > 1
            else []
        ),
        *([] if own_limits else [controls.assumption(state, "current_bag_limit", slider=False)]),
    ]


PAGE = Page(
    name="bags",
    path="/bags",
    title="Bag sizes",
    order=64,
    menu="Surveys",
    method="bags",
    tabs={"bags": "Observed and fitted", "means": "Catch per trip", "lengths": "Lengths", "table": "Table"},
    controls=sidebar,
    toolbar=lambda state: [controls.on_tabs(["bags"], [controls.segments(state, "scale", "Scale", _SCALES)])],
    view=view,
    assumptions=("current_bag_limit",),
)
