"""Ours: how sure a prediction is. Every rule meets the same draws, so differences between rules are not noise."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..arrays import Floats, Integers
from ..errors import InputError, Problem
from ..limits.coverage import without_result
from ..limits.fishery import AS_NOW, Fishery, Scenario
from ..limits.model import Model, Totals
from ..results import DEFAULT_SEED, Progress, no_progress
from ..rules import Rule, RuleArray
from .comparing import as_options
from .monte_carlo import draw, drawn_fishery
from .seasons import as_months
from .study import Option, Study
from .targets import Target, target_line, within

FIGURES = (
    "harvest_weight_kg", "harvest_number", "harvest_change", "released_number", "released_number_added",
    "dead_weight_kg", "dead_weight_added_kg", "dead_change", "harvest_number_change", "dead_number",
    "dead_number_change", "dead_number_added",
)  # fmt: skip
DEFAULT_DRAWS = 1000
MOST_DRAWN_RULES = 100_000_000
"""Draws × rules."""
_CELLS_AT_ONCE = 250_000

_NOTHING_VARIES = (
    "No input has a stated uncertainty, so there is no interval. Set harvest_cv, give a setting a range (such as "
    "bag_noncompliance_low and bag_noncompliance_high), or add a bags table."
)


@dataclass(frozen=True, eq=False)
class Intervals:
    """90% intervals. Each array is shaped as the rules were, with NaN where there is no interval.

    Parameters
    ----------
    low, high : dict of numpy.ndarray
        The 5th and 95th percentiles of each figure, in fish and kg a year, or as a change from now.
    chance : numpy.ndarray or None
        Of meeting the target. None if no target was given.
    varied : tuple of str
        The inputs that varied, as phrases for a sentence. With none, every array is NaN.
    draws : int
        Those that were used.
    warnings : tuple of str
        Doubts about the draws.
    """

    low: Totals
    high: Totals
    chance: Floats | None
    varied: tuple[str, ...]
    draws: int
    warnings: tuple[str, ...] = ()

    def to_frame(self) -> pd.DataFrame:
        """<figure>_low, <figure>_high and chance, in step with `Grid.to_frame` or `Comparison.table`."""
        ends = {f"{name}_{end}": getattr(self, end)[name].ravel() for name in FIGURES for end in ("low", "high")}
        return pd.DataFrame(ends if self.chance is None else ends | {"chance": self.chance.ravel()})


def intervals(
    study: Study,
    options: Sequence[Option | Rule],
    scenario: Scenario = AS_NOW,
    *,
    target: Target | None = None,
    abundance: ArrayLike = 1.0,
    draws: int = DEFAULT_DRAWS,
    seed: int = DEFAULT_SEED,
    progress: Progress = no_progress,
) -> Intervals:
    """How sure the prediction is for each of a list of rules.

    Parameters
    ----------
    study : Study
        From `engine.data.options_input`.
    options : sequence of Option or Rule
        The rules, with any closed months.
    scenario : Scenario, optional
        What else changes along with the rules.
    target : Target, optional
        Adds the chance of meeting it.
    abundance : array_like, default 1
        Multiplies the catch of each length class.
    draws : int, default 1000
        Sets of inputs to draw.
    seed : int, optional
        The same seed gives the same draws.
    progress : callable, optional
        Told the share of the work done, and the step under way.

    Returns
    -------
    Intervals
        In the order of the options.
    """
    chosen = as_options(options)
    lost = np.array([study.response.lost_share(option.closed_months) for option in chosen])
    groups = list(RuleArray.groups([option.rule for option in chosen]))
    return _intervals(study, groups, lost, scenario, target, abundance, draws, seed, progress)


def grid_intervals(
    study: Study,
    bag_limits: Sequence[int | None],
    min_sizes: Sequence[float | None],
    max_size: float | None = None,
    scenario: Scenario = AS_NOW,
    *,
    closed_months: Iterable[int] = (),
    target: Target | None = None,
    abundance: ArrayLike = 1.0,
    draws: int = DEFAULT_DRAWS,
    seed: int = DEFAULT_SEED,
    progress: Progress = no_progress,
    other_limits: Rule | None = None,
) -> Intervals:
    """How sure the prediction is for each of the rules of `grid`.

    Parameters
    ----------
    study : Study
        From `engine.data.options_input`.
    bag_limits, min_sizes : sequence
        In fish, and in the data set's unit. None is no limit.
    max_size : float, optional
        That of every rule. By default there is none.
    scenario : Scenario, optional
        What else changes along with the rules.
    closed_months : iterable of int, optional
        From 1 for January.
    target : Target, optional
        Adds the chance of meeting it.
    abundance : array_like, default 1
        Multiplies the catch of each length class.
    draws : int, default 1000
        Sets of inputs to draw.
    seed : int, optional
        The same seed gives the same draws.
    progress : callable, optional
        Told the share of the work done, and the step under way.
    other_limits : Rule, optional
        Every rule has this one's protected slot, limit on large fish and boat limit. By default, the current rule's.

    Returns
    -------
    Intervals
        With a row for each bag limit.
    """
    rules = RuleArray.grid(bag_limits, min_sizes, max_size, other_limits or study.fishery.current)
    shape = rules.shape
    bags, smallest, largest = (
        each.ravel() for each in np.broadcast_arrays(rules.bag_limit, rules.min_size, rules.max_size)
    )
    groups = [(np.arange(len(bags)), RuleArray(bags, smallest, largest, rules.other_limits))]
    lost = np.full(len(bags), study.response.lost_share(as_months(closed_months)))
    found = _intervals(study, groups, lost, scenario, target, abundance, draws, seed, progress)
    low, high = ({name: values.reshape(shape) for name, values in end.items()} for end in (found.low, found.high))
    return replace(found, low=low, high=high, chance=None if found.chance is None else found.chance.reshape(shape))


def _intervals(
    study: Study,
    groups: list[tuple[Integers, RuleArray]],
    lost_shares: Floats,
    scenario: Scenario,
    target: Target | None,
    abundance: ArrayLike,
    count: int,
    seed: int,
    progress: Progress,
) -> Intervals:
    rules = len(lost_shares)
    if rules * count > MOST_DRAWN_RULES:
        message = f"{count:,} draws of {rules:,} rules are over the limit of {MOST_DRAWN_RULES:,} in all."
        raise InputError(Problem(message, "Use fewer draws or fewer rules.", setting="draws"))
    field = "" if target is None else target_line(study.fishery, target).field
    drawn = draw(study, count, seed)
    ends = {name: np.full((2, rules), np.nan) for name in FIGURES}
    chance = None if target is None else np.full(rules, np.nan)
    used, warnings = 0, [_NOTHING_VARIES]

    if drawn.sources:
        fishery, possible = drawn_fishery(study, drawn)
        model, usable = Model(fishery, scenario, abundance, study.response.elasticity), 1 + np.flatnonzero(possible[1:])
        if target is not None and target.of == "dead" and np.any(fishery.release_mortality):
            field = field.replace("harvest", "dead")
        used, warnings = len(usable), _left_out(len(usable), count)
        # Release mortality cannot move the harvest, so alone it gives the harvest no interval.
        moved = [name for name in FIGURES if name.startswith("dead") or set(drawn.sources) != {"release_mortality"}]
        batches = list(_batches(study.fishery, groups, count))
        for done, (rows, batch) in enumerate(batches):
            progress(done / len(batches), "Working out the uncertainty")
            found = model.amounts(batch, 1 - lost_shares[rows, None])
            for name in moved:
                ends[name][:, rows] = percentiles(found[name].take(usable, axis=1))
            if target is not None and chance is not None and field in moved:
                meets = within(found[field], target.ceiling(model.now[field]))[:, usable]
                chance[rows] = np.where(np.isnan(found[field][:, 0]), np.nan, meets.mean(axis=1))
    low, high = ({name: values[end] for name, values in ends.items()} for end in (0, 1))
    return Intervals(low, high, chance, drawn.varied, used, (*warnings, *study.spreads.warnings))


def percentiles(values: Floats) -> Floats:
    """The 5th and 95th of each row, as `np.percentile` gives them but several times faster. Sorts in place."""
    values.sort(axis=1)
    places = np.array([0.05, 0.95]) * (values.shape[1] - 1)
    below, above = values[:, np.floor(places).astype(int)], values[:, np.ceil(places).astype(int)]
    return np.where(np.isnan(values[:, -1:]), np.nan, below + (above - below) * (places % 1)).T


def _batches(
    fishery: Fishery, groups: list[tuple[Integers, RuleArray]], draws: int
) -> Iterator[tuple[Integers, RuleArray]]:
    """The rules that have a result, in batches that differ only in bag limit, with a last axis for the draws."""
    step = math.ceil(_CELLS_AT_ONCE / draws)
    for positions, rules in groups:
        known = np.flatnonzero(~without_result(fishery, rules))
        known = known[np.lexsort([rules.bag_limit[known], rules.min_size[known], rules.max_size[known]])]
        sizes = np.column_stack([rules.min_size[known], rules.max_size[known]])
        for same in np.split(known, 1 + np.flatnonzero((sizes[1:] != sizes[:-1]).any(axis=1))):
            for rows in (same[start : start + step] for start in range(0, len(same), step)):
                limits = rules.bag_limit[rows, None], rules.min_size[rows[0], ...], rules.max_size[rows[0], ...]
                yield positions[rows], RuleArray(*limits, rules.other_limits)


def _left_out(used: int, count: int) -> list[str]:
    reason = "the trips could not keep the harvest under the current bag limit"
    if used < count / 2:
        remedy = "Check the harvest and the trips, or narrow their CVs and the range of bag_noncompliance."
        raise InputError(Problem(f"In most draws {reason}.", remedy, setting="harvest_cv"))
    return [f"{count - used:,} of the {count:,} draws were left out, because in them {reason}."] if used < count else []
