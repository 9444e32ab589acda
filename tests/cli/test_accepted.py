import gzip

import pytest
from pytest import approx

from tests import assessment_files as files


@pytest.fixture
def report(tmp_path):
    (tmp_path / "Report.sso.gz").write_bytes(gzip.compress(files.report_sso().encode()))
    return tmp_path / "Report.sso.gz"


def test_assess_gives_the_file_s_own_figures(run, report):
    truth, found = files.stock(0, 0.0), run("assess", report, "--json").json
    assert found["spawning_biomass"]["2010"] == approx(truth.spawning[2010])
    assert found["status"] == approx(truth.spawning[2025] / truth.unfished)
    assert found["last_dead_catch_t"] == approx(sum(truth.catch[2025].values()), rel=1e-5)
    assert "Self-check" in run("assess", report).out
    assert run("assess", report, "--sensitivities").code == 2


def test_project_takes_an_f_and_catches(run, report):
    truth = files.stock(0, 0.0, ahead=lambda fleet, age: 0.5 * (fleet != "cNet"), years=5)
    found = run(
        "project", report, "--f-multiplier", 0.5, "--catch", "cnet=0", "--years", 4, "--draws", 50, "--json"
    ).json
    assert found["spawning_biomass"]["2030"] == approx(truth.spawning[2030], rel=1e-5)
    assert found["dead_catch_t"]["2027"] == approx(sum(truth.catch[2027].values()), rel=1e-5)
    assert found["probability_below_hard_limit"]["2030"] == 0
    assert "f_multiplier" in run("project", report, "--f-multiplier", -1).err
