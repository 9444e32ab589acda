"""What was seen under a rule: the harvest per trip, the bags, the lengths, and how far the rule was kept."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ..arrays import Booleans, Floats, divide
from ..bags.parties import MOST_CLUSTERS, Parties
from ..limits.size_limit import legal_shares
from ..rules import Rule, RuleArray
from .history import Period


def kept_per_trip(
    parties: Parties, draws: int, random: np.random.Generator, among: Booleans | slice = slice(None)
) -> tuple[float, Floats]:
    """Σw·k ÷ Σw·a, and its Bayesian bootstrap by cluster. One cluster alone gives NaN draws."""
    cluster = pd.factorize(parties.cluster[among])[0] % MOST_CLUSTERS
    kept, trips = (np.bincount(cluster, (parties.weight * each)[among]) for each in (parties.kept, parties.angler_days))
    weights = random.standard_exponential((draws, len(kept))) if len(kept) > 1 else np.full((draws, 1), np.nan)
    return float(kept.sum() / trips.sum()), (weights @ kept) / (weights @ trips)


def by_year(period: Period, draws: int, random: np.random.Generator) -> pd.DataFrame:
    rows = []
    for year in sorted(set(period.year)):
        among = period.year == year
        estimate, drawn = kept_per_trip(period.parties, draws, random, among)
        low, high = np.percentile(drawn, [5, 95])
        rows.append(
            (year, int(among.sum()), year in period.part_years, estimate, min(low, estimate), max(high, estimate))
        )
    names = ["year", "records", "is_part_year", "kept_per_trip", "kept_per_trip_low", "kept_per_trip_high"]
    return pd.DataFrame(rows, columns=names)


def bag_shares(parties: Parties, starts: Floats) -> Floats:
    """As `limits.profiles.bag_shares`: angler trips by fish kept, with a party's shared evenly among its anglers."""
    each, trips = parties.kept / parties.angler_days, parties.weight * parties.angler_days
    at_least = [np.average(np.clip(each - (bag - 1), 0, 1), weights=trips) for bag in starts[1:]]
    return -np.diff(at_least, prepend=1.0, append=0.0)


def breaches(period: Period, rule: Rule) -> dict[str, float]:
    """The shares of the period's angler trips and kept fish that a rule does not allow. NaN is not known."""
    parties = replace(period.parties, current=rule)
    beyond, trips = np.maximum(parties.kept - parties.cap, 0), parties.weight * parties.angler_days
    outside = np.nan
    if (fish := period.fish) is not None:
        outside = 1 - np.average(legal_shares(fish.classes, RuleArray.of(rule), 0.0), weights=fish.at_length)
    return {
        "trips_over_limit_share": float(np.average(beyond > 1e-9, weights=trips)),
        "fish_over_limit_share": float(divide(parties.weight @ beyond, parties.weight @ parties.kept, np.nan)),
        "fish_outside_sizes_share": float(np.round(outside, 12)),
    }
