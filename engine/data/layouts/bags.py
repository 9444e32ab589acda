"""Bags: one a row, or counted by size in one column, in one for each year or survey, or in one for each size."""

from ...errors import listed, quoted
from ..grid import SheetGrid
from ..matching import BY_WORDS
from .classes import classes_across
from .common import (
    Clashes,
    Layout,
    amounts,
    are_classes,
    kind_of_labels,
    spread,
    without_total,
)  # fmt: skip


def _arrange(grid: SheetGrid, clashes: Clashes) -> None:
    corner = grid.get("kept") or next(iter(grid.fields), None)
    if corner and corner.values.are_words and grid.wants("trips") and (across := classes_across(grid)):
        grid.use(corner, "survey" if len(grid) > 1 and grid.wants("survey") else "", "it names the rows")
        spread(grid, {(each.parts or [each.header])[-1]: {"trips": each} for each in across}, "kept")
        return
    free = amounts(grid, ("id", "derived", "weight", "length", "time", "date", "month", "day", "other", "species"))
    if grid.wants("kept") and "kept" not in clashes:
        kept = [each for each in grid.free if each.is_about("kept", "fish name") and each.values.are_numbers]
        kept = [each for each in kept if each.is_about("kept")] or kept
        if len(kept) == 1 and not kept[0].is_about("id", "weight", "length", "released"):
            grid.infer(kept[0], "kept", BY_WORDS)
    if "kept" not in grid or not grid.wants("trips") or "trips" in clashes:
        return
    free = without_total([each for each in free if not each.role and not each.is_about("released", "caught", "kept")])
    counts = [each for each in free if not each.is_about("percent", "year")] or free
    is_table = are_classes(grid["kept"].values)
    if len(counts) == 1 and is_table:
        grid.infer(counts[0], "trips", "as the one count beside the bags")
    elif len(counts) > 1 and (is_table or kind_of_labels([each.header for each in counts]) == "year"):
        kind = kind_of_labels([each.header for each in counts])
        if kind != "year":
            answers = [grid.as_column("trips", each, f"Use {quoted(each.header)} alone") for each in counts[:20]]
            answers.append(grid.as_sum("trips", counts))
            text = f"The columns {listed((quoted(each.header) for each in counts), 6)} were added, as counts of trips."
            grid.ask(text, answers, counts)
        spread(grid, {each.header: {"trips": each} for each in counts}, kind)


LAYOUTS = {"bags": Layout(_arrange)}
