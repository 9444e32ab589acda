"""The methods behind baglimit, as plain functions with no user interface."""

from . import bags, data, effort, harvest, limits, options, outlook, plan, review, stock, trips
from .caveats import Caveat, Rank, rank_of
from .data import DataSet, read_data_set
from .errors import BaglimitError, ConvergenceError, InputError, Problem
from .examples import load_example
from .version import VERSION

__all__ = [
    "VERSION",
    "BaglimitError",
    "Caveat",
    "ConvergenceError",
    "DataSet",
    "InputError",
    "Problem",
    "Rank",
    "bags",
    "data",
    "effort",
    "harvest",
    "limits",
    "load_example",
    "options",
    "outlook",
    "plan",
    "rank_of",
    "read_data_set",
    "review",
    "stock",
    "trips",
]
