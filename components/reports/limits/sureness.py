"""The two intervals and the two chances in words, the same on every page, export and command."""

import math
from collections.abc import Callable

import numpy as np

from baglimit.components.reports import words
from baglimit.engine.arrays import Floats
from baglimit.engine.options import Bounds, Intervals, Study
from baglimit.engine.options.bounds import NO_BOUNDS
from baglimit.engine.results import Uncertain
from baglimit.engine.rules import as_ceiling

from .results import Results

_AIMS = {0.75: 0.675, 0.9: 0.825}
"""The chance that a surer rule should reach, for rules whose own is under the second figure."""


def spread(low: float, high: float, write: Callable[[float], str]) -> str:
    """An interval under a key figure, or nothing if its ends would read the same."""
    return span(low, high, write) and words.interval(Uncertain(low, low, high), write)


def span(low: float, high: float, write: Callable[[float], str] = words.change) -> str:
    """Empty if its ends would read the same."""
    return "" if math.isnan(low) or write(low) == write(high) else words.span(low, high, write)


def both_intervals(low: float, high: float, next_low: float, next_high: float) -> str:
    effect, ahead = span(low, high), span(next_low, next_high, words.whole_change)
    parts = [f"the rule's effect, {effect}"] * bool(effect)
    parts += [f"next year's harvest, be it a good year or a bad one, {ahead}"] * bool(ahead)
    return f"90% interval{'s' * (len(parts) > 1)}: {'; '.join(parts)}." if parts else ""


def both_chances(next_year: float, average_year: float, surer: str = "") -> str:
    if math.isnan(next_year):
        return ""
    first = f"{words.capital(words.odds(next_year))} of meeting the target next year{'; ' * bool(surer)}{surer}."
    if math.isnan(average_year):
        return first
    if average_year < 0.3 and next_year > 0.42:
        return f"{first} In an average year it would probably fall short (a chance of {words.chance(average_year)})."
    return f"{first} In an average year, the chance is {words.chance(average_year)}."


def surer_rules(results: Results, chances: Floats, bounds: Bounds = NO_BOUNDS) -> np.ndarray:
    """For each rule on the map, a clause such as "4 fish would make it 3 in 4", or "" if none is called for.

    It names the stricter rule that affects the fewest trips, and changes one limit alone if that is enough.
    """
    rules, affected = results.rules, results.grid.values["trips_affected_share"]
    bags = np.array([as_ceiling(bag) for bag in rules.bag_limits])[:, None]
    sizes = np.array([size or 0 for size in rules.min_sizes])
    allowed = (bags >= max(bounds.least_bag_limit, 1)) & (sizes <= as_ceiling(bounds.highest_min_size))
    far = np.asarray(results.grid.far_outside_data) != ""
    found = np.full(chances.shape, "", dtype=object)
    for row, column in np.argwhere(chances < max(_AIMS.values())):
        aim = next(aim for aim, under in _AIMS.items() if chances[row, column] < under)
        enough = allowed & (bags <= bags[row]) & (sizes >= sizes[column]) & (chances >= aim - 0.02)
        if not enough.any():
            found[row, column] = f"no stricter rule here makes it {words.in_so_many(aim)}" * (aim == min(_AIMS))
            continue
        both_change = (bags != bags[row]) & (sizes != sizes[column])
        cost = np.where(enough, np.nan_to_num(affected) + both_change + 2 * far, np.inf)
        bag, size = np.unravel_index(np.argmin(cost), cost.shape)
        name = rules.names[bag, size]
        if size == column or bag == row:
            name = f"{rules.bag_limits[bag]} fish" if size == column else f"a minimum of {sizes[size]:g} {rules.unit}"
        found[row, column] = f"{name} would make it {words.in_so_many(chances[bag, size])}"
    return found


def basis(study: Study, found: Intervals) -> str:
    """What each interval allows for."""
    return " ".join(
        [*([words.varied(found.varied)] if found.varied else []), words.years_varied(study.spreads.years.basis)]
    )
