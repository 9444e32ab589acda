"""Files whose tables are known, read a table at a time into a data set."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from ..caveats import note
from ..errors import InputError, Problem, listed, quoted
from .account import Account
from .candidates import Candidate
from .choices import EXCEPT, Choices
from .context import Context
from .dataset import DataSet, hash_tables
from .fork_lengths import to_total_lengths
from .grid import SheetGrid
from .layouts.survey import species_of
from .matching import are_species
from .reading import Reading, species_on_offer, uses_of
from .schema import SETTINGS, TABLES, Column, TableSchema
from .schema.harvest import MOST_SPECIES, unusable_species
from .sense import check_table
from .settings import SettingEntry, entries_of, read_settings, readable_settings, setting_text
from .sources import check_stack, grids_of, with_month_and_year
from .tables import read_table, stack
from .tally import tally
from .unread import check_names, check_where, give_up, name_unread, none_chosen
from .vocabulary import topics_of
from .words import key

_WORKED_OUT = "Worked out from the files"


@dataclass
class Assembly:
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
        self.notes = Context("")
        self.entries: list[SettingEntry] = []
        self.settings: dict[str, Any] = {}
        self.sources: dict[str, str] = {}
        self.tables: dict[str, pd.DataFrame] = {}
        self.headers: dict[str, dict[str, str]] = {}
        self.columns: dict[str, tuple[Column, ...]] = {}
        self.grids: list[SheetGrid] = []
        self.species_headers: list[str] = []

    def read(self, candidates: Sequence[Candidate]) -> Reading:
        written = self._read_settings([each for each in candidates if each.table == "settings"])
        self._take_assessment([each for each in candidates if each.table and each.source.settings], written)
        if not self.literal:
            self._work_out_species(candidates)
        for spec in TABLES.values():
            if found := [each for each in candidates if each.table == spec.name]:
                self._read_table(spec, found, candidates)
        self._measured_on_chosen_trips()
        name_unread(candidates, self.columns, self.notes)
        self.notes.problems += check_where(self.grids, self.choices)
        self.notes.problems += check_names(candidates, self.grids, self.choices) if self.strict else []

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
        return Reading(data, problems, account, self.columns, written, cells, *species_on_offer(self.grids))

    def _read_settings(self, found: Sequence[Candidate]) -> dict[str, str]:
        """Returns those in the files, as they were written."""
        if len(found) > 1:
            message = f"Both {quoted(found[0].source.name)} and {quoted(found[1].source.name)} would be this table."
            remedy = f"Remove one, or leave it out with {Choices(tables={found[1].source.name: ''}).flags}."
            self.notes.problems.append(Problem(message, remedy, "settings"))
        for each in found[:1]:
            self.notes.problems += each.faults if each.grid is None else ()
            self.entries = (
                entries_of(each.source.load(), replace(self.notes, table="settings")) if each.grid is not None else []
            )
        names = {key(setting): setting for setting in SETTINGS}
        written = {names[key(entry.name)]: entry.text for entry in self.entries if key(entry.name) in names}
        overrides = self.choices.settings
        unset = {key(setting) for setting, value in overrides.items() if value == ""}
        self.entries = [entry for entry in self.entries if key(entry.name) not in unset]
        self.entries += [
            SettingEntry(setting, value, "Set by you") for setting, value in overrides.items() if value != ""
        ]
        absent = {name: value for name, value in self.defaults.items() if name not in {*written, *overrides}}
        self._add_settings(absent, "NOAA's files")
        return written

    def _take_assessment(self, made: Sequence[Candidate], written: Mapping[str, str]) -> None:
        """Its tables are clean, and its settings give way to any that the user wrote."""
        self.plain = [*self.plain, *made]
        given = {*written, *self.choices.settings, *self.defaults}
        for source in [each.source for each in made[:1]]:
            absent = {name: value for name, value in source.settings.items() if name not in given}
            self._add_settings(absent, source.file)

    def _add_settings(self, values: Mapping[str, object], source: str) -> None:
        self.entries += [SettingEntry(name, setting_text(value), source) for name, value in values.items()]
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
            common = [name for name in common if not (unusable_species((name,)) or "," in name or ";" in name)][
                :MOST_SPECIES
            ]
            if common:
                self._add_settings({"species": tuple(common)}, _WORKED_OUT)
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

    def _read_table(self, spec: TableSchema, found: Sequence[Candidate], candidates: Sequence[Candidate]) -> None:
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
            none_chosen(grids[0], unmatched[0], context, candidates)
        elif not context.problems and spec.may_be_empty:
            context.warn("it has no rows, and was not used.")
        elif not context.problems:
            context.problems.append(Problem("It has no usable rows.", "Fill it in, or remove it.", spec.name))
        self.grids += grids
        if context.problems and all(each.tentative for each in found if each.table):
            give_up([each for each in found if each.table], context, self.notes)
            del self.columns[spec.name]
            return
        if guessed := [quoted(each.source.name) for each in found if each.tentative and each.table]:
            context.warn(f"it was read from {listed(guessed)}, going by the columns. --table FILE= leaves a file out.")
        self.notes.absorb(context)

    def _work_out_unit(self, grids: Sequence[SheetGrid], context: Context) -> None:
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

    def _keep(
        self, spec: TableSchema, parts: Mapping[SheetGrid, pd.DataFrame], context: Context, *, literal: bool
    ) -> None:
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
            check_stack(table, parts, context)
        if not context.problems:
            self.tables[spec.name], self.headers[spec.name] = table, given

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
                own[0].drop(~np.asarray(tied), "not of the trips chosen")
        else:
            self.notes.warnings.append(
                f"Table lengths has no {listed(map(quoted, names))} to choose rows by, so all of its fish were used."
            )
