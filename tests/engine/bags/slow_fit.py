"""Appendix 1's likelihood as printed, maximised by a general optimiser. It shares no code with the engine."""

import numpy as np
import pandas as pd
from scipy import optimize, stats


def simulate(seed, shape, noncompliance, surveys):
    """A bags table from (limit, mean, trips) for each survey."""
    random, parts = np.random.default_rng(seed), []
    for name, (limit, mean, trips) in enumerate(surveys):
        caught = random.poisson(random.gamma(mean / (shape - 1), shape - 1, trips))
        kept = np.where(random.random(trips) < noncompliance, caught, np.minimum(caught, limit))
        sizes, counts = np.unique(kept, return_counts=True)
        parts.append(pd.DataFrame({"survey": name, "bag_limit": limit, "kept": sizes, "trips": counts}))
    return pd.concat(parts, ignore_index=True)


def chances(kept, limit, mean, shape, noncompliance):
    k, p = mean / (shape - 1), 1 / shape
    caught = stats.nbinom.pmf(kept, k, p)
    full = caught + (1 - noncompliance) * stats.nbinom.sf(limit, k, p)
    return np.select([kept < limit, kept == limit], [caught, full], noncompliance * caught)


def log_likelihood(table, values):
    """`values` is V, π and then the means."""
    kept, limit, survey, trips = (table[name].to_numpy() for name in ("kept", "bag_limit", "survey", "trips"))
    return trips @ np.log(np.maximum(chances(kept, limit, np.asarray(values)[2:][survey], *values[:2]), 1e-300))


def best(table, held=None):
    """The best values and their log likelihood, with some held by position."""
    start = np.array([3.0, 0.4, *[2.0] * table["survey"].nunique()])
    bounds = [(1 + 1e-6, 1000), (1e-9, 1), *[(1e-6, 1000)] * (len(start) - 2)]
    for position, value in (held or {}).items():
        start[position], bounds[position] = value, (value, value)
    options = {"bounds": bounds, "jac": "3-point", "options": {"ftol": 1e-14}}
    # It can stall beside a bound, so it starts again from where it stopped.
    for _ in range(3):
        start = optimize.minimize(lambda values: -log_likelihood(table, values), start, **options).x
    return start, log_likelihood(table, start)
