"""The ways in which agencies lay a table out, each brought to the table's own columns."""

from . import effort, lengths, stock, survey, trips
from .common import Layout

LAYOUTS = {**lengths.LAYOUTS, **trips.LAYOUTS, **stock.LAYOUTS, **survey.LAYOUTS, **effort.LAYOUTS}

__all__ = ["LAYOUTS", "Layout"]
