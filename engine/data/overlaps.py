"""Files of one stack that hold the same records: two versions, a whole and a part, or periods that overlap."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from ..arrays import Booleans
from ..errors import quoted
from .account import Answer
from .choices import Choices
from .columns import rows_named
from .context import Context
from .grid import SheetGrid

_OF_RECORDS = ("trips", "bags", "lengths", "interviews", "flights", "counts", "camera")
_RUN = 12
"""So many rows in the same order, if half of them differ from each other, are no coincidence."""
_MOST_FILES = 30


def _fingerprints(table: pd.DataFrame, context: Context) -> np.ndarray:
    """A party is known by its details, since its catch may have been corrected, or be of another species."""
    is_party = context.table == "trips" and {"trip", "date"} & set(table) and "anglers" in table
    is_party = is_party and table["anglers"].nunique() > 1
    details = table.drop(columns=["kept", "released"] if is_party else [], errors="ignore")
    return pd.util.hash_pandas_object(details, index=False).to_numpy()


def _runs(rows: np.ndarray) -> np.ndarray:
    weights = np.arange(1, 2 * _RUN, 2, dtype=np.uint64)
    return sliding_window_view(rows, _RUN) @ weights if len(rows) >= _RUN else rows[:0]


def _repeated(rows: np.ndarray, earlier: np.ndarray, *, has_ids: bool) -> Booleans:
    found = pd.Series(rows).isin(earlier).to_numpy()
    none = np.zeros(len(rows), dtype=bool)
    if found.sum() < _RUN:
        return none
    if has_ids and found.sum() > 0.8 * min(len(rows), len(earlier)):
        return found
    starts = np.flatnonzero(pd.Series(_runs(rows)).isin(_runs(earlier)))
    if not any(len(set(rows[start : start + _RUN])) >= _RUN / 2 for start in starts[:1000]):
        return none
    return np.convolve(np.bincount(starts, minlength=len(rows)), np.ones(_RUN))[: len(rows)] > 0


def check_overlaps(parts: Mapping[SheetGrid, pd.DataFrame], context: Context) -> None:
    if context.table not in _OF_RECORDS or not 1 < len(parts) <= _MOST_FILES:
        return
    earlier: dict[SheetGrid, np.ndarray] = {}
    for grid, table in parts.items():
        rows, has_ids = _fingerprints(table, context), context.table == "trips" and "trip" in table
        for other, before in earlier.items() if grid.name not in context.choices.tables else ():
            if (again := _repeated(rows, before, has_ids=has_ids)).any():
                _ask(grid.name, other.name, table.index[again], context)
                break
        earlier[grid] = rows


def _ask(name: str, other: str, rows: pd.Index, context: Context) -> None:
    answers = [Answer(f"Leave out {quoted(each)}", Choices(tables={each: ""})) for each in (name, other)]
    answers.append(Answer("They are different records", Choices(tables={name: context.table})))
    text = f"{quoted(name)} repeats records of {quoted(other)}, in {rows_named(rows)}. They were counted twice."
    context.ask(text, answers)
