"""What became of every file, column and row, and what the reader could not settle by itself."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..caveats import Caveat, Rank
from ..errors import Problem
from .choices import Choices

HOW_TO_ANSWER = "Choose on the Data page, or by a flag:"
"""What leads a question's answers in a message. Pages and papers cut the message here."""
TIES_THE_ROW = "it ties the row to"
"""How the reason begins for the column that joins a sheet to another."""
_ANSWERS_SPELT_OUT = 3


@dataclass(frozen=True)
class Answer:
    """One way to settle a question. `choices | answer.choices` gives it."""

    label: str
    """The answer in a few words, for a button."""
    choices: Choices
    """What it adds to the choices."""


@dataclass(frozen=True)
class Question:
    """Something in the files that could change the result, and that only their owner can settle."""

    text: str
    """What was seen, and what was done meanwhile, in whole sentences."""
    answers: tuple[Answer, ...]
    """The ways to settle it."""
    table: str | None = None
    """The table that it is about."""
    header: str | None = None
    """The column, as the file heads it."""
    row: int | None = None
    """The first row that shows it."""
    blocking: bool = False
    """There is no data set until it is answered."""
    rank: Rank = Rank.CRITICAL
    """That of its warning, where it does not block."""
    topic: str = ""
    """`species` for the choice of a species, which a form may ask for in a place of its own."""

    @property
    def remedy(self) -> str:
        """The answers, each with its flag. Of many, the first few and the last."""
        many = len(self.answers) > _ANSWERS_SPELT_OUT
        ways = [f"{answer.label} ({answer.choices.flags})" for answer in self.answers]
        shown = [*ways[: _ANSWERS_SPELT_OUT - 1], "…", ways[-1]] if many else ways
        return f"{HOW_TO_ANSWER} {'; '.join(shown)}."

    @property
    def problem(self) -> Problem:
        return Problem(self.text, self.remedy, self.table, self.row, self.header)

    @property
    def warning(self) -> Caveat:
        return Caveat(f"{f'Table {self.table}: ' if self.table else ''}{self.text} {self.remedy}", self.rank)


@dataclass(frozen=True)
class ColumnUse:
    header: str
    column: str
    """What it was used as, or an empty text."""
    reason: str
    """How it was recognised, or why it was not used, as a phrase: "by its values", "it is empty"."""
    examples: tuple[str, ...] = ()
    in_question: bool = False


@dataclass(frozen=True)
class RowsLeftOut:
    reason: str
    """A phrase: "totals or notes", "no length"."""
    count: int
    first: tuple[int, ...]
    """The first few, numbered as a spreadsheet shows them."""


@dataclass(frozen=True)
class SourceUse:
    """One file or sheet. Its `rows` under the header are the `rows_used` and those `left_out`."""

    name: str
    table: str
    """What it was taken for, or an empty text."""
    reason: str
    """How it was recognised, or why it was not used, as a phrase."""
    header_row: int = 0
    rows: int = 0
    columns: tuple[ColumnUse, ...] = ()
    left_out: tuple[RowsLeftOut, ...] = ()
    first_rows: tuple[tuple[str, ...], ...] = ()
    """Their cells as they were written, in the order of `columns`."""

    @property
    def rows_used(self) -> int:
        return self.rows - sum(each.count for each in self.left_out) if self.table else 0


@dataclass(frozen=True)
class Account:
    """How a data set was read.

    Attributes
    ----------
    sources : tuple of SourceUse
        Every file and sheet, with each of its columns and rows as used, or unused for a reason.
    tallies : mapping
        By table, totals to check by eye: "412 parties, 1,030 anglers, 1,488 walleye kept".
    questions : tuple of Question
        Those still open. Each is also among the data set's warnings or, if it blocks, the problems.
    """

    sources: tuple[SourceUse, ...] = ()
    tallies: Mapping[str, str] = field(default_factory=dict)
    questions: tuple[Question, ...] = ()
