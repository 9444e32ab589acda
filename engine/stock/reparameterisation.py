"""Straightens the ridge that makes a depleted stock's posterior hard to sample.

What is left after heavy fishing is a small difference between the fish that were born and those that were caught: a
change of 0.1% in B₀ can double it. So the data fix B₀ × a weighted mean of the year classes far more tightly than
either, and in logarithms that is a thin, curved ridge. Shifting ln B₀ by a function of the other parameters takes the
curve out. Any such shift has a Jacobian of 1, so a poor one costs speed but leaves the posterior as it is.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats
from .history import backpropagate, batches, run_history, zero_adjoints
from .newton import hessians
from .parameters import Adjoints, ParameterValues, StockModel, gradient_of, values_of

_LEAST_GEARING = 3.0
"""Where no biomass moves this many times as fast as B₀, there is no ridge."""


@dataclass(frozen=True, eq=False)
class Ridge:
    model: StockModel
    weights: Floats
    """Of each year class. The fish of the unfished stock have the rest, up to 1."""
    selectivity_weights: Floats
    """What each fleet's selectivity at each age is worth in ln B₀."""
    centre: Floats
    level: float
    tilt: Floats
    """With `level`, makes the shift and its gradient 0 at the centre, where the Hessian then still holds."""
    curvature: Floats
    """Of what the weights leave over."""

    def bend(self, vectors: Floats) -> tuple[Floats, Floats]:
        """The shift, and its gradient."""
        values, offsets = values_of(self.model, vectors), vectors - self.centre
        born, by, curved = values.ycs * self.weights, zero_adjoints(values), offsets @ self.curvature
        mean = born.sum(axis=1) + 1 - self.weights.sum()
        by.log_ycs += born / mean[:, None]
        by.selectivity += self.selectivity_weights
        shift = np.log(mean) + (values.selectivity * self.selectivity_weights).sum(axis=(1, 2))
        shift += (offsets * (curved / 2 - self.tilt)).sum(axis=1) - self.level
        return shift, gradient_of(self.model, values, by) + curved - self.tilt


def ridge_at(model: StockModel, vector: Floats) -> Ridge | None:
    """Follows the biomass of the year that is most sensitive to B₀, which is the first parameter."""
    size = len(vector)
    if "virgin_biomass" not in model.columns or size == 1:
        return None
    pair = run_history(model, values_of(model, vector + np.outer([0, 1e-7], np.arange(size) == 0)))
    gearing = np.diff(np.log(pair.numbers @ model.stock.biology.recruited_weights_t))[:, 0] / 1e-7
    if not gearing.max() > _LEAST_GEARING:
        return None
    year = int(gearing.argmax())
    values, by = _biomass_slopes(model, vector[None], year)
    worth = np.maximum(by.log_ycs[0], 0)
    unfished = max(by.log_virgin_biomass[0] - worth.sum(), 1e-6 * by.log_virgin_biomass[0])
    weights = worth / values.ycs[0] / (unfished + np.sum(worth / values.ycs[0]))
    by_selectivity = by.selectivity[0] / (unfished + worth.sum())
    ridge = Ridge(model, weights, by_selectivity, vector, 0.0, np.zeros(size), np.zeros((size, size)))
    level, tilt = ridge.bend(vector[None])
    ridge = replace(ridge, level=float(level[0]), tilt=tilt[0])
    return replace(ridge, curvature=_curvature_left(ridge, year))


def _biomass_slopes(model: StockModel, vectors: Floats, year: int) -> tuple[ParameterValues, Adjoints]:
    values = values_of(model, vectors)
    history = run_history(model, values)
    by = zero_adjoints(values, history)
    by.numbers[year] = model.stock.biology.recruited_weights_t
    backpropagate(model, values, history, by)
    return values, by


def _curvature_left(ridge: Ridge, year: int) -> Floats:
    """How the surface on which that year's biomass is constant still curves, after the shift."""
    model, size = ridge.model, len(ridge.centre)

    def biomass_gradient(positions: Floats) -> tuple[Floats, Floats]:
        shift, slopes = ridge.bend(positions)
        vectors = positions - np.outer(shift, np.arange(size) == 0)
        parts = [gradient_of(model, *_biomass_slopes(model, batch, year)) for batch in batches(model, vectors)]
        gradients = np.concatenate(parts)
        return shift, gradients - gradients[:, :1] * slopes

    gradient = biomass_gradient(ridge.centre[None])[1][0]
    along = np.eye(size)
    along[0] -= gradient / gradient[0]
    return along.T @ hessians(biomass_gradient, ridge.centre[None])[0] @ along / gradient[0]
