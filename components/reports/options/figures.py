"""The options as a table and on the map, what they trade against each other, and whom they affect."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from baglimit.components.reports import theme, words
from baglimit.components.reports.limits.maps import harvest_map
from baglimit.components.reports.view import Chart, Columns, Table, interval_columns
from baglimit.engine import options
from baglimit.engine.arrays import Floats

from .choice import Choice
from .decision import OWN_RULE, Decision

_CAUSES = {
    "season": ("Closed months", theme.ORANGE, "."),
    "size": ("Size limits", theme.BLUE, ""),
    "bag": ("Bag limit", theme.RED, "/"),
    "response": ("Trips given up", theme.GREY, "x"),
}
_SHARES = {"trips_affected_share": "Affected", "fish_lost_share": "Fish given up"}
MOST_GROUPS = 40
_MOST_NUMBERED = 8
_FAR = "⚠"


def tag(rank: int) -> str:
    return "Yours" if rank == OWN_RULE else f"#{rank}"


def leading_places(choice: Choice, most: int) -> list[int]:
    """The best of each of the first groups, with the chosen option and the user's own rule."""
    decision = choice.decision
    own = [decision.listed.index(rule)] if (rule := decision.question.own_rule) in decision.listed else []
    return sorted({*(group[0] for group in decision.groups[:most]), choice.place, *own})


def _releases(decision: Decision) -> tuple[str, str]:
    """The best measure that the data give of the fish wasted: its label and its column."""
    fishery = decision.conditions.study.fishery
    if not fishery.counts_releases:
        return "More released", "released_number_added"
    return (
        ("Dead releases", "dead_released_number") if fishery.release_mortality else ("Fish released", "released_number")
    )


def table(choice: Choice, most: int = MOST_GROUPS, *, opened: bool = False) -> Table:
    """A row for each group, indexed by place. If it is `opened`, the chosen option's group has a row for each."""
    decision, labels = choice.decision, {}
    for number, group in enumerate(decision.groups):
        if number >= most and not set(group) & set(leading_places(choice, 0)):
            continue
        places = group if opened and choice.place in group else sorted({group[0], *{choice.place} & {*group}})
        for place in places:
            row, more = decision.rows.iloc[place], len(group) - len(places)
            is_own = decision.listed[place] == decision.question.own_rule and row["rank"] != OWN_RULE
            marks = [_FAR * bool(row["far_outside_data"]), "(yours)" * bool(is_own)]
            marks.append("(misses)" * bool(row["rank"] == OWN_RULE and not row["meets_target"]))
            marks.append(f"+{more} similar" if more and place == group[0] else "")
            labels[place] = " ".join([f"{tag(row['rank'])} · {row['rule']}", *filter(None, marks)])
    places = sorted(labels, key=lambda place: decision.rows["rank"].iloc[place] != OWN_RULE)
    releases, column = _releases(decision)
    columns: Columns = {
        "Rule": ("label", str),
        "Rule's effect": ("change", words.change),
        "Chance next year": ("chance_next_year", words.next_year_chance),
        "In an average year": ("chance", words.short_chance),
        "Trips affected": ("trips_affected_share", words.share_of_trips),
        releases: (column, words.count),
    }
    title = f"The mildest rules, by {decision.search.ranked_by.lower()}" if decision.search.met else "The nearest rules"
    if len(decision.search.options) > sum(decision.rows["rank"].iloc[places] != OWN_RULE):
        title += f" ({len(decision.search.options):,} in all)"
    rows = decision.rows.iloc[places].assign(label=[labels[place] for place in places])
    how = (
        "The chance next year allows for good and bad years, so a rule that only just meets the target has about an "
        "even chance. The chance in an average year is that of the rule's effect alone."
    )
    if len(decision.groups) < len(decision.listed):
        how += " Similar rules share a bag limit and a kind of further limit. The workbook has a row for each."
    if rows["far_outside_data"].any():
        how += f" {_FAR} marks a rule that is far outside the data."
    shown = Table.of("", "", "", rows, columns).shown.set_axis(places)
    return Table("options", title, how, shown, decision.every_row, columns=_workbook_columns(decision))


def _workbook_columns(decision: Decision) -> Columns:
    releases, column = _releases(decision)
    return {
        "Option": ("rank", tag),
        "Rule": ("rule", str),
        "Harvest": (decision.quantity.field(), decision.quantity),
        **effect_columns(),
        "Chance next year": ("chance_next_year", words.next_year_chance),
        "In an average year": ("chance", words.short_chance),
        "Trips affected": ("trips_affected_share", words.share_of_trips),
        releases: (column, words.count),
        "Take care": ("far_outside_data", str),
    }


def effect_columns() -> Columns:
    return {
        "Rule's effect": ("change", words.change),
        **interval_columns("Its 90% interval", "change_low", "change_high", words.change),
        **interval_columns("Change next year", "next_year_change_low", "next_year_change_high", words.whole_change),
    }


def trade_off(choice: Choice) -> Chart:
    decision, (label, column) = choice.decision, _releases(choice.decision)
    rows, numbered = decision.rows, leading_places(choice, _MOST_NUMBERED)
    if rows[column].isna().all():
        label, column = "Fish kept", "harvest_number"
    x, y, rivals = rows["trips_affected_share"], rows[column], rows["meets_target"]
    is_beaten = np.array([(rivals & (x <= each_x) & (y < each_y)).any() for each_x, each_y in zip(x, y, strict=True)])
    if column == "harvest_number":
        is_beaten[:] = False
    hover = [
        f"<b>{tag(row.rank)} · {row.rule}</b><br>Trips affected: {words.share_of_trips(row.trips_affected_share)}"
        f"<br>{label}: {words.count(getattr(row, column))}"
        for row in rows.itertuples()
    ]
    named = rows.assign(
        x=x, y=y, hover=hover, text=_apart(rows, [choice.place, *np.flatnonzero(~is_beaten), *numbered], x, y)
    )

    def points(among: pd.DataFrame, name: str, colour: str, symbol: str, size: int) -> dict[str, Any]:
        look = {"mode": "markers+text", "textposition": "top right", "hoverinfo": "text", "cliponaxis": False}
        texts = {"text": among["text"], "hovertext": among["hover"]}
        return theme.points(among["x"], among["y"], name, colour, symbol, marker={"size": size}, **look, **texts)

    rest = named.index != choice.place
    traces = [
        points(named[rest & is_beaten], "Beaten on both", theme.GREY, "circle-open", 8),
        points(
            named[rest & ~is_beaten], "Options" if column == "harvest_number" else "Unbeaten", theme.BLUE, "circle", 9
        ),
        points(named[~rest], "Chosen", theme.RED, "diamond", 13),
    ]
    figure = theme.figure(
        [trace for trace in traces if len(trace["x"])],
        theme.axis("Trips affected", tickformat=".1~%", showgrid=True),
        theme.axis(label + decision.quantity.period * (decision.quantity.period == " a year"), tickformat=","),
        showlegend=True,
        hovermode="closest",
        margin={"r": 40},
    )
    how = "Each point is an option. Further left, it touches fewer anglers."
    if column != "harvest_number":
        how += " Further down, it wastes fewer fish."
    how += " A hollow point is beaten on both by another option that meets the target." * bool((rest & is_beaten).any())
    return Chart("trade-off", f"Trips affected against {label.lower()}", how, figure, rows)


def _apart(rows: pd.DataFrame, places: list[int], x: pd.Series, y: pd.Series) -> list[str]:
    """The tags of these places, less those that would lie on an earlier one."""
    spots = np.column_stack([each / (each.max() - each.min() or 1) for each in (x, y)])
    kept: list[int] = []
    for place in places:
        kept += [place] * all(np.abs(spots[place] - spots[other]).max() > 0.05 for other in kept)
    return [tag(rank) if place in kept else "" for place, rank in enumerate(rows["rank"])]


def with_options(chart: Chart, choice: Choice, title: str, values: Floats) -> Chart:
    """Numbers the listed options that lie on this map, or this curve of `values`. A click on it chooses nothing."""
    rules, is_map = choice.results.rules, choice.results.fishery.classes.are_measured
    here = {
        rank: rules.cell(each.rule.bag_limit, each.rule.min_size)
        for rank, each in zip(choice.decision.rows["rank"], choice.decision.listed, strict=True)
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
        "text": [tag(rank) for rank in here],
        "textposition": ["bottom right" if rank == OWN_RULE else "top left" for rank in here],
        "textfont": {"size": 13, "weight": 700},
    }
    chart.figure["data"].append(
        theme.points(
            x, y, "Options", mode="markers+text", hoverinfo="skip", showlegend=False, cliponaxis=False, **numbers
        )
    )
    chart.figure["layout"]["meta"] = {}
    title += (f", under {rules.max_size:g} {rules.unit}" if rules.max_size else "") + rules.shared_limits
    some = " that share its other limits and season" * (len(here) < len(choice.decision.listed))
    return replace(
        chart, title=title, how_to_read=chart.on_paper + f" Numbered dots are the options{some}." * bool(here)
    )


def target_map(choice: Choice) -> Chart:
    target = choice.decision.question.target
    measure = "dead" if target.of == "dead" else "change"
    chart = harvest_map(choice.results, measure, target, same_as_now=False)
    title = chart.title.replace(" weight", "").replace(" from now", "")
    return with_options(chart, choice, title, choice.results.measure(measure).values)


def how_affected(choice: Choice) -> str:
    return "keep fewer fish" + ", or fall in a closed month" * bool(choice.option.closed_months)


def affected(choice: Choice) -> list[Chart]:
    """Those of the two charts that have any bars."""
    conditions = choice.decision.conditions
    found = options.impact(conditions.study, choice.option, **conditions.shared)
    rows = found.by_bag
    labels = (
        [f"{row.bag.replace(' or more', '+')}<br>({words.percent(row.trip_share)})" for row in rows.itertuples()]
        if len(rows) <= 11
        else list(rows["bag"])
    )

    def chart(name: str, measure: str, title: str, unit: str, how: str, sign: int = 1) -> list[Chart]:
        causes = {cause: look for cause, look in _CAUSES.items() if rows[f"{measure}_{cause}"].abs().sum()}
        traces = [
            theme.bars(
                labels,
                sign * rows[f"{measure}_{cause}"] + 0.0,
                label,
                colour,
                hovertemplate="%{y:.0%}",
                marker={"pattern": {"shape": shape, "size": 5, "bgcolor": colour, "fgcolor": "white", "solidity": 0.2}},
            )
            for cause, (label, colour, shape) in causes.items()
        ]
        x = theme.axis(
            "Fish kept on a trip now" + " (share of all trips)" * (len(rows) <= 11), type="category", tickangle=0
        )
        y = theme.axis(unit, tickformat=".0%", rangemode="tozero")
        figure = theme.figure(traces, x, y, barmode="relative", hovermode="x unified", showlegend=True)
        columns: Columns = {
            "Fish kept on a trip now": ("bag", str),
            "Share of all trips": ("trip_share", words.tenths),
            **{
                f"{_SHARES[measure]}: {look[0].lower()}": (f"{measure}_{cause}", words.tenths)
                for cause, look in causes.items()
            },
        }
        return [Chart(name, title, how, figure, rows, columns)] if traces else []

    sign, title, verb, opposite = (
        (-1, "Fish gained", "gain", "loss") if found.fish_lost < 0 else (1, "Fish given up", "give up", "gain")
    )
    lost = {cause: rows[f"fish_lost_share_{cause}"] for cause in _CAUSES}
    affects = f"Of the trips that keep this many fish now, the share that would {how_affected(choice)}."
    if (records := conditions.study.fishery.anglers.records) is not None and records.angler_days.max() > 1:
        affects += " A party's fish are shared among its anglers, who all count if the party keeps fewer."
    costs = (
        f"The fish that such trips would {verb}, as a share of what they keep now."
        + f" A bar below 0 is a {opposite}." * any((sign * shares < -1e-3).any() for shares in lost.values())
        + " A bag limit falls on those who catch most." * bool((lost["bag"] > 1e-3).any())
        + " A size limit falls on nearly everyone." * bool((lost["size"] > 1e-3).any())
    )
    return [
        *chart(
            "trips-affected",
            "trips_affected_share",
            f"Trips affected by {choice.label}",
            "Share of these trips",
            affects,
        ),
        *chart("fish-lost", "fish_lost_share", f"{title} under {choice.label}", "Share of their fish", costs, sign),
    ]
