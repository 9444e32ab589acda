"""Short tables that are typed or pasted into a form, as the files that they stand for."""

import re

from ..errors import InputError, Problem, quoted

HEADERS = {"lengths": ("length", "kept"), "bags": ("kept", "trips")}
"""Of each table that can be typed: a value, and how many there were of it."""


def as_file(table: str, text: str) -> bytes:
    """A CSV file from lines of a value and its count, or from a plain list of values.

    Cells pasted from a spreadsheet with their headers go to the reader as they are.
    """
    lines = [(number, line.strip()) for number, line in enumerate(text.splitlines(), 1) if line.strip()]
    if not lines or not re.search(r"\d", lines[0][1]):
        if lines and re.search("[\t,;]", lines[0][1]):
            return text.encode(errors="replace")
        lines = lines[1:]
    rows = {number: _cells(line) for number, line in lines}
    if len(rows) == 1 and len(cells := next(iter(rows.values()))) > 2:
        rows = dict(enumerate([cell] for cell in cells))
    width = max(map(len, rows.values()), default=1)
    for number, line in lines:
        cells = rows.get(number, [line])
        if len(cells) != min(width, 2) or not all(re.search(r"\d", cell) for cell in cells):
            remedy = "Put a value and how many there were on each line, or else one value on every line."
            raise InputError(Problem(f"Line {number} is {quoted(line)}.", remedy, table))
    table_rows = [HEADERS[table][:width], *rows.values()]
    return "".join("\t".join(cells) + "\n" for cells in table_rows).encode(errors="replace")


def _cells(line: str) -> list[str]:
    """Where spaces or tabs part the cells, a comma belongs to a number. So does a unit or a fraction that follows it."""
    if re.search("[\t;]", line):
        return [cell.strip() for cell in re.split("[\t;]", line) if cell.strip()]
    line = re.sub(r"\s*([-–])\s*", r"\1", line)
    return [
        cell.replace("\0", " ")
        for cell in re.split(
            r"[,:]?\s+" if " " in (joined := re.sub(r" +(?=\d+/\d|cm\b|mm\b|in\b)", "\0", line)) else "[,:]", joined
        )
        if cell
    ]
