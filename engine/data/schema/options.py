"""Settings and tables of seasons, the anglers' response and uncertainty."""

from dataclasses import replace

from . import limits
from .spec import Column, Setting, TableSchema

_RANGED = (
    "bag_shape",
    "bag_noncompliance",
    "release_mortality",
    "stop_at_limit",
    "undersize_retention",
    "high_grading",
)

RESPONSE = (
    Setting(name="month_shares", label="Share of trips in each month", kind="words",
            help="Twelve numbers from January to December, on any scale. They take the place of the months table.",
            when_absent="from the months table"),
    Setting(name="moved_trip_share", label="Closed trips that move to open months", kind="share", low=0, high=1,
            default=0.0, help="Of the trips in closed months, the share that are made at another time instead."),
    Setting(name="trip_elasticity", label="Response of trips to the catch", low=0, high=2, default=0.0,
            help="At 0.5, anglers who keep 10% fewer fish a trip make about 5% fewer trips. At 0 they fish as now."),
)  # fmt: skip

UNCERTAINTY = (
    Setting(name="harvest_cv", label="Uncertainty of the harvest (CV)", kind="share", low=0, high=2,
            help="Standard error ÷ estimate of the fish kept a year.", when_absent="taken as exact"),
    Setting(name="trips_cv", label="Uncertainty of the trips (CV)", kind="share", low=0, high=2,
            help="Standard error ÷ estimate of the trips a year.", when_absent="taken as exact"),
    Setting(name="lengths_measured", label="Kept fish that were measured", low=2, high=1e9,
            help="The sample behind the lengths table. Give fewer if the fish came from only a few trips.",
            when_absent="the sum of kept, unless that has been scaled up"),
    Setting(name="year_cv", label="Change from year to year (CV)", kind="share", low=0, high=2,
            help="How far a year's harvest strays from the usual one with no change of rule, as the fish, the weather "
                 "and the trips vary.", when_absent="from the years in the records, and from other fisheries"),
)  # fmt: skip

DEFAULT_HIGHS = {
    "high_grading": 1.0, "stop_at_limit": 1.0, "noncompliance_rise": 0.2, "stricter_size_retention": 0.5,
    "bag_thinning": 1.0,
}  # fmt: skip
"""What nobody measured is drawn evenly from 0 up to these."""

REACTIONS = (
    Setting(name="noncompliance_rise_high", label="More who ignore a stricter limit, at most", kind="share", low=0,
            high=1, help="Added to the anglers who ignore the bag limit, under a stricter one. They still keep to the "
                         "current limit.", when_absent="20%, or 0 if bag_noncompliance is set"),
    Setting(name="stricter_size_retention_high", label="Kept 1 cm outside a stricter size, at most", kind="share",
            low=0, high=1, help="Of the fish that a stricter size limit protects. The share falls by this factor with "
                                "each further cm.", when_absent="50%, or as now if undersize_retention is set"),
    Setting(name="bag_thinning_high", label="Evening of bags by a size limit, at most", kind="share", low=0, high=1,
            help="With fitted bags. At 0 a size limit leaves the unevenness of bags as it is, and at 100% it takes "
                 "fish from every bag at random.", when_absent="100%"),
    Setting(name="whole_bag_share_high", label="Size limit takes whole bags, at most", kind="share", low=0, high=1,
            help="With records. At 0 a size limit takes fish from every party at random, and at 100% a party's fish "
                 "are so alike that they all go or all stay.",
            when_absent="twice the correlation in size among fish that were measured together"),
)  # fmt: skip

RANGES = tuple(
    replace(
        setting,
        name=f"{setting.name}_{end}",
        label=f"{setting.label}, {end} end",
        help=f"One end of a 90% range for {setting.name}: there is 1 chance in 20 that it is {side} than this.",
        default=None,
        when_absent=f"no {side} than {setting.name}",
    )
    for setting in limits.SETTINGS
    if setting.name in _RANGED
    for end, side in (("low", "lower"), ("high", "higher"))
)

# What a command's flags or a page's controls may rule out of a search.
BOUNDS = (
    Setting(name="least_bag_limit", label="Bag limit, at least", kind="whole", unit="fish", low=0,
            high=limits.LARGEST_BAG_LIMIT, help="No lower bag limit is considered.", when_absent="Any"),
    Setting(name="lowest_min_size", label="Minimum size, at least", kind="length", low=0, high=10_000,
            help="No lower minimum size is considered.", when_absent="Any"),
    Setting(name="highest_min_size", label="Minimum size, at most", kind="length", low=0, high=10_000,
            help="No higher minimum size is considered.", when_absent="Any"),
    Setting(name="chance", label="Chance next year, at least", kind="share", low=0, high=0.99,
            help="Of meeting the target next year, be it a good year or a bad one.", when_absent="Any"),
)  # fmt: skip

SETTINGS = (*RESPONSE, *UNCERTAINTY, *REACTIONS, *RANGES)

MONTHS = TableSchema(
    name="months",
    help="How the year's trips fall among the months, which a closed season needs. Give share or trips.",
    columns=(
        Column(name="month", kind="text", synonyms=("months", "mon", "month name", "month number"),
               help="A number from 1 to 12, or a name such as March or Mar."),
        Column(name="share", kind="share", required=False, low=0, high=100,
               synonyms=("proportion", "percent", "percentage", "fraction", "trip share", "share of trips"),
               help="The month's share of the year's trips."),
        Column(name="trips", required=False, low=0, high=1e13, synonyms=("effort", "angler trips", "angler days"),
               help="Trips in the month, on any scale."),
    ),
)  # fmt: skip

TABLES = (MONTHS,)
