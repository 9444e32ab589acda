"""The public catch, trip and size files of NOAA's Marine Recreational Information Program (MRIP)."""

from .files import kind_of
from .tables import Survey, is_mrip, read_survey

__all__ = ["Survey", "is_mrip", "kind_of", "read_survey"]
