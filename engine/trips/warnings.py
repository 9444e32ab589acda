"""What the trip records cannot say about a set of rules, in words."""

import numpy as np

from ..arrays import Floats
from ..caveats import critical
from ..errors import Problem
from ..results import applicable
from ..rules import as_ceiling
from .discards import ADD_DISCARDS
from .records import Records
from .replay import can_raise_limit


def gaps(records: Records, bags: Floats, sizes: Floats, boat_limit: float) -> list[Problem]:
    """A problem for each kind of rule that has no result."""
    bag_limit, min_size, _ = records.current.bounds
    found = []
    if not can_raise_limit(records) and (bags.max() > bag_limit or boat_limit > as_ceiling(records.current_boat_limit)):
        message = (
            "A limit above the current one has no result, because the trips do not say which released fish were of "
            "legal size."
        )
        found.append(Problem(message, f"{ADD_DISCARDS} Or set legal_share to a number.", "discards"))
    if records.stock is None and sizes.min() < min_size:
        message = (
            f"A minimum size under the current {min_size:g} {records.unit} has no result, because the trips do not "
            "say how long the released fish were."
        )
        found.append(Problem(message, ADD_DISCARDS, "discards"))
    if records.lengths is None and sizes.max() > min_size:
        message = "A higher minimum size has no result, because the trips do not say how long the kept fish were."
        found.append(Problem(message, "Add a lengths table of measured fish that were kept.", "lengths"))
    return found


def rule_warnings(records: Records, bags: Floats, sizes: Floats, boat_limit: float) -> list[str]:
    bag_limit, min_size, _ = records.current.bounds
    current_boat_limit = as_ceiling(records.current_boat_limit)
    raises_limit = can_raise_limit(records) and (bags.max() > bag_limit or boat_limit > current_boat_limit)
    lowers_size = records.stock is not None and sizes.min() < min_size
    raises_size = records.lengths is not None and sizes.max() > min_size
    spare = records.released[records.at_limit & ~records.over_limit].any()
    warnings = {
        critical(
            "No released fish are recorded, so a looser rule adds nothing. Add a released column to the trips table."
        ): (raises_limit or lowers_size) and not records.released.any(),
        "No trip that stopped at the limit released any fish, so a higher limit adds nothing by itself.":
            raises_limit and records.released.any() and not spare,
        "A higher limit adds only fish that were caught and released. Anglers who stop fishing at the limit would "
        "catch more, so the gain may be too low.": raises_limit and spare,
        "The published legal share is that of all releases, yet is applied only to trips at the limit, so it "
        "understates the gain from a higher limit. Compare it with legal_share set to conditional.":
            raises_limit and spare and records.legal_share == "published",
        "With no discards table, trips at the limit are taken to have released no legal fish to replace those that "
        "a higher minimum size rules out. The cut may be a little too large.":
            raises_size and spare and not can_raise_limit(records),
        critical(
            "Every trip has one angler, so the boat limit acts on each angler alone. For a true boat limit, give one "
            "row a boat, with an anglers column."
        ): np.isfinite(boat_limit) and (records.anglers == 1).all(),
    }  # fmt: skip
    return applicable(warnings)
