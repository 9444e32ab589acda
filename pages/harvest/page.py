"""Puts the Harvest survey page together."""

from typing import Any

from dash import html

from baglimit.components.reports import words
from baglimit.components.reports.harvest import checks, fieldwork, planner, profiles, totals
from baglimit.components.reports.harvest.measures import Shown
from baglimit.components.reports.view import Arrangement, KeyFigure, View
from baglimit.components.store import jobs
from baglimit.components.store.cache import remember
from baglimit.components.ui import blocks, controls
from baglimit.components.ui.links import handed_over
from baglimit.components.ui.page import Page
from baglimit.components.ui.state import State
from baglimit.engine import InputError, harvest
from baglimit.engine.data import harvest_input
from baglimit.engine.harvest import Harvest, Profile, Survey
from baglimit.engine.harvest.survey import number_key

from . import plan_settings

_ALL = "All"
_ARRANGEMENTS: dict[str, Arrangement] = {"checks": "stack", "imputed": "stack", "profiles": "pairs"}


def _survey(state: State) -> Survey:
    return remember(("survey", state.data.fingerprint), lambda: harvest_input(state.data))


def _measures(survey: Survey) -> dict[str, str]:
    """Each species' weight comes before its number, and effort comes last."""
    order = [*survey.species, None]
    ordered = sorted(survey.measures.values(), key=lambda each: (order.index(each.species), each.unit != "kg"))
    return {each.key: each.label for each in ordered}


def _profile_choices(survey: Survey) -> dict[str, tuple[str, dict[str, str]]]:
    strata = {f"stratum-{i}": f"Mean day: {survey.stratum_name(i)}" for i in range(len(survey.strata))}
    dates = {date: date for date in survey.days["date"].map(words.day)}
    return {
        "day": ("Day", {_ALL: "The mean day", **strata, **dates}),
        "area": ("Area", {_ALL: "All areas"} | {area: area for area in survey.areas}),
    }


def _profile(state: State, survey: Survey, species: str | None) -> tuple[Profile, str]:
    choices = _profile_choices(survey)
    day, area = (state.choice(name, options) for name, (_, options) in choices.items())
    chosen: dict[str, Any] = {"area": None if area == _ALL else area, "species": species}

    def compute() -> Profile:
        if day[0].isdigit():
            return harvest.day_profile(survey, day, **chosen)
        stratum = {} if day == _ALL else survey.strata.loc[int(day.partition("-")[2]), ["season", "day_type"]]
        return harvest.mean_profile(survey, **chosen, **stratum)

    subject = choices["day"][1][day].lower().replace(":", ",") + ("" if area == _ALL else f", {area}")
    return remember(("profile", state.data.fingerprint, day, area, species), compute), subject


def _key_figures(shown: Shown) -> list[KeyFigure]:
    found, total = shown.harvest, shown.total
    figures = [
        KeyFigure.of(words.capital(shown.species or shown.label), total, shown.write),
        KeyFigure("CV", words.tenths(total.cv), "standard error ÷ estimate"),
    ]
    others = [number_key(shown.species)] if shown.species else []
    for key in [*others, "fisher_trips" if "fisher_trips" in found.totals else "boats"]:
        if key != shown.key:
            label = "Fish kept" if key in others else found.measures[key].label
            figures.append(KeyFigure.of(label, found.totals[key], words.count))
    figures.append(KeyFigure("Rests on imputed values", words.percent(found.imputed_share[shown.key]), "of the total"))
    if (truth := found.truth.get(shown.key)) is not None:
        inside = "inside" if total.low <= truth <= total.high else "outside"
        figures.append(KeyFigure("The simulation's truth", shown.write(truth), f"{inside} the interval"))
    return figures


def _links(state: State, found: Harvest, species: str | None) -> list[Any]:
    species = species or next(iter(found.species))
    kept, trips = found.species[species].number, found.totals.get("fisher_trips")
    if not kept.cv:
        return []
    if "strata" not in state.data.tables:
        return [html.Small("To use this harvest on the Limits page, add a strata table, so that it covers a year.")]
    # Adjustments add fish but no trips, so the trips grow with them, to keep the survey's own catch per trip.
    added = kept.estimate / (found.unadjusted[number_key(species)].estimate or kept.estimate)
    values = {"harvest_number": kept.estimate, "harvest_cv": kept.cv}
    values |= {"trips": added * trips.estimate, "trips_cv": trips.cv} if trips and trips.cv else {}
    note = (
        f"Sets the {species} kept a year{' and the trips' if 'trips' in values else ''}, with the CV. The survey "
        "should cover a whole year."
    )
    if "trips" in values and added > 1.0005:
        note += f" The trips are raised by {words.tenths(added - 1)}, to go with the fish that the adjustments add."
    return [
        controls.hand_over(
            "Use this harvest on the Limits page",
            "/",
            handed_over(state, "the harvest survey", "limits", **values),
            note,
        )
    ]


def _bias_checks(found: dict[str, harvest.Check], cameras: harvest.CameraIndex) -> list[Any]:
    findings = [blocks.item(check.title, check.finding, []) for check in found.values()]
    findings.append(blocks.item("Could cameras stand in for the flights?", cameras.finding, []))
    return [blocks.message(html.Ul(findings, className="items findings")), *checks.tables_and_charts(found, cameras)]


def view(state: State, tab: str) -> View:
    survey = _survey(state)
    found = jobs.result("The harvest estimate", (state.data.fingerprint,), harvest.estimate_harvest, lambda: (survey,))
    shown = Shown(found, state.choice("measure", _measures(survey)), state.pounds)
    sentence, warnings = shown.sentence, list(found.warnings)
    remark = totals.reconciliation(shown)
    arrangement: Arrangement = _ARRANGEMENTS.get(tab, "row")
    parts: list[Any]
    try:
        if tab == "profiles":
            profile, subject = _profile(state, survey, shown.species)
            parts, warnings = profiles.charts(profile, subject), [*profile.warnings, *warnings]
        elif tab == "checks":
            parts = _bias_checks(harvest.bias_checks(survey), harvest.camera_index(survey, found, measure=shown.key))
        elif tab == "planner":
            own, best = plan_settings.plans(state, survey, shown)
            sentence, warnings = planner.sentence(own, best), [*own.warnings, *warnings]
            remark = " ".join(warning for warning in best.warnings if warning not in own.warnings)
            parts = [planner.curve(shown, own, best, plan_settings.least_days(state)), planner.table(own, best)]
        elif tab == "seasons":
            parts = [*totals.season_bootstraps(shown), totals.bootstrap(shown)]
            arrangement = "grid" if len(parts) > 3 else "row"
        elif tab == "flights":
            flown = remember(("flights", state.data.fingerprint), lambda: harvest.aerial_counts(survey))
            parts = [fieldwork.counts(flown), fieldwork.regressions(flown)]
        elif tab == "ramps":
            parts = [fieldwork.ramps(survey, harvest.ramp_summary(survey))]
        elif tab == "imputed":
            parts = totals.imputed(shown)
        else:
            makers = {"strata": (totals.strata_chart, totals.bootstrap), "table": (totals.strata_table,),
                      "steps": (totals.steps,), "days": (totals.days,)}  # fmt: skip
            parts = [make(shown) for make in makers[tab]]
    except InputError as error:
        parts = blocks.in_place_of_tab(error)
    return View(
        sentence,
        _key_figures(shown),
        parts,
        arrangement,
        remark=remark,
        warnings=warnings,
        facts=[remark] if remark else [],
        links=_links(state, found, shown.species),
        short_name=shown.label,
        measures={shown.label: words.three(shown.total, 1 / shown.per_unit)},
    )


def sidebar(state: State) -> list[Any]:
    survey = _survey(state)
    days = [controls.select(state, name, label, options) for name, (label, options) in _profile_choices(survey).items()]
    return [
        controls.select(state, "measure", "Show", _measures(survey)),
        controls.on_tabs(["profiles"], days),
        controls.on_tabs(["planner"], plan_settings.sliders(state, survey)),
    ]


PAGE = Page(
    name="harvest",
    path="/harvest",
    title="Harvest survey", order=62, menu="Surveys",
    method="harvest",
    tabs={"strata": "Strata", "table": "Table", "steps": "Steps", "seasons": "Seasons", "flights": "Flights",
          "ramps": "Ramps", "profiles": "Hours", "days": "Days", "imputed": "Imputed", "checks": "Checks",
          "planner": "Next survey"},
    controls=sidebar,
    toolbar=lambda state: [controls.weights(state)],
    view=view,
)  # fmt: skip
