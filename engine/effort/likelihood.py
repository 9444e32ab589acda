"""The likelihood of each count, with its own normal noise integrated out by adaptive Gauss–Hermite quadrature."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from ..arrays import Floats

NODES = 11
_ROWS_AT_ONCE = 4096
_LARGEST_LOG = 40.0


@dataclass(frozen=True, eq=False)
class ResponseVariable:
    """Poisson counts with a log link or, given `trials`, binomial counts with a logit link. Fractions are allowed."""

    counts: Floats
    offset: Floats
    trials: Floats | None = None

    def part(self, rows: slice) -> "ResponseVariable":
        return ResponseVariable(
            self.counts[rows], self.offset[rows], None if self.trials is None else self.trials[rows]
        )

    def moments(self, linear: Floats) -> tuple[Floats, Floats]:
        """The mean and variance, given the noise."""
        if self.trials is None:
            mean = np.exp(np.minimum(linear, _LARGEST_LOG))
            return mean, mean
        share = expit(linear)
        return self.trials * share, self.trials * share * (1 - share)

    def log_density(self, linear: Floats) -> Floats:
        """Given the noise, and up to a constant."""
        raised = np.exp(np.minimum(linear, 10 * _LARGEST_LOG))
        return self.counts * linear - (raised if self.trials is None else self.trials * np.log1p(raised))

    def rough(self) -> tuple[Floats, Floats]:
        """Each count on the scale of the link, and its precision there."""
        hits = self.counts + 0.5
        if self.trials is None:
            return np.log(hits), hits
        misses = self.trials - self.counts + 0.5
        return np.log(hits / misses), hits * misses / (hits + misses)


@dataclass(frozen=True, eq=False)
class Curve:
    """The log-likelihood, and its derivatives in each count's linear predictor."""

    value: float
    slope: Floats
    weight: Floats
    """Minus the second derivative."""
    third: Floats


def likelihood(response: ResponseVariable, linear: Floats, noise: float, nodes: int = NODES) -> Curve:
    """At a linear predictor without its offset, and a standard deviation of the noise."""
    points, weights = np.polynomial.hermite_e.hermegauss(nodes)
    log_weights = np.log(weights / weights.sum()) + points**2 / 2
    found = np.empty((4, len(linear)))
    for start in range(0, len(linear), _ROWS_AT_ONCE):
        rows = slice(start, start + _ROWS_AT_ONCE)
        part = response.part(rows)
        found[:, rows] = _integrate(part, linear[rows] + part.offset, noise**2, points, log_weights)
    return Curve(float(found[0].sum()), *found[1:])


def _integrate(
    response: ResponseVariable, linear: Floats, variance: float, points: Floats, log_weights: Floats
) -> tuple[Floats, ...]:
    peak, width = _likeliest_noise(response, linear, variance)
    noise = peak + width * points[:, None]
    logs = response.log_density(linear + noise) - noise**2 / (2 * variance) + log_weights[:, None]
    highest = logs.max(axis=0)
    mass = np.exp(logs - highest)
    total, first, second, third = points ** np.arange(4)[:, None] @ mass
    first, second, third = first / total, second / total, third / total
    # The derivatives are the cumulants of the noise given the count, over powers of its variance.
    return (
        highest + np.log(total * width / np.sqrt(variance)),
        (peak + width * first) / variance,
        np.maximum((1 - width**2 * (second - first**2) / variance) / variance, 1e-10),
        (third - 3 * first * second + 2 * first**3) * (width / variance) ** 3,
    )


def _likeliest_noise(response: ResponseVariable, linear: Floats, variance: float) -> tuple[Floats, Floats]:
    """The mode of each count's noise, and the standard deviation of a normal curve that fits there."""
    target, precision = response.rough()
    noise = (target - linear) * precision / (precision + 1 / variance)
    for _ in range(60):
        mean, spread = response.moments(linear + noise)
        step = (response.counts - mean - noise / variance) / (spread + 1 / variance)
        noise += np.clip(step, -1, 1)
        if np.abs(step).max() < 1e-4:
            break
    return noise, (spread + 1 / variance) ** -0.5
