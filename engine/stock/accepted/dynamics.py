"""A year of an accepted assessment's stock: fishing and natural deaths together, by Baranov's equation.

Numbers are thousands, as rows × ages. A row is one draw, or one rule on one draw.
"""

from dataclasses import dataclass

import numpy as np

from ...arrays import Booleans, Floats, divide
from ...errors import InputError, Problem
from ..dynamics import HIGHEST_RATE, TINY, a_year_older, per_recruit
from .assessment import AcceptedAssessment, AtAge

HIGHEST_F = float(-np.log1p(-HIGHEST_RATE))
"""The most that a catch or a rule can raise F to, on any age."""
_MOST_STEPS = 200
_TOLERANCE = 1e-9


@dataclass(frozen=True, eq=False)
class Mortality:
    """F at age, and F × the weight of the catch at age, each summed over some fleets."""

    f: Floats
    weighted: Floats

    @classmethod
    def of(cls, stock: AcceptedAssessment, shares: Floats | Booleans) -> "Mortality":
        """The last year's, with each fleet's multiplied by its share. A matrix of shares gives a row for each."""
        return cls(shares @ stock.fleets.f, shares @ (stock.fleets.f * stock.fleets.weights_kg))

    def times(self, factor: Floats) -> "Mortality":
        return Mortality(self.f * factor, self.weighted * factor)

    def __add__(self, other: "Mortality") -> "Mortality":
        return Mortality(self.f + other.f, self.weighted + other.weighted)


@dataclass(frozen=True, eq=False)
class Year:
    """What happened in a year, by row."""

    spawning: Floats
    dead_per_f: Floats
    """At age, the thousands that die for each unit of F."""
    catch_t: Floats
    relative_f: Floats
    """Mean F, weighted by biomass, against that which the last fitted year's would give."""
    short: Booleans
    """Whether a catch could not be taken."""
    next_numbers: Floats


def spawning_of(biology: AtAge, numbers: Floats, z: Floats) -> Floats:
    return (numbers * np.exp(-biology.spawn_time * z) if biology.spawn_time else numbers) @ biology.output


def dead_per_f(numbers: Floats, z: Floats) -> Floats:
    return numbers * -np.expm1(-z) / z


def spawning_per_recruit(biology: AtAge, f: Floats | float = 0.0) -> Floats:
    z = biology.natural_mortality + f
    return spawning_of(biology, per_recruit(np.exp(-z)), z)


def future_strengths(stock: AcceptedAssessment, years: int, seed: int) -> Floats:
    """Years × draws, with a mean of 1: against the curve, or against the mean of the recent recruits."""
    shape, random = (years, len(stock.draws)), np.random.default_rng([seed, 2])
    if stock.scales is None:
        return np.ones(shape)
    if stock.recent_recruits:
        return (stock.recent / stock.recent.mean())[(random.random(shape) * len(stock.recent)).astype(int)]
    sigma = stock.curve.sigma or 0.0
    return np.exp(sigma * random.standard_normal(shape) - sigma**2 / 2)


def with_recruits(stock: AcceptedAssessment, numbers: Floats, last_spawning: Floats, strength: Floats) -> Floats:
    """Fish of age 1 were spawned last year, and those of age 0 by the older fish at the start of this one."""
    spawning = last_spawning if stock.biology.ages[0] else numbers[:, 1:] @ stock.biology.output[1:]
    recruits = strength * (stock.recent.mean() if stock.recent_recruits else stock.curve.recruits(spawning))
    return np.column_stack([recruits, numbers[:, 1:]])


def fish(stock: AcceptedAssessment, numbers: Floats, fixed: Mortality, groups: Mortality, catch_t: Floats) -> Year:
    """A year with the mortality `fixed`, and with that of each group (a row of `groups`) scaled to take its catch."""
    biology, short = stock.biology, np.zeros(len(numbers), dtype=bool)
    if len(catch_t):
        multipliers, short = _multipliers(numbers, biology.natural_mortality + fixed.f, groups, catch_t)
        fixed += Mortality(multipliers @ groups.f, multipliers @ groups.weighted)
    z, biomass = biology.natural_mortality + fixed.f, numbers * biology.weights_kg
    dying = dead_per_f(numbers, z)
    return Year(
        spawning_of(biology, numbers, z),
        dying,
        (dying * fixed.weighted).sum(axis=1),
        divide((biomass * fixed.f).sum(axis=1), biomass @ stock.fleets.f.sum(axis=0)),
        short,
        a_year_older(numbers * np.exp(-z), np.zeros(len(numbers))),
    )


def _multipliers(numbers: Floats, other_z: Floats, groups: Mortality, catch_t: Floats) -> tuple[Floats, Booleans]:
    """Rows × groups, and the rows in which any is at its cap.

    Each group's catch is nearly proportional to its own multiplier, so each is scaled by its shortfall. What the groups
    have in common takes a Newton step, since together they thin the stock.
    """
    most = np.maximum(HIGHEST_F / np.maximum(groups.f.max(axis=1), TINY), 1.0)
    multipliers = np.minimum(catch_t / (dead_per_f(numbers, other_z) @ groups.weighted.T + TINY), most)
    for _ in range(_MOST_STEPS):
        z = other_z + multipliers @ groups.f
        dying = dead_per_f(numbers, z)
        taken = multipliers * (dying @ groups.weighted.T)
        miss = np.log((catch_t + TINY) / (taken + TINY))
        free = (multipliers < most) | (miss < 0)
        if np.abs(miss * free).max() < _TOLERANCE:
            break
        at_age = dying * ((multipliers * free) @ groups.weighted)
        total = at_age.sum(axis=1) + TINY
        bend = (at_age * ((multipliers * free) @ groups.f) * (1 / np.expm1(z) - 1 / z)).sum(axis=1) / total
        common = (miss * taken * free).sum(axis=1) / total * (1 / np.maximum(1 + bend, 0.1) - 1)
        multipliers = np.minimum(multipliers * np.exp(free * (miss + np.clip(common, -1, 1)[:, None])), most)
    return multipliers, (miss > 1e-6).any(axis=1)


def f_at_spawning(stock: AcceptedAssessment, spawning: float) -> float:
    """The multiple of the last year's F at which the stock settles at this spawning biomass, or NaN if none does."""
    curve, f = stock.curve, stock.fleets.f.sum(axis=0)
    if not f.any():
        return np.nan
    multiples = np.append(0, np.geomspace(1e-4, 10, 600)) / f.max()
    per_recruits = spawning_per_recruit(stock.biology, multiples[:, None] * f)
    needed = spawning / curve.recruits(np.array(spawning))
    return float(np.interp(-np.log(needed), -np.log(per_recruits + TINY), multiples, left=np.nan, right=np.nan))


def group_mortality(stock: AcceptedAssessment, members: Booleans, multiplier: float) -> tuple[Mortality, Mortality]:
    """That of the fleets in no group, times the multiplier, and that of each group (a row of `members`)."""
    if (members.sum(axis=0) > 1).any():
        raise InputError(Problem("A fleet's catch is given twice.", "Name either the fleet or its group."))
    return Mortality.of(stock, np.where(members.any(axis=0), 0.0, multiplier)), Mortality.of(stock, members)
