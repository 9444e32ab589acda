"""The data sets that a page can show: the visitor's own, one opened for everyone, and the examples."""

import json
import threading
import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Any

from cachetools import LRUCache

from baglimit.engine import VERSION, DataSet, InputError, Problem, load_example
from baglimit.engine.caveats import rank_names, with_ranks
from baglimit.engine.data.methods import METHODS
from baglimit.engine.data.reader import read_stored
from baglimit.engine.data.writer import csv_files, plain_tables, to_zip
from baglimit.engine.examples import EXAMPLES

from .storage import Store

OPENED = "opened"
STORE = Store("data sets", "zip", 50)
"""Each is a zip that the reader takes as it is, with `about.json` and the original upload beside its tables."""
_ABOUT, _UPLOAD = "about.json", "upload.zip"
_MOST_CELLS_IN_MEMORY = 40_000_000
_DAMAGE = (OSError, KeyError, ValueError, EOFError, zipfile.BadZipFile, zlib.error)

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


def own_entries() -> list[Entry]:
    found = []
    for file in STORE.own():
        try:
            about = json.loads(_member(file, _ABOUT))
            found.append(
                Entry(file.stem, about["name"], tuple(about["methods"]), False, about["saved"], about["fingerprint"])
            )
        except _DAMAGE:
            found.append(Entry(file.stem, "A damaged data set", ()))
    return found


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
        version = (file, file.stat().st_mtime_ns, file.stat().st_size)
        with _guard:
            data = _memory.get(version)
        if data is None:
            data = _read(file)
            with _guard:
                _memory[version] = data
    except _DAMAGE as error:
        reason = error.problems[0].message if isinstance(error, InputError) else "Its file is damaged."
        remedy = f"{reason} Restore a backup, or upload it again, on the Data page."
        raise MissingError(Problem("The data set in this link cannot be opened.", remedy)) from None
    return data


def _why_missing(key: str) -> str:
    if key.startswith(OPENED):
        return "It is a file that baglimit was started on. Start it on that file again, as the file was then."
    return "It was deleted, or is stored on another computer. Restore a backup, or upload it again, on the Data page."


def _member(file: Path, name: str) -> bytes:
    with zipfile.ZipFile(file) as archive:
        return archive.read(name)


def _read(file: Path) -> DataSet:
    with zipfile.ZipFile(file) as archive:
        tables = {name: archive.read(name) for name in archive.namelist() if name.endswith(".csv")}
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
    except _DAMAGE:
        raise InputError(Problem("The stored data set is damaged.", "Upload it again.")) from None
