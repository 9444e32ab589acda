"""One column of text turned into typed values. Each distinct text is read once, however many rows hold it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ..arrays import Booleans, Floats
from ..errors import Problem, listed, quoted
from ..units import CM_PER_UNIT
from .dates import date_reader, time_reader
from .numbers import CellError, DecimalMark, read_number
from .schema.spec import NUMERIC_KINDS, Column
from .words import MISSING, MISSING_NUMBER, NO_LIMIT, YES_NO, key, tidy

_EXAMPLES_OF_A_FAULT = 5
_MULTIPLES = {"thousands": 1e3, "millions": 1e6}


@dataclass
class Context:
    """What the columns of one table are read with, and where their faults are noted."""

    table: str
    length_unit: str = "cm"
    date_order: str | None = None
    decimal_mark: DecimalMark = None
    problems: list[Problem] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def read_column(
    cells: pd.Series, column: Column, header: str, unit: str | None, context: Context
) -> tuple[pd.Series, Booleans]:
    """The column's values, and which of its cells were blank."""
    codes, distinct = pd.factorize(cells.to_numpy())
    texts = [tidy(text) for text in distinct]
    missing = MISSING if column.kind in ("text", "choice") else MISSING_NUMBER
    if column.kind == "limit":
        missing -= NO_LIMIT
    blank = np.array([text.lower() in missing for text in texts], dtype=bool)
    faults: dict[int, CellError] = {}
    if column.kind in ("text", "choice"):
        labels = _labels(texts, blank, np.bincount(codes), column, faults, context)
        values = pd.Series(labels[codes], index=cells.index, dtype=object)
    else:
        numbers = _numbers(texts, blank, column, _unit_factor(column, header, unit, context), faults, context)
        values = pd.Series(numbers[codes], index=cells.index)
        if column.kind == "date":
            values = pd.to_datetime(values, unit="D").astype("datetime64[s]")
    if column.lenient and faults:
        unread = np.isin(codes, list(faults))
        first, fault = next(iter(faults.items()))
        context.warnings.append(
            f"Table {context.table}: column {quoted(header)} was taken as blank in {rows_named(cells.index[unread])}, "
            f"since {quoted(texts[first])} {fault.message} {fault.remedy}"
        )
        return values.mask(unread), blank[codes] | unread
    _report(faults, texts, pd.Series(codes, index=cells.index), header, context)
    return values, blank[codes]


def _unit_factor(column: Column, header: str, unit: str | None, context: Context) -> float:
    """What turns the unit in the header into the column's own."""
    own = context.length_unit if column.kind == "length" else column.unit
    factors = dict(column.units)
    if column.kind == "length":
        factors = {name: cm / CM_PER_UNIT[own] for name, cm in (CM_PER_UNIT | {"m": 100, "ft": 30.48}).items()}
    elif column.kind == "share":
        factors["%"] = 0.01
    elif column.kind in ("number", "whole"):
        factors |= _MULTIPLES
    if unit is None or unit == own or column.kind not in NUMERIC_KINDS:
        return 1.0
    if unit in factors:
        target = own or "plain numbers"
        context.warnings.append(
            f"Table {context.table}: column {quoted(header)} was converted from {unit} to {target}."
        )
        return factors[unit]
    if own or unit in ("g", "kg", "lb", "t"):
        remedy = f"Give it in {own or 'numbers'}, and change the header."
        context.problems.append(Problem(f"The header's unit is {unit}.", remedy, context.table, column=header))
    return 1.0


def _labels(
    texts: list[str],
    blank: Booleans,
    counts: np.ndarray,
    column: Column,
    faults: dict[int, CellError],
    context: Context,
) -> np.ndarray:
    """Names that differ only in case or a full stop are one name, in its commonest spelling."""
    labels = np.full(len(texts), None, dtype=object)
    texts = [text.removesuffix(".0") if text.removesuffix(".0").isdecimal() else text for text in texts]
    choices = {key(choice): choice for choice in column.choices} | dict(column.spellings)
    spelling: dict[str, str] = {}
    for i in np.argsort(-counts, kind="stable"):
        if blank[i]:
            continue
        if column.kind == "text":
            labels[i] = spelling.setdefault(texts[i].casefold().rstrip("."), texts[i])
        elif key(texts[i]) in choices:
            labels[i] = choices[key(texts[i])]
        else:
            faults[int(i)] = CellError("is not a known value.", f"Use {column.allowed}.")
    merged = {label for text, label in zip(texts, labels, strict=True) if label not in (None, text)}
    if merged and column.kind == "text":
        context.warnings.append(
            f"Table {context.table}, column {column.name}: names that differ only in capitals or a full stop were "
            f"taken as one: {listed(map(quoted, sorted(merged)))}."
        )
    return labels


def _cell_reader(texts: list[str], column: Column, factor: float, context: Context) -> Callable[[str], float]:
    if column.kind == "date":
        return date_reader(texts, context.date_order)
    if column.kind == "time":
        return time_reader(texts)
    if column.kind == "hour":
        read_time = time_reader(texts)
        return lambda text: math.floor(read_time(text))

    def read(text: str) -> float:
        if column.kind == "yes/no":
            if text.lower() not in YES_NO:
                raise CellError("is neither yes nor no.", "Use yes or no.")
            return YES_NO[text.lower()]
        if column.kind == "limit" and text.lower() in NO_LIMIT:
            return math.inf
        number = read_number(text, column, context.decimal_mark, context.length_unit)
        return number * factor if text[-1] in "0123456789." else number

    return read


def _numbers(
    texts: list[str], blank: Booleans, column: Column, factor: float, faults: dict[int, CellError], context: Context
) -> Floats:
    read = _cell_reader(texts, column, factor, context)
    numbers = np.full(len(texts), np.nan)
    for i in np.flatnonzero(~blank).tolist():
        try:
            numbers[i] = read(texts[i])
        except CellError as error:
            faults[i] = error.with_traceback(None)
    finite = np.isfinite(numbers)
    wrong = {"is out of range.": finite & ~column.allows(numbers)}
    if column.kind in ("whole", "limit"):
        wrong["is not a whole number."] = finite & (numbers != np.round(numbers))
    if column.kind == "hour":
        wrong["is out of range."] = numbers > 23
    if column.low >= 0:
        wrong["is negative."] = numbers < 0
    for message, where in wrong.items():
        fault = CellError(message, f"Use {column.allowed}. If it stands for a missing value, leave the cell blank.")
        faults |= dict.fromkeys(np.flatnonzero(where).tolist(), fault)
    return numbers


def _report(faults: dict[int, CellError], texts: list[str], codes: pd.Series, header: str, context: Context) -> None:
    """Name the first few rows with each kind of fault, and count the rest."""
    kinds: dict[tuple[str, str], list[int]] = {}
    for i, fault in faults.items():
        kinds.setdefault((fault.message, fault.remedy), []).append(i)
    for (message, remedy), members in kinds.items():
        rows = codes[codes.isin(members)]
        shown = rows.iloc[: _EXAMPLES_OF_A_FAULT if len(rows) <= 20 else 1]
        for row, code in shown.items():
            others = rows.index[len(shown) :] if row == shown.index[-1] else []
            more = f" The same goes for {rows_named(others)}." if len(others) else ""
            context.problems.append(
                Problem(f"{quoted(texts[code])} {message}{more}", remedy, context.table, row, header)
            )


def rows_named(rows: pd.Index) -> str:
    """Row numbers for a message: "row 4", or "12 rows (4, 9, 11, 15, 20, …)"."""
    if len(rows) == 1:
        return f"row {rows[0]}"
    return f"{len(rows):,} rows ({', '.join(map(str, rows[:5]))}{', …' if len(rows) > 5 else ''})"
