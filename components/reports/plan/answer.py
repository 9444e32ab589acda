"""A plan's outcome as a sentence, key figures and a table of its groups."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from baglimit.components.reports import words
from baglimit.components.reports.limits.quantity import Quantity
from baglimit.components.reports.limits.sureness import span, spread
from baglimit.components.reports.view import Columns, KeyFigure, Table
from baglimit.engine import plan as engine_plan
from baglimit.engine.data.inputs.plan import group_name
from baglimit.engine.data.proposal import parts_of
from baglimit.engine.errors import joined
from baglimit.engine.options import Option
from baglimit.engine.plan import GroupedFishery, PlanIntervals, PlanOutcome, Regulation
from baglimit.engine.plan.goals import Goal
from baglimit.engine.plan.groups import WHOLE

from .request import PlanRequest

TOTAL = "Total"
Row = Mapping[str, float]


def shown_name(name: str) -> str:
    return "Whole fishery" if name == WHOLE else name


def in_words(regulation: Regulation, unit: str) -> str:
    """For example "3 fish at 14 in, 16 May to 20 Sep"."""
    return ", ".join(filter(None, [words.option(Option(regulation.rule), unit), regulation.season.in_words]))


@dataclass(frozen=True, eq=False)
class PlanAnswer:
    request: PlanRequest
    outcome: PlanOutcome
    weight: words.WeightUnit

    @classmethod
    def of(cls, request: PlanRequest) -> "PlanAnswer":
        outcome = engine_plan.evaluate(request.fishery, request.plan, request.target)
        typical = outcome.groups["current_harvest_weight_kg"].sum()
        return cls(request, outcome, words.WeightUnit.fitting(typical, pounds=request.pounds))

    @property
    def fishery(self) -> GroupedFishery:
        return self.request.fishery

    @property
    def is_as_now(self) -> bool:
        return self.outcome.plan == self.fishery.current

    @property
    def has_seasons(self) -> bool:
        """Whether any group has a closed day, now or in the plan."""
        return any(each.season.in_words for each in (*self.outcome.plan.values(), *self.fishery.current.values()))

    @cached_property
    def quantity(self) -> Quantity:
        """Weight, unless a target is by number or a group has no weights."""
        by_number = any(goal.line.is_by_number for goal in self.outcome.goals) or not self.fishery.is_weighed
        return Quantity(None if by_number else self.weight, self.fishery.scope)

    def of_goal(self, goal: Goal) -> Quantity:
        return Quantity(None if goal.line.is_by_number else self.weight, self.fishery.scope)

    def aim(self, goal: Goal) -> str:
        """For example "cut the harvest by 20%"."""
        subject = "the dead fish" if goal.target.of == "dead" else "the harvest"
        subject, change = subject + (f" of {goal.species}" if goal.species else ""), goal.target.change
        if change is None:
            return f"hold {subject} to {self.of_goal(goal)(goal.line.ceiling)}"
        if change < 0:
            return f"cut {subject} by {-100 * change:.4g}%"
        return f"let {subject} grow by at most {100 * change:.4g}%" if change else f"keep {subject} from growing"

    @property
    def sentence(self) -> str:
        total, shown, goals, met = self.outcome.total, self.quantity, self.outcome.goals, self.outcome.met
        if self.is_as_now and len(goals) == 1 and not met[0]:
            line, own = goals[0].line, self.of_goal(goals[0])
            ends, it = words.span(line.now, line.ceiling, own), "they" if goals[0].target.of == "dead" else "it"
            return f"To {self.aim(goals[0])}, {it} must come down from {ends}{own.period}."
        subject = "Today's plan" if self.is_as_now else "This plan"
        effect = f"{subject} {shown.effect(total[shown.change()], total[shown.field()])}"
        if len(goals) > 1:
            missed = [goal.species or "" for goal, is_met in zip(goals, met, strict=True) if not is_met]
            return f"{effect}, and " + (f"misses the target for {joined(missed)}." if missed else "meets every target.")
        if goals and not met[0]:
            gap = self.of_goal(goals[0])(self.outcome.taken[0] - goals[0].line.ceiling)
            return f"{effect}, and misses the target{' for dead fish' * (goals[0].target.of == 'dead')} by {gap}."
        return effect + (", and meets the target." if goals else ".")

    def remark(self, sure: PlanIntervals | None) -> str:
        if sure is None:
            return ""
        ahead = span(*_ends(sure.next_year, self.quantity.change()), words.whole_change)
        parts = [
            f"{words.capital(words.odds(each))} of meeting the target next year." for each in sure.chances_next_year
        ]
        parts = parts * (len(parts) == 1) + [f"With a good or a bad year, the change could be {ahead} (90%)."] * bool(
            ahead
        )
        return " ".join(parts)

    @cached_property
    def releases(self) -> tuple[str, str, Callable[[float], str]]:
        """The heading, the figure and its writer. Unless some are known to die, it is the fish released."""
        if math.isnan(self.outcome.total["released_number"]):
            return "More released", "released_number_added", lambda value: words.count(value, signed=True)
        if self.fishery.release_mortality:
            return "Dead releases", "dead_released_number", words.count
        return "Released", "released_number", words.count

    def key_figures(self, sure: PlanIntervals | None) -> list[KeyFigure]:
        total, shown, goals = self.outcome.total, self.quantity, self.outcome.goals
        field, change, (label, released, write) = shown.field(), shown.change(), self.releases
        effect = sure.effect if sure else {}
        figures = [
            KeyFigure("Harvest", shown(total[field]), f"now {shown(total[f'current_{field}'])}",
                      spread(*_ends(effect, field), shown if shown.weight else words.count)),
            KeyFigure("Change", words.change(total[change]), "by weight" if shown.weight else "by number",
                      spread(*_ends(effect, change), words.change)),
        ]  # fmt: skip
        if len(goals) == 1:
            line = goals[0].line
            chance = words.next_year_chance(sure.chances_next_year[0]) if sure else "…"
            figures += [
                KeyFigure(
                    "Target",
                    self.of_goal(goals[0])(line.ceiling),
                    f"{words.change(line.change)}, {_met(self.outcome.met[0])}",
                ),
                KeyFigure("Chance next year", chance, "of meeting the target"),
            ]
        elif goals:
            figures.append(KeyFigure("Targets met", f"{sum(self.outcome.met)} of {len(goals)}", "one for each species"))
        now = f"now {write(total[f'current_{released}'])}" if f"current_{released}" in total else "fish"
        affected = f"{words.count(total['trips_affected'])} angler trips"
        return [
            *figures,
            KeyFigure(label, write(total[released]), now),
            KeyFigure("Trips affected", words.share_of_trips(total["trips_affected_share"]), affected),
        ]

    @property
    def headings(self) -> list[str]:
        return [f"Harvest ({self.quantity.unit})", "Change", self.releases[0], "Trips affected"]

    def cells(self, row: Row) -> list[str]:
        """A group's figures, or the total's, under `headings`."""
        shown, (_, released, write) = self.quantity, self.releases
        amount = row[shown.field()] / shown.size
        return [
            words.amount(amount) if shown.weight and amount < 100 else words.count(amount),
            words.change(row[shown.change()]),
            write(row[released]),
            words.share_of_trips(row["trips_affected_share"]),
        ]

    @cached_property
    def rows(self) -> dict[str, Row]:
        return dict(self.outcome.groups.to_dict("index"))

    def numbers(self, cell: object = None) -> pd.DataFrame:
        """A row for each group, for each that has no records, and for the total."""
        unit = self.fishery.unit
        rows: list[dict[str, Any]] = [
            {"group": group.name, **parts_of(self.outcome.plan[group.name]), **self.rows[group.name]}
            | {"records": group.records, "borrowed": " and ".join(group.borrowed)}
            | {"rule_now": in_words(group.current, unit), "rule": in_words(self.outcome.plan[group.name], unit)}
            for group in self.fishery.groups
        ]
        rows += [{"group": group_name(labels), "records": 0} for labels in self.fishery.unrecorded]
        return pd.DataFrame([*rows, {"group": TOTAL, **self.outcome.total}])

    def table(self) -> Table:
        unit, rows = self.fishery.unit, []
        for group in self.fishery.groups:
            name, new = shown_name(group.name) + " (thin)" * bool(group.borrowed), self.outcome.plan[group.name]
            rules = [in_words(group.current, unit), "as now" if new == group.current else in_words(new, unit)]
            rows.append([name, *rules, *self.cells(self.rows[group.name])])
        rows += [[group_name(each), "no records", "", *[words.UNKNOWN] * 4] for each in self.fishery.unrecorded]
        rows += [[TOTAL, "", "", *self.cells(self.outcome.total)]] * (len(rows) > 1)
        shown = pd.DataFrame(rows, columns=["Group", "Now", "Plan", *self.headings])
        title = "The plan, group by group" if len(rows) > 1 else "The plan"
        return Table("plan", title, self._how_to_read(shown), shown, self.numbers, columns=self.columns)

    def _how_to_read(self, shown: pd.DataFrame) -> str:
        seasons, is_thin = self.has_seasons, any(group.borrowed for group in self.fishery.groups)
        return (
            "Each row is a fishery of its own, and the total is their sum. " * (len(shown) > 1)
            + f"Changes are from today's rules{' and seasons' * seasons}. "
            + f"A trip is affected if {'its day is closed, or if ' * seasons}it may keep fewer fish."
            + " A thin group has too few records or measured fish, and borrows from the rest." * is_thin
            + " A dash is not known, and is never counted as 0." * bool((shown == words.UNKNOWN).any(axis=None))
        )

    @property
    def columns(self) -> Columns:
        """Those of `numbers` that a workbook has."""
        shown, (label, released, write) = self.quantity, self.releases
        return {
            "Group": ("group", str),
            "Now": ("rule_now", str),
            "Plan": ("rule", str),
            "Harvest now": (f"current_{shown.field()}", shown),
            "Harvest": (shown.field(), shown),
            "Change": (shown.change(), words.change),
            label: (released, write),
            "Trips affected": ("trips_affected_share", words.tenths),
        }

    def targets_table(self, sure: PlanIntervals | None) -> Table:
        goals = self.outcome.goals
        rows = pd.DataFrame({
            "species": [goal.species for goal in goals], "figure": [goal.line.field for goal in goals],
            "now": [goal.line.now for goal in goals], "ceiling": [goal.line.ceiling for goal in goals],
            "plan": self.outcome.taken, "met": self.outcome.met,
            "chance_next_year": sure.chances_next_year if sure else math.nan,
        })  # fmt: skip
        shown = [
            [row.species, *map(self.of_goal(goal), (row.now, row.ceiling, row.plan)), _met(row.met),
             words.next_year_chance(row.chance_next_year)]
            for goal, row in zip(goals, rows.itertuples(), strict=True)
        ]  # fmt: skip
        headings = ["Species", "Now", "Target", "Plan", "Met?", "Chance next year"]
        how = "Each species against its own target. The chance allows for a good or a bad year."
        return Table("targets", "The target for each species", how, pd.DataFrame(shown, columns=headings), rows)

    @property
    def facts(self) -> list[str]:
        changed = [
            f"{shown_name(name)}, {in_words(new, self.fishery.unit)}"
            for name, new in self.outcome.plan.items()
            if new != self.fishery.current[name]
        ]
        more = f"; and {len(changed) - 8} more groups" * (len(changed) > 8)
        return [f"Plan: {'; '.join(changed[:8])}{more}." if changed else "Plan: today's rules and seasons."]

    def measures(self, sure: PlanIntervals | None) -> dict[str, list[float]]:
        total, effect = self.outcome.total, sure.effect if sure else {}

        def three(name: str, factor: float) -> list[float]:
            return [factor * value for value in (total[name], *_ends(effect, name))]

        by_weight = {"Harvest (t)": three("harvest_weight_kg", 1e-3)} if self.fishery.is_weighed else {}
        return by_weight | {
            "Fish kept": three("harvest_number", 1),
            "Change in harvest (%)": three(self.quantity.change(), 100),
            "Trips affected (%)": three("trips_affected_share", 100),
        }


def _met(is_met: bool) -> str:
    return "met" if is_met else "not met"


def _ends(intervals: Mapping[str, Any], name: str) -> tuple[float, float]:
    return (intervals[name].low, intervals[name].high) if name in intervals else (math.nan, math.nan)
