"""Signs that the count on a row is not what it was taken for: the fish kept at one length, or by one party."""

import re

import numpy as np

from ...caveats import Rank
from ...errors import quoted
from ..grid import Field, SheetGrid
from ..layouts.common import are_classes
from ..matching import as_whole_catch
from ..values import group_numbers
from ..words import spaced
from .asking import Check, ask_to_ignore, guessed

_FEWEST_ROWS = 12
_LARGEST_USUAL_PARTY = 10
_NOT_OF_A_BAG = ("id", "derived", "weight", "length", "time", "date", "percent", "target", "released", "anglers")
_PARTIES = re.compile(r"((no|num|number|n|total) (of )?)?(interviews|parties|boats|vessels|trips|contacts)( \w+ed)?")
_RUNNING = re.compile(r"\bcum|running|or (below|above|less|more|under|over)|at least")
_USES_OF_FISH = re.compile(r"fillet|cleaned|given|gave|eaten|unseen|not seen|unavailable")


def _counts(grid: SheetGrid) -> list[Field]:
    return [each for each in grid.free if each.is_amount and each.values.are_counts and not each.in_question]


def _fills_the_bags(more: Field, grid: SheetGrid) -> bool:
    """Whether adding it brings parties to the limit. A count of other fish would as often take them over it."""
    limit, anglers = grid.context.settings.get("current_bag_limit"), grid.get("anglers")
    if not limit:
        return False
    room = limit * (anglers.values.numbers if anglers else 1) - grid["kept"].values.numbers
    added = np.where(room >= 0, more.values.numbers, 0)
    return bool(((added > 0) & (added == room)).sum() > 2 + 2 * ((added > 0) & (added > room)).sum())


def _ask_of_more_fish(grid: SheetGrid) -> None:
    """A count that is never above the fish kept may be a part of them. Any other may be the rest of them."""
    if not (kept := guessed(grid, "kept")):
        return
    others = [
        each
        for each in _counts(grid)
        if (each.values.numbers > kept.values.numbers).any() and not each.is_about(*_NOT_OF_A_BAG)
    ]
    unnamed = [each for each in others if each.topics <= {"count"} and each.values.filled.max() > 1]
    unnamed = [each for each in unnamed if each.values.filled.min() == 0 and "length" not in grid]
    likely = [each for each in others if each.is_about("kept") or _USES_OF_FISH.search(spaced(each.header))]
    likely += [each for each in unnamed if each not in likely and _fills_the_bags(each, grid)]
    if found := likely or unnamed:
        answers = [grid.as_sum("kept", [kept, *found])] * (len(found) < 4)
        what = f"could count fish kept, but was not added to {quoted(kept.header)}"
        ask_to_ignore(grid, found, what, answers, Rank.CRITICAL if likely else Rank.ADVISORY)


def _ask_of_whole_catch(grid: SheetGrid) -> None:
    """To many anglers, a fish that is landed may yet be released."""
    kept, released = guessed(grid, "kept"), grid.get("released")
    if not kept or not released or re.search("kept|keep|harv|retain|kill", spaced(kept.header)):
        return
    some = released.values.numbers > 0
    # Measured fish are released where few are kept, so there it takes fewer rows to tell.
    fewest = 3 if "length" in grid else _FEWEST_ROWS
    if some.sum() >= fewest and (kept.values.numbers >= released.values.numbers)[some].all():
        grid.ask(
            f"{quoted(kept.header)} was taken for the fish kept. It is never below {quoted(released.header)}, so it "
            "may count those too.",
            [as_whole_catch(grid, kept), grid.as_column("kept", kept, "They were all kept")],
            [kept],
        )


def _ask_of_equal_bags(grid: SheetGrid) -> None:
    if not (kept := guessed(grid, "kept")) or len(grid) < _FEWEST_ROWS or "trips" in grid:
        return
    bags = kept.values.filled
    shares = kept.values.numbers / np.maximum(grid["anglers"].values.numbers, 1) if "anglers" in grid else bags
    if any(len(each) and each[0] > 1 and (each == each[0]).all() for each in (bags, shares)):
        answers = [grid.as_column("kept", each) for each in [*_counts(grid)[:10], kept]]
        text = f"{quoted(kept.header)} was taken for the fish kept, but it is alike for all, as a limit would be."
        grid.ask(text, answers, [kept])


def _ask_of_many_parties(grid: SheetGrid) -> None:
    """A row may stand for several alike parties, or be their total. In a total, the bags that a limit cuts are lost."""
    anglers = grid.get("anglers")
    if not anglers or "party" in grid:
        return
    counts = [each for each in _counts(grid) if each.values.filled.min() > 0 and each.values.filled.max() > 1]
    named = [each for each in counts if _PARTIES.fullmatch(spaced(each.header))]
    is_tabulated = group_numbers([anglers.values.codes, grid["kept"].values.codes]).max() + 1 == len(grid)
    if is_tabulated and len(grid) >= _FEWEST_ROWS and not ("date" in grid or "trip" in grid):
        named = named or [each for each in counts if each.is_nameless]
    if named and grid.wants("expansion"):
        answers = [grid.as_column("expansion", each, f"{quoted(each.header)} counts such parties") for each in named]
        what = "could count the parties on a row, but each row was taken for one"
        if (anglers.values.numbers >= named[0].values.numbers).all():
            what += ". Totals of several parties cannot show what a limit does: use the interviews themselves"
        ask_to_ignore(grid, named, what, answers)
    elif guessed(grid, "anglers") and "date" in grid and "trip" not in grid and len(grid) >= _FEWEST_ROWS:
        days = group_numbers(grid[role].values.codes for role in ("date", "site", "fleet") if role in grid)
        if days.max() + 1 == len(grid) and np.median(anglers.values.filled) > _LARGEST_USUAL_PARTY:
            grid.ask(
                f"There is one row a day, with about {np.median(anglers.values.filled):.0f} anglers, who were taken "
                "for one party. A day's total cannot show what a limit does: if these are totals, use the interviews.",
                [grid.as_column("anglers", anglers, "Each row is one party")],
                [anglers],
            )


def _ask_of_angler_hours(grid: SheetGrid) -> None:
    """Nobody counts angler hours for one angler."""
    found = [each for each in grid.free if each.topics == {"anglers", "time"} and each.is_amount]
    if (found := [each for each in found if each.values.filled.max() > 16]) and "anglers" not in grid:
        what = "suggests parties, but each row was taken for one angler's bag. If so, add a column of anglers"
        ask_to_ignore(grid, found, what)


def _ask_of_running_totals(grid: SheetGrid) -> None:
    by, role = ("length", "kept") if "length" in grid else ("kept", "trips")
    if not (count := guessed(grid, role)) or not are_classes(grid[by].values):
        return
    steps = np.diff(count.values.numbers[np.argsort(grid[by].values.numbers, kind="stable")])
    says_so = _RUNNING.search(spaced(count.header)) and ((steps >= 0).all() or (steps <= 0).all())
    if says_so or ((steps >= 0).all() and (steps > 0).sum() >= _FEWEST_ROWS and by == "length"):
        text = f"{quoted(count.header)} looks like a running total, but was taken for each row's own count."
        grid.ask(f"{text} If it is one, give the counts.", [grid.as_column(role, count, "It is not")], [count])


_OF_BOTH = (_ask_of_equal_bags, _ask_of_more_fish, _ask_of_angler_hours)
CHECKS: dict[str, tuple[Check, ...]] = {
    "trips": (*_OF_BOTH, _ask_of_whole_catch, _ask_of_many_parties),
    "bags": (*_OF_BOTH, _ask_of_running_totals),
    "lengths": (_ask_of_more_fish, _ask_of_whole_catch, _ask_of_running_totals),
}
