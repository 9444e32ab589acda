"""Where the limits model and the assessment disagree, or a projection leaves something out, in words."""

import numpy as np

from ..arrays import Floats
from ..caveats import critical
from ..errors import quoted
from ..limits import predict
from ..results import applicable
from ..stock.operating import AcceptedModel
from .setup import Setup
from .years import Runs

CLOSE_ENOUGH = 0.15
"""Two figures for the same catch get a warning if they differ by more than this share."""


def joining_warnings(setup: Setup, runs: Runs) -> list[str]:
    fleet = setup.fleet
    own = _of_mortality(setup, runs) if isinstance(setup.model, AcceptedModel) else _of_catch(setup, runs.now)
    return [*fleet.fishery.warnings, *fleet.warnings, *own, *setup.model.warnings]


def _of_mortality(setup: Setup, runs: Runs) -> list[str]:
    fishery, year = setup.fleet.fishery, setup.model.current_year - 1
    harvest, surveyed = (float(runs.now[figure][0]) for figure in ("harvest_t", "surveyed_t"))
    by_length, by_age = (np.median(runs.figures[f"change_by_{what}"][..., 0], axis=1) for what in ("length", "age"))
    gaps = np.abs(by_age - by_length) / np.maximum(1 + by_length, 1)
    worst, which = gaps.argmax(), "this rule" if len(gaps) == 1 else "one of these rules"
    differ = (
        f"The limits data and the assessment disagree on the sizes that anglers kill: {which} changes the dead weight "
        f"by {by_length[worst]:+.0%} in the first and by {by_age[worst]:+.0%} in the second, which is projected."
    )
    scale = (
        f"The limits data give a harvest of {surveyed:,.1f} t, and the recreational fleets kept {harvest:,.1f} t in "
        f"{year}. The rule is taken to act on all of those fleets as it does on the anglers in the data."
    )
    doubts = {
        critical(differ) if len(gaps) == 1 else differ: gaps[worst] > CLOSE_ENOUGH,
        critical(scale) if not 0.5 < surveyed / (harvest or 1) < 2 else scale:
            abs(harvest - surveyed) > CLOSE_ENOUGH * surveyed and not fishery.scope.is_sample,
        "Only kept fish were measured, so the rule is taken to change the fleets' dead discards as it changes the "
        "deaths of kept fish of the same age. Add a released column to the lengths table.":
            not fishery.knows_releases and runs.now["dead_t"][0] > 1.02 * harvest,
        critical(
            "The assessment counts released fish that die, but here none do, so a stricter rule looks better than it "
            "is. Set release_mortality."
        ): not fishery.release_mortality and runs.now["dead_t"][0] > 1.02 * harvest,
    }  # fmt: skip
    return applicable(doubts)


def _of_catch(setup: Setup, now: dict[str, Floats]) -> list[str]:
    fleet, year = setup.fleet, setup.model.current_year - 1
    fishery, name = fleet.fishery, quoted(fleet.name)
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
    }  # fmt: skip
    return applicable(doubts)
