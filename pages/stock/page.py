"""Puts the Stock page together."""

from collections.abc import Mapping
from typing import Any

from baglimit.components.reports import words
from baglimit.components.reports.stock import biology, checks, outlook, rules
from baglimit.components.reports.stock.fields import CHANCE, PROFILES, YEARS
from baglimit.components.reports.view import Arrangement, View
from baglimit.components.store import data_sets
from baglimit.components.store.cache import remember
from baglimit.components.ui import blocks, controls, rule_projection
from baglimit.components.ui.limits_settings import ASSUMPTIONS
from baglimit.components.ui.page import Page
from baglimit.components.ui.state import State
from baglimit.components.ui.stock_fits import FIT_SETTINGS, Fits, fits
from baglimit.engine import BaglimitError, stock
from baglimit.engine.caveats import reworded
from baglimit.engine.limits.fishery import AS_NOW
from baglimit.engine.stock import Projection
from baglimit.engine.stock.operating import DEFAULT_YEARS

from . import settings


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


def _fans(fit: Fits, futures: Mapping[str, Projection]) -> list[Any]:
    future = next(iter(futures.values()))
    parts: list[Any] = [outlook.biomass(fit.best, fit.posterior, future, recent=recent) for recent in (True, False)]
    parts[1].figure["layout"] |= {"showlegend": False, "margin": {"l": 54, "r": 12, "t": 8, "b": 42}}
    return parts + ([outlook.chances(futures)] if fit.posterior else fit.waiting)


def _links(state: State, year: int) -> list[Any]:
    if "limits" not in data_sets.methods_of(state.data):
        return []
    query = {"data": state.key, "stock_year": str(year)}
    note = "Shows every rule on that year's stock at length, under the data set's own assumptions and last catches."
    return [controls.hand_over(f"Use {year}'s stock on the Limits page", "/", query, note)]


def view(state: State, tab: str) -> View:
    fit = fits(state)
    best, posterior, uncertain = fit.best, fit.posterior, fit.posterior is not None
    catches, years = settings.catches(state, best.stock), state.value(YEARS, DEFAULT_YEARS)
    year, wanted = best.stock.current_year + years, state.value(CHANCE, 0.5)
    option, ruled, given = None, {}, catches
    if settings.is_by_rule(state, tab):
        option, given = rule_projection.chosen(state), rule_projection.projector(state).others(catches)
        ruled = rule_projection.futures(state, fit, rule_projection.compared(state, option), catches, years)
    futures: Mapping[str, Projection] = ruled or {
        f"A catch of {words.tonnes(sum(catches.values()))} a year": stock.project(fit.basis, catches, years)
    }
    subject, future = next(iter(futures.items()))
    rebuild = remember(
        ("rebuild", fit.key, uncertain, year, wanted), lambda: stock.rebuilding_catch(fit.basis, year, wanted)
    )

    arrangement: Arrangement
    warnings: tuple[str, ...] = ()
    axes, cell = {}, (0, 0)
    try:
        if tab == "outlook":
            parts, arrangement = _fans(fit, futures), "lead"
        elif tab == "rules":
            option = option or rule_projection.chosen(state)  # Raises, to say which tables are missing.
            chart, on_map = rule_projection.rule_map(state, fit, option, catches, year)
            axes, cell = on_map.axes | {"asks": True}, on_map.cell(option.rule.bag_limit, option.rule.min_size)
            parts, arrangement = [chart, rules.statuses(ruled), rules.harvests(ruled)], "lead"
        elif tab == "decisions":
            by_rule = [rules.summary(ruled, uncertain=uncertain)] if ruled else []
            parts, arrangement = [*fit.waiting, *by_rule, *outlook.decisions(fit.basis, catches, years)], "stack"
        else:
            parts, arrangement, warnings = _detail(state, tab, fit)
    except BaglimitError as error:
        parts, arrangement = blocks.in_place_of_tab(error), "row"

    measures: dict[str, Any] = {f"Biomass ÷ B_MSY in {year} (%)": words.three(future.status[year], 100)}
    if uncertain:
        measures[f"Chance above B_MSY in {year} (%)"] = [100 * future.probability_above_bmsy[year]]
    if ruled:
        measures[f"Recreational harvest in {year - 1} (t)"] = words.three(ruled[subject].harvest_t[year - 1])
    taken = ", ".join(f"{fleet} {words.tonnes(tonnes)}" for fleet, tonnes in given.items())
    as_now = not ruled or rule_projection.projector(state).scenario == AS_NOW
    ahead = subject if as_now else f"With the changes you assume, {subject[:1].lower()}{subject[1:]}"
    return View(
        f"{outlook.status_sentence(best, posterior)} {outlook.future_sentence(future, ahead, uncertain=uncertain)}",
        outlook.key_figures(best, posterior, future, rebuild),
        parts,
        arrangement,
        caution=fit.caution,
        warnings=[
            *warnings,
            *future.warnings,
            *best.warnings,
            *(posterior.warnings if posterior else ()),
            *(reworded(warning, f"On the most catch for {year}: {warning}") for warning in rebuild.warnings),
        ],
        facts=[f"Catches: {taken or 'as the rule allows'}."],
        axes=axes,
        cell=cell,
        links=_links(state, year),
        option=option,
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
        "outlook": "Outlook",
        "decisions": "Decisions",
        "rules": "Rules",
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
    assumptions=(*FIT_SETTINGS, "trip_trend", *ASSUMPTIONS),
)
