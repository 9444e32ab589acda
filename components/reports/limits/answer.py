"""The sentence and the key figures, for every rule on the map."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import zip_longest

import numpy as np

from baglimit.components.reports import words
from baglimit.components.reports.by_rule import ByRule
from baglimit.components.reports.view import KeyFigure
from baglimit.engine.limits.coverage import gaps
from baglimit.engine.options import Intervals
from baglimit.engine.rules import as_ceiling

from . import sureness
from .quantity import Quantity
from .results import Results, Steps


def sentence(results: Results) -> ByRule:
    rules, values, shown = results.rules, results.grid.values, results.quantity
    as_now, from_records = results.conditions.are_as_now, results.fishery.anglers.records is not None
    opening = "" if as_now else "With the changes you assume, "
    reasons = np.full(results.unknown.shape, "", dtype=object)
    for gap in gaps(results.fishery, results.rule_array):
        reasons[gap.rules] = gap.label

    def write(name: str, size: float, amount: float, change: float, fish: float, reason: str) -> str:
        if size >= as_ceiling(rules.max_size):
            return "No fish would be legal: the minimum size is not under the maximum."
        if reason:
            return f"The data cannot say what {name} would do: {reason}."
        if as_now and name == rules.current_name:
            return f"The current rule, {name}, gives a harvest of {shown(amount)}{shown.period}."
        return words.capital(f"{opening}{name} {shown.effect(change, amount, fish if from_records else None)}.")

    sizes, figures = [size or 0 for size in rules.min_sizes], (shown.field(), shown.change(), "harvest_number")
    return rules.each(write, rules.names, sizes, *(values[name] for name in figures), reasons)


def rule_warning(results: Results) -> ByRule:
    return ByRule(np.asarray(results.grid.far_outside_data))


def _amounts(results: Results) -> list[tuple[str, str, Callable[..., str]]]:
    """The first key figures, which have intervals: the label, the figure, and how it is written."""
    shown, dead = results.quantity, results.of_dead
    found: list[tuple[str, str, Callable[..., str]]] = [("Fish kept", "harvest_number", words.count)]
    if results.fishery.classes.are_weighed:
        found.insert(0 if shown.weight else 1, ("Harvest", "harvest_weight_kg", results.weight))
    write = dead if dead.weight else words.count
    if results.fishery.counts_releases:
        return [*found, ("Fish released", "released_number", words.count), ("Dead fish", dead.field("dead"), write)]
    return [
        *found,
        ("Change in releases", "released_number_added", partial(words.count, signed=True)),
        ("Change in dead fish", dead.dead_added, partial(write, signed=True)),
    ]


def with_intervals(figures: list[KeyFigure], results: Results, found: Intervals | None) -> list[KeyFigure]:
    """The key figures with a line for the interval of the rule's effect. None is "still to come"."""
    amounts = _amounts(results)
    if found is None:
        return [replace(figure, spread="") for figure in figures[: len(amounts)]] + figures[len(amounts) :]
    spreads = [
        results.rules.each(partial(sureness.spread, write=write), found.low[name], found.high[name])
        for _, name, write in amounts
    ]
    return [replace(figure, spread=text) for figure, text in zip_longest(figures, spreads)]


def how_sure(results: Results, found: Intervals) -> ByRule:
    """Both intervals and, with a target, both chances. Intervals of one rule alone stand for every rule."""
    change, chances = results.quantity.change(), [found.chance_next_year, found.chance]
    ends = [each[change] for each in (found.low, found.high, found.next_year_low, found.next_year_high)]
    if found.chance_next_year is None:
        return results.rules.each(sureness.both_intervals, *ends)
    is_whole = found.chance_next_year.shape == results.unknown.shape
    advice = sureness.surer_rules(results, found.chance_next_year) if is_whole else ""

    def write(next_year: float, average_year: float, surer: str, *intervals: float) -> str:
        return f"{sureness.both_intervals(*intervals)}\n{sureness.both_chances(next_year, average_year, surer)}".strip()

    return results.rules.each(write, *chances, advice, *ends)


def measures(results: Results, found: Intervals | None) -> dict[str, list[ByRule]]:
    parts = [results.grid.values, *((found.low, found.high) if found else ())]
    labels = compared_figures(results.quantity, results.weight if results.fishery.classes.are_weighed else None)
    return {label: [ByRule(factor * part[name]) for part in parts] for name, (label, factor) in labels.items()}


def compared_figures(shown: Quantity, weight: words.WeightUnit | None) -> dict[str, tuple[str, float]]:
    """Those by which saved scenarios are compared, each with its label and what multiplies it."""
    found = {shown.change(): ("Change in harvest (%)" if shown.weight else "Change in fish kept (%)", 100.0)}
    if weight:
        found["harvest_weight_kg"] = (f"Harvest ({weight.name})", 1 / weight.kg)
        found["dead_weight_kg"] = (f"Dead fish ({weight.name})", 1 / weight.kg)
    return found | {"harvest_number": (f"Fish kept{shown.period}", 1.0)}


def key_figures(results: Results, steps: Steps) -> list[KeyFigure]:
    values, now, each, shown = results.grid.values, results.now, results.rules.each, results.quantity
    figures = [
        KeyFigure(
            label,
            each(write, values[name]),
            "from now" if "added" in name else each(words.change, results.against_now(name)),
        )
        for label, name, write in _amounts(results)
    ]
    at_limit = each(words.share_of_trips, values["trips_at_limit_share"])
    figures.append(KeyFigure("Trips at the limit", at_limit, f"now {words.share_of_trips(now.trips_at_limit_share)}"))

    for label, added in steps.items():
        share = added / (getattr(now, shown.field()) or np.nan)
        added = np.where(np.abs(share) < 1e-5, 0.0, added)
        figures.append(KeyFigure(label, each(partial(shown, signed=True), added), each(words.change, share)))
    return figures
