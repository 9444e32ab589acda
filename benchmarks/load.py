"""A whole council sliding at once while a fit runs, and the server's memory over many parameter sets. On loopback."""

import argparse
import gzip
import http.client
import json
import random
import threading
import time
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
import psutil

from baglimit.components.ui.frame import FAULT

from . import asking
from .driving import SERVE, Server, running
from .measuring import heading, report

USERS, SECONDS_BETWEEN_CHANGES, SECONDS_AT_REST, SECONDS_IF_PUT_OFF = 30, 2.0, 0.5, 1.0


class User:
    """Asks as the page's script does. Replies are unpacked after the clock stops, as that is the browser's work."""

    def __init__(self, server: Server, seed: int) -> None:
        self.connection = http.client.HTTPConnection(server.address.removeprefix("http://"), timeout=60)
        self.random = random.Random(seed)
        self.shapes: dict[str, str] | None = None

    def ask(self, page: str, query: Mapping[str, str], **more: Any) -> tuple[float, dict[str, Any]]:
        body = json.dumps(asking.question(page, query, self.shapes, **more))
        start = time.perf_counter()
        self.connection.request(
            "POST", asking.PATH, body, {"Content-Type": "application/json", "Accept-Encoding": "gzip"}
        )
        reply = self.connection.getresponse()
        content = reply.read()
        taken = time.perf_counter() - start
        view = asking.answer(json.loads(gzip.decompress(content) if reply.getheader("Content-Encoding") else content))
        if not view:
            return taken, {"more": True, "progress": None}
        if view["text"]["sentence"] == FAULT:
            raise RuntimeError(FAULT)
        self.shapes = view["shapes"]
        return taken, view

    def new_assumptions(self) -> dict[str, str]:
        """Never asked before, so never in the cache. The rule differs from the current one, so it has an interval."""
        return {"bag_limit": "6", "min_size": "30", "bag_noncompliance": f"{self.random.random():.9f}"}


def slide(user: User, seconds: float) -> tuple[list[float], int, int, int]:
    """The times to each contour; the changes that got the chosen rule's interval, and the whole map's; the errors."""
    contours, chosen, whole, errors = [], 0, 0, 0
    due, end = time.monotonic() + user.random.uniform(0, SECONDS_BETWEEN_CHANGES), time.monotonic() + seconds
    while due < end:
        time.sleep(max(0, due - time.monotonic()))
        due += SECONDS_BETWEEN_CHANGES
        query = user.new_assumptions()
        try:
            taken, view = user.ask("limits", query)
            contours.append(taken)
            wait, has_interval = (
                SECONDS_AT_REST,
                "90% interval" in str(view["text"]["remark"]) and time.monotonic() < due,
            )
            while view["more"] and time.monotonic() + wait < due:
                time.sleep(wait)
                view, wait = user.ask("limits", query, full=True, can_wait=True)[1], SECONDS_IF_PUT_OFF
            whole += not view["more"]
            chosen += has_interval or not view["more"]
        except (OSError, ValueError, KeyError, RuntimeError, http.client.HTTPException):
            errors += 1
    return contours, chosen, whole, errors


def keep_fitting(user: User, stop: threading.Event) -> int:
    """Start one stock fit after another, and watch each one's progress."""
    fits = 0
    while not stop.is_set():
        query = {"natural_mortality": f"{0.07 + fits / 1000:.3f}"}
        while not stop.wait(0.3) and (
            (view := user.ask("stock", query, full=True)[1])["more"] or view["progress"] is not None
        ):
            pass
        fits += 1
    return fits


def council(server: Server, seconds: float) -> None:
    users, stop = [User(server, seed) for seed in range(USERS + 1)], threading.Event()
    alone = [users[0].ask("limits", users[0].new_assumptions())[0] for _ in range(40)]
    with ThreadPoolExecutor(USERS + 1) as pool:
        fitting = pool.submit(keep_fitting, users[0], stop)
        contours, chosen, whole, errors = zip(*pool.map(lambda user: slide(user, seconds), users[1:]), strict=True)
        stop.set()
    times = 1000 * np.concatenate(contours)
    report("One user alone, median", 1000 * np.median(alone), "ms")
    report(f"{len(times):,} changes by {USERS} users, median", np.median(times), "ms")
    report("95th percentile", np.percentile(times, 95), "ms", most=300)
    report("Changes that got the chosen rule's interval before the next", 100 * sum(chosen) / len(times), "%", least=90)
    report("Those that got the intervals of the whole map", 100 * sum(whole) / len(times), "%")
    report("Errors", sum(errors), "", most=0)
    report("Fits started meanwhile", fitting.result(), "", least=1)


def memory(server: Server, sets: int) -> None:
    user, process, seen = User(server, 99), psutil.Process(server.process.pid), []
    for _ in range(10):
        for _ in range(sets // 10):
            user.ask("limits", user.new_assumptions())
        seen.append(process.memory_info().rss / 1e6)
    report(f"Server memory after {sets // 10:,} parameter sets", seen[0], "MB")
    report(f"After {sets:,}", seen[-1], "MB", most=round(1.1 * seen[0]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--sets", type=int, default=10_000, help="0 leaves the memory out")
    options = parser.parse_args()
    heading(f"Load on one `baglimit serve`, with a new assumption from each user every {SECONDS_BETWEEN_CHANGES:g} s")
    with running(SERVE) as server:
        council(server, options.seconds)
        if options.sets:
            memory(server, options.sets)


if __name__ == "__main__":
    main()
