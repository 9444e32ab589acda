"""Settings and tables of the trip records method."""

from . import labels
from .spec import Column, Setting, TableSchema

_MOST_ON_A_TRIP = 1e6

SETTINGS = (
    Setting(name="current_boat_limit", label="Current boat limit", kind="limit", unit="fish", low=0,
            high=_MOST_ON_A_TRIP, help="Fish that one boat may keep in a day, however many anglers it carries.",
            when_absent="no limit"),
    Setting(name="survey_months", label="Months surveyed", kind="words", when_absent="those of the records",
            help="The months that the trips cover, such as Nov Dec, whether or not the species was met in them."),
    Setting(name="empty_trips", label="Trips that caught none", kind="choice", choices=("counted", "left out"),
            default="counted", help="Whether the trip records method counts them in the share of trips at the limit. "
                                    "The black sea bass analysis left them out of MRIP's files."),
    Setting(name="oldest_undersize_age", label="Oldest age that is never legal", kind="whole", unit="years", low=0,
            high=200, choices=("none",), when_absent="required with discards",
            help="Fish up to this age count as undersize under any size limit, and need a discard_selectivity."),
    Setting(name="legal_share", label="Released fish of legal size", kind="share", low=0, high=1,
            choices=("published", "conditional"), default="published",
            help="Their share on trips at the limit. Published follows the black sea bass analysis, which scales it "
                 "down by the share of trips at the limit. Conditional does not. Or give a share that you measured."),
)  # fmt: skip

# What a command's flags or a page's controls may change, leaving the baseline as it is.
SCENARIO = (
    Setting(name="boat_limit", label="Boat limit", kind="limit", unit="fish", low=0, high=_MOST_ON_A_TRIP,
            help="Fish that one boat may keep in a day, on top of each angler's bag limit.", when_absent="as now"),
)  # fmt: skip

TRIPS = TableSchema(
    name="trips",
    help="One fishing trip a row: a boat or a party, with all that it kept and released.",
    columns=(
        Column(name="kept", low=0, high=_MOST_ON_A_TRIP, blank="drop",
               synonyms=("harvest", "harvested", "landed", "landing", "landings", "retained"),
               help="Fish kept by the whole party."),
        Column(name="anglers", required=False, low=1, high=10_000, default=1.0, blank="drop",
               synonyms=("fishers", "fishermen", "people", "party", "party size", "contributors"),
               help="Anglers who shared that catch."),
        Column(name="released", required=False, low=0, high=_MOST_ON_A_TRIP, default=0.0, blank="keep",
               synonyms=("release", "releases", "discards", "discarded", "thrown back"),
               help="Fish released by the whole party."),
        Column(name="expansion", required=False, low=0, high=1e10, default=1.0,
               synonyms=("expansion factor", "survey weight", "sample weight", "sampling weight", "raising factor",
                         "trips", "frequency", "freq"),
               help="The real trips that this one stands for."),
        Column(name="year", kind="text", required=False, default="all", blank="drop",
               synonyms=("yr", "fishing year"),
               help="Results are given for each year, and as a mean."),
        Column(name="fleet", kind="text", required=False, default="all", blank="fill", filler="unknown",
               synonyms=("mode", "fishing mode", "sector"),
               help="Such as private, charter or headboat. Each has its own share of trips at the limit."),
        Column(name="days", required=False, low=1, high=366, default=1.0, blank="fill", filler=1.0, lenient=True,
               synonyms=("days fished", "trip days", "fishing days"),
               help="Days that the trip lasted. Each angler has a bag limit for each."),
        labels.DATE, labels.MONTH, labels.SITE, labels.TRIP, labels.REGION, labels.SPECIES, labels.CLUSTER,
    ),
)  # fmt: skip

DISCARDS = TableSchema(
    name="discards",
    help="The stock at age from an assessment, which tells what size the released fish were. Looser rules need it.",
    may_be_empty=True,
    columns=(
        Column(name="age", kind="whole", low=0, high=200, synonyms=("ages", "age class"), help="Age in years."),
        Column(name="abundance", low=0, high=1e15, synonyms=("population", "numbers", "numbers at age", "n"),
               help="Fish of this age in the stock."),
        Column(name="discard_selectivity", required=False, low=0, high=100, blank="keep",
               synonyms=("selectivity", "sel", "release selectivity"),
               help="The relative chance of being caught and released. Needed up to oldest_undersize_age."),
    ),
)  # fmt: skip

TABLES = (TRIPS, DISCARDS)
