"""An aerial survey's flights and interviews, with areas or species across the columns, down the rows, or absent."""

import re
from collections.abc import Sequence

import numpy as np

from ...arrays import Integers
from ...errors import quoted
from ..account import Answer
from ..choices import Choices
from ..columns import read_values
from ..context import Context
from ..grid import Field, SheetGrid
from ..matching import BY_VALUES, BY_WORDS, candidates, start_and_end
from ..rows import is_one_of
from ..schema import Column
from ..schema.limits import FATE
from ..values import Values, group_numbers, is_date
from ..vocabulary import names_a_total
from ..words import key, spaced
from ..writer import clock
from .common import ONE_COUNT, Clashes, Layout, amounts, find_fate, label_of, spread, without_total
from .parties import fill_down, find_trip_id, party_numbers
from .trips import catch_columns, quantities

ONE_AREA = "all"
_TIME = Column(name="time", kind="time", help="")
_KEPT = Column(name="kept", low=0, high=1e6, required=False, blank="keep", help="")
_SPECIES = Column(name="species", kind="text", required=False, help="")


def _arrange_flights(grid: SheetGrid, clashes: Clashes) -> None:
    if grid.wants("time") and "time" not in clashes:
        _time_of_flight(grid)
    boats = grid.get("boats")
    if grid.wants("area") and boats and boats.reason == BY_WORDS and len(amounts(grid)) > 1:
        grid.use(boats, "", "")
    if grid.wants("boats") and "boats" not in clashes:
        free = without_total(amounts(grid))
        if len(free) == 1:
            grid.infer(free[0], "boats", ONE_COUNT)
        elif free and (grid.wants("area") or grid.wants("boat_type")):
            spread(grid, {each.header: {"boats": each} for each in free}, "area" if grid.wants("area") else "boat_type",
                   blank="NA")  # fmt: skip
    if "area" not in grid and "area" not in clashes and (grid.chosen("area") == "" or not candidates(grid, "area")[0]):
        grid.derive("area", Values.constant(ONE_AREA, len(grid)), [], "there is one area")


def _time_of_flight(grid: SheetGrid) -> None:
    """A count that has a start and an end was made half-way between them."""
    ends = start_and_end(grid)
    if len(ends) == 1:
        grid.infer(ends[0], "time", BY_WORDS)
    elif ends:
        start, end = (read_values(each.values, grid.rows, _TIME, each.header, None, grid.context)[0] for each in ends)
        middle = (start + end + 24 * (end < start)) / 2 % 24
        codes, hours = middle.factorize(use_na_sentinel=False)
        texts = np.array([clock(hour) if hour == hour else "" for hour in hours], dtype=object)
        grid.derive("time", Values(codes, texts), ends, "half-way between the start and the end")
        grid.context.note("each count was taken to be made half-way between the flight's start and its end.")


def _arrange_interviews(grid: SheetGrid, clashes: Clashes) -> None:
    _find_area(grid, clashes)
    for role, column in (("start", "date"), ("end", "end_date")):
        if grid.wants(column) and (field := grid.get(role)) and field.values.are_dates:
            dates = field.values.mapped(lambda text: text if is_date(text.strip()) else "")
            grid.derive(column, dates, [], f"from {role}", field.header)
    names = [name for name in grid.context.settings.get("species", ()) if name in grid.columns]
    for name in filter(grid.wants, names):
        found = [each for each in catch_columns(grid, "kept") if key(label_of(each)) == key(name)]
        if len(found) == 1:
            grid.use(found[0], name, BY_WORDS)
    if names and not any(name in grid for name in names):
        _catch_down_the_rows(grid, names)


def _find_area(grid: SheetGrid, clashes: Clashes) -> None:
    flights = grid.context.tables.get("flights")
    if flights is None:
        # Only the flights can tell which it is, and their own faults are named first.
        if grid.wants("area") and (found := candidates(grid, "area")[0]):
            grid.use(found[0], "area", BY_WORDS)
        return
    # The flights may head a column "Boats in area A" for what the interviews call A.
    names = flights["area"].unique()
    areas = {re.sub(r"\b(in|at|boats?|counts?|area|zone)\b", "", spaced(name)).replace(" ", ""): name for name in names}
    areas = {name: own for name, own in areas.items() if name and len(areas) == len(names)}
    areas |= {key(name): name for name in names}

    def share(field: Field) -> float:
        return field.values.share(lambda text: key(text) in areas)

    area = grid.get("area")
    if list(names) == [ONE_AREA] and not (area and share(area)):
        if area:
            grid.use(area, "", "the flights have no areas")
        grid.derive("area", Values.constant(ONE_AREA, len(grid)), [], "there is one area")
        clashes.pop("area", None)
        return
    found = [each for each in grid.free if share(each) > 0.5 and (each.is_about("place") or each.values.are_words)]
    if found and not (area and (share(area) or area.reason != BY_WORDS)):
        if area:
            grid.use(area, "", "")
        grid.infer(max(found, key=share), "area", BY_VALUES)
        clashes.pop("area", None)
    elif len(names) == 1 and not area:
        grid.derive("area", Values.constant(names[0], len(grid)), [], "there is one area")
    if area := grid.get("area"):
        known = {name.casefold() for name in names}
        area.values = area.values.mapped(lambda text: text if text.casefold() in known else areas.get(key(text), text))


def _catch_rows(grid: SheetGrid) -> tuple[Field, Field] | None:
    """The fields of species and of counts, where each row holds the catch of one species."""
    species = [each for each in grid.fields if each.header == grid.chosen("species")] or candidates(grid, "species")[0]
    counts = [each for each in grid.fields if each.header == grid.chosen("kept")]
    counts = counts or catch_columns(grid, "kept") or quantities(grid)
    return (species[0], counts[0]) if species and len(counts) == 1 else None


def _catch_down_the_rows(grid: SheetGrid, names: Sequence[str]) -> None:
    if not (found := _catch_rows(grid)):
        return
    grid.columns |= {"species": _SPECIES, "kept": _KEPT, "fate": FATE}
    for field, role in zip((*found, *candidates(grid, "fate")[0]), ("species", "kept", "fate"), strict=False):
        grid.infer(field, role, BY_VALUES)
    find_fate(grid)
    find_trip_id(grid, "boat")
    fill_down(grid)
    species, counts = found
    parties, context = party_numbers(grid, "boat"), grid.context
    fish = read_values(counts.values, grid.rows, _KEPT, counts.header, counts.unit, context)[0].to_numpy()
    if fate := grid.get("fate"):
        fates = read_values(fate.values, grid.rows, FATE, fate.header, None, context)[0]
        fish = np.where(fates == "released", 0, np.where(fates.isna() & (fish != 0), np.nan, fish))
    else:
        _ask_of_fates(grid, parties, species)
    sums = {name: np.bincount(parties, np.where(species.values.where(is_one_of([name])), fish, 0)) for name in names}
    catch = [each for each in (species, counts, fate) if each]
    grid.retire(catch)
    grid.take(np.unique(parties, return_index=True)[1])
    for name, kept in sums.items():
        if species.values.where(is_one_of([name])).any():
            values = Values.of([f"{number:.15g}" for number in kept.tolist()])
            grid.derive(name, values, [], "from the rows of catch", counts.header)
    for name in ("species", "kept", "fate"):
        del grid.columns[name]
    context.note(f"its rows of catch were joined into {len(grid):,} interviews.")


def _ask_of_fates(grid: SheetGrid, parties: Integers, species: Field) -> None:
    """A code that tells apart a boat's rows for one species may be their fate."""
    rows = group_numbers([parties, species.values.codes])
    for each in grid.free:
        codes = list(each.values.common)
        if 1 < len(codes) < 6 and group_numbers([rows, each.values.codes]).max() > rows.max():
            fates = {code: dict.fromkeys(codes, "kept") | {code: "released"} for code in codes}
            answers = [Answer(f"{code} is released", Choices(recodes={each.header: fates[code]})) for code in codes]
            answers.append(Answer("It does not matter", Choices(ignore=[each.header])))
            text = f"{quoted(each.header)} tells apart a boat's rows for one species. All were taken for fish kept."
            grid.ask(text, answers, [each])


def species_of(interviews: SheetGrid) -> list[str]:
    """The species that a sheet of interviews counts, in its headers or down its rows."""
    grid = interviews.copy(Context("interviews", choices=interviews.context.choices))
    across = [each for each in catch_columns(grid, "kept") if each.is_about("fish name")]
    if across:
        return list(dict.fromkeys(label_of(each) for each in across))
    found = _catch_rows(grid)
    names = {text.casefold(): text for text in found[0].values.common} if found else {}
    return [text for text in names.values() if not names_a_total(text)]


LAYOUTS = {"flights": Layout(_arrange_flights), "interviews": Layout(_arrange_interviews)}
