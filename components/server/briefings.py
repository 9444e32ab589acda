"""What the routes of every briefing share: its form, what the form says, and the file.

The query is the page's. The form's fields may be posted or, for a script, added to the query. For Word, the browser
first asks for `.json`, draws those figures, and then posts them with the form.
"""

import ipaddress
from collections.abc import Callable, Mapping
from urllib.parse import urlsplit

from flask import Response, render_template, request

from baglimit.components.reports.by_rule import to_json
from baglimit.components.reports.export import LONGEST_TITLE, file_name
from baglimit.components.reports.paper import formats
from baglimit.components.reports.paper.model import LONGEST_RECOMMENDATION, Outline, Paper, PaperRequest
from baglimit.components.reports.pictures import SIZES
from baglimit.components.store import jobs
from baglimit.components.ui.links import address
from baglimit.components.ui.state import State
from baglimit.engine import InputError, Problem

from .downloads import MOST_PICTURE_BYTES, XLSX, attachment, uploaded_files

ENDINGS = "<any(docx, html, xlsx, json):ending>"
_DOCX = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"
_SECONDS_FOR_A_FORM = 1
_OF_THE_FORM = ("title", "recommendation", "sections")
_REMEDY = "To have them, press Briefing on the dashboard's page: the browser draws them."


def query(*posted: str) -> dict[str, str]:
    """The page's fields, with those of them that the form can change."""
    request.max_content_length = MOST_PICTURE_BYTES
    found = {name: text for name, text in request.args.items() if name not in _OF_THE_FORM}
    return found | {name: request.form[name] for name in posted if name in request.form}


def form(
    state: State, sections: Mapping[str, str], about: str, rules: Mapping[int, str] | None = None, chosen: int = 0
) -> str:
    """`rules` are those that it may be written on, by their rank."""
    limits = {"title": LONGEST_TITLE, "recommendation": LONGEST_RECOMMENDATION}
    shown = {"sections": sections, "about": about, "rules": rules, "chosen": chosen, "longest": limits}
    return render_template("briefing.html", name=state.data.name, **shown)


def request_of(state: State, page_path: str) -> PaperRequest:
    outline = Outline.of(*(request.values.get(name) for name in _OF_THE_FORM))
    link = request.host_url.rstrip("/") + address(page_path, state.query | {"data": state.key})
    return PaperRequest(state.data, state.original, state.changes, outline, "" if _is_local(link) else link)


def _is_local(link: str) -> bool:
    """Such an address would lead a reader to their own computer."""
    host = urlsplit(link).hostname or ""
    try:
        number = ipaddress.ip_address(host)
    except ValueError:
        return host.rpartition(".")[2] == "localhost"
    return number.is_loopback or number.is_unspecified


def reply(make: Callable[[], Paper], part: str, ending: str) -> Response:
    """While a fit is under way, a form gets 202 and the progress, and asks again."""
    try:
        paper = jobs.wait_for(make, _SECONDS_FOR_A_FORM) if request.form else jobs.wait_for(make)
    except jobs.Unfinished as job:
        if job.share is None:
            remedy = "Start it again on the Stock page, or leave that section out."
            raise InputError(Problem(f"{job.title} did not finish.", remedy)) from None
        if not request.form:
            raise
        return Response(f"Waiting for the stock. {job.title}: {job.share:.0%}.", 202, mimetype="text/plain")
    name = f"{file_name(paper.data, part)}.{ending}"
    if ending == "json":
        figures = {"figures": paper.figures, "scale": SIZES["page"].scale}
        return attachment(to_json(figures).encode(), name, "application/json")
    if ending == "docx":
        # Imported here, so that the server starts without python-docx's parsers.
        from baglimit.components.reports.paper.word import to_docx

        return attachment(
            to_docx(paper, uploaded_files(MOST_PICTURE_BYTES) if request.files else None, _REMEDY), name, _DOCX
        )
    if ending == "html":
        return attachment(formats.to_html(paper), name, "text/html")
    return attachment(formats.to_xlsx(paper), name, XLSX)
