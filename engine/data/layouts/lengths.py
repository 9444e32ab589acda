"""Measured fish: one a row, counted by class, or counted in a column for each year, species or class."""

import re

import numpy as np
import pandas as pd

from ...caveats import Rank
from ...errors import Problem, listed, quoted
from ..account import Answer
from ..choices import EXCEPT, Choices
from ..grid import Field, SheetGrid
from ..matching import BY_NAME, BY_VALUES, BY_WORDS, BY_YOU, are_fates, are_species, are_yes_or_no
from ..schema.limits import KEPT_AND_RELEASED
from ..values import is_year
from ..vocabulary import measure_named, names_a_total
from ..words import spaced
from .classes import choose_length, classes_across, from_and_to, lower_edges
from .common import (
    NEVER_A_COUNT,
    UNIT,
    Clashes,
    Layout,
    amounts,
    are_classes,
    find_fate,
    kind_of_labels,
    label_of,
    less_released,
    split_by_fate,
    spread,
    without_total,
)  # fmt: skip
from .parties import rows_of_one_bag
from .weights import checked_weights

_PART = re.compile(
    r"(fe)?males?$|unsexed|unknown|immature|juvenile|total|jan|feb|mar|apr|may|ju[nl]|aug|sep|oct|nov|dec"
)
"""The headers of counts that are plainly parts of one sample."""
_MARKS = {"midpoints": ("mid|middle|midpoint|midlength|cent(re|er)|mark", 0.5), "upper-edges": ("upper|up to", 1.0)}
"""What a class may go by: the words of a header that say so, and how far up the class that is."""


def _arrange(grid: SheetGrid, clashes: Clashes) -> None:
    choose_length(grid, clashes)
    from_and_to(grid, clashes)
    corner = grid.get("length")
    if "length" not in clashes and (not corner or corner.values.are_words) and (across := classes_across(grid)):
        # The header over the first column may be that of the classes beside it.
        if corner:
            role = "fate" if are_fates(corner.values) else "species" if are_species(corner.values) else ""
            grid.use(corner, role, BY_VALUES if role else "it names the rows")
        for each in [field for field in grid.fields if field.role in ("kept", "released")]:
            grid.use(each, "", "it is the total of other columns")
        spread(grid, {(each.parts or [each.header])[-1]: {"kept": each} for each in across}, "length")
        grid["length"].unit = (corner or across[0]).unit
    if "length" not in grid:
        return
    _fate_as_a_flag(grid, clashes)
    find_fate(grid)
    if "fate" in grid and "released" in grid:
        message = "There is a released column too, so it is not clear which to follow."
        remedy = "Remove one of the two, or give --column fate= or --column released=."
        grid.context.problems.append(Problem(message, remedy, grid.context.place, column="fate"))
    kept = grid.get("kept")
    if kept and kept.reason == BY_NAME and kept.values.are_serial and not are_classes(grid["length"].values):
        grid.use(kept, "", "it numbers the fish")
    if "population" not in grid:
        _find_kept(grid, clashes)
    if rows_of_one_bag(grid) is not None and grid["kept"].reason != BY_YOU:
        for each in filter(None, map(grid.get, ("kept", "released"))):
            grid.use(each, "", "it counts the whole bag, and each row is one of its fish")
    lower_edges(grid)
    if field := grid.get("length_type"):
        own = field.values.common
        field.values = field.values.mapped(lambda text: measure_named(text) or text)
        for text in [text for text in own if not measure_named(text)]:
            answers = [Answer("Leave them out", Choices(where={field.header + EXCEPT: [text]}))]
            answers.append(Answer("Use them as total lengths", Choices(recodes={field.header: {text: "total"}})))
            if field.header + EXCEPT not in grid.where:
                question = f"By {quoted(field.header)}, some lengths are {quoted(text)}, and were not converted."
                grid.ask(question, answers, [field])
    if (kept := grid.get("kept")) and kept.is_about("percent"):
        grid.context.warn(f"column {quoted(kept.header)} gives shares and not fish, so the sample's size is not known.")


def _fate_as_a_flag(grid: SheetGrid, clashes: Clashes) -> None:
    """Beside a plain count, or none, a yes or a 1 under `Kept` or `Released` is the fate of the row's fish."""
    named = [each for each in grid.fields if each.role in ("kept", "released") or each in grid.free]
    named = [each for each in named if each.is_about("kept", "released")]
    if len(named) != 1 or not grid.wants("fate") or named[0].reason == BY_YOU:
        return
    flag, rivals = named[0], clashes.get("kept", [])
    is_binary = set(flag.values.common) == {"0", "1"} and (flag.is_about("released") or flag in rivals)
    if is_binary or (flag in rivals and are_yes_or_no(flag.values)):
        grid.infer(flag, "fate", BY_WORDS)
        if flag in rivals and len(rivals) == 2:
            grid.use(next(each for each in clashes.pop("kept") if each is not flag), "kept", BY_NAME)


def _find_kept(grid: SheetGrid, clashes: Clashes) -> None:
    """A catch or a total beside the fish released counts those too, unless it is ever the smaller."""
    if whole := grid.get(KEPT_AND_RELEASED.name):
        grid.use(whole, "kept" * ("kept" not in grid), "" if "kept" not in grid else "it is the total of other columns")
    if grid.wants("kept"):
        _find_counts(grid, clashes)
    if not (kept := grid.get("kept")) or "fate" in grid:
        return
    if grid.wants("released") and len(found := _of_fate(_free_counts(grid), "released")) == 1:
        grid.infer(found[0], "released", BY_WORDS)
    if kept.reason == BY_YOU:
        return
    is_whole = not kept.is_about("kept") and (kept.is_about("caught") or names_a_total(kept.header))
    released = grid.get("released")
    if released and (kept is whole or (is_whole and not (kept.values.numbers < released.values.numbers).any())):
        less_released(grid, kept)
    elif kept is whole:
        grid.use(kept, "", "")


def _free_counts(grid: SheetGrid) -> list[Field]:
    free = [each for each in amounts(grid) if not _is_made_from(each, grid["length"])]
    # Such a header as "Estimated number" or "Fish per class" is the count only where nothing plainer is.
    never = (*NEVER_A_COUNT, *["length"] * (not are_classes(grid["length"].values)))
    return free or [each for each in amounts(grid, never) if each.is_about("count", "kept")]


def _of_fate(counts: list[Field], fate: str) -> list[Field]:
    other = "released" if fate == "kept" else "kept"
    return [each for each in counts if each.is_about(fate) and not each.is_about(other, "percent")]


def _find_counts(grid: SheetGrid, clashes: Clashes) -> None:
    free = _free_counts(grid)
    fates = {fate: _of_fate(free, fate) for fate in ("kept", "released")}
    if fates["kept"]:
        fates["released"] += filter(None, [grid.get("released")])
        _use_counts(grid, {fate: without_total(found) for fate, found in fates.items() if grid.chosen(fate) != ""})
    elif "kept" in clashes:
        return
    elif named := [
        each for each in free if each.is_about("count", "caught") and not each.is_about("released", "percent")
    ]:
        if len(named) == 1 and not label_of(named[0]) and (parts := _parts_of(named[0], free)):
            if kind_of_labels([each.header for each in parts]) != "group":
                named = parts
            else:
                for each in parts:
                    each.reason = f"it is a part of {quoted(named[0].header)}"
        if len(named) == 1 or all(map(label_of, without_total(named))):
            _use_counts(grid, {"kept": [each for each in named if not each.reason]})
    elif shares := [each for each in free if each.is_about("percent") and not each.is_about("released")]:
        _use_counts(grid, {"kept": shares})
    else:
        free = [each for each in free if not each.is_about("released")]
        labels = kind_of_labels(list(map(label_of, free))) if free else "group"
        if labels != "group" or (free and are_classes(grid["length"].values)):
            is_plain = labels != "group" or len(free) == 1 or all(_PART.match(spaced(each.header)) for each in free)
            _use_counts(grid, {"kept": without_total(free)}, sure=is_plain)
    if "kept" in grid:
        clashes.pop("kept", None)


def _parts_of(total: Field, fields: list[Field]) -> list[Field]:
    others = [each for each in fields if each is not total]
    if len(others) < 2:
        return []
    summed = np.nansum([each.values.numbers for each in others], axis=0)
    return others if np.allclose(summed, np.nan_to_num(total.values.numbers)) else []


def _is_made_from(field: Field, length: Field) -> bool:
    """A weight, or the length in another unit, rises with the length, and a count does not."""
    both = np.isfinite(field.values.numbers) & np.isfinite(length.values.numbers)
    if field.is_about("count", "kept", "released", "percent") or both.sum() < 8 or field.values.distinct < 4:
        return False
    values, lengths = (np.log1p(np.abs(each.values.numbers[both][:2000])) for each in (field, length))
    return bool(values.std() and lengths.std() and np.corrcoef(values, lengths)[0, 1] > 0.95)


def _use_counts(grid: SheetGrid, fates: dict[str, list[Field]], *, sure: bool = True) -> None:
    if all(len(found) < 2 for found in fates.values()):
        for fate, found in fates.items():
            if found and not found[0].role and (fate == "kept" or "fate" not in grid):
                grid.infer(found[0], fate, BY_WORDS if found[0].topics else "as the one count beside the classes")
        return
    columns: dict[str, dict[str, Field]] = {}
    for fate, found in fates.items():
        for each in found:
            label = (each.parts[-1] if len(each.parts) > 1 and is_year(each.parts[-1]) else label_of(each)) or "all"
            columns.setdefault(each.header if fate in columns.get(label, {}) else label, {})[fate] = each
    kind = kind_of_labels(list(columns))
    if kind == "group":
        kept = fates["kept"]
        grid.ask(
            f"The columns {listed((quoted(each.header) for each in kept), 6)} were all taken to count fish, and added.",
            [
                *(grid.as_column("kept", each, f"Use {quoted(each.header)} alone") for each in kept[:20]),
                grid.as_sum("kept", kept),
                grid.as_column("kept", None, "Each row is one fish"),
            ],
            kept, rank=Rank.ADVISORY if sure else Rank.CRITICAL,
        )  # fmt: skip
    spread(grid, columns, kind, blank="0")


def _finish(table: pd.DataFrame, grid: SheetGrid) -> pd.DataFrame:
    table, header = split_by_fate(table), spaced(grid["length"].header)
    said = (marks for marks, (words, _) in _MARKS.items() if re.search(rf"\b({words})\b", header))
    if (marks := grid.context.settings.get("length_marks") or next(said, None)) in _MARKS:
        steps = np.diff(np.unique(table["length"].round(6)))
        width = float(steps.min()) if len(steps) else 0.0
        table = table.assign(length=(table["length"] - width * _MARKS[marks][1]).clip(lower=0))
        grid.context.note(f"the lengths were read as the {marks.replace('-', ' ')} of classes {width:g} wide.")
    return checked_weights(table, grid) if "weight" in table else table


def _arrange_measured(grid: SheetGrid, clashes: Clashes) -> None:
    counts = [each for each in amounts(grid) if each.is_about("count", "kept")]
    if grid.wants("fish") and len(counts) == 1:
        grid.infer(counts[0], "fish", BY_WORDS)


LAYOUTS = {
    "lengths": Layout(_arrange, _finish, (UNIT, KEPT_AND_RELEASED)),
    "measured": Layout(_arrange_measured, extra=(UNIT,)),
}
