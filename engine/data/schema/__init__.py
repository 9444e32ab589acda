"""Every setting and table of a data set, declared once, in a module for each method."""

from . import accepted, bags, common, effort, harvest, limits, options, outlook, plan, rules, stock, trips
from .common import FORMAT_VERSION, SETTINGS_TABLE
from .spec import Column, Setting, TableSchema

_METHODS = (limits, bags, trips, stock, accepted, effort, harvest, options, outlook, plan, rules)

SETTINGS: dict[str, Setting] = {
    setting.name: setting
    for group in (common.SETTINGS, common.GROWTH, *(method.SETTINGS for method in _METHODS))
    for setting in group
}
TABLES: dict[str, TableSchema] = {table.name: table for method in _METHODS for table in method.TABLES}

__all__ = ["FORMAT_VERSION", "SETTINGS", "SETTINGS_TABLE", "TABLES", "Column", "Setting", "TableSchema"]
