"""The table of past and present rules."""

from dataclasses import replace

from . import labels
from .limits import LARGEST_BAG_LIMIT
from .plan import SEASON
from .spec import Column, TableSchema


def _count(name: str, meaning: str, *synonyms: str, low: float = 0, high: float = LARGEST_BAG_LIMIT) -> Column:
    return Column(name=name, kind="limit", unit="fish", low=low, high=high, required=False, blank="keep",
                  synonyms=synonyms, help=meaning)  # fmt: skip


def _size(name: str, meaning: str, *synonyms: str) -> Column:
    return Column(name=name, kind="length", low=0, high=10_000, required=False, blank="keep", synonyms=synonyms,
                  help=meaning)  # fmt: skip


LIMITS = (
    _count("bag_limit", "Fish that one angler may keep in a day.", "bag", "daily limit", "daily bag limit", "daily bag",
           "creel limit", "limit"),
    _size("min_size", "Smaller fish must be released.", "minimum size", "min length", "minimum length", "size limit",
          "minimum size limit", "minimum length limit", "length limit", "minimum", "min", "mls"),
    _size("max_size", "Fish of this size or more must be released.", "maximum size", "max length", "maximum length",
          "maximum size limit", "maximum", "max"),
    _size("protected_from", "The start of a protected slot.", "protected slot from"),
    _size("protected_to", "The end of that slot.", "protected slot to"),
    _size("large_size", "The 20 in of “one over 20 in”.", "one over"),
    _count("large_limit", "Large fish that one angler may keep in a day.", "large fish limit", low=1),
    _count("boat_limit", "Fish that one boat may keep in a day.", "vessel limit", high=1e6),
)  # fmt: skip
"""A column for each field of `Rule`."""

EVERY = ("all", "any", "every", "*", "statewide")
"""Like a blank, these mean every region, fleet or species."""
_PLACE = replace(
    labels.REGION, synonyms=(*labels.REGION.synonyms, "site", "port", "lake", "waterbody", "state", "area")
)
GROUPS = tuple(
    replace(column, help=f"The {column.name} that the row is for. A blank is every one.")
    for column in (_PLACE, labels.FLEET, labels.SPECIES)
)

RULES = TableSchema(
    name="rules",
    help="One rule a row, written out whole, from the day that it began. A blank is no limit.",
    may_be_empty=True,
    columns=(
        Column(name="from", kind="date", or_year=True,
               synonyms=("effective", "effective date", "effective from", "start", "start date", "since", "from year",
                         "first year", "start year", "date", "year", "years", "period", "in force"),
               help="The rule's first day. A year means 1 January, and 2018-2021 goes by its first."),
        *LIMITS,
        *SEASON,
        *GROUPS,
    ),
)  # fmt: skip

SETTINGS = ()
TABLES = (RULES,)
