"""The rule and the season that each region, fleet and species fishes under now."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...caveats import critical
from ...errors import InputError, joined
from ...plan.groups import Regulation
from ...plan.seasons import DATES, Season
from ...rules import Rule
from ..dataset import DataSet
from ..rule_history import Labels, RulePeriod, days_fished, group_labels, is_of, limit_names
from ..schema.rules import GROUPS
from ..subsets import baseline, groups_of, under_last_rule
from .lengths import current_rule

COLUMNS = tuple(column.name for column in GROUPS)


@dataclass(frozen=True, eq=False)
class RecordsByRule:
    """The records that were fished under today's rules, and what the rules table gives each mix of labels."""

    data: DataSet
    cells: Sequence[tuple[Labels, dict[str, float | None], dict[str, str]]]
    """The labels, with their limits and their dates."""
    unrecorded: Sequence[Labels] = ()
    warnings: Sequence[str] = ()


def labels_of(data: DataSet) -> pd.DataFrame:
    """The region, fleet and species of each record, as far as the table has them."""
    return group_labels(data.tables, "trips", list(COLUMNS))


def as_labels(rows: pd.DataFrame) -> list[Labels]:
    return [
        {name: None if pd.isna(value) else str(value) for name, value in zip(rows, row, strict=True)}
        for row in rows.to_numpy(object).tolist()
    ]


def ruled(data: DataSet) -> RecordsByRule:
    """Every group counts from when the last of them came to its rule, so that all have the same years."""
    labels = labels_of(data)
    firsts = np.flatnonzero(~labels.duplicated()) if len(labels.columns) else np.zeros(1, dtype=int)
    cells = as_labels(labels.iloc[firsts])
    if "rules" not in data.tables:
        return RecordsByRule(data, [(cell, {}, {}) for cell in cells])
    rules, groups = data.tables["rules"], {group: group.current for group in groups_of(data) if group.current}
    scopes = group_labels(data.tables, "rules", list(COLUMNS))
    if not groups or not set(scopes) <= set(labels):
        baseline(data)  # Refuses rules that differ by something that the records do not say.
    last_day, found, starts = days_fished(data.tables, "trips")["last"].max(), [], []
    for cell, row in zip(cells, firsts, strict=True):
        if period := next((period for group, period in groups.items() if group.rows["trips"][row]), None):
            dates, since = _season_of(rules, scopes, cell, period, last_day)
            found.append((cell, {name: getattr(period.rule, name) for name in limit_names(rules)}, dates))
            starts.append(since)
    latest = max(starts, default=pd.Timestamp.min)
    part, warnings = under_last_rule(
        data, {group: replace(period, start=max(period.start, latest)) for group, period in groups.items()}
    )
    named, recorded = as_labels(scopes.drop_duplicates()), labels_of(part).drop_duplicates()
    given = ({name: value for name, value in each.items() if value} for each in named)
    return RecordsByRule(
        part, found, [each for each in given if not is_of(recorded, each, strictly=True).any()], warnings
    )


def _season_of(
    rules: pd.DataFrame, scopes: pd.DataFrame, cell: Labels, period: RulePeriod, last_day: pd.Timestamp
) -> tuple[dict[str, str], pd.Timestamp]:
    """The dates of the last row that the records reach, and when both they and the rule had begun."""
    begun = rules["from"] <= (pd.Timestamp.max if pd.isna(last_day) else max(last_day, period.start))
    own = rules.assign(named=scopes.notna().sum(axis=1))[is_of(scopes, cell) & begun]
    dates: dict[str, str] = {}
    season, since = None, period.start
    for row, values in own.sort_values(["from", "named"]).drop_duplicates("from", keep="last").iterrows():
        dates = {name: values[name] for name in DATES if pd.notna(values.get(name))}
        try:
            new = Season(**dates)
        except InputError as error:
            fault = error.problems[0]
            raise InputError(replace(fault, table="rules", row=row, column=fault.setting, setting=None)) from None
        since, season = since if season in (None, new) else max(since, values["from"]), new
    return dates, since


def regulation_of(data: DataSet, limits: dict[str, float | None], dates: dict[str, str]) -> Regulation:
    """A setting overrules the rules table."""
    settings = {f"current_{name}": value for name, value in limits.items()} | dict(data.settings)
    rule: Rule = current_rule(replace(data, settings=settings, tables={}))
    try:
        given = {name: text for name in DATES[:2] if (text := data.settings.get(f"current_{name}"))}
        return Regulation(rule, Season(**dates | given))
    except InputError as error:
        raise InputError(*(replace(fault, setting=f"current_{fault.setting}") for fault in error.problems)) from None


def overruled(data: DataSet, found: RecordsByRule) -> list[str]:
    names = dict.fromkeys(
        f"current_{name}"
        for _, limits, _ in found.cells
        for name, value in limits.items()
        if (data.settings.get(f"current_{name}", value) or None) != (value or None)
    )
    text = f"Every group is taken to have fished under {joined(list(names))} as set, though the rules table differs."
    return [critical(text)] if names else []
