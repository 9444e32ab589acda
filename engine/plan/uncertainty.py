"""Ours: how sure a plan is. Groups share the draws of each assumption, and each resamples its own records."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, divide
from ..errors import InputError
from ..limits.model import Totals
from ..options.next_year import YearVariation, log_spread
from ..options.simulation import DEFAULT_DRAWS, option_draws
from ..options.targets import within
from ..results import DEFAULT_SEED, Uncertain
from .goals import Goal, Targets
from .group_grid import group_result, in_season
from .groups import GroupedFishery, Plan, Regulation, of_group, remembered
from .outcomes import evaluate

_FIGURES = ("harvest_number", "harvest_weight_kg", "dead_number", "dead_weight_kg")
_CHANGES = {"harvest_change": "harvest_weight_kg", "harvest_number_change": "harvest_number"}


@dataclass(frozen=True, eq=False)
class PlanDraws:
    """Group by draw, for each figure of the harvest and of the dead fish, in a year like those in the data."""

    values: Totals
    now: Totals
    years: Mapping[str | None, Floats]
    """What multiplies those of a species, or of the whole, to give next year's."""

    def against(self, goal: Goal) -> Floats:
        """By draw, next year's amount as a multiple of the ceiling."""
        taken, now = (each[goal.line.field][list(goal.places)].sum(axis=0) for each in (self.values, self.now))
        return divide(taken * self.years[goal.species], goal.target.ceiling(now), np.where(taken > 0, np.inf, 0))


@dataclass(frozen=True, eq=False)
class PlanIntervals:
    """90% intervals for the whole fishery under a plan, stretched to hold the estimates.

    Parameters
    ----------
    effect : mapping of Uncertain
        The plan's effect in a year like those in the data, on harvest_number, harvest_weight_kg, harvest_change and
        harvest_number_change. Those that the data cannot give are left out.
    next_year : mapping of Uncertain
        The same for next year, which may be a good or a bad one.
    chances_next_year : tuple of float
        That next year is within each of the outcome's `goals`.
    """

    effect: Mapping[str, Uncertain]
    next_year: Mapping[str, Uncertain]
    chances_next_year: tuple[float, ...] = ()


def intervals(
    fishery: GroupedFishery,
    plan: Plan | None = None,
    target: Targets | None = None,
    *,
    draws: int = DEFAULT_DRAWS,
    seed: int = DEFAULT_SEED,
) -> PlanIntervals:
    """How sure the total of a plan is, and its chance of meeting the target next year.

    Parameters
    ----------
    fishery : GroupedFishery
        From `engine.data.plan_input`.
    plan : mapping of Regulation, optional
        By the group's name. A group that is left out keeps its current rule and season.
    target : options.Target or mapping of them, optional
        One for the whole fishery, or one for each species by its name.
    draws : int, default 1000
        Sets of inputs to draw.
    seed : int, optional
        The same seed gives the same draws.

    Returns
    -------
    PlanIntervals
        In fish and kg a year.
    """
    outcome = evaluate(fishery, plan, target)
    drawn = plan_draws(fishery, outcome.plan, draws, seed)

    def summary(factor: Floats | float) -> dict[str, Uncertain]:
        found = {name: drawn.values[name].sum(axis=0) * factor for name in _CHANGES.values()}
        found |= {
            change: divide(found[name], drawn.now[name].sum(axis=0), np.nan) - 1 for change, name in _CHANGES.items()
        }
        return {
            name: stretched(values, outcome.total[name]) for name, values in found.items() if np.isfinite(values).all()
        }

    chances = tuple(float(within(drawn.against(goal), 1).mean()) for goal in outcome.goals)
    return PlanIntervals(summary(1.0), summary(drawn.years[None]), chances)


def stretched(draws: Sequence[float] | Floats, estimate: float) -> Uncertain:
    found = Uncertain.from_draws(draws, estimate)
    return Uncertain(estimate, min(found.low, estimate), max(found.high, estimate))


def plan_draws(fishery: GroupedFishery, plan: Plan, count: int, seed: int) -> PlanDraws:
    """`plan` has every group. A draw that is impossible in any group is left out."""
    groups = [_group_draws(fishery, place, each, count, seed) for place, each in enumerate(plan.values())]
    usable = np.isfinite([values["harvest_number"] for values, _ in groups]).all(axis=0)
    scale = YearVariation(log_spread(fishery.scale_cv), np.inf, "").draw(count, seed + 1)
    values, now = (
        {name: (np.array([group[side][name] for group in groups]) * scale)[:, usable] for name in _FIGURES}
        for side in (0, 1)
    )
    return PlanDraws(values, now, {name: years.draw(count, seed)[usable] for name, years in fishery.years.items()})


def _group_draws(
    fishery: GroupedFishery, place: int, regulation: Regulation, count: int, seed: int
) -> tuple[Totals, Totals]:
    """Under the regulation, and now."""
    group = fishery.groups[place]
    own, study = group_result(fishery, group, regulation), group.study
    if study is None:
        new, now = (
            {name: np.full(count, each.totals[name].item()) for name in _FIGURES}
            for each in (own, group_result(fishery, group, group.current))
        )
        return new, now

    def work() -> tuple[Totals, Totals, Floats | None]:
        drawn = option_draws(study, [regulation.rule], draws=count, seed=seed, group=place)
        months = study.spreads.clusters.resampled(count, seed, place).months
        return {name: drawn.values[name][0] for name in (*_FIGURES, "released_number")}, drawn.now, months

    try:
        values, now, months = remembered(group, (regulation.rule, count, seed), work)
    except InputError as error:
        raise of_group(group.name, error) from None
    of_kept, of_released = (factor[0] for factor in own.season_factors)
    if own.change is not None and own.is_new_season and months is not None:
        left = months[:, 1] @ own.change.factors
        of_kept = of_kept * divide(left[1:], left[0], 1.0)
    return in_season(values, of_kept, of_released), now
