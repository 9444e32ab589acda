"""Settings and tables of an accepted assessment. Reading its output file fills them, and so can a user."""

from ...units import KG_PER_POUND
from .spec import Column, Setting, TableSchema

MOST_FLEETS = 100
OLDEST_AGE = 300
_HUGE = 1e30
_KILOS = (("g", 0.001), ("lb", KG_PER_POUND))
_TONNES = (("kg", 0.001), ("lb", KG_PER_POUND / 1000))


def _amount(name: str, label: str, help: str, when_absent: str, unit: str = "") -> Setting:
    return Setting(name=name, label=label, unit=unit, low=0, above_low=True, high=_HUGE, help=help,
                   when_absent=when_absent)  # fmt: skip


SETTINGS = (
    _amount("unfished_recruits", "Unfished recruits", "R₀ of the Beverton–Holt curve, at the first age.", "required",
            "thousands"),
    _amount("unfished_spawning_biomass", "Unfished spawning biomass", "S₀ of that curve.",
            "worked out from R₀ and the stock at age"),
    Setting(name="bias_factor", label="Bias correction of recruits", low=0.1, high=10, default=1.0,
            help="Multiplies the curve, where that gives the median of the recruits and not their mean."),
    Setting(name="recruit_sd", label="Spread of recruits", low=0, high=3, when_absent="none",
            help="Sigma-R, the standard deviation of ln recruits about the curve."),
    Setting(name="future_recruits", label="Future recruits", kind="choice", choices=("curve", "recent"),
            default="curve", help="On the stock-recruit curve, or like those of the last ten years."),
    Setting(name="spawn_time", label="Time of spawning", kind="share", low=0, high=1, default=0.0,
            help="The share of the year that has passed when spawning biomass is counted."),
    Setting(name="spawning_cv", label="Uncertainty of the last spawning biomass", kind="share", low=0, high=2,
            help="Its standard error ÷ the estimate.", when_absent="none"),
    Setting(name="spawning_unit", label="Unit of spawning biomass", kind="text", when_absent="not stated",
            help="Such as t, or eggs. It only labels figures."),
    _amount("spawning_biomass_msy", "Spawning biomass at MSY", "B_MSY, or the proxy that stands for it.",
            "the target is a share of unfished"),
    _amount("msy", "Maximum sustainable yield", "The assessment's own.", "not shown", "t"),
    _amount("f_msy", "F at MSY", "In the same measure as f in the history.", "worked out from the last year's fishing"),
    Setting(name="assessed_with", label="Assessed with", kind="text", when_absent="not stated",
            help="The program that fitted it."),
    Setting(name="assessed_areas", label="Areas in the assessment", kind="whole", low=1, high=1000, default=1,
            help="More than one are pooled, with a warning."),
)  # fmt: skip

_AGE = Column(name="age", kind="whole", low=0, high=OLDEST_AGE, help="In years, from 0 or 1. The last is a plus group.")
_FLEET = Column(name="fleet", kind="text", help="Its name. Dead discards may be a fleet of their own.")
_YEAR = Column(name="year", kind="whole", low=0, high=3000, help="A fitted year.")

STOCK_AT_AGE = TableSchema(
    name="stock_at_age",
    help="An accepted assessment's numbers and biology at age, where its history ends.",
    only_by_name=True,
    columns=(
        _AGE,
        Column(name="numbers", unit="thousands", low=0, high=1e15,
               help="At the start of the year after the last fitted one. The first age is replaced by recruits."),
        Column(name="last_numbers", unit="thousands", required=False, low=0, high=1e15,
               help="At the start of the last fitted year. Without it, they are worked back from numbers."),
        Column(name="natural_mortality", unit="a year", low=0, above_low=True, high=20, synonyms=("m",), help="M."),
        Column(name="weight", unit="kg", units=_KILOS, low=0, high=1e6, help="Of one fish, at the start of the year."),
        Column(name="spawning_output", low=0, high=_HUGE, synonyms=("output", "fecundity"),
               help="Spawning biomass for each thousand fish of both sexes. In tonnes, it is kg × the share that are "
                    "counted as spawners."),
        Column(name="length_cm", required=False, low=0, high=10_000,
               help="The mean length in the middle of the year, in cm whatever the data set's unit. Without it, the "
                    "growth settings are used."),
        Column(name="length_cv", required=False, low=0, above_low=True, high=5,
               help="The standard deviation of length ÷ that mean. Without it, the setting is used."),
    ),
)  # fmt: skip

FISHING_AT_AGE = TableSchema(
    name="fishing_at_age",
    help="Each fleet's fishing mortality in an accepted assessment's last fitted year, with a row for every age.",
    only_by_name=True,
    columns=(
        _FLEET,
        _AGE,
        Column(name="f", unit="a year", low=0, high=50, synonyms=("fishing mortality",),
               help="The instantaneous rate at which fish are kept, or die after release."),
        Column(name="catch_weight", unit="kg", units=_KILOS, required=False, low=0, high=1e6,
               help="Of one fish that it kills. Without it, the stock's weight."),
    ),
)  # fmt: skip

STOCK_HISTORY = TableSchema(
    name="stock_history",
    help="An accepted assessment's estimates for each year, up to its last fitted one.",
    only_by_name=True,
    columns=(
        _YEAR,
        Column(name="spawning_biomass", low=0, above_low=True, high=_HUGE, synonyms=("ssb", "spawning stock biomass"),
               help="In any unit, as long as it is that of spawning_output."),
        Column(name="recruits", unit="thousands", required=False, low=0, high=1e15, blank="keep",
               synonyms=("recruitment",), help="Fish of the first age."),
        Column(name="f", required=False, low=0, high=1000, blank="keep", synonyms=("fishing mortality",),
               help="Fishing mortality, in whichever measure the assessment reports. The Kobe plot needs it."),
    ),
)  # fmt: skip

DEAD_CATCH = TableSchema(
    name="dead_catch",
    help="What each fleet of an accepted assessment killed. A year with no row for a fleet had none.",
    only_by_name=True,
    may_be_empty=True,
    columns=(
        _YEAR,
        _FLEET,
        Column(name="dead_weight", unit="t", units=_TONNES, low=0, high=1e10, synonyms=("dead", "tonnes"),
               help="Fish kept, and those that died after release."),
        Column(name="kept_weight", unit="t", units=_TONNES, required=False, low=0, high=1e10,
               synonyms=("kept", "landings"), help="The part that was kept."),
    ),
)  # fmt: skip

SELF_CHECK = TableSchema(
    name="self_check",
    help="Written when an assessment's file is read: its past and its forecast, beside baglimit's working of them.",
    only_by_name=True,
    may_be_empty=True,
    columns=(
        Column(name="check", kind="text", help="What is compared."),
        Column(name="year", kind="whole", low=0, high=3200, help="The year of the figure."),
        Column(name="reported", low=0, high=_HUGE, help="The assessment's figure."),
        Column(name="recomputed", low=0, high=_HUGE, help="The same, from baglimit's projection."),
    ),
)  # fmt: skip

TABLES = (STOCK_AT_AGE, FISHING_AT_AGE, STOCK_HISTORY, DEAD_CATCH, SELF_CHECK)
