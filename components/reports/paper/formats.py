"""A briefing as a web page and as a workbook."""

from pathlib import Path

from jinja2 import Environment, FileSystemLoader
from markupsafe import Markup, escape
from plotly.offline import get_plotlyjs

from baglimit.components.reports import workbook
from baglimit.engine.caveats import rank_names
from baglimit.engine.data.writer import printable

from .model import Paper


def _printable(value: object) -> object:
    return printable(value) if type(value) is str else value


def to_html(paper: Paper) -> bytes:
    """One file that needs no network."""
    loader = FileSystemLoader(Path(__file__).parent)
    templates = Environment(loader=loader, autoescape=True, trim_blocks=True, finalize=_printable)
    templates.filters["rich"] = lambda text: escape(printable(str(text))).replace("B_MSY", Markup("B<sub>MSY</sub>"))
    figures = paper.figures
    page = templates.get_template("paper.html").render(paper=paper, figures=figures, plotly=Markup(get_plotlyjs()))
    return page.encode()


def to_xlsx(paper: Paper) -> bytes:
    """The first page, and then a sheet for each figure and table."""
    source = paper.source
    items = {
        "Title": paper.title,
        "Question": paper.question,
        "Answer": paper.sentence,
        "How sure": " ".join(paper.remarks),
        **{each.label: f"{each.value}" + f" ({each.detail})" * bool(each.detail) for each in paper.key_figures},
        "Recommendation": "\n".join(paper.recommendation),
        **{name: text for section in paper.sections for name, text in section.facts.items() if name != "Data"},
    }
    sheets = [workbook.summary("Summary", items, source)]
    sheets += [
        each for section in paper.sections for part in section.parts for each in workbook.sheets_of(part, source)
    ]
    if bullets := [bullet for section in paper.sections for bullet in section.bullets]:
        rows = zip(bullets, rank_names(bullets), strict=True)
        sheets.append(workbook.ResultSheet.of_words("Warnings", rows, ["Warning", "Rank"]))
    return workbook.to_bytes(sheets, source)
