"""The stock under one rule, or under a grid of rules."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..errors import InputError, Problem, quoted, refuse
from ..limits import predictions as limits
from ..limits.coverage import gap_warnings, refuse_if_no_result, without_result
from ..limits.extrapolation import far_warnings
from ..limits.fishery import AS_NOW, Scenario
from ..results import DEFAULT_SEED, Progress, Uncertain, no_progress
from ..rules import Rule, RuleArray
from ..stock import Projection
from ..stock.operating import DEFAULT_YEARS, MOST_YEARS_AHEAD, Basis, Catches, Fishing, OperatingModel, operating_model
from ..stock.posterior import by_year
from ..stock.projection import cap_warnings
from .fleet import LengthRatios, RecreationalFleet
from .setup import Setup
from .warnings import joining_warnings
from .years import run_rules

FIGURES = ("harvest_t", "harvest_number", "dead_t", "mean_bag", "trips_at_limit_share", "trips")
"""Of the recreational fleet in a year. The mean bag is of fish of legal size, before the bag limit."""
DEFAULT_GRID_DRAWS = 200
MOST_RUNS = 2_000_000
"""Rules × draws in a grid."""


@dataclass(frozen=True, eq=False)
class RuleProjection(Projection):
    """The stock and the recreational fishery under one rule, year by year.

    It also has the fields of `engine.stock.Projection`. In `catch_t`, the recreational fleet has the median of the
    tonnes that it kills, and a fleet that is held at an F has NaN.

    Attributes
    ----------
    rule : Rule
        The rule that was projected.
    fleet : str
        The name of the fleet that it acts on.
    draws : mapping of str to numpy.ndarray
        Each of `FIGURES`, as draws × years of catch.
    now : mapping of str to float
        The medians of the same in the last year of catch, under the current rule.
    """

    rule: Rule
    fleet: str
    draws: Mapping[str, Floats]
    now: Mapping[str, float]

    def by_year(self, figure: str) -> dict[int, Uncertain]:
        """One of `FIGURES`."""
        return by_year(self.years[:-1], self.draws[figure])

    @property
    def harvest_t(self) -> dict[int, Uncertain]:
        """Tonnes kept, by year."""
        return self.by_year("harvest_t")

    def to_frame(self) -> pd.DataFrame:
        """A row for each year of catch: each of `FIGURES` as its median, and with _low and _high."""
        columns = {
            figure + end: row
            for figure in FIGURES
            for end, row in zip(("", "_low", "_high"), np.percentile(self.draws[figure], [50, 5, 95], 0), strict=True)
        }
        return pd.DataFrame({"year": self.years[:-1], **columns})


@dataclass(frozen=True, eq=False, kw_only=True)
class Grid(limits.Grid):
    """The stock under every pair of bag limit and minimum size, read in one year.

    Its `values` are medians over the draws, and NaN where the data cannot say. At the start of `year`: biomass_t
    (tonnes), status (÷ the target) and, from draws, probability_above_bmsy and probability_above_target. During it:
    each of `FIGURES`, and harvest_change from the last year of catch. Over the years before it: mean_harvest_t.

    Attributes
    ----------
    year : int
        The year that is read.
    draws : int
        How many draws lie behind each rule.
    """

    year: int
    draws: int


def project(
    basis: Basis,
    fleet: RecreationalFleet,
    rule: Rule | None = None,
    catch_t: Catches | None = None,
    years: int = DEFAULT_YEARS,
    *,
    open_share: float = 1.0,
    scenario: Scenario = AS_NOW,
    seed: int = DEFAULT_SEED,
    progress: Progress = no_progress,
    f_multiplier: float | None = None,
    target: float | None = None,
    ratios: LengthRatios | None = None,
) -> RuleProjection:
    """Project the stock with a rule acting on the recreational fleet in each year.

    Parameters
    ----------
    basis : Assessment, Posterior or AcceptedAssessment
        A best fit gives a deterministic projection, and a posterior a stochastic one.
    fleet : RecreationalFleet
        From `engine.data.outlook_input`.
    rule : Rule, optional
        With sizes in the fishery's unit. By default the current rule.
    catch_t : mapping, optional
        Tonnes for the other fleets, by name: one figure, or one for each year. A fleet left out keeps its last year's
        catch or, in an accepted assessment, its last year's F.
    years : int, optional
        The years of catch, from 1 to 100. By default 10.
    open_share : float, default 1.0
        The share of the trips that is left after closed months.
    scenario : Scenario, optional
        Changes in effort, catch rate or compliance. By default none.
    seed : int, optional
        One seed gives the same year classes for every rule, and the same as `engine.stock.project`.
    progress : callable, optional
        Called with the share of the work done, from 0 to 1, and the step under way. It may raise, to cancel.
    f_multiplier : float, optional
        The other fleets that have no catch in `catch_t` fish at this multiple of their last year's F.
    target : float, optional
        A share of the unfished spawning biomass, such as 0.4. By default B_MSY, or 0.4 where none is known.
    ratios : LengthRatios, optional
        Multiply the rule's kept and dead fish at length in every year, as for a plan with many rules.

    Returns
    -------
    RuleProjection
        Biomass in tonnes, and the recreational fishery's `FIGURES`, in each year.

    References
    ----------
    .. [1] Gilbert, D. J. and Bradford, E. (1999). New Zealand Fisheries Assessment Research Document 99/30, for the
       limits model.
    .. [2] Gilbert, D. J. and Phillips, N. L. (2003). New Zealand Fisheries Assessment Report 2003/45, section 2.5, for
       the projection. Joining the two is our addition.
    """
    model, rule = operating_model(basis, target), rule or fleet.fishery.current
    strengths, (bag_limit, min_size, max_size) = model.strengths(years, seed), rule.bounds
    refuse_if_no_result(fleet.fishery, RuleArray.of(rule), knows_releases=fleet.knows_releases)
    fishing = _other_fishing(model, fleet, catch_t, years, f_multiplier)
    setup = Setup(model, fleet, fishing, strengths, open_share, scenario, max_size, rule, ratios)
    runs = run_rules(setup, np.arange(len(model.unfished)), np.array([bag_limit]), np.array([min_size]), progress)
    found = {name: values[0] for name, values in runs.figures.items()}

    calendar, chances = model.current_year + np.arange(years + 1), found["short"].mean(axis=0)
    by_group = np.column_stack([fishing.catch_t[:, :-1], np.median(found["dead_t"], axis=0)])
    warnings = (
        *joining_warnings(setup, runs),
        *far_warnings(fleet.fishery, rule, scenario),
        *limits.low_bag_warnings(fleet.fishery, [rule.bag_limit], scenario),
        *limits.boat_warnings(fleet.fishery, [rule]),
        *cap_warnings(calendar[:-1], chances),
    )
    return RuleProjection(
        calendar, model.by_fleet(fishing, by_group), found["biomass_t"], model.bmsy, chances, warnings, rule,
        fleet.name, {name: found[name] for name in FIGURES},
        {name: float(np.median(runs.now[name])) for name in FIGURES},
        spawning_draws=found["spawning"], unfished_draws=model.unfished, relative_f_draws=found["relative_f"],
        target=model.target,
    )  # fmt: skip


def _other_fishing(
    model: OperatingModel, fleet: RecreationalFleet, catch_t: Catches | None, years: int, f_multiplier: float | None
) -> Fishing:
    ruled = model.members(fleet.name)
    refuse(
        Problem(f"The rule decides the catch of {quoted(name)}.", "Give catches for the other fleets only.")
        for name in catch_t or {}
        if (model.members(name) & ruled).any()
    )
    return model.fishing(catch_t or {}, years, f_multiplier).without(ruled)


def grid(
    basis: Basis,
    fleet: RecreationalFleet,
    bag_limits: Sequence[int | None],
    min_sizes: Sequence[float | None],
    year: int | None = None,
    max_size: float | None = None,
    catch_t: Catches | None = None,
    *,
    draws: int = DEFAULT_GRID_DRAWS,
    open_share: float = 1.0,
    scenario: Scenario = AS_NOW,
    seed: int = DEFAULT_SEED,
    progress: Progress = no_progress,
    other_limits: Rule | None = None,
    f_multiplier: float | None = None,
    target: float | None = None,
) -> Grid:
    """Run `project` for every pair of bag limit and minimum size, and read the results in one year.

    Parameters
    ----------
    basis : Assessment, Posterior or AcceptedAssessment
        A best fit gives deterministic projections, and a posterior stochastic ones.
    fleet : RecreationalFleet
        From `engine.data.outlook_input`.
    bag_limits : sequence of int or None
        In fish an angler. None is no limit.
    min_sizes : sequence of float or None
        In the fishery's unit. None is no limit.
    year : int, optional
        The year to read. By default ten after the stock's current one.
    max_size : float, optional
        One maximum size for every rule. By default none.
    catch_t : mapping, optional
        Tonnes for the other fleets, as for `project`. Catches by year end the year before `year`, and the last repeats.
    draws : int, optional
        A posterior is thinned evenly to at most this many, each with the year classes that it has in `project`.
    open_share : float, default 1.0
        The share of the trips that is left after closed months.
    scenario : Scenario, optional
        Changes in effort, catch rate or compliance. By default none.
    seed : int, optional
        Of the random numbers. The same seed gives the same result.
    progress : callable, optional
        Called with the share of the work done, from 0 to 1, and the step under way. It may raise, to cancel.
    other_limits : Rule, optional
        The protected slot, limit on large fish and boat limit of every rule. By default the current ones.
    f_multiplier : float, optional
        For the other fleets, as for `project`.
    target : float, optional
        A share of the unfished spawning biomass, such as 0.4. By default B_MSY, or 0.4 where none is known.

    Returns
    -------
    Grid
        Each figure as bag limits × minimum sizes.
    """
    model, fishery, knows = operating_model(basis, target), fleet.fishery, fleet.knows_releases
    rules = RuleArray.grid(bag_limits, min_sizes, max_size, other_limits or fishery.current)
    years = DEFAULT_YEARS if year is None else year - model.current_year
    if years not in range(1, MOST_YEARS_AHEAD + 1):
        remedy = f"Choose one from {model.current_year + 1} to {model.current_year + MOST_YEARS_AHEAD}."
        raise InputError(Problem(f"The stock cannot be projected to {year}.", remedy))
    years, chosen = int(years), _thinned(len(model.unfished), draws, len(bag_limits) * len(min_sizes))
    refuse_if_no_result(fishery, rules, knows_releases=knows)
    known = ~without_result(fishery, rules, knows_releases=knows)

    # One more year is fished, for its harvest.
    fishing = _other_fishing(model, fleet, catch_t, years, f_multiplier).one_more_year()
    strengths, others = model.strengths(years, seed), rules.other_limits
    setup = Setup(model, fleet, fishing, strengths, open_share, scenario, float(rules.max_size), others)

    def keep(name: str, series: Floats) -> Floats:
        return (
            series[:, :1]
            if name.startswith("change")
            else np.column_stack([series[:, years], series[:, :years].mean(axis=1)])
        )

    each = [limit[known] for limit in np.broadcast_arrays(rules.bag_limit, rules.min_size)]
    runs = run_rules(setup, chosen, each[0], each[1], progress, keep)
    drawn = {name: runs.figures[name][..., 0] for name in ("biomass_t", *FIGURES, "status")}
    drawn["mean_harvest_t"] = runs.figures["harvest_t"][..., 1]
    drawn["harvest_change"] = (
        drawn["harvest_t"] / np.where(runs.now["harvest_t"] > 0, runs.now["harvest_t"], np.nan) - 1
    )
    found = {name: np.median(values, axis=1) for name, values in drawn.items()}
    if model.is_stochastic:
        found["probability_above_bmsy"] = np.heaviside(drawn["biomass_t"] - model.bmsy[chosen], 0).mean(axis=1)
        found["probability_above_target"] = np.mean(drawn["status"] > 1, axis=1)
    values = {name: np.full(rules.shape, np.nan) for name in found}
    for name, by_rule in found.items():
        values[name][known] = by_rule

    warnings = joining_warnings(setup, runs) + limits.low_bag_warnings(fleet.fishery, bag_limits, scenario)
    warnings += limits.boat_warnings(fishery, [rules.other_limits]) + gap_warnings(fishery, rules, knows_releases=knows)
    if short := np.count_nonzero(runs.figures["short"].any(axis=(1, 2))):
        warnings.append(
            f"Under {short:,} of these rules the stock may at times be unable to supply the fleets. The exploitation "
            "rate is then held at its cap, and every fleet takes less."
        )
    return Grid(
        tuple(bag_limits), tuple(min_sizes), max_size, values, tuple(warnings),
        year=model.current_year + years, draws=len(chosen),
    )  # fmt: skip


def _thinned(available: int, draws: int, rules: int) -> np.ndarray:
    used, most = min(draws, available), MOST_RUNS // rules
    if not 1 <= used <= most:
        raise InputError(Problem(f"This grid cannot use {draws:,} draws.", f"Ask for 1 to {most:,}, or fewer rules."))
    return np.arange(used) * available // used
