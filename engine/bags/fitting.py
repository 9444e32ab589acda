"""The fit of bag sizes: in full, as point estimates alone, or as draws."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..results import DEFAULT_SEED, Z_95, Uncertain, check_draws
from .goodness_of_fit import Goodness, compare
from .likelihood import MEANS, NONCOMPLIANCE, SHAPE, SMALLEST_MEAN
from .mle import Peak, find_peak, shows_noncompliance
from .profiles import mean_intervals, profile_points
from .surveys import Bags
from .warnings import boundary_warnings, fit_warnings

MOST_DRAWS = 1_000_000
_NODES = np.array([-3.3, -Z_95, -0.7, 0.7, Z_95, 3.3])


@dataclass(frozen=True, eq=False)
class BagFit:
    """The fit, with 90% profile likelihood intervals."""

    bag_shape: Uncertain
    bag_noncompliance: Uncertain | None
    """None if no bag reached a limit."""
    means: Mapping[str, Uncertain]
    """By survey, the fish of legal size caught per trip, before the bag limit."""
    log_likelihood: float
    trips: float
    over_limit_share: float
    """Of all trips, those seen with more than the limit."""
    goodness: Goodness
    surveys: pd.DataFrame
    """survey, bag_limit (infinity for none, NaN for several), trips, mean_kept, at_limit_share, over_limit_share,
    misfit_share, chi_square, p_value (NaN with too few trips), mean, mean_low, mean_high."""
    bags: pd.DataFrame
    """survey, kept, or_more (true in each survey's last row), observed, fitted, observed_share, fitted_share."""
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class BagEstimate:
    """V and π alone."""

    bag_shape: float
    bag_noncompliance: float | None
    """None if it was not given and no bag reached a limit."""
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class BagDraws:
    """Pairs of V and π."""

    bag_shape: Floats
    bag_noncompliance: Floats
    varied: tuple[str, ...]
    """Which of the two were drawn. The other is as given, or for π is 0 if no bag reached a limit."""


def fit(bags: Bags) -> BagFit:
    """Maximum likelihood, with a mean for each survey and one V and π for all.

    Gilbert & Bradford (1999), section 4 and Appendix 1.
    """
    peak = find_peak(bags)
    free = np.flatnonzero(~peak.held[:MEANS])
    ends = profile_points(peak, np.repeat(free, 2), np.tile([-Z_95, Z_95], len(free)))[0]
    shape = Uncertain(*np.exp([peak.point[SHAPE], *ends[:2]]).tolist())
    share = float(peak.point[NONCOMPLIANCE])
    means = np.exp([peak.point[MEANS:], *mean_intervals(peak)])
    means[means < 2 * SMALLEST_MEAN] = 0

    by_bag, by_survey, goodness = compare(bags, means[0], shape.estimate, share, int(peak.inside[:MEANS].sum()))
    by_survey[["mean", "mean_low", "mean_high"]] = means.T
    warnings = (*bags.warnings, *boundary_warnings(bags, shape.estimate, share), *fit_warnings(bags, shape, by_survey))
    return BagFit(
        bag_shape=shape,
        bag_noncompliance=Uncertain(share, *ends[2:].tolist()) if shows_noncompliance(bags) else None,
        means={name: Uncertain(*values) for name, values in zip(bags.surveys, means.T.tolist(), strict=True)},
        log_likelihood=peak.value,
        trips=float(bags.trips.sum()),
        over_limit_share=float(bags.trips @ bags.over_limit / bags.trips.sum()),
        goodness=goodness,
        surveys=by_survey,
        bags=by_bag,
        warnings=warnings,
    )


def estimate(bags: Bags, *, bag_shape: float | None = None, bag_noncompliance: float | None = None) -> BagEstimate:
    """The best V and π with no intervals, which is quick. A value that is given is held, and the other fitted."""
    point = find_peak(bags, bag_shape, bag_noncompliance).point
    shape = float(np.exp(point[SHAPE])) if bag_shape is None else None
    share = float(point[NONCOMPLIANCE]) if bag_noncompliance is None else None
    return BagEstimate(
        bag_shape or shape or 1.0,
        share if share is not None and shows_noncompliance(bags) else bag_noncompliance,
        (*bags.warnings, *boundary_warnings(bags, shape, share)),
    )


def draw(
    bags: Bags,
    count: int,
    *,
    bag_shape: float | None = None,
    bag_noncompliance: float | None = None,
    seed: int | np.random.Generator = DEFAULT_SEED,
) -> BagDraws:
    """Pairs of V and π as uncertain as the fit leaves them. A value that is given is held.

    Correlated normal draws are read off each profile likelihood. So the draws' 5th and 95th percentiles are the fit's
    intervals, no draw is out of range, and an estimate on a boundary keeps half of the draws there.
    """
    check_draws(count, 1, MOST_DRAWS)
    peak = find_peak(bags, bag_shape, bag_noncompliance)
    z = np.random.default_rng(seed).standard_normal((count, 2)).T
    correlation = _correlation(peak)
    z[NONCOMPLIANCE] = correlation * z[SHAPE] + np.sqrt(1 - correlation**2) * z[NONCOMPLIANCE]

    shapes, shares = np.full(count, float(bag_shape or 1)), np.full(count, float(bag_noncompliance or 0))
    if not peak.held[SHAPE]:
        reached, values = _profile(peak, SHAPE)
        shapes = np.exp(np.interp(z[SHAPE], reached, values))
    if not peak.held[NONCOMPLIANCE]:
        # A share's profile is nearly straight on this scale, right up to 0 and 1.
        reached, values = _profile(peak, NONCOMPLIANCE)
        shares = np.sin(np.interp(z[NONCOMPLIANCE], reached, np.arcsin(np.sqrt(values)))) ** 2
    names = ("bag_shape", "bag_noncompliance")
    return BagDraws(shapes, shares, tuple(name for name, held in zip(names, peak.held, strict=False) if not held))


def _profile(peak: Peak, parameter: int) -> tuple[Floats, Floats]:
    values, reached = profile_points(peak, np.full(len(_NODES), parameter), _NODES)
    middle = len(_NODES) // 2
    return np.maximum.accumulate(np.insert(reached, middle, 0.0)), np.insert(values, middle, peak.point[parameter])


def _correlation(peak: Peak) -> float:
    """0 if either parameter is held or lies on a boundary."""
    covariance = peak.curvature().shared_covariance[0]
    spread = np.sqrt(covariance[0, 0] * covariance[1, 1])
    return float(np.clip(covariance[0, 1] / spread, -1, 1)) if spread else 0.0
