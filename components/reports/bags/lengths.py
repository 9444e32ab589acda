"""The lengths of kept fish, by the size of the bag that they were in."""

import numpy as np
import pandas as pd

from baglimit.components.reports import panels, theme
from baglimit.components.reports.rule_map import round_step
from baglimit.components.reports.view import Chart
from baglimit.engine.bags.lengths import TiedLengths, grouped, mean_lengths

_BAG = "Fish kept for each angler"


def charts(tied: TiedLengths) -> list[Chart]:
    rows = grouped(tied)
    return [_distributions(rows, tied.unit), _means(mean_lengths(rows), tied.unit)]


def warnings(tied: TiedLengths) -> list[str]:
    total = tied.untied + tied.fish.sum()
    text = f"{tied.untied:,.0f} of the {total:,.0f} measured fish match no one trip with a catch, and are not drawn."
    return [text] if tied.untied >= 0.5 else []


def _distributions(rows: pd.DataFrame, unit: str) -> Chart:
    lengths = np.unique(rows["length"].round(6))
    recorded = np.diff(lengths).min() if len(lengths) > 1 else 1.0
    width = round_step(max(np.ptp(lengths), recorded), 30)
    # A whole number of the recorded classes, or some bars would hold more of them than others.
    width = recorded * max(round(width / recorded), 1) if recorded > width / 5 else width
    lower = (np.floor(rows["length"] / width + 1e-6) * width).round(6)
    table = rows.groupby(["bag", lower], observed=True)[["fish", "weight"]].sum().reset_index()
    table["share"] = table.pop("weight") / rows.groupby("bag", observed=True)["weight"].sum()[table["bag"]].to_numpy()
    each = [
        (f"{bag} ({own['fish'].sum():,.0f} measured)",
         [theme.bars(own["length"], own["share"], "Kept fish", theme.SKY, width=0.9 * width, offset=0.05 * width,
                     hovertemplate=f"From %{{x:.4~g}} {unit}: %{{y:.1%}}<extra></extra>")])
        for bag, own in table.groupby("bag", observed=True)
    ]  # fmt: skip
    x = theme.axis(f"Length ({unit})", range=[lower.min() - width, lower.max() + 2 * width], nticks=10)
    y = theme.percent_axis("Share of fish", range=[0, 1.05 * table["share"].max()])
    figure = panels.figure(each, x, y, columns=1, row_height=66)
    figure["layout"]["showlegend"] = False
    how = (
        "Each panel is the kept fish from bags of one size, in fish for each angler and day. The limits model takes a "
        "fish's length as unrelated to the bag that it is in, so the panels should look alike."
    )
    return Chart("lengths", "Lengths, by fish kept for each angler", how, figure, table)


def _means(rows: pd.DataFrame, unit: str) -> Chart:
    spread = theme.whiskers(rows["mean_length"], rows["low"], rows["high"], theme.BLUE)
    names = [theme.wrapped(name, 10) for name in rows["bag"]]
    trace = theme.points(names, rows["mean_length"], "Mean", theme.BLUE, marker={"size": 9}, error_y=spread)
    how = (
        "Bars are 90% intervals, which allow for the fish of one trip being alike. Larger fish in full bags suggest "
        "that anglers put back small ones for better. Smaller fish there mean that a lower bag limit saves less weight "
        "than its numbers suggest."
    )
    x, y = theme.axis(_BAG, type="category"), theme.axis(f"Mean length ({unit})")
    return Chart(
        "mean-lengths", "Mean length, by size of bag", how, theme.figure([trace], x, y, ".1f", showlegend=False), rows
    )
