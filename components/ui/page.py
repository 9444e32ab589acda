"""How a page is declared."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from flask import Blueprint

from baglimit.components.reports.view import View

from .state import State


@dataclass(frozen=True)
class Reply:
    """What follows an action: a notice, or another address."""

    notice: str = ""
    go: str = ""


Fields = Mapping[str, str]
Action = Callable[[State, Fields], Reply | None]
"""What a button or a form asks the server to do. It raises `BaglimitError` to refuse."""


def _nothing(state: State) -> Sequence[Any]:
    return ()


@dataclass(frozen=True)
class Page:
    """A page that answers one question. `components.ui.frame` lays it out and wires it up."""

    name: str
    """Names the page in export addresses and saved scenarios."""
    path: str
    title: str
    order: int
    """Its place in the header, lowest first."""
    method: str | None
    """What its data set must be for. With None it shows no data set, and has no sidebar."""
    tabs: Mapping[str, str]
    """Labels by name. The first holds the main figure."""
    view: Callable[[State, str], View]
    """The answer, and the content of one tab."""
    controls: Callable[[State], Sequence[Any]] = _nothing
    toolbar: Callable[[State], Sequence[Any]] = _nothing
    assumptions: Sequence[str] = ()
    """The data set's settings that the address may override."""
    actions: Mapping[str, Action] = field(default_factory=dict)
    routes: Blueprint | None = None
    """Its uploads and downloads, other than the exports that every page has."""
    example: str | None = None
    """The example that it opens on, if not its method's first."""
    takes: Sequence[str] = ()
    """The fields that its link in the header brings from the Limits and Options pages."""
    other_tabs: Callable[[State], Mapping[str, str] | None] | None = None
    """The tabs for a data set that has other ones than `tabs`."""
    menu: str = ""
    """The menu of the header that holds its link, if any."""

    def tabs_of(self, state: State) -> Mapping[str, str]:
        return (self.other_tabs and self.other_tabs(state)) or self.tabs

    def state(self, query: Mapping[str, Any], *, full: bool = True, on_screen: bool = False) -> State:
        query = query if self.method else {name: value for name, value in query.items() if name != "data"}
        return State(query, self.method or "limits", self.assumptions, self.example, full=full, on_screen=on_screen)

    def show(self, state: State) -> View:
        return self.view(state, state.choice("tab", self.tabs_of(state)))
