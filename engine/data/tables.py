"""One sheet turned into one typed table."""

from collections.abc import Sequence
from itertools import chain

import numpy as np
import pandas as pd

from ..errors import Problem, joined, listed, quoted
from .columns import Context, read_column, rows_named
from .headers import Header
from .numbers import find_decimal_mark
from .rows import Where, data_rows, select
from .schema.spec import NUMERIC_KINDS, Column
from .sheet import Sheet
from .words import key, tidy

_VALUES_SAMPLED = 5000
_SPECIES_HEADERS = ("species", "common", "commonname", "spcode")


def read_table(
    sheet: Sheet, header: Header, columns: Sequence[Column], where: Where, context: Context
) -> pd.DataFrame | None:
    """The table, indexed by the file's row numbers. None if it has faults, which go to `context`."""
    context.warnings.extend(sheet.warnings)
    context.problems.extend(header.problems(context.table, columns))
    if not header.matches:
        return None
    body = select(data_rows(sheet, header, context), header, where, context)
    _warn_of_several_species(body, header, context)
    found = {column: header.matches[column.name] for column in columns if column.name in header.matches}
    numeric = (body[match.position] for column, match in found.items() if column.kind in NUMERIC_KINDS)
    sample = chain.from_iterable(cells.unique()[:_VALUES_SAMPLED] for cells in numeric)
    context.decimal_mark = context.decimal_mark or find_decimal_mark(map(tidy, sample), sheet.separator)

    values, blanks = {}, {}
    for column, match in found.items():
        name = header.names[match.position]
        series, blank = read_column(body[match.position], column, name, match.unit, context)
        if column.required or not blank.all():
            values[column.name], blanks[column] = series, blank
        elif len(body):
            context.warnings.append(f"Table {context.table}: column {quoted(name)} is empty, and was not used.")
    usable = _usable_rows(body.index, blanks, context)
    if context.problems:
        return None
    table = pd.DataFrame(values, index=body.index).rename_axis("row")
    table = table[usable & ~_parts_of_blank_sums(table, blanks, context)]
    for column in columns:
        if column.name not in table:
            if column.default is not None:
                table[column.name] = column.default
        elif column.blank != "keep" and column.kind in ("whole", "hour", "yes/no"):
            table[column.name] = table[column.name].astype(bool if column.kind == "yes/no" else np.int64)
    return table


def _usable_rows(rows: pd.Index, blanks: dict[Column, np.ndarray], context: Context) -> np.ndarray:
    usable = np.ones(len(rows), dtype=bool)
    for column, blank in blanks.items():
        if column.blank == "drop" and (dropped := blank & usable).any():
            context.warnings.append(
                f"Table {context.table}: left out {rows_named(rows[dropped])} with no {column.name}."
            )
            usable &= ~blank
    for column, blank in blanks.items():
        if column.blank == "refuse" and len(empty := rows[blank & usable]):
            zero = ", with 0 where there were none," if column.kind in NUMERIC_KINDS and column.allows(0) else ""
            message, remedy = f"The value is missing in {rows_named(empty)}.", f"Fill it in{zero} or delete the row."
            context.problems.append(Problem(message, remedy, context.table, empty[0], column.name))
    return usable


def _parts_of_blank_sums(table: pd.DataFrame, blanks: dict[Column, np.ndarray], context: Context) -> np.ndarray:
    """Adding up the other parts would take the blank one as 0."""
    spoilt = np.zeros(len(table), dtype=bool)
    for column, blank in blanks.items():
        if not column.added_over or not blank.any():
            continue
        sums = pd.MultiIndex.from_frame(table[list(column.added_over)])
        if (parts := sums.isin(sums[blank]) & ~blank).any():
            context.warnings.append(
                f"Table {context.table}: left out {rows_named(table.index[parts])} too, because another row of that "
                f"{joined(column.added_over)} is blank, so their sum is unknown. If a blank means none, put 0."
            )
            spoilt |= parts
    return spoilt


def _warn_of_several_species(body: pd.DataFrame, header: Header, context: Context) -> None:
    used = {match.position for match in header.matches.values()}
    for position, name in enumerate(header.names):
        if key(name) in _SPECIES_HEADERS and position not in used:
            species = sorted({tidy(text).upper() for text in body[position].unique()} - {""})
            if len(species) > 1:
                context.warnings.append(
                    f"Table {context.table} mixes several species ({listed(map(quoted, species), 6)}), and all were "
                    f"used. To use one, keep only its rows: --where {name}=VALUE."
                )
                return
