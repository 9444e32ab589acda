"""The bag limit and high-grading for many draws at once. Draws run along the last axis of each result."""

import numpy as np

from ..arrays import Floats
from ..bag_sizes import fish_over
from ..limits.fishery import Classes
from ..limits.high_grading import released_shares

_MOST_STEPS = 100
_TABLE_SIZE = 600
_NODES = 48


def kept_per_trip(limits: Floats, mean: Floats, shape: Floats, noncompliance: Floats) -> Floats:
    """π·m + (1 − π)·E[min(X, limit)], a row for each limit.

    E[min(X, ψ)] is the sum of P(X > x) for x below ψ, and each P(X = x) follows from the one before.
    """
    low = limits <= _MOST_STEPS
    spread = np.maximum(shape - 1, 1e-100)
    log_empty = -mean * np.log1p(spread) / spread
    chance, over = np.exp(log_empty), -np.expm1(log_empty)
    running = np.zeros((int(limits[low].max(initial=0)) + 1, len(mean)))
    for bag in range(len(running) - 1):
        np.add(running[bag], over, out=running[bag + 1])
        chance *= (mean + bag * spread) / ((bag + 1) * shape)
        over -= chance
    obeying = running[np.where(low, limits, 0).astype(int)]
    for row in np.flatnonzero(~low):
        obeying[row] = mean - fish_over(limits[row], mean, shape) if np.isfinite(limits[row]) else mean
    return noncompliance * mean + (1 - noncompliance) * np.clip(obeying, 0, mean)


class HighGrading:
    """The weight that is kept when a given share of the fish is, read from a table instead of solved for θ."""

    def __init__(self, classes: Classes, smallest_size: float) -> None:
        self.classes, self.smallest_size = classes, smallest_size
        distance = np.maximum(classes.lengths - smallest_size, 0) ** 2
        apart = distance[distance > 0] if distance.any() else np.ones(1)
        steepness = np.geomspace(1e-4 / apart[-1], 40 / max(apart[0], 1e-8 * apart[-1]), _TABLE_SIZE)
        # From none kept, through rising 1/θ, to all kept but those at or below μ, and then all.
        rows = [0 * distance, -np.expm1(-steepness[:, None] * distance), distance > 0, np.ones_like(distance)]
        self.kept_shares = np.vstack(rows)

    def kept_weight(self, caught: Floats, kept_share: Floats) -> Floats:
        """`caught` has a row for each draw, or is the same in all. `kept_share` is rule by draw."""
        weights, caught = self.classes.weights_kg, np.atleast_2d(caught)
        table = self.kept_shares[self._nodes(caught[0] if caught[0].any() else caught.sum(axis=0))]
        numbers, kilos = caught @ table.T, caught @ (table * weights).T
        shares = numbers / np.maximum(numbers[:, -1:], 1e-300)

        # Each draw's row is moved clear of the one before, so that one interpolation serves them all.
        shift = 2.0 * np.arange(len(caught))
        found = np.interp((kept_share + shift).T, (shares + shift[:, None]).ravel(), kilos.ravel()).T
        found = np.where(kept_share > 0, found, 0.0)

        # The first draw is solved exactly, and its error, which nearby draws share, is taken out of all.
        swapped = (1 - kept_share[:, 0]) * numbers[0, -1]
        exact = (1 - released_shares(self.classes.lengths, self.smallest_size, caught[0], swapped)) @ (
            caught[0] * weights
        )
        usable = (found[:, 0] > 0) & (kept_share[:, 0] > 1e-6)
        return found * np.divide(exact, found[:, 0], out=np.ones_like(exact), where=usable)[:, None]

    def _nodes(self, caught: Floats) -> np.ndarray:
        """The rows of the table that step through the share kept, most finely near none and near all."""
        kept, last = self.kept_shares[:-1] @ caught, len(self.kept_shares) - 1
        wanted = kept[-1] * np.sin(np.linspace(0, np.pi / 2, _NODES)[1:-1]) ** 2
        return np.unique([0, 1, *np.searchsorted(kept, wanted), last - 1, last])
