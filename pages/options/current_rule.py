"""What the current rule gives, to stand beside saved scenarios. Each scenario's own page works it out."""

from collections.abc import Sequence
from functools import partial

from baglimit.components.reports.options.comparison import CurrentRule
from baglimit.components.store.cache import remember
from baglimit.components.store.scenarios import SavedScenario
from baglimit.components.ui.limits_settings import OTHER_LIMITS
from baglimit.components.ui.page import Page
from baglimit.components.ui.rule_projection import PLAN_FIELDS
from baglimit.components.ui.snapshot import scenario_of
from baglimit.engine import BaglimitError
from baglimit.engine.data.schema.limits import SCENARIO
from baglimit.pages import find_pages

_ANSWERED_BY = {"limits": "limits", "options": "limits", "trips": "trips", "plan": "plan", "stock": "stock"}
_PROPOSED = {"bag_limit", "min_size", "max_size", "closed", "closed_for_all", "rules", "stock", "stock_year", "tab"}
_PROPOSED |= {*PLAN_FIELDS, *(setting.name for setting in (*OTHER_LIMITS, *SCENARIO))}
"""The fields of a rule, and of what else may change with it. A plan's groups also have one each."""


def current_rules(compared: Sequence[SavedScenario]) -> list[CurrentRule]:
    """One for each fishery and set of assumptions, where the data are still as they were."""
    pages, found = {page.name: page for page in find_pages()}, list[CurrentRule]()
    for each in compared:
        if each.page not in _ANSWERED_BY or not (each.rule or each.page == "plan") or each.data_status:
            continue
        query = {name: text for name, text in each.query.items() if name not in _PROPOSED and name[:2] != "g."}
        query |= {"by": "rule"} if each.page == "stock" else {}
        page = pages[_ANSWERED_BY[each.page]]
        try:
            now = remember(("current rule", page.name, each.data["fingerprint"], query), partial(_now, page, query))
        except BaglimitError:  # Such as a fit that is still under way.
            continue
        values = {label: ends[0] for label, ends in now.measures.items() if ends[0] is not None}
        rule = CurrentRule(now, {"Trips affected (%)": 0.0} | values, [each.key])
        if same := next((other for other in found if other.agrees(rule)), None):
            same.values.update(rule.values)
            same.keys.append(each.key)
        else:
            found.append(rule)
    return found


def _now(page: Page, query: dict[str, str]) -> SavedScenario:
    # A stock's chances are part of its full view. The others' full views only add intervals.
    return scenario_of("", page, page.state(query, full=page.name == "stock", on_screen=True))
