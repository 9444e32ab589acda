"""How a data set's records and fish were sampled: in which clusters, and over which years."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from ...arrays import Floats, Integers, divide
from ...bags.parties import MOST_CLUSTERS
from ...limits.fishery import Classes
from ...options.resampling import Clusters, MeasuredFish
from ...results import applicable
from ..dataset import DataSet
from . import records

_FEW_CLUSTERS = 20
_MOST_OF_A_YEAR = 0.75


def sampled_clusters(data: DataSet, classes: Classes, measured: float | None, *, by_month: bool) -> Clusters:
    """`measured` is how many kept fish were, or None if the lengths are not to be resampled."""
    stated = data.setting("lengths_measured")
    by_record = records.parties_input(data) if records.has_records(data) else None
    found: dict[str, Any] = {}
    counts, worth = {}, [np.inf]
    if by_record is not None:
        counts["recorded trips"] = count = int(by_record.cluster.max()) + 1
        worth.append(_effective_count(np.bincount(by_record.cluster, by_record.weight * by_record.kept)))
        found |= {"records": by_record.tally.by_cluster}
        found |= {"of_records": _in_words(len(by_record.kept), "recorded trips", count)}
        found |= {"months": _by_month(data)} if by_month else {}
    if measured:
        table = data.tables["lengths"]
        cluster = np.full(len(table), -1) if stated else _fish_clusters(data, table)
        kept = table.get("kept", pd.Series(1.0, table.index)).to_numpy(float)
        for name in ("kept", "released") if "released" in table else ("kept",):
            fish = kept if name == "kept" else table[name].to_numpy(float)
            found[name] = _measured_fish(table, classes, fish, cluster, stated and stated / kept.sum())
        count = len(np.unique(cluster[(cluster >= 0) & (kept > 0)]))
        if count and cluster.min() >= 0:
            counts["measured fish"] = count
            worth.append(_effective_count(found["kept"].by_cluster.sum(axis=1)))
        found["size_correlation"] = _size_correlation(table, kept)
        found["of_lengths"] = _in_words(measured, "measured fish", counts.get("measured fish"))
    warnings = {
        f"The {what} come from only {count} sampling days or trips, so their intervals may be too narrow.":
            count < _FEW_CLUSTERS
        for what, count in counts.items()
    }  # fmt: skip
    return Clusters(**found, worth=min(worth), warnings=tuple(applicable(warnings)))


def _effective_count(amounts: np.ndarray) -> float:
    """Kish's."""
    return float(amounts.sum() ** 2 / (amounts @ amounts))


def _size_correlation(table: pd.DataFrame, fish: Floats) -> float:
    """Over all pairs of fish of one trip, or else of one cluster or day, with each fish counting once. At least 0."""
    label = next((name for name in ("trip", "cluster", "date") if name in table), None)
    if label is None or table[label].nunique() < records.FEWEST_CLUSTERS:
        return 0.0
    group, length = pd.factorize(table[label])[0], table["length"].to_numpy()
    fish = fish * (group >= 0)
    if not fish.any():
        return 0.0
    median = np.quantile(length, 0.5, weights=fish, method="inverted_cdf")
    is_large = length > median if fish @ (length > median) > fish @ (length < median) else length >= median
    apart = is_large - np.average(is_large, weights=fish)
    count, total, squares = (np.bincount(group + 1, fish * apart**power) for power in (0, 1, 2))
    several = count > 1
    products = (total**2 - squares)[several] / (count[several] - 1)
    return float(np.clip(divide(products.sum(), squares[several].sum()), 0, 1))


def _in_words(count: float, what: str, clusters: int | None) -> str:
    grouped = f", in {clusters:,} clusters" if clusters and clusters < count else ""
    return f"resampled from {count:,.0f} {what}{grouped}"


def _by_month(data: DataSet) -> sparse.csr_array:
    parties, month = records.parties_input(data), records.record_months(data).to_numpy()
    known = ~np.isnan(month)
    cluster, column = parties.cluster[known] % MOST_CLUSTERS, month[known].astype(int) - 1
    amounts = np.concatenate([(parties.weight * each)[known] for each in (parties.angler_days, parties.kept)])
    shape = parties.tally.by_cluster.shape[0], 24
    return sparse.csr_array((amounts, (np.tile(cluster, 2), np.r_[column, column + 12])), shape)


def _fish_clusters(data: DataSet, table: pd.DataFrame) -> Integers:
    """For each row: the cluster of its record, else a new one for its own label, else −1."""
    found, first_free = np.full(len(table), -1), 0
    if records.has_records(data):
        trips, cluster = records.recorded_rows(data), records.parties_input(data).cluster
        first_free = min(int(cluster.max()) + 1, MOST_CLUSTERS)
        for label in (name for name in ("cluster", "trip", "date") if name in table and name in trips):
            ends = pd.Series(cluster, trips[label].to_numpy()).groupby(level=0).agg(["min", "max"])
            matched = table[label].map(ends["min"][ends["min"] == ends["max"]] % MOST_CLUSTERS)
            found = np.where(found < 0, matched.astype(float).fillna(-1).to_numpy(np.int64), found)
    for label in (name for name in ("cluster", "date", "trip") if name in table):
        codes = pd.factorize(table[label].where(found < 0))[0]
        if table[label].nunique() >= records.FEWEST_CLUSTERS and codes.max() >= 0:
            found = np.where(codes >= 0, first_free + codes % MOST_CLUSTERS, found)
            first_free = int(found.max()) + 1
    return found


def _measured_fish(
    table: pd.DataFrame, classes: Classes, fish: Floats, cluster: Integers, fish_per_count: float | None
) -> MeasuredFish:
    """Loose fish of uneven weights count as Kish's effective sample, unless their number is stated."""
    weight = table.get("expansion", pd.Series(1.0, table.index)).to_numpy(float)
    column, count, loose = np.searchsorted(classes.lengths, table["length"].round(6)), len(classes.lengths), cluster < 0
    shape = int(cluster.max()) + 1, count
    by_cluster = sparse.csr_array(((fish * weight)[~loose], (cluster[~loose], column[~loose])), shape)
    number, total, squares = (np.bincount(column, fish * loose * weight**power, count) for power in (0, 1, 2))
    worth = total * fish_per_count * divide(number.sum(), total.sum()) if fish_per_count else divide(total**2, squares)
    return MeasuredFish(by_cluster, total.astype(float), worth)


def yearly_harvests(data: DataSet, *, per_trip: bool = False) -> pd.Series:
    """The fish kept in each whole year of the records: per angler trip if asked, or if they have no expansions."""
    if "trips" not in data.tables or records.record_years(data) < 2:
        return pd.Series(dtype=float)
    years = _dated_harvest(data).groupby("year")[["kept", "trips"]].sum().drop(part_years(data, data))
    return years["kept"] / (years["trips"] if per_trip or np.all(records.parties_input(data).weight == 1) else 1)


def part_years(data: DataSet, usual: DataSet) -> list[str]:
    """The years whose months with records hold less than three quarters of the harvest in the `usual` records."""
    own, other = _dated_harvest(data), _dated_harvest(usual)
    if min(rows["month"].notna().mean() for rows in (own, other)) < 0.95:
        return []
    by_month = other.groupby(["year", "month"])["kept"].sum().groupby("month").mean()
    covered = own.drop_duplicates(["year", "month"])
    harvest = covered["month"].map(by_month).groupby(covered["year"]).sum()
    return list(harvest.index[harvest < _MOST_OF_A_YEAR * by_month.sum()])


def _dated_harvest(data: DataSet) -> pd.DataFrame:
    parties, table = records.parties_input(data), records.recorded_rows(data)
    return pd.DataFrame({
        "year": records.year_labels(table), "month": records.record_months(data),
        "kept": parties.weight * parties.kept, "trips": parties.weight * parties.angler_days,
    })  # fmt: skip
