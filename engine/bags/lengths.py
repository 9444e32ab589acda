"""Whether anglers with large bags keep larger or smaller fish. Gilbert & Bradford (1999), Figure 2."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from ..arrays import Floats, Integers

MOST_GROUPS = 5
_FEWEST_TRIPS = 3


@dataclass(frozen=True, eq=False)
class TiedLengths:
    """Kept fish that were measured, each tied to its trip. `engine.data.inputs.bag_lengths` builds it."""

    length: Floats
    fish: Floats
    """How many measured fish the row holds."""
    expansion: Floats
    trip: Integers
    bag: Floats
    """The trip's fish kept for each angler and day."""
    bag_limit: int | None
    unit: str
    untied: float = 0
    """Measured fish that match no one trip with a catch."""


def grouped(tied: TiedLengths) -> pd.DataFrame:
    """A row for each of `tied`: length, weight, fish, trip, and its bag's group, as an ordered category.

    A party's bag is rounded up to whole fish an angler. Bags that reach the limit are a group of their own, and the
    others are joined until there are few enough.
    """
    whole, limit = np.ceil(tied.bag - 1e-9).astype(int), tied.bag_limit
    full = tied.bag >= limit - 1e-9 if limit else np.zeros(len(whole), dtype=bool)
    tops, most = np.unique(whole[~full]), MOST_GROUPS - full.any()
    if len(tops) > most:
        shares = np.arange(1, most + 1) / most
        tops = np.unique(np.quantile(whole[~full], shares, weights=tied.fish[~full], method="inverted_cdf"))
    names = [
        f"Up to {top}" if not below else f"Over {below} to {top}" for below, top in zip([0, *tops], tops, strict=False)
    ]
    if not (tied.bag % 1).any():
        names = [
            f"{below + 1}–{top}" if top > below + 1 else f"{top}" for below, top in zip([0, *tops], tops, strict=False)
        ]
    if len(tops) and tops[-1] == limit:
        names[-1] = names[-1].replace("Up to", "Under").replace(" to ", " to under ")
    codes = np.where(full, len(tops), np.searchsorted(tops, whole))
    group = pd.Categorical.from_codes(codes, [*names, "The limit or more"], ordered=True).remove_unused_categories()
    weight = tied.fish * tied.expansion
    return pd.DataFrame({"length": tied.length, "weight": weight, "fish": tied.fish, "trip": tied.trip, "bag": group})


def mean_lengths(rows: pd.DataFrame) -> pd.DataFrame:
    """By group: trips, fish, and the mean length with a 90% interval that takes the trip as the unit of sampling."""
    found = []
    for bag, own in rows.groupby("bag", observed=True):
        mean = np.average(own["length"], weights=own["weight"])
        misses = (own["weight"] * (own["length"] - mean)).groupby(own["trip"]).sum() / own["weight"].sum()
        trips, reach = len(misses), np.nan
        if trips >= _FEWEST_TRIPS:
            reach = stdtrit(trips - 1, 0.95) * np.sqrt(trips / (trips - 1) * (misses**2).sum())
        found.append((bag, trips, own["fish"].sum(), mean, mean - reach, mean + reach))
    return pd.DataFrame(found, columns=["bag", "trips", "fish", "mean_length", "low", "high"])
