"""Fork lengths turned into total lengths, in which most size limits are written."""

from dataclasses import replace

import pandas as pd

from ..caveats import critical, note
from ..errors import InputError, Problem, quoted
from .dataset import DataSet, hash_tables
from .words import key

_REMEDY = (
    "To convert fork lengths, set fork_to_total_slope and fork_to_total_intercept. If size limits are in fork length, "
    "or the tail is not forked, set the slope to 1."
)
_SIZE_LIMITS = ("current_min_size", "current_max_size", "current_protected_from", "current_large_size")


def to_total_lengths(data: DataSet) -> DataSet:
    """The data set with its fork lengths converted, or with a warning if they are not.

    Converted rows are marked as total lengths, so that a data set that is saved and read again is not converted twice.
    """
    table, slope = data.tables.get("lengths"), data.setting("fork_to_total_slope")
    intercept = data.setting("fork_to_total_intercept")
    if slope is None and intercept:
        remedy = "Give fork_to_total_slope too."
        raise InputError(Problem("It is only half of the conversion.", remedy, setting="fork_to_total_intercept"))
    if table is None:
        return data
    header = key(data.headers["lengths"].get("length", ""))
    if "length_type" in table:
        fork = table["length_type"] == "fork"
    else:
        fork = pd.Series(slope is not None and not header.startswith(("total", "tl")), table.index)
    if not fork.any():
        return data
    if slope is None:
        return replace(data, warnings=(*data.warnings, *_unconverted(data, fork)))

    total = table["length"].mask(fork, (intercept + slope * table["length"]).clip(lower=0))
    tables = {**data.tables, "lengths": table.assign(length=total, length_type="total")}
    headers = {**data.headers, "lengths": {"length_type": "length_type", **data.headers["lengths"]}}
    formula = f"{intercept:g} {data.setting('length_unit')} + " * bool(intercept) + f"{slope:g} × fork length"
    done = note(f"{fork.sum():,} fork lengths were converted: total length = {formula}.")
    return replace(
        data, tables=tables, headers=headers, warnings=(*data.warnings, done), tables_hash=hash_tables(tables)
    )


def _unconverted(data: DataSet, fork: pd.Series) -> list[str]:
    if not fork.all():
        header, share = quoted(data.headers["lengths"]["length_type"]), f"{fork.sum():,} of the {len(fork):,}"
        return [critical(f"By {header}, {share} lengths are fork lengths, and the rest total."), _REMEDY]
    text = "The fish were measured in fork length, so a minimum in total length would cut less than is shown."
    if not any(data.setting(name) for name in _SIZE_LIMITS):
        return [f"{text} {_REMEDY}"]
    unit = critical("The size limit was taken to be in cm. If it is in inches, set length_unit to in.")
    unit_is_assumed = "length_unit" not in data.settings and data.headers["lengths"]["length"].endswith("(mm)")
    return [*([unit] if unit_is_assumed else []), critical(text), _REMEDY]
