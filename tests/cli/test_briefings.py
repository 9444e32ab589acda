import io
import shutil
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from PIL import Image

from baglimit.cli import briefings
from benchmarks.driving import find_chromium
from tests.documents import Document
from tests.support import needs

QUICK = "--draws", 50


def test_without_kaleido_a_word_briefing_has_its_tables_and_says_how_to_get_the_figures(run, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "kaleido", None)
    done = run("report", "snapper", *QUICK, "--out", tmp_path / "paper.docx", "--title", "Ours", "--json")
    paper = Document((tmp_path / "paper.docx").read_bytes())
    assert (done.code, paper.drawings, paper.styled("Title")) == (0, [], ["Ours"])
    assert "Table 5. Trips affected by option 1" in paper.styled("Caption") and "Figure" not in paper.text
    assert "pip install" in paper.text and any("pip install" in warning for warning in done.json["warnings"])


def test_without_a_browser_it_is_written_all_the_same(run, tmp_path, monkeypatch):
    monkeypatch.setenv("BROWSER_PATH", str(tmp_path / "no-browser"))
    done = run("report", "snapper", *QUICK, "--sections", "options", "--out", tmp_path / "paper.docx")
    assert done.code == 0 and "need Chrome or Chromium" in done.err
    assert len(Document((tmp_path / "paper.docx").read_bytes()).styled("Caption")) == 1


def test_with_a_browser_a_plan_has_its_figures(run, tmp_path, monkeypatch):
    monkeypatch.setenv("BROWSER_PATH", needs(find_chromium(), "Chromium"))
    flags = "--by", "region", "--change", -20, "--sections", "sharing", "--out", tmp_path / "plan.docx"
    assert run("plan", "three-regions", *QUICK, *flags).code == 0
    paper = Document((tmp_path / "plan.docx").read_bytes())
    assert paper.styled("Heading1") == ["The question", "Who bears the cut"]
    assert [picture.width for picture in paper.pictures] == [round(160 / 25.4 * 300)] * 2


def test_libreoffice_prints_it_with_no_page_half_empty(run, tmp_path, monkeypatch):
    office, to_pictures = shutil.which("soffice"), shutil.which("pdftoppm")
    if not (office and to_pictures):
        pytest.skip("It needs LibreOffice and pdftoppm.")

    def grey(figure):
        content = io.BytesIO()
        Image.new("L", (figure["layout"]["width"], figure["layout"]["height"]), 128).save(content, "PNG")
        return content.getvalue()

    monkeypatch.setattr(briefings, "draw", lambda figures, *_: list(map(grey, figures)))
    run("report", "snapper", "--change", 10, *QUICK, "--out", tmp_path / "paper.docx")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    subprocess.run([office, profile, "--headless", "--convert-to", "pdf", "paper.docx"], cwd=tmp_path, check=True)
    subprocess.run([to_pictures, "-r", "25.4", "-gray", "paper.pdf", "page"], cwd=tmp_path, check=True)
    pages = [np.array(Image.open(path))[18:277] for path in tmp_path.glob("page-*")]
    filled = [np.flatnonzero(page.min(axis=1) < 240).max() / len(page) for page in pages]
    assert len(filled) > 3 and min(filled) > 0.5


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["report", "snapper", "--out", "paper.pdf"], "End the name in .docx"),
        (["report", "snapper", "--sections", "stock"], "Choose among options,"),
        (["report", "snapper", "--rule", "6,30", "--option", 2], "Leave out"),
        (["report", "creel-survey", "--rule", "5,12", "--change", -20], "kept fish"),
        (["plan", "three-regions", "--title", "Ours"], "Add --briefing"),
        (["predict", "snapper", "--out", "answer.docx"], "use report or plan"),
    ],
)
def test_a_briefing_that_cannot_be_written_says_why(run, arguments, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = run(*arguments, *QUICK)
    assert (done.code, list(tmp_path.glob("*.html"))) == (2, []) and words in done.err


def test_a_grid_and_the_options_can_be_workbooks(run, tmp_path):
    run("grid", "blue-cod", "--bag-limits", "5:6", "--min-sizes", "28:29", "--out", tmp_path / "grid.xlsx")
    grid = pd.read_excel(tmp_path / "grid.xlsx", "Every rule", header=3, index_col=[0, 1], engine="calamine")
    assert round(grid.loc[(6, 28), "Harvest (t)"]) == 144
    run("options", "blue-cod", "--change", -30, *QUICK, "--out", tmp_path / "options.xlsx")
    assert pd.read_excel(tmp_path / "options.xlsx", header=3, engine="calamine")["Rule's effect"].max() <= -0.3
