"""NOAA's files as text: which file is which, their rows end to end, and the rows that were asked for."""

import difflib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from weakref import WeakKeyDictionary

import pandas as pd

from ...errors import InputError, Problem, listed, quoted, refuse
from ..columns import read_column, rows_named
from ..context import Context
from ..files import Source
from ..grid import SheetGrid
from ..headers import Header
from ..rows import Where, data_rows, select
from ..schema import Column
from ..sheet import Sheet
from ..words import MISSING, key, tidy

COUNTS = ("claim", "harvest", "release")
SAMPLE = ("year", "wave", "stratid", "psuid")
"""With ID_CODE these name one interview. The code alone comes again where NOAA copied a record to another year."""
FILE, ROW = "_file", "_row"

# Headers are held as `key` gives them, since NOAA's files do not agree on capitals.
_MARKS = {
    "catch": {"idcode", "common", *COUNTS},
    "trip": {"idcode", "cntrbtrs"},
    "size": {"idcode", "common", "lngth", "wpsize"},
}
_NEEDED = {"catch": ("YEAR", "MODE_FX", "wp_int"), "trip": ("YEAR",), "size": ("YEAR",)}
_USEFUL = {
    *SAMPLE, *(f"{name}unadj" for name in COUNTS), "wpcatch", "wpint", "leader", "month", "st", "modefx", "intsite",
    "prim1common", "imprec", "lngthimp", "wgt", "wgtimp", "subreg", "areax",
}  # fmt: skip
_ROWS_ABOVE_A_HEADER = 5
_BLANKS = sorted({" ", "NaN", *MISSING, *map(str.upper, MISSING)} - {""})
_FLEETS = {"3": "shore", "4": "headboat", "5": "charter", "6": "for-hire", "7": "private"}
_FLEETS |= {"1": "shore", "2": "shore"}
_STATES = {
    1: "Alabama", 9: "Connecticut", 10: "Delaware", 12: "Florida", 13: "Georgia", 15: "Hawaii", 22: "Louisiana",
    23: "Maine", 24: "Maryland", 25: "Massachusetts", 28: "Mississippi", 33: "New Hampshire", 34: "New Jersey",
    36: "New York", 37: "North Carolina", 44: "Rhode Island", 45: "South Carolina", 48: "Texas", 51: "Virginia",
    72: "Puerto Rico", 78: "US Virgin Islands",
}  # fmt: skip

_parts: WeakKeyDictionary[Sheet, tuple[object, pd.DataFrame, Context]] = WeakKeyDictionary()


def kind_of(source: Source) -> str | None:
    """Whether a source is MRIP's "catch", "trip" or "size" file, going by its headers."""
    try:
        return find_header(source.load())[0]
    except InputError:
        return None


def find_header(sheet: Sheet) -> tuple[str | None, Header]:
    top = sheet.cells.iloc[:_ROWS_ABOVE_A_HEADER]
    for row, cells in zip(top.index, top.to_numpy().tolist(), strict=True):
        keys = {key(cell[:50]) for cell in cells} if "code" in "".join(cells).lower() else set()
        for kind, marks in _MARKS.items():
            if marks <= keys:
                return kind, Header(row, tuple(map(tidy, cells)))
    return None, Header(0, ())


def stack(sources: Sequence[Source], kind: str, where: Where, context: Context) -> pd.DataFrame | None:
    """The files of one kind, end to end, as text, with only the columns that are needed and with "" for a blank."""
    wanted = {*_MARKS[kind], *_USEFUL, *map(key, where)}
    parts = [_part(source, kind, wanted, context) for source in sources if kind_of(source) == kind]
    if not parts:
        return None
    names = dict.fromkeys(name for part in parts for name in part)
    return pd.concat([part.reindex(columns=list(names), fill_value="") for part in parts], ignore_index=True)


def _part(source: Source, kind: str, wanted: set[str], context: Context) -> pd.DataFrame:
    """A form reads the same files again after each choice, so their rows are kept for as long as the sheet is."""
    sheet = source.load()
    header = find_header(sheet)[1]
    places = {key(name): place for place, name in enumerate(header.names) if key(name) in wanted}
    kept = _parts.get(sheet)
    if kept is None or kept[0] != (source.name, places):
        own = Context(source.name)
        kept = _parts[sheet] = (source.name, places), _rows(data_rows(sheet, header, own), kind, places, own), own
    context.absorb(kept[2])
    return kept[1]


def _rows(body: pd.DataFrame, kind: str, places: Mapping[str, int], context: Context) -> pd.DataFrame:
    part = pd.DataFrame({name: _tidy(body[place]) for name, place in places.items()})
    if "wpcatch" in part:
        part["wpint"] = part["wpcatch"].where(part["wpcatch"] != "", part.get("wpint", ""))
    context.problems += [
        Problem("This column is missing.", "Use the file as NOAA gives it.", context.table, column=name)
        for name in _NEEDED[kind]
        if key(name) not in part
    ]
    # Older files have neither the counts before adjustment nor a leader.
    absent = {"catch": {f"{name}unadj": name for name in COUNTS}, "trip": {"leader": "idcode"}}.get(kind, {})
    part = part.assign(**{name: part[other] for name, other in absent.items() if name not in part})
    return _with_names(part.assign(**{FILE: context.table, ROW: part.index}))


def _tidy(cells: pd.Series) -> pd.Series:
    """R writes a blank as NA, and SAS as a full stop."""
    return cells.mask(cells.isin(_BLANKS), "")


def _with_names(rows: pd.DataFrame) -> pd.DataFrame:
    """The fleet and the state in words, so that rows can be chosen by either."""
    if "modefx" in rows:
        modes = {mode: _FLEETS.get(mode.removesuffix(".0"), f"mode {mode}") for mode in rows["modefx"].unique()}
        rows["fleet"] = rows["modefx"].map(modes)
    if "st" in rows:
        codes = rows["st"].unique()
        numbers = pd.to_numeric(codes, errors="coerce")
        names = [_STATES.get(number, f"state {code}".strip()) for code, number in zip(codes, numbers, strict=True)]
        rows["state"] = rows["st"].map(dict(zip(codes, names, strict=True)))
    return rows


def chosen(rows: pd.DataFrame, where: Where, context: Context) -> pd.DataFrame:
    """The rows that were asked for. It is an error if there are none."""
    for name, values in where.items():
        if key(name) not in rows:
            remedy = "Use species, state or fleet, or one of NOAA's headers, such as ST, SUB_REG, YEAR or WAVE."
            raise InputError(Problem(f"No MRIP file has the header {quoted(name)} to choose rows by.", remedy))
        if key(name) == "common" and not name.endswith("!"):
            _check_species(rows["common"], values)
    rows = _select(rows, where, context)
    refuse(context.problems)
    return rows


def matching(rows: pd.DataFrame, where: Where) -> pd.DataFrame:
    """The rows that were asked for, under those headers that they have. There may be none."""
    return _select(rows, where, Context(""))


def _select(rows: pd.DataFrame, where: Where, context: Context) -> pd.DataFrame:
    names = [name for name in dict.fromkeys(map(key, where)) if name in rows]
    cells = rows[names].set_axis(range(len(names)), axis=1)
    if not names:
        return rows
    # A blank here is no fault: a trip that caught nothing has no species.
    grid = SheetGrid.of("", Header(0, tuple(names)), cells.reset_index(drop=True), context)
    grid.where = dict(where)
    context.problems += filter(None, [select(grid, is_survey=True)])
    return rows.iloc[grid.rows]


def _check_species(column: pd.Series, wanted: Sequence[str]) -> None:
    """There are hundreds of species, so a list of the first few would not help."""
    names = list(dict.fromkeys(tidy(name).upper() for name in column.value_counts().index if tidy(name)))
    for value in (tidy(value[:100]).upper() for value in wanted):
        if names and value not in names:
            near = [name for name in names if value in name] or difflib.get_close_matches(value, names)
            remedy = f"The {'nearest' if near else 'commonest'} are: {listed(map(quoted, near or names))}."
            raise InputError(Problem(f"No row has the species {quoted(value)}.", remedy, "MRIP catch", column="common"))


def refuse_rows(rows: pd.DataFrame, message: str, remedy: str, column: str = "ID_CODE") -> None:
    refuse(
        Problem(message.format(rows_named(pd.Index(own))), remedy, name, int(own.iloc[0]), column)
        for name, own in rows.groupby(FILE)[ROW]
    )


def numbers(rows: pd.DataFrame, name: str, context: Context, header: str = "") -> pd.Series:
    """A column's values, with any fault named by its own file and row. All are missing if there is no such column."""
    parts = []
    for file, own in rows[[name, FILE, ROW]].groupby(FILE) if name in rows else ():
        cells, column = own[name].set_axis(own[ROW]), Column(name=name, help="", low=0)
        values, _ = read_column(cells, column, header or name.upper(), None, replace(context, table=file))
        parts.append(values.set_axis(own.index))
    return (pd.concat(parts) if parts else pd.Series(dtype=float)).reindex(rows.index)
