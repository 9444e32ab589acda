"""A target, the mildest rules that meet it, and how sure each is."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import Any

import pandas as pd

from baglimit.components.reports import words
from baglimit.components.reports.limits import sureness
from baglimit.components.reports.limits.conditions import Conditions
from baglimit.components.reports.limits.quantity import Quantity
from baglimit.components.reports.limits.results import scales
from baglimit.engine import InputError, options
from baglimit.engine.data.months import months_in_words
from baglimit.engine.errors import joined
from baglimit.engine.limits import Fishery, Rule
from baglimit.engine.limits.profiles import kept_length_at
from baglimit.engine.options import Bounds, Intervals, Option, Search, Target
from baglimit.engine.options.bounds import NO_BOUNDS
from baglimit.engine.options.seasons import months_in_words as months_in_short
from baglimit.engine.options.simulation import DEFAULT_DRAWS
from baglimit.engine.results import DEFAULT_SEED
from baglimit.engine.rules import as_ceiling

MOST_LISTED = 200
"""These have intervals, and can be chosen."""
OWN_RULE = 0
"""The rank of a rule that the user chose, and that is not among those listed."""
_MET_BY_ALL = 99.0
"""A change, as a share, that stands in where there is no target."""
_EVERY_BAG_TO = 50
"""Every bag limit up to this is tried, even where the slider moves in longer steps."""
_SLOT_EDGES, _LARGE_SIZES = (0.3, 0.55, 0.75, 0.9, 0.97), (0.3, 0.55, 0.75, 0.9)
"""As shares of the kept fish that are smaller."""


@dataclass(frozen=True)
class SearchRequest:
    target: Target
    bag_limits: tuple[int | None, ...]
    min_sizes: tuple[float | None, ...]
    max_sizes: tuple[float | None, ...]
    longest_closure: int = 0
    rank_by: str = "trips_affected"
    draws: int = DEFAULT_DRAWS
    seed: int = DEFAULT_SEED
    other_limits: Rule | None = None
    extra_limits: tuple[Rule, ...] = ()
    bounds: Bounds = NO_BOUNDS
    own_rule: Option | None = None
    """It is listed whether or not it meets the target."""

    @classmethod
    def without_target(cls, option: Option, measure: Any = None) -> "SearchRequest":
        """For one rule that is only to be described."""
        rule, target = option.rule, Target(change=_MET_BY_ALL, measure=measure)
        limits = (rule.bag_limit,), (rule.min_size,), (rule.max_size,)
        return cls(target, *limits, other_limits=rule.other_limits, own_rule=option)

    @property
    def has_target(self) -> bool:
        return self.target.change != _MET_BY_ALL


def usual_limits(fishery: Fishery, may_change: Sequence[str], *, loosen: bool) -> list[tuple]:
    """The bag limits, minimum sizes and maximum sizes to try: those on the sliders, for each limit that may change."""
    found = []
    for name, scale in zip(("bag_limit", "min_size", "max_size"), scales(fishery), strict=True):
        values = scale.values(None) if name in may_change else [scale.current]
        if name == "bag_limit" and name in may_change:
            values = sorted({*values, *range(int(min(scale.high, _EVERY_BAG_TO)) + 1)}, key=as_ceiling)
        if not loosen and name == "min_size":
            values = [size for size in values if (size or 0) >= (scale.current or 0)]
        elif not loosen:
            values = [limit for limit in values if as_ceiling(limit) <= as_ceiling(scale.current)]
        found.append(tuple(values))
    return found


def usual_slots(fishery: Fishery, others: Rule) -> list[Rule]:
    """The other limits, with each of the protected slots that are worth trying."""
    edges = combinations(_round_sizes(fishery, _SLOT_EDGES), 2)
    return [replace(others, protected_from=start, protected_to=end) for start, end in edges]


def usual_large_limits(fishery: Fishery, others: Rule) -> list[Rule]:
    """The other limits, with one large fish at each of the sizes that are worth trying."""
    return [replace(others, large_size=size, large_limit=1) for size in _round_sizes(fishery, _LARGE_SIZES)]


def _round_sizes(fishery: Fishery, shares: Sequence[float]) -> list[float]:
    step = 10 if fishery.classes.unit == "mm" else 1
    sizes = {step * round(kept_length_at(fishery, share) / step) for share in shares if fishery.classes.are_measured}
    return sorted(size for size in sizes if size > (fishery.current.min_size or 0))


@dataclass(frozen=True, eq=False)
class Decision:
    conditions: Conditions
    question: SearchRequest
    search: Search
    listed: tuple[Option, ...]
    """The best of the mildest rules, and last the user's own if it is not among them."""
    table: pd.DataFrame
    """A row for each, with its rank."""
    intervals: Intervals | None
    weight: words.WeightUnit
    basis: str
    """What the intervals allow for, or why there are none."""
    warnings: tuple[str, ...]

    @classmethod
    def of(cls, conditions: Conditions, question: SearchRequest, *, pounds: bool = False) -> "Decision":
        study, target, shared = conditions.study, question.target, conditions.shared
        drawn: dict[str, Any] = shared | {"draws": question.draws, "seed": question.seed}
        found = options.search(
            study, target, question.bag_limits, question.min_sizes, question.max_sizes,
            longest_closure=question.longest_closure, rank_by=question.rank_by, other_limits=question.other_limits,
            extra_limits=question.extra_limits, bounds=question.bounds, **drawn,
        )  # fmt: skip
        listed, notes = found.options[:MOST_LISTED], list(found.warnings)
        table = found.table.head(MOST_LISTED).assign(rank=range(1, len(listed) + 1))
        if (own := question.own_rule) and own not in listed:
            try:
                options.predict(study, own, **shared)
                compared = options.compare(study, [own], target=target, **shared)
                listed, table = (
                    (*listed, own),
                    pd.concat([table, compared.table.assign(rank=OWN_RULE)], ignore_index=True),
                )
                notes += compared.warnings
            except InputError as error:
                notes.append(f"Your rule is not listed. {error.problems[0].message}")
        spreads: Intervals | None = None
        try:
            spreads = options.intervals(study, listed, target=target, **drawn)
            basis, notes = sureness.basis(study, spreads), [*spreads.warnings, *notes]
        except InputError as error:
            basis = f"There are no intervals. {error}"
        typical = options.predict(study).harvest_weight_kg or found.line.weight_kg
        weight = words.WeightUnit.fitting(typical, pounds=pounds)
        return cls(conditions, question, found, listed, table, spreads, weight, basis, (*dict.fromkeys(notes), basis))

    def place_of(self, rank: int) -> int | None:
        ranks = list(self.table["rank"])
        return ranks.index(rank) if rank in ranks else None

    @property
    def quantity(self) -> Quantity:
        """What the target counts."""
        return Quantity.of(self.conditions.study.fishery, self.weight, by_number=self.search.line.is_by_number)

    def name(self, option: Option) -> str:
        return words.option(option, self.conditions.study.fishery.classes.unit)

    @cached_property
    def rows(self) -> pd.DataFrame:
        """The options that are listed, with `change` in what the target counts, and any intervals."""
        return self._named(self.table.join(self.intervals.to_frame()) if self.intervals else self.table, self.listed)

    @property
    def every_row(self) -> pd.DataFrame:
        """Those too that are beyond the list, which have no intervals."""
        rest = self.search.table[MOST_LISTED:]
        if rest.empty:
            return self.rows
        rest = self._named(rest.assign(rank=rest.index + 1), self.search.options[MOST_LISTED:])
        return pd.concat([self.rows, rest], ignore_index=True)

    def _named(self, rows: pd.DataFrame, named: Sequence[Option]) -> pd.DataFrame:
        counted, first = self.search.line.change_field, {"rule": [words.capital(self.name(each)) for each in named]}
        for form in ("{}", "{}_low", "{}_high", "next_year_{}_low", "next_year_{}_high"):
            first |= {form.format("change"): rows[form.format(counted)]} if form.format(counted) in rows else {}
        return rows[["rank"]].assign(**first).join(rows.drop(columns="rank"))

    @cached_property
    def groups(self) -> list[list[int]]:
        """The places of near-duplicates, best first. They differ only in when or where a further limit falls."""
        found: dict[object, list[int]] = {}
        for place, option in enumerate(self.listed):
            rule = option.rule
            kinds = [limit is not None for limit in (rule.max_size, rule.protected, rule.large_size)]
            key = (rule.bag_limit, None if any(kinds) or option.closed_months else rule.min_size, *kinds)
            found.setdefault(
                option if option == self.question.own_rule else (*key, len(option.closed_months)), []
            ).append(place)
        return list(found.values())

    @property
    def subject(self) -> str:
        if self.question.target.of == "dead":
            return "the dead fish"
        return "the harvest" if self.quantity.weight else "the fish kept"

    @property
    def aim(self) -> str:
        """For example "cut the harvest by 20%"."""
        change = self.question.target.change
        if change is None:
            return f"hold {self.subject} to {self.quantity(self.search.line.ceiling)}"
        if change < 0:
            return f"cut {self.subject} by {-100 * change:.4g}%"
        return (
            f"let {self.subject} grow by at most {100 * change:.4g}%" if change else f"keep {self.subject} from growing"
        )

    @property
    def sentence(self) -> str:
        """That of the first option."""
        best, change = self.name(self.listed[0]), words.change(self.rows["change"].iloc[0])
        aim, chance = self.aim, self.question.bounds.least_chance
        aim += f" with a {100 * chance:.3g}% chance next year".replace("a 8", "an 8") if chance else ""
        if not self.search.met:
            return f"No rule tried will {aim}{self.assumed}. The nearest is {best}, at {change}."
        return f"To {aim}{self.assumed}, {best} has the {self.search.ranked_by.lower()}."

    @property
    def assumed(self) -> str:
        """What follows a statement that holds only for some months, or under the user's changes."""
        months = self.quantity.scope.months
        changes = "" if self.conditions.are_as_now else " with the changes you assume"
        return f" in {months_in_words(months)}{changes}" if months else changes

    @property
    def remark(self) -> str:
        found, bounds = self.search, self.bounds
        if not found.met:
            return f"{found.tried:,} rules were tried{bounds}. Let more limits change, or close some months."
        return (
            f"{found.meeting:,} of {found.tried:,} rules{bounds} meet the target. Those listed are the mildest: no "
            "limit of theirs can be eased."
        )

    @property
    def bounds(self) -> str:
        """For example " with at least 3 fish and Jan–Feb open"."""
        bounds, unit = self.question.bounds, self.conditions.study.fishery.classes.unit
        parts = [
            bounds.least_bag_limit and f"at least {bounds.least_bag_limit} fish",
            bounds.lowest_min_size and f"a minimum of at least {bounds.lowest_min_size:g} {unit}",
            bounds.highest_min_size is not None and f"a minimum of at most {bounds.highest_min_size:g} {unit}",
            bounds.open_months and f"{months_in_short(bounds.open_months)} open",
        ]
        return f" with {joined([part for part in parts if isinstance(part, str)])}" if any(parts) else ""
