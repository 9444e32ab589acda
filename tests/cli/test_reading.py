"""The flags that say how to read files, and the account that `check` gives."""

import shlex

import pytest

CREEL = "Date,hlo,laji,saalis\n2024-06-01,2,K1,4\n2024-06-01,1,A1,3\nTotal,3,,7\n2024-06-02,3,K01,2\n"
FLAGS = shlex.split(
    "--table creel=trips --column anglers=hlo --column kept=saalis --column species=laji "
    "--recode laji:K1=Zander --recode laji:K01=Zander --where laji=Zander --set current_bag_limit=2"
)


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "creel.csv").write_text(CREEL)
    return tmp_path / "data"


def test_check_shows_what_became_of_each_column_and_row(run, folder):
    lines = [" ".join(line.split()) for line in run("check", folder, *FLAGS).out.splitlines()]
    assert "trips 3 parties, 6 anglers, 6 zander kept, 1 Jun 2024 to 2 Jun 2024" in lines
    assert {"hlo anglers as you chose", "Left out 1 (4): totals of other rows"} <= set(lines)
    (source,) = run("check", folder, *FLAGS, "--json").json["sources"]
    assert (source["rows"], source["rows_used"]) == (4, 3)


def test_check_shows_the_account_of_files_that_it_refuses(run, folder):
    done = run("check", folder, "--table", "creel.csv=trips")
    assert (done.code, "creel.csv: read as trips" in done.out) == (2, True)
    assert "--column trips.kept=saalis" in done.err


def test_saved_choices_read_next_year_s_files(run, folder, tmp_path):
    run("check", folder, *FLAGS, "--save-choices", tmp_path / "choices.json")
    (folder / "creel.csv").write_text("saalis,hlo,laji\n5,3,K1\n1,1,K01\n")
    found = run("trips", folder, "--choices", tmp_path / "choices.json", "--bag-limit", 1, "--json").json
    assert (found["current_harvest_number"], found["harvest_number"]) == (6, 4)


@pytest.mark.parametrize(
    ("flags", "words"),
    [("--table other.csv=trips", "no file or sheet"), ("--table creel=trps", "Did you mean trips?"),
     ("--recode laji=x", "no colon"), ("--recode lake:a=b", "to recode"), ("--ignore lake", "to leave out"),
     ("--unit lake=kg", "to give a unit"), ("--choices nothing.json", "cannot be read")],
)  # fmt: skip
def test_a_flag_that_applies_to_nothing_is_refused(run, folder, flags, words):
    done = run("check", folder, *FLAGS, *flags.split())
    assert (done.code, words in done.err) == (2, True)


def test_a_method_that_fails_also_says_what_was_in_doubt_in_the_files(run, tmp_path):
    (tmp_path / "fish.csv").write_text("length,zz\n31,2\n30,3\n32,1\n")
    done = run("predict", tmp_path / "fish.csv", "--min-size", 31)
    assert done.code == 2
    assert '"zz" could be a count of fish' in done.err


@pytest.mark.parametrize(("text", "words"), [("", "is empty"), ("Date,Anglers,Kept\n", "has no rows")])
def test_a_file_with_no_rows_is_named_as_that(run, tmp_path, text, words):
    (tmp_path / "creel.csv").write_text(text)
    assert f'"creel.csv" {words}' in run("predict", tmp_path / "creel.csv").err
