"""Catch that lies down the rows, a row for each species and fate, and which of those rows are one party's."""

import numpy as np
import pandas as pd

from ...arrays import Booleans, Floats, Integers
from ...errors import quoted
from ..grid import Field, SheetGrid
from ..matching import BY_VALUES, are_species
from ..values import Values, group_numbers
from ..vocabulary import names_a_total
from ..words import spaced, tidy

_OF_THE_CATCH = ("kept", "released", "fate", "species")
_OF_THE_PARTY = ("trip", "boat", "date", "year", "month", "site", "region", "fleet", "anglers", "days", "area", "start")


def species_field(grid: SheetGrid) -> Field | None:
    """The column of species, even where the user wants them taken as one."""
    unused = (each for each in grid.fields if not each.role and not each.is_about("target", "place", "other"))
    is_pooled = grid.chosen("species") == ""
    return grid.get("species") or next(
        (each for each in unused if is_pooled and (each.is_about("species") or are_species(each.values))), None
    )


def is_long(grid: SheetGrid) -> bool:
    """Whether a party may have several rows, for its species or their fates."""
    return bool(species_field(grid)) or "fate" in grid


def _catch_fields(grid: SheetGrid) -> list[Field]:
    species = species_field(grid)
    return [
        each
        for each in grid.fields
        if each.role in _OF_THE_CATCH
        or each is species
        or (not each.role and each.is_about("kept", "released", "caught", "weight", "length", "species", "fate"))
    ]


def fill_down(grid: SheetGrid) -> None:
    """A party's details may stand on its first row alone, as they do in merged cells."""
    species, catch = species_field(grid) or grid.get("fate"), _catch_fields(grid)
    details = [each for each in grid.fields if each not in catch]
    known = [each for each in details if each.role in (*_OF_THE_PARTY, "fishers", "end") and each.role != "trip"]
    if not (species and known and len(grid)):
        return
    continues = np.logical_and.reduce([each.values.blank for each in known]) & ~species.values.blank
    continues[0] = False
    if trip := grid.get("trip"):
        continues &= trip.values.blank | (trip.values.codes == np.roll(trip.values.codes, 1))
    if continues.any():
        above = np.maximum.accumulate(np.where(continues, 0, np.arange(len(grid))))
        for each in details:
            each.values = each.values.take(np.where(each.values.blank, above, np.arange(len(grid))))
        grid.context.note(f"{continues.sum():,} rows of catch with no details of their own belong to the party above.")
    if trip:
        runs = np.cumsum((np.diff(trip.values.codes, prepend=-1) != 0) | trip.values.blank)
        for each in (each for each in known if each.values.blank.any()):
            own = pd.Series(np.arange(len(grid)))
            filled = own.mask(each.values.blank).groupby(runs).transform("first").fillna(own).to_numpy(np.int64)
            each.values = each.values.take(np.where(each.values.blank, filled, own))


def find_trip_id(grid: SheetGrid, role: str = "trip") -> None:
    """An id of the trip repeats, only on neighbouring rows, and never with another number of anglers."""
    if not grid.wants(role) or not len(grid):
        return
    alike = [each.values.codes for each in grid.fields if each.role in ("anglers", "fishers", "date", "start")]
    for each in sorted(grid.free, key=lambda each: not each.is_about("trip")):
        values = each.values
        if not (each.is_about("id", "trip") or each.is_nameless) or each.is_about("other", "time", "date", "count"):
            continue
        runs = 1 + np.count_nonzero(np.diff(values.codes))
        is_named = each.is_about("trip") and each.is_about("id")
        tells_parties = bool(alike) and group_numbers([values.codes, *alike]).max() + 1 == values.distinct
        in_runs = runs == values.distinct and len(grid) / 8 <= runs < len(grid)
        if (is_named and values.distinct > 1) or (
            is_long(grid) and tells_parties and in_runs and not values.blank.any()
        ):
            grid.use(each, role, BY_VALUES)
            return


def _codes(field: Field) -> Integers:
    """Cells that differ only in spaces or capitals get one code."""
    is_plain = all(text.isascii() and text.isdigit() for text in field.values.texts)
    return field.values.codes if is_plain else field.values.mapped(lambda text: tidy(text).casefold()).codes


def party_numbers(grid: SheetGrid, role: str = "trip") -> Integers:
    """A number for each row, shared by the rows of one party.

    An id may start again each day or at each site, so the party's other details must agree too. With no id, rows are
    one party's if they are neighbours, agree in all but the catch, and name no species and fate twice.
    """
    kinds = [each.values for each in (species_field(grid), grid.get("fate")) if each]
    own = np.arange(len(grid))
    if not kinds or not len(grid):
        return own
    if trip := grid.get(role):
        ids = _codes(trip)
        is_reused = np.count_nonzero(np.diff(ids)) > ids.max() or trip.values.distinct < 3 or role != "trip"
        roles = _OF_THE_PARTY if is_reused else ("date", "year", "anglers")
        details = [_codes(each) for each in grid.fields if each.role in roles]
        return group_numbers([np.where(trip.values.blank, own + 1, 0), ids, *details])
    catch = _catch_fields(grid)
    details = [each.values.codes for each in grid.fields if each not in catch and not each.values.are_serial]
    if not details:
        return own
    runs = np.cumsum(np.diff(group_numbers(details), prepend=-1) != 0)
    kind = group_numbers(values.codes for values in kinds)
    starts, seen = np.diff(runs, prepend=0) != 0, set[int]()
    empty = np.logical_and.reduce([values.blank for values in kinds])
    starts |= empty | np.roll(empty, 1)
    for row, (starts_here, code) in enumerate(zip(starts.tolist(), kind.tolist(), strict=True)):
        if starts_here or code in seen:
            starts[row], seen = True, set()
        seen.add(code)
    return np.cumsum(starts) - 1


def rows_of_one_bag(grid: SheetGrid) -> Integers | None:
    """A number for each bag, if each row is a measured fish and repeats the count of the whole bag."""
    kept = grid.get("kept")
    trip = grid.get("trip") or next((each for each in grid.fields if each.is_about("trip")), None)
    has_lengths = any(each.role == "length" or each.is_about("length") for each in grid.fields)
    if not (kept and trip and has_lengths and len(grid)) or kept.position is None or kept is trip:
        return None
    labels = [trip, species_field(grid), grid.get("fate"), grid.get("date")]
    bags = group_numbers(each.values.codes for each in labels if each)
    rows, first = np.bincount(bags), np.unique(bags, return_index=True)[1]
    is_alike = np.bincount(bags, kept.values.codes != kept.values.codes[first][bags]) == 0
    repeats = (is_alike & (kept.values.numbers[first] >= rows))[rows > 1]
    return bags if len(repeats) >= 3 and repeats.mean() > 0.9 else None


def holds_party_totals(grid: SheetGrid) -> bool:
    """Whether the totals among the species are each party's own, such as `All fish`, and not those of a day."""
    species, trip = species_field(grid), grid.get("trip")
    if not species or not (labels := [text for text in species.values.common if names_a_total(text)]):
        return False
    has_ids = trip is not None and not trip.values.blank[species.values.where(names_a_total)].any()
    return has_ids or all(spaced(label).startswith("all") for label in labels)


def party_totals(grid: SheetGrid, parties: Integers) -> Booleans:
    """The rows that sum up a party's other rows, or say that it has none."""
    species, kept = species_field(grid), grid.get("kept")
    if not (species and kept and len(grid)):
        return np.zeros(len(grid), dtype=bool)
    fish = np.nan_to_num(kept.values.numbers)
    totals = (
        species.values.where(names_a_total) if holds_party_totals(grid) else _sum_code(species.values, fish, parties)
    )
    has_parts = np.bincount(parties, ~totals)[parties] > 0
    sums = totals & (has_parts | (fish == 0)) & ~totals.all()
    if sums.any():
        label = quoted(species.values.take(sums).cell(0))
        grid.context.note(
            f"the {sums.sum():,} rows of {label} sum up each party's species, and were not counted again."
        )
        differs = sums & ~np.isclose(np.bincount(parties, fish * ~totals)[parties], fish)
        if differs.any():
            grid.context.warn(f"{label} is not the sum of the party's other rows in {differs.sum():,} of them.")
    return sums


def _sum_code(species: Values, fish: Floats, parties: Integers) -> Booleans:
    """The rows of a code such as 999, if in every party with other rows it holds their sum."""
    rows = species.codes == np.bincount(species.codes).argmax()
    own, others, parts = (np.bincount(parties, each) for each in (fish * rows, fish * ~rows, ~rows & (fish > 0)))
    return rows & bool((parts > 1).any() and (parts > 0).sum() > 1 and np.allclose(own, others))


def zeroed(values: Values, rows: Booleans, text: str = "0") -> Values:
    return values.replaced(rows, text) if rows.any() else values
