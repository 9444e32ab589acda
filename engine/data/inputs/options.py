"""A data set as the `Study` in which rules are sought and their uncertainty is worked out."""

import math
import re

import numpy as np

from ...arrays import Floats
from ...errors import InputError, Problem, listed, quoted, refuse
from ...limits.back_calculation import ObservedHarvest
from ...limits.fishery import Fishery
from ...options.next_year import year_variation
from ...options.resampling import Clusters
from ...options.seasons import MONTH_NAMES, Response, month_number
from ...options.study import RANGED, REACTIONS, UNMEASURED, Sample, Spreads, Study, assumed
from ...results import applicable
from ..dataset import DataSet
from ..schema import SETTINGS
from ..schema.options import DEFAULT_HIGHS
from ..subsets import baseline
from . import records
from .bags import angler_bags
from .limits import fishery_and_harvest, fitted_settings, measured_count
from .samples import sampled_clusters, yearly_harvests

_MOST_FAULTS = 10
_YEAR_AND_MONTH = re.compile(r"\d{4}-(\d\d)(-\d\d.*)?")


def options_input(data: DataSet) -> Study:
    """The input of the search for rules, and of their intervals.

    Parameters
    ----------
    data : DataSet
        As for `limits_input`. Closed months need a months table, or records with dates.

    Returns
    -------
    options.Study
        The fishery, with its months, its anglers' response and the spread of each input.
    """
    problems, shares, warnings = _range_problems(data), None, list[str]()
    try:
        shares, warnings = _month_shares(data)
    except InputError as error:
        problems += error.problems
    try:
        fishery, harvest = fishery_and_harvest(data)
    except InputError as error:
        raise InputError(*error.problems, *problems) from None
    refuse(problems)
    data, of_harvest = baseline(data), None
    if shares is None and records.has_records(data):
        shares, of_harvest = data.once("month shares", (), lambda: records.month_shares(data)) or (None, None)
    response = Response(shares, data.setting("moved_trip_share"), data.setting("trip_elasticity"), of_harvest)
    sample = None if harvest is None else _sample(data, fishery, harvest)
    spreads = _spreads(data, fishery, sample, _clusters(data, fishery, sample, by_month=of_harvest is not None))
    return Study(fishery, response, spreads, sample, tuple(warnings))


def _month_shares(data: DataSet) -> tuple[tuple[float, ...] | None, list[str]]:
    if data.setting("month_shares"):
        amounts, warnings = _months_from_setting(data.setting("month_shares")), list[str]()
    elif "months" in data.tables:
        amounts, warnings = _months_from_table(data)
    else:
        return None, []
    return tuple((amounts / amounts.sum()).tolist()), warnings


def _months_from_setting(words: tuple[str, ...]) -> Floats:
    remedy = "Give twelve numbers from 0 up, January to December, with spaces between and a point for decimals."
    amounts = []
    for word in words:
        try:
            amounts.append(float(word.removesuffix("%")))
        except ValueError:
            amounts.append(math.nan)
        if not 0 <= amounts[-1] <= 1e13:
            raise InputError(Problem(f"{quoted(word)} is not a share of the trips.", remedy, setting="month_shares"))
    if len(amounts) != 12 or not any(amounts):
        message = "Every month is 0." if len(amounts) == 12 else f"It needs 12 numbers, and has {len(amounts)}."
        raise InputError(Problem(message, remedy, setting="month_shares"))
    return np.array(amounts)


def _months_from_table(data: DataSet) -> tuple[Floats, list[str]]:
    """Rows of one month add up."""
    table = data.tables["months"]
    numbers = {text: month_number(_YEAR_AND_MONTH.sub(r"\1", text)) for text in table["month"].unique()}
    months = table["month"].map(numbers)
    problems = [
        Problem(f"{quoted(text)} is not a month.", "Use 1 to 12, or a name such as March.", "months", row, "month")
        for row, text in table["month"][months.isna()].head(_MOST_FAULTS).items()
    ]
    column = "share" if "share" in table else "trips"
    if column not in table:
        problems.append(Problem("This column is missing.", "Add one called share or trips.", "months", column="share"))
    elif not table[column].any():
        problems.append(Problem("Every month is 0.", "Give the fishing in each month.", "months", column=column))
    refuse(problems)

    amounts = np.bincount(months.to_numpy(int) - 1, table[column], 12).astype(float)
    whole = column == "share" and any(math.isclose(amounts.sum(), total, rel_tol=0.03) for total in (1, 100))
    absent = listed((name for number, name in enumerate(MONTH_NAMES, 1) if number not in numbers.values()), 12)
    if absent and not whole:
        remedy = "Add a row for each, with 0 where there is no fishing."
        raise InputError(Problem(f"These months are missing: {absent}.", remedy, "months", column="month"))
    doubts = {
        f"The shares in the months table make a whole year without {absent}, so no trips are made then.": bool(absent),
        f"The shares in the months table add up to {amounts.sum():.3g}, and were scaled to add up to 1.":
            column == "share" and not whole,
    }  # fmt: skip
    return amounts, applicable(doubts)


def _range_problems(data: DataSet) -> list[Problem]:
    def written(name: str, value: float) -> str:
        return f"{100 * value:g}%" if SETTINGS[f"{name}_low"].kind == "share" else f"{value:g}"

    ends = {name: (data.setting(f"{name}_low"), data.setting(f"{name}_high")) for name in RANGED}
    return [
        Problem(
            f"It is {written(name, low)}, above {name}_high at {written(name, high)}.",
            "Swap the two.",
            setting=f"{name}_low",
        )
        for name, (low, high) in ends.items()
        if low is not None and high is not None and low > high
    ]


def _sample(data: DataSet, fishery: Fishery, harvest: ObservedHarvest) -> Sample:
    if not fishery.classes.are_measured:
        return Sample(harvest, None)
    table, measured = data.tables["lengths"], measured_count(data)
    scaled_up = "kept" in table and "expansion" not in table and not fishery.scope.is_sample
    if measured and scaled_up and harvest.kept.sum() <= 2 * measured:
        measured = None  # Counts near the whole harvest have been scaled up to it.
    return Sample(harvest, data.setting("lengths_measured") or measured)


def _clusters(data: DataSet, fishery: Fishery, sample: Sample | None, *, by_month: bool) -> Clusters:
    measured = sample.measured if sample is not None and np.count_nonzero(sample.harvest.kept) > 1 else None
    return data.once(
        f"clusters of {measured is None, by_month, records.has_records(data)}",
        ("current_bag_limit", "current_boat_limit", "lengths_measured"),
        lambda: sampled_clusters(data, fishery.classes, measured, by_month=by_month),
    )


def unmeasured_ranges(data: DataSet, clusters: Clusters) -> dict[str, tuple[float, float]]:
    """The even spread of each thing that nobody measured. The settings can move its ends, or give a value instead."""
    ranges, highs = {}, DEFAULT_HIGHS | {"whole_bag_share": min(round(2 * clusters.size_correlation, 2), 1.0)}
    for name, setting in UNMEASURED.items():
        low, high = (data.settings.get(f"{name}_{end}") for end in ("low", "high"))
        if name in REACTIONS:
            applies = high is not None or not any(setting + end in data.settings for end in ("", "_low", "_high"))
        else:
            applies = name not in data.settings
        if applies:
            ranges[name] = low or 0.0, highs[name] if high is None else high
    return ranges


def _spreads(data: DataSet, fishery: Fishery, sample: Sample | None, clusters: Clusters) -> Spreads:
    ranges, unmeasured, warnings = {}, unmeasured_ranges(data, clusters), []
    for name, value in assumed(fishery).items():
        low, high = data.setting(f"{name}_low"), data.setting(f"{name}_high")
        if name in unmeasured or (low is None and high is None):
            continue
        ranges[name] = min(value, value if low is None else low), max(value, value if high is None else high)
        if (low is not None and value < low) or (high is not None and value > high):
            warnings.append(
                f"The value of {name}, {value:.3g}, is outside the range set for it, so that range was widened to run "
                f"from {ranges[name][0]:.3g} to {ranges[name][1]:.3g}."
            )
    if sample is not None and sample.measured is None and fishery.classes.are_measured:
        warnings.append(
            "The lengths were not resampled, because their counts look scaled up to the harvest. Set lengths_measured "
            "to the number of kept fish that were measured."
        )
    fitted = tuple(name for name in fitted_settings(data) if name not in ranges)
    harvest_cv, trips_cv = (data.setting(name) or 0.0 for name in ("harvest_cv", "trips_cv"))
    scaled_by = records.yearly_totals(data).scaled_by if records.has_records(data) else "trips"
    harvests = data.once("yearly harvests", ("survey_months",), lambda: yearly_harvests(data))
    return Spreads(
        ranges, angler_bags(data) if fitted else None, fitted, harvest_cv, trips_cv, (*warnings, *clusters.warnings),
        scaled_by, unmeasured, clusters, year_variation(harvests, data.setting("year_cv")),
    )  # fmt: skip
