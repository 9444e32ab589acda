"""An upload read with the user's choices so far, and all that a form needs in order to offer more."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from ..errors import InputError, Problem
from . import mrip
from .columns import Context
from .dataset import DataSet
from .files import Source, without_extension
from .headers import Header, find_header
from .methods import METHODS
from .reader import columns_of, header_of, read_sources, read_survey_files, readable_settings
from .recognise import guess_table, table_hinted, table_named
from .schema import SETTINGS, SETTINGS_TABLE, TABLES, Column
from .settings import Entry, entries_of
from .tables import read_table
from .words import key, tidy

MOST_VALUES_OFFERED = 400
_ROWS_SHOWN, _UNUSED_SHOWN = 6, 4


@dataclass(frozen=True)
class Choices:
    """What the user said, where the reader's own finding was wrong or missing. An empty text means "none"."""

    tables: dict[str, str] = field(default_factory=dict)
    """By the name of a file or sheet."""
    columns: dict[str, str] = field(default_factory=dict)
    """The header, by `table.column`."""
    settings: dict[str, str] = field(default_factory=dict)
    where: dict[str, str] = field(default_factory=dict)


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
    problems: list[Problem] = []
    is_survey = mrip.is_mrip(sources)
    tables = {} if is_survey else _assign(sources, choices, problems)
    used = {tables[source.name]: source for source in sources if tables.get(source.name)}
    if is_survey:
        used = {table: source for source in sources if (table := table_named(source)) == "settings"}
    entries = []
    with suppress(InputError):
        entries = entries_of(used["settings"].load(), Context("settings")) if "settings" in used else []
    given = [Entry(setting, text) for setting, text in choices.settings.items() if text]
    found = _find(used, readable_settings([*entries, *given]), choices)
    sheets = _headed(sources if is_survey else [], used, found)

    data = None
    where = {header: [value] for header, value in choices.where.items() if value}
    renames = {column: header for column, header in choices.columns.items() if _is_known(column, found)}
    try:
        if is_survey:
            data = read_survey_files(sources, choices.settings, where, without_extension(name))
        elif set(used) - {"settings"}:
            data = read_sources(used, choices.settings, renames, where, without_extension(name))
        else:
            problems.append(Problem("No table was recognised.", "Say what each file or sheet holds."))
    except InputError as error:
        problems += error.problems
    present = {*used, *(["trips"] if is_survey else [])}
    meant = [each for each in METHODS.values() if present & set(each.main_tables)]
    tried = {each.name: each.attempt(data) if data else ((), ()) for each in meant}
    names = {key(setting): setting for setting in SETTINGS}
    return Review(
        name=without_extension(name),
        tables=tables,
        found=found,
        written={names[key(entry.name)]: entry.text for entry in entries if key(entry.name) in names},
        headers=tuple(dict.fromkeys(header for sheet in sheets for header in sheet.columns if header)),
        values={header: _values(sheets, header) for header in choices.where},
        data=None if problems else data,
        problems=tuple(dict.fromkeys(problems)),
        methods={name: problems for name, (problems, _) in tried.items()},
        doubts=tuple(dict.fromkeys(warning for _, warnings in tried.values() for warning in warnings)),
        unused=_first_rows([source for source in sources if tables.get(source.name) == ""][:_UNUSED_SHOWN]),
    )


def _first_rows(sources: Sequence[Source]) -> dict[str, pd.DataFrame]:
    found = {}
    for source in sources:
        with suppress(InputError):
            sheet = source.load()
            if (header := find_header(sheet, (), {})).names:
                rows = sheet.cells.loc[header.first_row_of_data :].head(_ROWS_SHOWN)
                found[source.name] = rows.set_axis(header.names, axis=1)
    return found


def _is_known(column: str, found: Mapping[str, Found]) -> bool:
    """A choice made for a table that has since been given up is passed over."""
    table, _, name = column.partition(".")
    return table in found and name in [each.name for each in found[table].columns]


def _assign(sources: Sequence[Source], choices: Choices, problems: list[Problem]) -> dict[str, str]:
    """The user's word comes first, then the file's name, then its headers."""

    def by_headers(source: Source) -> str | None:
        header = find_header(source.load(), SETTINGS_TABLE.columns, {})
        return "settings" if {"setting", "value"} <= set(header.matches) else guess_table(source, {})

    tables: dict[str, str] = {}
    for way in (lambda source: choices.tables.get(source.name), table_named, table_hinted, by_headers):
        for source in sources:
            try:
                table = None if source.name in tables else way(source)
            except InputError as error:
                problems += error.problems
                table = ""
            if table and table in tables.values() and way not in (table_hinted, by_headers):
                message = f"{source.name} would be this table too."
                problems.append(Problem(message, "Join the two in one file, or say that one is not used.", table))
            if table is not None and not (way is table_hinted and table in tables.values()):
                tables[source.name] = table if table in (*TABLES, "settings") and table not in tables.values() else ""
    return {source.name: tables.get(source.name, "") for source in sources}


def _find(used: Mapping[str, Source], settings: Mapping[str, Any], choices: Choices) -> dict[str, Found]:
    found: dict[str, Found] = {}
    small: dict[str, pd.DataFrame] = {}
    for spec in (spec for spec in TABLES.values() if spec.name in used):
        with suppress(InputError):
            sheet, columns = used[spec.name].load(), columns_of(spec, settings, small)
            header = header_of(spec, sheet, columns, choices.columns)
            rows = sheet.cells.loc[header.first_row_of_data :].head(_ROWS_SHOWN).iloc[:, : len(header.names)]
            found[spec.name] = Found(used[spec.name].name, columns, header, rows.set_axis(header.names, axis=1))
            # A later table's columns may be named by this one's rows, as the catch's are by the fleets.
            if len(sheet.cells) < 1000 and (table := read_table(sheet, header, columns, {}, Context(""))) is not None:
                small[spec.name] = table
    return found


def _headed(raw: Sequence[Source], used: Mapping[str, Source], found: Mapping[str, Found]) -> list[pd.DataFrame]:
    """The cells of each table under its own headers."""
    sheets = []
    for source, header in [*((source, None) for source in raw), *((used[t], each.header) for t, each in found.items())]:
        with suppress(InputError):
            header = header or find_header(source.load(), (), {})
            if header.names:
                sheets.append(source.load().cells.loc[header.first_row_of_data :].set_axis(header.names, axis=1))
    return sheets


def _values(sheets: Sequence[pd.DataFrame], header: str) -> tuple[str, ...]:
    """The commonest values, in alphabetical order."""
    columns = [sheet.iloc[:, list(sheet.columns).index(header)] for sheet in sheets if header in sheet.columns]
    common = pd.concat(columns).value_counts().index[:MOST_VALUES_OFFERED] if columns else []
    return tuple(sorted({tidy(value) for value in common} - {""}))
