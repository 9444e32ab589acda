"""Labels that are written once for the rows below them: as a heading, or on the first of those rows."""

import numpy as np

from ...errors import listed, quoted
from ..grid import Field, SheetGrid
from ..values import Values
from ..vocabulary import names_a_total
from .parties import is_long

_OF_A_SAMPLE = ("fate", "species", "year", "fleet", "region", "date", "site", "survey")
_LABELS = {
    "lengths": _OF_A_SAMPLE, "bags": _OF_A_SAMPLE, "trips": _OF_A_SAMPLE, "catch": ("year",), "ages": ("year", "fleet"),
    "flights": ("date",), "interviews": ("date",), "counts": ("date", "ramp"), "camera": ("date", "ramp"),
}  # fmt: skip
_MOST_COLUMNS = 60


def _from_above(values: Values, has_own: np.ndarray) -> Values:
    return values.take(np.maximum.accumulate(np.where(has_own, np.arange(len(has_own)), 0)))


def headings_to_column(grid: SheetGrid) -> None:
    """Rows that hold only a name, in a column of numbers or dates, head the rows under them."""
    if len(grid) < 4 or not 1 < len(grid.fields) <= _MOST_COLUMNS:
        return
    first, *others = (each.values for each in grid.fields)
    if first.blank[0] or not all(values.blank[0] for values in others):
        return
    alone = ~first.blank & np.logical_and.reduce([values.blank for values in others])
    rest, names = first.take(~alone), first.take(alone)
    are_names = names.share(lambda text: any(map(str.isalpha, text)) and not names_a_total(text)) == 1
    if are_names and not names.are_numbers and (rest.are_numbers or rest.are_dates):
        origin = grid.origins[0]
        grid.fields.append(Field("Heading", _from_above(first, alone), origin, position=len(origin.examples)))
        origin.examples += (tuple(names.commonest(4)),)
        origin.first_rows = tuple((*row, "") for row in origin.first_rows)
        grid.drop(alone, "headings of the rows below")


def fill_labels_down(grid: SheetGrid) -> None:
    """A label that is mostly blank, and is written only where it changes, holds for the rows below it."""
    roles = () if grid.context.table == "trips" and is_long(grid) else _LABELS.get(grid.context.table, ())
    for each in (each for each in grid.fields if each.role in roles and each.position is not None):
        blank = each.values.blank
        written = each.values.codes[~blank]
        is_settled = "" in grid.recodes_of(each)
        if len(written) > 1 and not blank[0] and blank.mean() >= 0.4 and np.diff(written).all() and not is_settled:
            each.values = _from_above(each.values, ~blank)
            shown = listed(map(quoted, each.values.common), 3)
            grid.context.warn(f"a blank under {quoted(each.header)} was taken to mean the same as above ({shown}).")
