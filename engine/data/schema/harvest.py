"""Settings and tables of the aerial-access harvest survey."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from ...harvest.survey import STATUSES
from ..words import key
from .limits import MOST_FISH
from .spec import Column, Setting, TableSchema

MOST_SPECIES = 40
_MOST_BOATS = 1e6
_WEIGHT_UNITS = (("g", 0.001), ("lb", 0.45359237), ("t", 1000.0))

SETTINGS = (
    Setting(name="species", label="Species", kind="words",
            help="The columns of the interviews table that hold fish kept, such as: snapper, kahawai.",
            when_absent="required for a harvest survey"),
)  # fmt: skip

_DATE = Column(name="date", kind="date", synonyms=("day", "survey date"), help="The survey day.")
_SPECIES = Column(name="species", kind="text", help="One of those in the species setting.")
_AREA_NAMES = ("zone", "fishing area", "area fished")
_RAMP_NAMES = ("site", "access point", "boat ramp", "landing", "launch site")
_DAY_TYPE_NAMES = ("type of day", "day category")
_BOAT_TYPE_NAMES = ("vessel type", "type")
_STRATUM = (
    Column(name="day_type", kind="text", required=False, blank="keep", lenient=True, synonyms=_DAY_TYPE_NAMES,
           help="As in the strata table, where there is no days table."),
    Column(name="season", kind="text", required=False, blank="keep", lenient=True, help="Likewise."),
)  # fmt: skip

FLIGHTS = TableSchema(
    name="flights",
    help="Boats seen fishing from the air: a row for each area on each flight, with 0 where there were none.",
    columns=(
        _DATE,
        Column(name="area", kind="text", synonyms=_AREA_NAMES, help="The area counted."),
        Column(name="time", kind="time", synonyms=("flight time", "count time"), help="When the area was counted."),
        Column(name="boats", low=0, high=_MOST_BOATS, blank="drop", added_over=("date", "area", "time"),
               synonyms=("count", "boat count", "vessels", "boats seen", "boats counted"),
               help="Boats fishing. Leave it blank if the flight was cancelled."),
        Column(name="boat_type", kind="text", required=False, synonyms=_BOAT_TYPE_NAMES,
               help="The kind of boat, if kinds were counted separately."),
        Column(name="part", kind="text", required=False, blank="keep", lenient=True,
               synonyms=("section", "sector", "subarea", "segment", "leg"),
               help="The part of the area that a row counts. The parts that were flown within an hour are added."),
        *_STRATUM,
    ),
)  # fmt: skip

_INTERVIEW_COLUMNS = (
    Column(name="date", kind="date", synonyms=("day", "survey date", "date start"),
           help="The survey day, on which the fishing began."),
    Column(name="area", kind="text", blank="keep", synonyms=_AREA_NAMES, help="Where the boat fished."),
    Column(name="start", kind="time", blank="keep",
           synonyms=("start time", "fishing start", "start fishing", "trip start", "began"),
           help="When it began to fish there."),
    Column(name="end", kind="time", blank="keep",
           synonyms=("end time", "fishing end", "end fishing", "stop fishing", "trip end", "finish", "stop"),
           help="When it stopped. A time before the start is after midnight."),
    Column(name="ramp", kind="text", required=False, synonyms=_RAMP_NAMES, help="Where the boat came back."),
    Column(name="returned", kind="time", required=False, blank="keep",
           synonyms=("return time", "time back", "interview time"),
           help="When it came back. Without this column, the rows are taken to be in order of return."),
    Column(name="status", kind="choice", choices=STATUSES, required=False, blank="keep", default="interviewed",
           synonyms=("outcome", "interview status"),
           help="What came of approaching the boat. Only interviewed boats need an area, times and a catch."),
    Column(name="boat", kind="text", required=False, blank="keep", synonyms=("boat id", "vessel", "party id"),
           help="Rows that share a date and a boat are one boat in several areas."),
    Column(name="fishers", required=False, blank="keep", low=0, high=1000,
           synonyms=("anglers", "party size", "people"), help="People who fished from the boat."),
    Column(name="break_hours", required=False, blank="keep", unit="hours", low=0, high=24,
           synonyms=("hours not fishing",), help="Time between the start and the end that was not spent fishing."),
    Column(name="end_date", kind="date", required=False, blank="keep", lenient=True, synonyms=("date end",),
           help="The day on which it stopped, for trips that last a day or more."),
    *_STRATUM,
)  # fmt: skip


def unusable_species(species: tuple[str, ...]) -> list[str]:
    """Names that would stand for the same header as another column."""
    taken, clashes = {"", *(key(column.name) for column in _INTERVIEW_COLUMNS)}, []
    for name in species:
        headers = {key(name), key(f"{name}_kg")}
        if headers & taken:
            clashes.append(name)
        taken |= headers
    return clashes


def _species_columns(settings: Mapping[str, Any], tables: Mapping[str, pd.DataFrame]) -> tuple[Column, ...]:
    species = settings.get("species", ())[:MOST_SPECIES]
    return tuple(
        column
        for name in species
        if name not in unusable_species(species)
        for column in (
            Column(name=name, blank="keep", low=0, high=1e6, synonyms=(f"{name} kept", f"{name} harvest"),
                   help=f"The {name} that the boat kept, with 0 for none."),
            Column(name=f"{name}_kg", required=False, blank="keep", unit="kg", units=_WEIGHT_UNITS, low=0, high=1e6,
                   synonyms=(f"{name} weight", f"{name} lb", f"{name} lbs", f"{name} g"),
                   help="Their total weight, or blank if they were not weighed."),
        )
    )  # fmt: skip


INTERVIEWS = TableSchema(
    name="interviews",
    help="Every boat that came back to a surveyed ramp. Add a column of fish kept for each species, and "
    "<species>_kg where they were weighed.",
    columns=_INTERVIEW_COLUMNS,
    more_columns=_species_columns,
)

DAYS = TableSchema(
    name="days",
    only_by_name=True,
    help="The stratum of each survey day, or of every day in the strata.",
    columns=(
        _DATE,
        Column(name="season", kind="text", required=False, default="all", synonyms=("period",),
               help="Such as summer or winter."),
        Column(name="day_type", kind="text", required=False, synonyms=_DAY_TYPE_NAMES,
               help="Such as weekday or weekend. Without this column, the calendar and the holidays decide."),
    ),
)  # fmt: skip

STRATA = TableSchema(
    name="strata",
    help="The days in each stratum, surveyed or not. Without it, the totals cover the surveyed days only.",
    columns=(
        Column(name="season", kind="text", required=False, default="all", synonyms=("period",),
               help="As in the days table."),
        Column(name="day_type", kind="text", synonyms=_DAY_TYPE_NAMES, help="As in the days table."),
        Column(name="days", kind="whole", low=0, high=3660, synonyms=("total days", "days available"),
               help="All the days of this kind in the period that the total is to cover."),
    ),
)  # fmt: skip

BOAT_TYPES = TableSchema(
    name="boat_types",
    help="What each kind of boat counts for, against the boats that use the ramps.",
    may_be_empty=True,
    columns=(
        Column(name="boat_type", kind="text", synonyms=_BOAT_TYPE_NAMES, help="As in the flights table."),
        Column(name="scalar", low=0, high=1000, synonyms=("factor", "multiplier"),
               help="Its mean number of fishers ÷ that of a boat at the ramps."),
    ),
)  # fmt: skip

ADJUSTMENTS = TableSchema(
    name="adjustments",
    help="Harvest that the flights cannot see, such as shore fishing, trolling and contests.",
    may_be_empty=True,
    columns=(
        _SPECIES,
        Column(name="name", kind="text", synonyms=("adjustment", "description"), help="What the harvest is."),
        Column(name="share", kind="share", required=False, blank="keep", low=0, high=1, synonyms=("proportion",),
               help="Its share of the harvest, once it is included. The total is divided by 1 − share."),
        Column(name="number", required=False, blank="keep", low=0, high=MOST_FISH, synonyms=("fish",),
               help="Or else fish to add."),
        Column(name="kg", required=False, blank="keep", unit="kg", units=_WEIGHT_UNITS, low=0, high=MOST_FISH,
               synonyms=("weight",), help="Their weight. Either of number and kg gives the other, at the mean weight."),
    ),
)  # fmt: skip

MEASURED = TableSchema(
    name="measured",
    only_by_name=True,
    help="Lengths of kept fish, which give weights where the catch was not weighed.",
    may_be_empty=True,
    columns=(
        _SPECIES,
        Column(name="length", kind="length", low=0, above_low=True, high=100_000, blank="drop",
               synonyms=("len", "size", "fork length", "total length"), help="The fish's length."),
        Column(name="fish", required=False, default=1.0, low=0, high=MOST_FISH,
               synonyms=("kept", "count", "frequency", "n", "number"), help="How many fish had this length."),
        Column(name="date", kind="date", required=False, blank="keep", help="With boat, ties them to an interview."),
        Column(name="boat", kind="text", required=False, blank="keep", synonyms=("boat id", "vessel", "party id"),
               help="As in the interviews table."),
    ),
)  # fmt: skip

LENGTH_WEIGHT = TableSchema(
    name="length_weight",
    help="Each species' curve, grams = a × length^b. With one species, the settings weight_a and weight_b will do.",
    may_be_empty=True,
    columns=(
        _SPECIES,
        Column(name="weight_a", low=0, above_low=True, high=1000, synonyms=("a", "alpha"),
               help="a, for lengths in the data set's unit."),
        Column(name="weight_b", low=1, high=5, synonyms=("b", "beta"), help="b, near 3 for most fish."),
    ),
)  # fmt: skip

ON_WATER = TableSchema(
    name="on_water",
    help="A survey on the water, to check the flights against.",
    may_be_empty=True,
    columns=(
        _DATE,
        Column(name="fishers", low=0, above_low=True, high=_MOST_BOATS, synonyms=("anglers",),
               help="Fishers met, in boats of every kind."),
        Column(name="from_ramps", low=0, high=_MOST_BOATS, help="Those of them who set out from a surveyed ramp."),
        Column(name="area", kind="text", required=False, synonyms=_AREA_NAMES,
               help="Where they were met. Without this column, in all areas."),
    ),
)  # fmt: skip

OUTSIDE_HOURS = TableSchema(
    name="outside_hours",
    help="Of the boats in the camera table, those that came back when no interviewer was there.",
    may_be_empty=True,
    columns=(
        _DATE,
        Column(name="ramp", kind="text", synonyms=_RAMP_NAMES, help="As in the camera table."),
        Column(name="early", low=0, high=_MOST_BOATS, synonyms=("before",), help="Boats back before the first shift."),
        Column(name="late", low=0, high=_MOST_BOATS, synonyms=("after",), help="Boats back after the last shift."),
    ),
)

TRUE_HARVEST = TableSchema(
    name="true_harvest",
    only_by_name=True,
    help="For a simulated survey, the harvest that it should find. It is shown beside the estimate.",
    may_be_empty=True,
    columns=(
        _SPECIES,
        Column(name="number", low=0, high=MOST_FISH, help="Fish kept."),
        Column(name="kg", required=False, blank="keep", unit="kg", units=_WEIGHT_UNITS, low=0, high=MOST_FISH,
               help="Their weight."),
    ),
)  # fmt: skip

TABLES = (
    FLIGHTS, INTERVIEWS, DAYS, STRATA, BOAT_TYPES, ADJUSTMENTS, MEASURED, LENGTH_WEIGHT, ON_WATER, OUTSIDE_HOURS,
    TRUE_HARVEST,
)  # fmt: skip
