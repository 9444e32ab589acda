"""Questions about the columns that were not used.

Where a table lacks a column, a default stands in: a row is one fish, all fish were kept, a party is one angler. No
default is applied in silence while an unused column could be the real thing.
"""

from .any_table import ask_of_unused, reason_unused

__all__ = ["ask_of_unused", "reason_unused"]
