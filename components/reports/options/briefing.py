"""What the briefing on a decision says."""

import shlex
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import pandas as pd

from baglimit.components.reports import words
from baglimit.components.reports.limits import sureness
from baglimit.components.reports.paper import Paper, Section, provenance_rows
from baglimit.components.reports.view import Chart, Table
from baglimit.components.store.scenarios import Scenario
from baglimit.engine import ConvergenceError, DataSet, InputError
from baglimit.engine.caveats import by_rank
from baglimit.engine.data.inputs.accepted import has_stock
from baglimit.engine.data.inputs.derived import origin, worked_out
from baglimit.engine.data.methods import METHODS
from baglimit.engine.data.schema import SETTINGS
from baglimit.engine.data.settings import setting_text
from baglimit.engine.limits import Rule
from baglimit.engine.options import Option
from baglimit.engine.options.monte_carlo import NAMES
from baglimit.engine.options.study import assumed, unused

from . import comparison, figures, uncertainty
from .choice import Choice
from .decision import Decision, SearchRequest

_OPTIONS_SHOWN, _OPTIONS_PROJECTED = 10, 3
_FLAGS = {"effort": "--effort", "catch_rate": "--catch-rate", "noncompliance": "--noncompliance", "stock": "--stock"}
_OTHER_FLAGS = ("large_size", "large_limit", "boat_limit")


@dataclass(frozen=True, eq=False)
class BriefingRequest:
    """What a briefing is made from, besides its decision."""

    data: DataSet
    original: DataSet
    """The data set without the user's assumptions."""
    changes: Sequence[str]
    stock_year: str | None
    project: Callable[[list[Option]], tuple[str, list[Chart | Table], list[str]]]
    """A paragraph, figures and warnings on where some options take the stock."""


class Briefing(Paper):
    @classmethod
    def of(cls, request: BriefingRequest, choice: Choice, compared: Sequence[Scenario], link: str = "") -> "Briefing":
        decision, option, about = choice.decision, choice.option, f"These are for {choice.label}, {choice.name}."
        warnings = [*choice.warnings, *request.data.warnings]
        listed: list[Chart | Table] = [
            _options(choice),
            figures.target_map(choice),
            *[figures.trade_off(choice)] * (len(decision.listed) > 1),
        ]
        of_map, sure = choice.map_intervals() if decision.intervals else None, []
        try:
            if of_map is not None:
                sure += [
                    uncertainty.ranges(choice),
                    uncertainty.chance_map(choice, of_map),
                    uncertainty.sources(choice),
                ]
            sure.append(uncertainty.tornado(choice))
        except InputError as error:
            warnings.append(str(error))
        sections: list[Section] = [
            ("The options", decision.remark, listed),
            ("How sure it is", decision.basis, sure),
            ("Whom it affects", about, figures.affected(choice)),
        ]
        if has_stock(request.data):
            try:
                shown = list(dict.fromkeys([option, *decision.listed[:_OPTIONS_PROJECTED]]))
                text, parts, stock_warnings = request.project(shown)
                sections.append(("The stock", text, parts))
                warnings += stock_warnings
            except (InputError, ConvergenceError) as error:
                warnings.append(f"The stock is not projected. {error}")
        if compared:
            warnings += comparison.warnings(compared)
            sections.append(("Saved scenarios", comparison.sources(compared), comparison.side_by_side(compared)[:3]))
        recipe = {
            **provenance_rows(request.original),
            "Draws": f"{decision.question.draws:,}, from the seed {decision.question.seed}",
            "Command": _command(request, choice),
            **({"Link": link} if link else {}),
        }
        warnings = by_rank(words.labelled(warning) for warning in warnings if warning != decision.basis)
        assumptions, chances = _assumptions(request, decision), choice.chances(of_map)
        return cls(
            request.data, "bag and size limits", _question(decision), choice.sentence, chances, choice.key_figures,
            sections, choice.cell, assumptions, request.changes, warnings, recipe,
        )  # fmt: skip


def _question(decision: Decision) -> str:
    current = decision.name(Option(decision.conditions.study.fishery.current))
    return (
        f"Which rules {decision.aim}? Under the current rule, {current}, that is "
        f"{decision.quantity(decision.search.line.now)}{decision.quantity.period}."
    )


def _options(choice: Choice) -> Table:
    table, decision = figures.table(choice, _OPTIONS_SHOWN), choice.decision
    shown, rows = table.shown, decision.rows.loc[table.shown.index]
    if decision.intervals:
        spans = [sureness.span(row.change_low, row.change_high) or words.UNKNOWN for row in rows.itertuples()]
        shown.insert(2, "Its 90% interval", spans)
    return table


def _assumptions(request: BriefingRequest, decision: Decision) -> pd.DataFrame:
    """Every setting that the limits model used, whether given, fitted or taken by default."""
    data, method, fishery = request.data, METHODS["limits"], decision.conditions.study.fishery
    used = assumed(fishery) | worked_out(data, fishery) | {"smallest_size": fishery.anglers.smallest_size}
    idle = {"small_fish_size", *unused(fishery), *(["party_size"] if fishery.anglers.party_size == 1 else [])}
    rows = []
    for name in dict.fromkeys([*method.settings, *method.more_settings]):
        setting, value = SETTINGS[name], used.get(name, data.setting(name))
        source = data.sources.get(name) or "Not stated" if name in data.settings else words.capital(origin(data, name))
        if (value is not None or name in data.settings) and name not in idle:
            rows.append((setting.label, words.setting_value(setting, value, data.setting("length_unit")), source))
    spreads = decision.conditions.study.spreads
    rows += [
        (f"Range of {NAMES[name]}", words.span(low, high, words.percent), "Not measured, so drawn evenly")
        for name, (low, high) in spreads.unmeasured.items()
        if name not in idle
    ]
    low, high = spreads.years.quantiles([0.05, 0.95]) - 1
    usual_years = words.span(low, high, words.whole_change)
    rows.append(("90% range of a year, against an average one", usual_years, words.capital(spreads.years.basis)))
    return pd.DataFrame(rows, columns=["Assumption", "Value", "Source"])


def _values(limits: Sequence[float | None]) -> str:
    return ",".join(setting_text(limit) for limit in limits)


def _search_flags(question: SearchRequest) -> dict[str, str]:
    bounds, usual = question.bounds, question.other_limits or Rule()
    slots = [each.protected for each in question.extra_limits if each.protected != usual.protected]
    large = [each.large_size for each in question.extra_limits if each.protected == usual.protected]
    flags = {
        "--least-bag-limit": bounds.least_bag_limit or None,
        "--lowest-min-size": bounds.lowest_min_size,
        "--highest-min-size": bounds.highest_min_size,
        "--open": _values(bounds.open_months) or None,
        "--chance": bounds.least_chance or None,
        "--try-slots": ",".join(":".join(map(setting_text, slot)) for slot in slots if slot) or None,
        "--try-large": _values(large) or None,
    }
    if own := question.own_rule:
        flags["--also"] = _values([own.rule.bag_limit, own.rule.min_size, own.rule.max_size, *own.closed_months])
    return {flag: setting_text(value) for flag, value in flags.items() if value is not None}


def _command(request: BriefingRequest, choice: Choice) -> str:
    decision = choice.decision
    question, scenario, target = decision.question, decision.conditions.scenario, decision.question.target
    amounts = {"--change": target.change and 100 * target.change, "--kg": target.weight_kg, "--fish": target.number}
    flags = {flag: setting_text(amount) for flag, amount in amounts.items() if amount is not None}
    flags |= {"--in": target.measure} if target.measure else {}
    if (others := question.other_limits) and others != decision.conditions.study.fishery.current.other_limits:
        flags["--protected"] = ":".join(map(setting_text, others.protected or [None]))
        flags |= {f"--{name.replace('_', '-')}": setting_text(getattr(others, name)) for name in _OTHER_FLAGS}
    flags |= {"--bag-limits": _values(question.bag_limits), "--min-sizes": _values(question.min_sizes)}
    flags |= {"--max-sizes": _values(question.max_sizes), "--of": target.of, "--rank": question.rank_by}
    flags |= {"--closure": str(question.longest_closure), "--option": str(choice.row["rank"])}
    flags |= _search_flags(question)
    flags |= {"--draws": str(question.draws), "--seed": str(question.seed)}
    flags |= {
        flag: setting_text(value)
        for name, flag in _FLAGS.items()
        if (value := getattr(scenario, name)) not in (None, 1)
    }
    if scenario.noncompliance == 1:
        flags["--noncompliance"] = "1"
    if request.stock_year:
        flags["--stock-year"] = request.stock_year
    changed = [
        name
        for name, value in request.data.settings.items()
        if value != request.original.setting(name) or request.data.sources.get(name) == "Set by you"
    ]
    sets = [f"--set={name}={setting_text(request.data.setting(name))}" for name in changed]
    return shlex.join(["baglimit", "report", "DATA", *(f"{flag}={value}" for flag, value in flags.items()), *sets])
