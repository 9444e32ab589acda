"""The share of the legal catch that is over the limits on number, from either source of bags.

Fitted bags are those of Gilbert & Bradford (1999), Appendix 2, steps 3 and 4.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, divide
from ..bag_sizes import fish_over, largest_bag, probabilities, share_over
from ..bags.parties import party_cap
from ..rules import Rule, as_ceiling
from .fishery import Anglers
from .large_fish import LargeFish, share_nodes
from .recorded_bags import MOST_FISH_FOLLOWED, RecordedBags

NO_FISH = 1e-100
"""A mean bag under this is empty: the share of it that is over a limit would be rounding error."""
_MOST_STEPS = 100


@dataclass(frozen=True, eq=False)
class Excess:
    """Shares of the legal catch. All but the first are 0 where there is no limit on large fish."""

    over_cap: Floats
    """Over the bag limit or the boat limit."""
    over_large: Floats | float = 0.0
    """The further fish that the limit on large fish takes from the bags."""
    large_released: Floats | float = 0.0
    """The large fish that it releases, if fish are kept as they come. Small ones take the place of some."""
    grading_left: Floats | float = 0.0
    """The share of high-grading's gain in large fish that it leaves."""

    @property
    def kept(self) -> Floats:
        return np.maximum(1 - self.over_cap - self.over_large, 0)


def excess(
    anglers: Anglers, mean: Floats, bag_limit: ArrayLike, others: Rule, large_share: Floats | None = None,
    *, all_obey: bool = False,
) -> Excess:  # fmt: skip
    """`mean` is the legal fish per angler trip, and `large_share` is given where `others` limit large fish."""
    limit, records = np.asarray(bag_limit, dtype=float), anglers.records
    if records is None:
        figures = (1 if all_obey else 1 - anglers.noncompliance) * _fitted(anglers, mean, limit, others, large_share)
    else:
        obeying = (1.0, 1.0) if all_obey else records.obeying(anglers.noncompliance)
        figures = _mixed(records.expected(mean, limit, others, large_share), obeying)
    over = np.minimum(figures[0], 1)
    if large_share is None:
        return Excess(over)
    lost = large_share * figures[1]
    if records is not None and records.large_now is not None:
        lost = 1 - over - np.minimum((1 - over - lost) * _to_the_records(records, limit, others, mean), 1 - over)
    return Excess(over, lost, large_share * figures[2], np.minimum(divide(figures[4], figures[3]), 1))


def trip_shares(anglers: Anglers, mean: Floats, bag_limit: ArrayLike, others: Rule) -> tuple[Floats, Floats]:
    """The shares of angler trips that reach their cap, and that break it."""
    if (records := anglers.records) is not None:
        _, reaching, passing = records.expected(mean, np.asarray(bag_limit, dtype=float), others)
        first, second = records.obeying(anglers.noncompliance)
        return reaching.sum(axis=0), (1 - first) * passing[0] + (1 - second) * passing[1]
    cap, party = party_cap(anglers.party_size, 1, bag_limit, others.boat_limit), anglers.party_moments(mean)
    return share_over(cap - 1, *party), anglers.noncompliance * share_over(cap, *party)


def _mixed(figures: Floats, obeying: tuple[Floats | float, Floats | float]) -> Floats:
    return figures[:, 0] * obeying[0] + figures[:, 1] * obeying[1]


def _to_the_records(records: RecordedBags, bag_limit: Floats, others: Rule, like: Floats) -> Floats:
    """Today's records, cut at these caps, ÷ the model's figure for the same. A lower cap then agrees with their sum."""
    assert records.large_now is not None
    mean, large_share, current = records.large_now
    today = Rule(large_size=current.large_size, large_limit=current.large_limit, boat_limit=others.boat_limit)
    recorded = records.mean * (1 - records.expected(np.asarray(records.mean), bag_limit, today)[0, 0])
    over, lost = records.expected(mean, bag_limit, today, large_share)[:2, 0]
    return divide(recorded, mean * (1 - over - large_share * lost), 1.0) + 0 * like


def _fitted(anglers: Anglers, mean: Floats, bag_limit: Floats, others: Rule, large_share: Floats | None) -> Floats:
    """The figures of `LargeFish.losses`, or the first alone, as shares of the legal fish of parties that obey."""
    cap, (mean, shape) = party_cap(anglers.party_size, 1, bag_limit, others.boat_limit), anglers.party_moments(mean)
    if large_share is None:
        over = _over_by_recurrence(cap, mean, shape) if np.ndim(shape) else fish_over(cap, mean, shape)
        return np.array([over / np.where(mean > NO_FISH, mean, np.inf)])
    most = int(np.minimum(largest_bag(np.max(mean), np.max(shape), 1e-10), MOST_FISH_FOLLOWED))
    chances = probabilities(mean, shape, most + 1)
    chances[..., -1] += np.maximum(1 - chances.sum(axis=-1), 0)
    caps, column = np.unique(cap, return_inverse=True)
    large_cap = anglers.party_size * as_ceiling(others.large_limit)
    row = np.arange(chances[..., 0].size).reshape(chances.shape[:-1])
    nodes, positions, weights = share_nodes(large_share + 0 * row)
    chances = chances.reshape(-1, most + 1)
    table = np.zeros((5, len(chances), len(caps)))
    for node, share in enumerate(nodes):
        weight = (weights * (positions == node)).sum(axis=0).ravel()
        losses = LargeFish(share, most, max(caps[np.isfinite(caps)].max(initial=0), large_cap))
        rows = np.flatnonzero(weight)
        table[:, rows] += weight[rows, None] * (chances[rows] @ losses.losses(most, caps, large_cap))
    table = divide(np.maximum(table, 0), (chances @ np.arange(most + 1))[:, None])
    return table[:, row, column.reshape(cap.shape)]


def _over_by_recurrence(cap: Floats, mean: Floats, shape: Floats | float) -> Floats:
    """`fish_over` for many draws at many caps: each cap's is the one before, less P(X > x)."""
    highest = cap[np.isfinite(cap)].max(initial=0)
    if highest > _MOST_STEPS:
        return fish_over(cap, mean, shape)
    mean, shape = np.broadcast_arrays(mean, shape)
    spread = np.maximum(shape - 1, 1e-100)
    log_empty = -mean * np.log1p(spread) / spread
    chance, passing = np.exp(log_empty), -np.expm1(log_empty)
    over = np.zeros((int(highest) + 2, mean.size))
    over[0] = mean.ravel()
    for bag in range(int(highest)):
        over[bag + 1] = over[bag] - passing.ravel()
        chance = chance * (mean + bag * spread) / ((bag + 1) * shape)
        passing = passing - chance
    rows = np.where(np.isfinite(cap), cap, -1).astype(int)
    return np.maximum(over[rows, np.arange(mean.size).reshape(mean.shape)], 0)
