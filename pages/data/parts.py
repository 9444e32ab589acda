"""What the three steps share: their cards, and the plain names of tables and columns."""

from collections.abc import Mapping, Sequence
from typing import Any

from dash import html

from baglimit.components.reports import words
from baglimit.engine.data.schema import TABLES

MOST_VALUES_OFFERED = 400

_TABLES = {
    "trips": "Party interviews", "lengths": "Measured fish", "bags": "Each angler's bag", "rules": "Past rules",
    "months": "Trips by month", "discards": "Stock at age, for releases", "catch": "Catch by year",
    "fleets": "Fleets of a stock", "ages": "Ages of the catch", "biomass": "Biomass estimates",
    "index": "Index of abundance", "counts": "Counts at ramps", "camera": "Camera counts",
    "population": "People in the region", "flights": "Counts from the air", "interviews": "Aerial survey's interviews",
    "days": "Aerial survey's days", "strata": "Aerial survey's strata",
    "stock_at_age": "Assessed stock at age", "fishing_at_age": "Assessed fishing at age",
    "stock_history": "Assessed history", "dead_catch": "Assessed catch", "self_check": "Assessment's self-check",
}  # fmt: skip


def plain(name: str) -> str:
    return name.replace("_", " ")


def table_titles() -> dict[str, str]:
    """By name, with the commonest first."""
    names = dict.fromkeys([*(name for name in _TABLES if name in TABLES), *TABLES, "settings"])
    return {name: _TABLES.get(name, words.capital(plain(name))) for name in names}


def step(number: int, title: str, children: Sequence[Any], *, done: bool, beside: Sequence[Any] = ()) -> html.Section:
    mark = html.Span("✓" if done else str(number), className="step-mark", **_hidden())
    head = html.Header([html.H2([mark, title]), html.Div(list(beside), className="buttons")], className="spread")
    return html.Section([head, *children], className="card step done" if done else "card step", id=f"step-{number}")


def _hidden() -> dict[str, Any]:
    return {"aria-hidden": "true"}


def counted(values: Mapping[str, int], noun: str = "row") -> dict[str, str]:
    """A list's options: the commonest values in alphabetical order, each with how often it comes."""
    common = sorted((value for value in values if value), key=lambda value: -values[value])[:MOST_VALUES_OFFERED]
    return {value: f"{value[:80]} ({words.plural(values[value], noun)})" for value in sorted(common, key=str.casefold)}
