"""Puts the Effort page together."""

import calendar
from typing import Any

from dash import html

from baglimit.components.reports import words
from baglimit.components.reports.effort import checks, counts, effects, indices
from baglimit.components.reports.view import Arrangement, KeyFigure, View
from baglimit.components.store import jobs
from baglimit.components.store.cache import remember
from baglimit.components.ui import blocks, controls
from baglimit.components.ui.links import handed_over
from baglimit.components.ui.page import Page
from baglimit.components.ui.state import State
from baglimit.engine import BaglimitError, InputError, effort
from baglimit.engine.data import effort_input
from baglimit.engine.effort import EffortFit
from baglimit.engine.effort.survey import WIND_DIRECTIONS, WIND_SPEEDS

_MODELS = {"interview": ("counts", "Ramp counts"), "camera": ("camera", "Cameras")}
_ALL = "All"
_STEPS = {"yearly": "Yearly", "monthly": "Monthly"}
_SPANS = {"surveyed": "Surveyed years", "all": "Whole record"}
_MOST_REGIONS_SHOWN = 6


def _models(state: State) -> dict[str, str]:
    return {model: label for model, (table, label) in _MODELS.items() if table in state.data.tables} or {
        "interview": ""
    }


def _fit(state: State, model: str) -> EffortFit:
    parts = (state.data.fingerprint, model)
    return jobs.result("The effort model", parts, effort.fit_effort, lambda: (effort_input(state.data), model))


def _names(state: State, column: str) -> dict[str, str]:
    tables = [state.data.tables[name] for name, _ in _MODELS.values() if name in state.data.tables]
    names = sorted({name for table in tables if column in table for name in table[column].unique()})
    return {_ALL: f"All {column}s"} | {name: name for name in names}


def _day_choices(state: State) -> dict[str, tuple[str, dict[str, str]]]:
    weather = state.data.tables.get("weather", ())
    usual = {_ALL: "As usual for the month"}
    choices = {
        "month": ("Month", {str(month): calendar.month_name[month] for month in range(1, 13)}),
        "day_type": ("Day", {"weekend": "Weekend or holiday", "weekday": "Weekday"}),
        "ramp": ("Ramp", _names(state, "ramp")),
    }
    if "wind_speed" in weather:
        choices["wind_speed"] = ("Wind speed", usual | {speed: f"{speed} knots" for speed in WIND_SPEEDS})
    if "wind_direction" in weather:
        choices["wind_direction"] = ("Wind direction", usual | {way: words.capital(way) for way in WIND_DIRECTIONS})
    return choices


def _day(state: State, fit: EffortFit, region: str | None) -> KeyFigure:
    given = {name: state.choice(name, options) for name, (_, options) in _day_choices(state).items()}
    chosen: dict[str, Any] = {name: None if value == _ALL else value for name, value in given.items()}
    chosen |= {"month": int(given["month"]), "region": None if chosen["ramp"] else region}
    label = (
        f"Boats on a {calendar.month_name[chosen['month']]} "
        f"{'weekday' if given['day_type'] == 'weekday' else 'weekend day'}"
    )
    try:
        day = effort.expected_boats(fit, **chosen)
    except InputError as error:
        return KeyFigure(label, words.UNKNOWN, error.problems[0].message)
    spread = words.span(day.single_day.low, day.single_day.high, words.whole)
    return KeyFigure(
        label, words.amount(day.expected.estimate), f"{words.plural(day.ramps, 'ramp')}; 9 days in 10: {spread}"
    )


def _counts(state: State, fit: EffortFit, regions: list[str]) -> list[Any]:
    region = regions[0] if len(regions) == 1 and fit.yearly["region"].nunique() > 1 else None
    survey = remember(("effort survey", state.data.fingerprint), lambda: effort_input(state.data))
    parts = ("raw counts", state.data.fingerprint, fit.model, region)
    table = remember(parts, lambda: effort.raw_counts(survey, fit.model, region))
    unit = f"{'Boats' if fit.model == 'camera' else 'Fishing boats'} {'an hour' if fit.hourly else 'a day'}"
    return [*counts.raw(table, unit, region), *counts.population(survey, regions)]


def _detail(state: State, tab: str, fit: EffortFit, regions: list[str]) -> tuple[list[Any], Arrangement]:
    whole = state.choice("span", _SPANS) == "all"
    parts: list[Any]
    if tab == "index":
        monthly = state.choice("step", _STEPS) == "monthly"
        parts = [indices.index(fit, region, monthly=monthly, whole=whole) for region in regions]
        return parts, "grid" if len(parts) > 3 else "stack" if monthly and len(parts) > 1 else "row"
    if tab == "effects":
        return effects.small_multiples(fit), "grid"
    if tab == "counts":
        return _counts(state, fit, regions), "grid"
    if tab == "season":
        return [indices.season(fit, regions)], "row"
    if tab == "coverage":
        return [checks.coverage(fit)], "row"
    if tab == "checks":
        return checks.diagnostics(fit), "grid"
    if len(_models(state)) < 2:
        return [
            blocks.message("To set the two indices side by side, add both a counts table and a camera table.")
        ], "row"
    both = effort.side_by_side(_fit(state, "interview"), _fit(state, "camera"))
    parts = [indices.compared(both, region, whole=whole) for region in regions if region in set(both["region"])]
    return parts or [blocks.message("No region shown has both ramp counts and a camera.")], "grid" if len(
        parts
    ) > 3 else "row"


def _links(state: State, fit: EffortFit) -> list[Any]:
    links = []
    if len(fit.month_shares) == 12:
        shares = " ".join(f"{fit.month_shares[month].estimate:.4f}" for month in range(1, 13))
        query = handed_over(state, "the effort model", "limits", month_shares=shares)
        links.append(
            controls.hand_over(
                "Use the months on the Options page", "/compare", query, "Sets what closing each month would save."
            )
        )
    if fit.overall_trend:
        query = handed_over(state, "the effort model", "stock", trip_trend=fit.overall_trend.yearly_change.estimate)
        links.append(
            controls.hand_over(
                "Use the trend on the Stock page",
                "/stock",
                query | {"by": "rule"},
                "Sets how trips change under a rule.",
            )
        )
    return links


def view(state: State, tab: str) -> View:
    fit = _fit(state, state.choice("model", _models(state)))
    known = list(fit.yearly["region"].unique())
    chosen = state.choice("region", [_ALL, *known])
    region = None if chosen == _ALL else chosen
    trend = fit.trends.get(region) if region else fit.overall_trend
    try:
        parts, arrangement = _detail(state, tab, fit, [region] if region else known[:_MOST_REGIONS_SHOWN])
    except BaglimitError as error:
        parts, arrangement = blocks.in_place_of_tab(error), "row"
    figures = []
    if trend:
        years = f"{trend.first_year} to {trend.last_year}"
        figures = [
            KeyFigure.of("Trend, each year", trend.yearly_change, words.change),
            KeyFigure.of(f"Trend line, {years}", trend.total_change, words.change),
            KeyFigure(
                f"Index, {years}", words.change(indices.index_change(fit, trend, region)), "those two years alone"
            ),
        ]
    hidden = not region and len(known) > _MOST_REGIONS_SHOWN
    return View(
        indices.sentence(trend, region),
        [*figures, _day(state, fit, region)],
        parts,
        arrangement,
        caution=f"The first {_MOST_REGIONS_SHOWN} regions are drawn. Choose any other from the list." if hidden else "",
        remark=indices.per_person(trend),
        warnings=fit.warnings,
        facts=[f"The index is of {fit.counted}, from the {fit.model} model."],
        links=_links(state, fit),
        measures={"Change in trips a year (%)": words.three(trend.yearly_change, 100)} if trend else {},
    )


def sidebar(state: State) -> list[Any]:
    models, regions = _models(state), _names(state, "region")
    day = [controls.select(state, name, label, options) for name, (label, options) in _day_choices(state).items()]
    note = html.Small("The boats to expect are the last figure above the charts.", className="aside")
    return [
        *([controls.select(state, "model", "Counted by", models)] if len(models) > 1 else []),
        *([controls.select(state, "region", "Region", regions)] if len(regions) > 2 else []),
        controls.folded("Boats on a day like this", [*day, note]),
        controls.folded("Assumptions", [controls.assumption(state, name, slider=False) for name in _ASSUMPTIONS]),
    ]


def toolbar(state: State) -> list[Any]:
    return [
        controls.on_tabs(["index"], [controls.segments(state, "step", "Step", _STEPS)]),
        controls.on_tabs(["index", "cameras"], [controls.segments(state, "span", "Years shown", _SPANS)]),
    ]


_ASSUMPTIONS = ("year_start_month", "reference_year", "latitude")

PAGE = Page(
    name="effort",
    path="/effort",
    title="Effort", order=60, menu="Surveys",
    method="effort",
    tabs={"index": "Index", "effects": "What drives it", "season": "Seasons", "cameras": "Ramps and cameras",
          "counts": "Raw counts", "coverage": "Coverage", "checks": "Checks"},
    controls=sidebar,
    toolbar=toolbar,
    view=view,
    assumptions=_ASSUMPTIONS,
)  # fmt: skip
