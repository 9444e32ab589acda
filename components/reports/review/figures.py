"""The review's charts: the timeline, the rule against the year, bags, lengths and compliance."""

from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from baglimit.components.reports import theme, words
from baglimit.components.reports.view import Chart
from baglimit.engine.review import ChangeReview

from .answer import NOT_CLEAN, rule_name, signed
from .tables import year_rows

_MOST_TICKS = 12


def _places(rows: pd.DataFrame) -> np.ndarray:
    """Years lie at their number, or else in order. One that the change divides lies to each side of it."""
    numbers = pd.to_numeric(rows["year"], errors="coerce")
    places = numbers.to_numpy(float) if numbers.notna().all() else pd.factorize(rows["year"])[0].astype(float)
    return places + rows["year"].duplicated(keep=False) * np.where(rows["side"] == "before", -0.25, 0.25)


def timeline(change: ChangeReview, unit: str) -> Chart:
    numbers = year_rows(change)
    rows = numbers.assign(x=_places(numbers))
    before, after = (rows[rows["side"] == side] for side in ("before", "after"))
    start, end = rows["x"].min() - 0.5, rows["x"].max() + 0.5
    middle = (before["x"].max() + after["x"].min()) / 2

    def level(x: list[float], y: float, name: str, colour: str, dash: str) -> dict[str, Any]:
        return theme.line(x, [y, y], name, colour, dash, hoverinfo="skip")

    def dots(own: pd.DataFrame, name: str, colour: str, symbol: str) -> dict[str, Any]:
        kept, low, high = (own[f"kept_per_trip{end}"].to_numpy() for end in ("", "_low", "_high"))
        texts = [
            f"<b>{theme.safe(each.year)}</b>: {each.kept_per_trip:.2f} fish a trip"
            + (f" ({signed(each.observed_change)})" if each.side == "after" else "")
            + f"<br>{words.plural(each.records, 'record')}"
            for each in own.itertuples()
        ]
        return theme.points(own["x"].to_numpy(), kept, name, colour, symbol, marker={"size": 9},
                            error_y=theme.whiskers(kept, low, high, colour), hovertext=texts,
                            hoverinfo="text", cliponaxis=False, showlegend=colour != theme.INK)  # fmt: skip

    old, new = (rule_name(rule, unit) for rule in (change.rule_before, change.rule_after))
    traces = [level([start, middle], change.kept_per_trip_before, "Mean before", theme.MUTED, "dash")]
    if change.forecast_change:
        low, high, predicted = (after[name].iloc[0] for name in ("forecast_low", "forecast_high", "predicted"))
        traces += [
            theme.band([middle, end], [low, low], [high, high], "Forecast"),
            level([middle, end], predicted, "Predicted", theme.BLUE, "solid"),
        ]
    missed = ~rows["inside_forecast"].fillna(True).astype(bool)
    kinds = (
        (~missed & ~rows["is_part_year"], "Observed", theme.INK, "circle"),
        (missed, "Outside it", theme.RED, "diamond"),
        (rows["is_part_year"], "Part year", theme.MUTED, "circle-open"),
    )
    traces += [dots(rows[among], *style) for among, *style in kinds if among.any()]
    ticks = rows.groupby("year", sort=False)["x"].mean()
    ticks = ticks.iloc[:: -(-len(ticks) // _MOST_TICKS)]
    top = 1.15 * np.nanmax(rows.filter(["kept_per_trip", "kept_per_trip_high", "forecast_high"]).to_numpy(float))
    return Chart(
        "timeline",
        "Fish kept per angler trip, year by year",
        "Each dot is a year's survey, with its 90% sampling interval. The blue line is what the records before the "
        "change predict, and the band is where any one year should then fall nine times in ten. Nothing from after the "
        "change went into either.",
        theme.figure(
            traces,
            theme.axis(
                "Year", range=[start, end], tickvals=ticks.tolist(), ticktext=list(map(theme.safe, ticks.index))
            ),
            theme.axis("Fish kept per angler trip", range=[0, top]),
            shapes=[theme.upright(start, label=old, line={"width": 0}), theme.upright(middle, label=new)],
        ),
        numbers,
    )


def rule_or_year(change: ChangeReview) -> Chart | None:
    """The steps from the prediction to what was observed."""
    if change.predicted_change is None:
        return None
    rule, seen = change.predicted_change.estimate, change.observed_change.estimate
    again = change.predicted_change_at_that_catch_rate
    steps = {"The rule": (0.0, rule, theme.BLUE)}
    if again is not None:
        steps["Catch rate"] = (rule, again, theme.ORANGE)
    steps["The rest"] = (rule if again is None else again, seen, theme.GREY)
    steps["Observed"] = (0.0, seen, theme.INK)
    starts, ends, colours = (list(each) for each in zip(*steps.values(), strict=True))
    # The labels are differences of rounded values, so that they add up.
    labels = theme.labelled(map(signed, np.round(ends, 2) - np.round(starts, 2)))
    sizes, low, high = np.subtract(ends, starts), min(0, *ends), max(0, *ends)
    room = 0.18 * (high - low) or 0.01
    bars = theme.bars(list(steps), sizes, "", marker={"color": colours}, base=starts, **labels)
    return Chart(
        "rule-or-year",
        "How much was the rule?",
        "The first bar is the rule's predicted effect. The second is how far the prediction moves when it is made "
        "again at the catch rate that followed, which stands for good or bad years. The rest is unexplained, and the "
        f"steps add up to what was observed. {NOT_CLEAN}",
        theme.figure(
            [bars],
            theme.axis("Part of the change", type="category"),
            theme.percent_axis("Change in fish kept a trip", range=[low - room, high + room]),
            shapes=[theme.level(0, theme.MUTED, "solid")],
            showlegend=False,
        ),
        pd.DataFrame({"part": list(steps), "change": sizes}),
    )


def _three_ways(x: Any, rows: pd.DataFrame) -> list[dict[str, Any]]:
    traces = {
        "observed": theme.bars(x, rows["observed"].to_numpy(), "Observed after", theme.SKY),
        "before": theme.line(x, rows["before"].to_numpy(), "Before", theme.MUTED, "dot", line={"width": 1.8}),
        "predicted": theme.line(x, rows["predicted"].to_numpy(), "Predicted", theme.INK, mode="lines+markers",
                                marker={"size": 5}),
    }  # fmt: skip
    return [trace for name, trace in traces.items() if rows[name].notna().any()]


def bags(change: ChangeReview) -> Chart:
    starts = change.bags["kept"].tolist()
    names = [f"{low}" if high == low + 1 else f"{low}–{high - 1}" for low, high in pairwise(starts)]
    return Chart(
        "bags",
        "Bags: predicted and observed",
        "The share of angler trips that kept each number of fish, with a party's catch shared evenly among its "
        "anglers. A rule that bites piles trips up at its limit. Bars far from the solid line are the misses.",
        theme.figure(
            _three_ways([*names, f"{starts[-1]}+"], change.bags),
            theme.axis("Fish kept by an angler", type="category"),
            theme.percent_axis("Share of angler trips", rangemode="tozero"),
            hover=".1%",
        ),
        change.bags,
    )


def lengths(change: ChangeReview, unit: str) -> Chart | None:
    rows, rule = change.lengths, change.rule_after
    if rows.empty:
        return None
    counts = change.measured_before, change.measured_after
    measured = "" if None in counts else " {:,.0f} fish were measured before, and {:,.0f} after.".format(*counts)
    limits = filter(None, (rule.min_size, rule.max_size, rule.protected_from, rule.protected_to))
    return Chart(
        "lengths",
        "Lengths: predicted and observed",
        "The share of kept fish at each length. Upright lines are the new size limits. Bars on the wrong side of one "
        "are illegal fish, and a shift of the whole shape is a change in the stock. Fish that broke the old limit are "
        f"predicted to go on being kept.{measured}",
        theme.figure(
            _three_ways((rows["length"] + rows["width"] / 2).to_numpy(), rows),
            theme.axis(f"Length ({unit})"),
            theme.percent_axis("Share of kept fish", rangemode="tozero"),
            hover=".1%",
            shapes=[theme.upright(size, theme.RED, "dash") for size in limits],
        ),
        rows,
    )


def compliance(change: ChangeReview) -> Chart:
    names = {"fish_over_limit_share": "Beyond the bag limit", "fish_outside_sizes_share": "Of illegal size"}
    rows = change.compliance[list(names)].dropna(axis=1, how="all")
    sides = {
        "before": ("Before, by the old rule", theme.GREY),
        "before_against_new_rule": ("Before, by the new rule", theme.ORANGE),
        "after": ("After", theme.BLUE),
    }
    traces = [
        theme.bars([names[each] for each in rows], rows.loc[side].to_numpy(), *style,
                   **theme.labelled(map(words.tenths, rows.loc[side])))
        for side, style in sides.items()
    ]  # fmt: skip
    return Chart(
        "breaches",
        "Kept fish that break the rule",
        "Orange is the share of the old catch that the new rule forbade, and blue is the share of the new catch that "
        "still breaks it. If anglers kept the new rule as well as they kept the old, blue would be near grey.",
        theme.figure(
            traces,
            theme.axis("Kind of breach", type="category"),
            theme.percent_axis("Share of kept fish", range=[0, max(1.15 * rows.max(axis=None), 0.05)]),
        ),
        rows.rename_axis("records").reset_index(),
    )
