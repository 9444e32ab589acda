"""The option that is chosen, of which the sentence, the key figures, the charts and the briefing all speak."""

import math
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from baglimit.components.reports import words
from baglimit.components.reports.by_rule import Cell
from baglimit.components.reports.limits import sureness
from baglimit.components.reports.limits.answer import compared_figures
from baglimit.components.reports.limits.conditions import Limits
from baglimit.components.reports.limits.results import Results, scales
from baglimit.components.reports.view import KeyFigure
from baglimit.engine.caveats import critical
from baglimit.engine.options import Intervals, Option, predict

from .decision import OWN_RULE, Decision


@dataclass(frozen=True, eq=False)
class Choice:
    decision: Decision
    place: int = 0

    @classmethod
    def of_own_rule(cls, decision: Decision) -> "Choice":
        """The user's own rule, wherever it is listed. If the data cannot judge it, the error says why."""
        own, conditions = decision.question.own_rule, decision.conditions
        assert own is not None
        if own not in decision.listed:
            predict(conditions.study, own, **conditions.shared)
        return cls(decision, decision.listed.index(own))

    @property
    def option(self) -> Option:
        return self.decision.listed[self.place]

    @property
    def row(self) -> pd.Series:
        return self.decision.rows.iloc[self.place]

    @property
    def name(self) -> str:
        return self.decision.name(self.option)

    @property
    def label(self) -> str:
        """For example "option 2"."""
        if not self.decision.question.has_target:
            return "the rule"
        return "your rule" if self.row["rank"] == OWN_RULE else f"option {self.row['rank']}"

    @cached_property
    def results(self) -> Results:
        """The map on which it lies."""
        decision, rule = self.decision, self.option.rule
        bags, sizes, _ = scales(decision.conditions.study.fishery)
        limits = Limits(bags.values(rule.bag_limit), sizes.values(rule.min_size), rule.max_size, rule)
        pounds, by_number = decision.weight.name == "lb", decision.search.line.is_by_number
        return Results.of(decision.conditions, limits, self.option.closed_months, pounds=pounds, by_number=by_number)

    @property
    def cell(self) -> Cell:
        return self.results.rules.cell(self.option.rule.bag_limit, self.option.rule.min_size)

    def map_intervals(self) -> Intervals:
        """Those of every rule on its map, which take a while."""
        question, months = self.decision.question, self.option.closed_months
        return self.decision.conditions.intervals(
            self.results.limits, months, target=question.target, draws=question.draws, seed=question.seed
        )

    @property
    def sentence(self) -> str:
        decision, row = self.decision, self.row
        if not self.place:
            return decision.sentence
        amount = decision.quantity(row[decision.search.line.field])
        effect = words.effect(row["change"], decision.subject, amount).partition(", to ")[0]
        verdict = ", which meets the target" * bool(row["rank"] == OWN_RULE)
        verdict = verdict if row["meets_target"] else ", which misses the target"
        return f"{words.capital(self.label)}, {self.name}, {effect}{decision.assumed}{verdict}."

    def chances(self, of_map: Intervals | None) -> str:
        """Its chances, and given its map's intervals, the rule that would make it surer."""
        surer = ""
        if of_map is not None and of_map.chance_next_year is not None:
            surer = sureness.surer_rules(self.results, of_map.chance_next_year, self.decision.question.bounds)[
                self.cell
            ]
        return sureness.both_chances(self._figure("chance_next_year"), self._figure("chance"), surer)

    @property
    def warnings(self) -> list[str]:
        far = self.row["far_outside_data"]
        return [*([critical(far)] if far else []), *self.decision.warnings]

    @property
    def key_figures(self) -> list[KeyFigure]:
        decision, row, figure = self.decision, self.row, self._figure
        line, shown, change = decision.search.line, decision.quantity, decision.question.target.change
        target = shown(line.ceiling), f"now {shown(line.now)}"
        if change is not None:
            target = words.change(change), words.span(line.now, line.ceiling, shown)
        amount, write = shown.field(), shown if shown.weight else words.count
        low, high = figure("next_year_change_low"), figure("next_year_change_high")
        ahead = sureness.span(low, high, words.whole_change) or words.whole_change(low)
        usual = figure("chance")
        return [
            KeyFigure("The rule's effect", words.change(row["change"]),
                      sureness.spread(figure("change_low"), figure("change_high"), words.change)),
            KeyFigure("Harvest" if shown.weight else "Fish kept", write(row[amount]),
                      sureness.spread(figure(f"{amount}_low"), figure(f"{amount}_high"), write)),
            KeyFigure("Target", *target),
            KeyFigure("Chance next year", words.next_year_chance(figure("chance_next_year")),
                      "" if math.isnan(usual) else f"average year: {words.short_chance(usual)}"),
            KeyFigure("Next year, good or bad", ahead, "90% interval"),
            KeyFigure("Trips affected", words.share_of_trips(row["trips_affected_share"]), "keep fewer fish"),
        ]  # fmt: skip

    @property
    def measures(self) -> dict[str, list[float]]:
        weight = None if math.isnan(self.row["harvest_weight_kg"]) else self.decision.weight
        labels = compared_figures(self.decision.quantity, weight) | {
            "trips_affected_share": ("Trips affected (%)", 100)
        }
        return {
            label: [factor * self._figure(name + end) for end in ("", "_low", "_high")]
            for name, (label, factor) in labels.items()
        }

    def _figure(self, name: str) -> float:
        return float(self.row.get(name, math.nan))
