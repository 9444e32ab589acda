"""The flags of a briefing, and its files."""

import argparse
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from baglimit.components.reports.paper.model import Outline, Paper, PaperRequest
from baglimit.components.reports.pictures import SIZES
from baglimit.engine import DataSet, InputError, Problem
from baglimit.engine.limits import Scenario

from .limits import changes_of
from .options import Options, choices_of
from .output import write
from .plot import CannotDraw, draw

ENDINGS = (".docx", ".html", ".htm", ".xlsx")
_FACTS = ("name", "origin", "length_unit", "current_")
"""Settings that describe the fishery, and assume nothing."""
_REMEDY = (
    'To have them, press Briefing on the dashboard, or install Chrome or Chromium, run pip install "kaleido>=1.2", '
    "and make it again."
)


def add_outline_flags(parser: argparse.ArgumentParser, sections: Mapping[str, str]) -> None:
    group = parser.add_argument_group("the briefing")
    group.add_argument("--title", metavar="TEXT", help="by default the fishery's name")
    group.add_argument("--recommendation", metavar="TEXT", help="yours, for page 1. Each line is a paragraph")
    group.add_argument("--sections", metavar="NAMES", help=f"none, or some of {','.join(sections)}; by default all")


def outline_of(options: Options, path: Path) -> Outline:
    """Checks what it can before the work starts."""
    if path.suffix.lower() not in ENDINGS:
        remedy = "End the name in .docx, .html or .xlsx. For a PDF, print one of the first two."
        raise InputError(Problem(f"A briefing cannot be saved as {path.name}.", remedy))
    return Outline.of(options.title, options.recommendation, options.sections)


def request_of(options: Options, outline: Outline, data: DataSet, more: Sequence[str] = ()) -> PaperRequest:
    """`more` are the changed assumptions that did not come by `--set`."""
    assumed = {name: source for name, source in data.sources.items() if not name.startswith(_FACTS)}
    changes = [*changes_of(replace(data, sources=assumed), Scenario()), *more]
    return PaperRequest(data, data, changes, outline, reading=replace(choices_of(options), settings={}).flags)


def save(paper: Paper, path: Path) -> list[str]:
    """Writes it in the format that the name ends in, and gives any warning."""
    # Imported here, so that the other commands start without plotly and python-docx.
    from baglimit.components.reports.paper import formats, word

    ending = path.suffix.lower()
    if ending != ".docx":
        write(path, formats.to_xlsx(paper) if ending == ".xlsx" else formats.to_html(paper))
        return []
    try:
        drawn = dict(zip(paper.figures, draw(list(paper.figures.values()), "png", SIZES["page"]), strict=True))
    except CannotDraw as error:
        write(path, word.to_docx(paper, None, _REMEDY))
        return [f"{path.name} has its tables but not its figures, which need {error.needs}. {_REMEDY}"]
    write(path, word.to_docx(paper, drawn))
    return []
