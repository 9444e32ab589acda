"""What several layouts share: values across columns, fates in words, and counts with no known header."""

import operator
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...errors import listed, quoted
from ..grid import Field, SheetGrid
from ..matching import BY_NAME, BY_VALUES, BY_YOU, are_fates, are_yes_or_no
from ..numbers import CellError, find_decimal_mark, read_number
from ..schema import Column
from ..schema.limits import KEPT_AND_RELEASED
from ..sheet import check_shape
from ..values import Values, is_year
from ..vocabulary import fate_named, names_a_fish, names_a_fleet, names_a_total, without_topics
from ..words import YES_NO, tidy

ONE_COUNT = "as the one count"
Clashes = dict[str, list[Field]]
UNIT = Column(name="unit", kind="text", required=False, blank="keep", synonyms=("units",), help="")
NO_COUNT = (
    "id", "derived", "weight", "length", "time", "date", "year", "month", "day", "days", "other", "place", "species",
    "anglers", "expansion", "target", "fate", "unit", "error", "trip",
)  # fmt: skip
"""A header about any of these is not that of a count of fish."""
NEVER_A_COUNT = ("id", "weight", "year", "month", "day", "days", "date", "anglers", "time", "other")


@dataclass(frozen=True)
class Layout:
    arrange: Callable[[SheetGrid, Clashes], None] = lambda grid, clashes: None
    """Finds what the headers did not give, while the cells are still text."""
    finish: Callable[[pd.DataFrame, SheetGrid], pd.DataFrame] = lambda table, grid: table
    """Turns the typed columns, which have a row for each of the grid's, into the table's own."""
    extra: tuple[Column, ...] = ()
    """Columns that are read only on the way."""


def spread(grid: SheetGrid, columns: Mapping[str, Mapping[str, Field]], label: str, *, blank: str = "") -> None:
    """Turn columns into rows. `columns` holds the fields of each role by their label, such as a year."""
    size, labels = len(grid), list(columns)
    check_shape(grid.name, size * len(labels), 1)
    roles = {role: [own[role] for own in columns.values() if role in own] for own in columns.values() for role in own}
    none = Values.constant("", size)
    stacked = {
        role: Values.stacked(own[role].values if role in own else none for own in columns.values()) for role in roles
    }
    grid.retire(each for fields in roles.values() for each in fields)
    grid.take(np.tile(np.arange(size), len(labels)))
    empty = np.logical_and.reduce([values.blank for values in stacked.values()])
    for role, fields in roles.items():
        values = stacked[role].replaced(stacked[role].blank & ~empty, blank) if blank else stacked[role]
        header = fields[0].header + (f" to {fields[-1].header}" if len(fields) > 1 else "")
        made = grid.derive(role, values, fields, f"one column for each {label}", header)
        made.unit = made.unit if grid.columns[role].units else None
    names = Values(np.repeat(np.arange(len(labels)), size), np.array(labels, dtype=object))
    grid.derive(label if grid.wants(label) else "", names, [], "from the headers", label)
    grid.drop(empty, "no values")
    grid.context.note(f"the columns for {listed(map(quoted, labels), 6)} were read as one for each {label}.")


def label_of(field: Field) -> str:
    """What tells a column of counts from its neighbours: the 2023 of `Kept 2023`."""
    if is_year(field.header):
        return field.header
    label = without_topics(field.header, "kept", "released", "count", "caught", "percent")
    return re.sub(r"^(y|x|yr|fy|year) (?=\d{4}$)", "", label)


def kind_of_labels(labels: Sequence[str]) -> str:
    for kind, test in (("year", lambda text: is_year(text.replace(" ", "-"))), ("species", names_a_fish),
                       ("fleet", names_a_fleet)):  # fmt: skip
        if 2 * sum(map(bool, map(test, labels))) >= len(labels) + (kind != "species"):
            return kind
    return "group"


def amounts(grid: SheetGrid, never: Sequence[str] = NO_COUNT) -> list[Field]:
    """The free fields that could be counts. One headed `North Lake` may be, and one headed `Lake` is a code."""
    found = []
    for each in grid.free:
        topics = each.topics - ({"place"} if without_topics(each.header, "place", "outcome") else set())
        topics -= {"year"} if any(map(str.isdigit, each.header)) else set()
        if each.is_amount and topics.isdisjoint(never):
            found.append(each)
    return found


def without_total(fields: Sequence[Field]) -> list[Field]:
    """The fields, but for any that is the sum of the others."""
    if len(fields) < 3:
        return list(fields)
    numbers = np.nan_to_num(np.column_stack([each.values.numbers for each in fields]))
    is_sum = np.isclose(2 * numbers, numbers.sum(axis=1, keepdims=True), rtol=0.01).all(axis=0) & numbers.any(axis=0)
    totals = [each for each, sums in zip(fields, is_sum, strict=True) if sums]
    totals = [each for each in fields if names_a_total(each.header) and not label_of(each)] or totals
    for each in totals[-1:]:
        each.reason = "it is the total of other columns"
    return [each for each in fields if each not in totals[-1:]]


def are_classes(values: Values) -> bool:
    """Whether the rows go through classes in order, as a table of frequencies does and a list of fish does not."""
    steps = np.diff(values.filled).round(6)
    if len(steps) < 2:
        return False
    sizes, counts = np.unique(steps, return_counts=True)
    share = 0.5 if sizes[0] > 0 and counts.argmax() == 0 else 0.7
    return bool(sizes[counts.argmax()] != 0 and counts.max() >= max(2, share * len(steps)))


def find_fate(grid: SheetGrid) -> None:
    """Bring the words for a fate to kept and released. A column called kept that holds such words is the fate."""
    for role in ("kept", "released"):
        field = grid.get(role)
        if field and grid.wants("fate") and (are_yes_or_no(field.values) or are_fates(field.values)):
            grid.use(field, "fate", field.reason)
    for field in grid.free:
        if grid.wants("fate") and field.is_about("kept", "released") and are_yes_or_no(field.values):
            grid.infer(field, "fate", BY_VALUES)
    if not (field := grid.get("fate")):
        return
    if field.reason != BY_YOU and "released" in grid and (field.reason != BY_NAME or grid.context.table == "trips"):
        grid.use(field, "", "there is a column of released fish")
        return
    says_no = field.is_about("released") and not field.is_about("kept", "fate")
    answers = ("kept", "released") if says_no else ("released", "kept")
    is_question = field.is_about("kept", "released") and not field.is_about("fate")

    def meaning(text: str) -> str:
        if is_question and (answer := YES_NO.get(tidy(text).lower())) is not None:
            return answers[int(answer)]
        return fate_named(text) or text

    words = {text: meaning(text) for text in field.values.common}
    read = [f"{quoted(text)} as {fate}" for text, fate in words.items() if fate != text.lower() and fate in answers]
    if read:
        grid.context.note(f"under {quoted(field.header)}, read {listed(read)}.")
    field.values = field.values.mapped(meaning)
    for other in grid.free:
        if are_fates(other.values) and np.array_equal(other.values.mapped(meaning).codes, field.values.codes):
            other.reason = f"it says the same as {quoted(field.header)}"


def worked_out(grid: SheetGrid, first: Field, second: Field, formula: Callable[[float, float], float]) -> Values:
    """A number from two others, in the file's own decimal mark. A faulty first cell stays, to be named as a fault."""
    texts = (tidy(text) for each in (first, second) for text in each.values.texts)
    mark = grid.context.decimal_mark or find_decimal_mark(texts, grid.origins[0].separator)

    def cell(*cells: str) -> str:
        numbers: list[float] = []
        try:
            for text in cells:
                numbers.append(read_number(text, KEPT_AND_RELEASED, mark, ""))
        except CellError:
            return "" if numbers else cells[0]
        return f"{formula(*numbers):.15g}".replace(".", "," if mark == "comma" else ".")

    return Values.combined([first.values, second.values], cell)


def less_released(grid: SheetGrid, caught: Field) -> None:
    """The fish kept are those caught, less those released."""
    grid.derive("kept", worked_out(grid, caught, grid["released"], operator.sub), [caught], "less the fish released")
    grid.context.note(f"the fish kept are those under {quoted(caught.header)}, less those released.")


def split_by_fate(table: pd.DataFrame) -> pd.DataFrame:
    """Any count on a row goes to its fate."""
    if "fate" not in table:
        return table
    fish = table.get("kept", pd.Series(1.0, table.index))
    counts = {fate: fish.where(table["fate"] == fate, 0.0) for fate in ("kept", "released")}
    counts = {fate: count for fate, count in counts.items() if fate == "kept" or (table["fate"] == fate).any()}
    return table.drop(columns="fate").assign(**counts)
