"""Finding a sheet's header, and which of its columns is which."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ..errors import Problem, quoted
from .schema.spec import NUMERIC_KINDS, Column
from .sheet import Sheet
from .words import key, readings, tidy, unit_named

_ROWS_ABOVE_A_HEADER = 50


@dataclass(frozen=True)
class Match:
    """Where a column was found, and the unit that its header names."""

    position: int
    unit: str | None


@dataclass(frozen=True)
class Header:
    row: int
    names: tuple[str, ...]
    matches: Mapping[str, Match]
    clashes: Mapping[str, tuple[str, ...]]
    """Columns that several headers fit equally well."""
    has_units_row: bool = False

    @property
    def first_row_of_data(self) -> int:
        return self.row + 1 + self.has_units_row

    def position_of(self, name: str) -> int | None:
        """The position of a header as the file spells it, or else of the column that we call so."""
        found = [position for position, header in enumerate(self.names) if header and key(header) == key(name)]
        return found[0] if found else getattr(self.matches.get(name.lower()), "position", None)

    def problems(self, table: str, columns: Sequence[Column]) -> list[Problem]:
        present = ", ".join(quoted(name) for name in self.names[:15] if name) or "none"
        found = [
            Problem(
                f"The headers {' and '.join(map(quoted, headers))} could each be this column.",
                f"Rename one, or choose with --column {name}=HEADER.",
                table, self.row, name,
            )
            for name, headers in self.clashes.items()
        ]  # fmt: skip
        return found + [
            Problem(
                f"This column is missing. The headers are: {present}.",
                f"Add it, rename yours to {column.name}, or name yours with --column {column.name}=HEADER.",
                table, column=column.name,
            )
            for column in columns
            if column.required and column.name not in self.matches
        ]  # fmt: skip


def find_header(sheet: Sheet, columns: Sequence[Column], renames: Mapping[str, str]) -> Header:
    """The row near the top that names the most columns, or else the fullest one. Any title above it is passed over.

    `renames` gives the user's header for a column, by the column's name. An empty header means "not in this file".
    """
    filled = (
        (row, tuple(tidy(cell) for cell in cells))
        for row, *cells in sheet.cells.head(_ROWS_ABOVE_A_HEADER).itertuples(name=None)
    )
    candidates = [_match(row, names, columns, renames) for row, names in filled]
    best = max(
        candidates,
        key=lambda header: (len(header.matches), min(2, sum(map(bool, header.names)))),
        default=Header(0, (), {}, {}),
    )
    below = next((header.names for header in candidates if header.row == best.row + 1), ())
    return _with_units(best, below, columns)


def _with_units(header: Header, below: Sequence[str], columns: Sequence[Column]) -> Header:
    """The row under the header holds its units if it has no digits, and names a unit under a column of numbers."""
    if not below or any(letter.isdigit() for cell in below for letter in cell):
        return header
    numeric = [column.name for column in columns if column.kind in NUMERIC_KINDS and column.name in header.matches]
    places = {name: header.matches[name].position for name in numeric}
    given = {name: Match(at, unit) for name, at in places.items() if (unit := unit_named(below[at].strip("()[]")))}
    if given or (set(below) <= {"", "-"} and below.count("-") > 1):
        return replace(header, matches={**header.matches, **given}, has_units_row=True)
    return header


def _match(row: int, names: tuple[str, ...], columns: Sequence[Column], renames: Mapping[str, str]) -> Header:
    options = {position: readings(name) for position, name in enumerate(names) if name}
    matches: dict[str, Match] = {}
    clashes: dict[str, tuple[str, ...]] = {}

    def claim(column: Column, wanted: set[str], depth: int) -> None:
        if column.name in matches or renames.get(column.name) == "":
            return
        found = [position for position, reading in options.items() if reading[depth][0] in wanted]
        if found:
            # "kahawai_kg" is a name when it is declared so, but a header that the user chose may give a unit.
            literal = depth == 0 and options[found[0]][0][0] == key(column.name)
            matches[column.name] = Match(found[0], None if literal else options[found[0]][1][1])
            del options[found[0]]
        if len(found) > 1:
            clashes[column.name] = tuple(names[position] for position in found)

    for column in columns:
        if renames.get(column.name):
            exact = [position for position in options if names[position] == tidy(renames[column.name])]
            if len(exact) == 1:
                matches[column.name] = Match(exact[0], options.pop(exact[0])[1][1])
            claim(column, {key(renames[column.name])}, 0)
    for depth in range(3):
        for column in columns:
            claim(column, {key(column.name)}, depth)
    for depth in range(3):
        for column in columns:
            claim(column, set(map(key, column.synonyms)), depth)
    return Header(row, names, matches, clashes)
