"""What was counted, and how well the model describes it."""

import calendar
from typing import Any

import pandas as pd

from baglimit.components.reports import theme, words
from baglimit.components.reports.view import Chart, Columns, Table
from baglimit.engine.effort import Diagnostics, EffortFit


def coverage(fit: EffortFit) -> Table:
    months = [name for name in fit.coverage if name in calendar.month_abbr]
    columns: Columns = {
        "Region": ("region", str),
        "Year": ("year", str),
        "Ramps": ("ramps", words.whole),
        "Days": ("days", words.whole),
        "Counts": ("counts", words.whole),
        "Weekend": ("weekend_share", words.percent),
        **{month: (month, lambda counts: words.whole(counts) if counts else "·") for month in months},
    }
    how = (
        "The counts behind the index, by month. Uneven cover is why raw means mislead, and a dot is a month with none."
    )
    return Table.of("coverage", "When and where boats were counted", how, fit.coverage, columns)


def summary(name: str, found: Diagnostics) -> Table:
    distance = max(found.coefficient_distance, found.spread_distance)
    rows = {
        "Counts": words.whole(found.counts),
        "Values fitted": f"{found.coefficients:,}, worth {found.effective_coefficients:,.0f}",
        "The fit settled": "Yes" if distance <= found.tolerance else "No",
        "Error in the arithmetic": _size(found.quadrature_distance),
        "Fitted ÷ observed boats": f"{found.fitted_over_observed:.3f}",
        "Variation explained": words.percent(found.variance_explained),
        "Counts inside their 90% range": words.tenths(found.inside_interval),
        "Correlation within a day": words.UNKNOWN
        if found.same_day_correlation is None
        else f"{found.same_day_correlation:.2f}",
    }
    table = pd.DataFrame(rows.items(), columns=["Check", "Value"])
    how = (
        "Fitted values lean on one another, so they are worth fewer free ones. The error in the arithmetic is how far "
        "finer sums would move the answer. The correlation should be near 0: if it is high, the intervals are too "
        "narrow."
    )
    return Table(f"checks-{name.replace(' ', '-')}", f"The {name} model", how, table, table)


def _size(standard_errors: float) -> str:
    return "Negligible" if standard_errors < 0.1 else f"{standard_errors:.1f} standard errors"


def _term(name: str) -> str:
    plain = {"noise": "Chance, count by count", "rate × region": "Trend, by region"}
    return plain.get(name, words.capital(name.replace("_", " ").replace(" × ", ", by ", 1).replace(" × ", " and ")))


def diagnostics(fit: EffortFit) -> list[Any]:
    return [part for name, found in fit.diagnostics.items() for part in (summary(name, found), *_charts(name, found))]


def _charts(name: str, found: Diagnostics) -> list[Any]:
    key, sizes, ranks, levels = name.replace(" ", "-"), found.frequencies, found.ranks, found.by_level
    middles, top = (ranks["low"] + ranks["high"]) / 2, levels[["observed", "fitted"]].max().max()
    hover: dict[str, Any] = {
        "text": [theme.safe(f"{row.factor} {row.level}") for row in levels.itertuples()],
        "hovertemplate": "%{text}<extra></extra>",
    }
    spreads: Columns = {"Source": ("term", _term), "Spread": ("estimate", "{:.2f}".format),
                        "5%": ("low", "{:.2f}".format), "95%": ("high", "{:.2f}".format)}  # fmt: skip
    return [
        Chart(
            f"sizes-{key}",
            "Counts of each size",
            "How often each number of boats was seen, beside what the model expects.",
            theme.figure(
                [
                    theme.bars(sizes["boats"], sizes["observed"], "Observed", theme.SKY),
                    theme.points(sizes["boats"], sizes["fitted"], "Model"),
                ],
                theme.axis("Boats in a count", type="category"),
                theme.axis("Counts"),
                hovermode="x unified",
            ),
            sizes,
        ),
        Chart(
            f"ranks-{key}",
            "Counts within their ranges",
            "Where each count falls in the model's range for it. Flat is good, and high ends mean ranges that "
            "are too narrow.",
            theme.figure(
                [
                    theme.bars(middles, ranks["share"], "Observed", theme.SKY),
                    theme.line(middles, ranks["expected"], "Expected", theme.INK),
                ],
                theme.percent_axis("Place in the range"),
                theme.percent_axis("Share of counts"),
            ),
            ranks,
        ),
        Chart(
            f"levels-{key}",
            "Mean counts, by level",
            "Each dot is a year, month, ramp or other level. It should lie near the line.",
            theme.figure(
                [
                    theme.line([0, top], [0, top], "Equal", theme.GREY, hoverinfo="skip"),
                    theme.points(
                        levels["fitted"], levels["observed"], "Levels", theme.BLUE, marker={"size": 5}, **hover
                    ),
                ],
                theme.axis("Fitted boats a count"),
                theme.axis("Observed"),
                showlegend=False,
            ),
            levels,
        ),
        Table.of(
            f"spreads-{key}",
            "What makes counts differ",
            "Standard deviations on a log scale: 0.1 is about 10% either way, and 0.7 is double or half.",
            found.spreads,
            spreads,
        ),
    ]
