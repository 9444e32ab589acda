"""The peak of the posterior: Newton's method on the coefficients, inside average-information steps on the spreads."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..errors import ConvergenceError
from .design import NOISE_PRIOR_MEAN, DesignMatrix
from .likelihood import Curve, ResponseVariable, likelihood
from .precision import CholeskyFactor, information, row_variances

TOLERANCE = 0.05
"""How far the coefficients and the spreads may be from the peak, in standard errors."""
MOST_STEPS = 100
SMALLEST_SPREAD, LARGEST_SPREAD = 1e-3, 8.0
_REMEDY = "Look for counts that are far out of line with the rest, or fit fewer ramps or years."

ProgressTick = Callable[[float], None]
"""Told the share of one stage that is done."""


@dataclass(frozen=True, eq=False)
class Mode:
    """The coefficients at their peak given the spreads, and the curvature there."""

    coefficients: Floats
    spreads: Floats
    """Of the design's estimated terms, and then of the noise."""
    curve: Curve
    factor: CholeskyFactor
    variances: Floats
    row_variances: Floats
    steps: int
    coefficient_distance: float
    """√(gᵀH⁻¹g): what is left to go, in standard errors."""
    spread_distance: float


def prior_means(design: DesignMatrix) -> Floats:
    return np.array([*(term.spread for term in design.estimated), NOISE_PRIOR_MEAN])


def find_mode(design: DesignMatrix, response: ResponseVariable, tick: ProgressTick) -> Mode:
    """Raises `ConvergenceError` unless both distances come within `TOLERANCE`."""
    spreads = prior_means(design) / 2
    target, weights = response.rough()
    weights = 1 / (1 / weights + spreads[-1] ** 2)
    start = CholeskyFactor.of(information(design, weights), design.prior_precision(spreads[:-1]))
    coefficients = start.solve(design.matrix.T @ (weights * (target - response.offset)))
    gain, last, far = np.ones(len(spreads)), np.zeros(len(spreads)), np.inf
    for steps in range(1, MOST_STEPS + 1):
        done = 1 - 0.85**steps
        # The coefficients need be no nearer their peak than the spreads are to theirs.
        within = TOLERANCE if far < 4 * TOLERANCE else 3.0
        coefficients, curve, factor, step, near = maximise(design, response, coefficients, spreads, within, tick, done)
        covariance = factor.covariance()
        tick(done)
        variances, rows = covariance.diagonal(), row_variances(design, covariance)
        residuals = curve.slope - curve.weight * (design.matrix @ step)
        change, far = _spread_step(
            design, coefficients + step, spreads, residuals, curve.weight, factor, variances, rows
        )
        if max(near, far) <= TOLERANCE:
            return Mode(coefficients, spreads, curve, factor, variances, rows, steps, near, far)
        # A spread that overshoots takes shorter steps.
        gain = np.where(change * last < -0.5 * last**2, gain / 2, np.minimum(1.3 * gain, 1))
        spreads = np.clip(spreads * np.exp(np.clip(gain * change, -1, 1)), SMALLEST_SPREAD, LARGEST_SPREAD)
        coefficients, last = coefficients + (step if near < 1 else 0), change
    raise ConvergenceError(f"The effort model did not settle in {MOST_STEPS} steps. {_REMEDY}")


def maximise(
    design: DesignMatrix,
    response: ResponseVariable,
    coefficients: Floats,
    spreads: Floats,
    within: float,
    tick: ProgressTick,
    done: float,
) -> tuple[Floats, Curve, CholeskyFactor, Floats, float]:
    """Newton's method, to within a distance of the peak. Also gives the next step, and that distance."""
    precision = design.prior_precision(spreads[:-1])

    def height(point: Floats) -> tuple[float, Curve]:
        tick(done)
        curve = likelihood(response, design.matrix @ point, spreads[-1])
        return curve.value - float(precision @ point**2) / 2, curve

    here, curve = height(coefficients)
    for _ in range(MOST_STEPS):
        tick(done)
        factor = CholeskyFactor.of(information(design, curve.weight), precision)
        gradient = design.matrix.T @ curve.slope - precision * coefficients
        step = factor.solve(gradient)
        distance = float(np.sqrt(abs(gradient @ step)))
        if distance <= within:
            return coefficients, curve, factor, step, distance
        step *= min(1, 4 / np.abs(design.matrix @ step).max())
        for _ in range(20):
            there, curve = height(coefficients + step)
            # The slack is for the quadrature's error, which can exceed the gain of a last small step.
            if there > here - 0.1:
                break
            step /= 2
        coefficients, here = coefficients + step, there
    raise ConvergenceError(f"The effort model's effects did not settle. {_REMEDY}")


def _spread_step(
    design: DesignMatrix,
    coefficients: Floats,
    spreads: Floats,
    residuals: Floats,
    weights: Floats,
    factor: CholeskyFactor,
    variances: Floats,
    rows: Floats,
) -> tuple[Floats, float]:
    """A step in the log spreads up their posterior, with the coefficients integrated out, and its length."""
    score, size = np.empty(len(spreads)), np.empty(len(spreads))
    pulls = np.zeros((design.size, len(spreads)))
    for position, (term, spread) in enumerate(zip(design.estimated, spreads, strict=False)):
        places = design.places[term.name].ravel()
        pulls[places, position] = coefficients[places] / spread**2
        size[position] = coefficients[places] @ pulls[places, position]
        score[position] = size[position] - (1 - variances[places] / spread**2).sum()
    noise = spreads[-1] ** 2 * residuals
    pulls[:, -1], size[-1] = -(design.matrix.T @ (weights * noise)), weights @ noise**2
    score[-1] = noise @ residuals - spreads[-1] ** 2 * weights @ (1 - weights * rows)

    against_prior = spreads / prior_means(design)
    score += 1 - against_prior
    curvature = np.diag(2 * size + against_prior + 1) - 2 * pulls.T @ factor.solve(pulls)
    free = np.where(score < 0, spreads > SMALLEST_SPREAD, spreads < LARGEST_SPREAD)
    change = np.zeros(len(spreads))
    change[free] = np.linalg.solve(curvature[np.ix_(free, free)], score[free])
    return change, float(np.sqrt(abs(score @ change)))
