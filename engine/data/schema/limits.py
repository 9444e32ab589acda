"""Settings and tables of the bag and size limit model."""

from dataclasses import replace

from ...units import KG_PER_POUND
from . import labels
from .spec import Column, Setting, TableSchema

MOST_FISH = 1e13
LARGEST_BAG_LIMIT = 1000

SETTINGS = (
    Setting(name="current_bag_limit", label="Current bag limit", kind="limit", unit="fish", low=0,
            high=LARGEST_BAG_LIMIT, help="Fish that one angler may keep in a day.", when_absent="no limit"),
    Setting(name="current_min_size", label="Current minimum size", kind="length", low=0, high=10_000,
            choices=("none",), help="Smaller fish must be released.", when_absent="no limit"),
    Setting(name="current_max_size", label="Current maximum size", kind="length", low=0, above_low=True,
            high=10_000, choices=("none",), help="Fish of this size or more must be released.",
            when_absent="no limit"),
    Setting(name="current_protected_from", label="Current protected slot, from", kind="length", low=0, high=10_000,
            choices=("none",), help="Fish from this size up to the slot's end must be released.",
            when_absent="no slot"),
    Setting(name="current_protected_to", label="Current protected slot, up to", kind="length", low=0, above_low=True,
            high=10_000, choices=("none",), help="Fish of this size or more may be kept again.", when_absent="no slot"),
    Setting(name="current_large_size", label="Current large fish are from", kind="length", low=0, above_low=True,
            high=10_000, choices=("none",), help="The 20 in of “one over 20 in”.", when_absent="no limit"),
    Setting(name="current_large_limit", label="Current limit on large fish", kind="limit", unit="fish", low=1,
            high=LARGEST_BAG_LIMIT, help="Large fish that one angler may keep in a day, within the bag limit.",
            when_absent="no limit"),
    Setting(name="trips", label="Angler trips a year", low=1, high=1e10,
            help="One trip is one angler on one day, including those who keep nothing.",
            when_absent="from the trips or bags table, else required"),
    Setting(name="bag_shape", label="Unevenness of bags", low=1, high=1000,
            help="Variance ÷ mean of bags. It is 1 if luck alone decides, and higher if a few anglers take most fish.",
            when_absent="from the trips or bags table, or from empty_trip_share"),
    Setting(name="empty_trip_share", label="Trips that keep no fish", kind="share", low=0, above_low=True, high=0.999,
            help="With no table of trips or bags, the unevenness of bags is worked out from this share."),
    Setting(name="party_size", label="Anglers in a boat", kind="whole", low=1, high=100, default=1,
            help="With fitted bags, the usual number who pool their catch, which a boat limit needs. Records of "
                 "parties have their own."),
    Setting(name="bag_noncompliance", label="Anglers who ignore the bag limit", kind="share", low=0, high=1,
            help="Of the anglers who catch more than the limit, the share who keep them all.",
            when_absent="fitted from the trips or bags table, else 0"),
    Setting(name="undersize_retention", label="Fish kept 1 cm outside the size limit", kind="share", low=0, high=1,
            default=0.0, help="The share kept falls by this factor with each further cm."),
    Setting(name="release_mortality", label="Released fish that die", kind="share", low=0, high=1, default=0.0,
            help="The share of all released fish that die."),
    Setting(name="stop_at_limit", label="Anglers who stop at the limit", kind="share", low=0, high=1, default=0.0,
            help="The share of fish over the bag limit that are never caught, because the angler stops."),
    Setting(name="high_grading", label="Anglers who swap small fish for large", kind="share", low=0, high=1,
            help="Of the fish released for the bag limit, the share that are picked for being small.",
            when_absent="0 with records of trips, and 1 with fitted bags"),
    Setting(name="exploitation_rate", label="Stock caught each year", kind="share", low=0, above_low=True, high=1,
            help="The share caught of fish whose selectivity is 1, before any release.",
            when_absent="required with a population and fitted bags"),
    Setting(name="harvest_number", label="Fish kept a year", low=0, above_low=True, high=MOST_FISH,
            help="Measured lengths are scaled up to this number.",
            when_absent="from the trips or bags table, else the sum of kept"),
    Setting(name="smallest_size", label="Size always swapped for a larger fish", kind="length", low=0, high=10_000,
            help="Anglers over the bag limit release small fish first. The chance of release falls from this size up.",
            when_absent="⅔ of the smallest length caught"),
    Setting(name="small_fish_size", label="Small fish are those under", kind="length", low=0, high=10_000,
            help="Used only by the curve of the bag limit alone, which releases small fish first.",
            when_absent="the median length"),
)  # fmt: skip

BAG_LIMIT, MIN_SIZE, MAX_SIZE, PROTECTED_FROM, PROTECTED_TO, LARGE_SIZE, LARGE_LIMIT = (
    replace(
        setting, name=setting.name.removeprefix("current_"), label=setting.label.removeprefix("Current ").capitalize()
    )
    for setting in SETTINGS[:7]
)

# What a command's flags or a page's controls may change, leaving the baseline as it is.
SCENARIO = (
    Setting(name="effort", label="Trips, against now", kind="share", low=0, above_low=True, high=100, default=1.0,
            help="Multiplies the trips, and with them the catch."),
    Setting(name="catch_rate", label="Catch per trip, against now", kind="share", low=0, above_low=True, high=100,
            default=1.0, help="Multiplies the catch, with the trips as they are."),
    Setting(name="noncompliance", label="Anglers who would ignore the new limit", kind="share", low=0, high=1,
            help="Compliance under the chosen rule, with the current harvest left as it is.", when_absent="as now"),
)  # fmt: skip

_FATES = {
    "kept": "y yes true k keep h harvest harvested retained landed",
    "released": "n no false r rel release discard discarded returned",
}
FATE = Column(name="fate", kind="choice", choices=tuple(_FATES), required=False, blank="drop",
              spellings=tuple((word, fate) for fate, words in _FATES.items() for word in words.split()),
              synonyms=("disposition", "kept or released", "kept released", "outcome"),
              help="Whether the row's fish were kept or released. Yes and no under kept are read so too.")  # fmt: skip
KEPT_AND_RELEASED = Column(name="kept_and_released", required=False, help="The whole catch, which gives the fish kept.")

LENGTHS = TableSchema(
    name="lengths",
    help="The stock at length (population and selectivity), or measured fish (kept and released, or one fish a row).",
    columns=(
        Column(name="length", kind="length", low=0, high=100_000, blank="drop",
               synonyms=("len", "size", "fish length", "fork length", "total length", "length class", "fl", "tl",
                         "lngth"),
               help="The lower edge of the length class."),
        Column(name="population", required=False, low=0, high=MOST_FISH, synonyms=("abundance", "numbers at length"),
               help="Fish of this length in the stock."),
        Column(name="selectivity", required=False, low=0, high=100, synonyms=("sel", "vulnerability"),
               help="The relative chance that a fish of this length is caught."),
        Column(name="stock", kind="text", required=False, synonyms=("scenario",),
               help="Names a stock scenario. The first is the current one."),
        Column(name="kept", required=False, low=0, high=MOST_FISH,
               synonyms=("harvest", "harvested", "landed", "retained", "count", "frequency", "freq", "n", "number",
                         "fish", "number of fish"),
               help="Measured fish that were kept."),
        Column(name="released", required=False, low=0, high=MOST_FISH,
               synonyms=("release", "releases", "discards", "discarded", "returned"),
               help="Fish released, on the same scale as kept."),
        FATE,
        Column(name="weight", required=False, blank="keep", lenient=True, unit="kg", low=0, above_low=True, high=5000,
               units=(("g", 0.001), ("lb", KG_PER_POUND), ("oz", KG_PER_POUND / 16)),
               synonyms=("wt", "wgt", "mass", "fish weight", "round weight", "whole weight"),
               help="The weight of one fish, where it was weighed."),
        Column(name="expansion", required=False, low=0, high=1e10,
               synonyms=("expansion factor", "survey weight", "sampling weight", "raising factor", "wp size"),
               help="The real fish that each measured one stands for."),
        labels.DATE, labels.YEAR, labels.TRIP, labels.REGION, labels.FLEET, labels.SPECIES, labels.CLUSTER,
        Column(name="length_type", kind="choice", choices=("fork", "total"), required=False, blank="keep", lenient=True,
               spellings=(("fl", "fork"), ("f", "fork"), ("forklength", "fork"), ("tl", "total"), ("t", "total"),
                          ("totallength", "total")),
               help="How the fish was measured. Fork lengths are converted by fork_to_total_slope."),
    ),
)  # fmt: skip

TABLES = (LENGTHS,)
