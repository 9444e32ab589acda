"""`baglimit predict` and `baglimit grid`."""

import argparse
import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from baglimit.components.reports import words, workbook
from baglimit.components.reports.export import Provenance, with_provenance
from baglimit.components.reports.limits import sureness
from baglimit.components.reports.limits.conditions import Conditions, Limits
from baglimit.components.reports.limits.maps import grid_table, harvest_map
from baglimit.components.reports.limits.quantity import Quantity
from baglimit.components.reports.limits.results import MEASURES, Results, measures_of, scales
from baglimit.engine import DataSet, InputError, Problem
from baglimit.engine import options as engine_options
from baglimit.engine.data import options_input
from baglimit.engine.data.schema import SETTINGS, Setting
from baglimit.engine.data.schema.limits import (
    BAG_LIMIT,
    LARGE_LIMIT,
    LARGE_SIZE,
    MAX_SIZE,
    MIN_SIZE,
    PROTECTED_FROM,
    SCENARIO,
)
from baglimit.engine.data.schema.trips import SCENARIO as OF_TRIPS
from baglimit.engine.data.writer import to_csv
from baglimit.engine.errors import quoted, refuse
from baglimit.engine.limits import Fishery, Rule, Scenario
from baglimit.engine.options import Option
from baglimit.engine.options.seasons import Months, as_months, month_number
from baglimit.engine.options.simulation import DEFAULT_DRAWS
from baglimit.engine.results import Uncertain
from baglimit.engine.rules import check_rule_count

from . import output
from .options import Commands, Options, add_command, add_flags, checked, flag, load, taken_path
from .output import Result, columns
from .plot import add_plot_flags, save_plot

_LIMITS = (BAG_LIMIT, MIN_SIZE, MAX_SIZE, LARGE_SIZE, LARGE_LIMIT, OF_TRIPS[0])


def add_commands(commands: Commands) -> None:
    add_scenario_flags(add_command(commands, "predict", predict))
    parser = add_command(commands, "grid", grid)
    add_range_flags(parser)
    add_scenario_flags(parser)
    add_plot_flags(parser)
    parser.add_argument(
        "--show", choices=MEASURES, help="what the map shows: by default weight, where there are weights"
    )
    parser.add_argument("--pounds", action="store_true", help="label the map in pounds")


def add_rule_flags(parser: argparse.ArgumentParser) -> None:
    add_flags(parser, *_LIMITS)
    parser.add_argument("--protected", metavar="FROM:TO", help="a slot of sizes that must be released, or none")


def has_rule(options: Options) -> bool:
    return any(getattr(options, name) is not None for name in ("protected", *(each.name for each in _LIMITS)))


def add_scenario_flags(parser: argparse.ArgumentParser) -> None:
    add_rule_flags(parser)
    add_flags(parser, *SCENARIO)
    parser.add_argument("--closed", default="", metavar="MONTHS", help="months with no fishing, such as Jan,Feb")
    parser.add_argument("--draws", type=int, metavar="N", help="how many the intervals rest on")
    parser.add_argument("--stock", metavar="NAME", help="a stock in the lengths table")


def add_range_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--bag-limits", metavar="RANGE", help="such as 1:20, 2:20:2 or 3,6,none")
    parser.add_argument("--min-sizes", metavar="RANGE", help="such as 25:35 or 14:18:0.5")


def rule_of(options: Options, current: Rule, unit: str) -> Rule:
    """A limit that is left out keeps its current value. Lifting half of the limit on large fish lifts it all."""
    given = {
        each.name: flag(options, each, None, unit) for each in _LIMITS if getattr(options, each.name, None) is not None
    }
    if any(name in given and given[name] is None for name in ("large_size", "large_limit")):
        given |= {"large_size": None, "large_limit": None}
    if text := getattr(options, "protected", None):
        given |= read_slot(text, unit, "--protected")
    return replace(current, **given)


def read_slot(text: str, unit: str, flag_name: str) -> dict[str, Any]:
    ends = [checked(PROTECTED_FROM, end, unit, flag_name) for end in text.split(":")]
    if ends != [None] and (len(ends) != 2 or None in ends):
        raise InputError(Problem(f"{quoted(text)} is not a slot.", "Write FROM:TO, or none.", setting=flag_name))
    return {"protected_from": ends[0], "protected_to": ends[-1]}


def closed_months_of(options: Options) -> Months:
    return read_months(options.closed, "--closed")


def read_months(text: str, flag_name: str) -> Months:
    names = [name for name in text.split(",") if name.strip()]
    remedy = "Use names or numbers with commas between, such as Jan,Feb."
    refuse(
        Problem(f"{quoted(name)} is not a month.", remedy, setting=flag_name)
        for name in names
        if not month_number(name)
    )
    return as_months(month_number(name) or 0 for name in names)


def conditions_of(options: Options, data: DataSet) -> Conditions:
    study = options_input(data)
    return Conditions(study, scenario_of(options, study.fishery))


def scenario_of(options: Options, fishery: Fishery) -> Scenario:
    values = {setting.name: flag(options, setting, setting.default) for setting in SCENARIO}
    return Scenario(**values, stock=options.stock and fishery.stock_named(options.stock))


def changes_of(data: DataSet, scenario: Scenario) -> list[str]:
    """What the flags changed, in words."""
    values = [(SETTINGS[name], data.setting(name)) for name, source in data.sources.items() if source == "Set by you"]
    values += [
        (each, getattr(scenario, each.name)) for each in SCENARIO if getattr(scenario, each.name) != each.default
    ]
    changes = [words.setting_change(setting, value, data.setting("length_unit")) for setting, value in values]
    return changes + ([f"stock: {scenario.stock}"] if scenario.stock else [])


def read_range(text: str, setting: Setting, unit: str, flag_name: str) -> list[Any]:
    """Values between commas, each of them one value, FIRST:LAST or FIRST:LAST:STEP."""
    values: list[Any] = []
    for part in text.split(","):
        ends = [checked(setting, end, unit, flag_name) for end in part.split(":")]
        if len(ends) == 1:
            values += ends
            continue
        first, last, step, *extra = (
            ends if len(ends) > 2 else [*ends, 10 if (setting.kind, unit) == ("length", "mm") else 1]
        )
        if extra or None in ends or last < first or not step:
            remedy = "Write FIRST:LAST or FIRST:LAST:STEP, from low to high."
            raise InputError(Problem(f"{quoted(part)} is not a range.", remedy, setting=flag_name))
        count = math.floor(min((last - first) / step, 1e12) + 1e-9) + 1
        check_rule_count(len(values) + count)
        values += [round(first + i * step, 6) for i in range(count)]
    return sorted(set(values), key=lambda value: (-1 if setting is MIN_SIZE else math.inf) if value is None else value)


def ranges_of(options: Options, fishery: Fishery, rule: Rule) -> tuple[list[Any], list[Any]]:
    """The bag limits and minimum sizes asked for: a range, else the one value given, else those on the page's map."""
    found = []
    for setting, scale in zip((BAG_LIMIT, MIN_SIZE), scales(fishery), strict=False):
        if text := getattr(options, f"{setting.name}s"):
            found.append(read_range(text, setting, fishery.classes.unit, f"--{setting.name.replace('_', '-')}s"))
        elif getattr(options, setting.name) is not None:
            found.append([getattr(rule, setting.name)])
        else:
            found.append([value for value in scale.values(None) if value or value == scale.current])
    return found[0], found[1]


def predict(options: Options) -> Result:
    data = load(options, "lengths")
    conditions = conditions_of(options, data)
    study, fishery, scenario = conditions.study, conditions.study.fishery, conditions.scenario
    unit = fishery.classes.unit
    option = Option(rule_of(options, fishery.current, unit), closed_months_of(options))
    now, then = engine_options.predict(study), engine_options.predict(study, option, scenario)
    weight = words.WeightUnit.fitting(now.harvest_weight_kg or 0)
    shown = Quantity.of(fishery, weight)
    lines = {
        "harvest_weight_kg": (f"Harvest ({weight.name})", lambda kg: f"{kg / weight.kg:,.1f}"),
        "harvest_number": ("Fish kept", "{:,.0f}".format),
        "released_size_number": ("Released for size", "{:,.0f}".format),
        "released_bag_number": ("Released for the bag", "{:,.0f}".format),
        "released_other_number": ("Released by choice", "{:,.0f}".format),
        "released_number": ("Fish released", "{:,.0f}".format),
        "dead_number": ("Dead fish", "{:,.0f}".format),
        "dead_weight_kg": (f"Dead fish ({weight.name})", lambda kg: f"{kg / weight.kg:,.1f}"),
        "mean_bag": ("Mean bag before the limit", "{:.2f}".format),
        "trips_at_limit_share": ("Trips at the limit", "{:.1%}".format),
        "noncompliant_trip_share": ("Trips over the limit", "{:.1%}".format),
        "trips_affected_share": ("Trips affected", "{:.1%}".format),
    }
    names = [words.option(each, unit) for each in (Option(fishery.current), option)]
    rows = [("", f"Now: {names[0]}", words.capital(names[1]), "Change")]
    for name, (label, write) in lines.items():
        before, after = getattr(now, name), getattr(then, name)
        if (before or after) and None not in (before, after):
            change = after / before - 1 if before and not name.endswith("share") else None
            rows.append((label, write(before), write(after), words.change(change)))
    if not fishery.counts_releases:
        rows.append(("Fish released", "not known", "not known", words.count(then.released_number_added, signed=True)))
        rows.append(("Dead fish", "not known", "not known", shown(getattr(then, shown.dead_added), signed=True)))
    change, fish = getattr(then, shown.change()), then.harvest_number if fishery.anglers.records else None
    effect = shown.effect(math.nan if change is None else change, getattr(then, shown.field()), fish)
    text = f"{words.capital(names[1])} {effect}.\n"
    if changes := changes_of(data, scenario):
        text += words.assumptions(changes) + "\n"
    values: dict[str, Any] = (
        vars(option.rule) | {"closed_months": option.closed_months, "length_unit": unit} | vars(then)
    )
    values |= {"current_harvest_weight_kg": now.harvest_weight_kg, "current_harvest_number": now.harvest_number}
    values |= {"months_covered": fishery.scope.months or None, "is_sample": fishery.scope.is_sample}
    text, warnings = f"{text}\n{columns(rows)}", list(then.warnings)
    draws = DEFAULT_DRAWS if options.draws is None else options.draws
    try:
        found = engine_options.intervals(study, [option], scenario, draws=draws, seed=options.seed)
    except InputError as error:
        if options.draws is not None:
            raise
        return Result(values | {"next_year": None}, text, [*warnings, f"There are no intervals. {error}"], data)
    effects, ahead = (
        {name: Uncertain(values[name], low[name][0], high[name][0]) for name in low if values.get(name) is not None}
        for low, high in ((found.low, found.high), (found.next_year_low, found.next_year_high))
    )
    values |= {"intervals": effects if found.varied else None, "next_year": ahead, "varied": found.varied}
    text += f"\n\n{_both_intervals(shown, effects, ahead)}\n{sureness.basis(study, found)}"
    return Result(values, text, [*warnings, *found.warnings], data)


def _span(value: Uncertain | None, write: Callable[[float], str]) -> str:
    return (value and sureness.span(value.low, value.high, write)) or words.UNKNOWN


def _both_intervals(shown: Quantity, effects: dict[str, Uncertain], ahead: dict[str, Uncertain]) -> str:
    rows = [("90% intervals", "Harvest", "Change")]
    kinds = ("The rule's effect", effects, words.change), ("Next year, good or bad", ahead, words.whole_change)
    for label, found, write in kinds:
        rows.append((label, _span(found.get(shown.field()), shown), _span(found.get(shown.change()), write)))
    return columns(rows)


def grid(options: Options) -> Result:
    data = load(options, "lengths")
    conditions = conditions_of(options, data)
    fishery, scenario, closed = conditions.study.fishery, conditions.scenario, closed_months_of(options)
    rule = rule_of(options, fishery.current, fishery.classes.unit)
    results = Results.of(
        conditions, Limits(*ranges_of(options, fishery, rule), rule.max_size, rule), closed, pounds=options.pounds
    )
    found, warnings = results.grid, list(results.grid.warnings)
    changes = changes_of(data, scenario)
    facts = [f"Current rule: {results.rules.current_name}.", words.assumptions(changes)]
    if rule.max_size:
        facts.insert(1, f"Every rule has a maximum size of {rule.max_size:g} {fishery.classes.unit}.")
    if shared := results.rules.shared_limits:
        facts.insert(1, f"Every rule shares these: {shared.strip(' ()')}.")
    gist = facts if changes else facts[:-1]
    source = Provenance(data, facts=facts, warnings=warnings, gist=gist)
    measure = options.show or next(iter(measures_of(fishery)))
    if options.plot:
        if len(found.bag_limits) < 2 or (len(found.min_sizes) < 2 and fishery.classes.are_measured):
            raise InputError(Problem("A contour map needs at least two bag limits and two sizes.", "Widen the ranges."))
        save_plot(harvest_map(results, measure, chosen=False), source, options)
    table = found.to_frame()
    if options.draws is not None:
        spreads = conditions.intervals(results.limits, closed, draws=options.draws, seed=options.seed)
        table = table.join(spreads.to_frame())
        warnings += [*spreads.warnings, sureness.basis(conditions.study, spreads)]
    values = {"length_unit": fishery.classes.unit, "rows": table}
    if path := taken_path(options, ".xlsx"):
        output.write(path, workbook.of_block(replace(grid_table(results, measure), numbers=table), source))
        return Result(values, f"Written: {path}", warnings, data)
    return Result(values, to_csv(with_provenance(table, source)), warnings, data, is_csv=True)
