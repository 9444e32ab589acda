"""Settings and tables of seasons, the anglers' response and uncertainty."""

from dataclasses import replace

from . import limits
from .spec import Column, Setting, Table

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

SETTINGS = (*RESPONSE, *UNCERTAINTY, *RANGES)

MONTHS = Table(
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
