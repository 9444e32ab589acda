"""The engine's results for every rule on the map, and the measures that the map can show."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from baglimit.components.reports import words
from baglimit.components.reports.by_rule import ByRule
from baglimit.components.reports.rule_map import RuleMap, Scale, number_format
from baglimit.engine import options
from baglimit.engine.arrays import Floats
from baglimit.engine.limits import Fishery, Grid, Prediction, Scenario
from baglimit.engine.limits.profiles import kept_length_at, rare_bag
from baglimit.engine.options.seasons import Months
from baglimit.engine.options.study import with_abundance

from .conditions import Conditions, Limits

MEASURES = {"weight": "Weight", "number": "Number", "change": "% change", "dead": "Dead fish"}
Steps = dict[str, Floats]
"""By the step's name, the kg that it adds to each rule's harvest."""


def scales(fishery: Fishery) -> tuple[Scale, Scale, Scale]:
    """The bag limits, minimum sizes and maximum sizes worth offering for this fishery."""
    current, classes = fishery.current, fishery.classes
    step = {"cm": 1.0, "mm": 10.0, "in": 0.5 if classes.width <= 0.5 else 1.0}[classes.unit]
    now = current.min_size or kept_length_at(fishery, 0.02)
    high = max(now + 8 * step, kept_length_at(fishery, 0.65))
    room = (high - now) * (0.3 if fishery.knows_releases else 0.1)
    smallest = Scale.for_sizes(now - room if current.min_size else now, high, step, current.min_size)
    largest = Scale.for_sizes(
        now + 2 * step, max(kept_length_at(fishery, 0.998), high, current.max_size or 0), step, None
    )
    return (
        Scale.for_bags(current.bag_limit, rare_bag(fishery)),
        smallest,
        Scale(largest.low, largest.high, step, current.max_size),
    )


@dataclass(frozen=True, eq=False)
class Measure:
    """One quantity over the map, in the unit shown."""

    title: str
    values: Floats
    now: float
    same_as_now: str
    label_format: str
    text: ByRule


@dataclass(frozen=True, eq=False)
class Results:
    conditions: Conditions
    rules: RuleMap
    grid: Grid
    now: Prediction
    weight: words.WeightUnit

    @classmethod
    def of(
        cls, conditions: Conditions, limits: Limits, closed_months: Months = (), *, pounds: bool = False
    ) -> "Results":
        fishery, grid = conditions.study.fishery, conditions.grid(limits, closed_months)
        now = options.predict(conditions.study)
        rules = RuleMap(
            grid.bag_limits, grid.min_sizes, grid.max_size, fishery.current, fishery.classes.unit, closed_months
        )
        typical = now.harvest_weight_kg or float(np.nanmax(grid.values["harvest_weight_kg"]))
        return cls(conditions, rules, grid, now, words.WeightUnit.fitting(typical, pounds=pounds))

    @property
    def scenario(self) -> Scenario:
        return self.conditions.scenario

    @property
    def fishery(self) -> Fishery:
        """With the stock that the rules act on."""
        return with_abundance(self.conditions.study.fishery, self.conditions.abundance)

    @property
    def limits(self) -> Limits:
        return self.rules.bag_limits, self.rules.min_sizes, self.rules.max_size

    @property
    def unknown(self) -> np.ndarray:
        return np.isnan(self.grid.values["harvest_number"])

    def against_now(self, name: str) -> Floats:
        return self.grid.values[name] / (getattr(self.now, name) or np.nan) - 1

    def steps(self, size_step: float) -> Steps:
        """One more fish, and one step up in size. Most such rules are on the map already."""
        bags, sizes, largest = self.limits
        kg = self.grid.values["harvest_weight_kg"]

        def added(limits: Sequence[Any], step: float, by_limit: Floats, work_out: Callable[[list], Floats]) -> Floats:
            wanted = [None if limit is None else round(limit + step, 6) for limit in limits]
            new = [limit for limit in wanted if limit not in limits]
            rows = dict(zip([*limits, *new], [*by_limit, *(work_out(new) if new else [])], strict=True))
            return np.array([(rows | {None: np.nan * by_limit[0]})[limit] for limit in wanted]) - by_limit

        def harvest(bags: Sequence[int | None], sizes: Sequence[float | None]) -> Floats:
            return self.conditions.grid((bags, sizes, largest), self.rules.closed_months).values["harvest_weight_kg"]

        # A size that has a result goes with the new ones, since a grid with no result at all is refused.
        known = sizes[int(np.argmin(self.unknown.all(axis=0)))]
        larger = added(sizes, size_step, kg.T, lambda new: harvest(bags, [*new, known]).T[:-1])
        return {
            "One more fish": added(bags, 1, kg, lambda new: harvest(new, sizes)),
            f"{size_step:g} {self.rules.unit} larger": larger.T,
        }

    def measure(self, name: str) -> Measure:
        values, now, weight, each = self.grid.values, self.now, self.weight, self.rules.each
        if name == "change":
            change = values["harvest_change"]
            title = "Change in harvest weight from now"
            return Measure(title, change, 0, "Same harvest as now", "+.1~%", each(words.change, change))
        if name == "number":
            kept = values["harvest_number"]
            text = each(words.count, kept)
            return Measure(
                "Fish kept a year", kept, now.harvest_number, "Same number as now", number_format(kept), text
            )
        title, kg, today, same = (
            "Harvest a year",
            values["harvest_weight_kg"],
            now.harvest_weight_kg,
            "Same harvest as now",
        )
        if name == "dead" and now.dead_weight_kg is not None:
            title, kg, today = "Fish kept or dead after release, a year", values["dead_weight_kg"], now.dead_weight_kg
        elif name == "dead":
            title, kg, today = "Change in fish kept or dead after release", values["dead_weight_added_kg"], 0.0
        same = "Same deaths as now" if name == "dead" else same
        shown = kg / weight.kg
        return Measure(
            f"{title} ({weight.name})", shown, today / weight.kg, same, number_format(shown), each(weight, kg)
        )
