"""An upload read with the user's choices so far, and all that a form needs in order to offer more."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import pandas as pd

from ..errors import Problem
from .choices import Choices
from .dataset import DataSet
from .files import Source, without_extension
from .headers import Header
from .methods import METHODS
from .reader import read_files
from .schema import Column


@dataclass(frozen=True, eq=False)
class Found:
    """One table, as it lies in the user's file."""

    source: str
    columns: tuple[Column, ...]
    header: Header
    first_rows: pd.DataFrame


@dataclass(frozen=True, eq=False)
class Review:
    name: str
    tables: Mapping[str, str]
    """The table that each file or sheet is taken for, or an empty text. NOAA's survey files are not listed."""
    found: Mapping[str, Found]
    written: Mapping[str, str]
    """The settings in the files, as they were written."""
    headers: tuple[str, ...]
    """Those that rows can be chosen by."""
    values: Mapping[str, tuple[str, ...]]
    """What there is to choose under each header in `Choices.where`."""
    data: DataSet | None
    problems: tuple[Problem, ...]
    """Why there is no `data`."""
    methods: Mapping[str, tuple[Problem, ...]]
    """The methods that the tables are meant for, and what stops each."""
    doubts: tuple[str, ...]
    """The warnings of the methods that can run."""
    unused: Mapping[str, pd.DataFrame]
    """The first rows of each file or sheet that is not taken for a table."""

    @property
    def ready(self) -> list[str]:
        return [name for name, problems in self.methods.items() if self.data and not problems]


def review(sources: Sequence[Source], name: str, choices: Choices) -> Review:
    """Never raises for a fault in the files: the review lists it."""
    reading = read_files(sources, name, choices)
    tables, data = {each.name: each.table for each in reading.account.sources}, reading.data
    meant = [each for each in METHODS.values() if {*tables.values()} & set(each.main_tables)]
    tried = {each.name: each.attempt(data) if data else ((), ()) for each in meant}
    return Review(
        name=without_extension(name),
        tables=tables,
        found={},
        written=reading.written,
        headers=reading.headers,
        values={header: tuple(sorted(reading.values(header))) for header in choices.where},
        data=data,
        problems=reading.problems,
        methods={name: problems for name, (problems, _) in tried.items()},
        doubts=tuple(dict.fromkeys(warning for _, warnings in tried.values() for warning in warnings)),
        unused={},
    )
