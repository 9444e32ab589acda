"""The sections of Stock Synthesis's Report.sso, as tables whose columns are found by name."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from .faults import Unreadable

MOST_CELLS = 20_000_000
"""Of the rows that are used, in one section."""
_LINES_BEFORE_HEADER = 12
_MOST_PLACES = 20


def number(word: str) -> float:
    """NaN for anything else, such as `_` or Windows's -1.#IND."""
    try:
        return float(word)
    except ValueError:
        return math.nan


@dataclass(frozen=True, eq=False)
class ReportSection:
    name: str
    header: list[str]
    rows: list[list[str]]
    """Each may stop short of the header."""

    def place(self, *names: str) -> int:
        """Of the first of these columns that it has, whatever the capitals."""
        lower = [each.lower() for each in self.header]
        for name in names:
            if name.lower() in lower:
                return lower.index(name.lower())
        raise Unreadable(f"{self.name} has no column {names[0]}")

    def words(self, *names: str) -> np.ndarray:
        place = self.place(*names)
        return np.array([row[place][:100] if place < len(row) else "" for row in self.rows], dtype=str)

    def numbers(self, *names: str) -> Floats:
        return np.array([number(word) for word in self.words(*names).tolist()], dtype=float)

    def by_age(self, ages: int) -> Floats:
        """Rows × ages."""
        start = self.place("0")
        if any(len(row) < start + ages for row in self.rows) or len(self.header) != start + ages:
            raise Unreadable(f"a row of {self.name} does not have every age")
        return np.array([[number(word) for word in row[start : start + ages]] for row in self.rows]).reshape(-1, ages)

    def where(self, chosen: Sequence[bool] | np.ndarray) -> "ReportSection":
        return ReportSection(self.name, self.header, [row for row, keep in zip(self.rows, chosen, strict=True) if keep])


class Report:
    def __init__(self, text: str) -> None:
        self.text = text

    def value(self, label: str) -> str | None:
        """The word after a label that starts a line."""
        found = re.search(rf"\n{re.escape(label)}:? +(\S+)", self.text)
        return found[1] if found else None

    def section(self, name: str, column: str, keep: Callable[[str], object] = bool) -> ReportSection:
        if (found := self.optional(name, column, keep)) is None:
            raise Unreadable(f"it has no {name} section. Stock Synthesis leaves it out of a brief report")
        return found

    def optional(self, name: str, column: str, keep: Callable[[str], object] = bool) -> ReportSection | None:
        """The table that follows a section's name, and whose header has this column. `keep` chooses its lines."""
        starts = re.finditer(rf"\n{name}(?=\s|_with_CV)[^\n]*", self.text)
        for _, start in zip(range(_MOST_PLACES), starts, strict=False):
            lines = (line[1] for line in re.compile(r"\n([^\n]*)").finditer(self.text, start.end()))
            for _, line in zip(range(_LINES_BEFORE_HEADER), lines, strict=False):
                if not line.startswith("#") and column.lower() in line.lower().split():
                    return ReportSection(name, line.split(), self._rows(name, lines, keep, labelled=column == "StdDev"))
        return None

    @staticmethod
    def _rows(name: str, lines: Iterable[str], keep: Callable[[str], object], *, labelled: bool) -> list[list[str]]:
        """Up to a blank line or, unless the rows start with labels, one that starts with no number."""
        rows, cells = [], 0
        for line in lines:
            if not (start := line.lstrip()[:1]) or not (labelled or start.isdigit()):
                break
            if keep(line):
                rows.append(line.split())
                if (cells := cells + len(rows[-1])) > MOST_CELLS:
                    raise Unreadable(f"{name} has over {MOST_CELLS:,} values")
        return rows
