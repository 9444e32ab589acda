"""The cache that every server process and worker sees: a folder, or Redis. It may lose anything at any time."""

import errno
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

from filelock import FileLock
from flask_caching.backends import FileSystemCache, RedisCache

from baglimit.components.server import config
from baglimit.engine import BaglimitError, InputError, Problem

from .storage import discard

_ABANDONED_AFTER_SECONDS = 2 * 24 * 3600


class BackendError(BaglimitError):
    """The cache cannot be used just now."""


class DiskBackend:
    """Entries last for a number of seconds. Results last until the room is needed."""

    def _cache(self, part: str) -> FileSystemCache:
        # Made afresh each time, since that puts back a folder that was deleted.
        return FileSystemCache(str(config.cache_folder() / part), threshold=0)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            message = f"The cache folder cannot be written: {error.strerror}. {config.remedy(error)}"
            raise BackendError(message) from None

    def _get(self, part: str, key: str) -> Any:
        try:
            return self._cache(part).get(key)
        except Exception:  # A damaged pickle can raise anything.
            return None

    def _set(self, part: str, key: str, value: object, seconds: int) -> None:
        with self._explained():
            if not self._cache(part).set(key, value, seconds):
                # The cache keeps the cause to itself. If a small file can be written, this one was too large.
                raise config.fault_in(config.cache_folder() / part) or OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    def get(self, key: str) -> Any:
        return self._get("entries", key)

    def set(self, key: str, value: object, seconds: int) -> None:
        self._set("entries", key, value, seconds)

    def add(self, key: str, value: object, seconds: int) -> bool:
        """Set an entry unless there is one, so that of two who try at once only one succeeds."""
        with self._explained(), FileLock(config.cache_folder() / "claim.lock"):
            if self.get(key) is not None:
                return False
            self.set(key, value, seconds)
            return True

    def delete(self, key: str) -> None:
        with self._explained():
            # Windows deletes no file that is open. The cache tries again only to replace one.
            if not self._cache("entries").delete(key):
                self.set(key, None, 1)

    def get_result(self, key: str) -> bytes | None:
        return self._get("results", key)

    def set_result(self, key: str, content: bytes) -> None:
        room = config.most_cache_bytes() - len(content)
        with self._explained():
            for _, size, file in sorted(_files(config.cache_folder() / "results"), reverse=True):
                if (room := room - size) < 0:
                    discard(file)
            for changed, _, file in _files(config.cache_folder() / "entries"):
                if changed < time.time() - _ABANDONED_AFTER_SECONDS:
                    discard(file)
        self._set("results", key, content, 0)

    def check(self) -> None:
        self.set("health", True, 60)


def _files(folder: Path) -> Iterator[tuple[float, int, Path]]:
    for file in folder.glob("*"):
        with suppress(FileNotFoundError):
            yield file.stat().st_mtime, file.stat().st_size, file


class RedisBackend:
    """The same, in Redis."""

    _SIZES = "baglimit:sizes"

    def __init__(self, address: str) -> None:
        try:
            import redis
            from redis.backoff import NoBackoff
            from redis.retry import Retry
        except ImportError:
            remedy = 'Install them with: pip install "celery[redis]"'
            raise InputError(Problem("BAGLIMIT_REDIS_URL needs the redis and celery packages.", remedy)) from None
        self._fault = redis.RedisError
        retry = Retry(NoBackoff(), 1)
        self._client: Any = redis.Redis.from_url(address, socket_connect_timeout=1, socket_timeout=5, retry=retry)
        self._cache = RedisCache(self._client, key_prefix="baglimit:")

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except self._fault:
            message = "The Redis server is not answering, so no fit can run. Stored data are safe. Try again shortly."
            raise BackendError(message) from None

    def get(self, key: str) -> Any:
        with self._explained():
            try:
                return self._cache.get(key)
            except self._fault:
                raise
            except Exception:  # A damaged pickle can raise anything.
                return None

    def set(self, key: str, value: object, seconds: int) -> None:
        with self._explained():
            self._cache.set(key, value, seconds)

    def add(self, key: str, value: object, seconds: int) -> bool:
        with self._explained():
            return bool(self._cache.add(key, value, seconds))

    def delete(self, key: str) -> None:
        with self._explained():
            self._cache.delete(key)

    def get_result(self, key: str) -> bytes | None:
        return self.get(key)

    def set_result(self, key: str, content: bytes) -> None:
        room = config.most_cache_bytes() - len(content)
        with self._explained():
            for entry in self._client.lrange(self._SIZES, 0, -1):
                old, size = entry.decode().split()
                if (room := room - int(size)) < 0 or old == key:
                    self._cache.delete(old)
                    self._client.lrem(self._SIZES, 0, entry)
            self._client.lpush(self._SIZES, f"{key} {len(content)}")
            self._cache.set(key, content, 0)

    def length_of(self, queue: str) -> int:
        with self._explained():
            return int(self._client.llen(queue))

    def check(self) -> None:
        with self._explained():
            self._client.ping()


def backend() -> DiskBackend | RedisBackend:
    return _backend_at(config.redis_address())


@cache
def _backend_at(address: str) -> DiskBackend | RedisBackend:
    return RedisBackend(address) if address else DiskBackend()
