"""A file's cells as text, before anything is made of them, and the limits on their amount."""

from dataclasses import dataclass

import pandas as pd

from ..errors import InputError, Problem

MOST_BYTES = 250_000_000
MOST_UNPACKED_BYTES = 500_000_000
MOST_ROWS = 3_000_000
MOST_COLUMNS = 1000
MOST_CELLS = 150_000_000
MOST_FILES = 1000


@dataclass(frozen=True, eq=False)
class Sheet:
    """One CSV file or worksheet. `cells` is indexed by row number from 1, and a blank cell is ""."""

    name: str
    cells: pd.DataFrame
    separator: str | None = None
    """None for a worksheet."""
    warnings: tuple[str, ...] = ()


def sheet_of(name: str, table: pd.DataFrame) -> Sheet:
    """A table that was made in memory, as if it had been saved and opened."""
    texts = table.astype(str).where(table.notna(), "")
    cells = pd.DataFrame([table.columns, *texts.to_numpy()], dtype=object)
    return Sheet(name, cells.set_axis(pd.RangeIndex(1, len(cells) + 1)))


def too_large(name: str, what: str) -> InputError:
    remedy = "Keep only the rows and columns that you need, or add up rows that are alike."
    return InputError(Problem(f"{name} is too large: {what}.", remedy))


def check_bytes(name: str, size: int, *, unpacked: bool = False) -> None:
    most = MOST_UNPACKED_BYTES if unpacked else MOST_BYTES
    if size > most:
        raise too_large(name, f"the limit is {most // 10**6} MB{' when unpacked' if unpacked else ''}")


def check_shape(name: str, rows: int, columns: int) -> None:
    for count, most, what in [
        (rows, MOST_ROWS, "rows"),
        (columns, MOST_COLUMNS, "columns"),
        (rows * columns, MOST_CELLS, "cells"),
    ]:
        if count > most:
            raise too_large(name, f"it has {count:,} {what}, and the limit is {most:,}")
