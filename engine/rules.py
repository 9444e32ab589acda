"""A fishing rule, and many rules as arrays."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from .arrays import Floats, Integers
from .errors import InputError, Problem

MOST_RULES = 100_000
_PAIRS = {
    "A protected slot needs both of its sizes.": ("protected_from", "protected_to"),
    "A limit on large fish needs a size and a number.": ("large_size", "large_limit"),
}


@dataclass(frozen=True)
class Rule:
    """The limits on what an angler may keep in a day. None is no limit, and sizes are in the data set's unit.

    Parameters
    ----------
    bag_limit : int, optional
        Fish per angler.
    min_size, max_size : float, optional
        Fish under `min_size`, and fish of `max_size` or more, must be released.
    protected_from, protected_to : float, optional
        A protected slot: fish from the first size up to, but not including, the second must be released.
    large_size : float, optional
        Fish of this size or more count towards `large_limit`.
    large_limit : int, optional
        Large fish per angler, within the bag limit. "One over 20 in" is a `large_limit` of 1 and a `large_size` of 20.
    boat_limit : int, optional
        Fish per party, however many anglers it has.
    """

    bag_limit: int | None = None
    min_size: float | None = None
    max_size: float | None = None
    protected_from: float | None = None
    protected_to: float | None = None
    large_size: float | None = None
    large_limit: int | None = None
    boat_limit: int | None = None

    def __post_init__(self) -> None:
        given = {name: value for name, value in vars(self).items() if value is not None}
        for name, value in given.items():
            _checked(name, value)
        if self.max_size is not None and self.max_size <= (self.min_size or 0):
            message = f"The maximum size, {self.max_size:g}, is not above the minimum size, {self.min_size or 0:g}."
            raise InputError(Problem(message, "Raise max_size or lower min_size.", setting="max_size"))
        for message, (first, second) in _PAIRS.items():
            if (first in given) != (second in given):
                raise InputError(
                    Problem(message, "Give both, or neither.", setting=second if first in given else first)
                )
        if (slot := self.protected) and slot[1] <= slot[0]:
            message = f"The protected slot ends at {slot[1]:g}, which is not above its start at {slot[0]:g}."
            raise InputError(Problem(message, "Give the smaller size first.", setting="protected_to"))
        if self.large_limit == 0:
            remedy = "To protect every large fish, use a maximum size."
            raise InputError(Problem("It must be 1 or more.", remedy, setting="large_limit"))

    @property
    def bounds(self) -> tuple[float, float, float]:
        """The bag limit, minimum and maximum size as numbers: no limit is infinity, or 0 for the minimum."""
        return as_ceiling(self.bag_limit), self.min_size or 0.0, as_ceiling(self.max_size)

    @property
    def protected(self) -> tuple[float, float] | None:
        """The protected slot, if there is one."""
        if self.protected_from is None or self.protected_to is None:
            return None
        return self.protected_from, self.protected_to

    @property
    def other_limits(self) -> "Rule":
        """The protected slot, the limit on large fish and the boat limit, alone."""
        return replace(self, bag_limit=None, min_size=None, max_size=None)


@dataclass(frozen=True, eq=False)
class RuleArray:
    """Rules that share their other limits. The arrays broadcast together, and are as `Rule.bounds` gives them."""

    bag_limit: Floats
    min_size: Floats
    max_size: Floats
    other_limits: Rule

    @classmethod
    def of(cls, rule: Rule) -> "RuleArray":
        bag_limit, min_size, max_size = map(np.asarray, rule.bounds)
        return cls(bag_limit, min_size, max_size, rule.other_limits)

    @classmethod
    def grid(
        cls, bag_limits: Sequence[int | None], min_sizes: Sequence[float | None], max_size: float | None, others: Rule
    ) -> "RuleArray":
        """A row for each bag limit, and a column for each minimum size."""
        check_rule_count(len(bag_limits) * len(min_sizes))
        bags = np.array([math.inf if bag is None else _checked("bag_limit", bag) for bag in bag_limits])
        sizes = np.array([_checked("min_size", size or 0) for size in min_sizes])
        largest = Rule(None, float(sizes.min()), max_size).bounds[2]
        return cls(bags[:, None], sizes, np.asarray(largest), others.other_limits)

    @classmethod
    def groups(cls, rules: Sequence[Rule]) -> Iterator[tuple[Integers, "RuleArray"]]:
        """The rules in groups that share their other limits, each with its positions in the list."""
        positions: dict[tuple[float | None, ...], list[int]] = {}
        for position, rule in enumerate(rules):
            positions.setdefault(tuple(vars(rule).values())[3:], []).append(position)
        for rows in positions.values():
            bag_limit, min_size, max_size = np.array([rules[row].bounds for row in rows], dtype=float).T
            yield np.array(rows), cls(bag_limit, min_size, max_size, rules[rows[0]].other_limits)

    @property
    def shape(self) -> tuple[int, ...]:
        return np.broadcast_shapes(self.bag_limit.shape, self.min_size.shape, self.max_size.shape)

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @property
    def flat(self) -> "RuleArray":
        """The same rules in one list, row by row."""
        bag_limit, min_size, max_size = np.broadcast_arrays(self.bag_limit, self.min_size, self.max_size)
        return RuleArray(bag_limit.ravel(), min_size.ravel(), max_size.ravel(), self.other_limits)

    def last_axis(self, part: slice | Integers) -> "RuleArray":
        """The rules at these positions along the last axis."""
        arrays, last = (self.bag_limit, self.min_size, self.max_size), self.shape[-1:]
        bag_limit, min_size, max_size = (each[..., part] if each.shape[-1:] == last else each for each in arrays)
        return RuleArray(bag_limit, min_size, max_size, self.other_limits)


def _checked(name: str, limit: float) -> float:
    if not 0 <= limit < math.inf:
        raise InputError(Problem(f"It cannot be {limit}.", "Use 0 or more, or none.", setting=name))
    if name.endswith("limit") and limit % 1:
        raise InputError(Problem(f"It cannot be {limit}.", "Use a whole number.", setting=name))
    return float(limit)


def as_ceiling(limit: float | None) -> float:
    return math.inf if limit is None else float(limit)


def check_rule_count(count: int) -> None:
    if not 0 < count <= MOST_RULES:
        message = f"The grid has {count:,} rules, and must have from 1 to {MOST_RULES:,}."
        raise InputError(Problem(message, "Change the range of bag limits or of minimum sizes."))
