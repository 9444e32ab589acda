"""Ours: the stock year by year, with the limits model in place of one fleet's catch."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from typing import TypeVar

import numpy as np

from ..arrays import Floats, Integers
from ..errors import Problem, quoted, refuse
from ..limits.excess import trip_shares
from ..limits.fishery import Scenario
from ..limits.model import anglers_under, trips_factor
from ..limits.size_limit import Sorted
from ..results import Progress
from ..rules import Rule, RuleArray
from ..stock import dynamics
from ..stock.dynamics import CORNER, HIGHEST_RATE
from ..stock.projection import Catches, fleet_named, future_catches
from ..stock.states import States
from ..stock.stock import Stock
from .calibration import Calibration, Catch, by_size, calibrate, predict_catch
from .fleet import RecreationalFleet
from .lengths import at_length, share_of_each_age

MOST_CELLS = 2_000_000_000
"""Rules × draws × years × length classes."""
_CELLS_AT_ONCE = 30_000

_Rows = TypeVar("_Rows", States, Sorted)


@dataclass(frozen=True, eq=False)
class Setup:
    """What is held the same for every rule and draw."""

    stock: Stock
    fleet: RecreationalFleet
    other_catches_t: Floats
    """Years × fleets, with 0 for the recreational fleet."""
    open_share: float
    scenario: Scenario
    max_size: float
    other_limits: Rule


@dataclass(frozen=True, eq=False)
class Runs:
    figures: dict[str, Floats]
    """Rules × draws × years. Biomass is at the start of the year, and has one year more than the others."""
    now: dict[str, Floats]
    """By draw, in the last year of catch."""


def other_catches(stock: Stock, fleet: RecreationalFleet, catch_t: Catches | None, years: int) -> Floats:
    position = fleet_named(stock, fleet.name)
    refuse(
        Problem(f"The rule decides the catch of {quoted(name)}.", "Give catches for the other fleets only.")
        for name in catch_t or {}
        if fleet_named(stock, name) == position
    )
    catches = future_catches(stock, catch_t or {}, years)
    catches[:, position] = 0
    return catches


def rows_of(whole: _Rows, rows: Integers) -> _Rows:
    return replace(whole, **{field.name: getattr(whole, field.name)[rows] for field in fields(whole)})


def run_rules(
    setup: Setup, states: States, ycs: Floats, bag_limits: Floats, min_sizes: Floats, progress: Progress,
    keep: Callable[[str, Floats], Floats] = lambda name, by_year: by_year,
) -> Runs:  # fmt: skip
    """Every rule on every draw. `keep` may reduce each figure's years, so that a large grid stays small."""
    fishery, (years, draws), rules = setup.fleet.fishery, ycs.shape, len(bag_limits)
    classes = len(fishery.classes.lengths)
    _check(setup, rules, draws, years)
    sizes, size_rows = np.unique(min_sizes, return_inverse=True)
    shapes = by_size(setup.fleet, RuleArray(bag_limits[:1], sizes, np.array(setup.max_size), setup.other_limits))
    at_once = max(1, _CELLS_AT_ONCE // max(classes, setup.stock.biology.plus_age))
    figures: dict[str, Floats] = {}
    now = []
    for group in np.array_split(np.arange(draws), -(-draws // at_once)):
        progress(group[0] / draws, "Matching the last catch")
        drawn = rows_of(states, group)
        last = calibrate(setup.stock, drawn, setup.fleet)
        now.append(_last_year(setup, last))
        pairs = np.arange(rules * len(group))
        for piece in np.array_split(pairs, -(-len(pairs) // at_once)):
            progress((group[0] + piece[0] / rules) / draws, "Projecting under each rule")
            rule, draw = np.divmod(piece, len(group))
            shape = rows_of(shapes, size_rows[rule] if len(sizes) > 1 else size_rows[:1])
            found = _run(setup, rows_of(drawn, draw), ycs[:, group[draw]], last, draw, shape, bag_limits[rule])
            for name, by_year in found.items():
                kept = keep(name, by_year)
                figures.setdefault(name, np.empty((rules, draws, kept.shape[1])))[rule, group[draw]] = kept
    return Runs(figures, {name: np.concatenate([part[name] for part in now]) for name in now[0]})


def _check(setup: Setup, rules: int, draws: int, years: int) -> None:
    classes, problems = len(setup.fleet.fishery.classes.lengths), []
    if not 0 <= setup.open_share <= 1:
        message = f"The share of trips left after a closure cannot be {setup.open_share:g}."
        problems.append(Problem(message, "Use a number from 0 to 1."))
    if setup.scenario.stock is not None:
        message = "A projection takes its stock from the assessment."
        problems.append(Problem(message, "Leave this out.", setting="stock"))
    if rules * draws * years * max(classes, 30) > MOST_CELLS:
        message = f"{rules:,} rules × {draws:,} draws × {years} years × {classes:,} length classes is too much work."
        problems.append(Problem(message, "Ask for fewer rules, draws or years, or use wider length classes."))
    refuse(problems)


def _totals(setup: Setup, catch: Catch, trips: Floats, bag_limit: Floats | float, others: Rule) -> dict[str, Floats]:
    """`trips` is against today's."""
    fishery = setup.fleet.fishery
    return {
        "harvest_t": trips * (catch.kept @ fishery.classes.weights_kg) / 1000,
        "harvest_number": trips * catch.kept.sum(axis=1),
        "dead_t": trips * (catch.dead @ fishery.classes.weights_kg) / 1000,
        "mean_bag": catch.mean_bag,
        "trips_at_limit_share": trip_shares(fishery.anglers, catch.mean_bag, bag_limit, others)[0],
        "trips": trips * fishery.trips,
    }


def _last_year(setup: Setup, last: Calibration) -> dict[str, Floats]:
    catch, fishery = last.now, setup.fleet.fishery
    dead_at_age = last.mid_year * share_of_each_age(catch.dead, last.stock_at_length, last.key)
    beyond = np.where(catch.dead > last.stock_at_length, catch.dead, 0.0)
    return _totals(setup, catch, np.ones(len(catch.kept)), fishery.current.bounds[0], fishery.current) | {
        "share_beyond_stock": beyond.sum(axis=1) / catch.dead.sum(axis=1),
        "dead_at_age_t": dead_at_age @ setup.stock.biology.weights_t,
    }


def _run(
    setup: Setup, states: States, ycs: Floats, last: Calibration, draw: Integers, shape: Sorted, bag_limit: Floats
) -> dict[str, Floats]:
    """Each row is one rule on one draw."""
    fleet, biology, scenario = setup.fleet, setup.stock.biology, setup.scenario
    anglers, kept_now = anglers_under(fleet.fishery, scenario), last.now.kept.sum(axis=1)[draw]
    catchability = scenario.catch_rate * last.catchability[draw]
    numbers, half = states.numbers, dynamics.half_year_survival(states.natural_mortality)
    biomass, years = [numbers @ biology.recruited_weights_t], []
    for ahead, (others, strength) in enumerate(zip(setup.other_catches_t, ycs, strict=True), 1):
        mid_year = numbers * half
        fish = at_length(mid_year, last.key)
        catch = predict_catch(fleet.fishery, anglers, shape, catchability * fish, bag_limit, setup.other_limits)
        level = scenario.effort * setup.open_share * (1 + fleet.trip_trend) ** ahead
        trips = level * trips_factor(catch.kept.sum(axis=1), kept_now, fleet.elasticity)
        killed = trips[:, None] * share_of_each_age(catch.dead, fish, last.key)

        # As a fleet of the age model, whose exploitation rate is that of the age that it hits hardest.
        wanted = others / dynamics.selected_biomass(mid_year, states.selectivity, biology.weights_t)
        hardest = killed.max(axis=1)
        total = wanted.sum(axis=1) + hardest
        allowed = np.where(total > HIGHEST_RATE - CORNER, dynamics.capped(total)[0] / np.maximum(total, CORNER), 1.0)
        removed = allowed[:, None] * (dynamics.share_removed(wanted, states.selectivity) + killed)

        recruits = dynamics.recruits(biology, numbers, states.virgin_recruits * strength, states.virgin_biomass_t)
        numbers = dynamics.a_year_older(mid_year * (1 - removed) * half, recruits)
        biomass.append(numbers @ biology.recruited_weights_t)
        years.append(
            _totals(setup, catch, allowed * trips, bag_limit, setup.other_limits) | {"short": 1.0 * (allowed < 1)}
        )
    figures = {name: np.stack([year[name] for year in years], axis=1) for name in years[0]}
    return figures | {"biomass_t": np.stack(biomass, axis=1)}
