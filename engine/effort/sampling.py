"""Draws from the posterior, by a Laplace approximation that allows for skew and for the uncertainty of the spreads."""

import numpy as np

from ..arrays import Floats
from .design import Design
from .mode import Mode, Tick, prior_means
from .precision import Factor, information

_SETS_OF_SPREADS = 50
_SETS_PER_NOISE = 5
_LARGEST_EXACT_TERM = 300
_LOG_RATIOS = 0.01 * np.sinh(np.linspace(-7.2, 6.4, 171))
"""Of a spread to its mode. They are closest at the mode, since many counts make a narrow posterior."""


def spread_quantiles(design: Design, mode: Mode, shares: Floats) -> Floats:
    """Quantiles of each spread's posterior, with the others at their modes. There is a row for each spread."""
    profiles = [
        _term_profile(mode, design.places[term.name].ravel(), spread)
        for term, spread in zip(design.estimated, mode.spreads, strict=False)
    ]
    quantiles = []
    for logs, spread, mean in zip([*profiles, _noise_profile(mode)], mode.spreads, prior_means(design), strict=True):
        logs = logs + _LOG_RATIOS - spread * np.exp(_LOG_RATIOS) / mean
        density = np.exp(logs - logs.max())
        below = np.append(0, np.cumsum(np.diff(_LOG_RATIOS) * (density[1:] + density[:-1])))
        quantiles.append(spread * np.exp(np.interp(shares, below / below[-1], _LOG_RATIOS)))
    return np.array(quantiles)


def _term_profile(mode: Mode, places: np.ndarray, spread: float) -> Floats:
    """The log-likelihood of a term's spread. A large term's coefficients are taken as uncorrelated."""
    means, variances = mode.coefficients[places], mode.variances[places]
    if len(places) <= _LARGEST_EXACT_TERM:
        variances, axes = np.linalg.eigh(mode.factor.covariance_of(places))
        means = means @ axes
    added = np.exp(-2 * _LOG_RATIOS)[:, None] - 1
    scale = 1 + added * np.clip(variances / spread**2, 0, 1)
    return -len(places) * _LOG_RATIOS - (np.log(scale) + added * (means / spread) ** 2 / scale).sum(axis=1) / 2


def _noise_profile(mode: Mode) -> Floats:
    """The log-likelihood of the noise's spread, from the working residuals, in groups of like weight."""
    variance, weights = mode.spreads[-1] ** 2, mode.curve.weight
    explained = np.minimum(weights * variance, 1 - 1e-9)
    _, group = np.unique(np.round(50 * np.log(explained / (1 - explained))), return_inverse=True)
    freedom, squares = np.bincount(group, 1 - weights * mode.row_variances), np.bincount(group, mode.curve.slope**2)
    added = np.exp(2 * _LOG_RATIOS)[:, None] - 1
    scale = 1 + added * np.bincount(group, explained) / np.bincount(group)
    return (added * variance * squares / scale - freedom * np.log(scale)).sum(axis=1) / 2


def draw_posterior(
    design: Design, mode: Mode, draws: int, random: np.random.Generator, tick: Tick
) -> tuple[np.ndarray, Floats]:
    """Coefficients and spreads, with a column for each draw.

    The sets of spreads form a Latin hypercube. Given each, the coefficients are normal, and drawn in opposite pairs.
    """
    sets = np.arange(_SETS_OF_SPREADS)
    quantiles = spread_quantiles(design, mode, (sets + 0.5) / _SETS_OF_SPREADS)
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
        factor = Factor.of(data, design.prior_precision(spreads[:-1, number]))
        columns = np.flatnonzero(set_of_draw == number)
        away = factor.colour(random.standard_normal((design.size, (len(columns) + 1) // 2)))
        coefficients[:, columns] = factor.solve(right)[:, None] + np.hstack([away, -away])[:, : len(columns)]
    return coefficients, spreads[:, set_of_draw]
