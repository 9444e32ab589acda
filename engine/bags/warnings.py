"""The boundary cases and weak spots of a fit, in words."""

import numpy as np
import pandas as pd

from ..caveats import critical
from ..errors import listed, quoted
from ..results import Uncertain, applicable
from .goodness_of_fit import GoodnessOfFit
from .likelihood import LARGEST_MEAN, LARGEST_SHAPE
from .surveys import Bags

MOST_FISH_OVER_LIMIT = 0.25
"""If bags over the limit hold a larger share of the fish, a misreading is likelier than so many lawbreakers."""
_CHECK_THE_BAGS = "Check the bag limit, and that each bag is one angler's and not a whole party's."
_FEW_TRIPS = 100
_FEW_FULL_BAGS = 10
_LARGE_MISFIT = 0.05


def boundary_warnings(bags: Bags, shape: float | None, noncompliance: float | None) -> list[str]:
    """What the estimates alone show. Pass None for a value that was given, not fitted."""
    found = []
    if noncompliance is not None:
        if np.isinf(bags.limit).all():
            found.append(
                "No bag limit is given for these bags, so the share of anglers who ignore one cannot be estimated. "
                "If a limit was in force, set current_bag_limit or add a bag_limit column."
            )
        elif (bags.kept < bags.limit).all():
            found.append("No bag reached the limit, so the share of anglers who ignore it cannot be estimated.")
        elif not bags.over_limit.any():
            found.append(
                "No bag was over the limit, so the share of anglers who ignore it is estimated as 0. Anglers who "
                "break a limit may avoid a survey, so the true share may be higher."
            )
        elif noncompliance == 1:
            text = "Bags do not pile up at the limit, so every angler who catches more is estimated to ignore it."
            found.append(critical(f"{text} {_CHECK_THE_BAGS}"))
        elif (share := (fish := bags.trips * bags.kept) @ bags.over_limit / fish.sum()) > MOST_FISH_OVER_LIMIT:
            found.append(critical(f"Bags over the limit hold {share:.0%} of the fish. {_CHECK_THE_BAGS}"))
    if shape == 1:
        found.append(
            "The bags vary no more than luck alone would make them, so their unevenness is 1, its lowest value. "
            "Check that trips which kept nothing are included."
        )
    elif bags.kept.min() > 0:
        found.append(
            critical("No bag is empty. If trips that kept nothing were left out, add them: the fit needs them.")
        )
    return found


def fit_warnings(bags: Bags, shape: Uncertain, surveys: pd.DataFrame) -> list[str]:
    """What the intervals and the comparison with the observed bags show."""
    trips, reached = bags.trips.sum(), bags.trips @ (bags.kept >= bags.limit)

    def named(which: pd.Series) -> str:
        names = surveys["survey"][which]
        if len(surveys) == 1:
            return "the survey"
        return f"survey{'s' * (len(names) > 1)} {listed(map(quoted, names), 5)}"

    empty, unbounded = surveys["mean_kept"] == 0, surveys["mean_high"] >= 0.999 * LARGEST_MEAN
    poor = surveys["p_value"] < 0.01 / len(surveys)
    misplaced = float(surveys["misfit_share"].where(poor, 0).max())
    warnings = {
        critical(
            f"The fit rests on only {trips:,.0f} {'bag' if trips == 1 else 'bags'}, so its values and their intervals "
            "are rough."
        ): trips < _FEW_TRIPS,
        f"Only {reached:,.0f} of the bags reached the limit, so the share of anglers who ignore it is poorly known.":
            0 < reached < _FEW_FULL_BAGS,
        f"The bags set no upper bound on their unevenness: its interval stops at {LARGEST_SHAPE:,.0f}, the largest "
        "value tried.": shape.high >= 0.999 * LARGEST_SHAPE,
        f"So many bags are at the limit in {named(unbounded)} that they set no upper bound on the mean catch: its "
        f"interval stops at {LARGEST_MEAN:,.0f}, the largest value tried.": unbounded.any(),
        f"No fish were kept in {named(empty)}, so the mean there is 0.": empty.any(),
        _misfit(f" in {named(poor)}", misplaced, "trips", "Look for rounded counts, the catches of whole parties, a "
                "wrong bag limit, or unlike anglers mixed together."): poor.any(),
    }  # fmt: skip
    return applicable(warnings)


def _misfit(where: str, misplaced: float, unit: str, remedy: str) -> str:
    """Any large survey fails the test, so the size of the misfit decides the rank."""
    text = (
        f"The fitted bags differ from those observed by more than chance{where}, with {misplaced:.1%} of {unit} "
        f"misplaced, so the intervals are too narrow. {remedy}"
    )
    return critical(text) if misplaced > _LARGE_MISFIT else text


def party_warnings(is_settled: bool, goodness: GoodnessOfFit) -> list[str]:
    poor = goodness.p_value is not None and goodness.p_value < 0.01
    warnings = {
        critical("These records cannot say how many fish the limit hid, so the spread of bags is assumed."):
            not is_settled,
        _misfit("", goodness.misfit_share, "parties", "Lower limits use the records as they are, but higher ones rest "
                "on this fit."): poor,
    }  # fmt: skip
    return applicable(warnings)
