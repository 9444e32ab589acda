"""Real servers on loopback: gunicorn's workers, Redis and a Celery worker."""

import json
import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager

import psutil
import pytest

from benchmarks import asking
from benchmarks.driving import running
from tests.components.job import Job
from tests.support import ROOT, needs, until

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="gunicorn and Redis do not run on Windows")

WORKER = (sys.executable, "-m", "cli", "worker")


def ask(server, page, query, **more):
    body = json.dumps(asking.question(page, query, **more)).encode()
    with urllib.request.urlopen(
        urllib.request.Request(server.address + asking.PATH, body, {"Content-Type": "application/json"})
    ) as reply:
        return asking.answer(json.load(reply))


def health(server):
    with urllib.request.urlopen(f"{server.address}/health") as reply:
        return json.load(reply)["status"]


def fitted(server, query):
    return until(lambda: "the chance of being above" in ask(server, "stock", query)["text"]["sentence"], 180)


@contextmanager
def started(*command, settings=None):
    with subprocess.Popen(command, cwd=ROOT, env=os.environ | (settings or {}), stdout=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.kill()


def test_gunicorn_s_workers_share_fits_and_an_opening_data_set(tmp_path):
    command = [sys.executable, "-m", "gunicorn", "--workers=2", "--threads=4", "--bind=127.0.0.1:0", "app:server"]
    settings = {"BAGLIMIT_HOME": str(tmp_path), "BAGLIMIT_DATA": str(ROOT / "engine" / "examples" / "data" / "sna2")}
    with running(command, settings) as server:
        assert health(server) == "ok"
        fitted(server, {})
        assert all("In 2001" in ask(server, "stock", {})["text"]["sentence"] for _ in range(8))
        assert len(list((tmp_path / "cache" / "results").iterdir())) == 2


@pytest.fixture
def team(tmp_path):
    """The command that starts Redis, and the setting that names it."""
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = str(free.getsockname()[1])
    program = needs(shutil.which("redis-server"), "Redis")
    redis = (program, "--port", port, "--bind", "127.0.0.1", "--save", "", "--dir", str(tmp_path))
    return redis, {"BAGLIMIT_REDIS_URL": f"redis://127.0.0.1:{port}/0"}


def test_a_job_that_is_queued_when_its_worker_dies_goes_to_the_next(team, home, monkeypatch):
    redis, shared = team
    for name, value in (shared | {"BAGLIMIT_JOBS": "1", "PYTHONPATH": str(ROOT)}).items():
        monkeypatch.setenv(name, value)
    running_job, queued = Job(home, 2, held=True), Job(home, 3)
    with started(*redis):
        with started(*WORKER):
            running_job.reaches("Halfway")
            queued.reaches("Waiting for a worker")
            time.sleep(2.5)  # A worker that takes jobs in advance looks for them every two seconds at most.
        with started(*WORKER):
            assert queued.result() == 9


def test_fits_go_through_redis_to_a_worker_and_survive_the_loss_of_either(team, tmp_path):
    redis, shared = team
    elsewhere = shared | {"BAGLIMIT_HOME": str(tmp_path / "worker")}
    query = {"data": "sna2"}

    here = shared | {"BAGLIMIT_HOME": str(tmp_path / "server")}
    with running(settings=here) as server, started(*redis) as first_redis:
        until(lambda: health(server) == "ok")
        assert "Waiting for a worker" in ask(server, "stock", query)["text"]["step"]

        with started(*WORKER, settings=elsewhere) as doomed:
            until(psutil.Process(doomed.pid).children)
        view = until(lambda: "stopped early" in (view := ask(server, "stock", query))["regions"] and view)
        job = view["regions"].split('\\"job\\": \\"')[1][:64]

        with started(*WORKER, settings=elsewhere):
            ask(server, "stock", query, action={"action": "retry", "job": job})
            fitted(server, query)
            assert not (tmp_path / "server" / "cache" / "results").exists()

            first_redis.kill()
            first_redis.wait()
            other = query | {"natural_mortality": "0.07"}
            assert health(server) == "degraded"
            assert "Redis server is not answering" in ask(server, "stock", other)["regions"]
            assert ask(server, "limits", {"effort": "1.5"})["plots"]
            with started(*redis):
                fitted(server, other)
                assert health(server) == "ok"
