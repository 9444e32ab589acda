"""Factors whose gaps would hide real differences in effort.

Counts with no wind or tide share an effect of their own. Only ramps and years that have counts of both kinds show what
it is. Without enough of those, it soaks up whatever sets apart the years or ramps that have no record.
"""

import numpy as np
import pandas as pd

from .conditions import levels_seen
from .survey import UNKNOWN

FEWEST_PAIRS = 30
"""Of counts with and without the factor, at one ramp in one year."""
MOST_STRANDED = 0.1
"""The share of a region's counts that may lie at ramps and in years with no record of the factor."""


def drop_incomplete_factors(counts: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """The counts with each such factor blank throughout, which leaves it out of the model; and those factors."""
    patchy = [factor for factor in ("wind_speed", "tide") if _is_incomplete(counts, factor)]
    # Where speed is in the model, the counts with no weather at all already have an effect of their own.
    has_speed = counts["wind_speed"] != UNKNOWN if len(levels_seen(counts, "wind_speed")) > 1 else slice(None)
    if len(levels_seen(counts, "wind_direction")) > 1 and (
        "wind_speed" in patchy or _is_incomplete(counts[has_speed], "wind_direction")
    ):
        patchy.append("wind_direction")
    blank = pd.Categorical.from_codes(np.zeros(len(counts), dtype=int), [UNKNOWN])
    return counts.assign(**dict.fromkeys(patchy, blank)), patchy


def _is_incomplete(counts: pd.DataFrame, factor: str) -> bool:
    if len(levels_seen(counts, factor)) < 2:
        return False
    known = (counts[factor] != UNKNOWN).groupby([counts[name] for name in ("region", "ramp", "year")], observed=True)
    recorded, total = known.sum(), known.size()
    stranded, whole = (sizes.groupby("region", observed=True).sum() for sizes in (total.where(recorded == 0, 0), total))
    return bool(
        np.minimum(recorded, total - recorded).sum() < FEWEST_PAIRS and (stranded / whole).max() > MOST_STRANDED
    )
