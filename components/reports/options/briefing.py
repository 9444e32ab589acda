"""What the briefing on a decision, or on one rule, says."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise

from baglimit.components.reports import words
from baglimit.components.reports.by_rule import resolve
from baglimit.components.reports.limits import answer, catch_figures, maps, sureness
from baglimit.components.reports.paper import closing
from baglimit.components.reports.paper.closing import CLOSING, Assumption, Flag
from baglimit.components.reports.paper.model import Paper, PaperRequest, Section
from baglimit.components.reports.view import Chart, KeyFigure, Table
from baglimit.components.store.scenarios import SavedScenario
from baglimit.engine import ConvergenceError, DataSet, InputError
from baglimit.engine.caveats import by_rank
from baglimit.engine.data.inputs.accepted import has_stock
from baglimit.engine.data.inputs.derived import worked_out
from baglimit.engine.data.methods import METHODS
from baglimit.engine.data.settings import setting_text
from baglimit.engine.limits import Rule
from baglimit.engine.options import Intervals, Option
from baglimit.engine.options.monte_carlo import NAMES
from baglimit.engine.options.study import assumed, unused

from . import comparison, figures, uncertainty
from .choice import Choice
from .decision import Decision, SearchRequest

SECTIONS = {
    "options": "The options",
    "rule": "What the rule does",
    "certainty": "How sure it is",
    "anglers": "Whom it affects",
    "stock": "The stock",
    "scenarios": "Saved scenarios",
    **CLOSING,
}
Projector = Callable[[list[Option]], tuple[str, list[Chart | Table], list[str]]]
"""Gives a paragraph, figures and warnings on where some options take the stock."""

_OPTIONS_SHOWN, _OPTIONS_PROJECTED = 10, 3
_SCENARIO_FLAGS = ("effort", "catch_rate", "stock")
_OTHER_FLAGS = ("large_size", "large_limit", "boat_limit")


def offered(data: DataSet, choice: Choice, compared: Sequence[SavedScenario]) -> dict[str, str]:
    """The sections that have something to say, by name."""
    has_target = choice.decision.question.has_target
    applies = {
        "options": has_target,
        "rule": not has_target,
        "anglers": bool(figures.affected(choice)),
        "stock": has_stock(data),
        "scenarios": bool(compared),
    }
    return {name: heading for name, heading in SECTIONS.items() if applies.get(name, True)}


def briefing(
    request: PaperRequest, choice: Choice, project: Projector, compared: Sequence[SavedScenario] = (),
    current: Sequence[comparison.CurrentRule] = (), stock_year: str | None = None,
) -> Paper:  # fmt: skip
    decision, question = choice.decision, choice.decision.question
    ticked = request.outline.among(offered(request.data, choice, compared))
    warnings, found = [*choice.warnings, *request.data.warnings], {}

    def add(name: str, text: str, parts: Sequence[Chart | Table]) -> None:
        found[name] = Section(ticked[name], text, parts)

    # The stock comes first, since nothing else is worth doing while its fit is unfinished.
    if "stock" in ticked:
        try:
            others = decision.listed[:_OPTIONS_PROJECTED] if question.has_target else ()
            text, parts, stock_warnings = project(list(dict.fromkeys([choice.option, *others])))
            add("stock", text, parts)
            warnings += stock_warnings
        except (InputError, ConvergenceError) as error:
            warnings.append(f"The stock is not projected. {error}")
    of_map = choice.map_intervals() if decision.intervals else None
    if "options" in ticked:
        trade_off = [figures.trade_off(choice)] if len(decision.listed) > 1 else []
        add("options", decision.remark, [_options(choice), figures.target_map(choice), *trade_off])
    if "rule" in ticked:
        harvest = maps.harvest_map(choice.results, "change")
        add("rule", "", [harvest, *catch_figures.lengths_and_bags(choice.results)])
    if "certainty" in ticked:
        add("certainty", decision.basis, _certainty(choice, of_map, warnings))
        warnings = [warning for warning in warnings if warning != decision.basis]
    if "anglers" in ticked:
        share = choice.row["trips_affected_share"]
        trips = f"{words.share_of_trips(share)} of trips" if share > 1e-6 else "no trip"
        add("anglers", f"Under {choice.name}, {trips} would {figures.how_affected(choice)}.", figures.affected(choice))
    if "scenarios" in ticked:
        add("scenarios", comparison.sources(compared), comparison.side_by_side(compared, current)[:3])
        warnings += comparison.warnings(compared)
    warnings = by_rank(map(words.in_print, warnings))
    recipe = closing.recipe(request, "report", _flags(choice, stock_year), question.draws, question.seed)
    sections = [found[name] for name in ticked if name in found]
    sections += closing.closing_sections(ticked, _assumptions(request.data, decision), warnings, recipe)
    opening = _on_the_target(choice, of_map) if question.has_target else _on_the_rule(choice, of_map)
    subject = "bag and size limits" if choice.results.fishery.classes.are_measured else "bag limits"
    return Paper(request, subject, *opening, warnings, sections, choice.cell)


def _now(decision: Decision) -> tuple[str, str]:
    current, shown = decision.name(Option(decision.conditions.study.fishery.current)), decision.quantity
    return current, shown(decision.search.line.now) + shown.period


def _on_the_target(choice: Choice, of_map: Intervals | None) -> tuple[str, str, str, Sequence[KeyFigure]]:
    """The question, the answer, how sure it is, and the key figures."""
    current, amount = _now(choice.decision)
    question = f"Which rules {choice.decision.aim}? The current rule, {current}, gives {amount}."
    return question, choice.sentence, choice.chances(of_map), choice.key_figures


def _on_the_rule(choice: Choice, of_map: Intervals | None) -> tuple[str, str, str, Sequence[KeyFigure]]:
    """The same, as the Limits page has them."""
    (current, amount), results, cell = _now(choice.decision), choice.results, choice.cell
    question = f"What would {choice.name} do? Under the current rule, {current}, the harvest is {amount}."
    if choice.name == current:
        question = f"What is the harvest under the current rule, {current}?"
    sure = answer.how_sure(results, replace(of_map, chance=None, chance_next_year=None)).at(cell) if of_map else ""
    key_figures = answer.with_intervals(answer.key_figures(results, {}), results, of_map)
    shown = [KeyFigure(**resolve(vars(each), cell)) for each in key_figures]
    return question, answer.sentence(results).at(cell), sure, shown


def _certainty(choice: Choice, of_map: Intervals | None, warnings: list[str]) -> list[Chart]:
    """What cannot be worked out is added to the warnings."""
    charts = []
    try:
        if of_map is not None and choice.decision.question.has_target:
            charts += [uncertainty.ranges(choice), uncertainty.chance_map(choice, of_map)]
        if of_map is not None:
            charts.append(uncertainty.sources(choice))
        tornado = uncertainty.tornado(choice)
        charts += [tornado] * bool(len(tornado.figure["data"][0]["x"]))
    except InputError as error:
        warnings.append(str(error))
    return charts


def _options(choice: Choice) -> Table:
    table, decision = figures.table(choice, _OPTIONS_SHOWN), choice.decision
    shown, rows = table.shown, decision.rows.loc[table.shown.index]
    shown["Rule"] = shown["Rule"].str.replace(" (yours)", "")
    shown.loc[choice.place, "Rule"] += " (chosen)" * (len(shown) > 1)
    if decision.intervals:
        spans = [sureness.span(row.change_low, row.change_high) or words.UNKNOWN for row in rows.itertuples()]
        shown.insert(2, "Its 90% interval", spans)
    return table


def _assumptions(data: DataSet, decision: Decision) -> list[Assumption]:
    """Every setting that the limits model used, whether given, fitted or taken by default."""
    method, fishery = METHODS["limits"], decision.conditions.study.fishery
    used = assumed(fishery) | worked_out(data, fishery) | {"smallest_size": fishery.anglers.smallest_size}
    idle = {"small_fish_size", *unused(fishery), *(["party_size"] if fishery.anglers.party_size == 1 else [])}
    idle |= set() if fishery.classes.are_measured else {"length_unit"}
    idle |= set() if any(option.closed_months for option in decision.listed) else {"moved_trip_share"}
    values = {name: used.get(name, data.setting(name)) for name in (*method.settings, *method.more_settings)}
    rows = [
        closing.assumption(data, name, value)
        for name, value in values.items()
        if (value is not None or name in data.settings) and name not in idle
    ]
    spreads = decision.conditions.study.spreads
    rows += [
        (f"Range of {NAMES[name]}", words.span(low, high, words.percent), "Not measured, so drawn evenly")
        for name, (low, high) in spreads.unmeasured.items()
        if name not in idle and low != high
    ]
    low, high = spreads.years.quantiles([0.05, 0.95]) - 1
    usual_years = words.span(low, high, words.whole_change)
    rows.append(("90% range of a year, against an average one", usual_years, words.capital(spreads.years.basis)))
    return rows


def _values(limits: Sequence[float | None]) -> str:
    """As a flag takes them, with an even run as FIRST:LAST:STEP."""
    numbers = [limit for limit in limits if limit is not None]
    steps = {round(after - before, 6) for before, after in pairwise(numbers)}
    if len(numbers) > 3 and len(steps) == 1:
        return ":".join(map(setting_text, [numbers[0], numbers[-1], *steps])) + ",none" * (None in limits)
    return ",".join(map(setting_text, limits))


def _rule(option: Option) -> str:
    rule = option.rule
    return ",".join(map(setting_text, [rule.bag_limit, rule.min_size, rule.max_size, *option.closed_months]))


def _search_flags(question: SearchRequest) -> dict[str, Flag]:
    bounds, usual = question.bounds, question.other_limits or Rule()
    slots = [each.protected for each in question.extra_limits if each.protected != usual.protected]
    large = [each.large_size for each in question.extra_limits if each.protected == usual.protected]
    return closing.target_flags(question.target) | {
        "--bag-limits": _values(question.bag_limits),
        "--min-sizes": _values(question.min_sizes),
        "--max-sizes": _values(question.max_sizes),
        "--rank": question.rank_by,
        "--closure": question.longest_closure or None,
        "--least-bag-limit": bounds.least_bag_limit or None,
        "--lowest-min-size": bounds.lowest_min_size,
        "--highest-min-size": bounds.highest_min_size,
        "--open": ",".join(map(str, bounds.open_months)) or None,
        "--chance": bounds.least_chance or None,
        "--try-slots": ",".join(":".join(map(setting_text, slot)) for slot in slots if slot) or None,
        "--try-large": _values(large) or None,
        "--also": _rule(question.own_rule) if question.own_rule else None,
    }


def _flags(choice: Choice, stock_year: str | None) -> dict[str, Flag]:
    decision = choice.decision
    question, scenario = decision.question, decision.conditions.scenario
    flags: dict[str, Flag] = {"--rule": _rule(choice.option), "--in": question.target.measure}
    if question.has_target:
        flags = _search_flags(question) | {"--option": str(choice.row["rank"])}
    if (others := question.other_limits) and others != decision.conditions.study.fishery.current.other_limits:
        flags["--protected"] = ":".join(map(setting_text, others.protected or [None]))
        flags |= {_flag(name): setting_text(getattr(others, name)) for name in _OTHER_FLAGS}
    flags |= {_flag(name): value for name in _SCENARIO_FLAGS if (value := getattr(scenario, name)) != 1}
    pounds = decision.weight.name == "lb" and decision.conditions.study.fishery.classes.are_weighed
    return flags | {"--noncompliance": scenario.noncompliance, "--stock-year": stock_year or None, "--pounds": pounds}


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"
