"""Excel workbooks, a sheet for each table."""

import datetime
import io
import re
import zipfile
from typing import Any

import pandas as pd
from python_calamine import CalamineError, CalamineWorkbook

from ..errors import InputError, Problem
from .sheet import Sheet, check_shape


def read_workbook(name: str, content: bytes) -> list[Sheet]:
    """Every sheet that holds anything. A formula gives the value that was saved with it."""
    try:
        if zipfile.is_zipfile(io.BytesIO(content)):
            _check_extent(name, content)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        pages = {title: book.get_sheet_by_name(title).to_python(skip_empty_area=False) for title in book.sheet_names}
    except CalamineError:
        message = f"{name} cannot be opened: it is damaged, or has a password."
        raise InputError(Problem(message, "Save it again as xlsx, with no password.")) from None
    return [
        Sheet(title, pd.DataFrame([map(_text, row) for row in rows], index=range(1, len(rows) + 1), dtype=object))
        for title, rows in pages.items()
        if rows
    ]


def _check_extent(name: str, content: bytes) -> None:
    """A sheet is loaded as a full rectangle, so one stray cell far away could exhaust the memory."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        for part in archive.namelist():
            if "worksheets/" not in part or not part.endswith(".xml"):
                continue
            xml = archive.read(part)
            far = set(re.findall(rb' r="([A-Z]{2,3})\d+"[^>/]*>', xml))
            columns = max([26, *(sum(26**i * (c - 64) for i, c in enumerate(letters[::-1])) for letters in far)])
            last_value = max(xml.rfind(b"v>"), xml.rfind(b"is>"))
            last_row = re.match(rb' r="[A-Z]*(\d{1,9})"', xml[xml.rfind(b' r="', 0, last_value) :][:30])
            check_shape(name, int(last_row[1]) if last_row else 0, columns)


def _text(cell: Any) -> str:
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e17:
        return str(int(cell))
    if isinstance(cell, datetime.timedelta):
        minutes = round(cell.total_seconds() / 60)
        return f"{minutes // 60}:{minutes % 60:02}"
    return str(cell)
