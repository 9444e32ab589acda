"""The trend in words, the index through the years, and the pattern through the year."""

import calendar
from collections.abc import Sequence

import numpy as np
import pandas as pd

from baglimit.components.reports import theme, words
from baglimit.components.reports.view import Chart
from baglimit.engine.effort import EffortFit, Trend


def sentence(trend: Trend | None, region: str | None = None) -> str:
    if trend is None:
        return "The counts cover one year, so they show what drives fishing but no trend."
    where, years = (
        f" in {region}" if region and region != "all" else "",
        f"from {trend.first_year} to {trend.last_year}",
    )
    change = trend.yearly_change
    if trend.direction == "unclear":
        return (
            f"Fishing{where} shows no clear trend {years}: {words.span(change.low, change.high, words.change)} a year."
        )
    moved = "rose" if trend.direction == "rising" else "fell"
    return (
        f"Fishing{where} {moved} by {words.tenths(abs(change.estimate))} a year {years}, on a trend line that allows "
        "for when and where boats were counted."
    )


def index_change(fit: EffortFit, trend: Trend, region: str | None) -> float:
    """From the trend's first year to its last, in the index itself: with those two years' own weather and luck."""
    rows = fit.yearly if region is None else fit.yearly[fit.yearly["region"] == region]
    boats = rows.pivot(index="year", columns="region", values="boats").reindex([trend.first_year, trend.last_year])
    first, last = boats.dropna(axis=1).sum(axis=1)
    return float(last / first - 1) if first else np.nan


def per_person(trend: Trend | None) -> str:
    if trend is None or trend.population_change is None:
        return ""
    people, each = words.change(trend.population_change), words.change(trend.per_person_change.estimate)
    spread = words.interval(trend.per_person_change, words.change)
    return f"The population changed by {people} a year, and trips per person by {each} ({spread})."


def _named(fit_regions: Sequence[str], region: str, key: str, title: str) -> tuple[str, str]:
    return f"{key}-{list(fit_regions).index(region) + 1}", title if region == "all" else f"{title}: {region}"


def index(fit: EffortFit, region: str, *, monthly: bool, whole: bool) -> Chart:
    table = fit.monthly if monthly else fit.yearly
    shown = table[whole | ~table["beyond"]]
    rows = shown[shown["region"] == region]
    top = 1.05 * shown.filter(["high", "raw_index"]).max(axis=None)
    x = rows["date"].dt.strftime("%Y-%m-%d") if monthly else rows["year"]
    traces = [
        theme.band(x, rows["low"], rows["high"], "90% interval"),
        theme.line(x, rows["estimate"], "Index", line={"width": 1.2 if monthly else 2.2},
                   mode="lines" if len(rows) > 2 else "lines+markers"),
    ]  # fmt: skip
    if not monthly:
        traces.append(
            theme.points(x, rows["raw_index"], "Raw counts", theme.RED, "circle-open", marker={"line": {"width": 2}})
        )
    if not monthly and (trend := fit.trends.get(region)) and len(surveyed := rows[~rows["beyond"]]) > 1:
        growth = (1 + trend.yearly_change.estimate) ** (surveyed["year"] - trend.first_year)
        steady = growth * np.exp(np.log(surveyed["estimate"] / growth).mean())
        traces.append(theme.line(surveyed["year"], steady, "Trend line", theme.INK, "dash", line={"width": 1.4}))
        rows, top = rows.assign(trend_line=steady), max(top, 1.05 * steady.max())
    within = x[~rows["beyond"]]
    ends = [(x.iloc[0], within.iloc[0]), (within.iloc[-1], x.iloc[-1])] if len(within) else []
    figure = theme.figure(
        traces,
        theme.axis("Month") if monthly else theme.year_axis("Fishing year"),
        theme.axis(f"Index of {fit.counted}", range=[0, top]),
        shapes=[
            theme.shaded(start, end, "" if i else "Not surveyed") for i, (start, end) in enumerate(ends) if start != end
        ],
        hover=".2f",
    )
    how = (
        "The index is the boats that the model expects over every day of the period, with a mean of 1 over the whole "
        "record. The trend line is its steady change, without the good and bad years. Raw counts also reflect when "
        "and where someone happened to count. Grey years lie beyond the surveys, and rest on the trend, the weather "
        "and the population alone."
    )
    return Chart(*_named(table["region"].unique(), region, "index", "Fishing effort"), how, figure, rows)


def compared(both: pd.DataFrame, region: str, *, whole: bool) -> Chart:
    rows, traces = both[(both["region"] == region) & (whole | ~both["beyond"])], []
    names = {"interview": "Ramp counts", "interview at camera ramps": "At camera ramps", "camera": "Cameras"}
    for source, own, (colour, dash) in theme.styled(rows, "source"):
        traces += [
            theme.band(own["year"], own["low"], own["high"], source, colour, 0.12, showlegend=False),
            theme.line(own["year"], own["estimate"], names[source], colour, dash),
        ]
    figure = theme.figure(traces, theme.year_axis("Fishing year"), theme.axis("Index", rangemode="tozero"), hover=".2f")
    how = "Each has a mean of 1 where both were counted. If they move together, cameras can stand in for interviews."
    return Chart(*_named(both["region"].unique(), region, "cameras", "Ramps and cameras"), how, figure, rows)


def season(fit: EffortFit, regions: Sequence[str]) -> Chart:
    rows, traces = fit.season[fit.season["region"].isin(regions)], []
    for region, own, (colour, dash) in theme.styled(rows, "region"):
        months = [calendar.month_abbr[int(month)] for month in own["month"]]
        traces += [
            theme.band(months, own["low"], own["high"], region, colour, 0.12, showlegend=False),
            theme.line(months, own["estimate"], region, colour, dash, mode="lines+markers"),
        ]
    return Chart(
        "season",
        "Each month's share of the year's trips",
        "What closing a month would remove, if nobody fished more in the others. Bands are 90% intervals.",
        theme.figure(traces, theme.axis("Month", type="category"),
                     theme.percent_axis("Share of trips", rangemode="tozero"), hover=".1%"),
        rows,
    )  # fmt: skip
