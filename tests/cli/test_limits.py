import io
import subprocess
import sys

import pandas as pd
import pytest
from pytest import approx

from tests.support import ROOT


def test_predict_gives_the_papers_harvest(run):
    result = run("predict", "snapper", "--json").json
    assert (result["harvest_number"], result["harvest_change"]) == (approx(2_245_509, rel=1e-5), 0)
    assert result["origin"] == "reconstructed"


def test_none_lifts_a_limit(run):
    assert run("predict", "snapper", "--bag-limit", "none", "--json").json["harvest_number"] == approx(
        2_391_840, rel=1e-5
    )


def test_set_moves_the_baseline_and_a_flag_does_not(run):
    moved = run("predict", "snapper", "--set", "bag_noncompliance=0", "--json").json
    kept = run("predict", "snapper", "--noncompliance", "0", "--json").json
    assert moved["harvest_number"] == kept["harvest_number"] == approx(2 * 2_245_509 - 2_391_840, rel=1e-5)
    assert moved["harvest_change"] == 0 > kept["harvest_change"]


def test_text_leads_with_the_label_and_the_answer(run):
    lines = run("predict", "blue-cod", "--effort", "0.5").out.splitlines()
    assert lines[0] == "Marlborough Sounds blue cod (reconstructed data)"
    assert lines[2] == "6 fish at 28 cm cuts the harvest by 50.0%, to 72.0 t."


def test_grid_writes_labelled_csv_and_a_plot(run, tmp_path):
    result = run(
        "grid", "walleye", "--bag-limits", "2:4,none", "--min-sizes", "15:16:0.5", "--plot", tmp_path / "map.html"
    )
    table = pd.read_csv(io.StringIO(result.out))
    assert len(table) == 12
    assert set(table["data_label"]) == {"simulated data"}
    assert table.query("bag_limit == 4 and min_size == 15")["harvest_change"].item() == 0
    assert "Lake walleye (simulated data)" in (tmp_path / "map.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ("predict snapper --bag-limit -1", "--bag-limit"),
        ("predict snapper --bag-limit 2.5", "whole number"),
        ("predict snapper --min-size nan", "--min-size"),
        ("predict snapper --min-size 40 --max-size 30", "max_size"),
        ("predict snapper --effort 0", "effort"),
        ("predict snapper --noncompliance 50", "write 0.5"),
        ("predict snapper --stock old", "2017-18"),
        ("predict snapper --set bag_shap=5", "Did you mean bag_shape?"),
        ("predict snapper --set trips", "NAME=VALUE"),
        ("predict nowhere", "blue-cod"),
        ("predict snapper --out no/such/folder.txt", "cannot be written"),
        ("grid snapper --bag-limits 9:1", "low to high"),
        ("grid snapper --min-sizes 1:9000:0.000001", "100,000"),
        ("grid snapper --plot map.doc", ".html"),
    ],
)
def test_bad_input_exits_2_with_a_remedy(run, arguments, named):
    result = run(*arguments.split())
    assert (result.code, result.out) == (2, "")
    assert named in result.err


def test_examples_are_written_to_edit_and_never_overwritten(run, tmp_path):
    assert run("examples", "--out", tmp_path).code == 0
    assert run("check", tmp_path / "snapper", "--json").json["methods"]["limits"]["can_run"]
    edited = tmp_path / "snapper" / "settings.csv"
    edited.write_text("mine")
    assert run("examples", "--out", tmp_path).code == 2
    assert edited.read_text() == "mine"


def test_predict_imports_no_user_interface():
    script = "import sys, cli; cli.main(['predict', 'snapper']); print({'dash', 'plotly', 'flask'} & set(sys.modules))"
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, encoding="utf-8", check=True)
    assert done.stdout.splitlines()[-1] == "set()"


def test_the_list_of_commands_imports_no_method():
    command = [sys.executable, "-X", "importtime", "-m", "cli", "--help"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", check=True)
    assert "The harvest under one rule." in done.stdout
    assert ("argparse" in done.stderr, "numpy" in done.stderr) == (True, False)
