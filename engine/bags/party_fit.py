"""Ours: the legal fish that parties meet, fitted to what they kept under their caps.

A share ω of parties are not fishing for the species. For the others, the legal fish are negative binomial with mean
a·m and size K, where a is the party's angler days. A share π of parties ignore their cap.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import optimize, sparse, special

from ..arrays import Booleans, Floats
from ..bag_sizes import fish_over, share_over
from ..errors import InputError, Problem
from .parties import Parties, PartyTally

IMAGINED_OBEYERS = 10
"""Without them, one party over its cap and none at it would give π = 1."""
LARGEST_ERROR = 0.3
"""The tail is not settled if the fish that the caps hid have a standard error above this share of the harvest."""

# The parameters are −ln(1 − ω), ln m, ln K and logit π.
_LOWEST, _HIGHEST = np.array([0.0, -20, np.log(0.01), -25]), np.array([12.0, 8, np.log(1000), 10])
_VAGUE = np.diag(1 / np.array([1.0, 5, 3, 5]) ** 2)
"""A weak prior's precision. It bounds the steps and errors of what the records cannot tell apart, and moves no fit."""
_STEP = 1e-4
_STEPS = np.concatenate([np.zeros((1, 4)), _STEP * np.eye(4), -_STEP * np.eye(4)])
_TINY = 1e-300


@dataclass(frozen=True, eq=False)
class Parameters:
    """Each has a row for each draw, and one column."""

    idle_share: Floats
    """ω."""
    rate: Floats
    """m, in legal fish per angler day."""
    size: Floats
    """K."""
    noncompliance: Floats

    @classmethod
    def at(cls, points: Floats, noncompliance: Floats | float | None) -> "Parameters":
        """π is held at `noncompliance` if that is given."""
        idle, rate, size, ignoring = np.atleast_2d(points).T[..., None]
        held = special.expit(ignoring) if noncompliance is None else np.reshape(noncompliance, (-1, 1)) + 0 * idle
        return cls(-np.expm1(-idle), np.exp(rate), np.exp(size), held)

    def moments(self, angler_days: Floats) -> tuple[Floats, Floats]:
        """The mean, and the variance ÷ mean, of the legal fish that a fishing party meets."""
        mean = self.rate * angler_days
        return mean, 1 + mean / self.size


@dataclass(frozen=True, eq=False)
class PartyFit:
    tally: PartyTally
    point: Floats
    free: Booleans
    held_noncompliance: float | None
    """None if π was fitted."""
    scores: Floats
    """Parameter by cell."""
    covariance: Floats
    is_settled: bool
    """Whether the records tell how many fish the caps hid. If not, ω is held at 0 and K at 1."""

    @property
    def parameters(self) -> Parameters:
        return Parameters.at(self.point, self.held_noncompliance)

    def refitted(self, counts: Floats, noncompliance: Floats | None = None) -> Parameters:
        """One Newton step towards the fit to each row of counts by cell."""
        steps = (counts - self.tally.counts) @ self.scores.T @ self.covariance
        held = self.held_noncompliance if noncompliance is None else noncompliance
        return Parameters.at(np.clip(self.point + steps, _LOWEST, _HIGHEST), held)


def fit_parties(parties: Parties, noncompliance: float | None = None) -> PartyFit:
    """Weighted maximum likelihood. π is held if it is given, and is 0 if no record is over its cap."""
    return _fit_tally(parties.tally, noncompliance, parties.current.bounds[0])


def fit_pooled(groups: Sequence[Parties], noncompliance: float | None = None) -> PartyFit:
    """One fit to several groups of parties, each under its own caps."""
    tallies, usual = [each.tally for each in groups], np.concatenate([each.weight for each in groups]).mean()
    firsts = np.cumsum([0, *(len(tally.cap) for tally in tallies)])
    angler_days, days, cap, kept = (
        np.concatenate([getattr(tally, name) for tally in tallies]) for name in ("angler_days", "days", "cap", "kept")
    )
    kind = np.concatenate([tally.kind + first for tally, first in zip(tallies, firsts, strict=False)])
    counts = np.concatenate([each.tally.counts * each.weight.mean() / usual for each in groups])
    pooled = PartyTally(angler_days, days, cap, kind, kept, sparse.csr_array(counts[None]))
    return _fit_tally(pooled, noncompliance, max(each.current.bounds[0] for each in groups))


def fit_rate(parties: Parties, whole: PartyFit) -> PartyFit:
    """m alone, with ω, K and π held as they are in a fit to more records."""
    free, held = np.array([False, True, False, False]), whole.parameters.noncompliance.item()
    found = _maximum(parties.tally, [whole.point], free, held)
    return replace(found, is_settled=whole.is_settled and found.is_settled and parties.current.bounds[0] > 1)


def _fit_tally(tally: PartyTally, noncompliance: float | None, bag_limit: float) -> PartyFit:
    kept = tally.counts @ tally.kept / (tally.counts @ tally.angler_days[tally.kind])
    if not kept:
        remedy = "Check the species, and the column of fish kept."
        raise InputError(Problem("No party kept any fish, so there is nothing to fit.", remedy, "trips", column="kept"))
    held = 0.0 if noncompliance is None and not (tally.room < 0).any() else noncompliance
    free = np.array([True, True, True, held is None])
    starts = [np.array([idle, np.log(kept) + idle, 0.0, -3.0]) for idle in (0.05, 1.5)]
    found = _maximum(tally, starts, free, held)
    # A limit of one fish, or bags of three sizes, cannot tell a long tail from parties that are not fishing.
    too_few_sizes = (tally.room == 0).any() and (bag_limit <= 1 or tally.cap.max() <= 2)
    if found.is_settled and not too_few_sizes and _hidden_error(found) <= LARGEST_ERROR:
        return found
    assumed = _maximum(tally, [np.array([0.0, np.log(kept), 0.0, -3.0])], free & [False, True, False, True], held)
    return replace(assumed, is_settled=False)


def log_probability(kept: np.ndarray, kind: np.ndarray, tally: PartyTally, of: Parameters) -> Floats:
    """ln f(k) for a fishing party of each kind. The costly terms are worked out once for each k, and for each kind."""
    sizes, position = np.unique(kept, return_inverse=True)
    ways = special.gammaln(of.size + sizes) - special.gammaln(of.size) - special.gammaln(sizes + 1)
    odds = of.rate * tally.angler_days / of.size
    return ways[:, position] + kept * np.log(odds / (1 + odds))[:, kind] - (of.size * np.log1p(odds))[:, kind]


def log_chances(
    kept: np.ndarray, kind: np.ndarray, tally: PartyTally, of: Parameters, *, weigh_over: bool = True
) -> Floats:
    """The log chance that a party of each kind has a record of `kept`. Over the cap, `weigh_over` multiplies by π."""
    cap, found = tally.cap[kind], log_probability(kept, kind, tally, of)
    at, over, empty = kept == cap, kept > cap, kept == 0
    beyond = share_over(cap[at], *of.moments(tally.angler_days[kind[at]]))
    found[:, at] = np.logaddexp(found[:, at], np.log(np.maximum((1 - of.noncompliance) * beyond, _TINY)))
    if weigh_over:
        found[:, over] += np.log(np.maximum(of.noncompliance, _TINY))
    found += np.log1p(-of.idle_share)
    found[:, empty] = np.log(np.maximum(of.idle_share + np.exp(found[:, empty]), _TINY))
    return found


def log_likelihood(fit: PartyFit) -> float:
    tally = fit.tally
    return float(log_chances(tally.kept, tally.kind, tally, fit.parameters)[0] @ tally.counts)


def hidden_fish(tally: PartyTally, of: Parameters) -> Floats:
    """For each draw, the legal fish beyond their caps that the parties at them would have met."""
    at = tally.room == 0
    kind, kept = tally.kind[at], tally.kept[at]
    beyond = (1 - of.idle_share) * (1 - of.noncompliance) * fish_over(kept, *of.moments(tally.angler_days[kind]))
    return beyond / np.maximum(np.exp(log_chances(kept, kind, tally, of)), _TINY) @ tally.counts[at]


def _maximum(tally: PartyTally, starts: list[Floats], free: Booleans, held: float | None) -> PartyFit:
    total = tally.counts.sum()

    def by_cell(point: Floats) -> tuple[Floats, Floats]:
        of = Parameters.at(point + _STEPS, held)
        values = log_chances(tally.kept, tally.kind, tally, of, weigh_over=held is None)
        return values[0], free[:, None] * (values[1:5] - values[5:]) / (2 * _STEP)

    def objective(point: Floats) -> tuple[float, Floats]:
        values, scores = by_cell(point)
        value, gradient = values @ tally.counts, scores @ tally.counts
        if held is None:
            value += IMAGINED_OBEYERS * special.log_expit(-point[3])
            gradient[3] -= IMAGINED_OBEYERS * special.expit(point[3])
        return -value / total, -gradient / total

    bounds, options = optimize.Bounds(_LOWEST, _HIGHEST), {"ftol": 1e-13, "gtol": 1e-8, "maxiter": 300}
    runs = (optimize.minimize(objective, np.clip(start, _LOWEST, _HIGHEST), jac=True, bounds=bounds, options=options)
            for start in starts)  # fmt: skip
    point = min(runs, key=lambda run: run.fun).x
    gradient = total * objective(point)[1]
    hessian = np.array([total * objective(point + 10 * step)[1] - gradient for step in _STEPS[1:5]]) / (10 * _STEP)
    curvatures, axes = np.linalg.eigh((hessian + hessian.T) * np.outer(free, free) / 2)
    covariance = np.linalg.inv((axes * np.maximum(curvatures, 0)) @ axes.T + _VAGUE) * np.outer(free, free)
    gradient[((point <= _LOWEST) & (gradient > 0)) | ((point >= _HIGHEST) & (gradient < 0))] = 0
    converged = bool(gradient @ covariance @ gradient < 1e-2) and point[1] < _HIGHEST[1]
    return PartyFit(tally, point, free, held, by_cell(point)[1], covariance, converged)


def _hidden_error(fit: PartyFit) -> float:
    """The standard error of the fish that the caps hid, as a share of the fish kept."""
    hidden = hidden_fish(fit.tally, Parameters.at(fit.point + _STEPS, fit.held_noncompliance))
    slope = (hidden[1:5] - hidden[5:]) / (2 * _STEP)
    return float(np.sqrt(slope @ fit.covariance @ slope) / (fit.tally.counts @ fit.tally.kept))
