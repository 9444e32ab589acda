"""Bag and size limits together, after Gilbert & Bradford (1999)."""

from ..rules import Rule
from .fishery import Fishery, Scenario
from .predictions import Grid, Prediction, grid, predict

__all__ = ["Fishery", "Grid", "Prediction", "Rule", "Scenario", "grid", "predict"]
