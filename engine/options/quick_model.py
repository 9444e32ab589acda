"""The joint model for many draws at once, one pair of size limits at a time. Results are rule by draw."""

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..limits.bag_limit import NO_FISH
from ..limits.fishery import AS_NOW, Fishery, Scenario
from ..limits.model import Totals
from ..limits.size_limit import sort_by_size
from .backwards import fisheries
from .draws import Draws
from .outcomes import change_from
from .quick_bags import HighGrading, kept_per_trip
from .seasons import trips_factor
from .study import Study, with_abundance

FIGURES = (
    "harvest_weight_kg", "harvest_number", "harvest_change", "released_number", "released_number_added",
    "dead_weight_kg", "dead_weight_added_kg", "dead_change",
)  # fmt: skip


class QuickModel:
    """Each draw's changes are taken from that draw's own current rule."""

    def __init__(self, study: Study, draws: Draws, scenario: Scenario, abundance: ArrayLike) -> None:
        drawn = fisheries(study, draws)
        self.values, self.scale, self.possible = drawn.values, drawn.scale, drawn.possible
        self.scenario, self.elasticity = scenario, study.response.elasticity
        self.changed = with_abundance(drawn.fishery, abundance)
        self.same_catch = self.changed is drawn.fishery and scenario.catch_rate == 1
        self.grading = HighGrading(study.fishery.classes, study.fishery.anglers.smallest_size)
        bag_limit, min_size, max_size = study.fishery.current.bounds
        self.now = self._sums(drawn.fishery, np.array([bag_limit]), min_size, max_size, AS_NOW)

    def figures(self, bag_limits: Floats, min_size: float, max_size: float, lost_shares: Floats) -> Totals:
        """Each of `FIGURES` for rules that differ in bag limit and closure, with NaN where the data cannot say."""
        distinct, rows = np.unique(bag_limits, return_inverse=True)
        sums, now = self._sums(self.changed, distinct, min_size, max_size, self.scenario), self.now
        factor = (self.scenario.effort * (1 - lost_shares))[:, None]
        if self.elasticity:
            response = trips_factor(sums["harvest_number"], now["harvest_number"], self.elasticity)
            factor = factor * np.round(response, 12)[rows]
        found = {name: value[rows] * factor for name, value in sums.items()}
        found |= {
            "harvest_change": change_from(found["harvest_weight_kg"], now["harvest_weight_kg"]),
            "released_number_added": found["released_number"] - now["released_number"],
            "dead_weight_added_kg": found["dead_weight_kg"] - now["dead_weight_kg"],
            "dead_change": change_from(found["dead_weight_kg"], now["dead_weight_kg"]),
        }
        if not self.changed.knows_releases:
            scaled, dying = (factor != 1) | (not self.same_catch), self.values["release_mortality"] > 0
            unknown = dict.fromkeys(("released_number", "dead_weight_kg", "dead_change"), np.array(True))
            unknown |= {"released_number_added": scaled, "dead_weight_added_kg": scaled & dying}
            found |= {name: np.where(where, np.nan, found[name]) for name, where in unknown.items()}
        return found

    def _sums(
        self, fishery: Fishery, bag_limits: Floats, min_size: float, max_size: float, scenario: Scenario
    ) -> Totals:
        """For today's number of trips."""
        values, weights = self.values, fishery.classes.weights_kg
        catch = sort_by_size(fishery, min_size, max_size, scenario.stock)
        scale, trips = self.scale * scenario.catch_rate, fishery.trips * values["trips"]
        number_and_weight = np.stack([np.ones_like(weights), weights], axis=1)
        keepable, keepable_kg = (catch.keepable @ number_and_weight).T
        others, others_kg = (catch.released_size @ number_and_weight + catch.released_other @ number_and_weight).T

        mean = keepable * scale / trips
        ignoring = values["bag_noncompliance"]
        if scenario.noncompliance is not None:
            ignoring = np.full_like(ignoring, scenario.noncompliance)
        kept = kept_per_trip(bag_limits, mean, values["bag_shape"], ignoring)
        share = np.divide(kept, mean, out=np.ones_like(kept), where=mean > NO_FISH)
        not_stopped = 1 - values["stop_at_limit"] * (1 - share)
        kept_kg = self.grading.kept_weight(catch.keepable, np.minimum(share / np.maximum(not_stopped, 1e-300), 1))
        caught = scale * not_stopped
        released_kg = np.maximum(keepable_kg - kept_kg, 0) + others_kg
        return {
            "harvest_number": kept * trips,
            "harvest_weight_kg": caught * kept_kg,
            "released_number": scale * (keepable * np.maximum(not_stopped - share, 0) + others * not_stopped),
            "dead_weight_kg": caught * (kept_kg + values["release_mortality"] * released_kg),
        }
