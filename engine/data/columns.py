"""One column of text turned into typed values. Each distinct text is read once, however many rows hold it."""

import math
import shlex
from collections.abc import Callable, Iterable

import numpy as np
import pandas as pd

from ..arrays import Booleans, Floats, Integers
from ..caveats import Rank
from ..errors import Problem, listed, quoted, row_label
from ..units import CM_PER_UNIT
from .account import Answer
from .choices import Choices
from .context import Context
from .dates import date_reader, time_reader
from .numbers import CellError, plain_numbers, read_number
from .schema.spec import NUMERIC_KINDS, Column
from .units import MASS, Unit
from .values import Values
from .words import MISSING, MISSING_NUMBER, NO_LIMIT, YES_NO, key, tidy

_EXAMPLES_OF_A_FAULT = 5
_MOST_VALUES_ASKED = 12
_SETTLED_BY = {"date_order": ("day-first", "month-first"), "decimal_mark": ("point", "comma")}


def read_column(
    cells: pd.Series, column: Column, header: str, unit: Unit | None, context: Context
) -> tuple[pd.Series, Booleans]:
    """The values of cells that are indexed by their rows, and which of them were blank."""
    values, blank = read_values(Values.of(cells), cells.index.to_numpy(), column, header, unit, context)
    return values.set_axis(cells.index), blank


def read_values(
    cells: Values, rows: Integers, column: Column, header: str, unit: Unit | None, context: Context
) -> tuple[pd.Series, Booleans]:
    """The column's values, and which of its cells were blank. `rows` are their numbers in the file."""
    codes, texts = cells.codes, cells.texts.tolist()
    plain = plain_numbers(texts, context.decimal_mark) if column.kind in NUMERIC_KINDS else None
    texts = texts if plain is not None else [tidy(text) for text in texts]
    missing = MISSING if column.kind in ("text", "choice") else MISSING_NUMBER
    if column.kind == "limit":
        missing -= NO_LIMIT
    blank = np.array([text.lower() in missing for text in texts], dtype=bool) if plain is None else np.isnan(plain)
    faults: dict[int, CellError] = {}
    if column.kind in ("text", "choice"):
        labels = _labels(texts, blank, np.bincount(codes, minlength=len(texts)), column, faults, context)
        values = pd.Series(labels[codes], dtype=object)
    else:
        factor = _unit_factor(column, header, unit, context)
        numbers = _numbers(texts, blank, column, factor, faults, context) if plain is None else plain * factor
        _check_range(numbers, column, faults)
        if column.kind == "date":
            values = pd.Series(pd.to_datetime(numbers, unit="D").astype("datetime64[s]")[codes])
        else:
            values = pd.Series(numbers[codes])
    if column.lenient and faults:
        first, fault = next(iter(faults.items()))
        # The few dates that read the same either way would pass for the whole season.
        unread = np.isin(codes, list(faults)) | ("day-first" in fault.message + fault.remedy)
        text = f"column {quoted(header)} was taken as blank in {rows_named(rows[unread])}, since {quoted(texts[first])}"
        if settle := _settings_that_settle(fault):
            context.ask(f"{text[0].upper()}{text[1:]} {fault.message}", settle, header, rank=Rank.ADVISORY)
        else:
            context.warn(f"{text} {fault.message} {fault.remedy}")
        return values.mask(unread), blank[codes] | unread
    _report(faults, texts, codes, rows, column, header, context)
    return values, blank[codes]


def _unit_factor(column: Column, header: str, unit: Unit | None, context: Context) -> float:
    """What turns the unit in the header into the column's own. A unit is understood whole, or refused."""
    if unit is None or column.kind not in NUMERIC_KINDS:
        return 1.0
    own = context.length_unit if column.kind == "length" else column.unit
    factors = dict(column.units)
    if column.kind == "length":
        factors = {name: cm / CM_PER_UNIT[own] for name, cm in (CM_PER_UNIT | {"m": 100, "ft": 30.48}).items()}
    elif column.kind == "share":
        factors["%"] = 0.01
    if own == "t" and unit.text.lower() == "kt":
        unit = Unit(unit.text, "t", 1000)
    is_measure = bool(column.units) or column.kind == "length"
    is_foreign = unit.name not in (None, own, *factors) and (
        is_measure or (unit.name != "numbers" and bool(own)) or (unit.name in MASS and column.name != "index")
    )
    is_unknown = bool(column.units) and unit.has_other_measure
    if is_foreign or is_unknown:
        answers = [Answer(f"It is in {name}", Choices(units={header: name})) for name in {own: 1, **factors} if name]
        context.ask(
            f"The unit {quoted(unit.text)} cannot be turned into {own or 'numbers'}. Give the values in "
            f"{own or 'numbers'}, or say which unit is meant.",
            answers or [Answer("They are numbers", Choices(units={header: "numbers"}))],
            header, blocking=not column.lenient,
        )  # fmt: skip
        return math.nan if column.lenient else 1.0
    if column.units and unit.name is None and unit.multiple != 1:
        answers = [Answer(f"Of {name}", Choices(units={header: f"{unit.text} {name}"})) for name in (own, *factors)]
        context.ask(
            f"{quoted(header)} does not say of what, and {own} was taken. Fish cannot be used.", answers, header
        )
    elif column.units and unit.unknown:
        answers = [Answer(f"It is in {name}", Choices(units={header: name})) for name in (own, *factors)]
        text = (
            f"{quoted(unit.text)} in the header was not all understood, and the unit was taken as {unit.name or own}."
        )
        text += " It must be the weight of whole fish." * unit.is_processed
        context.ask(text, answers, header, rank=Rank.ADVISORY if unit.name and not unit.is_processed else Rank.CRITICAL)
    factor = factors.get(unit.name or "", 1.0) * (unit.multiple if column.kind in ("number", "whole") else 1.0)
    if factor != 1:
        context.note(f"column {quoted(header)} was converted from {unit.text} to {own or 'plain numbers'}.")
    return factor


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
    if column.kind == "text" and all(text.isdecimal() for text in texts):
        return np.array(texts, dtype=object)
    texts = [text[:-2] if text.endswith(".0") and text[:-2].isdecimal() else text for text in texts]
    choices = {key(choice): choice for choice in column.choices} | dict(column.spellings)
    spelling: dict[str, str] = {}
    order = np.argsort(-counts, kind="stable")
    for i in order[~blank[order]].tolist():
        if column.kind == "text":
            labels[i] = spelling.setdefault(texts[i].casefold().rstrip("."), texts[i])
        elif key(texts[i]) in choices:
            labels[i] = choices[key(texts[i])]
        else:
            faults[i] = CellError("is not a known value.", f"Use {column.allowed}.")
    merged = {label for text, label in zip(texts, labels, strict=True) if label not in (None, text)}
    if merged and column.kind == "text":
        shown = listed(map(quoted, sorted(merged)))
        context.note(f"in column {column.name}, names that differ only in capitals or a full stop are one: {shown}.")
    return labels


def _cell_reader(texts: list[str], column: Column, factor: float, context: Context) -> Callable[[str], float]:
    if column.kind == "date":
        return date_reader(texts, context.date_order, or_year=column.or_year)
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
        return number if text[-1].isalpha() or text[-1] in '%"' else number * factor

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
    return numbers


def _check_range(numbers: Floats, column: Column, faults: dict[int, CellError]) -> None:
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


def _settings_that_settle(fault: CellError) -> list[Answer]:
    return [
        Answer(value.capitalize().replace("-", " "), Choices(settings={setting: value}))
        for setting, values in _SETTLED_BY.items()
        for value in values
        if setting in fault.remedy
    ]


def _report(
    faults: dict[int, CellError],
    texts: list[str],
    codes: Integers,
    rows: Integers,
    column: Column,
    header: str,
    context: Context,
) -> None:
    """Name the first row with each of the first few faulty values, count the rest, and offer what mends them."""
    kinds: dict[tuple[str, str], list[int]] = {}
    for i, fault in faults.items():
        kinds.setdefault((fault.message, fault.remedy), []).append(i)
    for (message, remedy), members in kinds.items():
        settle = _settings_that_settle(faults[members[0]])
        if column.kind == "share" and "range" in message and header not in context.choices.units:
            settle = [Answer("They are percentages", Choices(units={header: "%"}))]
        most = 1 if settle or len(members) > 20 else _MOST_VALUES_ASKED if column.choices else _EXAMPLES_OF_A_FAULT
        for place, code in enumerate(members[:most], 1):
            own = pd.unique(rows[np.isin(codes, members[place - 1 :]) if place == most else codes == code])
            first = int(rows[codes == code][0])
            more = f" The same goes for {rows_named(own[own != first])}." if len(own) > 1 else ""
            text = f"{quoted(texts[code])} {message}{more}"
            meanings = {choice.capitalize().replace("_", " "): choice for choice in column.choices}
            meanings |= {"It is a missing value": ""} if column.blank != "refuse" and len(members) <= 20 else {}
            answers = [Answer(label, Choices(recodes={header: {texts[code]: new}})) for label, new in meanings.items()]
            if settle or answers:
                where = f" It is in {context.source}." if context.source else ""
                context.ask(f"{text} {remedy}{where}", settle or answers, header, row=first, blocking=True)
            else:
                mend = f" Correct it, or give --recode {shlex.quote(f'{header}:{texts[code][:60]}=VALUE')}."
                context.problems.append(Problem(text, remedy + mend, context.place, first, header))


def rows_named(rows: Iterable[int]) -> str:
    """Row numbers for a message: "row 4", or "12 rows (4, 9, 11, 15, 20, …)"."""
    own = pd.unique(np.asarray(rows))
    if len(own) == 1:
        return f"row {row_label(own[0])}"
    return f"{len(own):,} rows ({', '.join(map(row_label, own[:5]))}{', …' if len(own) > 5 else ''})"
