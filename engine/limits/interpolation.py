"""Reading a costly, smooth function at many points from its values at a few."""

import numpy as np

from ..arrays import Floats, Integers

_MOST_EXACT = 24


def stencil(points: Floats, step: float) -> tuple[Floats, Integers, Floats]:
    """Nodes, and the positions and weights that combine values at them into values at `points`.

    Positions and weights are stacked along a new first axis. A few distinct points are their own nodes. More get cubic
    interpolation on multiples of `step`, never across 0, where the function may have a corner.
    """
    points = np.round(points, 11)
    nodes, position = np.unique(points, return_inverse=True)
    if len(nodes) <= _MOST_EXACT:
        return nodes, position.reshape(1, *points.shape), np.ones((1, *points.shape))
    first = np.floor(points / step) - 1
    first = np.where(points >= 0, np.maximum(first, 0), np.minimum(first, -3))
    u = points / step - first
    weights = [
        -(u - 1) * (u - 2) * (u - 3),
        3 * u * (u - 2) * (u - 3),
        -3 * u * (u - 1) * (u - 3),
        u * (u - 1) * (u - 2),
    ]
    nodes, position = np.unique(np.add.outer(np.arange(4), first), return_inverse=True)
    return nodes * step, position.reshape(4, *points.shape), np.array(weights) / 6
