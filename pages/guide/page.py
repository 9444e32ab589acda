"""Puts the Guide page together, from the Markdown files beside this one."""

from functools import cache
from pathlib import Path

from dash import dcc, html

from baglimit.components.reports.view import View
from baglimit.components.ui import blocks
from baglimit.components.ui.links import address
from baglimit.components.ui.page import Page
from baglimit.components.ui.state import State
from baglimit.engine import VERSION

_TABS = {
    "tour": ("Five-minute tour", "From a creel workbook to a briefing, in five minutes."),
    "files": ("Your own data", "How to bring in your own fishery, and check that it was read rightly."),
    "glossary": ("Glossary", "What the words mean."),
    "methods": ("What each method assumes", "What each method does, what it assumes, and where it can mislead."),
    "record": ("Our record", "How our predictions did on eight real changes of rule, misses and all."),
}


@cache
def _sections(tab: str) -> list[tuple[str, str]]:
    text = (Path(__file__).parent / f"{tab}.md").read_text(encoding="utf-8")
    sections = (part.partition("\n") for part in f"\n{text}".split("\n## ")[1:])
    return [(title, body.replace("](/", f"]({address('/')}")) for title, _, body in sections]


def view(state: State, tab: str) -> View:
    cards = [blocks.message(html.H2(title), dcc.Markdown(body, className="prose")) for title, body in _sections(tab)]
    return View(_TABS[tab][1], blocks=[html.Div(cards, className="reading")], remark=f"This is baglimit {VERSION}.")


PAGE = Page(
    name="guide",
    path="/guide",
    title="Guide",
    order=90,
    method=None,
    tabs={name: label for name, (label, _) in _TABS.items()},
    view=view,
)
