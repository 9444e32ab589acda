import struct
import sys

from benchmarks.driving import find_chromium
from tests.support import needs


def test_a_map_is_saved_as_a_picture_by_every_kaleido_that_we_allow(run, tmp_path, monkeypatch):
    import kaleido

    draw = kaleido.calc_fig_sync

    def as_in_1_2(fig, path=None, opts=None, *, topojson=None, kopts=None):
        assert path is None
        return draw(fig, opts=opts, kopts=kopts)

    monkeypatch.setenv("BROWSER_PATH", needs(find_chromium(), "Chromium"))
    monkeypatch.setattr(kaleido, "calc_fig_sync", as_in_1_2)
    assert run("grid", "walleye", "--plot", tmp_path / "map.png").code == 0
    picture = (tmp_path / "map.png").read_bytes()
    assert picture[1:4] == b"PNG"
    assert struct.unpack(">I", picture[16:20])[0] > 2000


def test_without_kaleido_the_error_says_what_to_install(run, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "kaleido", None)
    done = run("grid", "walleye", "--plot", tmp_path / "map.png")
    assert (done.code, "pip install" in done.err) == (2, True)
