"""Why a column is unused, and the questions that any table may raise."""

import re

from ...errors import listed, quoted
from ..account import Answer
from ..choices import Choices
from ..grid import Field, SheetGrid
from ..matching import are_units, candidates
from ..units import LENGTH, read_unit
from ..words import spaced
from . import counts, creel, provenance, stock, surveys
from .asking import ask_to_choose, ask_to_ignore, names_of

_UNIT_IN_TEXT = re.compile(
    r"\b((thousand|million)s? (of )?|'?000s? |1,?000s? )?"
    r"(pounds|lbs?|kg|kilograms|tonnes|inches|mm|millimet\w+|numbers of fish)\b",
    re.IGNORECASE,
)
_REJECTS = re.compile(
    r"\b((in)?valid|void\w*|exclu\w+|includ\w+|delet\w+|reject\w*|usable|omit\w*|duplicate|suspect|qa|qc)\b"
)
_REASONS = {
    "id": "it is an id", "date": "no date is needed", "time": "no time is needed",
    "derived": "it is a rate, a plan or an estimate",
    "weight": "no such weight is needed", "length": "no such length is needed", "target": "it is the species sought",
    "place": "no such place is needed",
}  # fmt: skip
_CHECKS = (counts.CHECKS, creel.CHECKS, provenance.CHECKS, stock.CHECKS, surveys.CHECKS)


def reason_unused(field: Field) -> str:
    """Why a free column has no bearing on the result."""
    if not field.values.distinct:
        return "it is empty"
    if field.in_question:
        return "it may matter: see the question"
    if field.values.distinct == 1 and not field.values.blank.any():
        return "it is the same in every row"
    if field.values.are_serial:
        return "it numbers the rows"
    if field.is_about("fish name") and field.is_about("kept", "released", "caught"):
        return "it is not of the species chosen"
    return next((reason for topic, reason in _REASONS.items() if field.is_about(topic)), "the table has no use for it")


def ask_of_unused(grid: SheetGrid) -> None:
    table = grid.context.table
    if table in ("lengths", "trips", "bags", "catch"):
        _ask_of_species(grid)
    _ask_of_title(grid)
    _ask_of_rejected(grid)
    for ask in (ask for checks in _CHECKS for ask in checks.get(table, ())):
        ask(grid)
    if (
        any(column.units or column.kind == "length" for name, column in grid.columns.items() if name in grid)
        and "unit" not in grid
        and (found := [each for each in grid.free if are_units(each.values)])
    ):
        ask_to_ignore(grid, found, "names units, which were not applied")


def _ask_of_species(grid: SheetGrid) -> None:
    field = grid.get("species") or next(iter(candidates(grid, "species")[0]), None)
    if field is None or grid.chosen("species") == "":
        return
    names = {text.casefold(): text for text in field.values.commonest(400)}
    is_chosen = any(grid.headed(name) is field for name in grid.where)
    if len(names) > 1 and not is_chosen:
        answers = [Answer(name, Choices(where={field.header: name})) for name in names.values()]
        answers.append(
            grid.as_column("species", None, "Take them as one")
            if "species" in grid.columns
            else Answer("Take them as one", Choices(ignore=[field.header]))
        )
        text = f"It mixes several species ({listed(map(quoted, names.values()), 6)}), and none is chosen."
        grid.ask(text, answers, [field], topic="species")


def _ask_of_rejected(grid: SheetGrid) -> None:
    for each in grid.free:
        if _REJECTS.search(spaced(each.header)) and 1 < each.values.distinct + each.values.blank.any() < 6:
            ask_to_choose(grid, each, "may mark rows that are not to be used, but all were used")


def _ask_of_title(grid: SheetGrid) -> None:
    """A title or a footnote may give the unit that the header does not."""
    bare = [
        each
        for each in grid.fields
        if each.role and each.role in grid.columns and each.unit is None and each.position is not None
    ]
    for found in _UNIT_IN_TEXT.finditer(grid.origins[0].remarks) if "unit" not in grid else ():
        unit = read_unit(found[0])
        if unit.name in LENGTH:
            is_new = unit.name != grid.context.length_unit and "length_unit" not in grid.context.settings
            fields = [each for each in bare if each.role == "length" and is_new]
        else:
            fields = [
                each for each in bare if grid.columns[each.role].unit == "t" and (unit.name, unit.multiple) != ("t", 1)
            ]
        if fields:
            own = grid.columns[fields[0].role].unit or grid.context.length_unit
            answers = [
                Answer(f"They are in {text}", Choices(units={each.header: text for each in fields}))
                for text in (found[0], own)
            ]
            text = (
                f"The text above or below the table says {quoted(found[0])}, but {names_of(fields)} was read in {own}."
            )
            grid.ask(text, answers, fields)
            return
