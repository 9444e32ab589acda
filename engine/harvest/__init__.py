"""Harvest and effort from an aerial-access survey, after Hartill et al. (2007)."""

from .camera import CameraIndex, camera_index
from .checks import Check, bias_checks
from .estimates import Harvest, estimate_harvest
from .fieldwork import aerial_counts, ramp_summary
from .planner import Plan, best_plan, budget_curve, plan
from .profiles import Profile, day_profile, mean_profile
from .summaries import Total
from .survey import Survey

__all__ = [
    "CameraIndex",
    "Check",
    "Harvest",
    "Plan",
    "Profile",
    "Survey",
    "Total",
    "aerial_counts",
    "best_plan",
    "bias_checks",
    "budget_curve",
    "camera_index",
    "day_profile",
    "estimate_harvest",
    "mean_profile",
    "plan",
    "ramp_summary",
]
