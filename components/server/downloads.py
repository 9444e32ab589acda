"""The routes that exports come from. Each takes a page's own query, so an export shows what the page shows."""

import re
from collections.abc import Sequence

from flask import Blueprint, Response, abort, request

from baglimit.components.reports.by_rule import to_json
from baglimit.components.reports.export import Provenance, csv_text, file_name, standalone
from baglimit.components.reports.view import Chart, Table
from baglimit.components.ui.page import Page
from baglimit.engine import InputError, Problem
from baglimit.engine.errors import quoted

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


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


def routes(pages: Sequence[Page]) -> Blueprint:
    blueprint = Blueprint("downloads", __name__)
    by_name = {page.name: page for page in pages}

    @blueprint.get("/export/<page_name>/<block_name>.<any(csv, json):ending>")
    def export(page_name: str, block_name: str, ending: str) -> Response:
        page = by_name.get(page_name) or abort(404)
        state = page.state(request.args)
        view = page.show(state)
        found = [block for block in view.blocks if isinstance(block, Chart | Table) and block.name == block_name]
        block = found[0] if found else abort(404)
        source, name = Provenance.of(view, state.data, state.changes), f"{file_name(state.data, block_name)}.{ending}"
        if ending == "csv":
            # Excel reads a file as UTF-8 only if it has the byte-order mark.
            return attachment(csv_text(block, source).encode("utf-8-sig"), name, "text/csv")
        figure = standalone(block, source) if isinstance(block, Chart) else abort(404)
        return attachment(to_json(figure).encode(), name, "application/json")

    return blueprint
