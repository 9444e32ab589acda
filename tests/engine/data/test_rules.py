"""The rules table, and the baseline that it gives to every method."""

import numpy as np
import pytest

from baglimit.engine import Rank, limits, rank_of, read_data_set
from baglimit.engine.data import bags_input, limits_input, options_input, trips_input
from baglimit.engine.data.subsets import baseline, groups_of, rows_of, subset
from baglimit.engine.data.typed import as_file
from baglimit.engine.data.writer import csv_files, plain_tables
from baglimit.engine.rules import Rule
from tests.support import critical_warnings, data_set, refusal

TRIPS = "year,anglers,kept\n2019,1,6\n2020,2,9\n2021,1,3\n2021,2,1\n2022,1,2\n2022,1,0\n"
LENGTHS = "year,length\n2019,31\n2020,33\n2021,36\n2022,38\n2022,40\n"
RULES = "from,bag_limit,min_size\n2015,6,30\n2021,3,35\n"
REGIONS = "region,year,anglers,kept\nNorth,2020,1,5\nNorth,2022,1,2\nSouth,2020,1,4\nSouth,2022,1,1\nSouth,2022,1,0\n"
BY_REGION = "from,region,bag_limit\n2015,,5\n2022,north,2\n"


def kept(data):
    return baseline(data).tables["trips"]["kept"].tolist()


def test_the_baseline_is_the_records_under_the_last_rule():
    data = data_set(trips=TRIPS, lengths=LENGTHS, rules=RULES)
    fishery = limits_input(data)
    assert fishery.current == Rule(3, 35) == options_input(data).fishery.current == trips_input(data).current
    assert limits.predict(fishery, fishery.current).harvest_number == pytest.approx((3 + 1 + 2) / 2)
    assert fishery.classes.lengths.tolist() == [36, 38, 40]
    assert trips_input(data).years == ("2021", "2022")
    assert bags_input(data).kept.tolist() == [3, 1, 2, 0]
    assert (data.setting("current_bag_limit"), data.setting("current_min_size")) == (3, 35)
    for built in (fishery, trips_input(data), bags_input(data)):
        (said,) = (text for text in built.warnings if "2 of the 6 trips and 2 of the 5 rows of lengths" in text)
        assert rank_of(said) == Rank.NOTE


def test_a_setting_overrules_the_table_and_says_so():
    fishery = limits_input(data_set({"current_bag_limit": 4}, trips=TRIPS, lengths=LENGTHS, rules=RULES))
    assert fishery.current == Rule(4, 35)
    assert "current_bag_limit as set" in critical_warnings(fishery)
    agreed = limits_input(data_set({"current_bag_limit": 3, "current_boat_limit": 9}, trips=TRIPS, rules=RULES))
    assert agreed.current == Rule(3, 35, boat_limit=9)
    assert not any("as set" in text for text in agreed.warnings)


def test_every_kind_of_limit_is_read_and_survives_saving():
    rules = (
        "Effective,Daily limit,Minimum size (mm),protected_from,protected_to,large_size,large_limit,boat_limit\n"
        "2010,none,0,,,,,\n1 July 2020,4,305,45,55,60,1,12\n"
    )
    data = data_set(trips=TRIPS, rules=rules)
    (group,) = groups_of(data)
    assert [each.rule for each in group.periods] == [Rule(), Rule(4, 30.5, None, 45, 55, 60, 1, 12)]
    assert [each.since for each in group.periods] == ["2010", "1 July 2020"]
    assert groups_of(read_data_set(csv_files(plain_tables(data))))[0].periods == group.periods


@pytest.mark.parametrize(
    ("trips", "expected"),
    [
        ("date,kept\n2021-06-30,1\n2021-07-01,2\n2022-01-05,3\n,4\n", [2, 3]),
        ("year,month,kept\n2021,6,1\n2021,7,2\n2022,1,3\n", [2, 3]),
        ("year,kept\n2020,1\n2021,2\n2022,3\n", [3]),
    ],
)
def test_a_record_that_could_be_from_either_side_is_left_out(trips, expected):
    assert kept(data_set(trips=trips, rules="from,bag_limit\n2015,6\n2021-07-01,4\n")) == expected


def test_a_first_year_that_the_rule_cuts_short_is_named():
    trips = "date,kept\n" + "".join(f"{year}-{month}-15,1\n" for year in (2021, 2022) for month in range(1, 13))
    tables = {"trips": trips, "rules": "from,bag_limit\n2015,6\n2021-07-01,4\n"}
    assert "about 25% too low" in critical_warnings(limits_input(data_set(**tables)))  # 18 ÷ 2 years, and not 12.
    assert "too low" not in critical_warnings(limits_input(data_set({"trips": 500}, **tables)))


@pytest.mark.parametrize(
    "text",
    [
        "2015, 10, 13\n2022-07-01, 4, 15, 25",
        "2015 10 13\n1 July 2022 4 15 25",
        "2015: 10 fish at 13 in\nJuly 1, 2022, 4, 15 in, 25 in",
        "from\tbag\tmin size\tmax size\n2015\t10\t13\t\n2022-07-01\t4\t15\t25",
        "2015\t10\t13\t\n1.7.2022\t4\t15\t25",
    ],
)
def test_rules_as_people_type_them(text):
    files = {"trips.csv": TRIPS.encode(), "rules.csv": as_file("rules", text)}
    (group,) = groups_of(read_data_set(files, settings={"length_unit": "in"}))
    assert [(each.since, each.rule) for each in group.periods] == [
        ("2015", Rule(10, 13)),
        ("1 July 2022", Rule(4, 15, 25)),
    ]


@pytest.mark.parametrize("line", ["4, 15", "2022", "2022, 4, 15, 25, 30"])
def test_a_mistyped_rule_is_named_by_its_line(line):
    assert "Line 2" in refusal(as_file, "rules", f"2015, 10\n{line}")


def test_a_rule_that_is_only_repeated_is_no_change():
    assert kept(data_set(trips=TRIPS, rules="year,bag_limit\n2019,6\n2020,6\n2021,6\n")) == [6, 9, 3, 1, 2, 0]


def test_measured_fish_take_their_trips_dates():
    data = data_set(
        trips="trip,year,kept\nA1,2020,1\nA2,2022,2\n", lengths="trip,length\nA1,31\nA2,36\nA2,37\n", rules=RULES
    )
    assert baseline(data).tables["lengths"]["length"].tolist() == [36, 37]


def test_records_with_no_dates_are_used_with_a_warning():
    fishery = limits_input(data_set(trips=TRIPS, lengths="length\n36\n38\n", rules=RULES))
    assert "lengths have no date or year" in critical_warnings(fishery)


def test_a_rule_with_no_records_yet_is_not_the_current_one():
    fishery = limits_input(data_set(trips=TRIPS, rules=RULES + "2023,1,35\n"))
    assert fishery.current == Rule(3, 35)
    assert "rule of 2023" in critical_warnings(fishery)


def test_a_blank_after_a_limit_is_queried():
    fishery = limits_input(data_set(trips=TRIPS, rules="from,bag_limit,min_size\n2015,6,30\n2021,3,\n"))
    assert fishery.current == Rule(3)
    assert "blank min_size" in critical_warnings(fishery)


@pytest.mark.parametrize("build", [limits_input, options_input, trips_input, bags_input])
def test_different_current_rules_are_never_pooled(build):
    message = refusal(build, data_set(trips=REGIONS, rules=BY_REGION))
    assert '"North" and "South"' in message
    assert '--where "region=North"' in message
    assert "Plan page" in message


def test_rules_by_port_meet_the_trips_sites():
    data = data_set(trips=REGIONS.replace("region", "Port"), rules=BY_REGION.replace("region", "Port"))
    assert '--where "Port=North"' in refusal(limits_input, data)


def test_a_column_of_the_rules_that_is_not_understood_is_asked_about():
    data = data_set(trips=TRIPS, rules="from,Waters,bag_limit,Per vessel,Notes\n2015,,5,20,Old\n2022,Upper,2,8,New\n")
    assert '"Waters" could be where it applies' in critical_warnings(data)
    assert '"Per vessel" could be a limit' in " ".join(data.warnings)
    assert "Notes" not in " ".join(data.warnings)


def test_records_that_do_not_name_their_region_cannot_be_placed():
    assert "Add region to the trips table" in refusal(limits_input, data_set(trips=TRIPS, rules=BY_REGION))


def test_a_group_has_its_own_rule_and_records():
    data = data_set(trips=REGIONS, rules=BY_REGION)
    north, south = (subset(data, rows_of(data, {"region": name})) for name in ("North", "South"))
    assert (limits_input(north).current, kept(north)) == (Rule(2), [2])
    assert (limits_input(south).current, kept(south)) == (Rule(5), [4, 1, 0])
    assert len({data.fingerprint, north.fingerprint, south.fingerprint}) == 3


def test_choosing_rows_keeps_the_rules_that_are_for_everyone():
    files = {"trips.csv": REGIONS.encode(), "rules.csv": BY_REGION.replace("from", "year").encode()}
    data = read_data_set(files, where={"region": "South", "year": "2020"})
    assert (limits_input(data).current, kept(data)) == (Rule(5), [4])


def test_groups_under_one_rule_count_from_when_all_had_it():
    assert kept(data_set(trips=REGIONS, rules="from,region,bag_limit\n2015,South,5\n2022,North,5\n")) == [2, 1, 0]


def test_a_group_with_no_rule_is_left_out_with_a_warning():
    data = data_set(trips=REGIONS, rules="from,region,bag_limit\n2015,South,5\n")
    assert kept(data) == [4, 1, 0]
    assert "no row for North" in critical_warnings(limits_input(data))


def test_a_subset_under_a_given_rule():
    data = data_set({"trips": 1000}, trips=TRIPS, lengths=LENGTHS, rules=RULES)
    rows = {name: np.arange(len(data.tables[name])) < 2 for name in ("trips", "lengths")}
    fishery = limits_input(subset(data, rows, Rule(6, 30)))
    assert fishery.current == Rule(6, 30)
    assert limits.predict(fishery, fishery.current).harvest_number == pytest.approx(1000 * 15 / 3)
    unscaled = limits_input(subset(data, rows, Rule(6, 30), without=["trips"]))
    assert limits.predict(unscaled, unscaled.current).harvest_number == pytest.approx(15 / 2)


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        ("from,min_size,max_size\n2015,30,20\n", "row 2, column max_size"),
        ("from,bag_limit\n2015,6\n2015,4\n", "row 3, column from"),
        ("from,bag_limit\n2030,6\n", "from 2030 or later"),
        ("from,notes\n2015,none\n", "no limits"),
    ],
)
def test_a_faulty_table_is_named(rules, words):
    assert words in refusal(limits_input, data_set(trips=TRIPS, rules=rules))


@pytest.mark.parametrize("last", ["2022-present", "2022 onwards", "2022–", "2022 to 2025"])
def test_the_years_in_which_a_rule_was_in_force(last):
    table = data_set(rules=f"Years,Bag\n2018-2021,6\n{last},3").tables["rules"]
    assert table["from"].astype(str).tolist() == ["2018-01-01", "2022-01-01"]
