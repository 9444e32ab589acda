"""Files that can be read, but whose numbers show that they do not mean what they seem to."""

import numpy as np
import pandas as pd
import pytest

from baglimit.engine.data import Choices, limits_input
from tests.engine.data.test_layouts import first_rank, read
from tests.engine.data.test_questions import answered, reading


def rows(header, *columns):
    return "|".join([header, *(",".join(map(str, row)) for row in zip(*columns, strict=True))])


SIZES, BAGS = [1, 2, 3, 2] * 5, [2, 4, 0, 3, 1, 0, 6, 4, 2, 1] * 2
DAYS = [f"2024-06-{day:02}" for day in range(1, 21)]


DOUBTS = {
    "a running total": (rows("length,Cumulative number", range(30, 34), [3, 5, 5, 9]), "running total"),
    "one that is not called so": (rows("length,n", range(30, 50), range(3, 63, 3)), "running total"),
    "tally marks": (rows("length,Tally", range(30, 36), ["ll", "lll", "l", "llll", "llll ll", "llll l"]), "in digits"),
    "the boat's length": (rows("Length,Fish size", [14 + size for size in SIZES], [30 + bag for bag in BAGS]),
                          '"Fish size" holds different'),
    "inches, then cm": (rows("year,length", [2023] * 20 + [2024] * 20, [*range(10, 30), *range(26, 76, 5)] + [50] * 10),
                        "19.5 long in 2023, and 50 in 2024"),
}  # fmt: skip


@pytest.mark.parametrize(("text", "doubt"), DOUBTS.values(), ids=list(DOUBTS))
def test_measured_fish_that_no_choice_can_mend_are_doubted_until_the_user_vouches_for_them(text, doubt):
    found = reading(text, table="lengths")
    assert doubt in first_rank(found.data)[0]
    answered(text, found.account.questions[0].answers[-1].label, table="lengths")


def catches(header, tonnes):
    fleets = "fleet,age_full,age_left,age_right|line,5,2,100|sport,4,2,100"
    return {"catch.csv": rows(f"year,line,{header}", range(2001, 2009), [40] * 8, tonnes), "fleets.csv": fleets}


def test_a_catch_in_another_measure_is_converted_refused_or_doubted():
    tonnes = [5, 6, 7, 5, 6, 7, 5, 6]
    # A million pounds are 453.59 t.
    assert answered(catches("sport (mp ww)", tonnes)).tables["catch"]["sport"].iloc[0] == pytest.approx(2267.96, 1e-5)
    for header in ("sport ($)", "sport fish", "Number of sport"):
        assert "cannot be turned into t" in str(reading(catches(header, tonnes)).problems[0])
    assert "whole fish" in first_rank(reading(catches("sport (t gutted)", tonnes)).data)[0]
    switched = catches("sport", [5000, 6000, 7000, 5000, 6, 7, 5, 6])
    assert "from 5000 in 2004 to 6 in 2005" in first_rank(reading(switched).data)[0]
    answered(switched, "The unit is the same")
    answered(catches("sport", [0.01, 6, 7, 5, 6, 7, 5, 6]))


def test_a_count_that_fills_the_bags_may_be_the_rest_of_them():
    kept, limit = [min(bag, 2 * size) for bag, size in zip(BAGS, SIZES, strict=True)], {"current_bag_limit": 2}
    first, rest = [bag // 3 for bag in kept], [bag - bag // 3 for bag in kept]
    data = answered(rows("anglers,kept,B1", SIZES, first, rest), "Add them", choices=Choices(settings=limit))
    assert data.tables["trips"]["kept"].tolist() == kept
    other_fish = answered(rows("anglers,kept,YP", SIZES, kept, [9, 0, 14, 7] * 5), choices=Choices(settings=limit))
    assert any('"YP"' in warning for warning in other_fish.warnings)


def test_fish_landed_may_count_those_released():
    released = [1, 3, 2, 0, 5] * 4
    landed = [sum(pair) for pair in zip(BAGS, released, strict=True)]
    data = answered(rows("anglers,Landed,Returned", SIZES, landed, released), '"Landed", less the fish released')
    assert data.tables["trips"][["kept", "released"]].T.to_numpy().tolist() == [BAGS, released]
    assert answered(rows("anglers,Landed,Returned", SIZES, BAGS, released)).tables["trips"]["kept"].tolist() == BAGS


@pytest.mark.parametrize("limits", [[6] * 20, [6 * size for size in SIZES]])
def test_a_bag_that_is_alike_for_all_may_be_the_limit(limits):
    found = reading(rows("anglers,Bag,Fish", SIZES, limits, BAGS))
    assert "as a limit would be" in first_rank(found.data)[0]
    data = reading(rows("anglers,Bag,Fish", SIZES, limits, BAGS), found.account.questions[0].answers[0].choices).data
    assert data.tables["trips"]["kept"].tolist() == BAGS


@pytest.mark.parametrize("header", ["Interviews", "Boats checked", "lkm"])
def test_a_row_may_stand_for_several_parties(header):
    counts = [9, 4, 3, 1, 1, 2] * 2
    text = rows(f"anglers,kept,{header}", [1] * 6 + [2] * 6, [*range(6)] * 2, counts)
    assert answered(text, f'"{header}" counts such parties').tables["trips"]["expansion"].tolist() == counts


def test_a_day_s_total_is_not_taken_for_a_party_in_silence():
    anglers, kept = [20 + bag for bag in BAGS], [11 * bag for bag in BAGS]
    assert "Totals of several" in first_rank(read(rows("date,Boats,anglers,kept", DAYS, SIZES, anglers, kept)))[0]
    assert len(answered(rows("date,anglers,kept", DAYS, anglers, kept), "Each row is one party").tables["trips"]) == 20
    assert "parties" in first_rank(read("Angler hours,kept|4,2|18,9|7.5,0"))[0]


def test_parties_taken_for_anglers_break_the_limit_too_often():
    data = read("kept|" + "0|1|2|2|2|2|0|1|5|6|4|" * 10).with_settings({"current_bag_limit": 2, "trips": 1000})
    # Of each 25 fish, 15 are in bags of more than 2.
    assert "Bags over the limit hold 60% of the fish" in " ".join(first_rank(limits_input(data)))


def test_interviews_with_no_catch_are_not_asked_for_lengths():
    for text in ("date,anglers,Harvest rate|2024-06-01,2,0.5|2024-06-02,3,0", "anglers,Fish,Released|2,4,1|3,0,0"):
        assert [(each.table, each.column) for each in reading(text, table="lengths").problems] == [("trips", "kept")]


IDS = range(101, 121)
CAUGHT = [(trip, bag) for trip, bag in zip(IDS, BAGS, strict=True) if bag]
FISH = [(trip, size, bag, 30 + fish) for trip, size, bag in zip(IDS, SIZES, BAGS, strict=True) for fish in range(bag)]


def parties(data):
    return data.tables["trips"][["anglers", "kept"]].T.to_numpy().tolist()


@pytest.mark.parametrize("link", ["Interview", "ParentID", "fk_header"])
def test_a_sheet_s_own_row_numbers_do_not_tie_it_to_the_interviews(link):
    catch = rows(f"ID,{link},kept", IDS[: len(CAUGHT)], *zip(*CAUGHT, strict=True))
    assert parties(answered({"a.csv": rows("ID,anglers", IDS, SIZES), "b.csv": catch})) == [SIZES, BAGS]


def test_a_catch_sheet_that_stops_short_of_the_interviews():
    interviews = rows("Interview,anglers", range(101, 161), SIZES * 3)
    found = reading({"a.csv": interviews, "b.csv": rows("Interview,kept", *zip(*CAUGHT, strict=True))})
    assert "nothing for the first or last interviews, in 40 rows" in first_rank(found.data)[0]


def test_a_bag_that_is_written_beside_each_of_its_fish_counts_once():
    trip, size, bag, length = zip(*FISH, strict=True)
    flat = answered(rows("Interview,anglers,kept,length", trip, size, bag, length))
    assert flat.tables["trips"]["kept"].tolist() == [bag for _, bag in CAUGHT]
    fish = rows("Interview,kept,length", trip, bag, length)
    apart = answered({"a.csv": rows("Interview,anglers", IDS, SIZES), "b.csv": fish})
    assert parties(apart) == [SIZES, BAGS]
    for data in (flat, apart):
        assert "kept" not in data.tables["lengths"] and len(data.tables["lengths"]) == sum(BAGS)


def test_refusals_are_not_empty_bags():
    text = rows("anglers,kept,Response", SIZES * 2, BAGS + [0] * 20, ["Agreed"] * 20 + ["Declined"] * 20)
    assert parties(answered(text, "Leave them out")) == [SIZES, BAGS]


@pytest.mark.parametrize("header", ["Std,Tows", "Mean,LCL", "Observed,Predicted", "Survey,Variance"])
def test_what_stands_beside_an_index_is_not_a_second_one(header):
    files = {"index.csv": f"year,{header}|2001,1.5,0.25|2002,2.5,0.5"}
    data = answered(files, f'Use "{header.split(",")[0]}" alone', choices=Choices(columns={"index.cv": ""}))
    assert data.tables["index"]["index"].tolist() == [1.5, 2.5]
    assert len(answered(files, "Each is an index").tables["index"]) == 4


def camera(boats, header="", *more):
    days = pd.date_range("2024-01-01", periods=60).strftime("%Y-%m-%d").tolist() * (len(boats) // 60)
    return {"camera.csv": rows(f"date,ramp,boats{header}", days, ["A"] * len(days), boats, *more)}


def test_a_camera_s_counts_that_are_not_a_day_s_boats():
    boats = [7, 9, 12, 8] * 15
    assert "only ever rises" in first_rank(reading(camera(range(0, 600, 10))).data)[0]
    outage = camera(boats[:20] + [0] * 20 + boats[:20])
    assert "is 0 from 2024-01-21 to 2024-02-09" in first_rank(reading(outage).data)[0]
    answered(outage, "They are true counts")
    answered(camera([0] * 40 + boats[:20]))
    both_ways = answered(camera(boats * 2, ",Way", ["In"] * 60 + ["Out"] * 60), "Use only In")
    assert both_ways.tables["camera"]["boats"].tolist() == boats
    cut_short = answered(camera(boats, ",Hours of footage", [8] + [24] * 59), "Leave out the short ones")
    assert cut_short.tables["camera"]["boats"].tolist() == boats[1:]


@pytest.mark.parametrize("other", ["Waleye", "WAE", "Walleye (large)"])
def test_the_chosen_species_under_another_name(other):
    text = f"Trip,anglers,species,kept|1,2,Walleye,4|2,1,Sauger,3|3,3,{other},2|3,3,White perch,5"
    data = answered(text, "It is the same", choices=Choices(where={"species": "Walleye"}))
    assert parties(data) == [[2, 1, 3], [4, 0, 2]]


def creel(part=slice(None), bags=BAGS, ids=True):
    columns = [each[part] for each in (IDS, DAYS, SIZES, bags)]
    return rows("Interview,date,anglers,kept", *columns) if ids else rows("date,anglers,kept", *columns[1:])


OVERLAPS = {
    "a corrected copy": (creel(), creel(bags=[1, *BAGS[1:]])),
    "a part, in another order": (creel(), creel(slice(None, 5, -1))),
    "a part with no ids": (creel(ids=False), creel(slice(4, 18), ids=False)),
}


@pytest.mark.parametrize(("whole", "other"), OVERLAPS.values(), ids=list(OVERLAPS))
def test_records_that_are_in_two_files(whole, other):
    files = {"a.csv": whole, "b.csv": other}
    assert parties(answered(files, 'Leave out "b.csv"')) == [SIZES, BAGS]
    assert len(answered(files, "They are different records").tables["trips"]) > len(BAGS)


def test_two_lakes_on_the_same_days_do_not_overlap():
    other = rows("Interview,date,anglers,kept", IDS, DAYS, [1, 2, 2, 4] * 5, BAGS)
    assert len(answered({"a.csv": creel(), "b.csv": other}).tables["trips"]) == 40


def test_a_year_that_lacks_its_anglers_is_not_a_table_of_bags():
    found = reading({"2023.csv": creel(), "2024.csv": "date,kept|2024-07-01,3|2024-07-02,0"})
    assert "bags" not in found.data.tables and '"2024.csv"' in first_rank(found.data)[0]


def test_a_name_says_which_fish_were_released():
    lengths = answered({"kept fish.csv": "length|40|41|41", "released fish.csv": "length|30|31"}).tables["lengths"]
    assert (lengths["kept"].sum(), lengths["released"].sum()) == (3, 2)
    for name, text in (("released.csv", "length"), ("a.csv", "Released walleye||length"), ("gill nets.csv", "length")):
        assert "taken to be kept by anglers" in first_rank(reading({name: f"{text}|30|31"}).data)[0]
        answered({name: f"{text}|30|31"}, "Anglers kept them")


def test_rows_in_pounds_among_rows_in_fish():
    text = "Trip,anglers,species,Measure,kept|1,2,cod,count,4|1,2,cod,pounds,9|2,1,cod,count,0"
    assert parties(answered(text, "Use only count")) == [[2, 1], [4, 0]]


def test_a_code_of_the_party_beside_its_size():
    assert parties(answered("Party,No. fishing,kept|3,2,4|1,1,0|2,3,2", '"No. fishing"')) == [[2, 1, 3], [4, 0, 2]]


def test_the_catch_and_releases_of_several_species():
    text = "anglers,Bass caught,Bass released,Pike caught,Pike released|2,5,1,3,3|1,2,2,1,0"
    assert parties(answered(text, '"Bass caught", less the fish released')) == [[2, 1], [4, 0]]


@pytest.mark.parametrize(("header", "labels"), [("Landed", ['"Landed", less the fish released']), ("Caught", [])])
def test_a_whole_catch_in_a_sheet_of_its_own_is_still_joined(header, labels):
    catch = rows(f"ParentID,{header},Returned", IDS, [bag + 1 for bag in BAGS], [1] * 20)
    assert parties(answered({"a.csv": rows("ID,anglers", IDS, SIZES), "b.csv": catch}, *labels)) == [SIZES, BAGS]


@pytest.mark.parametrize("seed", range(12))
def test_a_sound_survey_is_read_whole_and_raises_no_doubt(seed):
    random = np.random.default_rng(seed)
    count, rate = [15, 40, 200][seed % 3], [0.3, 3][seed % 2]
    anglers = random.integers(1, 5, count)
    kept = np.minimum(random.negative_binomial(1, 1 / (1 + rate * anglers)), 5 * anglers)
    days = pd.Timestamp("2023-04-01") + pd.to_timedelta(np.sort(random.integers(0, 600, count)), "D")
    trips = pd.DataFrame(
        {"Interview": range(1, count + 1), "Date": days, "Site": "Dam", "Boats": 1, "Anglers": anglers}
    )
    catch = trips[["Interview"]].assign(Species="Walleye", Kept=kept, Released=random.poisson(rate * anglers))
    fish = trips.loc[trips.index.repeat(kept), ["Interview"]].assign(Length=30 + random.poisson(9, kept.sum()))
    sheets = {"a.csv": trips, "b.csv": catch[catch["Kept"] + catch["Released"] > 0], "c.csv": fish}
    data = answered({name: sheet.to_csv(index=False) for name, sheet in sheets.items()})
    assert parties(data) == [anglers.tolist(), kept.tolist()]


def test_the_species_sought_beside_a_column_for_each_species():
    text = "anglers,Species,Walleye kept,Perch kept|2,Walleye,4,1|1,Perch,1,7"
    assert parties(answered(text, choices=Choices(where={"species": "Walleye"}))) == [[2, 1], [4, 1]]


def test_a_difference_keeps_the_file_s_decimal_mark_and_its_faults():
    trips = answered("anglers;Caught;Released|3;2,625;1,125|2;4,5;0").tables["trips"]
    assert trips["kept"].tolist() == [1.5, 4.5]
    assert '"lots" is not a number' in str(reading("anglers,Caught,Released|2,5,1|1,lots,0|3,2,0|2,1,1").problems[0])
    assert "left out row 3" in first_rank(read("anglers,Caught,Released|2,5,1|1,2,|3,2,0"))[0]
