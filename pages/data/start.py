"""The Data page as it opens: a place to drop files, the stored data sets, and the templates."""

from typing import Any

from dash import html

from baglimit.components.reports.view import View
from baglimit.components.store import data_sets
from baglimit.components.ui import blocks, controls, forms
from baglimit.components.ui.links import address, page_address
from baglimit.engine.data.methods import METHODS
from baglimit.engine.data.sheet import MOST_BYTES, MOST_ROWS

ENDINGS = ".csv,.tsv,.txt,.gz,.zip,.xlsx,.xlsm,.xls"


def start_view() -> View:
    limits = f"CSV, xlsx or zip, up to {MOST_BYTES // 10**6} MB and {MOST_ROWS / 1e6:g} million rows a table"
    drop = forms.upload(
        address("/data/upload"), "Drop your files here, or choose them", ENDINGS, "drop", html.Span(limits)
    )
    left = [blocks.message(drop), _stored()]
    return View(
        "Use your own fishery: drop in the spreadsheet that you already have.",
        blocks=[blocks.two_columns(left, [_templates()])],
        remark="A list of measured fish is enough for a contour map. You will be asked for whatever else is needed.",
    )


def _stored() -> html.Section:
    items = [_entry(entry) for entry in data_sets.own_entries()]
    return blocks.message(
        html.H2("Your data sets"),
        html.Ul(items, className="items") if items else "None yet. Each one that you save is offered on every page.",
        html.Small(
            "They stay on this server, and only this browser lists them. Anyone you give a link can see its data."
        ),
    )


def _entry(entry: data_sets.Entry) -> html.Li:
    links: list[Any] = [f"Saved {entry.saved}" if entry.saved else "Delete it, and upload it again"]
    for method in entry.methods:
        links += [" · ", html.A(METHODS[method].title, href=page_address(method, {"data": entry.key}))]
    files = {"Workbook (xlsx)": ".xlsx", "CSV files (zip)": ".zip", "The files as uploaded": "/original.zip"}
    downloads = [controls.button(label, "menu-item", download=f"data/{entry.key}{end}") for label, end in files.items()]
    buttons = [
        controls.button("Change", "button quiet", title=f"Change: {entry.title}",
                        action={"action": "change", "key": entry.key}),
        blocks.menu("Download", f"Download: {entry.title}", downloads, "exports"),
        controls.button("Delete", "button quiet", title=f"Delete: {entry.title}",
                        confirm=f"Delete “{entry.title}”? Links to it will stop working.",
                        action={"action": "delete", "key": entry.key}),
    ]  # fmt: skip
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
    note = html.Small("Each is a workbook filled with an example. One data set may hold the sheets of several.")
    return blocks.message(html.H2("Or start from a template"), html.Ul(items, className="items"), note)
