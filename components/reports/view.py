"""What a page shows, as plain data. The same view is drawn on screen and exported."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import pandas as pd

from baglimit.engine.options import Option
from baglimit.engine.results import Uncertain

from .by_rule import ByRule, Cell
from .theme import Figure
from .words import UNKNOWN, interval

Text = str | ByRule
Columns = Mapping[str, tuple[str, Callable[[Any], str]]]
"""By heading: the column, and how to write its values."""


def interval_columns(heading: str, low: str, high: str, write: Callable[[Any], str]) -> Columns:
    return {f"{heading}, low": (low, write), f"{heading}, high": (high, write)}


@dataclass(frozen=True)
class KeyFigure:
    label: str
    value: Text
    detail: Text = ""
    spread: Text | None = None
    """A third line, for an interval that comes later."""

    @classmethod
    def of(cls, label: str, value: Uncertain, write: Callable[[float], str]) -> "KeyFigure":
        return cls(label, write(value.estimate), interval(value, write))


class _Captioned:
    how_to_read: str

    @property
    def on_paper(self) -> str:
        """How to read it, where there is nothing to click."""
        return re.sub(r" Click [^.]*\.", "", self.how_to_read)


@dataclass(frozen=True)
class Chart(_Captioned):
    name: str
    """Names the chart in addresses and file names."""
    title: str
    how_to_read: str
    figure: Figure
    numbers: pd.DataFrame | Callable[[Cell], pd.DataFrame]
    """What its CSV export holds."""
    columns: Columns = field(default_factory=dict)
    """Those of `numbers` that its workbook holds. With none, it has no workbook."""


@dataclass(frozen=True)
class Table(_Captioned):
    name: str
    title: str
    how_to_read: str
    shown: pd.DataFrame
    """Formatted for reading."""
    numbers: pd.DataFrame | Callable[[Cell], pd.DataFrame]
    is_map: bool = False
    """Its rows are the map's bag limits, and its columns after the first are the map's sizes."""
    buttons: Sequence[Sequence[Any]] = ()
    """For each row, one in place of its first cell, and any more to follow its last."""
    body: Sequence[Any] = ()
    """Components that the page shows in place of `shown`."""
    columns: Columns = field(default_factory=dict)
    """Those of `numbers` that its workbook holds. With none, the workbook has what is shown."""

    @classmethod
    def of(cls, name: str, title: str, how_to_read: str, rows: pd.DataFrame, columns: Columns) -> "Table":
        """A column that the rows lack is left out, and a missing value shows as a dash."""
        shown = {
            label: [UNKNOWN if pd.isna(value) else write(value) for value in rows[column]]
            for label, (column, write) in columns.items()
            if column in rows
        }
        return cls(name, title, how_to_read, pd.DataFrame(shown), rows, columns=columns)


Arrangement = Literal["row", "lead", "stack", "grid", "pairs", "report"]
"""Side by side; the first large with the rest beside it; one under another; small multiples; two to a row;
or words and tables at full width, with charts two to a row."""


@dataclass(frozen=True)
class View:
    sentence: Text
    key_figures: Sequence[KeyFigure] = ()
    blocks: Sequence[Any] = ()
    """The open tab's charts, tables and unfinished jobs, or any other Dash component."""
    arrangement: Arrangement = "row"
    remark: Text = ""
    """Under the sentence, such as how sure it is."""
    caution: Text = ""
    warnings: Sequence[str] = ()
    """Of any rank. Each is shown where its rank says, together with those of the data set."""
    facts: Sequence[Text] = ()
    """Lines that an export needs in order to stand alone, such as the rules compared."""
    rule_warning: Text = ""
    """A critical warning that depends on the chosen rule, and is empty for most."""
    axes: dict[str, Any] = field(default_factory=dict)
    """The rules on the map, where the view has `ByRule` parts. With `asks`, a new rule also needs the server."""
    cell: Cell = (0, 0)
    links: Sequence[Any] = ()
    """Components for the sidebar that hand this result to other pages."""
    short_name: Text = ""
    """What a scenario saved from here is called, unless the user names it."""
    summary: Text = ""
    """What such a scenario says, if not the sentence."""
    is_of_the_data: bool = True
    """False if it shows other things than the open data set, whose name its exports then leave out."""
    option: Option | None = None
    """The chosen rule, where there is one."""
    measures: Mapping[str, Sequence[Any]] = field(default_factory=dict)
    """The numbers by which saved scenarios are compared: an estimate, then its 90% interval if it has one."""
    slots: Mapping[str, str] = field(default_factory=dict)
    """Text for the slots in its own components, which can then change without those being sent again."""
