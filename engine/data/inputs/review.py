"""A data set as the `History` of its changes of rule."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from ...arrays import Booleans
from ...caveats import Rank, critical, note, of_rank
from ...errors import InputError, Problem, joined, listed, refuse
from ...options.next_year import year_variation
from ...options.study import Study
from ...results import applicable
from ...review.history import History, KeptFish, Period, RuleChange
from ..dataset import DataSet
from ..months import months_in_words
from ..rule_history import RECORDS, RuleGroup, RulePeriod, days_fished, limit_names, table_warnings
from ..subsets import groups_of, overruled_limits, subset
from . import records
from .lengths import current_rule, kept_at_length, length_classes
from .limits import measured_count
from .notes import too_many
from .options import options_input
from .samples import part_years, yearly_harvests

MOST_CHANGES = 60
_OF_TODAY = (
    "trips", "harvest_number", "harvest_cv", "trips_cv", "bag_shape", "lengths_measured", "month_shares", "weight_a",
    "weight_b", "trip_elasticity",
)  # fmt: skip
"""Settings that describe today's fishery, or that the fish kept per trip do not depend on."""
_FEW = 30
_OTHER_MIX = 0.25


def review_input(data: DataSet) -> History:
    """The input of the look back at past changes of rule.

    Parameters
    ----------
    data : DataSet
        With a rules table, and a trips table with dates or years. Changes of size limit also need dated lengths.

    Returns
    -------
    review.History
        With each change that has records on both sides.
    """
    refuse(data.lacks(tables=("rules", "trips")))
    days = {name: days_fished(data.tables, name) for name in RECORDS if name in data.tables}
    if days["trips"]["first"].isna().all():
        message = "The trips have no date or year, so those before a change cannot be told from those after it."
        raise InputError(Problem(message, "Add a column called date or year.", "trips", column="date"))
    groups = groups_of(data)
    placed = {name: np.sum([group.rows[name] for group in groups], axis=0) == 1 for name in days}
    if not placed["trips"].any():
        columns = joined([column for column in groups[0].members[0] if column not in data.headers["trips"]])
        remedy = f"Add {columns} to the trips table, or keep only the rules of the group that it is of."
        raise InputError(Problem(f"The rules differ by {columns}, and the trips do not say theirs.", remedy, "rules"))

    def rows_under(group: RuleGroup, period: RulePeriod) -> dict[str, Booleans]:
        return {name: group.rows[name] & placed[name] & period.holds(own) for name, own in days.items()}

    pairs = [(group, pair) for group in groups for pair in pairwise(group.periods)]
    refuse(too_many("rules", None, len(pairs), MOST_CHANGES, "changes of rule", "Choose a group, or fewer years."))
    changes, passed_over = [], []
    for group, (earlier, later) in sorted(pairs, key=lambda each: each[1][1].start):
        name = group.name if group.members[0] else "all"
        sides = [_under(data, rows_under(group, period), period) for period in (earlier, later)]
        if reason := _why_not(*sides):
            passed_over.append(f"that of {later.since}{f' for {name}' * (len(groups) > 1)} {reason}")
        else:
            changes.append(_change(name, later, *sides))
    if not changes:
        why = f"No change can be reviewed: {listed(passed_over, 4)}." if pairs else "It has no change of rule."
        remedy = "Give a row for the old rule and one for the new, with trips from under each."
        raise InputError(Problem(why, remedy, "rules"))

    used = {name: np.any([rows_under(group, each)[name] for group in groups for each in group.periods], axis=0)
            for name in days}  # fmt: skip
    return History(tuple(changes), data.setting("length_unit"), tuple(_warnings(data, used, passed_over)))


def _warnings(data: DataSet, used: Mapping[str, Booleans], passed_over: list[str]) -> list[str]:
    unused = [f"{np.count_nonzero(~rows):,} of the {len(rows):,} rows of {name}" for name, rows in used.items()
              if not rows.all()]  # fmt: skip
    warnings = {
        f"Some changes are not reviewed: {listed(passed_over, 4)}.": passed_over,
        note(f"The rule that they were under is not known for {joined(unused)}, so they are left out."): unused,
        "No measured fish can be placed under a rule. Give the lengths table a date or year, and any region or fleet "
        "that the rules name.": "lengths" in used and not used["lengths"].any(),
        f"The review follows the rules table, and not the setting {joined(overruled_limits(data))}.":
            overruled_limits(data),
    }  # fmt: skip
    return [*table_warnings(data.tables["rules"]), *applicable(warnings)]


def _under(data: DataSet, rows: dict[str, Booleans], period: RulePeriod) -> DataSet:
    """A limit that the rules table does not speak of is the settings' own."""
    rule = replace(
        current_rule(data), **{name: getattr(period.rule, name) for name in limit_names(data.tables["rules"])}
    )
    rows["trips"] = rows["trips"] & (data.tables["trips"]["expansion"] > 0).to_numpy()
    if "lengths" in rows:
        table = data.tables["lengths"]
        kept = table.get("kept", 0.0 if "released" in table or "population" in table else 1.0) * table.get(
            "expansion", 1
        )
        rows["lengths"] = rows["lengths"] & np.any(rows["lengths"] & np.asarray(kept > 0))
    part = subset(data, rows, rule, _OF_TODAY)
    unweighed = {
        name: part.tables[name].drop(columns="weight", errors="ignore") for name in RECORDS if name in part.tables
    }
    return replace(part, tables=unweighed)


def _why_not(before: DataSet, after: DataSet) -> str:
    if missing := [side for side, part in (("before", before), ("after", after)) if "trips" not in part.tables]:
        return f"has no trips from {' or '.join(missing)} it"
    return "" if before.tables["trips"]["kept"].any() else "has no fish kept before it"


def _change(group: str, period: RulePeriod, before: DataSet, after: DataSet) -> RuleChange:
    study, obstacle = None, ""
    earlier, later = _period(before, before), _period(after, before)
    try:
        study = _study(before)
    except InputError as error:
        obstacle = f"{error.problems[0].message} {error.problems[0].remedy}"
    of_totals = records.yearly_totals(before).warnings
    doubts = of_rank(study.fishery.warnings if study else (), Rank.CRITICAL)
    warnings: list[str] = [critical(f"Before the change: {text}") for text in doubts if text not in of_totals]
    warnings += _comparison_warnings(before, after, earlier, later)
    return RuleChange(group, period.start, earlier, later, study, obstacle, tuple(warnings))


def _study(before: DataSet) -> Study:
    """The forecast is of the fish per trip, so the years vary as those do, and not as the total harvest."""
    study = options_input(before)
    years = year_variation(yearly_harvests(before, per_trip=True), before.setting("year_cv"))
    return replace(study, spreads=replace(study.spreads, years=years))


def _period(part: DataSet, usual: DataSet) -> Period:
    """`usual` has the records that say which months make a whole year."""
    parties, totals, fish = records.parties_input(part), records.yearly_totals(part), None
    if "lengths" in part.tables:
        classes = length_classes(part)
        fish = KeptFish(classes, kept_at_length(part, classes), measured_count(part))
    rate = None if totals.released is None else (totals.kept + totals.released) / totals.trips
    table = part.tables["trips"]
    year = records.year_labels(table).astype(str).to_numpy(object)
    return Period(parties, year, frozenset(map(str, part_years(part, usual))), rate, fish)


def _mix(part: DataSet, labels: pd.Series) -> pd.Series:
    parties = records.parties_input(part)
    trips = pd.Series(parties.weight * parties.angler_days, labels.index).groupby(labels).sum()
    return trips / trips.sum()


def _comparison_warnings(before: DataSet, after: DataSet, earlier: Period, later: Period) -> list[str]:
    """What makes the two sides unlike, apart from the rule."""
    sides = (before, after)
    mixes = {"months": [_mix(part, records.record_months(part)) for part in sides]}
    for column in ("fleet", "region"):
        if column in before.tables["trips"]:
            mixes[f"{column}s"] = [_mix(part, part.tables["trips"][column]) for part in sides]
    unlike = [name for name, (old, new) in mixes.items() if old.sub(new, fill_value=0).abs().sum() / 2 > _OTHER_MIX]
    months = sorted({int(month) for shares in mixes["months"] for month in shares.index})
    landed, measured = np.count_nonzero(later.parties.kept), later.fish and later.fish.count
    return applicable({
        critical(f"The trips before and after come from a different mix of {joined(unlike)}, which may itself have "
                 "moved the fish kept per trip. Choose like with like."): unlike,
        critical(f"Only {landed} of the {len(later.year):,} trips after the change kept any fish, so what was seen is "
                 "very uncertain."): landed < _FEW,
        f"The records cover {months_in_words(months)} only.": 0 < len(months) < 12,
        f"Only {measured or 0:.0f} fish were measured after the change, so their lengths say little.":
            measured and measured < _FEW,
        "Only one year comes before the change, and it may have been a good or a bad one.": len(set(earlier.year)) == 1,
    })  # fmt: skip
