"""A command's result, as text to read or as JSON."""

import dataclasses
import json
import math
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from baglimit.components.reports.export import Provenance
from baglimit.components.reports.view import Table
from baglimit.engine import VERSION, DataSet, InputError, Problem
from baglimit.engine.caveats import Rank, by_rank, of_rank, rank_names, rank_of

from .console import keep_exact


@dataclass(frozen=True)
class Result:
    values: Mapping[str, Any]
    text: str
    warnings: Sequence[str] = ()
    data: DataSet | None = None
    is_csv: bool = False


def columns(rows: Iterable[Sequence[object]], left: int = 1) -> str:
    """Rows lined up, with the first `left` columns to the left and the rest to the right."""
    cells = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join(
        "  ".join(
            cell.ljust(width) if i < left else cell.rjust(width)
            for i, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in cells
    )


def framed(table: pd.DataFrame, left: int = 1) -> str:
    return columns([list(table.columns), *table.itertuples(index=False)], left)


def tabled(table: Table, left: int = 1) -> str:
    return f"{table.title}\n{framed(table.shown, left)}"


def plain(value: Any) -> Any:
    """A value that JSON can hold, with null for what is missing."""
    if dataclasses.is_dataclass(value):
        return plain(vars(value))
    if isinstance(value, pd.DataFrame):
        return plain(value.astype(object).where(value.notna(), None).to_dict("records"))
    if isinstance(value, Mapping):
        return {str(name): plain(item) for name, item in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [plain(item) for item in value]
    if isinstance(value, np.generic):
        return plain(value.item())
    if isinstance(value, pd.Timestamp):
        return value.date().isoformat()
    return None if isinstance(value, float) and not math.isfinite(value) else value


def write(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError(Problem(f"{path} cannot be written: {error.strerror}.", "Choose another place.")) from None


def emit(result: Result, *, as_json: bool, path: Path | None) -> None:
    if sys.stderr.isatty():
        print(f"\r{'':<76}\r", end="", file=sys.stderr, flush=True)
    data = result.data
    warnings = by_rank([*(data.warnings if data else ()), *result.warnings])
    if as_json:
        about = {"name": data.name, "origin": data.setting("origin") or "own"} if data else {}
        ranked = {"warnings": warnings, "warning_ranks": rank_names(warnings)}
        text = json.dumps(plain({**about, **result.values, "version": VERSION, **ranked}), indent=2)
    else:
        title = f"{data.name} ({Provenance(data).label})\n\n" if data and not result.is_csv else ""
        # What changes the answer's meaning follows its first paragraph, so that a saved or piped copy has it too.
        beside = [] if result.is_csv else of_rank(warnings, Rank.CRITICAL)
        answer, gap, rest = result.text.rstrip("\n").partition("\n\n")
        text = title + "\n".join([answer, *(f"Take care: {warning}" for warning in beside)]) + gap + rest
        for warning in warnings:
            if warning not in beside or path or not sys.stdout.isatty():
                print(f"{'Note' if rank_of(warning) == Rank.NOTE else 'Warning'}: {warning}", file=sys.stderr)
    if path:
        write(path, f"{text}\n".encode())
    else:
        if result.is_csv:
            keep_exact(sys.stdout)
        print(text, flush=True)


def show_progress(share: float, step: str) -> None:
    """On a terminal, one line that is written over. A log gets nothing."""
    if sys.stderr.isatty():
        print(f"\r{share:4.0%} {step[:70]:<70}\r", end="", file=sys.stderr, flush=True)
