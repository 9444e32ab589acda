"""Ours: many rules on many draws, with the limits model deciding the recreational fishing in each year."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Integers
from ..errors import Problem, refuse
from ..results import Progress
from ..rules import RuleArray
from ..stock.operating import AcceptedModel, FittedModel, rows_of
from .by_catch import CatchStart
from .by_mortality import MortalityStart
from .calibration import by_size
from .setup import Setup

MOST_CELLS = 2_000_000_000
"""Rules × draws × years × length classes."""
_CELLS_AT_ONCE = 30_000
_USUAL_AGES = 30


@dataclass(frozen=True, eq=False)
class Runs:
    figures: dict[str, Floats]
    """Rules × draws × years. Those of the stock have one year more than those of the fishing."""
    now: dict[str, Floats]
    """By draw, in the last year of catch."""


def run_rules(
    setup: Setup, draws: Integers, bag_limits: Floats, min_sizes: Floats, progress: Progress,
    keep: Callable[[str, Floats], Floats] = lambda name, by_year: by_year,
) -> Runs:  # fmt: skip
    """Every rule on each of these draws. `keep` may reduce each figure's years, so that a large grid stays small."""
    model, rules, classes = setup.model, len(bag_limits), len(setup.fleet.fishery.classes.lengths)
    _check(setup, rules, len(draws), len(setup.fishing.catch_t))
    sizes, size_rows = np.unique(min_sizes, return_inverse=True)
    shapes = by_size(setup.fleet, RuleArray(bag_limits[:1], sizes, np.array(setup.max_size), setup.other_limits))
    at_once = max(1, _CELLS_AT_ONCE // max(classes, _USUAL_AGES))
    figures: dict[str, Floats] = {}
    now = []
    for group in np.array_split(np.arange(len(draws)), -(-len(draws) // at_once)):
        progress(group[0] / len(draws), "Matching the last catch")
        start = _start(setup, draws[group])
        now.append(start.now)
        pairs = np.arange(rules * len(group))
        for piece in np.array_split(pairs, -(-len(pairs) // at_once)):
            progress((group[0] + piece[0] / rules) / len(draws), "Projecting under each rule")
            rule, draw = np.divmod(piece, len(group))
            shape, rows = rows_of(shapes, size_rows[rule] if len(sizes) > 1 else size_rows[:1]), draws[group[draw]]
            ruled = start.ruled(draw, shape, bag_limits[rule])
            run = model.run(setup.fishing, setup.strengths, rows, ruled)
            found = ruled.figures() | {"biomass_t": run.biomass, "spawning": run.spawning}
            found |= {"short": run.short.astype(float), "status": model.status(run, rows), "relative_f": run.relative_f}
            for name, by_year in found.items():
                kept = keep(name, by_year)
                figures.setdefault(name, np.empty((rules, len(draws), kept.shape[1])))[rule, group[draw]] = kept
    return Runs(figures, {name: np.concatenate([part[name] for part in now]) for name in now[0]})


def _start(setup: Setup, draws: Integers) -> CatchStart | MortalityStart:
    if isinstance(setup.model, AcceptedModel):
        return MortalityStart(setup, setup.model.stock, draws)
    assert isinstance(setup.model, FittedModel)
    return CatchStart(setup, setup.model.stock, rows_of(setup.model.states, draws))


def _check(setup: Setup, rules: int, draws: int, years: int) -> None:
    classes, problems = len(setup.fleet.fishery.classes.lengths), []
    if not 0 <= setup.open_share <= 1:
        message = f"The share of trips left after a closure cannot be {setup.open_share:g}."
        problems.append(Problem(message, "Use a number from 0 to 1."))
    if setup.scenario.stock is not None:
        message = "A projection takes its stock from the assessment."
        problems.append(Problem(message, "Leave this out.", setting="stock"))
    if rules * draws * years * max(classes, _USUAL_AGES) > MOST_CELLS:
        message = f"{rules:,} rules × {draws:,} draws × {years} years × {classes:,} length classes is too much work."
        problems.append(Problem(message, "Ask for fewer rules, draws or years, or use wider length classes."))
    refuse(problems)
