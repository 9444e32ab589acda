"""Files and typed numbers that are still being settled. They are kept apart from the data set that they may replace."""

import io
import json
import threading
import zipfile
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from datetime import datetime
from pathlib import Path
from typing import Any

from cachetools import TTLCache

from baglimit.components.store import data_sets
from baglimit.components.store.storage import Store
from baglimit.engine import InputError, Problem
from baglimit.engine.data import mrip
from baglimit.engine.data.account import Answer, Question
from baglimit.engine.data.choices import Choices
from baglimit.engine.data.files import Source, open_files, without_extension
from baglimit.engine.data.preview import Preview, preview
from baglimit.engine.data.schema import TABLES
from baglimit.engine.data.typed import as_file
from baglimit.engine.data.writer import to_zip

_UPLOADS, _DRAFTS = Store("uploads", "zip", 5), Store("drafts", "json", 5)
_SECONDS_KEPT = 7 * 24 * 3600
_BYTES_IN_MEMORY, _SECONDS_IN_MEMORY, _SMALLEST_SHARE = 32_000_000, 1800, 1_000_000


@dataclass(frozen=True)
class Draft:
    key: str
    upload: str
    choices: Choices = field(default_factory=Choices)
    replaces: str = ""
    typed: dict[str, str] = field(default_factory=dict)
    """The text of each table that is typed in."""
    species: list[dict[str, Any]] = field(default_factory=list)
    """Questions about the species that have been answered, and are still offered so that another can be chosen."""
    shown: dict[str, str] = field(default_factory=dict)
    """What the form's own lists are set to, such as the column whose values are being renamed."""
    replaced: list[str] = field(default_factory=list)
    """Files whose place was taken by a later one of the same name."""
    asked: list[str] = field(default_factory=list)
    """Settings that were needed at some point. They stay in view once they are filled in."""
    edit: int = 0

    @property
    def is_typed(self) -> bool:
        """Whether it began with no file."""
        return "lengths" in self.typed

    @property
    def files(self) -> dict[str, bytes]:
        return unzipped(_UPLOADS.own_file(self.upload).read_bytes())

    @property
    def preview(self) -> Preview:
        # Before Python 3.12, `cached_property` would make every other draft wait for this one.
        if "_preview" not in vars(self):
            vars(self)["_preview"] = _opened(_UPLOADS.own_file(self.upload)).preview(self.choices, self.typed)
        return vars(self)["_preview"]

    @property
    def needed(self) -> list[str]:
        """Settings that have no value, and that stop or once stopped a method."""
        blank = [name for name in self.preview.setting_faults if not self.text_of(name)]
        return list(dict.fromkeys([*(name for name in self.asked if self.text_of(name)), *blank]))

    def text_of(self, setting: str) -> str:
        return self.choices.settings.get(setting, self.preview.reading.written.get(setting, ""))

    @property
    def species_questions(self) -> list[Question]:
        return [
            Question(
                each["text"],
                tuple(Answer(answer["label"], Choices(**answer["choices"])) for answer in each["answers"]),
                each["table"],
                each["header"],
                topic="species",
            )
            for each in self.species
        ]

    def saved(self) -> "Draft":
        return replace(self, key=_DRAFTS.save(json.dumps(asdict(self)).encode(), self.key or None))

    def store(self, data: Any) -> str:
        """Keep it as a data set, with all that is needed to read it again, and give its key."""
        choices = asdict(self.choices) | {"form": {"typed": self.typed, "species": self.species}}
        typed = {f"{table}.csv": as_file(table, text) for table, text in self.typed.items() if text.strip()}
        upload = to_zip(self.files | typed) if typed else _UPLOADS.own_file(self.upload).read_bytes()
        return data_sets.save(data, upload, choices, self.replaces if data_sets.STORE.is_own(self.replaces) else None)

    def discard(self) -> None:
        for store, key in ((_DRAFTS, self.key), (_UPLOADS, self.upload)):
            if store.is_own(key):
                store.delete(key)


class _Upload:
    """An upload's cells, which are parsed once, and its latest preview. Only its own requests share its lock."""

    def __init__(self, path: Path) -> None:
        self.path, self.size, self.lock = path, path.stat().st_size, threading.Lock()
        self.latest: tuple[str, Preview] | None = None
        self.sources: list[Source] | None = None
        self.names: list[str] = []

    def open(self) -> list[Source]:
        if self.sources is None:
            files = unzipped(self.path.read_bytes())
            self.names, self.sources = list(files), open_files(files)
        return self.sources

    def preview(self, choices: Choices, typed: Mapping[str, str]) -> Preview:
        asked = json.dumps([asdict(choices), typed])
        with self.lock:
            if self.latest is None or self.latest[0] != asked:
                self.latest = asked, preview(self.open(), self._name(), choices, typed)
            return self.latest[1]

    def _name(self) -> str:
        name = next((name for name in self.names if not name.lower().startswith("settings")), "lengths")
        if without_extension(name).lower() in TABLES:
            return f"Data added {datetime.fromtimestamp(self.path.stat().st_mtime):%Y-%m-%d %H:%M}"
        return name


_memory: TTLCache[Path, _Upload] = TTLCache(
    _BYTES_IN_MEMORY,
    _SECONDS_IN_MEMORY,
    getsizeof=lambda upload: min(_BYTES_IN_MEMORY // 2, upload.size + _SMALLEST_SHARE),
)
_guard = threading.Lock()


def _opened(path: Path) -> _Upload:
    with _guard:
        upload = _memory[path] = _memory.get(path) or _Upload(path)
    return upload


def unzipped(content: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def start(files: Mapping[str, bytes], like: Draft | None = None) -> Draft:
    """A new draft, with the choices of another, unless the files cannot even be opened. The oldest makes way."""
    sources, draft = open_files(files), like or Draft("", "")
    if like is None and mrip.is_mrip(sources) and not any("settings" in name.lower() for name in files):
        # NOAA measures in mm, but the rules that its anglers fish under are in inches.
        draft = replace(draft, choices=Choices(settings={"length_unit": "in"}))
    for store in (_UPLOADS, _DRAFTS):
        store.delete_older_than(_SECONDS_KEPT)
        store.make_way()
    key = _UPLOADS.save(to_zip(files))
    upload = _opened(_UPLOADS.own_file(key))
    upload.names, upload.sources = list(files), sources
    return replace(draft, key="", upload=key).saved()


def with_files(earlier: Mapping[str, bytes], files: Mapping[str, bytes], like: Draft) -> Draft:
    """A new draft of both sets of files. A file takes the place of an earlier one of its name."""
    replaced = [name for name, content in files.items() if earlier.get(name, content) != content]
    return start({**earlier, **files}, replace(like, replaced=replaced))


def of_data_set(key: str) -> tuple[dict[str, bytes], Draft]:
    """The files of one of the visitor's data sets, and an unsaved draft with the choices that they were read with."""
    upload, choices = data_sets.upload_of(key)
    form = choices.pop("form", {})
    draft = Draft("", "", Choices(**choices), key, form.get("typed", {}), form.get("species", []))
    typed = [f"{table}.csv" for table, text in draft.typed.items() if text.strip()]
    return {name: content for name, content in unzipped(upload).items() if name not in typed}, draft


def load(key: str) -> Draft:
    try:
        given = json.loads(_DRAFTS.own_file(key).read_bytes())
        _UPLOADS.own_file(given["upload"])
        return Draft(**given | {"key": key, "choices": Choices(**given["choices"])})
    except (ValueError, OSError):
        raise InputError(Problem("That upload is no longer here.", "Add the files again.")) from None
