"""The method one trip and one age at a time. It shares no code with the engine."""

import math
from collections import Counter

from scipy import stats


def replay(trips, discards, lengths, settings, bag, size, boat):
    """Fish kept by fleet and year."""
    current, method = settings["current_min_size"], settings["legal_share"]

    def above(age, length):
        mean = settings["growth_linf"] * (1 - math.exp(-settings["growth_k"] * (age - settings["growth_t0"])))
        return stats.norm.sf(length, mean, settings["length_cv"] * mean) if length else 1.0

    under = legal = between = 0.0
    for age, abundance, selectivity in discards.itertuples(index=False):
        if age <= settings["oldest_undersize_age"]:
            under += selectivity * abundance
        else:
            under += (1 - above(age, current)) * abundance
            legal += above(age, current) * abundance
            between += max(above(age, size) - above(age, current), 0) * abundance
    large = 1.0
    if size and size > current:
        large = sum(fish * min(max(length + 1 - size, 0), 1) for length, fish in lengths.to_numpy())
        large /= lengths["kept"].sum()

    rows = list(trips.itertuples())

    def allowed(trip):
        return min(trip.anglers * settings["current_bag_limit"], settings.get("current_boat_limit") or math.inf)

    weights, full, totals = Counter(), Counter(), Counter()
    for trip in rows:
        weights[trip.fleet] += trip.expansion
        full[trip.fleet] += trip.expansion * (trip.kept >= allowed(trip))
    for trip in rows:
        h, at_limit = full[trip.fleet] / weights[trip.fleet], trip.kept >= allowed(trip)
        if method == "published":
            share = (h * legal * at_limit + between) / (under + h * legal)
        elif not at_limit:
            share = between / under
        elif method == "conditional":
            share = (legal + between) / (under + legal)
        else:
            share = method + (1 - method) * between / under
        caps = [cap for cap in (None if bag is None else trip.anglers * bag, boat) if cap is not None]
        kept = min([(trip.kept + trip.released * share) * large, *caps])
        totals[trip.fleet, str(trip.year)] += trip.expansion * (
            trip.kept * large if trip.kept > allowed(trip) else kept
        )
    return totals
