"""A rule and a season for each region, fleet and species, held against one target or quota."""

from .groups import Group, GroupedFishery, Regulation
from .outcomes import PlanOutcome, evaluate
from .quotas import QuotaOutcome, quota
from .seasons import Season
from .sharing import WAYS, Sharing, share
from .uncertainty import PlanIntervals, intervals

__all__ = [
    "WAYS", "Group", "GroupedFishery", "PlanIntervals", "PlanOutcome", "QuotaOutcome", "Regulation", "Season",
    "Sharing", "evaluate", "intervals", "quota", "share",
]  # fmt: skip
