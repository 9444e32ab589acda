"""Ours: the rules so far from the current one that their results rest on assumptions more than on the data."""

import numpy as np

from ..arrays import divide
from ..caveats import critical
from ..rules import Rule, RuleArray
from .fishery import Fishery, Scenario
from .model import Model, Totals, anglers_under
from .size_limit import sort_by_size

_FAR = 3
"""A rule is far off if it leaves a third of the bag limit or of the legal fish, or triples the bag limit."""
_MANY_TRIPS, _LARGE_RISE = 0.15, 0.1


def far_outside_data(model: Model, rules: RuleArray, values: Totals) -> np.ndarray:
    """For each rule, why it is far outside the data, as a sentence, or else "". `values` are the rules' own."""
    fishery, scenario, now = model.fishery, model.scenario, model.now
    limit_now, ignoring = fishery.current.bounds[0], float(anglers_under(fishery, scenario).noncompliance)
    lowest = now["mean_bag"] if fishery.current.bag_limit is None else limit_now / _FAR
    legal = sort_by_size(model.changed, RuleArray.of(fishery.current), scenario.stock).keepable.sum()
    kept, kept_now = (
        divide(each["harvest_number"], each["mean_bag"] * each.get("trips", fishery.trips)) for each in (values, now)
    )
    breaking = f"{ignoring:.0%} of anglers are" if ignoring >= 0.005 else "hardly anyone is"
    shut = (rules.bag_limit == 0) | (rules.other_limits.boat_limit == 0)
    reasons = {
        f"With a limit of 0, all that is left is illegal catch. Here {breaking} taken to ignore the limit, which was "
        "not measured under a ban.": shut,
        f"So low a bag limit is far outside the data: {breaking} taken to ignore it, but no such rule was seen.":
            (rules.bag_limit <= lowest) & (values["trips_at_limit_share"] > _MANY_TRIPS),
        "These sizes are far outside the data: they protect over two thirds of the fish that are legal now, and "
        "anglers may then fish differently.":
            values["mean_bag"] < scenario.catch_rate * legal / fishery.trips / _FAR,
        "So high a bag limit is far outside the data: the rise rests on bags that nobody was allowed to keep.":
            (rules.bag_limit >= _FAR * limit_now) & (kept > (1 + _LARGE_RISE) * kept_now),
    }  # fmt: skip
    found = np.select(list(reasons.values()), np.array(list(reasons), dtype=object), "")
    return np.where(np.isnan(values["harvest_number"]), "", found)


def far_warnings(fishery: Fishery, rule: Rule, scenario: Scenario) -> list[str]:
    model, rules = Model(fishery, scenario), RuleArray.of(rule)
    reason = far_outside_data(model, rules, model.totals(rules)).item()
    return [critical(reason)] if reason else []
