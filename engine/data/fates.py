"""Measured fish whose fate is a word on each row, turned into counts of kept and released."""

from dataclasses import replace

import pandas as pd

from ..errors import Problem
from .columns import Context
from .headers import Header
from .schema.limits import FATE
from .sheet import Sheet
from .words import MISSING, key, tidy

_WORDS = {*FATE.choices, *dict(FATE.spellings)}
_ROWS_SAMPLED = 200


def with_fate_column(sheet: Sheet, header: Header) -> Header:
    """A column called kept that holds such words as yes and no is the fate, not a count."""
    if "kept" not in header.matches or "fate" in header.matches:
        return header
    cells = sheet.cells.loc[header.first_row_of_data :, header.matches["kept"].position].head(_ROWS_SAMPLED)
    words = [key(cell) in _WORDS for cell in cells if tidy(cell).lower() not in MISSING]
    if 2 * sum(words) <= len(words):
        return header
    return replace(header, matches={"fate" if name == "kept" else name: at for name, at in header.matches.items()})


def split_by_fate(table: pd.DataFrame, header: Header, context: Context) -> tuple[pd.DataFrame, Header]:
    """Any count on a row goes to its fate."""
    if "fate" not in table:
        return table, header
    if "released" in table:
        message = "There is a released column too, so it is not clear which to follow."
        context.problems.append(Problem(message, "Remove one of the two.", context.table, column="fate"))
    fish = table.get("kept", 1.0)
    counts = {fate: fish * (table["fate"] == fate) for fate in FATE.choices}
    counts = {fate: count for fate, count in counts.items() if fate == "kept" or count.any()}
    matches = dict.fromkeys(counts, header.matches["fate"]) | dict(header.matches)
    return table.drop(columns="fate").assign(**counts), replace(header, matches=matches)
