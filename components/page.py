"""How a page is declared."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from .state import State
from .view import View


def _nothing(state: State) -> Sequence[Any]:
    return ()


@dataclass(frozen=True)
class Page:
    """A page that answers one question about a data set. `components.frame` lays it out and wires it up."""

    name: str
    """Names the page in export addresses."""
    path: str
    title: str
    method: str
    tabs: Mapping[str, str]
    """Labels by name. The first holds the main figure."""
    controls: Callable[[State], Sequence[Any]]
    view: Callable[[State, str], View]
    """The answer, and the content of one tab."""
    toolbar: Callable[[State], Sequence[Any]] = _nothing
    assumptions: Sequence[str] = ()
    """The data set's settings that the address may override."""

    def state(self, query: Mapping[str, Any]) -> State:
        return State(query, self.method, self.assumptions)

    def show(self, state: State) -> View:
        return self.view(state, state.choice("tab", self.tabs))
