"""A briefing: a paper that stands alone, and a workbook of its numbers."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import count
from pathlib import Path

import pandas as pd
from jinja2 import Environment, FileSystemLoader
from markupsafe import Markup, escape
from plotly.offline import get_plotlyjs

from baglimit.engine import VERSION, DataSet
from baglimit.engine.caveats import Rank, of_rank, rank_names
from baglimit.engine.data.writer import to_xlsx

from . import words
from .by_rule import Cell, resolve, to_json
from .export import Provenance, numbers_of, with_provenance
from .view import Chart, KeyFigure, Table

_WIDTH, _HEIGHT, _MAP_HEIGHT = 680, 250, 340

Section = tuple[str, str, Sequence[Chart | Table]]
"""A heading, a paragraph, and figures."""


def provenance_rows(data: DataSet) -> dict[str, str]:
    """The first rows of a recipe."""
    return {
        "Version": f"baglimit {VERSION}",
        "Data": f"{data.name}, with the fingerprint {data.fingerprint[:16]}",
        "Tables": ", ".join(f"{name} ({words.plural(len(table), 'row')})" for name, table in data.tables.items()),
    }


@dataclass(frozen=True, eq=False)
class Paper:
    data: DataSet
    subject: str
    question: str
    sentence: str
    chances: str
    key_figures: Sequence[KeyFigure]
    sections: Sequence[Section]
    cell: Cell
    assumptions: pd.DataFrame
    changes: Sequence[str]
    warnings: Sequence[str]
    recipe: dict[str, str]
    """What is needed to reproduce it."""

    def html(self) -> bytes:
        charts = [part for _, _, parts in self.sections for part in parts if isinstance(part, Chart)]
        templates = Environment(loader=FileSystemLoader(Path(__file__).parent), autoescape=True, trim_blocks=True)
        templates.filters["rich"] = lambda text: escape(text).replace("B_MSY", Markup("B<sub>MSY</sub>"))
        page = templates.get_template("paper.html").render(
            paper=self,
            **{rank.name.lower(): of_rank(self.warnings, rank) for rank in Rank},
            label=Provenance(self.data).label,
            today=date.today().isoformat(),
            changes=words.assumptions(self.changes),
            plots={chart.name: self._figure(chart) for chart in charts},
            plotly=Markup(get_plotlyjs()),
        )
        return page.encode()

    def _figure(self, chart: Chart) -> object:
        figure = resolve(chart.figure, self.cell)
        is_tall = chart.name in ("map", "chance", "assumptions")
        height = figure["layout"].get("meta", {}).get("height", _MAP_HEIGHT if is_tall else _HEIGHT)
        figure["layout"] |= {"width": _WIDTH, "height": height}
        return json.loads(to_json(figure))

    def xlsx(self) -> bytes:
        source = Provenance(self.data, warnings=self.warnings)
        summary = {
            "Fishery": self.data.name,
            "Data label": source.label,
            "Question": self.question,
            "Answer": self.sentence,
            "How sure": self.chances,
            **({"Take care": " ".join(source.critical)} if source.critical else {}),
            **{figure.label: f"{figure.value} {figure.detail}".strip() for figure in self.key_figures},
            "Assumptions": words.assumptions(self.changes),
            **self.recipe,
        }
        # The sheets are numbered as the paper's figures and tables are.
        counts = {"Figure": count(1), "Table": count(1)}
        kinds = [
            ("Figure" if isinstance(part, Chart) else "Table", part) for *_, parts in self.sections for part in parts
        ]
        numbered = {f"{kind} {next(counts[kind])}": part for kind, part in kinds}
        summary |= {name: part.title for name, part in numbered.items()}
        return to_xlsx(
            {
                "Summary": pd.DataFrame(summary.items(), columns=["item", "value"]),
                **{name: with_provenance(numbers_of(part, self.cell), source) for name, part in numbered.items()},
                "Assumptions": self.assumptions,
                "Warnings": pd.DataFrame({"warning": self.warnings, "rank": rank_names(self.warnings)}),
            }
        )
