"""Finding a sheet's header, of one row or several, by its words and by how it differs from the rows below."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from .schema import SETTINGS_TABLE, TABLES
from .sheet import Sheet
from .units import read_unit, split_unit
from .values import is_date, is_number, is_time, is_year
from .vocabulary import topics_of
from .words import MISSING_NUMBER, key, tidy

_ROWS_ABOVE_A_HEADER = 50
_ROWS_COMPARED = 12
_MOST_HEADER_ROWS = 3
_FILLER = re.compile(r"^(number of|no of|num of|number|num|no|fish) | (fish|number|count)$")
_OF_HEADERS = {"kept", "released", "caught", "count", "fish name", "length", "weight", "anglers"}
_BLANK, _FIGURE, _WORD = range(3)

_Row = Sequence[str]


@dataclass(frozen=True)
class Header:
    row: int
    names: tuple[str, ...]
    """Where the header has several rows, each name is the upper words and then the lower."""
    depth: int = 1
    """Its rows, with any row of units."""
    parts: tuple[tuple[str, ...], ...] = ()
    """Each name's words in each of those rows."""
    units: tuple[str, ...] = ()

    @property
    def first_row_of_data(self) -> int:
        return self.row + self.depth


@lru_cache(maxsize=8192)
def readings(header: str) -> tuple[str, str, str]:
    """The names that a header may stand for: as it is, without its unit, and without such words as "number of"."""
    name = split_unit(header)[0]
    return key(header), key(name), key(_FILLER.sub("", re.sub(r"[\W_]+", " ", name.casefold()).strip()))


@cache
def _known_names() -> frozenset[str]:
    columns = (column for table in (*TABLES.values(), SETTINGS_TABLE) for column in table.columns)
    return frozenset(key(name) for column in columns for name in (column.name, *column.synonyms))


def find_header(sheet: Sheet, named: Collection[str] = ()) -> Header:
    """The header near the top of a sheet. Any title above it is passed over. `named` are headers that the user gave."""
    top = sheet.cells.head(_ROWS_ABOVE_A_HEADER + _ROWS_COMPARED)
    rows = [[tidy(cell[:200]) for cell in cells] for cells in top.to_numpy().tolist()]
    if not any(map(any, rows)):
        return Header(0, ())
    kind_of = {text: _kind(text) for text in {text for row in rows for text in row}}
    kinds = [[kind_of[text] for text in row] for row in rows]
    first = last = _best_row(rows, kinds, _known_names() | set(map(key, named)))
    figures = _figures_below(kinds, first)
    while last - first + 1 < _MOST_HEADER_ROWS:
        if last + 2 < len(rows) and _continues(rows[last], rows[last + 1], kinds[last + 1], figures):
            last += 1
        elif first and _stands_over(rows[first - 1], rows[first]):
            first -= 1
        else:
            break
    units = rows[last + 1] if last + 1 < len(rows) and _holds_units(rows[last + 1], figures) else ()
    parts = _parts(rows[first : last + 1])
    names = tuple(" ".join(part) for part in parts)
    return Header(int(top.index[first]), names, last - first + 1 + bool(units), parts, tuple(units))


def _kind(text: str) -> int:
    if text.lower() in MISSING_NUMBER:
        return _BLANK
    return _FIGURE if is_number(text) or is_date(text) or is_time(text) else _WORD


def _figures_below(kinds: list[list[int]], row: int) -> list[bool]:
    """The columns that hold numbers, dates or times in the next rows."""
    below = [each for each in kinds[row + 1 :] if any(each)][:_ROWS_COMPARED] or [[_BLANK] * len(kinds[row])]
    return [0 < column.count(_FIGURE) >= column.count(_WORD) for column in zip(*below, strict=True)]


def _best_row(rows: list[list[str]], kinds: list[list[int]], known: Collection[str]) -> int:
    """A header has words that we know, over columns of figures, and its words do not come again below."""
    scores: dict[int, tuple[float, int]] = {}
    widest = 0
    for number, (row, kind) in enumerate(zip(rows[:_ROWS_ABOVE_A_HEADER], kinds, strict=False)):
        filled = sum(map(bool, row))
        has_figures = any(each == _FIGURE and not is_year(text) for text, each in zip(row, kind, strict=True))
        if not filled or (has_figures and filled <= widest):
            continue
        if not scores and filled == len(row) > 1 and all(key(text) in known for text in row):
            return number
        later = [other for other in rows[number + 1 : number + _ROWS_COMPARED] if other != row]
        figures, score, contrast = _figures_below(kinds, number), 0.0, 0
        for at in (at for at, each in enumerate(kind) if each == _WORD):
            if not any(other[at] == row[at] for other in later):
                is_known = any(name in known for name in readings(row[at]))
                topics = topics_of(row[at]) if len(row[at]) < 40 else ()
                score += 2 if is_known else 0.25 if topics == {"other"} else 0.5 * bool(topics)
                contrast += figures[at]
        scores[number] = (
            score + contrast + 0.5 * sum(map(is_year, row)) * (sum(map(is_year, row)) > 1),
            min(2, filled),
        )
        if (contrast and not has_figures and filled > 1) or (score >= 2 and filled == len(row) > 2):
            widest = max(widest, filled)
    return max(scores, key=scores.__getitem__)


def _spans(upper: _Row, lower: _Row) -> bool:
    """Whether an upper cell reaches over several lower ones, as a merged cell does or by being written again."""
    return any(
        lower[at] and lower[at - 1] and upper[at - 1] and upper[at] in ("", upper[at - 1])
        for at in range(1, len(upper))
    )


def _continues(upper: _Row, lower: _Row, kinds: Sequence[int], figures: Sequence[bool]) -> bool:
    if any(kind == _FIGURE and not is_year(text) for text, kind in zip(lower, kinds, strict=True)):
        # Classes or ages under one upper header, beside a first column whose header fills both rows.
        return bool(upper[0]) and not lower[0] and _spans(upper, lower) and upper[-1] == "" and lower[-1] != ""
    over_figures = sum(bool(text) and below for text, below in zip(lower, figures, strict=True))
    only_units = all(read_unit(text.strip("()[]-")).is_whole for text in lower if text.strip("-"))
    return over_figures > 1 and _spans(upper, lower) and not only_units


def _stands_over(upper: _Row, lower: _Row) -> bool:
    """A title starts in the first column, and the row under it is a whole header by itself."""
    if not _spans(upper, lower):
        return False
    repeats = max(Counter(filter(None, lower)).values()) > 1
    fills_gaps = any(above and not below for above, below in zip(upper, lower, strict=True))
    groups = [text for text in upper if text]
    are_headers = all(len(text) < 30 and topics_of(text) & _OF_HEADERS and text[-1] != ":" for text in groups)
    return repeats or (fills_gaps and len(groups) > 1) or (are_headers and (not upper[0] or len(groups) > 1))


def _holds_units(row: _Row, figures: Sequence[bool]) -> bool:
    """It has no figures of its own, and names a unit over a column of them."""
    units = [read_unit(text.strip("()[]")) for text in row]
    if any(re.search(r"\d", text) and not unit.is_whole for text, unit in zip(row, units, strict=True)):
        return False
    if any(map(is_number, row)):
        return False
    named = any(unit.is_whole and unit.name != "numbers" and below for unit, below in zip(units, figures, strict=True))
    return named or (set(row) <= {"", "-"} and row.count("-") > 1)


def _parts(rows: Sequence[_Row]) -> tuple[tuple[str, ...], ...]:
    """An upper header reaches over the blank cells to its right, as far as there are headers under it."""
    spread = [list(row) for row in rows]
    for level, row in enumerate(spread[:-1]):
        for at in range(1, len(row)):
            under = all(any(lower[side] for lower in rows[level + 1 :]) for side in (at - 1, at))
            if not row[at] and under and not any(upper[at] for upper in rows[:level]):
                row[at] = row[at - 1]
    return tuple(tuple(dict.fromkeys(filter(None, column))) for column in zip(*spread, strict=True))
