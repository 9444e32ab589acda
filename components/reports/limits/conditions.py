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
    def are_quick_to_draw(self) -> bool:
        """Whether one rule's intervals take no longer than its map."""
        fishery = self.study.fishery
        return fishery.anglers.records is None and not self.study.spreads.fitted and len(fishery.classes.lengths) <= 150

    @property
    def shared(self) -> dict[str, Any]:
        """The arguments that the functions of `engine.options` have in common."""
        return {"scenario": self.scenario, "abundance": self.abundance}

    def grid(self, limits: Limits, closed_months: Months) -> Grid:
        return options.grid(self.study, **limits._asdict(), closed_months=closed_months, **self.shared)

    def intervals(self, limits: Limits, closed_months: Months, **more: Any) -> Intervals:
        return options.grid_intervals(self.study, **limits._asdict(), closed_months=closed_months, **more | self.shared)
