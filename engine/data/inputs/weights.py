"""The weight of a fish of each length: from the settings, or from the fish that were weighed."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ...caveats import critical, note
from ...errors import refuse
from ...limits.fishery import Classes
from ...units import CM_PER_UNIT
from ..dataset import DataSet

_FEWEST_WEIGHED, _FEW_WEIGHED = 5, 30
_USUAL_POWERS = 2.0, 4.0


def with_weights(data: DataSet, classes: Classes) -> tuple[Classes, list[str]]:
    """The classes with their weights, which stay NaN if nothing gives them, and what to say of those."""
    given = [name for name in ("weight_a", "weight_b") if name in data.settings]
    if given:
        refuse(data.lacks(settings=("weight_a", "weight_b")))
        return classes, _unlikely(classes, f"that weight_a and weight_b give grams from lengths in {classes.unit}")
    if (curve := fitted_curve(data)) is None:
        return classes, [
            "The results are in numbers of fish. For weights, add weighed fish, or set weight_a and weight_b."
        ]
    a, b, count = curve
    if not _USUAL_POWERS[0] <= b <= _USUAL_POWERS[1]:
        return classes, [
            f"The {count:,} weighed fish gain weight as length to the power {b:.2g}, where near 3 is usual, so the "
            "results are in numbers alone. Check the weights, or set weight_a and weight_b."
        ]
    classes = replace(classes, weights_kg=a * classes.lengths**b / 1000)
    found = f"Weights come from the {count:,} weighed fish: grams = {a:.4g} × {classes.unit}^{b:.4g}."
    return classes, [note(found) if count >= _FEW_WEIGHED else found, *_unlikely(classes, "the unit of the weights")]


def fitted_curve(data: DataSet) -> tuple[float, float, int] | None:
    """a and b of grams = a × length^b, and the fish behind them.

    A line through the logs gives the median weight, so a is multiplied by exp(σ²/2) for the mean.
    """
    table = data.tables.get("lengths", pd.DataFrame())
    return data.once("weights", (), lambda: _fitted_curve(table)) if "weight" in table else None


def _fitted_curve(table: pd.DataFrame) -> tuple[float, float, int] | None:
    # On a row of several fish, a weight may be that of one or of all.
    weighed = table[
        (table["weight"] > 0) & (table["length"] > 0) & (table.filter(["kept", "released"]).sum(axis=1) <= 1)
    ]
    if len(weighed) < _FEWEST_WEIGHED or weighed["length"].nunique() < 2:
        return None
    x, y = np.log(weighed["length"].to_numpy(float)), np.log(1000 * weighed["weight"].to_numpy(float))
    b, log_a = np.polyfit(x, y, 1)
    variance = np.sum((y - log_a - b * x) ** 2) / (len(x) - 2)
    return float(np.exp(log_a + variance / 2)), float(b), len(x)


def _unlikely(classes: Classes, what: str) -> list[str]:
    """From eels to sunfish, a fish weighs between 0.1% and 10% of a cube of water of its length."""
    middle = len(classes.lengths) // 2
    length, grams = classes.lengths[middle], 1000 * classes.weights_kg[middle]
    cube = (length * CM_PER_UNIT[classes.unit]) ** 3
    if 0.001 * cube <= grams <= 0.1 * cube:
        return []
    return [
        critical(f"A fish of {length:g} {classes.unit} would weigh {grams:,.3g} g, which is unlikely. Check {what}.")
    ]
