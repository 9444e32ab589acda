"""The likelihood of Gilbert & Bradford (1999), Appendix 1, at many points at once.

A point is a row of ln V, π, and then ln m for each survey.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from ..arrays import Floats
from ..bag_sizes import log_probability, share_over
from .surveys import Bags

SHAPE, NONCOMPLIANCE, MEANS = 0, 1, 2
LARGEST_SHAPE = 1000.0
SMALLEST_MEAN, LARGEST_MEAN = 1e-12, 1e5

_STEP = 2e-4
_STENCIL = _STEP * np.array([-1.0, 0.0, 1.0])
_TINY = 1e-300
_LARGEST_LOG_ODDS = 100.0


@dataclass(frozen=True, eq=False)
class Derivatives:
    """The log likelihood's gradient and curvature (minus its Hessian). One survey's mean does not touch another's."""

    gradient: Floats
    shared: Floats
    """Among ln V and π: point × 2 × 2."""
    between: Floats
    """Of those two with each mean: point × 2 × survey."""
    means: Floats
    """Point × survey."""


class Likelihood:
    """Holds the sums that the likelihood needs, so that its cost does not grow with the number of trips.

    With s = V − 1, ln bₓ = Σ_{j<x} ln(m + j·s) − ln x! − (m/s + x)·ln V, which stays exact as V nears 1.
    """

    def __init__(self, bags: Bags) -> None:
        count = len(bags.surveys)
        exact = np.where(bags.at_limit, 0.0, bags.trips)
        self.trips, self.fish = bags.by_survey(exact), bags.by_survey(exact * bags.kept)
        self.over = bags.by_survey(bags.trips * bags.over_limit)
        self.constant = -bags.by_survey(exact * special.gammaln(bags.kept + 1))

        self.widths = np.ones(count, dtype=np.int64)
        np.maximum.at(self.widths, bags.survey, bags.kept + 1)
        self.starts = np.cumsum(self.widths) - self.widths
        self.steps = np.arange(self.widths.sum()) - np.repeat(self.starts, self.widths)
        at_size = np.bincount(self.starts[bags.survey] + bags.kept, exact, len(self.steps))
        self.larger = np.concatenate(
            [np.append(np.cumsum(sizes[:0:-1])[::-1], 0.0) for sizes in np.split(at_size, self.starts[1:])]
        )

        self.full_survey, self.full_limit = bags.survey[bags.at_limit], bags.limit[bags.at_limit]
        self.full_trips = bags.trips[bags.at_limit]

        self.low = np.array([0.0, 1e-15 if self.over.any() else 0.0, *[np.log(SMALLEST_MEAN)] * count])
        self.high = np.array([np.log(LARGEST_SHAPE), 1.0, *[np.log(LARGEST_MEAN)] * count])

    def __call__(self, points: Floats) -> Floats:
        """The log likelihood of each survey: point × survey."""
        share = points[:, [NONCOMPLIANCE]]
        return self._parts(points[:, [SHAPE]], share, points[:, MEANS:])[0] + special.xlogy(self.over, share)

    def derivatives(self, points: Floats) -> Derivatives:
        """Exact in π, and by central differences in ln V and ln m."""
        share = points[:, [NONCOMPLIANCE]]
        # V cannot go under 1, so the differences are taken just above it and carried back.
        centre = np.maximum(points[:, [SHAPE]], _STEP)
        shift = points[:, [SHAPE]] - centre
        value, odds = self._parts(
            centre + _STENCIL[:, None, None, None], share, points[:, MEANS:] + _STENCIL[:, None, None]
        )
        by_share = -self._sum_full(odds)

        def first(values: Floats) -> Floats:
            return (values[2] - values[0]) / (2 * _STEP)

        def second(values: Floats) -> Floats:
            return (2 * values[1] - values[0] - values[2]) / _STEP**2

        over, floored = self.over.sum(), np.maximum(share[:, 0], 1e-100)
        between = -np.stack([first(first(value)), first(by_share[1])], axis=1)
        mixed = -first(by_share[:, 1]).sum(-1)
        shared = np.array(
            [[second(value[:, 1]).sum(-1), mixed], [mixed, odds[1, 1] ** 2 @ self.full_trips + over / floored**2]]
        ).transpose(2, 0, 1)
        gradient = np.column_stack(
            [first(value[:, 1]).sum(-1), by_share[1, 1].sum(-1) + over / floored, first(value[1])]
        )
        gradient -= shift * np.hstack([shared[:, SHAPE], between[:, SHAPE]])
        return Derivatives(gradient, shared, between, second(value[1]))

    def _parts(self, log_shape: Floats, share: Floats, log_means: Floats) -> tuple[Floats, Floats]:
        """Each survey's log likelihood without its factors of π, and P(X > ψ)/b′_ψ for each group of full bags."""
        means, spread = np.exp(log_means), np.expm1(log_shape)
        rising = self.larger * np.log(np.repeat(means, self.widths, axis=-1) + self.steps * spread)
        exact = np.add.reduceat(rising, self.starts, axis=-1) + self.constant
        exact -= self.trips * means / special.exprel(log_shape) + self.fish * log_shape

        full_means = means[..., self.full_survey]
        log_over = np.log(np.maximum(share_over(self.full_limit, full_means, 1 + spread), _TINY))
        log_stopped = np.where(log_over > np.log(_TINY), special.xlog1py(1, -share) + log_over, -np.inf)
        log_full = np.logaddexp(log_probability(self.full_limit, full_means, 1 + spread), log_stopped)
        odds = np.where(log_over > np.log(_TINY), np.exp(np.minimum(log_over - log_full, _LARGEST_LOG_ODDS)), 0.0)
        return exact + self._sum_full(log_full), odds

    def _sum_full(self, values: Floats) -> Floats:
        """Add up, by survey, a value for each bag at the limit."""
        sums = np.zeros((*values.shape[:-1], len(self.widths)))
        surveys, starts = np.unique(self.full_survey, return_index=True)
        if len(surveys):
            sums[..., surveys] = np.add.reduceat(values * self.full_trips, starts, axis=-1)
        return sums
