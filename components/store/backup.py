"""All that a visitor has stored, as one zip, and back.

It holds the stored files as they are, and `backup.json`, which lists them with their SHA-256.
"""

import hashlib
import io
import json
import re
import threading
import zipfile
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from baglimit.engine import VERSION, InputError, Problem
from baglimit.engine.data.writer import to_zip

from . import data_sets, scenarios
from .storage import Store

FORMAT, FORMAT_VERSION = "baglimit backup", 1
MOST_BYTES, MOST_FILES = 500_000_000, 5000
_LIST = "backup.json"
_MOST_LIST_BYTES = 1_000_000
_NAME = re.compile(r"data-sets/[0-9a-f]{32}\.zip|scenarios/[0-9a-f]{32}\.json")
_LIMITS = f"{MOST_BYTES // 10**6} MB and {MOST_FILES:,} data sets and scenarios"
_one_at_a_time = threading.Lock()


@dataclass
class Restored:
    """How many of each."""

    data_sets: int = 0
    scenarios: int = 0
    here_already: int = 0
    unreadable: int = 0
    """Those that were damaged before the backup was made."""


def make() -> bytes:
    stores = (data_sets.STORE, scenarios.STORE)
    paths = {f"{store.folder.name}/{file.name}": file for store in stores for file in reversed(store.own())}
    paths = {name: file for name, file in paths.items() if _NAME.fullmatch(name)}
    try:
        if len(paths) > MOST_FILES or sum(file.stat().st_size for file in paths.values()) > 0.99 * MOST_BYTES:
            remedy = "Download your data sets one at a time, or copy the folder that they are stored in."
            raise InputError(Problem(f"That is too much for one backup: the limit is {_LIMITS}.", remedy))
        files = {name: file.read_bytes() for name, file in paths.items()}
    except OSError as error:
        raise InputError(Problem(f"A stored file cannot be read: {error.strerror}.", "Try again.")) from None
    about = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "baglimit_version": VERSION,
        "made": datetime.now().astimezone().isoformat(timespec="seconds"),
        "files": _hashes(files),
    }
    return to_zip({_LIST: json.dumps(about, indent=1).encode(), **files})


def _hashes(files: Mapping[str, bytes]) -> dict[str, str]:
    return {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}


def is_backup(content: bytes) -> bool:
    """By the name of its first member, so that one whose end is lost is still known for what it is."""
    return content.startswith(b"PK\3\4") and content.startswith(_LIST.encode(), 30)


def _unpacked(content: bytes) -> dict[str, bytes]:
    """The listed files, each as it was when the backup was made."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = archive.infolist()
            if len(members) > MOST_FILES + 1 or sum(member.file_size for member in members) > MOST_BYTES:
                raise _RefusedError(f"This backup is too large: the limit is {_LIMITS}.", "Choose a smaller one.")
            with archive.open(_LIST) as listing:
                about = json.loads(listing.read(_MOST_LIST_BYTES))
            if about["format"] != FORMAT:
                raise ValueError
            if about["format_version"] > FORMAT_VERSION:
                raise _RefusedError("This backup was made by a later version of baglimit.", "Upgrade baglimit.")
            files = {name: data_sets.member_of(archive, name) for name in about["files"]}
        if all(map(_NAME.fullmatch, files)) and _hashes(files) == about["files"]:
            return files
    except _RefusedError:
        raise
    except data_sets.DAMAGE:
        pass
    if is_backup(content):
        raise _RefusedError("This backup is damaged.", "Use another copy of it, or an earlier backup.")
    raise _RefusedError("This is not a baglimit backup.", "Choose a zip that was made by “Back up everything”.")


class _RefusedError(InputError):
    def __init__(self, message: str, remedy: str) -> None:
        super().__init__(Problem(f"{message} Nothing was restored.", remedy))


def restore(backup: bytes) -> Restored:
    """Add what the visitor does not have, all of it or none. Nothing that can be read is ever replaced.

    Each file takes its old key if that is free, so that links to it work again.
    """
    files, count = _unpacked(backup), Restored()
    with _one_at_a_time:
        new = {data_sets.STORE: _new_data_sets(files, count), scenarios.STORE: _new_scenarios(files, count)}
        mended = {key for store in new for key in new[store] if store.is_own(key) and _is_damaged(store, key)}
        for store, contents in new.items():
            store.check_count(len(contents.keys() - mended))
        added: list[tuple[Store, str]] = []
        try:
            for store, contents in new.items():
                for key, content in contents.items():
                    if key in mended:
                        store.save(content, key)
                    else:
                        added.append((store, store.add(content, key)))
        except InputError:
            for store, key in added:
                store.delete(key)
            raise
    return replace(count, data_sets=len(new[data_sets.STORE]), scenarios=len(new[scenarios.STORE]))


def _is_damaged(store: Store, key: str) -> bool:
    try:
        data_sets.load(key) if store is data_sets.STORE else scenarios.load(key)
    except InputError:
        return True
    return False


def _of_store(store: Store, files: Mapping[str, bytes]) -> dict[str, bytes]:
    return {Path(name).stem: content for name, content in files.items() if name.startswith(store.folder.name)}


def _new_data_sets(files: Mapping[str, bytes], count: Restored) -> dict[str, bytes]:
    own, new = data_sets.own_entries(), {}
    for key, content in _of_store(data_sets.STORE, files).items():
        fingerprint = data_sets.checked_fingerprint(content)
        if fingerprint is None:
            count.unreadable += 1
        elif any(each.fingerprint == fingerprint and not _is_damaged(data_sets.STORE, each.key) for each in own):
            count.here_already += 1
        else:
            new[key] = content
    return new


def _new_scenarios(files: Mapping[str, bytes], count: Restored) -> dict[str, bytes]:
    own, new = scenarios.own(), {}
    known, names = {each.key for each in own} | {each.identity for each in own}, {each.name for each in own}
    for key, content in _of_store(scenarios.STORE, files).items():
        try:
            scenario = scenarios.from_file(content[: scenarios.MOST_FILE_BYTES])[0]
        except (InputError, IndexError):
            count.unreadable += 1
            continue
        if key in known or scenario.identity in known:
            count.here_already += 1
        else:
            names.add(name := scenarios.free_name(scenario.name, names))
            new[key] = scenarios.to_file([replace(scenario, name=name)])
    return new
