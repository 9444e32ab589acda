"""The files of one table, brought together: which are stacked, which are joined, and which are left unread."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ..caveats import Rank
from ..errors import InputError, joined, listed, quoted
from .account import Answer
from .candidates import BY_CONTENT, BY_ITS_NAME, Candidate
from .choices import EXCEPT, PLUS, Choices
from .context import Context
from .grid import SheetGrid
from .joins import join, pair_up
from .matching import BY_YOU, candidates
from .overlaps import check_overlaps
from .schema import Column
from .tables import arrange
from .values import Values, is_year
from .vocabulary import fate_named, names_a_fish, topics_of

_FORM = {"length", "kept", "anglers", "population", "fate", "trips", "hour"}
"""Sheets that differ in these hold different things, such as the fish measured and a summary of them."""
_DAYS_A_YEAR = 366


def grids_of(
    found: Sequence[Candidate], columns: Sequence[Column], context: Context, *, literal: bool = False
) -> dict[Candidate, SheetGrid]:
    """The arranged grid of each file of a table. Those that it leaves unread lose their table, with a question."""
    grids = {}
    for each in found:
        if each.grid is None:
            context.problems += each.faults
        else:
            own = replace(context, problems=[], warnings=[], questions=[], source=each.source.name * (len(found) > 1))
            grids[each] = each.grid.copy(own, columns)
    if context.table in ("trips", "interviews") and len(grids) > 1:
        _join_catches(grids)
    if any(each.reason == BY_ITS_NAME for each in grids):
        for each in [each for each in grids if each.reason == BY_CONTENT]:
            _leave_unread(each, grids, f"another is named {context.table}", context)
    _drop_copies(grids, context)
    _label_by_name(grids)
    for grid in grids.values():
        grid.context.source *= len(grids) > 1
        try:
            arrange(grid, literal=literal)
        except InputError as error:
            grid.context.problems += error.problems
    _keep_one_form(grids, context)
    return grids


def _leave_unread(candidate: Candidate, grids: dict[Candidate, SheetGrid], why: str, context: Context) -> None:
    name, table = candidate.source.name, context.table
    del grids[candidate]
    candidate.table, candidate.reason = "", f"it looks like {table}, but {why}"
    answers = [
        Answer(label, Choices(tables={name: choice})) for label, choice in (("Add it", table), ("Leave it out", ""))
    ]
    context.ask(f"{quoted(name)} looks like this table, and was not read, since {why}.", answers)


def _join_catches(grids: dict[Candidate, SheetGrid]) -> None:
    def is_catch(each: Candidate) -> bool:
        return each.has_catch and not each.has_anglers and not each.trial("interviews").has("start")

    catches = {grid: each for each, grid in grids.items() if is_catch(each)}
    is_long = any(each.trial("trips").has("species") or each.trial("trips").has("fate") for each in catches.values())
    interviews = [grid for each, grid in grids.items() if grid not in catches and (is_long or not each.has_catch)]
    for grid, catch in pair_up(interviews, list(catches)).items():
        join(grid, catch)
        del grids[catches[catch]]
        catches[catch].reason = f"as the catch of {quoted(grid.name)}"


def _drop_copies(grids: dict[Candidate, SheetGrid], context: Context) -> None:
    seen: dict[tuple[object, ...], Candidate] = {}
    for each, grid in list(grids.items()) if len(grids) > 1 else ():
        cells = tuple((own.values.codes.tobytes(), tuple(own.values.texts)) for own in grid.fields)
        if len(grid) > 3 and (first := seen.setdefault(cells, each)) is not each and each.reason != BY_YOU:
            _leave_unread(each, grids, f"it is a duplicate of {quoted(first.source.name)}", context)


def _label_by_name(grids: dict[Candidate, SheetGrid]) -> None:
    """Sheets called Walleye and Perch, or Kept and Released, or files called 2023 and 2024, say what rows do not."""
    if len(grids) < 2:
        return
    years = [re.findall(r"(?<!\d)(?:19|20)\d\d(?:-\d\d(?![\d-]))?(?!\d)", each.source.name) for each in grids]
    words = [re.findall(r"[^\W\d_]+", each.source.stem) for each in grids]
    own = [" ".join(word for word in each if not all(word in other for other in words)) for each in words]
    labels = {
        "species": [name if names_a_fish(name) else "" for name in own],
        "year": [found[-1] if found and is_year(found[-1]) else "" for found in years],
    }
    fates = ["released" if len(name) > 1 and fate_named(name) == "released" else "kept" for name in own]
    of_fish = (each.table == "lengths" and not each.trial("lengths").has("released") for each in grids)
    if "released" in fates and all(of_fish):
        labels["fate"] = fates
    for role, names in labels.items():
        for grid, name in zip(grids.values(), names, strict=True) if all(names) and len(set(names)) > 1 else ():
            has_own = candidates(grid, role)[0] or grid.headed(role)
            if grid.context.table in ("lengths", "trips") and grid.wants(role) and not has_own:
                grid.derive(role, Values.constant(name, len(grid)), [], "from the name of the file")
                grid.context.note(f"its {role} was taken to be {quoted(name)}, from its name.")


def _keep_one_form(grids: dict[Candidate, SheetGrid], context: Context) -> None:
    def lacking(grid: SheetGrid) -> list[str]:
        return [name for name, column in grid.columns.items() if column.required and name not in grid]

    whole = {each: frozenset(_FORM & {own.role for own in grid.fields}) for each, grid in grids.items()
             if not lacking(grid)}  # fmt: skip
    sizes = Counter[frozenset[str]]()
    for each, form in whole.items():
        sizes[form] += len(grids[each]) + (each.reason != BY_CONTENT) * 10**9
    for each, grid in list(grids.items()) if whole else ():
        if each.reason == BY_CONTENT and each not in whole:
            _leave_unread(each, grids, f"it has no {joined(lacking(grid))}", context)
        elif each.reason == BY_CONTENT and whole[each] != sizes.most_common(1)[0][0]:
            _leave_unread(each, grids, "it is laid out unlike the others", context)
    if len(grids) > 1:
        names = listed((f"{number}. {quoted(grid.name)}" for number, grid in enumerate(grids.values(), 1)), 12)
        context.warn(f"these were stacked: {names}.", Rank.NOTE)


def with_month_and_year(table: pd.DataFrame, given: dict[str, str], context: Context) -> pd.DataFrame:
    """What the dates say of them. Records of one season are one year's, even if it runs over New Year."""
    if "date" not in table or context.table not in ("trips", "lengths"):
        return table
    dates = table["date"]
    if context.table == "trips" and "month" not in given:
        table, given["month"] = table.assign(month=dates.dt.month.astype(float)), given["date"]
    if "year" in given or not (dates.max() - dates.min()).days >= _DAYS_A_YEAR:
        return table
    months = np.unique(dates.dt.month.dropna())
    gaps = np.diff(months)
    first = months[gaps.argmax() + 1] if len(gaps) and gaps.max() > 12 - (months[-1] - months[0]) else 13
    years = (dates.dt.year + (dates.dt.month >= first)).ffill().bfill()
    codes, distinct = pd.factorize(years)
    given["year"] = given["date"]
    context.note(
        f"the dates cover {len(distinct)} {'years' if first == 13 else 'seasons, each named by its last year'}."
    )
    return table.assign(year=pd.Series(distinct.astype(int).astype(str).to_numpy(object)[codes], table.index, object))


def check_stack(table: pd.DataFrame, parts: Mapping[SheetGrid, pd.DataFrame], context: Context) -> None:
    """What shows only when the files are together."""
    check_overlaps(parts, context)
    for name in (name.removesuffix(EXCEPT) for name in context.choices.filters if not name.endswith(EXCEPT)):
        lacking = [quoted(grid.name) for grid in parts if not grid.headed(name) and name in grid.where]
        if 0 < len(lacking) < len(parts):
            text = f"{listed(lacking)} has no {quoted(name)} to choose rows by, so all of its rows were used."
            context.warn(text, Rank.CRITICAL)
    names = table["species"].dropna().unique() if "species" in table else ()
    if context.table not in ("lengths", "trips") or len(names) < 2:
        return
    wanted = [name for name in context.choices.filters if name == "species" or "species" in topics_of(name)]
    if wanted or any(grid.headed(name) is grid.get("species") for grid in parts for name in context.choices.filters):
        table["species"] = PLUS.join(sorted({name.casefold(): name for name in names}.values()))
    elif all(each.topic != "species" for each in context.questions):
        answers = [Answer(name, Choices(where={"species": name})) for name in names[:400]]
        answers.append(next(iter(parts)).as_column("species", None, "Take them as one"))
        text = f"It mixes several species ({listed(map(quoted, names), 6)}), and none is chosen."
        context.ask(text, answers, topic="species")
