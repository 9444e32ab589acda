"""Quick results, cached per parameter set with Flask-Caching: in this process, or in Redis if one is named."""

import hashlib
import threading
import time
import weakref
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from flask_caching.backends import SimpleCache

from baglimit.components.server import config

from .backend import BackendError, backend

T = TypeVar("T")

MOST_IN_MEMORY, MOST_IN_REDIS = 120, 500
_SECONDS_KEPT, _SECONDS_AFTER_A_FAULT = 3600, 5

_memory = SimpleCache(threshold=MOST_IN_MEMORY, default_timeout=_SECONDS_KEPT)
_guard = threading.Lock()
_under_way: weakref.WeakValueDictionary[str, Any] = weakref.WeakValueDictionary()
_last_fault = [-float("inf")]


def _hash_of_code(root: Path) -> str:
    """Results are made by the engine, and shaped by the code round it. Line endings do not count."""
    files = (file for part in ("engine", "components", "pages") for file in (root / part).rglob("*.py"))
    texts = sorted((file.relative_to(root).as_posix(), file.read_text(encoding="utf-8")) for file in files)
    return hashlib.sha256("\0".join(part for pair in texts for part in pair).encode()).hexdigest()[:16]


CODE_HASH = _hash_of_code(Path(__file__).resolve().parents[2])
"""Part of every key, so that no result of other code is ever served."""


def key_of(*parts: object) -> str:
    """Parts are plain values whose `repr` is exact. Give a data set as its fingerprint, never as its arrays."""
    return hashlib.sha256(repr((CODE_HASH, parts)).encode()).hexdigest()


def remember(parts: tuple[object, ...], compute: Callable[[], T]) -> T:
    """The result for these parameters. Of two equal requests at once, one computes it and the other waits."""
    key = key_of(*parts)
    with _guard:
        lock = _under_way.setdefault(key, threading.Lock())
    with lock:
        result = _get(key)
        if result is None:
            result = compute()
            _set(key, result)
    return result


def recall(parts: tuple[object, ...]) -> Any:
    """The result if it is in the cache, or else None."""
    return _get(key_of(*parts))


def _uses_redis() -> bool:
    """While Redis is away, the memory stands in, so that the sliders keep working."""
    return bool(config.redis_address()) and time.monotonic() > _last_fault[0] + _SECONDS_AFTER_A_FAULT


def _slot(key: str) -> str:
    """A fixed number of slots bounds the room taken in Redis, however that is configured."""
    return f"quick:{int(key, 16) % MOST_IN_REDIS}"


def _get(key: str) -> Any:
    if _uses_redis():
        try:
            held = backend().get(_slot(key))
            return held[1] if isinstance(held, tuple) and held[0] == key else None
        except BackendError:
            _last_fault[0] = time.monotonic()
    with _guard:
        return _memory.get(key)


def _set(key: str, result: object) -> None:
    if _uses_redis():
        try:
            return backend().set(_slot(key), (key, result), _SECONDS_KEPT)
        except BackendError:
            _last_fault[0] = time.monotonic()
    with _guard:
        _memory.set(key, result)
    return None
