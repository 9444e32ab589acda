"""The bar at the top of every page: the navigation, and the choice of data set."""

import json
from collections.abc import Sequence
from itertools import groupby
from typing import Any

import dash_mantine_components as dmc
from dash import html

from baglimit.components.reports import words
from baglimit.components.store import data_sets

from . import controls
from .links import address
from .page import Page
from .state import State


def header(pages: Sequence[Page], page: Page, state: State | None) -> html.Header:
    """There is no state on a page that shows no data set."""
    methods = data_sets.methods_of(state.original) if state else ()

    def link(other: Page) -> html.A:
        about: dict[str, Any] = {"aria-current": "page"} if other is page else {}
        if state and other.method in methods:
            about["data-shares"] = state.key
        if state and other.method == page.method == "limits":
            about["data-carries"] = "yes"
        if state and other.takes and page.method == "limits":
            about["data-takes"] = json.dumps(other.takes)
        if other.method:
            about["data-resumes"] = "yes"
        return html.A(other.title, href=address(other.path), **about)

    links: list[Any] = []
    for menu, group in groupby(pages, lambda other: other.menu):
        own = [link(other) for other in group]
        label = html.Summary(f"{menu}: {page.title}" if menu == page.menu else menu)
        links += [html.Details([label, html.Div(own, className="popup")], className="menu")] if menu else own
    resumes: dict[str, Any] = {"data-resumes": "only the data set"}
    logo = html.Img(src=address("/assets/logo.svg"), alt="")
    brand = html.A([logo, "baglimit"], href=address("/"), className="brand", **resumes)
    return html.Header([brand, html.Nav(links), *([_picker(page, state)] if state else [])], className="top")


def _picker(page: Page, state: State) -> html.Div:
    """All of the user's data sets are offered, and the page says what one lacks. Examples are those that suit it."""
    entries = [entry for entry in data_sets.entries() if page.method in entry.methods or not entry.is_example]
    if state.key not in [entry.key for entry in entries]:
        entries.insert(0, data_sets.Entry(state.key, state.original.name, ()))
    groups = [
        {
            "group": title,
            "items": [{"value": entry.key, "label": entry.title} for entry in entries if entry.is_example == kind],
        }
        for title, kind in (("Your data", False), ("Examples", True))
    ]
    picker = dmc.Select(
        id=controls.control_id("data", "choice"),
        value=state.key,
        data=[group for group in groups if group["items"]],
        allowDeselect=False,
        size="sm",
        **{"aria-label": "Data set"},
    )
    label = html.Span(words.capital(state.data.label), className="origin", title=state.data.sources.get("origin", ""))
    return controls.field("data", state.key, [picker, label], "picker")
