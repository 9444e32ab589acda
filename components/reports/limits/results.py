"""The engine's results for every rule on the map, and the measures that the map can show."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from baglimit.components.reports import words
from baglimit.components.reports.by_rule import ByRule
from baglimit.components.reports.rule_map import RuleMap, Scale, number_format
from baglimit.engine import options
from baglimit.engine.arrays import Floats
from baglimit.engine.limits import Fishery, Grid, Prediction, Scenario
from baglimit.engine.limits.fishery import with_abundance
from baglimit.engine.limits.profiles import kept_length_at, rare_bag
from baglimit.engine.options.seasons import Months
from baglimit.engine.options.study import model_of
from baglimit.engine.rules import RuleArray

from .conditions import Conditions, Limits
from .quantity import Quantity

MEASURES = {"weight": "Weight", "number": "Number", "change": "% change", "dead": "Dead fish"}
Steps = dict[str, Floats]
"""By the step's name, what it adds to each rule's harvest."""


def scales(fishery: Fishery) -> tuple[Scale, Scale, Scale]:
    """The bag limits, minimum sizes and maximum sizes worth offering for this fishery."""
    current, classes = fishery.current, fishery.classes
    bags = Scale.for_bags(current.bag_limit, rare_bag(fishery))
    if not classes.are_measured:
        return bags, Scale(0, 0, 1, current.min_size, is_fixed=True), Scale(0, 0, 1, current.max_size, is_fixed=True)
    step = {"cm": 1.0, "mm": 10.0, "in": 0.5 if classes.width <= 0.5 else 1.0}[classes.unit]
    now = current.min_size or kept_length_at(fishery, 0.02)
    high = max(now + 8 * step, kept_length_at(fishery, 0.65))
    room = (high - now) * (0.3 if fishery.knows_releases else 0.1)
    smallest = Scale.for_sizes(now - room if current.min_size else now, high, step, current.min_size)
    largest = Scale.for_sizes(
        now + 2 * step, max(kept_length_at(fishery, 0.998), high, current.max_size or 0), step, None
    )
    return bags, smallest, Scale(largest.low, largest.high, step, current.max_size)


def measures_of(fishery: Fishery) -> dict[str, str]:
    """What the map can show, the usual one first."""
    names = [name for name in MEASURES if name != "weight" or fishery.classes.are_weighed]
    return {
        name: MEASURES[name] for name in sorted(names, key=lambda name: name != "change" and fishery.scope.is_sample)
    }


@dataclass(frozen=True, eq=False)
class MapMeasure:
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
    quantity: Quantity
    """What the answer leads with."""

    @classmethod
    def of(
        cls,
        conditions: Conditions,
        limits: Limits,
        closed_months: Months = (),
        *,
        pounds: bool = False,
        by_number: bool = False,
    ) -> "Results":
        fishery, grid = conditions.study.fishery, conditions.grid(limits, closed_months)
        now = options.predict(conditions.study)
        rules = RuleMap(
            grid.bag_limits, grid.min_sizes, grid.max_size, fishery.current, fishery.classes.unit, closed_months,
            limits.other_limits.other_limits,
        )  # fmt: skip
        typical = now.harvest_weight_kg or float(np.nan_to_num(grid.values["harvest_weight_kg"]).max())
        weight = words.WeightUnit.fitting(typical, pounds=pounds)
        return cls(conditions, rules, grid, now, weight, Quantity.of(fishery, weight, by_number=by_number))

    @property
    def scenario(self) -> Scenario:
        return self.conditions.scenario

    @property
    def fishery(self) -> Fishery:
        """With the stock that the rules act on."""
        return with_abundance(self.conditions.study.fishery, self.conditions.abundance)

    @property
    def limits(self) -> Limits:
        return Limits(self.rules.bag_limits, self.rules.min_sizes, self.rules.max_size, self.rules.other_limits)

    @property
    def rule_array(self) -> RuleArray:
        return RuleArray.grid(*self.limits)

    @property
    def unknown(self) -> np.ndarray:
        return np.isnan(self.grid.values["harvest_number"])

    def against_now(self, name: str) -> Floats:
        return self.grid.values[name] / (getattr(self.now, name) or np.nan) - 1

    def steps(self, size_step: float) -> Steps:
        """One more fish, and one step up in size. Most such rules are on the map already."""
        bags, sizes, field = self.rules.bag_limits, self.rules.min_sizes, self.quantity.field()
        amounts = self.grid.values[field]

        def added(limits: Sequence[Any], step: float, by_limit: Floats, work_out: Callable[[list], Floats]) -> Floats:
            wanted = [None if limit is None else round(limit + step, 6) for limit in limits]
            new = [limit for limit in wanted if limit not in limits]
            rows = dict(zip([*limits, *new], [*by_limit, *(work_out(new) if new else [])], strict=True))
            return np.array([(rows | {None: np.nan * by_limit[0]})[limit] for limit in wanted]) - by_limit

        study = self.conditions.study
        model, left = model_of(study, **self.conditions.shared), 1 - study.response.lost_share(self.rules.closed_months)

        def harvest(bags: Sequence[int | None], sizes: Sequence[float | None]) -> Floats:
            rules = RuleArray.grid(bags, sizes, None, self.rules.other_limits)
            return model.amounts(replace(rules, max_size=self.rule_array.max_size), left)[field]

        steps = {"One more fish": added(bags, 1, amounts, lambda new: harvest(new, sizes))}
        if self.fishery.classes.are_measured:
            larger = added(sizes, size_step, amounts.T, lambda new: harvest(bags, new).T)
            steps[f"{size_step:g} {self.rules.unit} larger"] = larger.T
        return steps

    def measure(self, name: str) -> MapMeasure:
        values, each, shown = self.grid.values, self.rules.each, self.quantity
        if name == "change":
            change, title = values[shown.change()], "harvest weight" if shown.weight else "fish kept"
            return MapMeasure(
                f"Change in {title} from now", change, 0, "Same harvest as now", ".1~%", each(words.change, change)
            )
        if name != "dead":
            shown = Quantity.of(self.fishery, self.weight, by_number=name == "number")
            field, same = shown.field(), "Same harvest as now" if shown.weight else "Same number as now"
            title = f"Harvest{shown.period} ({shown.unit})" if shown.weight else f"Fish kept{shown.period}"
        else:
            shown, same = self.of_dead, "Same deaths as now"
            field, title = shown.field("dead"), f"Fish kept or dead after release,{shown.period} ({shown.unit})"
            if getattr(self.now, field) is None:
                field, title = shown.dead_added, f"Change in fish kept or dead after release ({shown.unit})"
        amounts = values[field] / shown.size
        now = (getattr(self.now, field) or 0.0) / shown.size
        return MapMeasure(title, amounts, now, same, number_format(amounts), each(shown, values[field]))

    @property
    def of_dead(self) -> Quantity:
        """Dead fish are counted by number where releases were counted, but not measured."""
        uncounted = self.now.dead_weight_kg is None and self.now.dead_number is not None
        return Quantity(None, self.quantity.scope) if uncounted else self.quantity
