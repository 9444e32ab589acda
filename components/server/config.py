"""How this installation is set up, from environment variables. `docs/deployment.md` lists them."""

import errno
import os
import tempfile
from contextlib import suppress
from pathlib import Path

import platformdirs

from baglimit.engine import InputError, Problem


def _text(name: str) -> str:
    return os.environ.get(f"BAGLIMIT_{name}", "").strip()


def _whole(name: str, default: int) -> int:
    text = _text(name) or str(default)
    if not text.isdecimal() or not int(text):
        raise InputError(Problem(f"BAGLIMIT_{name} cannot be {text}.", "Use a whole number above 0."))
    return int(text)


def _private(folder: Path) -> Path:
    """If it cannot be made, reading finds nothing there, and writing fails with the cause."""
    with suppress(OSError):
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


def store_folder() -> Path:
    """What users saved. This is the folder to back up."""
    return _private(Path(_text("HOME") or platformdirs.user_data_dir("baglimit", False)) / "stored")


def cache_folder() -> Path:
    """Results that can be computed again. They are pickles, so nobody else may write here."""
    return _private(Path(_text("HOME") or platformdirs.user_cache_dir("baglimit", False)) / "cache")


def fault_in(folder: Path) -> OSError | None:
    """Why a file cannot be written there, if it cannot."""
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder, buffering=0) as file:
            file.write(b"\n")
    except FileExistsError:
        return NotADirectoryError(errno.ENOTDIR, os.strerror(errno.ENOTDIR))
    except OSError as error:
        return error
    return None


def remedy(fault: OSError) -> str:
    if fault.errno in (errno.ENOSPC, errno.EDQUOT):
        return "Free some space on the server's disk, then try again."
    if isinstance(fault, NotADirectoryError):
        return "A file is where a folder should be. Move it, or set BAGLIMIT_HOME to another folder."
    return "Let the user who runs baglimit write there, or set BAGLIMIT_HOME to a folder where they can."


def folder_faults() -> list[tuple[str, Path, OSError]]:
    """The folders that baglimit needs and cannot write, each with what it is for and the cause."""
    needed = {"stored work": store_folder()} | ({} if redis_address() else {"the cache": cache_folder()})
    faults = []
    for use, top in needed.items():
        # The folders within may belong to another user, as after one run with sudo.
        for folder in (top, *(top / name for name in next(os.walk(top), ("", [], []))[1])):
            if fault := fault_in(folder):
                faults.append((use, folder, fault))
                break
    return faults


def check_folders() -> None:
    for use, folder, fault in folder_faults():
        message = f"The folder for {use}, {folder}, cannot be written: {fault.strerror}."
        raise InputError(Problem(message, remedy(fault)))


def redis_address() -> str:
    address = _text("REDIS_URL")
    if address and not address.startswith(("redis://", "rediss://")):
        raise InputError(Problem("BAGLIMIT_REDIS_URL is not a Redis address.", "Write it as redis://HOST:6379/0."))
    return address


def url_prefix() -> str:
    """The path that the dashboard is served under, with a slash at each end."""
    return f"/{_text('URL_PREFIX').strip('/')}/".replace("//", "/")


def public_hosts() -> list[str]:
    return _text("HOSTS").lower().replace(",", " ").split()


def opening_data() -> str:
    return _text("DATA")


def warms_up() -> bool:
    return _text("WARM").lower() not in ("no", "0", "false")


def jobs_at_once() -> int:
    return _whole("JOBS", max(1, min(4, (os.cpu_count() or 2) - 1)))


def most_cache_bytes() -> int:
    return _whole("CACHE_MB", 500) * 10**6


def most_stored_bytes() -> int:
    return _whole("STORE_MB", 5000) * 10**6
