"""The table of the bag fit. Its settings are those of the limits model."""

from ...bags.surveys import LARGEST_BAG, MOST_TRIPS
from .limits import LARGEST_BAG_LIMIT
from .spec import Column, Setting, TableSchema

SETTINGS: tuple[Setting, ...] = ()

BAGS = TableSchema(
    name="bags",
    help="Fish kept by one angler in one day: one bag a row, or a count of trips for each size of bag.",
    columns=(
        Column(name="kept", kind="whole", low=0, high=LARGEST_BAG, blank="drop",
               synonyms=("bag", "bag size", "harvest", "harvested", "landed", "landings", "retained", "creel", "fish",
                         "number of fish"),
               help="Fish that the angler kept. Include the trips that kept none."),
        Column(name="trips", required=False, low=0, high=MOST_TRIPS, default=1.0,
               synonyms=("frequency", "freq", "count", "n", "bags", "angler trips", "interviews"),
               help="How many such bags were seen."),
        Column(name="survey", kind="text", required=False, default="all",
               synonyms=("survey name", "survey id", "survey year"),
               help="Each survey gets a mean of its own."),
        Column(name="bag_limit", kind="limit", required=False, low=0, high=LARGEST_BAG_LIMIT, blank="keep",
               synonyms=("limit", "daily limit", "daily bag limit", "creel limit"),
               help="The limit in force at the time, or none. Without it, current_bag_limit is used."),
    ),
)  # fmt: skip

TABLES = (BAGS,)
