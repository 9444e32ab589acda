"""Ours: closed months, and how the number of trips answers to them and to the fishing."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..errors import InputError, Problem, quoted

MONTH_NAMES = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip

Months = tuple[int, ...]
"""Months in rising order, from 1 for January."""


@dataclass(frozen=True)
class Response:
    """When anglers fish, and what they do when the rule changes."""

    month_shares: tuple[float, ...] | None = None
    """The share of the year's trips in each month from January, adding to 1. None if that is not known."""
    moved_share: float = 0.0
    """Of the trips in closed months, those that are made in open months instead."""
    elasticity: float = 0.0
    harvest_shares: tuple[float, ...] | None = None
    """The same for the harvest, where records show that the catch per trip differs between months."""

    def closed_share(self, closed_months: Months) -> float:
        """The share of today's trips that fall in these months."""
        if len(closed_months) in (0, 12):
            return len(closed_months) / 12
        if self.month_shares is None:
            message = "Closed months need each month's share of the trips."
            remedy = "Add a table called months, with the columns month and share, or set month_shares."
            raise InputError(Problem(message, remedy, "months"))
        return min(sum(self.month_shares[month - 1] for month in closed_months), 1.0)

    def lost_share(self, closed_months: Months) -> float:
        """The share of today's catch that a closure ends. None can move unless some month with fishing stays open."""
        return float(self.lost_shares(closed_months, None))

    def lost_shares(self, closed_months: Months, drawn: Floats | None) -> Floats:
        """`lost_share` for each draw of the months' shares of the trips and of the harvest, if there are draws."""
        closed: Floats | float = self.closed_share(closed_months)
        if closed > 1 - 1e-12 or not closed_months:
            return np.asarray(np.round(closed), dtype=float)
        lost = closed if self.harvest_shares is None else sum(self.harvest_shares[month - 1] for month in closed_months)
        if drawn is not None:
            closed, lost = drawn[..., np.array(closed_months) - 1].sum(axis=-1).T
        # Trips that move catch fish at the rate of the open months.
        return np.asarray(lost - self.moved_share * closed * (1 - lost) / (1 - closed))


def as_months(months: Iterable[int]) -> Months:
    given = set(months)
    for month in given - set(range(1, 13)):
        raise InputError(Problem(f"{quoted(month)} is not a month.", "Use 1 to 12.", setting="closed_months"))
    return tuple(sorted(map(int, given)))


def month_number(text: str) -> int | None:
    """A month from its number, its name or the first three or more letters of its name."""
    word = text.strip().rstrip(".").removesuffix(".0").casefold()
    for number, name in enumerate(MONTH_NAMES, 1):
        if word in (str(number), f"{number:02}") or (len(word) >= 3 and name.casefold().startswith(word)):
            return number
    return None


def closures(longest: int) -> list[Months]:
    """No closure, then every run of up to this many months, shortest first. Runs wrap round the year."""
    if longest not in range(13):
        raise InputError(Problem(f"It cannot be {longest}.", "Use 0 to 12 months.", setting="longest_closure"))
    runs = (
        as_months((start + step) % 12 + 1 for step in range(length))
        for length in range(int(longest) + 1)
        for start in range(12)
    )
    return list(dict.fromkeys(runs))


def months_in_words(months: Months) -> str:
    """Such as "Mar, Nov–Jan". Empty for no months."""
    if len(months) == 12:
        return "all year"
    firsts = [month for month in months if (month - 2) % 12 + 1 not in months]
    lasts = [month for month in months if month % 12 + 1 not in months]
    if months and lasts[0] < firsts[0]:
        lasts = lasts[1:] + lasts[:1]
    runs = (dict.fromkeys(run) for run in zip(firsts, lasts, strict=True))
    return ", ".join("–".join(MONTH_NAMES[month - 1][:3] for month in run) for run in runs)
