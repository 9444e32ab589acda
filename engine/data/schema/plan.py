"""Settings of seasons, and the columns of a proposal."""

from .spec import Column, Setting, TableSchema


def _day(name: str, meaning: str, *synonyms: str) -> Column:
    return Column(name=name, kind="text", required=False, blank="keep", synonyms=synonyms, help=meaning)


SEASON = (
    _day("opens", "The first open day, as 05-15 or 15 May. Only a plan uses it.", "open", "opening", "opening date",
         "season opens", "season start"),
    _day("closes", "The last open day. Only a plan uses it.", "close", "closing", "closing date", "season closes",
         "season end"),
    _day("closed_from", "The first day of a closure within the season.", "closure from", "closure start"),
    _day("closed_to", "The last day of that closure.", "closure to", "closure end"),
)  # fmt: skip
"""A column for each field of `Season`."""
LOCKED = _day("locked", "Yes, if sharing a target must leave the group's rule as it is.", "lock")

SETTINGS = (
    Setting(name="current_opens", label="Current season opens", kind="text",
            help="The first open day, as 05-15 or 15 May.", when_absent="from the rules table, else 1 January"),
    Setting(name="current_closes", label="Current season closes", kind="text",
            help="The last open day.", when_absent="from the rules table, else 31 December"),
    Setting(name="opened_day_rate", label="Fishing on a newly opened day", kind="share", low=0, high=10,
            help="Days that are closed now have no data. At 50%, each that a plan opens has half the trips and fish "
                 "of a mean open day.", when_absent="refused"),
)  # fmt: skip

QUOTA = Setting(name="quota", label="Quota", unit="fish", low=0, high=1e13, when_absent="None",
                help="The most fish that all groups together may keep in a year.")  # fmt: skip

TABLES: tuple[TableSchema, ...] = ()
