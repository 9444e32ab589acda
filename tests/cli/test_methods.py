"""The commands of the other methods: their JSON as documented, and their answers on real data."""

import re

import pandas as pd
import pytest
from openpyxl import load_workbook
from pytest import approx

from baglimit.engine.examples import load_example

UNCERTAIN = {"estimate", "low", "high"}
COMMANDS = [
    ("check", "whole-fishery"),
    ("options", "snapper", "--change", "-20"),
    ("fit-bags", "bag-surveys"),
    ("trips", "black-sea-bass", "--bag-limit", "7", "--min-size", "12"),
    ("assess", "simulated-stock", "--profile", "virgin_biomass", "--retrospective", "2"),
    ("project", "simulated-stock", "--decisions", "--rebuild-by", "2035"),
    ("project", "whole-fishery", "--bag-limit", "4", "--min-size", "30", "--closed", "Jan"),
    ("effort", "whole-fishery"),
    ("harvest", "whole-fishery"),
]


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: " ".join(command[:2]))
def test_every_command_labels_its_text_and_repeats_its_json(run, command):
    text, data = run(*command), load_example(command[1])
    assert text.code == 0
    assert text.out.splitlines()[0] == f"{data.name} ({data.setting('origin')} data)"
    assert not re.search(r"\b(nan|inf|None)\b", text.out)
    first, second = run(*command, "--json").json, run(*command, "--json").json
    assert first == second
    assert isinstance(first["warnings"], list) and first["origin"] == data.setting("origin")


@pytest.mark.parametrize(
    "command", ["predict", "options", "report", "fit-bags", "trips", "assess", "project", "harvest"]
)
def test_data_for_another_method_are_refused(run, command):
    result = run(command, "ramp-counts")
    assert (result.code, result.out) == (2, "")
    assert "table" in result.err


def test_options_are_the_highest_bag_limits_that_meet_the_target(run):
    ranges = ("--bag-limits", "1:9", "--min-sizes", "27:33")
    grid = pd.DataFrame(run("grid", "snapper", *ranges, "--json").json["rows"])
    expected = grid[grid["harvest_change"] <= -0.2].groupby("min_size")["bag_limit"].max()
    found = run("options", "snapper", "--change", "-20", *ranges, "--json").json["options"]
    assert [(row["min_size"], row["bag_limit"]) for row in found] == list(expected.items())


def test_a_target_out_of_reach_gives_the_nearest_rule(run):
    result = run("options", "snapper", "--change", "-95", "--bag-limits", "3:5", "--min-sizes", "27:29", "--json").json
    assert (result["met"], result["options"]) == (False, [])
    assert [(row["bag_limit"], row["min_size"]) for row in result["nearest"]] == [(3, 29)]


def test_a_report_is_one_html_file_and_a_workbook(run, tmp_path):
    result = run("report", "walleye", "--change", "-25", "--pounds", "--out", tmp_path / "paper.html", "--json")
    page = (tmp_path / "paper.html").read_text(encoding="utf-8")
    assert result.json["answer"] in page and "simulated data" in page
    assert not re.search(r"<(script|link|img)[^>]*(src|href)=[\"']?http", page)
    book = load_workbook(tmp_path / "paper.xlsx")
    assert book.sheetnames[:3] == ["Summary", "The mildest rules", "Change in harvest"]
    options = pd.read_excel(tmp_path / "paper.xlsx", "The mildest rules", header=3, engine="calamine")
    assert len(options) and (options["Rule's effect"] <= -0.25).all() and "Harvest (lb)" in options
    assert "simulated data" in book["The mildest rules"]["A2"].value
    assert run("report", "walleye", "--out", tmp_path / "paper.pdf").code == 2


def test_a_posterior_gives_intervals_and_chances(run):
    result = run("project", "whole-fishery", "--bag-limit", "3", "--years", "5", "--draws", "200", "--json").json
    assert list(result["biomass_t"]) == list(result["probability_above_bmsy"]) == [str(y) for y in range(2025, 2031)]
    assert set(result["posterior"]["biomass_t"]["2030"]) == UNCERTAIN
    assert "recreational" not in result["catch_t"]
    assert run("project", "whole-fishery", "--bag-limit", "3", "--catch", "recreational=5").code == 2


def test_minnesota_bags_were_never_over_the_limit(run, real):
    flags = ("--column", "kept=harvest", "--where", "species=WAE", "--set", "current_bag_limit=6", "--json")
    result = run("fit-bags", real / "minnesota-bags" / "CreelMN.csv", *flags).json
    assert result["bag_noncompliance"]["estimate"] == 0 < result["bag_noncompliance"]["high"]
    assert any("No bag was over the limit" in warning for warning in result["warnings"])


def test_mrip_files_give_noaas_landings(run, real):
    flags = ("--where", "common=BLACK SEA BASS", "--where", "SUB_REG=6", "--set", "current_bag_limit=7", "--json")
    result = run("trips", real / "mrip-2018", *flags).json
    assert result["current_harvest_number"] == approx(24_593.8, abs=0.05)
    assert any("landed" in warning for warning in result["warnings"])


def test_puget_sound_counts_give_an_index(run, real):
    file = real / "puget-ramp" / "creel_effort_puget_ramp.csv.gz"
    result = run("effort", file, "--column", "ramp=location", "--column", "fishing=anglers", "--json").json
    assert result["converged"] and len(result["effects"]["ramp"]) == 218
    index = pd.DataFrame(result["index"]["Puget Sound"]).T
    assert index["estimate"].mean() == approx(1, abs=0.01)
    assert (index["low"] < index["estimate"]).all() and (index["estimate"] < index["high"]).all()


@pytest.mark.parametrize("limit", [25, 50, 400])
def test_every_low_bag_limit_is_tried_however_high_the_current_one(run, limit):
    flags = ("--set", f"current_bag_limit={limit}", "--min-size", "27", "--json")
    rows = run("grid", "snapper", "--bag-limits", "0:25", *flags).json["rows"]
    best = max(row["bag_limit"] for row in rows if row["harvest_change"] <= -0.1)
    assert [row["bag_limit"] for row in run("options", "snapper", "--change", "-10", *flags).json["mildest"]] == [best]


def test_predict_gives_next_year_beside_the_rules_effect(run):
    found = run("predict", "snapper", "--min-size", "31", "--set", "year_cv=0.2", "--json").json
    effect, ahead = found["intervals"]["harvest_number"], found["next_year"]["harvest_number"]
    assert ahead["estimate"] == found["harvest_number"] == effect["estimate"]
    # A CV of 0.2 puts the 95th percentile 1.385 times above the median.
    assert ahead["high"] / ((effect["low"] + effect["high"]) / 2) == pytest.approx(1.385, rel=0.02)


def test_options_keep_to_their_bounds(run):
    bounds = ("--chance", "0.7", "--least-bag-limit", "3", "--highest-min-size", "33", "--draws", "200")
    found = run("options", "snapper", *bounds, "--try-slots", "45:60", "--also", "6,30", "--json").json
    *mildest, own = found["mildest"]
    assert (own["rank"], own["bag_limit"]) == (0, 6) and any(row["protected_from"] == 45 for row in mildest)
    assert all(row["chance_next_year"] >= 0.7 for row in mildest)
    assert all(row["bag_limit"] >= 3 and row["min_size"] <= 33 for row in mildest + found["options"])
    assert "--chance" in run("options", "snapper", "--chance", "80").err
