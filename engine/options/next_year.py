"""Ours: how far one year's harvest strays from that expected of its rule, with the fish, the weather and the trips."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..arrays import Floats
from ..results import DEFAULT_SEED

USUAL_SPREAD, USUAL_WEIGHT = 0.3, 2
"""The standard deviation of a fishery's log harvest between years, and how many of its own years that is worth."""


@dataclass(frozen=True)
class YearVariation:
    """The factor that multiplies a rule's expected harvest in any one year: exp(`scale` × T), with a median of 1.

    Parameters
    ----------
    scale : float
        On the log scale.
    degrees_of_freedom : float
        Those of Student's T. Infinity makes it normal.
    basis : str
        Where it comes from, as a phrase.
    """

    scale: float
    degrees_of_freedom: float
    basis: str

    def quantiles(self, shares: ArrayLike) -> Floats:
        """The factor that is not passed in each share of years.

        Parameters
        ----------
        shares : array_like
            Between 0 and 1.

        Returns
        -------
        numpy.ndarray
            Multiples of the expected harvest.
        """
        freedom, levels = self.degrees_of_freedom, np.asarray(shares, dtype=float)
        deviates = special.ndtri(levels) if math.isinf(freedom) else special.stdtrit(freedom, levels)
        return np.exp(self.scale * deviates)

    def draw(self, count: int, seed: int = DEFAULT_SEED) -> Floats:
        """One factor from each of `count` equally likely slices, in random order.

        Parameters
        ----------
        count : int
            How many.
        seed : int, optional
            They are independent of the inputs that are drawn from the same seed.

        Returns
        -------
        numpy.ndarray
            Multiples of the expected harvest.
        """
        return self.quantiles((np.random.default_rng(seed).permutation(count) + 0.5) / count)


def year_variation(harvests: ArrayLike = (), cv: float | None = None) -> YearVariation:
    """How much a year's harvest varies, from a fishery's own years and what is usual in others.

    With y the log of each of n harvests, s² = (Σ(y − ȳ)² + 2 × 0.3²) ÷ (n + 1), the scale is s·√(1 + 1/n), and T has
    n + 1 degrees of freedom. With one year or none, n is 1 and T is normal.

    Parameters
    ----------
    harvests : array_like, optional
        One for each year under the current rule, on any scale. A year of 0 counts as half the smallest of the others.
    cv : float, optional
        If given, the factor is lognormal with this CV, and the harvests are not used.

    Returns
    -------
    YearVariation
        For one year that is not among them.
    """
    if cv is not None:
        return YearVariation(log_spread(cv), math.inf, f"a CV of {100 * cv:.3g}%")
    amounts = np.asarray(harvests, dtype=float)
    if len(amounts) < 2 or not amounts.any():
        scale = math.sqrt(USUAL_WEIGHT) * USUAL_SPREAD
        return YearVariation(scale, math.inf, "as in other fisheries, with no run of years in these data")
    logs, years = np.log(np.maximum(amounts, amounts[amounts > 0].min() / 2)), len(amounts)
    variance = (years * logs.var() + USUAL_WEIGHT * USUAL_SPREAD**2) / (years + 1)
    basis = f"from the {years} years in the records, and other fisheries"
    return YearVariation(math.sqrt(variance * (1 + 1 / years)), years + 1, basis)


def log_spread(cv: float) -> float:
    return math.sqrt(math.log1p(cv**2))
