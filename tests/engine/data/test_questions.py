"""What the reader cannot settle it asks, and the answer that it offers gives the right reading."""

import json
import shlex
from dataclasses import asdict

import pytest

from baglimit.cli.options import choices_of
from baglimit.cli.run import build_parser
from baglimit.engine import Rank, rank_of, read_data_set
from baglimit.engine.data import Choices
from baglimit.engine.data.files import open_files
from baglimit.engine.data.reader import read_files
from tests.engine.data.test_layouts import FLEETS, first_rank, kept_at_length, read, workbook
from tests.support import refusal


def reading(files, choices=None, table=None):
    files = {"export.csv": files} if isinstance(files, str) else files
    files = {name: text.replace("|", "\n").encode() if isinstance(text, str) else text for name, text in files.items()}
    return read_files(open_files(files), "data", choices or Choices(), table)


def answered(files, *labels, table=None, choices=None):
    """The data set, once each label has been picked from a question that could not have been overlooked."""
    choices = choices or Choices()
    for label in labels:
        found = reading(files, choices, table)
        offers = [(each, way) for each in found.account.questions for way in each.answers if way.label == label]
        assert offers, (label, found.account.questions, found.problems)
        question, answer = offers[0]
        assert question.problem in found.problems if question.blocking else question.rank == Rank.CRITICAL
        choices |= answer.choices
    found = reading(files, Choices(**json.loads(json.dumps(asdict(choices)))), table)
    assert (found.problems, first_rank(found.data)) == ((), [])
    return found.data


LENGTHS = {
    "a count among fish in no order": ("length,zz|31,2|30,3|32,1", ['"zz"']),
    "codes for fates": ("length,disposition,n|30,1,3|31,1,2|32,1,1|20,2,7", ["Kept", "Released"]),
    "one unknown fate": ("length,what,n|30,Kept,3|31,Kept,2|32,Bait,1|20,Released,7", ["Kept"]),
    "an unexplained code": ("length,q,n|30,A,3|31,A,2|32,A,1|20,B,7|21,B,2", ['"q" is their fate', "Kept", "Released"]),
    "species in unknown words": ("length,nimi,n|30,kuha,3|31,kuha,2|32,kuha,1|12,ahven,7|14,ahven,1",
                                 ['"nimi" is their species', "kuha"]),
    "a blank for kept": ("length,x|30,|30,|30,|31,|31,|32,|20,Released", ["A blank means kept"]),
    "standard lengths": ("length,type,n|30,TL,3|31,TL,2|32,TL,1|28,SL,2", ["Leave them out"]),
    "a unit in the title": ("All lengths in mm||length,n|300,3|310,2|320,1", ["They are in mm"]),
    "midpoints": ("length,n|30.5,3|31.5,2|32.5,1", ["They are midpoints"]),
    "two counts": ("length,n fish,qty|30,9,3|31,9,2|32,8,1", ['"qty"']),
    "a code for no length": ("length|30|30|30|31|31|32|99", ["It is a missing value"]),
    "fish pasted twice": ("Fish ID,length|" + "a1,30|a2,30|a3,30|a4,31|a5,31|a6,32|" * 2, ["Count each once"]),
    "an unknown header": ("pituus,n|30,3|31,2|32,1", ['"pituus"']),
    "a catch beside the releases": ("length,Caught,Released|20,7,7|30,5,2|31,2,0|32,2,1", []),
    "a total beside the releases": ("length,Released,Total|20,7,7|30,2,5|31,0,2|32,1,2", []),
    "a catch too small to hold them": ("length,Catch,Released|20,0,7|30,3,2|31,2,0|32,1,1", []),
    "a count that may hold them": ("length,n,released|20,7,7|30,5,2|31,2,0|32,2,1", ['"n", less the fish released']),
    "marked fish apart": ("length,Harvest marked,Harvest|30,2,1|31,1,1|32,1,0", ["Add them"]),
    "upper edges": ("Length up to,n|31,3|32,2|33,1", []),
    "a 0 for no length": ("length|30|30|30|31|31|32|0|0", ["Leave them out"]),
    "two in mm": ("length|30|30|30|31|31|32|305|440", ["Leave them out"]),
    "a survey's nets": ("length,Gear,n|30,Rod,3|31,Rod,2|32,Rod,1|24,Gill nets,9", ["Leave them out"]),
    "the commercial catch": ("length,Sector,n|30,Rec,3|31,Rec,2|32,Rec,1|36,Commercial,9", ["Leave them out"]),
    "a release in a remark": ("length,Comments|30,|30,|30,|31,tag|31,|32,|24,released alive", ["Leave them out"]),
    "a second file": ({"lengths.csv": "length,n|30,3|31,2", "more.csv": "length,n|32,1"}, ["Add it"]),
    "a summary too": ({"a.xlsx": workbook(Fish="length|30|30|30|31|31|32", Summary="length,n|30,3|31,2|32,1")},
                                  ["Leave it out"]),
}  # fmt: skip


@pytest.mark.parametrize(("files", "labels"), LENGTHS.values(), ids=list(LENGTHS))
def test_measured_fish(files, labels):
    data = answered(files, *labels, table="lengths")
    assert kept_at_length(data) == {30: 3, 31: 2, 32: 1}


PARTIES = {
    "an unknown word for anglers": ("kalastajia,kept,released|2,4,0|1,0,1|3,2,0", ['"kalastajia"']),
    "the same, called bags": ({"bags.csv": "hlo,kept|2,4|1,0|3,2"}, ['"hlo" is the size of the party']),
    "species codes across": ("anglers,AAKEPT,BBKEPT|2,4,1|1,0,1|3,2,0", ['"AAKEPT"']),
    "species across": ("anglers,Bass,Crappie|2,4,1|1,0,1|3,2,0", ["Bass"]),
    "a total beside the species": ("anglers,harvest,h_aa,h_bb|2,5,4,1|1,1,0,1|3,2,2,0", ['Use "h_aa"']),
    "seen and unseen": ("anglers,kept,Harvest not seen|2,3,1|1,0,0|3,0,2", ["Add them"]),
    "blanks for none": ("anglers,kept|2,4|1,|3,2", ["A blank means none"]),
    "catch, not harvest": ("anglers,catch|2,4|1,0|3,2", ['"catch"']),
    "an interview entered twice": ("Interview,anglers,kept|1,2,4|2,1,0|2,1,0|3,3,2", ["Count each once"]),
    "a species twice": ("Trip,anglers,species,kept|1,2,cod,4|1,2,cod,4|2,1,cod,0|3,3,cod,2", ["Count each once"]),
    "a total that does not add up": ("site,anglers,kept|A,2,4|A,1,0|A total,9,9|B,3,2", ["Leave such rows out"]),
    "a total with no word": ("anglers,kept|2,4|1,0|3,2|6,6", ["They are totals"]),
    "a word for a count": ("anglers,kept|2,4|1,0|2,lots|3,2", ["It is a missing value"]),
    "anglers counted apart": ("Anglers,Junior anglers,kept|1,1,4|1,0,0|2,1,2", ["Add them"]),
    "two counts of fish kept": ("anglers,Observed harvest,Reported harvest|2,3,1|1,0,0|3,0,2", ["Add them"]),
    "two origins": ("anglers,Kept clipped,Kept unclipped|2,3,1|1,0,0|3,0,2", ["Add them"]),
    "fish put to a use": ("anglers,kept,Filleted|2,3,1|1,0,0|3,0,2", ["Add them"]),
    "fish that may have been released": ("anglers,Fish,Thrown back|2,5,1|1,3,3|3,2,0",
                                         ['"Fish", less the fish released']),
    "a weight beside a count": ("anglers,Harvest (lb),Number|2,9,4|1,0,0|3,5,2", ['"Number"']),
    "a negative": ("anglers,Not kept,Taken|2,1,4|1,3,0|3,0,2", []),
    "a negative in a question": ("How many people?,Fish caught,How many did you not keep?|2,5,1|1,3,3|3,2,0", []),
    "a catch per angler": ("anglers,Kept per angler|2,2|1,0|3,0.67", []),
    "the same, with decimal commas": ("anglers;Kept per angler|2;2,0|1;0|3;0,667", []),
    "the same, with a stroke": ("anglers,Harvest/angler|2,2|1,0|3,0.7", []),
    "the same, beside the party's": ("anglers,Harvest/angler,Walleye kept|2,2,4|1,0,0|3,0.7,2", []),
    "a database's rule and count": ("anglers,kept|-------,----|2,4|1,0|3,2||(3 rows affected)", []),
    "a row of examples": ("date,anglers,kept|e.g. 2024-01-01,2,7|2024-06-01,2,4|2024-06-01,1,0|2024-06-02,3,2", []),
    "questions under their codes": ("Q1,Q2|How many people fished?,How many did you keep?|2,4|1,0|3,2", []),
    "rows that were rejected": ("anglers,kept,Valid|2,4,Y|1,0,Y|2,9,N|3,2,Y", ["Use only Y"]),
    "a party's catch on each angler's row": ("Boat ID,Party size,Angler no,kept|1,2,1,4|1,2,2,4|2,1,1,0|3,3,1,2|"
                                             "3,3,2,2|3,3,3,2", ["The party's"]),
    "a copy of a file": (dict.fromkeys(["a.csv", "b.csv"], "anglers,kept|2,4|1,0|3,2|0,0"), ["Leave it out"]),
}  # fmt: skip


@pytest.mark.parametrize(("files", "labels"), PARTIES.values(), ids=list(PARTIES))
def test_parties(files, labels):
    trips = answered(files, *labels).tables["trips"]
    assert trips[["anglers", "kept"]].to_numpy().tolist() == [[2, 4], [1, 0], [3, 2]]


def test_a_survey_weight_is_used_or_asked_about():
    for header, labels in (
        ("wp_int", []),
        ("Raising", []),
        ("No. of interviews", ['"No. of interviews"']),
        ("wgt", ['"wgt"']),
        ("paino", ['"paino"']),
    ):
        data = answered(f"anglers,kept,{header}|2,4,80.5|1,0,120.25", *labels)
        assert data.tables["trips"]["expansion"].tolist() == [80.5, 120.25]


def test_a_column_that_would_explain_the_fish_over_the_limit_may_be_days():
    text, limit = "anglers,Stay,kept|2,1,4|1,1,0|2,3,11|1,1,1|1,2,3", Choices(settings={"current_bag_limit": 2})
    assert answered(text, '"Stay"', choices=limit).tables["trips"]["days"].tolist() == [1, 1, 3, 1, 2]


def test_classes_that_a_spreadsheet_made_into_dates():
    problems = reading("Class,Fish|10-Nov,4|11-Dec,3|Dec-13,2|13-14,1", table="lengths").problems
    assert "format that column as text" in str(problems[0])


def test_a_code_for_a_missing_catch():
    data = answered("anglers,kept|2,4|1,0|3,2|2,999|1,1|2,3", "It is a missing value")
    assert data.tables["trips"]["kept"].tolist() == [4, 0, 2, 1, 3]


def test_alike_trips_and_fish_are_not_duplicates():
    for text in ("date,anglers,kept|" + "2024-06-01,2,0|" * 6, "Trip,length|1,30|1,30|1,31|2,30|2,30",
                 "Party no,kept|1,0|1,0|1,2|2,1|2,1|2,0"):  # fmt: skip
        assert read(text).account.questions == ()


def test_weights_in_pounds_with_no_unit():
    data = answered("Length (in),Weight|16,1.4|20,2.9|24,5.1", "In lb")
    assert data.tables["lengths"]["weight"].tolist() == pytest.approx([0.635, 1.315, 2.313], abs=0.001)


def test_a_fish_of_impossible_weight_is_named_and_not_weighed():
    data = read("length,weight (kg)|40,0.7|41,0.8|42,80|43,0.9")
    assert data.tables["lengths"]["weight"].isna().tolist() == [False, False, True, False]
    assert any("impossible" in warning and "row 4" in warning for warning in data.warnings)


def test_a_stray_length_among_wide_classes():
    data = answered("length,n|20,5|25,9|30,7|35,4|37,1|40,2", "Put it in its class")
    assert kept_at_length(data) == {20: 5, 25: 9, 30: 7, 35: 5, 40: 2}


def test_a_curve_for_centimetres_with_inches():
    data = read("length|14|15|16", settings={"length_unit": "in", "weight_a": 0.01, "weight_b": 3})
    assert "would suit lengths in cm" in first_rank(data)[0]


@pytest.mark.parametrize(
    "unit", ["no. of fish", "000s of fish", "tons", "boxes", "kg per trip", "cwt", "M lb", "50 kg bags"]
)
def test_a_unit_is_understood_whole_or_refused(unit):
    files = {"fleets.csv": FLEETS, "catch.csv": f"year,line ({unit}),net|2000,2000,1"}
    assert unit in str(reading(files).problems[0])
    assert answered(files, "It is in kg").tables["catch"]["line"].tolist() == [2]


def test_a_unit_that_is_not_in_brackets():
    files = {"fleets.csv": "fleet,age_full,age_left,age_right|line,4,2,500"}
    assert "number of fish" in str(reading(files | {"catch.csv": "year,Number of fish|2000,9"}).problems[0])
    data = answered(
        files | {"catch.csv": "Landings in thousands of kg||year,line|2000,2"}, "They are in thousands of kg"
    )
    assert data.tables["catch"]["line"].tolist() == [2]


def test_nights_show_a_trip_of_several_days():
    data = answered("anglers,Nights out,kept|2,2,9|1,0,2", "A trip has one day more than it has nights")
    assert data.tables["trips"]["days"].tolist() == [3, 1]


def test_classes_of_several_widths_are_named():
    assert "several widths" in first_rank(read("length,n|30-35,4|35-40,3|40-50,2"))[0]


def test_a_fleet_with_no_row_in_a_year():
    files = {"fleets.csv": FLEETS, "catch.csv": "year,fleet,tonnes|2000,line,1|2001,line,3|2001,net,4"}
    assert answered(files, "Nothing was caught").tables["catch"]["net"].tolist() == [0, 4]


@pytest.mark.parametrize(
    ("rows", "label"),
    [
        ({"SNA": (2, 4, 6), "KAH": (9, 9, 8)}, "SNA"),
        ({"Landings": (2, 4, 6), "Quota": (9, 9, 8)}, "Use only Landings"),
        ({"East": (1, 3, 1), "West": (1, 1, 5), "Stock": (2, 4, 6)}, "Leave such rows out"),
    ],
)
def test_catches_that_must_not_be_added(rows, label):
    header = {"SNA": "species", "Landings": "kind", "East": "area"}[next(iter(rows))]
    lines = [f"{2000 + at},line,{name},{catch}" for name, own in rows.items() for at, catch in enumerate(own)]
    data = answered({"fleets.csv": FLEETS, "catch.csv": f"year,fleet,{header},tonnes|" + "|".join(lines)}, label)
    assert data.tables["catch"]["line"].tolist() == [2, 4, 6]


def test_years_of_catch_that_were_pasted_twice():
    files = {"fleets.csv": FLEETS, "catch.csv": "year,fleet,tonnes|2000,line,2|2001,line,4|2001,line,4"}
    assert answered(files, "Count each once").tables["catch"]["line"].tolist() == [2, 4]


def test_an_index_with_a_code_a_logarithm_or_its_own_raw_data():
    index = "year,index|2000,5|2001,4|2002,999|2003,4|2004,3"
    assert answered({"index.csv": index}, "It is a missing value").tables["index"]["index"].tolist() == [5, 4, 4, 3]
    assert "logarithm" in first_rank(read({"index.csv": "year,log index|2000,1.6|2001,1.4"}))[0]
    both = {"index.csv": "year,Standardised,Nominal|2000,5,7|2001,4,8"}
    assert answered(both, "It does not matter").tables["index"]["index"].tolist() == [5, 4]


@pytest.mark.parametrize(
    ("flights", "label"),
    [("boats,kayaks|2024-06-01,10:00,4,2", "Add them"),
     ("boats,notes|2024-06-01,10:00,6,|2024-06-02,10:00,0,Cancelled: fog", "Leave those rows out")],
)  # fmt: skip
def test_boats_that_a_flight_s_count_would_miss_or_invent(flights, label):
    assert answered({"flights.csv": f"date,time,{flights}"}, label).tables["flights"]["boats"].tolist() == [6]


def test_interviews_of_boats_that_were_not_fishing_and_of_fish_released():
    flights = {"flights.csv": "date,time,boats|2024-06-01,10:00,6"}
    rows = [f"2024-06-01,8:{minute:02},12:00,{kind}" for minute, kind in enumerate(["Angling,2", "Skiing,0"] * 3)]
    data = answered(
        flights | {"interviews.csv": "date,start,end,Purpose,cod|" + "|".join(rows)}, "They were not fishing"
    )
    assert data.tables["interviews"]["cod"].tolist() == [2, 2, 2]
    long = "id,date,start,end,species,typ,n|1,2024-06-01,8:00,12:00,cod,A,2|1,2024-06-01,8:00,12:00,cod,B2,5"
    assert answered(flights | {"interviews.csv": long}, "B2 is released").tables["interviews"]["cod"].tolist() == [2]


def test_a_count_that_is_not_of_boats_by_name():
    data = answered({"counts.csv": "date,ramp,interviews,anglers|2024-06-01,Elm,3,7"}, '"anglers"')
    assert data.tables["counts"]["fishing"].tolist() == [7]


def test_a_ramp_that_was_renamed():
    rows = ["2016-06-01,Elm Ramp", "2017-06-01,Elm Public Ramp", "2016-06-01,Oak Bay", "2017-06-01,Oak Bay"]
    data = answered("date,ramp,fishing|" + "|".join(f"{row},3" for row in rows), "They were renamed")
    assert set(data.tables["counts"]["ramp"]) == {"Elm Public Ramp", "Oak Bay"}


def test_kinds_of_gear_in_a_flight_and_their_spellings():
    files = {
        "flights.csv": "date,time,gear,boats|2024-06-01,10:00,drift,6|2024-06-01,10:00,set,2",
        "interviews.csv": "date,gear,start,end,cod|2024-06-01,Drift,8:00,12:00,3|2024-06-01,Driftnet,9:00,13:00,1|"
        "2024-06-01,Set,9:00,11:00,9|2024-06-01,Drift,,,2",
    }
    data = answered(files, "Use only drift", "It is the same", "Leave them out")
    assert (data.tables["flights"]["boats"].tolist(), data.tables["interviews"]["cod"].tolist()) == ([6], [3, 1])


def test_choices_apply_to_next_year_s_file():
    old = {"Creel 2024.csv": "hlo,laji,saalis|2,K1,4|1,A1,3"}
    choices = Choices(
        {"Creel 2024.csv": "trips"}, {"anglers": "hlo", "kept": "saalis", "species": "laji"}, {}, {"laji": "Zander"},
        {"laji": {"K1": "Zander", "K01": "Zander"}},
    )  # fmt: skip
    trips = reading(old | {"Creel 2025.csv": "saalis,laji,hlo|2,K01,3"}, choices).data.tables["trips"]
    assert trips[["year", "anglers", "kept"]].to_numpy().tolist() == [["2024", 2, 4], ["2024", 1, 0], ["2025", 3, 2]]


def test_the_flags_of_an_answer_give_its_choices():
    choices = Choices(
        {"My sheet": "trips", "b.csv": ""}, {"trips.kept": "No. kept + B1"}, {"total_rows": "keep"},
        {"Year": ["2013:2016"], "gear!": ["set", ""]}, {"Time out": {"9:99": ""}}, {"Wt": "lb"}, ["it's"],
    )  # fmt: skip
    assert choices_of(build_parser("check").parse_args(["check", "x", *shlex.split(choices.flags)])) == choices


@pytest.mark.parametrize(
    ("where", "kept"),
    [({"year": "2014:2015"}, [2, 3]), ({"year": "2015:"}, [3, 4]), ({"Date": "2013-01-01:2014-06-01"}, [1, 2]),
     ({"month": "7"}, [3]), ({"site!": ["N", ""]}, [2])],
)  # fmt: skip
def test_ranges_and_exceptions(where, kept):
    text = "Date,site,anglers,kept|2013-06-01,N,2,1|2014-06-01,S,2,2|2015-07-01,N,2,3|2016-06-01,,2,4"
    assert read(text, where=where).tables["trips"]["kept"].tolist() == kept


def test_every_row_and_column_is_in_the_account():
    text = "Creel|Date,Clerk,Anglers,Kept,Blank|2024-06-01,AB,2,4,|2024-06-01,CD,0,0,|2024-06-01,AB,1,,|Totals,,3,4,|"
    data = read(text + "2024-06-02,AB,3,0,|Date,Clerk,Anglers,Kept,Blank|2024-06-03,AB,1,1,")
    (source,) = data.account.sources
    assert (source.table, source.header_row, source.rows, source.rows_used) == ("trips", 2, 7, 3)
    assert {each.reason: each.first for each in source.left_out} == {
        "the header again": (8,), "totals of other rows": (6,), "no anglers and no fish": (4,), "no kept": (5,)
    }  # fmt: skip
    assert [each.column for each in source.columns] == ["date", "", "anglers", "kept", ""]
    assert data.account.tallies["trips"] == "3 parties, 6 anglers, 5 fish kept, 1 Jun 2024 to 3 Jun 2024"


def test_a_stray_file_is_named_and_stops_nothing():
    data = read(
        {"lengths.csv": "length|30", "old.csv": "anglers,kept|2,-4", "model.rds": b"X\n\0\0\0\3", "x.csv": "a,b|1,2"}
    )
    assert (list(data.tables), set(data.ignored)) == (["lengths"], {"old.csv", "model.rds", "x.csv"})
    named = " ".join(warning for warning in data.warnings if rank_of(warning) != Rank.NOTE)
    assert all(name in named for name in data.ignored)


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [("a.RData", b"RDX3\nX\n", "write.csv"), ("a.sav", b"$FL2@", "SPSS"), ("a.sas7bdat", b"\0" * 99, "PROC EXPORT")],
)
def test_a_statistics_file_is_named_for_what_it_is(name, content, words):
    message = refusal(read_data_set, {name: content})
    assert words in message
    assert "damaged" not in message


def test_a_fault_in_a_stack_names_its_file():
    files = {"north.csv": "anglers,kept|2,1", "south.csv": "anglers,kept|2,1|2,x"}
    (problem,) = reading(files).problems
    assert (problem.row, "south.csv" in str(problem)) == (3, True)
