"""The stock under a rule: the limits model inside the assessment's projection."""

from .fleet import LengthRatios, RecreationalFleet
from .lengths import StockAtLength, stock_at_length
from .projections import FIGURES, Grid, RuleProjection, grid, project

__all__ = [
    "FIGURES",
    "Grid",
    "LengthRatios",
    "RecreationalFleet",
    "RuleProjection",
    "StockAtLength",
    "grid",
    "project",
    "stock_at_length",
]
