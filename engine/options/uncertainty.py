"""Ours: how sure a prediction is. Every rule meets the same draws, so differences between rules are not noise."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..arrays import Floats, Integers
from ..limits.fishery import AS_NOW, Scenario
from ..limits.model import Totals
from ..results import DEFAULT_SEED, Progress, no_progress
from ..rules import Rule, RuleArray
from .comparing import as_options
from .monte_carlo import draw
from .seasons import Months, as_months
from .simulation import DEFAULT_DRAWS, FIGURES, Simulation, check_drawn_rules
from .study import Option, Study, model_of
from .targets import Target

NEXT_YEAR = {
    "harvest_weight_kg": "harvest_change",
    "harvest_number": "harvest_number_change",
    "dead_weight_kg": "dead_change",
    "dead_number": "dead_number_change",
}
"""The amounts that are forecast, each with its change."""

_NOTHING_VARIES = (
    "No input has a stated uncertainty, so the rule's effect has no interval. Set harvest_cv, give a setting a range "
    "(such as bag_noncompliance_low and bag_noncompliance_high), or add a bags table."
)


@dataclass(frozen=True, eq=False)
class Intervals:
    """90% intervals. Each array is shaped as the rules were, with NaN where there is no interval.

    Parameters
    ----------
    low, high : dict of numpy.ndarray
        The 5th and 95th percentiles of the rule's effect on each figure, in a year like those in the data: in fish and
        kg a year, or as a change from now. They are stretched to hold the estimate.
    chance : numpy.ndarray or None
        That the rule's effect meets the target. None if no target was given.
    varied : tuple of str
        The inputs that varied, as phrases for a sentence. With none, those three are NaN.
    draws : int
        Those that were used.
    warnings : tuple of str
        Doubts about the draws.
    next_year_low, next_year_high : dict of numpy.ndarray
        The same for next year, which may be a good or a bad one: the harvest and the dead fish, and their changes.
    chance_next_year : numpy.ndarray or None
        That next year meets the target.
    """

    low: Totals
    high: Totals
    chance: Floats | None
    varied: tuple[str, ...]
    draws: int
    warnings: tuple[str, ...] = ()
    next_year_low: Totals = field(default_factory=dict)
    next_year_high: Totals = field(default_factory=dict)
    chance_next_year: Floats | None = None

    def to_frame(self) -> pd.DataFrame:
        """<figure>_low, <figure>_high and chance, then next year's, in step with `Grid.to_frame` or `Comparison`."""
        columns: dict[str, Floats | None] = {
            f"{name}_{end}": getattr(self, end)[name] for name in FIGURES for end in ("low", "high")
        }
        columns["chance"] = self.chance
        for name in self.next_year_low:
            columns |= {f"next_year_{name}_{end}": getattr(self, f"next_year_{end}")[name] for end in ("low", "high")}
        columns["chance_next_year"] = self.chance_next_year
        return pd.DataFrame({name: values.ravel() for name, values in columns.items() if values is not None})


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
    seasons = [option.closed_months for option in chosen]
    groups = list(RuleArray.groups([option.rule for option in chosen]))
    return _intervals(study, groups, seasons, (len(chosen),), scenario, target, abundance, draws, seed, progress)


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
    seasons = [as_months(closed_months)] * rules.size
    groups = [(np.arange(rules.size), rules.flat)]
    return _intervals(study, groups, seasons, rules.shape, scenario, target, abundance, draws, seed, progress)


def _intervals(
    study: Study,
    groups: list[tuple[Integers, RuleArray]],
    seasons: list[Months],
    shape: tuple[int, ...],
    scenario: Scenario,
    target: Target | None,
    abundance: ArrayLike,
    count: int,
    seed: int,
    progress: Progress,
) -> Intervals:
    check_drawn_rules(len(seasons), count)
    run, own = Simulation(study, draw(study, count, seed), scenario, abundance), model_of(study, scenario, abundance)
    judged, left = None if target is None else run.judged_on(target), run.open_shares(seasons)
    effect = {name: np.full((2, len(seasons)), np.nan) for name in FIGURES}
    ahead = {name: np.full((2, len(seasons)), np.nan) for pair in NEXT_YEAR.items() for name in pair}
    chances = np.full((2, len(seasons)), np.nan)

    batches = [(positions[rows], batch) for positions, rules in groups for rows, batch in run.batches(rules)]
    for done, (rows, batch) in enumerate(batches):
        progress(done / len(batches), "Working out the uncertainty")
        found, estimates = run.amounts(batch, FIGURES, left[rows]), own.amounts(batch, left[rows, :1])
        if target is not None and judged is not None:
            chances[:, rows] = [run.chance(found[judged] * years, target, judged) for years in (1, run.year_factors)]
        for amount, change in NEXT_YEAR.items():
            ahead[amount][:, rows] = holding(found[amount] * run.year_factors, estimates[amount])
            ahead[change][:, rows] = holding((1 + found[change]) * run.year_factors - 1, estimates[change])
        for name, values in found.items():
            effect[name][:, rows] = holding(values, estimates[name])

    # Release mortality cannot move the harvest, so alone it gives the harvest no interval.
    for name in FIGURES:
        if not set(run.drawn.sources) - (set() if name.startswith("dead") else {"release_mortality"}):
            effect[name][:] = np.nan
            chances[0] = np.nan if name == judged else chances[0]
    low, high, next_low, next_high = (
        {name: values[end].reshape(shape) for name, values in each.items()}
        for each in (effect, ahead)
        for end in (0, 1)
    )
    chance, next_chance = (None if target is None else each.reshape(shape) for each in chances)
    warnings = (*(run.warnings if run.drawn.sources else [_NOTHING_VARIES]), *study.spreads.warnings)
    return Intervals(low, high, chance, run.drawn.varied, len(run.usable), warnings, next_low, next_high, next_chance)


def holding(values: Floats, estimates: Floats) -> Floats:
    """`percentiles`, stretched to hold each row's estimate, which lies at the edge of a one-sided range."""
    (low, high), own = percentiles(values), np.ravel(estimates)
    return np.array([np.minimum(low, own), np.maximum(high, own)])


def percentiles(values: Floats) -> Floats:
    """The 5th and 95th of each row, as `np.percentile` gives them but several times faster. Sorts in place."""
    values.sort(axis=1)
    places = np.array([0.05, 0.95]) * (values.shape[1] - 1)
    below, above = values[:, np.floor(places).astype(int)], values[:, np.ceil(places).astype(int)]
    return np.where(np.isnan(values[:, -1:]), np.nan, below + (above - below) * (places % 1)).T
