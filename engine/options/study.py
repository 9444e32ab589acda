"""The typed inputs of the search for rules and of their uncertainty."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields

from numpy.typing import ArrayLike

from ..bags import Bags
from ..limits.back_calculation import ObservedHarvest
from ..limits.fishery import AS_NOW, Fishery, Scenario
from ..limits.model import Model
from ..limits.reaction import Reaction
from ..rules import Rule
from .next_year import YearVariation, year_variation
from .resampling import Clusters
from .seasons import Months, Response, as_months

RANGED = ("bag_shape", "bag_noncompliance", "release_mortality", "stop_at_limit", "undersize_retention", "high_grading")
"""The settings that may be given a 90% range."""
REACTIONS = tuple(each.name for each in fields(Reaction))
UNMEASURED = {
    "high_grading": "high_grading",
    "stop_at_limit": "stop_at_limit",
    "noncompliance_rise": "bag_noncompliance",
    "stricter_size_retention": "undersize_retention",
    "bag_thinning": "bag_thinning",
    "whole_bag_share": "whole_bag_share",
}
"""What is drawn evenly from a default range, and the setting whose value or range takes the place of that."""


@dataclass(frozen=True)
class Option:
    """A rule, and the months in which there is no fishing.

    Parameters
    ----------
    rule : Rule
        The limits.
    closed_months : tuple of int, optional
        From 1 for January.
    """

    rule: Rule
    closed_months: Months = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "closed_months", as_months(self.closed_months))


@dataclass(frozen=True, eq=False)
class Sample:
    """What was seen of the harvest, scaled up to fish a year."""

    harvest: ObservedHarvest
    measured: float | None
    """How many kept fish were measured. None if that is not known, and the lengths are then not resampled."""


@dataclass(frozen=True, eq=False)
class Spreads:
    """How well each input is known. One that is not here is taken as exact."""

    ranges: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    """By setting, the 5th and 95th percentiles. The fishery's own value lies between them."""
    bags: Bags | None = None
    fitted: tuple[str, ...] = ()
    """Which of bag_shape and bag_noncompliance are drawn from the fit to `bags`."""
    harvest_cv: float = 0.0
    trips_cv: float = 0.0
    warnings: tuple[str, ...] = ()
    scaled_by: str = "trips"
    """With records, what gives the scale of the fishery: trips, harvest_number, or their own expansion."""
    unmeasured: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    """By name in `UNMEASURED`, the ends of an even spread."""
    clusters: Clusters = field(default_factory=Clusters)
    years: YearVariation = field(default_factory=year_variation)


@dataclass(frozen=True, eq=False)
class Study:
    """A fishery with its seasons and its uncertainty. `engine.data.options_input` builds it from a data set.

    Parameters
    ----------
    fishery : Fishery
        The input of the limits model.
    response : Response
        When anglers fish, and what they do when the rule changes.
    spreads : Spreads
        How well each input is known.
    sample : Sample, optional
        The harvest from which the fishery's catch was worked out, in the measured form.
    warnings : tuple of str
        Doubts about the months, which matter only to a closure.
    """

    fishery: Fishery
    response: Response = field(default_factory=Response)
    spreads: Spreads = field(default_factory=Spreads)
    sample: Sample | None = None
    warnings: tuple[str, ...] = ()

    @property
    def has_months(self) -> bool:
        """Whether months can be closed."""
        return self.response.month_shares is not None


def assumed(fishery: Fishery) -> dict[str, float]:
    """The fishery's own value of each setting in `RANGED`."""
    anglers = fishery.anglers
    values = anglers.bag_shape, anglers.noncompliance, fishery.release_mortality, anglers.stop_at_limit
    own = zip(RANGED, (*values, anglers.undersize_retention, anglers.high_grading), strict=True)
    return {name: float(value) for name, value in own}


def unused(fishery: Fishery) -> set[str]:
    """The assumptions that play no part, with this source of bags and these lengths."""
    of_other_source = {"whole_bag_share"} if fishery.anglers.records is None else {"bag_shape", "bag_thinning"}
    if fishery.classes.are_measured:
        return of_other_source
    return {*of_other_source, "undersize_retention", "high_grading", "smallest_size", *REACTIONS} - {
        "noncompliance_rise"
    }


def model_of(study: Study, scenario: Scenario = AS_NOW, abundance: ArrayLike = 1.0) -> Model:
    return Model(study.fishery, scenario, abundance, study.response.elasticity)


def as_option(option: Option | Rule) -> Option:
    return option if isinstance(option, Option) else Option(option)
