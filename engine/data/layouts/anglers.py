"""Parties whose size is not one plain column, or whose catch is given for each angler."""

import re

import numpy as np

from ...errors import joined, quoted
from ..grid import Field, SheetGrid
from ..matching import BY_YOU, sum_of
from ..values import Values, group_numbers
from ..words import spaced
from .common import Clashes, worked_out
from .parties import is_long

_KIND = re.compile(
    r"\b(adults?|child(ren)?|kids?|juniors?|youths?|minors?|seniors?|men|women|(fe)?males?|(non ?)?res(idents?)?"
    r"|visitors?|locals?|(under|over) \d+)\b"
)
_PER_ANGLER = re.compile(r"(?:per|/|each)[ _]?(?:angler|ang|person|fisher\w*|head|man)\)?$", re.IGNORECASE)


def kinds_of_anglers(grid: SheetGrid) -> list[Field]:
    """The columns that count some of a party, such as `Adults` or `Non-resident anglers`."""
    return [
        each
        for each in grid.fields
        if _KIND.search(spaced(each.header))
        and each.topics <= {"anglers", "count", "other", "trip"}
        and each.values.are_counts
        and each.reason != BY_YOU
        and (each.role == "anglers" or not (each.role or each.reason))
        and not re.search(r"\b(fish|age|code|status)\b", spaced(each.header))
    ]


def add_kinds_of_anglers(grid: SheetGrid, clashes: Clashes) -> None:
    """The kinds are added where nothing else gives the party's size."""
    kinds = kinds_of_anglers(grid)
    if not kinds or grid.chosen("anglers") is not None:
        return
    wholes = [each for each in [*filter(None, [grid.get("anglers")]), *clashes.get("anglers", ())] if each not in kinds]
    parts = np.nansum([each.values.numbers for each in kinds], axis=0)
    if wholes:
        for each in kinds:
            is_flag = each.values.filled.max() <= 1 and not each.is_about("anglers", "count")
            if is_flag or (len(kinds) > 1 and (parts == wholes[0].values.numbers).mean() > 0.9):
                grid.use(each, "", f"its anglers are among {quoted(wholes[0].header)}")
    elif len(kinds) > 1 and (parts > 0).mean() > 0.9 and parts.max() > 1:
        counts = (each.values.replaced(each.values.blank & (parts > 0), "0") for each in kinds)
        grid.derive("anglers", Values.combined(counts, sum_of), kinds, "added together")
        grid.context.note(f"the anglers are the sum of {joined([quoted(each.header) for each in kinds])}.")
        clashes.pop("anglers", None)


def rows_of_anglers(grid: SheetGrid) -> None:
    """Where each party has as many rows as anglers, a row is one angler, though it gives the size of the party."""
    anglers = grid.get("anglers")
    if not anglers or is_long(grid) or not len(grid):
        return
    sizes, dates = anglers.values.numbers, [grid["date"].values.codes] if "date" in grid else []
    ids = [each for each in grid.fields if each.role == "trip" or (not each.role and each.is_about("id", "vessel"))]
    for each in ids[:10]:
        parties = group_numbers([each.values.codes, anglers.values.codes, *dates])
        several = sizes > 1
        if len(np.unique(parties[several])) < 2 or (np.bincount(parties)[parties] == sizes)[several].mean() < 0.9:
            continue
        text = f"{quoted(each.header)} has a row for each of its {quoted(anglers.header)}"
        is_same = group_numbers([parties, grid["kept"].values.codes]).max() == parties.max()
        if is_same and anglers.reason == BY_YOU:
            first = np.unique(parties, return_index=True)[1]
            grid.drop(first[parties] != np.arange(len(grid)), "the party's catch again")
            return
        grid.use(anglers, "", "each row is one angler of that party")
        grid.derive("anglers", Values.constant("1", len(grid)), [], "each row is one angler", "angler")
        if is_same:
            answers = [
                grid.as_column("anglers", None, "Each angler's"),
                grid.as_column("anglers", anglers, "The party's"),
            ]
            grid.ask(f"Each {text}, all with the same catch. It was taken for each angler's own.", answers, [anglers])
        else:
            grid.context.note(f"each {text}, so a row was taken for one angler's own catch.")
        return


def is_per_angler(field: Field) -> bool:
    return bool(_PER_ANGLER.search(field.header)) and field.values.are_amounts


def catch_of_party(grid: SheetGrid) -> None:
    """A catch per angler times the anglers. It is a whole number of fish, but for the digits that were dropped."""

    def times(each: float, anglers: float) -> float:
        fish = each * anglers
        return round(fish, 0) if abs(fish - round(fish, 0)) < 0.25 else fish

    for role in ("kept", "released"):
        if (field := grid.get(role)) and "anglers" in grid and is_per_angler(field):
            grid.derive(role, worked_out(grid, field, grid["anglers"], times), [field], "× the anglers")
            grid.context.note(f"{quoted(field.header)} was multiplied by {quoted(grid['anglers'].header)}.")
