import sys

from PIL import Image
from pytest import approx

from benchmarks.driving import find_chromium
from tests.support import needs


def test_a_map_is_saved_as_a_picture_of_a_column_s_width(run, tmp_path, monkeypatch):
    monkeypatch.setenv("BROWSER_PATH", needs(find_chromium(), "Chromium"))
    assert run("grid", "walleye", "--plot", tmp_path / "map.png", "--plot-size", "column").code == 0
    picture = Image.open(tmp_path / "map.png")
    picture.load()
    assert picture.info["dpi"] == approx((300, 300), abs=0.01)
    assert picture.width / 300 * 25.4 == approx(85, abs=0.1)


def test_a_map_takes_a_title_and_a_separate_caption(run, tmp_path):
    flags = "--plot-title", "<i>Ours\x07", "--plot-source", "caption", "--set", "release_mortality=0.3"
    assert run("grid", "walleye", "--plot", tmp_path / "map.html", *flags).code == 0
    figure = (tmp_path / "map.html").read_text(encoding="utf-8").rpartition("Plotly.newPlot(")[2]
    caption = (tmp_path / "map.html.txt").read_text(encoding="utf-8")
    assert "&lt;i&gt;Ours" in figure and "Simulated data." in figure and "30%" not in figure
    assert caption.startswith("<i>Ours. Each point is a rule") and "released fish that die: 30%" in caption
    assert "(simulated data)" in caption and "Click" not in caption


def test_without_kaleido_the_error_says_what_to_install(run, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "kaleido", None)
    done = run("grid", "walleye", "--plot", tmp_path / "map.png")
    assert (done.code, "pip install" in done.err) == (2, True)
