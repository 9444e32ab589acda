"""Questions about the unused columns of catches and indices."""

import re
from collections.abc import Sequence

from ...errors import listed, quoted
from ..grid import Field, SheetGrid
from ..matching import BY_YOU
from ..values import group_numbers, is_year
from ..vocabulary import names_a_total
from ..words import spaced
from .asking import FEW_CODES, MOST_ANSWERS, Check, ask_to_choose, ask_to_ignore, names_of

_INDEX = re.compile(r"index|[chl]pue|survey|abundance|trawl|long ?line|seine|acoustic|video|\bnet|catch rate")


def _ask_of_catch(grid: SheetGrid) -> None:
    found = [each for each in grid.free if each.is_amount and each.values.filled.any()]
    found = [each for each in found if not (names_a_total(each.header) or each.is_about("id", "month", "place"))]
    found = [
        each
        for each in found
        if not re.search(r"\b(tac|acl|abc|quota|quarter|qtr|wave|value|revenue)\b", spaced(each.header))
    ]
    if found and "fleets" in grid.context.tables:
        fleets = [name for name in grid.context.tables["fleets"]["fleet"] if grid.wants(name)]
        answers = [
            grid.as_column(name, each, f"{quoted(each.header)} is {name}") for each in found[:5] for name in fleets
        ]
        ask_to_ignore(grid, found, "holds numbers that were not used. If it is a catch, add its fleet to the fleets "
                       "table", answers)  # fmt: skip


def _ask_of_added_rows(grid: SheetGrid) -> None:
    """Rows of one fleet and year are added. That suits areas and months, but not landings beside quotas."""
    if "fleet" not in grid:
        return
    cells = group_numbers([grid["year"].values.codes, grid["fleet"].values.codes])
    for each in grid.free:
        is_part = each.in_question or each.is_about("place", "month", "date") or not each.values.are_words
        splits = each.values.distinct <= FEW_CODES and group_numbers([cells, each.values.codes]).max() > cells.max()
        if splits and not is_part:
            values = listed(map(quoted, each.values.common), 4)
            ask_to_choose(grid, each, f"tells apart rows of one fleet and year ({values}), which were added")


def _ask_of_unnamed_series(grid: SheetGrid, series: Sequence[Field]) -> None:
    """Beside an index may stand its effort, its interval or a model's fit to it."""
    doubted = [each for each in series if not (_INDEX.search(spaced(each.header)) or is_year(each.header))]
    if doubted and not any(map(grid.is_vouched_for, series)):
        answers = [grid.as_column("index", each, f"Use {quoted(each.header)} alone") for each in series[:MOST_ANSWERS]]
        answers.append(grid.as_written(series[0], "Each is an index"))
        text = f"{names_of(series)} were each taken for an index of the stock, though not all are called so."
        grid.ask(text, answers, doubted)


def _ask_of_series(grid: SheetGrid) -> None:
    index = grid["index"]
    if re.search(r"\b(log|ln)\b", spaced(index.header)) and index.reason != BY_YOU:
        text = f"{quoted(index.header)} was taken to be in proportion to the stock. If it is a logarithm, undo that."
        grid.ask(text, [grid.as_column("index", index, "It is no logarithm")], [index])
    if raw := [each for each in index.parents if re.search(r"\b(nominal|raw|smooth\w*)\b", spaced(each.header))]:
        ask_to_ignore(grid, raw, "was used as a series of its own, but may be the same data as another")
    elif "series" in grid and grid["series"].position is None:
        _ask_of_unnamed_series(grid, index.parents)
    spread = [each for each in grid.free if each.is_amount and each.topics <= {"error", "percent"}]
    if grid.wants("cv") and "error" not in grid and spread:
        answers = [
            grid.as_column(role, each, f"{quoted(each.header)} is {what}")
            for each in spread[:5]
            for role, what in (("cv", "the cv"), ("error", "its standard error"))
        ]
        ask_to_ignore(grid, spread, "was not used, and every value has the default cv", answers)


CHECKS: dict[str, tuple[Check, ...]] = {"catch": (_ask_of_catch, _ask_of_added_rows), "index": (_ask_of_series,)}
