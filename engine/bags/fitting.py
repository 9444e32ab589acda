"""The fit of bag sizes: in full, as point estimates alone, or as draws."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..results import DEFAULT_SEED, Z_95, Uncertain, check_draws
from .goodness_of_fit import GoodnessOfFit, compare
from .likelihood import MEANS, NONCOMPLIANCE, SHAPE, SMALLEST_MEAN
from .mle import Mle, find_mle, shows_noncompliance
from .parties import Parties
from .party_fit import fit_parties, log_likelihood
from .party_summary import SUMMARY_DRAWS, bootstrap, compare_parties, per_angler
from .profiles import mean_intervals, profile_points
from .surveys import Bags
from .warnings import boundary_warnings, fit_warnings, party_warnings

MOST_DRAWS, MOST_PARTY_DRAWS = 1_000_000, 10_000
_NODES = np.array([-3.3, -Z_95, -0.7, 0.7, Z_95, 3.3])


@dataclass(frozen=True, eq=False)
class BagFit:
    """The fit of bag sizes, with 90% profile likelihood intervals.

    Attributes
    ----------
    bag_shape : Uncertain
        V, the variance of the fish caught on a trip ÷ their mean. It is 1 or more.
    bag_noncompliance : Uncertain or None
        π, the share of anglers who ignore the limit. None if no bag reached a limit.
    means : mapping of str to Uncertain
        By survey, the fish of legal size caught per trip, before the bag limit.
    log_likelihood : float
        At the maximum.
    trips : float
        The number of bags fitted.
    over_limit_share : float
        Of all trips, those seen with more than the limit.
    goodness : GoodnessOfFit
        How well the fitted bags agree with those observed, over all surveys.
    surveys : pandas.DataFrame
        Columns survey, bag_limit (infinity for none, NaN for several), trips, mean_kept, at_limit_share,
        over_limit_share, misfit_share, chi_square, p_value (NaN with too few trips), mean, mean_low, mean_high.
    bags : pandas.DataFrame
        Columns survey, kept, or_more (true in each survey's last row), observed, fitted, observed_share, fitted_share.
    warnings : tuple of str
        What to know before relying on this. `rank_of` gives the rank of each.
    """

    bag_shape: Uncertain
    bag_noncompliance: Uncertain | None
    means: Mapping[str, Uncertain]
    log_likelihood: float
    trips: float
    over_limit_share: float
    goodness: GoodnessOfFit
    surveys: pd.DataFrame
    bags: pd.DataFrame
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class BagEstimate:
    """The point estimates of V and π.

    Attributes
    ----------
    bag_shape : float
        V, the variance of the fish caught on a trip ÷ their mean.
    bag_noncompliance : float or None
        π, the share of anglers who ignore the limit. None if it was not given and no bag reached a limit.
    warnings : tuple of str
        What to know before relying on this. `rank_of` gives the rank of each.
    """

    bag_shape: float
    bag_noncompliance: float | None
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class BagDraws:
    """Pairs of V and π, as uncertain as the fit leaves them.

    Attributes
    ----------
    bag_shape : numpy.ndarray
        V in each draw.
    bag_noncompliance : numpy.ndarray
        π in each draw, from 0 to 1.
    varied : tuple of str
        Which of the two were drawn. The other is as given, or for π is 0 if no bag reached a limit.
    """

    bag_shape: Floats
    bag_noncompliance: Floats
    varied: tuple[str, ...]


def fit(bags: Bags | Parties) -> BagFit:
    """Fit negative binomial catches, cut off by the bag limit, to the bags by maximum likelihood.

    Each survey has its own mean. All share one variance-to-mean ratio V, and one share π who ignore the limit.
    Records of parties get our own fit, in which a party pools its bag and some are not fishing for the species.

    Parameters
    ----------
    bags : Bags or Parties
        The observed bags, from `engine.data.bags_input`.

    Returns
    -------
    BagFit
        The estimates with their intervals, and the fitted bags beside those observed.

    Raises
    ------
    InputError
        If the bags cannot show how uneven the catches are.
    ConvergenceError
        If the fit does not settle.

    References
    ----------
    .. [1] Gilbert, D. J. and Bradford, E. (1999). Effect of changing bag limits and minimum legal size on total harvest
       in SNA 1 and BCO 7. New Zealand Fisheries Assessment Research Document 99/30. Section 4 and Appendix 1.
    """
    if isinstance(bags, Parties):
        return _fit_parties(bags)
    mle = find_mle(bags)
    free = np.flatnonzero(~mle.held[:MEANS])
    ends = profile_points(mle, np.repeat(free, 2), np.tile([-Z_95, Z_95], len(free)))[0]
    shape = Uncertain(*np.exp([mle.point[SHAPE], *ends[:2]]).tolist())
    share = float(mle.point[NONCOMPLIANCE])
    means = np.exp([mle.point[MEANS:], *mean_intervals(mle)])
    means[means < 2 * SMALLEST_MEAN] = 0

    by_bag, by_survey, goodness = compare(bags, means[0], shape.estimate, share, int(mle.inside[:MEANS].sum()))
    by_survey[["mean", "mean_low", "mean_high"]] = means.T
    warnings = (*bags.warnings, *boundary_warnings(bags, shape.estimate, share), *fit_warnings(bags, shape, by_survey))
    return BagFit(
        bag_shape=shape,
        bag_noncompliance=Uncertain(share, *ends[2:].tolist()) if shows_noncompliance(bags) else None,
        means={name: Uncertain(*values) for name, values in zip(bags.surveys, means.T.tolist(), strict=True)},
        log_likelihood=mle.value,
        trips=float(bags.trips.sum()),
        over_limit_share=float(bags.trips @ bags.over_limit / bags.trips.sum()),
        goodness=goodness,
        surveys=by_survey,
        bags=by_bag,
        warnings=warnings,
    )


def estimate(
    bags: Bags | Parties, *, bag_shape: float | None = None, bag_noncompliance: float | None = None
) -> BagEstimate:
    """Find the best V and π with no intervals, which is quicker than `fit`.

    Parameters
    ----------
    bags : Bags or Parties
        The observed bags, from `engine.data.bags_input`.
    bag_shape : float, optional
        Hold V, the variance-to-mean ratio, at this value of 1 or more.
    bag_noncompliance : float, optional
        Hold π, the share who ignore the limit, at this value from 0 to 1.

    Returns
    -------
    BagEstimate
        The two values, whether fitted or held.

    References
    ----------
    .. [1] Gilbert, D. J. and Bradford, E. (1999). Effect of changing bag limits and minimum legal size on total harvest
       in SNA 1 and BCO 7. New Zealand Fisheries Assessment Research Document 99/30. Appendix 1.
    """
    if isinstance(bags, Parties):
        _, fitted, ignoring = (each.item() for each in per_angler(fit_parties(bags, bag_noncompliance).parameters))
        known = bag_noncompliance is not None or (bags.kept >= bags.cap).any()
        return BagEstimate(bag_shape or fitted, ignoring if known else None, bags.warnings)
    point = find_mle(bags, bag_shape, bag_noncompliance).point
    shape = float(np.exp(point[SHAPE])) if bag_shape is None else None
    share = float(point[NONCOMPLIANCE]) if bag_noncompliance is None else None
    return BagEstimate(
        bag_shape or shape or 1.0,
        share if share is not None and shows_noncompliance(bags) else bag_noncompliance,
        (*bags.warnings, *boundary_warnings(bags, shape, share)),
    )


def draw(
    bags: Bags | Parties,
    count: int,
    *,
    bag_shape: float | None = None,
    bag_noncompliance: float | None = None,
    seed: int | np.random.Generator = DEFAULT_SEED,
) -> BagDraws:
    """Draw pairs of V and π, as uncertain as the fit leaves them.

    Correlated normal draws are read off each profile likelihood. So the draws' 5th and 95th percentiles are the fit's
    intervals, no draw is out of range, and an estimate on a boundary keeps half of the draws there.

    Parameters
    ----------
    bags : Bags or Parties
        The observed bags, from `engine.data.bags_input`.
    count : int
        The number of draws, from 1 to 1,000,000, or to 10,000 for parties.
    bag_shape : float, optional
        Hold V, the variance-to-mean ratio, at this value of 1 or more.
    bag_noncompliance : float, optional
        Hold π, the share who ignore the limit, at this value from 0 to 1.
    seed : int or numpy.random.Generator, optional
        Of the random numbers. The same seed gives the same result.

    Returns
    -------
    BagDraws
        The pairs, and which of the two varied.

    References
    ----------
    .. [1] Gilbert, D. J. and Bradford, E. (1999). Effect of changing bag limits and minimum legal size on total harvest
       in SNA 1 and BCO 7. New Zealand Fisheries Assessment Research Document 99/30. Appendix 1 gives the likelihood.
       The draws are our addition.
    """
    check_draws(count, 1, MOST_PARTY_DRAWS if isinstance(bags, Parties) else MOST_DRAWS)
    names = ("bag_shape", "bag_noncompliance")
    if isinstance(bags, Parties):
        _, shapes, shares = per_angler(bootstrap(fit_parties(bags, bag_noncompliance), count, seed))
        shapes = shapes if bag_shape is None else np.full(count, bag_shape)
        return BagDraws(
            shapes, shares, tuple(name for name, each in zip(names, (shapes, shares), strict=True) if np.ptp(each))
        )
    mle = find_mle(bags, bag_shape, bag_noncompliance)
    z = np.random.default_rng(seed).standard_normal((count, 2)).T
    correlation = _correlation(mle)
    z[NONCOMPLIANCE] = correlation * z[SHAPE] + np.sqrt(1 - correlation**2) * z[NONCOMPLIANCE]

    shapes, shares = np.full(count, float(bag_shape or 1)), np.full(count, float(bag_noncompliance or 0))
    if not mle.held[SHAPE]:
        reached, values = _profile(mle, SHAPE)
        shapes = np.exp(np.interp(z[SHAPE], reached, values))
    if not mle.held[NONCOMPLIANCE]:
        # A share's profile is nearly straight on this scale, right up to 0 and 1.
        reached, values = _profile(mle, NONCOMPLIANCE)
        shares = np.sin(np.interp(z[NONCOMPLIANCE], reached, np.arcsin(np.sqrt(values)))) ** 2
    return BagDraws(shapes, shares, tuple(name for name, held in zip(names, mle.held, strict=False) if not held))


def _fit_parties(parties: Parties) -> BagFit:
    """Ours. The figures are for one angler alone, and the intervals come from resampling the records by cluster."""
    found = fit_parties(parties)
    mean, shape, share = (
        Uncertain.from_draws(draws, best.item())
        for best, draws in zip(per_angler(found.parameters), per_angler(bootstrap(found, SUMMARY_DRAWS)), strict=True)
    )
    reached = np.count_nonzero(parties.kept >= parties.cap)
    if reached and not share.estimate:
        # With none over the cap, resampling shows no spread. This share would leave none once in twenty surveys.
        share = Uncertain(0.0, 0.0, float(1 - 0.05 ** (1 / reached)))
    by_bag, by_survey, goodness = compare_parties(parties, found)
    by_survey[["mean", "mean_low", "mean_high"]] = mean.estimate, mean.low, mean.high
    return BagFit(
        shape, share if reached else None, {"all": mean}, log_likelihood(found), float(parties.angler_days.sum()),
        float(by_survey["over_limit_share"].iloc[0]), goodness, by_survey, by_bag,
        (*parties.warnings, *party_warnings(found.is_settled, goodness)),
    )  # fmt: skip


def _profile(mle: Mle, parameter: int) -> tuple[Floats, Floats]:
    values, reached = profile_points(mle, np.full(len(_NODES), parameter), _NODES)
    middle = len(_NODES) // 2
    return np.maximum.accumulate(np.insert(reached, middle, 0.0)), np.insert(values, middle, mle.point[parameter])


def _correlation(mle: Mle) -> float:
    """0 if either parameter is held or lies on a boundary."""
    covariance = mle.curvature().shared_covariance[0]
    spread = np.sqrt(covariance[0, 0] * covariance[1, 1])
    return float(np.clip(covariance[0, 1] / spread, -1, 1)) if spread else 0.0
