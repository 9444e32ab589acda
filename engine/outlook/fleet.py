"""The typed input that joins a limits fishery to one fleet of an assessed stock."""

from dataclasses import dataclass
from typing import Literal

from ..arrays import Floats
from ..limits.fishery import Fishery


@dataclass(frozen=True, eq=False)
class RecreationalFleet:
    """The fleet that a rule acts on, as the limits model sees it. `engine.data.outlook_input` builds it.

    Attributes
    ----------
    name : str
        Its name among the stock's fleets.
    fishery : Fishery
        Taken to describe the last year of catch.
    length_cv : float
        The spread of length at age, as a share of the mean length.
    selectivity : numpy.ndarray or None
        For each length class, before any release. If None, it is the fishery's catch ÷ the assessed stock at length.
    catch_counts : Literal["dead", "harvest"]
        Whether the fleet's catch in the assessment includes the released fish that die.
    trip_trend : float
        The change in trips each year: 0.02 is 2% more.
    elasticity : float
        Trips change by (fish kept per trip ÷ those in the last year of catch) to this power.
    warnings : tuple of str
        What to know before relying on this. `rank_of` gives the rank of each.
    """

    name: str
    fishery: Fishery
    length_cv: float
    selectivity: Floats | None = None
    catch_counts: Literal["dead", "harvest"] = "dead"
    trip_trend: float = 0.0
    elasticity: float = 0.0
    warnings: tuple[str, ...] = ()

    @property
    def knows_releases(self) -> bool:
        """Whether anything says how many fish are caught under the current minimum size."""
        return self.selectivity is not None or self.fishery.knows_releases
