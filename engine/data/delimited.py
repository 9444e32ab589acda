"""CSV files in any common encoding and with any common separator."""

import codecs
import csv
import io
import re
from collections import Counter

import pandas as pd

from ..errors import InputError, Problem
from .sheet import Sheet, check_shape

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SEPARATORS = ("\t", ";", "|", ",")
_STRAY, _ACCENTED = re.compile("[\udc80-\udcff]"), re.compile("[^\0-\x7f\udc80-\udcff]")
_ONE_COLUMN = "\x1f"
_SAMPLE_BYTES = 200_000
_SAVE_AGAIN = "Save it again as CSV (UTF-8) or xlsx."


def read_delimited(name: str, content: bytes) -> Sheet:
    """Split a text file into cells."""
    content, warnings = _as_utf8(name, content)
    content = content.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n").rstrip(b"\x1a")
    lines = content[:_SAMPLE_BYTES].decode(errors="ignore").split("\n")[:200]
    declared = re.fullmatch(r'"?sep=(.)"?\s*', lines[0], re.IGNORECASE)
    try:
        separator = declared[1] if declared and declared[1] in _SEPARATORS else _find_separator(lines)
        width = max(1, *map(len, csv.reader(lines, delimiter=separator, skipinitialspace=True)))
    except csv.Error:
        raise InputError(Problem(f"{name} is not a table of text.", _SAVE_AGAIN)) from None
    cells = _split(name, content, separator, width)
    cells.index = pd.RangeIndex(1, len(cells) + 1)
    return Sheet(name, cells, separator, warnings)


def _as_utf8(name: str, content: bytes) -> tuple[bytes, tuple[str, ...]]:
    encoding = next((encoding for mark, encoding in _MARKS if content.startswith(mark)), None)
    start = content[:400]
    if encoding is None and start.count(0) > len(start) / 4:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    warnings: tuple[str, ...] = ()
    try:
        if encoding:
            content = content.decode(encoding).encode()
        elif not content.isascii():
            content.decode()
    except UnicodeDecodeError:
        if encoding:
            raise InputError(Problem(f"{name} is damaged, or is not text.", _SAVE_AGAIN)) from None
        text = content.decode(errors="surrogateescape")
        is_mostly_utf8 = len(_ACCENTED.findall(text)) > 4 * len(_STRAY.findall(text))
        if is_mostly_utf8:
            content = _STRAY.sub(lambda byte: _western(byte[0].encode(errors="surrogateescape")), text).encode()
        else:
            content = _western(content).encode()
        warnings = (
            f"{'Part of ' * is_mostly_utf8}{name} is not UTF-8, so it was read as Western European (Windows-1252). "
            "If accented names look wrong, save it as CSV (UTF-8).",
        )
    content = content.replace(codecs.BOM_UTF8, b"").rstrip(b"\0")
    if b"\0" in content:
        raise InputError(Problem(f"{name} is not a table of text.", _SAVE_AGAIN))
    return content, warnings


def _western(content: bytes) -> str:
    return content.decode("cp1252", errors="replace")


def _find_separator(lines: list[str]) -> str:
    """The separator that splits the most rows alike, among them a row of words to be the header."""
    best, best_count = _ONE_COLUMN, 0
    for separator in _SEPARATORS:
        rows = [row for row in csv.reader(lines, delimiter=separator, skipinitialspace=True) if row]
        split = [row for row in rows if len(row) > 1]
        if 2 * len(split) < min(len(rows), 8):
            continue
        if not any(re.search(r"[^\W\d]{2}", cell) for row in split[:40] for cell in row):
            continue
        count = max(Counter(map(len, split)).values())
        if count > best_count and 4 * len(split) >= len(rows):
            best, best_count = separator, count
    return best


def _split(name: str, content: bytes, separator: str, width: int) -> pd.DataFrame:
    if not content.strip():
        return pd.DataFrame({0: []}, dtype=object)
    rows = content.count(b"\n") + (not content.endswith(b"\n"))
    while True:
        check_shape(name, rows, width)
        try:
            # The leading row of separators fixes the width, so that short rows are padded.
            table = pd.read_csv(
                io.BytesIO(separator.join(["x"] * width).encode() + b"\n" + content),
                sep=separator,
                header=None,
                dtype=object,
                na_filter=False,
                skip_blank_lines=False,
                skipinitialspace=True,
                low_memory=False,
            )
            # As one block, the rows and columns can be taken without a copy.
            return pd.DataFrame(table.to_numpy()[1:], dtype=object, copy=False)
        except pd.errors.ParserError as error:
            if wider := re.search(r"saw (\d+)", str(error)):
                width = max(int(wider[1]), 2 * width)
                continue
            row = re.search(r"row (\d+)", str(error))
            message = "A quotation mark is opened and never closed."
            raise InputError(Problem(message, "Close it or remove it.", name, int(row[1]) if row else None)) from None
