"""The Data page as it opens: a place to drop files, the stored data sets, and the templates."""

from typing import Any

from dash import html

from baglimit.components.reports.view import View
from baglimit.components.store import data_sets
from baglimit.components.ui import blocks, controls, forms
from baglimit.components.ui.links import address, page_address
from baglimit.engine.data.methods import METHODS
from baglimit.engine.data.sheet import MOST_BYTES, MOST_ROWS
from baglimit.engine.examples import example_workbooks

from . import keeping

_STEPS = {
    "Files": "Check what each sheet was taken for.",
    "Fishery": "Choose the species, and type the current rule.",
    "Open": "See what any other rule would do.",
}


def start_view() -> View:
    limits = f"Excel, CSV or zip, as they are. Up to {MOST_BYTES // 10**6} MB and {MOST_ROWS / 1e6:g} million rows."
    drop = forms.upload(address("/data/upload"), "Drop your files here, or choose them", "drop", html.Span(limits))
    others = [
        blocks.item("No file?", "A few numbers and a short table of lengths are enough for a map.",
                    [controls.button("Type them in", action={"action": "type"})]),
        *(blocks.item("Want one to try?", "A simulated creel survey, laid out as an agency keeps one.",
                      [controls.button("Download the workbook", download=f"data/examples/{name}")])
          for name in example_workbooks()),
    ]  # fmt: skip
    steps = html.Ol([html.Li([html.Strong(title), text]) for title, text in _STEPS.items()], className="steps-ahead")
    left = [blocks.message(drop, steps, html.Ul(others, className="items"))]
    return View(
        "Use your own fishery: drop in the spreadsheets that you already have.",
        blocks=[blocks.two_columns(left, [_stored(), keeping.card(), _templates()])],
        remark="A creel workbook, NOAA's MRIP files, an assessment's Report.sso or .rdat, or any other survey.",
        arrangement="stack",
    )


def _stored() -> html.Section:
    items = [_entry(entry) for entry in data_sets.own_entries()]
    return blocks.message(
        html.H2("Your data sets"),
        html.Ul(items, className="items") if items else "None yet. Each one that you save is offered on every page.",
    )


def _entry(entry: data_sets.Entry) -> html.Li:
    links: list[Any] = [f"Saved {entry.saved}"]
    for method in entry.methods:
        links += [" · ", html.A(METHODS[method].title, href=page_address(method, {"data": entry.key}))]
    files = {"Workbook (xlsx)": ".xlsx", "CSV files (zip)": ".zip", "The files as uploaded": "/original.zip"}
    downloads = [controls.button(label, "menu-item", download=f"data/{entry.key}{end}") for label, end in files.items()]
    buttons = [
        controls.button("Change", "button quiet", title=f"Change: {entry.title}",
                        action={"action": "change", "key": entry.key}),
        forms.upload(address("/data/upload", {"data": entry.key}), "Add files", "button quiet"),
        blocks.menu("Download", f"Download: {entry.title}", downloads, "exports"),
        controls.button("Delete", "button quiet", title=f"Delete: {entry.title}",
                        confirm=f"Delete “{entry.title}”? Links to it will stop working.",
                        action={"action": "delete", "key": entry.key, "forget": entry.key}),
    ]  # fmt: skip
    if not entry.fingerprint:
        return blocks.item(entry.title, f"{links[0]}. Restore a backup to mend it, or delete it.", buttons[-1:])
    return blocks.item(entry.title, links, buttons)


def _templates() -> html.Section:
    items = [
        blocks.item(
            method.title,
            method.needs,
            [controls.button("Template", "button quiet", title=f"Template: {method.title}",
                             download=f"data/templates/{name}.xlsx")],
        )
        for name, method in METHODS.items()
    ]  # fmt: skip
    note = html.Small("A template is a workbook filled with an example. One data set may hold the sheets of several.")
    return blocks.message(html.H2("What each page needs"), html.Ul(items, className="items"), note)
