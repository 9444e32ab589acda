"""The public catch, trip and size files of NOAA's Marine Recreational Information Program (MRIP)."""

from .account import uses_of, values_offered
from .files import kind_of
from .tables import MripTables, is_mrip, read_survey

__all__ = ["MripTables", "is_mrip", "kind_of", "read_survey", "uses_of", "values_offered"]
