"""What drives the counts, one factor to a chart."""

import calendar
from typing import Any

import pandas as pd

from baglimit.components.reports import theme
from baglimit.components.reports.view import Chart
from baglimit.engine.effort import EffortFit, effects_table

FACTORS = {
    "month": "Month",
    "day_type": "Type of day",
    "hour": "Hour of return",
    "wind_speed": "Wind speed (knots)",
    "wind_direction": "Wind direction",
    "tide": "Tide",
    "year": "Year, beyond the trend",
    "ramp": "Ramp",
}
_MOST_NAMES = 24
_HOW = (
    "The boats at each level against the usual, with all else the same: 2 is twice as many, and 0.5 is half. Bars are "
    "90% intervals."
)
_HOW_SHARE = "The share of the boats that had been fishing, with all else the same. Bars are 90% intervals."


def small_multiples(fit: EffortFit) -> list[Chart]:
    boats, shares = effects_table(fit.effects), effects_table(fit.share_effects)
    return [_chart(boats, factor, share=False) for factor in FACTORS if factor in fit.effects] + [
        _chart(shares, factor, share=True) for factor in FACTORS if factor in fit.share_effects
    ]


def _trace(rows: pd.DataFrame, factor: str, name: str, colour: str, symbol: str = "circle") -> dict[str, Any]:
    levels = [calendar.month_abbr[int(level)] if factor == "month" else theme.safe(level) for level in rows["level"]]
    spread = theme.whiskers(rows["estimate"], rows["low"], rows["high"], colour) | {"width": 0}
    size = {"size": 7 if len(rows) < 40 else 3}
    return theme.points(levels, rows["estimate"], name, colour, symbol, marker=size, error_y=spread,
                        hovertemplate="%{x}: %{y:.2f}<extra></extra>")  # fmt: skip


def _chart(table: pd.DataFrame, factor: str, *, share: bool) -> Chart:
    rows = table[table["factor"] == factor]
    if factor == "ramp":
        rows = rows.sort_values("estimate", ascending=False)
    traces = [_trace(rows, factor, FACTORS[factor], theme.BLUE)]
    if factor == "hour" and {"weekday_hour", "weekend_hour"} <= set(table["factor"]):
        rows = table[table["factor"].isin(["weekday_hour", "weekend_hour"])]
        traces = [
            _trace(rows[rows["factor"] == "weekend_hour"], factor, "Weekend", theme.RED, "square"),
            _trace(rows[rows["factor"] == "weekday_hour"], factor, "Weekday", theme.BLUE),
        ]
    named = factor != "ramp" or len(rows) <= _MOST_NAMES
    names: dict[str, Any] = {"tickfont": {"size": 9}, "tickangle": -60, "dtick": 1} if factor == "ramp" else {}
    x = theme.axis(FACTORS[factor] if named else "Ramps, busiest first", type="category", showticklabels=named, **names)
    y = (
        theme.percent_axis("Share fishing", range=[0, 1])
        if share
        else theme.axis("Times the usual", rangemode="tozero")
    )
    figure = theme.figure(
        traces, x, y, shapes=[] if share else [theme.level(1, theme.MUTED, "dot")], showlegend=len(traces) > 1
    )
    subject = FACTORS[factor].partition(" (")[0].partition(",")[0].lower()
    title = f"{'Share fishing' if share else 'Boats'}, by {subject}"
    return Chart(
        f"{'share' if share else 'effect'}-{factor.replace('_', '-')}",
        title,
        _HOW_SHARE if share else _HOW,
        figure,
        rows,
    )
