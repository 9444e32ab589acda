"""Weighed fish, held against their lengths."""

import numpy as np
import pandas as pd

from ...caveats import Rank
from ...errors import quoted
from ...units import CM_PER_UNIT, KG_PER_POUND
from ..account import Answer
from ..choices import Choices
from ..columns import rows_named
from ..grid import SheetGrid

_DENSITIES = (0.0005, 0.1)
"""From eels to sunfish, a fish weighs between 0.05% and 10% of a cube of water of its length."""
_USUAL_DENSITIES = (0.004, 0.021)
_TIMES_OFF = 4


def checked_weights(table: pd.DataFrame, grid: SheetGrid) -> pd.DataFrame:
    """Weights against lengths: in a unit that the header does not give, of all the row's fish, or impossible."""
    field, context = grid["weight"], grid.context
    cubes = (table["length"] * CM_PER_UNIT[context.length_unit]) ** 3 / 1000
    weight, fish = table["weight"].where(cubes > 0), table.get("kept", 1.0) + table.get("released", 0.0)
    if weight.isna().all():
        return table.drop(columns="weight")
    if np.ndim(fish) and (weight.notna() & (fish > 1)).sum() > 1:
        each = weight / fish.clip(lower=1)
        if np.log(each / cubes).std() < 0.7 * np.log(weight / cubes).std():
            weight = each
            context.note(f"column {quoted(field.header)} was taken for the weight of all the fish in its row.")
    density = float((weight / cubes).median())
    if not (field.unit and field.unit.name) and "unit" not in grid:
        answers = [Answer(f"In {unit}", Choices(units={field.header: unit})) for unit in ("kg", "lb", "g", "oz")]
        answers.append(grid.as_column("weight", None, "Do not use them"))
        if _DENSITIES[0] * 5 < density / 1000 < _DENSITIES[1]:
            weight, density = weight / 1000, density / 1000
            context.note(f"column {quoted(field.header)} names no unit, and its values can only be grams.")
        elif _USUAL_DENSITIES[0] < density * KG_PER_POUND < _DENSITIES[1] and (
            density > _USUAL_DENSITIES[1] or (context.length_unit == "in" and density > 0.013)
        ):
            text = f"Column {quoted(field.header)} names no unit, and was taken as kg. The weights could be in lb."
            grid.ask(text, answers, [field], rank=Rank.ADVISORY if "weight_a" in context.settings else Rank.CRITICAL)
    if not _DENSITIES[0] < density < _DENSITIES[1]:
        grid.ask(
            f"The weights under {quoted(field.header)} are impossible for fish of these lengths in "
            f"{context.length_unit}, and were not used. One of the two units is wrong.",
            [
                *(Answer(f"Weights in {unit}", Choices(units={field.header: unit})) for unit in ("kg", "lb", "g")),
                *(Answer(f"Lengths in {unit}", Choices(settings={"length_unit": unit})) for unit in CM_PER_UNIT
                  if unit != context.length_unit),
                grid.as_column("weight", None, "Do not use the weights"),
            ],
            [field],
        )  # fmt: skip
        return table.drop(columns="weight")
    odd = (np.abs(np.log(weight / cubes / density)) > np.log(_TIMES_OFF)) | (weight > 3000)
    if odd.any():
        first = table[odd].iloc[0]
        context.warn(
            f"the weight is impossible for the fish's length in {rows_named(table.index[odd])}, such as "
            f"{weight[odd].iloc[0]:.4g} kg at {first['length']:g} {context.length_unit}. Those weights were not used."
        )
    return table.assign(weight=weight.mask(odd))
