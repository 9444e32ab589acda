"""Puts the Trip records page together."""

import math
from typing import Any

import numpy as np

from baglimit.components.reports import words
from baglimit.components.reports.by_rule import ByRule
from baglimit.components.reports.rule_map import RuleMap, Scale
from baglimit.components.reports.trips import figures, tables
from baglimit.components.reports.view import KeyFigure, View
from baglimit.components.store.cache import remember
from baglimit.components.ui import blocks, controls
from baglimit.components.ui.page import Page
from baglimit.components.ui.state import State
from baglimit.engine import InputError, trips
from baglimit.engine.data import trips_input
from baglimit.engine.data.schema import SETTINGS
from baglimit.engine.data.schema.limits import BAG_LIMIT, MIN_SIZE
from baglimit.engine.data.schema.trips import SCENARIO
from baglimit.engine.data.settings import setting_text
from baglimit.engine.options import Option
from baglimit.engine.trips import Records, Rule

(BOAT_LIMIT,) = SCENARIO
_ALL = "All fleets"
_SHOW = {"number": "Number", "change": "% change"}


def _records(state: State) -> Records:
    return remember(("trips", state.data.fingerprint), lambda: trips_input(state.data))


def _scales(records: Records) -> tuple[Scale, Scale, Scale]:
    current, step = records.current, {"cm": 1.0, "mm": 10.0, "in": 0.5}[records.unit]
    now = current.min_size or (float(records.lengths.lengths[0]) if records.lengths else 20 * step)
    low = 0.75 * now if records.stock else 0.95 * now
    usual = float(np.average(records.lengths.lengths, weights=records.lengths.fish)) if records.lengths else 0
    most_each, most = (float(np.max(fish)) for fish in (records.kept / records.anglers, records.kept))
    return (
        Scale.for_bags(current.bag_limit, most_each),
        Scale.for_sizes(low, max(1.3 * now, now + 4 * step, usual), step, current.min_size),
        Scale.for_bags(records.current_boat_limit, most),
    )


def _knows_sizes(records: Records) -> bool:
    """Without that, only the current minimum size has a result, and a map would be blank."""
    return bool(records.lengths or records.stock)


def _sentence(rules: RuleMap, values: dict[str, Any], boat: str, subject: str, period: str) -> ByRule:
    def write(name: str, fish: float, change: float) -> str:
        if math.isnan(fish):
            return f"These records cannot say what {name}{boat} would do."
        landed = f"{words.count(fish)} fish{period}"
        if name == rules.current_name and not boat:
            return f"Under the current rule, {name}, {subject} are {landed}."
        return words.capital(f"{name}{boat} {words.effect(change, subject, landed)}.")

    return rules.each(write, rules.names, values["yearly_harvest_number"], values["harvest_change"])


def view(state: State, tab: str) -> View:
    records = _records(state)
    bag_scale, size_scale, _ = _scales(records)
    bag, size = state.value(BAG_LIMIT, bag_scale.current), state.value(MIN_SIZE, size_scale.current)
    boat, fleet = state.value(BOAT_LIMIT, records.current_boat_limit), state.choice("fleet", [_ALL, *records.fleets])
    asked = bag_scale.values(bag), size_scale.values(size), boat
    whole = remember(("trips grid", state.data.fingerprint, asked), lambda: trips.grid(records, *asked))
    grid = whole if fleet == _ALL else whole.of_fleet(fleet)
    rules = RuleMap(grid.bag_limits, grid.min_sizes, grid.max_size, records.current, records.unit)
    today = trips.predict(records)
    now, values, rule = today if fleet == _ALL else today.fleets[fleet], grid.values, Rule(bag, size)
    period = tables.period(records)

    parts: list[Any]
    try:
        if tab == "map":
            parts = [figures.landings_map(rules, grid, now, state.choice("show", _SHOW), period)]
            parts += [figures.by_fleet(rules, whole, today, period), figures.by_bag(rules, grid, period)]
            parts = parts if _knows_sizes(records) else parts[:0:-1]
        elif tab == "table":
            parts = [tables.by_rule(rules, grid, state.choice("show", _SHOW), period)]
        elif tab == "years":
            parts = [tables.by_year(trips.predict(records, rule, boat))]
        elif tab == "share":
            parts = [tables.legal_shares(records, rule, boat), blocks.message(*tables.WHY_TWO)]
        else:
            parts = tables.working(
                trips.discard_tables(records, None if fleet == _ALL else fleet, size or 0), records.unit
            )
    except InputError as error:
        parts = blocks.in_place_of_tab(error)

    per_boat = (
        ""
        if boat == records.current_boat_limit
        else f", {'with no limit on' if boat is None else f'up to {boat}'} a boat,"
    )
    subject, yearly = "landings" if fleet == _ALL else f"{fleet} landings", values["yearly_harvest_number"]
    return View(
        _sentence(rules, values, per_boat, subject, period),
        [
            KeyFigure(
                f"Fish landed{period}",
                rules.each(words.count, yearly),
                rules.each(words.change, values["harvest_change"]),
            ),
            KeyFigure("Landed now", words.count(now.yearly_current_harvest_number), rules.current_name),
            *(
                [
                    KeyFigure(
                        f"Over all {len(records.years)} years",
                        rules.each(words.count, values["harvest_number"]),
                        f"now {words.count(now.current_harvest_number)}",
                    )
                ]
                if len(records.years) > 1
                else []
            ),
            KeyFigure("Trips at the limit now", words.tenths(now.share_at_limit), "after expansion"),
        ],
        parts,
        "lead" if tab == "map" else "stack" if tab in ("share", "working") else "row",
        warnings=grid.warnings,
        facts=rules.facts,
        axes=rules.axes if tab in ("map", "table") else {},
        cell=rules.cell(bag, size),
        option=Option(rule),
        short_name=ByRule(rules.names),
        measures={
            f"Fish kept{period}": [ByRule(yearly)],
            "Change in fish kept (%)": [ByRule(100 * values["harvest_change"])],
        },
    )


def sidebar(state: State) -> list[Any]:
    records = _records(state)
    limits = (BAG_LIMIT, MIN_SIZE, BOAT_LIMIT)
    given = setting_text(state.original.setting("legal_share"))
    methods = {"published": "As published", "conditional": "Conditional"}
    methods |= {} if given in methods else {given: f"As given: {words.tenths(float(given))}"}
    share = SETTINGS["legal_share"]
    assumptions = [
        controls.select(state, share.name, share.label, methods, given, note=share.help),
        controls.assumption(state, "length_cv", slider=False),
    ]
    fleets = {name: name for name in (_ALL, *records.fleets)}
    sliders = [controls.limit(state, setting, scale) for setting, scale in zip(limits, _scales(records), strict=True)]
    return [
        *(sliders if _knows_sizes(records) else sliders[::2]),
        controls.button("Back to the current rule", set={setting.name: None for setting in limits}),
        *([controls.select(state, "fleet", "Fleet", fleets)] if len(records.fleets) > 1 else []),
        *([controls.folded("Assumptions", assumptions)] if records.stock else []),
    ]


def toolbar(state: State) -> list[Any]:
    tabs = ["map", "table"] if _knows_sizes(_records(state)) else ["table"]
    return [controls.on_tabs(tabs, [controls.segments(state, "show", "Show", _SHOW)])]


PAGE = Page(
    name="trips",
    path="/trips",
    title="Trip records",
    order=66,
    menu="Surveys",
    method="trips",
    tabs={
        "map": "Map",
        "table": "Table",
        "years": "By fleet and year",
        "share": "Published or conditional",
        "working": "Released fish",
    },
    controls=sidebar,
    toolbar=toolbar,
    view=view,
    assumptions=("legal_share", "length_cv"),
)
