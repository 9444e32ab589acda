"""What is held the same for every rule and draw, and the anglers' year that both kinds of assessment share."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..limits.excess import trip_shares
from ..limits.fishery import Scenario
from ..limits.model import anglers_under, trips_factor
from ..limits.size_limit import Sorted
from ..rules import Rule
from ..stock.operating import Fishing, OperatingModel, RuledFleets
from .calibration import Catch, predict_catch
from .fleet import LengthRatios, RecreationalFleet


@dataclass(frozen=True, eq=False)
class Setup:
    model: OperatingModel
    fleet: RecreationalFleet
    fishing: Fishing
    """Of the other fleets."""
    strengths: Floats
    open_share: float
    scenario: Scenario
    max_size: float
    other_limits: Rule
    ratios: LengthRatios | None = None


def totals(
    fleet: RecreationalFleet, catch: Catch, trips: Floats, bag_limit: Floats | float, others: Rule
) -> dict[str, Floats]:
    """`trips` is against today's."""
    fishery = fleet.fishery
    return {
        "harvest_t": trips * (catch.kept @ fishery.classes.weights_kg) / 1000,
        "harvest_number": trips * catch.kept.sum(axis=1),
        "dead_t": trips * (catch.dead @ fishery.classes.weights_kg) / 1000,
        "mean_bag": catch.mean_bag,
        "trips_at_limit_share": trip_shares(fishery.anglers, catch.mean_bag, bag_limit, others)[0],
        "trips": trips * fishery.trips,
    }


class RuledAnglers(RuledFleets):
    """The recreational fleet under a rule. Each row is one rule on one draw."""

    def __init__(self, setup: Setup, shape: Sorted, bag_limit: Floats, kept_now: Floats) -> None:
        self.setup, self.shape, self.bag_limit, self.kept_now = setup, shape, bag_limit, kept_now
        self.years: list[dict[str, Floats]] = []

    def go_fishing(self, ahead: int, available: Floats) -> None:
        """Work out a year's `catch` by today's trips, and its `trips` against today's."""
        setup, fleet, scenario = self.setup, self.setup.fleet, self.setup.scenario
        anglers, available = anglers_under(fleet.fishery, scenario), scenario.catch_rate * available
        catch = predict_catch(fleet.fishery, anglers, self.shape, available, self.bag_limit, setup.other_limits)
        if setup.ratios:
            kept, dead = setup.ratios.by_class(fleet.fishery.classes)
            catch = Catch(catch.kept * kept, catch.dead * dead, catch.mean_bag)
        level = scenario.effort * setup.open_share * (1 + fleet.trip_trend) ** ahead
        self.catch, self.trips = catch, level * trips_factor(catch.kept.sum(axis=1), self.kept_now, fleet.elasticity)

    def totals(self, factor: Floats | float) -> dict[str, Floats]:
        return totals(self.setup.fleet, self.catch, factor * self.trips, self.bag_limit, self.setup.other_limits)

    def figures(self) -> dict[str, Floats]:
        """Rows × years of catch."""
        years = self.years[: len(self.setup.fishing.catch_t)]
        return {name: np.stack([year[name] for year in years], axis=1) for name in years[0]}
