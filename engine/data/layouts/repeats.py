"""Columns that come several times over: `Species 1, Kept 1, Species 2, Kept 2`, or one table in two halves."""

import re

import numpy as np

from ...errors import listed, quoted
from ..grid import Field, SheetGrid
from ..sheet import check_shape
from ..values import Values
from ..words import key

_NUMBER = re.compile(r"[\s_.#-]*(?<!\d)(\d\d?)(?!\d)")
_OF_FISH = ("kept", "released", "caught", "count")


def _stem(field: Field) -> str:
    return _NUMBER.sub("", field.header, count=1).strip()


def _runs(grid: SheetGrid) -> list[list[Field]]:
    """The sets of columns whose headers are the same, or differ only in counting up from 1."""
    groups: dict[str, list[Field]] = {}
    for each in grid.fields:
        if not (each.role or each.reason) and key(_stem(each)):
            groups.setdefault(key(_stem(each)), []).append(each)

    def counts_up(group: list[Field]) -> bool:
        numbers = [int(found[1]) if (found := _NUMBER.search(each.header)) else None for each in group]
        return not any(numbers) or [numbers[0] or 1, *numbers[1:]] == list(range(1, len(group) + 1))

    return [group for group in groups.values() if len(group) > 1 and counts_up(group)]


def repeated(grid: SheetGrid) -> list[list[Field]]:
    """The columns that hold further species of a party, or further fish, with those that go with them."""
    runs, table = _runs(grid), grid.context.table
    chosen = {key(header) for header in grid.context.choices.columns.values()}
    topic = {"trips": "species", "lengths": "length"}.get(table, "")
    lead = next((run for run in runs if run[0].is_about(topic) and not run[0].is_about("target")), None)
    if lead is None:
        return []
    runs = [run for run in runs if len(run) == len(lead)]
    if any(key(each.header) in chosen for run in runs for each in run):
        return []
    has_counts = any(run is not lead and run[0].is_about(*_OF_FISH) for run in runs)
    # Several measures of one fish fill every row, or rise together. Several fish leave the later columns emptier.
    first, last = lead[0].values.numbers, lead[-1].values.numbers
    both = np.isfinite(first) & np.isfinite(last)
    is_one_fish = both.sum() > 4 and np.std(last[both] / np.maximum(first[both], 1e-9)) < 0.04
    are_fish = table == "lengths" and np.isnan(last).sum() > np.isnan(first).sum() and not is_one_fish
    return runs if has_counts or are_fish else []


def unstack(grid: SheetGrid) -> None:
    """Give each repeat a row of its own, under the row that it stood in."""
    if not (runs := repeated(grid)):
        return
    size, times = len(grid), len(runs[0])
    check_shape(grid.name, size * times, 1)
    order = np.arange(size * times).reshape(times, size).T.ravel()
    stacked = [Values.stacked(each.values for each in run).take(order) for run in runs]
    grid.retire(each for run in runs for each in run)
    rows = np.repeat(np.arange(size), times)
    grid.take(rows)
    is_of_trips = grid.context.table == "trips"
    for each in grid.free:
        if not is_of_trips and each.is_about(*_OF_FISH) and not each.is_about("id"):
            each.reason = "it counts all the fish of a row"
    for run, values in zip(runs, stacked, strict=True):
        grid.derive("", values, run, "one of several such columns", _stem(run[0])).reason = ""
    if is_of_trips and grid.wants("trip") and not any(each.is_about("id", "trip") for each in grid.fields):
        grid.derive("trip", Values(rows, np.arange(size).astype(str).astype(object)), [], "from the rows", "row")
    empty = np.logical_and.reduce([values.blank for values in stacked])
    grid.drop(empty & ~(is_of_trips & (order < size)), "no values")
    grid.context.note(
        f"the columns {listed((quoted(each.header) for each in runs[0]), 4)} were read one under another."
    )
