"""Short tables that are typed or pasted into a form, as the files that they stand for."""

import re

from ..errors import InputError, Problem, quoted

HEADERS = {"lengths": ("length", "kept"), "bags": ("kept", "trips")}
"""Of each table that can be typed: a value, and how many there were of it."""
RULE_HEADERS = ("from", "bag_limit", "min_size", "max_size")
"""The rules can be typed too, beside files or without them."""
_FIRST_DAY = re.compile(r"(?:from )?(\d{4}(?:[-/.]\d\d?){1,2}|[^;\t]*?\d{4}|\d\d?/\d\d?/\d\d)(?:[\s,;:]|$)(.*)", re.I)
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
    if table == "rules":
        return _rules_file(lines)
    rows = [_cells(line) for _, line in lines]
    if len(rows) == 1 and len(rows[0]) > 2:
        lines, rows = [(lines[0][0], cell) for cell in rows[0]], [[cell] for cell in rows[0]]
    width = min(2, max(map(len, rows), default=1))
    for (number, line), cells in zip(lines, rows, strict=True):
        if len(cells) != width or not all(re.search(r"\d", cell) for cell in cells):
            remedy = "Put a value and how many there were on each line, or else one value on every line."
            raise InputError(Problem(f"Line {number} has {quoted(line)}.", remedy, table))
    return "".join("\t".join(cells) + "\n" for cells in [HEADERS[table][:width], *rows]).encode(errors="replace")


def _rules_file(lines: list[tuple[int, str]]) -> bytes:
    """Each line has a year or a date, and then the limits in order: "2022, 4, 15" or "2022: 4 fish at 15 in"."""
    rows = []
    for number, line in lines:
        found = _FIRST_DAY.fullmatch(line[:200])
        rest = re.sub(r"(?i)\b(fish|at)\b", " ", found[2]) if found else ""
        rest = re.sub(r"(?i)\bno limit\b", "none", rest)
        separator = next((each for each in ("[\t;]", ",") if re.search(each, rest)), None)
        cells = [cell.strip() for cell in re.split(separator, rest)] if separator else _cells(rest)
        if not found or not any(cells) or any(cells[len(RULE_HEADERS) - 1 :]):
            remedy = "Put the year or date, then the bag limit, then any minimum and maximum size."
            raise InputError(Problem(f"Line {number} has {quoted(line)}.", remedy, "rules"))
        rows.append([found[1], *cells, "", ""][: len(RULE_HEADERS)])
    width = max((place + 1 for row in rows for place, cell in enumerate(row) if cell), default=2)
    return "".join("\t".join(cells[:width]) + "\n" for cells in [RULE_HEADERS, *rows]).encode(errors="replace")


def _cells(line: str) -> list[str]:
    """Where spaces part the cells, a comma is part of a number. So is a unit or a fraction that follows one."""
    line = line if re.search("[\t;]", line) else re.sub(" ?([-–]) ?", r"\1", " ".join(line.split()))
    separator = next((each for each in _SEPARATORS if re.search(each, line)), "\t")
    return [cell.strip() for cell in re.split(separator, line) if cell.strip()]
