"""The one way in for users' files."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..caveats import Rank, note
from ..errors import InputError, Problem, listed, quoted, refuse, suggest
from . import mrip
from .account import Account, Answer, SourceUse
from .choices import EXCEPT, PLUS, Choices
from .context import Context
from .dataset import DataSet, hash_tables
from .files import Source, open_files, open_path, without_extension
from .fork_lengths import to_total_lengths
from .grid import Grid
from .layouts.survey import species_of
from .matching import are_species
from .reading import Reading, uses_of
from .recognise import BY_ITS_NAME, Candidate, recognise, table_named
from .schema import SETTINGS, TABLES, Column, Table
from .schema.harvest import MOST_SPECIES, unusable_species
from .sense import check_table
from .settings import Entry, entries_of, read_settings, setting_text
from .sources import grids_of, with_month_and_year
from .tables import read_table, stack
from .tally import tally
from .vocabulary import topics_of
from .words import key

_WORKED_OUT = "Worked out from the files"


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
    reader = _Reader(Choices(), "data", literal=True)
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
        return _Reader(choices, without_extension(name), strict=strict).read(recognise(sources, choices, table))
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
    reader = _Reader(choices, name, plain=made, defaults=survey.settings)
    reader.notes.warnings += survey.warnings
    reading = reader.read([*beside, *made])
    own = mrip.uses_of(sources, survey.rows_used)
    account = replace(reading.account, sources=(*own, *reading.account.sources[: len(beside)]))
    return replace(reading, account=account, data=reading.data and replace(reading.data, account=account), cells=())


@dataclass
class _Reader:
    """One reading, a table at a time. Later tables may take their columns from earlier ones."""

    choices: Choices
    name: str
    literal: bool = False
    strict: bool = False
    plain: Sequence[Candidate] = ()
    """Sources that are known to be clean, in a reading that is not literal."""
    defaults: Mapping[str, object] = field(default_factory=dict)
    """Settings that the files themselves give."""

    def __post_init__(self) -> None:
        self.notes = Context("settings")
        self.entries: list[Entry] = []
        self.settings: dict[str, Any] = {}
        self.sources: dict[str, str] = {}
        self.tables: dict[str, pd.DataFrame] = {}
        self.headers: dict[str, dict[str, str]] = {}
        self.columns: dict[str, tuple[Column, ...]] = {}
        self.grids: list[Grid] = []
        self.species_headers: list[str] = []

    def read(self, candidates: Sequence[Candidate]) -> Reading:
        written = self._read_settings([each for each in candidates if each.table == "settings"])
        if not self.literal:
            self._work_out_species(candidates)
        for spec in TABLES.values():
            if found := [each for each in candidates if each.table == spec.name]:
                self._read_table(spec, found, candidates)
        self._measured_on_chosen_trips()
        self._name_unread(candidates)
        self._check_choices(candidates)

        data, questions = None, tuple(self.notes.questions)
        account = Account(uses_of(candidates, self.grids), {}, questions)
        if not self.notes.problems:
            ignored = tuple(each.source.name for each in candidates if not each.table)
            warnings = tuple(dict.fromkeys(self.notes.warnings))
            data = DataSet(
                self.settings, self.tables, self.sources, self.headers, ignored, warnings, hash_tables(self.tables)
            )
            try:
                data = to_total_lengths(data)
                account = replace(account, tallies={name: tally(data, name) for name in data.tables})
                data = replace(data, account=account)
            except InputError as error:
                data, self.notes.problems = None, list(error.problems)
        used = [each.grid for each in candidates if each.grid is not None and each.table not in ("", "settings")]
        cells = [(each.header, each.values) for grid in used for each in grid.fields]
        problems = tuple(dict.fromkeys(self.notes.problems))
        return Reading(data, problems, account, self.columns, written, cells, *self._species_on_offer())

    def _read_settings(self, found: Sequence[Candidate]) -> dict[str, str]:
        """Returns those in the files, as they were written."""
        if len(found) > 1:
            message = f"Both {quoted(found[0].source.name)} and {quoted(found[1].source.name)} would be this table."
            remedy = f"Remove one, or leave it out with {Choices(tables={found[1].source.name: ''}).flags}."
            self.notes.problems.append(Problem(message, remedy, "settings"))
        for each in found[:1]:
            self.notes.problems += each.faults if each.grid is None else ()
            self.entries = entries_of(each.source.load(), self.notes) if each.grid is not None else []
        names = {key(setting): setting for setting in SETTINGS}
        written = {names[key(entry.name)]: entry.text for entry in self.entries if key(entry.name) in names}
        overrides = self.choices.settings
        unset = {key(setting) for setting, value in overrides.items() if value == ""}
        self.entries = [entry for entry in self.entries if key(entry.name) not in unset]
        self.entries += [Entry(setting, value, "Set by you") for setting, value in overrides.items() if value != ""]
        absent = {name: value for name, value in self.defaults.items() if name not in {*written, *overrides}}
        self._add_settings(absent, "NOAA's files")
        return written

    def _add_settings(self, values: Mapping[str, object], source: str) -> None:
        self.entries += [Entry(name, setting_text(value), source) for name, value in values.items()]
        try:
            self.settings, self.sources = read_settings(self.entries, {"name": self.name})
        except InputError as error:
            self.notes.problems += error.problems
            self.settings = readable_settings(self.entries)

    def _work_out_species(self, candidates: Sequence[Candidate]) -> None:
        """Those of an aerial survey, and the header that chooses one in every table, whatever each calls it."""
        grids = [each.grid for each in candidates if each.table == "interviews" and each.grid is not None]
        if "species" not in self.settings and (named := [found for grid in grids if (found := species_of(grid))]):
            common = [name for name in named[0] if all(key(name) in map(key, other) for other in named)]
            common = [name for name in common if not unusable_species((name,))][:MOST_SPECIES]
            if common:
                self._add_settings({"species": tuple(name.replace(",", "") for name in common)}, _WORKED_OUT)
        where = dict(self.choices.where)
        fields = [own for each in candidates if each.table and each.grid is not None for own in each.grid.fields]
        for name in self.choices.filters:
            header = name.removesuffix(EXCEPT)
            own = [each for each in fields if key(each.header) == key(header) and not each.is_about("target", "place")]
            if key(header) == "species":
                where["species" + name[len(header) :]] = where.pop(name)
            elif own and ("species" in topics_of(header) or are_species(own[0].values)):
                self.species_headers.append(name)
        self.choices = replace(self.choices, where=where)

    def _read_table(self, spec: Table, found: Sequence[Candidate], candidates: Sequence[Candidate]) -> None:
        more = spec.more_columns(self.settings, self.tables) if spec.more_columns else ()
        columns = self.columns[spec.name] = spec.columns + more
        settings, literal = self.settings, self.literal or found[0] in self.plain
        context = Context(
            spec.name, settings.get("length_unit", "cm"), settings.get("date_order"), settings.get("decimal_mark"),
            choices=Choices() if found[0] in self.plain else self.choices, settings=settings, tables=self.tables,
            species_headers=self.species_headers,
        )  # fmt: skip
        grids = list(grids_of(found, columns, context, literal=literal).values())
        self._work_out_unit(grids, context)
        parts = {}
        for grid in grids:
            if (table := read_table(grid, literal=literal)) is not None and len(table) and not grid.unmatched:
                parts[grid] = table
            context.absorb(grid.context)
        unmatched = [grid.unmatched for grid in grids if grid.unmatched]
        if parts and not context.problems:
            self._keep(spec, parts, context, literal=literal)
        elif len(unmatched) == len(grids) > 0 and not context.problems:
            self._none_chosen(grids[0], unmatched[0], context, candidates)
        elif not context.problems and spec.may_be_empty:
            context.warn("it has no rows, and was not used.")
        elif not context.problems:
            context.problems.append(Problem("It has no usable rows.", "Fill it in, or remove it.", spec.name))
        self.grids += grids
        if context.problems and all(each.tentative for each in found if each.table):
            self._give_up([each for each in found if each.table], context)
        else:
            self.notes.absorb(context)

    def _work_out_unit(self, grids: Sequence[Grid], context: Context) -> None:
        """The settings are in inches if the fish are. With mm they are in cm, unless one shows otherwise."""
        fields = [grid["length"] for grid in grids if "length" in grid]
        if "length_unit" in self.settings or not fields or self.literal or "lengths" in self.tables:
            return
        units = grids[0].get("unit")
        unit = getattr(fields[0].unit, "name", None) or (units and next(iter(units.values.common), "").lower())
        in_cells = fields[0].values.are(lambda text: text.lower().endswith(('"', "in", "inch", "inches")))
        smallest, longest = self.settings.get("current_min_size") or 0, np.max(fields[0].values.filled, initial=0)
        if unit in ("in", "inch", "inches") or in_cells or (unit == "mm" and smallest > longest / 10 > 0):
            self._add_settings({"length_unit": "mm" if unit == "mm" else "in"}, f"The header {fields[0].header}")
            unit = self.settings.get("length_unit", "cm")
            context.note(f"the header gives the unit, so length_unit was set to {unit}, for the size limits too.")
            for each in (context, *(grid.context for grid in grids)):
                each.length_unit, each.settings = unit, self.settings

    def _keep(self, spec: Table, parts: Mapping[Grid, pd.DataFrame], context: Context, *, literal: bool) -> None:
        given: dict[str, str] = {}
        for grid, part in parts.items():
            for name in part:
                source = grid.get(name) or grid.get("fate") or grid.get("tonnes") or grid.get("error")
                given.setdefault(name, source.header if source else name)
        columns = self.columns[spec.name]
        table = stack(list(parts.values()), columns)
        for column in columns:
            if column.blank == "refuse" and column.name in table and len(parts) > 1 and table[column.name].isna().any():
                lacking = listed(quoted(grid.name) for grid, part in parts.items() if column.name not in part)
                answer = next(iter(parts)).as_column(column.name, None, "Use it in none")
                context.ask(f"Some files have this column, but not {lacking}.", [answer], column.name, blocking=True)
        if not literal and not context.problems:
            table = with_month_and_year(table, given, context)
            check_table(table, given, context)
            self._check_stack(table, parts, context)
        if not context.problems:
            self.tables[spec.name], self.headers[spec.name] = table, given

    def _check_stack(self, table: pd.DataFrame, parts: Mapping[Grid, pd.DataFrame], context: Context) -> None:
        """What shows only when the files are together."""
        for name in (name.removesuffix(EXCEPT) for name in self.choices.filters if not name.endswith(EXCEPT)):
            lacking = [quoted(grid.name) for grid in parts if not grid.headed(name) and name in grid.where]
            if 0 < len(lacking) < len(parts):
                text = f"{listed(lacking)} has no {quoted(name)} to choose rows by, so all of its rows were used."
                context.warn(text, Rank.CRITICAL)
        names = table["species"].dropna().unique() if "species" in table else ()
        if context.table not in ("lengths", "trips") or len(names) < 2:
            return
        wanted = [name for name in self.choices.filters if name == "species" or "species" in topics_of(name)]
        if wanted or any(grid.headed(name) is grid.get("species") for grid in parts for name in self.choices.filters):
            table["species"] = PLUS.join(sorted({name.casefold(): name for name in names}.values()))
        elif all(each.topic != "species" for each in context.questions):
            answers = [Answer(name, Choices(where={"species": name})) for name in names[:400]]
            answers.append(next(iter(parts)).as_column("species", None, "Take them as one"))
            text = f"It mixes several species ({listed(map(quoted, names), 6)}), and none is chosen."
            context.ask(text, answers, topic="species")

    def _none_chosen(self, grid: Grid, problem: Problem, context: Context, candidates: Sequence[Candidate]) -> None:
        """With trips, bag limits can be answered though no fish of the species was measured."""
        species, base = grid.get("species"), next(each.grid for each in candidates if each.source.name == grid.name)
        has_trips = any(each.table == "trips" for each in candidates)
        if context.table != "lengths" or not has_trips or not species or species.header != problem.column or not base:
            context.problems.append(problem)
            return
        wanted = next(values[0] for name, values in grid.where.items() if grid.headed(name) is species)
        own = base.headed(species.header)
        answers = [
            Answer(f"It is {name} here", Choices(recodes={species.header: {name: wanted}}))
            for name in (own.values.commonest(60) if own else ())
        ]
        answers.append(Answer("None was measured", Choices(tables={grid.name: ""})))
        context.ask(f"{problem.message} So no lengths were read.", answers, species.header)

    def _give_up(self, found: Sequence[Candidate], context: Context) -> None:
        for each in found:
            name, table = each.source.name, context.table
            each.table, each.reason = "", f"it looks like {table}, but cannot be read so"
            answers = [Answer(f"Read it as {table}", Choices(tables={name: table})), _leave_out(name)]
            Context("", warnings=self.notes.warnings, questions=self.notes.questions).ask(
                f"{quoted(name)} looks like the table {table}, but was not read. {context.problems[0].place}: "
                f"{context.problems[0].message}",
                answers,
            )
        self.columns.pop(context.table)

    def _measured_on_chosen_trips(self) -> None:
        """Fish that have only their trip's id are chosen by what is known of that trip."""
        trips, lengths = (self.tables.get(name) for name in ("trips", "lengths"))
        if trips is None or lengths is None:
            return
        own, other = ([grid for grid in self.grids if grid.context.table == name] for name in ("lengths", "trips"))
        names = [name.removesuffix(EXCEPT) for name in other[0].where]
        names = [name for name in names if other[0].headed(name) and not own[0].headed(name)]
        if not names:
            return
        tied = lengths["trip"].isin(trips["trip"]) if "trip" in trips and "trip" in lengths else np.zeros(1, bool)
        if tied.any():
            self.tables["lengths"] = lengths[tied]
            self.notes.warnings.append(
                note(f"Table lengths: using the {tied.sum():,} of {len(tied):,} rows that are of the trips chosen.")
            )
            if len(own) == 1 and len(own[0]) == len(tied):
                own[0].drop(~tied.to_numpy(), "not of the trips chosen")
        else:
            self.notes.warnings.append(
                f"Table lengths has no {listed(map(quoted, names))} to choose rows by, so all of its fish were used."
            )

    def _name_unread(self, candidates: Sequence[Candidate]) -> None:
        unread = [each for each in candidates if not each.table and not each.reason]
        if not self.columns and not self.notes.problems:
            seen = f" It has only {listed(quoted(each.source.name) for each in candidates)}." if candidates else ""
            remedy = (
                f"Say what a file or sheet holds on the Data page, or with --table NAME=TABLE: {', '.join(TABLES)}."
            )
            faults = [fault for each in unread for fault in each.faults]
            self.notes.problems += faults or [Problem(f"No table was recognised in the data.{seen}", remedy)]
            return
        notes = [each for each in unread if each.grid is not None and not each.has_figures]
        if named := [each for each in notes if key(each.source.stem) not in ("readme", "columnguide")]:
            self.notes.warnings.append(
                note(f"Not read, as notes: {listed(quoted(each.source.name) for each in named)}.")
            )
        for each in [each for each in unread if each not in notes][:20]:
            name, rank = each.source.name, Rank.ADVISORY
            if each.faults:
                self.notes.warnings.append(f"Not read: {each.faults[0]}")
                continue
            answers = [Answer(f"It holds {table}", Choices(tables={name: table})) for table in self.columns]
            answers += [Answer(f"It holds {table}", Choices(tables={name: table})) for table in TABLES
                        if table not in self.columns]  # fmt: skip
            Context("", warnings=self.notes.warnings, questions=self.notes.questions).ask(
                f"{quoted(name)} fits no table, and was not read.", [*answers, _leave_out(name)], rank=rank
            )

    def _check_choices(self, candidates: Sequence[Candidate]) -> None:
        if not self.grids:
            return
        present = [each.header for grid in self.grids for each in (*grid.fields, *grid.retired) if each.header]
        headers = {*map(key, present), *(each.role for grid in self.grids for each in grid.fields)}
        remedy = f"The headers are: {listed(map(quoted, dict.fromkeys(present)), 30)}."
        is_used = {name for name in self.choices.filters for grid in self.grids if name not in grid.where}
        uses = [(name.removesuffix(EXCEPT), "choose rows by") for name in self.choices.filters if name not in is_used]
        if self.strict:
            uses += [(name, "recode") for name in self.choices.recodes] + [
                (name, "leave out") for name in self.choices.ignore
            ]
            uses += [(name, "give a unit") for name in self.choices.units]
            known = {label.lower() for grid in self.grids for name in (*grid.columns, "species", "kept")
                     for label in (name, f"{grid.context.table}.{name}", f"bags.{name}")}  # fmt: skip
            for column, name in self.choices.columns.items():
                if column.lower() not in known:
                    names = sorted({name for grid in self.grids for name in grid.columns})
                    self.notes.problems.append(
                        Problem(f"No table here has a column called {quoted(column)}.", suggest(column, names))
                    )
                elif name and key(name) not in headers:
                    uses += [(part.strip(), f"use as {column}") for part in name.split(PLUS.strip())]
            names = {
                name.casefold()
                for each in candidates
                for name in (each.source.name, each.source.title, each.source.stem)
            }
            for name in (name for name in self.choices.tables if name.casefold() not in names):
                if not any(each.reason in ("as you chose", "you left it out") for each in candidates):
                    sources = listed((quoted(each.source.name) for each in candidates), 30)
                    self.notes.problems.append(
                        Problem(f"There is no file or sheet called {quoted(name)}.", f"There are: {sources}.")
                    )
        self.notes.problems += [
            Problem(f"No table has the header {quoted(name)} to {use}.", remedy)
            for name, use in uses
            if key(name) not in headers and name.lower() not in headers
        ]

    def _species_on_offer(self) -> tuple[str, dict[str, int]]:
        for table in ("trips", "lengths", "bags"):
            grids = [grid for grid in self.grids if grid.context.table == table and grid.offered]
            if grids:
                field = grids[0].get("species")
                offered: dict[str, int] = {}
                for grid in grids:
                    for name, rows in grid.offered.items():
                        offered[name] = offered.get(name, 0) + rows
                return field.header if field and field.position is not None else "species", offered
        return "", {}


def _leave_out(name: str) -> Answer:
    return Answer("Leave it out", Choices(tables={name: ""}))


def readable_settings(entries: Sequence[Entry]) -> dict[str, Any]:
    """What can be read of faulty settings, so that the tables' own faults are found in the same pass."""
    settings: dict[str, Any] = {}
    for entry in entries[:200]:
        try:
            settings = read_settings([entry], settings)[0]
        except InputError:
            continue
    return settings
