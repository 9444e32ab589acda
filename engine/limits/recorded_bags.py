"""Ours: recorded trips as the source of bags. The fit supplies only the fish that the caps hid."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise, product
from typing import Any

import numpy as np
from scipy import special

from ..arrays import Booleans, Floats, Integers, divide
from ..bag_sizes import fish_over, largest_bag, share_over
from ..bags.parties import party_cap
from ..bags.party_fit import Parameters, PartyFit, log_probability
from ..rules import Rule, as_ceiling
from .interpolation import stencil
from .large_fish import LargeFish, binomial_rows, share_nodes

MOST_FISH_FOLLOWED = 5000
"""A party that would meet more legal fish than this, with no cap to stop it, is taken to meet this many."""

_LOG_STEP, _LOG_RANGE = 0.1, (-10.0, 16.0)
_KNOTS = np.unique(np.round(1.15 ** np.arange(62))).astype(np.int64)
"""Fish beyond the cap. The fitted tail is gathered at these, in shares that keep its total and its mean."""
_MOST_TABLES = 1000


@dataclass(frozen=True, eq=False)
class RecordedBags:
    """Parties by the legal fish that they meet, in cells. Each kind of party has a run of cells.

    The first cell of each run holds the parties that are not fishing for the species.
    """

    angler_days: Floats
    """This and `days` are by kind of party."""
    days: Floats
    starts: Integers
    """Where each run starts, and where the last one ends."""
    legal: Integers
    weights: Floats
    """Parties per angler trip, for those who obey and those who do not, by draw and by cell."""
    rate: float
    size: float
    """This and `rate` are the fit's K and m, which say how a larger catch is shared."""
    noncompliance: Floats | float
    fit: PartyFit | None = None
    large_now: tuple[Floats, Floats, Rule] | None = None
    """Under a current limit on large fish: the mean legal catch and its large share before that limit, and the rule."""
    _tables: dict[tuple[Any, ...], Floats] = field(default_factory=dict, repr=False)

    @classmethod
    def of(cls, fit: PartyFit, drawn: tuple[Floats, Parameters] | None = None) -> "RecordedBags":
        """Complete each record with the legal fish that it stands for: in the fit, or in each of its draws."""
        tally, best = fit.tally, fit.parameters
        counts, of = drawn or (tally.counts[None], best)
        counts = counts / (counts @ tally.angler_days[tally.kind])[:, None]
        legal, weights = [], []
        for kind, (start, end) in enumerate(pairwise(np.searchsorted(tally.kind, range(len(tally.cap) + 1)))):
            fish, parties = _completed(fit, kind, tally.kept[start:end], counts[:, start:end], of)
            legal.append(fish)
            weights.append(parties)
        return cls(
            tally.angler_days, tally.days, np.cumsum([0, *map(len, legal)]), np.concatenate(legal),
            np.concatenate(weights, axis=-1), best.rate.item(), best.size.item(),
            of.noncompliance[:, 0] if drawn else best.noncompliance.item(), fit,
        )  # fmt: skip

    @property
    def is_settled(self) -> bool:
        return self.fit is None or self.fit.is_settled

    @cached_property
    def kind(self) -> Integers:
        return np.repeat(np.arange(len(self.days)), np.diff(self.starts))

    @cached_property
    def is_fishing(self) -> Booleans:
        return ~np.isin(np.arange(len(self.legal)), self.starts)

    @cached_property
    def mean(self) -> Floats:
        """Legal fish per angler trip, in the records as completed."""
        return self._by_draw(self.weights.sum(axis=0) @ self.legal)

    @property
    def mean_now(self) -> Floats:
        """The same, with the fish that a current limit on large fish kept out of the records."""
        return self.mean if self.large_now is None else self.large_now[0]

    def caps(self, bag_limits: Floats, boat_limit: float | None) -> Floats:
        """Kind of party by bag limit."""
        return party_cap(self.angler_days[:, None], self.days[:, None], bag_limits, boat_limit)

    def legal_at(self, factor: float) -> Floats:
        """By cell, the mean of the legal fish when the catch is multiplied."""
        if factor <= 1:
            return factor * self.legal.astype(float)
        mean = self.rate * self.angler_days[self.kind]
        return self.legal + self.is_fishing * (factor - 1) * mean * (self.size + self.legal) / (self.size + mean)

    def reach(self, factor: float) -> Integers:
        """By kind of party, the most legal fish that need to be followed when the catch is multiplied."""
        most = np.maximum.reduceat(self.legal, self.starts[:-1])
        if factor <= 1:
            return most
        odds = (factor - 1) / (self.size / (self.rate * self.angler_days) + 1)
        more = largest_bag((self.size + most) * odds, 1 + odds, 1e-9)
        return np.maximum(most, np.minimum(most + more, MOST_FISH_FOLLOWED)).astype(np.int64)

    def transitions(self, factor: float, widths: Integers) -> Iterator[tuple[int, slice, Floats]]:
        """For each kind of party: its cells, and the chance that each meets 0, 1, … fish when the catch is multiplied.

        A smaller catch thins each party's fish. A larger one adds a negative binomial, given the rate that they show.
        """
        if factor <= 1:
            distinct, row = np.unique(self.legal, return_inverse=True)
            thinned = binomial_rows(distinct, factor, int(widths.max()))
        else:
            counts = np.arange(max(widths.max(), self.legal.max() + 1))
            log_gamma, log_factorial = special.gammaln(self.size + counts), special.gammaln(counts + 1.0)
        for kind, (start, end) in enumerate(pairwise(self.starts)):
            cells, width = slice(start, end), widths[kind]
            if factor <= 1:
                yield kind, cells, thinned[row[cells], :width]
                continue
            legal, odds = self.legal[cells], (factor - 1) / (self.size / (self.rate * self.angler_days[kind]) + 1)
            log_more = math.log(odds / (1 + odds))
            by_row = -log_gamma[legal] - (self.size + legal) * math.log1p(odds) - legal * log_more
            added = np.append(log_factorial, np.inf)[np.maximum(counts[:width] - legal[:, None], -1)]
            chances = np.exp(by_row[:, None] + (log_gamma + counts * log_more)[:width] - added)
            chances[0] = counts[:width] == 0
            yield kind, cells, chances

    def scaled(self, factor: float) -> "RecordedBags":
        """The same parties with their catch multiplied."""
        if math.isclose(factor, 1):
            return self
        legal, weights = [], []
        for _, cells, chances in self.transitions(max(factor, 1e-9), self.reach(factor) + 1):
            parties = self.weights[..., cells]
            legal.append(np.r_[0, np.arange(chances.shape[1])])
            weights.append(np.concatenate([parties[..., :1], parties[..., 1:] @ chances[1:]], axis=-1))
        return RecordedBags(
            self.angler_days, self.days, np.cumsum([0, *map(len, legal)]), np.concatenate(legal),
            np.concatenate(weights, axis=-1), self.rate * factor, self.size, self.noncompliance,
        )  # fmt: skip

    def with_large_now(self, mean: Floats, large_share: Floats, current: Rule) -> "RecordedBags":
        return replace(self, large_now=(mean, large_share, current))

    def by_cell(self, factor: float, bag_limits: Floats, others: Rule, large_share: float | None = None) -> Floats:
        """Figure by cell by bag limit, for parties that obey.

        With no `large_share`: the fish over the cap, and the chances of reaching it and of passing it. With one, the
        five figures of `LargeFish.losses`.
        """
        caps, reach = self.caps(bag_limits, others.boat_limit), self.reach(factor)
        limited = np.isfinite(caps)
        if large_share is not None:
            large_caps = np.floor(self.angler_days * as_ceiling(others.large_limit) + 1e-9)
            large = LargeFish(large_share, int(reach.max()), max(caps[limited].max(initial=0), large_caps.max()))
            found = np.empty((5, len(self.legal), len(bag_limits)))
            for kind, cells, chances in self.transitions(factor, reach + 1):
                found[:, cells] = chances @ large.losses(reach[kind], caps[kind], large_caps[kind])
            return found
        binding = limited & ((caps <= reach[:, None]) | (reach[:, None] >= MOST_FISH_FOLLOWED))
        caps = np.where(binding, np.minimum(caps, reach[:, None]), 0)
        found = np.empty((3, len(self.legal), len(bag_limits)))
        for kind, cells, chances in self.transitions(factor, caps.max(axis=1).astype(np.int64) + 1):
            room = caps[kind] - np.arange(chances.shape[1])[:, None]
            found[:, cells] = chances @ np.array([np.maximum(room, 0), room > 0, room >= 0])
        found[0] += self.legal_at(factor)[:, None] - caps[self.kind]
        found[1:] = 1 - found[1:]
        return np.where(binding[self.kind] & (found > 1e-11), found, 0.0)

    def expected(self, mean: Floats, bag_limit: Floats, others: Rule, large_share: Floats | None = None) -> Floats:
        """`by_cell` over all parties, at any array of mean catches: figure by group by rule (by draw).

        Fish are a share of all legal fish, and chances a share of angler trips. The groups are as in `weights`.
        """
        log_factor = np.clip(np.log(np.maximum(mean / self.mean, 1e-300)), *_LOG_RANGE)
        nodes, positions, weights = stencil(log_factor, _LOG_STEP)
        shares: list[Any] = [None]
        if large_share is not None:
            at, by_share, share_weights = share_nodes(large_share + 0 * log_factor)
            pairs = list(product(range(len(positions)), range(len(by_share))))
            positions = np.array([positions[i] * len(at) + by_share[j] for i, j in pairs])
            weights, shares = np.array([weights[i] * share_weights[j] for i, j in pairs]), at.tolist()
        used, position = np.unique(positions, return_inverse=True)
        bag_limits, bag = np.unique(bag_limit, return_inverse=True)
        tables = np.array(
            [self._table(nodes[n // len(shares)], shares[n % len(shares)], bag_limits, others) for n in used]
        )
        draw = np.arange(tables.shape[2]) if tables.shape[2] > 1 else 0
        found = sum(
            tables[node, bag.reshape(np.shape(bag_limit)), draw] * weight[..., None, None]
            for node, weight in zip(position.reshape(positions.shape), weights, strict=True)
        )
        return np.maximum(np.moveaxis(np.asarray(found), (-2, -1), (0, 1)), 0)

    def _table(self, log_factor: float, large_share: float | None, bag_limits: Floats, others: Rule) -> Floats:
        """Bag limit by draw by figure by group."""
        key = (round(log_factor, 11), large_share, bag_limits.tobytes(), others.boat_limit, others.large_limit)
        if (table := self._tables.get(key)) is None:
            factor = math.exp(key[0])
            figures = self.by_cell(factor, bag_limits, others, large_share)
            fish = len(figures) if large_share is not None else 1
            figures[fish:] *= self.angler_days[self.kind, None]
            table = np.tensordot(self.weights, figures, (2, 1)).transpose(3, 1, 2, 0)
            table[:, :, :fish] /= np.maximum((self.weights @ self.legal_at(factor)).sum(axis=0), 1e-300)[:, None, None]
            if len(self._tables) > _MOST_TABLES:
                self._tables.clear()
            self._tables[key] = table
        return table

    def obeying(self, noncompliance: Floats | float) -> tuple[Floats, Floats]:
        """The share of each group that obeys, when non-compliance moves from the records' own."""
        change = np.subtract(noncompliance, self.noncompliance)
        now = np.asarray(self.noncompliance)
        return 1 - divide(np.maximum(change, 0), 1 - now), divide(np.maximum(-change, 0), now)

    def _by_draw(self, values: Floats) -> Floats:
        return values if len(values) > 1 else values[0]


def _completed(fit: PartyFit, kind: int, kept: Integers, counts: Floats, of: Parameters) -> tuple[Integers, Floats]:
    """One kind of party's cells, and their weights."""
    tally, pi = fit.tally, of.noncompliance
    cap, angler_days = tally.cap[kind], tally.angler_days[kind]
    at, empty = kept == cap, kept == 0
    chance = np.ones_like(counts)
    chance[:, at | empty] = np.exp(log_probability(kept[at | empty], np.full(np.sum(at | empty), kind), tally, of))
    chance = np.maximum((1 - of.idle_share) * chance, 1e-300)

    knots, tail = np.zeros(0, np.int64), np.zeros((len(counts), 0))
    if at.any():
        beyond = fish_over(cap + np.r_[0, _KNOTS], *fit.parameters.moments(angler_days))[0]
        knots = int(cap) + _KNOTS[: max(1, np.count_nonzero(beyond[:-1] > 1e-7 * beyond[0]))]
        edges = np.r_[int(cap), knots]
        passing = _shares_over(np.arange(edges[0], edges[-1] + 1), kind, fit, of)
        at_least = np.add.reduceat(passing, edges[:-1] - edges[0], axis=1) / np.diff(edges)
        tail = (1 - of.idle_share) * (1 - pi) * np.maximum(-np.diff(at_least, append=0.0), 0)
    scale = counts / (chance + at * tail.sum(axis=1, keepdims=True) + empty * of.idle_share)
    seen, ignoring = scale * chance, np.where(kept > cap, 1.0, pi)
    idle = scale[:, empty].sum(axis=1, keepdims=True) * of.idle_share
    hidden = scale[:, at].sum(axis=1, keepdims=True) * tail
    groups = [np.hstack([idle, (1 - ignoring) * seen, hidden]), np.hstack([0 * idle, ignoring * seen, 0 * hidden])]
    return np.r_[0, kept, knots], np.array(groups)


def _shares_over(bags: Integers, kind: int, fit: PartyFit, of: Parameters) -> Floats:
    """By draw, P(N > j) for all but the last of a run of bags. Each term follows from the one before."""
    mean, shape = of.moments(fit.tally.angler_days[kind])
    first = np.exp(log_probability(bags[:1], np.array([kind]), fit.tally, of))
    terms = (of.size + bags[:-1]) / bags[1:] * (1 - 1 / shape)
    terms[:, :1] *= first
    return np.cumsum(np.cumprod(terms, axis=1)[:, ::-1], axis=1)[:, ::-1] + share_over(bags[-1], mean, shape)
