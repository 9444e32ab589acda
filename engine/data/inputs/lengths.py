"""The lengths table and the current rule, which several methods read."""

from dataclasses import fields, replace

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...errors import InputError, Problem, refuse
from ...limits.fishery import Classes
from ...rules import Rule
from ...units import CM_PER_UNIT
from ..columns import rows_named
from ..dataset import DataSet

MOST_CLASSES = 2000
SIZE_SETTINGS = ("length_unit", "current_min_size")
"""Those that the lengths are checked against."""
_LONGEST_FISH_CM = 600


def current_rule(data: DataSet) -> Rule:
    try:
        return Rule(*(data.setting(f"current_{field.name}") for field in fields(Rule)))
    except InputError as error:
        raise InputError(*(replace(fault, setting=f"current_{fault.setting}") for fault in error.problems)) from None


def length_classes(data: DataSet) -> Classes:
    """The distinct lengths. Their weights are NaN if the data set has no length-weight curve."""
    unit = data.setting("length_unit")
    lengths = data.once("classes", (), lambda: np.unique(data.tables["lengths"]["length"].round(6)))
    if len(lengths) > MOST_CLASSES:
        message = f"There are {len(lengths):,} different lengths, and the limit is {MOST_CLASSES:,}."
        raise InputError(Problem(message, "Round them down to the mm, or to ⅛ inch.", "lengths", column="length"))
    width = round(float(np.diff(lengths).min()), 6) if len(lengths) > 1 else 1.0
    grams = (data.setting("weight_a") or np.nan) * lengths ** (data.setting("weight_b") or np.nan)
    return Classes(lengths, width, unit, grams / 1000)


def by_class(classes: Classes, rows: pd.DataFrame, counts: pd.Series) -> Floats:
    """Rows of one length add up."""
    index = np.searchsorted(classes.lengths, rows["length"].round(6))
    return np.bincount(index, counts, len(classes.lengths)).astype(float)


def kept_at_length(data: DataSet, classes: Classes) -> Floats:
    """Measured fish that were kept. With no counts, each row is one fish."""
    return data.once("kept", SIZE_SETTINGS, lambda: _kept_at_length(data, classes))


def released_at_length(data: DataSet, classes: Classes) -> Floats:
    table = data.tables["lengths"]
    return data.once("released", (), lambda: by_class(classes, table, table["released"] * table.get("expansion", 1.0)))


def _kept_at_length(data: DataSet, classes: Classes) -> Floats:
    table = data.tables["lengths"]
    if "kept" not in table and ("released" in table or "population" in table):
        raise InputError(
            Problem("This column is missing.", "Add the fish kept at each length.", "lengths", column="kept")
        )
    counts = table["kept"] if "kept" in table else pd.Series(1.0, table.index)
    counts = counts * table.get("expansion", 1.0)
    if not counts.any():
        raise InputError(Problem("No fish were kept.", "Give the fish kept at each length.", "lengths", column="kept"))
    check_lengths(data, counts, kept=True)
    return by_class(classes, table, counts)


def check_lengths(data: DataSet, counts: pd.Series, *, kept: bool) -> None:
    """Refuse lengths that are plainly in another unit than the data set's, as a whole or in a few rows."""
    unit, min_size = data.setting("length_unit"), data.setting("current_min_size")
    lengths = data.tables["lengths"]["length"][counts > 0]
    median = float(np.quantile(lengths, 0.5, weights=counts[counts > 0], method="inverted_cdf"))
    remedy = "Set length_unit (cm, mm or in) and give every size in it, or name the unit in the header: length (mm)."
    faults: list[tuple[str, pd.Index]] = []
    if median * CM_PER_UNIT[unit] > (250 if min_size is None else _LONGEST_FISH_CM) or (
        min_size and median > 5 * min_size and median * CM_PER_UNIT[unit] > 100
    ):
        against = f", against a current_min_size of {min_size:g}" if min_size else ""
        faults.append((f"The lengths look like mm, not {unit}: their median is {median:g}{against}.", pd.Index([])))
    elif min_size and lengths.max() < min_size * (1 if kept else 0.5):
        message = f"Every fish is under the current_min_size of {min_size:g} {unit}: the longest is {lengths.max():g}."
        faults.append((message, pd.Index([])))
    elif kept:
        odd = {"far longer than the rest, as if in mm": lengths > 7 * median, "0": lengths == 0}
        faults += [(f"The length is {what} in {rows_named(lengths.index[rows])}.", lengths.index[rows])
                   for what, rows in odd.items() if rows.any()]  # fmt: skip
        remedy = "Correct any in another unit, and leave unknown ones blank, as with --recode length:0=."
    refuse(Problem(message, remedy, "lengths", next(iter(rows), None), "length") for message, rows in faults)
