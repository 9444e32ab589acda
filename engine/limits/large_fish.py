"""Ours: a limit on large fish, such as "one over 20 in".

A party meets j legal fish, each large with chance q. With a cap of c fish, n of them large, it keeps min(j, c, S + n),
where S are the small ones. If it keeps fish as they come, the large ones kept are the fewer of n and those among its
first min(j, c). If it keeps the largest, they are the fewest of n, c and all that it met.
"""

import numpy as np
from scipy import special

from ..arrays import Floats, Integers
from .interpolation import stencil

_LOGIT_STEP, _LARGEST_LOGIT = 0.25, 9.0


def binomial_rows(trials: Integers, chance: float, width: int) -> Floats:
    """P(X = 0) up to P(X = width − 1), a row for each number of trials."""
    counts = np.arange(width)
    if chance == 1:
        return (trials[:, None] == counts).astype(float)
    log_factorial = special.gammaln(np.arange(max(trials.max(initial=0) + 1, width)) + 1.0)
    failures = np.append(log_factorial, np.inf)[np.maximum(trials[:, None] - counts, -1)]
    by_row = log_factorial[trials] + trials * np.log1p(-chance)
    return np.exp(by_row[:, None] + (counts * special.logit(chance) - log_factorial[:width]) - failures)


def capped_means(chance: float, most_trials: int, most_cap: int) -> Floats:
    """E[min(X, cap)] for a binomial X, by trials and cap, each from 0."""
    trials = np.arange(most_trials + 1)
    at_least = 1 - np.cumsum(binomial_rows(trials, chance, most_cap), axis=1)
    return np.cumsum(np.insert(at_least, 0, 0.0, axis=1), axis=1)


def share_nodes(large_share: Floats) -> tuple[Floats, Integers, Floats]:
    """`stencil` for the share of legal fish that are large."""
    logits = np.clip(special.logit(np.clip(large_share, 0, 1)), -_LARGEST_LOGIT, _LARGEST_LOGIT)
    nodes, positions, weights = stencil(logits, _LOGIT_STEP)
    return special.expit(nodes), positions, weights


class LargeFish:
    """What the limit does to parties that meet up to `most_fish`, with finite caps of up to `most_cap`."""

    def __init__(self, large_share: float, most_fish: int, most_cap: float) -> None:
        self.share, self.width = large_share, int(min(most_cap, most_fish))
        self.large = capped_means(large_share, most_fish, self.width)
        self.small = capped_means(1 - large_share, most_fish, self.width)

    def losses(self, most_fish: int, caps: Floats, large_cap: float) -> Floats:
        """Five figures, by the legal fish met (from 0) and by cap. All but the first are divided by the large share.

        They are the fish over the cap; the further fish, and the further large fish, that the large limit releases; and
        the large fish that keeping the largest would add, without that limit and with it.
        """
        fish, q = np.arange(most_fish + 1)[:, None], self.share
        capped = np.minimum(fish, caps).astype(int)
        allowed = np.minimum(capped, min(large_cap, most_fish)).astype(int)

        def mean(table: Floats, chance: float, trials: np.ndarray, cap: np.ndarray) -> Floats:
            return np.where(cap >= trials, chance * trials, table[trials, np.minimum(cap, self.width)])

        most_large, as_they_come = mean(self.large, q, fish, allowed), mean(self.large, q, capped, allowed)
        kept = np.where(
            capped == fish, (1 - q) * fish + most_large, allowed + mean(self.small, 1 - q, fish, capped - allowed)
        )
        gains = mean(self.large, q, fish, capped) - q * capped, most_large - as_they_come
        return np.array([fish - capped, *np.maximum([capped - kept, q * capped - as_they_come, *gains], 0) / q])
