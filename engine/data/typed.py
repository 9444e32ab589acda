"""Short tables that are typed or pasted into a form, as the files that they stand for."""

import re

from ..errors import InputError, Problem, quoted

HEADERS = {"lengths": ("length", "kept"), "bags": ("kept", "trips")}
"""Of each table that can be typed: a value, and how many there were of it."""
_SEPARATORS = ("[\t;]", r"[,:]? (?!\d+/\d|cm\b|mm\b|in\b)", "[,:]")


def as_file(table: str, text: str) -> bytes:
    """A CSV file from lines of a value and its count, or from a plain list of values.

    Cells pasted from a spreadsheet with their headers go to the reader as they are.
    """
    lines = [(number, line.strip()) for number, line in enumerate(text.splitlines(), 1) if line.strip()]
    if not lines or not re.search(r"\d", lines[0][1]):
        if lines and re.search("[\t,;]", lines[0][1]):
            return text.encode(errors="replace")
        lines = lines[1:]
    rows = [_cells(line) for _, line in lines]
    if len(rows) == 1 and len(rows[0]) > 2:
        lines, rows = [(lines[0][0], cell) for cell in rows[0]], [[cell] for cell in rows[0]]
    width = min(2, max(map(len, rows), default=1))
    for (number, line), cells in zip(lines, rows, strict=True):
        if len(cells) != width or not all(re.search(r"\d", cell) for cell in cells):
            remedy = "Put a value and how many there were on each line, or else one value on every line."
            raise InputError(Problem(f"Line {number} has {quoted(line)}.", remedy, table))
    return "".join("\t".join(cells) + "\n" for cells in [HEADERS[table][:width], *rows]).encode(errors="replace")


def _cells(line: str) -> list[str]:
    """Where spaces part the cells, a comma is part of a number. So is a unit or a fraction that follows one."""
    line = line if re.search("[\t;]", line) else re.sub(" ?([-–]) ?", r"\1", " ".join(line.split()))
    separator = next((each for each in _SEPARATORS if re.search(each, line)), "\t")
    return [cell.strip() for cell in re.split(separator, line) if cell.strip()]
