"""Ours: in our own model, the fish that a rule kills take the place of the recreational fleet's catch."""

import numpy as np

from ..arrays import Floats, Integers
from ..limits.size_limit import Sorted
from ..stock import dynamics
from ..stock.states import States
from ..stock.stock import Stock
from .calibration import calibrate
from .lengths import at_length, share_of_each_age
from .setup import RuledAnglers, Setup, totals


class CatchStart:
    """Some draws in the last year of catch, in which the current rule takes that catch."""

    def __init__(self, setup: Setup, stock: Stock, states: States) -> None:
        last, current = calibrate(stock, states, setup.fleet), setup.fleet.fishery.current
        self.setup, self.last, self.half = setup, last, dynamics.half_year_survival(states.natural_mortality)
        dead_at_age = last.mid_year * share_of_each_age(last.now.dead, last.stock_at_length, last.key)
        beyond = np.where(last.now.dead > last.stock_at_length, last.now.dead, 0.0)
        self.now = totals(setup.fleet, last.now, np.ones(len(beyond)), current.bounds[0], current) | {
            "share_beyond_stock": beyond.sum(axis=1) / last.now.dead.sum(axis=1),
            "dead_at_age_t": dead_at_age @ stock.biology.weights_t,
        }

    def ruled(self, draws: Integers, shape: Sorted, bag_limit: Floats) -> RuledAnglers:
        return _ByCatch(self, draws, shape, bag_limit)


class _ByCatch(RuledAnglers):
    def __init__(self, start: CatchStart, draws: Integers, shape: Sorted, bag_limit: Floats) -> None:
        super().__init__(start.setup, shape, bag_limit, start.last.now.kept.sum(axis=1)[draws])
        self.key, self.half, self.catchability = start.last.key, start.half[draws], start.last.catchability[draws]

    def wanted(self, ahead: int, numbers: Floats) -> Floats:
        fish = at_length(numbers * self.half, self.key)
        self.go_fishing(ahead, self.catchability * fish)
        return self.trips[:, None] * share_of_each_age(self.catch.dead, fish, self.key)

    def took(self, outcome: Floats) -> None:
        self.years.append(self.totals(outcome))
