"""Newton's method within bounds, from many starting points at once.

The means meet only through V and π, so a step needs one 2 × 2 solve however many surveys there are.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Booleans, Floats
from ..errors import ConvergenceError
from .likelihood import MEANS, Derivatives, Likelihood

_MOST_STEPS = 300
_MOST_HALVINGS = 40
_LONGEST_STEP = 2.0
_FLAT = 1e-12
UNSETTLED = "The fit of the bags did not settle. Check for mistyped bags, and that each survey has the right bag limit."


@dataclass(frozen=True, eq=False)
class Curvature:
    """The curvature among the parameters that are free, made positive and factored for solving."""

    means: Floats
    pull: Floats
    """How far each mean falls back when ln V or π moves by 1: point × 2 × survey."""
    shared_covariance: Floats

    @classmethod
    def of(cls, derivatives: Derivatives, free: Booleans) -> "Curvature":
        pushes = np.abs(derivatives.gradient) / _LONGEST_STEP
        means = np.maximum(np.maximum(np.abs(derivatives.means), pushes[:, MEANS:]), _FLAT)
        pull = derivatives.between * free[:, None, MEANS:] / means[:, None]
        both = free[:, :MEANS, None] & free[:, None, :MEANS]
        shared = np.where(both, derivatives.shared - pull @ derivatives.between.transpose(0, 2, 1), np.eye(2))
        scale = np.sqrt(np.maximum(np.abs(np.diagonal(shared, axis1=1, axis2=2)), _FLAT))
        scales = scale[:, :, None] * scale[:, None]
        sizes, axes = np.linalg.eigh(shared / scales)
        inverse = axes / np.maximum(np.abs(sizes), 1e-9)[:, None] @ axes.transpose(0, 2, 1)
        return cls(means, pull, both * inverse / scales)

    def step(self, gradient: Floats) -> Floats:
        reduced = gradient[:, :MEANS] - np.einsum("pis,ps->pi", self.pull, gradient[:, MEANS:])
        shared = np.einsum("pij,pj->pi", self.shared_covariance, reduced)
        shared /= np.maximum(np.abs(shared).max(axis=1, keepdims=True) / _LONGEST_STEP, 1)
        return np.hstack([shared, gradient[:, MEANS:] / self.means - np.einsum("pis,pi->ps", self.pull, shared)])

    @property
    def variances(self) -> Floats:
        passed_on = np.einsum("pis,pij,pjs->ps", self.pull, self.shared_covariance, self.pull)
        return np.hstack([np.diagonal(self.shared_covariance, axis1=1, axis2=2), 1 / self.means + passed_on])


def free_to_move(likelihood: Likelihood, points: Floats, gradient: Floats, held: Booleans) -> Booleans:
    return ~(held | ((points <= likelihood.low) & (gradient <= 0)) | ((points >= likelihood.high) & (gradient >= 0)))


def maximise(likelihood: Likelihood, starts: Floats, held: Booleans) -> tuple[Floats, Floats, Floats]:
    """From each start, the best point with the `held` parameters as they are, its log likelihood and its gradient."""
    points = np.clip(starts, likelihood.low, likelihood.high)
    values, gradients = likelihood(points).sum(axis=1), np.zeros_like(points)
    rows = np.arange(len(points))
    for _ in range(_MOST_STEPS):
        derivatives = likelihood.derivatives(points[rows])
        free = free_to_move(likelihood, points[rows], derivatives.gradient, held[rows])
        gradients[rows] = derivatives.gradient
        step = Curvature.of(derivatives, free).step(derivatives.gradient * free)
        promise = (step * derivatives.gradient).sum(axis=1)
        rounding = 1e-12 * np.abs(values[rows])
        gain = _advance(likelihood, points, values, rows, step, promise <= 1e-7 + rounding)
        if np.any((gain <= 0) & (promise > 1e-4 + 10 * rounding)):
            break
        rows = rows[(gain > 0) & (promise > 1e-7 + rounding)]
        if not len(rows):
            return points, values, gradients
    raise ConvergenceError(UNSETTLED)


def _advance(
    likelihood: Likelihood, points: Floats, values: Floats, rows: np.ndarray, step: Floats, last: Booleans
) -> Floats:
    """Move `points` and `values` along each step, halved until it gains, and return the gains."""
    gain, trying = np.zeros(len(rows)), np.arange(len(rows))
    for halvings in range(_MOST_HALVINGS):
        tried = np.clip(points[rows[trying]] + step[trying] / 2**halvings, likelihood.low, likelihood.high)
        reached = likelihood(tried).sum(axis=1)
        better = reached > values[rows[trying]]
        moved = rows[trying[better]]
        gain[trying[better]] = reached[better] - values[moved]
        points[moved], values[moved] = tried[better], reached[better]
        trying = trying[~better & ~last[trying]]
        if not len(trying):
            break
    return gain
