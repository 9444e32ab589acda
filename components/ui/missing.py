"""What a page shows in place of an answer, when the data set in its address is gone."""

from collections.abc import Mapping

from dash import html

from baglimit.components.reports.view import View
from baglimit.components.store import data_sets

from . import blocks
from .links import address
from .page import Page

_MOST_OFFERED = 6


def missing_view(page: Page, query: Mapping[str, str], error: data_sets.MissingError) -> View:
    """Other data are only ever offered, and by name."""
    ways = [
        html.A("Go to the Data page", href=address("/data"), className="button primary"),
        html.A("Start afresh on this page", href=address(page.path), className="button"),
    ]
    fault = error.problems[0]
    cards = [blocks.message(html.H2("Get it back, or start afresh"), fault.remedy, html.Div(ways, className="buttons"))]
    own = [entry for entry in data_sets.entries(page.method) if not entry.is_example][:_MOST_OFFERED]
    if own:
        items = [_offer(entry, address(page.path, {**query, "data": entry.key})) for entry in own]
        note = html.Small("This link's rule and assumptions go with it, so choose one of the same fishery.")
        cards.append(blocks.message(html.H2("Or ask the same of other data"), note, html.Ul(items, className="items")))
    remark = "So there is no answer here, and nothing to export: other data would give other numbers."
    return View(fault.message, blocks=[blocks.two_columns(cards[:1], cards[1:])], arrangement="stack", remark=remark)


def _offer(entry: data_sets.Entry, link: str) -> html.Li:
    use = html.A("Use this", href=link, className="button quiet", **blocks.named(f"Use this: {entry.title}"))
    return blocks.item(entry.title, f"Saved {entry.saved}" if entry.saved else "baglimit was started on this", [use])
