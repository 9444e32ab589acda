"""The routes that exports come from. Each takes a page's own query, so an export shows what the page shows."""

import re
from collections.abc import Sequence
from pathlib import Path

from flask import Blueprint, Response, abort, render_template, request

from baglimit.components.reports import pictures, workbook
from baglimit.components.reports.by_rule import to_json
from baglimit.components.reports.export import LONGEST_TITLE, Provenance, csv_text, file_name
from baglimit.components.reports.pictures import SIZES, SOURCES, Look
from baglimit.components.reports.view import Chart, Table
from baglimit.components.ui.page import Page
from baglimit.engine import InputError, Problem
from baglimit.engine.errors import quoted

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
MOST_PICTURE_BYTES = 30_000_000
_PICTURES = {"png": "image/png", "svg": "image/svg+xml"}


def uploaded_files(most_bytes: int) -> dict[str, bytes]:
    """The request's files. A name is only ever a label, and never a path on the server."""
    request.max_content_length = most_bytes + 500_000
    files: dict[str, bytes] = {}
    for file in request.files.getlist("files"):
        name = (
            "".join(filter(str.isprintable, re.split(r"[/\\]", file.filename or "")[-1]))[-150:].strip(". ") or "data"
        )
        if name in files:
            raise InputError(Problem(f"Two files are called {quoted(name)}.", "Rename one."))
        files[name] = file.read()
    if not files:
        raise InputError(Problem("No file was sent.", "Choose one."))
    return files


def attachment(content: bytes, name: str, kind: str) -> Response:
    return Response(content, mimetype=kind, headers={"Content-Disposition": f'attachment; filename="{name}"'})


def _look() -> Look:
    given = {name: request.values.get(f"picture_{name}") for name in ("size", "title", "source")}
    return Look(**{name: text for name, text in given.items() if text is not None})


def routes(pages: Sequence[Page]) -> Blueprint:
    blueprint = Blueprint("downloads", __name__, template_folder=Path(__file__).with_name("dialogs"))
    by_name = {page.name: page for page in pages}

    def find(page_name: str, block_name: str) -> tuple[Chart | Table, Provenance, str]:
        """The block, its provenance and the name of its file."""
        page = by_name.get(page_name) or abort(404)
        state = page.state(request.args)
        view = page.show(state)
        found = [block for block in view.blocks if isinstance(block, Chart | Table) and block.name == block_name]
        block = found[0] if found else abort(404)
        return block, Provenance.of(view, state.data, state.changes), file_name(state.data, block_name)

    @blueprint.get("/export/<page_name>/<block_name>.<any(csv, xlsx):ending>")
    def numbers(page_name: str, block_name: str, ending: str) -> Response:
        block, source, name = find(page_name, block_name)
        if ending == "csv":
            # Excel reads a file as UTF-8 only if it has the byte-order mark.
            return attachment(csv_text(block, source).encode("utf-8-sig"), f"{name}.csv", "text/csv")
        if isinstance(block, Chart) and not block.columns:
            abort(404)
        return attachment(workbook.of_block(block, source), f"{name}.xlsx", XLSX)

    @blueprint.route("/export/<page_name>/<block_name>.<any(json, txt):ending>", methods=["GET", "POST"])
    def figure(page_name: str, block_name: str, ending: str) -> Response:
        """A plotly figure for the browser to draw, with its scale as a PNG in `layout.meta`; or its caption."""
        look, (block, source, name) = _look(), find(page_name, block_name)
        chart = block if isinstance(block, Chart) else abort(404)
        if ending == "txt":
            return attachment(pictures.caption(chart, source, look).encode(), f"{name}.txt", "text/plain")
        found = pictures.standalone(chart, source, look)
        found["layout"]["meta"] = {"scale": SIZES[look.size].scale}
        return attachment(to_json(found).encode(), f"{name}.json", "application/json")

    @blueprint.get("/export/picture/form")
    def picture_form() -> str:
        return render_template("picture.html", sizes=SIZES, sources=SOURCES, usual=Look(), longest=LONGEST_TITLE)

    @blueprint.post("/export/picture.<any(png, svg):ending>")
    def picture(ending: str) -> Response:
        """The picture that the browser drew, given its size in print."""
        drawn, *_ = uploaded_files(MOST_PICTURE_BYTES).values()
        sized = pictures.with_print_size(drawn, ending, SIZES[_look().size])
        return attachment(sized, f"picture.{ending}", _PICTURES[ending])

    return blueprint
