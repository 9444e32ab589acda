"""Figures and numbers that stand alone in a report."""

import copy
import re
import textwrap
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from baglimit.engine import VERSION, DataSet
from baglimit.engine.caveats import Rank, critical, of_rank
from baglimit.engine.data.writer import to_csv

from . import theme, words
from .by_rule import Cell, resolve
from .theme import Figure
from .view import Chart, Table, View

_WIDTH, _PLOT_HEIGHT, _EDGE = 760, 400, 16
_FONT = "Arial, Helvetica, sans-serif"


@dataclass(frozen=True)
class Provenance:
    """What an export says about where it came from."""

    data: DataSet
    sentence: str = ""
    facts: Sequence[str] = ()
    cell: Cell = (0, 0)
    is_of_the_data: bool = True
    warnings: Sequence[str] = ()
    """The result's, of any rank. The data set's own are added."""

    @classmethod
    def of(cls, view: View, data: DataSet, changes: Sequence[str] = ()) -> "Provenance":
        """`changes` are the assumptions that differ from the data set's own."""
        facts = resolve(
            [view.remark, *view.facts, view.is_of_the_data and words.assumptions(changes), view.caution], view.cell
        )
        sentence, stated = resolve(view.sentence, view.cell), [fact.replace("\n", " ") for fact in facts if fact]
        of_rule = [critical(text)] if (text := resolve(view.rule_warning, view.cell)) else []
        return cls(data, sentence, stated, view.cell, view.is_of_the_data, [*of_rule, *view.warnings])

    @property
    def critical(self) -> list[str]:
        """The warnings that change what the answer means."""
        warnings = [*self.warnings, *(self.data.warnings if self.is_of_the_data else ())]
        return [words.labelled(warning) for warning in of_rank(warnings, Rank.CRITICAL)]

    @property
    def label(self) -> str:
        return self.data.label if self.data.setting("origin") else "user's own data"


def file_name(data: DataSet, part: str) -> str:
    """Letters, digits and hyphens only, whatever the fishery is called."""
    plain = unicodedata.normalize("NFKD", data.name).encode("ascii", "ignore").decode().lower()
    return "-".join([*re.findall("[a-z0-9]+", plain[:60]), part])


def with_provenance(numbers: pd.DataFrame, source: Provenance) -> pd.DataFrame:
    """The source goes in columns, so that it stays with any rows that are copied out."""
    about = {"fishery": source.data.name, "data_label": source.label} if source.is_of_the_data else {}
    about |= {"warnings": " ".join(source.critical), "notes": " ".join(source.facts)}
    return numbers.assign(**{name: text for name, text in about.items() if text}, baglimit_version=VERSION)


def numbers_of(block: Chart | Table, cell: Cell) -> pd.DataFrame:
    return block.numbers(cell) if callable(block.numbers) else block.numbers


def csv_text(block: Chart | Table, source: Provenance) -> str:
    return to_csv(with_provenance(numbers_of(block, source.cell), source))


def standalone(chart: Chart, source: Provenance) -> Figure:
    """The chart with its title, fishery, answer, assumptions and version on it, in type that survives shrinking."""
    figure = copy.deepcopy(resolve(chart.figure, source.cell))
    _enlarge(figure)
    layout = figure["layout"]
    head = [
        *(f"<b>{row}</b>" for row in _wrap(chart.title, 68)),
        *_wrap(f"{source.data.name} ({source.label})" * source.is_of_the_data, 76),
    ]
    foot = [
        *_wrap(source.sentence, 104),
        *(f"<b>{row}</b>" for warning in source.critical for row in _wrap(f"Take care: {warning}", 96)),
        *(row for text in (*source.facts, f"Made with baglimit {VERSION}.") for row in _wrap(text, 104)),
    ]
    named = [trace["name"] for trace in figure["data"] if trace.get("name") and trace.get("showlegend", True)]
    legend = 0 if layout.get("showlegend") is False else 26 * (1 + sum(10 * len(name) + 50 for name in named) // 640)
    top, bottom = 2 * _EDGE + 25 * len(head) + max(legend, 16), 72 + 19 * len(foot) + _EDGE
    left = max(84, round(1.35 * layout["margin"]["l"]))
    height = layout.pop("meta", {}).get("height", _PLOT_HEIGHT)
    corner = {"xref": "paper", "yref": "paper", "x": 0, "xanchor": "left", "xshift": _EDGE - left, "yanchor": "top"}
    corner |= {"align": "left", "showarrow": False}
    layout["annotations"] = [
        *layout.get("annotations", []),
        {**corner, "y": 1, "yshift": top - _EDGE, "text": "<br>".join(head), "font": {"size": 19}},
        {**corner, "y": 0, "yshift": -70, "text": "<br>".join(foot), "font": {"size": 14.5}},
    ]
    layout["font"] |= {"family": _FONT}
    layout["margin"] = {"l": left, "r": max(30, layout["margin"]["r"]), "t": top, "b": bottom, "autoexpand": False}
    layout |= {"width": _WIDTH, "height": top + height + bottom}
    return figure


def _wrap(text: str, width: int) -> list[str]:
    return [theme.safe(row) for row in textwrap.wrap(text, width)]


def _enlarge(part: Any, is_font: bool = False) -> None:
    if isinstance(part, dict):
        if is_font and "size" in part:
            part["size"] = round(part["size"] * 1.35)
        for name, item in part.items():
            _enlarge(item, name.endswith("font"))
    elif isinstance(part, list):
        for item in part:
            _enlarge(item)
