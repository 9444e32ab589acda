"""A column's cells as text, and what they look like. Each distinct text is looked at once."""

import math
import re
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Booleans, Floats, Integers
from .lazy import cached_property
from .numbers import plain_numbers, rough_number
from .words import MISSING, tidy

_TEXTS_SAMPLED = 120
_MOST = 0.7
"""The share of cells that decides a column's kind. The rest may be totals, notes or slips."""
_DATE = re.compile(
    r"\d{4}[-/.]\d\d?[-/.]\d\d?\b.*|\d\d?([-/.])\d\d?\1\d{2,4}\b.*|\d\d?[ -][a-z]{3,9}\.?[ -]\d{2,4}"
    r"|[a-z]{3,9}\.? \d\d?,? \d{4}|\d{4}-\d\d-\d\dt.*",
    re.IGNORECASE,
)
_TIME = re.compile(r"\d\d?[:h]\d\d(:\d\d)?( ?[ap]\.?m\.?)?", re.IGNORECASE)
_YEAR = re.compile(r"(fy ?)?(18[5-9]|19\d|20\d)\d(\.0|[-–/](\d\d?|\d{4}))?", re.IGNORECASE)


def is_date(text: str) -> bool:
    return bool(_DATE.fullmatch(text))


def is_time(text: str) -> bool:
    return bool(_TIME.fullmatch(text))


def is_year(text: str) -> bool:
    return bool(_YEAR.fullmatch(text))


def is_number(text: str) -> bool:
    return not math.isnan(rough_number(text))


class Values:
    """`texts[codes]` are the cells. Never changed once made."""

    def __init__(self, codes: Integers, texts: np.ndarray) -> None:
        self.codes, self.texts = codes, texts

    @classmethod
    def of(cls, cells: Iterable[str]) -> "Values":
        return cls(*pd.factorize(np.asarray(cells, dtype=object)))

    @classmethod
    def constant(cls, text: str, rows: int) -> "Values":
        return cls(np.zeros(rows, dtype=np.int64), np.array([text], dtype=object))

    @classmethod
    def combined(cls, parts: Iterable["Values"], join: Callable[..., str]) -> "Values":
        """A text made from each row's cells in several columns."""
        parts = list(parts)
        codes = group_numbers(part.codes for part in parts)
        first = np.unique(codes, return_index=True)[1]
        cells = zip(*(part.texts[part.codes[first]] for part in parts), strict=True)
        return cls(codes, np.array([join(*map(tidy, row)) for row in cells], dtype=object)).mapped(str)

    @classmethod
    def stacked(cls, parts: Iterable["Values"]) -> "Values":
        parts = list(parts)
        starts = np.cumsum([0, *(len(part.texts) for part in parts)])
        codes = np.concatenate([part.codes + start for part, start in zip(parts, starts, strict=False)])
        return cls(codes, np.concatenate([part.texts for part in parts])).mapped(str)

    def take(self, rows: Booleans | Integers) -> "Values":
        codes, used = pd.factorize(self.codes[rows])
        taken = Values(codes, self.texts[used])
        for known in {"_blank", "_numbers"} & vars(self).keys():
            vars(taken)[known] = vars(self)[known][used]
        return taken

    def mapped(self, change: Callable[[str], str]) -> "Values":
        codes, texts = pd.factorize(np.array([change(text) for text in self.texts], dtype=object))
        return Values(codes[self.codes], texts)

    def replaced(self, rows: Booleans, text: str) -> "Values":
        whole = Values(np.where(rows, len(self.texts), self.codes), np.append(self.texts, np.array([text], object)))
        return whole.mapped(str).take(np.arange(len(rows)))

    def where(self, test: Callable[[str], Any]) -> Booleans:
        """The rows whose tidied cell passes."""
        return np.array([bool(test(tidy(text))) for text in self.texts], dtype=bool)[self.codes]

    def cell(self, position: int) -> str:
        return tidy(self.texts[self.codes[position]])

    @cached_property
    def _blank(self) -> Booleans:
        return np.array([text.strip().lower() in MISSING for text in self.texts], dtype=bool)

    @cached_property
    def _numbers(self) -> Floats:
        texts = self.texts.tolist()
        numbers = plain_numbers(texts, "point")
        if numbers is None and any(re.fullmatch(r"\d+,(\d\d?|\d{4,})", text) for text in texts[:1000]):
            numbers = plain_numbers(texts, "comma")
        return np.array([rough_number(text) for text in texts], dtype=float) if numbers is None else numbers

    @property
    def blank(self) -> Booleans:
        return self._blank[self.codes]

    @property
    def numbers(self) -> Floats:
        """Good enough to recognise a column by, and NaN for words. `columns.read_column` gives the exact values."""
        return self._numbers[self.codes]

    @cached_property
    def _counts(self) -> Integers:
        return np.bincount(self.codes, minlength=len(self.texts)) * ~self._blank

    @cached_property
    def distinct(self) -> int:
        """How many different values there are, blanks aside."""
        return int(np.count_nonzero(self._counts))

    def commonest(self, most: int) -> dict[str, int]:
        """The rows that hold each value, commonest first."""
        found: dict[str, int] = {}
        for code in np.argsort(-self._counts, kind="stable")[: min(most, self.distinct)].tolist():
            text = tidy(self.texts[code])
            found[text] = found.get(text, 0) + int(self._counts[code])
        return found

    @cached_property
    def common(self) -> dict[str, int]:
        return self.commonest(_TEXTS_SAMPLED)

    def share(self, test: Callable[[str], Any]) -> float:
        """Of the filled cells with common values, the share that pass."""
        return sum(count for text, count in self.common.items() if test(text)) / max(1, sum(self.common.values()))

    def are(self, test: Callable[[str], Any]) -> bool:
        return self.share(test) >= _MOST

    @cached_property
    def are_numbers(self) -> bool:
        return self.are(is_number)

    @cached_property
    def are_dates(self) -> bool:
        return not self.are_numbers and self.are(is_date)

    @cached_property
    def are_times(self) -> bool:
        return not self.are_numbers and self.are(is_time)

    @cached_property
    def are_years(self) -> bool:
        return self.share(is_year) > 0.9

    @property
    def are_words(self) -> bool:
        return self.distinct > 0 and not (self.are_numbers or self.are_dates or self.are_times)

    @cached_property
    def filled(self) -> Floats:
        """The numbers that there are, in the order of their rows."""
        numbers = self.numbers if self.are_numbers else np.zeros(0)
        return numbers[np.isfinite(numbers)]

    @cached_property
    def are_amounts(self) -> bool:
        """Numbers that could be of fish, people or weight."""
        return len(self.filled) > 0 and (self.filled >= 0).mean() > 0.9

    @cached_property
    def are_counts(self) -> bool:
        return self.are_amounts and (self.filled % 1 == 0).mean() > 0.9

    @cached_property
    def are_serial(self) -> bool:
        steps = np.diff(self.filled)
        return (
            len(steps) >= (2 if len(steps) and self.filled[0] > 50 else 4)
            and (steps == 1).mean() > 0.8
            and self.filled[0] % 1 == 0
        )


def group_numbers(columns: Iterable[Integers]) -> Integers:
    """A number for each row, from 0 in order of appearance, that is shared by rows with the same codes throughout."""
    numbers = None
    for codes in columns:
        size = int(codes.max(initial=0)) + 1
        if numbers is not None and (int(numbers.max(initial=0)) + 1) * size >= 2**62:
            numbers = pd.factorize(numbers)[0]
        numbers = codes if numbers is None else numbers * size + codes
    return pd.factorize(numbers)[0]
