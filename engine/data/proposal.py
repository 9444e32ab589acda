"""A plan as a table: a row of limits and dates for each group, in which a blank keeps what is there now."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import pandas as pd

from ..errors import InputError, Problem, listed, quoted, refuse
from ..plan.groups import GroupedFishery, Plan, Regulation, completed, of_group
from ..plan.seasons import DATES, day_in_words, read_day
from .choices import Choices
from .context import Context
from .files import open_files, open_path
from .headers import find_header
from .matching import match_names
from .numbers import DecimalMark, find_decimal_mark
from .rows import grid_of
from .rule_history import Labels, is_of
from .schema import SETTINGS
from .schema.plan import LOCKED, SEASON
from .schema.rules import EVERY, GROUPS, LIMITS
from .settings import read_value, setting_text
from .words import MISSING, NO_LIMIT, YES_NO

LIMIT_NAMES = tuple(column.name for column in LIMITS)
MOST_ROWS = 2000
_TABLE = "proposal"
_OF_AN_EXPORT = ("fishery", "data_label", "warnings", "notes", "baglimit_version")
_WHOLE_YEAR = {"opens": "01-01", "closes": "12-31"}


@dataclass(frozen=True)
class ProposalRow:
    number: int
    labels: Mapping[str, str]
    """Those that it names. It is for every group that has them."""
    values: Mapping[str, Any]


@dataclass(frozen=True)
class Proposal:
    """Changes of rule and season, by region, fleet or species.

    Parameters
    ----------
    rows : tuple
        As they were read.
    warnings : tuple of str
        What the reader noticed.
    """

    rows: tuple[ProposalRow, ...]
    warnings: tuple[str, ...] = ()

    @property
    def by(self) -> tuple[str, ...]:
        """The columns that it names groups by, which the fishery must be split by."""
        return tuple(each.name for each in GROUPS if any(each.name in row.labels for row in self.rows))

    def plan(self, fishery: GroupedFishery) -> Plan:
        """The regulation of every group. Of two rows for one group, that which names more of it wins.

        Parameters
        ----------
        fishery : plan.GroupedFishery
            From `plan_input`.

        Returns
        -------
        mapping of plan.Regulation
            By the group's name.
        """
        found = {}
        for group, values in zip(fishery.groups, self._by_group(fishery), strict=True):
            try:
                found[group.name] = changed(group.current, {n: v for n, v in values.items() if n != LOCKED.name})
            except InputError as error:
                faults = (replace(fault, table=_TABLE, column=fault.setting, setting=None) for fault in error.problems)
                raise of_group(group.name, InputError(*faults)) from None
        return found

    def locked(self, fishery: GroupedFishery) -> list[str]:
        """The groups that sharing a target must leave alone.

        Parameters
        ----------
        fishery : plan.GroupedFishery
            From `plan_input`.

        Returns
        -------
        list of str
            Their names.
        """
        rows = zip(fishery.groups, self._by_group(fishery), strict=True)
        return [group.name for group, values in rows if values.get(LOCKED.name)]

    def _by_group(self, fishery: GroupedFishery) -> list[dict[str, Any]]:
        labels = pd.DataFrame([_written(group.labels) for group in fishery.groups], columns=list(fishery.by))
        unrecorded = pd.DataFrame(list(fishery.unrecorded), columns=list(fishery.by))
        found: list[dict[str, ProposalRow]] = [{} for _ in fishery.groups]
        problems = []
        for row in sorted(self.rows, key=lambda each: len(each.labels)):
            own = is_of(labels, row.labels) & (set(row.labels) <= set(fishery.by))
            if not own.any() and not is_of(unrecorded, row.labels).any():
                message = f"No records are of {quoted('/'.join(row.labels.values()))}."
                remedy = f"Spell it as one of these, or delete the row: {listed(fishery.current, 12)}."
                problems.append(Problem(message, remedy, _TABLE, row.number, next(iter(row.labels))))
            for given in (each for each, is_own in zip(found, own, strict=True) if is_own):
                for name, value in row.values.items():
                    other = given.get(name, row)
                    if len(other.labels) == len(row.labels) and other.values[name] != value:
                        message = f"Row {other.number} gives another value for the same group."
                        problems.append(
                            Problem(message, "Keep one, or name the group in full.", _TABLE, row.number, name)
                        )
                    given[name] = row
        refuse(list(dict.fromkeys(problems))[:20])
        return [{name: row.values[name] for name, row in given.items()} for given in found]


def _written(labels: Labels) -> dict[str, str]:
    return {column: value or f"no {column}" for column, value in labels.items()}


def read_part(name: str, text: str, unit: str, mark: DecimalMark = "point") -> Any:
    """One limit or date. "none" lifts it."""
    if name in DATES:
        return _WHOLE_YEAR.get(name) if text.lower() in NO_LIMIT else read_day(text, name)
    if name == LOCKED.name:
        if text.lower() not in YES_NO:
            raise InputError(Problem(f"{quoted(text)} is not known.", "Use yes or no.", setting=name))
        return bool(YES_NO[text.lower()])
    value = read_value(replace(SETTINGS[f"current_{name}"], name=name), text, unit, mark)
    return value or None if name == "min_size" else value


def part_text(name: str, value: Any) -> str:
    """What `read_part` reads back. A date is in words, whose day and month a spreadsheet cannot swap."""
    return day_in_words(value) if name in DATES and value else setting_text(value)


def parts_of(regulation: Regulation) -> dict[str, Any]:
    return vars(regulation.rule) | {name: getattr(regulation.season, name) for name in DATES}


def changed(regulation: Regulation, values: Mapping[str, Any]) -> Regulation:
    """With these limits and dates in place of its own."""
    limits, dates = ({name: values[name] for name in names if name in values} for names in (LIMIT_NAMES, DATES))
    return Regulation(replace(regulation.rule, **limits), replace(regulation.season, **dates))


def read_proposal(file: str | os.PathLike[str] | Mapping[str, bytes], length_unit: str = "cm") -> Proposal:
    """Read a table of proposed rules and seasons.

    Its columns are those of a rules table without `from`, and optionally `locked`. A blank, or a group with no row,
    keeps the current rule, and "none" lifts a limit.

    Parameters
    ----------
    file : path, or mapping of str to bytes
        A CSV file or a workbook, or its content by file name. Of several sheets, that called proposal is read.
    length_unit : {"cm", "mm", "in"}
        That of the data set. A size that names another unit is converted.

    Returns
    -------
    Proposal
        Its `plan` method gives what `plan.evaluate` takes.
    """
    sources = open_files(file) if isinstance(file, Mapping) else open_path(Path(file))
    sources = [source for source in sources if source.stem.casefold() == _TABLE] or sources
    if len(sources) != 1:
        message = f"A proposal is one table, and there are {len(sources)}."
        raise InputError(Problem(message, "Give one file, or call its sheet proposal.", _TABLE))
    sheet, context = sources[0].load(), Context(_TABLE, length_unit)
    grid = grid_of(sheet, find_header(sheet), Choices()).copy(context, (*LIMITS, *SEASON, LOCKED, *GROUPS))
    grid.origins[0].report(context)
    for name, rivals in match_names(grid).items():
        message = f"Several columns could be this one: {listed(quoted(each.header) for each in rivals)}."
        context.problems.append(Problem(message, "Keep one.", _TABLE, column=name))
    fields = {each.role: each for each in grid.fields if each.role}
    if not context.problems and not set(fields) & {*LIMIT_NAMES, *DATES}:
        remedy = "Add a column called bag_limit, min_size, opens or closes."
        context.problems.append(Problem("It has no limits and no dates.", remedy, _TABLE))
    if len(grid) > MOST_ROWS:
        message = f"There are {len(grid):,} rows, and the limit is {MOST_ROWS:,}."
        context.problems.append(Problem(message, "Give one row for each group.", _TABLE))
    refuse(context.problems)

    cells = {name: [each.values.cell(row) for row in range(len(grid))] for name, each in fields.items()}
    mark = find_decimal_mark([text for name in LIMIT_NAMES for text in cells.get(name, ())], sheet.separator)
    units = {
        name: each.unit.name for name, each in fields.items() if each.unit and name.endswith(("size", "_from", "_to"))
    }
    rows = []
    for place, number in enumerate(grid.rows.tolist()):
        texts = {name: own[place] for name, own in cells.items()}
        labels = {each.name: texts.pop(each.name) for each in GROUPS if each.name in texts}
        values = {}
        for name, text in ((name, text) for name, text in texts.items() if text.lower() not in MISSING):
            try:
                with_unit = f"{text} {units[name]}" if units.get(name) and text[-1].isdigit() else text
                values[name] = read_part(name, with_unit, length_unit, mark)
            except InputError as error:
                context.problems.append(replace(error.problems[0], table=_TABLE, row=number, column=name, setting=None))
        named = {name: text for name, text in labels.items() if text and text.casefold() not in EVERY}
        rows.append(ProposalRow(number, named, values))
    refuse(context.problems[:20])
    if unused := [quoted(each.header) for each in grid.fields if not each.role and each.header not in _OF_AN_EXPORT]:
        context.warn(f"these columns were not used: {listed(unused)}.")
    return Proposal(tuple(rows), tuple(context.warnings))


def proposal_table(fishery: GroupedFishery, plan: Plan, locked: Sequence[str] = ()) -> pd.DataFrame:
    """A table that `read_proposal` reads back as the same plan."""
    chosen = completed(fishery, plan)
    both = [parts_of(each) for each in (*chosen.values(), *fishery.current.values())]
    names = [
        name for name in both[0] if name in ("bag_limit", "min_size") or any(each[name] is not None for each in both)
    ]
    rows = []
    for group in fishery.groups:
        parts = parts_of(chosen[group.name])
        texts = {name: part_text(name, parts[name]) for name in names}
        rows.append(_written(group.labels) | texts | {LOCKED.name: setting_text(group.name in locked)})
    sizes = [name for name in names if name in LIMIT_NAMES and not name.endswith("limit")]
    return pd.DataFrame(rows).rename(columns={name: f"{name} ({fishery.unit})" for name in sizes})
