"""The contour map, the same grid as a table, and the joint model over the multiplied one."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from baglimit.components.reports import rule_map, theme, words
from baglimit.components.reports.by_rule import ByRule, Hover
from baglimit.components.reports.view import Chart, Columns, Table
from baglimit.engine import limits
from baglimit.engine.arrays import Floats
from baglimit.engine.limits.separate import multiplied_harvest
from baglimit.engine.options import Target, target_line

from .quantity import Quantity
from .results import Results

NO_RELEASES = "No result: only kept fish were measured"
_HOW_TO_READ_CURVE = (
    "Each point is a bag limit. Where the line is steep, one fish more or less matters most. Click to choose a limit."
)


def harvest_map(
    results: Results, measure_name: str, target: Target | None = None, *, chosen: bool = True, same_as_now: bool = True
) -> Chart:
    rules, values, measure, shown = results.rules, results.grid.values, results.measure(measure_name), results.quantity

    def hover(name: str, amount: float, change: float, kept: float) -> str:
        if np.isnan(kept):
            return f"<b>{words.capital(name)}</b><br>No result"
        number = f"<br>{words.count(kept)} fish kept" if shown.weight else ""
        return f"<b>{words.capital(name)}</b><br>{shown(amount)} ({words.change(change)}){number}"

    text = rules.each(hover, rules.names, values[shown.field()], values[shown.change()], values["harvest_number"])
    lines = [(measure.values, measure.now, measure.same_as_now, theme.INK, "solid")] if same_as_now else []
    if target:
        line = target_line(results.conditions.study.fishery, target)
        amount = Quantity.of(results.fishery, results.weight, by_number=line.is_by_number)(line.ceiling)
        name = f"Target: {amount if target.change is None else words.change(target.change)}"
        name += " dead" * (target.of == "dead") + " by number" * (line.is_by_number and bool(shown.weight))
        lines.append((values[line.field], line.ceiling, name, theme.RED, "dash"))
    if results.fishery.classes.are_measured:
        traces = [rule_map.filled(rules, measure.values, measure.now, measure.label_format, text)]
        traces += [trace for each in lines for trace in rule_map.single_line(rules, *each)]
        figure, how = (
            rule_map.map_figure(rules, traces, results.unknown, NO_RELEASES, chosen=chosen),
            rule_map.HOW_TO_READ,
        )
    else:
        axis = theme.axis(measure.title, tickformat=measure.label_format)
        figure, how = curve(results, measure.values, axis, text, lines, chosen=chosen), _HOW_TO_READ_CURVE
    if target and any(trace.get("name") == lines[-1][2] for trace in figure["data"]):
        how += " The dashed line is the target."
    if not (measure.values > measure.now + 1e-9).any():
        how = how.replace(" and orange is more", "")
    return Chart("map", measure.title, how, figure, lambda cell: results.grid.to_frame(), grid_columns(results))


def grid_columns(results: Results) -> Columns:
    """Those of a workbook with a row for each rule on the map."""
    sizes = results.rules.columns if results.fishery.classes.are_measured else {"Bag limit": ("bag_limit", str)}
    return {
        **sizes,
        "Harvest": ("harvest_weight_kg", results.weight),
        "Fish kept": ("harvest_number", words.whole),
        "Change from now": (results.quantity.change(), words.change),
        "Fish released": ("released_number", words.whole),
        "Dead fish": (results.of_dead.field("dead"), results.of_dead),
        "Trips affected": ("trips_affected_share", words.tenths),
        "Take care": ("far_outside_data", str),
    }


def curve(
    results: Results, values: Floats, axis: dict[str, Any], hover: ByRule,
    lines: Sequence[tuple[Floats, float, str, str, str]] = (), *, chosen: bool = True,
) -> theme.Figure:  # fmt: skip
    """`rule_map.curve_figure`, with a level line at the height where each of `lines` reaches its own level."""
    figure, known = rule_map.curve_figure(results.rules, values, axis, hover, chosen=chosen), ~np.isnan(values)
    for own, level, name, colour, dash in lines:
        if np.nanmin(own) <= level <= np.nanmax(own):
            height = np.interp(level, own[known], values[known])
            ends = results.rules.x[[0, -1]]
            figure["data"].insert(
                0, theme.line(ends, [height] * 2, name, colour, dash, line={"width": 1.5}, hoverinfo="skip")
            )
    return figure


def grid_table(results: Results, measure_name: str) -> Table:
    measure = results.measure(measure_name)
    return Table(
        "grid",
        f"{measure.title}, by bag limit" + " and minimum size" * results.fishery.classes.are_measured,
        "The map's numbers. The chosen rule is filled in and the current rule is outlined. Click a cell to choose it.",
        results.rules.matrix(
            measure.text if measure_name == "change" else results.rules.each(words.amount, measure.values)
        ),
        lambda cell: results.grid.to_frame(),
        is_map=True,
        columns=grid_columns(results),
    )


def joint_and_multiplied(results: Results) -> list[Chart]:
    rules, shown, fishery = results.rules, results.quantity, results.fishery
    # Both are for the limits alone, and then take the same season and response.
    alone = limits.grid(fishery, **results.limits._asdict(), scenario=results.scenario)
    joint, plain = results.grid.values[shown.field()], alone.values[shown.field()]
    trips = np.divide(joint, plain, out=np.ones_like(joint), where=plain > 0)
    each_fish = fishery.classes.weights_kg if shown.weight else np.ones_like(fishery.classes.lengths)
    product = trips * multiplied_harvest(fishery, results.rule_array, each_fish, results.scenario)
    error = np.round(product / np.where(joint > 0, joint, np.nan) - 1, 10)

    def numbers(cell: tuple[int, int]) -> pd.DataFrame:
        table = results.grid.to_frame()[["bag_limit", "min_size", "max_size"]]
        unit = "kg" if shown.weight else "number"
        columns = {f"joint_{unit}": joint, f"multiplied_{unit}": product, "multiplied_error": error}
        return table.assign(**{name: values.ravel() for name, values in columns.items()})

    def hover(name: str, together: float, multiplied: float, gap: float) -> str:
        shortcut = f"{shown(multiplied)} ({words.change(gap)})"
        return f"<b>{words.capital(name)}</b><br>Together: {shown(together)}<br>Multiplied: {shortcut}"

    text = rules.each(hover, rules.names, joint, product, error)
    levels, labels = rule_map.round_levels(joint / shown.size), rule_map.number_format(joint / shown.size)
    # The ground is white wherever there is a result, and the labels lie over a line that is light enough to read on.
    ground = {"start": 0, "end": 0, "size": 1, "coloring": "fill", "showlines": False}
    lines = [
        rule_map.contours(rules, joint, ground, "", colorscale=[[0, "white"], [1, "white"]], showlegend=False),
        rule_map.contours(rules, product / shown.size, levels, "", name="Multiplied", showlegend=True,
                          line={"color": theme.faded(theme.ORANGE, 0.6), "width": 3.5, "dash": "8px,6px"}),
        rule_map.contours(rules, joint / shown.size, levels, labels, name="Modelled together", showlegend=True,
                          line={"color": theme.BLUE, "width": 1.4}, hovertext=Hover(text), hoverinfo="text"),
    ]  # fmt: skip
    return [
        Chart(
            "joint",
            f"Harvest ({shown.unit}): limits together, and their effects multiplied",
            "A common shortcut works out each limit alone and multiplies the two effects. Where the dashed lines leave "
            "the solid ones, the shortcut is wrong: the size limit changes the fish that the bag limit acts on.",
            rule_map.map_figure(rules, lines, results.unknown, NO_RELEASES),
            numbers,
        ),
        Chart(
            "shortcut-error",
            "Error from multiplying the two effects",
            "How far the shortcut is from the joint model. It is exact when only one limit changes. A negative number "
            "means that it promises a smaller harvest than the rule would give.",
            rule_map.map_figure(rules, [rule_map.filled(rules, error, 0, ".1~%", text)], results.unknown, NO_RELEASES),
            numbers,
        ),
    ]
