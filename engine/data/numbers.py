"""Numbers as people write them: decimal commas, grouped thousands, units and percentages."""

import calendar
import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Literal

import numpy as np

from ..arrays import Floats
from ..units import CM_PER_UNIT
from .schema.spec import Value
from .units import unit_named

DecimalMark = Literal["point", "comma"] | None

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE | re.ASCII)
_USUAL = {
    mark: re.compile(r"-?\d{1,20}" + decimals, re.ASCII)
    for mark, decimals in [("point", r"(\.\d{1,20})?"), ("comma", r"(,\d{1,20})?"), (None, "")]
}
"""Nearly every cell is one of these, and needs none of the slower checks."""
_ALL_USUAL = {mark: re.compile(rf"(?:(?:{usual.pattern})?\n)*+", re.ASCII) for mark, usual in _USUAL.items()}
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_SPACED = re.compile(r"[+-]?\d{1,3}([ '’]\d{3})+([.,]\d+)?")
_GROUPED = {
    "point": re.compile(r"[+-]?[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d*)?"),
    "comma": re.compile(r"[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),
}
_SUFFIX = re.compile(r'(.*\d\.?) ?([a-zA-Z]+\.?|%|")')
_GROUP_OF_VALUES = re.compile(r"\d+ ?(\+|or more|plus)|[<>≤≥]=? ?\d+|\d+ ?(-|–|to) ?\d+", re.IGNORECASE)
_FRACTION = re.compile(r'(\d{1,4})(?:[ -](\d\d?)[/⁄]([1-9]\d?)| ?([¼½¾⅛⅜⅝⅞]))( ?[a-z"]{1,6}\.?)?')
_EDGE = r"(\d{1,5}(?:[.,]\d{1,4})?)"
_CLASS = re.compile(
    rf"[\[(]?{_EDGE} ?(?:-|–|—|to|-<|to <|à|a|bis) ?{_EDGE}[)\]]?|[\[(]{_EDGE}, ?{_EDGE}[)\]]"
    rf"|(?:>=?|≥|over) ?{_EDGE}|{_EDGE} ?(?:\+|plus|(?:or|and|&) (?:more|over|up|above|larger|longer|greater))",
    re.IGNORECASE,
)
_UNIT_IN_CLASS = re.compile(r' ?(cm|mm|inches|inch|in\b\.?|")', re.IGNORECASE)
_UNDER = re.compile(rf"(?:<=?|≤|under|below|less than) ?{_EDGE}|{_EDGE} ?(?:or|and|&) (?:less|under|below)", re.I)
_TWO_YEARS = re.compile(r"(?:fy ?)?(\d{4}|\d\d(?= ?[-–—/]))(?: ?[-–—/_] ?(\d{4}|\d\d?))?", re.IGNORECASE)
_MONTHS = {name.lower()[:n]: str(month) for month, name in enumerate(calendar.month_name) if name for n in (3, 4, 9)}


class CellError(ValueError):
    """A cell cannot be read. The message follows the quoted cell: `"SIX" is not a number.`"""

    def __init__(self, message: str, remedy: str) -> None:
        super().__init__(message)
        self.message, self.remedy = message, remedy


def _bare(text: str) -> tuple[str, str]:
    """The digits and the unit, without the marks that spreadsheets add to keep a number as text."""
    text = text[:100].removeprefix("'").replace("−", "-")
    if text.startswith('="') and text.endswith('"'):
        text = text[2:-1]
    suffix = _SUFFIX.fullmatch(text)
    digits, unit = (suffix[1], suffix[2]) if suffix else (text, "")
    return re.sub("[ '’]", "", digits) if _SPACED.fullmatch(digits) else digits, unit


def rough_number(text: str) -> float:
    """About what number a cell holds, in any usual form, or NaN. It serves to recognise a column, not to read it."""
    try:
        number = float(text.replace(",", "" if _GROUPED["point"].fullmatch(text) else ".") if "," in text else text)
    except ValueError:
        text = text.strip()
        if len(text) > 30 or not re.search(r"\d", text):
            return math.nan
        if (edge := class_edge(text)) is not None:
            return edge[0]
        digits, unit = _bare(_as_decimal(text))
        digits = digits.replace(",", "") if _GROUPED["point"].fullmatch(digits) else digits.replace(",", ".")
        number = float(digits) if _PLAIN.fullmatch(digits) and (not unit or unit_named(unit)) else math.nan
    return number if math.isfinite(number) else math.nan


def plain_numbers(texts: Sequence[str], mark: DecimalMark) -> Floats | None:
    """All at once, if every text is blank or in plain digits with this decimal mark, as in nearly every column."""
    lines = "\n".join(texts)
    if lines.count("\n") != len(texts) - 1 or not _ALL_USUAL[mark].fullmatch(lines + "\n"):
        return None
    return np.array([text or "nan" for text in lines.replace(",", ".").split("\n")], dtype=object).astype(float)


def class_edge(text: str) -> tuple[float, str] | None:
    """The edge that a class of lengths names, and the side on which it lies: `from`, `over` or `under`.

    `30-31` and `30+` are from 30, `>30` is over it and `<30` is under it. None if the text is no class.
    """
    text = _UNIT_IN_CLASS.sub("", text[:40])
    if not (found := _CLASS.fullmatch(text) or _UNDER.fullmatch(text)):
        return None
    edges = [float(edge.replace(",", ".")) for edge in found.groups() if edge]
    side = "under" if found.re is _UNDER else "over" if re.match(r">(?!=)|over", text, re.IGNORECASE) else "from"
    return (edges[0], side) if edges[0] <= edges[-1] else None


def _as_decimal(text: str) -> str:
    """14 1/2 and 14½ as 14.5."""
    if not (found := _FRACTION.fullmatch(text)):
        return text
    part = unicodedata.numeric(found[4]) if found[4] else int(found[2]) / int(found[3])
    return f"{int(found[1]) + part:.6f}{found[5] or ''}" if part < 1 else text


def _last_year(text: str) -> str:
    """A fishing year goes by the year in which it ends, so 1999-00 is 2000."""
    if not (found := _TWO_YEARS.fullmatch(text)):
        return text
    first = int(found[1]) + (len(found[1]) == 2) * (2000 if found[1] < "50" else 1900)
    last = str(first + bool(found[2]))
    return last if last.endswith(found[2] or "") else text


def _own_mark(digits: str) -> DecimalMark:
    """The decimal mark that a number shows by itself, which 1,234 and 1.234 do not."""
    if _EITHER_WAY.fullmatch(digits):
        return None
    if _GROUPED["point"].fullmatch(digits) or ("." in digits and _PLAIN.fullmatch(digits)):
        return "point"
    if _GROUPED["comma"].fullmatch(digits) or ("," in digits and _PLAIN.fullmatch(digits.replace(",", "."))):
        return "comma"
    return None


def find_decimal_mark(texts: Iterable[str], separator: str | None) -> DecimalMark:
    """The decimal mark of a table, from its numbers or else from its separator. None if neither settles it."""
    if separator is None:
        return "point"
    marks = {_own_mark(_bare(text)[0]) for text in texts if "," in text or "." in text} - {None}
    if marks:
        return marks.pop() if len(marks) == 1 else None
    return None if separator == ";" else "point"


def read_number(text: str, value: Value, mark: DecimalMark, length_unit: str) -> float:
    """One number, in the unit that `value` declares. Its range is not checked here."""
    if _USUAL[mark].fullmatch(text):
        return float(text.replace(",", "."))
    if value.kind == "length":
        text = _as_decimal(text)
    elif value.name == "year":
        text = _last_year(text)
    elif value.name == "month":
        text = _MONTHS.get(text.lower().rstrip("."), text)
    digits, suffix = _bare(text)
    mark = _own_mark(digits) or mark
    if mark is None and _EITHER_WAY.fullmatch(digits):
        remedy = "Set decimal_mark to point or comma, or write numbers without marks between thousands."
        raise CellError("could have a decimal mark or a mark between thousands.", remedy)
    if mark and _GROUPED[mark].fullmatch(digits):
        digits = digits.replace("," if mark == "point" else ".", "")
    if mark == "comma":
        digits = digits.replace(",", ".")
    factor = _factor(suffix, value, length_unit)
    if factor and _PLAIN.fullmatch(digits) and math.isfinite(number := float(digits) * factor):
        return number
    if _GROUP_OF_VALUES.fullmatch(text):
        raise CellError("is a group of values, not one number.", "Give the exact number, or leave the cell blank.")
    raise CellError("is not a number.", f"Use {value.allowed}, in digits.")


def _factor(suffix: str, value: Value, length_unit: str) -> float | None:
    unit = unit_named(suffix)
    if not suffix or value.unit in (suffix.lower(), unit):
        return 1.0
    if unit == "%" and value.kind == "share":
        return 0.01
    if unit in CM_PER_UNIT and value.kind == "length":
        return CM_PER_UNIT[unit] / CM_PER_UNIT[length_unit]
    return dict(getattr(value, "units", ())).get(unit)
