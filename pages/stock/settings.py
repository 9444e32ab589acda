"""The Stock page's controls, and the future that they stand for."""

from typing import Any

from components import controls
from components.rule_map import round_step
from components.state import State
from engine.data import stock_input
from engine.data.schema import SETTINGS, Setting
from engine.stock import Stock
from engine.stock.projection import DEFAULT_YEARS, MOST_CATCH_T, MOST_YEARS_AHEAD

YEARS = Setting(name="years", label="Years ahead", kind="whole", low=1, high=MOST_YEARS_AHEAD, help="")
CHANCE = Setting(name="chance", label="Chance wanted of B_MSY", kind="share", low=0.01, high=1,
                 help="Sets the greatest catch that is shown above.")  # fmt: skip
PROFILES = {
    "virgin_biomass": "Unfished biomass",
    "current_biomass": "Biomass now",
    "natural_mortality": "Natural mortality",
}
RUNS = {"sensitivity": "Other assumptions", "retrospective": "Fewer years of data"}
POSTERIORS = {"figures": "Figures", "parameters": "Parameters"}
_RECRUITMENT = {
    "constant": "All alike",
    "temperature": "Follow temperature",
    "free": "Each estimated",
    "free+temperature": "Estimated, with temperature",
}


def _catch(place: int, fleet: str, last: float) -> Setting:
    return Setting(name=f"catch_{place}", label=f"Catch: {fleet}", unit="t", low=0, high=MOST_CATCH_T,
                   help=f"Last year: {last:,.5g} t.")  # fmt: skip


def catches(state: State, stock: Stock) -> dict[str, float]:
    last = stock.last_catch_t.items()
    return {fleet: state.value(_catch(i, fleet, tonnes), tonnes) for i, (fleet, tonnes) in enumerate(last, 1)}


def sidebar(state: State) -> list[Any]:
    stock = stock_input(state.original)
    sliders = []
    for i, (fleet, last) in enumerate(stock.last_catch_t.items(), 1):
        top = max(2.5 * last, 0.5 * stock.catch_t.sum(axis=1).mean(), 1)
        step = round_step(top, 100)
        sliders.append(controls.number(state, _catch(i, fleet, last), last, (0, round(top / step) * step, step)))
    recruitment = SETTINGS["recruitment"]
    assumptions = [
        *(controls.assumption(state, name, slider=False) for name in ("natural_mortality", "steepness")),
        controls.select(
            state, recruitment.name, recruitment.label, _RECRUITMENT, state.original.setting("recruitment")
        ),
        *(controls.assumption(state, name, slider=False) for name in ("ycs_sd", "virgin_biomass")),
    ]
    return [
        *sliders,
        controls.number(state, YEARS, DEFAULT_YEARS, (1, 50, 1)),
        controls.number(state, CHANCE, 0.5, (5, 95, 5)),
        controls.folded("Assumptions", assumptions),
    ]


def toolbar(state: State) -> list[Any]:
    choices = {"profiles": ("profile", PROFILES), "posterior": ("posterior", POSTERIORS), "sensitivity": ("runs", RUNS)}
    return [
        controls.on_tabs([tab], [controls.segments(state, name, "Show", options)])
        for tab, (name, options) in choices.items()
    ]
