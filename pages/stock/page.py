"""Puts the Stock page together."""

from typing import Any

from components import blocks, jobs, words
from components.cache import remember
from components.page import Page
from components.state import State
from components.view import Arrangement, View
from engine import BaglimitError, stock
from engine.stock import Projection
from engine.stock.projection import DEFAULT_YEARS

from . import biology, checks, outlook, settings
from .fitting import FIT_SETTINGS, Fits, fits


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
        return parts, "grid" if len(parts) > 2 else "row", (checks.convergence_note(best),)
    if tab == "posterior":
        if state.choice("posterior", settings.POSTERIORS) == "parameters" or not posterior:
            return [checks.parameters(best, posterior), *fit.waiting], "row", ()
        return checks.posteriors(best, posterior), "grid", ()
    if tab == "profiles":
        profile = fit.further("The likelihood profile", stock.profile, state.choice("profile", settings.PROFILES))
        return [checks.profile(profile)], "row", profile.warnings
    if state.choice("runs", settings.RUNS) == "retrospective":
        runs = fit.further("The retrospective run", stock.retrospective)
        return checks.comparison(runs, "retrospective", "With the last years of data left out"), "stack", runs.warnings
    runs = fit.further("The sensitivity analysis", stock.sensitivities)
    return checks.comparison(runs, "sensitivity", "The stock under other assumptions"), "stack", runs.warnings


def _fans(fit: Fits, future: Projection) -> list[Any]:
    parts: list[Any] = [outlook.biomass(fit.best, fit.posterior, future, recent=True)]
    parts.append(outlook.biomass(fit.best, fit.posterior, future))
    parts[1].figure["layout"] |= {"showlegend": False, "margin": {"l": 54, "r": 12, "t": 8, "b": 42}}
    return parts + ([outlook.chances({"Chosen": future})] if fit.posterior else fit.waiting)


def view(state: State, tab: str) -> View:
    fit = fits(state)
    best, posterior, uncertain = fit.best, fit.posterior, fit.posterior is not None
    catches, years = settings.catches(state, best.stock), state.value(settings.YEARS, DEFAULT_YEARS)
    year, wanted = best.stock.current_year + years, state.value(settings.CHANCE, 0.5)
    future = stock.project(fit.basis, catches, years)
    subject = f"A catch of {words.tonnes(sum(catches.values()))} a year"
    rebuild = remember(
        ("rebuild", fit.key, uncertain, year, wanted), lambda: stock.rebuilding_catch(fit.basis, year, wanted)
    )

    arrangement: Arrangement
    warnings: tuple[str, ...] = ()
    try:
        if tab == "outlook":
            parts, arrangement = _fans(fit, future), "lead"
        elif tab == "decisions":
            parts, arrangement = [*fit.waiting, *outlook.decisions(fit.basis, catches, years)], "stack"
        else:
            parts, arrangement, warnings = _detail(state, tab, fit)
    except jobs.Unfinished as job:
        parts, arrangement = [job], "row"
    except BaglimitError as error:
        parts, arrangement = [blocks.message(blocks.problems(error))], "row"

    measures: dict[str, Any] = {f"Biomass ÷ B_MSY in {year} (%)": words.three(future.status[year], 100)}
    if uncertain:
        measures[f"Chance above B_MSY in {year} (%)"] = [100 * future.probability_above_bmsy[year]]
    doubts = [warning for warning in best.warnings if warning.startswith("The model misses the last")]
    return View(
        f"{outlook.status_sentence(best, posterior)} {outlook.future_sentence(future, subject, uncertain=uncertain)}",
        outlook.key_figures(best, posterior, future, rebuild),
        parts,
        arrangement,
        caution=" ".join([fit.caution, *doubts[:1]]).strip(),
        warnings=[
            *warnings,
            *future.warnings,
            *best.warnings,
            *(posterior.warnings if posterior else ()),
            *rebuild.warnings,
        ],
        facts=[f"Catches: {', '.join(f'{fleet} {words.tonnes(tonnes)}' for fleet, tonnes in catches.items())}."],
        short_name=subject,
        measures=measures,
    )


STOCK = Page(
    name="stock",
    path="/stock",
    title="Stock",
    method="stock",
    tabs={
        "outlook": "Outlook",
        "decisions": "Decision table",
        "catch": "Catch",
        "year-classes": "Year classes",
        "yield": "Selectivity and yield",
        "fit": "Fit",
        "profiles": "Profiles",
        "posterior": "Posterior",
        "sensitivity": "Sensitivity",
    },
    controls=settings.sidebar,
    toolbar=settings.toolbar,
    view=view,
    assumptions=FIT_SETTINGS,
)
