"""Tables written as CSV and xlsx, in which users' text can never become a formula."""

import io
import re
import zipfile
from collections.abc import Mapping
from typing import Any

import pandas as pd

from .dataset import ABOUT_THE_FILES, DataSet
from .schema import FORMAT_VERSION, TABLES
from .settings import setting_text

_FORMULA = re.compile(r"\s*[=@]|\s*[+-](?![\d.,]*%?$)")
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Text with a space for each character that XML, and so a workbook, a Word file or a drawing, cannot hold."""
    return _CONTROL.sub(" ", text)


def as_text(cell: Any) -> Any:
    """A leading apostrophe keeps a spreadsheet from running text as a formula. The reader takes it off again."""
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell


def to_csv(table: pd.DataFrame) -> str:
    safe = table.rename(columns=as_text)
    for position, dtype in enumerate(safe.dtypes):
        if pd.api.types.is_string_dtype(dtype):
            safe.isetitem(position, safe.iloc[:, position].map(as_text))
    return str(safe.to_csv(index=False, lineterminator="\n", float_format="%.15g"))


def to_xlsx(tables: Mapping[str, pd.DataFrame]) -> bytes:
    """A sheet for each table, with a bold, frozen header and columns wide enough to read."""
    from openpyxl import Workbook
    from openpyxl.styles import Font

    book = Workbook()
    book.remove(book.active)
    for name, table in tables.items():
        sheet = book.create_sheet(name)
        for row in [table.columns, *table.astype(object).where(table.notna(), None).itertuples(index=False)]:
            sheet.append([printable(cell) if isinstance(cell, str) else cell for cell in row])
        for cells in sheet.iter_cols():
            cells[0].font = Font(bold=True)
            longest = max(len(str(cell.value or "")) for cell in cells[:200])
            sheet.column_dimensions[cells[0].column_letter].width = min(90, longest + 3)
            for cell in cells:
                if isinstance(cell.value, str):
                    cell.data_type = "s"
        sheet.freeze_panes = "A2"
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def plain_tables(data: DataSet) -> dict[str, pd.DataFrame]:
    """The data set in the users' own format, which reads back as the same data set."""
    settings = {name: value for name, value in data.settings.items() if name not in ABOUT_THE_FILES}
    settings["format_version"] = FORMAT_VERSION
    rows = [(name, setting_text(value), data.sources.get(name, "")) for name, value in settings.items()]
    tables = {name: plain_table(data, name) for name in data.tables}
    return {"settings": pd.DataFrame(rows, columns=["setting", "value", "source"]), **tables}


def plain_table(data: DataSet, name: str, most_rows: int | None = None) -> pd.DataFrame:
    """The columns that the user gave, with dates, times and words written in their standard forms."""
    table = data.tables[name].iloc[:most_rows]
    plain = table[[column for column in table if column in data.headers[name]]].copy()
    for column in TABLES[name].columns:
        if column.name in plain and column.kind in _WRITERS:
            distinct = plain[column.name].dropna().drop_duplicates()
            texts = pd.Series([_WRITERS[column.kind](value) for value in distinct], distinct, dtype=object)
            plain[column.name] = plain[column.name].map(texts)
    return plain


def clock(hours: float) -> str:
    minutes, seconds = divmod(round(hours * 3600), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")


_WRITERS: dict[str, Any] = {
    "date": lambda date: date.date().isoformat(),
    "time": clock,
    "yes/no": lambda flag: "yes" if flag else "no",
    "limit": lambda limit: "none" if limit == float("inf") else int(limit),
}


def csv_files(tables: Mapping[str, pd.DataFrame]) -> dict[str, bytes]:
    return {f"{name}.csv": to_csv(table).encode() for name, table in tables.items()}


def to_zip(files: Mapping[str, bytes]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, file in files.items():
            archive.writestr(name, file)
    return content.getvalue()
