"""Lengths and bags under the chosen rule, beside the current one."""

from dataclasses import replace

import numpy as np
import pandas as pd

from baglimit.components.reports import theme, words
from baglimit.components.reports.by_rule import ByRule, Cell
from baglimit.components.reports.rule_map import round_step
from baglimit.components.reports.view import Chart, Columns
from baglimit.engine.limits.fishery import Scope
from baglimit.engine.limits.profiles import Profiles, profiles

from .results import Results

_FATES = {
    "kept": ("Kept", theme.BLUE, ""),
    "released_bag": ("Released: bag", theme.RED, "/"),
    "released_size": ("Released: size", "#f5cd7a", ""),
    "released_other": ("Released: choice", theme.GREY, "."),
}
_OFF_THE_PLOT = -1e4


def lengths_and_bags(results: Results) -> list[Chart]:
    rules = results.rules
    found = profiles(results.fishery, results.rule_array, results.scenario, results.conditions.study.fishery)
    # Closed months and the anglers' response change the trips, and every count in proportion.
    kept = found.lengths["kept"].sum(axis=-1)
    left = 1 - results.conditions.study.response.lost_share(rules.closed_months)
    trips = np.divide(results.grid.values["harvest_number"], kept, out=np.full_like(kept, left), where=kept > 0)
    found = replace(found, lengths={name: fish * trips[..., None] for name, fish in found.lengths.items()})
    return [*([_lengths(results, found)] if results.fishery.classes.are_measured else []), _bags(results, found)]


def _stepped(values: np.ndarray) -> np.ndarray:
    """The last value again, to close the last step."""
    return np.concatenate([values, values[..., -1:]], axis=-1)


def _lengths(results: Results, found: Profiles) -> Chart:
    rules, edges, known = results.rules, found.length_edges, results.fishery.knows_releases
    shown = {
        name: found.lengths[name] for name in _FATES if name != "released_other" or np.any(found.lengths_now[name])
    }
    if not known:
        shown |= {name: np.maximum(fish - found.lengths_now[name], 0) for name, fish in shown.items() if name != "kept"}
    traces = [
        theme.line(
            edges, ByRule(_stepped(fish)), label if known else label.replace("Released", "Lost"), colour,
            line={"shape": "hv", "width": 0}, stackgroup="fates", fillcolor=colour, hovertemplate="%{y:,.0f}",
            fillpattern={"shape": pattern, "size": 5, "fgcolor": "white", "bgcolor": colour, "solidity": 0.25},
        )
        for name, fish in shown.items()
        for label, colour, pattern in [_FATES[name]]
    ]  # fmt: skip
    now = found.lengths_now["kept"]
    style = {"shape": "hv", "width": 1.5}
    traces.append(
        theme.line(
            edges, _stepped(now), "Kept now" if known else "Now", theme.INK, line=style, hovertemplate="%{y:,.0f}"
        )
    )
    # The legend takes the upper right, so the axis leaves room for it above the larger fish. Kept fish alone reach
    # too far to the right for that.
    heights = np.maximum(np.nan_to_num(sum(shown.values())).max(axis=(0, 1)), now)
    tallest = max(heights.max(), known * (2.4 if len(shown) < 4 else 3.4) * heights[int(0.62 * len(heights)) :].max())
    limits = [ByRule.of_size([size or _OFF_THE_PLOT for size in rules.min_sizes]), rules.max_size or _OFF_THE_PLOT]
    limits += filter(None, [*(rules.other_limits.protected or ()), rules.other_limits.large_size])

    def numbers(cell: Cell) -> pd.DataFrame:
        columns = {name if known or name == "kept" else f"more_{name}": fish[cell] for name, fish in shown.items()}
        return pd.DataFrame({f"length_from_{rules.unit}": edges[:-1], **columns, "kept_now": now})

    columns: Columns = {f"Length from ({rules.unit})": (f"length_from_{rules.unit}", "{:g}".format)}
    for name, trace in zip([*shown, "kept_now"], traces, strict=True):
        field = name if known or name.startswith("kept") else f"more_{name}"
        columns = {**columns, f"{trace['name']} (fish)": (field, words.whole)}

    figure = theme.figure(
        traces,
        theme.axis(f"Length ({rules.unit})", range=[edges[0], edges[-1]], **theme.UNMEASURED),
        theme.axis(
            "Fish a year" if results.fishery.scope == Scope() else "Fish", range=[0, 1.05 * tallest], **theme.UNMEASURED
        ),
        shapes=[theme.upright(limit) for limit in limits],
        hovermode="x unified",
    )
    place = {"orientation": "v", "x": 1, "xanchor": "right", "yanchor": "top"} if known else {"x": -0.12}
    figure["layout"]["legend"] |= place | {"font": {"size": 11}}
    figure["layout"]["margin"] |= {"t": 6 if known else 26}
    return Chart(
        "lengths",
        "Fish caught, by length",
        f"The fish caught in each {edges[1] - edges[0]:g} {rules.unit} class under the chosen rule, stacked by what "
        "becomes of them. The black line is what is kept now, and a dotted line is a size limit."
        + " Lost fish are kept now, and would be released."
        * (not known),
        figure,
        numbers,
        columns,
    )


def _bags(results: Results, found: Profiles) -> Chart:
    starts, anglers = found.bag_starts, results.fishery.anglers
    in_parties = anglers.records is not None or anglers.party_size > 1
    is_ignored = bool((results.grid.values["noncompliant_trip_share"] > 0).any())
    step = starts[1] - starts[0]
    tick = max(step, round_step(starts[-1], 6))
    ticks = [*np.arange(0, starts[-1] - tick / 2, tick), starts[-1]]
    labels = [f"{value:g}" for value in ticks[:-1]] + [f"{starts[-1]:g}+"]
    marks = [_OFF_THE_PLOT if bag is None else (bag // step + 0.5) * step for bag in results.rules.bag_limits]
    # The axis grows in steps, so that it mostly holds still while the sliders move.
    tops = np.ceil(5 * np.maximum(np.nan_to_num(found.bags).max(axis=-1), found.bags_now.max())) / 5
    dashes = {"size": 9, "line": {"width": 2, "color": theme.INK}}
    figure = theme.figure(
        [
            theme.bars(starts, ByRule(found.bags), "Chosen rule", theme.SKY, hovertemplate="%{y:.1%}"),
            theme.points(starts, found.bags_now, "Now", symbol="line-ew", marker=dashes, hovertemplate="%{y:.1%}"),
        ],
        theme.axis("Fish kept on a trip", range=[-0.7 * step, starts[-1] + 0.7 * step], tickvals=ticks, ticktext=labels,
                   **theme.UNMEASURED),
        theme.axis("Share of trips", tickformat=".0%", range=ByRule(np.dstack([0 * tops, tops])), **theme.UNMEASURED),
        shapes=[theme.upright(ByRule.of_bag(marks), label="limit")],
        hovermode="x unified",
        bargap=0.15,
    )  # fmt: skip
    figure["layout"]["legend"] |= {
        "orientation": "v",
        "x": 1,
        "xanchor": "right",
        "y": 0.88,
        "yanchor": "top",
        "font": {"size": 11},
    }
    figure["layout"]["margin"] |= {"t": 6}
    return Chart(
        "bags",
        "Trips, by fish kept",
        "The share of trips that keep each number of fish. Trips pile up at the bag limit."
        + " Those to the right of the dotted line belong to anglers who ignore it." * is_ignored
        + " A party's fish are shared evenly among its anglers." * in_parties,
        figure,
        lambda cell: pd.DataFrame(
            {"kept_from": starts, "share_of_trips": found.bags[cell], "share_now": found.bags_now}
        ),
        {
            "Fish kept on a trip": ("kept_from", "{:g}".format),
            "Share of trips, chosen rule": ("share_of_trips", words.tenths),
            "Share of trips now": ("share_now", words.tenths),
        },
    )
