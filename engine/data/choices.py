"""What the user says of their files, where the reader's own finding is wrong or missing."""

import json
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ..errors import InputError, Problem

EXCEPT = "!"
"""Ends a header in `Choices.where` whose values are to be left out, as in `--where gear!=set`."""
PLUS = " + "
"""Joins headers in `Choices.columns`. Counts are added, and names or the parts of a date are put together."""


@dataclass(frozen=True)
class Choices:
    """How to read a set of files. They go by names and values, never by position, so they fit next year's files too.

    `dataclasses.asdict` gives them as JSON, and `Choices(**json)` takes them back.

    Attributes
    ----------
    tables : dict
        The table that a file or sheet holds, by its name. An empty text means that it is not to be read.
    columns : dict
        The header of a column, by `column` or `table.column`. An empty text means that the files have no such column.
    settings : dict
        Values that override the settings table. An empty text unsets one.
    where : dict
        The value, values or range (`2013:2016`) that a row must have, by header. A header that ends in `!` gives
        those that it must not have.
    recodes : dict
        By header, the value that each of the file's values stands for. An empty text is a blank cell.
    units : dict
        The unit of the numbers under a header.
    ignore : list of str
        Headers that are not to be used, or asked about.
    """

    tables: dict[str, str] = field(default_factory=dict)
    columns: dict[str, str] = field(default_factory=dict)
    settings: dict[str, str] = field(default_factory=dict)
    where: dict[str, str | list[str]] = field(default_factory=dict)
    recodes: dict[str, dict[str, str]] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    ignore: list[str] = field(default_factory=list)

    @classmethod
    def from_json(cls, text: str | bytes) -> "Choices":
        """Read choices that were saved.

        Parameters
        ----------
        text : str or bytes
            A JSON object with any of this class's fields.

        Returns
        -------
        Choices
        """
        try:
            choices = cls(**json.loads(text))
            texts = [*choices.tables.values(), *choices.columns.values(), *choices.settings.values()]
            texts += [*choices.units.values(), *(new for pairs in choices.recodes.values() for new in pairs.values())]
            texts += [value for values in choices.filters.values() for value in values] + choices.ignore
            if all(isinstance(each, str) for each in texts):
                return choices
        except (ValueError, TypeError, AttributeError, RecursionError):
            pass
        raise InputError(
            Problem("That is not a file of choices.", "Write one with baglimit check --save-choices FILE.")
        )

    def __or__(self, later: "Choices") -> "Choices":
        """Both, with the later winning where they differ. Values to leave out, and recodes, add up."""
        where = self.where | later.where
        for header in self.where.keys() & later.where.keys():
            if header.endswith(EXCEPT):
                where[header] = list(dict.fromkeys([*self.filters.get(header, ()), *later.filters.get(header, ())]))
        recodes = {name: self.recodes.get(name, {}) | values for name, values in later.recodes.items()}
        return Choices(
            self.tables | later.tables,
            self.columns | later.columns,
            self.settings | later.settings,
            where,
            self.recodes | recodes,
            self.units | later.units,
            list(dict.fromkeys([*self.ignore, *later.ignore])),
        )

    @property
    def filters(self) -> Mapping[str, Sequence[str]]:
        """`where` as lists. A header whose value is yet to be chosen is left out."""
        return {name: [value] if isinstance(value, str) else value for name, value in self.where.items() if value}

    @property
    def flags(self) -> str:
        """The same choices as they are typed on the command line."""
        flags = [
            *(("table", f"{source}={table}") for source, table in self.tables.items()),
            *(("column", f"{column}={header}") for column, header in self.columns.items()),
            *(("set", f"{setting}={value}") for setting, value in self.settings.items()),
            *(("where", f"{header}={value}") for header, values in self.filters.items() for value in values),
            *(("recode", f"{name}:{old}={new}") for name, pairs in self.recodes.items() for old, new in pairs.items()),
            *(("unit", f"{header}={unit}") for header, unit in self.units.items()),
            *(("ignore", header) for header in self.ignore),
        ]
        return " ".join(f"--{flag} {shlex.quote(value)}" for flag, value in flags)
