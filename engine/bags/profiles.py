"""Profile likelihoods: how far each parameter can move, with the others refitted, before the fit is plainly worse.

Distance is measured by z = ±√(2 × the fall in log likelihood), which is close to a standard normal variable.
"""

from collections.abc import Callable

import numpy as np

from ..arrays import Floats, Integers
from ..errors import ConvergenceError
from ..results import Z_95
from .likelihood import MEANS
from .mle import Mle
from .newton import UNSETTLED, maximise

_MOST_STEPS = 100
_MOST_WORK_FOR_MEANS = 10_000
"""Surveys × bag sizes, beyond which the means' profiles take a short cut."""

_Profile = Callable[[Integers, Floats], tuple[Floats, Floats]]
"""For some of the searches, at these values: the fall in log likelihood, and the slope of the log likelihood."""


def profile_points(mle: Mle, parameters: Integers, z: Floats) -> tuple[Floats, Floats]:
    """Where each parameter's profile reaches its z, or else its bound, and the z that was reached."""
    points, held = np.tile(mle.point, (len(z), 1)), np.tile(mle.held, (len(z), 1))
    held[np.arange(len(z)), parameters] = True

    def profile(rows: Integers, values: Floats) -> tuple[Floats, Floats]:
        points[rows, parameters[rows]] = values
        points[rows], reached, gradients = maximise(mle.likelihood, points[rows], held[rows])
        return mle.value - reached, gradients[np.arange(len(rows)), parameters[rows]]

    return _search(profile, mle, parameters, z)


def mean_intervals(mle: Mle) -> Floats:
    """The low and high ends of each survey's ln m: 2 × survey."""
    count = len(mle.point) - MEANS
    parameters, z = np.tile(MEANS + np.arange(count), 2), np.repeat([-Z_95, Z_95], count)
    if count == 1 or count * len(mle.likelihood.steps) <= _MOST_WORK_FOR_MEANS:
        return profile_points(mle, parameters, z)[0].reshape(2, count)

    # Refitting every survey for every mean would take time in proportion to the square of their number. Instead V and
    # π stay put, and each profile is widened by the variance that they pass on to that mean.
    curvature = mle.curvature()
    widening = np.tile(curvature.variances[0, MEANS:] * curvature.means[0], 2)
    points, best = np.tile(mle.point, (2, 1)), mle.likelihood(mle.point[None])

    def profile(rows: Integers, values: Floats) -> tuple[Floats, Floats]:
        points[rows // count, parameters[rows]] = values
        fall, slope = best - mle.likelihood(points), mle.likelihood.derivatives(points).gradient[:, MEANS:]
        return (fall.ravel() / widening)[rows], (slope.ravel() / widening)[rows]

    return _search(profile, mle, parameters, z)[0].reshape(2, count)


def _search(profile: _Profile, mle: Mle, parameters: Integers, z: Floats) -> tuple[Floats, Floats]:
    """Newton's method on the distance from the peak, kept inside what is known to be too near and too far."""
    origin, side, wanted = mle.point[parameters], np.sign(z), np.abs(z)
    low, high = mle.likelihood.low[parameters], mle.likelihood.high[parameters]
    room = np.where(z < 0, origin - low, high - origin)
    error = np.sqrt(mle.curvature().variances[0, parameters])
    distance = np.minimum(np.minimum(np.where(error > 0, wanted * error, 0.05), 1.0), 0.9 * room)
    near, far, reached = np.zeros(len(z)), np.full(len(z), np.inf), np.zeros(len(z))
    tolerance = 1e-4 + 1e-11 * abs(mle.value)
    rows = np.flatnonzero(room > 0)
    for _ in range(_MOST_STEPS):
        if not len(rows):
            return np.where(distance >= room, np.where(z < 0, low, high), origin + side * distance), side * reached
        now = distance[rows]
        fall, slope = profile(rows, np.clip(origin[rows] + side[rows] * now, low[rows], high[rows]))
        reached[rows] = np.sqrt(2 * np.maximum(fall, 0))
        short = wanted[rows] - reached[rows]
        near[rows], far[rows] = np.where(short > 0, now, near[rows]), np.where(short > 0, far[rows], now)
        guess = now + short * reached[rows] / np.maximum(-side[rows] * slope, 1e-100)
        inside = (guess > near[rows]) & (guess < np.minimum(far[rows], 3 * now))
        guess = np.where(inside, guess, np.minimum((near[rows] + far[rows]) / 2, 3 * now))
        going = (np.abs(short) > tolerance) & (near[rows] < room[rows]) & (far[rows] - near[rows] > 1e-10 * now)
        rows = rows[going]
        distance[rows] = np.minimum(guess[going], room[rows])
    raise ConvergenceError(UNSETTLED)
