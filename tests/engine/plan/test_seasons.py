import numpy as np
import pandas as pd
import pytest
from pytest import approx

from baglimit.engine import plan
from baglimit.engine.data import plan_input
from baglimit.engine.limits import Rule
from baglimit.engine.plan import Regulation, Season
from baglimit.engine.plan.quotas import days_open_grid
from tests.engine.plan.coasts import DAYS, RULES, affected, coast, kept, records
from tests.support import critical_warnings, data_set, refusal

TRIPS = records()
A = TRIPS[TRIPS["region"] == "A"]
TEN_A_DAY = pd.DataFrame({"month": np.repeat(range(1, 13), 2), "anglers": 1, "kept": [2, 3] * 12})
TEN_A_DAY["expansion"] = 2 * np.repeat(DAYS, 2)


def ten_a_day(**settings):
    return plan_input(data_set({"current_bag_limit": 3, **settings}, trips=TEN_A_DAY))


def row_of_a(season, bag_limit=6, trips=TRIPS, rules=RULES, **settings):
    found = plan.evaluate(plan_input(coast(trips, settings, rules)), {"A": Regulation(Rule(bag_limit), season)})
    return found.groups.loc["A"], found


@pytest.mark.parametrize(
    ("season", "open_days"),
    [
        (Season("05-16", "09-20"), [0, 0, 0, 0, 16, 30, 31, 31, 20, 0, 0, 0]),
        (Season("11-21", "02-10"), [31, 10, 0, 0, 0, 0, 0, 0, 0, 0, 10, 31]),
        (Season("03-01", "12-31", "06-11", "07-05"), [0, 0, 31, 30, 31, 10, 26, 31, 30, 31, 30, 31]),
    ],
)
def test_a_record_counts_by_the_open_part_of_its_month(season, open_days):
    share, found = (open_days / DAYS)[A["month"] - 1], row_of_a(season, 2)[0]
    assert found["harvest_number"] == approx(kept(A, 2) @ share)
    assert found["trips_affected"] == approx(affected(A, 2) @ share + (A["expansion"] * A["anglers"]) @ (1 - share))
    assert found["released_number"] == approx((A["expansion"] * A["released"] + kept(A, 6) - kept(A, 2)) @ share)


def test_trips_that_move_catch_at_the_rate_of_the_open_days():
    is_open, trips = A["month"] <= 6, A["expansion"] * A["anglers"]
    by_hand = kept(A, 6)[is_open].sum() * (1 + 0.4 * trips[~is_open].sum() / trips[is_open].sum())
    assert row_of_a(Season(closes="06-30"), moved_trip_share=0.4)[0]["harvest_number"] == approx(by_hand)


def test_a_month_counts_over_the_part_that_is_open_now_and_closed_days_need_a_rate():
    trips, rules = records(months=[5, 6]), RULES.assign(opens="05-22", closes="06-30")
    may, june = kept(trips, 6)[trips["region"] == "A"].groupby(trips["month"]).sum()
    assert row_of_a(Season("05-27", "06-30"), 6, trips, rules)[0]["harvest_number"] == approx(may / 2 + june)
    longer = Season("05-12", "06-30"), 6, trips, rules
    assert "A: The season opens 10 days, from 12 May, that are closed now" in refusal(row_of_a, *longer)
    row, found = row_of_a(*longer, opened_day_rate=0.5)
    assert row["harvest_number"] == approx((may + june) * (1 + 0.5 * 10 / 40))
    assert "closed now have no data" in critical_warnings(found)


def test_months_with_no_records_are_named_and_no_months_are_refused():
    found = row_of_a(Season("07-01"), 6, records(months=range(5, 11)))[1]
    assert "no records: A in Jan–Apr" in " ".join(found.warnings)
    assert "how the fishing falls" in refusal(row_of_a, Season("07-01"), 6, TRIPS.drop(columns="month"))


@pytest.mark.parametrize(
    "text", ["05-15", "5-15", "15 May", "May 15th", "15-May", "2026-05-15 00:00:00", "5/15/2026", "15.5."]
)
def test_dates_as_people_write_them(text):
    assert Season(text).opens == "05-15"


@pytest.mark.parametrize(
    ("text", "why"), [("5/6", "day or the month first"), ("04-31", "not a day"), ("soon", "not a day")]
)
def test_a_doubtful_date_is_refused(text, why):
    assert why in refusal(Season, text)


@pytest.mark.parametrize(("fish", "last_day"), [(1000, 100), (1009, 100), (9, 0), (3649, 364), (3650, None)])
def test_the_last_day_is_the_last_within_the_quota(fish, last_day):
    assert plan.quota(ten_a_day(), None, fish, draws=0).last_day == last_day


def test_a_quota_counts_from_the_year_s_start_over_open_days_and_one_fish_less_buys_days():
    later = {"all": Regulation(Rule(3), Season("11-01", "06-30"))}
    found = plan.quota(ten_a_day(year_start_month=10), later, 1000, draws=0)
    # October is closed, and then 100 days pass. At 2 fish each it is 8 a day, for 125 days.
    assert (found.last_day, found.dates[130], found.days_open, found.days_for_one_fish_less) == (131, "02-08", 100, 25)
    days = days_open_grid(ten_a_day(), ten_a_day().current, 1000, [1, 2, 3], [None])[0]
    assert days[:, 0].tolist() == [250, 125, 100]


def test_the_closing_day_s_interval_is_that_of_next_year_s_harvest():
    fishery = plan_input(data_set({"year_cv": 0.2, "harvest_number": 3650}, trips=TEN_A_DAY))
    found, factor = plan.quota(fishery, None, 1500), np.exp(1.645 * np.sqrt(np.log1p(0.2**2)))
    assert (found.earliest_day, found.latest_day) == (int(150 / factor), int(150 * factor))
    assert plan.quota(fishery, None, 3650).chance_of_lasting == approx(0.5, abs=0.01)


def test_a_quota_says_which_months_it_cannot_count():
    found = plan.quota(plan_input(data_set(trips=TEN_A_DAY[TEN_A_DAY["month"] > 2])), None, 1000, draws=0)
    assert (found.last_day, found.has_data.sum()) == (159, 306)
    assert "no records for Jan–Feb" in critical_warnings(found)
