"""Where the limits model and the assessment disagree, or a projection leaves something out, in words."""

import numpy as np

from ..arrays import Floats, Integers
from ..errors import listed, quoted
from ..limits import predict
from ..results import applicable
from ..stock import Posterior
from ..stock.dynamics import HIGHEST_RATE
from ..stock.projection import Basis
from .fleet import RecreationalFleet

CLOSE_ENOUGH = 0.15
"""Two figures for the same catch get a warning if they differ by more than this share."""


def joining_warnings(basis: Basis, fleet: RecreationalFleet, now: dict[str, Floats]) -> list[str]:
    fishery, name, year = fleet.fishery, quoted(fleet.name), basis.model.stock.years[-1]
    harvest, dead, at_age, beyond = (
        float(np.median(now[figure])) for figure in ("harvest_t", "dead_t", "dead_at_age_t", "share_beyond_stock")
    )
    surveyed = (predict(fishery).harvest_weight_kg or 0) / 1000
    doubts = {
        f"The limits data give a harvest of {surveyed:,.1f} t, but the catch of {name} in {year} gives {harvest:,.1f} "
        "t. The projection follows that catch with the same trips, so its bags differ from those of the limits model. "
        "Check that both are of the same fishery and year.": abs(harvest - surveyed) > CLOSE_ENOUGH * surveyed,
        f"The catch of {name} is taken as harvest alone. The projection also removes the released fish that die "
        f"({dead - harvest:,.1f} t in {year}), which the assessment never counted, so it leans to the gloomy side.":
            fleet.catch_counts == "harvest" and dead > 1.001 * harvest,
        f"The fish that {name} kills weigh {dead:,.1f} t by their lengths, but {at_age:,.1f} t at the assessment's "
        "mean weights for their ages. So even the current rule departs from a projection of the last catch. Compare "
        "rules with the current rule, and check length_cv and the growth settings.":
            abs(at_age - dead) > CLOSE_ENOUGH * dead,
        f"{beyond:.0%} of the fish that {name} kills are at lengths where it takes more than the assessed stock "
        "holds. Check length_cv, the growth settings and the size of the stock.": beyond > 0.02,
        "Only kept fish were measured, so the dead weight leaves out those that are now released for their size or by "
        "choice. Add a released or a selectivity column to the lengths table.":
            not fleet.knows_releases and fishery.release_mortality > 0,
        "Every year class is the same size in this model, so the projection leaves out good and bad years, and looks "
        "surer than it is.": isinstance(basis, Posterior) and np.ptp(basis.states.past_ycs) == 0,
    }  # fmt: skip
    return [*fishery.warnings, *fleet.warnings, *applicable(doubts)]


def cap_warnings(years: Integers, chances: Floats) -> list[str]:
    if not chances.any():
        return []
    how_often = "" if chances[chances > 0].min() == 1 else f" in up to {max(chances.max(), 0.01):.0%} of draws"
    return [
        f"The stock cannot supply the fleets in {listed(years[chances > 0], 3)}{how_often}. The exploitation rate is "
        f"then held at {HIGHEST_RATE:.0%}, and every fleet takes less."
    ]
