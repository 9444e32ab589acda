"""What the manual shows really works."""

import re
import shlex

import pytest
from pytest import approx

from docs import reference
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


def test_the_reference_is_that_of_the_schema():
    assert read("docs/reference.md") == reference.text(), "Run python -m docs.reference"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([\w./-]+)#?([\w-]*)\)", read(page)):
        assert (page.parent / path).exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", read(page.parent / path), re.MULTILINE)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("line", re.findall(r"^baglimit (.*)", read("docs/commands.md"), re.MULTILINE))
def test_the_commands_shown_run(run, line, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run(*shlex.split(line)).code == 0


def test_the_smallest_data_set_gives_its_harvest(run, tmp_path):
    for name, content in re.findall(r"```csv (\S+)\n(.*?)```", read("docs/data.md"), re.DOTALL):
        (tmp_path / name).write_text(content)
    by_hand = 0.02 * (1000 * 30**3 + 600 * 31**3 + 400 * 40**3) / 1000
    assert run("predict", tmp_path, "--json").json["harvest_weight_kg"] == approx(by_hand)


def test_ci_runs_the_readme_s_test_command():
    assert re.search(r"^python3 .*pytest$", read("README.md"), re.MULTILINE)[0] in read(".ci/run")
