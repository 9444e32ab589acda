"""One grid turned into one typed table, and several of them stacked."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

import numpy as np
import pandas as pd

from ..caveats import Rank
from ..errors import MOST_FILES_A_TABLE, ROWS_A_FILE, Problem, joined, quoted
from .account import Answer
from .choices import EXCEPT, Choices
from .columns import read_values, rows_named
from .context import Context
from .grid import Field, SheetGrid
from .layouts import LAYOUTS, Layout
from .layouts.outlines import fill_labels_down
from .layouts.parties import find_trip_id, holds_party_totals, species_field
from .layouts.repeats import unstack
from .matching import BY_VALUES, BY_WORDS, BY_YOU, ask_for_missing, candidates, match_names, match_signs
from .numbers import find_decimal_mark
from .rows import recode, select
from .schema.spec import NUMERIC_KINDS, Column
from .sense import check_rows
from .totals import check_duplicates, drop_totals
from .units import LENGTH, read_unit
from .unused import ask_of_unused
from .values import Values
from .words import tidy

_FOOTNOTE_MARK = re.compile(r"(?<=\d\d) ?([*†‡]+|\((p|prelim|prov)[a-z.]*\))$", re.IGNORECASE)
_VALUES_SAMPLED = 5000
_GUESSES = {(reason, name) for reason in (BY_WORDS, BY_VALUES) for name in ("released", "expansion", "fishers")}
_DISPENSABLE = {("lengths", "expansion"), ("index", "series"), ("index", "error")}


def arrange(grid: SheetGrid, *, literal: bool = False) -> None:
    """Find the grid's columns, and bring its layout to the table's. A literal reading goes by names alone."""
    layout = Layout() if literal else LAYOUTS.get(grid.context.table, Layout())
    grid.columns = {column.name: column for column in layout.extra} | grid.columns
    for origin in grid.origins:
        origin.report(grid.context)
    own = set(map(grid.headed, grid.context.choices.recodes))
    if not literal:
        unstack(grid)
    clashes = match_names(grid, literal=literal)
    if not literal:
        match_signs(grid, clashes)
        for name, meanings in grid.context.choices.recodes.items():
            if (field := grid.headed(name)) and field not in own:
                recode(field, meanings)
        for name in grid.context.species_headers:
            if not grid.headed(name.removesuffix(EXCEPT)) and grid.context.table in ("trips", "lengths"):
                grid.where["species" + EXCEPT * name.endswith(EXCEPT)] = grid.where.pop(name)
        if grid.context.table == "trips":
            find_trip_id(grid)
        drop_totals(
            grid, but=species_field(grid) if grid.context.table == "trips" and holds_party_totals(grid) else None
        )
        fill_labels_down(grid)
        if year := grid.get("year"):
            year.values = year.values.mapped(lambda text: _FOOTNOTE_MARK.sub("", text))
        if grid.context.table not in ("counts", "camera") and not grid.retired:
            check_duplicates(grid)
        layout.arrange(grid, clashes)
        _parts_of_the_date(grid)
        if not grid.offered and (species := species_field(grid) or next(iter(candidates(grid, "species")[0]), None)):
            grid.offered = species.values.commonest(1000)
    ask_for_missing(grid, clashes)


def _parts_of_the_date(grid: SheetGrid) -> None:
    """Rows can be chosen by year or month where there is only a date."""
    asked = {name.removesuffix(EXCEPT).lower() for name in grid.where} & {"year", "month"}
    for part in [part for part in asked if "date" in grid and not grid.headed(part)]:
        field, quiet = grid["date"], Context("", date_order=grid.context.date_order)
        dates = read_values(field.values, grid.rows, grid.columns["date"], field.header, None, quiet)[0]
        numbers = getattr(dates.dt, part).astype("Int64").astype(str).fillna("")
        grid.derive("", Values.of(numbers), [], "from the date", part)


def read_table(grid: SheetGrid, *, literal: bool = False) -> pd.DataFrame | None:
    """The table, indexed by the file's row numbers. None if it has faults, which go to the grid's context."""
    context = grid.context
    grid.unmatched = grid.unmatched or select(grid)
    found = {column: grid[name] for name, column in grid.columns.items() if name in grid and name != "unit"}
    if not found:
        return None
    numeric = (field.values.texts[:_VALUES_SAMPLED] for column, field in found.items() if column.kind in NUMERIC_KINDS)
    separator = grid.origins[0].separator
    context.decimal_mark = context.decimal_mark or find_decimal_mark(map(tidy, chain.from_iterable(numeric)), separator)

    values, blanks = {}, {}
    for column, field in found.items():
        is_guess = (field.reason, column.name) in _GUESSES or (context.table, column.name) in _DISPENSABLE
        read = (
            _try_field(field, column, grid) if is_guess and field.reason != BY_YOU else _read_field(field, column, grid)
        )
        if read is None:
            continue
        series, blank = read
        if column.required or not blank.all():
            values[column.name], blanks[column] = series, blank
        elif len(grid):
            grid.use(field, "", "it is empty" if not field.values.distinct else "none of its values could be read")
            context.note(f"column {quoted(field.header)} is empty, and was not used.")
    table = _usable_rows(pd.DataFrame(values).set_axis(pd.Index(grid.rows, name="row")), blanks, grid)
    if context.problems:
        return None
    for name, column in grid.columns.items():
        if name in table and column.blank in ("refuse", "drop") and column.kind in ("whole", "hour", "yes/no"):
            table[name] = table[name].astype(bool if column.kind == "yes/no" else np.int64)
    if literal:
        return LAYOUTS["lengths"].finish(table, grid) if "fate" in table else table
    if len(table):
        ask_of_unused(grid)
        check_rows(table, grid)
        table = LAYOUTS.get(context.table, Layout()).finish(table, grid)
    return None if context.problems else table


def _try_field(field: Field, column: Column, grid: SheetGrid) -> tuple[pd.Series, np.ndarray] | None:
    """A column that the user never pointed to does not stop the reading. It is given up, with a question."""
    context = grid.context
    grid.context = trial = replace(context, problems=[], warnings=[], questions=[])
    series, blank = _read_field(field, column, grid)
    grid.context = context
    has_gaps = column.blank == "refuse" and blank.any() and not blank.all()
    if not (trial.problems or has_gaps):
        context.absorb(trial)
        return series, blank
    why = trial.problems[0].message if trial.problems else f"It is blank in {rows_named(grid.rows[blank])}."
    grid.use(field, "", "not all of it could be read")
    answers = [grid.as_column(column.name, field), grid.as_column(column.name, None, "Leave it out")]
    grid.ask(f"Column {quoted(field.header)} looks like {column.name}, but was not used. {why}", answers, [field])
    return None


def _read_field(field: Field, column: Column, grid: SheetGrid) -> tuple[pd.Series, np.ndarray]:
    """A column of units applies row by row, to the columns that name none of their own."""
    rows, units = field.origin.rows, grid.get("unit")
    if not units or not (column.units or column.kind == "length") or (field.unit and field.unit.name):
        return read_values(field.values, rows, column, field.header, field.unit, grid.context)
    values, blank = pd.Series(np.nan, range(len(rows))), np.zeros(len(rows), dtype=bool)
    for code, text in enumerate(units.values.texts):
        own, unit = units.values.codes == code, read_unit(f"{field.unit.text} {text}" if field.unit else tidy(text))
        is_for_another = "length" in grid and (unit.name in LENGTH) != (column.kind == "length")
        read, blank[own] = read_values(
            field.values.take(own), rows[own], column, field.header, None if is_for_another else unit, grid.context
        )
        values[own] = read.to_numpy()
    return values, blank


def _usable_rows(table: pd.DataFrame, blanks: dict[Column, np.ndarray], grid: SheetGrid) -> pd.DataFrame:
    context, usable = grid.context, np.ones(len(table), dtype=bool)

    def leave_out(rows: np.ndarray, reason: str) -> str:
        named = rows_named(grid.drop(rows[usable], reason))
        usable[rows] = False
        return named

    for column, blank in blanks.items():
        if column.blank == "drop" and (dropped := blank & usable).any():
            field, has_zeros = grid[column.name], (table[column.name] == 0).any() if column.low == 0 else True
            text = f"left out {leave_out(dropped, f'no {column.name}')} with no {column.name}."
            if column.name == "kept" and field.position is not None and "" not in grid.recodes_of(field).values():
                answers = [
                    Answer(label, Choices(recodes={field.header: {"": meaning}}))
                    for label, meaning in (("A blank means none", "0"), ("It means unknown", ""))
                ]
                rank = Rank.ADVISORY if has_zeros and dropped.mean() < 0.2 else Rank.CRITICAL
                grid.ask(text[0].upper() + text[1:], answers, [field], rank=rank)
            elif column.name == "fate" and field.position is not None and "" not in grid.recodes_of(field):
                meanings = {"A blank means kept": "kept", "It means released": "released", "It means unknown": ""}
                answers = [Answer(label, Choices(recodes={field.header: {"": to}})) for label, to in meanings.items()]
                rank = Rank.CRITICAL if dropped.mean() > 0.1 else Rank.ADVISORY
                grid.ask(text[0].upper() + text[1:], answers, [field], rank=rank)
            elif column.name == "kept" and field.parents and dropped.mean() > 0.1:
                context.warn(f"{text} It is worked out from other cells. If a blank means none, put 0.", Rank.CRITICAL)
            else:
                context.warn(text)
    for column, blank in blanks.items():
        if not len(empty := table.index[blank & usable]):
            continue
        if column.blank == "fill":
            context.warn(f"the {column.name} is blank in {rows_named(empty)}, and was taken as {column.filler}.")
            table[column.name] = table[column.name].where(~blank, column.filler)
        elif column.blank == "refuse":
            _refuse_blanks(grid[column.name], column, empty, grid)
    for column, blank in blanks.items():
        if column.added_over and blank.any() and set(column.added_over) <= set(table):
            sums = pd.MultiIndex.from_frame(table[list(column.added_over)])
            if (parts := sums.isin(sums[blank]) & usable).any():
                context.warn(
                    f"left out {leave_out(parts, 'a blank in another part of its count')} too, because another row of "
                    f"that {joined(column.added_over)} is blank, so their sum is unknown. If a blank means none, put 0."
                )
    return table if usable.all() else table[usable]


def _refuse_blanks(field: Field, column: Column, rows: pd.Index, grid: SheetGrid) -> None:
    may_be_none = column.kind in NUMERIC_KINDS and column.allows(0) and column.name != "year"
    message = f"The value is missing in {rows_named(rows)}."
    answers = [Answer("A blank means none", Choices(recodes={field.header: {"": "0"}}))] * may_be_none
    answers.append(Answer("Leave those rows out", Choices(where={field.header + EXCEPT: [""]})))
    if field.position is None:
        remedy = f"Fill it in{', with 0 where there were none,' * may_be_none} or delete the row."
        grid.context.problems.append(Problem(message, remedy, grid.context.place, rows[0], column.name))
    else:
        grid.ask(message, answers, [field], row=int(rows[0]), blocking=True)


def stack(parts: Sequence[pd.DataFrame], columns: Sequence[Column]) -> pd.DataFrame:
    """The tables of several files as one, with the defaults of absent columns. `errors.row_label` reads its index."""
    given, stacked = {name for part in parts for name in part}, []
    for number, part in enumerate(parts, 1):
        rows = part.index.to_numpy(np.int64) + ROWS_A_FILE * number * (len(parts) > 1)
        if not part.index.is_unique:
            rows = rows + ROWS_A_FILE * MOST_FILES_A_TABLE * part.groupby(level=0).cumcount().to_numpy()
        # What one file records and another does not is unknown there, unless it cannot be left blank.
        absent = [each for each in columns if each.name not in part and each.default is not None]
        defaults = {each.name: each.default for each in absent if each.name not in given or each.blank != "keep"}
        if "length" in part and "population" not in given:
            defaults |= {name: one for name, one in (("kept", 1.0), ("released", 0.0)) if name in given - set(part)}
        stacked.append(part.assign(**defaults).set_axis(pd.Index(rows, name="row")))
    return stacked[0] if len(stacked) == 1 else pd.concat(stacked)
