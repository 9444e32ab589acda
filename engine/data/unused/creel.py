"""Questions about the unused columns of measured fish, trips and bags."""

import re

import numpy as np
import pandas as pd

from ...caveats import Rank
from ...errors import listed, quoted
from ..account import Answer
from ..choices import Choices
from ..grid import Field, SheetGrid
from ..layouts.anglers import kinds_of_anglers
from ..layouts.common import amounts, are_classes
from ..layouts.trips import catch_columns
from ..matching import BY_NAME, BY_YOU, are_fates, are_party_sizes, candidates
from ..numbers import rough_number
from ..values import group_numbers, is_number
from ..words import key, spaced
from .asking import FEW_CODES, MOST_ANSWERS, Check, ask_to_choose, ask_to_ignore, ask_which, guessed, names_of

_OF_CODES = {"outcome", "fate", "kept", "released", "caught", "series"}


def _codes(grid: SheetGrid) -> list[Field]:
    """The free columns of a few codes that nothing explains."""
    return [
        each
        for each in grid.free
        if 1 < each.values.distinct + each.values.blank.any() <= FEW_CODES
        and each.topics <= _OF_CODES | ({"percent", "count", "fish name"} if each.values.are_words else set())
        and not (each.in_question or each.values.are_dates or each.values.are_times or each.values.are_years)
        and len(grid) > each.values.distinct
    ]


def _parts_the_lengths(field: Field, grid: SheetGrid) -> bool:
    """Whether the fish differ in length from code to code, as kept and released fish do, or two species."""
    lengths, codes = grid["length"].values.numbers, field.values.codes
    lengths, codes = lengths[np.isfinite(lengths)], codes[np.isfinite(lengths)]
    means = np.bincount(codes, lengths) / np.maximum(1, np.bincount(codes))
    return len(lengths) > 2 and means[codes].var() > 0.25 * lengths.var()


def _ask_of_fish(grid: SheetGrid) -> None:
    if "population" in grid:
        return
    counts = [each for each in amounts(grid) if each.topics or each.values.are_counts]
    counts = [each for each in counts if not each.is_about("released", "outcome") and each.values.filled.max() > 1]
    kept = grid.get("kept")
    others = [each for each in counts if each.is_about("count") and not each.is_about("percent")]
    if others and kept and guessed(grid, "kept") and not kept.is_about("kept"):
        text = f"The fish are counted by {quoted(kept.header)}, but {names_of(others)} looks like a count too."
        grid.ask(text, [grid.as_column("kept", each) for each in [*others[:MOST_ANSWERS], kept]], others)
    if are_classes(grid["length"].values) and len(grid.free) < 3:
        wider = [
            each for each in amounts(grid, ("id", "weight", "length", "year", "anglers")) if each.values.are_counts
        ]
        counts = list(dict.fromkeys(counts + [each for each in wider if key(each.header) != "age"]))
    ask_which(grid, "kept", counts, "Each row was taken for one fish", "a count of fish", Rank.CRITICAL)
    _ask_of_other_catch(grid)
    codes = _codes(grid)
    telling = [each for each in codes if each.topics - {"series"} or _parts_the_lengths(each, grid)]
    rank = Rank.CRITICAL if telling else Rank.ADVISORY
    # A fate has two codes, or else parts the lengths.
    found = telling + [each for each in codes if each not in telling and each.values.distinct < 3]
    roles = {"fate": "their fate"} if "released" not in grid else {}
    roles |= {"species": "their species"} if telling or any(each.values.are_words for each in found) else {}
    roles = {role: what for role, what in roles.items() if grid.wants(role)}
    if found and roles:
        answers = [
            grid.as_column(role, each, f"{quoted(each.header)} is {what}")
            for each in found[:10]
            for role, what in roles.items()
        ]
        values = listed(map(quoted, found[0].values.common), 4)
        what = f"was not used, but its codes ({values}) could be {' or '.join(roles.values())}. All fish count alike"
        ask_to_ignore(grid, found, what, answers, rank)
    kinds = [each for each in grid.free if each.is_about("length") and each.values.are_words]
    kinds = [each for each in kinds if 1 < each.values.distinct < 5]
    ask_which(grid, "length_type", kinds, "All fish were taken to be measured alike", "how", Rank.CRITICAL)
    unexplained = [each for each in grid.free if each.is_amount and not each.in_question and each.values.distinct > 1]
    weights = [each for each in grid.free if each.is_about("expansion") and each.is_amount]
    others = [each for each in unexplained if each.is_nameless and each.values.filled.min() >= 1 and kept]
    rank = Rank.CRITICAL if weights else Rank.ADVISORY
    ask_which(grid, "expansion", weights or others, "All fish were given one weight", "a survey weight", rank)


def _ask_of_uncounted(grid: SheetGrid) -> None:
    """Classes in order, with one fish each, have their counts somewhere."""
    if grid.wants("kept") and "population" not in grid and not any(each.in_question for each in grid.fields):
        is_table = are_classes(grid["length"].values) and grid["length"].values.distinct == len(grid) > 5
        if is_table and (found := [each for each in grid.free if each.values.are_words and each.values.distinct > 2]):
            ask_to_ignore(grid, found, "was not used, and each class was taken for one fish. Give its counts in digits")


def _ask_of_other_lengths(grid: SheetGrid) -> None:
    """Two measures of one fish go together. If they do not, one is of the boat, the hook or another fish."""
    if not (length := guessed(grid, "length")) or len(grid) < 8:
        return
    own = pd.Series(length.values.numbers)
    found = [each for each in candidates(grid, "length")[0] if not each.in_question and each.values.distinct > 3]
    found = [each for each in found if not own.corr(pd.Series(each.values.numbers), min_periods=8) > 0.5]
    if found:
        text = f"The lengths are those under {quoted(length.header)}, but {names_of(found)} holds different ones."
        grid.ask(text, [grid.as_column("length", each) for each in [*found[:MOST_ANSWERS], length]], found)


def _ask_of_other_catch(grid: SheetGrid) -> None:
    kept = grid.get("kept")
    found = [each for each in catch_columns(grid, "kept") if each.values.filled.any() and not each.in_question]
    if kept and found and kept.reason != BY_YOU:
        answers = [grid.as_column("kept", each, f"Use {quoted(each.header)}") for each in [*found[:MOST_ANSWERS], kept]]
        if len(found) < 3 and kept.position is not None:
            answers.insert(0, grid.as_sum("kept", [kept, *found]))
        text = f"The fish kept are those under {quoted(kept.header)}, but {names_of(found)} could count kept fish too."
        grid.ask(text, answers, found, topic="species" if len(found) > 2 else "")


def _could_be_party_sizes(grid: SheetGrid) -> list[Field]:
    return [
        each
        for each in grid.free
        if each.is_amount
        and each.values.are_counts
        and are_party_sizes(each)
        and (each.is_about("anglers") or each.topics <= {"count", "vessel", "trip"})
        and not each.is_about("time", "derived", "other", "id")
        and 1 < each.values.filled.max() <= 150
        and (each.values.filled > 0).mean() > 0.8
    ]


def _is_of_the_party(field: Field, grid: SheetGrid) -> bool:
    """Whether it never differs between the rows of a party, where there are enough of those to tell."""
    if "party" not in grid:
        return False
    parties = grid["party"].values.codes
    return len(parties) - parties.max() > 20 and group_numbers([parties, field.values.codes]).max() == parties.max()


def _ask_of_unfinished(grid: SheetGrid) -> None:
    """Anglers who were met while still fishing have smaller bags than they went home with."""
    for each in grid.free:
        says_so = "complet" in each.header.lower() or each.values.share(lambda text: "complet" in text.lower()) == 1
        if says_so and 1 < each.values.distinct < 5:
            what = "says that some trips were not over. Their bags were used, which makes a limit seem to cut less"
            ask_to_choose(grid, each, what)


def _ask_of_limits(grid: SheetGrid) -> None:
    """Trips that were made under several limits cannot all be taken as under today's."""
    found = [each for each in grid.free if re.fullmatch(r"((daily|bag|creel) )*limit", spaced(each.header))]
    for each in (each for each in found if 1 < each.values.distinct <= FEW_CODES):
        ask_to_choose(grid, each, "holds several limits, but all trips were taken to be under the current one")


def _explain_excess(grid: SheetGrid) -> list[Field]:
    """The free columns that are mostly 1, and that as days would bring every party within today's limit."""
    limit = grid.context.settings.get("current_bag_limit")
    if not limit or "anglers" not in grid:
        return []
    limits_kept = grid["kept"].values.numbers / np.maximum(1, grid["anglers"].values.numbers) / limit
    over = limits_kept > 1
    found = [each for each in grid.free if each.is_amount and not each.in_question and "1" in each.values.commonest(2)]
    found = [each for each in found if each.topics <= {"time", "length", "trip", "count"}]
    return [each for each in found if over.any() and (each.values.numbers[over] >= limits_kept[over]).all()]


def _ask_of_more_anglers(grid: SheetGrid, sizes: list[Field]) -> None:
    anglers = grid.get("anglers")
    plainer = [each for each in sizes if re.search("angl|fish(er|ing)", spaced(each.header))]
    if anglers and plainer and anglers.reason == BY_NAME and not re.search("angl|fish", spaced(anglers.header)):
        text = f"The anglers are those under {quoted(anglers.header)}, but could be {names_of(plainer)}."
        grid.ask(text, [grid.as_column("anglers", each) for each in [*plainer, anglers]], plainer)
        return
    found = [each for each in kinds_of_anglers(grid) if each in grid.free and each.values.filled.any()]
    if anglers and found and guessed(grid, "anglers"):
        text = f"The anglers are those under {quoted(anglers.header)}. Are those under {names_of(found)} among them?"
        answers = [grid.as_column("anglers", anglers, "They are among them"), grid.as_sum("anglers", [anglers, *found])]
        grid.ask(text, answers, found)


def _ask_of_parties(grid: SheetGrid) -> None:
    sizes = _could_be_party_sizes(grid)
    ask_which(grid, "anglers", sizes, "Each row was taken for one angler", "the size of the party", Rank.CRITICAL)
    _ask_of_more_anglers(grid, sizes)
    _ask_of_other_catch(grid)
    days = [each for each in grid.free if each.values.are_counts and re.search("night", each.header, re.IGNORECASE)]
    for each in days[:1] if grid.wants("days") and days and days[0].values.filled.any() else ():
        more = {text: f"{rough_number(text) + 1:g}" for text in each.values.common if is_number(text)}
        choices = Choices(columns={"trips.days": each.header}, recodes={each.header: more})
        answer = Answer("A trip has one day more than it has nights", choices)
        ask_to_ignore(grid, [each], "shows trips of several days, but each was given one day's limit", [answer])
    days = [each for each in candidates(grid, "days")[0] if each.values.filled.max() > 1] or _explain_excess(grid)
    ask_which(grid, "days", days, "Each trip was taken to last one day", "its days", Rank.CRITICAL)
    _ask_of_weights(grid)
    if "released" not in grid and "fate" not in grid and not grid["kept"].is_about("kept"):
        found = [each for each in _codes(grid) if not _is_of_the_party(each, grid)]
        rank = Rank.CRITICAL if any(each.topics or each.values.are_words for each in found) else Rank.ADVISORY
        ask_which(grid, "fate", found, "Every fish was taken to be kept", "its fate", rank)
        if grid.wants("fate") and not found and grid["kept"].reason != BY_YOU:
            grid.context.warn(f"the fish under {quoted(grid['kept'].header)} were all taken to be kept.")


def _ask_of_weights(grid: SheetGrid) -> None:
    """Any unexplained numbers that are never 0 could be survey weights. Large ones look it."""
    found = [each for each in grid.free if each.is_amount and each.values.distinct > 1 and not each.in_question]
    named = [each for each in found if each.is_about("expansion") or (each.topics == {"weight"} and not each.unit)]
    named = [each for each in named if each.is_about("expansion") or (each.values.filled > 0).all()]
    named += [each for each in found if {"count"} <= each.topics <= {"count", "trip"} and each.values.filled.min() > 0
              and "fish" not in spaced(each.header)]  # fmt: skip
    others = [each for each in found if each.is_nameless and each.values.filled.min() > 0]
    large = [each for each in others if np.median(each.values.filled) > 12]
    rank = Rank.CRITICAL if named or large else Rank.ADVISORY
    ask_which(grid, "expansion", named + large or others, "All trips were given one weight", "a survey weight", rank)


def _ask_of_bags(grid: SheetGrid) -> None:
    _ask_of_other_catch(grid)
    if fates := [each for each in grid.free if are_fates(each.values) and each.values.distinct > 1]:
        answer = Answer("Read it as trips", Choices(tables={grid.name: "trips"}))
        ask_to_ignore(grid, fates, "says which fish were released, yet all were taken as kept", [answer])
    if sizes := [each for each in _could_be_party_sizes(grid) if not each.is_about("percent")]:
        answers = [
            Answer(f"{quoted(each.header)} is the size of the party",
                   Choices(tables={grid.name: "trips"}, columns={"trips.anglers": each.header}))
            for each in sizes[:10]
        ]  # fmt: skip
        answers += [grid.as_column("trips", each, f"{quoted(each.header)} counts such bags") for each in sizes[:10]]
        ask_to_ignore(grid, sizes, "could count anglers, but each row was taken for one angler's bag", answers)
    if weights := [each for each in grid.free if each.is_about("expansion")]:
        answer = Answer("Read it as trips", Choices(tables={grid.name: "trips"}))
        ask_to_ignore(grid, weights, "looks like a survey weight, and was not used", [answer])


def _ask_of_rules(grid: SheetGrid) -> None:
    """A rule for one lake must not be taken for all, nor a limit be lost."""
    free = [
        each for each in grid.free if not re.search("note|source|comment|remark|ref|descr|until|end", key(each.header))
    ]
    labels = [each for each in free if each.values.are_words and (each.values.distinct > 1 or each.values.blank.any())]
    ask_which(grid, "region", labels, "Each rule is taken to apply everywhere", "where it applies", Rank.CRITICAL)
    if numbers := [each for each in free if each.values.are_numbers and not each.values.are_years]:
        limits = [name for name in grid.columns if name.endswith(("limit", "size")) and grid.wants(name)]
        answers = [grid.as_column(name, numbers[0], f"{quoted(numbers[0].header)} is {name}") for name in limits]
        ask_to_ignore(grid, numbers, "could be a limit, and was not used", answers)


CHECKS: dict[str, tuple[Check, ...]] = {
    "rules": (_ask_of_rules,),
    "lengths": (_ask_of_fish, _ask_of_uncounted, _ask_of_other_lengths),
    "trips": (_ask_of_parties, _ask_of_unfinished, _ask_of_limits),
    "bags": (_ask_of_bags, _ask_of_unfinished),
}
