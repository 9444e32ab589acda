"""The map of landings, and the charts beside it."""

import numpy as np
import pandas as pd

from baglimit.components.reports import rule_map, theme, words
from baglimit.components.reports.by_rule import ByRule, Cell
from baglimit.components.reports.rule_map import RuleMap
from baglimit.components.reports.view import Chart
from baglimit.engine.trips import Grid, Prediction
from baglimit.engine.trips.predictions import LandingsTotal


def landings_map(rules: RuleMap, grid: Grid, now: LandingsTotal, show: str, period: str) -> Chart:
    fish, change = grid.values["yearly_harvest_number"], grid.values["harvest_change"]

    def hover(name: str, fish: float, change: float) -> str:
        result = "No result" if np.isnan(fish) else f"{words.count(fish)} fish ({words.change(change)})"
        return f"<b>{words.capital(name)}</b><br>{result}"

    title, values, today = f"Fish landed{period}", fish, now.yearly_current_harvest_number
    labels = rule_map.number_format(fish)
    if show == "change":
        title, values, today, labels = "Change in fish landed from now", change, 0.0, ".1~%"
    traces = [
        rule_map.filled(rules, values, today, labels, rules.each(hover, rules.names, fish, change)),
        *rule_map.single_line(rules, values, today, "Same landings as now", theme.INK),
    ]
    return Chart(
        "map",
        title,
        f"{rule_map.HOW_TO_READ} Grey rules have no result: the notes beside the map say which data they need.",
        rule_map.map_figure(rules, traces, np.isnan(fish), "No result for smaller sizes"),
        lambda cell: grid.to_frame(),
    )


def _axis_title(period: str) -> str:
    """A side chart has no room for the names of months."""
    return "Fish a year" if period == " a year" else "Fish landed"


def by_fleet(rules: RuleMap, grid: Grid, now: Prediction, period: str) -> Chart:
    names = [theme.safe(name) for name in grid.fleets]
    fish = np.stack([values["yearly_harvest_number"] for values in grid.fleets.values()], axis=-1)
    today = [fleet.yearly_current_harvest_number for fleet in now.fleets.values()]
    return Chart(
        "fleets",
        "Landings, by fleet",
        "What each fleet's recorded trips landed, beside what they would have landed under the chosen rule.",
        theme.figure(
            [
                theme.bars(names, today, "Now", theme.GREY),
                theme.bars(names, ByRule(fish), "Chosen rule"),
            ],
            theme.axis("Fleet", type="category"),
            theme.axis(_axis_title(period), range=[0, 1.05 * max(np.nanmax(fish), *today) or 1]),
            hover=",.0f",
        ),
        lambda cell: pd.DataFrame({"fleet": list(grid.fleets), "landed_now": today, "landed": fish[cell]}),
    )


def by_bag(rules: RuleMap, grid: Grid, period: str) -> Chart:
    fish = grid.values["yearly_harvest_number"]

    def numbers(cell: Cell) -> pd.DataFrame:
        return pd.DataFrame({"bag_limit": pd.array(rules.bag_limits, dtype="Int64"), "landed": fish[:, cell[1]]})

    curve = theme.line(
        rules.x, ByRule(fish.T[None]), "Fish landed", mode="lines+markers", hovertemplate="%{y:,.0f}<extra></extra>"
    )
    return Chart(
        "bag-limits",
        "Each bag limit, at the chosen size",
        "Landings rise with the bag limit until few trips reach it. The dotted line is the chosen limit.",
        theme.figure(
            [curve],
            rules.bag_axis(),
            theme.axis(_axis_title(period), range=[0, 1.05 * np.nanmax(fish) or 1]),
            shapes=[theme.upright(ByRule.of_bag(rules.x))],
            showlegend=False,
            margin={"r": 22},
        ),
        numbers,
    )
