"""The negative binomial distribution of bags, with mean m and variance V·m.

Gilbert & Bradford (1999), Appendix 1. At V = 1 it is the Poisson. Every argument broadcasts.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from .arrays import Floats

MOST_FISH = 2**15
"""The largest bag that can be followed fish by fish."""

_BAGS_TRIED = np.ceil(np.geomspace(8, MOST_FISH, 49))
_POISSON_BELOW = 1 + 1e-9
_TINY = 1e-300


def log_probability(bag: ArrayLike, mean: ArrayLike, shape: ArrayLike) -> Floats:
    """ln P(X = bag)."""
    x, m, v = (np.asarray(value, dtype=float) for value in (bag, mean, shape))
    spread = np.maximum(v, _POISSON_BELOW) - 1
    k = np.maximum(m / spread, _TINY)
    ways = np.where(x > 0, -special.betaln(k, np.maximum(x, 1)) - np.log(np.maximum(x, 1)), 0.0)
    uneven = ways + x * np.log(spread) - (k + x) * np.log1p(spread)
    return np.where(v < _POISSON_BELOW, special.xlogy(x, m) - m - special.gammaln(x + 1), uneven)


def _tail(bag: Floats, mean: Floats, shape: Floats, extra: int) -> Floats:
    """P(X > bag), with `extra` added to the distribution's K = m/(V − 1)."""
    spread = np.maximum(shape, _POISSON_BELOW) - 1
    count = np.maximum(bag, 0) + 1
    tail = special.betainc(count, np.maximum(mean / spread + extra, _TINY), spread / (1 + spread))
    if np.any(shape < _POISSON_BELOW):
        tail = np.where(shape < _POISSON_BELOW, special.gammainc(count, mean), tail)
    return np.where(bag < 0, 1.0, tail)


def share_over(limit: ArrayLike, mean: ArrayLike, shape: ArrayLike) -> Floats:
    """P(X > limit). No limit is infinity."""
    psi, m, v = (np.asarray(value, dtype=float) for value in (limit, mean, shape))
    limited = np.isfinite(psi)
    return np.where(limited, _tail(np.where(limited, psi, 0.0), m, v, 0), 0.0)


def fish_over(limit: ArrayLike, mean: ArrayLike, shape: ArrayLike) -> Floats:
    """E[(X − limit)₊], the fish over the limit on a mean trip.

    Appendix 2 prints Σ(x·bₓ − ψ), a misprint for Σ(x − ψ)·bₓ. This is that sum's closed form.
    """
    psi, m, v = (np.asarray(value, dtype=float) for value in (limit, mean, shape))
    limited = np.isfinite(psi)
    psi = np.where(limited, psi, 0.0)
    return np.where(limited, np.maximum(m * _tail(psi - 1, m, v, 1) - psi * _tail(psi, m, v, 0), 0.0), 0.0)


def probabilities(mean: ArrayLike, shape: ArrayLike, count: int) -> Floats:
    """P(X = 0) up to P(X = count − 1) along a new last axis, each from the one before."""
    m, v = (value[..., None] for value in np.broadcast_arrays(mean, shape))
    spread, bags = np.maximum(v - 1, 1e-100), np.arange(count - 1)
    steps = np.log(np.maximum(m + bags * spread, _TINY) / ((bags + 1) * v))
    return np.exp(np.cumsum(np.concatenate([-m * np.log1p(spread) / spread, steps], axis=-1), axis=-1))


def largest_bag(mean: ArrayLike, shape: ArrayLike, share: float) -> Floats:
    """A bag that under this share of trips pass, at most a fifth above the least such. Infinity if over `MOST_FISH`."""
    passing = share_over(_BAGS_TRIED, np.asarray(mean)[..., None], np.asarray(shape)[..., None])
    return np.append(_BAGS_TRIED, np.inf)[np.count_nonzero(passing >= share, axis=-1)]


def kept_shares(starts: ArrayLike, limit: ArrayLike, mean: ArrayLike, shape: float, noncompliance: float) -> Floats:
    """The share of trips that keep each number of fish under a limit (Appendix 1's b′).

    The last axis runs over bins that begin at `starts`, and the last bin has no end.
    """
    first = np.asarray(starts, dtype=float)
    caught = share_over(first - 1, np.asarray(mean)[..., None], shape)
    at_least = np.where(first > np.asarray(limit)[..., None], noncompliance * caught, caught)
    return -np.diff(at_least, append=0.0)
