"""Which rows under a header are data, and which of those the user asked for."""

import re
from collections.abc import Callable, Mapping, Sequence
from difflib import SequenceMatcher
from functools import partial

import numpy as np
import pandas as pd

from ..errors import Problem, listed, quoted
from .account import Answer
from .choices import EXCEPT, Choices
from .columns import rows_named
from .context import Context
from .grid import Field, SheetGrid
from .headers import Header
from .schema.rules import EVERY
from .sheet import Sheet
from .units import read_unit
from .values import Values, is_date, is_number
from .vocabulary import fate_named, names_a_fish
from .words import MISSING, key, tidy

Where = Mapping[str, Sequence[str]]
"""The values to keep, by header."""

_TOTAL = re.compile(r"(grand |sub-?)?(totals?|sum|gesamt|summe)\b.{0,20}", re.IGNORECASE)
_STATISTIC = re.compile(r"(n|count|mean|average|avg|median|mode|s\.?[de]|st\w* ?dev\w*|min\w*|max\w*)\b.{0,20}", re.I)
_RULED = re.compile(r"[-=_:+| ]*(---|===)[-=_:+| ]*")
_EXAMPLE = re.compile(r"\(?(e\.g\.|example\b).*", re.IGNORECASE)
_NOTE = re.compile(r"(#|\*|```|(sources?|notes?)\b|\(\d+ rows?\b).*|\D+ \D+ .*", re.IGNORECASE)
_NUMBER = re.compile(r"-?\d{1,14}(\.\d+)?")
_ROWS_OF_FOOTNOTES = 10
_ROWS_SHOWN = 6


def grid_of(sheet: Sheet, header: Header, choices: Choices) -> SheetGrid:
    """A sheet's rows of data, with the user's recodes, units and columns to leave alone."""
    body, left_out = _body(sheet, header)
    grid = SheetGrid.of(sheet.name, header, body, Context("", choices=choices))
    origin = grid.origins[0]
    origin.report = partial(_report, sheet.warnings, left_out, _overflowing(sheet, body, header))
    around = [sheet.cells.loc[: header.row - 1], sheet.cells.loc[left_out.get("totals or notes", [])[:10]]]
    origin.remarks = " ".join(cell[:300] for rows in around for cell in rows.to_numpy().ravel() if cell)[:3000]
    origin.examples = tuple(tuple(text[:60] for text in each.values.commonest(4)) for each in grid.fields)
    origin.separator, origin.size = sheet.separator, origin.size + sum(map(len, left_out.values()))
    for reason, rows in left_out.items():
        origin.leave_out(rows.to_numpy(), reason)
    shown = range(min(_ROWS_SHOWN, len(grid)))
    origin.first_rows = tuple(tuple(each.values.cell(row)[:100] for each in grid.fields) for row in shown)
    for name, meanings in choices.recodes.items():
        if found := grid.headed(name):
            recode(found, meanings)
    for name, unit in choices.units.items():
        if unit and (found := grid.headed(name)):
            found.unit = read_unit(unit)
    for found in filter(None, map(grid.headed, choices.ignore)):
        found.reason = "you left it out"
    return grid


def recode(field: Field, meanings: Mapping[str, str]) -> None:
    new = {_comparable(old): text for old, text in meanings.items()}
    field.values = field.values.mapped(lambda text: new.get(_comparable(text), new.get(_or_blank(text), text)))


def data_rows(sheet: Sheet, header: Header, context: Context) -> pd.DataFrame:
    """The rows under the header, without blank rows, repeats of the header, or totals and notes at the end."""
    body, left_out = _body(sheet, header)
    _report((), left_out, _overflowing(sheet, body, header), context)
    return body


def _body(sheet: Sheet, header: Header) -> tuple[pd.DataFrame, dict[str, pd.Index]]:
    body = sheet.cells.loc[header.first_row_of_data :]
    if not header.names:
        return body[:0], {}
    cells = body.to_numpy()
    blank, repeats = _rows_like(cells, [""] * cells.shape[1]), np.zeros(len(body), dtype=bool)
    for row in sheet.cells.loc[header.row : header.first_row_of_data - 1].to_numpy().tolist():
        repeats |= _rows_like(cells, list(map(tidy, row))) & ~blank
    notes = np.array([text[:2] == "# " and not text[2:3].isdigit() for text in cells[:, 0].tolist()], dtype=bool)
    notes &= ~repeats
    for at in np.flatnonzero(~blank)[:2]:
        first, *rest = filter(None, map(tidy, cells[at]))
        is_example = _EXAMPLE.fullmatch(first) and sum(map(bool, map(_EXAMPLE.fullmatch, cells[:50, 0]))) < 3
        notes[at] |= bool(is_example or all(map(_RULED.fullmatch, [first, *rest])))
    filled = np.flatnonzero(~(blank | repeats | notes))
    for at in filled[::-1][:_ROWS_OF_FOOTNOTES]:
        texts = {position: text for position, cell in enumerate(cells[at]) if (text := tidy(cell))}
        position, text = next(iter(texts.items()))
        is_total = _TOTAL.fullmatch(text) and len(filled) > 2 and (cells[:, position] == cells[at, position]).sum() == 1
        top = tidy(cells[filled[0], position])
        is_total = is_total or (_STATISTIC.fullmatch(text[:200]) and (is_number(top) or is_date(top)))
        if not (is_total or (_NOTE.fullmatch(text[:200]) and len(texts) == 1)):
            break
        notes[at] = True
    left_out = {"the header again": body.index[repeats], "totals or notes": body.index[notes]}
    body = body[~(blank | repeats | notes)] if (blank | repeats | notes).any() else body
    return body, left_out


def _rows_like(cells: np.ndarray, wanted: Sequence[str]) -> np.ndarray:
    rows = np.arange(len(cells))
    # A column with few values rules most rows out at the least cost.
    for position in sorted(
        range(len(wanted)), key=lambda at: len(set(cells[:50, at])) + 50 * (cells[:50, at] == "").any()
    ):
        if len(rows):
            rows = rows[Values.of(cells[rows, position]).where(wanted[position].__eq__)]
    return np.bincount(rows, minlength=len(cells)).astype(bool)


def _overflowing(sheet: Sheet, body: pd.DataFrame, header: Header) -> pd.Index:
    """A number beyond the last header means that a comma inside a value has shifted the row."""
    width = max((position + 1 for position, name in enumerate(header.names) if name), default=body.shape[1])
    if width == body.shape[1] or not sheet.separator:
        return body.index[:0]
    return body.index[Values.of(body[width]).where(re.compile(r"[\d.:/ -]*\d").fullmatch)]


def _report(warnings: Sequence[str], left_out: Mapping[str, pd.Index], rows: pd.Index, context: Context) -> None:
    context.warnings += warnings
    if len(notes := left_out.get("totals or notes", ())):
        context.note(f"left out {rows_named(notes)}, as totals or notes.")
    if len(rows):
        context.problems.append(
            Problem(
                f"There are more values than headers in {rows_named(rows)}.",
                "Put quotation marks round values that hold a comma, or give every column a header.",
                context.place, rows[0],
            )
        )  # fmt: skip


def _comparable(text: str) -> str | float:
    text = tidy(text).casefold()
    text = text.rstrip(".") or text
    return float(text) if _NUMBER.fullmatch(text) else text


def _or_blank(text: str) -> str:
    return "" if text.strip().lower() in MISSING else text


def is_one_of(values: Sequence[str]) -> Callable[[str], bool]:
    """A test for cells. A value such as `2013:2016`, `2013:` or `2024-06-01:2024-08-31` is also a range."""
    wanted = set(map(_comparable, values))
    ends = [[end.strip() for end in value.split(":")] for value in values if value.count(":") == 1]
    ranges = [
        (float(low or "-inf"), float(high or "inf"))
        for low, high in ends
        if (low or high) and all(_NUMBER.fullmatch(end) for end in (low, high) if end)
    ]
    periods = [
        (low, high or "9") for low, high in ends if (low or high) and all(map(is_date, filter(None, (low, high))))
    ]

    def test(text: str) -> bool:
        meaning = _comparable(text)
        if isinstance(meaning, float):
            return meaning in wanted or any(low <= meaning <= high for low, high in ranges)
        is_iso = text[4:5] == "-" and is_date(text)
        in_period = is_iso and any(low <= text[:10] <= high for low, high in periods)
        return meaning in wanted or _or_blank(text) in wanted or in_period

    return test


def select(grid: SheetGrid, *, is_survey: bool = False) -> Problem | None:
    """Keep the rows that `grid.where` asks for, under each header that the grid has. It is a problem if none is."""
    context, total, applied = grid.context, len(grid), []
    for name, values in grid.where.items():
        excepted, name = name.endswith(EXCEPT), name.removesuffix(EXCEPT)
        found = grid.headed(name)
        if found is None or not len(grid) or found.role == "from":
            continue
        found.reason = found.reason or "it chooses the rows"
        present, shown = found.values, " or ".join(map(quoted, values))
        wanted = present.where(is_one_of(values)) != excepted
        if context.table == "rules":
            wanted |= present.blank | present.where(lambda text: text.casefold() in EVERY)
        if not (excepted or is_survey):
            ask_of_near_names(grid, found, values)
        if not (excepted or is_survey) and (blank := present.blank & ~wanted).any():
            context.warn(f"left out {rows_named(grid.drop(blank, f'no {name}'))} with no {name} to choose by.")
            wanted = wanted[~blank]
        applied.append(f"{name} is {'not ' * excepted}{shown}")
        grid.drop(~wanted, f"{name} is {'not ' * (not excepted)}{shown}")
        if not len(grid):
            return no_such_value(found.header, present, f"{'a value other than ' * excepted}{shown}", context)
    if len(grid) < total:
        context.note(f"using the {len(grid):,} of {total:,} rows where {' and '.join(applied)}.")
    return None


def no_such_value(header: str, present: Values, shown: str, context: Context) -> Problem:
    remedy = f"Choose one of: {listed(map(quoted, sorted(present.commonest(1000))), 20)}."
    return Problem(f"No row has the value {shown}.", remedy, context.table, column=header)


def _is_spelling(text: str, other: str) -> bool:
    """Another word makes another name, as in Lake trout and Lake, but more letters are likely a spelling."""
    longer, shorter = sorted((key(text), key(other)), key=len, reverse=True)
    is_near = longer == shorter or (longer.startswith(shorter) and len(text.split()) == len(other.split()))
    return is_near and len(shorter) > 3 and len(longer) - len(shorter) < 4


def _may_be_same_species(text: str, name: str) -> bool:
    """As `Waleye`, `Walleye (large)` and `WAE` may be `Walleye`."""
    longer, shorter = sorted((text, name), key=len, reverse=True)
    is_qualified = re.match(rf"{re.escape(name)} ?[-(,/:]", text, re.IGNORECASE) and fate_named(text) != "released"
    is_code = len(shorter) == 3 and shorter.isupper() and shorter.isalpha() and names_a_fish(longer) and len(longer) > 4
    is_code = is_code and not longer.isupper() and bool(re.match(".*".join(shorter.lower()), key(longer)))
    return bool(is_qualified or is_code or SequenceMatcher(None, key(text), key(name)).ratio() > 0.9)


def ask_of_near_names(grid: SheetGrid, field: Field, values: Sequence[str]) -> None:
    """Rows of `Driftnet` would be lost without a word where `drift` is chosen."""
    recodes = grid.context.choices.recodes.items()
    settled = {key(old) for name, pairs in recodes if grid.headed(name) is field for old in pairs}
    wanted, is_species = is_one_of(values), field.role == "species" or field.is_about("species")
    for value in (value for value in values if len(key(value)) > 2 and not re.search(r"\d", value)):
        for text in field.values.common:
            is_near = _is_spelling(text, value) or (is_species and _may_be_same_species(text, value))
            if is_near and not wanted(text) and key(text) not in settled:
                answers = [
                    Answer(label, Choices(recodes={field.header: {text: meaning}}))
                    for label, meaning in (("It is the same", value), ("It is something else", text))
                ]
                question = f"Rows of {quoted(text)} were left out. Is that the same as {quoted(value)}?"
                grid.ask(question, answers, [field])
