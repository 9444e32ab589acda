"""Running one job in a process of its own, which can be stopped at once and gives back its memory."""

import hashlib
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any

from filelock import FileLock, Timeout

import baglimit
from baglimit.components.server import config
from baglimit.components.store.backend import BackendError, backend

from .entries import LONGEST_JOB_SECONDS, beat, heartbeat_key, token_key

MOST_WAITING = 20
BUSY = f"The server already has {MOST_WAITING} fits waiting. Try again in a few minutes."
_SECONDS_BETWEEN_BEATS = 0.2
# The child runs this copy of the package, which need not be the installed one.
_CHILD = f"import runpy; runpy.run_path({baglimit.__file__!r}); import {__package__}.process as job; job.main()"
# The matrices are small, and extra threads would only take cores from the people who are sliding.
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")

_queue_slots = threading.BoundedSemaphore(MOST_WAITING)


@dataclass
class _Report:
    share: float = 0.0
    step: str = "Starting"
    outcome: bytes | None = None


class _Dropped(Exception):
    """Nobody wants this run of the job any more."""


def seal(outcome: bytes) -> bytes:
    return hashlib.sha256(outcome).digest() + outcome


def unseal(content: object) -> Any:
    """The outcome, or None if it is missing or has been damaged, since a changed byte could be a changed number."""
    if not isinstance(content, bytes) or seal(content[32:]) != content:
        return None
    try:
        return pickle.loads(content[32:])
    except (AttributeError, ImportError, TypeError):
        return None


def start_here(job: str, token: str, work: bytes) -> None:
    if not _queue_slots.acquire(blocking=False):
        raise BackendError(BUSY)

    def run() -> None:
        try:
            supervise(job, token, work)
        finally:
            _queue_slots.release()

    threading.Thread(target=run, daemon=True).start()


def supervise(job: str, token: str, work: bytes) -> None:
    """Wait for a turn, run the job, and put its outcome in the backend. On a fault, the heartbeat stops."""
    with suppress(_Dropped, BackendError, OSError):
        with _turn(job, token):
            outcome = _run(job, token, work)
        if outcome is not None:
            backend().set_result(job, seal(outcome))
            backend().delete(token_key(job))
        backend().delete(heartbeat_key(job))


def _keep_alive(job: str, token: str, share: float, step: str) -> None:
    if backend().get(token_key(job)) != token:
        raise _Dropped
    beat(job, share, step)


@contextmanager
def _turn(job: str, token: str) -> Iterator[None]:
    """Locks on files count the jobs of every process on this machine, and are freed if one dies."""
    while True:
        for number in range(config.jobs_at_once()):
            lock = FileLock(config.cache_folder() / f"job-{number}.lock", timeout=0)
            try:
                lock.acquire()
            except Timeout:
                continue
            try:
                yield
            finally:
                lock.release()
            return
        _keep_alive(job, token, 0, "Waiting for other fits to finish")
        time.sleep(_SECONDS_BETWEEN_BEATS)


def _run(job: str, token: str, work: bytes) -> bytes | None:
    report = _Report()
    _keep_alive(job, token, report.share, report.step)
    pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-P", "-c", _CHILD], env=os.environ | _ONE_THREAD, **pipes) as child:
        listener = threading.Thread(target=_communicate, args=(child, work, report), daemon=True)
        listener.start()
        deadline = time.monotonic() + LONGEST_JOB_SECONDS
        try:
            while listener.is_alive() and time.monotonic() < deadline:
                _keep_alive(job, token, report.share, report.step)
                listener.join(_SECONDS_BETWEEN_BEATS)
        finally:
            child.kill()
            listener.join()
    return report.outcome


def _communicate(child: Any, work: bytes, report: _Report) -> None:
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        child.stdin.write(work)
        child.stdin.close()
        while not isinstance(message := pickle.load(child.stdout), bytes):
            report.share, report.step = message
        report.outcome = message
