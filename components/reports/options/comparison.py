"""Saved scenarios side by side."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from baglimit.components.reports import theme, words
from baglimit.components.reports.view import Chart, Columns, Table, interval_columns
from baglimit.components.store.scenarios import SavedScenario, free_name
from baglimit.engine.caveats import critical
from baglimit.engine.errors import joined

_MOST_CHARTS = 4
_COLUMNS: Columns = {
    "Scenario": ("scenario", str),
    "Fishery": ("scenario_fishery", str),
    "Data": ("scenario_data", str),
    "Measure": ("measure", str),
    "Estimate": ("estimate", words.amount),
    **interval_columns("90% interval", "low", "high", words.amount),
    "Current rule": ("current_rule", words.amount),
}


@dataclass(frozen=True)
class CurrentRule:
    """What the current rule gives, in the measures of the scenarios that share its data and assumptions."""

    scenario: SavedScenario
    values: dict[str, float]
    keys: list[str]
    """Of those scenarios."""

    def agrees(self, other: "CurrentRule") -> bool:
        same = all(math.isclose(value, self.values.get(label, value), rel_tol=1e-3, abs_tol=1e-6)
                   for label, value in other.values.items())  # fmt: skip
        ours, theirs = ((each.data["fingerprint"], _assumptions(each)) for each in (self.scenario, other.scenario))
        return same and ours == theirs


def _assumptions(scenario: SavedScenario) -> str:
    return next((fact for fact in scenario.facts if "ssumptions:" in fact), "").partition(": ")[2]


def _source(scenario: SavedScenario) -> str:
    return f"{scenario.data['name']} ({scenario.data['label']})"


def _numbers(compared: Sequence[SavedScenario], current: Sequence[CurrentRule]) -> pd.DataFrame:
    now = {key: rule.values for rule in current for key in rule.keys}
    rows = [
        (each.name, each.data["name"], each.data["label"], label, *values, now.get(each.key, {}).get(label))
        for each in compared
        for label, values in each.measures.items()
    ]
    columns = ["scenario", "scenario_fishery", "scenario_data", "measure", "estimate", "low", "high", "current_rule"]
    return pd.DataFrame(rows, columns=columns).astype(dict.fromkeys(columns[4:], float))


def _cell(estimate: float | None, low: float | None, high: float | None) -> str:
    def write(value: Any) -> str:
        return words.count(value) if abs(value) >= 1e4 else words.amount(value)

    if estimate is None:
        return words.UNKNOWN
    return write(estimate) + (
        "" if low is None or high is None or write(low) == write(high) else f" ({words.span(low, high, write)})"
    )


def sources(compared: Sequence[SavedScenario]) -> str:
    return f"Made from: {'; '.join(dict.fromkeys(map(_source, compared)))}."


def warnings(compared: Sequence[SavedScenario]) -> list[str]:
    """Each critical warning once, with the names of the scenarios that it applies to."""
    names = defaultdict(list)
    for each in compared:
        for warning in each.warnings:
            names[warning].append(f"“{each.name}”")
    is_mixed = len({each.data["fingerprint"] for each in compared}) > 1
    mixed = [critical("These were made from different data, so their differences are not those of the rules alone.")]
    return [*mixed * is_mixed, *(critical(f"For {joined(found)}: {warning}") for warning, found in names.items())]


def _columns(compared: Sequence[SavedScenario], current: Sequence[CurrentRule]) -> dict[str, SavedScenario]:
    """By heading. Each current rule stands before the scenarios that are set against it."""
    columns: dict[str, SavedScenario] = {}
    for each in compared:
        rule = next((rule for rule in current if each.key in rule.keys), None)
        if rule and rule.keys[0] == each.key:
            unit = (rule.scenario.rule or {}).get("length_unit", "cm")
            option = rule.scenario.option(unit)
            measures: Any = {label: [value, None, None] for label, value in rule.values.items()}
            name = f"Current rule: {words.option(option, unit)}" if option else "Current rules"
            group = [replace(rule.scenario, name=name, measures=measures), *(c for c in compared if c.key in rule.keys)]
        else:
            group = [] if rule else [each]
        for member in group:
            columns[free_name(member.name, {"Scenario", *columns})] = member
    return columns


def side_by_side(compared: Sequence[SavedScenario], current: Sequence[CurrentRule] = ()) -> list[Any]:
    if not compared:
        return []
    counts, columns = Counter(label for each in compared for label in each.measures), _columns(compared, current)
    source, *others = dict.fromkeys(map(_source, compared))
    rows = [["Data", *map(_source, columns.values())]] if others else []
    rows += [[label, *(_cell(*each.measures.get(label, [None] * 3)) for each in columns.values())] for label in counts]
    rows.append(["Assumptions", *map(_assumptions, columns.values())])
    shown, numbers = pd.DataFrame(rows, columns=["Scenario", *columns]), _numbers(compared, current)
    how = (
        "The figures as they were when each was saved, with 90% intervals in brackets. They do not move if the "
        "data change."
    ) + " The current rule is worked out from the same data and assumptions as those that follow it." * bool(current)
    charts = [_chart(i, label, numbers) for i, (label, _) in enumerate(counts.most_common(_MOST_CHARTS), 1)]
    return [
        Table(
            "scenarios", "Side by side" if others else f"Side by side: {source}", how, shown, numbers, columns=_COLUMNS
        ),
        *charts,
    ]


def _chart(number: int, label: str, numbers: pd.DataFrame) -> Chart:
    rows = numbers[numbers["measure"] == label]
    names = [theme.wrapped(name, 24) for name in rows["scenario"]]
    spread = theme.whiskers(rows["estimate"], rows["low"], rows["high"])
    look = {"hovertemplate": "%{x:,.4r}<extra></extra>", "error_x": spread}
    x, size = theme.axis(label, rangemode="tozero"), {"height": 70 + 38 * max(len(rows), 3)}
    figure = theme.bar_rows(rows["estimate"], names, x, look, bargap=0.35, meta=size)
    how = "Each bar is a saved scenario, with its 90% interval if it has one."
    if (rows["current_rule"].abs() > 1e-6).any():
        marker = {"size": 12, "line": {"width": 2.5}}
        now = theme.points(rows["current_rule"], list(range(len(rows))), "Current rule", theme.INK, "circle-open",
                           marker=marker, hovertemplate="Current rule: %{x:,.4r}<extra></extra>")  # fmt: skip
        figure["data"] = [figure["data"][0] | {"showlegend": False}, now]
        figure["layout"] |= {"showlegend": True, "margin": figure["layout"]["margin"] | {"t": 28}}
    return Chart(f"scenarios-{number}", label, how, figure, rows, _COLUMNS)
