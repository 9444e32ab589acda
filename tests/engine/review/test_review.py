"""The look back, against sums by hand and against simulated anglers."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from baglimit.engine.data import review_input
from baglimit.engine.examples.rule_change import simulate_years
from baglimit.engine.review import review
from baglimit.engine.rules import Rule
from benchmarks.review import alaska_data
from tests.support import critical_warnings, data_set, refusal

# Before: 30 angler trips keep 10 + 2 × 9 + 4 × 1 = 32 fish and release 16.
# After: 20 keep 4 + 2 × 5 + 3 × 2 = 20, and release 20.
TRIPS = """year,anglers,days,kept,released,expansion
2020,2,1,10,2,1
2020,3,1,9,3,2
2021,1,2,1,2,4
2021,7,1,0,0,2
2022,2,1,4,4,1
2022,1,1,5,2,2
2023,2,1,2,4,3
2023,5,1,0,0,2
"""
LENGTHS = "year,length,kept\n2020,30,10\n2020,31,10\n2021,32,20\n2022,31,1\n2023,32,9\n"
BAG_RULES = "from,bag_limit\n2015,6\n2022,2\n"
SIZE_RULES = "from,bag_limit,min_size\n2015,6,30\n2022,6,32\n"


def changes(settings=None, **tables):
    return review(review_input(data_set(settings, **tables)), draws=200).changes


@pytest.fixture(scope="module")
def by_hand():
    (change,) = changes(trips=TRIPS, rules=BAG_RULES)
    return change


def test_what_was_observed(by_hand):
    assert (by_hand.year, by_hand.rule_before, by_hand.rule_after) == (2022, Rule(6), Rule(2))
    assert (by_hand.kept_per_trip_before, by_hand.kept_per_trip_after) == approx((32 / 30, 1))
    assert by_hand.observed_change.estimate == approx(30 / 32 - 1)
    assert by_hand.catch_rate_change == approx((40 / 20) / (48 / 30) - 1)
    years = by_hand.years_after.set_index("year")["observed_change"]
    assert years.to_dict() == approx({"2022": 14 / 4 * 30 / 32 - 1, "2023": 6 / 16 * 30 / 32 - 1})


def test_a_lower_bag_limit_is_predicted_as_an_analyst_would(by_hand):
    assert by_hand.predicted_change.estimate == approx((4 + 2 * 6 + 4) / 32 - 1)
    assert by_hand.forecast_change.low < by_hand.predicted_change.low
    assert by_hand.predicted_change_at_that_catch_rate > by_hand.predicted_change.estimate


def test_breaches_of_the_bag_limit(by_hand):
    shares = by_hand.compliance
    assert shares["trips_over_limit_share"].tolist() == approx([0, (2 + 6) / 30, 2 / 20])
    assert shares["fish_over_limit_share"].tolist() == approx([0, (6 + 2 * 3) / 32, 2 * 3 / 20])
    assert shares["fish_outside_sizes_share"].isna().all()


def test_bags_are_shared_among_a_party_s_anglers(by_hand):
    bags = by_hand.bags.set_index("kept")
    assert bags["before"][[0, 1, 3, 5]].tolist() == approx(np.array([14 + 4, 4, 6, 2]) / 30)
    assert bags["predicted"][[0, 1, 2]].tolist() == approx(np.array([18, 4, 8]) / 30)
    assert bags["observed"][[0, 1, 2, 5]].tolist() == approx(np.array([10, 6, 2, 2]) / 20)
    assert bags.sum().tolist() == approx([1, 1, 1])


def test_a_higher_minimum_size():
    (change,) = changes(trips=TRIPS, lengths=LENGTHS, rules=SIZE_RULES)
    assert change.predicted_change.estimate == approx(-0.5)  # No party was at its limit, so none was hiding fish.
    assert change.compliance["fish_outside_sizes_share"].tolist() == approx([0, 0.5, 0.1])
    shares = change.lengths.set_index("length")[["before", "predicted", "observed"]]
    assert shares.index.tolist() == [30, 31, 32]
    assert shares.to_numpy() == approx(np.array([[0.25, 0, 0], [0.25, 0, 0.1], [0.5, 1, 0.9]]))
    assert (change.measured_before, change.measured_after) == (40, 10)


def test_nothing_after_the_change_moves_the_prediction(by_hand):
    (other,) = changes({"trips": 9000}, trips=TRIPS.replace("2023,2,1,2,4,3", "2024,1,1,1,40,30"), rules=BAG_RULES)
    assert (other.predicted_change, other.forecast_change) == (by_hand.predicted_change, by_hand.forecast_change)


def test_the_forecast_is_as_wide_as_the_years_before_say():
    """With no rule's effect and so no doubt about it, the forecast is the year's factor alone."""
    trips = "year,kept,expansion\n2019,1,50\n2020,2,5\n2021,4,1\n2022,3,1\n2023,60,1\n"
    (change,) = review(review_input(data_set(trips=trips, rules="from,bag_limit\n2015,90\n2022,80\n"))).changes
    scale = np.sqrt((2 * np.log(2) ** 2 + 2 * 0.3**2) / 4 * (1 + 1 / 3))
    ends = np.exp(np.array([-1, 1]) * 2.131847 * scale)  # Student's t with 4 degrees of freedom.
    assert [1 + change.forecast_change.low, 1 + change.forecast_change.high] == approx(ends, rel=0.01)
    assert change.years_after["inside_forecast"].tolist() == [True, False]
    assert change.years_inside == (1, 2)


@pytest.mark.parametrize(
    ("tables", "reason"),
    [
        ({"rules": SIZE_RULES}, "No fish lengths"),
        ({"rules": SIZE_RULES, "lengths": "length\n30\n33\n"}, "No fish lengths"),
        ({"rules": SIZE_RULES.replace("32", "28"), "lengths": LENGTHS}, "Only kept fish"),
    ],
)
def test_with_no_prediction_the_outcome_is_still_given(tables, reason):
    (change,) = changes(trips=TRIPS, **tables)
    assert (change.predicted_change, change.forecast_change, change.years_inside) == (None, None, (0, 0))
    assert reason in change.obstacle
    assert change.observed_change.estimate == approx(30 / 32 - 1)


def test_unrecorded_releases_are_not_taken_as_none():
    (change,) = changes(trips="year,kept\n2021,4\n2021,1\n2022,2\n2022,0\n", rules=BAG_RULES)
    assert (change.catch_rate_change, change.predicted_change_at_that_catch_rate) == (None, None)


def test_a_catch_of_nothing_is_not_taken_as_unrecorded():
    (change,) = changes(trips="year,kept,released\n2021,4,1\n2021,1,0\n2022,0,0\n2022,0,0\n", rules=BAG_RULES)
    assert (change.catch_rate_change, change.predicted_change_at_that_catch_rate) == (-1, -1)


def test_each_region_is_reviewed_under_its_own_rules():
    trips = "region,year,kept\n" + "".join(
        f"{region},{year},{kept}\n"
        for region, bags in {"North": (4, 2, 1), "South": (5, 5, 3), "West": (1, 1, 1)}.items()
        for year, kept in zip((2021, 2022, 2023), bags, strict=True)
    )
    north, south = changes(trips=trips, rules="from,region,bag_limit\n2015,,6\n2022,North,2\n2023,South,4\n")
    assert [(each.group, each.year) for each in (north, south)] == [("North", 2022), ("South", 2023)]
    assert [each.observed_change.estimate for each in (north, south)] == approx([1.5 / 4 - 1, 3 / 5 - 1])
    assert [each.predicted_change.estimate for each in (north, south)] == approx([-0.5, -0.2])


def test_a_part_year_is_not_judged_and_other_months_are_named():
    days = [*pd.date_range("2020-01-15", periods=30, freq="MS"), *pd.date_range("2022-08-01", periods=2, freq="MS")]
    trips = pd.DataFrame({"date": days, "kept": 2})
    (change,) = changes(trips=trips, rules="from,bag_limit\n2015,6\n2022-08-01,3\n")
    assert change.years_before["year"].tolist() == ["2020", "2021", "2022"]
    assert (change.years_after["is_part_year"].tolist(), change.years_inside) == ([True], (0, 0))
    assert "different mix of months" in critical_warnings(change)


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"trips": TRIPS}, "Table rules: This table is missing"),
        ({"trips": TRIPS, "rules": "from,bag_limit\n2015,6\n"}, "no change of rule"),
        ({"trips": TRIPS, "rules": "from,bag_limit\n2015,6\n2030,2\n"}, "that of 2030 has no trips from after it"),
        ({"trips": "kept,anglers\n1,1\n2,1\n", "rules": BAG_RULES}, "no date or year"),
        ({"trips": "year,kept\n2021,0\n2022,1\n", "rules": BAG_RULES}, "no fish kept before it"),
        ({"trips": TRIPS, "rules": "from,fleet,bag_limit\n2015,,6\n2022,charter,2\n"}, "Add fleet to the trips"),
    ],
)
def test_what_cannot_be_reviewed_says_why(tables, words):
    assert words in refusal(review_input, data_set(**tables))


def test_simulated_anglers_give_back_the_rule_and_the_year():
    """The same seed gives the same fish under any rule, so the truth is what the same anglers keep under each."""
    old, new, anglers = Rule(6, 13), Rule(3, 15), {"parties": 8000, "stretching": 0}

    def kept_per_trip(rule, rate):
        trips = simulate_years({2021: rule}, {2021: rate}, **anglers)["trips"]
        return trips["kept"].sum() / trips["anglers"].sum()

    tables = simulate_years({2021: old, 2022: new}, {2021: 5, 2022: 7}, **anglers)
    (change,) = changes({"length_unit": "in"}, **tables)
    assert change.predicted_change.estimate == approx(kept_per_trip(new, 5) / kept_per_trip(old, 5) - 1, abs=0.015)
    assert change.predicted_change_at_that_catch_rate == approx(change.observed_change.estimate, abs=0.025)
    assert change.observed_change.estimate > change.predicted_change.estimate + 0.08
    assert change.compliance.loc["after", "fish_outside_sizes_share"] == 0


def test_alaska_s_rockfish(real):
    """The figures are those of a separate program, to the nearest 1%."""
    found = [review(review_input(data), draws=20).changes[0] for _, data in alaska_data(real / "alaska-ports")]
    assert [each.predicted_change.estimate for each in found] == approx([-0.16, -0.11, -0.15, -0.07], abs=0.005)
    assert [each.observed_change.estimate for each in found] == approx([-0.16, 0.10, -0.15, -0.01], abs=0.005)
