"""A data set that has been read: its settings, its typed tables, and what the reader noticed."""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar

import pandas as pd

from ..errors import Problem
from .account import Account
from .rule_history import shared_limits
from .schema import SETTINGS, TABLES
from .settings import SettingEntry, read_settings, setting_text

T = TypeVar("T")

ABOUT_THE_FILES = (
    "decimal_mark", "date_order", "format_version", "total_rows", "duplicate_rows", "length_marks", "missing_catch",
)  # fmt: skip
"""Settings that say how the files were written, and nothing about the fishery."""


@dataclass(frozen=True, eq=False)
class DataSet:
    """A fishery's settings and tables, as `read_data_set` makes them.

    Treat the tables as read-only: results are cached by their content.
    """

    settings: Mapping[str, Any]
    """The settings that were given. `setting` adds the defaults."""
    tables: Mapping[str, pd.DataFrame]
    """Typed columns under their standard names, indexed by the file's row numbers."""
    sources: Mapping[str, str] = field(default_factory=dict)
    """Where each setting came from."""
    headers: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """By table, the file's own header for each column that it had."""
    ignored: tuple[str, ...] = ()
    """Files and sheets that are not tables of a data set."""
    warnings: tuple[str, ...] = ()
    """What the reader noticed, each with its rank."""
    tables_hash: str = ""
    """A hash of the tables, from which `fingerprint` is made."""
    _worked_out: dict[str, tuple[object, list[Any], Any]] = field(default_factory=dict, repr=False)
    account: Account = field(default_factory=Account, repr=False)
    """What became of every file, column and row, with tallies and any open questions."""

    @property
    def name(self) -> str:
        return str(self.settings["name"])

    @property
    def label(self) -> str:
        """What kind of data this is, for every page and export."""
        return f"{self.settings['origin']} data" if self.settings.get("origin") else "your own data"

    def setting(self, name: str) -> Any:
        """A setting's value, or its default, or None. A current limit that is not set is the rules table's."""
        if name.startswith("current_") and name not in self.settings and "rules" in self.tables:
            return self.once("current limits", (), lambda: shared_limits(self.tables)).get(name)
        return self.settings.get(name, SETTINGS[name].default)

    def with_settings(self, changes: Mapping[str, object], source: str = "Set by you") -> "DataSet":
        """The same tables under other settings, which are checked as those in a file are."""
        entries = [SettingEntry(name, setting_text(value), source) for name, value in changes.items()]
        settings, sources = read_settings(entries, self.settings)
        kept = {name: source for name, source in self.sources.items() if name in settings}
        return replace(self, settings=settings, sources=kept | sources)

    def once(self, name: str, settings: tuple[str, ...], work: Callable[[], T]) -> T:
        """Work on the tables that uses only these settings, and so is not repeated when any other is changed."""
        values, before = [self.setting(setting) for setting in settings], self._worked_out.get(name)
        if before is None or before[0] is not self.tables or before[1] != values:
            before = self._worked_out[name] = (self.tables, values, work())
        return before[2]

    def lacks(self, *, tables: tuple[str, ...] = (), settings: tuple[str, ...] = ()) -> list[Problem]:
        """A problem for each of these tables and settings that is not here."""
        problems = []
        for name in tables:
            if name not in self.tables:
                columns = ", ".join(column.name for column in TABLES[name].columns if column.required)
                remedy = f"Add {name}.csv, or a sheet called {name}, with at least these columns: {columns}."
                problems.append(Problem(f"This table is missing. {TABLES[name].help}", remedy, name))
        for name in settings:
            if self.setting(name) is None:
                message = f"It is required ({SETTINGS[name].label}). {SETTINGS[name].help}"
                problems.append(Problem(message, f"Add it to the settings, or give --set {name}=VALUE.", setting=name))
        return problems

    @cached_property
    def fingerprint(self) -> str:
        """A hash of the content, the same wherever and however the data were saved."""
        tables = self.tables_hash or hash_tables(self.tables)
        settings = sorted(item for item in self.settings.items() if item[0] not in ABOUT_THE_FILES)
        return hashlib.sha256(repr((settings, tables)).encode()).hexdigest()


def hash_tables(tables: Mapping[str, pd.DataFrame]) -> str:
    digest = hashlib.sha256()
    for name, table in sorted(tables.items()):
        columns = sorted(table.columns)
        # Format 1 began without this column, and its default must not change the fingerprints of that time.
        if name == "trips" and (table.get("days", pd.Series()) == 1).all():
            columns = [column for column in columns if column != "days"]
        digest.update(repr((name, columns)).encode())
        digest.update(pd.util.hash_pandas_object(table[columns], index=False).to_numpy().tobytes())
    return digest.hexdigest()
