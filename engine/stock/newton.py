"""Damped Newton minimisation within bounds, from several starts at once.

The model costs little more for a hundred parameter vectors than for one. So each step takes its Hessian from one
batch of exact gradients, and tries a whole range of dampings in another.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Booleans, Floats

Objective = Callable[[Floats], tuple[Floats, Floats]]

MOST_STEPS = 60
SETTLED = 1e-4
"""A minimum has gᵀH⁻¹g below this, which puts it within a hundredth of a standard error of the true one."""
_POLISHED = 1e-9
_DAMPINGS = np.array([0, 1e-3, 0.03, 0.3, 2, 10, 50, 300, 3e3, 1e5])
"""Each is multiplied by the length of the gradient, and so keeps a step shorter than its reciprocal."""
_LONGEST_STEP = 1.5
_NUDGE = 1e-7
_FAR_BEHIND = 20
LEAST_CURVATURE = 1e-4
CURVED_DOWN = -0.01


@dataclass(frozen=True, eq=False)
class Minima:
    """One row a start."""

    vectors: Floats
    values: Floats
    distances: Floats
    """gᵀH⁻¹g, over the parameters that are not pressed against a bound."""
    curved_up: Booleans
    gave_up: Booleans

    @property
    def converged(self) -> Booleans:
        return (self.distances < SETTLED) & self.curved_up & np.isfinite(self.values)


def hessians(objective: Objective, vectors: Floats, gradients: Floats | None = None) -> Floats:
    """By differences of the gradient: forward ones from `gradients`, or else central ones."""
    count, size = vectors.shape

    def nudged(nudge: float) -> Floats:
        return objective((vectors[:, None] + nudge * np.eye(size)).reshape(-1, size))[1].reshape(count, size, size)

    change = (nudged(_NUDGE) - nudged(-_NUDGE)) / 2 if gradients is None else nudged(_NUDGE) - gradients[:, None]
    return (change + change.transpose(0, 2, 1)) / (2 * _NUDGE)


def is_hopeless(behind: Floats, gain: Floats, step: int) -> Booleans:
    """Whether a search would still be far behind the best if it gained as much in each step that it has left."""
    return behind > _FAR_BEHIND + (MOST_STEPS - step) * gain


def minimise(
    objective: Objective,
    starts: Floats,
    low: Floats,
    high: Floats,
    *,
    race: float | None = None,
    steps: int = MOST_STEPS,
) -> Minima:
    """The bounds may differ from start to start. Equal bounds hold a parameter still.

    In a race only the lowest minimum matters, so a start gives up when it is far behind and hardly gaining.
    `race` is the lowest value known so far, which may be infinite.
    """
    low, high = np.broadcast_to(low, starts.shape), np.broadcast_to(high, starts.shape)
    vectors = np.clip(starts, low, high)
    values, gradients = objective(vectors)
    distances, curved_up = np.full(len(starts), np.inf), np.zeros(len(starts), dtype=bool)
    moving = np.flatnonzero(np.isfinite(values))
    steps, gave_up = min(steps, MOST_STEPS), np.zeros(len(starts), dtype=bool)
    for step in range(steps + 1):
        if not len(moving):
            break
        here, slope = vectors[moving], gradients[moving]
        free = ~(((here <= low[moving]) & (slope >= 0)) | ((here >= high[moving]) & (slope <= 0)))
        hessian = hessians(objective, here, slope) * free[:, None] * free[..., None]
        signed, axes = np.linalg.eigh(hessian + ~free[:, None] * np.eye(starts.shape[1]))
        curvatures = np.maximum(np.abs(signed), LEAST_CURVATURE)
        distances[moving] = (np.einsum("sp,spk->sk", slope * free, axes) ** 2 / curvatures).sum(axis=1)
        curved_up[moving] = signed[:, 0] > CURVED_DOWN - 1e-9 * signed[:, -1]
        if step == steps or (distances[moving] < _POLISHED).all():
            break
        bounds = (low[moving, None], high[moving, None])
        trial, value, gradient = _best_step(objective, here, slope, axes * free[..., None], curvatures, bounds)
        better = (value < values[moving]) & (distances[moving] >= _POLISHED)
        moving, gains = moving[better], (values[moving] - value)[better]
        vectors[moving], values[moving], gradients[moving] = trial[better], value[better], gradient[better]
        if race is not None:
            gave_up[moving] = is_hopeless(values[moving] - min(values.min(), race), gains, step)
            moving = moving[~gave_up[moving]]
    return Minima(vectors, values, distances, curved_up, gave_up)


def _best_step(
    objective: Objective, here: Floats, slope: Floats, axes: Floats, curvatures: Floats, bounds: tuple[Floats, Floats]
) -> tuple[Floats, Floats, Floats]:
    """Try each damping, and a second step from each with the same Hessian, which follows a valley round its bend."""
    damped = curvatures[:, None] + np.linalg.norm(slope[:, None] @ axes, axis=-1, keepdims=True) * _DAMPINGS[:, None]
    vectors, gradients, tried = here[:, None], slope[:, None], []
    for _ in range(2):
        steps = -(gradients @ axes / damped) @ axes.transpose(0, 2, 1)
        steps *= _LONGEST_STEP / np.maximum(np.abs(steps).max(axis=-1, keepdims=True), _LONGEST_STEP)
        vectors = np.clip(vectors + steps, *bounds)
        values, flat_gradients = objective(vectors.reshape(-1, here.shape[1]))
        gradients = flat_gradients.reshape(vectors.shape)
        tried.append((vectors, values.reshape(len(here), -1), gradients))
    vectors, values, gradients = (np.concatenate(part, axis=1) for part in zip(*tried, strict=True))
    best = (np.arange(len(here)), values.argmin(axis=1))
    return vectors[best], values[best], gradients[best]
