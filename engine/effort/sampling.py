"""Draws from the posterior, by a Laplace approximation that allows for skew and for the uncertainty of the spreads."""

import numpy as np

from ..arrays import Floats
from .design import DesignMatrix
from .mode import Mode, ProgressTick
from .precision import CholeskyFactor, information
from .variance_components import VarianceComponents

_SETS_OF_SPREADS = 50
_SETS_PER_NOISE = 5


def draw_posterior(
    design: DesignMatrix,
    mode: Mode,
    posteriors: VarianceComponents,
    draws: int,
    random: np.random.Generator,
    tick: ProgressTick,
) -> tuple[np.ndarray, Floats]:
    """Coefficients and spreads, with a column for each draw.

    The sets of spreads form a Latin hypercube. Given each, the coefficients are normal, and drawn in opposite pairs.
    """
    sets = np.arange(_SETS_OF_SPREADS)
    quantiles = posteriors.quantiles((sets + 0.5) / _SETS_OF_SPREADS)
    spreads = random.permuted(quantiles, axis=1)
    spreads[-1] = quantiles[-1, sets - sets % _SETS_PER_NOISE + _SETS_PER_NOISE // 2]
    curve = mode.curve
    # The third derivative moves the centre from the posterior's mode to its mean.
    pull = curve.weight * (design.matrix @ mode.coefficients) + curve.slope + curve.third * mode.row_variances / 2
    coefficients = np.empty((design.size, draws), dtype=np.float32)
    set_of_draw = np.arange(draws) // 2 % _SETS_OF_SPREADS
    for number in sets:
        tick(number / _SETS_OF_SPREADS)
        if number % _SETS_PER_NOISE == 0:
            scale = np.maximum(1 + curve.weight * (spreads[-1, number] ** 2 - mode.spreads[-1] ** 2), 1e-6)
            data, right = information(design, curve.weight / scale), design.matrix.T @ (pull / scale)
        factor = CholeskyFactor.of(data, design.prior_precision(spreads[:-1, number]))
        columns = np.flatnonzero(set_of_draw == number)
        away = factor.colour(random.standard_normal((design.size, (len(columns) + 1) // 2)))
        coefficients[:, columns] = factor.solve(right)[:, None] + np.hstack([away, -away])[:, : len(columns)]
    return coefficients, spreads[:, set_of_draw]
