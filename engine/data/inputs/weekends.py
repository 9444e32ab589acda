"""A data set's `Weekends`, which the effort models and the harvest survey share."""

import pandas as pd

from ...errors import Problem, quoted
from ...weekends import Weekends
from ..dataset import DataSet
from .notes import Notes

_DAYS = ("mondays", "tuesdays", "wednesdays", "thursdays", "fridays", "saturdays", "sundays")


def read_weekends(data: DataSet, notes: Notes) -> Weekends:
    """A day may be written as any start of its name that no other day has."""
    words = [word for part in data.setting("weekend_days") for word in part.split() if word.lower() != "none"]
    days = set()
    for word in words:
        matches = [number for number, day in enumerate(_DAYS) if day.startswith(word.lower().rstrip("."))]
        if len(matches) == 1:
            days.add(matches[0])
        else:
            remedy = "List the days in English, such as Sat Sun or Fri Sat Sun, or write none."
            notes.problems.append(Problem(f"{quoted(word)} is not a day of the week.", remedy, setting="weekend_days"))
    holidays = data.tables["holidays"]["date"] if "holidays" in data.tables else []
    return Weekends(tuple(sorted(days)), pd.DatetimeIndex(holidays).as_unit("s"))
