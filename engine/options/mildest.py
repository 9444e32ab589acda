"""Ours: which of the options that meet a target cannot be eased in any one respect."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Booleans
from ..limits.reaction import is_stricter
from ..rules import Rule
from .seasons import Months


def mildest(meets: Booleans, others: Sequence[Rule], seasons: Sequence[Months]) -> Booleans:
    """The axes are bag limit, minimum and maximum size, each from mild to strict, then other limits and closure.

    A stricter limit can raise the harvest's weight, so each rule is held against every milder one, not the next.
    """
    reached, beaten = meets, np.zeros_like(meets)
    for axis in range(3):
        reached = np.logical_or.accumulate(reached, axis=axis)
    beaten[1:] |= reached[:-1]
    beaten[:, 1:] |= reached[:, :-1]
    beaten[:, :, 1:] |= reached[:, :, :-1]
    closed = [set(months) for months in seasons]
    no_longer = np.array([[one <= other for other in closed] for one in closed], dtype=np.float32)
    no_stricter = np.array([[_is_as_mild(one, other) for one in others] for other in others], dtype=np.float32)
    # An option that is reached counts once for itself, and once more for each milder one.
    return meets & ~beaten & (no_stricter @ (reached @ no_longer) == 1)


def _is_as_mild(one: Rule, other: Rule) -> bool:
    slot, wider = one.protected, other.protected
    inside = slot is None or (wider is not None and wider[0] <= slot[0] and slot[1] <= wider[1])
    return inside and not is_stricter(one, other, "boat_limit", "large_size", "large_limit")
