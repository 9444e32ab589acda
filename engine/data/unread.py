"""Files that were not read, and choices that found nothing to apply to. Neither is passed over in silence."""

from collections.abc import Collection, Sequence

from ..caveats import Rank, note
from ..errors import Problem, listed, quoted, suggest
from .account import Answer
from .candidates import Candidate
from .choices import EXCEPT, PLUS, Choices
from .context import Context
from .grid import SheetGrid
from .recognise import chosen_table
from .schema import TABLES
from .words import key


def name_unread(candidates: Sequence[Candidate], tables: Collection[str], notes: Context) -> None:
    unread = [each for each in candidates if not each.table and not each.reason]
    if not tables and not notes.problems:
        seen = f" It has only {listed(quoted(each.source.name) for each in candidates)}." if candidates else ""
        remedy = f"Say what a file or sheet holds on the Data page, or with --table NAME=TABLE: {', '.join(TABLES)}."
        faults = [fault for each in unread for fault in each.faults]
        notes.problems += faults or [Problem(f"No table was recognised in the data.{seen}", remedy)]
        return
    of_notes = [each for each in unread if each.grid is not None and not each.has_figures]
    if named := [each for each in of_notes if key(each.source.stem) not in ("readme", "columnguide")]:
        notes.warnings.append(note(f"Not read, as notes: {listed(quoted(each.source.name) for each in named)}."))
    for each in [each for each in unread if each not in of_notes][:20]:
        name = each.source.name
        if each.faults:
            notes.warnings.append(f"Not read: {each.faults[0]}")
            continue
        answers = [
            Answer(f"It holds {table}", Choices(tables={name: table})) for table in dict.fromkeys([*tables, *TABLES])
        ]
        notes.ask(f"{quoted(name)} fits no table, and was not read.", [*answers, _leave_out(name)], rank=Rank.ADVISORY)


def give_up(found: Sequence[Candidate], context: Context, notes: Context) -> None:
    """A file that was only guessed to be a table does not stop the others."""
    for each in found:
        name, table = each.source.name, context.table
        each.table, each.reason = "", f"it looks like {table}, but cannot be read so"
        answers = [Answer(f"Read it as {table}", Choices(tables={name: table})), _leave_out(name)]
        notes.ask(
            f"{quoted(name)} looks like the table {table}, but was not read. {context.problems[0].place}: "
            f"{context.problems[0].message}",
            answers,
        )


def none_chosen(grid: SheetGrid, problem: Problem, context: Context, candidates: Sequence[Candidate]) -> None:
    """With trips, bag limits can be answered though no fish of the species was measured."""
    species, base = grid.get("species"), next(each.grid for each in candidates if each.source.name == grid.name)
    has_trips = any(each.table == "trips" for each in candidates)
    if context.table != "lengths" or not has_trips or not species or species.header != problem.column or not base:
        context.problems.append(problem)
        return
    wanted = next(values[0] for name, values in grid.where.items() if grid.headed(name) is species)
    own = base.headed(species.header)
    answers = [
        Answer(f"It is {name} here", Choices(recodes={species.header: {name: wanted}}))
        for name in (own.values.commonest(60) if own else ())
    ]
    answers.append(Answer("None was measured", Choices(tables={grid.name: ""})))
    context.ask(f"{problem.message} So no lengths were read.", answers, species.header)


def check_where(grids: Sequence[SheetGrid], choices: Choices) -> list[Problem]:
    """Rows that cannot be chosen as asked would all be used."""
    names = [name for name in choices.filters if all(name in grid.where for grid in grids)]
    return _no_such_headers(grids, [(name.removesuffix(EXCEPT), "choose rows by") for name in names])


def check_names(candidates: Sequence[Candidate], grids: Sequence[SheetGrid], choices: Choices) -> list[Problem]:
    """A problem for each other choice that names a file, column or header that is not here."""
    uses = [(name, "recode") for name in choices.recodes] + [(name, "give a unit") for name in choices.units]
    uses += [(name, "leave out") for name in choices.ignore]
    problems = []
    columns = sorted({name for grid in grids for name in grid.columns})
    tables = {"", "bags", *(grid.context.table for grid in grids)}
    for column, header in choices.columns.items():
        table, _, name = column.lower().rpartition(".")
        is_known = table in tables and name in (*map(str.lower, columns), "species", "kept", "anglers")
        if not is_known and column not in columns:
            problems.append(Problem(f"No table here has a column called {quoted(column)}.", suggest(column, columns)))
        elif header and _no_such_headers(grids, [(header, "")]):
            uses += [(part.strip(), f"use as {column}") for part in header.split(PLUS.strip())]
    sources = listed((quoted(each.source.name) for each in candidates), 30)
    problems += [
        Problem(f"There is no file or sheet called {quoted(name)}.", f"There are: {sources}.")
        for name in choices.tables
        if all(chosen_table(each.source, {name: "any"}) is None for each in candidates)
    ]
    return problems + _no_such_headers(grids, uses)


def _no_such_headers(grids: Sequence[SheetGrid], uses: Sequence[tuple[str, str]]) -> list[Problem]:
    fields = [each for grid in grids for each in (*grid.fields, *grid.retired) if each.header] if uses else []
    known = {name for each in fields for name in (key(each.header), key(each.role))}
    remedy = f"The headers are: {listed(map(quoted, dict.fromkeys(each.header for each in fields)), 30)}."
    return [
        Problem(f"No table has the header {quoted(name)} to {use}.", remedy)
        for name, use in uses
        if grids and key(name) not in known
    ]


def _leave_out(name: str) -> Answer:
    return Answer("Leave it out", Choices(tables={name: ""}))
