"""The options as a table and on the map, their chances, whom they affect, and what moves the answer."""

from typing import Any

import numpy as np
import pandas as pd

from baglimit.components.reports import rule_map, theme, words
from baglimit.components.reports.limits.answer import compared_figures
from baglimit.components.reports.limits.conditions import Limits
from baglimit.components.reports.limits.maps import NO_RELEASES, curve, harvest_map
from baglimit.components.reports.limits.results import Results, scales
from baglimit.components.reports.view import Chart, Columns, KeyFigure, Table
from baglimit.engine import options
from baglimit.engine.arrays import Floats
from baglimit.engine.options import Option
from baglimit.engine.results import Uncertain

from .decision import MOST_LISTED, Decision

_CAUSES = {
    "season": ("Closed months", theme.ORANGE, "."),
    "size": ("Size limits", theme.BLUE, ""),
    "bag": ("Bag limit", theme.RED, "/"),
    "response": ("Trips given up", theme.GREY, "x"),
}
_MOST_BARS = 9


def _spread(row: pd.Series, name: str, write: Any) -> str:
    low, high = row.get(f"{name}_low", np.nan), row.get(f"{name}_high", np.nan)
    return "" if np.isnan(low) or write(low) == write(high) else words.interval(Uncertain(low, low, high), write)


def key_figures(decision: Decision, place: int) -> list[KeyFigure]:
    row, line, weight, shown = decision.rows.iloc[place], decision.search.line, decision.weight, decision.quantity
    chance, change = row.get("chance", np.nan), decision.question.target.change
    target, judged = (shown(line.ceiling), f"now {shown(line.now)}"), "as a weight" if shown.weight else "as a number"
    if change is not None:
        target, judged = (words.change(change), words.span(line.now, line.ceiling, shown)), "as a % change"
    harvest = KeyFigure("Harvest", weight(row["harvest_weight_kg"]), _spread(row, "harvest_weight_kg", weight))
    return [
        KeyFigure(f"Option {place + 1}", words.change(row["change"]), _spread(row, "change", words.change)),
        *([] if np.isnan(row["harvest_weight_kg"]) else [harvest]),
        KeyFigure("Target", *target),
        KeyFigure(
            "Chance of meeting it",
            *((words.UNKNOWN, "no input varies") if np.isnan(chance) else (words.chance(chance), judged)),
        ),
        KeyFigure("Trips affected", words.percent(row["trips_affected_share"]), "keep fewer fish"),
        KeyFigure("Fish kept", words.count(row["harvest_number"]), _spread(row, "harvest_number", words.count)),
    ]


def measures(decision: Decision, place: int) -> dict[str, list[float]]:
    row = decision.rows.iloc[place]
    labels = compared_figures(decision.quantity, None if np.isnan(row["harvest_weight_kg"]) else decision.weight)
    labels["trips_affected_share"] = ("Trips affected (%)", 100)
    return {
        label: [factor * row.get(name + end, np.nan) for end in ("", "_low", "_high")]
        for name, (label, factor) in labels.items()
    }


def table(decision: Decision, most: int = MOST_LISTED) -> Table:
    fishery, rows = decision.conditions.study.fishery, decision.rows.head(most)
    releases: Columns = {"More released": ("released_number_added", words.count)}
    if fishery.counts_releases:
        releases = {"Dead releases": ("dead_released_number", words.count)}
        releases = releases if fishery.release_mortality else {"Fish released": ("released_number", words.count)}
    columns: Columns = {
        "Rule": ("label", str),
        "Change": ("change", words.change),
        "Chance": ("chance", words.short_chance),
        "Trips affected": ("trips_affected_share", words.percent),
        **releases,
        "Fish kept": ("harvest_number", words.count),
    }
    title = f"The mildest rules, by {decision.search.ranked_by.lower()}" if decision.search.met else "The nearest rules"
    if len(rows) < len(decision.search.options):
        title += f": the first {len(rows)} of {len(decision.search.options):,}"
    how = (
        "Each rule meets the target, and would miss it with any one limit eased. Chance is how often it still meets "
        "it when the uncertain inputs vary: a rule that only just meets it has about an even chance."
    )
    shown = Table.of(
        "options", title, how, rows.assign(label="#" + rows["rank"].astype(str) + " · " + rows["rule"]), columns
    )
    return Table(shown.name, title, how, shown.shown, decision.rows)


def results_for(decision: Decision, option: Option) -> Results:
    """The map on which this option lies."""
    bags, sizes, _ = scales(decision.conditions.study.fishery)
    rule, pounds = option.rule, decision.weight.name == "lb"
    limits = Limits(bags.values(rule.bag_limit), sizes.values(rule.min_size), rule.max_size, rule)
    by_number = decision.search.line.is_by_number
    return Results.of(decision.conditions, limits, option.closed_months, pounds=pounds, by_number=by_number)


def _with_options(chart: Chart, decision: Decision, results: Results, title: str, values: Floats) -> Chart:
    """Numbers the listed options that lie on this map, or this curve of `values`. A click on it chooses nothing."""
    rules, is_map = results.rules, results.fishery.classes.are_measured
    here = {
        rank: rules.cell(each.rule.bag_limit, each.rule.min_size)
        for rank, each in enumerate(decision.listed, 1)
        if (each.rule.max_size, each.closed_months) == (rules.max_size, rules.closed_months)
        and each.rule.other_limits == rules.other_limits
        and each.rule.bag_limit in rules.bag_limits
        and each.rule.min_size in rules.min_sizes
    }
    x, y = (
        [rules.x[cell[0]] for cell in here.values()],
        [rules.y[cell[1]] if is_map else values[cell] for cell in here.values()],
    )
    numbers: dict[str, Any] = {
        "text": [f"#{rank}" for rank in here],
        "textposition": "top left",
        "textfont": {"size": 13, "weight": 700},
    }
    chart.figure["data"].append(
        theme.points(
            x, y, "Options", mode="markers+text", hoverinfo="skip", showlegend=False, cliponaxis=False, **numbers
        )
    )
    chart.figure["layout"]["meta"] = {}
    title += (f", under {rules.max_size:g} {rules.unit}" if rules.max_size else "") + rules.shared_limits
    how = (
        chart.how_to_read.partition(" Click to choose")[0]
        + " Numbered dots are the options that share this map's other limits and season."
    )
    return Chart(chart.name, title, how, chart.figure, chart.numbers)


def target_map(decision: Decision, results: Results) -> Chart:
    target = decision.question.target
    measure = "dead" if target.of == "dead" else "change"
    chart = harvest_map(results, measure, target, same_as_now=False)
    title = chart.title.replace(" weight", "").replace(" from now", "")
    return _with_options(chart, decision, results, title, results.measure(measure).values)


def chance_map(decision: Decision, results: Results) -> Chart:
    question, rules = decision.question, results.rules
    found = decision.conditions.intervals(
        results.limits, rules.closed_months, target=question.target, draws=question.draws, seed=question.seed
    )
    chance = np.full(results.unknown.shape, np.nan) if found.chance is None else found.chance

    def write(name: str, share: float) -> str:
        return f"<b>{words.capital(name)}</b><br>{'No result' if np.isnan(share) else words.chance(share)}"

    hover = rules.each(write, rules.names, chance)
    shades = [[0, "#f0b468"], [0.5, "#f6f7f3"], [1, "#79b4dc"]]
    trace = rule_map.filled(rules, chance, 0.5, ".0%", hover)
    trace |= {"colorscale": shades, "zmin": 0, "zmax": 1}
    trace["contours"] |= {"start": 0.1, "end": 0.91, "size": 0.4}
    how = (
        "Blue rules meet the target in at least 90% of the draws, and orange ones in under 10%. Between the lines "
        "it could go either way."
    )
    figure = rule_map.map_figure(rules, [trace], results.unknown, NO_RELEASES)
    if not results.fishery.classes.are_measured:
        how = "The share of the draws in which each bag limit meets the target."
        figure = curve(results, chance, theme.axis("Chance", tickformat=".0%"), hover)
    chart = Chart("chance", "", how, figure, results.grid.to_frame().join(found.to_frame()))
    return _with_options(chart, decision, results, "The chance of meeting the target", chance)


def ranges(decision: Decision) -> Chart:
    rows, line = decision.rows.head(_MOST_BARS), decision.search.line
    spread = theme.whiskers(rows["change"], rows["change_low"], rows["change_high"], theme.BLUE)
    names = [theme.wrapped(f"#{row.rank} · {row.rule}") for row in rows.itertuples()]
    figure = theme.figure(
        [
            theme.points(
                rows["change"], names, "Change", theme.BLUE, error_x=spread, hovertemplate="%{x:+.1%}<extra></extra>"
            )
        ],
        theme.axis(f"Change in {decision.subject}", tickformat="+.0%", showgrid=True),
        theme.axis("", type="category", autorange="reversed", showgrid=False),
        shapes=[] if line.change is None else [theme.upright(line.change, theme.RED, "dash", "target")],
        showlegend=False,
        margin={"l": 170, "r": 12, "t": 8, "b": 42},
    )
    how = (
        "Each option's change, with its 90% interval. Every option meets the same draws, so their differences "
        "are not noise."
    )
    return Chart("intervals", "How sure each option is", how, figure, rows)


def affected(decision: Decision, option: Option) -> list[Chart]:
    found = options.impact(decision.conditions.study, option, **decision.conditions.shared)
    rows = found.by_bag
    labels = (
        [f"{row.bag}<br>({words.percent(row.trip_share)})" for row in rows.itertuples()]
        if len(rows) <= 11
        else list(rows["bag"])
    )

    def chart(name: str, measure: str, title: str, unit: str, how: str) -> Chart:
        traces = [
            theme.bars(
                labels,
                rows[f"{measure}_{cause}"],
                label,
                colour,
                hovertemplate="%{y:.0%}",
                marker={"pattern": {"shape": shape, "size": 5, "bgcolor": colour, "fgcolor": "white", "solidity": 0.2}},
            )
            for cause, (label, colour, shape) in _CAUSES.items()
            if rows[f"{measure}_{cause}"].abs().sum()
        ]
        x = theme.axis(
            "Fish kept on a trip now" + " (share of all trips)" * (len(rows) <= 11), type="category", tickangle=0
        )
        y = theme.axis(unit, tickformat=".0%", rangemode="tozero")
        return Chart(
            name,
            title,
            how,
            theme.figure(traces, x, y, barmode="relative", hovermode="x unified", showlegend=True),
            rows,
        )

    name = decision.name(option)
    return [
        chart("trips-affected", "trips_affected_share", f"Trips affected by {name}", "Share of these trips",
              "Of the trips that keep this many fish now, the share that would keep fewer or fall in a closed month."),
        chart("fish-lost", "fish_lost_share", f"Fish given up under {name}", "Share of their fish",
              "A bag limit falls on the few who catch most. A size limit or a closure falls on nearly everyone alike."),
    ]  # fmt: skip


def tornado(decision: Decision, option: Option) -> Chart:
    question = decision.question
    figure_name = decision.search.line.change_field
    found = options.sensitivity(
        decision.conditions.study, option, figure=figure_name, draws=question.draws, seed=question.seed,
        **decision.conditions.shared,
    )  # fmt: skip
    rows = found.table[found.table["swing"] > 1e-6].head(_MOST_BARS)
    names = [theme.wrapped(words.capital(row.label) + " *" * row.nudged, 34) for row in rows.itertuples()]
    traces = [
        theme.bars(
            rows[f"at_{end}"] - found.estimate,
            names,
            label,
            colour,
            base=found.estimate,
            orientation="h",
            customdata=[
                f"{words.change(value)}, from {theme.safe(basis)}"
                for value, basis in zip(rows[f"at_{end}"], rows["basis"], strict=True)
            ],
            hovertemplate="%{customdata}<extra></extra>",
        )
        for end, label, colour in (("low", "At its low end", theme.SKY), ("high", "At its high end", theme.RED))
    ]
    target = decision.search.line.change
    if target is not None and abs(target - found.estimate) > rows["swing"].max():
        target = None  # So far off that it would only squeeze the bars.
    figure = theme.figure(
        traces,
        theme.axis(
            f"Change in {decision.subject}" + " (* no range: only nudged)" * bool(rows["nudged"].any()),
            tickformat="+.1~%",
            showgrid=True,
        ),
        theme.axis("", type="category", range=[len(rows) - 0.5, -1.1], showgrid=False),
        shapes=[
            theme.upright(found.estimate, dash="solid"),
            *([] if target is None else [theme.upright(target, theme.RED, "dash", "target", layer="above")]),
        ],
        barmode="overlay",
        margin={"l": 215, "r": 12, "t": 28, "b": 42},
    )
    how = (
        "Each assumption in turn is moved to the ends of its 90% range, or nudged if it has none. The widest bar is "
        "where better data would help most."
    )
    return Chart("assumptions", f"What moves the answer for {decision.name(option)}", how, figure, found.table)
