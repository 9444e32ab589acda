"""Settings and tables of the effort models."""

from .spec import Column, Setting, TableSchema

MOST_BOATS = 1e6

SETTINGS = (
    Setting(name="year_start_month", label="First month of the fishing year", kind="whole", low=1, high=12, default=1,
            help="A fishing year is named after the year in which it ends: with 10, October 2007 is in 2008."),
    Setting(name="weekend_days", label="Weekend days", kind="words", default=("Sat", "Sun"),
            help="The days of the week that count as the weekend, such as Fri Sat Sun. Holidays always do."),
    Setting(name="reference_year", label="Reference year", kind="whole", low=1850, high=2200,
            help="The fishing year for which ramps are compared, and boats on a chosen day are predicted.",
            when_absent="the last year surveyed"),
    Setting(name="latitude", label="Latitude", unit="degrees", low=-90, high=90,
            help="Negative south of the equator. Scales up days with more daylight than the hours that were counted.",
            when_absent="no correction for day length"),
)  # fmt: skip

_DATE = Column(name="date", kind="date", synonyms=("day", "survey date", "sample date"), help="The day.")
_RAMP = Column(name="ramp", kind="text", synonyms=("site", "location", "boat ramp", "access point", "launch"),
               help="Where the boats were counted.")  # fmt: skip
_REGION = Column(name="region", kind="text", required=False, synonyms=("zone", "district"),
                 help="Each region has its own trend and index.")  # fmt: skip

COUNTS = TableSchema(
    name="counts",
    help="Boats that came back to a ramp in an hour or a day. Enter a count of none as 0, and leave out times that "
    "were not watched.",
    columns=(
        _DATE,
        _RAMP,
        Column(name="fishing", low=0, high=MOST_BOATS, blank="drop", synonyms=("fishing boats", "boats fishing"),
               help="Boats that had been fishing."),
        Column(name="hour", kind="hour", required=False, blank="drop", synonyms=("hr", "hour of day"),
               help="The hour that was watched in full, from 0 to 23. Without it, each count is of a whole day."),
        _REGION,
        Column(name="not_fishing", required=False, low=0, high=MOST_BOATS, blank="keep",
               synonyms=("non fishing", "other boats"), help="Boats that had not been fishing."),
        Column(name="unknown", required=False, low=0, high=MOST_BOATS, synonyms=("not interviewed", "unknown boats"),
               help="Boats whose crew were not asked, or would not say."),
        Column(name="tide", kind="text", required=False, blank="keep", synonyms=("tidal state", "tide state"),
               help="The state of the tide, such as high, outgoing, low or incoming."),
    ),
)  # fmt: skip

CAMERA = TableSchema(
    name="camera",
    help="All boats that a camera saw come back to a ramp in a day.",
    columns=(
        _DATE,
        _RAMP,
        Column(name="boats", low=0, high=MOST_BOATS, blank="drop", synonyms=("vessels", "all boats", "retrievals"),
               help="Boats, fishing or not."),
        _REGION,
    ),
)  # fmt: skip

WEATHER = TableSchema(
    name="weather",
    help="The daytime wind on each day. The index covers every year of this record.",
    may_be_empty=True,
    columns=(
        _DATE,
        Column(name="wind_speed", unit="knots", low=0, high=200, blank="drop", synonyms=("wind", "mean wind speed"),
               units=(("km/h", 1 / 1.852), ("m/s", 3.6 / 1.852), ("mph", 1.609344 / 1.852)),
               help="The mean over the daylight hours."),
        Column(name="wind_direction", kind="choice", required=False, choices=("onshore", "offshore"), blank="keep",
               help="Whether the wind blew towards the land or away from it."),
        _REGION,
    ),
)  # fmt: skip

POPULATION = TableSchema(
    name="population",
    help="People who live in each region. Years between those given are filled in.",
    may_be_empty=True,
    columns=(
        Column(name="year", kind="whole", low=1850, high=2200, synonyms=("fishing year",), help="The fishing year."),
        Column(name="population", low=0, above_low=True, high=1e10, blank="drop", synonyms=("people", "residents"),
               help="People, or an index of them."),
        _REGION,
    ),
)  # fmt: skip

HOLIDAYS = TableSchema(
    name="holidays",
    only_by_name=True,
    help="Public holidays, which count as weekend days.",
    may_be_empty=True,
    columns=(Column(name="date", kind="date", synonyms=("day",), help="The holiday."),),
)

TABLES = (COUNTS, CAMERA, WEATHER, POPULATION, HOLIDAYS)
