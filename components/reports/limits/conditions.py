"""All that a rule's result depends on, other than the rule."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from baglimit.engine import options
from baglimit.engine.arrays import Floats
from baglimit.engine.limits import Grid, Rule, Scenario
from baglimit.engine.limits.fishery import AS_NOW
from baglimit.engine.options import Intervals, Study
from baglimit.engine.options.seasons import Months


class Limits(NamedTuple):
    """The rules of a map."""

    bag_limits: Sequence[int | None]
    min_sizes: Sequence[float | None]
    max_size: float | None
    other_limits: Rule


@dataclass(frozen=True, eq=False)
class Conditions:
    study: Study
    scenario: Scenario = AS_NOW
    abundance: Floats | float = 1.0
    """The stock at length in the chosen year, against today's."""
    key: tuple[object, ...] = ()
    """Identifies all of these in the cache."""

    @property
    def are_as_now(self) -> bool:
        return self.scenario == AS_NOW and isinstance(self.abundance, float)

    @property
    def are_uncertain(self) -> bool:
        spreads, sample = self.study.spreads, self.study.sample
        resampled = (sample and sample.measured) or self.study.fishery.anglers.records
        return any([spreads.ranges, spreads.fitted, spreads.harvest_cv, spreads.trips_cv, resampled])

    @property
    def shared(self) -> dict[str, Any]:
        """The arguments that the functions of `engine.options` have in common."""
        return {"scenario": self.scenario, "abundance": self.abundance}

    def grid(self, limits: Limits, closed_months: Months) -> Grid:
        return options.grid(self.study, **limits._asdict(), closed_months=closed_months, **self.shared)

    def intervals(self, limits: Limits, closed_months: Months, **more: Any) -> Intervals:
        return options.grid_intervals(self.study, **limits._asdict(), closed_months=closed_months, **more | self.shared)
