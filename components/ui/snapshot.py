"""A page's state and its answer, as a scenario to save."""

from datetime import datetime
from typing import Any

from baglimit.components.reports.by_rule import resolve
from baglimit.components.reports.export import Provenance
from baglimit.components.store.scenarios import SavedScenario, clean_name, finite
from baglimit.engine import VERSION, InputError, Problem
from baglimit.engine.options import Option

from .page import Page
from .state import State


def scenario_of(name: str, page: Page, state: State) -> SavedScenario:
    view = page.show(state)
    if not view.key_figures:
        raise InputError(Problem("There is no answer here to save.", "Save once the page shows one."))
    source = Provenance.of(view, state.data, state.changes)
    measures = {label: resolve(list(values), view.cell) for label, values in view.measures.items()}
    return SavedScenario(
        name=clean_name(name) or clean_name(resolve(view.short_name, view.cell) or page.title),
        page=page.name,
        query={**state.query, "data": state.key},
        data={"name": state.original.name, "label": source.label, "fingerprint": state.original.fingerprint},
        rule=_rule(view.option, state.unit) if view.option else None,
        saved=datetime.now().astimezone().isoformat(timespec="milliseconds"),
        baglimit_version=VERSION,
        sentence=resolve(view.summary, view.cell) or source.sentence,
        warnings=source.critical,
        facts=list(source.facts),
        figures=[resolve([each.label, each.value, each.detail], view.cell) for each in view.key_figures],
        measures={label: [finite(value) for value in [*values, None, None][:3]] for label, values in measures.items()},
    )


def _rule(option: Option, unit: str) -> dict[str, Any]:
    limits = {name: value for name, value in vars(option.rule).items() if value is not None}
    return (
        dict.fromkeys(("bag_limit", "min_size", "max_size"))
        | limits
        | {"length_unit": unit, "closed_months": list(option.closed_months)}
    )
