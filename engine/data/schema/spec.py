"""The shapes in which settings, columns and tables are declared."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

import pandas as pd

Kind = Literal[
    "number", "whole", "share", "length", "limit", "text", "choice", "words", "date", "time", "hour", "yes/no"
]
"""How a value is read.

`share` also takes a percentage. `length` is in the data set's unit, and converted if it names another.
`limit` is a whole number or "none" (infinity in a column). `time` gives hours after midnight. `words` is a list.
"""

NUMERIC_KINDS = ("number", "whole", "share", "length", "limit")


@dataclass(frozen=True, kw_only=True)
class Value:
    """What a setting and a column have in common: a name, a kind and a range."""

    name: str
    help: str
    kind: Kind = "number"
    unit: str = ""
    low: float = -math.inf
    high: float = math.inf
    above_low: bool = False
    choices: tuple[str, ...] = ()
    """The words allowed: instead of a number, where a setting's kind is numeric."""
    default: Any = None

    def allows(self, number: Any) -> Any:
        """Whether a number, or each number of an array, is in range."""
        return (number > self.low if self.above_low else number >= self.low) & (number <= self.high)

    @property
    def allowed(self) -> str:
        """The values allowed, in words."""
        if self.kind not in NUMERIC_KINDS:
            examples = {"date": "a date such as 2024-03-31", "time": "a time such as 14:35", "yes/no": "yes or no"}
            examples |= {"hour": "an hour from 0 to 23", "choice": " or ".join(self.choices)}
            return examples.get(self.kind, "text")
        words = "a whole number" if self.kind in ("whole", "limit") else "a number"
        if self.low > -math.inf:
            words += f" above {self.low:g}" if self.above_low else f" from {self.low:g}"
        if self.high < math.inf:
            words += f" {'and at most' if self.above_low else 'to'} {self.high:,.15g}"
        elif self.low > -math.inf and not self.above_low:
            words += " up"
        return ", or ".join([words, *self.choices, *(["none"] if self.kind == "limit" else [])])


@dataclass(frozen=True, kw_only=True)
class Setting(Value):
    """One setting. The reader, the page's controls, the templates and the docs all take it from here."""

    label: str
    when_absent: str = ""
    """What happens without it, where `default` does not say."""


@dataclass(frozen=True, kw_only=True)
class Column(Value):
    """One column. `default` fills it only when the whole column is absent, never a blank cell."""

    required: bool = True
    synonyms: tuple[str, ...] = ()
    blank: Literal["refuse", "drop", "keep", "fill"] = "refuse"
    """A blank cell is an error, leaves its row out with a warning, stays as missing, or is `filler`, with a warning."""
    filler: Any = None
    added_over: tuple[str, ...] = ()
    """Rows that share these columns are parts of one sum, so a blank part leaves out the others too."""
    spellings: tuple[tuple[str, str], ...] = ()
    """Other words for the choices, each with the choice that it means."""
    units: tuple[tuple[str, float], ...] = ()
    """Units that a header may name, each with the factor that turns it into `unit`."""
    or_year: bool = False
    """A date may be a year alone, which means 1 January."""
    lenient: bool = False
    """An answer can be had without it, so cells that cannot be read are blanks, with a warning, and not faults."""


MoreColumns = Callable[[Mapping[str, Any], Mapping[str, pd.DataFrame]], tuple[Column, ...]]


@dataclass(frozen=True, kw_only=True)
class TableSchema:
    """One table of a data set."""

    name: str
    help: str
    columns: tuple[Column, ...]
    more_columns: MoreColumns | None = None
    """Columns whose names come from the settings, or from the tables declared before this one."""
    may_be_empty: bool = False
    only_by_name: bool = False
    """Its headers are too usual to tell it by, so a file must be named after it."""
