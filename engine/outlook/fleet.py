"""The typed input that joins a limits fishery to one fleet of an assessed stock."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..arrays import Floats
from ..errors import InputError, Problem
from ..limits.fishery import Classes, Fishery


@dataclass(frozen=True, eq=False)
class RecreationalFleet:
    """The fleet that a rule acts on, as the limits model sees it. `engine.data.outlook_input` builds it.

    Attributes
    ----------
    name : str
        Its name among the stock's fleets. In an accepted assessment it stands for all that are marked recreational.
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


@dataclass(frozen=True)
class LengthRatios:
    """A change in the recreational catch at length, such as a plan's rules make when summed over their groups.

    Attributes
    ----------
    lengths : tuple of float
        Rising, in the fishery's unit. Ratios are interpolated between them, and held level beyond.
    kept : tuple of float
        At each length, the fish kept ÷ those kept now.
    dead : tuple of float
        The same for the fish kept together with those that die after release.
    """

    lengths: tuple[float, ...]
    kept: tuple[float, ...]
    dead: tuple[float, ...]

    def __post_init__(self) -> None:
        for name, values in vars(self).items():
            object.__setattr__(self, name, tuple(map(float, values)))
        ratios = np.array([*self.kept, *self.dead])
        is_whole = len(self.lengths) == len(self.kept) == len(self.dead) > 0 and np.isfinite(self.lengths).all()
        if not (is_whole and (np.diff(self.lengths) > 0).all() and ((ratios >= 0) & (ratios <= 1e6)).all()):
            remedy = "Give rising lengths, each with two ratios from 0 to a million."
            raise InputError(Problem("These ratios cannot multiply the catch at length.", remedy, setting="ratios"))

    def by_class(self, classes: Classes) -> tuple[Floats, Floats]:
        """The ratios of kept fish and of dead fish in each length class."""
        return np.interp(classes.lengths, self.lengths, self.kept), np.interp(classes.lengths, self.lengths, self.dead)
