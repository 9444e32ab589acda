"""Indices of fishing effort from boat ramp and camera counts, after Bian & Hartill (2015)."""

from .day import DayPrediction
from .diagnostics import Diagnostics
from .fit import fit_effort
from .raw import raw_counts
from .result import EffortFit, effects_table, expected_boats, side_by_side
from .survey import Survey
from .trends import Trend

__all__ = [
    "DayPrediction",
    "Diagnostics",
    "EffortFit",
    "Survey",
    "Trend",
    "effects_table",
    "expected_boats",
    "fit_effort",
    "raw_counts",
    "side_by_side",
]
