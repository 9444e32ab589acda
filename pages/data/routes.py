"""Uploads, downloads and templates."""

from datetime import date

from flask import Blueprint, Response, abort, request

from baglimit.components.reports.export import file_name
from baglimit.components.server.downloads import XLSX, attachment, uploaded_files
from baglimit.components.store import backup, data_sets
from baglimit.components.ui.links import address
from baglimit.engine import InputError, Problem
from baglimit.engine.data.methods import METHODS
from baglimit.engine.data.sheet import MOST_BYTES
from baglimit.engine.data.writer import csv_files, plain_tables, to_xlsx, to_zip
from baglimit.engine.examples import example_workbooks
from baglimit.engine.examples.templates import template

from . import drafts, keeping

MOST_ROWS_AS_XLSX = 200_000

ROUTES = Blueprint("data", __name__, url_prefix="/data")


@ROUTES.post("/upload")
def upload() -> Response:
    """Replies with the address to go on to.

    With `data`, the files join those of a stored data set, and are read with its choices. With `draft` they take the
    place of that draft's, or with `add` join them. A file of the same name is always replaced. A backup is restored.
    """
    files = uploaded_files(MOST_BYTES)
    if any(map(backup.is_backup, files.values())):
        return _restored(files)
    if "draft" in request.args:
        old = drafts.load(request.args["draft"])
        draft = drafts.with_files(old.files if "add" in request.args else {}, files, old)
        old.discard()
    elif "data" in request.args:
        stored, like = drafts.of_data_set(request.args["data"])
        draft = drafts.with_files(stored, files, like)
    else:
        draft = drafts.start(files)
    return Response(address("/data", {"draft": draft.key}), mimetype="text/plain")


@ROUTES.get("/backup.zip")
def back_up() -> Response:
    return attachment(backup.make(), f"baglimit-backup-{date.today()}.zip", "application/zip")


@ROUTES.post("/restore")
def restore() -> Response:
    return _restored(uploaded_files(backup.MOST_BYTES))


def _restored(files: dict[str, bytes]) -> Response:
    first, *others = files.values()
    if others:
        raise InputError(Problem("That is more than one file. Nothing was restored.", "Restore one backup at a time."))
    return Response(f"{address('/data')}\n{keeping.restored(backup.restore(first))}", mimetype="text/plain")


@ROUTES.get("/examples/<name>")
def example_workbook(name: str) -> Response:
    return attachment(example_workbooks().get(name) or abort(404), name, XLSX)


@ROUTES.get("/<key>.<any(zip, xlsx):ending>")
def download(key: str, ending: str) -> Response:
    data = data_sets.load(key)
    tables, name = plain_tables(data), f"{file_name(data, 'data')}.{ending}"
    if ending == "zip":
        return attachment(to_zip(csv_files(tables)), name, "application/zip")
    if sum(map(len, tables.values())) > MOST_ROWS_AS_XLSX:
        raise InputError(
            Problem(f"A workbook is made for up to {MOST_ROWS_AS_XLSX:,} rows.", "Download the CSV files.")
        )
    return attachment(to_xlsx(tables), name, XLSX)


@ROUTES.get("/<key>/original.zip")
def original(key: str) -> Response:
    return attachment(data_sets.upload_of(key)[0], "original-files.zip", "application/zip")


@ROUTES.get("/templates/<method>.xlsx")
def method_template(method: str) -> Response:
    return attachment(template(method if method in METHODS else abort(404)), f"baglimit-{method}-template.xlsx", XLSX)
