"""Party interviews: one a row with the species across the columns, or a row for each species and fate."""

import math
import re

import numpy as np
import pandas as pd

from ...caveats import Rank
from ...errors import listed, quoted
from ..account import Answer
from ..choices import EXCEPT, PLUS, Choices
from ..columns import read_values, rows_named
from ..context import Context
from ..grid import Field, SheetGrid
from ..matching import BY_NAME, BY_WORDS, BY_YOU, are_fates, candidates, sum_of
from ..numbers import rough_number
from ..rows import ask_of_near_names, is_one_of, no_such_value
from ..schema.limits import FATE, KEPT_AND_RELEASED
from ..values import Values, group_numbers
from ..vocabulary import fate_named, names_a_fish, names_a_total
from ..words import key, spaced
from .anglers import add_kinds_of_anglers, catch_of_party, is_per_angler, rows_of_anglers
from .common import NO_COUNT, Clashes, Layout, amounts, find_fate, label_of, less_released, split_by_fate
from .parties import (
    fill_down,
    find_trip_id,
    is_long,
    party_numbers,
    party_totals,
    rows_of_one_bag,
    species_field,
    zeroed,
)

_NO_CATCH = tuple(topic for topic in NO_COUNT if topic not in ("anglers", "trip", "place", "species"))
_DAYS = re.compile(r" ?days?$", re.IGNORECASE)
_MOST_OFFERED = 60
_LONGEST_TRIP = 30


def catch_columns(grid: SheetGrid, fate: str) -> list[Field]:
    """The free fields that count fish of this fate. One headed by a species alone counts those kept."""
    other = "released" if fate == "kept" else "kept"
    found = [each for each in amounts(grid, (*_NO_CATCH, "percent")) if not each.is_about(other)]
    # Under an upper header of "Catch killed", or of "Walleye" over "Kept", the word for the fate still decides.
    named = [each for each in found if each.is_about(fate) and not is_per_angler(each)]
    if not named and fate not in grid:
        named = [each for each in grid.free if each.is_about(fate) and is_per_angler(each)]
        named = [each for each in named if not each.is_about(other, "weight", "time", "percent")]
    return named or [each for each in found if fate == "kept" and each.topics - {"count"} == {"fish name"}]


def quantities(grid: SheetGrid) -> list[Field]:
    """The free fields that could count the fish of a row that names a species or a fate."""
    found = [each for each in amounts(grid) if not each.is_about("released", "percent", "vessel")]
    return [each for each in found if each.is_about("count", "caught")] or [
        each for each in found if each.is_nameless and each.values.are_counts
    ]


def _arrange(grid: SheetGrid, clashes: Clashes) -> None:
    _check_fate(grid)
    find_fate(grid)
    add_kinds_of_anglers(grid, clashes)
    _anglers_and_days(grid, clashes)
    _find_catch(grid, clashes)
    if "kept" not in grid:
        return
    catch_of_party(grid)
    find_trip_id(grid)
    fill_down(grid)
    if (bags := rows_of_one_bag(grid)) is not None:
        grid.drop(pd.Series(bags).duplicated().to_numpy(), "the party's catch again")
        grid.context.note(f"{quoted(grid['kept'].header)} comes again with each fish of a bag, and was counted once.")
    rows_of_anglers(grid)
    _no_catch_is_none(grid)
    if anglers := grid.get("anglers"):
        kept = grid["kept"].values
        nobody = ((anglers.values.numbers == 0) & ~(kept.numbers > 0)) | (anglers.values.blank & kept.blank)
        if nobody.any():
            rows = rows_named(grid.drop(nobody, "no anglers and no fish"))
            grid.context.note(f"left out {rows} with no anglers and no fish, as times when nobody was met.")
    _choose_species(grid)


def _check_fate(grid: SheetGrid) -> None:
    """An outcome may be that of the trip, and a disposition what was done with the fish kept."""
    fate, kept = grid.get("fate"), grid.get("kept")
    if not fate or fate.reason == BY_YOU:
        return
    any_released = fate.values.share(lambda text: fate_named(text) == "released")
    if not (are_fates(fate.values) or fate.is_about("fate")):
        grid.use(fate, "", "")
    elif kept and kept.is_about("kept") and kept.reason != BY_YOU and not any_released:
        grid.use(fate, "", "all of these fish were kept")


def _anglers_and_days(grid: SheetGrid, clashes: Clashes) -> None:
    best = [each for each in clashes.get("anglers", ()) if re.search("angl|fish", spaced(each.header))]
    if len(best) == 1:
        grid.infer(best[0], "anglers", BY_WORDS)
        del clashes["anglers"]
    anglers, days = grid.get("anglers"), grid.get("days") or _days_from_dates(grid)
    if not days:
        if anglers and anglers.is_about("days"):
            for each in (each for each in grid.free if each.is_about("days")):
                each.reason = f"the days are counted in {quoted(anglers.header)}"
        return
    if anglers and anglers.is_about("days") and days.reason != BY_YOU:
        grid.use(days, "", f"the days are counted in {quoted(anglers.header)}")
    elif len(days.values.filled) and days.values.filled.max() <= 1 and (days.values.filled % 1).any():
        grid.use(days, "", "it is the part of one day that was fished")
    else:
        # A limit is for a day or any part of one.
        days.values = days.values.mapped(
            lambda text: str(max(1, math.ceil(part))) if (part := rough_number(_DAYS.sub("", text))) >= 0 else text
        )


def _days_from_dates(grid: SheetGrid) -> Field | None:
    ends = [each for each in candidates(grid, "end_date")[0] if "date" in grid and grid.wants("days")]
    if len(ends) != 1:
        return None
    quiet = Context("", date_order=grid.context.date_order)
    start, end = (
        read_values(each.values, grid.rows, grid.columns["date"], each.header, None, quiet)[0]
        for each in (grid["date"], ends[0])
    )
    days = (end - start).dt.days + 1
    if not days.between(2, _LONGEST_TRIP).any():
        return None
    grid.context.note(f"each trip's days run from {quoted(grid['date'].header)} to {quoted(ends[0].header)}.")
    texts = days.where(days.between(1, _LONGEST_TRIP)).astype("Int64").astype(str).fillna("")
    return grid.derive("days", Values.of(texts), ends, "with the date, it gives the days")


def _find_catch(grid: SheetGrid, clashes: Clashes) -> None:
    kept = [*clashes.pop("kept", ()), *catch_columns(grid, "kept")]
    whole = grid.get(KEPT_AND_RELEASED.name)
    if whole and (whole.reason != BY_YOU and (kept or "kept" in grid)):
        grid.use(whole, "", "it is the total of other columns")
        whole = None
    kept = [] if whole else list(dict.fromkeys(kept))
    by_rows = is_long(grid)
    by_columns = "species" in grid.where and not by_rows and any(map(label_of, kept))
    if by_columns and "kept" in grid and grid["kept"].reason == BY_NAME:
        grid.use(grid["kept"], "", "it is the total of the columns for each species")
    if "kept" not in grid and not whole:
        if len(kept) == 1 and not by_columns:
            grid.infer(kept[0], "kept", BY_WORDS)
        elif kept:
            _choose_among(grid, kept, clashes)
        elif by_rows and len(found := quantities(grid)) == 1 and ("fate" in grid or not found[0].is_about("caught")):
            grid.infer(found[0], "kept", BY_WORDS if found[0].topics else "as the one count on each row of catch")
        elif (
            by_rows
            and (mark := grid.get("fate") or next(iter(candidates(grid, "length")[0]), None))
            and not quantities(grid)
        ):
            fish = Values.constant("1", len(grid)).replaced(mark.values.blank, "")
            grid.derive("kept", fish, [], "each row is one fish", "fish")
            grid.context.warn(
                "each row was taken for one fish, and a party's rows for all of its catch. Parties that caught none "
                "count only if they have a row."
            )
    if "fate" not in grid and grid.wants("released") and not grid.context.problems:
        _find_released(grid, clashes)
    caught = [whole] if whole else [each for each in quantities(grid) if each.is_about("caught")]
    if grid.wants("kept") and not kept and "released" in grid and len(caught) == 1:
        less_released(grid, caught[0])
    elif whole:
        grid.use(whole, "", "")


def _choose_among(grid: SheetGrid, kept: list[Field], clashes: Clashes) -> None:
    """The species are across the columns, so choosing one chooses its columns."""
    labels = {each: label_of(each) or each.header for each in kept}
    names = {each: _as_written(label, each.header) for each, label in labels.items()}
    grid.offered = {names[each]: int((each.values.numbers > 0).sum()) for each in kept}
    wanted = [key(value) for value in grid.where.get("species", ())]
    chosen = [each for each in kept if key(labels[each]) in wanted]
    if chosen and len(chosen) == len(wanted):
        del grid.where["species"]
        if (sought := grid.get("species")) and all(map(names_a_fish, labels.values())):
            grid.use(sought, "", "each species has a column of its own")
        if len(chosen) == 1:
            grid.use(chosen[0], "kept", "by the species chosen")
        else:
            grid.derive(
                "kept", Values.combined((each.values for each in chosen), sum_of), chosen, "by the species chosen"
            )
        name = Values.constant(PLUS.join(names[each] for each in chosen), len(grid))
        grid.derive("species" if grid.wants("species") else "", name, [], "from the headers", "species")
        for each in kept:
            each.reason = each.reason or "it is of another species"
        return
    by_name = any(map(names_a_fish, labels.values())) and not species_field(grid)
    answers = [
        Answer(names[each], Choices(where={"species": names[each]})) if by_name else grid.as_column("kept", each)
        for each in kept[:_MOST_OFFERED]
    ]
    if not by_name and len(kept) < 4:
        answers.append(grid.as_sum("kept", kept))
    grid.offered = grid.offered if by_name else {}
    text = f"Several columns count fish kept: {listed((quoted(each.header) for each in kept), 12)}. Which is meant?"
    grid.ask(text, answers, kept, blocking=True, topic="species")
    clashes.pop("released", None)
    grid.where.pop("species", None)


def _as_written(label: str, header: str) -> str:
    found = re.search(r"[\W_]*".join(map(re.escape, label.split())), header, re.IGNORECASE)
    return found[0] if found else label


def _find_released(grid: SheetGrid, clashes: Clashes) -> None:
    """The released fish go with the kept ones: `LCREL` with `LCKEPT`."""
    found = list(dict.fromkeys([*clashes.pop("released", ()), *catch_columns(grid, "released")]))
    kept = grid.get("kept") or grid.get(KEPT_AND_RELEASED.name)
    labels = [label_of(each) for each in (kept.parents or [kept])] if kept else [""]
    own = [each for each in found if label_of(each) in labels]
    is_alone = len(found) == 1 and not label_of(found[0]) and not any(map(names_a_fish, labels))
    is_plain = labels == [""] or (is_alone and KEPT_AND_RELEASED.name in grid)
    if not own and is_plain and len(found) < 4 and not any(each.is_about("fish name") for each in found):
        own = found
    if len(own) == 1:
        grid.infer(own[0], "released", BY_WORDS)
    elif own and (len(own) == len(labels) or own is found):
        grid.derive("released", Values.combined((each.values for each in own), sum_of), own, "added together")
    for each in found:
        each.reason = each.reason or ("it is of another species" if own else "")


def _no_catch_is_none(grid: SheetGrid) -> None:
    """A row that names no species and no fate, and counts nothing, is a party that caught none."""
    kinds = [each for each in (species_field(grid), grid.get("fate")) if each]
    if not kinds:
        return
    counts = [each for role in ("kept", "released") if (each := grid.get(role))]
    nothing = re.compile(r"none|nil|nothing|no (fish|catch)|skunked|zero|0", re.IGNORECASE).fullmatch
    unnamed = np.logical_and.reduce([each.values.blank | each.values.where(nothing) for each in kinds])
    uncounted = np.logical_and.reduce([each.values.blank | (each.values.numbers == 0) for each in counts])
    for each in counts:
        each.values = zeroed(each.values, unnamed & uncounted)
    for each in kinds:
        each.values = zeroed(each.values, unnamed & uncounted, "")
    if fate := grid.get("fate"):
        fate.values = zeroed(fate.values, fate.values.blank & (grid["kept"].values.numbers == 0), "kept")


def _choose_species(grid: SheetGrid) -> None:
    """A party that shows only through its other species kept none of this one, and is still a party."""
    species, parties = species_field(grid), party_numbers(grid)
    if not species:
        return
    names = [name for name in grid.where if grid.headed(name.removesuffix(EXCEPT)) is species or name == "species"]
    others, chosen = np.zeros(len(grid), dtype=bool), False
    for name in names:
        values, excepted = grid.where.pop(name), name.endswith(EXCEPT)
        others |= species.values.where(is_one_of(values)) == excepted
        chosen |= not excepted
        if not excepted:
            ask_of_near_names(grid, species, values)
        if others.all():
            shown = " or ".join(map(quoted, values))
            grid.unmatched = no_such_value(species.header, species.values, shown, grid.context)
    grid.offered = {name: rows for name, rows in species.values.commonest(1000).items() if not names_a_total(name)}
    if not chosen or not species.values.take(~others).are(names_a_total):
        others |= party_totals(grid, parties)
    unnamed = others & species.values.blank & (grid["kept"].values.numbers > 0)
    if unnamed.any():
        grid.context.warn(f"the fish in {rows_named(grid.rows[unnamed])} have no species, and were not counted.")
    for role, text in (("kept", "0"), ("released", "0"), ("fate", "kept")):
        if field := grid.get(role):
            field.values = zeroed(field.values, others, text)
    named = species.values.take(~others)
    is_one = chosen or species.role != "species" or len({key(text) for text in named.common}) < 2
    if is_one:
        spellings = {key(text): text for text in reversed(named.common)}
        species.values = Values.constant(PLUS.join(sorted(spellings.values())), len(grid))
        unknown = np.bincount(parties, grid["kept"].values.blank)[parties] > 0
        grid["kept"].values = zeroed(grid["kept"].values, unknown, "")
    else:
        species.values = zeroed(species.values, others, "")
    grid.derive("party", Values(parties, np.full(len(grid), "party", dtype=object)), [], "made", "")


def _finish(table: pd.DataFrame, grid: SheetGrid) -> pd.DataFrame:
    if "fate" in table:
        table = split_by_fate(table)
    elif "species" not in grid and "party" not in grid:
        _ask_of_repeated_ids(table, grid)
        return table
    parties = grid["party"].values.codes if "party" in grid else party_numbers(grid)
    if "species" in table and table["species"].nunique() > 1:
        # A row that names no species adds nothing to a party that has others.
        table = table.assign(species=table["species"].fillna(table["species"].groupby(parties).transform("first")))
        parties = group_numbers([parties, pd.factorize(table["species"])[0] + 1])
    if len(table) == len(np.unique(parties)):
        return table
    parties = group_numbers([parties])
    counts = {name: np.bincount(parties, table[name]) for name in ("kept", "released") if name in table}
    joined = table.iloc[np.unique(parties, return_index=True)[1]].assign(**counts)
    text = f"its {len(table):,} rows were joined into {len(joined):,}"
    if "trip" in grid:
        grid.context.note(f"{text}, by {quoted(grid['trip'].header)}.")
    elif grid.chosen("trip") == "":
        grid.context.note(f"{text}, as neighbours that differ only in their catch.")
    else:
        ids = [each for each in grid.free if each.is_about("id") or each.is_nameless]
        grid.ask(
            f"No column was taken for an id of the trip, so neighbouring rows that differ only in their catch were "
            f"taken for one party: {text}.",
            [*(grid.as_column("trip", each) for each in ids[:10]), grid.as_column("trip", None, "That is right")],
            [], rank=Rank.ADVISORY,
        )  # fmt: skip
    return joined


def _ask_of_repeated_ids(table: pd.DataFrame, grid: SheetGrid) -> None:
    """Rows that share an id and a party of several could each hold a part of that party's catch."""
    if "trip" not in table or "anglers" not in table or grid.chosen("species") == "":
        return
    details = table.drop(columns=["kept", "released"], errors="ignore")
    again = details.duplicated() & ~table.duplicated() & table["trip"].notna() & (table["anglers"] > 1)
    if again.mean() > 0.02:
        kinds = [each for each in grid.free if each.values.distinct < 200 and not each.is_about("time", "id")]
        grid.ask(
            f"The {quoted(grid['trip'].header)} of an earlier row comes again in {rows_named(table.index[again])}, "
            "and each row was taken for a party of its own. Remove any that were entered twice. Does a column tell a "
            "party's rows apart by species?",
            [*(grid.as_column("species", each) for each in kinds[:10]), grid.as_column("trip", None, "No")],
            [grid["trip"]],
        )


LAYOUTS = {"trips": Layout(_arrange, _finish, (FATE, KEPT_AND_RELEASED))}
