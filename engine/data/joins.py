"""A sheet of interviews and a sheet of their catch, joined by the id that they share."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..caveats import Rank
from ..errors import joined, quoted
from .account import TIES_THE_ROW
from .columns import rows_named
from .grid import Field, SheetGrid
from .headers import readings
from .totals import drop_totals
from .values import Values, group_numbers
from .words import spaced, tidy

_Keys = list[tuple[Field, Field]]


def _plain(text: str) -> str:
    text = tidy(text).casefold().removesuffix(".0")
    return text.lstrip("0") or text


def _codes(keys: _Keys) -> tuple[np.ndarray, np.ndarray]:
    both = group_numbers(Values.stacked([own.values, other.values]).mapped(_plain).codes for own, other in keys)
    return both[: len(keys[0][0].values.codes)], both[len(keys[0][0].values.codes) :]


def _may_be_id(field: Field) -> bool:
    is_amount = field.is_about("time", "anglers", "length") or 20 * field.values.distinct < len(field.values.codes)
    return field.is_about("id") or (_names_trip(field) and not is_amount)


def _names_trip(field: Field) -> bool:
    return field.is_about("trip") or bool(re.search(r"parent|\bfk\b|header|master", spaced(field.header)))


def shared_keys(interviews: SheetGrid, catch: SheetGrid) -> tuple[_Keys, float]:
    """The columns that name one interview in both sheets, and the share of the catch that they find one for."""
    headers = {readings(each.header)[0]: each for each in catch.fields}
    shared = [(each, headers[name]) for each in interviews.fields if (name := readings(each.header)[0]) in headers]
    ids = [[each for each in grid.fields if _may_be_id(each)][:6] for grid in (interviews, catch)]
    pairs = [pair for pair in shared if pair[0].is_about("id", "trip") or pair[0].is_nameless][:6]
    pairs += [(own, other) for own in ids[0] for other in ids[1] if _names_trip(other) or own.is_about("trip")]
    # In a database each sheet numbers its own rows, and both call that number ID.
    pairs.sort(key=lambda pair: pair[1].values.distinct == len(catch) and not _names_trip(pair[1]))
    scope = [pair for pair in shared if pair[0].is_about("date", "year", "month", "day", "place", "id", "time")]
    for keys in [*([pair] for pair in pairs), *(list(dict.fromkeys([pair, *scope])) for pair in pairs)]:
        own, other = _codes(keys)
        if (
            len(own)
            and len(np.unique(own)) >= 0.9 * len(own)
            and len(other)
            and (share := float(np.isin(other, own).mean())) > 0.5
        ):
            return keys, share
    return [], 0.0


def pair_up(interviews: Sequence[SheetGrid], catches: Sequence[SheetGrid]) -> dict[SheetGrid, SheetGrid]:
    """The sheet of catch for each sheet of interviews. Those of one year or file go together."""

    def nearness(own: SheetGrid, other: SheetGrid) -> tuple[bool, bool]:
        digits, files = ([pattern(grid.name) for grid in (own, other)] for pattern in (_digits, _file))
        return files[0] == files[1], digits[0] == digits[1]

    pairs: dict[SheetGrid, SheetGrid] = {}
    for catch in catches:
        free = sorted((each for each in interviews if each not in pairs), key=lambda each: nearness(each, catch))
        if found := next((each for each in free[::-1][:5] if shared_keys(each, catch)[0]), None):
            pairs[found] = catch
    return pairs


def _digits(name: str) -> list[str]:
    return re.findall(r"\d+", name)


def _file(name: str) -> str:
    return name.rpartition(": ")[0]


def _check_coverage(has_catch: np.ndarray, grid: SheetGrid, catch: SheetGrid) -> None:
    """Where the catch is of one year and the interviews of two, the other year would seem to have caught nothing."""
    first, last = np.flatnonzero(has_catch)[[0, -1]]
    outside = np.r_[:first, last + 1 : len(has_catch)]
    usual = max(1 - has_catch[first : last + 1].mean(), 0.3)
    if len(outside) > 0.05 * len(has_catch) and usual ** len(outside) < 1e-9:
        grid.context.warn(
            f"{quoted(catch.name)} has nothing for the first or last interviews, in {rows_named(grid.rows[outside])}. "
            "They were taken to have caught nothing. If it does not cover them, add their catch or leave them out.",
            Rank.CRITICAL,
        )


def join(grid: SheetGrid, catch: SheetGrid) -> None:
    """Give the interviews a row for each row of their catch, and a blank one where they have none."""
    for sheet in (grid, catch):
        drop_totals(sheet, but=next((own for own in sheet.fields if own.is_about("species")), None))
    keys = shared_keys(grid, catch)[0]
    own, other = _codes(keys)
    shown = joined([quoted(field.header) for field, _ in keys])
    if (again := pd.Series(own).duplicated().to_numpy()).any():
        grid.context.warn(
            f"the {shown} of an earlier interview comes again in {rows_named(grid.rows[again])}, as in a duplicate. "
            "They were left out, and all the catch went to the first.",
            Rank.CRITICAL,
        )
        grid.drop(again, "an id that came before")
        own = own[~again]
    if (lost := ~np.isin(other, own)).any():
        rows = rows_named(catch.drop(lost, "no interview has its id"))
        rank = Rank.CRITICAL if lost.mean() > 0.02 else Rank.ADVISORY
        grid.context.warn(f"left out {rows} of {quoted(catch.name)}, since no interview has that {shown}.", rank)
        other = other[~lost]
    _check_coverage(np.isin(own, other), grid, catch)
    pairs = pd.DataFrame({"id": own}).reset_index().merge(pd.DataFrame({"id": other}).reset_index(), "left", on="id")
    rows = pairs["index_y"].fillna(len(other)).to_numpy(np.int64)
    headers = {readings(each.header)[0] for each in grid.fields if not each.is_about("kept", "released", "caught")}
    for each in grid.fields:
        if each.is_about("kept", "released", "caught") and not each.is_about("derived"):
            each.reason = f"the catch is in {quoted(catch.name)}"
    for each in catch.fields:
        is_key = any(each is field for _, field in keys)
        if is_key or readings(each.header)[0] in headers:
            each.reason = f"{TIES_THE_ROW} {quoted(grid.name)}" if is_key else f"{quoted(grid.name)} has its own"
            grid.retired.append(each)
    grid.take(pairs["index_x"].to_numpy())
    for each in (field for field in catch.fields if field not in grid.retired):
        none = "0" if each.values.are_counts and not each.is_about("id", "species", "fate") else ""
        each.values = Values.stacked([each.values, Values.constant(none, 1)]).take(rows)
        grid.fields.append(each)
    catch.origins[0].rows = np.append(catch.rows, 0)[rows]
    grid.origins += catch.origins
    ids = next((field for field, _ in keys if field.is_about("id", "trip")), keys[0][0])
    if grid.wants(role := "trip" if grid.context.table == "trips" else "boat") and not grid.chosen(role):
        grid.use(ids, role, f"it ties the rows to {quoted(catch.name)}")
    empty = int((rows == len(other)).sum())
    grid.context.note(
        f"{quoted(catch.name)} was joined to {quoted(grid.name)} by {shown}. The {empty:,} interviews with no row "
        "there caught nothing."
    )
