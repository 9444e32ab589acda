"""A data set's trips table as records of parties, with the scale and the part of the year that they cover."""

import math
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...arrays import Booleans, divide
from ...bags.parties import MOST_KINDS_OF_PARTY, Parties
from ...bags.party_fit import PartyFit, fit_parties, fit_rate, hidden_fish
from ...bags.surveys import LARGEST_BAG
from ...bags.warnings import MOST_FISH_OVER_LIMIT
from ...caveats import critical, note
from ...errors import InputError, Problem, listed, quoted, refuse
from ...limits.fishery import Scope
from ...limits.recorded_bags import RecordedBags
from ...results import applicable
from ..dataset import DataSet
from ..months import months_in_words, survey_months
from .lengths import current_rule
from .notes import too_many

NO_SCALE = critical(
    "Nothing scales the interviews up to the whole fishery, so the amounts are those of the interviews alone. The % "
    "changes hold. For totals, set harvest_number, or the angler trips a year."
)
_CAPS = ("current_bag_limit", "current_boat_limit")
FEW_RECORDS = 30
FEWEST_CLUSTERS = 5
"""A label with fewer values than this cannot show how clusters differ, and is passed over."""


@dataclass(frozen=True)
class YearlyTotals:
    """A year's fishing under the current rule."""

    trips: float
    kept: float
    released: float | None
    scaled_by: str
    """The setting that gives the scale, or else "expansion"."""
    scope: Scope
    warnings: tuple[str, ...]


def has_records(data: DataSet) -> bool:
    """Whether recorded trips are the source of bags."""
    return "trips" in data.tables and "bags" not in data.tables and data.setting("bag_shape") is None


def parties_input(data: DataSet) -> Parties:
    return data.once("parties", _CAPS, lambda: _parties(data))


def recorded_bags(data: DataSet) -> RecordedBags:
    def complete() -> RecordedBags:
        return RecordedBags.of(fit_parties(parties_input(data), data.setting("bag_noncompliance")))

    return data.once("recorded bags", (*_CAPS, "bag_noncompliance"), complete)


def borrow_bags(data: DataSet, whole: PartyFit) -> None:
    """Have `recorded_bags` fit only the catch rate of these few records, and take the rest from a larger fit."""
    data.once(
        "recorded bags", (*_CAPS, "bag_noncompliance"), lambda: RecordedBags.of(fit_rate(parties_input(data), whole))
    )


def recorded_rows(data: DataSet) -> pd.DataFrame:
    """The records that stand for any real trips."""
    table = data.tables["trips"]
    return table if table["expansion"].all() else table[table["expansion"] > 0]


def _parties(data: DataSet) -> Parties:
    table = recorded_rows(data)
    if table.empty:
        remedy = "Give the real trips that each row stands for, or remove the column."
        raise InputError(Problem("Every value is 0.", remedy, "trips", column="expansion"))
    if "species" in table and len(species := table["species"].dropna().unique()) > 1:
        message = (
            f"The records are of {len(species):,} species, and a limit is for one: {listed(map(quoted, species))}."
        )
        header = data.headers.get("trips", {}).get("species", "species")
        raise InputError(
            Problem(message, f'Choose one with --where "{header}={species[0]}".', "trips", column="species")
        )
    days = table["days"].to_numpy(float) if "days" in table else np.ones(len(table))
    anglers, kept = table["anglers"].to_numpy(float), table["kept"].to_numpy(float)
    if kept.max() > LARGEST_BAG:
        message = f"A party kept {kept.max():,.0f} fish, and the limit is {LARGEST_BAG:,}."
        remedy = "Give each party's own catch, with any scaling in a column called expansion."
        raise InputError(Problem(message, remedy, "trips", table["kept"].idxmax(), "kept"))
    kinds = len(pd.unique(anglers + 1j * days))
    refuse(too_many("trips", "anglers", kinds, MOST_KINDS_OF_PARTY, "sizes of party", "Round anglers and days."))
    counted = "released" in data.headers.get("trips", table) and table["released"].notna().any()
    released = table["released"].to_numpy(float) if counted else None
    parties = Parties(
        anglers, days, kept, released, table["expansion"].to_numpy(float), clusters(table), current_rule(data)
    )
    return replace(parties, warnings=tuple(_sample_warnings(data, parties)))


def clusters(table: pd.DataFrame) -> np.ndarray:
    """A number for each row's sampling unit: its cluster, else its site on its date, else its date, else the row."""
    found = np.full(len(table), -1)
    for columns in (["cluster"], ["site", "date"], ["date"]):
        if set(columns) <= set(table):
            codes = table.groupby(columns, sort=False).ngroup().fillna(-1).to_numpy(np.int64)
            usable = (found < 0) & (codes >= 0) & (codes.max() + 1 >= FEWEST_CLUSTERS)
            found = np.where(usable, codes + found.max() + 1, found)
    return pd.factorize(np.where(found < 0, -1 - np.arange(len(table)), found))[0]


def _sample_warnings(data: DataSet, parties: Parties) -> list[str]:
    fish, over = parties.weight * parties.kept, parties.kept > parties.cap + 1e-9
    count, heaviest = np.count_nonzero(fish), fish.max() / (fish.sum() or 1)
    over_fish, alone = fish @ over / (fish.sum() or 1), "anglers" not in data.headers.get("trips", ("anglers",))
    warnings = {
        critical(f"Only {count} of the {len(fish):,} recorded trips kept any fish, so the result is very uncertain."):
            0 < count < FEW_RECORDS,
        f"One recorded trip makes up {heaviest:.0%} of the current harvest.":
            count > 1 and heaviest > max(0.2, 2 / count),
        critical(f"Parties over the current limit kept {over_fish:.0%} of the fish, and are taken to ignore any new "
                 "limit too. Check the current limit, and the number of anglers in each party."):
            over_fish > MOST_FISH_OVER_LIMIT,
        (critical if over_fish > 0.1 else str)(
            "The trips table has no anglers column, so each row is taken as one angler. If rows are parties, add it."
        ): alone,
        "No current_bag_limit is set, so the parties are taken to have fished with none. If one was in force, set it.":
            not any(name in data.settings for name in _CAPS),
        "Every recorded trip kept fish. If those that kept none were left out, the changes still hold, but the trips "
        "and the shares of them do not.": count == len(fish) >= FEW_RECORDS,
    }  # fmt: skip
    return applicable(warnings)


def fit_warnings(data: DataSet, fit: PartyFit) -> list[str]:
    parties, of = parties_input(data), fit.parameters
    hidden = hidden_fish(fit.tally, of).item() * parties.weight.mean()
    share = hidden / (parties.weight @ parties.kept)
    found: list[str] = [
        note(
            f"Bags come from {len(parties.kept):,} recorded trips. The fit adds {share:.1%} to their catch, for the "
            f"fish that the limit hid, and takes {of.noncompliance.item():.1%} of parties to ignore limits."
        )
    ]
    if not fit.is_settled and hidden:
        found.append(
            critical(
                "The records cannot say how many fish the current limit hid. Lower limits are not affected, but what a "
                "size limit or another catch rate does rests on an assumed spread of bags."
            )
        )
    elif parties.released is not None and share > 0.02 and "stop_at_limit" not in data.settings:
        released = _released(parties, np.abs(parties.kept - parties.cap) < 1e-9)
        if (stopping := 1 - released / hidden) > 0.1:
            found.append(
                "Parties at the limit released fewer fish than it hid, which suggests that they stop fishing. To allow "
                f"for that in the releases, set stop_at_limit to {stopping:.2f} or more."
            )
    return found


def _released(parties: Parties, among: Booleans) -> float:
    """A party whose releases were not recorded is taken to have released as many per angler as the others."""
    assert parties.released is not None
    known, trips = among & ~np.isnan(parties.released), parties.weight * parties.angler_days
    return float(
        parties.weight[known] @ parties.released[known] * divide(trips[among].sum(), trips[known].sum(), np.nan)
    )


def yearly_totals(data: DataSet) -> YearlyTotals:
    """Σ expansion ÷ the years in the records, unless a setting gives the scale."""
    parties, (years, months, uneven) = (
        parties_input(data),
        data.once("period", ("survey_months",), lambda: _period(data)),
    )
    trips, kept = parties.weight @ parties.angler_days, parties.weight @ parties.kept
    given = {
        name: data.setting(name) / own
        for name, own in (("harvest_number", kept), ("trips", trips))
        if data.setting(name)
    }
    is_sample = not given and bool(np.all(parties.weight == 1))
    scaled_by = next(iter(given), "trips" if is_sample else "expansion")
    scale = given.get(scaled_by, 1 / years)
    part = months_in_words(months)
    warnings = {
        NO_SCALE: is_sample,
        critical(f"These records cover {part} only. The amounts are for those months, and a rule may act differently "
                 "in the rest of the year."): months and not given,
        f"These records cover {part} only, and are taken to stand for all of the fishing.": months and given,
        f"At the recorded catch per trip, harvest_number takes {scale * trips:,.0f} trips, so the setting trips was "
        "not used.": len(given) > 1 and not math.isclose(*given.values(), rel_tol=0.02),
        note(f"The amounts are the mean of the {years} years in the records."): years > 1 and not given,
        "The years in the records cover different months, so their mean is not that of a whole year.":
            uneven and not given and not is_sample,
    }  # fmt: skip
    released = None if parties.released is None else scale * _released(parties, np.ones(len(parties.kept), dtype=bool))
    scope = Scope(() if given else months, is_sample)
    return YearlyTotals(
        float(scale * trips), float(scale * kept), released, scaled_by, scope, tuple(applicable(warnings))
    )


def record_months(data: DataSet) -> pd.Series:
    """The month of each record, or NaN."""
    table = recorded_rows(data)
    blank = pd.Series(np.nan, table.index)
    return table.get("month", blank).astype(float).fillna(table["date"].dt.month if "date" in table else blank)


def year_labels(table: pd.DataFrame) -> pd.Series:
    dated = "date" in table and table["date"].notna().any()
    return table["date"].dt.year if dated and table["year"].eq("all").all() else table["year"]


def record_years(data: DataSet) -> int:
    return data.once("period", ("survey_months",), lambda: _period(data))[0]


def _period(data: DataSet) -> tuple[int, tuple[int, ...], bool]:
    """The years; the months, if not all; and whether the years differ in those. A season may span New Year."""
    table, month = recorded_rows(data), record_months(data)
    dates = table["date"].dropna() if "date" in table else pd.Series()
    year = year_labels(table)
    years = max(year.nunique(), 1)
    if len(dates) == len(table):
        years = min(years, math.ceil(((dates.max() - dates.min()).days + 1) / 366))
        if "year" not in data.headers.get("trips", table):
            years = min(years, int(dates.dt.year.groupby(dates.dt.month).nunique().max()))
    months = survey_months(data) or tuple(sorted(map(int, month.dropna().unique())))
    covered = len(pd.DataFrame({"year": year, "month": month}).dropna().drop_duplicates())
    uneven = survey_months(data) is None and covered < 0.85 * years * len(months)
    return years, months if len(months) < 12 else (), uneven


def month_shares(data: DataSet) -> tuple[tuple[float, ...], tuple[float, ...]] | None:
    """The shares of the angler trips and of the harvest in each month, if nearly every record has a month."""
    month, parties = record_months(data).to_numpy(), parties_input(data)
    known = ~np.isnan(month)
    if known.mean() < 0.95 or not parties.kept[known].any():
        return None
    trips, kept = (
        np.bincount(month[known].astype(int) - 1, (parties.weight * each)[known], 12)
        for each in (parties.angler_days, parties.kept)
    )
    return tuple((trips / trips.sum()).tolist()), tuple((kept / kept.sum()).tolist())
