"""Ours: the rules so far from the current one that their results rest on assumptions more than on the data."""

import numpy as np

from ..arrays import Floats, divide
from ..caveats import critical
from ..rules import Rule, RuleArray
from .fishery import Fishery, Scenario
from .model import Model, Totals, anglers_under

_FAR = 3
"""A rule is far off if it leaves a third of the bag limit or of the legal fish, or triples the bag limit."""
_MANY_TRIPS, _LARGE_RISE = 0.15, 0.1


def far_outside_data(fishery: Fishery, rules: RuleArray, scenario: Scenario, values: Totals) -> np.ndarray:
    """For each rule, why it is far outside the data, as a sentence, or else "". `values` are the rules' own."""
    now = Model(fishery, scenario).amounts(RuleArray.of(fishery.current))
    limit_now, ignoring = fishery.current.bounds[0], float(anglers_under(fishery, scenario).noncompliance)
    lowest = now["mean_bag"] if fishery.current.bag_limit is None else limit_now / _FAR
    breaking = f"{ignoring:.0%} of anglers are" if ignoring >= 0.005 else "hardly anyone is"
    shut = (rules.bag_limit == 0) | (rules.other_limits.boat_limit == 0)
    reasons = {
        f"With a limit of 0, all that is left is illegal catch. Here {breaking} taken to ignore the limit, which was "
        "not measured under a ban.": shut,
        f"So low a bag limit is far outside the data: {breaking} taken to ignore it, but no such rule was seen.":
            (rules.bag_limit <= lowest) & (values["trips_at_limit_share"] > _MANY_TRIPS),
        "These sizes are far outside the data: they protect over two thirds of the fish that are legal now, and "
        "anglers may then fish differently.": values["mean_bag"] < now["mean_bag"] / _FAR,
        "So high a bag limit is far outside the data: the rise rests on bags that nobody was allowed to keep.":
            (rules.bag_limit >= _FAR * limit_now) & (_kept_share(values) > (1 + _LARGE_RISE) * _kept_share(now)),
    }  # fmt: skip
    found = np.select(list(reasons.values()), np.array(list(reasons), dtype=object), "")
    return np.where(np.isnan(values["harvest_number"]), "", found)


def _kept_share(values: Totals) -> Floats:
    return divide(values["harvest_number"], values["mean_bag"] * values["trips"])


def far_warnings(fishery: Fishery, rule: Rule, scenario: Scenario) -> list[str]:
    rules = RuleArray.of(rule)
    reason = far_outside_data(fishery, rules, scenario, Model(fishery, scenario).totals(rules)).item()
    return [critical(reason)] if reason else []
