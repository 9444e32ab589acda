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
from baglimit.engine.limits.model import anglers_under
from baglimit.engine.limits.predictions import is_far_below_current
from baglimit.engine.options import Intervals
from baglimit.engine.results import Uncertain
from baglimit.engine.rules import as_ceiling

from .results import Results, Steps

_UNCERTAIN = 4
"""The first key figures, which have intervals."""


def sentence(results: Results) -> ByRule:
    rules, values = results.rules, results.grid.values
    as_now = results.conditions.are_as_now
    opening = "" if as_now else "With the changes you assume, "

    def write(name: str, size: float, kg: float, change: float) -> str:
        if size >= as_ceiling(rules.max_size):
            return "No fish would be legal: the minimum size is not under the maximum."
        if math.isnan(kg):
            return f"The data cannot say what {name} would do: no released fish were measured."
        if as_now and name == rules.current_name:
            return f"The current rule, {name}, gives a harvest of {results.weight(kg)} a year."
        return words.capital(f"{opening}{name} {words.effect(change, 'the harvest', results.weight(kg))}.")

    sizes = [size or 0 for size in rules.min_sizes]
    return rules.each(write, rules.names, sizes, values["harvest_weight_kg"], values["harvest_change"])


def caution(results: Results) -> ByRule:
    share = anglers_under(results.fishery, results.scenario).noncompliance
    text = f"At so low a limit, the result rests on {share:.0%} of anglers ignoring it."
    low = is_far_below_current(results.fishery, results.rules.bag_limits)
    return ByRule.of_bag(np.where(low & (share > 0), text, "").astype(object))


def with_intervals(figures: list[KeyFigure], results: Results, found: Intervals | None) -> tuple[list[KeyFigure], Text]:
    """The key figures with a line for their intervals, and how sure the change is. None is "still to come"."""
    if found is None:
        return [replace(figure, spread="") for figure in figures[:_UNCERTAIN]] + figures[_UNCERTAIN:], ""

    def spread(name: str, write: Callable[[float], str]) -> ByRule:
        def one(low: float, high: float) -> str:
            return (
                "" if math.isnan(low) or write(low) == write(high) else words.interval(Uncertain(low, low, high), write)
            )

        return results.rules.each(one, found.low[name], found.high[name])

    known, signed = results.fishery.knows_releases, {"signed": True}
    spreads = [
        spread("harvest_weight_kg", results.weight),
        spread("harvest_number", words.count),
        spread("released_number", words.count)
        if known
        else spread("released_number_added", partial(words.count, **signed)),
        spread("dead_weight_kg", results.weight)
        if known
        else spread("dead_weight_added_kg", partial(results.weight, **signed)),
    ]

    inputs = f"with {words.plural(len(found.varied), 'input')} varied"

    def remark(low: float, high: float, chance: float) -> str:
        parts = [] if math.isnan(chance) else [f"Chance of meeting the target: {words.chance(chance)}."]
        if high - low >= 5e-4:
            parts.insert(0, f"90% interval, {inputs}: {words.span(low, high, words.change)}.")
        return " ".join(parts)

    chance = math.nan if found.chance is None else found.chance
    return (
        [replace(figure, spread=text) for figure, text in zip_longest(figures, spreads)],
        results.rules.each(remark, found.low["harvest_change"], found.high["harvest_change"], chance),
    )


def measures(results: Results, found: Intervals | None) -> dict[str, list[ByRule]]:
    unit, per_kg = results.weight.name, 1 / results.weight.kg
    labels = {
        "harvest_change": ("Change in harvest (%)", 100),
        "harvest_weight_kg": (f"Harvest ({unit})", per_kg),
        "dead_weight_kg": (f"Dead fish ({unit})", per_kg),
        "harvest_number": ("Fish kept a year", 1),
    }
    parts = [results.grid.values, *((found.low, found.high) if found else ())]
    return {label: [ByRule(factor * part[name]) for part in parts] for name, (label, factor) in labels.items()}


def key_figures(results: Results, steps: Steps) -> list[KeyFigure]:
    values, now, each, weight = results.grid.values, results.now, results.rules.each, results.weight

    def with_change(label: str, name: str) -> KeyFigure:
        write = weight if name.endswith("kg") else words.count
        return KeyFigure(label, each(write, values[name]), each(words.change, results.against_now(name)))

    figures = [with_change("Harvest", "harvest_weight_kg"), with_change("Fish kept", "harvest_number")]
    if results.fishery.knows_releases:
        figures += [with_change("Fish released", "released_number"), with_change("Dead fish", "dead_weight_kg")]
    else:
        figures += [
            KeyFigure(
                "Change in releases",
                each(partial(words.count, signed=True), values["released_number_added"]),
                "from now",
            ),
            KeyFigure(
                "Change in dead fish", each(partial(weight, signed=True), values["dead_weight_added_kg"]), "from now"
            ),
        ]
    at_limit = each(words.percent, values["trips_at_limit_share"])
    figures.append(KeyFigure("Trips at the limit", at_limit, f"now {words.percent(now.trips_at_limit_share)}"))

    for label, added in steps.items():
        share = added / (now.harvest_weight_kg or np.nan)
        added = np.where(np.abs(share) < 1e-5, 0.0, added)
        figures.append(KeyFigure(label, each(partial(weight, signed=True), added), each(words.change, share)))
    return figures
