"""The one way in for users' files."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from ..errors import InputError, Problem, listed, quoted, refuse, suggest
from . import mrip
from .columns import Context
from .dataset import DataSet, hash_tables
from .fates import split_by_fate, with_fate_column
from .files import Source, open_files, open_path, without_extension
from .fork_lengths import to_total_lengths
from .headers import Header, find_header
from .recognise import recognise, table_named
from .rows import Where
from .schema import TABLES, Column, Table
from .schema.limits import LENGTHS
from .settings import Entry, entries_of, read_settings, setting_text
from .sheet import Sheet
from .tables import read_table
from .words import key


def read_data_set(
    data: str | os.PathLike[str] | Mapping[str, bytes],
    *,
    settings: Mapping[str, object] | None = None,
    columns: Mapping[str, str] | None = None,
    where: Mapping[str, str | Sequence[str]] | None = None,
    table: str | None = None,
) -> DataSet:
    """Read a folder, zip, workbook or lone CSV file, or raise `InputError` with every fault in it.

    Parameters
    ----------
    data
        A path, or the contents of files by file name.
    settings
        Values that override the settings table. An empty text unsets one.
    columns
        Your header for a column, by the column's name, or by `table.column` for one table alone.
    where
        Keeps only the rows with this value, or one of these values, under a header.
    table
        What a lone file holds, where its name does not say. Without it, its headers decide.
    """
    if isinstance(data, Mapping):
        name, sources = next(iter(data), "data"), open_files(data)
    else:
        name, sources = Path(data).resolve().name, open_path(Path(data))
    filters = {header: [value] if isinstance(value, str) else value for header, value in (where or {}).items()}
    if mrip.is_mrip(sources):
        return read_survey_files(sources, settings or {}, filters, without_extension(name))
    found = recognise(sources, columns or {}, table)
    data_set = read_sources(found, settings or {}, columns or {}, filters, without_extension(name))
    used = {source.name for source in found.values()}
    return replace(data_set, ignored=tuple(source.name for source in sources if source.name not in used))


def read_survey_files(sources: Sequence[Source], overrides: Mapping[str, object], where: Where, name: str) -> DataSet:
    """NOAA's MRIP files as trips and lengths, with any other tables that lie beside them."""
    survey = mrip.read_survey(sources, where)
    beside = {table_named(source) or "": source for source in sources if not mrip.is_mrip([source])}
    found = survey.tables | beside | {name: source for name, source in survey.tables.items() if name == "trips"}
    data_set = read_sources(found, overrides, {}, {}, name)
    given = {name: value for name, value in survey.settings.items() if name not in {*data_set.settings, *overrides}}
    return replace(data_set.with_settings(given, "NOAA's files"), warnings=(*survey.warnings, *data_set.warnings))


def read_sources(
    found: Mapping[str, Source], overrides: Mapping[str, object], renames: Mapping[str, str], where: Where, name: str
) -> DataSet:
    """Read sources whose tables are known."""
    whole = Context("settings")
    entries = entries_of(found["settings"].load(), whole) if "settings" in found else []
    unset = {key(setting) for setting, value in overrides.items() if value == ""}
    entries = [entry for entry in entries if key(entry.name) not in unset]
    entries += [
        Entry(setting, setting_text(value), "Set by you") for setting, value in overrides.items() if value != ""
    ]
    try:
        settings, sources = read_settings(entries, {"name": name})
    except InputError as error:
        whole.problems.extend(error.problems)
        settings, sources = readable_settings(entries), {}

    tables: dict[str, pd.DataFrame] = {}
    headers: dict[str, Header] = {}
    known: set[str] = set()
    for spec in (spec for spec in TABLES.values() if spec.name in found):
        context = Context(
            spec.name, settings.get("length_unit", "cm"), settings.get("date_order"), settings.get("decimal_mark")
        )
        columns = columns_of(spec, settings, tables)
        known |= {label for column in columns for label in (column.name, f"{spec.name}.{column.name}")}
        try:
            sheet = found[spec.name].load()
        except InputError as error:
            whole.problems.extend(error.problems)
            continue
        header = header_of(spec, sheet, columns, renames)
        table = read_table(sheet, header, columns, where, context)
        if table is not None and spec is LENGTHS:
            table, header = split_by_fate(table, header, context)
        headers[spec.name] = header
        if table is not None and len(table):
            tables[spec.name] = table
        elif table is not None and spec.may_be_empty:
            context.warnings.append(f"Table {spec.name} has no rows, and was not used.")
        elif table is not None:
            context.problems.append(Problem("It has no usable rows.", "Fill it in, or remove it.", spec.name))
        whole.problems += context.problems + _unit_problems(spec, header, settings)
        whole.warnings += context.warnings + _unused_columns(spec, sheet, header, where)
    refuse(whole.problems + _unused_options(headers, known, renames, where))
    own_headers = {
        table: {
            column: header.names[match.position] for column, match in header.matches.items() if column in tables[table]
        }
        for table, header in headers.items()
        if table in tables
    }
    data_set = DataSet(settings, tables, sources, own_headers, (), tuple(whole.warnings), hash_tables(tables))
    return to_total_lengths(data_set)


def columns_of(spec: Table, settings: Mapping[str, Any], tables: Mapping[str, pd.DataFrame]) -> tuple[Column, ...]:
    return spec.columns + (spec.more_columns(settings, tables) if spec.more_columns else ())


def header_of(spec: Table, sheet: Sheet, columns: Sequence[Column], renames: Mapping[str, str]) -> Header:
    own = {name.removeprefix(f"{spec.name}."): renames[name] for name in sorted(renames, key=lambda name: "." in name)}
    header = find_header(sheet, columns, own)
    return with_fate_column(sheet, header) if spec is LENGTHS else header


def readable_settings(entries: Sequence[Entry]) -> dict[str, Any]:
    """What can be read of faulty settings, so that the tables' own faults are found in the same pass."""
    settings: dict[str, Any] = {}
    for entry in entries[:200]:
        try:
            settings = read_settings([entry], settings)[0]
        except InputError:
            continue
    return settings


def _unused_columns(spec: Table, sheet: Sheet, header: Header, where: Where) -> list[str]:
    if not spec.if_unused:
        return []
    used = {match.position for match in header.matches.values()} | {header.position_of(name) for name in where}
    body = sheet.cells.loc[header.first_row_of_data :]
    unused = [
        quoted(name)
        for position, name in enumerate(header.names)
        if name
        and position not in used
        and "total" not in key(name)
        and body[position].str.match(r"\s*[\d.,]*[1-9]").any()
    ]
    return [f"Table {spec.name}: the numbers under {listed(unused)} were not used. {spec.if_unused}"] if unused else []


def _unit_problems(spec: Table, header: Header, settings: Mapping[str, Any]) -> list[Problem]:
    """Sizes in inches are too like sizes in cm for a wrong guess about the settings' unit to be caught later."""
    return [
        Problem(
            "The header says inches, but length_unit is not set, so the sizes in the settings would be read as cm.",
            "Set length_unit to in, or to cm if the settings are in cm.",
            spec.name, header.row, header.names[match.position],
        )
        for match in header.matches.values()
        if match.unit == "in" and "length_unit" not in settings
    ]  # fmt: skip


def _unused_options(
    headers: Mapping[str, Header], known: set[str], renames: Mapping[str, str], where: Where
) -> list[Problem]:
    present = [name for header in headers.values() for name in header.names if name]
    remedy = f"The headers are: {listed(map(quoted, present), 30)}."
    problems = [
        Problem(f"No table has the header {quoted(name)} to choose rows by.", remedy)
        for name in where
        if all(header.position_of(name) is None for header in headers.values())
    ]
    for column, name in renames.items():
        if column not in known:
            problems.append(
                Problem(f"No table here has a column called {quoted(column)}.", suggest(column, sorted(known)))
            )
        elif name and key(name) not in map(key, present):
            problems.append(Problem(f"No table has the header {quoted(name)} to use as {column}.", remedy))
    return problems
