"""Multiple shooting: the same likelihood, searched with each year's exploitation rate among the unknowns.

Fixed catches make a depleted stock unstable. At a rate of 80% an error in the biomass grows fivefold in a year, so
after ten such years no difference of gradients means anything. With the rates given, errors die away. So the search
moves parameters and rates together, by Newton's method along the surface on which the rates take exactly the
recorded catches. Nocedal & Wright (2006), Numerical Optimization, §18.3, call this a reduced-Hessian method.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Booleans, Floats
from . import newton
from .history import batches, run_history
from .likelihood import lagrangian
from .parameters import StockModel, values_of

_DAMPINGS = np.array([0, 0.03, 0.1, 0.3, 0.6, 1, 2, 4, 10, 30, 100, 1e3])
_LONGEST_STEP = 2.0
_NUDGE = 1e-6
_CLOSED = 1e-6
"""The rates take the catches if each is within this share of what it should be."""
_GAP_PENALTY = 100.0
_POLISHED = 1e-7


@dataclass(frozen=True, eq=False)
class Optimum:
    """Where one search ended."""

    vector: Floats
    value: float
    distance: float
    """gᵀH⁻¹g."""
    converged: bool
    logits: Floats | None = None
    """Each year's total exploitation rate, on the scale of `dynamics.rate_of_logit`, if they were searched too."""
    axes: Floats | None = None
    """With `logits`: parameters × directions, whose product with its transpose is the covariance."""


@dataclass(frozen=True, eq=False)
class _Surface:
    """A point is the parameters, and then a logit for each year. That of a year with no catch does nothing."""

    model: StockModel
    low: Floats
    high: Floats

    @property
    def fished(self) -> Booleans:
        return self.model.stock.catch_t.sum(axis=1) > 0

    def gaps(self, points: Floats) -> Floats:
        size, found = len(self.model.parameters), []
        for batch in batches(self.model, points):
            found.append(run_history(self.model, values_of(self.model, batch[:, :size]), batch[:, size:].T).gaps.T)
        return np.concatenate(found)[:, self.fished]

    def jacobian(self, point: Floats) -> tuple[Floats, Floats]:
        gaps = self.gaps(np.vstack([point, point + 0.1 * _NUDGE * np.eye(len(point))]))
        return gaps[0], (gaps[1:] - gaps[0]).T / (0.1 * _NUDGE)

    def lagrangian(self, points: Floats, multipliers: Floats) -> tuple[Floats, Floats]:
        by_year = np.zeros(len(self.fished))
        by_year[self.fished] = multipliers
        return lagrangian(self.model, points, by_year)

    def reach(self, point: Floats) -> Floats:
        """A point near the surface, by the shortest steps towards it."""
        for _ in range(15):
            gaps, jacobian = self.jacobian(point)
            if np.abs(gaps).max() < 0.01:
                break
            step = -np.linalg.lstsq(jacobian * (self.low < self.high), gaps)[0]
            point = np.clip(point + step / max(1, np.abs(step).max()), self.low, self.high)
        return point


def _tangents(jacobian: Floats, free: Booleans) -> tuple[Floats, Floats]:
    """The directions along the surface, and the shortest step that closes each gap by 1."""
    count, (basis, triangle) = len(jacobian), np.linalg.qr(jacobian[:, free].T, mode="complete")
    axes = np.zeros((len(free), free.sum()))
    axes[free] = basis
    return axes[:, count:], axes[:, :count] @ np.linalg.inv(triangle[:count].T)


def minimise(
    model: StockModel,
    vector: Floats,
    logits: Floats,
    low: Floats,
    high: Floats,
    tick: Callable[[], None],
    beaten_by: float,
) -> Optimum:
    """Search from rates that need not take the catches. Give up if far behind `beaten_by` and hardly gaining."""
    room = np.where(model.stock.catch_t.any(axis=1), np.inf, 0.0)
    surface = _Surface(model, np.append(low, logits - room), np.append(high, logits + room))
    try:
        with np.errstate(all="ignore"):
            start = surface.reach(np.append(np.clip(vector, low, high), logits))
            return _descend(surface, start, tick, beaten_by)
    except np.linalg.LinAlgError:
        return Optimum(vector, np.inf, np.inf, converged=False)


def _descend(surface: _Surface, point: Floats, tick: Callable[[], None], beaten_by: float) -> Optimum:
    size, no_pull = len(surface.model.parameters), np.zeros(surface.fished.sum())
    gradient = surface.lagrangian(point[None], no_pull)[1][0]
    for step in range(newton.MOST_STEPS + 1):
        tick()
        gaps, jacobian = surface.jacobian(point)
        free = (surface.low < point) & (point < surface.high)
        along, across = _tangents(jacobian, free)
        pull = gradient - gradient @ across @ jacobian
        leaving = ~free & (surface.low < surface.high) & ((point <= surface.low) == (pull < 0))
        if leaving.any():
            along, across = _tangents(jacobian, free | leaving)
        multipliers = -gradient @ across
        values, gradients = surface.lagrangian(np.vstack([point, point + _NUDGE * along.T]), multipliers)
        hessian = (gradients[1:] - gradients[0]) @ along / _NUDGE
        signed, axes = np.linalg.eigh((hessian + hessian.T) / 2)
        axes, curvatures = along @ axes, np.maximum(np.abs(signed), newton.LEAST_CURVATURE)
        slope = gradients[0] @ axes
        value, distance = float(values[0] + multipliers @ gaps), float((slope**2 / curvatures).sum())
        closed = np.abs(gaps).max() < _CLOSED
        converged = closed and distance < newton.SETTLED and signed.min(initial=0) > newton.CURVED_DOWN
        found = Optimum(
            point[:size], value if np.abs(gaps).max() < 1e-3 else np.inf, distance, bool(converged), point[size:],
            axes[:size] / np.sqrt(curvatures),
        )  # fmt: skip
        if step == newton.MOST_STEPS or (closed and distance < _POLISHED):
            break

        steps = -(slope / (curvatures + np.linalg.norm(slope) * _DAMPINGS[:, None])) @ axes.T
        steps /= np.maximum(np.abs(steps).max(axis=1, keepdims=True) / _LONGEST_STEP, 1)
        trials, left = point + steps, gaps[None]
        for _ in range(4):
            trials = np.clip(trials - left @ across.T, surface.low, surface.high)
            left = surface.gaps(trials)
            if np.abs(left).max() < _CLOSED:
                break
        values, gradients = surface.lagrangian(trials, no_pull)
        weight = _GAP_PENALTY * max(1, np.abs(multipliers).max())
        merits = np.nan_to_num(values + left @ multipliers + weight * (left**2).sum(axis=1), nan=np.inf)
        best, gain = merits.argmin(), value + weight * gaps @ gaps - merits.min()
        if not gain > (0 if closed else -1e-9) or newton.is_hopeless(merits[best] - beaten_by, gain, step):
            break
        point, gradient = trials[best], gradients[best]
    return found
