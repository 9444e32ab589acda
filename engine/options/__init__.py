"""Which rules meet a target, how sure that is, and whom they hurt."""

from .comparing import Comparison, compare
from .impacts import Impact, impact
from .outcomes import grid, predict
from .searching import RANKINGS, BagsBySize, Search, highest_bag_limits, search
from .sensitivities import Sensitivity, sensitivity
from .study import Option, Study
from .targets import Target, TargetLine, target_line
from .uncertainty import Intervals, grid_intervals, intervals

__all__ = [
    "RANKINGS", "BagsBySize", "Comparison", "Impact", "Intervals", "Option", "Search", "Sensitivity", "Study", "Target",
    "TargetLine", "compare", "grid", "grid_intervals", "highest_bag_limits", "impact", "intervals", "predict", "search",
    "sensitivity", "target_line",
]  # fmt: skip
