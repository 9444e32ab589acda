import pytest

from baglimit.engine.data.inputs.harvest import harvest_input
from tests.engine.harvest.surveys import (
    FLIGHTS,
    INTERVIEWS,
    ONE_FLIGHT,
    THREE_BOATS,
    estimate,
    fish,
    steady_days,
    survey,
)
from tests.support import critical_warnings, data_set, refusal

DAYS = "date,season,day_type\n2024-01-01,summer,weekend\n"
STRATA = "season,day_type,days\nsummer,weekend,10\n"
WEIGHED = "date,area,start,end,cod,cod_kg\n2024-01-01,Bay,09:00,12:00,"
BY_TYPE = "date,area,time,boats,boat_type\n2024-01-01,Bay,11:00,9,yacht\n"
CURVE = {"weight_a": 0.01, "weight_b": 3}

FAULTS = {
    "unknown area": ({"interviews": THREE_BOATS + "2024-01-01,Bya,09:00,12:00,1,1\n"}, 'row 5, column area: No flight'),
    "no start": ({"interviews": THREE_BOATS + "2024-01-01,Bay,,12:00,1,1\n"}, "row 5, column start"),
    "blanks for zeros": (
        {"interviews": INTERVIEWS + "2024-01-01,Bay,09:00,12:00,1,3\n2024-01-01,Bay,09:00,12:00,1,\n"}, "Write 0"),
    "weight without fish": ({"interviews": WEIGHED + "0,2\n"}, "row 2, column cod_kg"),
    "one boat at two ramps": (
        {"interviews": "date,area,start,end,cod,boat,ramp\n2024-01-01,Bay,9:00,12:00,1,1,A\n"
                       "2024-01-01,Bay,9:00,12:00,1,1,B\n"}, "row 3, column ramp"),
    "long break": (
        {"interviews": "date,area,start,end,cod,break_hours\n2024-01-01,Bay,9:00,12:00,1,20\n"}, "column break_hours"),
    "species without a column": ({"settings": {"species": "cod hake"}}, "column hake: This column is missing"),
    "species twice": ({"settings": {"species": "cod Cod"}}, "listed twice"),
    "species named as a column": ({"settings": {"species": "cod fishers"}}, '"fishers"'),
    "date not listed": ({"days": DAYS.replace("01-01", "01-02")}, "not in the days table in row 2: 2024-01-01"),
    "date in two strata": ({"days": DAYS + "2024-01-01,summer,weekday\n"}, "Table days, row 3"),
    "stratum not listed": ({"days": DAYS, "strata": STRATA.replace("summer", "winter")}, 'the season "summer"'),
    "stratum not surveyed": ({"days": DAYS, "strata": STRATA + "winter,weekday,9\n"}, '"winter weekday" has no'),
    "stratum twice": ({"days": DAYS, "strata": STRATA + "summer,weekend,9\n"}, "Table strata, row 3"),
    "more surveyed than exist": ({"days": DAYS, "strata": STRATA.replace("10", "0")}, "0 days, yet 1 were surveyed"),
    "seasons without days": ({"strata": STRATA + "winter,weekend,9\n"}, "Table days: This table is missing"),
    "no usable day": ({"flights": FLIGHTS + "2024-01-01,Bay,18:00,5\n", "days": DAYS},
                      '"summer weekend" in area "Bay" has no usable day'),
    "season never flown": ({"interviews": THREE_BOATS + "2024-06-01,Bay,09:00,12:00,1,1\n",
                            "days": DAYS + "2024-06-01,winter,weekend\n"}, "no usable flown day"),
    "area never watched": ({"flights": ONE_FLIGHT + "2024-06-01,Bay,11:00,0\n2024-06-01,Reef,11:00,0\n",
                            "days": DAYS + "2024-06-01,winter,weekend\n"}, '"Reef" was never surveyed'),
    "unknown boat type": ({"flights": BY_TYPE, "boat_types": "boat_type,scalar\nlaunch,1\n"}, '"yacht"'),
    "share of 1": ({"adjustments": "species,name,share\ncod,Shore,1\n"}, "Use less than 1"),
    "absurd shares": ({"adjustments": "species,name,share\n" + "cod,Shore,0.99\n" * 2}, "over 1,000"),
    "share and amount": ({"adjustments": "species,name,share,number\ncod,Shore,0.1,5\n"}, "a share or an amount"),
    "kg with no weights": ({"adjustments": "species,name,kg\ncod,Contest,5\n"}, "Give the number"),
    "lengths with no curve": ({"measured": "species,length\ncod,30\n"}, "length_weight"),
    "a length in mm": ({"measured": "species,length\ncod,30\ncod,31\ncod,320\n", "settings": CURVE},
                       "row 4, column length"),
    "more from ramps than met": ({"on_water": "date,fishers,from_ramps\n2024-01-01,5,6\n"}, "column from_ramps"),
    "unknown weekend day": ({"days": "date\n2024-01-01\n", "settings": {"weekend_days": "Lundi"}}, "day of the week"),
    "weekend as a range": ({"days": "date\n2024-01-01\n", "settings": {"weekend_days": "Sat-Sun"}}, '"Sat-Sun" is not'),
    "a Monday, with only weekends": ({"strata": "day_type,days\nweekend,104\n"}, 'the day type "weekday"'),
}  # fmt: skip

DOUBTS = {
    "repeated count": ({"flights": ONE_FLIGHT + "2024-01-01,Bay,11:00,4\n"}, "counts were added"),
    "kinds with no scalars": ({"flights": BY_TYPE + "2024-01-01,Bay,11:00,1,launch\n"}, "counts as one"),
    "a kind with no row": ({"flights": BY_TYPE + "2024-01-01,Bay,12:00,9,yacht\n2024-01-01,Bay,12:00,2,launch\n"},
                           "the count in row 2 lacks a kind"),
    "no times of return": ({"interviews": "date,area,start,end,cod,status\n2024-01-01,Bay,9:00,12:00,1,\n"
                                          "2024-01-01,,,,,refused\n"}, "in order of return"),
    "12-hour clock": ({"interviews": THREE_BOATS + "2024-01-01,Bay,09:00,02:00,1,1\n"}, "12-hour clock"),
    "weight of 0": ({"interviews": WEIGHED + "2,0\n"}, "taken as unweighed"),
    "weights in grams": ({"interviews": WEIGHED + "2,1800\n"}, "Check the unit"),
    "another species": ({"adjustments": "species,name,share\nhake,Shore,0.1\n"}, 'does not list "hake"'),
    "few measured": ({"measured": "species,length\ncod,30\n", "settings": CURVE}, "only 1 measured fish"),
    "lengths in mm": ({"measured": "species,length\ncod,300\n", "settings": CURVE}, "unlikely length"),
}  # fmt: skip


@pytest.mark.parametrize(("tables", "words"), FAULTS.values(), ids=list(FAULTS))
def test_faults_are_named(tables, words):
    assert words in refusal(survey, **tables)


@pytest.mark.parametrize(("tables", "words"), DOUBTS.values(), ids=list(DOUBTS))
def test_doubts_are_raised(tables, words):
    assert words in " ".join(survey(**tables).warnings)


def test_all_faults_come_at_once():
    message = refusal(survey, **FAULTS["unknown area"][0], **FAULTS["share of 1"][0], **FAULTS["date not listed"][0])
    assert all(f"Table {name}" in message for name in ("interviews", "adjustments", "flights"))


def test_what_is_missing_is_listed():
    message = refusal(harvest_input, data_set(flights=ONE_FLIGHT))
    assert "interviews.csv" in message
    assert "--set species=" in message


def test_a_species_added_after_reading_is_refused():
    data = data_set({"species": "cod"}, flights=ONE_FLIGHT, interviews=THREE_BOATS)
    assert "Read the files again" in refusal(harvest_input, data.with_settings({"species": "cod hake"}))


def test_too_many_areas_are_refused():
    flights = (
        FLIGHTS + "".join(f"2024-01-01,Area {number},11:00,0\n" for number in range(200)) + ONE_FLIGHT[len(FLIGHTS) :]
    )
    assert "201 areas" in refusal(survey, flights)


def test_names_match_across_tables_in_any_case():
    assert fish(ONE_FLIGHT.replace("Bay", "BAY"), days=DAYS, strata=STRATA.title()) == 300


def test_a_calendar_of_every_day_raises_no_doubt():
    days = steady_days([0] * 10)[0].assign(season="summer", day_type="weekend")
    assert survey(days=days, strata=STRATA).warnings == ()


def test_the_calendar_puts_days_in_a_lone_stratum_of_weekends():
    tables = {"strata": "day_type,days\nweekend,10\n"}
    assert fish(**tables, holidays="date\n2024-01-01\n") == fish(**tables, settings={"weekend_days": "Mondays"}) == 300


@pytest.mark.parametrize(
    ("adjustment", "kg"), [("cod,Shore,0.2,,", 0), ("cod,Contest,,10,25", 25), ("cod,Contest,,10,", None)]
)
def test_no_fish_weigh_nothing_unless_an_adjustment_adds_unweighed_ones(adjustment, kg):
    found = estimate(interviews=WEIGHED + "0,0\n", adjustments=f"species,name,share,number,kg\n{adjustment}\n")
    weight = found.species["cod"].weight_kg
    assert (weight and weight.estimate) == kg


def test_no_fish_give_no_mean_weight_to_count_an_adjustment_by():
    adjustments = "species,name,kg\ncod,Contest,5\n"
    assert "Give the number" in refusal(survey, interviews=WEIGHED + "0,0\n", adjustments=adjustments)


def test_flights_that_see_fewer_boats_than_the_ramps_are_doubted():
    found = estimate(FLIGHTS + "2024-01-01,Bay,11:00,1\n")
    assert found.totals["cod_number"].estimate == 6
    assert "In 1 of 1 days and areas, fewer boats were counted" in critical_warnings(found)
