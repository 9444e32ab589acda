"""What the engine raises. Each error says what is wrong, where, and how to mend it."""

import difflib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

ROWS_A_FILE = 10**7
MOST_FILES_A_TABLE = 2000


def row_label(row: int) -> str:
    """A row's number as a spreadsheet shows it.

    In a table that was stacked from several files, a row's index is its number, plus `ROWS_A_FILE` times the file's
    number. Where one row of a file gave several, multiples of `ROWS_A_FILE × MOST_FILES_A_TABLE` keep them apart.
    """
    file, row = divmod(int(row) % (ROWS_A_FILE * MOST_FILES_A_TABLE), ROWS_A_FILE)
    return f"{row} of file {file}" if file else str(row)


@dataclass(frozen=True)
class Problem:
    """One fault in the input.

    Attributes
    ----------
    message : str
        What is wrong, as a sentence.
    remedy : str
        How to mend it.
    table : str or None
        The table that holds the fault.
    row : int or None
        Numbered as a spreadsheet shows it.
    column : str or None
        The column's name.
    setting : str or None
        The setting or argument at fault.
    """

    message: str
    remedy: str
    table: str | None = None
    row: int | None = None
    column: str | None = None
    setting: str | None = None

    @property
    def place(self) -> str:
        """Where the fault is, in words, or "" if it has no place."""
        row = None if self.row is None else row_label(self.row)
        parts = {"table": self.table, "row": row, "column": self.column, "setting": self.setting}
        place = ", ".join(f"{kind} {name}" for kind, name in parts.items() if name is not None)
        return place[:1].upper() + place[1:]

    def __str__(self) -> str:
        return f"{self.place + ': ' if self.place else ''}{self.message} {self.remedy}"


class BaglimitError(Exception):
    """The base of every error that is meant for the user to read."""


class InputError(BaglimitError, ValueError):
    """The data or a setting cannot be used.

    Its `problems` attribute is a tuple with a `Problem` for every fault that was found.
    """

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class ConvergenceError(BaglimitError):
    """A fit did not settle on an answer, so there is no result to show."""


def refuse(problems: Iterable[Problem]) -> None:
    """Raise all of the problems at once, if there are any."""
    if found := tuple(problems):
        raise InputError(*found)


def quoted(text: object) -> str:
    """A user's value, short and printable enough to stand in a message."""
    shown = "".join(letter if letter.isprintable() else " " for letter in str(text)[:61])
    return f'"{shown[:60]}…"' if len(shown) > 60 else f'"{shown}"'


def listed(names: Iterable[object], most: int = 8) -> str:
    """The first few names, and how many more there are."""
    shown = [str(name) for name in names]
    more = f" and {len(shown) - most:,} more" if len(shown) > most else ""
    return ", ".join(shown[:most]) + more


def joined(phrases: Sequence[str]) -> str:
    """All of them, with "and" before the last."""
    return " and ".join(filter(None, [", ".join(phrases[:-1]), *phrases[-1:]]))


def suggest(name: str, known: Iterable[str]) -> str:
    """A remedy for an unknown name: the nearest known one, or else the list."""
    names = list(known)
    nearest = difflib.get_close_matches(name[:100].lower(), names, n=1)
    return f"Did you mean {nearest[0]}?" if nearest else f"Use one of: {listed(names, 40)}."
