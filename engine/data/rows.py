"""Which rows under a header are data, and which of those the user asked for."""

import re
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from ..errors import Problem, listed, quoted
from .columns import Context, rows_named
from .headers import Header
from .sheet import Sheet
from .words import tidy

Where = Mapping[str, Sequence[str]]
"""The values to keep, by header."""

_TOTAL = re.compile(r"(grand |sub-?)?(totals?|sum|gesamt|summe)\b.{0,20}", re.IGNORECASE)
_NOTE = re.compile(r"(#|\*|```|(sources?|notes?)\b).*|\D+ \D+ .*", re.IGNORECASE)
_ROWS_OF_FOOTNOTES = 10


def data_rows(sheet: Sheet, header: Header, context: Context) -> pd.DataFrame:
    """The rows under the header, without blank rows, repeats of the header, or totals and notes at the end."""
    body = sheet.cells.loc[header.first_row_of_data :]
    body = body.drop(_rows_like(body, [""] * body.shape[1]))
    body = body.drop(_rows_like(body, header.names))
    first = body[0]
    comments = body.index[first.isin([text for text in first.unique() if re.match(r"# \D", text)])]
    body = body.drop(comments)
    footer = []
    for row, *cells in body.tail(_ROWS_OF_FOOTNOTES).iloc[::-1].itertuples(name=None):
        position, text = next((position, tidy(cell)) for position, cell in enumerate(cells) if tidy(cell))
        is_total = _TOTAL.fullmatch(text) and len(body) > 2 and (body[position] == cells[position]).sum() == 1
        is_note = _NOTE.fullmatch(text[:200]) and sum(bool(tidy(cell)) for cell in cells) == 1
        if not (is_total or is_note):
            break
        footer.append(row)
    if len(left_out := comments.union(pd.Index(footer, dtype=int))):
        context.warnings.append(f"Table {context.table}: left out {rows_named(left_out)}, as totals or notes.")
    body = body.drop(footer)
    if sheet.separator:
        _check_overflow(body, header, context)
    return body


def _rows_like(body: pd.DataFrame, cells: Sequence[str]) -> pd.Index:
    for position, wanted in enumerate(cells):
        column = body[position]
        body = body[column.isin([text for text in column.unique() if tidy(text) == wanted])]
    return body.index


def _check_overflow(body: pd.DataFrame, header: Header, context: Context) -> None:
    """A number beyond the last header means that a comma inside a value has shifted the row."""
    width = max(position + 1 for position, name in enumerate(header.names) if name)
    if width == body.shape[1]:
        return
    beyond = body[width]
    rows = body.index[beyond.isin([text for text in beyond.unique() if re.fullmatch(r"[\d.:/ -]*\d *", text)])]
    if len(rows):
        context.problems.append(
            Problem(
                f"There are more values than headers in {rows_named(rows)}.",
                "Put quotation marks round values that hold a comma, or give every column a header.",
                context.table, rows[0],
            )
        )  # fmt: skip


def _comparable(text: str) -> str | float:
    text = tidy(text).casefold()
    return float(text) if re.fullmatch(r"-?\d{1,14}(\.\d+)?", text) else text


def select(
    body: pd.DataFrame, header: Header, where: Where, context: Context, *, name_blanks: bool = True
) -> pd.DataFrame:
    """The rows that have one of the wanted values under each header that the sheet has."""
    total = len(body)
    applied = []
    for name, values in where.items():
        position = header.position_of(name)
        if position is None or body.empty:
            continue
        wanted = set(map(_comparable, values))
        present = body[position].unique()
        meanings = {text: _comparable(text) for text in present}
        if name_blanks and "" not in wanted and (blanks := [text for text in present if meanings[text] == ""]):
            rows = rows_named(body.index[body[position].isin(blanks)])
            context.warnings.append(f"Table {context.table}: left out {rows} with no {name} to choose by.")
        body = body[body[position].isin([text for text in present if meanings[text] in wanted])]
        shown = " or ".join(map(quoted, values))
        applied.append(f"{name} is {shown}")
        if body.empty:
            remedy = f"Choose one of: {listed(map(quoted, np.sort(present[:1000])), 20)}."
            context.problems.append(Problem(f"No row has the value {shown}.", remedy, context.table, column=name))
    if 0 < len(body) < total:
        context.warnings.append(
            f"Table {context.table}: using the {len(body):,} of {total:,} rows where {' and '.join(applied)}."
        )
    return body
