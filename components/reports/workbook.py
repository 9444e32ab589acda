"""Results as a workbook: the screen's headings and digits, over cells that hold numbers."""

import io
import re
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any, NamedTuple

import pandas as pd

from baglimit.engine.data.writer import printable
from baglimit.engine.units import KG_PER_POUND

from . import theme, words
from .export import Provenance, numbers_of
from .view import Chart, Table

_NUMBER = r"([+−-]?)((?:\d{1,3}(?:,\d{3})+|\d+)(?:\.(\d+))?)(%| million)?"
_UNIT = r"(?: (t|kg|lb|fish|cm|mm|in))?"
_AMOUNT, _SPAN = re.compile(_NUMBER + _UNIT), re.compile(f"(?P<low>{_NUMBER}) to (?P<high>{_NUMBER})(?P<unit>{_UNIT})")
_PER_KG = (1, 1e-3, 1 / KG_PER_POUND)
_LIMITS = ("bag_limit", "min_size", "max_size")
"""Where one of these is missing, there is no such limit."""
_HEADER_ROW, _LONGEST_NAME = 4, 31


class CellContent(NamedTuple):
    """What one cell holds."""

    value: Any
    number_format: str = "General"
    unit: str = ""


@dataclass(frozen=True)
class ResultSheet:
    title: str
    columns: Sequence[tuple[str, Sequence[CellContent]]]

    @classmethod
    def of_words(cls, title: str, rows: Iterable[Sequence[str]], headings: Sequence[str]) -> "ResultSheet":
        columns = zip(headings, zip(*rows, strict=True), strict=False)
        return cls(title, [(heading, [CellContent(text) for text in texts]) for heading, texts in columns])


def sheets_of(block: Chart | Table, source: Provenance) -> list[ResultSheet]:
    """One sheet, or for a table that is a map, that and a row for each of its rules."""
    sheets = []
    if isinstance(block, Table) and (block.is_map or not block.columns):
        columns = [each for place in range(block.shown.shape[1]) for each in _as_shown(block.shown, place)]
        sheets.append(ResultSheet(block.title, columns))
    if block.columns:
        rows = numbers_of(block, source.cell)
        columns = [
            _headed(heading, [_entry(value, write, name) for value in rows[name]])
            for heading, (name, write) in block.columns.items()
            if name in rows and rows[name].notna().any()
        ]
        sheets.append(ResultSheet("Every rule" if sheets else block.title, columns))
    return sheets


def of_block(block: Chart | Table, source: Provenance) -> bytes:
    """One table or chart, and then what it is about."""
    is_as_on_screen = isinstance(block, Table) and not block.is_map and set(block.shown) >= set(block.columns)
    how = block.on_paper * is_as_on_screen
    about = {"Answer": source.sentence, "How to read it": how, "Notes": " ".join(source.facts)}
    return to_bytes([*sheets_of(block, source), summary("About", about, source)], source)


def summary(title: str, items: Mapping[str, str], source: Provenance) -> ResultSheet:
    rows = [("Fishery", source.data.name), ("Data", source.label)] * source.is_of_the_data
    rows += [(name, text) for name, text in items.items() if text]
    return ResultSheet.of_words(title, rows, ["Item", "Value"])


def _read(text: str) -> CellContent:
    """A number as the screen writes it, such as "−20.6%" or "1.2 million fish". Anything else stays text."""
    if not (found := _AMOUNT.fullmatch(text)):
        return CellContent(None if text in ("", words.UNKNOWN, "·") else text)
    sign, digits, decimals, scale, unit = found.groups("")
    value = float(digits.replace(",", "")) * (-1 if sign in ("−", "-") else 1)
    if scale == " million":
        return CellContent(round(value * 1e6), "#,##0", unit)
    pattern = ("#,##0" if "," in digits else "0") + f".{'0' * len(decimals)}" * bool(decimals) + scale
    value = round(value / 100, len(decimals) + 2) if scale else value
    return CellContent(value, f"+{pattern};-{pattern};{pattern}" if sign == "+" else pattern, unit)


def _entry(value: Any, write: Any, name: str) -> CellContent:
    """The exact value in the screen's unit, unless the screen rounds it on purpose, as it does next year's chance."""
    if pd.isna(value):
        return CellContent("none" if name in _LIMITS else None)
    if isinstance(value, pd.Timestamp):
        return CellContent(value.date(), "yyyy-mm-dd")
    if not isinstance(value, Real):
        return CellContent(write(value))
    shown = _read(write(value))
    if not isinstance(shown.value, Real):
        return shown
    pattern = shown.number_format.rpartition(";")[2]
    half_a_digit = 0.5001 * 0.1 ** pattern.partition(".")[2].count("0")
    slack = half_a_digit / 100 if "%" in pattern else max(half_a_digit, 0.005 * abs(float(shown.value)))
    exact = (float(value) * factor for factor in _PER_KG)
    return shown._replace(value=next((each for each in exact if abs(each - float(shown.value)) <= slack), shown.value))


def _as_shown(shown: pd.DataFrame, place: int) -> list[tuple[str, list[CellContent]]]:
    """A column of which only the text is known. The first names the rows, and an interval becomes two."""
    heading, texts = str(shown.columns[place]), [str(text) for text in shown.iloc[:, place].fillna("")]
    if not place:
        return [(heading, [CellContent(text) for text in texts])]
    # A million that both ends share is written once, and could not be told from a small first end.
    spans = [None if " million" in text else _SPAN.fullmatch(text) for text in texts]
    if any(spans) and all(span or _read(text).value is None for span, text in zip(spans, texts, strict=True)):
        return [
            _headed(f"{heading}, {end}", [_read(span[end] + span["unit"] if span else "") for span in spans])
            for end in ("low", "high")
        ]
    return [_headed(heading, [_read(text) for text in texts])]


def _headed(heading: str, entries: list[CellContent]) -> tuple[str, list[CellContent]]:
    """A unit that the whole column shares goes in its heading, and any other in its cell's format."""
    units = {entry.unit for entry in entries if isinstance(entry.value, Real)}
    if len(units) == 1:
        unit = units.pop()
        return heading + f" ({unit})" * bool(unit and f"({unit})" not in heading), entries
    return heading, [
        each._replace(number_format=f'{each.number_format}" {each.unit}"') if each.unit else each for each in entries
    ]


def _names(titles: Sequence[str]) -> list[str]:
    """Excel allows 31 characters, none of some signs, and no two names alike."""
    names: list[str] = []
    for title in titles:
        plain = " ".join(re.sub(r"[][:*?/\\']", " ", _plain(title).replace("'s", "’s")).split())
        first = plain if len(plain) <= _LONGEST_NAME else plain.partition(", ")[0]
        name = theme.shortened(first, _LONGEST_NAME) or "Sheet"
        if name.casefold() in map(str.casefold, names):
            name = f"{name[: _LONGEST_NAME - 5].rstrip()} ({len(names) + 1})"
        names.append(name)
    return names


def _plain(text: str) -> str:
    return printable(text).replace("B_MSY", "BMSY")


def to_bytes(sheets: Sequence[ResultSheet], source: Provenance) -> bytes:
    """Every sheet starts with its title, the data's origin and any critical warning, and has its headings in row 4."""
    from openpyxl import Workbook

    book = Workbook()
    book.remove(book.active)
    book.properties.creator = "baglimit"
    for name, sheet in zip(_names([sheet.title for sheet in sheets]), sheets, strict=True):
        _fill(book.create_sheet(name), sheet, source)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _fill(page: Any, sheet: ResultSheet, source: Provenance) -> None:
    from openpyxl.styles import Alignment, Font, PatternFill

    def put(row: int, column: int, value: Any, **look: Any) -> Any:
        cell = page.cell(row, column, _plain(value) if isinstance(value, str) else value)
        if isinstance(value, str):
            cell.data_type = "s"
        for name, each in look.items():
            setattr(cell, name, each)
        return cell

    bold, shade, whole_width = Font(name="Calibri", bold=True), PatternFill("solid", fgColor="E3E9ED"), 0.0
    for column, (heading, entries) in enumerate(sheet.columns, 1):
        is_numeric = any(isinstance(each.value, Real) for each in entries) and column > 1
        side = Alignment("right" if is_numeric else "left", "top", wrap_text=True, indent=int(column > 1))
        letter = put(_HEADER_ROW, column, heading, font=bold, fill=shade, alignment=side).column_letter
        for row, each in enumerate(entries, _HEADER_ROW + 1):
            put(row, column, each.value, number_format=each.number_format, alignment=side)
        longest = max((len(each.value) for each in entries if isinstance(each.value, str)), default=0)
        width = min(max(longest + 4, min(len(heading) + 4, 18), 13), 90 if len(sheet.columns) < 4 else 44)
        page.column_dimensions[letter].width, whole_width = width, whole_width + width
        for row, text in enumerate([heading, *(each.value for each in entries)], _HEADER_ROW):
            if isinstance(text, str) and (len(text) > width - 4 or "\n" in text):
                _make_room(page.row_dimensions[row], text, width - 4)
    warnings = " ".join(f"Take care: {warning}" for warning in source.critical)
    lines = [(sheet.title, 13, theme.INK), (source.origin, 11, theme.MUTED), (warnings, 11, theme.RED)]
    last = max(len(sheet.columns), 1) + max(0, round((80 - whole_width) / 9))
    for row, (text, size, colour) in enumerate(lines, 1):
        font = Font(name="Calibri", size=size, bold=row != 2, color=colour[1:])
        put(row, 1, text or None, font=font, alignment=Alignment(vertical="top", wrap_text=True))
        page.merge_cells(start_row=row, end_row=row, start_column=1, end_column=last)
        _make_room(page.row_dimensions[row], text, max(whole_width, 76), size)
    page.freeze_panes = page.cell(_HEADER_ROW + 1, 1)
    page.print_title_rows = f"{_HEADER_ROW}:{_HEADER_ROW}"
    page.page_setup.orientation, page.page_setup.fitToHeight = "landscape", 0
    page.sheet_properties.pageSetUpPr.fitToPage = True


def _make_room(row: Any, text: str, width: float, size: int = 11) -> None:
    """Not every spreadsheet makes a row grow with its text, and none does so for merged cells."""
    lines = sum(len(textwrap.wrap(line, int(width * 11 / size))) for line in text.splitlines())
    row.height = min(max(row.height or 0, 1.4 * size * max(lines, 1)), 409)
