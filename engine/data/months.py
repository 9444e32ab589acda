"""The part of the year that a survey covers."""

import calendar
from collections.abc import Iterable

from ..errors import InputError, Problem, joined, quoted
from .dataset import DataSet


def survey_months(data: DataSet) -> tuple[int, ...] | None:
    """The setting `survey_months` as numbers from 1 to 12, or None if it is not given."""
    words = [word for part in data.setting("survey_months") or () for word in part.split()]
    return tuple(sorted({_month(word) for word in words})) or None


def _month(word: str) -> int:
    for number in range(1, 13):
        if word.lstrip("0") == str(number) or word[:3].lower() == calendar.month_abbr[number].lower():
            return number
    remedy = "List the months by name or number, such as Nov Dec."
    raise InputError(Problem(f"{quoted(word)} is not a month.", remedy, setting="survey_months"))


def months_in_words(months: Iterable[int]) -> str:
    """Such as "November and December", or "January to April, November and December"."""
    runs: list[list[str]] = []
    numbers = sorted(set(months))
    for month in numbers:
        if month - 1 not in numbers:
            runs.append([])
        runs[-1].append(calendar.month_name[month])
    return joined([part for run in runs for part in (run if len(run) < 3 else [f"{run[0]} to {run[-1]}"])])
