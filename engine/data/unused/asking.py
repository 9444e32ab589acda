"""The forms that a question about unused columns takes."""

from collections.abc import Callable, Sequence

from ...caveats import Rank
from ...errors import listed, quoted
from ..account import Answer
from ..choices import Choices
from ..grid import Field, SheetGrid
from ..matching import BY_YOU

MOST_ANSWERS = 40
FEW_CODES = 12
Check = Callable[[SheetGrid], None]


def guessed(grid: SheetGrid, role: str) -> Field | None:
    """The file's own column that has this role, unless it was the user who gave it that."""
    field = grid.get(role)
    return field if field and field.position is not None and field.reason != BY_YOU else None


def names_of(fields: Sequence[Field]) -> str:
    return listed((quoted(each.header) for each in fields), 6)


def ask_which(grid: SheetGrid, column: str, found: Sequence[Field], assumed: str, what: str, rank: Rank) -> None:
    if found and grid.wants(column):
        answers = [
            *(grid.as_column(column, each) for each in found[:MOST_ANSWERS]),
            grid.as_column(column, None, "It is not" if len(found) == 1 else ""),
        ]
        which = names_of(found) if len(found) == 1 else f"one of {names_of(found)}"
        grid.ask(f"{assumed}, but {which} could be {what}, and was not used.", answers, found, rank=rank)


def ask_to_ignore(
    grid: SheetGrid, found: Sequence[Field], what: str, more: Sequence[Answer] = (), rank: Rank = Rank.CRITICAL
) -> None:
    answer = Answer("It does not matter", Choices(ignore=[each.header for each in found]))
    grid.ask(
        f"{'Column' if len(found) == 1 else 'Each of'} {names_of(found)} {what}.", [*more, answer], found, rank=rank
    )


def ask_to_choose(grid: SheetGrid, field: Field, what: str) -> None:
    answers = [Answer(f"Use only {text}", Choices(where={field.header: text})) for text in field.values.common]
    if field.values.blank.any():
        answers.append(Answer("Use only the blank rows", Choices(where={field.header: [""]})))
    ask_to_ignore(grid, [field], what, answers)
