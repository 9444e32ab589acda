"""The ways in which agencies lay a table out, each brought to the table's own columns."""

from . import bags, effort, lengths, stock, survey, trips
from .common import Layout

LAYOUTS = {
    name: layout for each in (lengths, bags, trips, stock, survey, effort) for name, layout in each.LAYOUTS.items()
}

__all__ = ["LAYOUTS", "Layout"]
