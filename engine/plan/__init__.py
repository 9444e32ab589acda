"""A rule and a season for each region, fleet and species, held against one target or quota."""

from .groups import Group, GroupedFishery, Regulation
from .lengths import length_ratios
from .outcomes import PlanOutcome, evaluate
from .quotas import QuotaOutcome, quota
from .seasons import Season
from .sharing import WAYS, Sharing, share
from .uncertainty import PlanIntervals, intervals

__all__ = [
    "WAYS", "Group", "GroupedFishery", "PlanIntervals", "PlanOutcome", "QuotaOutcome", "Regulation", "Season",
    "Sharing", "evaluate", "intervals", "length_ratios", "quota", "share",
]  # fmt: skip
