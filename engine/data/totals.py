"""Rows that sum up other rows, or repeat them."""

import re
from itertools import islice

import numpy as np

from ..arrays import Booleans, Floats
from ..caveats import Rank
from ..errors import listed, quoted
from .account import Answer
from .choices import EXCEPT, Choices
from .columns import rows_named
from .grid import Field, SheetGrid
from .values import group_numbers, is_date
from .vocabulary import measure_named, names_a_total
from .words import spaced

_MOST_COLUMNS_SUMMED = 30
_SAYS_TOTAL = re.compile(r"tot|sum|somme|gesamt|σ")
_COUNTED = ("lengths", "bags", "trips", "catch", "counts", "camera", "flights", "interviews", "measured", "strata")
"""The tables whose rows can be added up."""
_MOST_LABELS = 5000
_MOST_BLOCKS = 5000
_NOT_SUMMED = ("id", "year", "month", "day", "date", "length", "age", "hour", "trip", "site", "expansion")


def _summed(grid: SheetGrid) -> list[Field]:
    fields = [each for each in grid.fields if not each.is_about(*_NOT_SUMMED) and each.role not in _NOT_SUMMED]
    amounts = (each for each in sorted(fields, key=lambda each: not each.role) if each.is_amount)
    return list(islice(amounts, _MOST_COLUMNS_SUMMED))


def drop_totals(grid: SheetGrid, *, but: Field | None = None) -> None:
    """Leave out rows that are labelled as totals, where the sums or the other cells bear the label out."""
    if grid.context.settings.get("total_rows") == "keep" or grid.context.table not in _COUNTED:
        return
    for field in [each for each in grid.fields if each is not but]:
        if (labelled := _labelled(grid, field)) is None:
            continue
        labels = list(field.values.take(labelled).common)
        out_of_place = not field.values.take(~labelled).are_words and field.role not in ("year", "survey", "area")
        says_total = bool(field.values.take(labelled).where(lambda text: _SAYS_TOTAL.search(spaced(text))).all())
        sums = [_adds_up(labelled, each.values.numbers) for each in _summed(grid)]
        # "All" and "Mean" are also plain names, so they need several others to be the sum of.
        is_sum = any(sums) and _has_every_class(grid, labelled)
        is_sum &= says_total or (field.values.distinct > len(labels) + 1 and field.role != "stock")
        is_misplaced = (
            out_of_place and (says_total or field is grid.fields[0]) and not field.is_about("other", "derived")
        )
        if is_sum or is_misplaced or (says_total and _lack_labels(grid, labelled)):
            rows = grid.drop(labelled, "totals of other rows")
            grid.context.note(f"left out {rows_named(rows)}, as totals: {listed(map(quoted, labels), 3)}.")
        elif says_total and not field.is_about("other") and all(len(label.split()) < 4 for label in labels):
            grid.ask(
                f"The label {quoted(labels[0])} in {rows_named(grid.rows[labelled])} looks like that of a total, but "
                "the other rows do not add up to it. It was read as data.",
                [Answer("Leave such rows out", Choices(where={field.header + EXCEPT: labels[:50]})), _KEEP],
                [field],
            )
    if grid.context.table not in ("catch", "strata"):
        _unlabelled_totals(grid)
    _totals_by_another_name(grid)


_KEEP = Answer("They are data", Choices(settings={"total_rows": "keep"}))


def _labelled(grid: SheetGrid, field: Field) -> Booleans | None:
    """The rows that a field calls totals, unless it calls them all so or the user chooses rows by it."""
    values = field.values
    words = islice((text for text in values.texts if not text[-1:].isdigit() or text[:1].isalpha()), _MOST_LABELS)
    labels = {text for text in words if names_a_total(text)}
    if not labels or (values.distinct > 1 and values.share(measure_named) == 1):
        return None
    labelled = np.array([text in labels for text in values.texts])[values.codes]
    asked = [value for name, wanted in grid.where.items() if grid.headed(name.removesuffix(EXCEPT)) is field
             for value in wanted]  # fmt: skip
    return None if labelled.all() or any(map(names_a_total, asked)) else labelled


def _adds_up(totals: Booleans, column: Floats) -> bool:
    """Whether those rows hold the sum of the others: once or at several levels, or block by block."""
    column, ends = np.nan_to_num(column), np.flatnonzero(totals)
    parts = column[~totals]
    if len(ends) >= len(parts) + 2 or np.count_nonzero(parts) < 2:
        return False
    if np.isclose(column[totals].sum(), parts.sum() * np.arange(1, 4), rtol=2e-3).any():
        return True
    running, several = np.cumsum(np.where(totals, 0, column)), np.diff(ends, prepend=-1) > 2
    blocks = np.diff(running[ends], prepend=0), np.diff(running[ends], append=running[-1])
    return len(ends) > 1 and any(
        (np.isclose(column[ends], each) & (each > 0) & several).mean() > 0.6 for each in blocks
    )


def _has_every_class(grid: SheetGrid, totals: Booleans) -> bool:
    """Totals by length are of the lengths that the other rows have."""
    lengths = grid["length"].values.numbers if "length" in grid else np.full(len(grid), np.nan)
    return bool(np.isnan(lengths[totals]).any() or np.isin(lengths[totals], lengths[~totals]).all())


def _lack_labels(grid: SheetGrid, rows: Booleans) -> bool:
    """Whether those rows are blank, or hold words, where nearly all the others hold a value."""
    for field in grid.fields:
        values = field.values
        odd = np.isnan(values.numbers) if values.are_numbers else values.blank
        if 0.5 <= values.share(is_date) < 1:
            odd = ~values.where(is_date)
        if odd[rows].all() and odd[~rows].mean() < 0.1:
            return True
    return False


def _unlabelled_totals(grid: SheetGrid) -> None:
    """Rows that cut the whole sheet into blocks, and each hold the sum of their block, whatever they are called."""
    fields = _summed(grid)
    fields = [each for each in fields if each.role] or fields
    if not fields or len(grid) < 4:
        return
    numbers = np.nan_to_num(np.column_stack([each.values.numbers for each in fields[:4]]))
    totals, side = _block_ends(numbers), "above"
    if totals is None and (upside_down := _block_ends(numbers[::-1])) is not None:
        totals, side = upside_down[::-1], "below"
    if totals is None:
        return
    labels = [each.values for each in grid.fields if not each.values.are_numbers and each.values.distinct > 1]
    named_apart = any(
        not np.isin(values.codes[totals], values.codes[~totals]).any() and 2 * values.distinct <= len(grid) + 2
        for values in labels
    )
    evidence = totals.sum() * numbers.shape[1]
    # Among a few small counts, one may be the sum of two others by chance.
    is_no_chance = (~totals).sum() > 2 and evidence > 1 and (numbers.shape[1] > 1 or numbers[totals].sum() >= 10)
    if _lack_labels(grid, totals) or (named_apart and is_no_chance) or grid.context.settings.get("total_rows"):
        rows = grid.drop(totals, "totals of other rows")
        grid.context.note(f"left out {rows_named(rows)}, as the sums of the rows {side}.")
    elif numbers[totals].sum() >= 10 and (evidence > 1 or (len(grid) > 5 and side == "above")):
        grid.context.ask(
            f"The numbers in {rows_named(grid.rows[totals])} are the sums of the rows {side}, like totals. They "
            "were read as data.",
            [Answer("They are totals", Choices(settings={"total_rows": "drop"})), _KEEP],
        )


def _totals_by_another_name(grid: SheetGrid) -> None:
    """Rows of `Lakewide` that, class by class or year by year, hold the sum of several other names."""
    by = grid.get("length") or grid.get("year") or grid.get("date")
    counted = [each for each in _summed(grid) if each.role or grid.context.table == "catch"]
    if not by or not counted or len(grid) > _MOST_LABELS:
        return
    numbers, classes = np.nan_to_num(counted[0].values.numbers), by.values.codes
    whole = np.bincount(classes, numbers)
    chosen = {grid.headed(name.removesuffix(EXCEPT)) for name in grid.where}
    for field in grid.fields[:_MOST_COLUMNS_SUMMED]:
        if field in chosen or field.in_question or not (field.values.are_words and 2 < field.values.distinct < 40):
            continue
        for text in field.values.common if np.count_nonzero(whole) > 2 else ():
            if np.allclose(2 * np.bincount(classes, numbers * field.values.where(text.__eq__)), whole, rtol=2e-3):
                grid.ask(
                    f"The rows of {quoted(text)} add up to all the others, like totals. They were read as data.",
                    [Answer("Leave such rows out", Choices(where={field.header + EXCEPT: [text]})), _KEEP],
                    [field],
                )
                return


def _block_ends(numbers: Floats) -> Booleans | None:
    running, totals = np.cumsum(numbers, axis=0) - numbers, np.zeros(len(numbers), dtype=bool)
    # A block's total is followed by the next block, so the sum of all rows before that block is known from it.
    before, start = running - numbers, 0
    for _ in range(_MOST_BLOCKS):
        near = slice(start + 2, start + 2000)
        found = np.flatnonzero(np.isclose(before[near], running[start]).all(axis=1) & numbers[near].any(axis=1))
        if not len(found):
            break
        totals[start + 2 + found[0]] = True
        start += 3 + found[0]
        if start >= len(numbers) - 1:
            is_grand = start == len(numbers) or np.allclose(numbers[-1], numbers[totals].sum(axis=0))
            if is_grand:
                totals[-1] = True
                return totals
            break
    totals[:] = False
    totals[-1] = np.allclose(before[-1], 0) and numbers[-1].any()
    return totals if totals[-1] else None


def check_duplicates(grid: SheetGrid) -> None:
    """Alike trips or fish are normal, so rows are suspect only if an id or a time of day repeats with them."""
    setting = grid.context.settings.get("duplicate_rows")
    own = [each for each in grid.fields if each.position is not None]
    ids = [each for each in own if each.is_about("id") or each.role == "trip"]
    times = [each for each in own if each.values.are_times or each.role in ("start", "time", "returned")]
    times += [each for each in own if each.values.are_dates and each.values.are(lambda text: ":" in text[8:])]
    if is_annual := grid.context.table == "catch":
        times += [each for each in own if each.role == "year"]
    if setting == "keep" or not (ids or times) or len(grid) < 2:
        return
    same = group_numbers(each.values.codes for each in own)
    first = np.unique(same, return_index=True)[1]
    copies = first[same] != np.arange(len(grid))
    if not copies.any():
        return
    # Where a row is one fish, the fish of one trip may well be alike. Only an id of the row itself tells then.
    counted = any(each.is_amount and each.is_about("kept", "count", "caught") for each in own)
    one_fish_a_row = grid.context.table in ("lengths", "measured") or (grid.context.table == "trips" and not counted)
    scope = () if one_fish_a_row else ("date", "site", "ramp", "area", "year", "species", "fate", "boat_type")
    within = [each.values.codes for each in grid.fields if each.role in scope]
    by_id = any(
        group_numbers([each.values.codes, *within]).max() + 1 >= 0.95 * len(first)
        and each.values.distinct > 1
        and not (one_fish_a_row and (each.is_about("trip", "vessel") or each.values.distinct < 0.45 * len(grid)))
        and not each.values.blank[copies].any()
        for each in ids
    )
    follows = copies[1:] & copies[:-1] & (np.diff(first[same]) == 1)
    in_a_block = (follows[2:] & follows[1:-1] & follows[:-2]).any()
    if not (by_id or (times and not one_fish_a_row) or (in_a_block and copies.mean() > 0.3)):
        return
    if setting == "drop":
        grid.context.note(f"left out {rows_named(grid.drop(copies, 'duplicates'))}, as duplicates.")
        return
    same_what = "year" if is_annual else "id" if by_id or not times else "times"
    grid.context.ask(
        f"There are exact duplicates of earlier rows, with the same {same_what}, in "
        f"{rows_named(grid.rows[copies])}. They were counted like any others.",
        [
            Answer("Count each once", Choices(settings={"duplicate_rows": "drop"})),
            Answer("They are all real", Choices(settings={"duplicate_rows": "keep"})),
        ],
        rank=Rank.CRITICAL if by_id or in_a_block or copies.mean() > 0.1 or is_annual else Rank.ADVISORY,
    )
