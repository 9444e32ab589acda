"""The typed inputs of a plan: groups, each a fishery of its own."""

import threading
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from ..arrays import Floats
from ..errors import InputError, Problem, listed, quoted
from ..limits.fishery import Scope
from ..limits.recorded_bags import RecordedBags
from ..options.next_year import YearVariation
from ..options.study import Study
from ..rules import Rule
from .seasons import Season

T = TypeVar("T")

MOST_GROUPS = 60
WHOLE = "all"
"""The name of the only group of a fishery that is not split."""
_MOST_REMEMBERED = 24
_guard = threading.Lock()


@dataclass(frozen=True)
class Regulation:
    """What one group fishes under.

    Parameters
    ----------
    rule : Rule
        The limits.
    season : Season, optional
        The days that are open. By default, all.
    """

    rule: Rule
    season: Season = field(default_factory=Season)


Plan = Mapping[str, Regulation]
"""By the group's name. A group that is left out keeps its current rule and season."""


@dataclass(frozen=True, eq=False)
class MonthlyFishing:
    """Today's shares of the year in each month, from January."""

    trips: Floats
    kept: Floats
    released: Floats
    parties: RecordedBags | None = None
    """The group's completed records, with a row of weights for each month that has any, in place of the draws."""


@dataclass(frozen=True, eq=False)
class Group:
    """A region, a fleet, a species or a mix of them.

    Parameters
    ----------
    name : str
        Such as "North" or "North/charter".
    labels : mapping
        Its value in each column that the fishery is split by. None where the records leave that blank.
    current : Regulation
        Its rule and season now.
    study : options.Study or None
        None if no recorded party kept a fish.
    trips : float
        Angler trips a year.
    released : float or None
        Fish released a year, if they were counted.
    months : MonthlyFishing or None
        None if nothing says when it fishes.
    records : int
        Its recorded trips.
    borrowed : tuple of str
        What it takes from the whole of its species, for want of its own: "bags", "lengths" or both.
    """

    name: str
    labels: Mapping[str, str | None]
    current: Regulation
    study: Study | None
    trips: float
    released: float | None = None
    months: MonthlyFishing | None = None
    records: int = 0
    borrowed: tuple[str, ...] = ()
    _results: dict[Hashable, Any] = field(default_factory=dict, repr=False)

    @property
    def species(self) -> str | None:
        """None unless the fishery is split by species."""
        return self.labels.get("species")


def remembered(group: Group, key: Hashable, work: Callable[[], T]) -> T:
    """A group keeps its latest results, so that a change to one group of a plan is work for that one alone."""
    with _guard:
        found = group._results.pop(key, None)
    found = work() if found is None else found
    with _guard:
        group._results[key] = found
        if len(group._results) > _MOST_REMEMBERED:
            del group._results[next(iter(group._results))]
    return found


@dataclass(frozen=True, eq=False)
class GroupedFishery:
    """A fishery as the sum of its groups. `engine.data.plan_input` builds it from a data set.

    Parameters
    ----------
    groups : tuple of Group
        In order of name.
    by : tuple of str
        The columns that it is split by: region, fleet or species.
    unit : str
        That of every size.
    scope : limits.fishery.Scope
        What the totals cover, if not the whole fishery for a whole year.
    years : mapping of options.YearVariation
        How the harvest varies from year to year: that of each species, and under None that of the whole.
    scale_cv : float
        The uncertainty of the whole fishery's size, which the groups share.
    release_mortality, moved_trip_share : float
        As the settings of those names.
    opened_day_rate : float or None
        The fishing on a day that is closed now, as a multiple of that on the mean open day.
    year_start_month : int
        The month from which a quota counts.
    unrecorded : tuple of mapping
        The labels of groups that have a rule and no records. They are in no total.
    warnings : tuple of str
        Doubts about the input.
    """

    groups: tuple[Group, ...]
    by: tuple[str, ...]
    unit: str
    scope: Scope
    years: Mapping[str | None, YearVariation]
    scale_cv: float = 0.0
    release_mortality: float = 0.0
    moved_trip_share: float = 0.0
    opened_day_rate: float | None = None
    year_start_month: int = 1
    unrecorded: tuple[Mapping[str, str | None], ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def current(self) -> dict[str, Regulation]:
        """Today's rules and seasons, as a plan."""
        return {group.name: group.current for group in self.groups}

    @property
    def species(self) -> tuple[str, ...]:
        """Their names, if there are several."""
        names = tuple(dict.fromkeys(group.species for group in self.groups if group.species))
        return names if len(names) > 1 else ()

    @property
    def is_weighed(self) -> bool:
        """Whether every group's harvest has a weight."""
        return all(group.study.fishery.classes.are_weighed for group in self.groups if group.study)

    @property
    def has_months(self) -> bool:
        """Whether every group's harvest can be laid out through the year."""
        return all(group.months for group in self.groups if group.study)


def completed(fishery: GroupedFishery, plan: Plan | None) -> dict[str, Regulation]:
    """A regulation for every group, in their order."""
    check_names(fishery, plan or ())
    return fishery.current | dict(plan or {})


def check_names(fishery: GroupedFishery, names: Iterable[str]) -> None:
    known = [group.name for group in fishery.groups]
    for name in (name for name in names if name not in known):
        raise InputError(Problem(f"There is no group called {quoted(name)}.", f"Use one of: {listed(known, 20)}."))


def places_of(fishery: GroupedFishery, species: str | None) -> list[int]:
    """The positions of a species' groups, or with None of them all."""
    wanted = species and species.casefold()
    places = [i for i, group in enumerate(fishery.groups) if wanted in (None, (group.species or "").casefold())]
    if not places:
        remedy = f"Use one of: {listed(fishery.species, 20)}." if fishery.species else "Leave the species out."
        raise InputError(Problem(f"No group is of the species {quoted(species)}.", remedy))
    return places


def of_group(name: str, error: InputError) -> InputError:
    """The same faults, saying which group they are in."""
    prefix = "" if name == WHOLE else f"{name}: "
    return InputError(*(replace(fault, message=prefix + fault.message) for fault in error.problems))
