"""The rules of which the data say nothing, and why."""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Booleans
from ..errors import InputError, Problem
from ..rules import RuleArray, as_ceiling
from .fishery import Fishery
from .size_limit import opens_sizes


@dataclass(frozen=True, eq=False)
class Gap:
    rules: Booleans
    label: str
    """In a few words, for a map."""
    problem: Problem


_NO_LENGTHS = Problem(
    "No fish lengths are in the data, so they cannot say what another size limit would do.",
    "Add a lengths table of measured fish.", "lengths", column="length",
)  # fmt: skip
_NO_RELEASES = Problem(
    "Only kept fish were measured, so the data cannot say what a looser size limit would add.",
    "Add a released column to the lengths table, with the fish that anglers put back at each length.",
    "lengths", column="released",
)  # fmt: skip
_NO_TAIL = Problem(
    "The records cannot say how many more fish the parties at the limit would have kept, so a higher limit has no "
    "result.",
    "Add records from under a higher limit, or set bag_shape.", "trips", column="kept",
)  # fmt: skip
_NO_SIZES = Problem(
    "No maximum size is above any of the minimum sizes.", "Raise the maximum sizes or lower the minimum sizes.",
    setting="max_size",
)  # fmt: skip


def gaps(fishery: Fishery, rules: RuleArray, *, knows_releases: bool = False) -> list[Gap]:
    """Those that any of the rules fall into. `knows_releases` says that their lengths are known from elsewhere."""
    current, others, records = fishery.current, rules.other_limits, fishery.anglers.records
    found = []
    if not fishery.classes.are_measured:
        same = replace(others, boat_limit=current.boat_limit) == current.other_limits
        differ = (rules.min_size != current.bounds[1]) | (rules.max_size != current.bounds[2]) | (not same)
        found.append(Gap(differ, "no fish were measured", _NO_LENGTHS))
    elif not (knows_releases or fishery.knows_releases):
        found.append(Gap(opens_sizes(current, rules), "only kept fish were measured", _NO_RELEASES))
    if records is not None and not records.is_settled:
        bag_limits, column = np.unique(rules.bag_limit, return_inverse=True)
        now = records.caps(np.array([as_ceiling(current.bag_limit)]), current.boat_limit)
        higher = np.asarray((records.caps(bag_limits, others.boat_limit) > now).any(axis=0))
        found.append(Gap(higher[column.reshape(rules.bag_limit.shape)], "the limit hid too much", _NO_TAIL))
    return [replace(gap, rules=np.broadcast_to(gap.rules, rules.shape)) for gap in found if np.any(gap.rules)]


def without_result(fishery: Fishery, rules: RuleArray, *, knows_releases: bool = False) -> Booleans:
    """The rules in a gap, and those under which no size is legal."""
    found = np.broadcast_to(rules.min_size >= rules.max_size, rules.shape)
    return np.logical_or.reduce([found, *(gap.rules for gap in gaps(fishery, rules, knows_releases=knows_releases))])


def refuse_if_no_result(fishery: Fishery, rules: RuleArray, *, knows_releases: bool = False) -> None:
    if without_result(fishery, rules, knows_releases=knows_releases).all():
        raise InputError(*[gap.problem for gap in gaps(fishery, rules, knows_releases=knows_releases)] or [_NO_SIZES])


def gap_warnings(fishery: Fishery, rules: RuleArray, *, knows_releases: bool = False) -> list[str]:
    found = gaps(fishery, rules, knows_releases=knows_releases)
    return [f"Some rules have no result. {gap.problem.message} {gap.problem.remedy}" for gap in found]
