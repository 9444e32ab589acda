"""The harvest under one rule, or under a grid of rules."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Booleans
from ..errors import InputError, Problem
from ..rules import Rule, as_ceiling
from .fishery import AS_NOW, Fishery, Scenario
from .model import Totals, anglers_under, fates, sums, totals
from .size_limit import beyond_the_data

MOST_RULES = 100_000
_CELLS_AT_ONCE = 1_000_000
_NEEDS_RELEASED = "Add a released column to the lengths table, with the fish that anglers put back at each length."


@dataclass(frozen=True)
class Prediction:
    """A year's fishing under one rule. A value is None where the data cannot say."""

    harvest_number: float
    harvest_weight_kg: float
    harvest_change: float | None
    """By weight, from the current rule today: −0.2 is a 20% cut."""
    released_size_number: float | None
    released_bag_number: float | None
    released_other_number: float | None
    """Legal fish released by choice, which only measured lengths show."""
    released_number: float | None
    dead_number: float | None
    dead_weight_kg: float | None
    mean_bag: float
    """Fish of legal size per trip, before the bag limit."""
    noncompliant_trip_share: float
    trips_at_limit_share: float
    """Trips that reach the bag limit or pass it."""
    released_number_added: float | None
    """This and the next two are differences from the current rule today."""
    dead_number_added: float | None
    dead_weight_added_kg: float | None
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Grid:
    """Predictions for every pair of bag limit and minimum size."""

    bag_limits: tuple[int | None, ...]
    min_sizes: tuple[float | None, ...]
    max_size: float | None
    values: Totals
    """By the name of a `Prediction` field: a row for each bag limit, and NaN where the data cannot say."""
    warnings: tuple[str, ...] = ()

    def to_frame(self) -> pd.DataFrame:
        """A row for each rule. A missing limit is no limit."""
        rules = [(bag, size, self.max_size) for bag in self.bag_limits for size in self.min_sizes]
        table = pd.DataFrame(rules, columns=["bag_limit", "min_size", "max_size"], dtype=float)
        table["bag_limit"] = table["bag_limit"].astype("Int64")
        return table.assign(**{name: values.ravel() for name, values in self.values.items()})


def predict(fishery: Fishery, rule: Rule | None = None, scenario: Scenario = AS_NOW) -> Prediction:
    """The harvest and releases under a rule, or under the current one.

    Gilbert & Bradford (1999), section 6 and Appendix 2. Tested against their section 5.1 and Table 4.
    """
    rule = rule or fishery.current
    found = grid(fishery, [rule.bag_limit], [rule.min_size], rule.max_size, scenario)
    values = {name: None if math.isnan(value[0, 0]) else float(value[0, 0]) for name, value in found.values.items()}
    return Prediction(**values, warnings=found.warnings)  # type: ignore[arg-type]


def grid(
    fishery: Fishery,
    bag_limits: Sequence[int | None],
    min_sizes: Sequence[float | None],
    max_size: float | None = None,
    scenario: Scenario = AS_NOW,
) -> Grid:
    """`predict` for every pair of bag limit and minimum size at once. None is no limit."""
    check_rule_count(len(bag_limits) * len(min_sizes))
    bags = np.array([Rule(bag_limit=bag).bounds[0] for bag in bag_limits])
    sizes = np.array([Rule(min_size=size).bounds[1] for size in min_sizes])
    largest = Rule(None, float(sizes.min()), max_size).bounds[2]
    if beyond_the_data(fishery, sizes, largest).all():
        message = "Only kept fish were measured, so the data cannot say what a looser size limit would add."
        raise InputError(Problem(message, _NEEDS_RELEASED, "lengths", column="released"))

    now = sums(fishery, fates(fishery, *fishery.current.bounds))
    pieces = min(len(sizes), math.ceil(bags.size * sizes.size * fishery.classes.lengths.size / _CELLS_AT_ONCE))
    parts = [totals(fishery, bags[:, None], part, largest, scenario, now) for part in np.array_split(sizes, pieces)]
    values = {name: np.concatenate([part[name] for part in parts], axis=1) for name in parts[0]}

    warnings = [
        *fishery.warnings,
        *low_bag_warnings(fishery, bag_limits, scenario),
        *masked_size_warnings(fishery, min_sizes),
    ]
    if not now["harvest_weight_kg"] > 0:
        warnings.append("Nothing is kept under the current rule, so a change from it has no percentage.")
    return Grid(tuple(bag_limits), tuple(min_sizes), max_size, values, tuple(warnings))


def check_rule_count(count: int) -> None:
    if not 0 < count <= MOST_RULES:
        message = f"The grid has {count:,} rules, and must have from 1 to {MOST_RULES:,}."
        raise InputError(Problem(message, "Change the range of bag limits or of minimum sizes."))


def is_far_below_current(fishery: Fishery, bag_limits: Iterable[int | None]) -> Booleans:
    """Half the current bag limit or less, or, with none in force, a limit that the mean trip would reach."""
    bags, current = np.array([as_ceiling(bag) for bag in bag_limits]), fishery.current.bag_limit
    if current is None:
        return bags <= fates(fishery, *fishery.current.bounds).mean_bag
    return (bags <= current / 2) & (bags < current)


def low_bag_warnings(fishery: Fishery, bag_limits: Iterable[int | None], scenario: Scenario) -> list[str]:
    """Section 4.1: non-compliance measured under a mild limit is a weak guide to a harsh one."""
    share = anglers_under(fishery, scenario).noncompliance
    if not share or not is_far_below_current(fishery, bag_limits).any():
        return []
    return [
        f"A bag limit far below the current one leaves much of the harvest to the {share:.0%} of anglers who are "
        "assumed to ignore it. That share was measured under a milder rule, and may not hold."
    ]


def masked_size_warnings(fishery: Fishery, min_sizes: Iterable[float | None]) -> list[str]:
    if not beyond_the_data(fishery, [size or 0.0 for size in min_sizes], fishery.current.bounds[2]).any():
        return []
    return [
        f"Sizes under the current minimum of {fishery.current.min_size:g} {fishery.classes.unit} have no result, "
        f"because only kept fish were measured. {_NEEDS_RELEASED}"
    ]
