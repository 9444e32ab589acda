import shutil
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from baglimit.components.store import backend, cache, jobs
from baglimit.components.store.jobs import client, supervisor
from baglimit.engine import ConvergenceError
from tests.components.job import Job
from tests.support import ROOT, until


@pytest.fixture(autouse=True)
def work_is_importable(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))


def test_equal_requests_at_once_compute_once(home):
    job = Job(home, 3)
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(lambda _: job.result(), range(6))) == [9] * 6
    client._memory.clear()
    assert (job.ask(), len(job.runs)) == (9, 1)


def test_equal_quick_requests_at_once_compute_once():
    calls = []

    def compute():
        calls.append(time.sleep(0.1))
        return 7

    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(lambda _: cache.remember(("at once",), compute), range(6))) == [7] * 6
    assert len(calls) == 1


def test_the_quick_cache_is_bounded():
    for number in range(3 * cache.MOST_IN_MEMORY):
        cache.remember(("bounded", number), lambda: 1)
    assert 0 < sum(cache.recall(("bounded", number)) or 0 for number in range(1000)) <= cache.MOST_IN_MEMORY + 1


def test_cancel_stops_the_process_and_the_job_can_start_again(home):
    job = Job(home, 4, held=True)
    running = job.reaches("Halfway")
    assert running.share == 0.5
    jobs.cancel(running.job)
    until(lambda: not psutil.pid_exists(job.runs[0]))
    assert (job.ask().share, job.ask().step) == (None, "It was cancelled.")
    job.hold.unlink()
    jobs.forget(running.job)
    assert job.result() == 16


def test_a_killed_process_leaves_a_message_and_a_way_on(home):
    job = Job(home, 5, held=True)
    job.reaches("Halfway")
    psutil.Process(job.runs[0]).kill()
    job.hold.unlink()
    jobs.forget(job.reaches("stopped early").job)
    assert job.result() == 25


def test_a_job_that_died_with_an_earlier_server_starts_again_by_itself(home, monkeypatch):
    job = Job(home, 6, held=True)
    job.reaches("Halfway")
    psutil.Process(job.runs[0]).kill()
    job.hold.unlink()
    job.reaches("stopped early")
    monkeypatch.setattr(client, "_STARTED", time.time())
    assert job.result() == 36


def test_a_fit_that_fails_gives_its_error_and_no_result(home):
    with pytest.raises(ConvergenceError, match="did not settle"):
        Job(home, -1).result()


@pytest.mark.parametrize("harm", ["deleted", "cut short", "one byte changed"])
def test_a_damaged_cache_is_computed_again(home, harm):
    job = Job(home, 6)
    job.result()
    until(lambda: not list((home / "cache" / "entries").iterdir()))
    (file,) = (home / "cache" / "results").iterdir()
    content = file.read_bytes()
    assert b"K$" in content  # How pickle writes 36.
    file.write_bytes(content[:20] if harm == "cut short" else content.replace(b"K$", b"K%"))
    if harm == "deleted":
        shutil.rmtree(home / "cache")
    client._memory.clear()
    assert (job.result(), len(job.runs)) == (36, 2)


def test_a_cache_that_cannot_be_written_says_so_and_recovers(home):
    job = Job(home, 7)
    (home / "cache").write_text("in the way")
    assert "A file is where a folder should be" in job.ask().step
    (home / "cache").unlink()
    assert job.result() == 49


def test_jobs_take_turns_and_too_many_are_refused(home, monkeypatch):
    monkeypatch.setenv("BAGLIMIT_JOBS", "1")
    monkeypatch.setattr(supervisor, "_queue_slots", threading.Semaphore(2))
    first, second, third = Job(home, 8, held=True), Job(home, 9), Job(home, 10)
    first.reaches("Halfway")
    second.reaches("Waiting for other fits")
    assert third.ask().step == supervisor.BUSY
    first.hold.unlink()
    assert [job.result() for job in (first, second, third)] == [64, 81, 100]


def test_the_oldest_results_make_room(home, monkeypatch):
    monkeypatch.setenv("BAGLIMIT_CACHE_MB", "1")
    for name in "abc":
        backend.backend().set_result(name, bytes(400_000))
        time.sleep(0.02)
    assert [backend.backend().get_result(name) is not None for name in "abc"] == [False, True, True]


def test_a_result_of_other_code_is_never_served(home, monkeypatch):
    job = Job(home, 11)
    job.result()
    monkeypatch.setattr(cache, "CODE_HASH", "upgraded")
    assert (job.result(), len(job.runs)) == (121, 2)


def test_the_code_s_hash_follows_the_source_and_not_its_place_or_line_endings(tmp_path):
    for part in ("engine", "components", "pages"):
        shutil.copytree(ROOT / part, tmp_path / part, ignore=shutil.ignore_patterns("__pycache__", "*.csv"))
    file = tmp_path / "engine" / "stock" / "dynamics.py"
    file.write_bytes(file.read_bytes().replace(b"\r", b"").replace(b"\n", b"\r\n"))
    assert cache._hash_of_code(tmp_path) == cache.CODE_HASH
    file.write_bytes(file.read_bytes().replace(b" + ", b" - ", 1))
    assert cache._hash_of_code(tmp_path) != cache.CODE_HASH
