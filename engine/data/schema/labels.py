"""Columns that say when, where and of what a record is, which trips and measured fish share."""

from .spec import Column


def _label(name: str, meaning: str, *synonyms: str) -> Column:
    return Column(name=name, kind="text", required=False, blank="keep", lenient=True, synonyms=synonyms, help=meaning)


DATE = Column(name="date", kind="date", required=False, blank="keep", lenient=True,
              synonyms=("trip date", "survey date", "sample date", "interview date", "fishing date", "start date"),
              help="The day of the trip.")  # fmt: skip
MONTH = Column(name="month", kind="whole", low=1, high=12, required=False, blank="keep", lenient=True,
               synonyms=("mon", "mo"), help="From 1 to 12, or its name. Without it, that of the date.")  # fmt: skip
YEAR = _label("year", "Without it, that of the date.", "yr", "fishing year")
FLEET = _label("fleet", "Such as private, charter or headboat.", "mode", "fishing mode", "sector")
SITE = _label("site", "Where the party was met.", "ramp", "port", "access point", "boat ramp", "launch", "location")
REGION = _label("region", "An area that may have a rule of its own.", "zone", "district", "management area")
SPECIES = _label("species", "Choose one by its value.", "spp", "sp", "common", "common name", "species name",
                 "species code", "sp code", "taxon")  # fmt: skip
TRIP = _label("trip", "An id that joins the rows of one trip, in this table and in others.", "trip id", "interview",
              "interview id", "party id")  # fmt: skip
CLUSTER = _label("cluster", "The unit that was sampled, such as one site on one day.", "psu", "psu id", "sampling unit")
