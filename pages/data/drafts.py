"""An upload that is still being matched up. It is kept apart from the data set that it may replace."""

import io
import json
import threading
import zipfile
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from datetime import datetime
from functools import lru_cache
from pathlib import Path

from baglimit.components.store.storage import Store
from baglimit.engine import InputError, Problem
from baglimit.engine.data.files import open_files, without_extension
from baglimit.engine.data.review import Choices, Review, review
from baglimit.engine.data.schema import TABLES
from baglimit.engine.data.writer import to_zip

_UPLOADS, _DRAFTS = Store("uploads", "zip", 5), Store("drafts", "json", 5)
_SECONDS_KEPT = 7 * 24 * 3600
# Reading a large upload takes much memory, so only one is read at a time.
_reading = threading.Lock()


@dataclass(frozen=True)
class Draft:
    key: str
    upload: str
    choices: Choices = field(default_factory=Choices)
    replaces: str = ""

    @property
    def zipped(self) -> bytes:
        return _UPLOADS.own_file(self.upload).read_bytes()

    @property
    def review(self) -> Review:
        with _reading:
            return _review(_UPLOADS.own_file(self.upload), json.dumps(asdict(self.choices)))

    def with_choices(self, choices: Choices) -> "Draft":
        return _save(replace(self, choices=choices))

    def discard(self) -> None:
        for store, key in ((_DRAFTS, self.key), (_UPLOADS, self.upload)):
            if store.is_own(key):
                store.delete(key)


def unzipped(content: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@lru_cache(maxsize=2)
def _review(upload: Path, choices: str) -> Review:
    files = unzipped(upload.read_bytes())
    name = next((name for name in files if not name.lower().startswith("settings")), "data")
    if without_extension(name).lower() in TABLES:
        name = f"Data added {datetime.fromtimestamp(upload.stat().st_mtime):%Y-%m-%d %H:%M}"
    return review(open_files(files), name, Choices(**json.loads(choices)))


def start(files: Mapping[str, bytes], choices: Choices | None = None, replaces: str = "") -> Draft:
    """A new draft, unless the files cannot even be opened. The visitor's oldest draft makes way."""
    with _reading:
        open_files(files)
    for store in (_UPLOADS, _DRAFTS):
        store.delete_older_than(_SECONDS_KEPT)
        store.make_way()
    return _save(Draft("", _UPLOADS.save(to_zip(files)), choices or Choices(), replaces))


def _save(draft: Draft) -> Draft:
    return replace(draft, key=_DRAFTS.save(json.dumps(asdict(draft)).encode(), draft.key or None))


def load(key: str) -> Draft:
    try:
        given = json.loads(_DRAFTS.own_file(key).read_bytes())
        _UPLOADS.own_file(given["upload"])
        return Draft(key, given["upload"], Choices(**given["choices"]), given["replaces"])
    except (ValueError, OSError):
        raise InputError(Problem("That upload is no longer here.", "Add the files again.")) from None
