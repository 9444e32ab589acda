"""What a page shows, as plain data. The same view is drawn on screen and exported."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import pandas as pd

from .by_rule import ByRule, Cell
from .theme import Figure
from .words import UNKNOWN

Text = str | ByRule
Columns = Mapping[str, tuple[str, Callable[[Any], str]]]
"""By heading: the column, and how to write its values."""


@dataclass(frozen=True)
class KeyFigure:
    label: str
    value: Text
    detail: Text = ""


@dataclass(frozen=True)
class Chart:
    name: str
    """Names the chart in addresses and file names."""
    title: str
    how_to_read: str
    figure: Figure
    numbers: pd.DataFrame | Callable[[Cell], pd.DataFrame]
    """What its CSV export holds."""


@dataclass(frozen=True)
class Table:
    name: str
    title: str
    how_to_read: str
    shown: pd.DataFrame
    """Formatted for reading."""
    numbers: pd.DataFrame | Callable[[Cell], pd.DataFrame]
    is_map: bool = False
    """Its rows are the map's bag limits, and its columns after the first are the map's sizes."""

    @classmethod
    def of(cls, name: str, title: str, how_to_read: str, rows: pd.DataFrame, columns: Columns) -> "Table":
        """A column that the rows lack is left out, and a missing value shows as a dash."""
        shown = {
            label: [UNKNOWN if pd.isna(value) else write(value) for value in rows[column]]
            for label, (column, write) in columns.items()
            if column in rows
        }
        return cls(name, title, how_to_read, pd.DataFrame(shown), rows)


Arrangement = Literal["row", "lead", "stack", "grid", "pairs"]
"""Side by side; the first large with the rest beside it; one under another; small multiples; or two to a row."""


@dataclass(frozen=True)
class View:
    sentence: Text
    key_figures: Sequence[KeyFigure] = ()
    blocks: Sequence[Any] = ()
    """The open tab's charts, tables and unfinished jobs, or any other Dash component."""
    arrangement: Arrangement = "row"
    caution: Text = ""
    warnings: Sequence[str] = ()
    facts: Sequence[Text] = ()
    """Lines that an export needs in order to stand alone, such as the rules compared."""
    axes: dict[str, Any] = field(default_factory=dict)
    """The rules on the map, where the view has `ByRule` parts."""
    cell: Cell = (0, 0)
    links: Sequence[Any] = ()
    """Components for the sidebar that hand this result to other pages."""
    short_name: Text = ""
    """What a scenario saved from here is called, unless the user names it."""
    measures: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    """The numbers by which saved scenarios are compared: an estimate, then its 90% interval if it has one."""
