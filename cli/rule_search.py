"""`baglimit options` and `baglimit report`."""

import argparse
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from baglimit.components.reports import words, workbook
from baglimit.components.reports.export import Provenance, file_name
from baglimit.components.reports.limits.conditions import Conditions
from baglimit.components.reports.options import figures
from baglimit.components.reports.options.briefing import SECTIONS, briefing
from baglimit.components.reports.options.choice import Choice
from baglimit.components.reports.options.decision import (
    Decision,
    SearchRequest,
    usual_large_limits,
    usual_limits,
    usual_slots,
)
from baglimit.components.reports.view import Columns, Table
from baglimit.components.store import scenarios
from baglimit.engine import InputError, Problem
from baglimit.engine import options as engine_options
from baglimit.engine.caveats import critical
from baglimit.engine.data.schema import Setting
from baglimit.engine.data.schema.limits import BAG_LIMIT, LARGE_SIZE, MAX_SIZE, MIN_SIZE, SCENARIO
from baglimit.engine.data.schema.options import BOUNDS
from baglimit.engine.errors import listed, quoted, refuse
from baglimit.engine.limits import Fishery, Rule
from baglimit.engine.options import RANKINGS, Bounds, Option, Target, target_line
from baglimit.engine.options.monte_carlo import MOST_DRAWS
from baglimit.engine.options.simulation import DEFAULT_DRAWS
from baglimit.engine.results import check_draws

from . import briefings
from .limits import (
    add_range_flags,
    add_scenario_flags,
    changes_of,
    closed_months_of,
    conditions_of,
    ranges_of,
    read_months,
    read_range,
    read_slot,
    rule_of,
)
from .options import Commands, Options, add_command, add_flags, checked, flag, load, taken_path
from .output import Result, tabled, write

CHANGE = Setting(name="change", label="Change", unit="%", low=-100, high=10_000, help="")
_USUAL = "usual"
_AMOUNT = Setting(name="amount", label="Amount", low=0, high=1e15, help="")


def add_commands(commands: Commands) -> None:
    _add_flags(add_command(commands, "options", search))
    parser = add_command(commands, "report", report)
    _add_flags(parser)
    parser.add_argument("--option", type=int, default=1, metavar="N", help="the option to show; 0 is that of --also")
    about = "write on this rule, in the form of --also. With no target, the briefing is on it alone"
    parser.add_argument("--rule", metavar="RULE", help=about)
    briefings.add_outline_flags(parser, SECTIONS)
    parser.add_argument("--stock-year", metavar="YEAR", help="apply the rules to the assessed stock of this year")
    parser.add_argument("--scenarios", type=Path, metavar="FILE", help="saved scenarios to include, as exported")


def add_target_flags(parser: argparse.ArgumentParser) -> None:
    target = parser.add_mutually_exclusive_group()
    target.add_argument("--change", metavar="PERCENT", help="-20, the default, is a 20%% cut")
    target.add_argument("--tonnes", metavar="T", help="or the most to be taken a year")
    target.add_argument("--kg", metavar="KG", help="or the same in kilograms")
    target.add_argument("--fish", metavar="N", help="or the same in fish")
    about = "what a change is measured in: by default weight, where there are weights"
    parser.add_argument("--in", dest="measure", choices=("weight", "number"), help=about)
    parser.add_argument("--of", choices=("harvest", "dead"), default="harvest", help="what the target counts")


def _add_flags(parser: argparse.ArgumentParser) -> None:
    add_target_flags(parser)
    parser.add_argument("--rank", choices=RANKINGS, default="trips_affected", help="the order of the mildest rules")
    add_range_flags(parser)
    parser.add_argument("--max-sizes", metavar="RANGE", help="such as 45:60:5,none")
    parser.add_argument("--closure", type=int, default=0, metavar="N", help="also try closing up to N months in a row")
    optional: dict[str, Any] = {"nargs": "?", "const": _USUAL}
    parser.add_argument(
        "--try-slots", metavar="SLOTS", help="also try slots: 17:22,18:24, or the usual ones", **optional
    )
    parser.add_argument(
        "--try-large", metavar="RANGE", help="also try one fish over each size, or the usual", **optional
    )
    parser.add_argument("--also", metavar="RULE", help="list this rule too: BAG,MIN[,MAX[,CLOSED MONTH...]]")
    add_bound_flags(parser)
    parser.add_argument("--pounds", action="store_true", help="give weights in pounds")
    add_scenario_flags(parser)


def add_bound_flags(parser: argparse.ArgumentParser) -> None:
    add_flags(parser, *BOUNDS)
    parser.add_argument("--open", default="", metavar="MONTHS", help="months that must stay open, such as Jun,Jul")


def bounds_of(options: Options, unit: str) -> Bounds:
    bag, lowest, highest, chance = (flag(options, setting, None, unit) for setting in BOUNDS)
    return Bounds(
        least_bag_limit=bag or 0,
        lowest_min_size=lowest,
        highest_min_size=highest,
        open_months=read_months(options.open, "--open"),
        least_chance=chance or 0.0,
    )


def _extra_limits(options: Options, fishery: Fishery, others: Rule) -> tuple[Rule, ...]:
    found, unit = [], fishery.classes.unit
    if options.try_slots == _USUAL:
        found += usual_slots(fishery, others)
    elif options.try_slots:
        found += [replace(others, **read_slot(slot, unit, "--try-slots")) for slot in options.try_slots.split(",")]
    if options.try_large == _USUAL:
        found += usual_large_limits(fishery, others)
    elif options.try_large:
        sizes = read_range(options.try_large, LARGE_SIZE, unit, "--try-large")
        found += [replace(others, large_size=size, large_limit=1) for size in sizes if size is not None]
    return tuple(found)


def _own_rule(text: str | None, rule: Rule, unit: str, flag_name: str) -> Option | None:
    if text is None:
        return None
    parts = text.split(",")
    if len(parts) < 2:
        remedy = "Write the bag limit and the minimum size, such as 6,30."
        raise InputError(Problem(f"{quoted(text)} is not a rule.", remedy, setting=flag_name))
    limits = {
        setting.name: checked(setting, part, unit, flag_name)
        for setting, part in zip((BAG_LIMIT, MIN_SIZE, MAX_SIZE), parts, strict=False)
    }
    return Option(replace(rule, **limits), read_months(",".join(parts[3:]), flag_name))


def target_of(options: Options) -> Target:
    for name, kg in (("tonnes", 1000), ("kg", 1)):
        if (text := getattr(options, name)) is not None:
            return Target(weight_kg=kg * checked(_AMOUNT, text, "cm", f"--{name}"), of=options.of)
    if options.fish is not None:
        return Target(number=checked(_AMOUNT, options.fish, "cm", "--fish"), of=options.of)
    return Target(change=flag(options, CHANGE, -20) / 100, of=options.of, measure=options.measure)


def _question(options: Options, fishery: Fishery) -> SearchRequest:
    """A limit with no range and no value of its own gets the Options page's range."""
    target, unit = target_of(options), fishery.classes.unit
    line, rule = target_line(fishery, target), rule_of(options, fishery.current, unit)
    limits = usual_limits(fishery, ("bag_limit", "min_size"), loosen=line.ceiling > line.now)
    for i, setting in enumerate((BAG_LIMIT, MIN_SIZE, MAX_SIZE)):
        if text := getattr(options, f"{setting.name}s"):
            limits[i] = tuple(read_range(text, setting, unit, f"--{setting.name.replace('_', '-')}s"))
        elif getattr(options, setting.name) is not None:
            limits[i] = (getattr(rule, setting.name),)
    draws = DEFAULT_DRAWS if options.draws is None else options.draws
    check_draws(draws, 2, MOST_DRAWS)
    return SearchRequest(
        target, limits[0], limits[1], limits[2], options.closure, options.rank, draws, options.seed, rule.other_limits,
        _extra_limits(options, fishery, rule.other_limits), bounds_of(options, unit),
        _own_rule(options.also, rule, unit, "--also"),
    )  # fmt: skip


def search(options: Options) -> Result:
    data = load(options, "lengths")
    conditions = conditions_of(options, data)
    fishery = conditions.study.fishery
    question, rule = _question(options, fishery), rule_of(options, fishery.current, fishery.classes.unit)
    closed = closed_months_of(options)
    by_size = engine_options.highest_bag_limits(
        conditions.study, question.target, *ranges_of(options, fishery, rule), rule.max_size, conditions.scenario,
        closed_months=closed, other_limits=rule, bounds=question.bounds, draws=question.draws, seed=question.seed,
    )  # fmt: skip
    decision = Decision.of(conditions, question, pounds=options.pounds)
    columns: Columns = {
        f"Minimum size ({fishery.classes.unit})": ("min_size", "{:g}".format),
        "Bag limit": ("bag_limit", str),
        "Harvest": (decision.quantity.field(), decision.quantity),
        "Change": (decision.quantity.change(), words.change),
    }
    title = f"The highest bag limit that meets the target at each size{words.closure(closed)} (a dash is no limit)"
    first = Choice(decision)
    chances = first.chances(first.map_intervals() if decision.intervals and not options.json else None)
    text = ["\n".join(filter(None, [decision.sentence, chances, decision.remark])), tabled(figures.table(first))]
    text += [tabled(Table.of("", title, "", by_size.table, columns), 0)] if len(by_size.table) else []
    values: dict[str, Any] = {
        "target": {"of": question.target.of}
        | {name: getattr(by_size.line, name) for name in ("weight_kg", "number", "change")},
        "met": decision.search.met,
        "options": by_size.table,
        "nearest": by_size.nearest,
        "ranked_by": decision.search.ranked_by,
        "mildest": decision.rows,
        "varied": decision.intervals.varied if decision.intervals else [],
    }
    missed = by_size.warnings if len(by_size.table) else ()
    warnings = [*missed, *_far_warnings(decision), *decision.warnings]
    if path := taken_path(options, ".xlsx"):
        facts = [chances, decision.remark, decision.basis, words.assumptions(changes_of(data, conditions.scenario))]
        write(
            path, workbook.of_block(figures.table(first), Provenance(data, decision.sentence, facts, warnings=warnings))
        )
        text.append(f"Written: {path}")
    return Result(values, "\n\n".join(text), warnings, data)


def _far_warnings(decision: Decision) -> list[str]:
    far = decision.rows[decision.rows["far_outside_data"] != ""].groupby("far_outside_data", sort=False)["rank"]
    return [critical(f"{listed(map(figures.tag, ranks))}: {reason}") for reason, ranks in far]


def _choice(options: Options, conditions: Conditions) -> Choice:
    fishery = conditions.study.fishery
    question, unit = _question(options, fishery), fishery.classes.unit
    if own := _own_rule(options.rule, rule_of(options, fishery.current, unit), unit, "--rule"):
        if all(getattr(options, name) is None for name in ("change", "tonnes", "kg", "fish")):
            alone = SearchRequest.without_target(own, options.measure)
            question = replace(alone, draws=question.draws, seed=question.seed)
        question = replace(question, own_rule=own)
    decision = Decision.of(conditions, question, pounds=options.pounds or unit == "in")
    if own or (question.own_rule and not options.option):
        return Choice.of_own_rule(decision)
    if (place := decision.place_of(options.option)) is None:
        raise InputError(Problem(f"There is no option {options.option}.", f"Use 1 to {decision.table['rank'].max()}."))
    return Choice(decision, place)


def report(options: Options) -> Result:
    # Imported here, so that the other commands start without Dash.
    from baglimit.components.store import data_sets, jobs
    from baglimit.components.ui.limits_settings import conditions_of as conditions_on_page
    from baglimit.components.ui.rule_projection import stock_section
    from baglimit.components.ui.state import State

    outline = briefings.outline_of(options, options.out or Path("briefing.html"))
    data = load(options, "lengths")
    checked_conditions = conditions_of(options, data)
    if options.closed:
        raise InputError(Problem("A report searches for the months to close.", "Use --closure N in place of --closed."))
    if options.rule and (options.also or options.option != 1):
        raise InputError(Problem("--rule already chooses the rule.", "Leave out --also and --option."))
    path, options.out = options.out or Path(f"{file_name(data, 'briefing')}.html"), None
    try:
        compared = scenarios.from_file(options.scenarios.read_bytes()) if options.scenarios else []
    except OSError as error:
        raise InputError(Problem(f"{options.scenarios} cannot be read: {error.strerror}.", "Check the path.")) from None

    fields = {name: getattr(options, name) for name in (*(each.name for each in SCENARIO), "stock_year")}
    fields |= {"stock": checked_conditions.scenario.stock, "data": data_sets.open_for_everyone(data)}
    state = State({name: text for name, text in fields.items() if text}, "limits", on_screen=True)
    with jobs.in_foreground():
        conditions = conditions_on_page(state)
        refuse(Problem(notice, "") for notice in state.notices)
        asked = briefings.request_of(options, outline, data, state.changes)
        project = partial(stock_section, state)
        paper = briefing(asked, _choice(options, conditions), project, compared[:8], stock_year=options.stock_year)
    files = [path.with_suffix(".html") if path.suffix.lower() == ".xlsx" else path, path.with_suffix(".xlsx")]
    warnings = [warning for file in files for warning in briefings.save(paper, file)]
    # The data set's own are printed in any case, with the settings called as the flags call them.
    warnings += [warning for warning in paper.warnings if warning not in set(map(words.in_print, data.warnings))]
    written = [str(file) for file in files]
    text = f"{paper.sentence}\nWritten: {', '.join(written)}"
    return Result({"answer": paper.sentence, "files": written}, text, warnings, data)
