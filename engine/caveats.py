"""Warnings that carry a rank, and are still strings."""

from collections.abc import Iterable
from enum import IntEnum
from typing import Self


class Rank(IntEnum):
    """Where a warning is shown."""

    CRITICAL = 1
    """It changes what the answer means, and stands with the answer on screen and in every export."""
    ADVISORY = 2
    """It is worth knowing, and follows the answer."""
    NOTE = 3
    """It says how the files were read, and belongs to the data set."""


class Caveat(str):
    """The text of a warning, with its rank.

    Parameters
    ----------
    text : str
        One or more whole sentences.
    rank : Rank, default Rank.ADVISORY
        Where it is shown.
    """

    rank: Rank

    def __new__(cls, text: str, rank: Rank = Rank.ADVISORY) -> Self:
        caveat = super().__new__(cls, text)
        caveat.rank = rank
        return caveat


def critical(text: str) -> Caveat:
    """A warning that changes what the answer means."""
    return Caveat(text, Rank.CRITICAL)


def note(text: str) -> Caveat:
    """A note on how the files were read."""
    return Caveat(text, Rank.NOTE)


def rank_of(warning: str) -> Rank:
    """A plain string is advisory."""
    return warning.rank if isinstance(warning, Caveat) else Rank.ADVISORY


def of_rank(warnings: Iterable[str], rank: Rank) -> list[str]:
    """Those of one rank, each once, in their order."""
    return list(dict.fromkeys(warning for warning in warnings if rank_of(warning) == rank))
