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

from .. import config
from ..shelf import ShelfError, shelf
from .notes import LONGEST_JOB_SECONDS, beat, pulse_key, ticket_key

MOST_WAITING = 20
BUSY = f"The server already has {MOST_WAITING} fits waiting. Try again in a few minutes."
_SECONDS_BETWEEN_BEATS = 0.2
# The child runs this copy of the package, which need not be the installed one.
_CHILD = f"import runpy; runpy.run_path({baglimit.__file__!r}); import {__package__}.process as job; job.main()"
# The matrices are small, and extra threads would only take cores from the people who are sliding.
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")

_places = threading.BoundedSemaphore(MOST_WAITING)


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


def start_here(job: str, ticket: str, work: bytes) -> None:
    if not _places.acquire(blocking=False):
        raise ShelfError(BUSY)

    def run() -> None:
        try:
            supervise(job, ticket, work)
        finally:
            _places.release()

    threading.Thread(target=run, daemon=True).start()


def supervise(job: str, ticket: str, work: bytes) -> None:
    """Wait for a turn, run the job, and put its outcome on the shelf. On a fault, the pulse stops."""
    with suppress(_Dropped, ShelfError, OSError):
        with _turn(job, ticket):
            outcome = _run(job, ticket, work)
        if outcome is not None:
            shelf().keep_result(job, seal(outcome))
            shelf().erase_note(ticket_key(job))
        shelf().erase_note(pulse_key(job))


def _carry_on(job: str, ticket: str, share: float, step: str) -> None:
    if shelf().note(ticket_key(job)) != ticket:
        raise _Dropped
    beat(job, share, step)


@contextmanager
def _turn(job: str, ticket: str) -> Iterator[None]:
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
        _carry_on(job, ticket, 0, "Waiting for other fits to finish")
        time.sleep(_SECONDS_BETWEEN_BEATS)


def _run(job: str, ticket: str, work: bytes) -> bytes | None:
    report = _Report()
    _carry_on(job, ticket, report.share, report.step)
    pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-P", "-c", _CHILD], env=os.environ | _ONE_THREAD, **pipes) as child:
        listener = threading.Thread(target=_converse, args=(child, work, report), daemon=True)
        listener.start()
        deadline = time.monotonic() + LONGEST_JOB_SECONDS
        try:
            while listener.is_alive() and time.monotonic() < deadline:
                _carry_on(job, ticket, report.share, report.step)
                listener.join(_SECONDS_BETWEEN_BEATS)
        finally:
            child.kill()
            listener.join()
    return report.outcome


def _converse(child: Any, work: bytes, report: _Report) -> None:
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        child.stdin.write(work)
        child.stdin.close()
        while not isinstance(message := pickle.load(child.stdout), bytes):
            report.share, report.step = message
        report.outcome = message
