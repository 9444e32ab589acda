"""The limits model with closed months, the anglers' response and another year's abundance.

Every count in that model is in proportion to the trips, so a season or a response scales its results.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from .. import limits
from ..arrays import Floats
from ..limits.fishery import AS_NOW, Fishery, Scenario
from ..limits.model import Totals, fates, sums, totals
from ..results import Progress, no_progress
from ..rules import Rule
from .seasons import Months, as_months, months_in_words, trips_factor
from .study import Option, Study, as_option, with_abundance

CELLS_AT_ONCE = 250_000
_ADDED = {
    "released_number_added": "released_number",
    "dead_number_added": "dead_number",
    "dead_weight_added_kg": "dead_weight_kg",
}


def grid(
    study: Study,
    bag_limits: Sequence[int | None],
    min_sizes: Sequence[float | None],
    max_size: float | None = None,
    scenario: Scenario = AS_NOW,
    *,
    closed_months: Iterable[int] = (),
    abundance: ArrayLike = 1.0,
) -> limits.Grid:
    """`limits.grid` with closed months and the anglers' response. With neither, it is exactly that.

    `abundance` multiplies the catch of each length class under these rules, and leaves the baseline as it is today.
    """
    months, changed = as_months(closed_months), with_abundance(study.fishery, abundance)
    found = limits.grid(changed, bag_limits, min_sizes, max_size, scenario)
    factor = (1 - study.response.lost_share(months)) * response_to(study, found.values["harvest_number"], scenario)
    warnings = (*found.warnings, *response_warnings(study, [months]))
    return replace(found, values=_scaled(study.fishery, changed, found.values, factor), warnings=warnings)


def predict(
    study: Study, option: Option | Rule | None = None, scenario: Scenario = AS_NOW, *, abundance: ArrayLike = 1.0
) -> limits.Prediction:
    """`grid` for one rule, or for the current one."""
    chosen = as_option(option or study.fishery.current)
    bag, size, largest = chosen.rule.bag_limit, chosen.rule.min_size, chosen.rule.max_size
    found = grid(study, [bag], [size], largest, scenario, closed_months=chosen.closed_months, abundance=abundance)
    values = {name: None if math.isnan(value[0, 0]) else float(value[0, 0]) for name, value in found.values.items()}
    return limits.Prediction(**values, warnings=found.warnings)  # type: ignore[arg-type]


def outcomes(
    study: Study,
    bounds: Floats,
    lost_share: ArrayLike,
    scenario: Scenario,
    abundance: ArrayLike,
    progress: Progress = no_progress,
) -> Totals:
    """The figures of a prediction, and the trips, for each column of `bounds`."""
    changed, count = with_abundance(study.fishery, abundance), bounds.shape[1]
    now, step, parts = sums_now(changed), math.ceil(CELLS_AT_ONCE / len(changed.classes.lengths)), []
    for start in range(0, count, step):
        progress(start / count, "Trying the rules")
        bags, smallest, largest = bounds[:, start : start + step]
        parts.append(totals(changed, bags, smallest, largest, scenario, now))
    values = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    factor = np.subtract(1, lost_share) * response_to(study, values["harvest_number"], scenario)
    trips = np.where(np.isnan(values["harvest_number"]), np.nan, changed.trips * scenario.effort * factor)
    return _scaled(study.fishery, changed, values, factor) | {"trips": trips}


def sums_now(fishery: Fishery) -> Totals:
    return sums(fishery, fates(fishery, *fishery.current.bounds))


def response_to(study: Study, harvest_number: Floats, scenario: Scenario) -> Floats:
    """What multiplies the trips, given the fish that they would keep if none were given up or added."""
    if not study.response.elasticity:
        return np.ones_like(harvest_number)
    now = sums_now(study.fishery)["harvest_number"]
    # Rounding error must not make the current rule change the trips.
    return np.round(trips_factor(harvest_number / scenario.effort, now, study.response.elasticity), 12)


def change_from(weight: Floats, now: Floats) -> Floats:
    """NaN where nothing is taken now."""
    return np.round(weight / np.where(now > 0, now, np.nan) - 1, 12) + 0.0


def _scaled(fishery: Fishery, changed: Fishery, values: Totals, factor: Floats) -> Totals:
    """The results for `changed`, with its trips multiplied and its differences taken from `fishery` today."""
    if changed is fishery and np.all(factor == 1):
        return values
    now, changed_now = sums_now(fishery), sums_now(changed)
    scaled = values | {name: values[name] * factor for name in now}
    scaled["harvest_change"] = change_from(scaled["harvest_weight_kg"], now["harvest_weight_kg"])
    # Releases that were never measured would scale too, by an amount that nobody knows.
    unknown = ((factor != 1) | (changed is not fishery)) & (not fishery.knows_releases)
    for added, name in _ADDED.items():
        more = (factor - 1) * (values[added] + changed_now[name]) + (changed_now[name] - now[name])
        counts_releases = name == "released_number" or fishery.release_mortality > 0
        scaled[added] = np.where(unknown & counts_releases, np.nan, values[added] + more)
    return scaled


def response_warnings(study: Study, closed_months: Iterable[Months]) -> list[str]:
    response, closed = study.response, [months for months in dict.fromkeys(closed_months) if months]
    idle = [months for months in closed if not response.closed_share(months)]
    found = list(study.warnings) if closed else []
    if idle:
        found.append(f"No trips are made in {months_in_words(idle[0])}, so closing then changes nothing.")
    if not response.moved_share and any(0 < response.lost_share(months) < 1 for months in closed):
        found.append(
            "No trip in a closed month is taken to move to an open one. If some do, the closure saves less: set "
            "moved_trip_share."
        )
    if response.elasticity and not sums_now(study.fishery)["harvest_number"] > 0:
        found.append("Nothing is kept under the current rule, so trip_elasticity was not used.")
    return found
