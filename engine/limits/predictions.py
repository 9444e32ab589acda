"""The harvest under one rule, or under a grid of rules."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, fields

import numpy as np
import pandas as pd

from ..arrays import Booleans
from ..caveats import critical
from ..rules import Rule, RuleArray, as_ceiling
from .coverage import gap_warnings, refuse_if_no_result
from .extrapolation import far_outside_data
from .fishery import AS_NOW, Fishery, Scenario
from .model import Model, Totals, anglers_under, fates


@dataclass(frozen=True)
class Prediction:
    """A year's fishing under one rule. A value is None where the data cannot say.

    Parameters
    ----------
    harvest_number, harvest_weight_kg : float
        The fish kept, and their weight.
    harvest_change, harvest_number_change : float
        From the current rule today, by weight and by number: −0.2 is a 20% cut.
    released_size_number, released_bag_number, released_other_number, released_number : float
        Fish released for their size; over a limit on number; by choice, which only measured lengths show; and in all.
    dead_number, dead_weight_kg : float
        The fish kept, with those that die after release.
    mean_bag : float
        Fish of legal size per angler trip, before the bag limit.
    noncompliant_trip_share, trips_at_limit_share : float
        Shares of the angler trips that break the bag or boat limit, and that reach it or pass it.
    released_number_added, dead_number_added, dead_weight_added_kg : float
        Differences from the current rule today.
    trips_affected_share : float
        The share of angler trips that are closed, or are allowed fewer fish than under the current rule.
    warnings : tuple of str
        Doubts about the input and the rule.
    """

    harvest_number: float
    harvest_weight_kg: float | None
    harvest_change: float | None
    released_size_number: float | None
    released_bag_number: float | None
    released_other_number: float | None
    released_number: float | None
    dead_number: float | None
    dead_weight_kg: float | None
    mean_bag: float
    noncompliant_trip_share: float
    trips_at_limit_share: float
    released_number_added: float | None
    dead_number_added: float | None
    dead_weight_added_kg: float | None
    warnings: tuple[str, ...] = ()
    harvest_number_change: float | None = None
    trips_affected_share: float | None = None


FIELDS = tuple(each.name for each in fields(Prediction) if each.name != "warnings")


@dataclass(frozen=True, eq=False)
class Grid:
    """Predictions for every pair of bag limit and minimum size.

    Parameters
    ----------
    bag_limits, min_sizes : tuple
        The limits, in fish and in the data set's unit. None is no limit.
    max_size : float or None
        That of every rule.
    values : dict of numpy.ndarray
        By the name of a `Prediction` field: a row for each bag limit, and NaN where the data cannot say.
    warnings : tuple of str
        Doubts about the input and the rules.
    far_outside_data : numpy.ndarray
        For each rule, why its result rests on assumptions more than on the data, or else "".
    """

    bag_limits: tuple[int | None, ...]
    min_sizes: tuple[float | None, ...]
    max_size: float | None
    values: Totals
    warnings: tuple[str, ...] = ()
    far_outside_data: np.ndarray | str = field(default="", kw_only=True)

    def to_frame(self) -> pd.DataFrame:
        """A row for each rule. A missing limit is no limit."""
        rules = [(bag, size, self.max_size) for bag in self.bag_limits for size in self.min_sizes]
        table = pd.DataFrame(rules, columns=["bag_limit", "min_size", "max_size"], dtype=float)
        table["bag_limit"] = table["bag_limit"].astype("Int64")
        far = np.broadcast_to(self.far_outside_data, (len(self.bag_limits), len(self.min_sizes))).ravel()
        return table.assign(**{name: values.ravel() for name, values in self.values.items()}, far_outside_data=far)


def predict(fishery: Fishery, rule: Rule | None = None, scenario: Scenario = AS_NOW) -> Prediction:
    """The harvest and releases under a rule.

    Parameters
    ----------
    fishery : Fishery
        From `engine.data.limits_input`.
    rule : Rule, optional
        The whole new rule: a limit that it leaves out is lifted. By default, the current rule.
    scenario : Scenario, optional
        What else changes along with it.

    Returns
    -------
    Prediction
        In fish and kg a year.

    References
    ----------
    Gilbert & Bradford (1999), section 6 and Appendix 2. Tested against their section 5.1 and Table 4.
    """
    rule = rule or fishery.current
    return only_rule(grid(fishery, [rule.bag_limit], [rule.min_size], rule.max_size, scenario, other_limits=rule))


def grid(
    fishery: Fishery,
    bag_limits: Sequence[int | None],
    min_sizes: Sequence[float | None],
    max_size: float | None = None,
    scenario: Scenario = AS_NOW,
    *,
    other_limits: Rule | None = None,
) -> Grid:
    """`predict` for every pair of bag limit and minimum size at once.

    Parameters
    ----------
    fishery : Fishery
        From `engine.data.limits_input`.
    bag_limits, min_sizes : sequence
        In fish, and in the data set's unit. None is no limit.
    max_size : float, optional
        That of every rule. By default there is none.
    scenario : Scenario, optional
        What else changes along with the rules.
    other_limits : Rule, optional
        Every rule has this one's protected slot, limit on large fish and boat limit. By default, the current rule's.

    Returns
    -------
    Grid
        In fish and kg a year.

    References
    ----------
    Gilbert & Bradford (1999), section 6 and Appendix 2.
    """
    return grid_of(Model(fishery, scenario), bag_limits, min_sizes, max_size, other_limits)


def grid_of(
    model: Model, bag_limits: Sequence[int | None], min_sizes: Sequence[float | None], max_size: float | None,
    other_limits: Rule | None, open_share: float = 1.0, closed_share: float = 0.0,
) -> Grid:  # fmt: skip
    fishery = model.fishery
    rules = RuleArray.grid(bag_limits, min_sizes, max_size, other_limits or fishery.current)
    refuse_if_no_result(fishery, rules)
    values = model.totals(rules, open_share, closed_share)
    far = far_outside_data(model, rules, values)
    warnings = [
        *fishery.warnings,
        *([critical(far.item())] if far.size == 1 and far.item() else []),
        *low_bag_warnings(fishery, bag_limits, model.scenario),
        *boat_warnings(fishery, [rules.other_limits]),
        *gap_warnings(fishery, rules),
    ]
    if not model.now["harvest_number"] > 0:
        warnings.append("Nothing is kept under the current rule, so a change from it has no percentage.")
    figures = {name: values[name] for name in FIELDS}
    return Grid(tuple(bag_limits), tuple(min_sizes), max_size, figures, tuple(warnings), far_outside_data=far)


def only_rule(found: Grid) -> Prediction:
    values = {name: None if math.isnan(value[0, 0]) else float(value[0, 0]) for name, value in found.values.items()}
    return Prediction(**values, warnings=found.warnings)  # type: ignore[arg-type]


def is_far_below_current(fishery: Fishery, bag_limits: Iterable[int | None]) -> Booleans:
    """Half the current bag limit or less, or, with none in force, a limit that the mean trip would reach."""
    bags, current = np.array([as_ceiling(bag) for bag in bag_limits]), fishery.current.bag_limit
    if current is None:
        return bags <= fates(fishery).mean_bag
    return (bags <= current / 2) & (bags < current)


def low_bag_warnings(fishery: Fishery, bag_limits: Iterable[int | None], scenario: Scenario) -> list[str]:
    """Section 4.1: non-compliance measured under a mild limit is a weak guide to a harsh one."""
    share = anglers_under(fishery, scenario).noncompliance
    if share < 0.005 or not is_far_below_current(fishery, bag_limits).any():
        return []
    return [
        f"A bag limit far below the current one leaves much of the harvest to the {share:.0%} of anglers who are "
        "assumed to ignore it. That share was measured under a milder rule, and may not hold."
    ]


def boat_warnings(fishery: Fishery, rules: Iterable[Rule]) -> list[str]:
    alone = fishery.anglers.records is None and fishery.anglers.party_size == 1
    if not alone or all(rule.boat_limit == fishery.current.boat_limit for rule in rules):
        return []
    return [
        critical(
            "These data do not say how many anglers share a boat, so each is taken to fish alone, and a boat limit "
            "does less than it would. Set party_size, or add records of parties."
        )
    ]
