"""The stock with bag and size limits acting year by year."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from baglimit.components.reports import rule_map, theme, words
from baglimit.components.reports.rule_map import RuleMap
from baglimit.components.reports.view import Chart, Columns, Table, interval_columns
from baglimit.engine import DataSet, outlook
from baglimit.engine.data import options_input, outlook_input
from baglimit.engine.data.inputs.pooled import has_several_rules, pooled
from baglimit.engine.limits.fishery import AS_NOW, Scenario
from baglimit.engine.options import Option
from baglimit.engine.options.seasons import Months, Response
from baglimit.engine.outlook import Grid, LengthRatios, RecreationalFleet, RuleProjection
from baglimit.engine.results import DEFAULT_SEED
from baglimit.engine.stock import tables

from .outlook import for_export
from .standing import Management, Standing

MAPS = {"status": "Biomass", "chance": "Chance"}
_RULE_AND_YEAR: Columns = {"Rule": ("rule", str), "Year": ("year", str)}


@dataclass(frozen=True, eq=False)
class RuleProjector:
    """The fleet that the limits act on, and its seasons."""

    fleet: RecreationalFleet
    response: Response
    scenario: Scenario = AS_NOW
    is_pooled: bool = False
    """Whether its groups have different rules now. Only today's fishing and a plan can then be projected."""

    @classmethod
    def of(cls, data: DataSet, scenario: Scenario = AS_NOW) -> "RuleProjector":
        whole = pooled(data) if has_several_rules(data) else data
        return cls(outlook_input(whole), options_input(whole).response, scenario, whole is not data)

    @property
    def current(self) -> Option:
        return Option(self.fleet.fishery.current)

    def name(self, option: Option) -> str:
        if self.is_pooled:
            return "Fishing under today's rules"
        return words.capital(words.option(option, self.fleet.fishery.classes.unit))

    def project(
        self, now: Standing, option: Option | LengthRatios, management: Management, years: int, seed: int = DEFAULT_SEED
    ) -> RuleProjection:
        """Under a rule, or under the current one with its catch at length changed."""
        chosen, ratios = (self.current, option) if isinstance(option, LengthRatios) else (option, None)
        options = self._fishing(chosen.closed_months) | now.options(management)
        others = management.without(self.fleet.name).catches
        return outlook.project(now.basis, self.fleet, chosen.rule, others, years, seed=seed, ratios=ratios, **options)

    def grid(self, now: Standing, option: Option, management: Management) -> Any:
        options = self._fishing(option.closed_months) | now.options(management)
        others = management.without(self.fleet.name).catches
        return partial(outlook.grid, catch_t=others, other_limits=option.rule, **options)

    def _fishing(self, closed_months: Months) -> dict[str, Any]:
        return {"open_share": 1 - self.response.lost_share(closed_months), "scenario": self.scenario}


def _lines(futures: Mapping[str, pd.DataFrame], column: str, hover: str) -> list[dict[str, Any]]:
    return [
        theme.line(rows["year"], rows[column], name, *style, hovertemplate=hover)
        for (name, rows), style in zip(futures.items(), theme.styles(), strict=False)
    ]


def _stacked(futures: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(rows.assign(rule=name) for name, rows in futures.items())


def statuses(now: Standing, futures: Mapping[str, RuleProjection]) -> Chart:
    fans = {name: tables.fan_table(future) for name, future in futures.items()}
    first = next(iter(fans.values()))
    band = theme.band(first["year"], first["low_status"], first["high_status"], "90%", opacity=0.12, showlegend=False)
    return Chart(
        "rule-biomass",
        f"{now.noun} under each rule",
        f"The median of the stock ÷ {now.goal}, with the 90% interval of the first rule. Every rule meets the same "
        "year classes.",
        theme.figure(
            [band, *_lines(fans, "median_status", "%{y:.0%}")],
            theme.year_axis(),
            theme.axis(f"Of {now.goal}", tickformat=".0%"),
            shapes=[theme.level(1)],
            hovermode="x unified",
            showlegend=True,
        ),
        for_export(now, _stacked(fans)),
        {
            **_RULE_AND_YEAR,
            f"{now.noun} ÷ {now.goal}": ("median_status", words.percent),
            **interval_columns("90% interval", "low_status", "high_status", words.percent),
        },
    )


def harvests(futures: Mapping[str, RuleProjection]) -> Chart:
    frames = {name: future.to_frame() for name, future in futures.items()}
    now = next(iter(futures.values())).now["harvest_t"]
    return Chart(
        "rule-harvest",
        "Recreational harvest under each rule",
        "The median harvest. The level line is last year's. The bags follow the stock, so the harvest can move "
        "under the same rule.",
        theme.figure(_lines(frames, "harvest_t", "%{y:,.0f} t"), theme.year_axis(),
                     theme.axis("Harvest (t)", rangemode="tozero"),
                     shapes=[theme.level(now, theme.MUTED, "dot")], hovermode="x unified", showlegend=True),
        _stacked(frames),
        {**_RULE_AND_YEAR, "Harvest": ("harvest_t", words.tonnes)},
    )  # fmt: skip


def summary(now: Standing, futures: Mapping[str, RuleProjection]) -> Table:
    years = next(iter(futures.values())).years.tolist()
    first, last_fished, last = years[0], years[-2], years[-1]
    rows = pd.DataFrame(
        {
            "rule": name,
            "first_harvest_t": future.harvest_t[first].estimate,
            "last_harvest_t": future.harvest_t[last_fished].estimate,
            "status": future.status[last].estimate,
            **({"chance": future.probability_above_target[last]} if now.quotes_chances else {}),
        }
        for name, future in futures.items()
    )
    columns: Columns = {
        "Rule": ("rule", str),
        f"Harvest in {first}": ("first_harvest_t", words.tonnes),
        f"Harvest in {last_fished}": ("last_harvest_t", words.tonnes),
        f"{now.noun} ÷ {now.goal} in {last}": ("status", words.percent),
        f"Chance above {now.goal}": ("chance", words.short_chance),
    }
    how = "Medians. The rule acts on the recreational fishing in every year, and is all that differs between the rows."
    return Table.of("rule-outlook", f"Where each rule takes the stock by {last}", how, rows, columns)


def status_map(now: Standing, rules: RuleMap, grid: Grid, show: str) -> Chart:
    status, by_chance = grid.values["status"], show == "chance"
    values = grid.values["probability_above_target"] if by_chance else status

    def hover(name: str, status: float, value: float, tonnes: float) -> str:
        result = f"{words.percent(status)} of {theme.safe(now.goal)}<br>Harvest then: {words.tonnes(tonnes)}"
        chance = f"<br>Chance above it: {words.chance(value)}" if by_chance else ""
        return f"<b>{words.capital(name)}</b><br>{'No result' if np.isnan(status) else result + chance}"

    middle, line = (0.5, "An even chance") if by_chance else (1.0, f"At {now.goal}")
    text = rules.each(hover, rules.names, status, values, grid.values["harvest_t"])
    traces = [
        rule_map.filled(rules, values, middle, ".0%", text, more_is_better=True),
        *rule_map.single_line(rules, values, middle, theme.safe(line), theme.INK),
    ]
    basis = f"It uses {grid.draws} draws." if by_chance else "It takes the best estimates, with average year classes."
    return Chart(
        "rule-map",
        f"{'The chance of being above' if by_chance else f'{now.noun} ÷'} {now.goal} in {grid.year}",
        f"Each point is a rule, held in every year until then. Blue is a larger stock. {basis} Click to choose a rule.",
        rule_map.map_figure(rules, traces, np.isnan(status), "No result for smaller sizes"),
        lambda cell: grid.to_frame(),
    )
