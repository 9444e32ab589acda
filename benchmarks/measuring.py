"""Timing, memory and reporting, shared by the benchmarks."""

import os
import platform
import statistics
import threading
import time
from collections.abc import Callable

import psutil


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The median time, after one run to warm up."""
    work()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def peak_megabytes(work: Callable[[], object]) -> float:
    """The most memory that this whole process holds while the work runs."""
    process, done = psutil.Process(), threading.Event()
    seen = [process.memory_info().rss]

    def watch() -> None:
        while not done.wait(0.002):
            seen.append(process.memory_info().rss)

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        work()
    finally:
        done.set()
        watcher.join()
    return float(max(*seen, process.memory_info().rss)) / 1e6


def heading(title: str) -> None:
    print(f"\n{title} (Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores)")


def report(what: str, value: float, unit: str, *, most: float | None = None, least: float | None = None) -> None:
    """One line, with the target and whether it was met."""
    bounds = [f"{word} {bound:g}" for word, bound in (("at least", least), ("at most", most)) if bound is not None]
    met = (most is None or value <= most) and (least is None or value >= least)
    verdict = f"{'met' if met else 'MISSED'}: {' and '.join(bounds)}" if bounds else ""
    print(f"  {what:<62}{value:>10,.{0 if abs(value) >= 100 else 2}f} {unit:<6}{verdict}", flush=True)
