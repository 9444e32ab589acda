"""Measured fish, joined to the trips that kept them."""

import numpy as np
import pandas as pd

from ...bags.lengths import TiedLengths
from ...errors import InputError, Problem
from ..dataset import DataSet
from ..subsets import baseline

_REMEDY = "Give the trips and the lengths each a column called trip, with the same id for a party and its fish."


def tied_lengths(data: DataSet) -> TiedLengths:
    """Where an id comes again, the date or the year must tell its trips apart."""
    data = baseline(data)
    trips, lengths = (data.tables.get(name, pd.DataFrame()) for name in ("trips", "lengths"))
    if "trip" not in trips or "trip" not in lengths:
        raise InputError(Problem("No measured fish is tied to the trip that kept it.", _REMEDY))
    keys = ["trip"]
    if trips["trip"].dropna().duplicated().any():
        keys += [name for name in ("date", "year") if name in trips and name in lengths][:1]
    trips = trips.dropna(subset=keys).drop_duplicates(keys, keep=False)
    bags = trips[keys].assign(bag=trips["kept"] / (trips["anglers"] * trips["days"]), number=np.arange(len(trips)))
    kept = lengths.get("kept", 0.0 if "released" in lengths else 1.0)
    fish = lengths[[*keys, "length"]].assign(fish=kept, expansion=lengths.get("expansion", 1.0))
    fish = fish[fish["fish"] * fish["expansion"] > 0]
    tied = fish.merge(bags[bags["bag"] > 0], on=keys)
    if tied.empty:
        raise InputError(
            Problem("No measured fish has the id of a trip that kept any.", _REMEDY, "lengths", column="trip")
        )
    length, count, expansion, bag = (tied[name].to_numpy(float) for name in ("length", "fish", "expansion", "bag"))
    return TiedLengths(
        length, count, expansion, tied["number"].to_numpy(), bag, data.setting("current_bag_limit"),
        data.setting("length_unit"), float(fish["fish"].sum() - count.sum()),
    )  # fmt: skip
