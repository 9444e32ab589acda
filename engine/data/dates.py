"""Dates and clock times as people and spreadsheets write them."""

import datetime
import re
from collections.abc import Callable, Sequence

from dateutil import parser

from .numbers import CellError

_CLOCK = r"(\d{1,2})(?:[:h.](\d\d)(?::(\d\d(?:\.\d+)?))?)? ?(?:([ap])\.? ?m\.?)?(?: ?(?:z|utc|[+-]\d\d:?\d\d|hrs?|h))?"
_TIME_AFTER_DATE = re.compile(r"(?:t|,? )(\d{1,2}:\d\d.*)$", re.IGNORECASE)
_YEAR_FIRST = re.compile(r"(\d{4})[-/. ](\d{1,2})[-/. ](\d{1,2})\.?|(\d{4})(\d\d)(\d\d)")
_YEAR_LAST = re.compile(r"(\d{1,2})([-/. ]) ?(\d{1,2})\2 ?(\d{4}|\d\d)")
_DECIMAL = re.compile(r"\d{1,5}[.,]\d+(?:e-\d\d)?")
_SPREADSHEET_EPOCH = datetime.date(1899, 12, 30)
_UNIX_EPOCH = datetime.date(1970, 1, 1)
_YEARS = range(1850, 2200)
_NOT_A_DATE = ("is not a date.", "Write it as year-month-day, such as 2024-03-31.")
_YEARS_IN_FORCE = re.compile(r"(\d{4}) ?(?:[-–]|to)? ?(?:(?<=\D)\d{4}|present|now|date|on|onwards?)?", re.IGNORECASE)
_NOT_A_TIME = ("is not a time of day.", "Write it as hours and minutes, such as 14:35.")


def date_reader(texts: Sequence[str], order: str | None, *, or_year: bool = False) -> Callable[[str], float]:
    """A reader for one column of dates, which gives days since 1970.

    Without `order`, the column's own dates must show whether the day or the month comes first.
    """
    found = [match for text in texts if (match := _YEAR_LAST.fullmatch(_TIME_AFTER_DATE.sub("", text)))]
    day_first = any(int(match[1]) > 12 >= int(match[3]) or match[2] == "." for match in found)
    month_first = any(int(match[3]) > 12 >= int(match[1]) for match in found)
    if order is None and day_first != month_first:
        order = "day-first" if day_first else "month-first"

    def read(text: str) -> float:
        if or_year and (period := _YEARS_IN_FORCE.fullmatch(text)):
            text = period[1]
        if or_year and re.fullmatch(r"\d{4}(\.0)?|\d{4}-\d\d", text):
            text = f"{text[:4]}-{text[5:] if text[4:5] == '-' else 1}-1"
        try:
            date = _read_date(_TIME_AFTER_DATE.sub("", text[:60]), order, mixed=day_first and month_first)
        except CellError:
            raise
        except (ValueError, OverflowError):
            raise CellError(*_NOT_A_DATE) from None
        if date.year not in _YEARS:
            raise CellError(*_NOT_A_DATE)
        return (date - _UNIX_EPOCH).days

    return read


def _read_date(text: str, order: str | None, *, mixed: bool) -> datetime.date:
    if match := _YEAR_FIRST.fullmatch(text):
        year, month, day = (int(part) for part in match.groups() if part)
        return datetime.date(year, month, day)
    if match := _YEAR_LAST.fullmatch(text):
        day, month, year = int(match[1]), int(match[3]), int(match[4])
        if order is None and day != month:
            if mixed:
                raise CellError("is in a column that has both day-first and month-first dates.", _NOT_A_DATE[1])
            remedy = "Set date_order to day-first or month-first, or write dates as year-month-day."
            raise CellError("could have the day or the month first, and no date here settles the order.", remedy)
        if order == "month-first":
            day, month = month, day
        if year < 100:
            year += 2000 if year < 50 else 1900
        return datetime.date(year, month, day)
    if re.fullmatch(r"\d{5}([.,]\d+)?", text):
        return _SPREADSHEET_EPOCH + datetime.timedelta(days=int(text[:5]))
    if re.search("[a-zA-Z]{3}", text):
        # Two different defaults give the same date only if the text holds day, month and year.
        defaults = (datetime.datetime(2000, 1, 1), datetime.datetime(2004, 3, 3))
        dates = {parser.parse(text, default=default, dayfirst=True, ignoretz=True).date() for default in defaults}
        if len(dates) == 1:
            return dates.pop()
    raise CellError(*_NOT_A_DATE)


def time_reader(texts: Sequence[str]) -> Callable[[str], float]:
    """A reader for one column of clock times, which gives hours after midnight.

    The column decides what bare numbers mean: 700 is 07:00, 0.5 among fractions is noon, and 7.75 is 07:45.
    """
    texts = [_without_exponent(text) for text in texts]
    decimals = [text.replace(",", ".") for text in texts if _DECIMAL.fullmatch(text)]
    serials = all(not 2 <= float(text) < 10_000 for text in decimals)
    decimal_hours = any(len(text.partition(".")[2]) > 2 or float(text) % 1 > 0.595 for text in decimals)
    whole = all(float(text).is_integer() for text in decimals)
    # Minutes always have two digits, whereas decimal hours would also show as 7.5.
    minutes = all(len(text.partition(".")[2]) == 2 for text in decimals) and len(decimals) >= 20
    military = any(re.fullmatch(r"\d{3,4}([.,]0+)?", text) for text in texts)

    def read(text: str) -> float:
        text = {"noon": "12:00", "midnight": "0:00"}.get(text.lower(), _without_exponent(text).lower()[:60])
        if _DECIMAL.fullmatch(text):
            number = float(text.replace(",", "."))
            if whole:
                text = str(int(number))
            elif serials:
                return round(number % 1 * 86_400) / 3600
            elif decimal_hours and number <= 24:
                return number
            elif not minutes:
                raise CellError("could be hours and minutes, or decimal hours.", _NOT_A_TIME[1])
        if re.fullmatch(r"\d{1,4}", text) and military:
            text = f"{int(text) // 100}:{int(text) % 100:02}"
        elif after_date := _TIME_AFTER_DATE.search(text):
            text = after_date[1]
        return _read_clock(text)

    return read


def _without_exponent(text: str) -> str:
    return f"{float(text):.12g}" if re.fullmatch(r"\d(\.\d{1,20})?[eE]\+?0?[0-4]", text) else text


def _read_clock(text: str) -> float:
    match = re.fullmatch(_CLOCK, text)
    if not match:
        raise CellError(*_NOT_A_TIME)
    hour, minute, second = int(match[1]), int(match[2] or 0), float(match[3] or 0)
    if match[4] and hour <= 12:
        hour = hour % 12 + 12 * (match[4] == "p")
    hours = hour + minute / 60 + round(second) / 3600
    if minute > 59 or second >= 60 or hours > 24:
        raise CellError(*_NOT_A_TIME)
    return hours
