"""Puts the Data page together."""

from baglimit.components.reports.view import View
from baglimit.components.ui.page import Page
from baglimit.components.ui.state import State
from baglimit.engine import InputError

from . import drafts
from .actions import ACTIONS
from .routes import ROUTES
from .start import start_view
from .steps import steps_view


def view(state: State, tab: str) -> View:
    try:
        if "draft" in state.query:
            return steps_view(drafts.load(state.query["draft"]))
    except InputError as error:
        state.notice(str(error))
    return start_view()


PAGE = Page(
    name="data",
    path="/data",
    title="Data",
    order=80,
    method=None,
    tabs={"data": "Data"},
    view=view,
    actions=ACTIONS,
    routes=ROUTES,
)
