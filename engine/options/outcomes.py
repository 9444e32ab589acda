"""The limits model with closed months, the anglers' response and another year's abundance."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from numpy.typing import ArrayLike

from ..limits import Grid, Prediction
from ..limits.fishery import AS_NOW, Scenario
from ..limits.model import Model
from ..limits.predictions import grid_of, only_rule
from ..rules import Rule
from .seasons import Months, as_months, months_in_words
from .study import Option, Study, as_option, model_of


def grid(
    study: Study,
    bag_limits: Sequence[int | None],
    min_sizes: Sequence[float | None],
    max_size: float | None = None,
    scenario: Scenario = AS_NOW,
    *,
    closed_months: Iterable[int] = (),
    abundance: ArrayLike = 1.0,
    other_limits: Rule | None = None,
) -> Grid:
    """`limits.grid` with closed months and the anglers' response. With neither, it is exactly that.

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
    abundance : array_like, default 1
        Multiplies the catch of each length class under these rules, and leaves the baseline as it is today.
    other_limits : Rule, optional
        Every rule has this one's protected slot, limit on large fish and boat limit. By default, the current rule's.

    Returns
    -------
    limits.Grid
        In fish and kg a year.
    """
    months = as_months(closed_months)
    shares = 1 - study.response.lost_share(months), study.response.closed_share(months)
    found = grid_of(model_of(study, scenario, abundance), bag_limits, min_sizes, max_size, other_limits, *shares)
    return replace(found, warnings=(*found.warnings, *response_warnings(study, [months])))


def predict(
    study: Study, option: Option | Rule | None = None, scenario: Scenario = AS_NOW, *, abundance: ArrayLike = 1.0
) -> Prediction:
    """`grid` for one rule.

    Parameters
    ----------
    study : Study
        From `engine.data.options_input`.
    option : Option or Rule, optional
        The whole new rule, with any closed months. By default, the current rule.
    scenario : Scenario, optional
        What else changes along with it.
    abundance : array_like, default 1
        Multiplies the catch of each length class.

    Returns
    -------
    limits.Prediction
        In fish and kg a year.
    """
    chosen = as_option(option or study.fishery.current)
    rule, months = chosen.rule, chosen.closed_months
    limits = [rule.bag_limit], [rule.min_size], rule.max_size
    return only_rule(grid(study, *limits, scenario, closed_months=months, abundance=abundance, other_limits=rule))


def response_warnings(study: Study, closed_months: Iterable[Months]) -> list[str]:
    response, closed = study.response, [months for months in dict.fromkeys(closed_months) if months]
    idle = [months for months in closed if not response.closed_share(months)]
    found = list(study.warnings) if closed else []
    if idle and study.fishery.scope.months:
        found.append(f"The data do not cover {months_in_words(idle[0])}, so what closing then saves is left out.")
    elif idle:
        found.append(f"No trips are made in {months_in_words(idle[0])}, so closing then changes nothing.")
    if not response.moved_share and any(0 < response.lost_share(months) < 1 for months in closed):
        found.append(
            "No trip in a closed month is taken to move to an open one. If some do, the closure saves less: set "
            "moved_trip_share."
        )
    if response.elasticity and not Model(study.fishery).now["harvest_number"] > 0:
        found.append("Nothing is kept under the current rule, so trip_elasticity was not used.")
    return found
