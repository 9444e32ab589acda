"""Questions about the unused columns of flights, ramp interviews and counts of boats."""

import re

import numpy as np

from ...errors import listed, quoted
from ..account import Answer
from ..choices import EXCEPT, Choices
from ..columns import rows_named
from ..grid import SheetGrid
from ..layouts.common import ONE_COUNT, amounts
from ..matching import BY_YOU
from ..values import group_numbers
from ..words import spaced
from .asking import FEW_CODES, MOST_ANSWERS, Check, ask_to_choose, ask_to_ignore, names_of

_NOT_COUNTED = re.compile(
    r"cancel|abort|grounded|offline|outage|fault|broken|failed|(no|not) (flight|flown|count|survey|data|image)", re.I
)
_WATCHED = re.compile(r"cover|footage|up ?time|operat|monitored|(hours|hrs|minutes) (\w+ed|of)|duration")
_OF_TRIPS = re.compile(r"status|outcome|result|activity|purpose|refus|respon")


def _ask_of_flights(grid: SheetGrid) -> None:
    """A column that tells apart the rows of one count holds parts to add, or kinds to choose from."""
    count = group_numbers(grid[role].values.codes for role in ("date", "area", "part", "boat_type") if role in grid)
    same_time = group_numbers([count, grid["time"].values.codes])
    for each in grid.free:
        is_label = each.values.are_words or (each.values.are_counts and each.topics <= {"place"})
        if is_label and 1 < each.values.distinct <= FEW_CODES:
            splits = group_numbers([same_time, each.values.codes]).max() > same_time.max()
            is_place = each.is_about("place") or each.is_nameless
            if splits or (is_place and group_numbers([count, each.values.codes]).max() > count.max()):
                answers = [
                    Answer(f"Use only {text}", Choices(where={each.header: text})) for text in each.values.common
                ]
                answers += [grid.as_column("part", each, "They are parts of one count")] * grid.wants("part")
                done = "were added" if splits else "were taken for separate flights"
                what = f"tells apart counts of one area and day ({listed(map(quoted, each.values.common), 4)}), which"
                ask_to_ignore(grid, [each], f"{what} {done}", answers)


def _ask_of_counts(grid: SheetGrid) -> None:
    role = "fishing" if grid.context.table == "counts" else "boats"
    counted, others = grid[role], amounts(grid, ("id", "derived", "time", "other", "year", "month", "day", "place"))
    if others and counted.reason == ONE_COUNT and not counted.is_about("vessel"):
        text = f"The boats were taken to be those under {quoted(counted.header)}, but could be {names_of(others)}."
        grid.ask(text, [grid.as_column(role, each) for each in [*others[:MOST_ANSWERS], counted]], others)
        return
    found = [each for each in amounts(grid) if each.values.are_counts and each.values.filled.any()]
    found = [each for each in found if each.is_about("vessel") or each.topics <= {"count", "start"}]
    if found and counted.reason != BY_YOU:
        more = [grid.as_sum(role, [counted, *found])] * (counted.position is not None and len(found) < 5)
        ask_to_ignore(grid, found, "could count boats too, and was not used", more)


def _ask_of_repeated_counts(grid: SheetGrid) -> None:
    """Rows of one ramp and time are added. That suits kinds of boat, but not boats going in and out, or two readers."""
    times = [each for each in grid.fields if each.role in ("date", "ramp", "hour") or each.is_about("time")]
    count = group_numbers(each.values.codes for each in times)
    for each in grid.free:
        is_label = each.values.are_words and 1 < each.values.distinct <= FEW_CODES and not each.is_about("vessel")
        if is_label and group_numbers([count, each.values.codes]).max() - count.max() > 0.02 * len(grid):
            values = listed(map(quoted, each.values.common), 4)
            ask_to_choose(grid, each, f"tells apart counts of one ramp and time ({values}), which were all used")


def _ask_of_part_days(grid: SheetGrid) -> None:
    found = [each for each in grid.free if _WATCHED.search(spaced(each.header)) and each.values.are_amounts]
    for each in (each for each in found if each.values.filled.min() < 0.8 * np.median(each.values.filled)):
        whole = f"{0.95 * np.median(each.values.filled):g}:"
        answer = Answer("Leave out the short ones", Choices(where={each.header: [whole]}))
        ask_to_ignore(grid, [each], "shows that some counts cover less time, but all were taken as whole", [answer])


def _ask_of_false_zeros(grid: SheetGrid) -> None:
    """A count that was not made is often entered as 0, with the reason beside it."""
    none = grid["fishing" if grid.context.table == "counts" else "boats"].values.numbers == 0
    for each in (each for each in grid.free if each.values.are_words):
        if (rows := none & each.values.where(_NOT_COUNTED.search)).any():
            texts = list(each.values.take(rows).common)
            answer = Answer("Leave those rows out", Choices(where={each.header + EXCEPT: texts}))
            what = f"says {quoted(texts[0])} in {rows_named(grid.rows[rows])}, whose 0 was taken for a true count"
            ask_to_ignore(grid, [each], what, [answer])


def _ask_of_idle_boats(grid: SheetGrid) -> None:
    """Boats of one kind that never have a fish, where chance cannot explain it, may not have been fishing."""
    is_creel = grid.context.table == "trips"
    names = ("kept", "released") if is_creel else grid.context.settings.get("species", ())
    counts = [each.values.numbers for name in names if (each := grid.get(name))]
    if not counts:
        return
    known, none = np.isfinite(counts).any(axis=0), np.nansum(counts, axis=0) == 0
    # In a creel survey, many a gear or fleet never meets the one species that is chosen.
    for each in (each for each in grid.free if not is_creel or _OF_TRIPS.search(spaced(each.header))):
        is_other = each.is_about("place", "target", "species", "time", "date")
        if is_other or each.in_question or each.values.distinct > FEW_CODES:
            continue
        for text in each.values.common if not each.is_about("kept", "released", "caught", "fish name") else ():
            own = each.values.where(text.__eq__) & known
            if own.any() and none[own].all() and (rest := known & ~own).any() and none[rest].mean() ** own.sum() < 1e-4:
                label = "Leave them out" if is_creel else "They were not fishing"
                answer = Answer(label, Choices(where={each.header + EXCEPT: [text]}))
                what = f"is {quoted(text)} in {own.sum():,} rows, none with a fish. They were taken to be fishing"
                ask_to_ignore(grid, [each], what, [answer])
                break


CHECKS: dict[str, tuple[Check, ...]] = {
    "flights": (_ask_of_flights, _ask_of_counts, _ask_of_false_zeros),
    "interviews": (_ask_of_idle_boats,),
    "trips": (_ask_of_idle_boats,),
    "counts": (_ask_of_part_days, _ask_of_counts, _ask_of_false_zeros),
    "camera": (_ask_of_part_days, _ask_of_counts, _ask_of_false_zeros, _ask_of_repeated_counts),
}
