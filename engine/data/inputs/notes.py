"""What the methods' inputs share: the faults and doubts found in their tables, and names matched between them."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ...arrays import Booleans
from ...errors import Problem, listed, quoted
from ..columns import rows_named


@dataclass
class Notes:
    """The faults and doubts found so far, so that all can be told at once."""

    problems: list[Problem] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def fault(self, table: str, column: str | None, rows: pd.Series, message: str, remedy: str) -> None:
        """A problem if any of `rows` is true. Their numbers take the place of {rows} in the message."""
        if len(found := rows.index[rows]):
            self.problems.append(Problem(message.replace("{rows}", rows_named(found)), remedy, table, found[0], column))

    def doubt(self, table: str, rows: pd.Series, message: str) -> None:
        if len(found := rows.index[rows]):
            self.warnings.append(f"Table {table}: {message.replace('{rows}', rows_named(found))}")


def too_many(table: str, column: str | None, amount: float, most: float, what: str, remedy: str) -> list[Problem]:
    """A problem if there are more of something than the method can take."""
    message = f"There are {amount:,.0f} {what}, and the limit is {most:,.0f}."
    return [Problem(message, remedy, table, column=column)] if amount > most else []


def repeats(table: pd.DataFrame, name: str, columns: list[str]) -> list[Problem]:
    """A problem at the first row that repeats an earlier one in these columns."""
    again = table.index[table.duplicated(columns)]
    message = f"An earlier row has the same {' and '.join(columns)}."
    return [Problem(message, "Keep one, or combine them.", name, row, columns[-1]) for row in again[:1]]


def positions(names: pd.Series, known: Iterable[str]) -> pd.Series:
    """Where each name stands among the known ones, in any case. It is −1 for a blank or unknown name."""
    places = {name.casefold(): place for place, name in enumerate(known)}
    codes, distinct = pd.factorize(names)
    return pd.Series(np.array([*(places.get(name.casefold(), -1) for name in distinct), -1])[codes], names.index)


def names_in(names: pd.Series, rows: Booleans | pd.Series) -> str:
    return listed(map(quoted, names[rows].unique()), 5)
