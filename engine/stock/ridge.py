"""Straightens the ridge that makes a depleted stock's posterior hard to sample.

What is left after heavy fishing is a small difference between the fish that were born and those that were caught. So
the data fix B₀ × a weighted mean of the year classes far more tightly than either. In logarithms that is a thin,
curved ridge. Shifting ln B₀ by a function of the other parameters takes the curve out, and has a Jacobian of 1, so it
leaves the posterior as it is.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats
from .history import no_slopes, run_backwards, run_history
from .parameters import Model, gradient_of, values_of


@dataclass(frozen=True, eq=False)
class Ridge:
    model: Model
    weights: Floats
    """Of each year class. The fish of the unfished stock have the rest, up to 1."""
    selectivity_weights: Floats
    """What each fleet's selectivity at each age is worth in ln B₀."""
    centre: Floats
    level: float = 0.0
    tilt: Floats | float = 0.0

    def bend(self, vectors: Floats) -> tuple[Floats, Floats]:
        """The part of the shift that is not linear about the centre, and its gradient."""
        values = values_of(self.model, vectors)
        born, by = values.ycs * self.weights, no_slopes(values)
        mean = born.sum(axis=1) + 1 - self.weights.sum()
        by.log_ycs += born / mean[:, None]
        by.selectivity += self.selectivity_weights
        whole = np.log(mean) + (values.selectivity * self.selectivity_weights).sum(axis=(1, 2))
        linear = self.level + ((vectors - self.centre) * self.tilt).sum(axis=1)
        return whole - linear, gradient_of(self.model, values, by) - self.tilt


def ridge_at(model: Model, vector: Floats) -> Ridge | None:
    """Weights each year class by what it adds to the lowest biomass. None unless both they and B₀ are estimated."""
    if "virgin_biomass" not in model.columns or not (len(model.ycs_columns) or "temperature_slope" in model.columns):
        return None
    values, weights_t = values_of(model, vector[None]), model.stock.biology.recruited_weights_t
    history = run_history(model, values)
    by = no_slopes(values, history)
    by.numbers[(history.numbers[:, 0] @ weights_t).argmin()] = weights_t
    run_backwards(model, values, history, by)
    worth = np.maximum(by.log_ycs[0], 0)
    unfished = max(by.log_virgin_biomass[0] - worth.sum(), 1e-6 * history.numbers[0, 0] @ weights_t)
    weights = worth / values.ycs[0] / (unfished + np.sum(worth / values.ycs[0]))
    ridge = Ridge(model, weights, by.selectivity[0] / (unfished + worth.sum()), vector)
    level, tilt = ridge.bend(vector[None])
    return replace(ridge, level=float(level[0]), tilt=tilt[0])
