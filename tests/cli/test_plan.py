import pandas as pd
import pytest
from pytest import approx

from tests.engine.plan.coasts import RULES, kept, records

TRIPS = records()


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "data").mkdir()
    TRIPS.to_csv(tmp_path / "data" / "trips.csv", index=False)
    RULES.to_csv(tmp_path / "data" / "rules.csv", index=False)
    return tmp_path / "data"


def test_a_shared_plan_is_saved_and_judged_again(run, folder, tmp_path):
    flags = folder, "--change", -30, "--draws", 50, "--json"
    shared = run("plan", *flags, "--share", "least", "--lock", "B", "--save-proposal", tmp_path / "plan.csv").json
    bags = TRIPS["region"].map({name: group["bag_limit"] for name, group in shared["groups"].items()})
    assert (shared["met"], shared["groups"]["B"]["bag_limit"]) == (True, 4)
    assert shared["harvest_number"] == approx(kept(TRIPS, bags).sum())
    assert shared["trips_affected_share"] <= min(way["trips_affected_share"] for way in shared["ways"].values())
    again = run("plan", *flags, "--proposal", tmp_path / "plan.csv", "--briefing", tmp_path / "paper.xlsx").json
    assert again["groups"] == shared["groups"]
    sheet = pd.read_excel(tmp_path / "paper.xlsx", "The plan, group by group", header=3, engine="calamine")
    assert sheet["Group"].tolist() == [*"ABC", "Total"]


def test_a_closure_for_all_under_a_quota(run, folder):
    by_july = kept(TRIPS, 6)[TRIPS["month"].between(3, 7)].sum()
    found = run("plan", folder, "--closed", "01-01:02-28", "--quota", by_july + 1, "--draws", 50, "--json").json
    assert (found["last_day"], found["last_date"], found["days_open"]) == (212, "07-31", 153)


def test_each_species_has_its_own_target(run, tmp_path):
    TRIPS.rename(columns={"region": "species"}).assign(trip=TRIPS.index).to_csv(tmp_path / "trips.csv", index=False)
    flags = "--by", "species", "--where", "species=A", "--where", "species=B", "--draws", 50, "--json"
    found = run("plan", tmp_path, "--change", -10, "--change-of", "b=-40", *flags).json
    assert [(each["species"], each["change"], each["met"]) for each in found["targets"]] == [
        ("A", -0.1, True),
        ("B", -0.4, True),
    ]


@pytest.mark.parametrize(
    "flags", [("--by", "fleet"), ("--lock", "Z"), ("--quota", "-1"), ("--closed", "June"), ("--change-of", "X=1")]
)
def test_bad_flags_exit_2(run, folder, flags):
    assert run("plan", folder, *flags).code == 2
