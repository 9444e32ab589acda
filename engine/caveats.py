"""Warnings that carry a rank, and are still strings."""

from collections.abc import Iterable
from enum import IntEnum
from itertools import chain, repeat
from typing import Self


class Rank(IntEnum):
    """How much a warning matters, which decides where it is shown.

    Attributes
    ----------
    CRITICAL
        It changes what the answer means, and stands with the answer on screen and in every export.
    ADVISORY
        It is worth knowing, and follows the answer.
    NOTE
        It says how the files were read, and belongs to the data set.
    """

    CRITICAL = 1
    ADVISORY = 2
    NOTE = 3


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
    """Give the rank of any item in a result's or a data set's `warnings`.

    Parameters
    ----------
    warning : str
        A `Caveat` or a plain string.

    Returns
    -------
    Rank
        A plain string is advisory.
    """
    return warning.rank if isinstance(warning, Caveat) else Rank.ADVISORY


def of_rank(warnings: Iterable[str], rank: Rank) -> list[str]:
    """Those of one rank, each once, in their order."""
    return [warning for warning in by_rank(warnings) if rank_of(warning) == rank]


def by_rank(warnings: Iterable[str]) -> list[str]:
    """Each text once, at its highest rank, and the highest first."""
    return list(dict.fromkeys(sorted(warnings, key=rank_of)))


def reworded(warning: str, text: str) -> Caveat:
    """Other words at the same rank, since any operation on a string gives a plain one."""
    return Caveat(text, rank_of(warning))


def rank_names(warnings: Iterable[str]) -> list[str]:
    """The ranks as files hold them, in a list beside the texts."""
    return [rank_of(warning).name.lower() for warning in warnings]


def with_ranks(texts: Iterable[str], names: Iterable[str]) -> tuple[Caveat, ...]:
    """Warnings read back from a file. A text with no rank is advisory."""
    ranks = chain((Rank[name.upper()] for name in names), repeat(Rank.ADVISORY))
    return tuple(map(Caveat, texts, ranks))
