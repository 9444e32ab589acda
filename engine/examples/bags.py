"""Builds the example of the bag fit."""

import numpy as np
import pandas as pd

from .building import Example, Tables, settings_table

_TITLE = "Snapper bag surveys"
SHAPE, NONCOMPLIANCE = 5.47, 0.48
SURVEYS = {
    "1991 boat ramp": (20, 1.43, 9000),
    "1994 boat ramp": (20, 2.30, 12_000),
    "1994 diary": (20, 3.40, 3500),
    "1996 boat ramp": (9, 2.04, 7000),
    "1996 diary": (9, 3.02, 2500),
}
"""The bag limit, mean and trips. All but the trips are the Hauraki Gulf's, in Gilbert & Bradford (1999), Table 1."""


def bag_surveys() -> Tables:
    """Each angler's catch is drawn, and cut down to the limit unless the angler ignores it."""
    random = np.random.default_rng(1996)
    parts = []
    for survey, (limit, mean, trips) in SURVEYS.items():
        caught = random.negative_binomial(mean / (SHAPE - 1), 1 / SHAPE, trips)
        kept = np.where(random.random(trips) < NONCOMPLIANCE, caught, np.minimum(caught, limit))
        sizes, counts = np.unique(kept, return_counts=True)
        parts.append(pd.DataFrame({"survey": survey, "bag_limit": limit, "kept": sizes, "trips": counts}))
    return {
        "settings": settings_table(
            name=(_TITLE, ""),
            origin=("simulated", "Bags drawn from the estimates in Gilbert & Bradford (1999), Table 1"),
            current_bag_limit=(9, "Gilbert & Bradford (1999), section 2.2: the rule in 1996"),
        ),
        "bags": pd.concat(parts),
    }


EXAMPLES = (
    Example("bag-surveys", _TITLE, "simulated", ("bags",),
            "Five surveys under bag limits of 20 and 9, after Gilbert & Bradford (1999).", bag_surveys),
)  # fmt: skip
