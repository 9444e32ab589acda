"""Ours: seasons that open and close on dates, in a year of 365 days."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Booleans, Floats
from ..errors import InputError, Problem, quoted
from ..options.seasons import MONTH_NAMES, month_number

DAYS_IN_MONTH = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
MONTH_STARTS = np.r_[0, np.cumsum(DAYS_IN_MONTH)[:-1]]
MONTH_OF_DAY = np.repeat(np.arange(12), DAYS_IN_MONTH)
IN_MONTH = np.arange(12)[:, None] == MONTH_OF_DAY
"""Month by day."""
DATES = ("opens", "closes", "closed_from", "closed_to")

_YEAR_FIRST = re.compile(r"\d{4}[-/.](\d\d?)[-/.](\d\d?)(?:[ T]\d.*)?")
_TWO_NUMBERS = re.compile(r"(?:--)?(\d\d?)([-/.])(\d\d?)(\.|[-/.]\d{2,4})?")
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_MONTH = r"(?P<month>[^\W\d_]{3,9})"
_IN_WORDS = [
    re.compile(rf"{one}[-/. ]*{other}\.?(?:[-/, ]+\d{{2,4}})?") for one, other in ((_DAY, _MONTH), (_MONTH, _DAY))
]


def read_day(text: str, name: str = "opens") -> str:
    """A day of any year as MM-DD, from that form, a whole date, or words such as "15 May"."""
    given, remedy = text.strip().lower(), "Write the month and then the day, as 05-15, or write 15 May."
    month = day = 0
    if found := _YEAR_FIRST.fullmatch(given):
        month, day = map(int, found.groups())
    elif found := _TWO_NUMBERS.fullmatch(given):
        month, day = int(found[1]), int(found[3])
        if (found[2] != "-" or found[4]) and month != day and max(month, day) <= 12:
            raise InputError(Problem(f"{quoted(text)} could have the day or the month first.", remedy, setting=name))
        month, day = (day, month) if month > 12 else (month, day)
    elif found := _IN_WORDS[0].fullmatch(given) or _IN_WORDS[1].fullmatch(given):
        month, day = month_number(found["month"]) or 0, int(found["day"])
    day = 28 if (month, day) == (2, 29) else day
    if not (1 <= month <= 12 and 1 <= day <= DAYS_IN_MONTH[month - 1]):
        raise InputError(Problem(f"{quoted(text)} is not a day of the year.", remedy, setting=name))
    return f"{month:02}-{day:02}"


def day_index(date: str) -> int:
    """From 0 for 01-01."""
    return int(MONTH_STARTS[int(date[:2]) - 1]) + int(date[3:]) - 1


def date_of(index: int) -> str:
    month = int(MONTH_OF_DAY[index % 365])
    return f"{month + 1:02}-{index % 365 - MONTH_STARTS[month] + 1:02}"


def day_in_words(date: str) -> str:
    """Such as "15 May"."""
    return f"{int(date[3:])} {MONTH_NAMES[int(date[:2]) - 1][:3]}"


def _between(first: str, last: str) -> Booleans:
    return (np.arange(365) - day_index(first)) % 365 <= (day_index(last) - day_index(first)) % 365


@dataclass(frozen=True)
class Season:
    """The days on which fish may be kept. A span may run over New Year.

    Parameters
    ----------
    opens, closes : str, optional
        The first and the last open day, as MM-DD. By default, the whole year.
    closed_from, closed_to : str, optional
        The first and the last day of a closure within that.
    """

    opens: str = "01-01"
    closes: str = "12-31"
    closed_from: str | None = None
    closed_to: str | None = None

    def __post_init__(self) -> None:
        for name in DATES:
            if (text := getattr(self, name)) is not None:
                object.__setattr__(self, name, read_day(text, name))
        if (self.closed_from is None) != (self.closed_to is None):
            missing = "closed_to" if self.closed_from else "closed_from"
            raise InputError(
                Problem("A closure needs its first and last day.", "Give both, or neither.", setting=missing)
            )

    @cached_property
    def is_open(self) -> Booleans:
        """For each day, from 1 January."""
        days = _between(self.opens, self.closes)
        return days & ~_between(self.closed_from, self.closed_to) if self.closed_from and self.closed_to else days

    @property
    def in_words(self) -> str:
        """Such as "16 May to 20 Sep", or "" for the whole year."""
        spans = [] if _between(self.opens, self.closes).all() else [("", self.opens, self.closes)]
        spans += [("closed ", self.closed_from, self.closed_to)] if self.closed_from and self.closed_to else []
        return ", ".join(f"{kind}{day_in_words(first)} to {day_in_words(last)}" for kind, first, last in spans)


@dataclass(frozen=True, eq=False)
class SeasonChange:
    """What a new season does to the fishing of each month."""

    by_day: Floats
    """Month by day: the share of the month's fishing today that falls on each day of the new season."""
    closed: Floats
    """By month, the share of today's trips that the new season closes."""

    @classmethod
    def of(
        cls, now: Season, new: Season, trips: Floats, moved_share: float = 0.0, opened_day_rate: float | None = None
    ) -> "SeasonChange":
        """`trips` are by month. Whatever was recorded in a month that is closed throughout stays as it is."""
        is_in_season = (IN_MONTH & now.is_open).any(axis=1)
        fished = IN_MONTH & (now.is_open | ~is_in_season[:, None])
        today = fished / fished.sum(axis=1, keepdims=True)
        closing, staying, opening = now.is_open & ~new.is_open, now.is_open & new.is_open, new.is_open & ~now.is_open
        closed, left = today @ closing, trips @ today @ staying
        # Trips that move catch fish at the rate of the days that stay open.
        by_day = today * (~closing + staying * (moved_share * (trips @ closed) / left if left > 0 else 0.0))
        if opening.any():
            if opened_day_rate is None:
                raise InputError(_no_data_for(opening))
            by_day = by_day + opening * opened_day_rate / max((now.is_open & (trips > 0)[MONTH_OF_DAY]).sum(), 1)
        return cls(by_day, closed)

    @property
    def factors(self) -> Floats:
        """What multiplies each month's fishing."""
        return self.by_day.sum(axis=1)


def _no_data_for(days: Booleans) -> Problem:
    first, count = np.flatnonzero(days & ~np.roll(days, 1)), int(days.sum())
    since = f", from {day_in_words(date_of(int(first[0])))}," if len(first) else ""
    return Problem(
        f"The season opens {count} day{'s' * (count > 1)}{since} that {'are' if count > 1 else 'is'} closed now, and "
        "no record says what would be caught then.",
        "Keep within the current season, or set opened_day_rate.",
    )
