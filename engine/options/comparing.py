"""Any list of rules, side by side."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..errors import InputError, Problem
from ..limits.fishery import AS_NOW, Scenario
from ..limits.predictions import MOST_RULES, low_bag_warnings
from ..rules import Rule
from .outcomes import change_from, outcomes, response_warnings, sums_now
from .same_trip import share_keeping_fewer
from .seasons import months_in_words
from .study import Option, Study, as_option, bounds_of, with_abundance
from .targets import Target, target_line, within

BEYOND_THE_DATA = (
    "Rules with looser size limits than now have no result, because only kept fish were measured. Add a released "
    "column to the lengths table to see them."
)


@dataclass(frozen=True, eq=False)
class Comparison:
    """`table` has a row for each of `options`, in step."""

    options: tuple[Option, ...]
    table: pd.DataFrame
    """bag_limit, min_size and max_size (missing for no limit), closed_months (in words), the fields of `Prediction`,
    trips, trips_affected_share, dead_released_number, dead_change (by weight) and, with a target, meets_target.
    A figure is NaN where the data cannot say."""
    warnings: tuple[str, ...] = ()


def compare(
    study: Study,
    options: Sequence[Option | Rule],
    scenario: Scenario = AS_NOW,
    *,
    target: Target | None = None,
    abundance: ArrayLike = 1.0,
) -> Comparison:
    """The prediction for each rule, with the trips that it affects."""
    chosen, fishery = as_options(options), study.fishery
    bounds, seasons = bounds_of(chosen), [option.closed_months for option in chosen]
    shares = {months: (study.response.closed_share(months), study.response.lost_share(months)) for months in {*seasons}}
    closed, lost = np.array([shares[months] for months in seasons]).T
    values = outcomes(study, bounds, lost, scenario, abundance)
    unknown = np.isnan(values["harvest_number"])
    fewer = share_keeping_fewer(with_abundance(fishery, abundance), bounds, scenario)
    values |= {
        "trips_affected_share": np.where(unknown, np.nan, closed + (1 - closed) * fewer),
        "dead_released_number": fishery.release_mortality * values["released_number"],
        "dead_change": change_from(values["dead_weight_kg"], sums_now(fishery)["dead_weight_kg"]),
    }

    table = pd.DataFrame([vars(option.rule) for option in chosen], dtype=float).astype({"bag_limit": "Int64"})
    words = {months: months_in_words(months) for months in shares}
    table = pd.DataFrame({**table, "closed_months": [words[months] for months in seasons], **values})
    warnings = [
        *fishery.warnings,
        *low_bag_warnings(fishery, {option.rule.bag_limit for option in chosen}, scenario),
        *response_warnings(study, seasons),
        *([BEYOND_THE_DATA] if unknown.any() else []),
    ]
    if target is not None:
        line = target_line(fishery, target)
        table["meets_target"] = within(values[line.field], line.weight_kg)
        warnings += line.warnings
    return Comparison(chosen, table, tuple(warnings))


def as_options(options: Sequence[Option | Rule]) -> tuple[Option, ...]:
    if not 0 < len(options) <= MOST_RULES:
        raise InputError(Problem(f"There are {len(options):,} rules.", f"Give from 1 to {MOST_RULES:,}."))
    return tuple(map(as_option, options))
