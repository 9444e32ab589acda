"""Which fish are released to meet the bag limit (Gilbert & Bradford 1999, Appendix 2, step 5).

A share exp(−max(l − μ, 0)²/θ) of each class goes back, with θ solved to give the required total.
"""

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, divide

_NEWTON_STEPS = 100
_TOLERANCE = 1e-12
_TABLE_SIZE, _NODES = 600, 48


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
        inverse_theta = _solve(larger[solvable], distance[~always], rest[solvable])
        shares[solvable] = np.exp(-inverse_theta[:, None] * distance)
    return shares


def kept_by_table(
    lengths: Floats, smallest_size: float, caught: Floats, kept_share: Floats, measures: Floats
) -> Floats:
    """The sums of `measures` over the fish kept, read from a table of θ, which is far quicker for many draws.

    `caught` has a row for each draw, or is the same in all. The last axis of `kept_share` is that of the draws.
    """
    caught, shares = np.atleast_2d(caught), kept_share.reshape(-1, kept_share.shape[-1])
    table = _kept_at_nodes(lengths, smallest_size, caught[0] if caught[0].any() else caught.sum(axis=0))
    numbers = caught @ table.T
    sums = np.tensordot(caught, table[:, :, None] * measures, (1, 1)).reshape(-1, measures.shape[1])

    # Each draw's row is moved clear of the one before, so that one search serves them all.
    shift = 2.0 * np.arange(len(caught))
    places = np.interp(
        (shares + shift).T, (divide(numbers, numbers[:, -1:]) + shift[:, None]).ravel(), range(len(sums))
    )
    below = np.minimum(places.astype(int), len(sums) - 2)
    found = sums[below] + (places - below)[..., None] * np.diff(sums, axis=0)[below]
    found = found.swapaxes(0, 1) * (shares > 0)[..., None]

    # The first draw is solved exactly, and its error, which nearby draws share, is taken out of all.
    first = caught[0] * (1 - released_shares(lengths, smallest_size, caught[0], (1 - shares[:, 0]) * caught[0].sum()))
    correction = np.where(shares[:, :1] > 1e-6, divide(first @ measures, found[:, 0], 1.0), 1.0)
    return (found * np.clip(correction, 0.5, 2)[:, None]).reshape(*kept_share.shape, -1)


def _kept_at_nodes(lengths: Floats, smallest_size: float, caught: Floats) -> Floats:
    """The share kept of each class, in rows that step through the share of all, most finely near none and near all."""
    distance = np.maximum(lengths - smallest_size, 0) ** 2
    apart = distance[distance > 0] if distance.any() else np.ones(1)
    inverse_theta = np.geomspace(1e-4 / apart[-1], 40 / max(apart[0], 1e-8 * apart[-1]), _TABLE_SIZE)
    # From none kept, through rising 1/θ, to all kept but those at or below μ, and then all.
    table = np.vstack([0 * distance, -np.expm1(-inverse_theta[:, None] * distance), distance > 0, 1 + 0 * distance])
    kept, last = table[:-1] @ caught, len(table) - 1
    wanted = kept[-1] * np.sin(np.linspace(0, np.pi / 2, _NODES)[1:-1]) ** 2
    return table[np.unique([0, 1, *np.searchsorted(kept, wanted), last - 1, last])]


def graded_away(lengths: Floats, smallest_size: float, kept: Floats, released_share: Floats, grading: Floats) -> Floats:
    """The curve run backwards: the fish at length that were released, given those kept and the share of all released.

    A share `grading` of them follow the curve. Every length with fish must be above μ. The log of their sum is convex
    and falling in 1/θ, so Newton's method rises to the root from a start that puts every fish at the mean distance.
    """
    present = kept.reshape(-1, len(lengths)).any(axis=0)
    share, grading = np.broadcast_arrays(np.asarray(released_share)[..., None], np.asarray(grading)[..., None])
    left = 1 - (1 - grading) * share
    graded = np.zeros(np.broadcast_shapes(kept.shape, share.shape))
    if (some := grading * share > _TOLERANCE).any():
        fish, distance = kept[..., present], (lengths[present] - smallest_size) ** 2
        harvest = fish.sum(axis=-1, keepdims=True)
        target = harvest * np.where(some, grading * share / (1 - share), 1.0)
        offset = np.log(np.where(some, left, 1.0) / np.where(some, grading, 1.0))
        inverse_theta = -np.log(np.where(some, share, 0.5)) * harvest / (fish @ distance)[..., None]
        for _ in range(2 * _NEWTON_STEPS):
            odds = 1 / np.expm1(np.minimum(inverse_theta * distance + offset, 600))
            total = (fish * odds).sum(axis=-1, keepdims=True)
            gap = np.log(total / target)
            if gap.max() < _TOLERANCE / 10:
                break
            inverse_theta += np.maximum(gap, 0) * total / ((fish * odds * (1 + odds)) @ distance)[..., None]
        graded[..., present] = fish * odds * some
    return (kept + graded) / left - kept


def _solve(caught: Floats, distance: Floats, target: Floats) -> Floats:
    """1/θ for each row, by Newton's method on ln Σ c·exp(−d/θ).

    That is convex and falling in 1/θ, so steps from 0 rise to the root without overshooting. Distances are
    taken from each row's first class with fish, which keeps the sum from underflowing.
    """
    nearest = distance[np.argmax(caught > 0, axis=1)]
    beyond = np.maximum(distance - nearest[:, None], 0)
    log_target = np.log(target)
    inverse_theta = np.zeros(len(target))
    terms = caught
    for _ in range(_NEWTON_STEPS):
        total = terms.sum(axis=1)
        gap = np.log(total) - inverse_theta * nearest - log_target
        if gap.max() < _TOLERANCE:
            break
        inverse_theta += np.maximum(gap, 0) * total / (terms @ distance)
        terms = caught * np.exp(-inverse_theta[:, None] * beyond)
    return inverse_theta
