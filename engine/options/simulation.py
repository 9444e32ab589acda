"""Ours: the limits model run on every draw of its inputs. Every rule meets the same draws."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, Integers, divide
from ..errors import InputError, Problem
from ..limits.coverage import without_result
from ..limits.fishery import AS_NOW, PopulationCatch, Scenario
from ..limits.model import Model, Totals
from ..results import DEFAULT_SEED
from ..rules import Rule, RuleArray
from .comparing import as_options
from .monte_carlo import Draws, draw, drawn_fishery
from .seasons import Months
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


class Simulation:
    """Its arrays have a last axis of draws, which holds only those in which the trips could keep the harvest."""

    def __init__(self, study: Study, drawn: Draws, scenario: Scenario = AS_NOW, abundance: ArrayLike = 1.0) -> None:
        self.study, self.drawn = study, drawn
        fishery, possible = drawn_fishery(study, drawn)
        self.model = Model(fishery, scenario, abundance, study.response.elasticity)
        self.usable = 1 + np.flatnonzero(possible[1:])
        self.warnings = _left_out(len(self.usable), len(possible) - 1)

    @cached_property
    def now(self) -> Totals:
        return {name: self._levelled(name, values)[self.usable] for name, values in self.model.now.items()}

    @cached_property
    def _weight_level(self) -> Floats | float:
        """What anglers do at the limit is a doubt about a new rule, and must not move today's weight of harvest."""
        fishery, names = self.model.fishery, {"high_grading", "stop_at_limit"} & self.study.spreads.unmeasured.keys()
        if not names or not isinstance(fishery.catch, PopulationCatch):
            return 1.0
        own = {name: getattr(self.study.fishery.anglers, name) for name in names}
        as_estimated = Model(replace(fishery, anglers=replace(fishery.anglers, **own))).now
        return divide(as_estimated["harvest_weight_kg"], self.model.now["harvest_weight_kg"], 1.0)

    def _levelled(self, name: str, values: Floats) -> Floats:
        return values * self._weight_level if name.endswith("_kg") else values

    @cached_property
    def year_factors(self) -> Floats:
        return self.drawn.years[self.usable]

    def open_shares(self, seasons: Sequence[Months]) -> Floats:
        """Closure by draw, with the study's own value first, or a single column if the months are not resampled."""
        shares = {each: 1 - self.study.response.lost_shares(each, self.drawn.sample.months) for each in set(seasons)}
        return np.array(np.broadcast_arrays(*(shares[each] for each in seasons))).reshape(len(seasons), -1)

    def batches(self, rules: RuleArray) -> Iterator[tuple[Integers, RuleArray]]:
        """Those of a list of rules that have a result, in batches that differ only in bag limit."""
        step = math.ceil(_CELLS_AT_ONCE / len(self.usable))
        known = np.flatnonzero(~without_result(self.study.fishery, rules))
        known = known[np.lexsort([rules.bag_limit[known], rules.min_size[known], rules.max_size[known]])]
        sizes = np.column_stack([rules.min_size[known], rules.max_size[known]])
        for same in np.split(known, 1 + np.flatnonzero((sizes[1:] != sizes[:-1]).any(axis=1))):
            for rows in (same[start : start + step] for start in range(0, len(same), step)):
                limits = rules.bag_limit[rows, None], rules.min_size[rows[0], ...], rules.max_size[rows[0], ...]
                yield rows, RuleArray(*limits, rules.other_limits)

    def amounts(self, batch: RuleArray, names: Sequence[str], open_share: ArrayLike = 1.0) -> Totals:
        """Rule by draw."""
        found = self.model.amounts(batch, open_share)
        return {name: self._levelled(name, found[name]).take(self.usable, axis=1) for name in names}

    def judged_on(self, target: Target) -> str:
        """The figure that a target is on. Releases count in every draw if they die in any."""
        field = target_line(self.study.fishery, target).field
        dying = target.of == "dead" and np.any(self.model.fishery.release_mortality)
        return field.replace("harvest", "dead") if dying else field

    def chance(self, amounts: Floats, target: Target, field: str) -> Floats:
        """The share of draws that are within the target. NaN where the amount is not known."""
        meets = within(amounts, target.ceiling(self.now[field]))
        return np.where(np.isnan(amounts[..., 0]), np.nan, meets.mean(axis=-1))


@dataclass(frozen=True, eq=False)
class OptionDraws:
    """Every draw of every figure. A draw in which the trips could not keep the harvest is NaN throughout.

    Parameters
    ----------
    values : dict of numpy.ndarray
        Option by draw, for each figure of `Intervals`: the rule's effect in a year like those in the data.
    now : dict of numpy.ndarray
        By draw, the numbers and weights under the current rule.
    year_factors : numpy.ndarray
        By draw, what multiplies those amounts to give next year's.
    varied : tuple of str
        The inputs that varied, as phrases for a sentence.
    warnings : tuple of str
        Doubts about the draws.
    """

    values: Totals
    now: Totals
    year_factors: Floats
    varied: tuple[str, ...]
    warnings: tuple[str, ...] = ()


def option_draws(
    study: Study,
    options: Sequence[Option | Rule],
    scenario: Scenario = AS_NOW,
    *,
    abundance: ArrayLike = 1.0,
    draws: int = DEFAULT_DRAWS,
    seed: int = DEFAULT_SEED,
    group: int = 0,
) -> OptionDraws:
    """The draws behind `intervals`, to be added up or compared draw by draw.

    Parameters
    ----------
    study : Study
        From `engine.data.options_input`.
    options : sequence of Option or Rule
        The rules, with any closed months.
    scenario : Scenario, optional
        What else changes along with the rules.
    abundance : array_like, default 1
        Multiplies the catch of each length class.
    draws : int, default 1000
        Sets of inputs to draw.
    seed : int, optional
        Studies that are given the same seed have each assumption at the same percentile of its range in each draw.
    group : int, default 0
        Studies that are given different numbers have their samples drawn independently.

    Returns
    -------
    OptionDraws
        In fish and kg a year.
    """
    chosen = as_options(options)
    check_drawn_rules(len(chosen), draws)
    run = Simulation(study, draw(study, draws, seed, group), scenario, abundance)
    left = run.open_shares([option.closed_months for option in chosen])
    values = {name: np.full((len(chosen), draws), np.nan) for name in FIGURES}
    for positions, rules in RuleArray.groups([option.rule for option in chosen]):
        for rows, batch in run.batches(rules):
            for name, found in run.amounts(batch, FIGURES, left[positions[rows]]).items():
                values[name][positions[rows, None], run.usable - 1] = found
    now = {name: np.full(draws, np.nan) for name in run.now}
    for name, found in run.now.items():
        now[name][run.usable - 1] = found
    return OptionDraws(values, now, run.drawn.years[1:], run.drawn.varied, (*run.warnings, *study.spreads.warnings))


def check_drawn_rules(rules: int, draws: int) -> None:
    if rules * draws > MOST_DRAWN_RULES:
        message = f"{draws:,} draws of {rules:,} rules are over the limit of {MOST_DRAWN_RULES:,} in all."
        raise InputError(Problem(message, "Use fewer draws or fewer rules.", setting="draws"))


def _left_out(used: int, count: int) -> list[str]:
    reason = "the trips could not keep the harvest under the current bag limit"
    if used < count / 2:
        remedy = "Check the harvest and the trips, or narrow their CVs and the range of bag_noncompliance."
        raise InputError(Problem(f"In most draws {reason}.", remedy, setting="harvest_cv"))
    return [f"{count - used:,} of the {count:,} draws were left out, because in them {reason}."] if used < count else []
