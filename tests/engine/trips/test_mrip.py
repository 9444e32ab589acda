import pandas as pd
import pytest
from pytest import approx

from baglimit.engine.data.files import open_files, open_path
from baglimit.engine.data.inputs.trips import trips_input
from baglimit.engine.data.mrip import as_trips, is_mrip
from baglimit.engine.data.reader import read_sources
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
SCUP = {"common": ["scup"]}


def sources(**files):
    return open_files({f"{name}.csv": text.encode() for name, text in files.items()})


def read(found, where, limit=3):
    source, warnings = as_trips(found, where)
    return read_sources({"trips": source}, {"current_bag_limit": limit}, {}, {}, "MRIP"), " ".join(warnings)


def test_groups_are_pooled_and_adjusted_counts_become_weights():
    data, warnings = read(sources(b=CATCH, a=TRIP, notes="Some words\n"), SCUP)
    assert data.tables["trips"][["fleet", "anglers", "kept", "released", "expansion"]].to_numpy().tolist() == [
        ["private", 3, 9, 7, approx(100 * 6 / 9)],
        ["shore", 1, 3, 0, 10],
        ["charter", 1, 0, 4, 20],
    ]
    found = predict(trips_input(data), Rule(1))
    assert (found.current_harvest_number, found.harvest_number) == approx((630, 210))
    assert "fewer than the six" in warnings and "several species" not in warnings


def test_files_are_known_by_their_headers():
    assert is_mrip(sources(anything=CATCH)) and is_mrip(sources(anything=TRIP))
    assert not is_mrip(sources(catch="year,commercial\n2018,5\n", trips="kept\n1\n", empty="", binary="a\0b" * 3))


def test_several_years_with_other_columns():
    older = pd.DataFrame([line.split(",") for line in CATCH.replace("2018,", "2017,").splitlines()]).drop(
        columns=[7, 11]
    )
    files = sources(a=CATCH, b=TRIP, c=older.to_csv(index=False, header=False), d=TRIP.replace("2018,", "2017,"))
    years = predict(trips_input(read(files, SCUP)[0])).years
    assert {year: landings.harvest_number for year, landings in years.items()} == approx({"2017": 570, "2018": 630})


@pytest.mark.parametrize(
    ("where", "fleets"),
    [
        ({"st": ["44"]}, ["shore", "charter"]),
        ({"prim1_common": ["cod"]}, ["charter"]),
        ({"fleet": ["shore"]}, ["shore"]),
    ],
)
def test_rows_are_chosen_by_a_header_of_either_file(where, fleets):
    assert read(sources(a=CATCH, b=TRIP), SCUP | where)[0].tables["trips"]["fleet"].tolist() == fleets


def test_species_left_mixed_share_one_bag():
    data, warnings = read(sources(a=CATCH, b=TRIP), {})
    assert data.tables["trips"]["kept"].tolist() == [10, 3, 0]
    assert 'several species ("SCUP", "TAUTOG")' in warnings


@pytest.mark.parametrize(
    ("files", "where", "words"),
    [
        ({"a": CATCH}, SCUP, "the trip file"),
        ({"a": TRIP}, SCUP, "the catch file"),
        ({"a": CATCH, "b": TRIP.replace(",6,", ",5,")}, SCUP, "Table a.csv, row 2, column ID_CODE: No trip file"),
        ({"a": CATCH, "b": TRIP, "copy": CATCH}, SCUP, "Table copy.csv, row 2, column ID_CODE: A trip and species"),
        ({"a": CATCH, "b": TRIP, "copy": TRIP}, SCUP, "Table copy.csv, row 2, column ID_CODE: A trip comes"),
        ({"a": CATCH.replace(",0,4,20", ",0,four,20"), "b": TRIP}, SCUP, "Table a.csv, row 7, column RELEASE:"),
        ({"a": CATCH.replace(",20,20", ",20,"), "b": TRIP}, SCUP, "row 7, column wp_catch: The value is missing"),
        ({"a": CATCH.replace("MODE_FX", "other"), "b": TRIP}, SCUP, "column MODE_FX"),
        ({"a": CATCH, "b": TRIP}, {"common": ["scupp"]}, 'The nearest are: "SCUP"'),
        ({"a": CATCH, "b": TRIP}, {"ST": ["12"]}, 'No row has the value "12"'),
        ({"a": CATCH, "b": TRIP}, {"state": ["12"]}, 'No MRIP file has the header "state"'),
        ({"a": CATCH.splitlines()[0], "b": TRIP}, SCUP, "None of these rows has any fish"),
    ],
)
def test_faults_are_named(files, where, words):
    assert words in refusal(as_trips, sources(**files), where)


def test_south_atlantic_black_sea_bass(real):
    data, _ = read(open_path(real / "mrip-2018"), {"common": ["BLACK SEA BASS"], "SUB_REG": ["6"]}, 7)
    found, table = predict(trips_input(data)), data.tables["trips"]
    assert found.current_harvest_number == approx(24_593.8, abs=0.05)
    assert table["released"] @ table["expansion"] == approx(351_407.2, rel=1e-5)
    assert found.warnings[0].startswith("Only 5 of the")


def test_every_landed_fish_is_counted(real):
    catch = pd.read_csv(real / "mrip-2018" / "catch_20186.csv")
    found = predict(trips_input(read(open_path(real / "mrip-2018"), {})[0]))
    assert found.current_harvest_number == approx(catch["landing"] @ catch["wp_catch"], rel=1e-9)
