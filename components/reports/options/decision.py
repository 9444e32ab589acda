"""A target, the mildest rules that meet it, and how sure each is."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from baglimit.components.reports import words
from baglimit.components.reports.limits.conditions import Conditions
from baglimit.components.reports.limits.quantity import Quantity
from baglimit.components.reports.limits.results import scales
from baglimit.engine import InputError, options
from baglimit.engine.data.months import months_in_words
from baglimit.engine.limits import Fishery, Rule
from baglimit.engine.options import Intervals, Option, Search, Target
from baglimit.engine.options.simulation import DEFAULT_DRAWS
from baglimit.engine.results import DEFAULT_SEED
from baglimit.engine.rules import as_ceiling

MOST_LISTED = 40
_EVERY_BAG_TO = 50
"""Every bag limit up to this is tried, even where the slider moves in longer steps."""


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


@dataclass(frozen=True, eq=False)
class Decision:
    conditions: Conditions
    question: SearchRequest
    search: Search
    intervals: Intervals | None
    """Of the options that are listed."""
    weight: words.WeightUnit
    warnings: tuple[str, ...]

    @classmethod
    def of(cls, conditions: Conditions, question: SearchRequest, *, pounds: bool = False) -> "Decision":
        study, target = conditions.study, question.target
        found = options.search(
            study, target, question.bag_limits, question.min_sizes, question.max_sizes,
            longest_closure=question.longest_closure, rank_by=question.rank_by, other_limits=question.other_limits,
            **conditions.shared,
        )  # fmt: skip
        spreads: Intervals | None = None
        try:
            spreads = options.intervals(
                study, found.options[:MOST_LISTED], target=target, draws=question.draws, seed=question.seed,
                **conditions.shared,
            )  # fmt: skip
            notes = [*([words.varied(spreads.varied)] if spreads.varied else []), *spreads.warnings]
        except InputError as error:
            notes = [f"There are no intervals. {error}"]
        typical = options.predict(study).harvest_weight_kg or found.line.weight_kg
        weight = words.WeightUnit.fitting(typical, pounds=pounds)
        return cls(
            conditions,
            question,
            found,
            spreads if spreads and spreads.varied else None,
            weight,
            (*notes, *found.warnings),
        )

    @property
    def listed(self) -> tuple[Option, ...]:
        return self.search.options[:MOST_LISTED]

    @property
    def quantity(self) -> Quantity:
        """What the target counts."""
        return Quantity.of(self.conditions.study.fishery, self.weight, by_number=self.search.line.is_by_number)

    def name(self, option: Option) -> str:
        return words.option(option, self.conditions.study.fishery.classes.unit)

    @property
    def rows(self) -> pd.DataFrame:
        """The options that are listed, with `change` in what the target counts, and any intervals."""
        rows = self.search.table.head(MOST_LISTED)
        rows = rows.join(self.intervals.to_frame()) if self.intervals else rows
        counted = self.search.line.change_field
        changes = {f"change{end}": rows[counted + end] for end in ("", "_low", "_high") if counted + end in rows}
        names = pd.DataFrame({"rank": rows.index + 1, "rule": [words.capital(self.name(each)) for each in self.listed]})
        return names.assign(**changes).join(rows)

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
        best, change = self.name(self.listed[0]), words.change(self.rows["change"].iloc[0])
        assumed = "" if self.conditions.are_as_now else " with the changes you assume"
        if months := self.quantity.scope.months:
            assumed = f" in {months_in_words(months)}{assumed}"
        if not self.search.met:
            return f"No rule tried will {self.aim}{assumed}. The nearest is {best}, at {change}."
        return f"To {self.aim}{assumed}, {best} has the {self.search.ranked_by.lower()}."

    @property
    def remark(self) -> str:
        found = self.search
        if not found.met:
            return f"{found.tried:,} rules were tried. Let more limits change, or close some months."
        return (
            f"{found.meeting:,} of {found.tried:,} rules meet the target. Those listed are the mildest: no limit of "
            "theirs can be eased."
        )
