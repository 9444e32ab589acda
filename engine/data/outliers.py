"""Values that stand apart from the rest of their column: codes for a missing value, slips, and a change of unit."""

import numpy as np
import pandas as pd

from ..errors import listed, quoted
from .account import Answer
from .choices import EXCEPT, Choices
from .columns import rows_named
from .grid import Field, SheetGrid

_CODES_FOR_MISSING = (99, 999, 9999, 99999, 888, 8888, 998, 9998, 99.9, 999.9, 99.99)
_FEWEST_TO_COMPARE = 5
_MOST_RECODES = 30
_GAP_IN_LENGTHS = 3.0
_STEP_IN_LENGTHS = 2.2
"""Just under the 2.54 cm in an inch."""
_STEP_IN_CATCH = 200.0
_DAYS_IN_A_RUN = 14


def check_outliers(table: pd.DataFrame, grid: SheetGrid) -> None:
    """The table still has a row for each of the grid's."""
    context = grid.context
    fleets = [name for name in table if name not in ("year", "fleet")] if context.table == "catch" else []
    counts = {
        "trips": ("kept", "released", "anglers"), "bags": ("kept",), "lengths": ("length",), "flights": ("boats",),
        "counts": ("fishing",), "camera": ("boats",), "index": ("index",), "catch": fleets,
        "interviews": ("fishers", *context.settings.get("species", ())),
    }  # fmt: skip
    for name in counts.get(context.table, ()):
        if name in table and name in grid:
            _check_largest(table, name, grid[name], grid)
    if context.table == "lengths" and "population" not in table and not grid["length"].in_question:
        _check_gaps(table, grid["length"], grid)
        _check_years(table, grid["length"], grid)
    if context.table in ("counts", "camera"):
        _check_runs(table, counts[context.table][0], grid)
    for name in fleets if "fleet" not in table else ():
        _check_steps(table, name, grid[name], grid)


def _check_largest(table: pd.DataFrame, name: str, field: Field, grid: SheetGrid) -> None:
    values = table[name].to_numpy(float)
    written = field.values.numbers
    if name in ("kept", "released") and "anglers" in table:
        values = values / table["anglers"].to_numpy(float)
    if np.isfinite(values).sum() < _FEWEST_TO_COMPARE:
        return
    top = int(np.nanargmax(values))
    is_code = written[top] in _CODES_FOR_MISSING
    alike = written == written[top]
    if alike.mean() > 0.3 or not np.isfinite(values[~alike]).any():
        return
    rest, share = np.nanmax(values[~alike]), values[top] / np.nansum(values)
    stands_out = values[top] > (1.5 * rest if name == "length" else 2.5 * rest + 5)
    is_most = name != "length" and share > 0.4 and values[top] > 5 * rest + 10
    text = field.values.cell(top)
    if ((is_code and stands_out) or is_most) and not grid.is_vouched_for(field, text):
        part = f", and makes {np.nansum(values[alike]) / np.nansum(values):.0%} of the total" * (name != "length")
        grid.ask(
            f"{quoted(text)} under {quoted(field.header)}, in {rows_named(table.index[alike])}, is far above the "
            f"rest{part}. It was used, but may be {'a code for a missing value' if is_code else 'a slip or a total'}.",
            [
                Answer("It is a missing value", Choices(recodes={field.header: {text: ""}})),
                grid.as_written(field, "It is real", text),
            ],
            [field],
        )


def _with_fish(table: pd.DataFrame) -> np.ndarray:
    counts = table.filter(["kept", "released"])
    return counts.sum(axis=1).to_numpy() > 0 if "kept" in counts else np.ones(len(table), dtype=bool)


def _check_gaps(table: pd.DataFrame, field: Field, grid: SheetGrid) -> None:
    """A length of 0 is a fish that was not measured, and one of 450 among 45s is in mm."""
    lengths, has_fish = table["length"].to_numpy(float), _with_fish(table)
    distinct = np.unique(lengths[has_fish])
    if len(distinct) < 3:
        return
    steps = np.diff(distinct)
    gaps = np.flatnonzero((distinct[1:] > _GAP_IN_LENGTHS * distinct[:-1]) & (steps > 1.9 * steps.min()))
    middle = np.median(lengths[has_fish])
    low = max((distinct[gap] for gap in gaps if distinct[gap] < middle), default=-1)
    high = min((distinct[gap + 1] for gap in gaps if distinct[gap] >= middle), default=np.inf)
    strays = has_fish & ((lengths <= low) | (lengths >= high))
    texts = list(field.values.take(strays).commonest(1000))
    if texts and not any(grid.is_vouched_for(field, text) for text in texts):
        leave = Choices(recodes={field.header: dict.fromkeys(texts, "")})
        leave = leave if len(texts) <= _MOST_RECODES else Choices(where={field.header + EXCEPT: texts})
        grid.ask(
            f"The lengths in {rows_named(table.index[strays])} are far from all the rest: "
            f"{listed(map(quoted, texts), 4)}. They were used, but may be slips, codes or in another unit.",
            [Answer("Leave them out", leave), grid.as_written(field, "They are real", texts[0])],
            [field],
        )


def _check_years(table: pd.DataFrame, field: Field, grid: SheetGrid) -> None:
    """Inches and centimetres overlap, so a change from one to the other shows only between years."""
    years = table["year"] if "year" in table else table["date"].dt.year.astype("Int64") if "date" in table else None
    if years is None or field.in_question or ("species" in table and table["species"].nunique() > 1):
        return
    has_fish = _with_fish(table)
    labels = years[has_fish].to_numpy(object, na_value=np.nan)
    by_year = table["length"][has_fish].groupby(labels).agg(["median", "size"])
    medians = by_year["median"][by_year["size"] >= 2 * _FEWEST_TO_COMPARE]
    if medians.max() > _STEP_IN_LENGTHS * medians.min() and not grid.is_vouched_for(field):
        grid.ask(
            f"The usual fish is {medians.min():.3g} long in {medians.idxmin()}, and {medians.max():.3g} in "
            f"{medians.idxmax()}. If the unit changed, add a column of units.",
            [grid.as_written(field, "The unit is the same")],
            [field],
        )


def _check_steps(table: pd.DataFrame, name: str, field: Field, grid: SheetGrid) -> None:
    """Kilograms in the early years and tonnes in the later ones show as one great step."""
    rows = np.argsort(table["year"].to_numpy(), kind="stable")
    rows = rows[table[name].to_numpy(float)[rows] > 0]
    steps = np.abs(np.diff(np.log(table[name].to_numpy(float)[rows])))
    if len(steps) < _FEWEST_TO_COMPARE or field.in_question or steps.max() < np.log(_STEP_IN_CATCH):
        return
    pair = rows[steps.argmax() :][:2]
    (before, after), years = map(field.values.cell, pair), table["year"].iloc[pair].tolist()
    # A fishery may well start from next to nothing.
    if steps.argmax() > 1 and not grid.is_vouched_for(field, after):
        grid.ask(
            f"{quoted(field.header)} goes from {before} in {years[0]} to {after} in {years[1]}. If the unit changed, "
            "add a column of units.",
            [grid.as_written(field, "The unit is the same", after)],
            [field],
        )


def _check_runs(table: pd.DataFrame, name: str, grid: SheetGrid) -> None:
    """A counter's readings only rise, and a camera that is down counts nothing between two busy spells."""
    field, run = grid[name], _DAYS_IN_A_RUN
    if field.in_question or grid.is_vouched_for(field):
        return
    for ramp, days in table.groupby(["ramp", "date"])[name].sum(min_count=1).dropna().groupby("ramp"):
        boats, dates = days.to_numpy(float), days.index.get_level_values("date")
        edges = np.flatnonzero(np.diff(boats == 0, prepend=False, append=False)).reshape(-1, 2)
        edges = edges[(np.diff(edges)[:, 0] >= run) & (edges[:, 0] >= run) & (edges[:, 1] <= len(boats) - run)]
        outages = [
            (start, end)
            for start, end in edges
            if min(np.median(boats[start - run : start]), np.median(boats[end : end + run])) >= 5
        ]
        if (np.diff(boats) >= 0).all() and (np.diff(boats) > 0).sum() >= run:
            text = "only ever rises, as a counter's readings do. If it is those, give each day's own count"
        elif outages:
            first, last = dates[outages[0][0]], dates[outages[0][1] - 1]
            text = f"is 0 from {first:%Y-%m-%d} to {last:%Y-%m-%d}, between busy spells. Leave a missed count blank"
        else:
            continue
        answers = [grid.as_written(field, "They are true counts")]
        grid.ask(f"At {quoted(str(ramp))}, {quoted(field.header)} {text}.", answers, [field])
        return
