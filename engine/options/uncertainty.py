"""Ours: how sure a prediction is. Every rule meets the same draws, so differences between rules are not noise."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..errors import InputError, Problem
from ..limits.fishery import AS_NOW, Scenario
from ..limits.model import Totals
from ..limits.predictions import check_rule_count
from ..limits.size_limit import beyond_the_data
from ..results import DEFAULT_SEED, Progress, no_progress
from ..rules import Rule
from .comparing import as_options
from .draws import draw
from .outcomes import CELLS_AT_ONCE
from .quick_model import FIGURES, QuickModel
from .seasons import as_months
from .study import Option, Study, bounds_of
from .targets import Target, target_line, within

DEFAULT_DRAWS = 1000
MOST_DRAWN_RULES = 100_000_000
"""Draws × rules."""

_NOTHING_VARIES = (
    "No input has a stated uncertainty, so there is no interval. Set harvest_cv, give a setting a range (such as "
    "bag_noncompliance_low and bag_noncompliance_high), or add a bags table."
)


@dataclass(frozen=True, eq=False)
class Intervals:
    """90% intervals. Each array is shaped as the rules were, with NaN where there is no interval."""

    low: Totals
    """By the names in `FIGURES`, the 5th percentile."""
    high: Totals
    chance: Floats | None
    """Of meeting the target. None if no target was given."""
    varied: tuple[str, ...]
    """The inputs that varied, as phrases for a sentence. With none, every array is NaN."""
    draws: int
    """Those that were used."""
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
    """For each rule in a list."""
    chosen = as_options(options)
    lost = np.array([study.response.lost_share(option.closed_months) for option in chosen])
    return _intervals(study, bounds_of(chosen), lost, scenario, target, abundance, draws, seed, progress)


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
) -> Intervals:
    """For the rules of `grid`, with a row for each bag limit."""
    shape = len(bag_limits), len(min_sizes)
    check_rule_count(math.prod(shape))
    bags = [Rule(bag_limit=bag).bounds[0] for bag in bag_limits]
    sizes = [Rule(min_size=size).bounds[1] for size in min_sizes]
    largest = Rule(None, min(sizes), max_size).bounds[2]
    bounds = np.array(np.meshgrid(bags, sizes, [largest], indexing="ij")).reshape(3, -1)
    lost = np.full(bounds.shape[1], study.response.lost_share(as_months(closed_months)))
    found = _intervals(study, bounds, lost, scenario, target, abundance, draws, seed, progress)
    low, high = ({name: values.reshape(shape) for name, values in end.items()} for end in (found.low, found.high))
    return replace(found, low=low, high=high, chance=None if found.chance is None else found.chance.reshape(shape))


def _intervals(
    study: Study,
    bounds: Floats,
    lost_shares: Floats,
    scenario: Scenario,
    target: Target | None,
    abundance: ArrayLike,
    count: int,
    seed: int,
    progress: Progress,
) -> Intervals:
    rules = bounds.shape[1]
    if rules * count > MOST_DRAWN_RULES:
        message = f"{count:,} draws of {rules:,} rules are over the limit of {MOST_DRAWN_RULES:,} in all."
        raise InputError(Problem(message, "Use fewer draws or fewer rules.", setting="draws"))
    if target is not None:
        target_line(study.fishery, target)
    drawn = draw(study, count, seed)
    ends = {name: np.full((2, rules), np.nan) for name in FIGURES}
    chance = None if target is None else np.full(rules, np.nan)
    used, warnings = 0, [_NOTHING_VARIES]

    if drawn.sources:
        model = QuickModel(study, drawn, scenario, abundance)
        usable = 1 + np.flatnonzero(model.possible[1:])
        used, warnings = len(usable), _left_out(len(usable), count)
        # Release mortality cannot move the harvest, so alone it gives the harvest no interval.
        moved = [name for name in FIGURES if name.startswith("dead") or set(drawn.sources) != {"release_mortality"}]
        batches = _batches(study, bounds, count)
        for done, rows in enumerate(batches):
            progress(done / len(batches), "Working out the uncertainty")
            found = model.figures(bounds[0, rows], bounds[1, rows[0]], bounds[2, rows[0]], lost_shares[rows])
            for name in moved:
                ends[name][:, rows] = percentiles(found[name].take(usable, axis=1))
            if target is not None and chance is not None and f"{target.of}_weight_kg" in moved:
                chance[rows] = _chance(model, found, target, usable)
    low, high = ({name: values[end] for name, values in ends.items()} for end in (0, 1))
    return Intervals(low, high, chance, drawn.varied, used, (*warnings, *study.spreads.warnings))


def percentiles(values: Floats) -> Floats:
    """The 5th and 95th of each row, as `np.percentile` gives them but several times faster. Sorts in place."""
    values.sort(axis=1)
    places = np.array([0.05, 0.95]) * (values.shape[1] - 1)
    below, above = values[:, np.floor(places).astype(int)], values[:, np.ceil(places).astype(int)]
    return np.where(np.isnan(values[:, -1:]), np.nan, below + (above - below) * (places % 1)).T


def _batches(study: Study, bounds: Floats, draws: int) -> list[np.ndarray]:
    """The rules that have a result, in groups that share their size limits."""
    known = np.flatnonzero(~beyond_the_data(study.fishery, bounds[1], bounds[2]) & (bounds[1] < bounds[2]))
    known = known[np.lexsort(bounds[:, known])]
    changes = 1 + np.flatnonzero((bounds[1:, known[1:]] != bounds[1:, known[:-1]]).any(axis=0))
    step = math.ceil(CELLS_AT_ONCE / draws)
    return [rows[start : start + step] for rows in np.split(known, changes) for start in range(0, len(rows), step)]


def _chance(model: QuickModel, found: Totals, target: Target, usable: np.ndarray) -> Floats:
    dying = target.of == "dead" and model.values["release_mortality"].any()
    name = "dead_weight_kg" if dying else "harvest_weight_kg"
    meets = within(found[name], target.ceiling(model.now[name]))[:, usable]
    return np.where(np.isnan(found[name][:, 0]), np.nan, meets.mean(axis=1))


def _left_out(used: int, count: int) -> list[str]:
    reason = "the trips could not keep the harvest under the current bag limit"
    if used < count / 2:
        remedy = "Check the harvest and the trips, or narrow their CVs and the range of bag_noncompliance."
        raise InputError(Problem(f"In most draws {reason}.", remedy, setting="harvest_cv"))
    return [f"{count - used:,} of the {count:,} draws were left out, because in them {reason}."] if used < count else []
