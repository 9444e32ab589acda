"""The one way in for users' files."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from ..errors import InputError, refuse
from . import mrip
from .account import Account, SourceUse
from .assembly import Assembly
from .candidates import BY_ITS_NAME, Candidate
from .choices import Choices
from .dataset import DataSet
from .files import Source, open_files, open_path, without_extension
from .reading import Reading
from .recognise import recognise, table_named
from .settings import setting_text


def read_data_set(
    data: str | os.PathLike[str] | Mapping[str, bytes],
    *,
    settings: Mapping[str, object] | None = None,
    columns: Mapping[str, str] | None = None,
    where: Mapping[str, str | Sequence[str]] | None = None,
    table: str | None = None,
    choices: Choices | None = None,
) -> DataSet:
    """Read a folder, zip, workbook or lone file.

    Parameters
    ----------
    data : path, or mapping of str to bytes
        A path, or the contents of files by file name.
    settings : mapping, optional
        Values that override the settings table. An empty text unsets one.
    columns : mapping, optional
        Your header for a column, by the column's name, or by `table.column` for one table alone.
    where : mapping, optional
        Keeps only the rows with this value, or one of these values, under a header. `2013:2016` is a range.
    table : str, optional
        What a lone file holds, where its name does not say. Without it, its headers and values decide.
    choices : Choices, optional
        All that can be said of the files, such as the answer to a question. The arguments above win over it.

    Returns
    -------
    DataSet
        Its `account` says what became of every file, column and row.

    Raises
    ------
    InputError
        With every fault that was found.
    """
    given = Choices(
        columns=dict(columns or {}),
        settings={name: setting_text(value) for name, value in (settings or {}).items()},
        where={name: [value] if isinstance(value, str) else list(value) for name, value in (where or {}).items()},
    )
    reading = read_files(*open_data(data), (choices or Choices()) | given, table, strict=True)
    refuse(reading.problems)
    assert reading.data is not None
    return reading.data


def open_data(data: str | os.PathLike[str] | Mapping[str, bytes]) -> tuple[list[Source], str]:
    """The sources, and the name that they go by."""
    if isinstance(data, Mapping):
        return open_files(data), next(iter(data), "data")
    return open_path(Path(data)), Path(data).resolve().name


def read_stored(files: Mapping[str, bytes]) -> DataSet:
    """Tables that baglimit wrote, taken as they stand. So no later change to the reader can alter their numbers."""
    reader = Assembly(Choices(), "data", literal=True)
    reading = reader.read(
        [Candidate(each, Choices(), table_named(each) or "", BY_ITS_NAME) for each in open_files(files)]
    )
    refuse(reading.problems)
    assert reading.data is not None
    return reading.data


def read_files(
    sources: Sequence[Source], name: str, choices: Choices, table: str | None = None, *, strict: bool = False
) -> Reading:
    """Read the sources as far as they can be. A fault in them is listed, and never raised.

    A choice of a file, column or recode that these files do not have is passed over, unless the reading is `strict`.
    """
    try:
        if mrip.is_mrip(sources):
            return _read_survey(sources, without_extension(name), choices)
        return Assembly(choices, without_extension(name), strict=strict).read(recognise(sources, choices, table))
    except InputError as error:
        return Reading(None, error.problems, Account(tuple(SourceUse(each.name, "", "") for each in sources)))


def _read_survey(sources: Sequence[Source], name: str, choices: Choices) -> Reading:
    """NOAA's MRIP files as trips and lengths, with any other tables that lie beside them."""
    kinds = {source: mrip.kind_of(source) for source in sources}
    try:
        survey = mrip.read_survey(sources, choices.filters)
    except InputError as error:
        return Reading(None, error.problems, Account(tuple(mrip.uses_of(sources, None))))
    choices = replace(choices, where={})
    beside = [Candidate(source, choices, table_named(source) or "", "") for source, kind in kinds.items() if not kind]
    for each in beside:
        each.table *= each.table != "trips" or "trips" not in survey.tables
        each.reason = BY_ITS_NAME if each.table else ""
    made = [
        Candidate(source, Choices(), table, BY_ITS_NAME)
        for table, source in survey.tables.items()
        if all(each.table != table for each in beside)
    ]
    reader = Assembly(choices, name, plain=made, defaults=survey.settings)
    reader.notes.warnings += survey.warnings
    reading = reader.read([*beside, *made])
    own = mrip.uses_of(sources, survey.rows_used)
    account = replace(reading.account, sources=(*own, *reading.account.sources[: len(beside)]))
    return replace(reading, account=account, data=reading.data and replace(reading.data, account=account), cells=())
