"""Recorded trips replayed under other bag and size limits, after the black sea bass analysis."""

from ..rules import Rule
from .discards import DiscardTables, discard_tables
from .predictions import Grid, Prediction, by_legal_share, grid, predict
from .records import Records

__all__ = [
    "DiscardTables", "Grid", "Prediction", "Records", "Rule", "by_legal_share", "discard_tables", "grid", "predict",
]  # fmt: skip
