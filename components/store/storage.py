"""Files that visitors keep on the server: `stored/<kind>/<owner>/<key>.<ending>`.

A key is random, and whoever has it may read the file. Only its owner may list, replace or delete it.
"""

import os
import re
import secrets
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from functools import partial
from pathlib import Path

from baglimit.components.server import config, visitors
from baglimit.engine import InputError, Problem

_KEY = re.compile("[0-9a-f]{32}")
_UNFINISHED = ".part"
_ABANDONED_AFTER_SECONDS = 3600
_IN_USE = "Close any program that has the file open, check that the server may write to its folder, and try again."


@dataclass(frozen=True)
class Store:
    kind: str
    ending: str
    most_each: int
    """How many one visitor may have."""

    @property
    def folder(self) -> Path:
        return config.store_folder() / self.kind.replace(" ", "-")

    def find(self, key: str) -> Path | None:
        return next(self.folder.glob(f"*/{key}.{self.ending}"), None) if _KEY.fullmatch(key) else None

    def own(self) -> list[Path]:
        """The visitor's files, newest first."""
        return self.of("*" if visitors.is_admin() else visitors.owner())

    def of(self, owner: str) -> list[Path]:
        return sorted(self.folder.glob(f"{owner}/*.{self.ending}"), key=lambda file: -_status(file)[0])

    def is_own(self, key: str) -> bool:
        file = self.find(key)
        return file is not None and (file.parent.name == visitors.owner() or visitors.is_admin())

    def own_file(self, key: str) -> Path:
        file = self.find(key)
        if file is None or not self.is_own(key):
            raise InputError(Problem(f"That is not one of your {self.kind}.", "It may have been deleted."))
        return file

    def save(self, content: bytes, key: str | None = None) -> str:
        """Store a new file, or replace one. Whatever goes wrong, the old file or the new one is there, whole."""
        if key:
            return _store(self.own_file(key), content)
        if (count := len(self.of(visitors.owner()))) >= self.most_each:
            message = f"You have {count:,} {self.kind}, which is the limit."
            raise InputError(Problem(message, "Download and delete some that you no longer need."))
        return self.add(content)

    def add(self, content: bytes, wanted: str = "") -> str:
        """Store a new file that `check_count` has allowed, under the key that is wanted if no one has that."""
        key = wanted if _KEY.fullmatch(wanted) and not self.find(wanted) else secrets.token_hex(16)
        return _store(self.folder / visitors.owner() / f"{key}.{self.ending}", content)

    def check_count(self, more: int) -> None:
        """Refuse so many more at once, unless it is for someone whose backup holds the files of several browsers."""
        if more and (count := len(self.own()) + more) > self.most_each and not visitors.is_admin():
            raise self.too_many(count)

    def too_many(self, count: int) -> InputError:
        message = f"That would make {count:,} {self.kind}, and the limit is {self.most_each}."
        return InputError(Problem(message, "Delete some first."))

    def delete(self, key: str) -> None:
        try:
            _retry(partial(self.own_file(key).unlink, missing_ok=True))
        except OSError as error:
            raise InputError(Problem(f"It could not be deleted: {error.strerror}.", _IN_USE)) from None

    def make_way(self) -> None:
        """Delete the visitor's oldest files, until there is room for one more."""
        for file in self.of(visitors.owner())[self.most_each - 1 :]:
            discard(file)

    def delete_older_than(self, seconds: float) -> None:
        for file in self.folder.glob(f"*/*.{self.ending}"):
            if _status(file)[0] < time.time() - seconds:
                discard(file)


def _store(file: Path, content: bytes) -> str:
    try:
        _check_room(len(content) - _status(file)[1])
        file.parent.mkdir(parents=True, exist_ok=True)
        _write(file, content)
    except OSError as error:
        message = f"It could not be saved: {error.strerror}. What was stored before is unchanged."
        remedy = _IN_USE if isinstance(error, PermissionError) else config.remedy(error)
        raise InputError(Problem(message, remedy)) from None
    return file.stem


def day_saved(file: Path) -> str:
    return date.fromtimestamp(_status(file)[0]).isoformat()


def _retry(change: Callable[[], object]) -> object:
    """Windows refuses to replace or delete a file while a request or a virus scanner has it open."""
    for seconds in (0.01, 0.05, 0.2, 0.5, 1):
        with suppress(PermissionError):
            return change()
        time.sleep(seconds)
    return change()


def discard(file: Path) -> None:
    """Delete a file that is no longer needed. One that is open is left for the next time."""
    with suppress(OSError):
        file.unlink()


def _status(file: Path) -> tuple[float, int]:
    """When the file was changed and its size, or zeros if it has just gone."""
    try:
        status = file.stat()
    except (FileNotFoundError, NotADirectoryError):
        return 0, 0
    return status.st_mtime, status.st_size


def _check_room(more: int) -> None:
    used = 0
    for file in config.store_folder().glob("*/*/*"):
        changed, size = _status(file)
        if file.suffix == _UNFINISHED and changed < time.time() - _ABANDONED_AFTER_SECONDS:
            discard(file)
        else:
            used += size
    if more > 0 and used + more > config.most_stored_bytes():
        message = f"The server's store is full: its limit is {config.most_stored_bytes() // 10**6:,} MB."
        raise InputError(Problem(message, "Delete data sets that you no longer need, or raise BAGLIMIT_STORE_MB."))


def _write(file: Path, content: bytes) -> None:
    handle, name = tempfile.mkstemp(_UNFINISHED, dir=file.parent)
    try:
        with os.fdopen(handle, "wb") as part:
            part.write(content)
            part.flush()
            os.fsync(part.fileno())
        _retry(partial(Path(name).replace, file))
    finally:
        discard(Path(name))
