"""Some of a data set's records as a data set of their own, and the baseline: those under the current rule."""

from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from ..arrays import Booleans, divide
from ..caveats import critical, note
from ..errors import InputError, Problem, joined, listed, quoted
from ..results import applicable
from ..rules import Rule
from .dataset import DataSet
from .rule_history import (
    RECORDS,
    Labels,
    RuleGroup,
    RulePeriod,
    days_fished,
    group_labels,
    is_of,
    label_column,
    limit_names,
    rule_groups,
    table_warnings,
)

FROM_THE_TABLE = "The rules table"
_SLIGHT = 0.03
_ROWS = {"trips": "trips", "lengths": "rows of lengths"}


def subset(
    data: DataSet, rows: Mapping[str, Booleans], rule: Rule | None = None, without: Collection[str] = ()
) -> DataSet:
    """Some rows of some tables, as a data set that every method's input accepts.

    `rows` has a mask for each table to be cut, and one that is left with no row is dropped. With a `rule`, that is the
    current rule and the rules table is dropped. `without` names settings to drop, such as a scale that is of the
    whole fishery.
    """
    cut = {name: table[rows[name]] if name in rows else table for name, table in data.tables.items()}
    tables = {name: table for name, table in cut.items() if len(table) and not (rule and name == "rules")}
    limits = {f"current_{name}": value for name, value in vars(rule).items()} if rule else {}
    settings = {name: value for name, value in data.settings.items() if name not in without} | limits
    sources = {**data.sources, **dict.fromkeys(limits, FROM_THE_TABLE)}
    return replace(data, settings=settings, tables=tables, sources=sources, tables_hash="", _worked_out={})


def rows_of(data: DataSet, group: Labels) -> dict[str, Booleans]:
    """The trips and measured fish of a region, fleet or species. A table that does not tell them apart stays whole."""
    return {
        name: is_of(group_labels(data.tables, name, list(group)), group, strictly=True)
        for name in RECORDS
        if name in data.tables
    }


def groups_of(data: DataSet) -> list[RuleGroup]:
    return data.once("rule groups", (), lambda: rule_groups(data.tables))


def baseline(data: DataSet) -> DataSet:
    """The records under the current rule, with that rule in the settings. With no rules table, it is the data set."""
    if "rules" not in data.tables:
        return data
    part, limits = _baseline(data)[:2]
    return replace(
        part, settings={**limits, **data.settings}, sources={**dict.fromkeys(limits, FROM_THE_TABLE), **data.sources}
    )


def baseline_warnings(data: DataSet) -> tuple[str, ...]:
    """What `baseline` left out, and where the settings overrule the rules table."""
    if "rules" not in data.tables:
        return ()
    overruled, rules = overruled_limits(data), {group.current.rule for group in groups_of(data) if group.current}
    text = (
        f"The records are taken to have been fished under {joined(overruled)} as set, though the rules table gives "
        f"{'them different rules' if len(rules) > 1 else 'another rule'}."
    )
    part, _, left_out = _baseline(data)
    latest = max((group.current for group in groups_of(data) if group.current), key=lambda period: period.start)
    is_summed = "trips" in part.tables and not (data.setting("trips") or data.setting("harvest_number"))
    short = part.once("shortfall", (), lambda: _shortfall(part, latest.start)) if is_summed else 0.0
    warnings: dict[str, object] = {
        critical(text): overruled,
        critical(f"The rule began on {latest.since}, so that year is a part one, and the yearly mean is about "
                 f"{short:.0%} too low. The % changes hold. For amounts, use only later years."): short > _SLIGHT,
    }  # fmt: skip
    return (*applicable(warnings), *left_out)


def overruled_limits(data: DataSet) -> list[str]:
    """The settings that differ from the current rule in the rules table."""
    current = [group.current.rule for group in groups_of(data) if group.current]
    return [
        f"current_{name}"
        for name in limit_names(data.tables["rules"])
        if f"current_{name}" in data.settings
        and any(_bound(name, getattr(rule, name)) != _bound(name, data.setting(f"current_{name}")) for rule in current)
    ]


def _bound(name: str, limit: float | None) -> float | None:
    return limit or None if name == "min_size" else limit


def _baseline(data: DataSet) -> tuple[DataSet, dict[str, float | None], list[str]]:
    groups = groups_of(data)
    ruled = {group: group.current for group in groups if group.current}
    if not ruled:
        message = f"No row is for these records, which are of {listed(group.name for group in groups)}."
        raise InputError(Problem(message, "Spell each region, fleet and species as the records do.", "rules"))
    names = [name for name in limit_names(data.tables["rules"]) if f"current_{name}" not in data.settings]
    limits = [{f"current_{name}": getattr(period.rule, name) for name in names} for period in ruled.values()]
    if any(each != limits[0] for each in limits):
        raise InputError(_different_rules(data, list(ruled)))
    part, warnings = data.once("baseline", (), lambda: under_last_rule(data, ruled))
    return part, limits[0], warnings


def _shortfall(data: DataSet, start: pd.Timestamp) -> float:
    """The share of the harvest that a mean of the years lacks, because the rule began within the first."""
    table, day = data.tables["trips"], days_fished(data.tables, "trips")["first"]
    if "month" not in table or day.isna().any() or day.min().year != start.year or day.max().year == start.year:
        return 0.0
    if day.max().day_of_year < start.day_of_year:
        return 0.0  # The years are counted from the rule's first day.
    fish = (table["kept"] * table["expansion"])[day.dt.year > start.year]
    missing = divide(fish[day.dt.day_of_year < start.day_of_year].sum(), fish.sum())
    return float(missing / day.dt.year.nunique())


def _different_rules(data: DataSet, groups: list[RuleGroup]) -> Problem:
    message = (
        f"The current rule differs between {joined([quoted(group.name) for group in groups[:6]])}, so their records "
        "cannot be pooled under one."
    )
    main = next((name for name in RECORDS if name in data.tables), "trips")
    member = max((group.members[0] for group in groups), key=lambda each: sum(map(bool, each.values())))
    given = data.headers.get(main, {})
    own = {column: label_column(data.tables, main, column) for column in member if main in data.tables}
    headers = {column: given[each] for column, each in own.items() if each in given}
    flags = " ".join(f'--where "{headers.get(column, column)}={value}"' for column, value in member.items() if value)
    remedy = f"Choose one group on the Data page or with {flags}, or take them together on the Plan page."
    if absent := [column for column in member if column not in headers]:
        remedy = f"Add {joined(absent)} to the {main} table, or keep only the rules of the group that it is of."
    return Problem(message, remedy, "rules")


def under_last_rule(data: DataSet, ruled: Mapping[RuleGroup, RulePeriod]) -> tuple[DataSet, list[str]]:
    """Groups that came to the rule at different times count from when all had it, so that each year is whole."""
    latest = max(ruled.values(), key=lambda period: period.start)
    has_changed = any(len(group.periods) > 1 for group in ruled)
    warnings, rows, left_out = table_warnings(data.tables["rules"]), {}, []
    for name in (name for name in RECORDS if name in data.tables):
        days = days_fished(data.tables, name)
        undated = days["first"].isna().to_numpy()
        assumed = undated & (undated.all() or not has_changed)
        rows[name] = np.logical_or.reduce(
            [
                group.rows[name] & (replace(period, start=latest.start).holds(days) | assumed)
                for group, period in ruled.items()
            ]
        )
        if undated.all() and has_changed and "population" not in data.tables[name]:
            warnings.append(
                critical(f"The {name} have no date or year, so all are taken to be from under the current rule.")
            )
        if not rows[name].any() and name == next(iter(rows)):
            message = f"No row of the {name} table is from {latest.since} or later, so the rule of none is known."
            raise InputError(Problem(message, "Add a row for the rule that they were fished under.", "rules"))
        if not rows[name].all():
            left_out.append(f"{np.count_nonzero(~rows[name]):,} of the {len(days):,} {_ROWS[name]}")
    if left_out:
        warnings.append(
            note(
                f"Only the records under the current rule, from {latest.since}, are used. That leaves out "
                f"{joined(left_out)}, which are not known to be from under it."
            )
        )
    if "lengths" in rows and not rows["lengths"].any():
        warnings.append(critical(f"No fish has been measured under the current rule, from {latest.since}."))
    if unruled := [group.name for group in groups_of(data) if group not in ruled]:
        warnings.append(critical(f"The rules table has no row for {listed(unruled)}, so those records are left out."))
    if later := [group.periods[-1] for group, period in ruled.items() if period.end is not None]:
        warnings.append(
            critical(
                f"No record is known to be from under the rule of {later[0].since}, so the rule of {latest.since} "
                "stands as the current one."
            )
        )
    return subset(data, rows | {"rules": np.zeros(len(data.tables["rules"]), dtype=bool)}), warnings
