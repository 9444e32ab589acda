"""Saved scenarios side by side."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

import pandas as pd

from baglimit.components.reports import theme, words
from baglimit.components.reports.view import Chart, Table
from baglimit.components.store.scenarios import Scenario
from baglimit.engine.caveats import critical
from baglimit.engine.errors import joined

_MOST_CHARTS = 4


def _numbers(compared: Sequence[Scenario]) -> pd.DataFrame:
    rows = [
        (each.name, each.data["name"], each.data["label"], label, *values)
        for each in compared
        for label, values in each.measures.items()
    ]
    columns = ["scenario", "scenario_fishery", "scenario_data", "measure", "estimate", "low", "high"]
    return pd.DataFrame(rows, columns=columns).astype(dict.fromkeys(columns[4:], float))


def _cell(estimate: float | None, low: float | None, high: float | None) -> str:
    def write(value: Any) -> str:
        return words.count(value) if abs(value) >= 1e4 else words.amount(value)

    if estimate is None:
        return words.UNKNOWN
    return write(estimate) + (
        "" if low is None or high is None or write(low) == write(high) else f" ({words.span(low, high, write)})"
    )


def sources(compared: Sequence[Scenario]) -> str:
    return (
        "Made from: "
        + "; ".join(dict.fromkeys(f"{each.data['name']} ({each.data['label']})" for each in compared))
        + "."
    )


def warnings(compared: Sequence[Scenario]) -> list[str]:
    """Each critical warning once, with the names of the scenarios that it applies to."""
    names = defaultdict(list)
    for each in compared:
        for warning in each.warnings:
            names[warning].append(f"“{each.name}”")
    return [critical(f"For {joined(found)}: {warning}") for warning, found in names.items()]


def side_by_side(compared: Sequence[Scenario]) -> list[Any]:
    if not compared:
        return []
    counts = Counter(label for each in compared for label in each.measures)
    rows = [["Data", *(f"{each.data['name']} ({each.data['label']})" for each in compared)]]
    rows += [[label, *(_cell(*each.measures.get(label, [None] * 3)) for each in compared)] for label in counts]
    rows.append(
        [
            "Assumptions",
            *(next((fact for fact in each.facts if "ssumptions:" in fact), "").partition(": ")[2] for each in compared),
        ]
    )
    shown, numbers = pd.DataFrame(rows, columns=["Scenario", *(each.name for each in compared)]), _numbers(compared)
    how = (
        "The figures as they were when each was saved, with 90% intervals in brackets. They do not move if the "
        "data change."
    )
    charts = [_chart(i, label, numbers) for i, (label, _) in enumerate(counts.most_common(_MOST_CHARTS), 1)]
    return [Table("scenarios", "Side by side", how, shown, numbers), *charts]


def _chart(number: int, label: str, numbers: pd.DataFrame) -> Chart:
    rows = numbers[numbers["measure"] == label]
    names = [theme.wrapped(name, 24) for name in rows["scenario"]]
    spread = theme.whiskers(rows["estimate"], rows["low"], rows["high"])
    look = {"hovertemplate": "%{x:,.4r}<extra></extra>", "error_x": spread}
    x, size = theme.axis(label, rangemode="tozero"), {"height": 70 + 38 * max(len(rows), 3)}
    figure = theme.bar_rows(rows["estimate"], names, x, look, bargap=0.35, meta=size)
    return Chart(
        f"scenarios-{number}", label, "Each bar is a saved scenario, with its 90% interval if it has one.", figure, rows
    )
