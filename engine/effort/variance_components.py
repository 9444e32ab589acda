"""The posterior of each term's spread and of the noise's, with the other spreads at their modes."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, Integers
from .design import DesignMatrix
from .likelihood import Curve, ResponseVariable
from .mode import SMALLEST_SPREAD, TOLERANCE, Mode, ProgressTick, maximise, prior_means
from .precision import CholeskyFactor

_LARGEST_EXACT_TERM = 300
_LOG_RATIOS = 0.01 * np.sinh(np.linspace(-7.2, 6.4, 171))
"""Of a spread to its mode. They are closest at the mode, since many counts make a narrow posterior."""


@dataclass(frozen=True, eq=False)
class VarianceComponents:
    """A row for each of the design's estimated terms, and then for the noise."""

    modes: Floats
    below: Floats
    """The chance that the spread is below each point of a grid."""

    def quantiles(self, shares: ArrayLike) -> Floats:
        logs = [np.interp(np.asarray(shares, dtype=float), below, _LOG_RATIOS) for below in self.below]
        return self.modes[:, None] * np.exp(logs)


def variance_posteriors(
    design: DesignMatrix, response: ResponseVariable, mode: Mode, tick: ProgressTick
) -> VarianceComponents:
    profiles = []
    for term, spread in zip(design.estimated, mode.spreads, strict=False):
        tick(0)
        profiles.append(_term_profile(mode, design.places[term.name].ravel(), spread))
    profiles.append(_noise_profile(design, response, mode, tick))
    priors = zip(profiles, mode.spreads, prior_means(design), strict=True)
    return VarianceComponents(mode.spreads, np.array([_below(logs, spread / mean) for logs, spread, mean in priors]))


def _below(log_likelihood: Floats, against_prior: float) -> Floats:
    logs = log_likelihood + _LOG_RATIOS - against_prior * np.exp(_LOG_RATIOS)
    density = np.exp(logs - logs.max())
    below = np.append(0, np.cumsum(np.diff(_LOG_RATIOS) * (density[1:] + density[:-1])))
    return below / below[-1]


def _term_profile(mode: Mode, places: Integers, spread: float) -> Floats:
    """The log-likelihood of a term's spread. A large term's coefficients are taken as uncorrelated."""
    means, variances = mode.coefficients[places], mode.variances[places]
    if len(places) <= _LARGEST_EXACT_TERM:
        variances, axes = np.linalg.eigh(mode.factor.covariance_of(places))
        means = means @ axes
    added = np.exp(-2 * _LOG_RATIOS)[:, None] - 1
    scale = 1 + added * np.clip(variances / spread**2, 0, 1)
    return -len(places) * _LOG_RATIOS - (np.log(scale) + added * (means / spread) ** 2 / scale).sum(axis=1) / 2


def _noise_profile(design: DesignMatrix, response: ResponseVariable, mode: Mode, tick: ProgressTick) -> Floats:
    """The log-likelihood of the noise's spread: a quick curve, bent to pass through a refit in each of its tails."""
    quick, noise = _quick_noise_profile(mode), mode.spreads[-1]
    precision = design.prior_precision(mode.spreads[:-1])

    def laplace(coefficients: Floats, curve: Curve, factor: CholeskyFactor) -> float:
        return curve.value - float(precision @ coefficients**2 + factor.log_determinant()) / 2

    tails = np.searchsorted(_below(quick, noise / prior_means(design)[-1]), [0.02, 0.995])
    tails = tails[(noise * np.exp(_LOG_RATIOS[tails]) > SMALLEST_SPREAD) & (np.abs(_LOG_RATIOS[tails]) > 1e-3)]
    errors = [0.0]
    for tail in tails:
        spreads = np.append(mode.spreads[:-1], noise * np.exp(_LOG_RATIOS[tail]))
        refit = maximise(design, response, mode.coefficients, spreads, TOLERANCE, tick, 1)[:3]
        errors.append(laplace(*refit) - laplace(mode.coefficients, mode.curve, mode.factor) - quick[tail])
    added = np.expm1(2 * _LOG_RATIOS)
    known = np.append(0, added[tails])
    bend = np.polyfit(known, errors, len(set(known)) - 1)
    return quick + np.polyval(bend, np.clip(added, 2 * known.min(), 2 * known.max()))


def _quick_noise_profile(mode: Mode) -> Floats:
    """From the working residuals as if they were normal, in groups of like weight. It is 0 at the mode."""
    variance, weights = mode.spreads[-1] ** 2, mode.curve.weight
    explained = np.minimum(weights * variance, 1 - 1e-9)
    _, group = np.unique(np.round(50 * np.log(explained / (1 - explained))), return_inverse=True)
    freedom, squares = np.bincount(group, 1 - weights * mode.row_variances), np.bincount(group, mode.curve.slope**2)
    added = np.expm1(2 * _LOG_RATIOS)[:, None]
    scale = 1 + added * np.bincount(group, explained) / np.bincount(group)
    return (added * variance * squares / scale - freedom * np.log(scale)).sum(axis=1) / 2
