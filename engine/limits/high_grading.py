"""Which fish are released to meet the bag limit (Gilbert & Bradford 1999, Appendix 2, step 5).

A share exp(−max(l − μ, 0)²/θ) of each class goes back, with θ solved to give the required total.
"""

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats

_NEWTON_STEPS = 100
_TOLERANCE = 1e-12


def released_shares(lengths: Floats, smallest_size: float, caught: Floats, released: ArrayLike) -> Floats:
    """The share of each class (the last axis of `caught`) that is released, when `released` fish go in all.

    If the classes at or below μ hold more than that, the paper's equation has no root: they alone then
    supply it, in proportion.
    """
    total = np.asarray(released, dtype=float)
    distance = np.maximum(lengths - smallest_size, 0) ** 2
    always = distance == 0
    smallest = caught[..., always].sum(axis=-1)
    larger = np.broadcast_to(caught[..., ~always], (*total.shape, int(np.count_nonzero(~always))))
    rest = total - smallest
    solvable = (rest > 0) & larger.any(axis=-1)

    shares = np.zeros((*total.shape, len(lengths)))
    shares[..., always] = np.minimum(total / np.where(smallest > 0, smallest, np.inf), 1)[..., None]
    if solvable.any():
        steepness = _solve(larger[solvable], distance[~always], rest[solvable])
        shares[solvable] = np.exp(-steepness[:, None] * distance)
    return shares


def _solve(caught: Floats, distance: Floats, target: Floats) -> Floats:
    """1/θ for each row, by Newton's method on ln Σ c·exp(−d/θ).

    That is convex and falling in 1/θ, so steps from 0 rise to the root without overshooting. Distances are
    taken from each row's first class with fish, which keeps the sum from underflowing.
    """
    nearest = distance[np.argmax(caught > 0, axis=1)]
    beyond = np.maximum(distance - nearest[:, None], 0)
    log_target = np.log(target)
    steepness = np.zeros(len(target))
    terms = caught
    for _ in range(_NEWTON_STEPS):
        total = terms.sum(axis=1)
        gap = np.log(total) - steepness * nearest - log_target
        if gap.max() < _TOLERANCE:
            break
        steepness += np.maximum(gap, 0) * total / (terms @ distance)
        terms = caught * np.exp(-steepness[:, None] * beyond)
    return steepness
