"""The methods behind baglimit, as plain functions with no user interface."""

from . import bags, data, effort, harvest, limits, options, outlook, stock, trips
from .data import DataSet, read_data_set
from .errors import BaglimitError, ConvergenceError, InputError, Problem
from .examples import load_example
from .version import VERSION

__all__ = [
    "VERSION",
    "BaglimitError",
    "ConvergenceError",
    "DataSet",
    "InputError",
    "Problem",
    "bags",
    "data",
    "effort",
    "harvest",
    "limits",
    "load_example",
    "options",
    "outlook",
    "read_data_set",
    "stock",
    "trips",
]
