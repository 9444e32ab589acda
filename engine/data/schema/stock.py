"""Settings and tables of the stock assessment."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from ...stock.stock import STRUCTURES
from ...units import KG_PER_POUND
from ..words import key
from .spec import Column, Setting, TableSchema

MOST_FLEETS = 12
OLDEST_PLUS_AGE = 100
MOST_TONNES = 1e10

_TONNES = (("kg", 0.001), ("lb", KG_PER_POUND / 1000), ("short tons", 2 * KG_PER_POUND))
TONNES = Column(name="tonnes", unit="t", units=_TONNES, low=0, high=MOST_TONNES,
                help="The catch, where each row is one fleet's in one year.")  # fmt: skip


def _weighting(name: str, what: str) -> Setting:
    return Setting(name=f"{name}_weighting", label=f"Weighting of {what}", low=0.001, high=1e6, default=1.0,
                   help="Divides their part of the likelihood: the higher it is, the less they count.")  # fmt: skip


SETTINGS = (
    Setting(name="natural_mortality", label="Natural mortality", unit="a year", low=0.001, high=3,
            help="M, the instantaneous rate at which fish die of causes other than fishing.", when_absent="required"),
    Setting(name="estimate_natural_mortality", label="Estimate natural mortality", kind="yes/no", default=False,
            help="Fits M, starting from the value given. It takes good age data."),
    Setting(name="recruit_age", label="Age at recruitment", kind="whole", unit="years", low=1, high=OLDEST_PLUS_AGE,
            help="Younger fish are not caught, and do not count towards the biomass.", when_absent="required"),
    Setting(name="plus_age", label="Oldest age group", kind="whole", unit="years", low=2, high=OLDEST_PLUS_AGE,
            default=30, help="Fish of this age and older are counted together."),
    Setting(name="virgin_biomass", label="Unfished biomass", unit="t", low=0.001, high=MOST_TONNES,
            help="B₀, the biomass in the first year of catch.", when_absent="estimated"),
    Setting(name="virgin_biomass_prior", label="Likely unfished biomass", unit="t", low=0.001, high=MOST_TONNES,
            help="The median of a lognormal prior on B₀, for data that do not fix the size of the stock.",
            when_absent="no prior"),
    Setting(name="virgin_biomass_prior_cv", label="Error of that biomass", kind="share", low=0.01, high=5, default=0.5,
            help="The prior's standard deviation ÷ its mean."),
    Setting(name="steepness", label="Steepness", kind="share", low=0.21, high=1, default=1.0,
            help="The share of its young that the stock still produces at 20% of its unfished biomass."),
    Setting(name="steepness_sd", label="Error of steepness", low=0.001, high=0.3, when_absent="steepness is fixed",
            help="Estimates steepness, under a beta prior with this standard deviation about the value given."),
    Setting(name="recruitment", label="What decides year classes", kind="choice", choices=STRUCTURES,
            default="constant",
            help="Year classes are all alike, follow temperature, are each estimated, or are each estimated with "
                 "temperature as a guide."),
    Setting(name="ycs_first_year", label="First year class of the period", kind="whole", low=0, high=3000,
            help="Year class strengths average 1 over this period, and are estimated within it if they are free.",
            when_absent="the first year with temperature, else of catch"),
    Setting(name="ycs_last_year", label="Last year class of the period", kind="whole", low=0, high=3000,
            help="The end of that period.", when_absent="the last year with temperature, else of catch"),
    Setting(name="ycs_sd", label="Spread of year classes", low=0.01, high=3, default=1.0,
            help="The standard deviation of ln strength, for free year classes with no temperature to guide them."),
    Setting(name="ycs_average_one", label="Year classes must average 1", kind="yes/no", default=True,
            help="No lets free year classes be weak or strong as a whole, against those of the unfished stock."),
    Setting(name="index_extra_cv", label="Extra error of indices", kind="share", low=0, high=3, default=0.0,
            help="Its square is added to each index's variance, for catch rates that vary more than their cv says."),
    Setting(name="estimate_index_extra_cv", label="Estimate that extra error", kind="yes/no", default=False,
            help="Fits it for each index. It takes ten or more years."),
    Setting(name="temperature_slope", label="Effect of temperature on year classes", unit="a degree", low=-20, high=20,
            help="One degree warmer multiplies a year class by e to this power.", when_absent="estimated"),
    Setting(name="temperature_sd", label="Scatter of temperature about year classes", unit="degrees", low=0.001,
            high=1000, help="The larger it is, the further free year classes may stray from temperature.",
            when_absent="the standard deviation of the temperatures"),
    _weighting("biomass", "biomass estimates"),
    _weighting("index", "abundance indices"),
    _weighting("recruitment", "temperature and the spread of year classes"),
)  # fmt: skip


def _year(meaning: str) -> Column:
    return Column(name="year", kind="whole", low=0, high=3000, synonyms=("yr", "fishing year"), help=meaning)


def _fleet(meaning: str, *, required: bool = True) -> Column:
    return Column(name="fleet", kind="text", required=required, help=meaning,
                  synonyms=("fishery", "sector", "gear", "method", "survey"))  # fmt: skip


def _catch_columns(settings: Mapping[str, Any], tables: Mapping[str, pd.DataFrame]) -> tuple[Column, ...]:
    """A column for each fleet. That of a lone fleet may just be called catch."""
    names = list(dict.fromkeys(tables["fleets"]["fleet"][: MOST_FLEETS + 1])) if "fleets" in tables else []
    alone = ("catch", "total catch", "landings", "tonnes", "total") if len(names) == 1 else ()
    return tuple(
        Column(name=name, required=False, unit="t", units=_TONNES, low=0, high=MOST_TONNES,
               synonyms=(f"{name} catch", f"catch {name}", f"{name} landings", *alone),
               help="The fleet's catch, with any that was not reported.")
        for name in names
        if key(name) != "year"
    )  # fmt: skip


FLEETS = TableSchema(
    name="fleets",
    help="The ages that each fleet or survey catches: fully at age_full, and half as well at age_left and age_right. "
         "A survey is a fleet with no column in the catch table.",
    columns=(
        _fleet("Its name, which heads its column in the catch table."),
        Column(name="age_full", low=0, above_low=True, high=OLDEST_PLUS_AGE, synonyms=("full", "sfull"),
               help="The age that is most easily caught."),
        Column(name="age_left", low=-1e6, high=OLDEST_PLUS_AGE, synonyms=("left", "sl"),
               help="The younger age that is half as easily caught."),
        Column(name="age_right", low=0, high=1e6, synonyms=("right", "sr"),
               help="The older age that is half as easily caught. Use 500 if old fish are caught as easily as any."),
        Column(name="estimate", kind="yes/no", required=False, default=False, blank="keep", synonyms=("estimated",),
               help="Fits age_full and age_left to the fleet's age samples, starting from the values given."),
        Column(name="hold_full", kind="yes/no", required=False, default=False, blank="keep",
               help="Keeps age_full as given, so that estimate fits age_left alone."),
        Column(name="estimate_right", kind="yes/no", required=False, default=False, blank="keep",
               help="Fits age_right."),
        Column(name="weighting", required=False, low=0.001, high=1e6, default=1.0, blank="keep",
               help="Divides the likelihood of the fleet's age samples: the higher it is, the less they count."),
        Column(name="msy_share", kind="share", required=False, low=0, high=1, blank="keep",
               help="Its share of the catch weight at MSY. Without the column, its share of the last year's catch."),
    ),
)  # fmt: skip

CATCH = TableSchema(
    name="catch",
    help="Tonnes caught in every year since fishing began, in a column for each fleet.",
    columns=(_year("The year of the catch."),),
    more_columns=_catch_columns,
    only_by_name=True,
)

AGES = TableSchema(
    name="ages",
    help="Samples of the ages in a fleet's catch. An age with no row had no fish.",
    may_be_empty=True,
    columns=(
        _year("The year of the sample."),
        _fleet("The fleet or survey that was sampled."),
        Column(name="sample_size", low=0, above_low=True, high=1e7, synonyms=("ess", "effective sample size", "n"),
               help="The effective sample size, such as 5 fish for each landing. The same in each row of a sample."),
        Column(name="age", kind="whole", low=0, high=1000, synonyms=("age class",), help="In years."),
        Column(name="proportion", kind="share", low=0, high=1, synonyms=("prop", "share", "p"),
               help="The share of the sample's fish, by number. A sample's shares add up to 1."),
    ),
)  # fmt: skip

BIOMASS = TableSchema(
    name="biomass",
    help="Estimates of the whole recruited biomass, as from tagging.",
    may_be_empty=True,
    columns=(
        _year("The biomass is that at the start of this year."),
        Column(name="biomass", unit="t", units=_TONNES, low=0.001, high=MOST_TONNES, synonyms=("estimate", "tonnes"),
               help="The estimate."),
        Column(name="cv", kind="share", low=0.0001, high=5, help="Its standard error ÷ the estimate."),
    ),
)  # fmt: skip

INDEX = TableSchema(
    name="index",
    help="Catch rates or survey results that rise and fall with the biomass that a fleet can catch.",
    may_be_empty=True,
    columns=(
        _year("The year of the value."),
        Column(name="index", low=0, above_low=True, high=1e15, blank="drop",
               synonyms=("cpue", "catch rate", "abundance", "value"), help="In any unit."),
        Column(name="cv", kind="share", required=False, low=0.0001, high=5, default=0.3,
               help="Its standard error ÷ the value."),
        _fleet("Whose selectivity it follows. Without the column, the first fleet's.", required=False),
        Column(name="series", kind="text", required=False, synonyms=("index name", "series name"),
               help="Tells apart several indices of one fleet. Each has a scale of its own."),
    ),
)  # fmt: skip

TEMPERATURE = TableSchema(
    name="temperature",
    help="The temperature when each year class was spawned.",
    may_be_empty=True,
    columns=(
        _year("The year of spawning, one before the fish are aged 1."),
        Column(name="temperature", low=-1000, high=1000, blank="drop", synonyms=("temp", "sst", "anomaly"),
               help="In degrees, or as a difference from the usual."),
    ),
)  # fmt: skip

TABLES = (FLEETS, CATCH, AGES, BIOMASS, INDEX, TEMPERATURE)
