"""The sentence and the key figures, for every rule on the map."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import zip_longest

import numpy as np

from baglimit.components.reports import words
from baglimit.components.reports.by_rule import ByRule
from baglimit.components.reports.view import KeyFigure, Text
from baglimit.engine.limits.coverage import gaps
from baglimit.engine.limits.model import anglers_under
from baglimit.engine.limits.predictions import is_far_below_current
from baglimit.engine.options import Intervals
from baglimit.engine.results import Uncertain
from baglimit.engine.rules import as_ceiling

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


def caution(results: Results) -> ByRule:
    share = anglers_under(results.fishery, results.scenario).noncompliance
    text = f"At so low a limit, the result rests on {share:.0%} of anglers ignoring it."
    low = is_far_below_current(results.fishery, results.rules.bag_limits)
    return ByRule.of_bag(np.where(low & (share >= 0.005), text, "").astype(object))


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


def with_intervals(figures: list[KeyFigure], results: Results, found: Intervals | None) -> tuple[list[KeyFigure], Text]:
    """The key figures with a line for their intervals, and how sure the change is. None is "still to come"."""
    amounts, change = _amounts(results), results.quantity.change()
    if found is None:
        return [replace(figure, spread="") for figure in figures[: len(amounts)]] + figures[len(amounts) :], ""

    def spread(name: str, write: Callable[[float], str]) -> ByRule:
        def one(low: float, high: float) -> str:
            return (
                "" if math.isnan(low) or write(low) == write(high) else words.interval(Uncertain(low, low, high), write)
            )

        return results.rules.each(one, found.low[name], found.high[name])

    spreads = [spread(name, write) for _, name, write in amounts]
    inputs = f"with {words.plural(len(found.varied), 'input')} varied"

    def remark(low: float, high: float, chance: float) -> str:
        parts = [] if math.isnan(chance) else [f"Chance of meeting the target: {words.chance(chance)}."]
        if high - low >= 5e-4:
            parts.insert(0, f"90% interval, {inputs}: {words.span(low, high, words.change)}.")
        return " ".join(parts)

    chance = math.nan if found.chance is None else found.chance
    return (
        [replace(figure, spread=text) for figure, text in zip_longest(figures, spreads)],
        results.rules.each(remark, found.low[change], found.high[change], chance),
    )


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
    at_limit = each(words.percent, values["trips_at_limit_share"])
    figures.append(KeyFigure("Trips at the limit", at_limit, f"now {words.percent(now.trips_at_limit_share)}"))

    for label, added in steps.items():
        share = added / (getattr(now, shown.field()) or np.nan)
        added = np.where(np.abs(share) < 1e-5, 0.0, added)
        figures.append(KeyFigure(label, each(partial(shown, signed=True), added), each(words.change, share)))
    return figures
