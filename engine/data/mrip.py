"""The public catch and trip files of NOAA's Marine Recreational Information Program (MRIP), as a trips table.

A catch row is one species on one angler's trip. Anglers who could not tell their fish apart have them all on their
leader's row, and only the trip file says who they are.
"""

import difflib
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ..errors import InputError, Problem, listed, quoted, refuse
from .columns import Context, read_column, rows_named
from .files import Source
from .headers import Header
from .rows import Where, data_rows, select
from .schema import Column
from .sheet import Sheet
from .words import key, tidy

# Headers are held as `key` gives them, since NOAA's files do not agree on capitals.
_MARKS = {"catch": {"idcode", "common", "claim", "harvest", "release"}, "trip": {"idcode", "cntrbtrs"}}
_NEEDED = {"catch": ("YEAR", "MODE_FX", "wp_int"), "trip": ("YEAR",)}
_COUNTS = ("claim", "harvest", "release")
_SAMPLE = ("year", "wave", "stratid", "psuid")
_FLEETS = {"3": "shore", "4": "headboat", "5": "charter", "7": "private"}
_ROWS_ABOVE_A_HEADER = 5
_FILE, _ROW = "_file", "_row"
_AS_THEY_COME = "Use the files as NOAA gives them, each wave once. A spreadsheet rounds the 16 digits of ID_CODE."


def kind_of(source: Source) -> str | None:
    """Whether a source is MRIP's "catch" or "trip" file, going by its headers."""
    try:
        return _find_header(source.load())[0]
    except InputError:
        return None


def is_mrip(sources: Sequence[Source]) -> bool:
    return any(map(kind_of, sources))


def as_trips(sources: Sequence[Source], where: Where) -> tuple[Source, tuple[str, ...]]:
    """A trips table with a row for each angler, or group with one catch, that met the species, and warnings.

    `where` may name a header of either file, or `fleet`. Sources that are not MRIP's are passed over.
    """
    context = Context("MRIP catch", decimal_mark="point")
    catch, trips = (_stack(sources, kind, where, context) for kind in _MARKS)
    refuse(context.problems)
    sample = [name for name in _SAMPLE if name in catch and name in trips]
    catch["fleet"] = catch["modefx"].map({mode: _FLEETS.get(mode, f"mode {mode}") for mode in catch["modefx"].unique()})

    own = {name: values for name, values in where.items() if key(name) in catch}
    catch = _with_trips(_select(catch, own, context), trips, sample, context)
    catch = _select(catch, {name: values for name, values in where.items() if name not in own}, context)
    table = _pool(_counted(catch, context), sample, context)

    cells = pd.DataFrame([table.columns, *table.astype(str).to_numpy()], dtype=object)
    sheet = Sheet("trips", cells.set_axis(pd.RangeIndex(1, len(cells) + 1)))
    return Source("trips", lambda: sheet), tuple(context.warnings)


def _find_header(sheet: Sheet) -> tuple[str | None, Header]:
    for row, *cells in sheet.cells.head(_ROWS_ABOVE_A_HEADER).itertuples(name=None):
        keys = {key(cell[:50]) for cell in cells}
        for kind, marks in _MARKS.items():
            if marks <= keys:
                return kind, Header(row, tuple(map(tidy, cells)), {}, {})
    return None, Header(0, (), {}, {})


def _stack(sources: Sequence[Source], kind: str, where: Where, context: Context) -> pd.DataFrame:
    """The files of one kind, end to end, as text, and with only the columns that are needed."""
    wanted = {*_MARKS[kind], *_SAMPLE, *map(key, (*_NEEDED[kind], *where)), "wpcatch", "leader"}
    wanted |= {f"{name}unadj" for name in _COUNTS}
    parts = []
    for source in (source for source in sources if kind_of(source) == kind):
        sheet, own = source.load(), replace(context, table=source.name)
        header = _find_header(sheet)[1]
        body = data_rows(sheet, header, own)
        part = pd.DataFrame({key(name): body[i] for i, name in enumerate(header.names) if key(name) in wanted})
        if "wpcatch" in part:
            part["wpint"] = part["wpcatch"]
        context.problems += [
            Problem("This column is missing.", "Use the file as NOAA gives it.", source.name, column=name)
            for name in _NEEDED[kind]
            if key(name) not in part
        ]
        # Older files have neither the counts before adjustment nor a leader.
        absent = {f"{name}unadj": name for name in _COUNTS} if kind == "catch" else {"leader": "idcode"}
        part = part.assign(**{name: part[other] for name, other in absent.items() if name not in part})
        parts.append(part.assign(**{_FILE: source.name, _ROW: part.index}))
    if not parts:
        why = "says which anglers share a catch" if kind == "trip" else "holds the fish"
        remedy = f"Put NOAA's {kind} file for each wave, such as {kind}_20186.csv, in the same folder, zip or upload."
        raise InputError(Problem(f"These are MRIP files, but the {kind} file, which {why}, is missing.", remedy))
    return pd.concat(parts, ignore_index=True).fillna("")


def _select(rows: pd.DataFrame, where: Where, context: Context) -> pd.DataFrame:
    for name, values in where.items():
        if key(name) not in rows:
            remedy = "Use one of NOAA's headers, such as common, ST, SUB_REG, MODE_FX or WAVE."
            raise InputError(Problem(f"No MRIP file has the header {quoted(name)} to choose rows by.", remedy))
        if key(name) == "common":
            _check_species(rows["common"], values)
    header = Header(0, tuple(rows.columns), {}, {})
    # A blank here is no fault: a trip that caught nothing has no species.
    chosen = select(rows.set_axis(range(rows.shape[1]), axis=1), header, where, context, name_blanks=False)
    refuse(context.problems)
    return rows.loc[chosen.index]


def _check_species(column: pd.Series, wanted: Sequence[str]) -> None:
    """There are hundreds of species, so a list of the first few would not help."""
    names = list(dict.fromkeys(tidy(name).upper() for name in column.value_counts().index if tidy(name)))
    for value in (tidy(value[:100]).upper() for value in wanted):
        if names and value not in names:
            near = [name for name in names if value in name] or difflib.get_close_matches(value, names)
            remedy = f"The {'nearest' if near else 'commonest'} are: {listed(map(quoted, near or names))}."
            raise InputError(Problem(f"No row has the species {quoted(value)}.", remedy, "MRIP catch", column="common"))


def _with_trips(catch: pd.DataFrame, trips: pd.DataFrame, sample: list[str], context: Context) -> pd.DataFrame:
    """Each catch row with its group's leader and number of anglers."""
    trip = [*sample, "idcode"]
    catch = catch[catch["common"].str.strip() != ""]
    if catch.empty:
        raise InputError(Problem("None of these rows has any fish.", "Choose other rows.", context.table))
    trips = trips.assign(leader=trips["leader"].where(trips["leader"].str.strip() != "", trips["idcode"]))
    trips = trips[trips["leader"].isin(trips["leader"][trips["idcode"].isin(catch["idcode"])])]
    _refuse_rows(catch[catch.duplicated([*trip, "common"])], "A trip and species come again in {}.", _AS_THEY_COME)
    _refuse_rows(trips[trips.duplicated(trip)], "A trip comes again in {}.", _AS_THEY_COME)

    groups = _numbers(trips, "cntrbtrs", context).groupby([trips[name] for name in (*sample, "leader")])
    trips = trips.assign(anglers=np.fmax(groups.transform("max"), groups.transform("size")))
    joined = catch.merge(trips[[*trip, *trips.columns.difference(catch.columns)]], how="left", on=trip)
    remedy = f"Add the trip file of the same year and wave. {_AS_THEY_COME}"
    _refuse_rows(joined[joined["anglers"].isna()], "No trip file has the trip in {}.", remedy)
    return joined


def _refuse_rows(rows: pd.DataFrame, message: str, remedy: str, column: str = "ID_CODE") -> None:
    refuse(
        Problem(message.format(rows_named(pd.Index(own))), remedy, name, int(own.iloc[0]), column)
        for name, own in rows.groupby(_FILE)[_ROW]
    )


def _numbers(rows: pd.DataFrame, name: str, context: Context, header: str = "") -> pd.Series:
    """A column's values, with any fault named by its own file and row."""
    parts = []
    for file, own in rows.groupby(_FILE):
        cells, column = own[name].set_axis(own[_ROW]), Column(name=name, help="", low=0)
        values, _ = read_column(cells, column, header or name.upper(), None, replace(context, table=file))
        parts.append(values.set_axis(own.index))
    return pd.concat(parts).reindex(rows.index) if parts else pd.Series(dtype=float)


def _counted(catch: pd.DataFrame, context: Context) -> pd.DataFrame:
    """The fish as they were recorded, and as NOAA adjusts and weights them."""
    headers = {"wpint": "wp_catch"} | {name: name.upper() for name in _COUNTS}
    headers |= {f"{name}unadj": f"{name.upper()}_UNADJ" for name in _COUNTS}
    values = pd.DataFrame({name: _numbers(catch, name, context, header) for name, header in headers.items()})
    refuse(context.problems)
    for name in ("wpint", *_COUNTS):
        _refuse_rows(
            catch[values[name].isna()], "The value is missing in {}.", "Fill it in or delete the row.", headers[name]
        )
    seen = {name: values[f"{name}unadj"].where(values[f"{name}unadj"] > 0, values[name]) for name in _COUNTS}
    # HARVEST is only the dead fish that the interviewer did not see, and CLAIM those that were seen.
    return catch.assign(
        kept=seen["claim"] + seen["harvest"],
        released=seen["release"],
        all_kept=values["wpint"] * (values["claim"] + values["harvest"]),
        all_released=values["wpint"] * values["release"],
        weight=values["wpint"],
    )


def _pool(catch: pd.DataFrame, sample: list[str], context: Context) -> pd.DataFrame:
    """A limit acts on the fish that were in the bag, so NOAA's adjustment of the counts goes into the expansion."""
    sums = dict.fromkeys(("kept", "released", "all_kept", "all_released"), "sum")
    groups = catch.groupby([*sample, "leader"], as_index=False, sort=False).agg(
        {"fleet": "first", "anglers": "first", "weight": "first"} | sums
    )
    by_kept, by_released = (groups[f"all_{name}"] / groups[name].replace(0, np.nan) for name in ("kept", "released"))
    groups["expansion"] = by_kept.fillna(by_released).fillna(groups["weight"])

    species = catch["common"].value_counts().index
    if len(species) > 1:
        context.warnings.append(
            f"The MRIP catch mixes several species ({listed(map(quoted, species), 6)}), and they were added together "
            'as if under one bag limit. To use one, keep only its rows: --where "common=NAME".'
        )
    if "wave" in catch and len(part := [year for year, waves in catch.groupby("year")["wave"] if waves.nunique() < 6]):
        context.warnings.append(
            f"These MRIP rows cover fewer than the six two-month waves in {listed(part)}, so the totals are only for "
            "the waves that they do cover."
        )
    context.warnings.append(
        f"The MRIP catch was read as {len(groups):,} trips, of which {(groups['anglers'] > 1).sum():,} are groups "
        "that share one catch. Other anglers count as trips of their own, so a boat limit would cut more than is shown."
    )
    return groups[["year", "fleet", "anglers", "kept", "released", "expansion"]]
