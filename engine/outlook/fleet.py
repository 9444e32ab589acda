"""The typed input that joins a limits fishery to one fleet of an assessed stock."""

from dataclasses import dataclass
from typing import Literal

from ..arrays import Floats
from ..limits.fishery import Fishery


@dataclass(frozen=True, eq=False)
class RecreationalFleet:
    """`engine.data.outlook_input` builds it from a data set."""

    name: str
    """Among the stock's fleets."""
    fishery: Fishery
    """Taken to describe the last year of catch."""
    length_cv: float
    selectivity: Floats | None = None
    """For each length class, before any release. If None, it is the fishery's catch ÷ the assessed stock at length."""
    catch_counts: Literal["dead", "harvest"] = "dead"
    """Whether the fleet's catch in the assessment includes the released fish that die."""
    trip_trend: float = 0.0
    """The change in trips each year: 0.02 is 2% more."""
    elasticity: float = 0.0
    """Trips change by (fish kept per trip ÷ those in the last year of catch) to this power."""
    warnings: tuple[str, ...] = ()

    @property
    def knows_releases(self) -> bool:
        return self.selectivity is not None or self.fishery.knows_releases
