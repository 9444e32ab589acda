"""Counts of boats, with a column of ramps, a column for each ramp, or one ramp that is not named."""

from functools import partial

from ..grid import SheetGrid
from ..values import Values
from .common import NO_COUNT, ONE_COUNT, Clashes, Layout, amounts, spread, without_total

_NO_BOATS = tuple(topic for topic in NO_COUNT if topic != "trip")


def _arrange(counted: str, grid: SheetGrid, clashes: Clashes) -> None:
    free = amounts(grid, _NO_BOATS)
    if grid.wants(counted) and counted not in clashes:
        if len(free) == 1:
            grid.infer(free[0], counted, ONE_COUNT)
        elif len(free) > 1 and grid.wants("ramp") and not any(each.is_about("vessel") for each in free):
            spread(grid, {each.header: {counted: each} for each in without_total(free)}, "ramp")
    if (
        grid.wants("ramp")
        and "ramp" not in clashes
        and not any(each.values.are_words for each in grid.free)
        and not any(each.is_about("place") for each in grid.free)
    ):
        grid.derive("ramp", Values.constant("all", len(grid)), [], "there is one ramp")


LAYOUTS = {"counts": Layout(partial(_arrange, "fishing")), "camera": Layout(partial(_arrange, "boats"))}
