"""The assessment's stock at length in a chosen year, for the Limits and Options pages."""

from typing import Any

from baglimit.engine import outlook
from baglimit.engine.arrays import Floats
from baglimit.engine.data.inputs.accepted import has_accepted, has_stock
from baglimit.engine.data.schema import Setting
from baglimit.engine.errors import refuse
from baglimit.engine.limits import Fishery

from . import controls
from .state import State
from .stock_fits import accepted, best_fit

YEAR = Setting(name="stock_year", label="Stock as assessed in", kind="whole", low=0, high=3100, when_absent="Now",
               help="A past or future year. Source: this data set's stock assessment, projected with the fleets "
                    "fishing as they did in its last year.")  # fmt: skip


def abundance(state: State, fishery: Fishery) -> tuple[int | None, Floats | float]:
    """The year, and the stock in each length class then against now."""
    if not has_stock(state.data) or (year := state.value(YEAR, None)) is None:
        return None, 1.0
    if has_accepted(state.data):
        found = outlook.stock_at_length(accepted(state), fishery, None, year)
    else:
        refuse(state.data.lacks(settings=("length_cv",)))
        found = outlook.stock_at_length(best_fit(state)[1], fishery, state.data.setting("length_cv"), year)
    change = f"stock: {'projected' if found.projected else 'assessed'} for {year}"
    state.changes += [] if change in state.changes else [change]
    for warning in found.warnings:
        state.notice(warning)
    return year, found.ratios


def year_controls(state: State) -> list[Any]:
    if "stock_history" in state.data.tables:
        first = last = int(state.data.tables["stock_history"]["year"].max())
    elif "catch" in state.data.tables:
        first, last = (int(end) for end in state.data.tables["catch"]["year"].agg(["min", "max"]))
    else:
        return []
    return [controls.number(state, YEAR, None, (first, last + 31, 1), resting=last)]
