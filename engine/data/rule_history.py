"""The rules table: which rule each record was fished under."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from itertools import pairwise, product

import numpy as np
import pandas as pd

from ..arrays import Booleans
from ..caveats import critical
from ..errors import InputError, Problem, joined, listed, refuse
from ..rules import Rule
from .schema.rules import EVERY, GROUPS, LIMITS

Tables = Mapping[str, pd.DataFrame]
Labels = Mapping[str, str | None]
"""A region, fleet and species, or some of them. None is one that is not named."""

RECORDS = ("trips", "lengths")
"""The tables whose rows were fished under a rule."""
MOST_RULES, MOST_GROUPS = 2000, 500


def day_in_words(day: date) -> str:
    """Such as "1 July 2018", or "2022" for its 1 January."""
    return str(day.year) if (day.month, day.day) == (1, 1) else f"{day.day} {day:%B %Y}"


@dataclass(frozen=True)
class RulePeriod:
    """A rule from its first day, until the first day of the next."""

    rule: Rule
    start: pd.Timestamp
    end: pd.Timestamp | None = None

    @property
    def since(self) -> str:
        return day_in_words(self.start)

    def holds(self, days: pd.DataFrame) -> Booleans:
        """Which rows of `days_fished` lie wholly in the period."""
        return ((days["first"] >= self.start) & (self.end is None or days["last"] < self.end)).to_numpy()


@dataclass(frozen=True, eq=False)
class RuleGroup:
    """The regions, fleets and species that have had the same rules."""

    members: tuple[Labels, ...]
    periods: tuple[RulePeriod, ...]
    """Oldest first. It is empty if no row of the rules table is for the group."""
    rows: Mapping[str, Booleans]
    """By table, the group's rows. One that does not name its group is in each that it could be in."""
    current: RulePeriod | None
    """The last period, or the last that has any records if they all end before that."""

    @property
    def name(self) -> str:
        return listed(("/".join(filter(None, each.values())) or "elsewhere" for each in self.members), 4)


def limit_names(rules: pd.DataFrame) -> list[str]:
    """The limits that the table speaks of. Any other is the settings' own, at all times."""
    return [column.name for column in LIMITS if column.name in rules]


def rule_groups(tables: Tables) -> list[RuleGroup]:
    """The records, divided by the history of their rules."""
    rules = tables["rules"]
    parsed = _parsed(rules)
    scopes = pd.DataFrame({each.name: _named(rules[each.name]) for each in GROUPS if each.name in rules}, rules.index)
    scopes = scopes.dropna(axis=1, how="all")
    labels = {name: group_labels(tables, name, list(scopes)) for name in RECORDS if name in tables}
    main = next(iter(labels), None)
    histories: dict[tuple[RulePeriod, ...], list[Labels]] = {}
    for member in _members(scopes, labels[main] if main else pd.DataFrame()):
        histories.setdefault(_periods(parsed, scopes, member), []).append(member)

    days, groups = days_fished(tables, main) if main else None, []
    for periods, members in histories.items():
        rows = {name: np.logical_or.reduce([is_of(own, each) for each in members]) for name, own in labels.items()}
        if main and len(histories) > 1:
            rows[main] = np.logical_or.reduce([is_of(labels[main], each, strictly=True) for each in members])
        fished = [each for each in periods if main and days is not None and (each.holds(days) & rows[main]).any()]
        groups.append(RuleGroup(tuple(members), periods, rows, (fished or periods)[-1] if periods else None))
    return groups


def shared_limits(tables: Tables) -> dict[str, float | None]:
    """By setting, the current limits that are the same for all of the records. A faulty table gives none."""
    try:
        current = [group.current.rule for group in rule_groups(tables) if group.current]
    except InputError:
        return {}
    values = {name: {getattr(rule, name) for rule in current} for name in limit_names(tables["rules"])}
    return {f"current_{name}": own.pop() for name, own in values.items() if len(own) == 1}


def _named(labels: pd.Series) -> pd.Series:
    return labels.astype(object).where(labels.notna() & ~labels.astype(str).str.casefold().isin(EVERY), None)


def _comparable(label: str) -> str:
    return label.casefold().rstrip(".")


def _of_trips(tables: Tables, own: pd.DataFrame) -> pd.DataFrame:
    """For each measured fish, these values of its trip."""
    trips, lengths = tables.get("trips", pd.DataFrame()), tables["lengths"]
    if "trip" not in trips or "trip" not in lengths:
        return pd.DataFrame(index=lengths.index)
    # An id that is used again in another year or region says nothing.
    known = own.assign(trip=trips["trip"]).dropna(subset="trip").drop_duplicates().drop_duplicates("trip", keep=False)
    return known.set_index("trip").reindex(lengths["trip"]).set_axis(lengths.index)


def label_column(tables: Tables, name: str, column: str) -> str:
    """Where the regions that the rules name are the records' sites, those stand for regions."""
    table, rules = tables[name], tables.get("rules", pd.DataFrame())
    if column != "region" or "region" in table or "site" not in table or "region" not in rules:
        return column
    regions, sites = ({*map(_comparable, each.dropna().unique())} for each in (rules["region"], table["site"]))
    return "site" if regions & sites else column


def group_labels(tables: Tables, name: str, columns: list[str]) -> pd.DataFrame:
    """Those of the columns that a table of records fills in. A measured fish may take them from its trip."""
    table = tables[name]
    own = {column: label_column(tables, name, column) for column in columns}
    found = pd.DataFrame({column: _named(table[each]) for column, each in own.items() if each in table}, table.index)
    if name == "lengths" and "trips" in tables and columns:
        found = found.combine_first(_of_trips(tables, group_labels(tables, "trips", columns)))
    return found.dropna(axis=1, how="all")


def is_of(labels: pd.DataFrame, member: Labels, *, strictly: bool = False) -> Booleans:
    """Which rows of `group_labels` are a group's. A blank could be any, and unless `strictly` is taken to be."""
    rows = np.ones(len(labels), dtype=bool)
    for column in labels.columns.intersection(list(member)):
        codes, names = pd.factorize(labels[column])
        wanted = member[column]
        same = [wanted is not None and _comparable(name) == _comparable(wanted) for name in names]
        rows &= np.array([*same, wanted is None or not strictly])[codes]
    return rows


def _members(scopes: pd.DataFrame, labels: pd.DataFrame) -> list[Labels]:
    """The groups that the records are of. Where they do not say, they could be of any that has a rule."""
    seen = [{}] if labels.empty else labels.drop_duplicates().apply(_named).to_dict("records")
    unseen = {column: list(dict.fromkeys(scopes[column])) for column in scopes if column not in labels}
    if (count := len(seen) * np.prod([float(len(names)) for names in unseen.values()])) > MOST_GROUPS:
        message = f"There are {count:,.0f} groups of {joined(list(scopes))}, and the limit is {MOST_GROUPS}."
        raise InputError(Problem(message, "Choose some with --where, or join them together.", "rules"))
    members = [own | dict(zip(unseen, rest, strict=True)) for own in seen for rest in product(*unseen.values())]
    return [{column: member[column] for column in scopes} for member in members]


def _parsed(rules: pd.DataFrame) -> dict[int, RulePeriod]:
    names = limit_names(rules)
    if not names:
        remedy = "Add a column called bag_limit, min_size or max_size."
        raise InputError(Problem("It has no limits.", remedy, "rules"))
    if len(rules) > MOST_RULES:
        message = f"There are {len(rules):,} rows, and the limit is {MOST_RULES:,}."
        raise InputError(Problem(message, "Give a row only where a rule changed.", "rules"))
    parsed, problems = {}, []
    for row, values in rules.to_dict("index").items():
        given = {name: values[name] for name in names if np.isfinite(values[name])}
        counts = {name: int(value) for name, value in given.items() if name.endswith("limit")}
        sizes = {name: float(f"{value:.12g}") for name, value in given.items() if name not in counts and value}
        try:
            parsed[row] = RulePeriod(Rule(**counts, **sizes), values["from"])  # type: ignore[arg-type]
        except InputError as error:
            problems += [Problem(each.message, each.remedy, "rules", row, each.setting) for each in error.problems]
    refuse(problems[:20])
    return parsed


def _periods(parsed: dict[int, RulePeriod], scopes: pd.DataFrame, member: Labels) -> tuple[RulePeriod, ...]:
    """A later row replaces an earlier one. Of two from one day, the one that names more of the group wins."""
    named = scopes[is_of(scopes, member)].notna().sum(axis=1)
    by_start: dict[pd.Timestamp, int] = {}
    for row in sorted(named.index, key=lambda row: (parsed[row].start, named[row])):
        other = by_start.get(parsed[row].start)
        if other is not None and named[other] == named[row] and parsed[other].rule != parsed[row].rule:
            message = "Another row gives a different rule from the same day, for the same fishing."
            remedy = "Keep one, or tell them apart by region, fleet or species."
            raise InputError(Problem(message, remedy, "rules", row, "from"))
        by_start[parsed[row].start] = row
    rows = [parsed[row] for row in by_start.values()]
    changes = rows[:1] + [later for earlier, later in pairwise(rows) if later.rule != earlier.rule]
    ends = [*(each.start for each in changes[1:]), None]
    return tuple(RulePeriod(each.rule, each.start, end) for each, end in zip(changes, ends, strict=False))


def days_fished(tables: Tables, name: str) -> pd.DataFrame:
    """The `first` and `last` day on which each row could have been fished, from its date, or its year and month."""
    table = tables[name]
    blank = pd.Series(np.nan, table.index)
    codes, labels = pd.factorize(table.get("year", blank))
    numbers = pd.to_numeric(pd.Series([*labels, None], dtype=object), errors="coerce")
    year = numbers.where(numbers.between(1850, 2200) & (numbers % 1 == 0)).to_numpy(float)[codes]
    month = table.get("month", blank).to_numpy(float)

    def first_of(months: np.ndarray) -> pd.Series:
        return pd.Series((12 * (year - 1970) + months).astype("datetime64[M]").astype("datetime64[s]"), table.index)

    first, after = first_of(np.nan_to_num(month, nan=1) - 1), first_of(np.nan_to_num(month, nan=12))
    days = pd.DataFrame({"first": first, "last": after - pd.Timedelta(days=1)})
    if "date" in table:
        days = days.apply(table["date"].fillna)
    if name == "lengths" and "trips" in tables:
        of_trips = _of_trips(tables, days_fished(tables, "trips"))
        if len(of_trips.columns):
            # The trip's own date is the closer, if it lies in the fish's year.
            is_within = (of_trips["first"] >= days["first"]) & (of_trips["last"] <= days["last"])
            days = days.mask(is_within | days["first"].isna(), of_trips, axis=0)
    return days


def table_warnings(rules: pd.DataFrame) -> list[str]:
    """A blank that may have been meant as "no change"."""
    groups = [column.name for column in GROUPS if column.name in rules]
    ordered = rules.sort_values("from", kind="stable")
    by_group = ordered.groupby([ordered[name].fillna("") for name in groups] or np.zeros(len(rules)))
    return [
        critical(
            f"The rules table has a blank {name} after an earlier one, which is taken as no limit. If it did not "
            f"change, write it again. If it was lifted, write {word}."
        )
        for name, word in (("bag_limit", "none"), ("min_size", "0"))
        if name in rules and (ordered[name].isna() & by_group[name].shift().between(0, np.inf, "neither")).any()
    ]
