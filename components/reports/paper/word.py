"""A briefing as a Word document. All of its look is in `word_styles.xml`, so that a house style can replace it."""

import io
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import docx
from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.image import exceptions
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import qn
from docx.shared import Mm

from baglimit.components.reports import theme
from baglimit.components.reports.view import KeyFigure
from baglimit.engine import VERSION, InputError, Problem
from baglimit.engine.data.writer import printable

from . import layout
from .model import Exhibit, Paper

_UNREADABLE = exceptions.UnrecognizedImageError, exceptions.UnexpectedEndOfFileError, exceptions.InvalidImageStreamError


def to_docx(paper: Paper, drawn: Mapping[str, bytes] | None, remedy: str = "") -> bytes:
    """`drawn` has a PNG for each of `paper.figures`. With None there are only tables, and `remedy` says what to do."""
    document = _blank(paper)
    _write(document.add_paragraph(style="Title"), paper.title)
    subtitle = _write(document.add_paragraph(style="Subtitle"), paper.subtitle + " · " * bool(paper.label))
    subtitle.add_run(paper.label, "Alert")
    document.add_heading("The question")
    _write(document.add_paragraph(), paper.question)
    _write(document.add_paragraph(style="Answer"), paper.sentence)
    for warning in paper.source.critical:
        paragraph = document.add_paragraph(style="Take Care")
        paragraph.add_run("Take care: ", "Alert")
        _write(paragraph, warning)
    for remark in paper.remarks:
        _write(document.add_paragraph(), remark)
    _key_figures(document, paper.key_figures)
    if drawn is None and paper.has_figures:
        document.add_paragraph(f"This copy has its tables but not its figures. {remedy}", "Note")
    if paper.recommendation:
        document.add_heading("Recommendation")
    for text in paper.recommendation:
        document.add_paragraph(text)
    for section, exhibits in paper.body(with_figures=drawn is not None):
        document.add_heading(section.heading)
        if section.text:
            _write(document.add_paragraph(), section.text)
        for exhibit in exhibits:
            _exhibit(document, exhibit, drawn or {})
        for bullet in section.bullets:
            _write(document.add_paragraph(style="List Bullet"), bullet)
        if section.facts:
            _table(document, [], list(section.facts.items()), [True, True], keep_whole=False)
    content = io.BytesIO()
    document.save(content)
    return content.getvalue()


def _blank(paper: Paper) -> Any:
    document = docx.Document()
    styles = document.styles.element
    for style in parse_xml(Path(__file__).with_name("word_styles.xml").read_bytes()):
        name = style.get(qn("w:styleId"))
        if (old := styles.get_by_id(name) if name else styles.find(style.tag)) is None:
            styles.append(style)
        else:
            styles.replace(old, style)
    for setting in document.settings.element.xpath("w:compat/w:compatSetting[@w:name='compatibilityMode']"):
        setting.set(qn("w:val"), "15")
    relations = document.part.package.rels
    for key in [key for key, each in relations.items() if each.reltype == RELATIONSHIP_TYPE.THUMBNAIL]:
        del relations[key]
    about = document.core_properties
    about.title, about.comments = printable(paper.title)[:255], f"Made with baglimit {VERSION}."
    about.author, about.created, about.modified = "", datetime.now(UTC), datetime.now(UTC)

    page = document.sections[0]
    width, height = paper.page_size
    page.page_width, page.page_height = Mm(width), Mm(height)
    page.left_margin = page.right_margin = Mm((width - layout.TEXT_WIDTH) / 2)
    page.top_margin, page.bottom_margin, page.footer_distance = Mm(layout.TOP_MARGIN), Mm(layout.BOTTOM_MARGIN), Mm(10)
    parts = [theme.shortened(paper.data.name, 60), paper.label, f"baglimit {VERSION}"]
    footer = _write(page.footer.paragraphs[0], " · ".join(filter(None, parts)))
    footer.add_run("\tPage ")
    _field(footer, "PAGE", "1")
    footer.add_run(" of ")
    _field(footer, "NUMPAGES", "1")
    return document


def _write(paragraph: Any, text: object) -> Any:
    first, *rest = " ".join(printable(str(text)).splitlines()).split("B_MSY")
    paragraph.add_run(first)
    for after in rest:
        paragraph.add_run("B")
        paragraph.add_run("MSY").font.subscript = True
        paragraph.add_run(after)
    return paragraph


def _field(paragraph: Any, instruction: str, value: str) -> None:
    """A number that Word keeps up to date."""

    def mark(kind: str) -> None:
        paragraph.add_run().element.append(OxmlElement("w:fldChar", {qn("w:fldCharType"): kind}))

    code = OxmlElement("w:instrText")
    code.text = instruction
    mark("begin")
    paragraph.add_run().element.append(code)
    mark("separate")
    paragraph.add_run(value)
    mark("end")


def _exhibit(document: Any, exhibit: Exhibit, drawn: Mapping[str, bytes]) -> None:
    caption = document.add_paragraph(f"{exhibit.kind} ", "Caption")
    _field(caption, rf"SEQ {exhibit.kind} \* ARABIC", str(exhibit.number))
    _write(caption, f". {exhibit.title}")
    if exhibit.rows is None:
        _picture(document, exhibit, drawn.get(exhibit.name, b""))
    else:
        rows = exhibit.rows.to_numpy().tolist()
        table = _table(document, list(exhibit.rows), rows, exhibit.wordy, keep_whole=exhibit.is_short)
        for cell in table.rows[-1].cells:
            cell.paragraphs[0].paragraph_format.keep_with_next = bool(exhibit.note)
    if exhibit.note:
        _write(document.add_paragraph(style="Note"), exhibit.note)


def _picture(document: Any, exhibit: Exhibit, png: bytes) -> None:
    run = document.add_paragraph(style="Figure").add_run()
    try:
        run.add_picture(io.BytesIO(png), width=Mm(layout.TEXT_WIDTH))
    except (*_UNREADABLE, ZeroDivisionError):
        message = f"Figure {exhibit.number} of the briefing was not drawn."
        raise InputError(Problem(message, "Reload the page, and try again.")) from None
    (inline,) = run.element.xpath(".//wp:inline")
    inline.attrib.update(dict.fromkeys(("distT", "distB", "distL", "distR"), "0"))
    (about,) = run.element.xpath(".//wp:docPr")
    about.set("descr", printable(exhibit.alt_text))


def _grid(document: Any, widths: Sequence[float], *, has_header: bool) -> Any:
    table = document.add_table(0, len(widths), "Briefing Table")
    table.autofit = False
    for column, width in zip(table.columns, widths, strict=True):
        column.width = Mm(width)
    if not has_header:
        look = table._tbl.tblPr.find(qn("w:tblLook"))
        look.set(qn("w:firstRow"), "0")
        look.set(qn("w:val"), "0480")
    return table


def _row(table: Any, *flags: str) -> Sequence[Any]:
    row = table.add_row()
    row._tr.get_or_add_trPr().extend(OxmlElement(flag) for flag in ("w:cantSplit", *flags))
    return tuple(row.cells)


def _table(
    document: Any, headings: Sequence[str], rows: Sequence[Sequence[str]], wordy: Sequence[bool], *, keep_whole: bool
) -> Any:
    table = _grid(document, layout.column_widths(headings, rows, wordy), has_header=bool(headings))
    for number, texts in enumerate([headings, *rows] if headings else rows):
        is_header = bool(headings) and not number
        for place, (cell, text) in enumerate(zip(_row(table, *["w:tblHeader"] * is_header), texts, strict=True)):
            paragraph = _write(cell.paragraphs[0], text)
            is_bold = is_header or texts[0] == "Total" or not (headings or place)
            # By its id, since python-docx would search all the styles for each cell.
            paragraph._p.style = "TableHeading" if is_bold else "TableText"
            paragraph.paragraph_format.keep_with_next = number < (len(rows) if keep_whole else 2) or None
            paragraph.alignment = None if wordy[place] else WD_ALIGN_PARAGRAPH.RIGHT
            if is_header:
                cell.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.BOTTOM
    return table


def _key_figures(document: Any, figures: Sequence[KeyFigure]) -> None:
    across = layout.across(len(figures))
    table = _grid(document, [layout.TEXT_WIDTH / across] * across, has_header=False)
    for start in range(0, len(figures), across):
        for cell, figure in zip(_row(table), figures[start : start + across], strict=False):
            _write(cell.paragraphs[0], figure.label).style = "Key Label"
            _write(cell.add_paragraph(style="Key Figure"), figure.value)
            for line in filter(None, (figure.detail, figure.spread)):
                _write(cell.add_paragraph(style="Key Label"), line)
