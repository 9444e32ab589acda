"""Observed beside fitted bags, and how well they agree."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from ..arrays import Floats
from ..bag_sizes import kept_shares
from .surveys import Bags

_LEAST_EXPECTED = 5.0


@dataclass(frozen=True)
class GoodnessOfFit:
    """Pearson's test, on neighbouring bag sizes pooled until each group expects at least 5 trips."""

    chi_square: float
    degrees_of_freedom: int
    p_value: float | None
    """None when there are too few groups for a test."""
    misfit_share: float
    """The share of trips that would have to change group for the fit to be exact."""


def compare(
    bags: Bags, means: Floats, shape: float, noncompliance: float, shared_parameters: int
) -> tuple[pd.DataFrame, pd.DataFrame, GoodnessOfFit]:
    """The tables of `BagFit.bags` and `BagFit.surveys`, and the goodness of the whole fit."""
    trips = bags.by_survey(bags.trips)
    cells = np.split(np.arange(len(bags.survey)), np.flatnonzero(np.diff(bags.survey)) + 1)
    counts, tests, limits = [], [], []
    for rows, mean in zip(cells, means, strict=True):
        own_limits, under = np.unique(bags.limit[rows], return_inverse=True)
        sizes = np.arange(bags.kept[rows].max() + 2)
        shares = np.maximum(kept_shares(sizes, own_limits, mean, shape, noncompliance), 0)
        observed = np.bincount(bags.kept[rows], bags.trips[rows], len(sizes)).astype(float)
        fitted = np.bincount(under, bags.trips[rows]).astype(float) @ shares
        counts.append(np.column_stack([sizes, observed, fitted]))
        tests.append(pearson(observed, fitted))
        limits.append(own_limits[0] if len(own_limits) == 1 else np.nan)

    widths = [len(part) for part in counts]
    kept, observed, fitted = np.concatenate(counts).T
    names, totals = np.array(bags.surveys, dtype=object), np.repeat(trips, widths)
    by_bag = pd.DataFrame(
        {
            "survey": np.repeat(names, widths),
            "kept": kept.astype(np.int64),
            "or_more": kept == np.repeat(widths, widths) - 1,
            "observed": observed,
            "fitted": fitted,
            "observed_share": observed / totals,
            "fitted_share": fitted / totals,
        }
    )
    chi_square, groups, misplaced = np.array(tests).T
    freedom = np.maximum(groups - 2, 0).astype(np.int64)
    by_survey = pd.DataFrame(
        {
            "survey": names,
            "bag_limit": limits,
            "trips": trips,
            "mean_kept": bags.by_survey(bags.trips * bags.kept) / trips,
            "at_limit_share": bags.by_survey(bags.trips * bags.at_limit) / trips,
            "over_limit_share": bags.by_survey(bags.trips * bags.over_limit) / trips,
            "misfit_share": misplaced / trips,
            "chi_square": chi_square,
        }
    )
    # V and π cost each survey a part of a degree of freedom, in proportion to its trips.
    own_freedom = freedom - shared_parameters * trips / trips.sum()
    by_survey["p_value"] = np.where(own_freedom > 0.5, special.chdtrc(np.maximum(own_freedom, 0.5), chi_square), np.nan)
    total, left = float(chi_square[freedom > 0].sum()), max(int(freedom.sum()) - shared_parameters, 0)
    p_value = float(special.chdtrc(left, total)) if left else None
    return by_bag, by_survey, GoodnessOfFit(total, left, p_value, float(misplaced.sum() / trips.sum()))


def pearson(observed: Floats, fitted: Floats) -> tuple[float, int, float]:
    """χ², the number of groups, and the trips that are in the wrong group."""
    starts, expected = [0], 0.0
    for size, trips in enumerate(fitted.tolist()):
        expected += trips
        if expected >= _LEAST_EXPECTED:
            starts.append(size + 1)
            expected = 0.0
    # What is left after the last full group joins it.
    starts = starts[:-1] or [0]
    pooled = np.add.reduceat(fitted, starts)
    gaps = np.add.reduceat(observed, starts) - pooled
    return float((gaps**2 / pooled).sum()), len(starts), float(np.abs(gaps).sum() / 2)
