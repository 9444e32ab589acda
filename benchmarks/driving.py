"""A real server and a real browser, for the benchmarks and the browser tests."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

ROOT = Path(__file__).resolve().parents[1]
SERVE = (sys.executable, "-m", "cli", "serve", "--no-browser", "--port", "0")


@dataclass(frozen=True)
class Server:
    address: str
    process: subprocess.Popen[bytes]


def find_chromium() -> str | None:
    names = (os.environ.get("BAGLIMIT_CHROMIUM", "chromium"), "chromium-browser", "google-chrome", "chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def running(
    command: Sequence[str] = SERVE, settings: Mapping[str, str] | None = None, cwd: Path = ROOT
) -> Iterator[Server]:
    """A server on a free loopback port, with a folder of its own unless `settings` names one."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        log = Path(folder, "log")
        environment = {**os.environ, "BAGLIMIT_HOME": folder, "BAGLIMIT_WARM": "no", **(settings or {})}
        with log.open("wb") as output:
            process = subprocess.Popen(command, cwd=cwd, env=environment, stdout=output, stderr=output)
        try:
            deadline = time.monotonic() + 90
            while not (found := re.search(r"(http://127\.0\.0\.1:\d+)\D", log.read_text(errors="replace"))):
                if process.poll() is not None or time.monotonic() > deadline:
                    raise RuntimeError(f"The server did not start:\n{log.read_text(errors='replace')}")
                time.sleep(0.05)
            yield Server(found[1], process)
        finally:
            process.terminate()
            process.wait()


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=find_chromium())


def settle(page: Page) -> None:
    """Wait until the page has its answer, with no request or fit under way."""
    page.wait_for_function(
        """() => document.querySelector('h1')?.textContent
              && !document.querySelector('.busy, .refining, .drawing, [data-later], progress')
              && [...document.querySelectorAll('.plot')].every((plot) => plot.querySelector('.main-svg'))""",
        timeout=60_000,
    )
