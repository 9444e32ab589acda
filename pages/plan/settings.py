"""The Plan page's controls, and the request that they make."""

import threading
from dataclasses import replace
from itertools import combinations
from typing import Any

from cachetools import LRUCache, cached
from dash import html

from baglimit.components.reports import words
from baglimit.components.reports.plan.request import PlanRequest
from baglimit.components.ui import controls
from baglimit.components.ui import limits_settings as shared
from baglimit.components.ui.state import State
from baglimit.engine import DataSet
from baglimit.engine.data import plan_input
from baglimit.engine.data.inputs.plan import splits_of
from baglimit.engine.data.schema import Setting
from baglimit.engine.data.schema.options import BOUNDS
from baglimit.engine.data.schema.plan import QUOTA
from baglimit.engine.errors import joined
from baglimit.engine.options import Target
from baglimit.engine.plan import WAYS, GroupedFishery
from baglimit.engine.plan.goals import Targets

from . import editor, fields

USUAL_TARGET = -0.2
EXAMPLE = "three-regions"
ASSUMPTIONS = (*shared.ASSUMPTIONS, "opened_day_rate", "year_start_month")
OF_OPTIONS = (
    "target", "target_in", "target_of", "target_weight", "target_number", "open", *(each.name for each in BOUNDS),
    *shared.ASSUMPTIONS,
)  # fmt: skip
_SHOWN = ("release_mortality", "bag_noncompliance", "stop_at_limit", "high_grading", "moved_trip_share")
_MOST_GROUPS_AT_FIRST = 12


# A fishery stays in this process, unlike other results, since its groups remember their own.
@cached(LRUCache(6), key=lambda data, by: (data.fingerprint, by), lock=threading.Lock())
def _fishery(data: DataSet, by: tuple[str, ...]) -> GroupedFishery:
    return plan_input(data, by)


def splits(data: DataSet) -> tuple[dict[str, str], str]:
    """The ways to split the fishery, and the usual one. It is always split by species."""
    offered = [name for name in splits_of(data) if name != "species"]
    always = ["species"] * ("species" in splits_of(data))
    ways = [names for size in (1, 2, 0) for names in combinations(offered, size)]
    options = {",".join(names) or "none": words.capital(joined([*names, *always])) or "Not at all" for names in ways}
    trips = data.tables.get("trips")
    is_small = (
        trips is not None and len(offered) == 2 and trips[offered + always].nunique().prod() <= _MOST_GROUPS_AT_FIRST
    )
    return options, ",".join(offered) if is_small else next(iter(options))


def fishery_of(state: State) -> GroupedFishery:
    by = state.choice("by", *splits(state.original))
    return _fishery(state.data, () if by == "none" else tuple(by.split(",")))


def _species_target(species: str) -> Setting:
    return replace(shared.TARGET, name=f"target.{species}", label=species, when_absent="As above")


def targets_of(state: State, fishery: GroupedFishery) -> Targets:
    """Each species has its own change, unless the user asks for one target on them all, or gives an amount."""
    target = shared.target_of(state, USUAL_TARGET) or Target(change=USUAL_TARGET)
    if not fishery.species or target.change is None or state.choice("targets", ("each", "one")) == "one":
        return target
    return {name: replace(target, change=state.value(_species_target(name), target.change)) for name in fishery.species}


def request_of(state: State) -> PlanRequest:
    fishery = fishery_of(state)
    plan, locked = fields.plan_of(state, fishery), fields.locked_of(state, fishery)
    return PlanRequest(fishery, plan, targets_of(state, fishery), locked, shared.bounds_of(state), pounds=state.pounds)


def quota_of(state: State, fishery: GroupedFishery) -> tuple[float | None, str | None]:
    """The fish, and their species if there are several."""
    return state.value(QUOTA, None), state.choice("quota_of", fishery.species) if fishery.species else None


def _of_species(state: State, fishery: GroupedFishery) -> list[Any]:
    if not fishery.species:
        return []
    kinds = {"each": "One for each species", "one": "One for them all" + ", in weight" * fishery.is_weighed}
    own = [controls.number(state, _species_target(name), None, note=None) for name in fishery.species]
    return [controls.select(state, "targets", "Targets", kinds), controls.shown_when({"targets": ["each"]}, own)]


def sidebar(state: State) -> list[Any]:
    fishery, (options, usual) = fishery_of(state), splits(state.original)
    change, *other_targets = shared.target_controls(state, USUAL_TARGET, weighed=fishery.is_weighed)
    ways = [controls.button(name, share=way) for way, name in WAYS.items()]
    if len(options) == 1 and len(fishery.groups) == 1:
        ways = [controls.button("Find the mildest rule", share="least")]
    undo = controls.button("Back to today's rules", "button quiet", clears=[fields.PREFIX, fields.CLOSURE])
    quota = [controls.number(state, QUOTA, None)]
    quota += (
        [controls.select(state, "quota_of", "Of", {name: name for name in fishery.species})] if fishery.species else []
    )
    chance, ruled_out = shared.bound_controls(state, months=fishery.has_months)
    has_records = any(group.records for group in fishery.groups)
    boxes = ("opened_day_rate", "year_start_month", "year_cv", *(("trips", "harvest_number") if has_records else ()))
    assumptions = [controls.assumption(state, name, slider=name in _SHOWN) for name in (*_SHOWN, *boxes)]
    return [
        *([controls.select(state, "by", "Split by", options, usual)] if len(options) > 1 else []),
        *([controls.on_tabs(["quota"], quota)] if fishery.has_months else []),
        change,
        *_of_species(state, fishery),
        html.Div([html.H2("Share the target"), *ways, undo], className="sharing"),
        *([editor.closure(state)] if fishery.has_months else []),
        controls.folded("More on the target", [*other_targets, chance]),
        ruled_out,
        controls.folded("Assumptions", assumptions),
    ]
