"""A home folder that cannot be written. Root may write anywhere, so a refusal is mocked."""

import errno
import os
import subprocess
import sys
import tempfile

import pytest

from baglimit.components.server import config
from tests.support import ROOT, refusal
from tests.visitor import Visitor


@pytest.mark.parametrize("start", [["app.py"], ["-m", "cli", "serve", "--no-browser", "--port", "0"]])
def test_the_server_stops_at_the_start_with_the_cause(tmp_path, start):
    (tmp_path / "home").write_text("a file")
    environment = os.environ | {"BAGLIMIT_HOME": str(tmp_path / "home")}
    done = subprocess.run(
        [sys.executable, *start], cwd=ROOT, env=environment, capture_output=True, text=True, timeout=90
    )
    assert (done.returncode, "Traceback" in done.stderr) == (2, False)
    assert f"{tmp_path / 'home' / 'stored'}, cannot be written" in done.stderr
    assert "A file is where a folder should be" in done.stderr


@pytest.mark.parametrize(
    ("code", "folder", "words"),
    [(errno.EACCES, "stored", "stored work"), (errno.EROFS, "cache", "the cache"),
     (errno.EACCES, "scenarios", "stored work"), (errno.ENOSPC, "cache", "the cache")],
)  # fmt: skip
def test_health_and_the_start_name_the_true_cause(home, monkeypatch, code, folder, words):
    visitor, make = Visitor(), tempfile.TemporaryFile
    visitor.save_scenario("One")

    def refuse(dir, **options):
        if dir.name == folder:
            raise OSError(code, os.strerror(code))
        return make(dir=dir, **options)

    monkeypatch.setattr(tempfile, "TemporaryFile", refuse)
    health = visitor.client.get("/health").json
    assert (health["status"], str(home) in health["reason"]) == ("degraded", False)
    for said in (health["reason"], refusal(config.check_folders)):
        assert (words in said, os.strerror(code) in said, "Free some" in said) == (True, True, code == errno.ENOSPC)


def test_pages_still_answer_if_the_folder_goes_while_serving(tmp_path, monkeypatch):
    (tmp_path / "home").write_text("a file")
    monkeypatch.setenv("BAGLIMIT_HOME", str(tmp_path / "home"))
    visitor = Visitor()
    assert "Your data sets" in visitor.ask("data")["regions"]
    assert "A file is where a folder should be" in visitor.act("limits", {}, "save-scenario")["regions"]
    assert "A file is where a folder should be" in visitor.client.get("/health").json["reason"]
