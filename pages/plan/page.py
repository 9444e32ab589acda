"""Puts the Plan page together."""

from dataclasses import replace
from typing import Any

from dash import html

from baglimit.components.reports import words
from baglimit.components.reports.plan import maps
from baglimit.components.reports.plan import quota as quota_report
from baglimit.components.reports.plan.answer import PlanAnswer
from baglimit.components.reports.plan.burden import Burden
from baglimit.components.reports.view import View
from baglimit.components.store.cache import remember
from baglimit.components.ui import blocks, controls, forms
from baglimit.components.ui import limits_settings as shared
from baglimit.components.ui.links import address
from baglimit.components.ui.page import Page
from baglimit.components.ui.rule_projection import plan_query
from baglimit.components.ui.state import State
from baglimit.engine import BaglimitError, InputError
from baglimit.engine import plan as engine_plan
from baglimit.engine.data.inputs.accepted import has_stock
from baglimit.engine.data.species import for_every_species
from baglimit.engine.plan import PlanIntervals, Sharing

from . import editor, fields, settings
from .routes import ROUTES

_AS_NOW = "These are today's rules. Change a row, or share the target in one click."


def _intervals(state: State, answer: PlanAnswer) -> tuple[PlanIntervals | None, list[str]]:
    """They follow the plain answer."""
    request = answer.request

    def compute() -> PlanIntervals | InputError:
        try:
            return engine_plan.intervals(request.fishery, request.plan, request.target, **request.drawing)
        except InputError as error:
            return error

    found = state.deferred(("plan intervals", state.data.fingerprint, *request.key), compute)
    return (None, [f"There are no intervals. {found}"]) if isinstance(found, InputError) else (found, [])


def _with_map(view: View, found: maps.PlanMap | None, answer: PlanAnswer) -> View:
    if found is None:
        return view
    groups = [group for group in answer.fishery.groups if group.name in found.groups]
    sets = {fields.field_of(group): [group.current.rule.bag_limit, group.current.rule.min_size] for group in groups}
    axes = found.rules.axes | {"groups": sets}
    return replace(view, blocks=[*view.blocks, found.chart], axes=axes, cell=found.cell)


def _plan_tab(state: State, view: View, answer: PlanAnswer, sure: PlanIntervals | None) -> View:
    groups = {group.name: group for group in answer.fishery.groups}
    largest = str(answer.outcome.groups["current_harvest_number"].idxmax())
    chosen = groups.get(state.query.get("group", ""), groups[largest])
    view = replace(view, blocks=[editor.table(state, answer, chosen)], slots=editor.slots(answer))
    if chosen.study is None:
        text = f"No recorded party of {chosen.name} kept a fish, so no limit changes its harvest and it has no map."
        return replace(view, blocks=[*view.blocks, blocks.message(text)])
    return _with_map(view, maps.group_map(answer, chosen), answer)


def _ways_tab(state: State, view: View, answer: PlanAnswer, sure: PlanIntervals | None) -> View:
    def compute() -> tuple[dict[str, Sharing], list[str]]:
        warnings: list[str] = []
        return answer.request.shared_every_way(warnings), warnings

    sharings, left_out = remember(("plan sharings", state.data.fingerprint, *answer.request.key), compute)
    burden = Burden.of(answer, sharings)
    targets = [answer.targets_table(sure)] if len(answer.outcome.goals) > 1 else []
    return replace(
        view, sentence=burden.sentence, remark=burden.remark, key_figures=burden.key_figures, arrangement="report",
        blocks=[*burden.charts(), burden.table(), *targets], warnings=[*left_out, *burden.warnings, *view.warnings],
        summary=view.sentence,
    )  # fmt: skip


def _quota_tab(state: State, view: View, answer: PlanAnswer, sure: PlanIntervals | None) -> View:
    request, (given, species) = answer.request, settings.quota_of(state, answer.fishery)
    fish = quota_report.usual_quota(answer, species) if given is None else given
    arguments = request.fishery, request.plan, fish
    found = engine_plan.quota(*arguments, species=species, draws=request.draws if sure else 0, seed=request.seed)
    view = replace(
        view, sentence=quota_report.sentence(found, species), key_figures=quota_report.key_figures(found),
        remark=quota_report.remark(found), blocks=[quota_report.running_chart(found)],
        caution="No quota is set, so this one is taken from the target." * (given is None),
        warnings=[*found.warnings, *view.warnings], measures={**view.measures, "Days open": [found.days_open]},
    )  # fmt: skip
    return _with_map(view, maps.days_map(answer, found, species), answer)


def _to_stock_page(state: State, answer: PlanAnswer, name: str) -> list[Any]:
    if not has_stock(state.data):
        return []
    try:
        ratios = engine_plan.length_ratios(answer.fishery, answer.outcome.plan)
    except InputError as error:
        return [html.P(f"This plan cannot be handed to the Stock page. {error.problems[0].message}")]
    query = {"data": state.key, **plan_query(name, ratios)}
    return [controls.hand_over("Project the stock under this plan", "/stock", query, takes=shared.ASSUMPTIONS)]


def _how_to_split(state: State, answer: PlanAnswer) -> list[Any]:
    if len(answer.fishery.groups) > 1 or len(settings.splits(state.original)[0]) > 1:
        return []
    example = html.A("See an example", href=address("/plan", {"data": settings.EXAMPLE}))
    return [html.P(["To split this fishery, give its trips a region, fleet or species column. ", example, "."])]


def view(state: State, tab: str) -> View:
    state.data = for_every_species(state.data)
    answer = PlanAnswer.of(settings.request_of(state))
    sure, warnings = _intervals(state, answer)
    change = words.change(answer.outcome.total[answer.quantity.change()])
    name = f"Plan for {words.plural(len(answer.fishery.groups), 'group')}, {change}"
    found = View(
        answer.sentence,
        answer.key_figures(sure),
        remark=_AS_NOW if answer.is_as_now else answer.remark(sure),
        warnings=[*fields.unused(state, answer.fishery), *answer.outcome.warnings, *warnings],
        facts=answer.facts,
        links=[*_to_stock_page(state, answer, name), *_how_to_split(state, answer)],
        short_name=name,
        measures=answer.measures(sure),
    )
    try:
        return {"plan": _plan_tab, "ways": _ways_tab, "quota": _quota_tab}[tab](state, found, answer, sure)
    except BaglimitError as error:
        return replace(found, blocks=[*blocks.in_place_of_tab(error), answer.table()], arrangement="stack")


def toolbar(state: State) -> list[Any]:
    load = forms.upload(
        address("/plan/proposal"), "Load a plan", "button quiet with-state", endings=".csv,.xlsx,.xls,.ods"
    )
    return [
        *([controls.weights(state)] if settings.fishery_of(state).is_weighed else []),
        controls.briefing("plan/briefing"),
        controls.button("Download the plan", "button quiet", download="plan/proposal.csv"),
        load,
    ]


PAGE = Page(
    name="plan",
    path="/plan",
    title="Plan",
    order=25,
    method="plan",
    tabs={"plan": "Plan", "ways": "Who bears the cut", "quota": "Quota"},
    controls=settings.sidebar,
    toolbar=toolbar,
    view=view,
    assumptions=settings.ASSUMPTIONS,
    routes=ROUTES,
    example=settings.EXAMPLE,
    takes=settings.OF_OPTIONS,
)
