"""Asking for a job's result, and starting the job if nobody has."""

import pickle
import secrets
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

from cachetools import LRUCache

from baglimit.components.server import config
from baglimit.components.store.backend import BackendError, backend
from baglimit.components.store.cache import key_of
from baglimit.engine import BaglimitError

from . import supervisor
from .entries import CANCELLED, TOKEN_SECONDS, beat, heartbeat_key, token_key

T = TypeVar("T")

_STARTED = time.time()
_CANCELLED_SECONDS = 600
_MOST_BYTES_IN_MEMORY = 60_000_000

_memory: LRUCache[str, tuple[Any, int]] = LRUCache(_MOST_BYTES_IN_MEMORY, getsizeof=lambda held: held[1])
_guard = threading.Lock()
_foreground: ContextVar[dict[str, Any] | None] = ContextVar("foreground", default=None)


class Unfinished(BaglimitError):
    """A job has no result yet. `share` is how far it has come, or None if it has stopped."""

    def __init__(self, job: str, title: str, step: str, share: float | None = None) -> None:
        super().__init__(f"{title} has not finished. {step}")
        self.job, self.title, self.step, self.share = job, title, step, share


@contextmanager
def in_foreground(results: dict[str, Any] | None = None) -> Iterator[None]:
    """Do the work at once in this process, as the command line does, and keep it in `results`."""
    token = _foreground.set({} if results is None else results)
    try:
        yield
    finally:
        _foreground.reset(token)


def result(title: str, parts: tuple[object, ...], function: Callable[..., T], arguments: Callable[[], tuple]) -> T:
    """What `function(*arguments(), progress=…)` gives or raises, or else `Unfinished`.

    `parts` identify the arguments, as for `cache.remember`. The function must be importable.
    """
    job = key_of(getattr(function, "func", function).__qualname__, *parts)
    if (done := _foreground.get()) is not None:
        if job not in done:
            done[job] = function(*arguments())
        return done[job]
    try:
        if (outcome := _outcome(job)) is None:
            token = _token(job) or _start(job, pickle.dumps((function, arguments())))
            heartbeat = backend().get(heartbeat_key(job))
            # It may have finished since the first look.
            if (outcome := _outcome(job)) is None:
                raise _unfinished(job, title, token, heartbeat)
    except BackendError as error:
        raise Unfinished(job, title, str(error)) from None
    if isinstance(outcome, BaglimitError):
        raise outcome.with_traceback(None)
    return outcome


def wait_for(work: Callable[[], T], seconds: float = 30) -> T:
    """Wait a while for the jobs that the work needs, where there is no page to show their progress."""
    deadline = time.monotonic() + seconds
    while True:
        try:
            return work()
        except Unfinished as job:
            if job.share is None or time.monotonic() > deadline:
                raise
        time.sleep(0.5)


def _outcome(job: str) -> Any:
    with _guard:
        if job in _memory:
            return _memory[job][0]
    content = backend().get_result(job)
    outcome = supervisor.unseal(content)
    if content and outcome is not None and len(content) < _MOST_BYTES_IN_MEMORY:
        with _guard:
            _memory[job] = (outcome, len(content))
    return outcome


def _token(job: str) -> str | None:
    """A job that died with an earlier run of the server just starts again. Any other death is for the user to see."""
    token = backend().get(token_key(job))
    is_old = token and token != CANCELLED and float(token.partition(" ")[0]) < _STARTED
    if is_old and backend().get(heartbeat_key(job)) is None:
        backend().delete(token_key(job))
        return None
    return token


def _start(job: str, work: bytes) -> str:
    token = f"{time.time()} {secrets.token_hex(8)}"
    beat(job, 0, "Starting")
    if backend().add(token_key(job), token, TOKEN_SECONDS):
        try:
            if config.redis_address():
                from .workers import send

                send(job, token, work)
            else:
                supervisor.start_here(job, token, work)
        except BackendError:
            backend().delete(token_key(job))
            raise
    return token


def _unfinished(job: str, title: str, token: str, heartbeat: tuple[float, str] | None) -> Unfinished:
    if token == CANCELLED:
        return Unfinished(job, title, "It was cancelled.")
    if heartbeat is None:
        reason = "It stopped early: the server or a worker was shut down, or ran out of memory, disk space or time."
        return Unfinished(job, title, f"{reason} Stored data are safe.")
    return Unfinished(job, title, heartbeat[1], heartbeat[0])


def cancel(job: str) -> None:
    backend().set(token_key(job), CANCELLED, _CANCELLED_SECONDS)


def forget(job: str) -> None:
    """Let a job that was cancelled, or that died, start again when it is next asked for."""
    if backend().get(token_key(job)) == CANCELLED or backend().get(heartbeat_key(job)) is None:
        backend().delete(token_key(job))
