"""Ours: one group's limits model, with each record counted by the part of its month that is open."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, divide
from ..errors import InputError, Problem
from ..limits.coverage import refuse_if_no_result
from ..limits.fishery import AS_NOW
from ..limits.model import Totals
from ..limits.size_limit import opens_sizes
from ..limits.trips_affected import Split, chance_of_fewer
from ..options.study import model_of
from ..rules import RuleArray
from .groups import Group, GroupedFishery, MonthlyFishing, Regulation, of_group, remembered
from .seasons import SeasonChange

AMOUNTS = (
    "harvest_number", "harvest_weight_kg", "released_number", "released_number_added", "dead_number", "dead_weight_kg",
)  # fmt: skip
NO_MONTHS = Problem(
    "Nothing says how the fishing falls through the year, which a season or a quota needs.",
    "Add a date or a month to the trips, or a table called months, with the columns month and share.",
)
_NO_FISH = Problem(
    "No recorded party kept a fish, so the data cannot say what a looser size limit would add.",
    "Keep the current sizes.",
)


@dataclass(frozen=True, eq=False)
class GroupGrid:
    """One group under a row for each bag limit and a column for each minimum size. NaN where the data cannot say."""

    group: Group
    rules: RuleArray
    change: SeasonChange | None
    """None if the group has no months."""
    is_new_season: bool
    release_mortality: float

    @cached_property
    def in_current_season(self) -> Totals:
        group, rules = self.group, self.rules
        if group.study is not None:
            return model_of(group.study).totals(rules)
        none = np.where(opens_sizes(group.current.rule, rules), np.nan, np.zeros(rules.shape))
        released = none + (np.nan if group.released is None else group.released)
        dead = self.release_mortality * released if self.release_mortality else none
        return dict.fromkeys((*AMOUNTS, "trips_affected_share"), none) | {
            "released_number": released,
            "dead_number": dead,
        }

    @cached_property
    def by_month(self) -> tuple[Floats, Floats]:
        """Along a last axis of months: the share of the year's harvest, and the share of the month's trips affected."""
        months, study = self._months, self.group.study
        kept = np.tile(months.kept, (*self.rules.shape, 1))
        affected = np.repeat(self.in_current_season["trips_affected_share"][..., None], 12, axis=-1)
        if study is None or (parties := months.parties) is None:
            return kept, affected
        split, fished = Split.of(study.fishery, self.rules, AS_NOW), months.trips > 0
        bags, others, everyone = self.rules.bag_limit[:, 0], self.rules.other_limits, parties.weights.sum(axis=0)
        for size, factor in enumerate(np.maximum(split.factor, 1e-9).tolist()):
            large = None if split.large_share is None else float(split.large_share[size])
            over = parties.by_cell(factor, bags, others, large)
            lost = parties.weights[0] @ (over[0] + (large or 0) * over[1])
            kept[:, size, fished] = np.maximum(everyone @ parties.legal_at(factor) - lost.T, 0) * months.trips[fished]
            fewer = chance_of_fewer(parties, study.fishery.current, bags, others, factor, large)
            affected[:, size, fished] = ((everyone * parties.angler_days[parties.kind]) @ fewer).T
        return divide(kept, kept.sum(axis=-1, keepdims=True), months.kept), affected

    @cached_property
    def season_factors(self) -> tuple[Floats, Floats]:
        """What the season multiplies the harvest by, and the releases."""
        if self.change is None or not self.is_new_season:
            return np.ones(self.rules.shape), np.ones(self.rules.shape)
        year, months, kept = self.in_current_season, self._months, self.by_month[0]
        # A month's releases are today's, and the fish that the rule no longer lets its anglers keep.
        kept_now = model_of(self.group.study).now["harvest_number"] if self.group.study else 0.0
        released_now = np.nan_to_num(year["released_number"] - year["released_number_added"])[..., None]
        released = released_now * months.released + kept_now * months.kept - year["harvest_number"][..., None] * kept
        released = np.maximum(released, 0)
        released = divide(released, released.sum(axis=-1, keepdims=True), months.released)
        return kept @ self.change.factors, released @ self.change.factors

    @cached_property
    def totals(self) -> Totals:
        """`AMOUNTS`, and the angler trips affected, in the new season."""
        year, (of_kept, of_released) = self.in_current_season, self.season_factors
        found = in_season(year, of_kept, of_released)
        affected, added = year["trips_affected_share"], year["released_number_added"]
        if self.change is not None and self.is_new_season:
            closed = self.change.closed
            affected = (closed + (1 - closed) * self.by_month[1]) @ self._months.trips + 0 * affected
            added = added + found["released_number"] - year["released_number"]
        return found | {"released_number_added": added, "trips_affected": self.group.trips * affected}

    @property
    def daily_harvest(self) -> Floats:
        """Fish kept, along a last axis of days from 1 January."""
        harvest = self.in_current_season["harvest_number"][..., None]
        if self.group.study is None:
            return harvest * np.zeros(365)
        kept = self.by_month[0]
        assert self.change is not None
        return (harvest * kept) @ self.change.by_day

    @property
    def _months(self) -> MonthlyFishing:
        if self.group.months is None:
            raise of_group(self.group.name, InputError(NO_MONTHS))
        return self.group.months


def in_season(year: Totals, of_kept: Floats, of_released: Floats) -> Totals:
    """The fish kept, released and dead, when a season multiplies the first two."""
    found = {"released_number": year["released_number"] * of_released}
    for measure in ("number", "weight_kg"):
        kept, dead = year[f"harvest_{measure}"], year[f"dead_{measure}"]
        found |= {f"harvest_{measure}": kept * of_kept, f"dead_{measure}": kept * of_kept + (dead - kept) * of_released}
    return found


def group_grid(
    fishery: GroupedFishery, group: Group, regulation: Regulation, bag_limits: Sequence[int | None],
    min_sizes: Sequence[float | None],
) -> GroupGrid:  # fmt: skip
    """These limits, with the regulation's season and its other limits."""
    season, rule = regulation.season, regulation.rule

    def work() -> GroupGrid:
        is_new = not np.array_equal(season.is_open, group.current.season.is_open)
        if is_new and group.months is None:
            raise InputError(NO_MONTHS)
        rates = fishery.moved_trip_share, fishery.opened_day_rate
        change = SeasonChange.of(group.current.season, season, group.months.trips, *rates) if group.months else None
        rules = RuleArray.grid(bag_limits, min_sizes, rule.max_size, rule)
        return GroupGrid(group, rules, change, is_new, fishery.release_mortality)

    key = tuple(bag_limits), tuple(min_sizes), rule.max_size, rule.other_limits, season
    try:
        return remembered(group, key, work)
    except InputError as error:
        raise of_group(group.name, error) from None


def group_result(fishery: GroupedFishery, group: Group, regulation: Regulation) -> GroupGrid:
    """A grid of the one rule, which is refused if it has no result."""
    found = group_grid(fishery, group, regulation, [regulation.rule.bag_limit], [regulation.rule.min_size])
    if np.isnan(found.in_current_season["harvest_number"]).all():
        try:
            if group.study is not None:
                refuse_if_no_result(group.study.fishery, found.rules)
            raise InputError(_NO_FISH)
        except InputError as error:
            raise of_group(group.name, error) from None
    return found
