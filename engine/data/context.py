"""What one file or sheet is read with, and where its faults, warnings and questions are noted."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from ..caveats import Caveat, Rank
from ..errors import Problem
from .account import Answer, Question
from .choices import Choices
from .numbers import DecimalMark


@dataclass
class Context:
    table: str
    length_unit: str = "cm"
    date_order: str | None = None
    decimal_mark: DecimalMark = None
    problems: list[Problem] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    choices: Choices = field(default_factory=Choices)
    settings: Mapping[str, Any] = field(default_factory=dict)
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    """Those that were read before this one."""
    species_headers: Sequence[str] = ()
    """Those in `choices.where` that name species, and so choose among them under any other header too."""
    source: str = ""
    """The file or sheet, where the table has several."""

    @property
    def place(self) -> str:
        return f"{self.table} ({self.source})" if self.source else self.table

    def warn(self, text: str, rank: Rank = Rank.ADVISORY) -> None:
        self.warnings.append(Caveat(f"Table {self.place}: {text}", rank))

    def note(self, text: str) -> None:
        self.warn(text, Rank.NOTE)

    def ask(self, text: str, answers: Iterable[Answer], header: str | None = None, **details: Any) -> None:
        """A question, which is also a problem if it blocks and a warning if not. `details` are those of `Question`."""
        question = Question(text, tuple(answers), self.table or None, header, **details)
        self.questions.append(question)
        if question.blocking:
            self.problems.append(question.problem)
        else:
            self.warnings.append(question.warning)

    def absorb(self, other: "Context") -> None:
        """Take over another's findings. What one answer settles in several files is asked once."""
        asked = [each.answers for each in self.questions if each.blocking]
        again = [each for each in other.questions if each.answers in asked]
        twins = [twin for each in again for twin in (each.problem, each.warning)]
        self.problems += [each for each in other.problems if each not in twins]
        self.warnings += [each for each in other.warnings if each not in twins]
        self.questions += [each for each in other.questions if each not in again]
