"""Which rules meet a target, how sure that is, and whom they hurt."""

from .bounds import Bounds
from .comparing import Comparison, compare
from .impacts import Impact, impact
from .next_year import YearVariation, year_variation
from .outcomes import grid, predict
from .searching import RANKINGS, BagsBySize, Search, highest_bag_limits, search
from .sensitivities import Sensitivity, sensitivity, sources_of_uncertainty
from .simulation import OptionDraws, option_draws
from .study import Option, Study
from .targets import Target, TargetLine, target_line
from .uncertainty import Intervals, grid_intervals, intervals

__all__ = [
    "RANKINGS", "BagsBySize", "Bounds", "Comparison", "Impact", "Intervals", "Option", "OptionDraws", "Search",
    "Sensitivity", "Study", "Target", "TargetLine", "YearVariation", "compare", "grid", "grid_intervals",
    "highest_bag_limits", "impact", "intervals", "option_draws", "predict", "search", "sensitivity",
    "sources_of_uncertainty", "target_line", "year_variation",
]  # fmt: skip
