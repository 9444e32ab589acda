import numpy as np
import pandas as pd
import pytest
from pytest import approx

from tests.engine.effort.surveys import counted, days, said, survey
from tests.support import refusal

ROWS = counted(days(last="2015-02-28"), 5)
REGIONS = ROWS.assign(region=np.where(ROWS["ramp"] == "A", "East", "West"))
WEATHER = pd.DataFrame({"date": pd.date_range("2015-01-01", periods=6), "wind_speed": [0, 10.9, 11, 17, 21.9, 22]})


def test_a_wind_class_includes_its_lower_edge():
    assert survey(counts=ROWS, weather=WEATHER).weather["all"]["wind_speed"].tolist() == [0, 0, 1, 2, 2, 3]


def test_wind_is_converted_to_knots_and_averaged_over_its_day():
    made = survey(counts=ROWS, weather="date,wind (km/h)\n2015-01-01,10\n2015-01-01,32\n2015-01-02,20\n")
    assert made.weather["all"]["wind_speed"].tolist() == [1, 0]
    assert said(made, "several rows for some days")


def test_years_and_weekends_are_the_users_own():
    settings = {"year_start_month": 10, "weekend_days": "friday, Sat"}
    calendar = survey(settings, counts=ROWS, holidays="date\n2007-10-02\n").calendar
    dates = pd.date_range("2007-09-28", "2007-10-02")  # Friday to Tuesday
    assert calendar.years(dates).tolist() == [2007, 2007, 2007, 2008, 2008]
    assert calendar.day_types(dates).tolist() == [1, 1, 0, 0, 1]
    assert calendar.days(np.array([2008])).equals(pd.date_range("2007-10-01", "2008-09-30"))


def test_rows_for_one_ramp_and_time_add_up_and_exact_duplicates_are_reported():
    made = survey(counts=pd.concat([ROWS, ROWS[:1], ROWS[1:2].assign(fishing=100)]))
    assert made.interviews["count"].tolist() == [2 * ROWS["fishing"][0], ROWS["fishing"][1] + 100, *ROWS["fishing"][2:]]
    assert said(made, "added 2 rows (42, 43)")
    assert said(made, "exact duplicates, in the columns that are used: row 42.")


def test_unknown_boats_are_shared_out_as_the_known_ones_were():
    rows = days(last="2015-01-04", ramps=("A",), hours=range(8, 14)).assign(fishing=0, not_fishing=0, unknown=0)
    boats = ["fishing", "not_fishing", "unknown"]
    rows.loc[0, boats], rows.loc[1, boats], rows.loc[6, boats] = (3, 1, 8), (0, 0, 4), (1, 9, 0)
    assert survey(counts=rows).interviews["count"][[0, 1, 6]].tolist() == [9, 3, 1]
    made = survey(counts=rows.drop(columns="not_fishing"))
    assert made.interviews["count"][[0, 1, 6]].tolist() == [11, 4, 1]
    assert said(made, "Every unknown boat was taken to be fishing")


def test_a_blank_count_is_not_a_zero():
    rows = ROWS.assign(fishing=ROWS["fishing"].mask(ROWS.index == 3), not_fishing=[np.nan, *[1] * 39])
    interviews = survey(counts=rows).interviews
    assert (len(interviews), interviews["known"].isna().sum()) == (39, 1)


def test_population_is_filled_in_between_and_beyond_censuses():
    made = survey(counts=ROWS, population="year,population\n2010,100\n2012,400\n2014,400\n")
    assert np.exp(made.log_population("all", [2008, 2011, 2013, 2016])) == approx([50, 200, 400, 800])


def test_a_camera_takes_its_region_from_the_counts_whatever_the_capitals():
    made = survey(counts=REGIONS, camera=counted(days(ramps=("b",)), 9, "boats"))
    assert made.camera[["ramp", "region"]].drop_duplicates().to_numpy().tolist() == [["B", "West"]]
    assert made.models == ("interview", "camera")


@pytest.mark.parametrize(
    ("settings", "tables", "words"),
    [
        ({}, {"weather": WEATHER}, "Table counts: This table is missing"),
        ({}, {"counts": ROWS[:9]}, "at least 10 counts"),
        ({}, {"counts": ROWS.assign(fishing=0)}, "column fishing: Every count is 0"),
        ({}, {"counts": ROWS.assign(fishing=-1)}, "is negative"),
        ({}, {"counts": ROWS.assign(region=["East"] * 39 + ["West"])}, 'row 41, column region: Ramp "B"'),
        ({}, {"counts": ROWS.assign(tide=[f"{n / 10} m" for n in range(40)])}, "40 states of the tide"),
        ({}, {"counts": counted(days(last="2015-01-01", ramps=range(1001)), 2)}, "1,001 ramps, and the limit is 1,000"),
        ({}, {"counts": ROWS, "weather": "date,wind_speed\n2015-01-01,4\n1851-01-01,4\n"}, "Table weather, row 3"),
        ({}, {"counts": ROWS, "weather": WEATHER.assign(region=list("xyxyxy"))}, "but the counts have none"),
        ({}, {"counts": REGIONS, "weather": WEATHER.assign(region="Est")}, 'None of its regions ("Est")'),
        ({}, {"counts": REGIONS, "population": "year,population,region\n2015,9,East\n"}, 'no rows for "West"'),
        ({}, {"counts": ROWS, "population": "year,population\n2015,9\n2015,8\n"}, "row 3, column year"),
        ({}, {"counts": REGIONS, "camera": counted(days(ramps=("C",)), 9, "boats")}, 'not known for "C"'),
        ({}, {"counts": REGIONS, "camera": counted(days(), 9, "boats").assign(region="East")}, '"B" is in "West"'),
        ({"weekend_days": "S"}, {"counts": ROWS}, '"S" is not a day of the week'),
        ({"reference_year": 1990}, {"counts": ROWS}, "Use a year from 2015 to 2015"),
    ],
)
def test_refusals(settings, tables, words):
    assert words in refusal(survey, settings, **tables)


def test_every_problem_is_reported_at_once():
    message = refusal(survey, {"weekend_days": "Caturday", "reference_year": 1990}, counts=ROWS.assign(fishing=0))
    assert len(message.splitlines()) == 3


def test_a_camera_of_no_known_region_is_one_problem():
    population = "year,population,region\n2015,9,East\n2015,9,West\n"
    message = refusal(survey, counts=REGIONS, camera=counted(days(ramps=("C",)), 9, "boats"), population=population)
    assert len(message.splitlines()) == 1
