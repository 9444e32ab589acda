"""The data sets that a page can show: the visitor's own, one opened for everyone, and the examples."""

import io
import json
import threading
import zipfile
import zlib
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache
from pathlib import Path
from typing import Any

from cachetools import LRUCache

from baglimit.engine import VERSION, DataSet, InputError, Problem, load_example
from baglimit.engine.caveats import rank_names, with_ranks
from baglimit.engine.data.choices import Choices
from baglimit.engine.data.methods import METHODS
from baglimit.engine.data.reader import read_stored
from baglimit.engine.data.sheet import MOST_BYTES, MOST_UNPACKED_BYTES
from baglimit.engine.data.writer import csv_files, plain_tables, to_zip
from baglimit.engine.examples import EXAMPLES

from .storage import Store, day_saved

OPENED = "opened"
STORE = Store("data sets", "zip", 50)
"""Each is a zip that the reader takes as it is, with `about.json` and the original upload beside its tables."""
_ABOUT, _UPLOAD = "about.json", "upload.zip"
_MOST_CELLS_IN_MEMORY = 40_000_000
DAMAGE = (
    OSError, LookupError, ValueError, TypeError, AttributeError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error,
)  # fmt: skip
"""What reading a damaged zip, or the JSON in it, may raise."""

_opened: dict[str, DataSet] = {}
_memory: LRUCache[object, DataSet] = LRUCache(
    _MOST_CELLS_IN_MEMORY,
    getsizeof=lambda data: min(_MOST_CELLS_IN_MEMORY, 200_000 + sum(table.size for table in data.tables.values())),
)
_guard = threading.Lock()


class MissingError(InputError):
    """The data set that was asked for is gone, or damaged."""


@dataclass(frozen=True)
class Entry:
    key: str
    title: str
    methods: tuple[str, ...]
    is_example: bool = False
    saved: str = ""
    fingerprint: str = ""
    """Empty for an example, and for a stored file that is damaged."""


def methods_of(data: DataSet) -> tuple[str, ...]:
    """Those that the tables are meant for."""
    return tuple(dict.fromkeys(method.page or name for name, method in METHODS.items() if method.applies_to(data)))


def open_for_everyone(data: DataSet) -> str:
    """Make this the data set that pages start on, as `baglimit serve DATA` does, and give its key.

    The key follows the content, so a link made now is refused by a server that was started on other data.
    """
    _opened.clear()
    _opened[key := f"{OPENED}-{data.fingerprint[:12]}"] = data
    return key


def full_key(key: str) -> str:
    """`opened` alone means whichever data set the server was started on."""
    return next(iter(_opened), key) if key == OPENED else key


def _version(file: Path) -> tuple[Path, int, int]:
    status = file.stat()
    return file, status.st_mtime_ns, status.st_size


def _described(key: str, file: Path | io.BytesIO) -> Entry:
    about = json.loads(_member(file, _ABOUT))
    name, saved, fingerprint = (about[part].encode().decode() for part in ("name", "saved", "fingerprint"))
    return Entry(key, name, tuple(each for each in about["methods"] if each in METHODS), False, saved, fingerprint)


@lru_cache(maxsize=2000)
def _entry_of_version(version: tuple[Path, int, int]) -> Entry:
    return _described(version[0].stem, version[0])


def _entry(file: Path) -> Entry:
    try:
        return _entry_of_version(_version(file))
    except DAMAGE:
        return Entry(file.stem, f"A damaged data set ({file.stem[:8]})", (), saved=day_saved(file))


def own_entries() -> list[Entry]:
    return [_entry(file) for file in STORE.own()]


def key_with(fingerprint: str, key: str, owner: str) -> str:
    """`key`, unless that no longer has this content and another does: the opened one, the owner's or the visitor's."""
    if key in EXAMPLES or ((file := STORE.find(key)) and _entry(file).fingerprint == fingerprint):
        return key
    entries = map(_entry, dict.fromkeys([*STORE.of(owner), *STORE.own()]))
    for other in [*_opened, *(entry.key for entry in entries if entry.fingerprint == fingerprint)]:
        with suppress(MissingError):
            if load(other).fingerprint == fingerprint:
                return other
    return key


def entries(method: str | None = None) -> list[Entry]:
    """The user's own data sets and then the examples, or those of them that are meant for one method."""
    found = [Entry(key, data.name, methods_of(data)) for key, data in _opened.items()] + own_entries()
    found += [Entry(example.name, example.title, example.methods, is_example=True) for example in EXAMPLES.values()]
    return [entry for entry in found if method is None or method in entry.methods]


def first_for(method: str, example: str | None = None) -> str:
    """The data set that a page shows when its address names none."""
    opened = next((key for key, data in _opened.items() if method in methods_of(data)), None)
    return opened or example or next(each.name for each in EXAMPLES.values() if method in each.methods)


def load(key: str) -> DataSet:
    """It raises `MissingError`, and never gives another data set in place of the one asked for."""
    if full_key(key) in _opened:
        return _opened[full_key(key)]
    if key in EXAMPLES:
        return load_example(key)
    if (file := STORE.find(key)) is None:
        raise MissingError(Problem("The data set in this link is not on this server.", _why_missing(key)))
    try:
        version = _version(file)
        with _guard:
            data = _memory.get(version)
        if data is None:
            data = _read(file)
            with _guard:
                _memory[version] = data
    except DAMAGE as error:
        reason = error.problems[0].message if isinstance(error, InputError) else "Its file is damaged."
        remedy = f"{reason} Restore a backup, or upload it again, on the Data page."
        raise MissingError(Problem("The data set in this link cannot be opened.", remedy)) from None
    return data


def _why_missing(key: str) -> str:
    if key.startswith(OPENED):
        return "It is a file that baglimit was started on. Start it on that file again, as the file was then."
    return "It was deleted, or is stored on another computer. Restore a backup, or upload it again, on the Data page."


def member_of(archive: zipfile.ZipFile, name: str) -> bytes:
    """No more of it is unpacked than the archive says that it has."""
    with archive.open(name) as member:
        return member.read(archive.getinfo(name).file_size + 1)


def _member(file: Path | io.BytesIO, name: str) -> bytes:
    with zipfile.ZipFile(file) as archive:
        return member_of(archive, name)


def _check_size(file: io.BytesIO) -> None:
    with zipfile.ZipFile(file) as archive:
        if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED_BYTES + MOST_BYTES:
            raise ValueError


def checked_fingerprint(content: bytes) -> str | None:
    """That of a stored file from elsewhere, or None if any part of it would not open."""
    file = io.BytesIO(content)
    try:
        _check_size(file)
        _check_size(io.BytesIO(_member(file, _UPLOAD)))
        choices = json.loads(_member(file, _ABOUT))["choices"]
        Choices.from_json(json.dumps({name: part for name, part in choices.items() if name != "form"}))
        "".join(_read(file).warnings).encode()
        return _described("", file).fingerprint
    except DAMAGE:
        return None


def _read(file: Path | io.BytesIO) -> DataSet:
    with zipfile.ZipFile(file) as archive:
        tables = {name: member_of(archive, name) for name in archive.namelist() if name.endswith(".csv")}
    # The tables are clean by now, but what was left out of them still needs saying.
    about = json.loads(_member(file, _ABOUT))
    return replace(read_stored(tables), warnings=with_ranks(about["warnings"], about.get("warning_ranks", ())))


def save(data: DataSet, upload: bytes, choices: Mapping[str, Any], key: str | None = None) -> str:
    tables = csv_files(plain_tables(data))
    about = {
        "name": data.name,
        "methods": methods_of(data),
        "saved": date.today().isoformat(),
        "baglimit_version": VERSION,
        "fingerprint": read_stored(tables).fingerprint,  # Which also proves that it will open.
        "warnings": data.warnings,
        "warning_ranks": rank_names(data.warnings),
        "choices": choices,
    }
    return STORE.save(to_zip({**tables, _ABOUT: json.dumps(about).encode(), _UPLOAD: upload}), key)


def upload_of(key: str) -> tuple[bytes, dict[str, Any]]:
    """The files that the visitor's data set was made from, as a zip, and the choices that they were read with."""
    file = STORE.own_file(key)
    try:
        return _member(file, _UPLOAD), json.loads(_member(file, _ABOUT))["choices"]
    except DAMAGE:
        raise InputError(Problem("The stored data set is damaged.", "Upload it again.")) from None
