"""Any list of rules, side by side."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..errors import InputError, Problem
from ..limits.coverage import gap_warnings
from ..limits.extrapolation import far_outside_data
from ..limits.fishery import AS_NOW, Scenario
from ..limits.predictions import boat_warnings, low_bag_warnings
from ..rules import MOST_RULES, Rule, RuleArray
from .outcomes import response_warnings
from .seasons import months_in_words
from .study import Option, Study, as_option, model_of
from .targets import Target, target_line, within


@dataclass(frozen=True, eq=False)
class Comparison:
    """Rules side by side.

    Parameters
    ----------
    options : tuple of Option
        The rules.
    table : pandas.DataFrame
        A row for each, in step: the fields of `Rule` (missing for no limit), closed_months (in words), the fields of
        `Prediction`, trips, dead_released_number, dead_change (by weight), dead_number_change, far_outside_data (why
        the result rests on assumptions, or else "") and, with a target, meets_target. A figure is NaN where the data
        cannot say.
    warnings : tuple of str
        Doubts about the input and the rules.
    """

    options: tuple[Option, ...]
    table: pd.DataFrame
    warnings: tuple[str, ...] = ()


def compare(
    study: Study,
    options: Sequence[Option | Rule],
    scenario: Scenario = AS_NOW,
    *,
    target: Target | None = None,
    abundance: ArrayLike = 1.0,
) -> Comparison:
    """The prediction for each of a list of rules.

    Parameters
    ----------
    study : Study
        From `engine.data.options_input`.
    options : sequence of Option or Rule
        The rules, with any closed months.
    scenario : Scenario, optional
        What else changes along with them.
    target : Target, optional
        Adds whether each rule meets it.
    abundance : array_like, default 1
        Multiplies the catch of each length class.

    Returns
    -------
    Comparison
        In fish and kg a year.
    """
    chosen, fishery, model = as_options(options), study.fishery, model_of(study, scenario, abundance)
    rules, seasons = [option.rule for option in chosen], [option.closed_months for option in chosen]
    shares = {months: (study.response.closed_share(months), study.response.lost_share(months)) for months in {*seasons}}
    closed, lost = np.array([shares[months] for months in seasons]).T
    values: dict[str, np.ndarray] = {}
    gaps, far = [], np.empty(len(rules), dtype=object)
    for rows, group in RuleArray.groups(rules):
        gaps += gap_warnings(fishery, group)
        totals = model.totals(group, 1 - lost[rows], closed[rows])
        far[rows] = far_outside_data(model, group, totals)
        for name, found in totals.items():
            values.setdefault(name, np.empty(len(rules)))[rows] = found
    values["dead_released_number"] = fishery.release_mortality * values["released_number"]

    table = pd.DataFrame([vars(rule) for rule in rules], dtype=float)
    table = table.astype(dict.fromkeys(("bag_limit", "large_limit", "boat_limit"), "Int64"))
    words = {months: months_in_words(months) for months in shares}
    table = pd.DataFrame({**table, "closed_months": [words[months] for months in seasons], **values})
    table["far_outside_data"] = far
    warnings = [
        *fishery.warnings,
        *low_bag_warnings(fishery, {rule.bag_limit for rule in rules}, scenario),
        *boat_warnings(fishery, rules),
        *response_warnings(study, seasons),
        *dict.fromkeys(gaps),
    ]
    if target is not None:
        line = target_line(fishery, target)
        table["meets_target"] = within(values[line.field], line.ceiling)
        warnings += line.warnings
    return Comparison(chosen, table, tuple(warnings))


def as_options(options: Sequence[Option | Rule]) -> tuple[Option, ...]:
    if not 0 < len(options) <= MOST_RULES:
        raise InputError(Problem(f"There are {len(options):,} rules.", f"Give from 1 to {MOST_RULES:,}."))
    return tuple(map(as_option, options))
