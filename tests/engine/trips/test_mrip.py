import pandas as pd
import pytest
from pytest import approx

from baglimit.engine import read_data_set
from baglimit.engine.caveats import Rank, of_rank
from baglimit.engine.data.files import open_files
from baglimit.engine.data.inputs.trips import trips_input
from baglimit.engine.data.months import months_in_words, survey_months
from baglimit.engine.data.mrip import is_mrip
from baglimit.engine.data.writer import csv_files, plain_tables
from baglimit.engine.trips import Rule, predict
from tests.support import refusal

# Made up, in NOAA's layout. Anglers 1 and 2 share a catch with a third who was not interviewed.
CATCH = """common,YEAR,WAVE,ST,MODE_FX,ID_CODE,CLAIM,CLAIM_UNADJ,HARVEST,RELEASE,wp_int,wp_catch
SCUP,2018,6,9,7,1000020181101001,6,9,0,2,90,100
SCUP,2018,6,9,7,1000020181101002,0,0,0,5,90,100
TAUTOG,2018,6,9,7,1000020181101002,0,0,1,0,90,100
SCUP,2018,6,44,3,1000020181101003,1,1,2,0,10,10
,2018,6,44,3,1000020181101004,0,0,0,0,10,10
SCUP,2018,6,44,5,1000020181101005,0,0,0,4,20,20
"""
TRIP = """prim1_common,year,wave,id_code,CNTRBTRS,LEADER
SCUP,2018,6,1000020181101001,3,1000020181101001
SCUP,2018,6,1000020181101002,0,1000020181101001
,2018,6,1000020181101003,1,1000020181101003
SCUP,2018,6,1000020181101004,1,1000020181101004
COD,2018,6,1000020181101005,1,1000020181101005
,2018,6,20186498499xx001,,20186498499xx001
"""
SIZE = """YEAR,WAVE,ID_CODE,common,LNGTH,lngth_imp,WGT,wgt_imp,wp_size
2018,6,1000020181101001,SCUP,254,0,0.4,0,200
2018,6,1000020181101001,SCUP,300,1,0.6,1,400
2018,6,1000020181101002,TAUTOG,400,0,1.5,0,100
2018,6,1000020181101003,SCUP,381,0,0.9,1,30
2018,6,1000020181101004,,,0,,0,10
"""
SCUP = {"common": ["scup"]}


def files(**texts):
    return {f"{name}.csv": text.encode() for name, text in texts.items()}


def read(where, settings=None, **texts):
    return read_data_set(files(**texts), where=where, settings={"current_bag_limit": 3, **(settings or {})})


def rows(data, table, *columns):
    return data.tables[table][list(columns)].to_numpy().tolist()


def test_groups_are_pooled_and_adjusted_counts_become_weights():
    data = read(SCUP, b=CATCH, a=TRIP, notes="Some words\n")
    assert rows(data, "trips", "fleet", "anglers", "kept", "released", "expansion") == [
        ["private", 3, 9, approx(700 / (600 / 9)), approx(600 / 9)],
        ["shore", 1, 3, 0, 10],
        ["charter", 1, 0, 4, 20],
        ["shore", 1, 0, 0, 10],
    ]
    found = predict(trips_input(data), Rule(1))
    assert (found.current_harvest_number, found.harvest_number) == approx((630, 210))
    assert "November and December only" in of_rank(found.warnings, Rank.CRITICAL)[0]
    assert "several species" not in " ".join(data.warnings)


def test_the_published_method_leaves_out_parties_that_caught_none():
    shares = [
        predict(trips_input(read(SCUP, settings, a=CATCH, b=TRIP))).fleets["shore"].share_at_limit
        for settings in ({}, {"empty_trips": "counted"})
    ]
    assert shares == [1, 0.5]


def test_records_say_when_and_where():
    data = read({"species": "scup", "state": "Rhode Island"}, a=CATCH, b=TRIP)
    assert rows(data, "trips", "region", "species") == [["Rhode Island", "Scup"]] * 3
    assert set(data.tables["trips"]["date"]) == {pd.Timestamp("2018-11-01")}
    assert survey_months(data) == (11, 12)


def test_a_copied_record_takes_the_year_that_it_stands_in():
    copies = {name: text.replace("2018,", "2021,") for name, text in {"c": CATCH, "d": TRIP}.items()}
    table = read(SCUP, a=CATCH, b=TRIP, **copies).tables["trips"]
    assert table["trip"].is_unique and table["date"].dt.year.value_counts().to_dict() == {2018: 4, 2021: 4}


def test_months_are_those_of_the_files_and_not_of_the_species():
    spring = {"c": CATCH.replace("SCUP", "COD").replace("2018,6", "2018,2"), "d": TRIP.replace("2018,6", "2018,2")}
    assert survey_months(read(SCUP, a=CATCH, b=TRIP, **spring)) == (3, 4, 11, 12)
    assert survey_months(read(SCUP | {"WAVE": "6"}, a=CATCH, b=TRIP, **spring)) == (11, 12)
    assert months_in_words([1, 2, 3, 4, 11, 12]) == "January to April, November and December"
    later = {name: text.replace("2018,", "2019,") for name, text in spring.items()}
    warnings = of_rank(read(SCUP, a=CATCH, b=TRIP, **later).warnings, Rank.CRITICAL)
    assert "2018 lacks March and April; 2019 lacks November and December" in warnings[0]


def test_only_measured_lengths_and_weights_are_used():
    data = read(SCUP, {"length_unit": "in"}, a=CATCH, b=TRIP, c=SIZE)
    assert rows(data, "lengths", "length", "expansion") == [approx([10, 200]), approx([15, 30])]
    assert data.tables["lengths"]["weight"].fillna(-1).tolist() == [0.4, -1]
    assert data.tables["lengths"]["trip"].tolist() == data.tables["trips"]["trip"].tolist()[:2]
    assert rows(read(SCUP | {"ST": "44"}, a=CATCH, b=TRIP, c=SIZE), "lengths", "length") == [[approx(38.1)]]


def test_a_size_file_alone_is_scaled_to_all_its_fish():
    data = read(SCUP, c=SIZE)
    assert len(data.tables["lengths"]) == 2 and data.setting("harvest_number") == 630
    assert "several species" in refusal(lambda: read({}, c=SIZE))


def test_fork_lengths_are_named_where_they_meet_a_size_limit():
    def first_rank(**settings):
        return " ".join(of_rank(read(SCUP, settings, a=CATCH, b=TRIP, c=SIZE).warnings, Rank.CRITICAL))

    assert "fork length" in first_rank(length_unit="in", current_min_size=9)
    assert "taken to be in cm" in first_rank(current_min_size=9)
    assert not first_rank() and not first_rank(length_unit="in", current_min_size=9, fork_to_total_slope=1)


def test_fork_lengths_are_converted_once():
    settings = {"length_unit": "in", "fork_to_total_slope": 1.1, "fork_to_total_intercept": "25.4 mm"}
    data = read(SCUP, settings, a=CATCH, b=TRIP, c=SIZE)
    for each in (data, read_data_set(csv_files(plain_tables(data)))):
        assert each.tables["lengths"]["length"].tolist() == approx([12, 17.5])


@pytest.mark.parametrize(
    ("text", "lengths"),
    [
        ("Fork length\n30\n40\n", [33, 44]),
        ("Total length\n30\n40\n", [30, 40]),
        ("length,length_type\n30,FL\n40,TL\n", [33, 40]),
    ],
)
def test_any_fork_lengths_are_converted(text, lengths):
    data = read({}, {"fork_to_total_slope": 1.1}, lengths=text)
    assert data.tables["lengths"]["length"].tolist() == approx(lengths)


def test_blanks_as_other_programs_write_them():
    catch = CATCH.replace(",10,10", ",10,NA").replace("44,5,", "44,6,")
    trip = TRIP.replace("1,1000020181101003", "1,NA").replace("1,1000020181101005", "1,NA")
    assert rows(read(SCUP, a=catch, b=trip), "trips", "fleet", "anglers", "expansion")[1:3] == [
        ["shore", 1, 10],
        ["for-hire", 1, 20],
    ]


def test_files_are_known_by_their_headers():
    assert all(is_mrip(open_files(files(anything=text))) for text in (CATCH, TRIP, SIZE))
    others = files(catch="year,commercial\n2018,5\n", trips="kept\n1\n", empty="", binary="a\0b" * 3)
    assert not is_mrip(open_files(others))


def test_several_years_with_other_columns():
    older = pd.DataFrame([line.split(",") for line in CATCH.replace("2018,", "2017,").splitlines()])
    older = older.drop(columns=[7, 11]).to_csv(index=False, header=False)
    years = predict(trips_input(read(SCUP, a=CATCH, b=TRIP, c=older, d=TRIP.replace("2018,", "2017,")))).years
    assert {year: landings.harvest_number for year, landings in years.items()} == approx({"2017": 570, "2018": 630})


@pytest.mark.parametrize(
    ("where", "fleets"),
    [
        ({"st": ["44"]}, ["shore", "charter", "shore"]),
        ({"prim1_common": ["cod"]}, ["charter"]),
        ({"fleet": ["shore"]}, ["shore", "shore"]),
    ],
)
def test_rows_are_chosen_by_a_header_of_either_file(where, fleets):
    assert read(SCUP | where, a=CATCH, b=TRIP).tables["trips"]["fleet"].tolist() == fleets


def test_species_left_mixed_share_one_bag():
    data = read({}, a=CATCH, b=TRIP)
    assert data.tables["trips"]["kept"].tolist() == [10, 3, 0, 0]
    assert 'several species ("SCUP", "TAUTOG")' in of_rank(data.warnings, Rank.CRITICAL)[0]


@pytest.mark.parametrize(
    ("texts", "where", "words"),
    [
        ({"a": CATCH}, SCUP, "the trip file"),
        ({"a": TRIP}, SCUP, "the catch file"),
        ({"a": CATCH, "b": TRIP.replace(",6,", ",5,")}, SCUP, "Table a.csv, row 2, column ID_CODE: No trip file"),
        ({"a": CATCH, "b": TRIP, "copy": CATCH}, SCUP, "Table copy.csv, row 2, column ID_CODE: A trip and species"),
        ({"a": CATCH, "b": TRIP, "copy": TRIP}, SCUP, "Table copy.csv, row 2, column ID_CODE: A trip comes"),
        ({"a": CATCH.replace(",0,4,20", ",0,four,20"), "b": TRIP}, SCUP, "Table a.csv, row 7, column RELEASE:"),
        ({"a": CATCH.replace(",20,20", ",,"), "b": TRIP}, SCUP, "row 7, column wp_catch: The value is missing"),
        ({"a": CATCH.replace("MODE_FX", "other"), "b": TRIP}, SCUP, "column MODE_FX"),
        ({"a": CATCH, "b": TRIP}, {"common": ["scupp"]}, 'The nearest are: "SCUP"'),
        ({"a": CATCH, "b": TRIP}, {"ST": ["12"]}, 'No row has the value "12"'),
        ({"a": CATCH, "b": TRIP}, {"lake": ["12"]}, 'No MRIP file has the header "lake"'),
        ({"a": CATCH.splitlines()[0], "b": TRIP}, SCUP, "None of these rows has any fish"),
    ],
)
def test_faults_are_named(texts, where, words):
    assert words in refusal(lambda: read(where, **texts))


def test_south_atlantic_black_sea_bass(real):
    where = {"common": "BLACK SEA BASS", "SUB_REG": "6"}
    data = read_data_set(real / "mrip-2018", where=where, settings={"current_bag_limit": 7})
    found, table = predict(trips_input(data)), data.tables["trips"]
    assert found.current_harvest_number == approx(24_593.8, abs=0.05)
    assert table["released"] @ table["expansion"] == approx(351_407.2, abs=0.05)
    assert any(warning.startswith("Only 5 of the") for warning in found.warnings)


def test_north_carolina_seatrout(real):
    data = read_data_set(real / "mrip-2018", where={"common": "SPOTTED SEATROUT", "ST": "37"})
    table = data.tables["trips"]
    assert table["kept"] @ table["expansion"] == approx(209_498, abs=0.5)
    assert table["kept"].clip(upper=2 * table["anglers"]) @ table["expansion"] == approx(175_305, abs=0.5)
    assert len(data.tables["lengths"]) == 126


def test_every_fish_is_counted(real):
    catch = pd.read_csv(real / "mrip-2018" / "catch_20186.csv")
    table = read_data_set(real / "mrip-2018").tables["trips"]
    for ours, noaas in (("kept", "landing"), ("released", "RELEASE")):
        assert table[ours] @ table["expansion"] == approx(catch[noaas] @ catch["wp_catch"], rel=1e-9)
