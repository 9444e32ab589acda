"""Small fisheries of several regions, in which nobody passes a limit, so that a lower one is a sum by hand."""

import numpy as np
import pandas as pd

from tests.support import data_set

DAYS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
LIMITS = {"A": 6, "B": 4, "C": 5}
RULES = pd.DataFrame({"region": list(LIMITS), "from": 2020, "bag_limit": list(LIMITS.values())})


def records(seed=1, count=80, months=range(1, 13)):
    """Bags are larger late in the year, so that a season and a bag limit do not simply multiply."""
    random, parts = np.random.default_rng(seed), []
    for region, limit in LIMITS.items():
        anglers, month = random.integers(1, 4, count), np.resize(months, count)
        legal = random.poisson(anglers * random.gamma(1.5, random.uniform(0.6, 1.4) * (0.5 + month / 6), count))
        columns = {"anglers": anglers, "kept": np.minimum(legal, limit * anglers), "released": random.poisson(2, count)}
        weights = random.uniform(10, 200, count).round(1)
        parts.append(pd.DataFrame({"region": region, "month": month, **columns, "expansion": weights}))
    return pd.concat(parts, ignore_index=True)


def coast(trips, settings=None, rules=RULES, **tables):
    return data_set(settings, trips=trips, rules=rules, **tables)


def kept(trips, bag_limit):
    """By record, the real fish kept."""
    return trips["expansion"] * np.minimum(trips["kept"], trips["anglers"] * bag_limit)


def affected(trips, bag_limit):
    """By record, the real angler trips that may keep fewer."""
    return trips["expansion"] * trips["anglers"] * (trips["kept"] > trips["anglers"] * bag_limit)
