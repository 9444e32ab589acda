"""Puts the Stock page together."""

from collections.abc import Mapping
from typing import Any

from dash import html

from baglimit.components.reports import words
from baglimit.components.reports.stock import accepted, biology, checks, outlook, rules, status
from baglimit.components.reports.stock.fields import CHANCE, PROFILES, YEARS
from baglimit.components.reports.stock.standing import Standing
from baglimit.components.reports.view import Arrangement, View
from baglimit.components.store import data_sets
from baglimit.components.ui import blocks, controls, rule_projection
from baglimit.components.ui.frame import add_files
from baglimit.components.ui.limits_settings import ASSUMPTIONS
from baglimit.components.ui.links import address
from baglimit.components.ui.page import Page
from baglimit.components.ui.state import State
from baglimit.components.ui.stock_fits import FIT_SETTINGS, Fits, assessed
from baglimit.engine import BaglimitError, stock
from baglimit.engine.caveats import reworded
from baglimit.engine.data.inputs.accepted import has_accepted
from baglimit.engine.data.inputs.pooled import has_several_rules
from baglimit.engine.limits.fishery import AS_NOW
from baglimit.engine.stock import AcceptedAssessment, Projection
from baglimit.engine.stock.operating import DEFAULT_YEARS

from . import settings

_EXAMPLE = "accepted-assessment"
_MOST_OFFERED = 2
_AHEAD = {"outlook": "Outlook", "status": "Status", "decisions": "Decisions", "rules": "Rules"}
_OF_ACCEPTED = _AHEAD | {"catch": "Catch", "year-classes": "Recruits", "yield": "At age", "fit": "Self-check"}


def _detail(state: State, tab: str, fit: Fits) -> tuple[list[Any], Arrangement, tuple[str, ...]]:
    """The tabs that do not depend on the future, with any warnings of their own."""
    best, posterior = fit.best, fit.posterior
    if tab == "catch":
        return biology.catch(best), "row", ()
    if tab == "year-classes":
        return biology.year_classes(best, posterior), "row", ()
    if tab == "yield":
        return [biology.selectivity(best, posterior), biology.yield_curve(best)], "row", ()
    if tab == "fit":
        parts = checks.fits(best)
        return parts, "pairs" if len(parts) > 2 else "row", (checks.convergence_note(best),)
    if tab == "posterior":
        if state.choice("posterior", settings.POSTERIORS) == "parameters" or not posterior:
            return [checks.parameters(best, posterior), *fit.waiting], "row", ()
        return checks.posteriors(best, posterior), "grid", ()
    if tab == "profiles":
        profile = fit.further("The likelihood profile", stock.profile, state.choice("profile", PROFILES))
        return [checks.profile(profile)], "row", profile.warnings
    if state.choice("runs", settings.RUNS) == "retrospective":
        runs = fit.further("The retrospective run", stock.retrospective)
        return checks.comparison(runs, "retrospective", "With the last years of data left out"), "stack", runs.warnings
    runs = fit.further("The sensitivity analysis", stock.sensitivities)
    return checks.comparison(runs, "sensitivity", "The stock under other assumptions"), "stack", runs.warnings


def _accepted_detail(now: Standing, best: AcceptedAssessment, tab: str) -> tuple[list[Any], Arrangement]:
    if tab == "fit":
        return [accepted.self_check(best), accepted.reference_points(now, best), *accepted.replay(best)], "report"
    parts: Any = {"catch": accepted.catch, "year-classes": accepted.recruits, "yield": accepted.at_age}[tab]
    return parts(best), "row"


def _fans(now: Standing, futures: Mapping[str, Projection], waiting: list[Any]) -> list[Any]:
    future = next(iter(futures.values()))
    parts: list[Any] = [outlook.biomass(now, future, recent=recent) for recent in (True, False)]
    parts[1].figure["layout"] |= {"showlegend": False, "margin": {"l": 54, "r": 12, "t": 8, "b": 42}}
    return parts + ([outlook.chances(now, futures)] if now.quotes_chances else waiting)


def _before_rules(state: State, lacks: str) -> list[Any]:
    """What the Rules tab needs, where the data set was never meant for it or has one step to go."""
    if lacks == "fleets":
        text = "Choose them under Recreational fleets, with any fleets that stand for their dead discards."
        return [blocks.message(html.H2("Which fleets do the limits apply to?"), text)]
    text = (
        "To see what a bag or size limit does to this stock, the data set also needs a creel survey: what anglers "
        "kept on each trip, and the lengths of their fish."
    )
    example = address("/stock", {"data": _EXAMPLE, "tab": "rules"})
    ways = [html.A("See rules with an example", href=example, className="button primary"), add_files(state)]
    return [blocks.message(html.H2("These data say nothing of anglers"), text, html.Div(ways, className="buttons"))]


def _comparisons(state: State) -> list[Any]:
    """The sidebar's list of saved rules is as it was when the page opened. These buttons follow each save."""
    saved = rule_projection.saved_rules(state)
    picked = state.several("rules", saved)
    others = [key for key in saved if key not in picked][: _MOST_OFFERED * (len(picked) < rule_projection.MOST_RULES)]
    buttons = [
        controls.button(f"Compare with {saved[key].name}", set={"rules": ",".join([*picked, key])}) for key in others
    ]
    return [html.P(buttons, className="handing")] if buttons else []


def _links(state: State, year: int) -> list[Any]:
    if "limits" not in data_sets.methods_of(state.data) or has_several_rules(state.data):
        return []
    query = {"data": state.key, "stock_year": str(year)}
    note = "Shows every rule on that year's stock at length, with the fleets fishing as in their last year."
    return [controls.hand_over(f"Use {year}'s stock on the Limits page", "/", query, note)]


def view(state: State, tab: str) -> View:
    now, fit = assessed(state)
    management, years = settings.management(state, now.model.last_catch_t), state.value(YEARS, DEFAULT_YEARS)
    year, wanted, waiting = now.model.current_year + years, state.value(CHANCE, 0.5), fit.waiting if fit else []
    is_pooled = has_several_rules(state.data)
    option, ruled, others = None, {}, management
    if settings.is_by_rule(state, tab):
        option, others = rule_projection.chosen(state), management.without(rule_projection.projector(state).fleet.name)
        ruled = rule_projection.futures(state, now, rule_projection.compared(state, option), management, years)
    futures: Mapping[str, Projection] = ruled or {management.subject: now.project(management, years)}
    subject, future = next(iter(futures.items()))
    rebuild = state.deferred(
        ("rebuild", fit.key if fit else state.data.fingerprint, now.drawn is None, now.target, year, wanted),
        lambda: stock.rebuilding_catch(now.basis, year, wanted, target=now.target),
    )

    arrangement: Arrangement
    warnings: tuple[str, ...] = ()
    axes, cell = {}, (0, 0)
    try:
        if tab == "outlook":
            parts, arrangement = _fans(now, futures, waiting), "lead"
        elif tab == "status":
            parts = status.parts(now, future)
            arrangement = "lead" if len(parts) > 2 else "row"
        elif tab == "rules" and option and rule_projection.projector(state).is_pooled:
            parts, arrangement = [rules.statuses(now, ruled), rules.harvests(ruled)], "row"
        elif tab == "rules" and option:
            chart, on_map = rule_projection.rule_map(state, now, option, management, year)
            axes, cell = on_map.axes | {"asks": True}, on_map.cell(option.rule.bag_limit, option.rule.min_size)
            parts, arrangement = [chart, rules.statuses(now, ruled), rules.harvests(ruled)], "lead"
        elif tab == "rules":
            parts, arrangement = _before_rules(state, settings.lacks_for_rules(state)), "row"
        elif tab == "decisions":
            by_rule = [rules.summary(now, ruled)] if ruled else []
            parts, arrangement = [*waiting, *by_rule, *outlook.decisions(now, management, years)], "stack"
        elif fit:
            parts, arrangement, warnings = _detail(state, tab, fit)
        else:
            assert isinstance(now.best, AcceptedAssessment)
            parts, arrangement = _accepted_detail(now, now.best, tab)
    except BaglimitError as error:
        parts, arrangement = blocks.in_place_of_tab(error), "row"

    goal = f"{words.percent(now.target)} of unfished" if now.target else "B_MSY"
    measures: dict[str, Any] = {f"Biomass ÷ {goal} in {year} (%)": words.three(future.status[year], 100)}
    if now.quotes_chances:
        measures[f"Chance above {goal} in {year} (%)"] = [100 * future.probability_above_target[year]]
    if ruled:
        measures[f"Recreational harvest in {year - 1} (t)"] = words.three(ruled[subject].harvest_t[year - 1])
    ahead = subject
    if ruled and rule_projection.projector(state).scenario != AS_NOW:
        ahead = f"With the changes you assume, {subject[:1].lower()}{subject[1:]}"
    of_rebuilding = () if rebuild is None or (now.verdict and rebuild.catch_t is None) else rebuild.warnings
    return View(
        f"{outlook.status_sentence(now)} {outlook.future_sentence(now, future, ahead)}",
        outlook.key_figures(now, future, rebuild),
        parts,
        arrangement,
        remark=outlook.limits_sentence(now, future),
        caution=fit.caution if fit else "",
        warnings=[
            *warnings,
            *future.warnings,
            *now.warnings,
            *(reworded(warning, f"On the most catch for {year}: {warning}") for warning in of_rebuilding),
        ],
        facts=[others.fact],
        axes=axes,
        cell=cell,
        links=[*_links(state, year), *(_comparisons(state) if ruled and not is_pooled else [])],
        option=None if is_pooled else option,
        short_name=subject,
        measures=measures,
    )


PAGE = Page(
    name="stock",
    path="/stock",
    title="Stock",
    order=50,
    method="stock",
    tabs={
        **_AHEAD,
        "catch": "Catch",
        "year-classes": "Year classes",
        "yield": "Selectivity, yield",
        "fit": "Fit",
        "profiles": "Profiles",
        "posterior": "Posterior",
        "sensitivity": "Sensitivity",
    },
    controls=settings.sidebar,
    toolbar=settings.toolbar,
    view=view,
    assumptions=(*FIT_SETTINGS, *settings.REFERENCE_POINTS, *settings.OF_ACCEPTED, "trip_trend", *ASSUMPTIONS),
    other_tabs=lambda state: _OF_ACCEPTED if has_accepted(state.data) else None,
)
