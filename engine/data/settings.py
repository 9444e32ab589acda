"""The settings table, and settings given on the command line or on a page."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..errors import InputError, Problem, quoted, refuse, suggest
from .choices import Choices
from .context import Context
from .headers import find_header
from .matching import ask_for_missing, match_names
from .numbers import CellError, DecimalMark, find_decimal_mark, read_number
from .rows import grid_of
from .schema import FORMAT_VERSION, SETTINGS, SETTINGS_TABLE, Setting
from .schema.spec import NUMERIC_KINDS
from .sheet import Sheet
from .units import unit_named
from .words import MISSING, NO_LIMIT, YES_NO, key, tidy

_LONGEST_TEXT = 500
_NAMES = {key(name): name for name in SETTINGS}


@dataclass(frozen=True)
class SettingEntry:
    """One setting as it was written."""

    name: str
    text: str
    source: str = ""
    row: int | None = None
    decimal_mark: DecimalMark = "point"


def read_value(setting: Setting, given: object, length_unit: str = "cm", mark: DecimalMark = "point") -> Any:
    """A setting's value from text or a number. "none" gives None, where the setting allows it."""
    text = tidy("none" if given is None else str(given))
    try:
        return _read_value(setting, text, length_unit, mark)
    except CellError as error:
        raise InputError(Problem(f"{quoted(text)} {error.message}", error.remedy, setting=setting.name)) from None


def _read_value(setting: Setting, text: str, length_unit: str, mark: DecimalMark) -> Any:
    if len(text) > _LONGEST_TEXT:
        raise CellError("is too long.", f"Use at most {_LONGEST_TEXT} characters.")
    if setting.kind == "text":
        return text
    if setting.kind == "words":
        return tuple(filter(None, map(str.strip, re.split("[,;]" if re.search("[,;]", text) else " ", text))))
    if text.lower() in NO_LIMIT and (setting.kind == "limit" or "none" in setting.choices):
        return None
    if setting.kind == "yes/no" and text.lower() in YES_NO:
        return bool(YES_NO[text.lower()])
    for choice in setting.choices:
        if key(choice) == key(text) or choice == unit_named(text):
            return choice
    remedy = f"Use {setting.allowed}."
    if setting.kind not in NUMERIC_KINDS:
        raise CellError("is not a known value.", remedy)
    number = read_number(text, setting, mark, length_unit)
    if not setting.allows(number):
        hint = f" For {number:g}%, write {number / 100:g}." if setting.kind == "share" and 1 < number <= 100 else ""
        raise CellError("is out of range.", remedy + hint)
    if setting.kind in ("whole", "limit"):
        if not number.is_integer():
            raise CellError("is not a whole number.", remedy)
        return int(number)
    return float(f"{number:.15g}")


def setting_text(value: Any) -> str:
    """A value as text that `read_value` reads back."""
    if isinstance(value, tuple):
        return ", ".join(value) + ("," if len(value) == 1 and " " in value[0] else "")
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "none" if value is None else f"{value:.15g}" if isinstance(value, float) else str(value)


def entries_of(sheet: Sheet, context: Context) -> list[SettingEntry]:
    """The rows of a settings table."""
    grid = grid_of(sheet, find_header(sheet), Choices()).copy(context, SETTINGS_TABLE.columns)
    grid.origins[0].report(context)
    ask_for_missing(grid, match_names(grid))
    if "setting" not in grid or "value" not in grid:
        return []
    cells = {each.role: [each.values.cell(row) for row in range(len(grid))] for each in grid.fields if each.role}
    mark = find_decimal_mark(cells["value"], sheet.separator)
    sources = cells.get("source", [""] * len(grid))
    return [
        SettingEntry(name, text, source[:_LONGEST_TEXT], row, mark)
        for name, text, source, row in zip(cells["setting"], cells["value"], sources, grid.rows.tolist(), strict=True)
        if text.lower() not in MISSING
    ]


def read_settings(entries: Iterable[SettingEntry], start: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, str]]:
    """The values, laid over `start`, and the sources. An entry with no row overrides one from the table.

    A range belongs to the value that it was given with, so an override that changes the value drops it.
    """
    chosen: dict[str, SettingEntry] = {}
    written = {name: setting_text(value) for name, value in start.items()}
    problems = []
    for entry in entries:
        table = "settings" if entry.row else None
        name = _NAMES.get(key(entry.name))
        if name is None:
            message = f"There is no setting called {quoted(entry.name)}."
            problems.append(Problem(message, suggest(entry.name, SETTINGS), table, entry.row))
        elif entry.row and name in chosen and chosen[name].text != entry.text:
            message = f"It is also set in row {chosen[name].row}, to another value."
            problems.append(Problem(message, "Delete one of the rows.", table, entry.row, setting=name))
        else:
            chosen[name] = entry
            written |= {name: entry.text} if entry.row else {}

    values = dict(start)
    # These say how the others are to be read.
    for name in sorted(chosen, key=lambda name: name not in ("length_unit", "decimal_mark")):
        entry = chosen[name]
        mark = values.get("decimal_mark") if entry.row else None
        try:
            unit = values.get("length_unit", "cm")
            values[name] = read_value(SETTINGS[name], entry.text, unit, mark or entry.decimal_mark)
        except InputError as error:
            fault = error.problems[0]
            problems.append(replace(fault, table="settings", row=entry.row, column="value") if entry.row else fault)
    if values.get("format_version", 1) > FORMAT_VERSION:
        message = (
            f"The data set is in format {values['format_version']}, and this baglimit reads up to {FORMAT_VERSION}."
        )
        problems = [Problem(message, "Upgrade baglimit.", setting="format_version")]
    refuse(problems[:100])
    overrides = {name for name, entry in chosen.items() if not entry.row}
    for name in overrides & written.keys():
        ends = {f"{name}_low", f"{name}_high"} & values.keys() - overrides
        if ends and not _reads_as(SETTINGS[name], written[name], values[name]):
            values = {other: value for other, value in values.items() if other not in ends}
    return values, {name: entry.source for name, entry in chosen.items() if name in values}


def _reads_as(setting: Setting, text: str, value: Any) -> bool:
    try:
        return bool(read_value(setting, text, mark=find_decimal_mark([text], ";")) == value)
    except InputError:
        return False


def readable_settings(entries: Sequence[SettingEntry]) -> dict[str, Any]:
    """What can be read of faulty settings, so that the tables' own faults are found in the same pass."""
    settings: dict[str, Any] = {}
    for entry in entries[:200]:
        try:
            settings = read_settings([entry], settings)[0]
        except InputError:
            continue
    return settings
