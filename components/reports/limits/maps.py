"""The contour map, the same grid as a table, and the joint model over the multiplied one."""

import numpy as np
import pandas as pd

from baglimit.components.reports import rule_map, theme, words
from baglimit.components.reports.by_rule import Hover
from baglimit.components.reports.view import Chart, Table
from baglimit.engine import limits
from baglimit.engine.limits.separate import multiplied_weight_kg
from baglimit.engine.options import Target, target_line

from .results import Results

NO_RELEASES = "No result: only kept fish were measured"


def harvest_map(
    results: Results, measure_name: str, target: Target | None = None, *, chosen: bool = True, same_as_now: bool = True
) -> Chart:
    rules, values, measure = results.rules, results.grid.values, results.measure(measure_name)

    def hover(name: str, kg: float, change: float, kept: float) -> str:
        if np.isnan(kg):
            return f"<b>{words.capital(name)}</b><br>No result"
        harvest = f"{results.weight(kg)} ({words.change(change)})"
        return f"<b>{words.capital(name)}</b><br>{harvest}<br>{words.count(kept)} fish kept"

    text = rules.each(
        hover, rules.names, values["harvest_weight_kg"], values["harvest_change"], values["harvest_number"]
    )
    traces = [rule_map.filled(rules, measure.values, measure.now, measure.label_format, text)]
    if same_as_now:
        traces += rule_map.single_line(rules, measure.values, measure.now, measure.same_as_now, theme.INK)
    if target:
        line = target_line(results.conditions.study.fishery, target)
        level = results.weight(line.weight_kg) if target.change is None else words.change(target.change)
        name = f"Target: {level}{' dead' if target.of == 'dead' else ''}"
        traces += rule_map.single_line(rules, values[line.field], line.weight_kg, name, theme.RED, "dash")
    return Chart(
        "map",
        measure.title,
        rule_map.HOW_TO_READ,
        rule_map.map_figure(rules, traces, results.unknown, NO_RELEASES, chosen=chosen),
        lambda cell: results.grid.to_frame(),
    )


def grid_table(results: Results, measure_name: str) -> Table:
    measure = results.measure(measure_name)
    return Table(
        "grid",
        f"{measure.title}, by bag limit and minimum size",
        "The map's numbers. The chosen rule is filled in and the current rule is outlined. Click a cell to choose it.",
        results.rules.matrix(
            measure.text if measure_name == "change" else results.rules.each(words.amount, measure.values)
        ),
        lambda cell: results.grid.to_frame(),
        is_map=True,
    )


def joint_and_multiplied(results: Results) -> list[Chart]:
    rules, weight = results.rules, results.weight
    # Both are for the limits alone, and then take the same season and response.
    alone = limits.grid(results.fishery, *results.limits, results.scenario)
    joint, plain = results.grid.values["harvest_weight_kg"], alone.values["harvest_weight_kg"]
    trips = np.divide(joint, plain, out=np.ones_like(joint), where=plain > 0)
    product = trips * multiplied_weight_kg(results.fishery, alone, results.scenario)
    error = np.round(product / np.where(joint > 0, joint, np.nan) - 1, 10)

    def numbers(cell: tuple[int, int]) -> pd.DataFrame:
        table = results.grid.to_frame()[["bag_limit", "min_size", "max_size"]]
        return table.assign(joint_kg=joint.ravel(), multiplied_kg=product.ravel(), multiplied_error=error.ravel())

    def hover(name: str, together: float, multiplied: float, gap: float) -> str:
        shortcut = f"{weight(multiplied)} ({words.change(gap)})"
        return f"<b>{words.capital(name)}</b><br>Together: {weight(together)}<br>Multiplied: {shortcut}"

    text = rules.each(hover, rules.names, joint, product, error)
    levels, labels = rule_map.round_levels(joint / weight.kg), rule_map.number_format(joint / weight.kg)
    # The ground is white wherever there is a result, and the labels lie over a line that is light enough to read on.
    ground = {"start": 0, "end": 0, "size": 1, "coloring": "fill", "showlines": False}
    lines = [
        rule_map.contours(rules, joint, ground, "", colorscale=[[0, "white"], [1, "white"]], showlegend=False),
        rule_map.contours(rules, product / weight.kg, levels, "", name="Multiplied", showlegend=True,
                          line={"color": theme.faded(theme.ORANGE, 0.6), "width": 3.5, "dash": "8px,6px"}),
        rule_map.contours(rules, joint / weight.kg, levels, labels, name="Modelled together", showlegend=True,
                          line={"color": theme.BLUE, "width": 1.4}, hovertext=Hover(text), hoverinfo="text"),
    ]  # fmt: skip
    return [
        Chart(
            "joint",
            f"Harvest ({weight.name}): limits together, and their effects multiplied",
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
            rule_map.map_figure(rules, [rule_map.filled(rules, error, 0, "+.1~%", text)], results.unknown, NO_RELEASES),
            numbers,
        ),
    ]
