"""Ours: in an accepted assessment, a rule multiplies the recreational fleets' F at each age.

The factor is the dead fish of that age under the rule ÷ those under the current rule, both from the limits model on
that year's stock at length. So the current rule is the assessment's own F.
"""

import numpy as np

from ..arrays import Floats, Integers, divide
from ..limits.size_limit import Sorted
from ..rules import RuleArray
from ..stock.accepted.assessment import RECREATIONAL, AcceptedAssessment
from ..stock.accepted.dynamics import HIGHEST_F
from .calibration import Catch, by_size, predict_catch
from .lengths import accepted_key, at_length, mid_year_numbers, share_of_each_age
from .setup import RuledAnglers, Setup, totals

_UNSEEN = 1e-6
"""An age that the limits data show to be killed at under this share of the usual rate keeps its F."""


class MortalityStart:
    """Some draws in the last fitted year, which the limits data are taken to describe."""

    def __init__(self, setup: Setup, stock: AcceptedAssessment, draws: Integers) -> None:
        fishery, marked = setup.fleet.fishery, stock.members(RECREATIONAL)
        self.setup, self.stock, self.scales = setup, stock, stock.draws[draws]
        self.key, self.f = accepted_key(stock, fishery.classes), marked @ stock.fleets.f
        self.shape = by_size(setup.fleet, RuleArray.of(fishery.current))
        self.last_fish = at_length(mid_year_numbers(stock, stock.last_numbers), self.key)
        self.last = self.as_now(np.ones((1, len(self.last_fish))))
        self.floor = _UNSEEN * self.last.dead.sum() / self.last_fish.sum() + 1e-250

        # The limits data may cover more or less than the fleets do, so their totals are put on the fleets' scale.
        own = totals(setup.fleet, self.last, np.ones(1), fishery.current.bounds[0], fishery.current)
        dead_t, kept_t = stock.fleet_catch_t @ marked, stock.past.kept_t[-1, marked].sum()
        self.scale = float((divide(kept_t, own["harvest_t"]) if kept_t > 0 else divide(dead_t, own["dead_t"]))[0])
        now = totals(setup.fleet, self.last, np.full(1, self.scale), fishery.current.bounds[0], fishery.current)
        now |= {"dead_t": np.full(1, dead_t), "surveyed_t": own["harvest_t"]}
        self.now = {name: np.repeat(value, len(draws)) for name, value in now.items()}

    def as_now(self, abundance: Floats) -> Catch:
        """The catch under the current rule, from a stock at length against that of the last year."""
        fishery = self.setup.fleet.fishery
        return predict_catch(
            fishery, fishery.anglers, self.shape, abundance, fishery.current.bounds[0], fishery.current
        )

    def ruled(self, draws: Integers, shape: Sorted, bag_limit: Floats) -> RuledAnglers:
        return _ByMortality(self, draws, shape, bag_limit)


class _ByMortality(RuledAnglers):
    def __init__(self, start: MortalityStart, draws: Integers, shape: Sorted, bag_limit: Floats) -> None:
        super().__init__(start.setup, shape, bag_limit, start.last.kept.sum(axis=1))
        self.start, self.last_fish = start, start.scales[draws, None] * start.last_fish
        self.weights = start.stock.members(RECREATIONAL) @ (start.stock.fleets.f * start.stock.fleets.weights_kg)

    def wanted(self, ahead: int, numbers: Floats) -> Floats:
        start, weights_kg = self.start, self.setup.fleet.fishery.classes.weights_kg
        mid_year = mid_year_numbers(start.stock, numbers)
        fish = at_length(mid_year, start.key)
        self.go_fishing(ahead, fish / self.last_fish)
        as_now = start.as_now(fish / self.last_fish).dead
        new, old = (share_of_each_age(dead, fish, start.key) + start.floor for dead in (self.catch.dead, as_now))
        factor = np.minimum(self.trips[:, None] * new / old, np.maximum(divide(HIGHEST_F, start.f, 1.0), 1))
        self.changes = {
            "change_by_length": divide(self.trips * (self.catch.dead @ weights_kg), as_now @ weights_kg, 1.0) - 1,
            "change_by_age": divide((mid_year * factor) @ self.weights, mid_year @ self.weights, 1.0) - 1,
        }
        return factor

    def took(self, outcome: Floats) -> None:
        self.years.append(self.totals(self.start.scale) | self.changes | {"dead_t": outcome})
