"""Settings that every method shares, and the table that holds settings."""

from ...units import CM_PER_UNIT
from .spec import Column, Setting, TableSchema

FORMAT_VERSION = 1

SETTINGS = (
    Setting(name="name", label="Name", kind="text", help="What the fishery is called on pages and exports.",
            when_absent="the file's name"),
    Setting(name="origin", label="Origin", kind="choice", choices=("published", "reconstructed", "simulated"),
            help="Labels example data on every page and export.", when_absent="your own data"),
    Setting(name="length_unit", label="Unit of length", kind="choice", choices=tuple(CM_PER_UNIT), default="cm",
            help="The unit of every size in the data set."),
    Setting(name="weight_a", label="Length to weight, a", low=0, above_low=True, high=1000,
            help="Grams = a × length^b, with length in the data set's unit."),
    Setting(name="weight_b", label="Length to weight, b", low=1, high=5,
            help="The power in grams = a × length^b, near 3 for most fish."),
    Setting(name="fork_to_total_slope", label="Fork to total length, slope", low=0.9, high=1.5,
            help="Total length = intercept + slope × fork length. With 1, fork lengths are used as they are.",
            when_absent="no conversion"),
    Setting(name="fork_to_total_intercept", label="Fork to total length, intercept", kind="length", low=-200, high=200,
            default=0.0, help="The intercept of that line. Give its unit if it is not the data set's: 5.2 mm."),
    Setting(name="date_order", label="Order of dates", kind="choice", choices=("day-first", "month-first"),
            help="Whether 01/02/2024 is 1 February or 2 January.", when_absent="worked out from the dates"),
    Setting(name="decimal_mark", label="Decimal mark", kind="choice", choices=("point", "comma"),
            help="Settles numbers such as 1,234 and 1.234.", when_absent="worked out from the numbers"),
    Setting(name="total_rows", label="Rows that look like totals", kind="choice", choices=("drop", "keep"),
            help="Settles rows that hold the sum of those above.", when_absent="dropped if labelled as totals"),
    Setting(name="duplicate_rows", label="Rows that repeat an id or a time", kind="choice", choices=("drop", "keep"),
            help="Settles rows that are the same as an earlier one in every cell.", when_absent="kept, with a warning"),
    Setting(name="length_marks", label="What marks a class of lengths", kind="choice",
            choices=("lower-edges", "midpoints", "upper-edges"),
            when_absent="lower edges, unless the header says otherwise",
            help="Whether 32.5 is the start of its class, the middle or the end."),
    Setting(name="missing_catch", label="A year with no row for a fleet", kind="choice", choices=("zero",),
            help="Where the catch has a row for each year and fleet, says that one with no row caught nothing.",
            when_absent="refused"),
    Setting(name="format_version", label="Format version", kind="whole", low=1, default=FORMAT_VERSION,
            help="The version of this data format."),
)  # fmt: skip

GROWTH = (
    Setting(name="growth_linf", label="Growth: greatest mean length", kind="length", low=0, above_low=True,
            high=10_000, help="L∞ of the von Bertalanffy curve."),
    Setting(name="growth_k", label="Growth: rate", unit="a year", low=0, above_low=True, high=5,
            help="k of the von Bertalanffy curve."),
    Setting(name="growth_t0", label="Growth: age at length 0", unit="years", low=-20, high=5,
            help="t₀ of the von Bertalanffy curve."),
    Setting(name="length_cv", label="Spread of length at age", low=0, above_low=True, high=2,
            help="Standard deviation ÷ mean of length at one age, near 0.1 for most fish."),
)  # fmt: skip

SETTINGS_TABLE = TableSchema(
    name="settings",
    help="One setting a row.",
    may_be_empty=True,
    columns=(
        Column(name="setting", kind="text", synonyms=("settings", "parameter", "key", "name"),
               help="The setting's name."),
        Column(name="value", kind="text", synonyms=("values",), help="Its value."),
        Column(name="source", kind="text", required=False, synonyms=("reference",),
               help="Where the value came from, shown beside it."),
    ),
)  # fmt: skip
