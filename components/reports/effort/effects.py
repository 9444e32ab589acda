"""What drives the counts, one factor to a chart."""

import calendar
from collections.abc import Callable, Iterable
from typing import Any

import pandas as pd

from baglimit.components.reports import theme, words
from baglimit.components.reports.view import Chart, Columns, Table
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
_TOP_RAMPS = 8
_HOW = (
    "The boats at each level against the usual, with all else the same: 2 is twice as many, and 0.5 is half. Bars are "
    "90% intervals."
)
_HOW_SHARE = "The share of the boats that had been fishing, with all else the same. Bars are 90% intervals."


def small_multiples(fit: EffortFit) -> list[Chart | Table]:
    parts: list[Chart | Table] = []
    for effects, share in ((fit.effects, False), (fit.share_effects, True)):
        table = effects_table(effects)
        for factor in (factor for factor in FACTORS if factor in effects):
            if factor == "ramp" and len(effects[factor]) > _MOST_NAMES:
                parts += _many_ramps(table[table["factor"] == factor], share=share)
            else:
                parts.append(_chart(table, factor, share=share))
    return parts


def level_names(factor: str, levels: Iterable[Any]) -> list[str]:
    return [calendar.month_abbr[int(level)] if factor == "month" else theme.safe(level) for level in levels]


def subject_of(factor: str) -> str:
    return FACTORS[factor].partition(" (")[0].partition(",")[0].lower()


def _many_ramps(rows: pd.DataFrame, *, share: bool) -> list[Chart | Table]:
    """Too many to draw: the highest few by name, and all of them in a table."""
    rows = rows.sort_values("estimate", ascending=False)
    top, key = rows.head(_TOP_RAMPS), "share" if share else "effect"
    names = [theme.safe(theme.shortened(name, 25)) for name in top["level"]]
    x = _scale(share=share)
    look = {"error_x": theme.whiskers(top["estimate"], top["low"], top["high"]), "textposition": "none"}
    look |= {"text": list(map(theme.safe, top["level"])), "hovertemplate": "%{text}: %{x:.2f}<extra></extra>"}
    figure = theme.bar_rows(top["estimate"], names, x, look, meta={"height": theme.rows_height(names)})
    what, how = ("Share fishing", _HOW_SHARE) if share else ("Boats", _HOW)
    write: Callable[[float], str] = words.percent if share else words.amount
    columns: Columns = {
        "Ramp": ("level", str),
        "Share" if share else "× usual": ("estimate", write),
        "5%": ("low", write),
        "95%": ("high", write),
    }
    return [
        Chart(f"{key}-ramp", f"{what}, at the top {len(top)} of {len(rows):,} ramps", how, figure, rows),
        Table.of(f"{key}-ramps", f"{what}, at every ramp", how.partition(" Bars")[0], rows, columns),
    ]


def _scale(*, share: bool) -> dict[str, Any]:
    if share:
        return theme.percent_axis("Share fishing", range=[0, 1])
    return theme.axis("Times the usual", rangemode="tozero")


def _trace(rows: pd.DataFrame, factor: str, name: str, colour: str, symbol: str = "circle") -> dict[str, Any]:
    levels = level_names(factor, rows["level"])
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
    names: dict[str, Any] = {"tickfont": {"size": 9}, "tickangle": -60, "dtick": 1} if factor == "ramp" else {}
    x = theme.axis(FACTORS[factor], type="category", **names)
    y = _scale(share=share)
    figure = theme.figure(
        traces, x, y, shapes=[] if share else [theme.level(1, theme.MUTED, "dot")], showlegend=len(traces) > 1
    )
    title = f"{'Share fishing' if share else 'Boats'}, by {subject_of(factor)}"
    return Chart(
        f"{'share' if share else 'effect'}-{factor.replace('_', '-')}",
        title,
        _HOW_SHARE if share else _HOW,
        figure,
        rows,
    )
